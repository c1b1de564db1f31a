"""The proof of a proposition, in words.

It follows the argument of `plan`, and shares its sentences with the command's own output.
"""

from collections.abc import Sequence
from types import SimpleNamespace
from typing import Any

import numpy as np

from exactiso.checker.colours.orbits import Orbits
from exactiso.core.expressions import Number, number_in
from exactiso.core.matrices import ExactMatrix, Matrix, exact_matrix
from exactiso.io.export import tex_operators
from exactiso.io.export.plan import Part, refutations
from exactiso.io.export.tex_notation import LatexNotation, text
from exactiso.isomorphism.ordered.witness import Witness
from exactiso.isomorphism.questions.terms import HadamardEquivalence, in_users_terms
from exactiso.isomorphism.reasons.differences import Count
from exactiso.isomorphism.reasons.sentences import explain_cases, explain_counts_of_marks, explain_tree
from exactiso.isomorphism.relabelling.proofs import Proof
from exactiso.tuples import SubspaceTuple

_MOST_IMAGES, _MOST_ROWS = 64, 16  # of a permutation and a matrix that fit on the page
_NAMES = r"Write $V_i$ for the $i$-th subspace of either tuple, and $P_i$ for the orthogonal projection onto it."
_BRIDGES = {
    "operators": tex_operators.BRIDGE,
    "matrices": "Take the coordinate axes, and then the lines through the columns. Equivalences are exactly the"
    " unitary maps between these tuples of lines that keep the two kinds apart.",
    "points": "Take the line through $(v, 1)$ for each point $v$, and then the last axis and its complement. Up to a"
    " factor, the maps between the points are exactly those between these tuples that keep the last two.",
}
_SIMPLER = {
    "whitened": "With the points as the columns of $X$, take the projection onto the rows of $X$ as their Gram"
    " matrix, and the axis in place of its complement. A linear isomorphism is then unitary on their span.",
    "merged": "Take each repeated subspace once, labelled with its multiplicity.",
    "tight": "The subspaces form tight fusion frames. So by the Kempf--Ness theorem, a permutation that an invertible"
    " map realises is also realised by a unitary.",
}
_POSITIONS = (
    "The certificate gives matrices that make each component very nearly tight, and far from reducible. By the"
    " Kempf--Ness theorem with an error term, an invertible map between such images is very nearly a multiple of a"
    " unitary, so their traces, rounded to a grid, are invariants."
)
_MULTISETS = {"pairs": "ij", "triples": "ijk"}


def _sentence(clause: str) -> str:
    return f"{clause[0].upper()}{clause[1:]}."


def _listed(indices: Sequence[int]) -> str:
    return ", ".join(f"${i + 1}$" for i in indices)


class Argument:
    def __init__(
        self, claim: dict[str, Any], tuples: Sequence[SubspaceTuple], subject: str, say: LatexNotation
    ) -> None:
        self.claim, self.group, self.tuples, self.subject, self.say = claim, claim["group"], tuples, subject, say
        self._is_named = False

    def steps(self, proof: Proof) -> list[str]:
        if self.claim["question"] == "symmetry":
            return self._symmetry(proof)
        if "witness" in proof:
            return self._witness(proof["witness"], proof["conjugate"])
        if self.subject == "operators" and not (self.claim["permute"] or self.claim["antiunitary"]):
            a, b = self.tuples
            if sentence := tex_operators.refuted_by_a_trace(a, b, self.group, self.say):
                return [sentence]
        first, *rest = refutations(proof, self.tuples[0], self.tuples[1], self.group)
        steps = self._refutation(first)
        if rest:
            return [*steps, "Now replace $A$ by its complex conjugate.", *self._refutation(rest[0])]
        return steps + (["All entries are real, so conjugation changes nothing."] if self.claim["antiunitary"] else [])

    def _names(self) -> list[str]:
        """Said once, before the subspaces are first spoken of."""
        is_named, self._is_named = self._is_named, True
        return [] if is_named else [*filter(None, [_BRIDGES.get(self.subject)]), _NAMES]

    def _number(self, entry: Any) -> Number:
        return number_in(self.tuples[0].field, entry)

    def _witness(self, witness: Proof, conjugate: bool) -> list[str]:
        a, b, images = *self.tuples, witness["permutation"]
        if self.subject == "operators" and (explicit := self._matrices(witness, conjugate)):
            return explicit
        found = SimpleNamespace(permutation=images, conjugate=conjugate, field=a.field)
        if self.subject == "matrices" and isinstance(e := in_users_terms(a, b, found, self.group), HadamardEquivalence):
            return self._equivalence(e)
        listed = f"have the values {_listed(images)}" if len(images) <= _MOST_IMAGES else "be that of the certificate"
        steps = (["Replace $A$ by its complex conjugate."] if conjugate else []) + [
            *filter(None, [_BRIDGES.get(self.subject)])
        ]
        steps.append(r"Write $V_i$ for the subspaces of $A$, and $W_i$ for those of $B$.")
        steps.append(rf"Let the permutation $\sigma$ {'be the identity' if images == sorted(images) else listed}.")
        if witness["kind"] == "blocks":
            return [
                *steps,
                "Write $M_{ij}$ for the orthogonal projection from $V_j$ to $V_i$, and $N_{ij}$ for that from"
                r" $W_{\sigma(j)}$ to $W_{\sigma(i)}$. The certificate gives invertible maps $T_i \colon V_i \to"
                r" W_{\sigma(i)}$ with $N_{ij}T_j = T_iM_{ij}$ for all $i$ and $j$. So every word in the projections"
                r" has the same trace in both tuples, and by \cite[Proposition~10]{KingMixonWaldron} a unitary"
                " carries one onto the other.",
                *self._unitary(witness, conjugate),
            ]
        rows = witness["matrix"] if len(witness["matrix"]) <= _MOST_ROWS else []
        shown = self.say.matrix([[self.say.glossary.formula(self._number(x)) for x in row] for row in rows])
        steps.append(f"The matrix\n\\[ T = {shown} \\]" if shown else "The matrix $T$ of the certificate")
        steps.append(r"is invertible, and $TV_i = W_{\sigma(i)}$ for all $i$." + self.say.where())
        if any(t.bases is None for t in self.tuples):
            steps.append("A Gram matrix has the coordinates of its first independent vectors.")
        if self.group == "unitary":
            steps.append(
                r"Also $T^*W_{\sigma(i)} = V_i$. So $T$ intertwines the orthogonal projections, $T^*T$ commutes with"
                r" those of $A$, and $T(T^*T)^{-1/2}$ is a unitary that carries each $V_i$ onto $W_{\sigma(i)}$."
            )
            steps += self._unitary(witness, conjugate)
        return steps

    def _as_witness(self, witness: Proof, conjugate: bool) -> Witness:
        a, b = self.tuples

        def read(rows: list[list[Any]]) -> ExactMatrix:
            return exact_matrix(a.field, len(rows), len(rows), [self._number(x) for row in rows for x in row])

        found = list(map(read, witness["blocks"])) if witness["kind"] == "blocks" else read(witness["matrix"])
        result = Witness(a.conjugate() if conjugate else a, b, witness["permutation"], self.group, found)
        result.conjugate = conjugate
        return result

    def _matrices(self, witness: Proof, conjugate: bool) -> list[str]:
        """The equivalence itself, if it fits on the page."""
        a, b = self.tuples
        if a.ambient > _MOST_ROWS:
            return []
        e = in_users_terms(a, b, self._as_witness(witness, conjugate), self.group)
        maps = {"T": e.matrix} if e.matrix is not None else {"S": e.left, "T": e.right}
        shown = [tex_operators.displayed(name, m, self.say) for name, m in maps.items()]
        if None in shown or (self.group == "unitary" and not e.unitary):
            self.say.used.clear()
            return []
        steps = ["Replace each $A_k$ by its complex conjugate."] if conjugate else []
        steps += [rf"Let $\sigma$ have the values {_listed(e.permutation)}."] if self.claim["permute"] else []
        return [*steps, "The equations hold for", *filter(None, shown), self.say.where()]

    def _unitary(self, witness: Proof, conjugate: bool) -> list[str]:
        """An exact unitary, if one fits on the page."""
        a, b = self.tuples
        if self.group != "unitary" or a.parameters or not 0 < a.ambient <= _MOST_ROWS:
            return []
        u = self._as_witness(witness, conjugate).unitary()
        if not isinstance(u, Matrix):
            return []
        if not (shown := self.say.matrix([list(map(self.say.glossary.formula, row)) for row in u.tolist()])):
            return []
        steps = [f"One such unitary is\n\\[ U = {shown}. \\]{self.say.where()}"]
        if None in (a.bases, b.bases):
            steps.append("A Gram matrix has the orthonormal basis that Gram--Schmidt makes of its vectors, in order.")
        return steps

    def _equivalence(self, e: HadamardEquivalence) -> list[str]:
        which = [["", "complex conjugate"], ["adjoint", "transpose"]][e.adjoint][e.conjugate]
        steps = [f"Replace $A$ by its {which}."] if which else []
        steps.append(f"Move the rows of $A$ to the places {_listed(e.rows)}, and its columns to {_listed(e.columns)}.")
        left, right = ([self.say.value(Number.of(z)) for z in phases] for phases in (e.row_phases, e.column_phases))
        if None in left + right:
            self.say.used.clear()
            return [*steps, "Each entry of $B$ is then that of $A$, times a factor for its row and one for its column."]
        rows, columns = (", ".join(map(str, phases)) for phases in (left, right))
        return [
            *steps,
            f"Then multiply the rows by {rows}, and the columns by {columns}. This gives $B$.{self.say.where()}",
        ]

    def _refutation(self, part: Part) -> list[str]:
        simplest, proof, say = part.simplest(), part.proof, self.say
        if self.subject == "matrices" and isinstance(simplest, Count) and simplest.family.among != "subspaces":
            opening = (
                "Write $h_{ak}$ for the entries of either matrix, scaled to modulus $1$, and count a value if it"
                " occurs in some order. An equivalence permutes the products below, since the phases cancel."
            )
            return [opening, f"But {simplest.sentence(say)}.{say.where()}"]
        steps = [*self._names(), *map(_SIMPLER.__getitem__, part.simplifications)]
        if isinstance(simplest, Count):
            steps.append(
                "An isomorphism carries each set of subspaces onto one with the same invariants, in some order."
            )
            if simplest.family.among != "subspaces":
                steps.append("The $h_{ak}$ are the columns' entries, scaled to modulus $1$.")
            return [*steps, f"But {simplest.sentence(say)}.{say.where()}"]
        if simplest:
            return [*steps, f"Isomorphic tuples have symmetry groups of one order. But {simplest.sentence(say)}."]
        if proof["kind"] == "tree":
            if "positions" in proof:
                steps.append(_POSITIONS)
            tree = explain_tree(proof, "unitary" if "positions" in proof else part.group, say)
            return [*steps, "An isomorphism keeps each invariant below.", _sentence(tree)]
        if proof["kind"] == "marks":
            if "merged" in part.simplifications:
                return [*steps, "The numbers of copies differ between $A$ and $B$."]
            return [*steps, f"But {explain_counts_of_marks(proof['invariant'], part.tuples[0], part.tuples[1], say)}."]
        return [*steps, self._multiset(part) if proof["kind"] == "multiset" else self._reason(proof)]

    def _multiset(self, part: Part) -> str:
        if (name := part.proof["invariant"]) == "span":
            x, y = (len(t.frame.places) for t in part.tuples)
            return f"The sum of all the subspaces has dimension ${x}$ in $A$ and ${y}$ in $B$."
        letters = _MULTISETS.get(name, "i")
        is_trace = part.group == "unitary" and name != "dimensions"
        what = f"traces {self.say.trace(letters)}" if is_trace else f"dimensions of {self.say.spaces(letters)}"
        return f"Any isomorphism keeps the multiset of the {what}, but it differs between $A$ and $B$."

    def _reason(self, reason: Proof) -> str:
        kind, some, say = reason["kind"], reason["subspaces"], self.say
        if kind == "label":
            x, y = (", ".join("none" if label is None else text(label) for label in side) for side in reason["values"])
            return f"An isomorphism keeps labels, but that of {say.spaces(some, ', ')} is {x} in $A$ and {y} in $B$."
        numbers = list(map(self._number, reason["values"]))
        values = list(map(say.value, numbers))
        if kind == "maps":
            return (
                f"Restrict both tuples to {say.spaces(some, ', ')}. Then"
                r" $\operatorname{Hom}(A,B) = 0$, as the linear equations for it have full rank, but $A \neq 0$."
            )
        if kind == "pairing":
            return (
                f"Restrict both tuples to {say.spaces(some, ', ')},"
                r" and let $\langle A, B\rangle$ be the rank of $(f, g) \mapsto \operatorname{tr}(gf)$ on"
                r" $\operatorname{Hom}(A,B) \times \operatorname{Hom}(B,A)$. An isomorphism would make $\langle"
                r" A,A\rangle$, $\langle A,B\rangle$ and $\langle B,B\rangle$ equal, but they are"
                f" {values[0]}, {values[1]} and {values[2]}."
            )
        what = {
            "length": "the number of subspaces",
            "ambient": "the ambient dimension",
            "blocks": f"the number of blocks that {say.spaces(some, ', ')} lie in",
            "word": say.trace(some),
            "sum": f"the dimension of {say.spaces(some)}",
            "intersection": "the dimension of " + say.spaces(some, r" \cap "),
            "cross ratio": f"the cross ratio $[13][24]/[14][23]$ of {say.spaces(some[:4], ', ')}"
            + (f" modulo {say.spaces(some[4:])}" if len(some) > 4 else ""),
        }[kind]
        if None not in values:
            return f"Any isomorphism keeps {what}, but this is {values[0]} in $A$ and {values[1]} in $B$.{say.where()}"
        say.used.clear()
        gap = say.about(numbers[1] - numbers[0])  # the values themselves may agree in all the digits that we print
        return f"Any isomorphism keeps {what}. This is {say.about(numbers[0])} in $A$, and $B$ adds {gap} to it."

    def _symmetry(self, proof: Proof) -> list[str]:
        part = Part.of(proof["chain"], self.tuples, self.group)
        chain, say = part.proof, self.say
        steps = [
            *self._names(),
            *map(_SIMPLER.__getitem__, part.simplifications),
            *([_POSITIONS] if "positions" in chain else []),
        ]
        if not (base := [level["fix"] for level in chain["path"][:-1]]):
            steps.append("Invariants tell all the subspaces apart, so only the identity permutes them.")
        else:
            steps.append(f"Once {say.spaces(base, ', ')} are fixed, invariants tell all the subspaces apart.")
            sizes = _orbit_sizes(chain, len(part.tuples[0]))
            steps.append(
                "For each in turn, the certificate gives maps that fix the earlier ones and generate its orbit."
                + (f" The orbits have the sizes {', '.join(f'${size}$' for size in sizes)}." if sizes else "")
            )
            cases, what = explain_cases(chain, "unitary" if "positions" in chain else part.group, say)
            steps.append(
                f"Invariants allow no other image, but for ${cases}$ case{'s' if cases > 1 else ''}, and there {what}."
                if cases
                else "Invariants allow no other image."
            )
            steps.append("So the order is the product of the sizes of the orbits.")
        if "merged" in part.simplifications:
            steps.append("Each permutation of the copies of a subspace is a symmetry too.")
        if coset := proof.get("conjugation"):
            doubles = coset["witness"] and coset["refutation"]
            effect = "one further coset, and so double the order" if doubles else "no further permutations"
            steps.append(f"Maps that conjugate give {effect}.")
        return steps


def _orbit_sizes(chain: Proof, n: int) -> list[int]:
    """None are given if a generator is written as a product."""
    orbits, sizes = Orbits(n), list[int]()
    for level, link in reversed(list(zip(chain["path"], chain["links"], strict=False))):
        for entry in (chain["automorphisms"][k] for k in link["generators"]):
            if "permutation" not in entry:
                return []
            orbits.add(np.array(entry["permutation"]))
        sizes.insert(0, orbits.size(level["fix"]))
    return sizes
