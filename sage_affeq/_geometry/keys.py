r"""
Hashable values that stand for exact numbers, whatever field they lie in
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence

from sage.all import QQ

from .._numbers.constant import Constant

_PRECISIONS = (128, 512, 4096)
_BITS = 30


def mark(x: Constant) -> Hashable:
    r"""
    Return a value that equal numbers share and different ones seldom do, or ``None`` if none is found.

    A rational number stands for itself. For any other, it is the one short interval of a fixed grid that is proved
    to hold the logarithm of its modulus.

    EXAMPLES::

        sage: from sage_affeq._geometry.keys import mark
        sage: from sage_affeq._numbers.reading import constant
        sage: mark(constant(2/3)), mark(constant(sqrt(2))) == mark(constant(sqrt(6)) / constant(sqrt(3)))
        (2/3, True)
    """
    if (exact := x.rational()) is not None:
        return exact
    for precision in _PRECISIONS:
        # The offset keeps the numbers of modulus 1 away from the ends of their interval.
        place = (x.ball(precision).abs().log() << _BITS) + QQ((1, 3))
        if place.is_finite() and (cell := place.lower().floor()) == place.upper().floor():
            return "near", cell
    return None


def joined(parts: Iterable[Hashable]) -> Hashable:
    r"""
    Return the tuple of some keys, or ``None`` if one of them is missing.

    EXAMPLES::

        sage: from sage_affeq._geometry.keys import joined
        sage: joined([1, 2]), joined([1, None])
        ((1, 2), None)
    """
    found = tuple(parts)
    return None if any(x is None for x in found) else found


def ratios(numbers: Sequence[Constant]) -> Hashable:
    r"""
    Return a key for some numbers up to a common factor.

    EXAMPLES::

        sage: from sage_affeq._geometry.keys import ratios
        sage: from sage_affeq._numbers.constant import rational
        sage: ratios([rational(k) for k in (0, 2, 3)])
        (0, 1, 3/2)
    """
    first = next((x for x in numbers if x), 1)
    return joined(mark(x / first) for x in numbers)
