"""The entries that a tuple is not, but one of its Galois conjugates is.

This is asked after the comparisons, within a time of its own, so that they stand whatever becomes of it.
"""

from collections.abc import Mapping
from functools import cache
from typing import Any

from exactiso.analysis.conjugates.search import is_a_conjugate
from exactiso.analysis.conjugates.traces import TraceField
from exactiso.analysis.identification.result import Identification
from exactiso.core.runtime import InputError, LimitError, OutOfTime, UndecidedError, time_left, time_limit

PATIENCE = 60.0
_TIME_TO_ANSWER = 0.9  # of what is left of a timeout, this part may be spent here


def with_conjugates(found: Identification, t: Any, entries: Mapping[str, Any], patience: float) -> Identification:
    """Of two tuples at least one must be exact, since floats have no conjugates. Nor has a family."""
    if not patience > 0:
        raise InputError(f"patience must be a positive number of seconds, not {patience}")
    own = cache(lambda: TraceField(t))

    def are_conjugate(entry: Any) -> bool:
        if entry.parameters or any(x.is_exact and x.field.degree == 1 for x in (t, entry)):
            return False
        traces, other = (own(), entry) if t.is_exact else (TraceField(entry), t)
        return traces.degree > 1 and is_a_conjugate(traces, other)

    settled, shape = {*found.names, *found.undecided}, (t.ambient, sorted(t.dims))
    others = {name: x for name, x in entries.items() if name not in settled and (x.ambient, sorted(x.dims)) == shape}
    if t.parameters or not (t.is_exact or all(x.is_exact for x in others.values())):
        return found
    try:
        with time_limit(min(patience, _TIME_TO_ANSWER * (time_left() or patience / _TIME_TO_ANSWER))):
            found.galois = [name for name, entry in others.items() if are_conjugate(entry)]
    except (UndecidedError, LimitError) as why:
        found._why_no_galois = (
            f"{why}; a larger --patience would give them more" if isinstance(why, OutOfTime) else str(why)
        )
    return found
