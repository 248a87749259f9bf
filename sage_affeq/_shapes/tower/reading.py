r"""
Symbolic expressions as elements of a tower

A special function is a new step unless a known identity gives it in terms of those that the tower has.
"""

from __future__ import annotations

import operator
from collections.abc import Sequence
from functools import reduce
from typing import Any

from sage.all import QQ, SR
from sage.symbolic.operators import add_vararg, mul_vararg

from ..._input.monomials import rational_terms
from ..._numbers.balls import Enclosure
from ..._numbers.constant import I, rational, root_of_unity
from ..._numbers.reading import CIRCULAR, constant, function_name
from ..._numbers.showing import expression
from ..._support.errors import UnsupportedCurveError, check_degree
from ..expressions.functions import COSINE_INTEGRAL, SCALED_ERF, Call, special_call
from ..expressions.parsing import require_generic, unsupported
from ..expressions.spellings import INVERSE_FUNCTIONS, in_tower_functions
from .branches import Ends, base_point, is_function, parts, principal_logarithm
from .disguises import require_one_curve
from .element import Element
from .field import Tower
from .polynomials import single

MAX_NESTING = 8


def check_nesting(components: Sequence[Any], t: Any) -> None:
    r"""
    Refuse components whose functions are nested past the limit.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.reading import check_nesting
        sage: from functools import reduce
        sage: check_nesting([reduce(lambda f, _: sin(f), range(9), x)], x)
        Traceback (most recent call last):
        ...
        UnsupportedCurveError: the functions are nested past the limit of 8 levels; use fewer
    """
    if any(depth + is_function(x) > MAX_NESTING for x, depth in parts(components, t)):
        raise UnsupportedCurveError(f"the functions are nested past the limit of {MAX_NESTING} levels; use fewer")


def read(components: Sequence[Any], t: Any, between: Ends | None = None) -> list[Element]:
    r"""
    Return expressions in ``t`` as elements of one new tower, with their principal values at a real base point.

    That lies ``between`` two ends if they are given.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.reading import read
        sage: read([x^x, arctan(x) + arctan(1/x)], x)
        [z^z, 1/2*pi]
    """
    tower = Tower.at(base_point(components, t, between))
    elements = [evaluated(tower, x, t, tower.parameter) for x in components]
    require_one_curve(tower, components, t, lambda x: evaluated(tower, x, t, tower.parameter), between)
    return elements


def evaluated(tower: Tower, x: Any, t: Any, value: Element) -> Element:
    r"""
    Return an expression in ``t`` at an element of a tower.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.field import Tower
        sage: from sage_affeq._shapes.tower.reading import evaluated
        sage: tower = Tower.at(1/2); evaluated(tower, cosh(x), x, tower.log(tower.parameter))
        1/2*(z^2 + 1)/z
    """

    def visit(y: Any) -> Element:
        if not y.has(t):
            return tower.constant(constant(y))
        function = y.operator()
        if function is None:
            return value
        if function is add_vararg and value is tower.parameter and (terms := rational_terms(y)):
            check_degree(max(terms))
            return Element(tower, {single(0, k): rational(c) for k, c in terms.items()})
        if function is add_vararg or function is mul_vararg:
            return reduce(operator.add if function is add_vararg else operator.mul, map(visit, y.operands()))
        name = function_name(y)
        if function is operator.pow or name in ("exp", "log", "arctan2", *CIRCULAR, *INVERSE_FUNCTIONS):
            if name in ("exp", *CIRCULAR) or function is operator.pow:
                require_generic(y.operands()[-1] * (1 if name else t), t)
            return _elementary(tower, name, *map(visit, y.operands()))
        if name in ("fresnel_cos", "fresnel_sin"):
            return _fresnel(tower, name, visit(y.operands()[0]))
        if name == "cos_integral":
            argument = visit(y.operands()[0])
            return _logarithm(tower, argument) + special(tower, COSINE_INTEGRAL, argument)
        if (basic := in_tower_functions(y) if name else None) is not None:
            return visit(basic)
        call = special_call(y) if name and sum(z.has(t) for z in y.operands()) == 1 else None
        if call is None or not call.argument.has(t):
            raise unsupported(y)
        return special(tower, call, visit(call.argument))

    return visit(x)


def _principal(tower: Tower, x: Element) -> Enclosure:
    r"""
    Return balls around the principal logarithm of an element at the tower's base point, which must be real.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.reading import _principal, read
        sage: f, = read([cos(x) - 2], x); _principal(f.tower, f)(53).imag() > 3
        True
    """
    from .reflection import is_real  # which is built on this module

    return principal_logarithm(x.ball, lambda: is_real(tower, x))


def _logarithm(tower: Tower, x: Element) -> Element:
    r"""
    Return the logarithm of an element that has its :func:`_principal` value at the base point.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.reading import _logarithm, read
        sage: f, = read([cos(x) - 2], x); _logarithm(f.tower, f) - _logarithm(f.tower, -f)
        I*pi
    """
    return tower.log(x, _principal(tower, x))


def _elementary(tower: Tower, name: str, x: Element, other: Element | None = None) -> Element:
    r"""
    Return an elementary function of one element or two; the empty name is that of a power.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.field import Tower
        sage: from sage_affeq._shapes.tower.reading import _elementary
        sage: tower = Tower.at(1/2); _elementary(tower, "tanh", tower.parameter)
        -(e^(-2*z) - 1)/(e^(-2*z) + 1)
    """
    if other is not None and name == "arctan2":
        return (_logarithm(tower, other + x * I) - _logarithm(tower, other - x * I)) / (I * 2)
    if other is not None and name == "log":
        return _logarithm(tower, x) / _logarithm(tower, other)
    if other is not None:
        exponent = c.rational() if (c := other.constant()) is not None else None
        if exponent is None:
            if not x:
                raise unsupported(f"a power of 0 with the exponent {other}")
            return tower.exp(_logarithm(tower, x) * other)
        check_degree(max(exponent.numerator().abs(), exponent.denominator()))
        return x**exponent if exponent.is_integer() else tower.power(x, exponent, _principal(tower, x))
    if name in CIRCULAR:
        frequency, *weights = CIRCULAR[name]
        w = tower.exp(x * frequency)
        above, below = (reduce(operator.add, (w**k * c for k, c in zip((-1, 0, 1), part) if c)) for part in weights)
        return above / below
    if name in INVERSE_FUNCTIONS:
        s = SR.symbol()
        return evaluated(tower, INVERSE_FUNCTIONS[name](s), s, x)
    return tower.exp(x) if name == "exp" else _logarithm(tower, x)


def _fresnel(tower: Tower, name: str, x: Element) -> Element:
    r"""
    Return one of Fresnel's integrals, by
    `C(x) \pm iS(x) = \frac{1 \pm i}{2} \operatorname{erf}(\frac{1 \mp i}{2} \sqrt\pi x)`.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.field import Tower
        sage: from sage_affeq._shapes.tower.reading import _fresnel
        sage: tower = Tower.at(1/2)
        sage: abs(_fresnel(tower, "fresnel_sin", tower.parameter).ball(53).mid() - fresnel_sin(0.5)) < 1e-9
        True
    """
    plus, minus = (special(tower, SCALED_ERF, x * c.conjugate()) * c for c in ((I + 1) / 2, (-I + 1) / 2))
    return (plus + minus) / 2 if name == "fresnel_cos" else (plus - minus) / (I * 2)


def _special_value(call: Call, x: Element) -> Enclosure:
    r"""
    Return balls around a special function of an element at the base point, which refuse if Arb has none.

    EXAMPLES::

        sage: from sage_affeq._shapes.expressions.functions import COSINE_INTEGRAL, special_call
        sage: from sage_affeq._shapes.tower.field import Tower
        sage: from sage_affeq._shapes.tower.reading import _special_value
        sage: _special_value(special_call(gamma(x)), Tower.at(4).parameter)(64).contains_exact(6)
        True
        sage: abs(_special_value(COSINE_INTEGRAL, Tower.at(1).parameter)(64).mid() - cos_integral(1.)) < 1e-9
        True
    """

    def value(precision: int) -> Any:
        if call.ball is None:
            raise unsupported(f"a root or logarithm of {call.name}")
        return call.ball(x.ball(precision))

    return value


def special(tower: Tower, call: Call, x: Element) -> Element:
    r"""
    Return a special function of an element, in terms of the tower's steps where a turn or a shift of the
    argument allows.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.reading import read
        sage: read([gamma(exp(x))/gamma(exp(x) + 1), erf(cos(x)) + erf(cos(x + pi))], x)
        [e^(-z), 0]
    """
    if (c := x.constant()) is not None:
        return tower.constant(constant(call.function(expression(c))))
    kind, s = call.kind, SR.symbol()
    relatives = [(j, tower.steps[j]) for j in tower.positions("special") if tower.steps[j].call.kind.name == kind.name]
    if relatives and (known := relatives[0][1].call).scale is not call.scale and kind.name == "erf":
        call, x = known, x * constant(call.scale / SR(known.scale))
    for j, step in relatives:
        if step.call.is_same(call) and step.argument == x:
            return tower.variable(j)
    for _, step in relatives:
        for j in range(kind.order):
            turned = step.argument * root_of_unity(QQ((j, kind.order)))
            gap = c.rational() if (c := (x - turned).constant()) is not None else None
            if gap and gap.is_integer() and kind.shift:
                check_degree(gap.abs())
                return evaluated(tower, kind.shift(s, int(gap)), s, turned)
            if gap == 0 and j and (kind.turn or kind.factor):
                back = x * root_of_unity(QQ((-1, kind.order)))
                if kind.turn is None:
                    return special(tower, call, back) * kind.factor
                return evaluated(tower, kind.turn(call.function, call.name, s), s, back)
    return tower.variable(tower.add("special", x, _special_value(call, x), call))
