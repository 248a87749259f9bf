r"""
Algebraic constants as Sage's numbers: in ``AA`` or ``QQbar``, in a number field, or as short expressions
"""

from __future__ import annotations

from functools import lru_cache
from typing import Any
from weakref import ref

from sage.all import (
    AA,
    QQ,
    SR,
    ComplexIntervalField,
    CyclotomicField,
    NumberField,
    QQbar,
    RealIntervalField,
    cos,
    sin,
    tan,
)
from sage.all import I as symbolic_i
from sage.all import pi as symbolic_pi

from .balls import isolate, narrow, precisions
from .constant import ONE, Constant, I, root_of_unity
from .factoring import minimal_polynomial, radical
from .field import RATIONALS, Field
from .roots import root_near

_SMALL_FIELD = 16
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
    if field.fraction(x.value) is not None:
        return None
    plain = field.over(field.transcendentals)
    polynomial = radical(plain, plain.polynomials(x.value.matrix().charpoly().list()))
    coefficients = [Constant(plain, c).shrunk() for c in polynomial.list()]
    return None if any(c.field.transcendentals for c in coefficients) else root_near(coefficients, x.ball)


def _isolated(polynomial: Any, x: Constant, real: bool) -> Any:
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


@lru_cache(maxsize=4096)
def algebraic_number(field: Field, value: Any) -> Any:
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
    if field.order and field.base.degree() > 4 * _SMALL_FIELD:
        # A sum of roots of unity is built lazily by Sage, and spares a minimal polynomial of high degree.
        zeta = QQbar.zeta(field.order)
        terms = [c * zeta**k for k, c in enumerate(value.list()) if c]
        while len(terms) > 1:
            terms = [sum(terms[k + 1 : k + 2], terms[k]) for k in range(0, len(terms), 2)]
        return terms[0].real() if x.is_real() else terms[0]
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


def _square_root(x: Any) -> Any:
    r"""
    Return the symbolic square root of a rational number, with an integer under the sign.

    EXAMPLES::

        sage: from sage_affeq._numbers.algebraic import _square_root
        sage: _square_root(1/2)
        1/2*sqrt(2)
    """
    return SR(x.numerator() * x.denominator()).sqrt() / x.denominator()


def _real_radical(x: Constant) -> Any:
    r"""
    Return a real algebraic number as a short radical expression, or ``None`` if none is found.

    EXAMPLES::

        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._numbers.algebraic import _real_radical
        sage: _real_radical(constant(sqrt(5 - 2 * sqrt(6)))), _real_radical(constant(cos(2 * pi / 7)))
        (sqrt(3) - sqrt(2), None)
    """
    x = x.shrunk()
    if x.field is RATIONALS:
        return SR(x.value)
    polynomial = minimal_polynomial(x.field, x.value)
    degree = polynomial.degree()
    mean = -polynomial[degree - 1] / degree
    centred = polynomial(polynomial.parent()([mean, 1]))
    sign = (x - mean).sample_sign()
    if centred.number_of_terms() == 2:
        size = centred[0].abs()
        if degree > 2 and size.height() > 10**12:
            return None
        return mean + sign * (_square_root(size) if degree == 2 else SR(size) ** QQ((1, degree)))
    if degree == 4 and not centred[1]:
        half, product = -centred[2] / 2, centred[0]
        if product.is_square():
            side = ((x - mean) ** 2 - half).sample_sign()
            big, small = (_square_root((half + s * product.sqrt()) / 2) for s in (1, -1))
            return mean + sign * (big + side * small)
        # Take the denominators out, as in 1/4*sqrt(2*sqrt(5) + 10).
        scales = (k for k in range(1, 100) if (half * k**2).is_integer() and (product * k**4).is_integer())
        k = next(scales, 1)
        return mean + sign * _real_radical(((x - mean) * k) ** 2).sqrt() / k
    return None


def _circular_value(x: Constant) -> Any:
    r"""
    Return a real cyclotomic number as a cosine, sine or tangent, up to sign; ``None`` if it is none of them.

    EXAMPLES::

        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._numbers.algebraic import _circular_value
        sage: [_circular_value(constant(y)) for y in (cos(5*pi/7), sin(pi/7), tan(pi/9), 3*cos(pi/7))]
        [-cos(2/7*pi), sin(1/7*pi), tan(1/9*pi), None]
    """
    sign, order = x.sample_sign(), 4 * x.field.order
    size = x * sign
    value = narrow(size.ball, 64).real().mid()

    def half_turns(angle: Any) -> Any:
        steps = angle * order / angle.parent().pi()
        return QQ((steps.round(), order)) if abs(steps - steps.round()) < 1e-9 else None

    if value < 1 and (r := half_turns(value.arccos())):
        unit, other = root_of_unity(r / 2), QQ((1, 2)) - r
        if size * 2 == unit + unit.conjugate():
            return sign * (sin(other * symbolic_pi) if other.denominator() < r.denominator() else cos(r * symbolic_pi))
    if (r := half_turns(value.arctan())) and ONE + I * size == root_of_unity(r) * (ONE - I * size):
        return sign * tan(r * symbolic_pi)
    return None


@lru_cache(maxsize=4096)
def number_expression(field: Field, value: Any) -> Any:
    r"""
    Return an element of a number field as a short radical or a circular function, or else wrapped as it is.

    EXAMPLES::

        sage: from sage_affeq._numbers.field import cyclotomic
        sage: from sage_affeq._numbers.algebraic import number_expression
        sage: number_expression(cyclotomic(3), cyclotomic(3).base.gen())
        1/2*I*sqrt(3) - 1/2
    """
    x = Constant(field, value)
    if field.base.degree() <= 4 * _SMALL_FIELD:
        if x.is_real():
            parts = [_real_radical(x), SR(0)]
        elif minimal_polynomial(field, value).degree() <= (8 if field.order else 4):
            parts = [_real_radical(x.real()), _real_radical(x.imag())]
        else:
            parts = [None]
        if all(part is not None for part in parts):
            return parts[0] + symbolic_i * parts[1]
    if field.order:
        parts = [_circular_value(y.shrunk()) if y.rational() is None else y.rational() for y in (x.real(), x.imag())]
        if all(part is not None for part in parts):
            return parts[0] + symbolic_i * parts[1]
    # An element of AA would not mix with the symbolic ring's own i.
    return SR(remembered(QQbar(algebraic_number(field, value)), x))
