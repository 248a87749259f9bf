r"""
Components given as functions

Each is applied to one private symbol, ``ARGUMENT``, whatever its own argument
is called and whatever is assumed about symbols of that name.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from sage.rings.complex_double import CDF
from sage.rings.real_mpfr import RealField
from sage.structure.element import Element, Vector
from sage.structure.parent import Parent
from sage.symbolic.expression import Expression
from sage.symbolic.ring import SR

from .._support.errors import UnsupportedCurveError
from .symbols import is_sympy, valid_name

ARGUMENT = SR.symbol("_curve_argument")
_SAMPLES = ("-7.31", "-0.43", "0.29", "0.83", "1.87", "4.13", "11.3")


class Applied(NamedTuple):
    r"""
    The value of a function at ``ARGUMENT``, and the name of its own argument if it has one.

    EXAMPLES::

        sage: from sage_affeq._input.functions import ARGUMENT, Applied
        sage: Applied(ARGUMENT^2, "u").name
        'u'
    """

    value: Any
    name: str | None


def is_function(x: Any) -> bool:
    r"""
    Return whether ``x`` is a function of one argument, as opposed to an expression.

    EXAMPLES::

        sage: from sage_affeq._input.functions import is_function
        sage: f(s) = s^2
        sage: [is_function(g) for g in (f, sin, lambda u: u, sin(x), QQ["t"].gen())]
        [True, True, True, False, False]
    """
    if isinstance(x, Expression):
        return x.parent() is not SR and len(x.arguments()) == 1
    if is_sympy(x, "Basic"):
        return is_sympy(x, "Lambda")
    return callable(x) and not isinstance(x, (Element, Parent))


def apply(function: Any) -> Applied:
    r"""
    Apply ``function`` to ``ARGUMENT``.

    EXAMPLES::

        sage: from sage_affeq._input.functions import apply
        sage: apply(lambda u: u^2)
        Applied(value=_curve_argument^2, name='u')
        sage: import math
        sage: apply(math.cos)
        Traceback (most recent call last):
        ...
        TypeError: the function cannot be evaluated at a symbol (TypeError: ...); it must take one
        argument and use arithmetic and Sage's functions, not those of math
    """
    if isinstance(function, Expression):
        (argument,) = function.arguments()
        return Applied(SR(function).subs({argument: ARGUMENT}), str(argument))
    try:
        value = function(ARGUMENT)
    except ZeroDivisionError:
        raise ValueError("the function divides by zero; check its denominators") from None
    except Exception as error:
        raise TypeError(
            f"the function cannot be evaluated at a symbol ({type(error).__name__}: {error}); it must take one "
            "argument and use arithmetic and Sage's functions, not those of math"
        ) from None
    if is_sympy(function, "Lambda"):
        return Applied(value, valid_name(function.variables[0].name))
    code = getattr(function, "__code__", None)
    if code is None or str(getattr(function, "__module__", "")).startswith("sage."):
        return Applied(value, None)
    if _branches(function, value):
        raise UnsupportedCurveError(
            "the function is piecewise: it tests its argument; give each piece as a curve of its own"
        )
    names = code.co_varnames[int(hasattr(function, "__self__")) : code.co_argcount]
    return Applied(value, names[0] if names and not names[0].startswith("_") else None)


def _branches(function: Callable[[Any], Any], value: Any) -> bool:
    r"""
    Return whether ``function`` departs from its symbolic ``value`` at some sample point.

    A test such as ``u > 0`` is silently false for a symbol, so that ``value``
    may show only one of several pieces.

    EXAMPLES::

        sage: from sage_affeq._input.functions import ARGUMENT, _branches
        sage: _branches(lambda u: u if u > 0 else -u, -ARGUMENT), _branches(lambda u: -u, -ARGUMENT)
        (True, False)
    """
    several = isinstance(value, (list, tuple, Vector))
    for sample in _SAMPLES:
        point = SR(RealField(200)(sample))
        try:
            actual = function(point)
            for a, b in zip(actual, value) if several else [(actual, value)]:
                left, right = _evaluate(a, point), _evaluate(b, point)
                tolerance = 1e-6 * (1 + abs(right))
                # Rounding explains a difference where the value is sensitive to the point.
                if abs(left - right) > tolerance and abs(_evaluate(b, point * (1 + 1e-14)) - right) < tolerance / 10:
                    return True
        except (ArithmeticError, AttributeError, RuntimeError, TypeError, ValueError):
            continue  # the point is outside the domain, or the function takes only symbols
    return False


def _evaluate(value: Any, point: Any) -> Any:
    r"""
    Return ``value`` as a complex double, with ``point`` for ``ARGUMENT`` and one fixed number for other symbols.

    EXAMPLES::

        sage: from sage_affeq._input.functions import ARGUMENT, _evaluate
        sage: _evaluate(ARGUMENT^2 + x, 2)
        4.625
    """
    value = SR(value).subs({ARGUMENT: point})
    return CDF(value.subs(dict.fromkeys(value.variables(), RealField(200)("0.625"))))
