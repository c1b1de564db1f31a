"""The commands and their flags.

Flags that several commands share are declared once, in parent parsers.
"""

import argparse
import math
import re
from functools import partial
from typing import Any

from exactiso import __version__
from exactiso.core.expressions.syntax import split_outside_brackets
from exactiso.core.fields.functions import KINDS
from exactiso.io.formats.detection import WRITERS
from exactiso.io.formats.options import LANGUAGES, MATRICES, READINGS

INVARIANTS = {
    "bargmann": "bargmann",
    "frame-graph": "frame_graph",
    "spanning-forest": "spanning_forest",
    "fundamental-cycles": "fundamental_cycles",
    "lines": "line_invariant",
    "normalized-gramian": "normalized_gramian",
    "planes": "canonical_plane_gramian",
    "algebra-basis": "algebra_basis",
    "projection": "projection_invariant",
    "cross-gramian": "cross_gramian_invariant",
}


def _integers(text: str) -> list[int]:
    if not re.fullmatch(r"[0-9]{1,12}([,x ]+[0-9]{1,12})*", text.strip()):
        raise argparse.ArgumentTypeError(f"expected whole numbers like 2 or 1,2,2 or 3x7, not {text!r}")
    return [int(part) for part in re.findall("[0-9]+", text)]


def _dims(text: str) -> int | list[int]:
    return sizes[0] if len(sizes := _integers(text)) == 1 else sizes


def _assignments(text: str) -> dict[str, str]:
    parts = [part.strip() for part in split_outside_brackets(text)]
    if not all(re.fullmatch(r"[\w.]+ *=[^=]+", part) for part in parts):
        raise argparse.ArgumentTypeError(f"expected NAME=VALUE, or several with commas between them, not {text!r}")
    return {name.strip(): value.strip() for name, value in (part.split("=") for part in parts)}


class _Reading(argparse.Action):
    """A flag that says how to read. After --for it goes to `options.own`, under the file that --for names."""

    def __call__(self, parser: Any, options: Any, values: Any, flag: str | None = None) -> None:
        settings = options.own[options.current] if options.current is not None else vars(options)
        if isinstance(values, dict):  # it may be repeated
            known = settings.get(self.dest) or {}
            for name in (name for name in values if known.get(name, values[name]) != values[name]):
                parser.error(f"{flag} gives {name} two values")
            values = known | values
        settings[self.dest] = True if self.nargs == 0 else values


class _For(argparse.Action):
    def __call__(self, parser: Any, options: Any, file: Any, flag: str | None = None) -> None:
        options.own, options.current = {file: {}} | (options.own or {}), file


def _positive(text: str) -> float:
    try:
        if 0 < (value := float(text)) < math.inf:
            return value
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"expected a positive number, not {text!r}")


def _invariant(text: str) -> str:
    """A kind, by its short name or by the name of its function."""
    return {function: kind for kind, function in INVARIANTS.items()}.get(text.replace("-", "_"), text)


def parser() -> argparse.ArgumentParser:
    always = argparse.ArgumentParser(add_help=False)
    add = always.add_argument
    add("--json", action="store_true", help="print one JSON object")
    add("--timeout", type=_positive, metavar="SECONDS", help="give up with 'undecided' after this long")
    add("--limit", action="append", default=[], metavar="NAME=N", help="raise a limit on the input")

    files = argparse.ArgumentParser(add_help=False, parents=[always])
    files.set_defaults(own=None, current=None)
    add = files.add_argument_group("reading files").add_argument
    add("--adjoint", action="store_true", help="a Hadamard matrix may stand for its adjoint")
    add("--exact", action="store_true", help="read decimals as fractions")
    add("--for", action=_For, metavar="FILE", help="the flags below, where they follow this, are for this file alone")
    add = partial(add, action=_Reading)
    add("--as", dest="kind", metavar="KIND", help=f"a matrix or graph is: {', '.join(READINGS)}")
    add("--dims", type=_dims, metavar="R", help="vectors in each subspace of a bare matrix: 2, or 1,2,2")
    add("--shape", type=_integers, metavar="DxN|MxRxN", help="the shape of a table file that was renamed")
    add("--variable", metavar="NAME", help="the matrix to take from a file that holds several")
    add("--from", dest="language", choices=LANGUAGES, metavar="LANGUAGE", help=f"one of {', '.join(LANGUAGES)}")
    near = "a point near a number field's generator, as in a=1.26; may be repeated"
    add("--generator", type=_assignments, metavar="NAME=VALUE", help=near)
    add("--skip-rows", type=int, metavar="N", help="so many first rows of numbers in a table are no data; 0: all are")
    add("--skip-columns", type=_dims, metavar="L[,R]", help="so many columns, left and right, are labels; 0: none")
    add("--matrices", choices=MATRICES, help="whether the blocks of a table are one matrix or several")
    add("--labels", nargs=0, default=False, help="keep a table's column of names, as labels that maps must respect")
    kinds = f"a parameter of a family, whose kind is {', '.join(KINDS)}; may be repeated"
    add("--parameter", dest="parameters", type=_assignments, metavar="NAME=KIND", help=kinds)
    member = "take the member of a family that has this value; may be repeated"
    add("--at", type=_assignments, metavar="NAME=VALUE", help=member)

    reading = argparse.ArgumentParser(add_help=False, parents=[files])
    add = reading.add_argument_group("floating point").add_argument
    add("--numeric", action="store_true", help="compute in floating point even if the input is exact")
    add("--tol", type=_positive, metavar="T", help="for floats: the angle, in radians, that a subspace may be off by")

    asking = argparse.ArgumentParser(add_help=False, parents=[reading])
    add = asking.add_argument
    add("--group", choices=["unitary", "orthogonal", "linear"], default="unitary", help="the maps allowed (unitary)")
    add("--antiunitary", action="store_true", help="allow complex conjugation too")

    top = argparse.ArgumentParser(
        prog="exactiso",
        description="Decide, with a proof, whether two tuples of subspaces are the same.",
        epilog="A name like catalog:paley:7 stands wherever a file can. Exit status: 0 isomorphic, valid or done; "
        "1 not isomorphic or invalid; 2 an error; 3 undecided.",
        allow_abbrev=False,
    )
    top.add_argument("--version", action="version", version=f"exactiso {__version__}")
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, parent: argparse.ArgumentParser, summary: str, *operands: str) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, parents=[parent], help=summary, description=summary, allow_abbrev=False)
        for file in operands:
            sub.add_argument(file.lower(), metavar=file, help="a file, or catalog:NAME")
        return sub

    add = command("compare", asking, "are two tuples isomorphic?", "A", "B").add_argument
    add("--permute", action="store_true", help="allow any relabelling")
    add("--certificate", metavar="FILE", help="write the proof to this file")
    add("--witness", action="store_true", help="print the permutation and the map, however large")
    add("--digits", type=int, metavar="N", help="print the unitary to this many digits")

    add = command("symmetry", asking, "the symmetry group of a tuple", "A").add_argument
    add("--name", action="store_true", help="ask GAP for the group's name and composition factors")
    add("--generators", action="store_true", help="print the orbits and the generators, however long")
    add("--certificate", metavar="FILE", help="write the proof to this file")

    add = command(
        "locate", asking, "at which values of its parameters is a family the tuple A?", "A", "FAMILY"
    ).add_argument
    add("--permute", action="store_true", help="allow any relabelling")
    add("--certificate", metavar="FILE", help="write a proof for each value found to this file")

    add = command("classify", asking, "sort tuples into isomorphism classes").add_argument
    add("files", nargs="+", metavar="FILE", help="files, folders, or files that hold many tuples")
    add("--permute", action="store_true", help="allow any relabelling")
    add("--jobs", type=int, default=1, metavar="N", help="use this many local processes")
    add("--scheduler", metavar="ADDRESS", help="run on the Dask cluster at this address")
    add("--certificates", metavar="FOLDER", help="write a certificate for every membership")
    add("--separations", action="store_true", help="with --certificates: also one for each pair of classes")

    add = command("verify", files, "check certificates").add_argument
    add("files", nargs="+", metavar="CERTIFICATE", help="files or folders")
    add(
        "--about",
        nargs="+",
        metavar="FILE",
        help="also check that the certificate's tuples are the ones in these files",
    )

    add = command("info", reading, "what a tuple is: field, angles, tightness and more", "A").add_argument
    add("--entries", action="store_true", help="print each entry as it was read, with its value and its place")
    add("--plot", metavar="FILE", help="draw the Gram matrix, frame graph and triple products")

    add = command("identify", reading, "which known tuples a tuple is, up to relabelling", "A").add_argument
    add("--among", nargs="+", metavar="FILE", help="your own files or folders, in place of the catalogue")
    add("--certificates", metavar="FOLDER", help="with --among: write a certificate for each exact verdict")
    add("--patience", type=_positive, default=60, metavar="SECONDS", help="the time for Galois conjugates (default 60)")

    add = command(
        "structure", reading, "what a tuple is made of: summands, orbits, simplices, defect", "A"
    ).add_argument
    add("--certificates", metavar="FOLDER", help="write a certificate for each structure that is recovered exactly")
    add("--patience", type=float, default=20, metavar="SECONDS", help="the time for each fact (default 20)")

    add = command("exactify", reading, "find the exact tuple that floats stand for", "A").add_argument
    add("-o", "--output", metavar="FILE", help="write the exact tuple to this file")

    add = command("canonical", files, "a key for each tuple, equal exactly for isomorphic ones").add_argument
    add("files", nargs="+", metavar="FILE", help="files, folders, or files that hold many tuples")
    add("--permute", action="store_true", help="allow any relabelling")
    add("--antiunitary", action="store_true", help="allow complex conjugation too")
    add("--jobs", type=int, default=1, metavar="N", help="use this many local processes")

    add = command(
        "export", always, "write a certificate as a PARI/GP script, or as a proposition in LaTeX"
    ).add_argument
    add("certificate", metavar="CERTIFICATE")
    add("out", metavar="OUT", help="a name that ends in .gp or .tex")

    add = command("invariant", reading, "one of the paper's invariants", "A").add_argument
    kinds = f"{', '.join(INVARIANTS)} (default: lines for lines, else cross-gramian)"
    add("--kind", dest="invariant", type=_invariant, choices=INVARIANTS, metavar="KIND", help=kinds)
    add("--indices", type=_integers, metavar="I,J,...", help="the subspaces of a Bargmann invariant")

    add = command("convert", reading, "write a tuple in another format", "A").add_argument
    add("out", metavar="OUT", help="the file to write; its name gives the format")
    add("--to", choices=WRITERS, help="the format, whatever the name")

    add = command("catalog", always, "list the named constructions, or write one").add_argument
    add("name", nargs="*", metavar="NAME [ARG...]", help="for instance: paley 7")
    add("--find", nargs="+", type=int, metavar="D N [R]", help="list the entries of N R-spaces in dimension D")
    add("-o", "--output", metavar="FILE", help="write to this file, in any format of convert, instead of printing")
    for name in ("symmetry", "info", "identify", "structure"):
        commands.choices[name].add_argument(
            "--latex", action="store_true", help="print the facts as a paragraph of LaTeX"
        )
    for name in ("compare", "symmetry", "classify", "identify"):
        rattlers = "first leave out the subspaces that can move away from their closest neighbours"
        commands.choices[name].add_argument("--drop-rattlers", action="store_true", help=rattlers)
    return top
