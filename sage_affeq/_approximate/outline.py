r"""
A shape as cubic pieces, and its nearest point to any other
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.spatial import cKDTree

Array = Any

EPSILON = 2.0**-52
TINY = 1e-300
# The parameters at which a cubic is interpolated, and the matrix from its values there to its coefficients.
NODES = np.array([0, 0.25, 0.75, 1])
FROM_VALUES = np.linalg.inv(np.vander(NODES, increasing=True))
# From a cubic's coefficients to its control points; and to those of its first derivative, and of its second.
_CONTROLS = np.array([[3.0, 0, 0, 0], [3, 1, 0, 0], [3, 2, 1, 0], [3, 3, 3, 3]]) / 3
_DERIVATIVES = np.array([[0.0, 1, 0, 0], [0, 1, 1, 0], [0, 1, 2, 3], [0, 0, 2, 0], [0, 0, 2, 6]])
_MAX_CELLS = 20000
_MAX_NEIGHBOURS = 480
_FEW_CELLS = 350


def dots(first: Array, second: Array) -> Array:
    r"""
    Return the inner products of the columns of two arrays.

    EXAMPLES::

        sage: from sage_affeq._approximate.outline import dots, np
        sage: dots(np.eye(2), np.ones((2, 2))).tolist()
        [1.0, 1.0]
    """
    return np.add.reduce(first * second)


def norms(vectors: Array) -> Array:
    r"""
    Return the lengths of the columns of an array.

    EXAMPLES::

        sage: from sage_affeq._approximate.outline import norms, np
        sage: norms(np.array([[3.0], [4.0]])).tolist()
        [5.0]
    """
    return np.sqrt(np.add.reduce(vectors * vectors))


def moved(matrix: Array, points: Array) -> Array:
    r"""
    Return the images of some points under a homogeneous matrix, or under each of a stack of them.

    EXAMPLES::

        sage: from sage_affeq._approximate.outline import moved, np
        sage: moved(np.array([[2.0, 1], [0, 1]]), np.array([[0.0, 1]])).tolist()
        [[1.0, 3.0]]
    """
    return matrix[..., :-1, :-1] @ points + matrix[..., :-1, -1:]


def homogeneous(linear: Array, shift: Array) -> Array:
    r"""
    Return the homogeneous matrix of `x \mapsto Ax + b`.

    EXAMPLES::

        sage: from sage_affeq._approximate.outline import homogeneous
        sage: homogeneous([[2]], [3]).tolist()
        [[2.0, 3.0], [0.0, 1.0]]
    """
    matrix = np.eye(len(shift) + 1)
    matrix[:-1, :-1], matrix[:-1, -1] = linear, shift
    return matrix


def cubic(coefficients: Array, u: Array) -> Array:
    r"""
    Return the values of cubics, whose four coefficients run along the first axis, the constant first.

    EXAMPLES::

        sage: from sage_affeq._approximate.outline import cubic
        sage: cubic([1, 0, 0, 1], 2)
        9
    """
    return ((coefficients[3] * u + coefficients[2]) * u + coefficients[1]) * u + coefficients[0]


def projected(coefficients: Array, points: Array, u: Array, steps: int, reach: Array = 1.0) -> tuple[Array, Array]:
    r"""
    Return parameters in `[0, 1]` at which cubics come closer to some points than at ``u``, and their tangents there.

    The ``steps`` are Newton's, without the curvature where that would lengthen them, and stay within ``reach`` of
    ``u``.

    EXAMPLES::

        sage: from sage_affeq._approximate.outline import Outline, np, projected
        sage: segment = Outline.through([(0, 0), (4, 0)]).coefficients
        sage: projected(segment, np.array([[1.0], [5.0]]), np.zeros(1), 1)[0].tolist()
        [0.25]
    """
    first, linear, square, cube = coefficients
    rest, low, high = points - first, np.maximum(u - reach, 0.0), np.minimum(u + reach, 1.0)
    for _ in range(steps):
        top = cube * u
        middle = top + square
        inner, half = middle * u + linear, top + middle
        gaps, tangents = rest - inner * u, half * u + inner
        slopes = dots(tangents, tangents) - np.minimum(2 * dots(gaps, half + top), -TINY)
        u = np.minimum(np.maximum(u + dots(gaps, tangents) / slopes, low), high)
    return u, tangents


def shares(counts: Array) -> tuple[Array, Array]:
    r"""
    Number the parts of some things, each cut into so many: return the thing of each part, and its position in that.

    EXAMPLES::

        sage: from sage_affeq._approximate.outline import np, shares
        sage: [x.tolist() for x in shares(np.array([2, 1]))]
        [[0, 0, 1], [0, 1, 0]]
    """
    owners = np.arange(len(counts)).repeat(counts)
    return owners, np.arange(len(owners)) - (counts.cumsum() - counts)[owners]


class Feet(NamedTuple):
    r"""
    The points of an outline that are nearest to some others.

    They lie on its ``pieces`` at the parameters ``u``. The ``gaps`` lead from them to the others, and have the lengths
    ``distances``; the ``tangents`` are not normalized.

    EXAMPLES::

        sage: from sage_affeq._approximate.outline import Outline, np
        sage: Outline.through([(0, 0), (4, 0)]).nearest(np.array([[1.0], [5.0]])).gaps.tolist()
        [[0.0], [5.0]]
    """

    pieces: Array
    u: Array
    gaps: Array
    distances: Array
    tangents: Array


class Cells(NamedTuple):
    r"""
    Short parts of an outline: those of its ``pieces`` around the parameters ``u``, which have the given ``widths``.

    Those give their ``middles``, and none is longer than the ``spacing``.

    EXAMPLES::

        sage: from sage_affeq._approximate.outline import Outline
        sage: Outline.through([(0, 0), (96, 0)]).cells.spacing
        1.0
    """

    pieces: Array
    u: Array
    widths: Array
    spacing: float
    middles: Array


class Outline:
    r"""
    Cubics over `[0, 1]` whose union is within a Hausdorff distance ``slack`` of a shape.

    The ``coefficients`` have three axes: the power of the parameter, the coordinate and the piece.

    EXAMPLES::

        sage: from sage_affeq._approximate.outline import Outline
        sage: Outline.through([(0, 0), (1, 0), (1, 1)]).coefficients.shape
        (4, 2, 2)
    """

    # For an image, the rounding of the outline that it came from, and the map. A shift towards 0 does not undo that.
    _origin: tuple[float, Array] | None = None

    def __init__(self, coefficients: Array, slack: float = 0.0) -> None:
        r"""
        Record the pieces.

        EXAMPLES::

            sage: from sage_affeq._approximate.outline import Outline, np
            sage: Outline(np.ones((4, 3, 5))).dimension
            3
        """
        self.coefficients, self.slack = coefficients, slack
        _, self.dimension, self.count = coefficients.shape

    @staticmethod
    def through(points: Sequence[Sequence[float]]) -> Outline:
        r"""
        Return the polygonal line through some points.

        EXAMPLES::

            sage: from sage_affeq._approximate.outline import Outline
            sage: Outline.through([(0, 0), (1, 0), (1, 1), (0, 0)]).count
            3
        """
        corners = np.array(points, float).T
        steps = np.diff(corners)
        return Outline(np.array([corners[:, :-1], steps, 0 * steps, 0 * steps]))

    def at(self, pieces: Array, u: Array) -> Array:
        r"""
        Return the points of some pieces at some parameters.

        EXAMPLES::

            sage: from sage_affeq._approximate.outline import Outline
            sage: Outline.through([(0, 0), (1, 0), (1, 4)]).at([0, 1], 0.5r).tolist()
            [[0.5, 1.0], [0.0, 2.0]]
        """
        return cubic(self.coefficients.take(pieces, 2), u)

    def image(self, matrix: Array) -> Outline:
        r"""
        Return the image under a homogeneous matrix.

        EXAMPLES::

            sage: from sage_affeq._approximate.outline import Outline, homogeneous
            sage: Outline.through([(0,), (1,)]).image(homogeneous([[2]], [3])).ends.tolist()
            [[3.0, 5.0]]
        """
        coefficients = matrix[:-1, :-1] @ self.coefficients
        coefficients[0] += matrix[:-1, -1:]
        found = Outline(coefficients, self.slack and self.slack * float(np.linalg.norm(matrix[:-1, :-1], 2)))
        found._origin = self.rounding, matrix
        return found

    @cached_property
    def ends(self) -> Array:
        r"""
        The first points of all pieces, and then their last points.

        EXAMPLES::

            sage: from sage_affeq._approximate.outline import Outline
            sage: Outline.through([(0,), (1,), (3,)]).ends.tolist()
            [[0.0, 1.0, 1.0, 3.0]]
        """
        return np.concatenate([self.coefficients[0], np.add.reduce(self.coefficients)], 1)

    @property
    def controls(self) -> Array:
        r"""
        The Bézier control points of all pieces: the first of each, then the second, and so on.

        EXAMPLES::

            sage: from sage_affeq._approximate.outline import Outline
            sage: Outline.through([(0,), (3,)]).controls.tolist()
            [[0.0, 1.0, 2.0, 3.0]]
        """
        return (_CONTROLS @ self.coefficients.swapaxes(0, 1)).reshape(self.dimension, -1)

    @cached_property
    def rounding(self) -> float:
        r"""
        A bound on what rounding does to a point of the outline, or to a distance from it.

        EXAMPLES::

            sage: from sage_affeq._approximate.outline import Outline
            sage: 1e-15 < Outline.through([(0, 0), (1, 0)]).rounding < 1e-13
            True
        """
        rounding = 32 * EPSILON * float(np.add.reduce(abs(self.coefficients)).max())
        if self._origin is None:
            return rounding
        before, matrix = self._origin
        return max(rounding, before / 4 * float(abs(matrix[:-1, :-1]).sum(1).max()))

    @cached_property
    def paces(self) -> tuple[Array, Array]:
        r"""
        Bounds on the lengths of the first and of the second derivative of each piece.

        EXAMPLES::

            sage: from sage_affeq._approximate.outline import Outline
            sage: [x.tolist() for x in Outline.through([(0, 0), (3, 4)]).paces]
            [[5.0], [0.0]]
        """
        sizes = norms((_DERIVATIVES @ self.coefficients.reshape(4, -1)).reshape(5, self.dimension, -1).swapaxes(0, 1))
        return np.maximum.reduce(sizes[:3]), np.maximum(sizes[3], sizes[4])

    def corners(self, flatness: float) -> Array:
        r"""
        Return the corners of polygonal lines that are within a distance ``flatness`` of the pieces.

        EXAMPLES::

            sage: from sage_affeq._approximate.outline import Outline
            sage: Outline.through([(0, 0), (3, 4)]).corners(0.1r).tolist()
            [[0.0, 3.0], [0.0, 4.0]]
        """
        steps = np.sqrt(self.paces[1] / (8 * flatness)).astype(int) + 1
        pieces, positions = shares(steps + 1)
        return self.at(pieces, positions / steps[pieces])

    @cached_property
    def cells(self) -> Cells:
        r"""
        The pieces cut into parts that are short beside the whole and beside an average piece, and that turn little.

        EXAMPLES::

            sage: from sage_affeq._approximate.outline import Outline
            sage: len(Outline.through([(0, 0), (1, 0)]).cells.u)
            97
        """
        speeds, bends = self.paces
        length, box = float(speeds.sum()), self.ends.max(1) - self.ends.min(1) + bends.max() / 16
        windings = min(length / (float(box @ box) ** 0.5 + TINY), _MAX_CELLS)
        around = min(windings * max(32, 2 * windings), _MAX_CELLS)
        spacing = length / max(96, around, min(3 * self.count, 3000), self.count) + TINY
        counts = np.maximum(speeds / spacing, 2 * bends / (speeds + TINY)).astype(int) + 1
        pieces, positions = shares(counts)
        widths = 1 / counts[pieces]
        u = (positions + 0.5) * widths
        return Cells(pieces, u, widths, spacing, self.at(pieces, u))

    @cached_property
    def tree(self) -> cKDTree:
        r"""
        The tree that finds the cells whose middles are nearest to a point.

        EXAMPLES::

            sage: from sage_affeq._approximate.outline import Outline
            sage: Outline.through([(0, 0), (1, 0)]).tree.n
            97
        """
        return cKDTree(self.cells.middles.T, balanced_tree=False, compact_nodes=False)

    @cached_property
    def _refined(self) -> Outline | None:
        r"""
        The same outline with ever shorter cells towards each cusp or sharp bend; ``None`` if it has none.

        In a cell that turns little, Newton's method finds the nearest point.

        EXAMPLES::

            sage: from sage_affeq._approximate.outline import Outline, np
            sage: cusp = Outline(np.array([[0.0, 0], [0, 0], [1, 0], [0, 1]])[:, :, None])
            sage: bool(cusp._refined.cells.widths.min() < 1e-6), Outline.through([(0, 0), (1, 0)])._refined
            (True, None)
        """
        pieces, u, widths, spacing, _ = self.cells
        while True:
            _, linear, square, cube = self.coefficients.take(pieces, 2)
            change = self.paces[1][pieces] * widths
            sharp = (change > norms((3 * cube * u + 2 * square) * u + linear)) & (change * widths > self.rounding)
            if not sharp.any():
                break
            counts = 1 + 3 * sharp
            owners, positions = shares(counts)
            pieces, starts, widths = pieces[owners], (u - widths / 2)[owners], (widths / counts)[owners]
            u = starts + (positions + 0.5) * widths
        if u is self.cells.u:
            return None
        found = Outline(self.coefficients, self.slack)
        found.cells = Cells(pieces, u, widths, spacing, self.at(pieces, u))
        return found

    def nearest(self, points: Array, enough: float = 0.0, fine: bool = False) -> Feet:
        r"""
        Return the nearest points of the outline to some others, or else points within the distance ``enough``.

        A ``fine`` search lowers that to a few times the usual distance. The nearest cells are tried, and then more of
        them, until the others are too far away to do better. A fine search serves a fit, so it does not go on for
        points that are far beyond both ``enough`` and the length of a cell.

        EXAMPLES::

            sage: from sage_affeq._approximate.outline import Outline, np
            sage: Outline.through([(0, 0), (4, 0), (4, 4)]).nearest(np.array([[1.0, 7], [1, 8]])).distances.tolist()
            [1.0, 5.0]
        """
        count, steps = 2, 2 if enough > self.cells.spacing / 100 else 5
        feet, beyond = self._among(points, count, steps)
        far = 2 * self.cells.spacing + 4 * enough if fine else np.inf
        if fine:
            usual = float(np.partition(feet.distances, 3 * len(beyond) // 4)[3 * len(beyond) // 4])
            enough = min(3 * usual + max(enough / 100, self.rounding), max(enough, self.cells.spacing / 100))
        unsure = ((feet.distances > enough) & (feet.distances < far)).nonzero()[0]
        finer = (len(unsure) and self._refined) or self
        if finer is self:
            unsure = unsure[feet.distances[unsure] > beyond[unsure]]
        while len(unsure) and count < min(_MAX_NEIGHBOURS, len(finer.cells.u)):
            count = min(3 * count, len(finer.cells.u))
            better, beyond = finer._among(points[:, unsure], count, steps + 1)
            for old, new in zip(feet, better):
                old[..., unsure] = new
            unsure = unsure[better.distances > np.maximum(beyond, enough)]
        return feet

    def roughly(self, points: Array) -> Array:
        r"""
        Return the distances of some points from the outline, as the nearest cells give them.

        EXAMPLES::

            sage: from sage_affeq._approximate.outline import Outline, np
            sage: Outline.through([(0, 0), (4, 0)]).roughly(np.array([[1.0], [2.0]])).tolist()
            [2.0]
        """
        return self._among(points, 2, 1)[0].distances

    def _neighbours(self, points: Array, count: int) -> tuple[Array, Array]:
        r"""
        Return the nearest cell to each point, then the second nearest, and so on; and the distances from the last ones.

        For two among a few hundred, one product of matrices is quicker than the tree.

        EXAMPLES::

            sage: from sage_affeq._approximate.outline import Outline, np
            sage: line = Outline.through([(0, 0), (96, 0)])
            sage: [line._neighbours(np.array([[0.0r], [1.0r]]), k)[0].tolist() for k in (2r, 3r)]
            [[0, 1], [0, 1, 2]]
        """
        middles = self.cells.middles
        if count > 2 or middles.shape[1] > _FEW_CELLS or points.shape[1] > 2 * _FEW_CELLS:
            reach, near = self.tree.query(points.T, count)
            return np.minimum(near.T.ravel(), middles.shape[1] - 1), reach[:, -1]
        ours, theirs = middles - middles[:, :1], np.ones((self.dimension + 1, points.shape[1]))
        np.subtract(points, middles[:, :1], out=theirs[:-1])
        squares = theirs.T @ np.concatenate([-2 * ours, dots(ours, ours)[None]])
        first = squares.argmin(1)
        squares[np.arange(len(first)), first] = np.inf
        second = squares.argmin(1)
        return np.concatenate([first, second]), norms(points - middles.take(second, 1))

    def _among(self, points: Array, count: int, steps: int) -> tuple[Feet, Array]:
        r"""
        Return the best feet from the ``count`` nearest cells, and lower bounds on the distances from all other cells.

        EXAMPLES::

            sage: from sage_affeq._approximate.outline import Outline, np
            sage: feet, beyond = Outline.through([(0, 0), (4, 0)])._among(np.array([[1.0], [1.0]]), 2, 1)
            sage: feet.distances.tolist(), beyond.round(1).tolist()
            ([1.0], [1.0])
        """
        cells, size = self.cells, points.shape[1]
        near, reach = self._neighbours(points, int(count))
        pieces, repeated = cells.pieces[near], np.concatenate([points] * count, 1)
        coefficients = self.coefficients.take(pieces, 2)
        u, tangents = projected(coefficients, repeated, cells.u[near], steps, cells.widths[near])
        gaps = repeated - cubic(coefficients, u)
        distances = norms(gaps)
        best = distances.reshape(count, size).argmin(0) * size + np.arange(size)
        feet = Feet(pieces[best], u[best], gaps.take(best, 1), distances[best], tangents.take(best, 1))
        return feet, reach - cells.spacing / 2
