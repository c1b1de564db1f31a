"""Proofs in words.

Each kind of proof has a sentence that says what was compared, and how it differs.
"""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from exactiso.checker.trees import with_depths
from exactiso.core.expressions import number_in, show_briefly
from exactiso.core.runtime import quoted
from exactiso.isomorphism.reasons.notation import TEXT, Notation
from exactiso.tuples import BaseTuple
from exactiso.tuples.points import whitened

_MULTISETS = {
    ("unitary", "pairs"): "the values tr(Pi Pj)",
    ("unitary", "triples"): "the triple products tr(Pi Pj Pk)",
    ("linear", "pairs"): "the dimensions of the sums Vi + Vj",
}
_STEPS = {
    "quadruples": "the correlations between the triple products of two pairs",
    "profiles": "the profiles of the orthogonal pairs",
    "profile": "the profiles of the orthogonal pairs",
    "neighbourhoods": "the numbers of paths of length 2 around each subspace",
    "words": "the traces of longer words",
    "moments": "the traces against weighted sums of the projections",
    "frame": "the cross ratios of the coordinates in the basis singled out",
    "cross ratios": "the cross ratios",
}

WITH_COPIES_MERGED = "with each repeated subspace taken once, and labelled by its multiplicity"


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


def explain_counts_of_marks(name: str, a: BaseTuple, b: BaseTuple, say: Notation) -> str:
    """For tuples whose labels, or sizes of blocks, differ as multisets."""
    colours = [
        Counter[Any](map(t.colours.label if name == "labels" else t.colours.block, range(len(t)))) for t in (a, b)
    ]
    x, y = colours if name == "labels" else (Counter[Any](sizes.values()) for sizes in colours)
    key = next(key for key in x if x[key] != y[key])
    s = "s" if x[key] > 1 else ""
    label = "no label" if key is None else f"the label {say.verbatim(key)}"
    what = f"subspace{s} with {label}" if name == "labels" else f"block{s} of size {key}"
    return f"{say.math('A')} has {x[key]} {what}, and {say.math('B')} has {y[key] or 'none'}"


def explain_initial_colours(proof: dict[str, Any], a: BaseTuple, b: BaseTuple) -> str:
    name = proof.get("invariant", "labels" if proof["kind"] == "label" else "blocks")
    if (getattr(a, name) is None) != (getattr(b, name) is None):
        return f"only {'B' if getattr(a, name) is None else 'A'} has {name}"
    if proof["kind"] == "marks":
        return explain_counts_of_marks(name, a, b, TEXT)
    names, (x, y) = " and ".join(f"V{i}" for i in proof["subspaces"]), proof["values"]
    if name == "labels":
        return f"the label of {names} is {quoted(x[0])} in A and {quoted(y[0])} in B"
    return f"{names} are in one block in {'A' if x < y else 'B'} only"


def _pattern(step: str, fixed: Sequence[int], group: str, say: Notation) -> str:
    """What a step looks at, with these subspaces individualised."""
    known = {"pairs": 0, "triples": 0, "triangles": 1, "squares": 2, "angles": 1, "flat": len(fixed)}.get(step)
    if known is None:
        return _STEPS[step]
    letters = [*fixed[len(fixed) - known :], *{"triples": "ijk", "angles": "i"}.get(step, "ij")]
    return f"the traces {say.trace(letters)}" if group == "unitary" else f"the dimensions of {say.spaces(letters)}"


def _joined(items: Sequence[str], word: str) -> str:
    return items[0] if len(items) == 1 else f"{', '.join(items[:-1])} {word} {items[-1]}"


def explain_cases(proof: dict[str, Any], group: str, say: Notation) -> tuple[int, str]:
    """How many cases of a tree or a chain end in a difference, and what differs in them."""
    path, patterns, values, cases = proof["path"], dict[str, None](), dict[str, str](), 0
    fixed = [level["fix"] for level in path]
    for depth, node in with_depths(proof):
        cases += (kind := node["kind"]) != "branch"
        if kind == "colours":
            taken = [(step, k) for k in range(depth + 1) for step in path[k]["steps"]]
            taken = taken[: len(taken) - len(path[depth]["steps"]) + node["steps"]]
            last = _pattern(taken[-1][0], fixed[: taken[-1][1]], group, say) if taken else "the dimensions and marks"
            patterns[last] = None
        elif kind == "neighbourhood":
            patterns[_STEPS["neighbourhoods"]] = None
        elif kind == "word":
            values.setdefault(kind, f"the trace of a word such as {say.trace(node['subspaces'])}")
        elif kind == "sum":
            values.setdefault(kind, f"a dimension such as that of {say.spaces(node['subspaces'])}")
        elif kind == "maps":
            values[kind] = "the dimension of Hom"
        elif kind != "branch":
            values[kind] = "a rank of the trace pairing of Hom" if kind == "pairing" else "a label or a block"
    named = list(patterns) if len(patterns) < 4 else [*list(patterns)[:2], "others like them"]
    spread = [f"{_joined(named, 'or')} are spread differently over the subspaces"] if named else []
    return cases, ", or ".join([*spread, *(f"{value} differs" for value in values.values())])


def explain_tree(proof: dict[str, Any], group: str, say: Notation) -> str:
    (cases, what), (a, b) = explain_cases(proof, group, say), map(say.math, "AB")
    if not (fixed := [say.spaces([level["fix"]]) for level in proof["path"][:-1]]):
        return f"{what} of {a} and of {b}" if what.endswith("subspaces") else f"invariants force the order, and {what}"
    many, modulo = len(fixed) > 1, f" up to the symmetries of {b}" if proof["automorphisms"] else ""
    chosen = _joined(fixed, "and then") if len(fixed) < 9 else f"{', '.join(fixed[:3])} and {len(fixed) - 3} more"
    return (
        f"single out {chosen} in {a}. Wherever {'they go' if many else 'it goes'} in {b} "
        f"({cases} case{'s' if cases > 1 else ''}{modulo}), {what}"
    )


def explain_refutation(proof: dict[str, Any], a: Any, b: Any, group: str, simpler: str | None = None) -> str:
    """`simpler` stands in for the innermost part of the proof."""
    kind = proof["kind"]
    if kind == "tight":
        inner = explain_refutation(proof["proof"], a, b, "unitary", simpler)
        return f"both are tight, so by the Kempf-Ness theorem a linear map would give a unitary one; but {inner}"
    if kind == "whitened":
        inner = explain_refutation(proof["proof"], whitened(a), whitened(b), "unitary", simpler)
        return (
            f"in the inner product for which the points are a tight frame, a linear map would be unitary; but {inner}"
        )
    if kind == "merged":
        if proof["proof"]["kind"] == "marks":
            return "the numbers of copies of the subspaces differ between A and B"
        return f"{WITH_COPIES_MERGED}, {explain_refutation(proof['proof'], a, b, group, simpler)}"
    if simpler:
        return simpler
    if "positions" in proof:
        inner = explain_tree(proof, "unitary", TEXT)
        return f"once both are made very nearly tight, a linear map would be very nearly unitary; but {inner}"
    if kind in ("marks", "label", "blocks"):
        return explain_initial_colours(proof, a, b)
    if kind in ("length", "ambient"):
        return explain_shapes(a, b)
    if kind == "multiset" and proof["invariant"] == "span":
        return f"the sum of all the subspaces has dimension {len(a.frame.places)} in A and {len(b.frame.places)} in B"
    if kind == "multiset":
        what = _MULTISETS.get((group, proof["invariant"]), "the dimensions of the subspaces")
        return f"{what} do not form the same multiset in A and in B"
    if kind == "tree":
        return explain_tree(proof, group, TEXT)
    names = [f"V{i}" for i in proof["subspaces"]]
    numbers = [number_in(a.field, value) for value in proof["values"]]
    values = [show_briefly(number) for number in numbers]
    if kind == "pairing":
        return f"on the subspaces {', '.join(names)}, {explain_pairing(values)}"
    if kind == "maps":
        return f"a linear map that sends each of {', '.join(names)} in A into the same subspace of B must be 0 on them"
    centre = f", seen from {' + '.join(names[4:])}," if names[4:] else ""
    what = {
        "word": TEXT.trace(proof["subspaces"]),
        "sum": f"the dimension of {' + '.join(names)}",
        "intersection": f"the dimension of the intersection of {', '.join(names)}",
        "cross ratio": f"the cross ratio of {', '.join(names[:4])}{centre}",
    }[kind]
    text = f"{what} is {values[0]} in A and {values[1]} in B"
    if any(value.startswith("about") for value in values) and not a.parameters:
        gap = abs((numbers[0] - numbers[1]).enclosure(30)).str(3, radius=False)
        text += f"; the exact values, which the certificate has, differ by about {gap}"
    return text
