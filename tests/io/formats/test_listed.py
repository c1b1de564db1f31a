"""Files as programs really write them, and commands whose files need different readings."""

import gzip
import io
import struct

import numpy as np
import pytest
import scipy.io

from exactiso import InputError, LimitError, limits, load, load_all

BASES = [[1, 0, 1, 1], [0, 1, 1, -1]]
FOURIER = "0 0 0\n0 1 2\n0 2 1\n", "1 1 1\n1 E(3) E(3)^2\n1 E(3)^2 E(3)\n"


def columns(path, **options):
    return np.asarray(load(path, **options).synthesis).tolist()


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.m", "M = eye(2);\nM(:,:,2) = [1 1; 1 -1];"),
        ("a.m", "M = zeros(2,2,2); M(:,:,1) = eye(2); M(:, :, 2) = M(:,:,1) * [1 1; 1 -1];"),
        ("a.m", "M = []; M(:,:,1) = eye(2); M(:,:,end+1) = [1 1; 1 -1];"),
        ("a.m", "s = 1; B1 = eye(2);\nB2 = [2 2; 2 -2]; B2 = s*B2/2; disp(B1)"),
        ("a.py", "Z, X = ((1, 0), (0, 1)), ((1, 1), (1, -1))"),
        ("a.py", "B = ((1, 0), (0, 1)), ((1, 1), (1, -1))"),
        ("a.jl", "Z, X = [1 0; 0 1], [1 1; 1 -1]"),
        ("a.txt", "B1 =\n 1 0\n 0 1\n\nB2 =\n 1 1\n 1 -1\n"),
        ("a.txt", "Basis 1\n1 0\n0 1\nBasis 2\n1 1\n1 -1\n"),
    ],
)
def test_two_bases(file, name, text):
    assert columns(file(name, text), kind="bases") == BASES


def test_a_matrix_that_may_be_a_helper_is_no_basis_unless_it_is_named(file):
    path = file("a.m", "H = [1 1; 1 -1]; B1 = eye(2); B2 = H*B1;")
    with pytest.raises(InputError, match="several with commas"):
        load(path, kind="bases")
    assert columns(path, kind="bases", variable="B1,B2") == BASES


def test_numbered_variables_of_a_data_file_are_a_list(tmp_path):
    matrices = {"B10": [[1, 1], [1, -1]], "B9": [[1, 0], [0, 1]]}
    for name, write in (("a.mat", scipy.io.savemat), ("a.npz", lambda path, arrays: np.savez(path, **arrays))):
        write(tmp_path / name, matrices)
        assert columns(tmp_path / name, kind="bases") == BASES
        write(tmp_path / name, matrices | {"H": np.eye(2)})
        with pytest.raises(InputError, match="pick one"):
            load(tmp_path / name, kind="bases")


@pytest.mark.parametrize(
    ("name", "text", "options"),
    [
        ("a.py", "V = (\n  (1, 0),\n  (1/2, 1),\n  (0, 1),\n)", {}),
        ("a.txt", "((1, 0), (1/2, 1), (0, 1))", {}),
        ("a.py", "a = (1, 0)\nb = (1/2, 1)\nc = (0, 1)\nV = (a, b, c)", {}),
        ("a.py", "a, b = [0, 1], [1, 0]\n(a, b) = b, a\nV = [a, [1/2, 1], b]", {}),
        ("a.json", r'[["1","0"],["1\/2","\u221a1"],[0,1]]', {}),
        ("a.json", '[{"n": "a", "v": [1, 0]}, {"v": ["1/2", 1]}, {"v": [0, 1]}]', {"variable": "v"}),
        ("a.json", '{"rays": [{"v": [1, 0]}, {"v": ["1/2", 1]}, {"v": [0, 1]}]}', {"variable": "rays.v"}),
        ("a.txt", "Table 2\n1 0\n1/2 1\n0 1", {}),
        ("a.csv", "Table 2: three rays,\n1,0\n1/2,1\n0,1", {}),
    ],
)
def test_three_rows(file, name, text, options):
    assert columns(file(name, text), kind="rows", **options) == [[1, 0.5, 0], [0, 1, 1]]


def test_records(file):
    path = file("a.json", [{"id": 1, "rays": [[1, 0], [1, k], [0, 1]]} for k in (1, 2)])
    assert [t.synthesis[1, 1] for t in load_all(path, variable="rays", kind="rows")] == [1, 2]
    with pytest.raises(InputError, match="one of 'rays'"):
        load_all(path)
    with pytest.raises(InputError, match="record 1 has no list"):
        load_all(file("b.json", [{"rays": [[1, 0]]}, {"ray": [[1, 0]]}]), variable="rays")


@pytest.mark.parametrize("text", ["a, b = [1, 0], [0, 1], [1, 1]", "a, b = 3"])
def test_names_and_values_must_be_as_many(file, text):
    with pytest.raises(InputError, match="2 names need"):
        load(file("a.py", text))


def test_pages_have_one_size(file):
    with pytest.raises(InputError, match="differ in size"):
        load(file("a.m", "M = eye(2); M(:,:,2) = eye(3);"), kind="bases")


@pytest.mark.parametrize("mark", [",", ";", ", "])
def test_separators_in_a_table_with_a_shape(file, mark):
    path = file("a.txt", "1,0,0\n0,1,0\n1,0,0\n0,0,1\n".replace(",", mark))
    assert columns(path, shape=(3, 2, 2)) == [[1, 0, 1, 0], [0, 1, 0, 0], [0, 0, 0, 1]]


def test_decimal_commas_do_not_pass_for_twice_as_many_numbers(file):
    with pytest.raises(InputError, match="has 6 numbers, but this has 3"):
        load(file("a.txt", "0,7071\n1,4142\n0,5000\n"), shape=(2, 1, 3))


@pytest.mark.parametrize(("third", "unit"), [("2.094395102", "radians"), ("2*pi/3", "radians"), ("120", "degrees")])
def test_phases_in_another_unit(file, run, third, unit):
    path = file("a.txt", "0 0 0\n0 x -x\n0 -x x\n".replace("x", third))
    status, _, error = run("info", path, "--as", "phases")
    assert status == 2 and unit in error


def test_each_file_has_its_own_reading(file, run):
    a, b = file("a.txt", FOURIER[0]), file("b.txt", FOURIER[1])
    assert run("compare", a, b, "--as", "hadamard", "--for", a, "--as", "butson:3")[0] == 0
    assert run("compare", a, b, "--for", "A", "--as", "butson:3", "--for", "B", "--as", "hadamard", "--adjoint")[0] == 0
    six = file("c.txt", FOURIER[0].replace("2", "4").replace("1", "2"))
    flags = "--as", "butson:3", "--for", b, "--as", "hadamard", "--for", "*c.txt", "--as", "butson:6", "--json"
    assert run("classify", a, b, six, *flags)[1]["classes"] == [[0, 1, 2]]
    for flags, cause in [
        (("--as", "columns", "--for", a, "--as", "butson:3"), "for that reason alone"),
        (("--as", "rows", "--for", "c.txt", "--as", "rows"), "not among the files"),
        (("--as", "rows", "--for", a), "must stand before"),
        (("--as", "rows", "--for", a, "--variable", "V"), "names no variable"),
    ]:
        status, _, error = run("compare", a, b, *flags)
        assert status == 2 and cause in error


def test_two_members_of_one_family(file, run):
    path = file("a.json", {"parameters": {"t": "real"}, "vectors": [[1, 0], [1, "t"]]})
    verdicts = [run("compare", path, path, "--at", "t=2", "--for", "B", "--at", f"t={t}")[0] for t in (-2, 3)]
    assert verdicts == [0, 1]


def test_patterns_are_expanded(file, run, tmp_path):
    for k in (1, 2):
        file(f"{k}.json", {"vectors": [[1, 0], [1, k]]})
    assert run("classify", tmp_path / "*.json", "--json")[1]["classes"] == [[0], [1]]
    assert run("compare", tmp_path / "?.json")[0] == 1
    assert "cannot read" in run("classify", tmp_path / "*.csv")[2]


def element(kind, content):
    return struct.pack("<II", kind, len(content)) + content + bytes(-len(content) % 8)


def test_an_object_in_a_mat_file_is_passed_over(file):
    """An object is an array of class 17, which has three names and a matrix in place of a shape."""
    scipy.io.savemat(stream := io.BytesIO(), {"V": np.array(BASES)})
    flags, shape = element(6, struct.pack("<II", 13, 0)), element(5, struct.pack("<ii", 1, 1))
    names = b"".join(element(1, name) for name in (b"title", b"MCOS", b"string"))
    contents = element(14, flags + shape + element(1, b"") + element(6, bytes(4)))
    string = element(14, element(6, struct.pack("<II", 17, 0)) + names + contents)
    header, matrix = stream.getvalue()[:128], stream.getvalue()[128:]
    for data in (header + string + matrix, header + matrix + string + string):
        assert scipy.io.loadmat(io.BytesIO(data), variable_names=["V"])["V"].tolist() == BASES
        assert columns(file("a.mat", data)) == BASES
    with pytest.raises(InputError, match="not a whole Matlab file"):
        load(file("b.mat", header + string + matrix[:-20]))


@pytest.mark.parametrize("data", [b"Octave-1-L\0\1\0\0\0V", gzip.compress(b"# name: V")], ids=["binary", "zipped"])
def test_octave_is_told_how_to_save(file, data):
    with pytest.raises(InputError, match=r"save\('-v7'"):
        load(file("a.mat", data))


@pytest.mark.parametrize("shape", [(400, 400), (1, 160_000)])
def test_a_table_past_the_limit_is_refused_before_it_is_parsed(file, shape):
    """Parsing would have found the dots first."""
    path = file("a.csv", "...," + "\n".join([",".join("7" * shape[1])] * shape[0]))
    with limits(entries=1000), pytest.raises(LimitError):
        load(path)


def test_the_limit_is_on_each_matrix_without_its_margins(file):
    with limits(entries=64):
        assert (
            len(
                load_all(file("a.txt", "\n".join(["1 1 1 1\n1 -1 1 -1\n1 1 -1 -1\n1 -1 -1 1\n"] * 20)), kind="hadamard")
            )
            == 20
        )
        table = "name," + ",".join("abcdfghk") + "\n" + "".join(f"row,{k + 5},1,1,1,1,1,1,1\n" for k in range(8))
        assert len(load(file("b.csv", table), kind="rows")) == 8
