"""A short word whose traces differ: Algorithm 2 on two tuples at once, block by block.

The paths from a root span a space of pairs of matrices at each vertex. If the traces agree on a basis of
the loops at every root, they agree on every word.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

from exactiso.core.runtime import tick
from exactiso.isomorphism.ordered.quiver import Quiver

Word = tuple[int, ...]


class _Paths(NamedTuple):
    """Some paths from the root to one vertex. Each has a row in a and in b, which lists its transposed matrix."""

    words: list[Word]
    a: Any
    b: Any

    @classmethod
    def joined(cls, parts: Sequence["_Paths"]) -> "_Paths":
        words, a, b = zip(*parts, strict=True)
        return cls([word for some in words for word in some], a[0].above(*a[1:]), b[0].above(*b[1:]))

    def take(self, rows: Sequence[int]) -> "_Paths":
        return _Paths([self.words[k] for k in rows], self.a.take(rows), self.b.take(rows))

    def continued(self, i: int, *transposed_arrows: Any) -> "_Paths":
        """One product serves all the paths."""

        def times(m: Any, arrow: Any) -> Any:
            height = m.columns // arrow.rows
            return (m.reshape(m.rows * height, arrow.rows) @ arrow).reshape(m.rows, height * arrow.columns)

        return _Paths([(i, *word) for word in self.words], *map(times, (self.a, self.b), transposed_arrows))


def loops(a: Quiver, b: Quiver, vertices: Sequence[int]) -> Iterator[tuple[Word, Any, Any]]:
    """Words in the given vertices, short ones first, with their two traces; enough of them to decide."""
    within = set(vertices)

    @cache
    def arrows(j: int) -> list[tuple[int, Any, Any]]:
        targets = sorted(within.intersection({*a.neighbours(j), *b.neighbours(j)}))
        return [(i, a.arrow(i, j).transpose(), b.arrow(i, j).transpose()) for i in targets]

    for longest in (2, 3, None):
        for root in vertices:
            if a.dims[root]:
                yield from _loops_at(root, a.empty.identity(a.dims[root]), arrows, longest)


def _loops_at(
    root: int, identity: Any, arrows: Callable[[int], list], longest: int | None
) -> Iterator[tuple[Word, Any, Any]]:
    spans: dict[int, Any] = {}
    unit = identity.reshape(1, identity.rows**2)
    candidates, length = {root: [_Paths([()], unit, unit)]}, 0
    while candidates:
        length += 1
        arrivals, candidates = candidates, {}
        for j, parts in arrivals.items():
            tick()
            paths = _Paths.joined(parts)
            if not (new := spans.setdefault(j, identity.new_span()).extend(paths.a.beside(paths.b))):
                continue
            paths = paths.take(new)
            for i, arrow_a, arrow_b in arrows(j):
                if length == longest and i != root:
                    continue
                longer = paths.continued(i, arrow_a, arrow_b)
                if i == root:
                    traces = ((m @ unit.transpose()).raw() for m in (longer.a, longer.b))
                    yield from zip(longer.words, *traces, strict=True)
                if length != longest:
                    candidates.setdefault(i, []).append(longer)
