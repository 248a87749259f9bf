r"""
Projective maps that are conjugate over the curves' field

They share one matrix, whose entries are polynomials in a root of an irreducible polynomial. That is enough to verify
them all at once, and to sort them. The field of one map can be huge, and is built only when its entries are wanted.
"""

from __future__ import annotations

from functools import cached_property, partial
from itertools import accumulate, product
from operator import mul
from typing import Any

from sage.all import ComplexBallField

from ...._algebra.matrices import Matrix, matrix_space
from ...._geometry.sheets import Sheet
from ...._numbers.balls import Enclosure, horner, isolate, vanishing
from ...._numbers.constant import ONE, Constant
from ...._numbers.extensions import compositum, embedding, moved
from ...._numbers.factoring import irreducible_factors
from ...._numbers.field import RATIONALS, Field
from ...._numbers.flat import FlatRing
from ...._support.errors import MAX_FIELD_DEGREE, UnsupportedCurveError
from ...._support.types import Polynomial
from ..bivariate import Bivariate
from .ternary import check_roots, small_roots, value


class Conjugates:
    r"""
    The matrices with these ``entries``, row after row, at the roots of the irreducible ``factor`` over ``field``.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.conjugates import Conjugates, Matrix
        sage: field = Matrix.identity(3).field; z = field.polynomials.gen()
        sage: maps = Conjugates(field, z^3 - 2, [1, 0, 0, 0, z, 0, 0, 0, 1])
        sage: len(maps.sheets(False)), [sheet.start for sheet in maps.sheets(True)]
        (3, [[[1, 0, 0], [0, ~(1.25992+0i), 0], [0, 0, 1]]])
    """

    def __init__(self, field: Field, factor: Polynomial, entries: list[Polynomial]) -> None:
        r"""
        Record the data.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.projective.conjugates import Conjugates, Matrix
            sage: field = Matrix.identity(3).field; z = field.polynomials.gen()
            sage: Conjugates(field, z^3 - 2, [1, 0, 0, 0, z, 0, 0, 0, 1]).degree
            3
        """
        self.field, self.factor, self.degree = field, factor, int(factor.degree())
        self.entries = [field.polynomials(x) % factor for x in entries]
        self._inside: dict[Field, list[Matrix]] = {}

    def take(self, f: Bivariate, g: Bivariate) -> bool:
        r"""
        Decide whether `G \circ M = cF` with `c \ne 0`, for curves of one degree `d` over the field.

        Two forms of degree `d` are equal if they agree at the points `(1, i, j)` with `i + j \le d`.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.projective.conjugates import Bivariate, Conjugates
            sage: R.<x, y> = QQ[]
            sage: f, g = Bivariate.read(y^2 - 2*x^3 - 1), Bivariate.read(y^2 - x^3 - 1); z = f.field.polynomials.gen()
            sage: maps = Conjugates(f.field, z^3 - 2, [1, 0, 0, 0, z, 0, 0, 0, 1])
            sage: maps.take(f, g), maps.take(g, f)
            (True, False)
        """
        ring, degree, entries, factor = FlatRing(self.field, 1), f.degree, self.entries, self.factor
        ours, theirs = f.terms, g.terms
        if self.field is not RATIONALS:
            # Singular is quicker, and takes no gcds. The cleared factor is primitive, so it divides as before.
            entries, (factor,) = ring.flatten(entries), ring.flatten([factor])
            ours, theirs = (dict(zip(h, ring.clear([{(0,): c} for c in h.values()]))) for h in (ours, theirs))

        def vanishes(x: Any) -> bool:
            return not (ring.univariate(x) % self.factor if self.field.root else x % factor)

        def image(i: int, j: int) -> Any:
            return value(theirs, degree, [entries[k] + entries[k + 1] * i + entries[k + 2] * j for k in (0, 3, 6)])

        points = [x for x in product(range(degree + 1), repeat=2) if sum(x) <= degree]
        before = {x: value(ours, degree, (1, *x)) for x in points}
        start = next(x for x in points if value(f.terms, degree, (1, *x)))
        scale = image(*start)
        return not vanishes(scale) and all(vanishes(image(*x) * before[start] - scale * before[x]) for x in points)

    def is_explicit(self) -> bool:
        r"""
        Return whether the fields of the maps are within the limits.

        EXAMPLES::

            sage: from sage_affeq._numbers.reading import constant
            sage: from sage_affeq._shapes.algebraic.projective.conjugates import Conjugates
            sage: c = constant(pi); z = c.field.polynomials.gen()
            sage: [Conjugates(c.field, z^k - z - c.value, [1, 0, 0, 0, z, 0, 0, 0, 1]).is_explicit() for k in (2, 5)]
            [True, False]
        """
        try:
            check_roots(self.field, self.factor, MAX_FIELD_DEGREE)
        except UnsupportedCurveError:
            return False
        return True

    @cached_property
    def roots(self) -> list[Constant]:
        r"""
        The roots of the polynomial; refuses if their fields are past the limits.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.projective.conjugates import Conjugates, Matrix
            sage: field = Matrix.identity(3).field; z = field.polynomials.gen()
            sage: Conjugates(field, z - 2, [1, 0, 0, 0, z, 0, 0, 0, 1]).roots
            [2]
        """
        check_roots(self.field, self.factor, MAX_FIELD_DEGREE)
        return small_roots(self.field, self.factor)

    def _at(self, root: Constant) -> Matrix:
        r"""
        Return the normalized matrix at a root.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.projective.conjugates import Conjugates, Matrix
            sage: field = Matrix.identity(3).field; z = field.polynomials.gen()
            sage: maps = Conjugates(field, z - 2, [z, 0, 0, 0, 1, 0, 0, 0, z])
            sage: maps._at(maps.roots[0])
            [[1, 0, 0], [0, 1/2, 0], [0, 0, 1]]
        """
        field = compositum(self.field, root.field)
        x = root.into(field)
        move, powers = embedding(self.field, field), list(accumulate([x] * (self.degree - 1), mul, initial=x**0))
        values = [sum((move(c) * y for c, y in zip(f.list(), powers) if c), x * 0) for f in self.entries]
        scale = (ONE / Constant(field, next(filter(None, values)))).value
        return Matrix(field, matrix_space(field.ring, 3, 3)([c * scale for c in values]))

    def inside(self, field: Field) -> list[Matrix]:
        r"""
        Return those of the matrices whose entries lie in a larger field.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.projective.conjugates import Conjugates, Matrix
            sage: field = Matrix.identity(3).field; z = field.polynomials.gen()
            sage: maps = Conjugates(field, z^4 - 2, [1, 0, 0, 0, z, 0, 0, 0, 1])
            sage: len(maps.inside(maps.roots[0].field))
            2
        """
        if field not in self._inside:
            factors = irreducible_factors(field, moved([self.factor], self.field, field)[0])
            self._inside[field] = [self._at(Constant(field, -f[0])) for f in factors if f.degree() == 1]
        return self._inside[field]

    def _sheet(self, root: Enclosure) -> Sheet:
        r"""
        Return the map at one root.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.projective.conjugates import Conjugates, Matrix
            sage: field = Matrix.identity(3).field; z = field.polynomials.gen()
            sage: maps = Conjugates(field, z^2 - 2, [1, 0, 0, 0, z, 0, 0, 0, 1])
            sage: maps._sheet(lambda precision: -ComplexBallField(precision)(2).sqrt()).start[1, 1]
            ~(-1.41421+0i)
        """

        def gap(x: Constant, precision: int) -> Any:
            return x.ball(precision) - root(precision)

        def balls(precision: int) -> Any:
            x = root(precision)
            entries = [horner([self.field.ball(c, precision) for c in f.list()], x) for f in self.entries]
            return matrix_space(ComplexBallField(precision), 3, 3)(entries)

        return Sheet.lazy(lambda: self._at(self.roots[vanishing([partial(gap, x) for x in self.roots])]), balls)

    def sheets(self, real: bool) -> list[Sheet]:
        r"""
        Return the maps, or the real ones. The root must be real where the map is.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.projective.conjugates import Conjugates, Matrix
            sage: field = Matrix.identity(3).field; z = field.polynomials.gen()
            sage: len(Conjugates(field, z^101 - 3*z + 1, [1, 0, 0, 0, z, 0, 0, 0, 1]).sheets(True))
            3
        """
        constants = [Constant(self.field, c) for f in (self.factor, *self.entries) for c in f.list()]
        if self.degree == 1 or (real and any(c.is_symbolic() for c in constants[: self.degree])):
            # Balls show a symbol at one value, and the roots may be real at some values only.
            matrices = [self._at(x) for x in self.roots if not real or x.is_real()]
            return [Sheet.single(x) for x in matrices if not real or x.is_real()]
        roots = isolate(lambda precision: [c.ball(precision) for c in constants[: self.degree + 1]])
        if not real:
            return [self._sheet(x) for x in roots]
        if not all(c.is_real() for c in constants):
            sheets = (self._sheet(x) for x in roots if x(128).imag().contains_zero())
            return [sheet for sheet in sheets if sheet.start.is_real()]

        def gap(x: Enclosure, y: Enclosure, precision: int) -> Any:
            return x(precision).conjugate() - y(precision)

        near = [x for x in roots if x(128).imag().contains_zero()]
        return [self._sheet(x) for x in near if roots[vanishing([partial(gap, x, y) for y in roots])] is x]
