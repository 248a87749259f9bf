r"""
The order of a matrix
"""

from __future__ import annotations

from math import lcm
from typing import Any

from sage.all import QQ, ZZ, Infinity

from .._algebra.matrices import Matrix
from .._algebra.residues import reduction
from .._numbers.reading import function_name
from .._support.errors import UnsupportedCurveError


def order(matrix: Matrix) -> Any:
    r"""
    Return the least positive power of an invertible matrix that is a scalar, or infinity.

    Eigenvalues that are roots of unity keep their orders modulo a large prime, and the degree of the
    field bounds those orders. That gives a multiple of the order, whose divisors are checked exactly.

    EXAMPLES::

        sage: from sage_affeq._algebra.polynomials import moebius
        sage: from sage_affeq._geometry.order import order
        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: order(moebius(ZERO, -ONE, ONE, ONE)), order(moebius(ONE, ONE))
        (3, +Infinity)
    """
    field, raw, size = matrix.field, matrix.raw, matrix.height
    # Neither method uses random numbers.
    method = "flint" if field.ring is QQ else "df"
    unimodular = raw**size * ~raw.charpoly(algorithm=method)[0]
    polynomial = unimodular.charpoly(algorithm=method)
    if field.is_tied or any(g.kind == "opaque" and function_name(g.data) == "tan" for g in field.transcendentals):
        # These generators have relations, which a prime does not see.
        if None in (numbers := [field.number(c) for c in polynomial.list()]):
            if (Matrix(field, unimodular).balls(256) ** 1024).trace().abs() > size:
                return Infinity
            raise UnsupportedCurveError("the order of the map turns on the exact value of an angle; use a tolerance")
        field, polynomial = field.numbers, field.numbers.polynomials(numbers)
    try:
        rest = reduction(field).polynomial(polynomial)
    except ZeroDivisionError:
        return Infinity
    rest //= rest.gcd(rest.derivative())
    z = rest.parent().gen()
    power, multiple = z.parent().one(), 1
    # Below 10^8, a number is less than 7 times its totient.
    for k in range(1, 7 * size * field.size[1] * field.size[2]):
        power = power * z % rest
        common = rest.gcd(power - 1)
        if common.degree() > 0:
            rest, multiple = rest // common, lcm(multiple, k)
        if rest.degree() == 0:
            break
    if rest.degree() > 0 or not (unimodular**multiple).is_one():
        return Infinity
    found = ZZ(multiple * size)
    for p in found.prime_divisors():
        while found % p == 0 and (raw ** (found // p)).is_scalar():
            found //= p
    return found
