"""Matrices and maps, against the plain linear algebra of their equations."""

import json
import pickle
import re
from itertools import permutations

import numpy as np
import pytest
import sympy as sp
from helpers import ROOT, all_seeds, proved, seeds

import exactiso
from exactiso import InputError, canonical, catalog, classify, compare, describe, numeric

X, Y, Z = np.array([[0, 1], [1, 0]]), np.array([[0, -1j], [1j, 0]]), np.array([[1, 0], [0, -1]])
READINGS = {"matrices": catalog.matrices, "maps": catalog.maps}


def sparse(draw, rows, columns):
    return np.array([[draw.choice([0, 0, 0, 1, 1, -1, 1j]) for _ in range(columns)] for _ in range(rows)])


def near_pair(draw, kind):
    """The second is a monomial image of the first, often with one entry changed or with a transpose."""
    n = draw.randint(1, 3)
    m = n if kind == "matrices" else draw.randint(1, 3)
    a = [sparse(draw, m, n) for _ in range(draw.randint(1, 3))]
    s, t = (np.eye(k)[draw.sample(range(k), k)] * [draw.choice([1, 1j]) for _ in range(k)] for k in (m, n))
    b = [(t if kind == "matrices" else s) @ x @ t.conj().T for x in draw.sample(a, len(a))]
    if draw.random() < 0.5:
        b[0] = b[0].T if m == n and draw.random() < 0.4 else b[0] * (1 - sparse(draw, m, n))
    return a, b


def oracle(a, b, kind, group):
    """Whether a random solution of S A = B T is invertible. With the adjoint equations, its polar factor is unitary."""
    m, n = a[0].shape
    rows = [np.hstack([np.kron(np.eye(m), x.T), -np.kron(y, np.eye(n))]) for x, y in zip(a, b, strict=True)]
    if group == "unitary":
        rows += [
            np.hstack([-np.kron(y.conj().T, np.eye(m)), np.kron(np.eye(n), x.conj())])
            for x, y in zip(a, b, strict=True)
        ]
    if kind == "matrices":
        rows.append(np.hstack([np.eye(n * n), -np.eye(n * n)]))
    _, values, vectors = np.linalg.svd(np.vstack(rows))
    kernel = vectors[(values > 1e-9).sum() :].conj()
    v = np.random.default_rng(0).normal(size=len(kernel)) @ kernel
    return all(abs(np.linalg.det(part.reshape(k, k))) > 1e-9 for part, k in ((v[: m * m], m), (v[m * m :], n)))


def value_of(word, matrices):
    factors = (matrices[int(k)].conj().T if star else matrices[int(k)] for k, star in re.findall(r"(\d+)(\*?)", word))
    return np.linalg.multi_dot([*(factors := list(factors)), np.eye(factors[-1].shape[1])])


def require_true_reason(reason, a, b):
    if found := re.search(r"tr\(([A\d* ]+)\) is", reason):
        assert not np.isclose(*(np.trace(value_of(found[1], side)) for side in (a, b)))
    elif found := re.search(r"([A\d ]+) has rank (\d)", reason):
        assert (
            np.linalg.matrix_rank(value_of(found[1], a))
            == int(found[2])
            != np.linalg.matrix_rank(value_of(found[1], b))
        )
    else:
        assert "another order" in reason or "X and Y are A" in reason, reason


@pytest.mark.parametrize("permute", [False, pytest.param(True, marks=pytest.mark.slow)])
@pytest.mark.parametrize("group", ["unitary", "linear"])
@pytest.mark.parametrize("kind", READINGS)
@pytest.mark.slow
def test_verdicts_maps_and_reasons(kind, group, permute):
    verdicts = set()
    for draw in all_seeds(16):
        a, b = near_pair(draw, kind)
        expected = any(oracle(a, order, kind, group) for order in (permutations(b) if permute else [b]))
        verdicts.add(expected)
        result = proved(compare(x := READINGS[kind](a), y := READINGS[kind](b), group, permute))
        floats = numeric.compare(x, y, group, permute)
        assert bool(result) == expected and floats.verdict in (result.verdict, "undecided")
        assert group == "linear" or (canonical(x, permute).key == canonical(y, permute).key) == expected
        for answer in (answer for answer in (result, floats) if answer.verdict == "isomorphic"):
            s, t = np.asarray(answer.equivalence.left), np.asarray(answer.equivalence.right)
            assert all(
                np.allclose(s @ m @ np.linalg.inv(t), b[j], atol=1e-6)
                for m, j in zip(a, answer.permutation, strict=True)
            )
            assert group == "linear" or np.allclose(t @ t.conj().T, np.eye(len(t)))
        if not expected:
            require_true_reason(result.reason, a, b)
    assert verdicts == {True, False}


@pytest.mark.slow
@pytest.mark.parametrize("digits", [5, 9, 16])
@pytest.mark.parametrize("group", ["unitary", "linear"])
@pytest.mark.parametrize("kind", READINGS)
def test_floats_of_any_scale_get_no_wrong_verdict(kind, group, digits):
    def printed(matrices):
        return READINGS[kind]([[[f"{x:.{digits}e}" for x in row] for row in m] for m in matrices])

    verdicts = []
    for draw in all_seeds(6):
        random, permute = np.random.default_rng(draw.randrange(99)), draw.random() < 0.5
        a = [random.normal(size=(3, 3)) * 10.0 ** draw.choice([-6, -1, 0, 0, 5]) for _ in range(3)]
        t = np.linalg.qr(random.normal(size=(3, 3)))[0] * ([1, 2, 3] if group == "linear" else 1)
        s = t if kind == "matrices" else t.T * (1e9 if group == "linear" else 1)
        b = [s @ m @ np.linalg.inv(t) for m in a]
        least = int(np.argmin([abs(m).max() for m in a]))
        c = [m * (1.3 if k == least else 1) for k, m in enumerate(b)]
        same, other = (numeric.compare(printed(a), printed(x[:: -1 if permute else 1]), group, permute) for x in (b, c))
        assert same.verdict != "not isomorphic" and other.verdict != "isomorphic"
        verdicts += [same.verdict, other.verdict]
    assert {"isomorphic", "not isomorphic"} <= set(verdicts)


def test_the_same_graphs_in_other_coordinates_are_the_same():
    t = catalog.matrices([3 * X, 20 * Z])
    moved = t.transform(np.eye(4)[[2, 0, 3, 1]])
    assert not moved.operators and compare(t, moved) and numeric.compare(t, moved, permute=True)
    assert numeric.classify([t, moved, catalog.matrices([3 * Z, 20 * X])]).classes == [[0, 1, 2]]


def test_what_rounding_leaves_of_zero_decides_nothing():
    a, b = (catalog.matrices([X * 0.123456789, dust * Z]) for dust in (1.2345678e-17, 0.0))
    assert numeric.compare(a, b).verdict != "not isomorphic"
    assert len((classes := numeric.classify([a, b])).classes) == 1 or classes.undecided


@pytest.mark.parametrize("api", [exactiso, numeric])
def test_the_pauli_matrices(api):
    """Conjugation is a rotation, so only the even permutations are unitary. The transpose gives the odd ones."""
    t = catalog.matrices([X, Y, Z])
    assert [api.symmetry_group(t, antiunitary=flag).order for flag in (False, True)] == [3, 6]
    other, u = catalog.matrices([X, -Y, Z]), np.asarray(api.symmetry_group(t).equivalence([1, 2, 0]).matrix)
    assert np.allclose(u @ X @ u.conj().T, Y) and not api.compare(t, other)
    assert api.compare(t, other, antiunitary=True).equivalence.conjugate
    classes = api.classify([t, other, catalog.matrices([Y, X, Z])], permute=True)
    assert classes.classes == [[0, 1, 2]] and all(len(p) == 3 for p in classes.to_json()["permutations"][1:])
    facts = pickle.loads(pickle.dumps(api.describe(t)))
    assert (facts.hermitian, facts.unitary, facts.povm, facts.algebra_dimension) == (True, True, False, 4)


def test_algebras_and_commutants():
    """For one matrix they are the degree of its minimal polynomial, and Frobenius's sum over its Jordan blocks."""
    for draw in seeds(20):
        sizes = sorted((draw.randint(1, 3) for _ in range(draw.randint(1, 3))), reverse=True)
        t = catalog.matrices([sp.diag(*(sp.Matrix.jordan_block(size, 2) for size in sizes))])
        for facts in describe(t), numeric.describe(t):
            assert facts.algebra_dimension == sizes[0]
            assert facts.commutant_dimension == sum((2 * k + 1) * size for k, size in enumerate(sizes))
    assert describe(catalog.matrices([np.diag([2, 0]), np.diag([-1, 1])])).povm is False


def test_a_family_of_matrices():
    a, b = (catalog.matrices([m], parameters={"t": "real"}) for m in ([[0, "t"], [0, 0]], [[0, 0], ["t", 0]]))
    assert proved(compare(a, b)).equivalence.matrix == X and a.at(t=2).operators
    assert [v["t"] for v in exactiso.locate(catalog.matrices([[[0, 0], [3, 0]]]), a).values] == ["-3", "3"]
    assert len(classify([a.at(t=k) for k in (0, 1, 2)], "linear").classes) == 2


FILES = {
    "a.json": "[[[0, 1], [1, 0]], [[1, 2], [0, -1]]]",
    "a.txt": "0 1\n1 0\n\n1 2\n0 -1\n",
    "a.csv": "X\n0,1\n1,0\nW\n1,2\n0,-1\n",
    "a.m": "M = {[0 1; 1 0], [1 2; 0 -1]};",
    "a.g": "gens := [[[0,1],[1,0]], [[1,2],[0,-1]]];",
    "a.wl": "{{{0, 1}, {1, 0}}, {{1, 2}, {0, -1}}}",
    "a.py": "ops = [np.array([[0, 1], [1, 0]]), np.array([[1, 2], [0, -1]])]",
    "a.tex": r"\[ A = \begin{pmatrix} 0&1\\1&0 \end{pmatrix}, \quad B = \begin{pmatrix} 1&2\\0&-1 \end{pmatrix} \]",
}


@pytest.mark.parametrize("name", [*FILES, "a.npy", "a.mat"])
def test_every_reader(name, file, tmp_path):
    from scipy.io import savemat

    stack = np.array(json.loads(FILES["a.json"]))
    np.save(tmp_path / "a.npy", stack)
    savemat(tmp_path / "a.mat", {"M": stack.transpose(1, 2, 0)})
    path = file(name, FILES[name]) if name in FILES else tmp_path / name
    for kind, reading in READINGS.items():
        assert exactiso.load(path, kind=kind).same_subspaces(reading(stack))


def test_a_blank_line_within_a_square_matrix_is_a_slip(file):
    t = exactiso.load(file("a.txt", "0 1\n\n1 0\n\n1 2\n0 -1\n"), kind="matrices")
    assert t.same_subspaces(catalog.matrices(json.loads(FILES["a.json"])))


def test_a_title_does_not_make_the_first_column_a_numbering(file):
    path = file("a.txt", "Matrix 1\n1 0 4\n2 1 0\n3 0 1\n\nMatrix 2\n0 1 1\n1 1 0\n2 0 5\n")
    assert exactiso.load(path, kind="maps").operators.shape == (3, 3)
    assert exactiso.load(file("b.csv", "Frame\n1,0\n2,1\n"), kind="rows").ambient == 2


def test_a_saved_tuple_is_still_its_matrices(tmp_path):
    t = catalog.matrices([X * 1.2345678e9, Z * 1.2345678e-3])
    exactiso.save(t, tmp_path / "a.json")
    assert numeric.compare(t, numeric.load(tmp_path / "a.json")).equivalence.matrix.shape == (2, 2)
    with pytest.raises(InputError, match="only JSON"):
        exactiso.save(t, tmp_path / "a.mat")


def test_a_stored_certificate_is_still_about_its_matrices():
    stored = exactiso.verify(ROOT / "tests" / "frozen" / "matrices.json")
    assert stored.tuples[0].operators.matrices(stored.tuples[0])[2] == np.diag([1, 0, -1])


def test_the_command(run, file, tmp_path):
    a, b = file("a.json", FILES["a.json"]), file("b.json", "[[[0, 1], [1, 0]], [[-1, 0], [2, 1]]]")
    assert "--as matrices" in run("info", a)[2]
    assert "warning" not in run("info", file("p.json", "[[[1, 0], [0, 0]], [[0, 0], [0, 1]]]"))[2]
    for kind in READINGS:
        status, out, _ = run("compare", a, b, "--as", kind, "--certificate", proof := tmp_path / "c.json")
        assert status == 0 and "A_k T^-1 = B_k" in out and "subspace" not in out
        assert run("verify", proof, "--about", a, b, "--as", kind)[0] == 0
        assert run("verify", proof, "--about", b, a, "--as", kind)[0] == 1
        assert run("export", proof, tex := tmp_path / "c.tex")[0] == 0 and "A_kT^{-1} = B_k" in tex.read_text()
    run(
        "compare",
        a,
        file("d.json", "[[[0, 1], [1, 0]], [[1, 3], [0, -1]]]"),
        "--as",
        "matrices",
        "--certificate",
        proof,
    )
    assert run("export", proof, tex)[0] == 0 and r"\operatorname{tr}(A_{" in tex.read_text()
    for question in "structure", "identify", "invariant":
        assert "is for subspaces" in run(question, a, "--as", "matrices")[2]
    assert "--as maps" in run("info", file("c.json", "[[[1, 2]]]"), "--as", "matrices")[2]
