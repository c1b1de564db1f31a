"""Newton's method on a structure's equations: in doubles, and then to any precision with the same pseudo-inverse.

The equations have many solutions, since any unitary moves one to another. The pseudo-inverse takes the shortest
step. Motions that remain are flexes, and are pinned at simple values so that the solution is algebraic.
"""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from itertools import combinations, islice

import numpy as np
from flint import arb, fmpq
from scipy.linalg import null_space

from exactiso.analysis.exactification.precise import inner, midpoints, precise, rounded
from exactiso.analysis.exactification.structure import Equalities, Pin
from exactiso.core.runtime import enforce, tick
from exactiso.core.runtime.precision import WorkingPrecision
from exactiso.floats.motions import float_equations, real_matrix

RANK_GAP = 1e-6  # singular values below this are zero
MOST_PINS = 40


class NoSolution(Exception):
    """The equations have no regular solution close by."""


class Solution:
    """A point at which the equations hold, as a vector of real unknowns."""

    def __init__(self, structure: Equalities, x: np.ndarray, reach: float) -> None:
        self.structure, self.start, self.reach = structure, x, reach
        self.is_complex, gram = np.iscomplexobj(x), inner(x, x)
        levels = [structure.trace(gram, pairs[0]).real for pairs in structure.classes]
        stress = np.zeros(len(structure.classes[0]) * structure.stressed if structure.classes else 0)
        self.point = np.concatenate([x.real.ravel(), x.imag.ravel()[: x.size * self.is_complex], levels, stress])
        self.size = x.size * (1 + self.is_complex)  # of the part that moves the subspaces
        if len(stress):  # the equations are linear in it
            jacobian = self._jacobian(range(len(self.point) - len(stress), len(self.point)))
            self.point[-len(stress) :] = np.linalg.lstsq(jacobian, -self._residual(self.point), RANK_GAP)[0]
        self._converge()
        self._precise, self._known = precise(self.point), 0

    def _unpacked(self, point: np.ndarray) -> tuple[np.ndarray, ...]:
        x = point[: self.start.size]
        x = x + point[len(x) : self.size] * 1j if self.is_complex else x
        return x.reshape(self.start.shape), *np.split(point[self.size :], [len(self.structure.classes)])

    def _real(self, residual: np.ndarray) -> np.ndarray:
        return np.concatenate([residual.real, residual.imag]) if self.is_complex else residual.real

    def _residual(self, point: np.ndarray) -> np.ndarray:
        return self._real(self.structure.residual(*self._unpacked(point)))

    def _jacobian(self, unknowns: range) -> np.ndarray:
        enforce("entries", len(unknowns) * len(self._residual(self.point)) // 8, "the size of the Jacobian")
        columns = []
        for k in unknowns:
            tick()
            step = np.arange(len(self.point)) == k
            columns.append((self._residual(self.point + step) - self._residual(self.point - step)) / 2)
        return np.array(columns).T

    def _converge(self) -> None:
        for fresh in range(4):
            tick("solving the equations")
            jacobian = self._jacobian(range(len(self.point)))
            self._live = np.flatnonzero(abs(jacobian).max(axis=1) > 1e-12)
            u, s, v = np.linalg.svd(jacobian[self._live], full_matrices=False)
            rank = int((s > (RANK_GAP if fresh else max(RANK_GAP, 30 * self.reach))).sum())
            self._inverse, self._rows = (v[:rank].T / s[:rank]) @ u[:, :rank].T, v[:rank]
            settled = abs(self._residual(self.point)).max() < 1e-12
            for _ in range(6):
                self.point = self.point - self._inverse @ self._residual(self.point)[self._live]
                if np.linalg.norm(self.x - self.start, axis=0).max() > self.reach:
                    raise NoSolution
            if settled and (fresh or rank == (s > RANK_GAP).sum()):
                return
            if fresh and abs(self._residual(self.point)).max() > 1e-11:
                break
        raise NoSolution

    @property
    def x(self) -> np.ndarray:
        return self._unpacked(self.point)[0]

    def to(self, bits: int) -> tuple[np.ndarray, ...]:
        """The bases and the levels, at least as precise as that. Each round gains what a double holds."""
        known = 0
        while known < bits:
            tick(f"refining: {known * 3 // 10} of {bits * 3 // 10} digits")
            with WorkingPrecision(precision := max(known, self._known) + 256):
                residual = self.structure.residual(*self._unpacked(self._precise))
                sizes = [abs(z).mid().man_exp() for z in precise(residual)[:: 1 + len(residual) // 500]]
                scale = min((-int(e) - m.bit_length() for m, e in sizes if m), default=precision)
                if known and scale < min(known + 10, bits + 8):
                    raise NoSolution
                if (known := max(scale, 1)) < bits + 8:
                    step = self._inverse @ self._real(rounded(residual * arb(2) ** scale))[self._live]
                    self._precise = midpoints(self._precise - precise(step) * arb(2) ** -scale)
        self._known = known
        with WorkingPrecision(bits + 64):
            return self._unpacked(self._precise)[:2]

    def flexes(self) -> np.ndarray:
        """An orthonormal basis of the motions that keep the equations, and are no unitary and no change of bases."""
        across = real_matrix(float_equations(self.structure.dims, int(not self.is_complex)), self.x, False).toarray()
        equations = np.vstack([self._rows, np.pad(across, [(0, 0), (0, len(self.point) - self.size)])])
        u, s, _ = np.linalg.svd(null_space(equations, RANK_GAP)[: self.size], full_matrices=False)
        return u[:, s > 1e-4]

    def fixes_level(self) -> bool:
        """Whether no flex changes the first level."""
        return bool(np.linalg.norm(self._rows[:, self.size]) > 1 - 1e-9)

    def pinned(self, flexes: np.ndarray, error: float) -> Solution:
        """With a simple value for one trace along each flex. A trace that has a simple value already is preferred."""
        structure, x, n = self.structure, self.x, len(self.structure.dims)
        if flexes.shape[1] > MOST_PINS:
            raise NoSolution
        padding = np.zeros(len(self.point) - self.size)
        moved = [[self._unpacked(self.point + np.r_[f, padding] * h)[0] for h in (1e-6, -1e-6)] for f in flexes.T]
        gram, changes = inner(x, x), [[inner(y, y) for y in pair] for pair in moved]
        stride = 1 + n**3 // 3000
        words = [
            *islice(combinations(range(n), 2), 0, None, 1 + n * n // 1000),
            *islice(combinations(range(n), 3), 0, None, stride),
        ]
        words += [(a, b, c, d) for a, b, c, d in islice(combinations(range(n), 4), 0, 200 * stride, stride)]
        words += [(a, c, b, d) for a, b, c, d in (word for word in words if len(word) == 4)]
        candidates = []
        for word in words:
            z = structure.trace(gram, word)
            slope = np.array([(structure.trace(g, word) - structure.trace(h, word)) / 2e-6 for g, h in changes])
            for imaginary, value, gradient in ((False, z.real, slope.real), (True, z.imag, slope.imag)):
                if (steepness := np.linalg.norm(gradient)) > 1e-4:
                    simple = simplest_near(float(value), float(error * steepness))
                    candidates.append((Pin(word, imaginary, fmpq(*simple.as_integer_ratio())), gradient / steepness))
        pins, taken = list[Pin](), np.zeros((0, flexes.shape[1]))
        candidates.sort(key=lambda candidate: (candidate[0].value.q, len(candidate[0].word)))
        for least in (0.5, 0.1, 0.01):
            for pin, gradient in candidates:
                if np.linalg.norm(new := gradient - gradient @ taken.T @ taken) > least:
                    pins, taken = [*pins, pin], np.vstack([taken, new / np.linalg.norm(new)])
        if len(pins) < flexes.shape[1]:
            raise NoSolution
        return Solution(replace(structure, pins=tuple(pins)), x, self.reach)


def simplest_near(value: float, error: float) -> Fraction:
    fractions = (Fraction(value).limit_denominator(2**k) for k in range(64))
    return next(fraction for fraction in fractions if abs(fraction - Fraction(value)) <= error)
