"""exactiso's side of the benchmarks. Each function prepares its input and returns the work to be timed."""

import json
from collections.abc import Callable
from pathlib import Path

from inputs import float_lines, moved_tuples

import exactiso
from exactiso import compare, numeric

Work = Callable[[], object]


def certified_comparison(n: int, r: int, d: int, group: str = "unitary", permute: bool = False) -> Work:
    a, b = moved_tuples(n, r, d, group, permute)

    def work() -> None:
        result = compare(a, b, group, permute)
        assert result and json.dumps(result.certificate)

    return work


def linear_refutation(n: int, r: int, d: int, permute: bool) -> Work:
    both = moved_tuples(2 * n, r, d, "linear")[0]

    def work() -> None:
        result = compare(both[:n], both[n:], "linear", permute)
        assert not result and json.dumps(result.certificate)

    return work


def float_comparison(n: int, d: int) -> Work:
    a, b = float_lines(n, d)

    def work() -> None:
        assert numeric.compare(*map(numeric.SubspaceTuple.from_vectors, (a, b)), permute=True)

    return work


def exactify_each(folder: str, report: str) -> Work:
    def work() -> None:
        results = [exactiso.exactify(numeric.load(table), timeout=3) for table in sorted(Path(folder).glob("*.txt"))]
        found, known = sum(map(bool, results)), sum(bool(result.squared_coherence_polynomial) for result in results)
        Path(report).write_text(f"{len(results)} packings: {found} exact, and the coherence of {known}")

    return work
