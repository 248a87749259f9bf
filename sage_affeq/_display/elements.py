r"""
The mirrors, axes and centres of some symmetries
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from .boxes import Box
from .sampling import Array, lengths

_EPSILON = 1e-7


@dataclass
class Element:
    r"""
    The flat through ``point`` with the orthonormal ``directions``, which a map keeps pointwise unless it ``slides``.

    EXAMPLES::

        sage: from numpy import eye, zeros
        sage: from sage_affeq._display.elements import Element
        sage: Element(zeros(3), eye(3)[:1]).kind
        'axis'
    """

    point: Array
    directions: Array
    slides: bool = False

    @property
    def kind(self) -> str:
        r"""
        One of ``"centre"``, ``"mirror"`` and ``"axis"``.

        EXAMPLES::

            sage: from numpy import eye, zeros
            sage: from sage_affeq._display.elements import Element
            sage: [Element(zeros(2), eye(2)[:k]).kind for k in (0, 1)]
            ['centre', 'mirror']
        """
        dimension = len(self.directions)
        return "centre" if not dimension else "mirror" if dimension == len(self.point) - 1 else "axis"

    def outline(self, box: Box) -> Array:
        r"""
        Return the corners, in order, of the part inside a box; none if it misses the box.

        EXAMPLES::

            sage: from numpy import array, eye, ones
            sage: from sage_affeq._display.elements import Box, Element
            sage: cube = Box.around([[0, 0, 0], [2, 2, 2]])
            sage: Element(ones(3), eye(3)[:1]).outline(cube).tolist()
            [[0.0, 1.0, 1.0], [2.0, 1.0, 1.0]]
            sage: len(Element(ones(3), eye(3)[:2]).outline(cube)), len(Element(5r*ones(3), eye(3)[:2]).outline(cube))
            (4, 0)
        """
        if not len(self.directions):
            return self.point[None][box.holds(self.point[None])]
        if len(self.directions) == 1:
            enter, leave = box.crossing(self.point, self.directions[0])
            return self.point + np.array([enter, leave] if enter < leave else [])[:, None] * self.directions[0]
        corners = np.array(list(product(*box.corners.T)))
        heights = (corners - self.point) @ np.cross(*self.directions)
        edges = [(i, i | bit) for i in range(8) for bit in (1, 2, 4) if (heights[i] > 0) != (heights[i | bit] > 0)]
        cuts = np.array(
            [(corners[i] * heights[j] - corners[j] * heights[i]) / (heights[j] - heights[i]) for i, j in edges]
        )
        return cuts[np.argsort(np.arctan2(*self.directions @ (cuts - cuts.mean(axis=0)).T))] if edges else cuts


def _solutions(linear: Array, shift: Array, slack: float = _EPSILON) -> Element:
    r"""
    Return the flat of the points that solve a linear system or, marked as sliding, that come closest to it.

    EXAMPLES::

        sage: from numpy import array
        sage: from sage_affeq._display.elements import _solutions
        sage: flat = _solutions(array([[0, 0], [0, 2]]), array([1, 6]))
        sage: flat.point.tolist(), abs(flat.directions).tolist(), flat.slides
        ([0.0, 3.0], [[1.0, 0.0]], True)
    """
    left, sizes, right = np.linalg.svd(linear)
    rank = int((sizes > slack).sum())
    point = (shift @ left[:, :rank] / sizes[:rank]) @ right[:rank]
    return Element(point, right[rank:], bool(lengths(linear @ point - shift) > slack))


def _kept(matrix: Array, slack: float = _EPSILON) -> list[Element]:
    r"""
    Return the elements of one map: what it fixes, or what an isometry slides along. Only involutions have mirrors.

    EXAMPLES:

    A projective involution of the plane has a centre as well as a mirror::

        sage: from numpy import eye
        sage: from sage_affeq._display.elements import _kept
        sage: [(x.kind, x.point.round(6).tolist()[0]) for x in _kept(eye(3)[[1, 0, 2]])]
        [('mirror', 1.0), ('centre', -1.0)]
    """
    size, affine = len(matrix), abs(matrix[0, 1:]).max() < _EPSILON
    matrix = matrix / (matrix[0, 0] if affine else abs(np.linalg.det(matrix)) ** (1 / size))
    rigid = affine and abs(matrix[1:, 1:].T @ matrix[1:, 1:] - np.eye(size - 1)).max() < slack
    involution = abs(matrix @ matrix - np.eye(size)).max() < slack
    moved = [matrix - sign * np.eye(size) for sign in ((1,) if affine else (1, -1))]
    found = [_solutions(x[:, 1:], -x[:, 0], slack) for x in moved]
    return [
        x
        for x in found
        if len(x.directions) < size - 1 and (rigid or (not x.slides and (involution or x.kind != "mirror")))
    ]


def elements(matrices: Sequence[Array], box: Box, slack: float = 0) -> list[Element]:
    r"""
    Return the different elements of some maps that meet a window. One that is kept pointwise hides a sliding one.

    The maps may be off by the ``slack``, as a part of the window.

    EXAMPLES::

        sage: from sage_affeq import symmetries
        sage: from sage_affeq._display.elements import Box, elements
        sage: maps = [matrix for _, matrix in symmetries([cos(x)^3, sin(x)^3])._real_maps(None)]
        sage: sorted(x.kind for x in elements(maps, Box.around([[-1, -1], [1, 1]])))
        ['centre', 'mirror', 'mirror', 'mirror', 'mirror']
    """
    # In the coordinates of the window one tolerance serves curves of all sizes.
    frame = np.diag([1, *[box.size] * len(box.low)])
    frame[1:, 0] = box.centre
    inverse = np.linalg.inv(frame)
    slack, keys, found = max(slack, _EPSILON), np.empty((0, len(box.low) * (len(box.low) + 1))), []
    for x in sorted((x for matrix in matrices for x in _kept(inverse @ matrix @ frame, slack)), key=lambda x: x.slides):
        key = np.concatenate([x.point, (x.directions.T @ x.directions).ravel()])
        if not (abs(keys - key).max(axis=1) < max(slack, 1e-6)).any():
            keys = np.vstack([keys, key])
            found.append(Element(box.centre + box.size * x.point, x.directions, x.slides))
    return [x for x in found if len(x.outline(box))]
