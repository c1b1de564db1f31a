"""Proofs of no, for subspaces in a known correspondence: one invariant, with its differing values.

A reason names subspaces of a. `image` says which subspaces of b they must go to.
Every value is computed in the field. A prime may show that a rank is full, and never that it is not.
"""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise
from typing import Any

from exactiso.checker.document import Rejected, indices, items, kind_of, parts, require
from exactiso.checker.witnesses import read_number
from exactiso.core.expressions import Evaluator, Number
from exactiso.core.fields.tower import height
from exactiso.core.runtime import enforce
from exactiso.tuples import SubspaceTuple
from exactiso.tuples.configuration import Configuration
from exactiso.tuples.homomorphisms import hom_dimension, pairing


def intersection_dimension(t: SubspaceTuple, subspaces: Sequence[int]) -> int:
    first = t.coordinates[subspaces[0]]
    for i in subspaces[1:]:
        first = first @ first.beside(t.coordinates[i]).nullspace().take(range(first.columns))
    return first.columns


def cross_ratio(t: SubspaceTuple, subspaces: Sequence[int]) -> Number | None:
    """[13][24] / [14][23] for the first four, if they are points of one projective line modulo the others."""
    if len(subspaces) < 4 or any(t.dims[i] != 1 for i in subspaces[:4]):
        return None
    centre = t.stacked(subspaces[4:])
    plane = (centre.transpose().nullspace().transpose() @ t.stacked(subspaces[:4])).echelon()[0]
    if plane.rows != 2:
        return None

    def bracket(i: int, j: int) -> Number:
        return plane[0, i] * plane[1, j] - plane[1, i] * plane[0, j]

    denominator = bracket(0, 3) * bracket(1, 2)
    return bracket(0, 2) * bracket(1, 3) / denominator if denominator else None


def word_trace(t: SubspaceTuple, word: Sequence[int]) -> Number:
    steps = Counter(pairwise([*word, word[0]]))
    bits = sum(count * max(map(height, t.transition(*step).raw()), default=0) for step, count in steps.items())
    enforce("total_bits", bits * len(word), "the size of the products along a word")
    return t.trace(word)


_INVARIANTS: dict[str, Callable[[SubspaceTuple, Sequence[int]], Any]] = {
    # An isomorphism is a bijection of the indices and one of the spaces, which keeps labels and blocks.
    "length": lambda t, _: len(t),
    "ambient": lambda t, _: t.ambient,
    "label": lambda t, subspaces: [t.colours.label(i) for i in subspaces],
    "blocks": lambda t, subspaces: len(set(map(t.colours.block, subspaces))),
    # A unitary map conjugates the projections.
    "word": word_trace,
    # An invertible map carries sums onto sums, and intersections onto intersections.
    "sum": lambda t, subspaces: t.dims[subspaces[0]] if len(subspaces) == 1 else t.stacked(subspaces).rank(),
    "intersection": intersection_dimension,
    # It scales the four brackets alike, and each point's own scale stands once above and once below.
    "cross ratio": cross_ratio,
}


def measure(kind: str, a: SubspaceTuple, b: SubspaceTuple, sources: Sequence[int], targets: Sequence[int]) -> list[Any]:
    """The values that an isomorphism would make equal."""
    if kind == "pairing":  # composing with the isomorphism identifies the spaces of maps, and keeps the traces
        left, right = Configuration.of(a, sources), Configuration.of(b, targets)
        return [pairing(left, left), pairing(left, right), pairing(right, right)]
    if kind == "maps":  # whether a map other than 0 goes from A to A, and from A to B; the isomorphism would be one
        left, right = Configuration.of(a, sources), Configuration.of(b, targets)
        return [min(left.dimension, 1), min(hom_dimension(left, right), 1)]
    return [_INVARIANTS[kind](a, sources), _INVARIANTS[kind](b, targets)]


def separates(values: Sequence[Any]) -> bool:
    return all(value is not None for value in values) and any(value != values[0] for value in values)


def check_reason(
    reason: Any, a: SubspaceTuple, b: SubspaceTuple, image: Mapping[int, int], group: str, numbers: Evaluator
) -> None:
    kind = kind_of(reason, "a reason")
    require(kind in ("pairing", "maps") or kind in _INVARIANTS, "unknown kind of reason")
    require(kind != "word" or group == "unitary", "traces of projections say nothing about the linear group")
    _, subspaces, stated = parts(reason, "a reason", "kind", "subspaces", "values")
    enforce("word_length", len(items(subspaces, "subspaces")), "the length of a word")
    sources = indices(subspaces, "subspaces", len(a))
    require(bool(sources) != (kind in ("length", "ambient")), "the reason names the wrong number of subspaces")
    require(kind == "word" or len(set(sources)) == len(sources), "the reason names a subspace twice")
    require(all(i in image for i in sources), "the reason uses a subspace whose image is not known")
    values = measure(kind, a, b, sources, [image[i] for i in sources])
    require(separates(values), f"the {kind} does not tell the tuples apart")
    for value, text in zip(values, items(stated, "values", len(values)), strict=True):
        if text != value if kind == "label" else Number.of(read_number(text, a, numbers)) != value:
            raise Rejected(f"a value of the {kind} is not the one stated")
