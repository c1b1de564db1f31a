"""Long loops call `tick`, which is where a deadline ends them and where progress is reported.

Python cannot interrupt a call into FLINT, so a deadline takes effect at the next tick.
"""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from exactiso.core.runtime.errors import InputError, UndecidedError

_TIME_TO_SPARE = 2  # times what the work is expected to take
_SHARE = 0.9  # of the time left, for work that was put off; the rest is for reporting what is known
T = TypeVar("T")
_deadline: ContextVar[tuple[float, float] | None] = ContextVar("deadline", default=None)
_listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)


class OutOfTime(UndecidedError):
    """The time allowed ran out."""


def out_of_time(seconds: float) -> OutOfTime:
    return OutOfTime(f"no answer within the time limit of {seconds:g} s")


def tick(status: str | None = None) -> None:
    if (deadline := _deadline.get()) and time.monotonic() > deadline[0]:
        raise out_of_time(deadline[1])
    if status and (listener := _listener.get()):
        listener(status)


def time_left() -> float | None:
    deadline = _deadline.get()
    return None if deadline is None else max(0.0, deadline[0] - time.monotonic())


def require_time(seconds: float) -> None:
    """Give up at once on optional work that is expected to take so long, unless there is time to spare."""
    if (left := time_left()) is not None and _TIME_TO_SPARE * seconds > max(left, 1):
        enough = math.ceil(1.25 * _TIME_TO_SPARE * seconds)
        raise UndecidedError(f"it may take {math.ceil(seconds)} s or so, and --patience {enough} asks for it")


@contextmanager
def time_limit(seconds: float | None) -> Iterator[None]:
    """Limit the time of a `with` block, such as one that reads files or computes invariants.

    Parameters
    ----------
    seconds : float or None
        None sets no new limit. The clock is read between steps, so one long call into FLINT can overrun it.

    Raises
    ------
    UndecidedError
        From the work inside, when time runs out. `compare` gives the verdict "undecided" instead.

    Examples
    --------
    >>> from exactiso import catalog, time_limit
    >>> with time_limit(60):
    ...     catalog.paley(7)
    <7 lines in dimension 3, over Q(E(7))>
    """
    if seconds is not None and not seconds >= 0:
        raise InputError(f"timeout must be a number of seconds, not {seconds}")
    token = _deadline.set(_deadline.get() if seconds is None else (time.monotonic() + seconds, seconds))
    try:
        yield
    finally:
        _deadline.reset(token)


@contextmanager
def reporting(listener: Callable[[str], None] | None) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def in_the_time_left(work: Callable[[], T], otherwise: Callable[[], T]) -> Callable[[], T]:
    """Work that is put off until it is asked for, and then has the time that is left now."""
    now = time_left()

    def later() -> T:
        left = [seconds for seconds in (now, time_left()) if seconds is not None]
        try:
            with time_limit(_SHARE * min(left) if left else None):
                return work()
        except OutOfTime:
            return otherwise()

    return later
