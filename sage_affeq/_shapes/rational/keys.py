r"""
Invariants of one rational curve, by which many curves are sorted without comparing each pair

Every wanted map matches certain finite sets of parameters: the poles, the inflections, and for similarities the roots
of the speed. The Möbius invariants of these sets are therefore invariants of the curve.
"""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING, Any

from sage.all import ZZ

from ..._geometry.keys import joined, mark, ratios
from ..._geometry.sheets import Goal
from ..._numbers.constant import Constant
from .landmarks import Landmarks

if TYPE_CHECKING:
    from .form import RationalForm


def moduli(*sets: Landmarks) -> Hashable:
    r"""
    Return a key for some sets of parameters over one field, up to a common Möbius map.

    Let `F` be the product of their forms, squared if that has an odd degree `m`. The transvectant `(F, F)_m` is an
    invariant `A`, and `(F, F)_{m-2}` is a quartic with the classical invariants `I` and `J`. A Möbius map, or a factor
    of `F`, multiplies `A^6`, `I^3` and `J^2` alike.

    EXAMPLES::

        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._shapes.rational.keys import moduli
        sage: from sage_affeq._shapes.rational.landmarks import Landmarks
        sage: z = RATIONALS.polynomials.gen()
        sage: f = z^5 + z^2 + 3
        sage: len({moduli(Landmarks.of(RATIONALS, g, 5)) for g in (f, f.reverse()(2*z + 1), f + 1)})
        2
    """
    field, counts = sets[0].field, tuple(x.count for x in sets)
    form, m = field.polynomials.one(), sum(counts)
    for x in sets:
        form *= x.polynomial
    if m < 4:
        return counts
    if m % 2:
        form, m = form * form, 2 * m
    a = [form[i] / ZZ(m).binomial(i) for i in range(m + 1)]

    def paired(k: int, left: int, right: int) -> Constant:
        terms = ((-1) ** i * ZZ(k).binomial(i) * a[i + left] * a[k - i + right] for i in range(k + 1))
        return Constant(field, sum(terms))

    # The quartic's coefficients, each divided by its binomial coefficient.
    b, c, e, f = (paired(m - 2, *shifts) for shifts in ((0, 0), (0, 1), (1, 2), (2, 2)))
    d = (paired(m - 2, 0, 2) + paired(m - 2, 1, 1) * 2) / 3
    i, j = b * f - c * e * 4 + d * d * 3, b * d * f + c * d * e * 2 - b * e * e - c * c * f - d**3
    return joined([counts, ratios([paired(m, 0, 0) ** 6, i**3, j**2])])


def _metric(form: RationalForm, poles: Landmarks, lengths: bool) -> Hashable:
    r"""
    Return a key for the roots of the speed, and with ``lengths`` also for the points where the curvature is 1.

    With `V_i = P_i' P_0 - P_i P_0'` and `S = \sum V_i^2`, the squared curvature is
    `P_0^4 (S \sum V_i'^2 - S'^2/4)/S^3`.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._shapes.rational.keys import Landmarks, _metric
        sage: forms = [normal_form([x, k*x^2], x).form for k in (1, -1, 2)]
        sage: [len({_metric(p, Landmarks.poles(p), lengths) for p in forms}) for lengths in (False, True)]
        [1, 2]
    """
    field, d, (base, *others) = form.field, form.degree, form.polynomials
    velocity: list[Any] = [f.derivative() * base - f * base.derivative() for f in others]
    speed = sum(v * v for v in velocity)
    if not speed:
        return "isotropic"
    found = [moduli(Landmarks.of(field, speed, 4 * d - 4), poles)]
    if lengths:
        above = base**4 * (speed * sum(v.derivative() ** 2 for v in velocity) - speed.derivative() ** 2 * ~ZZ(4))
        below = speed**3
        quotient = above[below.degree()] / below.leading_coefficient()
        if above - below * quotient:
            found.append(moduli(Landmarks.of(field, above - below, 12 * d - 12), poles))
        else:
            found.append(mark(Constant(field, quotient)))
    return joined(found)


def key(form: RationalForm, goal: Goal) -> Hashable:
    r"""
    Return a value that two proper forms share if there is a wanted map between them.

    EXAMPLES::

        sage: from sage_affeq._geometry.sheets import Goal
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._shapes.rational.keys import key
        sage: curves = [[x, x^6 + x^3 + k*x^2] for k in (1, 2)] + [[1/x + 1, sqrt(2)*(x^-6 + x^-3 + x^-2)]]
        sage: a, b, c = (key(normal_form(p, x).form, Goal("affine", True)) for p in curves)
        sage: a == b, a == c
        (False, True)
    """
    inflections = Landmarks.inflections(form.field, form.independent, form.degree)
    found = [form.degree, moduli(inflections)]
    if not goal.projective:
        poles = Landmarks.poles(form)
        found.append(moduli(inflections, poles))
        if goal.metric:
            found.append(_metric(form, poles, goal.kind == "congruence"))
    return joined(found)
