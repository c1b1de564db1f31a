"""The functions on numbers and matrices that the languages share. A matrix is a NumPy array of terms.

A function's Python signature is its signature in the language, so any other argument is refused.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from exactiso.core.runtime import InputError, enforce, tick
from exactiso.io.languages.terms import FLOAT_IMAGINARY, IMAGINARY, ONE, PI, ZERO, Term


def room_for(*shape: int) -> None:
    tick()
    enforce("entries", math.prod(max(size, 1) for size in shape), "the number of entries")


def array(value: Any) -> Any:
    """Nested lists as an array. A term stays a term."""
    if isinstance(value, Term | np.ndarray):
        return value
    if not isinstance(value, list):
        raise InputError("expected a number or a matrix")
    parts = [array(part) for part in value]
    if len(shapes := {() if isinstance(part, Term) else part.shape for part in parts}) > 1:
        raise InputError("the rows of this matrix differ in length")
    room_for(*(shape := (len(parts), *next(iter(shapes), ()))))
    result = np.empty(shape, object)
    result[:] = parts
    return result


def matrix(value: Any) -> np.ndarray:
    if np.ndim(m := array(value)) != 2:
        raise InputError("expected a matrix")
    return m


def entrywise(function: Callable[..., Term]) -> Callable[..., Any]:
    def spread(*values: Any) -> Any:
        if len(values) != (count := function.__code__.co_argcount):
            raise InputError(f"expected {count} argument{'s' if count > 1 else ''}")
        if all(isinstance(value, Term) for value in values):
            return function(*values)
        room_for(*np.broadcast_shapes(*(np.shape(array(value)) for value in values)))
        return np.frompyfunc(function, count, 1)(*map(array, values))

    return spread


def on_numbers(function: Callable[..., Any]) -> Callable[..., Any]:
    """Where the function of a matrix is not that of its entries."""

    def checked(*values: Any) -> Any:
        if not all(isinstance(value, Term) for value in values):
            raise InputError("this is read for numbers only, not for matrices")
        return function(*values)

    return checked


def _named(function: str) -> Callable[..., Any]:
    return entrywise(lambda x: x.into(function))


add, subtract = entrywise(lambda x, y: x + y), entrywise(lambda x, y: x - y)
times, divide, power = entrywise(lambda x, y: x * y), entrywise(lambda x, y: x / y), entrywise(lambda x, y: x**y)
negate, rectangular = entrywise(lambda x: -x), entrywise(lambda x, y: x + y * IMAGINARY)
complex_float, made_complex = entrywise(lambda x, y: x + y * FLOAT_IMAGINARY), entrywise(lambda x: x.made_complex())
sqrt, exp, cos, sin, conj, real, imag, modulus = map(_named, ("sqrt", "exp", "cos", "sin", "conj", "re", "im", "abs"))
tan, cis = entrywise(lambda x: sin(x) / cos(x)), entrywise(lambda x: exp(FLOAT_IMAGINARY * x))
cispi = entrywise(lambda x: cis(PI * x))
ELEMENTARY = {"sqrt": sqrt, "exp": exp, "cos": cos, "sin": sin, "tan": tan, "abs": modulus}
CAPITALISED = {name.capitalize(): function for name, function in ELEMENTARY.items()}


def same(value: Any) -> Any:
    return value


def transpose(value: Any) -> Any:
    return value if isinstance(value, Term) else matrix(value).T


def adjoint(value: Any) -> Any:
    return conj(transpose(value))


def product(a: Any, b: Any) -> Any:
    """Of matrices, vectors or numbers."""
    a, b = array(a), array(b)
    if isinstance(a, Term) or isinstance(b, Term):
        return times(a, b)
    if max(a.ndim, b.ndim) > 2 or a.shape[-1] != b.shape[0] or not a.shape[-1]:
        raise InputError(f"matrices of the shapes {a.shape} and {b.shape} have no product")
    room_for(*a.shape, *b.shape[1:])
    return a @ b


def quotient(a: Any, b: Any) -> Any:
    if not isinstance(b, Term):
        raise InputError("division by a matrix is not read")
    return divide(a, b)


def sum_of_likes(a: Any, b: Any) -> Any:
    """Languages differ on the sum of a number and a matrix."""
    if np.shape(array(a)) != np.shape(array(b)):
        raise InputError("the terms of this sum differ in shape")
    return add(a, b)


def kronecker(a: Any, b: Any) -> np.ndarray:
    room_for(np.size(a := array(a)), np.size(b := array(b)))
    return np.kron(a, b)


def filled(entry: Term, *shape: Any) -> np.ndarray:
    room_for(*(sizes := [int(size) for size in shape]))
    result = np.empty(sizes, object)
    result.fill(entry)
    return result


def identity(rows: Any, columns: Any = None, shift: int = 0) -> np.ndarray:
    result = filled(ZERO, rows, rows if columns is None else columns)
    result[np.eye(len(result), result.shape[1], shift, bool)] = ONE
    return result


def square_identity(n: Any) -> np.ndarray:
    return identity(n)


def diagonal(entries: Any) -> np.ndarray:
    entries = array(entries)
    if sum(size > 1 for size in entries.shape) > 1:
        raise InputError("the diagonal of a matrix is not read")
    result = filled(ZERO, entries.size, entries.size)
    np.fill_diagonal(result, entries.ravel())
    return result


def vector(value: Any) -> np.ndarray:
    if np.ndim(v := array(value)) != 1:
        raise InputError("expected a vector")
    return v


def diagonal_matrix(entries: Any) -> np.ndarray:
    """Where the diagonal of a matrix of one row is something else."""
    return diagonal(vector(entries))


def integers(start: int, stop: int, step: int = 1) -> np.ndarray:
    return array([Term.of(k) for k in range(start, stop, step)])


def joined(parts: Sequence[Any], axis: int) -> np.ndarray:
    """Matrices side by side, or one above the other. A number is a matrix of one entry."""
    blocks = [matrix([[part]] if isinstance(part, Term) else part) for part in parts]
    room_for(sum(block.size for block in blocks))
    if len({block.shape[1 - axis] for block in blocks if block.size}) > 1:
        raise InputError(f"the {'blocks of this row differ in height' if axis else 'rows differ in length'}")
    return np.concatenate([block for block in blocks if block.size] or [filled(ZERO, 0, 0)], axis)


def reshaped(entries: Any, *shape: Any, order: Any = "C") -> np.ndarray:
    entries, sizes = array(entries), [int(size) for size in shape]
    if -1 not in sizes and math.prod(sizes) != entries.size:
        raise InputError(f"a {' by '.join(map(str, sizes))} matrix cannot have {entries.size} entries")
    return entries.reshape(sizes, order=order)


def normalised(value: Any) -> np.ndarray:
    return divide(v := vector(value), sqrt(product(conj(v), v)))
