"""What a command returns: its exit status, its text, its JSON, and anything for stderr.

Commands never print. So one place decides between text and JSON, and an answer can cross from a child process.
"""

from argparse import Namespace
from typing import Any, NamedTuple

import exactiso

YES, NO, ERROR, UNDECIDED = range(4)


class Answer(NamedTuple):
    status: int
    text: str
    data: dict[str, Any]
    complaint: str = ""


def in_latex(answer: Answer, facts: Any, options: Namespace) -> Answer:
    """With --latex, the facts as a paragraph take the place of the text, and join the JSON."""
    if not options.latex:
        return answer
    paragraph = exactiso.latex(facts)
    return answer._replace(text=paragraph, data=answer.data | {"latex": paragraph})
