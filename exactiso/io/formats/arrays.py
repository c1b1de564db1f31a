"""NumPy's .npy and .npz. Pickles are never loaded.

An array of two axes is a bare matrix, and one of three is a stack of them.
"""

import io
import math
import zipfile
from functools import partial
from typing import Any

import numpy as np

from exactiso.core.runtime import InputError, enforce, quoted
from exactiso.floats.subspaces import FloatTuple
from exactiso.io.formats import bare, notes
from exactiso.io.formats.options import Options
from exactiso.io.formats.sources import Source
from exactiso.io.formats.variables import chosen
from exactiso.tuples import BaseTuple

NOTE = "exactiso"  # the variable that says how to read the one called "matrix"


def read(data: bytes, options: Options) -> list[Source]:
    try:
        if not data.startswith(b"PK"):
            return bare.from_array(_array(data), options)
        archive = zipfile.ZipFile(io.BytesIO(data))
        enforce("file_size", sum(member.file_size for member in archive.infolist()), "the unpacked size of the file")
        members = {
            name.removesuffix(".npy"): archive.read(name) for name in archive.namelist() if name.endswith(".npy")
        }
        if not members:
            raise InputError("this archive holds no NumPy array; save a spreadsheet as CSV")
        if NOTE in members:
            return notes.obeyed(str(_array(members[NOTE])), partial(bare.from_array, _array(members["matrix"])))
        shapes = {name: _header(member)[0] for name, member in members.items()}
        return chosen(
            shapes,
            options,
            lambda name: bare.from_array(_array(members[name]), options),
            lambda names: bare.from_matrices([_array(members[name]) for name in names], options),
        )
    except InputError:
        raise
    except Exception as error:  # NumPy and zipfile raise many kinds on a damaged file
        raise InputError(f"this is not a whole NumPy file: {quoted(str(error), 100)}") from None


def _header(data: bytes) -> tuple[tuple[int, ...], np.dtype]:
    stream, npy = io.BytesIO(data), np.lib.format
    shape, _, dtype = (npy.read_array_header_1_0 if npy.read_magic(stream) == (1, 0) else npy.read_array_header_2_0)(
        stream
    )
    return shape, dtype


def _array(data: bytes) -> np.ndarray:
    shape, dtype = _header(data)
    if dtype.hasobject:
        raise InputError("this array holds pickled objects, which are never loaded; save an array of numbers")
    enforce("entries", math.prod(max(size, 1) for size in shape), "the number of entries")
    if math.prod(shape) * dtype.itemsize > len(data):
        raise InputError("the file ends too early: is it truncated?")
    return np.load(io.BytesIO(data), allow_pickle=False)


def variables(t: BaseTuple) -> dict[str, Any]:
    kind, matrix = notes.as_floats(t)
    return {"matrix": matrix, NOTE: notes.note(t, kind)}


def write_npz(t: BaseTuple) -> bytes:
    np.savez(stream := io.BytesIO(), **variables(t))
    return stream.getvalue()


def write_npy(t: BaseTuple) -> bytes:
    """Lines as the columns of a matrix, and other subspaces as a stack of matrices, padded with zero columns."""
    kind, matrix = notes.as_floats(t)
    matrix = FloatTuple.of(t).in_known_digits() if kind == "gram" else matrix
    hermitian = matrix.shape[0] == matrix.shape[1] and np.allclose(matrix, matrix.conj().T, 0.01, 0.01)
    if set(t.dims) != {1} or hermitian:  # a stack is never taken for a Gram matrix
        stack = np.zeros((len(t), t.ambient, max([1, *t.dims])), matrix.dtype)
        for i, slot in enumerate(t.slots):
            stack[i, :, : len(slot)] = matrix[:, slot]
        matrix = stack
    np.save(stream := io.BytesIO(), matrix, allow_pickle=False)
    return stream.getvalue()
