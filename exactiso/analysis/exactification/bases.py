"""The canonical bases in Arb's numbers. Their inner products lie in the field of the traces, or just above it.

A solution is known only up to a unitary, so its coordinates are no special numbers. These bases are made from the
projections alone, as in `canonicalisation.gauge`.
"""

from collections import deque
from collections.abc import Iterator, Sequence

import numpy as np
from flint import acb, ctx

from exactiso.analysis.canonicalisation.gauge import Gauge
from exactiso.analysis.exactification.precise import inner, midpoints, precise, product, rounded

SMALL = 1e-5


def gauged(x: np.ndarray, slots: Sequence[slice]) -> np.ndarray:
    """From orthonormal bases in Arb's numbers: those that are spun from unit seeds by the projections."""
    (gauge := _PreciseGauge([x[:, slot] for slot in slots])).spin()
    return np.hstack(gauge.bases)


class _PreciseGauge(Gauge):
    def __init__(self, spaces: list[np.ndarray]) -> None:
        self.spaces, self.bases = spaces, [space[:, :0] for space in spaces]

    def projected(self, j: int, vectors: np.ndarray) -> np.ndarray:
        return product(self.spaces[j], inner(self.spaces[j], vectors))

    def rest(self, i: int) -> np.ndarray:
        return _orthonormal(np.hstack([self.bases[i], self.spaces[i]]))[:, self.bases[i].shape[1] :]

    def words(self, u: np.ndarray) -> Iterator[np.ndarray]:
        seen, queue = [rounded(u).ravel() / _size(u)], deque([u])
        while queue:
            old = queue.popleft()
            for new in (self.projected(j, old) for j in range(len(self.spaces))):
                flat = rounded(new).ravel()
                if _size(rest := flat - (np.conj(seen) @ flat) @ seen) > SMALL * _size(old):
                    seen.append(rest / _size(rest))
                    queue.append(new)
                    yield new

    def top(self, u: np.ndarray, images: Iterator[np.ndarray]) -> np.ndarray | None:
        for image in images:
            form = inner(u, image)
            for hermitian in (form + form.conj().T, (form - form.conj().T) * acb(0, 1)):
                if np.ptp(values := np.linalg.eigvalsh(rounded(hermitian))) > SMALL * _size(image):
                    return _orthonormal(product(u, _top_projection(hermitian, values)))
        return None

    def sow(self, i: int, u: np.ndarray) -> np.ndarray:
        self.bases[i] = np.hstack([self.bases[i], u[:, :1]])
        return u[:, :1]

    def grow(self, j: int, vectors: Sequence[np.ndarray]) -> dict[int, np.ndarray]:
        found = {}
        for k, old in ((k, v) for k, v in enumerate(vectors) if self.is_open(j)):
            more = np.hstack([self.bases[j], new := self.projected(j, old)])
            lengths = np.linalg.norm(rounded(more), axis=0)
            if lengths[-1] > SMALL * _size(old) and np.linalg.cond(rounded(more) / lengths) < 1 / SMALL:
                self.bases[j], found[k] = more, new
        return found


def _size(m: np.ndarray) -> float:
    return float(np.linalg.norm(rounded(m)))


def _orthonormal(vectors: np.ndarray) -> np.ndarray:
    """By Gram and Schmidt, leaving out what is dependent."""
    units = vectors[:, :0]
    for v in np.hsplit(vectors, vectors.shape[1]):
        size = _size(v)
        v = v - product(units, inner(units, v)) if units.size else v
        if size > 1e-12 and _size(v) > SMALL * size:
            units = np.hstack([units, midpoints(v / inner(v, v)[0, 0].sqrt())])
    return units


def _top_projection(hermitian: np.ndarray, values: np.ndarray) -> np.ndarray:
    """By repeated squaring, which needs no eigenvalue to be simple."""
    power = hermitian - precise(values[0] * np.eye(len(values)))
    for _ in range(ctx.prec.bit_length() + 18):
        power = product(power, power)
        power = midpoints(power / power.trace())
    return power[:, abs(rounded(power)).max(axis=0) > SMALL]
