"""Exact subspaces as floats. They are orthonormalised in balls first, so that no near dependence is rounded away."""

from functools import cache

import numpy as np
from flint import acb_mat

from exactiso.core.fields.tower import precisions
from exactiso.core.matrices import ExactMatrix
from exactiso.core.matrices.orthonormal import gram_schmidt
from exactiso.core.matrices.stacks import real_if_possible
from exactiso.core.runtime.precision import WorkingPrecision
from exactiso.tuples.exact import SubspaceTuple


def orthonormal_bases(t: SubspaceTuple) -> list[np.ndarray]:
    if set(t.dims) == {1} and t.bases is not None and (whole := t.synthesis.integers) is not None:
        return list((whole / np.linalg.norm(whole, axis=0)).T[:, :, None])
    factor = cache(lambda precision: _cholesky(t.metric, precision))

    def rounded(m: ExactMatrix) -> np.ndarray:
        for precision in precisions() if m.columns else ():
            with WorkingPrecision(bits := 2 * precision):
                units = gram_schmidt(m.balls(bits) if t.bases is not None else factor(bits) * m.balls(bits))
                if all(z.is_finite() and z.rad() < 1e-20 for u in units for z in u.entries()):
                    array = np.array([[complex(z.mid()) for z in u.entries()] for u in units]).T
                    return real_if_possible(np.where(abs(array.imag) < 1e-20, array.real, array))
        return np.zeros((m.rows, 0))

    return [rounded(m) for m in t.coordinates]


def _cholesky(metric: ExactMatrix, precision: int) -> acb_mat:
    """R with R* R = metric."""
    rows = metric.balls(precision).tolist()
    for k in range(len(rows)):
        root = rows[k][k].sqrt()
        rows[k] = [0 * z if j < k else z / root for j, z in enumerate(rows[k])]
        for i in range(k + 1, len(rows)):
            rows[i] = [z - rows[k][i].conjugate() * w for z, w in zip(rows[i], rows[k], strict=True)]
    return acb_mat(rows)
