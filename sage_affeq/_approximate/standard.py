r"""
The standard position of a shape

The convex hull depends on the set alone, and moves little when the set does. For affine maps its centroid goes to the
origin and its covariance becomes the identity. For similarities its Steiner point goes to the origin, since that is
stable even for a thin hull, and the furthest point gets the distance 2. A map between two shapes that are placed so is
nearly orthogonal.
"""

from __future__ import annotations

from copy import copy
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.spatial import ConvexHull

from .outline import TINY, Array, Outline, dots, homogeneous, moved, norms

# A shape is flat in a direction if half its width there is at most this share of the tolerance.
FLAT = 0.75
_MAX_SAMPLES = 1500


class Extent:
    r"""
    The principal ``axes`` of an outline, as rows, and half its ``widths`` along them, the largest first.

    They are those of polygonal lines that follow it within ``flatness``: about ``precision``, if that is neither coarse
    nor very fine for its size. The ``rank`` counts the widths that are no rounding errors.

    EXAMPLES::

        sage: from sage_affeq._approximate.standard import Extent, Outline
        sage: E = Extent(Outline.through([(0, 0), (6, 8)]), 0.01r)
        sage: E.widths.round(9).tolist(), E.rank
        ([5.0, 0.0], 1)
    """

    def __init__(self, outline: Outline, precision: float) -> None:
        r"""
        Measure the outline.

        EXAMPLES::

            sage: from sage_affeq._approximate.standard import Extent, Outline
            sage: Extent(Outline.through([(0, 0), (6, 8)]), 0.001r).centre.tolist()
            [3.0, 4.0]
        """
        self.outline = outline
        size = float((outline.ends.max(1) - outline.ends.min(1)).max() + outline.paces[1].max() / 8) + TINY
        self.flatness = min(max(precision, size * (1e-8 if outline.dimension < 3 else 1e-6)), size / 1000)
        corners = outline.corners(self.flatness)
        self.centre = corners.sum(1) / corners.shape[1]
        corners = corners - self.centre[:, None]
        axes = np.linalg.svd(corners, full_matrices=corners.shape[1] < len(corners))[0].T
        corners = axes @ corners
        widths = (corners.max(1) - corners.min(1)) / 2
        order = (-widths).argsort(kind="stable")
        self.axes, self.widths, self.corners = axes[order], widths[order], corners[order]
        self.rank = int((self.widths > 1e-9 * self.widths[0] + 4 * outline.rounding).sum())

    def rank_within(self, tolerance: float) -> int:
        r"""
        Return the number of directions in which the outline is not flat within a tolerance.

        EXAMPLES::

            sage: from sage_affeq._approximate.standard import Extent, Outline
            sage: E = Extent(Outline.through([(0, 0), (5, 0.01), (10, 0)]), 0.001r)
            sage: E.rank_within(0.1r), E.rank_within(0.001r)
            (1, 2)
        """
        return min(self.rank, int((self.widths > FLAT * tolerance).sum()))

    def facets(self, rank: int) -> Array:
        r"""
        Return the corners of the facets of the hull in the first principal coordinates, along the last axis but one.

        EXAMPLES::

            sage: from sage_affeq._approximate.standard import Extent, Outline
            sage: Extent(Outline.through([(0, 0), (1, 0), (0, 1)]), 0.01r).facets(2).shape
            (3, 2, 2)
        """
        points = self.corners[:rank].T
        if rank == 1:
            return np.array([[points.min(0)], [points.max(0)]])
        return points[self._simplices(rank)]

    def _simplices(self, rank: int) -> Array:
        r"""
        Return the numbers of the corners of each facet of the hull, in two or three principal coordinates.

        EXAMPLES::

            sage: from sage_affeq._approximate.standard import Extent, Outline
            sage: len(Extent(Outline.through([(0, 0), (1, 0), (1, 1), (0, 1)]), 0.01r)._simplices(2))
            4
        """
        return ConvexHull(self.corners[:rank].T / self.widths[:rank], qhull_options="Qt Q12").simplices

    def moments(self, rank: int) -> tuple[Array, Array]:
        r"""
        Return the centroid and the covariance of the solid hull, in units of the widths along the first principal axes.

        A simplex with the corners 0, `v_1`, ..., `v_k`, whose sum is `s`, has the mean `s/(k + 1)` and the second
        moments `(ss^T + \sum v_i v_i^T)/((k + 1)(k + 2))`.

        EXAMPLES::

            sage: from sage_affeq._approximate.standard import Extent, Outline
            sage: Extent(Outline.through([(0, 0), (6, 0)]), 0.01r).moments(1)[1].round(6).tolist()
            [[0.333333]]
        """
        facets = self.facets(rank) / self.widths[:rank]
        volumes = abs(np.linalg.det(facets))
        volumes, sums = volumes / volumes.sum(), facets.sum(1)
        mean = volumes @ sums / (rank + 1)
        vectors = np.concatenate([facets, sums[:, None]], 1).reshape(-1, rank)
        second = (vectors.T * volumes.repeat(rank + 1)) @ vectors / ((rank + 1) * (rank + 2))
        return mean, second - mean[:, None] * mean

    def steiner_point(self) -> Array:
        r"""
        Return the mean of the hull's corners, weighted by their exterior angles, in principal coordinates.

        EXAMPLES::

            sage: from sage_affeq._approximate.standard import Extent, Outline
            sage: E = Extent(Outline.through([(0, 0), (8, 0), (0, 8)]), 0.01r)
            sage: (E.centre + E.steiner_point() @ E.axes).round(9).tolist()
            [3.0, 3.0]
        """
        rank = min(self.rank, int((self.widths > self.flatness / 16).sum()))
        if rank < 2:
            return (self.corners.max(1) + self.corners.min(1)) / 2
        simplices = self._simplices(rank)
        here = self.corners[:rank, simplices]
        edges = [np.roll(here, k, 2) - here for k in range(1, rank)]
        units = [x / (norms(x) + TINY) for x in edges]
        corners, numbers = np.unique(simplices, return_inverse=True)
        if rank == 2:
            first, second = units[0].reshape(2, -1)[:, numbers.ravel().argsort().reshape(-1, 2).T].swapaxes(0, 1)
            weights = 2 * np.arctan2(norms(first + second), norms(first - second))
        else:
            angles = 2 * np.arctan2(norms(units[0] - units[1]), norms(units[0] + units[1]))
            weights = 2 * np.pi - np.bincount(numbers.ravel(), angles.ravel())
        return self.corners[:, corners] @ weights / weights.sum()


class Rim(NamedTuple):
    r"""
    The cells of an outline as seen from the origin.

    They run from ``first`` to ``last``, whose distances from the origin are ``radii``. Those of all their points lie
    between ``low`` and ``high``, which allow for a ``bulge``.

    EXAMPLES::

        sage: from sage_affeq._approximate.standard import Extent, Outline, Standard
        sage: S = Standard(Extent(Outline.through([(0, 0), (6, 0)]), 0.01r), None)
        sage: round(float(S.rim.radii.max()), 9)
        2.0
    """

    first: Array
    last: Array
    radii: Array
    low: Array
    high: Array
    bulge: Array


class Standard:
    r"""
    An outline with the homogeneous ``matrix`` that puts it in standard position, and the ``inverse`` of that.

    For affine maps the position is that of its projection to ``rank`` principal axes, which become the first
    coordinates. For similarities the rank is given as ``None``. Lengths grow by a factor between ``least`` and
    ``most``.

    EXAMPLES::

        sage: from sage_affeq._approximate.standard import Extent, Outline, Standard
        sage: S = Standard(Extent(Outline.through([(0, 0), (8, 0), (8, 1), (0, 1)]), 0.01r), 2)
        sage: round(S.most / S.least, 9), round(S.radius^2, 9)
        (8.0, 6.0)
    """

    def __init__(self, extent: Extent, rank: int | None) -> None:
        r"""
        Find the position.

        EXAMPLES::

            sage: from sage_affeq._approximate.standard import Extent, Outline, Standard
            sage: Standard(Extent(Outline.through([(0, 0), (8, 0)]), 0.01r), None).most  # tol 1e-9
            0.5
        """
        self.outline, self.flatness = extent.outline, extent.flatness
        self.axes, self.widths = extent.axes, extent.widths
        dimension = extent.outline.dimension
        self.metric, self.rank = rank is None, rank or dimension
        if rank is None:
            centre = extent.steiner_point()
            self.least = self.most = 2 / float(norms(extent.corners - centre[:, None]).max())
            linear = np.eye(dimension) * self.most
        else:
            mean, covariance = extent.moments(rank)
            centre = (extent.corners.max(1) + extent.corners.min(1)) / 2 if rank < dimension else np.zeros(rank)
            centre[:rank] = mean * extent.widths[:rank]
            variances, axes = np.linalg.eigh(covariance)
            block = (axes / np.sqrt(variances)).T / extent.widths[:rank]
            self.most, self.least = map(float, np.linalg.svd(block, compute_uv=False)[[0, -1]])
            linear = np.eye(dimension) * self.least
            linear[:rank, :rank] = block
        self.radius = float(norms(linear[: self.rank] @ (extent.corners - centre[:, None])).max())
        self.centre, linear = extent.centre + centre @ extent.axes, linear @ extent.axes
        self.matrix = homogeneous(linear, -linear @ self.centre)
        self.inverse = homogeneous(np.linalg.inv(linear), self.centre)
        # The ends of the principal axes: two maps that move these alike move the shape alike.
        reach = extent.axes.T * extent.widths
        self.marks = self.centre[:, None] + np.concatenate([reach, -reach], 1)

    def bare(self) -> Standard:
        r"""
        Return a copy without the cells and samples, which take most of the memory.

        EXAMPLES::

            sage: from sage_affeq._approximate.standard import Extent, Outline, Standard
            sage: S = Standard(Extent(Outline.through([(0, 0), (8, 1)]), 0.01r), 1)
            sage: S.placed is S.bare().placed
            False
        """
        found = copy(self)
        found.outline = Outline(self.outline.coefficients, self.outline.slack)
        for name in ("placed", "rim", "samples"):
            vars(found).pop(name, None)
        return found

    @cached_property
    def placed(self) -> Outline:
        r"""
        The outline in standard position, with as many coordinates as the rank.

        EXAMPLES::

            sage: from sage_affeq._approximate.standard import Extent, Outline, Standard
            sage: Standard(Extent(Outline.through([(0, 0), (8, 1)]), 0.01r), 1).placed.dimension
            1
        """
        return self.outline.image(self.matrix[[*range(self.rank), -1]])

    @cached_property
    def rim(self) -> Rim:
        r"""
        The cells of the placed outline as seen from the origin.

        EXAMPLES::

            sage: from sage_affeq._approximate.standard import Extent, Outline, Standard
            sage: bool(Standard(Extent(Outline.through([(0, 0), (8, 1)]), 0.01r), 1).rim.low.min() <= 1e-9)
            True
        """
        cells = self.placed.cells
        ends = self.placed.at(cells.pieces[None], cells.u + np.array([[-0.5], [0.5]]) * cells.widths)
        radii, middle = norms(ends), norms(cells.middles)
        bulge = abs(radii[0] + radii[1] - 2 * middle) / 2
        low, high = np.minimum(radii.min(0), middle) - bulge, np.maximum(radii.max(0), middle) + bulge
        return Rim(ends[:, 0], ends[:, 1], radii, low, high, bulge)

    @cached_property
    def samples(self) -> Array:
        r"""
        Points spread over the outline, in its own coordinates: the middles of the cells and the ends of the pieces.

        EXAMPLES::

            sage: from sage_affeq._approximate.standard import Extent, Outline, Standard
            sage: Standard(Extent(Outline.through([(0, 0), (8, 0)]), 0.01r), 1).samples[:, -2:].tolist()
            [[0.0, 8.0], [0.0, 0.0]]
        """
        cells, ends, count = self.placed.cells, self.outline.ends, self.outline.count
        step = 2 + len(cells.u) // _MAX_SAMPLES
        # Of two ends that meet in consecutive pieces, one is enough.
        gaps = ends[:, 1:count] - ends[:, count:-1]
        loose = np.concatenate([[True], dots(gaps, gaps) > self.outline.rounding**2, [True]])
        joints, free = ends[:, :count][:, ~loose[:-1]], ends[:, np.concatenate([loose[:-1], loose[1:]])]
        thinned = [x[:, :: 1 + x.shape[1] // _MAX_SAMPLES] for x in (joints, free)]
        return np.concatenate([self.outline.at(cells.pieces[::step], cells.u[::step]), *thinned], 1)

    def apart(self, matrix: Array, others: Array) -> Array:
        r"""
        Return about how far a point of the shape lies from its image under one map, under each of a stack of others.

        For a map of the other orientation that is infinite, so that a flat shape's mirror is told from the identity.

        EXAMPLES::

            sage: from sage_affeq._approximate.standard import Extent, Outline, Standard, np
            sage: S = Standard(Extent(Outline.through([(-4, 0), (4, 0)]), 0.01r), None)
            sage: S.apart(np.eye(3), np.array([np.diag([-1.0, -1, 1]), np.diag([1.0, -1, 1])])).round(9).tolist()
            [8.0, inf]
        """
        distances = norms(moved(others - matrix, self.marks).swapaxes(0, 1)).max(1)
        return np.where(np.linalg.slogdet(others)[0] == np.linalg.slogdet(matrix)[0], distances, np.inf)
