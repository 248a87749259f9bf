r"""
The functions that compare curves
"""

from __future__ import annotations

from typing import Any

from sage.all import SR, ZZ

from ._paper.formulas import commuting
from ._reading import as_shape, as_shapes
from ._support.errors import MAX_DIMENSION, UnsupportedCurveError
from .equivalences import Equivalences


def affine_equivalences(
    p: Any, q: Any, *, real: bool = True, algorithm: str | None = None, parameter: Any = None, tolerance: Any = None
) -> Equivalences:
    r"""
    Return all invertible affine maps that take the shape ``p`` onto the shape ``q``.

    For parametrizations, each satisfies `Ap(t) + b = q(\varphi(t))` for some change of parameter `\varphi`. These are
    compared whole, unless they have a range, or stand beside an arc or a tolerance.

    INPUT:

    - ``p``, ``q`` -- each a :class:`ParametricCurve`, an :class:`ImplicitCurve`, an :class:`Arc` or a
      :class:`PiecewiseCurve`; or what one of them takes, such as a list of components, an equation or a list of points
    - ``real`` -- whether `A` and `b` must be real; `\varphi` need not be
    - ``algorithm`` -- ``None`` for the fastest, or ``"factor"`` for the paper's
      procedure; both give the same maps in the same order
    - ``parameter`` -- the parameter, where it is not plain which symbol that is; or a range `(t, a, b)`
    - ``tolerance`` -- ``None`` for exact maps, or the distance, in the units of ``q``, within which an image must fit

    OUTPUT: :class:`Equivalences`, an empty set if the shapes are not equivalent

    EXAMPLES::

        sage: from sage_affeq import affine_equivalences
        sage: R.<t> = QQ[]
        sage: folium = [3*t/(1 + t^3), 3*t^2/(1 + t^3)]
        sage: list(affine_equivalences(folium, [folium[0] + folium[1], 2*folium[1] - 1]))
        [(x, y) |--> (x + y, 2*x - 1), (x, y) |--> (x + y, 2*y - 1)]
        sage: affine_equivalences(folium, folium, real=False, algorithm="factor")
        6 complex affine equivalences
        sage: affine_equivalences([t^2, t^3], [t^2, t^3 - t])
        0 real affine equivalences
    """
    p, q = as_shapes(p, q, parameter)
    return p.affine_equivalences(q, real=real, algorithm=algorithm, tolerance=tolerance)


def similarities(
    p: Any, q: Any, *, real: bool = True, algorithm: str | None = None, parameter: Any = None, tolerance: Any = None
) -> Equivalences:
    r"""
    Return the :func:`affine_equivalences` with `A^T A = cI`.

    The arguments are the same.

    EXAMPLES::

        sage: from sage_affeq import similarities
        sage: t = var('t')
        sage: list(similarities([t, t^2], [t + 1, 3*t^2]))
        [(x, y) |--> (1/3*x + 1, 1/3*y), (x, y) |--> (-1/3*x + 1, 1/3*y)]
    """
    p, q = as_shapes(p, q, parameter)
    return p.similarities(q, real=real, algorithm=algorithm, tolerance=tolerance)


def congruences(
    p: Any, q: Any, *, real: bool = True, algorithm: str | None = None, parameter: Any = None, tolerance: Any = None
) -> Equivalences:
    r"""
    Return the :func:`affine_equivalences` with `A^T A = I`, mirror images included.

    The arguments are the same.

    EXAMPLES::

        sage: from sage_affeq import congruences
        sage: t = var('t')
        sage: [f.describe() for f in congruences([t, log(t)], [t, exp(t)])]
        ['reflection in the line y = x']
    """
    p, q = as_shapes(p, q, parameter)
    return p.congruences(q, real=real, algorithm=algorithm, tolerance=tolerance)


def symmetries(
    p: Any, parameter: Any = None, *, real: bool = True, algorithm: str | None = None, tolerance: Any = None
) -> Equivalences:
    r"""
    Return the :func:`congruences` of a shape with itself.

    The other arguments are those of :func:`affine_equivalences`. A range is given as in ``symmetries(p, (t, 0, pi))``.

    EXAMPLES::

        sage: from sage_affeq import symmetries
        sage: t = var('t')
        sage: trefoil = symmetries([sin(t) + 2*sin(2*t), cos(t) - 2*cos(2*t), -sin(3*t)]); trefoil
        6 real symmetries
        sage: trefoil.group().structure_description()
        'S3'
    """
    return as_shape(p, parameter).symmetries(real=real, algorithm=algorithm, tolerance=tolerance)


def projective_equivalences(
    p: Any, q: Any, *, real: bool = True, algorithm: str | None = None, parameter: Any = None
) -> Equivalences:
    r"""
    Return all projective maps that take the shape ``p`` onto the shape ``q``.

    Each is a rational curve, an algebraic curve in a plane, or made of arcs of such curves. The arguments are those of
    :func:`affine_equivalences`, without ``tolerance``.

    EXAMPLES::

        sage: from sage_affeq import projective_equivalences
        sage: t = var('t')
        sage: projective_equivalences([t^2, t^3], [t, t^3])
        infinitely many real projective equivalences, of dimension 1:
          (x : y : z) |--> (a^2*x : z : a^3*y) for a in the nonzero reals
    """
    p, q = as_shapes(p, q, parameter)
    return p.projective_equivalences(q, real=real, algorithm=algorithm)


def invariant_formulas(n: Any) -> tuple[Any, ...]:
    r"""
    Return the paper's `F_1, \ldots, F_{n-1}` as symbolic expressions in ``I_0``, ..., ``I_n``, for `n \geq 2`.

    See :meth:`ParametricCurve.commuting_invariants` for their values on a curve.

    EXAMPLES::

        sage: from sage_affeq import invariant_formulas
        sage: invariant_formulas(2)
        (-6*(I_2^2 - I_0)/(I_2^2 + 6*I_1),)
        sage: len(invariant_formulas(7))
        6
    """
    if n not in ZZ or ZZ(n) < 2:
        raise ValueError(f"the dimension must be an integer of 2 or more, not {n!r}")
    if n > MAX_DIMENSION:
        raise UnsupportedCurveError(f"dimension {n} is past the limit of {MAX_DIMENSION}; use fewer coordinates")
    zeroth, *others = (SR.symbol(f"I_{k}") for k in range(ZZ(n) + 1))
    return tuple(above / below for above, below in commuting(others, 1, zeroth, tidy=lambda w: w.expand()))
