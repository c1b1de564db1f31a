"""Formulas that hold decimals, evaluated in Arb's balls, so that their numerals' errors reach their values.

Each decimal is a ball of the radius that its digits suggest. The parts of a formula that hold no decimal stay exact.
"""

from __future__ import annotations

import operator
import zlib
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
from flint import acb, acb_poly, arb

from exactiso.core.expressions import Evaluator
from exactiso.core.expressions.syntax import NAME, Parser
from exactiso.core.fields import Algebraic, Parameter
from exactiso.core.runtime import InputError, LimitError, TranscendentalError, at, enforce, quoted
from exactiso.core.runtime.precision import WorkingPrecision

_BITS = 256
_OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_FUNCTIONS: dict[str, Callable[[acb], Any]] = {
    "sqrt": acb.sqrt,
    "E": lambda n: (2 / n).exp_pi_i(),
    "cos": acb.cos,
    "sin": acb.sin,
    "exp": acb.exp,
    "re": lambda z: z.real,
    "im": lambda z: z.imag,
    "conj": lambda z: z.conjugate(),
    "abs": abs,
    "arg": acb.arg,
}


class Value(NamedTuple):
    ball: Any  # or a polynomial of balls, within root
    formula: str | None  # None if it holds a decimal

    def __neg__(self) -> Value:
        return Value(-self.ball, self.formula and f"(-{self.formula})")


class BallEvaluator(Parser):
    """`error` gives the radius of each decimal. An exact part is evaluated exactly where a ball cannot decide."""

    def __init__(self, error: Callable[[str], float] = lambda digits: 0) -> None:
        super().__init__()
        self.error = error
        self._let: dict[str, str] = {}

    def define(self, let: Any) -> None:
        if not isinstance(let, dict):
            super().define(let)  # which says what is wrong
        for name, entry in let.items():
            super().define({name: entry})
            if (value := self.names[name]).formula is not None:
                self._let[name], self.names[name] = value.formula, Value(value.ball, name)

    def entry(self, value: Any) -> Value:
        if isinstance(value, Parameter):  # to tell how a text is meant, any value of its kind will do
            sample = f"0.{zlib.crc32(value.name.encode()) % 10**6 + 10**6}{'0' if 20 else ''}"
            value = {"unimodular": f"exp({sample}*I)", "complex": f"2*exp({sample}*I)"}.get(value.kind, sample)
        return self.parse(str(value))

    def parse(self, text: str) -> Value:
        try:
            with WorkingPrecision(_BITS):
                value = super().parse(text)
                if value.ball.rel_accuracy_bits() < 60 and not abs(value.ball) < 1e-60:  # much has cancelled
                    value = self._exactly(value)
                return value
        except InputError as error:
            raise at(quoted(text), error) from None
        except (OverflowError, ValueError, TypeError, ZeroDivisionError):
            raise InputError(f"{quoted(text)}: this has no value in floating point") from None

    def _exactly(self, value: Value) -> Value:
        if value.formula is None:
            return value
        used = set(NAME.findall(value.formula))
        for name in reversed(self._let):
            used |= set(NAME.findall(self._let[name])) if name in used else set()
        with suppress(TranscendentalError, LimitError):
            evaluator = Evaluator()
            evaluator.define({name: formula for name, formula in self._let.items() if name in used})
            number = Algebraic.of(evaluator.entry(value.formula))
            ball = number.enclosure(_BITS) if number else acb(0)
            return Value(acb(ball.real) if number.is_real else _off_the_axis(number), value.formula)
        return value

    def _beside_the_cut(self, value: Value) -> acb:
        z = value.ball
        return self._exactly(value).ball if z.imag.contains(0) and not (z.imag.is_zero() or z.real > 0) else z

    def numeral(self, digits: str) -> Value:
        if digits.isdigit():
            return Value(acb(arb(digits)), digits)
        enforce("exponent", len(digits.lower().partition("e")[2].lstrip("+-0")) ** 7, "the exponent")
        return Value(acb(arb(digits) + arb(0, self.error(digits))), None)

    def constant(self, name: str) -> Value:
        return Value(acb(0, 1) if name == "I" else acb(arb.pi()), name)

    def operate(self, operator: str, left: Value, right: Value) -> Value:
        formula = left.formula and right.formula and f"({left.formula}{operator}{right.formula})"
        x, y = left.ball, right.ball
        whole = y.unique_fmpz() if operator == "^" and isinstance(y, acb) and y.rad() < 1e-30 else None
        if isinstance(x, acb_poly) or isinstance(y, acb_poly):
            if (operator == "/" and isinstance(y, acb_poly)) or (operator == "^" and (whole is None or whole < 0)):
                raise InputError("the first argument of root must be a polynomial in x")
            enforce("degree", int(whole or 1) * max(f.degree() for f in (x, y) if isinstance(f, acb_poly)), "a degree")
        if (operator == "/" and y.is_zero()) or (whole is not None and whole < 0 and x.is_zero()):
            raise InputError("division by zero")
        if operator == "^":
            ball = x ** int(whole) if whole is not None else x if x.is_zero() else self._beside_the_cut(left) ** y
        else:
            ball = x * (1 / y) if operator == "/" else _OPERATORS[operator](x, y)
        return Value(ball, _flat(formula, left, operator, right))

    def call(self, function: str) -> Value:
        if function == "root":
            return self._root()
        argument = self.argument()
        if isinstance(argument.ball, acb_poly):
            raise InputError("the first argument of root must be a polynomial in x")
        ball = _FUNCTIONS[function](self._beside_the_cut(argument) if function in ("sqrt", "arg") else argument.ball)
        return Value(acb(ball), argument.formula and f"{function}({argument.formula})")

    def _root(self) -> Value:
        polynomial, error = self.polynomial(Value(acb_poly([0, 1]), "x")), self.error
        self.error = lambda digits: 0  # the approximation is no data
        near, self.error = complex(self.argument().ball), error
        f = acb_poly([0]) + polynomial.ball
        formula = polynomial.formula and f"root({polynomial.formula}, {near.real!r} + {near.imag!r}*I)"
        if (exact := self._exactly(Value(None, formula))).ball is not None:
            return exact
        roots = sorted(np.roots([complex(c.mid()) for c in f.coeffs()[::-1]]), key=lambda z: abs(z - near))
        if not roots or any(2 * abs(roots[0] - near) >= abs(z - near) for z in roots[1:]):
            raise InputError("the approximation does not single out one root")
        z = acb(complex(roots[0]))
        radius = arb(0, (f.degree() * abs(f(z) / f.derivative()(z))).upper())  # a disc of this radius holds a root
        return Value(z + acb(radius, radius if z.imag else 0), None)


def _flat(formula: str | None, left: Value, operator: str, right: Value) -> str | None:
    """A long sum keeps one pair of brackets, so that its formula is no deeper than its text."""
    if formula and left.formula and operator in "+-" and left.formula[0] == "(":
        return f"{left.formula[:-1]}{operator}{right.formula})"
    return formula


def _off_the_axis(number: Algebraic) -> acb:
    return next(ball for bits in range(8, 40) if not (ball := number.ball(2**bits)).imag.contains(0))
