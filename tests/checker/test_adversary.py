"""Whatever the checker compares is an invariant at every prime, also against copies that are built to hide it.

A copy's vectors are rescaled, and its bases changed, by numbers that are no units at a small prime. Each property is
also run with a fault put in that trusts a residue, and must then fail.
"""

import random
from contextlib import suppress
from functools import cache
from itertools import combinations, product

import numpy as np
import pytest
from flint import nmod_mat
from helpers import all_seeds, proved, seeds
from sympy import I, Matrix, diag, expand, eye

from exactiso import LimitError, SubspaceTuple, classify, compare, symmetry_group, verify
from exactiso.checker.colours.by_group import invariants_of
from exactiso.checker.colours.linear import LinearInvariants
from exactiso.checker.reasons import measure, separates
from exactiso.checker.simplifications import _copies
from exactiso.core.expressions.numbers import number
from exactiso.core.fields import reduction as primes
from exactiso.core.fields.reduction import BadPrime, Reduction
from exactiso.core.matrices import ExactMatrix, RationalMatrix
from exactiso.tuples.reduced import ReducedTuple
from exactiso.tuples.tightness import frame_bound

UNITARY_STEPS = "pairs,triples,quadruples,profiles,triangles,squares,neighbourhoods,profile,words"
FIELD = number("I").field
GAUSSIAN = {5: (2 + I, (2, 3)), 13: (3 + 2 * I, (5, 8)), 2: (1 + I, (1,))}  # p = ππ̄, with the residues of i


def over_the_field(bases, **colours):
    return SubspaceTuple.from_bases([m.applyfunc(expand) for m in bases], **colours).over(FIELD)


def hidden_copy(draw, p, group, lines):
    """A tuple and an isomorphic one. Most entries are multiples of p, so that dividing by π̄ leaves them whole."""
    pi, d, n = GAUSSIAN[p][0], draw.randint(2, 4), draw.randint(4, 8)
    unit = expand(pi * pi / p)  # of modulus 1, and no unit at p unless p is 2
    entries = [0, p, p, -p, I * p, p * p] + [1, 1, -1, 2, I] * (group == "linear")
    if group == "linear" and draw.random() < 0.2:  # few points in general position, so that some brackets are units
        d, n, entries = 2, 4, range(1, 12)
    bases, homes = [], []
    for _ in range(n):
        homes.append(home := draw.sample(range(d), 1 if lines else draw.randint(1, 2)))
        bases.append(Matrix(d, len(home), lambda i, j, home=home: 1 if i == home[j] else draw.choice(entries)))
    if group == "unitary":  # turn one axis by the unit, and turn back the vectors that lie mostly along it
        axis = draw.randrange(d)
        matrix = diag(*(unit if i == axis else 1 for i in range(d)))
        changes = [diag(*(1 / unit if i == axis else 1 for i in home)) for home in homes]
    else:
        matrix = diag(*(draw.choice([1, 1, pi, p, unit]) for _ in range(d)))
        changes = [diag(*(draw.choice([1, 1, 1, 1, 1, pi, p, 1 / pi]) for _ in home)) for home in homes]
    shears = [eye(len(home)) + Matrix(len(home), len(home), lambda i, j: p * bool(i < j)) for home in homes]
    copy = [matrix * v * c * s for v, c, s in zip(bases, changes, shears, strict=True)]
    colours = draw.choice([{}, {}, {"labels": [draw.randrange(2) for _ in bases], "blocks": [i % 2 for i in range(n)]}])
    a, b = over_the_field(bases, **colours), over_the_field(copy, **colours)
    as_gram = group == "unitary" and draw.random() < 0.3
    return a, SubspaceTuple.from_gram(b.gram, b.dims, ambient=d, **colours).over(FIELD) if as_gram else b


@cache
def hidden_copies(group):
    return [
        (p, *hidden_copy(draw, p, group, lines=k % 3 > 0))
        for k, draw in enumerate(all_seeds(45 if group == "unitary" else 90))
        for p in [draw.choice([5, 5, 13, 2])]
    ]


def all_colours(invariants):
    """Every step at every depth, each also by itself, so that a bad prime in one does not hide the others."""
    colouring, found = invariants.start(), {}
    for name in invariants.multisets():
        found[name] = invariants.multiset(name).tolist()
    for depth in range(4):
        for step in invariants.steps(depth):
            with suppress(BadPrime):
                found[depth, step] = invariants.invariant(step, colouring).tolist(), invariants.cost(step)
        colouring = colouring.fix(depth)
    return found


def compared_and_differing(group, vertex_only):
    compared, differing = set(), set()
    for p, a, b in hidden_copies(group):
        for residue in GAUSSIAN[p][1]:
            with suppress(BadPrime):
                x, y = (
                    all_colours(invariants_of(t, group, Reduction(FIELD, p, (residue,)), vertex_only)) for t in (a, b)
                )
                for key in x.keys() & y.keys():
                    compared.add(name := key if isinstance(key, str) else key[1])
                    differing |= {name} if x[key] != y[key] else set()
    return compared, differing


@pytest.mark.parametrize(
    ("group", "vertex_only", "steps"),
    [
        ("unitary", False, UNITARY_STEPS),
        ("unitary", True, "angles,moments"),
        ("linear", False, "span,pairs,quadruples,triangles,flat,frame,cross ratios"),
    ],
)
def test_every_step_and_its_cost_is_an_invariant(group, vertex_only, steps):
    assert compared_and_differing(group, vertex_only) == ({"dimensions", *steps.split(",")}, set())


@pytest.fixture
def orthogonal_by_residues(monkeypatch):
    fault = property(lambda self: (self.transitions == 0) & (self.transitions.T == 0))
    return lambda: monkeypatch.setattr(ReducedTuple, "orthogonal", fault)


def test_right_angles_from_residues_would_be_noticed(orthogonal_by_residues):
    orthogonal_by_residues()
    assert compared_and_differing("unitary", False)[1] == {"profiles", "profile"}


@pytest.mark.slow
def test_brackets_that_vanish_only_mod_p_would_be_noticed(monkeypatch):
    def bracket(self, *subspaces):
        size, modular = self.m * self.tuple.dims[0], [x for i in subspaces for x in self._vectors[i][1]]
        return int(nmod_mat(size, size, modular, self.prime).det() ** 2)

    monkeypatch.setattr(LinearInvariants, "_bracket", bracket)
    assert compared_and_differing("linear", False)[1] == {"frame", "cross ratios"}


@pytest.fixture
def small_primes(monkeypatch):
    monkeypatch.setattr(primes, "FIRST_PRIME", 5)


def differing_reasons(group):
    differing = set()
    for p, a, b in hidden_copies(group):
        draw = random.Random(len(a))
        kinds = ["sum", "intersection", "cross ratio", "pairing", "maps", *["word"] * (group == "unitary")]
        for kind in kinds * (p == 5):
            for some in (draw.sample(range(len(a)), size) for size in (2, 3, 4, min(5, len(a)))):
                differing |= {kind} if separates(measure(kind, a, b, some, some)) else set()
        differing |= {"merged"} if _copies(a.take([0, 1, 1, 2])) != _copies(b.take([0, 1, 1, 2])) else set()
        differing |= {"tight"} if group == "unitary" and frame_bound(a) != frame_bound(b) else set()
    return differing


@pytest.mark.parametrize("group", ["unitary", "linear"])
def test_every_reason_and_simplification_is_an_invariant(group, small_primes):
    assert not differing_reasons(group)


@pytest.mark.slow
def test_ranks_from_residues_would_be_noticed(small_primes, monkeypatch):
    monkeypatch.setattr(ExactMatrix, "rank", lambda m: primes.with_good_prime(m.field, m.mod).rank())
    assert "sum" in differing_reasons("linear")


def test_the_short_paths_of_matrices_at_their_own_prime(small_primes):
    """Each matrix is singular mod 5, or nearly has the property, and only exact arithmetic can tell."""
    for draw in seeds(20):
        m = Matrix(14, 15, lambda i, j, draw=draw: draw.choice([0, 5, -5, 25, 1 if i < 3 else 0]))
        exact = RationalMatrix._of_numbers(None, 14, 15, list(map(int, m)))
        reduced = m.to_DM().to_field().rref()
        for matrix in (exact, exact.over(FIELD)):
            assert (matrix.pivots(), matrix.rank()) == (list(reduced[1]), len(reduced[1]))
            assert (matrix @ (kernel := matrix.nullspace())).is_zero() and kernel.columns == 15 - len(reduced[1])
    almost = SubspaceTuple.from_vectors([[1, 0], [1, 5], [1, "5*I"], [2, 0]])
    assert _copies(almost) == [[0, 3], [1], [2]]
    assert frame_bound(SubspaceTuple.from_vectors([[1, 0], [25, 1]])) is None


def wrong_answers():
    wrong = 0
    for _, a, b in (triple for triple in hidden_copies("unitary") if triple[0] == 5):
        both = SubspaceTuple.from_gram(a.gram.diagonal_sum(b.gram), [*a.dims, *b.dims])
        wrong += not compare(a, b, permute=True) or symmetry_group(both).order % 2 == 1
        wrong += len(classify([a, b], permute=True).classes) != 1
    return wrong


@pytest.mark.slow
def test_the_search_is_not_misled_either(small_primes, orthogonal_by_residues):
    assert not wrong_answers()
    orthogonal_by_residues()
    assert wrong_answers()


def test_lines_that_are_orthogonal_only_at_the_first_prime():
    p = 1073741833
    a, b = (SubspaceTuple.from_vectors([[1, 0], [x, 1]]) for x in (p, "-1073741815 + 196608*I"))
    assert p * p == 1073741815**2 + 196608**2 and proved(compare(a, b, permute=True))


def forged(draw, a, b, group, p, residues):
    """A proof of a random shape, which says that colours differ wherever it can."""
    n, steps = len(a), [*UNITARY_STEPS.split(","), "angles", "moments", "flat", "frame", "cross ratios"]
    head = {"reduction": {"prime": p, "residues": residues}} | draw.choice([{}, {}, {"pairs": False}])
    if group == "linear" and draw.random() < 0.5:
        identity = [[[str(int(i == j)), "0"] for j in range(a.ambient)] for i in range(a.ambient)]
        head = {"reduction": head["reduction"], "positions": [draw.choice([[], [identity], [[[["1", "0"]]]]])] * 2}
    if draw.random() < 0.2:
        return {"kind": "multiset", "invariant": draw.choice(["pairs", "triples", "span", "dimensions"]), **head}
    depth, step = draw.randint(0, min(n, 2)), draw.choice(steps)
    path = [{"steps": [], "fix": k} for k in range(depth)] + [{"steps": [step], "fix": None}]
    some = draw.sample(range(n), draw.randint(0, n))
    reason = {"kind": draw.choice(["sum", "intersection", "cross ratio", "pairing", "maps", "word"]), "subspaces": some}
    leaf = draw.choice([{"kind": "colours", "steps": 1}] * 3 + [reason | {"values": [0, 1]}])
    leaf = {"kind": "neighbourhood", "subspace": 0} if step == "neighbourhoods" else leaf
    nodes = [leaf]
    for _ in range(depth):
        nodes = [{"kind": "branch", "choices": list(range(n)), "automorphisms": []}, *nodes * n]
    proof = {"kind": "tree", **head, "path": path, "automorphisms": [], "nodes": nodes}
    wrappers = [{"kind": "merged", "proof": proof}, {"kind": "tight", "theorem": "Kempf-Ness", "proof": proof}]
    return draw.choice([proof, proof, proof, *wrappers])


def accepted(a, b, group, proof):
    claim = {"question": "compare", "group": group, "permute": True, "antiunitary": False, "verdict": "not isomorphic"}
    certificate = {"format": "exactiso-certificate/1", "claim": claim, "tuples": [a.to_document(), b.to_document()]}
    with suppress(LimitError):
        return bool(verify(certificate | {"proof": {"field": dict(a.field.let), "refutations": [proof]}}))
    return False


def forgeries():
    gram = np.array([[16, 5, 5], [5, 16, 5], [5, 5, 16]], object)
    a = SubspaceTuple.from_gram(gram).over(FIELD)
    units = np.array([1, 1, (3 + 4 * I) / 5])
    b = SubspaceTuple.from_gram(Matrix(units.conj()[:, None] * gram * units).applyfunc(expand))
    return sum(accepted(a, b, "unitary", forged(draw, a, b, "unitary", 5, [3])) for draw in seeds(600))


def test_no_forgery_passes_unless_the_fault_is_put_back(orthogonal_by_residues):
    assert not forgeries()
    orthogonal_by_residues()
    assert forgeries()


def test_forgeries_about_degenerate_tuples_never_crash_or_prove_a_falsehood():
    spans = [[], [[1, 0]], [[1, 1]], [[0, 1]], [[1, 0], [0, 1]]]
    tuples = [SubspaceTuple.from_spans(some, ambient=2) for n in (0, 1, 2, 4) for some in product(spans, repeat=n)]
    tuples += [SubspaceTuple.from_spans([[]] * n, ambient=d) for n in range(5) for d in (0, 1)] * 9
    tuples += [SubspaceTuple.from_gram([], [0] * n) for n in range(5)] * 9
    valid = 0
    for draw in seeds(3000):
        a, group = draw.choice(tuples), draw.choice(["unitary", "linear"])
        b = draw.choice([a, draw.choice([t for t in tuples if len(t) == len(a)])])
        if accepted(a, b, group, forged(draw, a, b, group, draw.choice([2, 3, 101]), [])):
            valid += 1
            assert not compare(a, b, group, permute=True)
    assert valid


def test_degenerate_tuples_have_certified_groups():
    for spans, group in product(combinations([[], [], [[1, 0]], [[1, 0], [0, 1]]], 2), ["unitary", "linear"]):
        order = proved(symmetry_group(SubspaceTuple.from_spans(spans, ambient=2), group)).order
        assert order == 1 + (spans[0] == spans[1])
