"""A bare matrix as a Hadamard matrix, points or a fiducial; and a list of them as bases, matrices or maps.

This only picks the reading. `constructions.readings` makes the tuple.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Any

import numpy as np

from exactiso.constructions.readings import coloured as readings
from exactiso.constructions.readings.fiducials import Fiducial
from exactiso.constructions.readings.operators import operators_reading
from exactiso.core.runtime import InexactError, InputError, LimitError, located
from exactiso.floats.entries import evaluate_grids
from exactiso.io.formats.options import Options
from exactiso.io.formats.sources import Source, told
from exactiso.isomorphism.relabelling.butson import Butson
from exactiso.tuples import SubspaceTuple
from exactiso.tuples.readings import is_nearly_hadamard
from exactiso.tuples.written import Grid, block_sizes


@dataclass
class ColouredSource(Source):
    grids: Sequence[Grid]
    options: Options

    def deferred(self, decimals: bool = False) -> Any:
        kind, _, q = (self.options.kind or "").partition(":")
        if not q:
            return self.exact if self.options.digit_rows and kind == "hadamard" else self.exact(decimals)
        with located(self.label):
            exponents = np.array(readings.exponents_in(grid := self.grids[0], int(q)))
            grid.require_square()
        return Butson(exponents.reshape(len(grid.rows), len(grid.rows)), int(q), self.adjoint, self.exact)

    def _reading(self) -> readings.Reading:
        (grid, *_), (kind, _, q) = self.grids, (self.options.kind or "").partition(":")
        if kind == "fiducial":
            return Fiducial(grid, self.options.let)
        if kind == "bases":
            reading = readings.bases_reading(self.grids)
        elif kind in ("matrices", "maps"):
            reading = operators_reading(self.grids, kind == "matrices")
        elif kind in ("points", "point-gram"):
            reading = (readings.points_reading if kind == "points" else readings.PointGram)(grid, self.options.names)
        else:
            grid = readings.powers(grid, int(q)) if q else readings.turned(grid) if kind == "phases" else grid
            reading = readings.hadamard_reading(grid, self.options.adjoint)
        reading.let = self.options.let
        return reading

    def _exact(self, decimals: bool) -> SubspaceTuple:
        with self._hinting_at_units():
            return self._reading().exact(decimals)

    def _floats(self, tol: float | None) -> Any:
        with self._hinting_at_units():
            return self._reading().floats(tol)

    @contextmanager
    def _hinting_at_units(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            if self.options.kind != "phases" or isinstance(error, InexactError | LimitError):
                raise
            for unit, turn, divisor in (("radians", 2 * np.pi, "2*pi"), ("degrees", 360, "360")):
                with suppress(InputError):
                    [angles] = evaluate_grids(list(self.grids), self.options.let)
                    if not is_nearly_hadamard(np.exp(2j * np.pi * angles.values / turn)):
                        continue
                    hint = f"The phases look like {unit}, but are read in whole turns: divide them by {divisor}"
                    error = InputError(f"{Exception.__str__(error)}. {hint}")
            raise error from None


def from_grids(grids: Sequence[Grid], options: Options) -> list[Source]:
    """One matrix of bases holds them side by side: `dims` columns each, or as many as it has rows."""
    (first, *_), in_one = grids, options.kind == "bases" and len(grids) == 1
    if in_one:
        sizes = block_sizes(len(first.rows) if options.dims is None else options.dims, first.width or 0)
        grids = [
            Grid(first.place, [row[i:j] for row in first.rows], j - i)
            for i, j in pairwise(accumulate(sizes, initial=0))
        ]
    origin = {"bases": f"{len(grids)} bases", "points": "rows", "point-gram": "a Gram matrix", "fiducial": "a fiducial"}
    origin |= dict.fromkeys(["matrices", "maps"], "a list")
    described = origin.get(options.kind or "", f"a Hadamard matrix of order {len(first.rows)}")
    return told([ColouredSource(grids, options)], origin=described, dims=in_one)
