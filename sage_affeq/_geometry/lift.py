r"""
From a change of parameter to a hull map, and whether that map is wanted

There is a map with `Ap + b = q \circ \varphi` exactly when the `P_i` and the
`Q_i \circ \varphi` span the same space, so the lift is linear algebra on coefficients.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from .._algebra.matrices import Matrix
from .._algebra.subspaces import Row
from .._numbers.constant import ONE, Constant
from .hull import Hull, coefficient_matrix
from .phases import real_scale
from .sheets import Goal, Sheet

# The change of parameter, or None if there is no single one, and its hull map.
Lift = tuple[Matrix | None, Matrix]


def normalized(matrix: Matrix) -> Matrix:
    r"""
    Return a homogeneous matrix scaled so that its first nonzero entry is 1.

    EXAMPLES::

        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._geometry.lift import normalized
        sage: normalized(Matrix(RATIONALS, matrix(QQ, [[0, 2], [4, 6]])))
        [[0, 1], [2, 3]]
    """
    first = matrix.raw[0, 0] or next(x for x in matrix.raw.list() if x)
    return matrix if first == 1 else Matrix(matrix.field, matrix.raw * ~first)


def is_affine(matrix: Matrix) -> bool:
    r"""
    Return whether a homogeneous matrix keeps the hyperplane at infinity.

    EXAMPLES::

        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._geometry.lift import is_affine
        sage: is_affine(Matrix(RATIONALS, matrix(QQ, [[1, 0], [3, 2]])))
        True
        sage: is_affine(Matrix(RATIONALS, matrix(QQ, [[1, 3], [0, 2]])))
        False
    """
    return not any(matrix.raw[0, j] for j in range(1, matrix.width))


def lift_rows(source: Sequence[Row], image: Sequence[Row]) -> Matrix | None:
    r"""
    Return the invertible affine hull map between two lists of sparse polynomials, or ``None``.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._geometry.lift import lift_rows
        sage: lift_rows([{0: ONE}, {5: ONE}], [{0: ONE}, {0: ONE * 3, 5: ONE * 2}])
        [[1, 0], [3, 2]]
        sage: lift_rows([{0: ONE}, {5: ONE}], [{0: ONE}, {4: ONE}]) is None
        True
    """
    both, size = coefficient_matrix([*source, *image]), len(source)
    solution = both.part(columns=range(size)).solve(both.part(columns=range(size, 2 * size)))
    if solution is None or not is_affine(solution.transpose()) or len(solution.pivots()) < size:
        return None
    return normalized(solution.transpose())


def with_conjugate(frame: Matrix) -> Matrix:
    r"""
    Return a matrix with its conjugate on its right.

    EXAMPLES::

        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._geometry.lift import with_conjugate
        sage: with_conjugate(Matrix.of([[constant(1 + I)]]))
        [[~(1+1i), ~(1-1i)]]
    """
    return frame.augment(frame.conjugate())


def gram(frame: Matrix, doubled: bool = False) -> Matrix:
    r"""
    Return the products of the directions in a normalized homogeneous frame.

    If ``doubled``, they are its point less the conjugate point, its own directions, and their conjugates.

    EXAMPLES::

        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._geometry.lift import gram
        sage: gram(Matrix(RATIONALS, matrix(QQ, [[1, 0], [7, 3], [8, 4]])))
        [[25]]
    """
    directions = frame.part(range(1, frame.height), range(1, frame.width))
    if doubled:
        point = frame.part(range(1, frame.height), [0])
        directions = (point - point.conjugate()).augment(with_conjugate(directions))
    return directions.transpose() * directions


def stretch(before: Matrix, after: Matrix) -> Constant | None:
    r"""
    Return the nonzero `c` with ``after`` `= c` ``before``, or ``None`` if there is none; it is 1 for zero matrices.

    EXAMPLES::

        sage: from sage_affeq._algebra.polynomials import moebius
        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._geometry.lift import stretch
        sage: stretch(moebius(ONE, ONE), moebius(ONE, ONE) * (ONE * 3)), stretch(moebius(ONE), moebius(ONE * 3))
        (3, None)
    """
    pairs = ((x, y) for x, y in zip(before.entries(), after.entries()) if x)
    x, y = next(pairs, (ONE, ONE))
    return y / x if y and before * (y / x) == after else None


def is_wanted(goal: Goal, source: Hull, target: Hull, hull_map: Matrix) -> bool:
    r"""
    Return whether a normalized hull map extends to a map of the wanted kind.

    EXAMPLES::

        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._geometry.lift import is_wanted
        sage: from sage_affeq._geometry.sheets import Goal
        sage: plane = normal_form([x, x^2], x).form.hull
        sage: doubling = Matrix(RATIONALS, matrix(QQ, [[1, 0, 0], [0, 2, 0], [0, 0, 2]]))
        sage: [is_wanted(Goal(kind, True), plane, plane, doubling) for kind in ("similarity", "congruence")]
        [True, False]
    """
    doubled = goal.real and not source.is_real
    if goal.real and not doubled and not hull_map.is_real():
        return False
    if not doubled and not goal.metric:
        return True
    image = target.basis * (hull_map * real_scale(source, hull_map) if goal.projective else hull_map)
    if doubled and with_conjugate(source.basis).echelon() != with_conjugate(image).echelon():
        return False
    if not goal.metric:
        return True
    square = stretch(gram(source.basis, doubled), gram(image, doubled))
    return square is not None and (goal.kind == "similarity" or square == 1)


def sift(goal: Goal, source: Hull, target: Hull, lifts: Iterable[Lift]) -> list[Sheet]:
    r"""
    Return the sheets of those hull maps that are wanted.

    EXAMPLES::

        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._geometry.lift import sift
        sage: from sage_affeq._geometry.sheets import Goal
        sage: line = normal_form([x], x).form.hull
        sage: maps = [(None, Matrix(RATIONALS, matrix(QQ, [[1, 0], [5, a]]))) for a in (-1, 2)]
        sage: [sheet.start for sheet in sift(Goal("congruence", True), line, line, maps)]
        [[[1, 0], [5, -1]]]
    """
    return [Sheet.single(x.shrunk(), phi) for phi, x in lifts if is_wanted(goal, source, target, x)]
