r"""
Which values of the parameter to draw
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from .._shapes.parametric import charts, typed
from .._shapes.parametric.normal import Charted
from .._shapes.parametric.parameter_change import real_form
from .._shapes.rational.form import RationalForm
from .._support.errors import UnsupportedCurveError
from . import formulas
from .boxes import Box
from .quotients import Quotients
from .sampling import Array, Function, finite, is_bent, refined, reversals, runs

_SAMPLES = 801
_MAX_SAMPLES = 200001
# What is shown of a curve that goes on for ever, on each side of the start.
_PERIODS = 2
_SWINGS = 6


class Trace:
    r"""
    The points that a ``function`` takes over the range of a ``grid``, sampled until their shape is known.

    ``endless`` says that the ends of the grid stand for infinity, and ``cut`` that the curve swings on past them.

    EXAMPLES::

        sage: import numpy
        sage: from sage_affeq._display.traces import Trace
        sage: trace = Trace(lambda t: numpy.stack([t, 1/(3r*t - 1r)], axis=1), numpy.linspace(-1.0r, 1.0r, 9r))
        sage: [len(set(numpy.sign(stretch[:, 1]))) for stretch in trace.stretches]
        [1, 1]
    """

    # The window to show, if it is known beforehand.
    frame: Box | None = None

    def __init__(self, function: Function, grid: Array, endless: bool = False, cut: bool = False) -> None:
        r"""
        Sample the function, and split the points into unbroken stretches.

        EXAMPLES::

            sage: import numpy
            sage: from sage_affeq._display.traces import Trace
            sage: Trace(lambda t: numpy.full((len(t), 2), numpy.nan), numpy.arange(5.0r)).stretches
            []
        """
        self.function, self.grid, self.endless, self.cut = function, grid, endless, cut
        self.at, self.points = refined(function, grid, finite(function(grid)), is_bent)
        self.runs = runs(~np.isnan(self.points[:, 0]))
        self.stretches = [self.points[run] for run in self.runs]


def _spread(decades: int, each: int) -> Array:
    r"""
    Return numbers of both signs and of all sizes up to a power of ten, so many in ``each`` decade.

    EXAMPLES::

        sage: from sage_affeq._display.traces import _spread
        sage: _spread(1r, 1r).round(6).tolist()
        [-10.0, -1.0, -0.1, 0.1, 1.0, 10.0]
    """
    sizes = np.logspace(-decades, decades, 2 * decades * each + 1)
    return np.concatenate([-sizes[::-1], sizes])


def _even(start: float, end: float, rates: Sequence[float], least: int = 0) -> Array:
    r"""
    Return evenly spaced values, enough of them for the highest frequency.

    EXAMPLES::

        sage: from sage_affeq._display.traces import _even
        sage: len(_even(0r, 1r, [])), len(_even(0r, 1r, [1000r]))
        (801, 4001)
    """
    needed = int(min(4 * (end - start) * max(rates, default=0), _MAX_SAMPLES)) | 1
    return np.linspace(start, end, max(_SAMPLES, needed, least))


def _reach(at: Array, points: Array) -> float:
    r"""
    Return the value at which a coordinate has sped up and slowed down often enough, or else the last value.

    EXAMPLES::

        sage: import numpy
        sage: from sage_affeq._display.traces import _reach
        sage: at = numpy.linspace(1.0r, 100.0r, 991r)
        sage: round(_reach(at, numpy.stack([at, numpy.cos(at)], axis=1)) / float(pi), 1)
        5.5
    """
    steps = np.diff(at)
    noise = 1e-12 / np.minimum(abs(steps[1:]), abs(steps[:-1]))
    found = [reversals(np.diff(np.diff(x) / steps), noise * (1 + abs(x[2:]))) for x in points.T]
    return float(at[min((k[_SWINGS - 1] for k in found if len(k) > 2 * _SWINGS), default=-1)])


def _open_trace(function: Function, rates: Sequence[float]) -> Trace:
    r"""
    Return the trace of a function without a period: over all reals, or over a few swings if it swings for ever.

    EXAMPLES::

        sage: import numpy
        sage: from sage_affeq._display.traces import _open_trace
        sage: trace = _open_trace(lambda t: numpy.stack([t, numpy.sin(t)], axis=1), [0r, 1r])
        sage: (trace.at[[0, -1]] / numpy.pi).round(6).tolist()
        [-4.0, 4.0]
    """
    grid = np.union1d(_spread(5, 12), _spread(2, 120))
    points = finite(function(grid))
    real = grid[~np.isnan(points[:, 0])]
    if any(rates):
        start = min(real, key=abs, default=0.0)
        start, reach = start if abs(start) > 1e-4 else 0.0, _PERIODS * 2 * np.pi / min(filter(None, rates))
        return Trace(function, _even(start - reach, start + reach, rates), cut=True)
    low, high = (_reach(grid[side], points[side]) for side in (np.flatnonzero(grid < -0.5)[::-1], grid > 0.5))
    if (low, high) == (grid[0], grid[-1]):
        return Trace(function, grid, endless=True)
    reach = min(-low, high)
    return Trace(function, np.union1d(grid[(low <= grid) & (grid <= high)], _even(-reach, reach, [])), endless=True)


def prolonged(trace: Trace, box: Box) -> Trace:
    r"""
    Return a trace that goes on for as long as this brings a curve that was cut nearer to the sides of a box.

    EXAMPLES::

        sage: import numpy
        sage: from sage_affeq._display.traces import Box, _open_trace, prolonged
        sage: trace = _open_trace(lambda t: numpy.stack([t, numpy.sin(t)], axis=1), [0r, 1r])
        sage: [int(prolonged(trace, Box.around([[-k, -5], [k, 5]])).at[-1]) for k in (9, 40)]
        [12, 50]
    """

    def reached(x: Trace) -> Array:
        return np.clip(Box.around(*x.stretches).corners, box.low, box.high)

    while trace.cut and 2 * len(trace.grid) < _MAX_SAMPLES:
        start, end = trace.grid[[0, -1]]
        grid = np.linspace((3 * start - end) / 2, (3 * end - start) / 2, 2 * len(trace.grid) - 1)
        longer = Trace(trace.function, grid, cut=True)
        if abs(reached(longer) - reached(trace)).max() < 0.02 * box.size:
            break
        trace = longer
    return trace


def _periodic_trace(function: Function, period: float, rates: Sequence[float]) -> Trace:
    r"""
    Return the trace over a period, or over half of it if that traces the same points, as for many roses.

    EXAMPLES::

        sage: import numpy
        sage: from sage_affeq._display.traces import _periodic_trace
        sage: f = lambda t: numpy.stack([numpy.cos(t)**2r, numpy.cos(t)*numpy.sin(t)], axis=1)
        sage: float(_periodic_trace(f, 2r*numpy.pi, [1r]).at[-1] / numpy.pi)
        1.0
    """
    probes = period * np.sqrt(np.arange(2, 50) / 211)
    first, second = function(probes), function(probes + period / 2)
    if not np.isnan(first).any() and abs(first - second).max() < 1e-9 * abs(first - first[0]).max():
        period /= 2
    return Trace(function, _even(0, period, rates))


def _rational_trace(form: RationalForm, ends: tuple[float, float] | None = None, least: int = 0) -> Trace:
    r"""
    Return the trace of a real form between two values, by default over the whole projective line.

    EXAMPLES::

        sage: from sage_affeq import ParametricCurve
        sage: from sage_affeq._display.traces import _rational_trace
        sage: (stretch,) = _rational_trace(ParametricCurve([1/(1 + x^2), x/(1 + x^2)])._normal().form).stretches
        sage: bool(abs(stretch[0] - stretch[-1]).max() < 1e-12)
        True
    """
    function = Quotients(form)
    grid = np.union1d(function.centre() + np.union1d(_spread(15, 4), _spread(3, 60)), function.seeds())
    if ends is None:
        return Trace(function, grid, endless=True)
    return Trace(function, np.union1d(grid[(ends[0] < grid) & (grid < ends[1])], _even(*ends, [], least)))


def _rational(normal: Callable[[], Charted]) -> Charted | None:
    r"""
    Return the normal form of a curve that is known to be rational, and otherwise ``None``.

    EXAMPLES::

        sage: from sage_affeq import ParametricCurve
        sage: from sage_affeq._display.traces import _rational
        sage: [_rational(ParametricCurve([x, y])._normal) is None for y in (sqrt(x), exp(x), abs(x))]
        [False, True, True]
    """
    try:
        found = normal()
    except UnsupportedCurveError:
        return None
    return found if isinstance(found.form, RationalForm) else None


def typed_trace(
    components: Sequence[Any],
    parameter: Any,
    normal: Callable[[], Charted],
    ends: tuple[float, float] | None = None,
    least: int = 0,
) -> Trace:
    r"""
    Return what real values of the user's parameter trace: between two ``ends`` in at ``least`` so many samples, or all.

    EXAMPLES::

        sage: from sage_affeq import ParametricCurve
        sage: from sage_affeq._display.traces import typed_trace
        sage: C = ParametricCurve([cos(x) + cos(x/4), sin(x) - sin(x/4)])
        sage: round(float(typed_trace(C._components, x, C._normal).at[-1] / pi), 9)
        8.0
    """
    symbolic, t = typed.symbolic(components, parameter)
    rates = [rate for x in symbolic for rate in formulas.frequencies(x, t)]
    found = None if any(rates) else _rational(normal)
    if found and not found.chart and isinstance(found.form, RationalForm) and found.form.coefficients.is_real():
        return _rational_trace(found.form, ends, least)
    start, end = ends or (-np.inf, np.inf)
    return ranged_trace(partial(formulas.points, symbolic, t), rates, start, end, least)


def ranged_trace(function: Function, rates: Sequence[float], start: float, end: float, least: int = 0) -> Trace:
    r"""
    Return the trace of a function with the frequencies ``rates`` between two ends, which may be infinite.

    A bounded range gets at ``least`` so many samples.

    EXAMPLES::

        sage: import numpy
        sage: from sage_affeq._display.traces import ranged_trace
        sage: trace = ranged_trace(lambda at: numpy.c_[at, at**2r], [0r], -numpy.inf, 7.0r)
        sage: float(trace.stretches[0][:, 0].max().round(3r))
        7.0
    """
    if np.isfinite(end - start):
        return Trace(function, _even(start, end, rates, least))
    if period := formulas.period(rates):
        return _periodic_trace(function, period, rates)
    origin = start if np.isfinite(start) else end if np.isfinite(end) else 0.0

    def inside(at: Array) -> Array:
        return np.where(((start <= origin + at) & (origin + at <= end))[:, None], function(origin + at), np.nan)

    return _open_trace(inside, rates)


def whole_trace(normal: Callable[[], Charted], trace: Trace) -> Trace | None:
    r"""
    Return all real points of a rational curve, given what its parameter traces; ``None`` for any other curve.

    EXAMPLES::

        sage: from sage_affeq import ParametricCurve
        sage: from sage_affeq._display.traces import typed_trace, whole_trace
        sage: C = ParametricCurve([cosh(x), sinh(x)])
        sage: trace = typed_trace(C._components, x, C._normal)
        sage: len(trace.stretches), len(whole_trace(C._normal, trace).stretches)
        (1, 2)
    """
    found = _rational(normal)
    if found is None or not isinstance(found.form, RationalForm):
        return None
    steps = found.chart
    round_trip = len(steps) == 1 and isinstance(steps[0], charts.Elementary) and not steps[0].c.real()
    if (round_trip or not steps) and np.isnan(trace.points[:, 0]).mean() < 0.1:
        return trace
    form = real_form(found.form)
    return _rational_trace(form) if form.coefficients.is_real() else None
