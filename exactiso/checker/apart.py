"""A refutation that keeps the two tuples in their own fields, since a common one may be far too large.

It names a word, in which some letters run through all the subspaces, and a power. The sum of those powers of the
traces is a complex number that every unitary map keeps. If all the letters run, every relabelling keeps it too.
Each tuple's sum is enclosed in a ball. Balls that do not meet prove that the sums differ.
"""

from collections.abc import Sequence
from functools import cache, reduce
from itertools import pairwise, product
from operator import mul
from typing import Any

from flint import acb

from exactiso.checker.document import index, items, parts, require
from exactiso.core.runtime import enforce, tick
from exactiso.core.runtime.precision import WorkingPrecision
from exactiso.tuples import SubspaceTuple

Pattern = Sequence[int | None]  # None stands for a letter that runs
PRECISIONS = 256, 4096  # in bits
MOST_POWERS = 12


def traces(t: SubspaceTuple, pattern: Pattern, precision: int) -> list[acb]:
    """A ball for the trace of each word of this pattern. Words with a zero subspace add nothing, and are left out."""
    enforce("entries", len(t) ** list(pattern).count(None) * len(pattern), "the number of letters")
    letters = [[i for i in (range(len(t)) if letter is None else [letter]) if t.dims[i]] for letter in pattern]
    found = []
    with WorkingPrecision(precision):
        block = cache(lambda i, j: t.gram_block(i, j).balls(precision))
        transition = cache(lambda i, j: t.metric_inverse(i).balls(precision) * block(i, j))
        for word in product(*letters):
            tick()
            found.append(reduce(mul, (transition(i, j) for i, j in pairwise([*word, word[0]]))).trace())
    return found


def power_sum(values: Sequence[acb], power: int, precision: int) -> acb:
    with WorkingPrecision(precision):
        return sum((z**power for z in values), acb(0))


def are_apart(x: acb, y: acb, antiunitary: bool) -> bool:
    """An antiunitary map conjugates every trace."""
    return not (x.overlaps(y) or (antiunitary and x.conjugate(exact=True).overlaps(y)))


def check_apart(proof: Any, a: SubspaceTuple, b: SubspaceTuple, permute: bool, antiunitary: bool) -> None:
    letters, power = parts(proof, "the sum of traces", "word", "power")
    require(bool(items(letters, "the word")), "the word is empty")
    enforce("word_length", len(letters), "the length of the word")
    pattern = [None if i is None else index(i, "a letter", min(len(a), len(b))) for i in letters]
    require(not permute or set(pattern) == {None}, "a relabelling does not keep a letter")
    require(index(power, "the power", MOST_POWERS + 1) > 0, "the power must be positive")
    sums = ([power_sum(traces(t, pattern, bits), power, bits) for t in (a, b)] for bits in PRECISIONS)
    require(any(are_apart(x, y, antiunitary) for x, y in sums), "the two sums are not told apart")
