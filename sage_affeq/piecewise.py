r"""
Unions of arcs, and the reading of everything that is an arc or such a union
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice, pairwise
from typing import Any

from sage.all import Expression, SageObject, latex, oo
from sage.structure.element import Vector

from ._input import coordinates, svg
from ._input.constants import describe
from ._input.coordinates import MAX_PIECES, Point
from ._input.graphics import read_graphics, segments
from ._input.kinds import are_points, graph, is_hidden, is_one_piece, is_ranged, read_weights
from ._input.parts import ControlPolygon, Formula, Part
from ._input.rings import RING_ELEMENTS
from ._input.splines import bezier_rows
from ._real_shape import RealShape
from ._shape import Shape
from ._shapes.real import bezier
from ._shapes.real.stretches import has_switch, stretches
from ._support.errors import UnsupportedCurveError
from .arc import Arc, Whole
from .curve import ParametricCurve

# So many arcs are written out in LaTeX.
_MAX_SHOWN = 12


class PiecewiseCurve(RealShape):
    r"""
    A finite union of arcs, connected or not, in any dimension.

    Only the set of points counts: not the order or the direction of the pieces, nor how they are cut or overlap.
    Segments of length zero are dropped. There may be up to 1000000 pieces.

    INPUT:

    - ``pieces`` -- a list of pieces, or one piece. A piece is an :class:`Arc` or a :class:`PiecewiseCurve`; a pair
      ``(components, (t, a, b))``; components or a :class:`ParametricCurve`, for all real values of the parameter; a
      list of points, for the line through them; one of Sage's pictures; or a ``Path`` of matplotlib

    EXAMPLES::

        sage: from sage_affeq import Arc, PiecewiseCurve
        sage: t = var('t')
        sage: D = PiecewiseCurve([Arc([cos(t), sin(t)], (t, 0, pi)), [(-1, 0), (1, 0)]]); D
        Piecewise curve of 2 arcs in dimension 2
        sage: D.symmetries()
        2 real symmetries

    TESTS::

        sage: PiecewiseCurve([[(0, 0), (1, 0)], [(0, 0, 0), (1, 0, 0)]])
        Traceback (most recent call last):
        ...
        ValueError: the pieces have different dimensions, 2 and 3; give all the same
        sage: PiecewiseCurve([D, 3])
        Traceback (most recent call last):
        ...
        TypeError: the piece at the position 1: 3 is no arc; give an Arc, a list of points or a picture
    """

    # The control points of the splines from which the arcs were made, for pictures.
    _splines: Sequence[Sequence[Point]] = ()

    def __init__(self, pieces: Any) -> None:
        r"""
        Read the pieces.

        TESTS::

            sage: from sage_affeq import PiecewiseCurve
            sage: PiecewiseCurve([x, abs(x)]), PiecewiseCurve(circle((0, 0), 1)), PiecewiseCurve([(0, 0), (1, 2)])
            (Piecewise curve of 2 arcs in dimension 2, Piecewise curve of 1 arc in dimension 2, Line through 2 points in
            dimension 2)
            sage: PiecewiseCurve([])
            Traceback (most recent call last):
            ...
            ValueError: there is no arc; give one or more, or two or more different points
        """
        if isinstance(pieces, Iterator):
            pieces = list(islice(pieces, MAX_PIECES + 2))
        if not isinstance(pieces, (list, tuple)) or is_one_piece(pieces):
            self._fill(_arcs_of(pieces))
            return
        arcs: list[Arc] = []
        for position, piece in enumerate(pieces):
            if type(piece) is Arc:
                arcs.append(piece)
                continue
            try:
                arcs += _arcs_of(piece)
            except (TypeError, ValueError) as error:
                raise type(error)(f"the piece at the position {position}: {error}") from None
            coordinates.check_count(len(arcs))
        self._fill(arcs)

    def _fill(self, arcs: Sequence[Arc]) -> None:
        r"""
        Check the arcs, and keep them.

        TESTS::

            sage: from sage_affeq import Arc, PiecewiseCurve
            sage: PiecewiseCurve([Arc.bezier([(0, 0), (1, 2)])])._arcs  # indirect doctest
            (Segment from (0, 0) to (1, 2),)
        """
        coordinates.check_count(len(arcs))
        sizes = sorted({len(arc._polygon.points[0]) if arc._polygon else int(arc._dimension()) for arc in arcs})
        if not sizes:
            raise ValueError("there is no arc; give one or more, or two or more different points")
        if len(sizes) > 1:
            raise ValueError(f"the pieces have different dimensions, {sizes[0]} and {sizes[1]}; give all the same")
        self._arcs = tuple(arcs)

    @classmethod
    def _of(cls, parts: Iterable[Part]) -> PiecewiseCurve:
        r"""
        Return the union of plain data that have been read.

        EXAMPLES::

            sage: from sage_affeq import PiecewiseCurve
            sage: from sage_affeq._input.graphics import segments
            sage: PiecewiseCurve._of(segments([(0, 0), (0, 0), (1, 2)]))
            Line through 2 points in dimension 2
        """
        shape = SageObject.__new__(cls)
        shape._fill(_as_arcs(parts))
        return shape

    @classmethod
    def polygon(cls, points: Any, closed: bool = True) -> PiecewiseCurve:
        r"""
        Return the segments between some points, and from the last to the first if the polygon is ``closed``.

        EXAMPLES::

            sage: from sage_affeq import PiecewiseCurve
            sage: square = PiecewiseCurve.polygon([(0, 0), (1, 0), (1, 1), (0, 1)]); square
            Polygon with 4 vertices in dimension 2
            sage: square.symmetries()
            8 real symmetries
        """
        return cls._of(segments(coordinates.read_points(points), bool(closed)))

    @classmethod
    def bspline(cls, points: Any, knots: Any, weights: Any = None) -> PiecewiseCurve:
        r"""
        Return a B-spline curve, or with ``weights`` a NURBS curve, as Bézier arcs.

        INPUT:

        - ``points`` -- the `n` control points
        - ``knots`` -- `u_0 \le \cdots \le u_{n+p}`, for the degree `p`. The curve runs from `u_p` to `u_n`, so it is
          clamped if the first `p + 1` knots are equal, and so are the last
        - ``weights`` -- one for each point

        EXAMPLES::

            sage: from sage_affeq import PiecewiseCurve
            sage: PiecewiseCurve.bspline([(0, 0), (0, 4), (4, 8), (12, 0)], [0, 0, 0, 1, 2, 2, 2]).arcs()
            (Bezier arc with the control points (0, 0), (0, 4), (2, 6),
             Bezier arc with the control points (2, 6), (4, 8), (12, 0))

        TESTS::

            sage: PiecewiseCurve.bspline([(0, 0), (0, 4), (4, 8)], [0, 0, 1, 1])
            Traceback (most recent call last):
            ...
            ValueError: 4 knots do not fit 3 points; for the degree p, from 1 to 2, give 4 + p knots
            sage: PiecewiseCurve.bspline([(0, 0), (0, 4), (4, 8)], [0, 0, 2, 1, 3])
            Traceback (most recent call last):
            ...
            ValueError: the knots decrease from 2 to 1 at the position 2; sort them
        """
        points, knots = coordinates.read_points(points), coordinates.read_numbers(knots, "knots")
        if len(points) < 2:
            raise ValueError("a spline needs two or more points")
        weights = None if weights is None else read_weights(weights, len(points))
        parts: list[Part] = []
        for rows in bezier_rows(points, knots, weights, bezier.order):
            if weights is None:
                parts.append(ControlPolygon(tuple(tuple(map(coordinates.tidy, row)) for row in rows)))
            else:
                bezier.check_weights([row[-1] for row in rows])
                parts.append(bezier.part_of(rows))
        shape = cls._of(parts)
        shape._splines = [points]
        if coordinates.has_long_decimal([*bezier.numbers_of(ControlPolygon(points, weights)), *knots]):
            shape._has_long_decimals = True
        return shape

    @classmethod
    def from_svg(cls, path_data: str) -> PiecewiseCurve:
        r"""
        Return the curve of SVG path data, which are the value of a path's attribute ``d``.

        Decimals are read exactly, and elliptic arcs become rational Bézier arcs that lie exactly on their ellipses.
        The coordinates are kept, so a picture here is upside down to SVG's.

        EXAMPLES::

            sage: from sage_affeq import PiecewiseCurve
            sage: PiecewiseCurve.from_svg("M0 0h4a1 1 0 010 2H0A1,1 0 0 1 0,0z").symmetries()
            4 real symmetries
            sage: PiecewiseCurve.from_svg("M0 0 L1 1 X 3 3")
            Traceback (most recent call last):
            ...
            ValueError: bad SVG path data at position 10: expected a command or a number, found 'X'
        """
        if not isinstance(path_data, str):
            raise TypeError(f"give the path data as a string, such as 'M0 0 L1 2', not {describe(path_data)}")
        shape = cls._of(svg.read_path(path_data, bezier.sign))
        shape._has_long_decimals = svg.has_long_decimals(path_data)
        return shape

    def arcs(self) -> tuple[Arc, ...]:
        r"""
        Return the arcs, in the order in which they were given.

        EXAMPLES::

            sage: from sage_affeq import PiecewiseCurve
            sage: PiecewiseCurve([x, abs(x)]).arcs()
            (Arc x |--> (x, -x) for -Infinity < x < 0, Arc x |--> (x, x) for 0 < x < +Infinity)
        """
        return tuple(self._arcs)

    def _control_polygons(self) -> list[Sequence[Sequence[Any]]]:
        r"""
        Return the control points of a spline, or else those of the Bézier arcs.

        EXAMPLES::

            sage: from sage_affeq import PiecewiseCurve
            sage: PiecewiseCurve.bspline([(0, 0), (2, 4), (4, 0)], range(6))._control_polygons()
            [((0, 0), (2, 4), (4, 0))]
        """
        return list(self._splines) or super()._control_polygons()

    def _mapped(self, matrix: Sequence[Sequence[Any]], whole: Whole) -> PiecewiseCurve:
        r"""
        Return the image under a matrix with the extra coordinate last, which ``whole`` applies to a whole curve.

        EXAMPLES::

            sage: from sage_affeq import PiecewiseCurve
            sage: PiecewiseCurve.polygon([(0, 0), (1, 0), (1, 1)]).transform([[2, 0]]).arcs()  # indirect doctest
            (Segment from (0) to (2), Segment from (2) to (0))
        """
        images = [image for arc in self._arcs if (image := arc._moved(matrix, whole)) is not None]
        if not images:
            raise ValueError("the image holds no arc; give a matrix of higher rank")
        shape = PiecewiseCurve(images)
        if vars(self).get("_has_long_decimals"):
            shape._has_long_decimals = True
        return shape

    def __reduce__(self) -> Any:
        r"""
        Pickle the arcs.

        TESTS::

            sage: from sage_affeq import PiecewiseCurve
            sage: shape = PiecewiseCurve([circle((0, 0), 1), [(0, 0), (1, pi)]])
            sage: loads(dumps(shape)) == shape
            True
        """
        kept = {name: vars(self)[name] for name in ("_note", "_splines") if name in vars(self)}
        return PiecewiseCurve, (list(self._arcs),), {**kept, **(self._state() or {})} or None

    def __eq__(self, other: object) -> bool:
        r"""
        Return whether two curves have arcs that are written alike. To compare what they trace, use :meth:`congruences`.

        EXAMPLES::

            sage: from sage_affeq import PiecewiseCurve
            sage: PiecewiseCurve.from_svg("M0 0h1v1z") == PiecewiseCurve.polygon([(0, 0), (1, 0), (1, 1)])
            True
        """
        return isinstance(other, PiecewiseCurve) and self._arcs == other._arcs

    def __hash__(self) -> int:
        r"""
        Return a hash.

        TESTS::

            sage: from sage_affeq import PiecewiseCurve
            sage: len({PiecewiseCurve.from_svg(text) for text in ("M0 0h1", "M0 0 1 0", "M0 0v1")})
            2
        """
        return hash((len(self._arcs), self._arcs[0], self._arcs[-1]))

    def _repr_(self) -> str:
        r"""
        Return the number of the arcs, or of the points if the curve is a line through some.

        EXAMPLES::

            sage: from sage_affeq import PiecewiseCurve
            sage: PiecewiseCurve([(0, 0), (1, 0), (1, 1)])
            Line through 3 points in dimension 2
        """
        count, where = len(self._arcs), f"in dimension {self.ambient_dimension()}"
        ends = [arc._polygon.points for arc in self._arcs if arc._polygon and len(arc._polygon.points) == 2]
        if len(ends) < count or not all(coordinates.are_alike(p[1], q[0]) for p, q in pairwise(ends)):
            return f"Piecewise curve of {count} arc{'s' * (count > 1)} {where}"
        if coordinates.are_alike(ends[-1][1], ends[0][0]):
            return f"Polygon with {count} vertices {where}"
        return f"Line through {count + 1} points {where}"

    def _latex_(self) -> str:
        r"""
        Return the arcs in LaTeX, or the first few.

        EXAMPLES::

            sage: from sage_affeq import PiecewiseCurve
            sage: latex(PiecewiseCurve([(0, 0), (1, 2)]))
            \left\{\begin{array}{l} t \mapsto \left( t,\ 2 t \right),\quad 0 < t < 1 \end{array}\right.
        """
        rows = [str(latex(arc)) for arc in self._arcs[:_MAX_SHOWN]]
        if len(self._arcs) > _MAX_SHOWN:
            rows.append(rf"\text{{and {len(self._arcs) - _MAX_SHOWN} more}}")
        return r"\left\{\begin{array}{l} " + r" \\ ".join(rows) + r" \end{array}\right."


def _as_arcs(parts: Iterable[Part]) -> list[Arc]:
    r"""
    Return the arcs of plain data, without those that are single points.

    EXAMPLES::

        sage: from sage_affeq.piecewise import _as_arcs, segments
        sage: _as_arcs(segments([(0, 0), (0, 0), (1, 2)]))
        [Segment from (0, 0) to (1, 2)]
    """
    return [arc for arc in map(Arc._of, parts) if arc is not None]


def _arcs_of(piece: Any) -> Sequence[Arc]:
    r"""
    Return the arcs of one piece, as :class:`PiecewiseCurve` describes it.

    EXAMPLES::

        sage: from sage_affeq.piecewise import _arcs_of
        sage: _arcs_of(([x, x^2], (x, 0, 1)))
        (Arc x |--> (x, x^2) for 0 < x < 1,)
    """
    if isinstance(piece, RealShape):
        return piece._arcs
    if is_ranged(piece):
        return Arc(*piece)._arcs
    if (parts := read_graphics(piece)) is not None:
        return _as_arcs(parts)
    rows = coordinates.rows_of(piece)
    if rows and are_points(rows):
        return _as_arcs(segments(coordinates.read_points(rows)))
    if rows and not is_one_piece(rows):
        return PiecewiseCurve(rows)._arcs
    if isinstance(piece, str) and piece.lstrip()[:1] in ("M", "m") and "(" not in piece:
        raise TypeError("give SVG path data to PiecewiseCurve.from_svg")
    if (isinstance(piece, Shape) and not isinstance(piece, ParametricCurve)) or coordinates.is_point([piece]):
        raise TypeError(f"{describe(piece)} is no arc; give an Arc, a list of points or a picture")
    return _whole(piece if isinstance(piece, ParametricCurve) else ParametricCurve(graph(piece, None)))


def _whole(curve: ParametricCurve) -> Sequence[Arc]:
    r"""
    Return the arcs that all real values of a curve's parameter trace, cut where its formula changes.

    If the places cannot be found exactly, the curve stays whole: a picture or a tolerance can do without them.

    EXAMPLES::

        sage: from sage_affeq import ParametricCurve
        sage: from sage_affeq.piecewise import _whole
        sage: len(_whole(ParametricCurve([x, abs(x)]))), len(_whole(ParametricCurve([x, abs(sin(x))])))
        (2, 1)
    """
    found = []
    for arc in Arc(curve, (-oo, oo))._arcs:
        cut = [arc]
        # What is cut now would not follow later assumptions about symbolic constants.
        if has_switch(arc._curve._components) and not arc._constants and not arc._has_long_decimals:
            with suppress(UnsupportedCurveError, ValueError):
                components, t = arc._curve._free()
                ends = map(coordinates.exact, arc._ends)
                cut = _as_arcs(stretches(Formula(tuple(components), t, *ends))) or cut
        found += cut
    return found


def read_pieces(given: Any, parameter: Any) -> Shape | None:
    r"""
    Return an :class:`Arc` or a :class:`PiecewiseCurve` for what is read as one, and ``None`` for anything else.

    A ``parameter`` that is a range gives an arc.

    EXAMPLES::

        sage: from sage_affeq.piecewise import read_pieces
        sage: read_pieces(sin(x), (x, 0, pi))
        Arc x |--> (x, sin(x)) for 0 < x < pi
        sage: read_pieces([x, abs(x)], None), read_pieces([(0, 0), (1, 0), (1, 1)], None)
        (Piecewise curve of 2 arcs in dimension 2, Line through 3 points in dimension 2)
        sage: read_pieces([x, x^2], None), read_pieces(vector([x, x^2, 1]).normalized(), None)
        (None, None)
    """
    if isinstance(parameter, (tuple, list)):
        rows = coordinates.rows_of(given)
        if isinstance(given, RealShape) or (rows and are_points(rows)) or read_graphics(given) is not None:
            raise ValueError(
                "the range does not apply to arcs, points or pictures; leave it out, or give an arc's curve()"
            )
        return Arc(given, parameter)
    if isinstance(given, Iterator):
        # What has been taken from it cannot be left to another reader.
        items = list(islice(given, MAX_PIECES + 2))
        return read_pieces(items, parameter) or ParametricCurve(iter(items), parameter)
    if isinstance(given, (list, tuple)) and given and isinstance(given[0], RING_ELEMENTS):
        if not any(isinstance(x, Expression) for x in given):
            return None
    elif isinstance(given, RealShape):
        return given
    elif (parts := read_graphics(given)) is not None:
        return PiecewiseCurve._of(parts)
    elif rows := coordinates.rows_of(given):
        if isinstance(rows[0], RealShape):
            return PiecewiseCurve(rows)
        if is_ranged(rows):
            return Arc(*rows)
        if len(rows) > 2 and are_points(rows) and len(rows[0]) > 1:
            line = PiecewiseCurve._of(segments(coordinates.read_points(rows)))
            line._note = f"the line through {len(rows)} points"
            return line
    return _read_switches(given, parameter)


def _read_switches(given: Any, parameter: Any) -> Shape | None:
    r"""
    Return the pieces of components that hold ``abs`` or the like once they are cleaned, and otherwise ``None``.

    EXAMPLES::

        sage: from sage_affeq.piecewise import _read_switches
        sage: _read_switches(["t", "abs(t)"], None), _read_switches([x, abs(x)^2], None)
        (Piecewise curve of 2 arcs in dimension 2, None)
    """
    items = list(given) if isinstance(given, (list, tuple, Vector)) else [given]
    # Functions and strings show their formulas only when they are read.
    if not has_switch(items) and not any(isinstance(x, str) or is_hidden(x) for x in items):
        return None
    try:
        curve = ParametricCurve(graph(given, parameter), parameter)
    except (TypeError, ValueError, UnsupportedCurveError):
        return None
    if not has_switch(curve._components):
        return None
    shape = SageObject.__new__(PiecewiseCurve)
    shape._fill(_whole(curve))
    return shape
