"""Ring maps from a number field to F_p.

Equal numbers have equal residues, so a difference mod p is a true difference. Agreement proves nothing.
A parameter goes to any residue. That is a ring map on the functions whose denominators do not vanish there.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from typing import TypeVar

from flint import fmpq, fmpz, nmod_poly

from exactiso.core.fields.functions import Ratio
from exactiso.core.fields.memory import cached_on_the_field
from exactiso.core.fields.tower import Element, NumberField
from exactiso.core.runtime import tick

T = TypeVar("T")

FIRST_PRIME = 2**30  # primes are tried upwards from here
PRIME_BOUND = 2**31  # so that products of residues fit in 64 bits


class BadPrime(Exception):
    """This prime cannot settle the question; the next one is tried."""


@dataclass(frozen=True)
class Reduction:
    """The map that sends the generators to `residues`, on elements with no p in a denominator."""

    field: NumberField
    prime: int
    residues: tuple[int, ...]

    def __call__(self, a: Element | Ratio) -> int:
        if isinstance(a, Ratio):
            if not (denominator := self(a.denominator)):
                raise BadPrime
            return self(a.numerator) * pow(denominator, -1, self.prime) % self.prime
        if any(c.q % self.prime == 0 for c in a.coeffs()):
            raise BadPrime
        value = a(*self._point)
        return int(value.p % self.prime) * pow(int(value.q % self.prime), -1, self.prime) % self.prime

    @cached_property
    def _point(self) -> list[fmpq]:
        return [fmpq(x) for x in (0, *self.residues[::-1])]

    @cached_property
    def conjugate(self) -> Reduction:
        """The map a ↦ self(conj a)."""
        assert self.field.conjugates is not None
        return Reduction(self.field, self.prime, tuple(map(self, self.field.conjugates)))

    def polynomial(self, coefficients: list[Element]) -> nmod_poly:
        return nmod_poly([self(c) for c in coefficients], self.prime)

    def is_ring_map(self) -> bool:
        """Whether p is a prime and the residues satisfy the relations of the field."""
        if not (2 <= self.prime < PRIME_BOUND and fmpz(self.prime).is_prime()):
            return False
        return len(self.residues) == self.field.depth and not any(map(self, self.field.relations))


def reductions(field: NumberField, start: int | None = None) -> Iterator[Reduction]:
    """Endlessly many reductions, always in the same order. Each residue is a simple root of its relation."""
    found = (_reduction(field.base, start or FIRST_PRIME, k)[0] for k in count())
    return (_at_a_point(field, reduction) for reduction in found) if field.parameters else found


def _at_a_point(field: NumberField, below: Reduction) -> Reduction:
    draw = random.Random(below.prime)
    point = (draw.randrange(1, below.prime) for _ in range(field.depth - field.base.depth))
    return Reduction(field, below.prime, (*below.residues, *point))


def with_good_prime(field: NumberField, task: Callable[[Reduction], T], start: int | None = None) -> T:
    """Run `task` with one reduction after another, until it does not raise BadPrime."""
    stream = reductions(field, start)
    while True:
        try:
            return task(next(stream))
        except BadPrime:
            tick()


@cached_on_the_field
def _found(field: NumberField, start: int) -> dict[int, tuple[Reduction, int]]:
    return {}


def _reduction(field: NumberField, start: int, k: int) -> tuple[Reduction, int]:
    """The k-th reduction, with the position of the one below that it extends. They are asked for in order."""
    found = _found(field, start)
    if k in found:
        return found[k]
    if not field.depth:
        prime = next(p for p in count(found[k - 1][0].prime + 1 if k else start) if fmpz(p).is_prime())
        return found.setdefault(k, (Reduction(field, prime, ()), k))
    position = found[k - 1][1] if k else -1
    while True:
        position += 1
        below = _reduction(field.storeys[-2], start, position)[0]
        if (root := _simple_root(field, below)) is not None:
            return found.setdefault(k, (Reduction(field, below.prime, (*below.residues, root)), position))


def _simple_root(field: NumberField, below: Reduction) -> int | None:
    tick()
    p, order = below.prime, getattr(field.definitions[-1], "order", 1)
    if (p - 1) % order:  # F_p lacks this root of unity
        return None
    if order == field.steps[-1] + 1:  # of prime order, and any but 1 will do
        return next(root for a in count(2) if (root := pow(a, (p - 1) // order, p)) != 1)
    try:
        roots = below.polynomial(top_relation(field)).roots()
    except BadPrime:
        return None
    return min((int(root) for root, multiplicity in roots if multiplicity == 1), default=None)


@cached_on_the_field
def top_relation(field: NumberField) -> list[Element]:
    """The coefficients of the newest generator's minimal polynomial, in the field below."""
    below = field.storeys[-2]
    return below.coefficients(field.relations[-1].compose(below.zero, *below.ring.gens()))
