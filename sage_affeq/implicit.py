r"""
Plane curves that are given by an equation
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NoReturn

from sage.all import SR, ZZ, PolynomialRing, ProjectiveSpace, latex
from sage.symbolic.operators import add_vararg

from ._algebra.matrices import Matrix
from ._geometry.conversion import from_user
from ._geometry.forms import Normal
from ._input import equations, read_number
from ._input.constants import describe
from ._input.deferral import Notes, deferring
from ._input.symbols import free_symbol, parameter_name
from ._numbers.constant import Constant, I, rational
from ._numbers.reading import constant
from ._numbers.showing import to_sage
from ._numbers.symbols import inequalities
from ._shape import Shape
from ._shapes.algebraic.bivariate import Bivariate
from ._shapes.algebraic.expressions import MAX_BRANCHES, Formula
from ._shapes.algebraic.form import MAX_DEGREE, AlgebraicForm, as_equation, check_degree
from ._support.errors import UnsupportedCurveError

if TYPE_CHECKING:
    from ._display.curves import Traces

_NO_CURVE = "the equation holds everywhere or nowhere, so it is no curve; give one such as x^2 + y^2 == 1"


class ImplicitCurve(Shape):
    r"""
    The complex zeros of a polynomial in the plane. Repeated factors count once.

    INPUT:

    - ``equation`` -- an equation; an expression, polynomial, string or function of two arguments that is to vanish;
      or a plane ``Curve`` or ``EllipticCurve``, which is taken where its last projective coordinate is 1
    - ``variables`` -- the two coordinates, in order; needed only if their names do not show them.
      Other symbols are generic real constants.

    Denominators and roots are cleared, so that every branch counts that continues the principal values. An equation
    `y = f(x)` that is not algebraic gives the graph of `f`, as a :class:`ParametricCurve`.

    EXAMPLES::

        sage: from sage_affeq import ImplicitCurve
        sage: x, y = var("x, y")
        sage: C = ImplicitCurve(x^4 + y^4 == 1); C
        Implicit curve x^4 + y^4 - 1 == 0
        sage: C.symmetries()
        8 real symmetries
        sage: ImplicitCurve(EllipticCurve([-1, 0])).is_affinely_equivalent(y^2 == x^3 - 4*x)
        True
    """

    # A polynomial or a symbolic expression that vanishes on the curve, and the names of its variables.
    _function: Any
    _names: equations.Names
    # The same taken apart, if it is symbolic.
    _formula: Formula | None
    # The projective curve that was given, if it holds the line at infinity, which the function does not show.
    _projective: Any
    _notes: Notes
    _normals: dict[str, Normal]

    def __new__(cls, equation: Any, variables: Any = None) -> Any:
        r"""
        Read the equation.

        EXAMPLES::

            sage: from sage_affeq import ImplicitCurve
            sage: x, y = var("x, y")
            sage: ImplicitCurve(x^2 - y, variables=(y, x))
            Implicit curve x^2 - y == 0 in (y, x)
            sage: ImplicitCurve(y == sin(x))
            Parametric curve x |--> (x, sin(x))
            sage: ImplicitCurve(sin(x) == sin(y))
            Traceback (most recent call last):
            ...
            UnsupportedCurveError: with sin(...) the equation is neither algebraic nor a graph y == f(x); give a ...
        """
        long_decimals = isinstance(equation, ImplicitCurve) and equation._has_long_decimals
        if isinstance(equation, ImplicitCurve):
            equation, variables = equation.__reduce__()[1][0], equation._names if variables is None else variables
        elif isinstance(equation, Shape):
            raise TypeError("that is a shape already; a ParametricCurve's equation is its implicitization()")
        self = super().__new__(cls)
        with deferring() as self._notes:
            self._function, self._names = equations.read_equation(equation, variables)
        self._projective = equation if equations.holds_infinity(equation) else None
        self._has_long_decimals, self._normals, self._formula = long_decimals or self._notes.long_decimals, {}, None
        if self._function.parent() is not SR:
            size = self._function.degree()
        else:
            self._formula = formula = Formula(self._function, [SR.symbol(name) for name in self._names])
            size = formula.size
            unfit = formula.obstacle is not None or size * formula.branches > MAX_DEGREE
            unfit |= formula.branches > MAX_BRANCHES
            if unfit and (graph := _graph(self._function, self._names)) is not None:
                return graph
            _require_algebraic(formula)
        if size <= 0 and not (self._formula and any(map(self._function.has, self._formula.variables))):
            raise ValueError(_NO_CURVE)
        check_degree(size)
        return self

    def __reduce__(self) -> Any:
        r"""
        Pickle the equation and the names of its variables, and whether long decimals were read exactly.

        EXAMPLES::

            sage: from sage_affeq import ImplicitCurve
            sage: C = ImplicitCurve("x*y = a")
            sage: loads(dumps(C)) == C
            True
        """
        state = {"_has_long_decimals": True} if self._has_long_decimals else None
        return ImplicitCurve, (self._function if self._projective is None else self._projective, self._names), state

    def __copy__(self) -> ImplicitCurve:
        r"""
        Return the curve itself, which is immutable.

        EXAMPLES::

            sage: from sage_affeq import ImplicitCurve
            sage: C = ImplicitCurve("x*y = 1")
            sage: copy(C) is C
            True
        """
        return self

    def __eq__(self, other: object) -> bool:
        r"""
        Return whether two curves are written alike. To compare their points, use :meth:`congruences`.

        EXAMPLES::

            sage: from sage_affeq import ImplicitCurve
            sage: [ImplicitCurve("x*y = 1") == ImplicitCurve(f) for f in ("x*y - 1", "2*x*y = 2")]
            [True, False]
        """
        if not isinstance(other, ImplicitCurve) or self._names != other._names:
            return False
        if (self._projective is None) != (other._projective is None):
            return False
        if self._formula and other._formula:
            return bool((self._function - other._function).is_trivial_zero())
        return not self._formula and not other._formula and bool(self._function == other._function)

    def __hash__(self) -> int:
        r"""
        Return a hash.

        EXAMPLES::

            sage: from sage_affeq import ImplicitCurve
            sage: len({ImplicitCurve(f) for f in ("x*y = 1", "x*y - 1", "x = y")})
            2
        """
        return hash(self._names)

    def _repr_(self) -> str:
        r"""
        Return the equation as it was read, with its variables unless they are `x` and `y`.

        EXAMPLES::

            sage: from sage_affeq import ImplicitCurve
            sage: ImplicitCurve("u^2 = v")
            Implicit curve u^2 - v == 0 in (u, v)
        """
        where = "" if self._names == ("x", "y") else f" in ({', '.join(self._names)})"
        more = "" if self._projective is None else ", with the line at infinity"
        return f"Implicit curve {self._function} == 0{where}{more}"

    def _latex_(self) -> str:
        r"""
        Return the equation in LaTeX.

        EXAMPLES::

            sage: from sage_affeq import ImplicitCurve
            sage: latex(ImplicitCurve("x^2 = y"))
            x^{2} - y = 0
        """
        return f"{latex(self._function)} = 0"

    @cached_property
    def _constants(self) -> set[str]:
        r"""
        The names of the symbolic constants.

        EXAMPLES::

            sage: from sage_affeq import ImplicitCurve
            sage: ImplicitCurve("x*y = a")._constants
            {'a'}
        """
        return {str(x) for x in self._function.variables()} - set(self._names)

    def _polynomial(self, read: Callable[[Any], Constant]) -> Bivariate:
        r"""
        Return the squarefree polynomial, given a way to ``read`` symbolic constants.

        EXAMPLES::

            sage: from sage_affeq import ImplicitCurve
            sage: from sage_affeq._numbers.reading import constant
            sage: ImplicitCurve("(x + y)^2 = x^2 + 2*x*y + y^2")._polynomial(constant)
            Traceback (most recent call last):
            ...
            ValueError: the equation holds everywhere or nowhere, so it is no curve; give one such as x^2 + y^2 == 1
        """
        try:
            f = self._formula.polynomial(read) if self._formula else Bivariate.read(self._function)
        except ZeroDivisionError:
            raise ValueError("a denominator in the equation is zero; correct it") from None
        if f.degree < 1:
            raise ValueError(_NO_CURVE)
        check_degree(f.degree)
        return f.squarefree()

    def _normal(self) -> Normal:
        r"""
        Return the normal form, under the assumptions now made about the symbolic constants.

        EXAMPLES::

            sage: from sage_affeq import ImplicitCurve
            sage: ImplicitCurve("x^2*y^3")._normal().form.equation
            x*y
        """
        self._notes.require_exact()
        key = str(inequalities()) if self._formula and self._constants else ""
        if key not in self._normals:
            f = self._polynomial(constant)
            self._normals[key] = Normal(AlgebraicForm(f, self._projective is not None), [f.field])
        return self._normals[key]

    def equation(self) -> Any:
        r"""
        Return a polynomial without repeated factors whose zeros are the curve.

        It lies in a polynomial ring if its coefficients are algebraic, and otherwise in the symbolic ring.

        EXAMPLES::

            sage: from sage_affeq import ImplicitCurve
            sage: x, y = var("x, y")
            sage: ImplicitCurve(sqrt(x) + sqrt(y) == 1).equation()
            x^2 - 2*x*y + y^2 - 2*x - 2*y + 1
        """
        return _written(as_equation(self._normal().form).equation, self._names)

    def degree(self) -> Any:
        r"""
        Return the degree: the number of the curve's points on a general line.

        EXAMPLES::

            sage: from sage_affeq import ImplicitCurve
            sage: x, y = var("x, y")
            sage: ImplicitCurve(x^(2/3) + y^(2/3) == 1).degree(), ImplicitCurve((x - y)^5).degree()
            (6, 1)
        """
        return ZZ(as_equation(self._normal().form).projective_degree)

    def ambient_dimension(self) -> Any:
        r"""
        Return 2.

        EXAMPLES::

            sage: from sage_affeq import ImplicitCurve
            sage: ImplicitCurve("x = 1").ambient_dimension()
            2
        """
        return ZZ(2)

    def _image(self, matrix: Matrix) -> ImplicitCurve:
        r"""
        Return the image under an invertible homogeneous matrix.

        EXAMPLES::

            sage: from sage_affeq import ImplicitCurve, congruences
            sage: C = ImplicitCurve("y = x^2")
            sage: congruences(C, "y = x^2 + 1")[0](C)
            Implicit curve -x^2 + y - 1 == 0
        """
        image = as_equation(self._normal().form).transformed(matrix)
        f = _written(image.equation, self._names)
        if image.infinite and f.parent() is SR:
            raise ValueError("the image holds the line at infinity, and needs algebraic coefficients; use matrix()")
        if image.infinite:
            plane = ProjectiveSpace(f.base_ring(), 2, [*self._names, "".join(self._names)])
            f = plane.subscheme(f(*plane.gens()[:2]).homogenize(plane.gen(2)) * plane.gen(2))
        curve = ImplicitCurve(f, self._names)
        curve._has_long_decimals = self._has_long_decimals
        return curve

    def _affine_image(self, rows: Sequence[Sequence[Any]]) -> ImplicitCurve:
        r"""
        Return the image under an invertible map of the plane, whose rows have their constant terms last.

        EXAMPLES::

            sage: from sage_affeq import ImplicitCurve
            sage: ImplicitCurve("x*y = 1").transform([[1, 1], [1, -1]])
            Implicit curve 1/4*x^2 - 1/4*y^2 - 1 == 0
        """
        entries = [c for row in rows for c in row]
        if any(str(x) in self._names for c in entries if c.parent() is SR for x in c.variables()):
            raise ValueError(f"A and b must be constant, and they hold {' or '.join(self._names)}")
        with deferring() as notes:
            for c in entries:
                read_number(c)
        if notes.refusal is None and self._notes.refusal is None:
            if (matrix := from_user(([row[:2] for row in rows], [row[2] for row in rows]), 2)) is not None:
                return self._image(matrix)
        elif len(rows) == 2 and not SR(rows[0][0] * rows[1][1] - rows[0][1] * rows[1][0]).is_trivial_zero():
            (a, b, u, c, d, v), (x, y) = map(SR, entries), map(SR.symbol, self._names)
            inverse = {
                x: (d * (x - u) - b * (y - v)) / (a * d - b * c),
                y: (a * (y - v) - c * (x - u)) / (a * d - b * c),
            }
            return ImplicitCurve(SR(self._function).subs(inverse), self._names)
        raise ValueError("a curve with an equation stays in the plane; A must be an invertible 2 by 2 matrix")

    def _parts(self) -> NoReturn:
        r"""
        Refuse to stand for a set of real arcs.

        EXAMPLES::

            sage: from sage_affeq import ImplicitCurve
            sage: ImplicitCurve("x*y = 1")._parts()
            Traceback (most recent call last):
            ...
            TypeError: an ImplicitCurve is a whole complex curve, so it cannot be compared with arcs or with a ...
        """
        raise TypeError(
            "an ImplicitCurve is a whole complex curve, so it cannot be compared with arcs or with a tolerance; "
            "give a parametrization or points of its real part, or compare it exactly with an arc's curve()"
        )

    def _traces(self) -> Traces:
        r"""
        Return the real points, as a picture shows them.

        EXAMPLES::

            sage: from sage_affeq import ImplicitCurve
            sage: ImplicitCurve("x*y = a")._traces()
            Traceback (most recent call last):
            ...
            ValueError: cannot draw a curve with the symbolic constant a; put a number in its place
        """
        from ._display.curves import check_drawable  # only pictures need NumPy and Sage's graphics
        from ._display.zeros import zero_trace

        check_drawable(2, self._constants)
        exact = self._notes.refusal is None
        trace = zero_trace(as_equation(self._normal().form).equation if exact else self._polynomial(_rounded))
        return trace, trace

    def plot(self, **options: Any) -> Any:
        r"""
        Return a picture of the real arcs of the curve. Isolated real points are not drawn.

        The window shows the curve's features, unless the options ``xmin``, ``xmax``, ``ymin`` and ``ymax`` give its
        sides. The other options are as for Sage's ``parametric_plot``.

        EXAMPLES::

            sage: from sage_affeq import ImplicitCurve
            sage: picture = ImplicitCurve("x^4 + y^4 = 16").plot(color="red")
            sage: round(picture.xmax(), 2)
            2.0
        """
        from ._display.curves import trace_picture  # only pictures need NumPy and Sage's graphics
        from ._display.windows import window

        trace, _ = self._traces()
        return trace_picture(trace, window(trace), options)


def _rounded(x: Any) -> Constant:
    r"""
    Return the Gaussian rational of a symbolic number's floating value.

    EXAMPLES::

        sage: from sage_affeq.implicit import _rounded
        sage: _rounded(SR(0.75))
        3/4
    """
    real, imaginary = (rational(SR(part).n(53).exact_rational()) for part in (complex(x).real, complex(x).imag))
    return real + I * imaginary


def _written(f: Bivariate, names: equations.Names) -> Any:
    r"""
    Return a polynomial as Sage's, or as a symbolic expression if its coefficients are not algebraic.

    EXAMPLES::

        sage: from sage_affeq.implicit import Bivariate, _written
        sage: _written(Bivariate.read(QQ["x, y"].gen() - 1), ("u", "v"))
        u - 1
    """
    ring, values = to_sage(list(f.constants().values()))
    if ring is not SR:
        return PolynomialRing(ring, names)(dict(zip(f.terms, values)))
    x, y = map(SR.symbol, names)
    return sum(c * x**i * y**j for (i, j), c in zip(f.terms, values))


def _require_algebraic(formula: Formula) -> None:
    r"""
    Refuse an equation that is not algebraic, or whose roots could make its degree too high.

    EXAMPLES::

        sage: from sage_affeq import ImplicitCurve
        sage: ImplicitCurve("x^(1/11) + y^(1/11) = 1")
        Traceback (most recent call last):
        ...
        UnsupportedCurveError: the roots in the equation have 121 branches...
    """
    if formula.obstacle is not None:
        raise UnsupportedCurveError(
            f"with {describe(formula.obstacle)} the equation is neither algebraic nor a graph y == f(x); "
            "give a parametrization, or a PiecewiseCurve if it has corners"
        )
    if formula.branches > MAX_BRANCHES or (formula.roots and formula.branches * formula.size > MAX_DEGREE):
        raise UnsupportedCurveError(
            f"the roots in the equation have {formula.branches} branches and may raise its degree to "
            f"{(formula.branches * formula.size).floor()}, and the limits are {MAX_BRANCHES} and {MAX_DEGREE}; "
            "give a parametrization"
        )


def _graph(function: Any, names: equations.Names) -> Shape | None:
    r"""
    Return the zeros of `ay + b` as a graph, or ``None`` if the function is not of this kind.

    Here `a` and `b` are free of `y`, and one of them of `x`, so that no vertical line is lost. The roles of `x` and `y`
    may be swapped.

    EXAMPLES::

        sage: from sage_affeq.implicit import _graph
        sage: y = var("y")
        sage: _graph(2*x - sin(y), ("x", "y")), _graph(x*y - sin(x), ("x", "y"))
        (Parametric curve y |--> (1/2*sin(y), y), None)
    """
    from ._reading import as_shape  # which knows every class of shapes

    terms = function.operands() if function.operator() is add_vararg else [function]
    for way in (1, -1):
        x, y = (SR.symbol(name) for name in names[::way])
        a, b = sum((f / y for f in terms if f.has(y)), SR(0)), sum((f for f in terms if not f.has(y)), SR(0))
        if not a.has(y) and not a.is_trivial_zero() and not (a.has(x) and (b.has(x) or b.is_trivial_zero())):
            return as_shape([x, -b / a][::way], x)
    return None


def read_equation(given: Any, parameter: Any) -> Shape | None:
    r"""
    Return the shape of whatever is read as an equation, and ``None`` for anything else.

    EXAMPLES::

        sage: from sage_affeq.implicit import read_equation
        sage: y = var("y")
        sage: [read_equation(f, None) for f in (x*y - 1, y == exp(x), x^2, [x, x^2])]
        [Implicit curve x*y - 1 == 0, Parametric curve x |--> (x, e^x), None, None]
    """
    if isinstance(given, (list, tuple)) or isinstance(parameter, (list, tuple)):
        return None
    if isinstance(given, ImplicitCurve):
        return given
    with deferring():
        found = equations.is_equation(given, parameter_name(parameter))
    return ImplicitCurve(given) if found else None


def implicitization(normal: Normal) -> ImplicitCurve:
    r"""
    Return the normal form of a plane parametrization as a curve with an equation, in `x` and `y`.

    EXAMPLES::

        sage: from sage_affeq import ParametricCurve
        sage: ParametricCurve([x^2, x^3]).implicitization()
        Implicit curve x^3 - y^2 == 0
        sage: ParametricCurve([x, sin(x)]).implicitization()
        Traceback (most recent call last):
        ...
        ValueError: the curve is not known to be algebraic, so it has no equation; compare its parametrization
    """
    f = as_equation(normal.form).equation
    taken = {str(g.data) for g in f.field.transcendentals if g.kind == "symbol"}
    x, y = (str(free_symbol(name, taken)) if name in taken else name for name in "xy")
    return ImplicitCurve(_written(f, (x, y)), (x, y))
