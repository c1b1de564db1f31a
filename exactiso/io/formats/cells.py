"""Lines of text as rows of cells, and cells as entries.

Spreadsheets and people write numbers in many ways. Each way that has one meaning is read, and each that has two gets
a message.
"""

import csv
import re
from collections.abc import Callable, Iterator, Mapping
from itertools import islice, pairwise
from typing import Any
from unicodedata import normalize

from exactiso.core.expressions.syntax import NAME, NUMERAL, Cell, split_outside_brackets
from exactiso.core.runtime import SHORTENED, InputError, enforce, located, quoted
from exactiso.core.runtime.limits import current

Row = tuple[int, list[str]]  # a line's number, and its cells
_PIECE = 100_000  # characters of a line that are looked at together
_STARTS_A_NUMBER = frozenset("0123456789+-.(")
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d)")
_REAL = re.compile(rf"[-+]?{NUMERAL.pattern}")
_MAY_JOIN = re.compile(r"[*/^()]|[-+]\s")
_SHORTENED = re.compile(r"(?:^|[\s,;])(?:\.\.\.?|[…⋮⋱⋯])(?:[\s,;]|$)|dense matrix over|Output truncated")
_IMAGINARY = re.compile(r"(?<![^\W\d])(?:[ijIJ]|im)\b")
_MONTH = "(?:jan|feb|mar|apr|ma[yi]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-z]{0,6}\\.?"
_DATE = re.compile(
    rf"(?i)(?:\d{{1,2}}([/.-])\d{{1,2}}\1(?:\d\d){{1,2}}|\d{{4}}([/.-])\d{{1,2}}\2\d{{1,2}})(?:[ T]\d\d?:\d\d.*)?"
    rf"|\d{{1,2}}\.?[-/ ]{_MONTH}(?:[-/ ]\d{{2,4}})?|{_MONTH}[-/ ]\d{{1,4}}"
)
TUPLE = r"\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)"


def numbered_lines(text: str) -> list[tuple[int, str]]:
    return list(each_line(text))


def each_line(text: str) -> Iterator[tuple[int, str]]:
    """With its number. Without comments, and without lines that hold only separators."""
    enforce("entries", text.count("\n") // 2, "the number of lines")
    if block := re.search(r"(?m)^[ \t]*[%#]\{[ \t]*$", text):
        raise InputError(f"line {text.count(chr(10), 0, block.start()) + 1}: a block comment is not read in a table")
    comment = re.compile(
        r"^\s*[#%](?![A-Z/]+[!?0A]\W*(?:[,;\t]|$)).*|\s(?:#(?![A-Z/]+[!?0A]|\d*[\^ ]*[\d&^].*\])|%(?=.*[^\W\d])).*"
    )
    whole = enumerate((found[0] for found in re.finditer(r"(?m)^.*", text)), 1)
    lines = ((k, comment.sub("", x) if "#" in x or "%" in x else x) for k, x in whole)
    separator = re.compile(r'"?sep=."?')
    return ((k, line) for k, line in lines if line.strip(' \t,;"') and not separator.fullmatch(line.strip()))


def require_room(text: str, margin: int = 0, has_many_matrices: bool = False, cells_to_an_entry: int = 1) -> None:
    """Refuse a table that is past the limit on entries, before its cells fill the memory.

    This must never count too many, so it leaves out the first line, any words, and `margin` cells of each line.
    The matrix is measured again once it is read.
    """
    if len(text) < (most := cells_to_an_entry * current()["entries"]):
        return
    split, count, last = _splitter_for(numbered_lines(text[-_PIECE:])), 0, 0
    for k, line in islice(each_line(text), "\n" in text.strip(), None):
        if has_many_matrices and (k > last + 1 or line.lstrip()[0].isalpha()):
            count = 0
        last = k
        for start in range(0, len(line), _PIECE):
            cells = split(line[start : start + _PIECE])
            count += sum(cell[:1] in _STARTS_A_NUMBER for cell in cells) - (1 if start else margin)
            if count > most:
                enforce("entries", count, "the number of entries")


def _splitter_for(lines: list[tuple[int, str]]) -> Callable[[str], list[str]]:
    """By the last lines that have numbers."""
    sample = list(islice((line for _, line in reversed(lines) if re.search(r"\d", line)), 50))[::-1]
    return _splitter(sample or [line for _, line in lines[-1:]])


def rows_of(lines: list[tuple[int, str]], given: Mapping[str, Any]) -> list[Row]:
    if (rows := _in_round_brackets(lines)) is not None:
        return rows
    split = _splitter_for(lines)
    rows = _without_margins([(k, list(map(str.strip, split(line)))) for k, line in lines])
    _refuse_spaced_parts(rows, dict(lines), given)
    return rows


def _refuse_spaced_parts(rows: list[Row], lines: dict[int, str], given: Mapping[str, Any]) -> None:
    """`1 +2i` is two entries to Matlab, and one to most people. Refuse if the table makes sense either way."""
    if not any(_IMAGINARY.search(line) or " +" in line for line in lines.values()):
        return
    rows = [(k, cells) for k, cells in rows if has_a_number(cells, given)]
    pairs = {k: [(x, y) for x, y in pairwise(cells) if _may_be_parts(x, y, lines[k], given)] for k, cells in rows}
    if len({len(some) for some in pairs.values()}) != 1 or not pairs[rows[0][0]]:
        return  # with the parts joined, the rows would be ragged
    seconds = [y for some in pairs.values() for _, y in some]
    cells = [cell for _, cells in rows for cell in cells]
    has_stray_plus = any(y[0] == "+" for y in seconds) and not any(cells[0][0] == "+" for _, cells in rows)
    all_are_parts = sum(bool(_IMAGINARY.search(cell)) for cell in cells) == len(seconds)
    are_closer = all(len(re.findall(r"(?<=\S) (?=\S)", lines[k])) == len(some) for k, some in pairs.items())
    if has_stray_plus or all_are_parts or are_closer or any(y[0] not in "+-" for y in seconds):
        k, (x, y) = rows[0][0], pairs[rows[0][0]][0]
        raise InputError(
            f"line {k}: {quoted(f'{x} {y}')} may be one number or two; "
            "write a number without spaces, or put commas between the entries"
        )


def _may_be_parts(x: str, y: str, line: str, given: Mapping[str, Any]) -> bool:
    if not x or not y or _IMAGINARY.search(x) or not looks_like_a_number(x, given):
        return False
    if re.fullmatch("[ijIJ]", y):  # as in 1 + 2 i
        return bool(re.search(rf"[-+] +[\d./]+ {y}\b", line))
    is_signed_part = (y[0] == "-" and _IMAGINARY.search(y)) or (y[0] == "+" and not _REAL.fullmatch(y))
    return bool(is_signed_part and re.search(rf"{re.escape(x)} +{re.escape(y)}", line))


def compact_rows(lines: list[tuple[int, str]], digits: str) -> list[Row] | None:
    """Rows like `++-0` or `+ + - 0`, or else like `0110` if `digits` are given; None unless most rows are such."""
    for symbols, needed in (("[-+0]", "[-+]"), *([(f"[{digits}]", "")] if digits else [])):
        form = re.compile(rf"{symbols}{{2,}}" + (rf"|{symbols}(?:[ \t,;]+{symbols})+" if needed else ""))
        found = {k: re.findall(symbols, line) for k, line in lines if form.fullmatch(line.strip(' \t",;'))}
        numbers = sum(k not in found and not re.search(r"[^\W\d]", line) for k, line in lines) if found else 0
        if len(found) > numbers and any(re.search(needed, "".join(row)) for row in found.values()):
            values = {"+": "1", "-": "-1"}
            return [(k, [values.get(x, x) for x in found[k]] if k in found else line.split()) for k, line in lines]
    return None


def _in_round_brackets(lines: list[tuple[int, str]]) -> list[Row] | None:
    """Vectors like (1, 0, 1), perhaps with a name, if most lines hold nothing else."""
    if not any("(" in line for _, line in lines):
        return None
    form = re.compile(rf"\s*(?:([^\W\d]\w*) *[=:]\s*)?((?:{TUPLE}[\s,;.]*)+)")
    rows, count = list[Row](), 0
    for k, line in lines:
        found = form.fullmatch(line)
        insides = [vector[1:-1] for vector in re.findall(TUPLE, found[2])] if found else []
        vectors = [parts if len(parts := split_outside_brackets(x, ",;")) > 1 else split_at_spaces(x) for x in insides]
        if not vectors or min(map(len, vectors)) < 2:
            rows.append((k, line.split()))
        elif len(vectors) > 1 and {len(v) for v in vectors} == {2}:
            raise InputError(f"line {k}: these pairs may be vectors or complex numbers; write one a line, or 1+2i")
        else:
            rows += [(k, [x.strip() for x in v]) for v in vectors]
            count += 1
    return rows if 2 * count >= len(lines) > 0 else None


def split_at_spaces(text: str) -> list[str]:
    """The entries of a row. As in Matlab, `1 + 2i` is one entry and `1 -2i` is two."""
    if not _MAY_JOIN.search(text):
        return text.split()
    text = re.sub(r" ?([*/^]) ?", r"\1", " ".join(text.split()))
    text = re.sub(r"(?<=\S) ?([-+]) ", r"\1", text)
    return [part for part in split_outside_brackets(text, " ") if part]


def looks_like_a_number(cell: str, given: Mapping[str, Any]) -> bool:
    """Whether a cell is meant as a number, be it a good one or not."""
    if (cell.isascii() and cell.isdigit()) or _REAL.fullmatch(cell):
        return True
    from exactiso.io.languages.plain import is_known  # a table of plain numbers need not wait for it

    if re.fullmatch(r"[(\[{<⟨][^()\[\]]*[,;|][^()\[\]]*[)\]}>⟩]|\|.*[>⟩]", cell):  # a tuple or a ket is a label
        return False
    if _DATE.fullmatch(cell) or (any(map(str.isnumeric, cell)) and not any(map(str.isalpha, cell))):
        return True
    cell = _with_slashes(cell)
    names = NAME.findall(re.sub(rf"(?<!\w){NUMERAL.pattern}(?:[dDf][-+]?\d+)?", " ", cell))
    known = all(is_known(name, given) or (name == "x" and "root" in cell) for name in names)
    return known and bool(
        given.keys() & names
        or re.search(r"\d|(?i:nan|inf)|^\W*(?:[ijIπ]|[pP]i|GoldenRatio)\W*$|\W(?:I|[pP]i)\b|\b(?:I|[pP]i)\W", cell)
    )


def has_a_number(cells: list[str], given: Mapping[str, Any]) -> bool:
    return any(looks_like_a_number(cell, given) for cell in cells)


def _with_slashes(cell: str) -> str:
    """Fractions like ½ and 1½, as word processors make them."""

    def fraction(found: re.Match[str]) -> str:
        return f"({found[1] + ' + ' if found[1] else ''}{normalize('NFKC', found[2])})"

    return cell if cell.isascii() else re.sub(r"([0-9]*)([¼-¾⅐-⅞])", fraction, cell).replace("⁄", "/")


def _refuse_two_units(rows: list[Row], given: Mapping[str, Any]) -> None:
    """Either letter is the imaginary unit. Both in one table are more likely those of the quaternions."""
    cells = [(k, cell) for k, cells in rows for cell in cells if not _REAL.fullmatch(cell)]
    if cells:
        from exactiso.io.languages.plain import require_one_unit

        require_one_unit(((f"line {k}", cell) for k, cell in cells), given)


def cells_of(rows: list[Row], given: Mapping[str, Any]) -> list[list[Cell]]:
    """The entries in exactiso's own syntax, with decimal commas read as points."""

    def has_comma(cell: str) -> bool:
        return "oot" not in cell and bool(_DECIMAL_COMMA.search(cell))

    _refuse_two_units(rows, given)
    commas = [(k, cell) for k, cells in rows for cell in cells if "," in cell and has_comma(cell)]
    if commas and (
        any("." in cell for _, cells in rows for cell in cells)
        or all(re.fullmatch(r"[-+]?[1-9]\d{0,2}(,\d{3})+", cell) for _, cell in commas)
    ):
        k, cell = commas[0]
        raise InputError(
            f"line {k}: in {quoted(cell)} the comma may mark decimals or thousands; use decimal points only"
        )

    def cell_at(text: str, place: str) -> Cell:
        if text.isascii() and text.removeprefix("-").isdigit():
            return Cell.at(text, place)
        if re.fullmatch(r"(?i)[-+]?(?:nan|inf|infinity)", text):
            raise InputError(f"{place}: {quoted(text)} is not a finite number")
        if _REAL.fullmatch(spelled := _DECIMAL_COMMA.sub(".", text) if commas and has_comma(text) else text):
            return Cell.at(spelled, place)
        from exactiso.io.languages.plain import plain_entry

        with located(place):
            if _DATE.fullmatch(text):
                raise InputError(
                    f"{quoted(text)} looks like a date, as a spreadsheet makes of a fraction such as 1/2. "
                    "Format the cells as text, write brackets if it is a formula, or say --skip-columns"
                )
            if re.fullmatch(r"\([\d.,]+\)", text):
                raise InputError(f"in {quoted(text)} the brackets may mean a negative number; use a minus sign")
            return Cell.at(plain_entry(_with_slashes(spelled), given).text, place)

    return [[cell_at(text, f"line {k}, entry {j}") for j, text in enumerate(cells, 1)] for k, cells in rows]


def refuse_shortened(lines: list[tuple[int, str]]) -> None:
    for k, line in lines:
        if _SHORTENED.search(line):
            raise InputError(f"line {k}: {SHORTENED}")


def _splitter(sample: list[str]) -> Callable[[str], list[str]]:
    """Semicolons and tabs outrank commas, which may then be decimal."""
    outside = [re.sub(r'"[^"]*"', "0", line).strip().rstrip(";") for line in sample]

    def usual(mark: str) -> bool:
        return 2 * sum(mark in line for line in outside) > len(outside) or mark in "".join(outside[-1:])

    def spaced(line: str) -> list[str]:
        return split_at_spaces(line.replace('"', " ").strip().rstrip(";"))

    def delimited(mark: str) -> Callable[[str], list[str]]:
        def split(line: str) -> list[str]:
            try:
                return next(csv.reader([line.rstrip().rstrip(";")], delimiter=mark, skipinitialspace=True))
            except csv.Error as error:
                raise InputError(f"a line cannot be split into cells: {error}") from None

        return split

    last = spaced(outside[-1]) if outside else []
    if usual(";"):
        return delimited(";")
    if usual("\t") and not re.search(r",\s", outside[-1]):
        return delimited("\t") if all(len(spaced(cell)) <= 1 for cell in outside[-1].split("\t")) else spaced
    if usual(",") and (len(last) == 1 or any(cell.strip(",") != cell or not cell for cell in last)):
        return delimited(",")
    return spaced


def _without_margins(rows: list[Row]) -> list[Row]:
    """Without the empty columns that spreadsheets leave on either side."""
    if all(cells and cells[0] and cells[-1] for _, cells in rows):
        return rows
    margin = min((next((j for j, cell in enumerate(cells) if cell), 0) for _, cells in rows), default=0)
    filled = [(k, cells, [j for j, cell in enumerate(cells) if cell]) for k, cells in rows]
    return [(k, cells[margin : places[-1] + 1]) for k, cells, places in filled if places]
