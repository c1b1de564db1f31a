"""The search again, with only the steps that an exported script can take, and at that script's prices.

The script's colours are the exact values of which ours are residues and hashes. So it sees every difference that we do.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from math import comb, inf, prod
from typing import Any

from exactiso.checker.colours.colouring import Colouring, Invariants
from exactiso.checker.colours.linear import LinearInvariants
from exactiso.checker.colours.unitary import UnitaryInvariants
from exactiso.checker.trees import with_depths
from exactiso.core.fields import Reduction, with_good_prime
from exactiso.core.runtime import LimitError
from exactiso.isomorphism.ordered.interface import OrderedTest
from exactiso.isomorphism.relabelling.exact import ExactPrepared
from exactiso.isomorphism.relabelling.proofs import Proof
from exactiso.tuples import SubspaceTuple

_EVERYWHERE = "pairs", "triangles", "squares", "flat"  # taken at any price
_EXPENSIVE = "triples", "profiles", "profile", "cross ratios"


def product_seconds(t: SubspaceTuple) -> float:
    """Roughly what PARI/GP takes to multiply two numbers of the field. It is slower in a tower."""
    if (field := t.field).parameters:
        return 1e-5 * field.degree**2 * len(field.parameters) ** 2
    return 1e-7 if not field.depth else 2e-6 * field.degree if field.depth == 1 else 7e-7 * field.degree**2 + 1e-5


def entry_seconds(t: SubspaceTuple, group: str) -> float:
    """The same for one trace or one rank."""
    r, d = max([1, *t.dims]), t.ambient
    return 8e-6 + 2 * r**3 * product_seconds(t) if group == "unitary" else 2e-5 + d * d * r * product_seconds(t)


class _TooLong(Exception):
    """The script would need more than it is allowed."""


@dataclass
class _Allowance:
    seconds: float

    def spend(self, seconds: float) -> None:
        self.seconds -= seconds
        if self.seconds < 0:
            raise _TooLong


class _Priced(Invariants):
    allowance: _Allowance
    entry: float
    product: float

    def steps(self, fixed: int) -> list[str]:
        return [step for step in super().steps(fixed) if step in _EVERYWHERE + _EXPENSIVE]  # type: ignore[safe-super]

    def multisets(self) -> list[str]:
        return []

    @property
    def node_cost(self) -> float:
        return 2e-4 + self.n**2 * self.entry

    @property
    def refining(self) -> float:
        """The price of a node without its steps."""
        return 5e-4 + 1e-6 * self.n**2

    def price(self, step: str, fixed: int) -> float:
        return self.node_cost + self.cost(step)

    def apply(self, colouring: Colouring, step: str) -> Colouring:
        self.allowance.spend(self.price(step, len(colouring.fixed)))
        return super().apply(colouring, step)


class _Unitary(_Priced, UnitaryInvariants):
    def cost(self, step: str) -> float:
        if step in ("profile", "profiles"):
            values = 2 * self._right_angles**2 * (1 + self.is_uniform) / (1 if step == "profiles" else self.n / 2)
            return values * (3e-6 + self.n * self.product) or inf
        return self.n * self.node_cost if step == "triples" else 0


class _Linear(_Priced, LinearInvariants):
    def cost(self, step: str) -> float:
        return 0

    def price(self, step: str, fixed: int) -> float:
        if step != "cross ratios" or not 2 <= self.m <= self.n - 2:
            return self.node_cost
        pinned = min(fixed, self.m - 2)
        fours = comb(self.n - self.m + 2, 4) * (6e-5 + 40 * self.product)
        return comb(self.n - pinned, self.m - 2 - pinned) * (self.node_cost + fours)


class _ForScript(ExactPrepared):
    prunes_at_once = True

    def __init__(self, t: SubspaceTuple, group: str, reduction: Reduction, allowance: _Allowance) -> None:
        super().__init__(t, group, reduction)
        self.vertex_only, self.allowance = False, allowance

    @cached_property
    def invariants(self) -> _Priced:  # type: ignore[override]
        t = self.tuple
        invariants = _Linear(t, self.reduction) if self.group == "linear" else _Unitary(self.reduced)
        invariants.allowance, invariants.entry, invariants.product = (
            self.allowance,
            entry_seconds(t, self.group),
            product_seconds(t),
        )
        return invariants

    def test(self, other: ExactPrepared, sources: Sequence[int], targets: Sequence[int]) -> OrderedTest:
        """Under the linear group it is a linear system, which for large subspaces costs far more than any colour."""
        if self.group == "linear":
            self.allowance.spend(1e-5 * (self.tuple.ambient * max(self.tuple.dims, default=0)) ** 2)
        return super().test(other, sources, targets)

    def price(self, seconds: float) -> float:
        """Each case that fails is a node that the script must refine."""
        self.allowance.spend(self.invariants.refining)
        return seconds + self.invariants.refining

    def seconds(self, proof: Proof) -> float:
        """What the script would take for the colours of this proof."""
        prices = [
            self.invariants.refining + sum(self.invariants.price(step, k) for step in level["steps"])
            for k, level in enumerate(proof.get("path", ()))
        ]
        return sum(prices) + sum(prices[depth] for depth, _ in with_depths(proof))


def plain_tree(a: SubspaceTuple, b: SubspaceTuple, group: str, seconds: float) -> Proof | None:
    """For tuples with equal dimensions, labels and blocks that no relabelling relates. None if it would take longer."""
    return _within(seconds, [a, b], group, lambda mine, theirs: mine.searched(theirs))


def plain_chain(a: SubspaceTuple, group: str, seconds: float) -> Proof | None:
    """The chain of the symmetry group, with its `order`. None if it would take longer."""

    def chain(prepared: _ForScript) -> Proof:
        found = prepared.searched_symmetries()
        return found.proof | {"order": prod(found.orbit_sizes(None))}

    return _within(seconds, [a], group, chain)


def _within(seconds: float, tuples: list[SubspaceTuple], group: str, search: Callable[..., Any]) -> Proof | None:
    def task(reduction: Reduction) -> Proof | None:
        allowance = _Allowance(2 * seconds)  # a search does more than its proof repeats
        both = [_ForScript(t, group, reduction, allowance) for t in tuples]
        proof = search(*both)
        return proof if both[0].seconds(proof) <= seconds else None

    with suppress(_TooLong, LimitError):
        if 4 * len(tuples[0]) ** 2 * entry_seconds(tuples[0], group) <= seconds:
            return with_good_prime(tuples[0].field, task)
    return None
