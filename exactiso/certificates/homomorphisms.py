"""Hom(A, B) = {T : T V_i ⊆ W_i}, and the pairing that decides linear isomorphism.

Let ⟨A,B⟩ be the rank of (f, g) ↦ tr(gf) on Hom(A,B) × Hom(B,A). In characteristic 0 it is a positive definite
form in the multiplicities of the indecomposable summands, so A ≅ B exactly when ⟨A,A⟩ = ⟨A,B⟩ = ⟨B,B⟩.
That isomorphic tuples have equal values is plain, and it is all that a certificate relies on.
"""

from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate

from exactiso.fields.exact import ExactMatrix
from exactiso.fields.matrices import flattened
from exactiso.runtime.limits import enforce
from exactiso.subspaces import SubspaceTuple


class Configuration:
    """Some subspaces of a tuple, in coordinates on their sum whose unit vectors are basis vectors of theirs."""

    def __init__(self, t: SubspaceTuple, indices: Sequence[int]) -> None:
        self.vectors = t.stacked(indices)
        self.reduced, self.pivots = self.vectors.echelon()
        self.dimension = len(self.pivots)
        self.subspaces = self.reduced.split(t.dims[i] for i in indices)
        self.subspace_of = [k for k, i in enumerate(indices) for _ in range(t.dims[i])]

    @cached_property
    def annihilators(self) -> list[ExactMatrix]:
        return [v.transpose().nullspace().transpose() for v in self.subspaces]


def homomorphisms(a: Configuration, b: Configuration) -> list[ExactMatrix]:
    """A basis of Hom(a, b). The unknowns are the images of a's unit vectors, each within its subspace of b."""
    targets = [b.subspaces[a.subspace_of[k]] for k in a.pivots]
    starts = list(accumulate((w.columns for w in targets), initial=0))
    if not (unknowns := starts[-1]):
        return []
    images = targets[0].beside(*targets[1:])
    units, equations, outside = set(a.pivots), [], {}
    for k, vector in enumerate(a.reduced.transpose().raw_rows()):
        if k in units:
            continue
        if (i := a.subspace_of[k]) not in outside:
            outside[i] = (b.annihilators[i] @ images).raw_rows()
        weights = [(u, x) for unit, x in enumerate(vector) if x for u in range(starts[unit], starts[unit + 1])]
        for row in outside[i]:  # one linear form that must vanish on T·vector
            if terms := {u: images.raw_product(row[u], x) for u, x in weights if row[u]}:
                equations.append([terms.get(u, 0) for u in range(unknowns)])
        enforce("entries", len(equations) * unknowns // 4, "the size of the linear system for Hom")
    enforce("entries", unknowns**2 // 4, "the size of the linear system for Hom")
    kernel = images.like(len(equations), unknowns, [x for row in equations for x in row]).nullspace()
    columns = [(w @ kernel.take(range(starts[k], starts[k + 1]))).transpose() for k, w in enumerate(targets)]
    flat = columns[0].beside(*columns[1:])
    return [flat.like(a.dimension, b.dimension, row).transpose() for row in flat.raw_rows()]


def pairing(a: Configuration, b: Configuration) -> int:
    """⟨a,b⟩."""
    there = homomorphisms(a, b)
    back = there if a is b or not there else homomorphisms(b, a)
    if not back:
        return 0
    return (flattened(there) @ flattened([g.transpose() for g in back]).transpose()).rank()
