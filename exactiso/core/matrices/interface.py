"""The small matrix interface that the algorithms are written over.

Subclasses hold the entries: rational, algebraic, modular, or floating-point in `exactiso.floats`.
They supply the arithmetic and the echelon form; everything else is derived here. Matrices never change.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Sequence
from itertools import accumulate, chain, pairwise
from typing import Any, Self

from exactiso.core.matrices.matrix import Matrix, Singular
from exactiso.core.matrices.span import Span


class FieldMatrix(Matrix):
    field: Any

    @abstractmethod
    def raw(self) -> list[Any]:
        """The entries row by row, in the subclass's own type."""

    @abstractmethod
    def like(self, rows: int, columns: int, raw: Sequence[Any]) -> Self:
        """A matrix over the same field, from raw entries or integers."""

    @abstractmethod
    def scalar(self, raw: Any) -> Any:
        """A raw entry as a number."""

    @abstractmethod
    def __matmul__(self, other: Self) -> Self: ...

    @abstractmethod
    def __add__(self, other: Self) -> Self: ...

    @abstractmethod
    def __mul__(self, scalar: Any) -> Self: ...

    @abstractmethod
    def is_zero(self) -> bool: ...

    @abstractmethod
    def echelon(self) -> tuple[Self, list[int]]:
        """The nonzero rows of the reduced row echelon form, and its pivot columns."""

    def conjugate(self) -> Self:
        return self

    def normalised(self) -> Self:
        """A multiple on which rank tests are meaningful: in floating point, one of norm 1."""
        return self

    def new_span(self) -> Any:
        """An empty span, with the rank test that suits these entries."""
        return Span()

    def raw_product(self, a: Any, b: Any) -> Any:
        return a * b

    def __sub__(self, other: Self) -> Self:
        return self + other * -1 if isinstance(other, type(self)) else super().__sub__(other)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, type(self)):
            return super().__eq__(other)
        return self.shape == other.shape and (self - other).is_zero()

    def _entry(self, i: int, j: int) -> Any:
        return self.scalar(self.raw()[i * self.columns + j])

    def raw_rows(self) -> list[list[Any]]:
        raw, width = self.raw(), self.columns
        return [raw[i * width : (i + 1) * width] for i in range(self.rows)]

    def tolist(self) -> list[list[Any]]:
        return [[self.scalar(x) for x in row] for row in self.raw_rows()]

    def zeros(self, rows: int, columns: int) -> Self:
        return self.like(rows, columns, [0] * (rows * columns))

    def identity(self, n: int) -> Self:
        return self.like(n, n, [int(i == j) for i in range(n) for j in range(n)])

    def reshape(self, rows: int, columns: int) -> Self:
        return self.like(rows, columns, self.raw())

    def transpose(self) -> Self:
        raw = self.raw()
        return self.like(self.columns, self.rows, [x for j in range(self.columns) for x in raw[j :: self.columns]])

    def adjoint(self) -> Self:
        return self.conjugate().transpose()

    def take(self, rows: Sequence[int] | None = None, columns: Sequence[int] | None = None) -> Self:
        """A submatrix; None stands for all."""
        rows = range(self.rows) if rows is None else rows
        columns = range(self.columns) if columns is None else columns
        return self.like(len(rows), len(columns), self.raw_block(rows, columns))

    def raw_block(self, rows: Sequence[int], columns: Sequence[int]) -> list[Any]:
        raw, width = self.raw(), self.columns
        return [raw[i * width + j] for i in rows for j in columns]

    def above(self, *others: Self) -> Self:
        parts = (self, *others)
        assert all(m.columns == self.columns and m.field is self.field for m in others)
        raw = list(chain.from_iterable(m.raw() for m in parts))
        return self.like(sum(m.rows for m in parts), self.columns, raw)

    def beside(self, *others: Self) -> Self:
        parts = (self, *others)
        assert all(m.rows == self.rows and m.field is self.field for m in others)
        raw = list(chain.from_iterable(chain.from_iterable(zip(*(m.raw_rows() for m in parts), strict=True))))
        return self.like(self.rows, sum(m.columns for m in parts), raw)

    def diagonal_sum(self, *others: Self) -> Self:
        parts = (self, *others)
        width, start = sum(m.columns for m in parts), 0
        raw: list[Any] = []
        for m in parts:
            for row in m.raw_rows():
                raw += [0] * start + row + [0] * (width - start - m.columns)
            start += m.columns
        return self.like(sum(m.rows for m in parts), width, raw)

    def kronecker(self, other: Self) -> Self:
        inner = other.raw_rows()
        raw = [self.raw_product(a, b) for left in self.raw_rows() for right in inner for a in left for b in right]
        return self.like(self.rows * other.rows, self.columns * other.columns, raw)

    def scaled_rows(self, factors: Self) -> Self:
        """Each row times its own entry of a vector."""
        rows = zip(self.raw_rows(), factors.raw(), strict=True)
        return self.like(*self.shape, [self.raw_product(a, factor) if a else a for row, factor in rows for a in row])

    def split(self, widths: Iterable[int]) -> list[Self]:
        """The blocks of consecutive columns that have the given widths."""
        rows = self.raw_rows()
        edges = pairwise(accumulate(widths, initial=0))
        return [self.like(self.rows, end - start, [x for row in rows for x in row[start:end]]) for start, end in edges]

    def trace(self) -> Any:
        diagonal = self.raw()[:: self.columns + 1]
        return self.scalar(sum(diagonal, self.zeros(1, 1).raw()[0]))

    def is_scalar(self) -> bool:
        return self.rows == self.columns and (not self.rows or self == self.identity(self.rows) * self[0, 0])

    def pivots(self) -> list[int]:
        """The columns that are independent of those before them."""
        return self.echelon()[1]

    def rank(self) -> int:
        return len(self.pivots())

    def spans(self, vectors: Self) -> bool:
        """Whether the independent columns of this matrix span the given ones."""
        return self.beside(vectors).echelon()[1] == list(range(self.columns))

    def nullspace(self) -> Self:
        """A basis of the kernel, in columns: one for each free variable."""
        reduced, pivots = self.echelon()
        free = complement(pivots, self.columns)
        stacked = (reduced.take(None, free) * -1).above(self.identity(len(free)))
        position = {column: k for k, column in enumerate(pivots + free)}
        return stacked.take([position[column] for column in range(self.columns)])

    def solve(self, right: Self) -> Self:
        """The one X with self @ X == right."""
        reduced, pivots = self.beside(right).echelon()
        if pivots != list(range(self.columns)):
            raise Singular("the matrix is singular")
        return reduced.take(None, range(self.columns, reduced.columns))

    def inverse(self) -> Self:
        return self.solve(self.identity(self.rows))

    def inv(self) -> Self:
        self._require_square("an inverse")
        return self.inverse()


def complement(chosen: Iterable[int], n: int) -> list[int]:
    return sorted(set(range(n)).difference(chosen))


def leading_columns(reduced: Any, rank: int) -> list[int]:
    """The pivots of a FLINT matrix in echelon form."""
    pivots, column = [], 0
    for row in range(rank):
        while not reduced[row, column]:
            column += 1
        pivots.append(column)
    return pivots


def flattened(matrices: Sequence[FieldMatrix]) -> Any:
    """The matrix with a row for each of the given ones."""
    first = matrices[0]
    return first.like(len(matrices), first.rows * first.columns, [x for m in matrices for x in m.raw()])
