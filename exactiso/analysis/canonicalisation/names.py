"""A name for each algebraic number, which depends on no field that holds it.

A rational stands as itself. Any other name is a hash of the number's minimal polynomial over Q, and of enough digits
to tell it from the other roots. A key names very many numbers, so they are worked on together, as arrays of integers.
"""

from hashlib import sha256

import numpy as np
from flint import arb, fmpq

from exactiso.analysis.canonicalisation.subfields import rational_polynomials
from exactiso.core.fields import Algebraic, NumberField
from exactiso.core.fields.memory import cached_on_the_field
from exactiso.core.fields.polynomials import rational_polynomial
from exactiso.core.fields.tower import precisions
from exactiso.core.matrices.integers import Expansion, Monomials
from exactiso.core.runtime import tick
from exactiso.core.runtime.precision import WorkingPrecision


class Names:
    """Of the numbers of one field. Each is worked out once."""

    def __init__(self, field: NumberField) -> None:
        self.field, self._known = field, dict[Monomials, dict[tuple[int, ...], str]]()

    def of(self, numbers: Expansion) -> list[str]:
        table = np.vstack([numbers.denominators, numbers.numerators]).astype(object)
        keys = list(zip(*(table // np.gcd.reduce(table)).tolist(), strict=True))
        known = self._known.setdefault(numbers.monomials, {})
        if new := list(set(keys) - known.keys()):
            table = np.array(new, object).T
            known.update(zip(new, _names(self.field, Expansion(numbers.monomials, table[1:], table[0])), strict=True))
        return [known[key] for key in keys]


def _names(field: NumberField, numbers: Expansion) -> list[str]:
    polynomials = _minimal_polynomials(field, numbers)
    bits = np.array(list(map(_separating_bits, polynomials)), object)
    return [
        str(fmpq(-f[0], f[1])) if len(f) == 2 else sha256(" ".join(map(_decimal, [*f, x, y])).encode()).hexdigest()
        for f, x, y in zip(polynomials, *_digits(field, numbers, bits), strict=True)
    ]


def _decimal(n: int) -> str:
    """Python refuses to print a long integer."""
    return str(n if n.bit_length() < 2000 else fmpq(n))


def _separating_bits(f: list[int]) -> int:
    """By Mahler's bound, no two roots agree in so many binary places."""
    degree = len(f) - 1
    return degree * (max(map(int.bit_length, f)) + 2 * degree.bit_length()) + 2


def _minimal_polynomials(field: NumberField, numbers: Expansion) -> list[list[int]]:
    """All the numbers (a·m + b)/q share the work on the monomial m. In a quadratic field there are no others."""
    is_constant = np.array([not any(m) for m in numbers.monomials], bool)
    occurs = (numbers.numerators != 0) & ~is_constant[:, None]
    terms, b, q = occurs.sum(axis=0), numbers.numerators[is_constant].sum(axis=0), numbers.denominators
    polynomials = {j: [-b[j], q[j]] for j in np.flatnonzero(terms == 0).tolist()}
    for k, monomial in enumerate(numbers.monomials):
        if some := np.flatnonzero(occurs[k] & (terms == 1)).tolist():
            moved = _moved(_of_a_monomial(field, monomial), numbers.numerators[k, some], b[some], q[some])
            polynomials.update(zip(some, moved, strict=True))
    others = np.flatnonzero(terms > 1)
    for j, f in zip(others.tolist(), rational_polynomials(field, numbers[others]), strict=True):
        polynomials[j] = list(map(int, f.coeffs()))
    return [polynomials[j] for j in range(len(q))]


@cached_on_the_field
def _of_a_monomial(field: NumberField, monomial: tuple[int, ...]) -> list[int]:
    return list(map(int, rational_polynomial(Algebraic(field, field.ring.term(1, monomial))).coeffs()))


def _moved(g: list[int], a: np.ndarray, b: np.ndarray, q: np.ndarray) -> list[list[int]]:
    """For each a, b and q, the polynomial g((q·x - b)/a), with coprime coefficients. This is Horner's rule."""
    f, zeros = np.full((1, len(a)), g[-1], object), np.zeros((1, len(a)), object)
    for k, coefficient in enumerate(reversed(g[:-1]), 1):
        tick()
        f = np.vstack([zeros, f * q]) - np.vstack([f * b, zeros])
        f[0] += coefficient * a**k
    return (f // np.gcd.reduce(f)).T.tolist()


def _digits(field: NumberField, numbers: Expansion, bits: np.ndarray) -> np.ndarray:
    """⌊2^bits x + π⌋, with a row for the real parts x, and one for the imaginary. Thanks to π that is no tie."""
    q = numbers.denominators
    error = 2 * ((abs(numbers.numerators).sum(axis=0) << bits) + q)  # of `total`
    for extra in precisions():
        places = (error // q).max().bit_length() // 64 * 64 + 64 + extra
        monomials, pi = _in_fixed_point(field, numbers.monomials, places)
        total = (monomials @ numbers.numerators << bits) + pi * q
        low, high = ((bound >> places) // q for bound in (total - error, total + error))
        if np.array_equal(low, high):
            return low
    raise AssertionError("unreachable")


def _in_fixed_point(field: NumberField, monomials: Monomials, places: int) -> tuple[np.ndarray, int]:
    """Integers within 2 of 2^places times the real and the imaginary parts of the monomials, and times π."""
    for precision in (places + extra for extra in precisions()):
        with WorkingPrecision(precision):
            values = [field.ball(field.ring.term(1, m), precision) for m in monomials]
            balls = [x * 2**places for x in (*(z.real for z in values), *(z.imag for z in values), arb.pi())]
        if all(x.rad() < 1 for x in balls):
            *parts, pi = (int(x.mid().fmpq().floor()) for x in balls)
            return np.array(parts, object).reshape(2, len(monomials)), pi
    raise AssertionError("unreachable")
