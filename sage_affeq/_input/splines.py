r"""
The Bézier arcs of a B-spline

A spline of degree `p` with `n` control points has `n + p + 1` knots `u_0 \le u_1 \le \cdots`, and is defined from `u_p`
to `u_n`. Between two neighbouring knots `a < b` there, its Bézier points are the values `f(a, .., a, b, .., b)` of the
blossom, which de Boor's algorithm gives. Rational splines are the same in homogeneous coordinates.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import Any

from .._support.errors import check_degree
from .coordinates import Point, common


def _degree(count: int, knots: Sequence[Any], order: Callable[[Any, Any], int]) -> tuple[int, list[int]]:
    r"""
    Return the degree of a spline with so many points, and the positions of the knots that start an arc.

    EXAMPLES::

        sage: from sage_affeq._input.splines import _degree
        sage: _degree(4, [0, 0, 0, 1, 2, 2, 2], lambda a, b: sign(a - b))
        (2, [2, 3])
    """
    degree = len(knots) - count - 1
    if not 1 <= degree < count:
        raise ValueError(
            f"{len(knots)} knots do not fit {count} points; for the degree p, from 1 to {count - 1}, "
            f"give {count + 1} + p knots"
        )
    check_degree(degree)
    steps = [order(b, a) for a, b in pairwise(knots)]
    if -1 in steps:
        k = steps.index(-1)
        raise ValueError(f"the knots decrease from {knots[k]} to {knots[k + 1]} at the position {k}; sort them")
    starts = [k for k in range(degree, count) if steps[k]]
    if not starts:
        raise ValueError(
            f"the knots at the positions {degree} to {count} are all equal, so the range is empty; part them"
        )
    return degree, starts


def _inserted(rows: list[list[Any]], left: Sequence[Any], right: Sequence[Any], value: Any) -> list[list[Any]]:
    r"""
    Return the `p + 1` points of one arc of a spline, once the `p` knots on its ``left`` are all ``value``.

    EXAMPLES::

        sage: from sage_affeq._input.splines import _inserted
        sage: _inserted([[0], [2], [8]], [0, 1], [2, 3], 1)
        [[1], [2], [8]]
    """
    found = [rows[-1]]
    for level in range(len(left)):
        shares = [(value - a) / (b - a) for a, b in zip(left[level:], right)]
        rows = [[x + s * (y - x) for x, y in zip(p, q)] for s, (p, q) in zip(shares, pairwise(rows))]
        found.append(rows[-1])
    return found[::-1]


def bezier_rows(
    points: Sequence[Point], knots: Sequence[Any], weights: Sequence[Any] | None, order: Callable[[Any, Any], int]
) -> Iterator[list[list[Any]]]:
    r"""
    Yield the control points of each arc of a spline; if there are ``weights``, as rows `(wx, wy, .., w)`.

    The function ``order`` gives the sign of the difference of two knots.

    EXAMPLES::

        sage: from sage_affeq._input.coordinates import read_points
        sage: from sage_affeq._input.splines import bezier_rows
        sage: points = read_points([(0, 0), (2, 4), (4, 0)])
        sage: list(bezier_rows(points, [QQ(k) for k in range(6)], None, lambda a, b: sign(a - b)))
        [[[1, 2], [2, 4], [3, 2]]]
    """
    count, size = len(points), len(points[0])
    degree, starts = _degree(count, knots, order)
    numbers = common([*(x for point in points for x in point), *knots, *(weights or ())])
    rows = [numbers[k * size : (k + 1) * size] for k in range(count)]
    knots = numbers[count * size :][: len(knots)]
    if weights is not None:
        rows = [[*(w * x for x in row), w] for row, w in zip(rows, numbers[-count:])]
    for k in starts:
        left, right = knots[k - degree + 1 : k + 1], knots[k + 1 : k + degree + 1]
        clamped = _inserted(rows[k - degree : k + 1], left, right, left[-1])
        yield _inserted(clamped[::-1], right[::-1], [left[-1]] * degree, right[0])[::-1]
