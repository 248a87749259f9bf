r"""
Sage's ``piecewise`` and ``cases``, taken apart

The other modules never see these two, whose operands are no expressions.
"""

from __future__ import annotations

import operator
from collections.abc import Iterator, Sequence
from typing import Any

from sage.all import SR, Expression
from sage.rings.infinity import AnInfinity

from ..._input.cleaning import clean
from ..._input.coordinates import held
from ..._input.parts import Formula
from ..._numbers.reading import function_name
from .atoms import nodes, rewritten
from .plain import Range, plain
from .points import compare, literal, shown

_NAMES = ("piecewise", "cases")
# The signs of the left side minus the right side at which a relation holds.
_HOLDS = {
    operator.lt: (-1,),
    operator.le: (-1, 0),
    operator.gt: (1,),
    operator.ge: (0, 1),
    operator.eq: (0,),
    operator.ne: (-1, 1),
}
# The ends of a range, as they were given, and a value on it.
Case = tuple[Any, Any, Expression]


def first_cases(components: Sequence[Any]) -> Expression | None:
    r"""
    Return an outermost ``piecewise`` or ``cases`` in some components, or ``None`` if they hold none.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.cases import first_cases
        sage: first_cases([x, 2*cases([(x < 0, x)])]).operator(), first_cases([x, 1])
        (cases, None)
    """
    parts = (x for f in components if isinstance(f, Expression) for x in nodes(SR(f)))
    return next((x for x in parts if function_name(x) in _NAMES), None)


def _intervals(node: Expression, a: Any, b: Any) -> Iterator[Case]:
    r"""
    Yield the pieces of a ``piecewise`` function that meet the range between two ends, cut to it.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.cases import _intervals
        sage: list(_intervals(piecewise([((0, 1), x), ((1, pi), 2 - x)]), 1/2, oo))
        [(1/2, 1, x), (1, pi, -x + 2)]
    """
    for domain, value in node.items():
        for part in domain:
            low, high = (x if isinstance(x, AnInfinity) else held(SR(x)) for x in (part.lower(), part.upper()))
            low = low if compare(literal(low), literal(a)) > 0 else a
            high = high if compare(literal(high), literal(b)) < 0 else b
            if compare(literal(low), literal(high)) < 0:
                yield low, high, SR(value)


def _conditions(cases: Sequence[Expression], t: Expression, a: Any, b: Any) -> Iterator[Case]:
    r"""
    Yield the ranges between two ends on which each of some pairs ``(condition, value)`` is the first that holds.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.cases import _conditions
        sage: list(_conditions(cases([(x^2 < 1, x), (x > 0, 1)]).operands()[0].operands(), x, -oo, oo))
        [(-1, 1, x), (1, +Infinity, 1)]
    """
    if not cases:
        return
    condition, value = cases[0].operands()
    if not condition.is_relational():
        yield from _conditions(cases[1:], t, a, b) if condition.is_trivial_zero() else [(a, b, value)]
        return
    over = Range(t, literal(a), literal(b))
    for whole, (u, v) in plain(clean(condition.lhs() - condition.rhs()), over):
        for part, sign in whole.signs(u) if whole.vanishes(v) else ():
            low, high = a if part.a is over.a else shown(part.a), b if part.b is over.b else shown(part.b)
            holds = sign in _HOLDS[condition.operator()]
            yield from [(low, high, value)] if holds else _conditions(cases[1:], t, low, high)


def unfolded(formula: Formula) -> list[Formula]:
    r"""
    Return formulas without ``piecewise`` and ``cases`` that trace the same points as one with them.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.cases import Formula, unfolded
        sage: f = piecewise([((0, 1), x), ((1, 2), 2 - x)])
        sage: [(part.components, part.start, part.end) for part in unfolded(Formula((x, 3*f), x, -oo, oo))]
        [((x, 3*x), 0, 1), ((x, -3*x + 6), 1, 2)]
    """
    components, t, a, b = formula
    node = first_cases(components)
    if node is None:
        return [formula]
    if function_name(node) == "cases":
        found = _conditions(node.operands()[0].operands(), t, a, b)
    elif str(node.operands()[1]) == str(t):
        found = _intervals(node, a, b)
    else:
        raise ValueError(f"a piecewise function is in {node.operands()[1]}, and the parameter is {t}; write it in {t}")
    parts = []
    for low, high, value in found:

        def change(x: Expression, value: Expression = value) -> Expression | None:
            return (value if str(x) == str(node) else x) if function_name(x) in _NAMES else None

        changed = tuple(rewritten(SR(f), change) if isinstance(f, Expression) else f for f in components)
        parts += unfolded(Formula(changed, t, low, high))
    return parts
