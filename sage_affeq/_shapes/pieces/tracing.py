r"""
Which part of a rational curve a Bézier arc or a formula traces
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from sage.all import Infinity

from ..._algebra.polynomials import evaluate_form, from_constants, to_constants
from ..._numbers.constant import ZERO, Constant
from ..._numbers.extensions import compositum, moved
from ..._numbers.factoring import gcd
from ..._numbers.field import Field
from ..parametric.charts import Ratio
from ..parametric.parameter_change import real_form
from ..rational.form import RationalForm
from ..rational.luroth import make_proper
from ..real.points import End, between, end, inside
from ..real.zeros import real_roots
from .arcs import RationalArc, Trace
from .intervals import Interval, Span, degree, image
from .tracks import Point, Track, generic, homogeneous_point


def _proper(form: RationalForm, start: End, stop: End) -> Trace:
    r"""
    Return what a form with coprime real polynomials traces over an interval.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._shapes.pieces.tracing import _proper
        sage: from sage_affeq._shapes.rational.form import RationalForm
        sage: z = RATIONALS.polynomials.gen()
        sage: _proper(RationalForm(RATIONALS, [z^0, z^2, z^4]), -ONE, 2*ONE)
        Trace(form=RationalForm([1, z, z^2]), intervals=[(0, 1), (0, 4)])
    """
    form, fractions = make_proper(form)
    intervals = [(start, stop)]
    for fraction in fractions:
        intervals = [x for given in intervals for x in image(Ratio(form.field, *fraction), *given)]
    return Trace(form, intervals)


def common_divisor(field: Field, polynomials: Sequence[Any]) -> Any:
    r"""
    Return the greatest common divisor of some polynomials, which is zero if they all are.

    EXAMPLES::

        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._shapes.pieces.tracing import common_divisor
        sage: z = RATIONALS.polynomials.gen()
        sage: common_divisor(RATIONALS, [0*z, z^2 - 1, z^3 - 1])
        z - 1
    """
    found = field.polynomials.zero()
    for f in polynomials:
        # Singular's gcd knows no relations among special values, but Euclid's would meet them as tests for zero.
        while field.is_opaque and f and found and found.degree():
            found, f = f, found % f
        found = gcd(field, found, f) if f and found.degree() else found
    return found


def bezier_traces(points: Sequence[Point], weights: Sequence[Constant] | None) -> list[Trace]:
    r"""
    Return the trace of a Bézier arc, or none if it is a point.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: from sage_affeq._shapes.pieces.tracing import bezier_traces
        sage: bezier_traces([[ZERO], [ONE], [2*ONE]], None)
        [Trace(form=RationalForm([z + 1, 2*z]), intervals=[(0, +Infinity)])]
    """
    arc = RationalArc.bezier(points, weights)
    form = arc.form
    if arc.degree <= 2 and len(arc.controls.pivots()) > arc.degree:
        return [Trace(form, [(ZERO, Infinity)])]
    common = common_divisor(form.field, form.polynomials)
    form = RationalForm(form.field, [f // common for f in form.polynomials])
    return [_proper(form, ZERO, Infinity)] if form.degree > 0 else []


def span_trace(form: RationalForm, span: Span) -> Trace:
    r"""
    Return what a proper form traces over a span of its parameter, where its points are real.

    EXAMPLES::

        sage: from sage_affeq import Arc
        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: from sage_affeq._shapes.parametric.charts import Ratio
        sage: from sage_affeq._shapes.pieces.intervals import Span
        sage: from sage_affeq._shapes.pieces.tracing import span_trace
        sage: arch = Arc.bezier([(0, 0), (1, 2), (2, 0)])._normal().form.general.arcs[0]
        sage: span_trace(arch.form, Span(ZERO, ONE, Ratio.of([ZERO, ZERO, -ONE])))
        Trace(form=RationalForm([z^2 - 2*z + 1, 2*z^2 - 2*z, -4*z]), intervals=[(0, 1)])
    """
    field = compositum(form.field, span.ratio.field)
    inner = moved([span.ratio.above, span.ratio.below], span.ratio.field, field)
    composed = [evaluate_form(f, form.degree, *inner) for f in form.over(field).polynomials]
    unit = ~composed[0].leading_coefficient()
    form = RationalForm(*from_constants([to_constants(field, f * unit) for f in composed]))
    return Trace(form, [span[:2]]) if degree(span.ratio) == 1 else _proper(form, *span[:2])


def _parameters(form: RationalForm, point: Point | None) -> list[End]:
    r"""
    Return the real parameters of a point on a real form, or all its real poles for ``None``.

    EXAMPLES::

        sage: from sage_affeq import Arc
        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: from sage_affeq._shapes.pieces.tracing import _parameters
        sage: arch = Arc.bezier([(0, 0), (1, 2), (2, 0)])._normal().form.general.arcs[0]
        sage: _parameters(arch.form, [2*ONE, ZERO]), _parameters(arch.form, None)
        ([+Infinity], [-1])
    """
    field, values = from_constants([{0: x} for x in point or ()])
    common = compositum(field, form.field)
    below, *others = form.over(common).polynomials
    equations = [f - below * x for f, x in zip(others, moved(values, field, common))] if point else [below]
    divisor = common_divisor(common, equations)
    found = real_roots(to_constants(common, divisor)) if divisor.degree() > 0 else []
    return found + [Infinity] * all(f.degree() < form.degree for f in equations)


def _cells(form: RationalForm, track: Track) -> list[Interval]:
    r"""
    Return the intervals of a real proper form that a track on it covers, if it does not turn back.

    They end at poles or at parameters of the track's limits, and one point decides each part between those.

    EXAMPLES::

        sage: from sage_affeq._input.parts import Formula
        sage: from sage_affeq._shapes.pieces.normal import _tracks
        sage: from sage_affeq._shapes.pieces.tracing import _cells
        sage: half = next(_tracks([Formula((x, x^2), x, 0, oo)]))
        sage: _cells(half.normal.form, half)
        [(0, +Infinity)]
    """
    poles = _parameters(form, None)
    limits = [_parameters(form, point) for point in track.limits if point]
    cuts = [*poles, *(x for some in limits for x in some)]
    cells = list(pairwise([-Infinity, *inside(cuts, -Infinity, Infinity), Infinity]))
    places = _parameters(form, track.point(end(between(track.start, track.end))))
    seen = [cell for cell in cells if len(places) == 1 and inside(places, *cell)]
    if seen and all(isinstance(x, Constant) for x in cuts) and not all(isinstance(x, Constant) for x in seen[0]):
        seen = [cells[0], cells[-1]]
    if seen and poles and all(len(some) == 1 for some in limits):
        # The track can neither wind nor pass a cut.
        return seen
    return [cell for cell in cells if any(cell is x for x in seen) or track.parameters(_simple_point(form, *cell))]


def _simple_point(form: RationalForm, start: End, stop: End) -> Point:
    r"""
    Return a point of a real form, over an interval without poles, that has no other real parameter.

    EXAMPLES::

        sage: from sage_affeq import Arc
        sage: from sage_affeq._numbers.constant import ZERO
        sage: from sage_affeq._shapes.pieces.tracing import _simple_point
        sage: arch = Arc.bezier([(0, 0), (1, 2), (2, 0)])._normal().form.general.arcs[0]
        sage: _simple_point(arch.form, ZERO, oo)
        [1, 1]
    """
    while True:
        stop = end(between(start, stop))
        below, *above = homogeneous_point(form, stop)
        if len(_parameters(form, point := [x / below for x in above])) == 1:
            return point


def track_traces(track: Track) -> list[Trace]:
    r"""
    Return the traces of a track on a rational carrier.

    EXAMPLES::

        sage: from sage_affeq._input.parts import Formula
        sage: from sage_affeq._shapes.pieces.arcs import maximal_arcs
        sage: from sage_affeq._shapes.pieces.normal import _tracks
        sage: from sage_affeq._shapes.pieces.tracing import track_traces
        sage: half = next(_tracks([Formula((x, x^2), x, 0, oo)]))
        sage: [arc.landmarks for arc in maximal_arcs(track_traces(half))]
        [[[1, 0, 0]]]
    """
    form = track.normal.form
    assert isinstance(form, RationalForm)
    if track.spans is not None:
        return [span_trace(form, span) for span in track.spans]
    form = real_form(form)
    unit = ~form.polynomials[0].leading_coefficient()
    form = RationalForm(*from_constants([to_constants(form.field, f * unit) for f in form.polynomials]))
    if track.broken:
        raise track.refusal("where its poles are")
    if not form.coefficients.is_real() or not _parameters(form, track.point(generic(track.start, track.end))):
        raise track.refusal("on which curve it lies")
    parts = [track.over(*x) for x in pairwise([track.start, *track.folds, track.end])]
    for part in parts:
        if None in part.limits and not _parameters(form, None):
            # Without a limit or a fold, it winds round a closed curve for ever.
            return [Trace(form, [(-Infinity, Infinity)])]
    return [Trace(form, [cell for part in parts for cell in _cells(form, part)])]
