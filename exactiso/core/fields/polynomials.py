"""The minimal polynomial over Q of an element of a tower.

It is the first linear relation among the element's powers.
"""

from flint import fmpq, fmpq_poly, fmpz_poly

from exactiso.core.fields.memory import cached_on_the_field
from exactiso.core.fields.numbers import Algebraic
from exactiso.core.fields.subtowers import Subtower, closure, generators_in
from exactiso.core.fields.tower import Element, NumberField
from exactiso.core.runtime import tick


def rational_polynomial(z: Algebraic) -> fmpz_poly:
    """With coprime coefficients, the last one positive."""
    terms = list(z.element.terms())
    constant = terms.pop()[1] if terms and not any(terms[-1][0]) else fmpq(0)
    if len(terms) != 1:
        return _first_relation(z.field, z.element).numer()
    # All the numbers a·m + b share the work on the monomial m. In a quadratic field there are no others.
    [(monomial, factor)] = terms
    shifted = _of_a_monomial(z.field, monomial)(fmpq_poly([-constant, 1]) / factor)
    return (shifted / shifted.leading_coefficient()).numer()


@cached_on_the_field
def _of_a_monomial(field: NumberField, monomial: tuple[int, ...]) -> fmpq_poly:
    return _first_relation(field, field.ring.term(1, monomial))


def _first_relation(whole: NumberField, element: Element) -> fmpq_poly:
    small = Subtower(whole, closure(whole, generators_in(element)))
    field, a = small.field, small.down(element)
    powers, monomials = [field.one], field.monomials()
    for n in (n for n in range(1, field.degree + 1) if field.degree % n == 0):
        while len(powers) <= n:
            tick()
            powers.append(field.reduce(powers[-1] * a))
        reduced, rank = field.coordinates(powers, monomials).rref()
        if rank == n:
            return fmpq_poly([*(-reduced[k, n] for k in range(n)), 1])
    raise AssertionError("unreachable")
