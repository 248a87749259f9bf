r"""
Plane curves as squarefree polynomials
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from functools import cached_property, lru_cache
from itertools import count

from ..._algebra.matrices import Matrix
from ..._algebra.polynomials import from_constants
from ..._geometry.forms import Form
from ..._geometry.hull import Hull
from ..._geometry.keys import joined
from ..._geometry.lift import is_affine
from ..._geometry.sheets import Goal, Sheet
from ..._numbers.constant import ONE, ZERO, Constant
from ..._numbers.flat import FlatRing
from ..._support.errors import UnsupportedCurveError
from ..rational.form import RationalForm
from . import keys, search
from .bivariate import Bivariate

MAX_DEGREE = 200
MAX_PROJECTIVE_DEGREE = 12
# Past this degree a key would cost more than it saves, above all for a curve that must be implicitized.
_KEYED_DEGREE = 20


def check_degree(degree: int) -> None:
    r"""
    Refuse an equation whose degree is past the limit.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.form import check_degree
        sage: check_degree(201)
        Traceback (most recent call last):
        ...
        UnsupportedCurveError: an equation of degree 201 is past the limit of 200; lower it, or give a parametrization
    """
    if degree > MAX_DEGREE:
        raise UnsupportedCurveError(
            f"an equation of degree {degree} is past the limit of {MAX_DEGREE}; lower it, or give a parametrization"
        )


class AlgebraicForm(Form):
    r"""
    The complex zeros of ``equation``, a squarefree :class:`~.bivariate.Bivariate` that is not constant.

    If ``infinite``, the curve also holds the line at infinity, which counts for projective maps alone.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.form import AlgebraicForm, Bivariate
        sage: R.<x, y> = QQ[]
        sage: form = AlgebraicForm(Bivariate.read(x^2 + y^2 - 1))
        sage: form.degree, form.hull.dimension
        (2, 2)
    """

    projective = True

    def __init__(self, given: Bivariate | RationalForm, infinite: bool = False) -> None:
        r"""
        Record the polynomial, or a proper rational form in the plane whose polynomial is found when it is needed.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.form import AlgebraicForm, Bivariate
            sage: R.<x, y> = QQ[]
            sage: AlgebraicForm(Bivariate.read(x*y)).degree
            2
        """
        if given.degree < 1:
            raise UnsupportedCurveError("the curve is the line at infinity; change the coordinates")
        self._given, self.degree, self.infinite = given, given.degree, infinite
        self.projective_degree = self.degree + infinite

    @cached_property
    def equation(self) -> Bivariate:
        r"""
        The polynomial.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.form import AlgebraicForm
            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: AlgebraicForm(normal_form([x, 1/x], x).form).equation
            x*y - 1
        """
        return self._given if isinstance(self._given, Bivariate) else _eliminated(self._given)

    @cached_property
    def _line(self) -> RationalForm:
        r"""
        A parametrization of a curve of degree 1.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.form import AlgebraicForm, Bivariate
            sage: R.<x, y> = QQ[]
            sage: AlgebraicForm(Bivariate.read(2*x - y + 1))._line
            RationalForm([1, z, 2*z + 1])
        """
        terms = self.equation.constants()
        a, b, c = (terms.get(key, ZERO) for key in ((1, 0), (0, 1), (0, 0)))
        rows = [{1: ONE}, {0: -c / b, 1: -a / b}] if b else [{0: -c / a}, {1: ONE}]
        return RationalForm(*from_constants([{0: ONE}, *rows]))

    @cached_property
    def hull(self) -> Hull:
        r"""
        The affine hull: the plane, unless the curve is one line.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.form import AlgebraicForm, Bivariate
            sage: R.<x, y> = QQ[]
            sage: AlgebraicForm(Bivariate.read(x - 3)).hull.basis
            [[1, 0], [3, 0], [0, 1]]
        """
        return self._line.hull if self.degree == 1 else search.PLANE

    def completed(self) -> AlgebraicForm:
        r"""
        Return the curve as projective maps see it: a line and the line at infinity span the plane.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.form import AlgebraicForm, Bivariate
            sage: form = AlgebraicForm(Bivariate.read(QQ["x, y"].gen()), infinite=True)
            sage: form.hull.dimension, form.completed().hull.dimension
            (1, 2)
        """
        if self.degree > 1 or not self.infinite:
            return self
        both = AlgebraicForm(self.equation, infinite=True)
        both.hull = search.PLANE
        return both

    def transformed(self, matrix: Matrix) -> AlgebraicForm:
        r"""
        Return the image under an invertible homogeneous matrix.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.form import AlgebraicForm, Bivariate
            sage: from sage_affeq._geometry.conversion import from_user
            sage: R.<x, y> = QQ[]
            sage: AlgebraicForm(Bivariate.read(x*y)).transformed(from_user(([[1, 0], [0, 1]], [1, 0]), 2)).equation
            x*y - y
        """
        image = self.equation.composed(matrix.inverse(), self.infinite)
        return AlgebraicForm(image, image.degree < self.projective_degree)

    def adopted(self, other: Form) -> Form | None:
        r"""
        Return another equation as it is, and a rational curve in the plane by its equation.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.form import AlgebraicForm, Bivariate
            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: form = AlgebraicForm(Bivariate.read(QQ["u, v"].gen()))
            sage: form.adopted(normal_form([x^2, x^3], x).form).equation
            x^3 - y^2
            sage: form.adopted(normal_form([x, sin(x)], x).form) is None
            True
        """
        if isinstance(other, RationalForm) and len(other.polynomials) == 3:
            return implicitized(other)
        return other if isinstance(other, AlgebraicForm) else None

    def sheets(self, other: AlgebraicForm, goal: Goal, algorithm: str | None) -> list[Sheet]:
        r"""
        Return the wanted hull maps onto another curve. Both algorithms use one finder.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.form import AlgebraicForm, Bivariate, Goal
            sage: R.<x, y> = QQ[]
            sage: form = AlgebraicForm(Bivariate.read(x^4 + y^4 - 1))
            sage: len(form.sheets(form, Goal("affine", False), None))
            32
        """
        if goal.projective and (self.infinite or other.infinite):
            return self._in_finite_chart(other, goal) if self.projective_degree == other.projective_degree else []
        if self.degree != other.degree:
            return []
        if self.degree == 1:
            return self._line.sheets(other._line, goal, None)
        if goal.projective:
            from . import projective  # which builds on this module

            return projective.sheets(self, other, goal)
        return search.sheets(self.equation, other.equation, goal)

    def _in_finite_chart(self, other: AlgebraicForm, goal: Goal) -> list[Sheet]:
        r"""
        Return the projective maps between two curves of one degree, by way of a chart that shows all their components.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.form import AlgebraicForm, Bivariate, Goal
            sage: R.<x, y> = QQ[]
            sage: triangle = AlgebraicForm(Bivariate.read(x*y), infinite=True)
            sage: len(triangle._in_finite_chart(triangle, Goal("projective", True)))
            6
        """
        for k in count(1):
            chart = Matrix.of([[ONE, ONE * k, ZERO], [ZERO, ONE, ZERO], [ZERO, ZERO, ONE]])
            p, q = (AlgebraicForm(x.equation.composed(chart, x.infinite)) for x in (self, other))
            if p.degree == q.degree == self.projective_degree:
                break
        from .projective.lines import between  # which builds on this module

        back = chart.inverse()
        return [between(chart, sheet, back) for sheet in p.sheets(q, goal, None)]

    def witnesses(self, other: AlgebraicForm, matrix: Matrix) -> Iterator[Constant]:
        r"""
        Yield the constant `c` with `g \circ M = cf`, if there is one, where `g` is the other curve's polynomial.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.form import AlgebraicForm, Bivariate
            sage: from sage_affeq._geometry.conversion import from_user
            sage: R.<x, y> = QQ[]
            sage: form = AlgebraicForm(Bivariate.read(x*y))
            sage: [list(form.witnesses(form, from_user(([[2, 0], [k, 3]], 0), 2))) for k in (0, 1)]
            [[6], []]
        """
        alike = self.degree == other.degree if is_affine(matrix) else self.projective_degree == other.projective_degree
        if alike and (c := self.equation.ratio(other.equation.composed(matrix, other.infinite))) is not None:
            yield c

    def key(self, goal: Goal) -> Hashable:
        r"""
        Return the degree, with some invariants under the wanted maps.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.form import AlgebraicForm, Bivariate, Goal
            sage: R.<x, y> = QQ[]
            sage: forms = [AlgebraicForm(Bivariate.read(f)) for f in (x*y - 1, x^2 - y)]
            sage: [len({form.key(Goal(kind, True)) for form in forms}) for kind in ("affine", "projective")]
            [2, 1]
        """
        if goal.projective and self.completed() is not self:
            return None  # The key would be filed with the dimension of the affine hull.
        if goal.projective:
            degree = self.projective_degree
            keyed = 2 < degree <= MAX_PROJECTIVE_DEGREE
            return joined([degree, keys.projective_key(self.equation, degree)]) if keyed else degree
        if not 1 < self.degree <= _KEYED_DEGREE:
            return self.degree
        return joined([self.degree, keys.key(self.equation, goal)])


def _eliminated(curve: RationalForm) -> Bivariate:
    r"""
    Return the resultant of `P_1 - xP_0` and `P_2 - yP_0` for a plane form, which is irreducible if that is proper.

    Singular is far quicker with one variable fewer, so it is found at integer values of `y` and interpolated.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.form import _eliminated
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: _eliminated(normal_form([cos(x), sin(x)], x).form)
        x^2 + y^2 - 1
    """
    check_degree(curve.degree)
    ring = FlatRing(curve.field, 3)
    x, y, z = ring.variables
    below, first, second = ring.flatten(curve.polynomials, 2)
    first, second = first - x * below, second - y * below
    total, vanishing = ring.ring.zero(), ring.ring.one()
    for k in map(ring.ring, count()):
        if vanishing.degree() > first.degree(z):
            break
        if (special := second.subs({y: k})).degree(z) == second.degree(z):
            gap = first.resultant(special, z) - total.subs({y: k})
            total += gap * vanishing * ~vanishing.subs({y: k}).lc()
            vanishing *= y - k
    terms = ring.collect(total)
    unit = terms[max(terms, key=lambda key: (sum(key), key))]
    return Bivariate.of({(i, j): Constant(curve.field, c / unit) for (i, j, _), c in terms.items()})


@lru_cache(maxsize=64)
def implicitized(curve: RationalForm) -> AlgebraicForm:
    r"""
    Return a proper rational form in the plane as the curve of its equation.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.form import implicitized
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: implicitized(normal_form([x^2 - 1, x^3 - x], x).form).equation
        x^3 + x^2 - y^2
    """
    return AlgebraicForm(curve)


def as_equation(form: Form) -> AlgebraicForm:
    r"""
    Return the form of a plane curve of any class as that of an equation, or refuse if it has none.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.form import as_equation
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: as_equation(normal_form([x, 1/x], x).form).equation
        x*y - 1
    """
    if isinstance(form, RationalForm):
        return implicitized(form)
    if not isinstance(form, AlgebraicForm):
        raise ValueError("the curve is not known to be algebraic, so it has no equation; compare its parametrization")
    return form
