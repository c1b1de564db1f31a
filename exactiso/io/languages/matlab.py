"""Matlab and Octave.

In square brackets, spaces or commas put blocks side by side, and semicolons or line ends put them one above the other.
Powers and transposes share one level and go from left to right, so 2^3^2 is 64. The quote conjugates; dot-quote does
not. A cell array, or an array of three dimensions, is a list of matrices.
"""

from typing import Any

import numpy as np

from exactiso.core.expressions.syntax import NAME
from exactiso.core.runtime import SHORTENED, InputError
from exactiso.io.languages import arrays
from exactiso.io.languages.algebraic import real_root
from exactiso.io.languages.plain import from_string
from exactiso.io.languages.reader import WRITE_IT, Constant, Reader
from exactiso.io.languages.terms import EULER, IMAGINARY, ONE, PI, ZERO, Literal, Term

_INDEX = r"\d+|end *\+ *1"


def _filled(entry: Term) -> Any:
    def fill(rows: Term, columns: Term | None = None, pages: Term | None = None) -> Any:
        if pages is None:
            return arrays.filled(entry, rows, rows if columns is None else columns)
        return list(arrays.filled(entry, pages, rows, columns))

    return fill


def _cat(axis: Term, *parts: Any) -> Any:
    return list(arrays.array(list(parts))) if int(axis) == 3 else arrays.joined(parts, {1: 0, 2: 1}[int(axis)])


def _reshape(entries: Any, *shape: Any) -> Any:
    result = arrays.reshaped(arrays.matrix(entries), *(shape[0].ravel() if len(shape) == 1 else shape), order="F")
    return list(np.moveaxis(result, 2, 0)) if result.ndim == 3 else result


def _cell(rows: Term, columns: Term) -> list[None]:
    if 1 not in (int(rows), int(columns)):
        raise InputError("a cell array is filled by index only if it is one row or one column")
    return [None] * (int(rows) * int(columns))


def _numbers_only(function: Any) -> Any:
    """A list here is a cell array or a stack, whose arithmetic is not that of nested lists."""

    def checked(*values: Any) -> Any:
        if any(isinstance(value, list) for value in values):
            raise InputError("arithmetic on a cell array, or on an array of three dimensions, is not read")
        return function(*values)

    return checked


class Matlab(Reader):
    language = "matlab"
    NAMES = (
        arrays.ELEMENTARY
        | dict.fromkeys("ijIJ", IMAGINARY)
        | dict.fromkeys(["double", "full", "simplify", "disp", "display"], arrays.same)
        | {"pi": PI, "e": EULER, "sym": from_string, "str2sym": from_string, "nthroot": real_root}
        | {"conj": arrays.conj, "real": arrays.real, "imag": arrays.imag, "complex": arrays.rectangular}
        | {"transpose": arrays.transpose, "ctranspose": arrays.adjoint, "kron": _numbers_only(arrays.kronecker)}
        | {
            "eye": lambda rows, columns=None: arrays.identity(rows, columns),
            "zeros": _filled(ZERO),
            "ones": _filled(ONE),
            "diag": arrays.diagonal,
        }
        | {"cat": _cat, "horzcat": lambda *m: arrays.joined(m, 1), "vertcat": lambda *m: arrays.joined(m, 0)}
        | {"reshape": _reshape, "cell": _cell}
    )
    # Text after ... is a comment, but numbers there, or no row before it, look like a display that leaves entries out.
    GAP = (
        r"(?:^|(?<=\n))[ \t]*[%#]\{[ \t]*\n(?:(?![ \t]*[%#]\{[ \t]*\n).*\n)*?[ \t]*[%#]\}[ \t]*(?=\n|\Z)"
        r"|(?:^|(?<=\n))[ \t]++(?![%#]\{[ \t]*\n|\.\.\.)|(?<=[^\n])[ \t]+"
        r"|(?:(?<=[^\n])|(?![%#]\{[ \t]*\n))[%#].*|(?<=[^\n])\.\.\.[^\d\n%#\]]*(?:[%#].*)?\n[ \t]*"
    )
    PROMPT = r">>|octave:\d+>"
    IDLE = r"(?:clc\b|close all|format(?: +\w+)*|pkg load \w+|1(?=;))"
    END, POWER = r"[;,\n]", r"\.?(?:\^|\*\*)"
    PRODUCTS = {  # noqa: RUF012
        "*": _numbers_only(arrays.product),
        "/": _numbers_only(arrays.quotient),
        ".*": _numbers_only(arrays.times),
        "./": _numbers_only(arrays.divide),
    }

    def unexpected(self, wanted: str) -> Any:
        if self.here(r"[ \t]*[%#]\{"):
            raise InputError("this block comment is never closed, or holds another")
        if self.here(r"[ \t]*\.\.\."):
            raise InputError(SHORTENED)
        return super().unexpected(wanted)

    def statement(self) -> None:
        name = NAME.pattern
        if cleared := self.take(rf"clear(?:vars)?((?:[ \t]+{name})*)(?=[ \t]*(?:[;,\n%#]|\Z))"):
            names = cleared[1].split()
            everything = not names or names[0] in ("all", "variables")
            self.variables = {
                key: x
                for key, x in self.variables.items()
                if isinstance(x, Constant) or not (everything or key in names)
            }
        elif target := self.take(rf"({name})(?:\{{ *({_INDEX}) *\}}|\( *: *, *: *, *({_INDEX}) *\)) *=(?!=)"):
            matrix = self.apply(arrays.matrix, self.expression())
            self._fill(target[1], target[2] or target[3], matrix, is_page=bool(target[3]))
        elif self.take(r"function\b"):
            self._function()
        else:
            super().statement()

    def _fill(self, name: str, index: str, matrix: Any, is_page: bool) -> None:
        """A cell of a cell array, or a page of an array of three dimensions. A matrix is its own first page."""
        cells = self.variables.get(name, [])
        if is_page and isinstance(cells, np.ndarray):
            cells = [cells] if cells.size else []
        if not isinstance(cells, list):
            raise InputError(f"{name} is a matrix, and a part of a matrix is not read")
        if is_page and any(page is not None and page.shape != matrix.shape for page in cells):
            raise InputError(f"the pages of {name} differ in size")
        if not (k := int(Term(index)) if index.isdigit() else len(cells) + 1):
            raise InputError("indices begin at 1")
        self.assign(name, [*cells[: k - 1], *[None] * (k - 1 - len(cells)), matrix, *cells[k:]])

    def _function(self) -> None:
        name = NAME.pattern
        if not (head := self.take(rf"\[? *({name}) *\]? *= *((?>{name}))(?: *\(([^()]*)\))?")):
            raise InputError(f"a function is read only if it has one result; {WRITE_IT}")
        arguments = self.arguments(head[2], head[3] or "")

        def body() -> Any:
            self.variables = arguments
            self.statements(r"end(?:function)?\b|\Z")
            if head[1] not in self.variables:
                raise InputError(f"the function gives {head[1]} no value")
            return self.variables[head[1]]

        self.function(head[2], body)

    def expression(self) -> Any:
        ends = [self.sum()]
        while len(ends) < 3 and self.take(":"):
            ends.append(self.sum())
        if len(ends) == 1:
            return ends[0]
        start, *step, stop = (self.apply(int, end) for end in ends)
        return self.apply(arrays.integers, start, stop + (-1 if step and step[0] < 0 else 1), *step)[None]

    def suffix(self, value: Any) -> Any:
        if isinstance(value, list) and (index := self.take(r"\{ *(\d+) *\}|\( *: *, *: *, *(\d+) *\)", touching=True)):
            if not 1 <= (k := int(Term(index[1] or index[2]))) <= len(value) or value[k - 1] is None:
                raise InputError(f"there is no matrix {k} here")
            return value[k - 1]
        return super().suffix(value)

    def add(self, a: Any, b: Any) -> Any:
        return _numbers_only(arrays.add)(a, b)

    def power(self) -> Any:
        value = self.postfix()
        while True:
            if quote := self.take(r"\.?'", touching=self.spaced):
                value = self.apply(_numbers_only(arrays.adjoint if quote[0] == "'" else arrays.transpose), value)
            elif operator := self.take(self.POWER):
                raised = arrays.power if operator[0][0] == "." else self.raised
                value = self.apply(_numbers_only(raised), value, self.signed(self.postfix))
            else:
                return value

    def apply(self, function: Any, *values: Any, **keywords: Any) -> Any:
        value = super().apply(function, *values, **keywords)
        return (
            value[0, 0]
            if isinstance(value, np.ndarray) and value.shape == (1, 1) and function is not arrays.joined
            else value
        )

    def name(self, pattern: str) -> Any:
        if self.text.endswith(("--", "++"), 0, self.position) or self.here(rf"{pattern}(?:--|\+\+)"):
            raise InputError("in Octave, -- and ++ change a variable, and in Matlab they do not")
        return super().name(pattern)

    def atom(self) -> Any:
        if digits := self.take(r"((?:[0-9]+(?:\.(?![*/^']|\.\.)[0-9]*)?|\.[0-9]+)(?:[eEdD][-+]?[0-9]+)?)([ijIJ]\b)?"):
            value = Term(digits[1].lower().replace("d", "e"))
            return value * IMAGINARY if digits[2] else value
        if self.take(r"\["):
            return self.apply(self.concatenated, self.rows(r"\]"))
        if self.take(r"\{"):
            return [arrays.matrix(m) for column in self.apply(_columns, self.rows(r"\}")) for m in column]
        if string := self.take(r"'([^'\n]*)'|\"([^\"\\\n]*)\""):
            return Literal.of(string[1] or string[2] or "", self.given)
        value = super().atom()
        return value.value if isinstance(value, Constant) and not self.here(r"\(") else value


def _columns(rows: list[list[Any]]) -> list[tuple[Any, ...]]:
    return list(zip(*rows, strict=True))
