"""A basis of the sum of the V_i whose images, under any map with T V_i ⊆ W_i, depend on few unknowns.

The image of a seed vector is unknown, but lies in W_i for each V_i that holds the seed. Now suppose that a vector with
a known image is a sum of vectors of some V_i, whose W_i are independent. Then the images of the summands are known too.
Those are the two moves. `spinning` chooses them mod p, and here they are made over any field.
"""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from exactiso.core.fields import BadPrime
from exactiso.core.matrices.interface import Singular
from exactiso.core.runtime import tick
from exactiso.tuples.configuration import Configuration, Indices


class Seed(NamedTuple):
    place: int  # among the vectors of A
    subspaces: Indices  # which hold it

    @property
    def subspace(self) -> int:
        return self.subspaces[0]


class Split(NamedTuple):
    """Write a known vector in terms of some subspaces and other known vectors, and take its part in one subspace."""

    vector: int
    subspaces: Indices
    others: Indices
    subspace: int

    def slot(self, dims: Sequence[int]) -> range:
        """Where the coordinates of that part stand."""
        start = sum(dims[i] for i in self.subspaces[: self.subspaces.index(self.subspace)])
        return range(start, start + dims[self.subspace])


class Condition(NamedTuple):
    """One of the forms that define W_i vanishes on the image of one vector of V_i."""

    place: int
    form: int


class _SeedImage(NamedTuple):
    """It is target @ y, where y is some of the unknowns."""

    target: Any
    unknowns: range


class _SplitImage(NamedTuple):
    """It is target @ projection @ (T x - Σ w_k T x_k), where x is a known vector and x - Σ w_k x_k is in the sum."""

    target: Any
    projection: Any
    vector: int
    weights: dict[int, Any]


class SpunBasis:
    def __init__(self, a: Configuration, b: Configuration, moves: Iterable[Seed | Split] = ()) -> None:
        self.a, self.b, self.unknowns = a, b, 0
        self.moves: list[Seed | Split] = []
        self.vectors: list[Any] = []
        self._images: list[_SeedImage | _SplitImage] = []
        self._source_inverses: dict[tuple[Indices, Indices], Any] = {}
        self._target_inverses: dict[Indices, Any] = {}
        for move in moves:
            self.add(move)

    def add(self, move: Seed | Split) -> None:
        tick()
        self.moves.append(move)
        if isinstance(move, Seed):
            self._sow(move)
        else:
            self._split(move)

    def _sow(self, move: Seed) -> None:
        target = self.b.intersection(move.subspaces)
        self.vectors.append(self.a.vectors.take(None, [move.place]))
        self._images.append(_SeedImage(target, range(self.unknowns, self.unknowns + target.columns)))
        self.unknowns += target.columns

    def _split(self, move: Split) -> None:
        coordinates = self.coordinates(move.vector, move.subspaces, move.others)
        others = zip(move.others, coordinates.raw()[coordinates.rows - len(move.others) :], strict=True)
        weights = {k: coordinates.scalar(w) for k, w in others if w}
        if move.subspaces not in self._target_inverses:
            self._target_inverses[move.subspaces] = _left_inverse(self.b.stacked(move.subspaces))
        projection = self._target_inverses[move.subspaces].take(move.slot(self.b.dims))
        self.vectors.append(self.a[move.subspace] @ coordinates.take(move.slot(self.a.dims)))
        self._images.append(_SplitImage(self.b[move.subspace], projection, move.vector, weights))

    def coordinates(self, vector: int, subspaces: Indices, others: Indices) -> Any:
        """Of a known vector, in the bases of these subspaces and then the other known vectors."""
        if (subspaces, others) not in self._source_inverses:
            basis = self.a.stacked(subspaces).beside(*(self.vectors[k] for k in others))
            self._source_inverses[subspaces, others] = _left_inverse(basis)
        return self._source_inverses[subspaces, others] @ self.vectors[vector]

    @cached_property
    def _inverse(self) -> Any:
        return _left_inverse(self.a.stacked([]).beside(*self.vectors))

    def maps(self, values: Any) -> Any:
        """For each column of values of the unknowns, a column that holds the columns of T, one below another."""
        images: list[Any] = []
        for image in self._images:
            tick()
            if isinstance(image, _SeedImage):
                images.append(image.target @ values.take(image.unknowns))
            else:
                inside = sum((images[k] * -w for k, w in image.weights.items()), images[image.vector])
                images.append(image.target @ (image.projection @ inside))
        d, e, count = self.a.dimension, self.b.dimension, values.columns
        rows = values.zeros(0, count).above(*images).reshape(d, e * count)
        return (self._inverse.transpose() @ rows).reshape(d * e, count)

    def equations(self, conditions: Sequence[Condition]) -> Any:
        """A row for each, with a column for each unknown. The forms are pulled back through the moves."""
        first, *rest = (
            self.b.annihilator(i).take([condition.form for condition in some])
            for i, some in groupby(conditions, lambda condition: self.a.owners[condition.place])
        )
        forms = first.above(*rest)
        places, repeated = np.unique([condition.place for condition in conditions], return_inverse=True)
        coordinates = (self._inverse @ self.a.vectors.take(None, places.tolist())).take(None, repeated.tolist())
        pulled_back: dict[int, Any] = {}  # for an earlier vector, the forms to apply to its image
        blocks = []
        for k, image in reversed(list(enumerate(self._images))):
            tick()
            terms = (
                [] if (factors := coordinates.take([k])).is_zero() else [(forms @ image.target).scaled_rows(factors)]
            )
            terms += [pulled_back.pop(k) @ image.target] if k in pulled_back else []
            if isinstance(image, _SeedImage):
                blocks.append(sum(terms[1:], terms[0]) if terms else forms.zeros(forms.rows, len(image.unknowns)))
            elif terms:
                inside = sum(terms[1:], terms[0]) @ image.projection
                for j, more in [(image.vector, inside), *((j, inside * -w) for j, w in image.weights.items())]:
                    pulled_back[j] = pulled_back[j] + more if j in pulled_back else more
        return forms.zeros(forms.rows, 0).beside(*reversed(blocks))

    def seeds_in_place(self) -> np.ndarray:
        """Mod p, the values that send each seed to the vector that stands in its place in B, or else to 0."""
        values = np.zeros(self.unknowns, np.int64)
        for move, image in zip(self.moves, self._images, strict=True):
            if isinstance(move, Seed) and isinstance(image, _SeedImage):
                values[image.unknowns] = (image.target.array() == self.b.vectors.array()[:, [move.place]]).all(axis=0)
        return values


def _left_inverse(m: Any) -> Any:
    """The columns were independent mod the prime that chose the moves."""
    if m.rows == m.columns:
        try:
            return m.inverse()
        except Singular:
            raise BadPrime from None
    if len(rows := m.transpose().pivots()) < m.columns:
        raise BadPrime
    return m.take(rows).inverse() @ m.identity(m.rows).take(rows)
