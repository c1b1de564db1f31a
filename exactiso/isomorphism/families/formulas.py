"""A value of a parameter as people would write it.

A root of unity is recognised from its ball, and then confirmed exactly.
"""

from collections.abc import Mapping
from fractions import Fraction
from math import prod
from typing import Any

from flint import acb, arb, fmpq

from exactiso.core.expressions import Number
from exactiso.core.fields import QQ, Parameter, function_field
from exactiso.core.fields.specialisation import terms
from exactiso.core.runtime.precision import WorkingPrecision

BITS = 128


def likely_turn(ball: acb) -> Fraction | None:
    """The k/n for which the ball holds exp(2πik/n), if n is modest."""
    with WorkingPrecision(BITS):
        if not ball.is_finite() or not abs(ball).contains(1):
            return None
        turn = Fraction(float(acb(ball.mid()).arg() / 2 / arb.pi())).limit_denominator(10**4) % 1
        return turn if ball.overlaps(acb(2 * fmpq(*turn.as_integer_ratio())).exp_pi_i()) else None


def unity(turn: Fraction) -> str:
    k, n = turn.as_integer_ratio()
    return ["1", "I", "-1", "-I"][4 * k // n] if 4 % n == 0 else f"E({n})" + (f"^{k}" if k > 1 else "")


def _turn(z: Number) -> Fraction | None:
    turn = likely_turn(z.ball(BITS))
    return turn if turn is not None and z**turn.denominator == 1 else None


def as_monomial(z: Any) -> tuple[Number, dict[Parameter, int]] | None:
    """The coefficient and the exponents, if z is a number times powers of the variables."""
    if not (field := (z := z.lowered()).field).parameters:
        return z, {}
    top, bottom = (terms(field, f) for f in (z.element.numerator, z.element.denominator))
    if len(top) > 1 or len(bottom) > 1:
        return None
    [(above, c)], [below] = top.items(), bottom
    return Number(field.base, c), {v: e - f for v, e, f in zip(field.variables, above, below, strict=True) if e != f}


def monomial(powers: Mapping[Parameter, int]) -> Number:
    field: Any = function_field(QQ, (Parameter(v.name, "complex") if v.kind == "conjugate" else v for v in powers))
    return prod((Number(field, field.variable(v)) ** e for v, e in powers.items()), start=Number.of(1))


def written(z: Number, kind: str) -> str:
    """The value of a parameter of this kind, at which its variable is z."""
    c, powers = as_monomial(z) or (None, {})
    if c is None or (turn := _turn(c)) is None:
        return with_variable(str(z.lowered()), kind)
    if kind in ("angle", "turn") and all(v.kind == kind for v in powers):
        return _angle(turn, kind, powers)
    above, below = (
        [v.spelled + (f"^{abs(e)}" if abs(e) > 1 else "") for v, e in powers.items() if e * s > 0] for s in (1, -1)
    )
    text = "/".join(["*".join([unity(turn), *above]), *below])
    return with_variable(text.removeprefix("1*") if turn == 0 else text.replace("-1*", "-", 1), kind)


def with_variable(formula: str, kind: str) -> str:
    return {"angle": "arg({})", "turn": "arg({})/(2*pi)"}.get(kind, "{}").format(formula)


def _angle(turn: Fraction, kind: str, multiples: Mapping[Parameter, int]) -> str:
    k, n = (2 * turn).as_integer_ratio()
    constant = str(turn) if kind == "turn" or not k else (f"{k}*" if k > 1 else "") + "pi" + (f"/{n}" if n > 1 else "")
    parts = [constant] if bool(turn) or not multiples else []
    parts += [{1: "", -1: "-"}.get(e, f"{e}*") + v.name for v, e in multiples.items()]
    return " + ".join(parts).replace("+ -", "- ")
