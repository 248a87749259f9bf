r"""
Improving a map by least squares

Samples of each shape are drawn towards the tangents at their feet on the other. A step multiplies the map by the Cayley
transform of a small matrix in the first shape's standard position. That follows a rotation of a round shape exactly,
where a straight step would leave it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from copy import copy
from functools import lru_cache, partial
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from .outline import TINY, Array, Outline, dots, homogeneous, moved, norms
from .standard import Standard

_STEPS = 30
_REWEIGHTINGS = 60
_DAMPINGS = (1e-14, 1e-6, 1e-4, 1e-2)


@lru_cache
def generators(kind: str, dimension: int, rank: int) -> Array:
    r"""
    Return a stack of homogeneous matrices that span the small changes of a map of some kind.

    An affine map of a flat shape is only changed on its ``rank`` first coordinates.

    EXAMPLES::

        sage: from sage_affeq._approximate.fitting import generators
        sage: [len(generators(kind, 3r, 2r)) for kind in ("congruence", "similarity", "affine")]
        [6, 7, 9]
    """
    unit = np.eye(dimension + 1)
    found = [np.outer(unit[i], unit[-1]) for i in range(dimension)]
    if kind == "affine":
        return np.array(found + [np.outer(unit[i], unit[j]) for i, j in product(range(dimension), range(rank))])
    found += [np.outer(x, y) - np.outer(y, x) for x, y in combinations(unit[:-1], 2)]
    return np.array(found + [unit - np.outer(unit[-1], unit[-1])] * (kind == "similarity"))


def orthogonal(linear: Array) -> Array:
    r"""
    Return the orthogonal matrix that is nearest to a given one, or to each of a stack.

    EXAMPLES::

        sage: from sage_affeq._approximate.fitting import np, orthogonal
        sage: orthogonal(np.diag([2.0, -3.0])).diagonal().tolist()
        [1.0, -1.0]
    """
    left, _, right = np.linalg.svd(linear)
    return left @ right


def of_kind(matrix: Array, kind: str, centre: Array) -> Array:
    r"""
    Return the map of a kind that is nearest to an affine one, and that moves a ``centre`` as that does.

    EXAMPLES::

        sage: from sage_affeq._approximate.fitting import np, of_kind
        sage: of_kind(np.diag([2.0, 4, 1]), "similarity", np.ones(2)).tolist()
        [[3.0, 0.0, -1.0], [0.0, 3.0, 1.0], [0.0, 0.0, 1.0]]
    """
    if kind == "affine":
        return matrix
    left, sizes, right = np.linalg.svd(matrix[:-1, :-1])
    found = matrix.copy()
    found[:-1, :-1] = left @ right * (sizes.sum() / len(sizes) if kind == "similarity" else 1)
    found[:-1, -1] += (matrix - found)[:-1, :-1] @ centre
    return found


def copied(first: Outline, second: Outline, kind: str, limit: float) -> tuple[Array, float] | None:
    r"""
    Return a map of some kind that takes each piece of one outline to the same piece of another, and its error.

    That is how most copies come, and it needs no search. The control points of the differences bound the error. If that
    is above a ``limit``, or the map is nearly singular, return ``None``.

    EXAMPLES::

        sage: from sage_affeq._approximate.fitting import Outline, copied
        sage: first, second = (Outline.through([(0, 0), (a, 0), (0, 1)]) for a in (1, 2))
        sage: copied(first, second, "affine", 0.01r)[1] < 1e-12, copied(first, second, "similarity", 0.01r)
        (True, None)
    """
    if first.count != second.count:
        return None
    ours, theirs = first.controls, second.controls
    centre, middle = ours.sum(1) / ours.shape[1], theirs.sum(1) / ours.shape[1]
    linear, _, _, sizes = np.linalg.lstsq(ours.T - centre, theirs.T - middle, rcond=None)
    matrix = of_kind(homogeneous(linear.T, middle - centre @ linear), kind, centre)
    error = float(norms(moved(matrix, ours) - theirs).max()) + second.slack + second.rounding
    if error > limit:
        return None
    growth = np.linalg.svd(matrix[:-1, :-1], compute_uv=False)
    error += (first.slack + first.rounding) * float(growth[0])
    return (matrix, error) if error <= limit < growth[-1] * sizes[-1] else None


class Model(NamedTuple):
    r"""
    The ``gaps`` between the samples and their feet, their lengths ``distances``, and the ``slopes`` of the gaps.

    The slopes have three axes: the generator, the coordinate and the sample.

    EXAMPLES::

        sage: from sage_affeq._approximate.fitting import Model, np
        sage: Model(np.ones((1, 2)), np.ones(2), np.ones((1, 1, 2))).slopes.shape
        (1, 1, 2)
    """

    gaps: Array
    distances: Array
    slopes: Array

    def solved(self, weights: Array, size: float, damping: float = _DAMPINGS[0]) -> tuple[Array, Array]:
        r"""
        Return the step with the least weighted sum of squared gaps, and the distances that it promises.

        The ``weights`` add up to 1. The step is damped so that it stays small for a shape of the given ``size``, and
        more so by a larger ``damping``.

        EXAMPLES::

            sage: from sage_affeq._approximate.fitting import Model, np
            sage: gaps = np.array([[0.001, 0.003]])
            sage: Model(gaps, gaps[0], np.ones((1, 1, 2))).solved(np.ones(2) / 2, 1r)[0].round(5).tolist()
            [-0.002]
        """
        slopes = self.slopes.reshape(len(self.slopes), -1)
        weighted = (self.slopes * weights).reshape(slopes.shape)
        normal = weighted @ slopes.T
        normal.flat[:: len(normal) + 1] += 4 * (self.distances * weights) @ self.distances + damping * size * size
        step = -np.linalg.solve(normal, weighted @ self.gaps.ravel())
        return step, norms(self.gaps + (step @ slopes).reshape(self.gaps.shape))

    def levelled(self, size: float, limit: float, damping: float = _DAMPINGS[0]) -> Array | None:
        r"""
        Return the step whose largest gap is about least, or ``None`` if that is above a ``limit``; see :meth:`solved`.

        By Lawson's method each weight is multiplied by its gap, again and again. The weighted mean of the squared gaps
        is a lower bound on the largest that any step leaves, and ends a hopeless search.

        EXAMPLES::

            sage: from sage_affeq._approximate.fitting import Model, np
            sage: gaps = np.array([[0.001r, 0.001r, 0.003r]])
            sage: model = Model(gaps, gaps[0], np.ones((1, 1, 3)))
            sage: model.levelled(1.0r, 0.0015r).round(4).tolist(), model.levelled(1.0r, 0.0005r)
            ([-0.002], None)
        """
        weights = np.full(len(self.distances), 1 / len(self.distances))
        for _ in range(_REWEIGHTINGS):
            step, promised = self.solved(weights, size, damping)
            least = float(weights @ promised**2) ** 0.5
            if least > limit:
                return None
            if promised.max() <= 1.05 * least:
                break
            weights = weights * promised + TINY
            weights /= weights.sum()
        return step


class Fitter:
    r"""
    Improves maps of one ``kind`` between two shapes in standard position.

    The ``samples`` of the two may be added to.

    EXAMPLES::

        sage: from sage_affeq._approximate.fitting import Fitter, np
        sage: from sage_affeq._approximate.standard import Extent, Outline, Standard
        sage: S = Standard(Extent(Outline.through([(0, 0), (3, 0), (1, 1), (0, 0)]), 1e-6r), 2)
        sage: matrix, _, _ = Fitter(S, S, "affine", 1e-6r).least_squares(np.diag([1.02, 0.97, 1]))
        sage: bool(abs(matrix - np.eye(3)).max() < 1e-9)
        True
    """

    _hasty = True

    def __init__(
        self, source: Standard, target: Standard, kind: str, tolerance: float, held: Array | None = None
    ) -> None:
        r"""
        Record the question. No step is taken along the generator ``held``.

        EXAMPLES::

            sage: from sage_affeq._approximate.fitting import Fitter
            sage: from sage_affeq._approximate.standard import Extent, Outline, Standard
            sage: S = Standard(Extent(Outline.through([(0, 0), (3, 0)]), 1e-6r), None)
            sage: len(Fitter(S, S, "congruence", 1e-6r).samples)
            2
        """
        self.source, self.target, self.kind, self.tolerance = source, target, kind, tolerance
        self.outline, self.samples = target.outline, [source.samples, target.samples]
        self._generators = generators(kind, source.outline.dimension, source.rank)
        if held is not None:
            self._generators = self._generators - (self._generators * held).sum((1, 2), keepdims=True) * held / 2

    def model(self, matrix: Array, image: Outline) -> Model:
        r"""
        Return the gaps that a map leaves, and how they change with it; ``image`` is that of the first outline.

        EXAMPLES::

            sage: from sage_affeq._approximate.fitting import Fitter, np
            sage: from sage_affeq._approximate.standard import Extent, Outline, Standard
            sage: S = Standard(Extent(Outline.through([(0, 0), (3, 0)]), 1e-6r), None)
            sage: M = np.diag([2.0, 2, 1])
            sage: float(Fitter(S, S, "similarity", 1e-6r).model(M, S.outline.image(M)).distances.max())
            3.0
        """
        ours, theirs = self.samples
        enough = self.tolerance * (1 if self._hasty else 0.1)
        forth = self.outline.nearest(moved(matrix, ours), enough, fine=self._hasty)
        back = image.nearest(theirs, enough, fine=self._hasty)
        points = np.concatenate([ours, self.source.outline.at(back.pieces, back.u)], 1)
        gaps, tangents = np.concatenate([forth.gaps, -back.gaps], 1), np.concatenate([forth.tangents, back.tangents], 1)
        return self._linearized(matrix, points, gaps, tangents)

    def _linearized(self, matrix: Array, points: Array, gaps: Array, tangents: Array) -> Model:
        r"""
        Return the model of a map that leaves some ``gaps`` at the images of ``points``, with ``tangents`` at the feet.

        A gap does not change along the tangent, unless its foot is an end.

        EXAMPLES::

            sage: from sage_affeq._approximate.fitting import Fitter, np
            sage: from sage_affeq._approximate.standard import Extent, Outline, Standard
            sage: S, unit = Standard(Extent(Outline.through([(-2, 0), (2, 0)]), 1e-6r), None), np.eye(2)
            sage: F = Fitter(S, S, "congruence", 1e-6r)
            sage: model = F._linearized(np.eye(3), unit[:, :1], unit[:, 1:], unit[:, :1])
            sage: abs(model.slopes[:2, :, 0]).round(9).tolist()
            [[0.0, 0.0], [0.0, 1.0]]
        """
        source, distances, tangents = self.source, norms(gaps), tangents / (norms(tangents) + TINY)
        tangents -= gaps * (dots(tangents, gaps) / (distances * distances + self.outline.rounding**2 + TINY))
        fields = (matrix @ source.inverse @ self._generators @ source.matrix)[:, :-1]
        slopes = fields[:, :, :-1] @ points + fields[:, :, -1:]
        return Model(gaps, distances, slopes - tangents * np.add.reduce(slopes * tangents, 1)[:, None])

    def glanced(self, matrix: Array, steps: int) -> Array | None:
        r"""
        Return where some steps take a map, judging by a few samples of the first shape alone; ``None`` if nowhere.

        That is cheap, and enough to see that a start leads to a known map, or leaves large gaps that no step shrinks.

        EXAMPLES::

            sage: from sage_affeq._approximate.fitting import Fitter, np
            sage: from sage_affeq._approximate.standard import Extent, Outline, Standard
            sage: S = Standard(Extent(Outline.through([(0, 0), (3, 0), (1, 1), (0, 0)]), 1e-6r), 2)
            sage: bool(abs(Fitter(S, S, "affine", 1e-6r).glanced(np.diag([1.001, 1, 1]), 2) - np.eye(3)).max() < 1e-5)
            True
        """
        points = self.samples[0][:, :: 1 + self.samples[0].shape[1] // 100]
        weights = np.full(points.shape[1], 1 / points.shape[1])
        for _ in range(steps):
            feet = self.outline.nearest(moved(matrix, points), self.tolerance, fine=True)
            step, promised = self._linearized(matrix, points, feet.gaps, feet.tangents).solved(
                weights, 1 / self.target.least
            )
            if weights @ promised**2 > max(0.7 * weights @ feet.distances**2, 2 * self.tolerance**2):
                return None
            matrix = self._stepped(matrix, step)
        return matrix

    def _stepped(self, matrix: Array, step: Array) -> Array:
        r"""
        Return a map after a step, which is given by its coefficients in the generators.

        EXAMPLES::

            sage: from sage_affeq._approximate.fitting import Fitter, np
            sage: from sage_affeq._approximate.standard import Extent, Outline, Standard
            sage: S = Standard(Extent(Outline.through([(-3, 0), (3, 0)]), 1e-6r), None)
            sage: Fitter(S, S, "congruence", 1e-6r)._stepped(np.eye(3), np.array([0.0, 0, 1]))[0, 0].round(9).item()
            0.6
        """
        half = (step @ self._generators.reshape(len(step), -1)).reshape(matrix.shape) / 2
        unit = np.eye(len(half))
        change = of_kind(np.linalg.solve(unit - half, unit + half), self.kind, unit[-1, :-1]) - unit
        return matrix + matrix @ self.source.inverse @ change @ self.source.matrix

    def least_squares(self, matrix: Array) -> tuple[Array, Outline, Model]:
        r"""
        Return the best fit near a map, the image of the first outline under it, and its model.

        It gives up once the gaps are too large for the tolerance and hardly shrink. A step that is very small, or small
        beside the noise which it leaves, is trusted, and the model then has the distances that were promised.

        EXAMPLES::

            sage: from sage_affeq._approximate.fitting import Fitter, np
            sage: from sage_affeq._approximate.standard import Extent, Outline, Standard
            sage: S, T = (Standard(Extent(Outline.through([(0, 0), (a, 0)]), 1e-6r), None) for a in (1, 1.1))
            sage: Fitter(S, T, "similarity", 1e-6r).least_squares(np.eye(3))[0][0, 0].round(9).item()
            1.1
        """
        floor, before = max(self.outline.rounding, 1e-7 * self.tolerance) ** 2, np.inf
        last = None
        for left in reversed(range(_STEPS)):
            image = self.source.outline.image(matrix)
            model = self.model(matrix, image)
            weights = np.full(len(model.distances), 1 / len(model.distances))
            now = weights @ model.distances**2
            if last and now > before:
                return last
            if now <= floor or now > 0.99 * before or not left:
                break
            last = matrix, image, model
            step, promised = model.solved(weights, 1 / self.target.least)
            later = weights @ promised**2
            if later > (0.65 if later > self.tolerance**2 else 0.97) * now:
                break
            matrix, before = self._stepped(matrix, step), now
            if (
                now < 9 * later or now * self.target.most < 1e-4 * self.tolerance
            ) and promised.max() < 0.8 * self.tolerance:
                return matrix, self.source.outline.image(matrix), model._replace(distances=promised)
        return matrix, image, model

    def least_maximum(self, matrix: Array, model: Model, limit: float) -> tuple[Array, Outline] | None:
        r"""
        Return a map near a given one that leaves no gap above a ``limit``, and its image; or ``None``.

        EXAMPLES::

            sage: from sage_affeq._approximate.fitting import Fitter, np
            sage: from sage_affeq._approximate.standard import Extent, Outline, Standard
            sage: lines = [(0, 0), (10, 0)], [(0, 0), (4.9, 0), (5, 0.1), (5.1, 0), (10, 0)]
            sage: F = Fitter(*(Standard(Extent(Outline.through(x), 1e-6r), None) for x in lines), "congruence", 0.06r)
            sage: matrix, _, model = F.least_squares(np.eye(3))
            sage: F.least_maximum(matrix, model, 0.06r) is None, F.least_maximum(matrix, model, 0.04r) is None
            (False, True)
        """
        for _ in range(6):
            if (step := model.levelled(1 / self.target.least, limit)) is None:
                return None
            matrix = self._stepped(matrix, step)
            image = self.source.outline.image(matrix)
            model = self.model(matrix, image)
            if model.distances.max() <= limit:
                return matrix, image
        return None


class ThinFitter(Fitter):
    r"""
    A fitter for long, thin shapes, which trusts no step.

    Their tangents hardly resist a slide along the shape, so a step may promise much and push the ends far apart. One
    that does not shrink the true gaps is damped more, as in the method of Levenberg and Marquardt.

    A tip that has slid is nearer to a neighbouring strand than to its own image, so nothing draws it back. The gaps are
    therefore first measured through *lenses*, which widen the second shape and so hold the strands apart.

    EXAMPLES::

        sage: from sage_affeq import similarities
        sage: flat, other = [(0, 0), (1, 0), (0.3, 0.0004), (0, 0)], [(0, 0), (2, 0), (0.6, 0.00084), (0, 0.00004)]
        sage: import numpy
        sage: similarities(numpy.array(flat, float), numpy.array(other, float), tolerance=1e-4).cardinality()
        1
    """

    _hasty = False

    def _descended(
        self, matrix: Array, model: Model, step: Callable[[float], Array | None], order: float
    ) -> tuple[Array, Outline, Model] | None:
        r"""
        Return a map whose gaps have a smaller norm of some ``order``, with its image and its model; or ``None``.

        The function ``step`` proposes one for each damping.

        EXAMPLES::

            sage: from sage_affeq._approximate.fitting import ThinFitter, np
            sage: from sage_affeq._approximate.standard import Extent, Outline, Standard
            sage: S = Standard(Extent(Outline.through([(0, 0), (3, 0)]), 1e-6r), None)
            sage: F = ThinFitter(S, S, "congruence", 1e-6r)
            sage: F._descended(np.eye(3), F.model(np.eye(3), S.outline), lambda _: np.ones(3), 2r) is None
            True
        """
        goal = 0.98 * np.linalg.norm(model.distances, order)
        for damping in _DAMPINGS:
            if (change := step(damping)) is None:
                break
            other = self._stepped(matrix, change)
            image = self.source.outline.image(other)
            found = self.model(other, image)
            if np.linalg.norm(found.distances, order) < goal:
                return other, image, found
        return None

    def _lenses(self) -> Iterator[tuple[Array, ThinFitter]]:
        r"""
        Yield maps that widen the second shape, each a third as much as the last, with a fitter for the widened shape.

        The first makes it about as wide as it is long. Its tolerance grows with its width.

        EXAMPLES::

            sage: from sage_affeq._approximate.fitting import ThinFitter
            sage: from sage_affeq._approximate.standard import Extent, Outline, Standard
            sage: S = Standard(Extent(Outline.through([(-45, 0), (0, 1), (45, 0)]), 1e-6r), 2)
            sage: [round(F.tolerance, 2) for _, F in ThinFitter(S, S, "affine", 0.01r)._lenses()]
            [0.9, 0.3, 0.1, 0.03]
        """
        target = self.target
        factors = target.widths[0] / np.maximum(target.widths, self.tolerance)
        most = float(factors.max())
        while most > 2:
            linear = target.axes.T * np.minimum(factors, most) @ target.axes
            lens, fitter = homogeneous(linear, -linear @ target.centre), copy(self)
            fitter.outline, fitter.tolerance = self.outline.image(lens), self.tolerance * most
            fitter.samples = [self.samples[0], moved(lens, self.samples[1])]
            yield lens, fitter
            most /= 3

    def least_squares(self, matrix: Array) -> tuple[Array, Outline, Model]:
        r"""
        Return the best fit near a map, the image of the first outline under it, and its model.

        It is fitted through each lens in turn, and given up once the gaps are too large for that lens. A lens
        enlarges noise too, which may drag the shape lengthwise; so a start that nearly fits is also tried without.

        EXAMPLES::

            sage: from sage_affeq._approximate.fitting import ThinFitter, np
            sage: from sage_affeq._approximate.standard import Extent, Outline, Standard
            sage: S = Standard(Extent(Outline.through([(0, 0), (1, 0), (0.3, 1e-4), (0.8, 2e-4)]), 1e-6r), 2)
            sage: start = np.array([[1, 300, 0], [0, 1, 0], [0, 0, 1]], float)
            sage: bool(abs(ThinFitter(S, S, "affine", 1e-5r).least_squares(start)[0][0, 1]) < 0.01)
            True
        """
        image = self.source.outline.image(matrix)
        start = matrix, image, self.model(matrix, image)
        for lens, fitter in self._lenses():
            found, _, model = fitter._settled(lens @ matrix)
            matrix = of_kind(np.linalg.solve(lens, found), self.kind, self.source.centre)
            if np.mean(model.distances**2) > fitter.tolerance**2 / 2:
                return start
        best = self._settled(matrix)
        if best[2].distances.max() <= self.tolerance or start[2].distances.max() > 3 * self.tolerance:
            return best
        return min(best, self._settled(start[0]), start, key=lambda x: x[2].distances.max())

    def _settled(self, matrix: Array) -> tuple[Array, Outline, Model]:
        r"""
        Return what :meth:`least_squares` does, without lenses.

        EXAMPLES::

            sage: from sage_affeq._approximate.fitting import ThinFitter, np
            sage: from sage_affeq._approximate.standard import Extent, Outline, Standard
            sage: S, T = (Standard(Extent(Outline.through([(0, 0), (a, 0)]), 1e-6r), None) for a in (1, 1.1))
            sage: ThinFitter(S, T, "similarity", 1e-6r)._settled(np.eye(3))[0][0, 0].round(9).item()
            1.1
        """
        floor = max(self.outline.rounding, 1e-7 * self.tolerance)
        image = self.source.outline.image(matrix)
        model = self.model(matrix, image)
        weights = np.full(len(model.distances), 1 / len(model.distances))

        def step(damping: float) -> Array | None:
            found, promised = model.solved(weights, 1 / self.target.least, damping)
            now, later = weights @ model.distances**2, weights @ promised**2
            return found if now > floor**2 and later < (0.65 if later > self.tolerance**2 else 0.95) * now else None

        for _ in range(_STEPS):
            if (better := self._descended(matrix, model, step, 2)) is None:
                break
            matrix, image, model = better
        return matrix, image, model

    def least_maximum(self, matrix: Array, model: Model, limit: float) -> tuple[Array, Outline] | None:
        r"""
        Return a map near a given one that leaves no gap above a ``limit``, and its image; or ``None``.

        EXAMPLES::

            sage: from sage_affeq._approximate.fitting import ThinFitter, np
            sage: from sage_affeq._approximate.standard import Extent, Outline, Standard
            sage: lines = [(0, 0), (10, 0)], [(0, 0), (4.9, 0), (5, 0.1), (5.1, 0), (10, 0)]
            sage: F = ThinFitter(*(Standard(Extent(Outline.through(x), 1e-6r), None) for x in lines), "congruence", 1)
            sage: matrix, _, model = F.least_squares(np.eye(3))
            sage: F.least_maximum(matrix, model, 0.06r) is None, F.least_maximum(matrix, model, 0.04r) is None
            (False, True)
        """
        for _ in range(6):
            step = partial(model.levelled, 1 / self.target.least, limit)
            if (better := self._descended(matrix, model, step, np.inf)) is None:
                break
            matrix, image, model = better
            if model.distances.max() <= limit:
                return matrix, image
        return None
