"""Which language a text is in, and the matrices that it holds.

The file's name or the user says which. Otherwise every language tries: those that can read the whole text must agree.
"""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from exactiso.core.expressions import Cell
from exactiso.core.runtime import SHORTENED, InputError, LimitError, enforce
from exactiso.io.languages.gap import Gap
from exactiso.io.languages.julia import Julia
from exactiso.io.languages.latex import Latex
from exactiso.io.languages.magma import Magma
from exactiso.io.languages.mathematica import Mathematica
from exactiso.io.languages.matlab import Matlab
from exactiso.io.languages.plain import PrintedRows, plain_entry, require_one_unit
from exactiso.io.languages.python import Python
from exactiso.io.languages.reader import Constant, Dictionary, Reader
from exactiso.io.languages.sage import Sage
from exactiso.io.languages.terms import Given, Term

Language = type[Reader]
LANGUAGES: Sequence[Language] = Gap, Magma, Python, Sage, PrintedRows, Julia, Matlab, Mathematica
BY_SUFFIX: Mapping[str, Sequence[Language]] = (
    dict.fromkeys([".g", ".gap"], (Gap,))
    | dict.fromkeys([".magma", ".mag", ".mgm"], (Magma, PrintedRows))
    | dict.fromkeys([".wl", ".wls"], (Mathematica,))
    | {".m": (Matlab, Mathematica, Magma), ".jl": (Julia,), ".tex": (Latex,)}
    | {".py": (Python, PrintedRows), ".sage": (Sage, PrintedRows)}
)
_BY_NAME: Mapping[str, Language] = {reader.language: reader for reader in LANGUAGES} | {Latex.language: Latex}
_TITLE = re.compile(
    r"(?:\s*(?!(?:if|for|while|from|import|def|function|load|try|with)\b)[^\W\d_](?:[\w ,.:'^/-]|\([\w ,.^=-]*\))*\n)+"
)


@dataclass
class Contents:
    """Matrices by their names, as nested lists of entries. Those with no name are called 0, 1, and so on."""

    variables: dict[str, Any]
    let: dict[str, str]
    language: str = field(compare=False)
    notes: list[str] = field(compare=False)
    constants: list[tuple[str, str, str]] = field(compare=False)  # the name, formula and place of each that was used
    helpers: set[str] = field(compare=False)  # these and the rest are the reader's
    vector_lists: dict[str, str] = field(compare=False)
    doubt: InputError | None = field(compare=False)


def read(text: str, suffix: str, language: str | None, generators: Mapping[str, str], given: Given) -> Contents:
    candidates = [BY_SUFFIX[suffix]] if suffix in BY_SUFFIX else []
    if language is not None:
        named = _BY_NAME[language]
        candidates = [(named,), *candidates, *([(PrintedRows,)] if named in (Magma, Sage, Python, Matlab) else [])]
    if not candidates and "=" not in text:  # a bare matrix, and nothing says that it follows Matlab's rule
        rows = [(k, row) for k, row in enumerate(text.split("\n"), 1) if re.match(r"\s*[-+\[\d]", row)]
        require_one_unit(((f"line {k}", re.sub("(?://|#|%) .*", "", row)) for k, row in rows), given)
    candidates = candidates or [(Latex,) if is_latex(text) else LANGUAGES]
    failures: list[tuple[int, InputError]] = []
    for start in dict.fromkeys([0, title.end() if (title := _TITLE.match(text)) else 0]):
        for languages in candidates:
            if contents := _agreed([reader(text, given, generators, start) for reader in languages], failures):
                if start:
                    contents.notes.append(f"the title {text[:start].strip()[:40]!r} was passed over")
                return contents
    raise max(failures, key=lambda failure: (SHORTENED in str(failure[1]), failure[0]))[1]


def is_latex(text: str) -> bool:
    """Whether it has an environment, or else vectors with LaTeX's marks outside what a program takes for a comment."""
    if "\\" not in text and "$" not in text:
        return False
    code = re.sub(r'''(?s:""".*?"""|\(\*.*?\*\)|/\*.*?\*/)|"[^"\n]*"|(?:[#%]|//).*''', "", text)
    has_marks = re.search(r"\\[a-zA-Z]{3}|\\[{(]|\\\[\s|\$[^$]*\d *,[^$]*\$", code)
    return bool(re.search(r"\\begin *\{", text) or (has_marks and re.search(r"\([^,\n]*,|\\rangle|\\ket", code)))


def _agreed(readers: Sequence[Reader], failures: list[tuple[int, InputError]]) -> Contents | None:
    """The one reading of these languages. Each failure is listed with how far it came."""
    readings: list[Contents] = []
    unsupported: list[Reader] = []
    for reader in readers:
        joins = isinstance(reader, Matlab) or (isinstance(reader, Julia) and "," not in reader.text)
        if any(map(_has_matrix, readings)) and (
            isinstance(reader, PrintedRows) or (joins and re.search(r"\[\s*\[", reader.text))
        ):
            continue  # nested lists are rows, though Matlab could join them into one
        shortened = any(SHORTENED in str(error) for _, error in failures)
        if isinstance(reader, Matlab) and shortened and re.search(r"\[\[[^;]*\Z", reader.text):
            continue  # NumPy may break a line just after its ..., which Matlab would take for a continuation
        try:
            contents = _contents(reader.read())
        except LimitError:
            raise
        except InputError as error:
            language = "" if isinstance(reader, PrintedRows) else f" (read as {reader.language})"
            failures.append((reader.position, type(error)(f"{error}{language}")))
            continue
        if reader.unsupported is not None:
            failures.append((reader.position, reader.unsupported))
            unsupported.append(reader)
        else:
            readings.append(contents)
    if not (readings := list(filter(_has_matrix, readings)) or sorted(readings, key=_entries)[-1:]):
        return None
    if unsupported or any(contents != readings[0] for contents in readings):
        names = [contents.language for contents in readings] + [reader.language for reader in unsupported]
        raise InputError(f"this could be {' or '.join(names)}, which read it differently; say which with --from")
    readings[0].language = readings[0].language if len(readings) == 1 else ""
    return readings[0]


def _has_matrix(contents: Contents) -> bool:
    return any(sum(size > 1 for size in shape(m)) > 1 for m in contents.variables.values())


def _entries(contents: Contents) -> int:
    """Of readings that are only vectors, `[1 -2]` is the one with two entries."""
    return sum(math.prod(shape(m)) for m in contents.variables.values())


def shape(value: Any) -> tuple[int, ...]:
    return (len(value), *shape(value[0])) if isinstance(value, list) and value else ()


def _contents(reader: Reader) -> Contents:
    found = {name: v.value if isinstance(v, Constant) else v for name, v in reader.variables.items()}
    variables: dict[str, Any] = {}
    named = [*found.items(), *((str(k), value) for k, value in enumerate(reader.shown))]
    for name, table in [(name, value) for name, value in named if isinstance(value, Dictionary)]:
        found |= dict(
            pairs := _flattened(name, table, {name for name, value in named if not isinstance(value, Dictionary)})
        )
        named += pairs
    for name, value in named:
        if not isinstance(value, list | np.ndarray) or not len(value):
            continue
        enforce("entries", _size(value, {}), "the number of entries")
        cells = _cells(value, reader)
        if name in found or cells not in variables.values():  # an echo of a variable is no other matrix
            variables[name] = cells
    if not variables:
        raise reader.doubt or InputError("no matrix was found")
    constants = [(name, x.text, reader.place(at)) for name, (x, at, used) in reader.constants.items() if used]
    notes, lists = reader.notes, reader.vector_lists
    return Contents(variables, reader.let, reader.language, notes, constants, reader.helpers, lists, reader.doubt)


def _flattened(name: str, table: Dictionary, taken: set[str]) -> list[tuple[str, Any]]:
    """Each value by its key; or by the dictionary's name and its key, if the key alone is taken."""
    pairs = []
    for key, value in table.items.items():
        own = f"{name}.{key}" if key in taken else key
        enforce("nesting", own.count("."), "the nesting of dictionaries")
        pairs += _flattened(own, value, {*taken, *value.items}) if isinstance(value, Dictionary) else [(own, value)]
    return pairs


def _size(value: Any, sizes: dict[int, int]) -> int:
    if isinstance(value, list) and id(value) not in sizes:
        sizes[id(value)] = sum(_size(item, sizes) for item in value) or 1
    return sizes[id(value)] if isinstance(value, list) else np.size(value) if isinstance(value, np.ndarray) else 1


def _cells(value: Any, reader: Reader, depth: int = 0) -> Any:
    if isinstance(value, list | np.ndarray):
        if depth == 3:
            raise InputError("lists are nested deeper than a list of matrices")
        return [_cells(item, reader, depth + 1) for item in value]
    if not isinstance(term := plain_entry(value) if isinstance(value, str) else value, Term):
        raise InputError(
            "a cell of the list is never filled" if value is None else "an entry of the matrix is no number"
        )
    return term.text if term.position is None else Cell.at(term.text, reader.place(term.position))
