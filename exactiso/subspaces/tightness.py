"""Tight tuples: those whose projections add up to a multiple of the projection onto their sum."""

from collections.abc import Sequence
from typing import Any

from flint import fmpq

from exactiso.matrices import ExactMatrix
from exactiso.matrices.modular import scattered
from exactiso.subspaces.exact import SubspaceTuple
from exactiso.subspaces.reduced import ReducedTuple


def frame_bound(t: SubspaceTuple) -> Any:
    """The c for which Σ P_i is c times the projection onto the sum of the subspaces, if there is one."""
    if not (size := sum(t.dims)):
        return None
    total = _weighted(t, t.gram) if t.bases is None else _weighted(t, t.synthesis) @ t.synthesis.adjoint()
    if total.is_scalar():
        return total[0, 0]
    bound = (square := total @ total).trace() / size
    return bound if square == total * bound else None


def _weighted(t: SubspaceTuple, m: ExactMatrix) -> ExactMatrix:
    """A matrix with a column for each basis vector, times all the G_ii⁻¹."""
    if t.bases is None:
        metrics = [t.gram_block(i, i) for i in range(len(t))]
    else:
        metrics = [u.transpose() @ v for u, v in zip(t.synthesis.conjugate().split(t.dims), t.bases, strict=True)]
    if set(t.dims) == {1}:  # columns of one length are scaled together, so that equal entries stay one object
        alike: dict[str, list[int]] = {}
        for i, g in enumerate(metrics):
            alike.setdefault(str(g.raw()), []).append(i)
        first, *rest = (m.take(None, some) * (1 / metrics[some[0]][0, 0]) for some in alike.values())
        order = [i for some in alike.values() for i in some]
        return first.beside(*rest).take(None, sorted(range(len(t)), key=order.__getitem__)) if rest else first
    return m.zeros(m.rows, 0).beside(*(v @ g.inverse() for v, g in zip(m.split(t.dims), metrics, strict=True)))


def tight_map(a: SubspaceTuple, b: SubspaceTuple, permutation: Sequence[int], blocks: Sequence[ExactMatrix]) -> Any:
    """The map T that has these blocks, found with no inverse as Σ T P_i / c. Both tuples must be tight, and span."""
    images = b.empty(b.ambient).beside(*(b.bases[j] @ block for j, block in zip(permutation, blocks, strict=True)))
    return _weighted(a, images) @ a.synthesis.adjoint() * fmpq(a.ambient, sum(a.dims))


def is_tight(t: SubspaceTuple, reduced: ReducedTuple) -> bool:
    """If so then M² is a multiple of M, and one vector mod p usually shows that it is not."""
    once = reduced.times(scattered(sum(t.dims), reduced.prime)[:, None])
    twice, k = reduced.times(once), once.argmax() if once.size else slice(0)
    return not ((once * twice[k] - twice * once[k]) % reduced.prime).any() and frame_bound(t) is not None
