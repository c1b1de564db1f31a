"""A script for `matlab`: a .mat file on stdin, its plain arrays as .npz on stdout. The argument bounds their size."""

import io
import json
import math
import sys
from collections.abc import Iterator
from typing import Any

import numpy as np


def variables(data: bytes) -> Iterator[tuple[str, tuple[int, ...], str]]:
    """Names, shapes and classes. An object, such as a string, has no shape, and SciPy lists no file that has one."""
    from scipy.io.matlab import matfile_version, varmats_from_mat, whosmat

    if matfile_version(io.BytesIO(data))[0] != 1:
        yield from whosmat(io.BytesIO(data))
        return
    for name, alone in varmats_from_mat(io.BytesIO(data)):
        if name not in ("None", ""):  # so SciPy calls an object, and the hidden variable that holds its contents
            yield from whosmat(alone)


def convert(data: bytes, most: int) -> bytes:
    from scipy.io import loadmat

    listing, arrays = {}, dict[str, Any]()
    for name, shape, kind in variables(data):
        parts = []
        if math.prod(max(size, 1) for size in shape) <= most and kind not in ("struct", "object", "function", "opaque"):
            value = loadmat(io.BytesIO(data), variable_names=[name])[name]
            parts = list(value.ravel(order="F")) if kind == "cell" else [value]
        parts = [p.toarray() if hasattr(p, "toarray") and math.prod(p.shape) <= most else np.asarray(p) for p in parts]
        plain = {} if any(p.dtype.hasobject for p in parts) else {str(len(arrays) + k): p for k, p in enumerate(parts)}
        listing[name] = {"shape": list(map(int, shape)), "cell": kind == "cell", "keys": list(plain)}
        arrays |= plain
    np.savez(stream := io.BytesIO(), listing=json.dumps(listing), **arrays)
    return stream.getvalue()


if __name__ == "__main__":
    sys.stdout.buffer.write(convert(sys.stdin.buffer.read(), int(sys.argv[1])))
