"""The checker accepts what the search proves, and no alteration of it that would make it prove something false."""

import json
import subprocess
import sys
from functools import cache

import pytest
import samples
from helpers import REMOVE, ROOT, altered, places, seeds

import exactiso
from exactiso import LimitError, SubspaceTuple, catalog, compare, symmetry_group, verify

FROZEN = ROOT / "tests" / "frozen"
NAMES = sorted(path.stem for path in (FROZEN / "certificates").glob("*.json"))
fresh = cache(samples.certificates)


def frozen(name):
    return json.loads((FROZEN / "certificates" / f"{name}.json").read_text())


def test_released_certificates_still_verify():
    assert sorted(fresh()) == NAMES
    for name in NAMES:
        assert verify(FROZEN / "certificates" / f"{name}.json").claim == fresh()[name]["claim"]
        assert verify(fresh()[name])


def test_released_tuple_files_still_open():
    tuples = exactiso.load_all(FROZEN / "tuples" / "exact")
    assert len(tuples) == 6 and all(compare(t, catalog.simplex(2)) for t in tuples)
    coloured = exactiso.load(FROZEN / "tuples" / "marked" / "square.json")
    assert (coloured.labels, coloured.blocks) == (("axis", 1, "axis", 1), (0, 0, "b", "b"))
    floats = exactiso.numeric.load_all(FROZEN / "tuples" / "floats")
    assert len(floats) == 7 and all(exactiso.numeric.compare(t, catalog.simplex(2)) for t in floats)


@pytest.mark.slow
def test_the_same_input_gives_the_same_bytes(tmp_path):
    script = "import samples, sys; [c.save(f'{sys.argv[1]}/{name}') for name, c in samples.certificates().items()]"
    subprocess.run([sys.executable, "-c", script, tmp_path], cwd=ROOT / "tests", check=True)
    for name, certificate in fresh().items():  # this process has met many other fields
        certificate.save(tmp_path / "here")
        assert (tmp_path / "here").read_bytes() == (tmp_path / name).read_bytes()


def is_true(certificate):
    """The claim about the certificate's own tuples, decided again."""
    tuples, claim = map(SubspaceTuple.from_document, certificate["tuples"]), dict(certificate["claim"])
    if claim.pop("question") == "symmetry":
        return claim.pop("order") == symmetry_group(*tuples, **claim).order
    return claim.pop("verdict") == compare(*tuples, **claim).verdict


@pytest.mark.parametrize("name", NAMES)
def test_fuzzed_certificates_never_crash_or_prove_a_falsehood(name):
    certificate = frozen(name)
    everywhere = list(places(certificate))[1:]
    by_part = [[p for p in everywhere if p[0][0] == part] for part in ("claim", "tuples", "proof", "proof")]
    junk = [
        None,
        True,
        False,
        0,
        1,
        -1,
        2,
        10**30,
        0.5,
        "",
        "I",
        "x",
        "1/0",
        "linear",
        "words",
        [],
        [0],
        [[]],
        {},
        REMOVE,
    ]
    for draw in seeds(25 if name not in ("no-tree-pruned", "no-tree-products") else 5):
        changed = certificate
        for _ in range(draw.choice([1, 1, 2])):
            path, old = draw.choice(draw.choice(by_part))
            near = [old + 1, old - 1] if type(old) is int else [old[::-1], old * 2] if type(old) is list else []
            try:
                changed = altered(changed, path, draw.choice([draw.choice(junk), draw.choice(everywhere)[1], *near]))
            except (LookupError, TypeError):  # the first change removed this place
                break
        try:
            assert not verify(changed) or is_true(changed)
        except LimitError:
            continue


@pytest.mark.parametrize("name", NAMES)
def test_a_proof_does_not_serve_another_claim_or_other_tuples(name):
    certificate = frozen(name)
    claim, [a, *rest] = certificate["claim"], certificate["tuples"]
    assert not verify(certificate | {"format": "exactiso-certificate/0"})
    assert not any(verify(altered(certificate, ("proof", key), REMOVE)) for key in certificate["proof"])
    if not rest:
        assert not any(
            verify(altered(certificate, ("claim", "order"), n)) for n in (claim["order"] * 2, claim["order"] // 2)
        )
    else:
        opposite = "isomorphic" if claim["verdict"] == "not isomorphic" else "not isomorphic"
        assert not verify(altered(certificate, ("claim", "verdict"), opposite))
    if name.startswith("no"):
        assert not verify(certificate | {"tuples": [a, a]}) and not verify(certificate | {"tuples": rest * 2})


@pytest.mark.parametrize(
    ("name", "path", "new", "complaint"),
    [
        ("yes-matrix", ("claim", "permute"), False, "does not allow relabelling"),
        ("yes-matrix", ("proof", "witness", "matrix"), [[0, 0], [0, 0]], "does not carry"),
        ("yes-matrix", ("proof", "witness", "matrix", 0, 1), 1, "does not carry"),
        ("yes-matrix", ("proof", "witness", "matrix", 0, 0), "sqrt(7)", "outside its field"),
        ("yes-matrix", ("proof", "witness", "permutation"), [0, 0, 1], "not one"),
        ("yes-matrix", ("proof", "field", "g1"), "sqrt(3)", "field"),
        ("yes-matrix", ("tuples", 1, "vectors", 0, 0), 2, "does not carry"),
        ("yes-blocks", ("proof", "witness", "blocks"), [[[0]]] * 3, "do not carry"),
        ("yes-blocks", ("proof", "witness", "blocks", 1), [[7]], "do not carry"),
        ("yes-blocks", ("tuples", 0, "gram", 0, 0), 1, "not positive semidefinite"),
        ("yes-blocks", ("tuples", 0, "ambient"), 3, "ambient"),
        ("yes-antiunitary", ("claim", "antiunitary"), False, "does not allow conjugation"),
        ("yes-antiunitary", ("proof", "conjugate"), False, "does not carry"),
        ("yes-linear", ("claim", "group"), "unitary", "does not carry"),
        ("yes-labels", ("tuples", 1, "labels"), list("abab"), "does not keep labels"),
        ("yes-labels", ("tuples", 1, "labels"), REMOVE, "does not keep labels"),
        ("yes-labels", ("tuples", 0, "blocks"), [0, 0, 1, 1], "does not keep labels and blocks"),
        ("no-label", ("tuples", 1, "labels", 0), "a", "does not tell"),
        ("no-label", ("proof", "refutations", 0, "values", 0), ["c"], "not the one stated"),
        ("no-label", ("claim", "permute"), True, "image is not known"),
        ("no-blocks", ("tuples", 1, "blocks"), [7, 7, 8, 8], "does not tell"),
        ("no-marks", ("tuples", 1, "labels"), list("baaa"), "agree"),
        ("no-marks", ("proof", "refutations", 0, "invariant"), "blocks", "agree"),
        ("no-tree-blocks", ("tuples", 1, "blocks"), list("abba"), "agree"),
        ("order-profile", ("tuples", 0, "labels", 0), "column", "does not keep labels"),
        ("order-profile", ("tuples", 0, "labels"), REMOVE, "neither reached nor refuted"),
        ("no-word", ("claim", "group"), "linear", "say nothing about the linear group"),
        ("no-word", ("claim", "permute"), True, "image is not known"),
        ("no-word", ("proof", "refutations", 0, "subspaces"), [0, 1], "does not tell"),
        ("no-word", ("proof", "refutations", 0, "values", 0), "1/7", "not the one stated"),
        ("no-word-antiunitary", ("proof", "refutations", 1), REMOVE, "must have 2"),
        ("no-pairing", ("proof", "refutations", 0, "subspaces"), [0, 1, 2], "does not tell"),
        ("no-maps", ("proof", "refutations", 0, "subspaces"), [0, 1, 2], "does not tell"),
        ("no-multiset", ("proof", "refutations", 0, "invariant"), "pairs", "agree"),
        ("no-multiset", ("claim", "group"), "linear", "unknown invariant"),
        ("no-multiset", ("proof", "refutations", 0, "reduction", "prime"), 1073741829, "not a ring map"),
        ("no-multiset", ("proof", "refutations", 0, "reduction", "prime"), 2, "cannot be reduced"),
        ("no-tree-branches", ("proof", "refutations", 0, "nodes", 1), REMOVE, "missing"),
        ("no-tree-branches", ("proof", "refutations", 0, "nodes", 0, "choices", 0), REMOVE, "missing"),
        ("no-tree-pruned", ("proof", "refutations", 0, "nodes", 0, "automorphisms"), [], "missing"),
        (
            "no-tree-pruned",
            ("proof", "refutations", 0, "automorphisms", 0, "permutation"),
            [0, 1, 2, 3, 4, 5],
            "not carry",
        ),
        ("no-tree-products", ("proof", "refutations", 0, "automorphisms", -1, "factors"), [], "missing"),
        ("no-tree-products", ("proof", "refutations", 0, "automorphisms", -1, "factors", 0), [0, 2], "1 or -1"),
        ("order", ("proof", "chain", "reduction", "residues", 0), 1, "not a ring map"),
        ("order", ("proof", "chain", "automorphisms", 0, "permutation"), [1, 0, 2, 3, 4, 5], "do not carry"),
        ("order", ("proof", "chain", "links", 0, "generators"), [], "neither reached nor refuted"),
        ("order", ("proof", "chain", "links", 1, "generators"), [0], "moves a subspace"),
        ("order-conjugation-doubles", ("proof", "conjugation", "refutation"), None, "not shown"),
        ("order-conjugation-doubles", ("proof", "conjugation", "witness"), None, "image is not known"),
    ],
)
def test_each_part_is_checked(name, path, new, complaint):
    outcome = verify(altered(frozen(name), path, new))
    assert not outcome and complaint in outcome.reason


def test_a_subgroup_does_not_pass_for_the_group():
    certificate = frozen("order")
    chain = certificate["proof"]["chain"]
    chain["path"], chain["links"], certificate["claim"]["order"] = [{"steps": [], "fix": None}], [], 1
    assert "does not end with all subspaces told apart" in verify(certificate).reason


def test_a_dropped_refutation_in_a_chain_is_noticed():
    certificate = frozen("order-parity")
    [link] = [link for link in certificate["proof"]["chain"]["links"] if link["refuted"]]
    link["nodes"] = []
    assert "missing" in verify(certificate).reason


def test_a_matrix_does_not_serve_for_gram_input():
    a, b = (SubspaceTuple.from_gram([[2, x], [x, 2]]) for x in (0, 1))
    certificate = compare(a, b, "linear").certificate
    certificate["claim"]["group"] = "unitary"
    assert "needs a witness of blocks" in verify(certificate).reason


def test_assertions_for_regression_tests():
    a, b = exactiso.gadgets.cycle_lines(3), exactiso.gadgets.cycle_lines(3, -1)
    testing, stored = exactiso.testing, FROZEN / "certificates" / "no-word.json"
    testing.assert_not_isomorphic(a, b, certificate=stored)
    testing.assert_isomorphic(a, catalog.mub(3).take(range(3)), group="linear")
    testing.assert_isomorphic(a, exactiso.numeric.SubspaceTuple.of(a))
    for failing, message in (
        (lambda: testing.assert_isomorphic(a, b), "tr.P0 P1 P2. is 1/8 in A and -1/8 in B"),
        (lambda: testing.assert_not_isomorphic(a, a), "A unitary map carries"),
        (lambda: testing.assert_not_isomorphic(a, b.take([1, 0, 2]), certificate=stored), "about other tuples"),
        (lambda: testing.assert_isomorphic(a, b, certificate=stored), "proves something else"),
        (lambda: testing.assert_not_isomorphic(a, b, permute=True, certificate=stored), "proves something else"),
    ):
        with pytest.raises(AssertionError, match=message):
            failing()
