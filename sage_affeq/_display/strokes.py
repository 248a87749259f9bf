r"""
From a trace to the polygonal lines that show it in a window
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np
from scipy.spatial import cKDTree

from .boxes import Box
from .sampling import Array, lengths, refined, runs
from .traces import Trace

# How far a line may be from the curve, as a part of the window: a fraction of a pixel.
_TOLERANCE = 2e-4
# Endless oscillation breaks into more lines than this, of which the largest are enough.
_MAX_LINES = 1000


def _is_visibly_bent(box: Box, first: Array, middle: Array, last: Array) -> Array:
    r"""
    Return for each arc whether it comes near a window and visibly differs from its chord.

    EXAMPLES::

        sage: from numpy import array
        sage: from sage_affeq._display.strokes import Box, _is_visibly_bent
        sage: arcs = array([[[0, 0], [0, 7]], [[1, 1], [1, 8]], [[2, 0], [2, 7]]])
        sage: _is_visibly_bent(Box.around([[0, 0], [2, 2]]), *arcs).tolist()
        [True, False]
    """
    arcs, near = np.array([first, middle, last]), box.padded(0.05)
    seen = ((arcs.min(axis=0) <= near.high) & (arcs.max(axis=0) >= near.low)).all(axis=1)
    return seen & (lengths(middle - (first + last) / 2) > _TOLERANCE * box.size)


def clipped(points: Array, box: Box) -> list[Array]:
    r"""
    Return the parts inside a box of the line through some points, which NaN breaks.

    EXAMPLES::

        sage: from numpy import array
        sage: from sage_affeq._display.strokes import Box, clipped
        sage: [line.tolist() for line in clipped(array([[1, 1], [3, 3], [5, 1]]), Box.around([[0, 0], [9, 2]]))]
        [[[1.0, 1.0], [2.0, 2.0]], [[4.0, 2.0], [5.0, 1.0]]]
    """
    starts, steps = points[:-1], np.diff(points, axis=0)
    enter, leave = box.crossing(starts, steps)
    enter, leave = np.maximum(enter, 0), np.minimum(leave, 1)
    seen = np.flatnonzero(enter < leave)
    lines = []
    for part in np.split(seen, np.flatnonzero((np.diff(seen) > 1) | (leave[seen[:-1]] < 1)) + 1) if len(seen) else ():
        first, last = (starts[k] + s[k] * steps[k] for k, s in ((part[0], enter), (part[-1], leave)))
        lines.append(np.vstack([first, starts[part[1:]], last]))
    return lines


def _joined(lines: Sequence[Array], gap: float) -> list[Array]:
    r"""
    Return lines with each joined to the next, and the last to the first, if it ends where that starts.

    EXAMPLES::

        sage: from numpy import array
        sage: from sage_affeq._display.strokes import _joined
        sage: lines = [array([[0, 0], [1, 1]]), array([[5, 5], [0, 0]])]
        sage: [line.tolist() for line in _joined(lines, 0.1r)]
        [[[5, 5], [0, 0], [1, 1]]]
    """
    found: list[Array] = []
    for line in lines:
        if found and lengths(found[-1][-1] - line[0]) < gap:
            line = np.vstack([found.pop(), line[1:]])
        found.append(line)
    if found and lengths(found[-1][-1] - found[0][0]) < gap:
        last = found.pop()
        found[:1] = [np.vstack([last[:-1], found[0] if found else last[0]])]
    return found


def _thinned(line: Array, tolerance: float) -> Array:
    r"""
    Return a line without the points that make no visible difference.

    EXAMPLES::

        sage: from numpy import array
        sage: from sage_affeq._display.strokes import _thinned
        sage: _thinned(array([[0, 0], [1, 0], [2, 0], [3, 0], [3, 1]]), 0.01r).tolist()
        [[0, 0], [3, 0], [3, 1]]
    """
    # Every second point may go in one round, and the errors of the rounds add up.
    for parity in (0, 1) * 8:
        k = np.arange(1 + parity, len(line) - 1, 2)
        chord, offset = line[k + 1] - line[k - 1], line[k] - line[k - 1]
        along = np.clip((chord * offset).sum(axis=1) / np.maximum((chord * chord).sum(axis=1), 1e-300), 0, 1)
        line = np.delete(line, k[lengths(offset - along[:, None] * chord) < tolerance / 2], axis=0)
    return line


def strokes(trace: Trace, box: Box) -> list[Array]:
    r"""
    Return the lines that show a trace in a window. A closed one ends with its first point.

    EXAMPLES::

        sage: from sage_affeq import ParametricCurve
        sage: from sage_affeq._display.strokes import Box, strokes
        sage: trace, _ = ParametricCurve([x, 1/x])._traces()
        sage: [line[[0, -1]].round(2).tolist() for line in strokes(trace, Box.around([[-2, -2], [2, 2]]))]
        [[[-2.0, -0.5], [-0.5, -2.0]], [[0.5, 2.0], [2.0, 0.5]]]
    """
    _, points = refined(trace.function, trace.at, trace.points, partial(_is_visibly_bent, box), gaps=False)
    tolerance = _TOLERANCE * box.size
    lines = _joined(clipped(points, box), tolerance)
    most = _MAX_LINES if trace.frame is None else len(lines)
    sizes = np.array([Box.around(line).size for line in lines])
    return [_thinned(lines[k], tolerance) for k in sorted(np.argsort(-sizes, kind="stable")[:most]) if sizes[k]]


def evenly(line: Array, step: float) -> Array:
    r"""
    Return the points of a line, and more between them so that none is farther than ``step`` from the next.

    EXAMPLES::

        sage: from numpy import array
        sage: from sage_affeq._display.strokes import evenly
        sage: evenly(array([[0, 0], [0, 2]]), 1r).tolist()
        [[0.0, 0.0], [0.0, 1.0], [0.0, 2.0]]
    """
    way = np.concatenate([[0], np.cumsum(lengths(np.diff(line, axis=0)))])
    stops = np.union1d(way, np.arange(0, way[-1], step))
    return np.stack([np.interp(stops, way, column) for column in line.T], axis=1)


def beyond(lines: Sequence[Array], drawn: Sequence[Array], box: Box) -> list[Array]:
    r"""
    Return the parts of some lines that are not yet drawn.

    EXAMPLES::

        sage: from numpy import array
        sage: from sage_affeq._display.strokes import Box, beyond
        sage: long, short = array([[0, 0], [2, 0]]), array([[0, 0], [1, 0]])
        sage: [line.round(1).tolist() for line in beyond([long], [short], Box.around(long))]
        [[[1.0, 0.0], [2.0, 0.0]]]
    """
    if not drawn:
        return list(lines)
    step = 10 * _TOLERANCE * box.size
    tree, found = cKDTree(np.concatenate([evenly(line, step) for line in drawn])), []
    for points in (evenly(line, step) for line in lines):
        new = tree.query(points, distance_upper_bound=step)[0] > step
        # A few more points at both ends leave no gap where the lines meet or cross.
        new = np.convolve(new, np.ones(7))[3:-3] > 0
        found += [_thinned(points[run], _TOLERANCE * box.size) for run in runs(new)]
    return found
