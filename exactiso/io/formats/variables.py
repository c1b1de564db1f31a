"""The choice of a variable, in a file that may have several.

If only one can be the matrix it is taken, and otherwise the user must name one. Bases and operators may each have a
variable of their own.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from exactiso.core.runtime import InputError, located, printable, quoted
from exactiso.io.formats.options import HADAMARD_READINGS, LIST_READINGS, Options
from exactiso.io.formats.sources import Source, told

Shapes = Mapping[str, tuple[int, ...]]


def matrices_among(shapes: Shapes) -> list[str]:
    return [name for name, shape in shapes.items() if sum(size > 1 for size in shape) > 1]


def chosen(
    shapes: Shapes,
    options: Options,
    read: Callable[[str], list[Source]],
    read_together: Callable[[Sequence[str]], list[Source]],
    meant: Sequence[str] | None = None,
) -> list[Source]:
    """Read the variable asked for, or the only one that is more than a number or a vector.

    A reading that takes a list may get several: those that the user names, or else those that are plainly `meant`.
    """
    matrices = matrices_among(shapes)
    matrices = matrices or [name for name, shape in shapes.items() if max(shape, default=0) > 1] or list(shapes)
    if options.variable is None and len(matrices) > 1 and options.reading in HADAMARD_READINGS:
        each = (chosen(shapes, replace(options, variable=name), read, read_together) for name in matrices)
        return [source for sources in each for source in sources]
    if options.kind in LIST_READINGS and options.variable not in shapes:
        meant = _numbered(matrices) if meant is None else meant
        names = meant if options.variable is None else [name.strip() for name in options.variable.split(",")]
        if len(names) > 1 and all(len(shapes.get(name, ())) == 2 for name in names):
            origin = "" if all(map(str.isdigit, names)) else ", ".join(map(_shown, names))
            return told(read_together(names), origin=origin, variable=options.variable is not None)
    if options.variable not in shapes and (len(matrices) != 1 or (options.variable and len(shapes) > 1)):
        listed = ", ".join(f"{_shown(name)} ({'x'.join(map(str, shape))})" for name, shape in shapes.items())
        asked = "" if options.variable is None else f"there is no variable {_shown(options.variable)}; "
        several = ", or several with commas between them" if options.kind in LIST_READINGS else ""
        raise InputError(f"{asked}the file holds {listed or 'nothing'}; pick one with --variable NAME{several}")
    name = next(name for name in [options.variable or "", *matrices] if name in shapes)
    if name.isdigit() and len(shapes) == 1:  # it has no name in the file
        return told(read(name), variable=name == options.variable)
    with located(f"variable {_shown(name)}"):
        return told(read(name), origin=_shown(name), variable=name == options.variable)


def _numbered(names: Sequence[str]) -> list[str]:
    """A saved workspace may hold helpers too. Names such as B1, B2 and B3 show a list, and its order."""
    parts = [re.fullmatch(r"(.*?)([0-9]{1,9})", name) for name in names]
    if len({part and part[1] for part in parts}) > 1:
        return []
    return [part[0] for part in sorted(filter(None, parts), key=lambda part: int(part[2]))]


def _shown(name: str) -> str:
    """As it must be typed, so with no backslash doubled."""
    return quoted(name) if "\\" not in name or "'" in name else f"'{printable(name)}'"
