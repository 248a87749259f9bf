r"""
Any finite union of arcs
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property, lru_cache, partial
from typing import Any

from ..._algebra.matrices import Matrix
from ..._geometry.forms import Form
from ..._geometry.hull import Hull
from ..._geometry.lift import gram, is_wanted, normalized
from ..._geometry.sheets import Goal, Sheet
from ..._numbers.constant import ONE, ZERO, Constant, distinct
from ..._numbers.field import RATIONALS
from ..._support.errors import UnsupportedCurveError
from . import flows, orbits, turns
from .arcs import RationalArc, columns
from .cloud import Cloud, enclosed_products, evident_frame, finite_coset, hull_map_of, spread
from .matching import Matcher
from .outline import OutlineForm
from .rounding import BITS, address, rounded
from .spaces import Space, annihilator
from .strands import Strand, is_covered
from .tracks import Point, are_equal

# The most periods of one carrier that are tried as the period of a whole set.
_MAX_PERIODS = 12


class PiecesForm(Form):
    r"""
    The union of some maximal rational ``arcs`` and of some ``strands``.

    EXAMPLES::

        sage: from sage_affeq._input.parts import ControlPolygon, Formula
        sage: from sage_affeq._shapes.pieces.normal import normal_form
        sage: P = normal_form([Formula((x, sin(x)), x, 0, pi), ControlPolygon(((0, 0), (pi, 0)))]).form
        sage: len(P.arcs), len(P.strands)
        (1, 1)
    """

    def __init__(self, arcs: Sequence[RationalArc], strands: Sequence[Strand]) -> None:
        r"""
        Record the data.

        TESTS::

            sage: from sage_affeq import Arc
            sage: circle = Arc([cos(x), sin(x)], (x, 0, 7))._normal().form
            sage: circle.projective
            True
        """
        self.arcs, self.strands = arcs, strands
        self.projective = all(x.form.projective for x in strands)  # type: ignore[misc]
        self._own_sheet = lru_cache(maxsize=None)(self._own_sheet)  # type: ignore[method-assign]
        self.fields = lru_cache(maxsize=None)(self.fields)  # type: ignore[method-assign]
        self.turning = lru_cache(maxsize=None)(self.turning)  # type: ignore[method-assign]
        self.is_free = lru_cache(maxsize=None)(self.is_free)  # type: ignore[method-assign]

    @cached_property
    def hull(self) -> Hull:  # type: ignore[override]
        r"""
        The affine hull.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: circle = Arc([cos(x), sin(x)], (x, 0, 7))._normal().form
            sage: circle.hull.dimension
            2
        """
        spans = [x.form.hull.basis for x in self.strands] + [x.controls for x in self.arcs]
        if evident_frame(vector for arc in self.arcs for vector in columns(arc.controls)):
            return Hull.whole(spans[0].height)
        found = Hull.of(spans[0].transpose())
        for vectors in spans[1:]:
            if found.dimension + 1 < vectors.height:
                found = Hull.of(found.basis.augment(vectors).transpose())
        return found

    @cached_property
    def pieces(self) -> list[Strand | RationalArc]:
        r"""
        The strands, and then the rational arcs in the coordinates of the hull.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: circle = Arc([cos(x), sin(x)], (x, 0, 7))._normal().form
            sage: [x.kind for x in circle.pieces]
            [(2, True)]
        """
        return [*self.strands, *(RationalArc(x.controls.part(self.hull.pivots), x.closed) for x in self.arcs)]

    @cached_property
    def frames(self) -> list[Matrix]:
        r"""
        For each piece, the basis of its own hull in the coordinates of the whole hull.

        EXAMPLES::

            sage: from sage_affeq import PiecewiseCurve
            sage: square = PiecewiseCurve.polygon([(0, 0), (1, 0), (1, 1), (0, 1)])._normal().form
            sage: square.general.frames[0]
            [[1, 0], [0, 1], [0, 0]]
        """
        return [x.form.hull.basis.part(self.hull.pivots if isinstance(x, Strand) else None) for x in self.pieces]

    @cached_property
    def metric(self) -> Matrix:
        r"""
        The products of the hull's directions, with a first row and column of zeros.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: circle = Arc([cos(x), sin(x)], (x, 0, 7))._normal().form
            sage: circle.metric
            [[0, 0, 0], [0, 1, 0], [0, 0, 1]]
        """
        size = self.hull.dimension + 1
        directions = Matrix.identity(size).part(range(1, size))
        return directions.transpose() * gram(self.hull.basis) * directions

    def column(self, point: Point) -> Matrix:
        r"""
        Return the homogeneous coordinates of a point in the hull.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: from sage_affeq._numbers.constant import ONE, ZERO
            sage: circle = Arc([cos(x), sin(x)], (x, 0, 7))._normal().form
            sage: circle.column([ONE, ZERO])
            [[1], [1], [0]]
        """
        return Matrix.of([[ONE, *point]]).transpose().part(self.hull.pivots)

    @cached_property
    def _landmarks(self) -> tuple[list[list[Constant]], list[list[int]]] | None:
        r"""
        The landmarks of the rational arcs, with the positions of each arc's; ``None`` if they span too little.

        EXAMPLES::

            sage: from sage_affeq import Arc, PiecewiseCurve
            sage: square = PiecewiseCurve.polygon([(0, 0), (1, 0), (1, 1), (0, 1)])._normal().form
            sage: circle = Arc([cos(x), sin(x)], (x, 0, 7))._normal().form
            sage: square.general._landmarks[1], circle._landmarks
            ([[0, 1], [1, 2], [2, 3], [3, 0]], None)
        """
        points: list[list[Constant]] = []
        filed: dict[Hashable, list[int]] = {}
        paths, equations = [], Matrix.identity(self.hull.dimension + 1)
        for arc in self.pieces:
            path = []
            for point in arc.landmarks if isinstance(arc, RationalArc) else ():
                near = filed.setdefault(address(point), [])
                path.append(next((k for k in near if are_equal(points[k], point)), len(points)))
                if path[-1] == len(points):
                    near.append(len(points))
                    points.append(point)
            paths += [path] if isinstance(arc, RationalArc) else []
        if evident_frame(points):
            return points, paths
        for point in points:
            if equations.width:
                equations = equations * annihilator((Matrix.of([point]) * equations).transpose())
        return None if equations.width else (points, paths)

    def _cloud(self, bits: int) -> Cloud:
        r"""
        Return the landmarks, with their products rounded to some bits.

        EXAMPLES::

            sage: from sage_affeq import PiecewiseCurve
            sage: square = PiecewiseCurve.polygon([(0, 0), (1, 0), (1, 1), (0, 1)])._normal().form
            sage: square.general._cloud(20).size
            4
        """
        assert self._landmarks is not None
        points, paths = self._landmarks
        product = enclosed_products(points)
        links = [(arc.label(bits), path) for arc, path in zip(self.arcs, paths)]
        costly = {k for k, point in enumerate(points) if any(x.field is not RATIONALS for x in point)}
        return Cloud(len(points), points.__getitem__, links, lambda i, j: rounded(partial(product, i, j), bits), costly)

    def _whole(self, source: Hull, target: Hull, hull_map: Matrix) -> Matrix:
        r"""
        Return an invertible matrix of the whole space that extends a hull map.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: from sage_affeq._algebra.matrices import Matrix
            sage: circle = Arc([cos(x), sin(x)], (x, 0, 7))._normal().form
            sage: circle._whole(circle.hull, circle.hull, Matrix.identity(3))
            [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
        """
        one = Matrix.identity(source.basis.height)
        rests = [one.part(columns=[k for k in range(one.width) if k not in x.pivots]) for x in (source, target)]
        return normalized((target.basis * hull_map).augment(rests[1]) * source.basis.augment(rests[0]).inverse())

    @cached_property
    def _arc_set(self) -> set[RationalArc]:
        r"""
        The rational arcs in the coordinates of the hull.

        EXAMPLES::

            sage: from sage_affeq import PiecewiseCurve
            sage: square = PiecewiseCurve.polygon([(0, 0), (1, 0), (1, 1), (0, 1)])._normal().form
            sage: len(square.general._arc_set)
            4
        """
        return {x for x in self.pieces if isinstance(x, RationalArc)}

    def _is_taken(self, other: PiecesForm, hull_map: Matrix) -> bool:
        r"""
        Return whether an invertible real hull map takes this set onto another.

        EXAMPLES::

            sage: from sage_affeq import Arc, PiecewiseCurve
            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._numbers.field import RATIONALS
            sage: circle = Arc([cos(x), sin(x)], (x, 0, 7))._normal().form
            sage: turn = Matrix(RATIONALS, diagonal_matrix(QQ, [1, -1, -1]))
            sage: square = PiecewiseCurve.polygon([(0, 0), (1, 0), (1, 1), (0, 1)])._normal().form
            sage: circle._is_taken(circle, turn), square.general._is_taken(square.general, turn)
            (True, False)
        """
        arcs = (RationalArc(hull_map * x.controls, x.closed) for x in self.pieces if isinstance(x, RationalArc))
        if len(self.arcs) != len(other.arcs) or not all(x in other._arc_set for x in arcs):
            return False
        ours, theirs = ([track for x in form.strands for track in x.tracks] for form in (self, other))
        if not ours or not theirs:
            return not ours and not theirs
        whole = self._whole(self.hull, other.hull, hull_map)
        back = normalized(whole.inverse())
        return all(is_covered(x, whole, theirs) for x in ours) and all(is_covered(x, back, ours) for x in theirs)

    def _own_sheet(self, i: int, goal: Goal) -> Sheet | None:
        r"""
        Return a sheet of self-maps with one parameter of a strand's carrier, or ``None`` if they are finitely many.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: from sage_affeq._geometry.sheets import Goal
            sage: waves = Arc([x, sin(x)], (x, 0, oo))._normal().form
            sage: waves._own_sheet(0, Goal("affine", True)).parameters[0].domain.value
            'integers'
        """
        strand = self.strands[i]
        sheet = next(iter(strand.sheets(strand, goal, None)), None)
        if sheet is not None and len(sheet.parameters) > 1:
            raise strand.tracks[0].refusal("which of the maps of the whole curve keep it")
        return sheet if sheet is not None and sheet.parameters else None

    def moves(self, i: int, point: Point, goal: Goal) -> bool:
        r"""
        Return whether the infinite group of the carrier of a strand moves a point of its hull.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: from sage_affeq._geometry.sheets import Goal
            sage: from sage_affeq._numbers.constant import ZERO
            sage: waves = Arc([x, sin(x)], (x, 0, oo))._normal().form
            sage: waves.moves(0, [ZERO, ZERO], Goal("affine", True))
            True
        """
        sheet = self._own_sheet(i, goal)
        if sheet is None:
            return False
        one, pivots = Matrix.identity(sheet.start.height), self.strands[i].form.hull.pivots
        motion = orbits.next_member(sheet) - one if orbits.is_discrete(sheet) else orbits.velocity(sheet)
        return bool(motion * Matrix.of([[ONE, *point]]).transpose().part(pivots))

    def is_free(self, i: int, goal: Goal) -> bool:
        r"""
        Return whether a continuous group of its carrier keeps a strand. One step of that would move an end off it.

        EXAMPLES::

            sage: from sage_affeq._geometry.sheets import Goal
            sage: from sage_affeq._input.parts import Formula
            sage: from sage_affeq._shapes.pieces.normal import normal_form
            sage: goal = Goal("affine", True)
            sage: [normal_form([Formula((x, exp(x)), x, a, oo)]).form.is_free(0, goal) for a in (0, -oo)]
            [False, True]
        """
        sheet, strand = self._own_sheet(i, goal), self.strands[i]
        if sheet is None or orbits.is_discrete(sheet):
            return False
        ranged = any(isinstance(x, Constant) for x in (strand.tracks[0].start, strand.tracks[0].end))
        if ranged and strand.loose_end and self.moves(i, strand.loose_end, goal):
            return False
        step = self._whole(strand.form.hull, strand.form.hull, orbits.next_member(sheet))
        return all(is_covered(x, y, strand.tracks) for y in (step, step.inverse()) for x in strand.tracks)

    def fields(self, goal: Goal) -> Space:
        r"""
        Return the vector fields of the hull whose flows are wanted maps of the set onto itself.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: from sage_affeq._geometry.sheets import Goal
            sage: circle = Arc([cos(x), sin(x)], (x, 0, 7))._normal().form
            sage: [circle.fields(Goal(kind, True)).dimension for kind in ("affine", "projective")]
            [1, 3]
        """
        found = flows.all_fields(self.metric, goal)
        for point in (x for arc in self.pieces if isinstance(arc, RationalArc) for x in arc.plain_ends):
            found = found.taking(point, point) if found.dimension else found
        for i, piece in enumerate(self.pieces):
            if not found.dimension:
                break
            if isinstance(piece, RationalArc):
                found = flows.keeping(found, piece)
            else:
                frame, sheet = self.frames[i], self.is_free(i, goal) and self._own_sheet(i, goal)
                found = found.acting(frame, [frame, frame * orbits.velocity(sheet)] if sheet else [frame])
        return found

    def marks(self, goal: Goal) -> list[tuple[int, Constant, Matrix]]:
        r"""
        Return marks that no flow keeps: each a piece's position, a parameter, and a field that keeps the earlier marks.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: from sage_affeq._geometry.sheets import Goal
            sage: circle = Arc([cos(x), sin(x)], (x, 0, 7))._normal().form
            sage: [(i, z) for i, z, _ in circle.marks(Goal("projective", True))]
            [(0, 0), (0, 1), (0, 1/2)]
        """
        return self._marked(goal)[0]

    def _marked(self, goal: Goal) -> tuple[list[tuple[int, Constant, Matrix]], Space]:
        r"""
        Return the :meth:`marks`, and the vector fields that keep them all and so move no point of the set.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: from sage_affeq._geometry.sheets import Goal
            sage: circle = Arc([cos(x), sin(x)], (x, 0, 7))._normal().form
            sage: circle._marked(Goal("projective", True))[1].dimension
            0
        """
        fields, found = self.fields(goal), []
        # A mark on a curve says more than one on a line.
        for i, piece in sorted(enumerate(self.pieces), key=lambda pair: self.frames[pair[0]].width == 2):
            if isinstance(piece, RationalArc):
                while flow := flows.flow_on(fields, piece):
                    point = piece.flag(flow.orbits[0]).part(columns=[0])
                    fields = fields.taking(point, point)
                    found.append((i, flow.orbits[0], flow.field))
            elif not goal.projective and (moving := [x for x in fields.members if x * self.frames[i]]):
                fields = fields.acting(self.frames[i], [])
                found.append((i, ZERO, moving[0]))
        return found, fields

    def blocks(self, goal: Goal) -> list[Matrix]:
        r"""
        Return one vector from each part of the set that a projective map may scale by itself, such as two skew lines.

        EXAMPLES::

            sage: from sage_affeq._geometry.sheets import Goal
            sage: from sage_affeq._input.parts import Formula
            sage: from sage_affeq._shapes.pieces.normal import normal_form
            sage: P = normal_form([Formula((x, 0*x, 0*x), x, 0, 1), Formula((0*x, x, x^0), x, 0, 1)]).form
            sage: len(P.blocks(Goal("projective", True))), len(P.blocks(Goal("affine", True)))
            (2, 1)
        """
        fields, found = self._marked(goal)[1], [self.frames[0].part(columns=[0])]
        for vector in (frame.part(columns=[0]) for frame in self.frames[1:] if fields.dimension):
            fewer = fields.taking(found[0] + vector, found[0] + vector)
            found += [vector] if fewer.dimension < fields.dimension else []
            fields = fewer
        return found

    def turning(self, goal: Goal) -> tuple[int, Sheet] | None:
        r"""
        Return the position of a strand and the group of its whole turns, if they keep the set but no flow does.

        EXAMPLES::

            sage: from sage_affeq import PiecewiseCurve
            sage: from sage_affeq._geometry.sheets import Goal
            sage: P, Q = (PiecewiseCurve([[cos(x), sin(x), x], [r, 0, x]])._normal().form for r in (0, 1))
            sage: P.turning(Goal("affine", True)), Q.turning(Goal("affine", True))[0]
            (None, 0)
        """
        for i in range(len(self.strands)):
            if self.frames[i].width > self.hull.dimension and self.is_free(i, goal) and not self.fields(goal).dimension:
                sheet: Any = self._own_sheet(i, goal)
                if turn := turns.full_turn(sheet):
                    group = turns.whole_turns(sheet, turn, goal)
                    return (i, group) if self._is_taken(self, orbits.next_member(group)) else None
        return None

    def _periodic_sheets(self, other: PiecesForm, goal: Goal, algorithm: str | None) -> list[Sheet] | None:
        r"""
        Return the sheets onto another set, or ``None`` unless a period of a carrier is found to keep this one.

        That is tried for strands that span the hull and have an unbounded range.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: from sage_affeq._geometry.sheets import Goal
            sage: from sage_affeq._input.parts import Formula
            sage: from sage_affeq._shapes.pieces.normal import normal_form
            sage: waves = Arc([x, sin(x)], (x, 0, oo))._normal().form
            sage: P = normal_form([Formula((x, sin(x)), x, -oo, oo)]).form
            sage: goal = Goal("affine", True)
            sage: len(P._periodic_sheets(P, goal, None)), waves._periodic_sheets(P, goal, None)
            (2, None)
        """
        for i, strand in enumerate(self.strands):
            endless = not all(isinstance(x, Constant) for track in strand.tracks for x in (track.start, track.end))
            sheet = self._own_sheet(i, goal) if endless and self.frames[i].width > self.hull.dimension else None
            if sheet is None or not orbits.is_discrete(sheet) or strand.loose_end is not None:
                continue
            power = step = orbits.next_member(sheet)
            for period in range(1, _MAX_PERIODS + 1):
                if self._is_taken(self, power):
                    sheets = [x for theirs in other.strands for x in strand.sheets(theirs, goal, algorithm)]
                    parts = (orbits.progression(x, k, period) for x in sheets for k in range(period))
                    return [x for x in parts if self._is_taken(other, x.start.shrunk())]
                power = power * step
        return None

    def sheets(self, other: PiecesForm, goal: Goal, algorithm: str | None) -> list[Sheet]:
        r"""
        Return the wanted hull maps onto another set. They are real even if the goal is not.

        EXAMPLES::

            sage: from sage_affeq import PiecewiseCurve
            sage: from sage_affeq._geometry.sheets import Goal
            sage: square = PiecewiseCurve.polygon([(0, 0), (1, 0), (1, 1), (0, 1)])._normal().form
            sage: P = square.general
            sage: [len(P.sheets(P, Goal(kind, False), None)) for kind in ("affine", "projective")]
            [8, 8]
        """
        goal = Goal(goal.kind, True)
        if Counter(x.kind for x in self.pieces) != Counter(x.kind for x in other.pieces):
            return []
        if len(self.pieces) == 1 and self.arcs and self.arcs[0].closed:
            return self.arcs[0].form.sheets(other.arcs[0].form, goal, algorithm)
        if not goal.projective and (self._landmarks or other._landmarks):
            if not (self._landmarks and other._landmarks):
                return []
            # Numbers that nearly agree may have no common field within the limits, and finer roundings tell them apart.
            with suppress(UnsupportedCurveError):
                return self._from_clouds(other, goal, BITS)
            return self._from_clouds(other, goal, 100 * BITS)
        if (found := self._periodic_sheets(other, goal, algorithm)) is not None:
            return found
        if self.fields(goal).dimension != other.fields(goal).dimension:
            return []
        candidates = distinct(Matcher(self, other, goal, algorithm).candidates())
        wanted = (x for x in candidates if is_wanted(goal, self.hull, other.hull, x))
        finite = not (goal.projective or self.fields(goal).dimension or self.turning(goal))
        if self.strands and finite and not self.doubts(other):
            return [Sheet.single(x) for x in finite_coset(wanted, partial(self._is_taken, other))]
        hull_maps = [x for x in wanted if self._is_taken(other, x)]
        if turning := self.turning(goal):
            return turns.repeated(hull_maps, turning[1])
        marks, scalings = self._marked(goal)
        return flows.swept(hull_maps, [field for _, _, field in marks] + scalings.members, goal)

    def _from_clouds(self, other: PiecesForm, goal: Goal, bits: int) -> list[Sheet]:
        r"""
        Return the wanted affine hull maps onto another set, where the landmarks of both span their hulls.

        EXAMPLES::

            sage: from sage_affeq import PiecewiseCurve
            sage: from sage_affeq._geometry.sheets import Goal
            sage: square = PiecewiseCurve.polygon([(0, 0), (1, 0), (1, 1), (0, 1)])._normal().form
            sage: len(square.general._from_clouds(square.general, Goal("affine", True), 20))
            8
        """
        ours = self._cloud(bits)
        candidates = ours.candidates(ours if other is self else other._cloud(bits))
        wanted = (x for x in candidates if is_wanted(goal, self.hull, other.hull, x))
        return [Sheet.single(x) for x in finite_coset(wanted, partial(self._is_taken, other))]

    def witnesses(self, other: PiecesForm, matrix: Matrix) -> Iterator[Any]:
        r"""
        Yield ``True`` if a matrix takes this set onto another.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._numbers.field import RATIONALS
            sage: circle = Arc([cos(x), sin(x)], (x, 0, 7))._normal().form
            sage: turn = Matrix(RATIONALS, diagonal_matrix(QQ, [1, -1, -1]))
            sage: list(circle.witnesses(circle, turn))
            [True]
        """
        hull_map = hull_map_of(self.hull, other.hull, matrix)
        if hull_map is not None and (hull_map := normalized(hull_map).shrunk()).is_real():
            yield from [True] if self._is_taken(other, hull_map) else []

    def adopted(self, other: Form) -> Form | None:
        r"""
        Return another set of arcs as a form of this class.

        EXAMPLES::

            sage: from sage_affeq import Arc, PiecewiseCurve
            sage: circle = Arc([cos(x), sin(x)], (x, 0, 7))._normal().form
            sage: square = PiecewiseCurve.polygon([(0, 0), (1, 0), (1, 1), (0, 1)])._normal().form
            sage: len(circle.adopted(square).arcs)
            4
        """
        return other.general if isinstance(other, OutlineForm) else super().adopted(other)

    def doubts(self, other: Form) -> list[str]:
        r"""
        Return what may hide a map between two carriers.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: from sage_affeq._input.parts import Formula
            sage: from sage_affeq._shapes.pieces.normal import normal_form
            sage: circle = Arc([cos(x), sin(x)], (x, 0, 7))._normal().form
            sage: P = normal_form([Formula((x, erf(x)), x, 0, 1)]).form
            sage: P.doubts(P), P.doubts(circle)
            (['erf'], [])
        """
        theirs = self.adopted(other) if self.strands else None
        if not isinstance(theirs, PiecesForm):
            return []
        forms = [x.form for x in theirs.strands] + [x.form for x in theirs.arcs[:1]]
        return list(dict.fromkeys(name for x in self.strands for form in forms for name in x.form.doubts(form)))

    def key(self, goal: Goal) -> Hashable:
        r"""
        Return the degrees of the rational arcs, with some invariants of their weights and their landmarks.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: from sage_affeq._geometry.sheets import Goal
            sage: circle = Arc([cos(x), sin(x)], (x, 0, 7))._normal().form
            sage: circle.key(Goal("affine", True))
            ((-2,), (), None)
        """
        degrees = tuple(sorted(-x.degree if x.closed else x.degree for x in self.arcs)) + (0,) * len(self.strands)
        if goal.projective:
            return degrees
        weights = tuple(sorted(x for arc in self.arcs for x in arc.label(BITS)[1]))
        return degrees, weights, self._landmarks and spread(self._landmarks[0], self.hull, goal)
