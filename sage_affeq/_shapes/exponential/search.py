r"""
The search between two transcendental curves in the parameter and exponentials

By Ax's theorem the change of parameter is `az + b`. Its slope takes the centred
exponents of one curve to those of the other, which leaves finitely many slopes.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import comb
from typing import TYPE_CHECKING

from ..._algebra.binomials import Binomial, holomorphic
from ..._algebra.cosets import Coset, translations
from ..._algebra.matrices import Matrix
from ..._algebra.polynomials import affine_matches, moebius
from ..._algebra.subspaces import ALL_DIRECTIONS, Action, Row, add_multiple
from ..._geometry.comparison import Solver, coincide, compare
from ..._geometry.lift import lift_rows, sift
from ..._geometry.positions import Position
from ..._geometry.sheets import Goal, Sheet
from ..._numbers.constant import ONE, ZERO, Constant, distinct, rational, together
from ..._numbers.elementary import exp
from ..._support.errors import logger
from . import factor_slopes
from .exponents import Exponent, leading_exponents, matching_slopes, trimmed

if TYPE_CHECKING:
    from .form import ExponentialForm

ACTION = Action(
    lambda key: key[0],
    lambda key: holomorphic(key[1:]),
    lambda key: {(key[0] - 1, *key[1:]): rational(key[0])} if key[0] else {},
)


def _expanded(coefficients: Sequence[Constant], a: Constant, b: Constant) -> list[Constant]:
    r"""
    Return the coefficients of `f(az + b)`, given those of `f`, lowest first.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: from sage_affeq._shapes.exponential.search import _expanded
        sage: _expanded([ZERO, ZERO, ONE], ONE * 2, ONE * 3)
        [9, 12, 4]
    """
    terms = [(j, c) for j, c in enumerate(coefficients) if c]
    return [
        sum((c * comb(j, k) * b ** (j - k) for j, c in terms if j == k or (j > k and b)), ZERO) * a**k
        for k in range(len(coefficients))
    ]


def substituted(p: ExponentialForm, q: ExponentialForm, a: Constant, b: Constant = ZERO) -> list[Row] | None:
    r"""
    Return the rows of `q(az + b)` in the exponentials of `p`, up to a common factor; ``None`` if they differ.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.exponential.search import substituted
        sage: p, q = normal_form([x, exp(2*x)], x).form, normal_form([x, exp(x)], x).form
        sage: substituted(p, q, ONE * 2)
        [{(0, 0): 1}, {(1, 0): 2}, {(0, 1): 1}]
        sage: substituted(p, q, ONE * 3) is None
        True
    """
    if len(p.exponents) != len(q.exponents):
        return None
    known: dict[Exponent | tuple[int, ...], tuple[int, ...]] = {}
    left = [(trimmed(exponent), vector) for vector, exponent in p.exponents.items()]
    for vector, exponent in q.exponents.items():
        image = trimmed(_expanded([ZERO, *exponent], a, b)[1:])
        k = next((k for k, (candidate, _) in enumerate(left) if candidate == image), None)
        if k is None:
            return None
        known[vector] = left.pop(k)[1]
    factors = together(exp(_expanded([ZERO, *g], a, b)[0]) for g in q.basis) if b else []
    rows: list[Row] = [{} for _ in q.rows]
    for image_row, row in zip(rows, q.rows):
        for (j, *vector), c in row.items():
            for x, k in zip(factors, vector):
                c *= x**k
            powers = enumerate(_expanded([*[ZERO] * j, ONE], a, b)) if b else [(j, a**j)]
            add_multiple(image_row, c, {(k, *known[tuple(vector)]): x for k, x in powers})
    return rows


def _solver(p: ExponentialForm, real: bool) -> Solver:
    r"""
    Return the function that solves binomials for the translations of a curve with linear exponents.

    EXAMPLES::

        sage: from sage_affeq._algebra.binomials import holomorphic
        sage: from sage_affeq._algebra.subspaces import ALL_DIRECTIONS
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: from sage_affeq._shapes.exponential.search import _solver
        sage: solve = _solver(normal_form([x, exp(x)], x).form, False)
        sage: (coset,) = solve([(holomorphic([1]), ONE)], ZERO, ALL_DIRECTIONS)
        sage: coset.start, coset.steps
        (0, [~(0+6.28318i)])
    """

    def solve(equations: Sequence[Binomial], offset: Constant, directions: Sequence[Constant]) -> Sequence[Coset]:
        return translations(equations, together(g[0] for g in p.basis), offset, directions, real)

    return solve


def _curved_lifts(
    p: ExponentialForm, q: ExponentialForm, slopes: Sequence[Constant]
) -> Iterator[tuple[Matrix, Matrix]]:
    r"""
    Yield `\varphi` and its hull map where some exponent is not linear, so that matching it fixes `b` too.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.exponential.search import _curved_lifts
        sage: p, q = normal_form([x, exp(x^2)], x).form, normal_form([x, exp((x - 1)^2)], x).form
        sage: list(_curved_lifts(p, q, [-ONE]))
        [([[-1, 1], [0, 1]], [[1, 0, 0], [1, -1, 0], [0, 0, 1]])]
    """
    ours, *_ = leading_exponents(p.exponents)
    for theirs in leading_exponents(q.exponents):
        fitting = [a for a in slopes if len(theirs) == len(ours) and theirs[-1] * a ** len(ours) == ours[-1]]
        for phi in affine_matches([ZERO, *ours], [ZERO, *theirs], fitting):
            rows = substituted(p, q, phi[0, 0], phi[0, 1])
            hull_map = rows and lift_rows([p.rows[i] for i in p.hull.pivots], [rows[i] for i in q.hull.pivots])
            if hull_map:
                yield phi, hull_map


def coincidences(p: ExponentialForm, q: ExponentialForm, slopes: Sequence[Constant] | None = None) -> Iterator[Matrix]:
    r"""
    Yield the maps with `p = q \circ \varphi`, among those with the given slopes.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._shapes.exponential.search import coincidences
        sage: p = normal_form([x^2, cos(x)], x).form
        sage: sorted(coincidences(p, p), key=str)
        [[[-1, 0], [0, 1]], [[1, 0], [0, 1]]]
    """
    if p.is_linear != q.is_linear:
        return
    slopes = matching_slopes(p.exponents, q.exponents) if slopes is None else slopes
    if not p.is_linear:
        if p.hull.basis == q.hull.basis:
            yield from (phi for phi, x in _curved_lifts(p, q, slopes) if x == Matrix.identity(x.height))
        return
    for a in slopes:
        rows = substituted(p, q, a)
        if rows is not None:
            ours, theirs, cosets = coincide(p.rows, rows, ACTION, ALL_DIRECTIONS, _solver(p, False))
            yield from (moebius(a, a * (theirs - ours + coset.start)) for coset in cosets)


def sheets(p: ExponentialForm, q: ExponentialForm, goal: Goal, algorithm: str | None) -> list[Sheet]:
    r"""
    Return the wanted hull maps between two forms whose hulls have one dimension.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._shapes.exponential.search import sheets
        sage: from sage_affeq._geometry.sheets import Goal
        sage: p = normal_form([x, cosh(x)], x).form
        sage: sorted((sheet.start for sheet in sheets(p, p, Goal("affine", True), None)), key=str)
        [[[1, 0, 0], [0, -1, 0], [0, 0, 1]], [[1, 0, 0], [0, 1, 0], [0, 0, 1]]]
    """
    if p.is_linear != q.is_linear or len(p.exponents) != len(q.exponents):
        return []
    slopes = factor_slopes.slopes(p, q) if algorithm == "factor" else None
    possible = matching_slopes(p.exponents, q.exponents)
    slopes = possible if slopes is None else [a for a in possible if a in slopes]
    logger.info("comparing transcendental curves, with %s candidate slopes", len(slopes))
    if not p.is_linear:
        return sift(goal, p.hull, q.hull, ((None, x) for x in distinct(x for _, x in _curved_lifts(p, q, slopes))))
    position, found = Position(p.rows, p.hull, ACTION, goal, ALL_DIRECTIONS), []
    used: list[Constant] = []
    for a in slopes:
        rows = substituted(p, q, a)
        # Two slopes give the same maps if q retraces itself under their quotient, as (t^2, cos(t)) does.
        if rows is None or any(coincidences(q, q, [a / x for x in used])):
            continue
        some = compare(position, Position(rows, q.hull, ACTION, goal, ALL_DIRECTIONS), _solver(p, goal.real))
        found += some
        used += [a] if some else []
    return found
