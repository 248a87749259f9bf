r"""
The protocol of a shape in normal form

The search knows nothing of a shape beyond :class:`Form`. A finder may propose too much but never too little, and
:meth:`Form.witnesses` is the judge of any one map.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from .._algebra.matrices import Matrix
from .._numbers.field import Field
from .sheets import Goal, Sheet


class Form:
    r"""
    A shape in the normal form of its class.

    Each class provides the affine ``hull``, :meth:`sheets` and :meth:`witnesses`; the other methods have defaults.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: normal_form([x, x^2, x + 1], x).form.hull.dimension
        2
    """

    # A Hull; most classes compute it when it is first needed.
    hull: Any
    # Whether the finder can look for projective maps.
    projective: ClassVar[bool] = False

    def sheets(self, other: Any, goal: Goal, algorithm: str | None) -> list[Sheet]:
        r"""
        Return every hull map that extends to a wanted map onto ``other``, each once and each verified.

        The caller has checked that ``other`` is of the same class, and that its hull has the same dimension.

        EXAMPLES::

            sage: from sage_affeq._geometry.sheets import Goal
            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: p = normal_form([x, x^2], x).form
            sage: len(p.sheets(p, Goal("congruence", True), None))
            2
        """
        raise NotImplementedError

    def witnesses(self, other: Any, matrix: Matrix) -> Iterator[Any]:
        r"""
        Yield something exactly if an invertible, normalized homogeneous matrix `M` takes this shape onto ``other``.

        That is a form of the same class. For curves `p` and `q` with a parameter, the witnesses are the Möbius maps
        with `Mp = q \circ \varphi`. No result of a search is used, so this serves to verify one.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: p, q = normal_form([x, exp(x)], x).form, normal_form([2*x, exp(2*x)], x).form
            sage: list(p.witnesses(q, Matrix.identity(3)))
            [[[1/2, 0], [0, 1]]]
        """
        raise NotImplementedError

    def adopted(self, other: Form) -> Form | None:
        r"""
        Return another shape as a form of this class, or ``None`` if it has none.

        Whether it has one, and its :meth:`key`, must depend on this class alone and not on this shape.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: normal_form([x, x^2], x).form.adopted(normal_form([x, exp(x)], x).form) is None
            True
        """
        return other if type(other) is type(self) else None

    def completed(self) -> Form:
        r"""
        Return the shape as projective maps see it, which differs only if a component at infinity enlarges its hull.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: form = normal_form([x, x^2], x).form
            sage: form.completed() is form
            True
        """
        return self

    def doubts(self, other: Form) -> list[str]:
        r"""
        Return the names of what, in this shape, may hide a map onto a form of any class from the search.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: parabola, graph = normal_form([x, x^2], x).form, normal_form([x, gamma(x)], x).form
            sage: graph.doubts(parabola), graph.doubts(graph)
            ([], ['gamma'])
        """
        return []

    def misses(self, other: Form, matrix: Matrix) -> bool:
        r"""
        Return ``True`` only if it is proved, despite all doubts, that a matrix does not take this shape onto another.

        The other form may be of any class. Balls around the image of one point can be such a proof.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: p = normal_form([x, erf(x)], x).form
            sage: p.misses(p, Matrix.identity(3))
            False
        """
        return False

    def key(self, goal: Goal) -> Hashable:
        r"""
        Return a cheap value that is the same for any two forms of this class between which there is a wanted map.

        It must not depend on the field in which a shape is typed. ``None`` says that no value could be found.

        EXAMPLES::

            sage: from sage_affeq._geometry.sheets import Goal
            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: from sage_affeq._geometry.forms import Form
            sage: Form.key(normal_form([x, exp(x)], x).form, Goal("affine", True))
            2
        """
        return self.hull.dimension


@dataclass
class Normal:
    r"""
    A ``form``, with the ``fields`` that hold the constants of its shape.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: normal_form([x, x^2], x).fields[0].ring
        Rational Field
    """

    form: Form
    fields: Sequence[Field]

    def doubts(self, other: Normal) -> list[str]:
        r"""
        Return the functions and constants whose unknown relations may hide a map onto another shape.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: p = normal_form([zeta(3)*x, erf(x)], x)
            sage: p.doubts(p)
            ['erf', 'zeta(3)']
        """
        constants = (g for field in self.fields for g in field.transcendentals if g.kind == "opaque")
        return [*self.form.doubts(other.form), *(str(g.data) for g in constants)]
