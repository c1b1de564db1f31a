"""The roots of a polynomial in one unknown: first as balls, and exactly only when that is asked for.

Its coefficients are numbers, or functions of other parameters. A ball for a function is its value at one fixed point
with transcendental coordinates. No polynomial with algebraic coefficients vanishes there, so two functions never
meet at that point by accident. A root that is a rational function is then found from its power series (Padé).
"""

import zlib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from math import isqrt, prod
from typing import Any

from flint import acb, acb_mat, acb_poly, arb, fmpq, fmpz

from exactiso.core.expressions import Number, number
from exactiso.core.fields import Element, NumberField, Parameter, common_field
from exactiso.core.fields.definitions import NearestRoot
from exactiso.core.fields.divisibility import by_powers, gcd, variables_in
from exactiso.core.fields.factors import degree, minimal_polynomial, polynomial_gcd, squarefree_part
from exactiso.core.fields.roots import isolated_roots
from exactiso.core.fields.specialisation import terms, value_at
from exactiso.core.matrices import exact_matrix
from exactiso.core.runtime import UndecidedError
from exactiso.core.runtime.precision import WorkingPrecision
from exactiso.isomorphism.families.formulas import (
    BITS,
    as_monomial,
    likely_turn,
    monomial,
    unity,
    with_variable,
    written,
)

Polynomial = Mapping[int, Any]  # the coefficients that are not 0, by their degrees
_SHARP = 8 * BITS  # for the roots that are functions, whose power series lose many digits


class Unsolved(UndecidedError):
    """Some values cannot be listed. The message says why."""


def ball_of(z: Any, precision: int = BITS) -> acb:
    """A number's ball, or a function's at the transcendental point."""
    if isinstance(z, acb):
        return z
    if not z.field.parameters:
        return z.ball(precision)

    def value(f: Element) -> acb:
        products = (
            prod(map(pow, point, exponents), start=z.field.base.ball(c, precision))
            for exponents, c in terms(z.field, f).items()
        )
        return sum(products, acb(0))

    with WorkingPrecision(precision):
        point = [_transcendental(v) for v in z.field.variables]
        return value(z.element.numerator) / value(z.element.denominator)


def _transcendental(variable: Parameter) -> acb:
    """exp(-√p mod 1), for a prime p of its own. By Lindemann and Weierstrass, these are algebraically independent."""
    prime = next(p for p in count(zlib.crc32(variable.symbol.encode())) if fmpz(p).is_prime())
    return acb(isqrt(prime) - arb(prime).sqrt()).exp()


def _in_x(polynomial: Polynomial, field: NumberField) -> Element:
    return field.sum([c.within(field) * field.x**k for k, c in polynomial.items()])


def _value(polynomial: Polynomial, z: Number) -> Number:
    return sum((c * z**k for k, c in polynomial.items()), number(0))


def roots_of(polynomial: Polynomial) -> list[Any]:
    """Each has a `ball`, a `value`, and a way to be `written`."""
    if any(map(variables_in, polynomial.values())):
        return _function_roots(polynomial)
    monic = {k: (c / polynomial[max(polynomial)]).lowered() for k, c in polynomial.items()}
    field = common_field(c.field for c in monic.values())
    factors = (f for f, _ in squarefree_part(field, _in_x(monic, field)).factor()[1] if degree(f))  # the plain ones
    monics = [field.reduce(f * field.inverse(field.coefficients(f)[-1])) for f in factors]
    return [Root(field, f, ball) for f in monics for ball in isolated_roots(field, f)]


@dataclass(eq=False)
class Root:
    """A root that is a number."""

    field: NumberField
    squarefree: Element
    ball: acb

    @cached_property
    def _simplest(self) -> Number | str:
        """A root of high degree is only named, since its field may never be needed."""
        field = self.field
        coefficients = dict(enumerate(Number(field, c) for c in field.coefficients(self.squarefree)))
        if (turn := likely_turn(self.ball)) is not None and not _value(coefficients, zeta := number(unity(turn))):
            return zeta
        centre = self.ball.real.mid().fmpq(), self.ball.imag.mid().fmpq()
        sharper = NearestRoot(field, self.squarefree, centre).ball
        minimal = self.squarefree if not field.depth else minimal_polynomial(field, self.squarefree, sharper)
        c, b, *_ = (Number(field, c).lowered() for c in field.coefficients(minimal))
        if degree(minimal) == 1:
            return -c
        if degree(minimal) == 2:
            both = [((b * b - 4 * c).lowered().sqrt() * sign - b) / 2 for sign in (1, -1)]
            if len(near := [z for z in both if z.ball(2 * BITS).overlaps(self.ball)]) == 1:
                return near[0]
        with WorkingPrecision(BITS):
            gap = sorted(float(abs(z - self.ball).mid()) for z in isolated_roots(field, minimal))[1]
        scale = next(10**k for k in count(3) if gap * 10**k > 10)
        x, y = (fmpq((part * scale).round(), scale) for part in centre)
        return f"root({field.format(minimal)}, {x}{f' + {y}*I' if y else ''})"

    @cached_property
    def value(self) -> Number:
        return number(self._simplest)

    def is_same(self, other: "Root") -> bool:
        """Whether both are one root of the gcd of their polynomials. That spares us the fields of both."""
        field = common_field([self.field, other.field])
        polynomials = [
            {k: Number(root.field, c) for k, c in enumerate(root.field.coefficients(root.squarefree))}
            for root in (self, other)
        ]
        common = polynomial_gcd(field, *(_in_x(polynomial, field) for polynomial in polynomials))
        balls = isolated_roots(field, common) if degree(common) else []
        return any(ball.overlaps(self.ball) and ball.overlaps(other.ball) for ball in balls)

    def written(self, kind: str) -> str:
        return with_variable(self._simplest, kind) if isinstance(self._simplest, str) else written(self.value, kind)


@dataclass(eq=False)
class FunctionRoot:
    """A root that depends on other parameters."""

    squarefree: Polynomial
    ball: acb

    @cached_property
    def value(self) -> Number:
        for guess in _rational_roots(self.squarefree, self.ball):
            if ball_of(guess, _SHARP).overlaps(self.ball) and not _value(self.squarefree, guess):
                return guess
        raise Unsolved("some values may be algebraic functions of the other family's parameters, and not rational ones")

    def written(self, kind: str) -> str:
        return written(self.value, kind)


def _function_roots(polynomial: Polynomial) -> list[Any]:
    unknown = Parameter("the unknown", "real")
    f: Any = _value(polynomial, monomial({unknown: 1}))
    field = f.field
    factors = (Number(field, field.polynomial(factor)) for factor, _ in f.element.numerator.factor()[1])  # over Q
    return [root for factor in factors if unknown in variables_in(factor) for root in _roots_of_factor(factor, unknown)]


def _roots_of_factor(f: Number, unknown: Parameter) -> list[Any]:
    polynomial = by_powers(f, unknown)
    if not any(variables_in(c) for c in polynomial.values()):
        return roots_of({k: c.lowered() for k, c in polynomial.items()})
    with WorkingPrecision(_SHARP), suppress(ValueError):
        coefficients = [ball_of(polynomial.get(k, number(0)), _SHARP) for k in range(max(polynomial) + 1)]
        balls = acb_poly(coefficients).roots(tol=arb(2) ** (-_SHARP // 2), maxprec=_SHARP)
        return [FunctionRoot(polynomial, ball) for ball in balls]
    repeated = gcd(f, _value(_derivative(polynomial), monomial({unknown: 1})))
    if unknown not in variables_in(repeated):
        raise Unsolved("two roots of an equation are too near to tell apart")
    return _roots_of_factor(f / repeated, unknown)


def _may_be_rational(polynomial: Polynomial, variable: Parameter, ball: acb) -> bool:
    """False if balls show that the power series of this root is that of no rational function.

    The degree of a rational root is at most that of the coefficients, m. By Kronecker's criterion, the Hankel
    determinant of order m + 1 of its series is then 0.
    """
    powers = {k: by_powers(c, variable) for k, c in polynomial.items()}
    m = max(map(max, powers.values()))
    with WorkingPrecision(_SHARP):
        t = acb_poly([_transcendental(variable), 1])
        coefficients: dict[int, Any] = {
            k: sum(t**e * ball_of(a.lowered(), _SHARP) for e, a in some.items()) for k, some in powers.items()
        }
        slope = sum(k * c[0] * ball ** (k - 1) for k, c in coefficients.items() if k)
        series = [ball]
        for order in range(1, 2 * m + 2):
            miss: Any = sum(c * acb_poly(series) ** k for k, c in coefficients.items())
            series.append(-miss[order] / slope)
        return acb_mat([[series[i + j + 1] for j in range(m + 1)] for i in range(m + 1)]).det().contains(0)


def _rational_roots(polynomial: Polynomial, ball: acb) -> Iterator[Number]:
    """Rational functions, among which is the root in the ball if it can be found. The coefficients are polynomials."""
    n, variables = max(polynomial), {v for c in polynomial.values() for v in variables_in(c)}
    if n == 1:
        yield -polynomial.get(0, number(0)) / polynomial[1]
    elif polynomial.keys() == {0, n} and (root := _radical(-polynomial[0] / polynomial[n], n, ball)) is not None:
        yield root
    elif len(variables) == 1 and _may_be_rational(polynomial, variable := variables.pop(), ball):
        for t0 in (Number.of(fmpq(k, 7)) for k in count(2)):
            at_t0 = {k: x for k, c in polynomial.items() if (x := _at(c, variable, t0))}
            if n in at_t0 and len(starts := roots_of(at_t0)) == n:  # no branch has a pole there, and no two meet
                break
        for start in sorted(starts, key=lambda root: isinstance(root._simplest, str)):  # large fields come last
            yield from _approximants(polynomial, variable, t0, start.value)


def root_in(polynomial: Polynomial, ball: acb) -> Number:
    if len(near := [root for root in roots_of(polynomial) if root.ball.overlaps(ball)]) != 1:
        raise Unsolved("two roots of an equation are too near to tell apart")
    return near[0].value


def _radical(z: Number, index: int, ball: acb) -> Number | None:
    """That of a function, if it is plainly rational."""
    c, powers = as_monomial(z) or (None, {})
    if c is None or any(e % index for e in powers.values()):
        return None
    rest = monomial({v: e // index for v, e in powers.items()})
    with WorkingPrecision(BITS):
        return root_in({0: -c, index: number(1)}, ball / ball_of(rest)) * rest


def _at(z: Number, variable: Parameter, t0: Number) -> Number:
    """The value of a function of this one variable."""
    return value_at(z, dict.fromkeys(getattr(z.field, "variables", [variable]), t0)).lowered()


def _approximants(polynomial: Polynomial, variable: Parameter, t0: Number, start: Number) -> Iterator[Number]:
    """Padé's approximants to the simple root that is `start` at t0. If the root is rational, it is one of them."""
    slope = _at(_value(_derivative(polynomial), start), variable, t0)
    base = common_field([*(c.field.base for c in polynomial.values()), start.field, slope.field])
    x, inverse = base.x, (1 / slope).within(base)

    def shifted(c: Number) -> Element:
        parts = by_powers(c, variable).items()
        return base.sum([a.lowered().within(base) * (x + t0.within(base)) ** e for e, a in parts])

    coefficients = {k: shifted(c) for k, c in polynomial.items()}
    series, known, t = start.within(base), 1, monomial({variable: 1}) - t0
    for m in range(1, max(map(degree, coefficients.values())) + 1):  # the degree of the function to try
        while known <= 2 * m:  # Newton's method, with the slope at t0, gains a term in each round
            known, miss = known + 1, base.zero
            for k in range(max(coefficients), -1, -1):
                miss = base.reduce((miss * series + coefficients.get(k, base.zero)) % x**known)
            series -= base.reduce(miss * inverse)
        s = [Number(base, c) for c in base.coefficients(series)] + [number(0)] * (2 * m + 1)
        system = exact_matrix(base, m, m + 1, [s[k - j] for k in range(m + 1, 2 * m + 1) for j in range(m + 1)])
        bottom = [row[0] for row in system.nullspace().tolist()]
        top = [sum(bottom[j] * s[k - j] for j in range(k + 1)) for k in range(m + 1)]
        yield _value(dict(enumerate(top)), t) / _value(dict(enumerate(bottom)), t)


def _derivative(polynomial: Polynomial) -> Polynomial:
    return {k - 1: c * k for k, c in polynomial.items() if k}
