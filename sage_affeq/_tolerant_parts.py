r"""
The parts of a shape as an outline of cubics, for a comparison within a tolerance
"""

from __future__ import annotations

import operator
from collections.abc import Iterable, Sequence
from functools import partial, reduce
from math import isfinite, isnan
from typing import Any

import numpy as np
from sage.all import QQ, SR
from sage.symbolic.operators import add_vararg, mul_vararg

from ._approximate import cubics, poles
from ._approximate.intervals import NoEnclosure
from ._approximate.outline import Array, Outline
from ._display import formulas
from ._input.numeric import NumericFunction, is_numeric
from ._input.parts import ControlPolygon, Formula, Part

_MAX_PERIODS = 20000


def _floats(numbers: Iterable[Any]) -> Array:
    r"""
    Return numbers as an array of floats, or refuse them.

    EXAMPLES::

        sage: from sage_affeq._tolerant_parts import _floats
        sage: _floats([1/2, sqrt(4)]).tolist()
        [0.5, 2.0]
        sage: _floats([NaN])
        Traceback (most recent call last):
        ...
        ValueError: a point of the shape is NaN
    """
    try:
        found = np.array([float(x) for x in numbers])
    except (TypeError, ValueError):
        raise ValueError("a tolerance needs real numbers; put one in the place of each symbolic constant") from None
    if not (largest := abs(found).max()) < cubics.LARGEST:
        raise ValueError("a point of the shape is NaN" if isnan(largest) else cubics.OUT_OF_RANGE.format("large"))
    return found


def _quotient(x: Any, t: Any, value: Any) -> Any:
    r"""
    Return a rational function of ``t`` at a ``value`` in a field of fractions; a ``TypeError`` for any other formula.

    Its constants are rounded to floats.

    EXAMPLES::

        sage: from sage_affeq._tolerant_parts import _quotient
        sage: _quotient(x/(x^2 + 0.5), x, 1/polygen(QQ, 's'))
        2*s/(s^2 + 2)
    """
    if not x.has(t):
        return value.parent()(QQ(x) if x.is_numeric() and x.is_exact() and x in QQ else QQ(float(x).as_integer_ratio()))
    function, operands = x.operator(), x.operands()
    if function is None:
        return value
    if function in (add_vararg, mul_vararg):
        return reduce(
            operator.add if function is add_vararg else operator.mul, (_quotient(y, t, value) for y in operands)
        )
    if function is not operator.pow or float(operands[1]) % 1:
        raise TypeError("no rational function")
    return _quotient(operands[0], t, value) ** int(float(operands[1]))


def _far(component: Any, t: Any) -> Any:
    r"""
    Return a component at `1/t`. A rational function is cleared of fractions, so that it can be enclosed at 0.

    EXAMPLES::

        sage: from sage_affeq._tolerant_parts import _far
        sage: _far(x/(x^2 + 1), x), _far(tanh(x), x)
        (x/(x^2 + 1), tanh(1/x))
    """
    if isinstance(component, NumericFunction):
        return NumericFunction(component, (NumericFunction(partial(operator.truediv, 1.0)),))
    try:
        found = _quotient(component, t, 1 / QQ["s"].gen())
    except TypeError:
        return component.subs({t: 1 / t})
    above, below = (sum(c * t**k for k, c in enumerate(p.list())) for p in (found.numerator(), found.denominator()))
    return SR(above) / below


def _points(components: Sequence[Any], t: Any, at: Array) -> Array:
    r"""
    Return the points of symbolic components and Python functions, as columns, with NaN for those that are not real.

    EXAMPLES::

        sage: from sage_affeq._tolerant_parts import _points, np
        sage: _points([x, sqrt(x)], x, np.array([4.0, -1])).tolist()
        [[4.0, -1.0], [2.0, nan]]
    """
    return np.array(
        [
            [x(s) for s in at.tolist()] if isinstance(x, NumericFunction) else formulas.points([x], t, at)[:, 0]
            for x in components
        ]
    )


def _stretch(components: Sequence[Any], t: Any, start: float, end: float, turns: float, slack: float) -> Outline:
    r"""
    Return an outline of some components over a finite range, in which the fastest of them makes so many ``turns``.

    Its slack is proved if the formulas are real at every step. Otherwise it rests on samples.

    EXAMPLES::

        sage: from sage_affeq._tolerant_parts import _stretch
        sage: _stretch([x, sqrt(1 - x^2)], x, -2r, 3r, 0, 1e-6r).ends[0].max().round(6).item()
        1.0
    """
    function, first = partial(_points, components, t), 16 + int(8 * min(turns, _MAX_PERIODS))
    if poles.creeps_away(function, start, end):
        raise ValueError(cubics.UNBOUNDED)
    if not is_numeric(components):
        try:
            if poles.has_pole(components, t, start, end):
                raise ValueError(cubics.UNBOUNDED)
            if not cubics.leaves_the_reals(components, t, function, start, end):
                return cubics.followed(
                    cubics.enclosed(components, t, function, end - start), 1, start, end, first, slack
                )
        except NoEnclosure:
            pass
    return cubics.followed(cubics.sampled(function), 1, start, end, first + 240, slack)


def _formula(part: Formula, slack: float) -> list[Outline]:
    r"""
    Return outlines of a formula: over one period if it has one, and otherwise with `1/t` for `t` towards infinity.

    EXAMPLES::

        sage: from sage_affeq._tolerant_parts import Formula, _formula
        sage: [len(_formula(Formula(p, x, -oo, oo), 1e-4r)) for p in [(cos(x), sin(x)), (tanh(x), sech(x))]]
        [1, 3]
    """
    t = SR(part.parameter)
    components = [x if isinstance(x, NumericFunction) else SR(x) for x in part.components]
    written = [x for x in components if not isinstance(x, NumericFunction)]
    if names := sorted({str(y) for x in written for y in x.variables()} - {str(t)}):
        raise ValueError(f"a tolerance needs numbers; put one in the place of the symbolic constant {names[0]}")
    start, end = sorted(float(x) if SR(x).is_infinity() else _floats([x]).item() for x in (part.start, part.end))
    rates = [rate for x in written for rate in formulas.frequencies(x, t)]
    period = formulas.period(rates) if len(written) == len(components) else None
    if period and end - start > period:
        start, end = 0.0, period
    if isfinite(end - start):
        return [_stretch(components, t, start, end, (end - start) * max(rates, default=0) / (2 * np.pi), slack)]
    low, high = (start if isfinite(start) else min(end, 0) - 1), (end if isfinite(end) else max(start, 0) + 1)
    far = [_far(x, t) for x in components]
    tails = [sorted([1 / x, 0.0]) for x, whole in ((low, start), (high, end)) if x != whole]
    return [*(_stretch(far, t, a, b, 0, slack) for a, b in tails), _stretch(components, t, low, high, 0, slack)]


def outline(parts: Sequence[Part], slack: float) -> Outline:
    r"""
    Return an outline of some parts, with about the given slack, or none if they are polynomial of degree 3 at most.

    EXAMPLES::

        sage: from sage_affeq._tolerant_parts import ControlPolygon, Formula, outline
        sage: outline([ControlPolygon(((0, 0), (1, 2))), Formula((x, sin(x)), x, 0, 1)], 1e-6r).slack < 1e-6
        True
        sage: outline([Formula((x, sqrt(-1 - x^2)), x, 0, 1)], 1e-6r)
        Traceback (most recent call last):
        ...
        ValueError: the shape has no real arc: its values are NaN or not real all over its range
    """
    found, alike = [], dict[tuple[int, bool], list[int]]()
    for k, part in enumerate(parts):
        if isinstance(part, ControlPolygon):
            alike.setdefault((len(part.points), part.weights is None), []).append(k)
        else:
            found += [(x, np.full(x.count, k)) for x in _formula(part, slack)]
    for (size, plain), places in alike.items():
        polygons: list[Any] = [parts[k] for k in places]
        weights = None if plain else _floats(w for x in polygons for w in x.weights).reshape(-1, size).T
        points = _floats(c for x in polygons for point in x.points for c in point).reshape(len(places), size, -1)
        arcs = cubics.beziers(points.transpose(1, 2, 0), weights, slack)
        found.append((arcs, places if arcs.count == len(places) else np.full(arcs.count, places[0])))
    if not sum(x.count for x, _ in found):
        raise ValueError("the shape has no real arc: its values are NaN or not real all over its range")
    order = np.concatenate([places for _, places in found]).argsort(kind="stable")
    coefficients = np.concatenate([x.coefficients for x, _ in found], 2).take(order, 2)
    if abs(coefficients[1:]).max() < 1 / cubics.LARGEST:
        raise ValueError(cubics.OUT_OF_RANGE.format("small"))
    return Outline(coefficients, max(x.slack for x, _ in found))
