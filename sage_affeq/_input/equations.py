r"""
Reading the equation of a plane curve

Whatever comes in leaves as a function that vanishes on the curve, with the names of its two variables. The function is
a polynomial in those over ``QQ``, a number field, ``AA`` or ``QQbar``, or else a clean symbolic expression.
"""

from __future__ import annotations

import operator
import re
from collections.abc import Collection, Sequence
from inspect import isfunction, signature
from typing import Any

from sage.rings.ideal import Ideal_generic
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.factorization import Factorization
from sage.symbolic.expression import Expression
from sage.symbolic.ring import SR

from .cleaning import clean
from .constants import describe, exact_constant, exact_field
from .expressions import to_symbolic
from .rings import RING_ELEMENTS
from .strings import split
from .symbols import USUAL_NAMES, StandIns, is_sympy, parameter_name

Names = tuple[str, str]
_EXAMPLE = "such as x^2 + y^2 == 1"
SEVERAL_EQUATIONS = (
    f"give one equation, {_EXAMPLE}, not several; for the union of f == 0 and g == 0 give f*g == 0, "
    "and for a curve in space give a parametrization, which may hold roots"
)


def multiplied_out(given: Any) -> Any:
    r"""
    Return the product of a factorization or the one generator of an ideal, and anything else as it is.

    EXAMPLES::

        sage: from sage_affeq._input.equations import multiplied_out
        sage: R.<u, v> = QQ[]
        sage: [multiplied_out(f) for f in (factor(u^2 - v^2), R.ideal(u*v), u)]
        [u^2 - v^2, u*v, u]
    """
    if isinstance(given, Ideal_generic):
        if given.ngens() != 1:
            raise TypeError(SEVERAL_EQUATIONS)
        return given.gen(0)
    return given.value() if isinstance(given, Factorization) else given


def _is_scheme(given: Any) -> bool:
    r"""
    Return whether something is one of Sage's curves, or another set of zeros of polynomials.

    EXAMPLES::

        sage: from sage_affeq._input.equations import _is_scheme
        sage: _is_scheme(EllipticCurve([1, 0])), _is_scheme(x)
        (True, False)
    """
    return hasattr(given, "ambient_space") and hasattr(given, "defining_polynomials")


def _arguments(given: Any) -> list[str] | None:
    r"""
    Return the names of the arguments that a symbolic or a Python function needs, or ``None`` if it is no function.

    EXAMPLES::

        sage: from sage_affeq._input.equations import _arguments
        sage: _arguments(lambda p, q, k=1: p*q - k), _arguments(x.function(x)), _arguments(x)
        (['p', 'q'], ['x'], None)
    """
    if isinstance(given, Expression):
        return None if given.parent() is SR else [str(x) for x in given.arguments()]
    if not isfunction(given):
        return None
    found = signature(given).parameters.values()
    return [x.name for x in found if x.default is x.empty and x.kind <= x.POSITIONAL_OR_KEYWORD]


def is_relation(given: Any) -> bool:
    r"""
    Return whether something is typed as an equation or an inequality.

    EXAMPLES::

        sage: from sage_affeq._input.equations import is_relation
        sage: [is_relation(f) for f in (x == 1, "x = 1", x - 1)]
        [True, True, False]
    """
    if isinstance(given, str):
        return split(given) is None and bool(re.search("[<=>]", given))
    return (
        isinstance(given, bool) or is_sympy(given, "Rel") or (isinstance(given, Expression) and given.is_relational())
    )


def _sides(given: Any) -> Sequence[Any]:
    r"""
    Return the two sides of an equation; anything else is equated with zero.

    EXAMPLES::

        sage: from sage_affeq._input.equations import _sides
        sage: _sides("x*y = 1"), _sides(x)
        (['x*y ', ' 1'], (x, 0))
    """
    if isinstance(given, bool):
        raise TypeError(
            f"got {given}, which is what == makes of polynomials or numbers; give the difference of the sides"
        )
    if not is_relation(given):
        return given, 0
    if isinstance(given, str) and not re.search("[<!>]", given) and len(sides := re.split("==?", given)) == 2:
        return sides
    if is_sympy(given, "Equality"):
        return given.lhs, given.rhs
    if isinstance(given, Expression) and given.operator() is operator.eq:
        return given.lhs(), given.rhs()
    raise ValueError(f"{describe(given)} is an inequality, not a curve; give the equation of its boundary, with ==")


def holds_infinity(given: Any) -> bool:
    r"""
    Return whether a plane curve that has been read is a projective one with the line at infinity as a component.

    EXAMPLES::

        sage: from sage_affeq._input.equations import holds_infinity
        sage: P.<X, Y, Z> = ProjectiveSpace(QQ, 2)
        sage: holds_infinity(Curve(X*Y*Z)), holds_infinity(Curve(X*Y - Z^2))
        (True, False)
    """
    return _is_scheme(given) and all(len(key) == 3 and key[2] for key in given.defining_polynomials()[0].dict())


def _of_scheme(curve: Any) -> Any:
    r"""
    Return the polynomial of a plane curve of Sage's; for a projective one, where the last coordinate is 1.

    EXAMPLES::

        sage: from sage_affeq._input.equations import _of_scheme
        sage: _of_scheme(EllipticCurve([-1, 0]))
        -x^3 + y^2 + x
    """
    if hasattr(curve, "hyperelliptic_polynomials"):
        x, y = PolynomialRing(curve.base_ring(), "x, y").gens()
        f, h = curve.hyperelliptic_polynomials()
        return y**2 + h(x) * y - f(x)
    space, polynomials = curve.ambient_space(), curve.defining_polynomials()
    if len(polynomials) != 1 or space.ngens() != 2 + space.is_projective():
        raise ValueError("only a plane curve can be given by an equation; give any other by a parametrization")
    if not space.is_projective():
        return polynomials[0]
    terms = polynomials[0].dict()
    if holds_infinity(curve) and max(key[0] + key[1] for key in terms) < 1:
        raise ValueError(
            "the curve is the line at infinity, where the last coordinate is zero; reorder the coordinates"
        )
    return PolynomialRing(space.base_ring(), space.variable_names()[:2])({(k[0], k[1]): c for k, c in terms.items()})


def _chosen(names: Collection[str], solved: str | None) -> Names:
    r"""
    Return the variables of an equation where the user named none.

    INPUT:

    - ``names`` -- all its symbols
    - ``solved`` -- the symbol that is its left side, if there is one

    EXAMPLES::

        sage: from sage_affeq._input.equations import _chosen
        sage: _chosen({"a", "y", "x"}, None), _chosen({"x"}, None), _chosen({"h", "t"}, "h")
        (('x', 'y'), ('x', 'y'), ('t', 'h'))
    """
    found, usual = sorted(names), sorted(name for name in names if name in USUAL_NAMES)
    if not found:
        raise ValueError(f"the equation has no variable, so it is no curve; give one {_EXAMPLE}")
    if len(usual) == 1 and usual[0] in ("theta", "phi") and {"r", "rho"} & set(names):
        raise ValueError("an equation is in Cartesian coordinates; for r == f(theta) use ParametricCurve.polar")
    if len(usual) == 2 or (len(found) == 2 and not usual):
        return (usual or found)[0], (usual or found)[1]
    if found in (["x"], ["y"]):
        return "x", "y"
    if len(found) == 2 and solved is not None and solved not in usual:
        return usual[0], solved
    way_out = "name the two coordinates, as in ImplicitCurve(equation, variables=(x, y))"
    if len(usual or found) > 2:
        raise ValueError(
            f"the equation has the variables {', '.join(usual or found)}, and surfaces are not supported; "
            f"give a projective curve as Curve(f), or {way_out}"
        )
    raise ValueError(f"the coordinates of an equation in {', '.join(found)} are not clear; {way_out}")


def _named(variables: Any) -> Names:
    r"""
    Return the names of the two variables that a user gave.

    EXAMPLES::

        sage: from sage_affeq._input.equations import _named
        sage: _named("p, q"), _named([x, "y"])
        (('p', 'q'), ('x', 'y'))
    """
    items = variables.replace(",", " ").split() if isinstance(variables, str) else variables
    try:
        first, second = map(parameter_name, items)
    except (TypeError, ValueError):
        first = second = None
    if first is None or second is None or first == second:
        raise ValueError(f"variables must be two different symbols or names, such as (x, y), not {describe(variables)}")
    return first, second


def _ring_names(given: Any) -> Names | None:
    r"""
    Return the names of the generators if something lies in a ring with two of them.

    EXAMPLES::

        sage: from sage_affeq._input.equations import _ring_names
        sage: _ring_names(QQ["v, u"].gen()), _ring_names(x)
        (('v', 'u'), None)
    """
    names: Sequence[str] = given.parent().variable_names() if isinstance(given, RING_ELEMENTS) else ()
    return (names[0], names[1]) if len(names) == 2 else None


def _symbolic(sides: Sequence[Any]) -> list[Any]:
    r"""
    Return the sides of an equation as clean symbolic expressions.

    EXAMPLES::

        sage: from sage_affeq._input.equations import _symbolic
        sage: _symbolic(["x^2", 0.5])
        [x^2, 1/2]
    """
    symbols = StandIns()
    try:
        return list(symbols.restore([clean(to_symbolic(side, symbols)) for side in sides], None)[0])
    except ZeroDivisionError:
        raise ValueError("a denominator in the equation is zero; correct it") from None


def _is_formula(given: Any) -> bool:
    r"""
    Return whether something is one symbolic expression, Sage's or SymPy's, or the text of one.

    EXAMPLES::

        sage: from sage_affeq._input.equations import _is_formula
        sage: [_is_formula(f) for f in (x, "x*y", "(t, t^2)", 3)]
        [True, True, False, False]
    """
    if isinstance(given, str):
        return split(given) is None
    return isinstance(given, Expression) or (
        is_sympy(given, "Expr", "Poly") and not is_sympy(given, "Lambda", "MatrixBase")
    )


def is_equation(given: Any, parameter: str | None) -> bool:
    r"""
    Return whether something is read as an equation, rather than as components or as a function with a graph.

    A function in which the ``parameter`` occurs has a graph. So has one with a single symbol, or with a single usual
    name of a parameter, unless it is a polynomial in `y`, which is the name of the second coordinate.

    EXAMPLES::

        sage: from sage_affeq._input.equations import is_equation
        sage: a, y = var("a, y")
        sage: [is_equation(f, None) for f in (x*y - a, x == 1, y^3 - y, a*x^2, sin(y), [x, y])]
        [True, True, True, False, False, False]
        sage: is_equation(x*y - a, "x")
        False
    """
    if isinstance(given, (list, tuple)):
        return False
    if is_relation(given) or _is_scheme(given):
        return True
    if (arguments := _arguments(given)) is not None:
        return len(arguments) > 1
    if names := set(_ring_names(given) or ()):
        return parameter not in names and len(names.intersection(USUAL_NAMES)) != 1
    if isinstance(given, RING_ELEMENTS):
        single = given.parent().ngens() == 1 and exact_field(given.base_ring()) is not None
        if single and given.parent().variable_name() != "y":
            return False
    elif not _is_formula(given):
        return False
    f = given if isinstance(given, Expression) else _symbolic([given])[0]
    names = {str(x) for x in f.variables()}
    usual = names.intersection(USUAL_NAMES)
    if parameter in names:
        return False
    return len(usual) > 1 or (len(names) > 1 and not usual) or (names == {"y"} and f.is_polynomial(SR.symbol("y")))


def read_equation(given: Any, variables: Any = None) -> tuple[Any, Names]:
    r"""
    Return the function that vanishes on a curve, and the names of its variables.

    EXAMPLES::

        sage: from sage_affeq._input.equations import read_equation
        sage: read_equation("x^2 + a*y^2 = 1")
        (a*y^2 + x^2 - 1, ('x', 'y'))
        sage: read_equation(ZZ["v, u"].gen())[0].parent()
        Multivariate Polynomial Ring in v, u over Rational Field
    """
    names = None if variables is None else _named(variables)
    given = multiplied_out(given)
    if _is_scheme(given):
        given = _of_scheme(given)
    if (arguments := _arguments(given)) is not None:
        if len(arguments) != 2:
            raise ValueError("a curve's function takes two arguments, and surfaces are not supported; fix the others")
        names, given = names or _named(arguments), _applied(given, arguments)
    own = _ring_names(given)
    if isinstance(given, MPolynomial) and own and (field := exact_field(given.base_ring())) and names in (None, own):
        return given if field is given.base_ring() else given.change_ring(field), own
    if isinstance(given, RING_ELEMENTS) and given.base_ring().characteristic():
        exact_constant(given.base_ring().base_ring().one())
    if isinstance(given, (list, tuple)):
        raise TypeError(SEVERAL_EQUATIONS)
    left, right = _symbolic(_sides(given))
    symbols = {str(x) for side in (left, right) for x in side.variables()}
    return left - right, names or own or _chosen(symbols, str(left) if left.is_symbol() else None)


def _applied(function: Any, arguments: Sequence[str]) -> Any:
    r"""
    Return the value of a function at the symbols with the names of its arguments.

    EXAMPLES::

        sage: from sage_affeq._input.equations import _applied
        sage: _applied(lambda p, q: p*q == 1, ["p", "q"])
        p*q == 1
    """
    if isinstance(function, Expression):
        return SR(function)
    try:
        return function(*map(SR.symbol, arguments))
    except (TypeError, ValueError, AttributeError) as error:
        raise TypeError(f"the function cannot be evaluated at symbols ({error}); write it with arithmetic") from None
