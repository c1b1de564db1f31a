"""Entries that are Python objects: numbers of Python, NumPy, FLINT and SymPy, as exact values."""

import numbers
from decimal import Decimal
from typing import Any

from flint import acb, arb, fmpq

from exactiso.fields.expressions import INEXACT, Evaluator, Value
from exactiso.fields.numbers import Number, as_rational
from exactiso.runtime.errors import InexactError, InputError, quoted


def as_number(value: Any) -> Number:
    return Number.of(Evaluator().entry(value))


def as_value(value: Any, evaluator: Evaluator) -> Value:
    if isinstance(value, Number):
        return value
    if (rational := as_rational(value)) is not None and not isinstance(value, bool):
        return rational
    if hasattr(value, "free_symbols"):
        from exactiso.fields.symbolic import from_sympy

        return evaluator.entry(from_sympy(value))
    if isinstance(value, Decimal):
        return evaluator.entry(str(value))
    if isinstance(value, arb | acb):
        raise InexactError(f"{value} {INEXACT}")
    if isinstance(value, numbers.Complex) and not isinstance(value, bool):
        real, imaginary = (_float(part, evaluator) for part in (value.real, value.imag))
        return real + imaginary * evaluator.constant("I") if imaginary else real
    raise InputError(f"expected a number but found {quoted(value)}")


def _float(value: Any, evaluator: Evaluator) -> Value:
    """Small whole floats, such as those of `numpy.eye`, are exact; no other float is."""
    if value != value or abs(value) == float("inf"):
        raise InputError(f"{value} is not a finite number")
    if abs(value) < 2**24 and value == int(value):
        return fmpq(int(value))
    if evaluator.decimals:
        return evaluator.entry(str(value))
    raise InexactError(f"{value} {INEXACT}")
