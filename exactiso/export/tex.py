"""A certificate as a proposition and its proof, in LaTeX."""

from collections.abc import Sequence
from typing import Any

from exactiso.certificates.checker import Verification
from exactiso.certificates.document import setting
from exactiso.expressions.numbers import number_in
from exactiso.expressions.symbolic import latex
from exactiso.subspaces import SubspaceTuple

_WIDEST = 260  # the characters of a formula that fit on a line, roughly
_PAGE = r"""\documentclass{article}
\usepackage[T1]{fontenc}
\usepackage{amsmath, amssymb, amsthm}
\newtheorem{proposition}{Proposition}
\setcounter{MaxMatrixCols}{20}
\begin{document}

\begin{proposition}
<statement>
\end{proposition}

\begin{proof}
<proof>
\end{proof}

\begin{thebibliography}{KMW}
\bibitem[KMW]{KingMixonWaldron} E.~J. King, D.~G. Mixon and S.~Waldron,
\emph{Testing isomorphism between tuples of subspaces}, arXiv:2105.03448.
\end{thebibliography}
\end{document}
"""
_MULTISETS = {
    "dimensions": r"the dimensions of the subspaces",
    "pairs": r"the numbers $\operatorname{tr}(P_iP_j)$",
    "sums": r"the dimensions of the sums and intersections of two subspaces",
    "triples": r"the triple products $\operatorname{tr}(P_iP_jP_k)$",
    "labels": "the labels",
    "blocks": "the sizes of the blocks",
}


def text(value: Any) -> str:
    """Anything that a user wrote, as characters that TeX prints and never obeys."""

    def character(c: str) -> str:
        if c.isascii() and (c.isalnum() or c in " .:;()/+*="):
            return c
        if c.isascii() and c.isprintable():
            return rf"\symbol{{{ord(c)}}}{{}}"
        return c if c.isalpha() and "À" <= c <= "ÿ" else f"[U+{ord(c):04X}]"

    return (
        r"\texttt{"
        + "%\n".join("".join(map(character, str(value)[k : k + 40])) for k in range(0, len(str(value)), 40))
        + "}"
    )


def proposition(certificate: dict[str, Any], outcome: Verification, digest: str) -> str:
    claim, proof, tuples = certificate["claim"], certificate["proof"], outcome.tuples
    lines = [_introduced(name, letter, t) for name, letter, t in zip("AB", "VW", tuples, strict=False)]
    keeping = ", keeping their labels and blocks" if any(t.marks for t in tuples) else ""
    how = setting(claim["group"], claim.get("permute"), claim["antiunitary"]) + keeping
    argument = _Argument(tuples, claim["group"])
    if claim["question"] == "symmetry":
        lines.append(
            f"Then the permutations of the subspaces of $A$ {how} form a group of order {_long(claim['order'])}."
        )
        steps = argument.symmetry(proof)
    else:
        lines.append(f"Then $A$ and $B$ are {claim['verdict']} {how}.")
        steps = (
            argument.witness(proof["witness"], proof["conjugate"])
            if "witness" in proof
            else argument.refutations(proof["refutations"], claim["antiunitary"])
        )
    steps.append(
        f"All of this was computed in exact arithmetic by exactiso."
        " The certificate, which holds the"
        " tuples and the whole proof, is the file with the SHA-256 hash"
        rf" \begin{{center}}\small\texttt{{{digest}}}.\end{{center}}"
    )
    head, middle, tail = _PAGE.replace("<proof>", "<statement>").split("<statement>")
    return head + "\n".join(lines) + middle + "\n".join(steps) + tail


def _long(n: int) -> str:
    digits = str(n)
    return "$" + "\\allowbreak\n".join(digits[k : k + 30] for k in range(0, len(digits), 30)) + "$"


def _matrix(rows: Sequence[Sequence[Any]]) -> str | None:
    """None if it is too large to print."""
    if not (0 < len(rows) <= 12 and 0 < len(rows[0]) <= 12) or any(len(str(x)) > _WIDEST for row in rows for x in row):
        return None
    cells = [list(map(latex, row)) for row in rows]
    if sum(max(map(len, column)) + 6 for column in zip(*cells, strict=True)) > _WIDEST:
        return None
    return "\\begin{pmatrix}\n" + " \\\\\n".join(" & ".join(row) for row in cells) + "\n\\end{pmatrix}"


def _introduced(name: str, letter: str, t: SubspaceTuple) -> str:
    called = "" if t.name is None else f", called {text(t.name)},"
    space = rf"\mathbb{{C}}^{{{t.ambient}}}"
    start = rf"Let ${name} = ({letter}_i)_{{1 \le i \le {len(t)}}}${called} be the tuple of subspaces of ${space}$"
    small = sum(t.dims) <= 12 and _matrix((t.gram if t.bases is None else t.synthesis).tolist())
    if not small:
        return f"{start} that the certificate named below lists as its {'first' if name == 'A' else 'second'}."
    groups = "one for each" if set(t.dims) == {1} else f"in groups of sizes ${', '.join(map(str, t.dims))}$"
    what = "vectors with the Gram matrix" if t.bases is None else "the columns of"
    marks = (
        f" Its {kind} are {', '.join(map(text, some))}."
        for kind, some in (("labels", t.labels), ("blocks", t.blocks))
        if some
    )
    return f"{start} that are spanned, {groups}, by {what}\n\\[ {small}. \\]{''.join(marks)}"


class _Argument:
    def __init__(self, tuples: Sequence[SubspaceTuple], group: str) -> None:
        self.field, self.group = tuples[0].field, group
        self.has_gram = any(t.bases is None for t in tuples)

    def _number(self, entry: Any) -> Any:
        return number_in(self.field, entry)

    def witness(self, witness: dict[str, Any], conjugate: bool) -> list[str]:
        images = [j + 1 for j in witness["permutation"]]
        listed = (
            rf"have the values ${', '.join(map(str, images))}$" if len(images) <= 24 else "be that of the certificate"
        )
        steps = ["Replace $A$ by its complex conjugate."] * conjugate
        steps.append(rf"Let the permutation $\pi$ {'be the identity' if images == sorted(images) else listed}.")
        if witness["kind"] == "blocks":
            return [
                *steps,
                "Write $M_{ij}$ for the orthogonal projection from $V_j$ to $V_i$, and $N_{ij}$ for that from"
                r" $W_{\pi(j)}$ to $W_{\pi(i)}$. The certificate gives invertible maps $T_i \colon V_i \to"
                r" W_{\pi(i)}$ with $N_{ij}T_j = T_iM_{ij}$ for all $i$ and $j$. So every word in the projections"
                r" has the same trace in both tuples, and by \cite[Proposition~10]{KingMixonWaldron} a unitary"
                " carries one onto the other.",
            ]
        rows = witness["matrix"]
        shown = len(rows) <= 12 and _matrix([list(map(self._number, row)) for row in rows])
        steps.append(f"The matrix\n\\[ T = {shown} \\]" if shown else "The matrix $T$ of the certificate")
        steps.append(r"is invertible, and $TV_i = W_{\pi(i)}$ for all $i$.")
        steps += ["A Gram matrix has the coordinates of its first independent vectors."] * self.has_gram
        if self.group == "unitary":
            steps.append(
                r"Also $T^*W_{\pi(i)} = V_i$. So $T$ intertwines the orthogonal projections, $T^*T$ commutes with"
                r" those of $A$, and $T(T^*T)^{-1/2}$ is a unitary that carries each $V_i$ onto $W_{\pi(i)}$."
            )
        return steps

    def refutations(self, proofs: Sequence[dict[str, Any]], antiunitary: bool) -> list[str]:
        steps = [r"Write $P_i$ for the orthogonal projection onto the $i$-th subspace of either tuple."]
        steps += self._refutation(proofs[0], self.group)
        if len(proofs) > 1:
            return [*steps, "Now replace $A$ by its complex conjugate.", *self._refutation(proofs[1], self.group)]
        return steps + ["Both tuples are real, so conjugation changes nothing."] * antiunitary

    def _simplified(self, proof: dict[str, Any], group: str) -> tuple[list[str], dict[str, Any], str]:
        steps = []
        if proof["kind"] == "merged":
            steps, proof = ["Take each repeated subspace once, labelled with its multiplicity."], proof["proof"]
        if proof["kind"] == "tight":
            steps.append(
                "The subspaces form tight fusion frames. So by the Kempf--Ness theorem, a permutation that an"
                " invertible map realises is also realised by a unitary."
            )
            proof, group = proof["proof"], "unitary"
        if "positions" in proof:
            steps.append(
                "The certificate gives matrices that make each component very nearly tight, and far from reducible."
                " By the Kempf--Ness theorem with an error term, an invertible map between such images is very nearly"
                " a multiple of a unitary, so their traces, rounded to a grid, are invariants."
            )
        return steps, proof, group

    def _refutation(self, proof: dict[str, Any], group: str) -> list[str]:
        steps, proof, group = self._simplified(proof, group)
        if (kind := proof["kind"]) == "tree":
            return [
                *steps,
                "An isomorphism keeps every colouring of the subspaces by invariants. The certificate singles out"
                " subspaces of $A$ in turn, and follows all their possible images in $B$, up to symmetries of $B$,"
                " in a tree of size"
                f" ${len(proof['nodes'])}$. On each branch the colours, or some other invariants, differ.",
            ]
        if kind in ("multiset", "marks"):
            name = "sums" if (proof["invariant"], group) == ("pairs", "linear") else proof["invariant"]
            if name == "span":
                return [*steps, "The sum of all the subspaces has different dimensions in $A$ and in $B$."]
            return [
                *steps,
                f"Any isomorphism keeps the multiset of {_MULTISETS[name]}, but it differs between $A$ and $B$.",
            ]
        return [*steps, self._reason(proof)]

    def _reason(self, proof: dict[str, Any]) -> str:
        kind, some = proof["kind"], [i + 1 for i in proof["subspaces"]]
        spaces = [f"V_{{{i}}}" for i in some]
        if kind == "label":
            x, y = (", ".join(map(text, side)) for side in proof["values"])
            return f"An isomorphism keeps labels, but that of ${', '.join(spaces)}$ is {x} in $A$ and {y} in $B$."
        numbers = list(map(self._number, proof["values"]))
        values = [latex(z) if len(str(z)) < 120 else rf"{latex(complex(z))}\ldots" for z in numbers]
        if kind == "pairing":
            return (
                f"Restrict both tuples to the subspaces ${', '.join(map(str, some))}$,"
                r" and let $\langle A, B\rangle$ be the rank of $(f, g) \mapsto \operatorname{tr}(gf)$ on"
                r" $\operatorname{Hom}(A,B) \times \operatorname{Hom}(B,A)$. An isomorphism would make $\langle"
                r" A,A\rangle$, $\langle A,B\rangle$ and $\langle B,B\rangle$ equal, but they are"
                f" ${values[0]}$, ${values[1]}$ and ${values[2]}$."
            )
        what = {
            "length": "the number of subspaces",
            "ambient": "the ambient dimension",
            "blocks": f"the number of blocks that ${', '.join(spaces)}$ lie in",
            "word": r"$\operatorname{tr}(" + "\n".join(f"P_{{{i}}}" for i in some) + ")$",
            "sum": rf"$\dim({' + '.join(spaces)})$",
            "intersection": r"$\dim(" + r" \cap ".join(spaces) + ")$",
            "cross ratio": f"the cross ratio of ${', '.join(spaces[:4])}$"
            + f" modulo ${' + '.join(spaces[4:])}$" * (len(some) > 4),
        }[kind]
        exactly = " The certificate has the exact values, which differ." * any(r"\ldots" in value for value in values)
        return f"Any isomorphism keeps {what}, but this is ${values[0]}$ in $A$ and ${values[1]}$ in $B$.{exactly}"

    def symmetry(self, proof: dict[str, Any]) -> list[str]:
        steps, chain, _ = self._simplified(proof["chain"], self.group)
        base = [level["fix"] + 1 for level in chain["path"][:-1]]
        steps.append(
            "Colourings by invariants show that only the identity fixes "
            + (f"the subspaces ${', '.join(map(str, base))}$." if base else "the tuple.")
        )
        if base:
            steps.append(
                "For each of these in turn, the certificate gives maps that fix the earlier ones and generate its"
                " orbit, and rules out every other image. The order is the product of the sizes of those orbits."
            )
        steps += ["Each permutation of the copies of a subspace is a symmetry too."] * (
            proof["chain"]["kind"] == "merged"
        )
        if coset := proof.get("conjugation"):
            doubles = coset["witness"] and coset["refutation"]
            steps.append(
                "Maps that conjugate "
                + ("give one further coset, and so double the order." if doubles else "give no further permutations.")
            )
        return steps
