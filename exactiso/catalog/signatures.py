"""Equiangular lines from their signature matrices (Lemmens and Seidel, "Equiangular lines", 1973)."""

from typing import Any

import numpy as np

from exactiso.catalog.finite_fields import FiniteField
from exactiso.catalog.parameters import is_prime_power, require, room_for
from exactiso.expressions.evaluation import Evaluator
from exactiso.expressions.numbers import number
from exactiso.fields.embeddings import join
from exactiso.fields.tower import QQ
from exactiso.gadgets import require_simple
from exactiso.matrices import ExactMatrix, RationalMatrix, exact_matrix
from exactiso.matrices.spectrum import eigenvalues
from exactiso.runtime.errors import InputError
from exactiso.subspaces import SubspaceTuple
from exactiso.subspaces.exact import evaluate_grids
from exactiso.subspaces.written import Grid, whole_number


def simplex(d: int) -> SubspaceTuple:
    """The d + 1 lines through the vertices of a regular simplex in R^d."""
    require(whole_number(d, "d") >= 1, "a simplex", "a dimension of at least 1")
    room_for(d, d)
    return from_adjacency(1 - np.eye(d + 1, dtype=int))


def conference(q: int) -> SubspaceTuple:
    """The ETF of q + 1 vectors in dimension (q+1)/2, from Paley's conference matrix; real if q ≡ 1 (mod 4).

    See Strohmer and Heath, "Grassmannian frames with applications to coding and communication", 2003.
    """
    require(is_prime_power(q) and q % 2, f"the conference ETF with q = {q}", "an odd prime power q")
    room_for(q, q)
    scale = number(f"sqrt({q if q % 4 == 1 else -q})/{q}")
    c = exact_matrix(scale.field, q + 1, q + 1, conference_matrix(q).ravel().tolist())
    return SubspaceTuple._of_gram(c.identity(q + 1) + c * scale, [1] * (q + 1), (q + 1) // 2)


def conference_matrix(q: int) -> np.ndarray:
    field = FiniteField(q)
    squares, vectors, digits = field.squares(), np.array(field.vectors), field.p ** np.arange(field.degree)
    characters = np.zeros(q, int)
    characters[vectors @ digits] = [0 if x == 0 else 1 if x in squares else -1 for x in field.elements]
    core = characters[(vectors[:, None] - vectors) % field.p @ digits]
    return np.block([[0, np.ones((1, q), int)], [np.full((q, 1), 1 if q % 4 == 1 else -1), core]])


def seidel(source: Any, descendant: bool = False) -> SubspaceTuple:
    """The lines with Gram matrix S - λ_min·I, for a Seidel matrix S, or for a graph with S = J - I - 2A.

    A matrix may be complex, with entries of modulus 1. `descendant` first adds an isolated vertex.
    """
    if hasattr(source, "is_multigraph"):
        import networkx as nx

        require_simple(source)
        return from_adjacency(nx.to_numpy_array(source, dtype=int, weight=None), descendant)
    return from_grid(Grid.of(source, "seidel"), Evaluator(), descendant)


def from_grid(grid: Grid, evaluator: Evaluator, descendant: bool = False) -> SubspaceTuple:
    grid.require_square()
    s = evaluate_grids([grid], evaluator)[1][0]
    rows = s.tolist()
    for i, row in enumerate(rows):
        for j, x in enumerate(row):
            if x * rows[j][i] != int(i != j) or x != rows[j][i].conjugate():
                raise not_seidel(i, j)
    if descendant:
        ones = s.like(1, s.rows, [1] * s.rows)
        s = s.beside(ones.transpose()).above(ones.beside(s.zeros(1, 1)))
    return _from_signature(s)


def not_seidel(i: int, j: int) -> InputError:
    return InputError(f"seidel[{i}][{j}]: a Seidel matrix is Hermitian, with 0 on the diagonal and modulus 1 elsewhere")


def from_adjacency(adjacency: np.ndarray, descendant: bool = False) -> SubspaceTuple:
    n = len(adjacency) + descendant
    s = 1 - np.eye(n, dtype=int)
    s[: len(adjacency), : len(adjacency)] -= 2 * adjacency
    return _from_signature(RationalMatrix.of_integers(s))


def _from_signature(s: ExactMatrix) -> SubspaceTuple:
    if s.rows < 2:  # λ_min is 0, which would make the one vector zero
        return SubspaceTuple.from_gram(s.identity(s.rows))
    least = eigenvalues(s)[0]
    s = s.over(join(s.field, least.value.field))
    if s.field is QQ and (whole := least.value.rational) is not None:  # so are the entries
        gram: ExactMatrix = RationalMatrix.of_integers(s.integers - int(whole) * np.eye(s.rows, dtype=int))
    else:
        gram = s + s.identity(s.rows) * -least.value
    rank = gram.rank() if least.multiplicity is None else s.rows - least.multiplicity
    return SubspaceTuple._of_gram(gram, [1] * s.rows, rank)
