"""CSV, TSV and white-space tables, as spreadsheets save them and as people type them."""

import csv
import re
from collections import Counter
from collections.abc import Callable

from exactiso.formats import bare
from exactiso.formats.sources import Cell, Options, Source
from exactiso.formats.spellings import entry, looks_like_a_number, plain_text, split_at_spaces
from exactiso.runtime.errors import InputError, quoted
from exactiso.runtime.limits import enforce

Row = tuple[int, list[str]]  # a line's number, and its cells
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d)")


def read(text: str, options: Options) -> list[Source]:
    rows = rectangle(text)
    if len(rows[0]) == 1 and len(rows) > 1 and options.kind is None:
        raise InputError(
            "this has one number a line, like a table file that was renamed. Give its shape with --shape DxN "
            "(Game of Sloanes) or --shape MxRxN (grassc), or say --as columns if it is one vector"
        )
    return bare.from_matrix(rows, options)


def numbered_lines(text: str) -> list[tuple[int, str]]:
    """Without comments, and without lines that hold only separators."""
    enforce("entries", text.count("\n") // 2, "the number of lines")
    lines = (
        (k, re.sub(r"(^\s*|\s)(#(?![A-Z/]+[!?0A])|%).*", "", line))
        for k, line in enumerate(plain_text(text).split("\n"), 1)
    )
    return [(k, line) for k, line in lines if line.strip(' \t,;"') and not re.fullmatch(r'"?sep=."?', line.strip())]


def rectangle(text: str) -> list[list[Cell]]:
    lines = numbered_lines(text)
    split = _splitter([line for _, line in lines if re.search(r"\d", line)][-50:])
    rows = _without_margins([(k, [cell.strip() for cell in split(line)]) for k, line in lines])
    header, rows = _without_header(rows)
    if not rows:
        raise InputError("no numbers were found in this file")
    if (
        all(cells[0] and not looks_like_a_number(cells[0]) for _, cells in rows)
        and len(rows) > 1
        and len(rows[0][1]) > 1
    ):
        rows = [(k, cells[1:]) for k, cells in rows]  # labels
    elif header[:1] == [""] and len(header) == len(rows[0][1]):
        rows = [(k, cells[1:]) for k, cells in rows]  # an index, under the empty corner of the header
    for k, cells in rows:
        if len(cells) != len(rows[0][1]):
            raise InputError(f"line {k} has {len(cells)} entries, but line {rows[0][0]} has {len(rows[0][1])}")
    _refuse_ambiguities(header, rows)
    return cells_of(rows)


def cells_of(rows: list[Row]) -> list[list[Cell]]:
    """The entries, with decimal commas read as points."""
    commas = [(k, cell) for k, cells in rows for cell in cells if "root" not in cell and _DECIMAL_COMMA.search(cell)]
    if commas and (
        any("." in cell for _, cells in rows for cell in cells)
        or all(re.fullmatch(r"[-+]?[1-9]\d{0,2}(,\d{3})+", cell) for _, cell in commas)
    ):
        k, cell = commas[0]
        raise InputError(
            f"line {k}: in {quoted(cell)} the comma may mark decimals or thousands; use decimal points only"
        )

    def cell_at(text: str, place: str) -> Cell:
        if re.search(r"/[\d.]+[ijIJ](?!\w)", text):
            raise InputError(f"{place}: in {quoted(text)} the i may be above or below the bar; write 1/2*i or 1/(2*i)")
        if re.fullmatch(r"\([\d.,]+\)", text):
            raise InputError(f"{place}: in {quoted(text)} the brackets may mean a negative number; use a minus sign")
        return Cell.at(entry(_DECIMAL_COMMA.sub(".", text) if commas and "root" not in text else text), place)

    return [[cell_at(text, f"line {k}, entry {j}") for j, text in enumerate(cells, 1)] for k, cells in rows]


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
    margin = min((next((j for j, cell in enumerate(cells) if cell), 0) for _, cells in rows), default=0)
    filled = [(k, cells, [j for j, cell in enumerate(cells) if cell]) for k, cells in rows]
    return [(k, cells[margin : places[-1] + 1]) for k, cells, places in filled if places]


def _without_header(rows: list[Row]) -> tuple[list[str], list[Row]]:
    """The last of the leading lines that are plainly not data, and the lines after them."""
    widths = Counter(len(cells) for _, cells in reversed(rows))
    width, header = max(widths, key=widths.__getitem__, default=0), list[str]()
    for position, (_, cells) in enumerate(rows):
        numbers = [looks_like_a_number(cell) for cell in cells]
        corner = not cells[0] and len(cells) == width and (is_count(cells[1:]) or not any(numbers))
        if not (corner or not any(numbers) or (cells[0] and not numbers[0] and len(cells) != width)):
            return header, rows[position:]
        header = cells
    return header, []


def is_count(cells: list[str]) -> bool:
    return len(cells) > 1 and any(cells == [str(start + k) for k in range(len(cells))] for start in (0, 1))


def _refuse_ambiguities(header: list[str], rows: list[Row]) -> None:
    (k, first), rest = rows[0], [cell for _, cells in rows[1:] for cell in cells]
    if any(re.fullmatch(r"(?i)(im|imag|imaginary)([\W_\d].*)?", cell) for cell in header):
        raise InputError("the header names imaginary parts; write each complex number in one cell, like 1+2i")
    inexact = 2 * sum(bool(re.search(r"\d[.,]\d{4}", cell)) for cell in rest) > len(rest)
    if inexact and len(first) > 2 and is_count(first):
        raise InputError(
            f"line {k} may number the columns or be data; delete it, or write its first entry as {first[0]}.0"
        )
    if inexact and len(rows) > 2 and is_count([cells[0] for _, cells in rows]):
        raise InputError(
            f"the first column may number the rows or be data; delete it, or write {first[0]}.0 on line {k}"
        )
    for k, cells in rows:
        for cell in (cell for cell in cells if re.fullmatch(r"0\d+", cell)):
            raise InputError(f"line {k}: {quoted(cell)} may be the decimals of a number that was split at its comma")
    halves = sum(bool(re.fullmatch(r"[-+]?\d \d{6,}", " ".join(cells))) for _, cells in rows)
    if len(rows) > 2 and 2 * halves > len(rows):
        raise InputError(f"line {rows[0][0]}: the comma may be a decimal one; use decimal points, or give --shape")
