r"""
Algebraic constants as Sage's numbers: in ``AA`` or ``QQbar``, or in a number field
"""

from __future__ import annotations

from functools import lru_cache
from typing import Any
from weakref import ref

from sage.all import (
    AA,
    ComplexIntervalField,
    CyclotomicField,
    NumberField,
    QQbar,
    RealIntervalField,
)

from .._support.types import Polynomial, Value
from .balls import isolate, narrow, precisions
from .constant import Constant
from .factoring import minimal_polynomial, radical
from .field import RATIONALS, Field
from .roots import root_near
from .towers import square_terms

_SMALL_FIELD = 64
_ORIGINS: dict[int, tuple[Constant, Any]] = {}


def remembered(number: Any, x: Constant) -> Any:
    r"""
    Return an element of ``AA`` or ``QQbar``, noting for :func:`origin` which constant it is.

    Finding the field of such an element again can take minutes. The note goes when the element does.

    EXAMPLES::

        sage: from sage_affeq._numbers.algebraic import remembered, origin
        sage: from sage_affeq._numbers.reading import constant
        sage: origin(remembered(AA(2).sqrt(), constant(sqrt(2))))
        ~(1.41421+0i)
    """
    key = id(number)
    if key not in _ORIGINS:
        _ORIGINS[key] = x.shrunk(), ref(number, lambda _: _ORIGINS.pop(key, None))
    return number


def origin(number: Any) -> Constant | None:
    r"""
    Return the constant that this very element of ``AA`` or ``QQbar`` was made from, if it was made here.

    EXAMPLES::

        sage: from sage_affeq._numbers.algebraic import origin
        sage: origin(AA(2).sqrt()) is None
        True
    """
    return _ORIGINS[id(number)][0] if id(number) in _ORIGINS else None


def as_algebraic(x: Constant) -> Constant | None:
    r"""
    Return the constant in a number field, or ``None`` if it is transcendental.

    EXAMPLES::

        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._numbers.algebraic import as_algebraic
        sage: as_algebraic(constant(sqrt(2 * pi)) / constant(sqrt(pi))), as_algebraic(constant(sqrt(pi)))
        (~(1.41421+0i), None)
    """
    x = x.shrunk()
    field = x.field
    if not field.transcendentals:
        return x
    if field.surds or field.fraction(x.value) is not None:
        return None
    plain = field.over(field.transcendentals)
    polynomial = radical(plain, plain.polynomials(x.value.matrix().charpoly().list()))
    coefficients = [Constant(plain, c).shrunk() for c in polynomial.list()]
    return None if any(c.field.transcendentals for c in coefficients) else root_near(coefficients, x.ball)


def _isolated(polynomial: Polynomial, x: Constant, real: bool) -> Any:
    r"""
    Return the element of ``AA`` or ``QQbar`` that is the root ``x`` of a rational polynomial.

    An interval on which the derivative has no zero holds one root only.

    EXAMPLES::

        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._numbers.algebraic import _isolated
        sage: _isolated(polygen(QQ)^2 - 2, constant(-sqrt(2)), True)
        -1.414213562373095?
    """
    derivative = polynomial.derivative()
    for precision in precisions(64):
        ball = narrow(x.ball, precision)
        intervals = (RealIntervalField if real else ComplexIntervalField)(ball.parent().precision())
        interval = intervals(ball.real() if real else ball)
        if not derivative(interval).contains_zero():
            break
    return (AA if real else QQbar).polynomial_root(polynomial, interval)


def _lazy_sum(terms: list[Any], x: Constant) -> Any:
    r"""
    Return the sum ``x`` of some elements of ``QQbar``, in ``AA`` if it is real. Adding in pairs keeps it shallow.

    EXAMPLES::

        sage: from sage_affeq._numbers.algebraic import _lazy_sum
        sage: from sage_affeq._numbers.constant import rational
        sage: _lazy_sum([QQbar(I), QQbar(2), QQbar(-I)], rational(2)).parent()
        Algebraic Real Field
    """
    while len(terms) > 1:
        terms = [sum(terms[k + 1 : k + 2], terms[k]) for k in range(0, len(terms), 2)]
    return terms[0].real() if x.is_real() else terms[0]


@lru_cache(maxsize=4096)
def algebraic_number(field: Field, value: Value) -> Any:
    r"""
    Return an element of a number field in ``AA`` if it is real, and otherwise in ``QQbar``.

    EXAMPLES::

        sage: from sage_affeq._numbers.field import cyclotomic
        sage: from sage_affeq._numbers.algebraic import algebraic_number
        sage: a = cyclotomic(8).base.gen()
        sage: algebraic_number(cyclotomic(8), a + 1/a) == AA(2).sqrt(), algebraic_number(cyclotomic(8), a).parent()
        (True, Algebraic Field)
    """
    x = Constant(field, value)
    if field.surds:
        parts = ((Constant(field.numbers, c).shrunk(), QQbar(d).sqrt()) for c, d in square_terms(field, value))
        return _lazy_sum(
            [root * (c.value if c.field is RATIONALS else algebraic_number(c.field, c.value)) for c, root in parts], x
        )
    if field.order and field.base.degree() > _SMALL_FIELD:
        # A sum of roots of unity is built lazily by Sage, and spares a minimal polynomial of high degree.
        zeta = QQbar.zeta(field.order)
        return _lazy_sum([c * zeta**k for k, c in enumerate(value.list()) if c], x)
    if field.order and (real := x.real().rational()) is not None:
        # Built from its parts, the number prints with an exact real part.
        y = x.imag().shrunk()
        return real + QQbar.gen() * (y.value if y.field is RATIONALS else algebraic_number(y.field, y.value))
    return _isolated(minimal_polynomial(field, value), x, x.is_real())


def stored_generator(field: Field) -> Any:
    r"""
    Return the generator of a number field as that of an embedded Sage field, which is quick to read back.

    Sage takes the root that is nearest to an approximation in double precision. Where that could be another root, the
    embedding is given exactly, which is slower.

    EXAMPLES::

        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._numbers.algebraic import stored_generator
        sage: stored_generator(constant(cos(pi/7)).field)
        zeta28
        sage: stored_generator(constant(2^(1/3)).field).n(20)
        1.2599
    """
    if field.order:
        return CyclotomicField(field.order).gen()
    ball = next(ball for ball in map(field.enclosure, precisions()) if ball.accuracy() > 100)
    around = ball.add_error(ball.abs().upper() >> 40)
    if sum(root(128).overlaps(around) for root in isolate(lambda _: field.polynomial.list())) > 1:
        return NumberField(field.polynomial, "a", embedding=algebraic_number(field, field.base.gen())).gen()
    centre = ball.mid()
    return NumberField(field.polynomial, "a", embedding=centre.real() if field.has_real_numbers else centre).gen()
