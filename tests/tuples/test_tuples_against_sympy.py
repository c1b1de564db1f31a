"""What a tuple says of itself, held against SymPy's linear algebra over Q(i)."""

from functools import reduce
from itertools import accumulate, combinations

import pytest
from helpers import all_seeds, invertible, seeds
from sympy import I, Matrix, eye, zeros

from exactiso import InputError, SubspaceTuple
from exactiso.core.expressions import number
from exactiso.core.fields import reductions, with_good_prime
from exactiso.tuples import ReducedTuple, frame_bound
from exactiso.tuples.components import components
from exactiso.tuples.configuration import Configuration
from exactiso.tuples.homomorphisms import hom_dimension
from exactiso.tuples.repeats import copies


def random_spans(draw):
    """Matrices whose columns span. Dependent columns, repeats and right angles are common."""
    d, entries = draw.randint(2, 3), [0, 0, 0, 1, 1, -1, I]
    return [Matrix(d, draw.randint(1, 2), lambda *_: draw.choice(entries)) for _ in range(draw.randint(2, 4))]


def projection(m):
    basis = Matrix.hstack(zeros(m.rows, 0), *m.columnspace())
    return (basis * (basis.H * basis).expand().inv() * basis.H).expand() if basis.cols else zeros(m.rows)


def each_way(spans):
    """The same tuple by its bases, its projections and its Gram matrix."""
    vectors = Matrix.hstack(*spans, zeros(spans[0].rows, 1))
    starts = accumulate((m.cols for m in spans), initial=0)
    order = [k for start, m in zip(starts, spans, strict=False) for k in (*range(start, start + m.cols), -1)]
    gram = (vectors.H * vectors).expand().extract(order, order)
    yield SubspaceTuple.from_bases(spans)
    yield SubspaceTuple.from_projections(list(map(projection, spans)))
    yield SubspaceTuple.from_gram(gram, [m.cols + 1 for m in spans], ambient=spans[0].rows)


def test_dimensions_spans_and_traces_of_words():
    for draw in seeds(24):
        spans = random_spans(draw)
        ps, word = list(map(projection, spans)), [draw.randrange(len(spans)) for _ in range(draw.randint(1, 5))]
        trace = reduce(lambda x, y: (x * y).expand(), (ps[i] for i in word)).trace()
        for t in each_way(spans):
            assert t.dims == tuple(m.rank() for m in spans) and len(t.frame.places) == Matrix.hstack(*spans).rank()
            assert t.trace(word) == number(trace) and t.conjugate().trace(word) == number(trace.conjugate())
            assert SubspaceTuple.from_document(t.to_document()).same_subspaces(t)
        t = SubspaceTuple.from_bases(spans)
        assert [Matrix(t.projection(i).to_sympy()).expand() for i in range(len(t))] == ps


def test_tightness_and_copies():
    tight = 0
    for draw in all_seeds(40):
        spans = random_spans(draw)
        ps = list(map(projection, spans))
        total = sum(ps[1:], ps[0])
        values = set(total.charpoly().sqf_part().as_poly().all_roots()) - {0}
        equal = sorted({tuple(j for j, q in enumerate(ps) if q == p) for p in ps})
        tight += len(values) == 1
        for t in each_way(spans):
            assert frame_bound(t) == (number(*values) if len(values) == 1 else None)
            found = with_good_prime(t.field, lambda reduction, t=t: copies(t, ReducedTuple(t, reduction)))
            assert list(map(tuple, found)) == equal
    assert tight


def test_the_tuple_mod_p_has_the_residues_of_its_transitions():
    for draw in seeds(12):
        for t in each_way(random_spans(draw)):
            reduction = next(reductions(t.field))
            assert (ReducedTuple(t, reduction).transitions == t.transitions.residues(reduction)).all()


def test_components_are_the_finest_independent_groups():
    for draw in seeds(30):
        spans = [m for m in random_spans(draw) if m.rank()]
        if not spans:
            continue

        def rank(some, spans=spans):
            return Matrix.hstack(*(spans[i] for i in some)).rank()

        groups = [members for members, _ in components(SubspaceTuple.from_bases(spans))]
        assert sum(map(rank, groups)) == rank(range(len(spans))) and sum(map(len, groups)) == len(spans)
        for group in groups:
            parts = (part for size in range(1, len(group)) for part in combinations(group, size))
            assert all(rank(part) + rank(set(group) - set(part)) > rank(group) for part in parts)


def test_hom_has_the_dimension_of_the_maps_that_carry_each_subspace_into_its_match():
    for draw in seeds(16):
        spans = random_spans(draw)
        spans, d = [*spans, eye(spans[0].rows)], spans[0].rows
        images = [invertible(draw, d) * m if draw.random() < 0.3 else m for m in spans]
        rows = [
            Matrix(Matrix.vec(u * v.T)).T
            for m, image in zip(spans, images, strict=True)
            for u in image.T.nullspace()
            for v in m.columnspace()
        ]
        expected = d * d - Matrix.vstack(zeros(1, d * d), *rows).expand().rank(simplify=True)
        a, b = (SubspaceTuple.from_bases(some).over(number("I").field) for some in (spans, images))
        a, b = (Configuration.of(t, range(len(spans))) for t in (a, b))
        assert hom_dimension(a, b) == expected


def test_a_gram_matrix_is_accepted_exactly_if_it_is_semidefinite():
    accepted = set()
    for draw in all_seeds(40):
        m = Matrix(3, 3, lambda *_: draw.choice([0, 0, 1, -1, I]))  # noqa: B023
        gram = (m + m.H + eye(3) * draw.randint(3, 4)).expand()
        gram = (gram - eye(3) * draw.randint(0, 1)).expand() if min(gram.diagonal()) > 1 else gram
        is_semidefinite = all(gram.extract(s, s).det().expand() >= 0 for k in (2, 3) for s in combinations(range(3), k))
        accepted.add(is_semidefinite)
        if is_semidefinite:
            assert SubspaceTuple.from_gram(gram).ambient == gram.rank()
        else:
            with pytest.raises(InputError, match="not positive semidefinite"):
                SubspaceTuple.from_gram(gram)
    assert accepted == {True, False}
