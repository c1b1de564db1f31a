"""The files for `large`, for exactiso and for its peers."""

import random
from collections.abc import Callable
from pathlib import Path

import networkx as nx
import numpy as np
from flint import fmpz_mat
from inputs import moved_tuples
from scipy.linalg import hadamard

import exactiso
from exactiso import SubspaceTuple, catalog, numeric

Done = Callable[[], None]
STACK = "default(parisizemax, 2^31);\n"


def write_pairs(folder: str) -> Done:
    def shuffled(t: SubspaceTuple) -> list[SubspaceTuple]:
        return [t, t.take(random.Random(0).sample(range(len(t)), len(t)))]

    h = hadamard(8)
    matrices = [
        np.block([[h, h[rows]], [h, -h[rows]]]) for rows in ([0, 1, 2, 3, 4, 5, 6, 7], [1, 0, 2, 3, 4, 5, 6, 7])
    ]
    axes = np.eye(16, dtype=int)
    pairs = {
        "steiner-400": shuffled(catalog.steiner(20)),
        "steiner-496": shuffled(catalog.steiner(31, 3)),
        "once": [SubspaceTuple.from_vectors([*axes, *m]) for m in matrices],
        "twice": [SubspaceTuple.from_vectors([*axes, *axes, *m]) for m in matrices],
        "points": moved_tuples(30, 1, 8, "linear", shuffle=True),
        "planes": moved_tuples(12, 2, 5, "linear", shuffle=True),
    }
    for name, (n, r, d) in (("points", (30, 1, 8)), ("planes", (12, 2, 5))):
        other = SubspaceTuple.from_bases(np.random.default_rng(1).integers(-9, 10, (n, d, r)))
        pairs[f"other-{name}"] = [pairs[name][1], other]
    for name, pair in pairs.items():
        for side, t in zip("ab", pair, strict=True):
            exactiso.save(t, Path(folder) / f"{name}-{side}.json")
    return lambda: None


def group_of(source: str) -> Callable[[], object]:
    t = exactiso.load(source)
    return lambda: exactiso.symmetry_group(t).certificate


def comparison_of(stem: str) -> Callable[[], object]:
    a, b = (exactiso.load(f"{stem}-{side}.json") for side in "ab")
    return lambda: exactiso.compare(a, b, permute=True).certificate


def write_cover(source: str, path: str) -> Done:
    """The double cover of real equiangular lines: a vertex for each unit vector, joined at acute angles."""
    gram = np.array(exactiso.load(source).gram)
    np.fill_diagonal(gram, 0)
    graph = nx.from_numpy_array(np.block([[gram, -gram], [-gram, gram]]) > 0)
    Path(path).write_bytes(nx.to_graph6_bytes(graph, header=False))
    return lambda: None


def write_lattice(source: str, path: str) -> Done:
    """A reduced Gram matrix of the lattice that the vectors generate."""
    vectors = np.load(source)["matrix"].T.tolist()
    basis = vectors[:1]
    for k in range(0, len(vectors), 500):
        basis = [row for row in fmpz_mat(basis + vectors[k : k + 500 : 7]).hnf().tolist() if any(row)]
    reduced = fmpz_mat(basis).lll()
    gram = ";".join(",".join(map(str, row)) for row in (reduced * reduced.transpose()).tolist())
    Path(path).write_text(f"{STACK}G = [{gram}];\nquit(qfauto(G / content(G))[1] < 2);\nquit(2);\n")
    return lambda: None


def write_witness_check(source: str, path: str) -> Done:
    """The tower as nested polmods, the lines, and a check that each known map permutes them."""
    t = exactiso.load(source)
    names = list(t.field.let)
    lines = [STACK, f"[{', '.join(reversed(names))}];"]  # the newest variable must have the highest priority
    lines += [f"{g} = Mod('{g}, {relation});" for g, relation in zip(names, t.field.relations, strict=True)]

    def matrix(m: object) -> str:
        return "[" + ";".join(",".join(map(str, row)) for row in m.raw_rows()) + "]"

    lines += [f"V = {matrix(t.synthesis)};", "good = 1;"]
    for witness in exactiso.symmetry_group(t).witnesses:
        lines += [f"U = {matrix(witness.matrix)} * V; p = {[j + 1 for j in witness.permutation]};"]
        lines += ["for(i = 1, #p, good *= U[,i] * V[1,p[i]] == V[,p[i]] * U[1,i]);"]
    Path(path).write_text("\n".join([*lines, "quit(!good);", ""]))
    return lambda: None


def write_conjugate_sics(source: str, first: str, second: str) -> Done:
    vectors = numeric.load(source, kind="fiducial").array
    np.save(first, vectors)
    np.save(second, vectors.conj()[:, np.random.default_rng(0).permutation(vectors.shape[1])])
    return lambda: None
