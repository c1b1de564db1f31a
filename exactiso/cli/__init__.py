"""The `exactiso` command: arguments in, text out. Call `main`.

`arguments` has the flags, `inputs` reads the tuples, and `questions` and `inspection` are the commands.
The exit status is 0 for isomorphic, valid or done, 1 for not isomorphic or invalid, 2 for an error, 3 for undecided.
"""

import gc
import os
import signal
import sys
from collections.abc import Sequence
from contextlib import suppress
from glob import glob

from exactiso.cli.answers import ERROR


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    from exactiso.cli.arguments import parser  # only now, since `run` must set the threads before NumPy loads
    from exactiso.cli.running import execute

    try:
        options = parser().parse_args(_expanded(sys.argv[1:] if arguments is None else arguments))
    except SystemExit as stop:
        return ERROR if stop.code else 0
    status, output, complaint = execute(options)
    if complaint:
        print(complaint, file=sys.stderr)
    if output:
        print(output)
    return status


def _expanded(words: Sequence[str]) -> list[str]:
    """With the files in place of each pattern such as *.json, which not every shell expands."""
    expanded: list[str] = []
    for word in words:
        is_pattern = ("*" in word or "?" in word) and word[0] != "-" and not os.path.exists(word)
        is_text = expanded[-1:] in (["--for"], ["--variable"], ["--at"], ["--generator"])
        found = sorted(glob(word.replace("[", "[[]"))) if is_pattern and not is_text else []
        expanded += found or [word]
    return expanded


def run() -> None:
    """The entry point, which may change what belongs to the whole process."""
    # The matrices here are small: threads cost more than they give, and --jobs uses the cores better.
    for library in ("OPENBLAS", "MKL", "OMP"):
        os.environ.setdefault(f"{library}_NUM_THREADS", "1")
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Python's own handler would wait for FLINT to return
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        status = main()
        sys.stdout.flush()
    except Exception as error:  # Python's own status would be 1, which reads as a verdict
        if not isinstance(error, BrokenPipeError):
            with suppress(OSError):
                print(f"exactiso: {error}", file=sys.stderr, flush=True)
        os._exit(2)
    gc.freeze()  # or the collector would go through all that was read, only to exit
    sys.exit(status)
