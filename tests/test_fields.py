import cmath
import pickle
from fractions import Fraction
from itertools import islice

import numpy as np
import pytest
import sympy
from flint import fmpq, fmpz
from helpers import seeds

from exactiso import InputError
from exactiso.fields.entries import as_number
from exactiso.fields.exact import exact_matrix
from exactiso.fields.expressions import Evaluator, field_from_let, number
from exactiso.fields.modular import multiply
from exactiso.fields.numbers import Number
from exactiso.fields.reduction import reductions
from exactiso.fields.spectrum import eigenvalues


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("sqrt(5 + 2*sqrt(6))", "sqrt(2) + sqrt(3)"),
        ("E(5) + E(5)^4", "(sqrt(5) - 1)/2"),
        ("E(7) + E(7)^2 + E(7)^4", "(-1 + sqrt(-7))/2"),  # a Gauss sum
        ("(2^(1/3) - 1)^(1/3)", "(1/9)^(1/3) - (2/9)^(1/3) + (4/9)^(1/3)"),  # Ramanujan
        ("(2 + 11*I)^(1/3) + (2 - 11*I)^(1/3)", "4"),  # Bombelli
        ("sqrt(-2)*sqrt(-3)", "-sqrt(6)"),
        ("(-8)^(1/3)", "1 + sqrt(-3)"),
        ("exp(2*pi*I/12)", "cos(pi/6) + I*sin(pi/6)"),
        ("8*cos(pi/9)*cos(2*pi/9)*cos(4*pi/9)", "1"),  # Morrie's law
        ("root(x^3 - 2, -0.6 + 1.1*I)", "2^(1/3)*E(3)"),
        ("conj(root(x^5 - x - 1, 0.2 + 1.1*I))", "root(x^5 - x - 1, 0.2 - 1.1*I)"),
        ("root((x - I)^2*(x^2 - sqrt(2)), 1.2)", "2^(1/4)"),
        ("abs(3 + 4*I) + re(E(3)) + im(2*I)", "13/2"),
        ("-2^2 + 2**-1 + 2^3^2", "1017/2"),
        ("1 − 2×3", "-5"),
    ],
)
def test_two_spellings_of_one_number(left, right):
    assert number(left) == number(right)
    assert hash(number(left)) == hash(number(right))
    assert number(left) != number(right + " + 1/10^60")


@pytest.mark.parametrize(
    ("text", "degree"),
    [("E(43)", 42), ("exp(2*pi*I/5)", 4), ("sqrt(2) + sqrt(3) + sqrt(6)", 4), ("E(8) + sqrt(2)", 4), ("(-2)^(1/3)", 6)],
)
def test_the_field_is_no_larger_than_conjugation_needs(text, degree):
    assert number(text).field.degree == degree


def expression(draw, depth):
    """A random expression, and its value by cmath."""
    if not depth:
        n = draw.randint(1, 6)
        return draw.choice([(str(n), n), (f"E({n})", cmath.exp(2j * cmath.pi / n)), (f"({n}+I)", n + 1j)])
    (s, x), (t, y) = expression(draw, depth - 1), expression(draw, 0)
    options = [(f"({s}+{t})", x + y), (f"({s}-{t})", x - y), (f"({s}*{t})", x * y), (f"({s}/{t})", x / y)]
    options.append((f"conj({s})", x.conjugate()))
    if x.real > 1e-6 or abs(x.imag) > 1e-6:  # off the branch cut, which floats cannot see
        options += [(f"sqrt({s})", cmath.sqrt(x))] * 2 + [(f"{s}^(1/3)".join("()"), complex(x) ** (1 / 3))] * (
            depth == 1
        )
    return draw.choice(options)


def test_random_expressions_have_their_complex_values():
    for draw in seeds(40):
        text, value = expression(draw, 3)
        z = number(text)
        assert complex(z) == pytest.approx(value), text
        assert complex(z.conjugate()) == pytest.approx(value.conjugate())
        assert not z or z * (1 / z) == 1
        assert number(str(z)) == z == pickle.loads(pickle.dumps(z))
        assert field_from_let(z.field.let) is z.field


def test_reduction_is_a_ring_map_that_treats_conjugates_separately():
    evaluator = Evaluator()
    x, y = (evaluator.entry(text) for text in ("sqrt(1 + sqrt(2))*I/3", "E(5) + 2^(1/3)"))
    field, x, y = evaluator.field, x.within(evaluator.field), y.element
    for reduction in islice(reductions(field), 3):
        assert reduction.is_ring_map()
        assert reduction(field.reduce(x * y)) == reduction(x) * reduction(y) % reduction.prime
        assert reduction.conjugate(y) == reduction(field.conjugate(y)) != reduction(y)


def test_order_is_exact():
    assert number("sqrt(2)") < number("sqrt(2) + 1/10^90") < number("3^(1/3)")
    assert sorted(map(number, ["sqrt(3)", "1", "-sqrt(2)"])) == [-number("sqrt(2)"), 1, number("sqrt(3)")]


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (Fraction(1, 3), "1/3"),
        (fmpq(1, 3), "1/3"),
        (fmpz(7), "7"),
        (np.int8(-3), "-3"),
        (2.0 - 1j, "2 - I"),
        (sympy.sqrt(2) / 2 + sympy.exp(2 * sympy.pi * sympy.I / 7), "1/sqrt(2) + E(7)"),
        (sympy.tan(sympy.pi / 7), "sin(pi/7)/cos(pi/7)"),
        (sympy.CRootOf(sympy.Symbol("y") ** 3 - sympy.Symbol("y") - 1, 0), "root(x^3 - x - 1, 1.3)"),
    ],
)
def test_numbers_of_other_libraries(value, text):
    assert as_number(value) == number(text) == as_number(sympy.sympify(number(text)))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1/(sqrt(2)*sqrt(3) - sqrt(6))", "division by zero"),
        ("0^-1", "division by zero"),
        ("pi", "transcendental"),
        ("pi + 1", "transcendental"),
        ("cos(1)", "transcendental"),
        ("exp(pi)", "transcendental"),
        ("2^sqrt(2)", "transcendental"),
        ("phi", "unknown name 'phi'"),
        ("2*i", "the imaginary unit is I"),
        ("2I", "operator such as \\* is missing"),
        ("(1 + 2", "expected '\\)'"),
        ("0.1", "exactiso.numeric"),
        ("E(0)", "positive integer"),
        ("root(x^2 + 1, 0)", "single out"),
        ("root(1/x, 0)", "polynomial in x"),
        ("__import__('os').system('true')", "unknown name"),
        ("", "empty"),
    ],
)
def test_bad_expressions_say_why(text, cause):
    with pytest.raises(InputError, match=cause):
        number(text)


@pytest.mark.parametrize("generator", ["1", "sqrt(5)", "E(7)"])
@pytest.mark.parametrize("size", [3, 14])
def test_matrices_agree_with_numpy(generator, size):
    g = number(generator)
    for draw in seeds(2):
        a, b = (
            exact_matrix(
                g.field, *shape, [g * draw.randint(-2, 2) + draw.randint(-2, 2) for _ in range(size * (size - 1))]
            )
            for shape in ((size, size - 1), (size - 1, size))
        )
        product = a @ b
        assert np.allclose(np.asarray(product), np.asarray(a) @ np.asarray(b))
        assert np.allclose(np.asarray(a.adjoint()), np.asarray(a).conj().T)
        assert product.rank() == np.linalg.matrix_rank(np.asarray(product)) == size - product.nullspace().columns
        assert (product @ product.nullspace()).is_zero()


def test_products_mod_p_neither_overflow_nor_round():
    p = 2**31 - 1
    for size in (3, 200):
        a = np.random.default_rng(0).integers(p - 1000, p, (size, size))
        assert (multiply(a, a, p)[:3] == a[:3].astype(object) @ a.astype(object) % p).all()


def test_eigenvalues_of_a_path():
    path = exact_matrix(Number.of(0).field, 6, 6, [int(abs(i - j) == 1) for i in range(6) for j in range(6)])
    assert [e.value for e in eigenvalues(path)] == [number(f"2*cos({k}*pi/7)") for k in range(6, 0, -1)]
