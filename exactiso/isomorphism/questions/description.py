"""`describe`: what a tuple is. On exact input every answer is exact.

The angles come from `angles`, and the strength as a design from `designs`. Being real or irreducible is read off the
intertwiners.

>>> from exactiso import SubspaceTuple
>>> facts = describe(SubspaceTuple.from_gram([[2, -1, -1], [-1, 2, -1], [-1, -1, 2]]))
>>> facts.tight, facts.equiangular, facts.meets_welch_bound, facts.coherence
(True, True, True, 1/2)
"""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from exactiso.core.expressions import Number, show, show_briefly
from exactiso.core.fields import Reduction, with_good_prime
from exactiso.core.fields.numbers import as_rational
from exactiso.core.matrices import ExactMatrix
from exactiso.core.matrices.spectrum import Varying
from exactiso.core.runtime import LimitError, UndecidedError, time_limit
from exactiso.core.runtime.keywords import for_the_caller
from exactiso.core.runtime.public import Result
from exactiso.isomorphism.ordered.intertwiners import Intertwiners
from exactiso.isomorphism.questions.angles import Angles, Pairs
from exactiso.isomorphism.questions.designs import exceeds_the_simplex_bound, zonal_values
from exactiso.isomorphism.questions.operators import describe_operators
from exactiso.isomorphism.questions.results import exceptions_in_words, exceptions_on_request
from exactiso.isomorphism.reasons.sentences import briefly
from exactiso.tuples import ReducedTuple, SubspaceTuple, frame_bound, require_exact
from exactiso.tuples.parameters import NoMember, in_words

_MOST_EXACT = 100  # angles whose exact values the JSON lists; each may need a field of its own
_LISTED = 12
_FACTS = (
    "ambient",
    "dims",
    "span",
    "tight_in_span",
    "equiangular",
    "equichordal",
    "equi_isoclinic",
    "real",
    "irreducible",
    "unbiased_bases",
    "hadamard",
)
T = TypeVar("T")
Fact = bool | None  # None where floating-point data cannot tell


def both(*facts: Any) -> Fact:
    return False if any(fact is not None and not fact for fact in facts) else None if None in facts else True


@dataclass(repr=False, kw_only=True)
class Description(Result):
    """The answer of `describe`. Each fact is decided exactly; for floats it is None if the digits cannot tell.

    Attributes
    ----------
    ambient : int
        The dimension of the space.
    dims : list[int]
        Those of the subspaces.
    field : str
        The one in which the tuple is written. It may be larger than need be: cos(2π/7) brings in E(7).
    degree : int or None
        Of the field over Q; None for floats.
    span : int or None
        The dimension of the sum of the subspaces.
    tight_in_span : bool or None
        Σ P_i is a multiple of the projection onto that sum.
    equiangular : bool or None
        All have one dimension, and all pairs have the same principal angles.
    equichordal : bool or None
        All have one dimension, and tr(P_i P_j) is the same for all pairs.
    equi_isoclinic : bool or None
        Equiangular, with one principal angle.
    real : bool or None
        Unitarily isomorphic to a real tuple. Being isomorphic to the conjugate is weaker.
    irreducible : bool or None
        Only scalars commute with all the projections, over C.
    unbiased_bases : int or None
        How many mutually unbiased bases the lines are; 0 unless they are two or more.
    coherence
        The largest cosine of a principal angle; None if there is no angle.
    principal_angles : list[float]
        The distinct ones, in radians, increasing.
    squared_chordal_distance
        The least r - tr(P_i P_j); exact if the tuple is. None unless there are two subspaces or more, of one dimension.
    meets_orthoplex_bound : bool or None
        That is r(d - r)/d, with more subspaces than the simplex bound allows over R, if they are real, or else over C.
    design_strength : int or None
        For lines, the largest t for which they are a projective t-design over C.
    real_design_strength : int or None
        The same over R, for real lines.

    Examples
    --------
    >>> from exactiso import catalog, describe
    >>> describe(catalog.sic(2)).sic
    True
    """

    _DEFERRED = "_squared_cosines", "_exceptions"

    name: str | None
    ambient: int
    dims: list[int]
    field: str
    degree: int | None
    span: int | None
    tight_in_span: Fact
    equiangular: Fact
    equichordal: Fact
    equi_isoclinic: Fact
    real: Fact
    irreducible: Fact
    unbiased_bases: int | None
    _is_flat: Fact  # the lines are orthogonal, and all their coordinates have one modulus
    coherence: Any
    principal_angles: list[float]
    _squared_cosines: Callable[[], list[Any]] = dataclasses.field(compare=False)
    parameters: Mapping[str, str] | None = None  # of a family; where its angles vary, none are listed
    _exceptions: Callable[[], list[str]] = dataclasses.field(default=list, compare=False)
    tol: float | None = None
    settling_tol: float | None = None  # with which no fact is None
    squared_chordal_distance: Any = None
    meets_orthoplex_bound: Fact = None
    design_strength: int | None = None
    real_design_strength: int | None = None

    @property
    def count(self) -> int:
        """The number of subspaces."""
        return len(self.dims)

    @property
    def exact(self) -> bool:
        return self.tol is None

    @cached_property
    def squared_cosines(self) -> list[Any]:
        """Those of `principal_angles`; exact if the tuple is."""
        return self._squared_cosines()

    @cached_property
    def exceptions(self) -> list[str]:
        """For a family: conditions on the parameters. Where one of them holds, a fact may be otherwise."""
        return self._exceptions()

    @property
    def tight(self) -> Fact:
        """Σ P_i is a multiple of the identity."""
        return both(self.tight_in_span, None if self.span is None else self.span == self.ambient)

    @property
    def meets_simplex_bound(self) -> Fact:
        """The bound on chordal distance is met exactly by the equichordal tight fusion frames."""
        return both(self.count > 1, self.tight, self.equichordal)

    @property
    def meets_welch_bound(self) -> Fact:
        """The bound on coherence is met exactly by the equi-isoclinic ones: for lines, the ETFs."""
        return both(self.count > 1, self.tight, self.equi_isoclinic)

    @property
    def sic(self) -> Fact:
        """Whether these are d² lines that meet the Welch bound."""
        return both(self.dims == [1] * self.ambient**2, self.meets_welch_bound)

    @property
    def mutually_unbiased(self) -> Fact:
        """Whether the lines are two or more mutually unbiased bases."""
        return None if self.unbiased_bases is None else self.unbiased_bases > 0

    @property
    def hadamard(self) -> Fact:
        """Whether these are the columns of a Hadamard matrix; alone, or with the axes up to a unitary."""
        return (
            self._is_flat
            if self.count == self.ambient
            else both(self.count == 2 * self.ambient, self.mutually_unbiased)
        )

    def to_json(self) -> dict[str, Any]:
        keys = "name count ambient dims exact field degree span tight tight_in_span equiangular equichordal "
        keys += "equi_isoclinic real irreducible meets_welch_bound meets_simplex_bound principal_angles "
        keys += "sic mutually_unbiased unbiased_bases hadamard meets_orthoplex_bound design_strength "
        keys += "real_design_strength"
        distance = self.squared_chordal_distance
        few = len(self.principal_angles) <= _MOST_EXACT
        return {
            key: getattr(self, key)
            for key in keys.split()
            + (["tol"] if not self.exact else [])
            + (["parameters", "exceptions"] if self.parameters else [])
        } | {
            "coherence": None if self.coherence is None else float(self.coherence),
            "coherence_exact": show(self.coherence) if self.exact and self.coherence is not None else None,
            "squared_chordal_distance": None if distance is None else float(distance),
            "squared_chordal_distance_exact": show(distance) if self.exact and distance is not None else None,
            "squared_cosines": list(map(show, self.squared_cosines)) if few and self.exact else None,
        }

    def __repr__(self) -> str:
        advice = for_the_caller(f"--tol {self.settling_tol or 0:.1g} would")
        yes = {True: "yes", False: "no", None: f"the digits cannot tell; {advice}"}
        span = "" if self.span == self.ambient else f" (they span {self.span})".replace("None", "an uncertain part")
        angles = ", ".join(f"{math.degrees(angle):.6g}" for angle in self.principal_angles[:_LISTED])
        many = len(self.principal_angles) > _LISTED
        size = f", of degree {self.degree}" if self.exact else f" (numeric, tolerance {self.tol:.3g})"
        rows = {
            "subspaces": self.count,
            "their dimension": self.dims[0] if len(set(self.dims)) == 1 else briefly(self.dims),
            "ambient dimension": f"{self.ambient}{span}",
            "field": self.field + size,
            "tight": "only within their span" if self.tight_in_span and self.tight is False else yes[self.tight],
            "equiangular": yes[self.equiangular],
            "equichordal": yes[self.equichordal],
            "equi-isoclinic": yes[self.equi_isoclinic],
            "real up to isomorphism": yes[self.real],
            "irreducible": yes[self.irreducible],
            "meets the Welch bound": yes[self.meets_welch_bound],
            "meets the simplex bound": yes[self.meets_simplex_bound],
            "coherence": "none" if self.coherence is None else show_briefly(self.coherence),
            "principal angles (deg)": (angles or "none")
            + (f", ... ({len(self.principal_angles)} in all)" if many else ""),
        }
        if self.squared_chordal_distance is not None:
            rows["least squared distance"] = f"{show_briefly(self.squared_chordal_distance)} (chordal)"
            rows["meets orthoplex bound"] = yes[self.meets_orthoplex_bound]
        strengths = (self.design_strength, "C"), (self.real_design_strength, "R")
        if known := [f"{t} over {scalars}" for t, scalars in strengths if t is not None]:
            rows["strength as a design"] = ", ".join(known)
        if self.parameters:
            rows["a family in"] = f"{in_words(self.parameters)}; these facts are those of generic values"
            if self.count > 1 and not angles and any(self.dims):
                rows["coherence"] = rows["principal angles (deg)"] = "depends on the parameters"
        kinds = {
            "a SIC": self.sic,
            f"{self.unbiased_bases or 'some'} mutually unbiased bases": self.mutually_unbiased,
            "a Hadamard matrix": self.hadamard,
        }
        if named := [("perhaps " if fact is None else "") + kind for kind, fact in kinds.items() if fact is not False]:
            rows["it is"] = "; ".join(named)
        if angles and not many:
            rows["their squared cosines"] = ", ".join(map(show_briefly, self.squared_cosines))
        lines = [f"{key + ':':25}{value}" for key, value in rows.items()]
        return "\n".join([*lines, exceptions_in_words(self.exceptions)] if self.parameters else lines)


def describe(a: SubspaceTuple, *, timeout: float | None = None) -> Description:
    """The field, the dimensions, the angles, and whether the tuple is tight, equiangular, real or irreducible.

    The facts of a family hold for all values of its parameters, but for those in `exceptions`.

    Parameters
    ----------
    a : SubspaceTuple
        The tuple.
    timeout : float, optional
        After this many seconds, raise UndecidedError.

    Returns
    -------
    Description
        Each fact is an attribute, and is decided exactly. For matrices or maps it is a MatrixDescription.

    Raises
    ------
    InputError
        If a tuple is not exact, or is past a limit.
    UndecidedError
        If time runs out.

    References
    ----------
    Fickus and Mixon, "Tables of the existence of equiangular tight frames", arXiv:1504.00253.

    Examples
    --------
    >>> from exactiso import catalog, describe
    >>> facts = describe(catalog.paley(7))
    >>> facts.meets_welch_bound, facts.real, facts.coherence
    (True, False, 1/3*sqrt(2))
    """
    with time_limit(timeout):
        t = require_exact(a, or_family=True)
        return describe_operators(t) if t.operators else _described(t)  # type: ignore[return-value]


def _described(t: SubspaceTuple) -> Description:
    pairs, angles = Pairs(t), None
    with suppress(Varying):
        angles = Angles(pairs, _MOST_EXACT)
    radians = angles.radians if angles else []

    def squared_cosines(most: int | None = None) -> list[Number]:
        return [angles.squared_cosine(k) for k in range(len(radians))[:most]] if angles else []

    cosines = squared_cosines(3)  # enough to tell whether there are one or two
    uniform, bound = len(set(t.dims)) <= 1, frame_bound(t)
    span = len(t.frame.places) if bound is None else int((sum(t.dims) / bound).rational)  # by the trace of Σ P_i
    facts = Description(
        name=t.name,
        ambient=t.ambient,
        dims=list(t.dims),
        field=repr(t.field),
        degree=t.field.degree,
        span=span,
        tight_in_span=bound is not None,
        equiangular=uniform and len(pairs) <= 1,
        equichordal=uniform and all(trace == pairs.traces[0] for trace in pairs.traces),
        equi_isoclinic=uniform and len(pairs) <= 1 and all(pairs.matrix(k).is_scalar() for k in range(len(pairs))),
        real=is_real(t),
        irreducible=t.ambient == 1 or (span == t.ambient and only_scalars_commute(t)),
        unbiased_bases=_unbiased_bases(t, cosines),
        _is_flat=t.bases is not None and t.dims == (1,) * t.ambient and _is_flat(t, cosines),
        coherence=cosines[0].sqrt() if cosines else None,
        principal_angles=radians,
        _squared_cosines=squared_cosines,
        parameters=t.parameters,
    )
    if t.parameters:
        facts._exceptions = exceptions_on_request(
            lambda: _exceptions(t, facts, list(map(pairs.matrix, range(len(pairs)))))
        )
    elif uniform and len(t) > 1:
        r, d = t.dims[0], t.ambient
        facts.squared_chordal_distance = distance = (r - pairs.trace(pairs.closest()[0])).lowered()
        facts.meets_orthoplex_bound = both(
            distance * d == r * (d - r), exceeds_the_simplex_bound(len(t), d, facts.real)
        )
    if set(t.dims) == {1} and t.ambient > 1 and not t.parameters:
        facts.design_strength = _strength(pairs, False) if facts.tight else 0
        facts.real_design_strength = (_strength(pairs, True) if facts.tight else 0) if facts.real else None
    return facts


def _strength(pairs: Pairs, over_the_reals: bool) -> int:
    cosines, counts = (
        np.array(list(map(pairs.trace, range(len(pairs)))), object),
        np.bincount(pairs.kind).astype(object),
    )
    values = zonal_values(cosines, pairs.tuple.ambient, over_the_reals, as_rational)
    return next(k for k, (row, _) in enumerate(values) if 2 * (row @ counts) + len(pairs.tuple))


def _exceptions(family: SubspaceTuple, generic: Description, pairs: list[ExactMatrix]) -> list[str]:
    """With one parameter, each value is tried, and is kept only if there is no member or a fact is otherwise."""
    from exactiso.isomorphism.families.exceptions import where_any_holds
    from exactiso.isomorphism.families.facts import changing_facts

    def compared(facts: Description) -> list[Any]:
        constant = [facts.principal_angles] if generic.principal_angles else []
        return [getattr(facts, name) for name in _FACTS] + constant

    found = where_any_holds(family, changing_facts(family, generic, pairs))
    for values in list(found.values):
        with suppress(NoMember, LimitError):
            if compared(describe(family.at(values))) == compared(generic):
                found.values.remove(values)
    return found.in_words()


def count_of_bases(orthogonal: np.ndarray, d: int) -> int:
    """How many orthogonal bases the lines fall into, given which pairs are orthogonal; 0 unless two or more."""
    together = (orthogonal | np.eye(len(orthogonal), dtype=bool)).astype(float)
    return len(together) // d if len(together) > d > 1 and (together @ together == d * together).all() else 0


def _unbiased_bases(t: SubspaceTuple, cosines: list[Number]) -> int:
    if set(t.dims) != {1} or len(cosines) != 2 or [x * t.ambient for x in cosines] != [1, 0]:
        return 0
    return count_of_bases(np.array([[not x for x in row] for row in t.gram.raw_rows()]), t.ambient)


def _is_flat(t: SubspaceTuple, cosines: list[Number]) -> bool:
    if len(cosines) != 1 or cosines[0]:
        return False
    return all(
        len({str(v.raw_product(x, y)) for x, y in zip(v.raw(), v.conjugate().raw(), strict=True)}) == 1 for v in t.bases
    )


def is_real(t: SubspaceTuple) -> bool:
    return t.field.is_real or _on_maps(t.conjugate(), t, _is_real)


def symmetric_form(t: SubspaceTuple) -> ExactMatrix | None:
    """For a real tuple in complex coordinates, the bilinear form that makes it so: a row for each basis vector."""
    if not any(t.dims) or not is_real(t):
        return None
    form = _on_maps(t.conjugate(), t, lambda maps: _form(maps, None if maps.solutions.columns > 1 else 0))
    if form.rank() < form.rows:
        raise UndecidedError("the real structure that was drawn is degenerate")
    coordinates = t.frame.inverse.take(range(form.rows))
    return (coordinates @ t.synthesis).transpose() @ form @ coordinates


def only_scalars_commute(t: SubspaceTuple) -> bool:
    """With the projections, on their span."""
    return _on_maps(t, t, _only_scalars)


def _on_maps(a: SubspaceTuple, b: SubspaceTuple, question: Callable[[Intertwiners], T]) -> T:
    """Answer a question about the intertwiners from a to b."""

    def task(reduction: Reduction) -> T:
        reduced = ReducedTuple(a, reduction), ReducedTuple(b, reduction)
        return question(Intertwiners(a, b, reduced, range(len(a)), range(len(a))))

    return with_good_prime(a.field, task)


def _only_scalars(maps: Intertwiners) -> bool:
    """The identity is one solution, and two that are checked are enough to say no."""
    return maps.most_solutions == 1 or maps.solutions.columns == 1 or not (maps.intertwiner(0) and maps.intertwiner(1))


def _form(maps: Intertwiners, column: int | None) -> ExactMatrix:
    """The symmetric part of the bilinear form that one intertwiner gives, or a random one, on a basis of the span."""
    t, places = maps.b, maps.b.frame.places
    blocks = t.empty(0).diagonal_sum(*maps.intertwiner(column))
    bilinear = (blocks.adjoint().take(places) @ t.gram).take(None, places)
    return bilinear + bilinear.transpose()


def _is_real(maps: Intertwiners) -> bool:
    """A tuple is real if its span has a nondegenerate symmetric bilinear form that makes each P_i symmetric.

    Being isomorphic to its conjugate is not enough: a quaternionic tuple is too. Any nonzero such form splits off
    a real summand, and the tuple is real exactly if the rest, the form's kernel, is.
    """
    t, count = maps.b, maps.solutions.columns
    if not count:
        return not any(t.dims)
    places = t.frame.places
    if count > 1 and _form(maps, None).rank() == len(places):  # if any form is nondegenerate, most are
        return True
    forms = [_form(maps, column) for column in range(count)]
    rest = t.empty(0).identity(len(places))
    while rest.columns:
        restricted = (rest.transpose() @ form @ rest for form in forms)
        if (nonzero := next((form for form in restricted if not form.is_zero()), None)) is None:
            return False
        rest = rest @ nonzero.nullspace()
    return True
