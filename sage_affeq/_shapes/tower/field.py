r"""
Exponentials, logarithms and roots in a tower

Each exponential or logarithm gives a pair `(\lambda, e^\lambda)` of elements. By Risch's structure theorem, `e^g` is
algebraic over the tower only if `g` is a rational combination of the `\lambda` plus a constant, and `\log u` only if
`u` is a constant times a product of rational powers of the `e^\lambda`. Otherwise a new step is made.

Logarithms are taken of squarefree, coprime polynomials only, the *atoms*. A loop round a zero of one atom changes no
other's logarithm. So every choice of their branches lies on one curve, and their roots satisfy no further relation.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from math import gcd
from typing import Any

from sage.all import QQ, SR, ZZ, ComplexBallField

from ..._algebra.subspaces import Row
from ..._numbers import elementary
from ..._numbers.balls import Enclosure
from ..._numbers.constant import ONE, ZERO, Constant, I, root_of_unity
from ..._numbers.roots import logarithm_enclosure
from ..._support.errors import UnsupportedCurveError
from .branches import some_logarithm, whole_turns
from .element import Element, relations
from .polynomials import cancelled, entry, key_of, leading, scaled, single, variables, weighted
from .ring import Ring, Step

# A rational combination of the pairs' logarithms, by the positions of their steps.
Weights = Mapping[int, Any]
MAX_STEPS = 100


class Tower(Ring):
    r"""
    A field of nested functions, which grows as functions are applied to its elements.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.field import Tower
        sage: tower = Tower.at(1/2); z = tower.parameter
        sage: tower.exp(tower.log(z + 1)*2)
        z^2 + 2*z + 1
    """

    def __init__(self, point: Enclosure) -> None:
        r"""
        Start with the rational functions, given balls around the base point.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.field import Tower
            sage: Tower(lambda precision: CBF(2)).point(53)
            2.000000000000000
        """
        self.point = lru_cache(maxsize=4)(point)
        super().__init__([Step("parameter", None, self.point)])
        self.parameter = self.variable(0)
        self._atoms: list[Row] = []
        self._known: list[tuple[Element, dict[int, Any], Constant]] = []

    @staticmethod
    def at(point: Any) -> Tower:
        r"""
        Return the rational functions, with a rational base point.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.field import Tower
            sage: Tower.at(1/2).point(53)
            0.5000000000000000
        """
        return Tower(lambda precision: ComplexBallField(precision)(point))

    def copy(self) -> Tower:
        r"""
        Return a tower that holds this one's elements, and can grow without changing it.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.field import Tower
            sage: tower = Tower.at(1/2); f = tower.copy().exp(tower.parameter); len(tower.steps)
            1
        """
        other = Tower(self.point)
        other.steps, other._atoms, other._known = list(self.steps), list(self._atoms), list(self._known)
        return other

    def constant(self, c: Constant) -> Element:
        r"""
        Return a constant as an element.

        EXAMPLES::

            sage: from sage_affeq._numbers.constant import ONE
            sage: from sage_affeq._shapes.tower.field import Tower
            sage: Tower.at(1/2).constant(-ONE)
            -1
        """
        return Element(self, {(): c} if c else {})

    def variable(self, position: int) -> Element:
        r"""
        Return a variable other than a root.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.reading import read
            sage: read([log(x)], x)[0].tower.variable(1)
            log(z)
        """
        return Element(self, {single(position): ONE})

    def add(self, kind: str, argument: Element, value: Enclosure, call: Any = None) -> int:
        r"""
        Make a step with no test of its independence, and return its position.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.field import Tower
            sage: tower = Tower.at(1/2); tower.add("exp", tower.parameter, tower.point)
            1
        """
        if len(self.steps) > MAX_STEPS:
            raise UnsupportedCurveError(
                f"the curve is past the limit of {MAX_STEPS} independent nested functions, a logarithm counting twice"
            )
        self.steps.append(Step(kind, argument, lru_cache(maxsize=4)(value), call))
        return len(self.steps) - 1

    def replace(self, position: int, argument: Element, value: Enclosure | None = None) -> None:
        r"""
        Give a step another argument, and perhaps another value, in a tower that serves only to be substituted into.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.reading import read
            sage: f, = read([exp(x)], x); f.tower.replace(1, f.tower.parameter^2); f
            e^(z^2)
        """
        step = self.steps[position]
        self.steps[position] = replace(step, argument=argument, value=value or step.value, gradient=None)

    def combination(self, weights: Weights) -> Element:
        r"""
        Return `\sum q_j \lambda_j`, for the weights `q_j`.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.reading import read
            sage: read([exp(x), log(x)], x)[0].tower.combination({1: 2, 2: 3})
            2*z + 3*log(z)
        """
        total = Element(self, {})
        for j, q in weights.items():
            total += (self.steps[j].argument if self.steps[j].kind == "exp" else self.variable(j)) * q
        return total

    def monomial(self, weights: Weights) -> Element:
        r"""
        Return the exponential of a :meth:`combination`.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.reading import read
            sage: read([exp(x), log(x)], x)[0].tower.monomial({1: 2, 2: 3/2})
            z^(3/2)*e^(2*z)
        """
        result = self.constant(ONE)
        for j, q in weights.items():
            if self.steps[j].kind == "exp":
                result *= Element(self, {single(j, q): ONE})
                continue
            whole, root = QQ(q).floor(), self.steps[j + 1]
            if gcd(QQ(q).denominator(), root.suspected) > 1:
                raise self._undecided(root.argument)
            result *= Element(self, {single(j + 1, q - whole): ONE}) * root.argument**whole
        return result

    def _undecided(self, x: Element) -> UnsupportedCurveError:
        r"""
        Return the refusal of a nested root that may be a perfect power.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.field import Tower
            sage: tower = Tower.at(1/2); tower._undecided(tower.parameter)
            UnsupportedCurveError('a root or logarithm of t is not supported, ...')
        """
        return UnsupportedCurveError(
            f"a root or logarithm of {x.expression(SR.symbol('t'))} is not supported, since that may be a "
            "perfect power; denest the roots in it"
        )

    def _solved(self, rows: Any, positions: list[int]) -> dict[int, Any] | None:
        r"""
        Return the weights that give the first row of a matrix from the others, or ``None`` if there are none.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.field import Tower
            sage: Tower.at(1/2)._solved(matrix(QQ, [[1, 2], [2, 4]]), [7])
            {7: 1/2}
        """
        size = len(positions)
        reduced = rows[[*range(1, size + 1), 0], :].transpose().echelon_form(algorithm="flint")
        pivots = reduced.pivots()
        if size in pivots:
            return None
        return {positions[j]: reduced[i, size] for i, j in enumerate(pivots) if reduced[i, size]}

    def exp(self, x: Element) -> Element:
        r"""
        Return the exponential of an element.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.field import Tower
            sage: tower = Tower.at(1/2); z = tower.parameter
            sage: tower.exp(z)^2 == tower.exp(z*2), len(tower.steps)
            (True, 2)
        """
        positions = self.positions("exp", "log")
        vectors = [[x], *([self.combination({j: 1})] for j in positions)]
        weights = self._solved(relations(vectors, modulo_constants=True), positions)
        if weights is not None:
            rest = x - self.combination(weights)
            return self.monomial(weights) * elementary.exp(rest.constant() or ZERO)
        shares = {j: x.partial(j).constant() for j in self.positions("log") if j in x.variables}
        weights = {j: c.rational() for j, c in shares.items() if c and c.rational()}
        rest = x - self.combination(weights)
        return self.variable(self.add("exp", rest, rest.ball)) * self.monomial(weights)

    def _logarithmic_gradient(self, x: Element) -> dict[int, Element]:
        r"""
        Return the nonzero partial derivatives of the logarithm of an element, by the positions of the variables.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.reading import read
            sage: f, = read([x*exp(x)], x); f.tower._logarithmic_gradient(f)
            {0: 1/z, 1: 1}
        """
        slopes = {j: x.partial(j) for j in self.support(x.rows) if self.steps[j].kind != "root"}
        inverse = x**-1
        return {j: slope * inverse for j, slope in slopes.items() if slope}

    def _weights(self, x: Element) -> dict[int, Any] | None:
        r"""
        Return the weights whose :meth:`monomial` is an element up to a constant, or ``None`` if there are none.

        These are the `q_j` with `dx/x = \sum q_j \, de^{\lambda_j}/e^{\lambda_j}`.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.reading import read
            sage: f, g = read([log(x), x^3], x); f.tower._weights(g)
            {1: 3}
        """
        positions = self.positions("exp", "log")
        gradients = [self._logarithmic_gradient(x)]
        for j in positions:
            step = self.steps[j]
            if step.gradient is None:
                step.gradient = self._logarithmic_gradient(self.monomial({j: 1}))
            gradients.append(step.gradient)
        used, zero = sorted({j for gradient in gradients for j in gradient}), self.constant(ZERO)
        vectors = [[gradient.get(j, zero) for j in used] for gradient in gradients]
        return self._solved(relations(vectors), positions)

    def balanced(self, row: Row) -> Element:
        r"""
        Return a polynomial made monic, with its exponentials balanced as those of a cosine are.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.reading import read
            sage: (f,) = read([3*exp(2*x) + 3], x)
            sage: f.tower.balanced(f.above)
            e^(-z) + e^z
        """
        columns = [[entry(key, j) for key in row] if step.kind == "exp" else [0] for j, step in enumerate(self.steps)]
        centre = key_of(-QQ(min(column) + max(column)) / 2 for column in columns)
        return Element(self, scaled(row, ONE / row[leading(row)], centre))

    def _add_logarithm(self, row: Row, suspected: int = 1) -> None:
        r"""
        Make the steps for the logarithm and the roots of a polynomial, unless the tower has them.

        The polynomial is first :meth:`balanced`.

        EXAMPLES::

            sage: from sage_affeq._numbers.constant import ONE
            sage: from sage_affeq._shapes.tower.field import Tower
            sage: tower = Tower.at(1/2); tower._add_logarithm({(1,): -ONE}); tower.variable(1)
            log(z)
        """
        argument = self.balanced(row)
        if self._weights(argument) is None:
            value = some_logarithm(argument.ball)
            self.add("log", argument, value)
            self.steps[self.add("root", argument, value)].suspected = suspected

    def _add_atoms(self, row: Row) -> None:
        r"""
        Refine the atoms until a polynomial without roots is a product of them, and of exponentials.

        EXAMPLES::

            sage: from sage_affeq._numbers.constant import ONE
            sage: from sage_affeq._shapes.tower.field import Tower
            sage: tower = Tower.at(1/2); tower._add_atoms({(4,): ONE, (3,): 2*ONE, (2,): ONE})
            sage: [tower.variable(j) for j in tower.positions("log")]
            [log(z), log(z + 1)]
        """
        for j in variables([row]):
            if self.steps[j].kind != "exp" and all(entry(key, j) for key in row):
                self._add_logarithm({single(j): ONE})
        pending = [row]
        while pending:
            if len(f := pending.pop()) == 1:
                continue
            f = scaled(f, key=key_of(-min(entry(key, j) for key in f) for j in range(len(self.steps))))
            repeated, (rest, *_) = cancelled([f, *(weighted(f, j) for j in variables([f]))])
            if len(repeated) > 1:
                pending += [repeated, rest]
                continue
            for k, atom in enumerate(self._atoms):
                common, (rest, other) = cancelled([f, atom])
                if len(common) > 1:
                    pending.append(rest)
                    if len(other) > 1:
                        self._add_logarithm(common)
                        self._atoms[k : k + 1] = [common, other]
                    break
            else:
                self._add_logarithm(f)
                self._atoms.append(f)

    def _add_nested(self, row: Row) -> None:
        r"""
        Make the steps for the logarithm of a polynomial that may hold roots.

        It is no perfect power if its norm is none. For `a + b` with `a` and `b^2` free of roots, if `a^2 - b^2` is a
        square `n^2`, then `a + b = (a + n + b)^2/2(a + n)`, and the steps are made for those factors.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.reading import read
            sage: read([sqrt(x + 1 + 2*sqrt(x))], x)
            [sqrt(z) + 1]
        """
        roots = self.positions("root")
        parts: dict[tuple[Any, ...], Row] = {}
        for key, c in row.items():
            parts.setdefault(key_of(k if j in roots else 0 for j, k in enumerate(key)), {})[key] = c
        if first := min(parts):
            return self._add_nested(self.times(row, {key_of(1 - k if k else 0 for k in first): ONE}))
        if len(parts) == 1:
            return self._add_atoms(row)
        a = Element(self, parts[()])
        b = Element(self, row) - a
        quadratic = len(parts) == 2 and not self.roots((b * b).above)
        if quadratic and not any(q % 2 for q in self._multiplicities(a * a - b * b)):
            half = a + self.power(a * a - b * b, QQ((1, 2)))
            for factor in (half, half + b):
                self._factored(factor)
            return None
        common = gcd(*self._multiplicities(Element(self, self.without_roots([row])[0])))
        return self._add_logarithm(row, int(ZZ(common or 1).odd_part()) if quadratic else common)

    def _multiplicities(self, x: Element) -> list[int]:
        r"""
        Return the exponents of the logarithms' arguments in an element without roots.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.field import Tower
            sage: tower = Tower.at(1/2); z = tower.parameter; tower._multiplicities(z^2/(z + 1))
            [-1, 2]
        """
        return [int(q.numerator()) for j, q in self._factored(x)[0].items() if self.steps[j].kind == "log"]

    def _factored(self, x: Element) -> tuple[dict[int, Any], Constant]:
        r"""
        Return weights and a constant by which their :meth:`monomial` is multiplied to give a nonzero element.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.field import Tower
            sage: tower = Tower.at(1/2); tower._factored(tower.parameter^2*3)
            ({1: 2}, 3)
        """
        if not x:
            raise ZeroDivisionError
        if (c := x.constant()) is not None:
            return {}, c
        c = x.above[leading(x.above)]
        monic = x * (ONE / c)
        for known, weights, rest in self._known:
            if known.above == monic.above and known.below == monic.below:
                return weights, rest * c
        found = self._weights(monic)
        if found is None:
            self._add_atoms(x.below)
            self._add_nested(monic.above)
            found = self._weights(monic)
        if found is None or (factor := (monic / self.monomial(found)).constant()) is None:
            raise self._undecided(x)
        self._known.append((monic, found, factor))
        return found, factor * c

    def exact_square_root(self, x: Element) -> Element | None:
        r"""
        Return a constant multiple of the square root of a nonzero element, or ``None`` if that needs a root.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.reading import read
            sage: f, g = read([1 - cos(x), cos(x)], x); f.tower.exact_square_root(f), f.tower.exact_square_root(g)
            (e^(1/2*I*z) - e^(-1/2*I*z), None)
        """
        if any(q % 2 for q in self._multiplicities(x)):
            return None
        return self.monomial({j: q / 2 for j, q in self._factored(x)[0].items()})

    def _branch(self, x: Element, value: Enclosure | None) -> tuple[dict[int, Any], Constant, int]:
        r"""
        Return `(q, c, k)` such that the logarithm of an element is `\sum q_j \lambda_j + \log c + 2\pi ik`.

        The branch is the one with the given ``value`` at the base point, by default any.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.field import Tower
            sage: tower = Tower.at(1/2); tower._branch(-tower.parameter + 1, None)
            ({1: 1}, -1, -1)
        """
        weights, c = self._factored(x)
        wanted, known = value or some_logarithm(x.ball), logarithm_enclosure(c)

        def gap(precision: int) -> Any:
            return (
                wanted(precision)
                - known(precision)
                - sum(self.steps[j].value(precision) * q for j, q in weights.items())
            )

        return weights, c, whole_turns(gap)

    def log(self, x: Element, value: Enclosure | None = None) -> Element:
        r"""
        Return the logarithm with a given ``value`` at the base point, by default any.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.field import Tower
            sage: tower = Tower.at(2); z = tower.parameter
            sage: tower.log(z*z - 1) - tower.log(z - 1) == tower.log(z + 1)
            True
        """
        weights, c, k = self._branch(x, value)
        return self.combination(weights) + (
            elementary.log(c) + elementary.pi() * I * (2 * k) if k else elementary.log(c)
        )

    def power(self, x: Element, exponent: Any, value: Enclosure | None = None) -> Element:
        r"""
        Return a rational power, on the branch that :meth:`log` takes for ``value``.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.field import Tower
            sage: tower = Tower.at(-2); tower.power(tower.parameter^2, 1/2)
            -z
        """
        if not x and exponent > 0:
            return x
        weights, c, k = self._branch(x, value)
        factor = elementary.power(c, ONE * exponent) * root_of_unity(exponent * k)
        return self.monomial({j: q * exponent for j, q in weights.items()}) * factor
