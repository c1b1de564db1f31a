"""The commands that say which tuple this is: identify, structure, canonical and exactify.

Each reads its input, calls the library, and returns an `Answer`. Certificates are written only once all their names
have passed the guard on outputs.
"""

import os
from argparse import Namespace
from functools import partial
from typing import Any

import exactiso
from exactiso.cli.answers import NO, UNDECIDED, YES, Answer, in_latex
from exactiso.cli.inputs import evaluated, make_folder, one_each, report, require_like_readings, sources_of
from exactiso.core.runtime import InexactError, InputError, printable
from exactiso.core.runtime.files import require_writable
from exactiso.io.formats import only

_MANY = 64  # tuples, from which it pays to look for isomorphic ones before their keys are computed


def identify(options: Namespace) -> Answer:
    if options.among:
        return _among(options)
    if options.certificates is not None:
        raise InputError("--certificates goes with --among")
    inputs = one_each(options, options.a)
    found = inputs.api.identify(inputs.tuples[0], patience=options.patience)
    return in_latex(
        Answer(_status(found), f"{inputs.labels[0]}, {found}", found.to_json(), inputs.remark), found, options
    )


def _status(found: Any) -> int:
    return YES if found else UNDECIDED if found.undecided else NO


def _among(options: Namespace) -> Answer:
    """Each tuple is read by itself, so that floats in one file leave the others exact."""
    mine, *others = sources_of(options, options.a, *options.among)
    sources = [only(mine, options.a), *(source for found in others for source in found)]
    each = [evaluated([source], options) for source in sources]
    a, *tuples = (inputs.tuples[0] for inputs in each)
    require_like_readings(sources, [a, *tuples])
    entries = {source.label: t for source, t in zip(sources[1:], tuples, strict=True)}
    found = exactiso.identify(a, among=entries, patience=options.patience)
    lines = [f"{printable(sources[0].label)}, {found}"]
    if options.certificates is not None:
        make_folder(options.certificates)
        exact = [(k, name) for k, (name, t) in enumerate(entries.items()) if a.is_exact and t.is_exact]
        paths = {
            name: os.path.join(options.certificates, f"{'is' if name in found.names else 'is-not'}-{k}.json")
            for k, name in exact
        }
        require_writable(*paths.values())
        for name, path in paths.items():
            found.certificate(name).save(path)
        lines.append(f"{len(exact)} certificates in {printable(options.certificates)}")
    remarks = [report(sources, [a, *tuples]), *(line for inputs in each for line in inputs.dropped)]
    answer = Answer(_status(found), "\n".join(lines), found.to_json(), "\n".join(remarks))
    return in_latex(answer, found, options)


def structure(options: Namespace) -> Answer:
    inputs = one_each(options, options.a)
    if options.certificates is not None:
        if not inputs.tuples[0].is_exact:
            raise InputError("a numeric answer has no certificates; exactify may find the exact tuple")
        make_folder(options.certificates)
    found = inputs.api.structure(inputs.tuples[0], patience=options.patience)
    lines = [f"{inputs.labels[0]}, {found}"]
    if options.certificates is not None:
        paths = [os.path.join(options.certificates, f"{fact.replace('_', '-')}.json") for fact in found.comparisons]
        require_writable(*paths)
        for path, result in zip(paths, found.comparisons.values(), strict=True):
            result.certificate.save(path)
            lines.append(f"wrote {printable(path)}")
    return in_latex(Answer(YES, "\n".join(lines), found.to_json(), inputs.remark), found, options)


def canonical(options: Namespace) -> Answer:
    from exactiso.analysis.canonicalisation.keys import NEEDS_EXACT
    from exactiso.core.runtime.workers import workers
    from exactiso.isomorphism.questions.classes import in_chunks
    from exactiso.isomorphism.questions.classification import plain_copies

    sources, tuples = [source for found in sources_of(options, *options.files) for source in found], []
    for source in sources:
        try:
            tuples.append(source.deferred(options.exact))
        except InexactError:
            raise InputError(f"{source.label}: {NEEDS_EXACT}") from None
    require_like_readings(sources, tuples)
    with workers(options.jobs, None) as run:
        # A witness costs far less than a key, and isomorphic tuples share their key.
        copies = plain_copies(tuples, run) if options.permute and len(tuples) > _MANY else {}
        own = [i for i in range(len(tuples)) if i not in copies]
        task = partial(_form, options.permute, options.antiunitary)
        found = dict(zip(own, in_chunks(run, task, [tuples[i] for i in own], "keys"), strict=True))
    for i, (first, images) in copies.items():
        key, places, conjugate = found[first]
        found[i] = key, [place for _, place in sorted(zip(images, places, strict=True))], conjugate
    forms = [found[i] for i in range(len(tuples))]
    labels = [printable(source.label) for source in sources]
    data = {name: [form[k] for form in forms] for k, name in enumerate(("keys", "permutations", "conjugate"))}
    text = "\n".join(f"{key}  {label}" for key, label in zip(data["keys"], labels, strict=True))
    return Answer(YES, text, data | {"labels": labels}, report(sources, tuples))


def _form(permute: bool, antiunitary: bool, item: Any) -> tuple[str, list[int], bool]:
    form = exactiso.canonical(item() if callable(item) else item, permute, antiunitary)
    return form.key, form.permutation, form.conjugate


def exactify(options: Namespace) -> Answer:
    inputs = one_each(options, options.a)
    result = exactiso.exactify(inputs.tuples[0])
    lines = [str(result)]
    if result and options.output is not None:
        exactiso.save(result.tuple, options.output)
        lines.append(f"wrote {printable(options.output)}")
    elif result:
        lines.append("-o FILE writes it")
    remark = "\n".join(line for line in inputs.remark.split("\n") if "not a proof" not in line)
    return Answer(YES if result else UNDECIDED, "\n".join(lines), result.to_json(), remark)
