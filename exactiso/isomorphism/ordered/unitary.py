"""Unitary isomorphism in a given order: search mod p, and prove in the field.

If a random intertwiner mod p is invertible, an exact one is wanted. It has far smaller entries than the elimination
that leads to it, so for large subspaces and fields it is guessed from its residues. Otherwise it is solved for in
the field. Either way the checker's own test is applied before it is returned.

If the intertwiner has a singular block, the few subspaces involved hold a word whose traces differ. This covers
reducible tuples, multiplicities and long cycles with no special case.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache, partial
from itertools import chain, islice, repeat, starmap
from math import gcd
from typing import Any

import numpy as np
from flint import fmpq

from exactiso.checker.witnesses import carries, intertwines
from exactiso.core.fields import QQ, BadPrime, Reduction
from exactiso.core.fields.lifting import lifted, most_terms, up_to_a_factor
from exactiso.core.matrices import ExactMatrix, exact_matrix
from exactiso.core.matrices.algebraic import LARGE
from exactiso.core.matrices.interface import Singular
from exactiso.core.matrices.modular import multiply
from exactiso.isomorphism.ordered.interface import OrderedTest, reason_if_any
from exactiso.isomorphism.ordered.intertwiners import Intertwiners, ends
from exactiso.isomorphism.ordered.quiver import ModularQuiver, Quiver
from exactiso.isomorphism.ordered.witness import Witness, ambient_map
from exactiso.isomorphism.ordered.words import loops
from exactiso.tuples import SubspaceTuple

_FEW_PRIMES, _MOST_PRIMES = 12, 400  # where elimination would cost fewer than the first, guessing does not pay
_FEW_SUBSPACES = 12  # with no more, all of them are searched for the shortest word


@lru_cache(maxsize=64)
def _block(numerator: int, denominator: int) -> ExactMatrix:
    return exact_matrix(QQ, 1, 1, [fmpq(numerator, denominator)])


class UnitaryTest(Intertwiners, OrderedTest):
    def refuted(self) -> bool:
        return self._singular is not None

    def witness(self) -> Witness | None:
        a, b = self.a, self.b
        if a.bases is None and b.bases is None and not a.field.depth and set(a.dims) == {1}:
            scalars = self._scalars()
            if scalars and intertwines(a, b, self.targets, scalars):
                return Witness(a, b, self.targets, "unitary", scalars)
        if self.refuted():
            return None
        for found in chain(self._guesses(), self._solved_in_the_field()):
            if isinstance(found, list):
                if intertwines(a, b, self.targets, found):
                    return Witness(a, b, self.targets, "unitary", found)
            elif carries(a, b, self.targets, found, "unitary"):
                return Witness(a, b, self.targets, "unitary", found)
        raise BadPrime

    def _scalars(self) -> list[ExactMatrix] | None:
        """For lines with rational Gram matrices, the only blocks that can work, straight from a spanning forest."""
        if (g := self.a.gram.integers) is None or (h := self.b.gram.integers) is None:
            return None
        to, fractions = self.targets, [(1, 1)] * len(g)
        for i, j in _forest(g != 0):
            p = fractions[j][0] * h.item(to[i], to[j]) * g.item(i, i)
            q = fractions[j][1] * h.item(to[i], to[i]) * g.item(i, j)
            fractions[i] = p // (common := gcd(p, q)), q // common
        return list(starmap(_block, fractions))

    def _solved_in_the_field(self) -> Iterator[ExactMatrix | list[ExactMatrix]]:
        a, b = self.a, self.b
        left, right = Quiver.of(a, self.sources), Quiver.of(b, self.targets)
        if _prefers_blocks(a, b):
            blocks = self._solved(self.spin.moves, left, right)
            yield [blocks.get(i, a.empty(0)) for i in range(len(a))]
        else:
            blocks = self._solved(self.spin.leading_to(a.frame.owners)[1], left, right)
            if (t := ambient_map(a, b, self.targets, blocks)) is not None:
                yield t

    def _guesses(self) -> Iterator[ExactMatrix | list[ExactMatrix]]:
        """The same map from its residues, where elimination in the field would swell."""
        a, b, reduced = self.a, self.b, self.left.reduced
        swell = max(max(a.dims, default=0) ** 2, self.spin.unknowns) if self.rounds else 0
        most_primes = min(swell * a.field.degree // 8, _MOST_PRIMES)
        if (most_primes < _FEW_PRIMES and a.field.degree < LARGE) or a.field.parameters:
            return
        most_primes = min(most_primes, max(swell * most_terms(a.field) // 8, _FEW_PRIMES))
        whole = None not in (a.bases, b.bases) and reduced.frame is not None
        plans = [(whole, max(most_primes, _FEW_PRIMES))] if whole or most_primes >= _FEW_PRIMES else []
        if (
            whole and most_primes >= _FEW_PRIMES and _prefers_blocks(a, b)
        ):  # a rotation spoils the matrix, new bases the blocks
            plans[:0] = [(True, 6), (False, 6)]
        residues = cache(self._residues)
        for whole, primes in plans:
            for numbers in lifted(reduced.reduction, partial(residues, whole), primes):
                entries = iter(numbers if a.field.depth else (x.leading_coefficient() for x in numbers))
                found = [
                    a.empty(0).like(r, r, list(islice(entries, r * r))) for r in ([a.ambient] if whole else a.dims)
                ]
                yield found[0] if whole else found

    def _residues(self, whole: bool, reduction: Reduction) -> np.ndarray:
        """The entries of the map, or of all its blocks, scaled so that the first that is not 0 is 1."""
        a, b, p = self.left.reduced.at(reduction), self.right.reduced.at(reduction), reduction.prime
        left, right = ModularQuiver(a, self.sources), ModularQuiver(b, self.targets)
        try:
            if not whole:
                blocks = self._solved(self.spin.moves, left, right)
                entries = np.concatenate([blocks[i].array().ravel() for i in sorted(blocks)])
            elif a.frame is None or b.right is None:
                raise BadPrime
            else:
                places, inverse = a.frame
                owners = sorted(set(left.owners[places].tolist()))
                blocks, images = self._solved(self.spin.leading_to(owners)[1], left, right), b.right[:, right.places]
                for i, slot in ((i, slice(a.slots[i].start, a.slots[i].stop)) for i in owners):
                    images[:, slot] = multiply(images[:, slot], blocks[i].array(), p)
                entries = multiply(images[:, places], inverse, p).ravel()
        except Singular:
            raise BadPrime from None
        return up_to_a_factor(entries, p)

    def reason(self) -> dict[str, Any]:
        vertices: Sequence[int] = range(len(self.sources))
        if len(vertices) > _FEW_SUBSPACES:
            assert self._singular is not None
            vertices = self.spin.leading_to([self._singular, *ends(chain(*self.rounds))])[0]
        for word, x, y in loops(self.left, self.right, vertices):
            if x != y:
                word = min(word, (word[0], *word[:0:-1]))  # the reversed word has the conjugate traces
                letters = [self.sources[i] for i in word], [self.targets[i] for i in word]
                if reason := reason_if_any("word", self.a, self.b, *letters):
                    return reason
        raise BadPrime


def _forest(adjacent: np.ndarray) -> Iterator[tuple[int, int]]:
    """Each vertex with its parent, breadth first from the least vertex of each component."""
    is_new = np.ones(len(adjacent), bool)
    while is_new.any():
        queue = deque([root := int(is_new.argmax())])
        is_new[root] = False
        while queue and is_new.any():
            children = np.flatnonzero(adjacent[parent := queue.popleft()] & is_new).tolist()
            is_new[children] = False
            queue += children
            yield from zip(children, repeat(parent))


def _prefers_blocks(a: SubspaceTuple, b: SubspaceTuple) -> bool:
    """A matrix needs coordinates, and an inverse that is expensive for many dimensions over a large field."""
    size = sum(a.dims)
    roomy = a.ambient > 4 * size + 64
    return (
        a.bases is None or b.bases is None or roomy or (a.field.degree > 2 and a.ambient > 10 and size <= 4 * a.ambient)
    )
