"""An invariant of pairs that looks at all quadruples, and so splits the most regular tuples. It costs n^5.

It correlates the triple products of two pairs, and sums a power of that over the second pair. Triples cannot tell
the regular two-graphs of one size apart, but this usually can.
"""

from collections.abc import Iterable
from functools import lru_cache
from math import inf

import numpy as np

from exactiso.checker.colours.hashing import mix
from exactiso.core.runtime import LimitError, limits, tick

MOST = 4096  # subspaces; with more, the sums of products would round


def layers(n: int) -> list[slice]:
    """Ranges of k for which the tables of all the triples kij fit in the cache."""
    size = 1 + 2**17 // (n * n or 1)
    return [slice(k, k + size) for k in range(0, n, size)]


@lru_cache(maxsize=16)
def pairs_of(n: int) -> tuple[np.ndarray, ...]:
    return np.triu_indices(n, 1)


def quadruple_sums(labels: Iterable[np.ndarray], n: int) -> np.ndarray:
    """For a pair ab, the sum over pairs cd of (Σ_k f(kab) f(kcd))⁴ mod 2³², from the triples' labels by layers."""
    limits.enforce("entries", n**3 // 64, "the number of triples of subspaces")
    if n > MOST:
        raise LimitError(f"the step quadruples is defined for at most {MOST} subspaces")
    a, b = pairs_of(n)
    return fourth_powers(np.concatenate([short_hash(some[:, a, b] + some[:, b, a], n) for some in labels]))


def short_hash(labels: np.ndarray, n: int) -> np.ndarray:
    """f has 9 bits, or 7 beyond 256 subspaces. Then no partial sum passes 2²⁴, and products of floats are exact."""
    bits = 9 if n <= 256 else 7
    assert n << 2 * (bits - 1) <= 2**24
    return (mix(labels) >> np.uint64(64 - bits)).astype(np.float32) - 2 ** (bits - 1)


def fourth_powers(f: np.ndarray) -> np.ndarray:
    """From a table with a row for each k and a column for each pair, in blocks that stay in the cache."""
    n, count = f.shape
    sums, (height, width) = np.zeros(count, np.uint32), (32, 1024) if n < 64 else (512, 512)
    for i in range(0, count, height):
        tick()
        rows = np.ascontiguousarray(f[:, i : i + height].T)
        for j in range(i, count, width):
            powers = (rows @ f[:, j : j + width]).astype(np.int32).view(np.uint32)
            powers *= powers
            powers *= powers
            sums[j : j + width] += np.add.reduce(powers, 0, np.uint32)
            sums[i : i + height] += np.add.reduce(powers[:, (height if i == j else 0) :], 1, np.uint32)
    result, (a, b) = np.zeros((n, n), np.uint64), pairs_of(n)
    result[a, b] = result[b, a] = sums
    return result


def quadruples_cost(n: int) -> float:
    return 3e-9 * n**3 + 2e-10 * n**4 + 4e-12 * n**5 if n**3 // 64 <= limits.current()["entries"] and n <= MOST else inf
