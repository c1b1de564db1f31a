"""`symmetry_group`, on exact tuples.

>>> from exactiso import SubspaceTuple
>>> symmetry_group(SubspaceTuple.from_vectors([[1, 1, 1], [1, 1, -1], [1, -1, 1], [-1, 1, 1]])).order
24
"""

from collections.abc import Callable, Sequence
from math import factorial, prod
from typing import Any

import numpy as np

from exactiso.certificates.document import Certificate
from exactiso.colours.orbits import Orbits
from exactiso.decide.witness import Witness
from exactiso.fields.reduction import Reduction, with_good_prime
from exactiso.questions.results import Question, SymmetryGroup
from exactiso.questions.terms import count_of_points
from exactiso.runtime.progress import time_limit
from exactiso.search.exact import ExactSide
from exactiso.search.proofs import Proof, merged_proof, tight_proof
from exactiso.subspaces import SubspaceTuple
from exactiso.subspaces.exact import require_exact


def symmetry_group(
    a: SubspaceTuple, group: str = "unitary", antiunitary: bool = False, *, timeout: float | None = None
) -> SymmetryGroup:
    """The permutations of the subspaces that a map of `group` realises, with a proof that there are no more.

    After `timeout` seconds it raises UndecidedError.
    """
    question, a = Question.of(group, True, antiunitary), require_exact(a)

    def task(reduction: Reduction) -> SymmetryGroup:
        side = ExactSide(a, question.group, reduction)
        chain, witnesses, orbit_sizes = _group(side)
        proof: dict[str, Any] = {"field": dict(a.field.let), "chain": chain}
        coset = None
        if question.antiunitary and not a.field.is_real:
            coset, proof["conjugation"] = _conjugation(side)
        claim = {"question": "symmetry", "group": question.group, "antiunitary": question.antiunitary}
        result = SymmetryGroup(
            question=question,
            degree=count_of_points(a) or len(a),
            witnesses=witnesses + ([coset] if coset else []),
            _orbit_sizes=orbit_sizes(coset.permutation if coset else None),
            _certify=lambda: Certificate.of(claim | {"order": result.order}, [a], proof),
        )
        return result

    with time_limit(timeout):
        return with_good_prime(a.field, task)


def _group(side: ExactSide) -> tuple[Proof, list[Witness], Callable[[Sequence[int] | None], list[int]]]:
    """The proof, the generators, and the sizes of the basic orbits, given any further coset."""
    if side.has_copies:
        return _with_copies(side)
    if side.as_unitary:
        proof, witnesses, orbit_sizes = _group(side.as_unitary)
        return tight_proof(proof), [witness.as_linear() for witness in witnesses], orbit_sizes
    side = side.positioned if side.positioned and side.positioned.is_proved else side
    return side.chain_proof(), [g.witness for g in side.generators], side.orbit_sizes


def _with_copies(side: ExactSide) -> tuple[Proof, list[Witness], Callable[[Sequence[int] | None], list[int]]]:
    """The group of the merged tuple, with every permutation of each subspace's copies."""
    proof, merged, merged_sizes = _group(side.merged)
    witnesses, n = [side.with_copies(side, witness.permutation) for witness in merged], len(side.tuple)
    orbits = Orbits(len(side.copies), (np.array(witness.permutation) for witness in merged))
    for members in (side.copies[k] for k in np.unique(orbits.label)):
        for cycle in {2: members[:2], len(members): members}.values() if len(members) > 1 else ():
            images = dict(zip(cycle, [*cycle[1:], cycle[0]], strict=True))
            witnesses.append(side.witness(side, [images.get(i, i) for i in range(n)]))

    def orbit_sizes(coset: Sequence[int] | None) -> list[int]:
        """Those of subspace 0 and its copies, and then all the others as one factor."""
        owner = {i: k for k, members in enumerate(side.copies) for i in members}
        cosets = [] if coset is None else [[owner[coset[members[0]]] for members in side.copies]]
        order = prod(merged_sizes(cosets[0] if cosets else None)) * prod(factorial(len(c)) for c in side.copies)
        reach = Orbits(len(side.copies), map(np.array, [*(w.permutation for w in merged), *cosets])).size(0)
        sizes = [reach * (m := len(side.copies[0])), *range(m - 1, 0, -1)]
        return [*sizes, order // prod(sizes)]

    return merged_proof(proof), witnesses, orbit_sizes


def _conjugation(side: ExactSide) -> tuple[Witness | None, Proof]:
    """A conjugating symmetry whose permutation is new, if there is one, and the proof of either."""
    mirror = side.conjugate()
    in_order = mirror.decide(side, permute=False)
    if isinstance(in_order, Witness):
        return None, {"witness": in_order.to_json(), "refutation": None}
    relabelled = mirror.decide(side, permute=True)
    if isinstance(relabelled, Witness):
        relabelled.conjugate = True
        return relabelled, {"witness": relabelled.to_json(), "refutation": in_order}
    return None, {"witness": None, "refutation": relabelled}
