"""Damaged input may be refused with an InputError, and nothing else. Certificates are fuzzed in their own file."""

import json
from contextlib import suppress

import networkx as nx
import pytest
from helpers import ROOT, all_seeds

import exactiso
from exactiso import InputError, numeric

PIECES = [
    *"0123456789+-*/^()[]{},;.:=#%\"'\\ \n\teEIij~?x−\0é",
    "sqrt(",
    "E(",
    "root(",
    "pi",
    "1e999",
    "nan",
    "null",
    "(*",
    "0/0",
    *"&@!|<>$_`",
    "...",
    "\n\n",
    "[]",
    "()",
]
TEXTS = {
    "a.json": json.dumps(
        {"let": {"a": "sqrt(5)"}, "ambient": 2, "name": "n", "subspaces": [[[1, "a^2"]], [], [[0.5, "I"]]]}
    ),
    "b.json": json.dumps([{"gram": [[2, "I"], ["-I", 1]], "dims": [1, 1]}, {"projections": [[[1, 0], [0, 0]]]}]),
    "a.csv": "title\nu,v,w\n1,-0.5,1/4\n0,1+2i,3\n",
    "b.csv": "1;-0,5;2\n0;1 + 2j;3\n",
    "a.txt": "0 1 -1\n1 0 1\n-1 1 0\n",
    "2x2_a.txt": "1\n0\n0.6\n0\n0\n0\n0\n.8E+00\n",
    "grassc.2.1.2.txt": "1 0\n0.6 0.8\n",
    "a.gap": '# exactiso: {"as": "rows", "dims": [1, 1], "ambient": 3}\ng:=[[1, ER(5), 2\\\n1], [0, E(4), 1/2]];;',
    "a.wl": "(* c *) m = {{1, 2 Sqrt[2], E^(I Pi/3)}, {0, 1.5`7*^-1, 1}}",
    "a.m": "V = [1 -2 ...\n 3; 0, 1 + 2i, exp(2i*pi/3)]; % c",
    "a.magma": "M := Matrix(K, 2, 3, [1, zeta_3, 2, 0, 1, 1]);",
    "b.m": "function H = f\n w = exp(2i*pi/3);\n%{\nc\n%}\n H = [eye(2), [1; w]]' * diag(1:2) / 2;\nend",
    "a.jl": "w = cis(2π/3)\nV = hcat([1, 2im], [1//2 w; √2 -1]') |> transpose # c",
    "b.wl": "Normalize /@ {{1, Root[#^2 - 2 &, 1, 0]}, {0, 1}, {2, I}} // Transpose",
    "b.magma": "K<w> := CyclotomicField(3); M := KMatrixSpace(K, 2, 2) ! [K | 1, w, K.1, 0];",
    "a.sage": "K.<a> = NumberField(x^2 - 2, embedding=1.4)\nM = matrix(K, 2, [1, a, 0, a^3]).T",
    "a.py": "import numpy as np\ndef f():\n    return np.array([[1, 2j, 0], (0, 1, 3)], dtype=complex).T @ np.eye(2)",
    "a.tex": r"$V = \frac12 \begin{pmatrix} 1 & w & - \\ \sqrt[3]{2} & 0 & 2i \end{pmatrix}^T$, $w = e^{\pi i/2}$",
    "b.txt": "V = [[1, 0, 1/2], [0, 1, 3]]",
    "c.txt": "[ 1  0.5?  zeta3 + 1]\n[ 0 -1 2]",
    "d.txt": "V =\n 1.0e+03 *\n Columns 1 and 2:\n 1.0 0\n 0 1.5\n Column 3:\n 2.0\n 3.0\n",
    "e.txt": "2×1×2 Array{Int64, 3}:\n[:, :, 1] =\n 1\n 2\n[:, :, 2] =\n 0\n 1\n",
    "f.txt": "A\n+0-\n++-\n",
    "a.mat": "# name: C\n# type: cell\n# rows: 1\n# columns: 1\n# name: c\n# type: sparse complex matrix\n"
    "# nnz: 2\n# rows: 2\n# columns: 2\n1 1 (1,0)\n2 2 (0,3)\n# name: n\n# type: scalar\n3\n",
    "a.mtx": "%%MatrixMarket matrix coordinate complex hermitian\n2 2 2\n1 1 1 0\n2 1 0.5 1e0\n",
    "c.json": json.dumps({"n": 1, "data": {"rays": [[1, "2i"], [0, 1]]}}),
    "h.txt": "(1, 2, 3)\n(0, 1, 0)\n",
    "g.txt": "BH122<0006\nBH1333000012021\n",
    "a.g6": (nx.to_graph6_bytes(nx.path_graph(5)) + nx.to_sparse6_bytes(nx.cycle_graph(4))).decode(),
}
NEEDS = {"c.json": {"variable": "data.rays"}, "g.txt": {"kind": "butson:12", "dims": None}}
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")  # damaged files often look misread
WHOLE_AS = {"a.txt": "seidel", "a.mtx": "columns", "a.g6": "seidel"}


def damaged(text, draw, pieces):
    for _ in range(draw.randint(1, 3)):
        i, j = sorted(draw.randrange(len(text) + 1) for _ in "ij")
        text = draw.choice(
            [text[:i] + draw.choice(pieces) + text[i + k :] for k in (0, 0, 1, 1)]
            + [text[:i] + text[j:], text[:j] + text[i:]]
        )
    return text


def read_in_every_way(path, draw):
    """How many tuples were read."""
    options = {
        "kind": draw.choice([None, None, "rows", "gram", "seidel", "unitary-gadget"]),
        "dims": draw.choice([None, None, None, 2]),
    }
    count = 0
    for api in (exactiso, numeric):
        with suppress(InputError), exactiso.limits(degree=32, entries=10_000):
            for t in api.load_all(path, **(options | NEEDS.get(path.name, {})), decimals=api is exactiso):
                assert api.compare(t, t)
                count += 1
    return count


def fuzz(file, name, whole, pieces, count):
    """A reader that refused everything would survive any damage. So the whole file is read, and some damaged ones."""
    assert numeric.load_all(file(name, whole), **({"kind": WHOLE_AS.get(name)} | NEEDS.get(name, {})))
    return sum(read_in_every_way(file(name, damaged(whole, draw, pieces)), draw) for draw in all_seeds(count))


@pytest.mark.parametrize("names", [list(TEXTS)[k::4] for k in range(4)], ids=" ".join)
@pytest.mark.slow
def test_damaged_text_files(file, names):
    assert sum(fuzz(file, name, TEXTS[name], PIECES, 80) for name in names) >= len(names)


@pytest.mark.slow
def test_damaged_binary_files(file):
    folder, pieces = ROOT / "tests" / "frozen" / "tuples" / "floats", [bytes([k]) for k in range(256)]
    counts = {"vectors.npy": 100, "vectors.npz": 100, "vectors.mat": 4}
    assert sum(fuzz(file, name, (folder / name).read_bytes(), pieces, count) for name, count in counts.items())


def test_a_matlab_file_that_crashes_scipy(file):
    data = bytearray((ROOT / "tests" / "frozen" / "tuples" / "floats" / "vectors.mat").read_bytes())
    data[184:188] = b"\x63\0\0\0"  # the type of the matrix's entries
    with pytest.raises(InputError, match="not a whole Matlab file"):
        numeric.load(file("a.mat", bytes(data)))
