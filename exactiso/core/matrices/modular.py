"""Matrices over F_p: FLINT's for elimination, and NumPy arrays of residues for work on whole tuples.

Primes are below 2³¹, so that a product of two residues fits in 64 bits.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, lru_cache
from hashlib import shake_128
from typing import Any

import numpy as np
from flint import fmpz_mat, nmod_mat

from exactiso.core.matrices.interface import FieldMatrix, complement, leading_columns
from exactiso.core.matrices.matrix import Singular

_LARGE = 200  # entries; from about here NumPy is quicker than FLINT, with the cost of converting


class ModularMatrix(FieldMatrix):
    """Held as FLINT's matrix, as an array, or both. Small ones stay with FLINT, and large ones with NumPy."""

    field = None

    def __init__(self, data: nmod_mat) -> None:
        self.data, self.rows, self.columns, self.prime = data, data.nrows(), data.ncols(), data.modulus()

    @classmethod
    def of(cls, array: np.ndarray, prime: int) -> ModularMatrix:
        m = cls.__new__(cls)
        m._array, (m.rows, m.columns), m.prime = remainder(array.astype(np.int64), prime), array.shape, prime
        return m

    @cached_property
    def data(self) -> nmod_mat:
        return nmod_mat(fmpz_mat(self.rows, self.columns, self._array.ravel().tolist()), self.prime)

    @cached_property
    def _array(self) -> np.ndarray:
        return np.fromiter(map(int, self.raw()), np.int64).reshape(self.shape)

    def array(self) -> np.ndarray:
        return self._array

    def _large(self, *others: ModularMatrix) -> bool:
        return any(m.rows * m.columns >= _LARGE for m in (self, *others))

    def raw(self) -> list[Any]:
        return self.data.entries()

    def raw_block(self, rows: Sequence[int], columns: Sequence[int]) -> list[Any]:
        data = self.data
        return [data[i, j] for i in rows for j in columns]

    def like(self, rows: int, columns: int, raw: Sequence[Any]) -> ModularMatrix:
        return ModularMatrix(nmod_mat(rows, columns, raw, self.prime))

    def zeros(self, rows: int, columns: int) -> ModularMatrix:
        return self.of(np.zeros((rows, columns)), self.prime)

    def identity(self, n: int) -> ModularMatrix:
        return super().identity(n) if n * n < _LARGE else self.of(np.eye(n), self.prime)

    def scalar(self, raw: Any) -> Any:
        return raw

    def take(self, rows: Sequence[int] | None = None, columns: Sequence[int] | None = None) -> ModularMatrix:
        size = (self.rows if rows is None else len(rows)) * (self.columns if columns is None else len(columns))
        if "_array" not in vars(self) and size < max(_LARGE, self.rows * self.columns // 8):
            return super().take(rows, columns)
        array = self._array if rows is None else self._array[list(rows)]
        return self.of(array if columns is None else array[:, list(columns)], self.prime)

    def reshape(self, rows: int, columns: int) -> ModularMatrix:
        return self.of(self._array.reshape(rows, columns), self.prime)

    def above(self, *others: ModularMatrix) -> ModularMatrix:
        if not any("_array" in vars(m) for m in (self, *others)):
            return super().above(*others)
        return self.of(np.concatenate([m._array for m in (self, *others)]), self.prime)

    def beside(self, *others: ModularMatrix) -> ModularMatrix:
        if not any("_array" in vars(m) for m in (self, *others)):
            return super().beside(*others)
        return self.of(np.concatenate([m._array for m in (self, *others)], axis=1), self.prime)

    def __matmul__(self, other: ModularMatrix) -> ModularMatrix:
        if self._large(other) or self.rows * other.columns >= _LARGE:
            return self.of(multiply(self._array, other._array, self.prime), self.prime)
        return ModularMatrix(self.data * other.data)

    def __add__(self, other: ModularMatrix) -> ModularMatrix:
        if self._large():
            return self.of(self._array + other._array, self.prime)
        return ModularMatrix(self.data + other.data)

    def __mul__(self, scalar: Any) -> ModularMatrix:
        if self._large():
            return self.of(self._array * (int(scalar) % self.prime), self.prime)
        return ModularMatrix(self.data * scalar)

    def scaled_rows(self, factors: ModularMatrix) -> ModularMatrix:
        return self.of(self._array * factors._array.reshape(-1, 1), self.prime)

    def __sub__(self, other: ModularMatrix) -> ModularMatrix:
        if self._large():
            return self.of(self._array - other._array, self.prime)
        return ModularMatrix(self.data - other.data)

    def transpose(self) -> ModularMatrix:
        return self.of(self._array.T, self.prime) if "_array" in vars(self) else ModularMatrix(self.data.transpose())

    def is_zero(self) -> bool:
        return not self._array.any() if "_array" in vars(self) else not self.data

    def echelon(self) -> tuple[ModularMatrix, list[int]]:
        reduced, rank = self.data.rref()
        whole = ModularMatrix(reduced)
        return whole if rank == self.rows else whole.take(range(rank)), leading_columns(reduced, rank)

    def nullspace(self) -> ModularMatrix:
        if self._large() and self.rows > 2 * self.columns:  # a few mixtures of the rows probably say it all
            mixing = scattered(self.rows * self.columns, self.prime).reshape(self.columns, self.rows)
            if (self @ (kernel := (self.of(mixing, self.prime) @ self).nullspace())).is_zero():
                return kernel
        if self.columns**2 < _LARGE:
            return super().nullspace()
        reduced, pivots = self.echelon()
        free = complement(pivots, self.columns)
        basis = np.zeros((self.columns, len(free)), np.int64)
        basis[free, range(len(free))], basis[pivots] = 1, -reduced.array()[:, free]
        return self.of(basis, self.prime)

    def pivots(self) -> list[int]:
        return leading_columns(*self.data.rref())

    def rank(self) -> int:
        return self.data.rank()

    def inverse(self) -> ModularMatrix:
        try:
            return ModularMatrix(self.data.inv())
        except ZeroDivisionError:
            raise Singular("the matrix is singular") from None


def remainder(a: np.ndarray, prime: int) -> np.ndarray:
    """a % prime, in place. NumPy divides by a constant far faster than it takes remainders."""
    a -= a // prime * prime
    return a


def multiply(a: np.ndarray, b: np.ndarray, prime: int) -> np.ndarray:
    """a @ b mod p, for residues below 2³¹. With a cut into pieces of a few bits, no sum overflows or rounds."""
    inner = a.shape[-1]
    assert inner < 2**21
    if inner == 1:
        return remainder(a * b, prime)
    if a.size * b.size < 10_000 * inner and inner < 2**15:
        return (((a >> 16) @ b % prime << 16) + (a & 0xFFFF) @ b) % prime
    if inner > 2**11:
        return Halves(a).times(b, prime)
    bits, floats = 16 if inner * prime <= 2**37 else 11, b.astype(float)  # so that every sum is below 2⁵³
    total: Any = 0
    for shift in reversed(range(0, 31, bits)):
        piece = ((a >> shift & (1 << bits) - 1).astype(float) @ floats).astype(np.int64)
        piece += total << bits
        total = remainder(piece, prime)
    return total


class Halves:
    """A left factor, split once for many products. The other is split too, which allows long sums."""

    def __init__(self, a: np.ndarray) -> None:
        self.high, self.low = (a >> 16).astype(float), (a & 0xFFFF).astype(float)

    def times(self, b: np.ndarray, prime: int) -> np.ndarray:
        both = np.concatenate([b >> 16, b & 0xFFFF], axis=-1).astype(float)
        (high, middle), (more, low) = (np.split((m @ both).astype(np.int64), 2, axis=-1) for m in (self.high, self.low))
        middle += more
        return remainder((remainder((remainder(high, prime) << 16) + middle, prime) << 16) + low, prime)


@lru_cache(maxsize=16)
def scattered(count: int, prime: int) -> np.ndarray:
    """Residues with no pattern, the same on every platform."""
    return np.frombuffer(shake_128().digest(4 * count), "<u4").astype(np.int64) % prime


def reciprocals(a: np.ndarray, prime: int) -> np.ndarray:
    """The inverse of each residue, and 0 for 0."""
    if len(distinct := set(listed := a.ravel().tolist())) < 100:
        inverses = {v: pow(v, -1, prime) if v else 0 for v in distinct}
        return np.fromiter(map(inverses.__getitem__, listed), np.int64).reshape(a.shape)
    result = (a != 0).astype(np.int64)
    for bit in bin(prime - 2)[2:]:
        result = result * result % prime
        if bit == "1":
            result = result * a % prime
    return result
