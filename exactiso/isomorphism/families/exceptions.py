"""Where a generic answer may fail, and where a family may be a given tuple.

Both are bounded in the same way: by the values at which a pole appears or a rank falls, and by those at which some
relabelling matches all the probes.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from exactiso.core.expressions import Number
from exactiso.core.fields import Parameter
from exactiso.core.runtime import LimitError, enforce
from exactiso.core.runtime.precision import WorkingPrecision
from exactiso.isomorphism.families import equations
from exactiso.isomorphism.families.equations import System, failing, in_order, irregular, spanning
from exactiso.isomorphism.families.formulas import BITS, monomial
from exactiso.isomorphism.families.loci import Equation, Hypersurfaces, Monomials, OneUnknown, Point, Solver
from exactiso.isomorphism.families.probes import CrossRatioProbes, TraceProbes
from exactiso.isomorphism.families.regions import Region
from exactiso.isomorphism.families.roots import Unsolved
from exactiso.isomorphism.families.walk import TooLong, Walk
from exactiso.isomorphism.ordered.witness import Witness
from exactiso.tuples import SubspaceTuple

_UNLISTED = {
    "unitary": "two words in the projections, whose traces differ as functions, have equal traces",
    "linear": "the equations for a linear map, under some relabelling, lose rank",
}


@dataclass
class Candidates:
    """A bound on some values of the parameters: points, or else hypersurfaces, and what could not be listed."""

    values: list[dict[str, str]] = field(default_factory=list)
    hypersurfaces: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    regions: list[Region] = field(default_factory=list)  # for each of the values
    is_generic: bool = False  # all values but these are meant

    def in_words(self) -> list[str]:
        return (
            [", ".join(f"{name} = {z}" for name, z in point.items()) for point in self.values]
            + self.hypersurfaces
            + self.doubts
        )


def has_one_unknown(t: SubspaceTuple, group: str, antiunitary: bool) -> bool:
    """A complex parameter is one unknown only where no conjugate enters."""
    field: Any = t.field
    if len(field.parameters) != 1 or field.parameters[0].kind != "complex":
        return len(field.parameters) == 1
    entries = (t.gram if t.bases is None else t.synthesis).raw()
    return group == "linear" and not antiunitary and not any(field.exponents(x.degrees())[1] > 0 for x in entries)


def exceptional(
    sources: Sequence[SubspaceTuple],
    b: SubspaceTuple,
    group: str,
    permute: bool,
    witnesses: Sequence[Witness] = (),
    symmetries: Sequence[Sequence[int]] = (),
    may_give_up: bool = True,
) -> Candidates:
    """At all other values the witnesses hold, and no source is isomorphic to b by a permutation that generically fails.

    All are over one field.
    """
    field: Any = b.field
    tuples = (*sources, *(witness._a for witness in witnesses[:1]), b)
    is_single = all(has_one_unknown(t, group, len(sources) > 1) for t in tuples)
    solver = OneUnknown(field.parameters) if is_single else Hypersurfaces(field.variables)
    with _noting_doubts(solver):
        for t in tuples:
            _include(solver, irregular(t, group, solver.unknowns))
        for witness in witnesses if group == "linear" else ():
            _include(solver, failing(witness))
        equate = partial(equations.between_members, unknowns=solver.unknowns)
        for a in sources:
            try:
                _walk(a, b, group, permute, solver, equate, symmetries, may_give_up or not is_single, lambda _: None)
            except TooLong:
                solver.doubts[_UNLISTED[group]] = None
    return _candidates(solver)


def where_any_holds(t: SubspaceTuple, systems: Iterable[System]) -> Candidates:
    """The irregular values of a family, and those at which all the functions of some system vanish."""
    field: Any = t.field
    solver = OneUnknown(field.parameters) if has_one_unknown(t, "unitary", False) else Hypersurfaces(field.variables)
    with _noting_doubts(solver):
        _include(solver, irregular(t, "unitary", solver.unknowns))
        _include(solver, systems)
    return _candidates(solver)


def possible_members(
    family: SubspaceTuple, targets: Sequence[Any], group: str, permute: bool, symmetries: Sequence[Sequence[int]]
) -> Candidates:
    """At all other values the family is isomorphic to none of the targets, which are exact, floats or families."""
    unknowns, theirs = family.field.parameters, () if targets[0].tol else targets[0].field.parameters
    solver = (OneUnknown if len(unknowns) == 1 and len(theirs) <= 1 else Monomials)(unknowns, not theirs)
    witnesses: list[Witness] = []
    with _noting_doubts(solver):
        _include(solver, irregular(family, group, unknowns))
        for a in targets:
            equate = partial(equations.with_known, unknowns=unknowns)
            _walk(family, a, group, permute, solver, equate, symmetries, False, witnesses.append, not (a.tol or theirs))
        for witness in witnesses[:1] if group == "linear" else ():
            _include(solver, failing(witness))
    found = _candidates(solver)
    found.is_generic = bool(witnesses)
    return found


@contextmanager
def _noting_doubts(solver: Solver) -> Iterator[None]:
    try:
        with WorkingPrecision(BITS):
            yield
    except (Unsolved, LimitError) as cause:
        solver.doubts[str(cause)] = None


def _include(solver: Solver, systems: Iterable[System]) -> None:
    for system in systems:
        solver.include([equations.vanishing(z, solver.unknowns) for z in system])


def _walk(
    a: SubspaceTuple,
    b: Any,
    group: str,
    permute: bool,
    solver: Solver,
    equate: Callable[..., Equation],
    symmetries: Sequence[Sequence[int]],
    may_give_up: bool,
    on_generic: Callable[[Witness], None],
    has_leaves: bool = True,
) -> None:
    if (a.ambient, sorted(a.dims)) != (b.ambient, sorted(b.dims)):
        return
    enforce("nesting", len(a) // 4, "a quarter of the number of subspaces in a family")
    if group == "linear" and (a := spanning(a)).ambient != (b := spanning(b, a.ambient)).ambient:
        return

    def leaf(permutation: list[int]) -> list[Equation] | None:
        if not has_leaves:
            raise Unsolved("no short trace or cross ratio of the family varies, and then A must be one exact tuple")
        if isinstance(outcome := in_order(a, b.take(permutation), group), Witness):
            on_generic(outcome)
            return None
        return [equations.vanishing(z, solver.unknowns) for z in outcome]

    kind = TraceProbes if group == "unitary" else CrossRatioProbes
    Walk(kind(a), kind(b), solver, equate, leaf, permute).run(symmetries, may_give_up)


def _candidates(solver: Solver) -> Candidates:
    if isinstance(solver, Hypersurfaces):
        return Candidates([], _factors(solver), list(solver.doubts))
    found, names = Candidates(), [v.name for v in solver.unknowns]
    exact: list[Point] = []
    for point in sorted(solver.found, key=partial(_position, solver.unknowns)):
        with _noting_doubts(solver):
            if point.exactly is None:
                region = Region.fitted(solver.unknowns, point.balls, solver.found[point])
                found.values.append(region.values)
                found.regions.append(region)
                continue
            texts, numbers = point.exactly()
            if not solver.are_numbers and not all(map(_is_of_kind, numbers(), solver.unknowns)):
                continue
            if not any(map(point.is_same, exact)):
                exact.append(point)
                found.values.append(dict(zip(names, texts, strict=True)))
                found.regions.append(Region.around(solver.unknowns, point.balls, is_exact=True))
    found.doubts = list(solver.doubts)
    return found


def _is_of_kind(z: Number, parameter: Parameter) -> bool:
    return z * z.conjugate() == 1 if parameter.is_circular else parameter.kind != "real" or z.is_real


def _position(unknowns: Sequence[Parameter], point: Point) -> list[tuple[float, float]]:
    """Round the circle from 1, or from left to right."""
    both = ((v, complex(z.mid()) if z.is_finite() else 0j) for v, z in zip(unknowns, point.balls, strict=True))
    return [(round(np.angle(z), 9) % (2 * np.pi), 0) if v.is_circular else (round(z.real, 9), z.imag) for v, z in both]


def _factors(solver: Hypersurfaces) -> list[str]:
    """Each equation by its factors, without those that plainly have no zero."""
    found: dict[str, None] = {}
    for equation in solver.equations:
        z = sum(
            c * monomial(dict(zip(solver.unknowns, exponents, strict=True))) for exponents, c in equation.terms.items()
        )
        field: Any = (z := (z / equation.terms[max(equation.terms)]).lowered()).field
        for factor, _ in z.element.numerator.factor()[1]:
            part = Number(field, field.polynomial(factor)).lowered()
            if part.field.parameters and _may_vanish(part):
                found[f"{part} = 0"] = None
    return sorted(found, key=lambda text: (len(text), text))


def _may_vanish(z: Number) -> bool:
    with suppress(Unsolved):
        if len(unknowns := z.field.parameters) == 1:
            _include(solver := OneUnknown(unknowns), [[z]])
            return bool(solver.found)
    return True
