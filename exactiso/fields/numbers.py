"""Algebraic numbers as users see them. Arithmetic and comparison work across fields.

>>> from exactiso.fields.expressions import number
>>> number("sqrt(5 + 2*sqrt(6))") == number("sqrt(2) + sqrt(3)")
True
>>> number("1/(1 + I)")
-1/2*I + 1/2
"""

from __future__ import annotations

import numbers
from collections.abc import Iterable
from fractions import Fraction
from functools import reduce, total_ordering
from typing import Any

from flint import acb, arb, ctx, fmpq, fmpz

from exactiso.fields.embeddings import embedding, join
from exactiso.fields.roots import radical
from exactiso.fields.tower import QQ, Element, NumberField, precisions
from exactiso.runtime.errors import InputError


@total_ordering
class Number:
    """An element of a number field inside C."""

    __slots__ = ("element", "field")

    def __init__(self, field: NumberField, element: Element) -> None:
        self.field, self.element = field, element

    @classmethod
    def of(cls, value: Number | fmpq | int) -> Number:
        return value if isinstance(value, Number) else cls(QQ, QQ.one * value)

    def within(self, field: NumberField) -> Element:
        """This number as an element of a field that holds it."""
        return self.element if field is self.field else embedding(self.field, field)(self.element)

    def lowered(self) -> Number:
        """The same number in the lowest storey of its tower that is closed under conjugation."""
        storeys = self.field.storeys[self.field.storey_of(self.element).depth :]
        field = next(storey for storey in storeys if storey.conjugates is not None)
        return Number(field, field.lift(self.element))

    def _meet(self, other: Any) -> tuple[NumberField, Element, Any]:
        if not isinstance(other, Number):
            return self.field, self.element, as_rational(other)
        if other.field is self.field:
            return self.field, self.element, other.element
        field = join(self.field, other.field)
        return field, self.within(field), other.within(field)

    def __add__(self, other: Any) -> Number:
        field, a, b = self._meet(other)
        return NotImplemented if b is None else Number(field, a + b)

    def __mul__(self, other: Any) -> Number:
        field, a, b = self._meet(other)
        if b is None:
            return NotImplemented
        return Number(field, field.reduce(a * b) if isinstance(other, Number) else a * b)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Number:
        return Number(self.field, -self.element)

    def __sub__(self, other: Any) -> Number:
        return self + -other

    def __rsub__(self, other: Any) -> Number:
        return -self + other

    def __truediv__(self, other: Any) -> Number:
        if not isinstance(other, Number) and (other := as_rational(other)) is None:
            return NotImplemented
        return self * Number.of(other) ** -1

    def __rtruediv__(self, other: Any) -> Number:
        return self**-1 * other

    def __pow__(self, n: int) -> Number:
        base = self.element if n >= 0 else self.field.inverse(self.element)
        return Number(self.field, self.field.power(base, abs(n)))

    def conjugate(self) -> Number:
        return Number(self.field, self.field.conjugate(self.element))

    def sqrt(self) -> Number:
        """The principal square root, in a larger field if need be."""
        return Number(*radical(self.field, self.element, 2))

    def __abs__(self) -> Number:
        return self * self.sign() if self.is_real else (self * self.conjugate()).sqrt()

    @property
    def is_real(self) -> bool:
        return self.field.conjugate(self.element) == self.element

    @property
    def rational(self) -> fmpq | None:
        return self.element.leading_coefficient() if self.element.is_constant() else None

    def sign(self) -> int:
        if not self.is_real:
            raise InputError(f"{self} is not real, so it has no sign")
        return self.field.sign(self.element)

    def __bool__(self) -> bool:
        return bool(self.element)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, complex) or (hasattr(other, "free_symbols") and as_rational(other) is None):
            from exactiso.fields.entries import as_number

            try:
                other = as_number(other)
            except InputError:
                return False
        if not isinstance(other, Number):
            value = Fraction(other) if isinstance(other, float) and other - other == 0 else other
            return (value := as_rational(value)) is not None and self.rational == value
        if other.field is self.field:
            return self.element == other.element
        # Disjoint balls settle it without joining the fields.
        return self.ball(64).overlaps(other.ball(64)) and not self.lowered() - other.lowered()

    def __lt__(self, other: Any) -> bool:
        if isinstance(other, Number) and self.is_real and other.is_real:
            mine, theirs = self.ball(64).real, other.ball(64).real
            if not mine.overlaps(theirs):
                return mine < theirs
        return (self - other).sign() < 0

    def __hash__(self) -> int:
        if (value := self.rational) is not None:
            return hash(value)
        for precision in precisions():  # adding π keeps it off the integers, so every field finds the same floor
            with ctx.workprec(precision):
                ball = self.ball(precision)
                if (floor := ((ball.real + 3 * ball.imag) * 2**30 + arb.pi()).floor().unique_fmpz()) is not None:
                    return hash(floor)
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

    def __reduce__(self) -> tuple:
        from exactiso.fields.expressions import number_in

        return number_in, (self.field, str(self.element))

    def to_sympy(self) -> Any:
        from exactiso.fields.symbolic import to_sympy

        return to_sympy(self)

    _sympy_ = to_sympy

    def _repr_latex_(self) -> str:
        from exactiso.fields.symbolic import latex

        return f"${latex(self)}$"


def as_rational(value: Any) -> fmpq | None:
    """Any of the integer and fraction types of Python, NumPy, SymPy and FLINT, as FLINT's."""
    if isinstance(value, fmpq):
        return value
    if isinstance(value, int | fmpz):
        return fmpq(value)
    if isinstance(value, numbers.Rational):
        return fmpq(int(value.numerator), int(value.denominator))
    return None


def common_field(fields: Iterable[NumberField]) -> NumberField:
    return reduce(join, dict.fromkeys(fields), QQ)
