"""Defects, flexes and rattlers, against their definitions in terms of projections and against a linear program."""

from itertools import combinations

import numpy as np
import pytest
from helpers import as_gram, seeds
from scipy.linalg import null_space
from scipy.optimize import linprog
from scipy.sparse import csr_array

from exactiso import InputError, SubspaceTuple, catalog, classify, compare, exactify, identify, numeric, structure
from exactiso import symmetry_group as exact_group
from exactiso.analysis.structure.flexes import ExactMotions
from exactiso.core.matrices.modular import ModularMatrix
from exactiso.core.matrices.sparse import kernel_mod
from exactiso.floats.dispatch import rattlers
from exactiso.floats.motions import FloatMotions

floats = numeric.SubspaceTuple.of


def real(*matrices):
    return np.concatenate([part.ravel() for m in matrices for part in (m.real, m.imag)])


def projections(t):
    return [np.asarray(floats(t).projection(i)) for i in range(len(t))]


def generators(d, over_c):
    units = [c * m.reshape(d, d) for m in np.eye(d * d) for c in (1, 1j)[: 1 + over_c]]
    return [m - m.conj().T for m in units]


def by_definition(t, over_c, rigid):
    """Each P_i moves by [K_i, P_i]. This is the dimension of the motions allowed, less those with all K_i equal."""
    ps, skew, n = projections(t), generators(t.ambient, over_c), len(t)
    tight = np.allclose(sum(ps), sum(t.dims) / t.ambient * np.eye(t.ambient))
    motions = [[(k @ p - p @ k) * (i == j) for j, p in enumerate(ps)] for i in range(n) for k in skew]
    conditions = [np.array([real(sum(m)) * tight for m in motions])]
    for i, j in combinations(range(n), 2):
        if rigid:
            together = np.array([real(k @ ps[i] - ps[i] @ k, k @ ps[j] - ps[j] @ k) for k in skew])
            conditions.append(np.array([real(m[i], m[j]) for m in motions]) @ null_space(together.round(13), 1e-9))
        else:
            conditions.append(np.array([[np.trace(m[i] @ ps[j] + m[j] @ ps[i]).real] for m in motions]))
    trivial = np.array([real(*(k @ p - p @ k for p in ps)) for k in skew])
    ranks = [
        np.linalg.matrix_rank(m, 1e-8) for m in (np.array([real(*m) for m in motions]), np.hstack(conditions), trivial)
    ]
    return ranks[0] - ranks[1] - ranks[2]


def random_tuple(draw, entries):
    d = draw.randint(3, 4)
    spans = [
        [[draw.choice(entries) for _ in range(d)] for _ in range(draw.randint(0, 3))] for _ in range(draw.randint(1, 4))
    ]
    return SubspaceTuple.from_spans([*spans, [[1] * d, [1, -1] + [0] * (d - 2)]], ambient=d)


def dimensions(t):
    return [(m.defect, m.real_defect, m.flexes) for m in (ExactMotions(t), FloatMotions(floats(t)))]


@pytest.mark.parametrize("draw", list(seeds(24)))
def test_real_subspaces_that_may_meet_or_repeat(draw):
    t = random_tuple(draw, [0, 0, 0, 1, 1, -1])
    expected = by_definition(t, True, True), by_definition(t, False, True), by_definition(t, False, False)
    disguised = t.transform(
        [[phase if i == j else 0 for j in range(t.ambient)] for i, phase in enumerate([1, "I", "E(3)", 1][: t.ambient])]
    )
    for same in (t, as_gram(t), disguised):
        assert dimensions(same) == [expected] * 2


@pytest.mark.parametrize("draw", list(seeds(16)))
def test_complex_subspaces(draw):
    t = random_tuple(draw, [0, 0, 1, -1, "I", "1 + I"])
    for defect, real_defect, flexes in dimensions(t):
        assert defect == by_definition(t, True, True)
        assert real_defect is not None or flexes == by_definition(t, True, False)


@pytest.mark.parametrize("name", ["et-taoui:5", "planes:sic:2", "naimark:sic:3", "mub:2", "simplex:4"])
@pytest.mark.slow
def test_tight_tuples(name):
    t = catalog.build(name).with_coordinates()
    for defect, real_defect, flexes in dimensions(t):
        assert defect == by_definition(t, True, True)
        assert not t.field.is_real or real_defect == by_definition(t, False, True)
        if t.field.is_real or real_defect is None:  # the definition needs real coordinates
            assert flexes == by_definition(t, real_defect is None, False)


@pytest.mark.parametrize("draw", list(seeds(8)))
def test_the_sparse_kernel_against_flint(draw):
    generator, prime = np.random.default_rng(draw.randrange(999)), 2**31 - 1
    m = generator.integers(prime, size=(300, 280)) * (generator.random((300, 280)) < 0.008)
    kernel = ModularMatrix.of(kernel_mod(csr_array(m), prime), prime)
    matrix = ModularMatrix.of(m, prime)
    assert (matrix @ kernel).is_zero() and kernel.rank() == kernel.columns == 280 - matrix.rank()


def test_a_flex_is_followed_to_another_tuple():
    t = catalog.sic(3)
    facts = structure(t)
    assert facts.moves and numeric.describe(facts.moved).sic and not numeric.compare(facts.moved, t, permute=True)
    assert structure(catalog.paley(7)).moves is False


def test_a_flex_that_is_blocked_is_not_followed():
    """Lines of one real plane can leave it to first order. But three of them with the sum of two angles cannot."""
    facts = structure(SubspaceTuple.from_vectors([[1, 0, 0], [1, 1, 0], [1, 2, 0]]))
    assert (facts.flexes, facts.moves) == (1, None) and "second order" in facts.undecided["moves"]


def test_few_digits_give_no_dimension():
    rough = floats(catalog.sic(3), tol=0.02)
    assert numeric.structure(rough).flexes is None


def rattlers_by_a_linear_program(t):
    ps, left = projections(t), set(range(len(t)))
    distances = {(i, j): np.linalg.norm(ps[i] - ps[j]) for i in left for j in left if i != j}

    def is_free(i):
        near = [j for j in left - {i} if distances[i, j] < min(distances.values()) + 1e-9]
        slopes = [[np.trace((k @ ps[i] - ps[i] @ k) @ ps[j]).real for k in generators(t.ambient, True)] for j in near]
        return (
            not near
            or linprog(np.zeros(len(slopes[0])), np.round(slopes, 12), -np.ones(len(near)), bounds=(None, None)).success
        )

    while free := [i for i in left if is_free(i)]:
        left -= set(free)
    return sorted(set(range(len(t))) - left)


@pytest.mark.parametrize("draw", list(seeds(16)))
def test_rattlers_of_parts_of_jammed_packings(draw):
    whole = catalog.build(draw.choice(["conference:5", "mub:2", "mub:3", "sic:3", "planes:mub:2"]))
    t = whole.take(draw.sample(range(len(whole)), len(whole) - draw.randint(0, 4)))
    assert rattlers(t) == rattlers(floats(t)) == rattlers_by_a_linear_program(t)


def with_a_rattler(last):
    """A hexagon's diagonals are stuck in their plane, to first order. The last line has room above it."""
    return SubspaceTuple.from_vectors([[1, -1, 0], [0, 1, -1], [1, 0, -1], last])


def test_rattlers_are_dropped(run, file):
    a, b = with_a_rattler([1, 1, 1]), with_a_rattler([5, 6, 7]).take([3, 0, 1, 2])
    assert structure(a).rattlers == [3] and not compare(a, b, permute=True)
    assert compare(a, b, permute=True, drop_rattlers=True) and numeric.compare(a, b, drop_rattlers=True)
    assert exact_group(b, drop_rattlers=True).order == numeric.symmetry_group(b, drop_rattlers=True).order == 6
    assert (
        classify([a, b], drop_rattlers=True).classes == numeric.classify([a, b], drop_rattlers=True).classes == [[0, 1]]
    )
    assert identify(a, [b], drop_rattlers=True).names == numeric.identify(a, [b], drop_rattlers=True).names == ["0"]
    status, _, error = run(
        "compare", file("a.json", a.to_document()), file("b.json", b.to_document()), "--drop-rattlers"
    )
    assert status == 0 and "rattlers [3]" in error and "rattlers [0]" in error
    with pytest.raises(InputError, match="every subspace rattles"):
        exact_group(SubspaceTuple.from_vectors([[1, 0], [1, 1], [1, 3]]), drop_rattlers=True)


def test_the_hint():
    rattling = numeric.compare(with_a_rattler([1, 1, 1]), with_a_rattler([5, 6, 7]), permute=True)
    flexing = numeric.compare(catalog.sic(3), structure(catalog.sic(3)).moved, permute=True)
    assert "drop_rattlers=True" in rattling.hint and "4 flexes" in str(flexing)
    assert rattling.verdict == flexing.verdict == "not isomorphic"
    assert numeric.compare(catalog.paley(7), catalog.paley(7).conjugate()).hint is None  # isolated
    assert numeric.compare(catalog.simplex(3), with_a_rattler([1, 1, 1])).hint is None  # not as good


def test_exactify_lets_go_of_a_rattler_that_touches():
    hexagon = np.array([[1, 0.5, -0.5], [0, 0.75**0.5, 0.75**0.5]])
    rattler = np.array([0.5, np.pi / 25, 0.45, np.pi / 15, 0.4, np.pi / 11, np.pi / 10, 0])
    rattler[-1] = np.sqrt(1 - rattler @ rattler)
    found = exactify(numeric.SubspaceTuple.from_columns(np.column_stack([np.kron(np.eye(4), hexagon), rattler])))
    assert found.squared_coherence * 4 == 1 and 0.999 < float(found.tuple.trace([0, 12]) * 4) < 1
