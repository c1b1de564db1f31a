"""Facts about one tuple that the digits may leave open: then they are None.

These are shared by `describe` and by the operations.
"""

from collections.abc import Callable

import numpy as np

from exactiso.core.runtime import UndecidedError
from exactiso.floats.matrices import ROUNDING
from exactiso.floats.subspaces import FloatTuple


def digits_cannot_tell(what: str) -> UndecidedError:
    return UndecidedError(f"the digits cannot tell {what}")


def allowed_errors(t: FloatTuple) -> np.ndarray:
    return 2 * t.digits.slack + ROUNDING


def fact(t: FloatTuple, holds_within: Callable[[np.ndarray], object]) -> bool | None:
    return True if holds_within(allowed_errors(t)) else None if holds_within(t.uncertainty.errors) else False


def spanning_axes(t: FloatTuple) -> tuple[np.ndarray, np.ndarray]:
    """An orthonormal basis of the sum of the subspaces, and the singular values along it."""
    if not t.array.size:
        return np.zeros((t.ambient, 0)), np.zeros(0)
    axes, values, _ = np.linalg.svd(t.array, full_matrices=False)
    kept = values > min(np.linalg.norm(np.repeat(allowed_errors(t), t.dims)), 0.1)
    return axes[:, kept], values[kept]


def span_of(t: FloatTuple) -> int | None:
    if t.ambient_is_rank and t.digits.hidden > 0.05:
        return None
    values = spanning_axes(t)[1]
    noise = np.linalg.norm(np.repeat(t.uncertainty.errors, t.dims))
    return len(values) if t.digits.stated or values.min(initial=np.inf) > noise else None


def tight_in_span(t: FloatTuple) -> bool | None:
    values = spanning_axes(t)[1] ** 2
    return bool(len(values)) and fact(t, lambda errors: np.ptp(values) <= 2 * errors.sum())
