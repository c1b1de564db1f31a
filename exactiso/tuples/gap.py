"""A proof that H ↦ Σ tr(H P_i H P_i) is at most a given multiple of tr(H²), for Hermitian H of trace 0.

The form's matrix is rounded to integers, with a bound on the error. Floats suggest a Cholesky factor L of the
difference, less a little to spare. Exact products then show that L Lᵀ misses it by less than that, and so the
difference is positive definite (Rump, "Verification of positive definiteness", 2006).
"""

from collections.abc import Callable, Sequence
from math import isqrt

import numpy as np
from flint import fmpq

from exactiso.core.matrices.integers import integer_product
from exactiso.core.runtime import enforce, tick

_BITS = 42
ONE = 2**_BITS  # the number x stands here as an integer near x·ONE
_ERROR = 32  # of one entry, in those units: it is four products, each wrong by less than 5, and one quotient
SPARE = fmpq(1, 2**18)
_ROWS_AT_ONCE = 256


def is_below(matrix: np.ndarray, error: int, bound: fmpq) -> bool:
    """Whether every matrix within this error, in norm, has its eigenvalues below `bound`. All are symmetric."""
    size, difference = len(matrix), -matrix
    difference[np.diag_indices(size)] += int(((bound - SPARE) * ONE).floor())
    try:
        root = np.rint(np.tril(np.linalg.cholesky(difference.astype(float) / ONE)) * ONE).astype(np.int64)
    except np.linalg.LinAlgError:
        return False
    most = (int(SPARE * ONE) - error) // size  # a norm is at most the size times the largest entry
    for top in range(0, size, _ROWS_AT_ONCE):  # the lower triangle says it all
        tick()
        end = top + _ROWS_AT_ONCE
        product = integer_product(root[top:end, :end], root[:end, :end].T)
        if abs(difference[top:end, :end].astype(object) * ONE - product).max() >= most * ONE:
            return False
    return True


def averaging(frame: np.ndarray, gram: Callable[[], np.ndarray], dims: Sequence[int]) -> tuple[np.ndarray, int]:
    """A symmetric matrix with the nonzero eigenvalues of the form, and a bound on the norm of its error.

    The balls of `frame` are orthonormal bases, side by side. For the pairs u, v from one basis, the matrices
    ((1 + i) u v* + (1 - i) v u*)/2 are an orthonormal basis of the Hermitian matrices on that subspace. Let W have
    their traceless parts as columns, in the coordinates Re H + Im H. The answer is Wᵀ W or W Wᵀ, whichever is smaller.
    """
    owners, m = np.repeat(np.arange(len(dims)), dims), len(frame)
    u, v = np.nonzero(owners[:, None] == owners)
    enforce("entries", len(u) * min(len(u), m * m), "the size of the quadratic form")
    traces = (u == v) * (ONE // m)
    if len(u) <= m * m:
        g = _rounded(gram())
        gu, gv = g[:, u], g[:, v]
        products = _real_part(gu[:, :, u], gv[:, :, v]) + _imaginary_part(gu[:, :, v], gv[:, :, u])
        lower = np.tril(products - np.outer(u == v, traces))
        return lower + np.tril(lower, -1).T, _ERROR * len(u)
    f = _rounded(frame)
    w = _real_part(f[:, :, None, u], f[:, None, :, v]) + _imaginary_part(f[:, :, None, v], f[:, None, :, u])
    w[range(m), range(m)] -= traces
    w = w.reshape(m * m, -1)
    # W Wᵀ is at most a sum of len(dims) projections, which bounds the norm of W.
    norm, error = isqrt(len(dims)) + 1, _ERROR * (isqrt(w.size) + 1)
    rounding = m * m + 1  # less than a unit in each entry of the product
    return integer_product(w, w.T).astype(object) >> _BITS, 2 * norm * error + error**2 // ONE + rounding


def _rounded(balls: np.ndarray) -> np.ndarray:
    """The real and the imaginary parts of numbers that are at most 1. Their radii are far below a unit."""
    z = balls.astype(complex)
    return np.rint(np.stack([z.real, z.imag]) * ONE).astype(np.int64)


def _real_part(z: np.ndarray, w: np.ndarray) -> np.ndarray:
    """Of z times the conjugate of w."""
    return _times(z[0], w[0]) + _times(z[1], w[1])


def _imaginary_part(z: np.ndarray, w: np.ndarray) -> np.ndarray:
    return _times(z[1], w[0]) - _times(z[0], w[1])


def _times(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """x·y/ONE, less at most 2. It is put together from halves, so that nothing overflows."""
    half = _BITS // 2
    (x_high, x_low), (y_high, y_low) = ((z >> half, z & (1 << half) - 1) for z in (x, y))
    return x_high * y_high + (x_high * y_low + x_low * y_high >> half)
