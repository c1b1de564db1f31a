"""The linear equations for the first-order motions of a tuple, written once for exact numbers, residues and floats.

Let the columns of A be the basis vectors, let the rows of L take inner products with them, and put B = LA. A motion
changes A by X, and L by Y, so it changes B by YA + LX. Each condition on the pairs is linear in that change.

Over C, X and Y are independent unknowns, and the complex dimension of the solutions is the real dimension of the
motions. A real tuple has a symmetric B, and its motions split into those with Y = Xᵀ, which are real, and those with
Y = -Xᵀ, which are imaginary. `sign` is then 1 or -1, and 0 otherwise.

Motions that only change a basis, or turn the whole tuple, are left out by asking that a motion be orthogonal to them.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from exactiso.core.matrices.sparse import Conversion, SparseMatrix
from exactiso.core.matrices.stacks import Slots
from exactiso.core.runtime import tick

Kernel = Callable[[Any, int, int], Any]  # the null space of a small matrix, which is made from two subspaces
Part = tuple[np.ndarray, np.ndarray, np.ndarray]  # rows, columns and values


class MotionEquations:
    """`like` is any matrix over the tuple's field, and `as_array` gives the raw entries of such a matrix."""

    def __init__(self, dims: Sequence[int], sign: int, like: Any, as_array: Callable[[Any], np.ndarray]) -> None:
        self.slots, self.sign, self.as_array = Slots(dims), sign, as_array
        self._one = as_array(like.identity(1))[0]
        self.size, self.count = sum(dims), 0
        self._terms: list[tuple[np.ndarray, ...]] = []  # rows, the vectors that move, in X or in Y, covectors, factors
        self._covectors: list[np.ndarray] = []  # beyond the rows of L and the columns of A

    def _add(self, rows: np.ndarray, vectors: np.ndarray, side: int, covectors: np.ndarray, factors: Any) -> None:
        self._terms.append((self.count + rows, vectors, np.full(len(rows), side), covectors, factors))

    def on_inner_products(self, rows: np.ndarray, a: np.ndarray, b: np.ndarray, factors: np.ndarray) -> int:
        """New equations, each a combination of changes of entries B[a, b]. This returns the number of the first."""
        self._add(rows, b, 0, a, factors)
        if not self.sign:
            self._add(rows, a, 1, self.size + b, factors)
        first, self.count = self.count, self.count + int(rows.max(initial=-1)) + 1
        return first

    def keep_traces(self, weights: np.ndarray, pairs: np.ndarray) -> int:
        """tr(P_i P_j), for the pairs i < j that are marked. `weights` is D⁻¹BD⁻¹, for the block diagonal D of B."""
        numbers, owners = np.full(pairs.shape, -1), self.slots.owners
        i, j = np.nonzero(np.triu(pairs, 1) & (self.sign >= 0))  # an imaginary motion keeps them anyway
        numbers[i, j] = numbers[j, i] = range(len(i))
        a, b = np.nonzero((rows := numbers[np.ix_(owners, owners)]) >= 0)
        return self.on_inner_products(rows[a, b], a, b, weights[b, a])

    def measure_inner_products(self, weights: np.ndarray) -> None:
        """A row for the change of each entry of B above its diagonal, scaled so as not to depend on any length."""
        a, b = np.triu_indices(self.size, 1)
        rows, factors = np.arange(len(a)), weights[b, a]
        if self.sign:
            rows, a, b, factors = np.r_[rows, rows], np.r_[a, b], np.r_[b, a], np.r_[factors, factors * self.sign]
        self.on_inner_products(rows, a, b, factors)

    def keep_right_angles(self, pairs: np.ndarray) -> tuple[int, np.ndarray, np.ndarray]:
        """For the pairs that are marked. This also returns the entries of B that the equations are about."""
        marked = pairs[np.ix_(self.slots.owners, self.slots.owners)]
        a, b = np.nonzero(np.triu(marked) if self.sign else marked)
        rows, ones = np.arange(len(a)), self._one.repeat(len(a))
        if not self.sign:
            return self.on_inner_products(rows, a, b, ones), a, b
        return self.on_inner_products(np.r_[rows, rows], np.r_[a, b], np.r_[b, a], np.r_[ones, ones * self.sign]), a, b

    def keep_pairs_rigid(self, gram: Any, pairs: Iterable[Sequence[int]], kernel: Kernel) -> None:
        """B_ij and B_ji may change only as they would if the bases turned within their subspaces.

        The equations are those tr(α dB_ij) + tr(β dB_ji) which vanish on all such changes. For two lines that are not
        orthogonal this is the change of tr(P_i P_j), and for two that are it is each entry.
        """
        entries, known = self.as_array(gram), dict[str, np.ndarray]()
        for i, j in pairs:
            tick()
            u, v = (np.arange(self.slots[k].start, self.slots[k].stop) for k in (i, j))
            blocks = [entries[np.ix_(x, y)] for x, y in ((u, u), (u, v), (v, u), (v, v))]
            if (key := str([m.tolist() for m in blocks])) not in known:
                conditions = self._conditions(*(gram.like(*m.shape, m.ravel().tolist()) for m in blocks))
                known[key] = self.as_array(kernel(conditions, i, j)).T
            a = np.r_[np.tile(u, len(v)), np.tile(v, len(u))]
            b = np.r_[np.repeat(v, len(u)), np.repeat(u, len(v))]
            rows, places = np.nonzero(known[key].astype(bool))
            self.on_inner_products(rows, a[places], b[places], known[key][rows, places])

    def _conditions(self, ii: Any, ij: Any, ji: Any, jj: Any) -> Any:
        """On the entries of α and then β: B_ij α B_ii = B_ii β B_ji, and B_jj α B_ij = B_ji β B_jj."""
        conditions = [
            ij.kronecker(ii.transpose()).beside(ii.kronecker(ji.transpose()) * -1),
            jj.kronecker(ij.transpose()).beside(ji.kronecker(jj.transpose()) * -1),
        ]
        if self.sign:  # β = ±αᵀ
            identity = ii.identity(size := ii.rows * jj.rows)
            transposing = identity.take(np.arange(size).reshape(jj.rows, ii.rows).T.ravel().tolist())
            conditions.append((transposing * -self.sign).beside(identity))
        return conditions[0].above(*conditions[1:])

    def keep_intersections(self, vectors: Any, duals: Any, pairs: Iterable[Sequence[int]], kernel: Kernel) -> None:
        """A vector that two subspaces share must move alike in both, as seen from outside their sum.

        Inner products do not show this to first order.
        """
        for i, j in pairs:
            tick()
            places = [*range(self.slots[i].start, self.slots[i].stop), *range(self.slots[j].start, self.slots[j].stop)]
            for side, m in enumerate([vectors] if self.sign else [vectors, duals.transpose()]):
                both = m.take(None, places)
                shared, outside = (self.as_array(kernel(x, i, j)).T for x in (both, both.transpose()))
                s, w, k = np.indices((len(shared), len(outside), len(places))).reshape(3, -1)
                first = 2 * self.size + sum(map(len, self._covectors))
                self._covectors.append(outside)
                self._add(s * len(outside) + w, np.array(places)[k], side, first + w, shared[s, k])
                self.count += len(shared) * len(outside)

    def matrix(self, factors: Sequence[np.ndarray], convert: Conversion, tight: bool | None) -> SparseMatrix:
        """The equations so far. Unless `tight` is None, those on the frame and then those on the bases follow.

        `factors` are L, Aᵀ, D⁻¹L and (AD⁻¹)ᵀ, each with a row for each basis vector. Unknown (b·sides + side)·d + c
        is coordinate c of the change of vector b.
        """
        d, sides = factors[0].shape[1], 1 if self.sign else 2
        terms, count, parts = list(self._terms), self.count, list[Part]()
        if tight is not None:
            more, parts = self._on_the_frame(convert(factors[2]), convert(factors[3]), tight)
            count += more
            a, b = np.nonzero(self.slots.owners[:, None] == self.slots.owners)
            for side in range(sides):  # no vector moves within its own subspace
                rows, ones = count + np.arange(len(a)), self._one.repeat(len(a))
                terms.append((rows, b, np.full(len(a), side), a + side * self.size, ones))
                count += len(a)
        rows, vectors, which_side, covectors, scales = map(np.concatenate, zip(*terms, strict=True))
        values = convert(scales)[:, None] * convert(np.vstack([*factors[:2], *self._covectors]))[covectors]
        parts.append((np.repeat(rows, d), ((vectors * sides + which_side) * d)[:, None] + np.arange(d), values))
        rows, columns, values = (np.concatenate([x.ravel() for x in part]) for part in zip(*parts, strict=True))
        return SparseMatrix(rows, columns, values, (count, self.size * sides * d))

    def _on_the_frame(self, duals: np.ndarray, weighted: np.ndarray, tight: bool) -> tuple[int, list[Part]]:
        """X D⁻¹L and AD⁻¹Y are equal if the motion does not turn the tuple, and opposite if it keeps Σ P_i."""
        d = duals.shape[1]
        b, c, e = np.indices((self.size, d, d)).reshape(3, -1)
        if not self.sign:
            of_x = self.count + c * d + e, 2 * b * d + c, duals[b, e]
            of_y = self.count + tight * d * d + e * d + c, (2 * b + 1) * d + c, weighted[b, e] * (1 if tight else -1)
            return d * d * (1 + tight), [of_x, of_y]
        if tight:
            return d * d, [(self.count + c * d + e, b * d + c, weighted[b, e])]
        numbers, kept = np.zeros((d, d), int), (c != e) | (self.sign < 0)
        i, j = np.triu_indices(d, self.sign > 0)
        numbers[i, j] = numbers[j, i] = range(len(i))
        signed = np.where((c > e) & (self.sign > 0), -weighted[b, e], weighted[b, e])
        return len(i), [(self.count + numbers[c, e][kept], (b * d + c)[kept], signed[kept])]
