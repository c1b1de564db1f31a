"""Time and peak memory, each measurement in a new process of its own."""

import multiprocessing
import os
import resource
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module
from typing import NamedTuple

_MEGABYTE = 2**20 if sys.platform == "darwin" else 2**10  # in the units of ru_maxrss


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def _in_this_process(name: str, arguments: tuple, repeats: int) -> Cost:
    module, function = name.split(".")
    times = []
    for _ in range(repeats):
        work = getattr(import_module(module), function)(*arguments)  # anew, so that no cache carries over
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
        del work
    return Cost(min(times), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / _MEGABYTE)


def call(name: str, *arguments: object, repeats: int = 1) -> Cost:
    """The best of some runs of the work that `module.function` prepares."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_in_this_process, name, arguments, repeats).result()


def command(*words: object, repeats: int = 1) -> Cost:
    """The best of some runs of a whole process, which must succeed."""
    costs = []
    for _ in range(repeats):
        start = time.perf_counter()
        with subprocess.Popen(list(map(str, words)), stdout=subprocess.DEVNULL) as process:
            _, status, usage = os.wait4(process.pid, 0)
        if status:
            raise RuntimeError(f"{words} failed")
        costs.append(Cost(time.perf_counter() - start, usage.ru_maxrss / _MEGABYTE))
    return min(costs)
