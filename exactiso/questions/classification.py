"""`classify`, on exact tuples: bucket by a fingerprint mod p, then find a witness for every membership.

Fingerprints can be compared only under one reduction, and the field of a whole collection can be huge.
So each field is classified by itself, and then representatives from different fields are compared.
"""

from collections.abc import Hashable, Iterable, Sequence
from concurrent.futures import Executor
from functools import cache, cached_property, partial
from itertools import chain, islice
from typing import Any

from flint import ctx

from exactiso.certificates.document import ISOMORPHIC, NOT_ISOMORPHIC
from exactiso.decide.witness import Witness
from exactiso.fields.embeddings import join
from exactiso.fields.reduction import BadPrime, Reduction, reductions, with_good_prime
from exactiso.matrices.spectrum import overlapping
from exactiso.questions.classes import CHUNK, Classification, Match, built, in_chunks
from exactiso.questions.comparison import compare, decide, variants
from exactiso.questions.results import Question
from exactiso.runtime import limits
from exactiso.runtime.progress import reporting, tick, time_limit
from exactiso.runtime.workers import Runner, workers
from exactiso.search.exact import ExactSide
from exactiso.search.fingerprints import collection_effort, fingerprint, unitary_fingerprint
from exactiso.subspaces import SubspaceTuple
from exactiso.subspaces.exact import require_exact


def classify(
    tuples: Iterable[SubspaceTuple],
    group: str = "unitary",
    permute: bool = False,
    antiunitary: bool = False,
    *,
    jobs: int = 1,
    executor: Executor | None = None,
    timeout: float | None = None,
) -> Classification:
    """Sort tuples into isomorphism classes, in `jobs` local processes or on any `executor`.

    The answer does not depend on where the work ran. After `timeout` seconds it raises UndecidedError.
    """
    question, items = Question.of(group, permute, antiunitary), list(tuples)
    result = Classification(question, None, items, compare)
    with time_limit(timeout), workers(jobs, executor) as run:
        entries = [Entry(item, collection_effort(len(items))) for item in items]
        sorter = _Sorter(result, entries, run)
        if executor is None and jobs == 1:  # a few at a time, so that only representatives stay in memory
            for start in range(0, len(items), CHUNK):
                tick(f"classifying: {100 * start // len(items)}%")
                with reporting(None):
                    sorter.place(range(len(items))[start : start + CHUNK])
        else:
            sorter.place(range(len(items)))
        if len({entry.field for entry in entries}) > 1:
            _merge_across_fields(result, entries, run)
    return result


class Entry:
    """A tuple of the collection, with what is known of it. A tuple that was built stays behind when this travels."""

    def __init__(self, item: Any, effort: float) -> None:
        self.item, self.effort, self.field = item, effort, ""
        self.fingerprint: Hashable = None
        self.finer: dict[str, frozenset] = {}  # fingerprints of kinds that not every tuple has
        self.memos: dict[Hashable, dict] = {}

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key not in ("tuple", "_sides")}

    def differs_from(self, other: "Entry") -> bool:
        return any(other.finer.get(kind, value) != value for kind, value in self.finer.items())

    def forget(self) -> None:
        """Drop what is large, and can be built again."""
        vars(self).pop("tuple", None)
        vars(self).pop("_sides", None)

    @cached_property
    def tuple(self) -> SubspaceTuple:
        return require_exact(built(self.item))

    @cached_property
    def _sides(self) -> dict[Reduction, list[ExactSide]]:
        return {}

    def sides(self, question: Question, reduction: Reduction) -> list[ExactSide]:
        """The tuple and perhaps its conjugate. Over its own field, they compute no colours twice."""
        if reduction in self._sides:
            return self._sides[reduction]
        sides = list(
            variants(ExactSide(self.tuple.over(reduction.field), question.group, reduction, self.effort), question)
        )
        if str(reduction.field.let) == self.field:
            for k, side in enumerate(sides):
                side.memo = self.memos.setdefault((reduction.prime, reduction.residues, bool(k)), {})
            self._sides[reduction] = sides
        return sides


def grouped(keys: Iterable[tuple[int, Hashable]]) -> list[list[int]]:
    groups: dict[Hashable, list[int]] = {}
    for i, key in keys:
        groups.setdefault(key, []).append(i)
    return list(groups.values())


class _Sorter:
    """Places tuples, in their order, in the classes of their own field."""

    def __init__(self, result: Classification, entries: Sequence[Entry], run: Runner) -> None:
        self.result, self.entries, self.run = result, entries, run
        self.attempts: dict[str, int] = {}  # how many primes have been bad for each field
        self.firsts: dict[Hashable, list[int]] = {}  # the representatives, by field and fingerprint
        self.built: dict[int, int] = {}  # those that are in memory, with their sizes; the last was used last
        self.room = limits.current()["entries"] // 2

    def place(self, new: range) -> None:
        self._fingerprint(new)

        def apart(i: int, j: int) -> bool:
            return j < new.start or self.entries[i].differs_from(self.entries[j])

        buckets = [
            [*(i for i in self.firsts.get(self._key(some[0]), ()) if not all(apart(i, j) for j in some)), *some]
            for some in self._grouped(new)
        ]
        self.result._sort(self.entries, buckets, self.run, partial(_match, self.result.question, False), apart)
        for i in chain.from_iterable(buckets):
            if i in new and self.result._representative[i] == i:
                self.firsts.setdefault(self._key(i), []).append(i)
            self._keep_or_forget(i)

    def _key(self, i: int) -> Hashable:
        return self.entries[i].field, self.entries[i].fingerprint

    def _grouped(self, some: Iterable[int]) -> list[list[int]]:
        return grouped((i, self._key(i)) for i in some)

    def _fingerprint(self, new: range) -> None:
        """If a prime is bad for one tuple, all of that field take the next."""
        entries, todo = self.entries, list(new)
        while True:
            task = partial(_fingerprint, self.result.question, self.attempts)
            for i, facts in zip(todo, in_chunks(self.run, task, [entries[i] for i in todo]), strict=True):
                entries[i].field, entries[i].fingerprint, entries[i].finer, entries[i].memos = facts
            if todo[:1] < [new.start]:
                self.firsts = {self._key(some[0]): some for some in self._grouped(self.result.representatives)}
            if not (unlucky := {entries[i].field for i in todo if entries[i].fingerprint is None}):
                return
            self.attempts |= {field: self.attempts.get(field, 0) + 1 for field in unlucky}
            todo = [i for i in (*self.result.representatives, *new) if entries[i].field in unlucky]

    def _keep_or_forget(self, i: int) -> None:
        entry = self.entries[i]
        if self.result._representative[i] != i:
            entry.forget()
            entry.memos = {}
        elif "tuple" in vars(entry):
            self.room += self.built.pop(i, 0)
            self.built[i] = size = 500 + sum(entry.tuple.dims) ** 2
            self.room -= size
            while self.room < 0 and (oldest := next(iter(self.built))) != i:
                self.room += self.built.pop(oldest)
                self.entries[oldest].forget()


def _fingerprint(question: Question, attempts: dict[str, int], entry: Entry) -> tuple:
    entry.field = str(entry.tuple.field.let)
    attempt = attempts.get(entry.field, 0)
    try:
        sides = entry.sides(question, next(islice(reductions(entry.tuple.field), attempt, None)))
        coarse = frozenset(fingerprint(side, question.permute) for side in sides)
        finer = [unitary_fingerprint(side) if question.permute else None for side in sides]
    except BadPrime:
        return entry.field, None, {}, {}
    kinds = {found and found[0] for found in finer}
    return entry.field, coarse, {kind: frozenset(finer) for kind in kinds if kind and len(kinds) == 1}, entry.memos


def _match(question: Question, screen: bool, first: Entry, others: Sequence[Entry]) -> list[Match]:
    sources = cache(partial(first.sides, question))

    def against(other: Entry, reduction: Reduction) -> Match:
        target = other.sides(question, reduction)[0]
        for side in (*sources(reduction), target):
            side.start_afresh()
        outcome = decide(sources(reduction), target, question, screen or question.antiunitary)
        return Match(ISOMORPHIC, outcome.permutation) if isinstance(outcome, Witness) else Match(NOT_ISOMORPHIC)

    return [with_good_prime(join(first.tuple.field, other.tuple.field), partial(against, other)) for other in others]


def _merge_across_fields(result: Classification, entries: Sequence[Entry], run: Runner) -> None:
    before, match = result.classes, partial(_match, result.question, True)
    firsts = [members[0] for members in before]
    sizes = in_chunks(run, partial(_size, result.question.group), [entries[i] for i in firsts])
    buckets = []
    for alike in grouped((k, shape) for k, (shape, _) in enumerate(sizes)):
        buckets += [[firsts[alike[k]] for k in piece] for piece in overlapping([sizes[k][1] for k in alike])]
    result._sort(entries, buckets, run, match, apart=lambda i, j: entries[i].field == entries[j].field)
    leader = result._representative
    result._sort(entries, [[leader[first], *rest] for first, *rest in before if leader[first] != first], run, match)


def _size(group: str, entry: Entry) -> tuple[Hashable, tuple[Any, Any]]:
    """Invariants that need no common field."""
    t = entry.tuple
    shape = t.ambient, tuple(sorted(t.dims))
    return shape, (0, 0) if group == "linear" else rough_size(t)


def rough_size(t: SubspaceTuple) -> tuple[Any, Any]:
    """An interval that holds tr(S²) + tr(S³)/7, for S = Σ P_i."""
    if not sum(t.dims):
        return 0, 0
    with ctx.workprec(64):
        m = t.transitions.balls(64)
        size = ((square := m * m).trace() + (square * m).trace() / 7).real
        return size.lower().fmpq(), size.upper().fmpq()
