"""Python, with NumPy or SymPy.

On arrays `*` is entry by entry and `@` is the product; on the matrices of SymPy and `numpy.matrix`, `*` is the product.
Lists have no arithmetic. `^` is no power, and `//` no fraction. A `dtype` of integers must hold the entries whole.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import cached_property, partial
from typing import Any

import numpy as np

from exactiso.core.expressions.syntax import NAME
from exactiso.core.runtime import InputError, quoted
from exactiso.io.languages import arrays
from exactiso.io.languages.algebraic import real_cube_root
from exactiso.io.languages.plain import from_string
from exactiso.io.languages.reader import WRITE_IT, Dictionary, Reader, Unread
from exactiso.io.languages.terms import EULER, FLOAT_IMAGINARY, GOLDEN_RATIO, IMAGINARY, ONE, PI, ZERO, Literal, Term


class SymPyMatrix(np.ndarray):
    """An array whose `*` is the product of matrices."""


def as_matrix(value: Any) -> SymPyMatrix:
    return arrays.matrix(value).view(SymPyMatrix)


def _has_arithmetic(*values: Any) -> None:
    if any(isinstance(v, list) for v in values) and not any(isinstance(v, np.ndarray) for v in values):
        raise InputError("Python's lists have no arithmetic; make an array or a matrix of this one")


def _times(a: Any, b: Any) -> Any:
    _has_arithmetic(a, b)
    return (arrays.product if isinstance(a, SymPyMatrix) or isinstance(b, SymPyMatrix) else arrays.times)(a, b)


def _over(a: Any, b: Any) -> Any:
    return (arrays.quotient if isinstance(a, SymPyMatrix) or isinstance(b, SymPyMatrix) else arrays.divide)(a, b)


class _Type:
    """A type of numbers, as a function and as a `dtype`."""

    def __init__(self, name: str) -> None:
        self.name = name

    def __call__(self, value: Any, imaginary: Term | None = None) -> Any:
        if imaginary is not None:
            if not self.name.startswith("complex"):
                raise InputError(f"{self.name} is read with one argument")
            return arrays.complex_float(value, imaginary)
        value = arrays.array(from_string(value))
        texts = [term.text for term in np.ravel(value)]
        if "int" in self.name and not all(re.fullmatch(r"-?\d+" if self.name[0] == "i" else r"\d+", x) for x in texts):
            raise InputError(f"{self.name} would cut off these entries")
        if (bits := re.fullmatch(r"u?int(8|16)", self.name)) and any(abs(int(x)) >> int(bits[1]) - 1 for x in texts):
            raise InputError(f"{self.name} may not hold these entries")
        if re.match("float|double|longdouble", self.name) and not all(map(_is_plainly_real, texts)):
            raise InputError(f"{self.name} would drop the imaginary parts")
        return arrays.made_complex(value) if self.name[0] == "c" else value


def _is_plainly_real(formula: str) -> bool:
    """A long constant stands by its name, and may be anything."""
    return not re.search(r"(?<![\d.])\b(?!(?:sqrt|cos|sin|exp|pi|abs|re|im)\b)[A-Za-z]", formula)


def _typed(value: Any, dtype: Any = "object") -> Any:
    name = dtype.name if isinstance(dtype, _Type) else dtype
    if not (isinstance(name, str) and _is_type(name)):
        raise InputError("this dtype is not read")
    return _Type(name)(value)


def _is_type(name: str) -> bool:
    return bool(re.fullmatch(r"(?:u?int|float|complex)(?:8|16|32|64|128|_)?|c?(?:long)?double|object", name))


def _array(value: Any, dtype: Any = "object") -> Any:
    return np.asarray(_typed(value, dtype)) if not isinstance(value, Term) else value


def _sympy_matrix(*arguments: Any) -> SymPyMatrix:
    *sizes, entries = map(from_string, arguments)
    if isinstance(entries, list) and any(isinstance(part, SymPyMatrix) for part in entries):
        return as_matrix(arrays.joined(entries, 0))
    entries = arrays.array(entries)
    return as_matrix(arrays.reshaped(entries, *sizes) if sizes else entries[:, None] if entries.ndim == 1 else entries)


def _sympy_eye(rows: Term, cols: Term | None = None) -> SymPyMatrix:
    return as_matrix(arrays.identity(rows, cols))


def _filled(entry: Term, shape: Any, dtype: Any = "object") -> np.ndarray:
    return _typed(arrays.filled(entry, *(shape if isinstance(shape, list) else [shape])), dtype)


def _eye(N: Term, M: Term | None = None, k: Term = ZERO, dtype: Any = "object") -> np.ndarray:
    return _typed(arrays.identity(N, M, int(k)), dtype)


def _stacked(function: Any, has_axis: bool) -> Any:
    def stack(parts: Any, axis: Term | None = None) -> np.ndarray:
        if axis is not None and not has_axis:
            raise InputError("this function has no axis")
        arrays.room_for(sum(np.size(part) for part in map(arrays.array, parts)))
        return function([arrays.array(part) for part in parts], *([] if axis is None else [int(axis)]))

    return stack


def _gives_arrays(function: Any) -> Any:
    """NumPy's functions make plain arrays of SymPy's matrices."""

    def call(*values: Any, **keywords: Any) -> Any:
        return np.asarray(value) if isinstance(value := function(*values, **keywords), SymPyMatrix) else value

    return call if callable(function) else function


def _integer(value: Any) -> Term:
    if not (value := from_string(value)).is_integer():
        raise InputError("this would be cut off to an integer")
    return value


def _transposed(value: Any) -> Any:
    if not isinstance(value, np.ndarray):
        raise InputError("only an array or a matrix has a transpose")
    return value.T


def _rational(p: Any, q: Term = ONE) -> Term:
    return arrays.on_numbers(arrays.divide)(from_string(p), q) if q is not ONE else from_string(p)


_ARRAYS = (
    arrays.ELEMENTARY
    | dict.fromkeys(["array", "asarray"], _array)
    | dict.fromkeys(["conj", "conjugate"], arrays.conj)
    | dict.fromkeys(["dot", "matmul"], arrays.product)
    | {name: _stacked(getattr(np, name), False) for name in ("hstack", "vstack", "column_stack")}
    | {name: _stacked(getattr(np, name), True) for name in ("stack", "concatenate")}
    | {"eye": _eye, "identity": lambda n, dtype="object": _eye(n, dtype=dtype), "pi": PI, "e": EULER}
    | {"zeros": partial(_filled, ZERO), "ones": partial(_filled, ONE), "diag": arrays.diagonal_matrix}
    | {"transpose": lambda m: _transposed(arrays.array(m)), "kron": arrays.kronecker}
    | {"real": arrays.real, "imag": arrays.imag, "cbrt": arrays.entrywise(real_cube_root)}
    | {"outer": lambda v, w: arrays.times(np.ravel(v)[:, None], np.ravel(w))}
    | {"arange": lambda *ends: arrays.integers(*map(int, ends if len(ends) > 1 else (0, *ends)))}
)
_NUMPY = {name: _gives_arrays(value) for name, value in _ARRAYS.items()}
_NUMPY["matrix"] = lambda value, dtype="object": as_matrix(_typed(value, dtype))
SYMBOLIC = (
    {name: arrays.on_numbers(function) for name, function in arrays.ELEMENTARY.items()}
    | dict.fromkeys(["Matrix", "ImmutableMatrix", "MutableDenseMatrix"], _sympy_matrix)
    | dict.fromkeys(["S", "sympify"], from_string)
    | {"Integer": _integer}
    | dict.fromkeys(["Rational", "Fraction"], _rational)
    | {"I": IMAGINARY, "pi": PI, "E": EULER, "GoldenRatio": GOLDEN_RATIO, "conjugate": arrays.conj}
    | {"re": arrays.real, "im": arrays.imag, "simplify": arrays.same, "eye": _sympy_eye}
    | {
        "root": arrays.on_numbers(lambda x, n: x ** (ONE / n)),
        "cbrt": arrays.on_numbers(lambda x: x ** (ONE / Term("3"))),
    }
)
_MATH = {name: _NUMPY[name] for name in ("sqrt", "exp", "cos", "sin", "tan", "pi", "e")}
_BY_MODULE: dict[str, Mapping[str, Any]] = {
    "numpy": _NUMPY,
    "scipy": _NUMPY,
    "math": _MATH | {"cbrt": real_cube_root},
    "cmath": _MATH,
    "sympy": SYMBOLIC,
    "fractions": {"Fraction": _rational},
}
_METHODS = (
    dict.fromkeys(["conj", "conjugate"], arrays.conj)
    | dict.fromkeys(["adjoint", "conjugate_transpose"], arrays.adjoint)
    | {"transpose": _transposed, "astype": _typed, "copy": arrays.same, "sqrt": arrays.on_numbers(arrays.sqrt)}
    | {"reshape": lambda m, *shape: arrays.reshaped(m, *(shape[0] if isinstance(shape[0], list) else shape))}
)
_ATTRIBUTES = {"T": _transposed, "H": arrays.adjoint, "C": arrays.conj, "real": arrays.real, "imag": arrays.imag}


class Python(Reader):
    language = "python"
    # A name that both have means, with no module, what is safe in both: SymPy's exp of a matrix is not NumPy's.
    NAMES = (
        _NUMPY
        | SYMBOLIC
        | {"np": _NUMPY, "sp": SYMBOLIC, "sym": SYMBOLIC, "print": arrays.same, "pprint": arrays.same}
        | _BY_MODULE
        | dict.fromkeys(["eye", "zeros", "ones", "diag", "cbrt"])
    )
    GAP = r"[ \t]+|#.*|\\\n"
    PROMPT = r">>>|In \[\d+\]:|Out\[\d+\]:"
    IDLE = r'"""[\s\S]*?"""' + r"|'''[\s\S]*?'''"
    POWER = r"\*\*"
    HAS_TUPLES = True
    PRODUCTS = {"*": _times, "/": _over, "@": arrays.product}  # noqa: RUF012

    def builtin(self, name: str) -> Any:
        return _Type(name) if _is_type(name) else self.NAMES.get(name)

    def statement(self) -> None:
        name = NAME.pattern
        if modules := self.take(r"import +([\w., ]+)"):
            for module, alias in re.findall(r"([\w.]+)(?: +as +(\w+))?", modules[1]):
                meant = module if alias else module.partition(".")[0]
                self.variables[alias or meant] = _BY_MODULE.get(meant, Unread(module))
        elif module := self.take(r"from +([\w.]+) +import +(\*|[\w, ]+|\([\w,\s]+\))"):
            self._import(module[1], module[2])
        elif head := self.take(rf"def +({name}) *\(([\w, ]*)\) *:"):
            self.variables |= self.arguments(head[1], head[2])
            self.function(head[1], self._body)
        elif symbols := self.take(r"(?:([\w, ]+?) *= *)?(?:\w+\.)?(?:[sS]ymbols?|var)\(['\"]([\w, ]+)['\"][\w, =]*\)"):
            names = re.findall(name, symbols[2])
            if re.findall(name, symbols[1] or symbols[2]) != names:
                raise InputError("a symbol is read only under its own name")
            self.variables |= self.arguments("this text", ",".join(names))
        elif self.sees(r"def\b"):
            raise InputError(f"a function is read only if its arguments are plain names; {WRITE_IT}")
        elif update := self.take(rf"({name}) *([*/])="):
            if sum(isinstance(value, np.ndarray | list | Dictionary) for value in self.variables.values()) != 1:
                raise InputError("an array that changes in place may change others; assign the result instead")
            value = self.apply(self.PRODUCTS[update[2]], self.variables.get(update[1]), self.expression())
            self.assign(update[1], value)
        else:
            super().statement()

    def _body(self) -> Any:
        """Indented statements, of which the last is the one return."""
        start = self.position
        self.statements(r"return\b")
        value = self.expression()
        if re.search(r"\n[^\s#\])]", self.text[start : self.position]) or self.sees(r"\s*\n[ \t]+[^\s#]"):
            raise InputError("a function is read only if it ends with its one return")
        return value

    def _import(self, name: str, names: str) -> None:
        module = self.NAMES if name == "sage.all" else _BY_MODULE.get(name)
        if names != "*":
            pairs = re.findall(r"(\w+)(?: +as +(\w+))?", names)
            known = (self.attribute(module or {}, old) if module else None for old, _ in pairs)
            self.variables |= {new or old: x or Unread(name) for (old, new), x in zip(pairs, known, strict=True)}
        elif module is None:
            raise InputError(f"this import may change any name, and {name} is not read; {WRITE_IT}")
        else:
            self.variables |= {key: value for key, value in module.items() if value is not None}

    def apply(self, function: Any, *values: Any, **keywords: Any) -> Any:
        """Two types change what the operators do, and are not followed through NumPy's functions."""
        operands = [value for value in values if isinstance(value, np.ndarray)]
        is_power = function == self.raised
        if values and (is_power or function in (_NUMPY["sqrt"], SYMBOLIC["sqrt"])):
            self.require_one_side_of_the_cut(*values[:2])
        if operands and (is_power or function in (*self.PRODUCTS.values(), self.add, self.subtract, arrays.negate)):
            if self._has_narrow_integers:
                raise InputError("arithmetic on unsigned or short integers may wrap round, which is not followed")
            in_doubt = is_power or (function is _times and len(operands) == 2)
            if in_doubt and self._has_numpy_matrices and not any(isinstance(value, SymPyMatrix) for value in operands):
                raise InputError("beside numpy.matrix, * and ** may act on entries or on matrices; use arrays and @")
        return super().apply(function, *values, **keywords)

    @cached_property
    def _has_narrow_integers(self) -> bool:
        return bool(re.search(r"\buint|\bint(?:8|16)\b", self.text))

    @cached_property
    def _has_numpy_matrices(self) -> bool:
        return bool(re.search(r"\.matrix\b" if self.language == "sage" else r"\bmatrix *\(|\bmatrix +as\b", self.text))

    def add(self, a: Any, b: Any) -> Any:
        _has_arithmetic(a, b)
        return (arrays.sum_of_likes if isinstance(a, SymPyMatrix) or isinstance(b, SymPyMatrix) else arrays.add)(a, b)

    def raised(self, base: Any, exponent: Any) -> Any:
        _has_arithmetic(base, exponent)
        by_entries = not (isinstance(base, SymPyMatrix) or isinstance(exponent, SymPyMatrix))
        return arrays.power(base, exponent) if by_entries else super().raised(base, exponent)

    def juxtaposed(self, divided: bool) -> bool:
        if operator := self.take("//|%"):
            self.put_off(f"Python's {operator[0]}, which rounds down,")
        elif self.sees(r"\^"):
            raise InputError("in Python ^ is no power; write **, or say --from sage")
        return bool(operator)

    def suffix(self, value: Any) -> Any:
        if attribute := self.take(rf"\. *({NAME.pattern})"):
            if (found := self.attribute(value, attribute[1])) is None:
                raise InputError(f"{quoted(attribute[1])} is not read; {WRITE_IT}")
            return found
        if self.take(r"\("):
            arguments = self.items(r"\)", self._argument)
            keywords = {a[0]: a[1] for a in arguments if isinstance(a, tuple)}
            return self.call(value, [a for a in arguments if not isinstance(a, tuple)], **keywords)
        return super().suffix(value)

    def attribute(self, value: Any, name: str) -> Any:
        if isinstance(value, Mapping):
            return _Type(name) if _is_type(name) else value.get(name)
        if name in _ATTRIBUTES:
            return self.apply(_ATTRIBUTES[name], value)
        return partial(_METHODS[name], value) if name in _METHODS else None

    def _argument(self) -> Any:
        keyword = self.take(rf"({NAME.pattern}) *=(?!=)")
        return (keyword[1], self.entry()) if keyword else self.entry()

    def _pair(self) -> tuple[str, Any]:
        key = self.expect(r"(?:'([^'\\\n]*)'|\"([^\"\\\n]*)\"|(-?\d+))\s*:", "a string or an integer as a key")
        return key[1] or key[2] or key[3] or "", self.entry()

    def atom(self) -> Any:
        if digits := self.take(r"((?:[0-9][0-9_]*\.?[0-9_]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)([jJ]\b)?"):
            value = Term(digits[1].replace("_", ""))
            return value * FLOAT_IMAGINARY if digits[2] else value
        if self.take(r"\["):
            return self.items(r"\]")
        if self.take(r"\("):
            items = self.items(r"\)")
            alone = len(items) == 1 and not re.search(
                r",\s*\)\Z", self.text[max(self.position - 99, 0) : self.position]
            )
            return items[0] if alone else items
        if self.take(r"\{"):
            return Dictionary(dict(self.items(r"\}", self._pair)))
        if string := self.take(r"'([^'\\\n]*)'|\"([^\"\\\n]*)\""):
            return Literal.of(string[1] or string[2] or "", self.given)
        return super().atom()
