r"""
Rational curves with one or two landmarks

With the landmarks at infinity, or at zero and infinity, the changes of parameter
are `az + b`, or `az` and `a/z`. Curves stay sparse here, whatever their degree.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from ..._algebra.binomials import holomorphic
from ..._algebra.cosets import dilations
from ..._algebra.matrices import Matrix
from ..._algebra.polynomials import compose_linear, from_constants, moebius, to_constants
from ..._algebra.subspaces import ALL_DIRECTIONS, Action, Row
from ..._geometry.comparison import coincide, compare
from ..._geometry.positions import Position
from ..._geometry.sheets import Goal, Sheet
from ..._numbers.constant import ONE, ZERO, Constant, rational
from .landmarks import Landmarks

if TYPE_CHECKING:
    from .form import RationalForm


class PolynomialAction(Action):
    r"""
    The action of `az + b` on polynomials, whose columns are the exponents.

    EXAMPLES::

        sage: from sage_affeq._shapes.rational.few_landmarks import PolynomialAction
        sage: action = PolynomialAction()
        sage: action.shift(3), action.character(3)
        ({2: 3}, (0, 0, 3))
    """

    def __init__(self) -> None:
        r"""
        Set up the action.

        TESTS::

            sage: from sage_affeq._shapes.rational.few_landmarks import PolynomialAction
            sage: PolynomialAction().shift(0), PolynomialAction().level(4)
            ({}, 4)
        """
        super().__init__(lambda k: k, lambda k: holomorphic([k]), lambda k: {k - 1: rational(k)} if k else {})

    def shifted(self, row: Row, b: Constant) -> Row:
        r"""
        Return `f(z + b)`.

        EXAMPLES::

            sage: from sage_affeq._numbers.constant import ONE
            sage: from sage_affeq._shapes.rational.few_landmarks import PolynomialAction
            sage: PolynomialAction().shifted({2: ONE}, ONE * 3)
            {0: 9, 1: 6, 2: 1}
        """
        if not b or not row:
            return row
        field, (polynomial, shift) = from_constants([row, {0: b}])
        return to_constants(field, compose_linear(field, polynomial, field.ring.one(), shift[0]))


def _positions(form: RationalForm, marks: Landmarks) -> Iterator[tuple[Matrix, list[Row]]]:
    r"""
    Yield each way to move the landmarks to their standard position, with the polynomials that result.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._shapes.rational.few_landmarks import _positions
        sage: from sage_affeq._shapes.rational.landmarks import Landmarks
        sage: p = normal_form([1/x, x^2], x).form
        sage: list(_positions(p, Landmarks.poles(p)))[1]
        ([[0, 1], [1, 0]], [{2: 1}, {3: 1}, {0: 1}])
    """
    phi = marks.standard_position()
    moved = form if phi == Matrix.identity(2) else form.composed(phi)
    rows: list[Row] = [to_constants(moved.field, f) for f in moved.polynomials]
    yield phi, rows
    if marks.count == 2:
        yield phi * moebius(ZERO, ONE, ONE, ZERO), [{form.degree - k: c for k, c in row.items()} for row in rows]


def _directions(marks: Landmarks) -> Sequence[Constant]:
    r"""
    Return the shifts that keep the landmarks in their standard position.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._shapes.rational.few_landmarks import _directions
        sage: from sage_affeq._shapes.rational.landmarks import Landmarks
        sage: [len(_directions(Landmarks.poles(normal_form([x, y], x).form))) for y in (x^2, 1/x)]
        [2, 0]
    """
    return ALL_DIRECTIONS if marks.count == 1 else ()


def sheets(p: RationalForm, q: RationalForm, first: Landmarks, second: Landmarks, goal: Goal) -> list[Sheet]:
    r"""
    Return the wanted hull maps between two forms with these landmarks.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._shapes.rational.few_landmarks import sheets
        sage: from sage_affeq._shapes.rational.landmarks import Landmarks
        sage: from sage_affeq._geometry.sheets import Goal
        sage: p = normal_form([x, 1/x], x).form
        sage: len(sheets(p, p, Landmarks.poles(p), Landmarks.poles(p), Goal("congruence", True)))
        4
    """
    action, directions = PolynomialAction(), _directions(first)
    position = Position(next(_positions(p, first))[1], p.hull, action, goal, directions)
    found = []
    for _, rows in _positions(q, second):
        other = Position(rows, q.hull, action, goal, directions)
        found += compare(position, other, lambda equations, _, free: dilations(equations, free, goal.real))
    return found


def coincidence(p: RationalForm, q: RationalForm, first: Landmarks, second: Landmarks) -> Matrix | None:
    r"""
    Return the Möbius map with `p = q \circ \varphi` for two proper forms with these poles, or ``None``.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._shapes.rational.few_landmarks import coincidence
        sage: from sage_affeq._shapes.rational.landmarks import Landmarks
        sage: p, q = normal_form([2*x + 1, (2*x + 1)^3], x).form, normal_form([x, x^3], x).form
        sage: coincidence(p, q, Landmarks.poles(p), Landmarks.poles(q))
        [[2, 1], [0, 1]]
    """
    start, rows = next(_positions(p, first))
    for end, others in _positions(q, second):
        ours, theirs, found = coincide(
            rows,
            others,
            PolynomialAction(),
            _directions(first),
            lambda equations, _, free: dilations(equations, free, False),
        )
        for coset in found:
            a = coset.value(holomorphic([1])).coefficient
            return end * moebius(a, theirs - a * ours) * start.inverse()
    return None
