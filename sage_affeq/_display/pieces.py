r"""
The picture of a shape of many parts

All the parts are joined into one :class:`.traces.Trace`, whose parameter runs through one after another.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import partial
from typing import Any

import numpy as np

from .._input.parts import ControlPolygon, Formula, Part
from . import drawing, formulas
from .boxes import Box
from .curves import Traces, check_drawable, trace_picture
from .sampling import Array, Function, runs
from .traces import Trace, ranged_trace
from .windows import window

_CONTROL = "#808080"


class Joined(Trace):
    r"""
    A trace whose samples ``points``, at the values ``at``, are already known, and which is shown in the box ``frame``.

    EXAMPLES::

        sage: from sage_affeq import PiecewiseCurve
        sage: len(PiecewiseCurve.from_svg("M0 0h1v1M5 5h1")._traces()[0].stretches)  # indirect doctest
        2
    """

    def __init__(self, function: Function, at: Array, points: Array, frame: Box) -> None:
        r"""
        Split the points into unbroken stretches.

        TESTS::

            sage: from sage_affeq import Arc
            sage: Arc.bezier([(0, 0), (1, 2)])._traces()[0].at.tolist()  # indirect doctest
            [0.0, 1.0]
        """
        self.function, self.grid, self.endless, self.cut, self.frame = function, at, False, False, frame
        self.at, self.points = at, points
        self.runs = runs(~np.isnan(points[:, 0]))
        self.stretches = [points[run] for run in self.runs]


def _floats(points: Sequence[Sequence[Any]]) -> Array:
    r"""
    Return real points of any type as an array.

    EXAMPLES::

        sage: from sage_affeq._display.pieces import _floats
        sage: _floats([(1/2, sqrt(4*pi^2)/pi)]).tolist()
        [[0.5, 2.0]]
    """
    try:
        return np.array([[float(x) for x in point] for point in points])
    except TypeError:
        return np.array([[complex(x).real for x in point] for point in points])


def _rows(polygons: Sequence[ControlPolygon]) -> Array:
    r"""
    Return the control points of some Bézier arcs as rows `(wx, wy, .., w)`, all raised to one degree.

    EXAMPLES::

        sage: from sage_affeq._display.pieces import ControlPolygon, _rows
        sage: _rows([ControlPolygon(((0,), (2,))), ControlPolygon(((0,), (1,), (5,)))])[:, :, 0].tolist()
        [[0.0, 1.0, 2.0], [0.0, 1.0, 5.0]]
    """
    sizes = np.array([len(x.points) for x in polygons])
    found = np.empty((len(polygons), sizes.max(), len(polygons[0].points[0]) + 1))
    for size in np.unique(sizes).tolist():
        alike = [x for x in polygons if len(x.points) == size]
        points = _floats([(*point, 1) for x in alike for point in x.points]).reshape(len(alike), size, -1)
        rows = points * _floats([x.weights or (1,) * size for x in alike])[:, :, None]
        for n in range(size, sizes.max()):
            share = np.arange(1, n)[:, None] / n
            rows = np.concatenate([rows[:, :1], share * rows[:, :-1] + (1 - share) * rows[:, 1:], rows[:, -1:]], axis=1)
        found[sizes == size] = rows
    return found


def _bezier_points(rows: Array, starts: Array, at: Array) -> Array:
    r"""
    Return points of Bézier arcs with these ``rows``, each over a range of length 1 from its start; between those, NaN.

    EXAMPLES::

        sage: from numpy import array
        sage: from sage_affeq._display.pieces import _bezier_points
        sage: _bezier_points(array([[[0r, 1r], [4r, 1r]]]), array([2r]), array([2.25r, 3.5r])).tolist()
        [[1.0], [nan]]
    """
    which = np.maximum(np.searchsorted(starts, at, side="right") - 1, 0)
    u, found = (at - starts[which])[:, None, None], rows[which]
    while found.shape[1] > 1:
        found = (1 - u) * found[:, :-1] + u * found[:, 1:]
    with np.errstate(all="ignore"):
        return np.where(u[:, 0] <= 1, found[:, 0, :-1] / found[:, 0, -1:], np.nan)


def _bezier_trace(polygons: Sequence[ControlPolygon]) -> Trace:
    r"""
    Return the trace of some Bézier arcs. It is unbroken where one starts at the end of the one before.

    EXAMPLES::

        sage: from sage_affeq._display.pieces import ControlPolygon, _bezier_trace
        sage: _bezier_trace([ControlPolygon(((0, 0), (1, 2), (2, 0)))]).points[:, 1].max().item()
        1.0
    """
    rows = _rows(polygons)
    first, last = (rows[:, k, :-1] / rows[:, k, -1:] for k in (0, -1))
    gaps = abs(first[1:] - last[:-1]).max(axis=1) > 1e-12 * Box.around(first, last).size
    starts = np.concatenate([[0], np.cumsum(1.0 + gaps)])
    steps = np.linspace(0, 1, 2 if rows.shape[1] == 2 else 4 * rows.shape[1] + 1)
    at = np.union1d((starts[:, None] + steps).ravel(), starts[1:][gaps] - 0.5)
    function = partial(_bezier_points, rows, starts)
    points = function(at)
    return Joined(function, at, points, Box.around(np.concatenate(rows[:, :, :-1] / rows[:, :, -1:])).padded(0.01))


def _formula_trace(formula: Formula) -> Trace:
    r"""
    Return the trace of one formula, with its window.

    EXAMPLES::

        sage: from sage_affeq._display.pieces import Formula, _formula_trace
        sage: _formula_trace(Formula((x, x^2), x, 0, 2)).frame.high.round().tolist()
        [2.0, 4.0]
    """
    components, t = formula.components, formula.parameter
    ((start, end),) = _floats([formula[2:]]).tolist()
    rates = [rate for x in components for rate in formulas.frequencies(x, t)]
    trace = ranged_trace(partial(formulas.points, components, t), rates, start, end)
    if trace.stretches:
        trace.frame = window(trace, bool(np.isfinite(end - start)))
    return trace


def _joined_points(traces: Sequence[Trace], starts: Array, at: Array) -> Array:
    r"""
    Return points of several traces, whose samples are numbered from their ``starts``; between two traces, NaN.

    EXAMPLES::

        sage: from numpy import array
        sage: from sage_affeq._display.pieces import ControlPolygon, _bezier_trace, _joined_points
        sage: trace = _bezier_trace([ControlPolygon(((0,), (4,)))])
        sage: _joined_points([trace, trace], array([0r, 3r]), array([0.5r, 2r, 4r])).tolist()
        [[2.0], [nan], [4.0]]
    """
    found = np.full((len(at), traces[0].points.shape[1]), np.nan)
    for trace, start in zip(traces, starts):
        if (own := (start <= at) & (at <= start + len(trace.at) - 1)).any():
            found[own] = trace.function(np.interp(at[own] - start, np.arange(len(trace.at)), trace.at))
    return found


def traces_of_parts(parts: Sequence[Part], constants: Collection[str] = ()) -> Traces:
    r"""
    Return what a picture shows of some parts, or refuse if there is none; as with symbolic ``constants``, given by
    name.

    EXAMPLES::

        sage: from sage_affeq._display.pieces import ControlPolygon, Formula, traces_of_parts
        sage: trace, _ = traces_of_parts([ControlPolygon(((0, 0), (1, 2))), Formula((x, 1/x), x, -oo, oo)])
        sage: len(trace.stretches)
        3
    """
    first = parts[0]
    check_drawable(len(first.components if isinstance(first, Formula) else first.points[0]), constants)
    polygons = [x for x in parts if isinstance(x, ControlPolygon)]
    traces = [_bezier_trace(polygons)] if polygons else []
    traces += [trace for x in parts if isinstance(x, Formula) and (trace := _formula_trace(x)).stretches]
    if not traces:
        raise ValueError("found no real point to draw; give another range, or a parametrization with real values")
    if len(traces) == 1:
        return traces[0], traces[0]
    gap = np.full_like(traces[0].points[:1], np.nan)
    points = np.concatenate([block for trace in traces for block in (trace.points, gap)])
    starts = np.cumsum([0, *(len(trace.at) + 1 for trace in traces)])
    frame = Box.around(*(window(trace).corners for trace in traces))
    joined = Joined(partial(_joined_points, traces, starts), np.arange(len(points), dtype=float), points, frame)
    return joined, joined


def pieces_picture(trace: Trace, polygons: Sequence[Sequence[Sequence[Any]]], options: dict[str, Any]) -> Any:
    r"""
    Return the picture of a trace with some control ``polygons``. The ``options`` are as for ``parametric_plot``.

    EXAMPLES::

        sage: from sage_affeq import PiecewiseCurve
        sage: picture = PiecewiseCurve.from_svg("M0 0q1 1 2 0t2 0").plot(control_polygon=True)  # indirect doctest
        sage: [len(list(g)) for g in picture][:2]
        [5, 5]
    """
    chains: list[list[Array]] = []
    for points in map(_floats, polygons):
        if chains and (chains[-1][-1] == points[0]).all():
            chains[-1] += list(points[1:])
        else:
            chains.append(list(points))
    lines = [np.array(chain) for chain in chains]
    dashes = {"linestyle": "--", "zorder": 1} if trace.points.shape[1] == 2 else {}
    under = drawing.lines(lines, color=_CONTROL, thickness=0.8, **dashes)
    under += drawing.dots(np.concatenate(lines), _CONTROL, 4.5) if lines else []
    return trace_picture(trace, window(trace), options, under, lines)
