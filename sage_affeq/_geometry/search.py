r"""
The search between two shapes in normal form, and the test of one map
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from .._algebra.matrices import Matrix
from .._support.errors import UnsupportedCurveError, logger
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


def doubts(first: Normal, second: Normal) -> tuple[str, ...]:
    r"""
    Return the names of what may hide a map between two shapes.

    EXAMPLES::

        sage: from sage_affeq._geometry.search import doubts
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: doubts(normal_form([x, erf(x)], x), normal_form([x, gamma(x)], x))
        ('erf', 'gamma')
    """
    return tuple(dict.fromkeys([*first.doubts(second), *second.doubts(first)]))


def require_projective(normal: Normal, which: str) -> None:
    r"""
    Refuse a shape whose class has no finder of projective maps; ``which`` names it in the error.

    EXAMPLES::

        sage: from sage_affeq._geometry.search import require_projective
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: require_projective(normal_form([x, exp(x)], x), "first")
        Traceback (most recent call last):
        ...
        UnsupportedCurveError: projective equivalences need rational curves or plane algebraic ones, and the first ...
    """
    if not normal.form.projective:
        raise UnsupportedCurveError(
            f"projective equivalences need rational curves or plane algebraic ones, and the {which} is not one; "
            "ask for affine_equivalences"
        )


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
    if goal.projective:
        require_projective(first, "first")
        require_projective(second, "second")
    families: list[MapFamily] = []
    p, q = (x.form.completed() if goal.projective else x.form for x in (first, second))
    ours, theirs = p.hull, q.hull
    if ours.dimension == theirs.dimension and (not goal.real or ours.is_real == theirs.is_real):
        forms = in_one_class(p, q)
        if forms and (sheets := forms[0].sheets(forms[1], goal, algorithm)):
            ambient = Ambient(ours, theirs, goal)
            families = [family for sheet in sheets for family in ambient.families(sheet)]
    logger.info("found %s maps or families", len(families))
    return Answer(families, doubts(first, second))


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
    if not is_affine(matrix):
        p, q = p.completed(), q.completed()
    forms = in_one_class(p, q) if p.hull.dimension == q.hull.dimension else None
    if forms and (forms[0].projective or is_affine(matrix)):
        yield from forms[0].witnesses(forms[1], matrix)


def takes(first: Normal, second: Normal, matrix: Matrix) -> bool:
    r"""
    Decide whether a matrix takes one shape onto another, or refuse if an unknown identity might make it do so.

    EXAMPLES::

        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._geometry.search import takes
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: p = normal_form([x, x^2], x)
        sage: takes(p, p, Matrix.identity(3)), takes(p, normal_form([x, gamma(x)], x), Matrix.identity(3))
        (True, False)
    """
    if next(witnesses(first.form, second.form, matrix), None) is not None:
        return True
    names = doubts(first, second)
    if names and not (first.form.misses(second.form, matrix) or second.form.misses(first.form, matrix.inverse())):
        raise UnsupportedCurveError(
            f"the map is not shown to fit, but with {', '.join(names)} in the curves that does not prove that it "
            "fails; use identities to write both curves alike"
        )
    return False
