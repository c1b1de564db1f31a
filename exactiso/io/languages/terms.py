"""A number as an entry's text. Arithmetic on terms writes formulas, with brackets where our syntax needs them.

So two languages agree if they write the same formulas. A program's types are followed only as far as they choose a
root: in a number field the program may take any, and in complex floats the sign of a zero decides.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from typing import Any

from flint import fmpq

from exactiso.core.expressions import number
from exactiso.core.runtime import InputError, enforce, quoted

SUM, PRODUCT, POWER, ATOM = range(4)
Given = Mapping[str, Any]  # the parameters that the user has declared, and the formulas of their values
_ZERO = re.compile(r"0(?:\.0*)?(?:\*I)?")
_ANY_ROOT = (
    "within a number field the program may choose any root; take this one of a complex number, as in "
    "QQbar(z).sqrt(), or write it in the field's generator"
)


class Literal(str):
    """A string in source text. It may hold a formula, in which the given names count."""

    given: Given

    @classmethod
    def of(cls, text: str, given: Given) -> Literal:
        literal = cls(text)
        literal.given = given
        return literal


# Where a program keeps a number. An operation has the larger kind of its operands.
# A real number that has just been made a complex float has the imaginary part +0. Any operation may change that sign.
RATIONAL, IN_A_FIELD, COMPLEX, JUST_MADE_COMPLEX, COMPLEX_FLOAT = range(5)


def _kind_after(*kinds: int) -> int:
    return COMPLEX_FLOAT if JUST_MADE_COMPLEX in kinds else max(kinds)


def _on_terms(method: Callable[[Term, Term], Term]) -> Callable[[Term, Any], Term]:
    """NumPy is left to spread a term over an array."""

    def operate(self: Term, other: Any) -> Term:
        if not isinstance(other, Term):
            return NotImplemented
        if method.__name__ == "__add__" and self.kind <= COMPLEX < other.kind and _ZERO.fullmatch(other.text):
            return method(self, other).of_kind(JUST_MADE_COMPLEX)
        return method(self, other).of_kind(_kind_after(self.kind, other.kind))

    return operate


class Term:
    __slots__ = ("kind", "position", "rank", "text")

    def __init__(self, text: str, rank: int = ATOM, position: int | None = None, kind: int = RATIONAL) -> None:
        if len(text) > 10_000:
            enforce("file_size", 16 * len(text), "the length of an entry")
        self.text, self.rank, self.kind = text, rank, kind
        self.position = position  # where it stands in a matrix

    @classmethod
    def of(cls, n: int) -> Term:
        return cls(str(n), ATOM if n >= 0 else PRODUCT)

    def at(self, position: int) -> Term:
        return Term(self.text, self.rank, position, self.kind)

    def of_kind(self, kind: int) -> Term:
        return self if kind == self.kind else Term(self.text, self.rank, self.position, kind)

    def _within(self, rank: int) -> str:
        return self.text if self.rank >= rank else f"({self.text})"

    def _joined(self, operator: str, other: Term, rank: int, left: int, right: int) -> Term:
        position = other.position if self.position is None else self.position
        tail = other._within(ATOM if other.text[0] == "-" else right)
        return Term(self._within(left) + operator + tail, rank, position)

    @_on_terms
    def __add__(self, other: Term) -> Term:
        if "0" in (self.text, other.text):
            return other if self.text == "0" else self
        return self._joined(" + ", other, SUM, SUM, PRODUCT)

    @_on_terms
    def __sub__(self, other: Term) -> Term:
        return -other if self.text == "0" else self._joined(" - ", other, SUM, SUM, PRODUCT)

    @_on_terms
    def __mul__(self, other: Term) -> Term:
        if self.text == "0" or other.text == "1":
            return self
        if other.text == "0" or self.text == "1":
            return other
        return self._joined("*", other, PRODUCT, PRODUCT, PRODUCT)

    @_on_terms
    def __truediv__(self, other: Term) -> Term:
        return self._joined("/", other, PRODUCT, PRODUCT, POWER)

    @_on_terms
    def __pow__(self, other: Term) -> Term:
        if self.kind == IN_A_FIELD and "/" in other.text and not other.is_integer():
            raise InputError(_ANY_ROOT)
        return other.into("exp") if self.text == EULER.text else self._joined("^", other, POWER, ATOM, ATOM)

    def __neg__(self) -> Term:
        if self.text == "0" and self.kind <= COMPLEX:
            return self
        return Term("-" + self._within(PRODUCT), PRODUCT, self.position, _kind_after(self.kind))

    def made_complex(self) -> Term:
        return self.of_kind(max(self.kind, JUST_MADE_COMPLEX))

    def into(self, function: str) -> Term:
        if function == "sqrt" and self.kind == IN_A_FIELD:
            raise InputError(_ANY_ROOT)
        kind = _kind_after(self.kind, RATIONAL if function in ("conj", "re", "im", "E") else COMPLEX)
        kind = min(kind, COMPLEX) if function in ("re", "im", "abs") else kind
        if function in ("conj", "re") and re.fullmatch(r"[-\d./]+", self.text):
            return self.of_kind(kind)
        return Term(f"{function}({self.text})", ATOM, self.position, kind)

    def is_integer(self) -> bool:
        return (value := self.rational()) is not None and value.q == 1

    def rational(self) -> fmpq | None:
        return number(self.text).rational

    def __index__(self) -> int:
        if (value := self.rational()) is None or value.q != 1:
            raise InputError(f"expected an integer but found {quoted(self.text)}")
        enforce("entries", int(abs(value.p)), "a size")
        return int(value.p)

    def __repr__(self) -> str:
        return self.text


ZERO, ONE, TWO, IMAGINARY, PI, EULER, VARIABLE = map(Term, ("0", "1", "2", "I", "pi", "exp(1)", "x"))
GOLDEN_RATIO = (ONE + Term("sqrt(5)")) / TWO
FLOAT_IMAGINARY = IMAGINARY.of_kind(COMPLEX_FLOAT)
