"""A name for each algebraic number, which depends on no field that holds it.

The name is a hash of the number's minimal polynomial over Q, and of enough digits to tell it from the other roots.
"""

from hashlib import sha256

from exactiso.core.fields import Algebraic
from exactiso.core.fields.polynomials import rational_polynomial
from exactiso.core.runtime import tick


def name_of(z: Algebraic) -> str:
    """A rational as itself; else a hash of the minimal polynomial, and of more digits than two of its roots share."""
    if (value := z.rational) is not None:
        return str(value)
    tick()
    f = rational_polynomial(z)
    bits = f.degree() * (f.height_bits() + 2 * f.degree().bit_length()) + 2  # by Mahler's bound on their distance
    floors = z.floors(bits, (1, 0), (0, 1))
    return sha256(" ".join(map(str, [*f.coeffs(), *floors])).encode()).hexdigest()
