"""A certificate as a proposition in LaTeX. This is the page and the statement; `tex_proofs` has the arguments.

What does not fit a page is left to the certificate, whose hash the text gives.
"""

from typing import Any

from exactiso.checker.claims import Verification, verify
from exactiso.checker.document import ISOMORPHIC, setting
from exactiso.checker.members import pieces
from exactiso.core.expressions import Number
from exactiso.core.expressions.typesetting import LINE, Formula, Typesetter, letter
from exactiso.io.export.tex_notation import LatexNotation, text
from exactiso.io.export.tex_operators import operators_claimed, operators_introduced
from exactiso.io.export.tex_proofs import Argument
from exactiso.isomorphism.questions.apart import TraceSum
from exactiso.tuples import SubspaceTuple, Written

_MOST_COLUMNS, _MOST_ROWS, _MOST_VALUES = 64, 33, 36  # what fits on a page
_HEAD = r"""\documentclass{article}
\usepackage[T1]{fontenc}
\usepackage{amsmath, amssymb, amsthm}
\newtheorem{proposition}{Proposition}
\setcounter{MaxMatrixCols}{32}
\setlength{\emergencystretch}{12em}
\begin{document}
"""
_TAIL = r"""
\begin{thebibliography}{KMW}
\bibitem[KMW]{KingMixonWaldron} E.~J. King, D.~G. Mixon and S.~Waldron,
\emph{Testing isomorphism between tuples of subspaces}, arXiv:2105.03448.
\end{thebibliography}
\end{document}
"""


def proposition(certificate: dict[str, Any], outcome: Verification, digest: str) -> str:
    claim, tuples, say = certificate["claim"], outcome.tuples, LatexNotation()
    subject, is_located = _subject(claim, tuples), claim["question"] == "locate"
    lines = [
        _introduced(k, document, t, subject, say)
        for k, (document, t) in enumerate(zip(certificate["tuples"], tuples, strict=True))
    ]
    kinds = {name: kind for t in tuples[: 1 if is_located else 2] for name, kind in t.parameters.items()}
    if kinds:
        lines.append(f"Let {_parameters(kinds)} lie outside a proper algebraic subset of the possible values.")
    if is_located:
        lines.append(f"In $B$, put {_one_of(claim['values'], tuples[0], say)}.{say.where()}")
        claim = claim | {"question": "compare", "verdict": ISOMORPHIC}
    if subject == "operators":
        lines.append(operators_claimed(claim, tuples[0], say))
    elif subject == "matrices":
        lines.append(_about_matrices(claim, tuples[0], say))
    else:
        lines.append(_claimed(claim, tuples, subject, say))
    for order in sorted({jump["order"] for jump in claim.get("jumps", ())}):
        values = [jump["at"] for jump in claim["jumps"] if jump["order"] == order]
        lines.append(
            f"The order is {say.math(str(order))} instead if we put {_one_of(values, None, say)}.{say.where()}"
        )
    steps = ["We compute with rational functions of the parameters."] if kinds else []
    if "apart" in certificate["proof"]:
        steps.append("The maps in question keep the trace of each word in the orthogonal projections, or conjugate it.")
        steps.append(TraceSum.of(certificate["proof"]["apart"], *tuples).sentence(say))
    elif not is_located:
        generic = pieces(certificate)[0][1]
        steps += Argument(claim, tuples if generic is certificate else verify(generic).tuples, subject, say).steps(
            generic["proof"]
        )
    if "members" in certificate["proof"]:
        steps.append("Each of the values listed has a proof of its own in the certificate.")
    if say.glossary.has_complex_roots:
        lines.append("Roots of complex numbers are the principal ones.")
    steps.append(
        "All of this was computed in exact arithmetic by exactiso. Its certificate, which holds the input and a"
        rf" complete proof, is the file with the SHA-256 hash \[ \text{{\small\texttt{{{digest}}}}}. \qedhere \]"
    )
    parts = [_HEAD, r"\begin{proposition}", *lines, r"\end{proposition}", "", r"\begin{proof}", *steps, r"\end{proof}"]
    return "\n".join([*parts, _TAIL])


def _parameters(kinds: dict[str, str]) -> str:
    words = {"unimodular": "of modulus $1$", "complex": "complex"}
    return ", ".join(f"${letter(name)}$ ({words.get(kind, 'real')})" for name, kind in kinds.items())


def _one_of(points: list[dict[str, str]], a: SubspaceTuple | None, say: LatexNotation) -> str:
    """The values may be functions of the parameters of a."""
    typesetter = Typesetter(say.glossary, {}, a.field.parameters if a else ())
    formulas = [[typesetter.entry(value) for value in point.values()] for point in points[:37]]
    flat, names = [x for row in formulas for x in row], "$" + ", ".join(map(letter, points[0])) + "$"
    if len(points) > _MOST_VALUES or not say.glossary.fits(flat) or max(x.width for x in flat) > LINE - 8:
        return f"for {names} any of the ${len(points)}$ values that the certificate lists"
    say.used += flat
    values = (f"${row[0].tex}$" if len(row) == 1 else f"$({', '.join(x.tex for x in row)})$" for row in formulas)
    return f"for {names} {'any of ' if len(points) > 1 else ''}" + ",\n".join(values)


def _subject(claim: dict[str, Any], tuples: tuple[SubspaceTuple, ...]) -> str:
    """What the tuples stand for."""
    if len({t.operators for t in tuples}) == 1 and tuples[0].operators:
        return "operators"
    if len({(t.colours, t.ambient) for t in tuples}) == 1:
        if all(t.points and t.bases is not None and not t.points.have_names for t in tuples):
            return "points"
        if claim["group"] == "unitary" and claim.get("permute", True) and all(t.hadamard for t in tuples):
            columns = (t.stacked(range(t.ambient, len(t))) for t in tuples)
            return "matrices" if all((h.adjoint() @ h).is_scalar() for h in columns) else "subspaces"
    return "subspaces"


def _vectors(document: dict[str, Any], t: SubspaceTuple, say: LatexNotation) -> tuple[list[list[Formula]], list[int]]:
    """The vectors, or the rows of the Gram matrix, and how many belong to each subspace.

    An entry stands as it was written, unless its value can be said far more briefly.
    """
    written = Written.from_document(document)
    if written.kind == "projections":
        return [list(map(say.glossary.formula, v)) for v in t.synthesis.transpose().tolist()], list(t.dims)
    rows, own = (
        [row for grid in written.grids for row in grid.rows],
        Typesetter(say.glossary, written.let or {}, written.parameters.values()),
    )
    best: dict[Any, Formula] = {}
    for x in (x for row in rows for x in row if x not in best):
        best[x] = own.entry(x)
        if (
            best[x].width > 3
            and (short := say.glossary.formula(Number.of(own.values.entry(x)))).width < 0.6 * best[x].width
        ):
            best[x] = short
    sizes = {"gram": written.dims, "vectors": list(t.dims)}.get(written.kind, [len(g.rows) for g in written.grids])
    return [[best[x] for x in row] for row in rows], sizes


def _introduced(k: int, document: dict[str, Any], t: SubspaceTuple, subject: str, say: LatexNotation) -> str:
    name, n, d = "AB"[k], len(t), t.ambient
    if subject == "operators":
        return operators_introduced(k, t, say)
    vectors, sizes = _vectors(document, t, say) if sum(t.dims) <= _MOST_COLUMNS and d <= _MOST_ROWS else ([], [])
    called = "" if t.name is None else f", called {text(t.name)},"
    if subject == "matrices":
        start, vectors = f"Let ${name}${called} be the matrix of order ${d}$", vectors[d:]
        how = ""
    elif subject == "points":
        start = rf"Let ${name}${called} be the list of ${n - 2}$ points of $\mathbb{{C}}^{{{d - 1}}}$"
        lifted = vectors[: n - 2] if sizes[: n - 2] == [1] * (n - 2) and vectors else []
        vectors, how = [v[:-1] for v in lifted if all(w[-1].tex == "1" for w in lifted)], " in the columns of"
    else:
        start = rf"Let ${name}${called} be the tuple of ${n}$ subspaces of $\mathbb{{C}}^{{{d}}}$"
        groups = "one for each" if set(sizes) == {1} else f"in groups of sizes {', '.join(map(str, sizes))}"
        how = (
            f" that are spanned, {groups}, by {'vectors with the Gram matrix' if t.bases is None else 'the columns of'}"
        )
    if not (shown := say.matrix(vectors if t.bases is None else list(zip(*vectors, strict=True)))):
        return f"{start} that the certificate named below lists as its {('first', 'second')[k]}."
    colours = (
        f"\nIts {kind} are {', '.join(map(text, some))}."
        for kind, some in (("labels", t.labels), ("blocks", t.blocks))
        if some and subject == "subspaces"
    )
    signs = "\nA sign stands for $1$ or $-1$." if "+ &" in shown or "& +" in shown else ""
    letter = name if subject == "matrices" else "XY"[k]
    return f"{start}{how}\n\\[ {letter} = {shown}. \\]{say.where()}{signs}{''.join(colours)}"


def _claimed(claim: dict[str, Any], tuples: tuple[SubspaceTuple, ...], subject: str, say: LatexNotation) -> str:
    kept = [kind for kind in ("labels", "blocks") if subject == "subspaces" and any(getattr(t, kind) for t in tuples)]
    how = setting(claim["group"], claim.get("permute"), claim["antiunitary"])
    if kept:
        how += f", keeping their {' and '.join(kept)}"
    if claim["question"] == "compare":
        return f"Then $A$ and $B$ are {claim['verdict']} {how}."
    return f"Then the permutations of the {subject} of $A$ {how} form a group of order {say.math(str(claim['order']))}."


def _about_matrices(claim: dict[str, Any], a: SubspaceTuple, say: LatexNotation) -> str:
    others = (["conjugate"] if claim["antiunitary"] else []) + (
        ["adjoint", *(["transpose"] if claim["antiunitary"] else [])] if a.blocks else []
    )
    instead = f", where the {' or '.join(others)} of $A$ may stand in place of $A$" if others else ""
    diagonal = "unitary diagonal matrices $D$ and $D'$"
    if claim["question"] == "symmetry":
        return (
            f"Then the permutations of the rows and columns that give $A$ back as $DPAP'D'$, with permutation matrices"
            f" $P$ and $P'$ and {diagonal}{instead}, form a group of order {say.math(str(claim['order']))}."
        )
    same = claim["verdict"] == ISOMORPHIC
    return (
        f"Then $A$ and $B$ are {'' if same else 'not '}equivalent: $B$ is {'a' if same else 'no'} multiple of $DPAP'D'$"
        f" for {'some' if same else 'any'} permutation matrices $P$ and $P'$ and {diagonal}{instead}."
    )
