r"""
Finding and rewriting the *obstacles*: subexpressions that :class:`~.expansion.Expansion` cannot take
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from math import lcm
from typing import Any

from sage.all import QQ, SR, log, prod
from sage.symbolic.operators import add_vararg, mul_vararg

from ..._algebra.lattices import orientation
from ..._numbers.reading import CIRCULAR, constant, function_name
from ..._support.errors import check_degree
from ..expressions.functions import in_basic_functions, special_call
from ..expressions.parsing import integer_exponent, unsupported
from ..expressions.spellings import INVERSE_FUNCTIONS


def argument_of(x: Any, t: Any) -> tuple[Any, bool] | None:
    r"""
    Return the argument of a function of the parameter and whether the function branches; ``None`` for arithmetic.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.obstacles import argument_of
        sage: argument_of(log(x + 1), x), argument_of(cos(1/x), x), argument_of(x^2, x)
        ((x + 1, True), (1/x, False), None)
    """
    function, operands, name = x.operator(), x.operands(), function_name(x)
    if function is add_vararg or function is mul_vararg or function is None:
        return None
    if function is operator.pow:
        if not operands[1].has(t):
            return (operands[0], True) if integer_exponent(x) is None else None
        if not operands[0].has(t):
            return operands[1], False
    elif name in ("log", "exp", *CIRCULAR, *INVERSE_FUNCTIONS) and len(operands) == 1:
        return operands[0], name == "log" or name in INVERSE_FUNCTIONS
    elif name and sum(y.has(t) for y in operands) == 1:
        call = special_call(x)
        if call is not None and call.argument.has(t):
            return call.argument, False
        if in_basic_functions(x) is not None:
            return operands[-1], False
    raise unsupported(x)


def obstacles(x: Any, t: Any) -> list[Any]:
    r"""
    Return the innermost obstacles in an expression, and refuse one that holds an unknown function.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.obstacles import obstacles
        sage: obstacles(exp(sqrt(x)) + cos(x^2), x)
        [sqrt(x)]
        sage: obstacles(floor(x), x)
        Traceback (most recent call last):
        ...
        UnsupportedCurveError: floor(x) is not supported; write the curve as one analytic piece, ...
    """
    if not x.has(t) or x.is_polynomial(t):
        return []
    found = argument_of(x, t)
    inner = [y for operand in x.operands() for y in obstacles(operand, t)]
    return inner or ([x] if found and (found[1] or not found[0].is_polynomial(t)) else [])


def replaced(x: Any, t: Any, rule: Callable[[Any], Any]) -> Any:
    r"""
    Rebuild an expression, taking what ``rule`` gives for each subexpression in ``t`` unless that is ``None``.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.obstacles import replaced
        sage: replaced(cos(x) + 1, x, lambda y: y^2 if y.is_symbol() else None)
        cos(x^2) + 1
    """
    if not x.has(t):
        return x
    result = rule(x)
    if result is not None:
        return result
    return x if x.operator() is None else x.operator()(*(replaced(y, t, rule) for y in x.operands()))


def with_logarithms(x: Any, t: Any) -> Any:
    r"""
    Return an expression with its inverse trigonometric and hyperbolic functions written by logarithms.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.obstacles import with_logarithms
        sage: with_logarithms(arcsinh(x), x)
        log(x + sqrt(x^2 + 1))
    """

    def rule(y: Any) -> Any:
        function = INVERSE_FUNCTIONS.get(function_name(y))
        return function(with_logarithms(y.operands()[0], t)) if function else None

    return replaced(x, t, rule)


def with_joined_logarithms(x: Any, t: Any) -> Any:
    r"""
    Return an expression in which each sum of logarithms with commensurable weights is one logarithm.

    The two agree where all the arguments are positive.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.obstacles import with_joined_logarithms
        sage: with_joined_logarithms(x + log(x)/2 - log(x + 1)/2, x)
        x + 1/2*log(x/(x + 1))
    """

    def rule(y: Any) -> Any:
        found = [_weighted_logarithm(term, t) for term in y.operands()] if y.operator() is add_vararg else []
        logarithms = [pair for pair in found if pair]
        shares = [(constant(c) / constant(logarithms[0][0])).rational() for c, _ in logarithms]
        if len(logarithms) < 2 or None in shares:
            return None
        scale = lcm(*(int(k.denominator()) for k in shares)) * orientation(constant(logarithms[0][0]))
        joined = log(prod(f ** (k * scale) for (_, f), k in zip(logarithms, shares))) * logarithms[0][0] / scale
        return sum((with_joined_logarithms(term, t) for term, pair in zip(y.operands(), found) if not pair), joined)

    return replaced(x, t, rule)


def with_joined_roots(components: Sequence[Any], t: Any) -> list[Any] | None:
    r"""
    Return components with a product of roots written as one root; ``None`` unless that product is their only obstacle.

    The two differ by a root of unity at most, which the continuation over every branch takes up.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.obstacles import with_joined_roots
        sage: with_joined_roots([x, x^(4/3)*(1 - x)^(2/3)], x)
        [x, ((x - 1)^2*x)^(1/3)*x]
        sage: with_joined_roots([sqrt(x), sqrt(x)*sqrt(1 - x)], x) is None
        True
    """
    radicals, mark = [], SR.symbol()

    def rule(y: Any) -> Any:
        factors = y.operands() if y.operator() is mul_vararg else []
        roots = [f for f in factors if f.operator() is operator.pow and f.has(t) and integer_exponent(f) is None]
        powers = [(f.operands()[0], constant(f.operands()[1]).rational()) for f in roots if not f.operands()[1].has(t)]
        if len(roots) < 2 or len(powers) < len(roots) or any(e is None or obstacles(f, t) for f, e in powers):
            return None
        order = lcm(*(int(e.denominator()) for _, e in powers))
        check_degree(order)
        radicals.append((sorted(str((f, e - e.floor())) for f, e in powers), powers, order))
        rest = (replaced(f, t, rule) for f in factors if not any(f is root for root in roots))
        return mark * prod(rest) * prod(f ** e.floor() for f, e in powers)

    marked = [replaced(x, t, rule) for x in components]
    if not radicals or any(x[0] != radicals[0][0] for x in radicals) or any(obstacles(x, t) for x in marked):
        return None
    _, powers, order = radicals[0]
    root = prod(f ** (order * (e - e.floor())) for f, e in powers) ** QQ((1, order))
    return [x.subs({mark: root}) for x in marked]


def _weighted_logarithm(x: Any, t: Any) -> tuple[Any, Any] | None:
    r"""
    Return `(c, f)` if an expression is `c \log f` for a constant `c`, and otherwise ``None``.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.obstacles import _weighted_logarithm
        sage: _weighted_logarithm(-pi*log(x + 1), x), _weighted_logarithm(x*log(x), x)
        ((-pi, x + 1), None)
    """
    varying = [y for y in (x.operands() if x.operator() is mul_vararg else [x]) if y.has(t)]
    if len(varying) != 1 or function_name(varying[0]) != "log":
        return None
    return x / varying[0], varying[0].operands()[0]
