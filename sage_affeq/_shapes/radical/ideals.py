r"""
The equations of an irreducible curve

A polynomial is a row: a dictionary from tuples of exponents to nonzero constants. Singular computes the Gröbner bases,
with the generators of the constants' field as the last variables.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, reduce
from itertools import accumulate, chain, count
from operator import add, ge, mul, sub
from typing import Any, NamedTuple

from sage.all import PolynomialRing, TermOrder

from ..._algebra.matrices import Matrix
from ..._algebra.subspaces import Row, add_multiple
from ..._numbers.constant import ONE, Constant, rational, unify
from ..._numbers.flat import FlatRing
from ..._numbers.towers import flattened
from ..algebraic.bivariate import Bivariate

Monomial = tuple[int, ...]


class Fraction(NamedTuple):
    r"""
    The quotient of the polynomials ``above`` and ``below``.

    EXAMPLES::

        sage: from sage_affeq._shapes.radical.ideals import ONE, Fraction
        sage: Fraction({(1, 0): ONE}, {(0, 1): ONE}).below
        {(0, 1): 1}
    """

    above: Row
    below: Row


def _leader(f: Row) -> Monomial:
    r"""
    Return the largest monomial of a polynomial in the graded reverse lexicographic order.

    EXAMPLES::

        sage: from sage_affeq._shapes.radical.ideals import ONE, _leader
        sage: _leader({(1, 0, 1): ONE, (0, 2, 0): ONE})
        (0, 2, 0)
    """
    return max(f, key=lambda key: (sum(key), [-k for k in reversed(key)]))


def _in_one_ring(rows: Sequence[Row], size: int) -> tuple[FlatRing, list[Any]]:
    r"""
    Return a ring with ``size`` proper variables, and some polynomials in it, all multiplied by one scalar.

    EXAMPLES::

        sage: from sage_affeq._shapes.radical.ideals import ONE, _in_one_ring
        sage: _in_one_ring([{(1, 2): ONE}], 2)[1]
        [x0*x1^2]
    """
    field, values = unify(c for row in rows for c in row.values())
    ring, entries = FlatRing(field, size), iter(values)
    return ring, ring.clear([{key: next(entries) for key in row} for row in rows])


def _collected(ring: FlatRing, polynomial: Any) -> Row:
    r"""
    Return a polynomial of a flat ring as a row.

    EXAMPLES::

        sage: from sage_affeq._shapes.radical.ideals import ONE, FlatRing, _collected
        sage: ring = FlatRing(ONE.field, 2)
        sage: _collected(ring, 3*ring.variables[1])
        {(0, 1): 3}
    """
    return {tuple(map(int, key)): Constant(ring.field, c) for key, c in ring.collect(polynomial).items()}


def eliminated(rows: Sequence[Row], blocks: Sequence[int]) -> list[Row]:
    r"""
    Return a Gröbner basis for the members of an ideal that are free of its first variables, without those variables.

    INPUT:

    - ``rows`` -- generators of the ideal
    - ``blocks`` -- how many variables are eliminated, and then the sizes of the blocks of a product order on the others

    EXAMPLES::

        sage: from sage_affeq._shapes.radical.ideals import ONE, eliminated
        sage: eliminated([{(2, 0, 0): ONE, (0, 1, 0): -ONE}, {(3, 0, 0): ONE, (0, 0, 1): -ONE}], [1, 2])
        [{(0, 2): -1, (3, 0): 1}]
    """
    field = flattened(unify(c for row in rows for c in row.values())[0])
    flat, dropped, polynomials = FlatRing(field, sum(blocks)), blocks[0], []
    for row in rows:
        polynomials += flat.clear([{key: (c / row[max(row)]).shrunk().into(field) for key, c in row.items()}])
    if field.root:
        polynomials.append(flat.modulus())
    kept = flat.ring.ideal(polynomials).elimination_ideal(list(flat.variables[:dropped])).gens()
    order = reduce(add, (TermOrder("degrevlex", k) for k in (*blocks, len(field.generators)) if k))
    ring = PolynomialRing(field.base, flat.ring.variable_names(), order=order)
    basis = ring.ideal([ring(f.dict()) for f in kept]).groebner_basis("libsingular:std")
    found = ({key[dropped:]: c for key, c in _collected(flat, f).items()} for f in basis)
    return [{key: (c / f[_leader(f)]).shrunk() for key, c in f.items()} for f in found if f]


def value(f: Row, point: Sequence[Any], scalar: Any) -> Any:
    r"""
    Return a polynomial at a point over some ring, into which the function ``scalar`` takes a constant.

    EXAMPLES::

        sage: from sage_affeq._shapes.radical.ideals import ONE, value
        sage: value({(2, 0): ONE, (0, 1): -ONE}, [5, 3], lambda c: c.value)
        22
    """
    powers = [list(accumulate([x] * max(column), mul)) for x, column in zip(point, zip(*f))]
    terms = (reduce(mul, (own[k - 1] for own, k in zip(powers, key) if k), scalar(c)) for key, c in f.items())
    return reduce(add, terms) if f else scalar(rational(0))


class Ideal:
    r"""
    The prime ideal of an affine curve, given by a Gröbner basis for the graded reverse lexicographic order.

    EXAMPLES::

        sage: from sage_affeq._shapes.radical.ideals import Ideal
        sage: R.<x, y, z> = QQ[]
        sage: Ideal.read([x^2 + y^2 - 1, x^2 + z^2 - 4]).degree
        4
    """

    def __init__(self, basis: Sequence[Row]) -> None:
        r"""
        Keep a minimal part of a basis of monic polynomials, by their leading monomials.

        EXAMPLES::

            sage: from sage_affeq._shapes.radical.ideals import ONE, Ideal
            sage: list(Ideal([{(0, 2): ONE}, {(0, 1): ONE}]).basis)
            [(0, 1)]
        """
        self.basis: dict[Monomial, Row] = {}
        for f in sorted(basis, key=lambda f: (sum(_leader(f)), len(f))):
            if self._divisor(_leader(f)) is None:
                self.basis[_leader(f)] = f
        self.size = len(_leader(basis[0]))

    @staticmethod
    def read(polynomials: Sequence[Any]) -> Ideal:
        r"""
        Return the ideal of some of Sage's polynomials over ``QQ``, in that order of monomials.

        EXAMPLES::

            sage: from sage_affeq._shapes.radical.ideals import Ideal
            sage: R.<x, y, z> = QQ[]
            sage: len(Ideal.read([y - x^2, z - x^3]).basis)
            3
        """
        basis = polynomials[0].parent().ideal(polynomials).groebner_basis()
        return Ideal([{tuple(key): rational(c) for key, c in f.dict().items()} for f in basis])

    def _divisor(self, monomial: Monomial) -> Monomial | None:
        r"""
        Return a leading monomial of the basis that divides a given one, if there is any.

        EXAMPLES::

            sage: from sage_affeq._shapes.radical.ideals import ONE, Ideal
            sage: Ideal([{(0, 1): ONE}])._divisor((2, 3))
            (0, 1)
        """
        return next((key for key in self.basis if all(map(ge, monomial, key))), None)

    def __contains__(self, f: Row) -> bool:
        r"""
        Return whether a polynomial vanishes on the curve.

        EXAMPLES::

            sage: from sage_affeq._shapes.radical.ideals import ONE, Ideal
            sage: {(2, 3): ONE} in Ideal([{(0, 1): ONE}]), {(2, 0): ONE} in Ideal([{(0, 1): ONE}])
            (True, False)
        """
        rest = dict(f)
        while rest and (divisor := self._divisor(top := _leader(rest))) is not None:
            step = tuple(map(sub, top, divisor))
            add_multiple(rest, -rest[top], {tuple(map(add, key, step)): c for key, c in self.basis[divisor].items()})
        return not rest

    @cached_property
    def degree(self) -> int:
        r"""
        The degree of the curve: the number of monomials of any one high degree that no leading monomial divides.

        EXAMPLES::

            sage: from sage_affeq._shapes.radical.ideals import Ideal
            sage: R.<x, y, z> = QQ[]
            sage: Ideal.read([y - x^2, z^2 - x^7 - 1]).degree
            7
        """
        total, high = 0, max(map(max, self.basis))
        for i in range(self.size):
            level = {tuple(high * (j == i) for j in range(self.size))}
            while level := {key for key in level if self._divisor(key) is None}:
                total += len(level)
                level = {(*key[:j], key[j] + 1, *key[j + 1 :]) for key in level for j in range(self.size) if j != i}
        return total

    def goes_into(self, other: Ideal, matrix: Matrix) -> bool:
        r"""
        Return whether an invertible homogeneous matrix takes this curve into another, and so onto it.

        EXAMPLES::

            sage: from sage_affeq._shapes.radical.ideals import Ideal, Matrix
            sage: R.<x, y, z> = QQ[]
            sage: p, q = (Ideal.read([x^2 + y^2 - 1, x^2 + z^2 - c]) for c in (4, 5))
            sage: p.goes_into(p, Matrix.identity(4)), p.goes_into(q, Matrix.identity(4))
            (True, False)
        """
        units = [tuple(int(j == k) for j in range(self.size)) for k in range(-1, self.size)]
        linear = [{key: c for key, c in zip(units, row) if c} for row in matrix.rows()]
        for top, g in other.basis.items():
            ring, polynomials = _in_one_ring([*linear, *({units[0]: c} for c in g.values())], self.size)
            terms = {(sum(top) - sum(key), *key): c for key, c in zip(g, polynomials[len(linear) :])}
            if _collected(ring, value(terms, polynomials[: len(linear)], ring.ring)) not in self:
                return False
        return True

    def solved(self, rows: Sequence[Row]) -> Fraction | None:
        r"""
        Return the last eliminated variable as a rational function on this curve, or ``None`` if it is none.

        The ``rows`` generate a prime ideal, whose last variables are the coordinates of this curve.

        EXAMPLES::

            sage: from sage_affeq._shapes.radical.ideals import ONE, Ideal, eliminated
            sage: rows = [{(2, 0, 0): ONE, (0, 1, 0): -ONE}, {(3, 0, 0): ONE, (0, 0, 1): -ONE}]
            sage: Ideal(eliminated(rows, [1, 2])).solved(rows)
            Fraction(above={(0, 1): -1}, below={(1, 0): -1})
        """
        found = []
        for f in eliminated(rows, [len(next(iter(rows[0]))) - self.size - 1, 1, self.size]):
            above, below = ({key[1:]: c * sign for key, c in f.items() if key[0] == k} for k, sign in ((0, 1), (1, -1)))
            if max(f)[0] == 1 and below not in self:
                found.append(Fraction(above, below))
        return min(found, key=lambda x: len(x.above) + len(x.below), default=None)

    @cached_property
    def model(self) -> Model:
        r"""
        A projection to the plane that is one to one almost everywhere. In space, it is monic in `v` of the curve's
        degree.

        EXAMPLES::

            sage: from sage_affeq._shapes.radical.ideals import Ideal
            sage: R.<x, y, z> = QQ[]
            sage: Ideal.read([x^2 + y^2 - 1, x^2 + z^2 - 4]).model.equation
            x^2*y^2 + 1/4*y^4 - 5/2*y^2 + 9/4
        """
        n = self.size
        units = [tuple(int(j == k) for j in range(n + 2)) for k in range(n + 2)]
        if n == 2:
            axes = [{key[:2]: ONE} for key in units[:2]]
            return Model(Bivariate.of(*self.basis.values()), axes, [Fraction(x, {(0, 0): ONE}) for x in axes])
        # One coordinate as u keeps the polynomials sparse, if it will do.
        sparse = (([int(j == i) for j in range(n)], [int(j != i) for j in range(n)]) for i in range(n))
        general = (([k**j for j in range(n)], [(-k - 1) ** (n - j) if j else 0 for j in range(n)]) for k in count(1))
        for weights in chain(sparse, general):
            axes = [{key: rational(c) for key, c in zip(units, row) if c} for row in weights]
            rows = [{(*key, 0, 0): c for key, c in f.items()} for f in self.basis.values()]
            rows += [{**f, key: -ONE} for f, key in zip(axes, units[n:])]
            plane = Ideal(eliminated(rows, [n, 2]))
            (equation,) = plane.basis.values()
            if (0, self.degree) in equation:
                break
        orders = ([*range(i), *range(i + 1, n), i, n, n + 1] for i in range(n))
        found = [plane.solved([{tuple(key[j] for j in js): c for key, c in f.items()} for f in rows]) for js in orders]
        axes = [{key[:n]: c for key, c in f.items()} for f in axes]
        return Model(Bivariate.of(equation), axes, [x for x in found if x is not None])


class Model(NamedTuple):
    r"""
    A plane model of a curve: its ``equation`` in `(u, v)`, these two ``axes`` as polynomials in the curve's
    coordinates, and those ``coordinates`` as fractions in `(u, v)`.

    EXAMPLES::

        sage: from sage_affeq._shapes.radical.ideals import Ideal
        sage: R.<x, y> = QQ[]
        sage: Ideal.read([y^2 - x^3 - 1]).model.axes
        [{(1, 0): 1}, {(0, 1): 1}]
    """

    equation: Bivariate
    axes: list[Row]
    coordinates: list[Fraction]
