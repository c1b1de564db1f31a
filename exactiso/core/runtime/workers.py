"""Running tasks here, in local processes, or on any Executor, under this process's limits and deadline.

FLINT's types do not pickle, so tuples travel as their JSON. Workers end when their parent does.
"""

import gc
import multiprocessing
import os
import pickle
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor, wait
from contextlib import contextmanager
from functools import partial
from typing import Any

from exactiso.core.runtime import limits
from exactiso.core.runtime.errors import ExactIsoError, InputError
from exactiso.core.runtime.progress import reporting, tick, time_left, time_limit

Map = Callable[[Callable[..., Any], Sequence[tuple], str], list[Any]]  # a task, its arguments, and what to report


@contextmanager
def workers(jobs: int, executor: Executor | None) -> Iterator[Map]:
    """A function that runs a task on each tuple of arguments, and returns the results in order."""
    if not (isinstance(jobs, int) and jobs >= 1):
        raise InputError(f"jobs must be at least 1, not {jobs}")
    if hasattr(executor, "get_executor"):  # Dask's Client
        executor = executor.get_executor()  # type: ignore[union-attr]
    if executor is not None or jobs == 1:
        yield _here if executor is None else partial(_elsewhere, executor)
        return
    pool, is_done = ProcessPoolExecutor(jobs, initializer=_begin), False
    try:
        _require_a_start(pool)
        yield partial(_elsewhere, pool)
        is_done = True
    finally:
        pool.shutdown(wait=is_done, cancel_futures=True)


def _require_a_start(pool: Executor) -> None:
    """A worker that is not forked imports the main script, and dies if that starts workers again."""
    try:
        pool.submit(int).result()
    except BrokenExecutor:
        advice = 'in a script, put the work under `if __name__ == "__main__":`, since each worker imports that script'
        raise ExactIsoError(f"the worker processes could not start; {advice}") from None


def _here(task: Callable[..., Any], arguments: Sequence[tuple], doing: str) -> list[Any]:
    results: list[Any] = []
    for these in arguments:
        tick(f"{doing}: {100 * len(results) // len(arguments)}%")
        with reporting(None):
            results.append(task(*these))
    return results


def _elsewhere(executor: Executor, task: Callable[..., Any], arguments: Sequence[tuple], doing: str) -> list[Any]:
    futures, results = list[Future](), list[Any]()
    try:
        for these in arguments:
            futures.append(executor.submit(_as_here, limits.current(), time_left(), _pickled((task, these))))
        for future in futures:
            while not wait([future], 0.1).done:
                tick(f"{doing}: {100 * len(results) // len(arguments)}%")
            results.append(pickle.loads(future.result()))
    except BrokenExecutor:
        raise ExactIsoError("a worker process was killed, perhaps for lack of memory; try fewer jobs") from None
    finally:
        for future in futures:
            future.cancel()
    return results


def _begin() -> None:
    gc.freeze()  # or the collector would go through, and so copy, all that a fork has inherited
    end_with_parent()


def end_with_parent() -> None:
    """Make sure that a process which is killed leaves no child at work."""

    def watch() -> None:
        if (parent := multiprocessing.parent_process()) is not None:
            parent.join()
            os._exit(2)

    threading.Thread(target=watch, daemon=True).start()


def _pickled(value: Any) -> bytes:
    """To unpickle a tuple is to read it, which must wait until the limits are in force. Dask can pickle closures."""
    return sys.modules.get("cloudpickle", pickle).dumps(value)


def _as_here(settings: dict[str, int], seconds: float | None, work: bytes) -> bytes:
    with limits.limits(**settings), time_limit(seconds), reporting(None):
        task, arguments = pickle.loads(work)
        return _pickled(task(*arguments))
