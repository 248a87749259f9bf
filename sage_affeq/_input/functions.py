r"""
Components given as functions

Each is applied to one private symbol, ``ARGUMENT``, whatever its own argument
is called and whatever is assumed about symbols of that name.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from sage.structure.element import Element, Vector
from sage.structure.parent import Parent
from sage.symbolic.expression import Expression
from sage.symbolic.function import Function
from sage.symbolic.ring import SR

from .._support.compat import loaded
from .._support.errors import UnsupportedCurveError
from .branches import SAMPLES, departs, is_sages, tests_its_argument
from .deferral import refuse
from .numeric import NumericFunction
from .symbols import is_sympy, valid_name

ARGUMENT = SR.symbol("_curve_argument")
_WAY_OUT = "write it with arithmetic and Sage's functions, not those of math, or compare with tolerance=..."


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

    One that takes only numbers, or that branches, is refused. Where refusals are deferred, its value is a
    ``NumericFunction``, or a list of them if it returns a point.

    EXAMPLES::

        sage: from sage_affeq._input.functions import apply
        sage: apply(lambda u: u^2)
        Applied(value=_curve_argument^2, name='u')
        sage: import math
        sage: apply(math.cos)
        Traceback (most recent call last):
        ...
        TypeError: the function cannot be evaluated at a symbol (TypeError: ...); write it with arithmetic and Sage's
        functions, not those of math, or compare with tolerance=...
    """
    if isinstance(function, Expression):
        (argument,) = function.arguments()
        return Applied(SR(function).subs({argument: ARGUMENT}), str(argument))
    if isinstance(function, NumericFunction):
        refuse(TypeError(f"the curve holds a Python function that takes only numbers; {_WAY_OUT}"))
        return Applied(function, None)
    name = _argument_name(function)
    is_trusted = is_sympy(function, "Lambda") or _is_sages(function)
    refusal: Exception = UnsupportedCurveError(
        "the function is piecewise: it tests its argument; write it with piecewise, abs, min_symbolic or "
        "max_symbolic, or compare with tolerance=..."
    )
    if is_trusted or not tests_its_argument(function, ARGUMENT):
        try:
            value = function(ARGUMENT)
        except ZeroDivisionError:
            raise ValueError("the function divides by zero; check its denominators") from None
        except Exception as error:
            refusal = TypeError(
                f"the function cannot be evaluated at a symbol ({type(error).__name__}: {error}); {_WAY_OUT}"
            )
        else:
            if is_trusted or not departs(function, ARGUMENT, value):
                return Applied(value, name)
    numeric = _numeric(function)
    refuse(refusal)
    return Applied(numeric, name)


def _is_sages(function: Any) -> bool:
    r"""
    Return whether a function is one of Sage's own, which know what to do with a symbol.

    EXAMPLES::

        sage: from sage_affeq._input.functions import _is_sages
        sage: _is_sages(sin), _is_sages(sqrt), _is_sages(lambda s: s)
        (True, True, False)
    """
    if hasattr(function, "__code__"):
        return is_sages(function.__code__)
    return isinstance(loaded(function), Function)


def _argument_name(function: Any) -> str | None:
    r"""
    Return the name that the user gave to the argument of a function, if any.

    EXAMPLES::

        sage: from sage_affeq._input.functions import _argument_name
        sage: _argument_name(lambda u: u), _argument_name(sqrt)
        ('u', None)
    """
    if is_sympy(function, "Lambda"):
        return valid_name(function.variables[0].name)
    code = getattr(function, "__code__", None)
    if code is None or _is_sages(function):
        return None
    names = code.co_varnames[int(hasattr(function, "__self__")) : code.co_argcount]
    return names[0] if names and not names[0].startswith("_") else None


def _numeric(function: Callable[[Any], Any]) -> Any:
    r"""
    Return a function of floats as a component, or as a list of components if it returns a point.

    It is tried at a few numbers, to learn which. If all lie outside its domain, it counts as one component.

    EXAMPLES::

        sage: from sage_affeq._input.functions import _numeric
        sage: [f(2) for f in _numeric(lambda s: (s, s*s))]
        [2.0, 4.0]
        sage: _numeric(lambda s, t: s)
        Traceback (most recent call last):
        ...
        TypeError: the function fails at a symbol and at a number (TypeError: ...); it must take one argument and
        return a number or a point
    """
    for sample in (*map(float, SAMPLES), 0.0, *(sign * 2.0**k for k in range(-10, 40) for sign in (1, -1))):
        try:
            value = function(sample)
            is_point = isinstance(value, (list, tuple, Vector)) or getattr(value, "shape", ()) != ()
            entries = [complex(x) for x in (value if is_point else [value])]
        except (ArithmeticError, ValueError):
            continue
        except Exception as error:
            raise TypeError(
                f"the function fails at a symbol and at a number ({type(error).__name__}: {error}); "
                "it must take one argument and return a number or a point"
            ) from None
        if is_point:
            return [NumericFunction(function, index=k) for k in range(len(entries))]
        break
    return NumericFunction(function)
