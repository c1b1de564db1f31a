"""`latex`: the facts about a tuple, as a paragraph that can go into a paper.

A fact that is open is left out. A paragraph with a numeric fact says so.
"""

import re
from collections.abc import Iterator
from typing import Any

from exactiso.analysis.identification.result import Identification
from exactiso.analysis.structure.report import Structure
from exactiso.core.runtime import InputError
from exactiso.core.runtime.files import long_integers
from exactiso.io.export.tex_notation import LatexNotation, text
from exactiso.isomorphism.questions.description import Description
from exactiso.isomorphism.questions.results import SymmetryGroup

_LONGEST_POLYNOMIAL = 100  # characters


def latex(*answers: Any) -> str:
    r"""The facts in some answers about one tuple, as a paragraph of LaTeX. It needs amsmath and amssymb.

    Parameters
    ----------
    *answers : Description, SymmetryGroup, Structure or Identification
        What `describe`, `symmetry_group`, `structure` and `identify` return, exact or numeric.

    Returns
    -------
    str
        A sentence on each line. Facts that were left open are left out.

    Raises
    ------
    InputError
        For any other answer, and for one about a family or about matrices.

    Examples
    --------
    >>> from exactiso import catalog, latex, symmetry_group
    >>> print(latex(symmetry_group(catalog.paley(7))))
    Its symmetry group has order $21$.
    It acts transitively and primitively, and is $2$-homogeneous.
    """
    notation, lines = LatexNotation(), list[str]()
    with long_integers():
        for answer in answers:
            if type(answer) not in _SENTENCES or getattr(answer, "parameters", None):
                raise InputError("a paragraph is written from info, symmetry, structure or identify, for one tuple")
            lines += _SENTENCES[type(answer)](answer, notation)
    if not all(answer.exact for answer in answers):
        lines.append("These facts were computed in floating point, and are not proved.")
    return "\n".join(lines) + notation.where()


def _description(facts: Description, notation: LatexNotation) -> Iterator[str]:
    r = facts.dims[0] if len(set(facts.dims)) == 1 else None
    what = {1: "line", 2: "plane"}.get(r or 0, f"${r}$-dimensional subspace" if r else "subspace")
    space = rf"$\mathbb{{{'R' if facts.real else 'C'}}}^{{{facts.ambient}}}$"
    yield f"The tuple consists of ${facts.count}$ {what}{'s' * (facts.count != 1)} in {space}."
    if facts.meets_welch_bound:
        yield "It is an equiangular tight frame." if r == 1 else "It is an equi-isoclinic tight fusion frame."
    elif holding := [
        name for name in ("tight", "equichordal", "equiangular", "equi_isoclinic") if getattr(facts, name)
    ]:
        yield f"It is {_and([name.replace('_', '-') for name in holding])}."
    if (distance := facts.squared_chordal_distance) is not None:
        value = (notation.value(distance) or notation.about(distance)) if facts.exact else f"about ${distance:.6f}$"
        bounds = {"simplex": facts.meets_simplex_bound, "orthoplex": facts.meets_orthoplex_bound}
        met = [f", which meets the {name} bound" for name, holds in bounds.items() if holds]
        yield f"Its least squared chordal distance is {value}{''.join(met[:1])}."
    for letter, t in (("R", facts.real_design_strength), ("C", facts.design_strength)):
        if t:
            yield rf"Over $\mathbb{{{letter}}}$ it is a projective ${t}$-design, but not a ${t + 1}$-design."


def _symmetry(group: SymmetryGroup, notation: LatexNotation) -> Iterator[str]:
    maps = {"unitary": "", "linear": " under invertible maps"}[group.question.group]
    maps += ", with complex conjugation allowed," * group.question.antiunitary
    name = f" is {_group_name(group.group_name)}, of order" if group.group_name else " has order"
    yield f"Its symmetry group{maps}{name} ${group.order}$."
    if not group.group_name and group.composition_factors:
        yield f"Its composition factors have the orders {_and([f'${k}$' for k in group.composition_factors])}."
    if not group.transitivity:
        yield f"It has ${len(group.orbits)}$ orbits."
        return
    action = {1: "transitively", 2: "doubly transitively"}.get(
        group.transitivity, f"${group.transitivity}$-transitively"
    )
    action += "" if group.transitivity > 1 else " and primitively" if group.primitive else ", but not primitively"
    more = f", and is ${group.homogeneity}$-homogeneous" if group.homogeneity > group.transitivity else ""
    yield f"It acts {action}{more}."


def _group_name(name: str) -> str:
    """GAP's `(C2 x C2) : PSU(3,3)`, with subscripts."""
    if not re.fullmatch(r"[A-Za-z0-9(),.:+' -]+", name):
        return text(name)
    words = re.sub(r"([A-Za-z]+)(\d*)", lambda w: rf"\mathrm{{{w[1]}}}" + (f"_{{{w[2]}}}" if w[2] else ""), name)
    return "$" + words.replace(r" \mathrm{x} ", r" \times ").replace(" : ", r" \rtimes ") + "$"


def _structure(facts: Structure, notation: LatexNotation) -> Iterator[str]:
    if facts.triple_products is not None:
        yield rf"Its triple products $\operatorname{{tr}}(P_i P_j P_k)$ take {_count(facts.triple_products, 'value')}."
    if facts.trace_field_degree == 1:
        yield "The traces of all words in its projections are rational."
    elif facts.trace_field_polynomial:
        polynomial = re.sub(r"\^(\d+)", r"^{\1}", facts.trace_field_polynomial).replace("*", "")
        defined = f", defined by ${polynomial}$" if len(polynomial) <= _LONGEST_POLYNOMIAL else ""
        yield f"The traces of its words generate a field of degree ${facts.trace_field_degree}${defined}."
        if facts.galois_classes == 1:
            yield "Each Galois conjugate that is again a tuple of subspaces is isomorphic to it, up to relabelling."
        elif facts.galois_classes:
            yield f"Its Galois conjugates fall into ${facts.galois_classes}$ classes, up to relabelling."
    kinds = {"a harmonic frame": facts.harmonic, "a Weyl--Heisenberg orbit": facts.weyl_heisenberg}
    if holding := [kind for kind, holds in (kinds | {"a Steiner ETF": facts.steiner}).items() if holds]:
        yield f"Within its span it is {_and(holding)}."
    if facts.simplices is not None:
        yield f"Its binder has {_count(facts.simplices, 'regular simplex', 'regular simplices')}."
    if facts.defect is not None:
        real = (
            rf", and ${facts.real_defect}$ over $\mathbb{{R}}$"
            if facts.defect and facts.real_defect is not None
            else ""
        )
        yield f"Its defect is ${facts.defect}${real if facts.defect else ', so it is isolated'}."
    if facts.flexes:
        yield f"Its first-order motions that keep all chordal distances have dimension ${facts.flexes}$."
    if facts.moves:
        yield "Numerically, one of them extends to a continuous family."
    if facts.rattlers:
        yield f"It has {_count(len(facts.rattlers), 'rattler')}."


def _identification(found: Identification, notation: LatexNotation) -> Iterator[str]:
    if found.names:
        yield f"Up to relabelling it is isomorphic to {_and(list(map(text, found.names)))}."
    if found.galois:
        yield f"It is a Galois conjugate of {_and(list(map(text, found.galois)))}, but is not isomorphic to that."
    if not found.names and not found.undecided and not found.too_large:
        tried = len(found.comparisons) + len(found.excluded)
        yield f"It is isomorphic to none of the {_count(tried, 'tuple')} with which it was compared."


def _count(n: int, one: str, many: str = "") -> str:
    return f"${n}$ {one if n == 1 else many or one + 's'}"


def _and(parts: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))


_SENTENCES: dict[type, Any] = {
    Description: _description,
    SymmetryGroup: _symmetry,
    Structure: _structure,
    Identification: _identification,
}
