r"""
The picture of one curve
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from math import isfinite
from typing import Any

from sage.all import Expression

from .._shapes.parametric.normal import Charted
from .._support.compat import show_options
from . import drawing
from .boxes import Box
from .sampling import Array
from .strokes import strokes
from .traces import Trace, prolonged, typed_trace, whole_trace
from .windows import window

# What is drawn of a shape, and its other real points, if these are known.
Traces = tuple[Trace, Trace | None]

_SPACE_STYLE = ("color", "rgbcolor", "thickness", "opacity", "alpha", "radius", "texture", "arrow_head")
# These options of parametric_plot steer its sampling and its search for poles, and are not needed here.
_UNUSED = ("adaptive_recursion", "adaptive_tolerance", "detect_poles", "exclude", "imaginary_tolerance", "randomize")


def _check(components: Sequence[Any], parameter: Any) -> None:
    r"""
    Refuse a curve that has no picture.

    EXAMPLES::

        sage: from sage_affeq._display.curves import _check
        sage: _check([x, SR.var("a")*x^2], x)
        Traceback (most recent call last):
        ...
        ValueError: cannot draw a curve with the symbolic constant a; put a number in its place
        sage: _check([x, x^2, x^3, x^4], x)
        Traceback (most recent call last):
        ...
        ValueError: cannot draw a curve in dimension 4; project it to dimension 2 or 3 with transform()
    """
    symbols = {str(x) for f in components if isinstance(f, Expression) for x in f.variables()}
    check_drawable(len(components), symbols - {str(parameter)})


def check_drawable(dimension: int, constants: Collection[str]) -> None:
    r"""
    Refuse a shape that has no picture, given its dimension and the names of its symbolic constants.

    EXAMPLES::

        sage: from sage_affeq._display.curves import check_drawable
        sage: check_drawable(1, ())
        Traceback (most recent call last):
        ...
        ValueError: cannot draw a curve in dimension 1; add the parameter or 0 as a second component
    """
    if dimension == 1:
        raise ValueError("cannot draw a curve in dimension 1; add the parameter or 0 as a second component")
    if dimension > 3:
        raise ValueError(
            f"cannot draw a curve in dimension {dimension}; project it to dimension 2 or 3 with transform()"
        )
    if constants:
        raise ValueError(f"cannot draw a curve with the symbolic constant {min(constants)}; put a number in its place")


def _read_range(given: Any, parameter: Any) -> tuple[float, float]:
    r"""
    Return the ends of a range, the smaller first.

    EXAMPLES::

        sage: from sage_affeq._display.curves import _read_range
        sage: _read_range((x, 1/2, 0), x)
        (0.0, 0.5)
        sage: _read_range((0, oo), x)
        Traceback (most recent call last):
        ...
        ValueError: the range must be (a, b) or (x, a, b) with two different real numbers, not (0, +Infinity)
    """
    message = f"the range must be (a, b) or ({parameter}, a, b) with two different real numbers, not {given!r}"
    try:
        *names, a, b = given
        low, high = sorted([float(a), float(b)])
    except (TypeError, ValueError):
        raise ValueError(message) from None
    if len(names) == 1 and str(names[0]) != str(parameter):
        raise ValueError(f"the range names {names[0]}, and the curve's parameter is {parameter}")
    if len(names) > 1 or not (low < high and isfinite(high - low)):
        raise ValueError(message)
    return low, high


def _real(trace: Trace | None) -> Trace:
    r"""
    Return a trace, or refuse one that has no points.

    EXAMPLES::

        sage: from sage_affeq import ParametricCurve
        sage: ParametricCurve([x, exp(x) + I]).plot()  # indirect doctest
        Traceback (most recent call last):
        ...
        ValueError: found no real arc of the curve to draw; give a range, or a parametrization with real values
    """
    if trace is None or not trace.stretches:
        raise ValueError("found no real arc of the curve to draw; give a range, or a parametrization with real values")
    return trace


def traces_of(components: Sequence[Any], parameter: Any, normal: Callable[[], Charted]) -> Traces:
    r"""
    Return what real values of a curve's parameter trace, and all its real points if it is rational.

    If no real value gives a real point, the second stands for both.

    EXAMPLES::

        sage: from sage_affeq import ParametricCurve
        sage: from sage_affeq._display.curves import traces_of
        sage: C = ParametricCurve([x^2, x^4])
        sage: [bool(min(z.min() for z in y.stretches) < 0) for y in traces_of(C._components, x, C._normal)]
        [False, True]
    """
    _check(components, parameter)
    trace = typed_trace(components, parameter, normal)
    whole = whole_trace(normal, trace)
    return _real(trace if trace.stretches else whole), whole


def limited(box: Box, options: dict[str, Any]) -> Box:
    r"""
    Return a window with the sides that the options ``xmin``, ``ymax`` and so on give.

    EXAMPLES::

        sage: from sage_affeq._display.curves import Box, limited
        sage: limited(Box.around([[0, 0], [1, 1]]), {"ymax": 5}).high.tolist()
        [1.0, 5.0]
    """
    corners = box.corners
    for k, name in enumerate("xyz"[: len(box.low)]):
        for side, end in enumerate(("min", "max")):
            if options.get(name + end) is not None:
                corners[side, k] = float(options[name + end])
    return Box.around(corners)


def filling(trace: Trace, box: Box, options: dict[str, Any]) -> Trace:
    r"""
    Return a trace that is long enough for a window, if the options give one of its sides.

    EXAMPLES::

        sage: from sage_affeq import ParametricCurve
        sage: from sage_affeq._display.curves import Box, filling
        sage: trace, box = ParametricCurve([x, sin(x)])._traces()[0], Box.around([[0, -1], [20, 1]])
        sage: [int(filling(trace, box, options).at[-1]) for options in ({}, {"xmax": 20})]
        [12, 25]
    """
    given = any(options.get(name + end) is not None for name in "xyz" for end in ("min", "max"))
    return prolonged(trace, box) if given else trace


def curve_picture(
    components: Sequence[Any], parameter: Any, normal: Callable[[], Charted], range: Any, options: dict[str, Any]
) -> Any:
    r"""
    Return the picture of what real values of the parameter trace; failing that, of a rational curve's real points.

    INPUT:

    - ``components``, ``parameter`` -- as :mod:`sage_affeq._input` delivers them
    - ``normal`` -- returns the normal form, or refuses
    - ``range`` -- ``(a, b)``, ``(t, a, b)`` or ``None``
    - ``options`` -- as for ``parametric_plot``

    EXAMPLES::

        sage: from sage_affeq import ParametricCurve
        sage: from sage_affeq._display.curves import curve_picture
        sage: C = ParametricCurve([x, tan(x)])
        sage: picture = curve_picture(C._components, x, C._normal, (0, 2*pi), {"color": "red"})
        sage: [(round(line.xdata[0], 0), round(line.xdata[-1], 0)) for line in picture]
        [(0.0, 1.0), (2.0, 5.0), (5.0, 6.0)]
    """
    _check(components, parameter)
    least = options.get("plot_points", 0)
    ends = None if range is None else _read_range(range, parameter)
    trace = typed_trace(components, parameter, normal, ends, 0 if least == "automatic" else int(least))
    if not trace.stretches and ends is not None:
        raise ValueError(f"the curve has no real arc over the range {range!r}; choose another, or leave it out")
    trace = _real(trace if trace.stretches else whole_trace(normal, trace))
    return trace_picture(trace, window(trace, ends is not None), options)


def trace_picture(
    trace: Trace, box: Box, options: dict[str, Any], under: Sequence[Any] = (), more: Sequence[Array] = ()
) -> Any:
    r"""
    Return the picture of a trace in a window, with some ``options`` as for ``parametric_plot``.

    It is drawn over the graphics ``under`` it, and leaves room for ``more`` points.

    EXAMPLES::

        sage: from sage_affeq import ParametricCurve
        sage: from sage_affeq._display.curves import Box, trace_picture
        sage: trace_picture(ParametricCurve([x, 1/x])._traces()[0], Box.around([[-2, -2], [2, 2]]), {})
        Graphics object consisting of 2 graphics primitives
    """
    options = {key: value for key, value in options.items() if key not in (*_UNUSED, "plot_points")}
    box = limited(box, options)
    lines = strokes(filling(trace, box, options), box)
    fill, color, alpha = options.pop("fill", False), options.pop("fillcolor", "gray"), options.pop("fillalpha", 0.5)
    parts = [drawing.face(line, "gray" if color == "automatic" else color, alpha) for line in lines if fill]
    if len(box.low) == 2:
        shown = show_options(options)
        style = {"thickness": 1.5, **options}
    else:
        style = {"thickness": 2, **{key: options.pop(key) for key in _SPACE_STYLE if key in options}}
        shown = options
    drawn = Box.around(*lines, *more) if lines else box
    return drawing.picture([*parts, *under, *drawing.lines(lines, **style)], drawn, shown)
