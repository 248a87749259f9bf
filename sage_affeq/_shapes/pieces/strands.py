r"""
The tracks on one carrier that is not rational, and whether a map takes them into others
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import pairwise
from typing import Any

from sage.all import SR

from ..._algebra.matrices import Matrix
from ..._geometry.forms import Form
from ..._geometry.lift import is_affine
from ..._geometry.search import in_one_class, witnesses
from ..._geometry.sheets import Goal, Sheet
from ..._numbers.constant import ONE, ZERO, Constant
from ..._support.errors import UnsupportedCurveError
from ..parametric import charts
from ..parametric.charts import Ratio
from ..real.atoms import without_phases
from ..real.points import compare, inside, interval, shown
from ..real.stretches import period
from .intervals import Interval, Span, gaps, image, value
from .tracks import Point, Track, are_equal, generic


def moved_point(matrix: Matrix, point: Point) -> list[Constant] | None:
    r"""
    Return the image of a point under a homogeneous matrix, or ``None`` if it is at infinity.

    EXAMPLES::

        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: from sage_affeq._shapes.pieces.strands import moved_point
        sage: moved_point(Matrix.of([[ZERO, ONE], [ONE, ZERO]]), [2*ONE])
        [1/2]
    """
    below, *above = (sum((c * x for c, x in zip(row, [ONE, *point]) if c), ZERO) for row in matrix.rows())
    return [x / below for x in above] if below else None


def _inverse(moebius: Ratio) -> Ratio:
    r"""
    Return the inverse of a rational function of degree 1.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: from sage_affeq._shapes.parametric.charts import Ratio
        sage: from sage_affeq._shapes.pieces.intervals import value
        sage: from sage_affeq._shapes.pieces.strands import _inverse
        sage: value(_inverse(Ratio.of([ONE, 2*ONE])), ZERO)
        -1/2
    """
    steps = charts.inverse([moebius])
    assert steps and isinstance(steps[0], Ratio)
    return steps[0]


def _pulled_back(ours: Span, phi: Matrix, theirs: Span) -> list[Interval]:
    r"""
    Return the intervals of the variable of one straight span whose values a Möbius map takes into another.

    EXAMPLES::

        sage: from sage_affeq._algebra.polynomials import moebius
        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: from sage_affeq._shapes.pieces.intervals import IDENTITY, Span
        sage: from sage_affeq._shapes.pieces.strands import _pulled_back
        sage: _pulled_back(Span(-oo, oo, IDENTITY), moebius(-ONE), Span(ZERO, ONE, IDENTITY))
        [(-1, 0)]
    """
    way = theirs.ratio.then(Ratio.from_matrix(phi.inverse())).then(_inverse(ours.ratio))
    return image(way, *theirs[:2]) if way.is_real() else []


def _affine_part(steps: Sequence[charts.Step]) -> list[Ratio]:
    r"""
    Return the real map `at + b` that some steps make, in a list that is empty if they make none.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.parametric.charts import Elementary
        sage: from sage_affeq._shapes.pieces.strands import _affine_part
        sage: [f.above for f in _affine_part([Elementary("exp", 2*ONE), Elementary("log", ONE)])]
        [2*z]
    """
    way, *rest = charts.simplified(steps)
    affine = not rest and isinstance(way, Ratio) and (way.above.degree(), way.below.degree()) == (1, 0)
    return [way] if affine and isinstance(way, Ratio) and way.is_real() else []


def _guesses(p: Track, q: Track, found: Sequence[Any]) -> Iterator[tuple[Ratio, bool]]:
    r"""
    Yield real maps `at + b` that may take the parameter of one track to that of another, and whether each is sure to.

    One that comes from a witness ``found`` between the carriers is sure, unless a branch has to be chosen.

    EXAMPLES::

        sage: from sage_affeq import Arc
        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._shapes.pieces.strands import _guesses
        sage: wave = Arc([x, sin(x)], (x, 0, oo))._normal().form.strands[0].tracks[0]
        sage: [(f.above, sure) for f, sure in _guesses(wave, wave, [Matrix.identity(2)])]
        [(z, True), (z, False), (-z, False), (z, False), (-z, False)]
    """
    back = charts.inverse(q.chart or q.normal.chart)
    for phi in found if back is not None and type(p.normal.form) is type(q.normal.form) else ():
        if isinstance(phi, Matrix) and phi.width == 2:
            ways = _affine_part([*(p.chart or p.normal.chart), Ratio.from_matrix(phi), *(back or ())])
            yield from ((way, p.is_unbranched and q.is_unbranched) for way in ways)
    for ours in ((p.start, p.end), (p.end, p.start)):
        pairs = [(x, y) for x, y in zip(ours, (q.start, q.end)) if isinstance(x, Constant) and isinstance(y, Constant)]
        slope = -ONE if compare(*ours) > 0 else ONE
        if len(pairs) == 2:
            slope = (pairs[1][1] - pairs[0][1]) / (pairs[1][0] - pairs[0][0])
        yield Ratio.of([pairs[0][1] - slope * pairs[0][0] if pairs else ZERO, slope]), False
    yield from ((Ratio.of([ZERO, slope]), False) for slope in (ONE, -ONE))


def _shifted(way: Ratio, p: Track, q: Track) -> list[Ratio]:
    r"""
    Return a map between the parameters of two tracks, with the shifts by periods of the second that may matter.

    EXAMPLES::

        sage: from sage_affeq import Arc
        sage: from sage_affeq._shapes.pieces.intervals import IDENTITY
        sage: from sage_affeq._shapes.pieces.strands import _shifted
        sage: wave = Arc([x, sin(x)], (x, 0, oo))._normal().form.strands[0].tracks[0]
        sage: len(_shifted(IDENTITY, wave, wave))
        1
    """
    length = period(q.components, q.t)
    ((low, high),) = image(way, p.start, p.end)
    if length is None or not all(isinstance(x, Constant) for x in (low, high, q.start, q.end)):
        return [way]
    first, last = ((interval(x) - interval(y)) / interval(length) for x, y in ((q.start, high), (q.end, low)))
    turns = range(first.lower().ceil(), last.upper().floor() + 1)
    return [way.then(Ratio.of([length * k, ONE])) for k in turns[:8]]


def _is_taken_to(p: Track, x: Constant, matrix: Matrix, q: Track, way: Ratio) -> bool:
    r"""
    Return whether a matrix takes the point of one track at ``x`` to that of another at its image under `at + b`.

    Formulas that cancel term by term spare the field of all their roots at that point.

    EXAMPLES::

        sage: from sage_affeq import Arc
        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._shapes.pieces.strands import _is_taken_to
        sage: wave = Arc([x, sin(x)], (x, 0, oo))._normal().form.strands[0].tracks[0]
        sage: turn = Matrix(RATIONALS, diagonal_matrix(QQ, [1, -1, -1]))
        sage: from sage_affeq._shapes.pieces.intervals import IDENTITY
        sage: tuple(_is_taken_to(wave, ONE, M, wave, IDENTITY) for M in (Matrix.identity(3), turn))
        (True, False)
    """
    y = value(way, x) or ZERO
    below, *above = (sum(interval(c) * u for c, u in zip(row, [1, *p.box(x)]) if c) for row in matrix.rows())
    if not all((u - below * v).contains_zero() or (u - below * v).is_NaN() for u, v in zip(above, q.box(y))):
        return False
    with suppress(UnsupportedCurveError):
        scale, *images = (sum(shown(c) * SR(f) for c, f in zip(row, [1, *p.components])) for row in matrix.rows())
        theirs = [SR(f).subs({q.t: charts.written([way], p.t)}) for f in q.components]
        if all(without_phases(u - scale * v, p.t).expand().is_trivial_zero() for u, v in zip(images, theirs)):
            return True
    return are_equal(moved_point(matrix, p.point(x)) or (), q.point(y))


def _left_by_guesses(p: Track, matrix: Matrix, targets: Sequence[tuple[Track, Sequence[Any]]]) -> list[Interval]:
    r"""
    Return the parts of a track's range that no guessed change of parameter shows a matrix to take into other tracks.

    EXAMPLES::

        sage: from sage_affeq import Arc
        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: from sage_affeq._shapes.pieces.strands import _left_by_guesses
        sage: wave = Arc([x, sin(x)], (x, 0, oo))._normal().form.strands[0].tracks[0]
        sage: _left_by_guesses(wave, Matrix.identity(3), [(wave.over(ZERO, ONE), [])])
        [(1, +Infinity)]
    """
    left = [(p.start, p.end)]
    for q, found in targets:
        for way, sure in ((x, sure) for guess, sure in _guesses(p, q, found) for x in _shifted(guess, p, q)):
            reach = image(_inverse(way), q.start, q.end)
            shared = [x for gap in left for x in gaps(*gap, gaps(*gap, reach))]
            with suppress(UnsupportedCurveError):
                if shared and not sure:
                    sure = _is_taken_to(p, generic(*shared[0]), matrix, q, way)
                left = [x for gap in left for x in gaps(*gap, reach)] if sure else left
            if not left:
                return []
    return left


def _is_followed(p: Track, matrix: Matrix, targets: Sequence[Track]) -> bool:
    r"""
    Return whether a matrix takes a track, with no point going to infinity, into the closure of some others.

    If a generic point goes onto one of them, so do its neighbours until that one stops.

    EXAMPLES::

        sage: from sage_affeq import Arc
        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: from sage_affeq._shapes.pieces.strands import _is_followed
        sage: wave = Arc([x, sin(x)], (x, 0, oo))._normal().form.strands[0].tracks[0]
        sage: [_is_followed(wave, Matrix.identity(3), [wave.over(ZERO, ONE), wave.over(a*ONE, oo)]) for a in (1, 2)]
        [True, False]
    """
    parts = [p]
    while parts:
        part = parts.pop()
        x = generic(part.start, part.end)
        point = moved_point(matrix, part.point(x)) or ()
        if (q := next((q for q in targets if q.parameters(point)), None)) is None:
            return False
        if p.broken or q.broken:
            raise (p if p.broken else q).refusal("how far it runs along another")
        stops = [y for stop in q.stops if (y := moved_point(matrix.inverse(), stop)) is not None]
        cuts = inside([y for stop in stops for y in part.parameters(stop)], part.start, part.end)
        parts += [part.over(*cell) for cell in pairwise([part.start, *cuts, part.end]) if not inside([x], *cell)]
    return True


def is_covered(p: Track, matrix: Matrix, others: Sequence[Track]) -> bool:
    r"""
    Return whether a real matrix takes a track into the closure of some others, or refuse.

    EXAMPLES::

        sage: from sage_affeq import Arc
        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._shapes.pieces.strands import is_covered
        sage: wave = Arc([x, sin(x)], (x, 0, oo))._normal().form.strands[0].tracks[0]
        sage: PI = constant(pi)
        sage: turn = Matrix(RATIONALS, diagonal_matrix(QQ, [1, -1, -1]))
        sage: is_covered(wave.over(ONE, PI), Matrix.identity(3), [wave]), is_covered(wave, turn, [wave])
        (True, False)
    """
    targets = [(q, found) for q in others if (found := list(witnesses(p.normal.form, q.normal.form, matrix)))]
    ours, theirs = p.lines, [q.lines for q, _ in targets]
    if ours is not None and None not in theirs:
        pairs = [(phi, span) for (_, found), spans in zip(targets, theirs) for phi in found for span in spans or ()]
        return not any(gaps(*x[:2], [y for pair in pairs for y in _pulled_back(x, *pair)]) for x in ours)
    for gap in _left_by_guesses(p, matrix, targets):
        poles: list[Constant] | None = []
        if not is_affine(matrix):
            first, *row = map(shown, matrix.rows()[0])
            poles = p.over(*gap).common_zeros([sum((c * f for c, f in zip(row, p.components)), SR(first))])
        if poles is None:
            raise p.refusal("where its image is at infinity")
        cells = pairwise([gap[0], *poles, gap[1]])
        if not all(_is_followed(p.over(*cell), matrix, [q for q, _ in targets]) for cell in cells):
            return False
    return True


class Strand:
    r"""
    All the ``tracks`` of a shape on one carrier, which is ``form``.

    EXAMPLES::

        sage: from sage_affeq import Arc
        sage: from sage_affeq._shapes.pieces.strands import Strand
        sage: wave = Arc([x, sin(x)], (x, 0, oo))._normal().form.strands[0].tracks[0]
        sage: Strand([wave]).form.hull.dimension
        2
    """

    kind = "strand"

    def __init__(self, tracks: list[Track]) -> None:
        r"""
        Record the tracks.

        TESTS::

            sage: from sage_affeq import Arc
            sage: from sage_affeq._shapes.pieces.strands import Strand
            sage: wave = Arc([x, sin(x)], (x, 0, oo))._normal().form.strands[0].tracks[0]
            sage: len(Strand([wave]).tracks)
            1
        """
        self.tracks = tracks
        self.form: Form = tracks[0].normal.form

    def sheets(self, other: Strand, goal: Goal, algorithm: str | None) -> list[Sheet]:
        r"""
        Return the real hull maps of this carrier onto another.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: from sage_affeq._geometry.sheets import Goal
            sage: from sage_affeq._shapes.pieces.strands import Strand
            sage: wave = Arc([x, sin(x)], (x, 0, oo))._normal().form.strands[0].tracks[0]
            sage: len(Strand([wave]).sheets(Strand([wave]), Goal("congruence", True), None))
            2
        """
        forms = in_one_class(self.form, other.form) if self.form.hull.dimension == other.form.hull.dimension else None
        return forms[0].sheets(forms[1], Goal(goal.kind, True), algorithm) if forms else []

    @property
    def stops(self) -> list[list[Constant]]:
        r"""
        Some finite points, among which are all where the union of the tracks ends.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: from sage_affeq._shapes.pieces.strands import Strand
            sage: wave = Arc([x, sin(x)], (x, 0, oo))._normal().form.strands[0].tracks[0]
            sage: Strand([wave]).stops
            [[0, 0]]
        """
        return [point for track in self.tracks for point in track.stops]

    @cached_property
    def loose_end(self) -> Point | None:
        r"""
        A finite point at which the union is shown to end, or ``None``. No track may come back over its own points.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: from sage_affeq._numbers.constant import ONE
            sage: from sage_affeq._shapes.pieces.strands import Strand
            sage: wave = Arc([x, sin(x)], (x, 0, oo))._normal().form.strands[0].tracks[0]
            sage: Strand([wave]).loose_end, Strand([wave, wave.over(-oo, ONE)]).loose_end
            ([0, 0], None)
        """
        for track in self.tracks:
            with suppress(UnsupportedCurveError):
                others = [x for x in self.tracks if x is not track]
                for point in track.ends or ():
                    if not any(x.parameters(point) or any(are_equal(point, y) for y in x.stops) for x in others):
                        return point
        return None


def strands_of(tracks: Sequence[Track]) -> list[Strand]:
    r"""
    Return some tracks sorted by their carriers.

    EXAMPLES::

        sage: from sage_affeq import Arc
        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: from sage_affeq._shapes.pieces.strands import strands_of
        sage: wave = Arc([x, sin(x)], (x, 0, oo))._normal().form.strands[0].tracks[0]
        sage: len(strands_of([wave, wave.over(-ONE, ZERO)]))
        1
    """
    found: list[Strand] = []
    for track in tracks:
        form, identity = track.normal.form, Matrix.identity(len(track.components) + 1)
        if not form.hull.is_real:
            raise track.refusal("on which curve it lies")
        same = (x for x in found if x.form is form or next(witnesses(form, x.form, identity), None) is not None)
        if (strand := next(same, None)) is None:
            found.append(Strand([track]))
        else:
            strand.tracks.append(track)
    return found
