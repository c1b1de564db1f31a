"""What exactiso is measured against. Each function prepares its input and returns the work to be timed."""

from collections.abc import Callable

import networkx as nx
import numpy as np
from flint import fmpq_mat
from inputs import moved_pair, projections

Work = Callable[[], object]


def flint_checks_a_known_rotation(n: int, r: int, d: int) -> Work:
    """The limit: given the map, check that it is orthogonal and carries each subspace into its match."""
    a, b, u = moved_pair(n, r, d)

    def work() -> None:
        assert u.transpose() * u == fmpq_mat(np.eye(d, dtype=int).tolist())
        for v, w in zip(a, b, strict=True):
            assert fmpq_mat(2 * r, d, (u * v).transpose().entries() + w.transpose().entries()).rank() == r

    return work


def float_transcription(n: int, r: int, d: int) -> Work:
    """Algorithm 2 and Lemma 11 in NumPy, loop for loop as the paper states them."""
    a, b = ([np.array(p.tolist(), float) for p in projections(bases)] for bases in moved_pair(n, r, d)[:2])

    def independent(matrices: list[np.ndarray]) -> bool:
        return np.linalg.matrix_rank(np.array([m.ravel() for m in matrices])) == len(matrices)

    def work() -> None:
        e, f, old = [np.eye(d)], [np.eye(d)], 0
        while len(e) > old:
            old = len(e)
            for i in range(n):
                for j in range(old):
                    if independent([*e, a[i] @ e[j]]):
                        e.append(a[i] @ e[j])
                        f.append(b[i] @ f[j])
        same, m = independent(f), range(len(e))
        for i in m:
            same &= all(abs(np.trace(e[i].T @ a[j]) - np.trace(f[i].T @ b[j])) < 1e-8 for j in range(n))
            for j in m:
                same &= abs(np.trace(e[i].T @ e[j]) - np.trace(f[i].T @ f[j])) < 1e-8
                for k in m:
                    same &= abs(np.trace(e[i].T @ e[j] @ e[k]) - np.trace(f[i].T @ f[j] @ f[k])) < 1e-8
        assert same

    return work


def sympy_field() -> Work:
    """SymPy's own algebraic field of the SIC in dimension 4: only the field, the vectors and their Gram matrix."""
    import sympy
    from sympy.polys.matrices import DomainMatrix

    def work() -> None:
        generators = [sympy.sqrt(2), sympy.I, sympy.sqrt(2 + sympy.sqrt(5))]
        field = sympy.QQ.algebraic_field(*generators)
        root, unit, x = map(field.from_sympy, generators)

        def vectors(i: object) -> DomainMatrix:
            w = (field.one + i) / root
            v = [field.one + w, i * (field.one + x * w), w - field.one, i * (field.one - x * w)]
            rows = [[v[k - a] * i ** (b * (k - a) % 4) for k in range(4)] for a in range(4) for b in range(4)]
            return DomainMatrix(rows, (16, 4), field)

        vectors(-unit) * vectors(unit).transpose()

    return work


def bliss(covers: str, heuristic: str) -> Work:
    """Canonical forms of the double covers, by the bliss in igraph."""
    import igraph

    graphs = [igraph.Graph(len(g), list(g.edges)) for g in nx.read_graph6(covers)]
    return lambda: [g.canonical_permutation(sh=heuristic) for g in graphs]
