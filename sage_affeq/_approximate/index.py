r"""
Sorting many shapes into classes

The distance from a fixed point to a shape changes by no more than the shape moves. So in standard position its means
over circles about the origin, and the sizes of its Fourier coefficients there, are invariants that a map within the
tolerance changes by a known multiple of that. A shape is compared only with those first shapes of classes whose
invariants lie in a box of that radius around its own; in the plane, only if one turn or mirror also brings the
coefficients themselves together.
"""

from __future__ import annotations

from functools import lru_cache
from hashlib import blake2b
from math import log

import numpy as np
from scipy.spatial import cKDTree

from .fitting import copied
from .outline import Array, Outline
from .search import NARROW, PLAY, SLACK, Drawing, Matching, check_precision, measured
from .standard import Standard

_RADII = np.array([0.5, 1.0, 1.5, 2.0, 3.0])
_HARMONICS = 7
# What taking means over finitely many points may change an invariant by, in each dimension.
_QUADRATURE = {1: 0.001, 2: 0.012, 3: 0.02}
_BUFFER = 512
_STEPS = 384
# What so many turns do to the real and the imaginary part of each Fourier coefficient, in alternate rows. All but the
# first coefficient stand for their conjugates too.
_TURNS = np.array(
    [
        min(k + 1, 2) * f(-2 * np.pi * k * np.arange(_STEPS) / _STEPS)
        for k in range(_HARMONICS)
        for f in (np.cos, np.sin)
    ]
)


@lru_cache
def _stations(rank: int, count: int) -> tuple[Array, Array]:
    r"""
    Return ``count`` points on each sphere of the radii, and the weights that turn their values into coefficients.

    On a circle they are spaced unevenly, so that they do not all meet the teeth of a gear at the same place.

    EXAMPLES::

        sage: from sage_affeq._approximate.index import _stations
        sage: points, weights = _stations(2r, 131r)
        sage: points.shape, abs(weights.sum(0)).round(9).tolist()
        ((2, 655), [1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0])
    """
    k = np.arange(count)
    if rank < 3:
        even, warp = 2 * np.pi * k / count, 0.2 * (rank - 1)
        angles, paces = even + warp * np.sin(even), 1 + warp * np.cos(even)
        units = np.array([np.cos(angles), np.sin(angles)][:rank])
        weights = np.exp(1j * angles[:, None] * np.arange(min(_HARMONICS, count))) * paces[:, None]
    else:
        heights, angles = (2 * k + 1) / count - 1, np.pi * (1 + 5**0.5) * k
        units = np.array([*(np.sqrt(1 - heights**2) * np.array([np.cos(angles), np.sin(angles)])), heights])
        weights = np.ones((count, 1))
    return (units[:, None] * _RADII[:, None]).reshape(rank, -1), weights / count


def signature(shape: Standard) -> Array:
    r"""
    Return coefficients of the distance from a shape in standard position, with a row for each sphere about the origin.

    In the plane they are Fourier's, and in space the mean and half the deviation. Orthogonal maps keep their sizes, and
    none changes faster than the shape. A longer shape crosses the circles more often, and gets more points.

    EXAMPLES::

        sage: from sage_affeq._approximate.index import signature
        sage: from sage_affeq._approximate.standard import Extent, Outline, Standard
        sage: triangles = [(0, 0), (1, 0), (0, 1), (0, 0)], [(0, 0), (7, 1), (2, 3), (0, 0)]
        sage: first, second = (signature(Standard(Extent(Outline.through(x), 0.01r), 2)) for x in triangles)
        sage: bool(abs(abs(first) - abs(second)).max() < 0.012)
        True
    """
    count = {1: 2, 2: 131 if shape.placed.paces[0].sum() < 100 else 263, 3: 200}[shape.rank]
    points, weights = _stations(shape.rank, count)
    distances = shape.placed.roughly(points).reshape(len(_RADII), -1)
    return np.column_stack([distances @ weights, distances.std(1) / 2]) if shape.rank == 3 else distances @ weights


def misfits(signatures: Array, other: Array) -> Array:
    r"""
    Return how much the distances from each of some plane shapes differ from another's, at the best turn or mirror.

    That is the root of the mean square over the worst circle, as far as the coefficients in the signatures tell,
    less what a turn by half a step could change.

    EXAMPLES::

        sage: from sage_affeq._approximate.index import misfits, np
        sage: waves = np.eye(7, dtype=complex)[None, 1:6]
        sage: (misfits(np.concatenate([waves * (-1r)^np.arange(7), -waves]), waves[0]) < 1e-6).tolist()
        [True, False]
    """
    weights, powers = _TURNS[0::2, 0], abs(other) ** 2
    products = np.array([signatures * other, signatures * other.conj()]).view(float)
    squares = (products.reshape(-1, 2 * _HARMONICS) @ (-2 * _TURNS)).reshape(*products.shape[:3], -1)
    squares += ((abs(signatures) ** 2 + powers) @ weights)[..., None]
    slip = np.pi / _STEPS * (powers @ (weights * np.arange(_HARMONICS) ** 2)).max() ** 0.5
    return np.sqrt(np.maximum(squares.max(2).min((0, 2)), 0)) - slip


class Boxes:
    r"""
    A growing set of numbered points, which finds those in a box.

    The latest are searched one by one. The others are in trees, of which two of one size are merged.

    EXAMPLES::

        sage: from sage_affeq._approximate.index import Boxes, np
        sage: boxes = Boxes(1r)
        sage: for k in range(1100): boxes.add(np.array([k], float), k)
        sage: boxes.within(np.array([1023.75]), 1.5r)
        [1024, 1023, 1025]
    """

    def __init__(self, dimension: int) -> None:
        r"""
        Start with no point.

        EXAMPLES::

            sage: from sage_affeq._approximate.index import Boxes, np
            sage: Boxes(2r).within(np.zeros(2), 1r)
            []
        """
        self._latest, self._numbers = np.zeros((_BUFFER, dimension)), list[int]()
        self._trees: list[tuple[cKDTree, list[int]]] = []

    def add(self, point: Array, number: int) -> None:
        r"""
        Add a point.

        EXAMPLES::

            sage: from sage_affeq._approximate.index import Boxes, np
            sage: boxes = Boxes(2r); boxes.add(np.ones(2), 7)
            sage: boxes.within(np.zeros(2), 1r)
            [7]
        """
        self._latest[len(self._numbers)] = point
        self._numbers.append(number)
        if len(self._numbers) == _BUFFER:
            points, numbers, self._numbers = self._latest.copy(), self._numbers, []
            while self._trees and len(self._trees[-1][1]) == len(numbers):
                tree, older = self._trees.pop()
                points, numbers = np.concatenate([tree.data, points]), older + numbers
            self._trees.append((cKDTree(points), numbers))

    def within(self, point: Array, radius: float) -> list[int]:
        r"""
        Return the numbers of the points that differ from one by a radius at most in every coordinate, the nearest
        first.

        EXAMPLES::

            sage: from sage_affeq._approximate.index import Boxes, np
            sage: boxes = Boxes(2r); boxes.add(np.ones(2), 7)
            sage: boxes.within(np.zeros(2), 0.5r)
            []
        """
        near = (abs(self._latest[: len(self._numbers), 0] - point[0]) <= radius).nonzero()[0]
        distances = abs(self._latest[near] - point).max(1)
        found = [(distances[k], self._numbers[near[k]]) for k in (distances <= radius).nonzero()[0]]
        for tree, numbers in self._trees:
            near = tree.query_ball_point(point, radius, p=np.inf)
            found += [(abs(tree.data[k] - point).max(), numbers[k]) for k in near]
        return [number for _, number in sorted(found)]


class Classes:
    r"""
    The classes of the shapes seen so far, under maps of one ``kind`` and within a ``tolerance``.

    EXAMPLES::

        sage: from sage_affeq._approximate.index import Classes
        sage: from sage_affeq._approximate.outline import Outline
        sage: classes = Classes("similarity", 0.01r)
        sage: corners = [Outline.through([(a, 0), (0, 0), (0, b)]) for a, b in [(1, 2), (1, 1), (6, 3)]]
        sage: [classes.place(lambda _, x=x: x) for x in corners]
        [0, 1, 0]
    """

    def __init__(self, kind: str, tolerance: float) -> None:
        r"""
        Start with no class.

        EXAMPLES::

            sage: from sage_affeq._approximate.index import Classes
            sage: Classes("affine", 0.01r).tolerance
            0.01
        """
        self.kind, self.tolerance = kind, tolerance
        self._firsts: list[tuple[Drawing, Standard]] = []
        self._signatures: list[Array] = []
        self._met: dict[tuple[bytes, float], int] = {}
        self._boxes: dict[int, Boxes] = {}

    def place(self, drawing: Drawing) -> int:
        r"""
        Return the number of the class that a shape joins, or of the one that it opens.

        EXAMPLES::

            sage: from sage_affeq._approximate.index import Classes
            sage: from sage_affeq._approximate.outline import Outline
            sage: classes = Classes("congruence", 0.01r)
            sage: [classes.place(lambda _, a=a: Outline.through([(0, 0), (a, 0)])) for a in (1, 2, -1.001)]
            [0, 1, 0]
        """
        outline = drawing(SLACK * self.tolerance)
        check_precision(outline.slack + outline.rounding, self.tolerance)
        # A shape that was met before, perhaps elsewhere, needs no look-up.
        shifted = outline.coefficients + 0.0
        shifted[0] -= outline.coefficients[0, :, :1]
        key = blake2b(shifted.tobytes()).digest(), outline.slack
        if key not in self._met:
            self._met[key] = self._looked_up(drawing, outline)
        return self._met[key]

    def _looked_up(self, drawing: Drawing, outline: Outline) -> int:
        r"""
        Return what :meth:`place` does, by the invariants of the shape's ``outline``.

        EXAMPLES::

            sage: from sage_affeq._approximate.index import Classes, Outline
            sage: Classes("affine", 0.01r)._looked_up(None, Outline.through([(0, 0), (1, 0)]))
            0
        """
        extent = measured(outline, self.tolerance)
        rank = extent.rank_within(self.tolerance) if self.kind == "affine" else None
        shape = Standard(extent, rank)
        point, waves = self._invariants(shape)
        found = self._joined(shape, point, waves)
        # The principal axes need not be those along which a shape is thinnest, so it may yet be a flat one's image.
        while found is None and rank and (rank := rank - 1) and extent.widths[rank] < NARROW * self.tolerance:
            flat = Standard(extent, rank)
            found = self._joined(flat, *self._invariants(flat))
        if found is None:
            found = len(self._firsts)
            if shape.rank not in self._boxes:
                self._boxes[shape.rank] = Boxes(len(point))
            self._boxes[shape.rank].add(point, found)
            self._signatures.append(waves)
            # An outline without slack is never drawn again, so the exact numbers behind it can be let go.
            bare = shape.bare()
            self._firsts.append((drawing if outline.slack else lambda _: bare.outline, bare))
        return found

    def _invariants(self, shape: Standard) -> tuple[Array, Array]:
        r"""
        Return the point under which a shape is filed, and its signature.

        EXAMPLES::

            sage: from sage_affeq._approximate.index import Classes, Outline, Standard, measured
            sage: S = Standard(measured(Outline.through([(0, 0), (1, 0)]), 0.01r), None)
            sage: [x.shape for x in Classes("congruence", 0.01r)._invariants(S)]
            [(37,), (5, 7)]
        """
        waves = signature(shape)
        return np.append(abs(waves), [shape.radius / 2, log(shape.most)][: 1 + (self.kind == "congruence")]), waves

    def _joined(self, shape: Standard, point: Array, waves: Array) -> int | None:
        r"""
        Return the number of the class that a shape with these invariants joins, if any.

        EXAMPLES::

            sage: from sage_affeq._approximate.index import Classes, Outline, Standard, measured
            sage: C, S = Classes("affine", 0.01r), Standard(measured(Outline.through([(0, 0), (1, 0)]), 0.01r), 1)
            sage: C._joined(S, *C._invariants(S)), C._looked_up(None, S.outline), C._joined(S, *C._invariants(S))
            (None, 0, 0)
        """
        if shape.rank not in self._boxes:
            return None
        play, blur = (PLAY * self.tolerance + shape.flatness) * shape.most, _QUADRATURE[shape.rank]
        near = self._boxes[shape.rank].within(point, 2 / 3 * play + blur)
        if near and shape.rank == 2:
            gaps = misfits(np.array([self._signatures[k] for k in near]), waves)
            near = [k for gap, k in sorted(zip(gaps, near)) if gap <= play / 3 + blur]
        return next((k for k in near if self._takes(*self._firsts[k], shape)), None)

    def _takes(self, drawing: Drawing, first: Standard, shape: Standard) -> bool:
        r"""
        Return whether a map takes the ``first`` shape of a class onto another.

        EXAMPLES::

            sage: from sage_affeq._approximate.index import Classes
            sage: from sage_affeq._approximate.standard import Extent, Outline, Standard
            sage: S = Standard(Extent(Outline.through([(0, 0), (3, 0)]), 1e-6r), None)
            sage: Classes("similarity", 0.01r)._takes(None, S, S.bare())
            True
        """
        if copied(first.outline, shape.outline, self.kind, self.tolerance):
            return True
        matching = Matching.onto(drawing, first.bare(), shape, self.kind, self.tolerance)
        return matching is not None and any(matching.fits(families=False))
