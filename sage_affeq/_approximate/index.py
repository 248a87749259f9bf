r"""
Sorting many shapes into classes

The distance from a fixed point to a shape changes by no more than the shape moves. So in standard position its means
over circles about the origin, and the sizes of its Fourier coefficients there, are invariants that a map within the
tolerance changes by a known multiple of that. A shape is compared only with those first shapes of classes whose
invariants lie in a box of that radius around its own.
"""

from __future__ import annotations

from functools import lru_cache
from math import log

import numpy as np
from scipy.spatial import cKDTree

from .fitting import copied
from .outline import Array
from .search import PLAY, SLACK, Drawing, Matching, measured
from .standard import Standard

_RADII = np.array([0.5, 1.0, 1.5, 2.0, 3.0])
_HARMONICS = 7
# What taking means over finitely many points may change an invariant by, in each dimension.
_QUADRATURE = {1: 0.001, 2: 0.012, 3: 0.02}
_BUFFER = 512


@lru_cache
def _stations(rank: int) -> tuple[Array, Array]:
    r"""
    Return points spread over spheres of the radii, and the weights that turn values on one sphere into coefficients.

    EXAMPLES::

        sage: from sage_affeq._approximate.index import _stations
        sage: [_stations(rank)[0].shape for rank in (1r, 2r, 3r)]
        [(1, 10), (2, 205), (3, 1000)]
    """
    count = {1: 2, 2: 41, 3: 200}[rank]
    k = np.arange(count)
    if rank < 3:
        angles = 2 * np.pi * k / count
        units = np.array([np.cos(angles), np.sin(angles)][:rank])
        weights = np.exp(1j * angles[:, None] * np.arange(min(_HARMONICS, count)))
    else:
        heights, angles = (2 * k + 1) / count - 1, np.pi * (1 + 5**0.5) * k
        units = np.array([*(np.sqrt(1 - heights**2) * np.array([np.cos(angles), np.sin(angles)])), heights])
        weights = np.ones((count, 1))
    return (units[:, None] * _RADII[:, None]).reshape(rank, -1), weights / count


def invariants(shape: Standard) -> Array:
    r"""
    Return numbers that orthogonal maps of a standard position keep, none of which changes faster than the shape.

    EXAMPLES::

        sage: from sage_affeq._approximate.index import invariants
        sage: from sage_affeq._approximate.standard import Extent, Outline, Standard
        sage: triangles = [(0, 0), (1, 0), (0, 1), (0, 0)], [(0, 0), (7, 1), (2, 3), (0, 0)]
        sage: first, second = (invariants(Standard(Extent(Outline.through(x), 0.01r), 2)) for x in triangles)
        sage: bool(abs(first - second).max() < 0.01)
        True
    """
    points, weights = _stations(shape.rank)
    distances = shape.placed.roughly(points).reshape(len(_RADII), -1)
    spread = distances.std(1) / 2 if shape.rank == 3 else []
    return np.concatenate([abs(distances @ weights).ravel(), spread, [shape.radius / 2]])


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
        distances = abs(self._latest[: len(self._numbers)] - point).max(1)
        found = [(distances[k], self._numbers[k]) for k in (distances <= radius).nonzero()[0]]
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
        kind, tolerance = self.kind, self.tolerance
        extent = measured(drawing(SLACK * tolerance), tolerance)
        shape = Standard(extent, extent.rank_within(tolerance) if kind == "affine" else None)
        point = invariants(shape)
        if kind == "congruence":
            point = np.append(point, log(shape.most))
        if shape.rank not in self._boxes:
            self._boxes[shape.rank] = Boxes(len(point))
        boxes = self._boxes[shape.rank]
        # Half the play, as for maps that err by half the tolerance.
        near = boxes.within(point, (PLAY / 2 * tolerance + shape.flatness) * shape.most + _QUADRATURE[shape.rank])
        found = next((k for k in near if self._takes(*self._firsts[k], shape)), None)
        if found is None:
            found = len(self._firsts)
            boxes.add(point, found)
            self._firsts.append((drawing, shape.bare()))
        return found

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
