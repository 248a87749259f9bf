r"""
Signs and zeros by interval arithmetic

An interval that misses zero proves a sign. That a number is zero is proved by ``Constant`` alone.
"""

from __future__ import annotations

import operator
from collections.abc import Sequence
from functools import reduce
from typing import Any

from sage.all import QQ, SR, ComplexBallField, Infinity, RealIntervalField, pi
from sage.symbolic.operators import add_vararg, mul_vararg

from ..._input.symbols import free_symbol
from ..._numbers.constant import Constant
from ..._numbers.reading import constant, function_name
from ..._numbers.symbols import assuming, inequalities
from ..._support.errors import UnsupportedCurveError
from .points import End, between, end, interval, is_symbolic, shown

# A real interval of Sage's, perhaps unbounded.
Interval = Any
# The functions that intervals have as methods, each with the range in which its argument is known to lie.
_ALL = (-Infinity, Infinity)
_METHODS = {
    **dict.fromkeys(["exp", "sin", "cos", "tan", "cot", "sec", "csc", "arctan", "arcsinh"], _ALL),
    **dict.fromkeys(["sinh", "cosh", "tanh", "coth", "sech", "csch", "gamma"], _ALL),
    **dict.fromkeys(["arcsin", "arccos", "arctanh"], (-1, 1)),
    "log": (0, Infinity),
    "arccosh": (1, Infinity),
}
# The special functions that balls have as methods, each with the name of that and the number of its orders.
BALLS = {
    **{name: (name, 0) for name in ("airy_ai", "airy_bi", "airy_ai_prime", "airy_bi_prime", "Ei", "psi", "zeta")},
    **{name: (name, 1) for name in ("bessel_J", "bessel_Y", "bessel_I", "bessel_K", "polylog")},
    "sin_integral": ("Si", 0),
    "cos_integral": ("Ci", 0),
    "sinh_integral": ("Shi", 0),
    "cosh_integral": ("Chi", 0),
}
# Past these a formula is refused: the highest order of a zero, the halvings of one range, all of them, and how
# far from 0 the sign of an unbounded range may stay open.
_MAX_ORDER = 6
_MAX_DEPTH = 40
_MAX_HALVINGS = 1000
_FAR = 10**4


def enclosure(f: Any, t: Any, at: Interval) -> Interval:
    r"""
    Return an interval that holds the values of ``f`` for ``t`` in an interval, with symbolic constants at sample
    values.

    Every part of ``f`` must be real there. Special functions of which nothing is known get the whole line.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.intervals import enclosure
        sage: enclosure(sqrt(x) + 1, x, RIF(0, oo)).endpoints()
        (1.00000000000000, +infinity)
    """
    field, head = at.parent(), f.operator()
    if head is None:
        if f.is_symbol() and f.is_trivially_equal(t):
            return at
        return interval(constant(f), field.precision())
    if not f.has(t):
        return interval(constant(f), field.precision())
    operands = [enclosure(x, t, at) for x in f.operands()]
    if head is add_vararg or head is mul_vararg:
        found = reduce(operator.add if head is add_vararg else operator.mul, operands)
    elif head is operator.pow:
        found = _power(*operands)
    elif (name := function_name(f)) in _METHODS and len(operands) == 1:
        found = getattr(_without_tiny_ends(operands[0]).intersection(field(*_METHODS[name])), name)()
    else:
        found = _special(name, operands)
    return field(*_ALL) if found.is_NaN() else found


def _without_tiny_ends(x: Interval) -> Interval:
    r"""
    Return an interval around another, with no end that has all but underflowed. On those, Sage's cosine never returns.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.intervals import _without_tiny_ends
        sage: 1 in _without_tiny_ends(RIF(RR(0).nextbelow(), RR(0).nextabove())).cos()
        True
    """
    for point in x.endpoints():
        if point and abs(point) < (tiny := point.parent().one() >> 10000):
            x = x.union(x.parent()(0, point.sign() * tiny))
    return x


def _power(base: Interval, exponent: Interval) -> Interval:
    r"""
    Return a power of an interval. Unless the exponent is an integer, the base is known to be positive.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.intervals import _power
        sage: _power(RIF(-1, 2), RIF(2)).endpoints()
        (0.000000000000000, 4.00000000000000)
    """
    if exponent.is_exact() and exponent.lower().is_integer():
        k = int(exponent.lower())
        found = (base if k % 2 else abs(base)) ** abs(k)
        return found if k >= 0 else ~found
    return (base.intersection(base.parent()(0, Infinity)).log() * exponent).exp()


def _special(name: str, operands: Sequence[Interval]) -> Interval:
    r"""
    Return an interval for the values of a special function; the whole line if Arb does not have it.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.intervals import _special
        sage: _special("erf", [RIF(1, oo)]) > 0, _special("bessel_J", [RIF(0), RIF(1)]) > 0, _special("f", [RIF(2)]) > 0
        (True, True, False)
    """
    *orders, at = operands
    field = at.parent()
    if name in ("erf", "erfc"):
        # These are monotone, and the values of floats are rounded correctly.
        values = [getattr(x, name)() for x in at.endpoints()]
        return field(min(values).nextbelow(), max(values).nextabove())
    balls = ComplexBallField(field.precision())
    if BALLS.get(name, ("", -1))[1] != len(orders) or at.absolute_diameter().is_infinity():
        return field(*_ALL)
    value = getattr(balls(at), BALLS[name][0])(*map(balls, orders)).real()
    return field(value) if value.is_finite() else field(*_ALL)


def has_constants(f: Any, t: Any) -> bool:
    r"""
    Return whether an expression has other symbols than ``t``.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.intervals import has_constants
        sage: has_constants(pi*x, x), has_constants(SR.var("a")*x, x)
        (False, True)
    """
    return any(not x.is_trivially_equal(t) for x in f.variables())


def sign_at(f: Any, t: Any, value: Any) -> int:
    r"""
    Return the sign of ``f`` at an exact number, where all its parts are real. Refuse if it depends on symbolic
    constants.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.intervals import sign_at
        sage: sign_at(cos(x) - x, x, 1), sign_at(sin(x)^2 + cos(x)^2 - 1, x, 1)
        (-1, 0)
    """
    value = end(value)
    if not has_constants(f, t) and not is_symbolic(value):
        found = enclosure(f, t, interval(value))
        if not found.contains_zero():
            return 1 if found > 0 else -1
    return constant(f.subs({t: shown(value)})).sign()


def vanishes(f: Any, t: Any, a: End, b: End) -> bool:
    r"""
    Return whether a function that is real and analytic between two ends is zero all the way.

    One value that is not zero disproves it. The proof is the value at a symbolic constant, which is generic.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.intervals import end, vanishes
        sage: vanishes(sin(2*x) - 2*sin(x)*cos(x), x, -oo, oo), vanishes(sin(x), x, -oo, oo)
        (True, False)
    """
    if not f.has(t):
        return not constant(f)
    middle = end(between(a, b))
    right = end(between(middle, b))
    for point in (middle, right, middle + (right - middle) * QQ((7, 19))):
        if not enclosure(f, t, interval(point)).contains_zero():
            return False
    s = free_symbol("generic", {str(x) for x in (*f.variables(), *SR(shown(middle)).variables())})
    near = (s - shown(middle), shown(right) - s)
    try:
        return assuming((*inequalities(), *near), lambda: not constant(f.subs({t: s})))
    except UnsupportedCurveError:
        value = f.subs({t: shown(right)})
        value = value.subs({x: interval(constant(x)).center().exact_rational() for x in value.variables()})
        if not constant(value).ball(128).contains_zero():
            return False
    raise UnsupportedCurveError(f"cannot decide whether {f} is zero throughout; write the formula in a simpler form")


def span(a: End, b: End) -> Interval:
    r"""
    Return an interval that holds the range between two ends.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.intervals import end, span
        sage: span(end(1), oo).upper()
        +infinity
    """
    return RealIntervalField(128)(interval(a).lower(), interval(b).upper())


def _steady_sign(f: Any, t: Any, a: End, b: End, order: int) -> int:
    r"""
    Return the sign of ``f`` if it is shown to have no zero strictly between two ends, and otherwise 0.

    Either its values miss zero, or it is monotone and starts or ends on the right side. So the ends may be zeros, of up
    to the given ``order``.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.intervals import _steady_sign, end
        sage: _steady_sign(x - sin(x), x, end(0), end(1), 3), _steady_sign(x - sin(x), x, end(-1), end(1), 3)
        (1, 0)
    """
    values = enclosure(f, t, span(a, b))
    if not values.contains_zero():
        return 1 if values > 0 else -1
    slope = _steady_sign(f.derivative(t), t, a, b, order - 1) if order and f.has(t) else 0
    for point, side in ((a, slope), (b, -slope)) if slope else ():
        # Bounded values at an end show that the formula is continuous up to it.
        bounded = isinstance(point, Constant) and enclosure(f, t, interval(point)).absolute_diameter() < 1
        if bounded and _sign_if_defined(f, t, point) in (0, side):
            return side
    return 0


def _sign_if_defined(f: Any, t: Any, point: Constant) -> int | None:
    r"""
    Return the sign of ``f`` at a point, or ``None`` if the formula has no value there that can be judged.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.intervals import _sign_if_defined, end
        sage: _sign_if_defined(sin(x)/x, x, end(0)), _sign_if_defined(x, x, end(0))
        (None, 0)
    """
    try:
        return sign_at(f, t, point)
    except (ArithmeticError, RuntimeError, ValueError):
        return None


def _cut(f: Any, t: Any, a: End, b: End) -> tuple[Constant, bool]:
    r"""
    Return a point between two ends, and whether it is a zero. The simplest fraction and multiple of `\pi` are tried.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.intervals import _cut, end
        sage: _cut(x - pi + sin(x), x, end(3), end(4))
        (~(3.14159+0i), True)
    """
    inner = RealIntervalField(128)(interval(a).upper().nextabove(), interval(b).lower().nextbelow())
    if isinstance(a, Constant) and isinstance(b, Constant):
        for guess in (inner.simplest_rational(), (inner / inner.parent().pi()).simplest_rational() * pi):
            if interval(point := end(guess)) in inner and not sign_at(f, t, point):
                return point, True
    point = end(between(a, b))
    return point, not sign_at(f, t, point)


def isolated_zeros(f: Any, t: Any, a: End, b: End) -> list[Constant]:
    r"""
    Return the zeros of a real analytic function between two ends, by halving the range until each part has one sign.

    Refuse unless all are simple fractions or multiples of `\pi`.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.intervals import isolated_zeros
        sage: isolated_zeros(x - sin(x), x, -oo, oo), isolated_zeros(exp(x) - x, x, -oo, oo)
        ([0], [])
        sage: isolated_zeros(x - cos(x), x, -oo, oo)
        Traceback (most recent call last):
        ...
        UnsupportedCurveError: cannot find the zeros of x - cos(x) exactly, near x = 0.739085; give a range without
        them, or use a tolerance
    """
    if has_constants(f, t) or is_symbolic(a) or is_symbolic(b):
        raise UnsupportedCurveError(f"cannot find the zeros of {f}; put numbers in place of the symbolic constants")
    found: list[Constant] = []
    ranges = [(a, b, 0)]
    for _ in range(_MAX_HALVINGS):
        while ranges and _steady_sign(f, t, *ranges[-1][:2], _MAX_ORDER):
            ranges.pop()
        if not ranges:
            return found
        low, high, depth = ranges.pop()
        whole = span(low, high)
        if depth > _MAX_DEPTH or (whole.absolute_diameter().is_infinity() and whole.mignitude() > _FAR):
            break
        point, is_zero = _cut(f, t, low, high)
        found += [point] if is_zero else []
        ranges += [(low, point, depth + 1), (point, high, depth + 1)]
    raise UnsupportedCurveError(
        f"cannot find the zeros of {f} exactly, near {t} = {float(between(low, high)):g}; "
        "give a range without them, or use a tolerance"
    )
