r"""
Symbolic components as coprime polynomials over an exact field
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, reduce
from typing import Any

from sage.all import QQ, next_prime, prod

from ..._algebra.lattices import group_basis
from ..._algebra.subspaces import Row
from ..._numbers import factoring, flat
from ..._numbers.constant import ZERO, Constant, unify
from ..._numbers.showing import expression
from ..._support.errors import UnsupportedCurveError, check_degree
from ..rational.form import RationalForm
from .parsing import Node, Parser, polynomial_expression

Fraction = tuple[Any, Any]


class Expansion:
    r"""
    Symbolic components in the parameter ``t``, whose functions have polynomial arguments, as `(P_1, \ldots, P_n)/P_0`.

    The ``polynomials`` `P_i` have as variables the parameter, the exponentials of the polynomials in ``basis``, and
    the special functions in ``calls``. A vanishing denominator raises a ``ZeroDivisionError``.

    EXAMPLES::

        sage: from sage_affeq._shapes.expressions.expansion import Expansion
        sage: expansion = Expansion([x, cosh(x)], x)
        sage: expansion.basis, expansion.polynomials
        ([(1,)], [x1, x0*x1, 1/2*x1^2 + 1/2])
    """

    def __init__(self, components: Sequence[Any], t: Any) -> None:
        r"""
        Parse the components, choose the variables and the field, and expand.

        EXAMPLES::

            sage: from sage_affeq._shapes.expressions.expansion import Expansion
            sage: Expansion([exp(x/2), exp(x/3)], x).basis
            [(1/6,)]
            sage: Expansion([x, 1/(cos(x)^2 + sin(x)^2 - 1)], x)
            Traceback (most recent call last):
            ...
            ZeroDivisionError
        """
        parser = Parser(t)
        trees = [parser.parse(x) for x in components]
        self.t, self.calls = t, parser.calls
        width = max(map(len, parser.exponents), default=0)
        padded = [g + [ZERO] * (width - len(g)) for g in parser.exponents]
        self.basis, self._vectors = group_basis(padded) if padded else ([], [])
        self.field, values = unify(parser.constants)
        self._values = {id(c): value for c, value in zip(parser.constants, values)}
        self.flat = flat.FlatRing(self.field, 1 + len(self.basis) + len(self.calls))
        # FLINT expands polynomials in one variable far faster than Singular does.
        self._dense = self.field.ring is QQ and self.flat.count == 1
        self._ring = self.field.polynomials if self._dense else self.flat.ring
        fractions = [self._lowest(self._evaluate(tree)) for tree in trees]
        common = reduce(lambda f, g: self._times(f, g // self._gcd(f, g)), (below for _, below in fractions))
        self.polynomials = [common, *(self._times(above, common // below) for above, below in fractions)]

    @staticmethod
    def of_rows(rows: Sequence[Row]) -> Expansion:
        r"""
        Return the expansion of coprime polynomials in variables that have no symbolic meaning, given by full keys.

        EXAMPLES::

            sage: from sage_affeq._numbers.constant import ONE
            sage: from sage_affeq._shapes.expressions.expansion import Expansion
            sage: Expansion.of_rows([{(0, 0): ONE}, {(1, 1): ONE}, {(2, 2): ONE}]).is_algebraic()
            True
        """
        expansion = Expansion.__new__(Expansion)
        expansion.field, values = unify(c for row in rows for c in row.values())
        expansion.flat, entries = flat.FlatRing(expansion.field, len(next(iter(rows[0])))), iter(values)
        expansion._dense, expansion._ring = False, expansion.flat.ring
        expansion.polynomials = expansion.flat.clear([{key: next(entries) for key in row} for row in rows])
        return expansion

    def _degree(self, f: Any) -> int:
        r"""
        Return the largest degree in one variable.

        EXAMPLES::

            sage: from sage_affeq._shapes.expressions.expansion import Expansion
            sage: expansion = Expansion([x^2 * exp(3*x), exp(x)], x)
            sage: expansion._degree(expansion.polynomials[1])
            3
        """
        return int(f.degree() if self._dense else max(f.degrees()))

    def _gcd(self, f: Any, g: Any) -> Any:
        r"""
        Return a greatest common divisor.

        EXAMPLES::

            sage: from sage_affeq._shapes.expressions.expansion import Expansion
            sage: expansion = Expansion([x^2 - 1, x^2 + x], x)
            sage: expansion._gcd(*expansion.polynomials[1:])
            z + 1
        """
        return f.gcd(g) if self._dense else flat.gcd([f, g])

    def _times(self, f: Any, g: Any) -> Any:
        r"""
        Return a product, unless its degree is past the limit.

        EXAMPLES::

            sage: from sage_affeq._shapes.expressions.expansion import Expansion
            sage: expansion = Expansion([x^6000, x + 1], x)
            sage: expansion._times(*expansion.polynomials[1:])
            z^6001 + z^6000
        """
        if f.is_one() or g.is_one():
            return g if f.is_one() else f
        check_degree(f.degree() + g.degree() if self._dense else max(map(sum, zip(f.degrees(), g.degrees()))))
        return f * g

    def _lowest(self, fraction: Fraction) -> Fraction:
        r"""
        Return a fraction in lowest terms.

        EXAMPLES::

            sage: from sage_affeq._shapes.expressions.expansion import Expansion
            sage: z = polygen(QQ, "z")
            sage: Expansion([x], x)._lowest((z^2 - 1, z^2 + z))
            (z - 1, z)
        """
        common = self._gcd(*fraction)
        return fraction[0] // common, fraction[1] // common

    def _add(self, first: Fraction, second: Fraction) -> Fraction:
        r"""
        Return the sum of two fractions over their least common denominator.

        EXAMPLES::

            sage: from sage_affeq._shapes.expressions.expansion import Expansion
            sage: z = polygen(QQ, "z")
            sage: Expansion([x], x)._add((z + 1, z^2), (z^0, z))
            (2*z + 1, z^2)
        """
        (a, b), (c, d) = first, second
        if b == d:
            return a + c, b
        common = self._gcd(b, d)
        return self._times(a, d // common) + self._times(c, b // common), self._times(b, d // common)

    def _evaluate(self, node: Node) -> Fraction:
        r"""
        Return a tree as a fraction, which need not be in lowest terms.

        EXAMPLES::

            sage: from sage_affeq._shapes.expressions.expansion import Expansion
            sage: Expansion([x], x)._evaluate(("power", ("parameter",), -2))
            (1, z^2)
        """
        kind, one = node[0], self._ring.one()
        if kind == "constant":
            value = self._values[id(node[1])]
            if not self.field.generators:
                return self._ring(value), one
            key = (0,) * self.flat.count
            return tuple(self.flat.clear([{key: value}, {key: self.field.ring.one()}]))
        if kind in ("parameter", "special"):
            return self._ring.gen(0 if kind == "parameter" else 1 + len(self.basis) + node[1]), one
        if kind == "exp":
            vector = self._vectors[node[1]]
            check_degree(max(map(abs, vector)))
            padding = (0,) * (self._ring.ngens() - 1 - len(vector))
            return tuple(self._ring({(0, *(max(sign * k, 0) for k in vector), *padding): 1}) for sign in (1, -1))
        if kind == "polynomial":
            padding = (0,) * (self._ring.ngens() - 1)
            return self._ring(node[1] if self._dense else {(k, *padding): c for k, c in node[1].items()}), one
        if kind == "power":
            above, below = self._evaluate(node[1])
            if node[2] < 0:
                if not above or (not self._dense and self.flat.is_zero(above)):
                    raise ZeroDivisionError
                above, below = below, above
            check_degree(abs(node[2]) * max(self._degree(above), self._degree(below), 1))
            return above ** abs(node[2]), below ** abs(node[2])
        parts = map(self._evaluate, node[1])
        if kind == "sum":
            return reduce(self._add, parts)
        return reduce(lambda f, g: (self._times(f[0], g[0]), self._times(f[1], g[1])), parts)

    @cached_property
    def rows(self) -> list[Row]:
        r"""
        The `P_i` as dictionaries from exponents to constants.

        EXAMPLES::

            sage: from sage_affeq._shapes.expressions.expansion import Expansion
            sage: Expansion([x, 3*x*exp(2*x)], x).rows
            [{(0, 0): 1}, {(1, 0): 1}, {(1, 1): 3}]
        """
        if self._dense:
            return [{(int(k),): Constant(self.field, c) for k, c in f.dict().items()} for f in self.polynomials]
        return [{key: Constant(self.field, c) for key, c in self.flat.collect(f).items()} for f in self.polynomials]

    @cached_property
    def used(self) -> list[int]:
        r"""
        The positions of the variables that occur.

        EXAMPLES::

            sage: from sage_affeq._shapes.expressions.expansion import Expansion
            sage: Expansion([x, cos(x)], x).used, Expansion([x, cos(x)^2 + sin(x)^2], x).used
            ([0, 1], [0])
        """
        if self._dense:
            return [0] if max(f.degree() for f in self.polynomials) else []
        return [j for j in range(self.flat.count) if len({key[j] for row in self.rows for key in row}) > 1]

    def variable(self, position: int) -> Any:
        r"""
        Return a variable as a symbolic expression in the parameter.

        EXAMPLES::

            sage: from sage_affeq._shapes.expressions.expansion import Expansion
            sage: expansion = Expansion([erf(x), cosh(2*x)], x)
            sage: [expansion.variable(j) for j in range(3)]
            [x, e^(2*x), erf(x)]
        """
        if position > len(self.basis):
            call = self.calls[position - len(self.basis) - 1][0]
            return call.function(call.argument)
        return polynomial_expression([ZERO, *self.basis[position - 1]], self.t).exp() if position else self.t

    def symbolic(self, polynomial: Any) -> Any:
        r"""
        Return a polynomial of :attr:`flat` as a symbolic expression in the parameter.

        EXAMPLES::

            sage: from sage_affeq._shapes.expressions.expansion import Expansion
            sage: expansion = Expansion([x, cosh(x)], x)
            sage: [expansion.symbolic(f) for f in expansion.polynomials]
            [e^x, x*e^x, 1/2*e^(2*x) + 1/2]
        """
        variables = [self.variable(j) for j in range(self.flat.count)]
        total = 0 * self.t
        for key, c in self.flat.collect(polynomial).items():
            total += expression(Constant(self.field, c)) * prod(v**k for v, k in zip(variables, key))
        return total

    def restriction(self, position: int, attempt: int = 0) -> list[Any]:
        r"""
        Return the `P_i` as polynomials in one variable, the others being given fixed values.

        EXAMPLES::

            sage: from sage_affeq._shapes.expressions.expansion import Expansion
            sage: Expansion([x, x^2 * exp(x)], x).restriction(0)
            [1, z, 23*z^2]
        """
        if self._dense:
            return self.polynomials
        others = {self.flat.variables[j]: next_prime(10 * (j + 1) * (attempt + 1)) for j in self.used if j != position}
        return [self.flat.univariate(self._ring(f.subs(others)), position) for f in self.polynomials]

    def rational_form(self, position: int) -> RationalForm:
        r"""
        Return a parametrization by one variable that occurs, for a curve that is algebraic.

        EXAMPLES::

            sage: from sage_affeq._shapes.expressions.expansion import Expansion
            sage: Expansion([cosh(x), sinh(x)], x).rational_form(1)
            RationalForm([z, 1/2*z^2 + 1/2, 1/2*z^2 - 1/2])
        """
        attempt = 0
        while True:
            polynomials = self.restriction(position, attempt)
            if polynomials[0] and (self.field.root or len(self.used) > 1):
                common = reduce(lambda f, g: factoring.gcd(self.field, f, g), polynomials)
                polynomials = [f // common for f in polynomials]
            form = RationalForm(self.field, polynomials)
            if polynomials[0] and (form.degree or len(self.used) == 1):
                return form
            attempt += 1

    def parameter_of(self, form: RationalForm) -> list[Any]:
        r"""
        Return the numerator and the denominator, in :attr:`flat`, of the parameter of a proper form of the same curve.

        The equations that make the form's point the expansion's have a common factor that is linear in that parameter.

        EXAMPLES::

            sage: from sage_affeq._shapes.expressions.expansion import Expansion
            sage: expansion = Expansion([x + exp(x), (x + exp(x))^2], x)
            sage: above, below = expansion.parameter_of(expansion.rational_form(0)); (above/below).numerator().degree()
            1
        """
        ring = flat.FlatRing(self.field, self.flat.count + 1)
        given = ring.clear([{(0, *key): c.value for key, c in row.items()} for row in self.rows])
        proper = ring.flatten(form.polynomials)
        line = ring.collect(flat.gcd(f * proper[0] - g * given[0] for f, g in zip(given[1:], proper[1:])))
        above, below = self.flat.clear([{key[1:]: c for key, c in line.items() if key[0] == k} for k in (0, 1)])
        return [-above, below]

    def is_algebraic(self) -> bool:
        r"""
        Return whether the components have transcendence degree one, that is, whether their Jacobian has rank one.

        EXAMPLES::

            sage: from sage_affeq._shapes.expressions.expansion import Expansion
            sage: Expansion([x + sin(x), (x + sin(x))^2], x).is_algebraic(), Expansion([x, sin(x)], x).is_algebraic()
            (True, False)
        """
        if len(self.used) == 1:
            return True
        base = self.polynomials[0]
        variables = [self.flat.variables[j] for j in self.used]
        gradients = [[f.derivative(x) * base - f * base.derivative(x) for x in variables] for f in self.polynomials[1:]]
        gradients = [row for row in gradients if not all(map(self.flat.is_zero, row))]
        point = {x: next_prime(3 * k + 1) for k, x in enumerate(self.flat.variables)}
        for rows in ([[self._ring(f.subs(point)) for f in row] for row in gradients], gradients):
            for row in rows[1:]:
                minors = (rows[0][j] * row[k] - rows[0][k] * row[j] for k in range(len(row)) for j in range(k))
                if not all(map(self.flat.is_zero, minors)):
                    return False
        return True

    def require_coprime(self) -> None:
        r"""
        Refuse unless the `P_i` are shown to be coprime, which is in doubt only with radicals of transcendentals.

        EXAMPLES::

            sage: from sage_affeq._shapes.expressions.expansion import Expansion
            sage: Expansion([x, sqrt(pi) * exp(x)], x).require_coprime()
            sage: Expansion([exp(x), (x^2 - pi)/(x - sqrt(pi))], x).require_coprime()
            Traceback (most recent call last):
            ...
            UnsupportedCurveError: the components have a common factor that involves radicals of ...
        """
        for position in self.used if self.field.root else ():
            polynomials = self.restriction(position)
            common = reduce(lambda f, g: factoring.gcd(self.field, f, g), polynomials)
            if common.degree() > 0 or polynomials[0].degree() < max(key[position] for key in self.rows[0]):
                raise UnsupportedCurveError(
                    "the components have a common factor that involves radicals of transcendental constants; cancel it"
                )
