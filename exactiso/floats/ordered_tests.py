"""The ordered tests in floating point. Between a map that fits and an invariant that differs, they say neither.

Each looks for the best map first, and asks `separation` or `homomorphisms` for a difference only if that does not
fit.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from exactiso.core.runtime import InputError
from exactiso.floats.alignment import FloatIntertwiners, refined, residual_angles
from exactiso.floats.homomorphisms import Degeneracies, FloatConfiguration, FloatHom, NoGap, pairing
from exactiso.floats.matrices import ROUNDING, median
from exactiso.floats.separation import Separation, beyond
from exactiso.floats.subspaces import FloatTuple
from exactiso.isomorphism.ordered.interface import OrderedTest
from exactiso.isomorphism.ordered.witness import NO_UNITARY, applied
from exactiso.isomorphism.reasons.sentences import explain_pairing

_FEW_SUBSPACES, MOST_FOR_PAIRS = 200, 4000  # beyond both, the table of all pairs of vectors is too large


@dataclass
class FloatWitness:
    """A matrix that carries subspace i of a to within `residual` radians of subspace `permutation[i]` of b.

    Attributes
    ----------
    matrix : numpy.ndarray
        The map. For the unitary group `unitary()` gives it too.
    permutation : list of int
        The images of the indices.
    residual : float
        The largest angle that it leaves.
    conjugate : bool
        If true, the map is v ↦ matrix @ conj(v).

    Examples
    --------
    >>> from exactiso import catalog, numeric
    >>> numeric.compare(catalog.paley(7), catalog.paley(7)).witness.residual < 1e-9
    True
    """

    matrix: np.ndarray
    permutation: list[int]
    residual: float
    group: str
    conjugate: bool = False  # if true, the map is v ↦ matrix @ conj(v)

    def unitary(self, digits: int | None = None) -> np.ndarray:
        if self.group != "unitary":
            raise InputError(NO_UNITARY)
        return self.matrix

    def relabelled(self, t: FloatTuple, permutation: Sequence[int]) -> FloatWitness:
        """This map onto `t.take(permutation)`, as one onto t."""
        return replace(self, permutation=list(permutation))

    def apply(self, t: FloatTuple) -> FloatTuple:
        """The image of a tuple: conjugated if need be, moved by the matrix, and relabelled."""
        return applied(self.matrix, FloatTuple.of(t), self.permutation, self.conjugate)

    def to_json(self) -> dict[str, Any]:
        parts = {"real": self.matrix.real.tolist(), "imag": self.matrix.imag.tolist()}
        return {"kind": "floats", "permutation": self.permutation, **parts}


Fit = tuple[np.ndarray, np.ndarray]  # a map, and the angles that it leaves


class FloatTest(OrderedTest):
    group: str

    def __init__(self, a: FloatTuple, b: FloatTuple, sources: Sequence[int], targets: Sequence[int]) -> None:
        self.sources, self.targets = list(sources), list(targets)
        self.a, self.b = a.stack.take(self.sources), b.stack.take(self.targets)
        self.uncertainties = mine, theirs = a.uncertainty.take(self.sources), b.uncertainty.take(self.targets)
        self.allowed, self.errors = mine.slack + theirs.slack, mine.errors + theirs.errors
        self.tol, self.error = float(self.allowed.max(initial=0)), float(self.errors.max(initial=0))

    @abstractmethod
    def _fit(self) -> Fit | None:
        """The best map found."""

    @abstractmethod
    def _differs(self) -> bool: ...

    def _misfit(self, fit: Fit) -> float:
        return float((fit[1] / self.allowed).max(initial=0))

    @cached_property
    def fit(self) -> Fit | None:
        return self._fit() if self.a.flat.size else (np.eye(self.a.ambient), np.zeros(len(self.a)))

    @property
    def residual(self) -> float | None:
        return None if self.fit is None else float(self.fit[1].max(initial=0))

    def witness(self) -> FloatWitness | None:
        if self.fit is None or self._misfit(self.fit) > 1:
            return None
        return FloatWitness(self.fit[0], self.targets, self.residual or 0.0, self.group)

    def refuted(self) -> bool:
        return (self.fit is None or (self.fit[1] > np.maximum(self.errors, self.allowed)).any()) and self._differs()


class FloatUnitaryTest(FloatTest):
    group = "unitary"

    @cached_property
    def _maps(self) -> FloatIntertwiners:
        return FloatIntertwiners(self.a, self.b, float(median(self.allowed)))

    @cached_property
    def _by_eigenvalues(self) -> str | None:
        """Weyl's inequality: no eigenvalue of Σ w_i P_i moves by more than Σ w_i δ_i."""
        bound = (self.errors + ROUNDING * self.a.ambient) @ self._maps.weights
        if (mismatch := self._maps.mismatch) <= bound:
            return None
        return f"an eigenvalue of a weighted sum of the projections differs by {mismatch:.3g}, {beyond(bound)}"

    def _fit(self) -> Fit | None:
        if self._by_eigenvalues:
            return None
        candidates: list[Fit] = []
        for u in self._maps.unitaries():
            candidates.append((u, residual_angles(u, self.a, self.b)))
            if self._misfit(candidates[-1]) <= 1:
                break
        return refined(min(candidates, key=lambda fit: fit[1].max())[0], self.a, self.b, True, self.allowed)

    @cached_property
    def _by_invariants(self) -> str | None:
        suspects = [] if self.fit is None else np.argsort(-self.fit[1] / self.errors).tolist()
        if (n := len(self.a)) > _FEW_SUBSPACES:  # a few usually show a difference, with no table of all the pairs
            core = list(dict.fromkeys([*suspects[:50], *range(0, n, n // 150)]))
            few = Separation(self.a.take(core), self.b.take(core), self.errors[core], [self.sources[k] for k in core])
            if (reason := few.reason([])) or self.a.dims.sum() > MOST_FOR_PAIRS:
                return reason
        return Separation(self.a, self.b, self.errors, self.sources).reason(suspects)

    def _differs(self) -> bool:
        return bool(self._by_eigenvalues or self._by_invariants)

    def reason(self) -> str | None:
        return self._by_invariants or self._by_eigenvalues


class FloatLinearTest(FloatTest):
    """Any tuple is near a generic one. So a no may rest on a degeneracy only as far as `Degeneracies` allows."""

    group = "linear"

    def __init__(self, a: FloatTuple, b: FloatTuple, *indices: Sequence[int], degeneracies: Degeneracies) -> None:
        super().__init__(a, b, *indices)
        self.degeneracies, self._tuples = degeneracies, (a, b)

    def _misfit(self, fit: Fit) -> float:
        """The errors of A are angles in A, where the map may have made them larger or smaller."""
        mine, theirs = self.uncertainties
        if mine.stated:
            return super()._misfit(fit)
        back = residual_angles(np.linalg.inv(fit[0]), self.b, self.a)
        return float((1 / (theirs.slack / fit[1].clip(1e-100) + mine.slack / back.clip(1e-100))).max(initial=0))

    @cached_property
    def _in_tight_position(self) -> str | None:
        """This holds for a part of the tuples too, if the isomorphism is to be one of the whole."""
        a, b = self._tuples
        if a.tight is None or b.tight is None:
            return None
        test = FloatUnitaryTest(a.tight, b.tight, self.sources, self.targets)
        return f"once both are made tight, {test.reason()}" if test.refuted() else None

    @cached_property
    def _sides(self) -> tuple[FloatConfiguration, FloatConfiguration]:
        return FloatConfiguration(self.a, self.error), FloatConfiguration(self.b, self.error)

    @cached_property
    def _hom(self) -> FloatHom:
        return FloatHom(*self._sides)

    def _fit(self) -> Fit | None:
        left, right = self._sides
        if left.dimension != right.dimension or not left.dimension:
            return None
        # A nearly singular map fits anything that it nearly destroys, and shows nothing.
        worst_condition = min(max(30, self.tol**-0.75), 1e10)
        fits = []
        for lowest in self._hom.likely_dimensions():
            t = min((self._hom.element(lowest) for _ in range(12)), key=np.linalg.cond)
            if np.linalg.cond(t) < worst_condition:
                fit = refined(t, self.a, self.b, False, self.allowed)
                if np.linalg.cond(fit[0]) < worst_condition:
                    fits.append(fit)
            if fits and self._misfit(fits[-1]) <= 1:
                break
        return min(fits, key=self._misfit, default=None)

    @cached_property
    def _reason(self) -> str | None:
        left, right = self._sides
        if not (left.clear and right.clear and all(self.degeneracies.allow(side.dropped) for side in self._sides)):
            return None
        if left.dimension != right.dimension:
            least = max(self._sides, key=lambda side: side.dimension).least
            dimensions = f"{left.dimension} in A and {right.dimension} in B"
            return f"the sum of the subspaces has dimension {dimensions}, by a singular value of {least:.3g}"
        if not left.dimension:
            return None
        if self._hom.values[0] > self._hom.noise:
            return f"every linear map misses by {self._hom.values[0]:.3g}, {beyond(self._hom.noise)}"
        try:
            found = [pairing(x, y, self.degeneracies) for x, y in ((left, left), (left, right), (right, right))]
        except NoGap:
            return None
        if len(set(ranks := [rank for rank, _ in found])) == 1:
            return None
        least = f"the least singular value that counts is {min(value for _, value in found):.3g}"
        return f"taking what is degenerate within the tolerance to be degenerate, {explain_pairing(ranks)}; {least}"

    def _differs(self) -> bool:
        return self.reason() is not None

    def reason(self) -> str | None:
        return self._reason or self._in_tight_position
