r"""
Boxes with sides parallel to the axes
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .sampling import Array


@dataclass
class Box:
    r"""
    The box between the corners ``low`` and ``high``.

    EXAMPLES::

        sage: from sage_affeq._display.boxes import Box
        sage: Box.around([[0, 3], [4, 1]]).corners.tolist()
        [[0.0, 1.0], [4.0, 3.0]]
    """

    low: Array
    high: Array

    @staticmethod
    def around(*groups: Array) -> Box:
        r"""
        Return the smallest box that holds some groups of points, leaving out NaN.

        EXAMPLES::

            sage: from sage_affeq._display.boxes import Box
            sage: Box.around([[0, 3]], [[4, 1], [float("nan"), 1]]).high.tolist()
            [4.0, 3.0]
        """
        points = np.concatenate([np.asarray(group, dtype=float) for group in groups])
        return Box(np.nanmin(points, axis=0), np.nanmax(points, axis=0))

    @property
    def corners(self) -> Array:
        r"""
        The lowest and the highest corner.

        EXAMPLES::

            sage: from sage_affeq._display.boxes import Box
            sage: Box.around([[1, 2, 3]]).corners.shape
            (2, 3)
        """
        return np.array([self.low, self.high])

    @property
    def centre(self) -> Array:
        r"""
        The centre.

        EXAMPLES::

            sage: from sage_affeq._display.boxes import Box
            sage: Box.around([[0, 3], [4, 1]]).centre.tolist()
            [2.0, 2.0]
        """
        return (self.low + self.high) / 2

    @property
    def size(self) -> float:
        r"""
        The longest side.

        EXAMPLES::

            sage: from sage_affeq._display.boxes import Box
            sage: Box.around([[0, 3], [4, 1]]).size
            4.0
        """
        return float((self.high - self.low).max())

    def padded(self, margin: float, least: float = 0) -> Box:
        r"""
        Return the box with a ``margin`` all round, and no side shorter than ``least``; both as parts of its size.

        EXAMPLES::

            sage: from sage_affeq._display.boxes import Box
            sage: Box.around([[0, 0], [4, 0]]).padded(0.25r, 1r).corners.tolist()
            [[-1.0, -2.0], [5.0, 2.0]]
        """
        extra = np.maximum(margin * self.size, (least * self.size - (self.high - self.low)) / 2)
        return Box(self.low - extra, self.high + extra)

    def holds(self, points: Array) -> Array:
        r"""
        Return for each point whether it is in the box.

        EXAMPLES::

            sage: from numpy import array
            sage: from sage_affeq._display.boxes import Box
            sage: Box.around([[0, 0], [1, 1]]).holds(array([[1, 0], [1, 2]])).tolist()
            [True, False]
        """
        return ((self.low <= points) & (points <= self.high)).all(axis=-1)

    def crossing(self, starts: Array, steps: Array) -> tuple[Array, Array]:
        r"""
        Return the multiples of the steps at which some lines enter and leave. One that misses leaves before it enters.

        EXAMPLES::

            sage: from numpy import array
            sage: from sage_affeq._display.boxes import Box
            sage: [float(s) for s in Box.around([[0, 0], [4, 4]]).crossing(array([1, 1]), array([1, 0]))]
            [-1.0, 3.0]
        """
        with np.errstate(all="ignore"):
            first, second = (self.low - starts) / steps, (self.high - starts) / steps
        return np.fmin(first, second).max(axis=-1), np.fmax(first, second).min(axis=-1)
