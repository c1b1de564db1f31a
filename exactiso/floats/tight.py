"""The tight position of a tuple: the linear image whose projections add up to a multiple of the identity.

Where there is one it is unique up to a unitary (Kempf and Ness), so unitary invariants of it are linear invariants.
Tuples are n×d×r arrays of orthonormal bases, padded with zero columns.
"""

import numpy as np

from exactiso.floats.alignment import moved
from exactiso.floats.matrices import adjoint, side_by_side
from exactiso.runtime.progress import tick
from exactiso.search.tightening import tightening


def least_commutator(a: np.ndarray) -> tuple[float, np.ndarray]:
    """The least Σ ‖[H, P_i]‖² over the Hermitian H of norm 1 and trace 0, and that H. It is 0 if a is reducible."""
    from scipy.sparse.linalg import LinearOperator, eigsh

    d, flat = a.shape[1], side_by_side(a)
    total, top = flat @ adjoint(flat), 2 * np.linalg.norm(flat, 2) ** 2 + 1  # which bounds the form

    def hermitian(x: np.ndarray) -> np.ndarray:
        m = x.reshape(d, d) - x.reshape(d, d).trace() / d * np.eye(d)
        return (m + m.T) / 2 + 1j * (m - m.T) / 2

    def reversed_form(x: np.ndarray) -> np.ndarray:
        tick()
        h = hermitian(x)
        image = top * h - total @ h - h @ total + 2 * side_by_side(a @ (adjoint(a) @ h @ a)) @ adjoint(flat)
        return (image.real + image.imag).ravel()

    start = np.random.default_rng(0).normal(size=d * d)
    h = hermitian(eigsh(LinearOperator((d * d, d * d), reversed_form, dtype=float), 1, which="LA", v0=start)[1])
    return 2 * float(np.linalg.norm(h @ a - a @ (adjoint(a) @ h @ a)) ** 2), h


def tight_position(a: np.ndarray, errors: np.ndarray) -> tuple[np.ndarray, np.ndarray] | None:
    """The tight tuple and its errors, if every tuple within the errors has one nearby.

    The map magnifies errors by at most its condition number. Making the tuple tight again takes a step exp(H), which to
    first order is a least-squares fit to those errors: it moves no subspace by more than their norm, or than ‖H‖.
    """
    if a.shape[1] < 2 or not a.any():
        return None
    t, _, converged = tightening(a, 2000)
    if not converged:
        return None
    tight, magnified = moved(t, a), errors * np.linalg.cond(t)
    size = (2 * a.shape[2]) ** 0.5 * np.linalg.norm(magnified)
    if (step := size / max(least_commutator(tight)[0], 1e-300) ** 0.5) > 0.1:
        return None
    return tight, 1.5 * np.minimum(size, magnified + step)
