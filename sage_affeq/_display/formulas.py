r"""
Symbolic components as numerical functions, and their frequencies
"""

from __future__ import annotations

import operator
from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from math import lcm
from typing import Any

import numpy as np
from sage.all import SR
from sage.symbolic.operators import add_vararg, mul_vararg

from .._input.numeric import NumericFunction
from .sampling import Array

_FUNCTIONS = {
    **{name: getattr(np, name) for name in ("exp", "sin", "cos", "tan", "sinh", "cosh", "tanh", "arctan", "abs")},
    **{name: getattr(np.emath, name) for name in ("log", "arcsin", "arccos", "arctanh")},
    "arcsinh": np.arcsinh,
}
_RECIPROCALS = {"sec": np.cos, "csc": np.sin, "cot": np.tan, "sech": np.cosh, "csch": np.sinh, "coth": np.tanh}
# The factor that turns the slope of a function's argument into its angular frequency.
_PERIODIC = {
    **dict.fromkeys(["sin", "cos", "sec", "csc"], 1),
    **dict.fromkeys(["tan", "cot"], 2),
    **dict.fromkeys(["exp", "sinh", "cosh", "sech", "csch"], 1j),
    **dict.fromkeys(["tanh", "coth"], 2j),
}
_MAX_TURNS = 2000


def _value(x: Any, t: Any, at: float) -> complex:
    r"""
    Return Sage's value of an expression at one number, or NaN if it has none.

    EXAMPLES::

        sage: from sage_affeq._display.formulas import _value
        sage: _value(floor(x), x, 2.5r), _value(gamma(x), x, -1.0r).real
        ((2+0j), nan)
    """
    try:
        value = complex(x.subs({t: float(at)}))
    except (ArithmeticError, RuntimeError, TypeError, ValueError):
        return complex("nan")
    return value if np.isfinite(value) else complex("nan")


def values(x: Any, t: Any, at: Array, known: dict[str, Array]) -> Array:
    r"""
    Return the real or complex values of an expression. Those of special functions are slow, and kept in ``known``.

    EXAMPLES::

        sage: import numpy
        sage: from sage_affeq._display.formulas import values
        sage: values(sqrt(x) + gamma(x + 5), x, numpy.array([-1.0, 1.0]), {}).round(9).tolist()
        [(6+1j), (121+0j)]
    """
    if not x.has(t):
        constant = _value(x, t, 0)
        return np.full(len(at), constant if constant.imag else constant.real)
    function, name = x.operator(), str(x.operator())
    if function is None:
        return at
    operands = (values(y, t, at, known) for y in x.operands())
    if function is add_vararg:
        terms = list(operands)
        return _cleaned(sum(terms), sum(abs(term.imag) for term in terms))
    if function in (mul_vararg, operator.pow):
        found = reduce(np.multiply if function is mul_vararg else _power, operands)
    elif len(x.operands()) == 1 and (name in _FUNCTIONS or name in _RECIPROCALS):
        found = _FUNCTIONS[name](*operands) if name in _FUNCTIONS else 1 / _RECIPROCALS[name](*operands)
    elif (found := known.get(str(x))) is None:
        found = known[str(x)] = np.array([_value(x, t, s) for s in at])
    return _cleaned(found, abs(found))


def _cleaned(numbers: Array, sizes: Array) -> Array:
    r"""
    Return some numbers without the imaginary parts that are rounding errors of quantities of these sizes.

    EXAMPLES::

        sage: from numpy import array
        sage: from sage_affeq._display.formulas import _cleaned
        sage: _cleaned(array([1 + 1e-15*I] * 2, dtype=complex), array([1, 1e-15], dtype=float)).imag.tolist()
        [0.0, 1e-15]
    """
    if not np.iscomplexobj(numbers):
        return numbers
    return np.where(abs(numbers.imag) <= 1e-11 * sizes, numbers.real, numbers)


def _power(base: Array, exponent: Array) -> Array:
    r"""
    Return principal powers, as real numbers if the exponents are integers and the bases real.

    EXAMPLES::

        sage: from numpy import array
        sage: from sage_affeq._display.formulas import _power
        sage: _power(array([-4.0]), array([3.0])).tolist(), _power(array([-4.0]), array([0.5])).imag.tolist()
        ([-64.0], [2.0])
    """
    return base**exponent if np.all(exponent == np.round(exponent.real)) else np.emath.power(base, exponent)


def points(components: Sequence[Any], t: Any, at: Array) -> Array:
    r"""
    Return the points at some values of the parameter, with NaN for those that are not real.

    EXAMPLES::

        sage: import numpy
        sage: from sage_affeq._display.formulas import points
        sage: points([x, sqrt(x)], x, numpy.array([-1.0, 4.0])).tolist()
        [[nan, nan], [4.0, 2.0]]
    """
    known: dict[str, Array] = {}
    with np.errstate(all="ignore"):
        columns = [[*map(x, at)] if isinstance(x, NumericFunction) else values(SR(x), t, at, known) for x in components]
        found = np.stack(columns, axis=1)
    return np.where((found.imag == 0).all(axis=1)[:, None], found.real, np.nan)


def frequencies(x: Any, t: Any) -> list[float]:
    r"""
    Return the angular frequencies in an expression, and 0 wherever ``t`` occurs in a way that is not periodic.

    EXAMPLES::

        sage: from sage_affeq._display.formulas import frequencies
        sage: sorted(frequencies(abs(cos(x/4 + 1)) + exp(3*I*x), x)), sorted(frequencies(x*tan(x), x))
        ([0.25, 3.0], [0.0, 2.0])
    """
    if isinstance(x, NumericFunction):
        return [0.0]
    if not x.has(t):
        return []
    if x.operator() is None:
        return [0.0]
    name = str(x.operator())
    if name in _PERIODIC and x.operands()[0].is_polynomial(t):
        slope = x.operands()[0].derivative(t)
        rate = 0j if slope.has(t) else _value(slope, t, 0) * _PERIODIC[name]
        return [abs(rate.real), *([0.0] if rate.imag else [])]
    return [rate for y in x.operands() for rate in frequencies(y, t)]


def period(rates: Sequence[float]) -> float | None:
    r"""
    Return the common period of some angular frequencies, or ``None`` if there is none of a length that can be drawn.

    EXAMPLES::

        sage: from sage_affeq._display.formulas import period
        sage: round(period([1.0r, 0.75r]) / float(pi), 9), period([1.0r, float(sqrt(2))]), period([1.0r, 0.0r])
        (8.0, None, None)
    """
    if not rates or not min(rates) > 0:
        return None
    turns = 1
    for ratio in (rate / min(rates) for rate in rates):
        fraction = Fraction(ratio).limit_denominator(_MAX_TURNS)
        turns = lcm(turns, fraction.denominator)
        if abs(ratio - fraction) > 1e-13 * ratio or turns > _MAX_TURNS:
            return None
    return 2 * np.pi * turns / min(rates)
