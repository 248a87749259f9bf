r"""
The maximal arcs of a union of polynomial Bézier arcs over the rationals

Two proper polynomial parametrizations of one curve differ by `t \mapsto at + b`. So each curve has one canonical
parametrization, which can be hashed, and the arcs on it are intervals. A maximal arc has one control polygon of least
degree, up to its direction.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import pairwise
from math import comb
from operator import le, sub
from typing import Any

from sage.all import QQ, ZZ

from ..._numbers.field import RATIONALS
from ..rational.form import RationalForm
from ..rational.luroth import make_proper

Point = tuple[Any, ...]
# Control points; or the coefficients of a polynomial curve, lowest first.
Polygon = tuple[Point, ...]
_ZERO, _ONE = QQ(0), QQ(1)


def _coefficients(polygon: Polygon) -> list[Point]:
    r"""
    Return the coefficients of a Bézier arc, up to its true degree.

    EXAMPLES::

        sage: from sage_affeq._shapes.pieces.polygons import _coefficients
        sage: _coefficients(((0, 0), (1, 2), (2, 4)))
        [(0, 0), (2, 4)]
    """
    degree, row, found = len(polygon) - 1, list(polygon), [polygon[0]]
    for k in range(1, degree + 1):
        row = [tuple(map(sub, y, x)) for x, y in pairwise(row)]
        found.append(row[0] if k == degree else tuple([x * comb(degree, k) for x in row[0]]))
    while len(found) > 1 and not any(found[-1]):
        found.pop()
    return found


def _composed(coefficients: Sequence[Point], scale: Any, shift: Any) -> list[Point]:
    r"""
    Return the coefficients after ``scale * t + shift`` is put for `t`.

    EXAMPLES::

        sage: from sage_affeq._shapes.pieces.polygons import _composed
        sage: _composed([(0, 0), (1, 0), (0, 1)], 2, 1)
        [(1, 1), (2, 4), (0, 4)]
    """
    found = list(coefficients)
    for start in range(len(found) - 1 if shift else 0):
        for k in range(len(found) - 2, start - 1, -1):
            found[k] = tuple([x + shift * y for x, y in zip(found[k], found[k + 1])])
    return found if scale == 1 else [tuple([x * scale**k for x in c]) for k, c in enumerate(found)]


def _control_polygon(coefficients: Sequence[Point], start: Any, end: Any) -> Polygon:
    r"""
    Return the control points of a polynomial curve over an interval.

    EXAMPLES::

        sage: from sage_affeq._shapes.pieces.polygons import _control_polygon
        sage: _control_polygon([(0, 0), (1, 0), (0, 1)], QQ(-1), QQ(1))
        ((-1, 1), (0, -1), (1, 1))
    """
    degree = len(coefficients) - 1
    moved = _composed(coefficients, end - start, start)
    row, found = [tuple([x / comb(degree, k) for x in c]) for k, c in enumerate(moved)], []
    while row:
        found.append(row[0])
        row = [tuple([x + y for x, y in zip(p, q)]) for p, q in pairwise(row)]
    return tuple(found)


def _extremes(polynomial: Any) -> tuple[Any, Any] | None:
    r"""
    Return the least and the greatest value of a polynomial on `[0, 1]`, or ``None`` if it turns at an irrational place.

    EXAMPLES::

        sage: from sage_affeq._shapes.pieces.polygons import _extremes
        sage: t = polygen(QQ)
        sage: _extremes(t^2 - t), _extremes(t^3 - t)
        ((-1/4, 0), None)
    """
    places = [_ZERO, _ONE]
    for f, k in polynomial.derivative().factor():
        if f.degree() == 1:
            places.append(min(max(-f[0] / f[1], _ZERO), _ONE))
        elif k % 2 and f.number_of_roots_in_interval(0, 1):
            return None
    values = [polynomial(x) for x in places]
    return min(values), max(values)


def _proper(polygon: Polygon, coefficients: list[Point]) -> tuple[list[Point], Any, Any] | None:
    r"""
    Return a proper parametrization of a Bézier arc with its interval, or ``None`` if an end of that is irrational.

    EXAMPLES::

        sage: from sage_affeq._shapes.pieces.polygons import _coefficients, _proper
        sage: polygon = tuple(tuple(map(QQ, p)) for p in [(0, 0), (2, 2), (1, 1)])
        sage: _proper(polygon, _coefficients(polygon))
        ([(0, 0), (-3, -3)], -4/9, 0)
    """
    top, degree = coefficients[-1], len(coefficients) - 1
    if degree == 1:
        return coefficients, _ZERO, _ONE
    j = next(j for j, x in enumerate(top) if x)
    if all(x * top[j] == y * c[j] for c in coefficients[1:-1] for x, y in zip(c, top)):
        places = [p[j] for p in polygon]
        if all(map(le, places, places[1:])) or all(map(le, places[1:], places)):
            return _coefficients((polygon[0], polygon[-1])), _ZERO, _ONE
    elif ZZ(degree).is_prime():
        return coefficients, _ZERO, _ONE
    ring = RATIONALS.polynomials
    form, fractions = make_proper(RationalForm(RATIONALS, [ring.one(), *(ring(list(c)) for c in zip(*coefficients))]))
    inner = ring.gen()
    for above, below in fractions:
        inner = above(inner) // below(inner)
    unit, *others = form.polynomials
    ends = _extremes(inner)
    return ends and ([tuple(f[k] / unit[0] for f in others) for k in range(form.degree + 1)], *ends)


def _canonical(coefficients: Sequence[Point]) -> tuple[Polygon, Any, Any]:
    r"""
    Return the canonical parametrization `c` of a proper polynomial curve `p`, and `a, b` with `c(s) = p(as + b)`.

    The shift clears one entry of the second highest coefficient. The degrees that are left have no common divisor, so a
    product of powers of the coefficients' first entries has the weight 1, and the scale makes it 1.

    EXAMPLES::

        sage: from sage_affeq._shapes.pieces.polygons import _canonical
        sage: _canonical([(1, 1), (2, 4), (0, 4)])
        (((0, 0), (1, 0), (0, 1)), 1/2, -1/2)
    """
    degree, top = len(coefficients) - 1, coefficients[-1]
    j = next(j for j, x in enumerate(top) if x)
    shift = -coefficients[-2][j] / (top[j] * degree)
    centred = _composed(coefficients, 1, shift)
    weight, product = 0, _ONE
    for k in range(1, degree + 1):
        if weight != 1 and (first := next(filter(None, centred[k]), None)):
            weight, u, v = ZZ(weight).xgcd(k) if weight else (k, 0, 1)
            product = product**u * first**v
    return tuple(_composed(centred, ~product, 0)), ~product, shift


def maximal_polygons(polygons: Iterable[Polygon]) -> list[Polygon] | None:
    r"""
    Return the control polygons of the maximal arcs of a union, or ``None`` if one of them is not rational.

    EXAMPLES::

        sage: from sage_affeq._shapes.pieces.polygons import maximal_polygons
        sage: given = [[(0, 0), (1, 1)], [(4, 4), (2, 2), (1, 1)], [(5, 5), (6, 6)]]
        sage: maximal_polygons(tuple(tuple(map(QQ, p)) for p in polygon) for polygon in given)
        [((0, 0), (4, 4)), ((5, 5), (6, 6))]
    """
    carriers: dict[Polygon, list[tuple[Any, Any, Polygon | None]]] = {}
    for polygon in polygons:
        given = _coefficients(polygon)
        if len(given) == 1:
            continue
        if (proper := _proper(polygon, given)) is None:
            return None
        carrier, scale, shift = _canonical(proper[0])
        start, end = sorted((x - shift) / scale for x in proper[1:])
        least = proper[0] is given and len(given) == len(polygon)
        carriers.setdefault(carrier, []).append((start, end, polygon if least else None))
    found = []
    for carrier, arcs in carriers.items():
        arcs.sort(key=lambda arc: arc[0])
        merged = arcs[:1]
        for arc in arcs[1:]:
            if arc[0] > merged[-1][1]:
                merged.append(arc)
            elif arc[1] > merged[-1][1]:
                merged[-1] = merged[-1][0], arc[1], None
        found += [known or _control_polygon(carrier, start, end) for start, end, known in merged]
    return found
