"""The commands that give verdicts: compare, symmetry, classify and verify.

Each reads its input, calls the library, and returns an `Answer`, whose status is the verdict, as with `cmp`.
"""

import os
from argparse import Namespace
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import combinations
from typing import Any

import exactiso
from exactiso.cli.answers import ERROR, NO, UNDECIDED, YES, Answer, in_latex
from exactiso.cli.inputs import (
    Inputs,
    all_of,
    evaluated,
    make_folder,
    one_each,
    report,
    require_like_readings,
    sources_of,
)
from exactiso.core.expressions import show
from exactiso.core.expressions.display import aligned
from exactiso.core.fields.names import nested
from exactiso.core.runtime import ExactIsoError, InputError, located, printable, quoted, tick
from exactiso.core.runtime.files import files_in, require_writable
from exactiso.io.formats import only
from exactiso.tuples.exact import require_family

_SHORT = 800  # longer lists are printed only on request


def _require_provable(inputs: Inputs, wanted: str | None) -> None:
    from exactiso.isomorphism.questions.results import NO_CERTIFICATE

    if wanted is not None and not inputs.exact:
        raise InputError(NO_CERTIFICATE)


def _saved(result: Any, path: str | None) -> list[str]:
    if path is None:
        return []
    result.certificate.save(path)
    return [f"certificate: {printable(path)}"]


def compare(options: Namespace) -> Answer:
    inputs = one_each(options, options.a, options.b)
    _require_provable(inputs, options.certificate)
    result = inputs.api.compare(*inputs.tuples, options.group, options.permute, options.antiunitary)
    lines, data = [result._verdict_and_reason()], result.to_json()
    inputs.remark += f"\nexactiso: {result.hint}" if result.hint else ""
    if result.verdict == "undecided":
        return Answer(UNDECIDED, lines[0], data, inputs.remark)
    if result:
        data["witness"] = result.witness.to_json()
        if inputs.exact:
            data["witness"]["let"] = nested(result.witness.field.let)
        small = (
            inputs.exact and not inputs.caveats and inputs.tuples[0].ambient <= 4 and result.witness.field.degree <= 4
        )
        if result.equivalence is not None:
            short = options.witness or len(str(result.equivalence)) <= _SHORT
            lines = [
                lines[0].partition("\n")[0] + result._but(),
                str(result.equivalence) if short else "--witness prints the equivalence",
            ]
        elif options.witness or options.digits is not None or (small and not options.json):
            if ", ...]" in result.reason:
                lines.append(f"p = {result.permutation}")
            lines += _map(result, options.digits, data, asked=options.witness)
    lines += inputs.caveats + _saved(result, options.certificate)
    return Answer(YES if result else NO, "\n".join(lines), data, inputs.remark)


def _map(result: Any, digits: int | None, data: dict[str, Any], asked: bool) -> list[str]:
    witness = result.witness
    applied = ", applied to the conjugate of a vector," if witness.conjugate else ""
    if witness.matrix is None:
        blocks = [f"T{i} = {block.tolist()}" for i, block in enumerate(witness.blocks)]
        return (
            ["The Gram matrix of a family has no coordinates. From basis to basis, the map is", *blocks]
            if asked or digits
            else []
        )
    key = "unitary" if result.question.group == "unitary" and not result.parameters else "matrix"
    matrix = witness.unitary(digits) if key == "unitary" else getattr(witness, "in_coordinates", witness.matrix)
    if hasattr(matrix, "mid"):
        cells = [[_decimal(z, digits or 15) for z in row] for row in matrix.tolist()]
        applied += f" to {digits or 15} places"
    else:
        cells = [list(map(show, row)) for row in matrix.tolist()]
    data[key] = cells
    return [f"The {key}{applied} is", aligned(cells)]


def _decimal(ball: Any, places: int) -> str:
    def rounded(part: Any) -> str:
        units = (part.mid().fmpq() * 10**places).round()
        digits = str(abs(units)).rjust(places + 1, "0")
        return f"{'-' if units < 0 else ''}{digits[:-places]}.{digits[-places:]}"

    real, imaginary = rounded(ball.real), rounded(ball.imag)
    return f"{real} + {imaginary}*I".replace("+ -", "- ") if imaginary.strip("0.") else real


def symmetry(options: Namespace) -> Answer:
    inputs = one_each(options, options.a)
    _require_provable(inputs, options.certificate)
    group = inputs.api.symmetry_group(inputs.tuples[0], options.group, options.antiunitary)
    unnamed = options.name and group._ask_gap()
    sizes = Counter(map(len, group.orbits))
    orbits = ", ".join(
        f"{size}" + (f" ({count} times)" if count > 1 else "") for size, count in sorted(sizes.items())[::-1]
    )
    lists = [
        f"orbits (counting from 0): {group.orbits}",
        "generators for GAP (counting from 1):",
        f"G := {group.to_gap()};",
    ]
    lines = [
        str(group),
        f"{len(group.generators)} generator{'s' if len(group.generators) != 1 else ''}; orbit sizes: {orbits}",
    ]
    lines += (
        lists
        if options.generators or sum(map(len, lists)) <= _SHORT
        else ["--generators lists the orbits and the generators"]
    )
    lines += inputs.caveats + _saved(group, options.certificate)
    remarks = inputs.remark + (f"\nexactiso: {unnamed}" if unnamed else "")
    return in_latex(Answer(YES, "\n".join(lines), group.to_json(), remarks), group, options)


def locate(options: Namespace) -> Answer:
    paths = options.a, options.family
    sources = [only(found, path) for found, path in zip(sources_of(options, *paths), paths, strict=True)]
    inputs, family = evaluated(sources[:1], options), sources[1].exact(options.exact)
    _require_provable(inputs, options.certificate)
    with located(printable(sources[1].label)):
        require_family(family)
    require_like_readings(sources, [inputs.tuples[0], family])
    result = inputs.api.locate(inputs.tuples[0], family, options.group, options.permute, options.antiunitary)
    lines = [str(result)]
    if options.certificate is not None:
        lines += (
            _saved(result, options.certificate)
            if result.comparisons
            else ["no certificate: there is no value to prove"]
        )
    status = YES if result.values else NO if result.complete else UNDECIDED
    return Answer(status, "\n".join(lines), result.to_json(), f"{inputs.remark}\n{report(sources[1:], [family])}")


def classify(options: Namespace) -> Answer:
    if options.separations and options.certificates is None:
        raise InputError("--separations goes with --certificates FOLDER")
    inputs = all_of(options, *options.files, lazily=True)
    _require_provable(inputs, options.certificates)
    with _cluster(options.scheduler) as executor:
        question = options.group, options.permute, options.antiunitary
        result = inputs.api.classify(inputs.tuples, *question, jobs=options.jobs, executor=executor)
    lines = [str(result), *inputs.caveats]
    for k, members in enumerate(result.classes):
        more = f", ... ({len(members) - 6} more; --json lists all)" if len(members) > 6 else ""
        lines.append(f"class {k}, size {len(members)}: {', '.join(inputs.labels[i] for i in members[:6])}{more}")
    for k, (i, j) in enumerate(result.undecided):
        reason = f": {result.comparison(i, j).reason}" if k < 10 else ""
        lines.append(f"undecided: {inputs.labels[i]} against {inputs.labels[j]}{reason}")
    if options.certificates is not None:
        lines.append(_save_all(result, options.certificates, options.separations))
    data = result.to_json() | {"labels": inputs.labels}
    return Answer(UNDECIDED if result.undecided else YES, "\n".join(lines), data, inputs.remark)


def _save_all(result: Any, folder: str, separations: bool) -> str:
    pairs = [(first, i, "is") for first, *rest in result.classes for i in rest]
    pairs += [(i, j, "is-not") for i, j in combinations(result.representatives, 2)] if separations else []
    make_folder(folder)
    paths = [os.path.join(folder, f"{i}-{verb}-{j}.json") for i, j, verb in pairs]
    require_writable(*paths)
    for done, ((i, j, _), path) in enumerate(zip(pairs, paths, strict=True)):
        tick(f"certificates: {done} of {len(pairs)}")
        result.certificate(i, j).save(path)
    return f"{len(pairs)} certificates in {printable(folder)}"


@contextmanager
def _cluster(address: str | None) -> Iterator[Any]:
    if address is None:
        yield None
        return
    import logging

    try:
        from distributed import Client
    except ImportError:
        raise ExactIsoError('--scheduler needs Dask: in a clone of exactiso, run pip install ".[dask]"') from None
    if not os.environ.get("EXACTISO_DEBUG"):  # Dask would log a traceback for each connection that it loses
        for name in ("distributed", "distributed.client", "tornado", "asyncio"):
            logging.getLogger(name).setLevel(logging.CRITICAL + 1)
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        try:
            yield client.get_executor(pure=False)
        except (ExactIsoError, MemoryError):
            raise
        except Exception as error:
            if os.environ.get("EXACTISO_DEBUG"):
                raise
            advice = "is it still running, and do the scheduler and its workers all have this version of exactiso?"
            raise ExactIsoError(
                f"the Dask cluster at {address} failed with {quoted(repr(error), 200)}; {advice}"
            ) from None


def verify(options: Namespace) -> Answer:
    def is_json(file: Any) -> bool:
        return file.suffix.lower() == ".json"

    files = [str(f) for path in options.files for f in (files_in(path, is_json) if os.path.isdir(path) else [path])]
    paths = options.about or []
    sources = [only(found, path) for found, path in zip(sources_of(options, *paths), paths, strict=True)]
    about = [source.exact(options.exact) for source in sources]
    results, lines, errors = list[dict[str, Any]](), [], []
    for file in files:
        tick(f"verifying: {len(results)} of {len(files)}")
        try:
            outcome = exactiso.verify(file, about=about or None)
        except InputError as error:
            errors.append(f"exactiso: {printable(str(error))}")
            results.append({"file": file, "valid": None, "reason": str(error), "claim": None})
        else:
            lines.append(printable(f"{file}: {outcome}"))
            results.append({"file": file, "valid": outcome.valid, "reason": outcome.reason, "claim": outcome.claim})
    valid = sum(result["valid"] is True for result in results)
    counts = {"valid": valid, "invalid": len(files) - valid - len(errors), "unreadable": len(errors)}
    if len(files) > 1:
        lines.append(", ".join(f"{count} {kind}" for kind, count in counts.items() if count or kind != "unreadable"))
    status = ERROR if errors else NO if counts["invalid"] else YES
    data = {"valid": status == YES, "counts": counts, "certificates": results}
    return Answer(status, "\n".join(lines), data, "\n".join(filter(None, [report(sources, about), *errors])))


def export(options: Namespace) -> Answer:
    from exactiso.io.export.files import export_file

    outcome, unchecked = export_file(options.certificate, options.out)
    wrote = f"wrote {options.out}: {outcome.reason}"
    lines = [wrote if outcome else f"{options.certificate}: {outcome}; nothing is written"]
    lines += [f"the script will end with status 3, and will not check {what}" for what in unchecked]
    data = {"valid": outcome.valid, "reason": outcome.reason, "written": options.out if outcome else None}
    return Answer(YES if outcome else NO, "\n".join(map(printable, lines)), data | {"unchecked": unchecked})
