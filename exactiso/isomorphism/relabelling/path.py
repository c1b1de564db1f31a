"""The first path: subspaces of one tuple are individualised, one after another, until the colours tell all apart.

At each level a step is kept only if it splits something, and the expensive ones are tried only where refinement
stalls. The tree then repeats just those steps in the other tuple.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from exactiso.checker.colours.colouring import Colouring, Invariants
from exactiso.checker.colours.hashing import mix
from exactiso.core.runtime import tick

_MANY = 80  # subspaces, from which quadruples at the root are too expensive, and neighbourhoods take their place
INITIAL_BUDGET = 0.05  # what a step may cost before any tree has grown
_USES = {"profile": 100, "words": 10}  # where these split anything, they are paid for at many nodes


@dataclass
class Level:
    steps: list[str]
    signatures: list[bytes]  # before the first step, and after each
    colouring: Colouring
    neighbourhoods: set[int] = field(default_factory=set)  # their values, if that step is taken
    vertex: int | None = None  # individualised next; None at the end
    stalled: bool = False  # nothing split here but the subspace that was individualised

    def cell_in(self, colouring: Colouring) -> list[int]:
        """Where the next subspace can go."""
        assert self.vertex is not None
        return colouring.cell(self.colouring.vertices[self.vertex])


def threshold(invariants: Invariants, step: str) -> float:
    """What a search must have wasted before it takes this step."""
    return invariants.cost(step) * _USES.get(step, 1)


def affordable(invariants: Invariants, fixed: int, budget: float) -> list[str]:
    return [step for step in invariants.steps(fixed) if threshold(invariants, step) <= budget]


def first_path(invariants: Invariants, budget: float, root_steps: Sequence[str]) -> list[Level]:
    """Below the root, it takes the steps that cost no more than `budget`."""
    path: list[Level] = []
    colouring, idle = invariants.start(), Counter[str]()
    while True:
        tick(f"refining: {colouring.classes} of {invariants.n} subspaces told apart")
        level = Level([], [colouring.signature], colouring)
        stall = path[-1].colouring.classes + 1 if path else invariants.n
        for step in affordable(invariants, len(path), budget) if path else root_steps:
            if colouring.classes == invariants.n:
                break
            if not _promising(step, colouring, stall, budget) or len(path) % _rest(step, idle[step], budget):
                continue
            finer = invariants.apply(colouring, step)
            idle[step] += 1
            if finer.classes > colouring.classes or _splits_pairs(colouring, finer):
                if step == "neighbourhoods":
                    level.neighbourhoods = set(map(colouring.neighbourhood, range(invariants.n)))
                level.colouring, colouring, idle[step] = finer, finer, 0
                level.steps.append(step)
                level.signatures.append(colouring.signature)
        level.vertex, level.stalled = _target(colouring), colouring.classes <= stall
        path.append(level)
        if level.vertex is None:
            return path
        colouring = invariants.individualised(colouring, level.vertex)


def _promising(step: str, colouring: Colouring, stall: int, budget: float) -> bool:
    """Below the root, the expensive steps are tried only where refinement stalls."""
    classes, n = colouring.classes, len(colouring.vertices)
    if step == "neighbourhoods":
        return classes <= 4 * stall and (n > _MANY or budget > INITIAL_BUDGET)
    return classes <= {"squares": 2 * stall, "words": 2 * stall, "cross ratios": stall}.get(step, n)


def _rest(step: str, failures: int, budget: float) -> int:
    """A step that keeps splitting nothing is tried at ever fewer levels, but not so few once a tree has grown."""
    if step == "neighbourhoods":
        return 4**failures
    return 2 ** min(max(failures - 3, 0), 3 if budget > INITIAL_BUDGET else 20)


def root_signatures(invariants: Invariants, steps: Sequence[str]) -> Iterator[bytes]:
    """The multiset of colours after each step at the root, until all subspaces are told apart."""
    colouring = invariants.start()
    for step in steps:
        colouring = invariants.apply(colouring, step)
        yield colouring.signature
        if colouring.classes == invariants.n:
            return


def _splits_pairs(colouring: Colouring, finer: Colouring) -> bool:
    """Whether two pairs that looked alike no longer do. A table by hash is quicker than sorting, and misses few."""
    if colouring.edges is None:
        return False
    vertices = colouring.vertices
    pairs = mix(colouring.edges + mix(vertices) + np.eye(len(vertices), dtype=np.uint64), vertices[:, None]).ravel()
    slots = (pairs >> np.uint64(64 - pairs.size.bit_length())).view(np.int64)
    table = np.empty(2 ** pairs.size.bit_length(), np.int32)
    table[slots] = np.arange(pairs.size)
    alike, after = table[slots], finer.edges.ravel()
    return bool(((pairs[alike] == pairs) & (after[alike] != after)).any())


def _target(colouring: Colouring) -> int | None:
    """The first subspace of the largest cell, which tends to split the most."""
    if colouring.classes == len(colouring.vertices):
        return None
    _, first, counts = np.unique(colouring.vertices, return_index=True, return_counts=True)
    vertex = int(first[counts == counts.max()].min())
    if colouring.edges is None:  # in a long list the first subspaces tend to be special, and their matches rare
        return (cell := colouring.cell(colouring.vertices[vertex]))[len(cell) * 618 // 1000]
    return vertex
