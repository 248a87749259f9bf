r"""
Removing a common inner function

Cut the tower at some level, and write the components and the higher arguments as fractions in the higher steps. If the
coefficients are all rational functions of one element `w`, Lüroth's theorem finds `w`, and that becomes the parameter.
So `(\cos t, e^{\cos t})` is `(w, e^w)`, and a polar curve is rational in `w = e^{it}` and in what is nested above it.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd
from typing import Any

from sage.all import QQ

from ..._algebra.polynomials import to_constants
from ..._algebra.subspaces import Row
from ..._numbers.constant import Constant
from ..._numbers.field import Field
from ..._support.errors import check_degree
from ..expressions.expansion import Expansion
from ..rational.form import RationalForm
from ..rational.luroth import make_proper
from ..tower.branches import some_logarithm
from ..tower.element import Element, common_rows
from ..tower.field import Tower
from ..tower.polynomials import Key, cancelled, denominator, entry, joined, key_of, single, variables
from .germ import Germ, Move


def evaluated(field: Field, polynomial: Any, x: Element) -> Element:
    r"""
    Return one of Sage's polynomials over a field at an element.

    EXAMPLES::

        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._shapes.elementary.descent import evaluated
        sage: from sage_affeq._shapes.tower.field import Tower
        sage: evaluated(RATIONALS, RATIONALS.polynomials([1, 0, 2]), Tower.at(1).parameter)
        2*z^2 + 1
    """
    return sum((x**k * c for k, c in to_constants(field, polynomial).items()), x * 0)


def generator(functions: Sequence[Element]) -> tuple[Element, RationalForm] | None:
    r"""
    Return an element `w` that generates the same field as some without roots, and those as a proper form in `w`.

    The answer is ``None`` if their transcendence degree is not 1.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.descent import generator
        sage: from sage_affeq._shapes.tower.reading import read
        sage: generator(read([x^2 + 1, x^4], x))
        (z^2, RationalForm([1, z + 1, z^2]))
    """
    tower, rows = functions[0].tower, cancelled(common_rows(functions))[1]
    if not (used := variables(rows)):
        return None
    check_degree(max(k for row in rows for key in row for k in key))
    expansion = Expansion.of_rows(
        [{tuple(int(entry(key, j)) for j in used): c for key, c in row.items()} for row in rows]
    )
    if not expansion.is_algebraic():
        return None
    form, fractions = make_proper(expansion.rational_form(0))
    if len(used) == 1:
        w = tower.variable(used[0])
        for above, below in fractions:
            w = evaluated(form.field, above, w) / evaluated(form.field, below, w)
        return w, form
    parts: list[Row] = [{}, {}]
    for part, f in zip(parts, expansion.parameter_of(form)):
        for key, c in expansion.flat.collect(f).items():
            part[key_of(dict(zip(used, key)).get(j, 0) for j in range(used[-1] + 1))] = Constant(form.field, c)
    return Element.of(tower, *parts), form


def _split(tower: Tower, rows: Sequence[Row], lower: Sequence[int]) -> list[dict[Key, Element]]:
    r"""
    Return polynomials by their coefficients in the variables ``lower``, all divided by one coefficient of the first.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.descent import _split
        sage: from sage_affeq._shapes.tower.reading import read
        sage: f, = read([exp(x)/x], x); _split(f.tower, f.rows, [0])
        [{(): 1}, {(0, 1): 1/z}]
    """
    groups: list[dict[Key, Row]] = [{} for _ in rows]
    for group, row in zip(groups, rows):
        for key, c in row.items():
            high, low = (key_of(k * ((j in lower) == side) for j, k in enumerate(key)) for side in (False, True))
            group.setdefault(high, {})[low] = c
    unit = min(groups[0].values(), key=len)
    return [{key: Element.of(tower, row, unit) for key, row in group.items()} for group in groups]


def _coefficients(germ: Germ, lower: Sequence[int]) -> dict[int, list[dict[Key, Element]]]:
    r"""
    Return the :func:`_split` argument of each used step that is not among ``lower``, and under 0 the curve's rows.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.descent import _coefficients
        sage: from sage_affeq._shapes.elementary.germ import Germ
        sage: from sage_affeq._shapes.tower.reading import read
        sage: _coefficients(Germ.of(read([exp(x^2)], x)), [0])
        {0: [{(): 1}, {(0, 1): 1}], 1: [{(): 1}, {(): z^2}]}
    """
    rows = {0: germ.rows} | {j: germ.tower.steps[j].argument.rows for j in germ.used if j not in lower}
    return {j: _split(germ.tower, family, lower) for j, family in rows.items()}


def _descended_at(germ: Germ, lower: Sequence[int]) -> Germ | None:
    r"""
    Return the germ in the generator of its coefficients in some variables, if there is one other than the parameter.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.descent import _descended_at
        sage: from sage_affeq._shapes.elementary.germ import Germ
        sage: from sage_affeq._shapes.tower.reading import read
        sage: _descended_at(Germ.of(read([x^2, exp(x^4)], x)), [0]).components
        [z, e^(z^2)]
    """
    families = _coefficients(germ, lower)
    found = generator([x for family in families.values() for group in family for x in group.values()])
    if found is None or found[0] == germ.tower.parameter:
        return None
    (w, form), tower = found, Tower(found[0].ball)
    tower.steps += germ.tower.steps[1:]
    polynomials = (to_constants(form.field, f) for f in form.polynomials[1:])
    rows = {
        j: [{joined(key, single(0, k)): c for key in group for k, c in next(polynomials).items()} for group in family]
        for j, family in families.items()
    }
    below, *numerators = rows.pop(0)
    for j, (bottom, top) in rows.items():
        tower.replace(j, Element(tower, top, bottom))
    components = [Element(tower, row, below) for row in numerators]
    return Germ(tower, components, [*germ.moves, Move("element", w, germ.tower.point)]).refreshed()


def _with_joined_logarithms(germ: Germ, power: int) -> Germ:
    r"""
    Return the germ with a step for a multiple of each of its :attr:`~.germ.Germ.logarithms`, in place of the atoms'.

    The arguments are rational functions raised to ``power``, so this tower serves only to be substituted into.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.descent import _with_joined_logarithms
        sage: from sage_affeq._shapes.elementary.germ import Germ
        sage: from sage_affeq._shapes.tower.reading import read
        sage: germ = _with_joined_logarithms(Germ.of(read([log(x^2 + x)], x)), 2); germ.components
        [1/2*log(z^4 + 2*z^3 + z^2)]
    """
    tower = germ.tower.copy()
    scales = {min(weights): denominator(weights.values()) * power for weights in germ.logarithms}
    dropped = [j for j in germ.innermost("log") if j not in scales]

    def rewritten(x: Element) -> Element:
        rows: list[Row] = [
            {key: c for key, c in row.items() if not any(entry(key, j) for j in dropped)} for row in x.rows
        ]
        for j, scale in scales.items():
            rows = [{key: c / QQ(scale) ** entry(key, j) for key, c in row.items()} for row in rows]
        return Element(tower, rows[1], rows[0])

    for j in germ.used[1:]:
        tower.replace(j, rewritten(tower.steps[j].argument))
    for weights in germ.logarithms:
        multiple = {j: q * scales[min(weights)] for j, q in weights.items()}
        tower.replace(min(weights), germ.tower.monomial(multiple), germ.tower.combination(multiple).ball)
    return Germ(tower, [rewritten(x) for x in germ.components], germ.moves)


def _descended_with_logarithms(germ: Germ) -> Germ | None:
    r"""
    Return the germ in a rational function `w` of the parameter, of degree `d > 1`, if its innermost logarithms allow.

    A logarithm descends exactly when its differential does, and then the `d`-th power of its argument is a function of
    `w`. So `w` generates the coefficients, the quotients of the differentials, and their quotient by that
    of any of these.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.descent import _descended_with_logarithms
        sage: from sage_affeq._shapes.elementary.germ import Germ
        sage: from sage_affeq._shapes.tower.reading import read
        sage: _descended_with_logarithms(Germ.of(read([log(x), log(1 + x^2)], x))).moves[0].data
        z^2
    """
    plain, places = _with_joined_logarithms(germ, 1), [min(weights) for weights in germ.logarithms]
    families = _coefficients(plain, [0])
    functions = [x for j, family in families.items() if j not in places for group in family for x in group.values()]
    first, *others = (u.partial(0) / u for u in map(germ.tower.monomial, _whole(germ.logarithms)))
    varying = [x for x in (*functions, *(x / first for x in others)) if x.constant() is None]
    found = generator([*varying, first / varying[0].partial(0)]) if varying else None
    degree = max(entry(key, 0) for row in found[0].rows for key in row) if found else 1
    return _descended_at(_with_joined_logarithms(germ, int(degree)), [0]) if degree > 1 else None


def _whole(combinations: Sequence[dict[int, Any]]) -> list[dict[int, Any]]:
    r"""
    Return each of some rational combinations times its denominator.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.descent import _whole
        sage: _whole([{1: 1, 3: 1/2}])
        [{1: 2, 3: 1}]
    """
    return [{j: q * denominator(weights.values()) for j, q in weights.items()} for weights in combinations]


def _descended_in_power(germ: Germ) -> Germ | None:
    r"""
    Return a transcendental germ in `z^k`, if its innermost roots can take up the powers of `z` that are left over.

    So `z \sqrt{z^4 + 1}` becomes `\sqrt{v (v^2 + 1)}`. Terms with the same roots must have exponents that are congruent
    modulo `k`, and a product of roots of order `n` may stand beside a power `z^e` if `k` divides `ne`.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.descent import _descended_in_power
        sage: from sage_affeq._shapes.elementary.germ import Germ
        sage: from sage_affeq._shapes.tower.reading import read
        sage: _descended_in_power(Germ.of(read([log(x), x^(2/3)*sqrt(x^2 + 1)], x))).components
        [1/2*log(z), sqrt(z + 1)*z^(1/3)]
    """
    z, roots, k = germ.tower.parameter, germ.innermost("root"), 0
    own = [j for j in roots if germ.tower.steps[j].argument == z]
    steps = (germ.tower.steps[j] for j in germ.used[1:])
    arguments = [step.argument for step in steps if step.kind not in ("log", "root") or step.argument != z]
    for x in (*germ.components, *arguments) if roots and germ.steps("exp", "log", "special") else ():
        start, seen = entry(next(iter(x.below)), 0), dict[Key, Any]()
        for key in (*x.below, *x.above):
            exponent, radical = entry(key, 0) + sum(entry(key, j) for j in own), tuple(entry(key, j) for j in roots)
            k = gcd(
                k, int(exponent - seen.setdefault(radical, exponent)), int((exponent - start) * denominator(radical))
            )
    if k < 2:
        return None
    tower, logarithm = Tower((z**k).ball), some_logarithm(z.ball)
    root = tower.power(tower.parameter, QQ((1, k)), lambda precision: logarithm(precision) * k)
    return germ.substituted(tower, root, Move("element", z**k, germ.tower.point))


def descended(germ: Germ) -> Germ | None:
    r"""
    Return a tidy germ in a common inner function, or ``None`` if no level of its tower gives one.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.descent import descended
        sage: from sage_affeq._shapes.elementary.germ import Germ
        sage: from sage_affeq._shapes.tower.reading import read
        sage: descended(Germ.of(read([x + sin(x), exp(x + sin(x))], x))).steps("exp")
        [1]
    """
    tower = germ.tower
    for level in range(tower.level(germ.used), 0, -1):
        lower = [j for j in germ.used if tower.level([j]) <= level]
        if not set(lower) & set(germ.steps("root")) and (found := _descended_at(germ, lower)):
            return found
    if found := _descended_in_power(germ):
        return found
    if germ.logarithms:
        return _descended_with_logarithms(germ)
    return _descended_at(germ, [0]) if len(germ.used) > 1 else None
