r"""
What the normal form of a parametrization needs from a tower: whether to use one, and its moves as a chart
"""

from __future__ import annotations

import operator
from collections.abc import Sequence
from math import gcd
from typing import Any

from ..._algebra.polynomials import from_constants
from ..._numbers.constant import ONE
from ..._numbers.reading import CIRCULAR, function_name
from ..elementary.germ import Move, univariate
from ..expressions.spellings import INVERSE_FUNCTIONS
from ..tower.branches import is_function, parts
from ..tower.element import Element
from ..tower.polynomials import cancelled, entry
from . import charts

_SINGLE_VALUED = {"exp", *CIRCULAR}
_ELEMENTARY = {"", "log", "arctan2", *_SINGLE_VALUED, *INVERSE_FUNCTIONS}


def special_names(components: Sequence[Any], t: Any) -> list[str]:
    r"""
    Return the names of the functions of the parameter that are not elementary.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.nested import special_names
        sage: special_names([cos(x), exp(erf(x))], x)
        ['erf']
    """
    return list(dict.fromkeys(name for x, _ in parts(components, t) if (name := function_name(x)) not in _ELEMENTARY))


def needs_tower(components: Sequence[Any], t: Any) -> bool:
    r"""
    Return whether components are left to a tower at once: they hold special functions, or nested exponentials alone.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.nested import needs_tower
        sage: [needs_tower([x, f], x) for f in (exp(cos(x)), erf(x), x^x, cos(x), exp(log(x)^2))]
        [True, True, True, False, False]
    """
    calls = [(x, depth) for x, depth in parts(components, t) if is_function(x)]
    if any(x.operator() is operator.pow and all(y.has(t) for y in x.operands()) for x, _ in calls):
        return True
    if any(
        function_name(x) not in _ELEMENTARY - {"arctan2"} or (function_name(x) and len(x.operands()) > 1)
        for x, _ in calls
    ):
        return True
    return any(depth for _, depth in calls) and all(function_name(x) in _SINGLE_VALUED for x, _ in calls)


def _steps_to(x: Element) -> list[charts.Step]:
    r"""
    Return the steps from the parameter to an element.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.nested import _steps_to
        sage: from sage_affeq._shapes.tower.reading import read
        sage: [type(step).__name__ for f in read([cos(x), x + cos(x)], x) for step in _steps_to(f)]
        ['Elementary', 'Ratio', 'Formula']
    """
    (j, *others), steps = x.variables, x.tower.steps
    if not others and not j:
        field, (below, above) = univariate(x.rows)
        return [] if x == x.tower.parameter else [charts.Ratio(field, above, below)]
    if others or steps[j].kind != "exp" or steps[j].argument.variables != [0]:
        return [charts.Formula(x.expression)]
    rows, exponent = cancelled(x.rows)[1], steps[j].argument
    unit = gcd(*(int(entry(key, j)) for row in rows for key in row))
    field, (below, above) = from_constants([{int(entry(key, j)) // unit: c for key, c in row.items()} for row in rows])
    last = [] if above == field.polynomials.gen() and below.is_one() else [charts.Ratio(field, above, below)]
    if exponent.is_polynomial and set(exponent.above) == {(1,)}:
        return [charts.Elementary("exp", exponent.above[1,] * unit), *last]
    return [*_steps_to(exponent), charts.Elementary("exp", ONE * unit), *last]


def chart_of(moves: Sequence[Move]) -> list[charts.Step]:
    r"""
    Return the chart that makes the same changes of parameter as some moves.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.nested import chart_of
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: chart_of(normal_form([x, log(cos(x))], x).form.germ.moves)
        [Elementary(kind='exp', c=~(0+2i))]
    """
    chart: list[charts.Step] = []
    for move in moves:
        if move.kind == "element":
            chart += _steps_to(move.data)
        else:
            chart.append(
                charts.Elementary("log", ONE) if move.kind == "log" else charts.Elementary("power", ONE / move.data)
            )
        *_, before, last = None, None, *chart
        if isinstance(before, charts.Elementary) and isinstance(last, charts.Ratio) and before.kind == "exp":
            power = last.above.degree()
            if last.above == last.field.polynomials.gen() ** power and last.below.is_one():
                chart[-2:] = [charts.Elementary("exp", before.c * power)]
    return chart
