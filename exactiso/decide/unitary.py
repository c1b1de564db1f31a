"""Unitary isomorphism in a given order: search mod p, prove in the field.

Blocks T_i with M'_ij T_j = T_i M_ij are fixed by the images of a few seeds (see `spinning`). Draw such images at
random, find an arrow that the blocks fail to respect, add its equations, and repeat. This ends with blocks that
respect every arrow, which are then found again exactly from those few equations; or with a singular block, and
then the few subspaces involved hold a word whose traces differ.
"""

from __future__ import annotations

import random
from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property, lru_cache, partial
from itertools import chain, islice, starmap
from math import gcd
from typing import Any

import numpy as np
from flint import fmpq, fmpz_mod_ctx

from exactiso.certificates.witnesses import carries, intertwines, respects_arrows
from exactiso.decide.attempt import Attempt, reason_if_any
from exactiso.decide.cyclotomic import cyclotomic_map
from exactiso.decide.quiver import ModularQuiver, Quiver
from exactiso.decide.spinning import Move, Spin, replay, spin
from exactiso.decide.witness import Witness, ambient_map
from exactiso.decide.words import loops
from exactiso.fields.reduction import BadPrime
from exactiso.fields.tower import QQ
from exactiso.matrices import ExactMatrix, exact_matrix
from exactiso.matrices.algebraic import LARGE
from exactiso.matrices.interface import Singular
from exactiso.matrices.lifting import MERSENNE_EXPONENTS, WideMatrix, small_multiple
from exactiso.matrices.modular import multiply
from exactiso.runtime.progress import tick
from exactiso.subspaces import SubspaceTuple
from exactiso.subspaces.reduced import ReducedTuple, by_dimension

Arrow = tuple[int, int]


def _spin_of(reduced: ReducedTuple, sources: Sequence[int]) -> Spin:
    """That of the whole tuple is kept, since every leaf of a search needs it."""
    if sources != range(len(reduced.dims)):
        return spin(ModularQuiver(reduced, sources))
    if reduced.spin is None:
        reduced.spin = spin(ModularQuiver(reduced, sources))
    return reduced.spin


@lru_cache(maxsize=64)
def _block(numerator: int, denominator: int) -> ExactMatrix:
    return exact_matrix(QQ, 1, 1, [fmpq(numerator, denominator)])


class UnitaryAttempt(Attempt):
    """The corresponding subspaces must have equal dimensions. Raises BadPrime where the prime misled it."""

    def __init__(
        self,
        a: SubspaceTuple,
        b: SubspaceTuple,
        reduced: tuple[ReducedTuple, ReducedTuple],
        sources: Sequence[int],
        targets: Sequence[int],
    ) -> None:
        self.a, self.b, self.sources, self.targets = a, b, sources, targets
        self.left, self.right = ModularQuiver(reduced[0], sources), ModularQuiver(reduced[1], targets)
        self.spin, self.prime = _spin_of(reduced[0], sources), reduced[0].prime
        self.rounds: list[list[Arrow]] = []  # the arrows whose equations are needed, as they were found
        self._draw = random.Random(self.prime)

    @cached_property
    def _singular(self) -> int | None:
        """A vertex where the intertwiner drawn mod p is singular, or None if it is invertible."""
        for images in self._draws():
            for i, image in images.items():
                if image.rank() < image.rows:
                    return i
        return None

    def _draws(self) -> Iterator[dict[int, Any]]:
        """Images of the bases mod p, drawn under more and more equations, until they respect every arrow."""
        kernel = None
        while True:
            tick()
            yield (images := replay(self.spin.moves, self.right, self._element(kernel, self.prime)))
            arrows = self._violated({i: image @ self.spin.inverse_bases[i] for i, image in images.items()})
            if not arrows:
                return
            self.rounds.append(arrows)
            kernel = _narrowed(kernel, self.spin, arrows, self.left, self.right)

    def _exact_solutions(self, left: Quiver, right: Quiver) -> Any:
        kernel = None
        for arrows in self.rounds:
            kernel = _narrowed(kernel, self.spin, arrows, left, right)
        return kernel

    @cached_property
    def solutions(self) -> ExactMatrix:
        """Images of the seeds that span those of all intertwiners, and no others unless the prime misled us."""
        deque(self._draws(), maxlen=0)
        left, right = Quiver.of(self.a, self.sources), Quiver.of(self.b, self.targets)
        kernel = self._exact_solutions(left, right)
        return left.empty.identity(self.spin.unknowns) if kernel is None else kernel

    def intertwiner(self, column: int | None = None) -> list[ExactMatrix]:
        """Its blocks, from a column of `solutions` or a random mixture of them. The sources must be all of a."""
        left, right = Quiver.of(self.a, self.sources), Quiver.of(self.b, self.targets)
        choice = self._element(self.solutions, 100) if column is None else self.solutions.take(None, [column])
        blocks = self._blocks(self.spin.moves, left, right, choice)
        listed = [blocks.get(i, left.empty) for i in self.sources]
        if not respects_arrows(self.a, self.b, self.targets, listed):
            raise BadPrime
        return listed

    def _blocks(self, moves: Sequence[Move], left: Quiver, right: Quiver, choice: Any) -> dict[int, ExactMatrix]:
        bases, images = replay(moves, left, self.spin.seeds(left.empty)), replay(moves, right, choice)
        return {i: images[i] @ basis.inverse() for i, basis in bases.items()}

    def _element(self, kernel: Any, bound: int) -> Any:
        """A random solution; None for `kernel` means that there are no equations."""
        size = self.spin.unknowns if kernel is None else kernel.columns
        like = self.left.empty if kernel is None else kernel
        values = like.like(size, 1, [1] if size == 1 else [self._draw.randrange(1, bound) for _ in range(size)])
        return values if kernel is None else kernel @ values

    def _violated(self, blocks: Mapping[int, Any]) -> list[Arrow]:
        """Some arrows with M'_ij T_j ≠ T_i M_ij, found with one random vector and then one row; more each round."""
        stacks = [
            (places, np.fromiter((int(x) for i in which for x in blocks[i].raw()), np.int64))
            for which, places in by_dimension(self.left.dims)
        ]

        def times(vectors: np.ndarray, transposed: bool = False) -> np.ndarray:
            result = np.empty_like(vectors)
            for places, entries in stacks:
                stack = entries.reshape(*places.shape, -1)
                result[places] = multiply(stack.swapaxes(1, 2) if transposed else stack, vectors[places], self.prime)
            return result

        probe = np.array([self._draw.randrange(self.prime) for _ in self.left.owners], np.int64)[:, None]
        wrong = np.flatnonzero(self.right.times(times(probe)) != times(self.left.times(probe)))
        arrows = []
        for i in list(dict.fromkeys(self.left.owners[wrong].tolist()))[: 1 + len(self.rounds) // 3]:
            theirs = times(self.right.rows(i).T, transposed=True).T
            differ = (theirs != multiply(blocks[i].array(), self.left.rows(i), self.prime)).any(axis=0)
            arrows += [(i, j) for j in dict.fromkeys(self.left.owners[differ].tolist())][: 1 + len(self.rounds) // 3]
        return arrows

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
        if a.field.degree >= LARGE and set(a.dims) == {1} and None not in (a.bases, b.bases):
            guess = cyclotomic_map(a, b, (self.left.reduced, self.right.reduced), self.targets, self.spin.moves)
            if guess is not None and carries(a, b, self.targets, guess, "unitary"):
                return Witness(a, b, self.targets, "unitary", guess)
        in_blocks = _prefers_blocks(a, b)
        for blocks in self._candidates(self.spin.moves if in_blocks else self.spin.leading_to(a.frame.owners)[1]):
            if in_blocks:
                listed = [blocks.get(i, a.empty(0)) for i in range(len(a))]
                if intertwines(a, b, self.targets, listed):
                    return Witness(a, b, self.targets, "unitary", listed)
            elif (t := ambient_map(a, b, self.targets, blocks)) is not None and carries(
                a, b, self.targets, t, "unitary"
            ):
                return Witness(a, b, self.targets, "unitary", t)
        raise BadPrime

    def _scalars(self) -> list[ExactMatrix] | None:
        """For lines with rational Gram matrices, the only blocks that can work, straight from the spanning forest."""
        if (g := self.a.gram.integers) is None or (h := self.b.gram.integers) is None:
            return None
        to, fractions = self.targets, [(1, 1)] * len(g)
        for i, j, _ in self.spin.moves:
            if j is not None:
                p = fractions[j][0] * h.item(to[i], to[j]) * g.item(i, i)
                q = fractions[j][1] * h.item(to[i], to[i]) * g.item(i, j)
                fractions[i] = p // (common := gcd(p, q)), q // common
        return list(starmap(_block, fractions))

    def _candidates(self, moves: Sequence[Move]) -> Iterator[dict[int, ExactMatrix]]:
        """Exact blocks for the targets of these moves: guessed if that pays, and then solved for."""
        left, right = Quiver.of(self.a, self.sources), Quiver.of(self.b, self.targets)
        if not self.a.field.depth and max(self.a.dims, default=0) > 12:
            with suppress(Singular):
                yield from self._lifted(moves, left, right)
        kernel = self._exact_solutions(left, right)
        seeds = self.spin.seeds(left.empty)
        choice = seeds  # the plainest map, which is unitary if the bases are alike
        if not ((kernel is None or (kernel.columns > 1 and kernel.spans(seeds))) and self._plainest_is_invertible()):
            # Small entries make a readable witness, and this many make a singular draw unlikely.
            choice = self._element(
                left.empty.identity(seeds.rows) if kernel is None else kernel, 8 * sum(left.dims) + 2
            )
        yield self._blocks(moves, left, right, choice)

    def _lifted(self, moves: Sequence[Move], left: Quiver, right: Quiver) -> Iterator[dict[int, ExactMatrix]]:
        """A unique intertwiner is far smaller than the spun bases that lead to it, so one large prime may show it."""
        for exponent in MERSENNE_EXPONENTS:
            reduce = partial(WideMatrix.reducing, modulus=fmpz_mod_ctx(prime := 2**exponent - 1))
            wide = left.mapped(reduce), right.mapped(reduce)
            if (kernel := self._exact_solutions(*wide)) is None or kernel.columns != 1:
                return
            blocks = self._blocks(moves, *wide, kernel)
            if rationals := small_multiple([int(x) for t in blocks.values() for x in t.raw()], prime):
                entries = iter(rationals)
                yield {i: left.empty.like(*t.shape, list(islice(entries, t.rows**2))) for i, t in blocks.items()}

    def _plainest_is_invertible(self) -> bool:
        if max(self.left.dims, default=0) <= 1:  # on lines, every nonzero choice is as good as the one drawn
            return True
        images = replay(self.spin.moves, self.right, self.spin.seeds(self.left.empty))
        return all(image.rank() == image.rows for image in images.values())

    def reason(self) -> dict[str, Any]:
        vertices: Sequence[int] = range(len(self.sources))
        if len(vertices) > 12:  # with few subspaces, look at all for the shortest word
            assert self._singular is not None
            vertices = self.spin.leading_to([self._singular, *_ends(chain(*self.rounds))])[0]
        for word, x, y in loops(self.left, self.right, vertices):
            if x != y:
                word = min(word, (word[0], *word[:0:-1]))  # the reversed word has the conjugate traces
                letters = [self.sources[i] for i in word], [self.targets[i] for i in word]
                if reason := reason_if_any("word", self.a, self.b, *letters):
                    return reason
        raise BadPrime


def _ends(arrows: Iterable[Arrow]) -> list[int]:
    return [i for arrow in arrows for i in arrow]


def _narrowed(kernel: Any, plan: Spin, arrows: Sequence[Arrow], left: Quiver, right: Quiver) -> Any:
    """Of the images of the seeds that `kernel` spans (None for all), those whose blocks respect the given arrows."""
    kernel = left.empty.identity(plan.unknowns) if kernel is None else kernel
    moves, u = plan.leading_to(_ends(arrows))[1], kernel.columns
    bases, images = replay(moves, left, plan.seeds(left.empty)), replay(moves, right, kernel)
    equations = []
    for i, j in arrows:
        # The arrow sends the basis at j to these combinations of the basis at i. It must do so to their images too.
        relation = bases[i].solve(left.arrow(i, j) @ bases[j]).transpose()
        wanted = [relation @ relation.like(left.dims[i], u, row) for row in images[i].raw_rows()]
        found = (right.arrow(i, j) @ images[j]).reshape(left.dims[i] * left.dims[j], u)
        equations.append(found - wanted[0].above(*wanted[1:]))
    return kernel @ equations[0].above(*equations[1:]).nullspace()


def _prefers_blocks(a: SubspaceTuple, b: SubspaceTuple) -> bool:
    """A matrix needs coordinates, and an inverse that is dear for many dimensions over a large field."""
    size = sum(a.dims)
    roomy = a.ambient > 4 * size + 64
    return (
        a.bases is None or b.bases is None or roomy or (a.field.degree > 2 and a.ambient > 10 and size <= 4 * a.ambient)
    )
