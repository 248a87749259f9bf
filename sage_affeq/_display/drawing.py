r"""
Sage's graphics from arrays, alike in the plane and in space
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from matplotlib.ticker import MaxNLocator
from sage.all import Graphics, arrow2d, line2d, line3d, point2d, point3d, polygon2d, polygon3d, text, text3d
from sage.plot.plot3d.base import Graphics3dGroup

from .._support.compat import keep_options
from .boxes import Box
from .sampling import Array, lengths


def lines(found: Sequence[Array], **style: Any) -> list[Any]:
    r"""
    Return the graphics of some polygonal lines, with one entry in the legend at most.

    EXAMPLES::

        sage: from numpy import eye
        sage: from sage_affeq._display.drawing import lines
        sage: [g[0].options()["legend_label"] for g in lines([eye(2), -eye(2)], legend_label="p")]
        ['p', None]
    """
    parts = []
    for points in found:
        if points.shape[1] == 2:
            parts.append(line2d(points.tolist(), **style))
        else:
            renamed = {"opacity" if key == "alpha" else key: value for key, value in style.items()}
            parts.append(line3d([tuple(point) for point in points.tolist()], **renamed))
        style.pop("legend_label", None)
    return parts


def dots(points: Array, color: str, width: float, marker: str = "o") -> list[Any]:
    r"""
    Return the graphics of some points; the ``marker`` counts in the plane only.

    EXAMPLES::

        sage: from numpy import eye
        sage: from sage_affeq._display.drawing import dots
        sage: dots(eye(2), "red", 5)[0][0], len(dots(eye(3), "red", 5))
        (Point set defined by 2 point(s), 3)
    """
    if points.shape[1] == 3:
        return [point3d(tuple(point), color=color, size=1.2 * width) for point in points.tolist()]
    return [point2d(points.tolist(), color=color, size=width**2, marker=marker, zorder=5)] if len(points) else []


def label(letter: str, index: int | None, point: Array, color: str) -> Any:
    r"""
    Return the graphics of a letter, perhaps with an index.

    EXAMPLES::

        sage: from numpy import ones
        sage: from sage_affeq._display.drawing import label
        sage: label("P", 2, ones(2), "red")[0].string, label("P", None, ones(3), "red").all[0].string
        ('$P_{2}$', 'P')
    """
    if len(point) == 3:
        return text3d(letter if index is None else f"{letter}{index}", tuple(point.tolist()), color=color)
    name = letter if index is None else f"{letter}_{{{index}}}"
    return text(f"${name}$", point.tolist(), color=color, fontsize=12, zorder=6)


def arrow(start: Array, end: Array, color: str) -> Any:
    r"""
    Return the graphics of a thin arrow.

    EXAMPLES::

        sage: from numpy import eye
        sage: from sage_affeq._display.drawing import arrow
        sage: arrow(*eye(2), "red")[0]
        Arrow from (1.0,0.0) to (0.0,1.0)
    """
    if len(start) == 3:
        return line3d([tuple(start.tolist()), tuple(end.tolist())], color=color, thickness=0.8)
    return arrow2d(start.tolist(), end.tolist(), color=color, width=0.7, arrowsize=2.5, arrowshorten=9, zorder=3)


def face(corners: Array, color: Any, opacity: float) -> Any:
    r"""
    Return the graphics of a filled polygon.

    EXAMPLES::

        sage: from numpy import eye
        sage: from sage_affeq._display.drawing import face
        sage: face(eye(3), "red", 0.5).bounding_box()
        ((0.0, 0.0, 0.0), (1.0, 1.0, 1.0))
    """
    if corners.shape[1] == 2:
        return polygon2d(corners.tolist(), color=color, alpha=opacity, thickness=0)
    return polygon3d([tuple(point) for point in corners.tolist()], color=color, opacity=opacity)


def picture(parts: Sequence[Any], box: Box, options: dict[str, Any]) -> Any:
    r"""
    Return the sum of some graphics that fill a box, with equal scales unless the options for ``show`` say otherwise.

    EXAMPLES::

        sage: from numpy import eye
        sage: from sage_affeq._display.drawing import Box, lines, picture
        sage: picture(lines([eye(2)]), Box.around(eye(2)), {}).aspect_ratio()
        1.0
    """
    if len(box.low) == 3:
        whole = Graphics3dGroup(list(parts))
        # Tachyon's camera leaves room for a cube, and a slimmer box can come closer.
        zoom = min(1.5, 1.7 * box.size / float(lengths(box.high - box.low))) if all(box.low < box.high) else 1
        keep_options(whole, [], {"aspect_ratio": [1, 1, 1], "antialiasing": True, "zoom": zoom, **options})
        return whole
    whole = Graphics()
    for part in parts:
        whole.add_primitive(part[0])
    whole.legend(any(part.legend() for part in parts))
    # At equal scales a sliver has no room for the labels of its axes.
    limits: dict[str, Any] = {}
    width, height = box.high - box.low
    if width < 0.6 * height and "aspect_ratio" not in options:
        limits["ticks"] = [MaxNLocator(3, steps=[1, 2, 5, 10]), None]
    for k, (name, least) in enumerate([("x", 0.5), ("y", 0.25)]):
        wider = box.padded(0, 0 if "aspect_ratio" in options else least)
        if wider.low[k] < box.low[k]:
            limits.update({f"{name}min": float(wider.low[k]), f"{name}max": float(wider.high[k])})
    keep_options(whole, parts, {"aspect_ratio": 1.0, **limits, **options})
    return whole
