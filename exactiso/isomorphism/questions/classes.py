"""Sorting a collection into classes, given buckets that invariants have already told apart.

Within a bucket, the first tuple founds a class and the rest are tried against it. Those that are left go round
again.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NamedTuple, TypeVar

from exactiso.checker.document import ISOMORPHIC, UNDECIDED, Certificate, setting
from exactiso.core.runtime.public import Result
from exactiso.core.runtime.workers import Map
from exactiso.isomorphism.questions.results import Comparison, Question, arithmetic

T = TypeVar("T")
CHUNK = 32  # matches to a task; invariants are quicker


class Match(NamedTuple):
    """What a worker says of a tuple against a representative. A yes has been checked with its witness."""

    verdict: str
    permutation: list[int] | None = None


def built(item: Any) -> Any:
    """A collection may hold functions that make their tuples, so that workers do the making."""
    return item() if callable(item) else item


def grouped(keys: Iterable[tuple[int, Hashable]]) -> list[list[int]]:
    groups: dict[Hashable, list[int]] = {}
    for i, key in keys:
        groups.setdefault(key, []).append(i)
    return list(groups.values())


def chunks(items: Sequence[T]) -> list[Sequence[T]]:
    """They shrink towards the end, so that workers finish together, also on a few expensive tuples."""
    cuts = [0]
    while cuts[-1] < len(items):
        cuts.append(cuts[-1] + min(1 + (len(items) - cuts[-1]) // 12, 2 * CHUNK))
    return [items[i:j] for i, j in pairwise(cuts)]


def in_chunks(run: Map, task: Any, items: Sequence[Any], doing: str = "classifying") -> list[Any]:
    return [value for values in run(each, [(task, some) for some in chunks(items)], doing) for value in values]


def each(task: Any, items: Sequence[Any]) -> list[Any]:
    return list(map(task, items))


@dataclass(repr=False)
class Classification(Result):
    """The answer of `classify`. Every membership was checked with a witness.

    Attributes
    ----------
    undecided : list[tuple[int, int]]
        For floats: pairs that may belong together.

    Examples
    --------
    >>> from exactiso import catalog, classify
    >>> classes = classify([catalog.paley(7), catalog.simplex(6), catalog.singer(2)], permute=True)
    >>> classes.classes, classes.comparison(0, 1).verdict
    ([[0, 2], [1]], 'not isomorphic')
    """

    question: Question
    tol: float | None
    _items: Sequence[Any]
    _compare: Callable[..., Comparison]
    _representative: dict[int, int] = field(default_factory=dict)
    _permutation: dict[int, list[int] | None] = field(default_factory=dict)
    undecided: list[tuple[int, int]] = field(default_factory=list)

    @property
    def exact(self) -> bool:
        return self.tol is None

    @property
    def classes(self) -> list[list[int]]:
        """Lists of indices, in the order of the input."""
        members: dict[int, list[int]] = {}
        for i, representative in sorted(self._representative.items()):
            members.setdefault(representative, []).append(i)
        return list(members.values())

    @property
    def representatives(self) -> list[int]:
        """The first of each class."""
        return [members[0] for members in self.classes]

    @property
    def sizes(self) -> list[int]:
        """Those of the classes."""
        return [len(members) for members in self.classes]

    def comparison(self, i: int, j: int | None = None) -> Comparison:
        """Tuple i against tuple j; or, given only i, its representative against it."""
        i, j = (self._representative[i], i) if j is None else (i, j)
        return self._compare(built(self._items[i]), built(self._items[j]), **vars(self.question))

    def witness(self, i: int) -> Any:
        """The map from its representative onto tuple i."""
        return self.comparison(i).witness

    def certificate(self, i: int, j: int | None = None) -> Certificate:
        """The proof of that comparison."""
        return self.comparison(i, j).certificate

    def __repr__(self) -> str:
        how, count = setting(**vars(self.question)), len(self.classes)
        doubt = f"; {len(self.undecided)} pairs are undecided" if self.undecided else ""
        among = f"{count} class{'es' if count != 1 else ''} among {len(self._items)} tuples"
        return f"{among} {how} ({arithmetic(self.tol)}){doubt}"

    def to_json(self) -> dict[str, Any]:
        answer = {"classes": self.classes, "representatives": self.representatives, "sizes": self.sizes}
        permutations = [self._permutation.get(i) for i in range(len(self._items))]
        numeric = {} if self.exact else {"tol": self.tol, "undecided": self.undecided}
        return answer | {"permutations": permutations, "exact": self.exact, **vars(self.question)} | numeric

    def _join(self, i: int, first: int, permutation: list[int] | None = None) -> None:
        self._representative[i], self._permutation[i] = first, permutation

    def _follow_representatives(self) -> None:
        """Where a representative has joined an earlier one, its members follow. Their witnesses are the products."""
        for i, first in sorted(self._representative.items()):
            if (earlier := self._representative[first]) != first:
                there, on = self._permutation[first], self._permutation[i]
                self._join(i, earlier, there and on and [on[k] for k in there])

    def _sort(
        self,
        items: Sequence[Any] | Mapping[int, Any],
        buckets: Sequence[Sequence[int]],
        run: Map,
        match: Callable[..., list[Match]],
        apart: Callable[[int, int], bool] = lambda i, j: False,
    ) -> None:
        """In each round the first of every bucket founds a class, and the rest of the bucket is tried against it."""
        while buckets := [bucket for bucket in buckets if bucket]:
            tasks = []
            for first, *rest in buckets:
                self._join(first, first)
                some = [i for i in rest if not apart(first, i)]
                tasks += [(first, some[k : k + CHUNK]) for k in range(0, len(some), CHUNK)]
            arguments = [(items[first], [items[i] for i in chunk]) for first, chunk in tasks]
            placed = set()
            for (first, chunk), matches in zip(tasks, run(match, arguments, "matching"), strict=True):
                for i, (verdict, permutation) in zip(chunk, matches, strict=True):
                    if verdict == ISOMORPHIC:
                        self._join(i, first, permutation)
                        placed.add(i)
                    elif verdict == UNDECIDED:
                        self.undecided.append((first, i))
            buckets = [[i for i in bucket[1:] if i not in placed] for bucket in buckets]
