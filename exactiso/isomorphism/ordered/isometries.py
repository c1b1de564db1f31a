"""An exact unitary, as simple as we can make it, from an invertible map T that intertwines two tuples' projections.

If X is any intertwiner, X*X commutes with the projections. On an eigenspace of X*X, with the value λ > 0, X/√λ is an
isometry that intertwines. Such pieces are collected until they fill the space. By Witt's cancellation theorem, what is
left on both sides is always isomorphic again, so no choice is a dead end. The sparsest X are tried first, and each
piece is turned so that its first nonzero entry is positive.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain

from exactiso.core.expressions import Number
from exactiso.core.matrices import ExactMatrix
from exactiso.core.matrices.spectrum import eigenvalues
from exactiso.core.runtime import tick
from exactiso.tuples import SubspaceTuple
from exactiso.tuples.configuration import Configuration
from exactiso.tuples.homomorphisms import hom_basis

_LARGEST_SOLVED = 16  # the dimension up to which all intertwiners are found: that is a system in d² unknowns


def exact_unitary(a: SubspaceTuple, b: SubspaceTuple, permutation: Sequence[int], t: ExactMatrix) -> ExactMatrix:
    """In the tuples' `coordinates`, and for their inner products `metric`."""
    inverse_metric = a.metric.inverse()

    def adjoint(x: ExactMatrix) -> ExactMatrix:
        return inverse_metric @ x.adjoint() @ b.metric

    def isometry(x: ExactMatrix) -> ExactMatrix:
        """For an x whose nonzero singular values are all equal."""
        square = adjoint(x) @ x
        return x * (1 / (square.trace() / x.rank()).lowered().sqrt())

    if not t.rows:
        return t
    if (adjoint(t) @ t).is_scalar():
        return min(isometry(t), isometry(_first_entry_one(t)), key=lambda u: len(str(u.to_json())))

    pieces, source, target = [], t.identity(t.rows), t.identity(t.rows)  # projections onto what is left
    for candidate in chain(_intertwiners(a, b, permutation), [t]):
        for piece in _on_eigenspaces(x := target @ candidate @ source, adjoint(x) @ x):
            pieces.append(piece := _first_entry_one(piece))
            back = adjoint(piece)
            back = back * (piece.rank() / (back @ piece).trace())
            source, target = source - back @ piece, target - piece @ back
        if source.is_zero():
            u = sum(map(isometry, pieces[1:]), isometry(pieces[0]))
            assert adjoint(u) @ u == t.identity(t.rows)
            return u
    raise AssertionError("the intertwiners did not fill the space")


def _first_entry_one(x: ExactMatrix) -> ExactMatrix:
    return x * (1 / x.scalar(next(filter(None, x.raw()))))


def _on_eigenspaces(x: ExactMatrix, square: ExactMatrix) -> Iterator[ExactMatrix]:
    """Multiples of x times the projections onto the eigenspaces of `square`, but for its kernel."""
    values: list[Number] = [] if x.is_zero() else [eigenvalue.value for eigenvalue in eigenvalues(square)]
    for value in filter(None, values):
        tick()
        piece = x
        for other in values:
            if other != value:
                piece = piece @ (square - square.identity(square.rows) * other)
        yield piece


def _intertwiners(a: SubspaceTuple, b: SubspaceTuple, permutation: Sequence[int]) -> list[ExactMatrix]:
    """A basis of the maps that keep each subspace and its orthogonal complement. Empty if that would take long."""
    if a.ambient > _LARGEST_SOLVED:
        return []

    def with_complements(t: SubspaceTuple, order: Sequence[int]) -> Configuration:
        bases = [t.metric.identity(t.ambient)]  # so that the sum is the whole space
        for i in order:
            bases += [t.coordinates[i], (t.coordinates[i].adjoint() @ t.metric).nullspace()]
        return Configuration.of(SubspaceTuple._of_bases(t.field, t.ambient, bases), range(len(bases)))

    basis = hom_basis(with_complements(a, range(len(a))), with_complements(b, permutation))
    return sorted(basis, key=lambda x: sum(map(bool, x.raw())))
