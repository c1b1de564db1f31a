"""One search: for a relabelling onto another tuple, or for the stabiliser chain of a tuple's symmetries.

The method is individualisation and refinement (McKay and Piperno, "Practical graph isomorphism, II", 2014). Some
refinement invariants are expensive, and most tuples do not need them. So a search begins with a small budget for each.
Once its failed cases have cost as much as the next invariant would, the budget grows. If that changes the first path,
the search starts again. Costs come from formulas and never from a clock, so one input always gives one proof.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from math import inf
from typing import Any, NamedTuple

import numpy as np

from exactiso.checker.colours.orbits import Orbits
from exactiso.core.runtime import OutOfTime, UndecidedError, tick
from exactiso.isomorphism.relabelling.groups import Automorphism, Subgroup, Transversal
from exactiso.isomorphism.relabelling.path import INITIAL_BUDGET, Level, threshold
from exactiso.isomorphism.relabelling.prepared import Prepared
from exactiso.isomorphism.relabelling.tree import Node, Tree


@dataclass
class ChainLevel:
    """One stabiliser of a chain: its new generators, the size of its basic orbit, and the images that fail."""

    point: int
    generators: list[Automorphism] = field(default_factory=list)
    refuted: list[int] = field(default_factory=list)
    nodes: list[Node] = field(default_factory=list)
    size: int = 1


@dataclass
class Chain:
    """A symmetry group, by the stabilisers of the subspaces along a first path (Sims, 1970). No element is listed."""

    path: list[Level]
    levels: list[ChainLevel]
    witnesses: list[Any]  # of some symmetries that generate the group
    budget: float  # at the end of its search

    def orbit_sizes(self, coset: Sequence[int] | None = None) -> list[int]:
        """The sizes of the basic orbits: for the group, or for its extension of index 2 by a permutation."""
        sizes = [level.size for level in self.levels]
        if coset is None:
            return sizes
        permutation = np.array(coset)
        for k, level in enumerate(self.levels):
            transversal = Transversal(level.point, _generators(self.levels[k:]))
            if permutation[level.point] not in transversal.arrivals:
                return [*sizes[:k], 2 * sizes[k], *sizes[k + 1 :]]
            permutation = transversal.strip(permutation)[0]
        return [*sizes, 2]


def _generators(levels: Sequence[ChainLevel]) -> list[Automorphism]:
    return [g for level in levels for g in level.generators]


class Pruning(NamedTuple):
    """Symmetries by which a search may skip branches, and a lower bound on the order of their group."""

    generators: list[Automorphism]
    order: int


class Search:
    """Make one for each question. After a refutation, `path` is the one that it follows."""

    def __init__(self, source: Prepared, budget: float = INITIAL_BUDGET) -> None:
        self.source, self.budget = source, budget
        self._limit, self._has_given_up = inf, False  # the limit is on what may be wasted along one path
        steps = [step for fixed in (0, 1) for step in source.invariants.steps(fixed)]
        # The first threshold belongs to no step. Past it, the path is chosen more freely.
        self._thresholds = [2 * INITIAL_BUDGET, *(threshold(source.invariants, step) for step in steps)]

    def relabelling(self, target: Prepared) -> Any:
        """A witness onto the target, or else the list of the nodes that refute one.

        Most searches end at once. Only if the tree grows is it worth finding the target's symmetries, to prune it.
        """
        outcome = self.unpruned(target)
        return self.pruned(target, self.symmetries_of(target)) if outcome is None else outcome

    def unpruned(self, target: Prepared) -> Any:
        """The same, or None if the tree grows. It may try about three images for each subspace."""
        n, node_cost = self.source.invariants.n, self.source.invariants.node_cost
        self._limit, self._has_given_up = min((3 * n + 8) * node_cost, 1 + 4 * self.budget), False
        return None if self.source.prunes_at_once else self._onto(target, [])

    def pruned(self, target: Prepared, symmetries: Pruning) -> Any:
        self._limit, self._has_given_up = inf, False
        return self._onto(target, symmetries.generators)

    def _onto(self, target: Prepared, symmetries: Sequence[Automorphism]) -> Any:
        self._begin(self.budget)
        outcome = None
        while outcome is None and not self._has_given_up:
            invariants = self.source.invariants_for(target)
            tree = Tree(self.path, invariants, partial(self.source.test, target), self)
            outcome = tree.explore(invariants.start(), Subgroup(symmetries))
        return outcome

    def symmetries_of(self, target: Prepared) -> Pruning:
        try:
            chain = Search(target, self.budget).chain()
        except OutOfTime:
            raise
        except UndecidedError:  # floats too close to call; we can do without
            return Pruning([], 1)
        self.budget = max(self.budget, chain.budget)
        usable, order = list[Automorphism](), 1
        for level in reversed(chain.levels):
            usable[:0] = filter(target.may_prune, level.generators)
            order *= len(Transversal(level.point, usable).arrivals)
        return Pruning(usable, order)

    def chain(self) -> Chain:
        """The source's symmetry group."""
        first_budget = self.budget
        if first_budget not in self.source.chains:
            self._begin(first_budget)
            levels = None
            while levels is None:
                levels = self._chain_levels()
            proved = self.source.proved(_generators(levels), [level.point for level in levels])
            self.source.chains[first_budget] = Chain(self.path, levels, [g.witness for g in proved], self.budget)
        return self.source.chains[first_budget]

    def _chain_levels(self) -> list[ChainLevel] | None:
        """From the bottom up, so that each level can prune by the symmetries below it. None if the path has changed."""
        path, invariants = self.path, self.source.invariants
        orbits, known, levels = Orbits(invariants.n), list[Automorphism](), list[ChainLevel]()
        for above in reversed(path[:-1]):
            assert above.vertex is not None
            level = ChainLevel(above.vertex)
            for w in above.cell_in(above.colouring):
                if orbits.cover([w], [level.point, *level.refuted]):
                    continue
                tick(f"symmetries: {len(known)} generators, {len(path) - len(levels) - 1} levels to go")
                tree = Tree(path, invariants, self.source.test_of_symmetry, self)
                start = invariants.individualised(above.colouring, w)
                outcome = tree.explore(start, Subgroup(tuple(known)).stabiliser(w))
                if outcome is None:
                    return None
                if isinstance(outcome, list):
                    level.nodes += outcome
                    level.refuted.append(w)
                else:
                    known.append(Automorphism(np.array(outcome.permutation), outcome))
                    level.generators.append(known[-1])
                    orbits.add(known[-1].permutation)
            level.size = orbits.size(level.point)
            levels.append(level)
        return levels[::-1]

    def _begin(self, budget: float) -> None:
        self.budget, self.path, self._wasted = budget, self.source.first_path(budget), 0.0
        self._next_threshold = min((cost for cost in self._thresholds if cost > budget), default=inf)

    def waste(self, seconds: float) -> None:
        """Count the nominal cost of a case that failed."""
        self._wasted += self.source.price(seconds)

    def goes_on(self) -> bool:
        """Whether the tree should continue. If not, the search has given up, or has a better path."""
        if self._wasted <= min(self._next_threshold, self._limit):
            return True
        if self._limit <= self._next_threshold:
            self._has_given_up = True
            return False
        before = self.path
        self._begin(2 * self._next_threshold)  # which also admits the steps that cost only a little more
        return [level.steps for level in self.path] == [level.steps for level in before]
