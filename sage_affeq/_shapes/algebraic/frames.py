r"""
Canonical frames of a curve with an equation

Once the directions of the axes are chosen, the origin is moved to where certain coefficients vanish. That commutes
with scalings of the axes. So an affine map between two curves that matches the directions is diagonal in such frames,
up to the maps by which a union of parallel lines or of parallel parabolas slides along itself.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from math import perm
from typing import Any, NamedTuple

from ..._algebra.matrices import Matrix, matrix_space
from ..._algebra.polynomials import moebius
from ..._algebra.residues import echelon_basis
from ..._geometry.sheets import Goal
from ..._numbers.constant import ONE, ZERO, Constant, I
from ..._numbers.field import Field
from .bivariate import Bivariate

# The directions that every similarity keeps or swaps.
ISOTROPIC = moebius(ONE, ONE, I, -I)
# The degree in x of the head of a curve with one point at infinity.
_HEAD_DEGREE = 4
_SWAP = Matrix.of([[ONE, ZERO, ZERO], [ZERO, ZERO, ONE], [ZERO, ONE, ZERO]])


def _affine(field: Field, first: tuple[Any, Any, Any], second: tuple[Any, Any, Any]) -> Matrix:
    r"""
    Return the homogeneous matrix of the map whose two components have these coefficients of `(1, x, y)`.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.frames import _affine
        sage: from sage_affeq._numbers.field import RATIONALS
        sage: _affine(RATIONALS, (5, 1, 0), (0, 0, 2))
        [[1, 0, 0], [5, 1, 0], [0, 0, 2]]
    """
    return Matrix(field, matrix_space(field.ring, 3)([1, 0, 0, *first, *second]))


def slopes(form: Any, degree: int) -> tuple[Any, Any]:
    r"""
    Return the derivatives by `x` and by `y` of a binary form, which is held as a polynomial in `x/y`.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.frames import slopes
        sage: slopes(polygen(QQ)^2, 3)
        (2*x, x^2)
    """
    return form.derivative(), form * degree - form.derivative().shift(1)


class Framed(NamedTuple):
    r"""
    A ``frame``, and the ``equation`` of a curve in its coordinates.

    If the curve slides along itself, ``flow`` is the nilpotent matrix that generates the motion in these coordinates.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.frames import Bivariate, flagged
        sage: R.<x, y> = QQ[]
        sage: flagged(Bivariate.read(y^2 + 2*y - x))
        Framed(frame=[[1, 0, 0], [0, 1, 2], [0, 0, 1]], equation=y^2 - x, flow=[[0, 0, 0], [0, 0, 2], [1, 0, 0]])
    """

    frame: Matrix
    equation: Bivariate
    flow: Matrix | None = None

    @staticmethod
    def along(equation: Bivariate, axes: Matrix) -> Framed:
        r"""
        Return a curve in the frame at the origin whose directions are the columns of ``axes``.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.frames import ISOTROPIC, Bivariate, Framed
            sage: R.<x, y> = QQ[]
            sage: Framed.along(Bivariate.read(x^2 + y^2 - 1), ISOTROPIC).equation
            4*x*y - 1
        """
        a, b, c, d = axes.raw.list()
        frame = _affine(axes.field, (0, a, b), (0, c, d))
        return Framed(frame, equation.composed(frame))

    def moved(self, first: tuple[Any, Any, Any], second: tuple[Any, Any, Any]) -> Framed:
        r"""
        Return the curve after a substitution for `x` and `y`, each given by its coefficients of `(1, x, y)`.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.frames import Bivariate, Framed, Matrix
            sage: R.<x, y> = QQ[]
            sage: Framed(Matrix.identity(3), Bivariate.read(x*y)).moved((1, 1, 0), (0, 0, 1)).equation
            x*y + y
        """
        step = _affine(self.equation.field, first, second)
        return Framed(self.frame * step, self.equation.composed(step))

    def swapped(self) -> Framed:
        r"""
        Return the curve with its axes exchanged.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.frames import Bivariate, Framed, Matrix
            sage: R.<x, y> = QQ[]
            sage: Framed(Matrix.identity(3), Bivariate.read(x^2*y + x)).swapped().equation
            x*y^2 + y
        """
        return Framed(self.frame * _SWAP, self.equation.composed(_SWAP))

    def centred(self) -> Framed:
        r"""
        Return a curve with two points at infinity or more in the canonical frame with the same directions.

        Let `F` be the form of highest degree. A translation by `(s, t)` adds `sF_x + tF_y` to the next form, and these
        derivatives are independent. So one translation clears the two leading monomials of their span from that form.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.frames import Bivariate, Framed, Matrix
            sage: R.<x, y> = QQ[]
            sage: Framed(Matrix.identity(3), Bivariate.read((x - 1)*(y + 2) - 5)).centred()[:2]
            ([[1, 0, 0], [1, 1, 0], [-2, 0, 1]], x*y - 5)
        """
        s, t = _origin(self.equation)
        return self.moved((s, 1, 0), (t, 0, 1))


def _origin(f: Bivariate) -> tuple[Any, Any]:
    r"""
    Return the origin of the :meth:`Framed.centred` frame, which the two forms of highest degree determine.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.frames import Bivariate, _origin
        sage: R.<x, y> = QQ[]
        sage: _origin(Bivariate.read((x - 1)*(y + 2) - 5))
        (1, -2)
    """
    (by_x, by_y), below = slopes(f.part(f.degree), f.degree), f.part(f.degree - 1)
    i, j = echelon_basis([by_x, by_y])
    determinant = by_x[i] * by_y[j] - by_x[j] * by_y[i]
    s = (below[j] * by_y[i] - below[i] * by_y[j]) / determinant
    return s, (below[i] * by_x[j] - below[j] * by_x[i]) / determinant


def _levelled(curve: Framed, polynomial: Any) -> Framed:
    r"""
    Return a curve after the shift of `y` that makes the mean of the roots of a polynomial in `y` zero.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.frames import Bivariate, Framed, Matrix, _levelled
        sage: R.<x, y> = QQ[]
        sage: f = Bivariate.read(y^2 - 2*y)
        sage: _levelled(Framed(Matrix.identity(3), f), f.columns[0]).equation
        y^2 - 1
    """
    n = polynomial.degree()
    return curve.moved((0, 1, 0), (-polynomial[n - 1] / (polynomial[n] * n), 0, 1))


def _upright(curve: Framed) -> Framed:
    r"""
    Return the curve `\sum_{k \le m} c_k(y) x^k` after the shear and the shift of `x` that make the polynomial part of
    `c_{m-1}/c_m` divisible by `y^2`.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.frames import Bivariate, Framed, Matrix, _upright
        sage: R.<x, y> = QQ[]
        sage: _upright(Framed(Matrix.identity(3), Bivariate.read(y^3 + (x + y - 1)^2))).equation
        y^3 + x^2
    """
    columns = curve.equation.columns
    quotient = columns[-2] // (columns[-1] * (1 - len(columns)))
    return curve.moved((quotient[0], 1, quotient[1]), (0, 0, 1))


def _slid(curve: Framed) -> Framed:
    r"""
    Return the canonical frame of the curve `x^m + qy^2x^{m-1} + \cdots`, where `q` may be zero.

    The maps that keep this shape of `f` are scalings and the flow of `N = \partial_y + \kappa y\partial_x`,
    with `\kappa = -2q/m`. If `Nf = 0`, the curve is a union of parabolas that the flow keeps. Otherwise give `x` the
    weight 2 and `y` the weight 1, so that `N` lowers weights. The coefficient in `f` of the heaviest monomial of `Nf`
    then moves linearly with the flow, and is made zero.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.frames import Bivariate, Framed, Matrix, _slid
        sage: R.<x, y> = QQ[]
        sage: _slid(Framed(Matrix.identity(3), Bivariate.read((x - y^2)^2 + y - 7))).equation
        y^4 - 2*x*y^2 + x^2 + y
    """
    f = curve.equation
    bend = f.columns[-2][2] * 2 / (f.columns[-1][0] * (1 - len(f.columns)))
    speeds = dict(f.derivative(1).terms)
    for (i, j), c in f.derivative(0).terms.items():
        speeds[i, j + 1] = speeds.get((i, j + 1), 0) + bend * c
    moving = [key for key, c in speeds.items() if c]
    if not moving:
        flow = Matrix.of([[ZERO] * 3, [ZERO, ZERO, Constant(f.field, bend)], [ONE, ZERO, ZERO]])
        return curve._replace(flow=flow)
    heaviest = max(moving, key=lambda key: (2 * key[0] + key[1], key))
    time = -f.terms.get(heaviest, 0) / speeds[heaviest]
    return curve.moved((bend * time**2 / 2, 1, bend * time), (time, 0, 1))


def flagged(equation: Bivariate, goal: Goal | None = None) -> Framed:
    r"""
    Return the canonical frame of a curve of degree 2 or more with one point at infinity, to which the `x`-axis points.

    Write the equation as `\sum_{k \le m} c_k(y) x^k`. Shears and shifts of `x` change neither `c_m` nor, if that is
    constant, the terms of `c_{m-1}` of degree 2 and more. Where these fix a level for `y`, that comes first.

    Parallel lines, with `m = 0`, fix no second direction. They get the one that the maps of the ``goal`` must match, if
    there is one: the conjugate direction, or else the perpendicular one.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.frames import Bivariate, flagged
        sage: R.<x, y> = QQ[]
        sage: flagged(Bivariate.read((x + y)^2 - (x - 1)^3 + x)).equation
        -y^3 + x^2 + y + 1
        sage: flagged(Bivariate.read((x + y)*(x + y - 4))).equation
        4*y^2 - 4
    """
    return Placed.flagged(equation, goal).whole()


def _normalized(curve: Framed) -> Framed:
    r"""
    Return the canonical frame with the same direction of `x`, for a polynomial in which `x` occurs.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.frames import Bivariate, Framed, Matrix, _normalized
        sage: R.<x, y> = QQ[]
        sage: _normalized(Framed(Matrix.identity(3), Bivariate.read((y - 1)*(x - y) - 1))).equation
        x*y - 1
    """
    columns = curve.equation.columns
    if columns[-1].degree() > 0:
        return _upright(_levelled(curve, columns[-1]))
    return _upright(_levelled(curve, columns[-2])) if columns[-2].degree() > 2 else _slid(_upright(curve))


class Placed(NamedTuple):
    r"""
    A ``curve`` with a ``head``: a few of its terms, which every map must match, in their canonical frame.

    A canonical origin may have long coordinates, and moving a whole polynomial there multiplies their length by the
    degree. The heads often leave one map or none, and then the function that gives the ``whole`` is never called.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.frames import Bivariate, Matrix, Placed
        sage: R.<x, y> = QQ[]
        sage: placed = Placed.centred(Bivariate.read((x - 1)*(y + 2) - 5), Matrix.identity(2))
        sage: placed.head.equation, placed.whole().equation
        (x*y, x*y - 5)
    """

    curve: Bivariate
    head: Framed
    whole: Callable[[], Framed]

    @staticmethod
    def centred(f: Bivariate, axes: Matrix) -> Placed:
        r"""
        Return a curve with two points at infinity or more along some axes. Its head is its two highest forms.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.frames import ISOTROPIC, Bivariate, Placed
            sage: R.<x, y> = QQ[]
            sage: Placed.centred(Bivariate.read(x^2 + y^2 + 2*x), ISOTROPIC).whole().equation
            4*x*y - 1
        """
        d = f.degree
        frame, top, _ = Framed.along(Bivariate(f.field, {k: c for k, c in f.terms.items() if sum(k) >= d - 1}), axes)
        (s, t), first = _origin(top), top.part(d)
        by_x, by_y = slopes(first, d)
        forms = {d: first, d - 1: top.part(d - 1) + by_x * s + by_y * t}
        terms = {(int(i), n - int(i)): c for n, form in forms.items() for i, c in form.dict().items()}
        head = Framed(frame * _affine(top.field, (s, 1, 0), (t, 0, 1)), Bivariate(top.field, terms))

        @cache
        def whole() -> Framed:
            # The origin is often in a smaller field than the axes, and the polynomial sparse about it.
            shift = Matrix.of([[ONE, ZERO, ZERO], [head.frame[1, 0], ONE, ZERO], [head.frame[2, 0], ZERO, ONE]])
            return Framed(head.frame, f.composed(shift).composed(frame))

        return Placed(f, head, whole)

    @staticmethod
    def flagged(f: Bivariate, goal: Goal | None = None) -> Placed:
        r"""
        Return a curve for :func:`flagged`. Its head is a derivative by `x`, of low degree in `x`.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.frames import Bivariate, Placed
            sage: R.<x, y> = QQ[]
            sage: Placed.flagged(Bivariate.read(y^9 + x^7 + x^3*y)).head.equation
            210*x^4 + 6*y
        """
        axes = f.landmarks.standard_position()
        curve = Framed.along(f, axes)
        if not (top := max(curve.equation.terms)[0]):
            a, c = axes[0, 0], axes[1, 0]
            conjugate = not a * a + c * c or (goal is not None and goal.real and not axes.is_real())
            curve = Framed.along(f, moebius(a, a.conjugate(), c, c) if conjugate else moebius(a, -c, c, a))
            flow = Matrix.of([[ZERO] * 3, [ONE, ZERO, ZERO], [ZERO] * 3])
            lines = _levelled(curve, curve.equation.columns[0])._replace(flow=flow)
            return Placed(f, lines, lambda: lines)
        whole = cache(lambda: _normalized(curve))
        if (k := top - _HEAD_DEGREE) <= 0:
            return Placed(f, whole(), whole)
        terms = {(i - k, j): c * perm(i, k) for (i, j), c in curve.equation.terms.items() if i >= k}
        return Placed(f, _normalized(Framed(curve.frame, Bivariate(curve.equation.field, terms))), whole)
