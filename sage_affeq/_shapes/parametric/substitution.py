r"""
Changes of parameter that remove logarithms, roots and poles in arguments

Logarithms and powers whose arguments branch at the same two points go by `m(t) = e^s` or `m(t) = s^k`
for a Möbius map `m`. Functions whose arguments have one pole go by moving it to infinity.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from math import gcd, lcm
from typing import Any

from sage.all import SR, exp

from ..._numbers import elementary
from ..._numbers.constant import ONE, ZERO, Constant, distinct
from ..._numbers.factoring import irreducible_factors
from ..._numbers.reading import constant
from ..._numbers.showing import expression
from ..._numbers.splitting import conjugate_roots
from ..._support.errors import check_degree
from ..expressions.expansion import Expansion
from . import charts
from .base_points import base_point
from .obstacles import argument_of, obstacles, replaced


class NoSubstitutionError(Exception):
    r"""
    No change of parameter removes the obstacles.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.substitution import remove_innermost
        sage: remove_innermost([x, sqrt(x^3 + 1)], x, [])
        Traceback (most recent call last):
        ...
        NoSubstitutionError
    """


@dataclass
class Divisor:
    r"""
    A rational function as a ratio, with its irreducible factors and their multiplicities.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.substitution import Divisor
        sage: Divisor.of((x + 1)/x^2, x).ratio.coefficients()
        [{0: 1, 1: 1}, {2: 1}]
    """

    ratio: charts.Ratio
    factors: list[tuple[Any, int]]

    @staticmethod
    def of(x: Any, t: Any) -> Divisor:
        r"""
        Factor a symbolic rational function.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.substitution import Divisor
            sage: Divisor.of((x^2 + 1)/x^3, x).factors
            [(z^2 + 1, 1), (z, -3)]
        """
        expansion = Expansion([x], t)
        if expansion.used != [0]:
            raise NoSubstitutionError
        below, above = expansion.rational_form(0).polynomials
        field = expansion.field
        factors = [
            (f, sign * int(g.valuation(f)))
            for g, sign in ((above, 1), (below, -1))
            for f in irreducible_factors(field, g)
        ]
        return Divisor(charts.Ratio(field, above, below), factors)

    def points(self, matters: Callable[[int], Any]) -> list[tuple[Constant | None, int]]:
        r"""
        Return the points whose multiplicity matters, with it; ``None`` is infinity. At most two are wanted.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.substitution import Divisor
            sage: Divisor.of((x - 1) * x^2, x).points(lambda k: k % 2)
            [(1, 1), (None, -3)]
        """
        chosen = [(f, k) for f, k in self.factors if matters(k)]
        if sum(f.degree() for f, _ in chosen) > 2:
            raise NoSubstitutionError
        points: list[tuple[Constant | None, int]] = [
            (x, k) for f, k in chosen for group in conjugate_roots(self.ratio.field, f) for x in group
        ]
        order = int(self.ratio.below.degree() - self.ratio.above.degree())
        return points + ([(None, order)] if matters(order) else [])


def _distinct(points: Sequence[Constant | None]) -> list[Constant | None]:
    r"""
    Return points without repetition, infinity last.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.substitution import _distinct
        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: _distinct([None, ONE, ZERO, ONE, None])
        [1, 0, None]
    """
    finite = [x for x in points if x is not None]
    return [*distinct(finite), *([None] if len(finite) < len(points) else [])]


def _swapping(nodes: Sequence[Any], values: Sequence[Any], t: Any, new_t: Any) -> Callable[[Any], Any]:
    r"""
    Return the function that replaces these nodes by values, and the parameter by an expression.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.substitution import _swapping
        sage: _swapping([sqrt(x)], [x], x, x^2)(x + sqrt(x))
        x^2 + x
    """
    pairs = [*zip(nodes, values), (t, new_t)]
    return lambda x: replaced(x, t, lambda y: next((v for node, v in pairs if (y - node).is_trivial_zero()), None))


def _move_pole(nodes: Sequence[Any], t: Any, s: Any) -> tuple[Callable[[Any], Any], list[charts.Step]]:
    r"""
    Return the substitution and the chart that make the arguments of meromorphic functions polynomials in ``s``.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.charts import written
        sage: from sage_affeq._shapes.parametric.substitution import _move_pole
        sage: substitution, chart = _move_pole([exp(1/(x - 1))], x, x)
        sage: substitution(exp(1/(x - 1))), written(chart, x)
        (e^x, 1/(x - 1))
    """
    arguments = [argument_of(x, t)[0] for x in nodes]  # type: ignore[index]
    divisors = [Divisor.of(x, t) for x in arguments]
    poles = _distinct([x for divisor in divisors for x, _ in divisor.points(lambda k: k < 0)])
    if len(poles) != 1:
        raise NoSubstitutionError
    (pole,) = poles
    back = charts.Ratio.of([ZERO, ONE]) if pole is None else charts.Ratio.of([ONE, pole], [ZERO, ONE])
    values = [
        x.operator()(*(charts.written([back.then(divisor.ratio)], s) if y.has(t) else y for y in x.operands()))
        for x, divisor in zip(nodes, divisors)
    ]
    return _swapping(nodes, values, t, charts.written([back], s)), charts.inverse([back]) or []


def _unbranch(
    nodes: Sequence[Any], t: Any, s: Any, chart: Sequence[charts.Step]
) -> tuple[Callable[[Any], Any], list[charts.Step]]:
    r"""
    Return the substitution and the chart that remove logarithms and powers.

    Each argument is `c\,m^k S^q`, where `q` is the denominator of a rational exponent and `S` is 1 for other nodes.
    The constants are fixed at one real value of the user's parameter, where the principal branches are meant.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.substitution import _unbranch
        sage: substitution, chart = _unbranch([sqrt(x), x^(1/3)], x, x, [])
        sage: substitution(sqrt(x) + x^(1/3)), chart[-1]
        (x^3 + x^2, Elementary(kind='power', c=1/6))
    """
    divisors = [Divisor.of(x.operands()[0], t) for x in nodes]
    exponents = [constant(x.operands()[1]) if x.operator() is operator.pow else None for x in nodes]
    orders = [0 if e is None or e.rational() is None else int(e.rational().denominator()) for e in exponents]
    branches = [d.points(lambda k, q=q: k % q if q else k) for d, q in zip(divisors, orders)]  # type: ignore[misc]
    ends = _distinct([x for points in branches for x, _ in points])
    if len(ends) != 2 or not all(branches) or ends[0] is None:
        raise NoSubstitutionError
    counts = [next(k for x, k in points if x is not None and x == ends[0]) for points in branches]
    if any(k % 2 == 0 and q % 2 == 0 and (q or gcd(*counts) % 2 == 0) for k, q in zip(counts, orders)):
        raise NoSubstitutionError  # an absolute value in disguise, such as log(t^2)
    m = charts.Ratio.of([-ends[0], ONE], [ONE] if ends[1] is None else [-ends[1], ONE])
    first = divisors[0].ratio
    if max(first.above.degree(), first.below.degree()) == 1:
        m, counts = first, [k * counts[0] for k in counts]
    order = lcm(*orders)
    check_degree(order)
    m_of_s = s**order if order else exp(s)
    new_t = charts.written(charts.inverse([m]) or [], m_of_s)
    point = spelling = None
    values = []
    for divisor, e, q, k in zip(divisors, exponents, orders, counts):
        value = k * s if e is None else s ** (k * order * e.rational()) if order else exp(k * expression(e) * s)
        if divisor.ratio.coefficients() != m.coefficients():
            point = base_point(chart, [d.ratio for d in divisors]) if point is None else point
            if point is None:
                raise NoSubstitutionError
            here, m_here = charts.value([divisor.ratio], point), charts.value([m], point)
            if e is None:
                value += expression(elementary.log(here) - elementary.log(m_here) * k)
            else:
                rest = _root_of_rest(divisor.ratio, m, k, q)
                p = e.rational().numerator() if q else 0
                scale = elementary.power(here, e) / elementary.power(m_here, e * k) / charts.value([rest], point) ** p
                value *= expression(scale) * charts.written([rest], new_t) ** p
                if order == q == 2:
                    spelling = spelling or partial(_spelling, divisor.ratio, m, point)
        values.append(value)
    if any(divisor.ratio.coefficients() == m.coefficients() for divisor in divisors):
        spelling = None
    step = charts.Elementary("power", ONE / order, spelling) if order else charts.Elementary("log", ONE)
    return _swapping(nodes, values, t, new_t), [m, step]


def _spelling(radicand: charts.Ratio, m: charts.Ratio, point: Constant) -> tuple[charts.Ratio, charts.Ratio]:
    r"""
    Return `(h, f)` such that `f \circ m` is the ``radicand``, and `\sqrt{y} = h(y) \sqrt{f(y)}` near `m` of a point.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.substitution import Divisor, ONE, _spelling, charts
        sage: radicand, m = Divisor.of(4*x^3, x).ratio, Divisor.of(x, x).ratio
        sage: [charts.written([f], x) for f in _spelling(radicand, m, ONE)]
        [1/2/x, 4*x^3]
    """
    (back,) = charts.inverse([m]) or []
    f = back.then(radicand)  # type: ignore[union-attr]
    y = charts.value([m], point)
    shape = _root_of_rest(charts.Ratio(f.field, f.below, f.above), charts.Ratio.of([ZERO, ONE]), -1, 2)
    scale = elementary.power(y, ONE / 2) / elementary.power(charts.value([f], y), ONE / 2) / charts.value([shape], y)
    return shape.then(charts.Ratio.of([ZERO, scale])), f


def _root_of_rest(ratio: charts.Ratio, m: charts.Ratio, k: int, q: int) -> charts.Ratio:
    r"""
    Return `S` with ``ratio`` `= c\,m^k S^q` for some constant `c`; it is 1 if `q` is 0.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.substitution import Divisor, _root_of_rest
        sage: _root_of_rest(Divisor.of(x * (x + 1)^2, x).ratio, Divisor.of(x, x).ratio, 1, 2).above
        z + 1
    """
    if not q:
        return charts.Ratio.of([ONE])
    t = SR.symbol()
    rest = charts.written([ratio], t) / charts.written([m], t) ** k
    if not Expansion([rest], t).used:
        return charts.Ratio.of([ONE])
    divisor = Divisor.of(rest, t)
    field = divisor.ratio.field
    parts = [field.polynomials.one(), field.polynomials.one()]
    for f, multiplicity in divisor.factors:
        parts[multiplicity < 0] *= f ** (abs(multiplicity) // q)
    return charts.Ratio(field, *parts)


def remove_innermost(
    components: Sequence[Any], t: Any, chart: Sequence[charts.Step]
) -> tuple[list[Any], Any, list[charts.Step]]:
    r"""
    Return components in a new parameter, that parameter and the longer chart, with some obstacles removed.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.substitution import remove_innermost
        sage: components, s, chart = remove_innermost([x, log(x - 1)], x, [])
        sage: [y.subs({s: x}) for y in components]
        [e^x + 1, x]
    """
    nodes = [x for component in components for x in obstacles(component, t)]
    branching = [x for x in nodes if argument_of(x, t)[1]]  # type: ignore[index]
    s = SR.symbol()
    if branching:
        roots = [x for x in branching if x.operator() is operator.pow]
        # Roots that cannot go all at once may go one after another, as in sqrt(t) + sqrt(t + 1).
        alike = [x for x in roots if (x.operands()[0] - roots[0].operands()[0]).is_trivial_zero()]
        for chosen in {len(group): group for group in (branching, roots, alike) if group}.values():
            with suppress(NoSubstitutionError):
                substitution, steps = _unbranch(chosen, t, s, chart)
                break
        else:
            raise NoSubstitutionError
    else:
        substitution, steps = _move_pole(nodes, t, s)
    return [substitution(x) for x in components], s, [*chart, *steps]
