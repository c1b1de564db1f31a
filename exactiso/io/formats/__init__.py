"""Reading and writing tuples. Call `load`, `load_all` and `save`.

There is one module for each file format, and `detection` chooses among them.

>>> load("catalog:paley:7")
<7 lines in dimension 3, over Q(E(7))>
"""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from exactiso.checker.document import EXPORTS
from exactiso.core.runtime import InputError, located
from exactiso.core.runtime.files import PathLike, write_whole
from exactiso.io.formats.detection import read, write
from exactiso.io.formats.options import Options
from exactiso.io.formats.sources import Source
from exactiso.tuples import SubspaceTuple


def load_all(
    path: PathLike,
    *,
    kind: str | None = None,
    dims: int | Sequence[int] | None = None,
    shape: Sequence[int] | None = None,
    variable: str | None = None,
    decimals: bool = False,
    language: str | None = None,
    generator: Mapping[str, complex | str] | None = None,
    skip_rows: int | None = None,
    skip_columns: int | Sequence[int] | None = None,
    matrices: str | None = None,
    adjoint: bool = False,
    parameters: Mapping[str, str] | None = None,
    at: Mapping[str, Any] | None = None,
    labels: bool = False,
) -> list[SubspaceTuple]:
    """Every tuple of a file or a folder.

    Nothing in a file is ever executed. Where a file has two meanings, the error says which keyword settles it.

    Parameters
    ----------
    path : str or path
        A file, or a name like "catalog:paley:7". "file[2]" picks one tuple of several.
    kind : str, optional
        What the matrix or graph stands for: "columns", "rows", "gram", "seidel", "hadamard", "butson:Q", "phases",
        "bases", "matrices", "maps", "points", "point-gram", "fiducial", "descendant", "unitary-gadget" or
        "linear-gadget".
    dims : int or list of int, optional
        How many consecutive vectors span each subspace.
    shape : tuple of int, optional
        Of a table of packings: (d, n) for lines, or (d, r, n).
    variable : str, optional
        Which matrix, if the file has several.
    decimals : bool
        Read decimals as exact fractions.
    language : str, optional
        "matlab", "octave", "julia", "mathematica", "gap", "magma", "sage", "python", "latex" or "table".
    generator : dict, optional
        A point near each generator of a number field, as in {"a": 1.26}.
    skip_rows : int, optional
        The rows of a table that are headings.
    skip_columns : int or pair of int, optional
        Its columns that are not data: on the left, or on both sides.
    matrices : str, optional
        "one" or "several": whether a blank line begins another matrix.
    adjoint : bool
        Count a Hadamard matrix as the same as its adjoint.
    parameters : dict, optional
        For a family, the kind of each name in the entries: real, complex, unimodular, angle or turn.
    at : dict, optional
        Values of the parameters, for one member of a family.
    labels : bool
        Keep a table's column of names as labels.

    Returns
    -------
    list of SubspaceTuple
        In the order of the file.

    Raises
    ------
    InputError
        If the file cannot be read, or has more than one meaning. The message names the place.

    Examples
    --------
    >>> from exactiso import catalog, load_all
    >>> load_all("catalog:paley:7")
    [<7 lines in dimension 3, over Q(E(7))>]
    """
    options = Options(
        kind,
        dims,
        shape,
        variable,
        language,
        generator,
        skip_rows,
        skip_columns,
        matrices,
        adjoint,
        parameters,
        at,
        labels,
    )
    return [source.with_warnings(source.exact(decimals)) for source in sources_in([path], options)[0]]


def load(path: PathLike, **options: Any) -> SubspaceTuple:
    """The one tuple of a file, or of a name like "catalog:paley:7".

    Parameters
    ----------
    path : str or path
        A file, or a name like "catalog:paley:7". "file[2]" picks one tuple of several.
    **options : keywords
        Those of `load_all`.

    Returns
    -------
    SubspaceTuple
        With exact entries.

    Raises
    ------
    InputError
        If the file cannot be read, has more than one meaning, or holds several tuples.

    Examples
    --------
    >>> from exactiso import catalog, load
    >>> load("catalog:paley:7")
    <7 lines in dimension 3, over Q(E(7))>
    """
    return only(load_all(path, **options), path)


def save(a: Any, path: PathLike, *, to: str | None = None) -> None:
    """Write a tuple, a list of tuples or a certificate. The file is written whole, or not at all.

    Parameters
    ----------
    a : SubspaceTuple, list of them, or Certificate
        Only JSON holds a list or a family.
    path : str or path
        Its ending gives the format: .json, .gap, .mat, .npy or .npz; for a certificate .json, .gp or .tex.
    to : str, optional
        The format, if the name should not decide it. It may also be "sloanes" or "grassc".

    Raises
    ------
    InputError
        If the format cannot hold it, or the file cannot be written.

    Examples
    --------
    >>> import tempfile
    >>> from exactiso import catalog, load, save
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     save(catalog.paley(7), f"{folder}/frame.json")
    ...     load(f"{folder}/frame.json")
    <7 lines in dimension 3, over Q(E(7))>
    """
    if isinstance(a, dict) and (kind := to or os.path.splitext(path)[1].lower().lstrip(".")) in EXPORTS:
        from exactiso.io.export.files import export

        return export(a, path, f".{kind}")
    with located(path):
        content = write(a, os.fspath(path), to)
    write_whole(path, content)


def sources_in(
    paths: Sequence[PathLike], options: Options, own: Mapping[int, Mapping[str, Any]] | None = None
) -> list[list[Source]]:
    """The tuples of each path, not yet evaluated. `own` has the options that are for one path, by its position."""
    own = own or {}
    found = [read(path, replace(options, **own.get(k, {}))) for k, path in enumerate(paths)]
    options.require_honoured([source for sources in found for source in sources])
    for k, settings in own.items():
        Options(**settings).require_honoured(found[k])
    return found


def only(found: Sequence[Any], path: PathLike) -> Any:
    if len(found) != 1:
        raise InputError(f"{path}: this holds {len(found)} tuples where one is needed; pick one, as in {path}[0]")
    return found[0]


__all__ = ["Options", "Source", "load", "load_all", "save", "sources_in"]
