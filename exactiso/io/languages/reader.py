"""The grammar that the languages share. A subclass overrides what its language does otherwise.

    program    = statement (end statement)*
    statement  = [name assign] expression
    expression = product (("+" | "-") product)*
    product    = signed (times signed)*
    signed     = ("+" | "-")* postfix [power signed]
    postfix    = atom suffix*

Values are worked out as the text is read: terms, arrays of terms, lists, strings, and the functions in `NAMES`.
"""

from __future__ import annotations

import re
from bisect import bisect
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cache, cached_property, partial
from typing import Any, ClassVar, NoReturn

import numpy as np

from exactiso.core.expressions import Evaluator
from exactiso.core.expressions.syntax import FUNCTIONS, NAME, NUMERAL, if_parameter, needed
from exactiso.core.runtime import limits
from exactiso.core.runtime.errors import (
    SHORTENED,
    InexactError,
    InputError,
    LimitError,
    TranscendentalError,
    at,
    quoted,
)
from exactiso.io.languages import arrays
from exactiso.io.languages.algebraic import Ring, root_near, square_root_in
from exactiso.io.languages.terms import ATOM, COMPLEX, COMPLEX_FLOAT, PRODUCT, VARIABLE, Given, Term

WRITE_IT = "nothing is executed, so let the program write the matrix: docs/programs.md has the lines to paste"
_LONG = 60  # a longer entry is given a name before it is copied
_compiled = cache(re.compile)


@dataclass
class Constant:
    """A function of no arguments."""

    value: Any

    def __call__(self) -> Any:
        return self.value


@dataclass
class Unread:
    """What a name stands for after an import that is not followed."""

    module: str


@dataclass
class Dictionary:
    """A dictionary, whose keys name its matrices."""

    items: dict[str, Any]


class Reader:
    language: ClassVar[str]
    NAMES: ClassVar[Mapping[str, Any]] = {}
    GAP = r"[ \t]+"  # white space and comments, short of the end of the line
    PROMPT = r"(?!)"
    IDLE = r"(?!)"  # statements that change no matrix
    KEYWORDS = r"(?:for|while|if|do|try|switch|repeat|lambda|eval|load|read)\b"
    ASSIGN, END, POWER = r"=(?!=)", r"[;\n]", r"\^"
    PRODUCTS: ClassVar[Mapping[str, Callable[[Any, Any], Any]]] = {"*": arrays.product, "/": arrays.quotient}
    CHAINED_POWERS = True  # a^b^c is a^(b^c)
    LINES_END_STATEMENTS = True
    HAS_TUPLES = False  # as in a, b = 1, 2

    def __init__(self, text: str, given: Given, generators: Mapping[str, str] | None = None, position: int = 0) -> None:
        self.given = given
        self.text, self.position, self.generators = text, position, generators or {}
        self._source_text = text  # a reader may narrow `text` to a part
        self.variables: dict[str, Any] = {}
        self.shown: list[Any] = []  # the values of statements that are no assignments
        self.let: dict[str, str] = {}
        self.notes: list[str] = []
        self.constants: dict[str, tuple[Term, int, bool]] = {}  # each with its position, and whether it was used
        self.unsupported: InputError | None = None  # of something that is this language, but is not read
        self.vector_lists: dict[str, str] = {}  # the variables whose rows are listed vectors, each with a note
        self.doubt: InputError | None = None  # why vectors that stand apart do not make a list
        self.helpers: set[str] = set()  # the variables that went into another
        self._mentioned: set[str] = set()  # in this statement
        self.spaced = False  # whether white space separates entries here
        self._flowing = not self.LINES_END_STATEMENTS
        self._captured: set[str] = set()
        self._depth, self._nesting, self._written = 0, limits.current()["nesting"], 0
        self._products = "|".join(map(re.escape, sorted(self.PRODUCTS, key=len, reverse=True)))

    # Text

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(end.end() for end in re.finditer("\n", self._source_text))]

    def place(self, position: int) -> str:
        line = bisect(self._line_starts, position)
        return f"line {line}, column {position - self._line_starts[line - 1] + 1}"

    def skip(self) -> None:
        gaps = _compiled(f"(?:{self.GAP}|\n(?:{self.PROMPT})?)*+" if self._flowing else f"(?:{self.GAP})*+")
        self.position = gaps.match(self.text, self.position).end()  # type: ignore[union-attr]

    def here(self, pattern: str) -> re.Match[str] | None:
        """The pattern, if it stands at this very place."""
        return _compiled(pattern).match(self.text, self.position)

    def sees(self, pattern: str) -> re.Match[str] | None:
        self.skip()
        return self.here(pattern)

    def take(self, pattern: str, touching: bool = False) -> re.Match[str] | None:
        if touching and self.after_gap():
            return None
        if found := self.here(pattern) if touching else self.sees(pattern):
            self.position = found.end()
        return found

    def after_gap(self) -> bool:
        return self.text[self.position - 1 : self.position].isspace()

    def expect(self, pattern: str, what: str) -> re.Match[str]:
        return self.take(pattern) or self.unexpected(what)

    def unexpected(self, wanted: str) -> NoReturn:
        if not self.text[self.position :].strip():
            raise InputError(f"expected {wanted}, but the text ends: a bracket is never closed, or it is truncated")
        if self.here(r"\.\.\.|[…⋮⋱⋯]|(?:<<|«)\d+(?:>>|»)|\\[cdlv]?dots"):
            raise InputError(SHORTENED)
        raise InputError(f"expected {wanted} but found {quoted(self.text[self.position :].split(chr(10))[0], 30)}")

    @contextmanager
    def inside(self, spaced: bool = False, flowing: bool = True) -> Iterator[None]:
        """Within brackets, where line ends and spaces mean something else."""
        outer, self.spaced, self._flowing = (self.spaced, self._flowing), spaced, flowing
        yield
        self.spaced, self._flowing = outer

    def flow(self) -> None:
        """After an operator, the expression goes on in the next line."""
        with self.inside(self.spaced, self._flowing or not self.spaced):
            self.skip()

    # Statements

    def read(self) -> Reader:
        """Read to the end. An error names its place."""
        try:
            self.program()
        except RecursionError:
            raise LimitError("the brackets are nested deeper than Python can follow") from None
        except InputError as error:
            raise at(self.place(self.position), error) from None
        return self

    def program(self) -> None:
        self.statements(r"\Z")

    def statements(self, until: str) -> None:
        while not self.take(until):
            if self.take(self.END) or self.take(self.PROMPT):
                continue
            self._mentioned = set()
            if not self.take(self.IDLE):
                self.statement()
            self.skip()
            if not (self.here(f"{self.END}|\\Z|{until}") or self.may_end_here()):
                self.unexpected("the end of the statement")

    def may_end_here(self) -> bool:
        """What GAP and Magma print has no semicolon."""
        return not self.LINES_END_STATEMENTS and bool(re.search(r"\]\s*\n.*\Z", self.text[: self.position][-200:]))

    def statement(self) -> None:
        names = rf"(?:{NAME.pattern}[ \t]*,[ \t]*)+{NAME.pattern}"
        if target := self.take(rf"({NAME.pattern})[ \t]*{self.ASSIGN}"):
            self.assign(target[1], self._right_side(), target.start())
        elif self.HAS_TUPLES and (targets := self.take(rf"(?:{names}|\( *{names} *\))[ \t]*{self.ASSIGN}")):
            self._unpack(NAME.findall(targets[0]), self._right_side(), targets.start())
        elif self.sees(rf"{NAME.pattern}[(\[{{.][^=\n;]{{0,80}}(?<=[)\]}}]) *{self.ASSIGN}"):
            raise InputError(
                "an assignment to a part of a matrix, or to a function with arguments, is not read; " + WRITE_IT
            )
        else:
            self.shown.append(self.expression())

    def _right_side(self) -> Any:
        self.flow()
        values = [self.expression()]
        while self.HAS_TUPLES and self.take(r",(?![ \t]*(?:[\n#]|\Z))"):
            values.append(self.expression())
        return values[0] if len(values) == 1 else values

    def _unpack(self, names: list[str], values: Any, position: int) -> None:
        if not isinstance(values, list) or len(values) != len(names):
            raise InputError(f"{len(names)} names need a list of {len(names)} values")
        for name, value in zip(names, values, strict=True):
            self.assign(name, value, position)

    def assign(self, name: str, value: Any, position: int | None = None) -> None:
        self.helpers |= self._mentioned - {name}
        if name in self._captured:
            raise InputError(f"{name} changes after a function that may use it")
        self.variables[name] = self.shared(value, name)
        self.note_constant(name, value, self.position if position is None else position)

    def note_constant(self, name: str, value: Any, position: int, used: bool = False) -> None:
        """For those who ask what was read. A name that is defined again keeps each meaning that was used."""
        if isinstance(value, Term) and value.text != VARIABLE.text:
            if name in self.constants and self.constants[name][2]:
                self.constants[f"{name} (before line {bisect(self._line_starts, position)})"] = self.constants[name]
            self.constants[name] = value, position, used

    def approximately(self, term: Term) -> complex:
        """Enough to tell its sign, and whether it is real. A part that may be 0 is."""
        if _has_free_variable(term.text) and "x" not in self.given:
            return 1j
        ball = self._balls(lambda digits: 0).parse(term.text).ball
        return complex(*(0 if part.contains(0) else float(part.mid()) for part in (ball.real, ball.imag)))

    def require_one_side_of_the_cut(self, radicand: Any, exponent: Any = None) -> None:
        """In floats a negative number may lie on either side of the cut, by the sign of a zero or by rounding."""
        if isinstance(exponent, Term) and re.fullmatch(r"-?\d+", exponent.text):
            return
        for term in np.ravel(arrays.array(radicand)):
            if term.kind == COMPLEX_FLOAT:
                z = self.approximately(term)
                if z.real < 0 and not z.imag and not (isinstance(exponent, Term) and exponent.is_integer()):
                    raise InputError(
                        "this is a root of a negative number in complex floats, whose sign depends on the sign of a "
                        "zero; write the root as the imaginary unit times that of a positive number"
                    )

    def are_equal(self, a: Term, b: Term, roughly: bool) -> bool:
        """Exactly if both are algebraic, and else to the last digits of their decimals."""
        balls = self._balls(lambda digits: 10.0 ** -len(digits.partition(".")[2]))
        x, y = (balls.parse(term.text).ball for term in (a, b))
        if roughly and not x.overlaps(y):
            return bool(abs(x - y) < 0.05 * abs(x))
        with suppress(InexactError, TranscendentalError):
            (exact := Evaluator()).define(needed({**self.given, **self.let}, [a, b]))
            return x.overlaps(y) and (roughly or not exact.entry((a - b).text))
        return x.overlaps(y)

    def _balls(self, error: Callable[[str], float]) -> Any:
        from exactiso.floats.balls import BallEvaluator

        (balls := BallEvaluator(error)).define({**self.given, **self.let})
        return balls

    def function(self, name: str, body: Callable[[], Any]) -> None:
        """Define a function of no arguments. Its body returns its value."""
        outer, shown, captured = dict(self.variables), self.shown, self._captured
        self.shown, self._captured = [], set()
        value = body()
        self.variables, self.shown, self._captured = outer | {name: Constant(value)}, shown, captured | set(outer)

    def arguments(self, function: str, listed: str) -> dict[str, Any]:
        """Those of a function are read as parameters. For a vector p, they are p1, p2 and so on."""

        def component(vector: str, k: Term) -> Term:
            if (name := f"{vector}{int(k)}") not in self.given:
                raise InputError(f"{vector}({int(k)}) is read as the parameter {name}{if_parameter(name)}")
            return Term(name, kind=COMPLEX)

        found: dict[str, Any] = {}
        for name in filter(None, map(str.strip, listed.split(","))):
            if name not in self.given and f"{name}1" not in self.given:
                raise InputError(
                    f"{function} depends on {quoted(name)}: say --parameter NAME=KIND for a family, or --at NAME=VALUE "
                    f"for a member. The entries of a vector p are called p1, p2 and so on. Otherwise {WRITE_IT}"
                )
            found[name] = Term(name, kind=COMPLEX) if name in self.given else partial(component, name)
        return found

    def body(self, end: str) -> Any:
        """Statements that end with the one return, and then the end."""
        self.statements(r"return\b")
        value = self.expression()
        while self.take(self.END):
            pass
        self.expect(end, "the end of the function")
        return value

    def shared(self, value: Any, name: str = "c") -> Any:
        """The value with names for its long entries, so that copies of them cost nothing."""
        if isinstance(value, np.ndarray):
            long = any(len(term.text) > _LONG for term in value.flat)
            return np.frompyfunc(self.shared, 1, 1)(value) if long else value
        if not isinstance(value, Term) or len(value.text) <= _LONG or _has_free_variable(value.text):
            return value
        if (
            name in self.let
            or name in FUNCTIONS
            or name in self.given
            or not re.fullmatch(r"(?!(?:I|pi|x)$)[A-Za-z][A-Za-z0-9]*", name)
        ):
            name = f"c_{len(self.let)}"
        self.let[name], self._written = value.text, self._written + len(value.text)
        limits.enforce("file_size", self._written, "the length of the entries")
        return Term(name, ATOM, value.position, value.kind)

    def generator(self, name: str, ring: Any) -> Term:
        """The complex number that a field's generator is."""
        if not isinstance(ring, Ring) or not (ring.generator or ring.polynomial):
            raise InputError(f"{name} is the generator of nothing that is read")
        if ring.generator is None and ring.polynomial is not None:
            if name in self.generators:
                ring.generator = root_near(ring.polynomial, Term(self.generators[name]))
            elif (root := square_root_in(ring.polynomial)) is not None:
                ring.generator = root
                self.notes.append(f"{name} is taken to be {root}; --generator {name}=VALUE picks the other root")
        if ring.generator is None:
            raise InputError(
                f"{name} may be any root of {quoted(str(ring.polynomial))}, and they give different tuples; "
                f"say which with --generator {name}=VALUE, as in {name}=0.5+1.2i"
            )
        return ring(ring.generator)

    def put_off(self, what: str) -> None:
        """Refuse at the end. A text that is otherwise in this language must not pass for another."""
        self.unsupported = self.unsupported or InputError(f"{self.place(self.position)}: {what} is not read")

    # Expressions

    def expression(self) -> Any:
        return self.sum()

    def sum(self) -> Any:
        value = self.product()
        while (sign := self.sees(r"[-+](?![>=])")) and not self.starts_entry():
            self.position = sign.end()
            self.flow()
            term = self.product()
            value = self.apply(self.add, value, term) if sign[0] == "+" else self.apply(self.subtract, value, term)
        return value

    def starts_entry(self) -> bool:
        """In a row, `1 -2` is two entries and `1 - 2` is one."""
        return self.spaced and self.after_gap() and not self.here(r"[-+](?:\s|\.\.\.)")

    def add(self, a: Any, b: Any) -> Any:
        return arrays.sum_of_likes(a, b)

    def subtract(self, a: Any, b: Any) -> Any:
        return a - b if isinstance(a, Term) and isinstance(b, Term) else self.add(a, arrays.negate(b))

    def product(self) -> Any:
        value, divided = self.factor(), False
        while True:
            if not self.sees(self.POWER) and (operator := self.take(f"(?:{self._products})(?![=/@])")):
                self.flow()
                value, divided = self.apply(self.PRODUCTS[operator[0]], value, self.factor()), "/" in operator[0]
            elif self.juxtaposed(divided):
                value = self.apply(self.PRODUCTS["*"], value, self.factor())
            else:
                return value

    def factor(self) -> Any:
        return self.signed()

    def juxtaposed(self, divided: bool) -> bool:
        """Whether a factor follows with no operator."""
        return False

    def signed(self, operand: Callable[[], Any] | None = None) -> Any:
        self._depth += 1
        if self._depth > self._nesting:
            limits.enforce("nesting", self._depth, "the nesting of brackets")
        negative = False
        while sign := self.take("[-+]"):
            negative ^= sign[0] == "-"
        value = (operand or self.power)()
        self._depth -= 1
        return self.apply(arrays.negate, value) if negative else value

    def power(self) -> Any:
        value = self.postfix()
        if self.take(self.POWER):
            value = self.apply(self.raised, value, self.signed(None if self.CHAINED_POWERS else self.postfix))
            if self.sees(self.POWER):
                raise InputError("a^b^c may be a^(b^c) or (a^b)^c; write the brackets")
        return value

    def raised(self, base: Any, exponent: Any) -> Any:
        if isinstance(base, Term) or not isinstance(exponent, Term):
            return arrays.on_numbers(arrays.power)(base, exponent)
        if not 1 <= (n := int(exponent)) <= 64:
            raise InputError("a power of a matrix is read only for exponents from 1 to 64")
        result = base
        for _ in range(n - 1):
            result = self.apply(arrays.product, result, base)
        return result

    def postfix(self) -> Any:
        value = self.atom()
        while (longer := self.suffix(value)) is not None:
            value = longer
        return value

    def suffix(self, value: Any) -> Any:
        """The value with the next call, transpose or the like applied; None if there is none."""
        if self.take(r"\(", touching=self.spaced):
            return self.call(value, self.items(r"\)"))
        if self.here(r"\[") and not self.after_gap() and not isinstance(value, Term):
            raise InputError("a part of a matrix is not read")
        return None

    def call(self, function: Any, arguments: list[Any], **keywords: Any) -> Any:
        if not callable(function):
            raise InputError(f"this is no function, and a part of a matrix is not read; {WRITE_IT}")
        return self.apply(function, *arguments, **keywords)

    def apply(self, function: Callable[..., Any], *values: Any, **keywords: Any) -> Any:
        if not all(isinstance(value, Term) for value in values):
            values = tuple(map(self.shared, values))
        try:
            return function(*values, **keywords)
        except InputError:
            raise
        except (TypeError, ValueError, LookupError, AttributeError):  # whatever NumPy or a signature makes of them
            raise InputError("these arguments do not fit the function or the operator, or are not read") from None

    def atom(self) -> Any:
        if digits := self.take(NUMERAL.pattern):
            return Term(digits[0])
        if self.take(r"\("):
            with self.inside():
                value = self.expression()
                self.expect(r"\)", "')'")
            return value
        if self.sees(NAME.pattern):
            return self.name(NAME.pattern)
        return self.unexpected("a number")

    def name(self, pattern: str) -> Any:
        found = self.here(pattern)
        assert found is not None
        if self.here(self.KEYWORDS):
            raise InputError(f"{quoted(found[0])} is not read: {WRITE_IT}")
        outer = Term(found[0], kind=COMPLEX) if found[0] in self.given else self.builtin(found[0])
        if (value := self.variables.get(found[0], outer)) is None:
            if found[0].lower() in ("nan", "inf", "infinity"):
                raise InputError(f"{found[0]} is not a finite number")
            is_call = re.compile(r" *[(\[]").match(self.text, found.end())
            hint = f"; {WRITE_IT}" if is_call else if_parameter(found[0])
            raise InputError(f"unknown name {quoted(found[0])}{hint}")
        if isinstance(value, Unread):
            raise InputError(f"{quoted(found[0])} comes from {value.module}, which is not read: {WRITE_IT}")
        if found[0] in self.constants:
            self.constants[found[0]] = *self.constants[found[0]][:2], True
        self._mentioned.add(found[0])
        self.position = found.end()
        return value

    def builtin(self, name: str) -> Any:
        return self.NAMES.get(name)

    def entry(self) -> Any:
        """An item of a list or a row, which remembers its place."""
        self.skip()
        start = self.position
        ends = r"(?=[,;\]}]| +-?\d)" if self.spaced else r"(?=[,\]}])"
        if plain := self.here(rf"(?>-?[0-9]+(?:\.[0-9]+)?){ends}"):  # most entries, and far quicker
            self.position = plain.end()
            return Term(plain[0], PRODUCT if plain[0][0] == "-" else ATOM, start)
        value = self.expression()
        return value.at(start) if isinstance(value, Term) else value

    def items(self, closing: str, item: Callable[[], Any] | None = None) -> list[Any]:
        """What commas separate, up to the closing bracket."""
        found = []
        with self.inside():
            while not self.take(closing):
                found.append((item or self.entry)())
                if not (self.take(",") or self.sees(closing)):
                    self.unexpected("a comma or a closing bracket")
        return found

    def rows(self, closing: str) -> list[list[Any]]:
        """As in Matlab: commas or spaces separate entries, and semicolons or line ends separate rows."""
        rows: list[list[Any]] = [[]]
        with self.inside(spaced=True, flowing=False):
            while not self.take(closing):
                if self.take(r"[;\n]"):
                    rows.append([])
                    continue
                rows[-1].append(self.entry())
                if not (self.take(",") or self.after_gap() or self.here(f"[;\n]|{closing}")):
                    self.unexpected("a separator or a closing bracket")
        return [row for row in rows if row]

    def concatenated(self, rows: list[list[Any]]) -> np.ndarray:
        blocks = [
            arrays.array([row]) if all(isinstance(x, Term) for x in row) else self.apply(arrays.joined, row, 1)
            for row in rows
        ]
        return arrays.joined(blocks, 0)


def _has_free_variable(text: str) -> bool:
    """Whether x stands outside every root(...)."""
    depth, roots = 0, list[int]()
    for token in re.findall(r"root\(|[()]|\bx\b", text) if "x" in text else ():
        if token == "x" and not roots:
            return True
        if token == "root(":
            roots.append(depth)
        depth += token.endswith("(") - (token == ")")
        roots = [opened for opened in roots if opened < depth]
    return False
