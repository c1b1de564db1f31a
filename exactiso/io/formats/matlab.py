"""Matlab's .mat files, through SciPy. Subspaces may be a d×r×n array, or a cell array of bases.

The file is read in a child process, since SciPy's reader can crash on a damaged one.
"""

import io
import json
import math
import subprocess
import sys
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import numpy as np

from exactiso.core.runtime import InputError, quoted
from exactiso.core.runtime.limits import current, enforce
from exactiso.io.formats import bare, notes
from exactiso.io.formats.arrays import NOTE, variables
from exactiso.io.formats.options import Options
from exactiso.io.formats.sources import Source
from exactiso.io.formats.variables import chosen
from exactiso.tuples import BaseTuple


def read(data: bytes, options: Options) -> list[Source]:
    if data.startswith((b"MATLAB 7.3", b"\x89HDF")):
        raise InputError(
            "this is a version 7.3 (HDF5) file; in Matlab or Octave, load it and then save('new.mat', '-v7')"
        )
    if data.startswith((b"Octave-1-", b"\x1f\x8b")):
        raise InputError(
            "this is Octave's own binary format, or a zipped file; in Octave, load it and then save('-v7', 'new.mat'). "
            "Unzip any other file first"
        )
    # SciPy's reader can crash the process on a damaged file, so it gets a process of its own.
    script = Path(__file__).with_name("matlab_reader.py")
    done = subprocess.run([sys.executable, "-P", script, str(current()["entries"])], input=data, capture_output=True)
    if done.returncode:
        cause = done.stderr.decode(errors="replace").strip().rpartition("\n")[2] or "it is damaged"
        raise InputError(f"this is not a whole Matlab file: {quoted(cause, 100)}")
    arrays = np.load(io.BytesIO(done.stdout), allow_pickle=False)
    listing = json.loads(str(arrays["listing"]))

    def parts_of(name: str) -> list[np.ndarray]:
        enforce("entries", math.prod(listing[name]["shape"]), "the number of entries")
        if not (parts := [arrays[key] for key in listing[name]["keys"]]):
            raise InputError("expected a matrix of numbers, or a cell array of them")
        return parts

    def together(names: Sequence[str]) -> list[Source]:
        return bare.from_matrices([parts_of(name)[0] for name in names], options)

    def variable(name: str, options: Options) -> list[Source]:
        parts = parts_of(name)
        if listing[name]["cell"]:
            return bare.from_matrices(parts, options)
        return bare.from_array(np.moveaxis(parts[0], 2, 0) if parts[0].ndim == 3 else parts[0], options)

    if NOTE in listing and "matrix" in listing:
        note = "".join(map(str, arrays[listing[NOTE]["keys"][0]])) if listing[NOTE]["keys"] else "{}"
        return notes.obeyed(note, partial(variable, "matrix"))
    # A cell array of one row is many matrices, not a vector.
    shapes = {name: (*v["shape"], *[2, 2] * v["cell"]) for name, v in listing.items()}
    return chosen(shapes, options, partial(variable, options=options), together)


def write(t: BaseTuple) -> bytes:
    from scipy.io import savemat

    savemat(stream := io.BytesIO(), variables(t))
    return stream.getvalue()
