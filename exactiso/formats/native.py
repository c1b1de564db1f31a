"""The native JSON: one tuple, a list of them, or the tuples of a certificate."""

from typing import Any

from exactiso.formats.sources import Document, Source
from exactiso.runtime.errors import InputError
from exactiso.runtime.files import format_json, parse_json
from exactiso.subspaces.base import BaseTuple, not_a_tuple


def read(text: str) -> list[Source]:
    value = parse_json(text)
    if isinstance(value, dict) and "tuples" in value and not isinstance(value := value["tuples"], list):
        raise InputError("tuples must be a list")
    return [Document(document) for document in (value if isinstance(value, list) else [value])]


def write(value: Any) -> str:
    if isinstance(value, dict):  # a certificate
        return format_json(value)
    many = isinstance(value, list | tuple)
    for t in (t for t in (value if many else [value]) if not isinstance(t, BaseTuple)):
        raise not_a_tuple(t)
    return format_json([t.to_document() for t in value] if many else value.to_document())
