r"""
Parametric curves
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING, Any

from sage.all import SR, ZZ, cos, sin

from ._algebra.matrices import Matrix
from ._geometry.conversion import to_user
from ._geometry.forms import Normal
from ._geometry.search import witnesses
from ._input import numeric, read_expression
from ._input.deferral import deferring
from ._input.symbols import renamed
from ._numbers.symbols import inequalities
from ._parametrization import Parametrization
from ._shape import Shape
from ._shapes.parametric import parameter_change, typed
from ._shapes.parametric.invariants import WrittenInvariants
from ._shapes.parametric.normal import Charted, normal_form
from ._shapes.parametric.union import united
from ._shapes.rational.form import RationalForm
from ._shapes.tower.disguises import SeveralCurvesError
from ._support.errors import UnsupportedCurveError
from .equivalences import Equivalences

if TYPE_CHECKING:
    from ._display.curves import Traces


class ParametricCurve(Parametrization):
    r"""
    The whole complex curve that a parametrization traces, in any dimension.

    INPUT:

    - ``components`` -- a list, tuple or vector of symbolic expressions, polynomials, fractions, functions or strings;
      a callable symbolic vector; a morphism from ``rational_parameterization()``; or a curve on a Euclidean manifold
    - ``parameter`` -- needed only if several symbols occur; the others are then generic real constants

    A float is read as the short decimal or simple fraction that it stands for.

    EXAMPLES::

        sage: from sage_affeq import ParametricCurve
        sage: t, a = var('t a')
        sage: C = ParametricCurve([cos(t), 0.5*sin(2*t)]); C
        Parametric curve t |--> (cos(t), 1/2*sin(2*t))
        sage: C.is_rational(), C.degree(), C.symmetries()
        (True, 4, 4 real symmetries)
        sage: ParametricCurve([a*cos(t), sin(t)], t).symmetries()
        4 real symmetries
        sage: R.<u> = QQ[]
        sage: D = ParametricCurve([3*u/(1 + u^3), 3*u^2/(1 + u^3)]); D(1)
        (3/2, 3/2)

    TESTS::

        sage: TestSuite(C).run()
        sage: TestSuite(D).run()
    """

    def __new__(cls, components: Any = None, parameter: Any = None, *args: Any, **options: Any) -> Any:
        r"""
        Return an :class:`Arc` if a range is given in place of the parameter.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: type(ParametricCurve([x, x^2], x)).__name__
            'ParametricCurve'
        """
        if isinstance(parameter, (tuple, list)) and cls.__init__ is ParametricCurve.__init__:
            from .arc import Arc  # which is built on this class

            return Arc(components, parameter)
        return super().__new__(cls)

    @classmethod
    def polar(cls, r: Any, parameter: Any = None) -> Any:
        r"""
        Return the plane curve with the radius ``r`` at the angle ``parameter``; an :class:`Arc` if that is a range.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve.polar(1 + cos(x))
            Parametric curve x |--> ((cos(x) + 1)*cos(x), (cos(x) + 1)*sin(x))
        """
        if isinstance(parameter, (tuple, list)):
            return ParametricCurve(cls.polar(r, parameter[0] if len(parameter) == 3 else None), parameter)
        with deferring() as notes:
            radius, angle = read_expression(r, parameter)
        (radius,), angle = typed.symbolic([radius], angle)
        components = numeric.combined([radius], angle, lambda p: [p[0] * cos(angle), p[0] * sin(angle)])
        curve = cls._class()(components, angle)
        curve._has_long_decimals = notes.long_decimals
        return curve

    @cached_property
    def _pieces(self) -> Shape | None:
        r"""
        The union of real arcs that the curve stands for if it holds ``abs`` or the like, and otherwise ``None``.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve([x, abs(x)^2])._pieces is None
            True
        """
        if self._parameter.parent() is not SR or numeric.is_numeric(self._components):
            return None
        from .piecewise import read_pieces  # which is built on this class

        return read_pieces(list(self._shallow), self._parameter)

    def _compared(self, other: Any, *arguments: Any) -> Equivalences:  # type: ignore[override]
        r"""
        Return the maps onto another shape, from the pieces that this curve stands for if there are such.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve([x, x^2]).symmetries()  # indirect doctest
            2 real symmetries
        """
        if self._pieces is None:
            return super()._compared(other, *arguments)
        return self._pieces._compared(self._pieces if other is self else other, *arguments)

    @cached_property
    def _normals(self) -> dict[str, Charted | str]:
        r"""
        The normal forms found so far, by the assumptions under which they hold.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve([x, x^2])._normals
            {}
        """
        return {}

    def _whole(self) -> Charted | str:
        r"""
        Return the normal form, or why there is none if the formula stands for its real points.

        It does so if those lie on several curves, as for `\log t^2`, and are a finite union of arcs.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve([x, log(x^2)])._whole()
            'log(x^2) is not supported here, since it is an absolute value or a jump in disguise, ...'
        """
        t = self._free_parameter()
        key = f"{t} {inequalities() if self._constants else ''}"
        if key not in self._normals:
            try:
                try:
                    self._normals[key] = normal_form(*self._free())
                except SeveralCurvesError as error:
                    self._normals[key] = self._several(re.sub(rf"\b{t}\b", str(self._parameter), str(error)), error)
            except (UnsupportedCurveError, ValueError) as error:
                error.args = (re.sub(rf"\b{t}\b", str(self._parameter), str(error)),)
                raise
        return self._normals[key]

    def _several(self, reason: str, error: SeveralCurvesError) -> Charted | str:
        r"""
        Return :meth:`_whole` for a formula that seems to lie on several curves, or refuse it for that ``reason``.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve([x, arcsin(sin(x))])._whole()  # indirect doctest
            Traceback (most recent call last):
            ...
            UnsupportedCurveError: arcsin(sin(x)) is not supported here, ...; give a bounded range of the parameter, ...
        """
        from ._real_shape import real_points  # which is built on this class

        with suppress(UnsupportedCurveError, ValueError):
            real_points(self)._normal()
            return reason
        if (normal := united(error.curves)) is None:
            raise UnsupportedCurveError(reason) from None
        return normal

    def _normal(self) -> Charted:
        r"""
        Return the normal form, under the assumptions now made about the symbolic constants.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve([x^2, x^4])._normal().form
            RationalForm([1, z, z^2])
        """
        if isinstance(normal := self._whole(), str):
            raise UnsupportedCurveError(normal)
        return normal

    def _counterpart(self, other: Shape) -> Shape:
        r"""
        Return another shape as it is; or its real points, if it is a curve and either of the two stands for those.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve([x, log(x^2)])._counterpart(ParametricCurve([x, x^2])).interval()
            (-Infinity, +Infinity)
        """
        if isinstance(other, ParametricCurve) and any(isinstance(x._whole(), str) for x in (other, self)):
            from ._real_shape import real_points  # which is built on this class

            return real_points(other)
        return other

    def is_rational(self) -> bool:
        r"""
        Return whether the curve has a rational parametrization, however it was typed.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve([cosh(x), sinh(x)]).is_rational(), ParametricCurve([x, sinh(x)]).is_rational()
            (True, False)
        """
        return self._normal().is_rational()

    def degree(self) -> Any:
        r"""
        Return the degree of an algebraic curve: the number of its points in a general hyperplane.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve([cos(x)^3, sin(x)^3]).degree(), ParametricCurve([x^2, x^4]).degree()
            (6, 2)
        """
        degree = parameter_change.degree(self._normal())
        if degree is None:
            raise ValueError("a transcendental curve has no degree")
        return ZZ(degree)

    def is_proper(self) -> bool:
        r"""
        Return whether almost every point has one value of the parameter. A periodic parametrization is not proper.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: [ParametricCurve(p).is_proper() for p in ([x^2, x^3], [x^2, x^4], [cos(x), sin(x)], [x, sin(x)])]
            [True, False, False, True]
        """
        return parameter_change.is_proper(self._normal())

    def proper_reparametrization(self) -> Parametrization:
        r"""
        Return the same curve with a proper parametrization; for a rational curve a rational one, real if it can be.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve([x^2 + 1, x^4]).proper_reparametrization()
            Parametric curve x |--> (x + 1, x^2)
            sage: ParametricCurve([cos(x), sin(x)]).proper_reparametrization()
            Parametric curve x |--> ((x^2 - 1)/(x^2 + 1), 2*x/(x^2 + 1))
        """
        normal = self._normal()
        if self.is_proper() and not (normal.chart and isinstance(normal.form, RationalForm)):
            return self
        t = self._free_parameter()
        return self._derived(parameter_change.proper_components(normal, t), t, self._parameter)

    def implicitization(self) -> Any:
        r"""
        Return a plane algebraic curve as an :class:`ImplicitCurve`.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve([x, x^2, x^3]).implicitization()
            Traceback (most recent call last):
            ...
            ValueError: only a plane curve has one equation; project this one with transform()
        """
        if len(self._components) != 2:
            raise ValueError("only a plane curve has one equation; project this one with transform()")
        from . import implicit  # which is built on this class

        return implicit.implicitization(self._normal())

    def _invariants(self, which: Callable[[WrittenInvariants], tuple[Any, ...]]) -> tuple[Any, ...]:
        r"""
        Return some invariants, in the user's parameter unless assumptions about it would change them.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve([x^2, x^3])._invariants(lambda found: found.initial())
            (0, -2/x^2, 2/x)
        """
        components, t = self._free()
        return renamed(which(WrittenInvariants(components, t, self.span_dimension)), t, str(self._parameter))[0]

    def initial_invariants(self) -> tuple[Any, ...]:
        r"""
        Return the paper's `(I_0, \ldots, I_n)`, in the curve's own ring and variable.

        They satisfy `p^{(n+1)} = I_1 p' + \cdots + I_n p^{(n)}` and `I_0 = I_n' + I_{n-1} + I_n^2`,
        and do not change under affine maps.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: R.<u> = QQ[]
            sage: ParametricCurve([u^2, u^3]).initial_invariants()
            (0, -2/u^2, 2/u)
            sage: ParametricCurve([x, cosh(x)]).initial_invariants()
            (1, 0, sinh(x)/cosh(x))
        """
        return self._invariants(WrittenInvariants.initial)

    def commuting_invariants(self) -> tuple[Any, ...]:
        r"""
        Return the paper's `(F_1, \ldots, F_{n-1})`, in the curve's own ring and variable.

        They do not change under affine maps, and they commute with Möbius changes of the parameter.
        See :func:`invariant_formulas`.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: R.<u> = QQ[]
            sage: C = ParametricCurve([u, u^4 + u^2])
            sage: (F,) = C.commuting_invariants(); F
            (-3*u^2 + 1/2)/u^2
            sage: C.reparametrize(1/(u + 1)).commuting_invariants() == (F(1/(u + 1)),)
            True
        """
        return self._invariants(WrittenInvariants.commuting)

    def _change_of_parameter(self, other: Normal, found: Iterable[Matrix]) -> Any:
        r"""
        Return the other curve's parameter in terms of this one's, given the Möbius maps between their forms.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([x, x^2])[1].reparametrization()  # indirect doctest
            -x
        """
        if not isinstance(other, Charted):
            return super()._change_of_parameter(other, found)
        t = self._free_parameter()
        phi = parameter_change.between(self._normal(), other, found, t)
        return renamed([phi], t, str(self._parameter))[0][0]

    @property
    def _reparametrization(self) -> Callable[[Shape, Matrix], Any] | None:  # type: ignore[override]
        r"""
        :meth:`_real_change` if the way to the normal form may lead through complex branches, and otherwise ``None``.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: [ParametricCurve([x, f])._reparametrization is None for f in (cos(x), arctan(x))]
            [True, False]
        """
        return self._real_change if parameter_change.has_branches(self._normal()) else None

    def _real_change(self, other: Shape, matrix: Matrix) -> Any:
        r"""
        Return the other curve's parameter in terms of this one's, for the map with a homogeneous matrix.

        Where the charts give a complex formula or none, it is read off the image if the other curve is a graph.

        EXAMPLES::

            sage: from sage_affeq import congruences
            sage: E = congruences([arcsinh(x), arctan(x)], [x, arctan(sinh(x))])
            sage: E[0].reparametrization()  # indirect doctest
            arcsinh(x)
        """
        ours, theirs = self._normal(), other._normal()
        graph = typed.graph_parameter(*other._free()) if isinstance(other, ParametricCurve) else None
        try:
            phi = self._change_of_parameter(theirs, witnesses(ours.form, theirs.form, matrix))
            if graph is None or not re.search(r"\bI\b", str(phi)):
                return phi
        except ValueError:
            if graph is None:
                raise
        (position, slope, start), (components, t) = graph, self._free()
        rows = to_user(matrix, True).rows()
        above, below = typed.combined(components, t, [rows[position], rows[-1]])
        return renamed([(above / below - start) / slope], t, str(self._parameter))[0][0]

    def _normal_to_draw(self) -> Charted:
        r"""
        Return the normal form, or refuse in the way that pictures pass over.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve([x, sqrt(2.)*x^2])._normal_to_draw()
            Traceback (most recent call last):
            ...
            UnsupportedCurveError: the curve is not exact
        """
        if self._notes.refusal is not None:
            raise UnsupportedCurveError("the curve is not exact")
        return self._normal()

    def _traces(self) -> Traces:
        r"""
        Return what real values of the parameter trace, and all real points of a rational curve.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve([x, exp(x)])._traces()[1] is None
            True
        """
        from ._display.curves import traces_of  # only pictures need NumPy and Sage's graphics

        return traces_of(self._shallow, self._parameter, self._normal_to_draw)

    def plot(self, range: Any = None, **options: Any) -> Any:
        r"""
        Return a picture of what real values of the parameter trace, in the plane or in space.

        Lines break at poles. If no real value gives a real point, a rational curve's real points are drawn.

        INPUT:

        - ``range`` -- ``(start, end)`` or ``(t, start, end)``; by default, one that shows the curve's features
        - ``options`` -- as for Sage's ``parametric_plot``

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve([cos(x)^3, sin(x)^3]).plot((0, pi), color="red")
            Graphics object consisting of 1 graphics primitive
        """
        from ._display.curves import curve_picture  # only pictures need NumPy and Sage's graphics

        return curve_picture(self._shallow, self._parameter, self._normal_to_draw, range, options)
