"""The embeddings of a trace field in C that give a tuple again.

One does if it commutes with complex conjugation, and keeps the Gram matrices of the paths positive. An embedding is a
root of the minimal polynomial of θ. Balls decide both conditions, since each is a choice between numbers that are known
to differ.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from flint import acb, acb_mat, arb_mat, fmpq_mat

from exactiso.analysis.conjugates.traces import TraceField
from exactiso.core.fields.tower import precisions
from exactiso.core.runtime.precision import WorkingPrecision
from exactiso.floats.subspaces import FloatTuple


def valid_embeddings(traces: TraceField) -> tuple[list[acb], int]:
    """The images of θ, and a precision in bits at which polynomials in them can be evaluated."""
    field = traces.field
    minors = [m.take(pivots := m.pivots(), pivots) for m in traces.paths.gramians]
    entries = [m.scalar(x).element for m in minors for x in m.raw()]
    coordinates = traces.coordinates([field.conjugate(traces.generator), *entries])
    for precision in precisions():
        with WorkingPrecision(precision):
            roots = _roots(traces)
            verdicts = [_is_valid(z, roots, _values(coordinates, z), [m.rows for m in minors]) for z in roots]
        if None not in verdicts:
            return [z for z, is_valid in zip(roots, verdicts, strict=True) if is_valid], precision
    raise AssertionError("unreachable")


def _roots(traces: TraceField) -> list[acb]:
    counted: list[Any] = traces.polynomial.complex_roots()
    return [z for z, _ in counted]


def _values(coordinates: fmpq_mat, z: acb) -> list[acb]:
    return (acb_mat([[z**k for k in range(coordinates.nrows())]]) * acb_mat(arb_mat(coordinates))).entries()


def _is_valid(z: acb, roots: list[acb], values: list[acb], sizes: list[int]) -> bool | None:
    """None if the balls are too wide. `values` has the image of the conjugate of θ, and then those of the minors."""
    images = [[k for k, root in enumerate(roots) if root.overlaps(w)] for w in (values[0], z.conjugate())]
    if any(len(some) != 1 for some in images):
        return None
    if images[0] != images[1]:
        return False
    entries = iter(values[1:])
    for size in sizes:
        rows = [[next(entries) for _ in range(size)] for _ in range(size)]
        while rows:  # the pivots of a Hermitian matrix that is not singular, until one is not positive
            (pivot, *top), *rest = rows
            if not pivot.real > 0:
                return False if pivot.real < 0 else None
            rows = [[x - row[0] * y / pivot for x, y in zip(row[1:], top, strict=True)] for row in rest]
    return True


def conjugate_lines(traces: TraceField) -> Iterator[FloatTuple]:
    """Each conjugate of a tuple of lines, in floats. A line has one path, so the Gram matrices are its own."""
    t, (numbers, index) = traces.tuple, traces.paths.distinct
    coordinates, (images, least) = traces.coordinates(numbers), valid_embeddings(traces)
    order, sizes = [word[0] for word in traces.paths.words], [m.rows for m in traces.paths.gramians]
    parts = np.repeat(range(len(sizes)), sizes)
    for image in images:
        for precision in (least + more for more in precisions()):
            with WorkingPrecision(precision):
                [z] = [z for z in _roots(traces) if z.overlaps(image)]
                values = _values(coordinates, z)
                if all(not x or value.rel_accuracy_bits() > 60 for x, value in zip(numbers, values, strict=True)):
                    break
        gram = np.zeros((len(t), len(t)), complex)
        gram[parts[:, None] == parts] = np.array([complex(value.mid()) for value in values])[index]
        lengths, places = np.sqrt(gram.diagonal().real), np.argsort(order)
        weights, axes = np.linalg.eigh((gram / lengths / lengths[:, None])[np.ix_(places, places)])
        vectors = np.zeros((t.ambient, len(t)), complex)
        rank = len(t.frame.places)
        vectors[:rank] = (axes[:, -rank:] * np.sqrt(weights[-rank:].clip(0))).conj().T
        yield FloatTuple.from_columns(vectors).coloured(t.colours)
