r"""
Maximal arcs of rational curves

An arc with two ends is `\sum c_k z^k` for `0 \leq z \leq \infty`, in homogeneous coordinates and a proper parameter.
The vectors `c_k` are its weighted control points. Another such parameter is `\lambda z` or `\lambda/z` with `\lambda >
0`, so the control points depend on the arc alone. Points at infinity count, so an arc may pass through a pole.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from math import comb
from typing import Any, NamedTuple

from sage.all import QQ, ComplexBallField, matrix

from ..._algebra.matrices import Matrix
from ..._geometry.lift import normalized
from ..._numbers.constant import ONE, ZERO, Constant, rational
from ..parametric.charts import Ratio
from ..rational.form import RationalForm
from ..rational.search import coincidence
from ..real.points import End
from .intervals import Interval, image, union
from .rounding import address, rounded

# Past this degree a resultant costs more than it saves.
_MAX_HASHED = 12


class Trace(NamedTuple):
    r"""
    The points of a real proper ``form`` over some ``intervals``.

    EXAMPLES::

        sage: from sage_affeq import Arc
        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: from sage_affeq._shapes.pieces.arcs import Trace
        sage: arch = Arc.bezier([(0, 0), (1, 2), (2, 0)])._normal().form.general.arcs[0]
        sage: Trace(arch.form, [(ZERO, ONE)]).form.degree
        2
    """

    form: RationalForm
    intervals: list[Interval]


def columns(block: Matrix) -> list[list[Constant]]:
    r"""
    Return the columns of a matrix.

    EXAMPLES::

        sage: from sage_affeq import Arc
        sage: from sage_affeq._shapes.pieces.arcs import columns
        sage: arch = Arc.bezier([(0, 0), (1, 2), (2, 0)])._normal().form.general.arcs[0]
        sage: columns(arch.controls)
        [[1, 0, 0], [2, 2, 4], [1, 2, 0]]
    """
    return block.transpose().rows()


class RationalArc:
    r"""
    The arc whose weighted control points are the columns of ``controls``; if ``closed``, every real `z` counts.

    EXAMPLES::

        sage: from sage_affeq import Arc
        sage: arch = Arc.bezier([(0, 0), (1, 2), (2, 0)])._normal().form.general.arcs[0]
        sage: arch.controls, arch.closed
        ([[1, 2, 1], [0, 2, 2], [0, 4, 0]], False)
    """

    def __init__(self, controls: Matrix, closed: bool = False) -> None:
        r"""
        Record the data.

        TESTS::

            sage: from sage_affeq import Arc
            sage: arch = Arc.bezier([(0, 0), (1, 2), (2, 0)])._normal().form.general.arcs[0]
            sage: arch.degree
            2
        """
        self.controls, self.closed, self.degree = controls, closed, controls.width - 1

    @staticmethod
    def bezier(points: Sequence[Sequence[Constant]], weights: Sequence[Constant] | None = None) -> RationalArc:
        r"""
        Return a Bézier arc as it is given, in the parameter `z = t/(1 - t)`.

        EXAMPLES::

            sage: from sage_affeq._numbers.constant import ONE, ZERO
            sage: from sage_affeq._shapes.pieces.arcs import RationalArc
            sage: RationalArc.bezier([[ZERO], [ONE]], [ONE, 2*ONE]).controls
            [[1, 2], [0, 2]]
        """
        sizes = [w * comb(len(points) - 1, k) for k, w in enumerate(weights or [ONE] * len(points))]
        return RationalArc(Matrix.of([[w, *(x * w for x in p)] for w, p in zip(sizes, points)]).transpose())

    @staticmethod
    def on(form: RationalForm, start: End, stop: End, way: int = 1) -> RationalArc:
        r"""
        Return the arc of a real proper form from one end up to another; through infinity if ``way`` is `-1`.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: from sage_affeq._numbers.constant import ONE, ZERO
            sage: from sage_affeq._shapes.pieces.arcs import RationalArc
            sage: arch = Arc.bezier([(0, 0), (1, 2), (2, 0)])._normal().form.general.arcs[0]
            sage: RationalArc.on(arch.form, ZERO, ONE).controls
            [[1, 4, 4], [0, 2, 4], [0, 4, 4]]
        """
        first = [start, ONE] if isinstance(start, Constant) else [-ONE, ZERO]
        last = [stop * way, rational(way)] if isinstance(stop, Constant) else [ONE, ZERO]
        return RationalArc(form.composed(Matrix.of([last, first]).transpose()).coefficients.transpose().shrunk())

    @cached_property
    def form(self) -> RationalForm:
        r"""
        The carrier.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: arch = Arc.bezier([(0, 0), (1, 2), (2, 0)])._normal().form.general.arcs[0]
            sage: arch.form
            RationalForm([z^2 + 2*z + 1, 2*z^2 + 2*z, 4*z])
        """
        field = self.controls.field
        return RationalForm(field, [field.polynomials(row.list()) for row in self.controls.raw.rows()])

    @cached_property
    def kind(self) -> tuple[int, bool]:
        r"""
        The degree, and whether the arc is closed.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: arch = Arc.bezier([(0, 0), (1, 2), (2, 0)])._normal().form.general.arcs[0]
            sage: arch.kind
            (2, False)
        """
        return self.degree, self.closed

    @cached_property
    def ends(self) -> list[Hashable]:
        r"""
        The addresses of the two ends, or none if the arc is closed.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: arch = Arc.bezier([(0, 0), (1, 2), (2, 0)])._normal().form.general.arcs[0]
            sage: arch.ends[0]
            (0, 0)
        """
        return [] if self.closed else [address(c) for c in columns(self.controls.part(columns=[0, self.degree]))]

    @cached_property
    def plain_ends(self) -> list[Matrix]:
        r"""
        The two ends as rational columns, if they are such and the other control points are not; otherwise none.

        EXAMPLES::

            sage: from sage_affeq import PiecewiseCurve
            sage: PiecewiseCurve.from_svg("M0 0 A2 2 0 0 1 1 0")._normal().form.arcs[0].plain_ends
            [[[1], [0], [0]], [[1], [1], [0]]]
        """
        if self.closed or self.controls.field.ring is QQ:
            return []
        ends = [normalized(self.controls.part(columns=[k])).shrunk() for k in (0, self.degree)]
        return ends if all(x.field.ring is QQ for x in ends) else []

    def label(self, bits: int) -> tuple[Hashable, tuple[int, ...]]:
        r"""
        Return the kind, with those rounded `w_{k-1} w_{k+1}/w_k^2 - 1` of the weights that are not 0.

        Every affine map keeps them, and a polynomial arc has none.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: from sage_affeq._numbers.constant import ONE
            sage: from sage_affeq._shapes.pieces.arcs import RationalArc
            sage: arch = Arc.bezier([(0, 0), (1, 2), (2, 0)])._normal().form.general.arcs[0]
            sage: arch.label(10), RationalArc(arch.controls.scaled([ONE, 2*ONE, ONE])).label(10)
            (((2, False), ()), ((2, False), (-768,)))
        """
        weights = [] if self.closed else [w / comb(self.degree, k) for k, w in enumerate(self.controls.rows()[0])]
        ratios = [x * z / (y * y) - 1 for x, y, z in zip(weights, weights[1:], weights[2:]) if y]
        return self.kind, tuple(sorted(rounded(x.ball, bits) for x in ratios if x))

    @cached_property
    def landmarks(self) -> list[list[Constant]]:
        r"""
        The finite control points in their order, or the centre of a whole conic, each with the first coordinate 1.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: arch = Arc.bezier([(0, 0), (1, 2), (2, 0)])._normal().form.general.arcs[0]
            sage: circle = Arc([cos(x), sin(x)], (x, 0, 7))._normal().form
            sage: arch.landmarks, circle.arcs[0].landmarks
            ([[1, 0, 0], [1, 1, 2], [1, 2, 0]], [[1, 0, 0]])
        """
        vectors = [] if self.closed else columns(self.controls)
        if self.kind == (2, True):
            a, b, c = self.controls.rows()[0]
            vectors = columns(self.controls * Matrix.of([[c * 2], [-b], [a * 2]]))
        return [[(x / v[0]).shrunk() for x in v] for v in vectors if v[0]]

    def flag(self, z: Constant | None) -> Matrix:
        r"""
        Return the Taylor coefficients at a parameter, ``None`` for infinity. The first few span each osculating space.

        EXAMPLES::

            sage: from sage_affeq import Arc
            sage: from sage_affeq._numbers.constant import ONE
            sage: arch = Arc.bezier([(0, 0), (1, 2), (2, 0)])._normal().form.general.arcs[0]
            sage: arch.flag(ONE)
            [[4, 4, 1], [4, 6, 2], [4, 4, 0]]
        """
        size = self.degree + 1
        if z is None:
            return self.controls.part(columns=reversed(range(size)))
        shift = [[z ** (j - k) * comb(j, k) if j >= k else ZERO for k in range(size)] for j in range(size)]
        return self.controls * Matrix.of(shift)

    def __eq__(self, other: object) -> bool:
        r"""
        Return whether two maximal arcs are the same set.

        TESTS::

            sage: from sage_affeq import Arc
            sage: from sage_affeq._numbers.constant import ONE
            sage: from sage_affeq._numbers.reading import constant
            sage: from sage_affeq._shapes.pieces.arcs import RationalArc
            sage: arch = Arc.bezier([(0, 0), (1, 2), (2, 0)])._normal().form.general.arcs[0]
            sage: PI = constant(pi)
            sage: arch == RationalArc(arch.flag(None) * PI), arch == RationalArc(arch.controls.scaled([ONE, -ONE, ONE]))
            (True, False)
        """
        if not isinstance(other, RationalArc) or self.kind != other.kind:
            return False
        if self.closed:
            return _coincidence(self.form, other.form) is not None
        ours, theirs = columns(self.controls), columns(other.controls)
        return _are_rescaled(ours, theirs) or _are_rescaled(ours, theirs[::-1])

    def __hash__(self) -> int:
        r"""
        Return a hash, from the rounded ends.

        TESTS::

            sage: from sage_affeq import Arc
            sage: from sage_affeq._shapes.pieces.arcs import RationalArc
            sage: arch = Arc.bezier([(0, 0), (1, 2), (2, 0)])._normal().form.general.arcs[0]
            sage: hash(arch) == hash(RationalArc(arch.flag(None)))
            True
        """
        return hash((self.kind, _carrier_key(self.form) if self.closed else frozenset(self.ends)))


def _are_rescaled(first: Sequence[Sequence[Constant]], second: Sequence[Sequence[Constant]]) -> bool:
    r"""
    Return whether the `k`-th of some real vectors is `\mu \lambda^k` times that of others, with `\lambda > 0`.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.pieces.arcs import _are_rescaled
        sage: _are_rescaled([[ONE]]*3, [[ONE], [2*ONE], [4*ONE]]), _are_rescaled([[ONE]]*3, [[ONE], [2*ONE], [3*ONE]])
        (True, False)
    """
    factors = {}
    for k, (u, v) in enumerate(zip(first, second)):
        if [bool(x) for x in u] != [bool(y) for y in v]:
            return False
        if ratios := [y / x for x, y in zip(u, v) if x]:
            factors[k] = ratios[0]
            if any(x != ratios[0] for x in ratios[1:]):
                return False
    degree = len(first) - 1
    powers = {k: (x / factors[0]).shrunk() for k, x in factors.items() if k}
    return all(x**degree == powers[degree] ** k for k, x in powers.items()) and all(
        x.sign() > 0 for x in powers.values()
    )


def _carrier_key(form: RationalForm) -> Hashable:
    r"""
    Return a value that depends on a real rational curve alone.

    For fixed linear forms `\ell_k`, it rounds the resultant of `\ell_1(P)` and `\ell_2(P)` over that of `\ell_3(P)` and
    `\ell_4(P)`. A change of parameter multiplies both alike.

    EXAMPLES::

        sage: from sage_affeq import Arc
        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._shapes.pieces.arcs import RationalArc, _carrier_key
        sage: arch = Arc.bezier([(0, 0), (1, 2), (2, 0)])._normal().form.general.arcs[0]
        sage: PI = constant(pi)
        sage: _carrier_key(arch.form) == _carrier_key(RationalArc.on(arch.form, ONE, PI).form)
        True
    """
    degree, size = form.degree, len(form.polynomials)

    def quotient(precision: int) -> Any:
        balls = ComplexBallField(precision)
        weights = matrix(balls, size, 4, [balls(k + 2).log().sqrt().exppii().real() for k in range(4 * size)])
        forms = (form.coefficients.balls(precision) * weights).columns()
        rows = [[0] * k + list(f) + [0] * (degree - 1 - k) for f in forms for k in range(degree)]
        return matrix(balls, rows[: 2 * degree]).det() / matrix(balls, rows[2 * degree :]).det()

    return degree, rounded(quotient, 96) if degree <= _MAX_HASHED else None


def _coincidence(p: RationalForm, q: RationalForm) -> Matrix | None:
    r"""
    Return the Möbius map with `p = q \circ \varphi` for two proper forms, or ``None`` if their curves differ.

    Conics need no gcd: if `\varphi = u/v`, then `p` has the coordinates `v^2, uv, u^2` in the coefficients of `q`.

    EXAMPLES::

        sage: from sage_affeq import ParametricCurve
        sage: from sage_affeq._shapes.pieces.arcs import _coincidence
        sage: p, q, r = (ParametricCurve([u, u^2])._normal().form for u in (x, (2*x + 3)/(5*x + 1), 1 + 2/x))
        sage: _coincidence(q, p), _coincidence(r, p), _coincidence(p, ParametricCurve([x, -x^2])._normal().form)
        ([[10, 15], [25, 5]], [[1, 2], [1, 0]], None)
    """
    if p.degree != 2 or q.degree != 2:
        return coincidence(p, q)
    if (square := q.coefficients.transpose().solve(p.coefficients.transpose())) is None:
        return None
    vv, uv, uu = (square.field.polynomials(row.list()) for row in square.raw.rows())
    if any(Constant(square.field, x) for x in (uv * uv - uu * vv).list()):
        return None
    (d, c, top), (b, middle, a), _ = square.rows()
    return Matrix.of([[middle - b * c / d / 2, b], [c / 2, d]] if d else [[a, middle], [top, ZERO]])


def _maximal(form: RationalForm, intervals: Iterable[Interval]) -> list[RationalArc]:
    r"""
    Return the maximal arcs of a real proper form over some intervals, joined at infinity too.

    EXAMPLES::

        sage: from sage_affeq import Arc
        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: from sage_affeq._shapes.pieces.arcs import _maximal
        sage: arch = Arc.bezier([(0, 0), (1, 2), (2, 0)])._normal().form.general.arcs[0]
        sage: [[x.closed for x in _maximal(arch.form, [(-oo, ZERO), (start, oo)])] for start in (ZERO, ONE)]
        [[True], [False]]
    """
    merged, through = union(intervals), []
    if not isinstance(merged[0][0], Constant) and not isinstance(merged[-1][1], Constant):
        if len(merged) == 1:
            return [RationalArc(form.coefficients.transpose(), True)]
        through, merged = [RationalArc.on(form, merged[-1][0], merged[0][1], -1)], merged[1:-1]
    return [*through, *(RationalArc.on(form, *interval) for interval in merged)]


def maximal_arcs(traces: Sequence[Trace]) -> list[RationalArc]:
    r"""
    Return the maximal arcs of a union of traces.

    EXAMPLES::

        sage: from sage_affeq import Arc
        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: from sage_affeq._shapes.pieces.arcs import RationalArc, Trace, maximal_arcs
        sage: arch = Arc.bezier([(0, 0), (1, 2), (2, 0)])._normal().form.general.arcs[0]
        sage: len(maximal_arcs([Trace(y.form, [(ZERO, ONE)]) for y in (arch, RationalArc(arch.flag(None)))]))
        1
    """
    shelves: dict[Hashable, list[Trace]] = {}
    for form, intervals in traces:
        shelf = shelves.setdefault(_carrier_key(form) if len(traces) > 1 else None, [])
        for carrier in shelf:
            if (phi := _coincidence(form, carrier.form)) is not None:
                carrier.intervals.extend(x for given in intervals for x in image(Ratio.from_matrix(phi), *given))
                break
        else:
            shelf.append(Trace(form, list(intervals)))
    return [arc for shelf in shelves.values() for carrier in shelf for arc in _maximal(*carrier)]
