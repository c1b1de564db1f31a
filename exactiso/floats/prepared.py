"""A floating-point tuple made ready for the search, with the third answer that the exact code does not need.

Where there is neither a map that fits nor a clear difference, `Doubt` is raised.
"""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Any

import numpy as np

from exactiso.checker.colours.colouring import Invariants
from exactiso.checker.colours.vertices import is_crowded
from exactiso.core.runtime import UndecidedError
from exactiso.floats import colours, ordered_tests, repeats
from exactiso.floats.components import balanced_by_components
from exactiso.floats.homomorphisms import Degeneracies
from exactiso.floats.matrices import ROUNDING, median
from exactiso.floats.ordered_tests import FloatTest, FloatWitness
from exactiso.floats.patterns import Pattern
from exactiso.floats.points import whitened
from exactiso.floats.scales import Scales
from exactiso.floats.separation import beyond
from exactiso.floats.subspaces import FloatTuple
from exactiso.floats.uncertainty import DOUBLE
from exactiso.isomorphism.ordered.interface import OrderedTest, Refuted, clash_of_colours, differing_colours
from exactiso.isomorphism.reasons.sentences import WITH_COPIES_MERGED, explain_initial_colours, explain_shapes
from exactiso.isomorphism.relabelling.groups import Automorphism
from exactiso.isomorphism.relabelling.path import Level, first_path
from exactiso.isomorphism.relabelling.prepared import Prepared
from exactiso.isomorphism.relabelling.search import Search
from exactiso.isomorphism.relabelling.simplifications import Merging, Simplification, Symmetries, up_to_relabelling
from exactiso.isomorphism.relabelling.tree import Unsettled

_FEWEST_TO_SPLIT, _MOST_TO_SPLIT = 6, 2000  # fewer subspaces have a small tree, and more vectors too large a table
_OTHER_MULTIPLICITIES = "the numbers of copies of the subspaces differ between A and B"
_MOST_TESTS, _FEW_DIGITS = 200, 5e-3  # with errors above the second, colours split little, and we stop after the first
_A_LITTLE_FINER, _MUCH_FINER = 0.25, 0.1  # ratios of errors, for colours that see more


class Doubt(UndecidedError):
    """Neither a map within the tolerance, nor a difference beyond the errors."""

    def __init__(self, cause: str, residual: float | None = None) -> None:
        super().__init__(cause)
        self.residual = residual

    @classmethod
    def about(cls, open_tests: Sequence[Any] = ()) -> Doubt:
        residual = min((x.residual for x in open_tests if x.residual is not None), default=None)
        found = "no map was found" if residual is None else f"the best map found leaves an angle of {residual:.3g}"
        return cls(f"no invariant differs by more than errors in the input could explain, but {found}", residual)


@dataclass
class Setting:
    """What the tuples of one question share."""

    group: str
    is_complex: bool
    error: float  # of both together
    degeneracies: Degeneracies
    is_balanced: bool  # under the linear group, if both tuples have one
    are_points: bool  # both tuples; then whitening places them

    @classmethod
    def of(cls, group: str, a: FloatTuple, b: FloatTuple, degeneracies: Degeneracies | None = None) -> Setting:
        precise = all(t.digits.rounding.max(initial=0) < DOUBLE for t in (a, b))
        is_complex, error = (
            np.iscomplexobj(a.array) or np.iscomplexobj(b.array),
            a.uncertainty.error + b.uncertainty.error,
        )
        are_points = all(t.points and t.points.count for t in (a, b))
        setting = cls(
            group, is_complex, error, degeneracies or Degeneracies(a.digits.stated, precise), False, are_points
        )
        if group == "linear" and (x := setting.form(a)) and (y := x if b is a else setting.form(b)):
            setting.is_balanced, setting.error = True, x.uncertainty.error + y.uncertainty.error
        return setting

    def form(self, t: FloatTuple) -> FloatTuple | None:
        """A few subspaces need no balanced form for their components, since their tree is small."""
        if self.are_points:
            return whitened(t, self.degeneracies)
        if t.tight is not None or np.count_nonzero(t.dims) < _FEWEST_TO_SPLIT or sum(t.dims) > _MOST_TO_SPLIT:
            return t.tight
        return balanced_by_components(t, self.degeneracies)


class FloatMerging(Merging):
    """Only where the digits are sure which subspaces are copies. A yes is then fitted on the whole tuples."""

    def simpler(self) -> tuple[FloatPrepared, FloatPrepared] | None:
        a, b = self.a, self.b
        if not any(a.tuple.dims):
            return None
        near = min(a.setting.error, *(2 * t.tuple.digits.slack.min() for t in (a, b)))
        if (mine := a.copies(near)) is None or len(mine) == len(a.tuple):
            return None
        if (theirs := mine if b is a else b.copies(near)) is None:
            return None
        self.classes = mine, theirs
        x, y = repeats.merged(a.tuple, mine), repeats.merged(b.tuple, theirs)
        setting = Setting.of(a.setting.group, x, y, a.setting.degeneracies)
        return _Merged(x, setting), _Merged(y, setting)

    def lift_refutation(self, refutation: str | None) -> str | None:
        return refutation if refutation in (None, _OTHER_MULTIPLICITIES) else f"{WITH_COPIES_MERGED}, {refutation}"


class FloatPrepared(Prepared):
    """Its colours are clusters, which are cut to fit the values along one first path. So it serves one question."""

    simplifications: Sequence[type[Simplification]] = (FloatMerging,)

    def __init__(self, t: FloatTuple, setting: Setting) -> None:
        self.tuple, self.setting, self.scales = t, setting, Scales(setting.error, setting.degeneracies)
        # With few digits, only whole rows of a table tell subspaces apart.
        self._has_few_gaps = setting.error * len(t) >= 0.1
        self.vertex_only = is_crowded(t.dims, t.ambient) and (
            not self._has_few_gaps or sum(t.dims) > ordered_tests.MOST_FOR_PAIRS
        )
        self._tests = 0

    @cached_property
    def geometry(self) -> FloatTuple | None:
        """The tuple whose angles are invariants."""
        if self.setting.group == "unitary":
            return self.tuple
        if not self.setting.is_balanced:
            return None
        if (form := self.setting.form(self.tuple)) is None:  # a conjugate is placed anew
            raise Doubt.about()
        return form

    @cached_property
    def invariants(self) -> Invariants:  # type: ignore[override]
        return self.invariants_for(self)

    @cached_property
    def _pattern(self) -> Pattern | None:
        return None if self.geometry is None or self.vertex_only else Pattern.of(self.geometry, self.setting.error)

    def invariants_for(self, other: Any) -> Invariants:
        if other.geometry is None:
            return colours.FloatLinearInvariants(other.tuple, self.scales, self.setting.is_complex)
        if self._pattern:
            return self._pattern.invariants(other.geometry)
        kind = colours.FloatVertexInvariants if self.vertex_only else colours.FloatUnitaryInvariants
        return kind(other.geometry, self.scales, self.setting.is_complex)

    def first_path(self, budget: float) -> list[Level]:
        self.scales.forget_path()
        return first_path(self.invariants, budget, self.root_steps(budget))

    def copies(self, near: float) -> list[list[int]] | None:
        """Where angles are no invariants, nearness is not either, and only a degeneracy makes copies."""
        if self.geometry is not None:
            return repeats.copies(self.geometry, near, self.setting.error)
        classes = repeats.copies(self.tuple, near, self.setting.error)
        angles = [repeats.angles_within(self.tuple, members) for members in classes or () if len(members) > 1]
        return classes if self.setting.degeneracies.allow(np.concatenate([[], *angles])) else None

    def witness(self, other: FloatPrepared, permutation: Sequence[int]) -> FloatWitness | None:
        return self.test(other, range(len(self.tuple)), permutation).witness()

    def test(self, other: FloatPrepared, sources: Sequence[int], targets: Sequence[int]) -> OrderedTest:
        if clash := clash_of_colours(self.tuple, other.tuple, sources, targets):
            return Refuted(explain_initial_colours(clash, self.tuple, other.tuple))
        self._tests += 1
        if self._tests > _MOST_TESTS and self.setting.error > _FEW_DIGITS and not self.tuple.digits.stated:
            raise Doubt("so few digits leave too many relabellings open")
        if self.setting.group == "unitary":
            return ordered_tests.FloatUnitaryTest(self.tuple, other.tuple, sources, targets)
        return ordered_tests.FloatLinearTest(
            self.tuple, other.tuple, sources, targets, degeneracies=self.setting.degeneracies
        )

    def decide(self, other: FloatPrepared, permute: bool) -> FloatWitness | str:
        """A witness, or the sentence that refutes one. Raises Doubt if there is neither."""
        a, b = self.tuple, other.tuple
        if len(a) == len(b) and a.ambient != b.ambient and _may_share_a_rank(a, b):
            raise Doubt(f"the digits do not settle the rank of a Gram matrix: {explain_shapes(a, b)}")
        if len(a) != len(b) or a.ambient != b.ambient:
            return explain_shapes(a, b)
        outcome = up_to_relabelling(self, other) if permute else self._in_order(other)
        same_dims = sorted(a.dims) == sorted(b.dims) if permute else a.dims == b.dims
        if isinstance(outcome, str) and a.digits.open_dims + b.digits.open_dims > same_dims:
            raise Doubt("the digits do not settle whether the vectors that span a subspace are dependent")
        return outcome

    def _in_order(self, other: FloatPrepared) -> FloatWitness | str:
        a, b = self.tuple, other.tuple
        for i in (i for i in range(len(a)) if a.dims[i] != b.dims[i]):
            return f"the dimension of V{i} is {a.dims[i]} in A and {b.dims[i]} in B"
        test = self.test(other, range(len(a)), range(len(a)))
        if (witness := test.witness()) is None and not test.refuted():
            raise Doubt.about([test])
        return witness or test.reason()

    def plain_difference(self, other: FloatPrepared) -> str | None:
        a, b = self.tuple, other.tuple
        if sorted(a.dims) != sorted(b.dims):
            return "the dimensions of the subspaces do not form the same multiset in A and in B"
        if proof := differing_colours(a, b):
            return explain_initial_colours(proof, a, b)
        if self.setting.group == "unitary" and len(a) and not self.vertex_only:
            mine, theirs = (np.sort(t.stack.gramians().norms, None) for t in (a, b))
            bound = 2 * (self.setting.error + ROUNDING) * max(a.dims) ** 0.5
            if (gap := abs(mine - theirs).max()) > bound:
                sizes = f"in order of size, their roots differ by up to {gap:.3g}, {beyond(bound)}"
                return f"the values tr(Pi Pj) do not form the same multiset in A and in B: {sizes}"
        return None

    def searched(self, other: FloatPrepared) -> FloatWitness | str:
        a, b = self.tuple, other.tuple
        # Errors are usually far below their bounds. Where those leave no gaps to cluster by, that is worth a try.
        if self._has_few_gaps and (witness := self._with_finer_colours(other, [_A_LITTLE_FINER])):
            return witness
        by_finer_colours = cache(lambda: self._with_finer_colours(other, self._finer_ratios(other)))
        try:
            outcome = self._witness_or_failed_tests(other, by_finer_colours)
        except Doubt:
            if (witness := by_finer_colours()) is None:
                raise
            return witness
        if isinstance(outcome, FloatWitness):
            return outcome
        least = min(a.uncertainty.errors) + min(b.uncertainty.errors)
        text = f"under every relabelling some invariant differs, by more than angles of {least:.2g} explain"
        return f"{text}. Under one, {outcome[0].reason()}" if outcome and outcome[0].refuted() else text

    def _witness_or_failed_tests(
        self, other: FloatPrepared, by_finer_colours: Callable[[], FloatWitness | None]
    ) -> FloatWitness | list[OrderedTest]:
        """Only symmetries of the target prune a search. So the more symmetric tuple becomes the target."""
        search, source = Search(self), self
        with self._settled():
            if (outcome := search.unpruned(other)) is None and self._is_only_nearly_symmetric(other):
                outcome = by_finer_colours()
            if outcome is None:
                colours_miss_something, theirs = self._tests > 0, search.symmetries_of(other)
                if colours_miss_something and (mine := search.symmetries_of(self)).order > theirs.order:
                    outcome, source = Search(other, search.budget).pruned(self, mine), other
                else:
                    outcome = search.pruned(other, theirs)
        if isinstance(outcome, FloatWitness):
            witness = outcome if source is self else self.witness(other, np.argsort(outcome.permutation).tolist())
            if witness is None:
                raise Doubt.about()
            return witness
        if source.scales.doubtful:
            raise Doubt.about()
        failed = [node for node in outcome if isinstance(node, FloatTest)]
        return [*failed] if source is self else [self.test(other, x.targets, x.sources) for x in failed[:1]]

    def _finer_ratios(self, other: FloatPrepared) -> list[float]:
        """From the errors that a no must allow for, down to the digits or the tolerance, whichever is finer."""

        def finest(t: FloatTuple) -> float:
            return max(min(float(median(t.digits.rounding)), t.digits.tol / 2), DOUBLE) / t.uncertainty.error

        least = max(finest(self.tuple), finest(other.tuple))
        steps = math.ceil(math.log(least, _MUCH_FINER)) if least <= _A_LITTLE_FINER else 0
        return [least ** (k / steps) for k in range(1, steps + 1)]

    def _finer(self, ratio: float) -> FloatPrepared:
        return type(self)(self.tuple, replace(self.setting, error=self.setting.error * ratio))

    def _is_only_nearly_symmetric(self, other: FloatPrepared) -> bool:
        """Whether finer colours tell more subspaces apart at the root. Then they cost far less than a pruned search."""
        if not (ratios := self._finer_ratios(other)) or self.geometry is None:
            return False
        both = self.invariants, self._finer(ratios[-1]).invariants
        coarse, fine = (x.apply(x.start(), x.steps(0)[0]).classes for x in both)
        return fine > coarse

    def _with_finer_colours(self, other: FloatPrepared, ratios: Sequence[float]) -> FloatWitness | None:
        """Short searches, as if the errors were smaller by these ratios. They can find a map, but refute nothing."""
        for ratio in ratios:
            with suppress(Doubt, Unsettled):
                outcome = Search(self._finer(ratio)).unpruned(other._finer(ratio))
                if outcome is not None:  # if these colours differ, so will all finer ones
                    return outcome if isinstance(outcome, FloatWitness) else None
        return None

    @contextmanager
    def _settled(self) -> Iterator[None]:
        try:
            yield
        except Unsettled as unsettled:
            raise Doubt.about(unsettled.tests) from None

    def searched_symmetries(self) -> Symmetries:
        with self._settled():
            chain = Search(self).chain()
        if self.scales.doubtful:
            raise Doubt.about()
        return Symmetries(list(chain.witnesses), chain.orbit_sizes)

    def require_closed(self, generators: list[FloatWitness]) -> None:
        """Being near a symmetry is not transitive, so random products of the generators must fit too."""
        draw, n = random.Random(0), len(self.tuple)
        for _ in range(4 if any(g.residual > self.tuple.tol / 1000 for g in generators) else 0):
            product, permutations = np.arange(n), [np.array(g.permutation) for g in generators]
            for _ in range(draw.randint(20, 20 + 4 * min(n, 1000))):
                product = draw.choice(permutations)[product]
            if (test := self.test(self, range(n), product.tolist())).witness() is None:
                raise Doubt.about([test])

    def may_prune(self, symmetry: Automorphism) -> bool:
        """Only symmetries that hold far better than the tolerance may stand in for a branch."""
        return symmetry.witness.residual <= self.tuple.tol / 10


class _Merged(FloatPrepared):
    simplifications = ()

    def plain_difference(self, other: FloatPrepared) -> str | None:
        differ = len(self.tuple) != len(other.tuple) or differing_colours(self.tuple, other.tuple)
        return _OTHER_MULTIPLICITIES if differ else None


def _may_share_a_rank(a: FloatTuple, b: FloatTuple) -> bool:
    """Whether the further directions of the larger space are too faint to be sure of."""
    small, large = sorted((a, b), key=lambda t: t.ambient)
    if not any(t.ambient_is_rank and t.digits.hidden for t in (a, b)) or large.ambient > sum(large.dims):
        return False
    values = np.linalg.svd(large.array, compute_uv=False)
    faint = values[-1] if small.ambient_is_rank else values[small.ambient]
    noise = sum(
        t.digits.hidden + (t.uncertainty.error * sum(t.dims) ** 0.5) ** (0.5 if t.digits.hidden else 1) for t in (a, b)
    )
    return bool(faint <= noise)
