"""The mathematics of a LaTeX text, cut into clauses: formulas between punctuation, wide spaces and words.

Each clause is then read whole, checked, or passed over, so that no part of a formula is skipped silently.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from exactiso.io.languages.latex_formulas import GROUP, KET, MATRIX

_DISPLAYS = r"(?:equation|align|aligned|alignat|gather|gathered|multline|displaymath|eqnarray|split)\*?"
_DELIMITER = rf"\\\\|\\\$|\$\$?|\\[\[\]()]|\\(?:begin|end)\{{{_DISPLAYS}\}}"
_UNPRINTED = rf"\\(?:label|tag\*?){GROUP}|\\no(?:number|tag)\b"
_SPACE = rf"\\\\(?:\[[-\d.]+ *\w\w\])?|&|\\q?quad(?![a-zA-Z])|\\hspace\*?{GROUP}|{_UNPRINTED}"
_WORDS = (
    rf"\\(?:text|mbox|textrm|hbox) *(?!\{{[^\W\d]\}}){GROUP}"
    r"|(?:\\mathrm *\{|\{ *\\rm\b)[\\ ~,;]*(?:where|with|and|or)[\\ ~,;]*\}"
    r"|\b(?:[Ww]here|with|and|or|for|[Ll]et|[Hh]ere)\b"
)
_STOP = r"[,;]|(?<!=):(?!=)|\\colon\b|(?<!\.)\.(?![\d.])|\\(?:[Ll]ong)?[Rr]ightarrow\b|\\implies\b"
EQUALS = r":=|=:|=|\\coloneqq\b|\\approx\b"
_RELATION = rf"{EQUALS}|[<>]|\\(?:in|notin|neq?|leq?|geq?|equiv|sim|simeq|cong|to|mapsto)(?![a-zA-Z])"
_OPENING, _CLOSING = r"\\begin|\\\{|[({\[]", r"\\end|\\\}|[)}\]]"
_OPERATOR = r"[-+*/=]|\\(?:cdot|times|otimes|approx|pm|mp)(?![a-zA-Z])"
_NOTHING = rf"(?:\s|~|\\[,;:! ]|{_SPACE}|{_DELIMITER})*"

Span = tuple[int, int]


@dataclass
class Clause:
    sides: list[Span]
    relations: list[str]  # between the sides
    gap: str  # all that stands between the clause before and this one

    @property
    def span(self) -> Span:
        return self.sides[0][0], self.sides[-1][1]

    @property
    def touches_the_last(self) -> bool:
        """Whether only space parts them, and not the edge of a display."""
        edge = r"\$\$|(?<!\\)\\[\[\]]|\\(?:begin|end)\{(?!aligned|gathered|split)"
        return bool(re.fullmatch(_NOTHING, self.gap)) and not re.search(edge, self.gap)

    @property
    def continues_a_list(self) -> bool:
        return bool(
            re.fullmatch(rf"(?:{_NOTHING}(?:[,;}}]|\\(?:text|mbox)\{{|\b(?:or|and|to)\b))*{_NOTHING}", self.gap)
        )

    @property
    def follows_in_a_list(self) -> bool:
        """Whether only punctuation, or the word "and", parts it from the clause before."""
        return not re.sub(
            rf"\\(?:text|mbox|textrm|hline|item)\b|\band\b|{_SPACE}|{_DELIMITER}|[,;.{{}}\s~]|\\[,;:! ]", "", self.gap
        )


def without_comments(text: str) -> str:
    """Blanks stand in their place, and in that of a document's preamble, so that every position is kept."""
    text = re.sub(r"\\.|%.*", lambda found: " " * len(found[0]) if found[0][0] == "%" else found[0], text)
    preamble, begin, body = text.partition(r"\begin{document}")
    return _blank(preamble + begin) + body if begin else text


def _blank(text: str) -> str:
    return re.sub(r"[^\n]", " ", text)


def without_layout(text: str) -> str:
    """Blanks in place of each environment that only arranges equations or vectors on the page."""
    opened: list[re.Match[str]] = []
    layouts = rf"\\(?:begin\{{array\}}(?:\[[tcb]\])?\s*{GROUP}|(?:begin|end)\{{(?:array|matrix|aligned|gathered)\}})"
    for mark in list(re.finditer(layouts, text)):
        if mark[0].startswith(r"\begin"):
            opened.append(mark)
        elif opened:
            begin = opened.pop()
            body = text[begin.end() : mark.start()]
            is_a_set = text[max(begin.start() - 20, 0) : begin.start()].rstrip().endswith(r"\{")
            if is_a_set if mark[0].endswith("ed}") else "=" in body or tuple_lengths(body):
                body = body.replace(r"\hline", " " * 6)
                text = text[: begin.start()] + _blank(begin[0]) + body + _blank(mark[0]) + text[mark.end() :]
    return text


def tuple_lengths(formula: str) -> list[int]:
    """Of each pair of round or square brackets with commas of its own."""
    opened, lengths = list[list[str]](), list[int]()
    for mark in re.finditer(rf"{KET}|({_OPENING})|({_CLOSING})|\\.|(,)", formula):
        if mark[1]:
            opened.append([mark[1]])
        elif mark[3] and opened:
            opened[-1].append(",")
        elif mark[2] and opened and (closed := opened.pop())[0] in "([" and len(closed) > 1:
            lengths.append(len(closed))
    return lengths + [len(unclosed) for unclosed in opened if unclosed[0] in "([" and len(unclosed) > 1]


def mathematics(text: str) -> list[Span]:
    """Where the text is mathematics. If no matrix is, then so is all that comes before the first formula."""
    spans, opened = [], list[tuple[str, int]]()
    for mark in re.finditer(_DELIMITER, text):
        if mark[0] in ("\\\\", "\\$"):
            continue
        closes = mark[0] in (r"\]", r"\)") or mark[0].startswith(r"\end") or (opened and opened[-1][0] == mark[0])
        if opened:
            spans.append((opened[-1][1], mark.start()))
        opened = [(kind, mark.end()) for kind, _ in (opened[:-1] if closes else [*opened, (mark[0], 0)])]
    spans += [(opened[-1][1], len(text))] if opened else []
    first = next((mark.start() for mark in re.finditer(_DELIMITER, text) if mark[0] not in ("\\\\", "\\$")), len(text))
    if re.search(MATRIX, text):
        is_bare = not any(re.compile(MATRIX).search(text, *span) for span in spans)
    else:
        is_bare = not any(tuple_lengths(text[slice(*span)]) for span in spans) and bool(
            re.search(r"[=\\]", text[:first])
        )
    spans = [(0, first), *spans] if is_bare else spans
    # Authors leave the dollar signs off a vector of integers.
    edges = [0, *(edge for span in spans for edge in span), len(text)]
    plain = re.compile(r"(?<![^\s,;$])\( *-?\d+(?: *, *-?\d+)+ *\)(?![^\s,;.$])")
    prose = zip(edges[::2], edges[1::2], strict=True)
    return sorted([*spans, *(found.span() for between in prose for found in plain.finditer(text, *between))])


def has_a_break(text: str, span: Span) -> bool:
    return any(_outside_brackets(text, span, r"&|\\\\"))


def _outside_brackets(text: str, span: Span, pattern: str) -> Iterator[re.Match[str]]:
    depth = 0
    marks = re.compile(rf"({pattern})|{KET}|\\(?:left|right)\.|({_OPENING})|({_CLOSING})|\\[a-zA-Z]+|\\.")
    for mark in marks.finditer(text, *span):
        if mark[1] and not depth:
            yield mark
        depth = max(0, depth + bool(mark[2]) - bool(mark[3]))


def _pieces(text: str, span: Span) -> Iterator[Span]:
    between_matrices = r"|\\(?:equiv|sim|simeq|cong)(?![a-zA-Z])" if re.compile(MATRIX).search(text, *span) else ""
    cuts = _outside_brackets(text, span, f"{_SPACE}|{_WORDS}|{_STOP}{between_matrices}")
    edges = [span[0], *(edge for cut in cuts for edge in cut.span()), span[1]]
    return ((i, j) for i, j in zip(edges[::2], edges[1::2], strict=True) if not re.fullmatch(_NOTHING, text[i:j]))


def clauses(text: str, spans: list[Span]) -> tuple[str, list[Clause]]:
    """With the text in which the breaks within a clause are blank. A formula goes on across a break at an operator."""
    joined, characters = list[Span](), list(text)
    for start, end in (piece for span in spans for piece in _pieces(text, span)):
        gap = text[joined[-1][1] : start] if joined else ","
        begins = _OPERATOR if "&" in gap or "\\\\" in gap else "="
        goes_on = re.fullmatch(_NOTHING, gap) and (
            re.search(rf"(?:{_OPERATOR})\s*\Z", text[slice(*joined[-1])][-20:])
            or re.match(rf"(?:\s|\\[,;:! ]|\{{\}})*(?:{begins})", text[start:end])
        )
        if goes_on:
            characters[joined[-1][1] : start] = _blank(gap)
        joined[len(joined) - bool(goes_on) :] = [(joined[-1][0] if goes_on else start, end)]
    blanked, found = "".join(characters), []
    for before, span in pairwise([(0, 0), *joined]):
        relations = list(_outside_brackets(blanked, span, _RELATION))
        edges = [span[0], *(edge for relation in relations for edge in relation.span()), span[1]]
        sides = list(zip(edges[::2], edges[1::2], strict=True))
        found.append(Clause(sides, [relation[0] for relation in relations], text[before[1] : span[0]]))
    return blanked, found
