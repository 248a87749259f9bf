r"""
The geometry of a map that is known only roughly

This names maps as :mod:`sage_affeq._geometry.motions` does. Whatever moves no point of the shape by more than the
tolerance counts as zero.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from sage.all import QQ, pi

from .._geometry.motions import Motion
from .outline import Array, moved


class Reach(NamedTuple):
    r"""
    The ball around a shape, by its ``centre`` and ``radius``, on which maps are told apart up to a ``tolerance``.

    EXAMPLES::

        sage: from sage_affeq._approximate.motions import Reach, np
        sage: Reach(np.zeros(2), 10r, 0.5r).blur
        0.05
    """

    centre: Array
    radius: float
    tolerance: float

    @property
    def blur(self) -> float:
        r"""
        How much an entry of a linear part may be off.

        EXAMPLES::

            sage: from sage_affeq._approximate.motions import Reach, np
            sage: Reach(np.zeros(2), 2r, 0.5r).blur
            0.25
        """
        return self.tolerance / self.radius

    @property
    def marks(self) -> Array:
        r"""
        The ends of the ball's diameters along the axes.

        EXAMPLES::

            sage: from sage_affeq._approximate.motions import Reach, np
            sage: Reach(np.ones(1), 2r, 0.5r).marks.tolist()
            [[3.0, -1.0]]
        """
        unit = np.eye(len(self.centre))
        return self.centre[:, None] + self.radius * np.concatenate([unit, -unit], 1)

    def agree(self, first: Array, second: Array) -> bool:
        r"""
        Return whether two maps move the ball alike, each being allowed the tolerance.

        EXAMPLES::

            sage: from sage_affeq._approximate.motions import Reach, np
            sage: Reach(np.zeros(1), 2r, 0.1r).agree(np.eye(2), np.diag([1.05, 1]))
            True
        """
        return bool(np.linalg.norm(moved(first - second, self.marks), axis=0).max() <= 2 * self.tolerance)

    def ratio(self, matrix: Array) -> float | None:
        r"""
        Return the ratio of a map that is a similarity within the tolerance, and otherwise ``None``.

        EXAMPLES::

            sage: from sage_affeq._approximate.motions import Reach, np
            sage: [Reach(np.zeros(2), 1r, 0.1r).ratio(np.diag([2, a, 1.0])) for a in (2.125r, 3r)]
            [2.0625, None]
        """
        sizes = np.linalg.svd(matrix[:-1, :-1], compute_uv=False)
        return float(sizes.mean()) if sizes[0] - sizes[-1] <= 2 * self.blur else None

    def rounded(self, entries: Array, length: bool) -> Array:
        r"""
        Return lengths, or else entries of a linear part, without the digits that the tolerance leaves open.

        EXAMPLES::

            sage: from sage_affeq._approximate.motions import Reach, np
            sage: [Reach(np.zeros(2), 100r, 0.1r).rounded(np.array([1/3.0r]), x).tolist() for x in (True, False)]
            [[0.3], [0.333]]
        """
        return np.round(entries, int(np.ceil(-np.log10(self.tolerance if length else self.blur) - 0.1))) + 0.0


def _direction(vector: Array, reach: Reach) -> list[Any]:
    r"""
    Return a vector scaled so that its first entry that is not negligible is 1.

    EXAMPLES::

        sage: from sage_affeq._approximate.motions import Reach, _direction, np
        sage: _direction(np.array([1e-9, -2, 1]), Reach(np.zeros(3), 1r, 0.001r))
        [0.0, 1.0, -0.5]
    """
    vector = np.where(abs(vector) > min(reach.blur, 0.1) * abs(vector).max(), vector, 0.0)
    return (vector / vector[vector.nonzero()[0][0]] + 0.0).tolist()


def _turn(rotation: Array, reach: Reach) -> tuple[list[Any] | None, Any]:
    r"""
    Return the axis and the angle of a rotation of the plane or of space, a plain one as a multiple of `\pi`.

    EXAMPLES::

        sage: from sage_affeq._approximate.motions import Reach, _turn, np
        sage: _turn(np.roll(np.eye(3), 1r, 0r), Reach(np.zeros(3), 1r, 0.001r))  # tol 1e-9
        ([1.0, 1.0, 1.0], 2/3*pi)
    """
    twist, axis = rotation - rotation.T, None
    if len(rotation) == 2:
        angle = np.arctan2(twist[1, 0], rotation.trace())
    else:
        axis = _direction(np.linalg.svd(rotation - np.eye(3))[2][-1], reach)
        angle = np.arctan2(twist[[2, 0, 1], [1, 2, 0]] @ axis / np.linalg.norm(axis), rotation.trace() - 1)
    for q in range(1, 13):
        p = round(angle / np.pi * q)
        if p and abs(angle - np.pi * p / q) <= min(reach.blur, 0.01):
            return axis, QQ((q if p == -q else p, q)) * pi
    return axis, float(angle)


def motion(matrix: Array, reach: Reach) -> Motion:
    r"""
    Return the motion of a homogeneous matrix in at most three dimensions, with floats for its numbers.

    EXAMPLES::

        sage: from sage_affeq._approximate.motions import Reach, motion, np
        sage: reach = Reach(np.zeros(2), 1r, 0.001r)
        sage: rows = [[1, 0, 0], [0, -1.0001, 1]], [[1, 0, 1], [0, -1, 0]], [[1, 1, 0], [0, 1, 0]]
        sage: [motion(np.array([*x, [0, 0, 1]], float), reach).name for x in rows]
        ['reflection', 'glide reflection', 'shear']
    """
    n, linear, centre = len(matrix) - 1, matrix[:-1, :-1], reach.centre
    left, sizes, right = np.linalg.svd(np.eye(n) - linear)
    rank, shift = int((sizes > 2 * reach.blur).sum()), linear @ centre + matrix[:-1, -1] - centre
    point = (centre + (shift @ left[:, :rank] / sizes[:rank]) @ right[:rank]).tolist()
    rest = left[:, rank:] @ (shift @ left[:, rank:])
    slide: Any = rest.tolist() if np.linalg.norm(rest) > reach.tolerance else None
    scalar: Any = float(linear.trace()) / n
    ratio: Any = reach.ratio(matrix)
    if not rank:
        return Motion("translation", slide=slide) if slide else Motion("identity")
    if abs(linear - scalar * np.eye(n)).max() <= reach.blur:
        if abs(scalar + 1) > reach.blur:
            return Motion("homothety", point, ratio=scalar)
        return Motion("rotation", point, angle=pi) if n == 2 else Motion("point reflection", point)
    if ratio is None:
        if rank > 1 or slide:
            return Motion("affine map", point if rank == n else None)
        factor: Any = float(linear.trace()) - (n - 1)
        plain = next(
            (x for k, x in ((1, "shear"), (-1, "oblique reflection")) if abs(factor - k) <= 2 * reach.blur), ""
        )
        return Motion(plain or "stretch", point, normal=_direction(right[0], reach), ratio=None if plain else factor)
    sign, rigid = int(np.sign(np.linalg.det(linear))), abs(ratio - 1) <= 2 * reach.blur
    _, sizes, right = np.linalg.svd(np.eye(n) - linear / ratio)
    if sign < 0 and sizes[1] <= 2 * reach.blur / ratio:
        name = "dilative reflection" if not rigid else "glide reflection" if slide else "reflection"
        return Motion(name, point, normal=_direction(right[0], reach), slide=slide, ratio=None if rigid else ratio)
    axis, angle = _turn(sign * linear / ratio, reach)
    if not rigid:
        return Motion("spiral similarity", point, axis, angle=angle, ratio=ratio * sign)
    if sign > 0:
        return Motion("screw motion" if slide else "rotation", point, axis, angle=angle, slide=slide)
    half: Any = np.pi if isinstance(angle, float) else pi
    return Motion("rotary reflection", point, axis, axis, angle - half if float(angle) > 0 else angle + half)
