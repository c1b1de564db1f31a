"""Run exactiso beside its peers, and print a Markdown table.

pip install ".[plot]"      # and nauty and PARI/GP
python benchmarks/run.py
"""

import argparse
import os
import shutil
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

from measure import Cost, call, command

EXACTISO = sys.executable, "-m", "exactiso"
EXAMPLES = Path(__file__).parent.parent / "examples"
PARTS = "ordered", "lines", "hadamard", "points", "subspaces", "matrices", "collections", "floats", "cliffs"
CLIFFS = {
    "`info` on 500 lines in Q^6": "info lines-500.json",
    "`info` on 1,024 float planes in C^4": "info planes-1024.npy",
    "canonical key of 200 planes in Q^6": "canonical planes-200.json --permute",
    "canonical key of an EITFF of 8 subspaces of dimension 20": "canonical eitff-8-of-dimension-20.json",
    "canonical key of a Radon-Hurwitz EITFF of 11 subspaces of dimension 16": "canonical catalog:radon-hurwitz:16:11",
    "compare a very symmetric ETF with floats near it": "compare catalog:naimark:menon:2 bent-10x16.npy --permute",
    "compare floats that are symmetric to 1e-5 with a copy": "compare nearly-hesse-a.npy nearly-hesse-b.npy --permute",
    "compare two sets of 28 unbiased bases in C^27": "compare unbiased-27-0.npy unbiased-27-1.npy --as bases --permute",
    "group of an EITFF over a field of degree 160": "symmetry eitff-11-in-c11.json",
    "compare lines over two fields of degree 18": "compare conjugate-fields-a.json conjugate-fields-b.json --permute",
    "jumps of 16 lines with one parameter": "symmetry sixteen-lines.json",
    "Theorem 3(b) on 16 vertices": "compare shrikhande.g6 rook.g6 --as linear-gadget --group linear --permute",
    "identify Sylvester's matrix of order 32": "identify catalog:sylvester:32",
}


def row(work: str, ours: Cost, peer: str = "", theirs: Cost | None = None) -> None:
    ratio = theirs and f"{'under ' * theirs.stopped}{float(f'{ours.seconds / theirs.seconds:.2g}'):g}"
    against = f"{peer} | {'over ' * theirs.stopped}{theirs.seconds:.3g} | {ratio}" if theirs else " | | "
    print(f"| {work} | {ours.seconds:.3g} | {ours.megabytes:.0f} | {against} |", flush=True)


def in_turn(*measurements: Callable[[], Cost | None]) -> list[Any]:
    """The best of five runs of each. They alternate, so that a slow minute of the host falls on all."""
    rounds = [[measure() for measure in measurements] for _ in range(5)]
    return [min(filter(None, costs), default=None) for costs in zip(*rounds, strict=True)]


def twice_at_once(measure: Callable[[], Cost]) -> Cost:
    with ThreadPoolExecutor(2) as pool:
        return max(pool.map(lambda _: measure(), range(2)))


class Benchmark:
    def __init__(self, options: argparse.Namespace, scratch: Path) -> None:
        self.options, self.scratch, self.script = options, scratch, str(scratch / "script")

    def given(self, name: str) -> str | None:
        """A file of that name below the folders of data, if there is one."""
        return next((str(path) for folder in self.options.data for path in Path(folder).rglob(name)), None)

    def certified(self, *words: object) -> Cost:
        return command(*EXACTISO, *words, "--certificate", self.scratch / "proof.json")

    def peer(self, program: str, *words: object) -> Cost | None:
        path = shutil.which(program) or shutil.which(f"nauty-{program}")
        return command(path, *words, patience=self.options.patience, stdin=self.script) if path else None

    def graph(self, kind: str, source: str, *more: object) -> Cost | None:
        call(f"graphs.{kind}", source, self.script, *more)
        return self.peer("dreadnaut")

    def ordered(self) -> None:
        files = EXAMPLES / "triangle-plus.json", EXAMPLES / "triangle-minus.json"
        row("compare three lines: the time to start", command(*EXACTISO, "compare", *files, repeats=5))
        ours = call("product.certified_comparison", 8, 2, 8, repeats=20)
        row("compare 8 planes in Q^8 †", ours, "the paper's loops in NumPy", call("peers.float_transcription", 8, 2, 8))
        costs = {n: call("product.certified_comparison", n, 4, 32, repeats=3) for n in (16, 64, 256, 1024, 2560)}
        limits = {n: call("peers.flint_checks_a_known_rotation", n, 4, 32, repeats=3) for n in costs}
        row("compare 256 four-spaces in Q^32 †", costs[256], "FLINT, given the map", limits[256])
        if self.options.plot:
            call("scaling.plot", costs, limits, self.options.plot)
        row(
            "compare 30 points in P^7, linear, relabelled †",
            call("product.certified_comparison", 30, 1, 8, "linear", True),
        )

    def lines(self) -> None:
        sources = {
            "276 equiangular lines": "catalog:equiangular-276",
            "a Steiner ETF of 120 lines": self.given("steiner-120.json"),
        }
        for name, source in (pair for pair in sources.items() if pair[1]):
            row(f"group of {name}", self.certified("symmetry", source), "Traces", self.graph("lines", source))
        row("group of the Paley ETF of 1,019 lines", self.certified("symmetry", "catalog:paley:1019"))
        if source := self.given("tower-orbit-10.json"):
            call("peers.write_witness_check", source, self.script)
            ours = self.certified("symmetry", source)
            row("group of 100 lines over a field of degree 384", ours, "PARI, given the maps", self.peer("gp", "-q"))
        if source := self.given("leech.npz"):
            call("peers.write_lattice", source, self.script)
            ours = self.certified("symmetry", source)
            row("group of the Leech lattice's 98,280 lines", ours, "PARI's `qfauto`", self.peer("gp", "-q"))

    def hadamard(self) -> None:
        for n in 88, 264:
            if source := self.given(f"hadamard-{n}.txt"):
                ours = self.certified("symmetry", source, "--as", "hadamard")
                row(f"group of a Hadamard matrix of order {n}", ours, "Traces", self.graph("hadamard", source, "At"))

    def points(self) -> None:
        for n in 5, 8:
            call("graphs.cuts", n, source := str(self.scratch / "cuts.txt"))
            ours = self.certified("symmetry", source, "--as", "points", "--group", "linear")
            row(f"linear group of the {2 ** (n - 1)} cuts of K_{n}", ours, "Traces", self.graph("points", source, True))
        for name, file in ("128 float points in R^32", "code-128.txt"), ("593 float points in R^11", "593.txt"):
            if source := self.given(file):
                ours = command(*EXACTISO, "symmetry", source, "--as", "points")
                row(f"group of {name}", ours, "Traces", self.graph("points", source, False))
                linear = command(*EXACTISO, "symmetry", source, "--as", "points", "--group", "linear")
                row("their linear group", linear, "the unitary one", ours)

    def subspaces(self) -> None:
        for n, r in (8, 20), (10, 70):
            if source := self.given(f"eitff-{n}-of-dimension-{r}.json"):
                floats = command(*EXACTISO, "symmetry", source, "--numeric", patience=self.options.patience)
                ours = self.certified("symmetry", source)
                row(f"group of an EITFF of {n} subspaces of dimension {r}", ours, "exactiso on floats", floats)
                row("verify that", command(*EXACTISO, "verify", self.scratch / "proof.json"), "finding it", ours)
        row("tell apart four 30-spaces in Q^60, linear †", call("product.linear_refutation", 4, 30, 60, False))
        for n, r, d in (7, 10, 33), (5, 20, 50):
            ours = call("product.linear_refutation", n, r, d, True)
            row(f"tell apart {n} subspaces of dimension {r} in Q^{d}, linear, relabelled †", ours)

    def matrices(self) -> None:
        files = [str(self.scratch / name) for name in ("a.json", "b.json")]
        for d in 30, 100:
            for group in "unitary", "linear":
                call("similar.write", d, group, *files)
                ours = self.certified("compare", *files, "--as", "matrices", "--group", group)
                plain = call("similar.null_space", d, group) if d == 30 else None  # at 100 it has 3·10⁸ entries
                row(f"compare three {d}×{d} matrices, {group}", ours, "FLINT's null space †", plain)

    def collections(self) -> None:
        classify = partial(command, *EXACTISO, "classify")
        if source := self.given("hadamard-24.txt"):
            ours = classify(source, "--as", "hadamard")
            row("classify 120 Hadamard matrices of order 24", ours, "Traces", self.graph("hadamard", source, "At c"))
        if source := self.given("butson-8-16.txt"):
            call("graphs.butson", source, self.script, 16)
            ours, theirs = in_turn(partial(classify, source, "--as", "butson:16"), partial(self.peer, "dreadnaut"))
            row("classify 1,000 Butson matrices BH(8, 16)", ours, "sparse nauty", theirs)
        graphs, covers = self.scratch / "graphs.g6", self.scratch / "covers.g6"
        call("graphs.two_graphs", self.given("sr351668.g6"), str(graphs), str(covers))
        words, tuned = (
            (graphs, "--as", "descendant", "--permute"),
            self.peer("labelg", "-q", "-i12", "-K5", "-I1:2", covers),
        )
        alone = partial(classify, *words)
        keyed = partial(command, *EXACTISO, "canonical", *words)
        one, two, both, keys = in_turn(alone, partial(alone, "--jobs", 2), partial(twice_at_once, alone), keyed)
        row(f"classify {len(graphs.read_bytes().split()):,} two-graphs", one, "tuned nauty", tuned)
        row("the same with `--jobs 2`", two, "one job", one)
        row("half of two separate runs at once", both._replace(seconds=both.seconds / 2), "one job", one)
        row("canonical keys for them", keys, "classifying them", one)

    def floats(self) -> None:
        row("compare 1,000 float lines in C^30, relabelled †", call("product.float_comparison", 1000, 30))
        if source := self.given("19x361_etf.txt"):
            row("group of a float SIC in C^19", command(*EXACTISO, "symmetry", source))
        if first := self.given("tables/*.txt"):
            work = call("product.exactify_each", str(Path(first).parent), self.script)
            row(f"`exactify` for 3 s on each of {Path(self.script).read_text()}", work)

    def cliffs(self) -> None:
        """Modest inputs on which a plain search stalls. Each is set against a command that does next to nothing."""
        start = command(*EXACTISO, "info", EXAMPLES / "triangle-plus.json", repeats=5)
        for name, line in CLIFFS.items():
            words = [self.given(word) if "." in word else word for word in line.split()]
            if None not in words:
                row(name, command(*EXACTISO, *words, repeats=3), "`info` on three lines", start)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS, help="the parts to run")
    parser.add_argument(
        "--data", nargs="+", default=[], metavar="FOLDER", help="where to look for the files that rows need"
    )
    parser.add_argument("--patience", type=float, default=45, help="the seconds after which a peer is stopped")
    parser.add_argument("--plot", metavar="FILE", help="write the scaling plot")
    options = parser.parse_args()
    os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", MKL_NUM_THREADS="1")
    print("| work | s | MB | peer | s | ratio |\n| --- | ---: | ---: | --- | ---: | ---: |")
    with tempfile.TemporaryDirectory() as scratch:
        (benchmark := Benchmark(options, Path(scratch))).scratch.joinpath("script").touch()
        for part in options.only:
            getattr(benchmark, part)()


if __name__ == "__main__":
    main()
