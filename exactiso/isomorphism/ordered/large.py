"""Linear maps between tuples of large subspaces, found mod p. The exact system has r² unknowns for each subspace.

Between unrelated tuples there is usually no map but 0, and one prime proves that. Between isomorphic ones there is
usually one map up to a factor, whose entries are far smaller than those of the system, so residues reveal them.
"""

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property

import numpy as np

from exactiso.core.fields import Algebraic, BadPrime, Reduction
from exactiso.core.fields.lifting import lifted, up_to_a_factor
from exactiso.core.matrices import ExactMatrix, exact_matrix
from exactiso.core.matrices.interface import Singular
from exactiso.core.matrices.modular import ModularMatrix
from exactiso.core.runtime import LimitError
from exactiso.tuples import SubspaceTuple
from exactiso.tuples.homomorphisms import SMALL_SUBSPACE, Configuration
from exactiso.tuples.homomorphisms_mod_p import ModularHom

_FEW_TERMS = 3  # in a vector, on average; then the exact system is sparse, and spinning needs many seeds
_MOST_PRIMES = 8


class LargeMaps:
    """From all of one tuple to all of another. Where this method does not apply, it claims nothing."""

    def __init__(self, a: SubspaceTuple, b: SubspaceTuple) -> None:
        self.a, self.b = a, b

    @cached_property
    def _sides(self) -> tuple[Configuration, Configuration]:
        return Configuration(self.a, range(len(self.a))), Configuration(self.b, range(len(self.b)))

    @cached_property
    def _applies(self) -> bool:
        if max(self.a.dims, default=0) <= SMALL_SUBSPACE or self.a.parameters or self.b.parameters:
            return False
        vectors = self._sides[0].reduced
        return sum(map(bool, vectors.raw())) > _FEW_TERMS * vectors.columns

    @property
    def _has_many_maps(self) -> bool:
        """Whether a map has more entries than the equations can fix. Tuples in general position are then isomorphic."""
        columns, rows = (side.dimension for side in self._sides)
        return rows * columns - sum(r * (rows - r) for r in self.a.dims) > 1

    @cached_property
    def _hom(self) -> ModularHom | None:
        if self._applies and not self._has_many_maps:
            with suppress(LimitError):
                return ModularHom.of(*self._sides)
        return None

    def are_zero(self) -> bool:
        """This is the checker's own test of the reason `maps`."""
        return self._hom is not None and not self._hom.dimension

    def suggest_an_isomorphism(self) -> bool:
        """Only an opinion, which spares a search the exact system."""
        return self._applies and (self._has_many_maps or (self._hom is not None and self._hom.looks_invertible()))

    def guesses(self) -> Iterator[ExactMatrix]:
        """At the one map of the ambient spaces, if there is only one."""
        hom, d = self._hom, self.a.ambient
        if hom is None or hom.maps.shape != (d, d, 1) or not hom.looks_invertible():
            return
        for numbers in lifted(hom.reduction, self._residues, _MOST_PRIMES):
            yield exact_matrix(self.a.field, d, d, [Algebraic(self.a.field, x) for x in numbers])

    def _residues(self, reduction: Reduction) -> np.ndarray:
        """The entries of the map, scaled so that the first that is not 0 is 1."""
        hom = self._hom if self._hom and self._hom.reduction == reduction else ModularHom(*self._sides, reduction)
        source, target = (side.vectors.take(None, side.pivots).mod(reduction) for side in self._sides)
        if hom.dimension != 1:
            raise BadPrime
        try:
            entries = (target @ ModularMatrix.of(hom.maps[:, :, 0].T, hom.prime) @ source.inverse()).array().ravel()
        except Singular:
            raise BadPrime from None
        return up_to_a_factor(entries, hom.prime)
