"""What matrices over all number fields share, above all the use of a prime to spare exact elimination.

Columns that are independent mod p are independent. Only a claim of dependence needs work in the field.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from typing import Any, Self

import numpy as np
from flint import acb_mat, fmpq

from exactiso.core.expressions.entries import JSON_BITS
from exactiso.core.fields import Algebraic, NumberField, Reduction, join, with_good_prime
from exactiso.core.matrices.interface import FieldMatrix
from exactiso.core.matrices.matrix import Matrix
from exactiso.core.matrices.modular import ModularMatrix
from exactiso.core.runtime.precision import WorkingPrecision


class ExactMatrix(FieldMatrix):
    field: NumberField
    integers: Any = None  # a multiple of the matrix as an array of small integers, if there is one

    @classmethod
    @abstractmethod
    def _of_numbers(cls, field: NumberField, rows: int, columns: int, values: Sequence[Any]) -> Self:
        """From integers, FLINT rationals and numbers that `field` holds, row by row."""

    @abstractmethod
    def over(self, field: NumberField) -> ExactMatrix:
        """The same matrix over a field that holds this one."""

    @abstractmethod
    def mod(self, reduction: Reduction) -> ModularMatrix: ...

    @abstractmethod
    def texts(self, keep_names: bool = True) -> list[list[int | str]]:
        """The rows as a file holds them."""

    @abstractmethod
    def _product(self, other: Self) -> Self:
        """With a matrix that has the same field, and a shape that fits."""

    @abstractmethod
    def _sum(self, other: Self) -> Self: ...

    @abstractmethod
    def _multiple(self, scalar: Any) -> Self:
        """By a rational, or by a number that the field holds."""

    def __matmul__(self, other: Self) -> Self:
        if isinstance(other, ExactMatrix) and self.columns == other.rows:
            x, y = self._in_one_field(other)
            return x._product(y)
        return Matrix.__matmul__(self, other)

    def __add__(self, other: Self) -> Self:
        if isinstance(other, ExactMatrix) and self.shape == other.shape:
            x, y = self._in_one_field(other)
            return x._sum(y)
        return Matrix.__add__(self, other)

    def __mul__(self, scalar: Any) -> Self:
        if isinstance(scalar, int | fmpq) or (isinstance(scalar, Algebraic) and scalar.field is self.field):
            return self._multiple(scalar)
        return Matrix.__mul__(self, scalar)

    def _times_number(self, factor: Algebraic) -> ExactMatrix:
        factor = factor.lowered()
        return self.over(join(self.field, factor.field))._multiple(factor)

    def _in_one_field(self, other: ExactMatrix) -> tuple[Any, Any]:
        if other.field is self.field:
            return self, other
        field = join(self.field, other.field)
        return self.over(field), other.over(field)

    def residues(self, reduction: Reduction) -> np.ndarray:
        return self.mod(reduction).array()

    def pivots(self) -> list[int]:
        # Columns that are independent mod p are independent. Only a claim of dependence needs exact work.
        likely = with_good_prime(self.field, self.mod).pivots()
        if likely == list(range(min(self.shape))):
            return likely
        if len(likely) == self.rows:
            return self.take(None, range(likely[-1] + 1)).echelon()[1]
        return self.echelon()[1]

    def rank(self) -> int:
        likely = with_good_prime(self.field, self.mod).rank()  # a minor with a nonzero residue is not zero
        return likely if likely == min(self.shape) else super().rank()

    def spans_columns(self, vectors: Self) -> bool:
        """Whether each column of the other matrix is a multiple of the same one here, which is not zero."""
        ones = [1] * self.columns
        return all(w.spans(v) for w, v in zip(self.split(ones), vectors.split(ones), strict=True))

    def sends(self, lines: Self, others: Self, images: Sequence[int]) -> bool:
        """Whether this matrix sends column i of `lines` to a multiple of column images[i] of `others`, for all i."""
        return others.take(None, images).spans_columns(self @ lines)

    def rescales_to(self, other: Self, order: Sequence[int], rows: Self, columns: Self) -> bool:
        """Whether rows_i · self_ij = other_(order i, order j) · columns_j, for a column `rows` and a row `columns`."""
        left, right = (self.zeros(0, 0).diagonal_sum(*m.split([1] * m.columns)) for m in (rows.transpose(), columns))
        return left @ self == other.take(order, order) @ right

    def nullspace(self) -> Self:
        likely = with_good_prime(self.field, self.mod).transpose().pivots()
        if len(likely) == self.columns:
            return self.zeros(self.columns, 0)
        if len(likely) < self.rows:  # a few rows probably say it all, and the exact product tells whether they do
            kernel = FieldMatrix.nullspace(self.take(likely))
            if (self @ kernel).is_zero():
                return kernel
        return super().nullspace()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, ExactMatrix) or self.shape != other.shape:
            return Matrix.__eq__(self, other)
        x, y = self._in_one_field(other)
        return x.raw() == y.raw()

    def balls(self, precision: int) -> acb_mat:
        with WorkingPrecision(precision):
            return acb_mat(self.rows, self.columns, [self.scalar(x).ball(precision) for x in self.raw()])

    def __reduce__(self) -> tuple:
        return self._of_numbers, (self.field, self.rows, self.columns, [self.scalar(x) for x in self.raw()])


def rational_text(x: fmpq) -> int | str:
    """Other JSON readers round large integers, so those are written as strings."""
    return int(x.p) if x.height_bits() < JSON_BITS and x.q == 1 else str(x)
