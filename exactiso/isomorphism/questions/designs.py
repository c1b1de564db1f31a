"""The strength of lines as a projective design, and the orthoplex bound.

Lines are a t-design if, for each k from 1 to t, the zonal polynomial of degree k adds up to 0 over all ordered pairs
(Hoggar, 1982). That is a Jacobi polynomial in the squared cosine. The same recurrence serves exact numbers and floats.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import count
from typing import Any

from exactiso.core.runtime import tick


def zonal_values(squared_cosines: Any, d: int, over_the_reals: bool, number: Any) -> Iterator[tuple[Any, Fraction]]:
    """For k = 1, 2, ...: the values of the zonal polynomial that is 1 at 1, and its slope there.

    `squared_cosines` is an array, d is at least 2, and `number` turns a Fraction into a scalar that suits the array.
    """
    a, b = (Fraction(d - 3, 2), Fraction(-1, 2)) if over_the_reals else (Fraction(d - 2), Fraction(0))
    below_one = squared_cosines - 1
    before, values = 1, below_one * number((a + b + 2) / (a + 1)) + 1
    for k in count(1):
        tick()
        yield values, k * (k + a + b + 1) / (a + 1)
        s = 2 * k + a + b
        up, down = (k + a + 1) * (k + a + b + 1) / ((s + 1) * (s + 2)), k * (k + b) / (s * (s + 1))
        before, values = values, values + (below_one * values + (values - before) * number(down)) * number(1 / up)


def exceeds_the_simplex_bound(n: int, d: int, is_real: bool | None) -> bool | None:
    """Whether n subspaces are too many to meet the simplex bound, so that the orthoplex bound takes its place."""
    if n > d * d or n <= d * (d + 1) // 2:
        return n > d * d
    return is_real
