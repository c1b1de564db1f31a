"""Two fields meet in a common one, by finding the generators of one in an extension of the other.

Every generator is a definite complex number, so there is only one embedding to find.
"""

from collections.abc import Callable, Iterable
from functools import reduce
from typing import Any

from exactiso.core.fields.definitions import Radical, Unity
from exactiso.core.fields.functions import FunctionField, Ratio, function_field
from exactiso.core.fields.memory import cached_on_the_field
from exactiso.core.fields.reduction import Reduction
from exactiso.core.fields.roots import Found, polynomial_root, radical, root_of_unity
from exactiso.core.fields.tower import QQ, Element, NumberField

Embedding = Callable[[Element], Element]


@cached_on_the_field
def join(field: NumberField, other: NumberField) -> NumberField:
    """A field that holds both: the larger, or else the first extended by the generators of the second."""
    if field.parameters or other.parameters:
        return function_field(join(field.base, other.base), field.parameters + other.parameters)
    return other if other.extends(field) else _carry(field, other)[0]


def common_field(fields: Iterable[NumberField]) -> NumberField:
    return reduce(join, dict.fromkeys(fields), QQ)


@cached_on_the_field
def embedding(source: NumberField, target: NumberField) -> Embedding:
    """The inclusion of one subfield of C in another."""
    if target.extends(source):
        return target.lift
    if isinstance(target, FunctionField):
        return _of_functions(source, target)
    reached, images = _carry(target, source)
    assert reached is target, "the target does not hold the source"
    memo: dict[tuple, Element] = {}
    return lambda a: target.substitute(a, images, memo)


def _of_functions(source: NumberField, target: FunctionField) -> Embedding:
    numbers = embedding(source.base, target.base)
    if not isinstance(source, FunctionField):
        return lambda a: target.lift(numbers(a))
    images = [*(target.lift(numbers(g)) for g in source.base.generators), *map(target.variable, source.variables)]
    point = [a.numerator for a in (target.lift(target.x), *reversed(images))]
    return lambda a: target.reduce(Ratio(*(f.compose(*point) for f in (a.numerator, a.denominator))))  # type: ignore[attr-defined]


def restricted(reduction: Reduction, subfield: NumberField) -> Reduction:
    """Residues under the restrictions of one reduction can be compared, whatever their fields."""
    images = map(embedding(subfield, reduction.field), subfield.generators)
    return Reduction(subfield, reduction.prime, tuple(map(reduction, images)))


def _carry(field: NumberField, other: NumberField) -> tuple[NumberField, list[Element]]:
    """Extend `field` until it holds each generator of `other`, and give their images."""
    images: list[Element] = []

    def embed(a: Element) -> Element:
        return field.substitute(a, images[: a.context().nvars() - 1], {})

    for definition in other.definitions:
        field, image = _find(definition, field, embed)
        images = [*map(field.lift, images), image]
    return field, images


def _find(definition: Any, field: NumberField, embed: Embedding) -> Found:
    if isinstance(definition, Unity):
        return root_of_unity(field, definition.order)
    if isinstance(definition, Radical):
        return radical(field, embed(definition.radicand), definition.index)
    return polynomial_root(field, embed(definition.polynomial), definition.near)
