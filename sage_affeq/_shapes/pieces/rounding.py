r"""
Hashable stand-ins for exact real numbers

Constants have no hash, and putting many of them in one field is costly. A rounded value depends on the number alone, so
equal numbers share it, whatever their fields. It only ever rules out that two numbers are equal.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from sage.all import RealBallField

from ..._numbers.balls import Enclosure, precisions
from ..._numbers.constant import Constant

BITS = 40


@lru_cache(maxsize=16)
def _offset(precision: int) -> Any:
    r"""
    Return a ball around a number between 0 and 1 that no input is likely to be tied to.

    EXAMPLES::

        sage: from sage_affeq._shapes.pieces.rounding import _offset
        sage: 0 < _offset(53) < 1
        True
    """
    return RealBallField(precision)(1009).log().sin()


def rounded(enclosure: Enclosure, bits: int = BITS) -> int:
    r"""
    Return the integer below `2^b x + c` for a real number `x`, where `b` is ``bits`` and `c` is a fixed irrational.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import rational
        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._shapes.pieces.rounding import rounded
        sage: PI = constant(pi)
        sage: rounded(PI.ball, 10), rounded(rational(22/7).ball, 10)
        (3217, 3218)
    """
    for precision in precisions(bits + 88):
        ball = (enclosure(precision).real() << bits) + _offset(precision)
        if ball.rad() < 1 and (floor := ball.floor()).is_exact():
            break
    return int(floor.mid())


def address(entries: Sequence[Constant]) -> tuple[int, ...]:
    r"""
    Return the rounded coordinates of a real point of projective space, after its first nonzero one is made 1.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._shapes.pieces.rounding import address
        sage: PI = constant(pi)
        sage: address([ONE, ZERO, PI]) == address([PI, ZERO, PI^2]), address([ZERO, PI])
        (True, ())
    """
    first = next(k for k, x in enumerate(entries) if x)

    def ratio(x: Constant) -> int:
        return rounded(lambda precision: x.ball(precision) / entries[first].ball(precision)) if x else 0

    return tuple(map(ratio, entries[first + 1 :]))
