import numpy as np
import pytest
from helpers import seeds

from exactiso.core.expressions.numbers import Number, number
from exactiso.core.matrices import RationalMatrix, exact_matrix
from exactiso.core.matrices.modular import multiply
from exactiso.core.matrices.spectrum import eigenvalues
from exactiso.core.matrices.stacks import singular_values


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


@pytest.mark.parametrize("inner", [3, 64, 65, 127, 128, 2048, 2049])
@pytest.mark.parametrize("prime", [1073741827, 2**31 - 1])
def test_products_of_the_largest_residues_are_exact(inner, prime):
    a = (
        prime
        - 1
        - np.random.default_rng(inner).integers(0, 3, (110, inner)) * np.array([0, 1, 2**16])[np.arange(inner) % 3]
    )
    expected = a[:2].astype(object) @ a.T.astype(object) % prime
    assert multiply(a, a.T, prime)[:2].tolist() == expected.tolist()


@pytest.mark.parametrize(
    "rows", [[[0, 1, 1], [1, 0, 1], [1, 1, 0]], [[1, 2], [2, 0]], [[3, 1], [1, 3]], [[0, 1, 0], [1, 0, 1], [0, 1, 0]]]
)
def test_eigenvalues_of_whole_matrices_with_and_without_a_quadratic(rows):
    m = np.kron(np.eye(2, dtype=int), rows)
    found = [complex(e.value).real for e in eigenvalues(RationalMatrix.of_integers(m)) for _ in range(e.multiplicity)]
    assert np.allclose(found, np.linalg.eigvalsh(m))


@pytest.mark.parametrize("small", [0, 1e-13, 1e-8, 0.5, 1 - 1e-13, 1])
def test_singular_values_of_small_blocks_lose_no_digits(small):
    u, v = np.linalg.qr(np.random.default_rng(0).normal(size=(2, 50, 2, 2, 2)).view(complex)[..., 0])[0]
    for scale in 1, 1e-20, 0:
        found = singular_values(u * [scale, scale * small] @ v)
        assert abs(found - [scale, scale * small]).max() <= 2e-15 * scale
