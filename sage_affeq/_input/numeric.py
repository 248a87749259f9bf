r"""
Components that have values but no formula

A Python function that cannot be applied to a symbol is kept, and called on floats. Transforming or reparametrizing its
curve composes it with formulas.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import isfinite, nan
from typing import Any

from sage.rings.complex_double import CDF
from sage.symbolic.expression import Expression
from sage.symbolic.ring import SR


@dataclass(frozen=True)
class Written:
    r"""
    A symbolic ``expression`` as a function of floats, one for each of its ``arguments``.

    EXAMPLES::

        sage: from sage_affeq._input.numeric import Written
        sage: Written(x^2 + 1, (x,))(0.5r)
        1.25
    """

    expression: Any
    arguments: tuple[Any, ...]

    def __call__(self, *values: float) -> Any:
        r"""
        Return the value, as a complex double.

        EXAMPLES::

            sage: from sage_affeq._input.numeric import Written
            sage: Written(x + pi, (x,))(0.0r)
            3.141592653589793
        """
        return CDF(self.expression.subs(dict(zip(self.arguments, values))))

    def __eq__(self, other: object) -> bool:
        r"""
        Return whether two formulas are written alike, without asking the symbolic ring to prove anything.

        EXAMPLES::

            sage: from sage_affeq._input.numeric import Written
            sage: Written(2*x, (x,)) == Written(x + x, (x,))
            True
        """
        return isinstance(other, Written) and repr(self) == repr(other)

    def __hash__(self) -> int:
        r"""
        Return a hash.

        EXAMPLES::

            sage: from sage_affeq._input.numeric import Written
            sage: hash(Written(2*x, (x,))) == hash(Written(x + x, (x,)))
            True
        """
        return hash(repr(self))


@dataclass(frozen=True)
class NumericFunction:
    r"""
    A real function of one float, whose value is NaN where it is undefined or not real.

    INPUT:

    - ``outer`` -- a Python function, or a :class:`Written` formula
    - ``inner`` -- the functions whose values are its arguments; if there are none, it takes the float itself
    - ``index`` -- the entry to take, if it returns a point

    EXAMPLES::

        sage: import math
        sage: from sage_affeq._input.numeric import NumericFunction
        sage: f = NumericFunction(math.sqrt); f(4), f(-1)
        (2.0, nan)
    """

    outer: Callable[..., Any]
    inner: tuple[NumericFunction, ...] = ()
    index: int | None = None

    def __call__(self, x: Any) -> float:
        r"""
        Return the value at a real number.

        EXAMPLES::

            sage: from sage_affeq._input.numeric import NumericFunction
            sage: NumericFunction(lambda s: (s, 1/s), index=1)(4)
            0.25
        """
        arguments = [f(x) for f in self.inner] or [float(x)]
        if not all(map(isfinite, arguments)):
            return nan
        try:
            value = self.outer(*arguments)
            z = complex(value if self.index is None else value[self.index])
        except (ArithmeticError, ValueError):
            return nan
        return z.real if isfinite(z.real) and abs(z.imag) <= 1e-12 * abs(z.real) else nan

    def symbolic(self, t: Any) -> Any:
        r"""
        Return an expression in ``t`` that prints as this function, with a symbol for each call of Python.

        EXAMPLES::

            sage: import math
            sage: from sage_affeq._input.numeric import NumericFunction
            sage: NumericFunction(math.cos).symbolic(x), NumericFunction(lambda s: (s, s), index=0).symbolic(x)
            (math.cos(x), <lambda>(x)[0])
        """
        arguments = [f.symbolic(t) for f in self.inner] or [t]
        if isinstance(self.outer, Written):
            return self.outer.expression.subs(dict(zip(self.outer.arguments, arguments)))
        module = "math." if getattr(self.outer, "__module__", None) == "math" else ""
        name = module + getattr(self.outer, "__name__", type(self.outer).__name__)
        entry = "" if self.index is None else f"[{self.index}]"
        return SR.symbol(f"{name}({arguments[0]}){entry}")


def is_numeric(components: Sequence[Any]) -> bool:
    r"""
    Return whether one of some components has no formula.

    EXAMPLES::

        sage: from sage_affeq._input.numeric import NumericFunction, is_numeric
        sage: is_numeric([x, x^2]), is_numeric([x, NumericFunction(abs)])
        (False, True)
    """
    return any(isinstance(x, NumericFunction) for x in components)


def _written(expression: Any, arguments: Sequence[Any]) -> Written:
    r"""
    Return a formula as a function, or refuse one with a symbolic constant.

    EXAMPLES::

        sage: from sage_affeq._input.numeric import _written
        sage: _written(var("a")*x, [x])
        Traceback (most recent call last):
        ...
        ValueError: a Python function of numbers cannot be combined with the symbolic constant a;
        put a number in its place
    """
    if names := sorted(set(map(str, expression.variables())) - set(map(str, arguments))):
        raise ValueError(
            f"a Python function of numbers cannot be combined with the symbolic constant {names[0]}; "
            "put a number in its place"
        )
    return Written(expression, tuple(arguments))


def as_numeric(component: Any, t: Any) -> NumericFunction:
    r"""
    Return a component, which may be an expression in ``t``, as a function of floats.

    EXAMPLES::

        sage: from sage_affeq._input.numeric import as_numeric
        sage: as_numeric(x^2, x)(3)
        9.0
    """
    return NumericFunction(_written(component, [t])) if isinstance(component, Expression) else component


def composed(component: Any, t: Any, inner: Any) -> Any:
    r"""
    Return a component with ``inner`` in place of its parameter ``t``.

    Either may lack a formula; then ``inner`` has at most one variable.

    EXAMPLES::

        sage: import math
        sage: from sage_affeq._input.numeric import NumericFunction, composed
        sage: composed(NumericFunction(math.sqrt), x, x + 1)(3), composed(x^2, x, x + 1)
        (2.0, (x + 1)^2)
    """
    if not is_numeric([component, inner]):
        return component.subs({t: inner})
    if isinstance(inner, Expression):
        if inner.is_symbol():
            return component
        inner = as_numeric(inner, t if inner.has(t) else inner.variables()[0])
    outer = as_numeric(component, t)
    return NumericFunction(outer.outer, tuple(composed(f, t, inner) for f in outer.inner) or (inner,), outer.index)


def combined(components: Sequence[Any], t: Any, combine: Callable[[list[Any]], Sequence[Any]]) -> list[Any]:
    r"""
    Return the components that ``combine``, which does symbolic arithmetic, makes of some that may lack a formula.

    EXAMPLES::

        sage: import math
        sage: from sage_affeq._input.numeric import NumericFunction, combined
        sage: f, g = combined([x, NumericFunction(math.sqrt)], x, lambda p: [2*p[0], p[0] + p[1]])
        sage: f, g.symbolic(x), g(4)
        (2*x, math.sqrt(x) + x, 6.0)
    """
    slots = {k: SR.symbol(f"_value_{k}") for k, x in enumerate(components) if isinstance(x, NumericFunction)}
    results = []
    for formula in combine([slots.get(k, x) for k, x in enumerate(components)]):
        used = [k for k, slot in slots.items() if formula.has(slot)]
        if used:
            inner = (as_numeric(t, t), *(components[k] for k in used))
            formula = NumericFunction(_written(formula, [t, *map(slots.get, used)]), inner)
        results.append(formula)
    return results
