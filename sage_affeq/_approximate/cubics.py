r"""
Cubic pieces that follow a Bézier arc, a formula or a Python function

Over each interval of the parameter, a cubic interpolates the curve at four nodes. An *estimator* bounds how far the two
are apart, and the intervals where that is too far are cut up.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import inf, log
from typing import Any, NamedTuple

import numpy as np

from .distance import bernstein, chebyshev
from .intervals import Enclosures
from .outline import EPSILON, FROM_VALUES, NODES, Array, Outline, cubic, norms, shares

# Takes values of the parameter to points, as columns, with NaN for those that are not real.
Function = Callable[[Array], Array]

UNBOUNDED = "a tolerance needs a bounded shape, and this curve is unbounded; give it a finite range without poles"
# Beyond this size, or its reciprocal, the fourth powers of lengths are no floats.
LARGEST = 1e75
OUT_OF_RANGE = "the shape is too {} for floats; scale it with transform(), to a size between 1e-75 and 1e75"
_ENDLESS = (
    "the curve is unbounded, swings for ever or is too intricate for this tolerance; "
    "give it a shorter range, as in (t, -1, 1), or a larger tolerance"
)
_MAX_PIECES = 200000
# A cubic with values at the nodes that are at most 1 is at most this.
_LEBESGUE = 1.7
_CHECKS = np.array([0.1, 0.45, 0.6, 0.9])
# From the control points of a line, a parabola and a cubic to the coefficients.
_FROM_CONTROLS = {
    2: np.array([[1.0, 0], [-1, 1], [0, 0], [0, 0]]),
    3: np.array([[1.0, 0, 0], [-2, 2, 0], [1, -2, 1], [0, 0, 0]]),
    4: np.array([[1.0, 0, 0, 0], [-3, 3, 0, 0], [3, -6, 3, 0], [-1, 3, -3, 1]]),
}


class Estimate(NamedTuple):
    r"""
    What is known of a curve over some intervals.

    INPUT:

    - ``values`` -- a cubic's values at the nodes, along the axes node, coordinate and interval
    - ``errors`` -- bounds on its distance from the curve; NaN where the curve has no real point
    - ``final`` -- where a shorter interval would do no better
    - ``jumps`` -- where a large error over the shortest interval means a jump of the curve

    EXAMPLES::

        sage: from sage_affeq._approximate.cubics import np, sampled
        sage: sampled(lambda t: np.array([t, t*t]))(None, np.zeros(1), np.ones(1)).values[:, 1, 0].tolist()
        [0.0, 0.0625, 0.5625, 1.0]
    """

    values: Array
    errors: Array
    final: Array = False
    jumps: Array = False


# Takes the numbers of some curves, and the starts and ends of an interval on each.
Estimator = Callable[[Array, Array, Array], Estimate]


def _coefficients(values: Array) -> Array:
    r"""
    Return the coefficients of the cubics with some values at the nodes.

    EXAMPLES::

        sage: from sage_affeq._approximate.cubics import NODES, _coefficients
        sage: abs(_coefficients((NODES^2r + 5r)[:, None, None])).round(9).ravel().tolist()
        [5.0, 0.0, 1.0, 0.0]
    """
    found = np.tensordot(FROM_VALUES, values - values[0], 1)
    found[0] = values[0]
    return found


def _spread(nodes: Array, starts: Array, ends: Array) -> Array:
    r"""
    Return the points of some intervals that correspond to some of `[0, 1]`, with a column for each interval.

    EXAMPLES::

        sage: from sage_affeq._approximate.cubics import NODES, _spread, np
        sage: _spread(NODES, np.array([4.0]), np.array([8.0])).ravel().tolist()
        [4.0, 5.0, 7.0, 8.0]
    """
    return np.where(nodes[:, None] == 1, ends, starts + nodes[:, None] * (ends - starts))


def followed(estimator: Estimator, curves: int, start: float, end: float, first: int, slack: float) -> Outline:
    r"""
    Return an outline of some ``curves`` over an interval, which is cut into ``first`` parts to begin with.

    Its slack is the given one, or less if the curves are small, or more if floats cannot do better.

    EXAMPLES::

        sage: from sage_affeq._approximate.cubics import followed, np, sampled
        sage: followed(sampled(lambda t: np.array([t, np.sin(t)])), 1, 0r, 3r, 4, 1e-6r).slack < 1e-6
        True
        sage: followed(sampled(lambda t: np.array([t, np.tan(t)])), 1, 0r, 3r, 4, 1e-6r)
        Traceback (most recent call last):
        ...
        ValueError: a tolerance needs a bounded shape, and this curve is unbounded; give it a finite range without poles
    """
    which, a, b = np.arange(curves), np.full(curves, float(start)), np.full(curves, float(end))
    counts, size, kept, worst = np.full(curves, first), 0.0, list[Array](), 0.0
    while len(which):
        if counts.sum() + sum(x.shape[2] for x in kept) > _MAX_PIECES:
            raise ValueError(_ENDLESS)
        owners, k = shares(counts)
        which, a, b, counts = which[owners], a[owners], b[owners], counts[owners]
        a, b = a + k / counts * (b - a), np.where(k + 1 == counts, b, a + (k + 1) / counts * (b - a))
        with np.errstate(all="ignore"):
            values, errors, final, jumps = estimator(which, a, b)
        if not size and (abs(values) > LARGEST).any(1).mean() > 0.9:
            raise ValueError(OUT_OF_RANGE.format("large"))
        points = values[:, :, np.isfinite(errors)].swapaxes(0, 1).reshape(values.shape[1], -1)
        if points.size and not size:
            centre = np.median(points, 1, keepdims=True)
            size = float(np.quantile(norms(points - centre), 0.98))
            slack = max(min(slack, 1e-4 * size), 64 * EPSILON * (size + abs(centre).max()))
        stuck = b - a <= 8 * EPSILON * np.maximum(np.maximum(-a, b), 1e-40 * (end - start))
        if (stuck & (errors == inf)).any() or (size and points.size and abs(points - centre).max() > 1e6 * size):
            raise ValueError(UNBOUNDED)
        gone = np.isnan(errors) | (stuck & jumps & (errors > 1e-4 * size))
        good = ~gone & ((errors <= slack) | stuck | final)
        kept.append(values[:, :, good])
        worst = max(worst, float(errors[good].max(initial=0.0)))
        rest = ~gone & ~good
        which, a, b = which[rest], a[rest], b[rest]
        counts = np.minimum(1.1 * (errors[rest] / slack) ** 0.25 + 1, 8).astype(int)
    return Outline(_coefficients(np.concatenate(kept, 2)), worst)


def beziers(polygons: Array, weights: Array | None, slack: float) -> Outline:
    r"""
    Return an outline of Bézier arcs of one degree, given along the axes control point, coordinate and arc.

    Up to degree 3 and without ``weights``, these are the arcs themselves. Otherwise let an arc be `N/W`, and `p` a
    cubic. Then `N - pW` and `W` are polynomials, which their values at Chebyshev's points bound.

    EXAMPLES::

        sage: from sage_affeq._approximate.cubics import beziers, np
        sage: polygon = np.array([[1.0, 0], [1, 1], [0, 1]])[:, :, None]
        sage: beziers(polygon, None, 1e-9r).count, 0 < beziers(polygon, np.array([[1.0], [1], [2]]), 1e-9r).slack < 1e-9
        (1, True)
    """
    size, dimension, count = polygons.shape
    if weights is None and size in _FROM_CONTROLS:
        return Outline((_FROM_CONTROLS[size] @ polygons.reshape(size, -1)).reshape(4, dimension, count))
    heavy = np.ones((size, count)) if weights is None else weights
    controls = np.concatenate([polygons * heavy[:, None], heavy[:, None]], 1)
    probes, lebesgue = chebyshev(size + 2), 1 + 2 / np.pi * log(size + 3)

    def estimator(which: Array, a: Array, b: Array) -> Estimate:
        basis = bernstein(size - 1, _spread(np.concatenate([NODES, probes]), a, b))
        found = np.einsum("unk,kdn->dun", basis, controls.take(which, 2))
        values = (found[:-1, :4] / found[-1, :4]).swapaxes(0, 1)
        above, below = found[:-1, 4:], found[-1, 4:]
        gaps = norms(above - cubic(_coefficients(values)[:, :, None], probes[:, None]) * below).max(0)
        low, high = below.min(0), below.max(0)
        least = (abs(low + high) - lebesgue * (high - low)) / 2
        errors = np.where((least > 0) & np.isfinite(gaps), lebesgue * gaps / least, inf)
        return Estimate(values, errors, errors < 64 * size * EPSILON * abs(values).max((0, 1)))

    return followed(estimator, count, 0, 1, 4, slack)


def sampled(function: Function) -> Estimator:
    r"""
    Return an estimator that only compares a function and the cubic at four more points, so that it proves nothing.

    EXAMPLES::

        sage: from sage_affeq._approximate.cubics import np, sampled
        sage: sampled(lambda t: np.array([t, t^3r]))(None, np.zeros(1), np.ones(1)).errors.round(9).tolist()
        [0.0]
    """

    def estimator(_: Array, a: Array, b: Array) -> Estimate:
        points = function(_spread(np.concatenate([NODES, _CHECKS]), a, b).ravel()).reshape(-1, 8, len(a))
        real = np.isfinite(points).all(0)
        values = points[:, :4].swapaxes(0, 1)
        errors = 2 * norms(points[:, 4:] - cubic(_coefficients(values)[:, :, None], _CHECKS[:, None])).max(0)
        # Where the real points end, one of them stands for the others, once the interval is very short.
        one, whole = points[:, real.argmax(0), np.arange(len(a))], real.all(0)
        spread = 2 * np.where(real, norms(points - one[:, None]), 0).max(0)
        short = b - a < 1e-13 * np.maximum(np.maximum(-a, b), 1e-20)
        partly = np.where(real.any(0), np.where(short | (real.sum(0) > 5), spread, inf), np.nan)
        return Estimate(np.where(whole, values, one), np.where(whole, errors, partly), False, whole)

    return estimator


def _boxes(components: Sequence[Any], t: Any, low: Array, high: Array, order: int) -> tuple[Array, Enclosures]:
    r"""
    Enclose the values of some formulas and their Taylor coefficients of an order, over some intervals.

    The axes of the result are: value or coefficient, lower or upper end, coordinate, and those of the intervals.

    EXAMPLES::

        sage: from sage_affeq._approximate.cubics import _boxes, np
        sage: _boxes([x^2], x, np.ones(1), 2r*np.ones(1), 1)[0].round(9).ravel().tolist()
        [1.0, 4.0, 2.0, 4.0]
    """
    enclosures = Enclosures(t, (low, high), order)
    found = np.zeros((2, 2, len(components), *low.shape))
    for k, series in enumerate(map(enclosures.series, components)):
        found[0, 0, k], found[0, 1, k] = series[0]
        if len(series) > order:
            found[1, 0, k], found[1, 1, k] = series[order]
    return found, enclosures


def leaves_the_reals(components: Sequence[Any], t: Any, function: Function, start: float, end: float) -> bool:
    r"""
    Return whether samples show a real point that the formulas reach through numbers that are not real.

    EXAMPLES::

        sage: from sage_affeq._approximate.cubics import leaves_the_reals
        sage: leaves_the_reals([sqrt(x)*sqrt(x - 1)], x, lambda t: -(t*t - t)[None]^0.5r, -2r, -1r)
        True
    """
    at = start + (end - start) * (np.arange(256) + 0.37) / 256
    with np.errstate(all="ignore"):
        at = at[_boxes(components, t, at, at, 0)[1].outside]
        return bool(len(at) and np.isfinite(function(at)).all(0).any())


def enclosed(components: Sequence[Any], t: Any, function: Function, length: float) -> Estimator:
    r"""
    Return an estimator for symbolic components in ``t``, by interval arithmetic.

    Over an interval of width `h`, the cubic errs by at most `h^4/64` times the largest fourth Taylor coefficient. Near
    a corner or the end of the real points, one point stands for a box around the curve. Only where even the values have
    no bound, as for `\sin(t)/t` at 0, a 4000th of the range's ``length`` is left to samples of the ``function``.

    EXAMPLES::

        sage: from sage_affeq._approximate.cubics import enclosed, np
        sage: enclosed([x, x^4], x, None, 1r)(None, np.zeros(1), np.ones(1)).errors.round(9).tolist()
        [0.015625]
    """

    def estimator(which: Array, a: Array, b: Array) -> Estimate:
        (box, fourth), whole = _boxes(components, t, a, b, 4)
        at = _spread(NODES, a, b)
        blur = EPSILON * abs(at)
        ((low, high), _), nodes = _boxes(components, t, np.maximum(at - blur, a), np.minimum(at + blur, b), 0)
        values, noise = ((low + high) / 2).swapaxes(0, 1), _LEBESGUE * norms(high - low).max(0) / 2
        cut = norms(abs(fourth).max(0)) * (b - a) ** 4 / 64
        smooth = np.where(whole.edge, inf, np.fmin(cut + noise, inf))
        rough = np.fmin(norms(box[1] - box[0]), inf)
        real = ~nodes.outside & np.isfinite(values).all(1)
        one = values[real.argmax(0), :, np.arange(len(a))].T
        # A box that may hold no real point is looked into, and in the end given up.
        unsure = np.where((b - a > 16 * blur.max(0) + 1e-30 * length) | ~whole.edge, inf, np.nan)
        errors = np.where(whole.outside, np.nan, np.where(real.any(0), np.minimum(smooth, rough), unsure))
        values, jumps = np.where(smooth <= rough, values, one), ~whole.edge
        loose = ((rough == inf) & real.any(0) & (b - a < length / 4000)).nonzero()[0]
        if len(loose):
            values[:, :, loose], errors[loose], *_ = sampled(function)(which[loose], a[loose], b[loose])
            jumps[loose] = False
        return Estimate(values, errors, (cut < noise / 4) & (smooth <= rough) & (smooth < inf), jumps)

    return estimator
