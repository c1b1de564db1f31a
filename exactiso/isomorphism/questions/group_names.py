"""The name of a permutation group and its composition factors, from GAP.

GAP runs as a child process, and is given nothing but integers: the generators and the order.
"""

import re
import shutil
import subprocess
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from exactiso.core.runtime import quoted, time_left
from exactiso.core.runtime.files import long_integers

_LONGEST_WAIT = 60.0  # seconds, if no timeout is given; naming a large 2-group may never end
_TIME_TO_ANSWER = 0.3  # seconds of a timeout that are kept for the rest of the answer
_INSTALL = (
    "GAP is not on the PATH. Install it with 'apt install gap-core', 'conda install -c conda-forge gap-core' or "
    "from gap-system.org"
)
# Debian's gap-core lacks the library of small groups. GAP then works out each name, and needs to know only these five.
_PROGRAM = """
LoadPackage("smallgrp", false);;
if ID_AVAILABLE(1) = fail then
  known := [[[12, 3], AlternatingGroup(4)], [[48, 29], GL(2, 3)], [[720, 763], SymmetricGroup(6)],
    [[64, 138], SylowSubgroup(AlternatingGroup(8), 2)], [[64, 242], SylowSubgroup(PSL(3, 4), 2)]];;
  if IsReadOnlyGlobal("IdGroup") then MakeReadWriteGlobal("IdGroup"); fi;
  IdGroup := H -> Concatenation(List(Filtered(known, k -> k[1][1] = Size(H) and IsomorphismGroups(H, k[2]) <> fail),
    k -> k[1]));;
  PushOptions(rec(recompute := true));
fi;
G := Group(List({generators}, PermList), ());; SetSize(G, {order});;
out := OutputTextUser();; SetPrintFormattingStatus(out, false);;
PrintTo(out, "sizes ", List(CompositionSeries(G), Size), "\\n");
PrintTo(out, "name ", StructureDescription(G), "\\n");
QUIT;
"""


class GroupName(NamedTuple):
    name: str | None = None
    composition_factors: list[int] | None = None
    failure: str | None = None  # why there is no name


def named_by_gap(generators: Sequence[Sequence[int]], order: int) -> GroupName:
    """The factors come first, so that they stand if the name takes too long."""
    if (gap := shutil.which("gap")) is None:
        return GroupName(failure=_INSTALL)
    seconds = _LONGEST_WAIT if (left := time_left()) is None else max(left - _TIME_TO_ANSWER, 0)
    with long_integers():
        program = _PROGRAM.format(generators=[[int(i) + 1 for i in g] for g in generators], order=int(order))
        output, failure = _run([gap, "-q", "-b", "-A", "-r", "--quitonbreak"], program, seconds)
        name, series = re.search(r"(?m)^name (.+)\n", output), re.search(r"(?m)^sizes (.+)\n", output)
        sizes = [int(size) for size in re.findall(r"\d+", series[1])] if series else []
    factors = sorted(larger // smaller for larger, smaller in pairwise(sizes)) if sizes else None
    return GroupName(name[1].strip(), factors) if name else GroupName(None, factors, failure)


def _run(command: list[str], program: str, seconds: float) -> tuple[str, str]:
    """What GAP has printed, and what to say if that is not enough."""
    try:
        done = subprocess.run(command, input=program.encode(), capture_output=True, timeout=seconds)
    except subprocess.TimeoutExpired as late:
        failure = f"GAP found no name within {seconds:.2g} s; a longer timeout gives it more"
        return (late.stdout or b"").decode(errors="replace"), failure
    except OSError as error:
        return "", f"GAP could not be started: {error.strerror}"
    complaint = " ".join(done.stderr.decode(errors="replace").split())
    return done.stdout.decode(errors="replace"), f"GAP failed with {quoted(complaint, 200)}"
