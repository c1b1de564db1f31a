"""Just enough permutation groups for pruning. Each element remembers how it was made, for the certificate.

Stabilisers come from random Schreier generators, and membership from sifting through a chain (the randomised
Schreier-Sims algorithm). A missed element costs time, and never makes an answer wrong.
"""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import cycle
from math import prod
from typing import Any

import numpy as np

from exactiso.checker.colours.orbits import Orbits
from exactiso.core.runtime import tick

_SIFTS = (
    20  # random elements in a row that must sift; were they uniform, an incomplete chain would pass at most once in 2²⁰
)
_SCHREIER_GENERATORS = 16  # random ones for each stabiliser; a few usually generate it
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

    def one_of_each_orbit(self, points: Sequence[int]) -> Iterator[int]:
        """The first of the points in each orbit. The orbits are worked out only if a second point is asked for."""
        yield from points[:1]
        if len(points) > 1:
            permutations = [g.permutation for g in self.generators]
            orbits = Orbits(len(permutations[0]) if permutations else max(points) + 1, permutations)
            firsts = np.unique(orbits.label[list(points)], return_index=True)[1]
            yield from (points[k] for k in sorted(firsts)[1:])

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
    for _ in range(_SCHREIER_GENERATORS):
        word = [(draw.choice(generators), 1) for _ in range(draw.randint(1, 2 * len(generators) + 6))]
        permutation = identity
        for g, _ in word:
            permutation = g.permutation[permutation]
        permutation, back = transversal.strip(permutation)
        if permutation.tobytes() not in seen:
            seen.add(permutation.tobytes())
            kept.append(Automorphism(permutation, factors=[*word, *back]))
    return kept


def _product(word: Sequence[Factor]) -> Automorphism:
    permutation = np.arange(len(word[0][0].permutation))
    for g, exponent in word:
        permutation = (g.permutation if exponent == 1 else g.inverse)[permutation]
    return Automorphism(permutation, factors=word)


class RandomChain:
    """Random Schreier-Sims on a base of the whole group. An element that it misses only costs a witness."""

    def __init__(self, base: Sequence[int]) -> None:
        self.base, self.strong = base, list[tuple[int, Automorphism]]()  # each with the first point that it moves
        self.transversals = [Transversal(point, ()) for point in base]

    def sift(self, permutation: np.ndarray) -> tuple[int | None, list[Factor]]:
        """Factors that make the permutation fix the base; or fix it up to a level, from which there is no way home."""
        factors: list[Factor] = []
        for level, transversal in enumerate(self.transversals):
            if permutation[transversal.point] not in transversal.arrivals:
                return level, factors
            permutation, more = transversal.strip(permutation)
            factors += more
        return None, factors

    def include(self, g: Automorphism, seed: int = 0) -> None:
        draw, misses, word = random.Random(seed), 0, [(g, 1)]
        while misses < _SIFTS:
            level, back = self.sift(_product(word).permutation)
            misses = misses + 1 if level is None else 0
            if level is not None:
                self.strong.append((level, _product([*word, *back])))
                for k in range(level + 1):
                    self.transversals[k] = Transversal(self.base[k], [h for at, h in self.strong if at >= k])
            if not self.strong:
                return
            word = [(draw.choice(self.strong)[1], 1) for _ in range(draw.randint(2, len(self.strong) + 6))]


def complete_chain(generators: Sequence[Automorphism], order: int) -> RandomChain:
    """On the base 0, 1, 2, and so on, for a group whose order is known."""
    chain = RandomChain(range(len(generators[0].permutation)))
    for seed, g in enumerate(cycle(generators)):
        if prod(len(transversal.arrivals) for transversal in chain.transversals) == order:
            break
        tick()
        chain.include(g, seed)
    return chain


def few_generators(generators: Sequence[Automorphism], base: Sequence[int]) -> list[Automorphism]:
    """Others that generate as much, if there are fewer. The given ones are then made products of those."""
    if len(generators) < 3:
        return list(generators)
    chain, chosen, words = RandomChain(base), list[Automorphism](), list[list[Factor]]()
    for g in (_product([(g, 1) for g in generators]), *generators):  # for S_n, an n-cycle and a transposition
        if chain.sift(g.permutation)[0] is not None:
            chosen.append(Automorphism(g.permutation))
            chain.include(chosen[-1])
    for g in generators:
        words.append([(h, -exponent) for h, exponent in reversed(chain.sift(g.permutation)[1])])
    found = all(
        word and np.array_equal(_product(word).permutation, g.permutation)
        for g, word in zip(generators, words, strict=True)
    )
    if len(chosen) >= len(generators) or not found:
        return list(generators)
    for g, word in zip(generators, words, strict=True):
        g.factors = word
    return chosen
