"""Recognising real numbers by lattice reduction, in a field that grows to hold them.

An integer relation among a number and a basis of the field writes that number in the field (Lenstra, Lenstra and
Lovász, 1982). A relation among its powers gives a polynomial, whose root is then adjoined.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from math import gcd, lcm
from typing import Any

from flint import arb, fmpq, fmpq_mat, fmpz, fmpz_mat, fmpz_poly

from exactiso.core.fields import QQ, Algebraic, Element, NumberField
from exactiso.core.fields.roots import polynomial_root, radical
from exactiso.core.runtime import InputError, tick
from exactiso.core.runtime.precision import WorkingPrecision


def _scaled(x: arb, bits: int) -> Any:
    return (x * arb(2) ** bits).mid().floor().unique_fmpz()


def relation(numbers: Sequence[arb], bits: int) -> list[int] | None:
    """Integers c with Σ c·number = 0 to `bits` bits. They are sought with a quarter fewer, so chance is ruled out."""
    tick()
    used, size = 3 * bits // 4, len(numbers)
    scaled = [_scaled(x, used) for x in numbers]
    lattice = fmpz_mat([[x, *(int(j == k) for j in range(size))] for k, x in enumerate(scaled)])
    c = [int(x) for x in lattice.lll(False, 0.9).tolist()[0][1:]]
    total, scale = sum((x * k for x, k in zip(numbers, c, strict=True)), arb(0)), max(abs(x.mid()) for x in numbers)
    return c if abs(total.mid()) < max(map(abs, c)) * (1 + scale) * arb(2) ** (40 - bits) else None


class RealField:
    """A tower of real numbers. Times `different`, the product of the f'(g), an integer has small coordinates."""

    def __init__(self, field: NumberField = QQ) -> None:
        self.field, self.different, self._bits = field, field.one, 256
        for k, relation_ in enumerate(field.relations):
            self.different = field.reduce(self.different * relation_.derivative(field.depth - k))
        self.basis = [field.ring.term(1, monomial) for monomial in field.monomials()]
        self._values: tuple[int, list[arb]] = 0, []
        self._denominator, self._lattices = 1, dict[int, Any]()

    def _numbers(self, bits: int) -> list[arb]:
        if self._values[0] < bits:
            self._values = bits, [self.field.ball(a, bits + 64).real for a in (self.different, *self.basis)]
        return self._values[1]

    def _combined(self, coefficients: Sequence[int]) -> Element:
        return self.field.sum([a * c for a, c in zip(self.basis, coefficients, strict=True)])

    def numerator(self, x: arb, bits: int) -> Element | None:
        """x times `different`, if x is in the field. The denominator and the precision that served last come first."""
        different, *basis = self._numbers(bits)
        with WorkingPrecision(bits + 64):
            numbers = [x * different, *basis]
            for c in self._relations(numbers, bits):
                error = sum((a * k for a, k in zip(numbers, c, strict=True)), arb(0))
                height = max(map(abs, c))
                if (
                    c[0]
                    and height.bit_length() * len(c) < 3 * bits // 4
                    and abs(error.mid()) < height * arb(2) ** (-7 * bits // 8)
                ):
                    self._denominator = lcm(self._denominator, c[0] // gcd(*c))
                    return self._combined(c[1:]) / -c[0]
        return None

    def _relations(self, numbers: list[arb], bits: int) -> Iterator[list[int]]:
        yield self._by_rounding(numbers, bits)
        for used in sorted({min(self._bits << k, bits) for k in range(8)}):
            if c := relation(numbers, used):
                self._bits = used
                yield c

    def _by_rounding(self, numbers: list[arb], bits: int) -> list[int]:
        """Babai's nearest point, in a lattice that is reduced once for all the numbers."""
        x, *basis = numbers
        if bits not in self._lattices:
            rows = [
                [_scaled(b, 3 * bits // 4), *(int(j == k) for j in range(1, len(basis)))] for k, b in enumerate(basis)
            ]
            reduced = fmpz_mat(rows).lll(False, 0.9)
            unit = fmpq_mat(len(basis), 1, [1] + [0] * (len(basis) - 1))
            self._lattices[bits] = reduced, fmpq_mat(reduced.transpose()).solve(unit).entries()
        reduced, dual = self._lattices[bits]
        target = _scaled(x * self._denominator, 3 * bits // 4)
        c = [int(k) for k in (fmpz_mat([[(target * y).round() for y in dual]]) * reduced).entries()[1:]]
        rest = x * self._denominator - sum((b * k for b, k in zip(basis[1:], c, strict=True)), arb(0))
        return [-self._denominator, int(_scaled(rest + 0.5, 0)), *c]

    def extended(self, x: arb, bits: int, most: int) -> RealField | None:
        """The field with x, if its degree is at most `most`."""
        size, basis = len(self.basis), self._numbers(bits)[1:]
        top = most // size
        for degree in sorted(
            {*range(2, min(top, 4) + 1), *(k for k in (6, 8, 12, 16, 24, 32) if k < top), top} - {0, 1}
        ):
            tick(f"recognising: degree {degree * size}, {bits * 3 // 10} digits")
            with WorkingPrecision(bits + 64):
                c = relation([a * x**k for k in range(degree + 1) for a in basis], bits)
            if c:
                terms = [self._combined(c[k * size : (k + 1) * size]) * self.field.x**k for k in range(degree + 1)]
                with suppress(InputError):
                    if (above := _adjoined(self.field, self.field.sum(terms), x)) is not self.field and above.is_real:
                        return RealField(above)
        return None

    def subfields(self) -> Iterator[tuple[str, fmpz | int]]:
        """The square roots of small integers that lie in this field, and the cosines of small prime powers."""
        small = (m for m in range(2, 200) if fmpz(m).moebius_mu()) if self.field.degree % 2 == 0 else ()
        yield from (("sqrt", m) for m in small if is_square(self.field, self.field.one * m))
        for n in (7, 9, 11, 13, 17, 19):
            if self.field.degree % (fmpz(n).euler_phi() // 2) == 0 and with_cosine(self.field, n) is self.field:
                yield "cos", n


def is_square(field: NumberField, a: Element) -> bool:
    return radical(field, a, 2)[0] is field


def with_cosine(field: NumberField, n: int) -> NumberField:
    polynomial = field.sum([field.x**k * c for k, c in enumerate(fmpz_poly.cos_minpoly(n).coeffs())])
    return polynomial_root(field, polynomial, (_near(2 * arb(fmpq(2, n)).cos_pi(), 6), fmpq(0)))[0]


def _near(x: arb, digits: int) -> fmpq:
    return fmpq((x.mid().fmpq() * 10**digits).round(), 10**digits)


def _adjoined(field: NumberField, polynomial: Element, x: arb) -> NumberField:
    """By a square root if that will do, and else by the root with the fewest digits that single it out."""
    for digits in (3, 6, 12, 24):
        with suppress(InputError):
            above = polynomial_root(field, polynomial, (_near(x, digits), fmpq(0)))[0]
            break
    else:
        return field
    if above is field:
        return field
    minimal = above.relations[-1].compose(field.zero, *field.ring.gens())
    if above.steps[-1] > 2:
        return polynomial_root(field, minimal, above.definitions[-1].near)[0]
    c, b, _ = field.coefficients(minimal)
    return radical(field, square_free(Algebraic(field, field.reduce(b * b - 4 * c))), 2)[0]


def square_free(z: Algebraic) -> Element:
    """z times a rational square, with integer coefficients and no small square factor."""
    if not z:  # FLINT would abort the process
        return z.element
    content = fmpq(0)
    for coefficient in z.element.coeffs():
        content = content.gcd(coefficient)
    kept = fmpz(1)
    for prime, exponent in (content.p * content.q).factor(trial_limit=2000):
        kept *= prime ** (exponent % 2 if not (exponent % 2 and prime.is_square()) else 0)
    return z.element / content * kept
