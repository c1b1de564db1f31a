"""Colours for the linear group: dimensions of sums, and ratios of determinants.

A rank mod p is no invariant, since an isomorphism may be singular mod p. So ranks are exact, and a determinant
is used mod p only if it vanishes there exactly when it vanishes in the field. A map, or a change of bases, multiplies
the determinants by factors that need not be units. So only ratios are used in which each subspace stands as often
above as below: there the factors cancel in the field, before anything is reduced.
"""

from abc import abstractmethod
from collections.abc import Sequence
from functools import cached_property
from itertools import combinations, permutations
from math import comb
from typing import Any

import numpy as np
from flint import nmod_mat

from exactiso.checker.colours.colouring import Colouring, Invariants
from exactiso.checker.colours.hashing import mix
from exactiso.checker.colours.quadruples import layers, quadruple_sums
from exactiso.core.fields import BadPrime, Reduction
from exactiso.core.matrices import ExactMatrix
from exactiso.core.matrices.modular import reciprocals
from exactiso.core.runtime import tick
from exactiso.tuples import BaseTuple, SubspaceTuple

# These bounds keep a step to a few seconds. They say when it is allowed, so stored certificates depend on them.
_CENTRE = 500  # what one centre costs, in cross ratios
_MOST_RATIOS, _MOST_ENTRIES, _MOST_COORDINATES = 4_000_000, 6_000_000, 5000
_MOST_BALANCED, _FEW_RATIOS = 2000, 100_000  # only for the search: when a balanced form is the quicker way
_SMALL_SUBSPACE = 6  # likewise: up to this dimension an ordered test is quick


def few_cross_ratios(n: int, m: int, r: int, pinned: int = 0) -> bool:
    """Whether they can be listed in seconds, when m of the n subspaces make a basis and some of those are given."""
    centres, brackets = comb(n - pinned, m - 2 - pinned), comb(n - pinned, m - pinned)
    return centres * (comb(n - m + 2, 4) + _CENTRE) <= _MOST_RATIOS and brackets * (m * r + 4) ** 2 <= _MOST_ENTRIES


def mostly_large(t: BaseTuple) -> bool:
    """Then intersections say more than sums, and they are the sums of the annihilators.

    A map T between two tuples gives the map T⁻ᵀ between their annihilators, and this test is the same for both.
    """
    return 2 * sum(t.dims) > len(t) * t.ambient


class RankPalette(Invariants):
    """The steps that need only dimensions of sums, be they exact or floating-point."""

    @abstractmethod
    def sums(self, centre: Sequence[int]) -> np.ndarray:
        """dim(V_i + V_j), modulo the sum of the subspaces in `centre` or together with it."""

    def steps(self, fixed: int) -> list[str]:
        if not fixed:
            return ["pairs", *(["quadruples"] if self.n >= 8 else [])]
        return ["triangles"] if fixed == 1 else ["triangles", "flat"]

    @property
    def node_cost(self) -> float:
        return 5e-4 + 1e-4 * self.n

    def quadruples(self, colouring: Colouring) -> np.ndarray:
        """With a triple labelled by the colours of its pairs, which are invariants already."""
        edges = colouring.edges
        return quadruple_sums((mix(mix(edges[k, :, None], edges[k, None, :]), edges) for k in layers(self.n)), self.n)

    def pairs(self, colouring: Colouring) -> np.ndarray:
        """dim(V_i + V_j)."""
        return self.sums(())

    def triangles(self, colouring: Colouring) -> np.ndarray:
        """dim(V_i + V_j) modulo the subspace individualised last."""
        return self.sums(colouring.fixed[-1:])

    def flat(self, colouring: Colouring) -> np.ndarray:
        """dim(V_i + V_j) modulo all those individualised."""
        return self.sums(colouring.fixed)


class LinearInvariants(RankPalette):
    def __init__(self, t: SubspaceTuple, reduction: Reduction) -> None:
        super().__init__(t.dims, t.colours)
        self.original = self.tuple = t
        if mostly_large(t):
            self.tuple = SubspaceTuple._of_bases(t.field, t.ambient, [v.transpose().nullspace() for v in t.coordinates])
        self.reduction, self.prime = reduction, reduction.prime
        self._brackets: dict[tuple[int, ...], int] = {}

    @cached_property
    def m(self) -> int:
        """How many subspaces make a basis of the sum, if all have one dimension that divides its own; else 0."""
        dimension = len(self.tuple.frame.places)
        uniform = len(set(self.dims)) == 1 and dimension and dimension % self.tuple.dims[0] == 0
        return dimension // self.tuple.dims[0] if uniform else 0

    def steps(self, fixed: int) -> list[str]:
        steps = super().steps(fixed)
        if 2 <= self.m <= self.n - 2:
            if fixed >= self.m and self.m * self.n <= _MOST_COORDINATES:
                steps.append("frame")
            if few_cross_ratios(self.n, self.m, self.tuple.dims[0], min(fixed, self.m - 2)):
                steps.append("cross ratios")
        return steps

    @property
    def is_in_general_position(self) -> bool:
        """Whether general position would leave a large tree, or many cross ratios to list. No proof depends on it."""
        n, m = self.n, self.m
        fewest = 6 if max(self.dims, default=0) <= _SMALL_SUBSPACE else 5  # with large ones each leaf is expensive
        if np.count_nonzero(self.dims) < fewest or max(n, sum(self.dims)) > _MOST_BALANCED:
            return False
        return not 2 <= m <= n - 2 or comb(n, m - 2) * (comb(n - m + 2, 4) + _CENTRE) > _FEW_RATIOS

    def invariant(self, step: str, colouring: Colouring) -> np.ndarray:
        if step not in self.steps(len(colouring.fixed)):  # the other tuple's sum has another dimension
            return np.zeros((self.n, self.n), np.uint64)
        return super().invariant(step, colouring)

    def multisets(self) -> list[str]:
        return ["dimensions", "span", "pairs"]

    def multiset(self, name: str) -> np.ndarray:
        return np.array([len(self.original.frame.places)]) if name == "span" else super().multiset(name)

    def sums(self, centre: Sequence[int]) -> np.ndarray:
        quotient = self.tuple.stacked(centre).transpose().nullspace().transpose()
        images = [(quotient @ v).transpose().echelon()[0] for v in self.tuple.coordinates]  # one form for each subspace
        distinct: dict[str, ExactMatrix] = {}
        labels = [id(distinct.setdefault(str(v.raw()), v)) for v in images]
        forms = list(distinct.values())
        dims = np.array([v.rows for v in forms], int)
        sums = np.minimum(dims[:, None] + dims, quotient.rows)  # right for any two distinct points
        np.fill_diagonal(sums, dims)
        for i, j in ((i, j) for i in np.flatnonzero(dims > 1) for j in range(len(forms)) if j > i or dims[j] < 2):
            sums[i, j] = sums[j, i] = forms[i].above(forms[j]).transpose().rank()
        form = {id(v): k for k, v in enumerate(forms)}
        order = [form[label] for label in labels]
        return sums[np.ix_(order, order)]

    @cached_property
    def _vectors(self) -> list[tuple[list[Any], list[int]]]:
        """Each subspace's vectors one after another, in coordinates on the sum: exactly, and mod p."""
        rows = [v.transpose() for v in self.tuple.synthesis.echelon()[0].split(self.tuple.dims)]
        return [(m.raw(), m.residues(self.reduction).ravel().tolist()) for m in rows]

    def _bracket(self, *subspaces: int) -> int:
        """The determinant of m subspaces together, squared so that their order does not matter."""
        if len(set(subspaces)) < self.m:
            return 0
        if (key := tuple(sorted(subspaces))) not in self._brackets:
            size = self.m * self.tuple.dims[0]
            exact, modular = ([x for i in key for x in self._vectors[i][k]] for k in (0, 1))
            square = int(nmod_mat(size, size, modular, self.prime).det() ** 2)
            if not square and self.tuple.empty(0).like(size, size, exact).rank() == size:
                raise BadPrime
            self._brackets[key] = square
        return self._brackets[key]

    def _independent(self, candidates: Sequence[int], most: int) -> list[int]:
        chosen: list[int] = []
        for i in candidates:
            if len(chosen) < most and (vectors := self.tuple.stacked([*chosen, i])).rank() == vectors.columns:
                chosen.append(i)
        return chosen

    def frame(self, colouring: Colouring) -> np.ndarray:
        """For coordinates x in a basis of those individualised: every x_bi x_cj / (x_ci x_bj), and x's zeros."""
        result = np.zeros((self.n, self.n), np.uint64)
        if len(basis := self._independent(colouring.fixed, self.m)) == self.m:
            x = np.array(
                [[self._bracket(*basis[:b], j, *basis[b + 1 :]) for j in range(self.n)] for b in range(self.m)]
            )
            inverse = reciprocals(x, self.prime)
            for b in range(self.m):
                result = mix(result, x[b] == 0)
            for b, c in combinations(range(self.m), 2):
                result = mix(
                    result, np.outer(x[b] * inverse[c] % self.prime, x[c] * inverse[b] % self.prime) % self.prime
                )
        return result

    def cross_ratios(self, colouring: Colouring) -> np.ndarray:
        """For a subspace, the multiset of the cross ratios of four, seen from m - 2 others, in which it takes part."""
        p, colours = self.prime, colouring.vertices
        pinned = self._independent(colouring.fixed, self.m - 2)
        total = np.zeros(self.n, np.uint64)
        if len(pinned) < min(len(colouring.fixed), self.m - 2):
            return np.diag(total)
        fours = np.array(list(combinations(range(self.n - self.m + 2), 4)))
        i, j, k, h = fours.T
        for more in combinations(sorted(set(range(self.n)) - set(pinned)), self.m - 2 - len(pinned)):
            tick()
            centre = [*pinned, *more]
            rest = sorted(set(range(self.n)) - set(centre))
            b = np.array([[self._bracket(*centre, x, y) for y in rest] for x in rest])
            up, down = (
                [m[i, j] * m[k, h] % p, m[i, k] * m[j, h] % p, m[i, h] * m[j, k] % p] for m in (b, reciprocals(b, p))
            )
            values = np.sum([mix(up[s] * down[t] % p) for s, t in permutations(range(3), 2)], axis=0)
            members = np.array(rest)[fours]
            values = mix(mix(values, colours[members].sum(axis=1)), colours[centre].sum())
            np.add.at(total, members, values[:, None])
            total[centre] += mix(values).sum()
        return np.diag(total)
