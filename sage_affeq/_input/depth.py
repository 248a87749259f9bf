r"""
Expressions that are too deep to walk, or too large to expand

A Horner form or a continued fraction is as deep as its degree, and the code that walks an expression calls itself at
each level. So deep arithmetic is multiplied out first, a few levels at a time.
"""

from __future__ import annotations

import operator
from collections.abc import Sequence
from typing import Any, NamedTuple

from sage.rings.integer import Integer
from sage.symbolic.operators import add_vararg, mul_vararg
from sage.symbolic.ring import SR

from .._support.errors import MAX_DEGREE, UnsupportedCurveError, bit_size, check_bits, check_degree
from .._support.types import Expression
from .cleaning import rebuild, transform
from .monomials import rational_terms

MAX_DEPTH = 60


class _Measured(NamedTuple):
    r"""
    An ``expression`` with its ``depth``, and estimates of its ``degree`` and of the ``bits`` of its coefficients.

    EXAMPLES::

        sage: from sage_affeq._input.depth import _Measured
        sage: _Measured(x, 0, 1, 0).degree
        1
    """

    expression: Expression
    depth: int
    degree: int
    bits: int


def _exponent(x: Expression) -> int | None:
    r"""
    Return the exponent of an integer power, and ``None`` for any other expression.

    EXAMPLES::

        sage: from sage_affeq._input.depth import _exponent
        sage: _exponent(1/x), _exponent(sqrt(x))
        (-1, None)
    """
    if x.operator() is operator.pow and (k := x.operands()[1]).is_numeric() and isinstance(k.pyobject(), Integer):
        return int(k)
    return None


def _fraction(x: Expression) -> tuple[Expression, Expression]:
    r"""
    Return an expanded numerator and denominator, which need not be coprime.

    EXAMPLES::

        sage: from sage_affeq._input.depth import _fraction
        sage: _fraction(1 + x/(x + 1/x))
        (2*x^2 + 1, x^2 + 1)
    """
    head, k = x.operator(), _exponent(x)
    if k is not None:
        above, below = _fraction(x.operands()[0])[:: 1 if k > 0 else -1]
        return (above ** abs(k)).expand(), (below ** abs(k)).expand()
    if head is not add_vararg and head is not mul_vararg:
        return x, SR(1)
    (above, below), *others = map(_fraction, x.operands())
    for top, bottom in others:
        if head is mul_vararg:
            above, below = (above * top).expand(), (below * bottom).expand()
        elif bottom.is_trivially_equal(below):
            above += top
        else:
            above, below = (above * bottom + top * below).expand(), (below * bottom).expand()
    return above, below


def _leaf(x: Expression) -> _Measured:
    r"""
    Measure a number or a symbol.

    EXAMPLES::

        sage: from sage_affeq._input.depth import _leaf
        sage: _leaf(SR(1024))
        _Measured(expression=1024, depth=0, degree=0, bits=10)
    """
    return _Measured(x, 0, 0, max(0, bit_size(x.pyobject()) - 1)) if x.is_numeric() else _Measured(x, 0, 1, 0)


def _node(x: Expression, head: Any, old: Sequence[Expression], new: Sequence[_Measured]) -> _Measured:
    r"""
    Measure a subtree whose operands became ``new``, and refuse it if multiplying it out would pass a limit.

    EXAMPLES::

        sage: from sage_affeq._input.depth import _leaf, _node
        sage: _node(x^3, operator.pow, [x, SR(3)], [_leaf(x), _leaf(SR(3))])
        _Measured(expression=x^3, depth=1, degree=3, bits=0)
    """
    if not new:
        # A polynomial with rational coefficients is not taken apart.
        return _Measured(x, 0, 1, 0) if head is not add_vararg else _polynomial(x)
    _, depths, degrees, bits = zip(*new)
    k = _exponent(x)
    if k is not None:
        degree, size = abs(k) * degrees[0], min(abs(k), MAX_DEGREE) * bits[0]
    elif head is mul_vararg:
        degree, size = sum(degrees), sum(bits)
    else:
        degree, size = (max(degrees), max(bits)) if head is add_vararg else (1, 0)
    check_bits(size)
    return _Measured(rebuild(x, head, old, [y.expression for y in new]), 1 + max(depths), degree, size)


def _polynomial(x: Expression) -> _Measured:
    r"""
    Measure a sum of monomials in one symbol.

    EXAMPLES::

        sage: from sage_affeq._input.depth import _polynomial
        sage: _polynomial(4*x^3 + 1)[1:]
        (1, 3, 2)
    """
    terms = rational_terms(x) or {}
    return _Measured(x, 1, max(terms), max(map(bit_size, terms.values())) - 1)


def _shallow_node(x: Expression, head: Any, old: Sequence[Expression], new: Sequence[_Measured]) -> _Measured:
    r"""
    Do what :func:`_node` does, and multiply the subtree out if it has become too deep.

    EXAMPLES::

        sage: from sage_affeq._input.depth import shallow
        sage: shallow(reduce(lambda f, _: sin(f), range(100), x))  # indirect doctest
        Traceback (most recent call last):
        ...
        UnsupportedCurveError: the depth of nested functions is past the limit of 60; use fewer
    """
    found = _node(x, head, old, new)
    if found.depth <= MAX_DEPTH:
        return found
    check_degree(found.degree)
    above, below = _fraction(found.expression)
    found = transform(above / below, _leaf, _node)
    if found.depth > MAX_DEPTH:
        raise UnsupportedCurveError(f"the depth of nested functions is past the limit of {MAX_DEPTH}; use fewer")
    return found


def shallow(x: Expression) -> Expression:
    r"""
    Return an equal expression of small depth; the very same one if it has that.

    One is refused whose coefficients would pass the limit on their size when it is multiplied out.

    EXAMPLES::

        sage: from sage_affeq._input.depth import shallow
        sage: shallow(reduce(lambda f, _: f*x + 1, range(600), SR(1))).degree(x)
        600
        sage: shallow((3^1000*x + 1)^5000)
        Traceback (most recent call last):
        ...
        UnsupportedCurveError: a number of 7920000 bits is past the limit of 1000000; put a symbol in its place
    """
    return transform(x, _leaf, _shallow_node).expression
