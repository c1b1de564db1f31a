"""Trace fields and Galois conjugates, against cases worked by hand and against brute force in cyclotomic fields."""

from itertools import product
from math import gcd

import pytest
from helpers import moved, seeds, shuffled

from exactiso import SubspaceTuple, catalog, classify, compare, identify, numeric, structure
from exactiso.analysis.conjugates.search import count_of_classes, is_a_conjugate
from exactiso.analysis.conjugates.traces import TraceField
from exactiso.core.expressions.numbers import number


def angles(*multiples, n=7):
    return SubspaceTuple.from_vectors([[f"cos({k}*pi/{n})", f"sin({k}*pi/{n})"] for k in multiples])


@pytest.mark.parametrize(
    ("t", "degree", "classes"),
    [
        (angles(0, 1, 2), 3, 3),
        (angles(0, 1, 3), 3, 1),  # {0, 1, 3} is a difference set, with the multiplier 2
        (catalog.paley(7), 2, 1),
        (catalog.sic(2), 2, 1),
        (SubspaceTuple.from_vectors([["2^(1/3)", 0], ["E(5)", "E(5)"]]), 1, 1),
        (SubspaceTuple.from_gram([[1, "sqrt(sqrt(2)-1)"], ["sqrt(sqrt(2)-1)", 1]]), 2, 1),  # -√2 - 1 is no cos²
        (SubspaceTuple.from_vectors([[1, 0], [1, "2^(1/6)"]]), 3, 1),  # the other cube roots are not real
        # cos² is (2 ± √2)/4. The entries of the conjugate need not lie in any conjugate of this field.
        (
            SubspaceTuple.from_gram(
                [[4, "sqrt(2+sqrt(2))*2*(1+sqrt(2))^(1/2)"], ["sqrt(2+sqrt(2))*2*(1+sqrt(2))^(1/2)", "4+4*sqrt(2)"]]
            ),
            2,
            2,
        ),
        # The cosines of these planes are conjugate, so their traces are rational.
        (
            SubspaceTuple.from_spans([[[1, 0, 0, 0], [0, 1, 0, 0]], [[1, 0, "1+sqrt(2)", 0], [0, 1, 0, "1-sqrt(2)"]]]),
            1,
            1,
        ),
    ],
)
def test_known_trace_fields(t, degree, classes):
    facts = structure(t)
    assert (facts.trace_field_degree, facts.galois_classes) == (degree, classes)
    assert not number(facts.trace_field_polynomial.replace("x", f"({facts.trace_field_generator})"))


@pytest.mark.parametrize("draw", list(seeds(12)))
@pytest.mark.slow
def test_against_all_the_conjugates_in_a_cyclotomic_field(draw):
    """Conjugates in order are as many as the degree, and `classify` sorts them up to relabelling."""
    q, dims = draw.choice([5, 7, 8]), draw.choice([(1, 1, 1), (1, 1, 1, 1), (2, 2, 1), (2, 2, 2)])
    entries = [0, 1, f"E({q})", f"E({q})^2", f"1 + E({q})"]
    t = SubspaceTuple.from_spans(
        [[[draw.choice(entries) for _ in range(4)] for _ in range(r)] for r in dims], ambient=4
    )
    conjugates = [catalog.galois_conjugate(t, k) for k in range(1, q) if gcd(k, q) == 1]
    traces = TraceField(moved(t, draw))
    assert traces.degree == len(classify(conjugates).classes)
    assert count_of_classes(traces) == len(classify(conjugates, permute=True).classes)
    if traces.degree > 1:
        assert all(is_a_conjugate(traces, shuffled(moved(c, draw), draw)) for c in conjugates)


def test_multiplicities_count():
    """A sum of conjugates, one of them twice, has the irreducible summands of its conjugate but is not that."""
    a, b = angles(0, 1, n=5), angles(0, 2, n=5)
    even, uneven = catalog.direct_sum(a, b), catalog.direct_sum(catalog.direct_sum(a, a), b)
    assert [TraceField(t).degree for t in (even, uneven)] == [1, 2]
    assert count_of_classes(TraceField(uneven)) == 2


def test_identify_reports_conjugates():
    among = {
        "same": angles(2, 1, 0),
        "conjugate": angles(4, 0, 2),
        "other": angles(0, 1, 3),
        "rational": angles(0, 1, 2, n=4),
    }
    for found in (identify(angles(0, 1, 2), among), numeric.identify(angles(0, 1, 2), among)):
        assert (found.names, found.galois, found.to_json()["galois"]) == (["same"], ["conjugate"], ["conjugate"])
        assert "a Galois conjugate of conjugate" in str(found)
    assert numeric.identify(angles(0, 1, 2), among, tol=1e-6).galois is None  # floats on both sides
    hurried = identify(angles(0, 1, 2), among, patience=1e-9)
    assert hurried.names == ["same"] and hurried.galois is None and "patience" in str(hurried)


def test_conjugates_in_fields_that_are_not_normal():
    def at(near):
        return SubspaceTuple.from_vectors([[1, 0], [0, 1], [1, 1], [1, f"root(x^3 - 4*x + 1, {near})"]])

    assert not compare(at("0.25"), at("1.86"), permute=True)
    assert identify(at("0.25"), [at("1.86").take([3, 1, 0, 2]), at("0.25").take([0, 1, 2, 2])]).galois == ["0"]


@pytest.mark.parametrize("name", ["sic:2", "paley:7", "et-taoui:5", "mub:3"])
def test_triple_products_against_all_triples(name):
    t = catalog.build(name)
    expected = len({t.trace(word) for word in product(range(len(t)), repeat=3)})
    assert structure(t).triple_products == numeric.structure(t).triple_products == expected


@pytest.mark.parametrize("draw", list(seeds(8)))
def test_triple_products_of_random_subspaces(draw):
    spans = [[[draw.choice([0, 1, -1, "I"]) for _ in range(3)] for _ in range(draw.randint(0, 2))] for _ in range(4)]
    t = SubspaceTuple.from_spans([*spans, [[1, 1, 1]]], ambient=3)
    expected = len({t.trace(word) for word in product(range(5), repeat=3)})
    assert structure(t).triple_products == numeric.structure(t).triple_products == expected


def test_the_binder_of_the_hesse_configuration_is_an_affine_plane():
    binder = structure(catalog.sic(3)).to_json()["binder"]
    assert len(binder) == 12 and all(
        sum(i in line and j in line for line in binder) == 1 for i in range(9) for j in range(i)
    )
