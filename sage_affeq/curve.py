r"""
Parametric curves
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import cached_property
from operator import methodcaller
from typing import TYPE_CHECKING, Any

from sage.all import RDF, SR, ZZ, cos, latex, oo, sin, vector
from sage.rings.infinity import AnInfinity
from sage.structure.coerce import py_scalar_to_element
from sage.structure.element import RingElement
from sage.symbolic.expression import Expression

from ._algebra.matrices import Matrix
from ._geometry.conversion import to_user
from ._geometry.forms import Normal
from ._input import numeric, read_components, read_expression
from ._input.deferral import deferring
from ._input.depth import shallow
from ._input.numeric import NumericFunction
from ._input.parts import Formula
from ._input.symbols import renamed
from ._numbers.symbols import inequalities
from ._shape import Shape
from ._shapes.parametric import parameter_change, typed
from ._shapes.parametric.invariants import WrittenInvariants
from ._shapes.parametric.normal import Charted, normal_form
from ._shapes.rational.form import RationalForm
from ._support.errors import UnsupportedCurveError

if TYPE_CHECKING:
    from ._display.curves import Traces

_STORED = SR.symbol("_stored_parameter")


class ParametricCurve(Shape):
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

    _components: tuple[Any, ...]
    _parameter: Any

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

    def __init__(self, components: Any, parameter: Any = None) -> None:
        r"""
        Read the components.

        TESTS::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve(ParametricCurve([x, 1]))
            Parametric curve x |--> (x, 1)
            sage: ParametricCurve([QQ['u'](2), 1])
            Traceback (most recent call last):
            ...
            ValueError: all components are constant; at least one must depend on the parameter
        """
        long_decimals = getattr(components, "_has_long_decimals", False)
        if isinstance(components, ParametricCurve):
            parameter = components._parameter if parameter is None else parameter
            components = components._components
        with deferring() as self._notes:
            self._components, self._parameter = read_components(components, parameter)
        self._has_long_decimals = long_decimals or self._notes.long_decimals
        self._normals: dict[str, Charted] = {}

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
        curve = cls(numeric.combined([radius], angle, lambda p: [p[0] * cos(angle), p[0] * sin(angle)]), angle)
        curve._has_long_decimals = notes.long_decimals
        return curve

    def __reduce__(self) -> Any:
        r"""
        Pickle the components and the parameter.

        Sage evaluates expressions as it loads them, under the assumptions of that time. So they are stored in a
        private symbol, and reparametrized on loading.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: loads(dumps(ParametricCurve([x, exp(x)])))
            Parametric curve x |--> (x, e^x)
        """
        state = {"_has_long_decimals": True} if self._has_long_decimals else None
        t = self._parameter
        if t.parent() is not SR or t.is_trivially_equal(_STORED):
            return type(self), (self._components, t), state
        stored = type(self)(typed.substituted(self._components, t, _STORED), _STORED)
        return methodcaller("reparametrize", t), (stored,), state

    def __eq__(self, other: object) -> bool:
        r"""
        Return whether two curves are written alike. To compare what they trace, use :meth:`congruences`.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: C = ParametricCurve([x, x^2])
            sage: C == ParametricCurve((x, x*x)), C == ParametricCurve([-x, x^2])
            (True, False)
        """
        if not isinstance(other, ParametricCurve) or hash(self) != hash(other):
            return False
        return self is other or typed.are_alike(self._components, self._parameter, other._components, other._parameter)

    def __hash__(self) -> int:
        r"""
        Return a hash.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: len({ParametricCurve([x, x^2]), ParametricCurve((x, x^2))})
            1
        """
        return hash((len(self._components), str(self._parameter)))

    def _shown(self) -> list[Any]:
        r"""
        Return the components for printing.

        EXAMPLES::

            sage: import math
            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve([x, math.cos])._shown()
            [x, math.cos(x)]
        """
        return [x.symbolic(self._parameter) if isinstance(x, NumericFunction) else x for x in self._components]

    def _repr_(self) -> str:
        r"""
        Return the parametrization as it was read.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve(["s/3.", "0.2*s^2"])
            Parametric curve s |--> (1/3*s, 1/5*s^2)
        """
        return f"Parametric curve {self._parameter} |--> ({', '.join(map(str, self._shown()))})"

    def _latex_(self) -> str:
        r"""
        Return the parametrization in LaTeX.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: latex(ParametricCurve([x, x^2]))
            x \mapsto \left( x,\ x^{2} \right)
        """
        components = r",\ ".join(latex(x) for x in self._shown())
        return latex(self._parameter) + r"\mapsto \left(" + components + r"\right)"

    @cached_property
    def _constants(self) -> set[Any]:
        r"""
        The names of the symbolic constants.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve([x, var('a')*x^2], x)._constants
            {'a'}
        """
        if self._parameter.parent() is not SR:
            return set()
        formulas = [x for x in self._components if not isinstance(x, NumericFunction)]
        return {str(x) for formula in formulas for x in formula.variables()} - {str(self._parameter)}

    def _parts(self) -> list[Formula]:
        r"""
        Return the real points as one formula over all real numbers.

        Its components are symbolic expressions, which may hold rounded floats, and ``NumericFunction`` objects.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve([0.5*x, sqrt(2.)*x^2])._parts()
            [Formula(components=(1/2*x, 1.41421356237310*x^2), parameter=x, start=-Infinity, end=+Infinity)]
        """
        components, t = typed.symbolic(*self._unconstrained())
        return [Formula(tuple(components), t, -oo, oo)]

    @cached_property
    def _shallow(self) -> tuple[Any, ...]:
        r"""
        The components, with deeply nested arithmetic multiplied out.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve([x, (x + 1)*x + 1])._shallow
            (x, (x + 1)*x + 1)
        """
        return tuple(shallow(x) if isinstance(x, Expression) else x for x in self._components)

    def _free(self) -> tuple[Sequence[Any], Any]:
        r"""
        Return exact components and their parameter, in a symbol about which nothing is now assumed; or refuse.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: C = ParametricCurve([x, sin(pi*x)])
            sage: with assuming(x, "integer"):
            ....:     C._free()
            ([x_, sin(pi*x_)], x_)
        """
        self._notes.require_exact()
        return self._unconstrained()

    def _unconstrained(self) -> tuple[Sequence[Any], Any]:
        r"""
        Return what :meth:`_free` does, even if the components are not exact.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve([x, sqrt(2.)])._unconstrained()
            ((x, 1.41421356237310), x)
        """
        return typed.unconstrained(self._shallow, self._parameter, self._constants)

    def _free_parameter(self) -> Any:
        r"""
        Return the parameter of :meth:`_free` alone.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: with assuming(x > 0):
            ....:     ParametricCurve([x, x^2])._free_parameter()
            x_
        """
        return typed.free_parameter(self._parameter, self._constants)

    def _normal(self) -> Charted:
        r"""
        Return the normal form, under the assumptions now made about the symbolic constants.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve([x^2, x^4])._normal().form
            RationalForm([1, z, z^2])
        """
        t = self._free_parameter()
        key = f"{t} {inequalities() if self._constants else ''}"
        if key not in self._normals:
            try:
                self._normals[key] = normal_form(*self._free())
            except (UnsupportedCurveError, ValueError) as error:
                error.args = (re.sub(rf"\b{t}\b", str(self._parameter), str(error)),)
                raise
        return self._normals[key]

    def parametrization(self) -> Any:
        r"""
        Return the vector of the components, over a fraction field or the symbolic ring.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve([x, 1/x]).parametrization()
            (x, 1/x)
        """
        if numeric.is_numeric(self._components):
            raise ValueError("the curve holds a Python function that has no formula; call the curve at numbers")
        return vector(self._components[0].parent(), self._components)

    def parameter(self) -> Any:
        r"""
        Return the parameter.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve((cos, lambda u: u^2)).parameter()
            u
        """
        return self._parameter

    def ambient_dimension(self) -> Any:
        r"""
        Return the number of components.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve([x, x^2, 0]).ambient_dimension()
            3
        """
        return ZZ(len(self._components))

    def __call__(self, value: Any) -> Any:
        r"""
        Return the point at a value of the parameter.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: C = ParametricCurve([cos(x), 1/x])
            sage: C(pi)
            (-1, 1/pi)
            sage: C(0)
            Traceback (most recent call last):
            ...
            ValueError: the formula has a pole or is undefined at 0
            sage: ParametricCurve([x, tan(x)])(pi/2)
            Traceback (most recent call last):
            ...
            ValueError: the formula has a pole or is undefined at 1/2*pi
        """
        value = py_scalar_to_element(value)
        if not isinstance(value, RingElement) or isinstance(value, AnInfinity):
            raise TypeError(f"a curve takes a finite number or an expression, not {value!r}")
        if numeric.is_numeric(self._components):
            point = vector(RDF, [numeric.as_numeric(x, self._parameter)(value) for x in self._components])
            if not any(x.is_NaN() for x in point):
                return point
        else:
            with suppress(ZeroDivisionError, ValueError, RuntimeError):
                point = vector(typed.substituted(self._components, self._parameter, value))
                if point.base_ring() is not SR or not any(x.is_infinity() for x in point):
                    return point
        raise ValueError(f"the formula has a pole or is undefined at {value}")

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
        Return the degree of a rational curve: the number of its points in a general hyperplane.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve([cos(x)^3, sin(x)^3]).degree(), ParametricCurve([x^2, x^4]).degree()
            (6, 2)
        """
        form = self._normal().form
        if not self.is_rational() or not isinstance(form, RationalForm):
            raise ValueError("a transcendental curve has no degree")
        return ZZ(form.degree)

    def is_proper(self) -> bool:
        r"""
        Return whether almost every point has one value of the parameter. A periodic parametrization is not proper.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: [ParametricCurve(p).is_proper() for p in ([x^2, x^3], [x^2, x^4], [cos(x), sin(x)], [x, sin(x)])]
            [True, False, False, True]
        """
        return parameter_change.is_proper(self._normal())

    def proper_reparametrization(self) -> ParametricCurve:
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
        return renamed(which(WrittenInvariants(components, t)), t, str(self._parameter))[0]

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

    def _combined(self, rows: Sequence[Sequence[Any]], finish: Callable[[list[Any]], Any]) -> ParametricCurve:
        r"""
        Return the curve whose components ``finish`` makes of some affine combinations of these.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve([x, x^2])._combined([[1, 1, 5]], list)
            Parametric curve x |--> (x^2 + x + 5)
        """
        components, t = self._unconstrained()
        images = numeric.combined(components, t, lambda p: finish(typed.combined(p, t, rows)))
        return self._derived(images, t, self._parameter)

    def _image(self, matrix: Matrix) -> ParametricCurve:
        r"""
        Return the image under a homogeneous matrix.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: from sage_affeq._algebra.matrices import Matrix
            sage: ParametricCurve([x, x^2])._image(Matrix.identity(3).part([1, 0, 2]))
            Parametric curve x |--> (1/x, x)
        """
        rows = to_user(matrix, self._parameter.parent() is SR).rows()
        return self._combined(rows, lambda forms: [x / forms[-1] for x in forms[:-1]])

    def _affine_image(self, rows: Sequence[Sequence[Any]]) -> ParametricCurve:
        r"""
        Return the image under the affine map with these rows, each with its constant term last.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve([x, x^2])._affine_image([[1/2, 0/1, 5/1]])
            Parametric curve x |--> (1/2*x + 5)
        """
        if str(self._parameter) in {str(x) for row in rows for c in row if c.parent() is SR for x in c.variables()}:
            raise ValueError(f"A and b must be constant, and they hold the parameter {self._parameter}")
        return self._combined(rows, list)

    def reparametrize(self, phi: Any) -> ParametricCurve:
        r"""
        Return the curve `p \circ \varphi`.

        The new parameter is the old one if that occurs in ``phi``, and otherwise its one variable.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve([x, cosh(x)]).reparametrize(2*x - 1)
            Parametric curve x |--> (2*x - 1, cosh(2*x - 1))

        TESTS::

            sage: ParametricCurve([x, var('a')*x^2], x).reparametrize(lambda a: a + 1)
            Traceback (most recent call last):
            ...
            ValueError: a is a constant of the curve; give the new parameter another name
        """
        name = str(self._parameter)
        named = hasattr(phi, "variables") and name in map(str, phi.variables())
        with deferring():
            value, parameter = read_expression(phi, name if named else None)
        if isinstance(value, Expression) and not value.has(parameter):
            raise ValueError(f"phi is the constant {value}; give a function of the new parameter")
        if str(parameter) in self._constants:
            raise ValueError(f"{parameter} is a constant of the curve; give the new parameter another name")
        t = parameter
        if self._parameter.parent() is SR:
            (value,), t = typed.unconstrained(*typed.symbolic([value], parameter), self._constants)
        return self._derived(typed.substituted(self._components, self._parameter, value), t, parameter)

    def _change_of_parameter(self, other: Normal, witnesses: Iterable[Matrix]) -> Any:
        r"""
        Return the other curve's parameter in terms of this one's, given the Möbius maps between their forms.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([x, x^2])[1].reparametrization()  # indirect doctest
            -x
        """
        if not isinstance(other, Charted):
            return super()._change_of_parameter(other, witnesses)
        t = self._free_parameter()
        phi = parameter_change.between(self._normal(), other, witnesses, t)
        return renamed([phi], t, str(self._parameter))[0][0]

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

    def _derived(self, components: Sequence[Any], t: Any, parameter: Any) -> ParametricCurve:
        r"""
        Return a curve made from this one: of components in ``t``, renamed to ``parameter`` if they can be.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve([x, 1])._derived([sin(var('y')), y], y, x)
            Parametric curve x |--> (sin(x), x)
        """
        components, t = renamed(components, t, str(parameter))
        curve = type(self)(components, str(t))
        curve._has_long_decimals |= self._has_long_decimals
        return curve
