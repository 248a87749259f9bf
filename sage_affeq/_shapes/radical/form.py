r"""
The forms of algebraic curves that have a parametrization with roots and are not rational
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property

from ..._algebra.matrices import Matrix
from ..._geometry.forms import Form
from ..._geometry.lift import sift
from ..._geometry.phases import in_phase
from ..._geometry.sheets import Goal, Sheet
from ..._support.errors import UnsupportedCurveError
from ..algebraic.bivariate import Bivariate
from ..algebraic.form import AlgebraicForm
from .graph import Graph
from .places import Pole, poles
from .search import hull_maps


class PlaneForm(AlgebraicForm):
    r"""
    The equation of a curve in the plane, which remembers the ``graph`` of its parametrization.

    EXAMPLES::

        sage: from sage_affeq._shapes.radical.normal import radical_form
        sage: from sage_affeq._shapes.tower.reading import read
        sage: radical_form(read([x, sqrt(x^3 - x)], x))[0].equation
        x^3 - y^2 - x
    """

    def __init__(self, given: Graph | Bivariate) -> None:
        r"""
        Take the equation of a graph whose hull is a plane, in the coordinates of that; or an equation that is adopted.

        EXAMPLES::

            sage: from sage_affeq._shapes.radical.form import Graph, PlaneForm
            sage: from sage_affeq._shapes.tower.reading import read
            sage: PlaneForm(Graph(read([x, (x^4 + 1)^(1/3)], x))).degree
            4
        """
        if isinstance(given, Graph):
            self.graph, given = given, given.ideal.model.equation
        super().__init__(given)

    def adopted(self, other: Form) -> Form | None:
        r"""
        Return a curve with an equation as a form of this class. A rational parametrization is known to differ.

        EXAMPLES::

            sage: from sage_affeq._shapes.radical.form import AlgebraicForm, Graph, PlaneForm
            sage: from sage_affeq._shapes.tower.reading import read
            sage: p = PlaneForm(Graph(read([x, sqrt(x^3 - x)], x)))
            sage: type(p.adopted(AlgebraicForm(p.equation))) is PlaneForm
            True
        """
        if isinstance(other, PlaneForm):
            return other
        return PlaneForm(other.equation) if isinstance(other, AlgebraicForm) else None

    def witnesses(self, other: AlgebraicForm, matrix: Matrix) -> Iterator[Matrix]:  # type: ignore[override]
        r"""
        Yield a matrix itself if it takes this curve onto another.

        EXAMPLES::

            sage: from sage_affeq._shapes.radical.form import Graph, Matrix, PlaneForm
            sage: from sage_affeq._shapes.tower.reading import read
            sage: p = PlaneForm(Graph(read([x, sqrt(x^3 - x)], x)))
            sage: list(p.witnesses(p, Matrix.identity(3)))
            [[[1, 0, 0], [0, 1, 0], [0, 0, 1]]]
        """
        return (matrix for _ in super().witnesses(other, matrix))


class RadicalForm(Form):
    r"""
    A curve in a space of dimension 3 or more, with the ``graph`` of its parametrization.

    EXAMPLES::

        sage: from sage_affeq._shapes.radical.normal import radical_form
        sage: from sage_affeq._shapes.tower.reading import read
        sage: radical_form(read([x, x^2, sqrt(x^3 - x)], x))[0].degree
        4
    """

    projective = True

    def __init__(self, graph: Graph) -> None:
        r"""
        Record the graph.

        EXAMPLES::

            sage: from sage_affeq._shapes.radical.form import Graph, RadicalForm
            sage: from sage_affeq._shapes.tower.reading import read
            sage: RadicalForm(Graph(read([x, x + 1, sqrt(x^3 - x)], x))).hull.dimension
            2
        """
        self.graph, self.hull, self.degree = graph, graph.hull, graph.ideal.degree

    @cached_property
    def _poles(self) -> Sequence[Pole]:
        r"""
        The branches at infinity of a curve that is not flat.

        EXAMPLES::

            sage: from sage_affeq._shapes.radical.form import Graph, RadicalForm
            sage: from sage_affeq._shapes.tower.reading import read
            sage: len(RadicalForm(Graph(read([x, x^2, sqrt(x^4 + 1)], x)))._poles)
            2
        """
        return poles(self.graph.ideal.model)

    def sheets(self, other: RadicalForm, goal: Goal, algorithm: str | None) -> list[Sheet]:
        r"""
        Return the wanted hull maps onto another curve. They are finitely many, so the complex ones are sifted.

        EXAMPLES::

            sage: from sage_affeq._shapes.radical.form import Goal, Graph, RadicalForm
            sage: from sage_affeq._shapes.tower.reading import read
            sage: p = RadicalForm(Graph(read([x, x^2, sqrt(x^3 - x)], x)))
            sage: [len(p.sheets(p, Goal("affine", real), None)) for real in (True, False)]
            [2, 4]
        """
        if self.degree != other.degree:
            return []
        if self.hull.dimension == 2:
            plain = Goal("projective" if goal.projective else "affine", goal.real and self.hull.is_real)
            maps = [x.start for x in PlaneForm(self.graph).sheets(PlaneForm(other.graph), plain, algorithm)]
        elif goal.projective:
            raise UnsupportedCurveError(
                "projective equivalences need a curve that is rational or lies in a plane, and this one is neither; "
                "ask for affine_equivalences"
            )
        elif len(self._poles) != len(other._poles):
            return []
        else:
            maps = list(hull_maps(self.graph.ideal, other.graph.ideal, self._poles, other._poles))
        found = sift(goal, self.hull, other.hull, ((None, x) for x in maps))
        return [in_phase(self.hull, sheet) for sheet in found] if goal.projective and goal.real else found

    def witnesses(self, other: RadicalForm, matrix: Matrix) -> Iterator[Matrix]:
        r"""
        Yield the hull map of a matrix if that takes this curve onto another.

        EXAMPLES::

            sage: from sage_affeq._shapes.radical.form import Graph, Matrix, RadicalForm
            sage: from sage_affeq._shapes.tower.reading import read
            sage: p, q = (RadicalForm(Graph(read([x, x^2, sqrt(x^3 + c)], x))) for c in (1, 2))
            sage: [len(list(p.witnesses(r, Matrix.identity(4)))) for r in (p, q)]
            [1, 0]
        """
        hull_map = other.hull.basis.solve(matrix * self.hull.basis)
        if hull_map is not None and self.graph.ideal.goes_into(other.graph.ideal, hull_map):
            yield hull_map

    def key(self, goal: Goal) -> Hashable:
        r"""
        Return the dimension of the hull and the degree.

        EXAMPLES::

            sage: from sage_affeq._shapes.radical.form import Goal, Graph, RadicalForm
            sage: from sage_affeq._shapes.tower.reading import read
            sage: RadicalForm(Graph(read([x, x^2, sqrt(x^3 - x)], x))).key(Goal("affine", True))
            (3, 4)
        """
        return self.hull.dimension, self.degree
