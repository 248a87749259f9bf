r"""
A parametrization with roots as polynomial equations

The variables are an inverse of all denominators, the roots, the parameter, and the coordinates of the curve's hull.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, reduce
from math import prod
from operator import add
from typing import Any

from sage.all import QQ

from ..._algebra.matrices import Matrix
from ..._algebra.subspaces import Row, add_multiple
from ..._geometry.hull import Hull, coefficient_matrix
from ..._numbers.constant import ONE
from ..._support.errors import UnsupportedCurveError
from ..algebraic.covers import Cover, roots_of
from ..tower.element import Element, common_rows
from ..tower.polynomials import entry, padded, product, single
from .ideals import Fraction, Ideal, eliminated, value

MAX_DEGREE = 200


class Graph:
    r"""
    The curve of some ``components``, which are algebraic over one variable of their tower.

    Its ``coordinates`` are the independent ones among them, and the polynomial ``equations`` tie them to the parameter.

    EXAMPLES::

        sage: from sage_affeq._shapes.radical.graph import Graph
        sage: from sage_affeq._shapes.tower.reading import read
        sage: graph = Graph(read([x, 2*x, sqrt(x^3 + 1)], x))
        sage: graph.hull.pivots, graph.ideal.degree
        ((0, 1, 3), 3)
    """

    def __init__(self, components: Sequence[Element]) -> None:
        r"""
        Find the hull and the roots that occur, and refuse a degree that may be past the limit, or dependent roots.

        EXAMPLES::

            sage: from sage_affeq._shapes.radical.graph import Graph
            sage: from sage_affeq._shapes.tower.reading import read
            sage: Graph(read([x, (x^3 + 2)^(1/101) + sqrt(x^3 + 1)], x))
            Traceback (most recent call last):
            ...
            UnsupportedCurveError: the roots allow a curve of degree 303, past the limit of 200; use lower roots
        """
        self.hull = Hull.of(coefficient_matrix(common_rows(components)))
        self.coordinates = [components[i - 1] for i in self.hull.pivots[1:]]
        self.tower = max((x.tower for x in components), key=lambda x: len(x.steps))
        # Each variable of the equations is a variable of the tower to the power 1/k, for the k in `orders`.
        self.roots, self.orders = roots_of(self.coordinates)
        weights: dict[int, Any] = {}
        for j in reversed(self.orders):
            weights[j] = _height(self.roots[j].rows, weights) if j in self.roots else QQ(self.orders[j])
        degree = prod(self.orders[j] for j in self.roots) * _height(common_rows(self.coordinates), weights)
        if degree > MAX_DEGREE:
            raise UnsupportedCurveError(
                f"the roots allow a curve of degree {degree.ceil()}, past the limit of {MAX_DEGREE}; use lower roots"
            )
        # The tower proves that no one radicand is a power, but a product of nested ones may be.
        if not Cover.of(components)[0].is_irreducible():
            raise UnsupportedCurveError(
                "the nested roots depend on one another, which is not supported; take the powers out of the radicands"
            )

    def _polynomial(self, row: Row, inverse: int = 0, coordinate: int | None = None) -> Row:
        r"""
        Return a polynomial of the tower in the variables of the equations, times the inverse and a coordinate if asked.

        EXAMPLES::

            sage: from sage_affeq._shapes.radical.graph import ONE, Graph
            sage: from sage_affeq._shapes.tower.reading import read
            sage: Graph(read([x, sqrt(x^3 + 1)], x))._polynomial({(3,): ONE}, coordinate=1)
            {(0, 0, 3, 0, 1): 1}
        """
        last = padded(single(coordinate) if coordinate is not None else (), len(self.coordinates))
        return {
            (inverse, *(int(entry(key, j) * k) for j, k in self.orders.items()), *last): c for key, c in row.items()
        }

    @cached_property
    def equations(self) -> list[Row]:
        r"""
        Generators for the prime ideal of the graph.

        EXAMPLES::

            sage: from sage_affeq._shapes.radical.graph import Graph
            sage: from sage_affeq._shapes.tower.reading import read
            sage: len(Graph(read([x, sqrt(x^3 + 1)], x)).equations)
            4
        """
        sides = [(self._polynomial(x.below, coordinate=i), x.above) for i, x in enumerate(self.coordinates)]
        sides += [(self._polynomial(product(x.below, {single(j): ONE})), x.above) for j, x in self.roots.items()]
        below = common_rows([*self.coordinates, *self.roots.values()])[0]
        sides.append((self._polynomial(below, inverse=1), {(): ONE}))
        for left, right in sides:
            add_multiple(left, -ONE, self._polynomial(right))
        return [left for left, _ in sides]

    @cached_property
    def ideal(self) -> Ideal:
        r"""
        The equations of the curve in its hull.

        EXAMPLES::

            sage: from sage_affeq._shapes.radical.graph import Graph
            sage: from sage_affeq._shapes.tower.reading import read
            sage: Graph(read([x, sqrt(x^3 + sqrt(x^3 + 1))], x)).ideal.degree
            6
        """
        return Ideal(eliminated(self.equations, [1 + len(self.orders), len(self.coordinates)]))

    @cached_property
    def parameter(self) -> Fraction | None:
        r"""
        The tower's parameter as a function of the coordinates, or ``None`` if a point has several values of it.

        EXAMPLES::

            sage: from sage_affeq._shapes.radical.graph import Graph
            sage: from sage_affeq._shapes.tower.reading import read
            sage: [Graph(read([x^k, sqrt(x^6 + 1)], x)).parameter is None for k in (1, 2)]
            [False, True]
        """
        return self.ideal.solved(self.equations) if self.orders.get(0) == 1 else None

    def at(self, f: Row, point: Sequence[Element]) -> Element:
        r"""
        Return the value of a polynomial at some elements of the tower.

        EXAMPLES::

            sage: from sage_affeq._shapes.radical.graph import ONE, Graph
            sage: from sage_affeq._shapes.tower.reading import read
            sage: graph = Graph(read([x, sqrt(x^3 + 1)], x))
            sage: graph.at({(0, 2): ONE}, graph.coordinates)
            z^3 + 1
        """
        return value(f, point, self.tower.constant)

    def parameter_change(self, other: Graph, hull_map: Matrix) -> Element | None:
        r"""
        Return the parameter of another curve at the image of this one's point, or ``None`` if it has several values.

        EXAMPLES::

            sage: from sage_affeq._shapes.radical.graph import Graph, Matrix
            sage: from sage_affeq._shapes.tower.reading import read
            sage: p, q = (Graph(read([u, sqrt(u^3 + 1)], x)) for u in (x, 2*x))
            sage: p.parameter_change(q, Matrix.identity(3))
            1/2*z
        """
        if other.parameter is None:
            return None
        point = [self.tower.constant(ONE), *self.coordinates]
        scale, *image = (reduce(add, (x * c for x, c in zip(point, row))) for row in hull_map.rows())
        above, below = (self.at(f, [x / scale for x in image]) for f in other.parameter)
        return above / below


def _height(rows: Sequence[Row], weights: dict[int, Any]) -> Any:
    r"""
    Return the largest weight of a term in some polynomials, given the weights of their variables.

    EXAMPLES::

        sage: from sage_affeq._shapes.radical.graph import ONE, _height
        sage: _height([{(1, 1/2): ONE, (2,): ONE}], {0: 1, 1: 3})
        5/2
    """
    return max(QQ(sum(entry(key, j) * w for j, w in weights.items())) for row in rows for key in row)
