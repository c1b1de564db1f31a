"""The names of numbers, against their definition worked out with SymPy."""

import random
from hashlib import sha256

import pytest
import sympy

from exactiso.analysis.canonicalisation.names import Names
from exactiso.core.expressions import Evaluator
from exactiso.core.fields import Algebraic
from exactiso.core.matrices.integers import Terms


def defined(text):
    z = sympy.expand(sympy.sympify(text))
    if z.is_rational:
        return str(z)
    f = [int(c) for c in sympy.minimal_polynomial(z, sympy.Symbol("x"), polys=True).all_coeffs()[::-1]]
    degree = len(f) - 1
    bits = degree * (max(abs(c) for c in f).bit_length() + 2 * degree.bit_length()) + 2
    digits = [int(sympy.floor((2**bits * x + sympy.pi).evalf(bits + 60))) for x in z.as_real_imag()]
    return sha256(" ".join(map(str, f + digits)).encode()).hexdigest()


def names(texts):
    evaluator = Evaluator()
    values = [Algebraic.of(evaluator.entry(text)) for text in texts]
    return Names(evaluator.field).of(Terms([z.within(evaluator.field) for z in values]).expansion())


@pytest.mark.parametrize("size", [3, 10**12])
def test_a_name_is_what_its_definition_says(size):
    draw = random.Random(size)

    def fraction():
        return f"({draw.randint(-size, size)}/{draw.randint(1, size)})"

    roots = ["sqrt(2)", "I", "I*sqrt(2)", "5^(1/3)", "0"]
    texts = [f"{fraction()}*{root} + {constant}" for root in roots for constant in (0, fraction(), fraction())]
    texts += [f"{fraction()}*sqrt(2) + {fraction()}*I + {fraction()}" for _ in range(3)]
    assert names(texts) == list(map(defined, texts))


@pytest.mark.parametrize(
    "roots",
    [["sqrt(2)", "sqrt(3)", "I"], ["2^(1/3)", "2^(2/3)"], ["sqrt(1/3 + sqrt(2))", "sqrt(2)"], ["I", "E(8)"]],
)
def test_many_sums_together_have_the_names_that_each_has_alone(roots):
    """Together they go through a table of multiplications. Some lie in subfields."""
    draw = random.Random(0)
    texts = [" + ".join(f"({draw.randint(-2, 2)}/{draw.randint(1, 4)})*{x}" for x in ["1", *roots]) for _ in range(40)]
    assert names(texts) == [names([text])[0] for text in texts]


@pytest.mark.parametrize("texts", [["0"], ["0", "0"], ["sqrt(2) - sqrt(2)"], ["sqrt(3)"], ["-7/2", "3"]])
def test_a_name_does_not_depend_on_the_other_numbers(texts):
    assert names(texts) == list(map(defined, texts)) == names([*texts, "I + 2^(1/3)"])[:-1]


def test_a_long_number_has_a_name():
    assert len(set(names(["sqrt(2) + 7^9000", "-sqrt(2) + 7^9000", "7^9000"]))) == 3
