r"""
The names of groups of isometries of the plane and of space

A finite group is named from plain floats. In a group of order `N` every angle is a multiple of `2\pi/N`, so entries
that are right to well within `1/N` give those multiples exactly, and the name follows by counting.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import atan2, gcd, hypot, pi

from .._algebra.matrices import Matrix
from .._numbers.constant import ONE, ZERO, rational
from .ambient import MapFamily
from .motions import motion

Floats = Sequence[Sequence[float]]

_UNNAMED = (
    "this group has no name among the point groups of the plane and of space and the frieze groups; see families()"
)
# Whether there are half-turns and mirrors across the strip, and what there is along it.
_FRIEZES = {
    (False, False, None): "p1",
    (True, False, None): "p2",
    (False, True, None): "p1m1",
    (False, False, "glide"): "p11g",
    (False, False, "mirror"): "p11m",
    (True, True, "glide"): "p2mg",
    (True, True, "mirror"): "p2mm",
}


def _determinant(a: Floats) -> float:
    r"""
    Return the determinant of a matrix of size 2 or 3.

    EXAMPLES::

        sage: from sage_affeq._geometry.groups import _determinant
        sage: _determinant([[0, 1], [1, 0]]), _determinant([[0, 1, 0], [0, 0, 1], [1, 0, 0]])
        (-1, 1)
    """
    if len(a) == 2:
        return a[0][0] * a[1][1] - a[0][1] * a[1][0]
    return sum(a[0][k] * (a[1][k - 2] * a[2][k - 1] - a[1][k - 1] * a[2][k - 2]) for k in range(3))


def _kind(a: Floats, size: int) -> tuple[int, int]:
    r"""
    Return the determinant `d` of an isometry `A` in a group of some ``size``, and the order of the rotation `dA`.

    EXAMPLES::

        sage: from sage_affeq._geometry.groups import _kind
        sage: _kind([[0, 1, 0], [0, 0, 1], [1, 0, 0]], 6r), _kind([[1, 0, 0], [0, 1, 0], [0, 0, -1]], 3r)
        ((1, 3), (-1, 2))
    """
    sign = 1 if _determinant(a) > 0 else -1
    sine = hypot(*(a[k - 1][k - 2] - a[k - 2][k - 1] for k in range(3)))
    steps = round(atan2(sine, sign * sum(a[k][k] for k in range(3)) - 1) * size / pi)
    return sign, 2 * size // gcd(steps, 2 * size)


def finite_group_name(matrices: Sequence[Floats]) -> str:
    r"""
    Return the name of a finite group of isometries of the plane or of space, given their linear parts.

    EXAMPLES::

        sage: from sage_affeq._geometry.groups import finite_group_name
        sage: signs = [diagonal_matrix(RDF, list(d)) for d in cartesian_product([[1, -1]] * 3)]
        sage: finite_group_name([a.rows() for a in signs]), finite_group_name([a.rows() for a in signs[:4]])
        ('D2h', 'C2v')
        sage: finite_group_name([[[1, 0], [0, 1]], [[0, 1], [1, 0]]])
        'D1'
    """
    if len(matrices[0]) not in (2, 3):
        raise ValueError(_UNNAMED)
    n = sum(_determinant(a) > 0 for a in matrices)
    if len(matrices[0]) == 2:
        return f"C{n}" if n == len(matrices) else f"D{n}"
    kinds = [_kind(a, len(matrices)) for a in matrices]
    longest, mirrors = max(order for sign, order in kinds if sign > 0), kinds.count((-1, 2))
    if longest == n:
        if n == len(matrices):
            return f"C{n}"
        if n == 1:
            return "Cs" if mirrors else "Ci"
        return f"S{2 * n}" if not mirrors else f"C{n}h" if mirrors == 1 else f"C{n}v"
    rotations = f"D{longest}" if 2 * longest == n else {12: "T", 24: "O", 60: "I"}[n]
    if n == len(matrices):
        return rotations
    level = mirrors > longest if 2 * longest == n else (-1, 1) in kinds
    return rotations + ("h" if level else "d")


def round_group_name(dimension: int, matrices: Sequence[Floats]) -> str:
    r"""
    Return the name of a group of all the rotations about a point or an axis, with the mirrors through that.

    The ``matrices`` are the linear parts of one isometry from each connected component.

    EXAMPLES::

        sage: from sage_affeq._geometry.groups import round_group_name
        sage: round_group_name(2, [[[1, 0], [0, 1]], [[1, 0], [0, -1]]])
        'O(2)'
    """
    name = {(2, 2): "O(2)", (3, 2): "Cinfv", (3, 4): "Dinfh"}.get((dimension, len(matrices)))
    if name is None or all(_determinant(a) > 0 for a in matrices):
        raise ValueError(_UNNAMED)
    return name


def _linear(matrix: Matrix) -> Matrix:
    r"""
    Return the linear part of an affine matrix.

    EXAMPLES::

        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._geometry.groups import _linear
        sage: _linear(Matrix.identity(2))
        [[1]]
    """
    return matrix.part(range(1, matrix.height), range(1, matrix.width))


def _frieze_name(families: Sequence[MapFamily], holds: Callable[[Matrix], bool]) -> str:
    r"""
    Return the name of a plane group whose families each have one integer parameter; ``holds`` tests membership.

    EXAMPLES::

        sage: from sage_affeq import symmetries
        sage: symmetries([x, tan(x)]).group_name()  # indirect doctest
        'p2'
    """
    period = motion(families[0].at([rational(2)]) * families[0].at([ZERO]).inverse())
    if period.name != "translation" or period.slide is None:
        raise ValueError(_UNNAMED)
    strip, turns, across, along = Matrix.of([[c] for c in period.slide]), False, False, None
    # The linear parts are involutions, so they repeat after two steps.
    for matrix in (family.at([k]) for family in families for k in (ZERO, ONE)):
        linear = _linear(matrix)
        if linear[0, 0] + linear[1, 1]:
            turns = turns or linear[0, 0] == -1
        elif linear * strip != strip:
            across = True
        elif along is None:
            x, y = motion(matrix).slide or (ZERO, ZERO)
            back = Matrix.of([[ONE, ZERO, ZERO], [-x, ONE, ZERO], [-y, ZERO, ONE]])
            along = "mirror" if holds(back * matrix) else "glide"
    return _FRIEZES[turns, across, along]


def _is_round(families: Sequence[MapFamily]) -> bool:
    r"""
    Return whether families with one continuous parameter each hold rotations, and a mirror that reverses those.

    EXAMPLES::

        sage: from sage_affeq import symmetries
        sage: from sage_affeq._geometry.groups import _is_round
        sage: [_is_round(symmetries([cos(x), sin(x), z])._ordered) for z in (0, x)]
        [True, False]
    """
    starts, (parameter,) = [family.at() for family in families], families[0].parameters
    turn = families[0].at([parameter.sample(1)]) * starts[0].inverse()
    return motion(turn).name == "rotation" and any(
        motion(x).name == "reflection" and turn * x * turn == x for x in starts
    )


def group_name(families: Sequence[MapFamily], holds: Callable[[Matrix], bool]) -> str:
    r"""
    Return the name of the group of real isometries that some families make up; ``holds`` tests membership.

    EXAMPLES::

        sage: from sage_affeq import symmetries
        sage: from sage_affeq._geometry.groups import group_name
        sage: group_name(symmetries([cos(x), sin(x), 0])._ordered, None)
        'Dinfh'
    """
    dimension, counts = families[0].ambient.size - 1, {len(family.parameters) for family in families}
    if dimension not in (2, 3) or counts not in ({0}, {1}):
        raise ValueError(_UNNAMED)
    if counts == {1} and dimension == 2 and not families[0].dimension:
        return _frieze_name(families, holds)
    if counts == {1} and not (families[0].dimension and _is_round(families)):
        raise ValueError(_UNNAMED)
    balls = [family.balls(48) for family in families]
    matrices = [[[float(c.real().mid()) for c in row[1:]] for row in x.rows()[1:]] for x in balls]
    return finite_group_name(matrices) if counts == {0} else round_group_name(dimension, matrices)
