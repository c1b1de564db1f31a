"""A certificate of every kind, with every kind of proof. `frozen/certificates` holds them as they were released."""

import copy

import networkx as nx
import numpy as np
from scipy.linalg import hadamard

from exactiso import SubspaceTuple, catalog, compare, gadgets, symmetry_group
from exactiso.constructions.catalog.steiner_systems import known_system


def lines(*vectors):
    return SubspaceTuple.from_vectors(vectors)


def points(x):
    return lines([1, 0], [0, 1], [1, 1], [1, x])


def family(x):
    return SubspaceTuple.from_vectors([[1, 0], [0, 1], [1, 1], [1, x]], parameters={"x": "complex", "y": "real"})


def square(**colours):
    return SubspaceTuple.from_vectors(
        [[1, 0], [1, 1], [0, 1], [1, -1]], **{key: list(text) for key, text in colours.items()}
    )


def hexagon(x):
    return catalog.points([[1, 0], [1, x], [0, 1], [-1, 0], [-1, -x], [0, -1]])


def doubled(rows):
    h = hadamard(8)
    return catalog.hadamard(np.block([[h, h[list(rows)]], [h, -h[list(rows)]]]))


def steiner_frame(swap):
    """120 equiangular lines on one triple system. The order of the blocks decides how their simplices are placed."""
    blocks = list(known_system(15, 3))
    blocks[0], blocks[swap] = blocks[swap], blocks[0]
    return catalog.steiner(15, 3, blocks)


def planes(x):
    return SubspaceTuple.from_spans([[[1, k, k**2, k**3, k**4], [0, 1, x * k, 7, k**5]] for k in range(-3, 4)])


def four_planes(corner):
    spans = [[[1, 0, 0, 0], [0, 1, 0, 0]], [[0, 0, 1, 0], [0, 0, 0, 1]], [[1, 0, 1, 0], [0, 1, 0, 1]]]
    return SubspaceTuple.from_spans([*spans, [[1, 0, 2, 0], [0, 1, corner, 2]]])


def large_subspaces(seed):
    return SubspaceTuple.from_spans(np.random.RandomState(seed).randint(-1, 2, (4, 7, 14)).tolist())


def cycles(*lengths):
    return nx.disjoint_union_all(map(nx.cycle_graph, lengths))


def with_products(certificate):
    """The same proof, with each automorphism g of the root written as g g g⁻¹. Only large trees need products."""
    [tree] = certificate["proof"]["refutations"]
    used, first = tree["nodes"][0]["automorphisms"], len(tree["automorphisms"])
    tree["automorphisms"] += [{"kind": "product", "factors": [[g, 1], [g, 1], [g, -1]]} for g in used]
    used[:] = range(first, first + len(used))
    return certificate


def certificates():
    triangle, other = gadgets.cycle_lines(3), gadgets.cycle_lines(3, -1)
    nested = lines([1, 0], [1, "I*sqrt(1 + sqrt(2))"], [1, "root(x^3 - x - 1, 1.3)"])
    isoclinic = catalog.radon_hurwitz(2, 6, "C")
    flipped = isoclinic.take([1, 0, 2, 3, 4, 5])
    complements = [catalog.orthogonal_complement(lines([1, 0, 0], [0, 1, 0], [1, 1, z])) for z in (0, 1)]
    six = [[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 1], [1, 2, 3], [1, 3, 2]]
    edges_of_k5 = nx.incidence_matrix(nx.complete_graph(5), oriented=True).T.toarray()
    results = {
        "yes-matrix": compare(nested, catalog.relabel(nested, [2, 0, 1]), permute=True),
        "yes-blocks": compare(catalog.simplex(2), lines([2, 0], [1, "sqrt(3)"], [1, "-sqrt(3)"])),
        "yes-antiunitary": compare(catalog.sic(2), catalog.sic(2).conjugate(), antiunitary=True),
        "yes-linear": compare(points(3), points("1/3"), "linear", permute=True),
        "no-length": compare(triangle, triangle.take([0, 1])),
        "no-ambient": compare(catalog.simplex(2), triangle),
        "no-word": compare(triangle, other),
        "no-word-antiunitary": compare(points("I"), points("2*I"), antiunitary=True),
        "no-sum": compare(points(2), points(1), "linear"),
        "no-intersection": compare(*complements, "linear"),
        "no-cross-ratio": compare(points(2), points("sqrt(2)"), "linear"),
        "no-pairing": compare(four_planes(1), four_planes(0), "linear"),
        "no-maps": compare(large_subspaces(2), large_subspaces(3), "linear"),
        "no-merged": compare(triangle.take([0, 0, 1, 2]), other.take([0, 0, 1, 2]), permute=True),
        "no-tight": compare(catalog.sic(3), catalog.sic(3, "(3 + 4*I)/5"), "linear", permute=True),
        "symmetry-thin": symmetry_group(lines(*([1, k] for k in range(-500, 501)))),
        "no-multiset": compare(triangle, other, permute=True),
        "no-tree-words": compare(gadgets.cycle_lines(5), gadgets.cycle_lines(5, -1), permute=True),
        "no-tree-cross-ratios": compare(points(3), points(5), "linear", permute=True),
        "no-tree-branches": compare(gadgets.linear(cycles(6)), gadgets.linear(cycles(3, 3)), "linear", permute=True),
        "no-tree-pruned": compare(*(catalog.direct_sum(isoclinic, t) for t in (isoclinic, flipped)), permute=True),
        "no-span": compare(triangle, other, "linear", permute=True),
        "order-linear-flat": symmetry_group(lines(*edges_of_k5), "linear"),
        "order": symmetry_group(catalog.conference(5)),
        "order-parity": symmetry_group(isoclinic),
        "order-quadruples": symmetry_group(catalog.steiner(5)),
        "order-words": symmetry_group(catalog.mub(4).take(range(8))),
        "order-linear": symmetry_group(lines(*six), "linear"),
        "order-linear-quadruples": symmetry_group(gadgets.linear(cycles(3, 5)), "linear"),
        "order-linear-dual": symmetry_group(catalog.orthogonal_complement(lines(*six)), "linear"),
        "order-linear-frame": symmetry_group(catalog.conference(5), "linear"),
        "order-conjugation-doubles": symmetry_group(catalog.sic(2), antiunitary=True),
        "order-conjugation-real": symmetry_group(lines([1, 0], [1, "I"], [0, 1]), antiunitary=True),
        "order-conjugation-none": symmetry_group(lines([1, 0], [1, 1], [1, "2 + 3*I"], [1, 5]), antiunitary=True),
        "yes-labels": compare(square(labels="abab"), square(labels="baba"), permute=True),
        "no-label": compare(square(labels="abab"), square(labels="baba")),
        "no-blocks": compare(square(blocks="aabb"), square(blocks="abab")),
        "no-marks": compare(square(labels="aaab"), square(labels="aabb"), permute=True),
        "no-tree-blocks": compare(square(blocks="aabb"), square(blocks="abab"), permute=True),
        "no-tree-profiles": compare(doubled(range(8)), doubled([1, 0, *range(2, 8)]), permute=True),
        "no-tree-neighbourhoods": compare(steiner_frame(0), steiner_frame(5), permute=True),
        "no-tree-positions": compare(planes(1), planes(2), "linear", permute=True),
        "order-positions": symmetry_group(planes(-1), "linear"),
        "order-squares": symmetry_group(catalog.fourier(5)),
        "order-profile": symmetry_group(doubled([1, 2, 3, 4, 0, 5, 6, 7])),
        "no-whitened": compare(*(hexagon(x) for x in (1, 2)), "linear", permute=True),
        "order-whitened": symmetry_group(hexagon(1), "linear"),
        "no-apart": compare(
            *(lines([1, 0], [1, 1], [1, f"root(x^15 - 3*x + 1, {x})"]) for x in (0.3, 1.05)), permute=True
        ),
        "yes-point-gram": compare(catalog.point_gram([[1, 1], [1, 2]]), catalog.points([[1, 1], [0, 1]]), permute=True),
        "yes-family": compare(catalog.six_lines("z"), catalog.six_lines("-z"), permute=True),
        "no-family": compare(family("x"), family("x + I*y"), "linear", permute=True),
        "order-family": symmetry_group(catalog.fourier_4("a + b")),
    }
    found = {name: result.certificate for name, result in results.items()}
    return found | {"no-tree-products": with_products(copy.deepcopy(found["no-tree-pruned"]))}
