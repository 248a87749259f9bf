r"""
All maps from one shape onto another within a tolerance
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import product
from math import inf

import numpy as np

from .distance import hausdorff
from .fitting import Fitter, Model, ThinFitter, copied, of_kind, orthogonal
from .outline import Array, Outline, homogeneous, moved, norms
from .standard import FLAT, Extent, Standard
from .starts import starts

# Returns an outline of a shape with about a given slack.
Drawing = Callable[[float], Outline]

# The share of the tolerance that the slack of an outline should stay under.
SLACK = 0.01
# How many tolerances the standard position of a shape may move by.
PLAY = 3
# A shape is thin if its width is less than this share of its length, or half of it less than so many tolerances.
_THIN, NARROW = 0.03, 8
# Where the way from one map to another is tried: at no simple fraction, where a regular shape may have a third.
_SHARES = (0.4721, 0.1909, 0.7639)
# With more starts than this, maps are also found as products of others.
_MANY = 32
# Angles that no symmetry of a regular shape turns by, at which a round one is tried.
_ANGLES = 2 * np.pi * (np.arange(1, 9) * 0.6180339887 % 1)
_TOO_LARGE = "the tolerance {:g} is so large that any map would do{}; choose a smaller one"


@dataclass
class Fit:
    r"""
    A homogeneous ``matrix`` with a bound on its ``error``, and perhaps a family around it.

    A round shape has a ``spin``: the map may be preceded by its rotations, see :func:`turned`. A flat one has affine
    maps that do anything to its ``normals``, the homogeneous equations of its hull.

    EXAMPLES::

        sage: from sage_affeq._approximate.search import Fit, np
        sage: Fit(np.eye(3), 0).spin is None
        True
    """

    matrix: Array
    error: float
    spin: Array | None = None
    normals: Array | None = None


def turned(spin: Array, angle: float) -> Array:
    r"""
    Return `e^{\theta S} = I + S \sin\theta + S^2 (1 - \cos\theta)`, for a homogeneous matrix with `S^3 = -S`.

    EXAMPLES::

        sage: from sage_affeq._approximate.search import np, turned
        sage: turned(np.array([[0.0, -1], [1, 0]]), np.pi).diagonal().tolist()
        [-1.0, -1.0]
    """
    return np.eye(len(spin)) + spin * np.sin(angle) + spin @ spin * (1 - np.cos(angle))


def measured(outline: Outline, tolerance: float) -> Extent:
    r"""
    Return the extent of an outline in whose units a tolerance is given, or refuse a tolerance that does not suit it.

    EXAMPLES::

        sage: from sage_affeq._approximate.search import Outline, measured
        sage: measured(Outline.through([(0, 0), (1, 0)]), 1r)
        Traceback (most recent call last):
        ...
        ValueError: the tolerance 1 is so large that any map would do, for a shape of size 1; choose a smaller one
    """
    check_precision(outline.slack + outline.rounding, tolerance)
    extent = Extent(outline, tolerance / 4)
    if extent.widths[0] <= tolerance:
        raise ValueError(_TOO_LARGE.format(tolerance, f", for a shape of size {2 * extent.widths[0]:.3g}"))
    return extent


def check_precision(precision: float, tolerance: float) -> None:
    r"""
    Refuse a tolerance that leaves too little room for the precision to which a shape is known.

    EXAMPLES::

        sage: from sage_affeq._approximate.search import check_precision
        sage: check_precision(1e-14r, 1e-20r)
        Traceback (most recent call last):
        ...
        ValueError: the tolerance 1e-20 is below the precision of floats for these shapes; use 1e-13 or more
    """
    if 5 * precision > tolerance:
        raise ValueError(
            f"the tolerance {tolerance:g} is below the precision of floats for these shapes; "
            f"use {10 ** np.ceil(np.log10(5 * precision)):g} or more"
        )


def _same_rank(source: Extent, target: Extent, tolerance: float) -> int:
    r"""
    Return the dimension in which two shapes are compared by affine maps, or 0 if only one of them is flat.

    The second may be flat within the tolerance, and the first is then if it is as thin for its size.

    EXAMPLES::

        sage: from sage_affeq._approximate.search import Extent, Outline, _same_rank
        sage: bent, thin, straight = (Extent(Outline.through([(0, 0), (1, h), (2, 0)]), 1e-3r) for h in (1, 0.005, 0))
        sage: _same_rank(thin, bent, 0.01r), _same_rank(thin, straight, 0.01r), _same_rank(bent, straight, 0.01r)
        (2, 1, 0)
        sage: _same_rank(bent, thin, 0.01r)
        Traceback (most recent call last):
        ...
        ValueError: the tolerance 0.01 is so large that any map would do that flattens the first shape, since the second
        is thinner than that; choose a smaller one
    """
    rank = target.rank_within(tolerance)
    if source.rank <= rank:
        # The principal axes need not be those along which the second is thinnest.
        return source.rank if source.rank == rank or target.widths[source.rank] < NARROW * tolerance else 0
    if source.widths[rank] / source.widths[rank - 1] <= 4 * tolerance / target.widths[rank - 1]:
        return rank
    if target.rank > rank:
        raise ValueError(
            _TOO_LARGE.format(tolerance, " that flattens the first shape, since the second is thinner than that")
        )
    return 0


class Matching:
    r"""
    The search for the maps of one ``kind`` between two shapes in standard position, within a ``tolerance``.

    EXAMPLES::

        sage: from sage_affeq._approximate.search import Matching, Outline
        sage: square = lambda _: Outline.through([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)])
        sage: len(list(Matching.between(square, square, "affine", 1e-6r).fits()))
        8
    """

    def __init__(self, source: Standard, target: Standard, kind: str, tolerance: float) -> None:
        r"""
        Record the question.

        EXAMPLES::

            sage: from sage_affeq._approximate.search import Extent, Matching, Outline, Standard
            sage: S = Standard(Extent(Outline.through([(0, 0), (3, 0)]), 1e-6r), None)
            sage: len(list(Matching(S, S, "congruence", 1e-6r).fits()))
            4
        """
        self.source, self.target, self.kind, self.tolerance = source, target, kind, tolerance
        blur = source.flatness * source.most + target.flatness * target.most
        self._play = PLAY * tolerance * target.most + 1.5 * blur
        # A flat shape in space is judged by its width within its plane.
        width = target.widths[: max(2, (target.widths > FLAT * tolerance).sum())][-1]
        self._is_thin = len(target.widths) > 1 and width < max(_THIN * target.widths[0], NARROW * tolerance)

    @property
    def is_steady(self) -> bool:
        r"""
        Whether the standard position tells where to look. For affine maps, the shape must be four tolerances wide.

        EXAMPLES::

            sage: from sage_affeq._approximate.search import Matching, Outline
            sage: roof = lambda _: Outline.through([(-1, 0), (0, 0.03), (1, 0)])
            sage: [Matching.between(roof, roof, "affine", x).is_steady for x in (0.001r, 0.01r, 0.1r)]
            [True, False, True]
        """
        rank = self.target.rank
        return self.kind != "affine" or rank < 2 or bool(self.target.widths[rank - 1] >= 2 * self.tolerance)

    @staticmethod
    def between(first: Drawing, second: Drawing, kind: str, tolerance: float) -> Matching | None:
        r"""
        Return the search between two shapes, or ``None`` if their sizes or their dimensions rule out any map.

        The first is drawn again, more finely, if the maps turn out to enlarge it.

        EXAMPLES::

            sage: from sage_affeq._approximate.search import Matching, Outline
            sage: short, long = (lambda _: Outline.through([(0,), (1,)])), (lambda _: Outline.through([(0,), (2,)]))
            sage: Matching.between(short, long, "congruence", 0.01r) is None
            True
        """
        theirs = measured(second(SLACK * tolerance), tolerance)
        if first is second:
            target = Standard(theirs, theirs.rank_within(tolerance) if kind == "affine" else None)
            return Matching(target, target, kind, tolerance)
        ours = Extent(first(SLACK * tolerance), tolerance / 4)
        rank = _same_rank(ours, theirs, tolerance) if kind == "affine" else None
        if rank == 0 or not ours.rank:
            return None
        return Matching.onto(first, Standard(ours, rank), Standard(theirs, rank), kind, tolerance)

    @staticmethod
    def onto(first: Drawing, source: Standard, target: Standard, kind: str, tolerance: float) -> Matching | None:
        r"""
        Return the search between two standard positions, with the ``first`` shape drawn finely enough; or ``None``.

        EXAMPLES::

            sage: from sage_affeq._approximate.search import Extent, Matching, Outline, Standard
            sage: S = Standard(Extent(Outline.through([(0, 0), (3, 0)]), 1e-6r), None)
            sage: Matching.onto(None, S, S, "congruence", 1e-6r).source is S
            True
        """
        growth = source.most / target.least
        if kind == "congruence" and abs(2 / source.most - 2 / target.most) > PLAY * tolerance + source.flatness * 4:
            return None
        outline = source.outline
        if outline.slack * growth > 4 * SLACK * tolerance:
            outline = first(SLACK * tolerance / growth)
        if outline is not source.outline or source.flatness * growth > max(4 * tolerance, 4 * target.flatness * growth):
            source = Standard(Extent(outline, tolerance / growth / 4), None if source.metric else source.rank)
        check_precision((outline.slack + outline.rounding) * growth, tolerance)
        return Matching(source, target, kind, tolerance)

    def bound(self, matrix: Array, limit: float, floor: float) -> float:
        r"""
        Return a bound on the error of a map, or infinity past a ``limit``; see :func:`.distance.hausdorff`.

        EXAMPLES::

            sage: from sage_affeq._approximate.search import Matching, Outline, np
            sage: line = lambda _: Outline.through([(0, 0), (1, 0)])
            sage: 1 <= Matching.between(line, line, "affine", 0.01r).bound(np.diag([2.0, 1, 1]), 5r, 0.01r) < 1.04
            True
        """
        return hausdorff(self.source.outline.image(matrix), self.target.outline, limit, floor).bound

    def _is_within(self, matrix: Array, limit: float) -> bool:
        r"""
        Return whether a map's error is at most a limit. Most that fail do so at the samples already.

        EXAMPLES::

            sage: from sage_affeq._approximate.search import Matching, Outline, np
            sage: line = lambda _: Outline.through([(0, 0), (1, 0)])
            sage: Matching.between(line, line, "affine", 0.01r)._is_within(np.diag([0.5, 1, 1]), 0.1r)
            False
        """
        samples = self.source.samples
        feet = self.target.outline.nearest(moved(matrix, samples[:, :: 1 + samples.shape[1] // 40]), limit)
        return bool(feet.distances.max() <= limit) and self.bound(matrix, limit, limit) < inf

    def are_joined(self, first: Array, second: Array, limit: float) -> bool:
        r"""
        Return whether two maps are near: they move the shape alike, or the maps between them err by a limit at most.

        The way between them turns the first standard position. That would push out the tips of a thin shape, so for one
        the straight way is tried too.

        EXAMPLES::

            sage: from sage_affeq._approximate.search import Matching, Outline, np
            sage: line = lambda _: Outline.through([(-1, 0), (1, 0)])
            sage: M = Matching.between(line, line, "similarity", 0.01r)
            sage: [M.are_joined(np.eye(3), np.diag([a, a, 1.0]), 0.01r) for a in (1.01r, -1r)]
            [True, False]
        """
        source = self.source
        distance = source.apart(first, second[None])[0]
        if distance <= 2 * limit or not distance < 0.9 * source.radius / self.target.least:
            return bool(distance <= 2 * limit)
        change, unit = source.matrix @ np.linalg.solve(first, second) @ source.inverse, np.eye(len(first))
        if abs(change - unit)[: source.rank, : source.rank].max() > 0.9:
            return False
        if self._is_thin:
            straight = (of_kind(first + share * (second - first), self.kind, source.centre) for share in _SHARES)
            if all(self._is_within(between, limit) for between in straight):
                return True
        turn = homogeneous(orthogonal(change[:-1, :-1]), 0 * change[:-1, -1])
        for share in _SHARES:
            part = homogeneous(orthogonal((unit + share * (turn - unit))[:-1, :-1]), 0 * change[:-1, -1])
            between = first @ source.inverse @ part @ (unit + share * (turn.T @ change - unit)) @ source.matrix
            if not self._is_within(between, limit):
                return False
        return True

    def _starts(self) -> Iterator[Array]:
        r"""
        Yield the maps from which to start a fit, the most promising first.

        EXAMPLES::

            sage: from sage_affeq._approximate.search import Matching, Outline
            sage: line = lambda _: Outline.through([(-1, 0), (1, 0)])
            sage: sorted(M[0, 0].round().item() for M in Matching.between(line, line, "affine", 0.01r)._starts())
            [-1.0, 1.0]
        """
        source, target, rank = self.source, self.target, self.source.rank
        between, shares = np.eye(len(source.matrix)), [1.0]
        if rank < len(source.widths):
            # What is left of a flat shape's thickness must not grow. It may lie on the wrong side, and is then shrunk.
            thickness, least = source.widths[rank] * source.least, FLAT * self.tolerance / 4 * target.least
            rooms = max(target.widths[rank] * target.least, least), least
            shares = sorted({room / max(room, thickness) for room in rooms}, reverse=True)
        for share, linear in product(shares, starts(source, target, self._play, self.tolerance * target.least)):
            between[:rank, :rank], between[rank:-1, rank:-1] = linear, share * np.eye(len(source.widths) - rank)
            yield of_kind(target.inverse @ between @ source.matrix, self.kind, source.centre)

    def _is_sound(self, matrix: Array) -> bool:
        r"""
        Return whether a map is still roughly orthogonal in standard position, so that it has not collapsed.

        EXAMPLES::

            sage: from sage_affeq._approximate.search import Matching, Outline, np
            sage: line = lambda _: Outline.through([(-1, 0), (1, 0)])
            sage: Matching.between(line, line, "affine", 0.01r)._is_sound(np.diag([0.0, 1, 1]))
            False
        """
        rank = self.source.rank
        linear = (self.target.matrix @ matrix @ self.source.inverse)[:rank, :rank]
        return bool(abs(np.linalg.det(linear)) > 0.05)

    def _judged(self, start: Array, is_known: Callable[[Array], bool], sharp: bool = False) -> Fit | None:
        r"""
        Return the best fit near a start, if it is new and proved to be within the tolerance.

        The quick fitter may slide a shape along its straight parts. So if it fails though most gaps are small, the
        careful one has a try. With ``sharp``, a very close fit gets a bound that shows it to be so.

        EXAMPLES::

            sage: from sage_affeq._approximate.search import Matching, Outline, np
            sage: line = lambda _: Outline.through([(-1, 0), (1, 0)])
            sage: M = Matching.between(line, line, "affine", 0.01r)
            sage: M._judged(np.diag([1.1, 1, 1]), lambda _: False).error < 1e-3
            True
        """
        for sort in [ThinFitter] if self._is_thin else [Fitter, ThinFitter]:
            fitter = sort(self.source, self.target, self.kind, self.tolerance)
            matrix, image, model = fitter.least_squares(start)
            usual = float(np.mean(model.distances**2)) ** 0.5 / self.tolerance
            if usual > 0.96 or is_known(matrix):
                return None
            floor = self.tolerance / 100 if sharp and model.distances.mean() < self.tolerance / 20 else self.tolerance
            if fit := self._proved(fitter, matrix, image, model, floor):
                return None if fit.matrix is not matrix and is_known(fit.matrix) else fit
            if usual > 0.6:
                break
        return None

    def _proved(self, fitter: Fitter, matrix: Array, image: Outline, model: Model, floor: float) -> Fit | None:
        r"""
        Return a map near a least-squares fit with a bound on its error, refined to a ``floor``; or ``None``.

        If the fit leaves too large a gap somewhere, the largest gap is made least instead. A point that the bound finds
        too far away joins the samples.

        EXAMPLES::

            sage: from sage_affeq._approximate.search import Fitter, Matching, Outline, np
            sage: line = lambda _: Outline.through([(-1, 0), (1, 0)])
            sage: M = Matching.between(line, line, "affine", 0.01r)
            sage: F = Fitter(M.source, M.target, "affine", 0.01r)
            sage: M._proved(F, *F.least_squares(np.eye(3)), 1e-4r).error < 1e-4
            True
        """
        tolerance, target = self.tolerance, self.target.outline
        limit = 0.98 * (tolerance - image.slack - target.slack - image.rounding - target.rounding)
        for _ in range(8):
            if model.distances.max() > limit:
                if (found := fitter.least_maximum(matrix, model, limit)) is None:
                    return None
                matrix, image = found
            error, witness = hausdorff(image, target, tolerance, floor)
            if witness is None:
                return Fit(matrix, error) if error < inf and self._is_sound(matrix) else None
            side, piece, u = witness
            around = np.clip(u + np.array([0, -0.02, 0.02, -0.1, 0.1]), 0, 1)
            points = (self.source, self.target)[side].outline.at([piece], around)
            fitter.samples[side] = np.concatenate([fitter.samples[side], points], 1)
            model = fitter.model(matrix, image)
        return None

    def _axes(self) -> Iterator[Array]:
        r"""
        Yield rotations by a right angle of the first standard position, without their axes, about which it may be
        round.

        In space the furthest points lie on the axis or on circles around it, so it is one of their principal axes.

        EXAMPLES::

            sage: from sage_affeq._approximate.search import Matching, Outline
            sage: line = lambda _: Outline.through([(-1, 0), (1, 0)])
            sage: list(Matching.between(line, line, "congruence", 0.01r)._axes())
            []
        """
        source = self.source
        if source.rank == 2:
            # A disc has the same width all round, and in standard position for affine maps the radius 2.
            defect = (source.widths[0] - source.widths[1]) * source.most if source.metric else source.radius - 2
            if defect <= 2 * self._play:
                yield np.array([[0.0, -1], [1, 0]])
        elif source.rank == 3:
            rim = source.rim
            far = rim.high >= rim.radii.max() - 2 * self._play
            points, lengths = source.placed.cells.middles[:, far], norms(rim.last - rim.first)[far]
            for axis in np.linalg.eigh(points * lengths @ points.T)[1].T:
                yield np.cross(np.eye(3), axis)

    def _spin(self, matrix: Array) -> Array | None:
        r"""
        Return the generator of the rotations of the first shape after which a map still fits, if it is round.

        The axis is made precise by fitting one rotation `H`. With `P` the projection on the eigenvector of `H` for an
        eigenvalue that is not real, the generator is `2 \operatorname{Re}(iP)`.

        EXAMPLES::

            sage: from sage_affeq._approximate.search import Matching, Outline, np
            sage: line = lambda _: Outline.through([(0, 0, -1), (0, 0, 1)])
            sage: abs(Matching.between(line, line, "congruence", 0.01r)._spin(np.eye(4))).sum().round(6).item()
            2.0
        """
        source, rank, cells = self.source, self.source.rank, self.source.placed.cells
        probes, found = cells.middles[:, :: 1 + len(cells.u) // 24], []
        for quarter in self._axes():
            turns = np.array([turned(quarter, angle) for angle in _ANGLES[:2]])
            distances = source.placed.tree.query((turns @ probes).swapaxes(1, 2))[0]
            if distances.max() > 2 * self._play + cells.spacing * (rank - 1.5):
                continue
            held = np.pad(quarter, (0, len(matrix) - rank))
            start = matrix @ source.inverse @ turned(held, 2.0) @ source.matrix
            if rank == 2 and not self._is_within(start, 2 * self._play / self.target.least):
                continue
            other = Fitter(source, self.target, self.kind, self.tolerance, held).least_squares(start)[0]
            values, vectors = np.linalg.eig(
                self._rotation(source.matrix @ np.linalg.solve(matrix, other) @ source.inverse)
            )
            k = values.imag.argmax()
            if values[k].imag > 0.1:
                block = -2 * np.outer(vectors[:, k], np.linalg.pinv(vectors)[k]).imag
                spin = source.inverse @ block @ source.matrix
                spin[-1] = 0
                if all(self._is_within(matrix @ turned(spin, angle), self.tolerance) for angle in _ANGLES):
                    found.append(spin)
        if len(found) > 1:
            raise ValueError(_TOO_LARGE.format(self.tolerance, " that turns the shape about its centre"))
        return found[0] if found else None

    def _rotation(self, change: Array) -> Array:
        r"""
        Return a map of the first standard position, with what it does to and along the normals of a flat shape removed.

        EXAMPLES::

            sage: from sage_affeq._approximate.search import Matching, Outline, np
            sage: line = lambda _: Outline.through([(-1, 0), (1, 0)])
            sage: Matching.between(line, line, "affine", 0.01r)._rotation(np.full((3, 3), 2.0)).tolist()
            [[2.0, 0.0, 2.0], [0.0, 0.0, 0.0], [2.0, 0.0, 2.0]]
        """
        change[self.source.rank : -1] = change[:, self.source.rank : -1] = 0
        return change

    def holds(self, fit: Fit, matrix: Array) -> bool:
        r"""
        Return whether a map that fits is near a given fit, or near a member of its family.

        EXAMPLES::

            sage: from sage_affeq._approximate.search import Fit, Matching, Outline, np
            sage: line = lambda _: Outline.through([(-1, 0), (1, 0)])
            sage: M = Matching.between(line, line, "affine", 0.01r)
            sage: [M.holds(Fit(np.eye(3), 0), np.diag(x)) for x in ([1.0r, -5r, 1r], [-1.0r, 1r, 1r])]
            [True, False]
        """
        source, rank = self.source, self.source.rank
        change = source.matrix @ np.linalg.solve(fit.matrix, matrix) @ source.inverse
        if fit.spin is not None:
            linear, spin = change[:rank, :rank], (source.matrix @ fit.spin @ source.inverse)[:rank, :rank]
            return bool(np.linalg.det(linear) > 0 and (linear @ spin * (spin @ linear)).sum() > 0)
        if rank < len(change) - 1:
            change[:, rank:-1] = np.eye(len(change))[:, rank:-1]
            matrix = fit.matrix @ source.inverse @ change @ source.matrix
        return self.are_joined(fit.matrix, matrix, self.tolerance)

    def _plain(self) -> Fit | None:
        r"""
        Return a map that needs no search: the identity of one shape, or the map onto a faithful copy, drawn alike.

        EXAMPLES::

            sage: from sage_affeq._approximate.search import Matching, Outline
            sage: line = lambda _: Outline.through([(-1, 0), (1, 0)])
            sage: Matching.between(line, line, "affine", 0.01r)._plain().error
            0.0
        """
        source, target = self.source.outline, self.target.outline
        if source is target:
            return Fit(np.eye(source.dimension + 1), 0.0)
        found = self.source.rank == source.dimension and copied(source, target, self.kind, SLACK * self.tolerance)
        return Fit(*found) if found else None

    def _products(self, found: list[Fit]) -> Iterator[Fit]:
        r"""
        Yield the products `l f^{-1} g`, for the first `f`, the last `l` and the other `g` among some very close fits.

        With `s = l f^{-1}`, a product errs by at most `e_l + \|s\| (e_f + e_g)`, so it needs no fit and no judge. Each
        call may double the number of maps that are known.

        EXAMPLES::

            sage: from sage_affeq._approximate.search import Fit, Matching, Outline, np
            sage: square = lambda _: Outline.through([(1, 0), (0, 1), (-1, 0), (0, -1), (1, 0)])
            sage: found = [Fit(np.diag(np.array([a, b, 1], float)), 0.0r) for a, b in ((1, 1), (1, -1), (-1, 1))]
            sage: M = Matching.between(square, square, "affine", 1e-6r)
            sage: [f.matrix.diagonal().tolist() for f in M._products(found)]
            [[-1.0, -1.0, 1.0], [1.0, 1.0, 1.0]]
        """
        first, last, tolerance = found[0], found[-1], self.tolerance
        if max(first.error, last.error) <= tolerance / 20:
            symmetry = last.matrix @ np.linalg.inv(first.matrix)
            growth, outline = float(np.linalg.norm(symmetry[:-1, :-1], 2)), self.source.outline
            drift = float(norms(moved(symmetry @ first.matrix - last.matrix, outline.controls)).max())
            base = last.error + drift + growth * (first.error + outline.image(first.matrix).rounding)
            for fit in found[1:]:
                if (error := base + growth * fit.error) <= tolerance / 2:
                    yield Fit(symmetry @ fit.matrix, error)

    def fits(self, families: bool = True) -> Iterator[Fit]:
        r"""
        Yield one fit for each set of maps that are near one another; without ``families``, round shapes are not
        noticed.

        For one shape and itself, the identity comes first.

        EXAMPLES::

            sage: from sage_affeq._approximate.search import Matching, Outline, np
            sage: ring = lambda _: Outline.through([(np.cos(u), np.sin(u)) for u in np.linspace(0, 2*np.pi, 41)])
            sage: [len(list(Matching.between(ring, ring, "congruence", x).fits())) for x in (0.01r, 0.001r)]
            [2, 80]
        """
        source, found = self.source, list[Fit]()
        unit = np.eye(len(source.matrix))
        known, is_round = unit[None][:0], families

        def is_known(matrix: Array) -> bool:
            if is_round or source.rank < len(unit) - 1:
                return any(self.holds(fit, matrix) for fit in found)
            distances = source.apart(matrix, known)
            return any(self.are_joined(known[k], matrix, self.tolerance) for k in distances.argsort()[:2])

        def recorded(fit: Fit) -> Fit:
            nonlocal known
            if source.rank < len(unit) - 1:
                fit.normals = source.matrix[source.rank : -1] / source.least
            found.append(fit)
            known = np.concatenate([known, fit.matrix[None]])
            return fit

        def is_met(matrix: Array) -> bool:
            return bool(found) and source.apart(matrix, known).min() <= 2 * self.tolerance

        if plain := self._plain():
            plain.spin = self._spin(plain.matrix) if is_round else None
            is_round = plain.spin is not None
            yield recorded(plain)
        starts = list(self._starts())
        for start in starts:
            if is_met(start) or any(fit.spin is not None and self.holds(fit, start) for fit in found):
                continue
            # In sorting, most starts lead nowhere; and once many maps are known, most lead to one of those.
            if not self._is_thin and (not families or len(found) > _MANY / 2):
                glance = Fitter(source, self.target, self.kind, self.tolerance).glanced(start, 2 if found else 1)
                if (glance is None and not families) or (glance is not None and is_met(glance)):
                    continue
            if fit := self._judged(start, is_known, len(starts) > _MANY):
                fit.spin = self._spin(fit.matrix) if is_round else None
                is_round = fit.spin is not None
                yield recorded(fit)
                if len(starts) > _MANY and found[0].spin is None:
                    yield from (recorded(x) for x in self._products(found) if not is_known(x.matrix))
