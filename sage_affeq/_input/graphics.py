r"""
Sage's graphics and matplotlib's paths

Both hold only floats. Coordinates are kept as they are, and an angle is read as a fraction of `\pi` where it is one.
No module is imported for a test of type: if it is not loaded, its classes have no instances.
"""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from math import atan2, isnan, tau
from typing import Any

from sage.all import QQ, SR, Rational, arctan2, cos, pi, sin

from .coordinates import Point, is_rounded, lenient, read_points
from .parts import ControlPolygon, Formula, Part
from .symbols import free_symbol

# How many vertices each of matplotlib's codes for a segment takes.
_SEGMENTS = {2: 1, 3: 2, 4: 3}
_MOVE, _CLOSE = 1, 79
# An angle is a fraction of pi if it is this near to one with such a denominator.
_MAX_DENOMINATOR = 3600
_SLACK = 2.0**-49


def _is(x: Any, module: str, name: str) -> bool:
    r"""
    Return whether something is an instance of a class, given by its module and its name.

    EXAMPLES::

        sage: from sage_affeq._input.graphics import _is
        sage: _is(line([(0, 0), (1, 1)]), "sage.plot.graphics", "Graphics"), _is(1, "no.such", "Class")
        (True, False)
    """
    return isinstance(x, getattr(sys.modules.get(module), name, ()))


def segments(points: Sequence[Point], closed: bool = False) -> list[ControlPolygon]:
    r"""
    Return the segments of the line through some points, some of which may have length zero.

    EXAMPLES::

        sage: from sage_affeq._input.graphics import segments
        sage: [part.points for part in segments([(0, 0), (1, 2)], closed=True)]
        [((0, 0), (1, 2)), ((1, 2), (0, 0))]
    """
    return [ControlPolygon(pair) for pair in pairwise([*points, *points[: int(closed)]])]


def _line(points: Sequence[Sequence[float]], closed: bool = False) -> list[ControlPolygon]:
    r"""
    Return the segments of a drawn line, which breaks where a point has NaN.

    EXAMPLES::

        sage: from sage_affeq._input.graphics import _line
        sage: len(_line([(0, 0), (1, 2), (2, float("nan")), (3, 0), (4, 0)]))
        2
    """
    gaps = [k for k, point in enumerate(points) if any(map(isnan, point))]
    runs = (points[a + 1 : b] for a, b in pairwise([-1, *gaps, len(points)]))
    return [part for run in runs for part in segments(read_points(list(run)), closed and not gaps)]


def _path(vertices: Any, codes: Any) -> list[ControlPolygon]:
    r"""
    Return the segments of matplotlib's vertices and codes.

    EXAMPLES::

        sage: from matplotlib.path import Path
        sage: from sage_affeq._input.graphics import _path
        sage: square = Path.unit_rectangle()
        sage: _path(square.vertices, square.codes)[-1].points
        ((0.0, 1.0), (0.0, 0.0))
    """
    if codes is None:
        return _line(vertices.tolist())
    # The vertex that goes with a closing or a stop means nothing, and may be NaN.
    codes = [int(code) for code in codes]
    points = read_points(
        [point if code in (_MOVE, *_SEGMENTS) else [0.0] * len(point) for point, code in zip(vertices.tolist(), codes)]
    )
    parts, k = [], 0
    first = here = points[0] if points else ()
    while k < len(codes) and codes[k]:
        code, size = codes[k], _SEGMENTS.get(codes[k], 1)
        if code not in (_MOVE, _CLOSE, *_SEGMENTS) or codes[k : k + size] != [code] * size:
            raise ValueError(
                f"the path's code {code} at the position {k} is unknown or lacks vertices; check its codes"
            )
        new = (first,) if code == _CLOSE else points[k : k + size]
        if code == _MOVE:
            first = new[0]
        else:
            parts.append(ControlPolygon((here, *new)))
        here, k = new[-1], k + size
    return parts


def _angle(x: float) -> Any:
    r"""
    Return the fraction of `\pi` or the number that an angle stands for, or else the float.

    EXAMPLES::

        sage: from sage_affeq._input.graphics import _angle
        sage: _angle(float(2*pi/7)), _angle(0.5r), _angle(float(sqrt(2)))
        (2/7*pi, 1/2, 1.4142135623730951)
    """
    turns = 2 * x / tau
    near = Fraction(turns).limit_denominator(_MAX_DENOMINATOR)
    return QQ((near.numerator, near.denominator)) * pi if abs(near - turns) <= _SLACK * abs(turns) else lenient(x)


def _radius(x: float) -> Any:
    r"""
    Return the number or the root of a simple fraction that a radius stands for, or else the float.

    EXAMPLES::

        sage: from sage_affeq._input.graphics import _radius
        sage: _radius(float(sqrt(3)/2)), _radius(float(pi))
        (1/2*sqrt(3), 3.141592653589793)
    """
    square = lenient(x * x) if is_rounded(x) and x < 1e9 else None
    return SR(square).sqrt() if isinstance(square, Rational) and square.height() <= _MAX_DENOMINATOR else lenient(x)


def _on_ellipse(direction: float, a: Any, b: Any) -> Any:
    r"""
    Return the `t`, within a quarter turn of an angle, at which `(a \cos t, b \sin t)` lies in its direction.

    EXAMPLES::

        sage: from sage_affeq._input.graphics import _on_ellipse
        sage: _on_ellipse(float(9*pi/4), 2, 1), _on_ellipse(float(pi), 2, 1)
        (2*pi + arctan(2), pi)
    """
    angle = _angle(direction)
    if float(a) == float(b):
        return angle
    near = atan2(float(a) * sin(direction), float(b) * cos(direction))
    turns = round((direction - near) / tau)
    if any(map(is_rounded, (angle, a, b))):
        return near + turns * tau
    if (quarters := SR(2 * angle / pi)).is_numeric() and quarters.is_integer():
        return angle
    return arctan2(a * sin(angle), b * cos(angle)) + 2 * turns * pi


def _ellipse(x: float, y: float, a: float, b: float, tilt: float = 0, sector: Sequence[float] = (0, tau)) -> list[Part]:
    r"""
    Return an ellipse with the centre `(x, y)` and the half axes `a` and `b`, or its arc in a sector of directions.

    EXAMPLES::

        sage: from sage_affeq._input.graphics import _ellipse
        sage: _ellipse(1.0, 0.0, 2.0, 1.0, float(pi/2))
        [Formula(components=(-sin(t) + 1, 2*cos(t)), parameter=t, start=0, end=2*pi)]
    """
    ((x, y, a, b, tilt, *sector),) = read_points([map(float, (x, y, a, b, tilt, *sector))])
    low, high = sorted(sector)
    if low == high or not (a or b):
        return []
    x, y, a, b = lenient(x), lenient(y), _radius(abs(a)), _radius(abs(b))
    t, angle = free_symbol("t", ()), _angle(tilt)
    ends = (QQ(0), 2 * pi) if high - low >= tau else (_on_ellipse(low, a, b), _on_ellipse(high, a, b))
    u, v = a * cos(t), b * sin(t)
    return [Formula((x + cos(angle) * u - sin(angle) * v, y + sin(angle) * u + cos(angle) * v), t, *ends)]


def _plane(primitive: Any) -> Sequence[Part]:
    r"""
    Return the parts of one primitive of a plane picture. Text has none.

    EXAMPLES::

        sage: from sage_affeq._input.graphics import _plane
        sage: len(_plane(polygon([(0, 0), (1, 0), (0, 1)])[0]))
        3
        sage: _plane(point((0, 0))[0])
        Traceback (most recent call last):
        ...
        TypeError: the picture holds a Point, which is no curve; use line, polygon, bezier_path, circle or arc
    """
    p = primitive
    if (closed := _is(p, "sage.plot.polygon", "Polygon")) or _is(p, "sage.plot.line", "Line"):
        return _line(list(zip(p.xdata, p.ydata)), closed)
    if _is(p, "sage.plot.bezier_path", "BezierPath"):
        return _path(p.vertices, p.codes)
    if _is(p, "sage.plot.circle", "Circle"):
        return _ellipse(p.x, p.y, p.r, p.r)
    if _is(p, "sage.plot.ellipse", "Ellipse"):
        return _ellipse(p.x, p.y, p.r1, p.r2, p.angle)
    if _is(p, "sage.plot.arc", "Arc"):
        return _ellipse(p.x, p.y, p.r1, p.r2, p.angle, (p.s1, p.s2))
    if _is(p, "sage.plot.text", "Text"):
        return []
    raise TypeError(
        f"the picture holds a {type(p).__name__}, which is no curve; use line, polygon, bezier_path, circle or arc"
    )


def _space(picture: Any, moves: Sequence[Any] = ()) -> Iterator[ControlPolygon]:
    r"""
    Yield the segments of a picture in space, after some transformations, of which the last comes first.

    EXAMPLES::

        sage: from sage_affeq._input.graphics import _space
        sage: [part.points for part in _space(line3d([(0, 0, 0), (1, 2, 3)]).translate(1, 0, 0))]
        [((1.0, 0.0, 0.0), (2.0, 2.0, 3.0))]
    """
    if _is(picture, "sage.plot.plot3d.base", "Graphics3dGroup"):
        if _is(picture, "sage.plot.plot3d.base", "TransformGroup"):
            moves = [*moves, picture.get_transformation()]
        for part in picture.all:
            yield from _space(part, moves)
        return
    closed = type(picture).__name__ == "IndexFaceSet" and len(picture.face_list()) == 1
    if closed or _is(picture, "sage.plot.plot3d.shapes2", "Line"):
        points = picture.face_list()[0] if closed else picture.points
        for move in reversed(moves):
            points = [move.transform_point(point) for point in points]
        yield from _line(points, closed)
    elif not _is(picture, "sage.plot.plot3d.shapes", "Text"):
        raise TypeError(
            f"the picture holds a {type(picture).__name__}, which is no curve; use polygon3d, or line3d with no radius"
        )


def read_graphics(given: Any) -> list[Part] | None:
    r"""
    Return the parts of one of Sage's pictures or of matplotlib's paths, and ``None`` for anything else.

    EXAMPLES::

        sage: from sage_affeq._input.graphics import read_graphics
        sage: len(read_graphics(circle((0, 0), 1) + line([(0, 0), (1, 0), (1, 1)]))), read_graphics([x, x^2])
        (3, None)
    """
    if _is(given, "sage.plot.graphics", "Graphics"):
        return [part for primitive in given for part in _plane(primitive)]
    if _is(given, "sage.plot.primitive", "GraphicPrimitive"):
        return list(_plane(given))
    if _is(given, "sage.plot.plot3d.base", "Graphics3d"):
        return list(_space(given))
    return list(_path(given.vertices, given.codes)) if _is(given, "matplotlib.path", "Path") else None
