"""A tuple that has been found in a file, but not yet evaluated: that can be done exactly, or in floating point.

A source also carries the notes on how it was read, which the command prints.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from exactiso.core.expressions import number
from exactiso.core.runtime import InexactError, LimitError, TranscendentalError, located
from exactiso.core.runtime.keywords import for_the_caller, warn
from exactiso.tuples import BaseTuple, SubspaceTuple, Written
from exactiso.tuples.readings import hadamard_colouring


class Source(ABC):
    label = ""
    always_exact = False
    adjoint = False  # a Hadamard matrix that says so itself may stand for its adjoint too
    read_as: str | None = None  # what --as said of it
    origin = ""  # how it was read, as in "rows"
    notes: Sequence[str] = ()  # all that was passed over or assumed
    honoured: frozenset[str] | None = None  # the options that it took; None if its file says all itself
    given: frozenset[str] = frozenset()  # the names of --parameter and --at that it has
    constants: Sequence[tuple[str, str, str]] = ()  # of source text: the name, formula and place of each
    matrices: tuple[Sequence[Any], Any] | None = None  # the bare matrices that it was made of, and their `let`

    def warnings(self, t: BaseTuple) -> list[str]:
        """Signs that the tuple, as it was read, is not the one meant."""
        return []

    def with_warnings(self, t: Any) -> Any:
        """The tuple, once a caller in Python has been told what the command would print."""
        for warning in self.warnings(t):
            warn(f"{self.label}: {for_the_caller(warning)}")
        return t

    @abstractmethod
    def _exact(self, decimals: bool) -> SubspaceTuple: ...

    def _floats(self, tol: float | None) -> Any:
        """From entries that are not exact. Never asked of a source that is `always_exact`."""
        raise NotImplementedError

    def as_written(self) -> tuple[Sequence[Any], Any]:
        """Its tables of entries, each as a list of rows; and the constants that they may name."""
        if self.matrices is not None:
            return self.matrices
        written = Written.from_document(self._document())
        return [grid.rows for grid in written.grids], written.parameters | (written.let or {})

    def _document(self) -> Any:
        try:
            return self._exact(False).to_document()
        except InexactError:
            return self._floats(None).to_document()

    def _as_asked(self, t: Any) -> Any:
        return t.coloured(hadamard_colouring(t.ambient, True)) if self.adjoint and t.hadamard else t

    def exact(self, decimals: bool = False) -> SubspaceTuple:
        with located(self.label):
            return self._as_asked(self._exact(decimals))

    def deferred(self, decimals: bool = False) -> Any:
        """The exact tuple; or, if it is sure to be exact, a function by which a worker can build it."""
        return self.exact if self.always_exact else self.exact(decimals)

    def numeric(self, tol: float | None = None, decimals: bool = False) -> Any:
        """Exact entries are evaluated exactly and then rounded, so that no cancellation spoils them."""
        from exactiso.floats.subspaces import FloatTuple

        with located(self.label):
            try:
                return FloatTuple.of(self._as_asked(self._exact(decimals)), tol)
            except (InexactError, TranscendentalError, LimitError):
                if self.always_exact:
                    raise
                return self._as_asked(self._floats(tol))


@dataclass
class Document(Source):
    """A tuple in the native JSON form, to which the other formats are brought."""

    document: Any
    inexact: bool = False
    doubt: Callable[[BaseTuple], str | None] | None = None

    def warnings(self, t: BaseTuple) -> list[str]:
        return [warning] if self.doubt and (warning := self.doubt(t)) else []

    def _document(self) -> Any:
        return self.document

    def _exact(self, decimals: bool) -> SubspaceTuple:
        if self.inexact and not decimals:
            raise InexactError("these fractions stand for floating-point numbers; use exactiso.numeric")
        return SubspaceTuple.from_document(self.document, decimals=decimals)

    def _floats(self, tol: float | None) -> Any:
        from exactiso.floats.subspaces import FloatTuple

        written = Written.from_document(self.document)
        for grid in written.grids if self.inexact else ():  # only as floats do the fractions show their digits
            values = iter(grid.values(lambda entry: complex(number(entry))))
            grid.rows = [[next(values) for _ in row] for row in grid.rows]
        return FloatTuple._read(written, tol)


@dataclass
class Named(Source):
    """An entry of the catalogue."""

    name: str

    @cached_property
    def built(self) -> Any:
        from exactiso.constructions.catalog import build

        return build(self.name)

    def _exact(self, decimals: bool) -> SubspaceTuple:
        if not isinstance(self.built, SubspaceTuple):
            raise InexactError(
                "this name has a floating-point argument; write it as a fraction, or use exactiso.numeric"
            )
        return self.built

    def _floats(self, tol: float | None) -> Any:
        return type(self.built).of(self.built, tol)


def told(sources: list[Source], *notes: str, origin: str = "", **honoured: object) -> list[Source]:
    """The sources, with more to say of how they were read. The keywords are the options that applied, if true."""
    for source in sources:
        source.notes = (*notes, *source.notes)
        source.origin = " of ".join(filter(None, [source.origin, origin]))
        if honoured:
            source.honoured = (source.honoured or frozenset()) | {name for name, applied in honoured.items() if applied}
    return sources
