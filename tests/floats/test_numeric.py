import inspect

import pytest

import exactiso
from exactiso import ExactIsoError, catalog, numeric


def parameters(function):
    return [(p.name, p.kind, p.default) for p in inspect.signature(function).parameters.values()]


def test_the_two_surfaces_are_the_same_but_for_tol():
    assert set(numeric.__all__) <= set(exactiso.__all__)
    functions = set(numeric.__all__) - {"SubspaceTuple", "Witness", "gadgets", "invariants", "latex", "save"}
    for exact, inexact, names in (
        (exactiso, numeric, functions),
        (exactiso.invariants, numeric.invariants, filter(str.islower, exactiso.invariants.__all__)),
        (exactiso.gadgets, numeric.gadgets, exactiso.gadgets.__all__),
    ):
        for name in names:
            mirrored = parameters(getattr(inexact, name))
            mirrored.remove(("tol", inspect.Parameter.KEYWORD_ONLY, None))
            assert mirrored == parameters(getattr(exact, name)), name


def test_a_numeric_answer_has_no_certificate():
    result = numeric.compare(catalog.sic(2), catalog.sic(2))
    assert result and not result.exact
    with pytest.raises(ExactIsoError, match="nothing about them can be proved"):
        result.certificate  # noqa: B018
