"""The rattlers of a packing: the subspaces that can move away from all their closest neighbours at once.

They are taken out until none is left. Distances are chordal, and motions are of first order. A subspace is stuck
exactly if 0 lies in the convex hull of the gradients of its tr(P_i P_j) with those neighbours (Gordan, 1873). Floats
find the point of that hull which is nearest to 0. For an exact tuple, its weights are then confirmed in the field.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from exactiso.core.fields.numbers import as_rational
from exactiso.core.matrices import ExactMatrix
from exactiso.core.matrices.stacks import adjoint
from exactiso.core.runtime import InputError, UndecidedError, tick
from exactiso.isomorphism.questions.angles import Pairs, block_traces, paths_through, raw_transitions
from exactiso.tuples import SubspaceTuple, frame_bound, require_exact
from exactiso.tuples.rounding import orthonormal_bases

_PLAINLY_NOT_ZERO = 1e-7


def exact_rattlers(t: SubspaceTuple) -> list[int]:
    pairs = Pairs(require_exact(t))
    closest = pairs.closest()
    if not closest or (len(closest) == len(pairs) and len(set(t.dims)) == 1 and frame_bound(t) is not None):
        return []  # in an equichordal tight frame, the gradients at each subspace add up to 0
    contacts, first = np.zeros((len(t), len(t)), bool), pairs.first[closest[0]]
    if not t.dims[pairs.i[first]] == t.dims[pairs.j[first]] == pairs.trace(closest[0]):  # any motion parts two copies
        touching = np.isin(pairs.kind, closest)
        contacts[pairs.i[touching], pairs.j[touching]] = contacts[pairs.j[touching], pairs.i[touching]] = True
    bases, transitions = orthonormal_bases(t), raw_transitions(t)

    def products_of_gradients(i: int, others: Sequence[int]) -> ExactMatrix:
        """Twice the real part of tr(P_i P_j (1 - P_i) P_k)."""
        through = paths_through(t, transitions, i, places := t.places(others))
        table = block_traces(t, others, transitions[np.ix_(places, places)] - through, through)
        return t.gram.like(len(others), len(others), (table + table.T).ravel().tolist())

    def is_free(i: int, neighbours: list[int]) -> bool:
        if not all(t.dims[j] for j in (i, *neighbours)):
            return False
        weights, distance = nearest_point(gradients(bases, i, neighbours))
        if distance > _PLAINLY_NOT_ZERO:
            rational = t.gram.like(len(weights), 1, [as_rational(Fraction(w)) for w in weights])
            if all(slope > 0 for [slope] in (products_of_gradients(i, neighbours) @ rational).tolist()):
                return True
        relations = products_of_gradients(i, [j for j, w in zip(neighbours, weights, strict=True) if w]).nullspace()
        if any(all(w >= 0 for w in relation) for relation in relations.transpose().tolist()):
            return False
        raise UndecidedError(f"floats found no proof that subspace {i} is stuck, and none that it is not")

    return peeled(contacts, is_free)


def peeled(contacts: np.ndarray, is_free: Callable[[int, list[int]], bool]) -> list[int]:
    """A subspace is looked at again whenever one of its neighbours is taken out."""
    is_left, waiting = np.ones(len(contacts), bool), set(range(len(contacts)))
    while waiting:
        tick()
        neighbours = np.flatnonzero(contacts[i := waiting.pop()] & is_left).tolist()
        if not neighbours or is_free(i, neighbours):
            is_left[i] = False
            waiting.update(neighbours)
    return np.flatnonzero(~is_left).tolist()


def gradients(bases: Sequence[np.ndarray], i: int, neighbours: Sequence[int]) -> np.ndarray:
    """For orthonormal bases, a row for each neighbour j: (1 - P_i) P_j A_i, with its real parts first."""
    pulls = np.array([bases[j] @ (adjoint(bases[j]) @ bases[i]) for j in neighbours])
    rows = (pulls - bases[i] @ (adjoint(bases[i]) @ pulls)).reshape(len(neighbours), -1)
    return np.hstack([rows.real, rows.imag])


def nearest_point(rows: np.ndarray) -> tuple[np.ndarray, float]:
    """The weights of the point of the rows' convex hull that is nearest to 0, and its distance."""
    from scipy.optimize import nnls  # which is slow to import

    weights = nnls(np.vstack([rows.T, np.ones(len(rows))]), np.r_[np.zeros(rows.shape[1]), 1], maxiter=99 * len(rows))[
        0
    ]
    weights = np.where(weights > 1e-12, weights, 0) / weights.sum()
    return weights, float(np.linalg.norm(weights @ rows))


def without_rattlers(t: Any, rattlers: list[int] | None = None) -> Any:
    """Those of an exact tuple need not be given."""
    rattlers = exact_rattlers(t) if rattlers is None else rattlers
    if t.points or t.operators:
        raise InputError("only a packing of subspaces has rattlers, and this tuple stands for points or matrices")
    if len(rattlers) == len(t) > 0:
        raise InputError("every subspace rattles, so none would be left: this packing is not locally optimal")
    return t.take(sorted(set(range(len(t))).difference(rattlers))) if rattlers else t
