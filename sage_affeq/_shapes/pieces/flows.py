r"""
The continuous groups that keep a set of arcs

The vector fields that are tangent to the arcs and vanish at their ends are a linear space. While there is one, it moves
some arc along itself; marking a point of that arc leaves a smaller space. With all the marks, finitely many maps are
left, and every map is one of those times a product of the flows.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from itertools import count
from typing import NamedTuple

from sage.all import QQ, Infinity, gcd

from ..._algebra.matrices import Matrix
from ..._algebra.parameters import Domain, Parameter, Term
from ..._geometry.lift import normalized
from ..._geometry.positions import exponential_terms
from ..._geometry.sheets import Goal, Series, Sheet
from ..._numbers.constant import ONE, ZERO, Constant, I, rational
from ..._numbers.splitting import conjugate_roots
from ..real.points import between, end, inside
from ..real.zeros import real_roots
from .arcs import RationalArc
from .spaces import Space, flattened, tensor


class Flow(NamedTuple):
    r"""
    A vector ``field`` that moves a piece, and one parameter in each of its ``orbits`` there, if the piece is rational.

    EXAMPLES::

        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.pieces.flows import Flow
        sage: Flow(Matrix.identity(2), [ONE]).orbits
        [1]
    """

    field: Matrix
    orbits: list[Constant]


def all_fields(metric: Matrix, goal: Goal) -> Space:
    r"""
    Return the vector fields of the wanted maps of a hull, given the products of its directions. Each has the corner 0.

    EXAMPLES::

        sage: from sage_affeq import Arc
        sage: from sage_affeq._geometry.sheets import Goal
        sage: from sage_affeq._shapes.pieces.flows import all_fields
        sage: circle = Arc([cos(x), sin(x)], (x, 0, 7))._normal().form
        sage: kinds = "projective", "affine", "similarity", "congruence"
        sage: [all_fields(circle.metric, Goal(kind, True)).dimension for kind in kinds]
        [8, 6, 4, 3]
    """
    size = metric.height
    corner = Matrix.identity(size).part(columns=[0])
    found = Space.whole(size, goal.projective).satisfying(tensor(corner, corner))
    if not goal.metric:
        return found
    directions = range(1, size)
    strains = flattened([(y + y.transpose()).part(directions, directions) for y in (metric * x for x in found.members)])
    if goal.kind == "similarity":
        strains = strains * flattened([metric.part(directions, directions)]).kernel()
    weights = strains.transpose().kernel().transpose() if strains.width else Matrix.identity(found.dimension)
    return Space(size, weights * found.basis)


def _tangents(arc: RationalArc) -> list[Matrix]:
    r"""
    Return the coefficients of `P` and `zP'`, and for a closed arc of degree `d` also of `P'` and `z^2 P' - dzP`.

    EXAMPLES::

        sage: from sage_affeq import Arc
        sage: from sage_affeq._shapes.pieces.flows import _tangents
        sage: arch = Arc.bezier([(0, 0), (1, 2), (2, 0)])._normal().form.general.arcs[0]
        sage: _tangents(arch)[1]
        [[0, 2, 2], [0, 2, 4], [0, 4, 0]]
    """
    places = range(arc.degree + 1)
    actions = [[[rational(j * (j == k)) for k in places] for j in places]]
    if arc.closed:
        actions.append([[rational(j * (j == k + 1)) for k in places] for j in places])
        actions.append([[rational((j - arc.degree) * (j + 1 == k)) for k in places] for j in places])
    return [arc.controls, *(arc.controls * Matrix.of(x) for x in actions)]


def keeping(fields: Space, arc: RationalArc) -> Space:
    r"""
    Return those of some vector fields that keep an arc.

    EXAMPLES::

        sage: from sage_affeq import Arc, PiecewiseCurve
        sage: from sage_affeq._geometry.sheets import Goal
        sage: from sage_affeq._shapes.pieces.flows import all_fields, keeping
        sage: square = PiecewiseCurve.polygon([(0, 0), (1, 0), (1, 1), (0, 1)])._normal().form
        sage: arch = Arc.bezier([(0, 0), (1, 2), (2, 0)])._normal().form.general.arcs[0]
        sage: keeping(all_fields(square.general.metric, Goal("projective", True)), arch).dimension
        1
    """
    return fields.acting(arc.controls, _tangents(arc))


def flow_on(fields: Space, arc: RationalArc) -> Flow | None:
    r"""
    Return one of the fields that keep an arc, with the same orbits on it as all; ``None`` if they do not move it.

    On the parameter the fields are quadratic polynomials, and the wanted one has the fewest real zeros.

    EXAMPLES::

        sage: from sage_affeq import Arc
        sage: from sage_affeq._geometry.sheets import Goal
        sage: from sage_affeq._shapes.pieces.flows import all_fields, flow_on, keeping
        sage: circle = Arc([cos(x), sin(x)], (x, 0, 7))._normal().form
        sage: arc = circle.arcs[0]
        sage: flow_on(keeping(all_fields(circle.metric, Goal("affine", True)), arc), arc)
        Flow(field=[[0, 0, 0], [0, 0, 1], [0, -1, 0]], orbits=[0])
    """
    if not fields.dimension:
        return None
    moves = flattened([x * arc.controls for x in fields.members]).transpose()
    weights = flattened(_tangents(arc)).transpose().solve(moves)
    assert weights is not None
    speeds = weights.part(range(1, weights.height))
    if not speeds:
        return None
    chosen = speeds.pivots()
    speeds, mix = speeds.part(columns=chosen), Matrix.identity(1)
    if len(chosen) == 2:
        discriminant = Matrix.of([[ONE, ZERO, ZERO], [ZERO, ZERO, ONE * -2], [ZERO, ONE * -2, ZERO]])
        mix = (speeds.transpose() * discriminant * speeds).kernel()
    elif len(chosen) == 3:
        mix = speeds.inverse() * Matrix.of([[ZERO], [ONE], [ONE]])
    (field,) = Space(fields.size, mix.transpose() * fields.basis.part(chosen)).members
    if not arc.closed:
        return Flow(field, [ONE])
    speed = {k: c for k, c in zip((1, 0, 2), (speeds * mix).entries()) if c}
    fixed = inside(real_roots(speed) if max(speed) else [], -Infinity, Infinity)
    places = [between(a, b) for a, b in zip([-Infinity, *fixed], [*fixed, Infinity])]
    # Unless infinity is fixed, the first and the last interval are one orbit.
    return Flow(field, [end(x) for x in (places[1:] if fixed and 2 in speed else places)])


def _eigenvalues(field: Matrix) -> list[Constant]:
    r"""
    Return the different eigenvalues of a matrix.

    EXAMPLES::

        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: from sage_affeq._shapes.pieces.flows import _eigenvalues
        sage: sorted(y.rational() for y in _eigenvalues(Matrix.of([[ZERO, ONE], [ONE, ZERO]])))
        [-1, 1]
    """
    # Neither method uses random numbers.
    method = "flint" if field.field.ring is QQ else "df"
    polynomial = field.field.polynomials(field.raw.charpoly(algorithm=method).list())
    return [x for group in conjugate_roots(field.field, polynomial) for x in group]


def _tidied(field: Matrix, projective: bool) -> tuple[Matrix, list[Constant]]:
    r"""
    Return a vector field with the same orbits and simple eigenvalues, and those.

    EXAMPLES::

        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._numbers.constant import ZERO
        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._shapes.pieces.flows import _tidied
        sage: PI = constant(pi)
        sage: _tidied(Matrix.of([[ZERO, ZERO], [ZERO, -PI]]), False)[0]
        [[0, 0], [0, 1]]
    """
    values = _eigenvalues(field)
    if projective:
        least = min((x.real() for x in values), key=lambda x: x.ball(64).real().mid())
        field, values = field - Matrix.identity(field.height) * least, [x - least for x in values]
    sizes = [y for x in values for y in (x.imag(), x.real()) if y]
    if not sizes:
        return normalized(field), values
    ratios = [(x / sizes[0]).rational() for x in sizes]
    unit = ONE / (sizes[0] if None in ratios else sizes[0] * gcd(ratios))
    return (field * unit).shrunk(), [(x * unit).shrunk() for x in values]


def subgroup(field: Matrix, projective: bool) -> tuple[Series, Constant]:
    r"""
    Return the flow of a vector field, with the trace of the multiple of the field that it is written in.

    Its parameter is an angle for rotations, and a positive factor for scalings.

    EXAMPLES::

        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._shapes.pieces.flows import subgroup
        sage: PI = constant(pi)
        sage: series, trace = subgroup(Matrix.of([[ZERO, ZERO], [ONE, -PI]]), False)
        sage: series.parameters[0].domain.value, series([2*ONE])[1, 1], trace
        ('positive reals', 2, 1)
    """
    field, values = _tidied(field.shrunk(), projective)
    one = Matrix.identity(field.height)
    shifted = [field - one * x for x in values]
    spaces = [Matrix(x.field, x.raw**x.height).kernel() for x in shifted]
    inverse, starts = reduce(Matrix.augment, spaces).inverse(), count()
    terms = []
    for x, nilpotent, space in zip(values, shifted, spaces):
        projector = space * inverse.part([next(starts) for _ in range(space.width)])
        steps = enumerate(exponential_terms(nilpotent * projector))
        terms += [Term((step * projector).shrunk(), (QQ(k),), (x,)) for k, step in steps]
    trace, plain = Constant(field.field, field.raw.trace()), not any(x.powers[0] for x in terms)
    if plain and all(x.rational() is not None for x in values):
        scalings = [Term.monomial(x.coefficient, [x.rates[0].rational()]) for x in terms]
        return Series([Parameter("a", Domain.POSITIVE_REALS, 1)], scalings), trace
    angle = plain and all((x * I).rational() is not None for x in values)
    return Series([Parameter("theta" if angle else "s", Domain.REALS, angle=angle)], terms), trace


def swept(hull_maps: Sequence[Matrix], fields: Sequence[Matrix], goal: Goal) -> list[Sheet]:
    r"""
    Return the sheets of some hull maps, each after the flows of some vector fields, taken from first to last.

    EXAMPLES::

        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._geometry.sheets import Goal
        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: from sage_affeq._shapes.pieces.flows import swept
        sage: (sheet,) = swept([Matrix.identity(2)], [Matrix.of([[ZERO, ZERO], [ONE, ZERO]])], Goal("affine", True))
        sage: sheet.factors[1]([5*ONE])
        [[1, 0], [5, 1]]
    """
    if not fields or not hull_maps:
        return [Sheet.single(x) for x in hull_maps]
    flows, traces = zip(*(subgroup(x, goal.projective) for x in reversed(fields)))
    parameters, growth = [flow.parameters[0] for flow in flows], None
    if goal.kind == "similarity":
        rates = [(x / (hull_maps[0].height - 1), y.start) for x, y in zip(traces, parameters)]
        powers = tuple(x.rational() if scaling else QQ(0) for x, scaling in rates)
        growth = Term(ONE, powers, tuple(ZERO if scaling else x for x, scaling in rates))
    factors = ([Series([], [Term(x)]), *flows] for x in hull_maps)
    return [Sheet(parameters, x.copy, growth) for x in factors]
