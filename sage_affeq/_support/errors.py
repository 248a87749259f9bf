r"""
The package's exception, its size limits and its logger
"""

from __future__ import annotations

import logging
from typing import Any

from sage.all import QQ, ZZ, Rational

MAX_DEGREE = 10000
MAX_DIMENSION = 200
MAX_FIELD_DEGREE = 4000
# For a number field that is built on another and is not cyclotomic; and for one beside a radical of a transcendental.
MAX_COMPOSITE_DEGREE = 150
MAX_DEGREE_BESIDE_RADICAL = 64
# For an n-th root over roots of unity of degree at most n.
MAX_KUMMER_DEGREE = 300
MAX_SQUARE_ROOTS = 12
MAX_BITS = 10**6

logger = logging.getLogger("sage_affeq")


class UnsupportedCurveError(NotImplementedError):
    r"""
    The curve is outside the supported classes or past a limit, or the
    question could not be decided.

    EXAMPLES::

        sage: from sage_affeq import UnsupportedCurveError
        sage: issubclass(UnsupportedCurveError, NotImplementedError)
        True
    """


def check_degree(degree: int) -> None:
    r"""
    Refuse a degree that is past the limit.

    EXAMPLES::

        sage: from sage_affeq._support.errors import check_degree
        sage: check_degree(3518)
        sage: check_degree(10^9)
        Traceback (most recent call last):
        ...
        UnsupportedCurveError: degree 1000000000 is past the limit of 10000; use smaller exponents or closer frequencies
    """
    if degree > MAX_DEGREE:
        raise UnsupportedCurveError(
            f"degree {degree} is past the limit of {MAX_DEGREE}; use smaller exponents or closer frequencies"
        )


def check_bits(bits: int) -> None:
    r"""
    Refuse a coefficient whose numerator or denominator has, or would have, this many binary digits.

    EXAMPLES::

        sage: from sage_affeq._support.errors import check_bits
        sage: check_bits(7000)
        sage: check_bits(10^8)
        Traceback (most recent call last):
        ...
        UnsupportedCurveError: a number of 100000000 bits is past the limit of 1000000; put a symbol in its place
    """
    if bits > MAX_BITS:
        raise UnsupportedCurveError(
            f"a number of {bits} bits is past the limit of {MAX_BITS}; put a symbol in its place"
        )


def bit_size(x: Any) -> int:
    r"""
    Return the most binary digits in a numerator or denominator of one of Sage's exact numbers or polynomials.

    The number may be rational or lie in a number field. The size of any other counts as 0.

    EXAMPLES::

        sage: from sage_affeq._support.errors import bit_size
        sage: bit_size(-3/1024), bit_size(255 * I + 1), bit_size(polygen(QQ)^2 + 8), bit_size(AA(2).sqrt())
        (11, 8, 4, 0)
    """
    if hasattr(x, "number_of_terms"):
        if x.base_ring() is QQ:
            numbers = x.list() if hasattr(x, "padded_list") and x.degree() <= MAX_DEGREE else x.coefficients()
            return int(max(map(Rational.height, numbers), default=ZZ.zero()).nbits())
        return max(map(bit_size, x.coefficients()), default=0)
    if hasattr(x, "nbits"):
        return int(x.nbits())
    if hasattr(x, "is_nth_power") and hasattr(x, "height"):
        return int(x.height().nbits())
    return max(map(bit_size, x.list())) if hasattr(x, "absolute_norm") else 0


def check_size(x: Any) -> None:
    r"""
    Refuse a number, or a polynomial with a coefficient, whose :func:`bit_size` is past the limit.

    EXAMPLES::

        sage: from sage_affeq._support.errors import check_size
        sage: check_size(1 / 2^(10^7))
        Traceback (most recent call last):
        ...
        UnsupportedCurveError: a number of 10000001 bits is past the limit of 1000000; put a symbol in its place
    """
    check_bits(bit_size(x))
