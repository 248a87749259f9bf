r"""
Arcs of curves
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from operator import methodcaller
from typing import Any

from sage.all import QQ, ZZ, Expression, SageObject, latex
from sage.rings.infinity import AnInfinity

from ._algebra.matrices import Matrix
from ._input import coordinates
from ._input.constants import describe
from ._input.kinds import graph, read_end, read_weights
from ._input.parts import ControlPolygon, Formula, Part
from ._input.symbols import parameter_name, renamed
from ._numbers.reading import constant
from ._real_shape import RealShape
from ._shape import Shape
from ._shapes.real import bezier
from ._shapes.real.cases import first_cases, unfolded
from ._shapes.real.parameter_change import arc_change
from ._support.errors import UnsupportedCurveError, check_degree
from .curve import ParametricCurve

# A map of whole curves.
Whole = Callable[[ParametricCurve], ParametricCurve]


def read_range(given: Any) -> tuple[Any, Any, Any]:
    r"""
    Return the parameter, or ``None``, and the ends of a range ``(t, a, b)`` or ``(a, b)``.

    EXAMPLES::

        sage: from sage_affeq.arc import read_range
        sage: read_range((x, 0, oo)), read_range([0, pi])
        ((x, 0, +Infinity), (None, 0, pi))
        sage: read_range((x, 1, 1))
        Traceback (most recent call last):
        ...
        ValueError: the range from 1 to 1 is empty; give two different ends, the smaller first
    """
    if not isinstance(given, (tuple, list)) or len(given) not in (2, 3):
        raise TypeError(f"give the range as (t, a, b), as in (t, 0, pi), not as {describe(given)}")
    parameter = given[0] if len(given) == 3 else None
    parameter_name(parameter)
    try:
        a, b = map(read_end, given[-2:])
    except (TypeError, ValueError) as error:
        raise type(error)(f"an end of the range: {error}") from None
    # The order of symbolic ends may follow from assumptions that are made later.
    with suppress(UnsupportedCurveError):
        if bezier.order(a, b) >= 0:
            raise ValueError(f"the range from {a} to {b} is empty; give two different ends, the smaller first")
    return parameter, a, b


def _written(x: Any) -> str:
    r"""
    Return a number or a point as text, with floats in their shortest form.

    EXAMPLES::

        sage: from sage_affeq.arc import _written
        sage: _written((0.5, pi))
        '(0.5, pi)'
    """
    if isinstance(x, tuple):
        return f"({', '.join(map(_written, x))})"
    return str(float(x) if hasattr(x, "sign_mantissa_exponent") and x.precision() <= 64 else x)


class Arc(RealShape):
    r"""
    The closure of the real points that a parametrization traces over a range, in any dimension.

    Only the set of points counts, so the parametrization may fold back or go round several times. Roots and logarithms
    take their principal values. Poles are skipped, and so are the stretches where the formula is not real.

    INPUT:

    - ``components`` -- a :class:`ParametricCurve`, or anything that it takes; they may hold ``abs``, ``sign``,
      ``min_symbolic``, ``max_symbolic`` and ``floor``. With ``piecewise``, the result may be a :class:`PiecewiseCurve`
    - ``range`` -- ``(t, a, b)``, for `a < t < b`; the ends may be symbolic or infinite, and ``t`` may be left out

    EXAMPLES::

        sage: from sage_affeq import Arc
        sage: t = var('t')
        sage: half = Arc([cos(t), sin(t)], (t, 0, pi)); half
        Arc t |--> (cos(t), sin(t)) for 0 < t < pi
        sage: half.symmetries()
        2 real symmetries
        sage: half.is_congruent(Arc([t, sqrt(1 - t^2)], (t, -oo, oo)))
        True

    TESTS::

        sage: Arc([t, t^2], (t, 0, t))
        Traceback (most recent call last):
        ...
        ValueError: an end of the range holds the parameter t; give a number or another symbol
    """

    # A Bézier arc with positive weights has only the first, and any other arc only the second.
    _polygon: ControlPolygon | None = None
    _curve: Any = None
    _ends: tuple[Any, Any] = (QQ(0), QQ(1))

    def __new__(cls, components: Any = None, range: Any = None) -> Any:
        r"""
        Read the components and the range, and take apart those with ``piecewise``.

        TESTS::

            sage: from sage_affeq import Arc
            sage: f = piecewise([((0, 1), x), ((1, 2), 2 - x)])
            sage: Arc([x, f], (x, 0, 1)), Arc([x, f], (x, 0, 3/2))
            (Arc x |--> (x, x) for 0 < x < 1, Piecewise curve of 2 arcs in dimension 2)
        """
        from .piecewise import PiecewiseCurve  # which is built on this class

        parameter, a, b = read_range(range)
        if isinstance(components, Arc):
            raise TypeError("an Arc has its range; for another, give its curve()")
        if isinstance(components, Shape) and not isinstance(components, ParametricCurve):
            raise TypeError(f"a range needs a parametrization or an equation y == f(x), not {describe(components)}")
        curve = components
        if not isinstance(curve, ParametricCurve) or parameter_name(parameter) not in (None, str(curve.parameter())):
            curve = ParametricCurve(graph(components, parameter), parameter)
        if any(str(v) == str(curve.parameter()) for x in (a, b) if isinstance(x, Expression) for v in x.variables()):
            raise ValueError(
                f"an end of the range holds the parameter {curve.parameter()}; give a number or another symbol"
            )
        if first_cases(curve._components) is None:
            return cls._over(curve, a, b)
        arcs = [arc for part in unfolded(curve._parts()[0]._replace(start=a, end=b)) if (arc := cls._of(part))]
        if not arcs:
            raise ValueError("no real point: the piecewise function traces no arc over the range; give another range")
        return arcs[0] if len(arcs) == 1 else PiecewiseCurve(arcs)

    def __init__(self, components: Any, range: Any) -> None:
        r"""
        Do nothing more.

        TESTS::

            sage: from sage_affeq import Arc
            sage: Arc(sin, (0, 1))
            Arc t |--> (t, sin(t)) for 0 < t < 1
        """

    @classmethod
    def _over(cls, curve: ParametricCurve, a: Any, b: Any) -> Arc:
        r"""
        Return the arc of a curve between two ends that have been read.

        EXAMPLES::

            sage: from sage_affeq import Arc, ParametricCurve
            sage: Arc._over(ParametricCurve([x, x^2]), 0, oo)
            Arc x |--> (x, x^2) for 0 < x < +Infinity
        """
        arc = SageObject.__new__(cls)
        arc._curve, arc._ends = curve, (a, b)
        return arc

    @classmethod
    def _of(cls, part: Part) -> Arc | None:
        r"""
        Return the arc of plain data that have been read, or ``None`` if it is a single point.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: from sage_affeq._input.parts import ControlPolygon, Formula
            sage: Arc._of(ControlPolygon(((0, 0), (1, 2)))), Arc._of(Formula((SR(1), pi), x, 0, 1))
            (Segment from (0, 0) to (1, 2), None)
        """
        if isinstance(part, Formula):
            curve = _unless_constant(lambda: ParametricCurve(list(part.components), part.parameter))
            return curve and cls._over(curve, part.start, part.end)
        if coordinates.is_dot(part.points):
            return None
        arc = SageObject.__new__(cls)
        arc._polygon = part
        return arc

    @classmethod
    def bezier(cls, points: Any, weights: Any = None) -> Arc:
        r"""
        Return the Bézier arc with some control points, over the range from 0 to 1.

        INPUT:

        - ``points`` -- two or more real points of one dimension
        - ``weights`` -- one for each point, for a rational Bézier arc; its denominator must have no zero on the range

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: Arc.bezier([(0, 0), (1, 2), (2, 0)])
            Bezier arc with the control points (0, 0), (1, 2), (2, 0)
            sage: quarter = Arc.bezier([(1, 0), (1, 1), (0, 1)], weights=[1, 1, 2])
            sage: quarter.is_congruent(Arc([cos(x), sin(x)], (x, 0, pi/2)))
            True

        TESTS::

            sage: Arc.bezier([(0, 0), (1, 2)], [1])
            Traceback (most recent call last):
            ...
            ValueError: 2 points need 2 weights, not 1
            sage: Arc.bezier([(1, 2), (1, 2)])
            Traceback (most recent call last):
            ...
            ValueError: a Bezier arc needs two or more different points
        """
        points = coordinates.read_points(points)
        check_degree(len(points) - 1)
        weights = None if weights is None else read_weights(weights, len(points))
        part: Any = ControlPolygon(points, weights)
        if weights and any(bezier.sign(w) <= 0 for w in weights):
            bezier.check_weights(weights)
            part = bezier.part_of(bezier.rows_of(part)[0])
        arc = cls._of(part) if points else None
        if arc is None:
            raise ValueError("a Bezier arc needs two or more different points")
        return arc

    @property
    def _arcs(self) -> tuple[Arc]:  # type: ignore[override]
        r"""
        The arc alone.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: Arc.bezier([(0, 0), (1, 2)])._arcs
            (Segment from (0, 0) to (1, 2),)
        """
        return (self,)

    def curve(self) -> ParametricCurve:
        r"""
        Return the whole curve, with the arc's parametrization.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: Arc.bezier([(0, 0), (1, 2), (2, 0)]).curve()
            Parametric curve t |--> (2*t, -4*t^2 + 4*t)
        """
        if self._curve is None and self._polygon is not None:
            components, t, _, _ = bezier.formula_of(bezier.rows_of(self._polygon)[0])
            self._curve = ParametricCurve(list(components), t)
        return self._curve

    def interval(self) -> tuple[Any, Any]:
        r"""
        Return the two ends of the range.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: Arc([x, log(x)], (x, 0.5, oo)).interval()
            (1/2, +Infinity)
        """
        return coordinates.lenient(self._ends[0]), coordinates.lenient(self._ends[1])

    def __call__(self, value: Any) -> Any:
        r"""
        Return the point at a value of the parameter, which must not be a number outside the range.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: arc = Arc.bezier([(0, 0), (1, 2), (2, 0)])
            sage: arc(1/2), arc(1), arc(x)
            ((1, 1), (2, 0), (2*x, -4*x^2 + 4*x))
            sage: arc(2)
            Traceback (most recent call last):
            ...
            ValueError: 2 is outside the range from 0 to 1; call the arc's curve() for other points
        """
        point, (a, b) = self.curve()(value), self.interval()
        try:
            x = coordinates.held(value)
            # A float may be a rounded end.
            is_end = coordinates.is_rounded(x) and any(abs(float(x) - float(y)) <= 1e-14 * abs(x) for y in (a, b))
            outside = not is_end and (bezier.order(x, a) < 0 or bezier.order(x, b) > 0)
        except (TypeError, UnsupportedCurveError):
            outside = False
        if outside:
            raise ValueError(f"{value} is outside the range from {a} to {b}; call the arc's curve() for other points")
        return point

    def _numbers(self) -> Sequence[Any]:
        r"""
        Return the coordinates and weights of a Bézier arc, and the finite ends of any other.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: Arc.bezier([(0, 0), (1, 2)])._numbers(), Arc([x, x^2], (x, 1, oo))._numbers()
            ([0, 0, 1, 2], [1])
        """
        if self._polygon is not None:
            return bezier.numbers_of(self._polygon)
        return [x for x in self._ends if not isinstance(x, AnInfinity)]

    def _dimension(self) -> Any:
        r"""
        Return the number of coordinates.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: Arc([x, x^2], (x, 0, 1))._dimension()
            2
        """
        return self._curve.ambient_dimension() if self._polygon is None else ZZ(len(self._polygon.points[0]))

    def _symbols(self) -> list[str]:
        r"""
        Return the names of the symbolic constants, perhaps with repetitions.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: Arc.bezier([(0, 0), (1, x)])._symbols()
            ['x']
        """
        names = [str(v) for x in self._numbers() if isinstance(x, Expression) for v in x.variables()]
        return [*names, *self._curve._constants] if self._polygon is None else names

    def _is_marked_long(self) -> bool:
        r"""
        Return whether a float with many digits was read as an exact number on the way to this arc.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: Arc([x, 3.14159*x^2], (x, 0, 1))._is_marked_long()
            True
        """
        return bool(vars(self).get("_has_long_decimals") or (self._polygon is None and self._curve._has_long_decimals))

    def _part(self) -> Part:
        r"""
        Return the arc as plain data, with floats and Python functions as they were given.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: Arc.bezier([(0, 0), (1, 0.5r)])._part()
            ControlPolygon(points=((0, 0), (1, 0.5)), weights=None)
        """
        return self._polygon or self._curve._parts()[0]._replace(start=self._ends[0], end=self._ends[1])

    def _exact_part(self) -> Part | None:
        r"""
        Return the arc as exact plain data, or ``None`` if its control points coincide. Refuse what is rounded.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: Arc([x, x^2], (x, 0, 0.5))._exact_part()
            Formula(components=(x, x^2), parameter=x, start=0, end=1/2)
            sage: Arc([x, x^2], (x, 0, pi.n()))._exact_part()
            Traceback (most recent call last):
            ...
            ValueError: the float 3.141592653589793 is no short decimal or simple fraction; ...tolerance...
        """
        if self._polygon is not None:
            return bezier.exact_polygon(self._polygon)
        components, t = self._curve._free()
        a, b = map(coordinates.exact, self._ends)
        if not all(constant(coordinates.exact(x)).is_real() for x in self._numbers()):
            raise ValueError(f"the range from {a} to {b} is not real; give real ends")
        if bezier.order(a, b) >= 0:
            raise ValueError(f"the range from {a} to {b} is empty; give two different ends, the smaller first")
        return Formula(tuple(components), t, a, b)

    def _moved(self, matrix: Sequence[Sequence[Any]], whole: Whole) -> Arc | None:
        r"""
        Return the image under a matrix with the extra coordinate last, or ``None`` if it is a single point.

        The function ``whole`` applies the same map to a whole curve.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: Arc.bezier([(1,), (2,)])._moved(matrix(QQ, [[0, 1], [2, -3]]).rows(), None)
            Arc t |--> (1/2/(t - 1/2)) for 0 < t < 1
        """
        if self._polygon is not None:
            image = self._of(bezier.image(self._polygon, matrix))
        else:
            curve = _unless_constant(lambda: whole(self._curve))
            image = curve and self._over(curve, *self._ends)
        if image is not None and self._has_long_decimals:
            image._has_long_decimals = True
        return image

    def _mapped(self, matrix: Sequence[Sequence[Any]], whole: Whole) -> Arc:
        r"""
        Return the image that :meth:`_moved` gives, or refuse a single point.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: Arc.bezier([(0, 0), (0, 1)]).transform([[1, 0]])  # indirect doctest
            Traceback (most recent call last):
            ...
            ValueError: the image is a single point; give a matrix of higher rank
        """
        if (image := self._moved(matrix, whole)) is None:
            raise ValueError("the image is a single point; give a matrix of higher rank")
        return image

    def _reparametrization(self, other: Shape, matrix: Matrix) -> Any:
        r"""
        Return another arc's parameter in terms of this one's, given a homogeneous matrix that takes this one onto it.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: [f.reparametrization() for f in Arc([cos(x), sin(x)], (x, 3, 5)).symmetries()]  # indirect doctest
            [x, -x + 8]
        """
        if not isinstance(other, Arc):
            return self._change_of_parameter(other._normal(), ())
        typed = ((*arc.curve()._free(), *arc.interval()) for arc in (self, other))
        p, q = (Formula(tuple(components), t, a, b) for components, t, a, b in typed)
        return renamed([arc_change(p, q, matrix)], p.parameter, str(self.curve().parameter()))[0][0]

    def __reduce__(self) -> Any:
        r"""
        Pickle the control points and weights, or the curve and the range.

        TESTS::

            sage: from sage_affeq import Arc
            sage: arcs = [Arc([x, x^2], (x, 0, oo)), Arc.bezier([(0, 0), (1, pi), (2, 0.5)], [1, 2, 1])]
            sage: loads(dumps(arcs)) == arcs
            True
        """
        if self._polygon is not None:
            # Sage 9.5 cannot load a method of a class.
            return methodcaller("bezier", *self._polygon), (Arc,), self._state()
        # The infinities that one version of Sage saves do not load in every other.
        ends = tuple(float(x) if isinstance(x, AnInfinity) else x for x in self._ends)
        return Arc, (self._curve, ends), self._state()

    def __eq__(self, other: object) -> bool:
        r"""
        Return whether two arcs are written alike. To compare what they trace, use :meth:`congruences`.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: [Arc([x, x^2], (x, 0, 1/2)) == Arc([x, x^2], (x, 0, b)) for b in (0.5, 1)]
            [True, False]
        """
        if self is other:
            return True
        if not isinstance(other, Arc) or (self._polygon is None) != (other._polygon is None):
            return False
        if self._polygon is None or other._polygon is None:
            infinite = [[isinstance(x, AnInfinity) for x in arc._ends] for arc in (self, other)]
            alike = infinite[0] == infinite[1] and self._curve == other._curve
        else:
            alike = len(self._polygon.points) == len(other._polygon.points) and self._dimension() == other._dimension()
        return alike and coordinates.are_alike(self._numbers(), other._numbers())

    def __hash__(self) -> int:
        r"""
        Return a hash.

        TESTS::

            sage: from sage_affeq import Arc
            sage: len({Arc.bezier([(0, 0), (1, y)]) for y in (1/10, 0.1, pi)})
            2
        """
        return hash(tuple(map(bezier.key, self._numbers())))

    def _repr_(self) -> str:
        r"""
        Return the control points, or the parametrization and the range.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: Arc.bezier([(0, 0), (1, 0.5), (2, 0)], [1, 2, 1])
            Bezier arc with the control points (0, 0), (1, 0.5), (2, 0) and the weights (1, 2, 1)
        """
        if self._polygon is None:
            a, b = map(_written, self._ends)
            return (
                f"Arc {repr(self._curve).removeprefix('Parametric curve ')} for {a} < {self._curve.parameter()} < {b}"
            )
        points, weights = [_written(point) for point in self._polygon.points], self._polygon.weights
        if len(points) == 2 and weights is None:
            return f"Segment from {points[0]} to {points[1]}"
        more = f" and the weights {_written(weights)}" if weights else ""
        return f"Bezier arc with the control points {', '.join(points)}{more}"

    def _latex_(self) -> str:
        r"""
        Return the parametrization and the range in LaTeX.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: latex(Arc([x, x^2], (x, 0, pi)))
            x \mapsto \left( x,\ x^{2} \right),\quad 0 < x < \pi
        """
        a, b = map(latex, self.interval())
        return rf"{latex(self.curve())},\quad {a} < {latex(self.curve().parameter())} < {b}"


def _unless_constant(make: Callable[[], ParametricCurve]) -> ParametricCurve | None:
    r"""
    Return the curve that a function makes, or ``None`` if its components are all constant.

    EXAMPLES::

        sage: from sage_affeq import ParametricCurve
        sage: from sage_affeq.arc import _unless_constant
        sage: _unless_constant(lambda: ParametricCurve([1, 2], x)) is None
        True
    """
    try:
        return make()
    except ValueError as error:
        if str(error).startswith("all components are constant"):
            return None
        raise
