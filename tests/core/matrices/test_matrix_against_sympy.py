"""The matrix that users hold, in each of its forms, against SymPy and NumPy."""

import inspect
import pickle

import numpy as np
import pytest
import sympy as sp
from helpers import seeds

from exactiso import InputError, Matrix, SubspaceTuple, catalog, numeric

ENTRIES = [0, 0, 1, -1, 2, sp.Rational(1, 2), sp.I, sp.sqrt(2), sp.sqrt(3) * sp.I]


def random_matrices(draw):
    """A plain one, one that the algorithms use, and one whose square roots are kept apart."""
    m = sp.Matrix(3, 3, lambda *_: draw.choice(ENTRIES))
    yield Matrix(m)
    yield SubspaceTuple.from_columns(m + 5 * sp.eye(3)).to_columns()
    gram = SubspaceTuple.from_gram([[3, 1, 0], [1, draw.randint(2, 4), "I"], [0, "-I", 5]])
    yield draw.choice([gram.to_columns(), gram.projection(2)])


def same(ours, theirs):
    return ours.shape == theirs.shape and not sp.Matrix(ours).has(sp.Float) and ours == Matrix(theirs.expand())


@pytest.mark.slow
def test_arithmetic_is_sympys():
    for draw in seeds(12):
        for x in random_matrices(draw):
            p, c = sp.Matrix(x), draw.choice(ENTRIES[2:])
            assert same(x.T, p.T) and same(x.H, p.H) and same(-x, -p) and same(x**3, p**3) and same(x**0, sp.eye(3))
            assert (
                same(Matrix(c * x), c * p)
                and same(x * c, c * p)
                and same(x / c, p / c)
                and same(np.int64(2) * x, 2 * p)
            )
            assert x.trace() == p.trace() and x.det() == p.det("berkowitz") and (x.rank() == 3) == bool(x.det())
            assert not x.det() or x @ x.inv() == sp.eye(3) == x**-1 @ x
            assert pickle.loads(pickle.dumps(x)) == x
            for y in random_matrices(draw):
                q = sp.Matrix(y)
                assert same(x @ y, p * q) and same(x + y, p + q) and same(x - y, p - q) and same(sum([x, y]), p + q)
                assert same(x @ q, p * q) and Matrix(p @ y) == x @ y and (x == y) == (p == q)


def test_indices_are_numpys():
    for draw in seeds(4):
        for x in random_matrices(draw):
            array = np.asarray(x)
            assert array.dtype in (float, complex) and np.allclose(array, np.array(sp.Matrix(x), complex))
            for index in (np.s_[:, 0], np.s_[-1, :], np.s_[1:, :2], np.s_[::-1, [2, 0]], np.s_[:0, :]):
                assert np.allclose(np.asarray(x[index]).ravel(), array[index].ravel())
            assert x[:, 0].shape == (3, 1) and list(x[:, 1]) == [x[i, 1] for i in range(3)] and x[0, :][2] == x[0, -1]
            with pytest.raises(IndexError):
                x[3, 0]


@pytest.mark.parametrize("x", [catalog.simplex(2).projection(1), catalog.paley(7).projection(1)])
def test_nothing_is_guessed_and_floats_never_pass_for_exact(x):
    for ambiguous in (lambda: x * x, lambda: x[0], lambda: list(x)):
        with pytest.raises(TypeError, match="NumPy"):
            ambiguous()
    for misfit in (lambda: x @ [[1]], lambda: x + Matrix([[1]]), x.inv, x[:, 0].det):
        with pytest.raises(InputError):
            misfit()
    floats, whole = np.full(x.shape, 0.1), np.ones(x.shape, int)
    for result, expected in ((x @ floats, np.asarray(x) @ floats), (floats - x, floats - np.asarray(x))):
        assert type(result) is np.ndarray and np.allclose(result, expected)
    assert type(0.1 * x) is np.ndarray and isinstance(whole @ x, Matrix) and (x @ whole[0]).shape == (x.shape[0], 1)
    assert x != 1 and x != "x" and x != [["x"]] and x != floats


def test_matrices_of_floats_behave_alike():
    p = numeric.SubspaceTuple.from_columns([[0.6], [0.8j]]).projection(0)
    assert p.H == p == p @ p and np.allclose(2 * p[:, 0], [[0.72], [0.96j]]) and np.allclose(p @ [1, 0], [0.36, 0.48j])


def test_tab_shows_only_what_has_a_docstring_or_is_data():
    t = catalog.paley(7)
    for thing in (t, t.gram, t.gram[0, 1], numeric.SubspaceTuple.of(t)):
        names = [name for name in dir(thing) if not name.startswith("_")]
        assert len(names) < 25 and all(inspect.getdoc(getattr(thing, n)) for n in names if callable(getattr(thing, n)))
