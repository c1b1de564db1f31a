"""What a field remembers, without keeping any other field alive and without getting round a limit.

Q lives as long as the process, and every tower grows from it. So a field holds only weak references to what it
remembers. The strong one belongs to the youngest of the fields that the value is about, and goes with that field.

A remembered value also has the largest degree that was needed to find it. That is held against the limit each time.
"""

from __future__ import annotations

import threading
from collections import deque
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import wraps
from itertools import count
from typing import Any, Self, TypeVar
from weakref import WeakValueDictionary

from exactiso.core.runtime import enforce

T = TypeVar("T")
_serials, _lock = count(), threading.RLock()
_newest: deque[Remembering] = deque(maxlen=64)  # so that a loop need not build the same field again and again
_degrees: ContextVar[list[int] | None] = ContextVar("degrees", default=None)


def require_degree(degree: int) -> None:
    """Refuse a field whose degree is past the limit."""
    enforce("degree", degree, "the degree of the number field")
    if (degrees := _degrees.get()) is not None:
        degrees.append(degree)


@contextmanager
def degrees_needed() -> Iterator[list[int]]:
    """A list of the degrees that are required inside the block."""
    degrees, outer = [0], _degrees.get()
    token = _degrees.set(degrees)
    try:
        yield degrees
    finally:
        _degrees.reset(token)
        if outer is not None:
            outer.append(max(degrees))


@dataclass(eq=False)
class Memory:
    value: Any
    degree: int

    def recalled(self) -> Any:
        if self.degree:
            require_degree(self.degree)
        return self.value


class Remembering:
    """The base class of fields."""

    depth: int
    serial: int
    memories: WeakValueDictionary[Hashable, Memory]
    _held: list[Memory]

    def __new__(cls, *_: Any) -> Self:
        field = super().__new__(cls)
        field.serial, field.memories, field._held = next(_serials), WeakValueDictionary(), []
        return field

    def remember(self, key: Hashable, memory: Memory, *others: Remembering) -> Any:
        """The value under this key: an earlier one, if another thread was quicker.

        It lasts as long as the youngest of this field, the others, and any higher field that the value is or is in.
        """
        found = memory.value[0] if type(memory.value) is tuple else memory.value
        higher = [found] if isinstance(found, Remembering) and found.depth > self.depth else []
        _newest.extend(higher)
        with _lock:
            if (kept := self.memories.setdefault(key, memory)) is memory:
                max([self, *others, *higher], key=lambda field: field.serial)._held.append(memory)
        return kept.value


def cached_on_the_field(function: Callable[..., T]) -> Callable[..., T]:
    """Like `functools.cache`, for a function whose first argument is a field."""

    @wraps(function)
    def cached(field: Remembering, *arguments: Hashable) -> T:
        key = function, *[x.serial if isinstance(x, Remembering) else x for x in arguments]
        if (memory := field.memories.get(key)) is not None:
            return memory.recalled()
        with degrees_needed() as degrees:
            value = function(field, *arguments)
        return field.remember(key, Memory(value, max(degrees)), *(x for x in arguments if isinstance(x, Remembering)))

    return cached
