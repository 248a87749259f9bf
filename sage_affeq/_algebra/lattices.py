r"""
Subgroups of the complex numbers, and their cosets
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from sage.all import QQ, ZZ, vector

from .._numbers.balls import narrow, precisions
from .._numbers.constant import ZERO, Constant, coordinates
from .._support.types import SageMatrix


def combination(weights: Sequence[Any], values: Sequence[Constant]) -> Constant:
    r"""
    Return a linear combination of constants, whose weights are rational numbers or constants.

    EXAMPLES::

        sage: from sage_affeq._algebra.lattices import combination
        sage: from sage_affeq._numbers.constant import I, ONE
        sage: combination([2, -1/2], [ONE, I])
        ~(2-0.5i)
        sage: combination([ONE, ONE * 2], [ONE * 3, ONE * 4])
        11
    """
    return sum((x * k for k, x in zip(weights, values) if k), ZERO)


def orientation(x: Constant) -> int:
    r"""
    Return the sign of the real part of a nonzero constant, or of the imaginary part if the real part is tiny.

    This only chooses between `x` and `-x`, either of which would do.

    EXAMPLES::

        sage: from sage_affeq._algebra.lattices import orientation
        sage: from sage_affeq._numbers.constant import I
        sage: [orientation(x) for x in (I - 1, I, -I)]
        [-1, 1, -1]
    """
    ball = narrow(x.ball, 64)
    if x and ball.contains_zero():
        ball = next(ball for ball in map(x.ball, precisions()) if not ball.contains_zero())
    return -1 if (ball.imag() if ball.real().contains_zero() else ball.real()).mid() < 0 else 1


def group_basis(rows: Sequence[Sequence[Constant]]) -> tuple[list[tuple[Constant, ...]], list[tuple[int, ...]]]:
    r"""
    Return a basis of the group that some nonzero rows of constants generate, and the rows' coordinates in it.

    EXAMPLES::

        sage: from sage_affeq._algebra.lattices import group_basis
        sage: from sage_affeq._numbers.constant import rational
        sage: group_basis([[rational(1/2)], [rational(-1/3)]])
        ([(1/6,)], [(3,), (-2,)])
    """
    # Coordinates in terms of the first independent rows are small, whatever field the rows lie in.
    relations = coordinates(rows).transpose().echelon_form(algorithm="flint")
    vectors = relations[: relations.rank()].transpose()
    integral = (vectors * vectors.denominator()).change_ring(ZZ)
    hermite = integral.hermite_form(algorithm="pari", include_zero_rows=False)
    basis, oriented, solve = [], [], _solver(integral)
    for generator in hermite.rows():
        weights = solve(generator)
        row = [combination(weights, column) for column in zip(*rows)]
        sign = orientation(next(x for x in reversed(row) if x))
        basis.append(tuple(x * sign for x in row))
        oriented.append(generator * sign)
    solve = _solver(hermite.parent()(oriented))
    return basis, [tuple(map(int, solve(row))) for row in integral.rows()]


def _solver(rows: SageMatrix) -> Callable[[Any], Any]:
    r"""
    Return a function that gives integer weights to combine the rows of an integer matrix to a vector, or ``None``.

    One Smith form serves all the vectors.

    EXAMPLES::

        sage: from sage_affeq._algebra.lattices import _solver
        sage: solve = _solver(matrix(ZZ, [[2, 0], [1, 3]]))
        sage: solve(vector([5, 3])), solve(vector([0, 3]))
        ((2, 1), None)
    """
    diagonal, left, right = rows.smith_form()

    def solve(target: Any) -> Any:
        weights = vector(ZZ, rows.nrows())
        for k, x in enumerate(target * right):
            if x and (k >= rows.nrows() or not diagonal[k, k].divides(x)):
                return None
            if x:
                weights[k] = x // diagonal[k, k]
        return weights * left

    return solve


class ClosedCoset:
    r"""
    The complex numbers ``point`` plus real multiples of ``lines`` plus integer multiples of ``periods``.

    EXAMPLES::

        sage: from sage_affeq._algebra.lattices import ClosedCoset
        sage: from sage_affeq._numbers.constant import Constant, I, ONE, ZERO
        sage: plane = ClosedCoset(ZERO, [ONE, I])
        sage: plane.restrict(Constant.imag, ONE), plane.point, plane.lines
        (True, ~(0+1i), [1])
    """

    def __init__(self, point: Constant, lines: Sequence[Constant]) -> None:
        r"""
        Start with a point, a line or the plane.

        EXAMPLES::

            sage: from sage_affeq._algebra.lattices import ClosedCoset
            sage: from sage_affeq._numbers.constant import I, ONE
            sage: line = ClosedCoset(I, [ONE])
            sage: line.point, line.lines, line.periods
            (~(0+1i), [1], [])
        """
        self.point = point
        self.lines = list(lines)
        self.periods: list[Constant] = []

    def restrict(self, form: Callable[[Constant], Constant], value: Constant, modulus: Constant = ZERO) -> bool:
        r"""
        Keep the numbers at which a real linear form has a value modulo ``modulus``, and return whether any are left.

        EXAMPLES::

            sage: from sage_affeq._algebra.lattices import ClosedCoset
            sage: from sage_affeq._numbers.constant import Constant, ONE, ZERO, rational
            sage: coset = ClosedCoset(ZERO, [ONE])
            sage: [coset.restrict(Constant.real, rational(r), rational(m)) for r, m in [(1, 4), (3, 6), (0, 2)]]
            [True, True, False]
            sage: coset.tidy(); coset.point, coset.periods
            (-3, [12])
        """
        gap = value - form(self.point)
        periods = [(period, form(period)) for period in self.periods] + ([(ZERO, -modulus)] if modulus else [])
        speeds = [form(line) for line in self.lines]
        for k, speed in enumerate(speeds):
            if speed:
                unit = self.lines[k] / speed
                self.point += unit * gap
                self.lines = [line - unit * x for j, (line, x) in enumerate(zip(self.lines, speeds)) if j != k]
                self.periods = [period - unit * x for period, x in periods]
                return True
        if not any(x for _, x in periods):
            return not gap
        rows = coordinates([[gap], *([x] for _, x in periods)])
        rows = (rows * rows.denominator()).change_ring(ZZ)
        weights = _solver(rows[1:])(rows[0])
        if weights is None:
            return False
        vectors = [period for period, _ in periods]
        self.point += combination(weights, vectors)
        diagonal, left, _ = rows[1:].smith_form()
        self.periods = [combination(row, vectors) for row, image in zip(left, diagonal) if not image]
        return True

    def tidy(self) -> None:
        r"""
        Orient the generators, and move the point close to zero.

        EXAMPLES::

            sage: from sage_affeq._algebra.lattices import ClosedCoset
            sage: from sage_affeq._numbers.constant import rational
            sage: coset = ClosedCoset(rational(7), [])
            sage: coset.periods = [rational(-2)]
            sage: coset.tidy(); coset.point, coset.periods
            (1, [2])
        """
        self.lines = [line * orientation(line) for line in self.lines]
        self.periods = [period * orientation(period) for period in self.periods]
        for period in self.periods:
            share = narrow((self.point / period).ball, 32).real().mid()
            self.point -= period * (share + QQ((499, 1000))).floor()
