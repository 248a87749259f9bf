r"""
The choice of the points to mark, and of the places of their labels
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.spatial import cKDTree

from .boxes import Box
from .members import images
from .sampling import Array, finite, lengths
from .strokes import evenly
from .traces import Trace

_CANDIDATES = 120


def candidates(trace: Trace, box: Box) -> Array:
    r"""
    Return points of a curve inside a box, at about equal distances along it.

    EXAMPLES::

        sage: from sage_affeq import ParametricCurve
        sage: from sage_affeq._display.marks import Box, candidates
        sage: u, v = candidates(ParametricCurve([x, x^2])._traces()[0], Box.around([[0, 0], [2, 2]])).T
        sage: len(u), bool(abs(v - u*u).max() < 1e-12), bool(v.max() <= 2)
        (120, True, True)
    """
    inside = box.holds(trace.points)
    way = np.cumsum([0, *np.where(inside[1:] & inside[:-1], lengths(np.diff(trace.points, axis=0)), 0)])
    points = finite(trace.function(np.interp(way[-1] * (np.arange(_CANDIDATES) + 0.382) / _CANDIDATES, way, trace.at)))
    return points[box.holds(points)] if way[-1] else trace.stretches[0][:1]


def chosen(points: Array, matrices: Sequence[Array], box: Box, number: int) -> Array:
    r"""
    Return some of the points such that they and their images lie far apart, with as many images in the box as can be.

    EXAMPLES:

    A point on the mirror would be its own image, and the image of the last is out of sight::

        sage: from numpy import array, diag
        sage: from sage_affeq._display.marks import Box, chosen
        sage: points = array([[0, 1], [1, 1], [4, 1]], dtype=float)
        sage: chosen(points, [diag([1, -1, 1])], Box.around([[-2, 0], [5, 2]]), 1).tolist()
        [[1.0, 1.0]]
    """
    orbits = np.stack([points, *(images(matrix, points) for matrix in matrices)], axis=1)
    # The first map counts for more than all the others.
    seen = box.padded(-0.03).holds(orbits) @ np.array([1, len(matrices) + 1, *[1] * len(matrices)])[: orbits.shape[1]]
    best = seen >= np.sort(seen)[-min(len(seen), max(2, len(seen) // 4))]
    orbits = orbits[best]
    own = lengths(orbits[:, :, None] - orbits[:, None])
    # Maps that agree on the whole curve, as the mirror in its plane does with the identity, cannot be kept apart.
    own[:, ~(own > 1e-9 * box.size).any(axis=0)] = np.inf
    room, found = number * (np.where(np.isnan(own), np.inf, own).min(axis=(1, 2)) + box.size / 25), []
    # Of the points with enough room, those in the middle of the picture come first.
    central = 1 - 0.3 * lengths(orbits[:, 0] - np.median(orbits[:, 0], axis=0)) / box.size
    for _ in range(min(number, len(orbits))):
        found.append(int((np.minimum(room, box.size / 4) * central).argmax()))
        apart = lengths(orbits[:, :, None] - orbits[found[-1]])
        room = np.minimum(room, np.minimum(apart[:, 0, 0], 2 * np.nanmin(apart, axis=(1, 2))))
    return orbits[found, 0]


def label_places(points: Array, lines: Sequence[Array], box: Box, aspect: Any = None) -> list[Array]:
    r"""
    Return a place beside each point that is as clear as can be of the lines, the points and the other places.

    In the plane, distances are those on the page under the option ``aspect_ratio`` = ``aspect``.

    EXAMPLES::

        sage: from numpy import array
        sage: from sage_affeq._display.marks import Box, label_places
        sage: (place,) = label_places(array([[0, 0]]), [array([[-9, 0], [9, 0]])], Box.around([[-9, -9], [9, 9]]))
        sage: bool(abs(place[0]) < 0.1 < abs(place[1]))
        True
    """
    if aspect is not None and len(box.low) == 2:
        width, height = box.padded(1e-9).high - box.low
        scale = np.array([1, width / height if aspect in ("auto", "automatic") else float(aspect)])
        scaled = label_places(points * scale, [line * scale for line in lines], Box.around(box.corners * scale))
        return [place / scale for place in scaled]
    angles = np.arange(16) * np.pi / 8
    circle = np.stack([np.cos(angles), *[-np.cos(angles) / 2] * (len(box.low) - 2), np.sin(angles)], axis=1)
    tree = cKDTree(np.concatenate([points, *(evenly(line, box.size / 200) for line in lines)]))
    places: list[Array] = []
    for point in points:
        around = point + 0.035 * box.size * circle
        room = np.min([tree.query(around)[0], *(0.6 * lengths(around - place) for place in places)], axis=0)
        places.append(around[room.argmax()])
    return places
