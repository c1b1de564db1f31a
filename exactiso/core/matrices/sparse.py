"""The rank of a large sparse matrix over a number field, with a proof.

The rank mod p is a lower bound. If it leaves a kernel, that many vectors are lifted to the field and multiplied out
there, which gives the upper bound. Of the left and the right kernel, the smaller is taken.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from flint import nmod_mat
from scipy.sparse import coo_array, csr_array

from exactiso.core.fields import BadPrime, Reduction, with_good_prime
from exactiso.core.fields.lifting import lifted
from exactiso.core.matrices import ExactMatrix
from exactiso.core.matrices.interface import leading_columns
from exactiso.core.matrices.modular import ModularMatrix, multiply, remainder
from exactiso.core.runtime import UndecidedError, tick

_ROWS_AT_ONCE = 128
_LARGEST_KERNEL = 40_000_000  # entries, of which a few copies are held
_MOST_PRIMES = 200


class SparseMatrix(NamedTuple):
    """Entries at one place add up."""

    rows: np.ndarray
    columns: np.ndarray
    values: np.ndarray
    shape: tuple[int, int]

    def mod(self, prime: int) -> csr_array:
        matrix = coo_array((self.values % prime, (self.rows, self.columns)), self.shape).tocsr()
        matrix.data %= prime
        matrix.eliminate_zeros()
        matrix.sort_indices()
        return matrix

    def upright(self) -> "SparseMatrix":
        """The matrix or its transpose, whichever has fewer columns."""
        return (
            SparseMatrix(self.columns, self.rows, self.values, self.shape[::-1])
            if self.shape[0] < self.shape[1]
            else self
        )


Conversion = Callable[[np.ndarray], np.ndarray]  # of an array of raw entries
Builder = Callable[[Conversion], SparseMatrix]  # each value is a product of at most two converted entries


def proved_nullity(like: ExactMatrix, build: Builder, coordinates: Builder) -> int:
    """The dimension of the right kernel, over the field of `like`.

    The rows of `coordinates` are functionals in which the solutions are likely to be simple. They only save primes.
    """

    def kernel_at(reduction: Reduction) -> tuple[np.ndarray, int]:
        def residues(raw: np.ndarray) -> np.ndarray:
            return like.like(raw.size, 1, raw.ravel().tolist()).residues(reduction).reshape(raw.shape)

        prime, upright = reduction.prime, (matrix := build(residues)).upright()
        kernel = kernel_mod(upright.mod(prime), prime)
        if upright is matrix and kernel.shape[1]:
            values = np.vstack([_product(coordinates(residues).mod(prime), kernel, prime), kernel])
            chosen = ModularMatrix.of(values[ModularMatrix.of(values.T, prime).pivots()], prime)
            kernel = multiply(kernel, chosen.inverse().array(), prime)
        return kernel, matrix.shape[1] - upright.shape[1]

    def task(first: Reduction) -> int:
        kernel, surplus = kernel_at(first)
        if not (count := kernel.shape[1]):
            return surplus

        def residues(reduction: Reduction) -> np.ndarray:
            if (other := kernel if reduction is first else kernel_at(reduction)[0]).shape[1] > count:
                raise BadPrime
            if other.shape[1] < count:
                raise _MisledAtFirst
            return other.ravel()

        exact = build(lambda raw: raw).upright()
        try:
            for numbers in lifted(first, residues, _MOST_PRIMES):
                raw = numbers if like.field.depth else [x.leading_coefficient() for x in numbers]
                if _annihilates(exact, vectors := like.like(len(kernel), count, raw)) and vectors.rank() == count:
                    return surplus + count
        except _MisledAtFirst:
            raise BadPrime from None
        raise UndecidedError(f"it is at most {surplus + count}, but so many solutions were not found in the field")

    return with_good_prime(like.field, task)


class _MisledAtFirst(Exception):
    """A later prime shows a smaller kernel than the first."""


def kernel_mod(matrix: csr_array, prime: int) -> np.ndarray:
    """A basis of the kernel mod p, in columns.

    The rows are taken in the order of their last columns. Only the solutions of the rows so far are held, on the
    columns so far. Where most rows bind a few columns, those solutions stay few.
    """
    present = np.flatnonzero(np.diff(matrix.indptr))
    ends = matrix.indices[matrix.indptr[present + 1] - 1] + 1
    order, kernel = np.argsort(ends, stable=True), np.zeros((0, 0), np.int64)
    for start in range(0, len(order), _ROWS_AT_ONCE):
        tick()
        some = order[start : start + _ROWS_AT_ONCE]
        kernel = _with_free_columns(kernel, int(ends[some[-1]]))
        if (images := _product(matrix[present[some]][:, : len(kernel)], kernel, prime)).any():
            kernel = _solutions_among(kernel, images, prime)
    return _with_free_columns(kernel, matrix.shape[1])


def _product(a: csr_array, b: np.ndarray, prime: int) -> np.ndarray:
    """With a cut into two halves, no sum overflows."""
    high, low = (csr_array((part, a.indices, a.indptr), a.shape) for part in np.divmod(a.data, 2**15))
    return remainder((remainder(high @ b, prime) << 15) + remainder(low @ b, prime), prime)


def _with_free_columns(kernel: np.ndarray, height: int) -> np.ndarray:
    if not (new := height - len(kernel)):
        return kernel
    if height * (kernel.shape[1] + new) > _LARGEST_KERNEL:
        raise UndecidedError("its linear system is too large")
    larger = np.zeros((height, kernel.shape[1] + new), np.int64)
    larger[: len(kernel), new:], larger[len(kernel) :, :new] = kernel, np.eye(new, dtype=np.int64)
    return larger


def _solutions_among(kernel: np.ndarray, images: np.ndarray, prime: int) -> np.ndarray:
    """The combinations of the columns that have the image 0. The newest columns come first, and are solved for."""
    images = images[images.any(axis=1)]
    used = np.flatnonzero(images.any(axis=0))
    reduced, rank = nmod_mat(images[:, used].tolist(), prime).rref()
    pivots, entries = used[leading_columns(reduced, rank)], reduced.entries()[: rank * len(used)]
    relations = np.zeros((rank, kernel.shape[1]), np.int64)
    relations[:, used] = np.fromiter(map(int, entries), np.int64).reshape(rank, -1)
    free, changed = np.delete(np.arange(kernel.shape[1]), pivots), np.flatnonzero(kernel[:, pivots].any(axis=1))
    solutions = kernel[:, free]
    if len(free):
        moved = multiply(kernel[np.ix_(changed, pivots)], relations[:, free], prime)
        solutions[changed] = remainder(solutions[changed] - moved, prime)
    return solutions


def _annihilates(matrix: SparseMatrix, vectors: ExactMatrix) -> bool:
    """A few rows at a time, as a dense matrix on the columns that they use."""
    is_used = np.array([any(row) for row in vectors.raw_rows()])
    live = np.flatnonzero(is_used[matrix.columns] & matrix.values.astype(bool))
    live = live[np.argsort(matrix.rows[live], stable=True)]
    for some in np.split(live, np.flatnonzero(np.diff(matrix.rows[live] // _ROWS_AT_ONCE)) + 1) if len(live) else ():
        tick()
        (rows, i), (columns, j) = (np.unique(x[some], return_inverse=True) for x in (matrix.rows, matrix.columns))
        block: Any = np.zeros((len(rows), len(columns)), object)
        np.add.at(block, (i, j), matrix.values[some])
        if vectors.field.depth:
            block[i, j] = np.frompyfunc(vectors.field.reduce, 1, 1)(block[i, j])
        if not (
            vectors.like(len(rows), len(columns), block.ravel().tolist()) @ vectors.take(columns.tolist())
        ).is_zero():
            return False
    return True
