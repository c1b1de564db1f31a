"""One formula of LaTeX. It means what a reader of the typeset page would take it for, or it is refused.

`i` and `e^x` are as usual, and `\\zeta_n` is exp(2πi/n), unless the text defines them. A lone + or - in a matrix is ±1.
"""

import re
from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from exactiso.core.expressions import names_in
from exactiso.core.runtime import SHORTENED, InputError
from exactiso.io.languages import arrays
from exactiso.io.languages.reader import Reader
from exactiso.io.languages.terms import ONE, Term

GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"
MATRIX = r"\\begin\{([pbB]?(?:small)?matrix\*?|array)\}"
_GREEK = (
    "alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi pi varpi rho varrho "
    "sigma varsigma tau upsilon phi varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega "
    "ell imath jmath bullet"
)
_END = "(?![a-zA-Z])"
_LETTER = rf"(?:[^\W\d_]|\\(?:{'|'.join(_GREEK.split())}){_END})"
_FONT = rf"\\(?:math(?:rm|bf|sf|it|cal|bb|frak|scr|tt)|text(?:rm|bf|it|sf)?|operatorname|boldsymbol|bm){_END}"
_SWITCH = rf"\\(?:rm|bf|it|sf|tt|cal){_END}"
_ACCENT = rf"\\(?:wide)?(?:hat|tilde|check|dot|vec){_END}"
_IN_A_FONT = rf"(?:{_FONT} *(?:\{{ *{_LETTER} *\}}|{_LETTER})|\{{ *{_SWITCH} *{_LETTER} *\}}|{_LETTER})"
_SUBSCRIPT = rf"(?: *_ *(?:[^\W_]|{GROUP}|\\[a-zA-Z]+))"
SYMBOL = rf"(?:{_ACCENT} *(?:\{{ *{_IN_A_FONT} *\}}|{_IN_A_FONT})|{_IN_A_FONT}){_SUBSCRIPT}?'*(?:\^\{{\(\w+\)\}})?"
KET = (
    rf"(?:\\[kK]et *{GROUP}|(?:\\(?:left|[bB]igg?l?) *)?(?:\||\\(?:l?vert|mid){_END})"
    r"(?:(?!\\[lr]angle|\\[lr]?vert)[^|=&$<>()]){1,60}(?:\\rangle|>|⟩))"
)
BREAK = (  # between the members of a set, this only lays out the page
    rf"\\\\(?:\[[-\d.]+ *\w\w\])?|&|\\(?:q?quad|nonumber|notag){_END}|(?:(?<=\\left)|(?<=\\right))\."
    r"|\\(?:text|mbox|textrm)\{ *and *\}"
)
_STAR = r" *\^ *(?:\{ *(?:\*|\\ast|\\star) *\}|\*|\\ast\b|\\star\b)"
_BAR = rf"\\(?:bar|overline){_END}"
CONJUGATE = rf"(?:{_BAR} *(?:\{{ *(?:{SYMBOL}|\d) *\}}{_SUBSCRIPT}?|{SYMBOL}|\d)|{SYMBOL}{_STAR})"
_FRACTION = rf"\\(?:[tdcs]?|nice)frac{_END}"
_FUNCTIONS = {r"\cos": arrays.cos, r"\sin": arrays.sin, r"\tan": arrays.tan, r"\exp": arrays.exp}
_PARTS = {"Re": arrays.real, "Im": arrays.imag}
_BOLD = (
    rf"\{{ *\\bf{_END} *(-?\d+) *\}}|\\(?:mathbf|textbf|boldsymbol|bm) *(?:\{{ *(-?\d+) *\}}|(\d))|\\bf{_END} *(-?\d+)"
)
_STARTS_FACTOR = (
    rf"{SYMBOL}|[(\[{{\d]|\\(?:begin|sqrt|bar|overline|cos|sin|tan|exp|lvert|operatorname|Re|Im){_END}|{_FRACTION}"
    rf"|{KET}|\\\{{"
)
_SPACE_BACKWARDS = re.compile(r"(?:[,;:! ]\\|\s|~|tfel\\)*")
_END_OF_CELL = r"&|\\\\|\\end|\\cr\b"


def key_of(symbol: str) -> str:
    """One spelling for each symbol. Only an upright i or e is the same letter in another font."""
    symbol = re.sub(r"\\[,;:! ]|~|\\displaystyle", " ", symbol).strip()
    if re.fullmatch(KET, symbol):
        frame = rf"\\(?:[kK]et|left|right|[bB]igg?[lr]?|l?vert|mid|rangle){_END}|[|>⟩]"
        return rf"|{key_of(re.sub(frame, '', symbol))}\rangle"
    key = re.sub(r"\{ *\\(rm|bf|it|sf|tt|cal)(?![a-zA-Z])", r"{\\math\1", symbol)
    key = re.sub(r"\\(?:mathrm|mathit|text(?:rm|it)?|operatorname)([ie])$", r"\1", re.sub(r"[{}\s]", "", key))
    key = re.sub(r"\^\\(?:ast|star)$", "^*", key.replace(r"\overline", r"\bar"))
    return {r"\imath": "i", "π": r"\pi"}.get(key, key)


def is_vector(value: Any) -> bool:
    return np.ndim(value) == 2 and min(value.shape) == 1 < max(value.shape)


class LatexFormula(Reader, ABC):
    language = "latex"
    GAP = (
        rf"[ \t~]+|\\[,;:! ]|\\(?:hline|hdashline|displaystyle|textstyle|scriptstyle|[bB]igg?[lr]?|left|right){_END}"
        r"|\\(?:h?phantom|color|cline|hspace\*?)\{[^{}]*\}"
    )
    PRODUCTS = {"*": arrays.product}  # noqa: RUF012
    POWER = KEYWORDS = r"(?!)"
    LINES_END_STATEMENTS = False
    roots_are_principal = False  # the text says so

    @abstractmethod
    def is_defined(self, key: str) -> bool: ...

    @abstractmethod
    def meaning(self, key: str) -> Any: ...

    def unexpected(self, wanted: str) -> Any:
        if self.here(rf"\\(?:pm|mp){_END}|[±∓]"):
            raise InputError("± stands for two values; keep the one that you mean")
        if self.here(r"\\[cdlv]?dots|\.\.\."):
            raise InputError(SHORTENED)
        if command := self.here(r"\\(?!end\b)[a-zA-Z]+"):
            raise InputError(f"the command {command[0]} is not read here; if it is a macro, write it out")
        return super().unexpected(wanted)

    def product(self) -> Any:
        """Slashes and ⊗ have no agreed rank among the other products, so no further factor may follow them."""
        value, last, mixed = self.signed(), "", False
        while True:
            end = self.position
            written = self.take(rf"[*/·×]|\\(?:cdot|times|otimes){_END}")
            if not (written or self.sees(_STARTS_FACTOR)):
                return value
            operator = written[0] if written else ""
            in_doubt, start = last == "/" and operator in ("", "/"), self.position
            if not written:
                end -= len(_SPACE_BACKWARDS.match(self.text[max(end - 200, 0) : end][::-1])[0])  # type: ignore[index]
                self._require_plain_product(end)
            factor = self.signed()
            if in_doubt and not is_vector(factor):  # nobody divides by a vector
                self.position = start
                raise InputError("the last factor may be above or below the bar; write \\frac or brackets")
            if isinstance(value, np.ndarray) and isinstance(factor, np.ndarray):
                if mixed and (operator == r"\otimes") != (last == r"\otimes"):
                    raise InputError("⊗ and the product of matrices have no agreed order; write brackets")
                mixed = True
                if not written:
                    self._require_touching_matrices(end)
            function = {"/": arrays.quotient, r"\otimes": arrays.kronecker}.get(operator, arrays.product)
            value, last = self.apply(function, value, factor), operator

    def add(self, a: Any, b: Any) -> Any:
        if np.ndim(a) > 2:
            raise InputError("a sum of sets is not read")
        return super().add(a, b)

    def _require_plain_product(self, end: int) -> None:
        before = self.text[max(end - 80, 0) : end]
        if self.here(rf"\{{? *\d(?![^{{}}]*\\over{_END})"):
            raise InputError(
                "a number follows with no operator; write \\cdot, or put braces round what belongs together"
            )
        if self.here(r"e *[-+]?\d") and before[-1:] in tuple("0123456789."):
            raise InputError("this e may be Euler's number or begin a power of ten; write \\cdot 10^{...}")
        if re.search(r"(?<![\d^}])\d+\Z", before) and self.here(
            rf"{_FRACTION} *(?:\{{\d+\}}|\d) *(?:\{{\d+\}}|\d)|\{{ *\d+ *\\over"
        ):
            raise InputError("a number before a fraction may be added to it or multiply it")
        if re.search(rf"{_LETTER}\Z", before) and self.here(r"\( *\d+ *\)"):
            raise InputError("this may be a product or the value of a function; write \\cdot")

    def _require_touching_matrices(self, end: int) -> None:
        after = re.compile(rf"(?:\s|{self.GAP})*").match(self.text, end)
        assert after is not None
        bare = r"\\(?:begin|end)\{(?:(?:small)?matrix\*?|array)\}"
        if (
            re.search(r"\\[;: ]|~|hspace|\n\s*\n", after[0])
            or re.search(rf"{bare}\Z", self.text[max(end - 20, 0) : end])
            or re.compile(bare).match(self.text, after.end())
        ):
            raise InputError(
                "these matrices may be multiplied, joined or listed; write \\cdot, one matrix, or a comma between them"
            )

    def suffix(self, value: Any) -> Any:
        if not self.sees(r"\^"):
            return None
        if self.take(_STAR):
            if not isinstance(value, Term):
                raise InputError("a star may mean the conjugate or the adjoint; write \\overline or \\dagger")
            return self._conjugate(value)
        self.take(r"\^")
        colours = rf"(?:(?:{_FONT}|{_SWITCH}) *\{{? *)?(?:([TtH])|\\(top|intercal|dagger|dag){_END})"
        if not isinstance(value, Term) and (mark := self.take(rf"(?:\{{ *)*{colours}")):
            for _ in range(mark[0].count("{")):
                self.expect(r"\}", "'}'")
            if mark[1] in ("t", "H") and self.is_defined(mark[1]):
                raise InputError(f"this may be a power or a transpose, since {mark[1]} is defined")
            return self.apply(arrays.adjoint if (mark[1] or mark[2])[0] in "Hd" else arrays.transpose, value)
        if self.sees(r"\{ *\( *\w+ *\) *\}"):
            raise InputError("a bracketed superscript may be a power or part of a name")
        exponent = self._argument()
        if isinstance(value, Term) and isinstance(exponent, Term) and value.text != "exp(1)":
            self._require_one_root(value, self.approximately(exponent))
        return self.apply(self.raised, value, exponent)

    def _require_one_root(self, base: Term, exponent: complex) -> None:
        """Angles may run from -π or from 0, and an odd root of a negative number may be the real one."""
        if exponent == round(exponent.real) or self.roots_are_principal:
            return
        z = self.approximately(base)
        if z.imag < 0 or (not z.imag and z.real < 0 and 2 * exponent != round(2 * exponent.real)):
            raise InputError("this root has more than one usual value; write it as a positive root times e^{...}")

    def _conjugate(self, value: Any) -> Any:
        if isinstance(value, Term) and not (
            self.approximately(value).imag or names_in([value.text]) & self.given.keys()
        ):
            raise InputError("the conjugate of a real number may mean its negative, or a Galois conjugate; define it")
        return self.apply(arrays.conj, value)

    def _argument(self) -> Any:
        """A group in braces, or else one character or command."""
        if self.take(r"\{"):
            return self._group()
        if digit := self.take("[0-9]"):
            return Term(digit[0])
        if letter := self.take(_IN_A_FONT):
            return self.meaning(key_of(letter[0]))
        return self.signed(self.atom) if self.sees(rf"{_FRACTION}|\\sqrt") else self.unexpected("an argument in braces")

    def _group(self) -> Any:
        value = self._with_over(self.expression())
        self.expect(r"\}", "'}'")
        return value

    def _with_over(self, value: Any) -> Any:
        return self.apply(arrays.quotient, value, self.expression()) if self.take(rf"\\over{_END}") else value

    def atom(self) -> Any:
        if digits := self.take(r"[0-9]+(?:\.[0-9]+)?|\.[0-9]+"):
            return Term(digits[0])
        if ket := self.take(KET):
            return self.meaning(key_of(ket[0]))
        if environment := self.take(MATRIX):
            return self._matrix(environment[1])
        if part := self.take(r"\\operatorname *\{(Re|Im)\}(?= *(?:\\left)?\()|\\(Re|Im)(?= *(?:\\left)?\()"):
            return self.apply(arrays.on_numbers(_PARTS[part[1] or part[2]]), self.signed(self.atom))
        if (conjugate := self.sees(CONJUGATE)) and self.is_defined(key := key_of(conjugate[0])):
            self.position = conjugate.end()
            return self.meaning(key)
        if barred := self.take(rf"{_BAR} *(?:\{{ *({_IN_A_FONT}) *\}}|({_IN_A_FONT}))({_SUBSCRIPT}?)"):
            return self._conjugate(self.meaning(key_of((barred[1] or barred[2]) + barred[3])))
        if self.take(_BAR):
            return self._conjugate(self._argument())
        if word := self.here(rf"(?:{_FONT} *\{{|\{{ *{_SWITCH}) *([a-zA-Z]{{2,}})"):
            raise InputError(f"the function or word {word[1]} is not read; write the entries out")
        if symbol := self.take(SYMBOL):
            return self.meaning(key_of(symbol[0]))
        if self.take(_FRACTION):
            return self.apply(arrays.quotient, self._argument(), self._argument())
        if root := self.take(rf"\\sqrt{_END}(?:\s*\[\s*([0-9]+)\s*\])?"):
            return self._root(self.signed(self.atom) if self.sees(r"\(") else self._argument(), int(root[1] or 2))
        if function := self.take(rf"\\(?:cos|sin|tan|exp){_END}"):
            return self.apply(arrays.on_numbers(_FUNCTIONS[function[0]]), self._angle(function[0]))
        if self.take(rf"\\lvert{_END}"):
            value = self.expression()
            self.expect(rf"\\rvert{_END}", "\\rvert")
            return self.apply(arrays.on_numbers(arrays.modulus), value)
        if bracket := self.take(r"[(\[]|\\\{"):
            return self._bracketed(bracket[0])
        return self._invisible_group() if self.sees(r"\{") else self.unexpected("a number")

    def _bracketed(self, opening: str) -> Any:
        """One formula; a row of numbers with commas; or a set of vectors or matrices, along one more axis."""
        closing = {"(": ")", "[": "]", r"\{": r"\}"}[opening]
        self._breaks()
        items = [self._member()]
        while True:
            is_broken, has_comma = self._breaks(), self.take("," if isinstance(items[0], Term) else "[,;]")
            self._breaks()
            if self.take(re.escape(closing)):
                break
            if not has_comma and not (is_broken and np.ndim(items[-1]) and not self.sees("[-+]")):
                self.unexpected(f"'{closing}'")
            items.append(self._member())
        if len(items) == 1:
            return items[0]
        if all(isinstance(item, Term) for item in items):
            if opening == r"\{":
                raise InputError("this is a set of numbers; write a vector in round brackets")
            if any(re.fullmatch(r"0\d+", item.text) for item in items):
                raise InputError("a comma here may be a decimal one; use decimal points")
            return arrays.array([items])
        if opening == "[" and any(is_vector(item) and len(item) == 1 for item in items):
            raise InputError("these may be the rows of a matrix, or a list of vectors; write a pmatrix, or \\{...\\}")
        members = [item.reshape(1, -1) if is_vector(item) else item for item in items]
        if len({np.shape(member) for member in members}) > 1:
            raise InputError("the members of this list differ in size")
        return arrays.array(members)

    def _breaks(self) -> bool:
        count = 0
        while self.take(BREAK):
            count += 1
        return count > 0

    def _member(self) -> Any:
        """In a set, a vector may bring its own name."""
        if sign := self.take(r"[-+](?=\s*(?:,|(?:\\right)?\)))"):
            return (ONE if sign[0] == "+" else -ONE).at(sign.start())
        is_named = self.take(rf"(?:{KET}|{SYMBOL})\s*:?=")
        value = self.entry()
        if is_named and isinstance(value, Term):
            raise InputError("an equation within brackets is not read")
        return value

    def _invisible_group(self) -> Any:
        """Braces are not printed. Where they would change the meaning, the page and its source disagree."""
        start, self.position = self.position, self.position + 1
        value = self._group()
        inside = re.sub(rf"{GROUP}|\([^()]*\)", "", self.text[start + 1 : self.position - 1])
        before, after = self.text[max(start - 40, 0) : start].rstrip(), self.text[self.position :][:40].lstrip()
        stands_alone = re.search(r"(?:^|[&=+({]|\\\\|\\begin\{\w+\}(?:\{[^{}]*\})?)\Z", before) and re.match(
            rf"{_END_OF_CELL}|[-+=)}}]|\Z", after
        )
        if re.search(r"[-+/]", inside) and r"\over" not in inside and "begin" not in inside and not stands_alone:
            raise InputError("braces are not printed, so the page says something else; write brackets")
        return value

    def _root(self, radicand: Any, n: int) -> Any:
        if not isinstance(radicand, Term) or n < 1:
            raise InputError("a root is read for numbers only")
        z = self.approximately(radicand)
        if n % 2 and not z.imag and z.real < 0 and z != -1:  # programs print the principal root of -1 so
            return -((-radicand) ** (ONE / Term.of(n)))
        self._require_one_root(radicand, 1 / n)
        return radicand.into("sqrt") if n == 2 else radicand ** (ONE / Term.of(n))

    def _angle(self, function: str) -> Any:
        """Without brackets, the argument of a function is one fraction, and nothing may seem to continue it."""
        if self.sees(r"[(\[]|\\\{"):
            return self.signed(self.atom)
        if self.take(r"\{(?= *(?:\\left|\\[bB]igg?l?)? *\()"):
            value = self.signed(self.atom)
            self.expect(r"\}", f"the end of the argument of {function}")
            return value
        if not self.sees(rf"(?:\{{ *)?{_FRACTION}|\{{[^{{}}]*\\over{_END}"):
            raise InputError(f"write the argument of {function} in brackets")
        braced = self.take(rf"\{{(?= *{_FRACTION})")
        value = self.signed(self.atom)
        if braced:
            self.expect(r"\}", f"the end of the argument of {function}")
        if self.sees(rf"[*/^]|\\(?:cdot|times){_END}|(?!\\(?:cos|sin|tan|exp))(?:{_STARTS_FACTOR})"):
            raise InputError(f"what follows may belong to the argument of {function}; write brackets")
        return value

    def _matrix(self, environment: str) -> Any:
        layout = self.take(rf"(?:\[[tcb]\])?\s*{GROUP}" if environment == "array" else r"\[[lcr]\]")
        if layout and re.search(r"[@!<>]\{(?!(?:\\[,;:! ]|\\q?quad|\\hspace\{[^{}]*\}|\s)*\})", layout[0]):
            raise InputError("the array's preamble prints text between its cells, which is not read")
        end, rows, bold = rf"\\end\{{{re.escape(environment)}\}}", list[list[Any]](), list[tuple[int, int]]()
        separators: list[str] = []
        while not self.take(end):
            rows.append([])
            while not rows[-1] or self._separator(separators):
                if number := self.take(rf"(-?) *(?:{_BOLD})(?=\s*(?:{_END_OF_CELL}))"):
                    bold.append((len(rows) - 1, len(rows[-1])))
                    value = Term.of(int(next(filter(None, number.groups()[1:]))[:4000]))
                    rows[-1].append((-value if number[1] else value).at(number.start()))
                else:
                    rows[-1].append(self._cell())
            if not (self.take(r"\\\\(?:\[[-\d.]+ *\w\w\])?|\\cr\b") or self.sees(end)):
                self.unexpected("& or the end of the row")
        if "," in separators and ("&" in separators or (len(rows) > 1 and max(map(len, rows)) < 3)):
            raise InputError("a comma in this matrix may part two entries or be a decimal one; write & or a point")
        _require_no_blocks(rows, bold)
        return self.concatenated(rows)

    def _separator(self, seen: list[str]) -> bool:
        if found := self.take(r",\s*&|[,&]"):
            seen.append(found[0][-1])
        return bool(found)

    def _cell(self) -> Any:
        if sign := self.take(rf"(?:([-+])|\{{([-+])\}})(?=\s*(?:{_END_OF_CELL}))"):
            return (ONE if "+" in sign[0] else -ONE).at(sign.start())
        if self.sees(rf"(?:\\cdot|\.)?\s*(?:{_END_OF_CELL})"):
            raise InputError("expected a number, but this cell is blank or a dot; write 0 if that is meant")
        return self._with_over(self.entry())


def _require_no_blocks(rows: list[list[Any]], bold: list[tuple[int, int]]) -> None:
    """A bold 1 or 0 may be a whole block, unless plain numbers in its row and column give its size."""
    plain = {(i, j) for i, row in enumerate(rows) for j, x in enumerate(row) if isinstance(x, Term) and x.text != "0"}
    plain -= set(bold)
    heights, widths = {i for i, _ in plain}, {j for _, j in plain}
    if any(rows[i][j].text.lstrip("-") in ("0", "1") and not (i in heights and j in widths) for i, j in bold):
        raise InputError("a bold 1 or 0 may be a number or a whole block; write the entries out")
