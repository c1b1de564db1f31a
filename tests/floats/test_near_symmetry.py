"""Floats that are nearly, but not quite, very symmetric: colours see little, and the search must still end."""

from itertools import permutations

import numpy as np
import pytest
from scipy.linalg import null_space

import exactiso
from exactiso import limits, numeric


def unit_vectors(name):
    vectors = numeric.SubspaceTuple.of(exactiso.load(f"catalog:{name}")).array.T.astype(complex)
    return vectors / np.linalg.norm(vectors, axis=1)[:, None]


def noise(shape, draw):
    return draw.normal(size=(*shape, 2)).view(complex)[..., 0]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("name", "shake"), [("sic:3", 1e-5), ("sic:3", 1e-6), ("menon:2", 1e-7), ("hoggar", 1e-4)])
def test_a_nearly_symmetric_tuple_is_isomorphic_to_its_own_moved_copy(name, shake, seed):
    draw, vectors = np.random.default_rng(seed), unit_vectors(name)
    a, order = vectors + shake * noise(vectors.shape, draw), draw.permutation(len(vectors))
    b = a[order] @ np.linalg.qr(noise((a.shape[1],) * 2, draw))[0]
    result = numeric.compare(*map(numeric.SubspaceTuple.from_vectors, (a, b)), permute=True)
    assert result.witness.permutation == np.argsort(order).tolist()


def test_the_search_goes_onto_the_tuple_with_more_symmetries():
    """The ETF has 11,520 symmetries. A flex keeps its angles to first order, so only cycles show a small one."""
    vectors = unit_vectors("naimark:menon:2")
    gram, pairs = vectors.conj() @ vectors.T, np.triu_indices(16, 1)

    def turned(angles):
        skew = np.zeros((16, 16))
        skew[pairs] = angles
        return skew - skew.T

    # The Gram matrix is 1.6 times a projection, and must stay so when its entries turn.
    changes = [1j * gram * turned(unit) for unit in np.eye(120)]
    flexes = null_space(np.array([(gram @ x + x @ gram - 1.6 * x).ravel().view(float) for x in changes]).T, 1e-9)
    angles = flexes @ np.random.default_rng(0).normal(size=flexes.shape[1])
    values, axes = np.linalg.eigh(gram * np.exp(1e-3j * turned(angles)))
    bent = numeric.SubspaceTuple.from_vectors((axes * abs(values) ** 0.5)[:, -10:].conj())
    etf = numeric.SubspaceTuple.from_vectors(vectors)
    with limits(tree_nodes=1000):
        assert [numeric.compare(*pair, permute=True).verdict for pair in permutations([etf, bent])] == [
            "not isomorphic"
        ] * 2


@pytest.mark.slow
def test_many_rounded_points_find_their_linear_image(run, tmp_path):
    draw = np.random.default_rng(0)
    points, order = draw.normal(size=(593, 11)), draw.permutation(593)
    points /= np.linalg.norm(points, axis=1)[:, None]
    np.savetxt(a := tmp_path / "a.txt", points, "%.4f")
    np.savetxt(b := tmp_path / "b.txt", points[order] @ draw.normal(size=(11, 11)), "%.4f")
    answer = run("compare", a, b, "--as", "points", "--group", "linear", "--permute", "--json")[1]
    assert answer["permutation"][:593] == np.argsort(order).tolist()


@pytest.mark.parametrize(("shake", "tol"), [(0.01, 2e-3), (0.03, 5e-3)])
def test_values_too_dense_to_cluster_still_prune_the_tree(shake, tol):
    """The root lines of E8, each shaken by far more than the tolerance. No symmetry is left."""
    draw, roots = np.random.default_rng(0), unit_vectors("roots:E8").real
    vectors = roots + shake * draw.normal(size=roots.shape)
    order = draw.permutation(len(roots))
    a, b = (numeric.SubspaceTuple.from_vectors(x, tol=tol) for x in (vectors, vectors[order, ::-1]))
    with limits(tree_nodes=1000):
        assert numeric.symmetry_group(a).order == 1
        assert numeric.compare(b, a, permute=True).permutation == order.tolist()
