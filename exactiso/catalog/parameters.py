"""Checks on the parameters of constructions."""

from typing import Any

from flint import fmpz

from exactiso.runtime.errors import InputError
from exactiso.runtime.limits import enforce
from exactiso.subspaces.written import whole_number


def is_prime_power(q: Any) -> bool:
    return whole_number(q, "q") > 1 and len(fmpz(int(q)).factor()) == 1


def require(condition: object, name: str, needs: str) -> None:
    if not condition:
        raise InputError(f"{name} needs {needs}")


def room_for(count: int, size: int) -> None:
    enforce("entries", count * size, "the number of entries")
