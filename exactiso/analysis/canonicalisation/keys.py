"""`canonical`: a Gram matrix and a name for each isomorphism class under the unitary group.

>>> from exactiso import SubspaceTuple, catalog
>>> mine = SubspaceTuple.from_vectors([[2, 0], [1, "sqrt(3)"], [-1, "sqrt(3)"]])
>>> canonical(mine).key == canonical(catalog.simplex(2)).key
True
>>> canonical(mine).gramian
[   1   1/4   1/4 ]
[ 1/4   1/4  -1/8 ]
[ 1/4  -1/8   1/4 ]
"""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from hashlib import sha256
from typing import Any

import numpy as np

from exactiso.analysis.canonicalisation.factored import Gramian
from exactiso.analysis.canonicalisation.gramian import canonical_gramian
from exactiso.analysis.canonicalisation.invariants import ExactInvariants, GridInvariants
from exactiso.analysis.canonicalisation.names import Names
from exactiso.analysis.canonicalisation.orders import TooManyOrders, best_orders
from exactiso.core.fields.tower import height
from exactiso.core.matrices import Matrix
from exactiso.core.matrices.algebraic import AlgebraicMatrix
from exactiso.core.runtime import InexactError, time_limit
from exactiso.core.runtime.public import Result
from exactiso.isomorphism.questions.symmetry import symmetry_group
from exactiso.tuples import BaseTuple, SubspaceTuple, require_exact

NEEDS_EXACT = "a canonical form needs exact entries, and these are floats; exactify may find the exact tuple"


@dataclass(repr=False)
class CanonicalForm(Result):
    """The answer of `canonical`.

    Attributes
    ----------
    key : str
        The version, then p and a for the options, a hyphen, and 64 hexadecimal digits.
    permutation : list[int]
        Subspace i has the place permutation[i] in the form.
    conjugate : bool
        If true, it is the form of the conjugate tuple.
    dims : list[int]
        The sizes of the Gramian's blocks.

    Examples
    --------
    >>> from exactiso import canonical, catalog
    >>> canonical(catalog.simplex(2)).gramian.shape
    (3, 3)
    """

    key: str
    permutation: list[int]
    conjugate: bool
    dims: list[int]
    _gram: Gramian
    _ambient: int

    @cached_property
    def gramian(self) -> Matrix:
        """The canonical Gram matrix."""
        return Matrix._of(self._gram.matrix.tolist(), ambient=self._ambient)

    def __repr__(self) -> str:
        return self.key


def canonical(
    a: SubspaceTuple, permute: bool = False, antiunitary: bool = False, *, timeout: float | None = None
) -> CanonicalForm:
    """A key that two tuples share exactly if `compare`, with these options, finds them unitarily isomorphic.

    Parameters
    ----------
    a : SubspaceTuple
        The tuple.
    permute : bool
        Allow any relabelling of the subspaces that keeps their labels and blocks.
    antiunitary : bool
        Allow complex conjugation too.
    timeout : float, optional
        After this many seconds, raise UndecidedError.

    Returns
    -------
    CanonicalForm
        The `key`, which stays the same in later releases, and the canonical `gramian`.

    Raises
    ------
    InputError
        If a tuple is not exact, or is past a limit.
    UndecidedError
        If time runs out.

    References
    ----------
    King, Mixon and Waldron, "Testing isomorphism between tuples of subspaces", arXiv:2105.03448, Sections 3.1 and 3.2
    have canonical Gramians for lines and planes.

    Examples
    --------
    >>> from exactiso import canonical, catalog
    >>> canonical(catalog.paley(7), permute=True).key == canonical(catalog.singer(2), permute=True).key
    True
    """
    if isinstance(a, BaseTuple) and not a.is_exact:
        raise InexactError(NEEDS_EXACT)
    a = require_exact(a)
    variants = [a, a.conjugate()] if antiunitary and not a.field.is_real else [a]
    if _prefers_inner_products(a):
        variants = [SubspaceTuple._of_gram(t.gram, t.dims, t.ambient).coloured(t.colours) for t in variants]
    group = cache(lambda: symmetry_group(a))  # the conjugate tuple has the same one

    def forms(version: str, invariants: type[GridInvariants]) -> Iterator[CanonicalForm]:
        prefix, n = version + ("p" if permute else "") + ("a" if antiunitary else ""), len(a)
        orders = [best_orders(invariants(t), group) if permute and n > 1 else [list(range(n))] for t in variants]
        for conjugate, t in enumerate(variants):
            for order in orders[conjugate]:
                gram = canonical_gramian(arranged := t.take(order))
                key, permutation = f"{prefix}-{_digest(arranged, gram)}", sorted(range(n), key=order.__getitem__)
                if a.operators:  # the places of the matrices among themselves
                    places = permutation[: a.degree]
                    permutation = list(map(sorted(places).index, places))
                yield CanonicalForm(key, permutation, bool(conjugate), list(arranged.dims), gram, t.ambient)

    with time_limit(timeout):
        try:
            return min(forms("v1", GridInvariants), key=lambda form: form.key)
        except TooManyOrders:
            return min(forms("v2", ExactInvariants), key=lambda form: form.key)


def _prefers_inner_products(t: SubspaceTuple) -> bool:
    """Whether to work from the Gram matrix, which gives the same key.

    Lines need nothing else. And a rotation can make coordinates long, while it leaves inner products as they were.
    """
    if set(t.dims) == {1}:
        return True
    if t.bases is None or not t.bases:
        return False
    sample = t.stacked([0, len(t) - 1])
    coordinates, products = (max(map(height, m.raw()), default=0) for m in (sample, sample.adjoint() @ sample))
    return coordinates > 2 * products


def _digest(t: SubspaceTuple, gram: Gramian) -> str:
    """Of the shape, the labels and blocks, and the upper triangle row by row."""
    first: dict[Any, int] = {}
    blocks = [first.setdefault(t.colours.block(i), i) for i in range(len(t))]
    texts = list(_names_in_the_upper_triangle(gram))
    return sha256(json.dumps([t.ambient, t.dims, t.labels, blocks, texts]).encode()).hexdigest()


def _names_in_the_upper_triangle(gram: Gramian) -> Iterator[str]:
    names = Names(gram.left.field)
    for strip in gram.upper_strips():
        if isinstance(strip, AlgebraicMatrix):
            numbers, positions = strip.expansion
            needed, places = np.unique(positions[np.triu_indices(strip.rows, m=strip.columns)], return_inverse=True)
            yield from map(names.of(numbers[needed]).__getitem__, places.tolist())
        else:
            yield from (str(x) for i, row in enumerate(strip.raw_rows()) for x in row[i:])
