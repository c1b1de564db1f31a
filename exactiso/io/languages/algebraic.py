"""Algebraic numbers as computer algebra names them: by a field's generator, or by a root's place in a list.

Each is turned into a definite complex number. Where the program itself leaves the root open, the user must give a
point near it.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from itertools import count, pairwise
from typing import Any, NoReturn

import numpy as np
from flint import acb, fmpq, fmpq_poly

from exactiso.core.expressions import Evaluator, number
from exactiso.core.fields import QQ, Algebraic
from exactiso.core.runtime import InputError, enforce
from exactiso.core.runtime.precision import WorkingPrecision
from exactiso.io.languages.arrays import on_numbers
from exactiso.io.languages.terms import IMAGINARY, IN_A_FIELD, ONE, RATIONAL, SUM, VARIABLE, Term


@dataclass
class Ring:
    """A ring of complex numbers, or of polynomials. Calling it takes a number in, and changes only its `kind`."""

    generator: Term | None = None
    polynomial: Term | None = None  # of a generator that has no place in C yet
    kind: int = RATIONAL

    def __call__(self, value: Any) -> Term:
        if not isinstance(value, Term):
            raise InputError("only a number can be taken into a field")
        return value.of_kind(self.kind)

    @classmethod
    def generated_by(cls, generator: Term) -> Ring:
        return cls(generator, kind=IN_A_FIELD)


def over_a_ring(function: Callable[..., Any]) -> Callable[..., Any]:
    """A constructor whose first argument may be the ring of its entries."""

    def construct(first: Any, *rest: Any, **keywords: Any) -> Any:
        if not isinstance(first, Ring):
            return function(first, *rest, **keywords)
        value = function(*rest, **keywords)
        return np.frompyfunc(first, 1, 1)(value) if isinstance(value, np.ndarray) and first.kind else value

    return construct


def ring(value: Any) -> Ring:
    if not isinstance(value, Ring):
        raise InputError("expected a ring or a field")
    return value


def finite_field(*_: Any, **__: Any) -> NoReturn:
    raise InputError("this is a finite field or ring, and subspaces here are over the complex numbers")


def integers(*modulus: Any) -> Ring:
    return finite_field() if modulus else Ring()


@on_numbers
def unity(n: Term) -> Term:
    return n.into("E")


def printed_unity(name: str) -> Term | None:
    """Magma prints zeta_7, and Sage zeta7."""
    return Term(f"E({order[1]})", kind=IN_A_FIELD) if (order := re.fullmatch(r"zeta_?([0-9]+)", name)) else None


def root_near(polynomial: Term, point: Term) -> Term:
    return Term(f"root({polynomial}, {point})")


def number_field(polynomial: Term) -> Ring:
    if not isinstance(polynomial, Term):
        raise InputError("expected one polynomial")
    return Ring(polynomial=polynomial, kind=IN_A_FIELD)


def square_root_in(polynomial: Term) -> Term | None:
    """√d, if this is x² - d."""
    c = _rational_polynomial(polynomial)
    return Term(f"sqrt({-c[0] / c[2]})") if c is not None and c.degree() == 2 and not c[1] else None


def _rational_polynomial(polynomial: Term) -> fmpq_poly | None:
    evaluator = Evaluator()
    evaluator.names = {VARIABLE.text: Algebraic(QQ, QQ.x)}
    try:
        value = Algebraic.of(evaluator.entry(polynomial.text))
    except InputError:
        return None
    coefficients = value.field.coefficients(value.element)
    if not all(c.is_constant() for c in coefficients):
        return None
    return fmpq_poly([c.leading_coefficient() if c else fmpq(0) for c in coefficients])


def numbered_root(polynomial: Term, k: int, isolated_numerically: bool) -> Term:
    """Mathematica's k-th root: the real ones upwards, then conjugate pairs by real part, the lower root first.

    Its manual does not say in which order pairs with one real part come, nor pairs that were isolated exactly.
    """
    if (f := _rational_polynomial(polynomial)) is None or not 1 <= k <= f.degree():
        raise InputError("Root is read for a polynomial with rational coefficients, and the number of one of its roots")
    with WorkingPrecision(256):
        counted: list[Any] = f.complex_roots()
        roots = [z for z, multiplicity in counted for _ in range(multiplicity)]
        reals = sorted((z for z in roots if z.imag.is_zero()), key=lambda z: z.real.mid())
        upper = sorted((z for z in roots if z.imag > 0), key=lambda z: z.real.mid())
        if k > len(reals):
            pair = (k - len(reals) - 1) // 2
            tied = any(z.real.overlaps(w.real) for z, w in pairwise(upper[max(pair - 1, 0) : pair + 2]))
            if tied or (len(upper) > 1 and not isolated_numerically):
                raise InputError(
                    "the order of these roots is not documented; write Root[{f, x0}] with x0 near the root"
                )
        chosen = [*reals, *(w for z in upper for w in (z.conjugate(), z))][k - 1]
        gaps = [abs(chosen - z) for z, _ in counted if not z.overlaps(chosen)]
        places = next(n for n in count(3) if all(gap * 10**n > 10 for gap in gaps) or n > 70)
        return root_near(polynomial, _decimal(chosen, places))


def _decimal(z: acb, places: int) -> Term:
    real, imaginary = (fmpq((part.mid().fmpq() * 10**places).round(), 10**places) for part in (z.real, z.imag))
    return Term(f"{real} + ({imaginary})*I" if imaginary else str(real))


@on_numbers
def real_root(x: Term, n: Term) -> Term:
    if (is_negative := number(x.text).sign() < 0) and not int(n) % 2:
        raise InputError("a negative number has no real root of even order")
    return -((-x) ** (ONE / n)) if is_negative else x ** (ONE / n)


def real_cube_root(x: Term) -> Term:
    return real_root(x, Term("3"))


def _period(power: int) -> Any:
    """The sum of ζ^(j^power) over all j but 0, divided by the power."""

    def period(n: Term) -> Term:
        enforce("root_order", order := int(n), "the order of a root of unity")
        if order < 2 or order % power != 1:
            raise InputError(f"this needs an integer that is 1 mod {power}")
        if power == 2:
            return (Term(f"sqrt({order if order % 4 == 1 else -order})") - ONE) / Term.of(2)
        counts = Counter(pow(j, power, order) for j in range(1, order))
        return Term(" + ".join(f"{count}*E({order})^{k}" for k, count in counts.items()), SUM) / Term.of(power)

    return period


ATLAS = {f"E{letter}": _period(power) for power, letter in enumerate("BCDEFGH", 2)} | {
    "ER": on_numbers(lambda n: n.into("sqrt")),
    "EI": on_numbers(lambda n: IMAGINARY * n.into("sqrt")),
    "EY": on_numbers(lambda n: unity(n) + unity(n).into("conj")),
}
