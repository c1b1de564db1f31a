"""Colours for the linear group from a balanced form: the cells of a grid in which its traces lie.

A balanced form is a linear image that is very nearly tight, so its traces are very nearly invariants. No residue is
taken. An isomorphism moves a trace by less than MARGIN, and no trace may be that near a cell's edge.
"""

from collections.abc import Sequence

import numpy as np
from flint import acb, arb

from exactiso.checker.colours.colouring import Colouring
from exactiso.checker.colours.unitary import TraceInvariants
from exactiso.core.fields import BadPrime
from exactiso.core.runtime import enforce, tick
from exactiso.core.runtime.precision import WorkingPrecision
from exactiso.tuples import SubspaceTuple
from exactiso.tuples.balanced import PRECISION, BalancedForm

GRID = 2**32
MARGIN = 2.0**-40  # no isomorphism moves a trace by this part of a cell


class BalancedInvariants(TraceInvariants):
    """The prime only shifts the grid. Raises BadPrime if a trace lies too near the edge of a cell."""

    remembered = ("quadruples",)

    def __init__(self, t: SubspaceTuple, parts: Sequence[tuple[Sequence[int], BalancedForm]], prime: int) -> None:
        """From the members of each component and their balanced form. The components count as orthogonal."""
        super().__init__(t.dims, t.colours)
        enforce("entries", sum(t.dims) ** 2, "the number of inner products")
        self.gram, self.slots = np.full((sum(t.dims),) * 2, acb(0), object), t.slots
        for members, form in parts:
            self.gram[np.ix_(t.places(members), t.places(members))] = form.gram
        with WorkingPrecision(PRECISION):
            self._shift = arb(prime).sqrt() + arb(0, MARGIN)

    def steps(self, fixed: int) -> list[str]:
        return [step for step in super().steps(fixed) if step != "words"]

    def cost(self, step: str) -> float:
        return super().cost(step) + (self.n * self.node_cost if step in ("triples", "quadruples") else 0)

    @property
    def node_cost(self) -> float:
        return 1e-3 + 4e-6 * sum(self.dims) ** 2

    def multisets(self) -> list[str]:
        return ["dimensions"]

    def _cell(self, z: acb) -> int:
        if (cell := (GRID * (z.real + 3 * z.imag) + self._shift).floor().unique_fmpz()) is None:
            raise BadPrime
        return int(cell)

    def _cells(self, x: np.ndarray) -> np.ndarray:
        """Those of tr(G_ij x_ji) for each pair of blocks."""
        tick()
        traces = self.gram * x.T
        for _ in range(2 if set(self.dims) != {1} else 0):
            sums = [traces[slot.start : slot.stop].sum(axis=0, initial=acb(0)) for slot in self.slots]
            traces = np.array(sums, object).reshape(self.n, traces.shape[1]).T
        return np.array(list(map(self._cell, traces.flat)), np.int64).reshape(self.n, self.n)

    def pairs(self, colouring: Colouring) -> np.ndarray:
        with WorkingPrecision(PRECISION):
            return self._cells(self.gram)

    def triple_products(self, some: slice) -> np.ndarray:
        g = self.gram
        with WorkingPrecision(PRECISION):
            return np.array([self._cells(g[:, list(slot)] @ g[list(slot)]) for slot in self.slots[some]])
