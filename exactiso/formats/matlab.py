"""Matlab's .mat files, through SciPy. Subspaces may be a d×r×n array, or a cell array of bases."""

import io
import math
import warnings

import numpy as np
from scipy import io as scipy_io

from exactiso.formats import bare
from exactiso.formats.arrays import NOTE, choose, variables
from exactiso.formats.sources import Options, Source
from exactiso.runtime.errors import InputError, located, quoted
from exactiso.runtime.limits import enforce
from exactiso.subspaces.base import BaseTuple


def read(data: bytes, options: Options) -> list[Source]:
    if data.startswith((b"MATLAB 7.3", b"\x89HDF")):
        raise InputError("this is a version 7.3 (HDF5) file; in Matlab, load it and then save('new.mat', '-v7')")
    try:
        with warnings.catch_warnings(action="ignore"):
            listed = scipy_io.whosmat(io.BytesIO(data))
            # A cell array of one row is many matrices, not a vector.
            shapes = {name: (*shape, 2, 2) if kind == "cell" else shape for name, shape, kind in listed}
            name = "matrix" if NOTE in shapes else choose(shapes, options.variable)
            enforce("entries", math.prod(max(size, 1) for size in shapes[name]), "the number of entries")
            values = scipy_io.loadmat(io.BytesIO(data), variable_names=[name, NOTE])
            value, note = values[name], str(values[NOTE][0]) if NOTE in values else None
    except InputError:
        raise
    except Exception as error:  # SciPy raises many kinds on a damaged file
        raise InputError(f"this is not a whole Matlab file: {quoted(str(error), 100)}") from None
    options = options if note is None else bare.noted(note)
    with located(f"variable {quoted(name)}"):
        array = np.asarray(value.toarray() if hasattr(value, "toarray") else value)
        if array.dtype == object:
            return bare.from_matrices(list(array.ravel(order="F")), options)
        return bare.from_array(np.moveaxis(array, 2, 0) if array.ndim == 3 else array, options)


def write(t: BaseTuple) -> bytes:
    scipy_io.savemat(stream := io.BytesIO(), variables(t))
    return stream.getvalue()
