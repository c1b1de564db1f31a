"""Decide, with a proof, whether two tuples of subspaces are the same.

>>> import exactiso
>>> a = exactiso.SubspaceTuple.from_vectors([[1, 0], [1, "sqrt(3)"]])
>>> b = exactiso.SubspaceTuple.from_gram([[2, -1], [-1, 2]])
>>> result = exactiso.compare(a, b)
>>> result.verdict, bool(exactiso.verify(result.certificate))
('isomorphic', True)

Reference: King, Mixon and Waldron, "Testing isomorphism between tuples of subspaces", arXiv:2105.03448.
"""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from exactiso.aliases import FORMER_PACKAGES, AliasImporter

if TYPE_CHECKING:
    from exactiso import catalog, gadgets, invariants, numeric, plots, testing
    from exactiso.analysis.canonicalisation.keys import CanonicalForm, canonical
    from exactiso.analysis.exactification.result import Exactification
    from exactiso.analysis.exactification.search import exactify
    from exactiso.analysis.identification.known import identify
    from exactiso.analysis.identification.location import Location, locate
    from exactiso.analysis.identification.result import Identification
    from exactiso.analysis.structure.report import Structure, structure
    from exactiso.analysis.structure.summands import Summand
    from exactiso.checker.claims import verify
    from exactiso.checker.document import Certificate, Verification
    from exactiso.core.expressions import Number
    from exactiso.core.matrices import Matrix
    from exactiso.core.runtime.errors import ExactIsoError, InputError, LimitError, UndecidedError
    from exactiso.core.runtime.limits import limits
    from exactiso.core.runtime.progress import time_limit
    from exactiso.io.export.paragraphs import latex
    from exactiso.io.formats import load, load_all, save
    from exactiso.io.formats.entries import Entries, read_entries
    from exactiso.isomorphism.ordered.witness import Witness
    from exactiso.isomorphism.questions.classes import Classification
    from exactiso.isomorphism.questions.classification import classify
    from exactiso.isomorphism.questions.comparison import compare
    from exactiso.isomorphism.questions.description import Description, describe
    from exactiso.isomorphism.questions.operators import MatrixDescription, MatrixEquivalence
    from exactiso.isomorphism.questions.results import Comparison, Jump, SymmetryGroup
    from exactiso.isomorphism.questions.symmetry import symmetry_group
    from exactiso.isomorphism.questions.terms import HadamardEquivalence, PointMap
    from exactiso.tuples import SubspaceTuple

__version__ = "0.4.0"

__all__ = [
    "CanonicalForm",
    "Certificate",
    "Classification",
    "Comparison",
    "Description",
    "Entries",
    "ExactIsoError",
    "Exactification",
    "HadamardEquivalence",
    "Identification",
    "InputError",
    "Jump",
    "LimitError",
    "Location",
    "Matrix",
    "MatrixDescription",
    "MatrixEquivalence",
    "Number",
    "PointMap",
    "Structure",
    "SubspaceTuple",
    "Summand",
    "SymmetryGroup",
    "UndecidedError",
    "Verification",
    "Witness",
    "canonical",
    "catalog",
    "classify",
    "compare",
    "describe",
    "exactify",
    "gadgets",
    "identify",
    "invariants",
    "latex",
    "limits",
    "load",
    "load_all",
    "locate",
    "numeric",
    "plots",
    "read_entries",
    "save",
    "structure",
    "symmetry_group",
    "testing",
    "time_limit",
    "verify",
]

# Names are imported on first use: commands start quickly, and verifying never loads the search.
_HOMES = {
    "analysis.canonicalisation.keys": ["CanonicalForm", "canonical"],
    "analysis.exactification.result": ["Exactification"],
    "analysis.exactification.search": ["exactify"],
    "analysis.identification.known": ["identify"],
    "analysis.identification.location": ["Location", "locate"],
    "analysis.identification.result": ["Identification"],
    "analysis.structure.report": ["Structure", "structure"],
    "analysis.structure.summands": ["Summand"],
    "checker.claims": ["verify"],
    "checker.document": ["Certificate", "Verification"],
    "core.expressions": ["Number"],
    "core.matrices": ["Matrix"],
    "core.runtime.errors": ["ExactIsoError", "InputError", "LimitError", "UndecidedError"],
    "core.runtime.limits": ["limits"],
    "core.runtime.progress": ["time_limit"],
    "io.export.paragraphs": ["latex"],
    "io.formats": ["load", "load_all", "save"],
    "io.formats.entries": ["Entries", "read_entries"],
    "isomorphism.ordered.witness": ["Witness"],
    "isomorphism.questions.classes": ["Classification"],
    "isomorphism.questions.classification": ["classify"],
    "isomorphism.questions.comparison": ["compare"],
    "isomorphism.questions.description": ["Description", "describe"],
    "isomorphism.questions.operators": ["MatrixDescription", "MatrixEquivalence"],
    "isomorphism.questions.results": ["Comparison", "Jump", "SymmetryGroup"],
    "isomorphism.questions.symmetry": ["symmetry_group"],
    "isomorphism.questions.terms": ["HadamardEquivalence", "PointMap"],
    "tuples": ["SubspaceTuple"],
}
sys.meta_path.append(AliasImporter())  # type: ignore[arg-type]


def __getattr__(name: str) -> Any:
    if name not in __all__ and f"exactiso.{name}" not in FORMER_PACKAGES:
        raise AttributeError(f"module 'exactiso' has no attribute {name!r}")
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"exactiso.{home}"), name)
    return import_module(f"exactiso.{name}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
