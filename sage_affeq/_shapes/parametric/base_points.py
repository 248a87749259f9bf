r"""
Where the principal branches of a curve's roots and logarithms are meant

That is at a real parameter at which their arguments are positive. A few simple numbers are tried first. Then one is
taken from each interval between the parameters at which an argument or the chart has a zero, a pole or a branch point,
so that a positive stretch is found however short it is. All of this is exact.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import combinations, pairwise

from sage.all import QQ

from ..._numbers import elementary
from ..._numbers.balls import precisions
from ..._numbers.constant import ONE, ZERO, Constant, I, distinct, rational
from ..._numbers.factoring import irreducible_factors
from ..._numbers.splitting import conjugate_roots
from ..._support.errors import UnsupportedCurveError
from ..._support.types import Rational
from . import charts

_TRIAL_POINTS = [QQ(x) for x in ("1/2", 1, 2, "-1/2", -2, 3, "1/3", 5, -5, "1/10", 10, 100, -100, 10000, -10000)]


def _trials_beside_symbols(functions: Sequence[charts.Ratio]) -> list[Constant]:
    r"""
    Return real points between and beside those zeros and poles of the functions that depend on symbols.

    Signs there depend less on the symbols than at a fixed number: `a^2 - t^2` is positive at 0 for every `a`.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.substitution import Divisor
        sage: from sage_affeq._shapes.parametric.base_points import _trials_beside_symbols
        sage: ratio = Divisor.of(SR.var("a")^2 - x^2, x).ratio
        sage: _trials_beside_symbols([ratio])[0]
        0
    """
    ends = [
        x
        for ratio in functions
        for g in (ratio.above, ratio.below)
        for f in irreducible_factors(ratio.field, g)
        if f.degree() == 1 and (x := Constant(ratio.field, -f[0])).is_symbolic() and x.is_real()
    ]
    ends.sort(key=lambda x: -x.ball(128).real().mid())
    trials = [z for x, y in combinations(ends, 2) for z in ((x + y) / 2, x * 2 - y)]
    return trials + [x * k for x in ends for k in (2, QQ((1, 2)), 0, -1)]


def _zeros_and_poles(ratio: charts.Ratio) -> list[Constant]:
    r"""
    Return the finite zeros and poles of a rational function.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.substitution import Divisor
        sage: from sage_affeq._shapes.parametric.base_points import _zeros_and_poles
        sage: _zeros_and_poles(Divisor.of((x - 3)/(4 - x), x).ratio)
        [3, 4]
    """
    return [x for f in (ratio.above, ratio.below) for group in conjugate_roots(ratio.field, f) for x in group]


def _preimages(step: charts.Step, ends: Sequence[Constant]) -> list[Constant]:
    r"""
    Return the points that a step takes to some ``ends``, and those at which it has a pole or a branch point.

    Of an exponential, three periods are taken. A step that has no inverse gives none.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.base_points import _preimages
        sage: from sage_affeq._shapes.parametric.charts import Elementary
        sage: from sage_affeq._numbers.constant import ONE
        sage: _preimages(Elementary("power", ONE / 2), [ONE * 3])
        [0, 9]
    """
    if isinstance(step, charts.Ratio):
        return [x for y in ends or [ZERO] for x in _zeros_and_poles(step.then(charts.Ratio.of([-y, ONE])))]
    if not isinstance(step, charts.Elementary):
        return []
    if step.kind == "exp":
        turn = elementary.pi() * I * 2
        return [(elementary.log(x) + turn * k) / step.c for x in ends if x for k in (-1, 0, 1)]
    if step.kind == "log":
        return [ZERO, *(elementary.exp(step.c * x) for x in ends)]
    return [ZERO, *(elementary.power(x, ONE / step.c) for x in ends if x)]


def _between(ends: Sequence[Constant]) -> list[Rational]:
    r"""
    Return a simple rational number in each of the intervals into which the real ones among some numbers cut the line.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.base_points import _between
        sage: from sage_affeq._numbers.constant import I, rational
        sage: _between([rational(3), I, rational(4)]), _between([rational(0), rational(1/10^99)])[1] < 1/10^99
        ([2, 7/2, 5], True)
    """
    ends = distinct(ends)
    for precision in precisions():
        balls = [ball.real() for x in ends if (ball := x.ball(precision)).imag().contains_zero()]
        if all(x.is_finite() for x in balls) and not any(x.overlaps(y) for x, y in combinations(balls, 2)):
            break
    balls.sort(key=lambda x: x.mid())
    sides = [side.exact_rational() for x in balls for side in (x.lower(), x.upper())]
    gaps = list(pairwise([sides[0] - 2, *sides, sides[-1] + 2]))[::2] if sides else []
    return [_simplest((3 * x + y) / 4, (x + 3 * y) / 4) for x, y in gaps]


def _simplest(low: Rational, high: Rational) -> Rational:
    r"""
    Return a rational number between two others, whose denominator is the least possible power of 2.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.base_points import _simplest
        sage: _simplest(1/3, 2/5)
        3/8
    """
    bits = int((1 / (high - low)).ceil().nbits())
    while bits and (low * 2 ** (bits - 1)).ceil() <= high * 2 ** (bits - 1):
        bits -= 1
    return (low * 2**bits).ceil() / QQ(2**bits)


def trials(chart: Sequence[charts.Step], functions: Sequence[charts.Ratio]) -> Iterator[Constant]:
    r"""
    Yield real parameters, the simple ones first, that meet each interval on whose image the functions keep their signs.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.substitution import Divisor
        sage: from sage_affeq._shapes.parametric.base_points import trials
        sage: list(trials([], [Divisor.of((x - 30)/(31 - x), x).ratio]))
        [1/2, 1, 2, ..., 29, 61/2, 32]
    """
    if not chart:
        yield from _trials_beside_symbols(functions)
    yield from map(rational, _TRIAL_POINTS)
    ends = [x for ratio in functions for x in _zeros_and_poles(ratio)]
    for step in reversed(chart):
        ends = _preimages(step, distinct(ends))
    yield from map(rational, _between(ends))


def is_positive(x: Constant) -> bool:
    r"""
    Return whether a number is real and positive, with symbolic constants at their sample values.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.base_points import is_positive
        sage: from sage_affeq._numbers.constant import I, ONE
        sage: [is_positive(x) for x in (ONE, -ONE, ONE + I / 10^99)]
        [True, False, False]
    """
    return x.looks_real() and x.is_real() and x.sample_sign() > 0


def _starts_positive(chart: Sequence[charts.Step], functions: Sequence[charts.Ratio]) -> bool:
    r"""
    Return whether a chart is a root of a real Möbius map, and the functions are positive where that root is 0.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.base_points import _starts_positive
        sage: from sage_affeq._shapes.parametric.charts import Elementary, Ratio
        sage: from sage_affeq._numbers.constant import ONE
        sage: chart = [Ratio.of([ONE, ONE]), Elementary("power", ONE / 3)]
        sage: [_starts_positive(chart, [Ratio.of([ONE * k, ONE])]) for k in (2, 0, -2)]
        [True, False, False]
    """
    if len(chart) != 2 or not isinstance(chart[0], charts.Ratio) or getattr(chart[1], "kind", "") != "power":
        return False
    with suppress(ZeroDivisionError):
        return chart[0].is_real() and all(is_positive(charts.value([f], ZERO)) for f in functions)
    return False


def _merit(
    chart: Sequence[charts.Step], functions: Sequence[charts.Ratio], trial: Constant
) -> tuple[Constant, tuple[bool, bool]]:
    r"""
    Return the image of a parameter, whether the functions are positive there, and whether the way there is real.

    A zero or a pole raises a ``ZeroDivisionError``.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.substitution import Divisor
        sage: from sage_affeq._shapes.parametric.base_points import _merit, rational
        sage: [_merit([], [Divisor.of(x - 2, x).ratio], rational(k)) for k in (1, 3)]
        [(1, (False, True)), (3, (True, True))]
    """
    way = [trial]
    for step in chart:
        way.append(charts.value([step], way[-1]))
    values = [charts.value([f], way[-1]) for f in functions]
    if not all(values):
        raise ZeroDivisionError
    return way[-1], (all(map(is_positive, values)), all(x.looks_real() and x.is_real() for x in way))


def base_point(chart: Sequence[charts.Step], functions: Sequence[charts.Ratio]) -> Constant | None:
    r"""
    Return the image of a real parameter at which the functions are finite and nonzero, and if possible positive.

    Among equals, one is preferred whose way through the chart is real.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.substitution import Divisor
        sage: from sage_affeq._shapes.parametric.base_points import base_point
        sage: [base_point([], [Divisor.of(f, x).ratio]) for f in (x - 2, (x - 30)/(31 - x))]
        [3, 61/2]
    """
    # The image of any other point needs new radicals, and its signs turn on the sizes of the constants.
    if any(f.field.transcendentals for f in functions) and _starts_positive(chart, functions):
        return ZERO
    found: dict[tuple[bool, bool], Constant] = {}
    refusals = []
    try:
        for trial in trials(chart, functions):
            try:
                point, merit = _merit(chart, functions, trial)
            except ZeroDivisionError:
                continue
            except UnsupportedCurveError as error:
                refusals.append(error)
                continue
            if all(merit):
                return point
            found.setdefault(merit, point)
    except UnsupportedCurveError as error:
        refusals.append(error)
    # Only if every trial could be judged is it known that the functions are nowhere positive together.
    if refusals and (True, False) not in found:
        raise refusals[0]
    return found[max(found)] if found else None
