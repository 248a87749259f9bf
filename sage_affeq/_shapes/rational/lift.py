r"""
From a Möbius change of parameter to its hull map, by linear algebra on the coefficients of the `P_i`
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from ..._algebra.matrices import Matrix, echelon_form, matrix_space
from ..._geometry.lift import Lift, normalized

if TYPE_CHECKING:
    from .form import RationalForm


def lift(p: RationalForm, q: RationalForm, phi: Matrix, projective: bool) -> Matrix | None:
    r"""
    Return the hull map of a Möbius map between two forms with independent polynomials, or ``None``.

    EXAMPLES::

        sage: from sage_affeq._algebra.polynomials import moebius
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.rational.lift import lift
        sage: parabola, cubic = normal_form([x, x^2], x).form, normal_form([x, x^3], x).form
        sage: lift(parabola, parabola, moebius(ONE, ONE), False)
        [[1, 0, 0], [1, 1, 0], [1, 2, 1]]
        sage: lift(cubic, cubic, moebius(ONE, ONE), False) is None
        True
    """
    image = q.composed(phi)
    field, size = image.field, len(p.polynomials)
    ours, theirs = p.over(field).polynomials, image.polynomials
    # A few coefficients determine the map, and the whole polynomials confirm it.
    system = matrix_space(field.ring, size, 2 * size)([f[k] for k in p.leaders for f in (*ours, *theirs)])
    entries = echelon_form(system).list()
    rows = [entries[size + i :: 2 * size] for i in range(size)]
    if not projective and any(rows[0][1:]):
        return None
    for row, rest in zip(reversed(rows), reversed(theirs)):
        for c, f in zip(row, ours):
            rest = rest - f * c if c else rest
        if rest:
            return None
    return normalized(Matrix(field, matrix_space(field.ring, size)([c for row in rows for c in row])))


def lift_conjugates(
    p: RationalForm, q: RationalForm, groups: Iterable[Sequence[Matrix]], projective: bool
) -> list[Lift]:
    r"""
    Return the Möbius maps that lift, with their hull maps. They come in groups of conjugates, which share one lift.

    EXAMPLES::

        sage: from sage_affeq._algebra.polynomials import moebius
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.rational.lift import lift_conjugates
        sage: p = normal_form([x, x^3], x).form
        sage: lift_conjugates(p, p, [[moebius(ONE, ONE)], [moebius(ONE * 2)]], False)
        [([[2, 0], [0, 1]], [[1, 0, 0], [0, 2, 0], [0, 0, 8]])]
    """
    found: list[Lift] = []
    for first, *others in groups:
        hull_map = lift(p, q, first, projective)
        if hull_map is not None:
            found += [(first, hull_map), *((phi, Matrix(phi.field, hull_map.raw).shrunk()) for phi in others)]
    return found
