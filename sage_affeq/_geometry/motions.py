r"""
The geometry of one affine map: its name, what it keeps, its angle
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from .._algebra.lattices import orientation
from .._algebra.matrices import Matrix
from .._numbers.constant import ONE, ZERO, Constant, I
from .._numbers.elementary import arg
from .._numbers.roots import in_own_field, principal_root
from .lift import gram, stretch

Vector = Sequence[Constant]


@dataclass
class Motion:
    r"""
    A map as a geometer names it.

    INPUT:

    - ``name`` -- ``"identity"``, ``"translation"``, ``"rotation"``, ``"reflection"`` and so on
    - ``point`` -- a point of its centre, axis or mirror
    - ``axis``, ``normal`` -- the direction of its axis, and the normal of its mirror
    - ``angle`` -- counterclockwise, as seen from the tip of ``axis`` in space
    - ``slide`` -- its translation, along the axis or mirror if it has one
    - ``ratio`` -- the factor by which it scales

    EXAMPLES::

        sage: from sage_affeq._geometry.conversion import from_user
        sage: from sage_affeq._geometry.motions import motion
        sage: glide = motion(from_user(([[1, 0], [0, -1]], [3, 2]), 2))
        sage: glide.name, glide.point, glide.normal, glide.slide
        ('glide reflection', [0, 1], [0, 1], [3, 0])
    """

    name: str
    point: Vector | None = None
    axis: Vector | None = None
    normal: Vector | None = None
    angle: Constant | None = None
    slide: Vector | None = None
    ratio: Constant | None = None


def squared_ratio(matrix: Matrix) -> Constant | None:
    r"""
    Return `c` with `A^T A = cI` for the linear part of an affine matrix, or ``None`` if there is none.

    EXAMPLES::

        sage: from sage_affeq._geometry.conversion import from_user
        sage: from sage_affeq._geometry.motions import squared_ratio
        sage: squared_ratio(from_user(([[1, -2], [2, 1]], [0, 0]), 2))
        5
        sage: squared_ratio(from_user(([[1, 2], [2, 1]], [0, 0]), 2)) is None
        True
    """
    return stretch(Matrix.identity(matrix.height - 1), gram(matrix))


def _direction(vector: Vector) -> list[Constant]:
    r"""
    Return a nonzero vector scaled so that its first nonzero entry is 1.

    EXAMPLES::

        sage: from sage_affeq._geometry.motions import _direction
        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: _direction([ZERO, ONE * -2, ONE * 3])
        [0, 1, -3/2]
    """
    first = next(x for x in vector if x)
    return [x / first for x in vector]


def _turn(rotation: Matrix, sign: int) -> tuple[Vector | None, Constant]:
    r"""
    Return the axis and the angle of an orthogonal matrix of the plane or of space, with the determinant ``sign``.

    EXAMPLES::

        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._geometry.motions import _turn
        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._numbers.reading import constant
        sage: axis, angle = _turn(Matrix(RATIONALS, matrix(QQ, [[0, 0, 1], [1, 0, 0], [0, 1, 0]])), 1)
        sage: axis, angle / constant(pi)
        ([1, 1, 1], 2/3)
    """
    if rotation.height == 2:
        return None, arg(rotation[0, 0] + I * rotation[1, 0])
    axis = _direction((rotation - Matrix.identity(3) * (ONE * sign)).kernel().transpose().rows()[0])
    cosine = in_own_field((rotation[0, 0] + rotation[1, 1] + rotation[2, 2] - sign) / 2)
    twist = sum(((rotation[k - 1, k - 2] - rotation[k - 2, k - 1]) * x for k, x in enumerate(axis)), ZERO)
    sine = principal_root((ONE - cosine**2).shrunk(), 2)
    return axis, arg(cosine + I * sine * (orientation(sine) * twist.sample_sign() if twist else 0))


def _isometry(linear: Matrix, shift: Matrix) -> Motion:
    r"""
    Return the motion of a real isometry whose linear part is no scalar.

    EXAMPLES::

        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._geometry.motions import _isometry
        sage: from sage_affeq._numbers.field import RATIONALS
        sage: quarter_turn = Matrix(RATIONALS, matrix(QQ, [[0, -1], [1, 0]]))
        sage: found = _isometry(quarter_turn, Matrix(RATIONALS, matrix(QQ, [[2], [0]])))
        sage: found.name, found.point
        ('rotation', [1, 1])
    """
    n = linear.height
    moved = Matrix.identity(n) - linear
    kept = moved.kernel()
    across = moved.part(columns=moved.pivots())
    weights = (moved * across).augment(kept).inverse() * shift
    point = (across * weights.part(range(across.width))).entries()
    slide = (kept * weights.part(range(across.width, n))).entries() if kept.width else []
    glides = any(slide)
    if across.width == 1:
        name = "glide reflection" if glides else "reflection"
        return Motion(name, point, normal=_direction(across.entries()), slide=slide if glides else None)
    if n > 3:
        return Motion("isometry")
    axis, angle = _turn(linear, -1 if across.width == 3 else 1)
    name = "rotary reflection" if across.width == 3 else "screw motion" if glides else "rotation"
    return Motion(name, point, axis, axis if across.width == 3 else None, angle, slide if glides else None)


def _similarity(linear: Matrix, point: Vector, ratio: Constant) -> Motion:
    r"""
    Return the motion of a real similarity that is neither an isometry nor a homothety, given its fixed point.

    EXAMPLES::

        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._geometry.motions import _similarity
        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._numbers.reading import constant
        sage: found = _similarity(Matrix(RATIONALS, matrix(QQ, [[0, -2], [2, 0]])), [ZERO, ZERO], ONE * 2)
        sage: found.name, found.angle / constant(pi)
        ('spiral similarity', 1/2)
    """
    n, orthogonal = linear.height, linear * (ONE / ratio)
    moved = Matrix.identity(n) - orthogonal
    pivots = moved.pivots()
    if len(pivots) == 1:
        return Motion(
            "dilative reflection", point, normal=_direction(moved.part(columns=pivots).entries()), ratio=ratio
        )
    if n > 3:
        return Motion("similarity", point, ratio=ratio)
    sign = -1 if len(pivots) == 3 else 1
    axis, angle = _turn(orthogonal * (ONE * sign), 1)
    return Motion("spiral similarity", point, axis, angle=angle, ratio=ratio * sign)


def motion(matrix: Matrix) -> Motion:
    r"""
    Return the motion of an affine matrix, with the extra coordinate first.

    EXAMPLES::

        sage: from sage_affeq._geometry.conversion import from_user
        sage: from sage_affeq._geometry.motions import motion
        sage: [motion(from_user(([[1, 1], [0, d]], [0, 0]), 2)).name for d in (1, -1, 2)]
        ['shear', 'oblique reflection', 'stretch']
    """
    n = matrix.height - 1
    linear, shift = matrix.part(range(1, n + 1), range(1, n + 1)), matrix.part(range(1, n + 1), [0])
    moved = Matrix.identity(n) - linear
    if not moved:
        return Motion("translation", slide=shift.entries()) if shift else Motion("identity")
    pivots = moved.pivots()
    fixed = moved.part(columns=pivots).solve(shift)
    point = None if fixed is None else (Matrix.identity(n).part(columns=pivots) * fixed).entries()
    scalar = stretch(Matrix.identity(n), linear)
    if scalar is not None and scalar == -1:
        return Motion("rotation", point, angle=arg(-ONE)) if n == 2 else Motion("point reflection", point)
    if scalar is not None:
        return Motion("homothety", point, ratio=scalar)
    square, real = squared_ratio(matrix), matrix.is_real()
    if square is not None and real:
        return (
            _isometry(linear, shift) if point is None or square == 1 else _similarity(linear, point, ratio_of(square))
        )
    if point is not None and len(pivots) == 1 and real:
        factor = sum((linear[k, k] for k in range(n)), ZERO) - (n - 1)
        name = "shear" if factor == 1 else "oblique reflection" if factor == -1 else "stretch"
        return Motion(name, point, normal=moved.echelon().entries(), ratio=factor if name == "stretch" else None)
    name = "affine map" if square is None else "isometry" if square == 1 else "similarity"
    return Motion(name if real else f"complex {name}", point if len(pivots) == n else None)


def ratio_of(square: Constant) -> Constant:
    r"""
    Return the principal square root of a similarity's `c`, which may need the sign of a symbolic constant.

    EXAMPLES::

        sage: from sage_affeq._geometry.motions import ratio_of
        sage: from sage_affeq._numbers.constant import ONE
        sage: ratio_of(ONE * 9), ratio_of(-ONE)
        (3, ~(0+1i))
    """
    root = principal_root(square.shrunk(), 2)
    return root * root.sign() if root.is_symbolic() and root.is_real() else root
