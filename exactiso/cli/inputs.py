"""From file names to tuples, and to the arithmetic that suits them.

If every file is exact, so is the answer. One float anywhere makes all of them floats, and a remark says so.
"""

import os
import re
from argparse import Namespace
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from fnmatch import fnmatch
from itertools import product
from typing import Any

import exactiso
from exactiso.core.runtime import InexactError, InputError, located, printable, quoted
from exactiso.core.runtime.files import require_writable
from exactiso.io.formats import Options, Source, only, sources_in
from exactiso.io.formats.options import HADAMARD_READINGS
from exactiso.tuples.parameters import in_words

_OUTPUTS = "certificate", "out", "output", "plot"  # the flags that name a file to write


@dataclass
class Inputs:
    tuples: list[Any]
    labels: list[str]
    api: Any  # exactiso or exactiso.numeric
    remark: str = ""
    dropped: list[str] = field(default_factory=list)  # the lines of the remark that are about rattlers

    @property
    def exact(self) -> bool:
        return self.api is exactiso

    @property
    def caveats(self) -> list[str]:
        """What to print after any answer about these tuples."""
        if not self.tuples or callable(first := self.tuples[0]) or first.points is None:
            return []
        return ["Maps of points fix the origin. To allow translations, subtract each set's centroid first."]


def sources_of(options: Namespace, *paths: str) -> list[list[Source]]:
    flags = "kind", "dims", "shape", "variable", "language", "generator", "skip_rows", "skip_columns", "matrices"
    shared = {flag: getattr(options, flag) for flag in (*flags, "parameters", "at", "labels")}
    own: dict[int, dict[str, Any]] = {}
    for file, settings in (options.own or {}).items():
        for k in _named_by(file, settings, paths):
            own[k] = own.get(k, {}) | settings
    each_has_a_kind = paths and all("kind" in own.get(k, {}) for k in range(len(paths)))
    how = Options(**shared | ({"kind": own[0]["kind"]} if each_has_a_kind else {}), adjoint=options.adjoint)
    found = sources_in(paths, how, own)
    are_hadamard = (Options(source.read_as).reading in HADAMARD_READINGS for sources in found for source in sources)
    options.permute = getattr(options, "permute", False) or any(are_hadamard)
    require_writable(*(getattr(options, flag, None) for flag in _OUTPUTS))
    return found


def _named_by(file: str, settings: dict[str, Any], paths: Sequence[str]) -> list[int]:
    """The positions of the files that --for means: by a name or a pattern, or else as A and B."""
    found = [k for k, path in enumerate(paths) if os.path.normpath(file) == os.path.normpath(path)]
    found = found or [k for k, path in enumerate(paths) if fnmatch(path, file) or file == {0: "A", 1: "B"}.get(k)]
    if not found:
        raise InputError(f"--for names {quoted(file)}, which is not among the files of this command")
    if not settings:
        raise InputError(f"--for {printable(file)} must stand before the flags that are for that file")
    return found


def one_each(options: Namespace, *paths: str) -> Inputs:
    return evaluated(
        [only(found, path) for found, path in zip(sources_of(options, *paths), paths, strict=True)], options
    )


def all_of(options: Namespace, *paths: str, lazily: bool = False) -> Inputs:
    return evaluated([source for found in sources_of(options, *paths) for source in found], options, lazily)


def evaluated(sources: Sequence[Source], options: Namespace, lazily: bool = False) -> Inputs:
    """Exact tuples if all can be, and else floats. `lazily` leaves it to the workers to build plain ones."""
    if not getattr(options, "drop_rattlers", False):
        return _whole(sources, options, lazily)
    from exactiso.floats.dispatch import rattlers
    from exactiso.isomorphism.questions.rattlers import without_rattlers

    inputs = _whole(sources, options, False)
    for k, (label, t) in enumerate(zip(inputs.labels, inputs.tuples, strict=True)):
        with located(label):
            inputs.tuples[k] = without_rattlers(t, found := rattlers(t))
        dropped = f"the rattlers {found} were dropped, and the rest numbered anew" if found else "it has no rattlers"
        inputs.dropped.append(f"exactiso: {label}: {dropped}")
    inputs.remark = "\n".join([inputs.remark, *inputs.dropped])
    return inputs


def _whole(sources: Sequence[Source], options: Namespace, lazily: bool) -> Inputs:
    if options.numeric and options.exact:
        raise InputError("--numeric and --exact exclude each other")
    labels, remarks, tuples = [printable(source.label) for source in sources], [], []
    if not options.numeric:
        with suppress(InexactError):
            for source in sources:
                tuples.append((source.deferred if lazily else source.exact)(options.exact))
            unused = ["the input is exact, so --tol is not used; add --numeric to use it"] if options.tol else []
            require_like_readings(sources, tuples)
            return Inputs(tuples, labels, exactiso, report(sources, tuples, *unused))
        floats = f"{labels[len(tuples)]} has floating-point entries, so the answer is numeric, not a proof"
        remarks = [f"{floats}; exactify may find the exact tuple"]
    options.went_numeric = True
    tuples = [source.numeric(options.tol) for source in sources]
    require_like_readings(sources, tuples)
    return Inputs(tuples, labels, exactiso.numeric, report(sources, tuples, *remarks))


def require_like_readings(sources: Sequence[Source], tuples: Sequence[Any]) -> None:
    """Refuse where --as gave labels or blocks to some tuples, while one that was read otherwise has none.

    Those tuples would differ for that reason alone, which is no answer to what was asked.
    """
    coloured, plain = dict[str, Source](), dict[str | None, Source]()  # one for each reading
    for source, t in zip(sources, tuples, strict=True):
        reading = None if source.honoured is None else source.read_as
        if reading and (Options(reading).reading in HADAMARD_READINGS if callable(t) else _is_coloured(t)):
            coloured.setdefault(reading, source)
        elif not callable(t) and not t.colours:
            plain.setdefault(reading, source)
    for (reading, source), other in product(coloured.items(), plain):
        if other == reading:
            continue
        kept = "blocks" if reading == "bases" or source.adjoint else "labels"
        lines, label = "--dims 1" if reading == "bases" else "--as columns or --as rows", plain[other].label
        raise InputError(
            f"--as {reading} gives {source.label} {kept}, but {label} has none, so they would differ "
            f"for that reason alone. To compare the lines alone, say {lines} in place of --as {reading}. "
            f'Otherwise give both as matrices, or give {label} as a tuple file with the key "{kept}"'
        )


def _is_coloured(t: Any) -> bool:
    """One block is the same as none."""
    return t.labels is not None or len(set(t.blocks or ())) > 1


def report(sources: Sequence[Source], tuples: Sequence[Any], *remarks: str) -> str:
    """What was read, for stderr. The like tuples of one file share a line."""
    read, warnings = Counter[tuple[str, str, str]](), list[str]()
    for source, t in zip(sources, tuples, strict=True):
        file = re.sub(r"\[\d+\]$", "", source.label) if len(sources) > 2 else source.label
        shape = [] if callable(t) else [_shape(t)]
        notes = "; ".join(source.notes)
        if notes and file != source.label:
            notes = re.sub(r"lines? \d+(?: to \d+)? w\w+", "a line was", notes)
        read[file, ", ".join(shape + ([f"from {source.origin}"] if source.origin else [])), notes] += 1
        warnings += [] if callable(t) else [f"warning: {file}: {warning}" for warning in source.warnings(t)]
    lines = [
        f"{file}: {f'{count} tuples, each ' if count > 1 else ''}{what}{f' ({notes})' if notes else ''}"
        for (file, what, notes), count in read.items()
    ]
    return "\n".join(f"exactiso: {printable(line)}" for line in [*lines, *dict.fromkeys(warnings), *remarks])


def _shape(t: Any) -> str:
    if t.points is None:
        return t.shape_in_words
    n = t.points.count
    family = f", a family in {in_words(t.parameters)}" if t.parameters else ""
    return f"{n} point{'s' if n != 1 else ''} in dimension {t.ambient - 1}{family}"


def make_folder(folder: str) -> None:
    try:
        os.makedirs(folder, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot make the folder: {error.strerror}") from None
