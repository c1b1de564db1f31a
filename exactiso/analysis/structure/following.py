"""Following a flex: is there really another tuple nearby, with the same traces tr(P_i P_j)?

A step is taken along a random flex, and the Gauss-Newton method leads back to the equations. A flex that is blocked at
second order leads back to the start. This is done in floats, also for an exact tuple, and proves nothing.
"""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.linalg import lsmr

from exactiso.checker.document import NOT_ISOMORPHIC
from exactiso.core.matrices.stacks import Stack, adjoint
from exactiso.core.runtime import UndecidedError, tick
from exactiso.floats.facts import allowed_errors
from exactiso.floats.motions import float_equations, in_real_coordinates, is_tight, real_matrix
from exactiso.floats.questions import compare
from exactiso.floats.subspaces import FloatTuple
from exactiso.tuples import InitialColouring

_STEPS = 0.2, 0.05  # the length of a step, for each subspace on average
_MOST_ITERATIONS = 40
_CONVERGED = 1e-12
_WORST_RESIDUAL = 1e-6  # a blocked flex leaves about the square of the step, and sometimes its cube


def followed(t: FloatTuple) -> FloatTuple:
    """A tuple that has the same traces and tightness, and that `compare` finds to be another, up to relabelling."""
    t = t.coloured(InitialColouring())
    path, draw = _Path(t), np.random.default_rng(0)
    noise = min(10 * t.digits.rounding.max(initial=0) + 100 * _CONVERGED, _WORST_RESIDUAL)
    for length in _STEPS:
        matrix = path.linearised(path.start)[0]
        guess = draw.normal(size=matrix.shape[1])
        flex = guess - _least_squares(matrix, matrix @ guess, damping=float(allowed_errors(t).max()))
        end, residual = path.corrected(path.moved(path.start, flex * length * len(t) ** 0.5 / np.linalg.norm(flex)))
        other = FloatTuple._of_bases(t.ambient, [end[i] for i in range(len(t))], t.digits)

        has_left = residual <= noise and compare(t, other, tol=length / 100).verdict == NOT_ISOMORPHIC
        if has_left and compare(t, other, permute=True).verdict == NOT_ISOMORPHIC:
            return other
    raise UndecidedError("no flex could be followed; they may all be blocked at second order")


class _Path:
    def __init__(self, t: FloatTuple) -> None:
        self.start, self.tight = Stack(in_real_coordinates(t), t.dims), is_tight(t)
        gramians, allowed = self.start.gramians(), allowed_errors(t)
        self.orthogonal = gramians.largest_cosines <= allowed[:, None] + allowed
        self.traces = gramians.norms**2

    def linearised(self, point: Stack) -> tuple[csr_array, np.ndarray]:
        """The equations at this point, and by how much each fails. A right angle is kept by its inner products."""
        x, is_real = point.flat, not np.iscomplexobj(point.flat)
        equations, gramians = float_equations(point.slots.dims, int(is_real)), point.gramians()
        first = equations.keep_traces(gramians.matrix, ~self.orthogonal)
        second, a, b = equations.keep_right_angles(self.orthogonal)
        matrix = real_matrix(equations, x, self.tight)
        excess = np.zeros(matrix.shape[0] // (1 if is_real else 2), x.dtype)
        # A real equation has only the terms in X, which are half of the change of a trace.
        excess[first:second] = (gramians.norms**2 - self.traces)[np.triu(~self.orthogonal, 1)] / (1 + is_real)
        excess[second : equations.count] = gramians.matrix[a, b]
        if self.tight:
            frame = x @ adjoint(x) - np.eye(len(x)) * x.shape[1] / len(x)
            halves = np.tile(frame.ravel() / 2, 1 if is_real else 2)
            excess[equations.count :][: len(halves)] = halves
        return matrix, excess if is_real else np.r_[excess.real, excess.imag]

    def moved(self, point: Stack, motion: np.ndarray) -> Stack:
        parts = motion.reshape(-1, *point.flat.shape)
        stepped = point.flat + (parts[0] if len(parts) == 1 else parts[0] + 1j * parts[1])
        for _, places in point.slots.groups:
            stepped[:, places] = np.linalg.qr(stepped[:, places].swapaxes(0, 1))[0].swapaxes(0, 1)
        return point.like(stepped)

    def corrected(self, point: Stack) -> tuple[Stack, float]:
        """Levenberg and Marquardt's damping keeps the steps short where the equations are dependent."""
        history: list[float] = []
        while True:
            matrix, excess = self.linearised(point)
            history.append(float(abs(excess).max(initial=0)))
            is_stuck = len(history) > 5 and history[-1] > history[-6] / 2
            if history[-1] < _CONVERGED or is_stuck or len(history) > _MOST_ITERATIONS:
                return point, history[-1]
            point = self.moved(point, -_least_squares(matrix, excess, damping=history[-1]))


def _least_squares(matrix: csr_array, values: np.ndarray, damping: float) -> np.ndarray:
    tick()
    return lsmr(matrix, values, damping, atol=1e-8, btol=1e-8, maxiter=400)[0]
