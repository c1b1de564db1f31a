"""Harmonic frames: some rows of the character table of a finite abelian group.

They are ETFs exactly when the rows are a difference set (Xia, Zhou and Giannakis, "Achieving the Welch bound
with difference sets", 2005). Fickus and Mixon, "Tables of the existence of equiangular tight frames"
(arXiv:1504.00253), survey these and the other ETFs of the catalogue.
"""

from collections.abc import Sequence
from itertools import product
from math import lcm, prod
from typing import Any

from exactiso.catalog.finite_fields import FiniteField
from exactiso.catalog.parameters import is_prime_power, require, room_for
from exactiso.runtime.errors import InputError, quoted
from exactiso.subspaces import SubspaceTuple
from exactiso.subspaces.written import as_list, whole_number


def _listed(value: Any, what: str) -> list[Any]:
    return [value] if hasattr(value, "__index__") and not getattr(value, "ndim", 0) else as_list(value, what)


def group_orders(group: Any) -> list[int]:
    orders = [whole_number(n, "an order") for n in _listed(group, "group")]
    if not orders or 0 in orders:
        raise InputError("a group is given by the positive orders of its cyclic factors")
    return orders


def character(orders: Sequence[int], g: Sequence[int], h: Sequence[int]) -> str:
    exponent = lcm(*orders)
    return f"E({exponent})^{sum(a * b * (exponent // n) for a, b, n in zip(g, h, orders, strict=True)) % exponent}"


def harmonic(group: int | Sequence[int], subset: Sequence[Any]) -> SubspaceTuple:
    """A line for each character of Z_n, or of Z_n1 × Z_n2 × ..., restricted to the subset."""
    orders, rows = group_orders(group), []
    for element in as_list(subset, "subset"):
        parts = _listed(element, "an element")
        if len(parts) != len(orders) or not all(hasattr(a, "__index__") for a in parts):
            raise InputError(f"{quoted(element)} is not an element of the group: it needs {len(orders)} integers")
        rows.append(tuple(int(a) % n for a, n in zip(parts, orders, strict=True)))
    if not rows or len(set(rows)) < len(rows):
        raise InputError("the subset must hold at least one element, and none twice")
    room_for(prod(orders), len(rows))
    return SubspaceTuple.from_vectors([[character(orders, g, h) for h in rows] for g in product(*map(range, orders))])


def paley(q: int) -> SubspaceTuple:
    """The ETF of q vectors in dimension (q-1)/2, from the nonzero squares of F_q (Paley, 1933)."""
    require(is_prime_power(q) and q % 4 == 3, f"the Paley ETF of {q} vectors", "a prime power q = 3 (mod 4)")
    room_for(q, q // 2)
    field = FiniteField(q)
    squares = field.squares()
    subset = [v for v, x in zip(field.vectors, field.elements, strict=True) if x in squares]
    return harmonic([field.p] * field.degree, subset)


def singer_set(q: int, k: int) -> list[int]:
    """The points of one hyperplane of PG(k-1, q), as exponents of a primitive element of F_(q^k)."""
    alpha = FiniteField(q**k).primitive_element()
    traces = (sum((alpha ** (i * q**j) for j in range(k)), 0 * alpha) for i in range((q**k - 1) // (q - 1)))
    return [i for i, trace in enumerate(traces) if trace.is_zero()]


def singer(q: int, k: int = 3) -> SubspaceTuple:
    """The ETF of (q^k-1)/(q-1) vectors in dimension (q^(k-1)-1)/(q-1), from a hyperplane (Singer, 1938)."""
    fits = is_prime_power(q) and whole_number(k, "k") >= 2
    require(fits, f"the Singer ETF with q = {q} and k = {k}", "a prime power q, and k at least 2")
    room_for(q ** min(k, 64), q ** (min(k, 64) - 2))
    return harmonic((q**k - 1) // (q - 1), singer_set(q, k))
