r"""
Choosing the class of shapes for what a user has typed
"""

from __future__ import annotations

from typing import Any

from ._shape import Shape
from .curve import ParametricCurve


def as_shape(given: Any) -> Shape:
    r"""
    Return a shape as it is, and anything else read as one.

    EXAMPLES::

        sage: from sage_affeq._reading import as_shape
        sage: C = as_shape([x, x^2])
        sage: as_shape(C) is C
        True
    """
    return given if isinstance(given, Shape) else ParametricCurve(given)
