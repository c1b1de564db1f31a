"""Floats with structure: patterns of roots of unity, repeated subspaces, and many subspaces in few dimensions."""

from math import factorial

import numpy as np
import pytest
from helpers import disturbed, invertible, moved, near_pair, seeds, shuffled, tuple_of
from samples import doubled, steiner_frame
from scipy.linalg import block_diag

import exactiso
from exactiso import catalog, numeric
from exactiso.floats.colours import FloatUnitaryInvariants
from exactiso.floats.patterns import Pattern
from exactiso.floats.prepared import FloatPrepared, Setting
from exactiso.numeric import SubspaceTuple

PATTERNED = "fourier:6 mub:3 steiner:5 conference:9 roots:E6 sic:3:E(9) paley-hadamard:7"


@pytest.fixture
def vertex_only(monkeypatch):
    monkeypatch.setattr("exactiso.floats.prepared.is_crowded", lambda dims, ambient: sum(dims) > 0)


@pytest.mark.parametrize("name", PATTERNED.split())
@pytest.mark.slow
def test_noise_up_to_the_tolerance_never_breaks_a_pattern(name):
    t = exactiso.load(f"catalog:{name}")
    order = exactiso.symmetry_group(t).order
    assert Pattern.of(disturbed(t, 1e-6), 2e-6) and not Pattern.of(disturbed(t, 1e-3), 2e-6)
    for seed, tol in enumerate([1e-9, 1e-5, 3e-4, 1e-3]):
        a, b = disturbed(t, tol, seed), shuffled(disturbed(t, tol, seed + 9), next(seeds(1)))
        assert numeric.compare(a, b, permute=True, tol=tol, timeout=20).verdict != "not isomorphic"
        assert numeric.symmetry_group(b, tol=4 * tol).order == order


def test_a_phase_near_a_root_of_unity_is_not_that_root():
    near, exact = catalog.fourier_4(1e-5), catalog.fourier_4(0.0)
    assert not numeric.compare(near, exact, permute=True, tol=1e-9)
    assert numeric.compare(near, exact, permute=True, tol=1e-3)
    assert not Pattern.of(SubspaceTuple.of(catalog.paley(7)), 1e-7)  # the phases of (-1 + sqrt(-7))/2


def test_regular_lines_get_the_exact_answers():
    a, b = steiner_frame(0), steiner_frame(5)
    assert not numeric.compare(disturbed(a, 1e-9), b, permute=True)
    assert numeric.symmetry_group(disturbed(a, 1e-9)).order == exactiso.symmetry_group(a).order


def test_a_collection_with_one_pattern_and_a_stray():
    draw = next(seeds(1))
    tuples = [doubled(rows) for rows in (range(8), [1, 0, *range(2, 8)], [1, 2, 3, 4, 0, 5, 6, 7])]
    tuples += [catalog.fourier(16), *(shuffled(t, draw) for t in tuples), shuffled(catalog.fourier(16), draw)]
    floats = [disturbed(t, 1e-10, seed) for seed, t in enumerate(tuples)]
    assert numeric.classify(floats, permute=True).classes == exactiso.classify(tuples, permute=True).classes


@pytest.mark.parametrize("group", ["unitary", "linear"])
def test_repeated_axes(group):
    a, b = (doubled(rows).take([*range(16), *range(32)]) for rows in (range(8), [1, 0, *range(2, 8)]))
    x, y = disturbed(a, 1e-10), disturbed(shuffled(b, next(seeds(1))), 1e-10)
    assert "repeated" in numeric.compare(x, y, group, permute=True, timeout=20).reason
    assert numeric.compare(y, b, group, permute=True, timeout=20)
    assert numeric.symmetry_group(y, group, timeout=20).order == exactiso.symmetry_group(b).order


@pytest.mark.parametrize("group", ["unitary", "linear"])
@pytest.mark.slow
def test_copies_get_the_exact_answers(group):
    for draw in seeds(25):
        a, b, d = near_pair(draw, draw.random() < 0.5, True)
        which, antiunitary = draw.choices(range(len(a)), k=6), draw.random() < 0.5
        x, y = tuple_of(a, d).take(which), shuffled(tuple_of(b, d).take(which), draw)
        found, expected = (api.symmetry_group(y, group, antiunitary) for api in (numeric, exactiso))
        assert (found.order, found.orbits, found.transitivity) == (
            expected.order,
            expected.orbits,
            expected.transitivity,
        )
        assert numeric.compare(x, y, group, True).verdict == exactiso.compare(x, y, group, True).verdict


def test_copies_that_errors_could_part_support_no_no():
    def with_twin(angle):
        return SubspaceTuple.from_vectors([[1, 0], [np.cos(angle), np.sin(angle)], [1, 2], [3, -1]], tol=1e-6)

    verdicts = [numeric.compare(with_twin(0), with_twin(k * 1e-6), permute=True).verdict for k in (0.5, 1.5, 3.9, 20)]
    assert verdicts[0] == "isomorphic" and verdicts.index("not isomorphic") == 3
    assert numeric.symmetry_group(catalog.simplex(3).take([0, 1, 2, 3] * 5)).order == 24 * factorial(5) ** 4


def test_thin_colours_get_the_exact_answers(vertex_only):
    for draw in seeds(40):
        a, b, d = near_pair(draw, draw.random() < 0.5, draw.random() < 0.5)
        x, y = tuple_of(a, d), shuffled(tuple_of(b, d), draw)
        assert (
            numeric.compare(disturbed(x, 1e-9), y, permute=True).verdict == exactiso.compare(x, y, permute=True).verdict
        )
    assert numeric.symmetry_group(disturbed(catalog.root_system("E8"), 1e-9)).order == 696729600 // 2


@pytest.mark.slow
def test_more_lines_than_a_table_of_pairs_allows():
    vectors = np.random.default_rng(0).normal(size=(4100, 5))
    a = SubspaceTuple.from_vectors(vectors, tol=1e-10)
    assert numeric.compare(a, shuffled(a, next(seeds(1))), permute=True)
    vectors[7, 0] += 1e-6
    assert not numeric.compare(a, SubspaceTuple.from_vectors(vectors, tol=1e-10))


def test_triples_are_labelled_alike_in_every_layer():
    t = disturbed(catalog.paley(83), 1e-9)  # whose triple products take two values, and fill several layers
    prepared = FloatPrepared(t, Setting.of("unitary", t, t))
    assert isinstance(prepared.invariants, FloatUnitaryInvariants)
    labels = np.concatenate([prepared.invariants.triple_products(slice(k, k + 9)) for k in range(0, 83, 9)])
    values = np.einsum("ki,ij,jk->kij", *[t.gram.data] * 3).round(7) + 0
    assert len(set(zip(labels.flat, values.flat, strict=True))) == len(set(labels.flat)) == len(set(values.flat))


def test_a_new_path_learns_its_own_cuts():
    t = SubspaceTuple.from_vectors(np.random.default_rng(0).normal(size=(6, 3)))
    prepared = FloatPrepared(t, Setting.of("unitary", t, t))
    first, second = (prepared.invariants.start().fix(v) for v in (0, 1))
    prepared.invariants.triangles(first)
    prepared.scales.forget_path()
    fresh = FloatPrepared(t, prepared.setting).invariants
    assert np.array_equal(prepared.invariants.triangles(second), fresh.triangles(second))


@pytest.mark.slow
def test_direct_sums_under_the_linear_group():
    for draw in seeds(4):
        shapes = [(draw.randint(m + 1, m + 3), m) for m in draw.choices([1, 2, 3], k=3)]

        def direct_sum(shapes=shapes, draw=draw):
            parts = [[[draw.choice([1, -1, 2, 1j]) for _ in range(m)] for _ in range(n)] for n, m in shapes]
            t = exactiso.SubspaceTuple.from_vectors(block_diag(*parts, [[1, 0]]))
            return shuffled(moved(t, draw, invertible(draw, t.ambient)), draw)

        a, b = direct_sum(), direct_sum()
        assert numeric.symmetry_group(a, "linear", timeout=30).order == exactiso.symmetry_group(a, "linear").order
        assert (
            numeric.compare(a, b, "linear", True, tol=1e-10).verdict == exactiso.compare(a, b, "linear", True).verdict
        )
        assert numeric.compare(a, shuffled(a, draw), "linear", True, timeout=30)


def test_a_circuit_among_independent_points_unless_digits_hide_it():
    vectors = np.vstack([np.eye(13), [1] * 8 + [0] * 5]) @ np.random.default_rng(0).normal(size=(13, 13))
    assert numeric.symmetry_group(SubspaceTuple.from_vectors(vectors), "linear", timeout=30).order == factorial(9) * 120
    rounded = SubspaceTuple.from_vectors(vectors.round(7))
    assert not Setting.of("linear", rounded, rounded).is_balanced
