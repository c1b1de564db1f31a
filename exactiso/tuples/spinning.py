"""The choice of the moves that make a `SpunBasis`, mod p. This is spinning, as in Parker's MeatAxe (1984).

Known vectors are split along direct sums for as long as that gives new ones, and only then is another seed taken.
A few seeds usually reach the whole space. At worst every vector is one, and the equations are the textbook's.
"""

from functools import cache
from itertools import chain

import numpy as np

from exactiso.core.fields import BadPrime
from exactiso.core.matrices.modular import multiply
from exactiso.core.matrices.span import Span
from exactiso.tuples.configuration import Configuration, Indices
from exactiso.tuples.spun_basis import Seed, Split, SpunBasis

_FEW_UNKNOWNS = 4  # so many cost less than a move
_MOST_SUMS = 8  # more would seldom spare a seed


def spin(a: Configuration, b: Configuration) -> SpunBasis:
    basis, known = SpunBasis(a, b), Span()
    sums = cache(lambda: [_DirectSum(a, subspaces) for subspaces in _independent_subspaces(a, b)])
    for place, i in enumerate(a.owners):
        if known.dimension == a.dimension or not known.extend(a.vectors.take(None, [place]).transpose()):
            continue
        if b.dims[i] <= _FEW_UNKNOWNS:
            basis.add(Seed(place, (i,)))
            continue
        basis.add(Seed(place, (i, *_others_that_hold(a, place))))
        while known.dimension < a.dimension and (due := [s for s in sums() if s.done < known.dimension]):
            due[0].split_the_next(basis, known)
    if known.dimension < a.dimension:
        raise BadPrime
    return basis


def _others_that_hold(a: Configuration, place: int) -> list[int]:
    seed = a.vectors.take(None, [place])
    likely = np.flatnonzero(multiply(a.probes, seed.array(), seed.prime) == 0).tolist()
    return [j for j in likely if j != a.owners[place] and (a.annihilator(j) @ seed).is_zero()]


def _independent_subspaces(a: Configuration, b: Configuration) -> list[Indices]:
    """Sets that are independent in both tuples. The sparsest come first, since in the field they keep numbers short."""
    terms = [np.count_nonzero(a[i].array()) for i in range(len(a.dims))]
    # Ties go to the later. So a matrix's codomain comes next to its graph, and we spin by it and not by its inverse.
    order = sorted((i for i, r in enumerate(a.dims) if r), key=lambda i: (terms[i], -i))
    found = set()
    for first in {*range(len(order))[: _MOST_SUMS - 1], len(order) - 1}:
        subspaces = _independent(b, _independent(a, order[first:] + order[:first]))
        found.add(tuple(sorted(subspaces)))
    return sorted(found, key=lambda subspaces: (sum(terms[i] for i in subspaces), subspaces))


def _independent(c: Configuration, subspaces: list[int]) -> list[int]:
    """Those that meet the sum of the earlier ones only in 0."""
    is_pivot = np.zeros(sum(c.dims[i] for i in subspaces), bool)
    is_pivot[c.stacked(subspaces).pivots()] = True
    pieces = np.split(is_pivot, np.cumsum([c.dims[i] for i in subspaces]))
    return [i for i, piece in zip(subspaces, pieces, strict=False) if piece.all()]


class _DirectSum:
    """A known vector that lies outside it becomes one more summand."""

    def __init__(self, a: Configuration, subspaces: Indices) -> None:
        self.a, self.subspaces = a, subspaces
        self.others: Indices = ()
        self.done = 0  # how many of the known vectors have been split
        self._owners = np.array(list(chain.from_iterable([i] * a.dims[i] for i in subspaces)), int)
        self._span = Span()
        self._span.extend(a.stacked(subspaces).transpose())

    def split_the_next(self, basis: SpunBasis, known: Span) -> None:
        k, self.done = self.done, self.done + 1
        if basis.moves[k].subspace in self.subspaces:  # then it is its own only summand
            return
        if self._span.extend(basis.vectors[k].transpose()):
            self.others += (k,)
            return
        coordinates = basis.coordinates(k, self.subspaces, self.others)
        involved = np.unique(self._owners[coordinates.array()[: len(self._owners), 0] != 0]).tolist()
        moves = [Split(k, self.subspaces, self.others, i) for i in involved]
        # The last summand is a known vector less the other summands, and so it is nothing new.
        if parts := [self.a[move.subspace] @ coordinates.take(move.slot(self.a.dims)) for move in moves[:-1]]:
            for new in known.extend(parts[0].beside(*parts[1:]).transpose()):
                basis.add(moves[new])
