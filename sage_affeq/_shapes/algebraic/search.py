r"""
The affine maps between two curves with equations

The points at infinity are landmarks. With three or more, the fibre method lists the linear parts up to a scalar. Two of
them are taken as axes, and one as the first axis; for similarities the two isotropic directions serve as axes. In the
canonical frames a map is `(ax, by)`, and `g(ax, by) = cf(x, y)` is one binomial equation for each term. So every
coefficient is compared exactly, which is the proof of each map. Where a few terms leave only one scaling, that is
substituted into `g` instead.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from ..._algebra.binomials import Binomial, holomorphic, triangular
from ..._algebra.matrices import Matrix
from ..._algebra.parameters import Domain, Parameter, Term
from ..._algebra.subspaces import ALL_DIRECTIONS, Action
from ..._geometry.comparison import compare
from ..._geometry.hull import Hull
from ..._geometry.lift import sift
from ..._geometry.positions import Position
from ..._geometry.sheets import Goal, Series, Sheet
from ..._numbers.constant import ONE, ZERO, Constant
from ..._numbers.extensions import compositum
from ..._numbers.field import RATIONALS
from ..._numbers.roots import principal_root
from ..._support.errors import logger
from ..rational import fibre
from .bivariate import Bivariate
from .covariants import covariant, line
from .frames import ISOTROPIC, Framed, Placed
from .scalings import scalings

PLANE = Hull.whole(3)
_CHARACTERS = [holomorphic(k) for k in ((0, 0), (1, 0), (0, 1))]
_SAME_FACTOR: Binomial = (holomorphic((1, -1)), ONE)


def _binomials(f: Bivariate, g: Bivariate, uniform: bool = False) -> list[Binomial] | None:
    r"""
    Return a triangular system for `g(ax, by) = cf(x, y)`, or ``None`` if there is no solution.

    If ``uniform``, `a` is replaced by `b`.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.search import Bivariate, _binomials
        sage: R.<x, y> = QQ[]
        sage: _binomials(Bivariate.read(x*y - 1), Bivariate.read(x*y - 3))
        [((0, 0, 0, 1, 1), 3)]
    """
    if f.terms.keys() != g.terms.keys():
        return None
    field = compositum(f.field, g.field)
    theirs = g.over(field).terms
    ratios: dict[tuple[int, int], Any] = {}
    for (i, j), c in f.over(field).terms.items():
        ratio = c / theirs[i, j]
        if ratios.setdefault((0, i + j) if uniform else (i, j), ratio) != ratio:
            return None
    i, j = min(ratios)
    unit = ratios.pop((i, j))
    return triangular((holomorphic((k[0] - i, k[1] - j)), Constant(field, c / unit)) for k, c in ratios.items())


def _position(frame: Matrix, flow: Matrix | None, goal: Goal) -> Position:
    r"""
    Return a frame as a position, whose basis is `(1, x, y)`, under the scalings of the axes and a flow.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.search import Goal, Matrix, _position
        sage: _position(Matrix.identity(3), None, Goal("affine", True)).coordinates
        [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
    """
    rows = [{j: c for j, c in enumerate(row) if c} for row in frame.rows()]
    if flow is None:
        return Position(rows, PLANE, Action(lambda j: j, _CHARACTERS.__getitem__), goal, ())
    levels = (0, 2, 1) if flow[2, 0] else (0, 1, 1)
    speeds = [{j: c for j, c in enumerate(row) if c} for row in flow.rows()]
    return Position(
        rows, PLANE, Action(levels.__getitem__, _CHARACTERS.__getitem__, speeds.__getitem__), goal, ALL_DIRECTIONS
    )


def _solved(first: Position, second: Position, equations: Sequence[Binomial]) -> list[Sheet]:
    r"""
    Return the wanted maps between two frames whose factors satisfy some equations.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.search import Goal, Matrix, _position, _solved
        sage: plane = _position(Matrix.identity(3), None, Goal("congruence", True))
        sage: len(_solved(plane, plane, []))
        4
    """
    return compare(first, second, lambda more, _, free: scalings([*equations, *more], free, first.goal.real))


def _only_map(source: Framed, target: Framed, equations: Sequence[Binomial], uniform: bool = False) -> Matrix | None:
    r"""
    Return the map between two frames that a triangular system gives, or ``None`` if it has several solutions.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.search import ONE, Framed, Matrix, _only_map, holomorphic
        sage: frame = Framed(Matrix.identity(3), None)
        sage: [_only_map(frame, frame, [(holomorphic((0, k)), ONE*4)], uniform=True) for k in (1, 2)]
        [[[1, 0, 0], [0, 4, 0], [0, 0, 4]], None]
    """
    pivots = [next(filter(None, character)) for character, _ in equations]
    if pivots != [1] * (2 - uniform) or source.flow is not None or target.flow is not None:
        return None
    (character, c), (_, b) = equations[0], equations[-1]
    a = b if uniform else c / b ** character[-1]
    return target.frame.scaled([ONE, a, b]) * source.frame.inverse()


def _matched(source: Placed, target: Placed, uniform: bool = False) -> tuple[Framed, Framed, list[Binomial]] | None:
    r"""
    Return frames of two curves, and the equations for a scaling between those to be a map; or ``None`` if none is.

    If the heads leave one scaling, it is tested on the polynomials as they were given, where its entries are short.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.search import Bivariate, Matrix, Placed, _matched
        sage: R.<x, y> = QQ[]
        sage: p, q = (Placed.centred(Bivariate.read(x^3 + y^3 + x*y + c), Matrix.identity(2)) for c in (1, 2))
        sage: len(_matched(p, p)[2]), _matched(p, q)
        (2, None)
    """
    equations = _binomials(source.head.equation, target.head.equation, uniform)
    if equations is None:
        return None
    if (only := _only_map(source.head, target.head, equations, uniform)) is not None:
        fits = source.curve.ratio(target.curve.composed(only.shrunk())) is not None
        return (source.head, target.head, equations) if fits else None
    first, second = source.whole(), target.whole()
    equations = _binomials(first.equation, second.equation, uniform)
    return None if equations is None else (first, second, equations)


def _diagonal(source: Placed, target: Placed, goal: Goal) -> list[Sheet]:
    r"""
    Return the wanted maps between two curves that are scalings of the axes in their frames, after any flow.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.search import Bivariate, Goal, Placed, _diagonal
        sage: R.<x, y> = QQ[]
        sage: curve = Placed.flagged(Bivariate.read(y^2 - x^3 + x))
        sage: len(_diagonal(curve, curve, Goal("affine", False)))
        4
    """
    if (found := _matched(source, target)) is None:
        return []
    first, second, equations = found
    if (only := _only_map(first, second, equations)) is not None:
        return sift(goal, PLANE, PLANE, [(None, only.shrunk())])
    return _solved(_position(first.frame, first.flow, goal), _position(second.frame, second.flow, goal), equations)


def _with_shears(sheet: Sheet, frame: Matrix, real: bool) -> Sheet:
    r"""
    Return the maps of a sheet after any shear along the first axis of a frame.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.search import Matrix, Sheet, _with_shears
        sage: [x.name for x in _with_shears(Sheet.single(Matrix.identity(3)), Matrix.identity(3), True).parameters]
        ['c']
    """
    a, c = frame[1, 1], frame[2, 1]
    step = Matrix.of([[ZERO] * 3, [ZERO, -a * c, a * a], [ZERO, -c * c, a * c]])
    amount = Parameter("c", Domain.continuum(real))
    shear = Series([amount], [Term.monomial(Matrix.identity(3), [0]), Term.monomial(step, [1])])
    return Sheet([*sheet.parameters, amount], lambda: [*sheet.factors, shear])


def _one_landmark(f: Bivariate, g: Bivariate, goal: Goal) -> list[Sheet]:
    r"""
    Return the wanted maps between two curves with one point at infinity.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.search import Bivariate, Goal, _one_landmark
        sage: R.<x, y> = QQ[]
        sage: f = Bivariate.read(y^2 - 1)
        sage: [len(sheet.parameters) for sheet in _one_landmark(f, f, Goal("affine", True))]
        [3, 3]
    """
    source = Placed.flagged(f, goal)
    found = _diagonal(source, source if g is f else Placed.flagged(g, goal), goal)
    frame, lines = source.head.frame, len(source.head.equation.columns) == 1
    if lines and not goal.metric and (not goal.real or frame.part(columns=[1]).is_real()):
        return [_with_shears(sheet, frame, goal.real) for sheet in found]
    return found


def _linear_parts(f: Bivariate, g: Bivariate, real: bool) -> Iterator[Matrix]:
    r"""
    Yield matrices among which are, up to scalars, the linear parts of all maps between curves with three points at
    infinity or more. The fibre method finds them as the Möbius maps that match those points and lift to the covariants.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.search import Bivariate, _linear_parts
        sage: R.<x, y> = QQ[]
        sage: f = Bivariate.read(x^3 + y^3 - 1)
        sage: [len(list(_linear_parts(f, f, real))) for real in (True, False)]
        [2, 6]
    """
    field = compositum(f.field, g.field)
    first, second = (x.landmarks if x.field is field else x.landmarks.over(field) for x in (f, g))
    p, q = covariant(f).over(field), covariant(g).over(field)
    if (p.degree, len(p.polynomials)) != (q.degree, len(q.polynomials)):
        return
    maps = [phi for phi, _ in fibre.hull_maps(p, q, first, second, True, real) if phi is not None]
    # A map that is guessed wrongly from its residue may lift all the same, and would hide the true one.
    if not all(first.are_matched(second, phi) for phi in maps if phi.field is field):
        lifts = fibre.hull_maps(line(field), line(field), first, second, True, real)
        maps = [phi for phi, _ in lifts if phi is not None]
    yield from (phi for phi in maps if not real or phi.is_real())


def _same_area(known: Matrix, source: Matrix, target: Matrix) -> list[Binomial]:
    r"""
    Return the equation for a uniform scaling between two real frames to change areas as a known map does.

    If the real maps are finitely many, they all do. The equation then spares a root of high order.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.search import ONE, Matrix, _same_area
        sage: one = Matrix.identity(3)
        sage: _same_area(one.scaled([ONE, ONE, ONE*3]), one, one)
        [((0, 0, 0, 0, 4), 9)]
    """
    first, second, third = (x[1, 1] * x[2, 2] - x[1, 2] * x[2, 1] for x in (known, source, target))
    square = (first**2).shrunk()
    return [(holomorphic((0, 4)), square * (second / third) ** 2)] if square.field is RATIONALS else []


def _real_factors(equations: Sequence[Binomial]) -> list[Constant]:
    r"""
    Return the real solutions of some equations `b^k = c`, without the fields of the other solutions.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.search import ONE, _real_factors, holomorphic
        sage: [_real_factors([(holomorphic((0, k)), ONE*c)]) for k, c in ((2, 4), (2, -4), (3, -8))]
        [[2, -2], [], [-2]]
    """
    system = triangular(equations)
    if system is None or not (c := system[0][1]).is_real():
        return []
    k, sign = system[0][0][-1], c.sign()
    if k % 2:
        return [principal_root(c * sign, k) * sign]
    return [b := principal_root(c, k), -b] if sign > 0 else []


def _many_landmarks(f: Bivariate, g: Bivariate, goal: Goal) -> list[Sheet]:
    r"""
    Return the wanted maps between two curves with three points at infinity or more.

    Conjugate linear parts share their Sage matrix, and so the work on the coefficients.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.search import Bivariate, Goal, _many_landmarks
        sage: R.<x, y> = QQ[]
        sage: f = Bivariate.read(x^3 + y^3 - 1)
        sage: len(_many_landmarks(f, f, Goal("affine", False)))
        18
    """
    found: list[Sheet] = []
    source = previous = None
    for phi in _linear_parts(f, g, goal.real):
        source = source or Placed.centred(f, Matrix.identity(2))
        if previous is None or phi.raw is not previous.raw:
            target = Placed.centred(g, phi)
            frame, equations = target.head.frame, (_matched(source, target, uniform=True) or (None,))[-1]
            shared = frame.field is phi.field and all(c.field is phi.field for _, c in equations or ())
            previous = phi if shared else None
        elif equations is not None:
            frame, equations = Matrix(phi.field, frame.raw), [(k, Constant(phi.field, c.value)) for k, c in equations]
        if equations is None:
            continue
        if (only := _only_map(source.head, target.head._replace(frame=frame), equations, uniform=True)) is not None:
            found += sift(goal, PLANE, PLANE, [(None, only)])
        elif goal.real and equations and not any(c.field.transcendentals for _, c in equations):
            areas = _same_area(found[0].start, source.head.frame, frame) if found else []
            maps = (frame.scaled([ONE, b, b]) * source.head.frame.inverse() for b in _real_factors(equations + areas))
            found += sift(goal, PLANE, PLANE, [(None, x) for x in maps])
        else:
            ends = _position(source.head.frame, None, goal), _position(frame.shrunk(), None, goal)
            found += _solved(*ends, [_SAME_FACTOR, *equations])
    return found


def sheets(f: Bivariate, g: Bivariate, goal: Goal) -> list[Sheet]:
    r"""
    Return the wanted affine maps between the curves of two squarefree polynomials of one degree, 2 or more.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.search import Bivariate, Goal, sheets
        sage: R.<x, y> = QQ[]
        sage: f, g = Bivariate.read(x*y - 1), Bivariate.read(x^2 - y^2 - 2)
        sage: len(sheets(f, g, Goal("congruence", True)))
        4
        sage: [len(sheet.parameters) for sheet in sheets(f, g, Goal("affine", True))]
        [1, 1]
    """
    count = f.landmarks.count
    if count != g.landmarks.count:
        return []
    logger.info("comparing equations of degree %s with %s points at infinity", f.degree, count)
    if count == 1:
        return _one_landmark(f, g, goal)
    if count > 2 and not goal.metric:
        return _many_landmarks(f, g, goal)
    ours, theirs = (ISOTROPIC if goal.metric else h.landmarks.standard_position() for h in (f, g))
    source = Placed.centred(f, ours)
    targets = source if g is f else Placed.centred(g, theirs), Placed.centred(g, theirs.part(columns=[1, 0]))
    return [sheet for target in targets for sheet in _diagonal(source, target, goal)]
