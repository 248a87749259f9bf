r"""
The two ways to evaluate a family: at exact numbers, and at symbols
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.all import QQ, SR, cos, exp, matrix, prod, sin

from .._algebra.lattices import orientation
from .._algebra.matrices import Matrix
from .._algebra.parameters import Domain, Parameter
from .._numbers import elementary
from .._numbers.constant import Constant, I, rational
from .._numbers.showing import expression
from .sheets import Series


class Exact:
    r"""
    Evaluation at constants.

    EXAMPLES::

        sage: from sage_affeq._geometry.scalars import Exact
        sage: from sage_affeq._numbers.reading import constant
        sage: Exact().circle(constant(pi/2))
        (0, 1)
    """

    def number(self, x: Constant) -> Any:
        r"""
        Return a constant as a scalar of this evaluation.

        EXAMPLES::

            sage: from sage_affeq._geometry.scalars import Exact
            sage: from sage_affeq._numbers.constant import ONE
            sage: Exact().number(ONE / 2)
            1/2
        """
        return x

    def matrix(self, rows: Sequence[Sequence[Any]]) -> Any:
        r"""
        Return the matrix with these rows of scalars.

        EXAMPLES::

            sage: from sage_affeq._algebra.polynomials import moebius
            sage: from sage_affeq._geometry.scalars import Exact
            sage: from sage_affeq._numbers.constant import ONE, ZERO
            sage: Exact().matrix([[ONE, ONE], [ZERO, ONE]]) * moebius(ONE, ONE)
            [[1, 2], [0, 1]]
        """
        return Matrix.of(rows)

    def constant(self, x: Matrix) -> Any:
        r"""
        Return a matrix of constants as one of scalars.

        EXAMPLES::

            sage: from sage_affeq._algebra.polynomials import moebius
            sage: from sage_affeq._geometry.scalars import Exact
            sage: from sage_affeq._numbers.constant import ONE
            sage: Exact().constant(moebius(ONE * 2))
            [[2, 0], [0, 1]]
        """
        return x

    def inverse(self, x: Any) -> Any:
        r"""
        Return the inverse of a matrix of scalars.

        EXAMPLES::

            sage: from sage_affeq._algebra.polynomials import moebius
            sage: from sage_affeq._geometry.scalars import Exact
            sage: from sage_affeq._numbers.constant import ONE
            sage: Exact().inverse(moebius(ONE * 2, ONE))
            [[1/2, -1/2], [0, 1]]
        """
        return x.inverse()

    def circle(self, angle: Any) -> tuple[Any, Any]:
        r"""
        Return the cosine and the sine.

        EXAMPLES::

            sage: from sage_affeq._geometry.scalars import Exact
            sage: from sage_affeq._numbers.reading import constant
            sage: Exact().circle(constant(pi/3))
            (1/2, ~(0.866025+0i))
        """
        w = elementary.exp(I * angle)
        return (w + w**-1) / 2, (w**-1 - w) * I / 2

    def series(self, series: Series, values: Sequence[Any], real_part: bool) -> Any:
        r"""
        Return the value of a series, or its real part.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._algebra.parameters import Term
            sage: from sage_affeq._geometry.scalars import Exact
            sage: from sage_affeq._numbers.reading import constant
            sage: from sage_affeq._geometry.sheets import Series
            sage: series = Series([], [Term(Matrix.of([[constant(2 + I)]]))])
            sage: Exact().series(series, [], False), Exact().series(series, [], True)
            ([[~(2+1i)]], [[2]])
        """
        value = series(values).shrunk()
        return (value + value.conjugate()) * rational(QQ((1, 2))) if real_part and not value.is_real() else value


class Symbolic(Exact):
    r"""
    Evaluation at symbols, which are real where a real part is taken.

    EXAMPLES::

        sage: from sage_affeq._geometry.scalars import Symbolic
        sage: Symbolic().circle(x)
        (cos(x), sin(x))
    """

    def number(self, x: Constant) -> Any:
        r"""
        Return a constant as a symbolic expression.

        EXAMPLES::

            sage: from sage_affeq._geometry.scalars import Symbolic
            sage: from sage_affeq._numbers.reading import constant
            sage: Symbolic().number(constant(sqrt(2)) / 2)
            1/2*sqrt(2)
        """
        return expression(x)

    def matrix(self, rows: Sequence[Sequence[Any]]) -> Any:
        r"""
        Return the symbolic matrix with these rows.

        EXAMPLES::

            sage: from sage_affeq._geometry.scalars import Symbolic
            sage: Symbolic().matrix([[x, 1], [0, x]]).det()
            x^2
        """
        return matrix(SR, rows)

    def constant(self, x: Matrix) -> Any:
        r"""
        Return a matrix of constants as a symbolic one.

        EXAMPLES::

            sage: from sage_affeq._algebra.polynomials import moebius
            sage: from sage_affeq._geometry.scalars import Symbolic
            sage: from sage_affeq._numbers.reading import constant
            sage: Symbolic().constant(moebius(constant(pi)))
            [pi  0]
            [ 0  1]
        """
        return matrix(SR, x.height, x.width, [expression(c) for c in x.entries()])

    def inverse(self, x: Any) -> Any:
        r"""
        Return the inverse of a symbolic matrix by the method of Faddeev and Le Verrier, which tests nothing for zero.

        EXAMPLES::

            sage: from sage_affeq._geometry.scalars import Symbolic
            sage: Symbolic().inverse(matrix([[x, 1], [0, 1]]))
            [ 1/x -1/x]
            [   0    1]
        """
        one, product, c = x.parent().one(), x.parent().zero(), 1
        for k in range(1, x.nrows() + 1):
            adjugate = product + one * c
            product = (x * adjugate).expand()
            c = -product.trace() / k
        return adjugate * (-1 / c)

    def circle(self, angle: Any) -> tuple[Any, Any]:
        r"""
        Return the cosine and the sine.

        EXAMPLES::

            sage: from sage_affeq._geometry.scalars import Symbolic
            sage: Symbolic().circle(pi/3)
            (1/2, 1/2*sqrt(3))
        """
        return cos(angle), sin(angle)

    def series(self, series: Series, values: Sequence[Any], real_part: bool) -> Any:
        r"""
        Return a series as a symbolic matrix, or its real part, written with cosines and sines.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._algebra.parameters import Domain, Parameter, Term
            sage: from sage_affeq._geometry.scalars import Symbolic
            sage: from sage_affeq._numbers.reading import constant
            sage: from sage_affeq._geometry.sheets import Series
            sage: term = Term(Matrix.identity(1), (0,), (constant(2 + I),))
            sage: Symbolic().series(Series([Parameter("s", Domain.REALS)], [term]), [x], True)
            [cos(x)*e^(2*x)]
        """
        total = 0
        for term in series.terms:
            size, growth, angle = prod(x**k for x, k in zip(values, term.powers)), SR(0), SR(0)
            way = 0
            for parameter, x, rate in zip(series.parameters, values, term.rates):
                sign, rate = _without_half_turns(parameter, rate)
                size *= SR(-1) ** x if sign < 0 else 1
                growth += x * expression(rate.real() if real_part else rate)
                if real_part and rate.imag():
                    # Sage does not know that cos(-x) is cos(x), so every angle starts with a positive term.
                    way = way or orientation(rate.imag())
                    angle += x * expression(rate.imag() * way)
            value = self.constant(term.coefficient.real_and_imaginary() if real_part else term.coefficient)
            if real_part:
                width = term.coefficient.width
                value = value[:, :width] * cos(angle) - value[:, width:] * (way * sin(angle))
            total += value * (size * exp(growth))
        return total


def _without_half_turns(parameter: Parameter, rate: Constant) -> tuple[int, Constant]:
    r"""
    Return `(\pm 1, r)` with `e^{kx} = (\pm 1)^k e^{kr}` for `x` = ``rate`` and integers `k`; `r` is close to the reals.

    EXAMPLES::

        sage: from sage_affeq._algebra.parameters import Domain, Parameter
        sage: from sage_affeq._geometry.scalars import _without_half_turns
        sage: from sage_affeq._numbers.reading import constant
        sage: _without_half_turns(Parameter("k", Domain.INTEGERS), constant(2 + 3*pi*I))
        (-1, 2)
        sage: from sage_affeq import symmetries
        sage: symmetries([cos(x) + cos(sqrt(2)*x)/2, sin(x) + sin(sqrt(2)*x)/2]).families()[0].A()
        [ cos(2*sqrt(2)*pi*k) -sin(2*sqrt(2)*pi*k)]
        [ sin(2*sqrt(2)*pi*k)  cos(2*sqrt(2)*pi*k)]
    """
    if parameter.domain is not Domain.INTEGERS:
        return 1, rate
    half_turns = _rational_part(rate.imag() / elementary.pi())
    whole = half_turns if half_turns.is_integer() else 2 * (half_turns / 2).round()
    return -1 if whole % 2 else 1, (rate - I * elementary.pi() * whole).shrunk()


def _rational_part(x: Constant) -> Any:
    r"""
    Return a rational number that changes as `x` does when that is negated or a rational is added; at worst, 0.

    EXAMPLES::

        sage: from sage_affeq._geometry.scalars import _rational_part
        sage: from sage_affeq._numbers.reading import constant
        sage: [_rational_part(constant(c)) for c in (1/3, 4 + sqrt(2), (1 - 2*pi)/pi)]
        [1/3, 4, -2]
    """
    x = x.shrunk()
    value = x.field.fraction(x.value)
    if value is None:
        return QQ(0)
    if x.field.transcendentals:
        above, below = value.numerator(), value.denominator()
        value = above.monomial_coefficient(below.lm()) / below.lc()
    return QQ(value) if x.field.base is QQ else value.trace() / x.field.base.degree()
