"""The facts of `structure`, in sentences that an author could quote.

Facts about lines are found within their span, and the sentences say so where that is not the whole space.
"""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from exactiso.isomorphism.questions.results import arithmetic
from exactiso.isomorphism.reasons.sentences import briefly

_QUESTIONS = {
    "summands": "Its summands are",
    "harmonic": "Whether it is harmonic is",
    "weyl_heisenberg": "Whether it is a Weyl-Heisenberg orbit is",
    "simplices": "Its regular simplices are",
    "steiner": "Whether it is a Steiner ETF is",
    "defect": "Its defect is",
    "real_defect": "Its defect over R is",
    "flexes": "Its flexes are",
    "moves": "Whether it moves is",
    "rattlers": "Its rattlers are",
    "triple_products": "The number of its triple products is",
    "trace_field_degree": "Its trace field is",
    "galois_classes": "The classes of its Galois conjugates are",
}


def sentences(facts: Any) -> Iterator[str]:
    yield f"{facts.tuple.shape_in_words} ({arithmetic(facts.tuple.tol)}):"
    it = "It" if facts._span in (None, facts.tuple.ambient) else f"Within their span, of dimension {facts._span}, it"
    if facts.summands:
        yield _summands(facts.summands)
    if facts.harmonic:
        _, group, subset = facts.harmonic.split(":")
        yield f"{it} is a harmonic frame, from a {subset.count(',') + 1}-element subset of {_group(group.split('x'))}:"
        yield f"  catalog:{facts.harmonic}"
    elif facts.harmonic is False:
        yield "It is not harmonic."
    if facts.weyl_heisenberg:
        fiducial = _vector(facts.fiducial, facts.exact)
        yield f"It is the Weyl-Heisenberg orbit over {_group(facts.weyl_heisenberg)} of {fiducial}."
    elif facts.weyl_heisenberg is False and len(facts.tuple) == facts.tuple.ambient**2:
        yield "It is not a Weyl-Heisenberg orbit."
    if facts.simplices is not None:
        count = f"{facts.simplices:,}" if facts.simplices else "no"
        yield f"{it} is an ETF that contains {count} regular {'simplices' if facts.simplices > 1 else 'simplex'}."
    if facts.steiner:
        yield f"{it} is a Steiner ETF, from a design S(2, {len(facts.design[0])}, {len(facts.design_points)})."
    elif facts.steiner is False:
        yield "It is not a Steiner ETF."
    yield from _motions(facts)
    if facts.triple_products is not None:
        yield f"Its triple products take {facts.triple_products:,} value{'s' * (facts.triple_products != 1)}."
    if facts.trace_field_degree:
        yield _trace_field(facts)
    for fact, why in facts.undecided.items():
        yield f"{_QUESTIONS[fact]} left open: {why}."


def _motions(facts: Any) -> Iterator[str]:
    if facts.defect == 0:
        things = "lines" if set(facts.tuple.dims) == {1} else "subspaces"
        yield f"Its defect is 0, so it is isolated: any nearby {things} with its angles and tightness are isomorphic."
    elif facts.defect:
        yield f"Its defect is {facts.defect}, so it may not be isolated: no family through it has more parameters."
    if facts.real_defect is not None and facts.defect != 0:
        yield f"Among real tuples its defect is {facts.real_defect}."
    if facts.flexes and (facts.moves or facts.flexes not in (facts.defect, facts.real_defect)):
        yield f"It has {facts.flexes} flex{'es' * (facts.flexes > 1)}: first-order motions that keep every tr(Pi Pj)."
    if facts.moves:
        yield "One was followed, in floating point, to a tuple with the same traces that is not isomorphic."
    if facts.rattlers and len(facts.rattlers) == len(facts.tuple):
        yield "Every subspace can move away from its closest neighbours, so as a packing it is no local optimum."
    elif facts.rattlers:
        yield f"Its rattlers are {briefly(facts.rattlers)}."


def _trace_field(facts: Any) -> str:
    if facts.trace_field_degree == 1:
        return "Its traces are rational."
    polynomial = facts.trace_field_polynomial
    defined = f", defined by {polynomial}" if len(polynomial) <= 100 else ""
    sentence = f"Its traces generate a field of degree {facts.trace_field_degree}{defined}."
    if facts.galois_classes == 1:
        return f"{sentence} Its Galois conjugates are all isomorphic to it, up to relabelling."
    return sentence + (
        f" Its Galois conjugates fall into {facts.galois_classes} classes." if facts.galois_classes else ""
    )


def _group(orders: Any) -> str:
    return " x ".join(f"Z_{order}" for order in orders)


def _summands(summands: list[Any]) -> str:
    if len(summands) == summands[0].multiplicity == 1:
        return f"Within its span it is irreducible, of {summands[0].type} type."
    kinds = Counter((s.dimension, s.multiplicity, s.type, min(s.names, key=len, default="")) for s in summands)
    parts = [
        (f"{copies} copies {'each ' if count > 1 else ''}of " if copies > 1 else "")
        + (f"{count} different irreducible tuples" if count > 1 else "an irreducible tuple")
        + f" of {kind} type in dimension {d}"
        + (f" (catalog:{name}, up to relabelling)" if name else "")
        for (d, copies, kind, name), count in kinds.items()
    ]
    return f"It is the direct sum of {'; and '.join(parts)}."


def _vector(entries: list[Any], exact: bool) -> str:
    """In decimals, unless each formula is short."""
    if exact and all(len(str(x)) <= 30 for x in entries):
        return f"({', '.join(map(str, entries))})"
    return f"about ({', '.join(f'{z.real:.6g}{z.imag:+.6g}i' for z in map(complex, entries))})"
