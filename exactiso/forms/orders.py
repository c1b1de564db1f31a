"""The orders of a tuple's subspaces that compete to be canonical: the best leaves of a tree, up to symmetry.

A colour here is a function of complex numbers alone, and so of no field or prime: the cell of a fixed grid in which a
trace lies. A coarse colour only leaves more orders to be compared exactly.
"""

from collections.abc import Callable, Iterator
from functools import cache
from math import pi
from typing import Any

import numpy as np
from flint import arb, ctx

from exactiso.colours.colouring import Colouring, Palette
from exactiso.colours.hashing import count_distinct, mix
from exactiso.colours.orbits import Orbits
from exactiso.colours.quadruples import layers, quadruple_sums
from exactiso.fields.tower import precisions
from exactiso.floats.matrices import cross_gramians
from exactiso.floats.subspaces import SubspaceTuple as FloatTuple
from exactiso.questions.symmetry import symmetry_group
from exactiso.runtime.progress import tick
from exactiso.search.groups import Automorphism, Subgroup
from exactiso.subspaces import SubspaceTuple

GRID = 2**24


class GridPalette(Palette):
    def __init__(self, t: SubspaceTuple) -> None:
        super().__init__(t.dims, t.marks)
        self.tuple, self.blocks = t, _orthonormal_blocks(t)
        self.margin = GRID * 2e-14 * (t.ambient + 10) * max([1, *t.dims]) ** 2  # far more than doubles can lose
        self.i, self.j = np.arange(self.n)[:, None], np.arange(self.n)

    def steps(self, fixed: int) -> list[str]:
        if fixed:
            return ["triangles", *["squares"] * (fixed > 1)]
        return ["pairs", *["triples", "quadruples"] * (4 <= self.n <= 256), *["profiles"] * (4 <= self.n <= 100)]

    def cells(self, *word: Any) -> np.ndarray:
        """The floor of 2²⁴(Re z + 3 Im z) + π for the trace z of each word. Thanks to π, that can always be decided."""
        first, *rest = (self.blocks[i, j] for i, j in zip(word, (*word[1:], word[0]), strict=True))
        for block in rest:
            first = first * block if block.shape[-1] == 1 else first @ block
        z = np.trace(first, axis1=-2, axis2=-1)
        values = GRID * (z.real + 3 * z.imag) + pi
        floors, letters = np.floor(values).astype(np.int64), np.broadcast_arrays(*word)
        for place in map(tuple, np.argwhere(abs(values - values.round()) < self.margin)):
            floors[place] = self._exact_cell([int(letter[place]) for letter in letters])
        return floors

    def _exact_cell(self, word: list[int]) -> int:
        trace = self.tuple.trace(word)
        for precision in precisions():
            with ctx.workprec(precision):
                z = trace.ball(precision)
                if (floor := (GRID * (z.real + 3 * z.imag) + arb.pi()).floor().unique_fmpz()) is not None:
                    return int(floor)
        raise AssertionError("unreachable")

    def _layers(self) -> Iterator[np.ndarray]:
        return (self.cells(self.j[some, None, None], self.i, self.j) for some in layers(self.n))

    def pairs(self, colouring: Colouring) -> np.ndarray:
        return self.cells(self.i, self.j)

    def triples(self, colouring: Colouring) -> np.ndarray:
        return np.sum([mix(labels).sum(axis=0) for labels in self._layers()], axis=0)

    def quadruples(self, colouring: Colouring) -> np.ndarray:
        return quadruple_sums(self._layers(), self.n)

    def profiles(self, colouring: Colouring) -> np.ndarray:
        """For orthogonal pairs ab, the correlations among their tables of tr(P_a P_k P_b P_l)."""
        result = np.zeros((self.n, self.n), np.uint64)
        a, b = np.nonzero(np.triu(self.pairs(colouring) == 3, 1))
        if 0 < len(a) <= 2500:
            tables = (self.cells(x, self.i, y, self.j).ravel() for x, y in zip(a, b, strict=True))
            f = np.array([mix(table) >> np.uint64(59) for table in tables], np.float32)  # sums stay below 2²⁴
            g = f.reshape(-1, self.n, self.n).swapaxes(1, 2).reshape(f.shape)  # the same for ba
            result[a, b] = result[b, a] = (mix((f @ f.T).astype(np.int64)) + mix((f @ g.T).astype(np.int64))).sum(
                axis=1
            )
        return result

    def triangles(self, colouring: Colouring) -> np.ndarray:
        return self.cells(colouring.fixed[-1], self.i, self.j)

    def squares(self, colouring: Colouring) -> np.ndarray:
        return self.cells(colouring.fixed[0], self.i, colouring.fixed[-1], self.j)

    def refined(self, colouring: Colouring, enough: int | None = None) -> Colouring:
        for step in self.steps(len(colouring.fixed)):
            if colouring.classes < (self.n if enough is None or step == "pairs" else enough):
                colouring = self.apply(colouring, step)
        return colouring


def _orthonormal_blocks(t: SubspaceTuple) -> np.ndarray:
    """The cross Gramians of orthonormal bases, each correctly rounded but for a few bits."""
    if set(t.dims) == {1} and (t.field.depth or t.gram.integers is not None):
        gram = np.array(t.gram) if t.field.depth else t.gram.integers
        if ((norms := gram.diagonal().real) > 1e-100).all() and (norms < 1e100).all():
            return (gram / np.sqrt(np.outer(norms, norms * 1.0)))[:, :, None, None]
    return cross_gramians(FloatTuple.of(t).padded)


def symmetries(t: SubspaceTuple) -> Callable[[], Subgroup]:
    """Found when they are first needed. The conjugate tuple has the same ones."""
    return cache(lambda: Subgroup([Automorphism(np.array(w.permutation)) for w in symmetry_group(t).witnesses]))


def best_orders(t: SubspaceTuple, group: Callable[[], Subgroup]) -> list[list[int]]:
    """Level by level, single out each subspace of the largest cell, and keep the cases with the least colours."""
    # On many subspaces the root's steps are dear, and they stop once the colours are the orbits.
    orbits = count_distinct(Orbits(len(t), (g.permutation for g in group().generators)).label) if len(t) > 80 else None
    root = (palette := GridPalette(t)).refined(palette.start(), orbits)
    cases = [(root, group() if root.classes < len(t) else Subgroup())]
    while cases[0][0].classes < len(t):
        colours, counts = np.unique(cases[0][0].vertices, return_counts=True)
        best: list[int] | None = None
        following: list[tuple[Colouring, Subgroup]] = []
        for colouring, stabiliser in cases:
            label = Orbits(len(t), (g.permutation for g in stabiliser.generators)).label
            for v in (v for v in colouring.cell(colours[counts.argmax()]) if label[v] == v):
                tick(f"canonical order: {len(cases)} cases at depth {len(colouring.fixed)}")
                finer = palette.refined(colouring.fix(v))
                rank = [-finer.classes, *np.sort(finer.vertices).tolist()]
                if best is None or rank < best:
                    best, following = rank, []
                if rank == best:
                    following.append((finer, stabiliser.stabiliser(v)))
        cases = following
    return [np.argsort(colouring.vertices).tolist() for colouring, _ in cases]
