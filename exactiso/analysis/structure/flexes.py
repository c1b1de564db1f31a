"""The dimensions of the first-order motions of an exact tuple. `tuples.motions` has the equations.

Each dimension is the nullity of a sparse matrix over the tuple's field, and is proved as such.
"""

from functools import cached_property, partial
from itertools import combinations
from typing import Any

import numpy as np

from exactiso.constructions.operations.tuples import naimark_complement
from exactiso.core.matrices import ExactMatrix
from exactiso.core.matrices.sparse import proved_nullity
from exactiso.core.matrices.stacks import Slots
from exactiso.core.runtime import require_time
from exactiso.floats.motions import Motions
from exactiso.floats.subspaces import FloatTuple
from exactiso.isomorphism.questions.angles import raw_array
from exactiso.isomorphism.questions.description import symmetric_form
from exactiso.tuples import SubspaceTuple, frame_bound
from exactiso.tuples.motions import MotionEquations

_MAY_MEET = 1 - 1e-9  # the float cosine of two subspaces that meet is far closer to 1
_SECONDS_FOR_AN_ENTRY = 5e-7


class ExactMotions(Motions):
    def __init__(self, t: SubspaceTuple) -> None:
        require_time(sum(t.dims) ** 2 * t.ambient * max([1, *t.dims]) ** 2 * _SECONDS_FOR_AN_ENTRY)
        bound, cosines = frame_bound(t), FloatTuple.of(t).stack.gramians().largest_cosines
        self.tight = bound is not None and bound * t.ambient == sum(t.dims)
        self.meeting = self._pairs_that_meet(t, cosines > _MAY_MEET)
        self.tuple = t = naimark_complement(t) if self.prefers_the_complement(t) else t
        form = t.synthesis.adjoint() @ t.metric if t.field.is_real else symmetric_form(t)
        self.is_real, self.vectors = form is not None, t.synthesis
        self.duals: ExactMatrix = t.synthesis.adjoint() @ t.metric if form is None else form
        self.gram = t.gram if t.field.is_real or form is None else self.duals @ self.vectors
        slots = Slots(t.dims)
        self.orthogonal = slots.sums(slots.sums(raw_array(self.gram).astype(bool) * 1), axis=1) == 0

    @cached_property
    def _weighted(self) -> tuple[ExactMatrix, ExactMatrix]:
        """D⁻¹L and AD⁻¹."""
        t, inverses = self.tuple, [self.gram.take(slot, slot).inverse() for slot in self.tuple.slots]
        duals = (m @ self.duals.take(slot) for m, slot in zip(inverses, t.slots, strict=True))
        vectors = (v @ m for m, v in zip(inverses, t.coordinates, strict=True))
        return self.duals.take([]).above(*duals), t.empty(t.ambient).beside(*vectors)

    def _nullity(self, sign: int, rigid: bool) -> int:
        t, (left, right) = self.tuple, self._weighted
        equations, weights = MotionEquations(t.dims, sign, self.gram, raw_array), raw_array(left @ right)
        if rigid and max(t.dims) > 1:
            equations.keep_pairs_rigid(self.gram, combinations(np.flatnonzero(t.dims).tolist(), 2), _kernel)
        else:
            equations.keep_traces(weights, ~self.orthogonal)
            equations.keep_right_angles(self.orthogonal & rigid)
        equations.keep_intersections(self.vectors, self.duals, self.meeting if rigid else (), _kernel)
        factors = [raw_array(m) for m in (self.duals, self.vectors.transpose(), left, right.transpose())]
        changes = MotionEquations(t.dims, sign, self.gram, raw_array)
        changes.measure_inner_products(weights)
        return proved_nullity(
            self.gram,
            partial(equations.matrix, factors, tight=self.tight),
            partial(changes.matrix, factors, tight=None),
        )


def _kernel(m: Any, i: int, j: int) -> ExactMatrix:
    return m.nullspace()
