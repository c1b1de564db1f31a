"""Refinement invariants for floating-point tuples.

They are the traces and ranks of the exact code. In place of a residue, each value gets the number of its cluster,
from `scales`.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import combinations, product
from typing import Any

import numpy as np

from exactiso.checker.colours.colouring import Colouring, Invariants
from exactiso.checker.colours.hashing import mix
from exactiso.checker.colours.linear import RankPalette, few_cross_ratios, mostly_large
from exactiso.checker.colours.quadruples import layers
from exactiso.checker.colours.unitary import TraceInvariants
from exactiso.core.matrices.stacks import Gramians, Stack, adjoint
from exactiso.core.runtime import tick
from exactiso.floats.homomorphisms import FloatConfiguration
from exactiso.floats.matrices import ROUNDING
from exactiso.floats.scales import Scales
from exactiso.floats.subspaces import FloatTuple


def _error_of_a_letter(t: FloatTuple, scales: Scales) -> float:
    """That of a trace is at most this for each letter. A word has the rank of its least letter, or else is constant."""
    return scales.error * sorted([1, 1, *t.dims])[-2]


class FloatUnitaryInvariants(TraceInvariants):
    def __init__(self, t: FloatTuple, scales: Scales, is_complex: bool) -> None:
        super().__init__(t.dims, t.colours)
        self.a, self.scales = t.stack.like(t.array.astype(complex)) if is_complex else t.stack, scales
        self.letter = _error_of_a_letter(t, scales)

    def steps(self, fixed: int) -> list[str]:
        return [step for step in super().steps(fixed) if step != "words" or fixed > 1]

    @cached_property
    def _blocks(self) -> Gramians:
        return self.a.gramians()

    def _traces(self, x: np.ndarray | None, y: np.ndarray) -> np.ndarray:
        """tr(P_i X P_j Y), for operators on the ambient space. None is the identity."""
        return (self._blocks if x is None else self.a.gramians(x)).traces(self.a.gramians(y))

    def _projection(self, k: int) -> np.ndarray:
        return self.a[k] @ adjoint(self.a[k])

    def _triples(self, some: slice) -> np.ndarray:
        return np.array([self._traces(None, self._projection(k)) for k in range(self.n)[some]])

    def triple_products(self, some: slice) -> np.ndarray:
        margin = max(3 * self.letter, 1e-7 if self.n > 128 else 0)  # or else the cuts might fill the memory
        self.scales.learn((0, "triples"), map(self._triples, layers(self.n)), margin)
        return self.scales.label((0, "triples"), self._triples(some), margin)

    def cost(self, step: str) -> float:
        return super().cost(step) + (
            self.n * self.node_cost / 2 if step in ("triples", "quadruples") and self.n > 80 else 0
        )

    @property
    def node_cost(self) -> float:
        return 5e-4 + 1e-7 * sum(self.dims) ** 2

    def pairs(self, colouring: Colouring) -> np.ndarray:
        """The root of tr(P_i P_j), which is as well known near 0 as elsewhere; and some quantiles of each row."""
        values = self._blocks.norms
        ranks = sorted({*range(self.n)[-12:], *range(0, self.n, 1 + self.n // 40)})
        nearest = self.scales.label_points((0, "nearest"), np.sort(values)[:, ranks], 2 * self.letter)
        return mix(self.scales.label((0, "pairs"), values, 2 * self.letter), nearest)

    def individualised(self, colouring: Colouring, vertex: int) -> Colouring:
        """Its row of `pairs`, alone and mixed with those of the last few individualised, sorted within each cell.

        Clusters chain together values that are far apart. Here one row is held against one, so that nothing is lost.
        """
        norms = self._blocks.norms
        row = norms[vertex]
        rows = [row, *((row + sign * norms[u]) / 2 for u in colouring.fixed[-3:] for sign in (1, -1))]
        point = np.concatenate([values[np.lexsort((values, colouring.vertices))] for values in rows])
        if self.scales.label_points((len(colouring.fixed) + 1, "individualised"), point[None], 2 * self.letter)[0]:
            return Colouring(mix(colouring.vertices), colouring.edges, (*colouring.fixed, vertex))  # no case has these
        return colouring.fix(vertex)

    def triangles(self, colouring: Colouring) -> np.ndarray:
        """tr(P_v P_i P_j) for distinct subspaces; and for each one, those with v and the subspaces fixed before.

        Where the values lie too densely to cluster, the quantiles of each row still tell the rows apart.
        """
        *earlier, v = fixed = colouring.fixed
        values = self._traces(None, self._projection(v))
        row = self.scales.label((len(fixed), "row"), values.diagonal().real, 2 * self.letter)
        values[v] = values[:, v] = 0
        np.fill_diagonal(values, 0)
        if self.scales.coherence is None:  # small cross Gramians make a product that errors move little
            self.scales.coherence = self._blocks.cosines[2].max(initial=0)
        error = 3 * self.letter * min(1, 2 * (self.scales.coherence + 2 * self.letter) ** 2)
        known = values[:, earlier[-6:]]
        ranks: Any = np.linspace(0, self.n - 1, 18, dtype=int)[1:-1] if self.n > 40 and not earlier else []
        quantiles = [np.sort(part)[:, ranks] for part in (values.real, values.imag) if len(ranks)]
        alone = self.scales.label_points(
            (len(fixed), "anchored"), np.hstack([known.real, known.imag, *quantiles]), error
        )
        return mix(self.scales.label((len(fixed), "triangles"), values, error), mix(row, alone))

    def words(self, colouring: Colouring) -> np.ndarray:
        """tr(P_i X P_j Y) + tr(P_i P_j X Y), for two averages X and Y of the projections individualised."""
        depth = len(colouring.fixed)
        weights = np.random.default_rng(depth).dirichlet(np.ones(depth), 2)
        x, y = np.tensordot(weights, [self._projection(k) for k in colouring.fixed], 1)
        return self.scales.label((depth, "words"), self._traces(x, y) + self._traces(None, x @ y), 8 * self.letter)


class FloatVertexInvariants(Invariants):
    """For many subspaces in few dimensions: a colour for each subspace, and none for pairs."""

    has_pairs = False

    def __init__(self, t: FloatTuple, scales: Scales, is_complex: bool) -> None:
        super().__init__(t.dims, t.colours)
        self.a, self.scales = t.stack.like(t.array.astype(complex)) if is_complex else t.stack, scales
        self.letter, self._rows = _error_of_a_letter(t, scales), np.ascontiguousarray(adjoint(self.a.flat))

    def steps(self, fixed: int) -> list[str]:
        return ["angles", "moments"] if fixed else ["moments"]

    def cost(self, step: str) -> float:
        return 0

    @property
    def node_cost(self) -> float:
        return 3e-4 + 2e-8 * self.a.flat.size

    def _traces(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """tr(x y* P_i) for each i."""
        left = self._rows @ x
        return self.a.slots.sums(np.einsum("ik,ik->i", left, (left if y is x else self._rows @ y).conj()))

    def angles(self, colouring: Colouring) -> np.ndarray:
        """The root of tr(P_v P_i), and tr(P_u P_v P_i) for the last few individualised; and v's block."""
        (*earlier, v), depth = colouring.fixed, len(colouring.fixed)
        basis = self.a[v]
        labels = self.scales.label((depth, "angles"), np.sqrt(self._traces(basis, basis).real), 2 * self.letter)
        for k, u in enumerate(earlier[-4:]):
            traces = self._traces(self.a[u] @ (adjoint(self.a[u]) @ basis), basis)
            labels = mix(labels, self.scales.label((depth, f"triangles {k}"), traces, 3 * self.letter))
        return mix(labels, self.block_numbers == self.block_numbers[v])

    def moments(self, colouring: Colouring) -> np.ndarray:
        """tr(X P_i), where X is the mean of the projections of one colour, for a few colours from rare to common."""
        colours, counts = np.unique(colouring.vertices, return_counts=True)
        by_size, labels = colours[np.argsort(counts, stable=True)], np.zeros(self.n, np.uint64)
        for k in sorted({len(colours) * sixth // 6 for sixth in range(6)}):
            cell = self.a.take(np.flatnonzero(colouring.vertices == by_size[k]))
            root = adjoint(np.asarray(np.linalg.qr(adjoint(cell.flat), "r"))) / len(cell) ** 0.5  # of X
            key, error = (len(colouring.fixed), f"moments {k}"), 2 * self.letter + len(cell) * ROUNDING
            labels = mix(labels, self.scales.label(key, self._traces(root, root).real, error))
        return labels


class FloatLinearInvariants(RankPalette):
    def __init__(self, t: FloatTuple, scales: Scales, is_complex: bool) -> None:
        super().__init__(t.dims, t.colours)
        self.a, self.scales, self.error = t.stack, scales, scales.error
        if mostly_large(t):
            complements = [np.linalg.svd(v.data)[0][:, v.columns :] for v in t.bases]
            self.a = Stack(np.hstack(complements), [t.ambient - r for r in t.dims])

    def steps(self, fixed: int) -> list[str]:
        return super().steps(fixed) + (["cross ratios"] if not fixed else [])

    def sums(self, centre: Sequence[int]) -> np.ndarray:
        ranks, dims, noise = np.zeros((self.n, self.n), int), self.a.dims, self.error * (len(centre) + 2) ** 0.5
        groups = list(zip((which for which, _ in self.a.slots.groups), self.a.parts, strict=True))
        groups.append((zero := np.flatnonzero(dims == 0), np.zeros((len(zero), self.a.ambient, 0))))
        for i, (which, part) in product(range(self.n if self.a.flat.size else 0), groups):
            tick()
            common, j, known = self.a.take([*centre, i]).flat, which[which >= i], list({*centre, i})
            stack = np.concatenate([np.broadcast_to(common, (len(j), *common.shape)), part[which >= i]], axis=2)
            generic = dims[known].sum() + np.where(np.isin(j, known), 0, dims[j])
            ranks[i, j] = ranks[j, i] = self.scales.rank(np.linalg.svd(stack, compute_uv=False), noise, generic)
        return ranks

    def cross_ratios(self, colouring: Colouring) -> np.ndarray:
        """For each subspace, the sum of a bounded, symmetric function of the cross ratios in which it takes part."""
        total, errors, r = np.zeros(self.n), np.zeros(self.n), int(self.a.dims.max(initial=0))
        if len(set(self.dims)) != 1 or not r:
            return np.diag(total)
        spanned = FloatConfiguration(self.a, self.error)
        self.scales.doubtful |= not (spanned.clear and self.scales.degeneracies.allow(spanned.dropped))
        m, rest = divmod(spanned.dimension, r)
        if rest or not 2 <= m <= self.n - 2 or not few_cross_ratios(self.n, m, r):
            return np.diag(total)
        fours = np.array(list(combinations(range(self.n - m + 2), 4)))
        slack = self.error * m * r  # of a determinant of unit columns
        for centre in combinations(range(self.n), m - 2):
            tick()
            others = np.array(sorted(set(range(self.n)) - set(centre)))
            chosen = spanned.stack.parts[0][np.array([[[*centre, x, y] for y in others] for x in others])]
            b = abs(np.linalg.det(chosen.swapaxes(2, 3).reshape(len(others), len(others), m * r, m * r)))
            first, second = b[fours[:, [0, 0, 0]], fours[:, [1, 2, 3]]], b[fours[:, [2, 1, 1]], fours[:, [3, 3, 2]]]
            size = (first * second).sum(axis=1).clip(1e-100)
            value = 27 * (first * second).prod(axis=1) / size**3
            error = (30 * slack * (first + second + slack).sum(axis=1) / size).clip(0, 1)
            total += np.bincount(others[fours].ravel(), np.repeat(value, 4), self.n)
            errors += np.bincount(others[fours].ravel(), np.repeat(error, 4), self.n)
        return np.diag(self.scales.label((0, "cross ratios"), total, float(errors.max()), room=8))
