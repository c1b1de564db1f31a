"""Rational functions of some parameters, over a number field K.

An element is a polynomial over K divided by one over Q, in lowest terms. That form is unique, so an identity in this
field is one of polynomials. Conjugation is that of the parameters' values: it fixes a real one and inverts a unimodular
one, and for a complex one it has a second variable.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import cached_property, reduce
from itertools import pairwise
from operator import mod
from typing import Any, NamedTuple

from flint import acb, fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from exactiso.core.fields import names
from exactiso.core.fields.memory import cached_on_the_field
from exactiso.core.fields.tower import NumberField, adjugate
from exactiso.core.runtime import InputError

KINDS = ("real", "unimodular", "complex", "angle", "turn")
_SPELLED = {"angle": "exp(I*{})", "turn": "exp(2*pi*I*{})", "conjugate": "conj({})"}


class Parameter(NamedTuple):
    name: str
    kind: str

    @property
    def is_circular(self) -> bool:
        """Then its variable has modulus 1. That of an angle a is exp(ia)."""
        return self.kind in ("unimodular", "angle", "turn")

    @property
    def spelled(self) -> str:
        return _SPELLED.get(self.kind, "{}").format(self.name)

    @property
    def symbol(self) -> str:
        """For FLINT, which matches the variables of two rings by name."""
        return f"p{f'{self.name} {self.kind}'.encode().hex()}_"


class Ratio:
    """As with a tower's polynomials, a product is in normal form only after the field's `reduce`."""

    __slots__ = ("denominator", "numerator")

    def __init__(self, numerator: fmpq_mpoly, denominator: fmpq_mpoly) -> None:
        self.numerator, self.denominator = numerator, denominator

    @classmethod
    def cancelled(cls, numerator: fmpq_mpoly, denominator: fmpq_mpoly) -> Ratio:
        if denominator.is_one():
            return cls(numerator, denominator)
        common = numerator.gcd(denominator) * denominator.leading_coefficient()
        return cls(numerator / common, denominator / common)

    def __add__(self, other: Any) -> Ratio:
        if not isinstance(other, Ratio):
            return Ratio(self.numerator + self.denominator * other, self.denominator)
        if self.denominator == other.denominator:
            return Ratio.cancelled(self.numerator + other.numerator, self.denominator)
        common = self.denominator.gcd(other.denominator)
        mine, theirs = self.denominator / common, other.denominator / common
        return Ratio.cancelled(self.numerator * theirs + other.numerator * mine, mine * other.denominator)

    def __mul__(self, other: Any) -> Ratio:
        if isinstance(other, Ratio):
            return Ratio(self.numerator * other.numerator, self.denominator * other.denominator)
        return Ratio(self.numerator * other, self.denominator if other else self.denominator**0)

    def __neg__(self) -> Ratio:
        return Ratio(-self.numerator, self.denominator)

    def __sub__(self, other: Any) -> Ratio:
        return self + -other

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Ratio):
            return self.numerator == other.numerator and self.denominator == other.denominator
        return self.denominator.is_one() and self.numerator == other

    def __bool__(self) -> bool:
        return bool(self.numerator)

    def __len__(self) -> int:
        return len(self.numerator) + len(self.denominator) - 1

    def __repr__(self) -> str:
        return str(self.numerator) if self.denominator.is_one() else f"({self.numerator})/({self.denominator})"

    def is_one(self) -> bool:
        return self == 1

    def is_constant(self) -> bool:
        return self.denominator.is_one() and self.numerator.is_constant()

    def leading_coefficient(self) -> fmpq:
        return self.numerator.leading_coefficient()

    def coeffs(self) -> list[fmpq]:
        return self.numerator.coeffs() + self.denominator.coeffs()

    def degrees(self) -> tuple[Any, ...]:
        return tuple(map(max, self.numerator.degrees(), self.denominator.degrees()))


class FunctionField(NumberField):
    """`function_field` makes one. Its generators are those of the tower `base`, and then the variables."""

    def __init__(self, base: NumberField, parameters: tuple[Parameter, ...]) -> None:
        self.base, self.parameters, self.degree = base, parameters, base.degree
        self.variables = [*parameters, *(Parameter(p.name, "conjugate") for p in parameters if p.kind == "complex")]
        self.depth = base.depth + len(self.variables)
        self.ring = fmpq_mpoly_ctx.get(("x", *(v.symbol for v in self.variables[::-1]), *base.ring.names()[1:]), "lex")
        self.zero, self.one = (self.polynomial(self.ring.constant(c)) for c in (0, 1))
        self.x, *newest_first = map(self.polynomial, self.ring.gens())
        self.generators = newest_first[::-1]
        self.relations = [self.polynomial(f) for f in base.relations]
        self._rules = [f.project_to_context(self.ring) for f in base._rules]
        self.conjugates = list(map(self.conjugate, self.generators))
        self.let = base.let

    def __repr__(self) -> str:
        return f"{self.base!r}({', '.join(p.spelled for p in self.parameters)})"

    def polynomial(self, f: fmpq_mpoly) -> Any:
        return Ratio(f if f.context() is self.ring else f.project_to_context(self.ring), self.ring.constant(1))

    def variable(self, parameter: Parameter) -> Any:
        return self.generators[self.base.depth + self.variables.index(parameter)]

    def exponents(self, monomial: Sequence[Any]) -> list[int]:
        """Of the variables, in one of the ring's monomials."""
        return [int(e) for e in monomial[len(self.variables) : 0 : -1]]

    def extends(self, other: NumberField) -> bool:
        return self.base.extends(other.base) and set(other.parameters) <= set(self.parameters)

    def lift(self, a: Any) -> Any:
        if isinstance(a, Ratio):
            return Ratio(*(f.project_to_context(self.ring) for f in (a.numerator, a.denominator)))
        return self.polynomial(a)

    def lowered(self, a: Any) -> tuple[NumberField, Any]:
        used = {v.name for v, e in zip(self.variables, self.exponents(a.degrees()), strict=True) if e > 0}
        depth = next((self.base.depth - k for k, e in enumerate(a.degrees()[len(self.variables) + 1 :]) if e > 0), 0)
        base = next(storey for storey in self.base.storeys[depth:] if storey.conjugates is not None)
        field = function_field(base, (p for p in self.parameters if p.name in used))
        return field, field.lift(a if used else a.numerator)

    def _reduced(self, f: fmpq_mpoly) -> fmpq_mpoly:
        return reduce(mod, self._rules, f)

    def reduce(self, a: Any) -> Any:
        return Ratio.cancelled(self._reduced(a.numerator), a.denominator)

    def inverse(self, a: Any) -> Any:
        """Down the tower, the denominator is multiplied up to its norm."""
        if not a:
            raise InputError("division by zero")
        top, bottom = a.denominator, a.numerator
        for k in reversed(range(self.base.depth)):
            if bottom.degrees()[place := self.depth - k] > 0:
                factor = adjugate(bottom, self.relations[k].numerator, place, self._reduced)  # type: ignore[attr-defined]
                top, bottom = self._reduced(top * factor), self._reduced(bottom * factor)
        return Ratio.cancelled(top, bottom)

    @cached_property
    def _mirror(self) -> list[fmpq_mpoly]:
        """The images of the ring's generators. Those of modulus 1 are left as they are."""
        other = {"complex": "conjugate", "conjugate": "complex"}
        variables = [self.variable(Parameter(v.name, other.get(v.kind, v.kind))) for v in self.variables]
        images = [*map(self.polynomial, self.base.conjugates or ()), *variables, self.x]
        return [a.numerator for a in reversed(images)]

    def conjugate(self, a: Any) -> Any:
        if a.is_constant():
            return a
        circular, degrees = [False, *(v.is_circular for v in self.variables[::-1])], a.degrees()

        def image(f: fmpq_mpoly) -> fmpq_mpoly:
            if any(circular):  # z ↦ 1/z, and both parts times one power of z
                flipped = (
                    (
                        (
                            *(n - e if c else e for c, n, e in zip(circular, degrees, m, strict=False)),
                            *m[len(circular) :],
                        ),
                        x,
                    )
                    for m, x in f.terms()
                )
                f = self.ring.from_dict(dict(flipped))
            return self._reduced(f.compose(*self._mirror))

        return Ratio.cancelled(image(a.numerator), image(a.denominator))

    def ball(self, a: Any, precision: int) -> acb:
        field, a = self.lowered(a)
        if field.parameters:
            raise InputError(f"{field.format(a)} has no one value; give a member of the family, with --at")
        return field.ball(a, precision)

    def format(self, a: Any, keep_names: bool = False) -> str:
        top, bottom = str(a.numerator), str(a.denominator)
        if bottom != "1":
            top = (f"({top})" if len(a.numerator) > 1 else top) + (
                f"/({bottom})" if re.search("[ *]", bottom) else f"/{bottom}"
            )
        spelled = {v.symbol: v.spelled for v in self.variables}
        return re.sub(r"p[0-9a-f]+_", lambda symbol: spelled[symbol[0]], names.spelled(top, self.let, keep_names))


def function_field(base: NumberField, parameters: Iterable[Parameter]) -> NumberField:
    """With no parameters, it is the number field itself."""
    return _function_field(base, tuple(sorted(set(parameters))))


@cached_on_the_field
def _function_field(base: NumberField, parameters: tuple[Parameter, ...]) -> NumberField:
    for first, second in pairwise(parameters):
        if first.name == second.name:
            raise InputError(f"the parameter {first.name} is {first.kind} in one tuple and {second.kind} in the other")
    return FunctionField(base, parameters) if parameters else base
