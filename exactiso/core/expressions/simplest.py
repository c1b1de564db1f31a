"""The simplest formula for a number, which is the same whatever field holds it.

A field writes √2/2 in its own generators, perhaps as √3·√6/6. For display we look for a formula of one of three
shapes: a sum of rational multiples of square roots, a square root of such a sum, or one of those times a root of
unity. The minimal polynomial gives a few candidates, among which the number must be, and balls tell which it is.

>>> from exactiso.core.expressions import number
>>> number("sqrt(3)*sqrt(6)/6"), number("E(8) + E(8)^7"), number("sqrt(2)*E(5)")
(1/2*sqrt(2), sqrt(2), sqrt(2)*E(5))
"""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from itertools import product
from math import prod

from flint import acb, arb, fmpq, fmpq_poly, fmpz

from exactiso.core.fields import Algebraic
from exactiso.core.fields.definitions import Radical, Unity
from exactiso.core.fields.tower import height
from exactiso.core.runtime.precision import WorkingPrecision

Surds = dict[int, fmpq]  # the sum of c·√n, by the squarefree n
_BITS = 256
_LONGEST = 2000  # bits in the coefficients; a longer number has no formula that anyone would read
_LARGEST_DEGREE = 256  # of a field in which a few products are still quick
_FACTORED = 100  # bits of a radicand that is factored in full


def simplest(z: Algebraic) -> str | None:
    """A formula in the syntax of entries. None if the number has none of these shapes."""
    if z.field.parameters or z.rational is not None or height(z.element) > _LONGEST:
        return None
    if (surds := _from_generators(z)) is None and z.field.degree > _LARGEST_DEGREE:
        return None
    with WorkingPrecision(_BITS):
        formulas = [_sum_text(surds) if surds else _radical_text(z), None if z.is_real else _polar_text(z)]
    return min(filter(None, formulas), key=len, default=None)


def _radical_text(z: Algebraic) -> str | None:
    if surds := _as_surds(z):
        return _sum_text(surds)
    if (square := z * z).is_real and (surds := _as_surds(square)) and len(surds) <= 2:
        ball = z.enclosure(_BITS)
        return f"{'' if (ball.real if z.is_real else ball.imag) > 0 else '-'}sqrt({_sum_text(surds)})"
    return None


def _polar_text(z: Algebraic) -> str | None:
    """The phase is guessed from a ball, and confirmed exactly."""
    if z.field.degree > _LARGEST_DEGREE:
        return None
    angle = z.enclosure(_BITS).arg() / (2 * arb.pi())
    turn = Fraction(float(angle.mid())).limit_denominator(12 * z.field.degree)
    if turn.denominator <= 2 or not angle.contains(fmpq(turn.numerator, turn.denominator)):
        return None
    # If z^n is real then the angle is a multiple of 1/2n, and the ball holds only one of those.
    if not (surds := _as_surds(z * z.conjugate())) or len(surds) > 2 or not (z**turn.denominator).is_real:
        return None
    size = _sum_text(_root(surds[1])) if set(surds) == {1} else f"sqrt({_sum_text(surds)})"
    turn, sign = (turn % 1, "") if turn.denominator % 4 != 2 else ((turn + Fraction(1, 2)) % 1, "-")
    if turn.denominator == 4:
        return None  # a sum of square roots has said it
    phase = f"E({turn.denominator})" + (f"^{turn.numerator}" if turn.numerator > 1 else "")
    return sign + (phase if size == "1" else f"{size}*{phase}")


def _from_generators(z: Algebraic) -> Surds | None:
    """If the generators that occur are square roots of rationals, their products are merged."""
    radicands = [_radicand(definition) for definition in reversed(z.field.definitions)]
    terms = []
    for monomial, coefficient in z.element.terms():
        factors = [n for n, exponent in zip(radicands, monomial[1:], strict=True) if exponent]
        if 0 in factors:
            return None
        sign = (-1) ** (sum(n < 0 for n in factors) // 2 % 2)
        whole = prod(map(abs, factors)) * (-1) ** sum(n < 0 for n in factors)
        terms.append(_root(fmpq(whole), coefficient * sign))
    return _added(terms)


def _radicand(definition: object) -> int:
    """The whole number of which a generator is the square root, or 0."""
    if isinstance(definition, Unity):
        return -1 if definition.order == 4 else 0
    if isinstance(definition, Radical) and definition.index == 2 and definition.radicand.is_constant():
        value = definition.radicand.leading_coefficient()
        return int(value.p) if value.q == 1 else 0
    return 0


def _as_surds(z: Algebraic) -> Surds | None:
    """For a number of degree 1, 2 or 4. Euler: the roots of a quartic are sums of roots of those of its resolvent."""
    if z.rational is not None:
        return {1: z.rational}
    if surds := _from_generators(z):
        return surds
    if (f := _minimal_polynomial(z)) is None or f.degree() == 3:
        return None
    mean = -f[f.degree() - 1] / f.degree()
    f = f(fmpq_poly([mean, 1]))
    if f.degree() == 2:
        squares = [-f[0]]
    else:
        resolvent = fmpq_poly([-(f[1] ** 2), f[2] ** 2 - 4 * f[0], 2 * f[2], 1])
        squares = [y / 4 for y, multiplicity in resolvent.roots() for _ in range(multiplicity)]
        if len(squares) < 3:
            return None
    choices = [(_root(y), _root(y, fmpq(-1))) for y in squares if y]
    candidates = (_added([{1: mean}, *choice]) for choice in product(*choices))
    ball = z.enclosure(_BITS)
    found = [c for c in candidates if ball.overlaps(sum((acb(n).sqrt() * x for n, x in c.items()), acb(0)))]
    return found[0] if len(found) == 1 else None


def _minimal_polynomial(z: Algebraic) -> fmpq_poly | None:
    """Over Q, if its degree is at most 4."""
    powers = [z.field.one, z.element]
    for degree in range(2, 5):
        powers.append(z.field.reduce(powers[-1] * z.element))
        monomials = sorted({tuple(map(int, monomial)) for a in powers for monomial in a.monoms()})
        reduced, rank = z.field.coordinates(powers, monomials).rref()
        if rank == degree:
            return fmpq_poly([*(-reduced[k, degree] for k in range(degree)), 1])
    return None


def _root(x: fmpq, factor: fmpq | int = 1) -> Surds:
    """factor·√x."""
    whole, outside = x.p * x.q, fmpq(1, x.q) * factor
    size = abs(whole)
    for prime, exponent in size.factor() if size.bit_length() <= _FACTORED else size.factor_smooth(16):
        whole, outside = whole // prime ** (exponent // 2 * 2), outside * fmpz(prime) ** (exponent // 2)
    return {int(whole): outside}


def _added(terms: Iterable[Surds]) -> Surds:
    total: Surds = {}
    for term in terms:
        for n, coefficient in term.items():
            total[n] = total.get(n, fmpq(0)) + coefficient
    return {n: coefficient for n, coefficient in total.items() if coefficient}


def _sum_text(surds: Surds) -> str:
    terms = []
    for n in sorted(surds, key=lambda n: (n > 0, -abs(n))):
        root = "I" if n == -1 else f"sqrt({n})"
        factor = "" if surds[n] == 1 else "-" if surds[n] == -1 else f"{surds[n]}*"
        terms.append(str(surds[n]) if n == 1 else factor + root)
    return " + ".join(terms).replace("+ -", "- ")
