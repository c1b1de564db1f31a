"""Hom(A, B) mod p, with few unknowns. Its dimension is an upper bound for that in the field.

The maps are the solutions of the linear equations T V_i = W_i X_i, in T and the X_i. Equations lose rank mod p and
never gain it. Where each W_i keeps its rank, T determines the X_i, so the solutions are the maps mod p. That holds for
every prime. In particular, if 0 is the only map mod p, it is the only one in the field.

The maps are found by spinning, as in Parker's MeatAxe (1984). The image of one seed vector of V_i is unknown, but lies
in W_i. Suppose that a vector with a known image is a sum of vectors of some V_i, whose W_i are independent. Then the
images of the summands are known too. So a few seeds usually reach the whole space.
"""

from typing import NamedTuple

import numpy as np

from exactiso.core.fields import BadPrime, Reduction, with_good_prime
from exactiso.core.matrices.modular import ModularMatrix, multiply, scattered
from exactiso.core.runtime import enforce, tick
from exactiso.tuples.homomorphisms import Configuration

_MOST_SUMS = 8  # more would seldom spare a seed


class _DirectSum(NamedTuple):
    """Some independent subspaces of B, with the corresponding ones of A."""

    sources: list[ModularMatrix]
    projections: list[np.ndarray]  # from the sum onto each subspace of B


class ModularHom:
    """`maps[t, :, k]` is the image of unit vector t under the k-th map of a basis."""

    def __init__(self, a: Configuration, b: Configuration, reduction: Reduction) -> None:
        self.reduction, self.prime = reduction, reduction.prime
        self.sources, self.targets = ([v.mod(reduction) for v in side.subspaces] for side in (a, b))
        if any(w.rank() < w.columns for w in self.targets):
            raise BadPrime
        self._known = self._matrix(np.zeros((a.dimension, 0)))
        self._images = np.zeros((0, b.dimension, 0), np.int64)  # of the known vectors, as functions of the unknowns
        self._spin()
        self.maps = self._combined(self._known.inverse(), self._images)
        for v, w in zip(self.sources, self.targets, strict=True):
            self._require_inside(v, w)

    @classmethod
    def of(cls, a: Configuration, b: Configuration) -> "ModularHom":
        return with_good_prime(a.reduced.field, lambda reduction: cls(a, b, reduction))

    @property
    def dimension(self) -> int:
        return self.maps.shape[2]

    def looks_invertible(self) -> bool:
        """Whether one mixture of the maps is."""
        mixture = multiply(self.maps, scattered(self.dimension, self.prime)[:, None], self.prime)[:, :, 0]
        return self._matrix(mixture).rank() == max(mixture.shape)

    def _matrix(self, array: np.ndarray) -> ModularMatrix:
        return ModularMatrix.of(array, self.prime)

    def _combined(self, weights: ModularMatrix, images: np.ndarray) -> np.ndarray:
        """The images of the combinations whose weights are the columns."""
        count, rows, unknowns = images.shape
        flat = multiply(weights.array().T, images.reshape(count, rows * unknowns), self.prime)
        return flat.reshape(weights.columns, rows, unknowns)

    def _unknown(self, vectors: ModularMatrix) -> list[int]:
        """The columns that are independent of the known vectors, and of each other."""
        size = self._known.columns
        return [k - size for k in self._known.beside(vectors).pivots()[size:]]

    def _learn(self, vectors: ModularMatrix, images: np.ndarray) -> None:
        self._known, self._images = self._known.beside(vectors), np.concatenate([self._images, images])

    def _spin(self) -> None:
        sums = [self._direct_sum(first) for first in range(len(self.targets))[:_MOST_SUMS]]
        for v, w in zip(self.sources, self.targets, strict=True):
            while unknown := self._unknown(v):
                self._sow(v.take(None, unknown[:1]), w)
                size = 0
                while size < self._known.columns < self._known.rows:
                    size = self._known.columns
                    for direct_sum in sums:
                        self._split(direct_sum)

    def _sow(self, seed: ModularMatrix, target: ModularMatrix) -> None:
        """Its image is any vector of the target, whose coordinates are new unknowns."""
        _, rows, unknowns = self._images.shape
        enforce("entries", seed.rows * rows * (unknowns + target.columns) // 4, "the size of the linear system for Hom")
        self._images = np.pad(self._images, [(0, 0), (0, 0), (0, target.columns)])
        self._learn(seed, np.pad(target.array(), [(0, 0), (unknowns, 0)])[None])

    def _direct_sum(self, first: int) -> _DirectSum:
        """As many subspaces as stay independent, going round from this one."""
        members, stacked, n = list[int](), self.targets[first].take(None, []), len(self.targets)
        for i in (k % n for k in range(first, first + n)):
            if (more := stacked.beside(self.targets[i])).rank() == more.columns:
                members, stacked = [*members, i], more
        rows = stacked.transpose().pivots()
        coordinates = stacked.take(rows).inverse() @ stacked.identity(stacked.rows).take(rows)
        parts = coordinates.transpose().split(self.targets[i].columns for i in members)
        projections = [(self.targets[i] @ part.transpose()).array() for i, part in zip(members, parts, strict=True)]
        return _DirectSum([self.sources[i] for i in members], projections)

    def _split(self, direct_sum: _DirectSum) -> None:
        """Learn the summands of the known vectors that lie in this sum."""
        tick()
        known, images = self._known, self._images
        relations = known.beside(*direct_sum.sources).nullspace().transpose()
        weights, *parts = relations.split([known.columns, *(v.columns for v in direct_sum.sources)])
        for v, projection, part in zip(*direct_sum, parts, strict=True):
            if new := self._unknown(summands := v @ part.transpose() * -1):
                sums = self._combined(weights.take(new).transpose(), images)
                self._learn(summands.take(None, new), multiply(projection, sums, self.prime))

    def _require_inside(self, source: ModularMatrix, target: ModularMatrix) -> None:
        """Keep the maps that send the one into the other."""
        tick()
        annihilator = target.transpose().nullspace().transpose().array()
        equations = multiply(annihilator, self._combined(source, self.maps), self.prime)
        if equations.any():
            kernel = self._matrix(equations.reshape(-1, self.dimension)).nullspace()
            self.maps = multiply(self.maps, kernel.array(), self.prime)
