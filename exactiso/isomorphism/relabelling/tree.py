"""The search tree: follow the first path of one tuple in another, through every choice that the colours allow.

At each node one more subspace is individualised, and the colours are refined as they were on the path. If they then
differ, the case is refuted. At a leaf they force one permutation, and the ordered test decides. Choices that a known
symmetry of the target relates are tried once (McKay, "Practical graph isomorphism", 1981). The search ends at a
witness, or with the nodes of a refutation in the form that `checker.trees` describes.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

import numpy as np

from exactiso.checker.colours.colouring import Colouring, Invariants, forced
from exactiso.checker.colours.hashing import mix
from exactiso.checker.colours.orbits import Orbits
from exactiso.core.runtime import UndecidedError, enforce, tick
from exactiso.isomorphism.ordered.interface import OrderedTest
from exactiso.isomorphism.relabelling.groups import Automorphism, Subgroup
from exactiso.isomorphism.relabelling.path import Level


@dataclass
class Branch:
    choices: list[int] = field(default_factory=list)
    automorphisms: list[Automorphism] = field(default_factory=list)


@dataclass
class UnmatchedVertex:
    """A subspace whose neighbourhood the other tuple does not have."""

    subspace: int


Node = (
    Branch | UnmatchedVertex | OrderedTest | int
)  # an ordered test failed; a number counts the steps after which colours differ
_Visit = Generator["_Visit", list[Node], list[Node]]


_MOST_UNSETTLED = 16  # leaves; floats that leave so many open will not be settled by the rest
_LONG_TAIL = 4  # levels below a node, from which a guess at the whole permutation is cheaper than going down


class _Found(Exception):
    def __init__(self, witness: Any) -> None:
        self.witness = witness


class Meter(Protocol):
    """What a tree tells its search, and asks of it."""

    def waste(self, seconds: float) -> None: ...

    def goes_on(self) -> bool: ...


class Unsettled(UndecidedError):
    """Leaves that are neither aligned nor refuted, as only floating point has."""

    def __init__(self, tests: list[OrderedTest]) -> None:
        self.tests = tests


class Tree:
    def __init__(
        self,
        path: Sequence[Level],
        invariants: Invariants,
        test: Callable[[Sequence[int], Sequence[int]], OrderedTest],
        meter: Meter,
    ) -> None:
        self.path, self.invariants, self.test, self.meter = path, invariants, test, meter
        self.visited = 0
        self.unsettled: list[OrderedTest] = []

    def explore(self, colouring: Colouring, group: Subgroup) -> Any:
        """A witness, or the list of the nodes that refute this case. None if the meter has stopped the search."""
        stack, result = [self._visit(colouring, group)], None  # no recursion: paths can be thousands long
        while stack:
            if not self.meter.goes_on():
                return None
            try:
                stack.append(stack[-1].send(result))  # type: ignore[arg-type]
                result = None
            except StopIteration as finished:
                stack.pop()
                result = finished.value
            except _Found as found:
                return found.witness
        if self.unsettled:
            raise Unsettled(self.unsettled)
        return result

    def _visit(self, colouring: Colouring, group: Subgroup) -> _Visit:
        self._count()
        level = self.path[depth := len(colouring.fixed)]
        for taken, signature in enumerate(level.signatures):
            if taken:
                if level.steps[taken - 1] == "neighbourhoods" and (
                    unmatched := self._unmatched_vertex(level, colouring)
                ):
                    return [unmatched]
                colouring = self.invariants.apply(colouring, level.steps[taken - 1])
            if colouring.signature != signature:
                self._waste(level.steps[:taken])
                return [taken]
        if level.vertex is None:
            return [self._leaf(level, colouring)]
        if level.stalled and depth and len(self.path) - depth > _LONG_TAIL:
            self._try(level, colouring)  # where colours see nothing, any matching of the cells often works

        branch, nodes = Branch(), []
        for w in group.one_of_each_orbit(level.cell_in(colouring)):
            branch.choices.append(w)
            below = yield self._visit(self.invariants.individualised(colouring, w), group.stabiliser(w))
            nodes += below
            if len(branch.choices) == 1:
                # The colours did not see what went wrong below. It may be wrong here already.
                if any(isinstance(node, OrderedTest) for node in below) and (prefix := self._prefix(level, colouring)):
                    return [prefix]
                orbits = Orbits(self.invariants.n)
                branch.automorphisms = [g for g in group.generators if orbits.add(g.permutation)]
        self._waste(level.steps if depth else ())
        return [branch, *nodes]

    def _waste(self, steps: Sequence[str], more: float = 0) -> None:
        refining = (
            self.invariants.node_cost if steps else min(self.invariants.node_cost, 1e-4 + 3e-9 * self.invariants.n**2)
        )
        self.meter.waste(refining + sum(map(self.invariants.cost, steps)) + more)

    def _unmatched_vertex(self, level: Level, colouring: Colouring) -> UnmatchedVertex | None:
        """One neighbourhood that does not fit refutes the case, at a small part of the cost of all."""
        n = self.invariants.n
        for tried, u in enumerate(np.argsort(mix(np.arange(n))).tolist(), 1):
            if colouring.neighbourhood(u) not in level.neighbourhoods:
                self._waste((), self.invariants.node_cost + self.invariants.cost("neighbourhoods") * tried / n)
                return UnmatchedVertex(u)
        return None

    def _count(self) -> None:
        self.visited += 1
        tick(f"searching: {self.visited} nodes")
        if self.visited % 1024 == 0:
            enforce("tree_nodes", self.visited, "the size of the search tree")

    def _try(self, level: Level, colouring: Colouring) -> OrderedTest:
        """Match the subspaces by colour, in order within each cell, and run the ordered test."""
        permutation = np.empty(self.invariants.n, int)
        permutation[np.argsort(level.colouring.vertices, stable=True)] = np.argsort(colouring.vertices, stable=True)
        test = self.test(range(self.invariants.n), permutation.tolist())
        if (witness := test.witness()) is not None:
            raise _Found(witness)
        self.meter.waste(self.invariants.test_cost(self.invariants.n))
        return test

    def _leaf(self, level: Level, colouring: Colouring) -> OrderedTest:
        if not (test := self._try(level, colouring)).refuted():
            self.unsettled.append(test)
            if len(self.unsettled) >= _MOST_UNSETTLED:
                raise Unsettled(self.unsettled)
        self._waste(level.steps, 4 * self.invariants.node_cost)
        return test

    def _prefix(self, level: Level, colouring: Colouring) -> OrderedTest | None:
        image = forced(level.colouring.vertices, colouring.vertices)
        if len(image) < 2 or self.unsettled:
            return None
        self.meter.waste(self.invariants.test_cost(len(image)))
        test = self.test(list(image), list(image.values()))
        return test if test.refuted() else None
