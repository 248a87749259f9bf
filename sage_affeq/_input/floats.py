r"""
Floats as the rationals they were meant to be

A double is read as a rational number that lies within a relative distance of
`2^{-49}` (8 to 16 units in the last place) and is

- a decimal with at most 10 significant digits, at any scale, or else
- a fraction `p/q` with `|p| q \leq 10^{10}`.

About 1 random double in 40000 passes. Any other float is *rounded*, and no exact
question is answered about it: reading a rounded `\sqrt{2}` literally would
silently lose symmetries.

A float of 53 to 64 bits counts as a double, because Sage gives a pasted
``0.30000000000000004`` a few more bits than it had. One with `b > 64` bits has
to lie within `2^{4-b}`. One with `b < 53` bits has to lie within
`2^{\lfloor b/13 \rfloor - b}`, and `\lfloor b/5 \rfloor` replaces 10 in both
rules.
"""

from __future__ import annotations

from decimal import Context, Decimal
from typing import Any

from sage.rings.imaginary_unit import I
from sage.rings.rational_field import QQ

from .deferral import deferring, note_long_decimal, refuse

MAX_DIGITS = 10
SHORT_DIGITS = 4
SLACK_BITS = 4
MAX_BINARY_EXPONENT = 20000


def read_real(x: Any) -> Any:
    r"""
    Return the rational that ``x``, an element of a ``RealField``, stands for.

    Where refusals are deferred, a rounded float is returned as it is.

    EXAMPLES::

        sage: from sage_affeq._input.floats import read_real
        sage: [read_real(x) for x in (0.1 + 0.2, 1/3., (88 - 0.05)/0.05, -1e-9)]
        [3/10, 1/3, 1759, -1/1000000000]
        sage: read_real(sqrt(2.))
        Traceback (most recent call last):
        ...
        ValueError: the float 1.4142135623730951 is no short decimal or simple fraction;
        give it exactly, as in sqrt(2), pi/3 or 1234/567, or compare with tolerance=...
    """
    if x.is_NaN() or x.is_infinity():
        raise ValueError(f"{'NaN' if x.is_NaN() else 'infinity'} is not allowed; give a finite number")
    if not x:
        return QQ.zero()
    bits = 53 if 53 < x.precision() <= 64 else x.precision()
    if abs(x.sign_mantissa_exponent()[2]) > MAX_BINARY_EXPONENT:
        raise ValueError(f"the float {x} is out of range; rescale the curve")
    value = abs(x.exact_rational())
    digits = max(1, min(MAX_DIGITS, bits // 5))
    tolerance = value >> (bits - min(SLACK_BITS, bits // 13))
    for approximate in (_short_decimal, _simple_fraction):
        candidate = approximate(value, digits)
        if abs(candidate - value) <= tolerance:
            if _is_long(candidate):
                note_long_decimal()
            return candidate * x.sign()
    refuse(
        ValueError(
            f"the float {float(x) if bits == 53 else x} is no short decimal or simple fraction; "
            "give it exactly, as in sqrt(2), pi/3 or 1234/567, or compare with tolerance=..."
        )
    )
    return x


def _is_long(value: Any) -> bool:
    r"""
    Return whether a positive rational is neither a decimal of a few digits nor a fraction of small integers.

    EXAMPLES::

        sage: from sage_affeq._input.floats import _is_long
        sage: _is_long(866025/10^6), _is_long(866/1000), _is_long(1/3), _is_long(123456/1)
        (True, False, False, False)
    """
    if value.denominator() == 1 or value.numerator() * value.denominator() <= 10**SHORT_DIGITS:
        return False
    return bool(_short_decimal(value, SHORT_DIGITS) != value)


def read_complex(z: Any) -> Any:
    r"""
    Return the Gaussian rational that ``z``, an element of a ``ComplexField``, stands for.

    A part that cannot be read and is rounding noise beside the other is zero.

    EXAMPLES::

        sage: from sage_affeq._input.floats import read_complex
        sage: read_complex(CC(0.5, 0.2))
        1/5*I + 1/2
        sage: read_complex(CC(0, pi).exp())
        -1
    """
    noise = abs(z) >> (z.prec() - SLACK_BITS)
    parts = []
    for part in (z.real(), z.imag()):
        with deferring() as notes:
            read_real(part)
        is_noise = notes.refusal is not None and not noise.is_infinity() and abs(part) < noise
        parts.append(QQ.zero() if is_noise else read_real(part))
    if not parts[1]:
        return parts[0]
    return parts[0] + parts[1] * I if parts[0].parent() is parts[1].parent() is QQ else z


def _short_decimal(value: Any, digits: int) -> Any:
    r"""
    Round a rational to ``digits`` significant digits.

    EXAMPLES::

        sage: from sage_affeq._input.floats import _short_decimal
        sage: _short_decimal(2000/3, 2)
        670
    """
    rounded = Context(prec=int(digits)).divide(Decimal(int(value.numerator())), Decimal(int(value.denominator())))
    return QQ(rounded.as_integer_ratio())


def _simple_fraction(value: Any, digits: int) -> Any:
    r"""
    Return the last convergent `p/q` of a positive rational with `pq` at most ``10^digits``, or zero.

    EXAMPLES::

        sage: from sage_affeq._input.floats import _simple_fraction
        sage: _simple_fraction(314159/100000, 3)
        22/7
    """
    a, b = int(value.numerator()), int(value.denominator())
    p, q, previous_p, previous_q = 1, 0, 0, 1
    while b:
        quotient, remainder = divmod(a, b)
        next_p, next_q = quotient * p + previous_p, quotient * q + previous_q
        if next_p * next_q > 10**digits:
            break
        a, b, p, q, previous_p, previous_q = b, remainder, next_p, next_q, p, q
    return QQ((p, q)) if q else QQ.zero()
