"""The facts that a paper states. Expected values come from the literature, from SymPy, or from brute force."""

import math
import shutil
import subprocess
from itertools import combinations

import numpy as np
import pytest
from helpers import seeds
from sympy.combinatorics import Permutation, PermutationGroup

from exactiso import (
    InputError,
    SubspaceTuple,
    catalog,
    compare,
    describe,
    identify,
    latex,
    numeric,
    structure,
    symmetry_group,
)
from exactiso.isomorphism.relabelling.actions import homogeneity, is_primitive

needs_gap = pytest.mark.skipif(not shutil.which("gap"), reason="GAP is not installed")


def affine(q, multiplier):
    return [[(x + 1) % q for x in range(q)], [x * multiplier % q for x in range(q)]]


def projective(q, multiplier):
    return [*([*g, q] for g in affine(q, multiplier)), [q, *(-pow(x, -1, q) % q for x in range(1, q)), 0]]


def random_group(draw):
    n = draw.choice([4, 6, 8, 9])
    shift = draw.choice([1, 1, 2])
    return [
        [(x + shift) % n for x in range(n)],
        list((Permutation(draw.sample(range(n), n)) ** draw.choice([1, 2, 3, 6]))(range(n))),
    ]


KNOWN_GROUPS = [affine(7, 2), affine(13, 4), affine(7, 3), projective(7, 2), projective(13, 4), projective(11, 3)]


@pytest.mark.parametrize("generators", KNOWN_GROUPS + [random_group(draw) for draw in seeds(24)])
def test_actions_against_brute_force(generators):
    group, n = PermutationGroup(list(map(Permutation, generators))), len(generators[0])
    stabilisers = [group, *(group.pointwise_stabilizer(list(range(k))) for k in range(1, n))]
    sizes = [len(stabiliser.orbit(k)) for k, stabiliser in enumerate(stabilisers)]
    transitivity = next((k for k in range(n) if sizes[k] != n - k), n)
    failing = (
        k
        for k in range(1, n // 2 + 1)
        if len(group.orbit(list(range(k)), "sets") if k > 1 else group.orbit(0)) < math.comb(n, k)
    )
    assert homogeneity(generators, n, transitivity, sizes) == next(failing, n // 2 + 1) - 1
    assert is_primitive(generators, n, transitivity) == (group.is_transitive() and group.is_primitive(randomized=False))


@needs_gap
@pytest.mark.slow
def test_gap_names_the_group(run):
    group = symmetry_group(catalog.paley(7), name=True)
    assert (group.group_name, group.composition_factors) == ("C7 : C3", [3, 7])
    assert r"$\mathrm{C}_{7} \rtimes \mathrm{C}_{3}$" in latex(group)
    trivial = numeric.symmetry_group(SubspaceTuple.from_vectors([[1, 0], [1, 1], [1, 5]]), name=True)
    assert (trivial.group_name, trivial.composition_factors) == ("1", [])
    assert symmetry_group(catalog.sic(2), name=True).group_name == "A4"
    assert symmetry_group(catalog.simplex(5), name=True).group_name == "S6"
    assert run("symmetry", "catalog:conference:5", "--name", "--json")[1]["group_name"] == "A5"


def test_without_gap_the_rest_stands(run, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    status, answer, error = run("symmetry", "catalog:paley:7", "--name", "--json")
    assert (status, answer["order"], answer["group_name"]) == (0, 21, None) and "gap-core" in error
    with pytest.warns(UserWarning, match="Install"):
        symmetry_group(catalog.paley(7), name=True)


@pytest.mark.slow
def test_a_slow_gap_is_stopped_within_the_timeout(file, monkeypatch):
    slow = file("gap", f"#!/bin/sh\necho 'sizes [ 21, 7, 1 ]'\nexec {shutil.which('sleep')} 100\n")
    slow.chmod(0o755)
    monkeypatch.setenv("PATH", str(slow.parent))
    with pytest.warns(UserWarning, match="no name within"):
        group = symmetry_group(catalog.paley(7), name=True, timeout=2)
    assert (group.order, group.group_name, group.composition_factors) == (21, None, [3, 7])


@pytest.mark.parametrize(
    ("name", "distance", "orthoplex", "over_c", "over_r"),
    [
        ("sic:3", "3/4", False, 2, None),
        ("mub:2", "1/2", True, 3, None),
        ("mub:3", "2/3", True, 2, None),
        ("conference:5", "4/5", False, 1, 2),  # the icosahedron is a spherical 5-design
        ("roots:E8", "3/4", False, 1, 3),
        ("et-taoui:5", "3/2", False, None, None),
    ],
)
def test_distances_and_designs(name, distance, orthoplex, over_c, over_r):
    t = catalog.build(name)
    assert describe(t).to_json()["squared_chordal_distance_exact"] == distance
    for facts in (describe(t), numeric.describe(t)):
        assert (facts.meets_orthoplex_bound, facts.design_strength, facts.real_design_strength) == (
            orthoplex,
            over_c,
            over_r,
        )


@pytest.mark.parametrize("n", [2, 3, 4, 7, 30])
def test_the_diagonals_of_a_polygon(n):
    t = SubspaceTuple.from_vectors([[f"cos({k}*pi/{n})", f"sin({k}*pi/{n})"] for k in range(n)])
    for facts in (describe(t), numeric.describe(t)):
        assert (facts.real_design_strength, facts.meets_orthoplex_bound) == (n - 1, n == 4)


@pytest.mark.parametrize("draw", list(seeds(4)))
@pytest.mark.slow
def test_many_angles_against_one_pair_at_a_time(draw):
    """Past a hundred kinds of pair, floats put the angles in order."""
    r = draw.choice([1, 2])
    t = SubspaceTuple.from_spans(
        [[[1, k, *(draw.randint(-4, 4) for _ in range(3))] for k in range(r)] for _ in range(24)]
    )
    facts, pairs = describe(t), [describe(t.take(pair)) for pair in combinations(range(len(t)), 2)]
    assert len(facts.principal_angles) > 100
    assert facts.squared_cosines == sorted({x for pair in pairs for x in pair.squared_cosines}, reverse=True)
    assert np.allclose(np.cos(facts.principal_angles) ** 2, list(map(float, facts.squared_cosines)), 0, 1e-13)
    assert facts.squared_chordal_distance == min(pair.squared_chordal_distance for pair in pairs)


def test_the_paragraph(run, tmp_path):
    t = catalog.paley(7)
    paragraph = latex(describe(t), symmetry_group(t), structure(t), identify(t, {r"my_frame\input{x}": t}))
    for part in (r"$7$ lines in $\mathbb{C}^{3}$", r"\frac{7}{9}", "simplex bound", "$x^{2} + 7$", "take $6$ values"):
        assert part in paragraph
    assert r"\input" not in paragraph and "floating point" in run("info", "catalog:paley:7", "--numeric", "--latex")[1]
    with pytest.raises(InputError):
        latex(compare(t, t))
    if shutil.which("pdflatex"):
        page = rf"\documentclass{{article}}\usepackage{{amsmath,amssymb}}\begin{{document}}{paragraph}\end{{document}}"
        (tmp_path / "a.tex").write_text(page)
        assert not subprocess.run(["pdflatex", "-halt-on-error", "a.tex"], cwd=tmp_path, capture_output=True).returncode
