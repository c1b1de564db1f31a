"""Two fields meet in a common one, by finding the generators of one in an extension of the other."""

from functools import cache

from exactiso.fields.roots import Embedding
from exactiso.fields.tower import Element, NumberField


@cache
def join(field: NumberField, other: NumberField) -> NumberField:
    """A field that holds both: the larger, or else the first extended by the generators of the second."""
    return other if other.extends(field) else _carry(field, other)[0]


@cache
def embedding(source: NumberField, target: NumberField) -> Embedding:
    """The inclusion of one subfield of C in another."""
    if target.extends(source):
        return target.lift
    reached, images = _carry(target, source)
    assert reached is target, "the target does not hold the source"
    memo: dict[tuple, Element] = {}
    return lambda a: target.substitute(a, images, memo)


def _carry(field: NumberField, other: NumberField) -> tuple[NumberField, list[Element]]:
    """Extend `field` until it holds each generator of `other`, and give their images."""
    images: list[Element] = []

    def embed(a: Element) -> Element:
        return field.substitute(a, images[: a.context().nvars() - 1], {})

    for definition in other.definitions:
        field, image = definition.find(field, embed)
        images = [*map(field.lift, images), image]
    return field, images
