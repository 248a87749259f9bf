r"""
Control points that hold the tangent of an odd angle

An ellipse that is turned by 33.7 degrees has its numbers in a cyclotomic field of degree 480, and each arc of it needs
a square root besides. The reader of SVG writes them in the tangent `\tau` of that angle, and here `\tau` is a generator
of its own, like a value of a special function. What is zero as a formula in `\tau` is zero, and the field shows by
balls that all else is not. So the minimal polynomial is never needed; a question that turns on it is refused.
"""

from __future__ import annotations

import operator
from collections.abc import Iterable
from functools import lru_cache, reduce
from math import prod
from typing import Any

from sage.all import QQ, SR, ComplexBallField, Expression, pi, tan
from sage.symbolic.operators import add_vararg, mul_vararg

from ..._input.svg import is_odd_angle
from ..._numbers.constant import ONE, Constant
from ..._numbers.elementary import named
from ..._numbers.field import Field
from ..._numbers.reading import CIRCULAR, constant, function_name
from ..._numbers.roots import principal_root
from .atoms import fraction_of, nodes

_ANY_TANGENT = tan(SR.wild())


def _odd_angle(x: Expression) -> Any:
    r"""
    Return the `r` for which an expression is a circular function of an odd angle `r\pi`, or ``None``.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.angles import _odd_angle
        sage: _odd_angle(tan(pi/17)), _odd_angle(tan(1))
        (1/17, None)
    """
    r = fraction_of(x.operands()[0] / pi) if function_name(x) in CIRCULAR else None
    return r if r is not None and is_odd_angle(180 * r) else None


def _is_written(r: Any) -> bool:
    r"""
    Return whether the reader of SVG may write the tangent of `r\pi`: a decimal number of degrees, below 22.5.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.angles import _is_written
        sage: _is_written(1/18), _is_written(1/17), _is_written(2/9)
        (True, False, False)
    """
    return bool(0 < 8 * r < 1 and (180 * r).denominator().prime_to_m_part(10) == 1)


def has_tangents(numbers: Iterable[Any]) -> bool:
    r"""
    Return whether some numbers hold tangents as the reader of SVG writes them, and no other functions of odd angles.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.angles import has_tangents
        sage: has_tangents([1, 2*tan(pi/18)]), has_tangents([cos(pi/18), tan(pi/18)]), has_tangents([tan(pi/17)])
        (True, False, False)
    """
    symbolic = [x for x in numbers if isinstance(x, Expression)]
    if not any(x.has(_ANY_TANGENT) for x in symbolic):
        return False
    found = {(function_name(y), r) for x in symbolic for y in nodes(x) if (r := _odd_angle(y)) is not None}
    return bool(found) and all(name == "tan" and _is_written(r) for name, r in found)


@lru_cache(maxsize=1024)
def _tangent(r: Any) -> Constant:
    r"""
    Return `\tan r\pi` as a generator.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.angles import _tangent
        sage: _tangent(1/17)
        ~(0.186932+0i)
    """
    return named("opaque", tan(r * pi), lambda bits: (ComplexBallField(bits).pi() * r).tan(), key=("tangent", r))


@lru_cache(maxsize=1024)
def _square_root(field: Field, value: Any) -> Constant:
    r"""
    Return the principal square root of an element. The coordinates of one arc thus share a field.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.angles import _square_root, _tangent
        sage: x = _tangent(1/17)
        sage: _square_root(x.field, x.value)
        ~(0.432357+0i)
    """
    return principal_root(Constant(field, value), 2)


def in_tangents(x: Any) -> Constant:
    r"""
    Return an exact number as a constant, with a generator for each tangent of an odd angle.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.angles import in_tangents
        sage: x = tan(pi/1000001)
        sage: in_tangents(sqrt(x + 2))^2 - in_tangents(x)
        2
    """
    if not isinstance(x, Expression) or not x.has(_ANY_TANGENT):
        return constant(x)
    head, operands = x.operator(), x.operands()
    if head is add_vararg:
        return reduce(operator.add, map(in_tangents, operands))
    if head is mul_vararg:
        # Sage takes the content out of a square root, where it would need a number field of its own.
        roots = [y for y in operands if y.operator() is operator.pow and fraction_of(y.operands()[1]) == QQ((1, 2))]
        plain = [fraction_of(y.operands()[0]) for y in roots]
        if len(roots) > 1 and plain.count(None) == 1 and all(r > 0 for r in plain if r is not None):
            square = prod((in_tangents(y.operands()[0]) for y in roots), start=ONE)
            if square.field.is_opaque and not square.is_symbolic():
                others = (in_tangents(y) for y in operands if not any(y is root for root in roots))
                return prod(others, start=ONE) * _square_root(square.field, square.value)
        return prod(map(in_tangents, operands), start=ONE)
    if head is operator.pow and (k := fraction_of(operands[1])) is not None and k.denominator() <= 2:
        base = in_tangents(operands[0])
        if base.field.is_opaque and not base.is_symbolic():
            return base**k if k.is_integer() else _square_root(base.field, base.value) ** (2 * k)
    return _tangent(r) if function_name(x) == "tan" and (r := _odd_angle(x)) is not None else constant(x)


def is_in_tangents(field: Field) -> bool:
    r"""
    Return whether a field has generators from :func:`in_tangents`, and no other transcendentals.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.angles import in_tangents, is_in_tangents
        sage: is_in_tangents(in_tangents(tan(pi/17)).field), is_in_tangents(in_tangents(erf(1)).field)
        (True, False)
    """
    return field.is_opaque and all(g.kind == "opaque" and g.key[0] == "tangent" for g in field.transcendentals)
