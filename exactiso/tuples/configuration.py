"""Subspaces with no inner product, in coordinates on their sum. The entries are exact, or residues mod p."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any

import numpy as np

from exactiso.core.fields import Reduction
from exactiso.core.matrices.interface import complement
from exactiso.core.matrices.modular import multiply, scattered
from exactiso.tuples.exact import SubspaceTuple

Indices = tuple[int, ...]


class Configuration:
    """The bases stand side by side in `vectors`. What is asked about a subspace is worked out once."""

    rows: list[int]  # the ambient coordinates that were kept

    def __init__(self, vectors: Any, dims: Sequence[int]) -> None:
        self.vectors, self.dims, self.dimension = vectors, dims, vectors.rows
        self.slots = [range(*ends) for ends in pairwise(accumulate(dims, initial=0))]
        self.owners = [i for i, slot in enumerate(self.slots) for _ in slot]
        self._annihilators: dict[int, Any] = {}
        self._intersections: dict[Indices, Any] = {}

    @classmethod
    def of(cls, t: SubspaceTuple, indices: Sequence[int]) -> Configuration:
        """Independent rows are coordinates on the sum, and cost no arithmetic."""
        vectors = t.stacked(indices)
        rows = vectors.transpose().pivots()
        configuration = cls(vectors if len(rows) == t.ambient else vectors.take(rows), [t.dims[i] for i in indices])
        configuration.rows = rows
        return configuration

    def mod(self, reduction: Reduction) -> Configuration:
        return Configuration(self.vectors.mod(reduction), self.dims)

    def __getitem__(self, i: int) -> Any:
        return self.intersection((i,))

    def stacked(self, indices: Sequence[int]) -> Any:
        return self.vectors.take(None, [k for i in indices for k in self.slots[i]])

    def annihilator(self, i: int) -> Any:
        """Its rows are a basis of the linear forms that vanish on subspace i."""
        if i not in self._annihilators:
            self._annihilators[i] = self[i].transpose().nullspace().transpose()
        return self._annihilators[i]

    def intersection(self, indices: Indices) -> Any:
        if indices not in self._intersections:
            if len(indices) == 1:
                basis = self.stacked(indices)
            else:
                larger = self.intersection(indices[:-1])
                basis = larger @ (self.annihilator(indices[-1]) @ larger).nullspace()
            self._intersections[indices] = basis
        return self._intersections[indices]

    @cached_property
    def probes(self) -> np.ndarray:
        """Mod p, a form with no pattern for each subspace. Where it vanishes, a vector is likely to be inside."""
        prime = self.vectors.prime
        forms = np.tile(scattered(self.dimension, prime), (len(self.dims), 1))
        for i, form in enumerate(forms):
            reduced, pivots = self[i].transpose().echelon()
            free = complement(pivots, self.dimension)
            form[pivots] = -multiply(reduced.array()[:, free], form[free, None], prime)[:, 0] % prime
        return forms
