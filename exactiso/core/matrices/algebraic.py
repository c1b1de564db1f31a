"""Matrices over a tower, as lists of its elements.

In a small product each entry is reduced once, after its sum. Large dense matrices are multiplied as integer arrays,
one for each monomial. Their echelon forms are guessed from residues, and checked by one product. Matrices of
functions of parameters use only the plain methods.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from math import prod
from typing import Any, Self, TypeVar

import numpy as np
from flint import acb_mat, fmpq_mat

from exactiso.core.expressions import Number
from exactiso.core.fields import BadPrime, Element, NumberField, Reduction, with_good_prime
from exactiso.core.fields.embeddings import embedding
from exactiso.core.fields.lifting import lifted
from exactiso.core.fields.numbers import Algebraic
from exactiso.core.fields.unity import powers_of_unity
from exactiso.core.matrices.exact import ExactMatrix, rational_text
from exactiso.core.matrices.integers import Expansion, Terms
from exactiso.core.matrices.interface import complement, leading_columns
from exactiso.core.matrices.modular import ModularMatrix
from exactiso.core.matrices.phased import Phased
from exactiso.core.runtime import tick
from exactiso.core.runtime.precision import WorkingPrecision

_SMALL_PRODUCT, _FEW_TERMS = 500, 5000  # products of entries, and of their terms, below which no other method pays
T = TypeVar("T")
LARGE = 8  # from this degree on, a product in the field is worth some bookkeeping to avoid


class AlgebraicMatrix(ExactMatrix):
    """Equal entries are often one object, and then the work on them is done once."""

    def __init__(self, field: NumberField, rows: int, columns: int, elements: list[Element]) -> None:
        self.field, self.rows, self.columns, self.elements = field, rows, columns, elements

    @classmethod
    def _of_expansion(cls, field: NumberField, rows: int, columns: int, entries: Expansion) -> Self:
        """Some work needs only the integers, and then the elements are never made."""
        m = cls.__new__(cls)
        m.field, m.rows, m.columns = field, rows, columns
        m.expansion = entries, np.arange(rows * columns).reshape(rows, columns)
        return m

    @cached_property
    def elements(self) -> list[Element]:
        numbers, positions = self.expansion
        self.elements = list(map(numbers.elements(self.field).__getitem__, positions.ravel().tolist()))
        vars(self).pop("expansion", None)  # the elements are in lowest terms, and give a shorter one
        return self.elements

    @classmethod
    def _of_numbers(cls, field: NumberField, rows: int, columns: int, values: Sequence[Any]) -> Self:
        def element(v: Any) -> Element:
            if isinstance(v, Algebraic):
                return v.within(field)
            return field.zero if not v else field.one if v == 1 else field.one * v

        return cls(field, rows, columns, _each(element, values))

    def raw(self) -> list[Element]:
        return self.elements

    def like(self, rows: int, columns: int, raw: Sequence[Any]) -> AlgebraicMatrix:
        zero, one = self.field.zero, self.field.one
        return self._with(
            rows, columns, [(zero if not x else one if x == 1 else one * x) if type(x) is int else x for x in raw]
        )

    def _with(self, rows: int, columns: int, elements: list[Element]) -> AlgebraicMatrix:
        return AlgebraicMatrix(self.field, rows, columns, elements)

    def scalar(self, raw: Element) -> Number:
        return Number(self.field, raw)

    def over(self, field: NumberField) -> ExactMatrix:
        if field is self.field:
            return self
        return AlgebraicMatrix(field, self.rows, self.columns, _each(embedding(self.field, field), self.elements))

    def mod(self, reduction: Reduction) -> ModularMatrix:
        return ModularMatrix.of(self.residues(reduction), reduction.prime)

    def residues(self, reduction: Reduction) -> np.ndarray:
        assert reduction.field is self.field
        values, positions = self._distinct
        if len(values) > 20 + 2 * self.field.degree and not self.field.parameters:
            return self._terms.residues(reduction)[positions]
        return np.array(list(map(reduction, values)), np.int64)[positions]

    @cached_property
    def _distinct(self) -> tuple[list[Element], np.ndarray]:
        """The objects among the entries, and where each entry stands among them."""
        distinct = dict(zip(map(id, self.elements), self.elements, strict=True))
        position = {key: k for k, key in enumerate(distinct)}
        positions = np.fromiter(map(position.__getitem__, map(id, self.elements)), int, len(self.elements))
        return list(distinct.values()), positions.reshape(self.shape)

    @cached_property
    def phased(self) -> Phased:
        values, positions = self._distinct
        return Phased.of(self.field, values)[positions]

    def _repeats(self) -> bool:
        """Whether it pays to look for phases. Entries that are one object show that it does."""
        return not self.field.parameters and 4 * len(set(map(id, self.elements))) <= len(self.elements)

    def balls(self, precision: int) -> acb_mat:
        with WorkingPrecision(precision):
            return acb_mat(self.rows, self.columns, _each(lambda a: self.scalar(a).ball(precision), self.elements))

    def to_numpy(self) -> np.ndarray:
        array = np.array(_each(lambda a: complex(self.scalar(a)), self.elements), complex).reshape(self.shape)
        return array if array.imag.any() else array.real

    def texts(self, keep_names: bool = True) -> list[list[int | str]]:
        def text(x: Element) -> int | str:
            return rational_text(x.leading_coefficient()) if x.is_constant() else self.field.format(x, keep_names)

        texts = _each(text, self.elements)
        return [texts[i * self.columns : (i + 1) * self.columns] for i in range(self.rows)]

    def _product(self, other: AlgebraicMatrix) -> AlgebraicMatrix:
        if self._prefers_phases(other):
            result = self._with(self.rows, other.columns, (phased := self.phased @ other.phased).elements())
            result.phased = phased
            return result
        right = [[(j, b) for j, b in enumerate(row) if b] for row in other.raw_rows()]
        elements: list[Element] = []
        products = sum(len(right[k % self.columns]) for k, a in enumerate(self.elements) if a)
        if self._prefers_arrays(other, products):
            numbers = self._by_rows.times_transposed(other._by_columns, self.field)
            return AlgebraicMatrix._of_expansion(self.field, self.rows, other.columns, numbers)
        zero = self.field.zero
        for row in self.raw_rows():
            tick()
            sums = [zero] * other.columns
            for a, entries in zip(row, right, strict=True):
                if a:
                    for j, b in entries:
                        sums[j] = a * b if sums[j] is zero else sums[j] + a * b
            elements += (x if x is zero else self.field.reduce(x) for x in sums)  # not once for each product
        return self._with(self.rows, other.columns, elements)

    @cached_property
    def _terms(self) -> Terms:
        return Terms(self._distinct[0])

    @cached_property
    def expansion(self) -> tuple[Expansion, np.ndarray]:
        """A list of numbers, and where each entry stands in it."""
        return self._terms.expansion(), self._distinct[1]

    @cached_property
    def _by_rows(self) -> Expansion:
        return self.expansion[0].as_rows(self.expansion[1])

    @cached_property
    def _by_columns(self) -> Expansion:
        return self.expansion[0].as_rows(self.expansion[1].T)

    def _prefers_phases(self, other: AlgebraicMatrix) -> bool:
        """Whether the other factor is mostly filled with a few numbers, times roots of unity."""
        return (
            self.field.degree >= LARGE
            and self.rows * self.columns * other.columns > _SMALL_PRODUCT
            and self.rows * self.columns * other.columns * max(map(len, other._distinct[0])) ** 2 > _FEW_TERMS
            and other._repeats()
            and (self._repeats() or 4 * self.rows <= other.columns)
            and 2 * sum(map(bool, other.elements)) > len(other.elements)
            and len(other._distinct[0]) <= 2 * len(powers_of_unity(self.field)) * max(other.shape)
            and (self._has_few_products(other) or not self._prefers_arrays(other, len(self.elements) * other.columns))
        )

    def _has_few_products(self, other: AlgebraicMatrix) -> bool:
        """Whether the products of entries that differ by more than phases are no more than the entries."""
        numbers = prod(len(np.unique(m.phased.index)) for m in (self, other))
        return numbers <= len(self.elements) + len(other.elements) + self.rows * other.columns

    def _prefers_arrays(self, other: AlgebraicMatrix, products: int) -> bool:
        """Whether products of integer arrays cost less than so many products of entries. The unit is a microsecond."""
        degree, size = self.field.degree, len(self.elements) + len(other.elements) + self.rows * other.columns
        if products < 300 + size + degree**2 or self.field.parameters:
            return False
        terms = [sum(map(len, values)) / len(values) for values in (self._distinct[0], other._distinct[0])]
        arrays = size * sum(terms) + degree**2 * (4 + len(self.elements) * (100 + other.columns) / 4000)
        reductions = 2 * self.field.depth * min(products, self.rows * other.columns)
        return arrays < products * (2 + terms[0] * terms[1] / 20) + reductions

    def _sum(self, other: AlgebraicMatrix) -> AlgebraicMatrix:
        keys = list(zip(map(id, self.elements), map(id, other.elements), strict=True))
        terms = dict(zip(keys, zip(self.elements, other.elements, strict=True), strict=True))
        sums = {key: a + b for key, (a, b) in terms.items()}
        return self._with(self.rows, self.columns, list(map(sums.__getitem__, keys)))

    def _multiple(self, scalar: Any) -> AlgebraicMatrix:
        if not isinstance(scalar, Algebraic):
            return self._with(self.rows, self.columns, _each(lambda a: a * scalar, self.elements))
        factor = scalar.within(self.field)
        return self._with(self.rows, self.columns, _each(lambda a: self.field.reduce(a * factor), self.elements))

    def is_scalar(self) -> bool:
        diagonal = self.elements[:: self.columns + 1]
        return (
            self.rows == self.columns
            and all(x == diagonal[0] for x in diagonal)
            and sum(map(bool, self.elements)) == sum(map(bool, diagonal))
        )

    def is_zero(self) -> bool:
        return not any(self.elements)

    def raw_product(self, a: Element, b: Element) -> Element:
        return self.field.reduce(a * b)

    def conjugate(self) -> AlgebraicMatrix:
        return self._conjugate

    @cached_property
    def _conjugate(self) -> AlgebraicMatrix:
        return self._with(self.rows, self.columns, _each(self.field.conjugate, self.elements))

    def spans(self, vectors: AlgebraicMatrix) -> bool:
        if self.columns != 1:
            return super().spans(vectors)
        k = next(i for i, a in enumerate(self.elements) if a)  # cross-multiply: an inverse costs many products
        return self @ vectors.take([k]) == vectors * self[k, 0]

    def spans_columns(self, vectors: AlgebraicMatrix) -> bool:
        if self.field.degree < LARGE or not self.elements or self.field.parameters:
            return super().spans_columns(vectors)
        return self.phased.spans_columns(vectors.phased)

    def rescales_to(self, other: Self, order: Sequence[int], rows: Self, columns: Self) -> bool:
        if not (self._repeats() and other._repeats()):
            return super().rescales_to(other, order, rows, columns)
        return (rows.phased * self.phased).equals(other.phased[np.ix_(order, order)] * columns.phased)

    def _echelon_over_q(self) -> tuple[AlgebraicMatrix, list[int]]:
        """FLINT reduces the rows' multiples as vectors over Q. Those that then start with 1 are the rows wanted."""
        field, monomials = self.field, self.field.monomials()
        size = len(monomials)
        blocks = _each(lambda a: field.coordinates(field.multiples(a), monomials).transpose().tolist(), self.elements)
        rows = (blocks[i * self.columns : (i + 1) * self.columns] for i in range(self.rows))
        tick()
        reduced, rank = fmpq_mat([[x for block in row for x in block[k]] for row in rows for k in range(size)]).rref()
        elements = [
            field.ring.from_dict({m: c for k, m in enumerate(monomials) if (c := reduced[i, j * size + k])})
            for i in range(0, rank, size)
            for j in range(self.columns)
        ]
        return self._with(rank // size, self.columns, elements), [
            j // size for j in leading_columns(reduced, rank)[::size]
        ]

    def _guessed_echelon(self) -> tuple[AlgebraicMatrix, list[int]] | None:
        """Pivot columns mod p are independent. If they and the guess give back the other columns, it is right."""
        first, pivots = with_good_prime(self.field, lambda reduction: (reduction, self.mod(reduction).pivots()))
        free = complement(pivots, self.columns)
        if not free:
            return self.identity(self.columns), pivots

        def residues(reduction: Reduction) -> np.ndarray:
            reduced, found = self.mod(reduction).echelon()
            if found != pivots:
                raise BadPrime
            return reduced.array()[:, free].ravel()

        most_primes = 8 + self.field.degree if self.field.degree <= 16 else 3  # beyond that, only single terms pay
        for numbers in lifted(first, residues, most_primes) if pivots else ():
            rest = self._with(len(pivots), len(free), numbers)
            is_echelon = not any(x for i, row in enumerate(rest.raw_rows()) for x in row[: pivots[i] - i])
            if is_echelon and self.take(None, pivots) @ rest == self.take(None, free):
                return self.identity(len(pivots)).beside(rest).take(None, np.argsort(pivots + free).tolist()), pivots
        return None

    def echelon(self) -> tuple[AlgebraicMatrix, list[int]]:
        return self._echelon

    @cached_property
    def _echelon(self) -> tuple[AlgebraicMatrix, list[int]]:
        entries = 0 if self.field.parameters else sum(map(bool, self.elements))
        if min(self.shape) >= 10 and entries > 8 * max(self.shape) and (guess := self._guessed_echelon()):
            return guess
        if min(self.shape) >= 6 * self.field.degree and 4 * entries > len(self.elements):
            return self._echelon_over_q()
        return self._eliminated()[:2]

    def minor(self) -> Number:
        """A largest minor that is not 0."""
        return prod(map(self.scalar, self._eliminated()[2]), start=self.scalar(self.field.one))

    def determinant(self) -> Number:
        return self.minor() if self.rank() == self.rows else self.scalar(self.field.zero)

    def _eliminated(self) -> tuple[AlgebraicMatrix, list[int], list[Element]]:
        """The echelon form, its pivot columns, and the entries that it divided by, with a sign for each swap."""
        field, pivots, divisors = self.field, list[int](), []
        rows = [{j: a for j, a in enumerate(row) if a} for row in self.raw_rows()]
        for column in range(self.columns):
            top = len(pivots)
            if not (candidates := [i for i in range(top, self.rows) if column in rows[i]]):
                continue
            tick()
            best = min(candidates, key=lambda i: (len(rows[i][column]), len(rows[i])))  # few terms, little swell
            rows[top], rows[best] = rows[best], rows[top]
            if not (pivot := rows[top][column]).is_one():
                inverse = field.inverse(pivot)
                rows[top] = {j: field.reduce(a * inverse) for j, a in rows[top].items()}
            for row in rows:
                if row is not rows[top] and (factor := row.get(column)):
                    for j, b in rows[top].items():
                        if a := field.reduce(row.pop(j, field.zero) - factor * b):
                            row[j] = a
            pivots.append(column)
            divisors.append(pivot if best == top else -pivot)
        elements = [row.get(j, field.zero) for row in rows[: len(pivots)] for j in range(self.columns)]
        return self._with(len(pivots), self.columns, elements), pivots, divisors


def _each(function: Callable[[Any], T], values: Sequence[Any]) -> list[T]:
    """The function of each value, computed once for each object."""
    images = {key: function(value) for key, value in dict(zip(map(id, values), values, strict=True)).items()}
    return list(map(images.__getitem__, map(id, values)))
