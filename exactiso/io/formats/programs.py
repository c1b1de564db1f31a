"""Source text in another program's language. The languages themselves are in `exactiso.io.languages`.

This picks the variable, and hands its matrix to `bare`.
"""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from exactiso.core.expressions.syntax import needed
from exactiso.core.runtime import InputError
from exactiso.io.formats import bare, notes
from exactiso.io.formats.options import Options
from exactiso.io.formats.sources import Source, told
from exactiso.io.formats.variables import chosen, matrices_among
from exactiso.io.languages import choice
from exactiso.io.languages.latex_formulas import key_of
from exactiso.io.languages.plain import plain_entry


def read(text: str, suffix: str, options: Options) -> list[Source]:
    if note := re.search(r"^# exactiso: (.*)$", text, re.MULTILINE):
        return notes.obeyed(note[1], partial(_read, text, ".gap"))
    return _read(text, suffix, options)


def _read(text: str, suffix: str, options: Options) -> list[Source]:
    if not isinstance(generators := options.generator or {}, Mapping):
        raise InputError('generator gives a point near each generator, as in {"a": 1.41}')
    points = {name: plain_entry(str(point), options.given).text for name, point in generators.items()}
    language = "matlab" if options.language == "octave" else options.language
    contents = choice.read(text, suffix, language, points, options.given)

    def read_as_one(value: list[Any], kind: str | None = options.kind) -> list[Source]:
        let = needed({**(options.let or {}), **contents.let}, value)
        return bare.from_nested(value, replace(options, kind=kind, let=let))

    def matrix(name: str) -> list[Any]:
        """The vectors of a basis are its columns."""
        rows = contents.variables[name]
        return list(map(list, zip(*rows, strict=True))) if name in lists and options.kind == "bases" else rows

    def read_variable(name: str) -> list[Source]:
        if name not in lists:
            return read_as_one(matrix(name))
        kind = "rows" if options.kind in (None, "columns") else options.kind  # a listed vector is neither
        return told(read_as_one(matrix(name), kind), lists[name])

    def read_together(names: Sequence[str]) -> list[Source]:
        return read_as_one([matrix(name) for name in names])

    lists, is_latex = contents.vector_lists, contents.language == "latex"
    shapes = {name: choice.shape(value) for name, value in contents.variables.items()}
    if is_latex and options.variable is not None:
        options = replace(options, variable=_latex_name(options.variable, shapes))
    are_operators = options.kind in ("matrices", "maps")
    if contents.doubt and options.variable is None and not are_operators:
        raise contents.doubt
    if is_latex or all(map(str.isdigit, shapes)):  # all that stands on a page is meant
        one_by_one = [name for name in shapes if name not in lists]
        meant = matrices_among(shapes) if lists and not are_operators else one_by_one or list(shapes)
    else:
        meant = [] if contents.helpers & set(matrices_among(shapes)) else matrices_among(shapes)
    sources = chosen(shapes, options, read_variable, read_together, meant)
    for source in sources:
        source.constants = contents.constants
    remarks = contents.notes + ([f"read as {contents.language}"] if contents.language else [])
    return told(sources, *remarks, language=True, generator=re.search("NumberField", text))


def _latex_name(asked: str, names: Collection[str]) -> str:
    """It may be spelt as in the paper, or have lost its backslash to the shell."""
    key = key_of(asked)
    alike = [name for name in names if key.replace("\\", "") == name.replace("\\", "")]
    return key if key in names else alike[0] if len(alike) == 1 else asked
