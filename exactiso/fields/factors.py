"""The minimal polynomial of an algebraic number over a tower, from any polynomial that it satisfies.

Most polynomials are proved irreducible by a few primes. The others are factored by Trager's
method, in the lowest storey where they might split.
"""

import random
from collections.abc import Callable
from itertools import islice

from flint import acb, ctx, fmpq_poly

from exactiso.fields.reduction import BadPrime, reductions
from exactiso.fields.tower import Element, NumberField, precisions
from exactiso.runtime.limits import enforce

Ball = Callable[[int], acb]


def degree(polynomial: Element) -> int:
    return int(polynomial.degrees()[0])


def minimal_polynomial(field: NumberField, polynomial: Element, root: Ball) -> Element:
    """The irreducible factor, of a monic squarefree polynomial, that vanishes at `root`."""
    for storey in field.storeys[field.storey_of(polynomial).depth :]:
        if _proved_irreducible(field, polynomial):
            break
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


def _factor_at(field: NumberField, polynomial: Element, root: Ball) -> Element:
    """K[x]/(polynomial) is a product of fields, told apart by the characteristic polynomial of a primitive θ."""
    n = degree(polynomial)
    enforce("degree", field.degree * n // 2, "the degree of the number field")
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
    factor = _vanishing([f for f, _ in norm.factor()[1]], lambda p: (root(p), field.ball(shift, p)))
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
