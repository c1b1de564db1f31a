"""Hadamard matrices and sets of points, as the tuples that stand for them.

A matrix of order n is its n axes and its n columns, under two labels; or in two blocks, which allows the adjoint.
Points v are the lines through (v, 1), with the last axis and its complement under labels of their own. A tuple file
keeps only those labels. They are parsed here, and the rest of the code asks for a tuple's `hadamard` or `points`.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from exactiso.tuples.initial_colouring import InitialColouring

_POINT, _AXIS, _COMPLEMENT = "point", "last axis", "its complement"


@dataclass(frozen=True)
class HadamardMatrix:
    rows: list[list[Any]]  # as they were written

    @classmethod
    def of(cls, t: Any) -> "HadamardMatrix | None":
        n = t.ambient
        if not t.colours or t.colours not in (hadamard_colouring(n, False), hadamard_colouring(n, True)):
            return None
        if not n or t.bases is None or set(t.dims) != {1} or not _are_axes(t, range(n), 0):
            return None
        return cls([list(row) for row in zip(*(t.given_vectors(n + j)[0] for j in range(n)), strict=True)])


@dataclass(frozen=True)
class Points:
    count: int  # they are the first subspaces; the axis and its complement follow
    have_names: bool  # which a map must keep

    @classmethod
    def of(cls, t: Any) -> "Points | None":
        n, d = len(t) - 2, t.ambient - 1
        if t.labels is None or t.labels[n:] != (_AXIS, _COMPLEMENT) or t.blocks is not None:
            return None
        labels = set(t.labels[:n])
        if t.dims != (1,) * (n + 1) + (d,) or any(str(label).partition(" ")[0] != _POINT for label in labels):
            return None
        if t.bases is None:
            with_the_axis = t.gram.take([n]).raw()
            fits = all(with_the_axis[:n]) and not any(with_the_axis[n + 1 :])
        else:
            are_finite = all(v[d, 0] for v in (t.bases if t.is_exact else t.given)[:n])
            fits = are_finite and _are_axes(t, range(n, n + 1), d) and _are_axes(t, range(n + 1, n + 2), 0)
        return cls(n, len(labels) != 1) if fits else None


def hadamard_colouring(n: int, adjoint: bool) -> InitialColouring:
    sides = ("row",) * n + ("column",) * n
    return InitialColouring(blocks=sides) if adjoint else InitialColouring(labels=sides)


def point_colouring(n: int, names: Sequence[Any] | None = None) -> InitialColouring:
    labels = [_POINT] * n if names is None else [f"{_POINT} {name}" for name in names]
    return InitialColouring((*labels, _AXIS, _COMPLEMENT))


def _are_axes(t: Any, subspaces: range, start: int) -> bool:
    vectors = [v for i in subspaces for v in t.given_vectors(i)]
    return all(x == int(j == k) for k, v in enumerate(vectors, start) for j, x in enumerate(v))


def is_nearly_hadamard(m: np.ndarray) -> bool:
    """Roughly: this is only for hints."""
    with np.errstate(all="ignore"):
        m = m / abs(m).max(initial=0)
        flat = np.minimum(abs(m), 1 - abs(m)).max(initial=0) < 0.01 and (abs(m) > 0.5).sum() > len(m)
        return bool(flat and abs(np.triu(m.conj().T @ m, 1)).max() < 0.01 * len(m))
