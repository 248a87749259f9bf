r"""
Singular's gcds and factors, safe from a stale modulus

Over a number field Singular works modulo primes, through NTL. It remembers the last prime, and sets NTL's modulus only
when it needs another. But an interrupt inside NTL, or other code that uses NTL, leaves a different modulus behind. The
next gcd may then be 1 for polynomials with a common factor, or never end.
"""

from __future__ import annotations

from functools import cache
from typing import Any

from sage.all import QQ, Factorization, NumberField, PolynomialRing

from .._support.types import Polynomial, Ring


@cache
def _probes() -> tuple[Polynomial, Polynomial]:
    r"""
    Return two polynomials over a number field whose gcd is the same for any modulus.

    EXAMPLES::

        sage: from sage_affeq._numbers.singular import _probes
        sage: gcd(_probes())
        x + 1
    """
    base = NumberField(PolynomialRing(QQ, "x")([1, 0, 1]), "a", check=False)
    x = PolynomialRing(base, 1, "x").gen()
    return (x + 1) * (x + base.gen()), (x + 1) * (x + 2)


def refresh(base: Ring = None) -> None:
    r"""
    Make Singular set the modulus anew. Every gcd starts with the same prime, and this one goes on to a second.

    Nothing needs doing if the coefficients of what follows lie in ``base`` and that is ``QQ``.

    EXAMPLES::

        sage: from sage_affeq._numbers.singular import refresh
        sage: y = PolynomialRing(QuadraticField(2), 1, "y").gen(); a = y.base_ring().gen()
        sage: gcd(y^3 + a*y + 1, y^2 - a), (ntl.zz_pX([1, 2], 101)^2).degree()
        (1, 2)
        sage: refresh()
        sage: gcd(y^2 - 2*7^40, y^3 - 2*7^60*a).degree()
        1
    """
    if base is not QQ:
        first, second = _probes()
        first.gcd(second)


def gcd(first: Polynomial, second: Polynomial) -> Polynomial:
    r"""
    Return a greatest common divisor of two of Singular's polynomials.

    EXAMPLES::

        sage: from sage_affeq._numbers import singular
        sage: R.<x, y> = QuadraticField(2)[]
        sage: singular.gcd(x^2 - y^2, x^3 + y^3)
        x + y
    """
    refresh(first.base_ring())
    return first.gcd(second)


def factor(polynomial: Polynomial) -> Any:
    r"""
    Return the factorization of one of Singular's polynomials.

    EXAMPLES::

        sage: from sage_affeq._numbers import singular
        sage: R.<x, y> = QuadraticField(2)[]
        sage: len(singular.factor(x^2 - 2*y^2))
        2
        sage: list(singular.factor(R(6)))
        []
    """
    if polynomial.is_constant():
        # Sage would split the number into primes, for which it computes a class group.
        return Factorization([], unit=polynomial)
    refresh(polynomial.base_ring())
    return polynomial.factor(proof=False)
