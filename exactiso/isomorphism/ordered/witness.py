"""The map behind a verdict of isomorphic.

It is one matrix where that is cheap. It is a block for each subspace for Gram input, and where the matrix would cost
more to find than all the inner products cost to check. A unitary may need a larger field, so it is made on request.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

from flint import acb, acb_mat, arb

from exactiso.core.fields import with_good_prime
from exactiso.core.fields.tower import precisions
from exactiso.core.matrices import ExactMatrix, Matrix
from exactiso.core.matrices.spectrum import Varying
from exactiso.core.runtime import InputError, LimitError
from exactiso.core.runtime.limits import current, limits
from exactiso.core.runtime.precision import WorkingPrecision
from exactiso.core.runtime.public import Public
from exactiso.isomorphism.ordered.isometries import exact_unitary
from exactiso.tuples import SubspaceTuple
from exactiso.tuples.tightness import tight_map

_DIGITS = 15
_MOST_GROWTH = 64  # of the degree of the field, for an exact unitary: six independent square roots
NO_UNITARY = "a witness for the linear group has no unitary; use its matrix"


class Witness(Public):
    """The map behind a yes. It carries subspace i of a onto subspace `permutation[i]` of b.

    Attributes
    ----------
    permutation : list of int
        The images of the indices.
    conjugate : bool
        If true, the map is v ↦ T conj(v).

    Examples
    --------
    >>> from exactiso import SubspaceTuple, catalog, compare
    >>> a, b = catalog.simplex(2), SubspaceTuple.from_columns([[0, "sqrt(3)", "sqrt(3)"], [1, 1, -1]])
    >>> witness = compare(a, b).witness
    >>> u = witness.unitary()
    >>> u @ a.projection(1) @ u.H == b.projection(1)
    True
    """

    _PUBLIC = "apply blocks conjugate matrix permutation unitary"
    _tight = False

    def __init__(
        self,
        a: SubspaceTuple,
        b: SubspaceTuple,
        permutation: Sequence[int],
        group: str,
        found: ExactMatrix | list[ExactMatrix],
    ) -> None:
        self._a, self._b, self._group, self._found = a, b, group, found
        self.permutation = list(permutation)
        self.conjugate = False
        self.field = a.field

    @cached_property
    def matrix(self) -> Matrix | None:
        """T, in the coordinates of `a[i]` and `b[j]`. For the unitary group it need not be unitary: see `unitary`.

        The Gram matrix of a family has no such coordinates. Then T is None for the unitary group, and for the linear
        group it is in the basis of the first independent vectors.
        """
        a, b = self._a, self._b
        if None not in (a.bases, b.bases):
            return self.in_coordinates
        if a.parameters:
            return self.in_coordinates if self._group == "linear" else None
        return b.orthonormal.map_from(a.orthonormal, self.in_coordinates)

    @cached_property
    def in_coordinates(self) -> Any:
        """T in the tuples' `coordinates`, and so over their field. None if the blocks make no invertible map."""
        if not isinstance(self._found, list):
            return self._found
        if self._tight and None not in (self._a.bases, self._b.bases):
            t = tight_map(self._a, self._b, self.permutation, self._found)
            if with_good_prime(t.field, t.mod).rank() == t.rows:  # else the tuples may not span
                return t
        return ambient_map(self._a, self._b, self.permutation, dict(enumerate(self._found)))

    @cached_property
    def blocks(self) -> list[ExactMatrix]:
        """T on each subspace, from its basis in a to the basis of its image in b."""
        if isinstance(self._found, list):
            return self._found
        a, b = self._a.coordinates, self._b.coordinates
        return [b[j].solve(self._found @ a[i]) for i, j in enumerate(self.permutation)]

    def relabelled(self, t: SubspaceTuple, permutation: Sequence[int]) -> Witness:
        """This map onto `t.take(permutation)`, as one onto t. A Gram matrix has other coordinates in another order."""
        found = self.blocks if t.bases is None else self._found
        witness = Witness(self._a, t.over(self.field), permutation, self._group, found)
        witness.conjugate, witness._tight = self.conjugate, self._tight
        return witness

    def as_linear(self) -> Witness:
        """For a unitary witness between tight tuples."""
        witness = Witness(self._a, self._b, self.permutation, "linear", self._found)
        witness._tight = True
        return witness

    def unitary(self, digits: int | None = None) -> Any:
        """A unitary U with U P_i U* = Q_j, for j = `permutation[i]`. Where there is a choice, a simple one is taken.

        If `conjugate` is true, P_i is conjugated first.

        Parameters
        ----------
        digits : int, optional
            Ask for balls with this many decimal places.

        Returns
        -------
        Matrix or flint.acb_mat
            Exact, unless `digits` is given or the square roots would multiply the degree of the field by more than 64.
            Then it is a matrix of balls that contain the true entries, to 15 places by default.

        Raises
        ------
        InputError
            For a witness of the linear group, or for the Gram matrix of a family.

        References
        ----------
        King, Mixon and Waldron, "Testing isomorphism between tuples of subspaces", arXiv:2105.03448, Proposition 10.

        Examples
        --------
        >>> from exactiso import SubspaceTuple, compare
        >>> axes, diagonals = (SubspaceTuple.from_columns(m) for m in ([[1, 0], [0, 1]], [[1, 1], [1, -1]]))
        >>> compare(axes, diagonals).witness.unitary()
        [ 1/2*sqrt(2)   1/2*sqrt(2) ]
        [ 1/2*sqrt(2)  -1/2*sqrt(2) ]
        """
        if self._group != "unitary":
            raise InputError(NO_UNITARY)
        if digits is not None and digits < 1:
            raise InputError("digits must be at least 1")
        if self.matrix is None:
            raise InputError("the Gram matrix of a family has no coordinates; use the blocks, or a member from at()")
        if digits is None and self._exact_unitary is not None:
            return self._exact_unitary
        return _polar_factor(self._exact_unitary or self.matrix, digits or _DIGITS)

    @cached_property
    def _exact_unitary(self) -> Matrix | None:
        """None if it needs too large a field."""
        a, b = self._a, self._b
        with suppress(LimitError, Varying), limits(degree=min(current()["degree"], _MOST_GROWTH * a.field.degree)):
            u = exact_unitary(a, b, self.permutation, self.in_coordinates)
            return u if None not in (a.bases, b.bases) else b.orthonormal.map_from(a.orthonormal, u)
        return None

    def apply(self, t: SubspaceTuple) -> SubspaceTuple:
        """The image of a tuple: conjugated if need be, moved by the map, and relabelled. Of a, it is b.

        Parameters
        ----------
        t : SubspaceTuple
            With as many subspaces as a, in the same space.

        Returns
        -------
        SubspaceTuple
            With coordinates.

        Raises
        ------
        InputError
            If the sizes do not fit, or there is no exact matrix.

        Examples
        --------
        >>> from exactiso import catalog, compare
        >>> a, b = catalog.paley(7), catalog.singer(2)
        >>> compare(a, b, permute=True).witness.apply(a).same_subspaces(b.with_coordinates())
        True
        """
        m = self.unitary() if self._group == "unitary" and not self.field.parameters else self.matrix
        if not isinstance(m, Matrix):
            raise InputError("this map has no exact matrix in a field of reasonable degree")
        return applied(m, t, self.permutation, self.conjugate)

    def to_json(self) -> dict[str, Any]:
        """As a certificate holds it."""
        if isinstance(self._found, list) and self._group == "unitary":
            return {"kind": "blocks", "permutation": self.permutation, "blocks": [t.texts() for t in self._found]}
        return {"kind": "matrix", "permutation": self.permutation, "matrix": self.in_coordinates.texts()}

    def __repr__(self) -> str:
        shown = [block.tolist() for block in self.blocks] if self.matrix is None else self.matrix
        return f"Witness(permutation={self.permutation}, conjugate={self.conjugate}):\n{shown}"

    def _repr_latex_(self) -> str | None:
        return None if self.matrix is None else self.matrix._repr_latex_()


def ambient_map(
    a: SubspaceTuple, b: SubspaceTuple, permutation: Sequence[int], blocks: Mapping[int, ExactMatrix]
) -> ExactMatrix | None:
    """The map that acts on a's frame as the blocks do; None if those images are dependent."""
    frame, images = a.frame, []
    for i in dict.fromkeys(frame.owners):
        columns = [k - a.slots[i].start for k, owner in zip(frame.places, frame.owners, strict=True) if owner == i]
        images.append(b.coordinates[permutation[i]] @ blocks[i].take(None, columns))
    return extended(a, b, b.empty(b.ambient).beside(*images))


def extended(a: SubspaceTuple, b: SubspaceTuple, images: ExactMatrix) -> ExactMatrix | None:
    """The map that sends a's frame to `images`, and what is orthogonal to a to what is orthogonal to b."""
    if images.columns < a.ambient:
        images = images.beside(b.frame.complement)
    return images @ a.frame.inverse if images.columns == a.ambient else None


def applied(m: Any, t: Any, permutation: Sequence[int], conjugate: bool) -> Any:
    """Subspace i of t, conjugated if need be and moved by m, at the place permutation[i]."""
    if len(t) != len(permutation):
        raise InputError(
            f"the witness relabels {len(permutation)} subspaces, not {len(t)}; use transform for any tuple"
        )
    return (t.conjugate() if conjugate else t).transform(m).take(sorted(range(len(t)), key=permutation.__getitem__))


def _polar_factor(t: Matrix, digits: int) -> acb_mat:
    """Newton's iteration X ↦ (X + X^-*)/2, which keeps the polar factor, run on balls."""
    identity = acb_mat(t.rows, t.rows) + 1
    entries = [x for row in t.tolist() for x in row]
    for precision in precisions():
        with WorkingPrecision(precision + 4 * digits):
            x = acb_mat(t.rows, t.rows, [z.ball(precision + 4 * digits) for z in entries])
            for _ in range(precision):
                # No singular value is farther from 1 than this, and so neither is X from its polar factor.
                error = _norm(x.conjugate().transpose() * x - identity).upper()
                if error + _norm(x - x.mid()).upper() < arb(10) ** -digits / 2:
                    return acb_mat(t.rows, t.rows, [z + acb(arb(0, error), arb(0, error)) for z in x.entries()])
                try:
                    inverse = x.inv().conjugate().transpose()
                except ZeroDivisionError:
                    break
                scale = (_norm(inverse.mid()) / _norm(x.mid())).sqrt().mid()
                x = (x * scale + inverse / scale) / 2
    raise AssertionError("unreachable")


def _norm(m: acb_mat) -> arb:
    """An upper bound for the Frobenius norm."""
    return sum((z.abs_upper() ** 2 for z in m.entries()), arb(0)).upper().sqrt()
