"""`exactify`: the exact tuple that floats stand for.

>>> from exactiso import numeric
>>> found = exactify(numeric.SubspaceTuple.from_vectors([[1, 0], [0.5, 0.8660254], [-0.5, 0.8660254]]))
>>> found.tuple, found.squared_coherence
(<3 lines in dimension 2, over Q>, 1/4)
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from exactiso.analysis.exactification.bases import gauged
from exactiso.analysis.exactification.formulas import Recognised
from exactiso.analysis.exactification.newton import NoSolution, Solution
from exactiso.analysis.exactification.precise import inner, precise, rounded
from exactiso.analysis.exactification.proof import has_structure
from exactiso.analysis.exactification.recognition import RealField
from exactiso.analysis.exactification.result import Exactification, polynomial_of
from exactiso.analysis.exactification.structure import Equalities, structures
from exactiso.core.fields import Algebraic
from exactiso.core.runtime import InputError, LimitError, OutOfTime, UndecidedError, time_limit
from exactiso.core.runtime.precision import WorkingPrecision
from exactiso.floats import questions as float_questions
from exactiso.floats.facts import spanning_axes
from exactiso.floats.rattlers import float_rattlers, loosened
from exactiso.floats.subspaces import FloatTuple
from exactiso.isomorphism.questions.angles import Pairs
from exactiso.tuples import BaseTuple, SubspaceTuple
from exactiso.tuples.base import require_subspaces

ROUNDS = (256, 4), (640, 8), (1536, 16), (3072, 24), (6144, 36)  # bits, and the degree of the real field


def exactify(a: BaseTuple, *, timeout: float | None = None) -> Exactification:
    """Find an exact tuple close to the floats, which has the equal and right angles that they show.

    Parameters
    ----------
    a : numeric.SubspaceTuple
        The floats.
    timeout : float, optional
        After this many seconds the answer says how far the search got.

    Returns
    -------
    Exactification
        True if it has found a `tuple`.

    References
    ----------
    Lenstra, Lenstra and Lovász, "Factoring polynomials with rational coefficients" (1982), for recognising numbers.

    Examples
    --------
    >>> from exactiso import exactify, numeric
    >>> floats = numeric.SubspaceTuple.from_columns([[1, 0.5, -0.5], [0, 0.8660254, 0.8660254]])
    >>> exactify(floats).squared_coherence
    1/4
    """
    require_subspaces(a, "exactify")
    result = Exactification()
    try:
        with time_limit(timeout):
            if isinstance(a, SubspaceTuple):
                result.flexes = 0
                result._settle(a, 0.0)
            elif sum((floats := FloatTuple.of(a)).dims):
                _Search(floats, result).run()
    except OutOfTime as late:
        result.reason = str(late)
    except LimitError as limit:  # the input was read, so this is the search's own size
        result.reason = f"the search gave up, since {limit}"
    return result


class _Search:
    def __init__(self, floats: FloatTuple, result: Exactification) -> None:
        self.floats, self.result = floats, result
        self.rounding = float(floats.digits.rounding.max(initial=0))
        self.reach = max(4e-6, 10 * self.rounding)  # how far a subspace may be moved
        self.error = max(3e-7, self.rounding)  # how far a flex may be moved to a simple value
        self.x = _real_if_it_can_be(floats, spanning_axes(floats)[0].conj().T @ floats.array, self.reach)

    def run(self) -> None:
        if self.rounding > 1e-4:
            self.result.reason = "the floats have too few digits; about six are needed"
            return
        for structure, core, solution in self._solutions():
            with suppress(NoSolution):
                return self._recognise(structure, core, solution)

    def _solutions(self) -> Iterator[tuple[Equalities, list[int], Solution]]:
        """Each structure that has a rigid solution, with the subspaces in it that do not rattle."""
        t = self.floats._changed(array=self.x, ambient=len(self.x))
        rattlers: list[int] = []
        with suppress(UndecidedError):
            rattlers = float_rattlers(t)
        for structure in filter(None, structures(t, self.rounding, rattlers)):
            core = [i for i in range(len(t)) if i not in structure.rattlers]
            if np.linalg.matrix_rank(self.x[:, t.places(core)], 1e-3) < len(self.x):
                core = list(range(len(t)))
            held, x = _restricted(structure, core), self.x[:, t.places(core)]
            loose = (len(t) - len(core)) * (len(x) - 1) * (1 + np.iscomplexobj(x))
            may_stress = held.are_lines and bool(held.classes) and not held.tight
            with suppress(NoSolution):
                solution = Solution(held, x, self.reach)
                if (flexes := solution.flexes()).size and may_stress:
                    with suppress(NoSolution):  # a flex may be blocked at second order
                        solution = Solution(replace(held, stressed=True), x, self.reach)
                        flexes = solution.flexes()
                if may_stress and not (_is_coherence(t, structure) and solution.fixes_level()):
                    self.result.reason = "its equal angles do not fix its coherence: has the optimisation converged?"
                    continue  # to pin the coherence would only dress up its digits
                self.result.flexes = loose + flexes.shape[1]
                self.result.reason = "the equations that the floats satisfy have no regular solution close by"
                yield structure, core, solution.pinned(flexes, self.error) if flexes.size else solution

    def _recognise(self, structure: Equalities, core: list[int], solution: Solution) -> None:
        real, result = RealField(), self.result
        for bits, most in ROUNDS:
            x, levels = solution.to(bits + 32)
            result.reason = "its numbers were not recognised"
            with WorkingPrecision(bits + 64):
                bases = gauged(x, solution.structure.slots)
                numbers = Recognised(real, inner(bases, bases), levels, bits, most)
                real, result.searched = numbers.real, (most, bits * 3 // 10)
                top = real.numerator(levels[0].real, bits) if _is_coherence(self.floats, structure) else None
            if top is not None and not result.squared_coherence_polynomial:
                result.squared_coherence_polynomial = polynomial_of(
                    Algebraic(real.field, top) / Algebraic(real.field, real.different)
                )
            if numbers.gram is not None and self._proved(structure, core, numbers, bases):
                return

    def _proved(self, structure: Equalities, core: list[int], numbers: Recognised, bases: np.ndarray) -> bool:
        t, gram, is_packed = self.floats, numbers.gram, _is_coherence(self.floats, structure)
        assert gram is not None
        if rattlers := sorted(set(range(len(t))) - set(core)):
            order = np.argsort(core + rattlers).tolist()
            clear = loosened(t._changed(array=self.x, ambient=len(self.x)), rattlers, self.reach / 2 * is_packed)
            gram = numbers.with_rattlers(bases, clear[:, rattlers], self.error).take(order, order)
        dims = t.dims[0] if len(set(t.dims)) == 1 else list(t.dims)
        head = ({} if t.name is None else {"name": t.name}) | {"ambient": t.ambient, "dims": dims}
        try:
            exact = SubspaceTuple.from_document(head | numbers.document(gram) | t.colours.to_document())
        except LimitError:
            raise
        except InputError:  # no tuple has these inner products
            return False
        if (
            not has_structure(exact, structure)
            or not (near := float_questions.compare(t, exact, tol=2 * self.reach)).witness
        ):
            return False
        if structure.rattlers and is_packed and not _is_closest(exact, structure.classes[0][0]):
            raise NoSolution  # a rattler has too little room, so its contacts must be kept
        self.result._settle(exact, near.residual or 0.0)
        self.result.equalities = _in_words(structure)
        return True


def _is_coherence(t: FloatTuple, structure: Equalities) -> bool:
    """Whether the first level is the squared coherence."""
    if not (structure.classes and structure.are_lines):
        return False
    sizes = abs(np.triu(t.array.conj().T @ t.array, 1))
    return bool(sizes[structure.classes[0][0]] > sizes.max() - 1e-4)


def _is_closest(t: SubspaceTuple, pair: tuple[int, int]) -> bool:
    pairs = Pairs(t)
    return pairs.trace(pairs.closest()[0]) == t.trace(pair)


def _restricted(structure: Equalities, core: list[int]) -> Equalities:
    def renamed(pairs: Any) -> tuple:
        return tuple((core.index(i), core.index(j)) for i, j in pairs)

    return Equalities(
        tuple(structure.dims[i] for i in core),
        renamed(structure.orthogonal),
        tuple(map(renamed, structure.classes)),
        frozenset(renamed(structure.isoclinic)),
        structure.tight,
    )


def _real_if_it_can_be(t: FloatTuple, x: np.ndarray, error: float) -> np.ndarray:
    """Real coordinates for lines whose inner products can all be made real."""
    if not np.iscomplexobj(x) or set(t.dims) != {1}:
        return x
    vectors = rounded(gauged(precise(x), [slice(i, i + 1) for i in range(len(t))]))
    vectors /= np.linalg.norm(vectors, axis=0)
    if abs((gram := vectors.conj().T @ vectors).imag).max() > error:
        return x
    values, axes = np.linalg.eigh(gram.real)
    return (axes[:, -len(x) :] * np.sqrt(values[-len(x) :])).T


def _in_words(structure: Equalities) -> list[str]:
    sizes = [len(pairs) for pairs in structure.classes]
    same = "angle" if structure.are_lines else "value of tr(Pi Pj)"
    facts = {
        "it is tight in its span": structure.tight,
        f"{len(structure.orthogonal)} pairs are orthogonal": structure.orthogonal,
        f"{sum(sizes[:1])} pairs have one {same}": sizes and sizes[0] > 1,
        f"{sum(sizes[1:])} further pairs fall into {len(sizes) - 1} classes, each with one {same}": sizes[1:],
        f"{len(structure.isoclinic)} pairs are isoclinic": structure.isoclinic and not structure.are_lines,
    }
    return [fact for fact, holds in facts.items() if holds]
