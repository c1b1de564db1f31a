"""The regular simplices in an ETF, and whether they make it a Steiner ETF.

See Fickus, Jasper, King and Mixon, "Equiangular tight frames that contain regular simplices" (arXiv:1711.07081).
"""

from collections.abc import Iterator
from functools import cache
from math import isqrt
from typing import Any

import numpy as np

from exactiso.analysis.structure.lines import Lines, distance_from_zero
from exactiso.constructions import catalog
from exactiso.core.runtime import tick
from exactiso.floats.dispatch import compare
from exactiso.floats.facts import digits_cannot_tell
from exactiso.floats.subspaces import FloatTuple
from exactiso.isomorphism.questions.results import Comparison
from exactiso.tuples import SubspaceTuple


def size_of_a_simplex(d: int, n: int) -> int | None:
    """1 + 1/coherence, if that is whole."""
    s = isqrt(d * (n - 1) // (n - d))
    return s + 1 if s * s * (n - d) == d * (n - 1) else None


def binder(lines: Lines) -> np.ndarray:
    """A row for each simplex. If all the triple products with its first line are negative, then all are."""
    if (size := size_of_a_simplex(lines.d, lines.n)) is None:
        return np.zeros((0, 0), int)
    found, phases, is_negative = [], lines.phases, _exact_test(lines)
    for i in range(lines.n):
        tick()
        off = distance_from_zero(phases[i, :, None] + phases + phases[:, i] - np.pi)
        maybe, surely = (np.triu(off <= x[i, :, None] + x + x[i] + 1e-12, 1) for x in (lines.errors, lines.slack))
        maybe[: i + 1] = False
        for j, k in np.argwhere(maybe).tolist() if is_negative else ():
            maybe[j, k] = is_negative(i, j, k)
        later = [int.from_bytes(np.packbits(row, bitorder="little").tobytes(), "little") for row in maybe]
        cliques = np.array(list(_cliques(later, (1 << lines.n) - (2 << i), size - 1)), int).reshape(-1, size - 1)
        if not lines.exact and (maybe & ~surely)[cliques[:, :, None], cliques[:, None]].any():
            raise digits_cannot_tell("whether some triple products are negative")
        found.append(np.insert(cliques, 0, i, axis=1))
    return np.concatenate(found)


def _exact_test(lines: Lines) -> Any:
    """Whether a triple product with a phase near π is real. None if there is no need to ask."""
    if not lines.exact or lines.tuple.field.is_real:
        return None
    gram = lines.tuple.gram
    rows, entries = gram.raw_rows(), {id(x): gram.scalar(x) for x in gram.raw()}
    is_real = cache(lambda a, b, c: (entries[a] * entries[b] * entries[c]).is_real)
    return lambda i, j, k: is_real(id(rows[i][j]), id(rows[j][k]), id(rows[k][i]))


def _cliques(later: list[int], allowed: int, size: int) -> Iterator[tuple[int, ...]]:
    """Sets are bits, and later[j] holds the neighbours of j that come after it."""
    if size > 2:
        tick()
    while allowed.bit_count() >= size:
        j = (allowed & -allowed).bit_length() - 1
        allowed &= allowed - 1
        if size == 1:
            yield (j,)
        elif (both := allowed & later[j]).bit_count() >= size - 1:
            yield from ((j, *rest) for rest in _cliques(later, both, size - 1))


def may_be_steiner(d: int, n: int) -> bool:
    """Whether v simplices could make a design with d blocks. Fisher's inequality is among the conditions."""
    if (size := size_of_a_simplex(d, n)) is None or n % size:
        return False
    v = n // size
    k, rest = divmod(v * (size - 1), d)
    return not rest and (k == v or v <= d)


def steiner(lines: Lines, simplices: np.ndarray) -> tuple[list[list[int]], list[list[int]], Comparison] | None:
    """The blocks of the design, the simplices that are its points, and the comparison with its Steiner ETF."""
    for points in _partitions(lines, simplices, [], list(range(lines.n))):
        if len(points) == 1:
            return [[0]] * lines.d, points, compare(catalog.simplex(lines.d), lines.tuple)
        blocks = _blocks(lines, points)
        if len(blocks) == lines.d and (result := compare(_on_blocks(lines, points, blocks), lines.tuple)):
            return blocks, points, result
        if not lines.exact:
            raise digits_cannot_tell("whether the spans of some simplices commute")
    return None


def _partitions(lines: Lines, simplices: np.ndarray, chosen: list[list[int]], left: list[int]) -> Iterator[list]:
    """Into simplices whose spans may commute. Two do if the inner products between them have rank 1."""
    if not left:
        yield chosen
        return
    for simplex in simplices[simplices[:, 0] == left[0]].tolist():
        tick()
        others = simplices[~np.isin(simplices, simplex).any(axis=1)]
        across = lines.phases[simplex][:, others]
        across = across - across[0]
        fits = (distance_from_zero(across - across[:, :, :1]) <= 4 * lines.errors.max()).all(axis=(0, 2))
        yield from _partitions(lines, others[fits], [*chosen, simplex], sorted(set(left) - set(simplex)))


def _blocks(lines: Lines, points: list[list[int]]) -> list[list[int]]:
    """The spans of a block meet in one line. So on one of them, the others project to equal or orthogonal lines."""
    blocks = set()
    for a, simplex in enumerate(points):
        others = np.delete(np.arange(len(points)), a)
        shadows = np.exp(1j * lines.phases[np.ix_(np.array(points)[others, 0], simplex)])
        together = abs(shadows @ shadows.conj().T) > len(simplex) / 2
        blocks |= {tuple(sorted([a, *others[row].tolist()])) for row in together}
    return sorted(map(list, blocks))


def _on_blocks(lines: Lines, points: list[list[int]], blocks: list[list[int]]) -> Any:
    """A coordinate for each block, which has modulus 1 on the simplices of its points and is 0 elsewhere."""
    s, gram, phases = len(points[0]) - 1, lines.tuple.gram, lines.phases

    def signature(i: int, j: int) -> Any:
        """Of vectors whose inner products with the first are positive."""
        if not lines.exact:
            return np.exp(1j * (phases[0, i] + phases[i, j] + phases[j, 0]))
        return (
            gram[0, i] * gram[i, j] * gram[j, 0] / (gram[0, 0] * gram[i, i] * gram[j, j]) * (s**3 if i and j else s * s)
        )

    vectors: list[list[Any]] = [[0] * len(blocks) for _ in range(lines.n)]
    for k, (first, *others) in enumerate(blocks):
        tick()
        for j in (j for point in others for j in points[point]):
            vectors[j][k] = signature(points[first][0], j)
        for j in points[first]:
            vectors[j][k] = vectors[points[others[0]][0]][k] * signature(points[others[0]][0], j)
    if lines.exact:
        return SubspaceTuple.from_vectors(vectors)
    return FloatTuple.from_vectors(np.array(vectors, complex), tol=lines.tuple.tol * 4 * s)
