"""The Gram matrix of the canonical bases. For lines it is the paper's normalized Gramian, without its square roots."""

from __future__ import annotations

from contextlib import suppress
from itertools import count

from exactiso.analysis.canonicalisation.exact_gauge import ExactGauge
from exactiso.analysis.canonicalisation.factored import Gramian
from exactiso.core.expressions import Number
from exactiso.core.fields import BadPrime
from exactiso.core.matrices import exact_matrix
from exactiso.core.runtime import tick
from exactiso.tuples import SubspaceTuple


def canonical_gramian(t: SubspaceTuple) -> Gramian:
    if set(t.dims) <= {1}:
        return _of_lines(t)
    for attempt in count():
        with suppress(BadPrime):
            return ExactGauge(t, attempt).gramian()
    raise AssertionError("unreachable")


def _of_lines(t: SubspaceTuple) -> Gramian:
    """Along the breadth-first forest, each line's vector is the projection of its parent's."""
    g, n = t.gram, len(t)
    rows, scales, duals = g.raw_rows(), dict[int, Number](), dict[int, Number]()
    for root in (i for i in range(n) if i not in scales):
        scales[root], unit = g.scalar(rows[root][root]) ** 0, 1 / g.scalar(rows[root][root])
        for j in (tree := [root]):
            tick()
            duals[j] = scales[j].conjugate() * unit
            for i in (i for i in range(n) if i not in scales and rows[i][j]) if len(scales) < n else ():
                scales[i] = scales[j] * g.scalar(rows[i][j]) / g.scalar(rows[i][i])
                tree.append(i)
    left, right = (
        t.empty(0).diagonal_sum(*(exact_matrix(t.field, 1, 1, [values[i]]) for i in range(n)))
        for values in (duals, scales)
    )
    # With the diagonal factor on the left both times, the few numbers of a symmetric tuple are multiplied once each.
    return Gramian(left, (right @ g.transpose()).transpose())
