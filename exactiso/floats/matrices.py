"""The matrix interface over floats. Rank and equality are decided with a tolerance, for matrices of norm about 1.

So the paper's algorithms run on floats unchanged.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from exactiso.core.matrices.interface import FieldMatrix
from exactiso.core.matrices.matrix import Matrix

ROUNDING = 4e-15
_ROOM = 4  # errors of both inputs, on both sides of an inner product


class FloatMatrix(FieldMatrix):
    field = None
    tol: float

    def __init__(self, data: np.ndarray, tol: float) -> None:
        self.data, self.tol = data, tol
        self.rows, self.columns = data.shape

    def _with(self, data: np.ndarray) -> FloatMatrix:
        return FloatMatrix(data, self.tol)

    def to_numpy(self) -> np.ndarray:
        return self.data.copy()

    def raw(self) -> list[Any]:
        return self.data.ravel().tolist()

    def like(self, rows: int, columns: int, raw: Sequence[Any]) -> FloatMatrix:
        return self._with(np.array(raw).reshape(rows, columns) + 0.0)

    def scalar(self, raw: Any) -> Any:
        return raw

    def _entry(self, i: int, j: int) -> Any:
        return self.data[i, j].item()

    def __matmul__(self, other: FloatMatrix) -> FloatMatrix:
        return self._with(self.data @ other.data) if isinstance(other, FloatMatrix) else Matrix.__matmul__(self, other)

    def __add__(self, other: FloatMatrix) -> FloatMatrix:
        return self._with(self.data + other.data) if isinstance(other, FloatMatrix) else Matrix.__add__(self, other)

    def __mul__(self, scalar: Any) -> FloatMatrix:
        return self._with(Matrix.__mul__(self, scalar))

    def conjugate(self) -> FloatMatrix:
        return self._with(self.data.conj())

    def transpose(self) -> FloatMatrix:
        return self._with(self.data.T)

    def reshape(self, rows: int, columns: int) -> FloatMatrix:
        return self._with(self.data.reshape(rows, columns))

    def take(self, rows: Sequence[int] | None = None, columns: Sequence[int] | None = None) -> FloatMatrix:
        data = self.data if rows is None else self.data[list(rows)]
        return self._with(data if columns is None else data[:, list(columns)])

    def norm(self) -> float:
        """The largest singular value."""
        return float(np.linalg.norm(self.data, 2)) if self.data.size else 0.0

    def is_zero(self) -> bool:
        return bool(abs(self.data).max(initial=0) <= _ROOM * self.tol)

    def normalised(self) -> FloatMatrix:
        return self * (1 / self.norm() if self.data.any() else 0)

    def new_span(self) -> FloatSpan:
        return FloatSpan(self.tol)

    def rank(self) -> int:
        return int(np.linalg.matrix_rank(self.data, _ROOM * self.tol)) if self.data.size else 0

    def echelon(self) -> tuple[FloatMatrix, list[int]]:
        pivots = self.new_span().extend(self.transpose())
        return self._with(np.linalg.lstsq(self.data[:, pivots], self.data)[0]), pivots

    def inverse(self) -> FloatMatrix:
        return self._with(np.linalg.inv(self.data))


class FloatSpan:
    """A growing span, by Gram-Schmidt done twice. A vector is new if it sticks out by more than errors can."""

    def __init__(self, tol: float) -> None:
        self.threshold = min(max(100 * tol, 1e-11), 0.1)
        self._basis: np.ndarray | None = None

    @property
    def dimension(self) -> int:
        return 0 if self._basis is None else len(self._basis)

    def extend(self, vectors: FloatMatrix) -> list[int]:
        basis = np.zeros((0, vectors.columns)) if self._basis is None else self._basis
        new = []
        for k, v in enumerate(vectors.data):
            if len(basis) == vectors.columns:
                break
            for _ in range(2):
                v = v - (basis.conj() @ v) @ basis
            if (size := np.linalg.norm(v)) > self.threshold:
                basis = np.vstack([basis, v / size])
                new.append(k)
        self._basis = basis
        return new


def median(values: Any) -> Any:
    """NumPy's own would import its masked arrays, which takes longer than a small comparison."""
    ordered = np.sort(values, axis=None)
    return (ordered[(len(ordered) - 1) // 2] + ordered[len(ordered) // 2]) / 2 if len(ordered) else 0.0
