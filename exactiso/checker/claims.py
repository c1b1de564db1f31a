"""`verify`: does a certificate prove its claim?

The checker rebuilds the field from the generators' definitions, and reads the tuples as it would any file.
So minimal polynomials, conjugation and the positivity of Gram matrices are never taken from the certificate.
"""

import os
from collections.abc import Sequence
from typing import Any

from exactiso.checker.apart import check_apart
from exactiso.checker.document import (
    FORMAT,
    GROUPS,
    ISOMORPHIC,
    NOT_ISOMORPHIC,
    Rejected,
    Verification,
    flag,
    items,
    kind_of,
    parts,
    require,
    setting,
)
from exactiso.checker.members import with_members
from exactiso.checker.reasons import check_reason
from exactiso.checker.simplifications import simplified
from exactiso.checker.trees import TreeChecker
from exactiso.checker.witnesses import check_witness
from exactiso.core.expressions import Evaluator, evaluator_in
from exactiso.core.fields import BadPrime, NumberField, function_field
from exactiso.core.runtime import InputError, LimitError, located, quoted, time_limit
from exactiso.core.runtime.files import decode, long_integers, parse_json, read_bytes
from exactiso.tuples import BaseTuple, SubspaceTuple, require_exact
from exactiso.tuples.domains import require_common_domain
from exactiso.tuples.parameters import in_words

_KEYS_OF_A_COMPARISON = "question", "group", "permute", "antiunitary", "verdict"


def verify(
    certificate: Any, *, about: SubspaceTuple | Sequence[SubspaceTuple] | None = None, timeout: float | None = None
) -> Verification:
    """Check a certificate, with none of the code that searched for it.

    Parameters
    ----------
    certificate : Certificate, dict, path or answer
        The proof, its file, or an answer that has one.
    about : SubspaceTuple or list of them, optional
        The tuples that it must be about.
    timeout : float, optional
        After this many seconds, raise UndecidedError.

    Returns
    -------
    Verification
        True if the certificate proves its claim. Otherwise `reason` says why not.

    Raises
    ------
    InputError
        If the file cannot be read, or the certificate is past a limit. Then it is neither valid nor invalid.
    UndecidedError
        If time runs out.

    References
    ----------
    The page "Certificates" of the manual defines each kind of proof.

    Examples
    --------
    >>> from exactiso import catalog, symmetry_group, verify
    >>> t = catalog.paley(7)
    >>> verify(symmetry_group(t), about=t)
    valid: the symmetry group has order 21 under unitary maps
    """
    certificate = getattr(certificate, "certificate", certificate)
    if not isinstance(certificate, str | os.PathLike | dict | list | int | float | None):
        advice = "call it, as in answer.certificate(i)" if callable(certificate) else "that proves nothing"
        raise InputError(
            f"expected a certificate, its file or an answer that has one; found {quoted(certificate)}: {advice}"
        )
    with time_limit(timeout):
        if isinstance(certificate, str | os.PathLike):
            with located(certificate):
                outcome = _verify(parse_json(decode(read_bytes(certificate))))
        else:
            outcome = _verify(certificate)
    if outcome and about is not None:
        if isinstance(about, BaseTuple):
            if len(outcome.tuples) != 1:
                raise InputError("the certificate is about two tuples, so give both: about=[a, b]")
            about = [about]
        if len(about) != len(outcome.tuples):
            return Verification(False, f"it is about {len(outcome.tuples)} tuples, not {len(about)}")
        for name, mine, theirs in zip("AB", outcome.tuples, about, strict=False):
            if not mine.same_subspaces(require_exact(theirs, or_family=True)):
                more = ", at every value and with the same poles" if mine.parameters and theirs.parameters else ""
                return Verification(False, f"it is about other tuples: its {name} is not the {name} given{more}")
    return outcome


def _verify(certificate: Any) -> Verification:
    try:
        version, claim, documents, proof = parts(certificate, "a certificate", "format", "claim", "tuples", "proof")
        require(version == FORMAT, f"the format must be {FORMAT}")
        require(isinstance(claim, dict) and isinstance(proof, dict), "the claim and the proof must be objects")
        if "members" in proof:
            return with_members(certificate, _verify)
        require(claim.get("question") in ("compare", "symmetry"), "the question must be compare, symmetry or locate")
        require(claim.get("group") in GROUPS, "the group must be unitary or linear")
        if "apart" in proof:
            return _in_their_own_fields(claim, items(documents, "tuples", 2), proof)
        count, check = (2, _comparison) if claim["question"] == "compare" else (1, _symmetry)
        tuples = _tuples(items(documents, "tuples", count), _field(proof.get("field")))
        reason = check(claim, proof, evaluator_in(tuples[0].field), *tuples)
        generically = f", for generic {in_words(tuples[0].parameters)}" if tuples[0].parameters else ""
        return Verification(True, reason + generically, claim, tuples)
    except LimitError:
        raise
    except (Rejected, InputError) as error:
        return Verification(False, str(error))
    except BadPrime:
        return Verification(False, "the tuples cannot be reduced at the prime given")


def _in_their_own_fields(claim: Any, documents: list[Any], proof: Any) -> Verification:
    question, group, permute, antiunitary, verdict = parts(claim, "the claim", *_KEYS_OF_A_COMPARISON)
    require((question, group, verdict) == ("compare", "unitary", NOT_ISOMORPHIC), "traces only refute a unitary map")
    fields, sums = parts(proof, "the proof", "fields", "apart")
    a, b = (_tuples([t], _field(let))[0] for t, let in zip(documents, items(fields, "fields", 2), strict=True))
    require(not (a.parameters or b.parameters), "the traces of a family are no numbers")
    check_apart(sums, a, b, flag(permute, "permute"), flag(antiunitary, "antiunitary"))
    reason = f"the tuples are {verdict} {setting(group, permute, antiunitary)}{_keeping(a, b)}"
    return Verification(True, reason, claim, (a, b))


def _field(let: Any) -> NumberField:
    evaluator = Evaluator()
    with located("the field"):
        evaluator.define(let)
    field = evaluator.field
    require(evaluator.names == evaluator_in(field).names, "the field's generators are not the ones that it lists")
    # This holds by construction. It is tested all the same: conjugation is a ring map, and it is that of C.
    for relation, g in zip(field.relations, field.generators, strict=True):
        mirror = field.ball(g, 256).conjugate(exact=True)
        require(field.ball(relation, 256).contains(0), "a generator does not satisfy its relation")
        require(not field.reduce(field.conjugate(relation)), "conjugation does not keep the relations")
        require(field.ball(field.conjugate(g), 256).overlaps(mirror), "conjugation is not complex conjugation")
    return field


def _tuples(documents: list[Any], field: NumberField) -> tuple[SubspaceTuple, ...]:
    """Over the field of the proof, with their parameters as further variables."""
    tuples = []
    for k, document in enumerate(documents):
        with located(f"tuples[{k}]"):
            tuples.append(SubspaceTuple.from_document(document, field))
        require(field.extends(tuples[-1].field.base), f"tuples[{k}] has an entry outside the field of the proof")
    return tuple(t.over(function_field(field, (p for t in tuples for p in t.field.parameters))) for t in tuples)


def _comparison(claim: Any, proof: Any, numbers: Evaluator, a: SubspaceTuple, b: SubspaceTuple) -> str:
    _, group, permute, antiunitary, verdict = parts(claim, "the claim", *_KEYS_OF_A_COMPARISON)
    permute, antiunitary = flag(permute, "permute"), flag(antiunitary, "antiunitary")
    require_common_domain(a, b)
    if verdict == ISOMORPHIC:
        _, conjugate, witness = parts(proof, "the proof", "field", "conjugate", "witness")
        require(antiunitary or not flag(conjugate, "conjugate"), "the claim does not allow conjugation")
        permutation = check_witness(witness, a.conjugate() if flag(conjugate, "conjugate") else a, b, group, numbers)
        require(permute or permutation == sorted(permutation), "the claim does not allow relabelling")
    else:
        require(verdict == NOT_ISOMORPHIC, "the verdict must be isomorphic or not isomorphic")
        sources = [a, a.conjugate()] if antiunitary and not a.field.is_real else [a]
        refutations = items(parts(proof, "the proof", "field", "refutations")[1], "refutations", len(sources))
        for source, refutation in zip(sources, refutations, strict=True):
            _refutation(refutation, source, b, group, permute, numbers)
    return f"the tuples are {verdict} {setting(group, permute, antiunitary)}{_keeping(a, b)}"


def _refutation(proof: Any, a: SubspaceTuple, b: SubspaceTuple, group: str, permute: bool, numbers: Evaluator) -> None:
    proof, (a, b), group, *_ = simplified(proof, [a, b], group, permute)
    kind = kind_of(proof, "a refutation")
    if kind == "marks":
        name = parts(proof, "the proof", "kind", "invariant")[1]
        require(name in ("labels", "blocks"), "unknown invariant")
        require(a.colours.multiset(name, len(a)) != b.colours.multiset(name, len(b)), "the multisets agree")
    elif kind == "multiset":
        TreeChecker(proof, a, b, group, numbers).check_multiset(proof)
    elif kind == "tree":
        TreeChecker(proof, a, b, group, numbers).check_tree(proof)
    else:
        image = {} if permute else {i: i for i in range(min(len(a), len(b)))}
        check_reason(proof, a, b, image, group, numbers)


def _symmetry(claim: Any, proof: Any, numbers: Evaluator, a: SubspaceTuple) -> str:
    _, group, antiunitary, stated = parts(claim, "the claim", "question", "group", "antiunitary", "order")
    conjugation_counts = flag(antiunitary, "antiunitary") and not a.field.is_real
    _, chain, *rest = parts(proof, "the proof", "field", "chain", *(["conjugation"] if conjugation_counts else []))
    chain, [simpler], maps, swaps, _ = simplified(chain, [a], group)
    require(kind_of(chain, "the chain") == "chain", "the chain must be of the kind chain")
    order = swaps * TreeChecker(chain, simpler, simpler, maps, numbers).check_chain(chain)
    if conjugation_counts:
        order *= _index_of_conjugation(rest[0], a, group, numbers)
    with long_integers():
        require(type(stated) is int and stated == order, f"the proof shows the order {order}, not the one claimed")
        return f"the symmetry group has order {order} {setting(group, None, antiunitary)}{_keeping(a)}"


def _index_of_conjugation(proof: Any, a: SubspaceTuple, group: str, numbers: Evaluator) -> int:
    """Maps that conjugate give one coset of permutations, or none. The coset is new unless it holds the identity."""
    witness, refutation = parts(proof, "conjugation", "witness", "refutation")
    if witness is None:
        _refutation(refutation, a.conjugate(), a, group, True, numbers)
        return 1
    permutation = check_witness(witness, a.conjugate(), a, group, numbers)
    if refutation is None:
        require(permutation == sorted(permutation), "it is not shown whether conjugation adds permutations")
        return 1
    _refutation(refutation, a.conjugate(), a, group, False, numbers)
    return 2


def _keeping(*tuples: SubspaceTuple) -> str:
    if all(t.operators for t in tuples):
        return f", as {' and '.join(dict.fromkeys(str(t.operators) for t in tuples))}"
    kept = [name for name in ("labels", "blocks") if any(getattr(t, name) is not None for t in tuples)]
    return f", keeping {' and '.join(kept)}" if kept else ""
