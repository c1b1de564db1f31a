"""exactiso's side of the benchmarks. Each function prepares its input and returns the work to be timed."""

import json
from collections.abc import Callable
from pathlib import Path

from inputs import float_lines, moved_pair, moved_tuples, projections

import exactiso
from exactiso import catalog, classify, compare, invariants, numeric, symmetry_group, verify

Work = Callable[[], object]


def certified_comparison(n: int, r: int, d: int, group: str = "unitary", permute: bool = False) -> Work:
    a, b = moved_tuples(n, r, d, group, permute)

    def work() -> None:
        result = compare(a, b, group, permute)
        assert result and json.dumps(result.certificate)

    return work


def trace_test(n: int, r: int, d: int) -> Work:
    a, b = map(projections, moved_pair(n, r, d)[:2])

    def work() -> None:
        result = invariants.trace_test(a, b)
        assert result and len(result.words) == d * d

    return work


def gram_of_sic_4() -> Work:
    return lambda: catalog.sic(4).gram


def certified_symmetry(source: str, order: int, certificate: str) -> Work:
    def work() -> None:
        group = symmetry_group(exactiso.load(source))
        assert group.order == order
        group.certificate.save(certificate)

    return work


def verification(certificate: str) -> Work:
    def work() -> None:
        assert verify(certificate)

    return work


def write_sic(fiducials: str, d: int, path: str, rotated_path: str) -> Work:
    """The orbit of a published fiducial, and its image under a rational reflection."""
    entry = json.loads(Path(fiducials).read_text())[str(d)]
    let = entry["let"] | {f"f{k}": x for k, x in enumerate(entry["fiducial"])}
    vectors = [[f"E({d})^{b * k % d}*f{(k - a) % d}" for k in range(d)] for a in range(d) for b in range(d)]
    mirrored = [[f"{x} - 2/{d}*({' + '.join(v)})" for x in v] for v in vectors]
    for file, rows in ((path, vectors), (rotated_path, mirrored)):
        Path(file).write_text(json.dumps({"let": let, "vectors": rows}))
    return lambda: None


def float_comparison(n: int, d: int) -> Work:
    a, b = float_lines(n, d)

    def work() -> None:
        assert numeric.compare(*map(numeric.SubspaceTuple.from_vectors, (a, b)), permute=True)

    return work


def float_symmetry(path: str) -> Work:
    return lambda: numeric.symmetry_group(numeric.load(path))


def classification_of_random_lines(count: int) -> Work:
    """Each of count/2 tuples appears twice."""
    lines = moved_tuples(3 * count, 1, 3)
    tuples = [t.take(range(k, k + 6)) for t in lines for k in range(0, 3 * count, 6)]

    def work() -> None:
        assert len(classify(tuples, permute=True).classes) == count // 2

    return work
