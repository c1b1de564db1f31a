"""Fields of high degree: roots that are already there, inverses, and the roots of unity."""

import pytest
from helpers import seeds

from exactiso.core.expressions.evaluation import Evaluator
from exactiso.core.fields.unity import powers_of_unity

FILLER = ["sqrt(7)", "sqrt(4 + sqrt(7))", "11^(1/3)", "sqrt(13)"]  # degree 24, with no part in the identities


def evaluated(*texts):
    evaluator = Evaluator()
    return [evaluator.entry(text) for text in texts], evaluator.field


@pytest.mark.parametrize(
    ("first", "then", "value"),
    [
        (["E(5)"], "sqrt(5)", "1 + 2*E(5) + 2*E(5)^4"),
        (["E(43)"], "sqrt(-43)", "+".join(f"E(43)^{k * k}" for k in range(43))),  # Gauss's sign
        (["(5 + sqrt(-2))^(1/3)"], "(5 - sqrt(-2))^(1/3)", "3/(5 + sqrt(-2))^(1/3)"),
        (["2^(1/5)", "3^(1/5)"], "72^(1/5)", "2^(3/5)*3^(2/5)"),
        (["2^(1/3)", "E(3)"], "(-4)^(1/3)", "-E(3)^2*2^(2/3)"),
    ],
)
@pytest.mark.slow
def test_a_root_that_is_already_there_is_found_under_other_generators(first, then, value):
    (*_, expected), before = evaluated(*first, *FILLER, value)
    (*_, found), after = evaluated(*first, *FILLER, value, then)
    assert after is before and found == expected


def test_a_radical_of_a_power_needs_only_a_root_of_unity():
    (*_, root), field = evaluated("2^(1/3)", *FILLER, "(-4)^(1/3)")
    assert field.degree == 3 * 24 * 2 and root**3 == -4 and complex(root) == pytest.approx((-4) ** (1 / 3))


def test_a_cyclotomic_polynomial_splits_over_generators_far_apart():
    _, field = evaluated("sqrt(11)", *FILLER, "I", "E(11)")
    assert field.degree == 2 * 24 * 2 * 5


@pytest.mark.parametrize("generators", [["E(31)"], ["sqrt(2)", "(1 + sqrt(2))^(1/5)"], ["sqrt(-7)", "E(7)", "3^(1/3)"]])
def test_inverses(generators):
    values, _ = evaluated(*generators)
    for draw in seeds(3):
        x = 1 + sum(draw.randint(1, 9) * draw.choice(values) ** draw.randint(1, 6) * values[-1] for _ in range(6))
        assert x * (1 / x) == 1


@pytest.mark.parametrize(
    ("generators", "order"), [(["sqrt(2)", "sqrt(3)", "I"], 24), (["E(7)", "sqrt(5)"], 14), (["sqrt(2)"], 2)]
)
def test_the_roots_of_unity_of_a_field(generators, order):
    _, field = evaluated(*generators)
    powers = powers_of_unity(field)
    assert len(set(map(str, powers))) == order and field.reduce(powers[1] * powers[-1]) == 1
