"""The roots of unity that a field holds, whether or not its generators name them.

Entries of highly symmetric tuples are a few numbers times such roots, and knowing them saves most of the arithmetic.
"""

from contextlib import suppress
from itertools import islice
from math import gcd

from flint import fmpz

from exactiso.core.fields.memory import cached_on_the_field
from exactiso.core.fields.reduction import reductions
from exactiso.core.fields.roots import root_of_unity
from exactiso.core.fields.tower import Element, NumberField
from exactiso.core.runtime import LimitError


@cached_on_the_field
def powers_of_unity(field: NumberField) -> list[Element]:
    """1, ζ, ζ², ... once round, for a root of unity ζ ≠ 1 of the field, whose order is as large as we can find."""
    zeta, order = field.one, 1
    bound = 2 if field.is_real else gcd(*(reduction.prime - 1 for reduction in islice(reductions(field), 6)))
    for prime, most in fmpz(bound).factor():
        found, size = field.one, 1
        with suppress(LimitError):
            for n in (int(prime) ** e for e in range(1, most + 1)):
                if field.degree % (n - n // int(prime)) or (root := root_of_unity(field, n))[0] is not field:
                    break
                found, size = root[1], n
        zeta, order = field.reduce(zeta * found), order * size
    powers = [field.one]
    while len(powers) < order:
        powers.append(field.reduce(powers[-1] * zeta))
    return powers
