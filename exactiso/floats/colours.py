"""Colours for floating-point tuples. Values are clustered by their gaps, never rounded to a grid."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import cached_property
from itertools import combinations
from typing import Any

import numpy as np

from exactiso.colours.colouring import Colouring
from exactiso.colours.hashing import mix
from exactiso.colours.linear import RankPalette, few_cross_ratios, mostly_large
from exactiso.colours.unitary import TracePalette
from exactiso.floats.homomorphisms import Configuration, Degeneracies, rank_by_gap
from exactiso.floats.matrices import ROUNDING, adjoint, cosines, cross_gramians, side_by_side
from exactiso.floats.subspaces import SubspaceTuple
from exactiso.runtime.progress import tick


class Scales:
    """The clusters of the first path's values, by which every other side is then labelled."""

    def __init__(self, error: float, degeneracies: Degeneracies) -> None:
        self.error, self.degeneracies = error + ROUNDING, degeneracies  # the error is that of both tuples together
        self._cuts: dict[Hashable, tuple[np.ndarray, float]] = {}
        self._points: dict[Hashable, tuple[np.ndarray, np.ndarray]] = {}
        self.coherence: float | None = None  # of the first tuple
        self.doubtful = False  # whether some colour may have split what errors could explain

    def label(self, key: Hashable, values: np.ndarray, error: float, room: float = 1) -> np.ndarray:
        """Values within `error` of the first ones seen under this key get the same labels as those.

        Where each side has an error of its own, the first side leaves `room` for the others'.
        """
        if np.iscomplexobj(values):
            return mix(self.label((key, "re"), values.real, error), self.label((key, "im"), values.imag, error))
        if key not in self._cuts:
            ordered, margin = np.sort(values, axis=None), error * room
            gaps = np.flatnonzero(np.diff(ordered) > 2 * margin)
            ends = ordered[:1] - margin, ordered[gaps] + margin, ordered[gaps + 1] - margin, ordered[-1:] + margin
            self._cuts[key] = np.sort(np.concatenate(ends)), margin
        cuts, margin = self._cuts[key]
        self.doubtful |= room > 1 and error > margin * (1 - 1 / room)
        return np.searchsorted(cuts, values)

    def label_points(self, key: Hashable, points: np.ndarray, error: float) -> np.ndarray:
        """The same for rows of real numbers. Rows keep their gaps where single values have long lost them."""

        def near(x: np.ndarray, y: np.ndarray, distance: float) -> np.ndarray:
            close = np.ones((len(x), len(y)), bool)
            for k in range(x.shape[1]):
                close &= abs(x[:, k, None] - y[:, k]) <= distance
            return close

        if key not in self._points:
            joined, labels = near(points, points, 2 * error), np.arange(len(points))
            while (labels != (least := np.where(joined, labels, len(points)).min(axis=1))).any():
                labels = least[least]
            self._points[key] = points, labels
        first, labels = self._points[key]
        close = near(points, first, error)
        return np.where(close.any(axis=1), labels[close.argmax(axis=1)], -1)

    def rank(self, values: np.ndarray, noise: float, generic: np.ndarray) -> np.ndarray:
        rank, clear = rank_by_gap(values, noise)
        zeros = values[(values <= noise) & (np.arange(values.shape[1]) < generic[:, None])]
        self.doubtful |= not clear or noise > 0.1 or not self.degeneracies.allow(zeros)
        return rank


class UnitaryPalette(TracePalette):
    def __init__(self, t: SubspaceTuple, scales: Scales, is_complex: bool) -> None:
        super().__init__(t.dims, t.marks)
        self.a, self.scales = t.padded.astype(complex) if is_complex else t.padded, scales
        self.letter = scales.error * max([1, *t.dims])  # the error of a trace, for each of its letters

    def steps(self, fixed: int) -> list[str]:
        return [step for step in super().steps(fixed) if step != "words" or fixed > 1]

    @cached_property
    def _blocks(self) -> np.ndarray:
        return cross_gramians(self.a)

    def _traces(self, x: np.ndarray | None, y: np.ndarray) -> np.ndarray:
        """tr(P_i X P_j Y), for operators on the ambient space. None is the identity."""
        first = self._blocks if x is None else cross_gramians(self.a, x)
        return np.einsum("ijab,jiba->ij", first, cross_gramians(self.a, y))

    def _projection(self, k: int) -> np.ndarray:
        return self.a[k] @ adjoint(self.a[k])

    @cached_property
    def _triple_labels(self) -> np.ndarray:
        values = np.array([self._traces(None, self._projection(k)) for k in range(self.n)])
        return self.scales.label("triples", values, 3 * self.letter)

    def triple_products(self, some: slice) -> np.ndarray:
        return self._triple_labels[some]

    def cost(self, step: str) -> float:
        """Floats are labelled all together, so their table of triples must fit in memory."""
        return np.inf if step in ("triples", "quadruples") and self.n > 200 else super().cost(step)

    @property
    def node_cost(self) -> float:
        return 5e-4 + 1e-7 * sum(self.dims) ** 2

    def pairs(self, colouring: Colouring) -> np.ndarray:
        """The root of tr(P_i P_j), which is as well known near 0 as elsewhere; and each subspace's largest few."""
        values = np.linalg.norm(self._blocks, axis=(2, 3))
        nearest = self.scales.label_points("nearest", np.sort(values)[:, -12:], 2 * self.letter)
        return mix(self.scales.label("pairs", values, 2 * self.letter), nearest)

    def triangles(self, colouring: Colouring) -> np.ndarray:
        """tr(P_v P_i P_j) for distinct subspaces; and for each one, those with v and the subspaces fixed before.

        Where the values lie too densely to cluster, the quantiles of each row still tell the rows apart.
        """
        *earlier, v = fixed = colouring.fixed
        values = self._traces(None, self._projection(v))
        row = self.scales.label(("row", len(fixed)), values.diagonal().real, 2 * self.letter)
        values[v] = values[:, v] = 0
        np.fill_diagonal(values, 0)
        if self.scales.coherence is None:  # small cross Gramians make a product that errors move little
            self.scales.coherence = cosines(self._blocks)[~np.eye(self.n, dtype=bool)].max(initial=0)
        error = 3 * self.letter * min(1, 2 * (self.scales.coherence + 2 * self.letter) ** 2)
        known = values[:, earlier[-6:]]
        ranks: Any = np.linspace(0, self.n - 1, 18, dtype=int)[1:-1] if self.n > 40 and not earlier else []
        quantiles = [np.sort(part)[:, ranks] for part in (values.real, values.imag) if len(ranks)]
        alone = self.scales.label_points(
            ("anchored", len(fixed)), np.hstack([known.real, known.imag, *quantiles]), error
        )
        return mix(self.scales.label(("triangles", len(fixed)), values, error), mix(row, alone))

    def words(self, colouring: Colouring) -> np.ndarray:
        """tr(P_i X P_j Y) + tr(P_i P_j X Y), for two averages X and Y of the projections singled out."""
        depth = len(colouring.fixed)
        weights = np.random.default_rng(depth).dirichlet(np.ones(depth), 2)
        x, y = np.tensordot(weights, [self._projection(k) for k in colouring.fixed], 1)
        return self.scales.label(("words", depth), self._traces(x, y) + self._traces(None, x @ y), 8 * self.letter)


class LinearPalette(RankPalette):
    def __init__(self, t: SubspaceTuple, scales: Scales, is_complex: bool) -> None:
        super().__init__(t.dims, t.marks)
        self.a, self.scales, self.error = t.padded, scales, scales.error
        if mostly_large(t):
            complements = [np.linalg.svd(v.data)[0][:, v.columns :] for v in t.bases]
            self.a = SubspaceTuple._of_bases(t.ambient, complements, t.digits).padded

    def steps(self, fixed: int) -> list[str]:
        return super().steps(fixed) + ["cross ratios"] * (not fixed)

    def sums(self, centre: Sequence[int]) -> np.ndarray:
        ranks, shared = np.zeros((self.n, self.n), int), side_by_side(self.a[list(centre)])
        dims = self.a.any(axis=1).sum(axis=1)
        for i in range(self.n if self.a.size else 0):
            tick()
            common = np.hstack([shared, self.a[i]])
            stack = np.concatenate([np.broadcast_to(common, (self.n - i, *common.shape)), self.a[i:]], axis=2)
            noise = self.error * (len(centre) + 2) ** 0.5
            known = list({*centre, i})
            generic = dims[known].sum() + np.where(np.isin(np.arange(i, self.n), known), 0, dims[i:])
            ranks[i, i:] = ranks[i:, i] = self.scales.rank(np.linalg.svd(stack, compute_uv=False), noise, generic)
        return ranks

    def cross_ratios(self, colouring: Colouring) -> np.ndarray:
        """For each subspace, the sum of a bounded, symmetric function of the cross ratios in which it takes part."""
        total, errors, r = np.zeros(self.n), np.zeros(self.n), self.a.shape[2]
        if len(set(self.dims)) != 1 or not r:
            return np.diag(total)
        spanned = Configuration(self.a, self.error)
        self.scales.doubtful |= not (spanned.clear and self.scales.degeneracies.allow(spanned.dropped))
        m, rest = divmod(spanned.dimension, r)
        if rest or not 2 <= m <= self.n - 2 or not few_cross_ratios(self.n, m, r):
            return np.diag(total)
        fours = np.array(list(combinations(range(self.n - m + 2), 4)))
        slack = self.error * m * r  # of a determinant of unit columns
        for centre in combinations(range(self.n), m - 2):
            tick()
            others = np.array(sorted(set(range(self.n)) - set(centre)))
            chosen = spanned.stack[np.array([[[*centre, x, y] for y in others] for x in others])]
            b = abs(np.linalg.det(chosen.swapaxes(2, 3).reshape(len(others), len(others), m * r, m * r)))
            first, second = b[fours[:, [0, 0, 0]], fours[:, [1, 2, 3]]], b[fours[:, [2, 1, 1]], fours[:, [3, 3, 2]]]
            size = (first * second).sum(axis=1).clip(1e-100)
            value = 27 * (first * second).prod(axis=1) / size**3
            error = (30 * slack * (first + second + slack).sum(axis=1) / size).clip(0, 1)
            total += np.bincount(others[fours].ravel(), np.repeat(value, 4), self.n)
            errors += np.bincount(others[fours].ravel(), np.repeat(error, 4), self.n)
        return np.diag(self.scales.label("cross ratios", total, float(errors.max()), room=8))
