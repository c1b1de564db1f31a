"""Some subspaces of a tuple as a representation of the paper's quiver: a space for each, and arrows M_ij.

With G_ij = A_i* A_j for any bases A_i, the arrow M_ij = G_ii⁻¹ G_ij is the projection from subspace j to subspace i.
So no square root is needed.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache, partial
from typing import Any

import numpy as np

from exactiso.core.matrices.modular import ModularMatrix
from exactiso.tuples import BaseTuple, ReducedTuple


@dataclass
class Quiver:
    dims: Sequence[int]
    arrow: Callable[[int, int], Any]  # M_ij, from j to i
    empty: Any  # any matrix over the field

    @classmethod
    def of(cls, t: BaseTuple, indices: Sequence[int]) -> "Quiver":
        arrow = cache(lambda i, j: t.transition(indices[i], indices[j]))
        return cls([t.dims[i] for i in indices], arrow, t.empty(0))

    def neighbours(self, j: int) -> list[int]:
        """The vertices that an arrow from j may reach."""
        return [i for i, r in enumerate(self.dims) if r and i != j]


@lru_cache(maxsize=16)
def _empty(prime: int) -> ModularMatrix:
    return ModularMatrix.of(np.zeros((0, 0), int), prime)


def _arrow(reduced: ReducedTuple, indices: Sequence[int], i: int, j: int) -> ModularMatrix:
    slot = reduced.slots[indices[i]]
    return ModularMatrix.of(reduced.columns(indices[j])[slot.start : slot.stop], reduced.prime)


class ModularQuiver(Quiver):
    def __init__(self, reduced: ReducedTuple, indices: Sequence[int]) -> None:
        self.reduced, self.indices, self.prime = reduced, indices, reduced.prime
        arrow = partial(_arrow, reduced, indices)  # a method would make a cycle, which keeps the tuple in memory
        super().__init__([reduced.dims[i] for i in indices], arrow, _empty(self.prime))

    @cached_property
    def places(self) -> np.ndarray:
        return np.array([k for i in self.indices for k in self.reduced.slots[i]], int)

    @cached_property
    def owners(self) -> np.ndarray:
        return np.repeat(np.arange(len(self.dims)), self.dims)

    def neighbours(self, j: int) -> list[int]:
        reached = self.owners[self.reduced.columns(self.indices[j])[self.places].any(axis=1)]
        return [i for i in dict.fromkeys(reached.tolist()) if i != j]

    def times(self, vectors: np.ndarray) -> np.ndarray:
        """The matrix of all the arrows, times `vectors`."""
        padded = np.zeros((len(self.reduced.left), vectors.shape[1]), np.int64)
        padded[self.places] = vectors
        return self.reduced.times(padded)[self.places]

    def rows(self, i: int) -> np.ndarray:
        return self.reduced.rows(self.indices[i])[:, self.places]
