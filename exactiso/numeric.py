"""The floating-point mirror of exactiso: the same names, with a keyword `tol`.

>>> from exactiso import numeric
>>> a = numeric.SubspaceTuple.from_vectors([[1, 0], [0.5, 0.8660254]])
>>> b = numeric.SubspaceTuple.from_gram([[2, -1], [-1, 2]])
>>> result = numeric.compare(a, b)
>>> result.verdict, result.exact, result.tol
('isomorphic', False, 1.3e-07)

`tol` is an angle in radians: how far each subspace may be from where it is meant to be. Without it, the printed
digits say that. Every function also takes exact tuples.
No answer here is a proof, and none has a certificate.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from exactiso.floats.classification import classify
from exactiso.floats.description import describe
from exactiso.floats.ordered_tests import FloatWitness as Witness
from exactiso.floats.questions import compare, symmetry_group
from exactiso.floats.subspaces import FloatTuple as SubspaceTuple
from exactiso.io.formats import save
from exactiso.io.formats.floats import load, load_all

if TYPE_CHECKING:
    from exactiso.analysis.identification.known import identify_numeric as identify
    from exactiso.analysis.identification.location import locate_numeric as locate
    from exactiso.analysis.structure.report import structure_numeric as structure
    from exactiso.floats import gadgets, invariants
    from exactiso.io.export.paragraphs import latex

__all__ = [
    "SubspaceTuple",
    "Witness",
    "classify",
    "compare",
    "describe",
    "gadgets",
    "identify",
    "invariants",
    "latex",
    "load",
    "load_all",
    "locate",
    "save",
    "structure",
    "symmetry_group",
]
__path__: list[str] = []  # so that `import exactiso.numeric.invariants` reaches the table of aliases


def __getattr__(name: str) -> Any:
    """These are imported on first use, so that a small comparison starts quickly."""
    if name == "identify":
        return import_module("exactiso.analysis.identification.known").identify_numeric
    if name == "locate":
        return import_module("exactiso.analysis.identification.location").locate_numeric
    if name == "structure":
        return import_module("exactiso.analysis.structure.report").structure_numeric
    if name == "latex":
        return import_module("exactiso.io.export.paragraphs").latex
    if name == "catalog":  # whose functions take floats themselves
        return import_module("exactiso.catalog")
    if name in ("gadgets", "invariants"):
        return import_module(f"exactiso.floats.{name}")
    raise AttributeError(f"module 'exactiso.numeric' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
