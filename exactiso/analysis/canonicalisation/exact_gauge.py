"""The choices of `gauge` in exact arithmetic, over a field that grows by the eigenvalues that are met.

A projection is kept if it is independent mod p, and so independent. That the others are dependent is proved at the
end, from inner products. Those are invariants, and often lie in a far smaller field than the coordinates do.
"""

from __future__ import annotations

from bisect import bisect
from collections import deque
from collections.abc import Iterator, Sequence
from itertools import accumulate, islice
from typing import NamedTuple

from exactiso.analysis.canonicalisation.factored import Gramian
from exactiso.analysis.canonicalisation.gauge import Gauge
from exactiso.core.expressions import Number, number
from exactiso.core.fields import BadPrime, NumberField, join
from exactiso.core.fields.reduction import reductions
from exactiso.core.matrices import ExactMatrix
from exactiso.core.matrices.interface import complement, flattened
from exactiso.core.matrices.modular import ModularMatrix
from exactiso.core.matrices.span import Span
from exactiso.core.matrices.spectrum import eigenvalues
from exactiso.core.runtime import tick
from exactiso.tuples import SubspaceTuple


class _Vector(NamedTuple):
    """One of a canonical basis."""

    subspace: int
    place: int
    exact: ExactMatrix
    residues: ModularMatrix


class _Reduced(NamedTuple):
    """A subspace mod p."""

    space: ModularMatrix
    dual: ModularMatrix  # gives the coordinates of a projection
    span: Span  # of the basis so far, in those coordinates


class ExactGauge(Gauge):
    """Works in the tuple's coordinates. Each attempt has its own prime, and raises BadPrime if that misled it."""

    def __init__(self, t: SubspaceTuple, attempt: int) -> None:
        self.field, self.metric, self.spaces, self.attempt = t.field, t.metric, list(t.coordinates), attempt
        self.duals = [t.metric_inverse(i) @ v.adjoint() @ t.metric for i, v in enumerate(self.spaces)]
        self.bases = [v.zeros(v.rows, 0) for v in self.spaces]
        self.scales: list[list[Number]] = [[] for _ in self.spaces]  # for each vector, 1/|its seed|²
        # For each subspace, the vectors whose projections were passed over, with the size of its basis at that time.
        self.passed: list[list[tuple[_Vector, int]]] = [[] for _ in self.spaces]
        self._reduced: dict[int, _Reduced] = {}

    def _extend(self, field: NumberField) -> None:
        if (field := join(self.field, field)) is not self.field:
            self.field, self.metric, self._reduced = field, self.metric.over(field), {}
            for matrices in (self.spaces, self.duals, self.bases):
                matrices[:] = [m.over(field) for m in matrices]

    def _mod_p(self, m: ExactMatrix) -> ModularMatrix:
        return m.mod(next(islice(reductions(self.field), self.attempt, None)))

    def _subspace_mod_p(self, j: int) -> _Reduced:
        if j not in self._reduced:
            space, dual, basis = map(self._mod_p, (self.spaces[j], self.duals[j], self.bases[j]))
            span = Span()
            if basis.columns and len(span.extend((dual @ basis).transpose())) < basis.columns:
                raise BadPrime
            self._reduced[j] = _Reduced(space, dual, span)
        return self._reduced[j]

    def projected(self, j: int, vectors: ExactMatrix) -> ExactMatrix:
        tick()
        return self.spaces[j] @ (self.duals[j] @ vectors)

    def gramian(self) -> Gramian:
        self.spin()
        empty = self.metric.zeros(self.metric.rows, 0)
        vectors, scales = empty.beside(*self.bases), [x for some in self.scales for x in some]
        ones = vectors.split([1] * vectors.columns)  # vectors from different seeds are orthogonal
        scaled = empty.beside(*(v * x for v, x in zip(ones, scales, strict=True)))
        gramian = Gramian(vectors.adjoint() @ self.metric, scaled)
        starts = list(accumulate((v.columns for v in self.spaces), initial=0))
        for j, passed in enumerate(self.passed):
            places, sizes = [starts[v.subspace] + v.place for v, _ in passed], [size for _, size in passed]
            if passed and not _are_in_the_spans(gramian, range(starts[j], starts[j + 1]), places, sizes):
                raise BadPrime
        return gramian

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

    def sow(self, i: int, u: ExactMatrix) -> _Vector:
        """Any vector of u will do. The projection of one of the subspace's own tends to have short entries."""
        dual = u.adjoint() @ self.metric
        inner = dual @ self.spaces[i]
        k = next(k for k, column in enumerate(inner.transpose().raw_rows()) if any(column))
        seed = u @ (dual @ u).solve(inner.take(None, [k]))
        reduced, residues = self._subspace_mod_p(i), self._mod_p(seed)
        if not reduced.span.extend((reduced.dual @ residues).transpose()):
            raise BadPrime
        self.bases[i], self.scale = self.bases[i].beside(seed), 1 / (seed.adjoint() @ self.metric @ seed)[0, 0]
        self.scales[i].append(self.scale)
        return _Vector(i, self.bases[i].columns - 1, seed, residues)

    def grow(self, j: int, vectors: Sequence[_Vector]) -> dict[int, _Vector]:
        """The first few vectors usually fill the subspace, so they are taken in batches that double."""
        found, start, batch = dict[int, _Vector](), 0, self.spaces[j].columns
        while start < len(vectors) and self.is_open(j):
            found |= {start + k: v for k, v in self._grow_by(j, vectors[start : start + batch]).items()}
            start, batch = start + batch, 2 * batch
        return found

    def _grow_by(self, j: int, vectors: Sequence[_Vector]) -> dict[int, _Vector]:
        tick()
        size, reduced, (first, *rest) = self.bases[j].columns, self._subspace_mod_p(j), vectors
        inside = reduced.dual @ first.residues.beside(*(v.residues for v in rest))
        kept = reduced.span.extend(inside.transpose())
        for k in complement(kept, len(vectors)):
            if vectors[k].subspace != j and (known := size + bisect(kept, k)) < self.spaces[j].columns:
                self.passed[j].append((vectors[k], known))
        if not kept:
            return {}
        first, *rest = (vectors[k] for k in kept)
        exact = self.projected(j, first.exact.beside(*(v.exact for v in rest)))
        residues = reduced.space @ inside.take(None, kept)
        self.bases[j] = self.bases[j].beside(exact)
        self.scales[j] += [self.scale] * len(kept)
        return {k: _Vector(j, size + m, exact.take(None, [m]), residues.take(None, [m])) for m, k in enumerate(kept)}


def _are_in_the_spans(gramian: Gramian, basis: range, places: list[int], sizes: list[int]) -> bool:
    """Whether the projection of each of these vectors lies in the span of so many vectors of one subspace's basis.

    A vector and its projection have the same inner products with that basis, and they determine the projection.
    """
    most = max(sizes)
    among, across = gramian.block(basis, [*basis[:most], *places]).split([most, len(places)])
    first, others = range(most), range(most, len(basis))
    weights = among.take(first).inverse() @ across.take(first)
    if any(any(column[size:]) for column, size in zip(weights.transpose().raw_rows(), sizes, strict=True)):
        return False
    return among.take(others) @ weights == across.take(others)
