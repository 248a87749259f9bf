r"""
Where a parametrization may turn back
"""

from __future__ import annotations

from contextlib import suppress

from ..._input.parts import Formula
from ..._numbers.constant import Constant
from ..._support.errors import UnsupportedCurveError
from ..parametric import typed
from .atoms import without_squares_of_sines
from .intervals import enclosure, has_constants, span, vanishes
from .points import end, is_symbolic
from .zeros import is_zero_at, zeros


def folds(stretch: Formula) -> list[Constant]:
    r"""
    Return values of the parameter inside a stretch, in increasing order, among which are all at which it turns back.

    At those the derivatives of all the components are zero, and there is none if one component is monotone.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.folds import Formula, folds
        sage: folds(Formula((cos(x - 1), (x - 1)^2), x, -9, 9)), folds(Formula((x - sin(x), cos(x)), x, -oo, oo))
        ([1], [])
        sage: folds(Formula((x*cos(x), x*sin(x)), x, 0, oo))
        []
    """
    components, t = typed.symbolic(stretch.components, stretch.parameter)
    a, b = end(stretch.start), end(stretch.end)
    slopes = sorted((u for f in components if not vanishes(u := f.derivative(t), t, a, b)), key=lambda u: len(str(u)))
    for u in slopes:
        if not (has_constants(u, t) or is_symbolic(a) or is_symbolic(b)):
            low, high = enclosure(u, t, span(a, b)).endpoints()
            if low >= 0 or high <= 0:
                return []
    for u in slopes:
        with suppress(UnsupportedCurveError):
            return [x for x in zeros(u, t, a, b) if all(is_zero_at(v, t, x) for v in slopes)]
    return zeros(without_squares_of_sines(sum(u**2 for u in slopes), t), t, a, b)
