"""Linear isomorphism in a given order: solve for Hom mod p, and prove in the field.

If a mixture of the maps is invertible, an exact one is wanted, and the checker's own test is applied to it. Otherwise
the few subspaces whose equations were needed have no map but 0, or their pairing differs.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import combinations, islice
from typing import Any

from exactiso.checker.witnesses import carries
from exactiso.core.fields import BadPrime, Reduction, with_good_prime
from exactiso.core.matrices import ExactMatrix
from exactiso.isomorphism.ordered.interface import OrderedTest, reason_if_any
from exactiso.isomorphism.ordered.witness import Witness, extended
from exactiso.tuples import SubspaceTuple
from exactiso.tuples.configuration import Configuration
from exactiso.tuples.homomorphisms import Hom


class LinearTest(OrderedTest):
    """The corresponding subspaces must have equal dimensions."""

    def __init__(self, a: SubspaceTuple, b: SubspaceTuple, sources: Sequence[int], targets: Sequence[int]) -> None:
        self.a, self.b, self.sources, self.targets = a, b, sources, targets

    def _reason_on(self, kind: str, chosen: Sequence[int]) -> dict[str, Any] | None:
        sources, targets = [self.sources[k] for k in chosen], [self.targets[k] for k in chosen]
        return reason_if_any(kind, self.a, self.b, sources, targets)

    @cached_property
    def _sides(self) -> tuple[Configuration, Configuration]:
        return Configuration.of(self.a, self.sources), Configuration.of(self.b, self.targets)

    @cached_property
    def _outcome(self) -> Witness | dict[str, Any] | None:
        """None is an opinion that a part of the tuples is isomorphic. Its map would be of no use to a search."""
        return with_good_prime(self.a.field, self._decided)

    def _decided(self, reduction: Reduction) -> Witness | dict[str, Any] | None:
        left, right = self._sides
        if left.dimension != right.dimension:
            return self._reason_on("sum", range(len(self.sources)))
        hom = Hom(left, right, reduction)
        if not hom.looks_invertible():
            return self._difference(hom)
        if list(self.sources) != list(range(len(self.a))):
            return None
        for t in map(self._on_the_whole_space, hom.isomorphisms()):
            if t is not None and carries(self.a, self.b, self.targets, t, "linear"):
                return Witness(self.a, self.b, self.targets, "linear", t)
        raise BadPrime

    def _difference(self, hom: Hom) -> dict[str, Any]:
        if reason := self._reason_on("sum", hom.involved):
            return reason
        if not hom.bound:  # which is the checker's own test of this reason
            return {"kind": "maps", "subspaces": [self.sources[k] for k in hom.involved], "values": [1, 0]}
        if reason := self._reason_on("pairing", hom.involved):
            return reason
        raise BadPrime

    def _on_the_whole_space(self, f: ExactMatrix) -> ExactMatrix | None:
        """From a map between the two sums, in their coordinates."""
        (left, right), theirs = self._sides, self.b.frame.vectors
        if left.dimension == self.a.ambient:
            return f
        images = theirs @ theirs.take(right.rows).solve(f @ self.a.frame.vectors.take(left.rows))
        return extended(self.a, self.b, images)

    def refuted(self) -> bool:
        return isinstance(self._outcome, dict)

    def witness(self) -> Witness | None:
        return self._outcome if isinstance(self._outcome, Witness) else None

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
        a, pivots = self.a.stacked([self.sources[k] for k in points]).echelon()
        b, their_pivots = self.b.stacked([self.targets[k] for k in points]).echelon()
        for reduced, basis in ((a, pivots), (b, their_pivots)):  # fundamental circuits, the smallest first
            columns = enumerate(reduced.transpose().raw_rows())
            circuits = [{j, *(p for p, x in zip(basis, column, strict=True) if x)} for j, column in columns]
            yield from (("sum", sorted(points[k] for k in c)) for c in sorted(circuits, key=len) if len(c) > 1)
        if pivots != their_pivots:
            return
        x, y = a.tolist(), b.tolist()
        for s, t in combinations(range(len(pivots)), 2):
            shared = [j for j in range(len(points)) if x[s][j] and x[t][j]]
            for i, j in ((shared[0], j) for j in shared[1:]):
                if x[s][i] * x[t][j] * y[t][i] * y[s][j] != y[s][i] * y[t][j] * x[t][i] * x[s][j]:
                    centre = [p for k, p in enumerate(pivots) if k not in (s, t) and (x[k][i] or x[k][j])]
                    yield "cross ratio", [points[k] for k in (pivots[s], pivots[t], i, j, *centre)]
