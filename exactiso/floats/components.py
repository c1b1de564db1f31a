"""The tight position of a direct sum, or of a tuple that does not span: that of each component, side by side.

A sum is direct only by a degeneracy, so this serves only where `Degeneracies` allows.
"""

import numpy as np

from exactiso.floats.alignment import moved
from exactiso.floats.homomorphisms import GAP, Configuration, Degeneracies
from exactiso.floats.matrices import cross_gramians, side_by_side
from exactiso.floats.subspaces import SubspaceTuple
from exactiso.floats.tight import tight_position


def position_by_components(t: SubspaceTuple, degeneracies: Degeneracies) -> SubspaceTuple | None:
    if (groups := _components(t, degeneracies)) is None:
        return None
    stack, errors, start = np.zeros_like(t.padded), t.uncertainty.errors.copy(), 0
    for members in groups:
        r = max(t.dims[i] for i in members)
        part = Configuration(t.padded[members, :, :r], t.uncertainty.error)
        if not (part.clear and degeneracies.allow(part.dropped)) or start + part.dimension > t.ambient:
            return None
        a = moved(np.eye(part.dimension), part.stack)
        if min(t.dims[i] for i in members) < part.dimension:
            tilt = r**0.5 * np.linalg.norm(errors[members]) / part.least  # of the component's sum
            if (position := tight_position(a, errors[members] + tilt)) is None:
                return None
            a, errors[members] = position
        stack[members, start : (start := start + part.dimension), :r] = a
    return t._placed(stack, errors)


def _components(t: SubspaceTuple, degeneracies: Degeneracies) -> list[np.ndarray] | None:
    """The projection onto the rows of all the bases has a block for each. None unless its zeros are clear."""
    from scipy.sparse.csgraph import connected_components

    whole = Configuration(t.padded, t.uncertainty.error)
    if not (whole.clear and whole.dimension and degeneracies.allow(whole.dropped)):
        return None
    rows = np.linalg.svd(side_by_side(whole.stack), full_matrices=False)[2]
    ties = np.linalg.norm(cross_gramians(rows.reshape(len(rows), len(t), -1).swapaxes(0, 1)), axis=(2, 3))
    noise = 2 * whole.error * whole.size**0.5 / whole.least
    (count, labels), clearly = connected_components(ties > noise), connected_components(ties > GAP * noise)[0]
    if count != clearly or not degeneracies.allow(ties[labels[:, None] != labels]):
        return None
    groups = (np.flatnonzero(labels == k) for k in range(count))
    return [members for members in groups if t.dims[members[0]]]
