r"""
Unbounded curves that look bounded

Floats cannot come near enough to the singularity of `10^{-9} \log|t - 1/3|` to see a large value. But each time the
distance to it is divided by the same number, the curve moves on as far as before, and in the same direction. In a
formula, interval arithmetic finds the places to look at, and the terms to look at without what would drown them.
"""

from __future__ import annotations

import operator
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from sage.symbolic.operators import add_vararg, mul_vararg

from .cubics import Function
from .intervals import Enclosures
from .outline import EPSILON, Array, shares

# The distances at which a term is watched, as shares of the range.
_LADDER = 16.0 ** -np.arange(2, 11)
# So many places are followed, each by so many intervals.
_MAX_RUNS, _MAX_PARTS = 1024, 1024


def creeps_away(function: Function, start: float, end: float) -> bool:
    r"""
    Return whether the samples of a curve grow like a logarithm towards an end of a range, or towards 0 within it.

    EXAMPLES::

        sage: from numpy import array, log
        sage: from sage_affeq._approximate.poles import creeps_away
        sage: [creeps_away(f, 0.0r, 1.0r) for f in (lambda u: array([log(u)]), lambda u: array([u*log(u)]))]
        [True, False]
    """
    places = [(start, 1), (end, -1), *([(0.0, 1), (0.0, -1)] if start < 0 < end else [])]
    for point, side in places:
        with np.errstate(all="ignore"):
            values = function(point + side * max(end - start, abs(point)) * 2.0 ** np.array([-24, -30, -36, -42]))
            steps = np.diff(values)
            growth = steps[:, 1:] / steps[:, :-1]
        if (((growth > 0.9) & (growth < 2)).all(1) & (abs(steps[:, 0]) > 1e-9 * abs(values[:, 0]))).any():
            return True
    return False


def _has_no_bound(x: Any, enclosures: Enclosures) -> Array:
    r"""
    Return over which intervals the enclosure of a formula is infinite.

    EXAMPLES::

        sage: from sage_affeq._approximate.poles import Enclosures, _has_no_bound, np
        sage: _has_no_bound(tan(x), Enclosures(x, (np.arange(2.0r), np.arange(2.0r) + 1r), 0)).tolist()
        [False, True]
    """
    low, high = enclosures.series(x)[0]
    return ~np.isfinite(high - low + np.zeros(enclosures.outside.shape))


def _suspects(components: Sequence[Any], t: Any, start: float, end: float) -> tuple[Array, Array]:
    r"""
    Return the ends of very short intervals over which some formulas have no finite enclosure.

    Each run of such intervals is cut into shorter ones. Where a formula cancels, the run is long, and is only sampled.

    EXAMPLES::

        sage: from sage_affeq._approximate.poles import _suspects
        sage: _suspects([x, tan(x)], x, 0.0r, 5.0r)[0].round(9).tolist()
        [1.570796327, 4.71238898]
    """
    low, high = np.array([start - 4 * EPSILON * abs(start)]), np.array([end + 4 * EPSILON * abs(end)])
    width = float(high[0] - low[0])
    for _ in range(13):
        width /= 16
        counts = np.clip(np.rint((high - low) / width), 1, _MAX_PARTS).astype(int)
        runs, k = shares(counts)
        a, b = (
            np.where(j == counts[runs], high[runs], low[runs] + j * ((high - low) / counts)[runs]) for j in (k, k + 1)
        )
        enclosures = Enclosures(t, (a, np.where(counts[runs] < _MAX_PARTS, b, np.minimum(a + width, b))), 0)
        found = np.any([_has_no_bound(x, enclosures) for x in components], 0) & ~enclosures.outside
        joined = found[:-1] & found[1:] & (runs[:-1] == runs[1:])
        low, high = a[found & ~np.append(False, joined)][:_MAX_RUNS], b[found & ~np.append(joined, False)][:_MAX_RUNS]
        if not len(low):
            break
    return low, high


def _terms(x: Any, enclosures: Enclosures, where: Array) -> Iterator[tuple[Any, Array]]:
    r"""
    Yield a formula, and those parts of it that cannot be unbounded unless it is, each with the intervals where so.

    The intervals are those of the ``enclosures``, and ``where`` marks the ones to look at.

    EXAMPLES::

        sage: from sage_affeq._approximate.poles import Enclosures, _terms, np
        sage: E = Enclosures(x, (np.array([1.5r]), np.array([1.6r])), 0)
        sage: [y for y, _ in _terms(x + 2*tan(x), E, True)], [y for y, _ in _terms(cos(x)*tan(x), E, True)]
        ([x + 2*tan(x), 2*tan(x), tan(x)], [cos(x)*tan(x)])
    """
    if not (where := where & _has_no_bound(x, enclosures)).any():
        return
    yield x, where
    function, operands = x.operator(), x.operands()
    if function in (add_vararg, mul_vararg):
        harmless = [~_has_no_bound(y, enclosures) for y in operands]
        if function is mul_vararg:
            boxes = (enclosures.series(y)[0] for y in operands)
            harmless = [finite & ((low > 0) | (high < 0)) for finite, (low, high) in zip(harmless, boxes)]
        for y in operands:
            yield from _terms(y, enclosures, where & (np.sum(harmless, 0) == len(operands) - 1))
    elif str(function) in ("abs", "log") or (
        function is operator.pow and not operands[1].has(enclosures.t) and float(operands[1]) > 0
    ):
        yield from _terms(operands[0], enclosures, where)


def _grows(x: Any, t: Any, points: Array, start: float, end: float) -> bool:
    r"""
    Return whether a formula grows at least like a logarithm towards one of some points, from within a range.

    Its last three steps count, among the values that rounding leaves meaningful.

    EXAMPLES::

        sage: from sage_affeq._approximate.poles import _grows, np
        sage: [_grows(f, x, np.zeros(1), 0.0r, 1.0r) for f in (sin(x)/x^2, (1 - cos(x))/x^2)]
        [True, False]
    """
    reach = np.maximum(end - start, abs(points))
    at = np.tile(points, 2)[:, None] + np.append(reach, -reach)[:, None] * _LADDER
    enclosures = Enclosures(t, (at, at), 0)
    low, high = enclosures.series(x)[0]
    known = (start < at) & (at < end) & ~enclosures.outside & (high - low < abs(high + low) / 50)
    for values, blurs, kept in zip((low + high) / 2, high - low, known):
        steps, blur = np.diff(values[kept][-4:]), blurs[kept][-4:]
        if len(steps) == 3 and (abs(steps) > 2 * (blur[1:] + blur[:-1])).all() and min(steps[1:] / steps[:-1]) > 0.8:
            return True
    return False


def has_pole(components: Sequence[Any], t: Any, start: float, end: float) -> bool:
    r"""
    Return whether one of some formulas in ``t`` is seen to have a pole or a logarithm in a range, however faint.

    EXAMPLES::

        sage: from sage_affeq._approximate.poles import has_pole
        sage: [has_pole([x^2 + f*log(abs(x - 1/3))/10^30], x, 0.0r, 1.0r) for f in (x, x - 1/3)]
        [True, False]
    """
    with np.errstate(all="ignore"):
        low, high = _suspects(components, t, start, end)
        if not len(low):
            return False
        enclosures, points = Enclosures(t, (low, high), 0), (low + high) / 2
        terms = (term for x in components for term in _terms(x, enclosures, True))
        return any(_grows(x, t, points[where], start, end) for x, where in terms)
