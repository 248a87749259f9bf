r"""
Operations on components in the ring that they were typed in

Where that ring cannot hold the result, they pass to the symbolic ring.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import Any

from sage.all import SR
from sage.structure.element import Element

from ..._input.numeric import NumericFunction, composed, is_numeric
from ..._input.symbols import free_symbol
from ..._numbers.reading import constant
from ..._numbers.showing import expression


def _symbolic_number(x: Any) -> Any:
    r"""
    Return a number as a symbolic expression.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.typed import _symbolic_number
        sage: _symbolic_number(AA(2).sqrt()), _symbolic_number(pi)
        (sqrt(2), pi)
    """
    return SR(x) if isinstance(x, Element) and not x.parent().is_exact() else expression(constant(x))


def symbolic(components: Sequence[Any], parameter: Any) -> tuple[list[Any], Any]:
    r"""
    Return components and their parameter in the symbolic ring.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.typed import symbolic
        sage: t = QuadraticField(2)["t"].fraction_field().gen()
        sage: symbolic([t.base_ring().gen() / t], t)
        ([sqrt(2)/t], t)
    """
    if parameter.parent() is SR:
        return list(components), parameter
    t = SR.symbol(str(parameter))

    def polynomial(f: Any) -> Any:
        return sum((_symbolic_number(c) * t**k for k, c in f.dict().items()), SR(0))

    return [polynomial(x.numerator()) / polynomial(x.denominator()) for x in components], t


def free_parameter(parameter: Any, taken: Collection[str]) -> Any:
    r"""
    Return the parameter itself or, if something is assumed about it, a symbol for it whose name is not ``taken``.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.typed import free_parameter
        sage: with assuming(x, "integer"):
        ....:     free_parameter(x, []), free_parameter(polygen(QQ), [])
        (x_, x)
    """
    if parameter.parent() is not SR or str(t := free_symbol(str(parameter), taken)) == str(parameter):
        return parameter
    return t


def unconstrained(components: Sequence[Any], parameter: Any, taken: Collection[str]) -> tuple[Sequence[Any], Any]:
    r"""
    Return components in their :func:`free_parameter`, and that.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.typed import unconstrained
        sage: p = [sin(pi*x)]
        sage: with assuming(x, "integer"):
        ....:     unconstrained(p, x, [])
        ([sin(pi*x_)], x_)
    """
    t = free_parameter(parameter, taken)
    return components if t is parameter else substituted(components, parameter, t), t


def are_alike(first: Sequence[Any], parameter: Any, second: Sequence[Any], other: Any) -> bool:
    r"""
    Return whether two lists of components are the same fractions, or the same symbolic expressions.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.typed import are_alike
        sage: are_alike([x, x^2], x, [x, x*x], x), are_alike([x, x^2], x, [-x, x^2], x)
        (True, False)
    """
    if (parameter.parent() is SR) != (other.parent() is SR):
        return False
    if is_numeric([*first, *second]):
        pairs = zip(first, second)
        return all(type(x) is type(y) and x == y if is_numeric([x, y]) else x.is_trivially_equal(y) for x, y in pairs)
    if parameter.parent() is SR:
        return all((x - y).is_trivial_zero() for x, y in zip(first, second))
    return all(x == y for x, y in zip(first, second))


def substituted(components: Sequence[Any], parameter: Any, value: Any) -> list[Any]:
    r"""
    Return the components with a number or a function in place of the parameter.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.typed import substituted
        sage: t = QQ["t"].fraction_field().gen()
        sage: substituted([1/t, t^2], t, 2), substituted([1/t, t^2], t, sin(x))
        ([1/2, 4], [1/sin(x), sin(x)^2])
    """
    is_formula = not isinstance(value, NumericFunction)
    if parameter.parent() is not SR and is_formula and getattr(value, "parent", lambda: None)() is not SR:
        try:
            return [x.numerator()(value) / x.denominator()(value) for x in components]
        except TypeError:
            pass
    components, t = symbolic(components, parameter)
    if hasattr(value, "parent") and hasattr(value.parent(), "ring") and value.parent() is not SR:
        (value,), _ = symbolic([value], value.parent().ring().gen())
    return [composed(x, t, value) for x in components]


def graph_parameter(components: Sequence[Any], parameter: Any) -> tuple[int, Any, Any] | None:
    r"""
    Return `(k, a, b)` for the first component that is `at + b` with `a \neq 0`, or ``None`` if there is none.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.typed import graph_parameter
        sage: graph_parameter([x^2, 2*x + 1], x), graph_parameter([x^2, sin(x)], x)
        ((1, 2, 1), None)
    """
    components, t = symbolic(components, parameter)
    for k, x in enumerate(components):
        if x.is_polynomial(t) and not (slope := x.derivative(t)).has(t) and constant(slope):
            return k, slope, x.subs({t: 0})
    return None


def combined(components: Sequence[Any], parameter: Any, rows: Sequence[Sequence[Any]]) -> list[Any]:
    r"""
    Return affine combinations of the components; each row has its constant term last.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.typed import combined
        sage: t = QQ["t"].fraction_field().gen()
        sage: combined([t, t^2], t, [[2, 1, 5]]), combined([t, t^2], t, [[pi, 0, 5]])
        ([t^2 + 2*t + 5], [pi*t + 5])
    """
    if parameter.parent() is not SR and all(c.parent().is_exact() for row in rows for c in row):
        try:
            return [sum(c * x for c, x in zip(row, [*components, parameter**0])) for row in rows]
        except TypeError:
            pass
    components, _ = symbolic(components, parameter)
    return [sum(_symbolic_number(c) * x for c, x in zip(row, [*components, 1])) for row in rows]
