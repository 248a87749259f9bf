r"""
Symbolic expressions without floats, real parts and conjugates

Every symbol counts as real. Nothing is expanded, and a subtree that needs no
change is not rebuilt.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

from sage.functions.log import exp, log
from sage.functions.other import abs_symbolic, conjugate, imag_part, real_part
from sage.misc.misc_c import balanced_sum, prod
from sage.rings.complex_arb import ComplexBallField
from sage.rings.imaginary_unit import I
from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.symbolic.operators import add_vararg, mul_vararg
from sage.symbolic.ring import SR

from .._support.compat import symbolic_tuple
from .._support.errors import UnsupportedCurveError, bit_size, check_size
from .constants import exact_field, symbolic_constant
from .monomials import rational_terms

_REAL_VALUED = {"abs", "arg", "arctan2", "real_part", "imag_part"}
_NOT_REAL_ON_REALS = {"hankel1", "hankel2", "spherical_hankel1", "spherical_hankel2", "spherical_harmonic"}


def clean(expression: Any) -> Any:
    r"""
    Return ``expression`` with exact numbers, and with real parts, imaginary parts and conjugates written out.

    EXAMPLES::

        sage: from sage_affeq._input.cleaning import clean
        sage: clean(0.2*x^1.5)
        1/5*x^(3/2)
        sage: clean(real(exp(I*x))), clean(imag(gamma(x))), clean(abs(x)^2)
        (cos(x), 0, x^2)
    """
    return transform(expression, _clean_leaf, _clean_node)


def transform(expression: Any, leaf: Callable[[Any], Any], node: Callable[..., Any]) -> Any:
    r"""
    Rewrite a tree from the leaves up, with no recursion: a Horner form is as deep as its degree.

    ``node`` gets a subtree, its operator, its operands and what these became.

    EXAMPLES::

        sage: from sage_affeq._input.cleaning import transform
        sage: transform(sin(x) + 2, lambda leaf: 1, lambda tree, head, old, new: sum(new))
        2
    """
    head = expression.operator()
    if head is None:
        return leaf(expression)
    stack: list[tuple[Any, Any, list[Any], list[Any]]] = []
    old = _operands(expression, head)
    new: list[Any] = []
    while True:
        if len(new) < len(old):
            child = old[len(new)]
            child_head = child.operator()
            if child_head is None:
                new.append(leaf(child))
            else:
                stack.append((expression, head, old, new))
                expression, head, old, new = child, child_head, _operands(child, child_head), []
        else:
            result = node(expression, head, old, new)
            if not stack:
                return result
            expression, head, old, new = stack.pop()
            new.append(result)


def _operands(expression: Any, head: Any) -> list[Any]:
    r"""
    Return the operands of a subtree that may need rewriting, refusing the kinds that can be no part of a curve.

    EXAMPLES::

        sage: from sage_affeq._input.cleaning import _operands
        sage: _operands(x == 1, operator.eq)
        Traceback (most recent call last):
        ...
        TypeError: an equation or inequality is no component; give an expression in the parameter
    """
    if head is not mul_vararg and head is not operator.pow and head is not add_vararg:
        if expression.is_relational():
            raise TypeError("an equation or inequality is no component; give an expression in the parameter")
        if str(head) == "piecewise":
            return [SR(formula) for _, formula in _pairs(expression)]
        if str(head) == "cases":
            return [x for test, value in _pairs(expression) for x in (*_sides(test), value)]
        if str(head) == "Order":
            raise TypeError("power series are not supported; give a polynomial or a closed form")
    if head is add_vararg and (terms := rational_terms(expression)):
        check_size(max(terms.values(), key=bit_size))
        return []
    return expression.operands()


def _pairs(expression: Any) -> list[Any]:
    r"""
    Return the domains or conditions of a ``piecewise`` or ``cases`` expression, each with its formula.

    EXAMPLES::

        sage: from sage_affeq._input.cleaning import _pairs
        sage: _pairs(piecewise([((0, 1), x)])), _pairs(cases([(x > 0, x)]))
        ([((0, 1), x)], [(x > 0, x)])
    """
    pairs = expression.operands()[0]
    found = pairs.operands() if pairs.operator() is tuple else pairs.pyobject()
    return [tuple(x if isinstance(x, tuple) else x.operands() or x.pyobject()) for x in found]


def _sides(test: Any) -> list[Any]:
    r"""
    Return the two sides of a condition in ``cases``; none if it is plainly true or false.

    EXAMPLES::

        sage: from sage_affeq._input.cleaning import _sides
        sage: _sides(x > 1), _sides(SR(True))
        ([x, 1], [])
    """
    return test.operands() if test.is_relational() else []


def rebuild(expression: Any, head: Any, old: Sequence[Any], new: Sequence[Any]) -> Any:
    r"""
    Return ``expression`` with the operands ``new``; the very same object if they are the ``old`` ones.

    EXAMPLES::

        sage: from sage_affeq._input.cleaning import rebuild
        sage: rebuild(sin(x), sin, [x], [2*x])
        sin(2*x)
    """
    if all(map(operator.is_, old, new)):
        return expression
    if head is add_vararg:
        return balanced_sum(new)
    if head is mul_vararg:
        return prod(new)
    if head is tuple:
        return symbolic_tuple(new)
    if str(head) == "piecewise":
        return head([(domain, f) for (domain, _), f in zip(_pairs(expression), new)], var=expression.operands()[1])
    if str(head) == "cases":
        rest, tests = iter(new), (test for test, _ in _pairs(expression))
        return head([(x.operator()(next(rest), next(rest)) if _sides(x) else x, next(rest)) for x in tests])
    result = SR(head(*new))
    return _clean_leaf(result) if result.operator() is None else result


def _clean_leaf(leaf: Any) -> Any:
    r"""
    Return a symbol or an exact constant as it is, and a float as a rational.

    EXAMPLES::

        sage: from sage_affeq._input.cleaning import _clean_leaf
        sage: _clean_leaf(SR(0.5)), _clean_leaf(pi)
        (1/2, pi)
        sage: _clean_leaf(NaN)
        Traceback (most recent call last):
        ...
        ValueError: NaN is not allowed; give a finite number
    """
    if leaf.is_symbol():
        return leaf
    if leaf.is_numeric():
        number = leaf.pyobject()
        check_size(number)
        if isinstance(number, (Integer, Rational, int)):
            return leaf
        if hasattr(number, "parent") and exact_field(number.parent()) is number.parent():
            return leaf
        return symbolic_constant(number)
    if leaf.is_infinity() or str(leaf) == "NaN":
        raise ValueError(f"{'infinity' if leaf.is_infinity() else 'NaN'} is not allowed; give a finite number")
    return leaf


def _clean_node(expression: Any, head: Any, old: Sequence[Any], new: Sequence[Any]) -> Any:
    r"""
    Clean a subtree whose operands, cleaned, are ``new``.

    EXAMPLES::

        sage: from sage_affeq._input.cleaning import _clean_node
        sage: _clean_node(real(x), real_part, [x], [x])
        x
    """
    if head is operator.pow:
        if new[0].operator() is abs_symbolic:
            inside, half = new[0].operands()[0], new[1] / 2
            if half.is_numeric() and half.is_integer():
                return (inside * _conjugate(inside)) ** half
        elif old[0].operator() is abs_symbolic and new[0].operator() is not None:
            # Sage has taken factors or powers out of the absolute value, and the exponent now goes to each of them.
            return clean(new[0] ** new[1])
    elif (head is real_part or head is imag_part or head is conjugate) and new[0].variables():
        mirrored = _conjugate(new[0])
        if head is conjugate:
            return mirrored
        return (new[0] + mirrored) / 2 if head is real_part else (mirrored - new[0]) * I / 2
    return rebuild(expression, head, old, new)


def _conjugate(expression: Any) -> Any:
    r"""
    Return the complex conjugate of a clean expression at real values of its symbols, away from branch cuts.

    EXAMPLES::

        sage: from sage_affeq._input.cleaning import _conjugate
        sage: _conjugate(sqrt(x) + gamma(x + I))
        sqrt(x) + gamma(x - I)
    """
    return transform(expression, lambda leaf: leaf if leaf.is_symbol() else leaf.conjugate(), _conjugate_node)


def _is_plainly_real(constant: Any) -> bool:
    r"""
    Return ``True`` only if a constant is real, which a ball around it shows.

    EXAMPLES::

        sage: from sage_affeq._input.cleaning import _is_plainly_real
        sage: [_is_plainly_real(c) for c in (arcsin(1/3), arcsin(1 + 1/10^30), sin(1 + I/10^400))]
        [True, False, False]
    """
    try:
        ball = ComplexBallField(128)(constant)
        return bool(ball.imag().is_zero() and ball.real().is_finite())
    except (ArithmeticError, NotImplementedError, TypeError, ValueError):
        return False


def _conjugate_power(base: Any, mirrored: Any, exponent: Any) -> Any:
    r"""
    Return the conjugate of a power of a constant ``base``, given the ``mirrored`` base and the conjugate ``exponent``.

    EXAMPLES::

        sage: from sage_affeq._input.cleaning import _conjugate_power
        sage: [_conjugate_power(SR(c), SR(c).conjugate(), x) for c in (2, -2, I)]
        [2^x, 2^x*e^(-I*pi*x), (-I)^x]
    """
    with suppress(ArithmeticError, NotImplementedError, TypeError, ValueError):
        ball = ComplexBallField(128)(base)
        if ball.real() > 0 or ball.imag().is_nonzero():
            return mirrored**exponent
        if ball.real() < 0 and ball.imag().is_zero():
            return (-base) ** exponent * exp(-I * SR.pi() * exponent)
    # The exact numbers will decide on which side of the cut the base lies.
    return exp(conjugate(log(base, hold=True), hold=True) * exponent)


def _conjugate_node(expression: Any, head: Any, old: Sequence[Any], new: Sequence[Any]) -> Any:
    r"""
    Conjugate a subtree whose operands have the conjugates ``new``, by Schwarz's reflection principle.

    EXAMPLES::

        sage: from sage_affeq._input.cleaning import _conjugate_node
        sage: _conjugate_node((-1)^x, operator.pow, [SR(-1), x], [SR(-1), x])
        e^(-I*pi*x)
    """
    if head is add_vararg or head is mul_vararg or head is tuple:
        return rebuild(expression, head, old, new)
    if head is operator.pow:
        # A constant base may lie on the branch cut of the power.
        if not (old[1].is_numeric() and old[1].is_integer()) and not old[0].variables():
            return _conjugate_power(old[0], new[0], new[1])
        return rebuild(expression, head, old, new)
    if str(head) in _REAL_VALUED:
        return expression
    if head is not exp and not expression.variables():
        # So may a constant argument, as in arcsin(2).
        return expression if _is_plainly_real(expression) else expression.conjugate()
    if str(head) in _NOT_REAL_ON_REALS:
        raise UnsupportedCurveError(f"cannot take the real or imaginary part of {head}; write it out")
    return rebuild(expression, head, old, new)
