r"""
Expressions as rational functions of their other parts
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator
from typing import Any

from sage.all import QQ, SR, ZZ, Expression, PolynomialRing, cos, cosh, prod, sin
from sage.symbolic.operators import add_vararg, mul_vararg

from ..._numbers.constant import Constant
from ..._numbers.reading import constant, function_name
from ..._support.errors import check_degree


def fraction_of(x: Expression) -> Any:
    r"""
    Return an expression as a ``Rational`` if it is written as one, and otherwise ``None``.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.atoms import fraction_of
        sage: fraction_of(SR(1/2)), fraction_of(pi)
        (1/2, None)
    """
    return QQ(x.pyobject()) if x.is_numeric() and x.pyobject() in QQ else None


def is_arithmetic(x: Expression) -> bool:
    r"""
    Return whether an expression is a sum, a product or an integer power.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.atoms import is_arithmetic
        sage: is_arithmetic(1/sin(x)), is_arithmetic(sqrt(x))
        (True, False)
    """
    head = x.operator()
    if head is operator.pow:
        return (exponent := fraction_of(x.operands()[1])) is not None and exponent in ZZ
    return head is add_vararg or head is mul_vararg


def nodes(f: Expression) -> Iterator[Expression]:
    r"""
    Yield an expression and all its parts, each before its own parts.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.atoms import nodes
        sage: list(nodes(exp(sin(x))))
        [e^sin(x), sin(x), x]
    """
    stack = [f]
    while stack:
        yield (x := stack.pop())
        if x.operator() is not None:
            stack += x.operands()


def rewritten(f: Expression, change: Callable[[Expression], Any]) -> Expression:
    r"""
    Return an expression with its outermost parts replaced for which ``change`` returns something other than ``None``.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.atoms import rewritten
        sage: rewritten(exp(sin(x)) + x, lambda y: pi if y.operator() is sin else None)
        x + e^pi
    """
    if (found := change(f)) is not None:
        return SR(found)
    if f.operator() is None:
        return f
    old = f.operands()
    new = [rewritten(x, change) for x in old]
    return f if all(map(operator.is_, old, new)) else f.operator()(*new)


class Atoms:
    r"""
    An expression as a ``fraction`` of polynomials over `\QQ` in its ``atoms``, the parts that are not arithmetic.

    Relations between the atoms are ignored. The ``kernels`` are those that depend on ``t``, and they come first.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.atoms import Atoms
        sage: f = Atoms(pi/x + sin(x), x)
        sage: f.atoms, f.kernels, f.fraction
        ([x, sin(x), pi], [x, sin(x)], (a0*a1 + a2)/a0)
    """

    def __init__(self, f: Expression, t: Expression) -> None:
        r"""
        Find the atoms, and convert the expression.

        TESTS::

            sage: from sage_affeq._shapes.real.atoms import Atoms
            sage: Atoms(SR(2), x).fraction
            2
        """
        found, stack = {}, [f]
        while stack:
            if is_arithmetic(x := stack.pop()):
                stack += x.operands()
            elif fraction_of(x) is None:
                found[str(x)] = x
        names = sorted(found, key=lambda name: (not found[name].has(t), len(name), name))
        self.atoms = [found[name] for name in names]
        self.kernels = [x for x in self.atoms if x.has(t)]
        self.ring = PolynomialRing(QQ, len(names) + 2, "a")
        self._variables = dict(zip(names, self.ring.gens()))
        self.fraction = self.ring.fraction_field()(self._converted(f))

    def _converted(self, f: Expression) -> Any:
        r"""
        Return a part of the expression in the variables that stand for the atoms.

        EXAMPLES::

            sage: from sage_affeq._shapes.real.atoms import Atoms
            sage: Atoms(x, x)._converted((x + 1)^2)
            a0^2 + 2*a0 + 1
        """
        if not is_arithmetic(f):
            return self._variables[str(f)] if (number := fraction_of(f)) is None else number
        operands = [self._converted(x) for x in f.operands()]
        if f.operator() is operator.pow:
            check_degree(abs(operands[1]))
            return operands[0] ** ZZ(operands[1])
        return sum(operands) if f.operator() is add_vararg else prod(operands)

    def expression(self, polynomial: Any) -> Expression:
        r"""
        Return a polynomial in the atoms as a symbolic expression.

        EXAMPLES::

            sage: from sage_affeq._shapes.real.atoms import Atoms
            sage: f = Atoms(pi/x + sin(x), x)
            sage: f.expression(f.fraction.numerator())
            pi + x*sin(x)
        """
        terms = self.ring(polynomial).dict().items()
        return sum((c * prod(x**k for x, k in zip(self.atoms, exponents) if k) for exponents, c in terms), SR(0))

    def coefficients(self) -> dict[int, Constant]:
        r"""
        Return the coefficients of the numerator that are not zero, by degree, if there is only one kernel.

        EXAMPLES::

            sage: from sage_affeq._shapes.real.atoms import Atoms
            sage: Atoms(exp(x) - 3, x).coefficients()
            {0: -3, 1: 1}
        """
        return {k: c for (k,), c in self.terms().items()}

    def terms(self) -> dict[tuple[int, ...], Constant]:
        r"""
        Return the coefficients of the numerator that are not zero, by the exponents of the kernels.

        EXAMPLES::

            sage: from sage_affeq._shapes.real.atoms import Atoms
            sage: Atoms(x*exp(x) - 3, x).terms()
            {(0, 0): -3, (1, 1): 1}
        """
        above, count = self.fraction.numerator(), len(self.kernels)
        wanted = sorted({tuple(map(int, exponents))[:count] for exponents in above.exponents()})
        found = {m: constant(self.expression(above.coefficient(dict(zip(self.ring.gens(), m))))) for m in wanted}
        return {m: c for m, c in found.items() if c}


def without_phases(f: Expression, t: Expression) -> Expression:
    r"""
    Return an expression with the addition theorem applied to each sine and cosine of `at + b`.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.atoms import without_phases
        sage: without_phases(sqrt(sin(pi/2 - x)), x)
        sqrt(cos(x))
    """

    def change(x: Expression) -> Expression | None:
        if (name := function_name(x)) not in ("sin", "cos") or not x.has(t):
            return None
        (angle,) = x.operands()
        if (slope := angle.derivative(t)).has(t) or not angle.is_polynomial(t):
            return None
        way, b = -1 if (fraction_of(slope) or 0) < 0 else 1, angle.subs({t: 0}).expand()
        odd, even = way * sin(way * slope * t), cos(way * slope * t)
        return odd * cos(b) + even * sin(b) if name == "sin" else even * cos(b) - odd * sin(b)

    return rewritten(f, change)


def without_squares_of_sines(f: Expression, t: Expression) -> Expression:
    r"""
    Return an expression in which sums are expanded, with the squares of sines written with cosines.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.atoms import without_squares_of_sines
        sage: without_squares_of_sines(sqrt((x*cos(x)).diff()^2 + (x*sin(x)).diff()^2), x)
        sqrt(x^2 + 1)
    """

    def reduced(x: Expression) -> Expression | None:
        if x.operator() is not add_vararg:
            return None
        atoms = Atoms(add_vararg(*(rewritten(y, reduced) for y in x.operands())), t)
        above, below = (
            sum(c * prod(map(_reduced_power, atoms.atoms, exponents)) for exponents, c in part.dict().items())
            for part in (atoms.fraction.numerator(), atoms.fraction.denominator())
        )
        return SR(above).expand() / SR(below).expand()

    return rewritten(f, reduced)


def _reduced_power(x: Expression, k: int) -> Expression:
    r"""
    Return a power of an atom, in which a circular or hyperbolic sine has the exponent 0 or 1.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.atoms import _reduced_power
        sage: _reduced_power(sin(x), 2), _reduced_power(cos(x), 2)
        (-cos(x)^2 + 1, cos(x)^2)
    """
    if (name := function_name(x)) not in ("sin", "sinh") or k < 2:
        return x**k if k else SR(1)
    square = 1 - cos(*x.operands()) ** 2 if name == "sin" else cosh(*x.operands()) ** 2 - 1
    return square ** (k // 2) * x ** (k % 2)
