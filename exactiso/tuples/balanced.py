"""The balanced form of a tuple: a linear image that is very nearly tight, enclosed in balls.

If two such images are also far from reducible, a linear isomorphism between them is very nearly unitary. This is a
quantitative form of the theorem of Kempf and Ness, and docs/trees.md proves it for the constants here.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from flint import acb_mat, arb, fmpq

from exactiso.core.matrices import ExactMatrix
from exactiso.core.matrices.orthonormal import gram_schmidt
from exactiso.core.runtime import tick
from exactiso.core.runtime.precision import WorkingPrecision
from exactiso.tuples.gap import averaging, is_below

PRECISION = 192
DEFECT = fmpq(1, 2**120)  # of the sum of the projections, in the Frobenius norm
GAP = fmpq(3, 2**17)  # stored proofs need that it stays below 2^-15, together with `gap.SPARE`


def entries_of(m: acb_mat) -> np.ndarray:
    return np.array(m.entries(), object).reshape(m.nrows(), m.ncols())


def identity(m: int) -> acb_mat:
    return acb_mat(np.eye(m, dtype=int).tolist())


def adjoint(m: acb_mat) -> acb_mat:
    return m.conjugate().transpose()


class BalancedForm:
    """The images of some subspaces of C^m under an m×m matrix of exact balls.

    `frame` holds orthonormal bases of them, side by side. Raises ZeroDivisionError if the matrix seems singular.
    """

    def __init__(self, subspaces: Sequence[ExactMatrix], matrix: acb_mat) -> None:
        self.dims, self.m = [v.columns for v in subspaces], matrix.nrows()
        self.bound = fmpq(sum(self.dims), self.m)
        for precision in (PRECISION << doublings for doublings in range(8)):
            tick()
            with WorkingPrecision(precision):
                units = [u for v in subspaces for u in gram_schmidt(matrix * v.balls(precision))]
            entries = [z for u in units for z in u.entries()]
            if all(z.is_finite() and z.rad() < 2.0**-160 for z in entries):
                self.frame = acb_mat(len(units), self.m, entries).transpose()
                return
        raise ZeroDivisionError

    @cached_property
    def defect(self) -> acb_mat:
        """Σ P_i, less the multiple of the identity that has its trace."""
        with WorkingPrecision(PRECISION):
            return self.frame * adjoint(self.frame) - identity(self.m) * self.bound

    @property
    def is_nearly_tight(self) -> bool:
        with WorkingPrecision(PRECISION):
            return sum((z.abs_upper() ** 2 for z in self.defect.entries()), arb(0)) < DEFECT**2

    @cached_property
    def gram(self) -> np.ndarray:
        with WorkingPrecision(PRECISION):
            return entries_of(adjoint(self.frame) * self.frame)

    @cached_property
    def has_gap(self) -> bool:
        """Whether Σ tr(H P_i H P_i) ≤ (bound - GAP) tr(H²) if H is Hermitian of trace 0."""
        return is_below(*averaging(entries_of(self.frame), lambda: self.gram, self.dims), self.bound - GAP)
