"""A value of the parameters that is known only as well as some floats allow: a best guess, and a box around it.

Each parameter has real coordinates: its value, its angle, or its real and imaginary parts. They are kept to many more
digits than floats have, since a value may be huge or tiny, or may nearly cancel in the entries.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from flint import acb, arb

from exactiso.core.fields import Parameter
from exactiso.core.runtime.precision import WorkingPrecision
from exactiso.isomorphism.families.formulas import BITS
from exactiso.isomorphism.families.loci import Equation
from exactiso.isomorphism.families.roots import Unsolved

_PLACES = 13  # decimal places at the least; a narrow box gets more


@dataclass(frozen=True)
class Region:
    unknowns: Sequence[Parameter]
    box: tuple[arb, ...]  # an interval for each coordinate
    best: tuple[arb, ...]  # the coordinates of the best guess
    is_exact: bool = False  # the value is known exactly, and this is only its place

    @classmethod
    def around(cls, unknowns: Sequence[Parameter], balls: Sequence[acb], is_exact: bool = False) -> Region:
        box: list[arb] = []
        for v, z in zip(unknowns, balls, strict=True):
            if v.is_circular:
                box.append(arb(z.mid().arg().mid(), min(2 * float(z.rad()), math.pi)))
            else:
                box += [z.real] if v.kind == "real" else [z.real, z.imag]
        return cls(unknowns, tuple(box), tuple(x.mid() for x in box), is_exact)

    @classmethod
    def fitted(cls, unknowns: Sequence[Parameter], balls: Sequence[acb], equations: Sequence[Equation]) -> Region:
        """With the point of the box that best solves the equations, each weighted by how well it is known."""
        from scipy.optimize import least_squares

        if not all(z.is_finite() for z in balls):
            raise Unsolved("the digits do not fix the values")
        region = cls.around(unknowns, balls)
        weights = [1 / max(float(equation.at(region._variables()).rad()), 1e-300) for equation in equations]

        def moved(steps: np.ndarray) -> Region:
            both = zip(region.box, steps.tolist(), strict=True)
            return replace(region, best=tuple((x.mid() + x.rad() * step).mid() for x, step in both))

        def misses(steps: np.ndarray) -> np.ndarray:
            point = moved(steps)._variables()
            values = [complex((e.at(point) * weight).mid()) for e, weight in zip(equations, weights, strict=True)]
            return np.array(values).view(float)

        start = np.zeros(len(region.box))
        return moved(least_squares(misses, start, "3-point", (-1, 1), "dogbox", ftol=1e-12, xtol=1e-12, gtol=None).x)

    @property
    def values(self) -> dict[str, str]:
        """The best guess, in decimals."""
        widths = (float(x.rad()) for x in self.box)
        places = max(_PLACES, *(6 - math.floor(math.log10(width)) for width in widths if width), 0)
        coordinates, found = iter(self.best), {}
        with WorkingPrecision(BITS):
            for v in self.unknowns:
                x = next(coordinates)
                if v.kind == "turn":
                    x = x / (2 * arb.pi())
                    x += int(x.mid() < -(arb(10) ** -places))
                text = _decimal(x, places)
                if v.kind == "complex":
                    text = f"{text} + {_decimal(next(coordinates), places)}*I".replace("+ -", "- ")
                found[v.name] = f"exp({text}*I)" if v.kind == "unimodular" else text
        return found

    def faces(self) -> Iterator[tuple[Region, Region]]:
        """For each coordinate, the two points at which it reaches the ends of its interval."""
        for k, x in enumerate(self.box):
            with WorkingPrecision(BITS):
                low, high = ((*self.best[:k], end, *self.best[k + 1 :]) for end in (x.lower(), x.upper()))
            yield replace(self, best=low), replace(self, best=high)

    def overlaps(self, other: Region) -> bool:
        with WorkingPrecision(BITS):
            return all(x.overlaps(y) for x, y in zip(self.box, self._nearest(other.box), strict=True))

    def halfway_to(self, other: Region) -> Region:
        with WorkingPrecision(BITS):
            both = zip(self.best, self._nearest(other.best), strict=True)
            return replace(other if self.is_exact else self, best=tuple(((x + y) / 2).mid() for x, y in both))

    def _nearest(self, coordinates: Sequence[arb]) -> Iterator[arb]:
        """The same point, with each angle taken within half a turn of ours."""
        are_angles = [v.is_circular for v in self.unknowns for _ in range(2 if v.kind == "complex" else 1)]
        for x, y, is_angle in zip(self.best, coordinates, are_angles, strict=True):
            yield y + 2 * arb.pi() * round(float(x.mid() - y.mid()) / math.tau) if is_angle else y

    def _variables(self) -> list[acb]:
        coordinates, found = iter(self.best), []
        for v in self.unknowns:
            x = next(coordinates)
            found.append(
                acb(0, x).exp() if v.is_circular else acb(x) if v.kind == "real" else acb(x, next(coordinates))
            )
        return found


def _decimal(x: arb, places: int) -> str:
    units = int((x.mid().fmpq() * 10**places).round())
    digits = str(abs(units)).rjust(places + 1, "0")
    return f"{'-' if units < 0 else ''}{digits[:-places]}.{digits[-places:]}"
