"""What `compare` and `symmetry_group` return, in exact and in floating-point arithmetic.

A certificate, a reason and the exceptions of a family can each cost more than the verdict, so they are worked out
when they are first read.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from math import prod
from typing import Any, NamedTuple

import numpy as np

from exactiso.checker.colours.orbits import Orbits
from exactiso.checker.document import GROUPS, ISOMORPHIC, UNDECIDED, Certificate, setting
from exactiso.core.expressions.display import shortened
from exactiso.core.runtime import ExactIsoError, InputError, UndecidedError, printable, quoted
from exactiso.core.runtime.files import long_integers
from exactiso.core.runtime.keywords import for_the_caller
from exactiso.core.runtime.progress import in_the_time_left
from exactiso.core.runtime.public import Result
from exactiso.isomorphism.questions.group_names import named_by_gap
from exactiso.isomorphism.questions.operators import MatrixEquivalence
from exactiso.isomorphism.questions.terms import HadamardEquivalence, PointMap, in_users_terms
from exactiso.isomorphism.relabelling.actions import homogeneity, is_primitive
from exactiso.tuples.parameters import in_words

NOT_EXAMINED = "the parameters have special values, which there was no time to find"
_LISTED = 12
NO_CERTIFICATE = (
    "a numeric answer has no certificate: floats stand for numbers that are not known exactly, so nothing about "
    "them can be proved. Give exact entries, or use --exact to read decimals as fractions"
)


class NoCertificate(ExactIsoError):
    """A certificate was asked of an answer that is no proof."""


class NoVerdict(NoCertificate, UndecidedError):
    """A certificate was asked of an exact question on which time ran out."""


@dataclass(frozen=True)
class Question:
    group: str
    permute: bool
    antiunitary: bool

    @classmethod
    def of(cls, group: str, permute: object, antiunitary: object) -> Question:
        group = (
            "unitary" if group == "orthogonal" else group
        )  # real tuples are unitarily isomorphic only if orthogonally
        if group not in GROUPS:
            raise InputError(f"group must be 'unitary' or 'linear', not {quoted(group)}")
        return cls(group, bool(permute), bool(antiunitary))


def exceptions_in_words(exceptions: Sequence[str]) -> str:
    if not exceptions:
        return "This holds for every member."
    listed = list(map(shortened, exceptions[:_LISTED]))
    if len(exceptions) > _LISTED:
        listed.append(f"{len(exceptions) - _LISTED} more, which {for_the_caller('--json')} lists")
    return f"This says nothing where {'; or '.join(listed)}."


def exceptions_on_request(find: Callable[[], list[str]]) -> Callable[[], list[str]]:
    return in_the_time_left(find, lambda: [NOT_EXAMINED])


def arithmetic(tol: float | None) -> str:
    return "exact" if tol is None else f"numeric, tolerance {tol:.3g}"


@dataclass(repr=False, kw_only=True)
class _Answer(Result):
    _DEFERRED = "_certify", "_exceptions", "_examined", "_text", "_hint"

    question: Question
    tol: float | None = None  #: The tolerance of a numeric answer, in radians. None if it is exact.
    parameters: dict[str, str] = field(default_factory=dict)  #: Of a family: the answer is for generic values.
    _certify: Callable[[], Certificate] | None = field(default=None, compare=False)
    _exceptions: Callable[[], list[str]] = field(default=list, compare=False)

    @cached_property
    def exceptions(self) -> list[str]:
        """For a family: conditions on the parameters. Where one of them holds, the answer says nothing."""
        return self._exceptions()

    def _generically(self) -> str:
        return f" for generic {in_words(self.parameters)}" if self.parameters else ""

    def _but(self) -> str:
        return "\n" + exceptions_in_words(self.exceptions) if self.parameters else ""

    @property
    def exact(self) -> bool:
        """Whether the answer is proved, and not numeric."""
        return self.tol is None

    @cached_property
    def certificate(self) -> Certificate:
        """The proof, as a JSON object that `exactiso.verify` checks."""
        if self._certify is None:
            raise (
                NoVerdict("time ran out, and an undecided question has no certificate")
                if self.exact
                else NoCertificate(NO_CERTIFICATE)
            )
        return self._certify()

    def _json(self) -> dict[str, Any]:
        options: dict[str, Any] = {
            "exact": self.exact,
            "group": self.question.group,
            "antiunitary": self.question.antiunitary,
        }
        options |= {"parameters": self.parameters, "exceptions": self.exceptions} if self.parameters else {}
        return options | ({} if self.exact else {"tol": self.tol})


class _Deferred:
    """A text, which may be given as a function. That is called when the text is first read."""

    def __get__(self, answer: Any, kind: type) -> str:
        if answer is None:
            raise AttributeError  # so the field has no default
        if callable(text := vars(answer)["_text"]):
            text = vars(answer)["_text"] = text()
        return for_the_caller(text)

    def __set__(self, answer: Any, text: str | Callable[[], str]) -> None:
        vars(answer)["_text"] = text


@dataclass(repr=False, kw_only=True)
class Comparison(_Answer):
    """The answer of `compare`. It is true if the tuples are isomorphic. If that is undecided, `bool` raises.

    Attributes
    ----------
    verdict : str
        "isomorphic", "not isomorphic" or "undecided".
    reason : str
        A sentence: the relabelling, or an invariant that differs.
    witness
        For a yes, the map.
    residual : float or None
        For floats: the largest angle that the best map leaves, in radians.
    tol : float or None
        The tolerance of a numeric answer, in radians. None if it is exact.
    parameters : dict
        Those of a family. The answer is for generic values.

    Examples
    --------
    >>> from exactiso import catalog, compare
    >>> result = compare(catalog.paley(7), catalog.singer(2), permute=True)
    >>> bool(result), result.exact, sorted(result.permutation)
    (True, True, [0, 1, 2, 3, 4, 5, 6])
    """

    verdict: str
    reason: _Deferred = _Deferred()
    witness: Any = None
    residual: float | None = None
    _tuples: Sequence[Any] = field(default=(), compare=False)
    _hint: Callable[[], str | None] | None = field(default=None, compare=False)

    @cached_property
    def hint(self) -> str | None:
        """For two float packings that are equally good but differ: whether one flexes or rattles, and what to try."""
        return self._hint() if self._hint else None

    @cached_property
    def equivalence(self) -> HadamardEquivalence | PointMap | MatrixEquivalence | None:
        """The witness in the user's terms, if the tuples stand for Hadamard matrices, points, matrices or maps."""
        return (
            in_users_terms(self._tuples[0], self._tuples[1], self.witness, self.question.group)
            if self.witness
            else None
        )

    @property
    def permutation(self) -> list[int] | None:
        """Subspace i of a goes onto subspace permutation[i] of b. For points or matrices, it is about those alone."""
        if self.witness is None:
            return None
        things = self._tuples[0].points or self._tuples[0].operators
        return self.witness.permutation[: things.count] if things else self.witness.permutation

    def __bool__(self) -> bool:
        if self.verdict == UNDECIDED:
            raise UndecidedError(f"undecided: {self.reason}")
        return self.verdict == ISOMORPHIC

    def __repr__(self) -> str:
        return self._verdict_and_reason() + (f"\n{self.hint}" if self.hint else "")

    def _verdict_and_reason(self) -> str:
        q = self.question
        how = setting(q.group, q.permute, q.antiunitary) + self._generically()
        return f"{self.verdict} {how} ({arithmetic(self.tol)})\n{self.reason}{self._but()}"

    def to_json(self) -> dict[str, Any]:
        answer = {"verdict": self.verdict, "permutation": self.permutation, "reason": self.reason}
        conjugate = None if self.witness is None else self.witness.conjugate
        more: dict[str, Any] = {"permute": self.question.permute, "conjugate": conjugate}
        more |= {"equivalence": self.equivalence.to_json()} if self.equivalence else {}
        return answer | self._json() | more | ({} if self.exact else {"residual": self.residual, "hint": self.hint})


@dataclass(repr=False, kw_only=True)
class SymmetryGroup(_Answer):
    """The permutations of the subspaces that some map realises. `permutation in group` tests one.

    Attributes
    ----------
    witnesses : list[Any]
        A map for each generator.
    group_name : str or None
        With `name=True`: GAP's `StructureDescription`, such as "HS" or "C7 : C3".
    composition_factors : list of int, or None
        With `name=True`: the orders of the simple factors, sorted.
    tol : float or None
        The tolerance of a numeric answer, in radians. None if it is exact.
    parameters : dict
        Those of a family. The answer is for generic values.

    Examples
    --------
    >>> from exactiso import catalog, symmetry_group
    >>> group = symmetry_group(catalog.simplex(2))
    >>> group.order, group.transitivity, [1, 0, 2] in group
    (6, 3, True)
    """

    _tuple: Any = field(compare=False)
    _compare: Callable[..., Comparison] = field(compare=False)
    witnesses: list[Any]
    _orbit_sizes: Sequence[int]
    _examined: Callable[[], Examined] | None = field(default=None, compare=False)
    group_name: str | None = None
    composition_factors: list[int] | None = None

    def _ask_gap(self) -> str | None:
        """Fill in the name and the composition factors. If there is no name, say why."""
        self.group_name, self.composition_factors, failure = named_by_gap(self.generators, self.order)
        return failure and f"the group is not named, since {failure}"

    @property
    def degree(self) -> int:
        """How many subspaces or points it permutes."""
        return self._tuple.degree

    def __contains__(self, permutation: Any) -> bool:
        """Whether a list of images, or a Permutation of SymPy, is a symmetry."""
        return bool(self._relabelled(self._images(permutation)))

    def witness(self, permutation: Any) -> Any:
        """The map that realises a member of the group.

        Parameters
        ----------
        permutation : list of int, or a Permutation of SymPy
            Subspace i goes onto subspace permutation[i].

        Returns
        -------
        Witness
            Its `unitary()` or its `matrix` is the map.

        Raises
        ------
        InputError
            If the permutation is no symmetry. The message says why.

        Examples
        --------
        >>> from exactiso import catalog, symmetry_group
        >>> symmetry_group(catalog.simplex(2)).witness([0, 2, 1]).unitary()
        [ 1   0 ]
        [ 0  -1 ]
        """
        result = self._relabelled(images := self._images(permutation))
        if not result:
            raise InputError(f"{quoted(images)} is not a symmetry. With B relabelled by it: {result.reason}")
        return result.witness.relabelled(self._tuple, images)

    def equivalence(self, permutation: Any) -> Any:
        """The same map as `witness`, but in the terms of the points or matrices that the tuple stands for."""
        return in_users_terms(self._tuple, self._tuple, self.witness(permutation), self.question.group)

    def _images(self, permutation: Any) -> list[int]:
        """Of all the subspaces, also of those that only make the tuple stand for something else."""
        if hasattr(permutation, "array_form"):
            permutation = [*permutation.array_form, *range(permutation.size, self.degree)]
        images = self._tuple.checked(list(permutation))
        if sorted(images) != list(range(self.degree)):
            raise InputError(f"a permutation lists the images of 0, ..., {self.degree - 1}, unlike {quoted(images)}")
        return [*images, *range(self.degree, len(self._tuple))]

    def _relabelled(self, images: list[int]) -> Comparison:
        t = self._tuple
        return self._compare(t, t.take(images), self.question.group, False, self.question.antiunitary)

    @property
    def jumps(self) -> list[Jump] | None:
        """For a family with one parameter: the members whose groups have another order. None if they are not known."""
        return None if self._examined is None else self._examined().jumps

    @property
    def order(self) -> int:
        """The number of permutations."""
        return prod(self._orbit_sizes)

    @property
    def generators(self) -> list[list[int]]:
        """Each as the list of its images."""
        return [witness.permutation[: self.degree] for witness in self.witnesses]

    @property
    def orbits(self) -> list[list[int]]:
        """Each as a list of indices."""
        label = Orbits(self.degree, map(np.array, self.generators)).label
        return [np.flatnonzero(label == least).tolist() for least in np.unique(label)]

    @property
    def transitivity(self) -> int:
        """The largest k for which the group is k-transitive."""
        sizes = [*self._orbit_sizes, *[1] * self.degree]
        return next((k for k in range(self.degree) if sizes[k] != self.degree - k), self.degree)

    @cached_property
    def homogeneity(self) -> int:
        """The largest k ≤ n/2 for which the group is transitive on the sets of j subspaces, for every j ≤ k."""
        return homogeneity(self.generators, self.degree, self.transitivity, self._orbit_sizes)

    @cached_property
    def primitive(self) -> bool:
        """Whether the group is transitive, and keeps no proper partition of the subspaces."""
        return is_primitive(self.generators, self.degree, self.transitivity)

    def to_sympy(self) -> Any:
        """The group as a `PermutationGroup`."""
        from sympy.combinatorics import Permutation, PermutationGroup

        return PermutationGroup([Permutation(g) for g in self.generators or [list(range(self.degree))]])

    def to_gap(self) -> str:
        """The group as GAP reads it. GAP counts from 1."""
        return "Group(" + ", ".join([cycles(g, start=1) for g in self.generators] or ["()"]) + ")"

    def __repr__(self) -> str:
        how = setting(self.question.group, None, self.question.antiunitary) + self._generically()
        action = f"{self.transitivity}-transitive" if self.transitivity else f"with {len(self.orbits)} orbits"
        if self.transitivity == 1:
            action += ", primitive" if self.primitive else ", imprimitive"
        if self.homogeneity > self.transitivity:
            action += f", {self.homogeneity}-homogeneous"
        with long_integers():
            lines = [f"symmetry group of order {self.order} {how} ({arithmetic(self.tol)}), {action}"]
            lines += [f"GAP calls it {printable(self.group_name)}"] if self.group_name else []
            if self.composition_factors:
                lines.append(f"its composition factors have the orders {', '.join(map(str, self.composition_factors))}")
            return "\n".join(lines) + self._others()

    def _others(self) -> str:
        if self._examined is None or not (found := self._examined()).jumps:
            return self._but()
        [name] = self.parameters
        orders: dict[int, list[str]] = {}
        for jump in found.jumps:
            orders.setdefault(jump.order, []).append(jump.at[name])
        lines = [f"order {order} at {name} = {', '.join(values)}" for order, values in sorted(orders.items())]
        if found.regrouped:
            lines.append(
                f"another group of order {self.order} at {name} = {', '.join(v[name] for v in found.regrouped)}"
            )
        if found.missing:
            lines.append(f"There is no member where {'; or '.join(f'{name} = {v[name]}' for v in found.missing)}.")
        return "".join(f"\n{line}" for line in lines)

    def to_json(self) -> dict[str, Any]:
        answer: dict[str, Any] = {"order": self.order, "generators": self.generators, "orbits": self.orbits}
        answer |= {key: getattr(self, key) for key in ("homogeneity", "primitive", "group_name", "composition_factors")}
        conjugate = [witness.conjugate for witness in self.witnesses]
        if self.parameters:
            answer["jumps"] = self.jumps and [{"at": jump.at, "order": jump.order} for jump in self.jumps]
        return answer | {"transitivity": self.transitivity, "gap": self.to_gap(), "conjugate": conjugate} | self._json()


@dataclass
class Jump:
    """A value of a family's parameter, and the group of that member.

    Attributes
    ----------
    at : dict[str, str]
        The value, as a formula.
    group : SymmetryGroup
        The member's group.

    Examples
    --------
    >>> from exactiso import catalog, symmetry_group
    >>> jump = symmetry_group(catalog.six_lines("z")).jumps[0]
    >>> jump.order == jump.group.order
    True
    """

    at: dict[str, str]
    group: SymmetryGroup = field(repr=False)

    @property
    def order(self) -> int:
        """Its order."""
        return self.group.order


class Examined(NamedTuple):
    """What became of the values at which a family's group might not be the generic one."""

    jumps: list[Jump] | None
    regrouped: list[dict[str, str]]  # the order is the generic one, but the permutations are others
    missing: list[dict[str, str]]  # there is no member
    exceptions: list[str]  # all of these, in words


def cycles(permutation: Sequence[int], start: int = 0) -> str:
    seen, found = set(), []
    for i in range(len(permutation)):
        cycle = []
        while i not in seen and permutation[i] != i:
            seen.add(i)
            cycle.append(str(i + start))
            i = permutation[i]
        if cycle:
            found.append(",".join(cycle))
    return f"({')('.join(found)})"
