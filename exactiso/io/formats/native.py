"""JSON: one tuple, a list of them, the tuples of a certificate, or a matrix under a key that the user names.

A file may hold anything, so its shape is checked by `tuples.written` before any entry is evaluated.
"""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from exactiso.core.runtime import InputError, located, quoted
from exactiso.core.runtime.files import format_json, parse_json
from exactiso.io.formats.options import LIST_READINGS, Options
from exactiso.io.formats.sources import Document, Source, told
from exactiso.tuples.base import BaseTuple, not_a_tuple
from exactiso.tuples.parameters import joined_constants
from exactiso.tuples.written import KEYS, KINDS


def read(text: str, options: Options) -> list[Source]:
    value = parse_json(text)
    if isinstance(value, dict) and "tuples" in value and not isinstance(value := value["tuples"], list):
        raise InputError("tuples must be a list")
    first = value[0] if _are_records(value) else value
    foreign = isinstance(first, dict) and (not first.keys() & KINDS or (options.variable and first.keys() - KEYS))
    if foreign and (keys := list(dict.fromkeys(_keys_of_tables(value)))):
        if options.variable not in keys:
            raise InputError(
                f"unknown key {quoted(keys[0])}; a tuple has one of the keys {', '.join(KINDS)}. "
                f"To read a matrix under another, say --variable with one of {', '.join(map(quoted, keys))}"
            )
        return _under_another_key(value, options.variable or "", options)
    return [Document(document) for document in (value if isinstance(value, list) else [value])]


def unescaped(text: str) -> str:
    """Some writers of JSON spell / as \\/, and √ as \\u221a. The readers of nested lists know no escapes."""
    try:
        parse_json(text)
    except InputError:
        return text
    return re.sub(r'"(?:[^"\\]|\\.)*"', lambda found: json.dumps(json.loads(found[0]), ensure_ascii=False), text)


def _are_records(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(item, dict) for item in value)


def _keys_of_tables(value: Any, above: str = "") -> Iterator[str]:
    """The keys that lead to a list, with dots between them. In a list of records they lead to one in each."""
    for record in value if isinstance(value, list) else [value]:
        for key, item in record.items():
            if (isinstance(item, dict) or _are_records(item)) and above.count(".") < 8:
                yield from _keys_of_tables(item, f"{above}{key}.")
            elif isinstance(item, list) and item:
                yield above + key


def _tables_at(value: Any, key: str) -> Iterator[tuple[list[Any], Any]]:
    """Each with the `let` that stands beside it."""
    for k, record in enumerate(value if isinstance(value, list) else [value]):
        above = next((name for name in record if key.startswith(f"{name}.")), None)
        if isinstance(record.get(key), list):
            yield record[key], record.get("let")
        elif above is not None and (isinstance(record[above], dict) or _are_records(record[above])):
            yield from _tables_at(record[above], key[len(above) + 1 :])
        else:
            raise InputError(f"record {k} has no list under the key {quoted(key)}")


def _under_another_key(value: Any, key: str, options: Options) -> list[Source]:
    """A tuple for each record; but one for all, if each holds only a vector, or one matrix of a list."""
    from exactiso.io.formats import bare  # a tuple file need not wait for these
    from exactiso.io.languages.plain import plain_entry, require_one_unit

    def read_table(table: list[Any], let: Any, kind: str | None) -> list[Source]:
        def entries(item: Any, depth: int = 0) -> Any:
            if isinstance(item, list) and depth < 3:
                return [entries(x, depth + 1) for x in item]
            return plain_entry(item).text if type(item) is str and not constants else item

        constants = joined_constants(options.let or {}, let) if isinstance(let, dict) else options.let
        require_one_unit([("its entries", "" if constants else str(table))], {})
        return bare.from_nested(entries(table), replace(options, kind=kind, let=constants))

    kind = options.kind or {"vectors": "rows", "subspaces": "rows", "gram": "gram"}.get(key)
    found = list(_tables_at(value, key))
    if len(found) > 1 and all(let is None for _, let in found):
        tables = [table for table, _ in found]
        if not any(isinstance(row, list) for table in tables for row in table):
            found, kind = [(tables, None)], "rows" if kind in (None, "columns") else kind
        elif kind in LIST_READINGS and all(_is_one_matrix(table, kind == "bases") for table in tables):
            found = [(tables, None)]
    sources = []
    for k, (table, let) in enumerate(found):
        with located(f"key {quoted(key)}" + (f" of record {k}" if len(found) > 1 else "")):
            sources += read_table(table, let, kind)
    return told(sources, origin=quoted(key), variable=True)


def _is_one_matrix(table: list[Any], must_be_square: bool) -> bool:
    rows_are_flat = all(isinstance(row, list) and not any(isinstance(x, list) for x in row) for row in table)
    return rows_are_flat and (not must_be_square or all(len(row) == len(table) for row in table))


def write(value: Any) -> str:
    if isinstance(value, dict):  # a certificate
        return format_json(value)
    many = isinstance(value, list | tuple)
    for t in (t for t in (value if many else [value]) if not isinstance(t, BaseTuple)):
        raise not_a_tuple(t)
    return format_json([t.to_document() for t in value] if many else value.to_document())
