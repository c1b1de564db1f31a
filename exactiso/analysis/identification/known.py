"""`identify`: which entries of the catalogue a tuple is, up to relabelling.

Only entries of the same size are built. For the catalogue's families, the candidates come from `locate`.

>>> from exactiso import catalog
>>> identify(catalog.harmonic(7, [3, 5, 6])).names
['paley:7', 'singer:2:3', 'skew-core:3:1']
"""

import cmath
from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import combinations
from typing import Any

from exactiso.analysis.identification.collections import matches
from exactiso.analysis.identification.conjugates import PATIENCE, with_conjugates
from exactiso.analysis.identification.location import candidates, member
from exactiso.analysis.identification.result import Identification
from exactiso.checker.document import ISOMORPHIC, NOT_ISOMORPHIC, UNDECIDED
from exactiso.constructions.catalog import build, find
from exactiso.constructions.catalog.entries import CONSTRUCTIONS, Family, hadamard_matrices
from exactiso.constructions.operations.tuples import within_span
from exactiso.core.expressions import Number, number
from exactiso.core.fields.roots import radical
from exactiso.core.runtime import LimitError, tick, time_limit
from exactiso.floats.balls import BallEvaluator
from exactiso.floats.dispatch import compare, rattlers
from exactiso.floats.subspaces import FloatTuple
from exactiso.isomorphism.questions.rattlers import without_rattlers
from exactiso.isomorphism.questions.results import Comparison, Question, arithmetic
from exactiso.tuples import BaseTuple, InitialColouring, SubspaceTuple, require_exact
from exactiso.tuples.base import require_subspaces
from exactiso.tuples.parameters import NoMember

_MOST_UNDECIDED = 3  # Noisy floats suggest a value for each of their symmetries, and are undecided at every one.


def identify(
    a: SubspaceTuple,
    among: Any = None,
    *,
    timeout: float | None = None,
    patience: float = PATIENCE,
    drop_rattlers: bool = False,
) -> Identification:
    """Say which entries of the catalogue, or of your own collection, a tuple is.

    It is compared, within its span and up to relabelling, with each entry of its size.

    Parameters
    ----------
    a : SubspaceTuple
        The tuple.
    among : list or dict of SubspaceTuple, optional
        Your own tuples, in place of the catalogue. Then conjugation is allowed too.
    timeout : float, optional
        After this many seconds, raise UndecidedError.
    patience : float
        The seconds that Galois conjugates may take before they are left open.
    drop_rattlers : bool
        First leave out the rattlers that `structure` lists. Indices are then those of the subspaces that are left.

    Returns
    -------
    Identification
        The `names` that match, and a comparison for each entry that was tried.

    Raises
    ------
    InputError
        If a tuple is not exact, or is past a limit.
    UndecidedError
        If time runs out.

    References
    ----------
    Fickus and Mixon, "Tables of the existence of equiangular tight frames", arXiv:1504.00253.

    Examples
    --------
    >>> from exactiso import catalog, identify
    >>> "paley:7" in identify(catalog.singer(2)).names
    True
    """
    if among is None:
        require_subspaces(a, "the catalogue")
    with time_limit(timeout):
        a, among = _without_rattlers(a, among) if drop_rattlers else (a, among)
        return _identify(within_span(require_exact(a)), patience) if among is None else matches(a, among, patience)


def identify_numeric(
    a: BaseTuple,
    among: Any = None,
    *,
    tol: float | None = None,
    timeout: float | None = None,
    patience: float = PATIENCE,
    drop_rattlers: bool = False,
) -> Identification:
    """Say which entries of the catalogue, or of your own collection, the floats are within the tolerance.

    Parameters
    ----------
    a : SubspaceTuple
        The tuple.
    among : list or dict of SubspaceTuple, optional
        Your own tuples, in place of the catalogue. Then conjugation is allowed too.
    tol : float, optional
        The angle in radians by which each subspace may be off. By default the printed digits say that.
    timeout : float, optional
        After this many seconds, raise UndecidedError.
    patience : float
        The seconds that Galois conjugates may take before they are left open.
    drop_rattlers : bool
        First leave out the rattlers that `structure` lists. Indices are then those of the subspaces that are left.

    Returns
    -------
    Identification
        The `names` that match, and those that are `undecided`.

    Raises
    ------
    UndecidedError
        If time runs out.

    Examples
    --------
    >>> from exactiso import catalog, numeric
    >>> "paley:7" in numeric.identify(catalog.singer(2)).names
    True
    """
    if among is None:
        require_subspaces(a, "the catalogue")
    with time_limit(timeout):
        a, among = _without_rattlers(FloatTuple.of(a, tol), among) if drop_rattlers else (a, among)
        if among is None:
            return _identify(within_span(FloatTuple.of(a, tol)), patience)
        return matches(FloatTuple.of(a), among, patience, tol)


def _without_rattlers(a: Any, among: Any) -> tuple[Any, Any]:
    if among is not None:
        pairs = among.items() if isinstance(among, Mapping) else enumerate(among)
        among = {name: without_rattlers(t, rattlers(t)) for name, t in pairs}
    return without_rattlers(a, rattlers(a)), among


def _identify(t: Any, patience: float) -> Identification:
    """Labels and blocks count only where they make a Hadamard matrix."""
    comparisons, entries, too_large = dict[str, Comparison](), {}, []
    if t.hadamard:
        names = hadamard_matrices(t.ambient)
    else:
        t = t.coloured(InitialColouring())
        names = find(t.ambient, len(t), t.dims[0]) if len(set(t.dims)) == 1 else []
    for name in names:
        try:
            comparisons |= _with_conjugate(name, entry := build(name).coloured(t.colours), t)
            entries[name] = entry
        except LimitError:
            too_large.append(name)
    for family in (entry.family for entry in CONSTRUCTIONS.values() if entry.family):
        prefix = "naimark:" if t.ambient != family.d else ""
        if family.sign:
            is_due = prefix + family.name in names and not _matches(comparisons, prefix + family.name)
        else:
            is_due = (
                bool(t.colours)
                and (t.ambient, len(t)) == (family.d, family.n)
                and not _matches(comparisons, *comparisons)
            )
        comparisons |= _member_of(family, prefix, t) if is_due else {}
    heading = f"in its span of dimension {t.ambient}, up to relabelling ({arithmetic(t.tol)}):"
    found = Identification(comparisons, t.is_exact, heading, comparisons.__getitem__, t.ambient, t.tol, too_large)
    tick()  # a comparison that ran out of time must not pass for a miss
    return with_conjugates(found, t, entries, patience)


def _matches(comparisons: dict[str, Comparison], *names: str) -> bool:
    return any(comparisons[name].verdict == ISOMORPHIC for name in names if name in comparisons)


def _with_conjugate(name: str, entry: Any, t: Any) -> dict[str, Comparison]:
    """The conjugate is listed only if it does better."""
    found = {name: (result := compare(entry, t, permute=True))}
    if result.verdict != ISOMORPHIC and not entry.field.is_real:
        mirror = compare(entry.conjugate(), t, permute=True)
        found |= {f"conjugate:{name}": mirror} if mirror.verdict not in (NOT_ISOMORPHIC, result.verdict) else {}
    return found


def _member_of(family: Family, prefix: str, t: Any) -> dict[str, Comparison]:
    """The first member that `locate` would list; or else one that the digits cannot rule out."""
    generic = build(f"{prefix}{family.name}:{family.arguments}").coloured(t.colours)
    undecided: list[dict[str, Comparison]] = []
    located = candidates(t, generic, Question("unitary", True, False)).values
    for name, values in _named(family, t, located) if family.sign else ((":".join(v.values()), v) for v in located):
        with suppress(NoMember):
            if (result := compare(member(generic, values, t), t, permute=True)).verdict == ISOMORPHIC:
                return {f"{prefix}{family.name}:{name}": result}
            if result.verdict == UNDECIDED:
                undecided.append({f"{prefix}{family.name}:{name}": result})
        if len(undecided) == _MOST_UNDECIDED:
            break
    return undecided[0] if undecided else {}


def _named(family: Family, t: Any, located: list[dict[str, str]]) -> Iterator[tuple[str, dict[str, str]]]:
    """Of an ETF's values, first those that its own triple products show. A Naimark complement has opposite phases."""
    if not t.is_exact:
        angles = {round(cmath.phase(complex(BallEvaluator().parse(v["z"]).ball)), 10) + 0: v for v in located}
        yield from ((f"exp({x:.10f}*I)", angles[x]) for x in sorted(angles, key=lambda x: (x < 0, abs(x))))
        return
    d, n, known = t.ambient, len(t), {number(values["z"]): values for values in located}
    scale = family.sign * (1 if d == family.d else -1) / number(f"sqrt({n - d}/{d * (n - 1)})") ** 3
    for x in dict.fromkeys(t.trace([0, i, j]) * scale for i, j in combinations(range(1, n), 2)) if known else ():
        if (z := Number(*radical(x.field, x.element, family.power))) in known:
            yield str(z), known[z]
    yield from ((values["z"], values) for values in located)
