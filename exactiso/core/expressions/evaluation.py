"""The exact meaning of entries. The field grows as the expressions ask for new numbers.

Roots are the principal ones. A multiple of π is carried as a symbol until cos, sin or exp makes it algebraic, and so
is a parameter that is an angle.
"""

from __future__ import annotations

import operator
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from flint import fmpq, fmpz

from exactiso.core.expressions.entries import as_plain
from exactiso.core.expressions.syntax import Parser
from exactiso.core.fields import Algebraic, Parameter, function_field, join, roots
from exactiso.core.fields.memory import cached_on_the_field
from exactiso.core.fields.tower import QQ, Element, NumberField, height
from exactiso.core.runtime import InputError, TranscendentalError, at, enforce, inexact, quoted

Value = fmpq | Algebraic
_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_UNITY = re.compile(r"E\(([1-9][0-9]{0,3})\)\^([0-9]{1,4})")
_COMMON_RADICAND = 10_000  # a large file takes the roots of a few small integers again and again
_SYMBOL = "symbol"
_ONLY_IN_ANGLES = "an angle a may stand only in exp(I*a), cos(a) and sin(a), and a turn t only as the angle 2*pi*t"
_AS_AN_ANGLE = (
    "in exp, cos and sin, a parameter is of the kind angle, as in exp(I*a), or of the kind turn, as in exp(2*pi*I*a); "
    "and only whole multiples of it are added to a rational multiple of pi"
)


@dataclass(frozen=True)
class _TimesPi:
    """An algebraic multiple of π, which only cos, sin and exp can make algebraic."""

    factor: Value

    def __neg__(self) -> _TimesPi:
        return _TimesPi(-self.factor)


@cached_on_the_field
def _power_of_unity(field: NumberField, n: int, k: int) -> roots.Found:
    field, zeta = roots.root_of_unity(field, n)
    return field, field.power(zeta, k)


@cached_on_the_field
def _square_root(field: NumberField, n: int) -> roots.Found:
    return roots.radical(field, field.one * n, 2)


def _has_symbols(value: Any) -> bool:
    value = value.factor if isinstance(value, _TimesPi) else value
    return isinstance(value, Algebraic) and any(p.kind == _SYMBOL for p in value.lowered().field.parameters)


def _transcendental(what: str) -> InputError:
    advice = "exact entries must be algebraic, so use exactiso.numeric or --numeric"
    return TranscendentalError(f"{what} is transcendental; {advice}")


class Evaluator(Parser):
    """Reads entries into `field`, extending it as needed. With `decimals`, 0.1 means 1/10."""

    def __init__(self, field: NumberField = QQ, decimals: bool = False) -> None:
        super().__init__()
        self.field, self.decimals = field, decimals
        self._seen: dict[str, tuple[Value, int]] = {}
        self._total_bits, self.has_parameters = 0, False
        self.divisors: list[Algebraic] = []  # the functions of parameters that some formula has divided by
        self._phases: dict[Parameter, Value] = {}  # for each symbol t that counts turns, exp(2πit)

    def declare(self, parameters: Iterable[Parameter]) -> None:
        for p in parameters:
            self.has_parameters = True
            field: Any = function_field(QQ, [p])
            z = Algebraic(field, field.variable(p))
            self.names[p.name] = self._turns(z) if p.kind == "turn" else self._angle(z) if p.kind == "angle" else z

    def _turns(self, phase: Value) -> Value:
        """A symbol for the argument of a number of modulus 1, in whole turns."""
        field: Any = function_field(QQ, [symbol := Parameter(f"{len(self._phases)} turns", _SYMBOL)])
        self._phases[symbol], self.has_parameters = phase, True
        return Algebraic(field, field.variable(symbol))

    def _angle(self, phase: Value) -> _TimesPi:
        return _TimesPi(2 * self._turns(phase))

    def define(self, let: Any) -> None:
        super().define(let)
        self._seen.clear()

    def parse(self, text: str) -> Any:
        value = super().parse(text)
        self._count(self._bits(value))
        return value

    def entry(self, value: Any) -> Value:
        if type(value) is int:
            return fmpq(value)
        if isinstance(value, str):
            return self._text(value)
        if isinstance(value, Parameter):  # among the constants
            self.declare([value])
            return self.names[value.name]
        plain = as_plain(value, self.decimals)
        return self._text(plain) if isinstance(plain, str) else self._here(plain)

    def _text(self, text: str) -> Value:
        if text in self._seen:
            value, bits = self._seen[text]
            self._count(bits if isinstance(value, fmpq) else 64)  # a matrix copies rationals, and shares the others
            return value
        try:
            value = self._unity(*map(int, found.groups())) if (found := _UNITY.fullmatch(text)) else self.parse(text)
            if self._phases and _has_symbols(value):
                raise InputError(_ONLY_IN_ANGLES)
            if isinstance(value, _TimesPi):
                raise _transcendental("pi")
        except InputError as error:
            raise at(quoted(text), error) from None
        self._seen[text] = value, self._bits(value)
        return value

    def _unity(self, n: int, k: int) -> Value:
        """What parsing gives, at once: collections of Butson matrices and harmonic frames consist of these."""
        enforce("root_order", n, "the order of a root of unity")
        return self._found(_power_of_unity(self.field, n, k))

    def _here(self, value: Value) -> Value:
        """The value as a rational, or else as an element of the current field."""
        if isinstance(value, fmpq):
            return value
        if (rational := value.rational) is not None:
            return rational
        if value.field.parameters and (value := value.lowered()).field.parameters:
            self.field, self.has_parameters = join(self.field, value.field.base), True
            return value
        if value.field is not self.field:
            self.field = join(self.field, value.field)
            return Algebraic(self.field, value.within(self.field))
        return value

    def _within(self, value: Value) -> Element:
        """As an element of the current field, for a root to be taken."""
        z = Algebraic.of(value)
        return (z.constant() if z.field.parameters else z).within(self.field)

    def _found(self, found: roots.Found) -> Value:
        self.field = found[0]
        return self._here(Algebraic(*found))

    def _bits(self, value: Any) -> int:
        value = value.factor if isinstance(value, _TimesPi) else value
        bits = height(value if isinstance(value, fmpq) else value.element)
        if bits > self.limits["bits"]:
            enforce("bits", bits, "the size of a number")
        return bits

    def _count(self, bits: int) -> None:
        self._total_bits += bits
        if self._total_bits > self.limits["total_bits"]:
            enforce("total_bits", self._total_bits, "the size of all the numbers together")

    def numeral(self, digits: str) -> fmpq:
        if digits.isdigit():
            return fmpq(int(digits) if len(digits) < 100 else fmpz(digits))
        if not self.decimals:
            raise inexact(quoted(digits)[1:-1])
        mantissa, _, exponent = digits.lower().partition("e")
        whole, _, places = mantissa.partition(".")
        shift = int(fmpz(exponent.lstrip("+") or "0")) - len(places)
        enforce("exponent", abs(shift), "the exponent")
        return fmpq(fmpz(whole + places)) * fmpq(10) ** shift

    def constant(self, name: str) -> Any:
        return _TimesPi(fmpq(1)) if name == "pi" else self._found(roots.root_of_unity(self.field, 4))

    def operate(self, operator: str, left: Any, right: Any) -> Any:
        if isinstance(left, _TimesPi) or isinstance(right, _TimesPi):
            return self._with_pi(operator, left, right)
        if operator == "^":
            return self._power(left, right)
        if operator == "/" and not (right := self._constant(right)):
            raise InputError("division by zero")
        if operator == "/" and isinstance(right, Algebraic):  # each coefficient of an inverse can be a whole norm
            longest = max(map(height, right.element.coeffs()))
            enforce("bits", longest * right.lowered().field.degree ** 2 // 64, "the size of an inverse")
            if right.field.parameters and not _has_symbols(right):
                self.divisors.append(right)
        value = _ARITHMETIC[operator](left, right)
        self._bits(value)
        if isinstance(value, Algebraic) and value.field.parameters:
            enforce("degree", int(max(value.element.degrees())), "the degree in a parameter")
        if "x" in self.names and isinstance(value, Algebraic):
            enforce("degree", int(value.element.degrees()[0]), "the degree of a polynomial")
        return value

    def _with_pi(self, operator: str, left: Any, right: Any) -> Any:
        pis = isinstance(left, _TimesPi), isinstance(right, _TimesPi)
        a, b = (v.factor if isinstance(v, _TimesPi) else v for v in (left, right))
        if operator == "/" and pis == (True, True):
            return self.operate("/", a, b)
        if operator in {(True, True): "+-", (True, False): "*/", (False, True): "*"}[pis]:
            factor = self.operate(operator, a, b)
            return _TimesPi(factor) if factor else fmpq(0)
        if operator in "+-" and not (b if pis[0] else a):
            return _TimesPi(self.operate(operator, a, b))
        raise InputError(_ONLY_IN_ANGLES) if _has_symbols(a) or _has_symbols(b) else _transcendental("this use of pi")

    def _constant(self, value: Any) -> Value:
        """No polynomial in x, and no multiple of π."""
        if self._phases and isinstance(value, _TimesPi) and _has_symbols(value):
            raise InputError(_ONLY_IN_ANGLES)
        if isinstance(value, _TimesPi):
            raise _transcendental("pi")
        if isinstance(value, Algebraic) and value.element.degrees()[0] > 0:
            raise InputError("the first argument of root must be a polynomial in x")
        return self._here(value)

    def _power(self, base: Value, exponent: Value) -> Value:
        if not isinstance(exponent := self._constant(exponent), fmpq):
            if exponent.field.parameters:
                raise InputError("a power with a parameter in its exponent is read only as exp(...)")
            raise _transcendental("a power with an irrational exponent")
        enforce("exponent", int(abs(exponent.p)), "the exponent")
        if exponent.q != 1:
            radicand = self._within(self._constant(base))
            base = self._found(roots.radical(self.field, radicand, int(exponent.q)))
        if exponent < 0:
            base = self.operate("/", fmpq(1), base)
        result = base if exponent else fmpq(1)
        for bit in bin(abs(int(exponent.p)))[3:]:  # squaring through `operate` keeps an eye on the size
            result = self.operate("*", result, result)
            if bit == "1":
                result = self.operate("*", result, base)
        return result

    @contextmanager
    def _aside(self, decimals: bool = False) -> Iterator[None]:
        """Evaluate something that is no entry, such as an angle, without keeping the fields that it needs."""
        before = self.field, self.decimals
        self.field, self.decimals = QQ, self.decimals or decimals
        try:
            yield
        finally:
            self.field, self.decimals = before

    def call(self, function: str) -> Any:
        if function == "root":
            return self._root()
        if function in ("cos", "sin", "exp"):
            return self._circular(function)
        value = self._constant(self.argument())
        if function == "E":
            if not (isinstance(value, fmpq) and value.q == 1 and value > 0):
                raise InputError("E(n) needs a positive integer n")
            return self._found(roots.root_of_unity(self.field, int(value.p)))
        if function == "sqrt" and isinstance(value, fmpq) and value.q == 1 and 0 < value < _COMMON_RADICAND:
            return self._found(_square_root(self.field, int(value.p)))
        z = Algebraic.of(value)
        z = z if z.field.parameters else Algebraic(self.field, z.within(self.field))
        if function == "im":
            return fmpq(0) if z.is_real else self._here((z.conjugate() - z) * self.constant("I") / 2)
        if function in ("re", "conj"):
            return self._here(z.conjugate() if function == "conj" else (z + z.conjugate()) / 2)
        if function == "sqrt":
            return self._found(roots.radical(self.field, self._within(z), 2))
        if z.field.parameters:
            size = self._power(z * z.conjugate(), fmpq(1, 2))
        else:
            size = self._found(((modulus := abs(z)).field, modulus.element))
        return size if function == "abs" else self._angle(self.operate("/", value, size))

    def _circular(self, function: str) -> Value:
        with self._aside():
            angle = self.argument()
            turns = angle.factor / 2 if isinstance(angle, _TimesPi) else None if angle else fmpq(0)
            if turns is not None:
                turns = self._constant(turns / self.constant("I") if function == "exp" else turns)
        phase: Value = fmpq(1)
        if isinstance(turns, Algebraic) and turns.field.parameters:
            turns, phase = self._turned(turns)
        if not isinstance(turns, fmpq):
            if isinstance(angle, Algebraic) and angle.field.parameters:
                raise InputError(_AS_AN_ANGLE)
            unit = "pi*I" if function == "exp" else "pi"
            raise _transcendental(f"{function} of anything but a rational multiple of {unit}")
        turns -= fmpq(1, 4) if function == "sin" else 0
        zeta = Algebraic.of(self._found(roots.root_of_unity(self.field, int(turns.q)))) ** int(turns.p % turns.q)
        zeta = zeta if phase == 1 else zeta * self._here(phase)
        return self._here(zeta if function == "exp" else (zeta + zeta.conjugate()) / 2)

    def _turned(self, turns: Any) -> tuple[fmpq, Value]:
        """Rational turns and whole multiples of symbols: the former, and the phase that the latter make."""
        rational, phase = fmpq(0), fmpq(1)
        for monomial, c in turns.element.numerator.terms():
            symbols = [v for v, e in zip(turns.field.variables, turns.field.exponents(monomial), strict=True) if e]
            if not turns.element.denominator.is_one() or sum(monomial) > 1 or sum(monomial) > len(symbols):
                raise InputError(_AS_AN_ANGLE)
            if not symbols:
                rational = c
            elif symbols[0] not in self._phases:
                raise InputError(_AS_AN_ANGLE)
            elif c.q != 1:
                raise InputError(
                    f"a part of an angle would be a root of a parameter. Reparametrise: write {c.q}*a for a"
                )
            else:
                phase = self.operate("*", phase, self._power(self._phases[symbols[0]], c))
        return rational, phase

    def _root(self) -> Value:
        polynomial = self.polynomial(Algebraic(QQ, QQ.x))
        if isinstance(polynomial, _TimesPi):
            raise _transcendental("pi")
        with self._aside(decimals=True):
            point = Algebraic.of(self._constant(self.argument()))
            parts = (point + point.conjugate()) / 2, (point.conjugate() - point) * self.constant("I") / 2
        near = [p.rational if p.rational is not None else p.enclosure(200).real.mid().fmpq() for p in parts]
        polynomial = self._within(self._here(polynomial))
        return self._found(roots.polynomial_root(self.field, polynomial, (near[0], near[1])))


def field_from_let(let: Any, parameters: Iterable[Parameter] = ()) -> NumberField:
    """The tower that `NumberField.let` describes."""
    evaluator = Evaluator()
    evaluator.define(let)
    return function_field(evaluator.field, parameters)


def evaluator_in(field: NumberField) -> Evaluator:
    """An evaluator that knows the generators of a field by their names."""
    evaluator = Evaluator(base := field.base)
    evaluator.names = {name: Algebraic(base, g) for name, g in zip(base.let, base.generators, strict=True)}
    evaluator.declare(field.parameters)
    return evaluator
