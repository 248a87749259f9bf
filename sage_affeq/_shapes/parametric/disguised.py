r"""
The last step of the chart of a rational curve that was typed with roots
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

from sage.all import SR

from ..._geometry.forms import Form
from ..._numbers.showing import expression
from ..radical.graph import Graph
from ..radical.ideals import value
from ..rational.form import RationalForm
from ..tower.element import Element
from . import charts
from .substitution import Divisor


def parameter_step(components: Sequence[Element], form: Form, z: Element) -> charts.Formula:
    r"""
    Return the step to the parameter ``z`` of the proper ``form`` of some components, from the parameter of their tower.

    It can be undone if that parameter is a rational function of the point, and so of ``z``.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.disguised import charts, parameter_step
        sage: from sage_affeq._shapes.radical.normal import radical_form
        sage: from sage_affeq._shapes.tower.reading import read
        sage: components = read([x, sqrt(x)], x)
        sage: (back,) = charts.inverse([parameter_step(components, *radical_form(components))])
        sage: max(back.above.degree(), back.below.degree())
        2
    """

    @cache
    def undo() -> charts.Ratio | None:
        assert isinstance(form, RationalForm)
        graph, s = Graph(components), SR.symbol()
        if graph.parameter is None:
            return None
        ratios = (charts.Ratio(form.field, form.polynomials[i], form.polynomials[0]) for i in graph.hull.pivots[1:])
        point = [charts.written([ratio], s) for ratio in ratios]
        above, below = (value(f, point, expression) for f in graph.parameter)
        return Divisor.of(above / below, s).ratio

    return charts.Formula(z.expression, undo)
