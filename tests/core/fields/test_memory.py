"""A process that runs all day: fields are freed, limits have no memory, and threads leave FLINT as they found it."""

import gc
import random
import sys
import tracemalloc
import weakref
from concurrent.futures import ThreadPoolExecutor
from itertools import islice

import pytest
import sympy
from flint import ctx

from exactiso import LimitError, SubspaceTuple, compare, limits
from exactiso.core.expressions import number
from exactiso.core.fields import join

UNUSED_PRIMES = sympy.primerange(50_000, 60_000)


def compared_over(p):
    a = SubspaceTuple.from_vectors([[1, 0], [1, f"sqrt({p})"], [2, 1]])
    b = SubspaceTuple.from_vectors([[0, 1], [f"sqrt({p})", 1], [1, 2]])
    assert compare(a, b, permute=True)
    return a.field


def push_out_the_newest_fields():
    for p in islice(UNUSED_PRIMES, 100):
        number(f"sqrt({p})")
    gc.collect()


def test_a_field_goes_when_nobody_holds_it():
    held = number("sqrt(1009)")
    others = [compared_over(1013), number("E(53)").field, number("root(x^3 - x - 1019, -5 + 8.7*I)").field]
    others += [
        (held + number("sqrt(1021)")).field,
        SubspaceTuple.from_vectors([[1, "q7"]], parameters={"q7": "real"}).field,
    ]
    references = list(map(weakref.ref, others))
    del others
    push_out_the_newest_fields()
    assert [reference() for reference in references] == [None] * 5
    assert number("sqrt(1009)").field is held.field


def test_a_field_that_was_freed_is_built_again_alike():
    text = "sqrt(1031) + root(x^3 - x - 1033, -5 + 8.7*I)"
    before = dict(number(text).field.let), str(number(text) ** 2)
    push_out_the_newest_fields()
    assert (number(text).field.let, str(number(text) ** 2)) == before


@pytest.mark.slow
def test_1200_fields_leave_less_than_a_megabyte():
    first, *primes = list(sympy.primerange(2, 10_000))[:1201]
    compared_over(first)
    tracemalloc.start()
    try:
        for p in primes:
            compared_over(p)
        gc.collect()
        assert tracemalloc.get_traced_memory()[0] < 10**6
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("text", "degree"),
    [
        ("sqrt(1039) + sqrt(1049)", 2),
        ("E(59)", 50),
        ("1051^(1/11) + (1051^2)^(1/11)", 11),  # the second lies in the field, but to find that out needs degree 121
        ("root(x^3 - x - 1061, -5 + 8.8*I)", 3),
        ("root(x^3 - x - 1063, 10.2) + root(x^3 - 4*x - 8504, 20.5)", 3),
    ],
)
def test_a_limit_on_the_degree_is_the_same_before_and_after_a_field_is_built(text, degree):
    def is_refused():
        try:
            with limits(degree=degree):
                number(text)
        except LimitError:
            return True
        return False

    assert is_refused()
    held = number(text)
    assert is_refused() and held == number(text)


def test_a_join_that_is_remembered_still_meets_the_limit():
    fields = number("sqrt(1069)").field, number("sqrt(1087)").field
    assert join(*fields).degree == 4
    with limits(degree=2), pytest.raises(LimitError):
        join(*fields)


def test_threads_share_their_fields_and_leave_the_precision_alone():
    def work(seed):
        draw = random.Random(seed)
        z = number("sqrt(1091) + E(5)")
        for _ in range(150):
            bits = draw.choice([100, 300, 2000])
            assert z.ball(bits).rel_accuracy_bits() > bits - 20
        return z.field

    before, interval = ctx.prec, sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            fields = list(pool.map(work, range(8)))
    finally:
        sys.setswitchinterval(interval)
    assert ctx.prec == before
    assert len(set(fields)) == 1
