r"""
One expression, cut into stretches on which it is analytic

On each stretch the expression becomes a pair of real expressions, its real and imaginary parts, in which every root and
logarithm has a positive argument. So no later step has to know about branch cuts.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from itertools import pairwise
from typing import Any

from sage.all import SR, ZZ, Expression, I, Infinity, arctan, cos, exp, log, pi, prod, sin, sqrt
from sage.symbolic.operators import add_vararg, mul_vararg

from ..._numbers.constant import Constant
from ..._numbers.reading import constant, function_name
from ..._numbers.showing import expression
from ..._numbers.singular import factor
from ..._support.errors import UnsupportedCurveError
from . import functions
from .atoms import Atoms, fraction_of, is_arithmetic
from .functions import Pair
from .intervals import enclosure, sign_at, vanishes
from .points import End, between, end, inside, interval
from .zeros import passes, zeros

_ZERO = SR(0)


@dataclass(frozen=True)
class Range:
    r"""
    The values of the symbol ``t`` strictly between the ends ``a`` and ``b``.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.plain import Range
        sage: Range(x, -oo, oo).sign(exp(x))
        1
    """

    t: Expression
    a: End
    b: End

    def cut(self, points: Sequence[Constant]) -> list[Range]:
        r"""
        Return the ranges between those of some points that lie in this one.

        EXAMPLES::

            sage: from sage_affeq._shapes.real.plain import Range, end
            sage: Range(x, end(0), oo).cut([end(1), end(-1)])
            [Range(t=x, a=0, b=1), Range(t=x, a=1, b=+Infinity)]
        """
        ends = [self.a, *inside(points, self.a, self.b), self.b]
        return [replace(self, a=a, b=b) for a, b in pairwise(ends)]

    def sign(self, u: Expression) -> int:
        r"""
        Return the sign of a real function that keeps it.

        EXAMPLES::

            sage: from sage_affeq._shapes.real.plain import Range, end
            sage: Range(x, end(0), end(1)).sign(log(x))
            -1
        """
        return sign_at(u, self.t, between(self.a, self.b))

    def vanishes(self, u: Expression) -> bool:
        r"""
        Return whether a real analytic function is zero throughout.

        EXAMPLES::

            sage: from sage_affeq._shapes.real.plain import Range
            sage: Range(x, -oo, oo).vanishes((x + 1)^2 - x^2 - 2*x - 1)
            True
        """
        return u.is_trivial_zero() or vanishes(u, self.t, self.a, self.b)

    def without_zeros(self, u: Expression) -> list[Range]:
        r"""
        Return the ranges on which a real analytic function has no zero.

        EXAMPLES::

            sage: from sage_affeq._shapes.real.plain import Range
            sage: len(Range(x, -oo, oo).without_zeros(x^2))
            2
        """
        return [] if self.vanishes(u) else self.cut(zeros(u, self.t, self.a, self.b))

    def signs(self, u: Expression) -> list[tuple[Range, int]]:
        r"""
        Return the ranges on which a real analytic function keeps its sign, with those signs.

        EXAMPLES::

            sage: from sage_affeq._shapes.real.plain import Range
            sage: [sign for _, sign in Range(x, -oo, oo).signs(x^3 - x^2)]
            [-1, -1, 1]
        """
        return [(part, part.sign(u)) for part in self.without_zeros(u)] or [(self, 0)]


# Stretches in increasing order, each with a value on it.
Found = Iterator[tuple[Range, Pair]]


def jointly(items: Sequence[Expression], over: Range, poles: bool = True) -> list[tuple[Range, list[Pair]]]:
    r"""
    Return the stretches on which several expressions are all analytic, with their parts there; see :func:`plain`.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.plain import Range, jointly
        sage: [values for _, values in jointly([abs(x), sgn(x - 1)], Range(x, -oo, oo))]
        [[(-x, 0), (-1, 0)], [(x, 0), (-1, 0)], [(x, 0), (1, 0)]]
    """
    found: list[tuple[Range, list[Pair]]] = [(over, [])]
    for f in items:
        found = [(part, [*values, z]) for whole, values in found for part, z in plain(f, whole, poles)]
    return found


def plain(f: Expression, over: Range, poles: bool = True) -> Found:
    r"""
    Yield the stretches of a range on which an expression is analytic, with its real and imaginary parts there.

    Unless ``poles`` is set, a stretch may hold poles, of parts that are merely added and multiplied.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.plain import Range, plain
        sage: [z for _, z in plain(cos(sqrt(x)), Range(x, -oo, oo))]
        [(cosh(sqrt(-x)), 0), (cos(sqrt(x)), 0)]
    """
    if not f.has(over.t):
        real = fraction_of(f) is not None or constant(f).is_real()
        yield over, (f, _ZERO) if real else (expression(constant(f).real()), expression(constant(f).imag()))
    elif f.is_symbol():
        yield over, (f, _ZERO)
    elif is_arithmetic(f):
        for part, operands in jointly(f.operands(), over, poles):
            yield from _arithmetic(f.operator(), operands, part, poles)
    elif function_name(f) in functions.ALIASES:
        yield from plain(functions.ALIASES[function_name(f)](*f.operands()), over)
    else:
        for part, operands in jointly(f.operands(), over):
            operands = [(u, _ZERO if part.vanishes(v) else v) for u, v in operands]
            if f.operator() is operator.pow:
                yield from _power(operands[0], operands[1], part)
            else:
                yield from _function(f, operands, part, poles)


def _arithmetic(head: Any, operands: Sequence[Pair], over: Range, poles: bool) -> Found:
    r"""
    Yield the stretches of a sum, a product or an integer power of analytic ``operands``.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.plain import Range, plain
        sage: [z for _, z in plain(1/(x + I), Range(x, -oo, oo))]  # indirect doctest
        [(x/(x^2 + 1), -1/(x^2 + 1))]
    """
    if head is add_vararg:
        yield over, (add_vararg(*(u for u, _ in operands)), add_vararg(*(v for _, v in operands)))
    elif head is mul_vararg:
        yield over, reduce(functions.product, operands)
    else:
        (u, v), k = operands[0], int(ZZ(operands[1][0]))
        size = u if v.is_trivial_zero() else u**2 + v**2
        parts = [over] if k >= 0 else over.without_zeros(size) if poles else [] if size.is_trivial_zero() else [over]
        yield from ((part, functions.integer_power((u, v), k)) for part in parts)


def _argument(z: Pair, over: Range) -> Iterator[tuple[Range, Expression]]:
    r"""
    Yield the stretches on which an analytic function has an analytic principal argument, with that.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.plain import Range, _argument
        sage: [angle for _, angle in _argument((x, SR(0)), Range(x, -oo, oo))]
        [pi, 0]
    """
    u, v = z
    for part, side in over.signs(v):
        if side:
            yield part, side * pi / 2 - arctan(u / v)
        else:
            yield from ((half, pi if sign < 0 else _ZERO) for half, sign in part.signs(u) if sign)


def _logarithm(z: Pair, over: Range) -> Found:
    r"""
    Yield the stretches of the principal logarithm of an analytic function, with repeated factors taken out.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.plain import Range, _logarithm
        sage: [z for _, z in _logarithm((x, SR(0)), Range(x, -oo, oo))]
        [(log(-x), pi), (log(x), 0)]
        sage: [z for _, z in _logarithm((x^2, SR(0)), Range(x, -oo, oo))]
        [(2*log(-x), 0), (2*log(x), 0)]
    """
    u, v = z
    for part, angle in _argument(z, over):
        if v.is_trivial_zero():
            powers, rest = _powers(u * cos(angle), part, lambda k: k if k > 1 else 0)
            yield part, (sum((k * log(g) for g, k in powers), log(rest)), angle)
        else:
            yield part, (log(u**2 + v**2) / 2, angle)


def _positive_power(u: Expression, exponent: Expression, over: Range) -> Expression:
    r"""
    Return a power of a positive function, with the factors taken out whose powers are no roots.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.plain import Range, _positive_power, end
        sage: _positive_power(x^4 + x^2, SR(1/2), Range(x, -oo, end(0)))
        -sqrt(x^2 + 1)*x
    """
    if (r := fraction_of(exponent)) is None:
        return u**exponent
    powers, rest = _powers(u, over, lambda k: k - k % r.denominator())
    return prod((g ** (k * r) for g, k in powers), rest**r)


def _powers(u: Expression, over: Range, taken: Callable[[int], int]) -> tuple[list[tuple[Expression, int]], Expression]:
    r"""
    Return a positive function as positive factors with exponents, and the rest of it.

    The function ``taken`` says how many times to take out a factor, given how often the numerator or denominator has
    it.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.plain import Range, _powers, end
        sage: _powers(-3/x^3, Range(x, -oo, end(0)), lambda k: 2)
        ([(-x, -2)], -3/x)
    """
    atoms, found = Atoms(u, over.t), []
    rest = atoms.fraction
    for polynomial, side in ((rest.numerator(), 1), (rest.denominator(), -1)):
        for g, count in factor(polynomial):
            if (k := side * taken(count)) and (part := atoms.expression(g)).has(over.t):
                sign = over.sign(part)
                rest /= (sign * g) ** k
                found.append((sign * part, k))
    return found, atoms.expression(rest.numerator()) / atoms.expression(rest.denominator()) if found else u


def _power(base: Pair, exponent: Pair, over: Range) -> Found:
    r"""
    Yield the stretches of a principal power of analytic functions.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.plain import Range, _power
        sage: [z for _, z in _power((x, SR(0)), (SR(1/2), SR(0)), Range(x, -oo, oo))]
        [(0, sqrt(-x)), (sqrt(x), 0)]
    """
    (u, v), (r, s) = base, exponent
    if v.is_trivial_zero() and s.is_trivial_zero():
        for part, sign in over.signs(u):
            if sign:
                size = _positive_power(sign * u, r, part)
                yield part, (size, _ZERO) if sign > 0 else (size * cos(pi * r), size * sin(pi * r))
            else:
                yield from ((half, (_ZERO, _ZERO)) for half, side in part.signs(r) if side > 0)
    else:
        for part, logarithm in _logarithm(base, over):
            size, angle = functions.product(logarithm, exponent)
            yield part, (exp(size) * cos(angle), exp(size) * sin(angle))


def _function(f: Expression, operands: Sequence[Pair], over: Range, poles: bool) -> Found:
    r"""
    Yield the stretches of the function at the top of ``f``, given its analytic ``operands``.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.plain import Range, plain
        sage: [z for _, z in plain(arctan2(1, x), Range(x, -oo, oo))]  # indirect doctest
        [(1/2*pi - arctan(x), 0)]
    """
    name, z = function_name(f), operands[-1]
    real = all(v.is_trivial_zero() for _, v in operands)
    if name == "log":
        yield from _logarithm(z, over)
    elif name == "arg" or (name == "arctan2" and real):
        point = z if name == "arg" else (z[0], operands[0][0])
        yield from ((part, (angle, _ZERO)) for part, angle in _argument(point, over))
    elif real and name in functions.SWITCHES:
        yield from ((part, (SR(u), _ZERO)) for part, u in _switch(name, [u for u, _ in operands], over))
    elif real:
        yield from _real_function(f, [u for u, _ in operands], over, poles)
    elif value := functions.entire_value(name, z):
        yield over, value
    elif name == "abs":
        yield from plain(sqrt(z[0] ** 2 + z[1] ** 2), over)
    elif rule := functions.QUOTIENTS.get(name) or functions.LOGARITHMS.get(name):
        yield from plain(rule(z[0] + I * z[1]), over)
    elif name not in functions.SWITCHES:
        raise UnsupportedCurveError(f"cannot tell where {f} is real; give a range on which its argument is real")


def _real_function(f: Expression, operands: Sequence[Expression], over: Range, poles: bool) -> Found:
    r"""
    Yield the stretches of an analytic function of real operands. Those where a special one is not real are left out.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.plain import Range, _real_function, end
        sage: [part.b for part, _ in _real_function(gamma(x), [x], Range(x, end(-3/2), oo), True)]
        [-1, 0, +Infinity]
    """
    name, (*orders, u) = function_name(f), operands
    value, fixed = (f.operator()(*operands), _ZERO), not any(x.has(over.t) for x in orders)
    whole = fixed and all(fraction_of(x) is not None and x in ZZ for x in orders)
    if not u.has(over.t) and fixed:
        yield from () if value[0].is_infinity() else plain(value[0], over)
    elif name in functions.SMOOTH or (name in ("bessel_J", "bessel_I") and whole):
        yield over, value
    elif name in functions.POLES and whole and (name == "psi" or not orders):
        offset, step, top = functions.POLES[name]
        if not poles and name != "Ei":
            yield over, value
        else:
            parts = over.cut(passes(u, offset, step, over.t, over.a, over.b, top)) if step else None
            yield from ((part, value) for part in parts or over.without_zeros(u - offset))
    elif name in functions.RANGES and fixed and (name != "lambert_w" or all(x.is_trivial_zero() for x in orders)):
        low, high = functions.RANGES[name]
        margin = (1 if low == -Infinity else u - low) * (1 if high == Infinity else high - u)
        for part, sign in over.signs(SR(margin)):
            if sign > 0:
                yield part, value
            elif name in functions.LOGARITHMS:
                yield from plain(functions.LOGARITHMS[name](u), part)
    else:
        raise UnsupportedCurveError(f"cannot tell where {f} is real and analytic; use a tolerance")


def _switch(name: str, operands: Sequence[Expression], over: Range) -> Iterator[tuple[Range, Any]]:
    r"""
    Yield the stretches of a function that changes formula, of real analytic operands, with the formula on each.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.plain import Range, _switch, end
        sage: [u for _, u in _switch("max", [x, x^2, SR(4)], Range(x, end(0), oo))]
        [4, 4, x^2]
        sage: [u for _, u in _switch("frac", [2*x], Range(x, end(0), end(1)))]
        [2*x, 2*x - 1]
    """
    u, *others = operands
    if name in ("max", "min") and not others:
        yield over, u
    elif name in ("max", "min"):
        for part, sign in over.signs(u - others[0]):
            yield from _switch(name, [u if (sign > 0) == (name == "max") else others[0], *others[1:]], part)
    elif name in ("floor", "ceil", "frac"):
        for part in over.cut(passes(u, 0, 1, over.t, over.a, over.b) if u.has(over.t) else []):
            below = enclosure(u, over.t, interval(end(between(part.a, part.b)))).upper().floor()
            while part.sign(u - below) < 0:
                below -= 1
            yield part, {"floor": below, "ceil": below + part.sign(u - below), "frac": u - below}[name]
    elif name == "real_nth_root":
        for part, sign in over.signs(u):
            if sign >= 0 or ZZ(others[0]) % 2:
                yield part, sign and sign * _positive_power(sign * u, 1 / others[0], part)
    else:
        for part, sign in over.signs(u):
            values = {"abs": sign * u, "sgn": sign, "heaviside": int(sign > 0), "unit_step": int(sign >= 0)}
            # Sage gives the Heaviside function no value at zero.
            if sign or name != "heaviside":
                yield part, values[name]
