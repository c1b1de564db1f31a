"""How many values the triple products tr(P_i P_j P_k) take, with repeated letters included."""

from collections.abc import Sequence

import numpy as np

from exactiso.core.runtime import require_time, tick
from exactiso.floats.facts import allowed_errors, digits_cannot_tell
from exactiso.floats.subspaces import FloatTuple
from exactiso.isomorphism.questions.angles import block_traces, paths_through, raw_transitions
from exactiso.tuples import SubspaceTuple

_FINEST = 2e-9  # a tolerance at which the grid still fits 32 bits
_SECONDS_EXACT, _SECONDS_IN_FLOATS = 2e-6, 1e-7  # for one product of two entries


def exact_count(t: SubspaceTuple, orbits: Sequence[Sequence[int]]) -> int:
    """Rotation and the symmetries bring any triple to one that begins with the first subspace of its earliest orbit."""
    members = [[i for i in orbit if t.dims[i]] for orbit in orbits if t.dims[orbit[0]]]
    sizes = np.cumsum([len(t.places(orbit)) for orbit in members[::-1]])
    require_time(float(sum(sizes**2)) * (1 + max(t.dims, default=0)) * t.field.degree * _SECONDS_EXACT)
    values, transitions = {"0"} if 0 in t.dims else set(), raw_transitions(t)
    for k, (i, *_) in enumerate(members):
        later = [j for orbit in members[k:] for j in orbit]
        places = t.places(later)
        table = block_traces(t, later, transitions[np.ix_(places, places)], paths_through(t, transitions, i, places))
        values.update(map(str, table.flat))
    return len(values)


def numeric_count(t: FloatTuple) -> int:
    """Values are one if they agree within the tolerance, and must otherwise be farther apart than errors explain."""
    r = max(t.dims, default=0)
    require_time(len(t) * sum(t.dims) ** 2 / 3 * _SECONDS_IN_FLOATS)
    allowed = 3 * max(r, 1) * max(allowed_errors(t).max(initial=0), _FINEST)
    loose, grid = max(allowed, 3 * r * t.uncertainty.error), allowed / 8
    gram, found = t.array.conj().T @ t.array, [np.zeros(int(0 in t.dims))]
    present = [slot for slot in t.slots if slot]
    for k, slot in enumerate(present):
        tick()
        later, starts = gram[slot.start :, slot.start :], [other.start - slot.start for other in present[k:]]
        terms = later * (later[:, : len(slot)] @ later[: len(slot)]).T
        table = np.add.reduceat(np.add.reduceat(terms, starts), starts, axis=1)
        found.append(_on_a_grid(table.ravel(), grid))
    values = _on_a_grid(np.concatenate(found), grid)
    cluster = _clusters(values, 2 * loose + 2 * grid)
    for part in (values.real, values.imag):
        low, high = np.full(len(values), np.inf), np.full(len(values), -np.inf)
        np.minimum.at(low, cluster, part)
        np.maximum.at(high, cluster, part)
        if (high - low > 2 * allowed + 2 * grid).any():
            raise digits_cannot_tell("whether some triple products are equal")
    return int(cluster.max(initial=-1)) + 1


def _on_a_grid(values: np.ndarray, grid: float) -> np.ndarray:
    """The distinct ones, once rounded. Pairs of integers sort far faster than complex numbers."""
    points = np.round(np.stack([values.real, values.imag], axis=1) / grid).astype(np.int32)
    codes = np.sort(points.view(np.int64).ravel())
    return codes[np.diff(codes, prepend=codes[:1] - 1) != 0].view(np.int32).reshape(-1, 2) @ [grid, grid * 1j]


def _clusters(values: np.ndarray, gap: float) -> np.ndarray:
    """A number for each value. Values get different ones only where a gap parts their real or imaginary parts."""
    cluster, count = np.zeros(len(values), int), -1
    while count < (count := cluster.max(initial=0)):
        for part in (values.real, values.imag):
            order = np.lexsort((part, cluster))
            is_new = (np.diff(part[order]) > gap) | (np.diff(cluster[order]) > 0)
            cluster[order[1:]], cluster[order[:1]] = np.cumsum(is_new), 0
    return cluster
