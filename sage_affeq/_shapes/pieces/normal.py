r"""
From Bézier arcs and formulas to a normal form
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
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
from ..real.points import compare, end, shown
from ..real.stretches import has_switch, period, stretches
from .arcs import Trace, maximal_arcs
from .form import PiecesForm
from .intervals import union
from .outline import OutlineForm
from .polygons import Polygon, maximal_polygons
from .strands import strands_of
from .tracing import bezier_traces, track_traces
from .tracks import Track


def _rational_polygon(part: Part) -> Polygon | None:
    r"""
    Return the control points of a polynomial Bézier arc over the rationals, and ``None`` for any other part.

    >>> _rational_polygon(ControlPolygon(((0, 1), (1/2, 2)), (3, 3))), _rational_polygon(ControlPolygon(((0,), (pi,))))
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

    >>> [(part.start, broken) for part, broken in _stretches(Formula((x, tan(x)), x, -oo, oo))]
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
    Yield the tracks of some formulas. Those that are written alike share a normal form, and are joined if they overlap.

    >>> [(y.start, y.end) for y in _tracks([Formula((x, exp(x)), x, 0, 2), Formula((x, exp(x)), x, 1, 3)])]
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
        normal = parametric.normal_form(components, t)
        components, t = (components, t) if t.parent() is SR else typed.symbolic(components, t)
        track, length = Track(components, t, None, None, normal, broken), period(components, t)
        ranges = [(end(x.start), end(x.end)) for x in parts]
        for start, stop in _joined(ranges, track):
            long = length is not None and isinstance(start, Constant) and compare(start + length, stop) < 0
            yield track.over(start, start + length if long else stop)


def _is_same(first: Any, second: Any) -> bool:
    r"""
    Return whether two components that print alike are the same; algebraic numbers print only some digits.

    >>> _is_same(sin(x), sin(x))
    """
    if first.parent() is not second.parent():
        return False
    return bool(first.is_trivially_equal(second) if first.parent() is SR else first == second)


def _joined(ranges: list[tuple[Any, Any]], track: Track) -> list[tuple[Any, Any]]:
    r"""
    Return some open ranges of one formula, joined where they overlap, or touch at a point where it is analytic.

    >>> _joined([(ZERO, ONE), (ONE, pi())], $wave)
    """
    if len(ranges) == 1:
        return ranges
    joined = [Formula(tuple(track.components), track.t, *map(shown, x)) for x in union(ranges)]
    parts = [part for x in joined for part in stretches(x, poles=not track.broken)]
    if all(all(map(_is_same, part.components, track.components)) for part in parts):
        return [(end(part.start), end(part.end)) for part in parts]
    return ranges


def normal_form(parts: Sequence[Part]) -> Normal:
    r"""
    Return the normal form of a union of exact parts.

    >>> square = [ControlPolygon(((0, 0), (1, 0))), ControlPolygon(((1, 0), (3, 0)))]
    >>> normal_form(square).form.points
    >>> normal_form([Formula((x, sqrt(-1 - x^2)), x, 0, 1)])
    """
    polygons = list(map(_rational_polygon, parts))
    if None not in polygons and (maximal := maximal_polygons(filter(None, polygons))):
        return Normal(OutlineForm(maximal), [RATIONALS])
    traces: list[Trace] = []
    for part in parts:
        if isinstance(part, ControlPolygon):
            weights = None if part.weights is None else list(map(constant, part.weights))
            traces += bezier_traces([list(map(constant, point)) for point in part.points], weights)
    tracks = []
    for track in _tracks([part for part in parts if isinstance(part, Formula)]):
        if isinstance(track.normal.form, RationalForm):
            traces += track_traces(track)
        else:
            tracks.append(track)
    if not traces and not tracks:
        raise ValueError("there is no real point, or only isolated ones; give a range on which the formula is real")
    arcs = maximal_arcs(traces)
    fields = [x.controls.field for x in arcs] + [field for x in tracks for field in x.normal.fields]
    fields += [y.field for x in tracks for y in (x.start, x.end) if isinstance(y, Constant)]
    return Normal(PiecesForm(arcs, strands_of(tracks)), list(dict.fromkeys(fields)))
