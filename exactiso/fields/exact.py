"""Matrices over number fields: FLINT's own over Q, and lists of tower elements over the others."""

from __future__ import annotations

from abc import abstractmethod
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from functools import cache, cached_property
from itertools import product
from typing import Any, Self

import numpy as np
from flint import acb_mat, ctx, fmpq, fmpq_mat, fmpz_mat, nmod_mat

from exactiso.fields.matrices import Matrix, Singular, leading_columns
from exactiso.fields.modular import ModularMatrix
from exactiso.fields.numbers import Number, as_rational
from exactiso.fields.reduction import BadPrime, Reduction, with_good_prime
from exactiso.fields.roots import embedding, join
from exactiso.fields.tower import QQ, Element, NumberField
from exactiso.runtime.errors import InputError
from exactiso.runtime.progress import tick


def exact_matrix(field: NumberField, rows: int, columns: int, values: Sequence[Any]) -> ExactMatrix:
    """A matrix from integers, FLINT rationals and Numbers that `field` holds, row by row."""
    if field is QQ:
        rationals: list[Any] = [v.rational if type(v) is Number else v for v in values]
        return RationalMatrix(fmpq_mat(rows, columns, rationals))
    elements = [v.within(field) if type(v) is Number else field.one * v for v in values]
    return AlgebraicMatrix(field, rows, columns, elements)


class ExactMatrix(Matrix):
    field: NumberField

    @abstractmethod
    def over(self, field: NumberField) -> ExactMatrix:
        """The same matrix over a field that holds this one."""

    @abstractmethod
    def mod(self, reduction: Reduction) -> ModularMatrix: ...

    @abstractmethod
    def texts(self, keep_names: bool = True) -> list[list[int | str]]:
        """The rows as a file holds them."""

    def residues(self, reduction: Reduction) -> np.ndarray:
        return self.mod(reduction).array()

    def pivots(self) -> list[int]:
        # Columns that are independent mod p are independent. Only a claim of dependence needs exact work.
        likely = with_good_prime(self.field, self.mod).pivots()
        if likely == list(range(min(self.shape))):
            return likely
        if len(likely) == self.rows:
            return self.take(None, range(likely[-1] + 1)).echelon()[1]
        return self.echelon()[1]

    def nullspace(self) -> Self:
        likely = with_good_prime(self.field, self.mod).transpose().pivots()
        if len(likely) == self.columns:
            return self.zeros(self.columns, 0)
        if len(likely) < self.rows:  # a few rows probably say it all
            kernel = Matrix.nullspace(self.take(likely))
            if (self @ kernel).is_zero():
                return kernel
        return super().nullspace()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, ExactMatrix) or self.shape != other.shape:
            return False
        field = join(self.field, other.field)
        return self.over(field).raw() == other.over(field).raw()

    def balls(self, precision: int) -> acb_mat:
        with ctx.workprec(precision):
            return acb_mat(self.rows, self.columns, [self.scalar(x).ball(precision) for x in self.raw()])

    def __array__(self, dtype: Any = None, copy: Any = None) -> np.ndarray:
        array = np.array([complex(self.scalar(x)) for x in self.raw()], complex).reshape(self.shape)
        return np.asarray(array if array.imag.any() else array.real, dtype)

    def __reduce__(self) -> tuple:
        return exact_matrix, (self.field, self.rows, self.columns, [self.scalar(x) for x in self.raw()])

    def to_sympy(self) -> Any:
        import sympy

        return sympy.ImmutableMatrix(self.rows, self.columns, [self.scalar(x).to_sympy() for x in self.raw()])

    _sympy_ = to_sympy


class RationalMatrix(ExactMatrix):
    field = QQ

    def __init__(self, data: fmpq_mat) -> None:
        self.data, self.rows, self.columns = data, data.nrows(), data.ncols()

    def raw(self) -> list[fmpq]:
        return self.data.entries()

    def like(self, rows: int, columns: int, raw: Sequence[Any]) -> RationalMatrix:
        return RationalMatrix(fmpq_mat(rows, columns, raw))

    def scalar(self, raw: fmpq) -> Number:
        return Number.of(raw)

    def over(self, field: NumberField) -> ExactMatrix:
        return self if field is QQ else exact_matrix(field, self.rows, self.columns, self.raw())

    def mod(self, reduction: Reduction) -> ModularMatrix:
        numerators, denominator = self.data.numer_denom()
        if not (residue := int(denominator % reduction.prime)):
            raise BadPrime
        return ModularMatrix(nmod_mat(numerators, reduction.prime) * pow(residue, -1, reduction.prime))

    def residues(self, reduction: Reduction) -> np.ndarray:
        numerators, denominator = self.data.numer_denom()
        if denominator == 1:
            with suppress(OverflowError):  # small integers need no detour
                return np.fromiter(map(int, numerators.entries()), np.int64).reshape(self.shape) % reduction.prime
        return super().residues(reduction)

    def texts(self, keep_names: bool = True) -> list[list[int | str]]:
        return [[_text(x) for x in row] for row in self.raw_rows()]

    def __getitem__(self, index: tuple[int, int]) -> Number:
        return Number.of(self.data[range(self.rows)[index[0]], range(self.columns)[index[1]]])

    def __matmul__(self, other: RationalMatrix) -> RationalMatrix:
        return RationalMatrix(self.data * other.data)

    def __add__(self, other: RationalMatrix) -> RationalMatrix:
        return RationalMatrix(self.data + other.data)

    def __mul__(self, scalar: Any) -> RationalMatrix:
        if (rational := scalar.rational if isinstance(scalar, Number) else as_rational(scalar)) is None:
            raise InputError("a rational matrix can be scaled by rationals only; use `over` to enlarge its field")
        return RationalMatrix(self.data * rational)

    def __eq__(self, other: object) -> bool:
        return self.data == other.data if isinstance(other, RationalMatrix) else super().__eq__(other)

    def is_zero(self) -> bool:
        return not self.data

    def transpose(self) -> RationalMatrix:
        return RationalMatrix(self.data.transpose())

    def raw_block(self, rows: Sequence[int], columns: Sequence[int]) -> list[Any]:
        data = self.data
        return [data[i, j] for i in rows for j in columns]

    def zeros(self, rows: int, columns: int) -> RationalMatrix:
        return RationalMatrix(fmpq_mat(rows, columns))

    def identity(self, n: int) -> RationalMatrix:
        data = fmpq_mat(n, n)
        for i in range(n):
            data[i, i] = 1
        return RationalMatrix(data)

    def diagonal_sum(self, *others: RationalMatrix) -> RationalMatrix:
        parts = (self, *others)
        data, top, left = fmpq_mat(sum(m.rows for m in parts), sum(m.columns for m in parts)), 0, 0
        for m in parts:
            for k, x in enumerate(m.raw()):
                data[top + k // m.columns, left + k % m.columns] = x
            top, left = top + m.rows, left + m.columns
        return RationalMatrix(data)

    def echelon(self) -> tuple[RationalMatrix, list[int]]:
        tick()
        reduced, rank = self.data.rref()
        whole = RationalMatrix(reduced)
        return whole if rank == self.rows else whole.take(range(rank)), leading_columns(reduced, rank)

    def rank(self) -> int:
        return self.data.rank() if min(self.shape) <= 12 else super().rank()

    def inverse(self) -> RationalMatrix:
        try:
            return RationalMatrix(self.data.inv())
        except ZeroDivisionError:
            raise Singular("the matrix is singular") from None

    def spans(self, vectors: RationalMatrix) -> bool:
        # Solve a projection of A x = v that is square, then check all of it. No entry leaves FLINT.
        a, v = self.data.numer_denom()[0], vectors.data.numer_denom()[0]
        probe = _probe(self.columns, self.rows)
        try:
            x, denominator = fmpq_mat(probe * a).solve(probe * v).numer_denom()
        except ZeroDivisionError:
            return super().spans(vectors)
        return a * x == v * denominator


@cache
def _probe(rows: int, columns: int) -> fmpz_mat:
    """Small integers with no pattern: a projection that is very likely injective on a given subspace."""
    return fmpz_mat(rows, columns, [pow(5, k * k + 7, 1021) - 510 for k in range(rows * columns)])


def _text(x: fmpq) -> int | str:
    """Other JSON readers round large integers, so those are written as strings."""
    return int(x.p) if x.height_bits() < 53 and x.q == 1 else str(x)


class AlgebraicMatrix(ExactMatrix):
    def __init__(self, field: NumberField, rows: int, columns: int, elements: list[Element]) -> None:
        self.field, self.rows, self.columns, self.elements = field, rows, columns, elements

    def raw(self) -> list[Element]:
        return self.elements

    def like(self, rows: int, columns: int, raw: Sequence[Any]) -> AlgebraicMatrix:
        zero, one = self.field.zero, self.field.one
        return self._with(rows, columns, [(one * x if x else zero) if type(x) is int else x for x in raw])

    def _with(self, rows: int, columns: int, elements: list[Element]) -> AlgebraicMatrix:
        return AlgebraicMatrix(self.field, rows, columns, elements)

    def scalar(self, raw: Element) -> Number:
        return Number(self.field, raw)

    def over(self, field: NumberField) -> ExactMatrix:
        if field is self.field:
            return self
        return AlgebraicMatrix(field, self.rows, self.columns, list(map(embedding(self.field, field), self.elements)))

    def mod(self, reduction: Reduction) -> ModularMatrix:
        assert reduction.field is self.field
        return ModularMatrix(nmod_mat(self.rows, self.columns, list(map(reduction, self.elements)), reduction.prime))

    def texts(self, keep_names: bool = True) -> list[list[int | str]]:
        def text(x: Element) -> int | str:
            return _text(x.leading_coefficient()) if x.is_constant() else self.field.format(x, keep_names)

        return [[text(x) for x in row] for row in self.raw_rows()]

    def __matmul__(self, other: AlgebraicMatrix) -> AlgebraicMatrix:
        assert self.field is other.field and self.columns == other.rows
        right = [[(j, b) for j, b in enumerate(row) if b] for row in other.raw_rows()]
        elements: list[Element] = []
        products = sum(len(right[k % self.columns]) for k, a in enumerate(self.elements) if a)
        size = len(self.elements) + len(other.elements) + self.rows * other.columns
        if products > (self.field.degree + 1) * size // 2 + self.field.degree**2 * (4 + products // 200):
            return self._product_by_parts(other)
        for row in self.raw_rows():
            tick()
            sums = [self.field.zero] * other.columns
            for a, entries in zip(row, right, strict=True):
                if a:
                    for j, b in entries:
                        sums[j] = sums[j] + a * b
            elements += map(self.field.reduce, sums)  # once for each entry, not for each product
        return self._with(self.rows, other.columns, elements)

    @cached_property
    def _parts(self) -> dict[tuple, fmpq_mat]:
        """The rational matrix of the coefficients of each monomial."""
        parts: dict[tuple, fmpq_mat] = defaultdict(lambda: fmpq_mat(self.rows, self.columns))
        for k, a in enumerate(self.elements):
            if a:
                for monomial, coefficient in a.terms():
                    parts[monomial][divmod(k, self.columns)] = coefficient
        return dict(parts)

    def _product_by_parts(self, other: AlgebraicMatrix) -> AlgebraicMatrix:
        """For large matrices over a small field: a few products in FLINT, in place of many in Python."""
        ring = self.field.ring
        parts: dict[tuple, fmpq_mat] = defaultdict(lambda: fmpq_mat(self.rows, other.columns))
        for (s, a), (t, b) in product(self._parts.items(), other._parts.items()):
            tick()
            both = a * b
            for monomial, coefficient in self.field.reduce(ring.term(1, s) * ring.term(1, t)).terms():
                parts[monomial] += both * coefficient
        elements = [self.field.zero] * (self.rows * other.columns)
        for monomial, part in parts.items():
            unit = ring.term(1, monomial)
            elements = [x + unit * c if c else x for x, c in zip(elements, part.entries(), strict=True)]
        result = self._with(self.rows, other.columns, elements)
        result._parts = dict(parts)
        return result

    def __add__(self, other: AlgebraicMatrix) -> AlgebraicMatrix:
        assert self.field is other.field and self.shape == other.shape
        return self._with(self.rows, self.columns, [a + b for a, b in zip(self.elements, other.elements, strict=True)])

    def __mul__(self, scalar: Any) -> AlgebraicMatrix:
        if not isinstance(scalar, Number):
            return self._with(self.rows, self.columns, [a * scalar for a in self.elements])
        factor = scalar.within(self.field)
        return self._with(self.rows, self.columns, [self.field.reduce(a * factor) for a in self.elements])

    def is_zero(self) -> bool:
        return not any(self.elements)

    def raw_product(self, a: Element, b: Element) -> Element:
        return self.field.reduce(a * b)

    def conjugate(self) -> AlgebraicMatrix:
        return self._conjugate

    @cached_property
    def _conjugate(self) -> AlgebraicMatrix:
        return self._with(self.rows, self.columns, list(map(self.field.conjugate, self.elements)))

    def spans(self, vectors: AlgebraicMatrix) -> bool:
        if self.columns != 1:
            return super().spans(vectors)
        k = next(i for i, a in enumerate(self.elements) if a)  # cross-multiply: an inverse costs many products
        return self @ vectors.take([k]) == vectors * self[k, 0]

    def echelon(self) -> tuple[AlgebraicMatrix, list[int]]:
        field, rows, pivots = self.field, self.raw_rows(), list[int]()
        for column in range(self.columns):
            top = len(pivots)
            if not (candidates := [i for i in range(top, self.rows) if rows[i][column]]):
                continue
            tick()
            best = min(candidates, key=lambda i: len(rows[i][column]))  # few terms, little swell
            rows[top], rows[best] = rows[best], rows[top]
            inverse = field.inverse(rows[top][column])
            pivot_row = rows[top] = [field.reduce(a * inverse) for a in rows[top]]
            for i, row in enumerate(rows):
                if i != top and (factor := row[column]):
                    rows[i] = [field.reduce(a - factor * b) if b else a for a, b in zip(row, pivot_row, strict=True)]
            pivots.append(column)
        return self._with(len(pivots), self.columns, [a for row in rows[: len(pivots)] for a in row]), pivots
