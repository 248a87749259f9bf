r"""
Rigorous enclosures of complex numbers

An *enclosure* is a function from a working precision to a ball that holds the
number and shrinks to it as the precision grows. Balls only ever choose among
finitely many exact candidates, or give the sign of a number known to be nonzero.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import combinations
from typing import Any

from sage.all import ComplexBallField, ComplexField, PolynomialRing, pari

from .._support.errors import UnsupportedCurveError
from .._support.types import Ball, Polynomial

Enclosure = Callable[[int], Ball]

_MAX_PRECISION = 1 << 22


def precisions(start: int = 128, end: int = _MAX_PRECISION) -> Iterator[int]:
    r"""
    Yield doubling working precisions up to ``end``, and refuse when they run out.

    EXAMPLES::

        sage: from sage_affeq._numbers.balls import precisions
        sage: list(precisions(128, 512))
        Traceback (most recent call last):
        ...
        UnsupportedCurveError: two constants cannot be told apart numerically; write them in a simpler form
        sage: list(zip(range(3), precisions()))
        [(0, 128), (1, 256), (2, 512)]
    """
    while start <= end:
        yield start
        start *= 2
    raise UnsupportedCurveError("two constants cannot be told apart numerically; write them in a simpler form")


def narrow(enclosure: Enclosure, bits: int) -> Ball:
    r"""
    Return a ball of the enclosure with radius below ``2^-bits``.

    EXAMPLES::

        sage: from sage_affeq._numbers.balls import narrow
        sage: narrow(lambda p: ComplexBallField(p)(500).exp(), 10).rad() < 2^-10
        True
    """
    balls = map(enclosure, precisions(64 * (int(bits) // 64 + 2)))
    return next(ball for ball in balls if is_narrow(ball, bits))


def is_narrow(ball: Ball, bits: int) -> bool:
    r"""
    Return whether the ball has radius below ``2^-bits``.

    EXAMPLES::

        sage: from sage_affeq._numbers.balls import is_narrow
        sage: is_narrow(CBF.pi(), 40), is_narrow(CBF.pi(), 60)
        (True, False)
    """
    return bool((ball.rad() << int(bits)) < 1)


def vanishing(enclosures: Sequence[Enclosure]) -> int:
    r"""
    Return the position of the one number that is zero, given that exactly one is.

    EXAMPLES::

        sage: from sage_affeq._numbers.balls import vanishing
        sage: vanishing([lambda p: ComplexBallField(p)(1 + 10^-60) - 1, lambda p: ComplexBallField(p).pi().sin()])
        1
    """
    left = list(range(len(enclosures)))
    steps = precisions()
    while len(left) > 1:
        precision = next(steps)
        left = [k for k in left if enclosures[k](precision).contains_zero()]
    return left[0]


def horner(coefficients: Sequence[Any], point: Ball) -> Ball:
    r"""
    Return the value at a ball of the polynomial with these coefficients, lowest first.

    EXAMPLES::

        sage: from sage_affeq._numbers.balls import horner
        sage: horner([1, 0, 3], CBF(2)) == 13
        True
    """
    if len(coefficients) > 16:
        return PolynomialRing(point.parent(), "x")(list(coefficients))(point)
    total = point.parent().zero()
    for c in reversed(coefficients):
        total = total * point + c
    return total


def _certified_roots(polynomial: Polynomial) -> list[Ball] | None:
    r"""
    Return a ball around each root of a polynomial over balls, or ``None`` if the precision is too low.

    PARI proposes the centres. Within `n|f/f'|` of any point there is a root, so `n` disjoint balls hold one each.

    EXAMPLES::

        sage: from sage_affeq._numbers.balls import _certified_roots
        sage: len(_certified_roots(CBF["z"](cyclotomic_polynomial(25)(2*polygen(QQ)))))
        20
        sage: _certified_roots(CBF["z"]([1, 2, 1])) is None
        True
    """
    balls, slope, found = polynomial.base_ring(), polynomial.derivative(), []
    if polynomial.leading_coefficient().contains_zero() or any(c.is_NaN() for c in polynomial):
        return None
    floats = ComplexField(balls.precision())
    for root in pari([floats(c.mid()) for c in polynomial]).Polrev().polroots(precision=balls.precision()):
        centre = balls(floats(root.real(), root.imag()))
        radius = (polynomial(centre) * polynomial.degree() / slope(centre)).abs().upper()
        if not radius < 1 + centre.abs().upper():
            return None
        found.append(centre.add_error(radius))
    return None if any(x.overlaps(y) for x, y in combinations(found, 2)) else found


def isolate(coefficients: Callable[[int], Sequence[Any]]) -> list[Enclosure]:
    r"""
    Return an enclosure for each root of a squarefree polynomial.

    INPUT:

    - ``coefficients`` -- function from a precision to balls around the coefficients

    EXAMPLES::

        sage: from sage_affeq._numbers.balls import isolate
        sage: roots = isolate(lambda precision: [-2, 0, 1])
        sage: sorted(root(256).real().mid().n(20) for root in roots)
        [-1.4142, 1.4142]
    """

    @cache
    def roots(precision: int) -> list[Ball] | None:
        return _certified_roots(PolynomialRing(ComplexBallField(precision), "x")(list(coefficients(precision))))

    coarse = next(found for found in map(roots, precisions()) if found)

    def refine(first: Ball, precision: int) -> Ball:
        matches = ([ball for ball in roots(p) or () if ball.overlaps(first)] for p in precisions(precision))
        return ComplexBallField(precision)(next(found[0] for found in matches if len(found) == 1))

    return [partial(refine, ball) for ball in coarse]


def separation_bits(polynomial: Polynomial) -> int:
    r"""
    Return ``b`` such that the roots of a squarefree rational polynomial are more than ``2^-b`` apart.

    This is Mahler's bound.

    EXAMPLES::

        sage: from sage_affeq._numbers.balls import separation_bits
        sage: separation_bits(polygen(QQ)^2 - 2)
        14
    """
    degree = int(polynomial.degree())
    height = max(int(c.nbits()) for c in polynomial.numerator().list())
    return degree * (height + 2 * degree.bit_length()) + 2


def is_real_root(polynomial: Polynomial, enclosure: Enclosure) -> bool:
    r"""
    Return whether a root of a squarefree rational polynomial is real.

    A root closer to its conjugate than any two roots can be is its conjugate.

    EXAMPLES::

        sage: from sage_affeq._numbers.balls import is_real_root
        sage: f = polygen(QQ)^2 + 10^-80
        sage: is_real_root(f, lambda p: ComplexBallField(p)(-10^-80).sqrt())
        False
        sage: is_real_root(f - 2 * 10^-80, lambda p: ComplexBallField(p)(10^-80).sqrt())
        True
    """
    return bool(narrow(enclosure, separation_bits(polynomial) + 2).imag().contains_zero())
