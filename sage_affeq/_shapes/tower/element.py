r"""
The elements of a tower: fractions in lowest terms, with no root in the denominator
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from sage.all import SR, ComplexBallField

from ..._algebra.subspaces import Row, add_multiple
from ..._numbers.constant import ONE, ZERO, Constant, coordinates, rational
from ..._numbers.showing import expression
from ..._support.errors import check_degree
from .polynomials import cancelled, leading, product, scaled, single, variables, weighted

if TYPE_CHECKING:
    from .ring import Ring


class Element:
    r"""
    The quotient of the polynomials ``above`` and ``below`` in the variables of a ``tower``.

    The constructor takes them as they are, and :meth:`of` reduces them.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.reading import read
        sage: read([(exp(2*x) - 1)/(exp(x) + 1)], x)
        [e^z - 1]
    """

    __slots__ = ("above", "below", "tower")
    __hash__ = None  # type: ignore[assignment]

    def __init__(self, tower: Any, above: Row, below: Row | None = None) -> None:
        r"""
        Record the fraction.

        EXAMPLES::

            sage: from sage_affeq._numbers.constant import ONE
            sage: from sage_affeq._shapes.tower.element import Element
            sage: from sage_affeq._shapes.tower.field import Tower
            sage: Element(Tower.at(1/2), {(2,): ONE})
            z^2
        """
        self.tower, self.above, self.below = tower, above, below or {(): ONE}

    @staticmethod
    def of(tower: Ring, above: Row, below: Row) -> Element:
        r"""
        Return a fraction in lowest terms.

        EXAMPLES::

            sage: from sage_affeq._numbers.constant import ONE
            sage: from sage_affeq._shapes.tower.element import Element
            sage: from sage_affeq._shapes.tower.field import Tower
            sage: Element.of(Tower.at(1/2), {(2,): ONE}, {(1,): ONE})
            z
        """
        if not below:
            raise ZeroDivisionError
        return Element(tower, *reversed(tower.reduced([below, above]))) if above else Element(tower, {})

    def __repr__(self) -> str:
        r"""
        Return the element as a function of `z`.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.reading import read
            sage: read([log(x^2 + x)], x)
            [log(z + 1) + log(z)]
        """
        return str(self.expression(SR.symbol("z")))

    def _beside(self, other: Any) -> tuple[Ring, Element]:
        r"""
        Return the taller of two towers, of which one extends the other, and an element or a number as an element.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.field import Tower
            sage: Tower.at(1/2).parameter._beside(3)[1]
            3
        """
        if not isinstance(other, Element):
            c = other if isinstance(other, Constant) else rational(other)
            return self.tower, Element(self.tower, {(): c} if c else {})
        return self.tower if len(self.tower.steps) >= len(other.tower.steps) else other.tower, other

    @property
    def is_polynomial(self) -> bool:
        r"""
        Whether the denominator is 1. Exponentials may have negative exponents.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.reading import read
            sage: [f.is_polynomial for f in read([exp(x), 1/exp(x), 1/x], x)]
            [True, True, False]
        """
        return len(self.below) == 1 and () in self.below

    def __add__(self, other: Any) -> Element:
        r"""
        Return the sum.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.field import Tower
            sage: Tower.at(1/2).parameter + 1
            z + 1
        """
        tower, other = self._beside(other)
        if not self or not other:
            return self or other
        if self.is_polynomial and other.is_polynomial:
            total = dict(self.above)
            add_multiple(total, ONE, other.above)
            return Element(tower, total)
        below, total, second = common_rows([self, other])
        add_multiple(total, ONE, second)
        return Element.of(tower, total, below)

    def __neg__(self) -> Element:
        r"""
        Return the negative.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.field import Tower
            sage: -Tower.at(1/2).parameter
            -z
        """
        return self * -1

    def __sub__(self, other: Any) -> Element:
        r"""
        Return the difference.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.field import Tower
            sage: Tower.at(1/2).parameter - 1
            z - 1
        """
        return self + -self._beside(other)[1]

    def __mul__(self, other: Any) -> Element:
        r"""
        Return the product.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.reading import read
            sage: f, = read([sqrt(x^3 + 1)], x); f*f
            z^3 + 1
        """
        tower, factor = self._beside(other)
        above = tower.times(self.above, factor.above)
        if factor is not other or (self.is_polynomial and factor.is_polynomial):
            return Element(tower, above, self.below if above else None)
        return Element.of(tower, above, product(self.below, factor.below))

    def __truediv__(self, other: Any) -> Element:
        r"""
        Return the quotient.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.reading import read
            sage: f, = read([sqrt(x)], x); f/(f + 1)
            (z - sqrt(z))/(z - 1)
        """
        tower, other = self._beside(other)
        return Element.of(tower, product(self.above, other.below), product(self.below, other.above))

    def __pow__(self, exponent: Any) -> Element:
        r"""
        Return an integer power.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.field import Tower
            sage: Tower.at(1/2).parameter^-2
            z^(-2)
        """
        k = int(exponent)
        if k == 1:
            return self
        check_degree(abs(k) * max([1, *(key[0] for row in self.rows for key in row if key)]))
        below, above = (self.tower.raised(row, abs(k)) for row in self.rows)
        return Element.of(self.tower, above, below) if k > 0 else Element.of(self.tower, below, above)

    def __bool__(self) -> bool:
        r"""
        Return whether the element is not zero. This test is exact.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.reading import read
            sage: bool(read([exp(sin(x)^2)*2^cos(x) - e*exp(log(2)*cos(x) - cos(x)^2)], x)[0])
            False
        """
        return bool(self.above)

    def __eq__(self, other: object) -> bool:
        r"""
        Compare exactly.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.reading import read
            sage: f, g = read([log(cosh(x)), log(1 + exp(2*x)) - x - log(2)], x); f == g
            True
        """
        element = self._beside(other)[1]
        return product(self.above, element.below) == product(element.above, self.below)

    @property
    def rows(self) -> list[Row]:
        r"""
        The denominator and the numerator.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.reading import read
            sage: read([1/x], x)[0].rows
            [{(1,): 1}, {(): 1}]
        """
        return [self.below, self.above]

    @property
    def variables(self) -> list[int]:
        r"""
        The positions of the variables that occur.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.reading import read
            sage: read([x*exp(cos(x))], x)[0].variables
            [0, 2]
        """
        return variables(self.rows)

    def constant(self) -> Constant | None:
        r"""
        Return the element as a constant, or ``None`` if it varies.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.reading import read
            sage: [f.constant() for f in read([x, cos(exp(x))^2 + sin(exp(x))^2], x)]
            [None, 1]
        """
        if self.above.keys() != self.below.keys():
            return None if self else ZERO
        c = self.above[leading(self.below)]
        return c if scaled(self.below, c) == self.above else None

    def partial(self, position: int) -> Element:
        r"""
        Return the partial derivative by a variable, or by its logarithm if it is an exponential.

        A root varies with its argument; all other variables count as independent.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.reading import read
            sage: f, = read([x^2*exp(x)], x); f.partial(0), f.partial(1)
            (2*z*e^z, z^2*e^z)
        """
        above, below = (self.tower.partial(row, position) for row in (self.above, self.below))
        if not below:
            return above if self.is_polynomial else above / Element(self.tower, self.below)
        return (above - self * below) / Element(self.tower, self.below)

    def gradient(self, width: int) -> list[Element]:
        r"""
        Return the :meth:`partial` derivatives by the first ``width`` variables, other than roots.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.reading import read
            sage: read([x*log(x)], x)[0].gradient(3)
            [log(z), z]
        """
        return [self.partial(j) for j, step in enumerate(self.tower.steps[:width]) if step.kind != "root"]

    def ball(self, precision: int) -> Any:
        r"""
        Return a ball around the value at the base point.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.field import Tower
            sage: (Tower.at(1/2).parameter + 1).ball(20)
            1.50000
        """
        totals = [ComplexBallField(precision).zero()] * 2
        for i, row in enumerate(self.rows):
            for key, c in row.items():
                term = c.ball(precision)
                for step, k in zip(self.tower.steps, key):
                    if k:
                        term *= (step.value(precision) * k).exp() if step.is_power else step.value(precision) ** int(k)
                totals[i] += term
        return totals[1] / totals[0]

    def expression(self, z: Any) -> Any:
        r"""
        Return a symbolic expression in ``z``, whose principal value at the base point is the element's.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.reading import read
            sage: read([2^exp(x)], x)[0].expression(x)
            2^e^x
        """
        steps, totals = self.tower.steps, [SR(0)] * 2
        arguments = {j: steps[j].argument.expression(z) for j in self.variables if j}
        for i, row in enumerate(self.rows):
            for key, c in row.items():
                term = expression(c)
                for j, k in enumerate(key):
                    if k:
                        term *= steps[j].written(arguments.get(j, z), k)
                totals[i] += term
        return totals[1] / totals[0]


def common_rows(elements: Sequence[Element]) -> list[Row]:
    r"""
    Return the least common denominator `P_0` of some elements, and then their numerators `P_i` over it.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.element import common_rows
        sage: from sage_affeq._shapes.tower.reading import read
        sage: common_rows(read([1/x, x], x))
        [{(1,): 1}, {(): 1}, {(2,): 1}]
    """
    rows = [{(): ONE}]
    tower = max((x.tower for x in elements), key=lambda x: len(x.steps))
    for x in elements:
        if x.is_polynomial:
            rows.append(product(x.above, rows[0]))
        elif x.below == rows[0]:
            rows.append(dict(x.above))
        else:
            ours, theirs = cancelled([rows[0], x.below])[1]
            rows = tower.normalized([*(product(row, theirs) for row in rows), product(x.above, ours)])
    return rows


def relations(vectors: Sequence[Sequence[Element]], modulo_constants: bool = False) -> Any:
    r"""
    Return a rational matrix whose rows have the same linear relations over ``QQ`` as some vectors of elements.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.element import relations
        sage: from sage_affeq._shapes.tower.reading import read
        sage: vectors = [[f] for f in read([cos(x)^2, sin(x)^2], x)]
        sage: relations(vectors).rank(), relations(vectors, modulo_constants=True).rank()
        (2, 1)
    """
    table: list[list[Constant]] = [[ZERO] for _ in vectors]
    for column in zip(*vectors):
        below, *rows = common_rows(column)
        for row in rows if modulo_constants else ():
            add_multiple(row, -row.get(leading(below), ZERO), below)
        keys = list({key: None for row in rows for key in row})
        for line, row in zip(table, rows):
            line += [row.get(key, ZERO) for key in keys]
    return coordinates(table)


def formal_partial(tower: Ring, row: Row, position: int) -> Element:
    r"""
    Return the derivative of a polynomial by one variable, or by its logarithm if that is an exponential or a root.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.tower.element import formal_partial
        sage: from sage_affeq._shapes.tower.field import Tower
        sage: formal_partial(Tower.at(1/2), {(3,): ONE}, 0)
        3*z^2
    """
    lowered = () if tower.steps[position].is_power else single(position, -1)
    return Element(tower, scaled(weighted(row, position), key=lowered))
