"""The principal angles of all the pairs of an exact tuple.

The squared cosines of a pair are the eigenvalues of M_ij M_ji. Pairs are of one kind if the powers of that matrix have
the same traces, which is decided exactly. Floats then put the angles in order. An exact eigenvalue is worked out only
where floats are too close to tell two apart, or when someone asks for it.
"""

import math
from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from itertools import combinations_with_replacement
from typing import Any

import numpy as np

from exactiso.core.expressions import Number
from exactiso.core.matrices import ExactMatrix
from exactiso.core.matrices.algebraic import AlgebraicMatrix
from exactiso.core.matrices.spectrum import Eigenvalue, eigenvalues, in_order
from exactiso.core.matrices.stacks import Stack, by_dimension
from exactiso.core.runtime import tick
from exactiso.core.runtime.precision import WorkingPrecision
from exactiso.tuples import SubspaceTuple
from exactiso.tuples.rounding import orthonormal_bases

_APART = 1e-11  # rounding moves a squared cosine by about 1e-15, so two that are this far apart are different
_NEAR_AN_END = 1e-6  # a float cosine this close to 0 or 1 says too little about the angle
_SMALL = 3  # up to this size, a stack of exact matrices is multiplied entry by entry, all at once
_BATCH = 20_000  # pairs


class Pairs:
    """All the pairs of subspaces (i[k], j[k]), the smaller first. Pair k is of the kind kind[k]."""

    def __init__(self, t: SubspaceTuple) -> None:
        self.tuple, dims = t, np.array(t.dims, int)
        order = np.argsort(dims, stable=True)
        self.i, self.j = (order[places] for places in np.triu_indices(len(t), 1))
        typical, alike = self._typical()
        kinds: dict[str, int] = {}
        self.traces: list[Any] = []  # for each kind, tr(P_i P_j) as a raw entry
        self.first: list[int] = []  # for each kind, one of its pairs
        found = np.zeros(len(typical), int)
        for some, table in self._power_traces(self.i[typical], self.j[typical]):
            for k, traces in zip(some.tolist(), table.tolist(), strict=True):
                found[k] = kinds.setdefault(",".join(map(str, traces)), len(kinds))
                if len(kinds) > len(self.first):
                    self.first.append(typical[k])
                    self.traces.append(traces[0] if traces else t.gram.zeros(1, 1).raw()[0])
        self.kind = found[alike]

    def __len__(self) -> int:
        """The number of kinds."""
        return len(self.first)

    def _typical(self) -> tuple[np.ndarray, np.ndarray]:
        """Of lines, one pair for each G_ii, G_jj and G_ij up to a root of unity; and for each pair, its own."""
        t = self.tuple
        if set(t.dims) != {1} or not isinstance(t.gram, AlgebraicMatrix) or t.parameters:
            return np.arange(len(self.i)), np.arange(len(self.i))
        index = t.gram.phased.index
        norms = np.unique(index.diagonal(), return_inverse=True)[1]
        codes = (norms[self.i] * len(t) + norms[self.j]) * (index.max() + 1) + index[self.i, self.j]
        return np.unique(codes, return_index=True, return_inverse=True)[1:]

    def _power_traces(self, i: np.ndarray, j: np.ndarray) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """For some of these pairs at a time, a row with the traces of the powers of M_ij M_ji."""
        t, dims = self.tuple, np.array(self.tuple.dims, int)
        starts, transitions = np.cumsum(dims) - dims, raw_transitions(t) if len(i) else np.zeros((0, 0))
        for r, s in combinations_with_replacement(sorted(set(t.dims)), 2):
            pairs = np.flatnonzero((dims[i] == r) & (dims[j] == s))
            for some in np.array_split(pairs, 1 + len(pairs) * r**3 // _BATCH):
                rows, columns = starts[i[some], None] + np.arange(r), starts[j[some], None] + np.arange(s)
                there, back = (transitions[x[:, :, None], y[:, None]] for x, y in ((rows, columns), (columns, rows)))
                yield some, self._traces_of_powers(products(t.gram, there, back))

    def _traces_of_powers(self, matrices: np.ndarray) -> np.ndarray:
        count, r, _ = matrices.shape
        is_scalar = r > _SMALL and all(self.tuple.gram.like(r, r, m.ravel().tolist()).is_scalar() for m in matrices)
        base = power = matrices[:, :1, :1] if is_scalar else matrices  # isoclinic pairs cost one product
        traces = np.empty((count, r), object)
        for k in range(r):
            power = products(self.tuple.gram, power, base) if k else base
            traces[:, k] = power[:, 0, 0] * r if is_scalar else power.trace(axis1=1, axis2=2)
        return traces

    def matrix(self, kind: int) -> ExactMatrix:
        """M_ij M_ji for a pair of this kind; or one entry of it, if it is a scalar."""
        i, j = int(self.i[self.first[kind]]), int(self.j[self.first[kind]])
        m = self.tuple.transition(i, j) @ self.tuple.transition(j, i)
        return m.take([0], [0]) if m.rows > 1 and m.is_scalar() else m

    def trace(self, kind: int) -> Number:
        return self.tuple.gram.scalar(self.traces[kind])

    @cached_property
    def cosines(self) -> tuple[np.ndarray, np.ndarray]:
        """In floats, all those of one pair of each kind; and for each, its kind."""
        t, n = self.tuple, len(self.tuple)
        i, j, cosines = Stack(np.hstack([np.zeros((t.ambient, 0)), *orthonormal_bases(t)]), t.dims).gramians().cosines
        kinds = np.full((n, n), -1)
        kinds[self.i[self.first], self.j[self.first]] = kinds[self.j[self.first], self.i[self.first]] = range(len(self))
        return cosines[kinds[i, j] >= 0], kinds[i, j][kinds[i, j] >= 0]

    def closest(self) -> list[int]:
        """The kinds with the least chordal distance."""
        cosines, kinds = self.cosines
        dims = np.array(self.tuple.dims, int)
        sizes = dims[self.i[self.first]] + dims[self.j[self.first]]
        rough = sizes - 2.0 * np.bincount(kinds, cosines**2, len(self))
        near = np.flatnonzero(rough <= rough.min(initial=np.inf) + _APART * sizes).tolist()
        exact = {kind: int(sizes[kind]) - 2 * self.trace(kind) for kind in near}
        least = min(exact.values(), default=None)
        return [kind for kind in near if exact[kind] == least]


class Angles:
    """The distinct principal angles, increasing. Raises Varying for a family in which they are not constant."""

    def __init__(self, pairs: Pairs, most_exact: int) -> None:
        """If there are no more than `most_exact`, each angle is worked out from its exact cosine."""
        self._eigenvalues = cache(lambda kind: eigenvalues(pairs.matrix(kind)))
        if pairs.tuple.parameters or len(pairs) <= most_exact:
            self._exact = dict(enumerate(self._distinct([e for k in range(len(pairs)) for e in self._eigenvalues(k)])))
            self.radians = list(map(_angle, self._exact.values()))
            return
        order = np.argsort(-pairs.cosines[0])
        cosines, kinds = (values[order] for values in pairs.cosines)
        starts = np.flatnonzero(np.diff(cosines**2, prepend=np.inf) < -_APART)
        ends = np.append(starts[1:], len(cosines))
        is_plain = (ends == starts + 1) & (abs(cosines[starts] - 0.5) < 0.5 - _NEAR_AN_END)
        self.radians, self._exact, self._rough = [], {}, dict[int, tuple[int, float]]()
        for start, end, plain in zip(starts.tolist(), ends.tolist(), is_plain.tolist(), strict=True):
            if plain:
                self._rough[len(self.radians)] = kinds[start], cosines[start]
                self.radians.append(math.acos(cosines[start]))
                continue
            for e in self._between(set(kinds[start:end].tolist()), cosines[end - 1], cosines[start]):
                self._exact[len(self.radians)] = e
                self.radians.append(_angle(e))

    def _distinct(self, values: list[Eigenvalue]) -> list[Eigenvalue]:
        return [group[0] for group in in_order(values)][::-1]

    def _between(self, kinds: set[int], low: float, high: float) -> list[Eigenvalue]:
        """The exact values behind a run of float cosines."""
        tick()
        low, high = low**2 - _APART / 2, high**2 + _APART / 2
        return self._distinct(
            [e for kind in kinds for e in self._eigenvalues(kind) if low < float(e.ball.mid()) < high]
        )

    def squared_cosine(self, k: int) -> Number:
        if k not in self._exact:
            kind, cosine = self._rough[k]
            [self._exact[k]] = self._between({int(kind)}, cosine, cosine)
        return self._exact[k].value


def _angle(cosine: Eigenvalue) -> float:
    if cosine.ball.contains(0) or cosine.ball.contains(1):
        return math.atan2(math.sqrt(float(1 - cosine.value)), math.sqrt(float(cosine.value)))
    with WorkingPrecision(256):
        return float(cosine.ball.mid().sqrt().acos())


def raw_array(m: ExactMatrix) -> np.ndarray:
    return np.fromiter(m.raw(), object, m.rows * m.columns).reshape(m.shape)


def raw_transitions(t: SubspaceTuple) -> np.ndarray:
    """All the M_ij, as an array of raw entries."""
    gram = raw_array(t.gram)
    transitions = np.empty_like(gram)
    for members, places in by_dimension(t.dims):
        inverses = np.array([raw_array(t.metric_inverse(i)) for i in members.tolist()])
        transitions[places] = products(t.gram, inverses, gram[places])
    return transitions


def block_traces(t: SubspaceTuple, some: Sequence[int], x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """tr(x_ij y_ji), for two arrays of raw entries with a block for each two of some subspaces. None may be 0."""
    terms = products(t.gram, x.reshape(-1, 1, 1), y.T.reshape(-1, 1, 1)).reshape(x.shape)
    starts = np.cumsum([0, *(t.dims[j] for j in some[:-1])])
    return np.add.reduceat(np.add.reduceat(terms, starts), starts, axis=1)


def paths_through(t: SubspaceTuple, transitions: np.ndarray, i: int, places: Sequence[int]) -> np.ndarray:
    """The blocks M_ji M_ik, on these places."""
    there, back = transitions[np.ix_(places, t.slots[i])], transitions[np.ix_(t.slots[i], places)]
    return products(t.gram, there[None], back[None])[0]


def products(like: ExactMatrix, a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """a[k] @ b[k] for each k, for stacks of raw entries from the field of `like`."""
    tick()
    (count, rows, inner), columns = a.shape, b.shape[2]
    if not a.size or not b.size:
        return raw_array(like.zeros(count * rows, columns)).reshape(count, rows, columns)
    if inner > _SMALL:
        each = zip(a.reshape(count, -1).tolist(), b.reshape(count, -1).tolist(), strict=True)
        return np.array([raw_array(like.like(rows, inner, x) @ like.like(inner, columns, y)) for x, y in each])
    return np.frompyfunc(like.field.reduce, 1, 1)(a @ b) if like.field.depth else a @ b
