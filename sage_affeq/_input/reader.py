r"""
The entry points: choosing the shape and the parameter
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from numbers import Number
from typing import Any

from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import Element, Vector
from sage.symbolic.expression import Expression

from .._support.errors import MAX_DIMENSION, UnsupportedCurveError, check_size
from .cleaning import clean
from .constants import describe, exact_constant, exact_field
from .containers import unpack
from .expressions import to_symbolic
from .functions import ARGUMENT, Applied, apply, is_function
from .numeric import NumericFunction
from .rings import RING_ELEMENTS, Quotient, as_quotient, in_one_field, read_uniform, variables_of
from .symbols import USUAL_NAMES, StandIns, parameter_name

_UNDEFINED = re.compile("indeterminate|division by zero|undefined|pole|infinity", re.IGNORECASE)


def read_components(components: Any, parameter: Any = None) -> tuple[tuple[Any, ...], Any]:
    r"""
    Return the components and the parameter of a curve, in the algebraic or the symbolic shape.

    INPUT:

    - ``components`` -- a curve, as a user would type it
    - ``parameter`` -- a symbol, a ring generator, a SymPy symbol or a name;
      needed only where several variables occur

    EXAMPLES::

        sage: from sage_affeq._input import read_components
        sage: R.<u> = ZZ[]
        sage: components, parameter = read_components([u^2, 1/u, 0.5]); components
        (u^2, 1/u, 1/2)
        sage: parameter.parent()
        Univariate Polynomial Ring in u over Rational Field
        sage: read_components((sin, cos, lambda s: s/10.))
        ((sin(s), cos(s), 1/10*s), s)
        sage: read_components([x, NaN])
        Traceback (most recent call last):
        ...
        ValueError: component 2: NaN is not allowed; give a finite number
    """
    plain = isinstance(components, (list, tuple)) and 0 < len(components) <= MAX_DIMENSION
    items = components if plain else unpack(components)
    curve = None if items is None else read_uniform(items)
    if curve is not None and (parameter is None or parameter is curve[1]):
        return curve
    items, name = unpack(components) if plain else items, parameter_name(parameter)
    if items is None:
        return _graph(components, name)
    if curve is not None and name == curve[1].variable_name():
        return curve
    curve = _read_algebraic(items, name) or _read_symbolic(items, name)
    if not any(_varies(f, curve[1]) for f in curve[0]):
        raise _constant_error(name)
    return curve


def _varies(component: Any, parameter: Any) -> bool:
    r"""
    Return whether the parameter occurs in a component.

    EXAMPLES::

        sage: from sage_affeq._input.reader import _varies
        sage: _varies(sin(x), x), _varies(pi, x)
        (True, False)
    """
    if isinstance(parameter, Expression):
        return isinstance(component, NumericFunction) or component.has(parameter)
    return not (component.numerator().is_constant() and component.denominator().is_constant())


def _constant_error(name: str | None) -> ValueError:
    r"""
    Return the error for components in which the parameter does not occur.

    EXAMPLES::

        sage: from sage_affeq._input.reader import _constant_error
        sage: _constant_error("t")
        ValueError('all components are constant in t; at least one must depend on the parameter')
    """
    where = f" in {name}" if name else ""
    return ValueError(f"all components are constant{where}; at least one must depend on the parameter")


def _graph(function: Any, name: str | None) -> tuple[tuple[Any, ...], Any]:
    r"""
    Return the components and the parameter of the graph of a function or expression.

    EXAMPLES::

        sage: from sage_affeq._input.reader import _graph
        sage: _graph(sin, None), _graph(polygen(QQ, "u")^2, None), _graph(pi, "x")
        (((t, sin(t)), t), ((u, u^2), u), ((x, pi), x))
    """
    f, t = read_expression(function, name)
    if not (is_function(function) or _varies(f, t)) and (name is None or f.variables()):
        raise _constant_error(name)
    return (t if isinstance(t, Expression) else f.parent()(t), f), t


def read_expression(x: Any, parameter: Any = None) -> tuple[Any, Any]:
    r"""
    Return one function, and its parameter, as :func:`read_components` would.

    A constant is allowed and comes in the symbolic shape; its parameter is
    ``t`` unless another is named.

    EXAMPLES::

        sage: from sage_affeq._input import read_expression
        sage: read_expression(lambda u: 1 + cos(u)), read_expression(2.5)
        ((cos(u) + 1, u), (5/2, t))
    """
    name = parameter_name(parameter)
    (expression,), parameter = _read_algebraic([x], name) or _read_symbolic([x], name)
    return expression, parameter


def read_number(x: Any) -> Any:
    r"""
    Return one exact constant: a rational, an element of a number field, ``AA`` or ``QQbar``, or else of ``SR``.

    EXAMPLES::

        sage: from sage_affeq._input import read_number
        sage: read_number(0.1 + 0.2), read_number(0.5*pi), read_number("sqrt(2)"), read_number(AA(2).sqrt())
        (3/10, 1/2*pi, sqrt(2), 1.414213562373095?)
        sage: read_number(SR(2)).parent()
        Rational Field
    """
    if isinstance(x, (Integer, Rational, int)):
        check_size(x := Rational(x))
        return x
    if is_function(x):
        raise TypeError(f"{describe(x)} is a function; give a number")
    if _is_number(x):
        return exact_constant(x)
    if isinstance(x, RING_ELEMENTS):
        quotient = as_quotient(x)
        if exact_field(quotient.base) is not None and not variables_of([quotient]):
            return in_one_field([quotient], "t")[0][0](0)
    symbols = StandIns()
    (value,), _ = symbols.restore(_each(lambda item: clean(to_symbolic(item, symbols)), [x]), None)
    return QQ(value.pyobject()) if _is_rational(value) else value


def _is_number(x: Any) -> bool:
    r"""
    Return whether ``x`` is to be read, or refused, as a plain number.

    EXAMPLES::

        sage: from sage_affeq._input.reader import _is_number
        sage: [_is_number(x) for x in (float(1), AA(1), SR(1), "1")]
        [True, True, False, False]
    """
    if isinstance(x, Element):
        return not isinstance(x, (Expression, *RING_ELEMENTS))
    return isinstance(x, Number) and not hasattr(x, "_sage_")


def _is_rational(x: Any) -> bool:
    r"""
    Return whether ``x`` is a rational number wrapped in the symbolic ring.

    EXAMPLES::

        sage: from sage_affeq._input.reader import _is_rational
        sage: _is_rational(SR(1/2)), _is_rational(sqrt(2))
        (True, False)
    """
    return isinstance(x, Expression) and x.is_numeric() and isinstance(x.pyobject(), (Integer, Rational, int))


def _each(read: Callable[[Any], Any], items: Sequence[Any]) -> list[Any]:
    r"""
    Apply ``read`` to every item. If there are several, an error says which is at fault.

    EXAMPLES::

        sage: from sage_affeq._input.reader import _each
        sage: _each(lambda n: 1/n, [1, 0])
        Traceback (most recent call last):
        ...
        ValueError: component 2: a denominator is zero or a value is undefined; check the formula
    """
    results = []
    for position, item in enumerate(items, 1):
        prefix = f"component {position}: " if len(items) > 1 else ""
        try:
            results.append(read(item))
        except UnsupportedCurveError as error:
            raise UnsupportedCurveError(f"{prefix}{error}") from None
        except (TypeError, ValueError) as error:
            kind = TypeError if isinstance(error, TypeError) else ValueError
            raise kind(f"{prefix}{error}") from None
        except RecursionError:
            raise UnsupportedCurveError(f"{prefix}the expression is nested too deeply to convert; expand it") from None
        except (ArithmeticError, RuntimeError) as error:
            # Pynac reports undefined values, such as oo - oo, as plain RuntimeErrors.
            if isinstance(error, RuntimeError) and not _UNDEFINED.search(str(error)):
                raise
            raise ValueError(f"{prefix}a denominator is zero or a value is undefined; check the formula") from None
    return results


def _read_algebraic(items: Sequence[Any], name: str | None) -> tuple[tuple[Any, ...], Any] | None:
    r"""
    Return the algebraic shape, or ``None`` unless the items are ring elements in one variable, and numbers.

    EXAMPLES::

        sage: from sage_affeq._input.reader import _read_algebraic
        sage: R.<a, t> = QQ[]
        sage: _read_algebraic([1/t, 2], None), _read_algebraic([a/t, 2], "t")
        (((1/t, 2), t), None)
    """
    if not all(isinstance(x, RING_ELEMENTS) or _is_number(x) or _is_rational(x) for x in items):
        return None
    quotients = _each(
        lambda x: as_quotient(x) if isinstance(x, RING_ELEMENTS) else _constant_quotient(read_number(x)), items
    )
    names = variables_of(quotients)
    if len(names) != 1 or name not in (None, *names) or any(exact_field(q.base) is None for q in quotients):
        return None
    return in_one_field(quotients, names.pop())


def _constant_quotient(number: Any) -> Quotient:
    r"""
    Return an exact number as a rational function in no variables.

    EXAMPLES::

        sage: from sage_affeq._input.reader import _constant_quotient
        sage: _constant_quotient(1/2)
        Quotient(names=(), base=Rational Field, numerator={(): 1/2}, denominator={(): 1})
    """
    return Quotient((), number.parent(), {(): number}, {(): 1})


def _single(item: Any) -> Any:
    r"""
    Return a component as it is, unless it is a function that returned several.

    EXAMPLES::

        sage: from sage_affeq._input.reader import Applied, _single
        sage: _single(Applied((x, x), None))
        Traceback (most recent call last):
        ...
        TypeError: the function returns 2 values where one is wanted; give it alone, as the whole curve
    """
    if isinstance(item, Applied) and isinstance(item.value, (list, tuple, Vector)):
        raise TypeError(
            f"the function returns {len(item.value)} values where one is wanted; give it alone, as the whole curve"
        )
    return item


def _read_symbolic(items: Sequence[Any], name: str | None) -> tuple[tuple[Any, ...], Any]:
    r"""
    Return the symbolic shape.

    EXAMPLES::

        sage: from sage_affeq._input.reader import _read_symbolic
        sage: f(u) = u^2; g(v) = v^3
        sage: _read_symbolic([f, g], None), _read_symbolic([f, sin(x)], None)
        (((u^2, u^3), u), ((x^2, sin(x)), x))
    """
    symbols = StandIns()
    items = _each(lambda x: apply(x) if is_function(x) else x, items)
    items = _each(_single, items)
    values = [x.value if isinstance(x, Applied) else x for x in items]
    expressions = _each(
        lambda x: ARGUMENT if isinstance(x, NumericFunction) else clean(to_symbolic(x, symbols, name)), values
    )
    bound = [f for x, f in zip(items, expressions) if isinstance(x, Applied)]
    if name is None:
        name = _choose_parameter(
            symbols.names_in([f for x, f in zip(items, expressions) if not isinstance(x, Applied)]),
            [x.name for x in items if isinstance(x, Applied) and x.name],
            symbols.names_in(bound),
        )
    if bound:
        expressions = [f.subs({ARGUMENT: symbols(name)}) for f in expressions]
    restored, parameter = symbols.restore(expressions, name)
    return tuple(x if isinstance(x, NumericFunction) else f for x, f in zip(values, restored)), parameter


def _choose_parameter(free: set[str], arguments: Sequence[str], constants: set[str]) -> str:
    r"""
    Return the name of the parameter where the user gave none.

    INPUT:

    - ``free`` -- the symbols in the components that are expressions
    - ``arguments`` -- the argument names of the components that are functions
    - ``constants`` -- the other symbols in those functions

    EXAMPLES::

        sage: from sage_affeq._input.reader import _choose_parameter
        sage: _choose_parameter({"a", "s"}, ["s"], set()), _choose_parameter(set(), [], {"t"})
        ('s', 't_')
        sage: _choose_parameter({"a", "theta"}, [], set())
        'theta'
        sage: _choose_parameter({"s", "t"}, [], set())
        Traceback (most recent call last):
        ...
        ValueError: any of s, t could be the parameter; name it, as in ParametricCurve(components, parameter=t)
    """
    candidates = sorted(free.intersection(arguments) or free - constants)
    usual = [name for name in candidates if name in USUAL_NAMES]
    if len(usual) == 1:
        return usual[0]
    if len(candidates) > 1:
        example = "t" if "t" in candidates else candidates[-1]
        raise ValueError(
            f"any of {', '.join(candidates)} could be the parameter; "
            f"name it, as in ParametricCurve(components, parameter={example})"
        )
    if candidates:
        return candidates[0]
    name = next((argument for argument in arguments if argument not in constants), "t")
    while name in constants:
        name += "_"
    return name
