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
from exactiso.core.runtime import enforce, tick
from exactiso.core.runtime.precision import WorkingPrecision

PRECISION = 192
DEFECT = fmpq(1, 2**120)  # of the sum of the projections, in the Frobenius norm
GAP, _SPARE = fmpq(3, 2**17), fmpq(1, 2**18)  # stored proofs need that their sum stays below 2^-15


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
        """Whether Σ tr(H P_i H P_i) ≤ (bound - GAP) tr(H²) if H is Hermitian of trace 0.

        Floats suggest an L for which L L* is nearly the difference of the two forms, less a little to spare. Balls
        prove that what is left is smaller than that. So the difference is positive definite.
        """
        with WorkingPrecision(64):
            difference = -self._averaging() + (self.bound - GAP - _SPARE)
            floats = np.array(list(map(complex, difference.entries()))).reshape(difference.nrows(), difference.ncols())
            try:
                root = acb_mat(np.linalg.cholesky(floats).tolist())
            except np.linalg.LinAlgError:
                return False
            tick()
            most = arb(_SPARE / len(floats))  # so that no row of the rest adds up to what is spare
            return all(z.abs_upper() < most for z in (difference - root * adjoint(root)).entries())

    def _averaging(self) -> acb_mat:
        """A matrix with the nonzero eigenvalues of that form: W W* or W* W, whichever is smaller.

        A column of W is the traceless part of u v*, for two basis vectors u and v of one subspace.
        """
        owners, m = np.repeat(np.arange(len(self.dims)), self.dims), self.m
        u, v = np.nonzero(owners[:, None] == owners)
        enforce("entries", len(u) * min(len(u), m * m), "the size of the quadratic form")
        traces = (u == v).astype(int).astype(object)
        if len(u) <= m * m:
            products = self.gram[np.ix_(u, u)] * self.gram[np.ix_(v, v)].T
            return acb_mat((products - np.outer(traces, traces) * fmpq(1, m)).tolist())
        w = entries_of(self.frame)[:, None, u] * entries_of(self.frame.conjugate())[:, v]
        w[range(m), range(m)] -= traces * fmpq(1, m)
        return (columns := acb_mat(w.reshape(m * m, -1).tolist())) * adjoint(columns)
