r"""
The search between two shapes in normal form, and the test of one map
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from .._algebra.matrices import Matrix
from .._support.errors import UnsupportedCurveError
from .ambient import Ambient, MapFamily
from .forms import Form, Normal
from .lift import is_affine
from .sheets import Goal


class Answer(NamedTuple):
    r"""
    The ``families`` of maps found, single maps included, and the ``doubts``: names of what may hide other maps.

    EXAMPLES::

        sage: from sage_affeq._geometry.search import Answer
        sage: Answer([], ()).doubts
        ()
    """

    families: list[MapFamily]
    doubts: tuple[str, ...]


def in_one_class(p: Form, q: Form) -> tuple[Form, Form] | None:
    r"""
    Return two shapes as forms of one class, or ``None`` if no class holds both.

    EXAMPLES::

        sage: from sage_affeq._geometry.search import in_one_class
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: in_one_class(normal_form([x], x).form, normal_form([x^2], x).form)
        (RationalForm([1, z]), RationalForm([1, z]))
    """
    if (second := p.adopted(q)) is not None:
        return p, second
    return None if (first := q.adopted(p)) is None else (first, q)


def search(first: Normal, second: Normal, goal: Goal, algorithm: str | None) -> Answer:
    r"""
    Return the wanted maps from one shape onto another.

    EXAMPLES::

        sage: from sage_affeq._geometry.search import search
        sage: from sage_affeq._geometry.sheets import Goal
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: p, q = normal_form([x, x^2], x), normal_form([x + 1, x^2], x)
        sage: [family.at() for family in search(p, q, Goal("congruence", True), None).families]
        [[[1, 0, 0], [1, 1, 0], [0, 0, 1]], [[1, 0, 0], [1, -1, 0], [0, 0, 1]]]
        sage: search(p, normal_form([x, exp(x)], x), Goal("affine", True), None)
        Answer(families=[], doubts=())
    """
    if goal.projective and not (first.form.projective and second.form.projective):
        which = "second" if first.form.projective else "first"
        raise UnsupportedCurveError(
            f"projective equivalences need rational curves, and the {which} is not one; ask for affine_equivalences"
        )
    families: list[MapFamily] = []
    ours, theirs = first.form.hull, second.form.hull
    if ours.dimension == theirs.dimension and (not goal.real or ours.is_real == theirs.is_real):
        forms = in_one_class(first.form, second.form)
        if forms and (sheets := forms[0].sheets(forms[1], goal, algorithm)):
            ambient = Ambient(ours, theirs, goal)
            families = [family for sheet in sheets for family in ambient.families(sheet)]
    return Answer(families, tuple(dict.fromkeys([*first.doubts(second), *second.doubts(first)])))


def witnesses(p: Form, q: Form, matrix: Matrix) -> Iterator[Any]:
    r"""
    Yield the :meth:`~.forms.Form.witnesses` that a matrix takes one shape onto another, of any class.

    EXAMPLES::

        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._geometry.search import witnesses
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: list(witnesses(normal_form([x, exp(x)], x).form, normal_form([x, x^2], x).form, Matrix.identity(3)))
        []
    """
    forms = in_one_class(p, q) if p.hull.dimension == q.hull.dimension else None
    if forms and (forms[0].projective or is_affine(matrix)):
        yield from forms[0].witnesses(forms[1], matrix)
