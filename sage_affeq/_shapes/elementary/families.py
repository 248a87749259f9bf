r"""
From one change of parameter, and the motions that are still free, to the sheets of wanted maps

The motions that keep the span of the `P_i`, and that give wanted maps, form a free abelian group modulo those that give
the identity and a finite part. Each element of the finite part is a sheet, and each free generator is an
integer parameter.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product

from sage.all import QQ, ZZ

from ..._algebra.lattices import orientation
from ..._algebra.matrices import Matrix
from ..._algebra.parameters import Domain, Parameter, Term
from ..._algebra.subspaces import Row, Subspace
from ..._geometry.hull import Hull
from ..._geometry.lift import is_wanted, lift_rows
from ..._geometry.positions import Position, exponential_terms
from ..._geometry.sheets import Goal, Series, Sheet
from ..._numbers.constant import ONE, ZERO, Constant, distinct
from ..._support.errors import UnsupportedCurveError, check_degree
from .motions import Motion, combined, in_one_field
from .orbits import Solutions, coinciding, solve


class _Along(Position):
    r"""
    A curve that stays where it is, with the action on its span of a ``motion`` that keeps the span.

    EXAMPLES::

        sage: from sage_affeq._geometry.hull import Hull
        sage: from sage_affeq._geometry.sheets import Goal
        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.elementary.families import _Along
        sage: from sage_affeq._shapes.elementary.motions import Motion
        sage: from sage_affeq._shapes.tower.reading import read
        sage: f, = read([exp(x)], x); motion = Motion(f.tower, {0: ONE, 1: ONE})
        sage: _Along([{(): ONE}, {(1,): ONE}], Hull.whole(2), motion, Goal("affine", True)).shift
        [[0, 0], [1, 0]]
    """

    def __init__(self, rows: Sequence[Row], hull: Hull, motion: Motion, goal: Goal) -> None:
        r"""
        Take the reduced echelon basis of the span.

        EXAMPLES::

            sage: from sage_affeq._geometry.hull import Hull
            sage: from sage_affeq._geometry.sheets import Goal
            sage: from sage_affeq._numbers.constant import ONE
            sage: from sage_affeq._shapes.elementary.families import _Along
            sage: from sage_affeq._shapes.elementary.motions import Motion
            sage: from sage_affeq._shapes.tower.field import Tower
            sage: _Along([{(): ONE}, {(1,): ONE}], Hull.whole(2), Motion(Tower.at(1), {0: ONE}), Goal("affine",
            ....:     True)).offset
            0
        """
        super().__init__(rows, hull, motion.action, goal, ())
        self.directions, self.motion = (ONE,), motion

    def series(self, parameter: Parameter, left: Matrix) -> Series:
        r"""
        Return ``left`` times the hull map of the powers of the motion.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._algebra.parameters import Domain, Parameter
            sage: from sage_affeq._geometry.hull import Hull
            sage: from sage_affeq._geometry.sheets import Goal
            sage: from sage_affeq._numbers.constant import ONE
            sage: from sage_affeq._shapes.elementary.families import _Along
            sage: from sage_affeq._shapes.elementary.motions import Motion
            sage: from sage_affeq._shapes.tower.field import Tower
            sage: along = _Along([{(): ONE}, {(1,): ONE}], Hull.whole(2), Motion(Tower.at(1), {0: ONE}),
            ....:     Goal("affine", True))
            sage: along.series(Parameter("k", Domain.INTEGERS), Matrix.identity(2))([ONE*3])
            [[1, 0], [3, 1]]
        """
        frame, rates = self.on_hull(ZERO), [self.motion.exponent(x) for x in self.characters]
        right = frame.inverse()
        terms = [
            Term((left * frame).scaled([ONE if x == rate else ZERO for x in rates]) * power * right, (QQ(k),), (rate,))
            for rate in distinct(rates)
            for k, power in enumerate(exponential_terms(self.shift))
        ]
        return Series([parameter], [x for x in terms if x.coefficient])

    def growth(self) -> Constant:
        r"""
        Return the logarithm of the motion's ratio, if it gives a similarity.

        EXAMPLES::

            sage: from sage_affeq._geometry.hull import Hull
            sage: from sage_affeq._geometry.sheets import Goal
            sage: from sage_affeq._numbers.constant import ONE
            sage: from sage_affeq._shapes.elementary.families import _Along
            sage: from sage_affeq._shapes.elementary.motions import Motion
            sage: from sage_affeq._shapes.tower.field import Tower
            sage: along = _Along([{(): ONE}, {(1,): ONE}], Hull.whole(2), Motion(Tower.at(1), {0: ONE}),
            ....:     Goal("similarity", True))
            sage: along.growth()
            0
        """
        gram = self.structures()[-1]
        return self.motion.exponent(gram.action.character(gram.pivots[0])) / 2 if gram.pivots else ZERO


def _advanced(motions: Sequence[Motion], rows: Sequence[Row], found: Solutions) -> tuple[list[Motion], list[Row]]:
    r"""
    Return the motions that some solutions leave free, and the rows moved by the first solution.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.elementary.families import _advanced
        sage: from sage_affeq._shapes.elementary.motions import Motion
        sage: from sage_affeq._shapes.elementary.orbits import Solutions
        sage: from sage_affeq._shapes.tower.field import Tower
        sage: _advanced([Motion(Tower.at(1), {0: ONE})], [{(1,): ONE}], Solutions.all(1))[1]
        [{(1,): 1}]
    """
    return [combined(motions, row) for row in found.basis], combined(motions, found.start).rows(rows)


def _fitted(
    motions: Sequence[Motion], ours: Sequence[Row], theirs: Sequence[Row], hulls: Sequence[Hull], goal: Goal
) -> tuple[list[Motion], list[Row]] | None:
    r"""
    Return the motions that give wanted self-maps, and ``ours`` moved so that it lifts to a wanted map if any does.

    EXAMPLES::

        sage: from sage_affeq._geometry.hull import Hull
        sage: from sage_affeq._geometry.sheets import Goal
        sage: from sage_affeq._numbers.constant import I, ONE
        sage: from sage_affeq._shapes.elementary.families import _fitted
        sage: from sage_affeq._shapes.elementary.motions import Motion
        sage: from sage_affeq._shapes.tower.field import Tower
        sage: rows, motion = [{(): ONE}, {(1,): ONE}], Motion(Tower.at(1), {0: I})
        sage: [len(_fitted([motion], rows, rows, [Hull.whole(2)]*2, Goal("affine", real))[0]) for real in (True, False)]
        [0, 1]
    """
    motions, (ours, theirs) = in_one_field(motions, ours, theirs)
    spans = ([[Subspace(part, x.action) for part in (rows[:1], rows)] for x in motions] for rows in (ours, theirs))
    if (found := solve(motions, *spans)) is None:
        return None
    motions, ours = _advanced(motions, ours, found)
    if not motions or not (goal.real or goal.metric):
        return motions, ours
    sides = ([_Along(rows, hull, x, goal).structures() for x in motions] for rows, hull in zip((ours, theirs), hulls))
    return None if (found := solve(motions, *sides)) is None else _advanced(motions, ours, found)


def _decomposed(motions: Sequence[Motion], rows: Sequence[Row]) -> tuple[list[Motion], list[list[Row]]]:
    r"""
    Return free generators of some motions modulo those that fix a curve's points, and its rows under the finite part.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.families import _decomposed
        sage: from sage_affeq._shapes.elementary.germ import Germ
        sage: from sage_affeq._shapes.elementary.motions import loops
        sage: from sage_affeq._shapes.tower.reading import read
        sage: germ = Germ.of(read([x, x^(1/3)], x)); free, images = _decomposed(loops(germ)[0], germ.rows)
        sage: len(free), len(images)
        (0, 3)
    """
    if not motions:
        return [], [list(rows)]
    fixing = coinciding(motions, rows, rows)
    assert fixing is not None
    diagonal, _, right = fixing.basis.smith_form()
    orders, generators = diagonal.diagonal(), [combined(motions, row) for row in right.inverse().change_ring(ZZ)]
    check_degree(ZZ.prod(orders))
    images = [combined(generators, powers).rows(rows) for powers in product(*(range(abs(k)) for k in orders))]
    free = generators[len(orders) :]
    return [combined([x], [orientation(next(c for c in x.amounts.values() if c))]) for x in free], images


def _lifted(ours: Sequence[Row], theirs: Sequence[Row], hulls: Sequence[Hull], goal: Goal) -> Matrix | None:
    r"""
    Return the hull map between two curves in one tower, if there is one and it is wanted. This is the exact test.

    EXAMPLES::

        sage: from sage_affeq._geometry.hull import Hull
        sage: from sage_affeq._geometry.sheets import Goal
        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.elementary.families import _lifted
        sage: _lifted([{(): ONE}, {(1,): ONE}], [{(): ONE}, {(1,): -ONE}], [Hull.whole(2)]*2, Goal("congruence", True))
        [[1, 0], [0, -1]]
    """
    found = lift_rows([ours[i] for i in hulls[0].pivots], [theirs[i] for i in hulls[1].pivots])
    return found.shrunk() if found is not None and is_wanted(goal, hulls[0], hulls[1], found.shrunk()) else None


def sheets(
    motions: Sequence[Motion], ours: Sequence[Row], theirs: Sequence[Row], hulls: Sequence[Hull], goal: Goal
) -> list[Sheet]:
    r"""
    Return the wanted hull maps that take the rows ``ours``, moved by any product of motions, to ``theirs``.

    EXAMPLES::

        sage: from sage_affeq._geometry.hull import Hull
        sage: from sage_affeq._geometry.sheets import Goal
        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.elementary.families import sheets
        sage: from sage_affeq._shapes.elementary.motions import Motion
        sage: from sage_affeq._shapes.tower.field import Tower
        sage: rows, motion = [{(): ONE}, {(1,): ONE}], Motion(Tower.at(1), {0: ONE})
        sage: sheet, = sheets([motion], rows, rows, [Hull.whole(2)]*2, Goal("affine", True)); sheet.factors[0]([ONE*3])
        [[1, 0], [3, 1]]
    """
    fitted = _fitted(motions, ours, theirs, hulls, goal) if motions else ([], list(ours))
    if fitted is None or (first := _lifted(fitted[1], theirs, hulls, goal)) is None:
        return []
    free, images = _decomposed(*fitted)
    starts = [first, *(_lifted(rows, theirs, hulls, goal) for rows in images[1:])]
    generators = [_lifted(ours, motion.rows(ours), [hulls[0]] * 2, goal) for motion in free]
    if any(x is None for x in (*starts, *generators)):
        raise UnsupportedCurveError("a family of maps between these nested functions could not be confirmed")
    return [_sheet([_Along(ours, hulls[0], x, goal) for x in free], start) for start in starts]  # type: ignore[arg-type]


def _sheet(positions: Sequence[_Along], start: Matrix) -> Sheet:
    r"""
    Return the sheet of a hull map times all the products of powers of some motions.

    EXAMPLES::

        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._shapes.elementary.families import _sheet
        sage: _sheet([], Matrix.identity(2)).start
        [[1, 0], [0, 1]]
    """
    if not positions:
        return Sheet.single(start)
    parameters = [Parameter("kl"[i] if len(positions) < 3 else "k", Domain.INTEGERS) for i in range(len(positions))]
    growth = None
    if positions[0].goal.kind == "similarity":
        growth = Term(ONE, (QQ(0),) * len(positions), tuple(x.growth() for x in positions))

    def build() -> list[Series]:
        lefts = [start, *[Matrix.identity(start.height)] * len(positions)]
        return [x.series(parameter, left) for x, parameter, left in zip(positions, parameters, lefts)]

    return Sheet(parameters, build, growth, start.balls)
