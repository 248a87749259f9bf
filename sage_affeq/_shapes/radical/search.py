r"""
The affine maps between two curves in space that are not rational

A map takes a branch at infinity to another. On a branch, the orders of the affine functions single out one of them,
`e`, up to a factor and perhaps a shift. In the parameter `\sigma` with `e = \sigma^n`, the map is then a scaling after
a shift, and comparing the spans of the two curves' series gives binomial equations, as it does for polynomial curves.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache, partial
from typing import NamedTuple

from sage.all import QQ

from ..._algebra.binomials import holomorphic, triangular
from ..._algebra.matrices import Matrix
from ..._algebra.subspaces import ALL_DIRECTIONS, Action, Row, Subspace, binomials, centre
from ..._geometry.lift import normalized
from ..._numbers.constant import ONE, ZERO, Constant, rational
from ..._numbers.roots import all_roots
from .ideals import Ideal
from .places import Pole, Series


class _Germ(NamedTuple):
    r"""
    The first terms of `1` and the coordinates in a branch's canonical parameter: their ``span``, and their coefficients
    at its pivots, the ``frame``. It is not ``fixed`` if those terms leave the shift free.

    EXAMPLES::

        sage: from sage_affeq._shapes.radical.places import poles
        sage: from sage_affeq._shapes.radical.search import Ideal, _germ
        sage: R.<x, y, z> = QQ[]
        sage: model = Ideal.read([y - x^2, z^2 - x^3 - 1]).model
        sage: _germ(poles(model)[0], 4).span.pivots
        [0, -2, -3, -4]
    """

    span: Subspace
    frame: Matrix
    fixed: bool


def _echelon(pole: Pole, end: int) -> dict[int, Series]:
    r"""
    Return a basis of the affine functions on a branch, by their distinct orders, with the terms below `s^{end}` at
    least.

    EXAMPLES::

        sage: from sage_affeq._shapes.radical.places import poles
        sage: from sage_affeq._shapes.radical.search import Ideal, _echelon
        sage: R.<x, y, z> = QQ[]
        sage: model = Ideal.read([x^2 + y^2 - 1, x^2 + z^2 - 4]).model
        sage: sorted(_echelon(poles(model)[0], 1))
        [-1, 0, 1, 3]
    """
    series = pole.series(end)
    found = {0: series[0].parent().one()}
    for f in series:
        while f and (order := int(f.valuation())) in found:
            f -= found[order] * f[order]
        if not f:
            return _echelon(pole, 2 * end + 2)
        found[order] = f * ~f[order]
    return found


def _germ(pole: Pole, length: int) -> _Germ:
    r"""
    Return the germ of a branch, with so many terms beyond the highest order of an affine function.

    The function `e` is the one that vanishes to the highest order; if none vanishes, the one with the lowest pole.

    EXAMPLES::

        sage: from sage_affeq._shapes.radical.places import poles
        sage: from sage_affeq._shapes.radical.search import Ideal, _germ
        sage: R.<x, y, z> = QQ[]
        sage: model = Ideal.read([y - x^2, z^2 - x^3 - 1]).model
        sage: sorted(_germ(poles(model)[0], 4).span.rows[-3])
        [-3, 3]
    """
    orders, field = sorted(_echelon(pole, 1)), pole.field
    n, end = orders[-1] or orders[-2], orders[-1] + length
    size = end - orders[0]
    e = _echelon(pole, n + size)[n]
    unit = e.shift(-n).power_series().add_bigoh(size)
    # The n-th root of a unit, by the differential equation n u r' = u' r.
    u, root = unit.padded_list(size), [field.ring.one()]
    for k in range(1, size):
        root.append(sum(u[j] * root[k - j] * (QQ((j, n)) - k + j) for j in range(1, k + 1)) / k)
    sigma = e.parent()(unit.parent()(root, size)).shift(1)
    rows: list[Row] = [{0: ONE}, *({} for _ in orders[1:])]
    series, power = [f.add_bigoh(end) for f in pole.series(end)], sigma ** orders[0]
    for k in range(orders[0], end):
        for i, f in enumerate(series):
            if f[k]:
                rows[i + 1][k], series[i] = Constant(field, f[k]), f - power * f[k]
        power *= sigma
    action = Action(
        lambda k: -k,
        lambda k: holomorphic([k]),
        lambda k: {k - n: rational(QQ((k, n)))} if k and n < 0 and k - n < end else {},
    )
    shift, (span,), free = centre([Subspace(rows, action)], ALL_DIRECTIONS if n < 0 else ())
    rows = [action.shifted(row, shift) for row in rows]
    return _Germ(span, Matrix.of([[row.get(k, ZERO) for k in span.pivots] for row in rows]), not free)


def _candidates(first: _Germ, second: _Germ) -> list[Matrix] | None:
    r"""
    Return matrices among which are the maps between two germs, or ``None`` if their terms leave infinitely many.

    EXAMPLES::

        sage: from sage_affeq._shapes.radical.places import poles
        sage: from sage_affeq._shapes.radical.search import Ideal, _candidates, _germ
        sage: R.<x, y, z> = QQ[]
        sage: model = Ideal.read([y - x^2, z^2 - x^3 - 1]).model
        sage: short, long = (_germ(poles(model)[0], k) for k in (2, 4))
        sage: _candidates(short, short), len(_candidates(long, long))
        (None, 6)
    """
    equations = binomials([first.span], [second.span])
    system = None if equations is None else triangular(equations)
    if system is None:
        return []
    if not (system and first.fixed and second.fixed):
        return None
    (((*_, k), c),), back = system, first.frame.inverse()
    return [normalized(second.frame.scaled([a**j for j in first.span.pivots]) * back) for a in all_roots(c, k)]


def hull_maps(p: Ideal, q: Ideal, ours: Sequence[Pole], theirs: Sequence[Pole]) -> Iterator[Matrix]:
    r"""
    Yield the affine maps between two curves with these branches at infinity, each verified.

    A curve that is not rational has finitely many maps, so enough terms leave finitely many candidates.

    EXAMPLES::

        sage: from sage_affeq._shapes.radical.places import poles
        sage: from sage_affeq._shapes.radical.search import Ideal, hull_maps
        sage: R.<x, y, z> = QQ[]
        sage: p = Ideal.read([x^2 + y^2 - 1, x^2 + z^2 - 4]); ends = poles(p.model)
        sage: len(list(hull_maps(p, p, ends, ends)))
        8
    """
    start = cache(partial(_germ, min(ours, key=lambda place: place.field.size)))
    for place in theirs:
        length = 6
        while (found := _candidates(start(length), _germ(place, length))) is None:
            length *= 2
        yield from (matrix for matrix in found if p.goes_into(q, matrix))
