r"""
Choosing the class of shapes for what a user has typed
"""

from __future__ import annotations

from typing import Any

from ._input.equations import multiplied_out
from ._shape import Shape
from .curve import ParametricCurve
from .implicit import read_equation
from .piecewise import read_pieces


def as_shape(given: Any, parameter: Any = None) -> Shape:
    r"""
    Return a shape as it is, and anything else read as one. The ``parameter`` may be a range `(t, a, b)`.

    EXAMPLES::

        sage: from sage_affeq._reading import as_shape
        sage: C = as_shape([x, x^2])
        sage: as_shape(C) is C
        True
    """
    if isinstance(given, Shape) and parameter is None:
        return (isinstance(given, ParametricCurve) and given._pieces) or given
    given = multiplied_out(given)
    return read_pieces(given, parameter) or read_equation(given, parameter) or ParametricCurve(given, parameter)


def as_shapes(p: Any, q: Any, parameter: Any) -> tuple[Shape, Shape]:
    r"""
    Return two things as shapes. The ``parameter`` serves for each of them that is no shape yet and depends on it.

    EXAMPLES::

        sage: from sage_affeq._reading import as_shapes
        sage: m, k = var('m k')
        sage: as_shapes([m, k*m^2], [x, x^2], m)
        (Parametric curve m |--> (m, k*m^2), Parametric curve x |--> (x, x^2))
        sage: as_shapes([m, m^2], [x, x^2], k)
        Traceback (most recent call last):
        ...
        ValueError: all components are constant in k; at least one must depend on the parameter
    """
    if parameter is None:
        return as_shape(p), as_shape(q)
    ranged = isinstance(parameter, (tuple, list))
    passed_over = "the range does not apply" if ranged else "all components are constant"
    shapes, unused = [], []
    for given in (p, q):
        try:
            shapes.append(as_shape(given, None if isinstance(given, Shape) and not ranged else parameter))
        except ValueError as error:
            unused.append(error)
            if len(unused) == 2 or not str(error).startswith(passed_over):
                raise
            shapes.append(as_shape(given))
    return shapes[0], shapes[1]
