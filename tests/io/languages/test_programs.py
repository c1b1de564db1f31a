"""The real Octave, GAP, NumPy, SciPy and SymPy print or save random matrices. We read the same values, or refuse."""

import re
import shutil
import subprocess

import numpy as np
import pytest
import scipy.io
import sympy
from helpers import ROOT, seeds
from scipy.sparse import coo_array

from exactiso import InputError, load, numeric
from exactiso.core.expressions.numbers import number


def run(program, *arguments, script, folder):
    if not shutil.which(program):
        pytest.skip(f"{program} is not installed")
    (folder / "script").write_text(script)
    subprocess.run(
        [program, *arguments, "script"], cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, timeout=99
    )


def read(path, **options):
    """The numbers of a file, which is refused only if this returns None."""
    try:
        return np.asarray(load(path, kind="columns", decimals=True, **options).synthesis)
    except InputError:
        return None


def random_matrix(draw):
    generator = np.random.default_rng(draw.randrange(10**6))
    shape = draw.randint(2, 4), draw.choice([5, 9, 14])
    m = generator.normal(size=shape) + (1j * generator.normal(size=shape) if draw.random() < 0.5 else 0)
    m[generator.random(shape) < 0.2] = 0
    m[0] += 2
    return np.round(m * 9) + 40 if draw.random() < 0.3 else m * draw.choice([1, 1, 1e-3, 1e3, 1e7])


def agree(found, m, digits):
    return found is not None and found.shape == m.shape and abs(found - m).max() <= 10.0**-digits * abs(m).max()


OCTAVE = {  # how it is written, and the digits that must come back
    "save('-text', f, 'V')": 15,
    "n = 3; s = 'text'; save(f, 'n', 's', 'V')": 15,
    "V = sparse(V); save(f, 'V')": 15,
    "V = single(V); save(f, 'V')": 6,
    "s = struct('V', V); save(f, 's')": 15,
    "dlmwrite(f, V)": 14,
    "put(f, mat2str(V))": 14,
    "put(f, ['V = ' mat2str(V, 7) ';'])": 5,
    "put(f, evalc('V'))": 3,
    "put(f, evalc('format long; V'))": 13,
    "put(f, evalc('format short e; V'))": 3,
    "put(f, evalc('format short g; V'))": 3,
    "put(f, evalc('fixed_point_format(true); V'))": 3,
    "put(f, disp(V))": 3,
}


def test_what_octave_prints_and_saves(tmp_path):
    script, matrices = "1;\nfunction put(f, s) h = fopen(f, 'w'); fputs(h, s); fclose(h); end\n", []
    for k, draw in enumerate(seeds(10)):
        matrices.append(m := random_matrix(draw))
        rows = ";".join(",".join(f"({z.real!r}{z.imag:+}i)" for z in row) for row in (m + 0j).tolist())
        for j, command in enumerate([*OCTAVE, "put(f, evalc('format rat; V'))"]):
            script += f"format short; fixed_point_format(false); V = [{rows}]; f = '{k}-{j}.txt'; {command};\n"
    run("octave", "-qW", script=script, folder=tmp_path)
    for k, m in enumerate(matrices):
        for j, (command, digits) in enumerate(OCTAVE.items()):
            assert agree(read(tmp_path / f"{k}-{j}.txt"), m, digits), (k, command)
        assert (rounded := read(tmp_path / f"{k}-{len(OCTAVE)}.txt")) is None or agree(rounded, m, 4)


def test_octave_cells_pages_and_special_matrices(tmp_path):
    script = """T = reshape((1:24).^2, 4, 2, 3); C = {T(:,:,1), T(:,:,2), T(:,:,3)}; K = int32(T(:,:,1)');
    P = eye(3)(:, [2 3 1]); D = diag([1i 2 3]); save a.mat; h = fopen('T.txt', 'w'); fputs(h, evalc('T')); fclose(h);"""
    run("octave", "-qW", script=script, folder=tmp_path)
    pages = (np.arange(1, 25) ** 2).reshape(3, 2, 4).swapaxes(1, 2)
    for t in (*(load(tmp_path / "a.mat", variable=name) for name in "TC"), load(tmp_path / "T.txt")):
        assert np.array_equal([np.asarray(v) for v in t.bases], pages)
    for name, m in {"K": pages[0].T, "P": np.eye(3)[:, [1, 2, 0]], "D": np.diag([1j, 2, 3])}.items():
        assert agree(read(tmp_path / "a.mat", variable=name), m, 15)


def random_formula(draw, atoms, operators, depth=2):
    if not depth:
        return draw.choice(atoms)
    a, b = (random_formula(draw, atoms, operators, draw.randrange(depth)) for _ in "ab")
    return draw.choice([f"{a}{draw.choice(operators)}{b}"] * 3 + [f"({a}{draw.choice(operators)}{b})", f"-{a}"])


def test_octave_source_means_what_it_does_in_octave(tmp_path):
    atoms, operators = (
        ["2", "3i", "w", "w'", "(2)", "2.", "[3]"],
        [" ", " +", "+", " - ", "*", "/", "^", ".^", " -", ", "],
    )
    texts = [
        "w = 1.0 + 2i;\nV = ["
        + random_formula(draw, atoms, operators, 3)
        + " 1.0];\nV = [V; V.^0]"
        + draw.choice(["';", ";"])
        for draw in seeds(300)
    ]
    for k, text in enumerate(texts):
        (tmp_path / f"s{k}.m").write_text(text)
    script = "".join(f"try; s{k}; save('-v7', '{k}.mat', 'V'); end\n" for k in range(len(texts)))
    run("octave", "-qW", script=script, folder=tmp_path)
    compared = 0
    for k in (k for k in range(len(texts)) if (tmp_path / f"{k}.mat").exists()):
        m = scipy.io.loadmat(tmp_path / f"{k}.mat")["V"]
        if np.isfinite(m).all() and abs(m).max() < 1e9 and "--w" not in texts[k]:
            assert agree(np.hstack(numeric.load(tmp_path / f"s{k}.m", kind="columns").given), m, 9), texts[k]
            compared += 1
    assert compared > len(texts) / 2


@pytest.mark.slow
def test_what_gap_prints_and_what_its_source_means(tmp_path):
    atoms = [
        "2",
        "E(5)",
        "E(3)^2",
        "ER(5)",
        "Sqrt(-3)",
        "EB(7)",
        "EB(5)",
        "EC(7)",
        "ED(13)",
        "EY(5)",
        "EI(3)",
        "7^60",
        "2^-1",
    ]
    script = ""
    for k, draw in enumerate(seeds(8)):
        few = [*draw.sample(atoms, 3), "3"]
        rows = [[random_formula(draw, few, ["+", "-", "*", " -"]) for _ in range(3)] for _ in range(2)]
        source = f"m := TransposedMat({[*rows, ['1', '1', '1'], ['1', '2', '3']]}) / 2;".replace("'", "")
        source = re.sub("-+", "-", source)  # GAP has no double sign
        (tmp_path / f"{k}-source.g").write_text(source)
        script += f'{source};\nPrintTo("{k}-print.txt", m);; PrintTo("{k}-return.g", "return ", m, ";\\n");;\n'
        script += f'PrintTo("{k}-parts.g", List(m, row -> List(row, x -> CoeffsCyc(x, Conductor(x)))));;\n'
    run("gap", "-q", "-A", "-b", script=script + "QUIT;\n", folder=tmp_path)
    for k, _ in enumerate(seeds(8)):
        parts = sympy.S((tmp_path / f"{k}-parts.g").read_text().replace("\\\n", "").replace("\n", ""))
        roots = [
            [sum(c * sympy.exp(2 * sympy.pi * sympy.I * j / len(x)) for j, c in enumerate(x)) for x in row]
            for row in parts
        ]
        m = np.array([[complex(x.n(80)) for x in row] for row in roots])
        for name in ("source.g", "print.txt", "return.g"):
            assert np.allclose(read(tmp_path / f"{k}-{name}"), m, 1e-12), (k, name)


def test_what_numpy_and_scipy_print_and_save(tmp_path):
    path = tmp_path / "a.txt"
    for draw in seeds(25):
        m = random_matrix(draw)
        m = m.real.astype(int) if not (m % 1 if np.isrealobj(m) else 1 + 0 * m).any() else m
        single = m.astype(np.complex64 if np.iscomplexobj(m) else np.float32)
        for text in (str(m), repr(m), repr(single), str(m.tolist()), str([list(row) for row in m]), f"V = np.{m!r}"):
            path.write_text(text)
            assert agree(read(path), m, 5), text
        for save in (
            lambda m: np.savetxt(path, m),
            lambda m: np.savetxt(path, m, delimiter=",", header="a title"),
            lambda m: (scipy.io.mmwrite(path.with_suffix(".mtx"), m), path.with_suffix(".mtx").replace(path)),
            lambda m: (
                scipy.io.mmwrite(path.with_suffix(".mtx"), coo_array(m)),
                path.with_suffix(".mtx").replace(path),
            ),
        ):
            save(m)
            assert agree(read(path), m, 14), path.read_text()
        for shortened in (np.tile(m, (400, 1)), np.tile(m, (1, 400))):
            for text in (str(shortened), repr(shortened)):
                path.write_text(text)
                with pytest.raises(InputError, match="shortened"):
                    numeric.load(path)


def test_what_sympy_prints_in_four_languages(tmp_path):
    values = [
        1,
        -2,
        sympy.Rational(-2, 3),
        sympy.I,
        sympy.sqrt(2) / 2,
        1 - sympy.sqrt(-3),
        sympy.exp(2 * sympy.pi * sympy.I / 3),
    ]
    for draw in seeds(10):
        m = sympy.Matrix(2, 3, lambda i, j, draw=draw: draw.choice(values) * draw.choice(values))
        printers = {
            "txt": repr,
            "tex": sympy.latex,
            "m": sympy.octave_code,
            "jl": sympy.julia_code,
            "wl": sympy.mathematica_code,
        }
        for suffix, printer in printers.items():
            (path := tmp_path / f"a.{suffix}").write_text(printer(m))
            assert load(path, kind="columns").synthesis.tolist() == m.tolist(), path.read_text()


def recipe(language):
    return re.search(rf"(?s)```{language}\n(.*?)```", (ROOT / "docs" / "programs.md").read_text())[1]


@pytest.mark.slow
def test_the_recipe_for_gap(tmp_path):
    script = "M := List([0..1], i -> List([0..2], j -> E(7)^(i*j) + 7^(80*i)/3));;\n" + recipe("gap") + "QUIT;\n"
    run("gap", "-q", "-A", "-b", script=script, folder=tmp_path)
    assert load(tmp_path / "m.g").synthesis[1, 2] == number("E(7)^2 + 7^80/3")


def test_the_recipe_for_matlab(tmp_path):
    run("octave", "-qW", script="M = fft(eye(3))(1:2, :);\n" + recipe("matlab"), folder=tmp_path)
    assert agree(read(tmp_path / "m.txt"), np.fft.fft(np.eye(3))[:2], 15)


JULIA = ["Bool", "Int8", "Int16", "Int128", "UInt8", "UInt64", "BigInt", "Float16", "Float32", "BigFloat"]
JULIA += [
    "Rational{Int16}",
    "Rational{BigInt}",
    "Complex{Bool}",
    "Complex{Int16}",
    "ComplexF32",
    "Complex{Rational{Int}}",
]


@pytest.mark.slow
def test_the_recipe_for_julia(tmp_path):
    m = np.array([[1, 0, 1], [0, 1, 1]])
    forms = {"A": m, "sparse(A)": m, "A[:, 3:3]": m[:, 2:], "sparse(A[:, 3:3])": m[:, 2:], "A[1:1, 1:1]": m[:1, :1]}
    forms |= {"permutedims(A)'": m, "Diagonal(A[:, 3])": np.eye(2)}
    cases = [(kind, form) for kind in JULIA for form in forms]
    script = "using SparseArrays, LinearAlgebra\n"
    for k, (kind, form) in enumerate(cases):
        script += f"A = Matrix{{{kind}}}([1 0 1; 0 1 1]); M = {form}\n" + recipe("julia").replace("m.jl", f"{k}.jl")
        script += f'write("plain-{k}.jl", "M = " * repr(M))\n'
    run("julia", "--compile=min", "-O0", script=script, folder=tmp_path)
    for k, (kind, form) in enumerate(cases):
        assert agree(read(tmp_path / f"{k}.jl"), forms[form], 15), (kind, form)
        assert agree(read(tmp_path / f"plain-{k}.jl"), forms[form], 15) or "Diagonal" in form, (kind, form)


RADICANDS = ["-(3.0 + 0J)", "-3.0 + 0J", "-3.0 - 0J", "conj(-3.0 + 0J)", "complex(-3.0)", "-complex(3.0)", "1J * 3.0J"]
RADICANDS += ["complex(-3.0, -0.0)", "complex(-3.0, 0)", "exp(-pi * 1J)", "3 + 4J", "-(3 + 4J)", "(3.0 + 0J) * -1"]


def assert_roots_agree_or_are_refused(formulas, values, write):
    found = []
    for formula, value in zip(formulas, values, strict=True):
        found.append(read(write(formula)))
        assert found[-1] is None or np.isclose(found[-1][0, 0], value), formula
    assert sum(m is not None for m in found) >= 5 * len(formulas) // len(RADICANDS)


def test_roots_on_the_cut_in_numpy(file):
    formulas = [form % x.replace("J", "j") for x in RADICANDS for form in ("sqrt(%s)", "(%s)**0.5")]
    values = [
        eval(formula, {name: getattr(np, name) for name in ("sqrt", "conj", "exp", "pi")}) for formula in formulas
    ]
    assert_roots_agree_or_are_refused(formulas, values, lambda x: file("a.py", f"from numpy import *\n[[{x}, 1]]"))


@pytest.mark.slow
def test_roots_on_the_cut_in_julia(file, tmp_path):
    formulas = [form % x.replace("J", "im") for x in RADICANDS for form in ("sqrt(%s)", "(%s)^0.5", "√(%s)")]
    script = f'write("values", join([{", ".join(formulas)}], "\\n"))'
    run("julia", script=script, folder=tmp_path)
    values = [complex(x.replace(" ", "").replace("im", "j")) for x in (tmp_path / "values").read_text().split("\n")]
    assert_roots_agree_or_are_refused(formulas, values, lambda x: file("a.jl", f"M = [{x} 1]"))


def test_the_recipe_for_python(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    x = sympy.Symbol("x")
    root = sympy.CRootOf(x**3 - x - 1, 1)
    exec(recipe("python"), {"M": sympy.Matrix([[1, 0, root], [0, sympy.cbrt(-2), sympy.Rational(1, 3)]])})
    found = load("m.json").synthesis
    assert np.isclose(complex(found[0, 2]), complex(root.n())) and found[1, 1] == number("(-2)^(1/3)")


def test_what_the_other_recipes_write_is_read(file):
    """Their programs were never run, so these are the forms that their manuals lead us to expect."""
    for name, text in {
        "a.sage": "K.<a> = NumberField(x^2 + x + 1, embedding=-0.500000 + (0.866025)*I)\n"
        "M = matrix(K, 2, [\n1,\n0,\na,\n0,\n1,\n1\n])\n",
        "a.json": '[["root(-1 + x, 1)", "root(x, 0)", "root(1 + x + x^2, -1/2 + (13*I)/15)"], ["0", "1", "1"]]',
        "b.json": '[["1", "0", "root(x^2 + x + 1, -0.5 + (0.8660254037844386)*I)"],\n["0", "1", "1"]]',
    }.items():
        assert load(file(name, text)).synthesis[0, 2] == number("E(3)")
    assert load(
        file("a.jl", "M = Complex{Rational{Int64}}[1//1 + 0//1*im 1//2 - 3//1*im; 0//1 + 0//1*im 1//1 + 0//1*im]")
    )
