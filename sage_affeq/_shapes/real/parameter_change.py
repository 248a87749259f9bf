r"""
The change of parameter that goes with a map between two arcs

A graph gives its parameter back. Otherwise the whole curves give a formula `\varphi`, for some branches. Other branches
differ by a period of the second curve, and the one is chosen that takes a value inside the first range into the second.
"""

from __future__ import annotations

import operator
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from sage.all import QQ, SR, pi

from ..._algebra.matrices import Matrix
from ..._geometry.search import witnesses
from ..._input.parts import Formula
from ..._numbers.constant import ONE, ZERO, Constant
from ..._numbers.reading import constant
from ..._numbers.showing import number
from ..._support.errors import UnsupportedCurveError
from ..parametric import charts, parameter_change, typed
from ..parametric.normal import Charted, normal_form
from ..tower.disguises import SeveralCurvesError
from .points import between, compare, end, inside, interval, shown
from .stretches import period, stretches


def _point(formula: Formula, value: Constant) -> list[Constant]:
    r"""
    Return the point of a formula at a value, in homogeneous coordinates with the extra one first.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.parameter_change import Formula, ONE, _point
        sage: _point(Formula((x, 3*x), x, 0, 2), ONE)
        [1, 1, 3]
    """
    return [ONE, *map(constant, typed.substituted(formula.components, formula.parameter, SR(shown(value))))]


def _shifts(q: Formula, normal: Charted, value: Constant) -> Iterator[Any]:
    r"""
    Yield numbers to add to a value of an arc's parameter: periods that may take it into the range, and 0.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.parameter_change import Formula, ONE, _shifts, normal_form
        sage: list(_shifts(Formula((cos(x), sin(x)), x, 7, 8), normal_form([cos(x), sin(x)], x), ONE))
        [0, 2*pi, 4*pi, 0]
    """
    first = normal.chart[0] if normal.chart else None
    length = period(*typed.symbolic(q.components, q.parameter))
    if isinstance(first, charts.Elementary) and first.kind == "exp" and not first.c.real():
        length = constant(2 * pi) / first.c.imag()
    if length is not None:
        turns = (interval(end(between(end(q.start), end(q.end))) - value) / interval(length)).center().round()
        yield from (shown(length * k) for k in (turns - 1, turns, turns + 1))
    yield 0


def _only_formula(arc: Formula) -> tuple[Formula, Sequence[Formula]]:
    r"""
    Return an arc's formula as it is on its stretches, and those; or refuse if it changes.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.parameter_change import Formula, _only_formula
        sage: _only_formula(Formula((x, abs(x)), x, -2, -1))[0].components
        (x, -x)
    """
    parts = stretches(arc, poles=False)
    if len({str(part.components) for part in parts}) != 1:
        raise ValueError("an arc changes its formula, so there is no one change of parameter; apply the map to points")
    return arc._replace(components=parts[0].components, parameter=parts[0].parameter), parts


def _from_a_coordinate(p: Formula, q: Formula, matrix: Matrix) -> Any:
    r"""
    Return `\varphi` if a component `ct^n + d` of `q` gives back the parameter on its range, and otherwise ``None``.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.parameter_change import Formula, Matrix, _from_a_coordinate
        sage: _from_a_coordinate(Formula((x, x^2), x, 0, 4), Formula((x^2, x^4), x, -2, 0), Matrix.identity(3))
        -sqrt(x)
    """
    components, t = typed.symbolic(q.components, q.parameter)
    terms = [{int(n): constant(c) for c, n in f.coefficients(t)} if f.is_polynomial(t) else {} for f in components]
    usable = [(max(found), k) for k, found in enumerate(terms) if len(set(found) - {0}) == 1 and found[max(found)]]
    if not usable:
        return None
    n, k = min(usable)
    side = 1 if n == 1 or compare(end(q.start), ZERO) >= 0 else -1 if compare(end(q.end), ZERO) <= 0 else 0
    if not side:
        return None
    below, *rows = matrix.rows()
    above = [(x - y * terms[k].get(0, ZERO)) / terms[k][n] * side**n for x, y in zip(rows[k], below)]
    forms = [[number(c) for c in (*row[1:], row[0])] for row in (above, below)]
    power = operator.truediv(*typed.combined(p.components, p.parameter, forms))
    if n == 1:
        return power
    (power,), t = ([power], SR(p.parameter)) if power.parent() is SR else typed.symbolic([power], p.parameter)
    root = side * power ** QQ((1, n))
    with suppress(UnsupportedCurveError, ValueError):
        (root,) = _only_formula(p._replace(components=(root,), parameter=t))[0].components
    return root


def _carrier(formula: Formula, part: Formula) -> Charted:
    r"""
    Return the normal form of a formula's whole curve; if its real points lie on several, of the one that holds a part.

    EXAMPLES::

        sage: from sage_affeq import Arc, congruences
        sage: arc = Arc([x^3 + x, arccosh(1 + x^2)], (x, 1, 2))
        sage: congruences(arc, arc)[0].reparametrization()  # indirect doctest
        x
    """
    try:
        return normal_form(formula.components, formula.parameter)
    except SeveralCurvesError:
        return normal_form(formula.components, formula.parameter, between=(end(part.start), end(part.end)))


def arc_change(source: Formula, target: Formula, matrix: Matrix) -> Any:
    r"""
    Return `\varphi` with `Mp = q \circ \varphi`, for a homogeneous matrix `M` that takes the arc `p` onto the arc `q`.

    If one can be chosen so, it takes the middle of the first range into the second.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.parameter_change import Formula, Matrix, arc_change
        sage: circle = (cos(x), sin(x))
        sage: arc_change(Formula(circle, x, 0, 1), Formula(circle, x, 4*pi, 4*pi + 1), Matrix.identity(3))
        4*pi + x
    """
    if (phi := _from_a_coordinate(source, target, matrix)) is not None:
        return phi
    (p, parts), (q, others) = _only_formula(source), _only_formula(target)
    first, second = _carrier(p, parts[0]), _carrier(q, others[0])
    a, b = end(parts[0].start), end(parts[0].end)
    middle = end(between(a, b))
    # A second point tells a formula from its mirror image, and one of the two may be a pole.
    samples = [middle, end(between(middle, b)), end(between(a, middle))]
    fitting = []
    for witness in witnesses(first.form, second.form, matrix):
        phi = parameter_change.between(first, second, [witness], p.parameter)
        for value in _values(phi, p, samples)[:1]:
            for shift in _shifts(q, second, value[1]):
                moved = not SR(shift).is_trivial_zero()
                changed = phi + shift if moved else phi
                if _fits(values := _values(changed, p, samples), p, q, matrix):
                    fitting.append((not inside([values[0][1]], end(q.start), end(q.end)), moved, changed))
    if not fitting:
        raise ValueError("the change of parameter has no closed form with principal values; apply the map to points")
    return min(fitting, key=lambda found: found[:2])[2]


def _values(phi: Any, p: Formula, samples: Sequence[Constant]) -> list[tuple[Constant, Constant]]:
    r"""
    Return those of some values of a formula's parameter at which `\varphi` is real, each with its image.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.parameter_change import Formula, _values, end
        sage: _values(log(x), Formula((x,), x, -oo, oo), [end(k) for k in (-1, 0, 1)])
        [(1, 0)]
    """
    found = []
    for x in samples:
        with suppress(ArithmeticError, RuntimeError, TypeError, ValueError):
            (image,) = typed.substituted(
                [phi], SR(p.parameter) if phi.parent() is SR else phi.numerator().parent().gen(), SR(shown(x))
            )
            if not image.is_infinity() and (y := constant(image)).is_real():
                found.append((x, y))
    return found


def _fits(values: Sequence[tuple[Constant, Constant]], p: Formula, q: Formula, matrix: Matrix) -> bool:
    r"""
    Return whether a matrix takes the points of `p` to those of `q` at some pairs of values, leaving out poles.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.parameter_change import Formula, Matrix, ONE, _fits
        sage: p = Formula((x, x^2), x, 0, 2)
        sage: _fits([(ONE, ONE)], p, p, Matrix.identity(3)), _fits([(ONE, -ONE)], p, p, Matrix.identity(3))
        (True, False)
    """
    verdicts = []
    for x, y in values:
        with suppress(ArithmeticError, ValueError, UnsupportedCurveError):
            image = (matrix * Matrix.of([[c] for c in _point(p, x)])).entries()
            verdicts.append(all(u == v * image[0] for u, v in zip(image, _point(q, y))))
    return bool(verdicts) and all(verdicts)
