"""Matrices as Matlab, Octave and Julia print them.

Matlab prints `V =`, perhaps a common factor such as `1.0e+03 *`, and the columns in groups. Julia prints the size and
the type. Both print an array of three dimensions a page at a time.
"""

import re
from dataclasses import dataclass, field

from exactiso.core.expressions.syntax import NAME, NUMERAL, Cell
from exactiso.core.runtime import InputError, located, quoted
from exactiso.io.formats import bare
from exactiso.io.formats.cells import cells_of, looks_like_a_number, split_at_spaces
from exactiso.io.formats.options import Options
from exactiso.io.formats.sources import Source, told
from exactiso.io.formats.variables import chosen

_PROMPT = re.compile(r"(?:>>|octave:\d+>|julia>).*")
_NAME = re.compile(rf"({NAME.pattern}) =(?: ({NUMERAL.pattern}|-.*|\d.*i))?")
_PAGE = re.compile(rf"(?:({NAME.pattern})?\(:,:,(?P<k>\d{{1,9}})\)|\[:, :, (?P<j>\d{{1,9}})\]) =")
_SIZE = re.compile(
    r"(\d{1,9}(?:×\d{1,9})+|\d{1,9}(?=-element)).* (?:\S+\{.*:|.*(?:eltype|entries|Matrix).*:|matrix|array)"
)
_FACTOR = re.compile(r"1(?:\.0*)?e([-+]\d{1,3}) \*")
_SPARSE = re.compile(r"Compressed Column Sparse.*|\(\d+, ?\d+\) (?:-> )?\S+(?: [-+] \S+i)?")
_COLUMNS = re.compile(r"Columns? (\d{1,9})(?: (?:through|and) (\d{1,9}))?:?")


@dataclass
class _Page:
    exponent: int = 0
    groups: list[tuple[int | None, list[list[Cell]]]] = field(default_factory=list)  # with their stated widths

    def rows(self) -> list[list[Cell]]:
        for width, rows in self.groups:
            if not rows or len(rows) != len(self.groups[0][1]):
                raise InputError("the groups of columns differ in their number of rows")
            for row in (row for row in rows if len(row) != (width or len(rows[0]))):
                raise InputError(f"{row[0].place}: this row has {len(row)} entries, not {width or len(rows[0])}")
        return [
            [self._scaled(x) for part in parts for x in part]
            for parts in zip(*(g for _, g in self.groups), strict=True)
        ]

    def _scaled(self, cell: Cell) -> Cell:
        if not self.exponent or cell == "0":
            return cell
        if not re.fullmatch(r"[-+.\d]+(?:\*I)?", cell):
            raise InputError(f"{cell.place}: {quoted(cell)} cannot stand under a common factor")
        return Cell.at(NUMERAL.sub(lambda digits: f"{digits[0]}e{self.exponent}", cell), cell.place)


@dataclass
class _Display:
    pages: list[_Page] = field(default_factory=lambda: [_Page()])
    shape: tuple[int, ...] | None = None

    def value(self) -> list:
        pages = [page.rows() for page in self.pages if page.groups]
        found = (len(pages[0]), len(pages[0][0]), *([len(pages)] if len(pages) > 1 else []))
        if self.shape is not None and [size for size in self.shape if size > 1] != [size for size in found if size > 1]:
            raise InputError(f"the header gives the size {self.shape}, but the entries make {found}")
        return pages if len(pages) > 1 else pages[0]


def is_display(text: str) -> bool:
    lines = [" ".join(line.split()) for line in text[:4000].split("\n")]
    if any(pattern.fullmatch(line) for line in lines for pattern in (_PAGE, _SIZE, _FACTOR, _COLUMNS, _SPARSE)):
        return True
    printed = [line for line in lines if not _PROMPT.fullmatch(line)]
    return any(line.endswith("=") and _NAME.fullmatch(line) for line in printed) and not re.search(
        r"[\[{,;]", "".join(printed)
    )


def read(text: str, options: Options) -> list[Source]:
    displays: dict[str, _Display] = {}
    notes: list[str] = []
    for k, line in enumerate((" ".join(line.split()) for line in text.split("\n")), 1):
        if (
            line
            and not _PROMPT.fullmatch(line)
            and line not in ("Diagonal Matrix", "Permutation Matrix")
            and line[0] not in "#%"
        ):
            with located(f"line {k}"):
                is_heading = _heading(line, displays)
            notes += [] if is_heading else _row(k, line, displays, options)
    values = {name: d.value() for name, d in displays.items() if any(page.groups for page in d.pages)}
    shapes = {name: (len(v), len(v[0]), *([2] if isinstance(v[0][0], list) else [])) for name, v in values.items()}
    sources = chosen(
        shapes,
        options,
        lambda name: bare.from_nested(values[name], options),
        lambda names: bare.from_matrices([values[name] for name in names], options),
    )
    return told(sources, *notes, language=True)


def _heading(line: str, displays: dict[str, _Display]) -> bool:
    """Take in a line that says something of the entries to come."""

    def begin(name: str | None) -> _Display:
        return displays.setdefault(name if name and name not in displays else str(len(displays)), _Display())

    last = next(reversed(displays.values()), None)
    empty = last is not None and not last.pages[0].groups
    if found := _NAME.fullmatch(line):
        begin(found[1])
    elif found := _SIZE.fullmatch(line):
        (last if last and empty else begin(None)).shape = tuple(map(int, found[1].split("×")))
    elif found := _PAGE.fullmatch(line):
        if (number := int(found["k"] or found["j"])) == 1:
            last = last if empty and found[1] in (None, "ans") else begin(found[1])
        elif last is not None and number == len(last.pages) + 1:
            last.pages.append(_Page())
        else:
            raise InputError("the pages before this one are missing")
    elif found := _FACTOR.fullmatch(line):
        if (page := (last or begin(None)).pages[-1]).groups:
            raise InputError("a common factor stands before the entries")
        page.exponent = int(found[1])
    elif found := _COLUMNS.fullmatch(line):
        groups = (last or begin(None)).pages[-1].groups
        if int(found[1]) != 1 + sum(width or 10**9 for width, _ in groups):
            raise InputError("the columns before these are missing")
        groups.append((max(int(found[2] or found[1]) - int(found[1]) + 1, 1), []))
    return bool(found)


def _row(k: int, line: str, displays: dict[str, _Display], options: Options) -> list[str]:
    words = line.strip("[]").split(", ") if re.fullmatch(r"\[.*\]", line) else split_at_spaces(line.replace("⋅", "0"))
    if _SPARSE.fullmatch(line):
        raise InputError(f"line {k}: the display of a sparse matrix is not read; print full(V), or save it")
    if not displays and not looks_like_a_number(words[0], options.given):
        return [f"line {k} was passed over as a title"]
    if fraction := re.search(r"(?<![/\d])\d+/\d{3,}", line):
        raise InputError(
            f"line {k}: {fraction[0]} may have been rounded by format rat; print with format long, "
            "or say --from table if the fractions are exact"
        )
    [row] = cells_of([(k, words)], options.given)
    page = (next(reversed(displays.values()), None) or displays.setdefault("0", _Display())).pages[-1]
    if not page.groups:
        page.groups.append((None, []))
    page.groups[-1][1].append(row)
    return []
