"""Colours that are functions of complex numbers alone, and so of no field or prime.

For keys of version 1 a colour is the cell of a fixed grid in which a trace lies. For version 2 it is the trace itself.
"""

from collections.abc import Iterator
from functools import cache, cached_property
from hashlib import blake2b
from math import pi
from typing import Any

import numpy as np

from exactiso.analysis.canonicalisation.names import Names
from exactiso.checker.colours.colouring import Colouring, Invariants
from exactiso.checker.colours.hashing import mix
from exactiso.checker.colours.quadruples import layers, quadruple_sums
from exactiso.core.expressions import Number
from exactiso.core.matrices.integers import Terms
from exactiso.core.matrices.stacks import Gramians, Slots
from exactiso.core.runtime import tick
from exactiso.floats.subspaces import FloatTuple
from exactiso.tuples import SubspaceTuple

# These bounds say which steps are taken, and so are part of the definition of the keys.
_MOST_RIGHT_ANGLES, _MOST_FOR_TRIPLES, _MOST_FOR_PROFILES = 2500, 256, 100
BITS = 24  # of the grid


class GridInvariants(Invariants):
    def __init__(self, t: SubspaceTuple) -> None:
        super().__init__(t.dims, t.colours)
        self.tuple = t
        # Far more than doubles can lose: an error E in one block moves a trace by at most √r ‖E‖, in Frobenius's norm.
        self.margin = 2**BITS * 2e-14 * (t.ambient + 10) * max([1, *t.dims]) ** 1.5
        self._arrow = cache(t.transition)
        self.i, self.j = np.arange(self.n)[:, None], np.arange(self.n)

    @cached_property
    def blocks(self) -> Gramians:
        return _orthonormal_blocks(self.tuple)

    def steps(self, fixed: int) -> list[str]:
        if fixed:
            return ["triangles", *(["squares"] if fixed > 1 else [])]
        return [
            "pairs",
            *(["triples", "quadruples"] if 4 <= self.n <= _MOST_FOR_TRIPLES else []),
            *(["profiles"] if 4 <= self.n <= _MOST_FOR_PROFILES else []),
        ]

    def cells(self, *word: Any) -> np.ndarray:
        """The `cell` of the trace of each word, from doubles wherever they settle it."""
        z = self.blocks.words(word)
        values = 2**BITS * (z.real + 3 * z.imag) + pi
        floors, letters = np.floor(values).astype(np.int64), np.broadcast_arrays(*word)
        for place in map(tuple, np.argwhere(abs(values - values.round()) < self.margin)):
            floors[place] = self._trace(tuple(int(letter[place]) for letter in letters)).cell(BITS)
        return floors

    def _trace(self, word: tuple[int, ...]) -> Number:
        tick()
        first, *rest = map(self._arrow, word, (*word[1:], word[0]))
        for arrow in rest:
            first = first @ arrow
        return first.trace()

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
        if 0 < len(a) <= _MOST_RIGHT_ANGLES:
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


class ExactInvariants(GridInvariants):
    """Each trace costs exact arithmetic, so the steps that look at all triples or quadruples are left out."""

    def __init__(self, t: SubspaceTuple) -> None:
        super().__init__(t)
        self._names = Names(t.field)

    def steps(self, fixed: int) -> list[str]:
        return super().steps(fixed) if fixed else ["pairs"]

    def cells(self, *word: Any) -> np.ndarray:
        """A hash of each trace's name. A collision would only leave more orders, and the same ones for every copy."""
        letters = np.broadcast_arrays(*word)
        words = zip(*(letter.ravel().tolist() for letter in letters), strict=True)
        names = self._names.of(Terms([self._trace(w).within(self.tuple.field) for w in words]).expansion())
        labels = [int.from_bytes(blake2b(name.encode(), digest_size=8).digest(), "little") for name in names]
        return np.array(labels, np.uint64).reshape(letters[0].shape)


def _orthonormal_blocks(t: SubspaceTuple) -> Gramians:
    """The cross Gramians of orthonormal bases, each correctly rounded but for a few bits."""
    if set(t.dims) == {1} and (t.field.depth or t.gram.integers is not None):
        gram = np.array(t.gram) if t.field.depth else t.gram.integers
        if ((norms := gram.diagonal().real) > 1e-100).all() and (norms < 1e100).all():
            return Gramians(gram / np.sqrt(np.outer(norms, norms * 1.0)), Slots(t.dims))
    return FloatTuple.of(t).stack.gramians()
