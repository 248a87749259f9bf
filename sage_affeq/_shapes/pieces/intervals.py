r"""
Intervals of a parameter, and their way through a chart

A *span* is an interval of a real variable `s`, with a rational function of `s`, perhaps complex, that gives the values
of some other parameter. Each step of a chart takes a span to spans, with no equation to solve but polynomial ones. That
undoes folding and winding.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cmp_to_key, partial
from itertools import count, islice, pairwise, product
from typing import NamedTuple

from sage.all import Infinity

from ..._algebra.polynomials import to_constants
from ..._numbers import elementary
from ..._numbers.constant import ONE, ZERO, Constant, I, rational, root_of_unity
from ..parametric.charts import Elementary, Ratio, Step
from ..real.points import End, between, compare, end, inside
from ..real.zeros import real_roots

Interval = tuple[End, End]
IDENTITY = Ratio.of([ZERO, ONE])
_MAX_BRANCHES = 18


class Span(NamedTuple):
    r"""
    The values of ``ratio`` between ``start`` and ``end``.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: from sage_affeq._shapes.pieces.intervals import IDENTITY, Span
        sage: Span(ZERO, ONE, IDENTITY).ratio.above
        z
    """

    start: End
    end: End
    ratio: Ratio


def union(intervals: Iterable[Interval]) -> list[Interval]:
    r"""
    Return the maximal intervals of a union of closed ones, in increasing order.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._shapes.pieces.intervals import union
        sage: PI = constant(pi)
        sage: union([(ONE, PI), (-oo, -ONE), (ZERO, ONE)])
        [(-Infinity, -1), (0, ~(3.14159+0i))]
    """
    found: list[Interval] = []
    rank = cmp_to_key(compare)
    for start, stop in sorted(intervals, key=lambda x: rank(x[0])):
        if not found or compare(start, found[-1][1]) > 0:
            found.append((start, stop))
        elif compare(stop, found[-1][1]) > 0:
            found[-1] = found[-1][0], stop
    return found


def gaps(start: End, stop: End, intervals: Iterable[Interval]) -> list[Interval]:
    r"""
    Return what some intervals leave of the one between two ends.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._shapes.pieces.intervals import gaps
        sage: PI = constant(pi)
        sage: gaps(ZERO, oo, [(ONE, PI), (-oo, ZERO)])
        [(0, 1), (~(3.14159+0i), +Infinity)]
    """
    found = []
    for low, high in union(intervals):
        if compare(low, stop) < 0 and compare(start, high) < 0:
            found += [(start, low)] if compare(start, low) < 0 else []
            start = high
    return found + ([(start, stop)] if compare(start, stop) < 0 else [])


def degree(ratio: Ratio) -> int:
    r"""
    Return the degree of a rational function.

    EXAMPLES::

        sage: from sage_affeq._shapes.pieces.intervals import IDENTITY, degree
        sage: degree(IDENTITY)
        1
    """
    return int(max(ratio.above.degree(), ratio.below.degree()))


def value(ratio: Ratio, x: End) -> Constant | None:
    r"""
    Return the value of a rational function, or ``None`` if it is infinite.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._shapes.parametric.charts import Ratio
        sage: from sage_affeq._shapes.pieces.intervals import value
        sage: PI = constant(pi)
        sage: f = Ratio.of([ONE, PI], [ZERO, ONE])
        sage: value(f, ZERO), value(f, oo) == PI
        (None, True)
    """
    parts = [to_constants(ratio.field, f) for f in (ratio.above, ratio.below)]
    if isinstance(x, Constant):
        above, below = (sum((c * x**k for k, c in part.items()), ZERO) for part in parts)
    else:
        above, below = (part.get(degree(ratio), ZERO) for part in parts)
    return (above / below).shrunk() if below else None


def image(ratio: Ratio, start: End, stop: End) -> list[Interval]:
    r"""
    Return the images under a real rational function of the parts of an interval on which it is finite and monotone.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: from sage_affeq._shapes.parametric.charts import Ratio
        sage: from sage_affeq._shapes.pieces.intervals import image
        sage: image(Ratio.of([ONE], [ZERO, ZERO, ONE]), -ONE, oo)
        [(1, +Infinity), (0, +Infinity)]
    """
    unit = ~ratio.below.leading_coefficient()
    above, below = ratio.above * unit, ratio.below * unit
    slope = above.derivative() * below - above * below.derivative()
    special = [x for f in (below, slope) if f.degree() > 0 for x in real_roots(to_constants(ratio.field, f))]
    found, signs = [], Ratio(ratio.field, slope, slope.parent().one())
    for a, b in pairwise([start, *inside(special, start, stop), stop]):
        rise = value(signs, end(between(a, b)) if slope.degree() > 0 else ZERO) or ZERO
        low, high = (value(ratio, x) for x in ((a, b) if rise.sign() > 0 else (b, a)))
        found.append((-Infinity if low is None else low, Infinity if high is None else high))
    return found


def straightened(span: Span) -> list[Span] | None:
    r"""
    Return the values of a span as spans of functions `as + b`, or ``None`` unless they lie on a line.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import I as J, ONE, ZERO
        sage: from sage_affeq._shapes.parametric.charts import Ratio
        sage: from sage_affeq._shapes.pieces.intervals import Span, straightened
        sage: [x[:2] for x in straightened(Span(-ONE, ONE, Ratio.of([ONE, ZERO, J])))]
        [(0, 1)]
    """
    ratio = span.ratio
    if (ratio.above.degree(), ratio.below.degree()) == (1, 0):
        return [span]
    outer = IDENTITY
    if not ratio.is_real():
        values = (x for k in count() if (x := value(ratio, rational(k))) is not None)
        first, *others = islice(values, degree(ratio) + 1)
        step = next(x - first for x in others if x != first)
        outer, ratio = Ratio.of([first, step]), ratio.then(Ratio.of([-first, ONE], [step]))
    return [Span(*x, outer) for x in union(image(ratio, *span[:2]))] if ratio.is_real() else None


def _exponential(span: Span, c: Constant, plain: bool = False, eager: bool = False) -> Span | None:
    r"""
    Return the values of `e^{cx}` on a span of `x = as + b`, or ``None`` unless they lie on a ray or a circle.

    The arc of the unit circle from `A` to `B` is `(Ah + Bs)/(h + s)` for `s > 0`, where `h = i(1 - B/A)`. If
    ``plain``, the function is free of `A` and `B`, and they go into the ends: that suits one that is yet to be folded.
    If ``eager``, so are the exponentials of the ends.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import I as J, ONE, ZERO
        sage: from sage_affeq._shapes.pieces.intervals import IDENTITY, Span, _exponential
        sage: _exponential(Span(-oo, ZERO, IDENTITY), ONE)[:2], _exponential(Span(ZERO, 7*ONE, IDENTITY), J)[:2]
        ((0, 1), (-Infinity, +Infinity))
    """
    above, _ = span.ratio.coefficients()
    rate, unit = above[1] * c, elementary.exp(above.get(0, ZERO) * c)
    real, exp = rate.is_real(), partial(elementary.exp, eager=eager)
    if not real and rate.real():
        return None
    ((low, high),) = image(Ratio.of([ZERO, rate if real else rate.imag()]), *span[:2])
    if real:
        start = exp(low) if isinstance(low, Constant) else ZERO
        return Span(start, exp(high) if isinstance(high, Constant) else high, Ratio.of([ZERO, unit]))
    if not (isinstance(low, Constant) and isinstance(high, Constant)) or compare(high - low, elementary.pi() * 2) >= 0:
        return Span(-Infinity, Infinity, Ratio.of([unit, unit * I], [ONE, -I]))
    if plain and not low.is_symbolic() and not high.is_symbolic():
        # The half tangent s gives (1 + is)/(1 - is). The variable is 1/(r - s), for a rational r off the arc.
        circle, turns = Ratio.of([unit, unit * I], [ONE, -I]), (exp(I * x) for x in (low, high))
        a, b = ((I * (ONE - w) / (w + 1)).shrunk() if w + 1 else None for w in turns)
        outside = (-Infinity if b is None else b, Infinity if a is None else a)
        r = rational(between(*outside) if compare(*outside) < 0 else between(b, Infinity))
        start, stop = (ZERO if s is None else ONE / (r - s) for s in (a, b))
        return Span(start, stop, Ratio.of([-ONE, r], [ZERO, ONE]).then(circle))
    first, turn = exp(I * low) * unit, exp(I * (high - low))
    h = (ONE - turn) * I
    return Span(ZERO, Infinity, Ratio.of([first * h, first * turn], [h, ONE]))


def _branch(span: Span, step: Elementary) -> Span | None:
    r"""
    Return the principal values of a logarithm or a power on a span, or ``None`` unless that runs once along a ray.

    For a logarithm, it may run along the unit circle instead, without passing `-1`.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import I as J, ONE, ZERO
        sage: from sage_affeq._shapes.parametric.charts import Elementary, Ratio
        sage: from sage_affeq._shapes.pieces.intervals import IDENTITY, Span, _branch
        sage: _branch(Span(-oo, -ONE, IDENTITY), Elementary("power", -ONE/2))[:2]
        (0, 1)
        sage: _branch(Span(ZERO, oo, Ratio.of([ONE, J], [ONE, -J])), Elementary("log", ONE))[:2]
        (0, ~(1.5708+0i))
    """
    above, _ = span.ratio.coefficients()
    unit = above[max(above)]
    plain = span.ratio.then(Ratio.of([ZERO, ONE / unit]))
    if not plain.is_real():
        tangent = span.ratio.then(Ratio.of([I, -I], [ONE, ONE]))
        if step.kind != "log" or not tangent.is_real() or len(parts := image(tangent, *span[:2])) > 1:
            return None
        low, high = (elementary.arg(I * x + 1 if isinstance(x, Constant) else I * compare(x, ZERO)) for x in parts[0])
        return Span(low, high, Ratio.of([ZERO, I * 2 / step.c]))
    parts = image(plain, *span[:2])
    if compare(parts[0][1], ZERO) <= 0:
        parts, unit = [(-high, -low) for low, high in parts], -unit
    if len(parts) > 1 or compare(parts[0][0], ZERO) < 0 or not (step.kind == "log" or step.c.is_real()):
        return None
    low, high = parts[0]
    if step.kind == "log":
        top = elementary.log(high) if isinstance(high, Constant) else high
        return Span(elementary.log(low) if low else -Infinity, top, Ratio.of([elementary.log(unit), ONE], [step.c]))
    if step.c.sign() < 0:
        low, high = ONE / high if isinstance(high, Constant) else ZERO, ONE / low if low else Infinity
    low, high = (elementary.power(x, step.c * step.c.sign()) if isinstance(x, Constant) else x for x in (low, high))
    return Span(low, high, Ratio.of([ZERO, elementary.power(unit, step.c)]))


def pushed(span: Span, chart: Sequence[Step], eager: bool = False) -> list[Span] | None:
    r"""
    Return the principal values of a chart on a span, or ``None`` if they are not found to be spans.

    The exponentials of the ends may be ``eager``, as in :func:`~sage_affeq._numbers.elementary.exp`.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: from sage_affeq._shapes.parametric.charts import Elementary, Ratio
        sage: from sage_affeq._shapes.pieces.intervals import IDENTITY, Span, pushed
        sage: chart = [Ratio.of([ZERO, ZERO, ONE]), Elementary("exp", -ONE)]
        sage: [x[:2] for x in pushed(Span(-oo, ONE, IDENTITY), chart)]
        [(0, 1)]
    """
    if not chart:
        return [span]
    step, found = chart[0], []
    moved: list[Span | None] = [None]
    if isinstance(step, Ratio):
        moved = [span._replace(ratio=span.ratio.then(step))]
    elif isinstance(step, Elementary) and step.kind == "exp":
        folded = any(isinstance(x, Ratio) and degree(x) > 1 for x in chart[1:2])
        moved = [_exponential(x, step.c, folded, eager) for x in straightened(span) or ()] or moved
    elif isinstance(step, Elementary) and step.kind in ("log", "power"):
        moved = [_branch(span, step)]
    for x in moved:
        if x is None or (rest := pushed(x, chart[1:], eager)) is None:
            return None
        found += rest
    return found


def branches(chart: Sequence[Step]) -> Iterator[list[Step]]:
    r"""
    Yield a chart, and then some others in which its roots and logarithms have other branches.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.parametric.charts import Elementary
        sage: from sage_affeq._shapes.pieces.intervals import branches
        sage: len(list(branches([Elementary("power", ONE/2), Elementary("log", ONE)])))
        6
    """
    choices = []
    for step in chart:
        turns = []
        if isinstance(step, Elementary) and step.kind == "log":
            turns = [Ratio.of([elementary.pi() * I * k / step.c, ONE]) for k in (2, -2)]
        elif isinstance(step, Elementary) and step.kind == "power" and (r := step.c.rational()) is not None:
            turns = [Ratio.of([ZERO, root_of_unity(r * k)]) for k in range(1, min(r.denominator(), _MAX_BRANCHES))]
        choices.append([[step], *([step, turn] for turn in turns)])
    return ([step for part in choice for step in part] for choice in islice(product(*choices), _MAX_BRANCHES))


def is_single_valued(chart: Sequence[Step]) -> bool:
    r"""
    Return whether a chart is made of rational functions and exponentials, so that it has no branch to choose.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.parametric.charts import Elementary
        sage: from sage_affeq._shapes.pieces.intervals import IDENTITY, is_single_valued
        sage: is_single_valued([IDENTITY, Elementary("log", ONE)])
        False
    """
    return all(isinstance(x, Ratio) or (isinstance(x, Elementary) and x.kind == "exp") for x in chart)
