r"""
A formula whose real points lie on several whole curves

The arches of `(t, \log(1 - \cos t))` lie by turns on two complex curves, since `1 - \cos t` is the square of something
that changes sign. The formula stands for their union. A map of unions takes the first curve of one onto some curve of
the other, so it is found among the maps between those.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..._algebra.matrices import Matrix
from ..._geometry.ambient import Ambient
from ..._geometry.forms import Form
from ..._geometry.search import witnesses
from ..._geometry.sheets import Goal, Sheet
from ..._numbers.constant import rational
from ..._support.errors import UnsupportedCurveError
from ..elementary.form import ElementaryForm
from .normal import Charted


class UnionForm(Form):
    r"""
    The union of two or more different transcendental curves with one hull, which have the ``forms``.

    EXAMPLES::

        sage: from sage_affeq import ParametricCurve
        sage: len(ParametricCurve([x, log(1 - cos(x))])._normal().form.forms)
        2
    """

    def __init__(self, forms: Sequence[ElementaryForm]) -> None:
        r"""
        Record the forms.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: from sage_affeq._shapes.parametric.union import UnionForm
            sage: UnionForm([normal_form([x, k + erf(x)], x).form for k in (0, 1)]).hull.dimension
            2
        """
        self.forms, self.hull, self.keeps_parameter = forms, forms[0].hull, all(x.keeps_parameter for x in forms)

    def sheets(self, other: UnionForm, goal: Goal, algorithm: str | None) -> list[Sheet]:
        r"""
        Return the wanted hull maps onto another union.

        A sheet of the first curve is one map times the powers of some symmetries. If those keep the union, that one map
        decides for the whole sheet. Otherwise the question is refused.

        EXAMPLES::

            sage: from sage_affeq._geometry.sheets import Goal
            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: from sage_affeq._shapes.parametric.union import UnionForm
            sage: p = UnionForm([normal_form([x, k + erf(x)], x).form for k in (0, 1)])
            sage: len(p.sheets(p, Goal("congruence", True), None))
            2
        """
        if len(self.forms) != len(other.forms):
            return []
        ambient, found = Ambient(self.hull, other.hull, goal), []
        for sheet in (x for form in other.forms for x in self.forms[0].sheets(form, goal, algorithm)):
            family = ambient.families(sheet)[0]
            start, back = family.at(), family.at().inverse()
            for k in range(len(sheet.parameters)):
                step = back * family.at([rational(x.start + (j == k)) for j, x in enumerate(family.parameters)])
                if not any(self.witnesses(self, step)):
                    raise UnsupportedCurveError(
                        "the real points lie on several curves with different periods, which is not supported; "
                        "give a range of the parameter"
                    )
            found += [sheet] * any(self.witnesses(other, start))
        return found

    def witnesses(self, other: UnionForm, matrix: Matrix) -> Iterator[Matrix]:
        r"""
        Yield the matrix itself if it takes each curve onto one of another union, which has as many.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: from sage_affeq._shapes.parametric.union import UnionForm
            sage: p, q = (UnionForm([normal_form([x, k + erf(x)], x).form for k in (0, j)]) for j in (1, 2))
            sage: any(p.witnesses(p, Matrix.identity(3))), any(p.witnesses(q, Matrix.identity(3)))
            (True, False)
        """
        fits = (any(any(witnesses(p, q, matrix)) for q in other.forms) for p in self.forms)
        if len(self.forms) == len(other.forms) and all(fits):
            yield matrix

    def doubts(self, other: Form) -> list[str]:
        r"""
        Return what may hide a map between any two of the curves.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: from sage_affeq._shapes.parametric.union import UnionForm
            sage: p = UnionForm([normal_form([x, k + erf(x)], x).form for k in (0, 1)]); set(p.doubts(p))
            {'erf'}
        """
        return [name for form in self.forms for name in form.doubts(form)]


def united(normals: Sequence[Charted]) -> Charted | None:
    r"""
    Return the union of several curves, or ``None`` unless they are nested ones with one hull.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.union import united
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: united([normal_form([k*x, log(x)], x) for k in (1, -1)]) is None
        True
    """
    forms = [x.form for x in normals if isinstance(x.form, ElementaryForm) and x.form.transcendental]
    if len(forms) < max(2, len(normals)) or any(x.hull != forms[0].hull for x in forms):
        return None
    return Charted(UnionForm(forms), [field for x in normals for field in x.fields], normals[0].chart)
