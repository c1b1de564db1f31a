"""The minimal polynomial of an algebraic number over a tower, from any polynomial that it satisfies.

Most polynomials are proved irreducible by a few primes. The others are factored over as few generators as will do:
quadratics and radicals by descending the tower, and the rest by Trager's method.
"""

import random
from collections.abc import Callable
from contextlib import suppress
from itertools import islice
from math import gcd

from flint import acb, fmpq, fmpq_poly, fmpz

from exactiso.core.fields.memory import require_degree
from exactiso.core.fields.reduction import BadPrime, Reduction, reductions
from exactiso.core.fields.subtowers import Subtower, closure, generators_in
from exactiso.core.fields.tower import QQ, Element, NumberField, precisions
from exactiso.core.runtime.precision import WorkingPrecision

Ball = Callable[[int], acb]
PRIMES = 24  # tried before exact factoring


def degree(polynomial: Element) -> int:
    return int(polynomial.degrees()[0])


def monic_in_x(f: fmpq_poly) -> Element:
    """FLINT's univariate polynomial, as a monic one over the tower's Q."""
    return QQ.ring.from_dict({(k,): c for k, c in enumerate((f / f.leading_coefficient()).coeffs())})


def minimal_polynomial(field: NumberField, polynomial: Element, root: Ball) -> Element:
    """The irreducible factor, of a monic squarefree polynomial, that vanishes at `root`."""
    while small := _where_it_may_split(field, polynomial):
        factor = small.up(_factor(small.field, small.down(polynomial), root))
        if small.field is field:
            return factor
        if factor == polynomial:  # some irreducible polynomials split at every prime, and so primes cannot guide us
            coprime = gcd(degree(polynomial), field.degree // small.field.degree) == 1
            return polynomial if coprime else _factor(field, polynomial, root)
        polynomial = factor
    return polynomial


def _where_it_may_split(field: NumberField, polynomial: Element) -> Subtower | None:
    """Few generators over which primes do not prove the polynomial irreducible. None if they do over all."""

    def may_split(kept: tuple[int, ...], primes: int) -> bool:
        small = Subtower(field, kept)
        return not _proved_irreducible(small.field, small.down(polynomial), primes)

    needed = closure(field, generators_in(polynomial))
    for primes in (
        6,
        PRIMES,
    ):  # primes are expensive in a large field, so a few make a guess, and a small field tests it
        if _proved_irreducible(field, polynomial, primes):
            return None
        kept = tuple(range(1, field.depth + 1))
        for k in range(field.depth, 0, -1):
            fewer = tuple(j for j in kept if j != k)
            if k not in needed and closure(field, fewer) == fewer and may_split(fewer, primes):
                kept = fewer
        if may_split(kept, PRIMES):
            break
    return Subtower(field, kept)


def _factor(field: NumberField, polynomial: Element, root: Ball) -> Element:
    if (n := degree(polynomial)) == 2:
        return _quadratic_factor(field, polynomial, root)
    if _is_pure(field.coefficients(polynomial)) and (r := _odd_root(field, field.x**n - polynomial, n)):

        def ratio(precision: int) -> acb:
            with WorkingPrecision(precision):
                return root(precision) / field.ball(r, precision)

        # The root is r times a root of unity. Those other than 1 are farther from it than 4/n.
        close = (abs(ratio(p) - 1) * n for p in precisions())
        if next(distance < 2 for distance in close if distance < 2 or distance > 2):
            return field.x - r
        unity = field.coefficients(minimal_polynomial(field, (field.x**n - 1) / (field.x - 1), ratio))
        scaled = (c * field.power(r, len(unity) - 1 - k) * field.x**k for k, c in enumerate(unity))
        return field.reduce(sum(scaled, field.zero))
    return _trager(field, polynomial, root)


def _odd_root(field: NumberField, a: Element, q: int) -> Element | None:
    """A q-th root of a, if Kummer theory finds one: where g^q = b, only the c^q b^k below become q-th powers."""
    if not field.depth or field.storey_of(a) is field:
        return None
    below, g = field.storeys[-2], field.generators[-1]
    is_radical = field.storey_of(b := g**q - field.relations[-1]) is not field
    for k in range(q if is_radical else 1):
        polynomial = below.lift(field.x**q - field.reduce(a * field.power(b, k)))
        if small := _where_it_may_split(below, polynomial):
            lower = small.field.x**q - small.down(polynomial)
            if c := _odd_root(small.field, lower, q) or _any_root(small.field, small.down(polynomial)):
                return field.reduce(field.lift(small.up(c)) * field.inverse(g**k))
    return None


def _any_root(field: NumberField, polynomial: Element) -> Element | None:
    factor = _trager(field, polynomial, None)
    return field.x - factor if degree(factor) == 1 else None


def _monic(field: NumberField, polynomial: Element) -> Element:
    return field.reduce(polynomial * field.inverse(field.coefficients(polynomial)[-1]))


def polynomial_gcd(field: NumberField, f: Element, g: Element) -> Element:
    """The monic gcd of two polynomials in x, by Euclid's algorithm. The first is not 0."""
    if not field.storey_of(f).depth and not field.storey_of(g).depth:
        return _monic(field, f.gcd(g))
    f = _monic(field, f)
    while g:
        g = _monic(field, g)
        f, g = g, field.reduce(f % g)
    return f


def squarefree_part(field: NumberField, polynomial: Element) -> Element:
    """The monic polynomial with the same roots, each once."""
    return _monic(field, field.reduce(polynomial // polynomial_gcd(field, polynomial, polynomial.derivative(0))))


def _proved_irreducible(field: NumberField, polynomial: Element, primes: int) -> bool:
    """A simple root mod p lifts to Z_p, so a factor over the field shows as a factor of that degree mod p."""
    possible = set(range(1, degree(polynomial)))
    coefficients = field.coefficients(polynomial)
    n = degree(polynomial) if _is_pure(coefficients) else 1  # unless p ≡ 1 (mod n), x^n - a always has a root
    telling = (reduction for reduction in reductions(field) if (reduction.prime - 1) % n == 0)
    for reduction in islice(telling, primes if possible else 0):
        with suppress(BadPrime):
            sums = {0}
            for k in _factor_degrees(coefficients, reduction):
                sums |= {s + k for s in sums}
            if not (possible := possible & sums):
                break
    return not possible


def _is_pure(coefficients: list[Element]) -> bool:
    """Whether the polynomial is x^n - a, for a prime n."""
    return bool(fmpz(len(coefficients) - 1).is_prime()) and not any(coefficients[1:-1])


def _factor_degrees(coefficients: list[Element], reduction: Reduction) -> list[int]:
    """The degrees of the factors mod p, or a finer partition."""
    n, p = len(coefficients) - 1, reduction.prime
    if fmpz(n + 1).is_prime() and all(c.is_one() for c in coefficients):  # cyclotomic: each is the order of p
        order = next((k for k in range(1, n + 1) if pow(p, k, n + 1) == 1), 1)
        return [order] * (n // order)
    if _is_pure(coefficients):  # it is irreducible unless it has a root
        return [1] * n if pow(reduction(-coefficients[0]), (p - 1) // n, p) <= 1 else [n]
    return [f.degree() for f, times in reduction.polynomial(coefficients).factor()[1] for _ in range(times)]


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
    below = field.storeys[-2]

    def root_below(b: Element) -> Element | None:
        found = _square_root(below, below.lift(field.reduce(b)))
        return None if found is None else field.lift(found)

    if field.steps[-1] != 2:
        if (p := getattr(field.definitions[-1], "order", 0)) == field.steps[-1] + 1 and field.storey_of(a) is not field:
            # The one quadratic step on the way to a p-th root of unity is Gauss's sum, whose square is ±p.
            gauss = field.reduce(sum((field.generators[-1] ** (k * k % p) for k in range(p)), field.zero))
            square = p if p % 4 == 1 else -p
            return root_below(a) or (None if (s := root_below(a / square)) is None else field.reduce(s * gauss))
        if not (small := _where_it_may_split(field, field.x**2 - a)):
            return None
        if small.field is not field and (s := _square_root(small.field, small.down(a))) is not None:
            return small.up(s)
        return _any_root(field, field.x**2 - a)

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


def _trager(field: NumberField, polynomial: Element, root: Ball | None) -> Element:
    """The irreducible factor that vanishes at `root`, or else one of least degree.

    K[x]/(polynomial) is a product of fields, told apart by the characteristic polynomial of a primitive element θ.
    """
    n = degree(polynomial)
    require_degree(field.degree * n)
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
    factor = (
        min(factors, key=fmpq_poly.degree)
        if root is None
        else _vanishing(factors, lambda p: (root(p), field.ball(shift, p)))
    )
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
        with WorkingPrecision(precision):
            point = sum(summands(precision), acb(0))
            factors = [f for f in factors if f.numer()(point).contains(0)]
    return factors[0]
