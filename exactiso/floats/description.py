"""`describe` in floating point.

A property holds if it does so within the tolerance, and fails if no errors explain the failure. Otherwise it is None.
"""

from functools import partial
from typing import Any

import numpy as np

from exactiso.core.matrices.stacks import adjoint
from exactiso.core.runtime import time_limit
from exactiso.floats.alignment import FloatIntertwiners, polar, refined, residual_angles
from exactiso.floats.balancing import least_commutator
from exactiso.floats.facts import allowed_errors, fact, span_of, tight_in_span
from exactiso.floats.matrices import ROUNDING
from exactiso.floats.operator_facts import describe_operators
from exactiso.floats.ordered_tests import FloatUnitaryTest
from exactiso.floats.separation import angle_rounding
from exactiso.floats.subspaces import FloatTuple
from exactiso.isomorphism.questions.description import Description, Fact, both, count_of_bases
from exactiso.isomorphism.questions.designs import exceeds_the_simplex_bound, zonal_values
from exactiso.tuples import BaseTuple


def describe(a: BaseTuple, *, tol: float | None = None, timeout: float | None = None) -> Description:
    """The dimensions, the angles, and whether the tuple is tight, equiangular, real or irreducible.

    Parameters
    ----------
    a : SubspaceTuple
        The tuple.
    tol : float, optional
        The angle in radians by which each subspace may be off. By default the printed digits say that.
    timeout : float, optional
        After this many seconds, raise UndecidedError.

    Returns
    -------
    Description
        A fact is None if the digits cannot tell.

    Raises
    ------
    UndecidedError
        If time runs out.

    Examples
    --------
    >>> from exactiso import catalog, numeric
    >>> numeric.describe(catalog.paley(7)).meets_welch_bound
    True
    """
    with time_limit(timeout):
        t = FloatTuple.of(a, tol)
        return describe_operators(t) if t.operators else _described(t)  # type: ignore[return-value]


def _described(t: FloatTuple) -> Description:
    uniform, (i, j, cosines) = len(set(t.dims)) <= 1, t.stack.gramians().cosines
    r = max([1, *t.dims]) if uniform else 1  # then each pair has a row
    i, j, angles = i[::r], j[::r], np.arccos(cosines).reshape(-1, r)

    def margins(errors: np.ndarray) -> np.ndarray:
        return (errors[i] + errors[j])[:, None] + angle_rounding(angles)

    def chords_agree(errors: np.ndarray) -> bool:
        low, high = (np.cos((angles + sign * margins(errors)).clip(0, np.pi / 2)) ** 2 for sign in (1, -1))
        return _meet(low.sum(axis=1), high.sum(axis=1) + ROUNDING)

    def angles_agree(errors: np.ndarray, axis: int | None = 0) -> bool:
        return _meet(angles - margins(errors), angles + margins(errors), axis)

    def are_unbiased(errors: np.ndarray) -> bool:
        right, unbiased = (
            abs(angles - x)[:, 0] <= margins(errors)[:, 0] for x in (np.pi / 2, np.arccos(t.ambient**-0.5))
        )
        orthogonal = np.zeros((len(t), len(t)), bool)
        orthogonal[i, j] = orthogonal[j, i] = angles[:, 0] > np.arccos(t.ambient**-0.5 / 2)
        return bool((right | unbiased).all() and count_of_bases(orthogonal, t.ambient))

    def is_flat(errors: np.ndarray) -> bool:
        return (np.pi / 2 - angles <= margins(errors)).all() and (abs(abs(t.array) - t.ambient**-0.5) <= errors).all()

    lines = set(t.dims) == {1} and len(t) > 1
    unbiased = lines and fact(t, are_unbiased)
    span = span_of(t)
    distinct = _distinct(angles.ravel(), margins(allowed_errors(t)).ravel())
    facts = Description(
        name=t.name,
        ambient=t.ambient,
        dims=list(t.dims),
        field=t.scalars.removeprefix("the "),
        degree=None,
        span=span,
        tight_in_span=tight_in_span(t),
        equiangular=uniform and fact(t, angles_agree),
        equichordal=uniform and fact(t, chords_agree),
        equi_isoclinic=uniform and fact(t, lambda errors: angles_agree(errors, None)),
        real=is_real(t),
        irreducible=t.ambient == 1
        or both(None if span is None else span == t.ambient, t.array.size and splitting(t)[0]),
        unbiased_bases=None if unbiased is None else unbiased * len(t) // max(t.ambient, 1),
        _is_flat=lines and t.given_gram is None and len(t) == t.ambient and fact(t, is_flat),
        coherence=float(cosines.max()) if distinct else None,
        principal_angles=distinct,
        _squared_cosines=lambda: (np.cos(distinct) ** 2).round(15).tolist(),
        tol=t.tol,
        settling_tol=t.uncertainty.error,
    )
    if uniform and len(angles):
        d = t.ambient

        def is_at_the_bound(errors: np.ndarray) -> bool:
            low, high = (np.sin((angles + sign * margins(errors)).clip(0, np.pi / 2)) ** 2 for sign in (-1, 1))
            return low.sum(axis=1).min() - ROUNDING <= r * (d - r) / d <= high.sum(axis=1).min() + ROUNDING

        facts.squared_chordal_distance = float((np.sin(angles) ** 2).sum(axis=1).min())
        facts.meets_orthoplex_bound = both(exceeds_the_simplex_bound(len(t), d, facts.real), fact(t, is_at_the_bound))
    if set(t.dims) == {1} and t.ambient > 1:
        facts.design_strength = _strength(t, cosines**2, False)
        facts.real_design_strength = _strength(t, cosines**2, True) if facts.real else None
    return facts


def _strength(t: FloatTuple, squared_cosines: np.ndarray, over_the_reals: bool) -> int | None:
    """A mean of zonal values is the squared length of a mean of unit vectors. Errors move each by √(2·slope)·angle."""
    n = len(t)
    for k, (values, slope) in enumerate(zonal_values(squared_cosines, t.ambient, over_the_reals, float)):
        length = np.sqrt(max((2 * values.sum() + n) / n**2 - 4e-16 * float(slope), 0))
        holds = fact(t, partial(_explains, length / np.sqrt(2 * float(slope))))
        if not holds or k > n:  # n lines have a strength below n, so then the errors hide everything
            break
    return k if holds is False else None


def _explains(angle: float, errors: np.ndarray) -> bool:
    return bool(angle <= errors.mean())


def _meet(low: np.ndarray, high: np.ndarray, axis: int | None = 0) -> bool:
    """Whether the intervals have a point in common."""
    return bool(np.all(low.max(axis=axis, initial=-np.inf) <= high.min(axis=axis, initial=np.inf)))


def _distinct(angles: np.ndarray, margins: np.ndarray) -> list[float]:
    """Near angles are one only if all of them may be equal. Of a longer chain, none can be told to be."""
    order = np.argsort(angles)
    angles, margins = angles[order], margins[order]
    if not len(angles):
        return []
    begins = np.append(True, np.diff(angles) > margins[1:] + margins[:-1])
    starts, chains = np.flatnonzero(begins), np.cumsum(begins) - 1
    is_one = np.maximum.reduceat(angles - margins, starts) <= np.minimum.reduceat(angles + margins, starts)
    means = np.add.reduceat(angles, starts) / np.bincount(chains)
    is_listed = begins | (~is_one[chains] & (np.diff(angles, prepend=-1) > 1e-12))
    return np.where(is_one[chains], means[chains], angles)[is_listed].tolist()


def splitting(t: FloatTuple) -> tuple[Fact, Any]:
    """Whether the tuple is irreducible; and if not, a reflection that commutes with it.

    Errors δ_i leave Σ ‖[T, P_i]‖² ≤ 4 Σ δ_i² for a true commuting T of norm 1, and it has a spectral projection.
    """
    least, commuting = least_commutator(t.stack)
    if least > 4 * np.linalg.norm(t.uncertainty.errors + ROUNDING) ** 2:
        return True, None
    values, axes = np.linalg.eigh(commuting)
    reflection = (axes * np.where(np.arange(len(values)) > np.diff(values).argmax(), 1, -1)) @ adjoint(axes)
    a, allowed = t.stack.like(t.array.astype(complex)), 2 * allowed_errors(t)
    u, angles = refined(reflection, a, a, True, allowed)
    splits = (angles <= allowed).all() and np.linalg.norm(u - reflection, 2) < 0.5
    return False if splits or t.digits.stated else None, u if splits else None


def is_real(t: FloatTuple) -> Fact:
    return real_form(t)[0] if np.iscomplexobj(t.array) else True


def real_form(t: FloatTuple) -> tuple[Fact, Any]:
    """Whether a symmetric unitary carries the conjugate tuple onto the tuple, and which: a conjugation."""
    mirror, allowed = t.conjugate(), 2 * allowed_errors(t)
    test = FloatUnitaryTest(mirror, t, range(len(t)), range(len(t)))
    if test.refuted():
        return False, None
    maps, singular = FloatIntertwiners(mirror.stack, t.stack, t.tol), False
    for lowest in maps.likely_dimensions():
        elements = [maps.element(lowest) for _ in range(4)]
        form = min((m + m.T for m in elements), key=np.linalg.cond)
        u = refined(polar(form), mirror.stack, t.stack, True, allowed)[0]
        if (residual_angles(polar(u + u.T), mirror.stack, t.stack) <= allowed).all() and np.linalg.cond(u + u.T) < 10:
            return True, polar(u + u.T)
        # A quaternionic summand of odd multiplicity makes every symmetric form singular.
        is_clear = maps.form[0][lowest:].min(initial=np.inf) > (20 * np.linalg.norm(t.uncertainty.errors)) ** 2
        singular |= bool(is_clear and np.linalg.svd(form, compute_uv=False)[-1] < 30 * t.uncertainty.error < 0.03)
    return (False if t.digits.stated or (singular and test.witness()) else None), None
