"""Families whose answers are in the literature, or follow by hand."""

import pytest
import sympy
from helpers import proved

from exactiso import InputError, SubspaceTuple, UndecidedError, catalog, compare, describe, identify, locate, numeric
from exactiso import symmetry_group as group_of
from exactiso.constructions.operations.tuples import naimark_complement
from exactiso.core.expressions.numbers import number
from exactiso.isomorphism.families import walk


def four_points(last="z", kind="complex", **kinds):
    return SubspaceTuple.from_vectors([[1, 0], [0, 1], [1, 1], [1, last]], parameters={"z": kind} | kinds)


def jumps(group):
    return {number(*jump.at.values()): jump.order for jump in group.jumps}


def formulas(found, name="z"):
    return {values[name] for values in found.values}


def test_four_points_are_harmonic_or_equianharmonic_where_the_group_jumps():
    group = proved(group_of(four_points(), "linear"))
    assert group.order == 4
    assert jumps(group) == {-1: 8, 2: 8, number("1/2"): 8, number("E(6)"): 12, number("E(6)^5"): 12}
    assert jumps(group_of(four_points(kind="real"), "linear")) == {-1: 8, 2: 8, number("1/2"): 8}


def test_the_anharmonic_group_identifies_four_points():
    z, found = sympy.Symbol("z"), proved(locate(four_points(), four_points(), "linear", permute=True))
    images = {sympy.cancel(sympy.sympify(text)) for text in formulas(found)}
    assert found.complete and images == set(map(sympy.cancel, [z, 1 / z, 1 - z, 1 / (1 - z), z / (z - 1), 1 - 1 / z]))


@pytest.mark.parametrize("nodes", [walk._LONG, 1])
def test_the_sics_of_dimension_three_have_the_groups_that_zhu_found(nodes, monkeypatch):
    monkeypatch.setattr(walk, "_LONG", nodes)  # a walk that is cut short takes all equations at once
    group = group_of(catalog.sic(3, "z"))
    assert group.order == 27
    assert jumps(group) == {number(f"E(18)^{k}"): 54 if k % 2 else 216 for k in range(18)}


def test_a_sic_is_where_its_ninth_power_is():
    found = proved(locate(catalog.sic(3, "E(5)"), catalog.sic(3, "z"), permute=True))
    assert set(map(number, formulas(found))) == {number(f"E(9)^{k}*E(5)^{e}") for k in range(9) for e in (1, 4)}
    assert not locate(catalog.mub(3).take(range(9)), catalog.sic(3, "z"), permute=True)


def test_affine_hadamard_families():
    assert formulas(locate(f4 := catalog.fourier_4(), f4, permute=True), "a") == {"a", "-a", "1/2 + a", "1/2 - a"}
    assert all(describe(catalog.build(name)).hadamard for name in ("fourier-4", "fourier-6", "dita-6", "petrescu-7"))
    f6, tao = catalog.fourier_6(), [[0] * 6, *([0, *[0, 1, 2, 2, 1][-k:], *[0, 1, 2, 2, 1][:-k]][:6] for k in range(5))]
    assert not locate(catalog.butson(tao, 3), f6, permute=True)
    assert not locate(catalog.dita_6("1/5"), f6, permute=True)
    assert {"a": "0", "b": "0"} in proved(locate(catalog.fourier(6), f6, permute=True)).values
    assert proved(compare(f6, catalog.fourier_6("b", "a"), permute=True)).parameters == {"a": "turn", "b": "turn"}
    assert group_of(f6).jumps is None


def test_agreement_at_many_points_proves_nothing():
    def line(t):
        return SubspaceTuple.from_vectors([[1, 0], [1, t]], parameters={"t": "real"})

    result = proved(compare(line("t"), line("t + " + "*".join(f"(t - {k})" for k in range(-9, 10)))))
    assert not result and {f"t = {k}" for k in range(-9, 10)} <= set(result.exceptions)


def test_a_jordan_block_degenerates_only_where_the_answer_says_so():
    def planes(corner):
        graphs = [[1, 0, 1, 0], [0, 1, 0, 1]], [[1, 0, 3, 0], [0, 1, corner, 3]]
        spans = [[[1, 0, 0, 0], [0, 1, 0, 0]], [[0, 0, 1, 0], [0, 0, 0, 1]], *graphs]
        return SubspaceTuple.from_spans(spans, parameters={"t": "complex"})

    result = proved(compare(planes("t^2 - 2"), planes(1), "linear"))
    assert result and set(result.exceptions) == {"t = sqrt(2)", "t = -sqrt(2)"}
    assert formulas(locate(planes(0), planes("t^2 - 2"), "linear"), "t") == {"sqrt(2)", "-sqrt(2)"}
    assert locate(planes(1), planes("t^2 - 2"), "linear").values[-1] == {"t": None}


def test_roots_of_any_degree_and_angles_that_are_no_part_of_a_turn():
    [value] = formulas(locate(four_points(3), four_points("z^5 - z", "real"), "linear"))
    assert number(value) ** 5 - number(value) == 3
    turned = SubspaceTuple.from_vectors([[1, 0], ["cos(a)", "sin(a)"]], parameters={"a": "angle"})
    found = proved(locate(SubspaceTuple.from_vectors([[1, 0], [3, 4]]), turned))
    assert {number(f"cos({a})") for a in formulas(found, "a")} == {number("3/5"), number("-3/5")}
    assert len(found.values) == 4


def test_what_cannot_be_listed_is_said():
    roots = locate(four_points(), four_points("z^2"), "linear")
    assert not roots.values and "algebraic functions" in roots.doubts[0]
    surface = locate(four_points(3), four_points("z + w^2", w="complex"), "linear")
    assert surface.to_json()["values"] is None and "monomials" in surface.doubts[0]
    with pytest.raises(UndecidedError):
        bool(surface)
    assert group_of(four_points()).jumps is None  # the unitary group sees two real parameters


def test_a_gram_matrix_is_a_family_where_it_is_semidefinite():
    def triangle(x):
        return SubspaceTuple.from_gram(
            [[1, x, "1/2"], [x, 1, "1/2"], ["1/2", "1/2", 1]], ambient=3, parameters={"t": "real"}
        )

    assert jumps(proved(group_of(triangle("t")))) == {number("1/2"): 6, number("-1/2"): 6}
    assert formulas(locate(triangle("3/4"), triangle("t")), "t") == {"3/4"}
    with pytest.raises(InputError, match="no member"):
        triangle("t").at(t=2)
    with pytest.raises(InputError, match="semidefinite at none"):
        triangle("2 + t^2")


def test_labels_and_blocks_count():
    pairs = SubspaceTuple.from_vectors(
        [[1, 0], [0, 1], [1, 1], [1, "z"]], parameters={"z": "complex"}, blocks=[0, 0, 1, 1]
    )
    assert jumps(group_of(pairs, "linear")) == {-1: 8, 0: 2}
    assert formulas(locate(pairs, pairs, "linear", permute=True)) == {"z", "1/z"}


def test_info_holds_identically():
    facts = describe(naimark_complement(catalog.sic(3, "z")))
    assert facts.meets_welch_bound and facts.coherence == number("1/4") and not facts.real
    varying = describe(four_points(kind="real"))
    assert (varying.tight, varying.equiangular, varying.real, varying.coherence) == (False, False, True, None)


@pytest.mark.slow
def test_identify_finds_members_of_the_hadamard_families():
    for name in ("fourier-4:1/5", "dita-6:1/7", "petrescu-7:1/9", "fourier-6:1/5:1/4"):
        [found] = identify(catalog.build(name)).names
        assert found.split(":")[0] == name.split(":")[0]
        assert compare(catalog.build(found), catalog.build(name), permute=True)
    [rounded] = numeric.identify(catalog.dita_6(0.0123456789)).names
    assert rounded.startswith("dita-6:0.012345678")


def test_sympy_symbols_are_parameters():
    t, z = sympy.Symbol("t", real=True), sympy.Symbol("z")
    assert SubspaceTuple.from_vectors([[1, t], [z, 1]]).parameters == {"t": "real", "z": "complex"}
    circle = SubspaceTuple.from_vectors([[1, sympy.exp(sympy.I * t)], [1, 1]], parameters={t: "angle"})
    assert circle.at({t: sympy.pi}).trace([0, 1]) == 0
    assert sympy.simplify(circle.trace([0, 1]).to_sympy() - (1 + sympy.cos(t)) / 2) == 0
