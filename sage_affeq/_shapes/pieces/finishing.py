r"""
The conditions on a map that are not linear

Every piece has its partner, and still a space of matrices is left. Each way here finds one more vector with finitely
many possible images, and so splits the space into smaller ones.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import TYPE_CHECKING, Any

from sage.all import SR

from ..._algebra.matrices import Matrix
from ..._numbers.constant import Constant, rational
from ..._numbers.roots import principal_root
from ..._numbers.splitting import conjugate_roots
from ..real.points import between, end, shown
from .arcs import RationalArc
from .orbits import as_series, fixed_parameters, functions_of, is_discrete, linear_span, progression
from .spaces import Space, annihilator, tensor
from .strands import Strand
from .tracing import common_divisor
from .turns import angles, full_turn

if TYPE_CHECKING:
    from .matching import Branch, Matcher

# Ways to split a branch; each is a list of branches that together hold all its maps.
Splittings = Iterator[list["Branch"]]


def _direction(line: RationalArc) -> Matrix:
    r"""
    Return the point at infinity of a line, as a column.

    EXAMPLES::

        sage: from sage_affeq import PiecewiseCurve
        sage: from sage_affeq._shapes.pieces.finishing import _direction
        sage: square = PiecewiseCurve.polygon([(0, 0), (1, 0), (1, 1), (0, 1)])._normal().form
        sage: _direction(square.general.arcs[0])
        [[0], [-1], [0]]
    """
    first, second = line.controls.rows()[0]
    return line.controls * Matrix.of([[second], [-first]])


def _square(metric: Matrix, direction: Matrix) -> Constant:
    r"""
    Return the squared length of a direction.

    EXAMPLES::

        sage: from sage_affeq import PiecewiseCurve
        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: from sage_affeq._shapes.pieces.finishing import _square
        sage: square = PiecewiseCurve.polygon([(0, 0), (1, 0), (1, 1), (0, 1)])._normal().form
        sage: _square(square.general.metric, Matrix.of([[ZERO], [ONE], [ONE]]))
        2
    """
    return (direction.transpose() * metric * direction)[0, 0]


def keeping_normals(matcher: Matcher, space: Space, p: RationalArc, q: RationalArc) -> Space:
    r"""
    Return the matrices that take the directions normal to one line to those normal to another.

    EXAMPLES::

        sage: from sage_affeq import Arc, PiecewiseCurve
        sage: from sage_affeq._geometry.sheets import Goal
        sage: from sage_affeq._shapes.pieces.finishing import keeping_normals
        sage: from sage_affeq._shapes.pieces.matching import Matcher
        sage: from sage_affeq._shapes.pieces.spaces import Space
        sage: square = PiecewiseCurve.polygon([(0, 0), (1, 0), (1, 1), (0, 1)])._normal().form
        sage: circle = Arc([cos(x), sin(x)], (x, 0, 7))._normal().form
        sage: matcher = Matcher(circle, circle, Goal("affine", True), None)
        sage: line = square.general.arcs[0]
        sage: keeping_normals(matcher, Space.whole(3, False), line, line).dimension
        6
    """
    corner = Matrix.identity(space.size).part(columns=[0])
    normals = annihilator(corner.augment(matcher.source.metric * _direction(p)))
    return space.satisfying(tensor(matcher.target.metric * _direction(q), normals))


def _quotient(first: RationalArc, second: RationalArc) -> Matrix:
    r"""
    Return `A^{-1} B`, for the symmetric matrices of two conics that span the hull.

    EXAMPLES::

        sage: from sage_affeq import Arc
        sage: from sage_affeq._shapes.pieces.finishing import _quotient
        sage: p, q = (Arc([r*cos(x), r*sin(x)], (x, 0, 7))._normal().form.arcs[0] for r in (1, 2))
        sage: _quotient(p, q)[0, 0] / _quotient(p, q)[1, 1]
        4
    """
    # The dual of the conic (1, z, z^2).
    dual = Matrix.of([[rational(x) for x in row] for row in ((0, 0, 2), (0, -1, 0), (2, 0, 0))])
    ours, theirs = (x.controls * dual * x.controls.transpose() for x in (first, second))
    return ours * theirs.inverse()


def keeping_pencils(matcher: Matcher, branch: Branch) -> Space:
    r"""
    Return the part of a branch's space that fits the pencils of its latest conic with the others, in a plane hull.

    A map `H` has `HT = \lambda T'H` for the :func:`_quotient` `T` of two conics and that of their images. The traces
    give `\lambda`, so this is linear, and needs none of the points where the conics meet.

    EXAMPLES::

        sage: from sage_affeq import *
        sage: ovals = PiecewiseCurve([[k + cos(x), k^2 + k*sin(x)] for k in (1, 2, 4)])
        sage: projective_equivalences(ovals, ovals)  # indirect doctest
        1 real projective equivalence
    """
    space, one = branch.space, Matrix.identity(3)
    *others, (p, q) = _pairs(matcher, branch)
    for ours, theirs in others if space.size == 3 else ():
        if ours.degree == 2 and space.dimension > 1:
            before, after = _quotient(p, ours), _quotient(q, theirs)
            for x, y in ((before, after), (before.inverse(), after.inverse())):
                first, second = (Constant(z.field, z.raw.trace()) for z in (x, y))
                space = space.satisfying(tensor(one, x) * second - tensor(y.transpose(), one) * first)
    return space


def _pairs(matcher: Matcher, branch: Branch) -> list[tuple[RationalArc, RationalArc]]:
    r"""
    Return the rational arcs of the first set with their partners.

    EXAMPLES::

        sage: from sage_affeq import Arc
        sage: from sage_affeq._geometry.sheets import Goal
        sage: from sage_affeq._shapes.pieces.finishing import _pairs
        sage: from sage_affeq._shapes.pieces.matching import Branch, Matcher
        sage: from sage_affeq._shapes.pieces.spaces import Space
        sage: circle = Arc([cos(x), sin(x)], (x, 0, 7))._normal().form
        sage: matcher = Matcher(circle, circle, Goal("affine", True), None)
        sage: branch = Branch(Space.whole(3, False), {0: 0}, {}, circle.fields(matcher.goal))
        sage: [(p.kind, q.kind) for p, q in _pairs(matcher, branch)]
        [((2, True), (2, True))]
    """
    found = ((matcher.source.pieces[i], matcher.target.pieces[j]) for i, j in branch.partners.items())
    return [(p, q) for p, q in found if isinstance(p, RationalArc) and isinstance(q, RationalArc)]


def _by_lengths(matcher: Matcher, branch: Branch) -> Splittings:
    r"""
    Split similarities whose ratio is known by the two ways in which they may take a line along its partner.

    EXAMPLES::

        sage: from sage_affeq._geometry.sheets import Goal
        sage: from sage_affeq._input.parts import Formula
        sage: from sage_affeq._shapes.pieces.normal import normal_form
        sage: P = normal_form([Formula((x, 0*x), x, 0, oo)]).form
        sage: len(P.sheets(P, Goal("congruence", True), None))  # indirect doctest
        1
    """
    space, metrics = branch.space, (matcher.source.metric, matcher.target.metric)
    corner = Matrix.identity(space.size).part(columns=[0])
    square = rational(1)
    if matcher.goal.kind == "similarity":
        known = corner
        for x in space.satisfying(tensor(corner, corner)).members:
            known = known.augment(x.transpose())
        if not (known := annihilator(known)).width:
            return
        vector, some = known.part(columns=[0]), next(x for x in space.members if x[0, 0])
        square = _square(metrics[1], some * vector) / _square(metrics[0], vector) / some[0, 0] ** 2
    for ours, theirs in ((_direction(p), _direction(q)) for p, q in _pairs(matcher, branch) if p.degree == 1):
        factor = principal_root((square * _square(metrics[0], ours) / _square(metrics[1], theirs)).shrunk(), 2)
        images = tensor(Matrix.identity(space.size), ours)
        wanted = [tensor(corner, corner) * theirs.transpose() * x for x in (factor, -factor)]
        yield [replace(branch, space=space.satisfying(images - x)) for x in wanted]


def _roots(forms: Matrix) -> list[Constant | None] | None:
    r"""
    Return the common roots of the binary forms in some rows, with ``None`` for infinity; or ``None`` if all are zero.

    EXAMPLES::

        sage: from sage_affeq import Arc
        sage: from sage_affeq._shapes.pieces.finishing import _roots
        sage: arch = Arc.bezier([(0, 0), (1, 2), (2, 0)])._normal().form.general.arcs[0]
        sage: _roots(arch.controls.part([2]))
        [0, None]
    """
    if not forms.height or not forms:
        return None
    field = forms.field
    common = common_divisor(field, [field.polynomials(row.list()) for row in forms.raw.rows()])
    found: list[Constant | None] = [x for group in conjugate_roots(field, common) for x in group]
    return found + [None] * (not forms.part(columns=[forms.width - 1]))


def _by_points(matcher: Matcher, branch: Branch) -> Splittings:
    r"""
    Split by the image of a point of a curved arc, where the space leaves that in a subspace without the partner.

    EXAMPLES::

        sage: from sage_affeq._geometry.sheets import Goal
        sage: from sage_affeq._input.parts import Formula
        sage: from sage_affeq._shapes.pieces.normal import normal_form
        sage: P = normal_form([Formula((a*cos(x), sin(x)/a), x, -oo, oo) for a in (1, 2)]).form
        sage: len(P.sheets(P, Goal("affine", True), None))  # indirect doctest
        8
    """
    for p, q in _pairs(matcher, branch):
        for z in range(p.degree + 1) if p.degree > 1 else ():
            point = p.flag(rational(z)).part(columns=[0])
            images = branch.space.images(point)
            if images.width > 1 and (roots := _roots(annihilator(images).transpose() * q.controls)) is not None:
                flags = [q.flag(w).part(columns=[0]) for w in roots if w is None or w.is_real()]
                yield [replace(branch, space=branch.space.taking(point, x)) for x in flags]


def _contacts(conic: RationalArc, other: RationalArc) -> list[Constant | None]:
    r"""
    Return the complex parameters at which a conic meets a line or a conic, or has a tangent through one of its ends.

    Where the other's hull meets the conic's plane in one point, that counts as an end.

    EXAMPLES::

        sage: from sage_affeq import Arc, PiecewiseCurve
        sage: from sage_affeq._shapes.pieces.finishing import _contacts
        sage: circle = Arc([cos(x), sin(x)], (x, 0, 7))._normal().form
        sage: square = PiecewiseCurve.polygon([(0, 0), (1, 0), (1, 1), (0, 1)])._normal().form
        sage: len(_contacts(circle.arcs[0], square.general.arcs[1]))
        4
    """
    found = _roots(annihilator(other.controls).transpose() * conic.controls) or []
    shared = conic.controls.augment(other.controls).kernel().part(range(3)).transpose().echelon()
    points = shared.rows() if shared.height == 1 else []
    if other.degree == 2 and shared.height == 3:
        inner = other.controls.solve(conic.controls) or shared
        a, b, c = (inner.field.polynomials(row.list()) for row in inner.raw.rows())
        found += _roots(Matrix.of([[Constant(inner.field, x) for x in (b * b - a * c).padded_list(5)]])) or []
    for k in () if other.closed else (0, other.degree):
        weights = conic.controls.solve(other.controls.part(columns=[k]))
        points += [] if weights is None else [weights.entries()]
    return found + [z for a, b, c in points for z in _roots(Matrix.of([[c, b * -2, a]])) or ()]


def _by_contacts(matcher: Matcher, branch: Branch) -> Splittings:
    r"""
    Split by the image of one of the :func:`_contacts` of a conic.

    EXAMPLES::

        sage: from sage_affeq._geometry.sheets import Goal
        sage: from sage_affeq._input.parts import Formula
        sage: from sage_affeq._shapes.pieces.normal import normal_form
        sage: P = normal_form([Formula((a*cos(x), sin(x)/a), x, -oo, oo) for a in (1, 2)]).form
        sage: len(P.sheets(P, Goal("projective", True), None))  # indirect doctest
        8
    """
    pairs = _pairs(matcher, branch)
    # Lines come first, since they need smaller fields.
    for ours, theirs in sorted(pairs, key=lambda pair: pair[0].degree):
        for p, q in (pair for pair in pairs if pair[0].degree == 2):
            flags = [q.flag(w) for w in _contacts(q, theirs)]
            for z in _contacts(p, ours):
                yield [replace(branch, space=branch.space.flagged(p.flag(z), x)) for x in flags]


def by_parameters(matcher: Matcher, branch: Branch) -> Splittings:
    r"""
    Split by the value that the space leaves to the parameter of one of the strands' sheets.

    EXAMPLES::

        sage: from sage_affeq._geometry.sheets import Goal
        sage: from sage_affeq._input.parts import Formula
        sage: from sage_affeq._shapes.pieces.normal import normal_form
        sage: P = normal_form([Formula((x, sin(x)), x, 0, pi)]).form
        sage: len(P.sheets(P, Goal("affine", True), None))  # indirect doctest
        2
    """
    sheets = [(i, sheet) for i, sheet in branch.sheets.items() if len(sheet.parameters) == 1]
    frames = ((matcher.source.frames[i], matcher.target.frames[branch.partners[i]], sheet) for i, sheet in sheets)
    scale, integers = branch.space.basis.part(columns=[0]).transpose(), all(is_discrete(x) for _, x in sheets)
    values = fixed_parameters(scale, [functions_of(branch.space, *x) for x in frames], integers) if sheets else {}
    if values is None:
        yield []
    for k, x in (values or {}).items():
        i, sheet = sheets[k]
        yield [matcher.along(i, branch, [as_series(sheet)([x])])] if sheet.parameters[0].domain.holds(x) else []


def _by_turns(matcher: Matcher, branch: Branch) -> Splittings:
    r"""
    Split by the angles that the space leaves to a screw or a spiral, if whole turns of that keep the set.

    EXAMPLES::

        sage: from sage_affeq import *
        sage: p, q = (PiecewiseCurve([[cos(x), sin(x), x], [a, b, x]]) for a, b in [(1, 0), (0, 1)])
        sage: len(congruences(p, q).families())  # indirect doctest
        2
    """
    turning = matcher.source.turning(matcher.goal)
    if turning and (sheet := branch.sheets.get(i := turning[0])) and (turn := full_turn(sheet)):
        functions = functions_of(
            branch.space, matcher.source.frames[i], matcher.target.frames[branch.partners[i]], sheet
        )
        if (values := angles(functions, branch.space.basis.part(columns=[0]).transpose(), turn)) is not None:
            yield [matcher.along(i, branch, [as_series(sheet)([x])]) for x in values]


def _by_blocks(matcher: Matcher, branch: Branch) -> Splittings:
    r"""
    Split by the sign with which one part of the set is scaled beside another. A flow supplies the size of that factor.

    EXAMPLES::

        sage: from sage_affeq._geometry.sheets import Goal
        sage: from sage_affeq._input.parts import Formula
        sage: from sage_affeq._shapes.pieces.normal import normal_form
        sage: P = normal_form([Formula((x, 0*x, 0*x), x, 0, 1), Formula((0*x, x, x^0), x, 0, 1)]).form
        sage: len(P.sheets(P, Goal("projective", True), None))  # indirect doctest
        16
    """
    first, *others = matcher.source.blocks(matcher.goal)
    for vector in others:
        u, v = branch.space.images(first), branch.space.images(vector)
        if u.width == v.width == 1:
            yield [replace(branch, space=branch.space.taking(first + vector, x)) for x in (u + v, u - v)]


def _crossings(strand: Strand, forms: Matrix) -> list[Any] | None:
    r"""
    Return some points of a strand, among which are all where some linear forms vanish; ``None`` if they are not found.

    EXAMPLES::

        sage: from sage_affeq import Arc
        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._shapes.pieces.finishing import _crossings
        sage: from sage_affeq._shapes.pieces.strands import Strand
        sage: wave = Arc([x, sin(x)], (x, 0, oo))._normal().form.strands[0].tracks[0]
        sage: PI = constant(pi)
        sage: _crossings(Strand([wave]), Matrix.of([[-PI, ONE, ZERO]]))
        [[~(3.14159+0i), 0], [0, 0]]
    """
    found = []
    for track in strand.tracks:
        values = [SR(1), *track.components]
        roots = track.common_zeros([sum(shown(c) * f for c, f in zip(row, values)) for row in forms.rows()])
        if roots is None or track.broken:
            return None
        found += [*map(track.point, roots), *track.stops]
    return found


def _by_orbits(matcher: Matcher, branch: Branch) -> Splittings:
    r"""
    Split by the image of a point of a strand, where every second map of a discrete sheet keeps it in a subspace.

    EXAMPLES::

        sage: from sage_affeq._geometry.sheets import Goal
        sage: from sage_affeq._input.parts import Formula
        sage: from sage_affeq._shapes.pieces.normal import normal_form
        sage: P = normal_form([Formula((x, tan(x)), x, -pi/2, pi/2)]).form
        sage: len(P.sheets(P, Goal("affine", True), None))  # indirect doctest
        2
    """
    source, target = matcher.source, matcher.target
    for i, sheet in branch.sheets.items():
        p, q = source.pieces[i], target.pieces[branch.partners[i]]
        if not (is_discrete(sheet) and isinstance(p, Strand) and isinstance(q, Strand) and not p.tracks[0].broken):
            continue
        point, found = source.column(p.tracks[0].point(end(between(p.tracks[0].start, p.tracks[0].end)))), []
        for start in (0, 1):
            half = matcher.along(i, branch, linear_span(progression(sheet, start, 2))).space
            if half.is_degenerate():
                continue
            forms = annihilator(half.images(point)).transpose()
            points = _crossings(q, forms * Matrix.identity(target.hull.basis.height).part(target.hull.pivots))
            if points is None:
                break
            found += [replace(branch, space=half.taking(point, target.column(x))) for x in points]
        else:
            yield found


def narrowed(matcher: Matcher, branch: Branch) -> list[Branch] | None:
    r"""
    Return branches with smaller spaces that together hold the maps of a branch, or ``None`` if none are found.

    The maps are finitely many. So if all that is left to ask is linear, there is none, for its neighbours would be too.

    EXAMPLES::

        sage: from sage_affeq import Arc
        sage: from sage_affeq._geometry.sheets import Goal
        sage: from sage_affeq._shapes.pieces.finishing import narrowed
        sage: from sage_affeq._shapes.pieces.matching import Branch, Matcher
        sage: from sage_affeq._shapes.pieces.spaces import Space
        sage: circle = Arc([cos(x), sin(x)], (x, 0, 7))._normal().form
        sage: matcher = Matcher(circle, circle, Goal("affine", True), None)
        sage: branch = Branch(Space.whole(3, False), {0: 0}, {}, circle.fields(matcher.goal))
        sage: narrowed(matcher, branch) is None
        True
    """
    ways = [by_parameters, _by_turns, *[_by_lengths] * matcher.goal.metric]
    ways += [_by_blocks, _by_points, _by_contacts, _by_orbits]
    for branches in chain.from_iterable(way(matcher, branch) for way in ways):
        if all(x.space.dimension < branch.space.dimension for x in branches):
            return branches
    curved = (frame for frame in matcher.source.frames if frame.width > 2)
    return None if matcher.goal.metric or any(branch.space.images(x).width > 1 for x in curved) else []
