"""Lines as the phases of their inner products, which is all that the searches for structure look at.

For exact lines the phases come from balls, and only ever choose among values that are known to lie far apart, or
narrow down what the field then decides.
"""

from functools import cache, cached_property
from typing import Any

import numpy as np
from scipy.sparse.csgraph import connected_components, dijkstra

from exactiso.core.runtime import enforce
from exactiso.floats.dispatch import symmetry_group
from exactiso.floats.facts import allowed_errors, digits_cannot_tell
from exactiso.floats.subspaces import FloatTuple
from exactiso.isomorphism.questions.results import SymmetryGroup

TURN = 2 * np.pi


def distance_from_zero(angles: np.ndarray) -> np.ndarray:
    return abs((angles + np.pi) % TURN - np.pi)


class Lines:
    """`errors` bounds how far each phase may be off, and `slack` is what a yes allows. The lines span their space."""

    def __init__(self, t: Any) -> None:
        enforce("entries", len(t) ** 2, "the number of inner products")
        self.tuple, self.n, self.d, self.exact = t, len(t), t.ambient, t.is_exact
        self.floats = FloatTuple.of(t)
        gram = self.floats.array.conj().T @ self.floats.array
        self.moduli, self.phases = abs(gram), np.angle(gram)
        if self.exact:
            entries = {id(x): x for x in t.gram.raw()} if t.field.depth else {}
            phase = cache(lambda key: float(t.gram.scalar(entries[key]).enclosure(60).mid().arg()))
            raw = t.gram.raw()
            phases = [(phase(id(x)) if entries else (np.pi if x < 0 else 0.0)) if x else np.nan for x in raw]
            self.orthogonal = np.isnan(phases).reshape(gram.shape)
            self.linked, self.phases = ~self.orthogonal, np.nan_to_num(phases).reshape(gram.shape)
            self.errors = self.slack = np.full(gram.shape, 1e-12)
        else:
            allowed, errors = (x[:, None] + x for x in (allowed_errors(t), t.uncertainty.errors))
            self.orthogonal, self.linked = self.moduli <= allowed, self.moduli > np.maximum(errors, allowed)
            self.errors, self.slack = (
                np.arcsin(x / np.maximum(self.moduli, x)) for x in (np.maximum(errors, allowed), allowed)
            )

    @cached_property
    def components(self) -> list[list[int]]:
        count, labels = connected_components(self.linked)
        if connected_components(~self.orthogonal)[0] != count:
            raise digits_cannot_tell("whether some lines are orthogonal")
        return [np.flatnonzero(labels == k).tolist() for k in range(count)]

    @cached_property
    def group(self) -> SymmetryGroup:
        return symmetry_group(self.tuple)

    @cached_property
    def tree(self) -> list[tuple[int, int]]:
        """Each line with its parent, on the paths from line 0 that gather the least error. They must be connected."""
        distances, parents = dijkstra(self.errors * self.linked * 1e12, indices=0, return_predecessors=True)
        if 8 * distances.max() / 1e12 > np.pi / self.n:
            raise digits_cannot_tell("whether symmetries commute")
        return [(j, int(parents[j])) for j in np.argsort(distances).tolist()[1:]]

    def turns(self, g: np.ndarray) -> np.ndarray:
        """The phases λ_i with U v_i = exp(iλ_i) v_g(i), for the symmetry g and unit vectors v_i. λ_0 is 0."""
        found = np.zeros(self.n)
        for j, i in self.tree:
            found[j] = found[i] + self.phases[g[j], g[i]] - self.phases[j, i]
        return found

    def commutator(self, g: np.ndarray, h: np.ndarray) -> int:
        """If the permutations commute, and have orders that divide n, their witnesses do up to exp(2πik/n). This k."""
        return round((self._turn(g, h[0]) - self._turn(h, g[0])) * self.n / TURN) % self.n

    @cached_property
    def _parents(self) -> dict[int, int]:
        return dict(self.tree)

    def _turn(self, g: np.ndarray, j: int) -> float:
        total = 0.0
        while j:
            total += self.phases[g[j], g[i := self._parents[j]]] - self.phases[j, i]
            j = i
        return total
