r"""
Arcs that stay formulas

A *track* is a formula over a range on which it is real and analytic. Two of them share a part exactly when they share a
*generic* point: one whose parameter is a transcendental that has nothing to do with either formula. An equation between
constants that holds for such a number is an identity.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from math import prod
from typing import Any

from sage.all import QQ, SR, zeta

from ..._algebra.matrices import Matrix
from ..._input.parts import Formula
from ..._numbers import elementary
from ..._numbers.constant import ZERO, Constant
from ..._numbers.reading import constant, function_name
from ..._support.errors import UnsupportedCurveError
from ..exponential.form import ExponentialForm
from ..parametric import charts
from ..parametric.normal import Charted
from ..rational.form import RationalForm
from ..real.atoms import is_arithmetic, nodes
from ..real.folds import folds
from ..real.functions import POLES, SMOOTH
from ..real.intervals import enclosure, span, vanishes
from ..real.limits import limit
from ..real.points import End, between, end, inside, interval, is_symbolic, shown
from ..real.zeros import zeros
from .intervals import IDENTITY, Span, branches, is_single_valued, pushed, straightened, value

# The affine coordinates of a point.
Point = Sequence[Constant]
# Past this many halvings of its range, a track is not shown to miss a point.
_MAX_HALVINGS = 1500
_MEROMORPHIC = (SMOOTH | set(POLES)) - {"arctan", "arcsinh", "Ei"}


def generic(start: End, stop: End) -> Constant:
    r"""
    Return a generic number between two ends.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: from sage_affeq._shapes.pieces.tracks import generic
        sage: generic(ZERO, ONE)
        ~(0.685357+0i)
    """
    unit = constant(zeta(QQ((17, 7))))
    if is_symbolic(start) or is_symbolic(stop):
        middle = end(between(start, stop))
        return middle + (end(between(middle, stop)) - middle) * unit / 2
    low, high = (x / unit if isinstance(x, Constant) else x for x in (start, stop))
    return unit * (between(low, high) or between(ZERO, high))


def are_equal(first: Point, second: Point) -> bool:
    r"""
    Return whether two points are equal. Those that balls tell apart need no common field.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._shapes.pieces.tracks import are_equal
        sage: PI = constant(pi)
        sage: are_equal([ONE, PI], [ONE, PI]), are_equal([ONE, PI], [ONE, ONE])
        (True, False)
    """
    near = len(first) == len(second) and all(x.ball(512).overlaps(y.ball(512)) for x, y in zip(first, second))
    return near and all(x == y for x, y in zip(first, second))


def homogeneous_point(form: Any, z: Constant) -> list[Constant]:
    r"""
    Return the `P_i` of a rational or an exponential form at a parameter.

    EXAMPLES::

        sage: from sage_affeq import Arc
        sage: from sage_affeq._numbers.constant import ZERO
        sage: from sage_affeq._shapes.pieces.tracks import homogeneous_point
        sage: wave = Arc([x, sin(x)], (x, 0, oo))._normal().form.strands[0].tracks[0]
        sage: homogeneous_point(wave.normal.form, ZERO)
        [1, 0, 0]
    """
    if isinstance(form, RationalForm):
        return [value(charts.Ratio(form.field, f, f.parent().one()), z) or ZERO for f in form.polynomials]
    bases = [z, *(elementary.exp(sum((c * z**k for k, c in enumerate(g, 1)), ZERO), True) for g in form.basis)]
    return [
        sum((prod((x**k for x, k in zip(bases, key)), start=c) for key, c in row.items()), ZERO) for row in form.rows
    ]


def _is_meromorphic(f: Any) -> bool:
    r"""
    Return whether the outermost operation of an expression is known to have no branches.

    EXAMPLES::

        sage: from sage_affeq._shapes.pieces.tracks import _is_meromorphic
        sage: [_is_meromorphic(f) for f in (1/x, sqrt(x), tan(x), arctan(x), bessel_J(1, x), bessel_J(1/3, x))]
        [True, False, True, False, True, False]
    """
    name = function_name(f)
    if name in ("bessel_J", "bessel_I"):
        return (order := constant(f.operands()[0]).rational()) is not None and bool(order.is_integer())
    return is_arithmetic(f) or name in _MEROMORPHIC


class Track:
    r"""
    The points of symbolic ``components`` for ``t`` between ``start`` and ``end``; ``normal`` is that of their carrier.

    If ``broken``, there are infinitely many poles in the range.

    EXAMPLES::

        sage: from sage_affeq import Arc
        sage: wave = Arc([x, sin(x)], (x, 0, oo))._normal().form.strands[0].tracks[0]
        sage: wave.components, wave.start, wave.end
        ([x, sin(x)], 0, +Infinity)
    """

    def __init__(
        self, components: Sequence[Any], t: Any, start: End, stop: End, normal: Charted, broken: bool = False
    ) -> None:
        r"""
        Record the data.

        TESTS::

            sage: from sage_affeq import Arc
            sage: wave = Arc([x, sin(x)], (x, 0, oo))._normal().form.strands[0].tracks[0]
            sage: wave.broken
            False
        """
        self.components, self.t, self.start, self.end = components, t, start, stop
        self.normal, self.broken = normal, broken

    def over(self, start: End, stop: End) -> Track:
        r"""
        Return the same formula over another range.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: from sage_affeq._numbers.constant import ONE, ZERO
            sage: wave = Arc([x, sin(x)], (x, 0, oo))._normal().form.strands[0].tracks[0]
            sage: wave.over(ZERO, ONE).end
            1
        """
        if start is self.start and stop is self.end:
            return self
        return Track(self.components, self.t, start, stop, self.normal, self.broken)

    def point(self, x: Constant) -> list[Constant]:
        r"""
        Return the point at a parameter inside the range.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: from sage_affeq._numbers.reading import constant
            sage: wave = Arc([x, sin(x)], (x, 0, oo))._normal().form.strands[0].tracks[0]
            sage: PI = constant(pi)
            sage: wave.point(PI/2)
            [~(1.5708+0i), 1]
        """
        return [constant(SR(f).subs({self.t: shown(x)})) for f in self.components]

    def box(self, x: Constant) -> list[Any]:
        r"""
        Return intervals around the coordinates of the point at a parameter inside the range.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: from sage_affeq._numbers.constant import ONE
            sage: wave = Arc([x, sin(x)], (x, 0, oo))._normal().form.strands[0].tracks[0]
            sage: [1 in y for y in wave.box(ONE)]
            [True, False]
        """
        return [enclosure(SR(f), self.t, interval(x)) for f in self.components]

    def refusal(self, what: str) -> UnsupportedCurveError:
        r"""
        Return the error for a question about the track that is left open.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: wave = Arc([x, sin(x)], (x, 0, oo))._normal().form.strands[0].tracks[0]
            sage: str(wave.refusal("where it ends")).split(";")[0]
            'for the arc (x, sin(x)) it is not decided where it ends'
        """
        return UnsupportedCurveError(
            f"for the arc {tuple(self.components)} it is not decided {what}; give it a bounded range, write both "
            "shapes with the same parameter, or use a tolerance"
        )

    @cached_property
    def is_unbranched(self) -> bool:
        r"""
        Whether neither the formula nor the chart has a branch to choose.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: wave = Arc([x, sin(x)], (x, 0, oo))._normal().form.strands[0].tracks[0]
            sage: wave.is_unbranched
            True
        """
        parts = (x for f in self.components for x in nodes(SR(f)) if x.has(self.t) and x.operands())
        return all(map(_is_meromorphic, parts)) and is_single_valued(self.normal.chart)

    @cached_property
    def chart(self) -> Sequence[charts.Step] | None:
        r"""
        The carrier's chart on the branches that this track takes, or ``None`` if none are shown to fit.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: wave = Arc([x, sin(x)], (x, 0, oo))._normal().form.strands[0].tracks[0]
            sage: wave.chart
            []
        """
        if self.is_unbranched:
            return self.normal.chart
        if isinstance(self.normal.form, (RationalForm, ExponentialForm)):
            x = generic(self.start, self.end)
            for chart in branches(self.normal.chart):
                with suppress(UnsupportedCurveError, ZeroDivisionError):
                    below, *above = homogeneous_point(self.normal.form, charts.value(chart, x))
                    if are_equal([c / below for c in above], self.point(x)):
                        return chart
        return None

    @cached_property
    def spans(self) -> list[Span] | None:
        r"""
        The values of the carrier's parameter, or ``None`` if the chart does not show them.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: wave = Arc([x, sin(x)], (x, 0, oo))._normal().form.strands[0].tracks[0]
            sage: [x[:2] for x in wave.spans]
            [(0, +Infinity)]
        """
        # Only a conic can afford ends that are high powers of one generator.
        eager = isinstance(self.normal.form, RationalForm) and self.normal.form.degree > 2
        with suppress(*[] if self.is_unbranched else [UnsupportedCurveError]):
            return None if self.chart is None else pushed(Span(self.start, self.end, IDENTITY), self.chart, eager)
        return None

    def _may_vanish(self, f: Any, x: Constant) -> bool:
        r"""
        Return whether an interval around the value of an expression at a parameter holds zero.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: from sage_affeq._numbers.constant import ONE
            sage: from sage_affeq._numbers.reading import constant
            sage: wave = Arc([x, sin(x)], (x, 0, oo))._normal().form.strands[0].tracks[0]
            sage: PI = constant(pi)
            sage: wave._may_vanish(sin(x), PI), wave._may_vanish(sin(x), ONE)
            (True, False)
        """
        return bool(enclosure(SR(f), self.t, interval(x, 256)).contains_zero())

    def common_zeros(self, equations: Sequence[Any]) -> list[Constant] | None:
        r"""
        Return some parameters, among which are all where the expressions vanish; ``None`` if none can be solved.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: wave = Arc([x, sin(x)], (x, 0, oo))._normal().form.strands[0].tracks[0]
            sage: wave.common_zeros([x - 1, x^2 - 1]), wave.common_zeros([x + exp(x) - 3])
            ([1], None)
        """
        equations = sorted(map(SR, equations), key=lambda f: (not f.is_polynomial(self.t), len(str(f))))
        for f in equations:
            with suppress(UnsupportedCurveError):
                if not vanishes(f, self.t, self.start, self.end):
                    slope = f.derivative(self.t)
                    if slope.has(self.t) or not f.is_polynomial(self.t) or not constant(slope):
                        found = zeros(f, self.t, self.start, self.end)
                    else:
                        # This root is known to be real, which is costly to prove of a generic number with radicals.
                        found = inside([-constant(f.subs({self.t: 0})) / constant(slope)], self.start, self.end)
                    return [x for x in found if all(self._may_vanish(g, x) for g in equations)]
        return None

    def _has_no_zero(self, equations: Sequence[Any]) -> bool:
        r"""
        Return whether halving the range shows that some expressions never vanish together.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: wave = Arc([x, sin(x)], (x, 0, oo))._normal().form.strands[0].tracks[0]
            sage: wave._has_no_zero([x + exp(x) - 3, x - 2]), wave._has_no_zero([x - 2])
            (True, False)
        """
        if (
            is_symbolic(self.start)
            or is_symbolic(self.end)
            or any(len({self.t, *f.variables()}) > 1 for f in equations)
        ):
            return False
        ranges = [(span(self.start, self.end), 0)]
        for _ in range(_MAX_HALVINGS):
            part, depth = ranges.pop()
            if all(enclosure(f, self.t, part).contains_zero() for f in equations):
                low, high = part.endpoints()
                middle = (low + high) / 2
                if low.is_infinity() or high.is_infinity():
                    middle = min(2 * high - 1, 0) if low.is_infinity() else max(2 * low + 1, 0)
                    middle = 0 if low.is_infinity() and high.is_infinity() else middle
                if depth > 100:
                    return False
                ranges += [(part.parent()(low, middle), depth + 1), (part.parent()(middle, high), depth + 1)]
            if not ranges:
                return True
        return False

    def parameters(self, point: Point) -> list[Constant]:
        r"""
        Return the parameters inside the range at which the track passes through a point, or refuse.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: from sage_affeq._numbers.constant import ONE, ZERO
            sage: from sage_affeq._numbers.reading import constant
            sage: wave = Arc([x, sin(x)], (x, 0, oo))._normal().form.strands[0].tracks[0]
            sage: PI = constant(pi)
            sage: wave.parameters([PI, ZERO]), wave.parameters([PI, ONE])
            ([~(3.14159+0i)], [])
        """
        equations = [SR(f) - shown(c) for f, c in zip(self.components, point)]
        plain = any(f.is_polynomial(self.t) and f.has(self.t) for f in equations)
        if not plain and not self.broken and self._has_no_zero(equations):
            return []
        found = self.common_zeros([f for f in equations if f.is_polynomial(self.t)] if self.broken else equations)
        if found is None:
            raise self.refusal("whether it passes through a point of another")
        return [x for x in found if are_equal(self.point(x), point)]

    @cached_property
    def folds(self) -> list[Constant]:
        r"""
        Some parameters, among which are all where the track turns back on itself.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: wave = Arc([x, sin(x)], (x, 0, oo))._normal().form.strands[0].tracks[0]
            sage: wave.folds
            []
        """
        return folds(Formula(tuple(self.components), self.t, shown(self.start), shown(self.end)))

    def _limit(self, x: End, side: int) -> list[Constant] | None:
        r"""
        Return the point that the track tends to from one side of a parameter, or ``None`` if there is no finite one.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: from sage_affeq._numbers.constant import ZERO
            sage: wave = Arc([x, sin(x)], (x, 0, oo))._normal().form.strands[0].tracks[0]
            sage: wave._limit(ZERO, 1), wave._limit(oo, -1)
            ([0, 0], None)
        """
        found: list[Any] = []
        open_question = None
        for f in self.components:
            try:
                found.append(limit(f, self.t, x, side))
            except UnsupportedCurveError as error:
                open_question = error
            if found and not isinstance(found[-1], Constant):
                return None
        if open_question:
            raise open_question
        return found

    @cached_property
    def limits(self) -> list[list[Constant] | None]:
        r"""
        The points at which the track starts and ends, each ``None`` if it has no finite limit there.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: wave = Arc([x, sin(x)], (x, 0, oo))._normal().form.strands[0].tracks[0]
            sage: wave.limits
            [[0, 0], None]
        """
        return [self._limit(self.start, 1), self._limit(self.end, -1)]

    @cached_property
    def lines(self) -> list[Span] | None:
        r"""
        The ``spans`` as parts of lines, if the carrier is exponential: then its witnesses are all changes of parameter.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: wave = Arc([x, sin(x)], (x, 0, oo))._normal().form.strands[0].tracks[0]
            sage: [x[:2] for x in wave.lines]
            [(0, +Infinity)]
        """
        if not isinstance(self.normal.form, ExponentialForm) or self.spans is None:
            return None
        parts = [straightened(span) for span in self.spans]
        return None if None in parts else [x for part in parts for x in part or ()]

    @cached_property
    def ends(self) -> list[list[Constant]] | None:
        r"""
        The finite points at which the track ends, or ``None`` unless it is shown never to turn back.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: wave = Arc([x, sin(x)], (x, 0, oo))._normal().form.strands[0].tracks[0]
            sage: wave.ends
            [[0, 0]]
        """
        form, identity = self.normal.form, Matrix.identity(len(self.components) + 1)
        if self.lines and len(self.lines) == 1 and len(list(form.witnesses(form, identity))) == 1:
            ((start, stop, frame),) = self.lines
            points = [
                homogeneous_point(form, value(frame, x) or ZERO) for x in (start, stop) if isinstance(x, Constant)
            ]
            if all(map(any, points)):
                return [[x / point[0] for x in point[1:]] for point in points if point[0]]
        return None if self.folds else list(filter(None, self.limits))

    @cached_property
    def stops(self) -> list[list[Constant]]:
        r"""
        Some finite points, among which are all where the track ends or turns back.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: wave = Arc([x, sin(x)], (x, 0, oo))._normal().form.strands[0].tracks[0]
            sage: wave.stops
            [[0, 0]]
        """
        return [*filter(None, self.limits), *map(self.point, self.folds)] if self.ends is None else self.ends
