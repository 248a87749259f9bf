r"""
The base point of a tower, and the branches there

Floating-point numbers look for a real parameter at which the curve's roots and logarithms are real, since that is
where their principal values are meant. Balls then tell the branches apart.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from itertools import chain, pairwise
from math import isfinite, nan
from typing import Any

from sage.all import CC, CDF, QQ, RR, ComplexBallField, Infinity

from ..._numbers.balls import Enclosure, narrow
from ..._numbers.constant import ZERO, Constant
from ..._numbers.reading import constant, function_name
from ..._support.errors import UnsupportedCurveError
from ..expressions.parsing import integer_exponent
from ..expressions.spellings import BRANCHING

# The ends of a real interval, each a constant or infinite.
Ends = tuple[Any, Any]

_MAX_BITS = 1 << 14


def _settled(enclosure: Enclosure, is_enough: Any) -> Any:
    r"""
    Return the first ball, at doubling precisions, that is narrow enough; or refuse.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.branches import _settled
        sage: _settled(lambda p: ComplexBallField(p).pi(), lambda x: x.accuracy() > 200).parent().precision()
        384
    """
    precision = 192
    while precision <= _MAX_BITS:
        if is_enough(ball := enclosure(precision)):
            return ball
        precision *= 2
    raise UnsupportedCurveError(
        "the branch of a root or logarithm is not supported, since its argument is too small, too large or too near "
        "the negative axis to locate; shift the parameter or nest fewer exponentials"
    )


def principal_logarithm(enclosure: Enclosure, is_real: Callable[[], bool]) -> Enclosure:
    r"""
    Return balls around the principal logarithm of a nonzero number.

    Where a ball meets the negative axis, the number is on it if ``is_real()`` says so. Otherwise the balls are refined
    until they leave the axis, or the question is refused.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.branches import principal_logarithm
        sage: below = lambda p: ComplexBallField(p)(0, pi).exp() - ComplexBallField(p)(0, 2^-3000)
        sage: principal_logarithm(below, lambda: False)(53).imag() < -3
        True
    """
    is_real = cache(is_real)

    def is_clear(x: Any) -> bool:
        if x.accuracy() <= 64 or x.contains_zero():
            return False
        return bool(x.real() > 0 or x.imag().is_zero() or not x.imag().contains_zero() or is_real())

    @cache
    def half_turns() -> int:
        ball = _settled(enclosure, is_clear)
        return 0 if not ball.real() < 0 else -1 if ball.imag() < 0 else 1

    def logarithm(precision: int) -> Any:
        if k := half_turns():
            return (-enclosure(precision)).log() + ComplexBallField(precision)(0, k) * ComplexBallField(precision).pi()
        return enclosure(precision).log()

    return logarithm


def some_logarithm(enclosure: Enclosure) -> Enclosure:
    r"""
    Return balls around one logarithm of a nonzero number, for uses in which any branch will do.

    It is the principal one, except perhaps just below the negative axis, so that formulas can be written with ``log``.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.branches import some_logarithm
        sage: some_logarithm(lambda p: ComplexBallField(p)(0, pi).exp())(53).imag() > 3
        True
    """
    return principal_logarithm(enclosure, lambda: True)


def whole_turns(gap: Enclosure) -> int:
    r"""
    Return the integer `k`, given balls around `2\pi ik`.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.branches import whole_turns
        sage: whole_turns(lambda p: ComplexBallField(p)(0, -4*pi))
        -2
    """
    angle = _settled(gap, lambda x: x.rad() < 1).imag()
    return int((angle / angle.parent().pi() / 2).mid().round())


def parts(components: Sequence[Any], t: Any) -> Iterator[tuple[Any, int]]:
    r"""
    Yield the subexpressions in ``t`` that are no polynomials, each with the number of functions around it.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.branches import parts
        sage: list(parts([exp(sqrt(x))], x))
        [(e^sqrt(x), 0), (sqrt(x), 1)]
    """
    pending = [(x, 0) for x in reversed(components)]
    while pending:
        x, depth = pending.pop()
        if x.has(t) and not x.is_polynomial(t):
            yield x, depth
            pending += [(y, depth + is_function(x)) for y in reversed(x.operands())]


def is_function(x: Any) -> bool:
    r"""
    Return whether the top of an expression is a function or a power other than a whole one.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.branches import is_function
        sage: [is_function(f) for f in (1/x, sqrt(x), cos(x))]
        [False, True, True]
    """
    return integer_exponent(x) is None if x.operator() is operator.pow else bool(function_name(x))


def _value(x: Any, t: Any, point: Any) -> complex:
    r"""
    Return an expression at a rational point as a floating-point number, which is not finite if there is none.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.branches import _value
        sage: _value(x^2, x, 1/2)
        (0.25+0j)
    """
    with suppress(ArithmeticError, AttributeError, ValueError, TypeError, RuntimeError):
        return complex(CC(x.subs({t: CC(point)})))
    return complex(nan)


def _inside(start: Any, end: Any) -> list[Any]:
    r"""
    Return a few unremarkable rational numbers between two ends.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.tower.branches import _inside
        sage: [2 < point < 3 for point in _inside(ONE*2, ONE*3)], _inside(-oo, ONE)[0] < 1
        ([True, True, True], True)
    """
    a, b = (x if isinstance(x, Constant) else None if x in (Infinity, -Infinity) else constant(x) for x in (start, end))
    a = a if a is not None else ZERO if b is None else b - 1
    b = a + 1 if b is None else b
    bits = 28 + max(0, -int(_settled((b - a).ball, lambda x: x.accuracy() > 8).abs().log(2).mid()))
    low, high = (narrow(x.ball, bits + 8).real().mid().exact_rational() for x in (a, b))
    return [
        (2 * ((low + (high - low) * k / 1009) * 2**bits).round() + 1) / QQ(2 ** (bits + 1)) for k in (583, 211, 877)
    ]


def _trials(calls: Sequence[Any], t: Any, between: Ends | None = None) -> Iterator[Any]:
    r"""
    Yield unremarkable rational numbers: some near 1, some between the real roots of polynomials in calls, then others.

    With ``between``, they lie between those ends.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.branches import _trials
        sage: next(_trials([], x))
        57730011/100000019
    """

    if between is not None:
        yield from _inside(*between)
        return

    def sizes(steps: Any) -> list[float]:
        return [sign * 0.5773 * 1.17**k for sign in (1, -1) for k in sorted(steps, key=abs)]

    def gaps() -> Iterator[float]:
        ends = []
        for x in (y for call, _ in parts(calls, t) for y in call.operands() if y.has(t) and y.is_polynomial(t)):
            with suppress(ArithmeticError, ValueError, TypeError, RuntimeError):
                ends += [z.real() for z in x.polynomial(CDF).roots(multiplicities=False)]
        ends.sort()
        yield from (float(a + (b - a) * 0.43) for a, b in pairwise([ends[0] - 2, *ends, ends[-1] + 2] if ends else ()))

    for x in chain(sizes(range(-8, 13)), gaps(), sizes([*range(-50, -8, 2), *range(13, 60)])):
        yield QQ((2 * round(x * 50000009.5) + 1, 100000019))
    yield from _round_the_circle(calls, t)


def _round_the_circle(calls: Sequence[Any], t: Any) -> Iterator[Any]:
    r"""
    Yield rational numbers at which the polynomials in some calls have sizes up to about `2\pi`, whatever their scales.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.branches import _round_the_circle
        sage: round(next(_round_the_circle([tan(x/1000)], x)))
        2100
    """
    polynomials = {str(y): y for x, _ in parts(calls, t) if function_name(x) for y in x.operands() if y.has(t)}
    for y in (y for y in polynomials.values() if y.is_polynomial(t)):
        with suppress(ArithmeticError, ValueError, TypeError, RuntimeError):
            f = y.polynomial(CDF)
            for size in (2.1, -2.1, 4.3, -4.3, 6.7, -6.7):
                roots = (f * (abs(f[f.degree()]) / f[f.degree()]) - size).roots(multiplicities=False)
                yield from (RR(z.real()).exact_rational() for z in roots[-1:] if _looks_real(complex(z)))


def changes_sign(x: Any, t: Any, between: Ends | None = None) -> bool:
    r"""
    Return whether floating-point numbers find two real parameters at which the values of an expression are opposed.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.branches import changes_sign
        sage: changes_sign(I*(x - 30), x), changes_sign(cosh(x), x)
        (True, False)
    """
    (x,) = _sampled([x], t)
    points = _trials([x.exp()], t, between)
    values = [z for point in points if isfinite(abs(z := _value(x, t, point))) and z]
    return any(abs((z / values[0]).imag) < -(z / values[0]).real / 1e9 for z in values)


def around(point: Any) -> Ends:
    r"""
    Return a very short range at a rational number.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.branches import around
        sage: around(0)
        (0, 1/1152921504606846976)
    """
    return point, point + QQ(2) ** -60


def sign_places(functions: Sequence[Any], components: Sequence[Any], t: Any) -> list[Ends]:
    r"""
    Return a short range on which some components are real for each choice of the signs of some functions.

    Each function is real up to a constant factor. The list is empty unless floating-point numbers find every choice.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.branches import sign_places
        sage: [len(sign_places([I*x], [f], x)) for f in (log(x^2), sqrt(x))]
        [2, 0]
    """
    sampled, size = _sampled([*functions, *components], t), len(functions)
    found: dict[tuple[bool, ...], Ends] = {}
    first: list[complex] = []
    for point in _trials([x.exp() for x in sampled[:size]], t):
        values = [_value(x, t, point) for x in sampled]
        if all(z and isfinite(abs(z)) for z in values[:size]) and all(map(_looks_real, values[size:])):
            first = first or values[:size]
            ratios = [z / y for z, y in zip(values, first)]
            if not all(map(_looks_real, ratios)):
                return []
            found.setdefault(tuple(z.real > 0 for z in ratios), around(point))
            if len(found) == 2**size:
                return list(found.values())
    return []


def real_places(functions: Sequence[Any], calls: Sequence[Any], t: Any) -> list[Ends]:
    r"""
    Return a short range for each choice of signs that some functions are seen to make where some calls are real.

    Signs are taken relative to the values at the first such place.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.branches import real_places
        sage: [len(real_places([x, x - 1], [f], x)) for f in (sqrt(x + 1), sqrt(x), sqrt(x - 1))]
        [3, 2, 1]
    """
    functions, calls = _sampled(functions, t), _sampled(calls, t)
    found: dict[tuple[bool, ...], Ends] = {}
    first: list[complex] = []
    for point in _trials([*calls, *(x.exp() for x in functions)], t):
        values = [_value(x, t, point) for x in functions]
        signs = tuple((z / y).real > 0 for z, y in zip(values, first or values) if z and y and isfinite(abs(z)))
        if len(signs) < len(values) or signs in found or not all(_looks_real(_value(x, t, point)) for x in calls):
            continue
        # An argument that was rounded onto a branch point may lie on either side of it.
        if all(abs(_value(x.operands()[0], t, point)) not in (0, 1) for x in calls):
            first, found[signs] = first or values, around(point)
            if len(found) == 2 ** len(values):
                break
    return list(found.values())


def _looks_real(z: complex) -> bool:
    r"""
    Return whether a floating-point number is finite, and real but for rounding.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.branches import _looks_real
        sage: _looks_real(complex(-1, 1e-16)), _looks_real(complex(0, 1))
        (True, False)
    """
    return isfinite(abs(z)) and abs(z.imag) <= abs(z.real) / 1e9


def differ(first: Any, second: Any, t: Any) -> bool:
    r"""
    Return whether floating-point numbers find a real parameter at which one expression is real and another is far off.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.branches import differ
        sage: differ(arcsin(sin(x)), x, x), differ(arcsinh(sinh(x)), x, x)
        (True, False)
    """
    first, second = _sampled([first, second], t)
    points = chain((x for x in _trials([], t) if abs(x) < 12), _round_the_circle([first], t))
    pairs = ((_value(first, t, x), _value(second, t, x)) for x in points)
    return any(abs(x.imag) < 1e-9 and abs(x - y) > 1e-2 * (1 + abs(x)) and isfinite(abs(y)) for x, y in pairs)


def _sampled(expressions: Sequence[Any], t: Any) -> list[Any]:
    r"""
    Return expressions with floating-point sample values in place of their symbolic constants.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.branches import _sampled
        sage: _sampled([SR.symbol("c")*x], x)[0].variables()
        (x,)
    """
    symbols = [y for x in expressions for y in x.variables() if not y.is_trivially_equal(t)]
    samples = {y: CC(constant(y).ball(64).mid()).real() for y in symbols}
    return [x.subs(samples) if samples else x for x in expressions]


def branching_calls(components: Sequence[Any], t: Any) -> list[Any]:
    r"""
    Return the roots, logarithms and other functions with several branches in some components.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.branches import branching_calls
        sage: branching_calls([exp(sqrt(x)), log(x)], x)
        [sqrt(x), log(x)]
    """
    return [
        x
        for x, _ in parts(components, t)
        if function_name(x) in BRANCHING or (x.operator() is operator.pow and is_function(x) and x.operands()[0].has(t))
    ]


def base_point(components: Sequence[Any], t: Any, between: Ends | None = None) -> Any:
    r"""
    Return a rational parameter at which as many as possible of the roots and logarithms in some components are real.

    It lies ``between`` two ends if they are given. Symbolic constants have their sample values.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.branches import base_point
        sage: 30 < base_point([log((x - 30)*(31 - x))], x) < 31
        True
    """
    calls = _sampled(branching_calls(components, t), t)
    best, fewest = None, len(calls) + 1
    for point in _trials(calls, t, between):
        values = [_value(x, t, point) for x in calls]
        unreal = sum(not _looks_real(z) for z in values)
        if unreal < fewest:
            best, fewest = point, unreal
        if not unreal:
            break
    return best
