r"""
Control polygons: their formulas, their images, and the zeros of their denominators

A *row* is a control point in homogeneous coordinates, `(wx, wy, \ldots, w)`. Numbers are held as
:mod:`sage_affeq._input.coordinates` describes.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from math import comb
from operator import mul
from typing import Any

from sage.all import QQ, SR, Expression, PolynomialRing, Rational

from ..._input.coordinates import common, exact, is_dot, lenient, tidy
from ..._input.parts import ControlPolygon, Formula, Part
from ..._input.symbols import free_symbol
from ..._numbers.reading import constant
from ..._support.errors import UnsupportedCurveError
from .angles import has_tangents, in_tangents
from .points import compare, literal
from .zeros import real_roots

Row = Sequence[Any]


def order(a: Any, b: Any) -> int:
    r"""
    Return the sign of the difference of two numbers, which may be floats or infinite.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.bezier import order
        sage: order(0.1, 1/10), order(pi, pi.n()), order(1, oo)
        (0, 1, -1)
    """
    if type(a) is type(b) and isinstance(a, (Rational, float)) and (type(a) is Rational or abs(a - b) > 1e-9 * abs(a)):
        return int(a > b) - int(a < b)
    return compare(literal(a), literal(b))


def sign(x: Any) -> int:
    r"""
    Return the sign of a number, which may be a float.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.bezier import sign
        sage: sign(1 - sqrt(2)), sign(0.5r)
        (-1, 1)
    """
    if isinstance(x, (Rational, float)):
        return int(x > 0) - int(x < 0)
    with suppress(UnsupportedCurveError):
        if has_tangents([x]):
            return in_tangents(x).sign()
    return literal(x).sign()


def numbers_of(polygon: ControlPolygon) -> list[Any]:
    r"""
    Return the coordinates and the weights of a control polygon.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.bezier import ControlPolygon, numbers_of
        sage: numbers_of(ControlPolygon(((0, 1), (2, 3)), (4, 5)))
        [0, 1, 2, 3, 4, 5]
    """
    return [*(x for point in polygon.points for x in point), *(polygon.weights or ())]


def is_turned(polygons: Sequence[ControlPolygon]) -> bool:
    r"""
    Return whether some polygons are to be read with generators for the tangents of odd angles.

    That is so if one with weights holds such a tangent, and none holds another function of an odd angle.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.bezier import ControlPolygon, is_turned
        sage: points = (1, 0), (1, tan(pi/18)), (0, 1)
        sage: [is_turned([ControlPolygon(points, w)]) for w in (None, (1, 2, 2), (1, cos(pi/18), 1))]
        [False, True, False]
    """
    weighted = any(x.weights and has_tangents(numbers_of(x)) for x in polygons)
    return weighted and has_tangents(y for x in polygons for y in numbers_of(x))


def exact_polygon(polygon: ControlPolygon) -> ControlPolygon | None:
    r"""
    Return a control polygon in exact real numbers, or ``None`` if its points coincide. Refuse a rounded float.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.bezier import ControlPolygon, exact_polygon
        sage: exact_polygon(ControlPolygon(((0.5, 0.0), (1.0, 0.1))))
        ControlPolygon(points=((1/2, 0), (1, 1/10)), weights=None)
        sage: exact_polygon(ControlPolygon(((cos(1)^2,), (1 - sin(1)^2,)))) is None
        True
    """
    if {type(x) for point in (*polygon.points, polygon.weights or ()) for x in point} == {Rational}:
        return polygon
    points = tuple(tuple(map(exact, point)) for point in polygon.points)
    found = ControlPolygon(points, polygon.weights and tuple(map(exact, polygon.weights)))
    irrational = [x for x in numbers_of(found) if type(x) is not Rational]
    read = in_tangents if is_turned([found]) else constant
    if unreal := [x for x in irrational if not read(x).is_real()]:
        raise ValueError(f"{unreal[0]} is not real; an arc needs real numbers")
    moves = (read(x) != read(y) for point in points[1:] for x, y in zip(point, points[0]))
    return found if (any(moves) if irrational else not is_dot(points)) else None


def rows_of(polygon: ControlPolygon, more: Sequence[Any] = ()) -> tuple[list[list[Any]], list[Any]]:
    r"""
    Return the rows of a control polygon, and some ``more`` numbers, all in one type.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.bezier import ControlPolygon, rows_of
        sage: rows_of(ControlPolygon(((0.5,), (3.0,)), (1.0, 2.0)))
        ([[1/2, 1], [6, 2]], [])
    """
    points, weights = polygon
    numbers = iter(common([*numbers_of(ControlPolygon(points, weights or (QQ(1),) * len(points))), *more]))
    found = [[next(numbers) for _ in point] for point in points]
    return [[*(w * x for x in point), w] for point, w in zip(found, [next(numbers) for _ in points])], list(numbers)


def formula_of(rows: Sequence[Row]) -> Formula:
    r"""
    Return the formula of a Bézier arc, given its rows.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.bezier import formula_of
        sage: formula_of(matrix(QQ, [[1, 0, 1], [1, 1, 1], [0, 2, 2]]).rows()).components
        ((-t^2 + 1)/(t^2 + 1), 2*t/(t^2 + 1))
    """
    numbers, n = [x for row in rows for x in row], len(rows) - 1
    if all(isinstance(x, Rational) for x in numbers):
        t = PolynomialRing(QQ, "t").gen()
    else:
        t = free_symbol("t", {str(v) for x in numbers if isinstance(x, Expression) for v in x.variables()})
    basis = [comb(n, k) * t**k * (1 - t) ** (n - k) for k in range(n + 1)]
    *above, below = (sum(x * f for x, f in zip(column, basis)) for column in zip(*rows))
    if t.parent() is SR and is_dot([(row[-1],) for row in rows]):
        below = rows[0][-1]
    return Formula(tuple(f / below for f in above), t, QQ(0), QQ(1))


def part_of(rows: Sequence[Row]) -> Part:
    r"""
    Return a Bézier arc as a control polygon if its weights are all positive or all negative, and otherwise as a
    formula.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.bezier import part_of
        sage: part_of(matrix(QQ, [[0, -2], [4, -2]]).rows()), part_of(matrix(QQ, [[1, -1], [1, 1]]).rows()).components
        (ControlPolygon(points=((0,), (-2,)), weights=None), (1/2/(t - 1/2),))
    """
    signs = {sign(row[-1]) for row in rows}
    if signs not in ({1}, {-1}):
        return formula_of(rows)
    points = tuple(tuple(tidy(x / row[-1]) for x in row[:-1]) for row in rows)
    side = signs.pop()
    weights = [(tidy(side * row[-1]),) for row in rows]
    return ControlPolygon(points, None if is_dot(weights) else tuple(w for (w,) in weights))


def check_weights(weights: Sequence[Any]) -> None:
    r"""
    Refuse the weights of a Bézier arc if its denominator has a zero from 0 to 1.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.bezier import check_weights
        sage: check_weights([1, -1/2, 1])
        sage: check_weights([1, -1, 1])
        Traceback (most recent call last):
        ...
        ValueError: the weights make the denominator zero on the arc; give positive weights
    """
    if {sign(w) for w in weights} in ({1}, {-1}):
        return
    # With s = t/(1 - t), the denominator is a multiple of this polynomial.
    coefficients = {k: literal(w) * comb(len(weights) - 1, k) for k, w in enumerate(weights)}
    if not coefficients[0] or not coefficients[len(weights) - 1] or any(s.sign() > 0 for s in real_roots(coefficients)):
        raise ValueError("the weights make the denominator zero on the arc; give positive weights")


def image(polygon: ControlPolygon, matrix: Sequence[Row]) -> Part:
    r"""
    Return the image of a Bézier arc under a matrix that acts on rows.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.bezier import ControlPolygon, image
        sage: image(ControlPolygon(((1.0,), (2.0,))), matrix(QQ, [[0, 1], [1, 0]]).rows())
        ControlPolygon(points=((1,), (1/2,)), weights=(1, 2))
    """
    *upper, (*slopes, corner) = matrix
    if all(type(x) is Rational for row in (*matrix, *polygon.points) for x in row) and not any(slopes) and corner == 1:
        points = tuple(tuple(sum(map(mul, row, point), row[-1]) for row in upper) for point in polygon.points)
        return polygon._replace(points=points)
    rows, entries = rows_of(polygon, [x for line in matrix for x in line])
    size = len(rows[0])
    lines = [entries[k : k + size] for k in range(0, len(entries), size)]
    images = [[sum(c * x for c, x in zip(line, row)) for line in lines] for row in rows]
    if not any(sign(row[-1]) for row in images):
        raise ValueError("the map takes a piece to infinity; leave that piece out")
    return part_of(images)


def key(x: Any) -> Any:
    r"""
    Return something to hash that is equal for two numbers that are written alike.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.bezier import key
        sage: key(0.5), key(pi)
        (0.5, None)
    """
    x = lenient(x)
    return None if isinstance(x, Expression) or (hasattr(x, "minpoly") and not isinstance(x, Rational)) else float(x)
