r"""
Symbols: their names, and keeping assumptions away from them

Sage evaluates ``sin(2*pi*t)`` to zero as soon as it is built, if ``t`` was
assumed to be an integer. So a curve is built on stand-ins about which nothing
is assumed, and gets the user's symbols back at the end.
"""

from __future__ import annotations

import keyword
import re
import sys
from collections.abc import Collection, Sequence
from contextlib import suppress
from typing import Any

from sage.structure.element import Element
from sage.symbolic.assumptions import assumptions
from sage.symbolic.expression import Expression
from sage.symbolic.ring import SR

from .constants import describe
from .rings import RING_ELEMENTS

USUAL_NAMES = ("t", "theta", "phi", "s", "u", "v", "w", "x", "y", "z")


def is_sympy(x: Any, *class_names: str) -> bool:
    r"""
    Return whether ``x`` belongs to one of the named SymPy classes, without importing SymPy.

    EXAMPLES::

        sage: from sage_affeq._input.symbols import is_sympy
        sage: import sympy
        sage: is_sympy(sympy.Symbol("s"), "Symbol"), is_sympy(x, "Symbol")
        (True, False)
    """
    sympy = sys.modules.get("sympy")
    return sympy is not None and any(isinstance(x, getattr(sympy, name)) for name in class_names)


def valid_name(name: str) -> str:
    r"""
    Turn the name of a SymPy symbol, which may be any text, into one that Sage accepts.

    EXAMPLES::

        sage: from sage_affeq._input.symbols import valid_name
        sage: valid_name("t"), valid_name(r"\theta"), valid_name("lambda")
        ('t', 'theta', 'lambda_')
    """
    name = re.sub(r"\W", "_", name.lstrip("\\"))
    if keyword.iskeyword(name):
        return name + "_"
    return name if name.isidentifier() else "t" + name


def parameter_name(parameter: Any) -> str | None:
    r"""
    Return the name of a symbol, ring generator, SymPy symbol or name; ``None`` stays ``None``.

    EXAMPLES::

        sage: from sage_affeq._input.symbols import parameter_name
        sage: parameter_name(x), parameter_name(QQ["u"].gen()), parameter_name("s")
        ('x', 'u', 's')
        sage: parameter_name(2*x)
        Traceback (most recent call last):
        ...
        TypeError: the parameter must be a variable or its name, not 2*x
    """
    if parameter is None:
        return None
    if isinstance(parameter, Expression):
        if parameter.is_symbol():
            return str(SR(parameter))
    elif isinstance(parameter, (str, *RING_ELEMENTS)):
        name = str(parameter).strip()
        if name.isidentifier():
            return name
    elif is_sympy(parameter, "Symbol"):
        return valid_name(parameter.name)
    raise TypeError(f"the parameter must be a variable or its name, not {describe(parameter)}")


def is_constrained(symbol: Any) -> bool:
    r"""
    Return whether anything is assumed about ``symbol``.

    EXAMPLES::

        sage: from sage_affeq._input.symbols import is_constrained
        sage: is_constrained(x)
        False
        sage: with assuming(x > 0):
        ....:     is_constrained(x)
        True
    """
    return symbol.is_real() or symbol.is_integer() or any(fact.has(symbol) for fact in assumptions())


def free_symbol(name: str, taken: Collection[str], suffix: str = "_") -> Any:
    r"""
    Return the symbol ``name``, lengthened by a suffix until it is not ``taken`` and nothing is assumed about it.

    EXAMPLES::

        sage: from sage_affeq._input.symbols import free_symbol
        sage: with assuming(x > 0):
        ....:     free_symbol("x", ["x_"]), free_symbol("y", [])
        (x__, y)
    """
    while name in taken or is_constrained(SR.symbol(name)):
        name += suffix
    return SR.symbol(name)


def renamed(expressions: Sequence[Any], stand_in: Any, name: str) -> tuple[tuple[Any, ...], Any]:
    r"""
    Return expressions with the symbol ``name`` for a stand-in, and that symbol; unless assumptions would change them.

    EXAMPLES::

        sage: from sage_affeq._input.symbols import renamed
        sage: y = SR.symbol("y")
        sage: with assuming(x, "integer"):
        ....:     renamed([sin(y)], y, "x"), renamed([sin(pi*y)], y, "x")
        (((sin(x),), x), ((sin(pi*y),), y))
    """
    if str(stand_in) != name:
        symbol = SR.symbol(name)
        # A denominator may vanish under the assumptions.
        with suppress(ArithmeticError, RuntimeError, ValueError):
            found = tuple(f.subs({stand_in: symbol}) if isinstance(f, Element) else f for f in expressions)
            if all(g is f or g.subs({symbol: stand_in}).is_trivially_equal(f) for f, g in zip(expressions, found)):
                return found, symbol
    return tuple(expressions), stand_in


class StandIns:
    r"""
    The symbols of one curve, by name. One about which nothing is assumed stands for itself.

    EXAMPLES::

        sage: from sage_affeq._input.symbols import StandIns
        sage: with assuming(x > 0):
        ....:     StandIns()("x"), StandIns()("y")
        (x_, y)
    """

    def __init__(self) -> None:
        r"""
        Start with no symbols.

        EXAMPLES::

            sage: from sage_affeq._input.symbols import StandIns
            sage: StandIns()._symbols
            {}
        """
        self._symbols: dict[str, Any] = {}

    def __call__(self, name: str) -> Any:
        r"""
        Return the symbol that stands for ``name``; different names get different symbols.

        EXAMPLES::

            sage: from sage_affeq._input.symbols import StandIns
            sage: symbols = StandIns()
            sage: with assuming(x > 0):
            ....:     symbols("x"), symbols("x_")
            (x_, x__)
        """
        if name not in self._symbols:
            self._symbols[name] = free_symbol(name, {str(symbol) for symbol in self._symbols.values()})
        return self._symbols[name]

    def names_in(self, expressions: Sequence[Any]) -> set[str]:
        r"""
        Return the user's names for the stand-ins that occur in ``expressions``.

        EXAMPLES::

            sage: from sage_affeq._input.symbols import StandIns
            sage: symbols = StandIns()
            sage: a, b = symbols("a"), symbols("b")
            sage: symbols.names_in([a^2, SR(1)])
            {'a'}
        """
        return {name for name, symbol in self._symbols.items() if any(f.has(symbol) for f in expressions)}

    def restore(self, expressions: Sequence[Any], name: str | None) -> tuple[tuple[Any, ...], Any]:
        r"""
        Put the user's symbols back, and return the expressions and the parameter, which is called ``name``.

        The parameter keeps its stand-in if an assumption would change the curve.

        EXAMPLES::

            sage: from sage_affeq._input.symbols import StandIns
            sage: symbols = StandIns()
            sage: with assuming(x, "integer"):
            ....:     s = symbols("x")
            ....:     symbols.restore([sin(s)], "x"), symbols.restore([sin(pi*s)], "x")
            (((sin(x),), x), ((sin(pi*x_),), x_))
        """
        parameter = None if name is None else self(name)
        moved = {key: symbol for key, symbol in self._symbols.items() if str(symbol) != key}
        constants = {symbol: SR.symbol(key) for key, symbol in moved.items() if key != name}
        if name in moved and str(parameter) in self._symbols:
            # The stand-in's name is that of a constant, which is about to get it back.
            constants[parameter] = SR.symbol(name)
            parameter = constants[parameter]
        elif name in moved:
            expressions, parameter = renamed(expressions, parameter, name)
        return tuple(f.subs(constants) if constants else f for f in expressions), parameter
