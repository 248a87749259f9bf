r"""
A curve in its canonical position under the changes of parameter `z \mapsto az + b`

Whether a map is real, a similarity or an isometry is a question about subspaces,
which are built from the coordinates of the `P_i` in their own span.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, partial
from itertools import product
from math import factorial
from typing import Any

from sage.all import QQ

from .._algebra.binomials import Character, difference, mirrored
from .._algebra.matrices import Matrix
from .._algebra.subspaces import Action, Row, Subspace, add_multiple, apply, centre, no_shift
from .._numbers.constant import ONE, ZERO, Constant, rational
from .hull import Hull
from .lift import gram, normalized
from .sheets import Goal

_UNIT = (-1,)


def exponential_terms(nilpotent: Matrix) -> list[Matrix]:
    r"""
    Return the nonzero terms of the exponential series of a nilpotent matrix.

    EXAMPLES::

        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._geometry.positions import exponential_terms
        sage: exponential_terms(Matrix(RATIONALS, matrix(QQ, [[0, 0, 0], [1, 0, 0], [0, 1, 0]])))[2:]
        [[[0, 0, 0], [0, 0, 0], [1/2, 0, 0]]]
    """
    powers = [Matrix.identity(nilpotent.height)]
    while power := powers[-1] * nilpotent:
        powers.append(power)
    return [power * rational(QQ((1, factorial(k)))) for k, power in enumerate(powers)]


def exponential_matrix(nilpotent: Matrix) -> Matrix:
    r"""
    Return the exponential of a nilpotent matrix.

    EXAMPLES::

        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._geometry.positions import exponential_matrix
        sage: exponential_matrix(Matrix(RATIONALS, matrix(QQ, [[0, 0, 0], [1, 0, 0], [0, 2, 0]])))
        [[1, 0, 0], [1, 1, 0], [1, 2, 1]]
    """
    first, *others = exponential_terms(nilpotent)
    return sum(others, first)


class Position:
    r"""
    A curve whose parameter is shifted so that the span of its `P_i` is in canonical position, with a basis `r_j`.

    Two curves in this position can differ only by a scaling, and by a shift that keeps the span. The basis is the
    reduced echelon one, except that for affine maps `r_0` is `P_0`.

    INPUT:

    - ``rows`` -- the `P_i`, as sparse polynomials
    - ``hull`` -- their linear relations
    - ``action`` -- how scalings and shifts act on the monomials
    - ``goal`` -- the maps wanted
    - ``directions`` -- a real basis of the shifts that are allowed

    EXAMPLES::

        sage: from sage_affeq._algebra.subspaces import ALL_DIRECTIONS
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.rational.few_landmarks import PolynomialAction
        sage: from sage_affeq._geometry.positions import Position
        sage: from sage_affeq._geometry.sheets import Goal
        sage: p = normal_form([x, x^3 - 3*x^2], x).form
        sage: rows = [{0: ONE}, {1: ONE}, {3: ONE, 2: ONE * -3}]
        sage: frame = Position(rows, p.hull, PolynomialAction(), Goal("affine", True), ALL_DIRECTIONS)
        sage: frame.offset, frame.basis
        (1, [{0: 1}, {1: 1}, {3: 1}])
    """

    def __init__(self, rows: Sequence[Row], hull: Hull, action: Action, goal: Goal, directions: Sequence[Constant]):
        r"""
        Centre the span of the rows, and that of `P_0` if poles must stay poles.

        TESTS::

            sage: from sage_affeq._algebra.subspaces import ALL_DIRECTIONS
            sage: from sage_affeq._numbers.constant import ONE
            sage: from sage_affeq._shapes.rational.few_landmarks import PolynomialAction
            sage: from sage_affeq._geometry.positions import Position
            sage: from sage_affeq._geometry.sheets import Goal
            sage: rows = [{0: ONE}, {1: ONE}, {2: ONE}]
            sage: len(Position(rows, None, PolynomialAction(), Goal("affine", True), ALL_DIRECTIONS).directions)
            2
        """
        self.rows, self.hull, self.action, self.goal = rows, hull, action, goal
        spaces = [Subspace(part, action) for part in ([rows] if goal.projective else [rows[:1], rows])]
        self.offset, self.spaces, self.directions = centre(spaces, directions)
        first = self.spaces[0].pivots[0]
        self.pivots = [first, *(column for column in self.spaces[-1].pivots if column != first)]
        self.basis = [self.spaces[0].rows[first], *(self.spaces[-1].rows[column] for column in self.pivots[1:])]
        self.characters = [difference(action.character(column), action.character(first)) for column in self.pivots]

    def _in_basis(self, rows: Sequence[Row]) -> Matrix:
        r"""
        Return the coordinates of some rows of the span.

        EXAMPLES::

            sage: from sage_affeq._numbers.constant import ONE
            sage: from sage_affeq._shapes.rational.few_landmarks import PolynomialAction
            sage: from sage_affeq._geometry.positions import Position
            sage: from sage_affeq._geometry.sheets import Goal
            sage: frame = Position([{0: ONE}, {3: ONE}], None, PolynomialAction(), Goal("affine", True), ())
            sage: frame._in_basis([{0: ONE * 5, 3: ONE * 2}])
            [[5, 2]]
        """
        base = self.basis[0]
        leads = [row.get(self.pivots[0], ZERO) for row in rows]
        return Matrix.of(
            [[x, *(row.get(j, ZERO) - x * base.get(j, ZERO) for j in self.pivots[1:])] for row, x in zip(rows, leads)]
        )

    @cached_property
    def coordinates(self) -> Matrix:
        r"""
        The matrix `C` with `P = Cr`, up to a scalar.

        EXAMPLES::

            sage: from sage_affeq._numbers.constant import ONE
            sage: from sage_affeq._shapes.rational.few_landmarks import PolynomialAction
            sage: from sage_affeq._geometry.positions import Position
            sage: from sage_affeq._geometry.sheets import Goal
            sage: rows = [{0: ONE}, {0: ONE * 5, 3: ONE * 2}]
            sage: Position(rows, None, PolynomialAction(), Goal("affine", True), ()).coordinates
            [[1, 0], [5, 2]]
        """
        return normalized(self._in_basis([self.action.shifted(row, self.offset) for row in self.rows]))

    @cached_property
    def shift(self) -> Matrix:
        r"""
        The matrix `N` such that a shift by `b` takes `r` to `e^{bN} r`, or zero if no shift keeps the span.

        EXAMPLES::

            sage: from sage_affeq._algebra.subspaces import ALL_DIRECTIONS
            sage: from sage_affeq._numbers.constant import ONE
            sage: from sage_affeq._shapes.rational.few_landmarks import PolynomialAction
            sage: from sage_affeq._geometry.positions import Position
            sage: from sage_affeq._geometry.sheets import Goal
            sage: rows = [{0: ONE}, {1: ONE}, {2: ONE}]
            sage: Position(rows, None, PolynomialAction(), Goal("affine", True), ALL_DIRECTIONS).shift
            [[0, 0, 0], [1, 0, 0], [0, 2, 0]]
        """
        return self._in_basis([apply(self.action.shift, row) if self.directions else {} for row in self.basis])

    def _tensor_action(self, constant_terms: Sequence[Row]) -> Action:
        r"""
        Return the action on products of the `r_j` and of their conjugates.

        A column lists its factors, each as ``(0, j)`` for `r_j` or ``(1, j)`` for the conjugate.
        Where a shift brings in `r_0` or its conjugate, these stand for the two ``constant_terms``.

        EXAMPLES::

            sage: from sage_affeq._algebra.subspaces import ALL_DIRECTIONS
            sage: from sage_affeq._numbers.constant import ONE
            sage: from sage_affeq._shapes.rational.few_landmarks import PolynomialAction
            sage: from sage_affeq._geometry.positions import Position
            sage: from sage_affeq._geometry.sheets import Goal
            sage: rows = [{0: ONE}, {1: ONE}, {2: ONE}]
            sage: frame = Position(rows, None, PolynomialAction(), Goal("affine", True), ALL_DIRECTIONS)
            sage: action = frame._tensor_action([{}, {}])
            sage: action.character((0, 2, 1, 1)), action.shift((0, 2, 1, 1))
            ((0, 1, 2), {(0, 1, 1, 1): 2})
        """
        scale = int(self.goal.projective)
        slopes = [self.shift.rows(), self.shift.conjugate().rows()] if self.directions else []

        def factors(column: Any) -> list[tuple[int, int]]:
            return list(zip(column[::2], column[1::2]))

        def level(column: Any) -> int:
            levels = [self.action.level(self.pivots[j]) for _, j in factors(column)]
            return sum(levels) if levels else 2 * max(map(self.action.level, self.pivots)) + 1

        def character(column: Any) -> Character:
            parts = [mirrored(self.characters[j], scale) if side else self.characters[j] for side, j in factors(column)]
            return tuple(map(sum, zip(self.characters[0], *parts)))

        def shift(moving: int, column: Any) -> Row:
            image: Row = {}
            for place, (side, j) in enumerate(factors(column)):
                for k, c in enumerate(slopes[side][j]) if side == moving else ():
                    factor = {(side, k): ONE} if k else constant_terms[side]
                    before, after = column[: 2 * place], column[2 * place + 2 :]
                    add_multiple(image, c, {(*before, *key, *after): x for key, x in factor.items() if c})
            return image

        if not slopes:
            return Action(level, character)
        return Action(level, character, partial(shift, 0), partial(shift, 1) if self.goal.real else no_shift)

    def structures(self) -> list[Subspace]:
        r"""
        Return the subspaces that a map must also match to be real, and to keep angles or lengths.

        Write `P = Cr`. A map is real exactly when it matches the row space of `(C \mid \bar C)`. It is a similarity
        exactly when it matches the line through the Gram matrix of the directions in `C`, and an isometry when it
        matches the line through that matrix with a 1 appended.

        EXAMPLES::

            sage: from sage_affeq._numbers.constant import ONE
            sage: from sage_affeq._shapes.rational.few_landmarks import PolynomialAction
            sage: from sage_affeq._geometry.positions import Position
            sage: from sage_affeq._geometry.sheets import Goal
            sage: rows = [{0: ONE}, {1: ONE}, {3: ONE * 2}]
            sage: frame = Position(rows, None, PolynomialAction(), Goal("similarity", False), ())
            sage: (metric,) = frame.structures()
            sage: metric.rows
            {(0, 2, 0, 2): {(0, 1, 0, 1): 1/4, (0, 2, 0, 2): 1}}
        """
        frame, found = self.coordinates, []
        if self.goal.real:
            sides = list(enumerate((frame.rows(), frame.conjugate().rows())))
            rows = [{(side, j): c for side, x in sides for j, c in enumerate(x[i])} for i in range(frame.height)]
            found.append(Subspace(rows, self._tensor_action([{(0, 0): ONE}, {(1, 0): ONE}])))
        if self.goal.metric:
            doubled = self.goal.real and not self.hull.is_real
            factors = [(0, 0)] * doubled + list(product(range(1 + doubled), range(1, frame.width)))
            # On directions r_0 vanishes; in a hull joined to its conjugate, only the sum of r_0 and its conjugate does.
            constant_terms: list[Row] = [{(0, 0): sign} if doubled else {} for sign in (ONE, -ONE)]
            row: Row = {x + y: c for (x, y), c in zip(product(factors, factors), gram(frame, doubled).entries())}
            found.append(
                Subspace(
                    [{**row, _UNIT: ONE} if self.goal.kind == "congruence" else row],
                    self._tensor_action(constant_terms),
                )
            )
        return found

    def on_hull(self, offset: Constant) -> Matrix:
        r"""
        Return the coordinates of the independent `P_i` after a further shift.

        EXAMPLES::

            sage: from sage_affeq._algebra.subspaces import ALL_DIRECTIONS
            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: from sage_affeq._numbers.constant import ONE
            sage: from sage_affeq._shapes.rational.few_landmarks import PolynomialAction
            sage: from sage_affeq._geometry.positions import Position
            sage: from sage_affeq._geometry.sheets import Goal
            sage: hull, rows = normal_form([x, x^2], x).form.hull, [{0: ONE}, {1: ONE}, {2: ONE}]
            sage: Position(rows, hull, PolynomialAction(), Goal("affine", True), ALL_DIRECTIONS).on_hull(ONE * 3)
            [[1, 0, 0], [3, 1, 0], [9, 6, 1]]
        """
        square = self.coordinates.part(self.hull.pivots)
        return square * exponential_matrix(self.shift * offset) if offset else square
