r"""
Points and other real numbers, held as they were given

Outlines have many points, and most are rational or floats. Those are kept untouched, and a float is read as an exact
number only when an exact question is asked.
"""

from __future__ import annotations

import sys
from collections.abc import Iterable, Sequence
from math import isfinite
from numbers import Number
from typing import Any

from sage.all import QQ, RDF, SR, Expression, Integer, Rational
from sage.rings.real_mpfr import RealNumber
from sage.structure.element import Element, Matrix, Vector

from .._support.errors import MAX_DIMENSION, UnsupportedCurveError
from .constants import describe, symbolic_constant
from .deferral import deferring
from .reader import read_number

MAX_PIECES = 10**6
Point = tuple[Any, ...]
_FLOATS = (float, RealNumber)


def check_count(pieces: int) -> None:
    r"""
    Refuse a number of pieces that is past the limit.

    EXAMPLES::

        sage: from sage_affeq._input.coordinates import check_count
        sage: check_count(10^6 + 1)
        Traceback (most recent call last):
        ...
        UnsupportedCurveError: the number of pieces is past the limit of 1000000; thin the points, or compare parts
    """
    if pieces > MAX_PIECES:
        raise UnsupportedCurveError(
            f"the number of pieces is past the limit of {MAX_PIECES}; thin the points, or compare parts"
        )


def held(x: Any) -> Any:
    r"""
    Return a finite float as it is, and any other real number as an exact one of Sage's.

    EXAMPLES::

        sage: from sage_affeq._input.coordinates import held
        sage: held(0.5r), held(2r).parent(), held(sqrt(2)/2), held(0.5*pi)
        (0.5, Rational Field, 1/2*sqrt(2), 1/2*pi)
        sage: held(1 + I)
        Traceback (most recent call last):
        ...
        ValueError: I + 1 is not real; an arc needs real numbers
    """
    if isinstance(x, (Rational, Integer, int)):
        return Rational(x)
    if isinstance(x, float) and isfinite(x):
        return float(x)
    if isinstance(x, RealNumber) and isfinite(x):
        return x
    if isinstance(x, Element) and x.parent() is RDF:
        return held(float(x))
    with deferring() as notes:
        value = read_number(x)
    if isinstance(value, Rational) or (isinstance(value, Expression) and value.variables()):
        notes.require_exact()
        return value
    if not isinstance(value, Expression) and not isinstance(value, _FLOATS) and notes.refusal is None:
        z = complex(symbolic_constant(value))
    else:
        z = complex(value)
    if abs(z.imag) > 1e-12 * abs(z.real):
        raise ValueError(f"{describe(value)} is not real; an arc needs real numbers")
    return value if notes.refusal is None or isinstance(value, RealNumber) else z.real


def exact(x: Any) -> Any:
    r"""
    Return a :func:`held` number as an exact one, or refuse a rounded float.

    EXAMPLES::

        sage: from sage_affeq._input.coordinates import exact
        sage: exact(0.1r), exact(3.0r), exact(pi)
        (1/10, 3, pi)
    """
    return read_number(x) if isinstance(x := lenient(x), _FLOATS) else x


def lenient(x: Any) -> Any:
    r"""
    Return a :func:`held` number as an exact one, unless it is a rounded float.

    EXAMPLES::

        sage: from sage_affeq._input.coordinates import lenient
        sage: lenient(0.1), lenient(float(pi))
        (1/10, 3.141592653589793)
    """
    if not isinstance(x, _FLOATS):
        return x
    # These have at most 10 digits, and are what fonts are made of.
    if type(x) is float and (abs(x) < 1e10 if x.is_integer() else abs(x) < 1e4 and (64 * x).is_integer()):
        return Rational(x.as_integer_ratio())
    with deferring() as notes:
        value = read_number(x)
    return x if notes.refusal else value


def has_long_decimal(numbers: Iterable[Any]) -> bool:
    r"""
    Return whether a float with many digits comes before any that is rounded, which rules out exact answers anyway.

    EXAMPLES::

        sage: from sage_affeq._input.coordinates import has_long_decimal
        sage: has_long_decimal([1/3, 0.5]), has_long_decimal([pi, 0.866025])
        (False, True)
    """
    with deferring() as notes:
        for x in numbers:
            if isinstance(x, _FLOATS) and not float(x).is_integer():
                read_number(x)
                if notes.long_decimals or notes.refusal:
                    break
    return notes.long_decimals


def is_rounded(x: Any) -> bool:
    r"""
    Return whether a :func:`held` number is a float that cannot be read exactly.

    EXAMPLES::

        sage: from sage_affeq._input.coordinates import is_rounded
        sage: is_rounded(0.1), is_rounded(pi.n()), is_rounded(pi)
        (False, True, False)
    """
    return isinstance(lenient(x), _FLOATS)


def common(numbers: Sequence[Any]) -> list[Any]:
    r"""
    Return :func:`held` numbers in one type: rational if they all are, floats if one is rounded, and else symbolic.

    EXAMPLES::

        sage: from sage_affeq._input.coordinates import common
        sage: common([0.5, 1/3]), common([1/2, float(pi)]), common([AA(2).sqrt(), pi])[0].parent()
        ([1/2, 1/3], [0.5, 3.141592653589793], Symbolic Ring)
    """
    found = []
    for x in numbers:
        found.append(x := lenient(x))
        if isinstance(x, _FLOATS):
            if any(isinstance(y, Expression) and y.variables() for y in numbers):
                read_number(x)
            return [float(y) if isinstance(y, (*_FLOATS, Rational)) else complex(_symbolic(y)).real for y in numbers]
    return found if all(isinstance(x, Rational) for x in found) else [_symbolic(x) for x in found]


def _symbolic(x: Any) -> Expression:
    r"""
    Return an exact number in the symbolic ring.

    EXAMPLES::

        sage: from sage_affeq._input.coordinates import _symbolic
        sage: _symbolic(QuadraticField(2).gen())
        sqrt(2)
    """
    return x if isinstance(x, Expression) else symbolic_constant(x)


def tidy(x: Any) -> Any:
    r"""
    Return the result of arithmetic on :func:`common` numbers as a :func:`held` number.

    EXAMPLES::

        sage: from sage_affeq._input.coordinates import tidy
        sage: tidy((1 + sqrt(2))*(1 - sqrt(2))).parent()
        Rational Field
    """
    if not isinstance(x, Expression):
        return held(x)
    x = x.expand() if len(str(x)) < 400 else x
    return QQ(x.pyobject()) if x.is_numeric() and isinstance(x.pyobject(), (Rational, Integer, int)) else x


def are_alike(first: Sequence[Any], second: Sequence[Any]) -> bool:
    r"""
    Return whether two lists of :func:`held` numbers are written alike, once floats are read.

    EXAMPLES::

        sage: from sage_affeq._input.coordinates import are_alike
        sage: are_alike((0.5, pi), (1/2, pi)), are_alike((pi,), (22/7,))
        (True, False)
    """
    for x, y in zip(first, second):
        if type(x) is not type(y):
            x, y = lenient(x), lenient(y)
        if isinstance(x, Expression) or isinstance(y, Expression):
            if not SR(x).is_trivially_equal(SR(y)):
                return False
        elif x != y or isinstance(x, _FLOATS) != isinstance(y, _FLOATS):
            return False
    return len(first) == len(second)


def rows_of(given: Any) -> list[Any] | None:
    r"""
    Return the items of a list, or the rows of a matrix or an array; ``None`` for anything else.

    EXAMPLES::

        sage: import numpy
        sage: from sage_affeq._input.coordinates import rows_of
        sage: rows_of(numpy.eye(2)), rows_of(matrix([[1, 2]])), rows_of("ab")
        ([[1.0, 0.0], [0.0, 1.0]], [(1, 2)], None)
    """
    if isinstance(given, (list, tuple)):
        return list(given)
    if isinstance(given, Matrix):
        return list(given.rows())
    if (numpy := sys.modules.get("numpy")) and isinstance(given, numpy.ndarray) and given.ndim:
        # As Python's floats, those of fewer bits would no longer look short.
        return list(given) if given.dtype.kind == "f" and given.dtype.itemsize < 8 else given.tolist()
    return None


def is_point(given: Any) -> bool:
    r"""
    Return whether something is a list, a vector or an array of numbers, without symbols.

    EXAMPLES::

        sage: from sage_affeq._input.coordinates import is_point
        sage: is_point((1, sqrt(2))), is_point((x, 1)), is_point(3)
        (True, False, False)
    """
    if not isinstance(given, (list, tuple, Vector)) and getattr(given, "ndim", 0) != 1:
        return False
    return len(given) > 0 and all(
        not x.variables() if isinstance(x, Expression) else isinstance(x, Number) or _is_algebraic(x) for x in given
    )


def _is_algebraic(x: Any) -> bool:
    r"""
    Return whether something is one of Sage's algebraic numbers.

    EXAMPLES::

        sage: from sage_affeq._input.coordinates import _is_algebraic
        sage: _is_algebraic(AA(2).sqrt()), _is_algebraic(polygen(QQ))
        (True, False)
    """
    return isinstance(x, Element) and hasattr(x, "minpoly") and not isinstance(x, Matrix)


def read_points(given: Any) -> tuple[Point, ...]:
    r"""
    Return some points of one dimension, each as a tuple of :func:`held` numbers.

    EXAMPLES::

        sage: from sage_affeq._input.coordinates import read_points
        sage: read_points([(0, 0), vector([1, 2]), [pi, 0.5r]])
        ((0, 0), (1, 2), (pi, 0.5))
        sage: read_points([(0, 0), (1, 2, 3)])
        Traceback (most recent call last):
        ...
        ValueError: the points have different dimensions: 2 for the first, and 3 at the position 1; give all the same
    """
    rows = given if type(given) is list else rows_of(given)
    if not hasattr(given, "__iter__") and rows is None:
        raise TypeError(f"give a list of points, such as [(0, 0), (1, 2)], not {describe(given)}")
    points: list[Point] = []
    try:
        for row in given if rows is None else rows:
            if type(row) is not tuple and (isinstance(row, (str, Expression, dict, set)) or is_point([row])):
                raise TypeError(f"{describe(row)} is no point")
            point = tuple(row)
            for x in point:
                if type(x) is not Rational and not (type(x) is float and isfinite(x)):
                    point = tuple(map(held, point))
                    break
            if points and len(point) != len(points[0]):
                break
            points.append(point)
            if len(points) > MAX_PIECES:
                check_count(len(points) - 1)
        else:
            if points and not 0 < len(points[0]) <= MAX_DIMENSION:
                raise ValueError(f"a point needs between 1 and {MAX_DIMENSION} coordinates")
            return tuple(points)
    except TypeError as error:
        raise TypeError(
            f"give a list of points, such as [(0, 0), (1, 2)]; at the position {len(points)}: {error}"
        ) from None
    except ValueError as error:
        raise ValueError(f"the point at the position {len(points)}: {error}") from None
    raise ValueError(
        f"the points have different dimensions: {len(points[0])} for the first, and {len(point)} at the position "
        f"{len(points)}; give all the same"
    )


def read_numbers(given: Any, name: str) -> list[Any]:
    r"""
    Return a list of :func:`held` numbers. Errors use their ``name``.

    EXAMPLES::

        sage: from sage_affeq._input.coordinates import read_numbers
        sage: read_numbers(range(3), "knots")
        [0, 1, 2]
        sage: read_numbers(3, "knots")
        Traceback (most recent call last):
        ...
        TypeError: give the knots as a list of numbers, not 3
    """
    if isinstance(given, (str, dict, set, Expression)) or not hasattr(given, "__iter__"):
        raise TypeError(f"give the {name} as a list of numbers, not {describe(given)}")
    try:
        return [held(x) for x in given]
    except (TypeError, ValueError) as error:
        raise type(error)(f"in the {name}: {error}") from None


def is_dot(points: Sequence[Point]) -> bool:
    r"""
    Return whether some points are all written alike.

    EXAMPLES::

        sage: from sage_affeq._input.coordinates import is_dot
        sage: is_dot([(1/2, pi), (0.5, pi)]), is_dot([(0, 0), (0, 0), (0, 1)])
        (True, False)
    """
    first = points[0]
    for x, y in zip(first, points[-1]):
        if type(x) is type(y) and type(x) in (Rational, float) and x != y:
            return False
    return all(are_alike(first, point) for point in points[:0:-1])
