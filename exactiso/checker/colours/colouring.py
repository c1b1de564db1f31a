"""Colourings of a tuple's subspaces and pairs that every isomorphism must keep.

A colour is a 64-bit hash of invariants. Equal invariants have equal hashes, so colours that differ prove a
difference. Colours that agree prove nothing, and a collision only makes a proof longer.

This is the colour refinement of Weisfeiler and Leman (1968), on a complete graph whose edges are coloured by traces or
ranks. Colours start from dimensions, labels and which pairs share a block, all of which an isomorphism must keep.
Refining, fixing and `neighbourhood` use only earlier colours, and sum over subspaces, so they forget the numbering.
"""

from __future__ import annotations

import json
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from hashlib import blake2b
from typing import Any

import numpy as np

from exactiso.checker.colours.hashing import count_distinct, mix
from exactiso.checker.colours.quadruples import quadruples_cost
from exactiso.core.runtime import enforce, tick
from exactiso.tuples import InitialColouring


@dataclass(frozen=True)
class Colouring:
    vertices: np.ndarray
    edges: Any  # an array, or None where pairs have no colours
    fixed: tuple[int, ...] = ()  # the subspaces individualised so far
    after: dict[str, Colouring] = field(default_factory=dict)  # at the root, which every search passes: by step

    @cached_property
    def signature(self) -> bytes:
        """The multiset of the subspaces' colours; for very many, a hash of it."""
        return (mix(self.vertices).sum() if self.edges is None else np.sort(self.vertices)).tobytes()

    @cached_property
    def classes(self) -> int:
        return count_distinct(self.vertices)

    @property
    def partition(self) -> bytes:
        _, first, cells = np.unique(self.vertices, return_index=True, return_inverse=True)
        return first[cells].tobytes()

    def refined(self) -> Colouring:
        """Recolour each subspace by the colours around it, until no class splits."""
        colouring = self
        while self.edges is not None:
            tick()
            around = colouring.edges @ mix(colouring.vertices)
            finer = Colouring(mix(colouring.vertices, around), self.edges, self.fixed)
            if finer.classes <= colouring.classes:
                return finer
            colouring = finer
        return colouring

    def fix(self, vertex: int) -> Colouring:
        """Individualise one subspace."""
        chosen = np.arange(len(self.vertices)) == vertex
        return Colouring(mix(self.vertices, chosen), self.edges, (*self.fixed, vertex)).refined()

    def neighbourhood(self, u: int) -> int:
        """Take the largest set of subspaces that look alike from u, and hash the paths of length 2 within it.

        In a strongly regular graph, which no refinement splits, this counts the 4-cliques through u.
        """
        if u not in self._neighbourhoods:
            tick()
            colours, counts = np.unique(around := mix(self.edges[u], self.vertices), return_counts=True)
            cell = np.flatnonzero(around == colours[counts.argmax()])
            edges = self.edges[cell].take(cell, axis=1)
            f = (edges >> np.uint64(48)).astype(float)  # so that the products are exact
            self._neighbourhoods[u] = int(mix(mix((f @ f).astype(np.int64), edges).sum(axis=1)).sum())
        return self._neighbourhoods[u]

    @cached_property
    def _neighbourhoods(self) -> dict[int, int]:
        return {}

    def cell(self, colour: int) -> list[int]:
        return np.flatnonzero(self.vertices == colour).tolist()


def forced(a: np.ndarray, b: np.ndarray) -> dict[int, int]:
    """Where a colour occurs once in each tuple, an isomorphism must match the two subspaces."""

    def singles(vertices: np.ndarray) -> dict[int, int]:
        colours, first, counts = np.unique(vertices, return_index=True, return_counts=True)
        return dict(zip(colours[counts == 1].tolist(), first[counts == 1].tolist(), strict=True))

    theirs = singles(b)
    return dict(sorted((i, theirs[colour]) for colour, i in singles(a).items() if colour in theirs))


class Invariants(ABC):
    """The invariants of one tuple. A step is one of them: a number for each ordered pair of subspaces."""

    has_pairs = True  # otherwise a step is a number for each subspace
    remembered: tuple[str, ...] = ()  # the steps that depend on no colour, or only on the cells

    def __init__(self, dims: Sequence[int], colours: InitialColouring) -> None:
        self.dims, self.n, self.colours = dims, len(dims), colours
        self.memo: dict[
            tuple[str, bytes], np.ndarray
        ] = {}  # expensive invariants, which may be sent to another process

    @cached_property
    def kinds(self) -> np.ndarray:
        """Each subspace's first colour, from its dimension and its label."""
        colours = mix(np.array(self.dims, np.uint64))
        if self.colours.labels is None:
            return colours
        hashes = {
            label: blake2b(json.dumps(label).encode(), digest_size=8).digest() for label in set(self.colours.labels)
        }
        return mix(
            colours, np.frombuffer(b"".join(map(hashes.__getitem__, self.colours.labels)), "<u8").astype(np.uint64)
        )

    @cached_property
    def block_numbers(self) -> np.ndarray:
        if self.colours.blocks is None:
            return np.zeros(self.n, np.int64)
        numbers: dict[Any, int] = {}
        return np.array([numbers.setdefault(block, len(numbers)) for block in self.colours.blocks], np.int64)

    @property
    def is_uniform(self) -> bool:
        """Whether dimensions, labels and blocks tell nothing apart."""
        return count_distinct(self.kinds) <= 1 and not self.block_numbers.any()

    def start(self) -> Colouring:
        return self._start

    @cached_property
    def _start(self) -> Colouring:
        if not self.has_pairs:
            return Colouring(mix(self.kinds, np.bincount(self.block_numbers)[self.block_numbers]), None)
        enforce("entries", self.n**2 // 4, "the number of pairs of subspaces")
        apart = self.block_numbers[:, None] != self.block_numbers
        return Colouring(self.kinds, apart.astype(np.uint64))

    @abstractmethod
    def steps(self, fixed: int) -> list[str]:
        """The steps that may be taken when this many subspaces are individualised, cheapest first."""

    def cost(self, step: str) -> float:
        """Roughly in seconds, or 0 for a step that every search takes.

        No proof depends on it. Fingerprints do, so it must be an invariant, like the list of steps.
        """
        n = self.n
        if step == "quadruples":
            return quadruples_cost(n)
        return n * (4e-5 + 2e-9 * n**2 + 4e-12 * n**3) if step == "neighbourhoods" else 0

    @property
    def node_cost(self) -> float:
        """That of those steps together."""
        return 2e-4 + 1e-8 * sum(self.dims) ** 2

    def test_cost(self, count: int) -> float:
        """That of an ordered test on so many subspaces, beyond a node's. With no pairs it looks at only a few."""
        return 2e-4 * max(count - 32, 0) * self.has_pairs

    def individualised(self, colouring: Colouring, vertex: int) -> Colouring:
        """As a search does it. Floats add what they can see of that one subspace."""
        return colouring.fix(vertex)

    def neighbourhoods(self, colouring: Colouring) -> np.ndarray:
        return np.diag(np.array(list(map(colouring.neighbourhood, range(self.n))), np.uint64))

    def invariant(self, step: str, colouring: Colouring) -> np.ndarray:
        method = getattr(self, step.replace(" ", "_"))
        if step not in self.remembered:
            return method(colouring)
        if (key := (step, colouring.partition if step == "profiles" else b"")) not in self.memo:
            self.memo[key] = method(colouring)
        return self.memo[key]

    def apply(self, colouring: Colouring, step: str) -> Colouring:
        if not self.has_pairs:
            return Colouring(mix(colouring.vertices, self.invariant(step, colouring)), None, colouring.fixed)
        if step in colouring.after:
            return colouring.after[step]
        edges = mix(colouring.edges, self.invariant(step, colouring))
        finer = Colouring(mix(colouring.vertices, edges.diagonal()), edges, colouring.fixed).refined()
        if not colouring.fixed:
            colouring.after[step] = finer
        return finer

    def multisets(self) -> list[str]:
        """The invariants whose values can be compared as they are."""
        return ["dimensions", "pairs"]

    def multiset(self, name: str) -> np.ndarray:
        return np.sort(np.array(self.dims) if name == "dimensions" else self.invariant(name, self.start()), axis=None)
