"""What every layer needs and is not mathematics: errors, limits, files, deadlines and worker processes.

Raise an `InputError` for bad input, `enforce` a limit before building something large, and call `tick` in long
loops.
"""

from exactiso.core.runtime.errors import (
    SHORTENED,
    ExactIsoError,
    InexactError,
    InputError,
    LimitError,
    TranscendentalError,
    UndecidedError,
    at,
    inexact,
    located,
    printable,
    quoted,
)
from exactiso.core.runtime.limits import enforce, room_for
from exactiso.core.runtime.progress import OutOfTime, require_time, tick, time_left, time_limit
