"""The dimensions of the first-order motions of a tuple, and their count in floats. `tuples.motions` has the equations.

A motion is a singular vector of the equations whose singular value is within what the tolerance explains. The count
stands only if all other singular values are well beyond what any errors explain.
"""

from abc import ABC, abstractmethod
from contextlib import suppress
from functools import cached_property
from itertools import combinations
from typing import Any

import numpy as np
from scipy.linalg import null_space
from scipy.sparse import coo_array, csr_array, hstack, vstack
from scipy.sparse.linalg import ArpackNoConvergence, LinearOperator, eigsh

from exactiso.core.matrices.stacks import adjoint
from exactiso.core.runtime import UndecidedError, require_time, tick
from exactiso.floats.description import real_form
from exactiso.floats.facts import allowed_errors, digits_cannot_tell, span_of, tight_in_span
from exactiso.floats.matrices import FloatMatrix
from exactiso.floats.subspaces import FloatTuple
from exactiso.tuples import BaseTuple
from exactiso.tuples.motions import MotionEquations

_GAP = 3  # times what errors explain, which the least singular value that counts as nonzero must exceed
_LANCZOS_TOL = 1e-3
_SMALL_SYSTEM = 1500  # unknowns; past this, the least singular value is looked at before all are
_SECONDS_FOR_AN_ENTRY, _SECONDS_FOR_A_SPECTRUM = 3e-7, 7e-11  # the latter for each cube of the size


class Motions(ABC):
    """Each dimension is real, keeps tightness if it holds, and is less that of the group."""

    tuple: Any
    tight: bool
    is_real: bool
    meeting: list[list[int]]  # the pairs that may have a vector in common
    orthogonal: np.ndarray

    @abstractmethod
    def _nullity(self, sign: int, rigid: bool) -> int: ...

    @staticmethod
    def _pairs_that_meet(t: BaseTuple, may_meet: np.ndarray) -> list[list[int]]:
        """The defect of lines asks only that angles be kept, so there two copies of a line may part."""
        return [] if set(t.dims) == {1} else np.argwhere(np.triu(may_meet, 1)).tolist()

    def prefers_the_complement(self, t: BaseTuple) -> bool:
        """A Naimark complement has opposite inner products, and so the same motions, unless two subspaces meet."""
        return self.tight and not self.meeting and t.ambient < sum(t.dims) < 2 * t.ambient

    @cached_property
    def _known(self) -> dict[tuple[int, bool], int | UndecidedError]:
        """Failures too, so that no time is spent twice on one system."""
        return {}

    def _dimension(self, sign: int, rigid: bool) -> int:
        t = self.tuple
        if not any(t.dims) or (self.tight and sum(t.dims) == t.ambient):  # then the subspaces are orthogonal
            return 0
        if (sign, rigid) not in self._known:
            try:
                self._known[sign, rigid] = self._nullity(sign, rigid)
            except UndecidedError as why:
                self._known[sign, rigid] = why
        if isinstance(found := self._known[sign, rigid], UndecidedError):
            raise found
        return found

    @property
    def defect(self) -> int:
        """Of the motions in C^d in which each pair moves rigidly."""
        return sum(self._dimension(sign, True) for sign in ((1, -1) if self.is_real else (0,)))

    @property
    def real_defect(self) -> int | None:
        return self._dimension(1, True) if self.is_real else None

    @property
    def most_parameters(self) -> int:
        """Of a family through the tuple that keeps every tr(P_i P_j). A right angle must stay right, too."""
        return self._dimension(int(self.is_real), set(self.tuple.dims) == {1})

    @property
    def flexes(self) -> int:
        """Of the motions that keep every tr(P_i P_j), in R^d for a real tuple."""
        if set(self.tuple.dims) == {1} and not self.orthogonal.any():  # the equations are the same
            return self.most_parameters
        return self._dimension(int(self.is_real), False)


class FloatMotions(Motions):
    def __init__(self, t: FloatTuple) -> None:
        require_time(sum(t.dims) ** 2 * t.ambient * max([1, *t.dims]) ** 2 * _SECONDS_FOR_AN_ENTRY)
        self.allowed, self.errors = allowed_errors(t), np.maximum(allowed_errors(t), t.uncertainty.errors)
        self.tight, vectors = is_tight(t), in_real_coordinates(t)
        self.is_real, cosines = not np.iscomplexobj(vectors), t.stack.gramians().largest_cosines
        self.meeting = self._pairs_that_meet(t, cosines > np.cos(_GAP * (self.errors[:, None] + self.errors)))
        self.orthogonal = cosines <= self.allowed[:, None] + self.allowed
        if (~self.orthogonal & (cosines <= self.errors[:, None] + self.errors)).any():
            raise digits_cannot_tell("whether some subspaces are orthogonal")
        if self.prefers_the_complement(t):
            growth = (sum(t.dims) / (sum(t.dims) - t.ambient)) ** 0.5
            vectors = adjoint(null_space(vectors)) * growth
            self.allowed, self.errors = self.allowed * growth, self.errors * growth
        self.tuple = t._changed(array=vectors, ambient=len(vectors))

    def _nullity(self, sign: int, rigid: bool) -> int:
        t, vectors = self.tuple, self.tuple.array
        equations, gram = float_equations(t.dims, sign), adjoint(vectors) @ vectors
        if rigid and max(t.dims) > 1:
            require_time(len(t) ** 2 * 2e-4)
            pairs = combinations(np.flatnonzero(t.dims).tolist(), 2)
            equations.keep_pairs_rigid(FloatMatrix(gram, t.tol), pairs, self._kernel)
        else:
            equations.keep_traces(gram, ~self.orthogonal)
            equations.keep_right_angles(self.orthogonal & rigid)
        both = FloatMatrix(vectors, t.tol), FloatMatrix(adjoint(vectors), t.tol)
        equations.keep_intersections(*both, self.meeting if rigid else (), self._kernel)
        # Each subspace takes part in n equations, and each of those is off by a few times the errors of two.
        allowed, loose = (6 * (np.linalg.norm(x) + len(t) ** 0.5 * x.max()) for x in (self.allowed, self.errors))
        return _nullity(real_matrix(equations, vectors, self.tight), allowed, _GAP * loose)

    def _kernel(self, m: FloatMatrix, i: int, j: int) -> FloatMatrix:
        """It is scaled by the gap, so that the errors of its entries are no larger than those of the subspaces."""
        _, values, rows = np.linalg.svd(m.data)
        allowed, loose = (2 * (x[i] + x[j]) for x in (self.allowed, self.errors))
        if ((values > allowed) & (values <= loose)).any():
            raise digits_cannot_tell("whether some principal angles are equal")
        nonzero = values[values > loose]
        return FloatMatrix(adjoint(rows[len(nonzero) :]) * nonzero.min(initial=1), m.tol)


def is_tight(t: FloatTuple) -> bool:
    if (span := span_of(t)) is None or (tight := span == t.ambient and tight_in_span(t)) is None:
        raise digits_cannot_tell("whether the tuple is tight")
    return tight


def in_real_coordinates(t: FloatTuple) -> np.ndarray:
    """Real orthonormal bases of an isomorphic tuple, if there are any. Otherwise the tuple's own."""
    if not np.iscomplexobj(t.array):
        return t.array
    (real, u), d = real_form(t), t.ambient
    if real is None:
        raise digits_cannot_tell("whether the tuple is real")
    if not real:
        return t.array
    # x ↦ u conj(x) is a conjugation, and its fixed vectors are the real ones.
    fixed = np.linalg.eigh(np.block([[u.real, u.imag], [u.imag, -u.real]]))[1][:, d:]
    turned = adjoint(fixed[:d] + 1j * fixed[d:]) @ t.array
    parts = (turned[:, slot] for slot in t.slots)
    return np.hstack([np.linalg.svd(np.hstack([m.real, m.imag]))[0][:, : m.shape[1]] for m in parts])


def float_equations(dims: Any, sign: int) -> MotionEquations:
    return MotionEquations(dims, sign, FloatMatrix(np.ones((1, 1)), 0), np.asarray)


def real_matrix(equations: MotionEquations, vectors: np.ndarray, tight: bool) -> csr_array:
    """The equations for orthonormal bases, in real unknowns: the entries of X row by row, the real parts first.

    Over C the real parts of all the equations come first, and then their imaginary parts.
    """
    (d, size), factors = vectors.shape, [adjoint(vectors), vectors.T] * 2
    rows, columns, values, shape = equations.matrix(factors, np.asarray, tight)
    matrix = coo_array((values, (rows, columns)), shape).tocsc()
    x, *y = (matrix[:, places.T.ravel()] for places in np.arange(shape[1]).reshape(size, -1, d).swapaxes(0, 1))
    if not y:
        return x.tocsr()
    matrix = hstack([x + y[0], 1j * (x - y[0])], "csr")
    matrix = vstack([matrix.real, matrix.imag], "csr")
    matrix.data[abs(matrix.data) < 1e-15] = 0  # an equation that is real has no imaginary part
    matrix.eliminate_zeros()
    return matrix


def _nullity(matrix: csr_array, allowed: float, clear: float) -> int:
    matrix = matrix[np.flatnonzero(np.diff(matrix.indptr))]
    upright = matrix if matrix.shape[0] >= matrix.shape[1] else matrix.T.tocsr()
    size, surplus = upright.shape[1], matrix.shape[1] - upright.shape[1]
    if size > _SMALL_SYSTEM and _least_square(upright) > 2 * clear**2 + 5 * _LANCZOS_TOL:
        return surplus
    require_time(size**3 * _SECONDS_FOR_A_SPECTRUM)
    squares = np.linalg.eigvalsh((upright.T @ upright).toarray())
    rounding = 1e-14 * squares.max(initial=0)
    if ((squares > allowed**2 + rounding) & (squares <= clear**2 + rounding)).any() or clear > 0.5:
        raise digits_cannot_tell("whether some motions keep the angles")
    return surplus + int((squares <= clear**2 + rounding).sum())


def _least_square(matrix: csr_array) -> float:
    """The square of the least singular value, by Lanczos's method; 0 if that does not settle."""

    def shifted(x: np.ndarray) -> np.ndarray:
        tick()
        return matrix.T @ (matrix @ x) + x  # the shift gives the relative tolerance a meaning at 0

    size = matrix.shape[1]
    operator, start = LinearOperator((size, size), shifted, dtype=float), np.random.default_rng(0).normal(size=size)
    with suppress(ArpackNoConvergence):
        return eigsh(operator, 1, which="SA", v0=start, ncv=40, maxiter=30, tol=_LANCZOS_TOL)[0][0] - 1
    return 0.0
