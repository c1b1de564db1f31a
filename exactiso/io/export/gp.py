"""A certificate as a PARI/GP script that proves its claim with none of our code, and with none of our colours.

The script is the sections of `checks.gp` that the claim needs, the tuples as they were written, and a list of
checks. It compares exact values where our checker compares residues and hashes.
"""

import re
import textwrap
from collections.abc import Mapping, Sequence
from importlib.resources import files
from typing import Any, NamedTuple, Self

from exactiso.checker.claims import Verification, verify
from exactiso.checker.colours.linear import mostly_large
from exactiso.checker.members import pieces
from exactiso.checker.trees import with_depths
from exactiso.core.fields import Parameter
from exactiso.io.export.gp_entries import Numbers, string
from exactiso.io.export.plan import LONGEST, Part, refutations
from exactiso.isomorphism.reasons.differences import Count, Orders
from exactiso.isomorphism.reasons.tallies import CrossRatios, Dimensions, Haagerup, Products
from exactiso.isomorphism.relabelling.for_scripts import entry_seconds, product_seconds
from exactiso.isomorphism.relabelling.proofs import Proof
from exactiso.tuples import SubspaceTuple, Written
from exactiso.tuples.domains import common_point

PARTLY_CHECKED = 3
_HEAD = f"""\
\\\\ Run this with PARI/GP (2.15 or 2.17): gp -q FILE. It needs nothing else, and it counts subspaces from 1.
\\\\ The claim is proved only if the last line printed begins with PROVED and the status is 0. With the status
\\\\ {PARTLY_CHECKED} it is checked in part, and the rest is named. The script ends GP.
"""
_FIRST_TRY = 'iferr(proof(), e, if(errname(e) != "e_STACK", need(0, e)));'
_MORE_MEMORY = """\
{if(default(parisizemax) < 2^32,
  print("The stack must grow. Under read() that ends the script with nothing proved: then run gp -q FILE.");
  default(parisizemax, 2^33))}"""
_LAST_TRY = "iferr(proof(), e, need(0, e));\nquit(2);"
_SMALL = 100_000  # characters that GP's first stack is sure to hold
_REASONS = {
    "length": "count",
    "ambient": "space",
    "label": "labelsOf",
    "blocks": "blocksOf",
    "sum": "dimension",
    "cross ratio": "crossRatio",
}
_FOR_ANNIHILATORS = {"sum": "intersection", "maps": "pairing"}  # they reverse the maps
_LINEAR_STEPS = {"pairs": "pairSums", "triangles": "tripleSums", "cross ratios": "crossRatios"}
_SECTIONS = {  # the parts of the library, each with the names that call for it
    "parameters": "signsAt",
    "witnesses": "byMatrix|byBlocks",
    "reasons": "both|stated|differ|crossRatio",
    "sums": "traceSum",
    "pairing": "pairings|maps",
    "merged": "merged",
    "tight": "tight",
    "whitened": "whitened",
    "annihilators": "annihilators",
    "counts": "tally|subsets",
    "correlations": "correlations",
    "trees": "unrelated|groupOrder|atLeast",
    "unitary": "pairs|triangles|squares|triples",
    "profiles": "profiles?",
    "linear": "pairSums|tripleSums|flat",
    "ratios": "crossRatios",
}


class Script(NamedTuple):
    text: str
    unchecked: list[str]  # if there is anything here, the script ends with the status PARTLY_CHECKED


def script(certificate: dict[str, Any], outcome: Verification) -> Script:
    # The script gets the tuples as the certificate has them, and puts any values into a family by itself.
    documents = certificate["tuples"]
    if "apart" in certificate["proof"]:  # each tuple has a tower of its own
        writers = [_Writer(certificate, [t], [documents[k]], {}).trace_sum(k) for k, t in enumerate(outcome.tuples)]
    else:
        writers = [
            _Writer(piece, outcome.tuples if piece is certificate else verify(piece).tuples, documents, values).argue()
            for values, piece in pieces(certificate)
        ]
    unchecked, opt_in = list(dict.fromkeys(what for writer in writers for what in writer.unchecked)), list[str]()
    verdict = [f"{'CHECKED IN PART' if unchecked else 'PROVED'}: {outcome.reason}."]
    verdict += [f"NOT CHECKED: {what}. exactiso verify checks it." for what in unchecked]
    ending = [*(f'print("{line}");' for line in verdict), f"quit({PARTLY_CHECKED if unchecked else 0});"]
    if (seconds := sum(writer.seconds for writer in writers)) > 2 * LONGEST:
        unchecked.insert(
            0, what := f"anything, since its arithmetic would take some {float(f'{seconds / 60:.1g}'):.0f} minutes"
        )
        what = f"NOT CHECKED: {what}. To wait for it, set patient = 1 in the script."
        opt_in = ["patient = 0;", f'if(!patient, print("{what}"); quit({PARTLY_CHECKED}));']
    body = [
        *opt_in,
        "\\\\ The field, and then the tuples as their files have them, and the numbers of the proof.",
        "proof() = {",
        *(line for w in writers for line in (*w.numbers.field(), *w.data, "\\\\ The argument.", *w.checks)),
        *ending,
        "}",
    ]
    code = [line for w in writers for line in w.checks] + [line for line in body if line.startswith("signsAt")]
    small = sum(map(len, body)) < _SMALL
    body = [*body, _FIRST_TRY, _MORE_MEMORY, _LAST_TRY] if small else [_MORE_MEMORY, *body, _LAST_TRY]
    return Script("\n".join([f"\\\\ Claim: {outcome.reason}.", _HEAD, *_library(code), *body, ""]), unchecked)


def _library(checks: Sequence[str]) -> list[str]:
    """The sections of `checks.gp` that the checks use, and those that these use in turn."""
    parts = re.split(r"(?m)^\\\\ == (\w+)\n", files("exactiso.io.export").joinpath("checks.gp").read_text())
    sections, used = dict(zip(parts[1::2], parts[2::2], strict=True)), {"numbers", "tuples"}
    for text in (texts := ["\n".join(checks)]):
        code = re.sub(r'\\\\.*|"[^"\n]*"', "", text)
        more = [name for name, names in _SECTIONS.items() if name not in used and re.search(rf"\b({names})\b", code)]
        used.update(more)
        texts += [sections[name] for name in more]
    return [text.strip() + "\n" for name, text in sections.items() if name in used]


class _Writer:
    """L and R are the tuples at hand, which begin as A and B."""

    def __init__(
        self,
        certificate: dict[str, Any],
        tuples: Sequence[SubspaceTuple],
        documents: Sequence[dict[str, Any]],
        values: Mapping[str, str],
    ) -> None:
        self.claim, self.tuples, self.numbers = certificate["claim"], tuples, Numbers(tuples[0].field)
        self.data: list[str] = []
        self.checks: list[str] = []
        self.unchecked: list[str] = []
        self._products = 0.0  # in the field, apart from those of trees and counts
        self.data += self.numbers.signs_at(common_point(tuples))
        first = Written.from_document(documents[0]).parameters
        for k, (document, t) in enumerate(zip(documents, tuples, strict=True)):
            is_last = k == len(tuples) - 1
            self._read_tuple("AB"[k], document, t, values if is_last else {}, first if k else {})
        self.proof = certificate["proof"]

    def argue(self) -> Self:
        (self.comparison if len(self.tuples) == 2 else self.symmetry)(self.proof)
        return self

    def trace_sum(self, k: int) -> Self:
        """That of tuple k. After the second, the two are compared."""
        word = [0 if letter is None else letter + 1 for letter in self.proof["apart"]["word"]]
        self.checks.append(f"total{k} = traceSum(A, {word}, {self.proof['apart']['power']});")
        if k:
            self.checks += [f"apart({x}, total1);" for x in ("total0", "conj(total0)")[: 1 + self.claim["antiunitary"]]]
        return self

    @property
    def seconds(self) -> float:
        """Roughly, for all but trees and counts. Proving the tower a field takes a product for each degree."""
        return (self._products + 4 * self.tuples[0].field.degree) * product_seconds(self.tuples[0])

    def _read_tuple(
        self,
        name: str,
        document: dict[str, Any],
        t: SubspaceTuple,
        values: Mapping[str, str],
        others: Mapping[str, Parameter],
    ) -> None:
        """The values of its parameters may be functions of `others`."""
        if t.bases is None:
            self._products += sum(t.dims) ** 3
        written = Written.from_document(document)
        definitions, table = self.numbers.with_names(f"{name}_", written, values, others)
        parts = written.grids[0].rows if written.kind in ("vectors", "gram") else [grid.rows for grid in written.grids]
        if t.name is not None:
            self.data.append(f"{name}name = {string(t.name)};")
        self.data += [*definitions, f"{name}entries = [\n  " + ",\n  ".join(map(table, parts)) + "];"]
        function = "spans" if written.kind == "subspaces" else written.kind
        sizes = f"{written.dims}, " if function == "gram" else ""
        colours = (
            f'vector({len(t)}, i, "null")' if some is None else f"[{', '.join(map(string, some))}]"
            for some in (t.labels, t.blocks)
        )
        ambient = -1 if t.ambient_is_rank else t.ambient
        self.data.append(f"{name} = concat({function}({ambient}, {sizes}{name}entries), [{', '.join(colours)}]);")
        self.data.append(
            f'need(#{name}.labels == {name}.n && #{name}.blocks == {name}.n, "the labels or blocks do not fit");'
        )

    def _named(self, value: Any) -> str:
        self.data.append(f"{(name := f'given{len(self.data)}')} = {self.numbers.table(value)};")
        return name

    def _at_hand(self, names: str, sources: Sequence[str], tuples: Sequence[SubspaceTuple], group: str) -> None:
        """Traces need the arrows between subspaces. A linear map needs coordinates, which a Gram matrix lacks."""
        for name, source, t in zip(names, sources, tuples, strict=False):
            if group == "unitary" or t.bases is None:
                self._products += sum(t.dims) ** 2 * t.ambient
            prepared = "withArrows" if group == "unitary" else "coordinates" if t.bases is None else ""
            if prepared or name != source:
                self.checks.append(f"{name} = {f'{prepared}({source})' if prepared else source};")

    def _witness(self, witness: Proof, a: str, b: str, group: str) -> str:
        """An expression that checks it, and has its permutation as value."""
        size, r, d = sum(self.tuples[0].dims), max([1, *self.tuples[0].dims]), self.tuples[0].ambient
        self._products += d**3 + 2 * size * d * (d + 4 * r) if "matrix" in witness else 2 * size**2 * r
        arguments = f"{a}, {b}, {_from_one(witness['permutation'])}, {self._named(witness[witness['kind']])}"
        return f"byMatrix({arguments}, {int(group == 'unitary')})" if "matrix" in witness else f"byBlocks({arguments})"

    def _isomorphism(self, witness: Proof, source: str, target: str, tuples: Sequence[SubspaceTuple]) -> None:
        """It leaves its permutation in p."""
        group = self.claim["group"]
        if "matrix" in witness and group == "unitary":
            self.checks.append(f"L = {source}; R = {target};")
        else:
            self._at_hand("LR", [source, target], tuples, "linear" if "matrix" in witness else "unitary")
        self.checks.append(f"p = {self._witness(witness, 'L', 'R', group)};")

    def comparison(self, proof: Proof) -> None:
        if "witness" in proof:
            self._isomorphism(proof["witness"], "conjugate(A)" if proof["conjugate"] else "A", "B", self.tuples)
            if not self.claim["permute"]:
                self.checks.append('need(p == [1..#p], "the order is not kept");')
            return
        if self.claim["antiunitary"] and len(proof["refutations"]) == 1:
            self.checks.append('need(same(conjugate(A), A), "A is not real");')
        parts = refutations(proof, self.tuples[0], self.tuples[1], self.claim["group"])
        for source, part in zip(("A", "conjugate(A)"), parts, strict=False):
            self._refutation(part, source, "B")

    def _simplified(self, part: Part, names: str) -> None:
        for kind in part.simplifications:
            self.checks += [f"tight({x});" if kind == "tight" else f"{x} = {kind}({x});" for x in names]

    def _refutation(self, part: Part, a: str, b: str) -> None:
        self.checks.append(f"L = {a}; R = {b};")
        self._simplified(part, "LR")
        if (kind := part.proof["kind"]) not in ("marks", "multiset", "tree"):
            return self._reason(part.proof)
        if kind == "marks" or sorted(part.tuples[0].dims) != sorted(part.tuples[1].dims):
            return self.checks.append("unrelated(L, R, [[[], 0, []]], []);")
        simplest = part.simplest()
        if isinstance(simplest, Count) and _seconds(simplest) <= LONGEST:
            self._at_hand("LR", "LR", part.tuples, part.group)
            return self._count(simplest)
        if isinstance(simplest, Orders):
            for name, t, chain in zip("LR", part.tuples, simplest.chains, strict=True):
                self._at_hand(name, name, [t], part.group)
                self.checks.append(f"order{name} = {self._order(chain, name, t, part.group)};")
            return self.checks.append(f"stated([orderL, orderR], {[chain['order'] for chain in simplest.chains]});")
        tree = part.proof if part.proof.get("invariant") == "span" else part.plain()
        if tree is None:
            return self.unchecked.append(f"the tree that rules out every relabelling, {_why(part)}")
        if tree["kind"] == "multiset":
            return self.checks.append('need(dimension(L, [1..L.n]) != dimension(R, [1..R.n]), "the spans agree");')
        self._at_hand("LR", "LR", part.tuples, part.group)
        self._symmetries(tree, "R", part.group)
        self.checks.append(f"unrelated(L, R, {self._path(tree, 'LR', part.tuples[0], part.group)}, G);")

    def _reason(self, reason: Proof) -> None:
        some, labels = _from_one(reason["subspaces"]), reason["kind"] == "label"
        values = [f"[{', '.join(map(string, side))}]" for side in reason["values"]] if labels else []
        claimed = f"[{', '.join(values)}]" if labels else self._named(reason["values"])
        self.checks.append(f"stated({_test(reason)}(L, {some}, R, {some}), {claimed});")

    def _count(self, count: Count) -> None:
        family, size = count.family, count.family.size
        if isinstance(family, Haagerup):
            sets = f"twoAndTwo(labelled(T, {string('row')}), labelled(T, {string('column')}))"
        elif family.among in ("rows", "columns"):
            sets = f"subsets(labelled(T, {string(family.among[:-1])}), 4)"
        else:
            sets = f"subsets([1..T.n], {size})" if family.among == "subspaces" else "inOneBlock(T, 4)"
        functions = {Dimensions: "dimensions", CrossRatios: "crossRatiosOf", Products: "products", Haagerup: "products"}
        function = functions.get(type(family), "correlationsOf")
        scale = "" if family.among == "subspaces" else f" / {family.t.ambient}^{2 if function == 'products' else 4}"
        value = self._named(family.t.field.format(count.value.within(family.t.field), keep_names=True))
        tally = f"tally(T, {sets}, {function}, {value}{scale}, {count.part}, {count.times})"
        self.checks.append(f"stated([{tally} | T <- [L, R]], {count.counts});")

    def _symmetries(self, proof: Proof, name: str, group: str) -> None:
        """They are left in G, each checked or a product of earlier ones."""
        self.checks.append("G = List();")
        for entry in proof["automorphisms"]:
            if entry["kind"] == "product":
                factors = (
                    f"Vecsmall(G[{k + 1}])" + ("^-1" if power < 0 else "") for k, power in entry["factors"][::-1]
                )
                permutation = f"Vec({' * '.join(factors) or f'[1..{name}.n]'})"
            else:
                permutation = self._witness(entry, name, name, group)
            self.checks.append(_wrapped(f"listput(G, {permutation});"))

    def _path(self, proof: Proof, names: str, t: SubspaceTuple, group: str) -> str:
        if group == "linear" and mostly_large(t):
            self.checks += [f"{name} = annihilators({name});" for name in names]
        tests: list[dict[str, None]] = [{} for _ in proof["path"]]
        for depth, node in with_depths(proof):
            if "subspaces" in node:
                kind = _FOR_ANNIHILATORS.get(node["kind"]) if group == "linear" and mostly_large(t) else None
                tests[depth][f"[{_test(node, kind)}, {_from_one(node['subspaces'])}]"] = None
        levels = []
        for level, some in zip(proof["path"], tests, strict=True):
            steps = (_LINEAR_STEPS.get(step, step) if group == "linear" else step for step in level["steps"])
            vertex = 0 if level["fix"] is None else level["fix"] + 1
            levels.append(_wrapped(f"[[{', '.join(steps)}], {vertex}, [{', '.join(some)}]]"))
        return "[\n  " + ",\n  ".join(levels) + "]"

    def _order(self, chain: Proof, name: str, t: SubspaceTuple, group: str) -> str:
        self._symmetries(chain, name, group)
        return f"groupOrder({name}, {self._path(chain, name, t, group)}, G)"

    def symmetry(self, proof: Proof) -> None:
        [a], group = self.tuples, self.claim["group"]
        part = Part.of(proof["chain"], [a], group)
        self.checks.append(f"R = A; found = {'exchanges(A)' if 'merged' in part.simplifications else 1};")
        self._simplified(part, "R")
        if chain := part.plain():
            self._at_hand("R", "R", part.tuples, part.group)
            self.checks.append(f"found *= {self._order(chain, 'R', part.tuples[0], part.group)};")
        else:
            if part.group == "linear" or any("blocks" in entry for entry in part.proof["automorphisms"]):
                self._at_hand("R", "R", part.tuples, part.group)
            self._symmetries(part.proof, "R", part.group)
            self.checks.append(
                f"found *= atLeast(G, {_from_one([level['fix'] for level in part.proof['path'][:-1]])});"
            )
            self.unchecked.append(f"that there are no further symmetries, {_why(part)}")
        if self.claim["antiunitary"]:
            self._conjugation(proof.get("conjugation"), a)
        self.checks.append(f'need(found == {self.claim["order"]}, "the group has another order");')

    def _conjugation(self, coset: Proof | None, a: SubspaceTuple) -> None:
        """Maps that conjugate give one coset of permutations, or none. It is new unless it holds the identity."""
        if coset is None:
            return self.checks.append('need(same(conjugate(A), A), "A is not real");')
        if coset["witness"]:
            self._isomorphism(coset["witness"], "conjugate(A)", "A", [a, a])
            self.checks.append("found *= 2;" if coset["refutation"] else 'need(p == [1..#p], "the order is not kept");')
        if coset["refutation"]:
            self._refutation(Part.of(coset["refutation"], [a.conjugate(), a], self.claim["group"]), "conjugate(A)", "A")


def _test(reason: Proof, kind: str | None = None) -> str:
    kind = kind or reason["kind"]
    return {"pairing": "pairings", "maps": "maps"}.get(kind) or f"both({_REASONS.get(kind, kind)})"


def _seconds(count: Count) -> float:
    family = count.family
    entries = {Dimensions: 1, Products: 3, Haagerup: 3, CrossRatios: 100 * family.size}.get(type(family), len(family.t))
    return 2 * len(family.sets) * entries * entry_seconds(family.t, "unitary" if entries == 3 else "linear")


def _why(part: Part) -> str:
    return "which rests on positions" if "positions" in part.proof else "which would take this script too long"


def _wrapped(code: str) -> str:
    return textwrap.fill(code, 116, subsequent_indent="    ", break_long_words=False, break_on_hyphens=False)


def _from_one(indices: Sequence[int]) -> list[int]:
    return [i + 1 for i in indices]
