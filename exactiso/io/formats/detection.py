"""Which format a file has, by its name and its content; and which format to write.

The content counts for more than the name, since files are often renamed.
"""

import os
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from exactiso.core.runtime import InputError, located, quoted
from exactiso.core.runtime.files import PathLike, decode, files_in, read_bytes
from exactiso.io.formats import native
from exactiso.io.formats.cells import TUPLE
from exactiso.io.formats.options import Options
from exactiso.io.formats.sources import Named, Source
from exactiso.tuples.base import BaseTuple, not_a_tuple

SUFFIXES = ".json .txt .csv .tsv .dat .gos .gap .g .m .wl .magma .jl .sage .mtx .mat .npy .npz .g6 .s6"
WRITERS = ("json", "gap", "mat", "npy", "npz", "sloanes", "grassc")
LINES_NAME = re.compile(r"(\d{1,9})x(\d{1,9})(?:[_ .-].*)?\.txt", re.IGNORECASE)
GOS_NAME = re.compile(r"(?:[^\W\d]\w*?_)?(\d{1,9})x(\d{1,9})(?:[_ .-].*)?\.gos", re.IGNORECASE)
SUBSPACES_NAME = re.compile(r"grassc\.(\d{1,9})\.(\d{1,9})\.(\d{1,9})(?:\.txt)?", re.IGNORECASE)
_GRAPHS = re.compile(r"\s*+(>>(graph|sparse)6<<|(:?[?-~]++[ \t]*+(\n\s*+|\Z))++\Z)")
_LOOKALIKES = str.maketrans(dict.fromkeys("−–", "-") | dict.fromkeys("\xa0\u2009\u202f", " ") | {"\u200b": None})


def read(path: PathLike, options: Options) -> list[Source]:
    """The tuples of a file, of the files in a folder, or of a name in the catalogue. `FILE[k]` is one of many."""
    name = os.fspath(path)
    if (one := re.fullmatch(r"(.+)\[([0-9]{1,9})\]", name)) and not os.path.exists(name):
        if int(one[2]) >= len(many := read(one[1], options)):
            raise InputError(f"{name}: {one[1]} holds only {len(many)} tuples, which are numbered from 0")
        return [many[int(one[2])]]
    if os.path.isdir(name):
        files = files_in(name, lambda f: f.suffix.lower() in SUFFIXES.split() or SUBSPACES_NAME.fullmatch(f.name))
        return [source for file in files for source in read(file, options)]
    with located(name):
        sources = (
            _read_with_given_names(name, options) if options.parameters or options.at else _read_one(name, options)
        )
    for k, source in enumerate(sources):
        source.adjoint, source.read_as = options.adjoint, options.kind
        source.label = f"{name}[{k}]" if len(sources) > 1 else name
    return sources


def _read_with_given_names(name: str, options: Options) -> list[Source]:
    from exactiso.io.formats.families import as_given, with_given_names

    options = with_given_names(options)
    return [as_given(source, options) for source in _read_one(name, options)]


def _read_one(name: str, options: Options) -> list[Source]:
    return [Named(name)] if name.startswith("catalog:") else _read_file(Path(name), options)


def _read_file(path: Path, options: Options) -> list[Source]:
    """Formats are imported when they are met, so that a tuple file waits for none of them."""
    data, suffix = read_bytes(path), path.suffix.lower()
    if data.startswith((b"\x93NUMPY", b"PK\x03\x04", b"PK\x05\x06")) or suffix in (".npy", ".npz"):
        from exactiso.io.formats import arrays

        return arrays.read(data, options)
    if re.match(rb"MATLAB \d\.\d MAT-file|\x89HDF|Octave-1-|\x1f\x8b", data) or (
        suffix == ".mat" and b"\0" in data[:20] and b"#" not in data[:4]
    ):
        from exactiso.io.formats import matlab

        return matlab.read(data, options)
    if not (text := re.sub(r"(?m)^```\w{0,20}$", "", decode(data))).strip():  # as pasted from Markdown
        raise InputError("the file is empty")
    if suffix in (".g6", ".s6") or (suffix != ".json" and _GRAPHS.match(text)):
        from exactiso.io.formats import graphs

        return graphs.read(text, options)
    if re.match(r'\s*(\[\s*)?\{\s*("|\})', text) or (suffix == ".json" and not re.match(r"\s*\[\s*[-\[\d\"]", text)):
        return native.read(text, options)
    if "\\" in text and re.match(r'\s*[\[\s]+["\d-]', text):
        text = native.unescaped(text)
    return _read_text(text.translate(_LOOKALIKES), path, options)


def _read_text(text: str, path: Path, options: Options) -> list[Source]:
    from exactiso.io.formats import displays, packings, tables

    if re.match(r"(?i)\s*%%MatrixMarket", text):
        from exactiso.io.formats import market

        return market.read(text, options)
    if re.search(r"(?m)^[ \t]*BH1([2-O])\1[2-O][0-O]{4,}[ \t]*$", text):
        from exactiso.io.formats import butson_home

        return butson_home.read(text, options)
    if re.search(r"(?m)^[#%] name: .*\n[#%] type: ", text):
        from exactiso.io.formats import octave

        return octave.read(text, options)
    if named := SUBSPACES_NAME.fullmatch(path.name):
        return packings.read(text, tuple(map(int, named.groups())), True)
    if options.language != "table" and displays.is_display(text):
        return displays.read(text, options)
    if options.language != "table" and (_is_source(text) or _is_prose_with_vectors(text, path, options)):
        from exactiso.io.formats import programs

        return programs.read(text, path.suffix.lower(), options)
    named = LINES_NAME.fullmatch(path.name) or GOS_NAME.fullmatch(path.name)
    shape = tuple(map(int, named.groups())) if named else options.shape
    if shape is not None and packings.is_packing(text, shape, bool(named)):
        return packings.read(text, shape, bool(named))
    return tables.read(text, options)


def _is_source(text: str) -> bool:
    """Whether it has brackets that are no part of a table's cell, as in Sqrt[2], or of its header, as in x [mm]."""
    if not re.search(r"[\[{=]|\(\s*\(", text):
        return False
    bare = re.sub(r'(?m)(?:^|\s)[#%] ?[^\W\d].*|^\s*[#%].*|"[^"\n]*"', "", text)
    if re.search(r"\{|=[^=]*\[|:=|= *[^\W\d][\w.]*\(", bare):
        return True
    if re.search(rf"(?m)\(\s*(?=\([^,\n]*,){TUPLE}\s*,\s*\(|^ *\w+ *,[\w, ]+=", bare):
        return True  # a tuple of tuples, or a, b = ...
    if set(re.findall(r"= *\(\s*([^\W\d]\w*) *,", bare)) & set(re.findall(r"(?m)^(\w+) *= *\(", bare)):
        return True  # a tuple of named tuples
    return bool(re.search(r"(?<![A-Za-z])\[(?![A-Za-z ]*\])|[A-Za-z]\[(?:\[|[^\[\]]*;)", bare))


def _is_prose_with_vectors(text: str, path: Path, options: Options) -> bool:
    """LaTeX need not have a bracket that a table lacks."""
    if options.language == "latex" or path.suffix.lower() == ".tex":
        return bool(re.search(r"[$\\]", text))
    if "$" not in text and "\\" not in text:
        return False
    return bool(re.search(r"(?m)^[^#%\n]*(?:\$[^$\n]*\([^$\n]*\d *,[^$\n]*\$|\\(?:rangle|sqrt|omega).*,)", text))


def write(value: Any, path: str, to: str | None) -> str | bytes:
    name = Path(path).name
    named = LINES_NAME.fullmatch(name) or SUBSPACES_NAME.fullmatch(name)
    if to is None and named:
        to = "sloanes" if named.re is LINES_NAME else "grassc"
    to = to or {"g": "gap", "": "json"}.get(suffix := Path(name).suffix.lower().lstrip("."), suffix)
    if to not in WRITERS:
        raise InputError(
            f"exactiso does not write the format {quoted(to)}. Use .json, .gap, .mat, .npy, .npz, a table's name "
            f"like 3x7_mine.txt or grassc.4.2.6.txt, or --to with one of {', '.join(WRITERS)}"
        )
    if to == "json":
        return native.write(value)
    if isinstance(value, list | tuple):
        raise InputError(f"only JSON holds many tuples, and there are {len(value)}")
    if not isinstance(value, BaseTuple):
        raise not_a_tuple(value)
    if getattr(value, "parameters", None):
        raise InputError("only JSON holds a family; give a member with --at")
    if value.operators:
        raise InputError(f"only JSON holds {value.operators}")
    if value.colours and to in ("npy", "sloanes", "grassc"):
        raise InputError(f"the format {to} cannot store labels or blocks; use .json, .gap, .mat or .npz")
    from exactiso.io.formats import arrays, gap, matlab, packings

    writers: dict[str, Callable[[BaseTuple], str | bytes]] = {
        "gap": gap.write,
        "mat": matlab.write,
        "npy": arrays.write_npy,
        "npz": arrays.write_npz,
        "sloanes": packings.write_lines,
        "grassc": packings.write_subspaces,
    }
    content = writers[to](value)
    if to in ("sloanes", "grassc") and named:
        d, r, n = value.ambient, value.dims[0], len(value)
        shape, proper = ((d, n), f"{d}x{n}_NAME.txt") if to == "sloanes" else ((d, r, n), f"grassc.{d}.{r}.{n}.txt")
        if tuple(map(int, named.groups())) != shape:
            raise InputError(f"a table is read by the numbers in its name, so this one must be called {proper}")
    return content
