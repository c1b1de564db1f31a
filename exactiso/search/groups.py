"""Just enough permutation groups for pruning. Each element remembers how it was made, for the certificate."""

from __future__ import annotations

import random
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

Factor = tuple["Automorphism", int]


@dataclass(eq=False)
class Automorphism:
    """A permutation with a witness, or else a product of others, applied from left to right."""

    permutation: np.ndarray
    witness: Any = None
    factors: Sequence[Factor] = ()

    @cached_property
    def inverse(self) -> np.ndarray:
        return np.argsort(self.permutation)


class Transversal:
    """A way home to `point` from each point of its orbit."""

    def __init__(self, point: int, generators: Sequence[Automorphism]) -> None:
        self.point = point
        self.arrivals: dict[int, Automorphism | None] = {point: None}
        for i in (orbit := [point]):
            for g in generators:
                if (j := int(g.permutation[i])) not in self.arrivals:
                    self.arrivals[j] = g
                    orbit.append(j)

    def strip(self, permutation: np.ndarray) -> tuple[np.ndarray, list[Factor]]:
        """The permutation times the factors that make it fix the point."""
        factors: list[Factor] = []
        while (g := self.arrivals[int(permutation[self.point])]) is not None:
            permutation = g.inverse[permutation]
            factors.append((g, -1))
        return permutation, factors


class Subgroup:
    """Some automorphisms that fix the choices made so far. Missing any only costs time."""

    def __init__(
        self, generators: Sequence[Automorphism] = (), point: int | None = None, parent: Subgroup | None = None
    ):
        self._generators: Sequence[Automorphism] | None = generators if parent is None else None
        self._point, self._parent = point, parent

    def stabiliser(self, point: int) -> Subgroup:
        """Worked out only if it is needed: a search that succeeds at once never asks."""
        return Subgroup((), point, self)

    @property
    def generators(self) -> Sequence[Automorphism]:
        pending, group = [], self
        while group._generators is None and group._parent is not None:
            pending.append(group)
            group = group._parent
        generators = group._generators or ()
        for group in reversed(pending):
            assert group._point is not None
            generators = group._generators = _schreier_generators(generators, group._point)
        return generators


def _schreier_generators(generators: Sequence[Automorphism], point: int) -> list[Automorphism]:
    kept = [g for g in generators if g.permutation[point] == point]
    if len(kept) == len(generators):
        return kept
    transversal, draw = Transversal(point, generators), random.Random(point)
    identity = np.arange(len(generators[0].permutation))
    seen = {identity.tobytes(), *(g.permutation.tobytes() for g in kept)}
    for _ in range(16):
        word = [(draw.choice(generators), 1) for _ in range(draw.randint(1, 2 * len(generators) + 6))]
        permutation = identity
        for g, _ in word:
            permutation = g.permutation[permutation]
        permutation, back = transversal.strip(permutation)
        if permutation.tobytes() not in seen:
            seen.add(permutation.tobytes())
            kept.append(Automorphism(permutation, factors=[*word, *back]))
    return kept
