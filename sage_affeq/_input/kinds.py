r"""
Telling apart the things that may be given as arcs: ranges, graphs, points and lists of pieces
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from math import inf
from operator import eq
from typing import Any

from sage.all import SR, Expression, oo
from sage.rings.infinity import AnInfinity
from sage.structure.element import Element, Vector

from .constants import describe
from .coordinates import held, is_point, read_numbers
from .rings import RING_ELEMENTS
from .symbols import parameter_name


def read_end(x: Any) -> Any:
    r"""
    Return one end of a range, as an infinity of Sage's or as a number.

    EXAMPLES::

        sage: from sage_affeq._input.kinds import read_end
        sage: read_end(float("-inf")), read_end(SR(oo)), read_end(pi)
        (-Infinity, +Infinity, pi)
    """
    if isinstance(x, Expression):
        return oo if x.is_positive_infinity() else -oo if x.is_negative_infinity() else held(x)
    with suppress(ArithmeticError, TypeError, ValueError):
        if isinstance(x, (float, AnInfinity)) or hasattr(x, "is_positive_infinity"):
            x = {inf: oo, -inf: -oo}.get(float(x), x)
    return x if x is oo or x is -oo else held(x)


def read_weights(given: Any, count: int) -> tuple[Any, ...]:
    r"""
    Return the weights of so many points.

    EXAMPLES::

        sage: from sage_affeq._input.kinds import read_weights
        sage: read_weights([1, sqrt(2)], 2)
        (1, sqrt(2))
    """
    weights = tuple(read_numbers(given, "weights"))
    if len(weights) != count:
        raise ValueError(f"{count} points need {count} weights, not {len(weights)}")
    return weights


def is_ranged(given: Any) -> bool:
    r"""
    Return whether something is a pair of a curve and a range ``(t, a, b)``.

    EXAMPLES::

        sage: from sage_affeq._input.kinds import is_ranged
        sage: is_ranged(([x, x^2], (x, 0, 1))), is_ranged([(0, 0, 0), (x, 0, 1)])
        (True, False)
    """
    if not isinstance(given, (list, tuple)) or len(given) != 2 or is_point(given[0]):
        return False
    if isinstance(given[1], (list, tuple)) and len(given[1]) == 3:
        with suppress(TypeError):
            name = parameter_name(given[1][0])
            return not any(name in [str(v) for v in x.variables()] for x in given[1][1:] if hasattr(x, "variables"))
    return False


def is_one_piece(items: Sequence[Any]) -> bool:
    r"""
    Return whether a list is a piece, rather than a list of pieces: points, components, or a curve with its range.

    EXAMPLES::

        sage: from sage_affeq._input.kinds import is_one_piece
        sage: is_one_piece([(0, 0), (1, 2)]), is_one_piece([x, abs(x)]), is_one_piece([[x, 0], [0, x]])
        (True, True, False)
    """
    if not items or is_ranged(items) or are_points(items):
        return bool(items)
    first = items[0]
    return isinstance(first, (Expression, str, *RING_ELEMENTS)) or is_point([first]) or is_hidden(first)


def are_points(items: Sequence[Any]) -> bool:
    r"""
    Return whether a list is one of points. They may hold symbols, if one of the first few holds none.

    EXAMPLES::

        sage: from sage_affeq._input.kinds import are_points
        sage: are_points([(x, 0), (1, 2)]), are_points([(x, 0), (0, x)])
        (True, False)
    """
    return is_point(items[0]) or (isinstance(items[0], (list, tuple, Vector)) and any(map(is_point, items[1:4])))


def graph(given: Any, parameter: Any) -> Any:
    r"""
    Return the components of an equation ``y == f(x)`` whose right side holds the parameter, and anything else as it is.

    EXAMPLES::

        sage: from sage_affeq._input.kinds import graph
        sage: y = var("y")
        sage: graph(y == abs(x), None), graph(x == y^2, y), graph([x, 1], x)
        ([x, abs(x)], [y^2, y], [x, 1])
        sage: graph(x^2 + y^2 == 1, x)
        Traceback (most recent call last):
        ...
        TypeError: a range needs a parametrization or an equation y == f(x); solve x^2 + y^2 == 1 for one variable
    """
    if not isinstance(given, Expression) or not given.is_relational():
        return given
    name = parameter_name(parameter)
    for y, f in ((given.lhs(), given.rhs()), (given.rhs(), given.lhs())):
        names = [str(v) for v in f.variables()]
        if name is None and len(names) > 1:
            names = [v for v in names if v in ("x", "y")]
        if given.operator() is eq and y.is_symbol() and not f.has(y) and str(y) != name and (name or len(names) == 1):
            x = SR.symbol(name or names[0])
            return [f, x] if (str(y), str(x)) == ("x", "y") else [x, f]
    raise TypeError(
        f"a range needs a parametrization or an equation y == f(x); solve {describe(given)} for one variable"
    )


def is_hidden(given: Any) -> bool:
    r"""
    Return whether something may hold formulas that are no symbolic expressions yet, as a function or SymPy's do.

    EXAMPLES::

        sage: from sage_affeq._input.kinds import is_hidden
        sage: is_hidden(lambda u: abs(u)), is_hidden(x), is_hidden(polygen(QQ))
        (True, False, False)
    """
    if type(given).__module__.startswith("sympy"):
        return True
    return callable(given) and not isinstance(given, Element) and not hasattr(given, "ambient_dimension")
