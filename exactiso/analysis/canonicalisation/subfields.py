"""Minimal polynomials of many numbers at once. Inner products often lie in a subfield of far lower degree.

Multiplication by a number is a rational matrix on that subfield, whose characteristic polynomial is a power of the
number's minimal one. All those matrices come from one table of products.
"""

from collections.abc import Iterator

import numpy as np
from flint import fmpz_mat, fmpz_poly

from exactiso.core.fields import Algebraic, Element, NumberField
from exactiso.core.fields.polynomials import rational_polynomial
from exactiso.core.matrices.integers import Expansion, Monomials, Terms, integer_product
from exactiso.core.matrices.interface import leading_columns
from exactiso.core.runtime import tick

_LARGEST_TABLE = 128  # the degree of the subfield; the table has its cube of entries
_ENTRIES_AT_ONCE = 2**20


def rational_polynomials(field: NumberField, numbers: Expansion) -> Iterator[fmpz_poly]:
    """For a list of numbers, what `rational_polynomial` gives. A table must not cost more than they do one by one."""
    count = len(numbers.denominators)
    if not count or (found := _subfield(field, numbers, min(count, _LARGEST_TABLE))) is None:
        yield from (rational_polynomial(Algebraic(field, x)) for x in numbers.elements(field))
        return
    pivots, products = found
    degree, table = len(pivots), products.as_rows(np.arange(len(pivots) ** 2)[None])
    weights = _coefficients(table, pivots).reshape(degree**2, degree).T
    coordinates, step = _coefficients(numbers, pivots).T, 1 + _ENTRIES_AT_ONCE // degree**2
    for start in range(0, count, step):
        matrices = integer_product(coordinates[start : start + step], weights).tolist()
        for entries, denominator in zip(matrices, numbers.denominators[start:], strict=False):
            tick()
            f = fmpz_mat(degree, degree, entries).charpoly()
            f = (f // f.gcd(f.derivative()))(fmpz_poly([0, denominator * table.denominators[0, 0]]))
            yield f // f.content()


def _subfield(field: NumberField, numbers: Expansion, most: int) -> tuple[Monomials, Expansion] | None:
    """That which the numbers generate: the pivots of its echelon basis, and the products of that basis."""
    basis = _echelon(field, numbers)[0]
    basis, pivots = _echelon(field, Terms([field.one, *basis]).expansion())
    while len(basis) <= most:
        tick()
        products = Terms([field.reduce(x * y) for x in basis for y in basis]).expansion()
        larger = _echelon(field, products)
        if len(larger[0]) == len(basis):
            return pivots, products
        basis, pivots = larger
    return None


def _echelon(field: NumberField, numbers: Expansion) -> tuple[list[Element], Monomials]:
    """A basis over Q of their span. Each of its elements has one of the pivot monomials, with the coefficient 1."""
    reduced, denominator, rank = fmpz_mat(numbers.numerators.T.tolist()).rref()
    rows = ({m: c for k, m in enumerate(numbers.monomials) if (c := reduced[i, k])} for i in range(rank))
    pivots = tuple(numbers.monomials[k] for k in leading_columns(reduced, rank))
    return [field.ring.from_dict(row) / denominator for row in rows], pivots


def _coefficients(numbers: Expansion, monomials: Monomials) -> np.ndarray:
    """The numerators at these monomials."""
    rows = dict(zip(numbers.monomials, numbers.numerators, strict=True))
    return np.array([rows.get(m, 0 * numbers.numerators[0]) for m in monomials])
