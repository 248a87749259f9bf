r"""
Numbers that two equivalent exponential curves share

Under `az + b` the centred exponents `\lambda` are all multiplied by `a`, and the vector `v_\lambda` of the coefficients
of the highest term `z^k e^{\lambda z}` by `a^k e^{\lambda b}`. So `b` cancels from `v_\lambda v_{-\lambda}`.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING

from ..._geometry.keys import joined, mark
from ..._geometry.sheets import Goal
from ..._numbers.constant import ONE, ZERO, Constant

if TYPE_CHECKING:
    from .form import ExponentialForm


def _spread(numbers: Sequence[Constant]) -> Hashable:
    r"""
    Return a key for some nonzero numbers up to their order and a common factor.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.exponential.keys import _spread
        sage: _spread([ONE, ONE*2]), _spread([ONE*6, ONE*3])
        (9/2, 9/2)
    """
    return mark(sum(numbers, ZERO) * sum((ONE / x for x in numbers), ZERO))


def _opposite_pairs(form: ExponentialForm) -> list[tuple[int, list[Constant], list[Constant]]]:
    r"""
    Return for each exponent `\lambda` whose negative occurs too the degree of `v_\lambda v_{-\lambda}`, and
    the vectors.

    EXAMPLES::

        sage: from sage_affeq._shapes.exponential.keys import _opposite_pairs
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: _opposite_pairs(normal_form([x, cosh(x)], x).form)[0]
        (0, [0, 0, 1/2], [0, 0, 1/2])
    """
    tops = {}
    for vector in form.exponents:
        k = max(key[0] for row in form.rows for key in row if key[1:] == vector)
        tops[vector] = k, [row.get((k, *vector), ZERO) for row in form.rows]
    first = {key[1:] for key in form.rows[0]}
    centre = [2 * sum(column) for column in zip(*first)]
    if any(k % len(first) for k in centre):
        return []
    opposites = ((x, tuple(c // len(first) - k for c, k in zip(centre, x))) for x in tops)
    return [(tops[x][0] + tops[y][0], tops[x][1], tops[y][1]) for x, y in opposites if y in tops]


def key(form: ExponentialForm, goal: Goal) -> Hashable:
    r"""
    Return the key of a form: some counts, the shape of its set of exponents, and the proportions of its amplitudes.

    EXAMPLES::

        sage: from sage_affeq._geometry.sheets import Goal
        sage: from sage_affeq._shapes.exponential.keys import key
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: curves = [x, sin(x) + sin(2*x)], [x, 3*cos(2*x) + 3*cos(4*x)], [x, sin(x) + 2*sin(2*x)]
        sage: first, second, third = (key(normal_form(p, x).form, Goal("affine", True)) for p in curves)
        sage: first == second, first == third
        (True, False)
    """
    counts = form.hull.dimension, len(form.exponents), max(key[0] for row in form.rows for key in row)
    if not form.is_linear:
        return counts
    slopes = [g[0] for g in form.exponents.values() if g[0]]
    pairs, classes = _opposite_pairs(form), []  # type: ignore[var-annotated]
    for degree, v, w in pairs:
        square = [v[i] * w[j] + v[j] * w[i] for i in range(len(v)) for j in range(i + 1)]
        scale = next(c for c in square if c)
        label = degree, [c / scale for c in square]
        if (members := next((x for other, x in classes if other == label), None)) is None:
            classes.append((label, members := []))
        members.append(scale)
    parts = [_spread(slopes), _spread([x * x for x in slopes]), *sorted((_spread(x) for _, x in classes), key=repr)]
    if goal.kind == "congruence" and len(form.rows[0]) == 1 and not next(iter(form.rows[0]))[0]:
        products = (x * y for degree, v, w in pairs if not degree and not v[0] for x, y in zip(v, w))
        parts.append(mark(sum(products, ZERO) / next(iter(form.rows[0].values())) ** 2))
    return joined([counts, *parts])
