r"""
An upper bound on the Hausdorff distance between two outlines

Let `P` be a part of one cubic, `Q` another cubic, and `\varphi` any cubic from `[0, 1]` into itself. Then no point of
`P` is further from `Q` than the largest value of `|P - Q \circ \varphi|`. That is a polynomial of degree 9, so its
control points bound it. If `\varphi` interpolates the feet of `P` on `Q`, the bound exceeds the truth by the fourth
power of the part's length. Floats only choose `Q` and `\varphi`, and a bad choice makes the bound larger, never false.
"""

from __future__ import annotations

from math import comb, inf
from typing import NamedTuple

import numpy as np

from .outline import NODES, Array, Outline, cubic, norms, projected, shares

_ROUNDS = 40
_MAX_PARTS = 400000


def bernstein(degree: int, u: Array) -> Array:
    r"""
    Return the values of the Bernstein polynomials of a degree, with a row for each parameter.

    EXAMPLES::

        sage: from sage_affeq._approximate.distance import bernstein, np
        sage: bernstein(2, np.array([0.5])).tolist()
        [[0.25, 0.5, 0.25]]
    """
    k, u = np.arange(degree + 1), u[..., None]
    return np.array([float(comb(degree, j)) for j in k]) * u**k * (1 - u) ** (degree - k)


def chebyshev(degree: int) -> Array:
    r"""
    Return the points of `[0, 1]` at which the Chebyshev polynomial of a degree is extreme.

    EXAMPLES::

        sage: from sage_affeq._approximate.distance import chebyshev
        sage: chebyshev(3).round(9).tolist()
        [0.0, 0.25, 0.75, 1.0]
    """
    return (1 - np.cos(np.arange(degree + 1) * np.pi / int(degree))) / 2


_PROBES = chebyshev(9)
_CONTROLS = np.linalg.inv(bernstein(3, NODES))
_AT_PROBES = bernstein(3, _PROBES)
_FINE_CONTROLS = np.linalg.inv(bernstein(9, _PROBES))
# No polynomial of degree 9 exceeds its values at the probes by a larger factor.
_LEBESGUE = 2.4


class Verdict(NamedTuple):
    r"""
    An upper ``bound`` on a distance. If it is infinite, a point that is too far may be known as the ``witness``.

    That is given by its outline (0 or 1), its piece and its parameter.

    EXAMPLES::

        sage: from sage_affeq._approximate.distance import Verdict
        sage: Verdict(1).witness is None
        True
    """

    bound: float
    witness: tuple[int, int, float] | None = None


def _first_parts(outline: Outline, other: Outline, limit: float) -> tuple[Array, Array, Array]:
    r"""
    Cut an outline where the pieces of another end, and return the piece, the start and the width of each part.

    EXAMPLES::

        sage: from sage_affeq._approximate.distance import Outline, _first_parts
        sage: _first_parts(Outline.through([(0,), (4,)]), Outline.through([(0,), (1,), (4,)]), 1r)[2].tolist()
        [0.25, 0.75]
    """
    feet, whole = outline.nearest(other.ends, limit), np.arange(outline.count)
    pieces = np.concatenate([whole, whole, feet.pieces])
    u = np.concatenate([0.0 * whole, 0.0 * whole + 1, feet.u])
    order = np.lexsort((u, pieces))
    pieces, u = pieces[order], u[order]
    widths = u[1:] - u[:-1]
    kept = (widths > 0).nonzero()[0]
    return pieces[kept], u[kept], widths[kept]


def _bounds(parts: Array, starts: Array, widths: Array, others: Array, u: Array) -> Array:
    r"""
    Return bounds on the distances of parts of cubics from some ``others``, on which their middles have the feet ``u``.

    EXAMPLES::

        sage: from sage_affeq._approximate.distance import Outline, _bounds, np
        sage: P, Q = (Outline.through(x).coefficients for x in ([(0, 0), (1, 2)], [(0, 0), (1, 0)]))
        sage: _bounds(P, np.zeros(1), np.ones(1) / 2, Q, np.zeros(1)).round(9).tolist()
        [1.0]
    """
    parts, others = parts[:, :, None], others[:, :, None]
    feet, _ = projected(others, cubic(parts, starts + NODES[:, None] * widths), u, 4)
    change = _AT_PROBES @ np.minimum(np.maximum(_CONTROLS @ feet, 0.0), 1.0)
    gaps = cubic(parts, starts + _PROBES[:, None] * widths) - cubic(others, change)
    return np.minimum(norms(_FINE_CONTROLS @ gaps).max(0), _LEBESGUE * norms(gaps).max(0))


def _directed(outline: Outline, other: Outline, limit: float, floor: float) -> Verdict:
    r"""
    Bound the distance of the furthest point of an outline from another; the arguments are those of :func:`hausdorff`.

    EXAMPLES::

        sage: from sage_affeq._approximate.distance import Outline, _directed
        sage: short, long = Outline.through([(0,), (1,)]), Outline.through([(0,), (3,)])
        sage: _directed(short, long, 1r, 1r).bound < 1e-12, _directed(long, short, 1r, 1r).bound
        (True, inf)
    """
    pieces, starts, widths = _first_parts(outline, other, floor)
    bound = seen = 0.0
    for _ in range(_ROUNDS):
        parts, middles = outline.coefficients.take(pieces, 2), starts + widths / 2
        feet = other.nearest(cubic(parts, middles), max(seen, floor / 2))
        worst = feet.distances.argmax()
        seen = max(seen, float(feet.distances[worst]))
        if seen > limit:
            return Verdict(inf, (0, pieces[worst], middles[worst]))
        found = _bounds(parts, starts, widths, other.coefficients.take(feet.pieces, 2), feet.u)
        found = np.minimum(found, feet.distances + outline.paces[0][pieces] * widths / 2)
        settled = found <= min(limit, 1.02 * seen + floor)
        bound = max(bound, float(found.max(initial=0.0, where=settled)))
        rest = (~settled).nonzero()[0]
        if not len(rest):
            return Verdict(bound)
        if len(rest) > _MAX_PARTS:
            break
        # A round costs much the same for a few parts as for some hundreds.
        count = 8 if len(rest) < 32 else 4 if len(rest) < 256 else 2
        owners, positions = shares(np.full(len(rest), count))
        pieces, widths = pieces[rest][owners], widths[rest][owners] / count
        starts = starts[rest][owners] + positions * widths
    bound = max(bound, float(found.max()))
    return Verdict(bound if bound <= limit else inf)


def hausdorff(first: Outline, second: Outline, limit: float, floor: float) -> Verdict:
    r"""
    Bound the Hausdorff distance between the shapes that two outlines stand for, their slack and rounding included.

    INPUT:

    - ``limit`` -- the bound is at most this, or else infinite
    - ``floor`` -- it is refined until it exceeds the distance between the outlines by at most this and 2%

    EXAMPLES::

        sage: from sage_affeq._approximate.distance import Outline, hausdorff
        sage: roof, floor = Outline.through([(0, 0), (1, 1), (2, 0)]), Outline.through([(0, 0), (2, 0)])
        sage: 1 <= hausdorff(roof, floor, 5r, 0.01r).bound < 1.03, hausdorff(roof, floor, 0.9r, 0.9r).bound
        (True, inf)
    """
    allowance = first.slack + second.slack + first.rounding + second.rounding
    bound = 0.0
    for side, pair in enumerate([(first, second), (second, first)]):
        found, witness = _directed(*pair, limit - allowance, floor)
        if found == inf:
            return Verdict(inf, witness and (side, *witness[1:]))
        bound = max(bound, found)
    return Verdict(min(bound + allowance, limit))
