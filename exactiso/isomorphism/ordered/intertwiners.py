"""The blocks T_i with M'_ij T_j = T_i M_ij, and a few equations that fix them.

They are fixed by the images of a few seeds (see `spinning`). Draw such images mod p, find an arrow that the blocks fail
to respect, add its equations, and repeat. The same few equations can then be solved mod other primes, or in the field.
"""

from __future__ import annotations

import random
from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from math import isqrt
from typing import Any

import numpy as np

from exactiso.checker.witnesses import respects_arrows
from exactiso.core.fields import BadPrime
from exactiso.core.matrices import ExactMatrix
from exactiso.core.matrices.modular import multiply
from exactiso.core.matrices.stacks import by_dimension
from exactiso.core.runtime import tick
from exactiso.isomorphism.ordered.quiver import ModularQuiver, Quiver
from exactiso.isomorphism.ordered.spinning import Move, Spin, replay, spin
from exactiso.tuples import ReducedTuple, SubspaceTuple

Arrow = tuple[int, int]


class Intertwiners:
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
        self.prime = reduced[0].prime
        self.rounds: list[list[Arrow]] = []  # the arrows whose equations are needed, as they were found
        self._kernel: Any = None  # their solutions mod p
        self._draw = random.Random(self.prime)

    @cached_property
    def spin(self) -> Spin:
        """That of the whole tuple is kept, since every leaf of a search needs it."""
        reduced = self.left.reduced
        if self.sources != range(len(reduced.dims)):
            return spin(self.left)
        if reduced.spin is None:
            reduced.spin = spin(self.left)
        return reduced.spin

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
        while True:
            tick()
            yield (images := replay(self.spin.moves, self.right, self._element(self._kernel, self.prime)))
            arrows = self._violated({i: image @ self.spin.inverse_bases[i] for i, image in images.items()})
            if not arrows:
                return
            self.rounds.append(arrows)
            self._kernel = _narrowed(self._kernel, self.spin, arrows, self.left, self.right)

    def _violated(self, blocks: Mapping[int, Any]) -> list[Arrow]:
        """Some arrows with M'_ij T_j ≠ T_i M_ij, found with one random vector and then one row; more each round."""
        stacks = [
            (places, np.concatenate([blocks[i].array() for i in which]))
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
        # Each arrow fixes a few seeds at most, and each round replays them all. So many seeds need many arrows.
        seeds = self.spin.unknowns // max([1, *self.left.dims])
        arrows, most = [], 1 + len(self.rounds) // 3 + isqrt(max(seeds - 2, 0))
        for i in list(dict.fromkeys(self.left.owners[wrong].tolist()))[:most]:
            theirs = times(self.right.rows(i).T, transposed=True).T
            differ = (theirs != multiply(blocks[i].array(), self.left.rows(i), self.prime)).any(axis=0)
            arrows += [(i, j) for j in dict.fromkeys(self.left.owners[differ].tolist())][:most]
        return arrows

    def _element(self, kernel: Any, bound: int) -> Any:
        """A random solution; None for `kernel` means that there are no equations."""
        size = self.spin.unknowns if kernel is None else kernel.columns
        like = self.left.empty if kernel is None else kernel
        values = like.like(size, 1, [1] if size == 1 else [self._draw.randrange(1, bound) for _ in range(size)])
        return values if kernel is None else kernel @ values

    def _solutions_for(self, left: Quiver, right: Quiver) -> Any:
        if isinstance(left, ModularQuiver) and left.prime == self.prime:
            return self._kernel
        kernel = None
        for arrows in self.rounds:
            kernel = _narrowed(kernel, self.spin, arrows, left, right)
        return kernel

    @cached_property
    def most_solutions(self) -> int:
        """A bound on the dimension of the intertwiners: equations lose rank mod p, and never gain it."""
        deque(self._draws(), maxlen=0)
        return self.spin.unknowns if self._kernel is None else self._kernel.columns

    @cached_property
    def solutions(self) -> ExactMatrix:
        """Images of the seeds that span those of all intertwiners, and no others unless the prime misled us."""
        left, right = Quiver.of(self.a, self.sources), Quiver.of(self.b, self.targets)
        if not self.most_solutions:
            return left.empty.zeros(self.spin.unknowns, 0)
        kernel = self._solutions_for(left, right)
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

    def _solved(self, moves: Sequence[Move], left: Quiver, right: Quiver) -> dict[int, Any]:
        """Blocks for the targets of these moves. Those found mod a prime are the residues of those in the field."""
        if (weights := self._weights) is None:
            return self._blocks(moves, left, right, self.spin.seeds(left.empty))
        kernel, choice = self._solutions_for(left, right), left.empty.like(len(weights), 1, weights)
        if kernel is not None and kernel.columns != len(weights):
            raise BadPrime
        return self._blocks(moves, left, right, choice if kernel is None else kernel @ choice)

    @cached_property
    def _weights(self) -> list[int] | None:
        """The plainest mixture of solutions that is invertible. None stands for the seeds themselves."""
        kernel, seeds, lines = self._kernel, self.spin.seeds(self.left.empty), max(self.left.dims, default=0) <= 1

        def is_invertible(choice: Any) -> bool:
            return all(image.rank() == image.rows for image in replay(self.spin.moves, self.right, choice).values())

        if (kernel is None or (kernel.columns > 1 and kernel.spans(seeds))) and (lines or is_invertible(seeds)):
            return None
        size = seeds.rows if kernel is None else kernel.columns
        if size == 1 or (kernel is not None and is_invertible(kernel.take(None, [0]))):
            return [1] + [0] * (size - 1)
        # Small entries make a readable witness, and this many make a singular draw unlikely.
        return [self._draw.randrange(1, 8 * sum(self.left.dims) + 2) for _ in range(size)]


def ends(arrows: Iterable[Arrow]) -> list[int]:
    return [i for arrow in arrows for i in arrow]


def _narrowed(kernel: Any, plan: Spin, arrows: Sequence[Arrow], left: Quiver, right: Quiver) -> Any:
    """Of the images of the seeds that `kernel` spans (None for all), those whose blocks respect the given arrows."""
    kernel = left.empty.identity(plan.unknowns) if kernel is None else kernel
    moves, u = plan.leading_to(ends(arrows))[1], kernel.columns
    bases, images = replay(moves, left, plan.seeds(left.empty)), replay(moves, right, kernel)
    equations = []
    for i, j in arrows:
        # The arrow sends the basis at j to these combinations of the basis at i. It must do so to their images too.
        relation = bases[i].solve(left.arrow(i, j) @ bases[j]).transpose()
        wanted = [relation @ images[i].take([k]).reshape(left.dims[i], u) for k in range(left.dims[i])]
        found = (right.arrow(i, j) @ images[j]).reshape(left.dims[i] * left.dims[j], u)
        equations.append(found - wanted[0].above(*wanted[1:]))
    return kernel @ equations[0].above(*equations[1:]).nullspace()
