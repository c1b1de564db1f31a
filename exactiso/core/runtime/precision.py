"""The precision of ball arithmetic. FLINT has one setting for the whole process, so threads take turns with it."""

import os
import threading

from flint import ctx

from exactiso.core.runtime.progress import tick

_turn = threading.RLock()


def _after_a_fork() -> None:
    """The thread whose turn it was does not exist in the child."""
    global _turn
    _turn = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_a_fork)


class WorkingPrecision:
    """So many bits, for the length of a `with` block. A generator must not pause inside one."""

    def __init__(self, bits: int) -> None:
        self._bits, self._turn = bits, _turn

    def __enter__(self) -> None:
        while not self._turn.acquire(timeout=0.1):
            tick()
        self._before, ctx.prec = ctx.prec, self._bits

    def __exit__(self, *_: object) -> None:
        ctx.prec = self._before
        self._turn.release()
