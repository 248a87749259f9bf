r"""
Polynomials over a field as Singular sees them

Singular computes over number fields. The further generators of a
:class:`~.field.Field` become extra variables, and denominators are cleared.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from math import prod

from sage.all import QQ, PolynomialRing, matrix

from .._support.types import Polynomial, SageMatrix, Value
from . import singular
from .field import Field

Terms = Mapping[tuple[int, ...], Value]


class FlatRing:
    r"""
    The polynomials in ``count`` variables over a field, up to scalars.

    The first ``count`` variables of :attr:`ring` are the proper ones; the field's generators follow.

    EXAMPLES::

        sage: from sage_affeq._numbers.flat import FlatRing
        sage: from sage_affeq._numbers.reading import constant
        sage: FlatRing(constant(sqrt(pi)).field, 2).ring
        Multivariate Polynomial Ring in x0, x1, x2, x3 over Rational Field
    """

    def __init__(self, field: Field, count: int, tied: bool = False) -> None:
        r"""
        Set up the ring. Singular knows no relation of a tied generator, so the caller must say if that does no harm.

        EXAMPLES::

            sage: from sage_affeq._numbers.flat import FlatRing
            sage: from sage_affeq._numbers.reading import constant
            sage: FlatRing(constant(pi).field, 2).variables
            (x0, x1)
        """
        if not tied:
            field.require_untied()
        self.field = field
        self.count = count
        self.ring = PolynomialRing(field.base, max(1, count + len(field.generators)), "x")
        self.variables = self.ring.gens()[:count]

    def clear(self, polynomials: Sequence[Terms]) -> list[Polynomial]:
        r"""
        Return the polynomials, given as dictionaries, all multiplied by one scalar.

        EXAMPLES::

            sage: from sage_affeq._numbers.flat import FlatRing
            sage: from sage_affeq._numbers.reading import constant
            sage: x = constant(pi)
            sage: FlatRing(x.field, 1).clear([{(2,): 1 / x.value}, {(0,): x.value}])
            [x0^2, x1^2]
        """
        if not self.field.generators:
            return [self.ring({key or (0,): c for key, c in terms.items()}) for terms in polynomials]
        pieces = [[(key, k, c) for key, x in terms.items() for k, c in self.field.terms(x)] for terms in polynomials]
        if not self.field.transcendentals:
            return [self.ring({(*key, *k): c for key, k, c in row}) for row in pieces]
        common = self.field.fractions.ring().one()
        for below in (c.denominator() for row in pieces for _, _, c in row):
            if common % below:
                common *= below // gcd([common, below])
        return [
            self.ring(
                {
                    (*key, *exponents, *k): coefficient
                    for key, k, c in row
                    for exponents, coefficient in (c.numerator() * (common // c.denominator())).dict().items()
                }
            )
            for row in pieces
        ]

    def collect(self, polynomial: Polynomial) -> dict[tuple[int, ...], Value]:
        r"""
        Return the nonzero coefficients of a polynomial of :attr:`ring`, as elements of the field.

        EXAMPLES::

            sage: from sage_affeq._numbers.flat import FlatRing
            sage: from sage_affeq._numbers.reading import constant
            sage: flat = FlatRing(constant(sqrt(pi)).field, 1); z, c, r = flat.ring.gens()
            sage: flat.collect(z * (r^2 + c) + r)
            {(0,): r, (1,): 2*c}
        """
        field, count = self.field, self.count
        if not field.generators:
            return {tuple(key)[:count]: c for key, c in polynomial.dict().items()}
        end = count + len(field.transcendentals)
        groups: dict[tuple[tuple[int, ...], ...], dict[tuple[int, ...], Value]] = {}
        for exponents, c in polynomial.dict().items():
            key = tuple(exponents)
            groups.setdefault((key[:count], key[end:]), {})[key[count:end]] = c
        terms: dict[tuple[int, ...], Value] = {}
        roots = field.ring.gens() if field.root else ()
        for (key, powers), group in groups.items():
            value = field.ring(field.fractions(field.fractions.ring()(group)) if field.transcendentals else group[()])
            terms[key] = terms.get(key, 0) + prod((x**k for x, k in zip(roots, powers) if k), start=value)
        return {key: c for key, c in terms.items() if c}

    def modulus(self) -> Polynomial:
        r"""
        Return the relation of `\theta`, the last variable of :attr:`ring`, in a field without surds.

        EXAMPLES::

            sage: from sage_affeq._numbers.flat import FlatRing
            sage: from sage_affeq._numbers.reading import constant
            sage: FlatRing(constant(sqrt(pi)).field, 1).modulus()
            x2^2 - x1
        """
        field = self.field
        coefficients = self.clear([{(0,) * self.count: field.ring(c)} for c in field.ring.modulus().list()])
        return sum(c * self.ring.gens()[-1] ** k for k, c in enumerate(coefficients))

    def is_zero(self, polynomial: Polynomial) -> bool:
        r"""
        Return whether a polynomial of :attr:`ring` is zero once `\theta` takes its value.

        EXAMPLES::

            sage: from sage_affeq._numbers.flat import FlatRing
            sage: from sage_affeq._numbers.reading import constant
            sage: flat = FlatRing(constant(sqrt(pi)).field, 1); z, c, r = flat.ring.gens()
            sage: flat.is_zero(z * (r^2 - c)), flat.is_zero(r - c)
            (True, False)
        """
        return not (self.collect(polynomial) if self.field.root or self.field.is_opaque else polynomial)

    def flatten(self, polynomials: Iterable[Polynomial], position: int = 0) -> list[Polynomial]:
        r"""
        Like :meth:`clear`, for univariate polynomials, which get the variable at ``position``.

        EXAMPLES::

            sage: from sage_affeq._numbers.flat import FlatRing
            sage: from sage_affeq._numbers.reading import constant
            sage: x = constant(pi)
            sage: FlatRing(x.field, 2).flatten([x.field.polynomials([1 / x.value, 0, 1])], 1)
            [x1^2*x2 + 1]
        """
        before, after = (0,) * position, (0,) * (self.count - position - 1)
        return self.clear([{(*before, int(k), *after): c for k, c in f.dict().items()} for f in polynomials])

    def univariate(self, polynomial: Polynomial, position: int = 0) -> Polynomial:
        r"""
        Return a polynomial in the variable at ``position`` alone as a univariate one over the field.

        EXAMPLES::

            sage: from sage_affeq._numbers.flat import FlatRing
            sage: from sage_affeq._numbers.reading import constant
            sage: flat = FlatRing(constant(pi).field, 2); x, y, c = flat.ring.gens()
            sage: flat.univariate(c * y^2 + 1, 1)
            c*z^2 + 1
        """
        return self.field.polynomials({key[position]: c for key, c in self.collect(polynomial).items()})


def gcd(polynomials: Iterable[Polynomial]) -> Polynomial:
    r"""
    Return a greatest common divisor of Singular polynomials, without a call to Singular for monomials.

    EXAMPLES::

        sage: from sage_affeq._numbers.flat import gcd
        sage: R.<x, y> = QQ[]
        sage: gcd([x^2 * y, x^3 + x * y]), gcd([x^2 - y^2, R(0), x^3 + y^3])
        (x, x + y)
    """
    common, *others = sorted((f for f in polynomials if f), key=lambda f: f.number_of_terms())
    for f in others:
        if common.is_constant():
            break
        if common.number_of_terms() == 1:
            common = common.parent()({tuple(map(min, zip(*common.exponents(), *f.exponents()))): 1})
        elif common.number_of_terms() > 100 or f % common:
            common = singular.gcd(common, f)
    return common.parent().one() if common.is_constant() else common


def rational_coordinates(field: Field, rows: Sequence[Sequence[Value]]) -> SageMatrix:
    r"""
    Return a rational matrix whose rows have the same linear relations over ``QQ`` as the given rows.

    EXAMPLES::

        sage: from sage_affeq._numbers.field import quadratic
        sage: from sage_affeq._numbers.flat import rational_coordinates
        sage: a = quadratic(2).base.gen()
        sage: rational_coordinates(quadratic(2), [[a + 1], [a], [a^2]]).left_kernel().basis_matrix()
        [   1   -1 -1/2]
    """
    flat = FlatRing(field, 1, tied=True)
    columns: dict[object, int] = {}
    entries = {}
    for i, f in enumerate(flat.clear([{(j,): x for j, x in enumerate(row)} for row in rows])):
        if any(g.tied and k > 0 for g, k in zip(field.generators, f.degrees()[1:])):
            field.require_untied()
        for key, c in f.dict().items():
            for k, x in enumerate([c] if field.base is QQ else c.list()):
                if x:
                    entries[i, columns.setdefault((key, k), len(columns))] = x
    return matrix(QQ, len(rows), len(columns), entries, sparse=False)
