r"""
The picture of a set of maps
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from .._support.compat import show_options
from . import drawing, marks
from .boxes import Box
from .curves import Traces, filling, limited
from .elements import Element, elements
from .members import images
from .sampling import Array, lengths
from .strokes import beyond, strokes
from .traces import Trace
from .windows import window

# Given how many are wanted at most, returns real maps with their numbers, as homogeneous matrices of floats.
RealMaps = Callable[[int | None], list[tuple[int, Array]]]

# For each curve, the colour of what its parameter traces and that of its other real points.
_CURVES = (("#1f5fbf", "#9dbbe8"), ("#d9541e", "#f2b79e"))
_POINTS = {"P": "#1a7f37", "Q": "#8e2fb3", "R": "#5c4a1e"}
_ELEMENTS = {"mirror": "#e08a00", "axis": "#c62828", "centre": "#c62828"}
_PLANE = "#5c3d00"
_PLURALS = {"mirror": "mirrors", "axis": "axes", "centre": "centres"}
# More of these would hide the curves.
_MAX_MAPS = 4
_MAX_ORBIT = 128
_MAX_LINES = 64
_MAX_PLANES = 9


def _window(traces: Traces) -> Box:
    r"""
    Return the window for both traces of a curve.

    EXAMPLES::

        sage: from sage_affeq import ParametricCurve
        sage: from sage_affeq._display.maps import _window
        sage: _window(ParametricCurve([cosh(x), sinh(x)])._traces()).holds([[1r, 0r], [-1r, 0r]]).tolist()
        [True, True]
    """
    trace, whole = traces
    return window(whole or trace)


def _curve(traces: Traces, moved: Sequence[tuple[Array, Trace]], box: Box, which: int) -> tuple[list[Any], list[Array]]:
    r"""
    Return the graphics and the lines of a curve, with the real points that its parameter does not reach.

    For a rational curve all of these are drawn, paler; for any other, those in the images of some ``moved`` traces.

    EXAMPLES::

        sage: from sage_affeq import ParametricCurve
        sage: from sage_affeq._display.maps import Box, _curve
        sage: parts, _ = _curve(ParametricCurve([cosh(x), sinh(x)])._traces(), [], Box.around([[-3, -3], [3, 3]]), 0)
        sage: [(g[0].xdata[0] > 0, g[0].options()["rgbcolor"]) for g in parts]
        [(False, '#9dbbe8'), (True, '#1f5fbf')]
    """
    (trace, whole), (color, pale) = traces, _CURVES[which]
    lines = strokes(trace, box)
    rest = beyond(strokes(whole, box), lines, box) if whole and whole is not trace else []
    for matrix, other in () if whole else moved:
        image = Trace(lambda at, m=matrix, f=other.function: images(m, f(at)), other.grid)  # type: ignore[misc]
        lines += beyond(strokes(image, box), lines, box)
    thickness = (1.6 if len(box.low) == 2 else 2.2) / (3 if sum(map(len, lines)) > 20000 else 1)
    parts = drawing.lines(rest, color=pale, thickness=thickness)
    return parts + drawing.lines(lines, color=color, thickness=thickness), rest + lines


def _element(element: Element, box: Box, among: int = 1) -> list[Any]:
    r"""
    Return the graphics of a mirror, an axis or a centre. In the plane a mirror is dashed, and a glide line dotted.

    It is fainter the more there are ``among`` which it is drawn.

    EXAMPLES::

        sage: from numpy import eye, zeros
        sage: from sage_affeq._display.maps import Box, Element, _element
        sage: list(_element(Element(zeros(2), eye(2)[:1]), Box.around([[-1, -1], [1, 1]]))[0][0])
        [(-1.0, 0.0), (1.0, 0.0)]
    """
    corners, color = element.outline(box), _ELEMENTS[element.kind]
    if element.kind == "centre":
        return drawing.dots(corners, color, 7, "D")
    if len(box.low) == 2:
        style = ":" if element.slides else "--"
        return drawing.lines([corners], color=color, thickness=min(1.1, 4 / among**0.5), linestyle=style, zorder=1)
    if element.kind == "axis":
        return drawing.lines([corners], color=color, thickness=1.2)
    edge = drawing.lines([np.vstack([corners, corners[0]])], color=color, thickness=0.5)
    return edge if element.slides else [drawing.face(corners, _PLANE, 0.22 / among**0.5), *edge]


def _some(items: Sequence[Any], most: int) -> list[Any]:
    r"""
    Return at most so many items, evenly spread.

    EXAMPLES::

        sage: from sage_affeq._display.maps import _some
        sage: _some(range(9), 3), _some(range(2), 3)
        ([0, 3, 6], [0, 1])
    """
    most = min(most, len(items))
    return [items[k * len(items) // most] for k in range(most)]


def _symmetries(traces: Traces, real_maps: RealMaps, options: dict[str, Any], slack: float) -> Any:
    r"""
    Return the picture of a curve with its mirrors, axes and centres, and with a point `P` and its images.

    EXAMPLES::

        sage: from sage_affeq import symmetries
        sage: picture = symmetries([cos(x)^3, sin(x)^3]).plot()  # indirect doctest
        sage: sum(g.options().get("linestyle") == "--" for g in picture)
        4
    """
    box, matrices = limited(_window(traces), options), [matrix for _, matrix in real_maps(None)]
    traces = filling(traces[0], box, options), traces[1]
    parts, lines = _curve(traces, [(matrix, traces[0]) for matrix in matrices[1:_MAX_MAPS]], box, 0)
    drawn = Box.around(*lines) if lines else box
    box = drawn.padded(0.06, 0.4)
    found, notes = elements(matrices, box, slack), []
    for kind, plural in _PLURALS.items():
        alike = [x for x in found if x.kind == kind]
        most = _MAX_PLANES if kind == "mirror" and len(box.low) == 3 else _MAX_LINES
        if len(alike) > most:
            # Sorted by direction, a few of them spread all round.
            alike.sort(key=lambda x: tuple(np.arctan2(x.directions[:, 1], x.directions[:, 0]) % np.pi))
            most = min(most, _MAX_LINES // 4)
            notes.append(f"{most} of {len(alike)} {plural}")
        parts += [part for x in _some(alike, most) for part in _element(x, box, min(most, len(alike)))]
    others = matrices[1:] if len(matrices) <= _MAX_ORBIT else []
    point = marks.chosen(marks.candidates(traces[0], drawn.padded(0.005)), others, box, 1)
    orbit = np.concatenate([point[:0], *(images(matrix, point) for matrix in others)])
    orbit = orbit[drawn.padded(0.005).holds(orbit)]
    if len(orbit):
        (place,) = marks.label_places(point, lines, drawn.padded(0.005), options.get("aspect_ratio"))
        parts += drawing.dots(orbit, _POINTS["P"], 5 if len(orbit) < 30 else 3) + drawing.dots(point, _POINTS["P"], 7)
        parts.append(drawing.label("P", None, place, _POINTS["P"]))
    # Coordinate axes would hide the mirrors that lie on them.
    defaults: dict[str, Any] = {"axes": False, "frame": True}
    if notes and len(box.low) == 2:
        defaults["title"] = ", ".join(notes)
    return drawing.picture(parts, box, {**defaults, **options})


def _correspondence(
    points: Array, maps: Sequence[tuple[int, Array]], lines: Sequence[Array], box: Box, aspect: Any = None
) -> list[Any]:
    r"""
    Return the graphics of some points and their images, which bear the map's number; arrows show the first map.

    EXAMPLES::

        sage: from numpy import diag, ones
        sage: from sage_affeq._display.maps import Box, _correspondence
        sage: parts = _correspondence(ones((1, 2)), [(0, diag([1, 2, 3]))], [], Box.around([[0, 0], [4, 4]]))
        sage: [g[0] for g in parts if "Arrow" in str(g[0])]
        [Arrow from (1.0,1.0) to (2.0,3.0)]
    """
    marked: list[tuple[str, int | None, Array]] = [(letter, None, point) for letter, point in zip(_POINTS, points)]
    marked += [(letter, k, image) for k, matrix in maps for letter, image in zip(_POINTS, images(matrix, points))]
    marked = [mark for mark in marked if box.holds(mark[2])]
    parts, arrows = [], []
    for letter, start, end in zip(_POINTS, points, images(maps[0][1], points)):
        if box.holds(np.array([start, end])).all() and lengths(end - start) > 0.04 * box.size:
            parts.append(drawing.arrow(start, end, _POINTS[letter]))
            arrows.append(np.array([start, end]))
    axes = [box.corners * unit for unit in np.eye(len(box.low)) if len(box.low) == 2]
    obstacles = [*lines, *arrows, *axes]
    places = marks.label_places(np.array([x[2] for x in marked]), obstacles, box, aspect) if marked else []
    for (letter, k, point), place in zip(marked, places):
        parts += drawing.dots(point[None], _POINTS[letter], 7 if k in (None, maps[0][0]) else 4.5)
        parts.append(drawing.label(letter, k, place, _POINTS[letter]))
    return parts


def _equivalences(source: Traces, target: Traces, real_maps: RealMaps, options: dict[str, Any]) -> Any:
    r"""
    Return the picture of two curves, with three points of the first and their images under the first few maps.

    EXAMPLES::

        sage: from sage_affeq import congruences
        sage: picture = congruences([x, exp(x)], [x, log(x)]).plot()  # indirect doctest
        sage: [g.string for g in picture if hasattr(g, "string")]
        ['$P$', '$Q$', '$R$', '$P_{0}$', '$Q_{0}$', '$R_{0}$']
    """
    inner, outer = _window(source), _window(target)
    box = Box.around(inner.corners, outer.corners)
    # A small second curve has room for the labels of fewer maps.
    shown = real_maps(int(np.clip(2 * _MAX_MAPS * outer.size / box.size, 1, _MAX_MAPS)))
    matrices = [matrix for _, matrix in shown]
    if shown:
        points = marks.chosen(marks.candidates(source[0], inner), matrices, limited(box, options), len(_POINTS))
        box = Box.around(box.corners, images(matrices[0], points)).padded(0.03)
    box = limited(box, options)
    source, target = ((filling(trace, box, options), whole) for trace, whole in (source, target))
    parts, lines = _curve(source, [], box, 0)
    more, others = _curve(target, [(matrix, source[0]) for matrix in matrices], box, 1)
    drawn = Box.around(*lines, *others) if lines or others else box
    if shown:
        more += _correspondence(points, shown, lines + others, drawn.padded(0.005), options.get("aspect_ratio"))
    return drawing.picture(parts + more, drawn, options)


def maps_picture(source: Traces, target: Traces | None, real_maps: RealMaps, options: dict[str, Any]) -> Any:
    r"""
    Return the picture of a set of maps, with some ``options`` for ``show``. For self-maps ``target`` is ``None``.

    The first curve is blue and the second orange, and `P_k` is the image of `P` under the map at the position `k`;
    in an infinite set, under the `k`-th of a few.
    For the maps of a curve onto itself, mirrors are amber, axes and centres red, and the images of `P` green.
    If the maps are rounded, the option ``_slack`` says by how much they may be off, as a part of the picture's size.

    EXAMPLES::

        sage: from sage_affeq import congruences, symmetries
        sage: congruences([x, x^2], [x, x^3]).plot()  # indirect doctest
        Graphics object consisting of 2 graphics primitives
        sage: symmetries([cos(x), sin(x), x]).plot(viewer="tachyon")
        Graphics3d Object
        sage: symmetries([x, x^2]).plot(color="red")
        Traceback (most recent call last):
        ...
        TypeError: color is no option of show(); choose the window with xmin, xmax, ymin and ymax
    """
    options = dict(options)
    plane, slack = source[0].points.shape[1] == 2, options.pop("_slack", 0.0)
    for name in options:
        if name in ("color", "range", "thickness") or (plane and not show_options({name: None})):
            raise TypeError(f"{name} is no option of show(); choose the window with xmin, xmax, ymin and ymax")
    if target is None:
        return _symmetries(source, real_maps, options, slack)
    return _equivalences(source, target, real_maps, options)
