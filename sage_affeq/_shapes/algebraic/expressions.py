r"""
From an algebraic expression in two variables to the polynomial with the same zeros

The expression is evaluated as a fraction, with one more variable for each root. Resultants then remove those, so every
branch of a root counts, as it does when a curve is continued analytically.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from functools import reduce
from math import lcm, prod
from typing import Any

from sage.all import QQ, ZZ, matrix
from sage.symbolic.operators import add_vararg, mul_vararg

from ..._numbers import flat, singular
from ..._numbers.constant import Constant, unify
from ..._numbers.flat import FlatRing
from ..._support.errors import UnsupportedCurveError
from .bivariate import Bivariate, common_divisor

# A numerator and a denominator in a flat ring.
Fraction = tuple[Any, Any]
MAX_BRANCHES = 64

_DEPENDENT = (
    "the roots in the equation depend on one another or can be taken exactly, so its branches are different curves; "
    "simplify the roots, or give a polynomial or a parametrization"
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

    def _require_independent(self, ring: FlatRing, radicands: dict[int, Fraction]) -> None:
        r"""
        Refuse roots whose branches are not all continuations of one another, since it is unclear which are meant.

        That is so if a product of their powers is rational, which the exponents of the radicands' factors show.
        Only the roots of rational functions are examined.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.expressions import Formula
            sage: from sage_affeq._numbers.reading import constant
            sage: y = var("y")
            sage: Formula(sqrt(2*x + 2) + sqrt(x + 1) - y, (x, y)).polynomial(constant)
            Traceback (most recent call last):
            ...
            UnsupportedCurveError: the roots in the equation depend on one another or can be taken...
        """
        rows, orders = [], []
        for place, fraction in radicands.items():
            if not any(f.degree(r) > 0 for f in fraction for r in ring.variables[3:]):
                row: dict[Any, int] = {}
                for part, sign in zip(fraction, (1, -1)):
                    for f, k in singular.factor(part) if part and not part.is_constant() else ():
                        row[f / f.lc()] = row.get(f / f.lc(), 0) + sign * k
                rows.append(row)
                orders.append(self.roots[place][1])
        factors = [f for f in dict.fromkeys(f for row in rows for f in row) if any(f.degrees()[:2])]
        common, size = lcm(*orders), len(factors)
        vectors = [[row.get(f, 0) * (common // k) for f in factors] for row, k in zip(rows, orders)]
        lattice = matrix(ZZ, len(vectors), size, vectors).stack(matrix.identity(ZZ, size) * common)
        if common**size != prod(orders) * prod(lattice.hermite_form(algorithm="pari").diagonal() if size else ()):
            raise UnsupportedCurveError(_DEPENDENT)

    def polynomial(self, read: Callable[[Any], Constant]) -> Bivariate:
        r"""
        Return a polynomial whose zeros are the curve along which some branch of the expression vanishes.

        For the expression `N/D`, the norm of `N - wD` over all branches is a polynomial in `w` with the branches as
        roots. Its coefficients are made coprime, and the constant one is returned.

        Nested roots may depend on one another unseen. With those, a polynomial that factors is refused.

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
        field, values = unify(map(read, self.constants))
        ring = FlatRing(field, 3 + len(self.roots))
        (above, below), radicands = self._evaluated(ring, values)
        if self.roots:
            self._require_independent(ring, radicands)
        poles = any(any(f.degrees()[: ring.count]) for f in (below, *(f for _, f in radicands.values())))
        norm = above - ring.variables[2] * below if poles else above
        for place in reversed(range(len(self.roots))):
            root = ring.variables[3 + place]
            if norm.degree(root) > 0:
                norm = norm.resultant(radicands[place][1] * root ** self.roots[place][1] - radicands[place][0], root)
        rows: dict[int, dict[tuple[int, int], Any]] = {0: {}}
        for key, c in ring.collect(norm).items():
            rows.setdefault(key[2], {})[key[0], key[1]] = c
        found = [Bivariate(field, row) for row in rows.values()]
        if poles and found[0].terms:
            found[0] = found[0].quotient(common_divisor(found))
        nested = any(f.degree(r) > 0 for pair in radicands.values() for f in pair for r in ring.variables[3:])
        if nested and found[0].terms:
            factors = singular.factor(FlatRing(field, 2).clear([found[0].terms])[0])
            if sum(any(f.degrees()[:2]) for f, _ in factors) > 1:
                raise UnsupportedCurveError(_DEPENDENT)
        return Bivariate.of(found[0].constants())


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
