"""The search for a balanced form of an exact tuple: a linear image that is very nearly tight.

Tyler's iteration (1987) finds it in floats. Balls then measure what is left, and corrections are added until the
checker would accept it.
"""

from collections.abc import Sequence

import numpy as np
from flint import acb, acb_mat

from exactiso.core.matrices import ExactMatrix
from exactiso.core.matrices.stacks import Stack, adjoint
from exactiso.core.runtime import tick
from exactiso.core.runtime.precision import WorkingPrecision
from exactiso.tuples.balanced import PRECISION, BalancedForm, entries_of, identity

_STEPS = 3000


def balancing_map(a: Stack, most: int) -> tuple[np.ndarray, int, bool]:
    """Tyler's iteration V_i ↦ S^(-1/2) V_i with S = Σ P_i, as far as doubles can follow it.

    Returns the map, the number of steps, and whether the image is tight.
    """
    t = np.eye(a.ambient)
    for taken in range(most):
        tick()
        if np.linalg.cond(t) > 1e7:
            return t, taken, False
        flat = a.moved(t).flat
        values, axes = np.linalg.eigh(flat @ flat.conj().T)
        if values[-1] - values[0] < 1e-11 * values[-1]:
            return t, taken, True
        t = (axes / np.sqrt((values / values.mean()).clip(1e-16))) @ axes.conj().T @ t
    return t, most, False


def nearly_tight(subspaces: Sequence[ExactMatrix], is_real: bool) -> tuple[acb_mat, BalancedForm] | None:
    """A matrix of Gaussian integers that makes these subspaces nearly tight, if one is found. They must span."""
    try:
        return _iterated(subspaces, is_real)
    except ZeroDivisionError:  # the matrices degenerate, as they do where there is no balanced form
        return None


def _iterated(subspaces: Sequence[ExactMatrix], is_real: bool) -> tuple[acb_mat, BalancedForm] | None:
    matrix, spare = identity(subspaces[0].rows), _STEPS
    for _ in range(30):
        if (form := BalancedForm(subspaces, matrix)).is_nearly_tight:
            return matrix, form
        a, defect = Stack(_floats(form.frame, is_real), form.dims), _floats(form.defect, is_real)
        if abs(defect).max() < 1e-7:
            if (change := _correction(a, defect)) is None:
                break
        else:
            t, taken, _ = balancing_map(a, spare)
            if not (spare := spare - taken):
                break
            change = t - np.eye(len(t))
        matrix = _changed(matrix, change)
    return None


def _floats(m: acb_mat, is_real: bool) -> np.ndarray:
    array = entries_of(m).astype(complex)
    return array.real if is_real else array


def _correction(a: Stack, defect: np.ndarray) -> np.ndarray | None:
    """The H for which 1 + H cancels a small defect to first order, by the same iteration made linear."""
    total, h = a.flat @ adjoint(a.flat), np.zeros_like(defect)
    for _ in range(_STEPS):
        tick()
        rest = defect + total @ h + h @ total - 2 * a.pinched(h)
        if abs(rest).max() <= 1e-9 * abs(defect).max():
            return h
        h -= rest * len(h) / (2 * total.trace().real)
    return None


def _changed(matrix: acb_mat, change: np.ndarray) -> acb_mat:
    """A multiple of (1 + change) times the matrix, rounded to integers with enough digits for its condition."""
    bits = max(int(z.abs_upper().fmpq().ceil()).bit_length() for z in matrix.entries())
    with WorkingPrecision(2 * (bits + PRECISION)):
        product = matrix + acb_mat(change.tolist()) * matrix
        scale = 2**140 * max(
            z.abs_upper() for z in product.mid().solve(identity(len(change)), algorithm="approx").entries()
        )
        rows = (product * scale).tolist()
        return acb_mat([[acb(z.real.mid().floor().mid(), z.imag.mid().floor().mid()) for z in row] for row in rows])
