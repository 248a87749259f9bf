r"""
Choosing the parameter on which a tower stands

One curve has many towers: `(t, \log(1 + e^t))` is also `(\log w, \log(1 + w))` and `(\log(e^s - 1), s)`. The choice
made here depends on the curve alone wherever the search is complete. Where the innermost logarithms and roots branch at
two points, a change of parameter removes them. Where taking an exponential as the parameter gives three branch points
or more, that is done, since an equivalence must then permute them.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.all import QQ

from ..._algebra.matrices import Matrix
from ..._algebra.polynomials import moebius
from ..._numbers.constant import ZERO
from ..._numbers.extensions import compositum, moved
from ..rational.landmarks import Landmarks
from ..tower.branches import some_logarithm
from ..tower.element import Element, common_rows
from ..tower.field import Tower
from ..tower.polynomials import denominator, entry, single
from .descent import descended
from .germ import Germ, Move, univariate


def applied(phi: Matrix, x: Element) -> Element:
    r"""
    Return a Möbius map at an element.

    EXAMPLES::

        sage: from sage_affeq._algebra.polynomials import moebius
        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: from sage_affeq._shapes.elementary.rooting import applied
        sage: from sage_affeq._shapes.tower.field import Tower
        sage: applied(moebius(ZERO, ONE, ONE, ONE), Tower.at(1).parameter)
        1/(z + 1)
    """
    return (x * phi[0, 0] + phi[0, 1]) / (x * phi[1, 0] + phi[1, 1])


def poles(functions: Sequence[Element], others: Landmarks | None = None) -> Landmarks:
    r"""
    Return the poles of some rational functions of the parameter, together with some ``others``.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.rooting import poles
        sage: from sage_affeq._shapes.tower.reading import read
        sage: poles(read([x, 1/x^2], x)).count
        2
    """
    field, (below, *numerators) = univariate(common_rows(functions))
    infinite = any(f.degree() > below.degree() for f in numerators)
    if others is not None and others.count:
        own, field = field, compositum(field, others.field)
        below = moved([below], own, field)[0] * others.over(field).polynomial
        infinite = infinite or others.count > others.polynomial.degree()
    return Landmarks.of(field, below, below.degree() + infinite)


def _unbranched(germ: Germ, ends: Landmarks, order: int) -> Germ:
    r"""
    Return a germ in `s`, where `s^k` for `k` = ``order``, or `e^s` if that is 0, has its zero and pole at two ``ends``.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.germ import Germ
        sage: from sage_affeq._shapes.elementary.rooting import _unbranched
        sage: from sage_affeq._shapes.tower.reading import read
        sage: germ = Germ.of(read([x, x^x], x)); _unbranched(germ, germ.branching, 0).components
        [e^z, e^(z*e^z)]
    """
    phi = ends.standard_position()
    m = applied(phi.inverse(), germ.tower.parameter)
    logarithm = some_logarithm(m.ball)
    tower = Tower((lambda precision: (logarithm(precision) / order).exp()) if order else logarithm)
    image = tower.parameter**order if order else tower.exp(tower.parameter)
    moves = Move("element", m, germ.tower.point), Move("root" if order else "log", order, m.ball)
    return germ.substituted(tower, applied(phi, image), *moves)


def _rationalized(germ: Germ) -> Germ | None:
    r"""
    Return a germ without innermost roots, if those that branch at two points can be removed one after another.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.germ import Germ
        sage: from sage_affeq._shapes.elementary.rooting import _rationalized
        sage: from sage_affeq._shapes.tower.reading import read
        sage: _rationalized(Germ.of(read([sqrt(x) + sqrt(1 - x), exp(x)], x))).steps("root")
        []
    """
    for radical in germ.radicals:
        if (ends := germ.branch_points([], [radical])).count == 2:
            new = _unbranched(germ, ends, denominator(radical.values())).tidied()
            if not new.radicals or germ.branch_points([], germ.radicals).count == 2:
                return new
            if new.branch_points([], new.radicals).count == 2:
                return _rationalized(new)
    return None


def _simplest(germ: Germ) -> Germ:
    r"""
    Return a tidy germ with no common inner function, no roots that can be removed, and a lone pole at infinity.

    The pole is that of the innermost arguments of exponentials and special functions.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.germ import Germ
        sage: from sage_affeq._shapes.elementary.rooting import _simplest
        sage: from sage_affeq._shapes.tower.reading import read
        sage: _simplest(Germ.of(read([x, exp(exp(1/x))], x))).components
        [1/z, e^(e^z)]
    """
    germ = germ.tidied()
    while (simpler := descended(germ) or _rationalized(germ)) is not None:
        germ = simpler.tidied()
    arguments = [germ.tower.steps[j].argument for j in germ.innermost("exp", "special")]
    if arguments and (pole := poles(arguments)).count == 1 == pole.polynomial.degree():
        phi = pole.standard_position()
        m = applied(phi.inverse(), germ.tower.parameter)
        tower = Tower(m.ball)
        return germ.substituted(tower, applied(phi, tower.parameter), Move("element", m, germ.tower.point))
    return germ


def _in_exponential(germ: Germ) -> Germ | None:
    r"""
    Return the germ with its innermost exponential as the parameter, if there is just one and its exponent is linear.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.germ import Germ
        sage: from sage_affeq._shapes.elementary.rooting import _in_exponential
        sage: from sage_affeq._shapes.tower.reading import read
        sage: _in_exponential(Germ.of(read([x, exp(2*x)], x))).components
        [1/2*log(z), z]
    """
    positions = germ.innermost("exp")
    if len(positions) != 1:
        return None
    exponent = germ.tower.steps[positions[0]].argument
    if not exponent.is_polynomial or max(entry(key, 0) for key in exponent.above) > 1:
        return None
    w = germ.tower.variable(positions[0])
    tower = Tower(w.ball)
    old = (tower.log(tower.parameter, exponent.ball) - exponent.above.get((), ZERO)) / exponent.above[1,]
    return germ.substituted(tower, old, Move("element", w, germ.tower.point))


def rooted(germ: Germ) -> Germ:
    r"""
    Return the germ in its normal parameter.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.germ import Germ
        sage: from sage_affeq._shapes.elementary.rooting import rooted
        sage: from sage_affeq._shapes.tower.reading import read
        sage: rooted(Germ.of(read([x, log(1 + exp(x))], x))).components
        [log(z), log(z + 1)]
        sage: rooted(Germ.of(read([log(x), exp(x + 1/x)], x))).components
        [z, e^(e^(-z) + e^z)]
    """
    germ = _simplest(germ)
    while germ.branching.count == 2 and germ.logarithms:
        germ = _simplest(_unbranched(germ, germ.branching, 0))
    # Sage writes a product of exponentials as one, which may put the parameter into an exponent that does not need it.
    outer = [j for j in germ.steps("exp") if j not in germ.innermost("exp")]
    hopeful = germ.steps("log", "root") or any(0 in germ.tower.steps[j].argument.variables for j in outer)
    higher: Any = germ
    while germ.branching.count < 3 and hopeful and (higher := _in_exponential(higher)):
        higher = _simplest(higher)
        fewer_roots = len(higher.steps("root")) < len(germ.steps("root"))
        if higher.branching.count > 2 or fewer_roots or higher.rank < germ.rank:
            return rooted(higher)
    return germ


def origin(germ: Germ) -> Element | None:
    r"""
    Return the user's parameter in an extension of a germ's tower, if it is a logarithm that the chart's inverse loses.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.germ import Germ
        sage: from sage_affeq._shapes.elementary.rooting import origin, rooted
        sage: from sage_affeq._shapes.tower.reading import read
        sage: origin(rooted(Germ.of(read([x, log(1 + exp(x))], x))))
        log(z)
    """
    tower = germ.tower.copy()
    x, lost = tower.parameter, False
    for move in reversed(germ.moves):
        if move.kind != "element":
            x = tower.exp(x) if move.kind == "log" else x**move.data
            continue
        (j, *others), w = move.data.variables, move.data
        step, degree = w.tower.steps[j], max(entry(key, j) for row in w.rows for key in row)
        lowest = min(entry(key, j) for row in w.rows for key in row)
        if others or lowest or any(0 < entry(key, j) < degree for row in w.rows for key in row):
            return None
        (d, c), (b, a) = ([row.get(single(j, k), ZERO) for k in (0, degree)] for row in w.rows)
        x = applied(moebius(d, -b, -c, a), x)
        if j:
            if step.kind != "exp" or not set(step.argument.above) <= {(), (1,)} or not step.argument.is_polynomial:
                return None
            x = tower.log(x, (step.argument * degree).ball) / degree
            x, lost = (x - step.argument.above.get((), ZERO)) / step.argument.above[1,], True
        elif degree > 1:
            logarithm = some_logarithm(move.point)
            x = tower.power(x, 1 / QQ(degree), lambda precision, f=logarithm, k=degree: f(precision) * k)  # type: ignore[misc]
    return x if lost else None
