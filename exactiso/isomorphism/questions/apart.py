"""Telling two tuples apart before their fields are joined.

Two roots of one polynomial of degree n may generate a field of degree n(n - 1), and to find it takes a factorisation
of degree n². Most such tuples differ in a sum of traces, which `checker.apart` compares in balls.
"""

from collections.abc import Iterator
from itertools import combinations, islice
from typing import Any, NamedTuple

from flint import acb

from exactiso.checker.apart import MOST_POWERS, PRECISIONS, Pattern, are_apart, power_sum, traces
from exactiso.core.fields import NumberField
from exactiso.core.fields.definitions import NearestRoot
from exactiso.isomorphism.reasons.notation import Notation
from exactiso.tuples import SubspaceTuple

_LARGEST_EASY_JOIN = 200  # the product of two degrees
_MOST_WORDS = 300_000  # in one sum
_MOST_SINGLE_WORDS = 200  # of each length, in order


class TraceSum(NamedTuple):
    pattern: Pattern
    power: int
    values: list[acb]

    @classmethod
    def of(cls, proof: dict[str, Any], a: SubspaceTuple, b: SubspaceTuple) -> "TraceSum":
        pattern, power, bits = proof["word"], proof["power"], PRECISIONS[-1]
        return cls(pattern, power, [power_sum(traces(t, pattern, bits), power, bits) for t in (a, b)])

    def to_json(self) -> dict[str, Any]:
        return {"word": list(self.pattern), "power": self.power}

    def sentence(self, say: Notation) -> str:
        names = iter("ijklmnpqrstuvw" * len(self.pattern))
        trace = say.trace([next(names) if letter is None else letter for letter in self.pattern])
        what = trace if self.power == 1 else f"{trace} to the power {self.power}"
        what = f"Summed over all the subspaces, {what}" if None in self.pattern else what
        agreeing = min(abs(z) for z in self.values) / abs(self.values[0] - self.values[1])
        digits = 8 + len(str(int(agreeing.abs_upper().ceil().unique_fmpz() or 1))[:200])
        x, y = (say.math(_decimal(z, digits), _decimal(z, digits)) for z in self.values)
        return f"{what} is about {x} in A and {y} in B."


def _decimal(z: acb, digits: int) -> str:
    real, imaginary = ("0" if part.contains(0) else part.mid().str(digits, radius=False) for part in (z.real, z.imag))
    return real if imaginary == "0" else f"{real} + {imaginary}i".replace("+ -", "- ")


def is_hard_to_join(a: NumberField, b: NumberField) -> bool:
    """Radicals and roots of unity are found in a field without factoring over it."""
    if a.parameters or b.parameters or a.extends(b) or b.extends(a):
        return False
    have_roots = all(any(isinstance(root, NearestRoot) for root in field.definitions) for field in (a, b))
    return have_roots and a.degree * b.degree > _LARGEST_EASY_JOIN


def differing_sum(a: SubspaceTuple, b: SubspaceTuple, permute: bool, antiunitary: bool) -> TraceSum | None:
    bits = PRECISIONS[0]
    for pattern in _patterns(min(len(a), len(b)), max(len(a), len(b)), permute):
        both = [traces(t, pattern, bits) for t in (a, b)]
        for power in range(1, MOST_POWERS + 1 if None in pattern else 2):
            x, y = (power_sum(values, power, bits) for values in both)
            if are_apart(x, y, antiunitary):
                return TraceSum(pattern, power, [x, y])
    return None


def _patterns(fewest: int, most: int, permute: bool) -> Iterator[Pattern]:
    for length in (1, 2, 3, 4):
        if not permute:
            yield from islice(combinations(range(fewest), length), _MOST_SINGLE_WORDS)
        if most**length <= _MOST_WORDS:
            yield [None] * length
