"""Matrices over F_p: FLINT's for elimination, and NumPy arrays of residues for work on whole tuples."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from hashlib import shake_128
from typing import Any

import numpy as np
from flint import nmod_mat

from exactiso.matrices.interface import Matrix, Singular, leading_columns


class ModularMatrix(Matrix):
    field = None

    def __init__(self, data: nmod_mat) -> None:
        self.data, self.rows, self.columns = data, data.nrows(), data.ncols()

    @classmethod
    def of(cls, array: np.ndarray, prime: int) -> ModularMatrix:
        return cls(nmod_mat(array.shape[0], array.shape[1], array.ravel().tolist(), prime))

    def array(self) -> np.ndarray:
        return np.fromiter(map(int, self.raw()), np.int64).reshape(self.shape)

    def raw(self) -> list[Any]:
        return self.data.entries()

    def raw_block(self, rows: Sequence[int], columns: Sequence[int]) -> list[Any]:
        data = self.data
        return [data[i, j] for i in rows for j in columns]

    def like(self, rows: int, columns: int, raw: Sequence[Any]) -> ModularMatrix:
        return ModularMatrix(nmod_mat(rows, columns, raw, self.data.modulus()))

    def scalar(self, raw: Any) -> Any:
        return raw

    def _with(self, data: Any) -> ModularMatrix:
        return ModularMatrix(data)

    def __matmul__(self, other: ModularMatrix) -> ModularMatrix:
        return self._with(self.data * other.data)

    def __add__(self, other: ModularMatrix) -> ModularMatrix:
        return self._with(self.data + other.data)

    def __mul__(self, scalar: Any) -> ModularMatrix:
        return self._with(self.data * scalar)

    def __sub__(self, other: ModularMatrix) -> ModularMatrix:
        return self._with(self.data - other.data)

    def transpose(self) -> ModularMatrix:
        return self._with(self.data.transpose())

    def is_zero(self) -> bool:
        return not self.data

    def echelon(self) -> tuple[ModularMatrix, list[int]]:
        reduced, rank = self.data.rref()
        return self._with(reduced).take(range(rank)), leading_columns(reduced, rank)

    def pivots(self) -> list[int]:
        return leading_columns(*self.data.rref())

    def rank(self) -> int:
        return self.data.rank()

    def inverse(self) -> ModularMatrix:
        try:
            return self._with(self.data.inv())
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
