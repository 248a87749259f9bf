r"""
The package's exception, its size limits and its logger
"""

from __future__ import annotations

import logging

MAX_DEGREE = 10000
MAX_DIMENSION = 200
MAX_FIELD_DEGREE = 4000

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
