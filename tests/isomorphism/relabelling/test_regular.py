"""Very regular lines with few symmetries, where refinement alone sees nothing."""

import copy
import shutil
import subprocess

import networkx as nx
import numpy as np
import pytest
from helpers import moved, proved, seeds, shuffled
from samples import steiner_frame

from exactiso import SubspaceTuple, catalog, classify, compare, symmetry_group, verify
from exactiso.checker.colours.unitary import UnitaryInvariants
from exactiso.core.fields.reduction import reductions
from exactiso.isomorphism.relabelling.exact import ExactPrepared
from exactiso.isomorphism.relabelling.search import Search
from exactiso.isomorphism.relabelling.two_graphs import LineInvariants
from exactiso.tuples.reduced import ReducedTuple


def cover_order(t):
    """By nauty: the order of the group of the double cover, which is twice that of the lines."""
    gram = np.array(t.gram)
    np.fill_diagonal(gram, 0)
    graph = nx.from_numpy_array(np.block([[gram, -gram], [-gram, gram]]) > 0)
    edges = ";".join(" ".join(map(str, graph[v])) for v in graph)
    script = f"At -a -m n={len(graph)} g {edges}. x"
    output = subprocess.run([DREADNAUT], input=script, text=True, capture_output=True, check=True).stdout
    return int(output.partition("grpsize=")[2].partition(";")[0])


DREADNAUT = shutil.which("dreadnaut")


@pytest.mark.skipif(DREADNAUT is None, reason="needs nauty")
def test_the_group_of_a_steiner_frame_is_that_of_its_double_cover():
    t = catalog.steiner(15, 3)
    group = proved(symmetry_group(t))
    assert 2 * group.order == cover_order(t) and '"neighbourhood"' in str(group.certificate).replace("'", '"')


def test_a_large_steiner_frame_against_a_shuffled_copy():
    t = catalog.steiner(16)
    assert proved(compare(t, shuffled(t, next(seeds(1))), permute=True))


@pytest.mark.slow
def test_neighbourhoods_and_quadruples_agree(monkeypatch):
    a, b = steiner_frame(0), steiner_frame(5)

    def answers():
        return bool(proved(compare(a, b, permute=True))), proved(symmetry_group(b)).order

    quick = answers()
    monkeypatch.setattr("exactiso.isomorphism.relabelling.path._promising", lambda step, *_: step != "neighbourhoods")
    assert answers() == quick and not quick[0]


@pytest.mark.slow
def test_work_spent_on_one_member_does_not_change_the_next_witness():
    t, draw = catalog.paley_hadamard(37), next(seeds(1))
    tuples = [t, *(shuffled(t, draw) for _ in range(3))]
    prepared = ExactPrepared(t, "unitary", next(reductions(t.field)))
    alone = prepared.decide(ExactPrepared(tuples[3], "unitary", prepared.reduction), True).permutation
    Search(prepared, budget=5).chain()
    assert prepared.decide(ExactPrepared(tuples[3], "unitary", prepared.reduction), True).permutation == alone
    assert classify(tuples, permute=True).to_json() == classify(tuples, permute=True, jobs=2).to_json()


def test_a_neighbourhood_that_both_have_refutes_nothing():
    t = steiner_frame(0)
    certificate = copy.deepcopy(compare(t, steiner_frame(5), permute=True).certificate)
    certificate["tuples"][1] = certificate["tuples"][0]
    [tree] = certificate["proof"]["refutations"]
    assert "neighbourhood" in {node["kind"] for node in tree["nodes"]}
    assert verify(certificate).reason == "a neighbourhood of B occurs in A too"


@pytest.mark.parametrize("first_prime", [3, 2**30])
def test_the_signs_of_a_two_graph_give_the_general_colours(first_prime):
    lines = catalog.steiner(4)
    for draw in seeds(10):
        n = draw.randint(4, 9)
        seidel = np.triu([[draw.choice([-1, 1]) for _ in range(n)] for _ in range(n)], 1)
        gram = seidel + seidel.T + 20 * np.eye(n, dtype=int)
        if uneven := draw.random() < 0.3:  # equiangular as seen from line 0, and no further
            gram[1:, 1:] *= 2 - np.eye(n - 1, dtype=int)
        for t in (SubspaceTuple.from_gram(gram), shuffled(moved(lines, draw), draw)):
            reduced = ReducedTuple(t, next(reductions(t.field, first_prime if t.bases is None else None)))
            quick, general = LineInvariants(reduced), UnitaryInvariants(reduced)
            assert np.array_equal(quick.quadruples(quick.start()), general.quadruples(general.start()))
            assert first_prime == 3 or (quick._two_graph is None) == (uneven and t.bases is None)
