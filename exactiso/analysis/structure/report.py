"""`structure`: what a tuple is made of.

Each fact is found by itself, within its own time. One that runs out of time is left open, and the others stand.

>>> from exactiso import catalog
>>> facts = structure(catalog.steiner(4))
>>> facts.steiner, facts.simplices, facts.to_json()["summands"]
(True, 60, [[6, 1, 'real']])
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import numpy as np

from exactiso.analysis.conjugates.search import count_of_classes
from exactiso.analysis.conjugates.traces import TraceField
from exactiso.analysis.identification.known import identify, identify_numeric
from exactiso.analysis.structure import orbits, simplices, triples
from exactiso.analysis.structure.flexes import ExactMotions
from exactiso.analysis.structure.following import followed
from exactiso.analysis.structure.lines import Lines
from exactiso.analysis.structure.sentences import sentences
from exactiso.analysis.structure.summands import Summand, summands
from exactiso.constructions.operations.tuples import within_span
from exactiso.core.expressions import Number, show
from exactiso.core.runtime import InputError, LimitError, OutOfTime, UndecidedError, tick, time_left, time_limit
from exactiso.core.runtime.keywords import for_the_caller
from exactiso.core.runtime.public import Result
from exactiso.floats.dispatch import describe, rattlers, symmetry_group
from exactiso.floats.facts import digits_cannot_tell
from exactiso.floats.motions import FloatMotions
from exactiso.floats.subspaces import FloatTuple
from exactiso.isomorphism.questions.results import Comparison
from exactiso.tuples import BaseTuple, InitialColouring, SubspaceTuple, frame_bound, require_exact
from exactiso.tuples.base import require_subspaces

PATIENCE = 20.0
_LONGEST_BINDER = 100_000  # simplices, in JSON


@dataclass(repr=False)
class Structure(Result):
    """The answer of `structure`. A fact is None if it does not apply, or if it is open.

    Attributes
    ----------
    tuple : SubspaceTuple
        The tuple that was asked about.
    summands : list
        The irreducible summands, each with its `dimension`, `multiplicity`, `type` and `tuple`.
    harmonic : str or bool
        A name in the catalogue that builds the lines, or False.
    weyl_heisenberg : list of int, or bool
        The orders of the cyclic factors, if the lines are an orbit of `fiducial`.
    simplices : int
        How many regular simplices an ETF contains. `binder` lists them.
    steiner : bool
        Whether it is a Steiner ETF. Then `design` has the blocks, and `design_points` the lines on each point.
    defect : int
        The dimension of the first-order motions in C^d in which each pair moves rigidly. They keep tightness if it
        holds, and those of the unitary group do not count. 0 proves that the tuple is isolated among such tuples.
    real_defect : int
        The same in R^d, for a real tuple.
    flexes : int
        The same for the motions that keep every tr(P_i P_j): in R^d for a real tuple, and otherwise in C^d.
    moves : bool
        True if a flex was followed, in floats, to the tuple `moved`, which is not isomorphic. False if there is none.
    rattlers : list of int
        The subspaces that can move away from all their closest neighbours at once, taken out until none can.
    triple_products : int
        How many values tr(P_i P_j P_k) takes, with repeated letters included.
    trace_field_degree : int
        Of the field that the traces of all words generate. `trace_field_generator` generates it, and has the minimal
        polynomial `trace_field_polynomial`.
    galois_classes : int
        How many classes, up to relabelling, there are among the Galois conjugates that are tuples again.
    comparisons : dict
        For each yes, the comparison from what was recovered onto the tuple.
    undecided : dict
        For each open fact, the reason.

    Examples
    --------
    >>> from exactiso import catalog, structure
    >>> structure(catalog.paley(7)).defect
    0
    """

    tuple: Any
    summands: list[Summand] | None = None
    harmonic: str | bool | None = None
    weyl_heisenberg: list[int] | bool | None = None
    fiducial: list[Any] | None = None
    simplices: int | None = None
    steiner: bool | None = None
    design: list[list[int]] | None = None
    design_points: list[list[int]] | None = None  # the lines of the simplex on each point
    defect: int | None = None
    comparisons: dict[str, Comparison] = field(default_factory=dict)  # from what was recovered onto the tuple
    undecided: dict[str, str] = field(default_factory=dict)
    _span: int | None = None  # for lines, whose facts are those within their span
    _binder: np.ndarray | None = field(default=None, compare=False)
    triple_products: int | None = None
    trace_field_degree: int | None = None
    trace_field_generator: Number | None = None
    trace_field_polynomial: str | None = None
    galois_classes: int | None = None
    real_defect: int | None = None
    flexes: int | None = None
    moves: bool | None = None
    moved: FloatTuple | None = None
    rattlers: list[int] | None = None

    @property
    def binder(self) -> list[list[int]] | None:
        """For an ETF, its regular simplices, each as a list of indices."""
        return None if self._binder is None else self._binder.tolist()

    @property
    def exact(self) -> bool:
        return self.tuple.is_exact

    def to_json(self) -> dict[str, Any]:
        keys = "exact harmonic weyl_heisenberg simplices steiner design design_points defect undecided triple_products "
        keys += "trace_field_degree trace_field_polynomial galois_classes real_defect flexes moves rattlers"
        texts = self.fiducial and [str(x) if self.exact else f"{x.real!r}{x.imag:+}*I" for x in self.fiducial]
        parts = None if self.summands is None else [[s.dimension, s.multiplicity, s.type] for s in self.summands]
        answer = {key: getattr(self, key) for key in keys.split()} | {"summands": parts, "fiducial": texts}
        answer["trace_field_generator"] = None if (z := self.trace_field_generator) is None else show(z)
        answer["binder"] = self.binder if (self.simplices or 0) <= _LONGEST_BINDER else None
        if self.simplices and answer["binder"] is None:
            answer["undecided"] = self.undecided | {"binder": "it is too long to print; Python's `binder` has it"}
        return answer | ({} if self.exact else {"tol": self.tuple.tol})

    def __repr__(self) -> str:
        return "\n".join(sentences(self))


def structure(a: BaseTuple, *, patience: float = PATIENCE, timeout: float | None = None) -> Structure:
    """Its summands, motions and trace field; and whether lines are harmonic, a Weyl-Heisenberg orbit or Steiner.

    Parameters
    ----------
    a : SubspaceTuple
        The tuple.
    patience : float
        The seconds that each fact may take before it is left open.
    timeout : float, optional
        After this many seconds, raise UndecidedError.

    Returns
    -------
    Structure
        Each fact is an attribute. One that is left open is None.

    Raises
    ------
    InputError
        If a tuple is not exact, or is past a limit.
    UndecidedError
        If time runs out.

    References
    ----------
    Fickus, Mixon and Tremain, "Steiner equiangular tight frames" (2012).

    Examples
    --------
    >>> from exactiso import catalog, structure
    >>> facts = structure(catalog.steiner(4))
    >>> facts.steiner, facts.design_points[0]
    (True, [0, 1, 2, 3])
    """
    require_subspaces(a, "structure")
    with time_limit(timeout):
        return _structure(require_exact(a), patience)


def structure_numeric(
    a: BaseTuple, *, patience: float = PATIENCE, timeout: float | None = None, tol: float | None = None
) -> Structure:
    """The facts of `exactiso.structure`, in floating point.

    Parameters
    ----------
    a : SubspaceTuple
        The tuple.
    patience : float
        The seconds that each fact may take before it is left open.
    timeout : float, optional
        After this many seconds, raise UndecidedError.
    tol : float, optional
        The angle in radians by which each subspace may be off. By default the printed digits say that.

    Returns
    -------
    Structure
        The facts that the digits leave open are None.

    Raises
    ------
    UndecidedError
        If time runs out.

    Examples
    --------
    >>> from exactiso import catalog, numeric
    >>> numeric.structure(catalog.steiner(4)).steiner
    True
    """
    require_subspaces(a, "structure")
    with time_limit(timeout):
        return _structure(FloatTuple.of(a, tol), patience)


def _structure(whole: Any, patience: float) -> Structure:
    if not patience > 0:
        raise InputError(f"patience must be a positive number of seconds, not {patience}")
    found = Structure(whole)
    whole = whole.coloured(InitialColouring())
    spanning = cache(lambda: within_span(whole))

    @contextmanager
    def deciding(fact: str) -> Iterator[None]:
        try:
            with time_limit(min(patience, time_left() or patience)):
                yield
        except (UndecidedError, LimitError) as why:
            found.undecided[fact] = (
                for_the_caller(f"{why}; a larger --patience would give it more")
                if isinstance(why, OutOfTime)
                else str(why)
            )
        tick()

    with deciding("summands"):
        found.summands = summands(spanning())
    lines = cache(lambda: Lines(spanning()))
    if set(whole.dims) == {1}:
        _of_lines(found, lines, deciding)
        if found.harmonic or found.simplices is not None:
            found._span = spanning().ambient
    _of_motions(found, whole, deciding)
    with deciding("triple_products"):
        if whole.is_exact:
            group = lines().group if set(whole.dims) == {1} else symmetry_group(whole)
            found.triple_products = triples.exact_count(whole, group.orbits)
        else:
            found.triple_products = triples.numeric_count(whole)
    if whole.is_exact:
        _of_traces(found, whole, deciding)
    if found.summands and sum(s.multiplicity for s in found.summands) > 1:
        with suppress(UndecidedError, LimitError), time_limit(min(patience / 2, time_left() or patience)):
            for s in found.summands:
                present = s.tuple.take([i for i, r in enumerate(s.tuple.dims) if r])
                s.names = (identify if found.exact else identify_numeric)(present).names
    return found


def _of_motions(found: Structure, t: Any, deciding: Callable[[str], Any]) -> None:
    motions = cache(lambda: ExactMotions(t) if t.is_exact else FloatMotions(t))
    for fact in ("real_defect", "defect", "flexes"):
        with deciding(fact):
            setattr(found, fact, getattr(motions(), fact))
    if found.flexes is not None:
        with deciding("moves"):
            found.moved = followed(FloatTuple.of(t)) if motions().most_parameters else None
            found.moves = found.moved is not None
    with deciding("rattlers"):
        found.rattlers = rattlers(t)


def _of_traces(found: Structure, t: SubspaceTuple, deciding: Callable[[str], Any]) -> None:
    with deciding("trace_field_degree"):
        traces = TraceField(t)
        found.trace_field_degree = traces.degree
        found.trace_field_generator, found.trace_field_polynomial = traces.in_words()
    if found.trace_field_degree is None:
        found.undecided["galois_classes"] = "the trace field is not known"
        return
    with deciding("galois_classes"):
        found.galois_classes = count_of_classes(traces)


def _of_lines(found: Structure, lines: Callable[[], Lines], deciding: Callable[[str], Any]) -> None:
    facts = cache(lambda: describe(lines().tuple))
    binder, n = cache(lambda: simplices.binder(lines())), len(found.tuple)

    def holds(fact: str) -> bool:
        if found.exact and fact == "tight":
            return frame_bound(lines().tuple) is not None
        if (value := getattr(facts(), fact)) is None:
            raise digits_cannot_tell(f"whether the lines are {fact}")
        return value

    with deciding("harmonic"):
        if harmonic := holds("tight") and orbits.harmonic(lines()):
            found.harmonic, found.comparisons["harmonic"] = harmonic
        else:
            found.harmonic = False
    with deciding("weyl_heisenberg"):
        fits = n == found.tuple.ambient**2 == lines().d ** 2 and holds("tight")
        if orbit := fits and orbits.weyl_heisenberg(lines()):
            found.weyl_heisenberg, found.fiducial, found.comparisons["weyl_heisenberg"] = orbit
        else:
            found.weyl_heisenberg = False
    is_etf = False
    with deciding("simplices"):
        if is_etf := n > lines().d and holds("tight") and holds("equiangular"):
            found._binder, found.simplices = binder(), len(binder())
    if is_etf:
        with deciding("steiner"):
            if design := simplices.may_be_steiner(lines().d, n) and simplices.steiner(lines(), binder()):
                found.design, found.design_points, found.comparisons["steiner"] = design
            found.steiner = bool(design)
