"""Lines as the orbit of one vector: under an abelian group of unitaries, or under a Weyl-Heisenberg group.

Such a group acts regularly on the lines, so it is looked for inside their symmetry group. If its witnesses commute
the frame is harmonic, and if they commute only up to phases it may be a Weyl-Heisenberg orbit.
"""

import cmath
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from math import gcd
from typing import Any

import numpy as np

from exactiso.analysis.structure.lines import Lines
from exactiso.analysis.structure.regular import (
    Elements,
    Permutation,
    cyclic_factors,
    order_of,
    regular_subgroups,
    trivial,
)
from exactiso.constructions import catalog
from exactiso.constructions.operations.tuples import within_span
from exactiso.core.expressions import Number
from exactiso.core.fields.roots import radical
from exactiso.core.runtime import UndecidedError, tick
from exactiso.floats.dispatch import compare
from exactiso.floats.facts import digits_cannot_tell
from exactiso.isomorphism.questions.results import Comparison

Vector = tuple[Any, int]  # a multiple of the vector of one line


@dataclass
class Monomial:
    """The map v_i ↦ scalars[i]·v_g(i), scaled so that its order is that of g. Then it is unitary."""

    g: Permutation
    scalars: Sequence[Any]
    order: int

    @classmethod
    def of(cls, lines: Lines, g: Permutation, exactly: bool = False) -> "Monomial":
        """On the tuple's own vectors if `exactly`, and else on unit vectors."""
        scalars: Any = np.exp(1j * lines.turns(g))
        if exactly:
            m = lines.tuple.gram
            scalars = [m[0, 0] ** 0] * lines.n
            for j, i in lines.tree:
                tick()
                scalars[j] = scalars[i] * (m[g[j], g[i]] * m[j, j]) / (m[g[j], g[j]] * m[j, i])
        order = order_of(g, trivial(lines.n))
        power = cls(g, scalars, order + 1).orbit([(1, 0)])[-1][0]
        root = Number(*radical(power.field, power.element, order)) if exactly else cmath.exp(cmath.log(power) / order)
        inverse = 1 / root
        return cls(g, [x * inverse for x in scalars], order)

    def orbit(self, vectors: list[Vector]) -> list[Vector]:
        """Their images under each power in turn."""
        found = list(vectors)
        for k in range(len(vectors) * (self.order - 1)):
            c, i = found[k]
            found.append((self.scalars[i] * c, int(self.g[i])))
        return found


def _orbit(maps: Sequence[Monomial], vectors: list[Vector]) -> list[Vector]:
    """The exponent of the first map varies slowest."""
    for u in reversed(maps):
        vectors = u.orbit(vectors)
    return vectors


def _confirmed(recovered: Any, t: Any) -> Comparison:
    if not (result := compare(recovered, t, permute=True)):
        assert t.tol is not None
        raise digits_cannot_tell("whether the orbit that they suggest is the tuple")
    return result


def harmonic(lines: Lines) -> tuple[str, Comparison] | None:
    """The name of tight lines as a harmonic frame, and the comparison that confirms it."""
    core = _core(lines)
    groups = regular_subgroups(core.group, lambda g, h: not core.commutator(g, h)) if core else iter(())
    if core is None or (group := next(groups, None)) is None:
        if not lines.exact and core is not lines and len(lines.group.orbits) == 1:
            raise digits_cannot_tell("whether lines that nearly repeat, or nearly split, are harmonic")
        return None
    maps = [Monomial.of(core, g) for g, _ in cyclic_factors(group)]
    products = [c * core.moduli[0, i] * np.exp(1j * core.phases[0, i]) for c, i in _orbit(maps, [(1, 0)])]
    spectrum = abs(np.fft.fftn(np.reshape(products, orders := [u.order for u in maps] or [1])))
    subset = np.argwhere(spectrum > spectrum.max() / 2).tolist()
    # Orthogonal copies of the core use all the characters of a further factor, and equal copies only one.
    parts = len(lines.components)
    for size, used in ((parts, parts), (lines.n // (parts * core.n), 1)):
        if size > 1:
            orders, subset = [*orders, size], [[*x, k] for x, k in product(subset, range(used))]
    if len(orders) > 1 and orders[0] == 1:
        orders, subset = orders[1:], [x[1:] for x in subset]
    name = f"harmonic:{'x'.join(map(str, orders))}:{','.join('.'.join(map(str, x)) for x in subset)}"
    return name, _confirmed(catalog.build(name), lines.tuple)


def _core(lines: Lines) -> Lines | None:
    """One component, with each line once. If the symmetries are transitive, it is harmonic exactly if the whole is."""
    if len(lines.group.orbits) > 1:
        return None
    component, t = lines.components[0], lines.tuple
    near = lines.moduli[np.ix_(component, component)] > 1 - 1e-6

    def are_equal(i: int, j: int) -> bool:
        return t.trace([i, j]) == 1 if lines.exact else True

    kept = [
        i for k, i in enumerate(component) if not any(are_equal(i, component[j]) for j in np.flatnonzero(near[k, :k]))
    ]
    return lines if len(kept) == lines.n else Lines(within_span(t.take(kept)))


def weyl_heisenberg(lines: Lines) -> tuple[list[int], list[Any], Comparison] | None:
    """For d² tight lines: the orders of a group whose orbit they are, the fiducial, and the comparison."""
    if len(lines.group.orbits) > 1:
        return None
    if len(lines.components) > 1:
        raise UndecidedError("the lines fall into orthogonal parts, so a symmetry has no one witness")
    for group in regular_subgroups(lines.group, lambda g, h: True):
        if (pairs := _hyperbolic_pairs(lines, group)) is not None:
            shifts, clocks = ([Monomial.of(lines, pair[k], lines.exact) for pair in pairs] for k in (0, 1))
            orders, fiducial = [u.order for u in shifts] or [1], _fiducial(lines, shifts, clocks)
            orbit = catalog.weyl_heisenberg(fiducial, orders, tol=None if lines.exact else lines.tuple.tol)
            return orders, fiducial, _confirmed(orbit, lines.tuple)
    return None


def _hyperbolic_pairs(lines: Lines, group: Elements) -> list[tuple[Permutation, Permutation]] | None:
    """Generators X_k and Z_k that commute but for each X_k with its Z_k. None if the commutator is degenerate."""
    pairs, n, nothing = [], lines.n, trivial(lines.n)
    rest = sorted(group.values(), key=lambda g: -order_of(g, nothing))
    while len(rest) > 1:
        x, order = rest[0], order_of(rest[0], nothing)
        if (z := next((z for z in rest if n // gcd(lines.commutator(x, z), n) == order), None)) is None:
            return None
        pairs.append((x, z))
        rest = [g for g in rest if not lines.commutator(g, x) and not lines.commutator(g, z)]
    return pairs


def _fiducial(lines: Lines, shifts: Sequence[Monomial], clocks: Sequence[Monomial]) -> list[Any]:
    """Line 0 in the basis of the X^a e, where e is fixed by each Z. Those have one length, so no root is taken."""
    unit = lines.moduli * np.exp(1j * lines.phases)
    gram = lines.tuple.gram if lines.exact else unit

    def length(i: int) -> float:
        """Of the sum of the images of a unit vector, squared and over d."""
        return abs(sum(np.exp(1j * _phase(c)) * unit[i, j] for c, j in _orbit(clocks, [(1, i)])))

    vectors = _orbit(shifts, _orbit(clocks, [(1, max(range(lines.n), key=length))]))
    terms = [c.conjugate() * gram[i, 0] for c, i in vectors]
    entries: list[Any] = [sum(terms[k : k + lines.d]) for k in range(0, lines.n, lines.d)]
    scale = next(filter(None, entries)) if lines.exact else np.linalg.norm(entries)
    return [(x / scale).lowered() if lines.exact else complex(x / scale) for x in entries]


def _phase(c: Any) -> float:
    return float(c.enclosure(60).mid().arg()) if isinstance(c, Number) else cmath.phase(c)
