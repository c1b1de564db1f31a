"""The floating-point mirror of exactiso: the same names, with a keyword `tol`.

>>> from exactiso import numeric
>>> a = numeric.SubspaceTuple.from_vectors([[1, 0], [0.5, 0.8660254]])
>>> b = numeric.SubspaceTuple.from_gram([[2, -1], [-1, 2]])
>>> result = numeric.compare(a, b)
>>> result.verdict, result.exact, result.tol
('isomorphic', False, 2e-06)

`tol` is an angle in radians: how far each subspace may be from where it is meant to be. Every function also
takes exact tuples. No answer here is a proof, and none has a certificate.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from exactiso.catalog.identification import identify_numeric as identify
    from exactiso.formats import load_all_numeric as load_all
    from exactiso.formats import load_numeric as load
    from exactiso.formats import save
    from exactiso.numeric import gadgets, invariants
    from exactiso.numeric.description import describe
    from exactiso.numeric.search import classify, compare, symmetry_group
    from exactiso.numeric.subspaces import SubspaceTuple

__all__ = [
    "SubspaceTuple",
    "classify",
    "compare",
    "describe",
    "gadgets",
    "identify",
    "invariants",
    "load",
    "load_all",
    "save",
    "symmetry_group",
]

_HOMES = {
    "SubspaceTuple": "numeric.subspaces:SubspaceTuple",
    "classify": "numeric.search:classify",
    "compare": "numeric.search:compare",
    "describe": "numeric.description:describe",
    "identify": "catalog.identification:identify_numeric",
    "load": "formats:load_numeric",
    "load_all": "formats:load_all_numeric",
    "save": "formats:save",
    "symmetry_group": "numeric.search:symmetry_group",
}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'exactiso.numeric' has no attribute {name!r}")
    home, _, attribute = _HOMES.get(name, f"numeric.{name}").partition(":")
    module = import_module(f"exactiso.{home}")
    return getattr(module, attribute) if attribute else module


def __dir__() -> list[str]:
    return __all__
