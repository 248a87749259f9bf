r"""
From Bézier arcs and formulas to a normal form
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from sage.all import QQ, SR, Integer, Rational

from ..._geometry.forms import Normal
from ..._input.parts import ControlPolygon, Formula, Part
from ..._numbers.constant import Constant
from ..._numbers.field import RATIONALS
from ..._numbers.reading import constant
from ..._support.errors import UnsupportedCurveError
from ..parametric import normal as parametric
from ..parametric import typed
from ..rational.form import RationalForm
from ..real.angles import in_tangents, is_in_tangents
from ..real.bezier import is_turned
from ..real.points import End, compare, end, shown
from ..real.stretches import has_switch, period, stretches
from .arcs import Trace, maximal_arcs
from .form import PiecesForm
from .intervals import Interval, union
from .outline import OutlineForm
from .polygons import Polygon, maximal_polygons
from .strands import strands_of
from .tracing import bezier_traces, track_traces
from .tracks import Track


def _rational_polygon(part: Part) -> Polygon | None:
    r"""
    Return the control points of a polynomial Bézier arc over the rationals, and ``None`` for any other part.

    EXAMPLES::

        sage: from sage_affeq._input.parts import ControlPolygon
        sage: from sage_affeq._shapes.pieces.normal import _rational_polygon
        sage: tuple(_rational_polygon(ControlPolygon(((0, 1), (a, 2)), (3, 3))) for a in (1/2, pi))
        (((0, 1), (1/2, 2)), None)
    """
    if not isinstance(part, ControlPolygon):
        return None
    numbers = [x for point in (*part.points, part.weights or ()) for x in point]
    if part.weights is None and all(type(x) is Rational for x in numbers):
        return part.points
    if not all(isinstance(x, (Rational, Integer, int)) for x in numbers) or len(set(part.weights or [1])) > 1:
        return None
    return tuple(tuple(map(QQ, point)) for point in part.points)


def _stretches(formula: Formula) -> Iterator[tuple[Formula, bool]]:
    r"""
    Yield the stretches of a formula, each with whether it may hold poles.

    EXAMPLES::

        sage: from sage_affeq._input.parts import Formula
        sage: from sage_affeq._shapes.pieces.normal import _stretches
        sage: [(part.start, broken) for part, broken in _stretches(Formula((x, tan(x)), x, -oo, oo))]
        [(-Infinity, True)]
    """
    if formula.parameter.parent() is not SR:
        yield from ((part, True) for part in stretches(formula, poles=False))
        return
    try:
        found = [(part, False) for part in stretches(formula)]
    except UnsupportedCurveError:
        if has_switch(formula.components):
            raise
        found = [(part, True) for part in stretches(formula, poles=False)]
    yield from found


def _tracks(formulas: Sequence[Formula]) -> Iterator[Track]:
    r"""
    Yield the tracks of some formulas. Those that are written alike are joined, and cut down to one period.

    EXAMPLES::

        sage: from sage_affeq._input.parts import Formula
        sage: from sage_affeq._shapes.pieces.normal import _tracks
        sage: [(y.start, y.end) for y in _tracks([Formula((x, exp(x)), x, 0, 2), Formula((x, exp(x)), x, 1, 3)])]
        [(0, 3)]
    """
    alike: dict[tuple[str, bool], list[Formula]] = {}
    for formula in formulas:
        for part, broken in _stretches(formula):
            same = alike.setdefault((str(part[:2]), broken), [])
            if same and not all(map(_is_same, same[0].components, part.components)):
                same = alike[str(len(alike)), broken] = []
            same.append(part)
    for (_, broken), parts in alike.items():
        components, t = parts[0][:2]
        length, track = period(*typed.symbolic(components, t)), None
        for start, stop in _joined(parts, broken):
            if length is not None and isinstance(start, Constant) and compare(start + length, stop) < 0:
                stop = start + length
            if track is None or not track.is_unbranched:
                track = _track(components, t, start, stop, broken)
            yield track.over(start, stop)


def _track(components: Sequence[Any], t: Any, start: End, stop: End, broken: bool) -> Track:
    r"""
    Return the track of a stretch. The carrier is that of the formula as a whole, if the stretch is seen to lie on it.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: from sage_affeq._shapes.pieces.normal import _track
        sage: _track((x, sqrt(x)), x, ZERO, ONE, False).normal.form
        RationalForm([1, z^2, z])
    """
    written = typed.symbolic(components, t)
    with suppress(UnsupportedCurveError):
        track = Track(*written, start, stop, parametric.normal_form(components, t), broken)
        if track.chart is not None:
            return track
    return Track(*written, start, stop, parametric.normal_form(components, t, between=(start, stop)), broken)


def _is_same(first: Any, second: Any) -> bool:
    r"""
    Return whether two components that print alike are the same; algebraic numbers print only some digits.

    EXAMPLES::

        sage: from sage_affeq._shapes.pieces.normal import _is_same
        sage: _is_same(sin(x), sin(x))
        True
    """
    if first.parent() is not second.parent():
        return False
    return bool(first.is_trivially_equal(second) if first.parent() is SR else first == second)


def _joined(parts: Sequence[Formula], broken: bool) -> list[Interval]:
    r"""
    Return the ranges of some stretches of one formula, joined where they overlap, or touch where it is analytic.

    EXAMPLES::

        sage: from sage_affeq._input.parts import Formula
        sage: from sage_affeq._shapes.pieces.normal import _joined
        sage: _joined([Formula((x, log(x)), x, 0, 1), Formula((x, log(x)), x, 1, 2)], False)
        [(0, 2)]
    """
    ranges, first = [(end(x.start), end(x.end)) for x in parts], parts[0]
    if len(parts) > 1:
        joined = [first._replace(start=shown(start), end=shown(stop)) for start, stop in union(ranges)]
        cut = [part for x in joined for part in stretches(x, poles=not broken)]
        if all(all(map(_is_same, part.components, first.components)) for part in cut):
            return [(end(part.start), end(part.end)) for part in cut]
    return ranges


def normal_form(parts: Sequence[Part]) -> Normal:
    r"""
    Return the normal form of a union of exact parts.

    EXAMPLES::

        sage: from sage_affeq._input.parts import ControlPolygon, Formula
        sage: from sage_affeq._shapes.pieces.normal import normal_form
        sage: parts = [ControlPolygon(((0, 0), (1, 0))), ControlPolygon(((1, 0), (3, 0)))]
        sage: normal_form(parts).form.points
        [(0, 0), (3, 0)]
        sage: normal_form([Formula((x, sqrt(-1 - x^2)), x, 0, 1)])
        Traceback (most recent call last):
        ...
        ValueError: there is no real point, or only isolated ones; give a range on which the formula is real
    """
    polygons = list(map(_rational_polygon, parts))
    if None not in polygons and (maximal := maximal_polygons(filter(None, polygons))):
        return Normal(OutlineForm(maximal), [RATIONALS])
    traces: list[Trace] = []
    controls = [part for part in parts if isinstance(part, ControlPolygon)]
    read = in_tangents if is_turned(controls) else constant
    for points, weights in controls:
        traces += bezier_traces([list(map(read, point)) for point in points], weights and list(map(read, weights)))
    tracks = []
    for track in _tracks([part for part in parts if isinstance(part, Formula)]):
        if isinstance(track.normal.form, RationalForm):
            traces += track_traces(track)
        else:
            tracks.append(track)
    if not traces and not tracks:
        raise ValueError("there is no real point, or only isolated ones; give a range on which the formula is real")
    arcs = maximal_arcs(traces)
    # Every step with conics rests on tests for zero alone, so the tangents of odd angles in them can hide no map.
    fields = [x.controls.field for x in arcs if tracks or x.degree > 2 or not is_in_tangents(x.controls.field)]
    fields += [field for x in tracks for field in x.normal.fields]
    fields += [y.field for x in tracks for y in (x.start, x.end) if isinstance(y, Constant)]
    return Normal(PiecesForm(arcs, strands_of(tracks)), list(dict.fromkeys(fields)))
