"""Products in arrays, and echelon forms that are lifted: against plain arithmetic, and at the edges of their bounds."""

from itertools import islice

import numpy as np
import pytest
from flint import fmpq
from helpers import seeds

from exactiso.core.expressions.evaluation import Evaluator
from exactiso.core.fields import QQ
from exactiso.core.fields.lifting import lifted
from exactiso.core.fields.reduction import reductions
from exactiso.core.matrices import algebraic, exact_matrix
from exactiso.core.matrices.integers import integer_product
from exactiso.core.matrices.interface import FieldMatrix

FIELDS = [["sqrt(2)", "sqrt(3)", "sqrt(5)"], ["2^(1/3)"], ["E(7)"], ["sqrt(1/3 + sqrt(2))", "I"]]


def field_of(texts):
    evaluator = Evaluator()
    for text in texts:
        evaluator.entry(text)
    return evaluator.field


def element(field, draw, bits, terms):
    monomials = draw.sample(field.monomials(), min(terms, field.degree))
    return field.ring.from_dict({m: fmpq(draw.randint(-(2**bits), 2**bits), draw.randint(1, 6)) for m in monomials})


def matrix(field, draw, rows, columns, bits=3):
    return exact_matrix(field, 0, 0, []).like(
        rows, columns, [element(field, draw, bits, 3) for _ in range(rows * columns)]
    )


@pytest.mark.parametrize("bits", [*range(50, 68), 107, 108, 109, 110, 111, 124, 126, 128, 300])
@pytest.mark.parametrize("sign", [1, -1])
def test_no_last_bit_is_lost_near_a_bound(bits, sign):
    for left in (1, bits // 2, min(bits - 2, 61)):
        x, y = sign * (2**left - 1), 2 ** (bits - left) - 1
        a, b = np.array([[x, x, x], [x, 1, -x]], object), np.array([[y, y], [y, 1], [y, y]], object)
        narrow = [m.astype(np.int64) if abs(m).max() < 2**62 else m for m in (a, b)]
        assert integer_product(*narrow).tolist() == (a @ b).tolist()


@pytest.mark.parametrize("texts", FIELDS)
@pytest.mark.parametrize("bits", [2, 24, 40, 70])
@pytest.mark.parametrize("at_once", [10, 10**6])
def test_products_of_arrays_are_sums_of_products(texts, bits, at_once, monkeypatch):
    monkeypatch.setattr("exactiso.core.matrices.integers._ENTRIES_AT_ONCE", at_once)
    field, draw = field_of(texts), next(seeds(1))
    a, b = matrix(field, draw, 3, 5, bits), matrix(field, draw, 5, 4, bits)
    columns = b.transpose().raw_rows()
    expected = [field.reduce(sum(map(lambda x, y: x * y, row, column))) for row in a.raw_rows() for column in columns]
    assert a._by_rows.times_transposed(b._by_columns, field).elements(field) == expected
    reduction = next(reductions(field))
    assert a._terms.residues(reduction).tolist() == list(map(reduction, a._distinct[0]))


@pytest.mark.parametrize("texts", [[], *FIELDS])
@pytest.mark.parametrize("terms", [1, 8])
def test_numbers_come_back_from_their_residues(texts, terms):
    field, draw = field_of(texts), next(seeds(1))
    numbers = [field.zero, *(element(field, draw, 40, terms) for _ in range(30))]
    first = next(reductions(field))
    numbers.append(numbers[1] + first.prime)  # which the first prime cannot tell from another
    assert numbers in islice(lifted(first, lambda r: np.array(list(map(r, numbers))), 40), 2)


@pytest.mark.parametrize("texts", FIELDS)
def test_a_near_miss_is_not_in_the_span(texts):
    """It is wrong by a multiple of every prime that a guess may use."""
    field, draw = field_of(texts), next(seeds(1))
    basis = matrix(field, draw, 14, 10)
    vectors = basis @ matrix(field, draw, 10, 2)
    assert basis.beside(vectors)._guessed_echelon() is not None and basis.spans(vectors)
    error = np.prod([r.prime for r in islice(reductions(field), 8 + field.degree)], dtype=object)
    assert basis.beside(vectors + vectors.like(14, 2, [error] + [0] * 27))._guessed_echelon() is None


def test_a_guess_with_the_wrong_pivots_is_refused(monkeypatch):
    """Mod p the first column is 0. The second and a true relation give it back, but it is the first pivot."""
    field = field_of(["sqrt(2)"])
    prime = next(reductions(field)).prime
    monkeypatch.setattr(algebraic, "lifted", lambda *_: [[field.one * prime]])
    assert exact_matrix(field, 1, 2, [prime, 1])._guessed_echelon() is None


@pytest.mark.parametrize(("r", "d"), [(17, 34), (25, 51), (30, 60), (42, 85), (51, 102)])
def test_a_rational_span_is_tested_without_an_elimination(r, d, monkeypatch):
    """At these shapes the rows of a projection would repeat, if its entries had a period of 510."""
    monkeypatch.delattr(FieldMatrix, "spans")
    entries = np.vstack([np.eye(r, dtype=int), np.random.RandomState(d).randint(-9, 10, (d - r, r))])
    basis = exact_matrix(QQ, d, r, entries.ravel().tolist())
    assert basis.spans(basis @ exact_matrix(QQ, r, 1, list(range(r))))
    assert not basis.spans(exact_matrix(QQ, d, 1, [0] * (d - 1) + [1]))
