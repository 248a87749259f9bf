r"""
Enclosures of a formula and of its derivatives, over many intervals at once

An interval is a pair of arrays, its lower and its upper ends. Every result is widened by a few units in the last place,
which is more than NumPy's elementary functions err by. A *series* is a list of intervals around the Taylor coefficients
`f^{(k)}(t)/k!`, for all `t` in an interval; those past its end are zero.
"""

from __future__ import annotations

import operator
from functools import lru_cache, reduce
from math import factorial, inf, pi
from typing import Any

import numpy as np
from sage.all import CBF, RIF, SR, ZZ
from sage.symbolic.operators import add_vararg, mul_vararg

from .outline import EPSILON, Array

Interval = tuple[Array, Array]
Series = list[Interval]

# Rising functions, with the ends of their real domains.
_RISING = {
    "exp": (np.exp, -inf, inf),
    "log": (np.log, 0, inf),
    "sinh": (np.sinh, -inf, inf),
    "tanh": (np.tanh, -inf, inf),
    "arctan": (np.arctan, -inf, inf),
    "arcsin": (np.arcsin, -1, 1),
    "arcsinh": (np.arcsinh, -inf, inf),
    "arccosh": (np.arccosh, 1, inf),
    "arctanh": (np.arctanh, -1, 1),
}
_STEPS = {"sgn": np.sign, "floor": np.floor, "ceil": np.ceil, "heaviside": lambda x: np.heaviside(x, 0.5)}
_RECIPROCALS = {"sec": "cos", "csc": "sin", "cot": "tan", "sech": "cosh", "csch": "sinh", "coth": "tanh"}


class NoEnclosure(Exception):
    r"""
    A formula holds a constant that is not real, or a function for which no interval arithmetic is at hand.

    EXAMPLES::

        sage: from sage_affeq._approximate.intervals import Enclosures, NoEnclosure
        sage: try: Enclosures(x, (0.0r, 1.0r), 0).series(I*x)
        ....: except NoEnclosure: print("none")
        none
    """


def _widened(low: Array, high: Array) -> Interval:
    r"""
    Return an interval with room for rounding errors. An end that is not a number becomes infinite.

    EXAMPLES::

        sage: from sage_affeq._approximate.intervals import _widened
        sage: low, high = _widened(1.0r, float("nan"))
        sage: float(low), float(high)
        (0.9999999999999991, inf)
    """
    return np.fmax(low - 4 * EPSILON * abs(low), -inf), np.fmin(high + 4 * EPSILON * abs(high), inf)


def _plus(x: Interval, y: Interval) -> Interval:
    r"""
    Return the sum of two intervals.

    EXAMPLES::

        sage: from sage_affeq._approximate.intervals import _plus
        sage: RIF(*_plus((1.0r, 2.0r), (3.0r, 4.0r))).contains_zero()
        False
    """
    return _widened(x[0] + y[0], x[1] + y[1])


def _times(x: Interval, y: Interval) -> Interval:
    r"""
    Return the product of two intervals.

    EXAMPLES::

        sage: from sage_affeq._approximate.intervals import _times
        sage: [round(float(end), 9) for end in _times((-1.0r, 2.0r), (3.0r, 4.0r))]
        [-4.0, 8.0]
    """
    a, b, c, d = x[0] * y[0], x[0] * y[1], x[1] * y[0], x[1] * y[1]
    return _widened(np.fmin(np.fmin(a, b), np.fmin(c, d)), np.fmax(np.fmax(a, b), np.fmax(c, d)))


def _size(x: Interval) -> Interval:
    r"""
    Return the absolute value of an interval.

    EXAMPLES::

        sage: from sage_affeq._approximate.intervals import _size
        sage: [float(end) for end in _size((-3.0r, 2.0r))]
        [0.0, 3.0]
    """
    return np.maximum(np.maximum(x[0], -x[1]), 0.0), np.maximum(-x[0], x[1])


def _holds(x: Interval, point: float, period: float) -> Array:
    r"""
    Return whether an interval may hold a point, up to multiples of a period.

    EXAMPLES::

        sage: from sage_affeq._approximate.intervals import _holds
        sage: bool(_holds((3.0r, 3.5r), 0.25r, 1r)), bool(_holds((3.5r, 4.0r), 0.25r, 1r))
        (True, False)
    """
    low, high = _widened(*_widened((x[0] - point) / period, (x[1] - point) / period))
    return np.ceil(low - 4 * EPSILON) <= high + 4 * EPSILON


def _sum(x: Series, y: Series) -> Series:
    r"""
    Return the sum of two series.

    EXAMPLES::

        sage: from sage_affeq._approximate.intervals import _sum
        sage: _sum([(1.0r, 1.0r)], [(0.0r, 1.0r), (2.0r, 3.0r)])[1]
        (2.0, 3.0)
    """
    return [*map(_plus, x, y), *x[len(y) :], *y[len(x) :]]


@lru_cache(maxsize=256)
def _taylor(function: Any, before: tuple[Any, ...], after: tuple[Any, ...], order: int) -> tuple[Any, list[Any]]:
    r"""
    Return a symbol `z`, and the Taylor coefficients up to an order of a function of `z` and of other, fixed arguments.

    EXAMPLES::

        sage: from sage_affeq._approximate.intervals import _taylor
        sage: z, terms = _taylor(sin, (), (), 2)
        sage: [term.subs({z: x}) for term in terms]
        [sin(x), cos(x), -1/2*sin(x)]
    """
    z = SR.symbol()
    value = function(*before, z, *after)
    return z, [value, *(value.derivative(z, k) / factorial(k) for k in range(1, order + 1))]


class Enclosures:
    r"""
    The series up to an ``order`` of formulas in the symbol ``t``, over some intervals.

    They enclose the values at those points where every step of a formula is real. Along the way, ``outside`` marks the
    intervals with no such point, and ``edge`` those that may have others. Call this with NumPy's warnings turned off.

    EXAMPLES::

        sage: from sage_affeq._approximate.intervals import Enclosures, np
        sage: E = Enclosures(x, (np.array([-2.0, -1, 1]), np.array([-1.0, 1, 4])), 0)
        sage: E.series(sqrt(x))[0][1].round(9).tolist(), E.outside.tolist(), E.edge.tolist()
        ([0.0, 1.0, 2.0], [True, False, False], [True, True, False])
    """

    def __init__(self, t: Any, interval: Interval, order: int) -> None:
        r"""
        Start with the series of the symbol itself.

        EXAMPLES::

            sage: from sage_affeq._approximate.intervals import Enclosures
            sage: Enclosures(x, (2.0r, 3.0r), 4).series(x)
            [(2.0, 3.0), (1.0, 1.0)]
        """
        self.t, self.order = t, order
        self.outside = self.edge = np.zeros(np.shape(interval[0]), bool)
        self._known: dict[str, Series] = {str(t): [interval, (1.0, 1.0)][: order + 1]}

    def series(self, x: Any) -> Series:
        r"""
        Return the series of an expression.

        EXAMPLES::

            sage: from sage_affeq._approximate.intervals import Enclosures
            sage: [round(float(high), 6) for _, high in Enclosures(x, (0.0r, 0.0r), 4).series(exp(sin(x)))]
            [1.0, 1.0, 0.5, 0.0, -0.125]
        """
        key = str(x)
        if key not in self._known:
            self._known[key] = self._computed(x)
        return self._known[key]

    def _computed(self, x: Any) -> Series:
        r"""
        Return the series of an expression from those of its operands.

        EXAMPLES::

            sage: from sage_affeq._approximate.intervals import Enclosures
            sage: [round(float(end), 6) for end in Enclosures(x, (1.0r, 2.0r), 0)._computed(x^x)[0]]
            [1.0, 4.0]
        """
        if not x.has(self.t):
            try:
                return [_widened(np.float64(float(x)), np.float64(float(x)))]
            except (TypeError, ValueError):
                raise NoEnclosure from None
        function, operands = x.operator(), x.operands()
        if function in (add_vararg, mul_vararg):
            return reduce(_sum if function is add_vararg else self._product, map(self.series, operands))
        if function is operator.pow and operands[1].has(self.t):
            exponent = self._product(self.series(operands[0].log()), self.series(operands[1]))
            return self._composed(x.exp(hold=True).operator(), (), exponent, ())
        if str(function) in ("max", "min"):
            return self.series(reduce(lambda a, b: (a + b + abs(a - b) * (-1) ** ("i" in str(function))) / 2, operands))
        places = [k for k, y in enumerate(operands) if hasattr(y, "has") and y.has(self.t)]
        if len(places) != 1 or function is tuple:
            raise NoEnclosure
        (k,) = places
        return self._composed(function, tuple(operands[:k]), self.series(operands[k]), tuple(operands[k + 1 :]))

    def _product(self, x: Series, y: Series) -> Series:
        r"""
        Return the product of two series.

        EXAMPLES::

            sage: from sage_affeq._approximate.intervals import Enclosures
            sage: E = Enclosures(x, (3.0r, 3.0r), 4)
            sage: [round(float(high), 6) for _, high in E._product(E.series(x), E.series(x))]
            [9.0, 6.0, 1.0]
        """
        return [
            reduce(_plus, (_times(x[j], y[k - j]) for j in range(len(x)) if 0 <= k - j < len(y)))
            for k in range(min(len(x) + len(y) - 2, self.order) + 1)
        ]

    def _composed(self, function: Any, before: tuple[Any, ...], inner: Series, after: tuple[Any, ...]) -> Series:
        r"""
        Return the series of a function of a series `u`, as `\sum f^{(k)}(u_0) (u - u_0)^k / k!`.

        The function may have fixed arguments ``before`` and ``after`` that one.

        EXAMPLES::

            sage: from sage_affeq._approximate.intervals import Enclosures
            sage: E = Enclosures(x, (-2.0r, -1.0r), 1)
            sage: [round(float(high), 6) for _, high in E._composed(abs(x).operator(), (), E.series(x), ())]
            [2.0, -1.0]
        """
        name, (low, high) = str(function), inner[0]
        if name == "abs" or name in _STEPS:
            value = _size(inner[0]) if name == "abs" else (_STEPS[name](low), _STEPS[name](high))
            smooth = (low >= 0) | (high <= 0) if name == "abs" else value[0] == value[1]
            slope = np.where(high <= 0, -1.0, 1.0) * (name == "abs")
            padded = [*inner[1:], *[(0.0, 0.0)] * (self.order + 1 - len(inner))]
            scaled = (_times(x, (slope, slope)) for x in padded)
            return [value, *((np.where(smooth, a, -inf), np.where(smooth, b, inf)) for a, b in scaled)]
        found = [self._value(function, before, inner[0], after)]
        if self.order:
            z, terms = _taylor(function, before, after, self.order)
            outer, power = Enclosures(z, inner[0], 0), inner[1:]
            for k, term in enumerate(terms[1:], 1):
                if term.is_trivial_zero():
                    break
                (factor,) = outer.series(term)
                found = found[:k] + _sum(found[k:], [_times(factor, x) for x in power])
                power = self._product(power, inner[1:])[: self.order - k]
        return found

    def _within(self, x: Interval, low: float, high: float) -> Interval:
        r"""
        Return the part of an interval in a function's domain, and mark those that leave it.

        EXAMPLES::

            sage: from sage_affeq._approximate.intervals import Enclosures
            sage: E = Enclosures(x, (0.0r, 1.0r), 0)
            sage: [float(end) for end in E._within((-1.0r, 1.0r), 0r, 2r)], bool(E.edge)
            ([0.0, 1.0], True)
        """
        self.outside = self.outside | (x[1] < low) | (x[0] > high)
        if low > -inf:
            self.edge = self.edge | (x[0] <= low) | ((x[1] >= high) & (high < inf))
        return np.clip(x[0], low, high), np.clip(x[1], low, high)

    def _power(self, x: Interval, exponent: Any) -> Interval:
        r"""
        Return an interval to a constant power; only an integer power of a negative number is real.

        EXAMPLES::

            sage: from sage_affeq._approximate.intervals import Enclosures
            sage: [float(end) for end in Enclosures(x, (0.0r, 1.0r), 0)._power((-1.0r, 2.0r), SR(-1))]
            [-inf, inf]
        """
        power = float(self.series(exponent)[0][0] + self.series(exponent)[0][1]) / 2
        whole = abs(power - round(power)) < 1e-14
        power = float(round(power)) if whole else power
        x = self._within(x, 0, inf) if not whole else x if power % 2 else _size(x)
        # An end at 0 gets the sign of the side from which it is reached.
        a, b = np.power(x[0] + 0.0, power), np.power(-(0.0 - x[1]), power)
        pole = (x[0] < 0) & (x[1] > 0) & (power < 0 and whole and power % 2 == 1)
        return _widened(np.where(pole, -inf, np.minimum(a, b)), np.where(pole, inf, np.maximum(a, b)))

    def _value(self, function: Any, before: tuple[Any, ...], x: Interval, after: tuple[Any, ...]) -> Interval:
        r"""
        Return an interval around the values of a function, which may have fixed arguments before and after ``x``.

        EXAMPLES::

            sage: from sage_affeq._approximate.intervals import Enclosures
            sage: [round(float(end), 6) for end in Enclosures(x, (0.0r, 1.0r), 0)._value(sin, (), (0.0r, 2.0r), ())]
            [0.0, 1.0]
        """
        name = str(function)
        if function is operator.pow:
            return self._power(x, after[0])
        if name in _RECIPROCALS:
            return self._power(self._value(_RECIPROCALS[name], (), x, ()), SR(-1))
        if name in _RISING:
            rising, low, high = _RISING[name]
            return _widened(*map(rising, self._within(x, low, high)))
        if name == "arccos":
            return _widened(*map(np.arccos, self._within(x, -1, 1)[::-1]))
        if name == "cosh":
            return _widened(*map(np.cosh, _size(x)))
        if name == "tan":
            pole = _holds(x, pi / 2, pi)
            return _widened(np.where(pole, -inf, np.tan(x[0])), np.where(pole, inf, np.tan(x[1])))
        if name in ("sin", "cos"):
            (a, b), top = map(getattr(np, name), x), pi / 2 if name == "sin" else 0
            low = np.where(_holds(x, top + pi, 2 * pi), -1.0, np.minimum(a, b))
            return _widened(low, np.where(_holds(x, top, 2 * pi), 1.0, np.maximum(a, b)))
        ends = [_ball(function, before, a, b, after) for a, b in zip(np.ravel(x[0]), np.ravel(x[1]))]
        return _widened(*np.array(ends).T.reshape(2, *np.shape(x[0])))


def _ball(function: Any, before: tuple[Any, ...], low: float, high: float, after: tuple[Any, ...]) -> Interval:
    r"""
    Return an interval around the values of a special function, by the method of its name that Sage's balls have.

    EXAMPLES::

        sage: from sage_affeq._approximate.intervals import _ball
        sage: [round(end, 6) for end in _ball(bessel_J, (SR(0),), 0.0r, 0.0r, ())]
        [1.0, 1.0]
    """
    name = str(function)
    if after or not hasattr(CBF(0), name) or len(before) != name.startswith("bessel"):
        raise NoEnclosure
    value = getattr(CBF(RIF(float(low), float(high))), name)(*(ZZ(x) if x in ZZ else CBF(x) for x in before))
    if not value.real().is_finite():
        return -inf, inf
    if not value.imag().contains_zero():
        raise NoEnclosure
    return float(value.real().lower()), float(value.real().upper())
