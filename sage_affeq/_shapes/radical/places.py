r"""
The branches of a curve as Laurent series

The plane model is expanded by Newton's polygon, in Duval's variant, which takes no needless roots.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce
from typing import Any, NamedTuple

from sage.all import QQ, LaurentSeriesRing, xgcd

from ..._algebra.matrices import Matrix
from ..._algebra.polynomials import compose_linear
from ..._numbers.constant import ONE, ZERO, Constant
from ..._numbers.extensions import compositum
from ..._numbers.splitting import conjugate_roots
from ..algebraic.bivariate import Bivariate
from .ideals import Fraction, Model, value

# One of Sage's Laurent series.
Series = Any


class Step(NamedTuple):
    r"""
    The substitution of `(as^q, s^m(b + z))` for `(s, z)`.

    EXAMPLES::

        sage: from sage_affeq._shapes.radical.places import ONE, Step
        sage: Step(ONE, 2, 3, ONE).q
        2
    """

    a: Constant
    q: int
    m: int
    b: Constant

    def applied(self, f: Bivariate) -> Bivariate:
        r"""
        Return a polynomial in `(s, z)` after the substitution, divided by as high a power of `s` as it allows.

        EXAMPLES::

            sage: from sage_affeq._shapes.radical.places import ONE, Bivariate, Step
            sage: R.<x, y> = QQ[]
            sage: Step(ONE, 2, 3, ONE).applied(Bivariate.read(y^2 - x^3 - x^4))
            -x^2 + y^2 + 2*y
        """
        field = compositum(compositum(f.field, self.a.field), self.b.field)
        a, b = self.a.into(field), self.b.into(field)
        columns: dict[int, dict[int, Any]] = {}
        for (i, j), c in f.over(field).terms.items():
            columns.setdefault(self.q * i + self.m * j, {})[j] = c * a**i
        shifted = {i: compose_linear(field, field.polynomials(x), field.ring.one(), b) for i, x in columns.items()}
        lowest = min(columns)
        return Bivariate(field, {(i - lowest, int(j)): c for i, g in shifted.items() for j, c in g.dict().items()})


def simple_branch(f: Bivariate, precision: int) -> Series:
    r"""
    Return the series `z(s)` with `f(s, z) = 0` and `z(0) = 0`, where that is a simple root.

    EXAMPLES::

        sage: from sage_affeq._shapes.radical.places import Bivariate, simple_branch
        sage: R.<x, y> = QQ[]
        sage: simple_branch(Bivariate.read(y - x - y^2), 5)
        s + s^2 + 2*s^3 + 5*s^4 + O(s^5)
    """
    ring = LaurentSeriesRing(f.field.ring, "s")
    series = ring.power_series_ring()
    rows = [series(g.list()) for g in Bivariate(f.field, {key[::-1]: c for key, c in f.terms.items()}).columns]
    z, known = series.zero(), 1
    while known < precision:
        known = min(2 * known, precision)
        total = slope = series.zero().add_bigoh(known)
        for row in reversed(rows):
            total, slope = (total * z + row).add_bigoh(known), (slope * z + total).add_bigoh(known)
        z = series((z - total / slope).list())
    return ring(z).add_bigoh(precision)


class Place(NamedTuple):
    r"""
    A branch of a plane curve: `(u, v) = (u_0 + s, z)` after some ``steps``, which leave the ``equation`` a simple root.

    Here `u_0` is the ``origin``; if that is ``None``, the branch is at infinity, and `(u, v) = (1/s, z/s)`.

    EXAMPLES::

        sage: from sage_affeq._shapes.radical.places import Bivariate, places
        sage: R.<x, y> = QQ[]
        sage: [len(place.steps) for place in places(Bivariate.read(y^3 - x^2 - 1), None)]
        [2]
    """

    origin: Constant | None
    steps: list[Step]
    equation: Bivariate

    def series(self, fractions: Sequence[Fraction], end: int) -> list[Series]:
        r"""
        Return some fractions in `(u, v)` over the place's field, with at least the terms below `s^{end}`.

        EXAMPLES::

            sage: from sage_affeq._shapes.radical.ideals import Ideal
            sage: from sage_affeq._shapes.radical.places import poles
            sage: R.<x, y, z> = QQ[]
            sage: model = Ideal.read([y - x^2, z^2 - x^3 - 1]).model
            sage: [f.valuation() for f in poles(model)[0].place.series(model.coordinates, 1)]
            [-2, -4, -3]
        """
        field, precision = self.equation.field, max(end, 1) + 2

        def scalar(c: Constant) -> Series:
            return z.parent()(c.into(field))

        while True:
            z = simple_branch(self.equation, precision)
            s = z.parent().gen()
            for a, q, m, b in reversed(self.steps):
                s, z = s**q * scalar(a), s**m * (z + scalar(b))
            point = [~s, z / s] if self.origin is None else [s + scalar(self.origin), z]
            parts = [[value(f, point, scalar) for f in fraction] for fraction in fractions]
            if not all(below for _, below in parts):
                precision *= 2
                continue
            found = [above / below.add_bigoh(below.valuation() + precision) for above, below in parts]
            if all(f.prec() >= end for f in found):
                return found
            precision += end - min(f.prec() for f in found)


def _edges(f: Bivariate, order: int) -> Iterator[tuple[int, int, Any]]:
    r"""
    Yield `(q, m, \phi)` for the edges of Newton's polygon at the origin, where `z^{order}` is the lowest term of `f(0,
    z)`.

    The branches of an edge have `z^q \sim \xi s^m` for the roots `\xi` of `\phi`. The branch `z = 0` has none.

    EXAMPLES::

        sage: from sage_affeq._shapes.radical.places import Bivariate, _edges
        sage: R.<x, y> = QQ[]
        sage: list(_edges(Bivariate.read(y^3 - 2*x*y + x^3), 3))
        [(2, 1, z - 2), (1, 2, -2*z + 1)]
    """
    i, j = 0, order
    while any(key[1] < j for key in f.terms):
        slopes = {key: QQ((key[0] - i, j - key[1])) for key in f.terms if key[1] < j}
        least = min(slopes.values())
        edge = [(i, j), *(key for key, slope in slopes.items() if slope == least)]
        q, (i, j) = int(least.denominator()), max(edge)
        yield q, int(least.numerator()), f.field.polynomials({(key[1] - j) // q: f.terms[key] for key in edge})


def _resolved(f: Bivariate, step: Step) -> Iterator[tuple[list[Step], Bivariate]]:
    r"""
    Yield the steps, starting with a given one, that single out each branch, and the polynomial that they leave.

    EXAMPLES::

        sage: from sage_affeq._shapes.radical.places import ONE, Bivariate, Step, _resolved
        sage: R.<x, y> = QQ[]
        sage: [steps[-1] for steps, _ in _resolved(Bivariate.read((y - 1)^2 - x^3 - x^4), Step(ONE, 1, 0, ONE))]
        [Step(a=1, q=2, m=3, b=1)]
    """
    f = step.applied(f)
    order = int(f.columns[0].valuation())
    if order == 1:
        yield [step], f
        return
    if all(j for _, j in f.terms):
        yield [step], Bivariate(f.field, {(0, 1): f.field.ring.one()})
    for q, m, polynomial in _edges(f, order):
        _, u, v = xgcd(q, m)
        for root in (x for group in conjugate_roots(f.field, polynomial) for x in group):
            for steps, last in _resolved(f, Step(root**-v, q, m, root**u)):
                yield [step, *steps], last


def over_constants(model: Model) -> Bivariate:
    r"""
    Return the equation of a model, over a field that also holds its coordinates.

    EXAMPLES::

        sage: from sage_affeq._shapes.radical.ideals import Ideal
        sage: from sage_affeq._shapes.radical.places import over_constants
        sage: R.<x, y> = QQ[]
        sage: over_constants(Ideal.read([y - x^2]).model)
        x^2 - y
    """
    fields = dict.fromkeys(c.field for fraction in model.coordinates for f in fraction for c in f.values())
    return model.equation.over(reduce(compositum, fields, model.equation.field))


def local(f: Bivariate, origin: Constant | None) -> Bivariate:
    r"""
    Return a polynomial in the variables `(s, z)` of a :class:`Place`, for an origin in its field.

    EXAMPLES::

        sage: from sage_affeq._shapes.radical.places import ONE, Bivariate, local
        sage: R.<x, y> = QQ[]
        sage: local(Bivariate.read(y - x^2), ONE), local(Bivariate.read(y - x^3), None)
        (-x^2 - 2*x + y - 1, x^2*y - 1)
    """
    if origin is None:
        return Bivariate(f.field, {(f.degree - i - j, j): c for (i, j), c in f.terms.items()})
    return f.composed(Matrix.of([[ONE, ZERO, ZERO], [origin, ONE, ZERO], [ZERO, ZERO, ONE]]))


def places(f: Bivariate, origin: Constant | None, factor: Any = None) -> Iterator[Place]:
    r"""
    Yield the branches above an origin on which `z` is finite, each once; or those where `z` is a root of a ``factor``.

    EXAMPLES::

        sage: from sage_affeq._shapes.radical.places import ZERO, Bivariate, places
        sage: R.<x, y> = QQ[]
        sage: len(list(places(Bivariate.read((y - x^2)*(y^2 - x^3)), ZERO)))
        2
    """
    f = local(f, origin)
    for group in conjugate_roots(f.field, f.columns[0] if factor is None else factor):
        yield from (Place(origin, *found) for z in group for found in _resolved(f, Step(ONE, 1, 0, z)))


class Pole:
    r"""
    A ``place`` at infinity of a model, which keeps the longest series of the curve's coordinates that it has found.

    EXAMPLES::

        sage: from sage_affeq._shapes.radical.ideals import Ideal
        sage: from sage_affeq._shapes.radical.places import poles
        sage: R.<x, y, z> = QQ[]
        sage: pole, = poles(Ideal.read([y - x^2, z^2 - x^3 - 1]).model)
        sage: pole.series(5) is pole.series(1)
        True
    """

    def __init__(self, model: Model, place: Place) -> None:
        r"""
        Record the data.

        EXAMPLES::

            sage: from sage_affeq._shapes.radical.ideals import Ideal
            sage: from sage_affeq._shapes.radical.places import poles
            sage: R.<x, y, z> = QQ[]
            sage: poles(Ideal.read([x^2 + y^2 - 1, x^2 + z^2 - 4]).model)[0].field.size
            (0, 1, 2)
        """
        self.model, self.place, self.field = model, place, place.equation.field
        self._known: list[Series] = []

    def series(self, end: int) -> list[Series]:
        r"""
        Return the coordinates, with at least the terms below `s^{end}`.

        EXAMPLES::

            sage: from sage_affeq._shapes.radical.ideals import Ideal
            sage: from sage_affeq._shapes.radical.places import poles
            sage: R.<x, y, z> = QQ[]
            sage: [f.valuation() for f in poles(Ideal.read([y - x^2, z^2 - x^3 - 1]).model)[0].series(1)]
            [-2, -4, -3]
        """
        if not self._known or min(f.prec() for f in self._known) < end:
            self._known = self.place.series(self.model.coordinates, end)
        return self._known


def poles(model: Model) -> list[Pole]:
    r"""
    Return the branches at infinity of a curve in space, each once.

    EXAMPLES::

        sage: from sage_affeq._shapes.radical.ideals import Ideal
        sage: from sage_affeq._shapes.radical.places import poles
        sage: R.<x, y, z> = QQ[]
        sage: len(poles(Ideal.read([x^2 + y^2 - 1, x^2 + z^2 - 4]).model))
        4
    """
    return [Pole(model, place) for place in places(over_constants(model), None)]
