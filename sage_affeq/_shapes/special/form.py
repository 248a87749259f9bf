r"""
Curves with special functions, and the search between two of them

A candidate matches the argument of one function with that of a related one, up
to the identities in :mod:`sage_affeq._shapes.expressions.functions`. Others may exist.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from sage.all import QQ, SR

from ..._algebra.matrices import Matrix
from ..._algebra.polynomials import affine_matches, moebius
from ..._geometry.forms import Form
from ..._geometry.hull import Hull
from ..._geometry.lift import lift_rows, sift
from ..._geometry.sheets import Goal, Sheet
from ..._numbers.constant import distinct, root_of_unity
from ..._numbers.roots import all_roots
from ..expressions.expansion import Expansion
from ..expressions.functions import Call
from ..expressions.parsing import polynomial_expression
from ..rational.form import RationalForm


def _candidates(p: SpecialForm, q: SpecialForm) -> Iterator[Matrix]:
    r"""
    Yield the maps `az + b` that take the argument of a function of `q` to a relative of the first one in `p`.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._shapes.special.form import _candidates
        sage: list(_candidates(normal_form([x, erf(2*x)], x).form, normal_form([x, erf(x)], x).form))
        [[[2, 0], [0, 1]], [[-2, 0], [0, 1]]]
    """
    call, argument = p.calls[0]
    kind, degree = call.kind, len(argument) - 1
    reach = p.degree + q.degree + 1 if kind.shift else 0
    for other, theirs in q.calls:
        if other.kind.name != kind.name or len(theirs) != len(argument):
            continue
        for j in range(kind.order):
            ours = [c * root_of_unity(QQ((j, kind.order))) for c in argument]
            slopes = all_roots(ours[-1] / theirs[-1], degree)
            if degree > 1:
                yield from affine_matches(ours, theirs, slopes)
            else:
                shifts = sorted(range(-reach, reach + 1), key=abs)
                yield from (moebius(slopes[0], (ours[0] + k - theirs[0]) / theirs[1]) for k in shifts)


def lifts(p: SpecialForm, q: SpecialForm) -> Iterator[tuple[Matrix, Matrix]]:
    r"""
    Yield each `\varphi` that is found, with its hull map; different ones may share it.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._shapes.special.form import lifts
        sage: p = normal_form([x, erf(x)], x).form
        sage: [hull_map for phi, hull_map in lifts(p, p)]
        [[[1, 0, 0], [0, 1, 0], [0, 0, 1]], [[1, 0, 0], [0, -1, 0], [0, 0, -1]]]
    """
    t, size = SR.symbol(), len(p.hull.pivots)
    source = [p.components[i - 1].subs({p.parameter: t}) for i in p.hull.pivots[1:]]
    for phi in _candidates(p, q):
        moved = polynomial_expression([phi[0, 1], phi[0, 0]], t)
        rows = Expansion(
            [*source, *(q.components[i - 1].subs({q.parameter: moved}) for i in q.hull.pivots[1:])], t
        ).rows
        hull_map = lift_rows(rows[:size], [rows[0], *rows[size:]])
        if hull_map is not None:
            yield phi, hull_map


@dataclass
class SpecialForm(Form):
    r"""
    A curve whose components hold special functions.

    INPUT:

    - ``components``, ``parameter`` -- symbolic, with all functions of polynomial arguments
    - ``calls`` -- each special function that matters, with the coefficients of its argument
    - ``degree`` -- the degree in the parameter of the `P_i`
    - ``transcendental`` -- whether the curve is known not to be algebraic

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: form = normal_form([x, erf(2*x + 1)], x).form
        sage: [(call.name, argument) for call, argument in form.calls], form.transcendental
        ([('erf', [1, 2])], True)
    """

    components: Sequence[Any]
    parameter: Any
    calls: Sequence[tuple[Call, Sequence[Any]]]
    degree: int
    hull: Hull
    transcendental: bool

    def sheets(self, other: SpecialForm, goal: Goal, algorithm: str | None) -> list[Sheet]:
        r"""
        Return the wanted hull maps onto another curve.

        EXAMPLES::

            sage: from sage_affeq._geometry.sheets import Goal
            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: p = normal_form([x, erf(x)], x).form
            sage: len(p.sheets(p, Goal("congruence", True), None))
            2
        """
        return sift(goal, self.hull, other.hull, ((None, x) for x in distinct(x for _, x in lifts(self, other))))

    def witnesses(self, other: SpecialForm, matrix: Matrix) -> Iterator[Matrix]:
        r"""
        Yield the changes of parameter that go with a map onto another curve.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: p = normal_form([x, erf(x)], x).form
            sage: list(p.witnesses(p, Matrix.identity(3)))
            [[[1, 0], [0, 1]]]
        """
        image = matrix * self.hull.basis
        return (phi for phi, hull_map in lifts(self, other) if other.hull.basis * hull_map == image)

    def doubts(self, other: Form) -> list[str]:
        r"""
        Return the special functions, unless this curve is known to be transcendental and the other is rational.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: p = normal_form([x, erf(x)], x).form
            sage: p.doubts(p)
            ['erf']
        """
        decided = self.transcendental and isinstance(other, RationalForm)
        return [] if decided else [call.name.split()[0] for call, _ in self.calls]
