"""`symmetry_group`, on exact tuples.

The group is a stabiliser chain from the search. Maps that conjugate add at most one coset. For a family, the members
at which the group may change are examined one by one.

>>> from exactiso import SubspaceTuple
>>> symmetry_group(SubspaceTuple.from_vectors([[1, 1, 1], [1, 1, -1], [1, -1, 1], [-1, 1, 1]])).order
24
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from exactiso.checker.document import Certificate
from exactiso.core.fields import Reduction, with_good_prime
from exactiso.core.runtime import LimitError, tick, time_limit
from exactiso.core.runtime.keywords import warn
from exactiso.core.runtime.progress import in_the_time_left
from exactiso.isomorphism.ordered.witness import Witness
from exactiso.isomorphism.questions.comparison import compare
from exactiso.isomorphism.questions.rattlers import without_rattlers
from exactiso.isomorphism.questions.results import NOT_EXAMINED, Examined, Jump, Question, SymmetryGroup
from exactiso.isomorphism.relabelling.exact import ExactPrepared
from exactiso.isomorphism.relabelling.proofs import Proof
from exactiso.isomorphism.relabelling.simplifications import symmetries
from exactiso.tuples import InitialColouring, SubspaceTuple, require_exact
from exactiso.tuples.parameters import NoMember


def symmetry_group(
    a: SubspaceTuple,
    group: str = "unitary",
    antiunitary: bool = False,
    *,
    timeout: float | None = None,
    name: bool = False,
    drop_rattlers: bool = False,
) -> SymmetryGroup:
    """The permutations of the subspaces that some map realises, with a proof that there are no more.

    For a family it is the group at generic values, with its `jumps`.

    Parameters
    ----------
    a : SubspaceTuple
        The tuple.
    group : str
        "unitary", or "linear" for any invertible map.
    antiunitary : bool
        Allow complex conjugation too.
    timeout : float, optional
        After this many seconds, raise UndecidedError. If time runs out only in a family's `jumps`, those are None.
    name : bool
        Ask GAP for the group's name and composition factors. Without GAP, a warning says how to install it.
    drop_rattlers : bool
        First leave out the rattlers that `structure` lists. Indices are then those of the subspaces that are left.

    Returns
    -------
    SymmetryGroup
        Its `order`, `generators` and `certificate`. `in` tests a permutation.

    Raises
    ------
    InputError
        If a tuple is not exact, or is past a limit.
    UndecidedError
        If time runs out.

    References
    ----------
    McKay and Piperno, "Practical graph isomorphism, II" (2014).

    Examples
    --------
    >>> from exactiso import catalog, symmetry_group
    >>> group = symmetry_group(catalog.paley(7))
    >>> group.order, [1, 2, 3, 4, 5, 6, 0] in group
    (21, True)
    """
    question, a = Question.of(group, True, antiunitary), require_exact(a, or_family=True)

    def task(reduction: Reduction) -> SymmetryGroup:
        prepared = ExactPrepared(a, question.group, reduction)
        witnesses, orbit_sizes, chain = symmetries(prepared)
        proof: dict[str, Any] = {"field": dict(a.field.let), "chain": chain}
        coset = None
        if question.antiunitary and not a.field.is_real:
            coset, proof["conjugation"] = _conjugation(prepared)
        claim = {"question": "symmetry", "group": question.group, "antiunitary": question.antiunitary}
        result = SymmetryGroup(
            question=question,
            _tuple=a,
            _compare=compare,
            witnesses=witnesses + ([coset] if coset else []),
            _orbit_sizes=orbit_sizes(coset.permutation if coset else None),
            _certify=lambda: Certificate.of(claim | {"order": result.order}, [a], proof),
        )
        return result

    with time_limit(timeout):
        a = without_rattlers(a) if drop_rattlers else a
        result = with_good_prime(a.field, task)
        if name and (failure := result._ask_gap()):
            warn(failure)
        return _with_jumps(result, a) if a.parameters else result


def _with_jumps(generic: SymmetryGroup, family: SubspaceTuple) -> SymmetryGroup:
    """They are looked for when they are first asked for."""
    from exactiso.isomorphism.families.exceptions import exceptional, has_one_unknown

    q = generic.question

    def examine() -> Examined:
        sources = [family, *([family.conjugate()] if q.antiunitary else [])]
        permutations = [witness.permutation for witness in generic.witnesses if not witness.conjugate]
        found = exceptional(sources, family, q.group, True, generic.witnesses, permutations, False)
        jumps, regrouped, missing = [], [], []
        for values in list(found.values):
            tick(f"members: {len(found.values)} left")
            try:
                group = symmetry_group(member := family.at(values), q.group, q.antiunitary)
            except LimitError as error:
                found.doubts.append(str(error))
            except NoMember:
                missing.append(values)
            else:
                if group.order != generic.order:
                    jumps.append(Jump(values, group))
                elif all(_is_a_symmetry(member, witness.permutation, q) for witness in generic.witnesses):
                    found.values.remove(values)
                else:
                    regrouped.append(values)
        are_all = has_one_unknown(family, q.group, q.antiunitary) and not found.doubts
        return Examined(jumps if are_all else None, regrouped, missing, found.in_words())

    examined = cache(in_the_time_left(examine, lambda: Examined(None, [], [], [NOT_EXAMINED])))

    def certify() -> Certificate:
        certificate, jumps = generic.certificate, examined().jumps
        if jumps:
            certificate["claim"]["jumps"] = [{"at": jump.at, "order": jump.order} for jump in jumps]
            certificate["proof"]["members"] = [jump.group.certificate["proof"] for jump in jumps]
        return certificate

    return replace(
        generic,
        parameters=family.parameters,
        _certify=certify,
        _examined=examined,
        _exceptions=lambda: examined().exceptions,
    )


def _is_a_symmetry(t: SubspaceTuple, permutation: Sequence[int], question: Question) -> bool:
    """For a permutation that is known to keep the labels and blocks."""
    t = t.coloured(InitialColouring())
    return bool(compare(t, t.take(permutation), question.group, False, question.antiunitary))


def _conjugation(prepared: ExactPrepared) -> tuple[Witness | None, Proof]:
    """A conjugating symmetry whose permutation is new, if there is one, and the proof of either."""
    mirror = prepared.conjugate()
    in_order = mirror.decide(prepared, permute=False)
    if isinstance(in_order, Witness):
        return None, {"witness": in_order.to_json(), "refutation": None}
    relabelled = mirror.decide(prepared, permute=True)
    if isinstance(relabelled, Witness):
        relabelled.conjugate = True
        return relabelled, {"witness": relabelled.to_json(), "refutation": in_order}
    return None, {"witness": None, "refutation": relabelled}
