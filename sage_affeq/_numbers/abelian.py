r"""
Square roots in cyclotomic fields

A primitive element of `\QQ(\zeta, \sqrt d)` has enormous coordinates. A slightly larger cyclotomic field holds the same
numbers with small ones, and knows its own conjugation and subfields.
"""

from __future__ import annotations

from math import lcm
from typing import Any

from sage.all import ZZ, euler_phi, fundamental_discriminant, kronecker

from .._support.errors import MAX_FIELD_DEGREE
from .balls import vanishing
from .field import Field, QQx, cyclotomic


def quadratic_in_cyclotomic(field: Field, other: Field) -> tuple[Field, Any] | None:
    r"""
    Return the generator of a quadratic field in a cyclotomic extension of ``field``, or ``None`` if that is too large.

    EXAMPLES::

        sage: from sage_affeq._numbers.abelian import quadratic_in_cyclotomic
        sage: from sage_affeq._numbers.field import cyclotomic, quadratic
        sage: field, root = quadratic_in_cyclotomic(cyclotomic(4), quadratic(2))
        sage: field.order, root
        (8, -a^3 + a)
        sage: quadratic_in_cyclotomic(cyclotomic(4), quadratic(101)) is None
        True
    """
    discriminant, degree = ZZ(other.polynomial.discriminant()), field.base.degree()
    if discriminant.nbits() > 40:
        return None
    d = fundamental_discriminant(discriminant)
    order = lcm(field.order, int(abs(d)))
    if euler_phi(order) > min(2 * degree * (3 if degree > 4 else 1), MAX_FIELD_DEGREE):
        return None
    larger = cyclotomic(order)
    gauss = larger.base(QQx({order // abs(d) * k: kronecker(d, k) for k in range(1, abs(d))}))
    roots = [(sign * gauss * ZZ(discriminant / d).isqrt() - other.polynomial[1]) / 2 for sign in (1, -1)]
    gaps = [lambda precision, x=x: larger.ball(x, precision) - other.enclosure(precision) for x in roots]
    return larger, roots[vanishing(gaps)]
