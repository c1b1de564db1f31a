"""A linear isomorphism of large subspaces, some of which are summands of a direct sum that holds the rest.

The projections of the others onto the summands are arrows of the quiver, and so are the inverses of those. A linear
isomorphism is then an intertwiner, which spinning finds with r unknowns where Hom has r² for each summand.
"""

from itertools import accumulate, pairwise

from exactiso.core.fields import Reduction, with_good_prime
from exactiso.core.matrices import ExactMatrix
from exactiso.isomorphism.ordered.unitary import UnitaryTest
from exactiso.tuples import ReducedTuple, SubspaceTuple
from exactiso.tuples.homomorphisms import SMALL_SUBSPACE, Configuration


def map_of_summands(a: Configuration, b: Configuration) -> ExactMatrix | None:
    """An isomorphism in the configurations' coordinates. None proves nothing."""
    dims, summands = [v.columns for v in a.subspaces], sorted({a.subspace_of[k] for k in a.pivots})
    if max(dims, default=0) <= SMALL_SUBSPACE or a.pivots != b.pivots or sum(dims[i] for i in summands) != a.dimension:
        return None
    s, t = _arrows(a, summands), _arrows(b, summands)

    def task(reduction: Reduction) -> ExactMatrix | None:
        reduced = ReducedTuple(s, reduction), ReducedTuple(t, reduction)
        witness = UnitaryTest(s, t, reduced, range(len(s)), range(len(s))).witness()
        return None if witness is None else s.empty(0).diagonal_sum(*(witness.blocks[i] for i in summands))

    return with_good_prime(s.field, task)


def _arrows(c: Configuration, summands: list[int]) -> SubspaceTuple:
    """A stand-in for a tuple, whose M_ij are these arrows. Spinning never asks that a Gram matrix be Hermitian."""
    dims, m = [v.columns for v in c.subspaces], c.reduced
    blocks = [[m.identity(r) if i == j else m.zeros(r, s) for j, s in enumerate(dims)] for i, r in enumerate(dims)]
    for i, ends in zip(summands, pairwise(accumulate((dims[i] for i in summands), initial=0)), strict=True):
        for j in (j for j in range(len(dims)) if j not in summands):
            blocks[i][j] = arrow = c.subspaces[j].take(range(*ends))
            if dims[i] == dims[j] == arrow.rank():
                blocks[j][i] = arrow.inverse()
    first, *rest = (row[0].beside(*row[1:]) for row in blocks)
    return SubspaceTuple._of_gram(first.above(*rest), dims, c.dimension)
