"""The commands about one tuple: info, invariant, convert and catalog.

Each reads its input, calls the library, and returns an `Answer`.
"""

from argparse import Namespace
from typing import Any

import exactiso
from exactiso.cli.answers import ERROR, NO, YES, Answer, in_latex
from exactiso.cli.arguments import INVARIANTS
from exactiso.cli.inputs import all_of, evaluated, one_each, sources_of
from exactiso.core.expressions import show
from exactiso.core.runtime import InputError, printable
from exactiso.core.runtime.files import format_json
from exactiso.io.formats import only
from exactiso.tuples.base import require_subspaces


def info(options: Namespace) -> Answer:
    source = only(sources_of(options, options.a)[0], options.a)
    lines, entries = list[str](), dict[str, Any]()
    if options.entries:
        from exactiso.io.formats.entries import entries_of

        found = entries_of(source)
        lines, entries = str(found).splitlines(), vars(found)
    try:
        inputs = evaluated([source], options)
    except InputError as error:  # the entries may show what is wrong
        if not options.entries:
            raise
        return Answer(ERROR, "\n".join(lines), entries, f"exactiso: {printable(str(error))}")
    [t] = inputs.tuples
    facts = inputs.api.describe(t)
    lines += [*([] if t.name is None else [printable(t.name)]), str(facts)]
    if t.points is not None:
        lines.append("These facts are about the lines through (v, 1), with the last axis and its complement.")
        lines.append("For the lines through the points themselves, say --as rows or --as gram.")
    if options.plot is not None:
        require_subspaces(t, "--plot")
        exactiso.plots.save(exactiso.plots.overview(t), options.plot)
        lines.append(f"plot: {printable(options.plot)}")
    return in_latex(Answer(YES, "\n".join(lines), facts.to_json() | entries, inputs.remark), facts, options)


def invariant(options: Namespace) -> Answer:
    inputs = one_each(options, options.a)
    [t] = inputs.tuples
    require_subspaces(t, "invariant")
    kind = options.invariant or ("bargmann" if options.indices else "lines" if set(t.dims) == {1} else "cross-gramian")
    if (kind == "bargmann") != (options.indices is not None):
        raise InputError("--kind bargmann and --indices go together, as in --indices 0,1,2")
    function = getattr(inputs.api.invariants, INVARIANTS[kind])
    numeric = {} if inputs.exact else {"tol": t.tol}
    if kind == "algebra-basis":
        value = function([t.projection_in_coordinates(i) for i in range(len(t))], **numeric)
    else:
        value = function(t, options.indices) if kind == "bargmann" else function(t)
    text, data = _shown(kind, value)
    note = "" if inputs.exact or "numeric" in text else f"\n(numeric, tolerance {t.tol:.3g})"
    return Answer(YES, text + note, {"kind": kind, "exact": inputs.exact, **numeric, **data}, inputs.remark)


def _shown(kind: str, value: Any) -> tuple[str, dict[str, Any]]:
    if kind == "bargmann":
        return str(value), {"value": show(value)}
    if kind in ("frame-graph", "spanning-forest"):
        edges = sorted(value.edges)
        return f"{len(value)} vertices, with the edges {edges}", {"vertices": len(value), "edges": edges}
    if kind in ("fundamental-cycles", "algebra-basis"):
        return str(value), {"words" if kind == "algebra-basis" else "cycles": value}
    if kind in ("normalized-gramian", "planes"):
        return str(value), {"matrix": value.to_json()} | ({"branch": value.branch} if kind == "planes" else {})
    return "\n".join(value.lines()), value.to_json()


def convert(options: Namespace) -> Answer:
    inputs = all_of(options, options.a)
    return _written(inputs.tuples, options.out, options.to)._replace(complaint=inputs.remark)


def _written(tuples: list[Any], path: str, to: str | None) -> Answer:
    exactiso.save(tuples[0] if len(tuples) == 1 else tuples, path, to=to)
    what = str(tuples[0])[1:-1] if len(tuples) == 1 else f"{len(tuples)} tuples"
    return Answer(YES, f"wrote {printable(path)}, from {what}", {"written": path, "tuples": len(tuples)})


def catalog(options: Namespace) -> Answer:
    if options.find is not None:
        if options.name or options.output is not None or len(options.find) not in (2, 3):
            raise InputError("--find takes D N or D N R, and neither a name nor -o")
        found = exactiso.catalog.find(*options.find)
        text = "\n".join(f"catalog:{name}" for name in found) or "the catalogue has no entry of this size"
        return Answer(YES if found else NO, text, {"names": found})
    if not options.name:
        names = exactiso.catalog.names()
        lines = [f"{name + ' ' + usage:34}{summary}" for name, (usage, summary) in names.items()]
        lines.append("\nWrite one with 'exactiso catalog paley 7 -o FILE', or use it as catalog:paley:7.")
        entries = [{"name": name, "arguments": usage, "summary": summary} for name, (usage, summary) in names.items()]
        return Answer(YES, "\n".join(lines), {"entries": entries})
    t = exactiso.catalog.build(":".join(options.name))
    if options.output is not None:
        return _written([t], options.output, None)
    return Answer(YES, format_json(t.to_document()).rstrip(), t.to_document())
