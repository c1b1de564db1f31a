"""What is put off until it is read has the time that its question left, and the generic answer outlasts it."""

import random

import pytest

from exactiso import SubspaceTuple, catalog, compare, describe, limits, symmetry_group, time_limit, verify
from exactiso.core.runtime import progress
from exactiso.isomorphism.families.walk import Walk


@pytest.fixture
def slow_clock(monkeypatch):
    """Once it is called, each look at the clock takes an hour."""

    class Clock:
        now = 0

        def monotonic(self):
            self.now += 3600
            return self.now

    return lambda: monkeypatch.setattr(progress, "time", Clock())


def test_the_generic_group_stands_when_time_runs_out_in_the_jumps(slow_clock):
    limited, free = (symmetry_group(catalog.six_lines("z"), timeout=timeout) for timeout in (600, None))
    slow_clock()
    assert (limited.order, limited.jumps, limited.to_json()["jumps"]) == (free.order, None, None)
    assert free.jumps
    assert "no time" in limited.exceptions[0] and "no time" in str(limited)
    assert "jumps" not in limited.certificate["claim"] and verify(limited.certificate)


def test_exceptions_keep_to_the_timeout(slow_clock):
    family = catalog.six_lines("z")
    answers = [compare(family, family.conjugate(), timeout=600), describe(family, timeout=600)]
    slow_clock()
    assert ["no time" in answer.exceptions[0] for answer in answers] == [True, True]


def test_a_limit_around_the_reading_counts_too():
    group = symmetry_group(catalog.six_lines("z"))
    with time_limit(0):
        assert group.jumps is None


def test_a_long_walk_goes_on_while_that_is_cheaper_than_solving_every_equation(monkeypatch):
    draw = random.Random(1)
    vectors = [[1, "t", 0], *([draw.randint(1, 30) for _ in range(3)] for _ in range(17))]
    monkeypatch.delattr(Walk, "_all_at_once")
    with limits(degree=16):
        group = symmetry_group(SubspaceTuple.from_vectors(vectors, parameters={"t": "real"}))
        assert (group.order, group.jumps) == (1, [])
