"""The minimal polynomial of an algebraic number over a tower, from any polynomial that it satisfies.

Most polynomials are proved irreducible by a few primes. Of the others, quadratics are solved down the tower,
and the rest are factored by Trager's method, in the lowest storey where they might split.
"""

import random
from collections.abc import Callable
from itertools import islice

from flint import acb, ctx, fmpq, fmpq_poly

from exactiso.fields.reduction import BadPrime, reductions
from exactiso.fields.tower import QQ, Element, NumberField, precisions
from exactiso.runtime.limits import enforce

Ball = Callable[[int], acb]


def degree(polynomial: Element) -> int:
    return int(polynomial.degrees()[0])


def monic_in_x(f: fmpq_poly) -> Element:
    """FLINT's univariate polynomial, as a monic one over the tower's Q."""
    return QQ.ring.from_dict({(k,): c for k, c in enumerate((f / f.leading_coefficient()).coeffs())})


def minimal_polynomial(field: NumberField, polynomial: Element, root: Ball) -> Element:
    """The irreducible factor, of a monic squarefree polynomial, that vanishes at `root`."""
    for storey in field.storeys[field.storey_of(polynomial).depth :]:
        if _proved_irreducible(field, polynomial):
            break
        if degree(polynomial) == 2:
            return _quadratic_factor(field, polynomial, root)
        if not _proved_irreducible(storey, below := storey.lift(polynomial)):
            polynomial = field.lift(_factor_at(storey, below, root))
    return polynomial


def squarefree_part(field: NumberField, polynomial: Element) -> Element:
    """The monic polynomial with the same roots, each once."""

    def monic(f: Element) -> Element:
        return field.reduce(f * field.inverse(field.coefficients(f)[-1]))

    divisor, rest = monic(polynomial), polynomial.derivative(0)
    if not field.storey_of(polynomial).depth:
        return monic(polynomial // polynomial.gcd(rest))
    while rest:
        rest = monic(rest)
        divisor, rest = rest, field.reduce(divisor % rest)
    return monic(field.reduce(polynomial // divisor))


def _proved_irreducible(field: NumberField, polynomial: Element) -> bool:
    """A simple root mod p lifts to Z_p, so a factor over the field shows as a factor of that degree mod p."""
    possible = set(range(1, degree(polynomial)))
    coefficients = field.coefficients(polynomial)
    for reduction in islice(reductions(field), 24 if possible else 0):
        try:
            factors = reduction.polynomial(coefficients).factor()[1]
        except BadPrime:
            continue
        sums = {0}
        for factor, multiplicity in factors:
            sums = {s + k * factor.degree() for s in sums for k in range(multiplicity + 1)}
        if not (possible := possible & sums):
            break
    return not possible


def _quadratic_factor(field: NumberField, polynomial: Element, root: Ball) -> Element:
    c, b, _ = field.coefficients(polynomial)
    if (s := _square_root(field, field.reduce(b * b - 4 * c))) is None:
        return polynomial
    both = (s - b) / 2, (-s - b) / 2
    apart = (k for p in precisions() for k in (0, 1) if not root(p).overlaps(field.ball(both[k], p)))
    return field.x - both[1 - next(apart)]


def _square_root(field: NumberField, a: Element) -> Element | None:
    """Either square root of a, if the field holds one."""
    if a.is_constant() and ((value := a.leading_coefficient()).p * value.q).is_square():
        return field.one * fmpq(value.p.isqrt(), value.q.isqrt())
    if not field.depth:
        return None
    if field.steps[-1] % 2 and field.storey_of(a) is not field:  # a square root is not made in a step of odd degree
        found = _square_root(field.storeys[-2], field.storeys[-2].lift(a))
        return None if found is None else field.lift(found)
    if field.steps[-1] != 2:
        if _proved_irreducible(field, polynomial := field.x**2 - a):
            return None
        factor = _factor_at(field, polynomial, None)
        return field.x - factor if degree(factor) == 1 else None
    below = field.storeys[-2]

    def root_below(b: Element) -> Element | None:
        found = _square_root(below, below.lift(field.reduce(b)))
        return None if found is None else field.lift(found)

    # With w² in the field below, write a = u + v·w. If a = (s + t·w)², then s² = (u ± √(u² - v²w²))/2.
    w, v = field.relations[-1].derivative(1) / 2, a.derivative(1)
    u = field.reduce(a - v * w)
    if not v:
        if (s := root_below(u)) is not None:
            return s
        return None if (s := root_below(u * w * w)) is None else field.reduce(s * field.inverse(w))
    if (norm := root_below(u * u - field.reduce(v * w) ** 2)) is not None:
        for s in filter(None, (root_below((u + sign * norm) / 2) for sign in (1, -1))):
            return field.reduce(s + field.reduce(v * w) * field.inverse(2 * s))
    return None


def _factor_at(field: NumberField, polynomial: Element, root: Ball | None) -> Element:
    """The irreducible factor that vanishes at `root`, or any one.

    K[x]/(polynomial) is a product of fields, told apart by the characteristic polynomial of a primitive element θ.
    """
    n = degree(polynomial)
    enforce("degree", field.degree * n, "the degree of the number field")
    if not field.depth and root is not None:
        factors = [
            f for f, _ in fmpq_poly([c.leading_coefficient() for c in field.coefficients(polynomial)]).factor()[1]
        ]
        return monic_in_x(_vanishing(factors, lambda p: (root(p), acb(0))))
    monomials = field.monomials(n)

    def reduce(a: Element) -> Element:
        return field.reduce(a % polynomial)

    draw, spread = random.Random(0), 1
    while True:
        shift = sum((g * draw.randint(1, spread) for g in field.generators), field.zero)
        theta = field.x + shift
        norm = field.coordinates(field.multiples(reduce(theta), n, reduce), monomials).charpoly()
        if norm.gcd(norm.derivative()).degree() == 0:
            break
        spread += 2
    factors = [f for f, _ in norm.factor()[1]]
    factor = factors[0] if root is None else _vanishing(factors, lambda p: (root(p), field.ball(shift, p)))
    if (m := factor.degree() // field.degree) == n:
        return polynomial

    # The other factors, at θ, vanish on every component but ours. What annihilates that is the factor wanted.
    others = field.zero
    for coefficient in reversed((norm // factor).coeffs()):
        others = reduce(others * theta + coefficient)
    columns = field.multiples(others, m, reduce)
    relation = field.coordinates([*columns, reduce(others * field.x**m)], monomials).rref()[0]
    lower = {monomial: relation[k, len(columns)] for k, monomial in enumerate(field.monomials(m))}
    return field.x**m - field.ring.from_dict(lower)


def _vanishing(factors: list[fmpq_poly], summands: Callable[[int], tuple[acb, acb]]) -> fmpq_poly:
    """The one factor that vanishes at the sum of two balls."""
    for precision in precisions():
        if len(factors) == 1:
            break
        with ctx.workprec(precision):
            point = sum(summands(precision), acb(0))
            factors = [f for f in factors if f.numer()(point).contains(0)]
    return factors[0]
