"""The scaling plot. It is drawn in a process of its own, since a child's peak memory starts at its parent's."""

from collections.abc import Callable

from matplotlib.figure import Figure
from measure import Cost


def plot(costs: dict[int, Cost], limits: dict[int, Cost], path: str) -> Callable[[], None]:
    figure = Figure(figsize=(8, 3.2), layout="constrained")
    for k, (axes, unit) in enumerate(zip(figure.subplots(1, 2), ("seconds", "peak memory (MB)"), strict=True)):
        for label, series in (("exactiso: decide and certify", costs), ("FLINT: check a known map", limits)):
            axes.loglog(list(series), [cost[k] for cost in series.values()], "o-", label=label)
        axes.set(xlabel="four-dimensional subspaces of $Q^{32}$", ylabel=unit)
        axes.legend()
    return lambda: figure.savefig(path, dpi=100)
