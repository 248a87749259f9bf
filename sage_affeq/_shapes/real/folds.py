r"""
Where a parametrization may turn back, and zeros without a closed form
"""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from sage.all import SR, Expression, RealIntervalField, cos, cosh

from ..._input.parts import Formula
from ..._numbers.constant import Constant
from ..._numbers.reading import function_name
from ..._support.errors import UnsupportedCurveError
from ..parametric import typed
from .atoms import Atoms
from .intervals import Interval, enclosure, has_constants, sign_changes, span, vanishes
from .points import end, interval, is_symbolic
from .zeros import is_zero_at, zeros


def _without_squares_of_sines(f: Expression, t: Expression) -> Expression:
    r"""
    Return the numerator of an expression, with the squares of sines written with cosines.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.folds import _without_squares_of_sines
        sage: _without_squares_of_sines((x*cos(x)).diff()^2 + (x*sin(x)).diff()^2, x)
        x^2 + 1
    """
    atoms = Atoms(f, t)
    total = SR(0)
    for exponents, term in atoms.fraction.numerator().dict().items():
        for x, k in zip(atoms.atoms, exponents):
            if (name := function_name(x)) in ("sin", "sinh"):
                square = 1 - cos(*x.operands()) ** 2 if name == "sin" else cosh(*x.operands()) ** 2 - 1
                term *= square ** (k // 2) * x ** (k % 2)
            else:
                term *= x**k
        total += term
    return total.expand()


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
    return zeros(_without_squares_of_sines(sum(u**2 for u in slopes), t), t, a, b)


def zero_intervals(f: Any, t: Expression, start: Any, stop: Any, precision: int = 128) -> list[Interval]:
    r"""
    Return an interval around each zero of a real analytic function between two ends, in increasing order.

    Each shrinks to its zero as the ``precision`` grows. A zero without a closed form must be simple.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.folds import zero_intervals
        sage: [x.center().n(30) for x in zero_intervals(x - cos(x), x, -oo, oo)]
        [0.73908513]
    """
    f, a, b = SR(f), end(start), end(stop)
    exact, brackets = sign_changes(f, t, a, b)
    found, field = [interval(x, precision) for x in exact], RealIntervalField(precision)
    slope = f.derivative(t)
    for low, high in brackets:
        at = field(interval(low, precision).lower(), interval(high, precision).upper())
        while True:
            middle = field(at.center())
            smaller = at.intersection(middle - enclosure(f, t, middle) / enclosure(slope, t, at))
            if not smaller.absolute_diameter() < at.absolute_diameter():
                break
            at = smaller
        found.append(at)
    return sorted(found, key=lambda x: x.center())
