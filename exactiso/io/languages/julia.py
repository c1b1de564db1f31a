"""Julia.

In square brackets, spaces and semicolons concatenate as in Matlab, but commas make a vector, which is a column.
`//` makes a fraction and binds tighter than `*`. A number that touches what follows multiplies it, tighter still:
1/2im is 1/(2im). Only with a dot does a function act on the entries of a matrix.
"""

import re
from functools import cached_property
from typing import Any

import numpy as np

from exactiso.core.expressions.syntax import NAME
from exactiso.core.runtime import InputError
from exactiso.io.languages import arrays
from exactiso.io.languages.reader import Reader, Unread
from exactiso.io.languages.terms import EULER, FLOAT_IMAGINARY, GOLDEN_RATIO, ONE, PI, ZERO, Term

_ENTRYWISE = arrays.ELEMENTARY | {"cis": arrays.cis, "cispi": arrays.cispi}
_TYPE = r"(?:Complex(?:F\d\d)?|Float\d\d|Big(?:Float|Int)|U?Int\d*|Bool|Rational|Real|Number|Any|Vector|Matrix)"


def _column(value: Any) -> Any:
    """A vector as a matrix. A vector of vectors is no matrix, and no function takes it for one."""
    if isinstance(value, list) and not all(isinstance(x, Term) for x in value):
        raise InputError("a function of a vector of vectors or matrices is not read")
    return arrays.array(value)[:, None] if isinstance(value, list) else value


def _on_columns(function: Any) -> Any:
    return lambda *values: function(*map(_column, values))


def _complex(*parts: Any) -> Any:
    return arrays.complex_float(*parts) if len(parts) == 2 else arrays.made_complex(*parts)


def _sparse(rows: list[Term], columns: list[Term], values: list[Term], height: Term, width: Term) -> Any:
    matrix, places = arrays.filled(ZERO, height, width), list(zip(map(int, rows), map(int, columns), strict=True))
    if len(set(places)) < len(places) or any(min(place) < 1 for place in places):
        raise InputError("a sparse matrix is read only if each place is given once, counting from 1")
    for (i, j), value in zip(places, values, strict=True):
        matrix[i - 1, j - 1] = value
    return matrix


def _filled(entry: Term) -> Any:
    return lambda rows, columns=ONE: arrays.filled(entry, rows, columns)


def _scaled(function: Any) -> Any:
    """Scaling keeps a vector a vector, and a vector of vectors one of vectors."""

    def scale(a: Any, b: Any) -> Any:
        if isinstance(a, list) and isinstance(b, Term):
            return [scale(x, b) for x in a]
        if isinstance(b, list) and isinstance(a, Term):
            return [scale(a, x) for x in b]
        return function(_column(a), _column(b))

    return scale


def _hcat(*parts: Any) -> Any:
    return arrays.joined([_column(part) for part in parts], 1)


class Julia(Reader):
    language = "julia"
    NAMES = (
        {name: arrays.on_numbers(function) for name, function in _ENTRYWISE.items()}
        | dict.fromkeys(["big", "float", "collect", "Matrix", "display", "println", "show"], arrays.same)
        | dict.fromkeys(["complex", "Complex", "ComplexF64"], _complex)
        | {"im": FLOAT_IMAGINARY, "pi": PI, "π": PI, "ℯ": EULER, "golden": GOLDEN_RATIO, "normalize": arrays.normalised}
        | {"conj": arrays.conj, "real": arrays.real, "imag": arrays.imag, "kron": _on_columns(arrays.kronecker)}
        | dict.fromkeys(["transpose", "permutedims"], _on_columns(arrays.transpose))
        | {"adjoint": _on_columns(arrays.adjoint), "Diagonal": arrays.diagonal_matrix, "diagm": arrays.diagonal_matrix}
        | {
            "zeros": _filled(ZERO),
            "ones": _filled(ONE),
            "hcat": _hcat,
            "sparse": _sparse,
            "true": ONE,
            "false": ZERO,
            "stack": lambda vectors: arrays.matrix(vectors).T,
        }
        | {"vcat": lambda *parts: arrays.joined([_column(part) for part in parts], 0)}
        | {"reshape": lambda m, rows, columns: arrays.reshaped(_column(m), rows, columns, order="F")}
    )
    GAP = r"[ \t]+|#=(?:(?!#=)[\s\S])*?=#|#(?!=).*"
    PROMPT = r"julia>"
    IDLE = r"(?:using|import) [\w., ]++(?!:)"
    POWER = r"\.?\^"
    HAS_TUPLES = True
    PRODUCTS = {  # noqa: RUF012
        "*": _scaled(arrays.product),
        "/": _scaled(arrays.quotient),
        ".*": _scaled(arrays.times),
        "./": _scaled(arrays.divide),
    }

    def statement(self) -> None:
        self.take(r"(?:const|local)\b")
        if names := self.take(r"(?:using|import) +([\w.]+) *:([\w, !]+)"):
            foreign = names[1] not in ("Base", "LinearAlgebra", "SparseArrays", "Base.MathConstants")
            self.variables |= dict.fromkeys(re.findall(r"[\w!]+", names[2]) * foreign, Unread(names[1]))
        elif head := self.take(rf"function +({NAME.pattern}) *\( *\)"):
            self.function(head[1], self._body)
        elif head := self.take(rf"({NAME.pattern})\( *\) *=(?!=)"):
            self.flow()
            self.function(head[1], self.expression)
        else:
            super().statement()

    def _body(self) -> Any:
        """Its value is that of its return, or of its last statement."""
        self.statements(r"(?=(?:return|end)\b)")
        if self.here("return"):
            return self.body(r"end\b")
        self.take("end")
        if len(self.shown) != 1:
            raise InputError("a function is read only if it ends with its value")
        return self.shown[0]

    def expression(self) -> Any:
        value = self.sum()
        while self.take(r"\|>"):
            value = self.call(self.postfix(), [value])
        return value

    def add(self, a: Any, b: Any) -> Any:
        return arrays.sum_of_likes(_column(a), _column(b))

    def factor(self) -> Any:
        value = self.signed(self._coefficient)
        while operator := self.take(r"\.?//|%"):
            if operator[0] == "%":
                self.put_off("a remainder")
            value = self.apply(_scaled(arrays.quotient), value, self.signed(self._coefficient))
        return value

    def _coefficient(self) -> Any:
        """A power, with all that touches it if it ends with a digit or a bracket."""
        value = self.power()
        while not self.after_gap() and self.text[self.position - 1] in "0123456789.)":
            if not self.here(rf"{NAME.pattern}|√|(?<!\))\("):
                break
            value = self.apply(self.PRODUCTS["*"], value, self.power())
        return value

    def power(self) -> Any:
        if self.take("√"):
            return self.call(self.NAMES["sqrt"], [self.signed()])
        value = self.postfix()
        if operator := self.take(self.POWER):
            raised = _on_columns(arrays.power if operator[0][0] == "." else self.raised)
            exponent = self.signed(self._coefficient)
            self.require_one_side_of_the_cut(value, exponent)
            value = self.apply(raised, value, exponent)
        return value

    def suffix(self, value: Any) -> Any:
        if self.take("'", touching=True):
            return self.call(self.NAMES["adjoint"], [value])
        if callable(value) and (dot := self.take(r"\.?\(", touching=True)):
            spread = {self.NAMES[name]: function for name, function in _ENTRYWISE.items()}
            if dot[0] == ".(" and value not in (*spread, arrays.conj, arrays.real, arrays.imag, arrays.same, _complex):
                raise InputError("this function is not read with a dot")
            return self.call(spread.get(value, value) if dot[0] == ".(" else value, self.items(r"\)"))
        return None if isinstance(value, Term) or self.after_gap() else super().suffix(value)

    def call(self, function: Any, arguments: list[Any], **keywords: Any) -> Any:
        if arguments and function in (self.NAMES["sqrt"], arrays.sqrt):
            self.require_one_side_of_the_cut(arguments[0])
        value = super().call(function, arguments)
        return list(value) if isinstance(value, np.ndarray) and value.ndim == 1 else value

    def atom(self) -> Any:
        if self.sees(r"0x|(?:\w+\{)?(?:Int(?:8|16)|UInt\d*)\}?\[") and self._may_wrap_round:
            raise InputError("arithmetic on unsigned or short integers may wrap round, which is not followed")
        if digits := self.take(r"0x([0-9a-f]{1,32})\b"):
            return Term.of(int(digits[1], 16))
        if digits := self.take(r"(?:[0-9][0-9_]*(?:\.(?![*/^.])[0-9_]*)?|\.[0-9]+)(?:[eEf][-+]?[0-9]+)?"):
            return Term(digits[0].replace("_", "").replace("f", "e"))
        if not (opening := self.take(rf"(?:{_TYPE}(?:\{{[\w{{}}, ]*\}})?)?\[")):
            return super().atom()
        value = self._array()
        if not opening[0].startswith("Complex"):
            return value
        return list(arrays.made_complex(value)) if isinstance(value, list) else arrays.made_complex(value)

    @cached_property
    def _may_wrap_round(self) -> bool:
        """Whether the text does more with its integers than list them."""
        is_unsigned = bool(re.search(r"UInt|\b0x", self.text))
        return bool(re.search(r"[*^]|\bkron\b|[\]\w]\s*[-+]\s*[^\W\d](?!m\b)\w*\b", self.text)) or (
            is_unsigned and bool(re.search(r"[-+]", self.text))
        )

    def _array(self) -> Any:
        if self._has_commas():
            return self.items(r"\]")
        if self.here(r"[^\]]*;;(?!\])"):
            raise InputError("concatenation with ;; is not read")
        rows = self.rows(r"\]")
        is_a_matrix = self.text.endswith(";;]", 0, self.position)  # so Julia prints a matrix of one column
        if all(len(row) == 1 and isinstance(row[0], Term) for row in rows) and not is_a_matrix:
            return [row[0] for row in rows]
        if len(rows) == len(rows[0]) == 1 and not self.text[: self.position - 1].rstrip().endswith(";"):
            return rows[0]
        return self.concatenated([[_column(x) for x in row] for row in rows])

    def _has_commas(self) -> bool:
        """Whether the brackets that were just opened hold a comma of their own."""
        start, depth = self.position, 0
        while depth >= 0 and (mark := self.take(r"[^][(){},#]+|[\s\S]")) and not (mark[0] == "," and not depth):
            depth += (mark[0] in "[({") - (mark[0] in "])}")
        self.position = start
        return depth == 0 and mark is not None
