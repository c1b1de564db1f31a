"""Seeded inputs for the benchmarks."""

import random

import networkx as nx
import numpy as np
from flint import fmpq_mat, fmpz_mat

from exactiso import SubspaceTuple


def integer_matrix(rows: int, columns: int, draw: random.Random, size: int = 9) -> fmpq_mat:
    return fmpq_mat(fmpz_mat(rows, columns, [draw.randint(-size, size) for _ in range(rows * columns)]))


def rotation(d: int, draw: random.Random) -> fmpq_mat:
    """The Cayley transform of a random skew-symmetric matrix: rational and dense."""
    m = integer_matrix(d, d, draw, 2)
    identity = fmpq_mat(np.eye(d, dtype=int).tolist())
    return (identity - m + m.transpose()) * (identity + m - m.transpose()).inv()


def invertible(d: int, draw: random.Random) -> fmpq_mat:
    while not (m := integer_matrix(d, d, draw, 3)).det():
        pass
    return m


def moved_pair(n: int, r: int, d: int, group: str = "unitary") -> tuple[list[fmpq_mat], list[fmpq_mat], fmpq_mat]:
    """Random bases, other bases of their images, and the map."""
    draw = random.Random(1)
    t = rotation(d, draw) if group == "unitary" else invertible(d, draw)
    a = [integer_matrix(d, r, draw, 9 if r > 1 else 99) for _ in range(n)]
    return a, [t * v * invertible(r, draw) for v in a], t


def moved_tuples(n: int, r: int, d: int, group: str = "unitary", shuffle: bool = False) -> list[SubspaceTuple]:
    a, b, _ = moved_pair(n, r, d, group)
    if shuffle:
        random.Random(2).shuffle(b)
    return [SubspaceTuple.from_bases(a), SubspaceTuple.from_bases(b)]


def projections(bases: list[fmpq_mat]) -> list[fmpq_mat]:
    return [v * (v.transpose() * v).inv() * v.transpose() for v in bases]


def latin_square(n: int, draw: random.Random) -> list[list[int]]:
    rows: list[list[int]] = []
    while len(rows) < n:
        row = draw.sample(range(n), n)
        if all(x != y for other in rows for x, y in zip(row, other, strict=True)):
            rows.append(row)
    return rows


def descendants(count: int) -> list[nx.Graph]:
    """Descendants on 35 vertices of the regular two-graphs of random Latin squares of order 6."""
    draw, graphs = random.Random(3), []
    for _ in range(count):
        square = latin_square(6, draw)
        cells = np.array(draw.sample([(i, j, square[i][j]) for i in range(6) for j in range(6)], 36))
        adjacent = (cells[:, None] == cells).sum(axis=2) == 1
        switched = adjacent ^ adjacent[-1] ^ adjacent[-1][:, None]  # which isolates the last vertex
        graphs.append(nx.from_numpy_array(switched[:-1, :-1].astype(int)))
    return graphs


def double_cover(descendant: nx.Graph) -> nx.Graph:
    """The graph whose isomorphisms are those of the two-graph."""
    adjacent = np.pad(nx.to_numpy_array(descendant, dtype=int), (0, 1))
    apart = 1 - adjacent - np.eye(len(adjacent), dtype=int)
    return nx.from_numpy_array(np.block([[apart, adjacent], [adjacent, apart]]))


def float_lines(n: int, d: int) -> tuple[np.ndarray, np.ndarray]:
    """Random complex vectors, and a shuffled, rotated and rephased copy."""
    draw = np.random.default_rng(4)
    a, m = (draw.normal(size=(*shape, 2)).view(complex)[..., 0] for shape in ((n, d), (d, d)))
    return a, draw.permutation(a @ np.linalg.qr(m)[0]) * np.exp(1j * draw.uniform(0, 7, (n, 1)))
