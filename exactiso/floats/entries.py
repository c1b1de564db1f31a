"""Entries as floats, each with a bound on its error.

The bound comes from how the numbers were printed (`digits`), and for a formula from its decimals (`balls`).
"""

from __future__ import annotations

import cmath
import numbers
import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from typing import Any

import numpy as np

from exactiso.core.expressions import number
from exactiso.core.expressions.sage import from_sage, is_from_sage
from exactiso.core.expressions.syntax import NUMERAL
from exactiso.core.fields.numbers import Algebraic, as_rational
from exactiso.core.matrices.stacks import real_if_possible
from exactiso.core.runtime import InputError, quoted
from exactiso.floats.balls import BallEvaluator
from exactiso.floats.digits import Printing
from exactiso.tuples import Grid

DEFAULT_TOL = 1e-7  # public tables print 15 digits, and some are right to only 9
_NARROW: dict[type, float] = {np.float16: 2**-10, np.float32: 2**-22, np.complex64: 2**-22}  # relative errors
_PLAIN = re.compile(rf"\s*([-+]?)({NUMERAL.pattern})(?:\s*([-+])\s*({NUMERAL.pattern})\*I)?\s*")


def checked_tolerance(tol: Any) -> float:
    if isinstance(tol, bool) or not isinstance(tol, numbers.Real) or not 0 < float(tol) < 2:
        raise InputError(f"tol must be a positive angle in radians, below 2, not {quoted(tol)}")
    return float(tol)


@dataclass
class Measured:
    """A matrix, and how far each entry may be from the one meant."""

    values: np.ndarray
    errors: np.ndarray
    coarse: bool = False  # so few digits may be meant as they stand, or be rounded

    def __getitem__(self, index: Any) -> Measured:
        return Measured(self.values[index], self.errors[index], self.coarse)

    @property
    def T(self) -> Measured:
        return Measured(self.values.T, self.errors.T, self.coarse)

    @property
    def tol(self) -> float:
        """One tolerance for all, relative to the largest entry."""
        return max(DEFAULT_TOL, 4 * float(self.errors.max(initial=0) / abs(self.values).max(initial=1e-300)))


def evaluate_grids(grids: Sequence[Grid], let: Any = None) -> list[Measured]:
    """All the tables of one tuple together, since each number says something of how the others were printed."""
    reader = _Entries({} if let is None else let)
    read = [grid.values(reader.entry) for grid in grids]
    printing = Printing(reader.numerals)
    known: dict[Any, float] = {}
    balls = BallEvaluator(lambda digits: printing.error(digits, in_formula=True))
    balls.define({} if let is None else let)

    def error(source: Any) -> float:
        if source not in known:
            if isinstance(source, str):
                known[source] = float(radius) if (radius := balls.parse(source).ball.rad()).is_finite() else np.inf
            else:
                known[source] = abs(complex(*map(printing.error, source[1:]))) + source[0]
        return known[source]

    measured = []
    for grid, entries in zip(grids, read, strict=True):
        shape = len(grid.rows), grid.width or 0
        values = real_if_possible(np.array([z for z, _ in entries], complex).reshape(shape))
        errors = np.array([error(source) for _, source in entries], float).reshape(shape)
        is_dust = errors <= 1e-30 * np.where(values, abs(values), abs(values).max(initial=0))  # an exact formula's
        measured.append(Measured(values, np.where(is_dust, 0, errors), printing.coarse))
    return measured


class _Entries:
    """Gives each entry's value with the source of its error: a formula, or a known error and its numerals."""

    def __init__(self, let: Any) -> None:
        self.numerals: set[str] = set()
        self._balls = BallEvaluator(self._note)
        self._balls.define(let)
        self._formulas: dict[str, complex] = {}
        self._repeated = lru_cache(maxsize=2**12, typed=True)(self._checked)

    def entry(self, value: Any) -> tuple[complex, Any]:
        return (self._repeated if isinstance(value, float | str) else self._checked)(value)

    def _note(self, digits: str) -> float:
        self.numerals.add(digits)
        return 0

    def _checked(self, value: Any) -> tuple[complex, Any]:
        try:
            z, source = self._entry(value)
        except OverflowError:
            z = complex("inf")
        if not cmath.isfinite(z):
            raise InputError(f"{quoted(value)} is not a finite floating-point number")
        if not isinstance(source, str):
            self.numerals.update(source[1:])
        return z, source

    def _entry(self, value: Any) -> tuple[complex, Any]:
        value = from_sage(value) if is_from_sage(value) else value
        if isinstance(value, str | Decimal) or (type(value) is int and abs(value) < 10**15):
            if plain := _PLAIN.fullmatch(text := str(value)):
                imaginary = float(plain[3] + plain[4]) if plain[3] else 0
                return complex(float(plain[1] + plain[2]), imaginary), (0, *filter(None, (plain[2], plain[4])))
            if text not in self._formulas:
                ball = self._balls.parse(text).ball
                parts = (0.0 if part.contains(0) else float(part.mid()) for part in (ball.real, ball.imag))
                self._formulas[text] = complex(*parts) if ball.is_finite() else complex("nan")
            return self._formulas[text], text
        if isinstance(value, float | complex | np.inexact):
            rounding = _NARROW.get(type(value), 0) * abs(complex(value))
            return complex(value), (
                rounding,
                str(abs(value.real)),
                *([str(abs(value.imag))] if not isinstance(value, float | np.floating) else []),
            )
        if (rational := as_rational(value)) is not None and not isinstance(value, bool):
            return complex(int(rational.p) / int(rational.q)), (0,)
        if getattr(value, "is_Float", False):
            return self._entry(float(value))
        if isinstance(value, Algebraic) or getattr(value, "is_number", False) or hasattr(value, "mid"):
            return complex(value), (float(value.rad()) if hasattr(value, "rad") else 0,)
        return complex(number(value)), (0,)  # which says what is wrong with it
