"""Tuples of subspaces with floating-point coordinates, held as orthonormal bases.

A tuple also keeps the vectors as they were given, and the angle by which each subspace may be off.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from exactiso.core.expressions import Evaluator
from exactiso.core.matrices.stacks import Stack, real_if_possible
from exactiso.core.runtime import InputError
from exactiso.floats.balancing import balanced_form
from exactiso.floats.entries import DEFAULT_TOL, Measured, checked_tolerance, evaluate_grids
from exactiso.floats.matrices import FloatMatrix, median
from exactiso.floats.uncertainty import (
    DOUBLE,
    Uncertainty,
    angle_of,
    factored,
    independent,
    own_noise,
    projected,
    unit_columns,
)
from exactiso.tuples import InitialColouring, SubspaceTuple
from exactiso.tuples.base import BaseTuple, not_a_tuple
from exactiso.tuples.operators import Operators
from exactiso.tuples.parameters import no_floats
from exactiso.tuples.rounding import orthonormal_bases
from exactiso.tuples.written import FORMAT, Grid, Written, zero_line

_SAMPLE = 400  # vectors, whose angles are enough to show a tuple's own noise


class FloatTuple(BaseTuple):
    """An ordered tuple of subspaces of C^d, each known to within an angle.

    It has the constructors and the methods of `exactiso.SubspaceTuple`. `t[i]` is an orthonormal basis.

    Attributes
    ----------
    dims : tuple of int
        The dimensions of the subspaces.
    ambient : int
        The dimension d of the space.

    Examples
    --------
    >>> from exactiso import numeric
    >>> numeric.SubspaceTuple.from_columns([[1, 0.5], [0, 0.8660254]])
    <2 lines in dimension 2, over the real floats>
    """

    _PUBLIC = BaseTuple._PUBLIC + " of tol"

    given: list[np.ndarray]  # the bases as they were written
    given_gram: np.ndarray | None = None
    array: np.ndarray  # the orthonormal bases, side by side
    digits: Uncertainty  # what the entries or the user say; `uncertainty` adds the noise that the tuple shows
    origin: Any = None  # an exact tuple, or what was written; None once the tuple is changed
    matrix_errors: np.ndarray = np.zeros(0)  # if the tuple stands for matrices: the norm of the error of each
    scales: np.ndarray = np.zeros(0)  # and `array` has their graphs, once divided by these; only a question does that
    height = 1.0  # if the tuple stands for points v, `array` has the lines through (v, height)

    @classmethod
    def _of_bases(cls, ambient: int, given: Sequence[np.ndarray], digits: Uncertainty, name: str | None = None) -> Self:
        t = cls.__new__(cls)
        t.ambient, t.given, t.digits, t.name = ambient, list(given), digits, name
        t.dims = tuple(m.shape[1] for m in given)
        t.array = real_if_possible(np.hstack([np.zeros((ambient, 0)), *map(_orthonormal, given)]))
        return t

    @classmethod
    def _of_measured(cls, ambient: int, spans: Sequence[Measured], tol: float | None, name: str | None = None) -> Self:
        """From columns that span each subspace."""
        chosen = [([0], False) if m.values.shape[1] == 1 and m.values.any() else independent(m, tol) for m in spans]
        bases = [m[:, columns] for m, (columns, _) in zip(spans, chosen, strict=True)]
        coarse, open_dims = any(m.coarse for m in spans), any(is_open for _, is_open in chosen)
        digits = Uncertainty.of(list(map(angle_of, bases)), coarse, open_dims=open_dims)
        return cls._of_bases(
            ambient, [m.values for m in bases], Uncertainty.given(tol, len(bases)) if tol else digits, name
        )

    @classmethod
    def _read(cls, written: Written, tol: float | None = None) -> Self:
        if written.parameters:
            raise no_floats()
        tol = None if tol is None else checked_tolerance(tol)
        matrices, ambient = evaluate_grids(written.grids, written.let), written.ambient or 0
        if written.kind == "gram":
            t = cls._of_gram(matrices[0], written, tol)
        elif written.kind == "projections":
            ranges = [projected(m, grid.place, tol) for grid, m in zip(written.grids, matrices, strict=True)]
            digits = Uncertainty.of([angle for _, angle in ranges], any(m.coarse for m in matrices))
            bases = [m if m.size else np.zeros((ambient, 0)) for m, _ in ranges]
            t = cls._of_bases(ambient, bases, Uncertainty.given(tol, len(bases)) if tol else digits, written.name)
        elif written.kind == "vectors":
            for i in np.flatnonzero(~matrices[0].values.any(axis=1)):
                raise zero_line(f"vectors[{i}]")
            t = cls._of_measured(
                ambient, [matrices[0][i, :, None] for i in range(len(matrices[0].values))], tol, written.name
            )
        else:
            nothing = Measured(np.zeros((ambient, 0)), np.zeros((ambient, 0)))
            spans = [(m.T if written.kind == "subspaces" else m) if m.values.size else nothing for m in matrices]
            t = cls._of_operators(written, spans, tol) or cls._of_measured(ambient, spans, tol, written.name)
        t.origin, t.colours = written, written.colours
        return t

    @classmethod
    def _of_operators(cls, written: Written, spans: Sequence[Measured], tol: float | None) -> Self | None:
        """If the spans are the graphs of matrices, no digits decide their dimensions, however large the entries."""
        given, labels = [m.values for m in spans], written.colours.labels
        found = Operators.labelled(labels, [m.shape[1] for m in given])
        if found is None or written.colours != found.colouring() or written.ambient != sum(found.shape):
            return None
        if not found.fits(given):
            return None
        coarse, n = any(m.coarse for m in spans), found.shape[1]
        digits = Uncertainty.given(tol, len(given)) if tol else Uncertainty.of(np.zeros(len(given)), coarse)
        errors = [0.0 if tol else np.linalg.norm(m.errors[n:], 2) for m in spans[: found.count]]
        return cls._of_bases(written.ambient, given, digits, written.name)._as_matrices(written.colours, errors)

    def _as_matrices(self, colours: InitialColouring, errors: Sequence[Any]) -> Self:
        t = self._changed(colours=colours, matrix_errors=np.array(errors), origin=self.origin)
        return t.with_scales(np.ones(len(errors)))

    def with_scales(self, scales: np.ndarray) -> Self:
        """For a tuple that stands for matrices."""
        assert self.operators is not None
        n, pinned = self.operators.shape[1], self.given[len(scales) :]
        graphs = [np.vstack([v[:n], v[n:] / scale]) for v, scale in zip(self.given, scales, strict=False)]
        rounding = np.append(np.arcsin(np.minimum(self.matrix_errors / scales, 1)), np.zeros(len(pinned)))
        digits = self.digits if self.digits.stated else Uncertainty.of(rounding, self.digits.coarse)
        array = real_if_possible(np.hstack(list(map(_orthonormal, graphs + pinned))))
        return self._changed(array=array, digits=digits, scales=scales, origin=self.origin)

    @classmethod
    def _of_gram(cls, gram: Measured, written: Written, tol: float | None) -> Self:
        factor, hidden = factored(gram, written.ambient, tol)
        places, is_open, start = [], False, 0
        for size in written.dims:
            block = np.arange(start, start := start + size)
            columns, _ = independent(factor[:, block], (tol or max(2 * hidden**2, DEFAULT_TOL)) ** 0.5)  # squares
            places.append(block[columns])
            is_open |= len(columns) < min(size, len(factor.values)) and hidden**2 > DOUBLE * len(gram.values)
            if size == 1 and not columns:
                raise zero_line(f"gram[{block[0]}][{block[0]}]")
        bases = [factor[:, block] for block in places]
        roomy = written.ambient is not None and not factor.values[-1:].any()
        unseen = [
            angle_of(Measured(m.values, m.errors * 0 + roomy * hidden / max(len(m.values), 1) ** 0.5)) for m in bases
        ]
        digits = Uncertainty.of(
            list(map(angle_of, bases)), gram.coarse, np.array(unseen), open_dims=is_open, hidden=hidden
        )
        digits = Uncertainty.given(tol, len(bases)) if tol else digits
        t = cls._of_bases(len(factor.values), [m.values for m in bases], digits, written.name)
        every = np.concatenate([np.zeros(0, int), *places])
        t.given_gram, t.ambient_is_rank = gram.values[np.ix_(every, every)], written.ambient is None
        return t

    @classmethod
    def of(cls, t: Any, tol: float | None = None) -> FloatTuple:
        """Any tuple, exact or not, as a floating-point one; with another tolerance, if one is given.

        Parameters
        ----------
        t : SubspaceTuple
            Exact or numeric.
        tol : float, optional
            The angle in radians by which each subspace may be off. By default the printed digits say that.

        Returns
        -------
        numeric.SubspaceTuple
            The same subspaces, rounded.

        Raises
        ------
        InputError
            For a family.

        Examples
        --------
        >>> from exactiso import catalog, numeric
        >>> numeric.SubspaceTuple.of(catalog.paley(7), tol=1e-4).tol
        0.0001
        """
        if isinstance(t, SubspaceTuple):
            if t.parameters:
                raise no_floats()
            rounded = cls._of_bases(t.ambient, orthonormal_bases(t), Uncertainty.of(np.zeros(len(t))), t.name)
            given = _as_written(t, rounded.given) if t.colours else rounded.given
            floats = rounded._changed(ambient_is_rank=t.ambient_is_rank, given=given, origin=t, colours=t.colours)
            if t.operators:
                floats.given = list(map(np.asarray, t.bases))
                floats = floats._as_matrices(t.colours, [0.0] * t.operators.count)
            t = floats
        if not isinstance(t, FloatTuple):
            raise not_a_tuple(t)
        return (
            t if tol is None else t._changed(digits=Uncertainty.given(checked_tolerance(tol), len(t)), origin=t.origin)
        )

    def _changed(self, **attributes: Any) -> Self:
        t = type(self).__new__(type(self))
        kept = (
            "ambient",
            "ambient_is_rank",
            "array",
            "digits",
            "dims",
            "given",
            "given_gram",
            "height",
            "matrix_errors",
            "scales",
            "colours",
            "name",
        )
        vars(t).update({key: getattr(self, key) for key in kept} | attributes)
        return t

    @cached_property
    def tol(self) -> float:  # type: ignore[override]
        """The largest angle that a map may leave between two such tuples."""
        return self.digits.tol if self.digits.stated else rounded_up(self.digits.tol)

    @cached_property
    def uncertainty(self) -> Uncertainty:
        if self.digits.stated or not self.digits.rounding.any() or self.operators:
            return self.digits
        some = self.stack.take(np.flatnonzero(np.cumsum(self.dims) <= _SAMPLE))
        angles = np.arccos(some.gramians().cosines[2])
        noise = own_noise(angles[angles > 1e-6])
        shown = 3 * noise if noise > 4 * median(self.digits.rounding) else 0
        return replace(self.digits, errors=np.maximum(self.digits.errors, shown))

    @cached_property
    def tight(self) -> FloatTuple | None:
        """The linear image that is tight, if the digits are enough to place it."""
        form = balanced_form(self.stack, self.uncertainty.errors)
        return form and self._placed(*form)

    def _placed(self, stack: Stack, errors: np.ndarray) -> FloatTuple:
        """A linear image, from its bases and their errors."""
        bases = [stack[i] for i in range(len(self))]
        return self._of_bases(self.ambient, bases, Uncertainty(errors, errors / 2, errors, True)).coloured(self.colours)

    def as_exact(self) -> SubspaceTuple | None:
        """The tuple itself, if its entries mean what they say."""
        if isinstance(self.origin, Written) and not self.digits.rounding.any():
            with suppress(InputError):
                return SubspaceTuple._evaluated(self.origin, Evaluator(decimals=True))
        return self.origin if isinstance(self.origin, SubspaceTuple) else None

    def in_known_digits(self) -> np.ndarray:
        """The orthonormal bases, for a file: with no digits beyond those that are known."""
        if self.digits.stated or (error := self.digits.rounding.max(initial=0)) < 1e-12:
            return self.array
        return self.array.round(max(2, int(-np.log10(2 * error / self.ambient**0.5))))

    @cached_property
    def bases(self) -> list[FloatMatrix]:
        return [FloatMatrix(self.array[:, slot.start : slot.stop], self.tol) for slot in self.slots]

    @cached_property
    def stack(self) -> Stack:
        return Stack(self.array, self.dims)

    @property
    def scalars(self) -> str:
        return f"the {'complex' if np.iscomplexobj(self.array) else 'real'} floats"

    def given_vectors(self, i: int) -> list[list[Any]]:
        return self.given[i].T.tolist()

    def empty(self, rows: int) -> FloatMatrix:
        return FloatMatrix(np.zeros((rows, 0)), self.tol)

    def coloured(self, colours: InitialColouring) -> Self:
        return self._changed(colours=colours)

    def with_coordinates(self) -> Self:
        """The same tuple, given by the bases `t[i]` and no longer by a Gram matrix."""
        return self._changed(given_gram=None, ambient_is_rank=False)

    def transform(self, matrix: Any) -> Self:
        """The image under an invertible matrix. Errors grow by its condition number."""
        [measured] = evaluate_grids([Grid.of(matrix, "matrix")])
        self._require_map(measured.values.shape[1])
        if np.linalg.matrix_rank(m := measured.values) < self.ambient:
            raise InputError("the matrix is singular, so the digits cannot tell the dimensions of the images")
        growth, old = np.linalg.cond(m) if m.size else 1, self.uncertainty
        own = growth * np.linalg.norm(measured.errors) / (np.linalg.norm(m, 2) if m.size else 1)  # of the matrix
        digits = replace(
            old, rounding=old.rounding * growth + own, slack=old.slack * growth + own, errors=old.errors * growth + own
        )
        return self._of_bases(len(m), [m @ v for v in self.given], digits).coloured(self.colours)

    def conjugate(self) -> Self:
        gram = None if self.given_gram is None else self.given_gram.conj()
        return self._changed(array=self.array.conj(), given=[m.conj() for m in self.given], given_gram=gram, name=None)

    def take(self, indices: Sequence[int]) -> Self:
        places = self.places(indices := self.checked(indices))
        matrices = [i for i in indices if i < len(self.scales)]
        return self._changed(
            matrix_errors=self.matrix_errors[matrices],
            scales=self.scales[matrices],
            array=self.array[:, places],
            given=[self.given[i] for i in indices],
            given_gram=None if self.given_gram is None else self.given_gram[np.ix_(places, places)],
            dims=tuple(self.dims[i] for i in indices),
            digits=self.digits.take(indices),
            colours=self.colours.take(indices),
            ambient_is_rank=False,
            name=None,
        )

    def to_document(self) -> dict[str, Any]:
        """The JSON of a tuple file, with the numbers that were given."""

        def rows(m: np.ndarray) -> list[list[Any]]:
            return [[f"{z.real!r}{z.imag:+}*I" if z.imag else z.real for z in row] for row in (m + 0j).tolist()]

        document: dict[str, Any] = {"format": FORMAT} | ({} if self.name is None else {"name": self.name})
        document |= self.colours.to_document()
        if self.given_gram is None or not self.ambient_is_rank:
            document["ambient"] = self.ambient
        if isinstance(self.origin, Written) and (words := self.origin.as_text()) is not None:
            return document | words  # which keeps trailing zeros
        if self.given_gram is not None:
            return document | {"dims": list(self.dims), "gram": rows(self.given_gram)}
        spans = [rows(m.T) for m in self.given]
        return document | ({"vectors": [s[0] for s in spans]} if set(self.dims) == {1} else {"subspaces": spans})


def _as_written(t: SubspaceTuple, units: list[np.ndarray]) -> list[np.ndarray]:
    """The lines' own vectors where floats can hold them, since answers about matrices and points quote them."""
    with suppress(OverflowError):
        vectors = np.split(np.array(t.synthesis), np.cumsum(t.dims)[:-1], axis=1) if t.bases is not None else units
        usable = (v.shape[1] == 1 and v.any() and np.isfinite(v).all() for v in vectors)
        return [v if is_usable else unit for v, unit, is_usable in zip(vectors, units, usable, strict=True)]
    return units


def rounded_up(angle: float) -> float:
    """To two digits."""
    return float(
        f"{angle:.2g}" if float(f"{angle:.2g}") >= angle else f"{angle + 0.5 * 10 ** np.floor(np.log10(angle) - 1):.2g}"
    )


def _orthonormal(m: np.ndarray) -> np.ndarray:
    unit = unit_columns(Measured(m, np.zeros(m.shape))).values
    return unit if m.shape[1] <= 1 else np.linalg.qr(unit)[0]
