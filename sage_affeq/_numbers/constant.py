r"""
Exact complex numbers that carry their field

Arithmetic between constants of different fields passes to a compositum, so
the layers above never ask which field a number lies in.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from sage.all import QQ

from .._support.errors import bit_size, check_bits
from .._support.types import Ball, Rational, SageMatrix, Value
from . import towers
from .balls import is_real_root, precisions
from .conjugation import conjugate, require_constant_sign, require_radical_sign
from .extensions import embedding
from .factoring import minimal_polynomial
from .field import RATIONALS, Field, cyclotomic
from .flat import rational_coordinates
from .inverses import inverse

# A higher power is taken by halves, to see how it grows.
_SAFE_EXPONENT = 1 << 14


class Constant:
    r"""
    The element ``value`` of the ring of ``field``, as a complex number.

    EXAMPLES::

        sage: from sage_affeq._numbers.reading import constant
        sage: x, y = constant(sqrt(2)), constant(sqrt(3))
        sage: (x + y) * (x - y), x * y == constant(sqrt(6))
        (-1, True)
    """

    __slots__ = ("field", "value")
    __hash__ = None  # type: ignore[assignment]

    def __init__(self, field: Field, value: Value) -> None:
        r"""
        Wrap the element.

        EXAMPLES::

            sage: from sage_affeq._numbers.constant import Constant
            sage: from sage_affeq._numbers.field import quadratic
            sage: Constant(quadratic(2), quadratic(2).base.gen() + 1)
            ~(2.41421+0i)
        """
        self.field = field
        self.value = value

    def __repr__(self) -> str:
        r"""
        Return the exact value of a rational number, and a few digits of any other.

        EXAMPLES::

            sage: from sage_affeq._numbers.constant import I
            sage: I * I / 3, I / 3
            (-1/3, ~(0+0.333333i))
        """
        exact = self.rational()
        if exact is not None:
            return str(exact)
        z = complex(self.ball(128).mid())
        return f"~({round(z.real, 6) + 0.0:g}{round(z.imag, 6) + 0.0:+g}i)"

    def into(self, field: Field) -> Value:
        r"""
        Return this number as an element of the ring of a field that contains its own.

        EXAMPLES::

            sage: from sage_affeq._numbers.constant import I
            sage: from sage_affeq._numbers.field import cyclotomic
            sage: I.into(cyclotomic(12))
            a^3
        """
        return self.value if field is self.field else embedding(self.field, field)(self.value)

    def _beside(self, other: Constant | Rational) -> tuple[Field, Value, Value]:
        r"""
        Return a common field and both numbers in it; ``other`` may be a plain rational.

        EXAMPLES::

            sage: from sage_affeq._numbers.constant import I, root_of_unity
            sage: I._beside(root_of_unity(1/3))[1:]
            (a^3, a^2 - 1)
        """
        if type(other) is not Constant:
            return self.field, self.value, self.field.ring(other)
        if other.field is self.field:
            return self.field, self.value, other.value
        if other.field is RATIONALS:
            return self.field, self.value, self.field.ring(other.value)
        if self.field is RATIONALS:
            return other.field, other.field.ring(self.value), other.value
        field, (x, y) = unify([self, other])
        return field, x, y

    def __add__(self, other: Constant | Rational) -> Constant:
        r"""
        Return the sum.

        EXAMPLES::

            sage: from sage_affeq._numbers.constant import root_of_unity
            sage: 1 + root_of_unity(1/3) + root_of_unity(2/3)
            0
        """
        field, x, y = self._beside(other)
        return Constant(field, x + y)

    __radd__ = __add__

    def __sub__(self, other: Constant | Rational) -> Constant:
        r"""
        Return the difference.

        EXAMPLES::

            sage: from sage_affeq._numbers.constant import root_of_unity
            sage: root_of_unity(1/6) - root_of_unity(1/3)
            1
        """
        field, x, y = self._beside(other)
        return Constant(field, x - y)

    def __mul__(self, other: Constant | Rational) -> Constant:
        r"""
        Return the product.

        EXAMPLES::

            sage: from sage_affeq._numbers.constant import I, root_of_unity
            sage: 2 * root_of_unity(1/12) * root_of_unity(1/6) == I * 2
            True
        """
        field, x, y = self._beside(other)
        return Constant(field, x * y)

    __rmul__ = __mul__

    def __truediv__(self, other: Constant | Rational) -> Constant:
        r"""
        Return the quotient.

        EXAMPLES::

            sage: from sage_affeq._numbers.constant import I, ONE
            sage: (I + 1) / (I - 1), ONE / 2
            (~(0-1i), 1/2)
        """
        field, x, y = self._beside(other)
        return Constant(field, x * inverse(y) if field.is_unwieldy else x / y)

    def __neg__(self) -> Constant:
        r"""
        Return the negative.

        EXAMPLES::

            sage: from sage_affeq._numbers.constant import I
            sage: -I
            ~(0-1i)
        """
        return Constant(self.field, -self.value)

    def __pow__(self, exponent: Rational) -> Constant:
        r"""
        Return an integer power, unless its size is past the limit.

        EXAMPLES::

            sage: from sage_affeq._numbers.constant import I, ZERO
            sage: (I + 1)^-4, ZERO^0
            (-1/4, 1)
        """
        if exponent < 0 and self.field.is_unwieldy:
            return (ONE / self) ** -exponent
        if abs(exponent) > _SAFE_EXPONENT and not self.field.transcendentals:
            half = self ** (int(exponent) // 2)
            check_bits(2 * bit_size(half.value) - 2)
            return half * half * self if exponent % 2 else half * half
        return Constant(self.field, self.value ** int(exponent)) if exponent else ONE

    def __bool__(self) -> bool:
        r"""
        Return whether the number is not zero.

        EXAMPLES::

            sage: from sage_affeq._numbers.constant import I
            sage: bool(I), bool(I * I + 1)
            (True, False)
        """
        if self.field.is_opaque and self.field.root and self.value:
            self.field.require_nonzero(self.value)
        return bool(self.value)

    def __eq__(self, other: object) -> bool:
        r"""
        Compare exactly. Numbers that balls tell apart need no common field.

        EXAMPLES::

            sage: from sage_affeq._numbers.constant import I, root_of_unity
            sage: root_of_unity(1/8)^2 == I, root_of_unity(1/8)^6 == I, I * I == -1
            (True, False, True)
        """
        if type(other) is Constant and other.field is not self.field:
            fields = (self.field, other.field)
            separable = RATIONALS not in fields and not any(f.transcendentals for f in fields)
            if separable and not self.ball(128).overlaps(other.ball(128)):
                return False
        field, x, y = self._beside(other)
        return not Constant(field, x - y) if field.is_opaque else bool(x == y)

    def ball(self, precision: int) -> Ball:
        r"""
        Return a ball around the number, computed at this working precision.

        EXAMPLES::

            sage: from sage_affeq._numbers.constant import root_of_unity
            sage: root_of_unity(1/3).ball(64).real().contains_exact(-1/2)
            True
        """
        return self.field.ball(self.value, precision)

    def shrunk(self) -> Constant:
        r"""
        Return the same number in ``QQ``, or else in its field's number field, if it lies there.

        EXAMPLES::

            sage: from sage_affeq._numbers.reading import constant
            sage: x = constant(pi + I) - constant(pi)
            sage: x.field.size, x.shrunk().field.size, (x * x).shrunk().field.size
            ((1, 1, 2), (0, 1, 2), (0, 1, 1))
        """
        field = self.field
        if field.surds:
            small = Constant(*towers.shrunk(field, self.value))
            return small if small.field.surds else small.shrunk()
        number = None if field is RATIONALS else field.number(self.value)
        if number is None:
            return self
        if field.base is QQ or number.is_rational():
            return Constant(RATIONALS, QQ(number))
        if twist := field.numbers.twist:
            return Constant(twist[0], twist[1](number))
        return Constant(field.numbers, number)

    def rational(self) -> Rational:
        r"""
        Return the number as a ``Rational``, or ``None`` if it is irrational.

        EXAMPLES::

            sage: from sage_affeq._numbers.constant import I
            sage: (I * I).rational(), I.rational()
            (-1, None)
        """
        small = self.shrunk()
        return small.value if small.field is RATIONALS else None

    def is_symbolic(self) -> bool:
        r"""
        Return whether the number may depend on a symbolic constant.

        EXAMPLES::

            sage: from sage_affeq._numbers.reading import constant
            sage: a = constant(SR.var("a"))
            sage: (a + constant(pi)).is_symbolic(), (a + constant(pi) - a).is_symbolic()
            (True, False)
        """
        field = self.shrunk().field
        if not any(g.symbolic for g in field.generators):
            return False
        if not field.surds and field.fraction(self.value) is None:
            return True
        degrees = ((c.numerator() * c.denominator()).degrees() for _, c in field.terms(self.value))
        return any(g.symbolic and k for row in degrees for g, k in zip(field.transcendentals, row))

    def conjugate(self) -> Constant:
        r"""
        Return the complex conjugate.

        EXAMPLES::

            sage: from sage_affeq._numbers.reading import constant
            sage: constant(exp(1 + I)).conjugate() == constant(exp(1 - I))
            True
        """
        small = self.shrunk()
        return small if small.field is RATIONALS else Constant(*conjugate(small.field, small.value))

    def is_real(self) -> bool:
        r"""
        Return whether the number is real.

        EXAMPLES::

            sage: from sage_affeq._numbers.reading import constant
            sage: w = constant(exp(I))
            sage: w.is_real(), (w + w^-1).is_real()
            (False, True)
        """
        small = self.shrunk()
        field = small.field
        if field.generators:
            return small == small.conjugate()
        if field.has_real_numbers:
            return True
        if field.order:
            return small == small.conjugate()
        return small.looks_real() and is_real_root(
            minimal_polynomial(field, small.value), small.ball
        )

    def looks_real(self) -> bool:
        r"""
        Return whether a ball around the number meets the reals. That does not prove it real.

        EXAMPLES::

            sage: from sage_affeq._numbers.reading import constant
            sage: constant(sqrt(2) + pi).looks_real(), constant(sqrt(2) + I).looks_real()
            (True, False)
        """
        return bool(self.ball(128).imag().contains_zero())

    def real(self) -> Constant:
        r"""
        Return the real part.

        EXAMPLES::

            sage: from sage_affeq._numbers.constant import root_of_unity
            sage: root_of_unity(1/3).real()
            -1/2
        """
        return self if self.is_real() else (self + self.conjugate()) / 2

    def imag(self) -> Constant:
        r"""
        Return the imaginary part.

        EXAMPLES::

            sage: from sage_affeq._numbers.constant import root_of_unity
            sage: root_of_unity(1/12).imag()
            1/2
        """
        return ZERO if self.is_real() else (self.conjugate() - self) * I / 2

    def sample_sign(self) -> int:
        r"""
        Return the sign of a real number, with symbolic constants at their sample values.

        EXAMPLES::

            sage: from sage_affeq._numbers.reading import constant
            sage: constant(pi - 355/113).sample_sign(), constant(0).sample_sign()
            (-1, 0)
        """
        if not self:
            return 0
        balls = (self.ball(precision).real() for precision in precisions())
        return int(next(ball for ball in balls if not ball.contains_zero()).mid().sign())

    def sign(self) -> int:
        r"""
        Return the sign of a real number, or refuse if the assumptions leave it open.

        EXAMPLES::

            sage: from sage_affeq._numbers.reading import constant
            sage: a = constant(SR.var("a"))
            sage: (-a * a - 1).sign()
            -1
            sage: a.sign()
            Traceback (most recent call last):
            ...
            UnsupportedCurveError: the answer turns on the sign of a; say assume(a > 0) or assume(a < 0)
        """
        if self and self.is_symbolic():
            if (fraction := self.field.fraction(self.value)) is None:
                require_radical_sign(self.field, self.value)
            else:
                require_constant_sign(self.field, fraction, odd_only=True)
        return self.sample_sign()


def rational(value: Rational) -> Constant:
    r"""
    Return a rational number as a constant.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import rational
        sage: rational(2) / 6
        1/3
    """
    return Constant(RATIONALS, QQ(value))


def root_of_unity(turns: Rational) -> Constant:
    r"""
    Return `e^{2\pi i x}` for the rational number `x` = ``turns``.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import root_of_unity
        sage: root_of_unity(1/6), root_of_unity(-3/2)
        (~(0.5+0.866025i), -1)
    """
    turns = QQ(turns)
    order = int(turns.denominator())
    if order % 4 == 2:
        return -root_of_unity(turns + QQ((1, 2)))
    field = cyclotomic(order)
    return Constant(field, field.base.gen() ** (turns.numerator() % order))


def unify(constants: Iterable[Constant]) -> tuple[Field, list[Value]]:
    r"""
    Return a small field that holds all the constants, and their values in it.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import I, root_of_unity, unify
        sage: field, values = unify([I, root_of_unity(1/8), root_of_unity(1/5)^5])
        sage: field.order, values
        (8, [a^2, a, 1])
    """
    small = [c.shrunk() for c in constants]
    fields = sorted(dict.fromkeys(c.field for c in small), key=lambda f: f.size, reverse=True)
    field = towers.common_field(fields)
    return field, [c.into(field) for c in small]


def together(constants: Iterable[Constant]) -> list[Constant]:
    r"""
    Return the constants in one field, where arithmetic among them is quick.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import I, root_of_unity, together
        sage: [x.field.order for x in together([I, root_of_unity(1/3)])]
        [12, 12]
    """
    field, values = unify(constants)
    return [Constant(field, value) for value in values]


def distinct(items: Iterable[Any]) -> list[Any]:
    r"""
    Return constants, or matrices of them, without repetition. They have no hash, so a set cannot do this.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import I, ONE, distinct
        sage: distinct([-ONE, ONE, I*I])
        [-1, 1]
    """
    found = list(items)
    return [x for k, x in enumerate(found) if x not in found[:k]]


def coordinates(rows: Sequence[Sequence[Constant]]) -> SageMatrix:
    r"""
    Return a rational matrix whose rows have the same linear relations over ``QQ`` as these rows of constants.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import coordinates
        sage: from sage_affeq._numbers.reading import constant
        sage: coordinates([[constant(x)] for x in (log(2), log(3), log(12), pi)]).left_kernel().basis_matrix()
        [   1  1/2 -1/2    0]
    """
    field, values = unify(c for row in rows for c in row)
    entries = iter(values)
    return rational_coordinates(field, [[next(entries) for _ in row] for row in rows])


ZERO = rational(0)
ONE = rational(1)
I = root_of_unity(QQ((1, 4)))
