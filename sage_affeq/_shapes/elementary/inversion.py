r"""
The same curve in the parameter of an inverse function

Where roots remain, a curve has no best parameter: `(t, \sqrt{\sin t})` is also `(\arcsin s^2, s)`, and `s` is no
rational function of `e^{it}`. So each root in a germ is tried as the parameter, by undoing the functions inside it one
after another.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from sage.all import QQ, gcd

from ..._algebra.subspaces import Row
from ..._numbers.balls import vanishing
from ..._numbers.constant import ONE, ZERO
from ..._support.errors import UnsupportedCurveError
from ..._support.types import Rational
from ..tower.branches import some_logarithm
from ..tower.element import Element
from ..tower.field import Tower
from ..tower.polynomials import Key, denominator, entry, key_of, single
from .germ import Germ, Move
from .rooting import rooted


def _radicals(germ: Germ) -> list[Element]:
    r"""
    Return the parts of the components and arguments that hold one product of roots, none a multiple of another.

    In the argument of a logarithm or a root, each is divided by the part without roots. For `\arcsin x` that gives a
    tangent of the angle or of its half.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.germ import Germ
        sage: from sage_affeq._shapes.elementary.inversion import _radicals
        sage: from sage_affeq._shapes.tower.reading import read
        sage: _radicals(Germ.of(read([x, exp(x) + sqrt(x^3 + 1)], x)))
        [sqrt(z^3 + 1)]
    """
    tower, roots = germ.tower, germ.steps("root")
    atoms = [tower.steps[j].argument for j in germ.steps("log", "root")]
    found: list[Element] = []
    for x in germ.data:
        parts: dict[Key, Row] = {}
        for key, c in x.above.items():
            parts.setdefault(key_of(k * (j in roots) for j, k in enumerate(key)), {})[key] = c
        plain = parts.pop((), None)
        below = plain if plain and any(x is atom for atom in atoms) else x.below
        for u in (Element.of(tower, row, below) for row in parts.values()):
            if all((u / other).constant() is None for other in found):
                found.append(u)
    return found


def _power_of_variable(old: Tower, new: Tower, u: Element, v: Element) -> tuple[Rational, Element] | None:
    r"""
    Return `k` and the value of `z^k`, if the equation `u = v` is linear or quadratic in that.

    Here `u` is a rational function of one variable `z` of the tower ``old``, and `v` lies in the tower ``new``.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.inversion import _power_of_variable
        sage: from sage_affeq._shapes.tower.field import Tower
        sage: old, new = Tower.at(2), Tower.at(9)
        sage: _power_of_variable(old, new, old.parameter^3 + 1, new.parameter)
        (3, z - 1)
    """
    (j,) = u.variables
    exponents = {QQ(entry(key, j)) for row in u.rows for key in row}
    low = min(exponents)
    unit = gcd([k - low for k in exponents])
    if max(exponents) - low > 2 * unit:
        return None
    keys = (single(j, low + unit * k) for k in range(3))
    c, b, a = (v * u.below.get(key, ZERO) - u.above.get(key, ZERO) for key in keys)
    if not a:
        return unit, -c / b
    root, wanted = new.power(b * b - a * c * 4, QQ((1, 2))), Element(old, {single(j, unit): ONE})
    solutions = [(x - b) / (a * 2) for x in (root, -root)]
    return unit, solutions[vanishing([lambda p, x=x: x.ball(p) - wanted.ball(p) for x in solutions])]  # type: ignore[misc]


def _solved(old: Tower, new: Tower, u: Element, v: Element) -> Element | None:
    r"""
    Return the parameter of the tower ``old`` in the tower ``new``, given that `u` in the one is `v` in the other.

    The two must agree at the base points. The answer is ``None`` unless `u` is a chain of roots, exponentials,
    logarithms and rational functions that are at most quadratic in a power.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.inversion import _solved
        sage: from sage_affeq._shapes.tower.field import Tower
        sage: from sage_affeq._shapes.tower.reading import read
        sage: u, = read([sqrt(log(x) + 1)], x); new = Tower(u.ball)
        sage: _solved(u.tower, new, u, new.parameter)
        e^(z^2 - 1)
    """
    if roots := old.roots(u.above):
        j = roots[-1]
        a = Element.of(old, {key: c for key, c in u.above.items() if not entry(key, j)}, u.below)
        exponents = {entry(key, j) for key in u.above} - {0}
        order = denominator(exponents)
        if len(exponents) > 1:
            return None
        if (c := a.constant()) is not None:
            return _solved(old, new, (u - a) ** order, (v - c) ** order)
        norm = (u * (a * 2 - u)).constant() if order == 2 else None
        return _solved(old, new, a, (v + v**-1 * norm) / 2) if norm else None
    j, *others = u.variables
    if others:
        # A sum of logarithms is the logarithm of a product.
        slopes = {k: u.partial(k).constant() or ZERO for k in u.variables}
        weights = {k: (c / slopes[j]).rational() for k, c in slopes.items() if c and slopes[j]}
        if any(not weights.get(k) or old.steps[k].kind != "log" for k in slopes):
            return None
        exponent = (v - (u - old.combination(weights) * slopes[j]).constant()) / slopes[j]
        return _solved(old, new, old.monomial(weights), new.exp(exponent))
    step = old.steps[j]
    if step.kind == "special" or (found := _power_of_variable(old, new, u, v)) is None:
        return None
    (k, power), logarithm = found, step.value if step.kind == "exp" else some_logarithm(step.value)
    if step.kind == "exp":
        return _solved(old, new, step.argument, new.log(power, lambda p: logarithm(p) * k) / k)
    z = power if k == 1 else new.power(power, 1 / k, lambda p: logarithm(p) * k)
    return _solved(old, new, step.argument, new.exp(z)) if j else z


def inverted(germ: Germ) -> Iterator[Germ]:
    r"""
    Yield a germ in the normal parameters that come from taking one of its roots as the parameter.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.inversion import inverted
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: [g.components[1] for g in inverted(normal_form([x, sqrt(log(1 + x^2))], x).form.germ)]
        [z]
    """
    for u in _radicals(germ):
        with suppress(UnsupportedCurveError):
            tower = Tower(u.ball)
            if (parameter := _solved(germ.tower, tower, u, tower.parameter)) is not None:
                yield rooted(germ.substituted(tower, parameter, Move("element", u, germ.tower.point)))
