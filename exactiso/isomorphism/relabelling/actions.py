"""How a group of permutations acts: on sets of points, and on partitions.

Random elements only save time here. A chain is known to be complete once its order is that of the group.
"""

from collections.abc import Sequence
from itertools import permutations
from math import comb, prod

import numpy as np
from flint import fmpz

from exactiso.core.runtime import tick
from exactiso.isomorphism.relabelling.groups import Automorphism, Subgroup, complete_chain

Generators = Sequence[Sequence[int]]


def homogeneity(generators: Generators, n: int, transitivity: int, orbit_sizes: Sequence[int]) -> int:
    """The largest k ≤ n/2 such that the group is transitive on the sets of j points, for every j ≤ k.

    Such a group is (k - 1)-transitive (Livingstone and Wagner, 1965). So only k = transitivity + 1 is in question.
    """
    if not transitivity or transitivity >= n // 2:
        return min(transitivity, n // 2)
    k, sizes = transitivity + 1, [*orbit_sizes, 1]
    if prod(sizes[:k]) % comb(n, k):
        return transitivity  # the orbit of a list of points is a multiple of the orbit of their set
    chain = complete_chain([Automorphism(np.array(g)) for g in generators], prod(orbit_sizes))
    levels = (chain.sift(np.array([*images, *range(k, n)]))[0] for images in permutations(range(k)))
    orders = sum(level is None or level >= k for level in levels)
    lists = prod(len(transversal.arrivals) for transversal in chain.transversals[:k])
    return k if lists == orders * comb(n, k) else transitivity


def is_primitive(generators: Generators, n: int, transitivity: int) -> bool:
    """Whether the group is transitive, and keeps no partition but the two trivial ones."""
    if transitivity != 1 or n == 1 or fmpz(n).is_prime():
        return transitivity > 0
    stabiliser = Subgroup([Automorphism(np.array(g)) for g in generators]).stabiliser(0)
    return all(_count_of_blocks(generators, n, j) == 1 for j in stabiliser.one_of_each_orbit(range(1, n)))


def _count_of_blocks(generators: Generators, n: int, j: int) -> int:
    """In the finest partition that the group keeps, and that has 0 and j together (Atkinson, 1975)."""
    tick()
    parent = list(range(n))

    def root(i: int) -> int:
        while parent[i] != i:
            parent[i] = i = parent[parent[i]]
        return i

    parent[j], joined = 0, [(0, j)]
    for a, b in joined:
        for g in generators:
            if (x := root(g[a])) != (y := root(g[b])):
                parent[y] = x
                joined.append((x, y))
    return n - len(joined)
