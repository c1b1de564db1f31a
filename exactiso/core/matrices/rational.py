"""Matrices over Q, which are FLINT's own.

A matrix of small integers may also be held as a NumPy array, and then FLINT's is made only when it is needed.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property, lru_cache
from math import lcm, prod
from typing import Any, Self

import numpy as np
from flint import fmpq, fmpq_mat, fmpz_mat, nmod_mat

from exactiso.core.expressions import Number
from exactiso.core.fields import QQ, BadPrime, NumberField, Reduction
from exactiso.core.fields.numbers import Algebraic
from exactiso.core.matrices.algebraic import AlgebraicMatrix
from exactiso.core.matrices.exact import ExactMatrix, rational_text
from exactiso.core.matrices.interface import Singular, leading_columns
from exactiso.core.matrices.modular import ModularMatrix, scattered
from exactiso.core.runtime import tick


class RationalMatrix(ExactMatrix):
    field = QQ

    def __init__(self, data: fmpq_mat) -> None:
        self.data, self.rows, self.columns = data, data.nrows(), data.ncols()

    @classmethod
    def of_integers(cls, array: np.ndarray) -> Self:
        """From entries below 2³¹. Much work needs only this array, and then FLINT's matrix is never made."""
        m = cls.__new__(cls)
        (m.rows, m.columns), m._scaled = array.shape, (array.astype(np.int64), 1)
        return m

    @cached_property
    def data(self) -> fmpq_mat:
        assert self._scaled is not None
        return fmpq_mat(fmpz_mat(self.rows, self.columns, self._scaled[0].ravel().tolist()))

    @classmethod
    def _of_numbers(cls, field: NumberField, rows: int, columns: int, values: Sequence[Any]) -> Self:
        rationals: list[Any] = [v.rational if isinstance(v, Algebraic) else v for v in values]
        return cls(fmpq_mat(rows, columns, rationals))

    def raw(self) -> list[fmpq]:
        return self.data.entries()

    def like(self, rows: int, columns: int, raw: Sequence[Any]) -> RationalMatrix:
        return RationalMatrix(fmpq_mat(rows, columns, raw))

    def scalar(self, raw: fmpq) -> Number:
        return Number.of(raw)

    def over(self, field: NumberField) -> ExactMatrix:
        if field is QQ:
            return self
        return AlgebraicMatrix(field, self.rows, self.columns, [field.one * x for x in self.raw()])

    def mod(self, reduction: Reduction) -> ModularMatrix:
        numerators, denominator = self.data.numer_denom()
        if not (residue := int(denominator % reduction.prime)):
            raise BadPrime
        return ModularMatrix(nmod_mat(numerators, reduction.prime) * pow(residue, -1, reduction.prime))

    @cached_property
    def _scaled(self) -> tuple[np.ndarray, int] | None:
        """Numerators and one denominator, if all are below 2³¹."""
        size = self.rows * self.columns
        sample = [self.data[divmod(k, self.columns)] for k in range(0, size, 1 + size // 64)]
        if lcm(*(int(x.q) for x in sample)) >> 31:  # then a common denominator could be huge
            return None
        numerators, denominator = self.data.numer_denom()
        with suppress(OverflowError):
            array = np.fromiter(map(int, numerators.entries()), np.int64).reshape(self.shape)
            if max(-int(array.min(initial=0)), int(array.max(initial=0)), int(denominator)) < 2**31:
                return array, int(denominator)
        return None

    @property
    def integers(self) -> np.ndarray | None:
        return None if self._scaled is None else self._scaled[0]

    @property
    def whole(self) -> np.ndarray | None:
        """The matrix itself, if its entries are small integers."""
        return self._scaled[0] if self._scaled is not None and self._scaled[1] == 1 else None

    def residues(self, reduction: Reduction) -> np.ndarray:
        if self._scaled is None or not self._scaled[1] % (p := reduction.prime):
            return super().residues(reduction)
        return self._scaled[0] * pow(self._scaled[1], -1, p) % p

    def sends(self, lines: RationalMatrix, others: RationalMatrix, images: Sequence[int]) -> bool:
        t, v, w = self.integers, lines.integers, others.integers
        if t is None or v is None or w is None or prod(int(abs(m).max(initial=1)) for m in (t, v, w)) * len(t) >> 63:
            return super().sends(lines, others, images)
        # The integers are multiples of the matrices, which moves no line, and the bound above rules out overflow.
        u, w = t @ v, w[:, images]
        pivots = (w != 0).argmax(axis=0), np.arange(len(images))
        return np.array_equal(u * w[pivots], w * u[pivots])

    def texts(self, keep_names: bool = True) -> list[list[int | str]]:
        return [[rational_text(x) for x in row] for row in self.raw_rows()]

    def _entry(self, i: int, j: int) -> Number:
        return Number.of(self.data[i, j])

    def _product(self, other: RationalMatrix) -> RationalMatrix:
        return RationalMatrix(self.data * other.data)

    def _sum(self, other: RationalMatrix) -> RationalMatrix:
        return RationalMatrix(self.data + other.data)

    def _multiple(self, scalar: Any) -> RationalMatrix:
        factor: Any = scalar.rational if isinstance(scalar, Algebraic) else scalar
        return RationalMatrix(self.data * factor)

    def __eq__(self, other: object) -> bool:
        return self.data == other.data if isinstance(other, RationalMatrix) else super().__eq__(other)

    def is_zero(self) -> bool:
        return not self.data

    def transpose(self) -> RationalMatrix:
        return RationalMatrix(self.data.transpose())

    def raw_block(self, rows: Sequence[int], columns: Sequence[int]) -> list[Any]:
        data = self.data
        return [data[i, j] for i in rows for j in columns]

    def zeros(self, rows: int, columns: int) -> RationalMatrix:
        return RationalMatrix(fmpq_mat(rows, columns))

    def identity(self, n: int) -> RationalMatrix:
        data = fmpq_mat(n, n)
        for i in range(n):
            data[i, i] = 1
        return RationalMatrix(data)

    def diagonal_sum(self, *others: RationalMatrix) -> RationalMatrix:
        parts = (self, *others)
        data, top, left = fmpq_mat(sum(m.rows for m in parts), sum(m.columns for m in parts)), 0, 0
        for m in parts:
            for k, x in enumerate(m.raw()):
                data[top + k // m.columns, left + k % m.columns] = x
            top, left = top + m.rows, left + m.columns
        return RationalMatrix(data)

    def echelon(self) -> tuple[RationalMatrix, list[int]]:
        tick()
        reduced, rank = self.data.rref()
        whole = RationalMatrix(reduced)
        return whole if rank == self.rows else whole.take(range(rank)), leading_columns(reduced, rank)

    def rank(self) -> int:
        return self.data.rank() if min(self.shape) <= 12 else super().rank()

    def determinant(self) -> Number:
        return Number.of(self.data.det())

    def inverse(self) -> RationalMatrix:
        try:
            return RationalMatrix(self.data.inv())
        except ZeroDivisionError:
            raise Singular("the matrix is singular") from None

    def spans(self, vectors: RationalMatrix) -> bool:
        # Solve a projection of A x = v that is square, then check all of it. No entry leaves FLINT.
        a, v = self.data.numer_denom()[0], vectors.data.numer_denom()[0]
        probe = _probe(self.columns, self.rows)
        try:
            x, denominator = fmpq_mat(probe * a).solve(probe * v).numer_denom()
        except ZeroDivisionError:
            return super().spans(vectors)
        return a * x == v * denominator


@lru_cache(maxsize=16)
def _probe(rows: int, columns: int) -> fmpz_mat:
    """Small integers with no pattern: a projection that is very likely injective on a given subspace."""
    return fmpz_mat(rows, columns, (scattered(rows * columns, 1021) - 510).tolist())
