"""Canonical bases: those that grow from seeds which no unitary invariant could choose differently.

A seed is a unit vector in the range of a minimal projection E of the algebra that the P_i generate. A unitary that
commutes with the P_i carries any such vector to any other, so all that is spun from it has canonical inner products.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from typing import Any

Vectors = Any  # in columns


class Gauge(ABC):
    """The choices. Subclasses have the arithmetic: exact for keys, and Arb's for `exactify`."""

    spaces: list[Vectors]
    bases: list[Vectors]  # so far

    @abstractmethod
    def projected(self, j: int, vectors: Vectors) -> Vectors: ...

    @abstractmethod
    def rest(self, i: int) -> Vectors:
        """The part of subspace i that is orthogonal to its basis."""

    @abstractmethod
    def words(self, u: Vectors) -> Iterator[Vectors]:
        """w·u for the words w, by length and then by letters. Those that depend on earlier ones may be left out."""

    @abstractmethod
    def top(self, u: Vectors, images: Iterator[Vectors]) -> Vectors | None:
        """The top eigenspace of the first Hermitian part of a word that is no scalar on the span of u, if any is."""

    @abstractmethod
    def sow(self, i: int, u: Vectors) -> Vectors:
        """Add the first vector of u to basis i, and return it."""

    @abstractmethod
    def grow(self, j: int, vectors: Sequence[Vectors]) -> dict[int, Vectors]:
        """Add to basis j the projections that are independent there, and return them by their places."""

    def is_open(self, i: int) -> bool:
        return self.bases[i].shape[1] < self.spaces[i].shape[1]

    def spin(self) -> None:
        for i in range(len(self.spaces)):
            while self.is_open(i):
                u = self.rest(i)
                while u.shape[1] > 1 and (smaller := self.top(u, self.words(u))) is not None:
                    u = smaller
                level = [self.sow(i, u)]
                while level:  # all the vectors of one depth at once
                    unfinished = filter(self.is_open, range(len(self.spaces)))
                    found = {(k, j): v for j in unfinished for k, v in self.grow(j, level).items()}
                    level = [found[key] for key in sorted(found)]
