r"""
From Bézier arcs and formulas to a normal form
"""

from __future__ import annotations

from collections.abc import Sequence

from sage.all import QQ

from ..._geometry.forms import Normal
from ..._input.parts import Part
from ..._numbers.field import RATIONALS
from .outline import OutlineForm
from .polygons import maximal_polygons


def normal_form(parts: Sequence[Part]) -> Normal:
    r"""
    Return the normal form of a union of exact parts.
    """
    polygons = maximal_polygons(tuple(tuple(map(QQ, p)) for p in part.points) for part in parts)
    return Normal(OutlineForm(polygons), [RATIONALS])
