"""Hom by spinning, against the textbook's system in the d² entries of a map."""

import pytest
from helpers import invertible, moved, proved, seeds, sparse_spans, tuple_of

from exactiso import SubspaceTuple, catalog, compare, verify
from exactiso.core.fields import reduction as primes
from exactiso.core.fields import with_good_prime
from exactiso.core.matrices import exact_matrix
from exactiso.core.matrices.interface import flattened
from exactiso.tuples import homomorphisms, in_common_field, spinning
from exactiso.tuples.configuration import Configuration
from exactiso.tuples.homomorphisms import Hom, hom_basis, pairing

pytestmark = pytest.mark.filterwarnings("ignore:these square arrays")


@pytest.fixture(params=[0, 4], ids=["always spinning", "as usual"])
def spun(request, monkeypatch):
    monkeypatch.setattr(spinning, "_FEW_UNKNOWNS", request.param)


def pairs(count):
    for draw in seeds(count):
        d, n = draw.randint(1, 6), draw.randint(1, 6)
        values = draw.choice([(0, 0, 0, 1, 1, -1), range(-10, 11), (0, 1, 5, "I")])
        a, b = (tuple_of(sparse_spans(draw, [draw.randint(0, d) for _ in range(n)], d, values), d) for _ in "ab")
        b = draw.choice([b, moved(a, draw, invertible(draw, d))])
        yield [Configuration.of(t, range(n)) for t in in_common_field(a, b)]


def plain_basis(a, b):
    """form(T v) = 0, for each vector of a V_i and each form that vanishes on W_i."""
    rows = [b[i].transpose().nullspace().transpose().kronecker(a[i].transpose()) for i in range(len(a.dims))]
    kernel = rows[0].above(*rows[1:]).nullspace()
    return [t.reshape(b.dimension, a.dimension) for t in kernel.split([1] * kernel.columns)]


def bound(a, b):
    return with_good_prime(a.vectors.field, lambda reduction: Hom(a, b, reduction).bound)


@pytest.mark.parametrize("prime", [2, 5, primes.FIRST_PRIME])
@pytest.mark.parametrize("most_primes", [0, 6])
def test_every_prime_leads_to_the_same_maps(prime, most_primes, spun, monkeypatch):
    monkeypatch.setattr(primes, "FIRST_PRIME", prime)
    monkeypatch.setattr(Hom, "_most_primes", most_primes)
    dimensions = set()
    for a, b in pairs(80):
        found, expected = hom_basis(a, b), plain_basis(a, b)
        assert len(found) == len(expected)
        assert not found or flattened(found).echelon() == flattened(expected).echelon()
        dimensions.add(len(found))
    assert {0, 1, 2} <= dimensions


def test_the_pairing_is_the_rank_of_the_traces(spun):
    for a, b in pairs(80):
        there, back = plain_basis(a, b), plain_basis(b, a)
        traces = [(g @ f).trace() for f in there for g in back]
        assert pairing(a, b) == (exact_matrix(a.vectors.field, len(there), len(back), traces).rank() if traces else 0)


@pytest.mark.parametrize("prime", [2, 5])
def test_no_prime_gives_too_low_a_bound(prime, spun, monkeypatch):
    monkeypatch.setattr(primes, "FIRST_PRIME", prime)
    excess = {bound(a, b) - len(plain_basis(a, b)) for a, b in pairs(300)}
    assert min(excess) == 0 < max(excess)


def test_a_false_guess_is_not_taken_for_a_basis(monkeypatch):
    """Neither columns that are no maps, nor maps that are dependent."""
    a = Configuration.of(SubspaceTuple.from_vectors([[1, 0], [0, 1]]), range(2))
    guesses = [[1, 0, 1, 0, 0, 0, 0, 1], [1, 2, 0, 0, 0, 0, 1, 2]]
    monkeypatch.setattr(homomorphisms, "lifted", lambda *_: ([a.vectors.field.one * x for x in g] for g in guesses))
    assert hom_basis(a, a) == [[[1, 0], [0, 0]], [[0, 0], [0, 1]]]


def generic(draw, n, r, d):
    return SubspaceTuple.from_spans([[[draw.randint(-3, 3) for _ in range(d)] for _ in range(r)] for _ in range(n)])


@pytest.mark.parametrize(("n", "r", "d"), [(4, 7, 14), (5, 7, 14), (5, 8, 19)])
def test_large_subspaces_in_general_position(n, r, d):
    """Their orbits have positive codimension, so two random tuples differ."""
    [draw, *_] = seeds(1)
    a, b = generic(draw, n, r, d), generic(draw, n, r, d)
    no = proved(compare(a, b, "linear"))
    assert not no and no.certificate["proof"]["refutations"][0]["kind"] == "maps" and "must be 0" in no.reason
    copy = a.transform([[draw.randint(-3, 3) for _ in range(d)] for _ in range(d)])
    assert proved(compare(a, copy, "linear"))
    assert not verify(no.certificate | {"tuples": [a.to_document(), copy.to_document()]})


def test_a_common_summand_is_left_to_the_pairing():
    [draw, *_] = seeds(1)
    common, x, y = (generic(draw, 5, 4, 8) for _ in range(3))
    a, b = (moved(catalog.direct_sum(common, t), draw, invertible(draw, 16)) for t in (x, y))
    assert not proved(compare(a, b, "linear"))


def test_large_matrices_that_are_not_similar():
    [draw, *_] = seeds(1)
    a, b = (catalog.matrices([[[draw.randint(-9, 9) for _ in range(12)] for _ in range(12)]]) for _ in "ab")
    no = proved(compare(a, b, "linear"))
    assert not no and no.certificate["proof"]["refutations"][0]["kind"] == "maps"


@pytest.mark.parametrize(("n", "r", "d"), [(3, 7, 14), (4, 7, 15), (4, 6, 18), (2, 6, 20)])
def test_large_subspaces_with_a_dense_orbit(n, r, d):
    """Their quivers have finite or tame type and these dimensions are no multiple of its null root (Kac, 1980)."""
    [draw, *_] = seeds(1)
    assert proved(compare(generic(draw, n, r, d), generic(draw, n, r, d), "linear"))
