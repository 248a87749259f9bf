r"""
The part of a curve that is worth showing

A bounded curve is shown whole. Of any other, the window holds most of its turning, and its landmarks: extreme points,
cusps, ends and, in the plane, inflections and nodes.
"""

from __future__ import annotations

import numpy as np

from .boxes import Box
from .sampling import Array, extrema, lengths, reversals, turns
from .traces import Trace

# The share of the turning that may be left out at each side.
_TAIL = 0.12
# Landmarks farther than this many times the size of the bends would shrink the rest to a dot.
_FAR = 6
_MAX_SEGMENTS = 700
# The relative error of the points that are found on an equation.
_SWEEP_NOISE = 1e-6


def _distinct(stretch: Array) -> Array:
    r"""
    Return the points of a stretch without those that differ from the one before by rounding errors only.

    EXAMPLES::

        sage: from numpy import array
        sage: from sage_affeq._display.windows import _distinct
        sage: _distinct(array([[0, 1], [1e-15, 1], [1, 1]], dtype=float)).tolist()
        [[0.0, 1.0], [1.0, 1.0]]
    """
    return stretch[np.concatenate([[True], lengths(np.diff(stretch, axis=0)) > 1e-10 * lengths(stretch[1:]) + 1e-13])]


def bends(trace: Trace) -> Box:
    r"""
    Return the box in which a curve does most of its turning; for a straight one, that of small values of the parameter.

    EXAMPLES::

        sage: from sage_affeq._display.windows import bends
        sage: from sage_affeq import ParametricCurve
        sage: bends(ParametricCurve([x + 100, x^2])._traces()[0]).corners.round().tolist()
        [[99.0, 0.0], [101.0, 7.0]]
    """
    stretches = [_distinct(stretch) for stretch in trace.stretches]
    points = np.concatenate([stretch[1:-1] for stretch in stretches])
    weights = np.concatenate([turns(np.diff(stretch, axis=0)) for stretch in stretches])
    if weights.sum() > 0.01:
        corners = []
        for column in points.T:
            order = np.argsort(column)
            shares = np.cumsum(weights[order]) / weights.sum()
            corners.append(column[order][np.searchsorted(shares, [_TAIL, 1 - _TAIL])])
        box = Box.around(np.transpose(corners))
        if box.size > 1e-8 * (1 + lengths(box.centre)):
            return box
    sizes = np.where(np.isnan(trace.points[:, 0]), np.inf, abs(trace.at))
    near = trace.points[sizes <= 2 * sizes.min() + 2]
    return Box.around(np.percentile(near, [2, 98], axis=0))


def _cross(first: Array, second: Array) -> Array:
    r"""
    Return the determinants of pairs of plane vectors.

    EXAMPLES::

        sage: from numpy import array
        sage: from sage_affeq._display.windows import _cross
        sage: int(_cross(array([2, 0]), array([1, 3])))
        6
    """
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]


def _inflections(stretch: Array) -> Array:
    r"""
    Return the points at which a plane stretch starts to turn the other way.

    EXAMPLES::

        sage: from numpy import array
        sage: from sage_affeq._display.windows import _inflections
        sage: _inflections(array([[k, k^3] for k in range(-3, 4)], dtype=float)).tolist()
        [[1.0, 1.0]]
    """
    steps = np.diff(stretch, axis=0)
    noise = 1e-11 * lengths(stretch[1:-1]) * (lengths(steps[:-1]) + lengths(steps[1:]))
    return stretch[reversals(_cross(steps[:-1], steps[1:]), noise) + 1]


def _nodes(points: Array) -> Array:
    r"""
    Return the points at which a line through plane points, broken by NaN, crosses itself.

    EXAMPLES::

        sage: from numpy import array
        sage: from sage_affeq._display.windows import _nodes
        sage: _nodes(array([[0, 0], [2, 2], [2, 0], [0, 2]], dtype=float)).tolist()
        [[1.0, 1.0]]
    """
    stride = len(points) // _MAX_SEGMENTS + 1
    unbroken = np.diff(np.cumsum(np.isnan(points[:, 0]))[::stride]) == 0
    starts, steps = points[::stride][:-1][unbroken], np.diff(points[::stride], axis=0)[unbroken]
    i, j = np.triu_indices(len(steps), 2)
    area, gap = _cross(steps[i], steps[j]), starts[j] - starts[i]
    with np.errstate(all="ignore"):
        s, u = _cross(gap, steps[j]) / area, _cross(gap, steps[i]) / area
    # An arc that is traced twice crosses its own chords, but at small angles.
    met = (abs(s - 0.5) <= 0.5) & (abs(u - 0.5) <= 0.5) & (abs(area) > 0.05 * lengths(steps[i]) * lengths(steps[j]))
    return starts[i[met]] + s[met, None] * steps[i[met]]


def _ends(trace: Trace, size: float) -> tuple[Array, bool]:
    r"""
    Return the ends of the stretches at which the curve or its range stops, and whether at any other it runs away.

    EXAMPLES::

        sage: from sage_affeq._display.windows import _ends
        sage: from sage_affeq import ParametricCurve
        sage: ends, runs_away = _ends(ParametricCurve([x, sqrt(x - 1)])._traces()[0], 1r)
        sage: ends.round(3).tolist(), runs_away
        ([[1.0, 0.0]], True)
    """
    last = np.array([k for run in trace.runs for k in (run.start, run.stop - 1)])
    steps = lengths(trace.points[last] - trace.points[last + np.tile([1, -1], len(trace.runs))])
    stops = (steps < 1e-3 * size) | (np.isin(last, [0, len(trace.at) - 1]) & (not trace.endless))
    return trace.points[last[stops]], not stops.all()


def window(trace: Trace, chosen: bool = False) -> Box:
    r"""
    Return the box to show. If the user has ``chosen`` the range, only what runs into a pole is left out.

    EXAMPLES:

    The node is far from the bends::

        sage: from sage_affeq._display.windows import window
        sage: from sage_affeq import ParametricCurve
        sage: box = window(ParametricCurve([x^2, x^3 - 9*x])._traces()[0])
        sage: bool(box.holds([9r, 0r])), box.size < 50
        (True, True)
    """
    if trace.frame is not None:
        return trace.frame
    core = bends(trace)
    ends, runs_away = _ends(trace, core.size)
    if not runs_away:
        return Box.around(*trace.stretches).padded(0.01)
    found = [ends, *(stretch[extrema(column)] for stretch in trace.stretches for column in stretch.T)]
    if trace.points.shape[1] == 2:
        found += [_nodes(trace.points), *(_inflections(_distinct(stretch)) for stretch in trace.stretches)]
    landmarks = np.concatenate(found)
    near = landmarks[core.padded(_FAR).holds(landmarks)]
    return Box.around(core.corners, near, *([ends] if chosen else [])).padded(0.5, 1)


def _meetings(trace: Trace, size: float) -> Array:
    r"""
    Return the points at which two stretches of a sweep start together or stop together: its folds and singular points.

    EXAMPLES::

        sage: from sage_affeq import ImplicitCurve
        sage: from sage_affeq._display.windows import _meetings
        sage: from sage_affeq._display.sampling import lengths
        sage: lengths(_meetings(ImplicitCurve("x^2 + y^2 = 4")._traces()[0], 1)).round(3).tolist()
        [2.0, 2.0, 2.0, 2.0]
    """
    sides = (np.array([stretch[k] for stretch in trace.stretches]) for k in (0, -1))
    return np.concatenate([x[(lengths(x[:, None] - x) < 1e-2 * size).sum(axis=1) > 1] for x in sides])


def swept_window(trace: Trace, natural: Box) -> Box:
    r"""
    Return the box to show of the zeros of an equation, whose coefficients suggest the ``natural`` box.

    The sweep that finds them has more noise than a formula, and its stretches also end where the curve does nothing.

    EXAMPLES::

        sage: from sage_affeq import ImplicitCurve
        sage: ImplicitCurve("x*y*(x^2 + y^2 - 1)")._traces()[0].frame.size < 5  # indirect doctest
        True
    """
    core = bends(trace)
    if not _ends(trace, core.size)[1]:
        return window(trace)
    low, high = np.maximum(core.low, natural.low), np.minimum(core.high, natural.high)
    core = Box(low, high) if (low < high).all() else core
    found = [_meetings(trace, core.size), *(_inflections(_distinct(stretch)) for stretch in trace.stretches)]
    for stretch in trace.stretches:
        noise = _SWEEP_NOISE * (core.size + lengths(stretch[1:] - core.centre))
        found += [stretch[reversals(np.diff(column), noise)] for column in stretch.T]
        # A straight component has no landmark but its nearest point.
        if 0 < (nearest := lengths(stretch - core.centre).argmin()) < len(stretch) - 1:
            found.append(stretch[[nearest]])
    landmarks = np.concatenate(found)
    return Box.around(core.corners, landmarks[core.padded(_FAR).holds(landmarks)]).padded(0.5, 1)
