r"""
Components in a parameter, as they were typed, and what can be done with them without a normal form
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property
from operator import methodcaller
from typing import Any

from sage.all import RDF, SR, ZZ, latex, oo, vector
from sage.rings.infinity import AnInfinity
from sage.structure.coerce import py_scalar_to_element
from sage.structure.element import RingElement
from sage.symbolic.expression import Expression

from ._algebra.matrices import Matrix
from ._geometry.conversion import to_user
from ._input import numeric, read_components, read_expression
from ._input.deferral import deferring
from ._input.depth import shallow
from ._input.numeric import NumericFunction
from ._input.parts import Formula
from ._input.symbols import renamed
from ._shape import Shape
from ._shapes.parametric import typed

_STORED = SR.symbol("_stored_parameter")


def _is_real_number(value: Any) -> bool:
    r"""
    Return whether something can be rounded to a float.

    EXAMPLES::

        sage: from sage_affeq._parametrization import _is_real_number
        sage: [_is_real_number(value) for value in (pi, x, I)]
        [True, False, False]
    """
    with suppress(TypeError, ValueError):
        float(value)
        return True
    return False


class Parametrization(Shape):
    r"""
    The data of a :class:`ParametricCurve`: its components, which need not be exact, and their parameter.

    EXAMPLES::

        sage: from sage_affeq import ParametricCurve
        sage: from sage_affeq._parametrization import Parametrization
        sage: isinstance(ParametricCurve([x, x^2]), Parametrization)
        True
    """

    _components: tuple[Any, ...]
    _parameter: Any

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
        if isinstance(components, Parametrization):
            parameter = components._parameter if parameter is None else parameter
            components = components._components
        with deferring() as self._notes:
            self._components, self._parameter = read_components(components, parameter)
        self._has_long_decimals = long_decimals or self._notes.long_decimals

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
        t, cls = self._parameter, self._class()
        if t.parent() is SR and not t.is_trivially_equal(_STORED):
            stored = cls(typed.substituted(self._components, t, _STORED), _STORED)
            # Sage cannot substitute into the conditions of cases().
            if stored._constants == self._constants:
                return methodcaller("reparametrize", t), (stored,), state
        return cls, (self._components, t), state

    def __copy__(self) -> Parametrization:
        r"""
        Return the curve itself, which is immutable.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: C = ParametricCurve([x, x^2])
            sage: copy(C) is C
            True
        """
        return self

    @classmethod
    def _class(cls) -> Any:
        r"""
        Return the class of curves that are made from one of this class: the nearest that is made from components.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: class Named(ParametricCurve): pass
            sage: class Power(Named):
            ....:     def __init__(self, k): super().__init__([x, x^k])
            sage: Named._class().__name__, type(Power(3).reparametrize(2*x)).__name__
            ('Named', 'Named')
        """
        return next(c for c in cls.__mro__ if issubclass(c, Parametrization) and c.__init__ is Parametrization.__init__)

    def __eq__(self, other: object) -> bool:
        r"""
        Return whether two curves are written alike. To compare what they trace, use :meth:`congruences`.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: C = ParametricCurve([x, x^2])
            sage: C == ParametricCurve((x, x*x)), C == ParametricCurve([-x, x^2])
            (True, False)
        """
        if not isinstance(other, Parametrization) or hash(self) != hash(other):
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
            if not _is_real_number(value):
                raise TypeError(f"a curve with a Python function takes a real number, not {value}")
            point = vector(RDF, [numeric.as_numeric(x, self._parameter)(value) for x in self._components])
            if not any(x.is_NaN() for x in point):
                return point
        else:
            with suppress(ZeroDivisionError, ValueError, RuntimeError):
                point = vector(typed.substituted(self._components, self._parameter, value))
                if point.base_ring() is not SR or not any(x.is_infinity() for x in point):
                    return point
        raise ValueError(f"the formula has a pole or is undefined at {value}")

    def _combined(self, rows: Sequence[Sequence[Any]], finish: Callable[[list[Any]], Any]) -> Parametrization:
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

    def _image(self, matrix: Matrix) -> Parametrization:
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

    def _affine_image(self, rows: Sequence[Sequence[Any]]) -> Parametrization:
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

    def reparametrize(self, phi: Any) -> Parametrization:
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

    def _derived(self, components: Sequence[Any], t: Any, parameter: Any) -> Parametrization:
        r"""
        Return a curve made from this one: of components in ``t``, renamed to ``parameter`` if they can be.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: ParametricCurve([x, 1])._derived([sin(var('y')), y], y, x)
            Parametric curve x |--> (sin(x), x)
        """
        components, t = renamed(components, t, str(parameter))
        curve = self._class()(components, str(t))
        curve._has_long_decimals |= self._has_long_decimals
        return curve
