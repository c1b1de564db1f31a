"""The public tables of packings, whose shape is in the file's name.

Game of Sloanes, `DxN_*.txt`, and `*_DxN_*.gos`: the real parts of N vectors of C^D, vector after vector, then their
imaginary parts.
Sloane's `grassc.M.R.N.txt`: N subspaces of R^M, each as R vectors.
"""

import re
from collections.abc import Sequence
from math import prod

import numpy as np

from exactiso.core.expressions.syntax import NUMERAL, Cell
from exactiso.core.runtime import InputError, quoted
from exactiso.floats.subspaces import FloatTuple
from exactiso.io.formats.cells import Row, cells_of, looks_like_a_number, numbered_lines, require_room
from exactiso.io.formats.sources import Document, Source, told
from exactiso.tuples import BaseTuple, whole_number


def _rows(text: str, count: int) -> list[Row]:
    """The lines after any title, split at white space; and at commas and semicolons, if that gives `count` numbers."""
    require_room(text, cells_to_an_entry=2)
    lines = numbered_lines(text)
    rows = _after_titles([(k, [word.strip('",;') for word in line.split()]) for k, line in lines])
    # One number a line, with a decimal comma, must not pass for twice as many numbers.
    if _total(rows) == count or all(re.fullmatch(r"[-+]?\d+,\d{2,}\S*|[^,;]*", " ".join(cells)) for _, cells in rows):
        return rows
    for separators in (r'[\s";]', r'[\s";,]'):
        if (
            _total(split := _after_titles([(k, re.split(separators, line.strip(' \t",;'))) for k, line in lines]))
            == count
        ):
            return split
    return rows


def _after_titles(rows: list[Row]) -> list[Row]:
    first = next((i for i, (_, cells) in enumerate(rows) if looks_like_a_number(cells[0], {})), len(rows))
    return [(k, list(filter(None, cells))) for k, cells in rows[first:]]


def _total(rows: list[Row]) -> int:
    return sum(len(cells) for _, cells in rows)


def _count(shape: Sequence[int]) -> int:
    if len(shape) not in (2, 3) or not all(whole_number(size, "the shape") for size in shape):
        raise InputError("a table's shape is DxN or MxRxN, in positive numbers")
    return prod(shape) * (2 if len(shape) == 2 else 1)


def is_packing(text: str, shape: Sequence[int], named: bool) -> bool:
    """Whether the shape applies. An ordinary matrix may be called 3x7.txt, or be compared with a renamed table."""
    rows = _rows(text, _count(shape))
    single = all(len(cells) == 1 and len(re.split("[,;]", cells[0])) <= 2 for _, cells in rows)
    single = single and not all(
        re.fullmatch(r"[-+]?\d+[,;](?:\d{1,3}|-.*)|.*\..*[,;].*", cells[0]) for _, cells in rows
    )
    return single or (not named and _total(rows) == _count(shape))


def read(text: str, shape: Sequence[int], named: bool) -> list[Source]:
    rows = _rows(text, _count(shape))
    numbers = [cell for row in cells_of(rows, {}) for cell in row]
    for cell in (cell for cell in numbers if not NUMERAL.fullmatch(cell.lstrip("-+"))):
        raise InputError(f"{cell.place}: {quoted(cell)} is not a finite real number")
    if len(numbers) != (count := _count(shape)):
        end = (
            f"{numbers[count].place} is one too many"
            if len(numbers) > count
            else f"it ends at line {rows[-1][0]}"
            if rows
            else "it is empty"
        )
        raise InputError(
            f"a table of shape {'x'.join(map(str, shape))} has {count} numbers, but this has {len(numbers)}: {end}"
        )
    if not named:
        _refuse_other_layouts(rows, shape)
    d = shape[0]
    if len(shape) == 2:
        parts = zip(numbers[: count // 2], numbers[count // 2 :], strict=True)
        numbers = [Cell.at(f"{x}{'' if y[0] in '+-' else '+'}{y}*I", x.place) for x, y in parts]
    vectors = [numbers[k : k + d] for k in range(0, len(numbers), d)]
    if len(shape) == 2 or shape[1] == 1:
        source = Document({"vectors": vectors})
    else:
        source = Document({"subspaces": [vectors[k : k + shape[1]] for k in range(0, len(vectors), shape[1])]})
    titles = (
        [f"the lines before line {rows[0][0]} were passed over as a title"]
        if rows[0][0] != numbered_lines(text)[0][0]
        else []
    )
    origin = "a Game of Sloanes table" if len(shape) == 2 else "a grassc table"
    return told([source], *titles, origin=origin, **({} if named else {"shape": True}))


def _refuse_other_layouts(rows: list[Row], shape: Sequence[int]) -> None:
    """A table is read number after number. That is a guess if its lines are as another layout would make them."""
    if len(rows) == 1 or len(widths := {len(cells) for _, cells in rows}) > 1 or widths == {1}:
        return
    n, [width] = shape[-1], widths
    across = "a coordinate of each vector"
    if len(shape) == 2:
        layouts = {2: "a real and an imaginary part", n: across, 2 * n: across}
    else:
        layouts = {n * shape[1]: across, shape[1]: "a row of a block whose columns span a subspace"}
    if width in layouts:
        raise InputError(
            f"line {rows[0][0]}: each line may hold {layouts[width]}, but --shape would read the numbers in turn, "
            "vector after vector. If that is meant, write one number a line. Otherwise leave out --shape, write one "
            "matrix with a vector in each column, and say --as columns, with --dims for subspaces"
        )


def _orthonormal_vectors(t: BaseTuple) -> np.ndarray:
    """As the tables expect them. Vectors that already are orthonormal keep their digits."""
    floats = FloatTuple.of(t)
    if not floats.array.size or len(set(t.dims)) != 1:
        raise InputError("a table holds subspaces of one positive dimension; use .json, .mat or .npz")
    keep = all(
        abs(m).max() < 2 and np.allclose(m.conj().T @ m, np.eye(t.dims[0]), 0, 10 * floats.tol) for m in floats.given
    )
    return (np.hstack(floats.given) if keep else floats.in_known_digits()).T


def _one_a_line(numbers: np.ndarray) -> str:
    return "".join(f"{x!r}\n" for x in numbers.ravel().tolist())


def write_lines(t: BaseTuple) -> str:
    if set(t.dims) != {1}:
        raise InputError("a Game of Sloanes table holds lines only")
    vectors = _orthonormal_vectors(t)
    return _one_a_line(vectors.real) + _one_a_line(vectors.imag)


def write_subspaces(t: BaseTuple) -> str:
    if (vectors := _orthonormal_vectors(t)).imag.any():
        raise InputError("a grassc table holds real subspaces only")
    return _one_a_line(vectors.real)
