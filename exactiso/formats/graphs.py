"""McKay's graph6 and sparse6, a graph a line, in one of four readings."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from exactiso import gadgets
from exactiso.catalog.signatures import from_adjacency
from exactiso.formats.sources import GRAPH_READINGS, Options, Source
from exactiso.runtime.errors import InputError, located
from exactiso.runtime.limits import enforce
from exactiso.subspaces import SubspaceTuple


@dataclass
class Graph(Source):
    """It stays a line of text until it is needed, which makes it cheap to send to a worker."""

    line: bytes
    reading: str
    dims: int | Sequence[int] | None
    always_exact = True

    def _exact(self, decimals: bool) -> SubspaceTuple:
        adjacency = _adjacency(self.line)
        if self.reading in ("seidel", "descendant"):
            return from_adjacency(adjacency, self.reading == "descendant")
        import networkx as nx

        graph = nx.from_numpy_array(adjacency)
        if self.reading == "linear-gadget":
            return gadgets.linear(graph)
        return gadgets.unitary(graph, 1 if self.dims is None else self.dims)  # type: ignore[arg-type]


def read(text: str, options: Options) -> list[Source]:
    sources: list[Source] = []
    for k, line in enumerate(text.split("\n"), 1):
        if (line := line.strip().removeprefix(">>graph6<<").removeprefix(">>sparse6<<")) and line[0] != "#":
            with located(f"line {k}"):
                _size(line.encode())
            sources.append(Graph(line.encode(), options.kind or "", options.dims))
    if options.kind not in GRAPH_READINGS:
        raise InputError(f"say how a graph is a tuple of subspaces, with --as and one of {', '.join(GRAPH_READINGS)}")
    return sources


def _size(line: bytes) -> tuple[int, bytes]:
    """The number of vertices, and the rest of the line."""
    body = line.removeprefix(b":")
    if not body or min(body) < 63 or max(body) > 126:
        raise InputError("this is neither graph6 nor sparse6, whose characters run from ? to ~")
    digits = body[2:8] if body.startswith(b"~~") else body[1:4] if body.startswith(b"~") else body[:1]
    n, rest = sum((c - 63) << 6 * k for k, c in enumerate(digits[::-1])), body[len(digits) + len(digits) // 3 :]
    enforce("entries", n * n, "the size of the graph")
    if body is line and len(rest) != (needed := (n * (n - 1) // 2 + 5) // 6):
        raise InputError(f"a graph on {n} vertices takes {needed} characters in graph6, but this has {len(rest)}")
    return n, rest


def _adjacency(line: bytes) -> np.ndarray:
    if line.startswith(b":"):
        import networkx as nx

        try:
            graph = nx.from_sparse6_bytes(line)
        except (nx.NetworkXError, IndexError, ValueError) as error:
            raise InputError(f"this is not sparse6: {error}") from None
        gadgets.require_simple(graph)
        return nx.to_numpy_array(graph, dtype=int)
    n, rest = _size(line)  # NetworkX reads graph6 too, but would take as long as classifying the graph
    bits = np.unpackbits(np.frombuffer(rest, np.uint8)[:, None] - 63, axis=1)[:, 2:].ravel()
    lower = np.zeros((n, n), int)
    lower[np.tri(n, k=-1, dtype=bool)] = bits[: n * (n - 1) // 2]
    return lower + lower.T
