"""Matrices over number fields: `rational` for Q, `algebraic` for the others, and `base` for what they share."""

from collections.abc import Sequence
from typing import Any

from flint import fmpq_mat

from exactiso.fields.exact.algebraic import AlgebraicMatrix
from exactiso.fields.exact.base import ExactMatrix
from exactiso.fields.exact.rational import RationalMatrix
from exactiso.fields.numbers import Number
from exactiso.fields.tower import QQ, NumberField

__all__ = ["ExactMatrix", "RationalMatrix", "exact_matrix"]


def exact_matrix(field: NumberField, rows: int, columns: int, values: Sequence[Any]) -> ExactMatrix:
    """A matrix from integers, FLINT rationals and Numbers that `field` holds, row by row."""
    if field is QQ:
        rationals: list[Any] = [v.rational if type(v) is Number else v for v in values]
        return RationalMatrix(fmpq_mat(rows, columns, rationals))
    elements = [v.within(field) if type(v) is Number else field.one * v for v in values]
    return AlgebraicMatrix(field, rows, columns, elements)
