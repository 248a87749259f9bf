r"""
The projective maps between two curves with equations
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from ...._algebra.matrices import Matrix
from ...._algebra.polynomials import from_constants
from ...._geometry.sheets import Goal, Sheet
from ...._numbers.constant import ONE, ZERO, Constant
from ...._support.errors import UnsupportedCurveError
from ...rational.form import RationalForm
from ..bivariate import Bivariate, common_divisor
from ..form import MAX_PROJECTIVE_DEGREE, AlgebraicForm
from . import fibre, flows, lines
from .ternary import Point, binary_roots


def _axis_points(f: Bivariate) -> Iterator[Point]:
    r"""
    Yield a point of a smooth conic on each of the three coordinate lines.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.search import Bivariate, _axis_points
        sage: R.<x, y> = QQ[]
        sage: list(_axis_points(Bivariate.read(y - x^2)))
        [[0, 0, 1], [1, 0, 0], [1, 0, 0]]
    """
    terms = {(2 - i - j, i, j): c for (i, j), c in f.terms.items()}
    for k in range(3):
        section = f.field.polynomials({key[k == 0]: c for key, c in terms.items() if not key[k]})
        point = next(binary_roots(f.field, section, section.degree() < 2))
        yield [*point[:k], ZERO, *point[k:]]


def _conic(f: Bivariate) -> RationalForm:
    r"""
    Return a proper parametrization of a smooth conic, by the lines through one of its points.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.search import Bivariate, _conic
        sage: R.<x, y> = QQ[]
        sage: w, a, b = _conic(Bivariate.read(x^2 + y^2 - 1)).polynomials
        sage: a^2 + b^2 == w^2
        True
    """
    points = (Matrix.of([[c] for c in point]) for point in _axis_points(f))
    frame = lines.completed(min(points, key=lambda point: (point.field.size, not point.is_real())))
    local = f.composed(frame).constants()
    square = {i: -c for (i, j), c in local.items() if i + j == 2}
    linear = {i: c for (i, j), c in local.items() if i + j == 1}
    rows = [square, {i + 1: c for i, c in linear.items()}, linear]
    return RationalForm(*from_constants(rows)).transformed(frame)


def _with_conjugate(f: Bivariate) -> Bivariate:
    r"""
    Return a real equation of the union of a curve and its conjugate.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.search import Bivariate, _with_conjugate
        sage: R.<x, y> = QQbar[]
        sage: _with_conjugate(Bivariate.read(x*(x + QQbar(I)*y)))
        x^3 + x*y^2
    """
    terms = _monic(f).constants()
    if all(c.is_real() for c in terms.values()):
        return Bivariate.of(terms)
    product: dict[tuple[int, int], Constant] = {}
    mirrored = {key: c.conjugate() for key, c in terms.items()}
    for (i, j), a in terms.items():
        for (k, m), b in mirrored.items():
            product[i + k, j + m] = product.get((i + k, j + m), ZERO) + a * b
    both = Bivariate.of(product)
    return _monic(both.quotient(common_divisor([both, both.derivative(0), both.derivative(1)])))


def _monic(f: Bivariate) -> Bivariate:
    r"""
    Return the multiple of a polynomial whose last coefficient is 1, over a small field.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.search import Bivariate, _monic
        sage: R.<x, y> = QQ[]
        sage: _monic(Bivariate.read(2*x^2 - y))
        x^2 - 1/2*y
    """
    unit = ONE / Constant(f.field, f.terms[max(f.terms)])
    return Bivariate.of({key: c * unit for key, c in f.constants().items()})


def _finite(f: Bivariate, g: Bivariate, real: bool) -> list[Sheet]:
    r"""
    Return the maps between two curves of one degree that have no flows.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.search import Bivariate, _finite
        sage: R.<x, y> = QQ[]
        sage: [len(_finite(f, f, False)) for f in map(Bivariate.read, (x^5 + y^5 + 1, y^2 - x^3 - x, y^2 - x^5 - 1))]
        [150, 36, 10]
    """
    found = lines.by_lines(f, g, [lines.hessian_lines], real)
    if found is not None:
        return found
    # Lifting is slow where the maps depend on transcendentals, so there special points come before a high precision.
    answers = fibre.answers(f, g, real)
    slow = f.field.transcendentals or g.field.transcendentals
    try:
        maps = next(filter(None, islice(answers, 1 if slow else None)), None)
    except UnsupportedCurveError:
        maps = None
    if maps is not None and maps.explicit:
        return maps.sheets
    try:
        return lines.by_lines(f, g, lines.special_tangents(f.degree), real) or []
    except UnsupportedCurveError:
        if (maps := maps or next(answers, None)) is None:
            raise
    return maps.sheets


def _sheets(f: Bivariate, g: Bivariate, real: bool, closed: bool = False) -> list[Sheet]:
    r"""
    Return the maps between two curves of degree 2 or more; ``closed`` says that both are real.

    Two smooth conics come here only for real maps, and only if one is not real.

    A real map also matches the unions of the curves with their conjugates. A flow of such a union keeps each of its
    components, so all maps of a sheet match the curves themselves if one does.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.search import Bivariate, _sheets
        sage: R.<x, y> = QQbar[]
        sage: f = Bivariate.read(x*y*(x + QQbar(I)*y + 1))
        sage: [{len(sheet.parameters) for sheet in _sheets(f, f, real)} for real in (False, True)]
        [{2}, {1}]
    """
    if f.degree != g.degree:
        return []
    if f.degree > MAX_PROJECTIVE_DEGREE:
        raise UnsupportedCurveError(
            f"degree {f.degree}{', with the conjugate curve,' if closed else ''} is past the limit of "
            f"{MAX_PROJECTIVE_DEGREE} for projective maps of an equation; ask for affine_equivalences, or give a "
            "rational parametrization"
        )
    ours, theirs = flows.flows(f), flows.flows(g)
    if len(ours) != len(theirs):
        return []
    if not ours:
        return _finite(f, g, real)
    if real and not closed:
        found = _sheets(_with_conjugate(f), _with_conjugate(g), True, True)
        return [sheet for sheet in found if f.ratio(g.composed(sheet.start)) is not None]
    first, second = flows.vertex(f), flows.vertex(g)
    if first is None or second is None:
        if first is not second:
            return []
        line = min(flows.kept_lines(ours), key=lambda x: (real and not x.is_real(), x.field.size))
        return lines.sheets(f, g, line, flows.kept_lines(theirs), real)
    return flows.concurrent_sheets(f, g, first, second, real)


def sheets(p: AlgebraicForm, q: AlgebraicForm, goal: Goal) -> list[Sheet]:
    r"""
    Return the projective maps between two curves of one degree, 2 or more.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.search import AlgebraicForm, Bivariate, Goal, sheets
        sage: R.<x, y> = QQ[]
        sage: p, q = (AlgebraicForm(Bivariate.read(x^2 + y^2 + c)) for c in (1, -1))
        sage: [len(sheets(p, q, Goal("projective", real))) for real in (True, False)]
        [0, 2]
    """
    f, g = p.equation, q.equation
    conics = all(h.degree == 2 and flows.vertex(h) is None for h in (f, g))
    if conics and not (goal.real and any(_with_conjugate(h).degree > 2 for h in (f, g))):
        return _conic(f).sheets(_conic(g), goal, None)
    return _sheets(f, g, goal.real)
