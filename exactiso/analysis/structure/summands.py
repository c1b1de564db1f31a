"""A tuple as a direct sum of irreducible ones over C, each of real, complex or quaternionic type.

A map that commutes with all the projections splits the space, and is a scalar only if the tuple is irreducible
(Schur's lemma). A summand is of complex type if it is not isomorphic to its conjugate.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.sparse.csgraph import connected_components

from exactiso.analysis.canonicalisation.gramian import canonical_gramian
from exactiso.analysis.structure.lines import Lines
from exactiso.constructions.operations.tuples import within_span
from exactiso.core.matrices.stacks import adjoint
from exactiso.floats import description as float_description
from exactiso.floats.dispatch import compare, is_real
from exactiso.floats.facts import digits_cannot_tell
from exactiso.floats.subspaces import FloatTuple
from exactiso.isomorphism.questions import description
from exactiso.tuples import SubspaceTuple


@dataclass
class Summand:
    """An irreducible summand, as `structure` lists it.

    Attributes
    ----------
    tuple : SubspaceTuple
        It has a subspace for each one of the whole, of which some may be 0.
    multiplicity : int
        How often it occurs.
    type : str
        "real", "complex" or "quaternionic".
    names : list of str
        Those of the catalogue for it, if the whole has several summands.

    Examples
    --------
    >>> from exactiso import catalog, structure
    >>> [(s.dimension, s.type) for s in structure(catalog.paley(7)).summands]
    [(3, 'complex')]
    """

    tuple: Any
    multiplicity: int
    type: str
    names: list[str]

    @property
    def dimension(self) -> int:
        return self.tuple.ambient


def summands(t: Any) -> list[Summand]:
    """Of a tuple that spans its space."""
    found: list[Summand] = []
    for part in _irreducible_parts(t) if t.ambient else ():
        alike = (s for s in found if (s.dimension, s.tuple.dims) == (part.ambient, part.dims))
        if same := next((s for s in alike if compare(s.tuple, part)), None):
            same.multiplicity += 1
        else:
            found.append(Summand(part, 1, _type(part), []))
    return sorted(found, key=lambda s: (s.dimension, s.multiplicity, s.type))


def _type(t: Any) -> str:
    t = t.take([i for i, r in enumerate(t.dims) if r])
    if set(t.dims) == {1}:  # lines that are their own conjugates have real triple products, and so on
        return "real" if compare(t.conjugate(), t) else "complex"
    if (real := is_real(t)) is None:
        raise digits_cannot_tell("whether a summand is real")
    return "real" if real else "quaternionic" if compare(t.conjugate(), t) else "complex"


def _irreducible_parts(t: Any) -> list[Any]:
    if max(t.dims) == 1:
        owners = np.flatnonzero(t.dims)
        parts = Lines(t.take(owners)).components
        return [t] if len(parts) == 1 else [_only(t, owners[part].tolist()) for part in parts]
    if not t.is_exact:
        return _split(t)
    if description.only_scalars_commute(t):
        return [t]
    gram = canonical_gramian(t).matrix  # in which vectors are linked if they grew from one seed
    count, labels = connected_components(np.reshape(list(map(bool, gram.raw())), gram.shape))
    return [_on_places(gram, t, labels == k) for k in range(count)]


def _on_places(gram: Any, t: Any, chosen: np.ndarray) -> SubspaceTuple:
    part = gram.take(places := np.flatnonzero(chosen).tolist(), places)
    return SubspaceTuple._of_gram(part, [int(chosen[list(slot)].sum()) for slot in t.slots], part.rank())


def _only(t: Any, members: list[int]) -> Any:
    """With 0 for each other line."""
    if t.is_exact:
        return _on_places(t.gram, t, np.isin(range(sum(t.dims)), t.places(members)))
    bases = [v.data[:, : int(i in members)] for i, v in enumerate(t.bases)]
    return within_span(FloatTuple._of_bases(t.ambient, bases, t.digits))


def _split(t: FloatTuple) -> list[FloatTuple]:
    irreducible, reflection = float_description.splitting(t) if t.ambient > 1 else (True, None)
    if irreducible:
        return [t]
    if reflection is None:
        raise digits_cannot_tell("whether the tuple splits")
    values, axes = np.linalg.eigh(reflection + adjoint(reflection))
    parts = []
    for half in (axes[:, values > 0], axes[:, values <= 0]):
        shadows = [np.linalg.svd(adjoint(half) @ v.data, full_matrices=False) for v in t.bases]
        parts += _split(FloatTuple._of_bases(half.shape[1], [u[:, s > 0.5] for u, s, _ in shadows], t.digits))
    return parts
