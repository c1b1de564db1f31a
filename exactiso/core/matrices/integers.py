"""Exact products of integer arrays, and so of matrices over a field, monomial by monomial.

BLAS multiplies floats far faster than NumPy multiplies integers. So floats are used where a bound shows that every
partial sum is exact, and larger entries are cut in halves.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from math import lcm

import numpy as np
from flint import fmpz_mat

from exactiso.core.fields import BadPrime, Element, NumberField, Reduction
from exactiso.core.matrices.modular import reciprocals
from exactiso.core.runtime import tick

Monomials = tuple[tuple[int, ...], ...]
_SPARE_BITS = 16  # by which one denominator for all the rows may be longer than the longest of theirs
_ENTRIES_AT_ONCE = 2**20


def _largest(a: np.ndarray) -> int:
    return max(-int(a.min(initial=0)), int(a.max(initial=0)))


def _narrow(a: np.ndarray) -> np.ndarray:
    return a.astype(np.int64) if a.dtype == object and _largest(a) < 2**62 else a


def integer_product(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """a @ b, for arrays of int64 or of Python's integers."""
    if a.size > _ENTRIES_AT_ONCE and not (used := a.any(axis=0) & b.any(axis=1)).all():
        a, b = a[:, used], b[used]  # a coordinate seldom needs all the monomials of a large field
    x, y = _largest(a), _largest(b)
    bound = max(x, 1) * max(y, 1) * len(b)  # on every partial sum, in whatever order it is added
    if bound <= 2**53:  # a double holds every integer up to there
        return (a.astype(float) @ b.astype(float)).astype(np.int64)
    if bound > 2**110:
        product = fmpz_mat(a.tolist()) * fmpz_mat(b.tolist())
        return np.array(list(map(int, product.entries())), object).reshape(len(a), -1)
    if x < y:
        return integer_product(b.T, a.T).T
    bits = x.bit_length() // 2
    high, low = (integer_product(_narrow(half), b) for half in (a >> bits, a & (1 << bits) - 1))
    return ((high if bound < 2**61 else high.astype(object)) << bits) + low


class Terms:
    """The terms (p/q)·monomial of some numbers, as arrays."""

    def __init__(self, values: Sequence[Element]) -> None:
        place: dict[tuple, int] = {}
        terms = [
            (k, place.setdefault(m, len(place)), int(c.p), int(c.q)) for k, a in enumerate(values) for m, c in a.terms()
        ]
        owners, places, self.p, self.q = np.array(terms, object).reshape(-1, 4).T
        self.count, self.monomials, self.owners, self.places = (
            len(values),
            tuple(place),
            owners.astype(int),
            places.astype(int),
        )

    def residues(self, reduction: Reduction) -> np.ndarray:
        prime, sums = reduction.prime, np.zeros(self.count, np.int64)
        p, q = ((x % prime).astype(np.int64) for x in (self.p, self.q))
        if not q.all():
            raise BadPrime
        monomials = np.array([reduction(reduction.field.ring.term(1, m)) for m in self.monomials], np.int64)
        np.add.at(sums, self.owners, p * reciprocals(q, prime) % prime * monomials[self.places] % prime)
        return sums % prime

    def expansion(self) -> Expansion:
        """The numbers in a list, each over its own denominator."""
        denominators = np.ones(self.count, object)
        np.lcm.at(denominators, self.owners, self.q)
        table = np.zeros((len(self.monomials), self.count), object)
        table[self.places, self.owners] = self.p * (denominators[self.owners] // self.q)
        order = sorted(range(len(table)), key=self.monomials.__getitem__)
        return Expansion(tuple(sorted(self.monomials)), table[order], denominators)


@dataclass
class Expansion:
    """An array of numbers of a field, as Σ monomials[k]·numerators[k] / denominators."""

    monomials: Monomials
    numerators: np.ndarray
    denominators: np.ndarray

    def __getitem__(self, places: np.ndarray) -> Expansion:
        return Expansion(self.monomials, self.numerators[:, places], self.denominators[places])

    def elements(self, field: NumberField) -> list[Element]:
        """Of a list. Those that are written alike are one object."""

        @cache
        def element(denominator: int, *numerators: int) -> Element:
            terms = {m: c for m, c in zip(self.monomials, numerators, strict=True) if c}
            return field.ring.from_dict(terms) / denominator

        return list(map(element, self.denominators.tolist(), *self.numerators.tolist()))

    def as_rows(self, positions: np.ndarray) -> Expansion:
        """From a list, the matrix that has the numbers at these positions, with one denominator for each row.

        One for the whole matrix could be as long as those of all the rows together.
        """
        own = self.denominators
        shared = np.array([lcm(*set(row)) for row in own[positions].tolist()], object)
        if (common := lcm(*set(shared))) <= max(shared) << _SPARE_BITS:  # then equal entries stay written alike
            numerators, shared[:] = _narrow(self.numerators * (common // own))[:, positions], common
        else:
            numerators = _narrow(self.numerators[:, positions] * (shared[:, None] // own[positions]))
        return Expansion(self.monomials, numerators, shared[:, None])

    def times_transposed(self, other: Expansion, field: NumberField) -> Expansion:
        """The list of the entries of A Bᵀ, for two results of `as_rows` that are not zero."""
        table = _multiplication_table(field, self.monomials, other.monomials)
        (k, rows, inner), right = self.numerators.shape, np.concatenate(other.numerators, axis=1).T
        left, weights, parts = self.numerators.reshape(k, -1), table.numerators.reshape(len(table.monomials), -1), []
        step = 1 + _ENTRIES_AT_ONCE // (rows * max(right.shape))
        for some in (weights[start : start + step] for start in range(0, len(weights), step)):
            tick()
            mixed = _narrow(integer_product(some.reshape(-1, k), left)).reshape(len(some), -1, rows, inner)
            parts += list(integer_product(mixed.swapaxes(1, 2).reshape(-1, len(right)), right).reshape(len(some), -1))
        denominators = table.denominators * self.denominators * other.denominators.T
        return Expansion(table.monomials, np.array(parts), denominators.ravel())


@lru_cache(maxsize=16)
def _multiplication_table(field: NumberField, left: Monomials, right: Monomials) -> Expansion:
    """One row, with the products of each monomial on the right by those on the left."""
    products = [field.reduce(field.ring.term(1, s) * field.ring.term(1, t)) for t in right for s in left]
    return Terms(products).expansion().as_rows(np.arange(len(products))[None])
