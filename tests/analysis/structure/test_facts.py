"""`structure`, against hidden constructions, the literature, and other ways to the same numbers."""

import json
from itertools import combinations, product

import numpy as np
import pytest
from helpers import as_gram, disturbed, moved, proved, seeds, shuffled

from exactiso import InputError, SubspaceTuple, catalog, compare, identify, numeric, structure, verify
from exactiso.analysis.structure import regular
from exactiso.core.fields.reduction import reductions


def both(t):
    return structure(t), numeric.structure(disturbed(t, 1e-12))


@pytest.mark.parametrize("draw", list(seeds(10)))
def test_a_hidden_harmonic_frame_comes_back(draw):
    orders = draw.choice([[5], [6], [8], [2, 4], [3, 3], [2, 2, 2], [2, 6]])
    subset = draw.sample(list(product(*map(range, orders))), draw.randint(1, 3))
    t = shuffled(moved(catalog.harmonic(orders, subset), draw), draw)
    for facts in both(t):
        assert compare(catalog.build(facts.harmonic), t, permute=True)
        assert facts.exact == ("tol" not in facts.to_json())


@pytest.mark.parametrize("draw", list(seeds(3)))
def test_a_hidden_direct_sum_comes_back(draw):
    b = catalog.harmonic([2, 2], [(0, 1), (1, 0), (1, 1)])
    a = SubspaceTuple.from_vectors([[1, 0], [1, 1], [1, "I"], [2, draw.randint(3, 9)]])
    copies, order = draw.randint(1, 2), draw.sample(range(4), 4)
    whole = catalog.direct_sum(catalog.direct_sum(a, a) if copies == 2 else a, b).take(order)
    for facts in both(moved(whole, draw)):
        assert facts.to_json()["summands"] == [[2, copies, "complex"], [3, 1, "real"]]
        assert all(numeric.compare(s.tuple, t.take(order)) for s, t in zip(facts.summands, (a, b), strict=True))
        assert "simplex:3" in facts.summands[1].names and "catalog:simplex:3" in repr(facts)


def test_summands_of_lines_and_of_subspaces_that_do_not_span():
    lines = SubspaceTuple.from_vectors([[1, 0, 0, 0], [1, 1, 0, 0], [1, "I", 0, 0], [0, 0, 1, 0]])
    for facts in both(lines):
        assert facts.to_json()["summands"] == [[1, 1, "real"], [2, 1, "complex"]]
        assert facts.summands[0].tuple.dims == (0, 0, 0, 1)
    for facts in both(SubspaceTuple.from_spans([[[1, 0, 0], [0, 1, 0]], []], ambient=3)):
        assert facts.to_json()["summands"] == [[1, 2, "real"]] and facts.harmonic is facts.simplices is None
    assert structure(SubspaceTuple.from_spans([], ambient=2)).summands == []


@pytest.mark.parametrize(
    ("fiducial", "group"),
    [([1, 2, "I"], [3]), ([1, 2, 3, "1 + I"], [4]), ([1, 2, 5, "3 + I"], [2, 2]), ([1, 2, 3, 5, "I", 7], [6])],
)
@pytest.mark.slow
def test_a_hidden_fiducial_comes_back(fiducial, group):
    t = shuffled(catalog.weyl_heisenberg(fiducial, group), next(seeds(1)))
    for facts in both(as_gram(t)):
        assert facts.weyl_heisenberg == group and facts.harmonic is False
        assert numeric.compare(catalog.weyl_heisenberg(facts.to_json()["fiducial"], group), t, permute=True)


def test_commuting_permutations_are_not_enough():
    """The Hesse SIC has regular groups Z_3², but in none do the witnesses commute."""
    hesse, bases = structure(catalog.sic(3)), structure(catalog.harmonic([3, 3], [(0, 0), (0, 1), (1, 0)]))
    assert hesse.weyl_heisenberg == [3] and hesse.harmonic is False
    assert all(proved(bases.comparisons[kind]) for kind in ("harmonic", "weyl_heisenberg"))
    assert structure(catalog.harmonic(9, [0, 1, 3])).weyl_heisenberg is False
    weighted = SubspaceTuple.from_vectors([[1, f"2*E(5)^{k}"] for k in range(5)])  # an orbit, but not tight
    assert structure(weighted).harmonic is False


def test_a_search_that_gave_up_is_not_a_no(monkeypatch):
    monkeypatch.setattr(regular, "MOST_LISTED", 100)
    facts = structure(catalog.sic(3))
    assert facts.harmonic is None and "too large" in facts.undecided["harmonic"] and "left open" in repr(facts)
    assert facts.weyl_heisenberg == [3] and structure(catalog.simplex(11)).harmonic


@pytest.mark.parametrize("name", ["sic:3", "sic:3:-1", "conference:9", "naimark:singer:2:4", "simplex:4", "steiner:4"])
@pytest.mark.slow
def test_simplices_against_every_subset(name):
    t = catalog.build(name)
    v = numeric.SubspaceTuple.of(t).array
    size = round(1 + 1 / abs(np.vdot(v[:, 0], v[:, 1])))
    dependent = sum(np.linalg.matrix_rank(v[:, some], 1e-8) < size for some in combinations(range(len(t)), size))
    assert [facts.simplices for facts in both(t)] == [dependent] * 2  # the least dependent sets are the simplices


@pytest.mark.parametrize(("name", "v", "k"), [("steiner:5", 5, 2), ("equiangular-28", 7, 3), ("simplex:3", 1, 1)])
@pytest.mark.slow
def test_a_steiner_etf_gives_its_design(name, v, k):
    t = shuffled(catalog.build(name), next(seeds(1)))
    for facts in both(t):
        assert facts.steiner and {len(block) for block in facts.design} == {k}
        assert sorted(pair for block in facts.design for pair in combinations(block, 2)) == list(
            combinations(range(v), 2)
        )
        assert sorted(i for point in facts.design_points for i in point) == list(range(len(t)))


@pytest.mark.slow
def test_what_is_no_steiner_etf():
    """The first has the size of one. The second is a union of three simplices, whose spans do not commute."""
    assert [structure(catalog.build(name)).steiner for name in ("quadrangle:3:1", "naimark:singer:2:4")] == [False] * 2
    assert structure(catalog.mub(3)).steiner is None


def test_a_near_miss_is_no_simplex():
    facts = structure(catalog.sic(3, f"({10**15} + I)/({10**15} - I)"))
    assert facts.simplices == 3 and facts.defect == 2  # as for any member of the family but the special ones


@pytest.mark.parametrize("n", [2, 4, 5, 6, 8, 9])
def test_the_defect_of_a_fourier_matrix(n):
    """Tadej and Życzkowski's formula."""
    expected = sum(np.gcd(k, n) - 1 for k in range(1, n))
    assert [facts.defect for facts in both(catalog.fourier(n))] == [expected] * 2


def defect_by_coordinates(t):
    v, (d, n) = numeric.SubspaceTuple.of(t).array.astype(complex), (t.ambient, len(t))
    gram, tight = v.conj().T @ v, np.allclose(v @ v.conj().T, n / d * np.eye(d))

    def change(motion):
        g = motion.conj().T @ v + v.conj().T @ motion
        frame = (motion @ v.conj().T + v @ motion.conj().T) * tight
        kept = np.concatenate([(g * gram.conj()).real.ravel(), g[abs(gram) < 1e-9], frame.ravel()])
        return np.concatenate([kept.real, kept.imag])

    def real(motion):
        return np.concatenate([motion.real.ravel(), motion.imag.ravel()])

    units = [c * m.reshape(d, n) for m in np.eye(d * n) for c in (1, 1j)]
    skew = [c * m.reshape(d, d) - np.conj(c) * m.reshape(d, d).T for m in np.eye(d * d) for c in (1, 1j)]
    trivial = [x @ v for x in skew] + [1j * v * e for e in np.eye(n)]
    return len(units) - sum(
        np.linalg.matrix_rank(np.array(m), 1e-8) for m in (list(map(change, units)), list(map(real, trivial)))
    )


@pytest.mark.parametrize("draw", list(seeds(12)))
@pytest.mark.slow
def test_the_defect_against_motions_of_the_vectors(draw):
    d = draw.randint(2, 4)
    vectors = [[draw.choice([0, 0, 1, -1, 1j]) for _ in range(d)] for _ in range(draw.randint(2, 7))]
    tight = catalog.harmonic(8, draw.sample(range(8), 3))
    for t in (SubspaceTuple.from_vectors([v for v in vectors if any(v)] + [[1] * d]), tight):
        assert [facts.defect for facts in both(t)] == [defect_by_coordinates(t)] * 2


def test_a_prime_that_lowers_the_rank_does_not_lower_the_defect():
    prime = next(reductions(catalog.simplex(2).field)).prime
    t = SubspaceTuple.from_vectors([[1, 0, 0], [1, 1, 0], [1, 2, prime], [1, 3, 0]])
    assert structure(t).defect == defect_by_coordinates(
        SubspaceTuple.from_vectors([[1, 0, 0], [1, 1, 0], [1, 2, 5], [1, 3, 0]])
    )


def test_digits_that_hide_a_difference_give_no_answer():
    facts = numeric.structure(disturbed(catalog.paley(7), 1e-6))
    assert facts.harmonic is None and "digits" in facts.undecided["harmonic"]
    assert numeric.structure(disturbed(catalog.paley(7), 1e-2)).harmonic is False
    assert numeric.structure(disturbed(catalog.paley(7), 1e-6), tol=1e-5).harmonic


def test_a_fact_that_runs_out_of_time_is_open():
    assert "time limit" in structure(catalog.paley(7), patience=1e-9).undecided["harmonic"]
    with pytest.raises(InputError, match="patience"):
        structure(catalog.paley(7), patience=0)


def test_the_command_and_its_certificates(run, tmp_path):
    status, answer, _ = run("structure", "catalog:sic:3", "--certificates", str(tmp_path), "--json")
    assert (status, answer["simplices"], answer["defect"], answer["exact"]) == (0, 12, 4, True)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["steiner.json", "weyl-heisenberg.json"]
    assert all(verify(json.loads(path.read_text())) for path in tmp_path.iterdir())
    assert run("structure", "catalog:sic:3", "--numeric", "--certificates", str(tmp_path))[0] == 2
    assert proved(structure(catalog.paley(7)).comparisons["harmonic"])
    assert "`structure` tells" in repr(identify(catalog.harmonic(7, [0, 1, 2])))


def test_lines_that_do_not_span_are_an_etf_only_within_their_span():
    text = repr(structure(SubspaceTuple.from_vectors([[1, -1, 0], [0, 1, -1], [-1, 0, 1]])))
    assert "Within their span, of dimension 2, it is an ETF" in text and "It is an ETF" not in text
