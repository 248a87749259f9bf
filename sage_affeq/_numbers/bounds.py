r"""
Assumed bounds on one symbol that are irrational, or are compared with an irrational number
"""

from __future__ import annotations

from sage.all import SR

from .._support.errors import UnsupportedCurveError
from .._support.types import Polynomial
from .constant import Constant
from .field import Field
from .reading import constant
from .symbols import inequalities


def is_bounded_away(field: Field, factor: Polynomial) -> bool:
    r"""
    Return whether a polynomial in the transcendentals is linear in its one symbol, and a bound excludes its root.

    Only linear bounds count. The admissible values then lie on a ray, where the polynomial has no zero.

    EXAMPLES::

        sage: from sage_affeq._numbers.bounds import is_bounded_away
        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._numbers.symbols import assuming
        sage: a = var("a")
        sage: def decided(y):
        ....:     x = constant(y)
        ....:     return is_bounded_away(x.field, x.value.numerator())
        sage: [assuming([pi - a], decided, y) for y in (2*pi - a, pi - a, a - 3, a - sqrt(10))]
        [True, True, False, True]
    """
    variables = zip(field.transcendentals, factor.parent().gens())
    symbolic = [(g, x) for g, x in variables if g.symbolic and factor.degree(x)]
    if len(symbolic) != 1 or symbolic[0][0].kind != "symbol" or factor.degree(symbolic[0][1]) != 1:
        return False
    ((generator, x),) = symbolic
    slope = factor.derivative(x)
    root = Constant(field, field.ring(field.fractions(slope * x - factor) / field.fractions(slope)))
    symbol = SR.symbol(str(generator.data))
    for fact in inequalities() if root.is_real() else ():
        if list(map(str, fact.variables())) == [str(symbol)] and not fact.derivative(symbol).variables():
            try:
                rate, start = constant(fact.derivative(symbol)), constant(fact.subs({symbol: 0}))
            except (UnsupportedCurveError, TypeError, ValueError):
                continue
            sample = Constant(field, field.ring(field.fractions(x)))
            if (rate * root + start).sample_sign() <= 0 < (rate * sample + start).sample_sign():
                return True
    return False
