"""A subspace that grows by batches of vectors, with each rank test done against what is already reduced.

This is the rank test of Algorithm 2, in exact arithmetic.
"""

from typing import Any


class Span:
    def __init__(self) -> None:
        self.dimension = 0
        self._reduced: Any = None  # in echelon form, with the pivots below
        self._pivots: list[int] = []
        self._waiting: Any = None  # reduced only when another batch comes, since the last is the most expensive

    def extend(self, vectors: Any) -> list[int]:
        """Add the rows in order, and return those that were independent of everything before them."""
        if self.dimension == vectors.columns:
            return []
        self._settle()
        if self._pivots:
            vectors = vectors - vectors.take(None, self._pivots) @ self._reduced
        new = vectors.transpose().pivots()
        if new:
            self._waiting = vectors.take(new)
            self.dimension += len(new)
        return new

    def echelon(self) -> tuple[Any, list[int]]:
        """A basis in rows, and the columns in which it is the identity matrix."""
        self._settle()
        return self._reduced, self._pivots

    def _settle(self) -> None:
        if self._waiting is not None:
            reduced, pivots = self._waiting.echelon()
            if self._pivots:
                reduced = (self._reduced - self._reduced.take(None, pivots) @ reduced).above(reduced)
            self._reduced, self._pivots, self._waiting = reduced, self._pivots + pivots, None
