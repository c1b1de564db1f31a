"""`compare` and `symmetry_group` in floating point, on the exact code's search.

An undecided question is asked again at other tolerances, so that its answer can name one that settles it.
"""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from exactiso.checker.document import ISOMORPHIC, NOT_ISOMORPHIC, UNDECIDED
from exactiso.core.runtime import LimitError, OutOfTime, UndecidedError, time_left, time_limit
from exactiso.core.runtime.keywords import warn
from exactiso.floats.operators import carries_each, doubt_about_a_no, scaled_alike, unscaled
from exactiso.floats.ordered_tests import FloatWitness
from exactiso.floats.points import lifted, unlifted
from exactiso.floats.prepared import Doubt, FloatPrepared, Setting
from exactiso.floats.rattlers import hint, without_float_rattlers
from exactiso.floats.subspaces import FloatTuple, rounded_up
from exactiso.isomorphism.questions import comparison, symmetry
from exactiso.isomorphism.questions.operators import explain_yes
from exactiso.isomorphism.questions.results import Comparison, Question, SymmetryGroup
from exactiso.isomorphism.reasons.operators import NO_SHORT_WORD, explain_operators
from exactiso.isomorphism.reasons.sentences import explain_refutations
from exactiso.isomorphism.relabelling.simplifications import symmetries
from exactiso.tuples import BaseTuple

_ILL_CONDITIONED = "a tuple is degenerate in floating point, but not exactly; the exact interface would decide"


def prepared(tuples: Iterable[Any], group: str, tol: float | None) -> list[FloatTuple]:
    """The tuples as floats. A tolerance that was stated for any of them holds for all."""
    floats = lifted([FloatTuple.of(t, tol) for t in tuples], group)
    if stated := max((t.tol for t in floats if t.digits.stated), default=0):
        return [t._changed(digits=t.uncertainty.at_least(stated)) for t in floats]
    return floats


def _tolerance(a: FloatTuple, b: FloatTuple) -> float:
    mean = (a.digits.tol + b.digits.tol) / 2
    return mean if a.digits.stated else rounded_up(mean)


def _advice(doubt: Doubt, tuples: Sequence[FloatTuple], started: float, ask: Callable[[float], str]) -> str:
    """The doubt, with a tolerance that was tried and settles it. `ask` gives the answer at a stated tolerance."""
    error, residual = max(t.uncertainty.error for t in tuples), doubt.residual
    others = [2 * error, min(t.tol for t in tuples) / 100, 20 * error, 1e-13]
    others.insert(0 if residual and residual < 30 * error + 1e-3 else len(others), 1.5 * (residual or error))
    guess = rounded_up(min(others.pop(0), 1))
    with (
        suppress(OutOfTime, LimitError),
        time_limit(min(5 + 4 * (time.monotonic() - started), time_left() or math.inf)),
    ):
        for tries in range(7):
            try:
                return f"{doubt}; at a tolerance of {guess:.2g} (--tol {guess:.2g}) {ask(guess)}"
            except Doubt as again:
                larger = again.residual is not None and guess < again.residual < 30 * guess and tries < 3
                if not (larger or others):
                    break
                guess = rounded_up(min(1.5 * (again.residual or 0) if larger else others.pop(0), 1))
    return f"{doubt}; a tolerance of {guess:.2g} (--tol {guess:.2g}) or so may settle it"


def _decided(a: FloatTuple, b: FloatTuple, question: Question) -> FloatWitness | list[str]:
    """A witness, or a sentence for the tuple and one for its conjugate. Raises Doubt."""
    setting, sentences, doubts = Setting.of(question.group, a, b), list[str](), list[Doubt]()
    target = FloatPrepared(b, setting)
    for conjugate in (False, True) if question.antiunitary and np.iscomplexobj(a.array) else (False,):
        try:
            outcome = FloatPrepared(a.conjugate() if conjugate else a, setting).decide(target, question.permute)
        except Doubt as doubt:
            doubts.append(doubt)
            continue
        if isinstance(outcome, FloatWitness):
            outcome.conjugate = conjugate
            return outcome
        sentences.append(outcome)
    if doubts:
        raise min(doubts, key=lambda doubt: doubt.residual or np.inf)
    if setting.degeneracies.used:
        x, y = _confirmed_span(a), _confirmed_span(b)
        if x is not None and y is not None and comparison.compare(x, y, **vars(question)):
            raise Doubt(_ILL_CONDITIONED)
    return sentences


def _decided_on_matrices(a: FloatTuple, b: FloatTuple, question: Question) -> FloatWitness | list[str]:
    """The same, with each answer held against the matrices themselves."""
    outcome = _decided(a, b, question)
    if isinstance(outcome, FloatWitness):
        return _carrying_each(outcome, a, b, question)
    group, permute = question.group, question.permute
    sentences = [explain_operators(x, b, group, permute) for x in [a, a.conjugate()][: len(outcome)]]
    if a.operators == b.operators and (doubt := doubt_about_a_no(a, b, group, permute)):
        x, y = (t.with_scales(np.full(len(t.scales), max(*a.scales, *b.scales))) for t in (a, b))
        if None in sentences or isinstance(_decided(x, y, question), FloatWitness):
            raise Doubt(doubt)
    return [sentence or NO_SHORT_WORD for sentence in sentences]


def _carrying_each(witness: FloatWitness, a: FloatTuple, b: FloatTuple, question: Question) -> FloatWitness:
    """Matrices that had to share a scale may need a better map, which the comparison in that order finds."""
    witness.matrix = unscaled(witness.matrix, a, b)
    if carries_each(witness, a, b, question.group):
        return witness
    if question.permute:
        source, in_order = a.conjugate() if witness.conjugate else a, Question(question.group, False, False)
        x, y = scaled_alike([source, b.take(witness.permutation)], question.group, False)
        if isinstance(found := _decided(x, y, in_order), FloatWitness):
            found = _carrying_each(found, x, y, in_order)
            return replace(found, permutation=witness.permutation, conjugate=witness.conjugate)
    raise Doubt("a map fits the large matrices, but not those that are far smaller")


def _confirmed_span(t: FloatTuple) -> Any:
    """The exact tuple, if there is one. Where it is at hand, it must bear out what floats took for degenerate."""
    if (exact := t.as_exact()) is not None and len(exact.frame.places) != np.linalg.matrix_rank(t.array, 1e-11):
        raise Doubt(_ILL_CONDITIONED)
    return exact


def compared(a: FloatTuple, b: FloatTuple, question: Question, advise: bool) -> Comparison:
    a, b = lifted([a, b], question.group)  # a collection may have longer points than these two
    a, b = scaled_alike([a, b], question.group, question.permute)
    answer, started = partial(Comparison, question=question, tol=_tolerance(a, b)), time.monotonic()

    decided = _decided_on_matrices if a.operators and b.operators else _decided

    def at(tol: float) -> str:
        is_witness = isinstance(decided(FloatTuple.of(a, tol), FloatTuple.of(b, tol), question), FloatWitness)
        return f"they are {ISOMORPHIC if is_witness else NOT_ISOMORPHIC}"

    try:
        outcome = decided(a, b, question)
    except Doubt as doubt:
        reason = _advice(doubt, [a, b], started, at) if advise else doubt
        return answer(verdict=UNDECIDED, reason=f"{reason}.", residual=doubt.residual)
    if isinstance(outcome, FloatWitness):
        outcome.matrix = unlifted(outcome.matrix, a, b)
        reason = f"{explain_yes(outcome, a, b, question.group)} The largest angle left is {outcome.residual:.2g}."
        tol = _tolerance(a, b) if outcome.residual <= _tolerance(a, b) else rounded_up(outcome.residual)
        return answer(
            verdict=ISOMORPHIC, reason=reason, witness=outcome, residual=outcome.residual, tol=tol, _tuples=(a, b)
        )
    return answer(verdict=NOT_ISOMORPHIC, reason=explain_refutations(outcome))


def compare(
    a: BaseTuple,
    b: BaseTuple,
    group: str = "unitary",
    permute: bool = False,
    antiunitary: bool = False,
    *,
    timeout: float | None = None,
    tol: float | None = None,
    drop_rattlers: bool = False,
) -> Comparison:
    """Decide in floating point whether two tuples are isomorphic.

    They are if a map leaves no angle above the tolerance. They are not if no errors in the input could explain some
    difference. Otherwise the verdict is "undecided".

    Parameters
    ----------
    a : SubspaceTuple
        The first tuple.
    b : SubspaceTuple
        The second.
    group : str
        "unitary", or "linear" for any invertible map.
    permute : bool
        Allow any relabelling of the subspaces that keeps their labels and blocks.
    antiunitary : bool
        Allow complex conjugation too.
    timeout : float, optional
        After this many seconds the verdict is "undecided".
    tol : float, optional
        The angle in radians by which each subspace may be off. By default the printed digits say that.
    drop_rattlers : bool
        First leave out the rattlers that `structure` lists. Indices are then those of the subspaces that are left.

    Returns
    -------
    Comparison
        With `tol` and `residual`, and without a certificate.

    References
    ----------
    King, Mixon and Waldron, "Testing isomorphism between tuples of subspaces", arXiv:2105.03448, Section 3.

    Examples
    --------
    >>> from exactiso import catalog, numeric
    >>> floats = numeric.SubspaceTuple.from_columns([[1, 0.5, -0.5], [0, 0.8660254, 0.8660254]])
    >>> numeric.compare(floats, catalog.simplex(2)).verdict
    'isomorphic'
    """
    question = Question.of(group, permute, antiunitary)
    if drop_rattlers:
        a, b = (without_float_rattlers(FloatTuple.of(t, tol)) for t in (a, b))
    x, y = prepared([a, b], question.group, tol)
    try:
        with time_limit(timeout):
            result = compared(x, y, question, advise=True)
    except OutOfTime as late:
        return Comparison(question=question, tol=_tolerance(x, y), verdict=UNDECIDED, reason=str(late))
    if result.verdict != ISOMORPHIC and question.group == "unitary":
        result._hint = partial(hint, x, y)
    return result


def _symmetry_group(t: FloatTuple, question: Question) -> SymmetryGroup:
    setting = Setting.of(question.group, t, t)
    whole, coset = FloatPrepared(t, setting), None
    witnesses, orbit_sizes, _ = symmetries(whole)
    whole.require_closed(witnesses)
    if question.antiunitary and setting.is_complex:
        mirror = FloatPrepared(t.conjugate(), setting)
        if isinstance(mirror.decide(whole, False), str) and isinstance(
            found := mirror.decide(whole, True), FloatWitness
        ):
            found.conjugate, coset = True, found.permutation
            witnesses.append(found)
    for witness in witnesses:
        witness.matrix = unlifted(witness.matrix, t, t)
    if t.operators:
        if doubt := doubt_about_a_no(t, t, question.group, True):
            raise Doubt(doubt)
        witnesses = [_carrying_each(witness, t, t, question) for witness in witnesses]
    result = SymmetryGroup(
        question=question, tol=t.tol, _tuple=t, _compare=compare, witnesses=witnesses, _orbit_sizes=orbit_sizes(coset)
    )
    exact = _confirmed_span(t) if setting.degeneracies.used else None
    if exact is not None and symmetry.symmetry_group(exact, question.group, question.antiunitary).order > result.order:
        raise Doubt(_ILL_CONDITIONED)
    return result


def symmetry_group(
    a: BaseTuple,
    group: str = "unitary",
    antiunitary: bool = False,
    *,
    timeout: float | None = None,
    tol: float | None = None,
    name: bool = False,
    drop_rattlers: bool = False,
) -> SymmetryGroup:
    """The permutations that a map realises within the tolerance.

    Parameters
    ----------
    a : SubspaceTuple
        The tuple.
    group : str
        "unitary", or "linear" for any invertible map.
    antiunitary : bool
        Allow complex conjugation too.
    timeout : float, optional
        After this many seconds, raise UndecidedError.
    tol : float, optional
        The angle in radians by which each subspace may be off. By default the printed digits say that.
    name : bool
        Ask GAP for the group's name and composition factors. Without GAP, a warning says how to install it.
    drop_rattlers : bool
        First leave out the rattlers that `structure` lists. Indices are then those of the subspaces that are left.

    Returns
    -------
    SymmetryGroup
        Without a certificate.

    Raises
    ------
    UndecidedError
        If a permutation is too close to call.

    Examples
    --------
    >>> from exactiso import catalog, numeric
    >>> numeric.symmetry_group(catalog.paley(7), tol=1e-6).order
    21
    """
    question, started = Question.of(group, True, antiunitary), time.monotonic()
    a = without_float_rattlers(FloatTuple.of(a, tol)) if drop_rattlers else a
    [t] = scaled_alike(lifted([FloatTuple.of(a, tol)], question.group), question.group, True)

    def at(tol: float) -> str:
        return f"the order is {_symmetry_group(FloatTuple.of(t, tol), question).order}"

    with time_limit(timeout):
        try:
            result = _symmetry_group(t, question)
        except Doubt as doubt:
            raise UndecidedError(_advice(doubt, [t], started, at)) from None
        if name and (failure := result._ask_gap()):
            warn(failure)
        return result
