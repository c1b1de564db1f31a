"""Spinning mod p, against the plain linear system in the field."""

import pytest
from helpers import invertible, moved, proved, seeds, sparse_spans, tuple_of

from exactiso import SubspaceTuple, catalog, compare, verify
from exactiso.core.fields import reduction as primes
from exactiso.tuples import in_common_field
from exactiso.tuples.homomorphisms import Configuration, Hom
from exactiso.tuples.homomorphisms_mod_p import ModularHom


def pairs(count):
    for draw in seeds(count):
        d, n = draw.randint(1, 6), draw.randint(1, 6)
        values = draw.choice([(0, 0, 0, 1, 1, -1), range(-10, 11), (0, 1, 5, "I")])
        a, b = (tuple_of(sparse_spans(draw, [draw.randint(0, d) for _ in range(n)], d, values), d) for _ in "ab")
        b = draw.choice([b, moved(a, draw, invertible(draw, d))])
        yield [Configuration(t, range(n)) for t in in_common_field(a, b)]


def test_a_large_prime_gives_the_dimension_in_the_field():
    dimensions = [(ModularHom.of(a, b).dimension, Hom(a, b).kernel.columns) for a, b in pairs(300)]
    assert all(x == y for x, y in dimensions)
    assert {0, 1, 2} <= {x for x, _ in dimensions}


@pytest.mark.parametrize("prime", [2, 5])
def test_no_prime_gives_less(prime, monkeypatch):
    monkeypatch.setattr(primes, "FIRST_PRIME", prime)
    excess = {ModularHom.of(a, b).dimension - Hom(a, b).kernel.columns for a, b in pairs(300)}
    assert min(excess) == 0 < max(excess)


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
