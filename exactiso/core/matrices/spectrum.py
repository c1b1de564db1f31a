"""The eigenvalues of an exact matrix that is similar to a Hermitian one. Each is adjoined only when asked for.

They are isolated in balls first. Most questions need only their order, and exact values only where two balls
overlap.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import count
from typing import Any

import numpy as np
from flint import acb, arb, fmpq, fmpq_poly

from exactiso.core.expressions import Number
from exactiso.core.fields import QQ, Element, NumberField
from exactiso.core.fields.factors import monic_in_x
from exactiso.core.fields.roots import isolated_roots, polynomial_root
from exactiso.core.matrices import ExactMatrix, RationalMatrix
from exactiso.core.matrices.interface import flattened
from exactiso.core.runtime import InputError
from exactiso.core.runtime.precision import WorkingPrecision


class Varying(InputError):
    """The eigenvalues of a family's matrix are not constant."""


@dataclass
class Eigenvalue:
    field: NumberField
    polynomial: Element  # monic and squarefree, with real roots only
    roots: list[acb]  # of the polynomial, in increasing order
    position: int
    multiplicity: int | None  # known for rational matrices

    @property
    def ball(self) -> arb:
        return self.roots[self.position].real

    @cached_property
    def value(self) -> Number:
        c = [Number(self.field, a) for a in self.field.coefficients(self.polynomial)]
        if len(c) == 2:
            return (-c[0]).lowered()
        if len(c) == 3:
            return (((c[1] * c[1] - 4 * c[0]).lowered().sqrt() * (2 * self.position - 1) - c[1]) / 2).lowered()
        return Number(*polynomial_root(self.field, self.polynomial, (self._near(), fmpq(0)))).lowered()

    def _near(self) -> fmpq:
        """A short decimal that singles out this root."""
        centre = self.ball.mid().fmpq()
        gap = min(abs(z.real.mid().fmpq() - centre) for k, z in enumerate(self.roots) if k != self.position)
        scale = next(10**k for k in count(3) if gap * 10**k > 10)
        return fmpq((centre * scale).round(), scale)


def eigenvalues(m: ExactMatrix) -> list[Eigenvalue]:
    """The distinct eigenvalues, in increasing order."""
    if isinstance(m, RationalMatrix):
        if quadratic := _quadratic(m):
            return _of_quadratic(*quadratic)
        return _of_rational_polynomial(str(m.data.charpoly().coeffs()))
    return _roots(m.field.base, _minimal_polynomial(m), None) if m.rows else []


def _quadratic(m: RationalMatrix) -> tuple[int, int, int, int] | None:
    """If m has small whole entries and m² = am + b, as for an equiangular tight frame: a, b, its size and its trace."""
    if (z := m.whole) is None or abs(z).max(initial=0) > 2**10 or not z[:1, 1:].any():
        return None
    square, k = (z.astype(float) @ z.astype(float)).astype(np.int64), 1 + abs(z[0, 1:]).argmax()
    rest = square - (a := int(square[0, k] // z[0, k])) * z
    is_scalar = np.array_equal(rest, rest[0, 0] * np.eye(len(z), dtype=np.int64))
    return (a, int(rest[0, 0]), len(z), int(z.trace())) if is_scalar else None


@lru_cache(maxsize=64)
def _of_quadratic(a: int, b: int, n: int, trace: int) -> list[Eigenvalue]:
    """The trace tells how often each of the two roots occurs."""
    polynomial = (quadratic := fmpq_poly([-b, -a, 1])) ** (n // 2)
    if roots := quadratic.roots():
        (x, _), (y, _) = roots
        often = int((trace - n * y) / (x - y))
        polynomial = fmpq_poly([-x, 1]) ** often * fmpq_poly([-y, 1]) ** (n - often)
    return _of_rational_polynomial(str(polynomial.coeffs()))


@lru_cache(maxsize=64)
def _of_rational_polynomial(coefficients: str) -> list[Eigenvalue]:
    """Keyed by text, since FLINT's rationals hash slowly."""
    found = []
    for factor, multiplicity in fmpq_poly([fmpq(c) for c in coefficients[1:-1].split(", ")]).factor()[1]:
        found += _roots(QQ, monic_in_x(factor), multiplicity)
    return [e for group in in_order(found) for e in group]


def _roots(field: NumberField, polynomial: Element, multiplicity: int | None) -> list[Eigenvalue]:
    roots = sorted(isolated_roots(field, polynomial), key=lambda z: z.real.mid())
    return [Eigenvalue(field, polynomial, roots, k, multiplicity) for k in range(len(roots))]


def _minimal_polynomial(m: ExactMatrix) -> Element:
    powers = [m.identity(m.rows), m]
    while not (relations := flattened(powers).transpose().nullspace()).columns:
        powers.append(powers[-1] @ m)
    field, coefficients = m.field.base, [relations.scalar(c).lowered() for c in relations.raw()]
    if any(c.field.parameters for c in coefficients):
        raise Varying("the eigenvalues depend on the parameters; give the Gram matrix, or a member with --at")
    return sum((c.within(field) * field.x**k for k, c in enumerate(coefficients)), field.zero)


def in_order(values: list[Eigenvalue]) -> list[list[Eigenvalue]]:
    """Groups of equal ones, in increasing order. Exact values are needed only where balls overlap."""
    groups = []
    with WorkingPrecision(64):
        intervals = [(e.ball.lower(), e.ball.upper()) for e in values]
    for cluster in overlapping(intervals):
        equal: dict[Any, list[Eigenvalue]] = {}
        for k in cluster:
            equal.setdefault(values[k].value if len(cluster) > 1 else 0, []).append(values[k])
        groups += [equal[key] for key in sorted(equal)]
    return groups


def overlapping(intervals: list[tuple[Any, Any]]) -> list[list[int]]:
    """The connected pieces of a union of intervals, from left to right, as lists of indices."""
    pieces: list[list[int]] = []
    reach = None
    for k in sorted(range(len(intervals)), key=lambda k: intervals[k][0]):
        low, high = intervals[k]
        if reach is None or low > reach:
            pieces.append([])
        pieces[-1].append(k)
        reach = high if reach is None else max(reach, high)
    return [sorted(piece) for piece in pieces]
