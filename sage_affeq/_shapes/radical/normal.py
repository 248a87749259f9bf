r"""
From components with roots to a normal form
"""

from __future__ import annotations

from collections.abc import Sequence

from ..._algebra.polynomials import from_constants
from ..._geometry.forms import Form
from ..._numbers.constant import ONE
from ..._support.errors import logger
from ..rational.form import RationalForm
from ..tower.element import Element
from .form import PlaneForm, RadicalForm
from .genus import parametrization
from .graph import Graph


def radical_form(components: Sequence[Element]) -> tuple[Form, Element | None]:
    r"""
    Return the form of an algebraic curve, and its parameter if it is a proper :class:`~..rational.form.RationalForm`.

    The components are rational in the parameter of their tower and in roots, and not all constant.

    EXAMPLES::

        sage: from sage_affeq._shapes.radical.normal import radical_form
        sage: from sage_affeq._shapes.tower.reading import read
        sage: r = sqrt(x^3 + 1)
        sage: radical_form(read([r, 2*r + 1], x))
        (RationalForm([1, z, 2*z + 1]), sqrt(z^3 + 1))
        sage: radical_form(read([r, x^3, r*x^3], x))[0].degree
        3
    """
    graph = Graph(components)
    if graph.hull.dimension == 1:
        line = RationalForm(*from_constants([{0: ONE}, {1: ONE}]))
        return line.transformed(graph.hull.basis), graph.coordinates[0]
    model = graph.ideal.model
    logger.info("the roots trace an algebraic curve of degree %s", graph.ideal.degree)
    found = parametrization(model)
    if found is None:
        return PlaneForm(graph) if len(components) == 2 else RadicalForm(graph), None
    form, parameter = found
    u, v = (graph.at(f, graph.coordinates) for f in model.axes)
    above, below = (graph.at(f, [u, v]) for f in parameter)
    return form.transformed(graph.hull.basis), above / below
