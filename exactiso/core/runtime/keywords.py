"""Advice in the caller's own terms: a flag for the command, and a keyword for Python.

Messages are written with the command's flags. Outside the command, each flag is shown as the keyword that does the
same.

>>> for_the_caller("say --as rows or --skip-rows 2, or give --tol 1e-05")
"say kind='rows' or skip_rows=2, or give tol=1e-05"
"""

import re
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_KEYWORDS = {"as": "kind", "from": "language", "parameter": "parameters"} | {
    flag: flag.replace("-", "_")
    for flag in (
        "at",
        "dims",
        "generator",
        "matrices",
        "patience",
        "shape",
        "skip-rows",
        "skip-columns",
        "to",
        "tol",
        "variable",
    )
}
_SWITCHES = {
    "adjoint": "adjoint=True",
    "exact": "decimals=True",
    "json": "to_json()",
    "labels": "labels=True",
    "name": "name=True",
    "drop-rattlers": "drop_rattlers=True",
    "numeric": "exactiso.numeric",
}
_NOT_VALUES = ("and", "as", "for", "groups", "is", "names", "or", "serve", "serves", "that", "to", "with", "would")
_QUOTED = r"(?<!\w)'[^']*'"  # someone's own text, which stays as it is
_VALUE = r"[\w{](?:[\w:=.,+/^-]*[\w}])?"
_ADVICE = re.compile(
    rf"{_QUOTED}|(?P<twice>--limit \w+=N or | or --numeric)"
    rf"|(?<![\w/.-])--(?:(?P<switch>{'|'.join(_SWITCHES)})\b"
    rf"|(?P<flag>{'|'.join(_KEYWORDS)})\b(?: (?P<value>{_VALUE}))?)"
)
_is_command = ContextVar("is_command", default=False)


@contextmanager
def speaking_as_the_command() -> Iterator[None]:
    token = _is_command.set(True)
    try:
        yield
    finally:
        _is_command.reset(token)


def for_the_caller(message: str) -> str:
    return message if _is_command.get() else _ADVICE.sub(_as_keyword, message)


def warn(message: str) -> None:
    """A UserWarning at the line that called the package, since Python shows a warning once for each line."""
    frame, level = sys._getframe(), 1
    while frame.f_back is not None and frame.f_globals.get("__name__", "").startswith("exactiso."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


def _as_keyword(found: re.Match[str]) -> str:
    if found["twice"]:
        return ""
    if found["switch"]:
        return _SWITCHES[found["switch"]]
    if not found["flag"]:
        return found[0]
    keyword, value = _KEYWORDS[found["flag"]], found["value"]
    if value is None or value in _NOT_VALUES:
        return ("at=... or the family's method at" if keyword == "at" and not value else f"{keyword}=...") + (
            f" {value}" if value else ""
        )
    if keyword == "shape":
        return f"shape=({', '.join(value.split('x'))})"
    if keyword in ("at", "generator", "parameters"):
        name, _, rest = value.replace(":", "=", 1).partition("=")
        return f"{keyword}={{{name!r}: {repr(rest) if rest else '...'}}}"
    return f"{keyword}={value if re.fullmatch(r'[0-9][0-9.e+-]*', value) else repr(value)}"
