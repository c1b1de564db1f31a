"""CSV, TSV and white-space tables, as spreadsheets save them and as people type them.

Titles, headers and columns of words are passed over, and each is reported. Whatever could also be data gets a message.
"""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import replace
from typing import Any
from unicodedata import normalize

from exactiso.core.expressions import Cell
from exactiso.core.runtime import InputError, located, quoted
from exactiso.io.formats import bare
from exactiso.io.formats.cells import (
    Row,
    cells_of,
    compact_rows,
    has_a_number,
    looks_like_a_number,
    numbered_lines,
    refuse_shortened,
    require_room,
    rows_of,
)
from exactiso.io.formats.options import GRAPH_READINGS, LIST_READINGS, Options
from exactiso.io.formats.sources import Source, told
from exactiso.tuples import whole_number

_HONOURED: dict[str, Any] = dict.fromkeys(["language", "skip_rows", "skip_columns", "matrices", "labels"], True)
_BY_ROWS = "rows", "points", "gram", "point-gram"
_LABEL_HEADING = re.compile(r"(?i)|label|name|id|index|no\.?|nr\.?|number|#|remarks?|comments?|notes?")
_CAPTION = re.compile(
    r"(?i)(?:table|tab\.|fig\.|figure|example|matrix|basis|block|frame|set|case|solution|sheet|page) +\d+[a-z]?"
    r"(?:[.:]?|[.:] .*[a-z]{3}.*)"
)
_DECIMALS = re.compile(r"0\d+")
_SIZE = re.compile("[0-9]{1,9}")
_FORMULA = re.compile(
    r"-?(?:w|z|e|phi|tau|omega|zeta|alpha|sigma|eps|[ωφτζα])|.*[*/^+√].*|\w+[(\[]\d+[)\]]|-\w+|\d+[a-z]"
)


def read(text: str, options: Options) -> list[Source]:
    _require_room(text, options)
    refuse_shortened(lines := numbered_lines(text))
    bits = options.kind in GRAPH_READINGS or any(re.fullmatch(r"0[01]+", line.strip()) for _, line in lines)
    compact = compact_rows(lines, "0-9" if options.reading == "butson:Q" else ("01" if bits else ""))
    tables = [
        _Table(block, options) for block in _blocks(compact or rows_of(lines, options.given), text.split("\n"), options)
    ]
    matrices = [table.entries() for table in tables]
    if len(matrices[0][0]) == 1 and len(matrices[0]) > 1 and options.kind is None:
        raise InputError(
            "this has one number a line, like a table file that was renamed. Give its shape with --shape DxN "
            "(Game of Sloanes) or --shape MxRxN (grassc), or say --as columns if it is one vector"
        )
    options = replace(options, digit_rows=bool(compact))
    if options.kind in LIST_READINGS:
        return told(
            bare.from_matrices(matrices, options), *(note for table in tables for note in table.notes), **_HONOURED
        )
    sources = []
    for k, (matrix, table) in enumerate(zip(matrices, tables, strict=True)):
        named = options if table.names is None else replace(options, names=table.names)
        with located(f"matrix {k}") if len(tables) > 1 else nullcontext():
            sources += told(bare.from_matrix(matrix, named), *table.notes, **_HONOURED)
    return sources


def _require_room(text: str, options: Options) -> None:
    """The limit is on each matrix. Under a heading, the first column may number the rows."""
    may_have_many = options.matrices is None and (options.square or options.kind in LIST_READINGS)
    has_heading = not re.match(r"\s*[-+.]?\d", text) or bool(re.match(r"\s*[01]\W+[12]\W", text))
    margin = 2 if options.skip_columns else has_heading
    require_room(text, margin, may_have_many or options.matrices == "several")


def _width(rows: list[Row], options: Options) -> int:
    widths = Counter(len(cells) for _, cells in reversed(rows) if has_a_number(cells, options.given))
    return max(widths, key=widths.__getitem__, default=0)


def _is_title(cells: list[str], width: int, options: Options) -> bool:
    """Words only; or a word first, in a line that is no row of the table even if that word is its label."""
    numbers = [looks_like_a_number(cell, options.given) for cell in cells]
    if not any(numbers) or _CAPTION.fullmatch(" ".join(cells)):
        return True
    is_a_row = len(cells) == width or (len(cells) > 2 and all(numbers[1:]) and abs(len(cells) - width) == 1)
    return bool(cells[0]) and not numbers[0] and not is_a_row


def _blocks(rows: list[Row], lines: Sequence[str], options: Options) -> list[list[Row]]:
    """The rows of each matrix. Blank lines, comments and titles may separate matrices."""
    width, blocks, heights, least = _width(rows, options), [list[Row]()], [0], 2
    for k, cells in rows:
        is_row = (looks_like_a_number(cells[0], options.given) or not _is_title(cells, width, options)) and (
            len(cells) > 1 or width == 1
        )
        if heights[-1] and (k > (above := blocks[-1][-1][0]) + 1 or not is_row):
            least += lines[above].isspace() and len(blocks) == 1  # a line of spaces is more often a slip
            blocks.append([])
            heights.append(0)
        blocks[-1].append((k, cells))
        heights[-1] += is_row
    if options.matrices is None and options.kind == "matrices" and sum(heights) % max(width, 1) == 0:
        return _joined_into_squares(blocks, heights, width)
    if options.matrices is None and options.kind in LIST_READINGS:
        if options.kind != "bases" and min(heights) <= 1 < len(blocks) and sum(heights) != width:
            raise InputError(
                "some blocks have one row or none; say --matrices several if each is a matrix, or else one"
            )
        return blocks if min(heights) > 1 else [rows]
    if options.matrices is None and options.square:
        return [rows] if sum(heights) <= width + 1 else blocks
    if options.matrices is None and (heights[0] >= least or len(blocks) > 2) and sum(h > 1 for h in heights) > 1:
        raise InputError(
            f"line {blocks[1][0][0]} may begin another matrix, or go on with this one; "
            "say --matrices several or --matrices one; or --as hadamard, or --as bases, if that is what they are"
        )
    return blocks if options.matrices == "several" else [rows]


def _lines_were(numbers: Sequence[int]) -> str:
    return f"line {numbers[0]} was" if len(numbers) == 1 else f"lines {numbers[0]} to {numbers[-1]} were"


def _is_count(cells: Sequence[str]) -> bool:
    return len(cells) > 1 and any(list(cells) == [str(start + k) for k in range(len(cells))] for start in (0, 1))


def _joined_into_squares(blocks: list[list[Row]], heights: list[int], width: int) -> list[list[Row]]:
    """A blank line within a matrix that must be square is a slip."""
    squares, height = list[list[Row]](), width
    for block, more in zip(blocks, heights, strict=True):
        if height >= width:
            squares.append([])
            height = 0
        squares[-1] += block
        height += more
    return squares


class _Table:
    """One matrix with its margins, which are taken off one by one."""

    def __init__(self, rows: list[Row], options: Options) -> None:
        self.rows, self.options = rows, options
        self.header: Row = (0, [])
        self.notes: list[str] = []
        self.names: list[str] | None = None  # of the rows, if they are to be kept

    def entries(self) -> list[list[Cell]]:
        self._take_off_titles()
        self._take_off_size()
        first, width = self.rows[0][0], len(self.rows[0][1])
        for k, cells in self.rows:
            if len(cells) != width:
                hint = "" if k != self.rows[1][0] else "; --skip-rows 1 passes over the first"
                raise InputError(f"line {k} has {len(cells)} entries, but line {first} has {width}{hint}")
        if self.options.skip_columns is None:
            self._take_off_labels()
        else:
            self._skip_columns(self.options.skip_columns)
        if self.options.labels and self.options.kind not in _BY_ROWS:
            raise InputError(f"--labels names the rows, and so goes with --as {', '.join(_BY_ROWS)}")
        if self.options.labels and self.names is None:
            raise InputError("--labels finds no column of names; if they are numbers, add --skip-columns 1, or 0,1")
        entries = cells_of(self.rows, self.options.given)
        self._refuse_numbering()
        self._refuse_split_numbers()
        if len(self.header[1]) > width:
            self.notes.append("the header names more columns than have entries")
        return entries

    def _take_off_titles(self) -> None:
        width, above = _width(self.rows, self.options), list[int]()
        for k, cells in self.rows:
            below = self.rows[len(above) + 1 :]
            # A data frame numbers its columns, after an empty corner or over a first column that has no heading.
            is_short = len(cells) == width - 1 and _is_count([c[0] for _, c in below]) and self._names_columns(cells)
            corner = (not cells[0] and len(cells) == width) or is_short
            if not (_is_title(cells, width, self.options) or (corner and _is_count(cells[not cells[0] :]))):
                break
            symbols = len(cells) == width and all(map(_FORMULA.fullmatch, cells))
            if symbols and self.options.skip_rows is None:
                raise InputError(
                    f"line {k} may be a header, or entries with unknown names; --skip-rows 0 says a header"
                )
            above.append(k)
            self.header = k, ([""] if corner and len(cells) < width else []) + cells
        skipped = whole_number(self.options.skip_rows or 0, "skip_rows")
        if not (rows := self.rows[len(above) + skipped :]):
            raise InputError("no numbers were found in this file")
        dropped, self.rows = [k for k, _ in self.rows[len(above) : len(above) + skipped]], rows
        if above:
            self.notes.append(f"{_lines_were(above)} passed over as a title or a header")
        if dropped:
            counted = ", which counts rows of numbers and not the header" if above else ""
            self.notes.append(f"{_lines_were(dropped)} dropped by --skip-rows{counted}")

    def _names_columns(self, cells: list[str]) -> bool:
        """A line such as "X" or "Matrix 1" is a title. So is any line of words over one matrix of a list."""
        numbers = {looks_like_a_number(cell, self.options.given) for cell in cells}
        return numbers == {True} or (numbers == {False} and len(cells) > 1 and self.options.kind not in LIST_READINGS)

    def _take_off_size(self) -> None:
        (k, first), *rest = self.rows
        if self.options.skip_rows is not None or len(rest) < 2 or not all(map(_SIZE.fullmatch, first)):
            return
        size, stated = sorted([len(rest), len(rest[0][1])]), sorted(map(int, first))
        if stated == size and len(first) == len(rest[0][1]):
            raise InputError(f"line {k} may give the size or be a row; say --skip-rows 1 or --skip-rows 0")
        if stated == size or (
            len(first) == 1 < len(rest[0][1]) and (stated[0] in size or (size[0] == size[1] and self.options.square))
        ):
            self.rows = rest
            self.notes.append(f"line {k} was taken for the size or the number of the matrix")

    def _skip_columns(self, counts: int | Sequence[int]) -> None:
        both = [*counts, 0] if isinstance(counts, Sequence) else [counts, 0]
        left, right = (whole_number(count, "skip_columns") for count in both[:2])
        if len(both) > 3 or left + right >= len(self.rows[0][1]):
            raise InputError("--skip-columns is LEFT or LEFT,RIGHT, and must leave a column")
        self._keep(slice(left, len(self.rows[0][1]) - right))

    def _keep(self, columns: slice) -> None:
        for j in sorted(set(every := range(len(self.rows[0][1]))) - set(every[columns])) if self.options.labels else ():
            if self.names is not None:
                raise InputError("--labels keeps one column of names, but this table has more; remove the others")
            self.names = [normalize("NFC", cells[j]) for _, cells in self.rows]
            self.notes += _remarks_on(self.names)
        if len(self.header[1]) == len(self.rows[0][1]):
            self.header = self.header[0], self.header[1][columns]
        self.rows = [(k, cells[columns]) for k, cells in self.rows]

    def _take_off_labels(self) -> None:
        for side, name, rest, flag in ((0, "first", slice(1, None), "1"), (-1, "last", slice(-1), "0,1")):
            while len(self.rows[0][1]) > 1 and (len(self.rows) > 1 or self.header[1]):
                column = [cells[side] for _, cells in self.rows]
                heading = self.header[1][side] if len(self.header[1]) == len(self.rows[0][1]) else None
                headed = heading is not None and bool(_LABEL_HEADING.fullmatch(heading))
                words = all(cell and not looks_like_a_number(cell, self.options.given) for cell in column)
                if not (words or heading == ""):
                    if headed:
                        raise self._label_or_value(name, flag)
                    break
                if words and not headed and not self.options.labels and any(map(_FORMULA.fullmatch, column)):
                    raise self._label_or_value(name, flag)
                if not words and not (_is_count(column) or len(column) == 1):
                    raise self._label_or_value(name, flag)
                if not self.options.labels:
                    advice = ", and --labels would keep it" if self.options.kind in _BY_ROWS else ""
                    self.notes.append(f"the {name} column, {quoted(column[0])} and so on, was passed over{advice}")
                if re.fullmatch(r"(?i)(grand )?(totals?|sum|mean|average):?", column[-1]):
                    self.notes.append(f"the last row, {quoted(column[-1])}, was read as data like the others")
                self._keep(rest)

    def _label_or_value(self, side: str, flag: str) -> InputError:
        k, cells = self.rows[0]
        return InputError(
            f"line {k}: the {side} column, {quoted(cells[0 if side == 'first' else -1])} and so on, may hold labels or "
            f"values; say --skip-columns {flag} or --skip-columns 0"
        )

    def _refuse_numbering(self) -> None:
        (k, first), rest = self.rows[0], [cell for _, cells in self.rows[1:] for cell in cells]
        if self.options.kind not in (None, "columns", "rows", "points") and len(first) == len(self.rows):
            return
        inexact = 2 * sum(bool(re.search(r"\d[.,]\d{4}", cell)) for cell in rest) > len(rest)
        # A row 1, 2, 3 is too common among typed examples to doubt, unless decimals follow it.
        doubtful = len(first) > 2 and (inexact or first[0] == "0" or len(first) > 3) and not self.header[1]
        if self.options.skip_rows is None and rest and doubtful and _is_count(first):
            raise InputError(f"line {k} may number the columns or be data; say --skip-rows 1 or --skip-rows 0")
        column = [cells[0] for _, cells in self.rows]
        if self.options.skip_columns is None and len(column) > 2 and len(first) > 1 and _is_count(column):
            raise InputError(
                f"line {k}: the first column may number the rows or be data; say --skip-columns 1 or --skip-columns 0"
            )

    def _refuse_split_numbers(self) -> None:
        if self.options.kind != "fiducial" and any(
            re.fullmatch(r"(?i)(im|imag|imaginary)([\W_\d].*)?", cell) for cell in self.header[1]
        ):
            raise InputError("the header names imaginary parts; write each complex number in one cell, like 1+2i")
        for k, cells in self.rows:
            for cell in filter(_DECIMALS.fullmatch, cells):
                raise InputError(
                    f"line {k}: {quoted(cell)} may be the decimals of a number that was split at its comma"
                )
        halves = sum(bool(re.fullmatch(r"[-+]?\d \d{6,}", " ".join(row))) for _, row in self.rows if len(row) < 3)
        if len(self.rows) > 2 and 2 * halves > len(self.rows):
            raise InputError(
                f"line {self.rows[0][0]}: the comma may be a decimal one; use decimal points, or give --shape"
            )


def _remarks_on(names: Sequence[str]) -> list[str]:
    """Which labels there are, so that a slip shows. Co and CO may well be two, so those only get a remark."""
    counts, spellings = Counter(names), dict[str, str]()
    listed = ", ".join(f"{quoted(name)} ({count})" for name, count in counts.most_common(8))
    remarks = [f"the labels are {listed}" + (f" and {len(counts) - 8} more" if len(counts) > 8 else "")]
    for name in counts:
        if (first := spellings.setdefault(normalize("NFKC", name).casefold().strip(" .,;"), name)) != name:
            return [*remarks, f"{quoted(first)} and {quoted(name)} look alike, but count as two labels"]
    return remarks
