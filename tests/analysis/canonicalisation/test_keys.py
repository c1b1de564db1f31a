import json
import random
from math import factorial

import numpy as np
import pytest
import sympy
from helpers import ROOT, all_seeds, as_gram, moved, near_pair, proved, seeds, shuffled, sparse_spans, tuple_of

import exactiso
from exactiso import (
    InputError,
    SubspaceTuple,
    canonical,
    catalog,
    compare,
    identify,
    load,
    numeric,
    save,
    symmetry_group,
    verify,
)
from exactiso.analysis.canonicalisation import exact_gauge, keys, orders
from exactiso.analysis.canonicalisation import grid_group as phase_error
from exactiso.analysis.canonicalisation import invariants as grid
from exactiso.core.expressions import number
from exactiso.core.fields import reductions

KEYS = json.loads((ROOT / "tests" / "frozen" / "keys.json").read_text())


def rescaled(t, factor):
    return SubspaceTuple.from_spans(
        [[[f"({x})*{factor}" for x in v] for v in m.transpose().tolist()] for m in t.bases], ambient=t.ambient
    )


@pytest.mark.parametrize("options", [{}, {"permute": True}, {"permute": True, "antiunitary": True}])
def test_keys_agree_exactly_when_the_tuples_are_isomorphic(options):
    verdicts = set()
    for draw in all_seeds(40):
        *spans, d = near_pair(draw, lines=draw.random() < 0.3, complex_entries=draw.random() < 0.5)
        a, b = (tuple_of(some, d) for some in spans)
        b = rescaled(moved(b, draw), draw.choice(["1", "sqrt(2)", "E(3)"]))
        b = shuffled(b, draw) if options else b
        mine, theirs = canonical(a, **options), canonical(as_gram(b) if draw.random() < 0.3 else b, **options)
        verdicts.add(same := bool(compare(a, b, **options)))
        assert (mine.key == theirs.key) == same and (not same or mine.gramian == theirs.gramian)
        form = SubspaceTuple.from_gram(mine.gramian.tolist(), mine.dims, ambient=d)
        assert compare(catalog.relabel(a.conjugate() if mine.conjugate else a, mine.permutation), form)
    assert verdicts == {True, False}


@pytest.mark.parametrize("sample", KEYS, ids=lambda sample: str(sample["tuple"])[:40])
def test_keys_never_change(sample):
    t = load(sample["tuple"]) if isinstance(sample["tuple"], str) else SubspaceTuple.from_document(sample["tuple"])
    assert canonical(t, *sample["options"]).key == sample["key"]
    assert not sample["options"][0] or canonical(shuffled(t, next(seeds(1))), *sample["options"]).key == sample["key"]


def test_a_released_key_of_larger_subspaces():
    key = "v1-6823f5e23709e1e23d3dee114ea30fd58a170514a0e2f7307888421e8b11ef41"
    assert canonical(load("catalog:radon-hurwitz:8:9")).key == key


@pytest.mark.parametrize("options", [(), (True,), (True, True)])
def test_a_copy_with_long_coordinates_gets_the_same_key_from_its_inner_products(options):
    t = load("catalog:radon-hurwitz:2:4:C").with_coordinates()
    normal = sympy.Matrix([10**9 + k * k for k in range(t.ambient)])
    reflection = sympy.eye(t.ambient) - 2 * normal * normal.T / normal.dot(normal)
    copy = SubspaceTuple.from_bases([reflection * sympy.Matrix(v.to_sympy()) for v in t.bases])
    assert keys._prefers_inner_products(copy) and not keys._prefers_inner_products(t)
    mine, theirs = canonical(t, *options), canonical(copy, *options)
    assert mine.key == theirs.key and mine.gramian == theirs.gramian


def keys_of_planes_with_many_coincidences():
    for draw in all_seeds(30):
        d = draw.randint(3, 5)
        spans = sparse_spans(draw, [draw.randint(0, 2) for _ in range(4)], d, (0, 0, 0, 1, -1, 2, 5, 7))
        yield canonical(tuple_of(spans, d)).key


def test_a_prime_that_sees_false_dependences_changes_no_key(monkeypatch):
    expected = list(keys_of_planes_with_many_coincidences())
    monkeypatch.setattr(exact_gauge, "reductions", lambda field: reductions(field, 2))
    assert list(keys_of_planes_with_many_coincidences()) == expected
    monkeypatch.setattr(exact_gauge, "_are_in_the_spans", lambda *_: True)
    assert list(keys_of_planes_with_many_coincidences()) != expected


@pytest.mark.parametrize("dims", [[], [0], [0, 0]])
def test_zero_subspaces_have_one_key_over_every_field(dims):
    t = SubspaceTuple.from_spans([[] for _ in dims], ambient=2)
    assert canonical(t).key == canonical(t.over(number("sqrt(2)").field)).key


def test_doubles_lose_far_less_than_the_margin_on_large_subspaces():
    t = catalog.totally_symmetric([4, 2, 1], 1)
    invariants = grid.GridInvariants(t)
    for word in (0, 0), (0, 1), (0, 1, 2), (0, 1, 0, 2), (0, 1, 2, 3):
        z = complex(invariants.blocks.words([np.array([i]) for i in word])[0]) - complex(t.trace(word))
        assert 2**grid.BITS * abs(z.real + 3 * z.imag) < invariants.margin / 100


def test_near_tuples_and_galois_conjugates_differ():
    entries = "sqrt(2) + 1", "sqrt(2) - 1", "sqrt(2) + 1 + 10^-40", "sqrt(3 + 2*sqrt(2))"
    keys = [canonical(SubspaceTuple.from_vectors([[1, 0], [1, x]]), permute=True).key for x in entries]
    assert len(set(keys)) == 3 and keys[0] == keys[3]


@pytest.mark.parametrize("name", ["planes:sic:2", "complement:sic:3:E(5)", "sic:4", "equiangular-28"])
def test_doubles_and_exact_traces_fall_in_the_same_cells(name):
    invariants = grid.GridInvariants(
        load(f"catalog:{name}").take([0, 1, 2, 3] if "planes" in name else [0, 1, 3, 5, 7])
    )
    by_doubles, invariants.margin = invariants.cells(1, invariants.i, invariants.j), 1
    assert (invariants.cells(1, invariants.i, invariants.j) == by_doubles).all()


def test_labels_and_blocks_count():
    def key(**colours):
        return canonical(SubspaceTuple.from_vectors([[1, 0], [1, 1], [0, 1], [1, -1]], **colours), permute=True).key

    assert key(blocks=[0, 0, 1, 1]) == key(blocks=list("abba")) != key(blocks=[0, 1, 0, 1])
    assert key(labels=[0, 0, 0, 1]) == key(labels=[1, 0, 0, 0]) != key(labels=[1, 1, 1, 0])
    assert key() == key(blocks=[7] * 4)


def test_the_command(run, file):
    names = "catalog:paley:7", "catalog:singer:2", "catalog:sic:2"
    status, out, _ = run("canonical", *names, "--permute", "--jobs", 2)
    keys, labels = zip(*map(str.split, out.splitlines()), strict=True)
    assert status == 0 and labels == names and keys[0] == keys[1] != keys[2]
    status, _, error = run("canonical", file("a.csv", "1,0.53\n0,0.85\n"))
    assert status == 2 and "a.csv" in error and "exactify" in error
    with pytest.raises(InputError, match="exactify"):
        canonical(numeric.SubspaceTuple.from_vectors([[1, 0.53]]))


def test_identify_among_a_folder(run, tmp_path):
    (folder := tmp_path / "known").mkdir()
    for name, z in (("hesse.json", 1), ("other.json", "E(5)"), ("floats.npy", "E(5)")):
        save(catalog.sic(3, z), folder / name)
    save(catalog.sic(2), folder / "small.json")
    status, answer, _ = run(
        "identify", "catalog:sic:3:E(5)^4", "--among", folder, "--certificates", tmp_path / "proofs", "--json"
    )
    assert status == 0 and answer["matches"] == [str(folder / "floats.npy"), str(folder / "other.json")]
    assert answer["excluded"] == [str(folder / "small.json")] and not answer["exact"]
    proofs = sorted((tmp_path / "proofs").iterdir())
    assert [path.name for path in proofs] == ["is-2.json", "is-not-1.json", "is-not-3.json"] and all(
        map(verify, proofs)
    )


def test_a_cheap_invariant_spares_the_search():
    mine, other = (SubspaceTuple.from_vectors([[1, 0], [1, x]]) for x in ("sqrt(2)", "sqrt(3)"))
    found = identify(mine, among=[other])
    assert not found and found.excluded == ["0"] and not proved(found.comparison("0"))


def nearly_parallel(n, last=1):
    return SubspaceTuple.from_vectors([[100_000 * k * k + (last if k == n else 1), 1] for k in range(1, n + 1)])


def test_where_the_grid_sees_nothing_the_traces_are_told_apart_exactly():
    draw, t = next(seeds(1)), nearly_parallel(12)
    copies = t, shuffled(moved(t, draw), draw), as_gram(shuffled(rescaled(t, "E(3)"), draw))
    [key] = {canonical(copy, permute=True).key for copy in copies}
    assert key.startswith("v2p-") and key != canonical(nearly_parallel(12, 2), permute=True).key
    assert canonical(t).key.startswith("v1-")


def test_a_symmetric_tuple_that_is_slightly_moved():
    """The grid takes all 10! permutations for symmetries, which is just past the bound."""
    draw = next(seeds(1))
    t = SubspaceTuple.from_vectors(
        [[10**15 * (10 * (i == j) - 1) + draw.randrange(999) for j in range(10)] for i in range(10)]
    )
    assert phase_error.order_on_the_grid(grid.GridInvariants(t)) == factorial(10) > orders.LARGEST_INDEX > factorial(9)
    key = canonical(t, True, True).key
    assert key.startswith("v2pa-") and canonical(shuffled(t, next(seeds(1))), True, True).key == key


@pytest.mark.parametrize(("name", "index"), [("fourier:4", 1), ("sic:3", 1), ("radon-hurwitz:4:6", 2)])
def test_the_blur_sees_words_of_four_letters_and_no_more(name, index):
    t = load(f"catalog:{name}")
    assert phase_error.order_on_the_grid(grid.GridInvariants(t)) == index * symmetry_group(t).order


@pytest.mark.parametrize("antiunitary", [False, True])
def test_the_copies_in_a_collection_get_the_key_and_an_order_of_their_own(run, tmp_path, antiunitary):
    draw = random.Random(0)
    originals = [SubspaceTuple.from_vectors([[1, f"{k} + {draw.randint(1, 9)}*I"] for k in range(5)]) for _ in range(3)]
    tuples = [t.take(draw.sample(range(5), 5)) for t in originals * 22]
    for k, t in enumerate(tuples):
        exactiso.save(t, tmp_path / f"{k:02}.json")
    found = run("canonical", *sorted(tmp_path.iterdir()), "--permute", "--json", *["--antiunitary"] * antiunitary)[1]
    forms = [canonical(t, True, antiunitary) for t in tuples]  # with no symmetry, each has one canonical order
    assert found["keys"] == [form.key for form in forms] and len(set(found["keys"])) == 3
    assert found["permutations"] == [form.permutation for form in forms]
    assert found["conjugate"] == [form.conjugate for form in forms]
