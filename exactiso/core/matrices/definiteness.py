"""Whether a Hermitian matrix is positive semidefinite, and its rank.

In general its leading minors decide (Sylvester's criterion). That is slow for a large matrix, so two sufficient
conditions come first: it is a positive multiple of a projection, or balls show that it is congruent to a matrix near
the identity.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
from flint import acb_mat, arb

from exactiso.core.fields import Reduction, with_good_prime
from exactiso.core.matrices import ExactMatrix
from exactiso.core.matrices.modular import multiply, scattered
from exactiso.core.runtime.precision import WorkingPrecision

_LARGE = 16  # rows; below this, exact elimination is as quick as the sufficient conditions


def may_be_tight(times: Callable[[np.ndarray], np.ndarray], n: int, p: int) -> bool:
    """Whether M² may be a multiple of M, from one vector mod p. A misleading prime costs time only."""
    once = times(scattered(n, p)[:, None])
    twice, k = times(once), once.argmax() if once.size else slice(0)
    return not ((once * twice[k] - twice * once[k]) % p).any()


def tight_bound(m: ExactMatrix) -> Any:
    """The c with m² = c·m, if there is one. The trace of m must not be 0."""
    if m.is_scalar():
        return m[0, 0]
    bound = (square := m @ m).trace() / m.trace()
    return bound if square == m * bound else None


def rank_if_tight(m: ExactMatrix) -> int | None:
    """The rank, if m is a positive multiple of a projection, as is the Gram matrix of a tight frame."""

    def may_be(reduction: Reduction) -> bool:
        return may_be_tight(partial(multiply, m.residues(reduction), prime=reduction.prime), m.rows, reduction.prime)

    if m.rows < _LARGE or m.field.parameters or m.trace().sign() <= 0 or not with_good_prime(m.field, may_be):
        return None
    return None if (bound := tight_bound(m)) is None else int((m.trace() / bound).rational)


def _is_plainly_definite(m: ExactMatrix) -> bool:
    """Floats suggest an X with X m X* near 1, and balls prove that it is within less than 1 of that."""
    with WorkingPrecision(128), np.errstate(all="ignore"), suppress(np.linalg.LinAlgError, OverflowError):
        x = acb_mat(np.linalg.inv(np.linalg.cholesky(np.array(m))).tolist())
        off = x * m.balls(128) * x.conjugate().transpose() - acb_mat(np.eye(m.rows).tolist())
        return sum((z.abs_upper() ** 2 for z in off.entries()), arb(0)) < 1
    return False


def first_indefinite(m: ExactMatrix) -> int | None:
    """The last row of the first leading minor that is not positive, by Schur complements."""
    if m.rows <= 1:
        return 0 if m.rows and m[0, 0].sign() <= 0 else None
    if m.rows >= _LARGE and _is_plainly_definite(m):
        return None
    top, bottom = range(m.rows // 2), range(m.rows // 2, m.rows)
    if (failure := first_indefinite(m.take(top, top))) is not None:
        return failure
    schur = m.take(bottom, bottom) - m.take(bottom, top) @ m.take(top, top).solve(m.take(top, bottom))
    failure = first_indefinite(schur)
    return None if failure is None else len(top) + failure
