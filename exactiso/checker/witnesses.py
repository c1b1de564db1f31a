"""Proofs of yes. `permutation[i] == j` sends subspace V_i of a to subspace W_j of b; both are over one field.

A witness is a matrix on the whole space, or a block for each subspace. Either is multiplied out exactly. The search
runs these same tests before it says yes.
"""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from exactiso.checker.document import Rejected, indices, items, kind_of, parts, require
from exactiso.core.expressions import Evaluator
from exactiso.core.matrices import ExactMatrix, exact_matrix
from exactiso.tuples import SubspaceTuple


def carries(a: SubspaceTuple, b: SubspaceTuple, permutation: Sequence[int], t: ExactMatrix, group: str) -> bool:
    """Whether T is invertible with T V_i = W_j, and for the unitary group also T* W_j = V_i.

    Those two say T P_i = Q_j T. Then T*T commutes with each P_i, and T (T*T)^(-1/2) is a unitary that does the same.
    """

    def onto(m: ExactMatrix, source: SubspaceTuple, target: SubspaceTuple, images: Sequence[int]) -> bool:
        if set(a.dims) == {1}:
            return m.sends(source.synthesis, target.synthesis, images)
        return all(target.coordinates[j].spans(m @ source.coordinates[i]) for i, j in enumerate(images))

    if t.rank() < a.ambient or not onto(t, a, b, permutation):
        return False
    if group == "linear":
        return True
    adjoint = t.adjoint()
    return (adjoint @ t).is_scalar() or onto(adjoint, b, a, sorted(range(len(a)), key=permutation.__getitem__))


def intertwines(a: SubspaceTuple, b: SubspaceTuple, permutation: Sequence[int], blocks: Sequence[ExactMatrix]) -> bool:
    """Whether the blocks T_i are invertible with M'_ij T_j = T_i M_ij for all i and j, b being relabelled.

    Then every word has the same trace in both tuples, and so they are unitarily isomorphic (Proposition 10).
    """
    return all(t.rank() == t.rows for t in _distinct(blocks)) and respects_arrows(a, b, permutation, blocks)


def respects_arrows(
    a: SubspaceTuple, b: SubspaceTuple, permutation: Sequence[int], blocks: Sequence[ExactMatrix]
) -> bool:
    # Multiplied by G'_ii, the equation reads G'_ij T_j = (G'_ii T_i G_ii⁻¹) G_ij.
    if not a.field.depth and set(a.dims) == {1} and (g := a.gram.integers) is not None and b.gram.integers is not None:
        h = b.gram.integers.take(permutation, 0).take(permutation, 1)
        fractions = {id(t): (int(x.p), int(x.q)) for t in _distinct(blocks) for x in t.raw()}
        height = max(abs(part) for fraction in fractions.values() for part in fraction)
        if (height * max(int(abs(g).max()), int(abs(h).max()))) ** 2 < 2**63:  # so nothing overflows
            p, q = np.array([fractions[id(t)] for t in blocks]).T
            return np.array_equal(h * p * (q * g.diagonal())[:, None], g * q * (p * h.diagonal())[:, None])
    gram, places = b.gram, b.places(permutation)
    duals = [b.gram_block(j, j) @ blocks[i] @ a.metric_inverse(i) for i, j in enumerate(permutation)]
    if set(a.dims) == {1}:
        return a.gram.rescales_to(gram, places, duals[0].above(*duals[1:]), blocks[0].beside(*blocks[1:]))
    theirs = gram.take(places, places).split(a.dims)
    left = a.empty(len(places)).beside(*(g @ t for g, t in zip(theirs, blocks, strict=True)))
    right = (dual @ a.gram.take(slot) for dual, slot in zip(duals, a.slots, strict=True))
    return all(left.take(slot) == rows for slot, rows in zip(a.slots, right, strict=True))


def _distinct(blocks: Sequence[ExactMatrix]) -> Iterable[ExactMatrix]:
    return {id(t): t for t in blocks}.values()


def check_witness(witness: Any, a: SubspaceTuple, b: SubspaceTuple, group: str, numbers: Evaluator) -> list[int]:
    """Check that a certificate's witness carries a onto b, and return its permutation."""
    kind = kind_of(witness, "a witness")
    require(kind in ("matrix", "blocks"), "a witness is a matrix or blocks")
    _, permutation, entries = parts(witness, "a witness", "kind", "permutation", kind)
    require(len(a) == len(b) and a.ambient == b.ambient, "the tuples differ in length or in ambient dimension")
    permutation = indices(permutation, "a permutation", len(a))
    require(sorted(permutation) == list(range(len(a))), "the permutation is not one")
    require(a.dims == tuple(b.dims[j] for j in permutation), "the permutation does not keep dimensions")
    require(
        not a.colours.clash(b.colours, range(len(a)), permutation), "the permutation does not keep labels and blocks"
    )
    if kind == "matrix":
        # A Gram matrix has coordinates too, but its inner product is not the standard one in them.
        require(group == "linear" or None not in (a.bases, b.bases), "a Gram matrix needs a witness of blocks")
        matrix = read_square(entries, a.ambient, a, numbers)
        require(carries(a, b, permutation, matrix, group), "the matrix does not carry one tuple onto the other")
    else:
        blocks = [read_square(m, r, a, numbers) for m, r in zip(items(entries, "blocks", len(a)), a.dims, strict=True)]
        require(intertwines(a, b, permutation, blocks), "the blocks do not carry one tuple onto the other")
    return permutation


def read_square(rows: Any, size: int, t: SubspaceTuple, numbers: Evaluator) -> ExactMatrix:
    entries = [x for row in items(rows, "a matrix", size) for x in items(row, "a row of a matrix", size)]
    return exact_matrix(t.field, size, size, [read_number(x, t, numbers) for x in entries])


def read_number(entry: Any, t: SubspaceTuple, numbers: Evaluator) -> Any:
    require(type(entry) in (int, str), "a number must be an integer or an expression")
    value = numbers.entry(entry)
    if numbers.field is not t.field.base:
        raise Rejected("a number of the proof lies outside its field")
    return value
