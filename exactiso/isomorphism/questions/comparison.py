"""`compare`, on exact tuples.

Both tuples are brought into one field, unless `apart` can do without, and reduced mod a prime. Whatever finds itself
misled by the prime raises BadPrime, and the work is repeated with the next.

>>> from exactiso import SubspaceTuple
>>> a = SubspaceTuple.from_vectors([[1, 1, 0], [0, 1, 1], [1, 0, 1]])
>>> b = SubspaceTuple.from_vectors([[1, 1, 0], [0, 1, 1], [-1, 0, 1]])
>>> compare(a, b).reason
'tr(P0 P1 P2) is 1/8 in A and -1/8 in B.'
"""

from collections.abc import Iterable
from contextlib import suppress
from functools import partial

from exactiso.checker.document import ISOMORPHIC, NOT_ISOMORPHIC, UNDECIDED, Certificate
from exactiso.checker.simplifications import simplified
from exactiso.core.fields import Reduction, with_good_prime
from exactiso.core.runtime import OutOfTime, time_limit
from exactiso.isomorphism.ordered.witness import Witness
from exactiso.isomorphism.questions.apart import differing_sum, is_hard_to_join
from exactiso.isomorphism.questions.operators import explain_yes
from exactiso.isomorphism.questions.rattlers import without_rattlers
from exactiso.isomorphism.questions.results import Comparison, Question, exceptions_on_request
from exactiso.isomorphism.reasons.notation import TEXT
from exactiso.isomorphism.reasons.operators import NO_SHORT_WORD, explain_operators
from exactiso.isomorphism.reasons.sentences import explain_refutation, explain_refutations
from exactiso.isomorphism.relabelling.exact import ExactPrepared
from exactiso.isomorphism.relabelling.proofs import Proof
from exactiso.tuples import SubspaceTuple, in_common_field, require_exact
from exactiso.tuples.domains import require_common_domain


def compare(
    a: SubspaceTuple,
    b: SubspaceTuple,
    group: str = "unitary",
    permute: bool = False,
    antiunitary: bool = False,
    *,
    timeout: float | None = None,
    drop_rattlers: bool = False,
) -> Comparison:
    """Decide, with a proof, whether one map carries each subspace of a onto its match in b.

    For families it is the verdict at generic values of the parameters.

    Parameters
    ----------
    a : SubspaceTuple
        The first tuple.
    b : SubspaceTuple
        The second.
    group : str
        "unitary", or "linear" for any invertible map.
    permute : bool
        Allow any relabelling of the subspaces that keeps their labels and blocks.
    antiunitary : bool
        Allow complex conjugation too.
    timeout : float, optional
        After this many seconds the verdict is "undecided". It is checked between steps.
    drop_rattlers : bool
        First leave out the rattlers that `structure` lists. Indices are then those of the subspaces that are left.

    Returns
    -------
    Comparison
        True if the tuples are isomorphic. It has the `reason`, the `witness` and the `certificate`.

    Raises
    ------
    InputError
        If a tuple has floating-point entries, which belong to `exactiso.numeric`.

    References
    ----------
    King, Mixon and Waldron, "Testing isomorphism between tuples of subspaces", arXiv:2105.03448, Section 3.
    Relabellings are searched as in McKay and Piperno, "Practical graph isomorphism, II" (2014).

    Examples
    --------
    >>> from exactiso import SubspaceTuple, catalog, compare
    >>> a = SubspaceTuple.from_columns([[1, 0, 1], [1, 1, 0], [0, 1, 1]])
    >>> b = SubspaceTuple.from_columns([[1, 0, -1], [1, 1, 0], [0, 1, 1]])
    >>> compare(a, b)
    not isomorphic under unitary maps, in order (exact)
    tr(P0 P1 P2) is 1/8 in A and -1/8 in B.
    >>> compare(catalog.paley(7), catalog.singer(2), permute=True).verdict
    'isomorphic'
    """
    question = Question.of(group, permute, antiunitary)

    def task(reduction: Reduction) -> Witness | list[Proof]:
        sources = variants(ExactPrepared(a, question.group, reduction), question)
        return decide(sources, ExactPrepared(b, question.group, reduction), question)

    try:
        with time_limit(timeout):
            a, b = map(without_rattlers, (a, b)) if drop_rattlers else (a, b)
            if (refuted := _without_a_common_field(a, b, question)) is not None:
                return refuted
            a, b = in_common_field(a, b)
            require_common_domain(a, b)
            outcome = with_good_prime(a.field, task)
            witness = outcome if isinstance(outcome, Witness) else None
            exceptions = exceptions_on_request(lambda: _exceptions(question, a, b, witness) if a.parameters else [])
    except OutOfTime as late:
        return Comparison(question=question, verdict=UNDECIDED, reason=str(late))
    return Comparison(
        question=question,
        verdict=ISOMORPHIC if witness else NOT_ISOMORPHIC,
        reason=lambda: _reason(outcome, a, b, question),
        witness=witness,
        parameters=a.parameters,
        _tuples=(a, b),
        _exceptions=exceptions,
        _certify=lambda: certify(question, a, b, proof_of(a, outcome)),
    )


def _without_a_common_field(a: SubspaceTuple, b: SubspaceTuple, question: Question) -> Comparison | None:
    """A no, if the fields are hard to join and a sum of traces differs."""
    fields = [require_exact(t, or_family=True).field for t in (a, b)]
    if question.group != "unitary" or a.operators or not is_hard_to_join(*fields):
        return None
    if (found := differing_sum(a, b, question.permute, question.antiunitary)) is None:
        return None
    proof = {"fields": [dict(field.let) for field in fields], "apart": found.to_json()}
    certificate = partial(certify, question, a, b, proof)
    return Comparison(question=question, verdict=NOT_ISOMORPHIC, reason=found.sentence(TEXT), _certify=certificate)


def _exceptions(question: Question, a: SubspaceTuple, b: SubspaceTuple, witness: Witness | None) -> list[str]:
    from exactiso.isomorphism.families.exceptions import exceptional

    sources = [] if witness else [a, *([a.conjugate()] if question.antiunitary else [])]
    return exceptional(sources, b, question.group, question.permute, [witness] if witness else []).in_words()


def _reason(outcome: Witness | list[Proof], a: SubspaceTuple, b: SubspaceTuple, question: Question) -> str:
    if isinstance(outcome, Witness):
        return explain_yes(outcome, a, b, question.group)
    group = question.group
    if a.operators and b.operators:
        found = (explain_operators(x, b, group, question.permute) for x in [a, a.conjugate()][: len(outcome)])
        return explain_refutations([sentence or NO_SHORT_WORD for sentence in found])
    sentences = []
    for conjugate, proof in enumerate(outcome):
        source, simplest = a.conjugate() if conjugate else a, None
        if proof["kind"] in ("whitened", "merged", "tight", "multiset", "tree"):
            from exactiso.isomorphism.reasons.differences import simplest_difference

            with suppress(OutOfTime):  # the verdict stands
                inner, tuples, maps, *_ = simplified(proof, [source, b], group)
                simplest = simplest_difference(inner, tuples[0], tuples[1], maps)
        sentences.append(explain_refutation(proof, source, b, group, simplest.sentence(TEXT) if simplest else None))
    return explain_refutations(sentences)


def variants(prepared: ExactPrepared, question: Question) -> Iterable[ExactPrepared]:
    """The tuple, and then its conjugate if that is allowed and may differ."""
    yield prepared
    if question.antiunitary and not prepared.tuple.field.is_real:
        yield prepared.conjugate()


def decide(sources: Iterable[ExactPrepared], target: ExactPrepared, question: Question) -> Witness | list[Proof]:
    """A witness from one of the variants of a tuple, or a refutation for each."""
    refutations: list[Proof] = []
    for source in sources:
        outcome = source.decide(target, question.permute)
        if isinstance(outcome, Witness):
            outcome.conjugate = bool(refutations)
            return outcome
        refutations.append(outcome)
    return refutations


def proof_of(a: SubspaceTuple, outcome: Witness | list[Proof]) -> Proof:
    if isinstance(outcome, Witness):
        return {"field": dict(a.field.let), "conjugate": outcome.conjugate, "witness": outcome.to_json()}
    return {"field": dict(a.field.let), "refutations": outcome}


def certify(question: Question, a: SubspaceTuple, b: SubspaceTuple, proof: Proof) -> Certificate:
    verdict = ISOMORPHIC if "witness" in proof else NOT_ISOMORPHIC
    return Certificate.of({"question": "compare", **vars(question), "verdict": verdict}, [a, b], proof)
