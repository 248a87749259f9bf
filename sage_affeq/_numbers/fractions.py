r"""
Fields of rational functions whose elements stay small, and are zero only when they look it

Sage cancels the gcd of a multivariate fraction but leaves its scalars alone. Over a number field
they then grow at every step, and a short computation can take minutes.

Where a variable stands for a value of a special function, a polynomial that is not zero may still have the value zero.
In such a field each element is shown to be nonzero as it is made. So no zero test and no division can go wrong, even
inside Sage's own algorithms for matrices and polynomials.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from itertools import count as serial_numbers
from typing import Any

from sage.all import QQ, PolynomialRing
from sage.rings.fraction_field import FractionField_generic
from sage.rings.fraction_field_element import FractionFieldElement
from sage.structure.richcmp import op_EQ, op_NE

from .._support.types import Ring, Value
from . import singular

_SERIAL = serial_numbers()


class _Fraction(FractionFieldElement):
    r"""
    A fraction with a monic denominator.

    EXAMPLES::

        sage: from sage_affeq._numbers.fractions import rational_functions
        sage: c = rational_functions(QQ, 1).gen()
        sage: 1/(2*c) + 1/(4*c + 4)
        (3/4*c + 1/2)/(c^2 + c)
    """

    def __init__(self, parent: Ring, *parts: Any, **options: Any) -> None:
        r"""
        Build the fraction as Sage does, and scale it.

        TESTS::

            sage: from sage_affeq._numbers.fractions import rational_functions
            sage: rational_functions(QQ, 2)(1, 3).numerator()
            1/3
        """
        super().__init__(parent, *parts, **options)
        lead = self.denominator().lc()
        if not lead.is_one():
            super().__init__(parent, self.numerator() * ~lead, self.denominator() * ~lead, False, False)


class _AlgebraicFraction(_Fraction):
    r"""
    A fraction over a number field, whose gcds are safe from a stale modulus; see :mod:`.singular`.

    Singular needs no prime for a gcd with a monomial, and most denominators are monomials.

    EXAMPLES::

        sage: from sage_affeq._numbers.fractions import rational_functions
        sage: K.<a> = QuadraticField(2); c = rational_functions(K, 1).gen()
        sage: x = (c + 1) / (c^2 - a); _ = ntl.zz_pX([1, 2], 101)^2
        sage: ((c^3 - 2*7^60*a) / (c^2 - 2*7^40)).denominator().degree()
        1
    """

    def _refresh(self, *others: Value) -> None:
        r"""
        Refresh Singular's modulus if this fraction or another has a denominator of several terms.

        TESTS::

            sage: from sage_affeq._numbers.fractions import rational_functions
            sage: c = rational_functions(QuadraticField(2), 1).gen()
            sage: c._refresh(1 / (c + 1)) is None
            True
        """
        if any(x.denominator().number_of_terms() > 1 for x in (self, *others)):
            singular.refresh(self.parent().base_ring())

    def _add_(self, other: Value) -> Value:
        r"""
        Return the sum. Sage subtracts by adding the negative.

        TESTS::

            sage: from sage_affeq._numbers.fractions import rational_functions
            sage: c = rational_functions(QuadraticField(2), 1).gen()
            sage: c / (c + 1) + 1 / (c + 1)
            1
        """
        self._refresh(other)
        return super()._add_(other)

    def _mul_(self, other: Value) -> Value:
        r"""
        Return the product.

        TESTS::

            sage: from sage_affeq._numbers.fractions import rational_functions
            sage: c = rational_functions(QuadraticField(2), 1).gen()
            sage: (c^2 - 1) * (1 / (c + 1))
            c - 1
        """
        self._refresh(other)
        return super()._mul_(other)

    def _div_(self, other: Value) -> Value:
        r"""
        Return the quotient.

        TESTS::

            sage: from sage_affeq._numbers.fractions import rational_functions
            sage: c = rational_functions(QuadraticField(2), 1).gen()
            sage: (c^2 - 1) / (c + 1)
            c - 1
        """
        return self._mul_(~other)

    def reduce(self) -> None:
        r"""
        Cancel the gcd, in place.

        TESTS::

            sage: from sage_affeq._numbers.fractions import rational_functions
            sage: K = rational_functions(QuadraticField(2), 1); c = K.ring().gen()
            sage: K(c^2 - 1, c + 1)
            c - 1
        """
        self._refresh()
        super().reduce()


class _CheckedFraction(_AlgebraicFraction):
    r"""
    A fraction whose value is zero only if its numerator is.

    EXAMPLES::

        sage: from sage_affeq._numbers.reading import constant
        sage: constant(erf(1) + erfc(1)) - 1
        Traceback (most recent call last):
        ...
        UnsupportedCurveError: a combination of ... cannot be told from zero; ...
    """

    def __init__(self, parent: Ring, *parts: Any, **options: Any) -> None:
        r"""
        Build the fraction, and have its parent decide whether it is zero. The variables are known not to be.

        TESTS::

            sage: from sage_affeq._numbers.reading import constant
            sage: constant(erf(1) + erfc(1) - 1 - 10^-300).sign()
            -1
        """
        super().__init__(parent, *parts, **options)
        if self.numerator().number_of_terms() > 1 and parent.vanishes(self):
            super().__init__(parent, parent.ring().zero(), parent.ring().one(), False, False)

    def _richcmp_(self, other: Value, op: int) -> bool:
        r"""
        Compare by the difference.

        TESTS::

            sage: from sage_affeq._numbers.reading import constant
            sage: constant(erf(1) + erfc(1)) == 1
            Traceback (most recent call last):
            ...
            UnsupportedCurveError: ...
        """
        return bool(self - other) == (op == op_NE) if op in (op_EQ, op_NE) else super()._richcmp_(other, op)


@lru_cache(maxsize=256)
def rational_functions(base: Ring, count: int) -> Ring:
    r"""
    Return the field of rational functions in ``count`` variables over ``QQ`` or a number field.

    EXAMPLES::

        sage: from sage_affeq._numbers.fractions import rational_functions
        sage: rational_functions(QQ, 2)
        Fraction Field of Multivariate Polynomial Ring in c0, c1 over Rational Field
    """
    element = _Fraction if base is QQ else _AlgebraicFraction
    return FractionField_generic(PolynomialRing(base, count, "c"), element_class=element)


def checked_functions(base: Ring, count: int, vanishes: Callable[[Value], bool]) -> Ring:
    r"""
    Return a new field of rational functions, in which each element of several terms that ``vanishes`` becomes zero.

    Its variables have names of their own, since Sage would take two such fields with the same names for one.

    EXAMPLES::

        sage: from sage_affeq._numbers.fractions import checked_functions
        sage: seen = []; c = checked_functions(QQ, 1, seen.append).gen()
        sage: x = 2*c + 1; len(seen)
        1
    """
    serial = next(_SERIAL)
    names = [f"c{k}_{serial}" for k in range(count)]
    fractions = FractionField_generic(PolynomialRing(base, count, names), element_class=_CheckedFraction)
    fractions.vanishes = vanishes
    return fractions
