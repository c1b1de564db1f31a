"""The simplest reason for a no up to relabelling: a count that differs, or the orders of the two groups.

The certificate has already proved the no. What is found here is exact too, and is what a paper would print.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, islice
from math import isqrt
from typing import Any

import numpy as np

from exactiso.core.expressions import Number
from exactiso.core.fields import Reduction, with_good_prime
from exactiso.isomorphism.reasons.notation import Notation
from exactiso.isomorphism.reasons.tallies import CrossRatios, Dimensions, Haagerup, Products, Profile, Tally, families
from exactiso.isomorphism.relabelling.for_scripts import plain_chain
from exactiso.isomorphism.relabelling.proofs import Proof
from exactiso.tuples import SubspaceTuple

# A plainer reason is a courtesy, so it may take a few seconds at most. The unit is one vector over Q.
_MOST_FOR_ORDERS, _MOST_TO_CONFIRM = 400, 3000
_SETS = {1: "subspace", 2: "pair", 3: "triple", 4: "quadruple"}


@dataclass
class Count:
    """How many sets of a family have a value; or how many sets of size `part` lie in exactly `times` of those."""

    family: Tally
    value: Number
    example: tuple[str, list[int]]  # a tuple's name, and a set that has the value there
    counts: list[int]
    part: int = 0
    times: int = 0

    def sentence(self, say: Notation) -> str:
        first, second = sorted(range(2), key=lambda k: self.counts[k] == 0)
        count, (mine, theirs) = self.counts[first], (say.math("AB"[k]) for k in (first, second))
        what = self._sets(say, self.times if self.part else count)
        if self.part:
            unit = {"subspaces": "subspace", "rows": "row", "columns": "column"}.get(self.family.among, "row or column")
            unit = "row or column" if isinstance(self.family, Haagerup) else unit
            plural = unit.replace(" or", "s or") + "s"
            parts = (
                (unit if count == 1 else plural) if self.part == 1 else f"pair{'s' if count > 1 else ''} of {plural}"
            )
            what = f"{parts} that lie{'s' if count == 1 else ''} in exactly {self.times} {what}"
        return f"{mine} has {count} {what}, and {theirs} has {self.counts[second] or 'none'}"

    def _sets(self, say: Notation, count: int) -> str:
        family, size, s = self.family, self.family.size, "s" if count != 1 else ""
        sets = f"{_SETS[size]}{s}" if size in _SETS else f"set{s} of {size}"
        example = f"{say.spaces(self.example[1], ', ')} in {say.math(self.example[0])}"
        value = say.value(self.value) or f"that of {example} ({say.about(self.value)})"
        if isinstance(family, Dimensions):
            return f"{sets} of dimension {value}" if size == 1 else f"{sets} whose sum has dimension {value}"
        if isinstance(family, CrossRatios):
            seen = f" in which four, seen from the other{'s' if size > 5 else ''}, have" if size > 4 else " with"
            return f"{sets}{seen} the cross ratio {value}"
        if isinstance(family, Products):
            return f"{sets} with {say.trace('ijk'[:size])} equal to {value}"
        if isinstance(family, Haagerup):
            product = say.math("h_ak h_bl / (h_al h_bk)", r"h_{ak}h_{bl}/(h_{al}h_{bk})")
            return f"submatri{'ces' if s else 'x'} of order 2 with the Haagerup product {product} equal to {value}"
        assert isinstance(family, Profile)
        if family.t.field.is_real:
            product = say.math("|Σ_k h_ak h_bk h_ck h_dk|", r"|\sum_k h_{ak}h_{bk}h_{ck}h_{dk}|")
            value = say.math(str(isqrt(int(str(self.value)))))
        else:
            product = say.math("|Σ_k h_ak h_bk / (h_ck h_dk)|²", r"|\sum_k h_{ak}h_{bk}/(h_{ck}h_{dk})|^2")
        return f"{sets} of {family.among} with the product {product} equal to {value}"


@dataclass
class Orders:
    """The chains of the two symmetry groups."""

    chains: list[Proof]

    def sentence(self, say: Notation) -> str:
        x, y = (say.math(str(chain["order"])) for chain in self.chains)
        return f"the symmetry group of {say.math('A')} has order {x}, and that of {say.math('B')} has order {y}"


def simplest_difference(proof: Proof, a: SubspaceTuple, b: SubspaceTuple, group: str) -> Count | Orders | None:
    """For a refutation that does not pass to a simpler question. None if it is as simple as any that is found."""
    if proof["kind"] not in ("multiset", "tree") or proof.get("invariant") == "span":
        return None
    return with_good_prime(a.field, lambda reduction: _count(a, b, group, reduction)) or _orders(a, b, group)


def _orders(a: SubspaceTuple, b: SubspaceTuple, group: str) -> Orders | None:
    if sum(a.dims) * a.field.degree > _MOST_FOR_ORDERS or not (mine := plain_chain(a, group, 3)):
        return None
    theirs = plain_chain(b, group, 3)
    return Orders([mine, theirs]) if theirs and theirs["order"] != mine["order"] else None


def _count(a: SubspaceTuple, b: SubspaceTuple, group: str, reduction: Reduction) -> Count | None:
    pairs = [[kind(t, reduction, size, among) for t in (a, b)] for kind, size, among in families(a, b, group)]
    for part in range(3):
        for pair in (pair for pair in pairs if part < pair[0].size):
            found = filter(None, (_confirmed(pair, residue, part) for residue in islice(_suspects(pair, part), 6)))
            if best := min(
                found, key=lambda count: (all(count.counts), count.times, len(str(count.value))), default=None
            ):
                return best
    return None


def _having(family: Tally, residue: int) -> np.ndarray:
    return family.sets[(family.residues == residue).any(axis=1)]


def _tally(sets: np.ndarray, part: int) -> Counter[int]:
    """For each t, how many sets of `part` subspaces lie in exactly t of these. The empty set lies in all."""
    if not part:
        return Counter({0: len(sets)})
    ordered, n = np.sort(sets, axis=1), int(sets.max(initial=0)) + 1
    codes = [ordered[:, some] @ n ** np.arange(part) for some in combinations(range(sets.shape[1]), part)]
    return Counter(np.unique(codes, return_counts=True)[1].tolist())


def _suspects(pair: Sequence[Tally], part: int) -> Iterator[int]:
    """The residues whose tallies differ: first those that only one tuple has, and then the rarer ones."""
    counts = []
    for family in pair:
        ordered = np.sort(family.residues, axis=1)
        counts.append(np.unique(ordered[np.diff(ordered, prepend=-1) != 0], return_counts=True))
    residues = np.union1d(counts[0][0], counts[1][0])
    x, y = table = np.zeros((2, len(residues)), int)
    for row, (some, numbers) in zip(table, counts, strict=True):
        row[np.searchsorted(residues, some)] = numbers
    order = np.lexsort([x + y, x == 0, x * y > 0])
    if not part:
        return iter(residues[order[(x != y)[order]]].tolist())
    common = residues[order[-40:]].tolist()
    return (r for r in common if _tally(_having(pair[0], r), part) != _tally(_having(pair[1], r), part))


def _confirmed(pair: Sequence[Tally], residue: int, part: int) -> Count | None:
    """A set that has a value has its residue. So those with the residue are all that the field must look at."""
    likely = [_having(family, residue) for family in pair]
    family, example = pair[holder := int(not len(likely[0]))], likely[holder][0].tolist()
    value = next(z for z in family.values(example) if family.reduction(z.within(family.t.field)) == residue)
    tallies: list[Any] = []
    for tally, sets in zip(pair, likely, strict=True):
        firsts, alike = _classes(tally.shapes(sets))
        if len(firsts) * tally.t.field.degree * max(tally.t.dims) > _MOST_TO_CONFIRM and len(firsts) > 3:
            return None
        has_value = np.array([value in tally.values(sets[k].tolist()) for k in firsts], bool)
        tallies.append(_tally(sets[has_value[alike]], part))
    differing = (t for t in sorted(tallies[0].keys() | tallies[1].keys()) if tallies[0][t] != tallies[1][t])
    times = min(differing, key=lambda t: min(tally[t] for tally in tallies), default=None)
    counts = [tally[times] for tally in tallies]
    return None if times is None else Count(family, value, ("AB"[holder], example), counts, part, times)


def _classes(rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The first of each kind of row, and the kind of each. Column by column is far quicker than sorting the rows."""
    firsts = kinds = np.zeros(len(rows), int)
    for column in rows.T:
        _, firsts, kinds = np.unique(
            kinds * (column.max(initial=0) + 1) + column, return_index=True, return_inverse=True
        )
    return firsts, kinds
