"""Hom(A, B) = {T : T V_i ⊆ W_i}, and the pairing that decides linear isomorphism.

The maps are the solutions of the linear equations T V_i = W_i X_i, in T and the X_i. Equations lose rank mod p and
never gain it. Where each W_i keeps its rank, T determines the X_i. So the dimension mod p is an upper bound, for every
prime, and even if some equations are left out. A basis in the field is proved by multiplying out that many maps.

Let ⟨A,B⟩ be the rank of (f, g) ↦ tr(gf) on Hom(A,B) × Hom(B,A). In characteristic 0 it is a positive definite
form in the multiplicities of the indecomposable summands, so A ≅ B exactly when ⟨A,A⟩ = ⟨A,B⟩ = ⟨B,B⟩.
That isomorphic tuples have equal values is plain, and it is all that a certificate relies on.
"""

import random
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from exactiso.core.fields import Algebraic, BadPrime, Reduction, with_good_prime
from exactiso.core.fields.lifting import lifted, most_terms, up_to_a_factor
from exactiso.core.matrices import ExactMatrix, exact_matrix
from exactiso.core.matrices.interface import Singular, complement
from exactiso.core.matrices.modular import ModularMatrix, multiply, remainder, scattered
from exactiso.core.matrices.span import Span
from exactiso.core.runtime import enforce
from exactiso.tuples.configuration import Configuration
from exactiso.tuples.spinning import spin
from exactiso.tuples.spun_basis import Condition, SpunBasis

_FEW_PRIMES, _MOST_PRIMES = 8, 400


class Hom:
    """Solved mod p, and then in the field as far as that is asked for. Raises BadPrime where the prime misled it.

    A map is given by `weights`: the values of the unknowns that the equations leave free.
    """

    def __init__(self, a: Configuration, b: Configuration, reduction: Reduction) -> None:
        self.a, self.b, self.reduction = a, b, reduction
        self._basis = spin(a.mod(reduction), b.mod(reduction))
        if any(self._basis.b[i].rank() < r for i, r in enumerate(b.dims)):
            raise BadPrime
        self._system = Span()
        self._conditions: list[Condition] = []  # whose equations are independent
        batch = 1  # a few vectors usually give all the equations, and make a short reason
        while self.bound and (missed := self._missed(self._mixture())):
            self._require(missed[:batch])
            batch = min(2 * batch, 1 + 4 * self._basis.unknowns // b.dimension)

    @property
    def bound(self) -> int:
        """On the dimension."""
        return self._basis.unknowns - self._system.dimension

    @property
    def involved(self) -> list[int]:
        """Subspaces that have the same maps mod p as all."""
        owners = {self.a.owners[condition.place] for condition in self._conditions}
        return sorted(owners.union(*(move.subspaces for move in self._basis.moves)))

    def _mixture(self) -> ModularMatrix:
        """Its weights are not the numbers of the probes, on which an alternating form would always vanish."""
        return self._map_mod_p(scattered(self.b.dimension + self.bound, self.reduction.prime)[self.b.dimension :])

    def _map_mod_p(self, weights: np.ndarray) -> ModularMatrix:
        return self._as_map(self._maps(self._basis, weights[:, None]))

    def _as_map(self, column: Any) -> Any:
        return column.reshape(self.a.dimension, self.b.dimension).transpose()

    def _missed(self, t: ModularMatrix) -> list[int]:
        """Vectors that this map sends outside their W_i."""
        a, b = self._basis.a, self._basis.b
        values = remainder(b.probes[a.owners].T * multiply(t.array(), a.vectors.array(), t.prime), t.prime)
        return np.flatnonzero(values.sum(axis=0) % t.prime).tolist()

    def _require(self, places: list[int]) -> None:
        """Add the equations for these vectors to go into their W_i."""
        codimensions = (self.b.dimension - self.b.dims[self.a.owners[place]] for place in places)
        conditions = [
            Condition(place, form) for place, n in zip(places, codimensions, strict=True) for form in range(n)
        ]
        rows = min(self._system.dimension + len(conditions), self._basis.unknowns)
        enforce("entries", rows * self._basis.unknowns // 4, "the size of the linear system for Hom")
        self._conditions += (conditions[k] for k in self._system.extend(self._basis.equations(conditions)))

    def _maps(self, basis: SpunBasis, weights: np.ndarray) -> Any:
        """Over the field of this basis, for each column of weights."""
        if basis.unknowns != self._basis.unknowns:
            raise BadPrime
        like, (reduced, pivots) = basis.a.vectors, self._system.echelon()
        values, free = like.like(*weights.shape, weights.ravel().tolist()), complement(pivots, basis.unknowns)
        if not pivots:
            return basis.maps(values)
        if basis is self._basis:  # its system is solved already
            solution = reduced.take(None, free) @ values
        else:
            system = basis.equations(self._conditions)
            try:
                solution = system.take(None, pivots).solve(system.take(None, free) @ values)
            except Singular:
                raise BadPrime from None
        return basis.maps((solution * -1).above(values).take(np.argsort(pivots + free).tolist()))

    def _in_the_field(self, weights: np.ndarray, rescaled: bool) -> Iterator[ExactMatrix]:
        """Guesses from residues, as maps often have far smaller entries than their system; and last, its solution."""
        field, moves = self.reduction.field, self._basis.moves

        def residues(reduction: Reduction) -> np.ndarray:
            basis = self._basis
            if reduction != self.reduction:
                basis = SpunBasis(self.a.mod(reduction), self.b.mod(reduction), moves)
            maps = self._maps(basis, weights).array()
            return up_to_a_factor(maps.ravel(), reduction.prime) if rescaled else maps.ravel()

        for numbers in lifted(self.reduction, residues, self._most_primes):
            entries = [Algebraic(field, x) for x in numbers]
            yield exact_matrix(field, len(entries) // weights.shape[1], weights.shape[1], entries)
        yield self._maps(SpunBasis(self.a, self.b, moves), weights)

    @cached_property
    def _most_primes(self) -> int:
        """As many as cost less than the work in the field."""
        field = self.reduction.field
        if field.parameters:
            return 0
        swell = self.a.dimension * max(self.a.dims, default=0) * most_terms(field)
        return min(swell // 8, _MOST_PRIMES if self._conditions else _FEW_PRIMES * most_terms(field))

    def looks_invertible(self) -> bool:
        """Whether a mixture of the maps mod p is."""
        return self._is_invertible(self._mixture())

    def _is_invertible(self, t: ModularMatrix) -> bool:
        return t.rank() == self.a.dimension == self.b.dimension

    def isomorphisms(self) -> Iterator[ExactMatrix]:
        """Guesses, which the caller must check. The dimensions must correspond, and `looks_invertible` must hold."""
        weights = self._basis.seeds_in_place()[complement(self._system.echelon()[1], self._basis.unknowns)]
        keeps_seeds = self._is_invertible(self._map_mod_p(weights))  # as when B's bases are the images of A's
        if not keeps_seeds:  # small entries make a readable witness, and this many make a singular draw unlikely
            draw, largest = random.Random(self.reduction.prime), 1 if self.bound == 1 else 4 * self.a.dimension
            weights = np.array([draw.randint(1, largest) for _ in weights])
        return map(self._as_map, self._in_the_field(weights[:, None], rescaled=not keeps_seeds))

    def basis(self) -> ExactMatrix:
        """A column for each map, which holds the columns of its matrix."""
        size = self.a.dimension * self.b.dimension
        if not self.bound:
            return self.a.vectors.zeros(size, 0)
        enforce("entries", self.bound * size // 4, "the size of a basis of Hom")
        for maps in self._in_the_field(np.eye(self.bound, dtype=int), rescaled=False):
            if self._are_maps(maps) and maps.mod(self.reduction).rank() == self.bound:
                return maps
        raise BadPrime

    def _are_maps(self, maps: ExactMatrix) -> bool:
        d, e, count = self.a.dimension, self.b.dimension, maps.columns
        images = self.a.vectors.transpose() @ maps.reshape(d, e * count)
        return all(
            (self.b.annihilator(i) @ images.take([place]).reshape(e, count)).is_zero()
            for place, i in enumerate(self.a.owners)
        )


def _basis(a: Configuration, b: Configuration) -> ExactMatrix:
    return with_good_prime(a.vectors.field, lambda reduction: Hom(a, b, reduction).basis())


def hom_basis(a: Configuration, b: Configuration) -> list[ExactMatrix]:
    maps = _basis(a, b)
    return [t.reshape(a.dimension, b.dimension).transpose() for t in maps.split([1] * maps.columns)]


def hom_dimension(a: Configuration, b: Configuration) -> int:
    return _basis(a, b).columns


def pairing(a: Configuration, b: Configuration) -> int:
    """⟨a,b⟩."""
    there = _basis(a, b)
    back = there if a is b or not there.columns else _basis(b, a)
    transposed = np.arange(there.rows).reshape(b.dimension, a.dimension).T.ravel().tolist()
    return (there.transpose() @ back.take(transposed)).rank()
