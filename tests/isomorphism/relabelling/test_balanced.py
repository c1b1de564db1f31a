"""Tuples that are not tight, under the linear group, by way of their nearly tight positions."""

import copy
from math import factorial, sqrt

import numpy as np
import pytest
from helpers import (
    all_seeds,
    float_projections,
    invertible,
    moved,
    oracle_relabellings,
    proved,
    seeds,
    shuffled,
    tuple_of,
)

from exactiso import SubspaceTuple, catalog, classify, compare, symmetry_group, verify
from exactiso.checker.colours.balanced import BalancedInvariants
from exactiso.checker.colours.linear import LinearInvariants
from exactiso.core.fields.reduction import BadPrime
from exactiso.isomorphism.relabelling.balancing import nearly_tight
from exactiso.tuples.balanced import GAP, BalancedForm, entries_of, identity
from exactiso.tuples.components import components
from exactiso.tuples.gap import ONE, averaging, is_below


def generic(n, r, d, draw):
    return SubspaceTuple.from_bases(np.random.default_rng(draw.randrange(9999)).integers(-99, 100, (n, d, r)))


def disguised(t, draw):
    return shuffled(moved(t, draw, invertible(draw, t.ambient)), draw)


def uses_positions(result):
    return "positions" in str(proved(result).certificate["proof"])


@pytest.mark.parametrize(("n", "r", "d"), [(20, 1, 7), (9, 2, 5), (7, 3, 5)])
def test_general_position(n, r, d):
    for draw in seeds(2):
        a, b = generic(n, r, d, draw), generic(n, r, d, draw)
        assert proved(compare(a, disguised(a, draw), "linear", permute=True))
        assert not (result := compare(a, b, "linear", permute=True)) and uses_positions(result)
        assert (group := symmetry_group(a, "linear")).order == 1 and uses_positions(group)


@pytest.mark.slow
def test_positions_against_every_permutation(monkeypatch):
    monkeypatch.setattr(LinearInvariants, "is_in_general_position", True)
    used = 0
    for draw in all_seeds(12):
        d, values = draw.choice([2, 3]), draw.choice([(0, 1, -1), (1, -1, 2), (0, 1, 1j, -1)])
        a, b = (
            [[[1, *draw.choices(values, k=d - 1)] for _ in range(draw.randint(1, d - 1))] for _ in range(5)]
            for _ in "ab"
        )
        ps, qs, antiunitary = float_projections(a, d), float_projections(b, d), draw.random() < 0.5
        x, y = disguised(tuple_of(a, d), draw), tuple_of(b, d)
        assert bool(proved(compare(x, y, "linear", True, antiunitary))) == bool(
            oracle_relabellings(ps, qs, "linear", antiunitary)
        )
        group = symmetry_group(x, "linear", antiunitary)
        assert group.order == len(oracle_relabellings(ps, ps, "linear", antiunitary))
        used += uses_positions(group)
    assert used >= 5


@pytest.mark.slow
def test_a_tight_frame_in_disguise_keeps_its_group():
    group = symmetry_group(disguised(catalog.paley(19), next(seeds(1))), "linear")
    assert group.order == 171 and uses_positions(group)


def test_a_difference_far_below_the_grid():
    draw = next(seeds(1))
    vectors = [[draw.randint(-99, 99) for _ in range(6)] for _ in range(16)]
    a, b = (SubspaceTuple.from_vectors([*vectors, [1, 2, 3, 4, 5, x]]) for x in (6, "6 + 1/10^60"))
    assert not (result := compare(a, shuffled(b, draw), "linear", permute=True)) and uses_positions(result)


def test_entries_of_very_different_sizes_and_a_smaller_span():
    draw = next(seeds(1))
    vectors = [[0, *(draw.randint(-99, 99) for _ in range(6))] for _ in range(16)]
    scaled = [[x * 10 ** (9 * (i % 4) + 7 * k) for k, x in enumerate(v)] for i, v in enumerate(vectors)]
    a, b = map(SubspaceTuple.from_vectors, (vectors, scaled))
    assert proved(compare(a, shuffled(b, draw), "linear", permute=True)) and uses_positions(symmetry_group(b, "linear"))


@pytest.mark.slow
def test_a_collection_in_general_position():
    draw = next(seeds(1))
    tuples = [generic(14, 1, 6, draw) for _ in range(3)] + [catalog.harmonic(14, [0, 1, 2, 3, 5, 9])]
    tuples += [disguised(t, draw) for t in tuples]
    assert classify(tuples, "linear", permute=True).classes == [[k, k + 4] for k in range(4)]


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        (lambda rows: rows[0][0].__setitem__(0, str(int(rows[0][0][0]) + 2**60)), "not nearly tight"),
        (lambda rows: rows.__setitem__(slice(None), [[["0", "0"]] * len(rows)] * len(rows)), "singular"),
        (lambda rows: rows[0][0].__setitem__(1, "1/2"), "of integers"),
        (lambda rows: rows.pop(), "must have"),
    ],
)
def test_a_false_position_is_rejected(change, complaint):
    certificate = copy.deepcopy(symmetry_group(generic(7, 2, 5, next(seeds(1))), "linear").certificate)
    change(certificate["proof"]["chain"]["positions"][0][0])
    assert complaint in verify(certificate).reason


def test_components_are_placed_one_by_one():
    draw = next(seeds(1))
    circuit = [*np.eye(13, dtype=int), [1] * 8 + [0] * 5]
    t = disguised(SubspaceTuple.from_spans([[v] for v in circuit] + [[]], ambient=13), draw)
    assert sorted(len(part.members) for part in components(t)) == [1, 1, 1, 1, 1, 9]
    assert (group := symmetry_group(t, "linear")).order == factorial(9) * factorial(5) and uses_positions(group)
    x, y, z = (generic(n, 1, d, draw).synthesis for n, d in ((12, 5), (12, 5), (7, 2)))
    a, b = (SubspaceTuple.from_bases(x.diagonal_sum(m, z).split([1] * 31)) for m in (x, y))
    assert not (result := compare(a, disguised(b, draw), "linear", permute=True)) and uses_positions(result)
    assert proved(symmetry_group(disguised(a, draw), "linear")).order == 2


def test_a_reducible_component_has_no_gap():
    t = SubspaceTuple.from_spans([[[x, y, 0, 0], [0, 0, x, y]] for x, y in ((1, 0), (0, 1), (1, 1), (1, -1))])
    [part] = components(t)
    assert not nearly_tight(part.subspaces, True)[1].has_gap
    certificate = copy.deepcopy(symmetry_group(t, "linear").certificate)
    one = [[[str(int(i == j)), "0"] for j in range(4)] for i in range(4)]
    certificate["proof"]["chain"] = certificate["proof"]["chain"]["proof"] | {"positions": [[one]]}
    assert "too nearly reducible" in verify(certificate).reason


@pytest.mark.parametrize(("gap", "is_enough"), [(0.5, True), (2**-15, True), (2**-16, False), (0, False), (-1, False)])
def test_a_gap_that_was_released_is_enough_and_one_that_the_theorem_lacks_is_not(gap, is_enough, monkeypatch):
    axes = np.linalg.qr(np.random.default_rng(0).normal(size=(9, 9)))[0]
    half = np.rint(axes * np.linspace(0, 2 - gap, 9) @ axes.T * ONE / 2).astype(np.int64)
    matrix = half + half.T
    monkeypatch.setattr("exactiso.tuples.gap._ROWS_AT_ONCE", 4)
    assert is_below(matrix, 9, 2 - GAP) == is_enough
    assert not is_below(matrix, ONE, 2 - GAP)  # an error of 1 leaves nothing known
    monkeypatch.setattr(np.linalg, "cholesky", lambda m: np.eye(9))  # the floats only suggest
    assert not is_below(matrix, 9, 2 - GAP)


@pytest.mark.parametrize(("n", "r", "d"), [(5, 1, 3), (12, 1, 3), (3, 2, 4), (4, 2, 3)])
def test_the_form_has_the_eigenvalues_of_its_definition(n, r, d):
    matrix = np.random.default_rng(n).integers(-5, 6, (n, d, r, 2)) @ [1, 1j]
    t = SubspaceTuple.from_bases(matrix)
    ps = [v @ np.linalg.pinv(v) for v in matrix]
    traceless = np.eye(d * d) - np.outer(np.eye(d), np.eye(d)) / d
    expected = np.linalg.eigvalsh(traceless @ sum(np.kron(p, p.conj()) for p in ps) @ traceless)
    form = BalancedForm(t.bases, identity(d))
    rounded, error = averaging(entries_of(form.frame), lambda: form.gram, t.dims)
    found = np.linalg.eigvalsh(rounded.astype(float) / ONE)
    assert abs(found - expected[-len(found) :]).max() < error / ONE < 1e-8


def test_the_cells_are_those_of_the_specification():
    spans = [[[1, 2, 0], [0, 1, 1j]], [], [[3, 1, 1]], [[1, -1j, 2]], [[0, 1, 5], [1, 0, 0]]]
    t, ps = tuple_of(spans, 3), float_projections(spans, 3)
    invariants = BalancedInvariants(t, [(range(5), BalancedForm(t.bases, identity(3)))], 7)
    z = np.einsum("kab,ibc,jca->kij", ps, ps, ps)
    cells = np.floor(2**32 * (z.real + 3 * z.imag) + sqrt(7))
    assert np.array_equal(invariants.triple_products(slice(None)), cells)
    assert np.array_equal(invariants.pairs(invariants.start()), np.einsum("iij->ij", cells))


def test_a_trace_on_the_edge_of_a_cell_needs_another_prime():
    t = SubspaceTuple.from_vectors([["sqrt((3 - sqrt(7))/2^32)", "sqrt(1 - (3 - sqrt(7))/2^32)"], [1, 0]])
    both_invariants = [
        BalancedInvariants(t, [([0, 1], BalancedForm(t.bases, identity(2)))], prime) for prime in (7, 11)
    ]
    with pytest.raises(BadPrime):
        both_invariants[0].pairs(both_invariants[0].start())
    assert both_invariants[1].pairs(both_invariants[1].start())[0, 1] == 3


def test_a_tuple_with_no_tight_position_is_searched_by_ranks():
    crowded = [[1, k, 0, 0] for k in range(7)]  # more than their share of the points lie on one line
    t = SubspaceTuple.from_vectors(
        [*crowded, [0, 0, 1, 0], [0, 0, 0, 1], [1, 2, 1, 1], [3, 1, 1, 5], [1, 9, 2, 7], [2, 1, 4, 3]]
    )
    [part] = components(t)
    assert nearly_tight(part.subspaces, True) is None
    assert proved(compare(t, disguised(t, next(seeds(1))), "linear", permute=True))
