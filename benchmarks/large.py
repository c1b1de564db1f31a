"""The parts on large number fields and large searches. Each row is a whole process, with its certificate."""

import argparse
from functools import partial
from pathlib import Path

from measure import Cost, call, command
from table import EXACTISO, GP, LABELG, against, alone, given, row


def certified(scratch: Path, *words: object) -> Cost:
    return command(*EXACTISO, *words, "--certificate", scratch / "proof.json")


def fields(options: argparse.Namespace, scratch: Path) -> None:
    towers = [(given(options, f"tower-orbit-{d}.json"), seconds, None) for d, seconds in ((10, 10), (11, 20))]
    for source, seconds, megabytes in (*towers, ("catalog:paley:251", 3, None), ("catalog:paley:1019", 60, 2048)):
        if source is None:
            continue
        work, found = f"symmetries of `{Path(source).name}`", certified(scratch, "symmetry", source)
        alone(work, found, seconds, megabytes)
        against("verifying that", command(*EXACTISO, "verify", scratch / "proof.json"), "finding it", found, 1)
        if GP and source.endswith("-10.json"):
            call("large_inputs.write_witness_check", source, script := str(scratch / "witness.gp"))
            against(work, found, "PARI, given the maps", command(GP, "-q", script, patience=options.patience), 1)
    alone("`info catalog:paley:251`", command(*EXACTISO, "info", "catalog:paley:251"), 3)


def search(options: argparse.Namespace, scratch: Path) -> None:
    call("large_inputs.write_pairs", str(scratch))

    def compared(name: str, *flags: str) -> Cost:
        return certified(
            scratch, "compare", scratch / f"{name}-a.json", scratch / f"{name}-b.json", "--permute", *flags
        )

    for source in filter(None, (given(options, "steiner-120.json"), "catalog:steiner:15:3")):
        work, ours = f"symmetries of `{Path(source).name}`", certified(scratch, "symmetry", source)
        if LABELG:
            call("large_inputs.write_cover", source, cover := str(scratch / "cover.g6"))
            traces = command(LABELG, "-q", "-t", cover, patience=options.patience)
            against(work, ours, "Traces", traces, 0.2)
            against(
                "the same without start-up", call("large_inputs.group_of", source, repeats=3), "Traces", traces, 0.2
            )
    for n in (400, 496):
        alone(f"Steiner ETF of {n} lines against a shuffled copy", compared(f"steiner-{n}"), 10)
        row("its symmetries", certified(scratch, "symmetry", scratch / f"steiner-{n}-b.json"))
    twice, once = (call("large_inputs.comparison_of", str(scratch / name), repeats=7) for name in ("twice", "once"))
    against("48 lines in Q^16, 16 of them twice, without start-up", twice, "without the repeats", once, 1)
    for name, most in (("barnes-wall.npz", 10), ("leech.npz", 4)):
        if GP and (source := given(options, name)):
            call("large_inputs.write_lattice", source, script := str(scratch / "lattice.gp"))
            theirs = command(GP, "-q", script, patience=options.patience)
            against(f"symmetries of `{name}`", certified(scratch, "symmetry", source), "PARI: `qfauto`", theirs, most)
    for name in ("paley:19", "hoggar"):
        alone(f"GL: symmetries of `{name}`", certified(scratch, "symmetry", f"catalog:{name}", "--group", "linear"), 2)
    for name, work in (("points", "30 points in Q^8"), ("planes", "12 planes in Q^5")):
        alone(f"GL: {work}, relabelled", compared(name, "--group", "linear"), 5)
        alone("GL: the same against other subspaces, a no", compared(f"other-{name}", "--group", "linear"), 5)
    floats = partial(command, *EXACTISO, "symmetry", "--numeric")
    row("floats: symmetries of the Steiner ETF of 496 lines", floats(scratch / "steiner-496-b.json"))
    against(
        "floats: symmetries of the 48 lines",
        floats(scratch / "twice-b.json"),
        "without the repeats",
        floats(scratch / "once-b.json"),
    )
    for source in filter(None, (given(options, name) for name in ("barnes-wall.npz", "leech.npz"))):
        row(f"floats: symmetries of `{Path(source).name}`", floats(source))
    if source := given(options, "qbism-d30.txt"):
        call("large_inputs.write_conjugate_sics", source, *(files := [str(scratch / f"{x}.npy") for x in "ab"]))
        ours = command(*EXACTISO, "compare", *files, "--permute", "--antiunitary", "--tol", "1e-5")
        alone("floats: a SIC in C^30 against its shuffled conjugate", ours, 10)
