"""The subfield that some generators of a tower generate. Most numbers need only a few of them.

Factoring over that subfield is far cheaper than over the whole tower.
"""

from __future__ import annotations

from collections.abc import Iterable

from exactiso.core.fields.memory import cached_on_the_field
from exactiso.core.fields.tower import QQ, Element, NumberField


def generators_in(a: Element) -> set[int]:
    """The numbers, from 1, of the generators that occur in a."""
    return {k for k, exponent in enumerate(a.degrees()[:0:-1], 1) if exponent > 0}


def closure(field: NumberField, generators: Iterable[int]) -> tuple[int, ...]:
    """These generators, with all those that their relations need."""
    kept = set(generators)
    for k in range(field.depth, 0, -1):
        if k in kept:
            kept |= generators_in(field.relations[k - 1])
    return tuple(sorted(kept))


class Subtower:
    """A closed set of generators as a tower of its own. A relation stays irreducible over a smaller field."""

    def __init__(self, whole: NumberField, kept: tuple[int, ...]) -> None:
        self.whole, self.kept = whole, kept
        self.field = _tower(whole.storeys[kept[-1]], kept) if kept else QQ

    def down(self, a: Element) -> Element:
        return _renamed(a, self.field, {k: j for j, k in enumerate(self.kept, 1)})

    def up(self, a: Element) -> Element:
        return _renamed(a, self.whole, dict(enumerate(self.kept, 1)))


def _renamed(a: Element, field: NumberField, numbers: dict[int, int]) -> Element:
    """Generator k becomes generator numbers[k] of the field, and x stays x."""
    images = [field.generators[numbers[k] - 1] if k in numbers else field.zero for k in range(1, a.context().nvars())]
    return a.compose(field.x, *images[::-1], ctx=field.ring)


@cached_on_the_field
def _tower(top: NumberField, kept: tuple[int, ...]) -> NumberField:
    if len(kept) == top.depth:
        return top
    below = Subtower(top, kept[:-1])
    minimal = top.relations[-1].compose(top.zero, top.x, *top.ring.gens()[2:])
    return NumberField(below.field, top.definitions[-1], below.down(minimal))
