"""A page of LaTeX: the value of each formula, by the definitions that stand before or after it.

Every formula is accounted for. One that holds a matrix, or says what a symbol of one is, is read whole. Equations
between known numbers are checked. Any other is passed over with the prose, and a note says so.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from exactiso.core.runtime import InputError, LimitError, quoted
from exactiso.io.languages import arrays
from exactiso.io.languages.algebraic import finite_field, root_near
from exactiso.io.languages.latex_clauses import (
    EQUALS,
    Clause,
    Span,
    clauses,
    mathematics,
    tuple_lengths,
    without_comments,
    without_layout,
)
from exactiso.io.languages.latex_formulas import CONJUGATE, GROUP, KET, MATRIX, SYMBOL, LatexFormula, key_of
from exactiso.io.languages.terms import EULER, IMAGINARY, PI, VARIABLE, Term

_USUAL = {"i": IMAGINARY, "e": EULER, r"\pi": PI}
SPACES = r"(?:\s|~|\\[,;:! ]|\\displaystyle)*"
_SCALARS = r"\\mathbb *\{? *[RCQT]\}?"
_COMPLEX = rf"{SPACES}(?:{_SCALARS}|M_(?:\w|{GROUP})\({_SCALARS}\)) *(?:\^(?:{GROUP}|\w))?{SPACES}"


class LatexPage(LatexFormula):
    def _cut_into_clauses(self) -> None:
        macros = re.findall(r"\\(?:(?:re)?newcommand|DeclareMathOperator|def|let)\*? *\{? *(\\[a-zA-Z]+)", self.text)
        self._macros, self.text = set(macros), without_layout(without_comments(self.text))
        spans = mathematics(self.text)
        for span in spans:
            if found := re.compile(r"\\[pb]?mod\b|\\mathbb *\{? *[FZ]\}? *_|\bGF\b").search(self.text, *span):
                self.position = found.start()
                finite_field()
        self.roots_are_principal = "principal" in self.text
        self.text, self._clauses = clauses(self.text, spans)
        self._whole, self._open, self._read = self.text, set[str](), set[int]()
        self._meanings: dict[str, Any] = {}
        self._about: dict[str, list[int]] = {}  # the clauses in which a symbol is a whole side
        for k, clause in enumerate(self._clauses):
            for key in filter(None, map(self._name, clause.sides)) if clause.relations or self._is_root(k) else ():
                self._about.setdefault(key, []).append(k)

    def _source(self, span: Span) -> str:
        return self._whole[slice(*span)]

    def _has_matrix(self, span: Span) -> bool:
        return bool(re.search(rf"{MATRIX}|\\begin\{{[vV]matrix", self._source(span)))

    def _has_tuple(self, span: Span) -> bool:
        return bool(tuple_lengths(self._source(span)))

    def _name(self, side: Span) -> str | None:
        found = re.fullmatch(rf"{SPACES}({KET}|{CONJUGATE}|{SYMBOL}){SPACES}", self._source(side))
        return key_of(found[1]) if found else None

    def _is_root(self, k: int) -> bool:
        """As in "$a$ is the root of $x^3 - 2$ nearest to $1.3$"."""
        gaps = [" ".join(clause.gap.replace("$", " ").split()) for clause in self._clauses[k + 1 : k + 3]]
        return gaps == ["is the root of", "nearest to"]

    @contextmanager
    def _within(self, span: Span) -> Iterator[None]:
        """An error leaves the position where it was met."""
        outer, (self.position, self.text) = (self.position, self.text), (span[0], self._whole[: span[1]])
        try:
            yield
        except InputError:
            self.text = self._whole
            raise
        self.position, self.text = outer

    def _side(self, span: Span) -> Any:
        with self._within(span):
            if macro := next(
                (m for m in re.finditer(r"\\[a-zA-Z]+", self._source(span)) if m[0] in self._macros), None
            ):
                self.position += macro.start()
                raise InputError(f"{macro[0]} is a macro of this text, which is not read; write it out")
            if re.search(r"\\begin\{[vV]matrix|\|\s*\\begin", self._source(span)):
                raise InputError("this is a determinant or a norm, not a matrix")
            value = self.expression()
            self.expect(r"\Z", "the end of the formula")
            return self.shared(value)

    def _state(self) -> tuple[Any, ...]:
        """What an attempt at a formula changes."""
        return self.position, self.text, set(self._open), set(self._read), dict(self._meanings), dict(self.constants)

    def _restore(self, state: tuple[Any, ...]) -> None:
        self.position, self.text, self._open, self._read, self._meanings, self.constants = state

    def _if_known(self, span: Span) -> Any:
        """The value of a side that may as well be a name for something, or beyond us."""
        before = self._state()
        try:
            return self._side(span)
        except LimitError:
            raise
        except InputError:
            self._restore(before)
            return None

    def _refuse(self, clause: Clause, cause: str) -> None:
        self.position = clause.span[0]
        raise InputError(cause)

    def _value(self, k: int) -> Any:
        """That of a chain of equalities, whose sides must agree. What stands before a matrix may be any name for it."""
        clause, values = self._clauses[k], list[tuple[Any, bool]]()
        self._read.add(k)
        sides, relations = clause.sides, clause.relations
        if relations[-1:] == [r"\in"] and re.fullmatch(_COMPLEX, self._source(sides[-1])):
            sides, relations = sides[:-1], relations[:-1]
        for relation in (relation for relation in relations if not re.fullmatch(EQUALS, relation)):
            self._refuse(
                clause, f"{quoted(self._source(clause.span).strip())} gives no single value, by its {relation}"
            )
        first = next((j for has in (self._has_matrix, self._has_tuple) for j, side in enumerate(sides) if has(side)), 0)
        for j, side in enumerate(sides):
            name = self._name(side)
            if name and (name in self._open or self._about.get(name) == [k]) and (name not in _USUAL or not j):
                continue
            if (value := self._if_known(side) if j < first or (name and first) else self._side(side)) is not None:
                values.append((value, r"\approx" in relations[:j]))
        for value, roughly in values[1:]:
            if not self._agree(values[0][0], value, roughly):
                self._refuse(clause, f"the sides of {quoted(self._source(clause.span).strip())} are not equal")
        self._require_whole(k)
        return values[0][0] if values else None

    def _agree(self, x: Any, y: Any, roughly: bool) -> bool:
        if np.shape(x) != np.shape(y):
            return False
        pairs = zip(np.ravel(x), np.ravel(y), strict=True)
        return all(a.text == b.text or self.are_equal(a, b, roughly) for a, b in pairs)

    def _require_whole(self, k: int) -> None:
        """No piece of the formula may stand apart from it, and a definition may not go on to further values."""
        clause = self._clauses[k]
        is_tuple = self._has_tuple(clause.span)
        is_matrix = is_tuple or self._has_matrix(clause.span)
        subject = self._source(clause.sides[0]).strip()
        following = self._clauses[k + 1 : k + 2]
        rest = following[0].gap if following else self._whole[clause.span[1] :]
        if not is_matrix and re.match(r"(?:\W|\\text|\\q?quad)*or\b", rest):
            self._refuse(clause, f"{subject} is given more than one value")
        neighbours = [(other, other) for other in following] + (
            [(self._clauses[k - 1], clause)] if k > 0 and is_matrix else []
        )
        for other, later in neighbours:
            source = self._source(other.span)
            if not (other.relations or self._has_matrix(other.span) or (is_tuple and self._has_tuple(other.span))):
                if later.touches_the_last and (is_matrix or not self._name(other.span)):
                    self._refuse(other, f"{quoted(source.strip())} may be a part of the formula beside it, or not")
                if not is_matrix and later.continues_a_list and ("dots" in source or self._is_number(other)):
                    self._refuse(clause, f"{subject} is given more than one value")
            elif later is other and other.touches_the_last and re.match(rf"{SPACES}[-+]", source):
                self._refuse(
                    other, "this may continue the formula before it, or begin another; write a comma or no space"
                )

    def _is_number(self, clause: Clause) -> bool:
        return bool(re.match(rf"{SPACES}(?:[-+\d]|\\pm)", self._source(clause.span))) or isinstance(
            self._if_known(clause.span), Term
        )

    def _keep(self, k: int, value: Any) -> None:
        first = self._clauses[k].sides[0]
        name = "" if self._has_matrix(first) or len(self._clauses[k].sides) == 1 else key_of(self._source(first))
        if name and name not in self.variables:
            self.variables[name] = value
        else:
            self.shown.append(value)

    def is_defined(self, key: str) -> bool:
        return any(j == 0 or key not in _USUAL for j in self._places(key))

    def _places(self, key: str) -> list[int]:
        """On which sides the symbol stands alone. That is 0 too for a relation that is no equation, as in 1 < i."""
        found = (self._clauses[k] for k in self._about.get(key, ()))
        return [
            (j if all(re.fullmatch(EQUALS, relation) for relation in clause.relations) else 0)
            for clause in found
            for j, side in enumerate(clause.sides)
            if self._name(side) == key
        ]

    def meaning(self, key: str) -> Any:
        if key in self._meanings:
            return self._meanings[key]
        for name in self.given.keys() & {bare := key.replace("\\", ""), bare.replace("_", "")}:
            return self._meanings.setdefault(key, Term(name))
        if key in self._open:
            raise InputError(f"{key} is defined by itself")
        values = self._definitions(key) if self.is_defined(key) else []
        if not values:
            return self._by_custom(key)
        (value, k), usual = values[0], [(IMAGINARY, 0)] if key == "i" else []
        if not all(self._agree(value, other, False) for other, _ in values[1:] + usual):
            self._refuse(self._clauses[values[-1][1]], f"{key} is given more than one meaning")
        self._meanings[key] = value
        self.note_constant(key, value, self._clauses[k].span[0], used=True)
        return value

    def _definitions(self, key: str) -> list[tuple[Any, int]]:
        """A clause that has the symbol on its right, and another on its left, defines that other one."""
        self._open.add(key)
        own = [k for k in self._about[key] if not self._defines_another(self._clauses[k], key)]
        values = [(self._root_at(k) if self._is_root(k) else self._value(k), k) for k in own]
        self._open.remove(key)
        return [(value, k) for value, k in values if value is not None]

    def _defines_another(self, clause: Clause, key: str) -> bool:
        names = list(map(self._name, clause.sides))
        return len(names) == 2 and names[0] not in (None, key) and clause.relations == ["="]

    def _root_at(self, k: int) -> Term:
        self._read |= {k, k + 1, k + 2}
        outer, self._meanings = self._meanings, self._meanings | {"x": VARIABLE}
        polynomial = self._side(self._clauses[k + 1].span)
        self._meanings = outer
        return self.shared(self.apply(arrays.on_numbers(root_near), polynomial, self._side(self._clauses[k + 2].span)))

    def _by_custom(self, key: str) -> Term:
        if order := re.fullmatch(r"\\zeta_([0-9]+)", key):
            note = f"{key} is taken to be exp(2*pi*I/{order[1]})"
            if note not in self.notes:
                self.notes.append(note)
            return Term(f"E({order[1]})")
        if key in _USUAL and (key != "e" or self.sees(r"\^")):
            return _USUAL[key]
        if key == r"\bullet":
            raise InputError("a bullet may stand for 0, or for anything; write the number, or add \\bullet = 0")
        if key.startswith("|"):
            raise InputError(f"the ket {key} has no coordinates in this text; add them, as in ${key} = (1, 0, 0)$")
        advice = f"add one, as in ${key} = 1$, or declare it with --parameter"
        raise InputError(f"unknown name {quoted(key)}: the text gives it no value; {advice}")

    def _prose(self) -> str:
        return " ".join([c.gap for c in self._clauses] + [self._whole[c.span[1] :] for c in self._clauses[-1:]])

    def _account_for_the_rest(self) -> None:
        used, skipped = set(self._meanings), 0
        for clause in (clause for k, clause in enumerate(self._clauses) if k not in self._read):
            symbols = {key_of(found[0]) for found in re.finditer(rf"{SYMBOL}|\\[a-zA-Z]+", self._source(clause.span))}
            is_equation = set(clause.relations) == {"="} and symbols & used
            values = [self._if_known(side) for side in clause.sides] if is_equation else []
            known = [value for value in values if value is not None]
            if not all(self._agree(known[0], value, False) for value in known[1:]):
                self._refuse(clause, f"the text says {quoted(self._source(clause.span).strip())}, which is false")
            skipped += len(known) < 2
        prose = re.sub(r"\\(?:begin|end|label|hspace)\{[^{}]*\}|\\\w+", "", self._prose()).lower()
        if skipped or set(re.findall("[a-z]{3,}", prose)) - {"where", "with", "and", "let", "here"}:
            formulas = f", with {skipped} other formula{'s' if skipped > 1 else ''}," if skipped else ""
            self.notes.append(f"the prose around the mathematics{formulas} was passed over")
