"""Linear isomorphism in a given order.

A few subspaces usually fix the map. Solve for Hom on those, draw an element, and add the subspaces that it
fails to carry. A singular draw proves nothing: then the pairing of `tuples.homomorphisms` decides.
For large subspaces that is slow, so `large` and `summands` are tried first.
"""

import random
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import combinations, count, islice
from typing import Any

from exactiso.checker.witnesses import carries
from exactiso.core.runtime import tick
from exactiso.isomorphism.ordered.interface import OrderedTest, reason_if_any
from exactiso.isomorphism.ordered.large import LargeMaps
from exactiso.isomorphism.ordered.summands import map_of_summands
from exactiso.isomorphism.ordered.witness import Witness, extended
from exactiso.tuples import SubspaceTuple
from exactiso.tuples.homomorphisms import Configuration, Hom


class LinearTest(OrderedTest):
    """The corresponding subspaces must have equal dimensions."""

    def __init__(self, a: SubspaceTuple, b: SubspaceTuple, sources: Sequence[int], targets: Sequence[int]) -> None:
        self.a, self.b, self.sources, self.targets = a, b, sources, targets

    def _reason_on(self, kind: str, chosen: Sequence[int]) -> dict[str, Any] | None:
        sources, targets = [self.sources[k] for k in chosen], [self.targets[k] for k in chosen]
        return reason_if_any(kind, self.a, self.b, sources, targets)

    @cached_property
    def _is_whole(self) -> bool:
        return list(self.sources) == list(range(len(self.a)))

    @cached_property
    def _parts(self) -> tuple[SubspaceTuple, SubspaceTuple]:
        return self.a if self._is_whole else self.a.linear_part(self.sources), self.b.linear_part(self.targets)

    @cached_property
    def _large(self) -> LargeMaps:
        return LargeMaps(*self._parts)

    def _no_maps(self) -> dict[str, Any] | None:
        return {"kind": "maps", "subspaces": list(self.sources), "values": [1, 0]} if self._large.are_zero() else None

    @cached_property
    def _outcome(self) -> Witness | dict[str, Any]:
        whole, (a, b) = self._is_whole, self._parts
        everything = range(len(a))
        if len(a.frame.places) != len(b.frame.places) and (reason := self._reason_on("sum", everything)):
            return reason
        if (
            whole
            and a.operators
            and b.dims == a.dims
            and list(self.targets[a.degree :]) == list(everything[a.degree :])
        ):
            outcome = self._of_operators(a, b)
            if outcome is not None:
                return outcome
        if reason := self._no_maps():
            return reason
        for guess in self._large.guesses() if whole else ():
            if carries(a, b, everything, guess, "linear"):
                return Witness(a, self.b, self.targets, "linear", guess)
        chosen, draw = sorted(set(a.frame.owners)), random.Random(0)
        missed = [k for k in everything if k not in chosen]
        while True:
            tick()
            chosen = sorted(chosen + missed[: max(2, len(chosen) // 2)])
            left, right = Configuration(a, chosen), Configuration(b, chosen)
            if left.dimension != right.dimension and (reason := self._reason_on("sum", chosen)):
                return reason
            f = map_of_summands(left, right)
            if f is None and (f := _invertible(hom := Hom(left, right), draw, tries=2)) is None:
                if reason := self._reason_on("pairing", chosen):
                    return reason
                f = _invertible(hom, draw, tries=None)  # the pairing has shown that there is one
            t = extended(a, b, right.vectors.take(None, right.pivots) @ f)
            assert t is not None
            if whole and carries(a, b, everything, t, "linear"):
                return Witness(a, self.b, self.targets, "linear", t)
            if not (missed := [k for k in everything if not b.coordinates[k].spans(t @ a.coordinates[k])]):
                assert not whole  # a witness for a verdict has passed `carries`; this one only extends a search
                return Witness(a, b, everything, "linear", t)

    def _of_operators(self, a: SubspaceTuple, b: SubspaceTuple) -> Witness | dict[str, Any] | None:
        """With the domain and the codomain first, the arrows are the matrices themselves, and the map stays small."""
        order = [*range(a.degree, len(a)), *range(a.degree)]
        left, right = Configuration(a, order), Configuration(b, order)
        t = map_of_summands(left, right)
        if t is None:
            if reason := self._no_maps() or self._reason_on("pairing", order):
                return reason
            t = _invertible(Hom(left, right), random.Random(0), tries=None)  # the pairing has shown that there is one
        return Witness(a, self.b, self.targets, "linear", t) if carries(a, b, range(len(a)), t, "linear") else None

    def refuted(self) -> bool:
        if not self._is_whole and self._large.suggest_an_isomorphism():  # the map itself is of no use to a search
            return False
        return isinstance(self._outcome, dict)

    def witness(self) -> Witness | None:
        return None if isinstance(self._outcome, dict) else self._outcome

    def reason(self) -> dict[str, Any]:
        assert isinstance(self._outcome, dict)
        return self._outcome

    def simplest_reason(self) -> dict[str, Any]:
        """A dimension or a cross ratio that differs, if a short search finds one."""
        found = (self._reason_on(kind, chosen) for kind, chosen in self._simple_invariants())
        return next(filter(None, found), None) or self.reason()

    def _simple_invariants(self) -> Iterator[tuple[str, Sequence[int]]]:
        everything = range(len(self.sources))
        position = {source: k for k, source in enumerate(self.sources)}
        involved = [position[i] for i in self.reason()["subspaces"]]
        dims = [self.a.dims[i] for i in self.sources]
        for size in (2, 3, 4):
            if size == 3 and set(dims) <= {0, 1}:
                yield from self._matroid_and_cross_ratios([k for k in involved if dims[k]])
            for pool in (involved, everything):
                for chosen in islice(combinations(pool, size), 300):
                    yield "sum", chosen
                    if size > 2 and all(dims[k] > 1 for k in chosen):
                        yield "intersection", chosen
        yield "sum", everything
        yield "intersection", everything

    def _matroid_and_cross_ratios(self, points: Sequence[int]) -> Iterator[tuple[str, Sequence[int]]]:
        """In coordinates from a basis of the points, the zeros are the matroid and the 2×2 ratios are cross ratios."""
        a = Configuration(self.a, [self.sources[k] for k in points])
        b = Configuration(self.b, [self.targets[k] for k in points])
        for side in (a, b):  # fundamental circuits, the smallest first
            columns = enumerate(side.reduced.transpose().raw_rows())
            circuits = [{j, *(p for p, x in zip(side.pivots, column, strict=True) if x)} for j, column in columns]
            yield from (("sum", sorted(points[k] for k in c)) for c in sorted(circuits, key=len) if len(c) > 1)
        if a.pivots != b.pivots:
            return
        x, y = a.reduced.tolist(), b.reduced.tolist()
        for s, t in combinations(range(a.dimension), 2):
            shared = [j for j in range(len(points)) if x[s][j] and x[t][j]]
            for i, j in ((shared[0], j) for j in shared[1:]):
                if x[s][i] * x[t][j] * y[t][i] * y[s][j] != y[s][i] * y[t][j] * x[t][i] * x[s][j]:
                    centre = [p for k, p in enumerate(a.pivots) if k not in (s, t) and (x[k][i] or x[k][j])]
                    yield "cross ratio", [points[k] for k in (a.pivots[s], a.pivots[t], i, j, *centre)]


def _invertible(hom: Hom, draw: random.Random, tries: int | None) -> Any:
    """A random element that is invertible, between spaces of one dimension."""
    size, dimension = hom.kernel.columns, len(hom.targets)
    for drawn in count(1) if tries is None else range(1, tries + 1):
        weights = [1] if size == 1 else [draw.randint(1, 4 * drawn * dimension) for _ in range(size)]
        if (f := hom.element(hom.kernel @ hom.kernel.like(size, 1, weights))).rank() == dimension:
            return f
    return None
