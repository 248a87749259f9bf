r"""
Projective maps that take a known line to one of a few others

Once the two lines are at infinity, the maps are affine. A line is the matrix of one row with the coefficients of its
equation in `(1, x, y)`, of which the first that is not zero is 1.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

from ...._algebra.matrices import Matrix
from ...._algebra.parameters import Term
from ...._geometry.lift import normalized
from ...._geometry.sheets import Goal, Series, Sheet
from ...._numbers.constant import ZERO
from ...._support.types import Ball
from .. import search
from ..bivariate import Bivariate
from .ternary import Point, affine, binary_roots, cofactors, common_zeros, derivatives, hessian, homogeneous

# A function that yields lines of a curve which every map must match.
Kind = Callable[[Bivariate], Iterator[Matrix]]
# The most multiple lines of a Hessian that are looked for.
_FEW = 4


def completed(column: Matrix) -> Matrix:
    r"""
    Return an invertible matrix that starts with a nonzero column, and is real if that is.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.lines import Matrix, completed
        sage: completed(Matrix.identity(3).part(columns=[1]))
        [[0, 1, 0], [1, 0, 0], [0, 0, 1]]
    """
    both = column.augment(Matrix.identity(3))
    return both.part(columns=both.pivots())


def between(left: Matrix, sheet: Sheet, right: Matrix) -> Sheet:
    r"""
    Return the maps of a sheet, multiplied by a matrix on each side.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.lines import Matrix, Sheet, between, completed
        sage: one = Matrix.identity(3)
        sage: between(completed(one.part(columns=[1])), Sheet.single(one), one).start
        [[0, 1, 0], [1, 0, 0], [0, 0, 1]]
    """
    if sheet.parameters:
        return Sheet(sheet.parameters, lambda: [Series([], [Term(left)]), *sheet.factors, Series([], [Term(right)])])
    return Sheet.lazy(
        lambda: normalized(left * sheet.start * right),
        lambda precision: left.balls(precision) * sheet.enclosure(precision) * right.balls(precision),
    )


def sheets(f: Bivariate, g: Bivariate, line: Matrix, images: Iterable[Matrix], real: bool) -> list[Sheet]:
    r"""
    Return the projective maps between two curves of one degree that take a line to one of some distinct others.

    Each curve has degree 2 or more without its line. If real maps are wanted and the line is not real, the complex maps
    must be finitely many.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.lines import Bivariate, Matrix, sheets
        sage: R.<x, y> = QQ[]
        sage: f, axes = Bivariate.read(x^4 + y^4 + 1), [Matrix.identity(3).part([k]) for k in range(3)]
        sage: len(sheets(f, f, axes[0], axes, True)), len(sheets(f, f, axes[0], axes, False))
        (24, 96)
    """
    goal = Goal("affine", real and line.is_real())
    start = completed(line.transpose()).transpose()
    source, found = f.composed(start.inverse()), []
    for image in images:
        if real and image.is_real() != goal.real:
            continue
        end = completed(image.transpose()).transpose().inverse()
        target = g.composed(end)
        if source.degree == target.degree:
            found += [between(end, sheet, start) for sheet in search.sheets(source, target, goal)]
    return found if goal.real == real else [sheet for sheet in found if sheet.start.is_real()]


def tangents(f: Bivariate, point: Point) -> Iterator[Matrix]:
    r"""
    Yield the tangents of a curve at one of its points, which may be singular.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: from sage_affeq._shapes.algebraic.projective.lines import Bivariate, tangents
        sage: R.<x, y> = QQ[]
        sage: sorted(map(str, tangents(Bivariate.read(y^2 - x^3 - x^2), [ONE, ZERO, ZERO])))
        ['[[0, 1, -1]]', '[[0, 1, 1]]']
    """
    frame = completed(Matrix.of([[c] for c in point]))
    local, back = f.composed(frame), frame.inverse()
    order = min(map(sum, local.terms))
    cone = local.part(order)
    for a, b in binary_roots(local.field, cone, cone.degree() < order):
        yield normalized(Matrix.of([[ZERO, b, -a]]) * back).shrunk()


def hessian_lines(f: Bivariate) -> Iterator[Matrix]:
    r"""
    Yield the lines that are multiple components of the Hessian, if those components have a low degree in all.

    The curve is no union of concurrent lines.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.lines import Bivariate, hessian_lines
        sage: R.<x, y> = QQ[]
        sage: list(hessian_lines(Bivariate.read(x^4 + y^4 + 1)))
        [[[1, 0, 0]], [[0, 0, 1]], [[0, 1, 0]]]
    """
    h = affine(f.field, hessian(homogeneous(f)))
    infinite = h.degree < 3 * f.degree - 7
    repeated = h.quotient(h.squarefree()) if h.degree else h
    repeated = repeated.squarefree() if repeated.degree else repeated
    if repeated.degree + infinite > _FEW:
        return
    if infinite:
        yield Matrix.identity(3).part([0])
    top = repeated.part(repeated.degree)
    for end in binary_roots(f.field, top, top.degree() < repeated.degree):
        for line in tangents(repeated, [ZERO, *end]):
            if repeated.composed(completed(line.transpose()).transpose().inverse()).degree < repeated.degree:
                yield line


def _special_tangents(kind: int, f: Bivariate) -> Iterator[Matrix]:
    r"""
    Yield the tangents at some special points. A line may come more than once.

    They are the flexes of a smooth curve (``kind`` 0), the singular points (1), those of them that are no nodes (2), or
    the points of a multiplicity of ``kind`` or more.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.lines import Bivariate, _special_tangents
        sage: R.<x, y> = QQ[]
        sage: [len(list(_special_tangents(k, Bivariate.read(y^2 - x^3 - x^2)))) for k in (1, 2)]
        [2, 0]
        sage: next(_special_tangents(0, Bivariate.read(y^2 - x^3 - x)))
        [[1, 0, 0]]
    """
    form = homogeneous(f)
    forms = derivatives(form, max(kind - 1, 1)) if kind else [form, hessian(form)]
    forms += dict.fromkeys(cofactors(form)) if kind == 2 else []
    return (line for point in common_zeros(f.field, forms) for line in tangents(f, point))


def special_tangents(degree: int) -> list[Kind]:
    r"""
    Return kinds of lines, those at the rarest points first, of which every curve of this degree without flows has one.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.lines import Bivariate, special_tangents
        sage: R.<x, y> = QQ[]
        sage: list(special_tangents(4)[0](Bivariate.read(y^3 - x^4 - x^2*y^2)))
        [[[0, 0, 1]]]
    """
    return [partial(_special_tangents, kind) for kind in reversed(range(degree))]


def _distinct(lines: Iterable[Matrix]) -> list[Matrix]:
    r"""
    Return some lines without repetition. Balls tell most apart, which spares a common field for their radicals.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.lines import Matrix, _distinct
        sage: _distinct(Matrix.identity(3).part([k]) for k in (0, 2, 0))
        [[[1, 0, 0]], [[0, 0, 1]]]
    """
    found: list[tuple[Matrix, list[Ball]]] = []
    for line in lines:
        balls = line.balls(128).list()
        if not any(all(x.overlaps(y) for x, y in zip(balls, near)) and line == other for other, near in found):
            found.append((line, balls))
    return [line for line, _ in found]


def by_lines(f: Bivariate, g: Bivariate, kinds: Sequence[Kind], real: bool) -> list[Sheet] | None:
    r"""
    Return the finitely many maps between two curves, or ``None`` if neither has a line of one of the ``kinds``.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.lines import Bivariate, by_lines, special_tangents
        sage: R.<x, y> = QQ[]
        sage: f = Bivariate.read(y^2 - x^3 - x^2)
        sage: len(by_lines(f, f, special_tangents(3), False)), by_lines(f, f, special_tangents(3)[:1], True)
        (6, None)
    """
    for kind in kinds:
        line = next(kind(f), None)
        if line is not None:
            return sheets(f, g, line, _distinct(kind(g)), real)
        if g is not f and next(kind(g), None) is not None:
            return []
    return None
