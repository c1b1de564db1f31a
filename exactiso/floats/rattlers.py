"""Rattlers in floating point, and the hint for two packings that are equally good but not the same.

An optimiser leaves the closest pairs only about equally close. So all pairs count as closest that errors could make
so. The answer stands only if it is the same for errors a few times as large. If the errors of the digits leave
nothing stuck, the noise that the tuple itself shows is tried too.
"""

from contextlib import suppress

import numpy as np

from exactiso.core.runtime import LimitError, UndecidedError, time_limit
from exactiso.core.runtime.keywords import for_the_caller
from exactiso.floats.facts import allowed_errors, digits_cannot_tell, tight_in_span
from exactiso.floats.subspaces import FloatTuple
from exactiso.isomorphism.questions.rattlers import gradients, nearest_point, peeled, without_rattlers

_MARGIN = 3
_SECONDS_FOR_A_HINT = 1.0
_LARGEST_FOR_A_HINT = 400  # basis vectors


def float_rattlers(t: FloatTuple) -> list[int]:
    if len(t) < 2:
        return []
    distances, bases = _distances(t), [t.stack[i] for i in range(len(t))]
    if np.ptp(distances[np.isfinite(distances)]) <= _error(t) < distances.min() and tight_in_span(t):
        return []  # in an equichordal tight frame, the gradients at each subspace add up to 0

    def at(error: float) -> list[int]:
        contacts = (distances <= distances.min() + error) & (distances.min() > error)  # any motion parts two copies
        return peeled(contacts, lambda i, neighbours: nearest_point(gradients(bases, i, neighbours))[1] > error)

    for error in dict.fromkeys([_error(t), _error(t, t.uncertainty.error)]):
        found = at(error)
        is_stable = found == at(_MARGIN * error)
        if is_stable and len(found) < len(t):
            return found
    if not is_stable:
        raise digits_cannot_tell("which pairs are the closest")
    return found


def without_float_rattlers(t: FloatTuple) -> FloatTuple:
    return without_rattlers(t, float_rattlers(t))


def _distances(t: FloatTuple) -> np.ndarray:
    """‖P_i - P_j‖/√2, and infinity on the diagonal."""
    dims = np.array(t.dims)
    squares = (dims[:, None] + dims) / 2 - t.stack.gramians().norms ** 2
    return np.sqrt(squares.clip(0)) + np.diag(np.full(len(t), np.inf))


def _error(t: FloatTuple, noise: float = 0) -> float:
    """Of a difference of two distances."""
    return 4 * max(t.dims) ** 0.5 * max(noise, t.digits.error, allowed_errors(t).max())


def loosened(t: FloatTuple, rattlers: list[int], step: float) -> np.ndarray:
    """The orthonormal bases, with the rattlers moved by no more than this, so that none touches anything."""
    distances, bases = _distances(t), [t.stack[i] for i in range(len(t))]
    pairs = np.argwhere(np.triu(distances <= distances.min() + _error(t))).tolist()
    rows = [
        np.hstack(
            [gradients(bases, k, [i + j - k])[0] if k in (i, j) else np.zeros(2 * bases[k].size) for k in rattlers]
        )
        for i, j in pairs
        if i in rattlers or j in rattlers
    ]
    if not rows:
        return t.array
    weights, distance = nearest_point(np.array(rows))
    motions = np.split(weights @ rows * -step / max(distance, 1e-12), np.cumsum([2 * bases[k].size for k in rattlers]))
    for k, motion in zip(rattlers, motions, strict=False):
        real, imaginary = motion.reshape(2, *bases[k].shape)
        bases[k] = np.linalg.qr(bases[k] + (real + 1j * imaginary if np.iscomplexobj(t.array) else real))[0]
    return np.hstack(bases)


def hint(a: FloatTuple, b: FloatTuple) -> str | None:
    """Why two packings with the same least distance may differ, and what to try. It never takes long."""
    are_alike = (a.ambient, sorted(a.dims)) == (b.ambient, sorted(b.dims)) and not (a.points or a.operators)
    if not are_alike or len(a) < 3 or not 0 < sum(a.dims) <= _LARGEST_FOR_A_HINT:
        return None
    if abs(_distances(a).min() - _distances(b).min()) > max(_error(a), _error(b)):
        return None
    for name, t in zip("AB", (a, b), strict=True):
        with suppress(UndecidedError, LimitError), time_limit(_SECONDS_FOR_A_HINT):
            if remark := _why_it_may_differ(name, t):
                return for_the_caller(f"The packings have the same least distance, and {remark}")
    return None


def _why_it_may_differ(name: str, t: FloatTuple) -> str | None:
    from exactiso.floats.motions import FloatMotions  # which is slow to import

    if len(rattlers := float_rattlers(t)) == len(t):  # it is no optimum, so a difference needs no excuse
        return None
    if rattlers:
        return f"{len(rattlers)} of the subspaces of {name} can rattle. Try --drop-rattlers, to compare the rest."
    if not (count := FloatMotions(t).most_parameters):
        return None
    flexes = f"{count} flex{'es' if count > 1 else ''}"
    return f"{name} has {flexes}, so both may lie in one continuous family. Try `structure`, which follows a flex."
