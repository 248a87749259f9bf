r"""
Inverses in large number fields
"""

from __future__ import annotations

from functools import lru_cache

from sage.all import QQ, pari
from sage.rings.number_field.number_field import NumberField_absolute

from .._support.errors import bit_size
from .._support.types import Ring, Value


@lru_cache(maxsize=256)
def is_unwieldy(ring: Ring) -> bool:
    r"""
    Return whether a ring is a number field in which :func:`inverse` is quicker than Sage's division.

    EXAMPLES::

        sage: from sage_affeq._numbers.inverses import is_unwieldy
        sage: is_unwieldy(QQ), is_unwieldy(NumberField(x^20 - 2, "a"))
        (False, True)
    """
    return isinstance(ring, NumberField_absolute) and (
        ring.degree() > 16 or (ring.degree() > 2 and bit_size(ring.polynomial()) > 1000)
    )


def inverse(value: Value) -> Value:
    r"""
    Return the inverse of an element of a number field.

    Sage's method costs as much as the largest inverse possible, and PARI's only as much as the actual one.

    EXAMPLES::

        sage: from sage_affeq._numbers.inverses import inverse
        sage: inverse(NumberField(x^20 - 2, "a").gen())
        1/2*a^19
    """
    if value.is_rational():
        return value.parent()(~QQ(value))
    ring = value.parent()
    element, modulus = (pari(f.list()).Polrev("x") for f in (value, ring.polynomial()))
    return ring([QQ(c) for c in (~element.Mod(modulus)).lift().Vecrev(ring.degree())])
