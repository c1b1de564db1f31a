"""Proofs that keep each tuple in its own field must hold for the claim that they are attached to, and for no other."""

import pytest
from helpers import altered, proved

from exactiso import SubspaceTuple, compare, verify


def at(near, last="1 + I"):
    return SubspaceTuple.from_vectors([[1, 0], [1, 1], [1, f"root(x^15 - 3*x + 1, {near})"], [1, last]])


@pytest.mark.parametrize("permute", [False, True])
@pytest.mark.parametrize("antiunitary", [False, True])
def test_conjugate_fields_are_not_joined(permute, antiunitary):
    result = compare(at(0.3), at(1.05), "unitary", permute, antiunitary)
    assert not proved(result) and "apart" in result.certificate["proof"]
    assert verify(result, about=[at(0.3), at(1.05)])


def test_an_adversary():
    a = at(0.3)
    honest = compare(a, at(1.05)).certificate

    def about(b, word, **claim):
        proof = {"fields": [dict(t.field.let) for t in (a, b)], "apart": {"word": word, "power": 1}}
        return honest | {"tuples": [a.to_document(), b.to_document()], "claim": honest["claim"] | claim, "proof": proof}

    swapped, mirror = a.take([1, 0, 2, 3]), at(0.3, "1 - I")
    assert verify(about(swapped, [0, 2])) and not verify(about(swapped, [0, 2], permute=True))
    assert not verify(about(swapped, [None, None], permute=True))
    assert verify(about(mirror, [0, 1, 3])) and not verify(about(mirror, [0, 1, 3], antiunitary=True))
    assert not verify(about(mirror, [0, 1, 3], group="linear"))
    for path, value in ((("power",), 0), (("power",), -1), (("word",), []), (("word",), [4]), (("word",), [-1, 0])):
        assert not verify(altered(honest, ("proof", "apart", *path), value))
