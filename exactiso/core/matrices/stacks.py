"""Bases of many subspaces in floats, and their cross Gramians. Subspaces of one dimension are worked on together.

So a tuple of mixed dimensions costs what their sum costs, with no padding.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property, reduce
from itertools import product
from typing import Any

import numpy as np

from exactiso.core.runtime import enforce


def adjoint(stack: np.ndarray) -> np.ndarray:
    return stack.conj().swapaxes(-1, -2)


def real_if_possible(array: np.ndarray) -> np.ndarray:
    return array if array.imag.any() else np.ascontiguousarray(array.real)


def singular_values(blocks: np.ndarray) -> np.ndarray:
    """Those of each block, whose entries are at most 1, largest first. On tiny blocks LAPACK is mostly overhead."""
    if 1 in blocks.shape[1:]:
        return np.linalg.norm(blocks, axis=(1, 2))[:, None]
    if blocks.shape[1:] != (2, 2):
        return np.linalg.svd(blocks, compute_uv=False)
    a, b, c, d = blocks.reshape(-1, 4).T
    top, bottom = abs(a) ** 2 + abs(b) ** 2, abs(c) ** 2 + abs(d) ** 2
    larger = np.sqrt((top + bottom) / 2 + np.hypot((top - bottom) / 2, abs(a * c.conj() + b * d.conj())))
    return np.stack([larger, np.minimum(larger, abs(a * d - b * c) / larger.clip(1e-150))], axis=1)


def by_dimension(dims: Any) -> list[tuple[np.ndarray, np.ndarray]]:
    """For each dimension r > 0: the m subspaces that have it, and the m×r array of their places."""
    sizes = np.asarray(dims, int)
    starts = np.cumsum(sizes) - sizes
    members = ((r, np.flatnonzero(sizes == r)) for r in sorted(set(sizes.tolist()) - {0}))
    return [(which, starts[which, None] + np.arange(r)) for r, which in members]


class Slots:
    """Which basis vectors belong to which subspace."""

    def __init__(self, dims: Any) -> None:
        self.dims = np.asarray(dims, int)
        self.starts, self.groups = np.cumsum(self.dims) - self.dims, by_dimension(self.dims)
        self.is_uniform = len(self.groups) == 1 and len(self.groups[0][0]) == len(self.dims)

    def __getitem__(self, i: int) -> slice:
        return slice(self.starts[i], self.starts[i] + self.dims[i])

    @cached_property
    def owners(self) -> np.ndarray:
        return np.repeat(np.arange(len(self.dims)), self.dims)

    def places(self, indices: np.ndarray) -> np.ndarray:
        sizes = self.dims[indices]
        return np.repeat(self.starts[indices] - np.cumsum(sizes) + sizes, sizes) + np.arange(sizes.sum())

    def sums(self, values: np.ndarray, axis: int = 0) -> np.ndarray:
        """For each subspace, the sum of the values at its places along an axis."""
        if self.is_uniform and self.dims[0] == 1:
            return values
        if not self.groups:
            return np.zeros((*values.shape[:axis], len(self.dims), *values.shape[axis + 1 :]), values.dtype)
        sums, before = values.take(self.starts, axis, mode="clip"), (slice(None),) * axis
        sums[*before, self.dims == 0] = 0
        for which, places in self.groups:
            for column in places.T[1:]:
                sums[*before, slice(None) if self.is_uniform else which] += values.take(column, axis)
        return sums


class Stack:
    """The bases stand side by side in `flat`. They are orthonormal, unless a method says otherwise."""

    def __init__(self, flat: np.ndarray, dims: Any) -> None:
        self.flat, self.slots = flat, dims if isinstance(dims, Slots) else Slots(dims)
        self.dims, self.ambient = self.slots.dims, len(flat)

    def __len__(self) -> int:
        return len(self.dims)

    def __getitem__(self, i: int) -> np.ndarray:
        return self.flat[:, self.slots[i]]

    def take(self, indices: Any) -> Stack:
        indices = np.asarray(indices, int)
        return Stack(self.flat[:, self.slots.places(indices)], self.dims[indices])

    def like(self, flat: np.ndarray) -> Stack:
        """Any columns, in the same slots."""
        return Stack(flat, self.slots)

    @cached_property
    def parts(self) -> list[np.ndarray]:
        """For each dimension r, an m×d×r array."""
        if self.slots.is_uniform:
            return [self.flat.reshape(self.ambient, len(self), self.dims[0]).swapaxes(0, 1)]
        return [self.flat[:, places].swapaxes(0, 1) for _, places in self.slots.groups]

    def in_chunks(self, other: Stack, size: Callable[[int], int]) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """Corresponding pieces of the `parts` of two stacks, of a size that depends on the dimension."""
        for x, y in zip(self.parts, other.parts, strict=True):
            step = size(x.shape[2])
            yield from ((x[k : k + step], y[k : k + step]) for k in range(0, len(x), step))

    def _joined(self, parts: Iterable[np.ndarray], dtype: Any) -> np.ndarray:
        flat = np.empty(self.flat.shape, dtype)
        for (_, places), part in zip(self.slots.groups, parts, strict=True):
            if self.slots.is_uniform:
                return part.swapaxes(0, 1).reshape(flat.shape)
            flat[:, places] = part.swapaxes(0, 1)
        return flat

    def each(self, function: Callable[[np.ndarray], np.ndarray]) -> np.ndarray:
        """A real number for each subspace, from a function of the `parts`."""
        values = np.zeros(len(self))
        for (which, _), part in zip(self.slots.groups, self.parts, strict=True):
            values[which] = function(part)
        return values

    def weighted(self, weights: np.ndarray) -> np.ndarray:
        return self.flat * weights[self.slots.owners]

    def moved(self, t: np.ndarray) -> Stack:
        """Orthonormal bases of the images."""
        image = self.like(t @ self.flat)
        return image.like(image._joined((np.linalg.qr(part)[0] for part in image.parts), image.flat.dtype))

    def projected(self, z: np.ndarray) -> np.ndarray:
        """Each column, projected onto the subspace in whose slot it stands."""
        both = zip(self.parts, self.like(z).parts, strict=True)
        return self._joined((a @ (adjoint(a) @ x) for a, x in both), np.result_type(self.flat, z))

    def pinched(self, h: np.ndarray) -> np.ndarray:
        """Σ P_i H P_i."""
        return self.projected(h @ self.flat) @ adjoint(self.flat)

    def gramians(self, operator: np.ndarray | None = None) -> Gramians:
        """All the A_i* A_j, or all the A_i* X A_j."""
        enforce("entries", self.flat.shape[1] ** 2 // 4, "the number of inner products")
        return Gramians(adjoint(self.flat) @ (self.flat if operator is None else operator @ self.flat), self.slots)


class Gramians:
    """A matrix with a block for each pair of subspaces."""

    def __init__(self, matrix: np.ndarray, slots: Slots) -> None:
        self.matrix, self.slots = matrix, slots

    def __getitem__(self, pair: tuple[int, int]) -> np.ndarray:
        return self.matrix[self.slots[pair[0]], self.slots[pair[1]]]

    def block_sums(self, values: np.ndarray) -> np.ndarray:
        return self.slots.sums(self.slots.sums(values), 1)

    @cached_property
    def norms(self) -> np.ndarray:
        """Those of Frobenius: the roots of tr(P_i P_j)."""
        return np.sqrt(self.block_sums((self.matrix * self.matrix.conj()).real))

    def traces(self, other: Gramians) -> np.ndarray:
        """tr(X_ij Y_ji)."""
        return self.block_sums(self.matrix * other.matrix.T)

    @cached_property
    def _tables(self) -> list[list[np.ndarray]]:
        """For each two dimensions r and s, an m×m'×r×s array."""
        if self.slots.is_uniform:
            return [[self.matrix.reshape((len(self.slots.dims), self.slots.dims[0]) * 2).swapaxes(1, 2)]]
        places = [some for _, some in self.slots.groups]
        return [[self.matrix[x[:, None, :, None], y[:, None]] for y in places] for x in places]

    def _cosines(self) -> Iterator[tuple[np.ndarray, np.ndarray, np.ndarray]]:
        for (x, _), row in zip(self.slots.groups, self._tables, strict=True):
            for (y, _), blocks in zip(self.slots.groups, row, strict=True):
                i, j = np.nonzero(x[:, None] < y)
                yield x[i], y[j], singular_values(blocks[i, j])

    @cached_property
    def cosines(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Lists of i < j, and of the cosines of their principal angles. Those of a pair are together, and decrease."""
        lists = [(np.repeat(i, c.shape[1]), np.repeat(j, c.shape[1]), c.ravel()) for i, j, c in self._cosines()]
        i, j, cosines = map(np.concatenate, zip((np.zeros(0, int),) * 3, *lists, strict=True))
        return i, j, cosines.astype(float).clip(0, 1)

    @cached_property
    def largest_cosines(self) -> np.ndarray:
        (i, j, cosines), table = self.cosines, np.diag((self.slots.dims > 0) * 1.0)
        first = np.diff(i * len(table) + j, prepend=-1) != 0
        table[i[first], j[first]] = table[j[first], i[first]] = cosines[first]
        return table

    def words(self, word: Sequence[Any]) -> np.ndarray:
        """tr(P_i P_j ... P_k), for arrays of letters that broadcast."""

        def traces(groups: Sequence[int], letters: Sequence[Any]) -> np.ndarray:
            steps = range(-len(word), 0)
            blocks = (self._tables[groups[k]][groups[k + 1]][letters[k], letters[k + 1]] for k in steps)
            return reduce(lambda x, y: x * y if x.shape[-1] == 1 else x @ y, blocks).trace(axis1=-2, axis2=-1)

        if self.slots.is_uniform:
            return traces([0] * len(word), word)
        letters, (group, place) = np.broadcast_arrays(*word), np.full((2, len(self.slots.dims)), -1)
        for g, (which, _) in enumerate(self.slots.groups):
            group[which], place[which] = g, np.arange(len(which))
        result = np.zeros(letters[0].shape, self.matrix.dtype)
        for groups in product(*(set(group[letter].ravel().tolist()) - {-1} for letter in word)):
            fits = np.all([group[letter] == g for letter, g in zip(letters, groups, strict=True)], axis=0)
            result[fits] = traces(groups, [place[letter[fits]] for letter in letters])
        return result
