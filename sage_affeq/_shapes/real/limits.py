r"""
One-sided limits, from expansions whose coefficients are exact
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from contextlib import suppress
from functools import partial, reduce
from math import factorial
from typing import Any

from sage.all import QQ, SR, Expression, Infinity, arctan, exp, pi, sqrt
from sage.symbolic.operators import add_vararg, mul_vararg

from ..._numbers import elementary
from ..._numbers.constant import ONE, ZERO, Constant, rational
from ..._numbers.reading import constant, function_name
from ..._numbers.showing import expression
from ..._support.errors import UnsupportedCurveError
from . import functions
from .atoms import without_squares_of_sines
from .intervals import enclosure, has_constants, span
from .points import End, end, inside
from .series import Monomial, Series, Term, TooShort, growth, times

_LENGTHS = (2, 4, 8, 14)
_LOG_L, _L = (0, 0), (0, 1)
# A monomial that tends to 0 more slowly than all others. As an error it says no more than that something tends to 0.
_SLOW: Monomial = {(-1, 0): -ONE}
# What replaces an unbounded term in the argument of a sine or cosine, along some sequence.
Phase = Callable[[Constant, Monomial], Constant]
_X = SR.symbol("_series_argument")
# Functions that are written with others, for a real argument in their range.
_REWRITTEN: dict[str, Callable[[Expression], Expression]] = {
    **functions.QUOTIENTS,
    "sinh": lambda u: (exp(u) - exp(-u)) / 2,
    "cosh": lambda u: (exp(u) + exp(-u)) / 2,
    "arcsin": lambda u: arctan(u / sqrt(1 - u**2)),
    "arccos": lambda u: pi / 2 - arctan(u / sqrt(1 - u**2)),
    **{name: functions.LOGARITHMS[name] for name in ("arcsinh", "arccosh", "arctanh")},
}
# The limits at minus and plus infinity of functions that approach them at least as 1/x does.
_ASYMPTOTES = {
    "erf": (-1, 1),
    "erfc": (2, 0),
    "sin_integral": (-pi / 2, pi / 2),
    **dict.fromkeys(["fresnel_sin", "fresnel_cos"], (QQ((-1, 2)), QQ((1, 2)))),
}


def _power(u: Series, exponent: Constant) -> Series:
    r"""
    Return a real power of an expansion, which is positive unless the exponent is an integer.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.limits import ONE, Series, _power
        sage: [c for c, _ in _power(Series([(ONE, {}), (ONE, {(0, 1): -ONE})], None, 3), ONE/2).terms]
        [1, 1/2, -1/8]
    """
    if (k := exponent.rational()) is not None and k.is_integer() and 0 < k <= 8:
        return reduce(operator.mul, [u] * int(k))
    c, m, small = u.leading()
    binomials = [ONE]
    for j in range(u.length):
        binomials.append(binomials[-1] * (exponent - j) / (j + 1))
    return u.like([(elementary.power(c, exponent), times({}, m, exponent))]) * small.taylor(binomials)


def _logarithm(u: Series) -> Series:
    r"""
    Return the logarithm of a positive expansion.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.limits import ONE, Series, _logarithm
        sage: _logarithm(Series([(ONE, {(0, 1): -ONE})], None, 3)).terms
        [(-1, {(0, 0): 1})]
    """
    c, m, small = u.leading()
    if _LOG_L in m:
        raise NotImplementedError
    large = [(k, times({}, {_L: rational(a), _LOG_L: rational(b)})) for (a, b), k in m.items()]
    rest = small.taylor([ZERO, *(rational(QQ((-((-1) ** j), j))) for j in range(1, u.length + 1))])
    return u.like([*large, (elementary.log(c), {})]) + rest


def _exponential(u: Series) -> Series:
    r"""
    Return the exponential of an expansion.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.limits import ONE, Series, _exponential
        sage: _exponential(Series([(ONE*3, {(0, 1): ONE})], None, 3)).terms
        [(1, {(1, 0): 3})]
    """
    swings = u.error is not None and not growth(u.error)
    large, c, small = (Series(u.terms, None, u.length) if swings else u).parts()
    monomial: Monomial = {}
    for k, m in large:
        a, b = (m.get(key, ZERO).rational() for key in (_L, _LOG_L))
        if a is None or b is None or set(m) - {_L, _LOG_L}:
            raise NotImplementedError
        monomial[a, b] = k
    if swings:
        return u.like([], [monomial])
    return u.like([(elementary.exp(c), monomial)]) * small.taylor([ONE / factorial(j) for j in range(u.length + 1)])


def _analytic(function: Callable[[Expression], Expression], u: Series) -> Series:
    r"""
    Return a function of a bounded expansion, if it is analytic at the limit of that.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.limits import ONE, Series, _analytic
        sage: [c for c, _ in _analytic(sin, Series([(ONE, {(0, 1): -ONE})], None, 3)).terms]
        [1, -1/6]
    """
    _, c, small = u.parts()
    f, coefficients = function(_X), []
    for j in range(u.length + 1):
        coefficients.append(constant(f.subs({_X: expression(c)})) / factorial(j))
        f = f.derivative(_X)
    return small.taylor(coefficients)


def _expansion(f: Expression, t: Expression, at: Series, phase: Phase | None = None) -> Series:
    r"""
    Return the expansion of an expression, given that of ``t``. With a ``phase``, it holds along a sequence only.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.limits import ONE, Series, _expansion
        sage: _expansion(x + 1/(2 + sin(x)), x, Series([(ONE, {(0, 1): ONE})], None, 3))
        Series(terms=[(1, {(0, 1): 1})], error={}, length=3)
    """
    try:
        return _from_operands(f, t, at, phase)
    except TooShort:
        if has_constants(f, t) or enclosure(f, t, span(-Infinity, Infinity)).magnitude().is_infinity():
            raise
        return at.like([], [{}])


def _from_operands(f: Expression, t: Expression, at: Series, phase: Phase | None) -> Series:
    r"""
    Return the expansion of an expression, as it follows from those of its operands.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.limits import ONE, Series, _from_operands
        sage: _from_operands(x + sin(x), x, Series([(ONE, {(0, 1): ONE})], None, 3), None)
        Series(terms=[(1, {(0, 1): 1})], error={}, length=3)
    """
    expand = partial(_expansion, t=t, at=at, phase=phase)
    if not f.has(t):
        return at.like([(constant(f), {})])
    head, name = f.operator(), function_name(f)
    if head is None:
        return at
    if head is add_vararg or head is mul_vararg:
        return reduce(operator.add if head is add_vararg else operator.mul, map(expand, f.operands()))
    if head is operator.pow:
        base, exponent = f.operands()
        if exponent.has(t):
            return _exponential(expand(exponent) * _logarithm(expand(base)))
        return _power(expand(base), constant(exponent))
    *orders, argument = f.operands()
    u = expand(argument)
    if phase and name in ("sin", "cos") and u.terms and growth(u.terms[0][1]) > 0:
        large, c, _ = u.parts()
        u = u.like([(sum((phase(*term) for term in large), c), {})], [_SLOW])
    if name in _REWRITTEN:
        return _expansion(_REWRITTEN[name](_X), _X, u, phase)
    if name in ("exp", "log"):
        return _exponential(u) if name == "exp" else _logarithm(u)
    if name in ("bessel_J", "bessel_I") and orders[0].is_integer() and not (u.terms and growth(u.terms[0][1]) > 0):
        return _analytic(lambda x: head(*orders, x), u)
    return _other(name, lambda x: head(*orders, x), u)


def _other(name: str, function: Callable[[Expression], Expression], u: Series) -> Series:
    r"""
    Return a sine, a cosine, an arctangent or a special function of an expansion.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.limits import ONE, Series, _other
        sage: _other("erf", erf, Series([(-ONE, {(0, 1): ONE})], None, 3)).terms
        [(-1, {})]
    """
    size = u.size()
    if size is not None and growth(size) >= (0 if not u.terms else 1) and name in ("sin", "cos"):
        return u.like([], [{}])
    if size is not None and growth(size) > 0:
        side = u.leading()[0].sign()
        if name == "arctan":
            return _analytic(lambda x: side * pi / 2 - arctan(x), _power(u, -ONE))
        if name in _ASYMPTOTES:
            return u.like([(constant(SR(_ASYMPTOTES[name][side > 0])), {})], [times({}, size, -ONE)])
        raise NotImplementedError
    value = u.parts()[1]
    if name == "gamma" and (k := value.rational()) is not None and k.is_integer() and k <= 0:
        return _other(name, function, u + u.like([(ONE, {})])) * _power(u, -ONE)
    if name in functions.RANGES:
        regular = bool(inside([value], *map(end, functions.RANGES[name])))
    elif name in functions.POLES:
        regular = not function(expression(value)).is_infinity()
    else:
        regular = name in functions.SMOOTH
    if not regular:
        raise NotImplementedError
    return _analytic(function, u)


def _value(u: Series) -> End:
    r"""
    Return the limit of an expansion.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.limits import ONE, Series, _value
        sage: _value(Series([(-ONE, {(0, 1): ONE})], {}, 3))
        -Infinity
    """
    if u.terms and growth(u.terms[0][1]) > 0:
        return u.terms[0][0].sign() * Infinity
    return u.parts()[1]


def limit(f: Any, t: Expression, point: Any, side: int) -> End | None:
    r"""
    Return the limit of an expression at an end of a stretch: a constant or an infinity.

    The answer is ``None`` if the expression oscillates, and is proved to have no finite limit. Refuse what the
    expansions cannot express, such as `e^{e^t}` at infinity.

    INPUT:

    - ``f`` -- an expression in ``t``, all of whose parts are real and analytic on the stretch
    - ``point`` -- an exact number or an infinity
    - ``side`` -- 1 for the limit from above, and -1 for that from below

    EXAMPLES::

        sage: from sage_affeq._shapes.real.limits import limit
        sage: limit(x*log(x), x, 0, 1), limit(sqrt(x^2 + x) - x, x, oo, -1), limit(tan(x), x, pi/2, 1)
        (0, 1/2, -Infinity)
        sage: limit(exp(-x)*cos(x), x, oo, -1), limit(x*cos(x), x, oo, -1), limit((x - sin(x))/x^3, x, 0, 1)
        (0, None, 1/6)

    TESTS::

        sage: limit(sin(x)^2 + cos(x)^2 + 1/x, x, oo, -1), limit(x*gamma(x), x, 0, 1), limit(bessel_J(0, x), x, 0, 1)
        (1, 1, 1)
        sage: limit(1/x/(2 + sin(x)), x, oo, -1), limit(exp(sin(x) - x), x, oo, -1), limit(exp(sin(x)), x, oo, -1)
        (0, 0, None)
        sage: limit(sin(x + 1/x) - sin(x), x, oo, -1)
        Traceback (most recent call last):
        ...
        UnsupportedCurveError: cannot find the limit of ...
    """
    f, point = SR(f), end(point)
    if isinstance(point, Constant):
        terms = [(point, {}), (rational(side), {_L: -ONE})]
    else:
        terms = [(ONE if point == Infinity else -ONE, {_L: ONE})]
    for length in _LENGTHS:
        at = Series([], None, length).like(terms)
        try:
            return _value(_expansion(f, t, at))
        except TooShort:
            if length == _LENGTHS[0]:
                f = without_squares_of_sines(f, t)
            elif _swings(f, t, at):
                return None
        except NotImplementedError as error:
            if isinstance(error, UnsupportedCurveError):
                raise
            break
    raise UnsupportedCurveError(f"cannot find the limit of {f} at an end; give a bounded range on which it is analytic")


def _swings(f: Expression, t: Expression, at: Series) -> bool:
    r"""
    Return whether an expression is shown to be unbounded, or to have two limits, along sequences.

    Let `c_j m` be the terms with an unbounded monomial `m` in the arguments of sines and cosines, and `h` any number.
    By almost periodicity, every long enough interval has an `m` at which all `c_j m` are near `c_j h` modulo `2\pi`.
    Over that interval the slower monomials hardly move, so this holds for all `m` at once along some sequence.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.limits import ONE, Series, _swings
        sage: at = Series([(ONE, {(0, 1): ONE})], None, 3)
        sage: [_swings(f, x, at) for f in (sin(x) + sin(sqrt(2)*x), sin(x) - sin(x^2), sin(2*x) - 2*sin(x)*cos(x))]
        [True, True, False]
    """
    # The first term with each monomial is replaced by a multiple of the angle, and the others in proportion.
    units: list[Term] = []

    def phase(angle: Constant, c: Constant, m: Monomial) -> Constant:
        units.append((c, m))
        k = next(k for k, (_, n) in enumerate(units) if not growth(m, n))
        return angle * (k + 1) * c / units[k][0]

    values = []
    for angle in (0, pi / 2, pi, 1):
        with suppress(TooShort, NotImplementedError):
            values.append(_value(_expansion(f, t, at, partial(phase, constant(SR(angle))))))
            if not isinstance(values[-1], Constant) or values[-1] - values[0]:
                return True
    return False
