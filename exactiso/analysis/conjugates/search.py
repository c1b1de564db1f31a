"""Whether one tuple is a Galois conjugate of another, up to relabelling.

Suppose that an embedding φ carries the traces of A to those of B. Reduce B mod p. Then φ, followed by that reduction,
is a reduction of A, and sends θ to a root of its polynomial mod p. So each root is tried, with the usual search on the
colours mod p. At a leaf, exact arithmetic confirms that the traces correspond.

Two conjugates are isomorphic only if they have the same trace field. So their classes are the cosets of the group of
those φ that carry the tuple to itself.
"""

from collections.abc import Iterator, Sequence
from typing import Any

from flint import nmod_poly

from exactiso.analysis.conjugates.embeddings import conjugate_lines, valid_embeddings
from exactiso.analysis.conjugates.traces import PathGramians, TraceField
from exactiso.core.fields import BadPrime, NumberField, Reduction, with_good_prime
from exactiso.core.fields.reduction import top_relation
from exactiso.core.runtime import UndecidedError, tick
from exactiso.floats import questions as float_questions
from exactiso.floats.subspaces import FloatTuple
from exactiso.isomorphism.ordered.interface import OrderedTest
from exactiso.isomorphism.relabelling.exact import ExactPrepared
from exactiso.isomorphism.relabelling.search import Search
from exactiso.tuples import SubspaceTuple


def count_of_classes(traces: TraceField) -> int:
    """Among the conjugates that are tuples again."""
    if traces.degree == 1 or (count := len(valid_embeddings(traces)[0])) == 1:
        return 1
    return count // len(relabellings(traces, traces.tuple))


def is_a_conjugate(traces: TraceField, other: Any) -> bool:
    """Whether the other tuple, exact or not, is the image of this one under some embedding, up to relabelling."""
    if isinstance(other, SubspaceTuple):
        return bool(relabellings(traces, other, most=1))
    if set(other.dims) != {1}:
        raise UndecidedError("floats are compared with conjugates only if they are lines; exactify may help")
    conjugates: Iterator[FloatTuple] = conjugate_lines(traces)
    results = [float_questions.compare(conjugate, other, permute=True) for conjugate in conjugates]
    return any(result.witness for result in results) or any(results)  # one that is undecided raises


def relabellings(traces: TraceField, other: SubspaceTuple, most: int | None = None) -> list[Sequence[int]]:
    """One for each embedding that carries the tuple onto a relabelling of the other. The field must not be Q."""

    def task(reduction: Reduction) -> list[Sequence[int]]:
        found, target = [], ExactPrepared(other, "unitary", reduction)
        for own in _one_for_each_root(traces, reduction.prime):
            outcome = Search(_Conjugated(traces, own)).relabelling(target)
            if isinstance(outcome, _TracesCorrespond):
                found.append(outcome.permutation)
            if len(found) == most:
                break
        return found

    t = traces.tuple
    are_alike = (t.ambient, sorted(t.dims)) == (other.ambient, sorted(other.dims))
    return with_good_prime(other.field, task) if are_alike and not other.field.degree % traces.degree else []


def _one_for_each_root(traces: TraceField, prime: int) -> list[Reduction]:
    """Reductions of the entries' field, one above each reduction of the trace field. A simple root fixes the latter."""
    polynomial = nmod_poly([int(c) for c in traces.polynomial.coeffs()], prime)
    if polynomial.degree() < traces.degree or polynomial.gcd(polynomial.derivative()).degree():
        raise BadPrime
    roots, found = polynomial.roots(), dict[int, Reduction]()
    for reduction in _all_reductions(traces.field, prime):
        found.setdefault(reduction(traces.generator), reduction)
        if len(found) == len(roots):
            break
    if len(found) < len(roots):
        raise BadPrime
    return list(found.values())


def _all_reductions(field: NumberField, prime: int) -> Iterator[Reduction]:
    if not field.depth:
        yield Reduction(field, prime, ())
        return
    for below in _all_reductions(field.storeys[-2], prime):
        tick()
        for root, _ in below.polynomial(top_relation(field)).roots():
            yield Reduction(field, prime, (*below.residues, int(root)))


class _Conjugated(ExactPrepared):
    """A tuple under the embedding that one reduction stands for."""

    def __init__(self, traces: TraceField, reduction: Reduction) -> None:
        super().__init__(traces.tuple, "unitary", reduction)
        self.traces = traces

    def test(self, other: ExactPrepared, sources: Sequence[int], targets: Sequence[int]) -> OrderedTest:
        return _TracesCorrespond(self, other, sources, targets)


class _TracesCorrespond(OrderedTest):
    """It stands in for its own witness."""

    def __init__(self, a: _Conjugated, b: ExactPrepared, sources: Sequence[int], targets: Sequence[int]) -> None:
        self.a, self.b, self.sources, self.permutation = a, b, sources, targets

    def witness(self) -> Any:
        a, b, traces = self.a.tuple, self.b.tuple, self.a.traces
        relabelled = b.take(self.permutation)
        if a.dims != relabelled.dims or a.colours.clash(b.colours, self.sources, self.permutation):
            return None
        image = traces.image_of_generator(PathGramians(relabelled))
        return self if image is not None and self.b.reduction(image) == self.a.reduction(traces.generator) else None

    def refuted(self) -> bool:
        """The search asks this of all the subspaces only after `witness` has failed. A part is never ruled out."""
        return len(self.sources) == len(self.a.tuple)

    def reason(self) -> None:
        return None
