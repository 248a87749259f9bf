r"""
Taking a curve apart into its components
"""

from __future__ import annotations

import operator
import sys
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

from sage.structure.element import Matrix, Vector
from sage.symbolic.expression import Expression
from sage.symbolic.function import SymbolicFunction
from sage.symbolic.ring import SR

from .._support.errors import MAX_DIMENSION, UnsupportedCurveError
from .constants import describe
from .equations import SEVERAL_EQUATIONS, is_relation
from .functions import Applied, apply, is_function
from .rings import RING_ELEMENTS
from .strings import split
from .symbols import free_symbol, is_sympy

_MORPHISM = "sage.schemes.generic.morphism", "SchemeMorphism_polynomial"


def unpack(curve: Any) -> list[Any] | None:
    r"""
    Return the components of ``curve``, each as it was typed; ``None`` for one function, which means its graph.

    EXAMPLES::

        sage: from sage_affeq._input.containers import unpack
        sage: unpack(vector([x, x^2])), unpack("(t, t^2)"), unpack(x^2)
        ([x, x^2], ['t', 't^2'], None)
        sage: unpack({x, 1})
        Traceback (most recent call last):
        ...
        TypeError: {...} is not a curve; give a list of components, such as [cos(t), sin(t)]
    """
    items = _items(curve)
    if items is None:
        if isinstance(curve, Expression) and curve.is_relational():
            raise TypeError(f"{describe(curve)} is not a parametric curve; give an equation to ImplicitCurve")
        if hasattr(curve, "rational_parameterization"):
            raise TypeError(
                f"{describe(curve)} is not a parametric curve; give it to ImplicitCurve, "
                "or give its rational_parameterization()"
            )
        if is_function(curve) or is_sympy(curve, "Expr") or isinstance(curve, (Expression, str, *RING_ELEMENTS)):
            return None
        raise TypeError(f"{describe(curve)} is not a curve; give a list of components, such as [cos(t), sin(t)]")
    if len(items) > MAX_DIMENSION:
        size = f"{MAX_DIMENSION + 1} or more" if isinstance(curve, Iterator) else len(items)
        raise UnsupportedCurveError(f"dimension {size} is past the limit of {MAX_DIMENSION}; use fewer components")
    if len(items) == 0:
        raise ValueError("the curve has no components; give a list such as [cos(t), sin(t)]")
    if (solved := _right_sides(items)) is None and len(items) > 1 and all(map(is_relation, items)):
        raise TypeError(SEVERAL_EQUATIONS)
    return solved or list(items)


def _right_sides(items: Sequence[Any]) -> list[Any] | None:
    r"""
    Return the right sides of equations ``x(t) == ...`` or ``x == ...``, or ``None`` if the items are no such equations.

    The initial values `x(0)` that ``desolve_system`` leaves become symbolic constants.

    EXAMPLES::

        sage: from sage_affeq._input.containers import _right_sides
        sage: t, y = var("t y"); X, Y = function("X"), function("Y")
        sage: _right_sides([X(t) == X(0)*cos(t), Y(t) == sin(t)]), _right_sides([x == t, y == t^2])
        ([t |--> X_0*cos(t), t |--> sin(t)], [t, t^2])
        sage: _right_sides([x == y, y == t]) is None
        True
    """
    if not all(isinstance(x, Expression) and x.operator() is operator.eq for x in items):
        return None
    left, right = [SR(x).lhs() for x in items], [SR(x).rhs() for x in items]
    if len(set(map(str, left))) < len(left) or any(f.has(x) for f in right for x in left):
        return None
    if all(x.is_symbol() for x in left):
        return right
    if not all(isinstance(x.operator(), SymbolicFunction) and len(x.operands()) == 1 for x in left):
        return None
    t = left[0].operands()[0]
    if not t.is_symbol() or not all(x.operands()[0].is_trivially_equal(t) for x in left):
        return None
    taken = {str(x) for f in right for x in f.variables()}
    initial = {x.operator()(0): free_symbol(f"{x.operator()}_0", taken) for x in left}
    return [f.subs(initial).function(t) for f in right]


def _items(curve: Any) -> Any:
    r"""
    Return the components as something with a length, or ``None`` if ``curve`` is no curve.

    EXAMPLES::

        sage: from sage_affeq._input.containers import _items
        sage: _items(matrix([[x], [1]])), _items(x^k for k in (1, 2)), _items({x, 1})
        ([x, 1], [x, x^2], None)
    """
    if isinstance(curve, str):
        return split(curve)
    if isinstance(curve, (Sequence, Vector)) and not isinstance(curve, (bytes, bytearray)):
        # A conic's parametrization() is a morphism with its inverse.
        return _items(curve[0]) if len(curve) == 2 and _is_instance(curve[0], *_MORPHISM) else curve
    if isinstance(curve, Iterator):
        return list(islice(curve, MAX_DIMENSION + 1))
    if isinstance(curve, Matrix):
        return curve.list() if 1 in curve.dimensions() else None
    if _is_instance(curve, "numpy", "ndarray"):
        return list(curve.flat) if curve.size in curve.shape else None
    if is_sympy(curve, "MatrixBase"):
        return list(curve) if 1 in curve.shape else None
    if is_sympy(curve, "Tuple", "NDimArray", "Point"):
        return list(curve)
    if is_sympy(curve, "Curve"):
        return [sys.modules["sympy"].Lambda(curve.parameter, f) for f in curve.functions]
    if _is_instance(curve, *_MORPHISM):
        return _from_morphism(curve)
    if _is_instance(curve, "sage.manifolds.differentiable.curve", "DifferentiableCurve"):
        return _from_manifold(curve)
    if is_function(curve):
        value, name = apply(curve)
        items = None if is_function(value) or isinstance(value, str) else _items(value)
        if items is not None:
            return [Applied(item, name) for item in items]
    return None


def _is_instance(x: Any, module: str, class_name: str) -> bool:
    r"""
    Test the type of ``x`` without importing ``module``: if it is not loaded, its classes have no instances.

    EXAMPLES::

        sage: from sage_affeq._input.containers import _is_instance
        sage: _is_instance(2, "sage.rings.integer", "Integer"), _is_instance(2, "not.loaded", "Integer")
        (True, False)
    """
    return isinstance(x, getattr(sys.modules.get(module), class_name, ()))


def _from_morphism(morphism: Any) -> list[Any]:
    r"""
    Return the components of a map from the affine or projective line.

    A projective curve is taken in the chart where its last coordinate is 1.

    EXAMPLES::

        sage: from sage_affeq._input.containers import _from_morphism
        sage: L.<s, t> = ProjectiveSpace(QQ, 1)
        sage: _from_morphism(L.hom([s*t, t^2, s^2 + t^2], ProjectiveSpace(QQ, 2)))
        [t/(t^2 + 1), t^2/(t^2 + 1)]
    """
    line = morphism.domain().ambient_space()
    if line.dimension_relative() != 1:
        raise TypeError("the morphism is not defined on a line; give one from rational_parameterization()")
    components = list(morphism.defining_polynomials())
    if line.is_projective():
        ring = line.coordinate_ring()
        components = [f(ring.one(), ring.gen(1)) for f in components]
    if not morphism.codomain().ambient_space().is_projective():
        return components
    last = components.pop()
    if not last:
        raise ValueError("the curve lies at infinity, where the last coordinate is zero; reorder the coordinates")
    return [f / last for f in components]


def _from_manifold(curve: Any) -> list[Any]:
    r"""
    Return the Cartesian coordinates of a curve in a Euclidean space, as functions of its parameter.

    EXAMPLES::

        sage: from sage_affeq._input.containers import _from_manifold
        sage: t = var("t")
        sage: _from_manifold(EuclideanSpace(2).curve([t, t^2], t))
        [t |--> t, t |--> t^2]
    """
    space = curve.codomain().manifold()
    if not hasattr(space, "cartesian_coordinates"):
        raise TypeError("the curve does not lie in a Euclidean space; give its coord_expr() in an affine chart")
    coordinates = curve.coord_expr(space.cartesian_coordinates())
    parameter = curve.domain().canonical_coordinate()
    return [SR(f).function(parameter) for f in (coordinates if isinstance(coordinates, tuple) else [coordinates])]
