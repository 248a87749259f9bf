r"""
Putting an element of one tower in place of the parameter of another
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

from sage.all import QQ, ComplexBallField

from ..._algebra.subspaces import Row, add_multiple
from ..._numbers.balls import Enclosure
from ..._numbers.constant import ONE
from .branches import some_logarithm
from .element import Element
from .field import Tower
from .polynomials import denominator, entry, variables
from .reading import special


class Substitution:
    r"""
    The map from the tower ``source`` to the tower ``target`` that takes the parameter to the element ``parameter``.

    The target grows by the steps that it lacks. If ``turns`` is ``None``, the base points correspond and every function
    keeps its value there. Otherwise each logarithm is a fixed one plus `2\pi i` times its entry in ``turns``.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.field import Tower
        sage: from sage_affeq._shapes.tower.reading import read
        sage: from sage_affeq._shapes.tower.substitution import Substitution
        sage: f, = read([x^x], x); tower = Tower.at(1)
        sage: Substitution(f.tower, tower, tower.exp(tower.parameter), {})(f)
        e^(z*e^z)
    """

    def __init__(
        self, source: Tower, target: Tower, parameter: Element, turns: Mapping[int, int] | None = None
    ) -> None:
        r"""
        Record the data; the steps are mapped when they are needed.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.field import Tower
            sage: from sage_affeq._shapes.tower.substitution import Substitution
            sage: tower = Tower.at(1); Substitution(tower, tower, -tower.parameter).turns is None
            True
        """
        self.source, self.target, self.turns = source, target, turns
        self._images = {(0, 1): parameter}
        self._arguments: dict[int, Element] = {}

    def _branch(self, position: int, argument: Element) -> Enclosure:
        r"""
        Return the value at the base point that the logarithm of a step's argument is to have.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.field import Tower
            sage: from sage_affeq._shapes.tower.reading import read
            sage: from sage_affeq._shapes.tower.substitution import Substitution
            sage: f, = read([log(x)], x); tower = Tower.at(1)
            sage: Substitution(f.tower, tower, tower.parameter, {1: 1})._branch(1, tower.parameter)(53).imag() > 6
            True
        """
        if self.turns is None:
            return self.source.steps[position].value
        principal, k = (
            some_logarithm(argument.ball),
            self.turns.get(position - (self.source.steps[position].kind == "root"), 0),
        )
        return lambda precision: (
            principal(precision) + ComplexBallField(precision)(0, 2 * k) * ComplexBallField(precision).pi()
        )

    def variable(self, position: int, order: int = 1) -> Element:
        r"""
        Return the image of a variable, or of its root of some order if it is an exponential or a root.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.field import Tower
            sage: from sage_affeq._shapes.tower.reading import read
            sage: from sage_affeq._shapes.tower.substitution import Substitution
            sage: f, = read([exp(x)], x); tower = Tower.at(1)
            sage: Substitution(f.tower, tower, tower.parameter*6, {}).variable(1, 2)
            e^(3*z)
        """
        if (position, order) not in self._images:
            step, tower = self.source.steps[position], self.target
            if position not in self._arguments:
                self._arguments[position] = self(step.argument)
            x = self._arguments[position]
            if step.kind == "exp":
                image = tower.exp(x * QQ((1, order)))
            elif step.kind == "special":
                image = special(tower, step.call, x)
            elif step.kind == "log":
                image = tower.log(x, self._branch(position, x))
            else:
                image = tower.power(x, QQ((1, order)), self._branch(position, x))
            self._images[position, order] = image
        return self._images[position, order]

    def _powers(self, position: int, exponents: set[Any]) -> dict[Any, Row]:
        r"""
        Return the images of some powers of a variable, all multiplied by one factor that makes them polynomials.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.field import Tower
            sage: from sage_affeq._shapes.tower.substitution import Substitution
            sage: tower = Tower.at(1); sorted(Substitution(tower, tower, tower.parameter^-1)._powers(0, {0, 2}).items())
            [(0, {(2,): 1}), (2, {(): 1})]
        """
        order, tower = denominator(exponents), self.target
        x = self.variable(position, order)
        rising, tables = sorted(exponents), []
        for row, sequence in ((x.above, rising), (x.below, rising[::-1])):
            table = {sequence[0]: {(): ONE}}
            for previous, k in pairwise(sequence):
                table[k] = tower.times(table[previous], tower.raised(row, int(abs(k - previous) * order)))
            tables.append(table)
        return tables[0] if x.is_polynomial else {k: tower.times(tables[0][k], tables[1][k]) for k in rising}

    def rows(self, rows: Sequence[Row]) -> list[Row]:
        r"""
        Return the images of the polynomials `P_0, P_1, \ldots` of some fractions, up to a common factor and reduced.

        EXAMPLES::

            sage: from sage_affeq._numbers.constant import ONE
            sage: from sage_affeq._shapes.tower.field import Tower
            sage: from sage_affeq._shapes.tower.substitution import Substitution
            sage: tower = Tower.at(1); Substitution(tower, tower, tower.parameter^-1).rows([{(): ONE}, {(1,): ONE}])
            [{(1,): 1}, {(): 1}]
        """
        tables = {j: self._powers(j, {entry(key, j) for row in rows for key in row}) for j in variables(rows)}
        monomials: dict[tuple[Any, ...], Row] = {}
        images: list[Row] = [{} for _ in rows]
        for image, row in zip(images, rows):
            for key, c in row.items():
                if key not in monomials:
                    first, *others = [table[entry(key, j)] for j, table in tables.items()] or [{(): ONE}]
                    for factor in others:
                        first = self.target.times(first, factor)
                    monomials[key] = first
                add_multiple(image, c, monomials[key])
        if not images[0]:
            raise ZeroDivisionError
        return self.target.reduced(images)

    def __call__(self, x: Element) -> Element:
        r"""
        Return the image of an element.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.field import Tower
            sage: from sage_affeq._shapes.tower.substitution import Substitution
            sage: tower = Tower.at(1); Substitution(tower, tower, tower.parameter + 1)(tower.parameter^2)
            z^2 + 2*z + 1
        """
        return Element(self.target, *reversed(self.rows(x.rows)))
