r"""
The limit of a formula at an end of a stretch

Limits are taken from the leaves of an expression up. An indeterminate quotient or product gets a few rounds of
l'Hôpital's rule, and what that leaves open is reported as such.
"""

from __future__ import annotations

import operator
from contextlib import suppress
from math import prod
from typing import Any

from sage.all import SR, Expression, Infinity, exp, log
from sage.rings.infinity import AnInfinity
from sage.symbolic.operators import add_vararg, mul_vararg

from ..._numbers import elementary
from ..._numbers.constant import ONE, ZERO, Constant
from ..._numbers.reading import constant, function_name
from ..real.atoms import Atoms
from ..real.functions import QUOTIENTS
from ..real.intervals import sign_at
from ..real.points import End, compare, end, shown

# What stands for a function that is bounded and is not known to have a limit.
BOUNDED = "bounded"
_MAX_ROUNDS = 4
# The limits of functions at minus and at plus infinity.
_FAR = {
    "exp": (0, Infinity),
    "sinh": (-Infinity, Infinity),
    "cosh": (Infinity, Infinity),
    "tanh": (-1, 1),
    "sech": (0, 0),
    "erf": (-1, 1),
    "erfc": (2, 0),
    **dict.fromkeys(["log", "arcsinh", "arccosh"], (-Infinity, Infinity)),
}


class Approach:
    r"""
    The symbol ``t`` on its way from the number ``inner`` to ``goal``, where every part of the expressions is analytic.

    >>> Approach(x, ONE, ZERO).limit(x*log(x) + sin(x)/x), Approach(x, ONE, oo).limit(exp(-x)*sin(x) + 1/x)
    """

    def __init__(self, t: Expression, inner: Any, goal: End) -> None:
        r"""
        Record the data.

        >>> Approach(x, ONE, oo).goal
        """
        self.t, self.inner, self.goal = t, inner, goal

    def limit(self, f: Expression, rounds: int = _MAX_ROUNDS) -> Any:
        r"""
        Return a constant, an infinity, ``BOUNDED``, or ``None`` if nothing is known.

        >>> [Approach(x, ONE, oo).limit(f) for f in (1/x, x - x^2, cos(x), x*cos(x), x/(1 + 2*x))]
        """
        if not f.has(self.t):
            return constant(f)
        if f.is_symbol():
            return self.goal
        head, operands = f.operator(), f.operands()
        if head is operator.pow:
            return self._power(*operands, rounds)
        if head is not add_vararg and head is not mul_vararg:
            return self._function(f, rounds)
        values = [self.limit(x, rounds) for x in operands]
        found = None if any(x is None for x in values) else _sum(values) if head is add_vararg else _product(values)
        return self._indeterminate(f, operands, values, rounds - 1) if found is None and rounds else found

    def _power(self, base: Expression, exponent: Expression, rounds: int) -> Any:
        r"""
        Return the limit of a power. If that is negative or no integer, the base keeps its sign.

        >>> Approach(x, -ONE, ZERO)._power(x, SR(-3), 1), Approach(x, ONE, ZERO)._power(x, x, 2)
        """
        if exponent.has(self.t):
            return self._outer("exp", exp, self.limit(exponent * log(base), rounds))
        value, k = self.limit(base, rounds), constant(exponent)
        if value is None or value is BOUNDED:
            return value if k.sign() > 0 else None
        if isinstance(value, Constant) and value:
            return elementary.power(value, k)
        if isinstance(value, Constant) == (k.sign() > 0):
            return ZERO
        sign = sign_at(base, self.t, self.inner) if isinstance(value, Constant) else compare(value, ZERO)
        return Infinity if sign > 0 or k.rational() % 2 == 0 else -Infinity

    def _function(self, f: Expression, rounds: int) -> Any:
        r"""
        Return the limit of a function of one argument.

        >>> Approach(x, ONE, pi()/2)._function(tan(x), 1)
        """
        name, (*others, argument) = function_name(f), f.operands()
        if name in QUOTIENTS and name not in _FAR:
            return self.limit(QUOTIENTS[name](argument), rounds)
        if any(x.has(self.t) for x in others):
            return None
        return self._outer(name, lambda x: f.operator()(*others, x), self.limit(argument, rounds))

    def _outer(self, name: str, function: Any, value: Any) -> Any:
        r"""
        Return the limit of a function whose argument has a given limit.

        >>> Approach(x, ONE, oo)._outer("log", log, ZERO)
        """
        if name in ("sin", "cos") and not isinstance(value, Constant):
            return BOUNDED
        if isinstance(value, Constant):
            if (name == "log" and not value) or (name == "arctanh" and value * value == 1):
                return Infinity if value == 1 else -Infinity
            with suppress(ArithmeticError, ValueError):
                found = SR(function(SR(shown(value))))
                return None if found.is_infinity() else constant(found)
        elif value is not None and value is not BOUNDED:
            side = compare(value, ZERO)
            return elementary.pi() * side / 2 if name == "arctan" else end(_FAR[name][side > 0]) if name in _FAR else None
        return None

    def _indeterminate(self, f: Expression, operands: list[Expression], values: list[Any], rounds: int) -> Any:
        r"""
        Return the limit of a sum or a product that those of its operands leave open.

        >>> Approach(x, ONE, oo).limit(x*exp(-x)), Approach(x, ONE, ZERO).limit(1/x - 1/sin(x))  # indirect doctest
        """
        atoms = Atoms(f, self.t)
        above, below = (atoms.expression(x) for x in (atoms.fraction.numerator(), atoms.fraction.denominator()))
        if len(atoms.kernels) == 1 and isinstance(value := self.limit(atoms.kernels[0], rounds), AnInfinity):
            return _at_infinity(atoms, compare(value, ZERO))
        quotients = [(above, below)] if below.has(self.t) else []
        if f.operator() is mul_vararg:
            large = prod((x for x, y in zip(operands, values) if not isinstance(y, Constant)), start=SR(1))
            quotients += [(large, large / f), (f / large, 1 / large)]
        for above, below in quotients:
            ends = [self.limit(x, 0) for x in (above, below)]
            if all(isinstance(x, Constant) for x in ends) and ends[1]:
                return ends[0] / ends[1]
            if all(isinstance(x, Constant) and not x for x in ends) or isinstance(ends[1], AnInfinity):
                found = self.limit(above.derivative(self.t) / below.derivative(self.t), rounds)
                if found is not None and found is not BOUNDED:
                    return found
        return None


def _sum(values: list[Any]) -> Any:
    r"""
    Return the limit of a sum from those of its terms, or ``None``.

    >>> _sum([ONE, BOUNDED, oo]), _sum([oo, -oo])
    """
    large = {compare(x, ZERO) for x in values if x is not BOUNDED and not isinstance(x, Constant)}
    if large:
        return None if len(large) > 1 else Infinity if 1 in large else -Infinity
    return BOUNDED if any(x is BOUNDED for x in values) else sum(values, ZERO)


def _product(values: list[Any]) -> Any:
    r"""
    Return the limit of a product from those of its factors, or ``None``.

    >>> _product([ZERO, BOUNDED]), _product([-ONE, oo]), _product([ZERO, oo])
    """
    finite = prod((x for x in values if isinstance(x, Constant)), start=ONE)
    large = [compare(x, ZERO) for x in values if x is not BOUNDED and not isinstance(x, Constant)]
    bounded = any(x is BOUNDED for x in values)
    if not large:
        return BOUNDED if bounded and finite else finite
    return None if bounded or not finite else Infinity if finite.sign() == prod(large) else -Infinity


def _at_infinity(atoms: Atoms, side: int) -> End:
    r"""
    Return the limit of a rational function of one kernel, when that goes to the infinity of some sign.

    >>> _at_infinity(Atoms(x - x^3, x), -1)
    """
    kernel, parts = atoms.ring.gen(0), (atoms.fraction.numerator(), atoms.fraction.denominator())
    tops = []
    for f in parts:
        terms = ((k, constant(atoms.expression(f.coefficient({kernel: k})))) for k in range(f.degree(kernel), -1, -1))
        tops.append(next(((k, c) for k, c in terms if c), (-1, ZERO)))
    (m, a), (n, b) = tops
    if m <= n:
        return a / b if m == n else ZERO
    return Infinity if (a / b).sign() == side ** (m - n) else -Infinity
