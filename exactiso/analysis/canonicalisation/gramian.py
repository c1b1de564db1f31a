"""The Gram matrix of the canonical bases, in exact arithmetic.

`gauge` says which vectors to take. Here they are computed in the tuple's own coordinates, over a field that grows by
any eigenvalues that are met. For lines this is the paper's normalized Gramian, without its square roots.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from exactiso.analysis.canonicalisation.gauge import Gauge
from exactiso.core.expressions import Number, number
from exactiso.core.fields import NumberField, join
from exactiso.core.matrices import ExactMatrix, exact_matrix
from exactiso.core.matrices.interface import flattened
from exactiso.core.matrices.spectrum import eigenvalues
from exactiso.core.runtime import tick
from exactiso.tuples import SubspaceTuple


@dataclass
class Gramian:
    """A Hermitian matrix as a product. A key needs only half of it."""

    left: ExactMatrix
    right: ExactMatrix

    def matrix(self) -> ExactMatrix:
        return self.left @ self.right

    def upper_strips(self) -> Iterator[ExactMatrix]:
        """Some rows at a time, from the diagonal on."""
        n = self.left.rows
        height = max(4 * self.left.columns, n // 8, 1)  # a lower one would cost more to cut out than to multiply
        for top in range(0, n, height):
            yield self.left.take(range(top, min(top + height, n))) @ self.right.take(None, range(top, n))


def canonical_gramian(t: SubspaceTuple) -> Gramian:
    return _of_lines(t) if set(t.dims) <= {1} else _ExactGauge(t).gramian()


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
    return Gramian(left @ g, right)


class _ExactGauge(Gauge):
    """Works in the tuple's coordinates, over a field that grows by the eigenvalues that it meets."""

    def __init__(self, t: SubspaceTuple) -> None:
        self.field, self.metric, self.spaces = t.field, t.metric, list(t.coordinates)
        self.duals = [t.metric_inverse(i) @ v.adjoint() @ t.metric for i, v in enumerate(self.spaces)]
        self.bases = [v.zeros(v.rows, 0) for v in self.spaces]
        self.scales: list[list[Number]] = [[] for _ in self.spaces]  # for each vector, 1/|its seed|²

    def _extend(self, field: NumberField) -> None:
        self.field = join(self.field, field)
        self.metric = self.metric.over(self.field)
        for matrices in (self.spaces, self.duals, self.bases):
            matrices[:] = [m.over(self.field) for m in matrices]

    def projected(self, j: int, vectors: ExactMatrix) -> ExactMatrix:
        tick()
        return self.spaces[j] @ (self.duals[j] @ vectors)

    def gramian(self) -> Gramian:
        self.spin()
        empty = self.metric.zeros(self.metric.rows, 0)
        vectors, scales = empty.beside(*self.bases), [x for some in self.scales for x in some]
        ones = vectors.split([1] * vectors.columns)  # vectors from different seeds are orthogonal
        scaled = empty.beside(*(v * x for v, x in zip(ones, scales, strict=True)))
        return Gramian(vectors.adjoint() @ self.metric, scaled)

    def rest(self, i: int) -> ExactMatrix:
        return self.spaces[i] @ (self.bases[i].adjoint() @ self.metric @ self.spaces[i]).nullspace()

    def words(self, u: ExactMatrix) -> Iterator[ExactMatrix]:
        """To show a dependence is expensive, so a word is tested only when it is to be extended.

        One that depends on earlier words is a scalar on u if they all are. So `top` finds the same first word.
        """
        span, queue = u.new_span(), deque([u])
        while queue:
            if span.extend(flattened([old := queue.popleft()])):
                for j in range(len(self.spaces)):
                    queue.append(self.projected(j, old))
                    yield queue[-1]

    def top(self, u: ExactMatrix, images: Iterator[ExactMatrix]) -> ExactMatrix | None:
        dual = u.adjoint() @ self.metric
        inverse = (dual @ u).inverse()
        for form in (dual @ image for image in images):
            if (inverse @ form).is_scalar():
                continue
            if (hermitian := inverse @ (form + form.adjoint())).is_scalar():
                self._extend((i := number("I")).field)
                hermitian = (inverse @ (form - form.adjoint())).over(self.field) * i
            self._extend((top := eigenvalues(hermitian)[-1].value).field)
            hermitian = hermitian.over(self.field)
            return u.over(self.field) @ (hermitian - hermitian.identity(u.columns) * top).nullspace()
        return None

    def sow(self, i: int, u: ExactMatrix) -> ExactMatrix:
        seed = u.take(None, [0])
        self.bases[i], self.scale = self.bases[i].beside(seed), 1 / (seed.adjoint() @ self.metric @ seed)[0, 0]
        self.scales[i].append(self.scale)
        return seed

    def grow(self, j: int, vectors: Sequence[ExactMatrix]) -> dict[int, ExactMatrix]:
        """The first few vectors usually fill the subspace, so they are taken in batches that double."""
        found, start, batch = dict[int, ExactMatrix](), 0, self.spaces[j].columns
        while start < len(vectors) and self.is_open(j):
            tick()
            size, inside = self.bases[j].columns, self.duals[j] @ self.bases[j].beside(*vectors[start : start + batch])
            kept = inside.pivots()[size:]
            self.bases[j] = self.bases[j].beside(new := self.spaces[j] @ inside.take(None, kept))
            self.scales[j] += [self.scale] * len(kept)
            found |= {start + k - size: v for k, v in zip(kept, new.split([1] * len(kept)), strict=True)}
            start, batch = start + batch, 2 * batch
        return found
