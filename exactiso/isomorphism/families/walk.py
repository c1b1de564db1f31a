"""A backtrack through the relabellings of a family onto another tuple, which keeps the values that each allows.

Colours cannot prune it, since two traces may be equal at some values only. So each match of two probes gives an
equation, and a branch ends when its equations have no common solution. Symmetries prune it as they do the search
tree.
"""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import combinations
from math import inf
from typing import Any

import numpy as np
from flint import fmpz_mat

from exactiso.core.runtime import tick
from exactiso.isomorphism.families.formulas import as_monomial
from exactiso.isomorphism.families.loci import Equation, Hypersurfaces, Solver, State
from exactiso.isomorphism.families.probes import Probe, Probes, TraceProbes, Value
from exactiso.isomorphism.families.roots import Unsolved
from exactiso.isomorphism.relabelling.groups import Automorphism, Subgroup

_LONG = 3000  # nodes, after which a walk looks for another way
_NODES_PER_EQUATION = 100  # what an equation costs on that other way, where each of its roots is a member to examine
_NODES_TO_RULE_OUT = 20  # for each subspace, to rule out some values before they are left to the exact test


class TooLong(Unsolved):
    """The walk is past the nodes that it was allowed."""


class _Settled(Exception):
    """No more is to be learnt below the node at which the values became few."""


class Walk:
    """`equate` makes an equation of two values. `leaf` gives more for a whole permutation, or None if it has none."""

    def __init__(
        self,
        mine: Probes,
        theirs: Probes,
        solver: Solver,
        equate: Callable[[Value, Value], Equation],
        leaf: Callable[[list[int]], Sequence[Equation] | None],
        permute: bool,
    ) -> None:
        self.mine, self.theirs, self.solver, self.leaf, self.permute = mine, theirs, solver, leaf, permute
        self.equation = cache(lambda x, y: equate(mine.values[x], theirs.values[y]))
        self.order, self.probes = _ordered(mine, solver.unknowns)
        self.nodes, self.most, self.nodes_left = 0, inf, inf

    def run(self, symmetries: Sequence[Sequence[int]], may_give_up: bool) -> None:
        """The symmetries of the other tuple prune the walk."""
        is_complete = isinstance(self.mine, TraceProbes) and self.mine.are_lines and not self.theirs.tuple.tol
        is_short = is_complete and all(len(probe) <= 4 for some in self.probes for probe in some)
        varies = any(z.lowered().field.parameters for value in self.mine.values for z in value)
        has_other_way = is_short and varies and len(self.solver.unknowns) == 1 and self.permute
        group = Subgroup([Automorphism(np.array(g)) for g in symmetries])
        if self._ends_within(_LONG if has_other_way or may_give_up else inf, group):
            return
        if not has_other_way:
            raise TooLong
        matches = self._matches()
        if not self._ends_within(_NODES_PER_EQUATION * sum(len(mine) * len(theirs) for mine, theirs in matches), group):
            self._all_at_once(matches)

    def _ends_within(self, most: float, group: Subgroup) -> bool:
        self.nodes, self.most, self.nodes_left = 0, most, inf
        try:
            self._descend({}, State(), (), group)
        except TooLong:
            return False
        return True

    def _matches(self) -> list[tuple[set[int], set[int]]]:
        """For each length, the values of our probes, and all those that they could be matched with."""
        assert isinstance(self.theirs, TraceProbes)
        matches = []
        for length in (2, 3, 4):
            if mine := {self.mine.number(probe) for some in self.probes for probe in some if len(probe) == length}:
                words = self.theirs.closed_walks(length) if length > 2 else combinations(range(len(self.order)), 2)
                top, bottom = self.mine.values[0]
                matches.append((mine, {*map(self.theirs.number, words), self.theirs.numbered(top * 0, bottom**0)}))
        return matches

    def _all_at_once(self, matches: list[tuple[set[int], set[int]]]) -> None:
        """The probes of lines decide. So a permutation that fails generically has one whose equation is not void."""
        for equation in (self.equation(x, y) for mine, theirs in matches for x in mine for y in theirs):
            tick()
            if not equation.is_void:
                self.solver.include([equation])

    def _descend(self, image: dict[int, int], state: State, path: tuple[Equation, ...], group: Subgroup) -> None:
        if len(image) == len(self.order):
            return self._arrive([image[i] for i in range(len(image))], state, path)
        source = self.order[len(image)]
        for target in group.one_of_each_orbit(self._targets(image, source)):
            self._count()
            further, narrower, more = image | {source: target}, state, list[Equation]()
            for probe in self.probes[len(image)]:
                equation = self.equation(self.mine.number(probe), self.theirs.number(tuple(map(further.get, probe))))
                if not equation.is_void:
                    if (cut := self.solver.cut(narrower, equation)) is None:
                        break
                    narrower, more = cut, [*more, equation]
            else:
                below = further, narrower, (*path, *more), group.stabiliser(target)
                if self.solver.is_finite(state) or not self.solver.is_finite(narrower):
                    self._descend(*below)
                elif isinstance(self.solver, Hypersurfaces):
                    self.solver.accept(narrower, more)
                else:
                    self._filter(*below)
            if self.solver.is_finite(state) and all(point in self.solver.found for point in state.points):
                return

    def _filter(self, image: dict[int, int], state: State, path: tuple[Equation, ...], group: Subgroup) -> None:
        self.nodes_left = _NODES_TO_RULE_OUT * len(self.order)
        try:
            self._descend(image, state, path, group)
        except _Settled:
            self.solver.accept(
                State(state.equations, tuple(p for p in state.points if p not in self.solver.found)), path
            )
        self.nodes_left = inf

    def _count(self) -> None:
        self.nodes, self.nodes_left = self.nodes + 1, self.nodes_left - 1
        tick(f"relabellings: {self.nodes} nodes, {len(self.solver.found)} values")
        if self.nodes > self.most:
            raise TooLong
        if self.nodes_left < 0:
            raise _Settled

    def _targets(self, image: dict[int, int], source: int) -> list[int]:
        a, b, taken = self.mine.tuple, self.theirs.tuple, set(image.values())
        free = (
            j for j in (range(len(b)) if self.permute else [source]) if j not in taken and b.dims[j] == a.dims[source]
        )
        if a.blocks is None and b.blocks is None:
            return [j for j in free if a.colours.label(source) == b.colours.label(j)]
        return [j for j in free if not a.colours.clash(b.colours, [*image, source], [*image.values(), j])]

    def _arrive(self, permutation: list[int], state: State, path: tuple[Equation, ...]) -> None:
        if state.equations or any(equation.is_numeric for equation in path):
            self.solver.accept(state, path)
        elif (equations := self.leaf(permutation)) is not None:
            self.solver.include(equations)


def _ordered(probes: Probes, unknowns: Sequence[Any]) -> tuple[list[int], list[list[Probe]]]:
    """The subspaces, each with the probes that it completes. Those that fix a parameter come as early as they can."""

    @cache
    def direction(k: int) -> list[int]:
        top, bottom = probes.values[k]
        ratio = (top / bottom).lowered() if bottom else bottom
        if len(unknowns) == 1:
            return [int(bool(ratio.field.parameters))]
        powers = (as_monomial(ratio) or (0, {}))[1]
        return [powers.get(v, 0) for v in unknowns]

    def rank(some: Sequence[Probe]) -> int:
        return fmpz_mat([[0] * len(unknowns), *(direction(k) for k in set(map(probes.number, some)))]).rank()

    order, completed, rest = list[int](), list[list[Probe]](), list(range(len(probes.tuple)))
    while rest:
        tick()
        before = [probe for some in completed for probe in some]
        choices = {u: probes.completed_by(order, u) for u in (rest if rank(before) < len(unknowns) else rest[:1])}
        best = max(choices, key=lambda u: (rank(before + choices[u]), len(choices[u]), probes.closeness(order, u)))
        order, rest = [*order, best], [u for u in rest if u != best]
        completed.append(sorted(choices[best], key=lambda probe: any(direction(probes.number(probe)))))
    return order, completed
