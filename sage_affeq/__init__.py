r"""
Exact affine equivalences, similarities and symmetries of curves

EXAMPLES::

    sage: from sage_affeq import affine_equivalences, symmetries
    sage: t = var('t')
    sage: E = affine_equivalences([2*t - cosh(2*t) + 1, 4*t + cosh(2*t)], [t, cosh(t)]); E
    2 real affine equivalences
    sage: E[0], E[0].reparametrization()
    ((x, y) |--> (1/3*x + 1/3*y - 1/3, -2/3*x + 1/3*y + 2/3), 2*t)
    sage: symmetries([cos(t)^3, sin(t)^3]).group().structure_description()
    'D4'
"""

# Sage's modules import one another in a circle unless this one comes first.
import sage.all  # noqa: F401

from ._support.errors import UnsupportedCurveError
from .arc import Arc
from .classify import classify
from .curve import ParametricCurve
from .equivalence import Equivalence
from .equivalences import Equivalences
from .family import Family
from .functions import (
    affine_equivalences,
    congruences,
    invariant_formulas,
    projective_equivalences,
    similarities,
    symmetries,
)
from .implicit import ImplicitCurve
from .piecewise import PiecewiseCurve

__all__ = [
    "Arc",
    "Equivalence",
    "Equivalences",
    "Family",
    "ImplicitCurve",
    "ParametricCurve",
    "PiecewiseCurve",
    "UnsupportedCurveError",
    "affine_equivalences",
    "classify",
    "congruences",
    "invariant_formulas",
    "projective_equivalences",
    "similarities",
    "symmetries",
]
