"""Numbers of a field, guessed from their residues mod a few primes. A guess proves nothing until it is checked.

The maps that we look for have far smaller entries than the eliminations that lead to them. The entries are tried as
single terms, such as 3√10/8 or ζ⁵/2; then as sums of roots of unity, as in a Clifford matrix; then as any numbers of
the field. Each prime serves with one embedding, so none has to split completely.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

import numpy as np
from flint import fmpq, fmpz, fmpz_mat

from exactiso.core.fields.memory import cached_on_the_field
from exactiso.core.fields.reduction import BadPrime, Reduction, reductions
from exactiso.core.fields.tower import Element, NumberField
from exactiso.core.fields.unity import powers_of_unity
from exactiso.core.runtime import tick

_WIDEST = 48  # lattices of a higher dimension cost more than they save
_ODDS = 2**10  # against a guess that fits by chance


def lifted(first: Reduction, residues: Callable[[Reduction], np.ndarray], most_primes: int) -> Iterator[list[Element]]:
    """Guesses at the numbers that have these residues, from more and more primes: `most_primes` of them at most."""
    used, rows, due = list[Reduction](), list[np.ndarray](), 1
    others = (r for r in reductions(first.field) if r.prime != first.prime)
    for count in range(most_primes):
        tick()
        with suppress(BadPrime):
            found = residues(reduction := next(others) if count else first)
            if not used:
                places, positions = np.zeros(1, int), np.zeros(len(found), int)
            if not np.array_equal(found[places][positions], found):  # numbers are taken as equal until a prime objects
                _, places, finer = np.unique(positions * reduction.prime + found, True, True)
                rows, positions = [row[positions[places]] for row in rows], finer
            used.append(reduction)
            rows.append(found[places])
            if len(used) >= due or count == most_primes - 1:
                due += 1 + due // 3
                if (numbers := _recognised(first.field, used, rows)) is not None:
                    yield list(map(numbers.__getitem__, positions.tolist()))


def up_to_a_factor(residues: np.ndarray, prime: int) -> np.ndarray:
    """The multiple whose first entry that is not 0 is 1. So all the primes speak of the same numbers."""
    if not residues.any():
        raise BadPrime
    return residues * pow(int(residues[residues.astype(bool).argmax()]), -1, prime) % prime


@cached_on_the_field
def _bases(field: NumberField) -> list[list[Element]]:
    """The terms; then bases over Q of the roots of unity, and of the field."""
    powers = powers_of_unity(field)
    cyclotomic = powers[: int(fmpz(len(powers)).euler_phi())]
    monomials = [field.ring.term(1, m) for m in field.monomials()] if field.degree <= _WIDEST else []
    terms = {str(x): x for x in powers[: len(powers) // 2] + monomials}
    spans = {len(basis): basis for basis in (cyclotomic, monomials) if 1 < len(basis) <= _WIDEST}
    return [list(terms.values()), *spans.values()]


def most_terms(field: NumberField) -> int:
    """How many terms a guess may have. The primes that it needs grow in proportion."""
    return max(map(len, _bases(field)[1:]), default=1)


@cached_on_the_field
def _residues_of_bases(field: NumberField, reduction: Reduction) -> list[np.ndarray]:
    return [np.array(list(map(reduction, basis))) for basis in _bases(field)]


def _recognised(field: NumberField, used: Sequence[Reduction], rows: Sequence[np.ndarray]) -> list[Element] | None:
    values, modulus = _combined(used, rows)
    for k, basis in enumerate(_bases(field)):
        images = _combined(used, [_residues_of_bases(field, r)[k] for r in used])[0]
        if not all(fmpz(x).gcd(modulus) == 1 for x in images):
            continue
        numerators = _sums(images, modulus, len(values)) if k else _terms(images, modulus, len(values))
        if (found := _over_one_denominator(values, images, modulus, numerators, together=k > 0)) is not None:
            coordinates, q = found
            return [field.sum([x * fmpq(c, q) for x, c in zip(basis, row, strict=True) if c]) for row in coordinates]
    return None


def _combined(used: Sequence[Reduction], rows: Sequence[np.ndarray]) -> tuple[np.ndarray, int]:
    """The Chinese remainder theorem."""
    if len(used) == 1:
        return rows[0].astype(object), used[0].prime
    half = len(used) // 2
    (x, m), (y, n) = _combined(used[:half], rows[:half]), _combined(used[half:], rows[half:])
    return x + m * ((y - x) * pow(m, -1, n) % n), m * n


Numerators = Callable[[np.ndarray], tuple[np.ndarray, np.ndarray]]  # coordinates for each value, and which are small


def _over_one_denominator(
    values: np.ndarray, images: np.ndarray, modulus: int, numerators: Numerators, together: bool
) -> tuple[list[list[int]], int] | None:
    """Small integers c and q with q·value = Σ c_k·image_k. Each value that does not fit yet adds a factor to q."""
    q, spans = 1, [images] if together else images[:, None]
    for some in (values[:: 1 + len(values) // 8], values):  # most attempts fail, and a few values show it
        while not (fit := numerators(some * q % modulus))[1].all():
            tick()
            unmatched = some[fit[1].argmin()] * q % modulus
            size, factor = min(_shortest_relation(span, unmatched, modulus) for span in spans)
            q *= factor
            if factor < 2 or (2 * max(size, q) + 1) ** (len(spans[0]) + 1) * len(spans) * _ODDS > modulus:
                return None
    return fit[0].tolist(), q


def _relations(images: Sequence[int], modulus: int) -> fmpz_mat:
    """A reduced basis of the integer vectors c with Σ c_k·image_k = 0."""
    scale, size = pow(images[0], -1, modulus), len(images)
    rows = [
        [-x * scale % modulus if k else modulus, *(int(j == k) for j in range(1, size))] for k, x in enumerate(images)
    ]
    return fmpz_mat(rows).lll()


def _shortest_relation(images: np.ndarray, value: int, modulus: int) -> tuple[int, int]:
    """Its largest coefficient, and that of the value."""
    relation = [abs(int(c)) for c in _relations([*images, value], modulus).tolist()[0]]
    return max(relation), relation[-1]


def _terms(images: np.ndarray, modulus: int, count: int) -> Numerators:
    inverses = np.array([pow(x, -1, modulus) for x in images], object)

    def numerators(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        quotients = (values[:, None] * inverses + modulus // 2) % modulus - modulus // 2
        best = abs(quotients).argmin(axis=1)[:, None] == np.arange(len(images))
        return quotients * best, abs(quotients[best]) * len(images) * count * _ODDS < modulus

    return numerators


def _sums(images: np.ndarray, modulus: int, count: int) -> Numerators:
    """Babai's rounding: take from (value/image_0, 0, ..., 0) a relation that is near it."""
    lattice, scale = _relations(list(images), modulus), pow(images[0], -1, modulus)
    dual = np.array([int(x * modulus) for x in lattice.inv().tolist()[0]], object)
    bound = int(fmpz(modulus // (count * _ODDS)).root(len(images))) // 2

    def numerators(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        start = values * scale % modulus
        near = fmpz_mat(((start[:, None] * dual + modulus // 2) // modulus).tolist()) * lattice
        coordinates = -np.array(list(map(int, near.entries())), object).reshape(len(values), -1)
        coordinates[:, 0] += start
        return coordinates, abs(coordinates).max(axis=1) <= bound

    return numerators
