r"""
For which towers the search misses no map

By the Ax-Schanuel theorem a transcendental curve has one smallest space of logarithms `\lambda` such that it is
algebraic over the `\lambda` and `e^\lambda`, and an equivalence respects it. For logarithms of rational functions, and
for exponentials nested over a parameter on which that space really stands, `\varphi` is therefore a Möbius map.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from math import prod

from sage.all import QQ, next_prime

from ..._algebra.lattices import combination
from ..._algebra.subspaces import Row
from ..._numbers.constant import ZERO, Constant, coordinates, together
from ..tower.element import Element
from ..tower.polynomials import entry, weighted
from .germ import Germ


def is_algebraic(components: Sequence[Element]) -> bool:
    r"""
    Return whether some elements have transcendence degree 1 at most, with their special functions taken as independent.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.completeness import is_algebraic
        sage: from sage_affeq._shapes.tower.reading import read
        sage: is_algebraic(read([exp(x), sqrt(1 + exp(3*x))], x)), is_algebraic(read([x, sqrt(exp(x))], x))
        (True, False)
    """
    width = max(len(x.tower.steps) for x in components)
    gradients = [row for row in (x.gradient(width) for x in components) if any(row)]
    first, k = next(((row, k) for row in gradients for k, x in enumerate(row) if x), ([], 0))
    return all(first[k] * y == x * row[k] for row in gradients[1:] for x, y in zip(first, row))


def is_transcendental(germ: Germ) -> bool:
    r"""
    Return whether a curve that is not formally algebraic is known not to be algebraic, despite its special functions.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.completeness import is_transcendental
        sage: from sage_affeq._shapes.elementary.germ import Germ
        sage: from sage_affeq._shapes.tower.reading import read
        sage: [is_transcendental(Germ.of(read([x, f], x))) for f in (fresnel_sin(x), erf(x) + gamma(x))]
        [True, False]
    """
    tower, positions = germ.tower, germ.steps("special")
    if not positions:
        return True
    steps = [tower.steps[j] for j in positions]
    kind, argument = steps[0].call.kind, steps[0].argument
    alone = kind.independent and len(steps) < 4 and all(x.call.kind.name == kind.name for x in steps)
    # Error functions of different multiples of one argument are independent too, by Ostrowski's theorem.
    alike = all(x.argument == argument or (kind.name == "erf" and (x.argument / argument).constant()) for x in steps)
    if alone and alike and germ.used == [0, *positions]:
        return True
    plain = [x for x in germ.components if not set(tower.support(x.rows)) & set(positions)]
    return len(plain) > 1 and not is_algebraic(plain)


def _differentials(germ: Germ, attempt: int) -> tuple[list[list[Constant]], list[list[Constant]]]:
    r"""
    Return the differentials of the components and of the exponents of a tower of exponentials, at one rational point.

    They are written in the basis of `dz` and the `\omega_j = de^{\lambda_j}/e^{\lambda_j} - d\lambda_j`.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.completeness import _differentials
        sage: from sage_affeq._shapes.elementary.germ import Germ
        sage: from sage_affeq._shapes.tower.reading import read
        sage: _differentials(Germ.of(read([x, exp(x)], x)), 0)
        ([[1, 0], [5/3, 5/3]], [[1, 0]])
    """
    point = {j: QQ(next_prime(4 * k + 3 * attempt * (k + 1) ** 2)) / (attempt + 3) for k, j in enumerate(germ.used)}
    size = len(point)
    logarithmic = {0: [ZERO + 1 / point[0], *[ZERO] * (size - 1)]}

    def value(row: Row) -> Constant:
        return sum((c * prod(x ** entry(key, j) for j, x in point.items()) for key, c in row.items()), ZERO)

    def differential(x: Element) -> list[Constant]:
        below, above = map(value, x.rows)
        slopes = [
            (value(weighted(x.above, j)) - above * value(weighted(x.below, j)) / below) / below for j in logarithmic
        ]
        return [combination(slopes, column) for column in zip(*logarithmic.values())]

    exponents = []
    for k, j in enumerate(germ.used[1:], 1):
        exponents.append(differential(germ.tower.steps[j].argument))
        logarithmic[j] = [c + int(i == k) for i, c in enumerate(exponents[-1])]
    return [differential(x) for x in germ.components], exponents


def stands_on_parameter(germ: Germ) -> bool:
    r"""
    Return whether a tower of exponentials is shown to need an exponent that is a rational function of the parameter.

    If `f` and `g` are algebraic over a space of logarithms and their exponentials, then `g' df - f' dg` is a
    combination of that space's `\omega`. So the space holds the rational closure of its values, for components and its
    own members.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.completeness import stands_on_parameter
        sage: from sage_affeq._shapes.elementary.germ import Germ
        sage: from sage_affeq._shapes.tower.reading import read
        sage: [stands_on_parameter(Germ.of(read([f, exp(cos(x))], x))) for f in (x, cos(x))]
        [True, False]
    """
    positions = germ.steps("exp")
    space = QQ ** len(positions)
    innermost = space.subspace([space.gen(k) for k, j in enumerate(positions) if j in germ.innermost("exp")])
    needed, samples = space.zero_subspace(), []
    for attempt in range(len(positions) + 2 if innermost != space else 0):
        with suppress(ZeroDivisionError):
            samples.append(_differentials(germ, attempt))
        for _ in positions:
            for components, exponents in samples:
                members = [[combination(row, column) for column in zip(*exponents)] for row in needed.basis()]
                base = next((x for x in components if x[0]), components[0])
                for other in (*components, *members):
                    minors = together(x * base[0] - y * other[0] for x, y in zip(other[1:], base[1:]))
                    needed += space.subspace(coordinates([[x] for x in minors]).columns())
                if needed.intersection(innermost).dimension():
                    return True
    return innermost == space


def doubts(germ: Germ) -> list[str]:
    r"""
    Return the names of what, other than special functions, may hide a map from the search in a normal germ.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.completeness import doubts
        sage: from sage_affeq._shapes.elementary.germ import Germ
        sage: from sage_affeq._shapes.elementary.rooting import rooted
        sage: from sage_affeq._shapes.tower.reading import read
        sage: [doubts(rooted(Germ.of(read([x, f], x)))) for f in (exp(cos(x)), log(cos(x)), exp(x) + log(1 + x^2))]
        [[], [], ['nested logarithms']]
    """
    exponentials, logarithms = germ.steps("exp"), germ.steps("log")
    if germ.steps("special"):
        return []
    if germ.steps("root"):
        return ["nested roots"]
    if logarithms and (exponentials or logarithms != germ.innermost("log")):
        return ["nested logarithms"]
    if any(c.field.root for x in germ.data if len(x.below) > 1 for row in x.rows for c in row.values()):
        return ["radicals of transcendental constants"]
    return [] if logarithms or stands_on_parameter(germ) else ["nested exponentials"]
