"""Hom(A, B) = {T : T V_i ⊆ W_i}, and the pairing that decides linear isomorphism.

Let ⟨A,B⟩ be the rank of (f, g) ↦ tr(gf) on Hom(A,B) × Hom(B,A). In characteristic 0 it is a positive definite
form in the multiplicities of the indecomposable summands, so A ≅ B exactly when ⟨A,A⟩ = ⟨A,B⟩ = ⟨B,B⟩.
That isomorphic tuples have equal values is plain, and it is all that a certificate relies on.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from itertools import accumulate
from typing import Any

from exactiso.core.matrices import ExactMatrix
from exactiso.core.matrices.interface import complement, flattened
from exactiso.core.runtime import enforce, tick
from exactiso.tuples import SubspaceTuple

SMALL_SUBSPACE = 6  # the dimension up to which the system for Hom is solved quickly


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


class Hom:
    """Hom(a, b). The unknowns are the images of a's unit vectors, each within its subspace of b."""

    def __init__(self, a: Configuration, b: Configuration) -> None:
        self.targets = [b.subspaces[a.subspace_of[k]] for k in a.pivots]
        self.starts = list(accumulate((w.columns for w in self.targets), initial=0))
        self.empty = b.reduced.zeros(b.dimension, 0)
        equations = list(self._equations(a, b))
        # An equation in one unknown makes it 0. For coordinate subspaces, that is nearly all there is to do.
        live = complement((u for terms in equations if len(terms) == 1 for u in terms), self.starts[-1])
        self.position = {u: k for k, u in enumerate(live)}
        equations = [terms for terms in equations if any(u in self.position for u in terms)]
        enforce("entries", (len(equations) + len(live)) * len(live) // 4, "the size of the linear system for Hom")
        system = self.empty.like(len(equations), len(live), [terms.get(u, 0) for terms in equations for u in live])
        self.kernel = system.nullspace()

    def _equations(self, a: Configuration, b: Configuration) -> Iterator[dict[int, Any]]:
        """For each other vector v of a, and each linear form that vanishes on its subspace of b: form(T v) = 0."""
        units = set(a.pivots)

        @cache
        def forms(i: int, unit: int) -> list[list[Any]]:
            return (b.annihilators[i] @ self.targets[unit]).raw_rows()

        for k, vector in enumerate(a.reduced.transpose().raw_rows()):
            if k in units:
                continue
            tick()
            rows: dict[int, dict[int, Any]] = defaultdict(dict)
            for unit, x in ((unit, x) for unit, x in enumerate(vector) if x):
                for f, row in enumerate(forms(a.subspace_of[k], unit)):
                    rows[f] |= {u: self.empty.raw_product(y, x) for u, y in enumerate(row, self.starts[unit]) if y}
            yield from filter(None, rows.values())

    def element(self, solution: ExactMatrix) -> ExactMatrix:
        """The map that belongs to a column of the kernel, or to a combination of them."""
        values = solution.raw()
        x = [values[self.position[u]] if u in self.position else 0 for u in range(self.starts[-1])]
        images = (
            w @ w.like(w.columns, 1, x[k : k + w.columns]) for w, k in zip(self.targets, self.starts, strict=False)
        )
        return self.empty.beside(*images)

    def basis(self) -> list[ExactMatrix]:
        enforce("entries", self.kernel.columns * len(self.targets) * self.empty.rows // 4, "the size of a basis of Hom")
        return [self.element(x) for x in self.kernel.split([1] * self.kernel.columns)]


def pairing(a: Configuration, b: Configuration) -> int:
    """⟨a,b⟩."""
    there = Hom(a, b).basis()
    back = there if a is b or not there else Hom(b, a).basis()
    if not back:
        return 0
    return (flattened(there) @ flattened([g.transpose() for g in back]).transpose()).rank()
