"""What `identify` returns.

It keeps each comparison, so that a match and a miss can both give their certificates.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from exactiso.checker.document import ISOMORPHIC, NOT_ISOMORPHIC, UNDECIDED, Certificate
from exactiso.core.runtime import printable
from exactiso.core.runtime.keywords import for_the_caller
from exactiso.core.runtime.public import Result
from exactiso.isomorphism.questions.results import Comparison, exceptions_in_words

MISS = (
    "No match means only that it is none of these. Other difference sets, designs and fiducials, "
    "and sums whose summands are relabelled, were not tried. `structure` tells what kind of tuple it is."
)


@dataclass(repr=False)
class Identification(Result):
    """The answer of `identify`. It is true if some entry matches.

    Attributes
    ----------
    comparisons : dict[str, Comparison]
        One for each entry that was tried, from the entry onto the tuple.
    exact : bool
        Whether no floats took part.
    span : int or None
        Against the catalogue: the dimension of the span, within which the tuple was compared.
    too_large : Sequence[str]
        The entries of the catalogue that are past a limit.
    excluded : Sequence[str]
        The entries of a collection that a cheap invariant rules out.
    parameters : Mapping[str, str] or None
        If families took part: their verdicts are for generic values.
    galois : list of str, or None
        The entries that the tuple is not, but one of its Galois conjugates is. None if that was left open.

    Examples
    --------
    >>> from exactiso import catalog, identify, verify
    >>> found = identify(catalog.singer(2))
    >>> bool(found), bool(verify(found.certificate("paley:7")))
    (True, True)
    """

    comparisons: dict[str, Comparison]
    exact: bool
    _heading: str
    _compare: Callable[[str], Comparison]
    span: int | None = None
    tol: float | None = None
    too_large: Sequence[str] = ()
    excluded: Sequence[str] = ()
    parameters: Mapping[str, str] | None = None
    galois: list[str] | None = None
    _why_no_galois: str = ""

    @property
    def names(self) -> list[str]:
        """The entries that match."""
        return [name for name, result in self.comparisons.items() if result.verdict == ISOMORPHIC]

    @property
    def undecided(self) -> list[str]:
        """The entries that floats leave too close to call."""
        return [name for name, result in self.comparisons.items() if result.verdict == UNDECIDED]

    def __bool__(self) -> bool:
        return bool(self.names)

    def comparison(self, name: str) -> Comparison:
        """From that entry onto the tuple, also if it was excluded."""
        return self.comparisons[name] if name in self.comparisons else self._compare(name)

    def certificate(self, name: str) -> Certificate:
        """The proof that the tuple is that entry, or is not."""
        return self.comparison(name).certificate

    def __repr__(self) -> str:
        lines, prefix = [self._heading], "" if self.span is None else "catalog:"
        for name, result in self.comparisons.items():
            notes = ["conjugated"] if result.witness and result.witness.conjugate else []
            if not prefix and not result.exact:
                notes.append("numeric")
            line = f"  {result.verdict + ' to':18}{prefix}{printable(name)}" + (
                f" ({', '.join(notes)})" if notes else ""
            )
            lines.append(line + (f": {result.reason}" if result.verdict == UNDECIDED else ""))
            if result.parameters:
                lines.append(f"    {exceptions_in_words(result.exceptions)}")
        lines += [f"  {'too large to try:':18}{prefix}{name}" for name in self.too_large]
        if self.excluded:
            how = "which differ in shape or in the sum of their projections"
            lines.append(f"  {NOT_ISOMORPHIC} to {len(self.excluded)} more, {how}")
        lines += [f"  a Galois conjugate of {prefix}{printable(name)}" for name in self.galois or ()]
        if self._why_no_galois:
            lines.append(for_the_caller(f"  Galois conjugates were left open: {self._why_no_galois}"))
        if prefix and len(lines) == 1:
            lines.append("  the catalogue has no entry with these parameters")
        return "\n".join([*lines, MISS] if prefix and not self else lines)

    def to_json(self) -> dict[str, Any]:
        found = {name: self.comparisons[name] for name in self.names}
        generic = {}
        if self.parameters:
            exceptions = {name: result.exceptions for name, result in self.comparisons.items() if result.parameters}
            generic = {"parameters": self.parameters, "exceptions": exceptions}
        return (
            generic
            | {
                "matches": self.names,
                "tried": list(self.comparisons),
                "undecided": self.undecided,
                "galois": self.galois,
                "too_large": list(self.too_large),
                "excluded": list(self.excluded),
                "permutations": {name: result.permutation for name, result in found.items()},
                "conjugate": {name: result.witness.conjugate for name, result in found.items()},
                "exact": self.exact,
            }
            | ({} if self.tol is None else {"tol": self.tol})
        )
