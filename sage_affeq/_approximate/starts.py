r"""
The orthogonal maps from which a fit is started

In standard position a map keeps the distance from the origin, up to a known *play*. So a point of the first shape, an
*anchor*, can only go to those cells of the second that have its distance. One anchor fixes an orthogonal map of the
plane, and two fix one of space, each up to a reflection. The maps that take some probes near the second shape are
kept, and of neighbouring ones the best.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from .outline import TINY, Array, Outline, dots, norms, projected
from .standard import Rim, Standard

_TURNS = 48
_BLOCK = 256
_MANY = 32
# A direction in which no two points of a shape are likely to lie equally far.
_SKEW = np.array([0.8191725134, 0.6710436067, 0.5497004779])


class Matches(NamedTuple):
    r"""
    The ``points`` to which an anchor may go, each up to its ``doubts``, and names for the two ``ends`` of their cells.

    EXAMPLES::

        sage: from sage_affeq._approximate.starts import _matches
        sage: from sage_affeq._approximate.standard import Extent, Outline, Standard
        sage: S = Standard(Extent(Outline.through([(0, 0), (8, 0)]), 0.01r), None)
        sage: _matches(S.rim, 1.0r, 1e-6r, 1e-6r).ends.shape
        (2, 2)
    """

    points: Array
    doubts: Array
    ends: Array


def _apart(points: Array) -> Array:
    r"""
    Return the positions of the first of some points in each cube of the integer grid.

    EXAMPLES::

        sage: from sage_affeq._approximate.starts import _apart, np
        sage: _apart(np.array([[1.5, 0.1, 1.6]])).tolist()
        [0, 1]
    """
    cubes = np.floor(points + 0.318)
    order = np.lexsort(cubes)
    return np.sort(order[np.diff(cubes[:, order], prepend=np.nan).any(0)])


def _counts(rim: Rim, radii: Array, play: float) -> Array:
    r"""
    Return how many cells have a point at each of some distances from the origin, up to the play.

    EXAMPLES::

        sage: from sage_affeq._approximate.starts import _counts, np
        sage: from sage_affeq._approximate.standard import Extent, Outline, Standard
        sage: S = Standard(Extent(Outline.through([(0, 0), (8, 0)]), 0.01r), None)
        sage: _counts(S.rim, np.array([1.0, 3.0]), 1e-6r).tolist()
        [2, 0]
    """
    return np.sort(rim.low).searchsorted(radii + play, "right") - np.sort(rim.high).searchsorted(radii - play)


def _matches(rim: Rim, radius: float, play: float, near: float) -> Matches:
    r"""
    Return a point at about a distance from the origin on each cell that has one, but only one of any ``near`` ones.

    EXAMPLES::

        sage: from sage_affeq._approximate.starts import _matches
        sage: from sage_affeq._approximate.standard import Extent, Outline, Standard
        sage: S = Standard(Extent(Outline.through([(0, 0), (8, 0)]), 0.01r), None)
        sage: sorted(_matches(S.rim, 1.0r, 1e-6r, 1e-6r).points[0].round(9).tolist())
        [-1.0, 1.0]
    """
    cells = ((rim.low <= radius + play) & (rim.high >= radius - play)).nonzero()[0]
    first, last, (start, end) = rim.first[:, cells], rim.last[:, cells], rim.radii[:, cells]
    rise = end - start + TINY
    points = first + np.minimum(np.maximum((radius - start) / rise, 0.0), 1.0) * (last - first)
    doubts = norms(last - first) * np.minimum((play + rim.bulge[cells]) / abs(rise), 1.0) + play + rim.bulge[cells]
    ends = np.rint(_SKEW[: len(first)] @ np.array([first, last]) * 1e9)
    if len(cells) > 64:
        kept = _apart(points / (1.5 * near))
        return Matches(points[:, kept], doubts[kept] + 2 * near, ends[:, kept])
    return Matches(points, doubts, ends)


def _tips(outline: Outline, near: float) -> Array:
    r"""
    Return an outline's ends that are not ``near`` another, the loneliest first; then the points where it turns back.

    EXAMPLES::

        sage: from sage_affeq._approximate.starts import Outline, _tips
        sage: _tips(Outline.through([(0,), (1,), (3,)]), 0.1r).tolist()
        [[3.0, 0.0]]
        sage: _tips(Outline.through([(0,), (1,), (0,)]), 0.1r).round(9).tolist()
        [[1.0]]
    """
    gaps = cKDTree(outline.ends.T).query(outline.ends.T, 2)[0][:, 1]
    loose = outline.ends[:, (-gaps).argsort(kind="stable")[: (gaps > near).sum()]]
    cells = outline.cells
    _, tangents = projected(outline.coefficients.take(cells.pieces, 2), cells.middles, cells.u, 1)
    tangents /= norms(tangents) + TINY
    turns = (dots(tangents[:, :-1], tangents[:, 1:]) < -0.99).nonzero()[0]
    both = turns + np.arange(2).repeat(17)[:, None]
    points = outline.at(
        cells.pieces[both], cells.u[both] + (np.arange(34) % 17 / 16 - 0.5)[:, None] * cells.widths[both]
    )
    furthest = dots(points, tangents[:, None, turns]).argmax(0)
    return np.concatenate([loose, points[:, furthest, np.arange(len(turns))]], 1)


def _rarest(counts: Array, levers: Array) -> int:
    r"""
    Return the position of a point with few matches and a long lever, which is its distance from the origin or an axis.

    EXAMPLES::

        sage: from sage_affeq._approximate.starts import _rarest, np
        sage: _rarest(np.array([1, 90, 4]), np.array([0.1, 2, 1.5]))
        2
    """
    return int(np.where(levers >= levers.max() / 3, (counts + 8) / (levers * levers + TINY), np.inf).argmin())


def _frames(first: Array, second: Array | None = None) -> Array:
    r"""
    Return a stack of orthogonal matrices whose leading columns span what one or two given vectors do.

    EXAMPLES::

        sage: from sage_affeq._approximate.starts import _frames, np
        sage: _frames(np.array([[3.0], [4.0]])).tolist()
        [[[0.6, -0.8], [0.8, 0.6]]]
    """
    first = first / (norms(first) + TINY)
    if len(first) < 3:
        return np.array([first, [-first[1], first[0]]] if len(first) == 2 else [first]).T
    if second is None:
        second = np.eye(3)[abs(first).argmin(0)].T
    second = second - dots(second, first) * first
    second = second / (norms(second) + TINY)
    return np.array([first, second, np.cross(first, second, axis=0)]).T


def _is_thin(points: Array, anchor: Array, target: Standard, play: float) -> bool:
    r"""
    Return whether some points of space are so near the line through an anchor that no match tells their direction.

    EXAMPLES::

        sage: from sage_affeq._approximate.starts import _is_thin
        sage: from sage_affeq._approximate.standard import Extent, Outline, Standard
        sage: S = Standard(Extent(Outline.through([(0, 0, 0), (1, 0, 0), (2, 0.01, 0)]), 1e-6r), None)
        sage: _is_thin(S.placed.ends, S.placed.ends[:, :1], S, 1e-6r)
        True
    """
    levers = norms(np.cross(points, anchor / norms(anchor), axis=0))
    return bool(levers.max() < 4 * (play + target.placed.cells.spacing))


def _in_space(
    points: Array, counts: Array, anchor: Array, found: Matches, target: Standard, play: float, near: float
) -> tuple[Array, Array, Array, Array]:
    r"""
    Return the frame of an ``anchor`` and of a second of the ``points``, and the frames of their possible images.

    These come with the doubts in their angles, and with the ends of the two cells that each was made from. A shape that
    is too thin to have a second anchor is turned through all angles.

    EXAMPLES::

        sage: from sage_affeq._approximate.starts import starts
        sage: from sage_affeq._approximate.standard import Extent, Outline, Standard
        sage: S = Standard(Extent(Outline.through([(0, 0, 0), (1, 0, 0), (1, 2, 0), (1, 2, 4)]), 1e-6r), None)
        sage: len(starts(S, S, 1e-6r, 1e-6r))  # indirect doctest
        1
    """
    radius = float(norms(anchor)[0])
    along = anchor[:, 0] @ points / radius
    levers, angles = norms(points - anchor / radius * along), found.doubts / radius
    if _is_thin(points, anchor, target, play):
        count = _TURNS if levers.max() > near / 4 else 1
        which, k = np.divmod(np.arange(len(angles) * count), count)
        frames, turn = _frames(found.points)[which].T, 2 * np.pi * k / count
        frames = _frames(frames[0], np.cos(turn) * frames[1] + np.sin(turn) * frames[2])
        ends = np.array([found.ends[:, which], [k, (k + 1) % count]])
        return _frames(anchor)[0], frames, angles[which] + 4 * levers.max() / count, ends
    best = _rarest(counts, levers)
    second = points[:, best : best + 1]
    others = _matches(target.rim, float(norms(second)[0]), play, near)
    units, pairs = found.points / norms(found.points), []
    for start in range(0, len(angles), _BLOCK):
        block = slice(start, start + _BLOCK)
        room = others.doubts + (angles[block] * (levers[best] + angles[block] * target.radius))[:, None]
        pairs.append(np.argwhere(abs(units[:, block].T @ others.points - along[best]) <= room) + [start, 0])
    i, j = np.concatenate(pairs).T
    frames = _frames(found.points[:, i], others.points[:, j])
    # Where the second shape runs towards the axis, many of its points give one frame.
    kept = _apart(np.vstack([i, frames[:, :, 1].T * levers[best] / (1.5 * near)]))
    i, j, frames = i[kept], j[kept], frames[kept]
    doubts = angles[i] + (others.doubts[j] + angles[i] * abs(along[best])) / levers[best]
    return _frames(anchor, second)[0], frames, doubts, np.array([found.ends[:, i], others.ends[:, j]])


def _probes(points: Array, radii: Array) -> Array:
    r"""
    Return some of the points: first some spread along the outline, and then some at all distances from the origin.

    The second kind sees a small detail of a round shape.

    EXAMPLES::

        sage: from sage_affeq._approximate.starts import _probes, np
        sage: _probes(np.arange(100.0)[None], np.arange(100.0)).shape
        (1, 32)
    """
    levels = radii.min() + (radii.max() - radii.min()) * np.arange(8) / 7
    spread = (np.arange(24) * 0.6180339887 % 1 * len(radii)).astype(int)
    return points[:, np.concatenate([spread, abs(radii - levels[:, None]).argmin(1)])]


def _screened(maps: Array, reach: Array, probes: Array, target: Outline) -> Array:
    r"""
    Return the positions of those maps that take each probe near the target, within their ``reach``.

    EXAMPLES::

        sage: from sage_affeq._approximate.starts import Outline, _screened, np
        sage: maps, line = np.array([[[1.0]], [[-1.0]]]), Outline.through([(0,), (2,)])
        sage: _screened(maps, np.zeros(2), np.ones((1, 1)), line).tolist()
        [0]
    """
    kept, done, cells = np.arange(len(maps)), 0, target.cells
    while len(kept) and done < probes.shape[1]:
        some = probes[:, done : done + max(2, done, 160 // len(kept))]
        distances = target.tree.query((maps[kept] @ some).swapaxes(1, 2))[0]
        kept, done = kept[distances.max(1) <= reach[kept] + cells.spacing / 2], done + some.shape[1]
    return kept


def _best(maps: Array, ends: Array, probes: Array, target: Outline, spacing: float, near: float) -> Array:
    r"""
    Return the maps that fit the probes better than their neighbours do, the best first.

    Neighbours differ by an angle of ``near`` at most, or of ``spacing`` at most and come from cells that touch.

    EXAMPLES::

        sage: from sage_affeq._approximate.starts import Outline, _best, np
        sage: maps, line = np.array([[[1.1]], [[1.0]]]), Outline.through([(0,), (1,)])
        sage: _best(maps, np.zeros((1, 2, 2)), np.ones((1, 1)), line, 0.2r, 0r).tolist()
        [[[1.0]]]
    """
    images = (maps @ probes).swapaxes(0, 1).reshape(len(probes), -1)
    order = (
        (target.nearest(images, near, fine=True).distances.reshape(len(maps), -1) ** 2).sum(1).argsort(kind="stable")
    )
    maps, ends = maps[order], ends[:, :, order]
    flat = maps.reshape(len(maps), -1)
    better, worse = cKDTree(flat).query_pairs(1.5 * max(spacing, near), output_type="ndarray").T
    touching = (ends[:, None, :, better] == ends[:, :, None, worse]).any((1, 2)).all(0)
    kept = np.ones(len(maps), bool)
    kept[worse[touching | (norms((flat[better] - flat[worse]).T) <= 1.5 * near)]] = False
    return maps[kept]


def _from_anchor(
    source: Standard, target: Standard, anchor: Array, found: Matches, counts: Array, play: float, near: float
) -> Array:
    r"""
    Return the starts that take an ``anchor`` to one of the matches ``found`` for it.

    The ``counts`` are those of the matches of the first shape's rim; the other arguments are as for :func:`starts`.

    EXAMPLES::

        sage: from sage_affeq._approximate.starts import starts
        sage: from sage_affeq._approximate.standard import Extent, Outline, Standard
        sage: S = Standard(Extent(Outline.through([(0, 0), (3, 0), (3, 1)]), 1e-6r), None)
        sage: len(starts(S, S, 1e-6r, 1e-6r))  # indirect doctest
        1
    """
    points, rank = np.concatenate([source.rim.first, source.rim.last], 1), source.rank
    radius = float(norms(anchor)[0])
    if rank == 3:
        frame, images, doubts, ends = _in_space(points, counts, anchor, found, target, play, near)
    else:
        frame, images = _frames(anchor)[0], _frames(found.points)
        doubts, ends = found.doubts / radius, found.ends[None]
    maps = images @ frame.T
    if rank > 1:
        frame[:, -1] *= -1
        maps = np.concatenate([maps, images @ frame.T])
        doubts, ends = np.concatenate([doubts, doubts]), np.concatenate([ends, ends], 2)
    probes = _probes(points, source.rim.radii.ravel())
    kept = _screened(maps, play + doubts * source.radius, probes, target.placed)
    if len(kept) < 2:
        return maps[kept]
    spacing = 2 * rank * target.placed.cells.spacing / radius
    if rank == 3 and _is_thin(points, anchor, target, play):
        spacing += 2 * np.pi / _TURNS
    return _best(maps[kept], ends[:, :, kept], probes, target.placed, spacing, 3 * near / radius)


def starts(source: Standard, target: Standard, play: float, near: float) -> Array:
    r"""
    Return a stack of orthogonal matrices between two standard positions, one near each map that fits.

    No probe sees a small gap in a round shape. So if the anchor has many matches, a loose end is tried as well.

    INPUT:

    - ``play`` -- how far a map that fits may be from an orthogonal one, on the shape and in standard position
    - ``near`` -- a distance there that is within the tolerance

    EXAMPLES::

        sage: from sage_affeq._approximate.starts import starts
        sage: from sage_affeq._approximate.standard import Extent, Outline, Standard
        sage: S = Standard(Extent(Outline.through([(0, 0), (3, 0), (1, 1), (0, 0)]), 1e-6r), 2)
        sage: len(starts(S, S, 1e-6r, 1e-6r))
        6
    """
    rim = source.rim
    radii = rim.radii.ravel()
    counts = _counts(target.rim, radii, play)
    if not counts.all() or not _counts(rim, target.rim.radii[0], play).all():
        return np.zeros((0, source.rank, source.rank))
    best = _rarest(counts, radii)
    anchor = np.concatenate([rim.first, rim.last], 1)[:, best : best + 1]
    maps = _from_anchor(source, target, anchor, _matches(target.rim, radii[best], play, near), counts, play, near)
    if counts[best] < _MANY or not len(maps):
        return maps
    tips = _tips(source.placed, near)
    tip, others = tips[:, norms(tips) > source.radius / 3][:, :1], _tips(target.placed, near / 2)
    if not tip.size or not (others := others[:, abs(norms(others) - norms(tip)) <= play]).size:
        return maps
    names = np.arange(others.shape[1])
    found = Matches(others, np.full(len(names), play), np.array([names, names]))
    return np.concatenate([_from_anchor(source, target, tip, found, counts, play, near), maps])
