"""Extending a field by a root of unity, a radical or a root of a polynomial.

Each function returns a field that extends the given one and is closed under conjugation, with the number in it.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import combinations

from flint import acb, fmpq, fmpz

from exactiso.core.fields.definitions import NearestRoot, Radical, Unity
from exactiso.core.fields.factors import degree, minimal_polynomial, squarefree_part
from exactiso.core.fields.memory import Memory, degrees_needed, require_degree
from exactiso.core.fields.tower import Definition, Element, NumberField, precisions
from exactiso.core.runtime import InputError, enforce
from exactiso.core.runtime.precision import WorkingPrecision

Found = tuple[NumberField, Element]


def root_of_unity(field: NumberField, n: int) -> Found:
    """exp(2πi/n), as a product of roots of prime power order."""
    enforce("root_order", n, "the order of a root of unity")
    value = field.one
    for prime, exponent in fmpz(n).factor():
        order = int(prime**exponent)
        field, zeta = _primary_unity(field, int(prime), order)
        value = field.reduce(field.lift(value) * field.power(zeta, pow(n // order, -1, order)))
    return field, value


def _primary_unity(field: NumberField, prime: int, order: int) -> Found:
    if order == 2:
        return field, -field.one
    if found := _as_a_generator(field, definition := Unity(order)):
        return found
    require_degree(order - order // prime)
    if found := _recall(field, definition):
        return found
    if order == prime:
        polynomial = (field.x**prime - 1) / (field.x - 1)
    else:
        field, lower = _primary_unity(field, prime, order // prime)
        polynomial = field.x**prime - lower
    return _adjoin(field, definition, polynomial, lambda above, zeta: above.power(zeta, order - 1))


def radical(field: NumberField, a: Element, index: int) -> Found:
    """The principal value of a^(1/index)."""
    enforce("root_order", index, "the index of a radical")
    for prime, exponent in fmpz(index).factor():
        for _ in range(exponent):
            field, a = _prime_radical(field, a, int(prime))
    return field, a


def _prime_radical(field: NumberField, a: Element, index: int) -> Found:
    if not a or a.is_one():
        return field, a
    if a.is_constant():
        outside, inside = extracted_powers(a.leading_coefficient(), index)
        if outside != 1:
            field, root = _prime_radical(field, field.one * inside, index)
            return field, root * outside
        if index == 2 and inside == -1:
            return root_of_unity(field, 4)
    if found := _as_a_generator(field, definition := Radical(field, a, index, 0)):
        return found
    if index > 7:  # it will hardly lie in the field, and to find that out takes long
        require_degree(field.degree * index)
    if found := _recall(field, definition):
        return found
    mirror = field.conjugate(a)
    sign = field.sign(a) if mirror == a else 0
    definition = Radical(field, a, index, sign)
    if sign > 0 or (sign < 0 and index == 2):
        return _adjoin(field, definition, field.x**index - a, lambda _, root: root * sign)
    # conj(root) = |root|² / root, and |root|² is a real radical.
    field, square = _prime_radical(field, field.reduce(a * mirror), index)
    if index > 7:
        require_degree(field.degree * index)
    polynomial = field.x**index - field.lift(a)
    over_a = field.reduce(square * field.inverse(field.lift(a)))
    return _adjoin(
        field, definition, polynomial, lambda above, root: above.reduce(above.lift(over_a) * root ** (index - 1))
    )


def extracted_powers(a: fmpq, index: int) -> tuple[fmpq, fmpz]:
    """a = outside^index · inside, with inside an integer free of the powers that are easy to see."""
    enforce("bits", (a.q.bit_length() - 1) * index, "the size of a number")
    inside, outside = a.p * a.q ** (index - 1), fmpq(1, a.q)
    if (root := abs(inside).root(index)) ** index == abs(inside):
        return outside * root, inside // abs(inside)
    for prime in _SMALL_PRIMES if inside.bit_length() < 4096 else ():
        while inside % prime**index == 0:
            inside, outside = inside // prime**index, outside * prime
    return outside, inside


_SMALL_PRIMES = [fmpz(p) for p in range(2, 200) if fmpz(p).is_prime()]


def polynomial_root(field: NumberField, polynomial: Element, near: tuple[fmpq, fmpq]) -> Found:
    """The root nearest to a point, which must be less than half as far from it as any other root."""
    if degree(polynomial) < 1:
        raise InputError("root needs a polynomial in x of degree at least 1")
    enforce("degree", degree(polynomial), "the degree of a polynomial")
    given = NearestRoot(field, polynomial, near)
    if found := _as_a_generator(field, given) or _recall(field, given):
        return found
    with degrees_needed() as degrees:
        found = _with_its_conjugate(field, squarefree_part(field, polynomial), near)
    return field.remember(given.text, Memory(found, max(degrees)))


def _with_its_conjugate(field: NumberField, polynomial: Element, near: tuple[fmpq, fmpq]) -> Found:
    definition = NearestRoot(field, polynomial, near)
    mirror = NearestRoot(field, field.conjugate(polynomial), (near[0], -near[1]))
    if _is_real(definition, real_polynomial=mirror.polynomial == polynomial):
        return _adjoin(field, definition, polynomial, lambda _, root: root)
    above, root = _adjoin(field, definition, polynomial, None)
    if above.conjugates is not None:
        return above, root
    rest = above.lift(mirror.polynomial)
    if mirror.polynomial == polynomial:
        rest = above.reduce(rest // (above.x - root))
    top, image = _if_unimodular(above, root, mirror) or _adjoin(above, mirror, rest, None)
    assert field.conjugates is not None
    top.conjugates = [*map(top.lift, field.conjugates), image, top.lift(root)][: top.depth]
    return top, top.lift(root)


def _if_unimodular(field: NumberField, root: Element, mirror: NearestRoot) -> Found | None:
    """Then the conjugate is the inverse, which spares factoring. Both are roots of one squarefree polynomial."""
    with WorkingPrecision(128):
        if not abs(field.ball(root, 128)).contains(1):
            return None
    inverse = field.inverse(root)
    if field.at(field.lift(mirror.polynomial), inverse):
        return None
    ranked = mirror.ranked(256)
    ball = field.ball(inverse, 256)
    return (field, inverse) if ranked and not any(ball.overlaps(other) for _, other in ranked[1:]) else None


def isolated_roots(field: NumberField, polynomial: Element) -> list[acb]:
    """A ball for each root of a squarefree polynomial, far smaller than the distances between them."""
    for precision in precisions():
        balls = [ball for _, ball in NearestRoot(field, polynomial, (fmpq(0), fmpq(0))).ranked(2 * precision)]
        with WorkingPrecision(precision):
            if balls and all(abs(z - w) > 100 * (z.rad() + w.rad()) for z, w in combinations(balls, 2)):
                return balls
    raise AssertionError("unreachable")


def _is_real(root: NearestRoot, real_polynomial: bool) -> bool:
    """Whether the root is plainly its own conjugate. Refuses a point that does not single out one root."""
    for precision in precisions():
        if not (ranked := root.ranked(precision)):
            continue
        (distance, ball), *others = ranked
        with WorkingPrecision(precision):
            if not all(2 * distance < other for other, _ in others):
                if precision < 2**14 and not any(2 * distance >= other for other, _ in others):
                    continue
                raise InputError("the approximation does not single out one root: give more digits")
        if not (real_polynomial and ball.imag.contains(0)):
            return False
        if not any(ball.conjugate(exact=True).overlaps(other) for _, other in others):
            return True
    raise AssertionError("unreachable")


def _as_a_generator(field: NumberField, definition: Definition) -> Found | None:
    generator = field.generators_by_text.get(definition.text)
    return None if generator is None else (field, generator)


def _recall(field: NumberField, definition: Definition) -> Found | None:
    """The number, if it was found from this field before, or in a lower storey."""
    text = definition.text
    for storey in field.storeys:
        if (memory := storey.memories.get(text)) and field.extends(memory.value[0]):
            return field, field.lift(memory.recalled()[1])
    return memory.recalled() if memory else None


def _adjoin(
    field: NumberField,
    definition: Definition,
    polynomial: Element,
    conjugate: Callable[[NumberField, Element], Element] | None,
) -> Found:
    """Without `conjugate`, a new storey is not closed under conjugation. It is then kept from `_recall`."""
    if found := _as_a_generator(field, definition) or _recall(field, definition):
        return found
    key = definition.text if conjugate else ("open", definition.text)
    if memory := field.memories.get(key):
        return memory.recalled()
    with degrees_needed() as degrees:
        minimal = minimal_polynomial(field, polynomial, definition.ball)
        if degree(minimal) == 1:
            above, root = field, field.x - minimal
        else:
            require_degree(field.degree * degree(minimal))
            above = NumberField(field, definition, minimal)
            root = above.generators[-1]
            if conjugate is not None and field.conjugates is not None:
                above.conjugates = [*map(above.lift, field.conjugates), conjugate(above, root)]
    return field.remember(key, Memory((above, root), max(degrees)))
