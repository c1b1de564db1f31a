"""Why two tuples of matrices are not the same, in their own terms: the trace of a word, or a rank.

The verdict rests on its proof, and this only finds a sentence. For the unitary group some trace differs (Specht, and
Lemma 11), and it is among the words of Algorithm 2 on the matrices A_k ⊕ B_k. Those are tried mod p, and the word
that is found is evaluated exactly.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import reduce
from itertools import islice, permutations
from math import prod
from operator import matmul
from typing import Any

import numpy as np

from exactiso.core.expressions import show_briefly
from exactiso.core.fields import with_good_prime
from exactiso.core.matrices.interface import flattened
from exactiso.core.runtime import LimitError, OutOfTime, tick
from exactiso.tuples.configuration import Configuration
from exactiso.tuples.homomorphisms import hom_dimension, pairing

Word = tuple[tuple[int, bool], ...]  # each factor is the index of a matrix, and whether its adjoint is taken
_MOST_ENTRIES = 2_000_000  # in all the words that are tried, which keeps the search to a few seconds
NO_SHORT_WORD = "an invariant of the graphs of the matrices differs, although no short word shows it"
_MOST_WORDS = 2000
_LARGEST_HOM = 16  # the size of matrix up to which the equations T A = B T are solved for a sentence


def explain_operators(a: Any, b: Any, group: str, permute: bool) -> str | None:
    """For tuples that stand for matrices, and are known to differ. None if no short sentence is found."""
    if a.operators != b.operators:
        return f"A has {a.operators}, and B has {b.operators}"
    with suppress(OutOfTime, LimitError):
        words = _Words(a, b, group)
        if not permute or a.operators.count == 1:
            return words.in_order()
        if (multiset := words.up_to_order()) is not None:
            return multiset
        if (example := words.in_order()) is not None:
            return f"every relabelling fails. In the given order, for one, {example}"
    return None


def differing_trace(a: Any, b: Any, group: str) -> tuple[Word, Any, Any] | None:
    """For exact matrices in their given order: a word with its two traces, if a short search finds one."""
    words = _Words(a, b, group)
    for word in words.suspects() if words.letters(1) else ():
        x, y = (words.value(word, side).trace() for side in (0, 1))
        if x != y and (a.operators.is_similarity or len(word) > 1):
            return word, x, y
    return None


def _named(word: Word, name: str, indices: Any = range(10**6)) -> str:
    return " ".join(f"{name}{indices[k]}{'*' if is_adjoint else ''}" for k, is_adjoint in word)


class _Words:
    def __init__(self, a: Any, b: Any, group: str) -> None:
        self.tuples, self.group, self.operators = (a, b), group, a.operators
        self.matrices = [t.operators.matrices(t) for t in (a, b)]
        self.most = min(_MOST_WORDS, _MOST_ENTRIES // max(self.operators.shape) ** 2)

    def letters(self, count: int) -> list[Word]:
        """The products of these are the words whose traces the group keeps."""
        indices = range(count)
        if self.operators.is_similarity:
            return [((k, star),) for star in ((False, True) if self.group == "unitary" else (False,)) for k in indices]
        return [((i, True), (j, False)) for i in indices for j in indices] if self.group == "unitary" else []

    def value(self, word: Word, side: int) -> Any:
        matrices = self.matrices[side]
        return reduce(matmul, (matrices[k].conjugate().transpose() if star else matrices[k] for k, star in word))

    def error(self, word: Word) -> float:
        """For floats, a bound on what errors can do to the difference of the two traces."""
        bounds = []
        for t, matrices in zip(self.tuples, self.matrices, strict=True):
            sizes = [np.linalg.norm(matrices[k], 2) for k, _ in word]
            errors = [2 * t.uncertainty.errors[k] * t.scales[k] + t.matrix_errors[k] for k, _ in word]
            bounds.append(prod(x + e for x, e in zip(sizes, errors, strict=True)) - prod(sizes))
        return max(self.operators.shape) * sum(bounds)

    def in_order(self) -> str | None:
        if not self.tuples[0].is_exact:
            return next(filter(None, map(self._trace_differs, islice(self._all_words(), self.most // 10))), None)
        sentences = (self._trace_differs(word) or self._rank_differs(word) for word in self.suspects())
        return next(filter(None, sentences), None) or (self._hom_differs() if self.group == "linear" else None)

    def _all_words(self, count: int | None = None) -> Iterator[Word]:
        letters = newest = self.letters(count or self.operators.count)
        while newest:
            yield from newest
            newest = [letter + word for letter in letters for word in newest[: self.most]][: self.most]

    def suspects(self) -> list[Word]:
        return with_good_prime(self.tuples[0].field, lambda reduction: list(self._suspects(reduction)))

    def _suspects(self, reduction: Any) -> Iterator[Word]:
        """The first word whose traces differ mod p, or else those whose ranks may."""
        letters = self.letters(self.operators.count)
        values = {w: [self.value(w, side).mod(reduction) for side in (0, 1)] for w in letters[: self.most]}
        by_rank: list[Word] = [((k, False),) for k in range(self.operators.count)]
        span, newest, tried = None, dict(values), 0
        while newest and tried < self.most:
            tick()
            for word, (x, y) in newest.items():
                if x.trace() != y.trace():
                    yield word
                    return
                by_rank += [word] if x.rank() != y.rank() else []
            rows = flattened([x.beside(y) for x, y in newest.values()])
            span, tried, words = span or rows.new_span(), tried + len(newest), list(newest)
            products = ((letter, words[k]) for k in span.extend(rows) for letter in values)
            newest = {
                letter + word: [x @ y for x, y in zip(values[letter], newest[word], strict=True)]
                for letter, word in islice(products, self.most)
            }
        yield from by_rank

    def _trace_differs(self, word: Word) -> str | None:
        if not self.operators.is_similarity and len(word) == 1:
            return None
        x, y = (self.value(word, side).trace() for side in (0, 1))
        if x == y if self.tuples[0].is_exact else abs(x - y) <= self.error(word):
            return None
        return f"tr({_named(word, 'A')}) is {show_briefly(x)}, but tr({_named(word, 'B')}) is {show_briefly(y)}"

    def _rank_differs(self, word: Word) -> str | None:
        x, y = (self.value(word, side).rank() for side in (0, 1))
        return None if x == y else f"{_named(word, 'A')} has rank {x}, but {_named(word, 'B')} has rank {y}"

    def _hom_differs(self) -> str | None:
        if max(self.operators.shape) > _LARGEST_HOM:
            return None
        a, b = (Configuration.of(t, range(len(t))) for t in self.tuples)
        pairs, left = ((a, a), (a, b), (b, b)), "T" if self.operators.is_similarity else "S"
        dimensions = [hom_dimension(x, y) for x, y in pairs]
        what = f"the solutions of {left} X_k = Y_k T for all k form a space of dimension"
        if len(set(dimensions)) == 1:
            dimensions = [pairing(x, y) for x, y in pairs]
            what = f"tr(T' T), for solutions of {left} X_k = Y_k T and solutions T' from Y back to X, is a form of rank"
        return "{} {} if X and Y are A, {} if they are A and B, and {} if they are B".format(what, *dimensions)

    def up_to_order(self) -> str | None:
        """A short word in one or two letters, whose traces for all choices of the letters differ as multisets."""
        for pattern in islice(self._all_words(2), 30):
            choices = list(permutations(range(self.operators.count), 1 + max(k for k, _ in pattern)))
            if pattern[0][0] or len(choices) * 30 > self.most:
                continue
            tick()
            words = [tuple((choice[k], star) for k, star in pattern) for choice in choices]
            if self._spread_differently([[self.value(w, side).trace() for w in words] for side in (0, 1)], words):
                x, y = (_named(pattern, name, "ij") for name in "AB")
                return f"the values tr({x}) are not those of tr({y}) in another order"
        return None

    def _spread_differently(self, values: Sequence[Sequence[Any]], words: Sequence[Word]) -> bool:
        mine, theirs = values
        if self.tuples[0].is_exact:
            return sorted(str(x.element) for x in mine) != sorted(str(y.element) for y in theirs)
        error = 2 * max(map(self.error, words))
        return any(abs(np.sort(part(mine)) - np.sort(part(theirs))).max() > error for part in (np.real, np.imag))
