"""From file names to tuples, and to the arithmetic that suits them."""

import os
from argparse import Namespace
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import exactiso
from exactiso.formats import Options, Source, only, read
from exactiso.runtime.errors import InexactError, InputError, printable


@dataclass
class Inputs:
    tuples: list[Any]
    labels: list[str]
    api: Any  # exactiso or exactiso.numeric
    remark: str = ""

    @property
    def exact(self) -> bool:
        return self.api is exactiso


def sources_of(path: str, options: Namespace) -> list[Source]:
    return read(path, Options(options.reading, options.dims, options.shape, options.variable))


def one_each(options: Namespace, *paths: str) -> Inputs:
    return evaluated([only(sources_of(path, options), path) for path in paths], options)


def evaluated(sources: Sequence[Source], options: Namespace, lazily: bool = False) -> Inputs:
    """Exact tuples if all can be, and else floats. `lazily` leaves it to the workers to build those from graphs."""
    if options.numeric and options.exact:
        raise InputError("--numeric and --exact exclude each other")
    labels, remark, tuples = [printable(source.label) for source in sources], "", []
    if not options.numeric:
        with suppress(InexactError):
            for source in sources:
                tuples.append(source.exact if lazily and source.always_exact else source.exact(options.exact))
            unused = "exactiso: the input is exact, so --tol is not used; add --numeric to use it"
            return Inputs(tuples, labels, exactiso, unused if options.tol else "")
        remark = f"exactiso: {labels[len(tuples)]} has floating-point entries, so the answer is numeric, not a proof"
    options.went_numeric = True
    return Inputs([source.numeric(options.tol) for source in sources], labels, exactiso.numeric, remark)


def check_output(path: str | None, *inputs: str) -> None:
    """Refuse, before any long work, an output that cannot be written or would replace an input."""
    if path is None:
        return
    if os.path.isdir(path) or not os.path.isdir(os.path.dirname(path) or "."):
        raise InputError(f"{path}: cannot write the file: it is a folder, or its folder does not exist")
    if os.path.isfile(path) and any(os.path.isfile(other) and os.path.samefile(path, other) for other in inputs):
        raise InputError(f"{path}: this is also an input, and would be overwritten")
