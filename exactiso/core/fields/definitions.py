"""The three kinds of generator. Each is one complex number, named in terms of the field below it.

`text` is that name. It identifies the generator, so that equal towers are one object, and it is how a field prints.
"""

from dataclasses import dataclass
from typing import Any

from flint import acb, acb_poly, arb, fmpq, fmpq_poly

from exactiso.core.fields.tower import Element, NumberField
from exactiso.core.runtime.precision import WorkingPrecision


@dataclass(frozen=True)
class Unity:
    """exp(2πi/order), for a prime power."""

    order: int

    @property
    def text(self) -> str:
        return "I" if self.order == 4 else f"E({self.order})"

    def ball(self, precision: int) -> acb:
        with WorkingPrecision(precision):
            return acb(fmpq(2, self.order)).exp_pi_i()


@dataclass(frozen=True)
class Radical:
    """The principal root of prime index. `sign` is the radicand's, or 0 if it is not real."""

    field: NumberField
    radicand: Element
    index: int
    sign: int

    @property
    def text(self) -> str:
        return f"sqrt({self.radicand})" if self.index == 2 else f"({self.radicand})^(1/{self.index})"

    def ball(self, precision: int) -> acb:
        value = self.field.ball(self.radicand, precision)
        with WorkingPrecision(precision):
            if not self.sign:
                return value.root(self.index)
            size = acb(value.real * self.sign).root(self.index)  # kept off the branch cut
            return size if self.sign > 0 else size * acb(fmpq(1, self.index)).exp_pi_i()


@dataclass(frozen=True)
class NearestRoot:
    """The root of a squarefree polynomial that is nearest to a rational point."""

    field: NumberField
    polynomial: Element
    near: tuple[fmpq, fmpq]

    @property
    def text(self) -> str:
        return f"root({self.polynomial}, {self.near[0]}" + (f" + {self.near[1]}*I)" if self.near[1] else ")")

    def ranked(self, precision: int) -> list[tuple[arb, acb]]:
        """Every root with its distance from the point, nearest first; none if the precision is too low."""
        coefficients = self.field.coefficients(self.polynomial)
        with WorkingPrecision(precision):
            if all(c.is_constant() for c in coefficients):
                counted: list[Any] = fmpq_poly([c.leading_coefficient() for c in coefficients]).complex_roots()
                roots = [z for z, _ in counted]
            else:
                try:
                    balls = acb_poly([self.field.ball(c, 2 * precision) for c in coefficients])
                    roots = balls.roots(tol=arb(2) ** (-precision // 2), maxprec=2 * precision)
                except ValueError:
                    return []
            point = acb(arb(self.near[0]), arb(self.near[1]))
            return sorted(((abs(z - point), z) for z in roots), key=lambda pair: pair[0].mid())

    def ball(self, precision: int) -> acb:
        ranked = self.ranked(precision)
        if ranked and all(ranked[0][0] < distance for distance, _ in ranked[1:]):
            return ranked[0][1]
        return self.ball(2 * precision)
