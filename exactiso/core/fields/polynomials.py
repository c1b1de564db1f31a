"""The minimal polynomial over Q of an element of a tower.

It is the first linear relation among the element's powers.
"""

from flint import fmpq_poly, fmpz_poly

from exactiso.core.fields.numbers import Algebraic
from exactiso.core.fields.subtowers import Subtower, closure, generators_in
from exactiso.core.runtime import tick


def rational_polynomial(z: Algebraic) -> fmpz_poly:
    """With coprime coefficients, the last one positive."""
    small = Subtower(z.field, closure(z.field, generators_in(z.element)))
    field, a = small.field, small.down(z.element)
    powers, monomials = [field.one], field.monomials()
    for n in (n for n in range(1, field.degree + 1) if field.degree % n == 0):
        while len(powers) <= n:
            tick()
            powers.append(field.reduce(powers[-1] * a))
        reduced, rank = field.coordinates(powers, monomials).rref()
        if rank == n:
            return fmpq_poly([*(-reduced[k, n] for k in range(n)), 1]).numer()
    raise AssertionError("unreachable")
