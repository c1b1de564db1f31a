"""A bare matrix, or a list of matrices, from any format, in the reading that the user names.

Whether its columns are vectors or inner products is not in the file. Where the default is doubtful there is a
message or a warning.
"""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import accumulate, pairwise
from typing import Any

import numpy as np

from exactiso.core.expressions.syntax import needed
from exactiso.core.runtime import InputError, located
from exactiso.floats.entries import evaluate_grids
from exactiso.io.formats.options import COLOURED_READINGS, GRAPH_READINGS, LIST_READINGS, Options
from exactiso.io.formats.sources import Document, Source, told
from exactiso.tuples import BaseTuple
from exactiso.tuples.domains import definite_at, specialised
from exactiso.tuples.orientation import look_like_operators
from exactiso.tuples.readings import is_nearly_hadamard
from exactiso.tuples.written import Grid, block_sizes


def from_nested(value: list[Any], options: Options) -> list[Source]:
    """A vector, a matrix or a list of matrices, as nested lists."""
    if not any(isinstance(row, list) for row in value):
        if options.kind is None:
            raise InputError("expected a matrix, but found a list of numbers; say --as rows if it is one vector")
        value = [value]
    if not all(isinstance(row, list) for row in value):
        raise InputError("expected a matrix, but found numbers and lists side by side")
    is_stack = any(isinstance(x, list) for row in value for x in row)
    return from_matrices(value, options) if is_stack else from_matrix(value, options)


def from_matrix(rows: Any, options: Options) -> list[Source]:
    options = _with_names_in([grid := Grid.of(rows, "matrix")], options)
    return _made_of([grid], options, _from_grid(grid, options))


def _with_names_in(grids: list[Grid], options: Options) -> Options:
    """--parameter and --at serve all the files of a command, and a matrix that has no use for them is no family."""
    if not (options.parameters or options.at):
        return options
    return replace(options, let=needed(options.let or {}, [grid.rows for grid in grids]))


def _made_of(grids: list[Grid], options: Options, sources: list[Source]) -> list[Source]:
    for source in sources:
        source.matrices = [grid.rows for grid in grids], options.let
    return sources


def _from_grid(grid: Grid, options: Options) -> list[Source]:
    kind = options.kind
    if kind is None and (evaluated := _if_hermitian(grid, options)) is not None:
        raise InputError(
            "this matrix is square and Hermitian, so it could hold vectors or their inner products; "
            "say which with --as gram, --as seidel, --as columns or --as rows"
            + ("; or, since it is a Hadamard matrix, with --as hadamard" if is_nearly_hadamard(evaluated) else "")
        )
    if options.reading in COLOURED_READINGS:
        from exactiso.io.formats import coloured  # not needed for a quick start

        return coloured.from_grids([grid], options)
    if kind in GRAPH_READINGS:
        from exactiso.io.formats import graphs  # not needed for a quick start

        return graphs.from_matrix(grid, options)
    dims = 1 if options.dims is None else options.dims
    if kind == "gram":
        return _document({"gram": grid.rows, "dims": dims} | _labels(options, dims), options, "a Gram matrix", _repeats)
    vectors = grid.rows if kind == "rows" else _columns(grid.rows)
    return _document(
        _grouped(vectors, dims) | _labels(options, dims), options, kind or "columns", partial(_doubt, kind)
    )


def from_matrices(matrices: list[Any], options: Options) -> list[Source]:
    """A subspace for each matrix, unless `dims` groups their vectors otherwise; or a tuple for each square one."""
    if options.square or options.kind in ("points", "fiducial"):
        return several(matrices, options)
    grids = [Grid.of(m, f"matrix {i}") for i, m in enumerate(matrices)]
    options = _with_names_in(grids, options)
    return _made_of(grids, options, _from_grids(grids, options))


def _from_grids(grids: list[Grid], options: Options) -> list[Source]:
    if options.kind in LIST_READINGS and grids:
        from exactiso.io.formats import coloured

        return coloured.from_grids(grids, options)
    spans = [grid.rows if options.kind == "rows" else _columns(grid.rows) for grid in grids]
    origin = f"{options.kind or 'columns'} of {len(spans)} matrices"
    if options.dims is None:
        return _document({"subspaces": spans}, options, origin, partial(_operators_or_whole_spaces, grids, options))
    return _document(_grouped([v for span in spans for v in span], options.dims), options, origin)


def several(matrices: list[Any], options: Options) -> list[Source]:
    """A tuple for each matrix."""
    sources = []
    for i, m in enumerate(matrices):
        with located(f"matrix {i}"):
            sources += from_matrix(m, options)
    return sources


def from_array(array: np.ndarray, options: Options) -> list[Source]:
    """A matrix, or a stack of them along the first axis."""
    if array.dtype.kind not in "biufc" or array.ndim not in (1, 2, 3):
        raise InputError(
            f"expected a matrix of numbers, but this is an array of {array.dtype} with shape {array.shape}"
        )
    for at in np.argwhere(~np.isfinite(array))[:1].tolist():
        raise InputError(f"entry {at} (counting from 0) is {array[tuple(at)]}, which is not a finite number")
    array = array.astype(int) if array.dtype.kind == "b" else array
    if array.ndim == 1:
        return from_nested(list(array), options)
    return from_matrices(list(array), options) if array.ndim == 3 else from_matrix(array, options)


def _columns(rows: list[list[Any]]) -> list[list[Any]]:
    return [list(column) for column in zip(*rows, strict=True)]


def _grouped(vectors: list[Any], dims: Any) -> dict[str, Any]:
    if set(sizes := block_sizes(dims, len(vectors))) == {1}:
        return {"vectors": vectors}
    return {"subspaces": [vectors[i:j] for i, j in pairwise(accumulate(sizes, initial=0))]}


def _labels(options: Options, dims: Any) -> dict[str, Any]:
    """The vectors of one subspace have one name."""
    if (names := options.names) is None:
        return {}
    groups = [names[i:j] for i, j in pairwise(accumulate(block_sizes(dims, len(names)), initial=0))]
    for k in (k for k, group in enumerate(groups) if len(set(group)) != 1):
        raise InputError(f"with --labels, the vectors of subspace {k} must have one name")
    return {"labels": [group[0] for group in groups]}


def _repeats(t: Any) -> str | None:
    """Roughly: this is only for a hint."""
    if set(t.dims) != {1} or t.parameters:
        return None
    with np.errstate(all="ignore"), suppress(OverflowError):
        gram = abs(np.array(t.gram) if t.tol or t.gram.integers is None else t.gram.integers) * 1.0
        if np.triu(gram / np.sqrt(np.outer(gram.diagonal(), gram.diagonal())) > 1 - 1e-9, 1).any():
            return "some of these vectors span the same line; if they are points, say --as point-gram"
    return None


def _document(document: dict[str, Any], options: Options, origin: str, doubt: Any = None) -> list[Source]:
    stated = {key: value for key in ("let", "ambient", "name") if (value := getattr(options, key)) not in (None, {})}
    return told(
        [Document(document | stated | dict(options.colours or {}), options.inexact, doubt)], origin=origin, dims=True
    )


def _doubt(kind: str | None, t: Any) -> str | None:
    if kind is None and sum(t.dims) < t.ambient:
        return "this matrix is tall, and its columns were read; if its rows are the vectors, say --as rows"
    if t.dims == (1,) * t.ambient and is_nearly_hadamard(_in_floats(t)):
        return "all orthogonal bases are alike as lines; for the equivalence of Hadamard matrices, say --as hadamard"
    return None


def _in_floats(t: Any) -> np.ndarray:
    """The vectors as they were written; for a family, those of some member."""
    if not t.is_exact:
        return np.hstack(t.given)
    point = t.parameters and definite_at(t.gram)
    return np.asarray(specialised(t.synthesis, point) if point else t.empty(0) if t.parameters else t.synthesis)


def _operators_or_whole_spaces(grids: list[Grid], options: Options, t: BaseTuple) -> str | None:
    are_square = all(len(grid.rows) == grid.width for grid in grids)
    advice = "if they are operators, say --as matrices" if are_square else "if they are maps, say --as maps"
    if set(t.dims) == {t.ambient}:
        whole = "each matrix spans the whole space, so all such stacks are alike"
        return f"{whole}; for their columns, say --as bases or --dims 1; {advice}"
    if options.kind is None and are_square:
        with suppress(InputError):  # a family has no floats, and gets the warning
            if not look_like_operators([m.values for m in evaluate_grids(grids, options.let)]):
                return None
        return f"each square matrix was read as the span of its columns; {advice}"
    return None


def _if_hermitian(grid: Grid, options: Options) -> np.ndarray | None:
    if len(grid.rows) != grid.width or len(grid.rows) < 2:
        return None
    try:
        [measured] = evaluate_grids([grid], options.let)
    except InputError:  # too large for floats, or wrong in a way that reading it will name
        return np.zeros((1, 1)) if grid.rows == _columns(grid.rows) else None
    m, tol = measured.values, min(measured.tol, 0.01)
    return m if abs(m / 2 - m.conj().T / 2).max() <= 2 * tol * abs(m).max() else None
