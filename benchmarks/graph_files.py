"""The two-graph inputs as files, for exactiso and for its peers."""

from collections.abc import Callable
from pathlib import Path

import networkx as nx
from inputs import descendants, double_cover


def write(source: str | None, graphs_path: str, covers_path: str) -> Callable[[], None]:
    graphs = descendants(400) if source is None else nx.read_graph6(source)
    for path, these in ((graphs_path, graphs), (covers_path, map(double_cover, graphs))):
        Path(path).write_bytes(b"".join(nx.to_graph6_bytes(g, header=False) for g in these))
    return lambda: None
