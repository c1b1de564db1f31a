"""`classify` in floating point.

Tuples are grouped by intervals for a few invariants, so that only those which may be isomorphic are compared.
Nearness is not transitive, so a class is the tuples that fit its first one.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from concurrent.futures import Executor
from functools import partial

import numpy as np

from exactiso.checker.colours.vertices import is_crowded
from exactiso.core.matrices.spectrum import overlapping
from exactiso.core.runtime import time_limit
from exactiso.core.runtime.workers import Map, workers
from exactiso.floats.entries import DEFAULT_TOL
from exactiso.floats.matrices import ROUNDING
from exactiso.floats.operators import doubt_about_a_no, scaled_alike
from exactiso.floats.patterns import Pattern
from exactiso.floats.questions import compare, compared, prepared
from exactiso.floats.rattlers import without_float_rattlers
from exactiso.floats.subspaces import FloatTuple
from exactiso.isomorphism.questions.classes import Classification, Match, built, grouped, in_chunks
from exactiso.isomorphism.questions.results import Question
from exactiso.isomorphism.relabelling.fingerprints import collection_budget, root_colours
from exactiso.tuples import BaseTuple


def classify(
    tuples: Iterable[BaseTuple],
    group: str = "unitary",
    permute: bool = False,
    antiunitary: bool = False,
    *,
    jobs: int = 1,
    executor: Executor | None = None,
    timeout: float | None = None,
    tol: float | None = None,
    drop_rattlers: bool = False,
) -> Classification:
    """Sort tuples into classes: each joins the first representative that it fits within the tolerance.

    Parameters
    ----------
    tuples : list of SubspaceTuple
        They may also be given as functions that make them.
    group : str
        "unitary", or "linear" for any invertible map.
    permute : bool
        Allow any relabelling of the subspaces that keeps their labels and blocks.
    antiunitary : bool
        Allow complex conjugation too.
    jobs : int
        The number of local processes.
    executor : concurrent.futures.Executor, optional
        Where to run the work instead, such as a pool of processes or Dask's `Client`.
    timeout : float, optional
        After this many seconds, raise UndecidedError.
    tol : float, optional
        The angle in radians by which each subspace may be off. By default the printed digits say that.
    drop_rattlers : bool
        First leave out the rattlers that `structure` lists. Indices are then those of the subspaces that are left.

    Returns
    -------
    Classification
        Pairs that are too close to call are listed in `undecided`.

    Raises
    ------
    UndecidedError
        If time runs out.

    Examples
    --------
    >>> from exactiso import catalog, numeric
    >>> numeric.classify([catalog.paley(7), catalog.singer(2)], permute=True).classes
    [[0, 1]]
    """
    question = Question.of(group, permute, antiunitary)
    if drop_rattlers:
        tuples = [without_float_rattlers(FloatTuple.of(built(t), tol)) for t in tuples]
    items = prepared(map(built, tuples), question.group, tol)
    items = scaled_alike(items, question.group, question.permute)
    result = Classification(question, max((t.tol for t in items), default=tol or DEFAULT_TOL), items, compare)
    settled = not any(t.digits.open_dims for t in items)
    settled &= not any(t.operators and doubt_about_a_no(t, t, question.group, question.permute) for t in items)
    ranks = not any(t.ambient_is_rank and t.digits.hidden for t in items)
    buckets = grouped(
        (i, (len(t), ranks and t.ambient, settled and tuple(sorted(t.dims)))) for i, t in enumerate(items)
    )
    with time_limit(timeout), workers(jobs, executor) as run:
        if question.group == "unitary" and settled:
            moments = [_moments(t, question.permute) for t in items]
            for k in range(3):
                buckets = [[b[i] for i in piece] for b in buckets for piece in overlapping([moments[i][k] for i in b])]
        prints: dict[int, Hashable] = {}
        for bucket in buckets if question.permute and question.group == "unitary" and settled else ():
            prints |= _fingerprints({i: items[i] for i in bucket}, question, run)
        result._sort(items, buckets, run, partial(_match, question), lambda i, j: _differ(prints.get(i), prints.get(j)))
    return result


def _fingerprints(tuples: dict[int, FloatTuple], question: Question, run: Map) -> dict[int, Hashable]:
    """For those that fit the pattern of the first, if it has one."""
    first, error = next(iter(tuples.values())), 2 * max(t.uncertainty.error for t in tuples.values())
    if len(tuples) < 3 or is_crowded(first.dims, first.ambient) or not (pattern := Pattern.of(first, error)):
        return {}
    task = partial(_fingerprint, pattern, question.antiunitary, collection_budget(len(tuples)))
    return dict(zip(tuples, in_chunks(run, task, list(tuples.values())), strict=True))


def _fingerprint(pattern: Pattern, antiunitary: bool, budget: float, t: FloatTuple) -> Hashable:
    if not pattern.fits(t):
        return None
    return frozenset(
        root_colours(pattern.invariants(x), budget) for x in [t, *([t.conjugate()] if antiunitary else [])]
    )


def _differ(x: Hashable, y: Hashable) -> bool:
    return x is not None and y is not None and x != y


def _moments(t: FloatTuple, permute: bool) -> list[tuple[float, float]]:
    """Intervals for three real invariants that conjugation keeps: two moments of the pairs, and one of the triples."""
    weights = np.ones(len(t)) if permute else np.random.default_rng(0).uniform(0.5, 1, len(t))
    weighted = t.stack.like(t.stack.weighted(np.sqrt(weights)))
    values = np.linalg.eigvalsh(weighted.flat @ weighted.flat.conj().T)
    roots = 0 if is_crowded(t.dims, t.ambient) else weighted.gramians().norms.sum()
    error = (t.uncertainty.error + ROUNDING) * len(t) ** 2 * max(t.dims, default=0)
    bounds = (roots, 2 * error), ((values**2).sum(), 2 * error), ((values**3).sum(), 3 * len(t) * error)
    return [(value - slack, value + slack) for value, slack in bounds]


def _match(question: Question, first: FloatTuple, others: Sequence[FloatTuple]) -> list[Match]:
    results = [compared(first, other, question, advise=False) for other in others]
    return [Match(result.verdict, result.permutation) for result in results]
