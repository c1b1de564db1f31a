"""A number field as a tower Q ⊂ Q(g1) ⊂ Q(g1, g2) ⊂ ... of subfields of C.

Each generator is a definite complex number, with its minimal polynomial over the field below.
An element is a rational polynomial in the generators, reduced by those relations. That form is
unique, so equality is comparison of coefficients. One spare variable x makes polynomials over the field.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, reduce
from itertools import count, product
from operator import mod
from typing import Any, Protocol

from flint import acb, fmpq, fmpq_mat, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from exactiso.core.fields import names
from exactiso.core.fields.memory import Remembering
from exactiso.core.runtime import InputError, tick
from exactiso.core.runtime.precision import WorkingPrecision

_MOST_INVERSES = 2000  # that a field remembers
Element = fmpq_mpoly


class Definition(Protocol):
    """One complex number, named in terms of the field below it."""

    @property
    def text(self) -> str: ...

    def ball(self, precision: int) -> acb: ...


def precisions() -> Iterator[int]:
    """Working precisions in bits, doubling until the caller is certain."""
    for doublings in count():
        tick()
        yield 64 << doublings


class NumberField(Remembering):
    """One storey of a tower. Equal towers are the same object; `roots` builds them."""

    parameters: tuple[Any, ...] = ()  # a field of `functions` has some, over a number field as its `base`

    def __init__(
        self, below: NumberField | None = None, definition: Definition | None = None, minimal: Element | None = None
    ) -> None:
        self.storeys: tuple[NumberField, ...] = (*(below.storeys if below else ()), self)
        self.base: NumberField = self
        self.depth = len(self.storeys) - 1
        self.ring = fmpq_mpoly_ctx.get(("x", *(f"g{k}" for k in range(self.depth, 0, -1))), "lex")
        self.x, *newest_first = self.ring.gens()
        self.generators: list[Element] = newest_first[::-1]
        self.zero, self.one = self.ring.constant(0), self.ring.constant(1)
        self.definitions: tuple[Any, ...] = ()
        self.relations: list[Element] = []
        self.steps: tuple[int, ...] = ()  # the relative degrees
        self.conjugates: list[Element] | None = []  # of the generators; None while the field lacks one
        self.degree = 1
        if below is not None and minimal is not None:
            self.definitions = (*below.definitions, definition)
            self.relations = [*map(self.lift, below.relations), minimal.compose(*newest_first)]
            self.steps = (*below.steps, int(minimal.degrees()[0]))
            self.conjugates = None
            self.degree = below.degree * self.steps[-1]
        self._inverses: dict[str, Element] = {}
        self._conjugate_monomials: dict[tuple, Element] = {}
        self._balls: dict[int, list[acb]] = {}

    def __repr__(self) -> str:
        return f"Q({', '.join(map(self.format, self.generators))})" if self.depth else "Q"

    @cached_property
    def let(self) -> dict[str, str]:
        """The generators' definitions. Evaluated in order, they build this same tower."""
        return {f"g{k}": definition.text for k, definition in enumerate(self.definitions, 1)}

    @cached_property
    def generators_by_text(self) -> dict[str, Element]:
        return dict(zip(self.let.values(), self.generators, strict=True))

    def extends(self, other: NumberField) -> bool:
        return other.depth <= self.depth and self.storeys[other.depth] is other

    def lift(self, a: Element) -> Element:
        """An element of another storey of this tower, as one of this storey."""
        return a if a.context() is self.ring else a.project_to_context(self.ring)

    def storey_of(self, a: Element) -> NumberField:
        """The lowest storey that holds the coefficients of a."""
        used = a.degrees()[1:]
        return self.storeys[next((self.depth - k for k, e in enumerate(used) if e > 0), 0)]

    def lowered(self, a: Element) -> tuple[NumberField, Element]:
        """The lowest storey that holds a and is closed under conjugation, with a as its element."""
        field = next(storey for storey in self.storeys[self.storey_of(a).depth :] if storey.conjugates is not None)
        return field, field.lift(a)

    @cached_property
    def _rules(self) -> list[Element]:
        """The relations, newest first. Before a long one come its reduced multiples, so that no product swells."""
        if not self.depth:
            return []
        rules, lower = [self.relations[-1]], list(map(self.lift, self.storeys[-2]._rules))
        if any(rules[0].degrees()[2:]) and len(rules[0]) > 2:
            g = self.generators[-1]
            rest = (power := g ** self.steps[-1]) - rules[0]
            for _ in range(self.steps[-1] - 2):
                power, rest = power * g, reduce(mod, [rules[-1], *lower], rest * g)
                rules.insert(0, power - rest)
        return rules + lower

    def reduce(self, a: Element) -> Element:
        return reduce(mod, self._rules, a)

    def power(self, a: Element, n: int) -> Element:
        result = self.one
        for bit in bin(n)[2:]:
            result = self.reduce(result * result)
            if bit == "1":
                result = self.reduce(result * a)
        return result

    def inverse(self, a: Element) -> Element:
        if a.is_constant():
            if not a:
                raise InputError("division by zero")
            return self.one / a.leading_coefficient()
        if (storey := self.storey_of(a)) is not self:
            return self.lift(storey.inverse(storey.lift(a)))
        if (key := str(a)) not in self._inverses:
            if len(self._inverses) > _MOST_INVERSES:
                self._inverses.clear()
            self._inverses[key] = self._invert(a)
        return self._inverses[key]

    def _invert(self, a: Element) -> Element:
        if self.depth == 1:
            _, inverse, _ = _univariate(a).xgcd(_univariate(self.relations[0]))
            return self.ring.from_dict({(0, k): c for k, c in enumerate(inverse.coeffs())})
        factor = adjugate(a, self.relations[-1], 1, self.reduce)
        return self.reduce(factor * self.inverse(self.reduce(a * factor)))

    def monomials(self, x_degree: int = 1) -> list[tuple[int, ...]]:
        """Exponents of a basis over Q of the polynomials in x of degree below `x_degree`."""
        return list(product(range(x_degree), *map(range, reversed(self.steps))))

    def multiples(
        self, a: Element, x_degree: int = 1, reduce: Callable[[Element], Element] | None = None
    ) -> list[Element]:
        """a times each of `monomials(x_degree)`."""
        reduce, result = reduce or self.reduce, [a]
        for variable, step in zip([*self.generators, self.x], [*self.steps, x_degree], strict=True):
            size = len(result)
            for k in range(size * (step - 1)):
                result.append(reduce(result[k] * variable))
        return result

    def coordinates(self, elements: Sequence[Element], monomials: Sequence[tuple[int, ...]]) -> fmpq_mat:
        """The rational matrix with a column for each element."""
        row = {monomial: k for k, monomial in enumerate(monomials)}
        matrix = fmpq_mat(len(monomials), len(elements))
        for column, a in enumerate(elements):
            for monomial, coefficient in a.terms():
                matrix[row[tuple(map(int, monomial))], column] = coefficient
        return matrix

    def substitute(self, a: Element, images: Sequence[Element], memo: dict[tuple, Element]) -> Element:
        """The value here of a polynomial from any tower, at images of its generators. x stays x."""

        def value(monomial: tuple) -> Element:
            if monomial not in memo:
                k = next((k for k, exponent in enumerate(monomial) if exponent), 0)
                if not k:
                    rest = (0, *monomial[1:])
                    memo[monomial] = self.x ** monomial[0] * value(rest) if monomial[0] else self.one
                else:  # from a neighbour if one is known, and else by a power
                    step = 1 if (*monomial[:k], monomial[k] - 1, *monomial[k + 1 :]) in memo else int(monomial[k])
                    rest = (*monomial[:k], monomial[k] - step, *monomial[k + 1 :])
                    memo[monomial] = self.reduce(value(rest) * self.power(images[len(monomial) - 1 - k], step))
            return memo[monomial]

        return self.sum([value(monomial) * coefficient for monomial, coefficient in reversed(list(a.terms()))])

    def sum(self, terms: list[Element]) -> Element:
        """Added in pairs, so that no long partial sum is copied for each short term."""
        while len(terms) > 1:
            terms = [a + b for a, b in zip(terms[::2], terms[1::2], strict=False)] + terms[len(terms) & ~1 :]
        return terms[0] if terms else self.zero

    @cached_property
    def is_real(self) -> bool:
        return self.conjugates == self.generators

    def conjugate(self, a: Element) -> Element:
        assert self.conjugates is not None
        if self.is_real or a.is_constant():
            return a
        return self.substitute(a, self.conjugates, self._conjugate_monomials)

    def ball(self, a: Element, precision: int) -> acb:
        """A complex ball that contains a."""
        if precision not in self._balls:
            self._balls[precision] = [definition.ball(precision) for definition in reversed(self.definitions)]
        with WorkingPrecision(precision):
            total = acb(0)
            for monomial, coefficient in a.terms():
                term = acb(coefficient)
                for generator, exponent in zip(self._balls[precision], monomial[1:], strict=True):
                    if exponent:
                        term *= generator ** int(exponent)
                total += term
            return total

    def sign(self, a: Element) -> int:
        """The sign of a real element."""
        if a.is_constant():
            value = a.leading_coefficient()
            return (value > 0) - (value < 0)
        balls = (self.ball(a, precision).real for precision in precisions())
        return next(1 if ball > 0 else -1 for ball in balls if ball > 0 or ball < 0)

    def coefficients(self, polynomial: Element) -> list[Element]:
        """Those of a polynomial in x, the constant one first."""
        terms: list[dict] = [{} for _ in range(int(polynomial.degrees()[0]) + 1)]
        for monomial, coefficient in polynomial.terms():
            terms[int(monomial[0])][(0, *monomial[1:])] = coefficient
        return [self.ring.from_dict(t) for t in terms]

    def at(self, polynomial: Element, a: Element) -> Element:
        """The value of a polynomial in x."""
        return reduce(lambda value, c: self.reduce(value * a + c), self.coefficients(polynomial)[::-1], self.zero)

    def format(self, a: Element, keep_names: bool = False) -> str:
        """A formula for a. With `keep_names`, nested generators stay as their names in `let`."""
        return names.spelled(str(a), self.let, keep_names)


def adjugate(a: Element, relation: Element, place: int, reduce: Callable[[Element], Element]) -> Element:
    """A factor by which a falls to the storey below. The relation is that of the ring's generator at this place."""
    step, slope = int(relation.degrees()[place]), relation.derivative(place)
    if step == 2:  # the image of a under g ↦ (the other root)
        return reduce(a - a.derivative(place) * slope)
    factor, top = a**0, a.context().gen(place) ** (step - 1)
    for k in range(1, step):  # the recurrence of Faddeev and Le Verrier
        tick()
        factor = reduce(a * factor)
        factor -= reduce(factor * slope) // top / k  # by Euler, the trace of b is the top coefficient of b·f'(g)
    return factor


def _univariate(a: Element) -> fmpq_poly:
    coefficients = {int(monomial[1]): c for monomial, c in a.terms()}
    return fmpq_poly([coefficients.get(k, 0) for k in range(max(coefficients) + 1)])


def height(a: Element | fmpq) -> int:
    """The number of bits that a takes to write."""
    return a.height_bits() if isinstance(a, fmpq) else sum(map(fmpq.height_bits, a.coeffs()))


QQ = NumberField()
