"""Proofs in words."""

from collections.abc import Sequence
from typing import Any

from exactiso.expressions.display import show_briefly
from exactiso.expressions.numbers import number_in
from exactiso.runtime.errors import quoted
from exactiso.subspaces.base import BaseTuple

_MULTISETS = {
    ("unitary", "pairs"): "the values tr(Pi Pj)",
    ("unitary", "triples"): "the triple products tr(Pi Pj Pk)",
    ("linear", "pairs"): "the dimensions of the sums Vi + Vj",
}
_STEPS = {
    "pairs": "the invariants of the pairs",
    "triples": "the triple products",
    "quadruples": "the counts of the pairs of triples",
    "profiles": "the profiles of the orthogonal pairs",
    "words": "the traces of the longer words",
    "moments": "the moments",
    "cross ratios": "the cross ratios",
}


def briefly(numbers: Sequence[int], most: int = 40) -> str:
    return str(list(numbers)) if len(numbers) <= most else f"{str(list(numbers[:12]))[:-1]}, ...]"


def explain_witness(witness: Any, group: str) -> str:
    maps = {"unitary": ("A unitary", "An antiunitary"), "linear": ("An invertible", "An invertible antilinear")}
    if witness.permutation == sorted(witness.permutation):
        return f"{maps[group][witness.conjugate]} map carries each subspace of A onto the same one of B."
    where = f"subspace i of A onto subspace p[i] of B, with p = {briefly(witness.permutation)}"
    return f"{maps[group][witness.conjugate]} map carries {where}."


def explain_refutations(sentences: Sequence[str]) -> str:
    """The reason for the tuple itself, and then for its conjugate."""
    if len(set(sentences)) == 1:
        return sentences[0] + "."
    return f"{sentences[0]}. With A conjugated, {sentences[1]}."


def explain_shapes(a: BaseTuple, b: BaseTuple) -> str:
    if len(a) != len(b):
        return f"the number of subspaces is {len(a)} in A and {len(b)} in B"
    text = f"the ambient dimension is {a.ambient} in A and {b.ambient} in B"
    for name, t in (("A", a), ("B", b)):
        if t.ambient_is_rank and t.ambient < max(a.ambient, b.ambient):
            text += (
                f". {name} is a Gram matrix, so its ambient dimension is taken to be its rank; "
                f'state "ambient": {max(a.ambient, b.ambient)} to compare them in the same space'
            )
    return text


def explain_pairing(ranks: Sequence[Any]) -> str:
    values = "<A,A> = {}, <A,B> = {} and <B,B> = {}".format(*ranks)
    return f"the trace pairing of Hom has the ranks {values}, which an isomorphism would make equal"


def word_text(word: Sequence[int]) -> str:
    return "tr(" + " ".join(f"P{i}" for i in word) + ")"


def explain_marks(proof: dict[str, Any], a: BaseTuple, b: BaseTuple) -> str:
    name = proof.get("invariant", "labels" if proof["kind"] == "label" else "blocks")
    if (getattr(a, name) is None) != (getattr(b, name) is None):
        return f"only {'B' if getattr(a, name) is None else 'A'} has {name}"
    if proof["kind"] == "marks":
        return (
            f"the {'labels' if name == 'labels' else 'sizes of the blocks'} do not form the same multiset in A and in B"
        )
    names, (x, y) = " and ".join(f"V{i}" for i in proof["subspaces"]), proof["values"]
    if name == "labels":
        return f"the label of {names} is {quoted(x[0])} in A and {quoted(y[0])} in B"
    return f"{names} are in one block in {'A' if x < y else 'B'} only"


def explain_refutation(proof: dict[str, Any], a: Any, b: Any, group: str) -> str:
    kind = proof["kind"]
    if kind == "tight":
        inner = explain_refutation(proof["proof"], a, b, "unitary")
        return f"both are tight, so by the Kempf-Ness theorem a linear map would give a unitary one; but {inner}"
    if "positions" in proof:
        inner = explain_refutation({key: x for key, x in proof.items() if key != "positions"}, a, b, "unitary")
        return f"once both are made very nearly tight, a linear map would be very nearly unitary; but {inner}"
    if kind == "merged":
        if proof["proof"]["kind"] == "marks":
            return "the numbers of copies of the subspaces differ between A and B"
        return f"with each repeated subspace taken once, {explain_refutation(proof['proof'], a, b, group)}"
    if kind in ("marks", "label", "blocks"):
        return explain_marks(proof, a, b)
    if kind in ("length", "ambient"):
        return explain_shapes(a, b)
    if kind == "multiset" and proof["invariant"] == "span":
        return f"the sum of all the subspaces has dimension {len(a.frame.places)} in A and {len(b.frame.places)} in B"
    if kind == "multiset":
        what = _MULTISETS.get((group, proof["invariant"]), "the dimensions of the subspaces")
        return f"{what} do not form the same multiset in A and in B"
    if kind == "tree":
        if len(proof["nodes"]) == 1 and proof["nodes"][0]["kind"] == "colours":
            step = _STEPS[["pairs", *proof["path"][0]["steps"]][proof["nodes"][0]["steps"]]]
            return f"no relabelling keeps {step} that each subspace takes part in"
        size = len(proof["nodes"])
        return f"every relabelling is ruled out, by a tree of {size} node{'s' * (size > 1)}"
    names = [f"V{i}" for i in proof["subspaces"]]
    numbers = [number_in(a.field, value) for value in proof["values"]]
    values = [show_briefly(number) for number in numbers]
    if kind == "pairing":
        return f"on the subspaces {', '.join(names)}, {explain_pairing(values)}"
    centre = f", seen from {' + '.join(names[4:])}," if names[4:] else ""
    what = {
        "word": word_text(proof["subspaces"]),
        "sum": f"the dimension of {' + '.join(names)}",
        "intersection": f"the dimension of the intersection of {', '.join(names)}",
        "cross ratio": f"the cross ratio of {', '.join(names[:4])}{centre}",
    }[kind]
    text = f"{what} is {values[0]} in A and {values[1]} in B"
    if any(value.startswith("about") for value in values):
        gap = abs((numbers[0] - numbers[1]).enclosure(30)).str(3, radius=False)
        text += f"; the exact values, which the certificate has, differ by about {gap}"
    return text
