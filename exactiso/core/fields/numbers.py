"""Algebraic numbers that know their field. Arithmetic and comparison work across fields.

Two numbers from different fields meet in a common one. Balls settle a sign or an inequality when they can, and
equality is always settled exactly.
"""

from __future__ import annotations

import math
import numbers
from fractions import Fraction
from functools import total_ordering
from typing import Any, Self

from flint import acb, arb, fmpq, fmpz

from exactiso.core.fields.embeddings import embedding, join
from exactiso.core.fields.roots import radical
from exactiso.core.fields.tower import QQ, Element, NumberField, precisions
from exactiso.core.runtime import InputError
from exactiso.core.runtime.precision import WorkingPrecision


@total_ordering
class Algebraic:
    """An element of a number field inside C."""

    __slots__ = ("element", "field")

    def __init__(self, field: NumberField, element: Element) -> None:
        self.field, self.element = field, element

    @classmethod
    def of(cls, value: Algebraic | fmpq | int) -> Self:
        if isinstance(value, Algebraic):
            return value if isinstance(value, cls) else cls(value.field, value.element)
        return cls(QQ, QQ.one * value)

    def within(self, field: NumberField) -> Element:
        """This number as an element of a field that holds it."""
        return self.element if field is self.field else embedding(self.field, field)(self.element)

    def lowered(self) -> Self:
        """The same number in the lowest storey of its tower that is closed under conjugation."""
        return type(self)(*self.field.lowered(self.element))

    def _meet(self, other: Any) -> tuple[NumberField, Element, Any]:
        if not isinstance(other, Algebraic):
            return self.field, self.element, as_rational(other)
        if other.field is self.field:
            return self.field, self.element, other.element
        field = join(self.field, other.field)
        return field, self.within(field), other.within(field)

    def __add__(self, other: Any) -> Self:
        field, a, b = self._meet(other)
        return NotImplemented if b is None else type(self)(field, a + b)

    def __mul__(self, other: Any) -> Self:
        field, a, b = self._meet(other)
        if b is None:
            return NotImplemented
        return type(self)(field, field.reduce(a * b) if isinstance(other, Algebraic) else a * b)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Self:
        return type(self)(self.field, -self.element)

    def __sub__(self, other: Any) -> Self:
        return self + -other

    def __rsub__(self, other: Any) -> Self:
        return -self + other

    def __truediv__(self, other: Any) -> Self:
        if not isinstance(other, Algebraic) and (other := as_rational(other)) is None:
            return NotImplemented
        return self * Algebraic.of(other) ** -1

    def __rtruediv__(self, other: Any) -> Self:
        return self**-1 * other

    def __pow__(self, n: int) -> Self:
        base = self.element if n >= 0 else self.field.inverse(self.element)
        return type(self)(self.field, self.field.power(base, abs(n)))

    def conjugate(self) -> Self:
        """The complex conjugate."""
        return type(self)(self.field, self.field.conjugate(self.element))

    def sqrt(self) -> Self:
        """The principal square root, in a larger field if need be."""
        z = self.constant() if self.field.parameters else self
        return type(self)(*radical(z.field, z.element, 2))

    def constant(self) -> Self:
        """This number, where a root of it is to be taken."""
        if (z := self.lowered()).field.parameters:
            raise InputError(
                f"a root of {z} is no rational function of the parameters. Reparametrise: write s^2 for a parameter "
                "under a square root, and (1 - s^2)/(1 + s^2) for the t in sqrt(1 - t^2); or give a value with --at"
            )
        return z

    def __abs__(self) -> Self:
        return self * self.sign() if self.is_real and not self.field.parameters else (self * self.conjugate()).sqrt()

    @property
    def is_real(self) -> bool:
        """Whether it is its own conjugate."""
        return self.field.conjugate(self.element) == self.element

    @property
    def rational(self) -> fmpq | None:
        return self.element.leading_coefficient() if self.element.is_constant() else None

    def sign(self) -> int:
        """1, 0 or -1, for a real number."""
        if not self.is_real:
            raise InputError(f"{self} is not real, so it has no sign")
        return self.field.sign(self.element)

    def __bool__(self) -> bool:
        return bool(self.element)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Algebraic):
            value = Fraction(other) if isinstance(other, float) and other - other == 0 else other
            return (value := as_rational(value)) is not None and self.rational == value
        if other.field is self.field:
            return self.element == other.element
        if self.field.parameters or other.field.parameters:
            return not self - other
        # Disjoint balls settle it without joining the fields.
        return self.ball(64).overlaps(other.ball(64)) and not self.lowered() - other.lowered()

    def __lt__(self, other: Any) -> bool:
        if isinstance(other, float) and math.isfinite(other):
            other = Fraction(other)
        if isinstance(other, Algebraic) and self.is_real and other.is_real:
            mine, theirs = self.ball(64).real, other.ball(64).real
            if not mine.overlaps(theirs):
                return mine < theirs
        return (self - other).sign() < 0

    def __hash__(self) -> int:
        if (value := self.rational) is not None:
            return hash(value)
        if self.field.parameters and (parameters := self.lowered().field.parameters):
            return hash(parameters)
        return hash(self.cell(30))

    def cell(self, bits: int) -> int:
        """⌊2^bits (Re z + 3·Im z) + π⌋. Thanks to π that is no tie, so every field finds the same."""
        for precision in precisions():
            with WorkingPrecision(bits + precision):
                z = self.ball(bits // 64 * 64 + precision) * 2**bits
                if (floor := (z.real + 3 * z.imag + arb.pi()).floor().unique_fmpz()) is not None:
                    return int(floor)
        raise AssertionError("unreachable")

    def ball(self, precision: int) -> acb:
        return self.field.ball(self.element, precision)

    def enclosure(self, bits: int) -> acb:
        """A ball that has about `bits` correct bits."""
        balls = (self.ball(bits + extra) for extra in precisions())
        return next(ball for ball in balls if ball.rel_accuracy_bits() >= bits)

    def __complex__(self) -> complex:
        ball = self.enclosure(80)
        real, imaginary = (0.0 if part.contains(0) else float(part.mid()) for part in (ball.real, ball.imag))
        return complex(real, imaginary)

    def __float__(self) -> float:
        if not self.is_real:
            raise TypeError(f"{self} is not real")
        return complex(self).real

    def __repr__(self) -> str:
        return self.field.format(self.element)


def as_rational(value: Any) -> fmpq | None:
    """Any of the integer and fraction types of Python, NumPy, SymPy, Sage and FLINT, as FLINT's."""
    if isinstance(value, fmpq):
        return value
    if isinstance(value, int | fmpz):
        return fmpq(value)
    if isinstance(value, numbers.Rational):
        return fmpq(*(int(part() if callable(part) else part) for part in (value.numerator, value.denominator)))
    return None
