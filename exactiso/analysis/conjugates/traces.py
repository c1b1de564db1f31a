"""The field that the traces of all words generate. Unlike the field of the entries, it is an invariant.

Take a root subspace, and for each subspace j a basis of the maps from the root to j that words give: its paths. The
inner products tr(p* q) of all these paths make a Gram matrix. Every other word is a combination of paths, with
coefficients that solve a linear system in its entries. So those entries generate the field. More roots are taken until
the paths span every subspace. For lines, this is the Gram matrix in the gauge of a spanning forest.

Every choice here rests on a rank. So a Galois conjugate of the tuple makes the same choices, with conjugate numbers.
"""

import itertools
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from flint import fmpq, fmpq_mat, fmpq_poly, fmpz_poly

from exactiso.core.expressions import Number
from exactiso.core.fields import QQ, Element
from exactiso.core.fields.polynomials import rational_polynomial
from exactiso.core.fields.roots import extracted_powers
from exactiso.core.matrices import ExactMatrix
from exactiso.core.matrices.interface import flattened, leading_columns
from exactiso.core.runtime import require_time, tick
from exactiso.isomorphism.questions.angles import products, raw_array
from exactiso.tuples import SubspaceTuple

Paths = dict[int, list[tuple[tuple[int, ...], ExactMatrix]]]  # by the subspace at which they end: words and maps
_SECONDS_FOR_A_PRODUCT = 1e-6  # for each degree of the field


class PathGramians:
    """For each root, the words of its paths and the matrix of their inner products."""

    def __init__(self, t: SubspaceTuple) -> None:
        r, size = max(t.dims, default=0), sum(t.dims)
        require_time((size * r) ** 2 * (1 + r) * t.field.degree * _SECONDS_FOR_A_PRODUCT)
        self.tuple, self.words, self.gramians = t, list[tuple[int, ...]](), list[ExactMatrix]()
        spans = [t.empty(0).new_span() for _ in t.dims]
        for root in range(len(t)):
            if spans[root].dimension < t.dims[root]:
                paths = self._paths(root)
                for j, (word, m) in ((j, path) for j, some in paths.items() for path in some):
                    spans[j].extend(m.transpose())
                    self.words.append(word)
                self.gramians.append(self._gramian(root, paths))

    def _paths(self, root: int) -> Paths:
        t, paths = self.tuple, Paths()
        spans = [t.empty(0).new_span() for _ in t.dims]
        waiting: list[tuple[tuple[int, ...], ExactMatrix]] = [((root,), t.empty(0).identity(t.dims[root]))]
        spans[root].extend(flattened([waiting[0][1]]))
        for word, m in waiting:
            tick()
            paths.setdefault(word[0], []).append((word, m))
            for j in (j for j in range(len(t)) if spans[j].dimension < t.dims[j] * t.dims[root] and j != word[0]):
                if not (block := t.gram_block(j, word[0])).is_zero():
                    longer = t.metric_inverse(j) @ block @ m
                    waiting += [((j, *word), longer)] * len(spans[j].extend(flattened([longer])))
        return paths

    def _gramian(self, root: int, paths: Paths) -> ExactMatrix:
        """tr(G_00⁻¹ X* G_ij Y), for the paths X to i and Y to j."""
        t, r = self.tuple, self.tuple.dims[root]
        gram, count = raw_array(t.gram), sum(map(len, paths.values()))

        def times(a: np.ndarray, b: np.ndarray) -> np.ndarray:
            return products(t.gram, a[None], b[None])[0]

        images = np.hstack(
            [times(gram[:, t.slots[j]], np.hstack([raw_array(m) for _, m in some])) for j, some in paths.items()]
        ).reshape(len(gram), count, r)
        rows = []
        for i, some in paths.items():
            duals = flattened([(t.metric_inverse(root) @ m.adjoint()).transpose() for _, m in some])
            rows.append(times(raw_array(duals), images[t.slots[i]].swapaxes(1, 2).reshape(-1, count)))
        return t.gram.like(count, count, np.vstack(rows).ravel().tolist())

    @cached_property
    def distinct(self) -> tuple[list[Element], list[int]]:
        """The distinct entries in the order of their first places, and for each entry which of them it is."""
        numbers: dict[str, tuple[int, Element]] = {}
        entries = (m.scalar(x).element for m in self.gramians for x in m.raw())
        index = [numbers.setdefault(str(x), (len(numbers), x))[0] for x in entries]
        return [x for _, x in numbers.values()], index


class TraceField:
    """Q(θ), inside the tuple's own field. θ is a sum of some of the traces, with small integer weights."""

    def __init__(self, t: SubspaceTuple) -> None:
        self.tuple, self.field = t, t.field
        self._weights: dict[int, int] = {}
        self.generator, self.polynomial, self._powers = self._generated_by(self._weights)
        if t.field.depth:
            self._traces = self._columns(self.paths.distinct[0])
            for k in leading_columns(*self._traces.rref()):
                self._adjoin(k)

    @cached_property
    def paths(self) -> PathGramians:
        return PathGramians(self.tuple)

    @property
    def degree(self) -> int:
        return self.polynomial.degree()

    def in_words(self) -> tuple[Number, str]:
        """A generator with its minimal polynomial. That of a quadratic field is a square root."""
        scale = _least_scale(self.polynomial)
        theta = Number(self.field, self.generator) * scale
        coefficients = fmpq_poly(self.polynomial)(fmpq_poly([0, 1 / scale])).numer().coeffs()
        coefficients = [c // fmpz_poly(coefficients).content() for c in coefficients]
        if self.degree == 2:
            c, b, a = coefficients
            outside, inside = extracted_powers(fmpq(b * b - 4 * a * c), 2)
            theta, coefficients = (theta * 2 * a + b) / outside, fmpz_poly([-inside, 0, 1]).coeffs()
        polynomial = QQ.ring.from_dict({(k,): c for k, c in enumerate(coefficients)})
        return theta.lowered(), str(polynomial)

    def _generated_by(self, weights: dict[int, int]) -> tuple[Element, fmpz_poly, fmpq_mat]:
        theta = self.field.sum([self.paths.distinct[0][k] * weight for k, weight in weights.items()])
        polynomial = rational_polynomial(Number(self.field, theta))
        return theta, polynomial, _powers(self.field, theta, polynomial.degree())

    def _adjoin(self, k: int) -> None:
        """All but finitely many sums of θ and a multiple of another number generate both."""
        both = self._columns([self.generator, self.paths.distinct[0][k]])
        before = self._weights
        candidates = ({**before, k: c} if c else {k: 1} for c in itertools.count())
        while self.degree < self.field.degree and _beside(self._powers, both).rank() > self.degree:
            self._weights = next(candidates)
            self.generator, self.polynomial, self._powers = self._generated_by(self._weights)

    def _columns(self, elements: Sequence[Element]) -> fmpq_mat:
        return self.field.coordinates(elements, self.field.monomials())

    def coordinates(self, elements: Sequence[Element]) -> fmpq_mat:
        """A column for each number of the field, with its coefficients as a polynomial in θ."""
        return _solved(self._powers, self._columns(elements))

    @cached_property
    def _coordinates_of_traces(self) -> fmpq_mat:
        return _solved(self._powers, self._traces)

    def image_of_generator(self, other: PathGramians) -> Element | None:
        """The image of θ under an embedding that carries each trace to that of the other tuple, if there is one."""
        (numbers, index), field = other.distinct, other.tuple.field
        if (other.words, index) != (self.paths.words, self.paths.distinct[1]):
            return None
        theta = field.sum([numbers[k] * weight for k, weight in self._weights.items()])
        powers = _powers(field, theta, self.degree + 1)
        if any((powers * fmpq_mat(self.degree + 1, 1, self.polynomial.coeffs())).entries()):
            return None
        images = _columns_of(powers, range(self.degree)) * self._coordinates_of_traces
        return theta if images == field.coordinates(numbers, field.monomials()) else None


def _least_scale(polynomial: fmpz_poly) -> fmpq:
    """The least multiplier that makes the roots integral, as far as small primes go."""
    scale, n = fmpq(1), polynomial.degree()
    for prime, _ in polynomial[n].factor_smooth(16):
        while any((polynomial[n - k] * scale**k / polynomial[n]).q % prime == 0 for k in range(1, n + 1)):
            scale *= prime
    return scale


def _powers(field: Any, theta: Element, count: int) -> fmpq_mat:
    """The columns 1, θ, θ², ..., in a basis of the field over Q."""
    powers = [field.one]
    while len(powers) < count:
        tick()
        powers.append(field.reduce(powers[-1] * theta))
    return field.coordinates(powers, field.monomials())


def _beside(a: fmpq_mat, b: fmpq_mat) -> fmpq_mat:
    return fmpq_mat([x + y for x, y in zip(a.tolist(), b.tolist(), strict=True)])


def _columns_of(m: fmpq_mat, columns: Sequence[int]) -> fmpq_mat:
    return fmpq_mat([[row[j] for j in columns] for row in m.tolist()])


def _solved(basis: fmpq_mat, vectors: fmpq_mat) -> fmpq_mat:
    """The coordinates of some columns, which are known to lie in the span of the basis."""
    rows = leading_columns(*basis.transpose().rref())
    square, right = (_columns_of(m.transpose(), rows).transpose() for m in (basis, vectors))
    return square.solve(right)
