r"""
Components typed as text

Sage's expression parser reads them, so nothing is ever run as code. It
computes as it reads; the values it is given refuse to become huge.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from functools import partial, partialmethod
from typing import Any

import sage.all
from sage.misc.parser import Parser
from sage.rings.integer import Integer
from sage.rings.real_mpfr import create_RealNumber
from sage.symbolic.function import Function
from sage.symbolic.ring import SR

from .._support.compat import loaded
from .._support.errors import MAX_DEGREE, UnsupportedCurveError
from .constants import describe
from .floats import read_real

MAX_POWER_LENGTH = 10**6  # characters in the base, times the exponent
MAX_SPECIAL_ARGUMENT = 1000  # gamma(n), legendre_P(n, t) and their kin are worked out at once

_CONSTANTS = {"e", "pi", "I", "i", "golden_ratio", "euler_gamma", "catalan", "oo", "infinity", "Infinity", "NaN"}
_ALIASES = {"inf": "oo", "nan": "NaN", "π": "pi", "abs": "abs_symbolic", "max": "max_symbolic", "min": "min_symbolic"}
_ELEMENTARY = {"exp", "log", "ln", "sqrt", "abs"} | {
    prefix + name + suffix
    for prefix in ("", "a", "arc")
    for name in ("sin", "cos", "tan", "cot", "sec", "csc")
    for suffix in ("", "h")
}
_WRAPPERS = {"sqrt", "log", "gamma", "psi", "binomial", "factorial", "airy_ai", "airy_bi"}  # not of type Function


class _Value:
    r"""
    A symbolic expression with just the arithmetic that the parser needs.

    EXAMPLES::

        sage: from sage_affeq._input.strings import _Value
        sage: (_Value(x) * _Value(2) - _Value(1)).expression
        2*x - 1
    """

    def __init__(self, value: Any) -> None:
        r"""
        Wrap ``value``.

        EXAMPLES::

            sage: from sage_affeq._input.strings import _Value
            sage: _Value(2).expression.parent()
            Symbolic Ring
        """
        self.expression = SR(value)

    def _apply(self, operation: Callable[..., Any], *others: _Value) -> _Value:
        r"""
        Apply ``operation`` to the wrapped expressions.

        EXAMPLES::

            sage: from sage_affeq._input.strings import _Value
            sage: _Value(x)._apply(operator.truediv, _Value(2)).expression
            1/2*x
        """
        return _Value(operation(self.expression, *(other.expression for other in others)))

    __add__ = partialmethod(_apply, operator.add)
    __sub__ = partialmethod(_apply, operator.sub)
    __mul__ = partialmethod(_apply, operator.mul)
    __truediv__ = partialmethod(_apply, operator.truediv)
    __neg__ = partialmethod(_apply, operator.neg)

    def __pow__(self, exponent: _Value) -> _Value:
        r"""
        Return the power, unless it would be huge.

        EXAMPLES::

            sage: from sage_affeq._input.strings import _Value
            sage: _Value(9)^_Value(9^9)
            Traceback (most recent call last):
            ...
            UnsupportedCurveError: the exponent 387420489 is too large (the limit on the degree is 10000); use a
            smaller one
        """
        size = _magnitude(exponent.expression)
        if size > 1 and size * len(str(self.expression)) > MAX_POWER_LENGTH:
            raise UnsupportedCurveError(
                f"the exponent {describe(exponent.expression)} is too large "
                f"(the limit on the degree is {MAX_DEGREE}); use a smaller one"
            )
        return self._apply(operator.pow, exponent)

    def factorial(self) -> _Value:
        r"""
        Return the factorial, which the parser asks for on meeting ``!``.

        EXAMPLES::

            sage: from sage_affeq._input.strings import _Value
            sage: _Value(4).factorial().expression
            24
        """
        return _call("factorial", self)


def _magnitude(expression: Any) -> Any:
    r"""
    Return the absolute value of a plain number, and zero for any other expression.

    EXAMPLES::

        sage: from sage_affeq._input.strings import _magnitude
        sage: _magnitude(SR(-3)), _magnitude(5*x)
        (3, 0)
    """
    if not expression.is_numeric():
        return 0
    number = expression.pyobject()
    return abs(number) if isinstance(number, int) else max(abs(number.real()), abs(number.imag()))


def _call(name: str, *arguments: _Value) -> _Value:
    r"""
    Apply the mathematical function that Sage knows as ``name``.

    EXAMPLES::

        sage: from sage_affeq._input.strings import _Value, _call
        sage: _call("ln", _Value(x)).expression
        log(x)
        sage: _call("load", _Value(x))
        Traceback (most recent call last):
        ...
        ValueError: unknown function 'load'; for a product, write load*(...)
    """
    function = getattr(sage.all, _ALIASES.get(name, name), None)
    if function is None or not (name in _WRAPPERS or issubclass(_class_of(function), Function)):
        raise ValueError(f"unknown function {name!r}; for a product, write {name}*(...)")
    expressions = [argument.expression for argument in arguments]
    if name not in _ELEMENTARY and any(_magnitude(x) > MAX_SPECIAL_ARGUMENT for x in expressions):
        raise UnsupportedCurveError(f"an argument of {name} is past the limit of {MAX_SPECIAL_ARGUMENT}")
    return _Value(function(*expressions))


def _class_of(x: Any) -> type:
    r"""
    Return the type of ``x``, looking through a lazy import.

    EXAMPLES::

        sage: from sage_affeq._input.strings import _class_of
        sage: from sage.misc.lazy_import import LazyImport
        sage: _class_of(LazyImport("math", "pi"))
        <class 'float'>
    """
    return type(loaded(x))


def _variable(symbols: Callable[[str], Any], parameter: str | None, name: str) -> _Value:
    r"""
    Return the constant or symbol called ``name``. The name of the parameter is never a constant.

    EXAMPLES::

        sage: from sage_affeq._input.strings import _variable
        sage: _variable(SR.symbol, None, "e").expression.is_symbol()
        False
        sage: _variable(SR.symbol, "e", "e").expression.is_symbol()
        True
    """
    if not name.isidentifier():
        raise ValueError(f"{name} is no variable; write a power with ^, as in t^2")
    if name != parameter:
        if _ALIASES.get(name, name) in _CONSTANTS:
            return _Value(getattr(sage.all, _ALIASES.get(name, name)))
        if name in _ELEMENTARY:
            raise ValueError(f"{name} needs parentheses, as in {name}(t)")
    return _Value(symbols(name))


def parse(text: str, symbols: Callable[[str], Any], parameter: str | None = None) -> Any:
    r"""
    Return the symbolic expression in ``text``, with ``symbols(name)`` for each variable.

    EXAMPLES::

        sage: from sage_affeq._input.strings import parse
        sage: parse("0.5t**2 + cos(pi*t)", SR.symbol)
        1/2*t^2 + cos(pi*t)
        sage: parse("t +", SR.symbol)
        Traceback (most recent call last):
        ...
        ValueError: cannot parse 't +'; write an expression such as '2*cos(t)^3'
    """
    parser = Parser(
        make_int=lambda digits: _Value(Integer(digits, 10)),
        make_float=lambda digits: _Value(read_real(create_RealNumber(digits))),
        make_var=partial(_variable, symbols, parameter),
        make_function=lambda name: partial(_call, name),
    )
    try:
        return parser.parse_expression(text).expression
    except (SyntaxError, TypeError, AttributeError):
        raise ValueError(f"cannot parse {describe(text)}; write an expression such as '2*cos(t)^3'") from None


def split(text: str) -> list[str] | None:
    r"""
    Return the components in the text of a whole curve, or ``None`` if it is no list or tuple.

    EXAMPLES::

        sage: from sage_affeq._input.strings import split
        sage: split("(log(t, 2), t)"), split("(t+1)^2, (t)"), split("[t]"), split("(t)")
        (['log(t, 2)', 't'], ['(t+1)^2', '(t)'], ['t'], None)
    """
    text = text.strip()
    enclosed = text[:1] + text[-1:] in ("()", "[]")
    for body in (text, text[1:-1]) if enclosed else (text,):
        cuts, depth = [-1], 0
        for position, character in enumerate(body):
            depth += (character in "([") - (character in ")]")
            if character == "," and depth == 0:
                cuts.append(position)
        if len(cuts) > 1 or (body is not text and (text[0] == "[" or not body.strip())):
            parts = [body[start + 1 : end].strip() for start, end in zip(cuts, [*cuts[1:], len(body)])]
            return parts if parts[-1] else parts[:-1]
    return None
