"""The object: a tuple of subspaces, and its native JSON form.

Call the constructors of `SubspaceTuple`, in `exact`. `written` checks the shape of what a user wrote, and `base` is
what exact and floating-point tuples share. Labels and blocks are its `initial_colouring`. `parameters`, `members`,
`formulas` and `domains` are about families.

`reduced` is a tuple mod p. `homomorphisms` finds the linear maps between two of the `configuration`s, from a
`spun_basis` that `spinning` chooses. `repeats`, `tightness`, `points`, `components` and `balanced` serve to make a
question simpler.
"""

from exactiso.tuples.base import BaseTuple
from exactiso.tuples.exact import SubspaceTuple, evaluate_grids, in_common_field, require_exact
from exactiso.tuples.initial_colouring import InitialColouring
from exactiso.tuples.reduced import ReducedTuple
from exactiso.tuples.tightness import frame_bound
from exactiso.tuples.written import Grid, Written, whole_number
