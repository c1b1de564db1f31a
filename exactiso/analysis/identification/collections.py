"""`identify` among the user's own tuples: is this one new?

It is compared with each, up to relabelling and conjugation. Those of another shape or size are set aside first,
since joining two number fields can cost more than the comparison.
"""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

from exactiso.analysis.identification.conjugates import with_conjugates
from exactiso.analysis.identification.result import Identification
from exactiso.core.matrices.spectrum import overlapping
from exactiso.core.runtime import tick
from exactiso.floats.dispatch import compare
from exactiso.floats.subspaces import FloatTuple
from exactiso.isomorphism.questions.classification import rough_size
from exactiso.isomorphism.questions.results import Comparison
from exactiso.tuples.base import BaseTuple, not_a_tuple
from exactiso.tuples.parameters import in_words


def matches(
    a: Any, among: Mapping[str, Any] | Iterable[Any], patience: float, tol: float | None = None
) -> Identification:
    """Entries that come without names are named by their places. With `tol`, everything is numeric."""
    pairs = among.items() if isinstance(among, Mapping) else enumerate(among)
    entries: dict[str, Any] = {str(name): t for name, t in pairs}
    for t in (t for t in (a, *entries.values()) if not isinstance(t, BaseTuple)):
        raise not_a_tuple(t)
    if tol is not None:
        a, entries = FloatTuple.of(a, tol), {name: FloatTuple.of(t, tol) for name, t in entries.items()}
    comparisons, size, against = {}, None, partial(_compared, a, entries)
    for done, (name, t) in enumerate(entries.items()):
        tick(f"comparing: {done} of {len(entries)}")
        if len(t) != len(a):
            continue
        if t.is_exact and a.is_exact:  # the numeric compare has screens of its own, which allow for errors
            are_numbers = not (a.parameters or t.parameters)  # the shape of a family is only the generic one
            if are_numbers and (t.ambient, sorted(t.dims)) != (a.ambient, sorted(a.dims)):
                continue
            if (
                are_numbers
                and t.field is not a.field
                and len(overlapping([size := size or rough_size(a), rough_size(t)])) > 1
            ):
                continue  # and so their fields need not be joined
        comparisons[name] = against(name)
    exact = all(t.is_exact for t in (a, *entries.values()))
    how = "exact" if exact else "numeric where floats take part"
    parameters = {name: kind for t in (a, *entries.values()) for name, kind in t.parameters.items()}
    generically = f", for generic {in_words(parameters)}" if parameters else ""
    heading = f"among {len(entries)} tuples, up to relabelling and conjugation{generically} ({how}):"
    excluded = [name for name in entries if name not in comparisons]
    found = Identification(comparisons, exact, heading, against, excluded=excluded, parameters=parameters)
    tick()  # a comparison that ran out of time must not pass for a miss
    return with_conjugates(found, a, entries, patience)


def _compared(t: Any, entries: Mapping[str, Any], name: str) -> Comparison:
    return compare(entries[name], t, permute=True, antiunitary=True)
