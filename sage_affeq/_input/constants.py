r"""
Numbers of all types as exact Sage numbers
"""

from __future__ import annotations

import numbers
import sys
from decimal import Decimal
from typing import Any

import sage.rings.abc as ring_types
from sage.rings.complex_mpfr import ComplexField
from sage.rings.imaginary_unit import I
from sage.rings.infinity import InfinityRing, UnsignedInfinityRing
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField
from sage.structure.element import Element, Matrix, RingElement
from sage.symbolic.ring import SR

from .._support.errors import check_bits, check_size
from .floats import read_complex, read_real


def exact_field(ring: Any) -> Any:
    r"""
    Return ``QQ``, a number field, ``AA`` or ``QQbar`` to hold ``ring``, or ``None`` if there is none.

    EXAMPLES::

        sage: from sage_affeq._input.constants import exact_field
        sage: exact_field(ZZ), exact_field(UniversalCyclotomicField()), exact_field(RR)
        (Rational Field, Algebraic Field, None)
    """
    if ring is QQ or ring is ZZ:
        return QQ
    if ring is AA or ring is QQbar or isinstance(ring, NumberField):
        return ring
    if isinstance(ring, ring_types.Order):
        return ring.number_field()
    if type(ring).__module__ == "sage.rings.universal_cyclotomic_field":
        return QQbar
    return None


def exact_constant(x: Any) -> Any:
    r"""
    Return the number ``x`` as an element of ``QQ``, a number field, ``AA`` or ``QQbar``.

    Where refusals are deferred, a rounded float stays one.

    EXAMPLES::

        sage: from sage_affeq._input.constants import exact_constant
        sage: from fractions import Fraction
        sage: [exact_constant(x) for x in (int(2), Fraction(int(1), int(3)), RDF(0.25), complex(0, 1.5))]
        [2, 1/3, 1/4, 3/2*I]
        sage: exact_constant(GF(7)(3))
        Traceback (most recent call last):
        ...
        ValueError: characteristic 7 is not supported; give coefficients in characteristic zero, such as QQ
    """
    if isinstance(x, Element):
        return _sage_constant(x)
    if isinstance(x, numbers.Rational):
        check_bits(max(int(x.numerator).bit_length(), int(x.denominator).bit_length()))
        return QQ((int(x.numerator), int(x.denominator)))
    if isinstance(x, Decimal):
        return QQ(x.as_integer_ratio()) if x.is_finite() else read_real(RealField()(float(x)))
    if isinstance(x, numbers.Complex):
        numpy = sys.modules.get("numpy")
        bits = min(53, int(numpy.finfo(x.dtype).nmant) + 1) if numpy and isinstance(x, numpy.inexact) else 53
        z = complex(x)
        return read_complex(ComplexField(bits)(z.real, z.imag))
    raise TypeError(f"cannot read {describe(x)}; give a number or an expression")


def _sage_constant(x: Any) -> Any:
    r"""
    Do the work of :func:`exact_constant` for an element of a Sage parent.

    EXAMPLES::

        sage: from sage_affeq._input.constants import _sage_constant
        sage: _sage_constant(3).parent()
        Rational Field
        sage: _sage_constant(Qp(5)(3))
        Traceback (most recent call last):
        ...
        TypeError: p-adic numbers are not supported; give rational or algebraic numbers
    """
    ring = x.parent()
    field = exact_field(ring)
    if field is not None:
        check_size(x)
        return field(x)
    if isinstance(ring, (ring_types.RealField, ring_types.RealDoubleField)):
        return read_real(RealField(ring.precision())(x))
    if isinstance(ring, (ring_types.ComplexField, ring_types.ComplexDoubleField)):
        return read_complex(ComplexField(ring.precision())(x))
    if ring is InfinityRing or ring is UnsignedInfinityRing:
        raise ValueError("infinity is not allowed; give a finite number")
    if isinstance(x, RingElement) and not isinstance(x, Matrix):
        if ring.characteristic():
            raise ValueError(
                f"characteristic {ring.characteristic()} is not supported; "
                "give coefficients in characteristic zero, such as QQ"
            )
        if isinstance(ring, (ring_types.pAdicRing, ring_types.pAdicField)):
            raise TypeError("p-adic numbers are not supported; give rational or algebraic numbers")
        if "series" in type(ring).__module__:
            raise TypeError("power series are not supported; give a polynomial or a closed form")
    raise TypeError(f"cannot read an element of {ring}; give an exact number or an expression")


def symbolic_constant(x: Any) -> Any:
    r"""
    Return the number ``x`` as an exact element of ``SR``.

    Sage's own conversion of number field elements solves for radicals, with
    Maxima. Here only square roots are written out, and the rest is wrapped.

    EXAMPLES::

        sage: from sage_affeq._input.constants import symbolic_constant
        sage: symbolic_constant(1 - QuadraticField(5).gen())
        -sqrt(5) + 1
        sage: symbolic_constant(CyclotomicField(5).gen()).pyobject().parent()
        Algebraic Field
    """
    x = exact_constant(x)
    field = x.parent()
    if field is QQ or field is AA or field is QQbar or field is I.parent() or not field.is_exact():
        return SR(x)
    if x in QQ:
        return SR(QQ(x))
    if field.coerce_embedding() is None or not QQbar.has_coerce_map_from(field):
        raise ValueError(
            f"{x} lies in a number field with no complex embedding, so it cannot be mixed with symbolic "
            "expressions; create the field with embedding=..."
        )
    if field.degree() == 2:
        centre = x.trace() / 2
        offset = QQbar(x - centre)
        square = QQ((x - centre) ** 2)
        sign = (offset.real() if square > 0 else offset.imag()).sign()
        return centre + sign * SR(square).sqrt()
    return SR(AA(x) if AA.has_coerce_map_from(field) else QQbar(x))


def describe(x: Any) -> str:
    r"""
    Return a short text that stands for ``x`` in an error message.

    EXAMPLES::

        sage: from sage_affeq._input.constants import describe
        sage: describe(None), describe(list(range(100)))
        ('None', '[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16...')
    """
    text = " ".join(repr(x).split())
    return text if len(text) <= 60 else text[:57] + "..."
