"""Which of the vectors in a LaTeX text make one list.

A set in braces is a list. So are vectors that follow each other with only punctuation between them, and vectors whose
names differ only by an index. A list that may have a member which was not read is refused.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from exactiso.core.runtime import InputError, quoted

_FURTHER_MEMBERS = re.compile(
    r"(?i)\b(?:permut\w*|cyclic\w*|shifts?|orbits?|sign changes|etc|so on|(?:standard|canonical|computational) basis)\b"
    r"|\\[cdlv]?dots|\.\.\.|…"
)


@dataclass
class ListedVector:
    entries: np.ndarray
    name: str  # empty if it has none
    follows: bool  # only punctuation stands between the vector before and this one
    uses: set[str]  # the other symbols in its formula
    place: str


def stem(name: str) -> str:
    """A name without its indices, so that v_1 and v_2^+ have one stem."""
    return re.sub(r"[_^].*?(?=\\rangle|$)|[-+\d']", "", name)


def lists_among(vectors: Sequence[ListedVector]) -> list[list[ListedVector]]:
    """Every vector is in one of these lists, perhaps alone."""
    vectors = _without_echoes(vectors)
    names = {v.name for v in vectors}
    # In e_1 = ..., e_2 = ..., v_1 = e_1 + e_2, the first two may be members or only helpers.
    has_helpers = any(stem(name) != stem(v.name) for v in vectors for name in v.uses & names)
    lists: list[list[ListedVector]] = []
    for v in vectors:
        own = next((some for some in lists if v.name and stem(v.name) in {stem(w.name) for w in some if w.name}), None)
        if own is None and v.follows and lists and not (has_helpers and (v.name or lists[-1][-1].name)):
            own = lists[-1]
        if own is None:
            lists.append(own := [])
        if own and v.entries.size != own[0].entries.size:
            raise InputError(
                f"{v.place}: this vector has {v.entries.size} entries, but the first has {own[0].entries.size}"
            )
        own.append(v)
    return [_by_index(some) for some in lists]


def _without_echoes(vectors: Sequence[ListedVector]) -> list[ListedVector]:
    """A name that is stated twice is one vector."""
    first: dict[str, ListedVector] = {}
    for v in (v for v in vectors if v.name):
        if str(first.setdefault(v.name, v).entries.tolist()) != str(v.entries.tolist()):
            raise InputError(f"{v.place}: {v.name} is given more than one value")
    return [v for v in vectors if first.get(v.name, v) is v]


def _by_index(vectors: list[ListedVector]) -> list[ListedVector]:
    """A display may set v_1, v_2, ... down its columns."""
    indices = [re.findall(r"\d+", v.name) for v in vectors]
    if len({re.sub(r"\d+", "", v.name) for v in vectors}) > 1 or any(len(found) != 1 for found in indices):
        return vectors
    return [v for _, v in sorted(zip(indices, vectors, strict=True), key=lambda pair: int(pair[0][0][:99]))]


def require_written_out(prose: str) -> None:
    if words := _FURTHER_MEMBERS.search(prose):
        raise InputError(
            f"the text says {quoted(words[0])}, so its list of vectors may have more members than are written; "
            "write them all out, and leave out those words"
        )


def in_words(vectors: Sequence[ListedVector]) -> str:
    names = [v.name for v in vectors]
    shown = names if len(names) < 7 else [*names[:3], "...", names[-1]]
    return f"{len(names)} vectors{', ' + ', '.join(shown) + ',' if all(names) else ''} were read as one list"
