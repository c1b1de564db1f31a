"""The questions for tuples of either kind: exact if all the tuples are, and numeric otherwise.

Code above the engine calls these, and so need not ask which arithmetic it has.
"""

from collections.abc import Callable
from typing import Any

from exactiso.floats import description as float_description
from exactiso.floats import questions as float_questions
from exactiso.floats.rattlers import float_rattlers
from exactiso.isomorphism.questions import comparison, description, symmetry
from exactiso.isomorphism.questions.rattlers import exact_rattlers
from exactiso.tuples import BaseTuple


def _either(exactly: Callable[..., Any], in_floats: Callable[..., Any]) -> Callable[..., Any]:
    def question(*arguments: Any, **options: Any) -> Any:
        are_exact = all(t.is_exact for t in arguments if isinstance(t, BaseTuple))
        return (exactly if are_exact else in_floats)(*arguments, **options)

    return question


compare = _either(comparison.compare, float_questions.compare)
symmetry_group = _either(symmetry.symmetry_group, float_questions.symmetry_group)
describe = _either(description.describe, float_description.describe)
is_real = _either(description.is_real, float_description.is_real)
rattlers = _either(exact_rattlers, float_rattlers)
