"""The equations that a floating-point tuple nearly satisfies.

Each is at most quadratic in any one coordinate, so a central difference is its exact derivative.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, pairwise

import numpy as np
from flint import fmpq

from exactiso.analysis.exactification.precise import inner, like, product
from exactiso.floats.subspaces import FloatTuple

Pair = tuple[int, int]


@dataclass(frozen=True)
class Pin:
    """A simple value for the real or imaginary part of the trace of a word."""

    word: tuple[int, ...]
    imaginary: bool
    value: fmpq


@dataclass(frozen=True)
class Equalities:
    """The unknowns are orthonormal bases side by side, a level for each class, and a stress for each contact."""

    dims: tuple[int, ...]
    orthogonal: tuple[Pair, ...]
    classes: tuple[tuple[Pair, ...], ...]  # pairs with one value of tr(P_i P_j), the closest first
    isoclinic: frozenset[Pair]  # of those, the pairs with one principal angle
    tight: bool
    stressed: bool = False  # the first class is in equilibrium, as at a minimum of the coherence
    pins: tuple[Pin, ...] = ()
    rattlers: tuple[int, ...] = ()  # lines that no equation holds

    def __bool__(self) -> bool:
        return bool(self.orthogonal or self.classes or self.tight)

    @cached_property
    def slots(self) -> list[slice]:
        return [slice(*ends) for ends in pairwise(accumulate(self.dims, initial=0))]

    @cached_property
    def are_lines(self) -> bool:
        return set(self.dims) == {1}

    def without_contacts_of(self, rattlers: Sequence[int]) -> Equalities:
        """A rattler may touch its neighbours by chance. Another equal or right angle holds it all the same."""
        if not self.are_lines or self.tight:
            return self
        held = {i for pairs in (self.orthogonal, *self.classes[1:]) for pair in pairs for i in pair}
        loose = set(rattlers) - held
        contacts = tuple(pair for pairs in self.classes[:1] for pair in pairs if loose.isdisjoint(pair))
        classes = (contacts, *self.classes[1:]) if contacts else self.classes
        held |= {i for pairs in classes for pair in pairs for i in pair}
        kept = self.isoclinic & {pair for pairs in classes for pair in pairs}
        return replace(self, classes=classes, isoclinic=kept, rattlers=tuple(sorted(set(range(len(self.dims))) - held)))

    @cached_property
    def _indices(self) -> tuple[np.ndarray, ...]:
        levelled = [(i, j, k) for k, pairs in enumerate(self.classes) for i, j in pairs]
        return *np.array(levelled, int).reshape(-1, 3).T, *np.array(self.orthogonal, int).reshape(-1, 2).T

    def trace(self, gram: np.ndarray, word: tuple[int, ...]) -> np.ndarray:
        first, *rest = (gram[self.slots[i], self.slots[j]] for i, j in pairwise([*word, word[0]]))
        for block in rest:
            first = product(first, block)
        return first.trace()

    def residual(self, x: np.ndarray, levels: np.ndarray, stress: np.ndarray) -> np.ndarray:
        gram, (i, j, level, k, h) = inner(x, x), self._indices
        if self.are_lines:
            parts = [gram.diagonal() - 1, gram[k, h], gram[i, j] * gram[j, i] - levels[level]]
        else:
            parts = list(self._on_subspaces(gram, levels))
        if self.tight:
            parts.append(product(x, x.conj().T) - np.eye(len(x), dtype=int) * like(x, fmpq(x.shape[1], len(x))))
        if self.stressed:  # each line is an eigenvector of the weighted sum of its neighbours' projections
            i, j, weights = i[: len(stress)], j[: len(stress)], np.zeros(gram.shape, gram.dtype)
            weights[i, j], weights[j, i] = stress * gram[i, j], stress * gram[j, i]
            sums = np.zeros(len(gram), gram.dtype)
            np.add.at(sums, np.r_[i, j], np.r_[stress, stress])
            parts += [product(x, weights) - x * (sums * levels[0]), np.array([stress.sum() - len(gram)])]
        for pin in self.pins:
            z = self.trace(gram, pin.word) * (-1j if pin.imaginary else 1)
            parts.append(np.array([(z + z.conjugate()) / 2 - like(x, pin.value)]))
        return np.concatenate([part.ravel() for part in parts])

    def _on_subspaces(self, gram: np.ndarray, levels: np.ndarray) -> Iterator[np.ndarray]:
        slots = self.slots
        yield from (gram[slot, slot] - np.eye(r, dtype=int) for slot, r in zip(slots, self.dims, strict=True))
        yield from (gram[slots[i], slots[j]] for i, j in self.orthogonal)
        for level, pairs in zip(levels, self.classes, strict=True):
            for i, j in pairs:
                square = product(gram[slots[i], slots[j]], gram[slots[j], slots[i]])
                if (i, j) in self.isoclinic:
                    yield square * len(square) - np.eye(len(square), dtype=int) * level
                else:
                    yield np.array([square.trace() - level])


def structures(t: FloatTuple, rounding: float, rattlers: Sequence[int]) -> list[Equalities]:
    """The likely ones, with the most equations first. Too many have no solution, and the next is tried."""
    pairs = [(i, j) for i in range(len(t)) for j in range(len(t)) if t.dims[i] > 0 and (t.dims[i], i) < (t.dims[j], j)]
    blocks = t.stack.gramians()
    values = {pair: np.linalg.svd(blocks[pair], compute_uv=False).clip(0, 1) for pair in pairs}
    sizes = {pair: float(np.linalg.norm(values[pair])) for pair in pairs}
    spread = np.ptp(np.linalg.svd(t.array, compute_uv=False)[: t.ambient])
    found = []
    for error in dict.fromkeys(max(6 * rounding, least) for least in (1e-5, 1e-7, 1e-9, 1e-12)):
        orthogonal = tuple(pair for pair in pairs if sizes[pair] < error)
        rest = sorted((pair for pair in pairs if sizes[pair] >= error), key=sizes.__getitem__, reverse=True)
        isoclinic = frozenset(pair for pair in rest if np.ptp(values[pair]) < error)
        for equal in (min(error, max(6 * rounding, 1e-8)), -1):  # below the coherence: all equalities, or none
            runs = [rest[:1]]
            for before, pair in pairwise(rest):
                if sizes[before] - sizes[pair] > (error if len(runs) == 1 else equal):
                    runs.append([])
                runs[-1].append(pair)
            lone = len(runs[0]) == 1 and t.dims[runs[0][0][0]] > 1 and runs[0][0] in isoclinic
            classes = tuple(tuple(sorted(run)) for run in runs if len(run) > 1 or (lone and run is runs[0]))
            kept = isoclinic & {pair for pairs in classes for pair in pairs}
            found.append(Equalities(t.dims, orthogonal, classes, kept, bool(spread < error * len(t) ** 0.5)))
    choices = (equalities.without_contacts_of(some) for equalities in found for some in (rattlers, ()))
    return list(dict.fromkeys(choices))
