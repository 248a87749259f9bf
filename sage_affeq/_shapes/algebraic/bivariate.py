r"""
Polynomials in two variables over a field

Singular has no arithmetic over most of our fields, so a polynomial is a dictionary of terms, and a linear change of its
variables is a few Taylor shifts of univariate polynomials. That takes `O(d^3)` operations in degree `d`.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property, partial, reduce
from itertools import count
from typing import Any

from ..._algebra.matrices import Matrix
from ..._algebra.polynomials import compose_linear
from ..._numbers import flat, singular
from ..._numbers.constant import Constant, unify
from ..._numbers.extensions import compositum, embedding
from ..._numbers.factoring import gcd
from ..._numbers.field import RATIONALS, Field
from ..._numbers.reading import constant
from ..rational.landmarks import Landmarks

# The exponents of x and y.
Monomial = tuple[int, int]
# The terms of a form in (1, x, y), by their three exponents.
Ternary = dict[tuple[int, ...], Any]


def _sheared(field: Field, terms: Ternary, moved: int, along: int, c: Any) -> Ternary:
    r"""
    Return a ternary form with `X_i + cX_j` in place of `X_i`, where `i` is ``moved`` and `j` is ``along``.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.bivariate import _sheared
        sage: from sage_affeq._numbers.field import RATIONALS
        sage: _sheared(RATIONALS, {(0, 2, 1): 1}, 1, 0, 3)
        {(0, 2, 1): 1, (1, 1, 1): 6, (2, 0, 1): 9}
    """
    still, degree = 3 - moved - along, sum(next(iter(terms)))
    rows: dict[int, list[Any]] = {}
    for key, x in terms.items():
        if key[still] not in rows:
            rows[key[still]] = [field.ring.zero()] * (degree - key[still] + 1)
        rows[key[still]][key[moved]] = x
    result, exponents, one = {}, [0, 0, 0], field.ring.one()
    for k, row in rows.items():
        exponents[still] = k
        for n, x in enumerate(compose_linear(field, field.polynomials(row), one, c).list() if any(row[1:]) else row):
            if x:
                exponents[moved], exponents[along] = n, degree - k - n
                result[tuple(exponents)] = x
    return result


class Bivariate:
    r"""
    The polynomial `\sum c_{ij} x^i y^j`, where ``terms`` has the nonzero `c_{ij}` in the ring of ``field`` at `(i, j)`.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.bivariate import Bivariate
        sage: R.<x, y> = QQ[]
        sage: f = Bivariate.read(x^2*y - 1/2)
        sage: f.terms, f.degree
        ({(0, 0): -1/2, (2, 1): 1}, 3)
    """

    def __init__(self, field: Field, terms: Mapping[Any, Any]) -> None:
        r"""
        Record the terms. The zero polynomial has the degree -1.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.bivariate import Bivariate
            sage: from sage_affeq._numbers.field import RATIONALS
            sage: Bivariate(RATIONALS, {}).degree
            -1
        """
        self.field, self.terms = field, terms
        self.degree: int = max(map(sum, terms), default=-1)

    def __repr__(self) -> str:
        r"""
        Return the terms, those of highest degree first.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.bivariate import Bivariate
            sage: R.<x, y> = QQ[]
            sage: Bivariate.read(x^2*y - 3*y + 1)
            x^2*y - 3*y + 1
        """
        parts = []
        for (i, j), c in sorted(self.constants().items(), key=lambda term: (sum(term[0]), term[0]), reverse=True):
            powers = [name if k == 1 else f"{name}^{k}" for name, k in (("x", i), ("y", j)) if k]
            parts.append("*".join(powers if powers and c == 1 else [repr(c), *powers]).replace("-1*", "-"))
        return " + ".join(parts).replace("+ -", "- ") or "0"

    @staticmethod
    def of(terms: Mapping[Any, Constant]) -> Bivariate:
        r"""
        Return the polynomial with these coefficients, over a small field.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.bivariate import Bivariate
            sage: from sage_affeq._numbers.constant import ONE, ZERO
            sage: Bivariate.of({(1, 1): ONE, (0, 1): ZERO})
            x*y
        """
        field, values = unify(terms.values())
        return Bivariate(field, {key: c for key, c in zip(terms, values) if c})

    @staticmethod
    def read(polynomial: Any) -> Bivariate:
        r"""
        Return one of Sage's polynomials in two variables, with exact coefficients.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.bivariate import Bivariate
            sage: R.<u, v> = QuadraticField(2)[]
            sage: Bivariate.read(u - R.base().gen()*v)
            x + ~(-1.41421+0i)*y
        """
        terms = polynomial.dict().items()
        if polynomial.base_ring() is RATIONALS.ring:
            return Bivariate(RATIONALS, {(key[0], key[1]): c for key, c in terms})
        return Bivariate.of({(key[0], key[1]): constant(c) for key, c in terms})

    def constants(self) -> dict[Monomial, Constant]:
        r"""
        Return the nonzero coefficients.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.bivariate import Bivariate
            sage: R.<x, y> = QQ[]
            sage: Bivariate.read(2*y).constants()
            {(0, 1): 2}
        """
        return {key: Constant(self.field, c) for key, c in self.terms.items()}

    def over(self, field: Field) -> Bivariate:
        r"""
        Return the polynomial over a larger field.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.bivariate import Bivariate
            sage: from sage_affeq._numbers.field import cyclotomic
            sage: R.<x, y> = QQ[]
            sage: Bivariate.read(x - y).over(cyclotomic(4)).field.order
            4
        """
        if field is self.field:
            return self
        move = embedding(self.field, field)
        return Bivariate(field, {key: move(c) for key, c in self.terms.items()})

    def part(self, degree: int) -> Any:
        r"""
        Return the terms of one degree at `(x, y) = (z, 1)`, a univariate polynomial.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.bivariate import Bivariate
            sage: R.<x, y> = QQ[]
            sage: Bivariate.read(x^2 + 3*y^2 + x).part(2)
            z^2 + 3
        """
        return self.field.polynomials([self.terms.get((i, degree - i), 0) for i in range(degree + 1)])

    @cached_property
    def columns(self) -> list[Any]:
        r"""
        The coefficients of `1, x, x^2, \ldots`, as univariate polynomials in `y`.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.bivariate import Bivariate
            sage: R.<x, y> = QQ[]
            sage: Bivariate.read(x^2*y + y^3 + 1).columns
            [z^3 + 1, 0, z]
        """
        rows: list[dict[int, Any]] = [{} for _ in range(max(self.terms)[0] + 1)]
        for (i, j), c in self.terms.items():
            rows[i][j] = c
        return [self.field.polynomials(row) for row in rows]

    @cached_property
    def landmarks(self) -> Landmarks:
        r"""
        The curve's points at infinity, as values of `x/y`.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.bivariate import Bivariate
            sage: R.<x, y> = QQ[]
            sage: Bivariate.read(x^2*y + 1).landmarks.count
            2
        """
        return Landmarks.of(self.field, self.part(self.degree), self.degree)

    def derivative(self, position: int) -> Bivariate:
        r"""
        Return the derivative by `x` (0) or by `y` (1).

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.bivariate import Bivariate
            sage: R.<x, y> = QQ[]
            sage: Bivariate.read(x^2*y + y).derivative(0)
            2*x*y
        """
        terms = ((key, c) for key, c in self.terms.items() if key[position])
        return Bivariate(self.field, {(k[0] - 1 + position, k[1] - position): c * k[position] for k, c in terms})

    def swapped(self) -> Bivariate:
        r"""
        Return the polynomial with its variables exchanged.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.bivariate import Bivariate
            sage: R.<x, y> = QQ[]
            sage: Bivariate.read(x^2 + y).swapped()
            y^2 + x
        """
        return Bivariate(self.field, {key[::-1]: c for key, c in self.terms.items()})

    def discriminant(self) -> Any:
        r"""
        Return a constant multiple of the discriminant with respect to `y`, which must occur.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.bivariate import Bivariate
            sage: R.<x, y> = QQ[]
            sage: Bivariate.read(y^2 - x^3 - x^2).discriminant().monic()
            z^3 + z^2
        """
        ring = flat.FlatRing(self.field, 2)
        (g,), y = ring.clear([self.terms]), ring.variables[1]
        singular.refresh()
        return ring.univariate(g.resultant(g.derivative(y), y)) // self.swapped().columns[-1]

    def composed(self, matrix: Matrix, infinite: bool = False) -> Bivariate:
        r"""
        Return `f \circ M` for an invertible homogeneous matrix `M`, which acts on `(1, x, y)`.

        Here `f` counts as a ternary form of its degree; if ``infinite``, times the equation of the line at infinity.
        Gaussian elimination writes `M` as a product of shears and of a matrix that permutes and scales the variables.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.bivariate import Bivariate
            sage: from sage_affeq._geometry.conversion import from_user
            sage: R.<x, y> = QQ[]
            sage: Bivariate.read(x*y - 1).composed(from_user(([[1, 1], [1, -1]], [0, 2]), 2))
            x^2 - y^2 + 2*x + 2*y - 1
            sage: Bivariate.read(x*y - 1).composed(from_user([[1, 0, 0], [0, 0, 1], [0, 1, 0]], 2))
            -y^2 + x
        """
        field = compositum(self.field, matrix.field)
        terms: Ternary = {(self.degree + infinite - i - j, i, j): c for (i, j), c in self.over(field).terms.items()}
        entries = matrix.into(field).list()
        rows = [entries[k : k + 3] for k in (0, 3, 6)]
        pivots: list[int] = []
        for j in range(3):
            pivots.append(p := next(i for i in range(3) if i not in pivots and rows[i][j]))
            for i in range(3):
                if i != p and rows[i][j]:
                    c = rows[i][j] / rows[p][j]
                    rows[i] = [x - c * y for x, y in zip(rows[i], rows[p])]
                    terms = _sheared(field, terms, i, p, c)
        for j, p in enumerate(pivots):
            if rows[p][j] != 1:
                powers = {k: rows[p][j] ** k for k in {key[p] for key in terms}}
                terms = {key: c * powers[key[p]] for key, c in terms.items()}
        return Bivariate(field, {(key[pivots[1]], key[pivots[2]]): c for key, c in terms.items()})

    def ratio(self, other: Bivariate) -> Constant | None:
        r"""
        Return the constant by which this nonzero polynomial must be multiplied to give another, or ``None``.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.bivariate import Bivariate
            sage: R.<x, y> = QQ[]
            sage: [Bivariate.read(x - y).ratio(Bivariate.read(g)) for g in (2*y - 2*x, x + y)]
            [-2, None]
        """
        if self.terms.keys() != other.terms.keys():
            return None
        field = compositum(self.field, other.field)
        ours, theirs = self.over(field).terms, other.over(field).terms
        c = theirs[max(ours)] / ours[max(ours)]
        return Constant(field, c) if all(x * c == theirs[key] for key, x in ours.items()) else None

    def quotient(self, divisor: Bivariate) -> Bivariate:
        r"""
        Return the quotient by a divisor over the same field, up to a scalar.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.bivariate import Bivariate
            sage: R.<x, y> = QQ[]
            sage: Bivariate.read(x^2 - y^2).quotient(Bivariate.read(x - y))
            x + y
        """
        if not divisor.degree:
            return self
        if self.field.root:
            return self._divided(divisor)[0]
        ring = flat.FlatRing(self.field, 2)
        above, below = ring.clear([self.terms, divisor.terms])
        return _collected(ring, above // flat.gcd([above, below]))

    def _divided(self, divisor: Bivariate) -> tuple[Bivariate, bool]:
        r"""
        Return the quotient by a polynomial over the same field, if it is a divisor, and whether anything is left.

        Kronecker's substitution makes this a division in one variable.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.bivariate import Bivariate
            sage: R.<x, y> = QQ[]
            sage: f = Bivariate.read(x^2 - y^2)
            sage: f._divided(Bivariate.read(x - y)), f._divided(Bivariate.read(y))[1]
            ((x + y, False), True)
        """
        field, base = self.field, max(self.degree, divisor.degree) + 1
        above, below = (field.polynomials({i * base + j: c for (i, j), c in f.terms.items()}) for f in (self, divisor))
        whole, rest = above.quo_rem(below)
        quotient = Bivariate(field, {divmod(int(k), base): c for k, c in whole.dict().items()})
        return quotient, bool(rest) or quotient.degree + divisor.degree != self.degree

    def squarefree(self) -> Bivariate:
        r"""
        Return the product of the distinct irreducible factors of a polynomial that is not constant.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.bivariate import Bivariate
            sage: R.<x, y> = QQ[]
            sage: Bivariate.read(y^3*(x^2 - y)^2).squarefree()
            x^2*y - y^2
        """
        if self.landmarks.count == self.degree:
            return self
        # Euclid's algorithm is slow, and distinct points on one line make it unnecessary.
        for k in map(self.field.ring, (2, -3, 5) if self.field.root else ()):
            section: Any = sum(compose_linear(self.field, c, k, k + 5).shift(i) for i, c in enumerate(self.columns))
            if section.degree() == self.degree and gcd(self.field, section, section.derivative()).degree() == 0:
                return self
        return self.quotient(common_divisor([self, self.derivative(0), self.derivative(1)]))


def _collected(ring: flat.FlatRing, polynomial: Any) -> Bivariate:
    r"""
    Return a polynomial of a flat ring with two proper variables.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.bivariate import _collected
        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._numbers.flat import FlatRing
        sage: ring = FlatRing(RATIONALS, 2)
        sage: _collected(ring, ring.variables[1]^2)
        y^2
    """
    return Bivariate(ring.field, {(i, j): c for (i, j), c in ring.collect(polynomial).items()})


def _interpolated_gcd(first: Bivariate, second: Bivariate) -> Bivariate:
    r"""
    Return a greatest common divisor of two nonzero polynomials over one field, from those at integers `y`.

    This is Brown's algorithm. Each of those is scaled to lead with the gcd of the two leading coefficients in `x`.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.bivariate import Bivariate, _interpolated_gcd
        sage: R.<x, y> = QQ[]
        sage: _interpolated_gcd(Bivariate.read(y*(x^2 - y^2)), Bivariate.read(y^2*(x - y)*(x + 1)))
        x*y - y^2
    """
    field, ring = first.field, first.field.polynomials

    def content(columns: Sequence[Any]) -> Any:
        return reduce(partial(gcd, field), sorted((c for c in columns if c), key=lambda c: c.degree()), ring.zero())

    both = first.columns, second.columns
    lead, common = gcd(field, both[0][-1], both[1][-1]), content([*both[0], *both[1]])
    needed = lead.degree() + min(max(j for _, j in f.terms) for f in (first, second))
    columns: list[Any] = []
    for y in map(field.ring, count()):
        if not (both[0][-1](y) and both[1][-1](y)):
            continue
        section = gcd(field, *(ring([c(y) for c in f]) for f in both))
        if not section.degree():
            columns = [ring.one()]
            break
        # A point with a gcd of a higher degree than elsewhere is passed over.
        if not columns or section.degree() < len(columns) - 1:
            columns, vanishing = [ring.zero()] * (section.degree() + 1), ring.one()
        if section.degree() == len(columns) - 1:
            unit = vanishing * ~vanishing(y)
            columns = [c + unit * (x * lead(y) - c(y)) for c, x in zip(columns, section.list())]
            vanishing *= ring([-y, 1])
            if vanishing.degree() > needed:
                columns = [c // divisor for divisor in [content(columns)] for c in columns]
                found = _of_columns(field, columns)
                if not first._divided(found)[1] and not second._divided(found)[1]:
                    break
                columns = []
    return _of_columns(field, [c * common for c in columns])


def _of_columns(field: Field, columns: Sequence[Any]) -> Bivariate:
    r"""
    Return the polynomial with some :attr:`~Bivariate.columns`.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.bivariate import RATIONALS, _of_columns
        sage: z = RATIONALS.polynomials.gen()
        sage: _of_columns(RATIONALS, [z^2, z + 1])
        x*y + y^2 + x
    """
    return Bivariate(field, {(i, int(j)): c for i, a in enumerate(columns) for j, c in a.dict().items()})


def common_divisor(polynomials: Sequence[Bivariate]) -> Bivariate:
    r"""
    Return a greatest common divisor of some polynomials over one field, not all zero.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.bivariate import Bivariate, common_divisor
        sage: R.<x, y> = QQ[]
        sage: common_divisor([Bivariate.read(f) for f in (x^2*y, R(0), x*y^2 + x)])
        x
    """
    field, given = polynomials[0].field, [f for f in polynomials if f.terms]
    if field.root:
        return reduce(_interpolated_gcd, given)
    ring = flat.FlatRing(field, 2)
    return _collected(ring, flat.gcd(ring.clear([f.terms for f in given])))
