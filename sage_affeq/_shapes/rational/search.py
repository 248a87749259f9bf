r"""
The search between two rational curves
"""

from __future__ import annotations

from functools import partial
from itertools import count
from typing import TYPE_CHECKING, Any

from ..._algebra.matrices import Matrix, matrix_space
from ..._geometry.lift import sift
from ..._geometry.sheets import Goal, Sheet
from ..._numbers.extensions import compositum, moved
from ..._numbers.factoring import gcd
from ..._numbers.field import Field
from ..._support.errors import logger
from . import factor, few_landmarks, fibre, normal_curves
from .landmarks import Landmarks
from .lift import lift_conjugates
from .luroth import fibre as parameters_of

if TYPE_CHECKING:
    from .form import RationalForm

# Up to this degree, locating points costs less than adjoining two poles and moving them to where the curve is sparse.
_DENSE = 16


def _on_hull(form: RationalForm, field: Field) -> RationalForm:
    r"""
    Return the form of the independent `P_i`, over a field that contains the form's.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._shapes.rational.search import _on_hull
        sage: _on_hull(normal_form([x, 2*x + 1, x^2], x).form, RATIONALS)
        RationalForm([1, z, z^2])
    """
    if field is form.field and len(form.hull.pivots) == len(form.polynomials):
        return form
    return type(form)(field, moved(form.independent, form.field, field))


def sheets(p: RationalForm, q: RationalForm, goal: Goal, algorithm: str | None) -> list[Sheet]:
    r"""
    Return the wanted hull maps between two proper forms whose hulls have one dimension.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._shapes.rational.search import sheets
        sage: from sage_affeq._geometry.sheets import Goal
        sage: p = normal_form([x, x^3], x).form
        sage: [sheet.start for sheet in sheets(p, p, Goal("congruence", True), None)]
        [[[1, 0, 0], [0, 1, 0], [0, 0, 1]], [[1, 0, 0], [0, -1, 0], [0, 0, -1]]]
    """
    if p.degree != q.degree:
        return []
    field = compositum(p.field, q.field)
    source, target = _on_hull(p, field), _on_hull(q, field)
    if not goal.projective:
        first, second = Landmarks.poles(source), Landmarks.poles(target)
    elif p.degree > p.hull.dimension:
        first, second = (Landmarks.inflections(field, form.polynomials, p.degree) for form in (source, target))
    else:
        ours, theirs = (normal_curves.real_landmarks(form) if goal.real else None for form in (p, q))
        if ours is None or theirs is None:
            return normal_curves.sheets(source, target, goal.real, p.hull.is_real) if ours is theirs else []
        field = compositum(field, compositum(ours.field, theirs.field))
        source, target, first, second = source.over(field), target.over(field), ours.over(field), theirs.over(field)
    if first.count != second.count:
        return []
    logger.info("comparing rational curves of degree %s with %s landmarks", p.degree, first.count)
    groups = factor.moebius_maps(source, target, first, second, goal.projective) if algorithm == "factor" else None
    if groups is not None:
        return sift(goal, p.hull, q.hull, lift_conjugates(source, target, groups, goal.projective))
    if first.count > 2:
        return sift(goal, p.hull, q.hull, fibre.hull_maps(source, target, first, second, goal.projective))
    return few_landmarks.sheets(p, q, first, second, goal)


def _proportional(first: list[Any], second: list[Any]) -> bool:
    r"""
    Return whether two nonzero vectors are proportional.

    EXAMPLES::

        sage: from sage_affeq._shapes.rational.search import _proportional
        sage: _proportional([0, 1, 2], [0, 3, 6]), _proportional([0, 1, 2], [1, 3, 6])
        (True, False)
    """
    x, y = next((x, y) for x, y in zip(first, second) if x)
    return all(a * y == b * x for a, b in zip(first, second))


def coincidence(p: RationalForm, q: RationalForm) -> Matrix | None:
    r"""
    Return the Möbius map with `p = q \circ \varphi` for two proper forms, or ``None`` if their curves differ.

    Three points of `p` are located on `q`, and the map through their parameters is checked.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._shapes.rational.search import coincidence
        sage: p = normal_form([x + 1, 1/((x + 1)^2 + 1)], x).form
        sage: coincidence(p, normal_form([x, 1/(x^2 + 1)], x).form)
        [[1, 1], [0, 1]]
        sage: coincidence(p, normal_form([x, 2/(x^2 + 1)], x).form) is None
        True
    """
    if p.degree != q.degree:
        return None
    first, second = Landmarks.poles(p), Landmarks.poles(q)
    if first.count != second.count:
        return None
    if first.count < 3 and (p.degree > _DENSE or first.polynomial.degree() + second.polynomial.degree() < 3):
        return few_landmarks.coincidence(p, q, first, second)
    field = compositum(p.field, q.field)
    p, q = p.over(field), q.over(field)
    end, points = [f[q.degree] for f in q.polynomials], count(2)
    equations: list[list[Any]] = []
    while len(equations) < 3:
        z = next(points)
        point = [f(z) for f in p.polynomials]
        if _proportional(end, point):
            continue
        found = parameters_of(q.polynomials, point, partial(gcd, field))
        if found.degree() < 1:
            return None
        if found.degree() == 1:
            equations.append([z * found[1], found[1], z * found[0], found[0]])
    a, b, c, d = entries = Matrix(field, matrix_space(field.ring, 3, 4)(equations)).kernel().raw.column(0).list()
    if a * d == b * c:
        return None
    phi = Matrix(field, matrix_space(field.ring, 2)(entries))
    return phi if _proportional(p.coefficients.raw.list(), q.composed(phi).coefficients.raw.list()) else None
