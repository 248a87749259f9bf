r"""
Where the principal branches of a curve's roots and logarithms are meant

That is at a real parameter at which their arguments are positive. Floating-point numbers look for one.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from itertools import combinations, pairwise
from typing import Any

from sage.all import QQ, ComplexField, pari

from ..._numbers.constant import ZERO, Constant, rational
from ..._numbers.factoring import irreducible_factors
from . import charts

_FLOATS = ComplexField(256)


_TRIAL_POINTS = [QQ(x) for x in ("1/2", 1, 2, "-1/2", -2, 3, "1/3", 5, -5, "1/10", 10, 100, -100, 10000, -10000)]


def _trials_beside_symbols(functions: Sequence[charts.Ratio]) -> list[Constant]:
    r"""
    Return real points between and beside those zeros and poles of the functions that depend on symbols.

    Signs there depend less on the symbols than at a fixed number: `a^2 - t^2` is positive at 0 for every `a`.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.substitution import _Divisor
        sage: from sage_affeq._shapes.parametric.base_points import _trials_beside_symbols
        sage: ratio = _Divisor.of(SR.var("a")^2 - x^2, x).ratio
        sage: _trials_beside_symbols([ratio])[0]
        0
    """
    ends = [
        x
        for ratio in functions
        for g in (ratio.above, ratio.below)
        for f in irreducible_factors(ratio.field, g)
        if f.degree() == 1 and (x := Constant(ratio.field, -f[0])).is_symbolic() and x.is_real()
    ]
    ends.sort(key=lambda x: -x.ball(128).real().mid())
    trials = [z for x, y in combinations(ends, 2) for z in ((x + y) / 2, x * 2 - y)]
    return trials + [x * k for x in ends for k in (2, QQ((1, 2)), 0, -1)]


def _float(x: Constant) -> Any:
    r"""
    Return a constant as a floating-point number, with symbols at their sample values.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.base_points import _float
        sage: from sage_affeq._numbers.elementary import pi
        sage: _float(pi()).n(20)
        3.1416
    """
    return _FLOATS(x.ball(_FLOATS.precision()).mid())


def _approximate(ratio: charts.Ratio) -> list[Any]:
    r"""
    Return the numerator and the denominator of a step, over floating-point numbers.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.substitution import _Divisor
        sage: from sage_affeq._shapes.parametric.base_points import _approximate
        sage: [f(1).n(20) for f in _approximate(_Divisor.of(pi/(x + 1), x).ratio)]
        [3.1416, 2.0000]
    """
    ring = _FLOATS["z"]
    return [ring({k: _float(c) for k, c in part.items()}) for part in ratio.coefficients()]


def _is_real(x: Any) -> bool:
    r"""
    Return whether a floating-point number is real up to rounding.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.base_points import _is_real
        sage: _is_real(CC(1, 1e-40)), _is_real(CC(1, 1e-5))
        (True, False)
    """
    return bool(abs(x.imag()) <= 1e-20 * (1 + abs(x.real())))


def _trials_between_ends(chart: Sequence[charts.Step], functions: Sequence[charts.Ratio]) -> list[Any]:
    r"""
    Return a simple rational parameter in each interval between those at which a function vanishes or a step branches.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.substitution import _Divisor
        sage: from sage_affeq._shapes.parametric.base_points import _trials_between_ends
        sage: _trials_between_ends([], [_Divisor.of((x - 3)/(4 - x), x).ratio])
        [2, 7/2, 5]
    """

    def roots(f: Any) -> list[Any]:
        found = pari(f.list()).Polrev().polroots(precision=_FLOATS.precision()) if f.degree() > 0 else ()
        return [_FLOATS(x.real(), x.imag()) for x in found]

    ends = [x for ratio in functions for f in _approximate(ratio) for x in roots(f)]
    for step in reversed(chart):
        if isinstance(step, charts.Formula):
            return []
        if isinstance(step, charts.Ratio):
            above, below = _approximate(step)
            ends = [x for f in (below, *(above - y * below for y in ends)) for x in roots(f)]
        elif step.kind == "exp":
            turn = _FLOATS(0, 2) * _FLOATS.pi()
            ends = [(x.log() + k * turn) / _float(step.c) for x in ends if x for k in (-1, 0, 1)]
        elif step.kind == "log":
            ends = [_FLOATS(0), *((_float(step.c) * x).exp() for x in ends)]
        else:
            ends = [_FLOATS(0), *(x ** (1 / _float(step.c)) for x in ends if x)]
    reals = sorted(x.real() for x in ends if _is_real(x))
    gaps = pairwise([reals[0] - 2, *reals, reals[-1] + 2]) if reals else ()
    return [((x + y) / 2).nearby_rational(max_error=(y - x) / 4) for x, y in gaps if y - x > 1e-18 * (1 + abs(x))]


def _merit(chart: Sequence[charts.Step], functions: Sequence[charts.Ratio], trial: Constant) -> tuple[bool, bool]:
    r"""
    Return whether the functions are positive at the image of a parameter, and whether the way there is real.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.substitution import _Divisor
        sage: from sage_affeq._shapes.parametric.base_points import _merit
        sage: from sage_affeq._numbers.constant import rational
        sage: [_merit([], [_Divisor.of(x - 2, x).ratio], rational(k)) for k in (1, 3)]
        [(False, True), (True, True)]
    """

    def image(step: charts.Step, x: Any) -> Any:
        if isinstance(step, charts.Ratio):
            above, below = _approximate(step)
            return above(x) / below(x)
        if isinstance(step, charts.Formula) or (not x and step.kind != "exp"):
            return _FLOATS(float("nan"))
        c = _float(step.c)
        return (c * x).exp() if step.kind == "exp" else x.log() / c if step.kind == "log" else x**c

    way = [_float(trial)]
    for step in chart:
        way.append(image(step, way[-1]))
    values = [image(f, way[-1]) for f in functions]
    return all(_is_real(x) and x.real() > 0 for x in values), all(map(_is_real, way))


def _starts_positive(chart: Sequence[charts.Step], functions: Sequence[charts.Ratio]) -> bool:
    r"""
    Return whether a chart is a root of a real Möbius map, and the functions are positive where that root is 0.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.base_points import _starts_positive
        sage: from sage_affeq._shapes.parametric.charts import Elementary, Ratio
        sage: from sage_affeq._numbers.constant import ONE
        sage: chart = [Ratio.of([ONE, ONE]), Elementary("power", ONE / 3)]
        sage: [_starts_positive(chart, [Ratio.of([ONE * k, ONE])]) for k in (2, 0, -2)]
        [True, False, False]
    """
    if len(chart) != 2 or not isinstance(chart[0], charts.Ratio) or getattr(chart[1], "kind", "") != "power":
        return False
    with suppress(ZeroDivisionError):
        values = [charts.value([f], ZERO) for f in functions]
        real = all(c.is_real() for part in (values, *(x.values() for x in chart[0].coefficients())) for c in part)
        return real and all(x.sample_sign() > 0 for x in values)
    return False


def base_point(chart: Sequence[charts.Step], functions: Sequence[charts.Ratio]) -> Constant | None:
    r"""
    Return the image of a real parameter at which the functions are finite and nonzero, and if possible positive.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.substitution import _Divisor
        sage: from sage_affeq._shapes.parametric.base_points import base_point
        sage: [base_point([], [_Divisor.of(f, x).ratio]) for f in (x - 2, (x - 30)/(31 - x))]
        [3, 61/2]
    """
    # The image of any other point needs new radicals, and its signs turn on the sizes of the constants.
    if any(f.field.transcendentals for f in functions) and _starts_positive(chart, functions):
        return ZERO
    trials = [] if chart else _trials_beside_symbols(functions)
    trials += [rational(x) for x in (*_TRIAL_POINTS, *_trials_between_ends(chart, functions))]
    for trial in sorted(trials, key=lambda x: _merit(chart, functions, x), reverse=True):
        with suppress(ZeroDivisionError):
            point = charts.value(chart, trial)
            if all(charts.value([f], point) for f in functions):
                return point
    return None
