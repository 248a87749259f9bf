r"""
The points of the extended real line
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cmp_to_key
from typing import Any

from sage.all import QQ, Infinity, RealIntervalField
from sage.rings.infinity import AnInfinity

from ..._input.coordinates import is_rounded, lenient
from ..._numbers.balls import precisions
from ..._numbers.constant import Constant
from ..._numbers.reading import constant
from ..._numbers.showing import expression

# A real ``Constant``, or one of Sage's two infinities.
End = Any


def end(x: Any) -> End:
    r"""
    Return an exact real number of any type as a constant, and an infinity as it is.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.points import end
        sage: end(sqrt(2)), end(-oo)
        (~(1.41421+0i), -Infinity)
    """
    return x if isinstance(x, (Constant, AnInfinity)) else constant(x)


def literal(x: Any) -> End:
    r"""
    Return a number that may be a float as a point of the line, reading a rounded float digit for digit.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.points import literal
        sage: literal(0.1), literal(float(pi))
        (1/10, 884279719003555/281474976710656)
    """
    if isinstance(x, AnInfinity):
        return x
    return end(QQ(float(x).as_integer_ratio()) if is_rounded(x) else lenient(x))


def shown(x: End) -> Any:
    r"""
    Return a point as a rational number, a symbolic expression or an infinity.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.points import end, shown
        sage: shown(end(pi/2)), shown(end(SR(3))).parent(), shown(oo)
        (1/2*pi, Rational Field, +Infinity)
    """
    if not isinstance(x, Constant):
        return x
    return expression(x) if (value := x.rational()) is None else value


def is_symbolic(x: End) -> bool:
    r"""
    Return whether a point depends on a symbolic constant.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.points import end, is_symbolic
        sage: is_symbolic(end(x)), is_symbolic(end(pi)), is_symbolic(oo)
        (True, False, False)
    """
    return isinstance(x, Constant) and x.is_symbolic()


def interval(x: End, precision: int = 128) -> Any:
    r"""
    Return a real interval around a point, with symbolic constants at their sample values.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.points import end, interval
        sage: interval(end(pi)).overlaps(RealIntervalField(128).pi()), interval(-oo).upper()
        (True, -infinity)
    """
    field = RealIntervalField(precision)
    return field(x.ball(precision).real()) if isinstance(x, Constant) else field(x)


def compare(a: End, b: End) -> int:
    r"""
    Return the sign of `a - b`, or refuse if the assumptions leave it open.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.points import compare, end
        sage: compare(end(pi), end(22/7)), compare(end(x + 1), end(x)), compare(oo, oo)
        (-1, 1, 0)
    """
    if not (isinstance(a, Constant) and isinstance(b, Constant)):
        first, second = (0 if isinstance(x, Constant) else 1 if x == Infinity else -1 for x in (a, b))
        return (first > second) - (first < second)
    if a.field is not b.field and not a.is_symbolic() and not b.is_symbolic():
        gap = (a.ball(128) - b.ball(128)).real()
        if not gap.contains_zero():
            return int(gap.mid().sign())
    return (a - b).sign()


def inside(points: Iterable[Constant], a: End, b: End) -> list[Constant]:
    r"""
    Return the different ones among some real points that lie strictly between two ends, in increasing order.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.points import end, inside
        sage: inside(map(end, [3, 0, 1, 3]), end(0), oo)
        [1, 3]
    """
    found = sorted((x for x in points if compare(a, x) < 0 and compare(x, b) < 0), key=cmp_to_key(compare))
    return [x for k, x in enumerate(found) if not k or compare(found[k - 1], x)]


def between(a: End, b: End) -> Any:
    r"""
    Return a simple number strictly between `a < b`: a rational one, unless an end is symbolic.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.points import between, end
        sage: between(end(3), end(pi)), between(-oo, oo), between(end(x), oo)
        (31/10, 0, x + 1)
    """
    if not isinstance(a, Constant) and not isinstance(b, Constant):
        return QQ(0)
    if not isinstance(a, Constant):
        return shown(b - 1) if b.is_symbolic() else -between(-b, Infinity)
    if not isinstance(b, Constant):
        return shown(a + 1) if a.is_symbolic() else between(a, a * a + 2)
    if a.is_symbolic() or b.is_symbolic():
        return shown((a + b) / 2)
    bounds = ((interval(a, precision).upper(), interval(b, precision).lower()) for precision in precisions())
    low, high = next((low, high) for low, high in bounds if low < high)
    margin = (high.exact_rational() - low.exact_rational()) / 4
    field = RealIntervalField(low.precision() + 16)
    return field(low.exact_rational() + margin, high.exact_rational() - margin).simplest_rational()
