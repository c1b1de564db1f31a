"""The finest way to group a tuple's subspaces so that the sums of the groups are independent.

These are the connected components of the matroid of the basis vectors, with the vectors of one subspace tied
together.
"""

from typing import NamedTuple

from exactiso.core.matrices import ExactMatrix
from exactiso.tuples.exact import SubspaceTuple


class Component(NamedTuple):
    members: list[int]
    subspaces: list[ExactMatrix]  # in the coordinates of their first independent vectors


def components(t: SubspaceTuple) -> list[Component]:
    """In the order of their first members, without the zero subspaces. A vector is tied to those it is made of."""
    reduced, owners = t.synthesis.echelon()[0], [i for i, slot in enumerate(t.slots) for _ in slot]
    groups: list[tuple[set[int], list[int]]] = []
    for k, row in enumerate(reduced.raw_rows()):
        members, rows = {owners[j] for j, x in enumerate(row) if x}, [k]
        for tied in [group for group in groups if group[0] & members]:
            groups.remove(tied)
            members, rows = members | tied[0], rows + tied[1]
        groups.append((members, rows))
    ordered = sorted((sorted(members), sorted(rows)) for members, rows in groups)
    subspaces = reduced.split(t.dims)
    return [Component(members, [subspaces[i].take(rows) for i in members]) for members, rows in ordered]
