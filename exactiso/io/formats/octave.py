"""Octave's own text format, which its `save` writes by default, also to a file that is called .mat.

Each variable has lines `# name:`, `# type:` and its size, and then its entries: row by row after `# rows:`, column by
column after `# ndims:`, and as row, column and value if it is sparse. A complex entry is `(re,im)`. The items of a
cell array or a structure follow it as variables of their own.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from exactiso.core.expressions.syntax import NUMERAL, Cell
from exactiso.core.runtime import InputError, enforce, quoted
from exactiso.io.formats import bare
from exactiso.io.formats.options import Options
from exactiso.io.formats.sources import Source
from exactiso.io.formats.variables import chosen

_REAL = rf"[-+]?{NUMERAL.pattern}"
_ENTRY = re.compile(rf"({_REAL})|\(({_REAL}),({_REAL})\)")


@dataclass
class _Variable:
    line: int
    keys: dict[str, str]
    words: list[Cell] = field(default_factory=list)
    items: list[_Variable] = field(default_factory=list)

    @property
    def type(self) -> str:
        return self.keys.get("type", "").removeprefix("global ")

    def size(self, text: str | None) -> int:
        if not (text and re.fullmatch("[0-9]{1,9}", text)):
            raise InputError(f"line {self.line}: the size of this variable is missing or damaged")
        return int(text)

    @property
    def shape(self) -> tuple[int, ...]:
        if "ndims" in self.keys:
            return tuple(map(self.size, self.words[: self.size(self.keys["ndims"])]))
        if "size" in self.keys:
            return (self.size(self.keys["size"]),) * 2
        return (self.size(self.keys["rows"]), self.size(self.keys.get("columns"))) if "rows" in self.keys else ()

    def array(self) -> np.ndarray:
        shape, words = self.shape, self.words
        if not self.type.endswith(("matrix", "scalar")) or len(shape := shape or (1, 1)) not in (2, 3):
            raise InputError(f"line {self.line}: expected a matrix or a cell array of them, not {quoted(self.type)}")
        enforce("entries", math.prod(max(size, 1) for size in shape), "the number of entries")
        places: list[Any]
        if "sparse" in self.type:
            self._require(len(words), 3 * self.size(self.keys.get("nnz")))
            places, words = (
                [(self.size(i) - 1, self.size(j) - 1) for i, j in zip(words[::3], words[1::3], strict=True)],
                words[2::3],
            )
        elif "permutation" in self.type:
            places = [
                (self.size(i) - 1, j)[:: 1 if self.keys.get("orient") == "c" else -1] for j, i in enumerate(words)
            ]
            self._require(len(words), shape[0])
            words = [Cell.at("1", word.place) for word in words]
        elif "diagonal" in self.type:
            places = [(i, i) for i in range(min(shape))]
        elif "ndims" in self.keys:
            places, words = [place[::-1] for place in np.ndindex(shape[::-1])], words[len(shape) :]
        else:
            places = list(np.ndindex(shape))
        self._require(len(words), len(places))
        result = np.full(shape, "0", object)
        for place, word in zip(places, words, strict=True):
            if len(place) != len(shape) or not all(0 <= i < size for i, size in zip(place, shape, strict=True)):
                raise InputError(f"{word.place}: this entry lies outside the matrix")
            result[place] = _entry(word, single="float" in self.type)
        return result

    def _require(self, found: int, expected: int) -> None:
        if found != expected:
            raise InputError(f"line {self.line}: this variable should have {expected} numbers, but it has {found}")


def _entry(word: Cell, single: bool) -> Any:
    if not (found := _ENTRY.fullmatch(word)):
        raise InputError(f"{word.place}: {quoted(word)} is not a finite number")
    if single:  # it prints more digits than it has
        return np.complex64(complex(float(found[1] or found[2]), float(found[3] or 0)))
    return Cell.at(found[1] or f"{found[2]}{'' if found[3][0] in '+-' else '+'}{found[3]}*I", word.place)


def _records(text: str) -> Iterator[_Variable]:
    records: list[_Variable] = []
    for k, line in enumerate(text.split("\n"), 1):
        if key := re.fullmatch(r"[#%] (\w+): (.*)", line.strip()):
            if key[1] == "name":
                records.append(_Variable(k, {}))
            if records:
                records[-1].keys.setdefault(key[1], key[2])
        elif line.strip() and not line.startswith(("#", "%")):
            if not records:
                raise InputError(f"line {k}: expected a variable's name but found {quoted(line)}")
            records[-1].words += [Cell.at(word, f"line {k}") for word in line.split()]
    return iter(records)


def _with_items(variable: _Variable, records: Iterator[_Variable], depth: int = 0) -> _Variable:
    enforce("nesting", 4 * depth, "the nesting of cells")
    is_cell, is_structure = variable.type == "cell", variable.type.endswith("struct")
    for _ in range(
        math.prod(variable.shape) if is_cell else variable.size(variable.keys.get("length")) if is_structure else 0
    ):
        if (item := next(records, None)) is None:
            raise InputError(f"line {variable.line}: the file ends within this variable: is it truncated?")
        variable.items.append(_with_items(item, records, depth + 1))
    return variable


def _by_name(variables: list[_Variable], above: str = "") -> Iterator[tuple[str, _Variable]]:
    for variable in variables:
        if variable.type == "scalar struct":
            yield from _by_name(variable.items, f"{above}{variable.keys['name']}.")
        elif not variable.type.endswith("string"):
            yield above + variable.keys["name"], variable


def read(text: str, options: Options) -> list[Source]:
    records = _records(text)
    listed = list(_by_name([_with_items(variable, records) for variable in records]))
    if len(variables := dict(listed)) < len(listed):
        raise InputError("a variable was saved twice, as with save -append")

    def sources(name: str) -> list[Source]:
        if (variable := variables[name]).type == "cell":
            enforce("entries", sum(math.prod(item.shape) for item in variable.items), "the number of entries")
            return bare.from_matrices([item.array().tolist() for item in variable.items], options)
        array = variable.array()
        return bare.from_nested((np.moveaxis(array, 2, 0) if array.ndim == 3 else array).tolist(), options)

    def together(names: Sequence[str]) -> list[Source]:
        return bare.from_matrices([variables[name].array().tolist() for name in names], options)

    shapes = {name: (*v.shape, *([2, 2] if v.type == "cell" else [])) for name, v in variables.items()}
    return chosen(shapes, options, sources, together)
