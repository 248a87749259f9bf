r"""
From an algebraic expression in two variables to the polynomial with the same zeros

The expression is evaluated as a fraction, with one more variable for each root. Resultants then remove those, so every
branch of a root counts, as it does when a curve is continued analytically. If the roots depend on one another, their
branches are different functions. A tower then rewrites the one that has the principal values, in independent roots.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from functools import reduce
from math import lcm, prod
from typing import Any

from sage.all import QQ, ZZ, ComplexBallField
from sage.symbolic.operators import add_vararg, mul_vararg

from ..._numbers import flat
from ..._numbers.balls import precisions
from ..._numbers.constant import ZERO, Constant, unify
from ..._numbers.flat import FlatRing
from ..._support.errors import UnsupportedCurveError
from ..tower.element import Element
from ..tower.field import Tower
from .bivariate import Bivariate
from .covers import Cover, Fraction, roots_of
from .regions import sample_points

MAX_BRANCHES = 64

_ENTANGLED = (
    "the roots in the equation depend on one another in a way that is not supported; "
    "take the powers out of the radicands, or give a polynomial"
)
_ABSOLUTE_VALUE = (
    "the roots in the equation hide an absolute value, so its real points lie on different curves; "
    "simplify the roots to choose one, or give a graph or a PiecewiseCurve with abs"
)


def _exponent(power: Any) -> Any:
    r"""
    Return the exponent of an expression that is a power with a rational exponent, and otherwise ``None``.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.expressions import _exponent
        sage: [_exponent(f) for f in (1/sqrt(x), x^pi, x + 1)]
        [-1/2, None, None]
    """
    if power.operator() is not operator.pow or not (k := power.operands()[1]).is_numeric():
        return None
    return QQ(k) if getattr(k.pyobject(), "parent", lambda: ZZ)() in (ZZ, QQ) else None


class Formula:
    r"""
    An ``expression`` in two ``variables``, taken apart.

    It is algebraic unless it has an ``obstacle``: a part that is no sum, product or rational power. Its ``roots`` are
    the radicands, inner ones first, each with the order of the one root whose powers are taken of it. Its ``size``
    bounds the degree of its numerator before the roots are removed.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.expressions import Formula
        sage: y = var("y")
        sage: formula = Formula(x^(1/2) + x^(1/3) - pi*y^2, (x, y))
        sage: formula.roots, formula.constants, formula.size, formula.obstacle
        ([[x, 6]], [pi, -1], 2, None)
        sage: Formula(sin(x) - y, (x, y)).obstacle
        sin(x)
    """

    def __init__(self, expression: Any, variables: Sequence[Any]) -> None:
        r"""
        Walk through the expression, without expanding it.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.expressions import Formula
            sage: Formula((x + 1)^1000000, var("x, y")).size
            1000000
        """
        self.variables = variables
        self.constants: list[Any] = []
        self.roots: list[list[Any]] = []
        self.obstacle: Any = None
        # The expression in postfix order: each step has an operation and its argument.
        self._steps: list[tuple[str, Any]] = []
        self.size = self._read(expression)[0]

    def _read(self, x: Any) -> tuple[Any, Any]:
        r"""
        Record the steps of a subexpression, and return bounds on the degrees of its numerator and its denominator.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.expressions import Formula
            sage: Formula(x, var("x, y"))._read(x^2 + 1/(x + 1))
            (3, 1)
        """
        held = [x.has(v) for v in self.variables]
        if not any(held):
            self._steps.append(("constant", len(self.constants)))
            self.constants.append(x)
            return 0, 0
        if x.is_symbol():
            self._steps.append(("variable", held.index(True)))
            return 1, 0
        if x.operator() is add_vararg or x.operator() is mul_vararg:
            sizes = [self._read(y) for y in x.operands()]
            self._steps.append(("sum" if x.operator() is add_vararg else "product", len(sizes)))
            below = sum(b for _, b in sizes)
            return below + max(a - b for a, b in sizes) if x.operator() is add_vararg else sum(
                a for a, _ in sizes
            ), below
        if (k := _exponent(x)) is None:
            self.obstacle = x if self.obstacle is None else self.obstacle
            return 0, 0
        base = x.operands()[0]
        above, below = self._read(base)
        if k in ZZ:
            self._steps.append(("power", ZZ(k)))
        else:
            place = next((j for j, (y, _) in enumerate(self.roots) if y.is_trivially_equal(base)), len(self.roots))
            self.roots += [[base, 1]] * (place == len(self.roots))
            self.roots[place][1] = lcm(self.roots[place][1], k.denominator())
            self._steps.append(("root", (place, k)))
        return (above * k, below * k) if k > 0 else (-below * k, -above * k)

    @property
    def branches(self) -> int:
        r"""
        The number of ways to choose the values of the roots.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.expressions import Formula
            sage: y = var("y")
            sage: Formula(x^(2/3) + y^(2/3) - 1, (x, y)).branches
            9
        """
        return prod(order for _, order in self.roots)

    def _evaluated(self, ring: FlatRing, values: Sequence[Any]) -> tuple[Fraction, dict[int, Fraction]]:
        r"""
        Return the expression and its radicands as fractions, given the values of its constants in the ring's field.

        The ring's variables are `x`, `y`, a spare one, and the roots.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.expressions import FlatRing, Formula
            sage: from sage_affeq._numbers.field import RATIONALS
            sage: y = var("y")
            sage: Formula(y/sqrt(x), (x, y))._evaluated(FlatRing(RATIONALS, 4), [])
            ((x1, x3), {0: (x0, 1)})
        """
        origin, one = (0,) * ring.count, ring.ring.one()
        stack: list[Fraction] = []
        radicands = {}
        for kind, data in self._steps:
            if kind == "constant":
                above, below = ring.clear([{origin: values[data]}, {origin: ring.field.ring.one()}])
                stack.append((above, below))
            elif kind == "variable":
                stack.append((ring.variables[data], one))
            elif kind == "sum":
                stack[-data:] = [reduce(_sum, stack[-data:])]
            elif kind == "product":
                stack[-data:] = [reduce(lambda f, g: (f[0] * g[0], f[1] * g[1]), stack[-data:])]
            else:
                (above, below), k = stack.pop(), data
                if kind == "root":
                    radicands[data[0]] = above, below
                    above, below, k = ring.variables[3 + data[0]], one, ZZ(data[1] * self.roots[data[0]][1])
                if k < 0 and ring.is_zero(above):
                    raise ValueError("a denominator in the equation is zero; correct it")
                stack.append((above**k, below**k) if k > 0 else (below**-k, above**-k))
        return stack[0], radicands

    def _at(self, point: Sequence[Any], constants: Sequence[Constant]) -> Element | None:
        r"""
        Return the expression in a new tower, with its principal values at a point where no radicand vanishes.

        The answer is ``None`` unless every radicand is positive there.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.expressions import Formula
            sage: formula = Formula(sqrt(x^3) + sqrt(x^2), var("x, y"))
            sage: formula._at((1/3, 0), []), formula._at((-1/3, 0), [])
            (z^(3/2) + z, None)
        """
        tower = Tower.at(point[0])
        second = tower.add("parameter", tower.constant(ZERO), lambda precision: ComplexBallField(precision)(point[1]))
        stack: list[Element] = []
        for kind, data in self._steps:
            if kind == "constant":
                stack.append(tower.constant(constants[data]))
            elif kind == "variable":
                stack.append(tower.variable(second * data))
            elif kind == "power":
                stack[-1] **= data
            elif kind == "root":
                value = next(ball for ball in map(stack[-1].ball, precisions()) if ball.accuracy() > 64)
                if not (value.real() > 0 and value.imag().contains_zero()):
                    return None
                stack[-1] = _root(tower, stack[-1], data[1])
            else:
                stack[-data:] = [reduce(operator.add if kind == "sum" else operator.mul, stack[-data:])]
        return stack[0]

    def _principal(self, cover: Cover, constants: Sequence[Constant]) -> Bivariate:
        r"""
        Return the zeros of the continuation of the principal values, from where all radicands are positive.

        The principal values are analytic between the real zeros and poles of the radicands, so one point in each
        region is enough. If two regions give different curves, as for `\sqrt{x^2}`, the equation is refused.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.expressions import Formula
            sage: from sage_affeq._numbers.reading import constant
            sage: y = var("y")
            sage: Formula(sqrt(x^3) + sqrt(x) - y, (x, y)).polynomial(constant)
            x^3 + 2*x^2 - y^2 + x
            sage: Formula(sqrt(x^2) - y, (x, y)).polynomial(constant)
            Traceback (most recent call last):
            ...
            UnsupportedCurveError: the roots in the equation hide an absolute value, so its real points lie on...
        """
        if not (edges := cover.edges()).terms:
            raise UnsupportedCurveError(_ABSOLUTE_VALUE)
        terms = edges.constants()
        if any((c / terms[max(terms)]).is_symbolic() for c in terms.values()):
            raise UnsupportedCurveError(
                "the roots in the equation depend on one another, and their signs on a symbolic constant; "
                "write them in independent roots, as u*sqrt(u) for sqrt(u^3)"
            )
        found: list[Bivariate] = []
        known = []
        for point in sample_points(edges):
            if (value := self._at(point, constants)) is None or (value.rows, roots_of([value])[0]) in known:
                continue
            known.append((value.rows, roots_of([value])[0]))
            simple, (fraction,) = Cover.of([value])
            if simple.branches > MAX_BRANCHES or not simple.is_irreducible():
                raise UnsupportedCurveError(_ENTANGLED)
            f = simple.zeros(fraction)
            found.append(f := f.squarefree() if f.degree > 0 else f)
            if f.degree != found[0].degree or (f.degree > 0 and f.ratio(found[0]) is None):
                raise UnsupportedCurveError(_ABSOLUTE_VALUE)
        if not found:
            raise UnsupportedCurveError(
                "the roots in the equation depend on one another, and its radicands are nowhere all positive; "
                "write -(-u)^(1/3) for the real root of a negative u, or give a polynomial"
            )
        return found[0]

    def polynomial(self, read: Callable[[Any], Constant]) -> Bivariate:
        r"""
        Return a polynomial whose zeros are the curve along which some continuation of the expression vanishes.

        INPUT:

        - ``read`` -- returns a symbolic constant as a constant

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.expressions import Formula
            sage: from sage_affeq._numbers.reading import constant
            sage: y = var("y")
            sage: Formula(sqrt(x) + sqrt(y) - 1, (x, y)).polynomial(constant)
            x^2 - 2*x*y + y^2 - 2*x - 2*y + 1
            sage: Formula((x^2 - 1)/(x - 1) - y, (x, y)).polynomial(constant).degree
            1
        """
        constants = list(map(read, self.constants))
        field, values = unify(constants)
        ring = FlatRing(field, 3 + len(self.roots))
        fraction, radicands = self._evaluated(ring, values)
        cover = Cover(ring, [radicands[j] for j in range(len(self.roots))], [order for _, order in self.roots])
        return cover.zeros(fraction) if cover.is_irreducible() else self._principal(cover, constants)


def _root(tower: Tower, x: Element, exponent: Any) -> Element:
    r"""
    Return a principal rational power in a tower, even of a radicand that the tower suspects of being a power.

    The caller must test the roots for independence.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.expressions import Tower, _root
        sage: tower = Tower.at(1/2)
        sage: _root(tower, tower.power(tower.parameter^3 + 1, 1/2) + 1, 1/3)
        (sqrt(z^3 + 1) + 1)^(1/3)
    """
    for _ in range(2):
        try:
            return tower.power(x, exponent)
        except UnsupportedCurveError as error:
            if "perfect power" not in str(error):
                raise
        for step in tower.steps:
            step.suspected = 1
    raise UnsupportedCurveError(_ENTANGLED)


def _sum(first: Fraction, second: Fraction) -> Fraction:
    r"""
    Return the sum of two fractions, with a denominator that is not enlarged without need.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.expressions import _sum
        sage: R.<x, y> = QQ[]
        sage: _sum((x, y), (R(1), y)), _sum((x, y), (R(1), x))
        ((x + 1, y), (x^2 + y, x*y))
    """
    (a, b), (c, d) = first, second
    if b == d:
        return a + c, b
    common = flat.gcd([b, d])
    return a * (d // common) + c * (b // common), b * (d // common)
