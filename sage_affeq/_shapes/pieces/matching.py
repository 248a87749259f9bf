r"""
Candidates from matching the pieces one by one

Each choice adds linear conditions on the hull map. A branch ends when one matrix is left, or no invertible one. What is
still open when every piece has its partner goes to :mod:`.finishing`.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import product
from typing import TYPE_CHECKING

from ..._algebra.matrices import Matrix
from ..._algebra.parameters import Domain
from ..._geometry.lift import normalized
from ..._geometry.sheets import Goal, Sheet
from ..._numbers.constant import Constant, rational
from ..._support.errors import UnsupportedCurveError
from . import finishing
from .arcs import RationalArc, columns
from .flows import flow_on
from .orbits import as_series, is_discrete, linear_span
from .rounding import address
from .spaces import Space
from .strands import Strand

if TYPE_CHECKING:
    from .form import PiecesForm


@dataclass(frozen=True)
class Branch:
    r"""
    Some choices that have been made.

    INPUT:

    - ``space`` -- the hull maps that fit them
    - ``partners`` -- for the positions of some pieces, those of their images
    - ``sheets`` -- for the positions of some strands, the sheets that take their carriers along
    - ``fields`` -- the vector fields of the second set that keep its marks
    - ``waiting`` -- control points with their images, which wait while rational points may settle the map

    EXAMPLES::

        sage: from sage_affeq._shapes.pieces.matching import Branch
        sage: from sage_affeq._shapes.pieces.spaces import Space
        sage: Branch(Space.whole(2, True), {}, {}, Space.whole(2, False)).partners
        {}
    """

    space: Space
    partners: dict[int, int]
    sheets: dict[int, Sheet]
    fields: Space
    waiting: tuple[tuple[Matrix, Matrix], ...] = ()


Choice = Callable[[Branch], Iterator[Branch]]


def _connected_order(arcs: Sequence[RationalArc]) -> list[int]:
    r"""
    Return the positions of some arcs, each next to an earlier one if it can be, with whole lines last.

    EXAMPLES::

        sage: from sage_affeq import PiecewiseCurve
        sage: from sage_affeq._shapes.pieces.matching import _connected_order
        sage: square = PiecewiseCurve.polygon([(0, 0), (1, 0), (1, 1), (0, 1)])._normal().form
        sage: _connected_order(square.general.arcs)
        [0, 3, 1, 2]
    """
    at: dict[Hashable, list[int]] = {}
    for k, arc in enumerate(arcs):
        for place in arc.ends:
            at.setdefault(place, []).append(k)
    seen: dict[int, None] = {}
    for first in sorted(range(len(arcs)), key=lambda k: (arcs[k].kind == (1, True), -arcs[k].degree)):
        queue = [first]
        for k in queue:
            if k not in seen:
                seen[k] = None
                queue += [j for place in arcs[k].ends for j in at.pop(place, ())]
    return list(seen)


class Matcher:
    r"""
    The search for hull maps between two sets.

    EXAMPLES::

        sage: from sage_affeq import PiecewiseCurve
        sage: from sage_affeq._geometry.sheets import Goal
        sage: from sage_affeq._shapes.pieces.matching import Matcher
        sage: square = PiecewiseCurve.polygon([(0, 0), (1, 0), (1, 1), (0, 1)])._normal().form
        sage: len(list(Matcher(square.general, square.general, Goal("projective", True), None).candidates()))
        8
    """

    def __init__(self, source: PiecesForm, target: PiecesForm, goal: Goal, algorithm: str | None) -> None:
        r"""
        File the second set's pieces by their kinds and by their ends.

        TESTS::

            sage: from sage_affeq import Arc
            sage: from sage_affeq._geometry.sheets import Goal
            sage: from sage_affeq._shapes.pieces.matching import Matcher
            sage: circle = Arc([cos(x), sin(x)], (x, 0, 7))._normal().form
            sage: matcher = Matcher(circle, circle, Goal("affine", True), None)
            sage: matcher.goal
            Goal(kind='affine', real=True)
        """
        self.source, self.target, self.goal, self.algorithm = source, target, goal, algorithm
        self.carrier_sheets = cache(self._carrier_sheets)
        self._filed: dict[Hashable, list[int]] = {}
        for j, piece in enumerate(target.pieces):
            for place in dict.fromkeys([None, *(piece.ends if isinstance(piece, RationalArc) else ())]):
                self._filed.setdefault((piece.kind, place), []).append(j)

    def _carrier_sheets(self, i: int, j: int) -> list[Sheet]:
        r"""
        Return the sheets from the carrier of one piece of the first set onto that of one of the second.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: from sage_affeq._geometry.sheets import Goal
            sage: from sage_affeq._shapes.pieces.matching import Matcher
            sage: circle = Arc([cos(x), sin(x)], (x, 0, 7))._normal().form
            sage: matcher = Matcher(circle, circle, Goal("affine", True), None)
            sage: [len(x.parameters) for x in matcher._carrier_sheets(0, 0)]
            [1, 1]
        """
        p, q = self.source.pieces[i], self.target.pieces[j]
        if isinstance(p, Strand) and isinstance(q, Strand):
            return p.sheets(q, self.goal, self.algorithm)
        # Lengths are those of the whole space, so these are not the arcs in the coordinates of the hulls.
        ours, theirs = (x.arcs[k - len(x.strands)].form for x, k in ((self.source, i), (self.target, j)))
        return ours.sheets(theirs, self.goal, self.algorithm) if ours.hull.dimension == theirs.hull.dimension else []

    def along(self, i: int, branch: Branch, hull_maps: Sequence[Matrix]) -> Branch:
        r"""
        Return the part of a branch that acts on the hull of a piece as a combination of some hull maps.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._geometry.sheets import Goal
            sage: from sage_affeq._shapes.pieces.matching import Branch, Matcher
            sage: from sage_affeq._shapes.pieces.spaces import Space
            sage: circle = Arc([cos(x), sin(x)], (x, 0, 7))._normal().form
            sage: matcher = Matcher(circle, circle, Goal("affine", True), None)
            sage: branch = Branch(Space.whole(3, False), {0: 0}, {}, circle.fields(matcher.goal))
            sage: matcher.along(0, branch, [Matrix.identity(3)]).space.members
            [[[1, 0, 0], [0, 1, 0], [0, 0, 1]]]
        """
        target = self.target.frames[branch.partners[i]]
        return replace(branch, space=branch.space.acting(self.source.frames[i], [target * x for x in hull_maps]))

    def _partners(self, i: int, branch: Branch) -> Iterator[Branch]:
        r"""
        Yield the ways to give a piece a partner, and for an arc with ends, to match their control points.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: from sage_affeq._geometry.sheets import Goal
            sage: from sage_affeq._shapes.pieces.matching import Branch, Matcher
            sage: from sage_affeq._shapes.pieces.spaces import Space
            sage: circle = Arc([cos(x), sin(x)], (x, 0, 7))._normal().form
            sage: matcher = Matcher(circle, circle, Goal("affine", True), None)
            sage: [x.partners for x in matcher._partners(0, Branch(Space.whole(3, False), {}, {}, None))]
            [{0: 0}]
        """
        p, place = self.source.pieces[i], None
        if isinstance(p, RationalArc) and not p.closed:
            images = map(branch.space.images, p.plain_ends or [p.controls.part(columns=[k]) for k in (0, p.degree)])
            place = next((address(columns(x)[0]) for x in images if x.width == 1), None)
        for j in self._filed.get((p.kind, place), ()):
            if j in branch.partners.values():
                continue
            q, chosen = self.target.pieces[j], replace(branch, partners={**branch.partners, i: j})
            spaces = [branch.space.taking(self.source.frames[i], self.target.frames[j])]
            if self.goal.metric and isinstance(p, RationalArc) and isinstance(q, RationalArc) and p.degree == 1:
                spaces = [finishing.keeping_normals(self, spaces[0], p, q)]
            if isinstance(p, RationalArc) and isinstance(q, RationalArc) and not p.closed:
                if self.goal.projective and p.degree == 2 and p.plain_ends and q.plain_ends:
                    waiting = *branch.waiting, (p.controls.part(columns=[1]), q.controls.part(columns=[1]))
                    for first, last in (q.plain_ends, q.plain_ends[::-1]):
                        space = spaces[0].taking(p.plain_ends[0], first).taking(p.plain_ends[1], last)
                        yield replace(chosen, space=space, waiting=waiting)
                    continue
                spaces = [_with_controls(spaces[0], p.controls, x) for x in (q.controls, q.flag(None))]
            yield from (replace(chosen, space=x) for x in spaces)

    def _carriers(self, i: int, branch: Branch) -> Iterator[Branch]:
        r"""
        Yield the ways to take the carrier of a piece onto that of its partner.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: from sage_affeq._geometry.sheets import Goal
            sage: from sage_affeq._shapes.pieces.matching import Branch, Matcher
            sage: from sage_affeq._shapes.pieces.spaces import Space
            sage: circle = Arc([cos(x), sin(x)], (x, 0, 7))._normal().form
            sage: matcher = Matcher(circle, circle, Goal("affine", True), None)
            sage: branch = Branch(Space.whole(3, False), {0: 0}, {}, circle.fields(matcher.goal))
            sage: [x.space.dimension for x in matcher._carriers(0, branch)]
            [3, 3]
        """
        p = self.source.pieces[i]
        free = isinstance(p, RationalArc) and (
            p.degree == 1 or (self.goal.projective and p.degree == p.form.hull.dimension)
        )
        if free and isinstance(p, RationalArc) and p.kind == (2, True):
            yield replace(branch, space=finishing.keeping_pencils(self, branch))
            return
        if free or (
            isinstance(p, RationalArc) and branch.space.images(self.source.frames[i]).width == 1 and not p.closed
        ):
            yield branch
            return
        for sheet in self.carrier_sheets(i, branch.partners[i]):
            sheets = {**branch.sheets, i: sheet} if isinstance(p, Strand) and sheet.parameters else branch.sheets
            yield replace(self.along(i, branch, linear_span(sheet)), sheets=sheets)

    def _ends(self, i: int, branch: Branch) -> Iterator[Branch]:
        r"""
        Yield the ways to take an end of a strand to one of its partner, where the carrier has infinitely many maps.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: from sage_affeq._geometry.sheets import Goal
            sage: from sage_affeq._shapes.pieces.matching import Branch, Matcher
            sage: from sage_affeq._shapes.pieces.spaces import Space
            sage: circle = Arc([cos(x), sin(x)], (x, 0, 7))._normal().form
            sage: matcher = Matcher(circle, circle, Goal("affine", True), None)
            sage: branch = Branch(Space.whole(3, False), {0: 0}, {}, circle.fields(matcher.goal))
            sage: [x.space.dimension for x in matcher._ends(0, branch)]
            [7]
        """
        p, q = self.source.pieces[i], self.target.pieces[branch.partners[i]]
        ours = []
        if i in branch.sheets and isinstance(p, Strand):
            if is_discrete(branch.sheets[i]):
                ours = [] if p.loose_end is None else [p.loose_end]
            elif not self.source.is_free(i, self.goal):
                ours = list(p.stops)
        ours = [x for x in ours if self.source.moves(i, x, self.goal)]
        if not ours or not isinstance(q, Strand):
            yield branch
            return
        for x, y in product(ours, q.stops):
            yield replace(branch, space=branch.space.taking(self.source.column(x), self.target.column(y)))

    def _marks(self, i: int, z: Constant, branch: Branch) -> Iterator[Branch]:
        r"""
        Yield the ways to take a mark on a piece to one point of each orbit on its partner.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: from sage_affeq._geometry.sheets import Goal
            sage: from sage_affeq._numbers.constant import ZERO
            sage: from sage_affeq._shapes.pieces.matching import Branch, Matcher
            sage: from sage_affeq._shapes.pieces.spaces import Space
            sage: circle = Arc([cos(x), sin(x)], (x, 0, 7))._normal().form
            sage: matcher = Matcher(circle, circle, Goal("affine", True), None)
            sage: branch = Branch(Space.whole(3, False), {0: 0}, {}, circle.fields(matcher.goal))
            sage: [(x.space.dimension, x.fields.dimension) for x in matcher._marks(0, ZERO, branch)]
            [(4, 0)]
        """
        p, j = self.source.pieces[i], branch.partners[i]
        q = self.target.pieces[j]
        if isinstance(p, RationalArc) and isinstance(q, RationalArc):
            flow = flow_on(branch.fields, q)
            for flag in (q.flag(w) for w in (flow.orbits if flow else ())):
                point = flag.part(columns=[0])
                space = branch.space.flagged(p.flag(z), flag)
                yield replace(branch, space=space, fields=branch.fields.taking(point, point))
        elif (sheet := branch.sheets.get(i)) is not None:
            (parameter,) = sheet.parameters
            fixed = replace(branch, fields=branch.fields.acting(self.target.frames[j], []))
            for sign in (1, -1) if parameter.domain is Domain.NONZERO_REALS else (1,):
                yield self.along(i, fixed, [as_series(sheet)([rational(sign * parameter.start)])])

    def _choices(self) -> list[Choice]:
        r"""
        Return the choices to be made, those that say most first.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: from sage_affeq._geometry.sheets import Goal
            sage: from sage_affeq._shapes.pieces.matching import Matcher
            sage: circle = Arc([cos(x), sin(x)], (x, 0, 7))._normal().form
            sage: matcher = Matcher(circle, circle, Goal("affine", True), None)
            sage: len(matcher._choices())
            3
        """
        pieces, count = self.source.pieces, len(self.source.strands)
        arcs = [count + k for k in _connected_order([x for x in pieces if isinstance(x, RationalArc)])]
        found: list[Choice] = []
        for i in [*range(count), *arcs]:
            found += [partial(self._partners, i), partial(self._carriers, i)]
        found += [partial(self._ends, i) for i in range(count)]
        return found + [partial(self._marks, i, z) for i, z, _ in self.source.marks(self.goal)]

    def candidates(self) -> Iterator[Matrix]:
        r"""
        Yield invertible hull maps, among which are all wanted ones that take the marks to the chosen points.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: from sage_affeq._geometry.sheets import Goal
            sage: from sage_affeq._shapes.pieces.matching import Matcher
            sage: circle = Arc([cos(x), sin(x)], (x, 0, 7))._normal().form
            sage: matcher = Matcher(circle, circle, Goal("affine", True), None)
            sage: sorted(y[2, 2].rational() for y in matcher.candidates())
            [-1, 1]
        """
        choices, size = self._choices(), self.source.hull.dimension + 1
        stack = [(Branch(Space.whole(size, self.goal.projective), {}, {}, self.target.fields(self.goal)), 0)]
        while stack:
            branch, k = stack.pop()
            if branch.space.is_degenerate():
                continue
            if branch.space.dimension == 1:
                if not branch.sheets or all(finishing.by_parameters(self, branch)):
                    yield normalized(branch.space.members[0]).shrunk()
            elif branch.waiting and k >= 2 * len(self.source.pieces):
                space = branch.space.taking(*branch.waiting[0])
                stack.append((replace(branch, space=space, waiting=branch.waiting[1:]), k))
            elif k < len(choices):
                stack += [(x, k + 1) for x in choices[k](branch)]
            elif (rest := finishing.narrowed(self, branch)) is not None:
                stack += [(x, k) for x in rest]
            elif not branch.space.is_singular():
                raise UnsupportedCurveError(
                    "the pieces leave infinitely many candidates, and it is not decided which are maps; "
                    "give each unbounded arc a bounded range, or compare the pieces one by one"
                )


def _with_controls(space: Space, source: Matrix, target: Matrix) -> Space:
    r"""
    Return the matrices that take each of some columns to a multiple of the same one of some others.

    EXAMPLES::

        sage: from sage_affeq import Arc
        sage: from sage_affeq._shapes.pieces.matching import _with_controls
        sage: from sage_affeq._shapes.pieces.spaces import Space
        sage: arch = Arc.bezier([(0, 0), (1, 2), (2, 0)])._normal().form.general.arcs[0]
        sage: _with_controls(Space.whole(3, True), arch.controls, arch.controls).dimension
        3
    """
    for k in range(source.width):
        space = space.taking(source.part(columns=[k]), target.part(columns=[k]))
    return space
