"""`classify`, on exact tuples: take a fingerprint of each, group by it, and find a witness for every membership.

A fingerprint is a hash of a tuple's colours mod p, so tuples whose fingerprints differ are not isomorphic. That holds
only under one reduction, and the field of a whole collection can be huge. So each field is classified by itself, and
then the representatives from different fields are compared.
"""

import json
from collections.abc import Hashable, Iterable, Sequence
from concurrent.futures import Executor
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import count, islice
from typing import Any

from exactiso.checker.document import ISOMORPHIC, NOT_ISOMORPHIC
from exactiso.core.expressions.evaluation import field_from_let
from exactiso.core.fields import BadPrime, NumberField, Reduction, common_field, join, reductions, with_good_prime
from exactiso.core.matrices.spectrum import overlapping
from exactiso.core.runtime import LimitError, limits, time_limit
from exactiso.core.runtime.precision import WorkingPrecision
from exactiso.core.runtime.workers import Map, workers
from exactiso.isomorphism.ordered.witness import Witness
from exactiso.isomorphism.questions.classes import CHUNK, Classification, Match, built, grouped, in_chunks
from exactiso.isomorphism.questions.comparison import compare, decide, variants
from exactiso.isomorphism.questions.prefilter import prefilter
from exactiso.isomorphism.questions.rattlers import without_rattlers
from exactiso.isomorphism.questions.results import Question
from exactiso.isomorphism.relabelling.exact import ExactPrepared
from exactiso.isomorphism.relabelling.fingerprints import collection_budget, fingerprint, unitary_fingerprint
from exactiso.tuples import SubspaceTuple, require_exact

_SMALL_FIELD = 64  # up to this degree, the common field of a collection is cheap to build


def classify(
    tuples: Iterable[SubspaceTuple],
    group: str = "unitary",
    permute: bool = False,
    antiunitary: bool = False,
    *,
    jobs: int = 1,
    executor: Executor | None = None,
    timeout: float | None = None,
    drop_rattlers: bool = False,
) -> Classification:
    """Sort tuples into isomorphism classes.

    The answer does not depend on where the work ran.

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
    drop_rattlers : bool
        First leave out the rattlers that `structure` lists. Indices are then those of the subspaces that are left.

    Returns
    -------
    Classification
        The `classes`, as lists of indices, with a certificate for any pair.

    Raises
    ------
    InputError
        If a tuple is not exact, or is past a limit.
    UndecidedError
        If time runs out.

    References
    ----------
    King, Mixon and Waldron, "Testing isomorphism between tuples of subspaces", arXiv:2105.03448, Section 3.

    Examples
    --------
    >>> from exactiso import catalog, classify
    >>> classify([catalog.sic(3, f"E(18)^{k}") for k in range(4)], permute=True).classes
    [[0, 2], [1, 3]]
    """
    question, items = Question.of(group, permute, antiunitary), list(tuples)
    if drop_rattlers:
        items = [without_rattlers(built(item)) for item in items]
    result = Classification(question, None, items, compare)
    with time_limit(timeout), workers(jobs, executor) as run:
        unsettled = prefilter(result, items, run)
        members = {i: _Member(items[i], question, collection_budget(len(unsettled))) for i in unsettled}
        _take_fingerprints(members, run)
        buckets = grouped((i, (member.field, member.fingerprint)) for i, member in members.items())
        result._sort(members, buckets, run, _match, lambda i, j: members[i].differs_from(members[j]))
        if len({member.field for member in members.values()}) > 1:
            buckets = _across_fields({i: m for i, m in members.items() if result._representative[i] == i}, run)
            result._sort(members, buckets, run, _match, lambda i, j: members[i].field == members[j].field)
    result._follow_representatives()
    return result


def plain_copies(items: Sequence[Any], run: Map) -> dict[int, tuple[int, list[int]]]:
    """Some tuples that are unitary images of earlier ones, each with that one and the permutation from it.

    Each is tried only against the first with its field and fingerprint. So this never takes quadratic time.
    """
    question, budget = Question.of("unitary", True, False), collection_budget(len(items))
    members = {i: _Member(item, question, budget) for i, item in enumerate(items)}
    _take_fingerprints(members, run)
    buckets = grouped((i, (member.field, member.fingerprint)) for i, member in members.items())
    tasks = [(first, rest[k : k + CHUNK]) for first, *rest in buckets for k in range(0, len(rest), CHUNK)]
    found = run(_match, [(members[first], [members[i] for i in some]) for first, some in tasks], "matching")
    return {
        i: (first, match.permutation)
        for (first, some), matches in zip(tasks, found, strict=True)
        for i, match in zip(some, matches, strict=True)
        if match.permutation is not None
    }


@dataclass(frozen=True)
class _Member:
    """A tuple of the collection, or a function that builds it, with what its fingerprint has shown."""

    item: Any
    question: Question
    budget: float
    field: str = ""  # as JSON
    fingerprint: Hashable = None  # None if the prime was bad
    finer: dict[str, frozenset] | None = None  # fingerprints of kinds that not every tuple has
    expensive: tuple[Hashable, list[dict]] = None, []  # a reduction, and the invariants under it that took long

    def differs_from(self, other: "_Member") -> bool:
        mine, theirs = self.finer or {}, other.finer or {}
        return any(mine[kind] != theirs[kind] for kind in mine.keys() & theirs.keys())

    def prepared(self, t: SubspaceTuple, reduction: Reduction) -> list[ExactPrepared]:
        """Its tuple t, and the conjugate if that counts."""
        first = ExactPrepared(t.over(reduction.field), self.question.group, reduction, self.budget)
        found = list(variants(first, self.question))
        if self.expensive[0] == _name_of(reduction):
            for prepared, known in zip(found, self.expensive[1], strict=True):
                prepared.invariants.memo.update(known)
        return found


def _name_of(reduction: Reduction) -> Hashable:
    return json.dumps(reduction.field.let), reduction.prime, reduction.residues


def _take_fingerprints(members: dict[int, _Member], run: Map) -> None:
    """If a prime is bad for one tuple, all those of its field take the next."""
    waiting = list(members)
    for bad_primes in count():
        found = in_chunks(run, partial(_fingerprint, bad_primes), [members[i] for i in waiting])
        members.update((i, replace(members[i], **facts)) for i, facts in zip(waiting, found, strict=True))
        unlucky = {members[i].field for i in waiting if members[i].fingerprint is None}
        if not (waiting := [i for i in waiting if members[i].field in unlucky]):
            return


def _fingerprint(bad_primes: int, member: _Member) -> dict[str, Any]:
    t, permute = require_exact(built(member.item)), member.question.permute
    facts: dict[str, Any] = {"field": json.dumps(t.field.let), "fingerprint": None}
    with suppress(BadPrime):
        both = member.prepared(t, reduction := next(islice(reductions(t.field), bad_primes, None)))
        finer = [unitary_fingerprint(prepared) if permute else None for prepared in both]
        kinds = {found and found[0] for found in finer}
        facts["finer"] = {kind: frozenset(finer) for kind in kinds if kind and len(kinds) == 1}
        facts["fingerprint"] = frozenset(fingerprint(prepared, permute) for prepared in both)
        facts["expensive"] = _name_of(reduction), [prepared.invariants.memo for prepared in both]
    return facts


def _match(first: _Member, others: Sequence[_Member]) -> list[Match]:
    a = built(first.item)
    sources = cache(partial(first.prepared, a))

    def against(other: _Member, b: SubspaceTuple, reduction: Reduction) -> Match:
        outcome = decide(sources(reduction), other.prepared(b, reduction)[0], first.question)
        if not isinstance(outcome, Witness):
            return Match(NOT_ISOMORPHIC)
        return Match(ISOMORPHIC, outcome.permutation[: b.degree] if b.operators else outcome.permutation)

    pairs = ((other, built(other.item)) for other in others)
    return [with_good_prime(join(a.field, b.field), partial(against, other, b)) for other, b in pairs]


def _across_fields(members: dict[int, _Member], run: Map) -> list[list[int]]:
    """Buckets by fingerprints over the common field, if that is small. Otherwise by an interval for one invariant."""
    places, some = list(members), list(members.values())
    fields = [field_from_let(json.loads(let)) for let in dict.fromkeys(member.field for member in some)]
    with suppress(LimitError, BadPrime):
        with limits.limits(degree=min(limits.current()["degree"], max(_SMALL_FIELD, *(f.degree for f in fields)))):
            field = common_field(sorted(fields, key=lambda field: -field.degree))
        return grouped(zip(places, in_chunks(run, partial(_fingerprint_over, field), some), strict=True))
    sizes, buckets = in_chunks(run, _shape_and_size, some), []
    for alike in grouped((k, shape) for k, (shape, _) in enumerate(sizes)):
        buckets += [[places[alike[k]] for k in piece] for piece in overlapping([sizes[k][1] for k in alike])]
    return buckets


def _fingerprint_over(field: NumberField, member: _Member) -> Hashable:
    both = member.prepared(built(member.item), next(reductions(field)))
    return frozenset(fingerprint(prepared, member.question.permute) for prepared in both)


def _shape_and_size(member: _Member) -> tuple[Hashable, tuple[Any, Any]]:
    """Invariants that need no common field."""
    t = built(member.item)
    return (t.ambient, tuple(sorted(t.dims))), (0, 0) if member.question.group == "linear" else rough_size(t)


def rough_size(t: SubspaceTuple) -> tuple[Any, Any]:
    """An interval that holds tr(S²) + tr(S³)/7, for S = Σ P_i."""
    if not sum(t.dims):
        return 0, 0
    with WorkingPrecision(64):
        m = t.transitions.balls(64)
        size = ((square := m * m).trace() + (square * m).trace() / 7).real
        return size.lower().fmpq(), size.upper().fmpq()
