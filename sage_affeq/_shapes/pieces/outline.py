r"""
Polygons and polynomial splines over the rationals, the short way

An affine map takes one onto another exactly when it permutes their maximal control polygons.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from operator import mul
from typing import Any

from sage.all import QQ, ZZ

from ..._algebra.matrices import Matrix, matrix_space
from ..._geometry.forms import Form
from ..._geometry.hull import Hull
from ..._geometry.lift import is_affine, is_wanted
from ..._geometry.sheets import Goal, Sheet
from ..._numbers.constant import Constant
from ..._numbers.field import RATIONALS
from .cloud import Cloud, hull_map_of, modular_products, spread
from .polygons import Point, Polygon

# Python hashes integers modulo the prime 2^61 - 1, so this is a smaller one.
_PRIME = 2**60 - 93


class OutlineForm(Form):
    r"""
    A union of maximal polynomial arcs, given by their rational control ``polygons``.

    EXAMPLES::

        sage: from sage_affeq import PiecewiseCurve
        sage: square = PiecewiseCurve.polygon([(0, 0), (1, 0), (1, 1), (0, 1)])._normal().form
        sage: square.paths
        [(0, 1), (1, 2), (2, 3), (3, 0)]
    """

    projective = True

    def __init__(self, polygons: Sequence[Polygon]) -> None:
        r"""
        Number the distinct ``points``, and write each polygon as one of the ``paths`` through them.

        TESTS::

            sage: from sage_affeq import PiecewiseCurve
            sage: square = PiecewiseCurve.polygon([(0, 0), (1, 0), (1, 1), (0, 1)])._normal().form
            sage: square.points
            [(0, 0), (1, 0), (1, 1), (0, 1)]
        """
        positions: dict[Point, int] = {}
        self.paths = [tuple([positions.setdefault(p, len(positions)) for p in polygon]) for polygon in polygons]
        self.points = list(positions)

    @cached_property
    def hull(self) -> Hull:  # type: ignore[override]
        r"""
        The affine hull.

        EXAMPLES::

            sage: from sage_affeq import PiecewiseCurve
            sage: square = PiecewiseCurve.polygon([(0, 0), (1, 0), (1, 1), (0, 1)])._normal().form
            sage: square.hull.dimension
            2
        """
        size = len(self.points[0]) + 1
        for points in (self.points[: 4 * size], self.points):
            entries = [x for p in points for x in (1, *p)]
            found = Hull.of(Matrix(RATIONALS, matrix_space(QQ, len(points), size)(entries)))
            if found.dimension == size - 1:
                break
        return found

    @cached_property
    def _rows(self) -> list[Point]:
        r"""
        The homogeneous coordinates of the points in the hull.

        EXAMPLES::

            sage: from sage_affeq import PiecewiseCurve
            sage: square = PiecewiseCurve.polygon([(0, 0), (1, 0), (1, 1), (0, 1)])._normal().form
            sage: square._rows
            [(1, 0, 0), (1, 1, 0), (1, 1, 1), (1, 0, 1)]
        """
        one, kept = QQ(1), [j - 1 for j in self.hull.pivots[1:]]
        return [(one, *[p[j] for j in kept]) for p in self.points]

    @cached_property
    def _lookup(self) -> tuple[dict[Point, int], set[tuple[int, ...]]]:
        r"""
        The position of each of the ``_rows``, and the set of the paths.

        EXAMPLES::

            sage: from sage_affeq import PiecewiseCurve
            sage: square = PiecewiseCurve.polygon([(0, 0), (1, 0), (1, 1), (0, 1)])._normal().form
            sage: square._lookup[0][1, 1, 1]
            2
        """
        return {row: k for k, row in enumerate(self._rows)}, set(self.paths)

    def _point(self, position: int) -> list[Constant]:
        r"""
        Return one of the ``_rows`` as constants.

        EXAMPLES::

            sage: from sage_affeq import PiecewiseCurve
            sage: square = PiecewiseCurve.polygon([(0, 0), (1, 0), (1, 1), (0, 1)])._normal().form
            sage: square._point(1)
            [1, 1, 0]
        """
        return [Constant(RATIONALS, x) for x in self._rows[position]]

    def cloud(self, prime: int) -> Cloud:
        r"""
        Return the control points, with their products modulo a prime.

        EXAMPLES::

            sage: from sage_affeq import PiecewiseCurve
            sage: square = PiecewiseCurve.polygon([(0, 0), (1, 0), (1, 1), (0, 1)])._normal().form
            sage: square.cloud(101).links
            [(0, (0, 1)), (0, (1, 2)), (0, (2, 3)), (0, (3, 0))]
        """
        links = [(0, path) for path in self.paths]
        return Cloud(len(self.points), self._point, links, modular_products(self._rows, prime))

    def _is_taken(self, other: OutlineForm, hull_map: Matrix) -> bool:
        r"""
        Return whether an invertible, rational, affine hull map takes this set onto another.

        EXAMPLES::

            sage: from sage_affeq import PiecewiseCurve
            sage: from sage_affeq._algebra.matrices import Matrix
            sage: square = PiecewiseCurve.polygon([(0, 0), (1, 0), (1, 1), (0, 1)])._normal().form
            sage: kite = PiecewiseCurve.polygon([(0, 0), (1, 1), (0, 3), (-1, 1)])._normal().form
            sage: square._is_taken(square, Matrix.identity(3)), square._is_taken(kite, Matrix.identity(3))
            (True, False)
        """
        (positions, paths), rows = other._lookup, [list(row) for row in hull_map.raw.rows()[1:]]
        images = []
        for point in self._rows:
            images.append(positions.get((point[0], *[sum(map(mul, row, point)) for row in rows])))
            if images[-1] is None:
                return False
        moved = (tuple([images[i] for i in path]) for path in self.paths)
        return len(self.paths) == len(paths) and all(path in paths or path[::-1] in paths for path in moved)

    @cached_property
    def general(self) -> Any:
        r"""
        The same set as a :class:`~.form.PiecesForm`.

        EXAMPLES::

            sage: from sage_affeq import PiecewiseCurve
            sage: square = PiecewiseCurve.polygon([(0, 0), (1, 0), (1, 1), (0, 1)])._normal().form
            sage: len(square.general.arcs)
            4
        """
        from .arcs import RationalArc
        from .form import PiecesForm

        polygons = ([[Constant(RATIONALS, x) for x in self.points[i]] for i in path] for path in self.paths)
        return PiecesForm([RationalArc.bezier(polygon) for polygon in polygons], [])

    def sheets(self, other: OutlineForm, goal: Goal, algorithm: str | None) -> list[Sheet]:
        r"""
        Return the wanted hull maps onto another set.

        EXAMPLES::

            sage: from sage_affeq import PiecewiseCurve
            sage: from sage_affeq._geometry.sheets import Goal
            sage: kite = PiecewiseCurve.polygon([(0, 0), (1, 1), (0, 3), (-1, 1)])._normal().form
            sage: [len(kite.sheets(kite, Goal(kind, True), None)) for kind in ("congruence", "projective")]
            [2, 8]
        """
        if len(self.paths) != len(other.paths) or (len(self.points) != len(other.points)):
            return []
        if goal.projective:
            return self.general.sheets(other.general, goal, algorithm)
        prime, ours, theirs = _PRIME, None, None
        while ours is None or theirs is None:
            try:
                ours = self.cloud(prime)
                theirs = ours if other is self else other.cloud(prime)
            except ZeroDivisionError:
                prime = int(ZZ(prime).previous_prime())
        wanted = (x for x in ours.candidates(theirs) if is_wanted(goal, self.hull, other.hull, x))
        return [Sheet.single(x) for x in wanted if self._is_taken(other, x)]

    def witnesses(self, other: OutlineForm, matrix: Matrix) -> Iterator[Any]:
        r"""
        Yield ``True`` if a matrix takes this set onto another.

        EXAMPLES::

            sage: from sage_affeq import PiecewiseCurve
            sage: from sage_affeq._algebra.matrices import Matrix
            sage: square = PiecewiseCurve.polygon([(0, 0), (1, 0), (1, 1), (0, 1)])._normal().form
            sage: list(square.witnesses(square, Matrix.identity(3)))
            [True]
        """
        if not is_affine(matrix):
            yield from self.general.witnesses(other.general, matrix)
            return
        hull_map = hull_map_of(self.hull, other.hull, matrix)
        if hull_map is not None and hull_map.field is RATIONALS and self._is_taken(other, hull_map):
            yield True

    def key(self, goal: Goal) -> Hashable:
        r"""
        Return the same value as :meth:`.form.PiecesForm.key` does.

        EXAMPLES::

            sage: from sage_affeq import PiecewiseCurve
            sage: from sage_affeq._geometry.sheets import Goal
            sage: square = PiecewiseCurve.polygon([(0, 0), (1, 0), (1, 1), (0, 1)])._normal().form
            sage: square.key(Goal("affine", True)) == square.general.key(Goal("affine", True))
            True
        """
        degrees = tuple(sorted(len(path) - 1 for path in self.paths))
        if goal.projective:
            return degrees
        return degrees, (), spread([self._point(i) for i in range(len(self.points))], self.hull, goal)
