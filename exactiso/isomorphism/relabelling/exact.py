"""An exact tuple, prepared for the search under one reduction mod p, and the simplifications that it has.

A reduction sends equal numbers to equal residues, so colours that differ mod p prove a difference, and colours that
agree prove nothing. Any method here may raise BadPrime; the caller then starts again with the next reduction.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from math import factorial
from typing import Any

import numpy as np
from flint import acb_mat

from exactiso.checker.colours.balanced import BalancedInvariants
from exactiso.checker.colours.colouring import Invariants
from exactiso.checker.colours.linear import LinearInvariants
from exactiso.checker.colours.unitary import UnitaryInvariants
from exactiso.checker.colours.vertices import VertexInvariants, is_crowded
from exactiso.checker.simplifications import TIGHT_THEOREM
from exactiso.checker.trees import with_depths
from exactiso.checker.witnesses import carries
from exactiso.core.fields import BadPrime, Reduction
from exactiso.core.matrices.definiteness import may_be_tight
from exactiso.core.runtime import LimitError
from exactiso.isomorphism.ordered.core import CoreTest
from exactiso.isomorphism.ordered.interface import (
    OrderedTest,
    Presumed,
    Refuted,
    clash_of_colours,
    differing_colours,
    reason_if_any,
)
from exactiso.isomorphism.ordered.linear import LinearTest
from exactiso.isomorphism.ordered.unitary import UnitaryTest
from exactiso.isomorphism.ordered.witness import Witness
from exactiso.isomorphism.relabelling.balancing import nearly_tight
from exactiso.isomorphism.relabelling.groups import Automorphism, few_generators
from exactiso.isomorphism.relabelling.path import INITIAL_BUDGET, root_signatures
from exactiso.isomorphism.relabelling.prepared import Prepared
from exactiso.isomorphism.relabelling.proofs import Automorphisms, Proof, path_proof
from exactiso.isomorphism.relabelling.search import Search
from exactiso.isomorphism.relabelling.simplifications import Merging, Simplification, Symmetries, up_to_relabelling
from exactiso.isomorphism.relabelling.two_graphs import LineInvariants
from exactiso.tuples import ReducedTuple, SubspaceTuple, frame_bound
from exactiso.tuples.balanced import BalancedForm
from exactiso.tuples.components import components
from exactiso.tuples.points import linear_map, whitened
from exactiso.tuples.repeats import copies, with_multiplicities

_WHITENED_POINTS = range(5, 2001)  # fewer need no help, and for more the Gram matrix is too large
_PRODUCTS_PER_TEST = 500_000_000  # in the proof of a gap, which cost as much as an ordered test of large subspaces
_CHEAP_WITNESS = 4  # the largest dimension at which every symmetry that is found gets its own witness


class Whitening(Simplification):
    """Points under the linear group become lines under the unitary one. Their ranks would tell little."""

    def simpler(self) -> tuple[ExactPrepared, ExactPrepared] | None:
        return self.a.whitened and self.b.whitened and (self.a.whitened, self.b.whitened)

    def lift_refutation(self, refutation: Proof) -> Proof:
        return {"kind": "whitened", "proof": refutation}


class ExactMerging(Merging):
    def simpler(self) -> tuple[ExactPrepared, ExactPrepared] | None:
        self.classes = self.a.copies, self.b.copies
        return (self.a.merged, self.b.merged) if min(map(len, self.classes)) < len(self.a.tuple) else None

    def lift_refutation(self, refutation: Proof) -> Proof:
        return {"kind": "merged", "proof": refutation}


class Tightness(Simplification):
    """Between tight tuples, the unitary group does all that the linear one can (Kempf and Ness, 1979)."""

    def simpler(self) -> tuple[ExactPrepared, ExactPrepared] | None:
        return self.a.as_unitary and self.b.as_unitary and (self.a.as_unitary, self.b.as_unitary)

    def lift_witness(self, witness: Witness) -> Witness:
        return witness.as_linear()

    def lift_refutation(self, refutation: Proof) -> Proof:
        return {"kind": "tight", "theorem": TIGHT_THEOREM, "proof": refutation}


class Balancing(Simplification):
    """Subspaces in general position are coloured by the traces of a linear image that is very nearly tight."""

    def simpler(self) -> tuple[BalancedPrepared, BalancedPrepared] | None:
        if not self.a.balanced or self.a.difference_at_the_root(self.b, ["pairs"]):  # the search will see that too
            return None
        return self.b.balanced and (self.a.balanced, self.b.balanced)

    def lift_witness(self, witness: Witness) -> Witness:
        return witness

    def lift_refutation(self, refutation: Proof) -> Proof | None:
        """A witness needs no more than the colours. A refutation needs to know that they are invariants."""
        both = [self.a.balanced] if refutation["kind"] == "chain" else [self.a.balanced, self.b.balanced]
        return refutation | {"positions": [t.written for t in both]} if all(t.is_proved for t in both) else None

    def lift_group(self, found: Symmetries) -> Symmetries | None:
        return super().lift_group(found) if self.a.balanced.is_proved else None


class ExactPrepared(Prepared):
    simplifications: Sequence[type[Simplification]] = Whitening, ExactMerging, Tightness, Balancing

    def __init__(self, t: SubspaceTuple, group: str, reduction: Reduction, root_budget: float = INITIAL_BUDGET) -> None:
        self.tuple, self.group, self.reduction, self.root_budget = t, group, reduction, root_budget
        self.vertex_only = group == "unitary" and is_crowded(t.dims, t.ambient)

    def _like(self, t: SubspaceTuple, group: str) -> ExactPrepared:
        return ExactPrepared(t, group, self.reduction, self.root_budget)

    def conjugate(self) -> ExactPrepared:
        return self._like(self.tuple.conjugate(), self.group)

    @cached_property
    def reduced(self) -> ReducedTuple:
        return ReducedTuple(self.tuple, self.reduction)

    @cached_property
    def invariants(self) -> Invariants:  # type: ignore[override]
        if self.group == "linear":
            return LinearInvariants(self.tuple, self.reduction)
        if self.vertex_only:
            return VertexInvariants(self.reduced)
        return LineInvariants(self.reduced) if self.reduced.lines else UnitaryInvariants(self.reduced)

    @cached_property
    def copies(self) -> list[list[int]]:
        return copies(self.tuple, self.reduced)

    @cached_property
    def merged(self) -> ExactPrepared:
        return ExactPrepared(with_multiplicities(self.tuple, self.copies), self.group, self.reduction)

    @cached_property
    def as_unitary(self) -> ExactPrepared | None:
        if self.group != "linear" or not may_be_tight(self.reduced.times, sum(self.tuple.dims), self.reduction.prime):
            return None
        return None if frame_bound(self.tuple) is None else self._like(self.tuple, "unitary")

    @cached_property
    def whitened(self) -> ExactPrepared | None:
        points = self.tuple.points
        if self.group != "linear" or self.tuple.parameters or not points or points.count not in _WHITENED_POINTS:
            return None
        return self._like(whitened(self.tuple), "unitary")

    @property
    def is_in_general_position(self) -> bool:
        """Then no cheap linear invariant tells subspaces apart until a whole basis is individualised."""
        return isinstance(self.invariants, LinearInvariants) and self.invariants.is_in_general_position

    @cached_property
    def balanced(self) -> BalancedPrepared | None:
        if not self.is_in_general_position or self.tuple.parameters:
            return None
        parts = []
        for members, subspaces in components(self.tuple):
            if (found := nearly_tight(subspaces, self.tuple.field.is_real)) is None:
                return None
            parts.append((members, *found))
        return BalancedPrepared(self, parts)

    def test(self, other: ExactPrepared, sources: Sequence[int], targets: Sequence[int]) -> OrderedTest:
        if reason := clash_of_colours(self.tuple, other.tuple, sources, targets):
            return Refuted(reason)
        if self.group == "linear":
            return LinearTest(self.tuple, other.tuple, sources, targets)
        kind = CoreTest if self.vertex_only and None not in (self.tuple.bases, other.tuple.bases) else UnitaryTest
        return kind(self.tuple, other.tuple, (self.reduced, other.reduced), sources, targets)

    def witness(self, other: ExactPrepared, permutation: Sequence[int]) -> Witness:
        """For a permutation that is known to have one."""
        a, b = self.tuple, other.tuple
        if self.whitened and other.whitened:
            if not carries(a, b, permutation, matrix := linear_map(a, b, permutation), "linear"):
                raise BadPrime
            return Witness(a, b, permutation, "linear", matrix)
        if self.as_unitary and other.as_unitary:
            return self.as_unitary.witness(other.as_unitary, permutation).as_linear()
        if (witness := self.test(other, range(len(a)), permutation).witness()) is None:
            raise BadPrime
        return witness

    @cached_property
    def _witnesses_are_expensive(self) -> bool:
        """Then the group is found mod p. A few symmetries that generate it are proved, and the rest are products."""
        return self.group == "unitary" and not self.vertex_only and max(self.tuple.dims, default=0) > _CHEAP_WITNESS

    def test_of_symmetry(self, sources: Sequence[int], targets: Sequence[int]) -> OrderedTest:
        test = self.test(self, sources, targets)
        return Presumed(test, targets) if self._witnesses_are_expensive else test

    def proved(self, generators: list[Automorphism], base: Sequence[int]) -> list[Automorphism]:
        if not self._witnesses_are_expensive:
            return generators
        for g in generators:
            g.witness = None
        few = few_generators(generators, base)
        for g in few:
            g.witness = self.witness(self, g.permutation.tolist())
        return few

    def decide(self, other: ExactPrepared, permute: bool) -> Witness | Proof:
        """A witness onto the other tuple, or a refutation."""
        a, b = self.tuple, other.tuple
        if reason := reason_if_any("length", a, b) or reason_if_any("ambient", a, b):
            return reason
        if permute:
            return up_to_relabelling(self, other)
        for i in range(len(a)):
            if a.dims[i] != b.dims[i] and (reason := reason_if_any("sum", a, b, [i], [i])):
                return reason
        test = self.test(other, range(len(a)), range(len(a)))
        return test.witness() or test.simplest_reason()

    def plain_difference(self, other: ExactPrepared) -> Proof | None:
        """A refutation from the dimensions, labels and blocks. Merged tuples may differ in length."""
        if len(self.tuple) == len(other.tuple) and sorted(self.tuple.dims) != sorted(other.tuple.dims):
            return self._proof("multiset", invariant="dimensions")
        return differing_colours(self.tuple, other.tuple)

    def searched(self, other: ExactPrepared) -> Witness | Proof:
        steps = self.root_steps()
        if self.group == "unitary":  # a regular two-graph leaves out steps that may still say something of the other
            steps = max(steps, other.root_steps(), key=len)
        if proof := self.difference_at_the_root(other, steps):
            return proof
        search, table = Search(self), Automorphisms()
        outcome = search.relabelling(other)
        if isinstance(outcome, Witness):
            return outcome
        nodes = table.nodes(outcome)
        depth = max(depth for depth, _ in with_depths({"nodes": nodes}))
        return self._proof("tree", path=path_proof(search.path[: depth + 1]), automorphisms=table.entries, nodes=nodes)

    def difference_at_the_root(self, other: ExactPrepared, steps: list[str]) -> Proof | None:
        """A refutation that individualises nothing. It also tries steps that do not split this tuple by itself."""
        if self.group == "linear" and len(self.tuple.frame.places) != len(other.tuple.frame.places):
            return self._proof("multiset", invariant="span")
        both = zip(root_signatures(self.invariants, steps), root_signatures(other.invariants, steps), strict=False)
        taken = next((k for k, (mine, theirs) in enumerate(both, 1) if mine != theirs), None)
        if taken is None:
            return None
        for name in self.invariants.multisets():
            if not np.array_equal(self.invariants.multiset(name), other.invariants.multiset(name)):
                return self._proof("multiset", invariant=name)
        path = [{"steps": steps[:taken], "fix": None}]
        return self._proof("tree", path=path, automorphisms=[], nodes=[{"kind": "colours", "steps": taken}])

    def searched_symmetries(self) -> Symmetries:
        chain, table = Search(self).chain(), Automorphisms()
        generators = [[table.name(g) for g in level.generators] for level in chain.levels]
        links = [
            {"generators": names, "refuted": level.refuted, "nodes": table.nodes(level.nodes)}
            for names, level in zip(generators, chain.levels, strict=True)
        ]
        proof = self._proof("chain", path=path_proof(chain.path), automorphisms=table.entries, links=links)
        return Symmetries(chain.witnesses, chain.orbit_sizes, proof)

    def _proof(self, kind: str, **parts: Any) -> Proof:
        reduction = {"prime": self.reduction.prime, "residues": list(self.reduction.residues)}
        return {"kind": kind, "reduction": reduction, **({"pairs": False} if self.vertex_only else {}), **parts}


class BalancedPrepared(ExactPrepared):
    """A tuple under the linear group, coloured by the traces of its balanced form."""

    simplifications = ()

    def __init__(self, whole: ExactPrepared, parts: Sequence[tuple[list[int], acb_mat, BalancedForm]]) -> None:
        super().__init__(whole.tuple, "linear", whole.reduction)
        self.forms = [(members, form) for members, _, form in parts]
        self.invariants = BalancedInvariants(whole.tuple, self.forms, whole.reduction.prime)
        self.written = [
            [[[str(x.unique_fmpz()) for x in (z.real, z.imag)] for z in row] for row in matrix.tolist()]
            for _, matrix, _ in parts
        ]

    @property
    def is_proved(self) -> bool:
        """Not tried where it would cost more than a test of every order, as for a few large subspaces."""
        sizes = (min(sum(r * r for r in form.dims), form.m**2) for _, form in self.forms)
        if sum(size**3 for size in sizes) > _PRODUCTS_PER_TEST * factorial(min(len(self.tuple), 20)):
            return False
        try:
            return all(form.has_gap for _, form in self.forms)
        except LimitError:
            return False
