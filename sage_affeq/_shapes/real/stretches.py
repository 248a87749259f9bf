r"""
The stretches on which a curve's formula is real and analytic
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.all import SR, Expression, pi

from ..._input.parts import Formula
from ..._numbers.constant import Constant, I
from ..._numbers.reading import CIRCULAR, constant, function_name
from ..parametric import typed
from .atoms import nodes
from .functions import SWITCHES
from .plain import Range, jointly
from .points import compare, end, shown
from .zeros import common_step, real_roots

_CHANGES = SWITCHES | {"piecewise", "cases"}


def has_switch(components: Sequence[Any]) -> bool:
    r"""
    Return whether some expressions hold ``abs``, ``max``, ``piecewise`` or the like, of something with a symbol in it.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.stretches import has_switch
        sage: has_switch([x, log(abs(x))]), has_switch([x, abs(pi - 4)*x])
        (True, False)
    """
    parts = (x for f in components if isinstance(f, Expression) for x in nodes(SR(f)))
    return any(function_name(x) in _CHANGES and x.variables() for x in parts)


def period(components: Sequence[Expression], t: Expression) -> Constant | None:
    r"""
    Return a period of some expressions in which ``t`` stands only in commensurable sines and the like, or ``None``.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.stretches import period, shown
        sage: shown(period([tan(x/2), exp(cos(x))], x)), period([x, sin(x)], x)
        (4*pi, None)
    """
    arguments, stack = [], list(components)
    while stack:
        f = stack.pop()
        if not f.has(t):
            continue
        if f.is_symbol():
            return None
        name = function_name(f)
        if name in CIRCULAR and CIRCULAR[name][0] is I and f.operands()[0].is_polynomial(t):
            arguments.append(f.operands()[0])
        else:
            stack += f.operands()
    step = common_step(arguments, t)
    return constant(2 * pi) / step if step and not step.is_symbolic() else None


def _one_period(components: Sequence[Expression], over: Range) -> Range:
    r"""
    Return a bounded range that gives the same points as an unbounded one, if the components are periodic and smooth.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.stretches import Range, _one_period
        sage: _one_period([tan(x), sec(x)], Range(x, -oo, oo))
        Range(t=x, a=0, b=~(6.283...+0i))
    """
    if (isinstance(over.a, Constant) and isinstance(over.b, Constant)) or has_switch(components):
        return over
    length = period(components, over.t)
    return over if length is None else Range(over.t, end(0), length)


def stretches(formula: Formula, poles: bool = True) -> list[Formula]:
    r"""
    Return formulas whose points have the same closure as the real points of one formula, but for isolated points.

    On the open range of each, every part of the components is real and analytic, every root and logarithm has a
    positive argument, and the components are not all constant. There is no ``abs``, ``max`` or the like. The ranges are
    disjoint and increase. For a periodic formula one period may stand for an unbounded range.

    INPUT:

    - ``formula`` -- with exact components, in a fraction field or the symbolic ring, and exact or infinite ends
    - ``poles`` -- if false, a stretch may hold poles, and is not cut at them unless something else changes there

    EXAMPLES::

        sage: from sage_affeq._shapes.real.stretches import Formula, stretches
        sage: for part in stretches(Formula((x, log(abs(x))), x, -oo, 1)):
        ....:     print(part.components, part.start, part.end)
        (x, log(-x)) -Infinity 0
        (x, log(x)) 0 1
        sage: [part[2:] for part in stretches(Formula((x, sqrt(x^3 - x)), x, -2, 1/2))]
        [(-1, 0)]
    """
    components, t, a, b = formula.components, formula.parameter, end(formula.start), end(formula.end)
    if compare(a, b) >= 0:
        raise ValueError(f"the range from {formula.start} to {formula.end} is empty; give the smaller end first")
    if t.parent() is not SR:
        found = _rational_stretches(formula, Range(t, a, b), poles)
        if found is not None:
            return found
        components, t = typed.symbolic(components, t)  # type: ignore[assignment]
    found, components = [], tuple(map(SR, components))
    for part, values in jointly(components, _one_period(components, Range(t, a, b)), poles):
        real = tuple(u for u, _ in values)
        if all(part.vanishes(v) for _, v in values) and not all(part.vanishes(u.derivative(t)) for u in real):
            found.append(Formula(real, t, *_ends(part, formula, a, b)))
    return found


def _ends(part: Range, formula: Formula, a: Any, b: Any) -> tuple[Any, Any]:
    r"""
    Return the ends of a part of a formula's range from ``a`` to ``b``, as they were typed where they are the same.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.stretches import Formula, Range, _ends, end
        sage: a = end(log(4))
        sage: _ends(Range(x, a, end(2)), Formula((x,), x, log(4), oo), a, oo)
        (2*log(2), 2)
    """
    return formula.start if part.a is a else shown(part.a), formula.end if part.b is b else shown(part.b)


def _rational_stretches(formula: Formula, over: Range, poles: bool) -> list[Formula] | None:
    r"""
    Return the stretches of components in a fraction field, or ``None`` unless their coefficients are real.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.stretches import Formula, stretches
        sage: t = polygen(QQ)
        sage: [part[2:] for part in stretches(Formula((1/(t^2 - 1), 1/t), t, 0, oo))]  # indirect doctest
        [(0, 1), (1, +Infinity)]
    """
    above, below = (
        [{int(k): constant(c) for k, c in part(x).dict().items()} for x in formula.components]
        for part in (lambda x: x.numerator(), lambda x: x.denominator())
    )
    if not all(c.is_real() for coefficients in above + below for c in coefficients.values()):
        return None
    parts = over.cut([x for coefficients in below if poles for x in real_roots(coefficients)])
    return [Formula(formula.components, over.t, *_ends(part, formula, over.a, over.b)) for part in parts]
