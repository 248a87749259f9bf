r"""
Sampling a curve finely where it bends, and finding where it breaks
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

Array = Any
Function = Callable[[Array], Array]

_ROUNDS = 32
# Samples added to one grid, as a multiple of its length. Only endless oscillation uses them up.
_BUDGET = 24


def lengths(vectors: Array) -> Array:
    r"""
    Return the lengths of some vectors.

    EXAMPLES::

        sage: from numpy import array
        sage: from sage_affeq._display.sampling import lengths
        sage: lengths(array([[3.0, 4.0]])).tolist()
        [5.0]
    """
    return np.sqrt((vectors * vectors).sum(axis=-1))


def finite(points: Array) -> Array:
    r"""
    Return some points with NaN in place of those that are too large to compute with.

    EXAMPLES::

        sage: from numpy import array
        sage: from sage_affeq._display.sampling import finite
        sage: finite(array([[1, 2], [1, float("inf")]], dtype=float)).tolist()
        [[1.0, 2.0], [nan, nan]]
    """
    return np.where((abs(points) < 1e70).all(axis=1)[:, None], points, np.nan)


def runs(mask: Array) -> list[slice]:
    r"""
    Return the stretches of two or more true entries.

    EXAMPLES::

        sage: from numpy import array
        sage: from sage_affeq._display.sampling import runs
        sage: runs(array([True, False, True, True]))
        [slice(2, 4, None)]
    """
    edges = np.flatnonzero(np.diff(np.concatenate([[False], mask, [False]]))).tolist()
    return [slice(a, b) for a, b in zip(edges[::2], edges[1::2]) if b - a > 1]


def is_bent(first: Array, middle: Array, last: Array) -> Array:
    r"""
    Return for each arc whether its middle is far from that of its chord, for its length and beyond rounding errors.

    EXAMPLES::

        sage: from numpy import array
        sage: from sage_affeq._display.sampling import is_bent
        sage: is_bent(array([[0, 0], [0, 0]]), array([[1, 0], [1, 1]]), array([[2, 0], [2, 0]])).tolist()
        [False, True]
    """
    return lengths(middle - (first + last) / 2) > 0.04 * lengths(last - first) + 1e-10 * lengths(middle) + 1e-14


def refined(
    function: Function, at: Array, points: Array, is_coarse: Callable[[Array, Array, Array], Array], gaps: bool = True
) -> tuple[Array, Array]:
    r"""
    Return more values of the parameter and their points, with a NaN between two points that must not be joined.

    An arc is halved while ``is_coarse`` says so of its start, middle and end, or while some of these are not real.
    One that stays coarse however often it is halved holds a pole or a jump. Without ``gaps``, those already among the
    points are left as they are.

    EXAMPLES::

        sage: import numpy
        sage: from sage_affeq._display.sampling import is_bent, refined, runs
        sage: f = lambda t: numpy.stack([t, numpy.tan(t)], axis=1)
        sage: at = numpy.linspace(0.0r, 3.0r, 10r)
        sage: at, points = refined(f, at, f(at), is_bent)
        sage: [at[run][[0, -1]].round(4).tolist() for run in runs(~numpy.isnan(points[:, 0]))]
        [[0.0, 1.5708], [1.5708, 3.0]]
    """
    found = [(at, points)]
    a, b, first, last = at[:-1], at[1:], points[:-1], points[1:]
    budget = _BUDGET * len(at)
    wanted = np.isfinite([first[:, 0], last[:, 0]]).sum(axis=0) >= (1 if gaps else 2)
    for left in reversed(range(_ROUNDS)):
        a, b, first, last = a[wanted], b[wanted], first[wanted], last[wanted]
        if not len(a):
            break
        c = (a + b) / 2
        middle = finite(function(c))
        missing = np.isnan([first[:, 0], middle[:, 0], last[:, 0]])
        coarse = missing.any(axis=0) | is_coarse(first, middle, last)
        budget -= int(coarse.sum())
        stuck = coarse & ((b - a < 1e-12 * abs(c)) | (not left or budget < 0))
        middle[stuck] = np.nan
        found.append((c[coarse], middle[coarse]))
        wanted = np.tile(coarse & ~stuck, 2) & ~(missing[:2] & missing[1:]).ravel()
        a, b = np.concatenate([a, c]), np.concatenate([c, b])
        first, last = np.concatenate([first, middle]), np.concatenate([middle, last])
    at, points = (np.concatenate(part) for part in zip(*found))
    order = np.argsort(at, kind="stable")
    return at[order], points[order]


def turns(steps: Array) -> Array:
    r"""
    Return the angles between the lines of consecutive nonzero vectors, so that a cusp is no turn.

    EXAMPLES::

        sage: from numpy import array, degrees
        sage: from sage_affeq._display.sampling import turns
        sage: degrees(turns(array([[1, 0], [1, 1], [-1, -1]]))).round(6).tolist()
        [45.0, 0.0]
    """
    units = steps / lengths(steps)[:, None]
    return 2 * np.arcsin(np.minimum(lengths(units[1:] - units[:-1]), lengths(units[1:] + units[:-1])) / 2)


def reversals(values: Array, noise: Array) -> Array:
    r"""
    Return the positions at which some numbers change sign, passing over those that are no larger than their noise.

    EXAMPLES::

        sage: from numpy import array
        sage: from sage_affeq._display.sampling import reversals
        sage: reversals(array([5, -1, 5, 0, -5]), 2r).tolist()
        [4]
    """
    clear = np.flatnonzero(abs(values) > noise)
    return clear[1:][np.diff(np.sign(values[clear])) != 0]


def extrema(values: Array) -> Array:
    r"""
    Return the positions of the local maxima and minima.

    EXAMPLES::

        sage: from numpy import array
        sage: from sage_affeq._display.sampling import extrema
        sage: extrema(array([0, 2, 1, 0, 3])).tolist()
        [1, 3]
    """
    return reversals(np.diff(values), 1e-10 * abs(values[1:]) + 1e-14)
