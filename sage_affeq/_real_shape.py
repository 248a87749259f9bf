r"""
What arcs and piecewise curves have in common
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any

from sage.all import QQ, oo

from ._algebra.matrices import Matrix
from ._geometry.conversion import read_rows, to_user
from ._geometry.forms import Normal
from ._input.coordinates import has_long_decimal, held
from ._input.parts import Part
from ._numbers.symbols import inequalities
from ._shape import Shape
from ._shapes.real.angles import in_tangents
from ._shapes.real.bezier import is_turned
from .curve import ParametricCurve

if TYPE_CHECKING:
    from ._display.curves import Traces
    from .arc import Arc


@lru_cache(maxsize=32)
def real_points(curve: ParametricCurve) -> Shape:
    r"""
    Return what real values of a curve's parameter trace. The last few are kept, for the sake of their normal forms.

    EXAMPLES::

        sage: from sage_affeq import ParametricCurve
        sage: from sage_affeq._real_shape import real_points
        sage: real_points(ParametricCurve([x, x^2]))
        Arc x |--> (x, x^2) for -Infinity < x < +Infinity
    """
    from .arc import Arc  # which is built on this module

    return Arc(curve, (-oo, oo))


class RealShape(Shape):
    r"""
    A set of real points that is a finite union of arcs.

    EXAMPLES::

        sage: from sage_affeq import Arc
        sage: Arc([x, x^2], (x, -1, 1)).symmetries()
        2 real symmetries
    """

    # The arcs whose union it is.
    _arcs: Sequence[Arc]
    # ``_mapped(matrix, whole)`` returns the image under a matrix that has the extra coordinate last. The function
    # ``whole`` applies the same map to a ``ParametricCurve``.
    _mapped: Callable[..., Shape]

    def ambient_dimension(self) -> Any:
        r"""
        Return the number of coordinates.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: Arc.bezier([(0, 0, 0), (1, 2, 3)]).ambient_dimension()
            3
        """
        return self._arcs[0]._dimension()

    @cached_property
    def _constants(self) -> set[str]:  # type: ignore[override]
        r"""
        The names of the symbolic constants.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: Arc([x, x^2], (x, 0, var("a")))._constants
            {'a'}
        """
        return {name for arc in self._arcs for name in arc._symbols()}

    @cached_property
    def _has_long_decimals(self) -> bool:  # type: ignore[override]
        r"""
        Whether a float with many digits is read as an exact number.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: [Arc.bezier([(0, 0), (1, y)])._has_long_decimals for y in (0.5, 0.866025)]
            [False, True]
        """
        marked = any(arc._is_marked_long() for arc in self._arcs)
        return marked or has_long_decimal(x for arc in self._arcs for x in arc._numbers())

    @cached_property
    def _reader(self) -> Any:  # type: ignore[override]
        r"""
        The function that reads the control points, if they hold tangents of odd angles; otherwise ``None``.

        EXAMPLES::

            sage: from sage_affeq import PiecewiseCurve
            sage: arc = PiecewiseCurve.from_svg("M0 0 A3 2 17.0001 0 1 9 0")
            sage: loads(dumps(arc.affine_equivalences(arc)[1])).verify()  # indirect doctest
            True
        """
        return in_tangents if is_turned([arc._polygon for arc in self._arcs if arc._polygon]) else None

    def _state(self) -> dict[str, Any] | None:
        r"""
        Return what a pickle holds beside the arguments of the constructor.

        EXAMPLES::

            sage: from sage_affeq import PiecewiseCurve
            sage: loads(dumps(PiecewiseCurve.from_svg("M0 0 1 .866025")))._has_long_decimals  # indirect doctest
            True
        """
        return {"_has_long_decimals": True} if vars(self).get("_has_long_decimals") else None

    def _parts(self) -> list[Part]:
        r"""
        Return the arcs as plain data, with floats and Python functions as they were given. All weights are positive.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: Arc([x, x^2], (x, 0, 0.5r))._parts()
            [Formula(components=(x, x^2), parameter=x, start=0, end=0.5)]
        """
        return [arc._part() for arc in self._arcs]

    def _normal(self) -> Normal:
        r"""
        Return the normal form, under the assumptions now made about the symbolic constants.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: Arc.bezier([(0, 0), (1, 1), (2, 0)])._normal().form.hull.dimension
            2
        """
        normals = self.__dict__.setdefault("_normals", {})
        key = str(inequalities()) if self._constants else ""
        if key not in normals:
            parts = [part for arc in self._arcs if (part := arc._exact_part()) is not None]
            if not parts:
                raise ValueError("all the points are equal; give two or more different ones")
            from ._shapes.pieces.normal import normal_form  # which would slow the import of the package

            normals[key] = normal_form(parts)
        return normals[key]

    def _counterpart(self, other: Shape) -> Shape:
        r"""
        Return the set of real points that another shape stands for.

        EXAMPLES::

            sage: from sage_affeq import Arc, ParametricCurve
            sage: Arc([x, 0], (x, 0, 1))._counterpart(ParametricCurve([x^2, 0]))
            Arc x |--> (x^2, 0) for -Infinity < x < +Infinity
        """
        if isinstance(other, RealShape):
            return other
        if isinstance(other, ParametricCurve):
            return real_points(other)
        raise TypeError(
            "an ImplicitCurve is a whole complex curve and cannot be compared with arcs; "
            "parametrize it and give a range, or compare it with the curve() of an arc"
        )

    def _image(self, matrix: Matrix) -> Shape:
        r"""
        Return the image under a real homogeneous matrix.

        EXAMPLES::

            sage: from sage_affeq import Arc, symmetries
            sage: symmetries([x, x^2])[1](Arc.bezier([(0, 0), (1, 2)]))  # indirect doctest
            Segment from (0, 0) to (-1, 2)
        """
        if not matrix.is_real():
            raise ValueError(
                "the map is not real, and an arc holds only real points; apply it to the curve() of an arc"
            )
        return self._mapped(read_rows(to_user(matrix)), lambda curve: curve._image(matrix))

    def _affine_image(self, rows: Sequence[Sequence[Any]]) -> Shape:
        r"""
        Return the image under the real affine map with these rows, each with its constant term last.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: Arc([x, x^2], (x, 0, 1)).transform([[0, 1], [1, 0], [1, 1]])  # indirect doctest
            Arc x |--> (x^2, x, x^2 + x) for 0 < x < 1
        """
        matrix = [*([held(x) for x in row] for row in rows), [QQ(0)] * (len(rows[0]) - 1) + [QQ(1)]]
        return self._mapped(matrix, lambda curve: curve._affine_image(rows))

    def _traces(self) -> Traces:
        r"""
        Return what a picture shows.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: len(Arc([x, 1/x], (x, -1, 1))._traces()[0].stretches)
            2
        """
        from ._display.pieces import traces_of_parts  # only pictures need NumPy and Sage's graphics

        return traces_of_parts(self._parts(), self._constants)

    def plot(self, *, control_polygon: bool = False, **options: Any) -> Any:
        r"""
        Return a picture, in the plane or in space.

        INPUT:

        - ``control_polygon`` -- whether to show the control points of Bézier arcs and splines, joined by dashes
        - ``options`` -- as for Sage's ``parametric_plot``

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: Arc.bezier([(0, 0), (1, 2), (3, 2), (4, 0)]).plot(control_polygon=True, color="red")
            Graphics object consisting of 3 graphics primitives
        """
        from ._display.pieces import pieces_picture  # only pictures need NumPy and Sage's graphics

        return pieces_picture(self._traces()[0], self._control_polygons() if control_polygon else [], options)

    def _control_polygons(self) -> list[Sequence[Sequence[Any]]]:
        r"""
        Return the lists of control points that a picture may show.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: Arc.bezier([(0, 0), (1, 2)])._control_polygons(), Arc([x, x^2], (x, 0, 1))._control_polygons()
            ([((0, 0), (1, 2))], [])
        """
        return [arc._polygon.points for arc in self._arcs if arc._polygon is not None]
