"""Steiner ETFs (Fickus, Mixon and Tremain, "Steiner equiangular tight frames", 2012)."""

from collections import Counter
from collections.abc import Sequence
from itertools import combinations, product
from math import comb

from exactiso.catalog.difference_sets import character, singer_set
from exactiso.catalog.parameters import is_prime_power, require, room_for
from exactiso.runtime.errors import InputError
from exactiso.subspaces import SubspaceTuple
from exactiso.subspaces.written import whole_number

Blocks = Sequence[Sequence[int]]


def steiner(v: int, k: int = 2, blocks: Blocks | None = None) -> SubspaceTuple:
    """A regular simplex on the blocks through each point of a Steiner system S(2, k, v).

    Without `blocks` (lists of points 0, ..., v-1), the system is all pairs, a triple system, or a plane over F_q.
    The simplex is real if its size is a power of 2.
    """
    name = f"a Steiner system S(2, {k}, {v})"
    require(2 <= whole_number(k, "k") < whole_number(v, "v"), name, "2 <= k < v")
    divisible = (v - 1) % (k - 1) == 0 and comb(v, 2) % comb(k, 2) == 0
    require(divisible, name, "k-1 to divide v-1, and k(k-1) to divide v(v-1)")
    size = (v - 1) // (k - 1) + 1
    room_for(v * size, comb(v, 2) // comb(k, 2))
    if (blocks := known_system(v, k) if blocks is None else blocks) is None:
        raise InputError(f"the catalogue builds {name} only for k = 2 or 3, or for a plane; give its blocks")
    pairs = Counter(pair for block in blocks for pair in combinations(sorted(block), 2))
    if any(len(block) != k for block in blocks) or pairs != Counter(combinations(range(v), 2)):
        raise InputError(f"the blocks are not {name}: each has k points, and each pair of points lies in exactly one")
    orders = [size] if size & (size - 1) else [2] * (size.bit_length() - 1)
    group, everywhere = list(product(*map(range, orders))), range(len(blocks))
    vectors = []
    for point in range(v):
        through = dict(zip((b for b in everywhere if point in blocks[b]), group[1:], strict=True))
        vectors += [[character(orders, g, through[b]) if b in through else 0 for b in everywhere] for g in group]
    return SubspaceTuple.from_vectors(vectors)


def known_system(v: int, k: int) -> Blocks | None:
    if k == 2:
        return list(combinations(range(v), 2))
    if k == 3:
        return _triples(v)
    if v == k * k - k + 1 and is_prime_power(k - 1):
        return _projective_plane(k - 1)
    if v == k * k and is_prime_power(k):
        infinity, *lines = _projective_plane(k)
        label = {point: i for i, point in enumerate(sorted(set(range(v + k + 1)) - set(infinity)))}
        return [[label[point] for point in line if point in label] for line in lines]
    return None


def _projective_plane(q: int) -> Blocks:
    n, line = q * q + q + 1, singer_set(q, 3)
    return [[(point + shift) % n for point in line] for shift in range(n)]


def _triples(v: int) -> Blocks:
    """Bose's system for v ≡ 3 and Skolem's for v ≡ 1 (mod 6), on three copies of a commutative quasigroup."""
    m = v // 3

    def point(x: int, copy: int) -> int:
        return 3 * x + copy % 3

    def middle(x: int, y: int) -> int:
        total = (x + y) % m
        return total // 2 + (total % 2) * ((m + 1) // 2)

    idempotent = range(m if m % 2 else m // 2)
    blocks = [[point(x, copy) for copy in range(3)] for x in idempotent]
    if m % 2 == 0:
        blocks += [[v - 1, point(x + m // 2, copy), point(x, copy + 1)] for x in idempotent for copy in range(3)]
    pairs = combinations(range(m), 2)
    return blocks + [[point(x, c), point(y, c), point(middle(x, y), c + 1)] for x, y in pairs for c in range(3)]
