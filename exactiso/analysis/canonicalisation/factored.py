"""A Gram matrix held as a product, so that a part of it costs only that part."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from exactiso.core.matrices import ExactMatrix


@dataclass
class Gramian:
    """A Hermitian matrix as a product. A key needs only half of it."""

    left: ExactMatrix
    right: ExactMatrix

    @cached_property
    def matrix(self) -> ExactMatrix:
        return self.left @ self.right

    @property
    def _height(self) -> int:
        """Of a strip. A lower one would cost more to cut out than to multiply, and so would two of them."""
        n, height = self.left.rows, max(4 * self.left.columns, self.left.rows // 8, 1)
        return height if n > 2 * height else n

    def block(self, rows: Sequence[int], columns: Sequence[int]) -> ExactMatrix:
        if self._height == self.left.rows:  # then a key needs the whole product anyway
            return self.matrix.take(rows, columns)
        return self.left.take(rows) @ self.right.take(None, columns)

    def upper_strips(self) -> Iterator[ExactMatrix]:
        """Some rows at a time, from the diagonal on."""
        n = self.left.rows
        if self._height == n:
            yield self.matrix
            return
        for top in range(0, n, self._height):
            yield self.left.take(range(top, min(top + self._height, n))) @ self.right.take(None, range(top, n))
