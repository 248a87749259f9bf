r"""
From points modulo a prime to guesses of exact ones

Newton's method lifts all the points at once to high powers of the prime, and short vectors give small numbers with the
same residues. A transcendental is given a huge integer value, in whose powers the numbers are then expanded. Nothing
here is trusted: the caller checks each guess exactly.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import accumulate, count
from math import isqrt
from operator import mul
from typing import Any

from sage.all import QQ, ZZ, Zmod, matrix, pari

from ...._algebra.residues import Reduction
from ...._numbers.factoring import PARI_X, irreducible_factors, short_vector
from ...._numbers.field import RATIONALS
from ...._support.errors import MAX_FIELD_DEGREE
from ..bivariate import Bivariate
from .modular import ABSCISSA, Fibre, in_pari
from .ternary import check_roots

# A guess must be this many bits smaller than chance would make it.
_MARGIN = 16
_MAX_LATTICE = 25


def _newton_root(coefficients: Sequence[Any], residue: Any) -> Any:
    r"""
    Return the root of a polynomial modulo a prime power that lies above a simple root modulo the prime.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.lifting import _newton_root
        sage: _newton_root([Zmod(7^3)(c) for c in (-2, 0, 1)], GF(7)(3))
        108
    """
    root = coefficients[0].parent()(residue.lift())
    while value := sum(c * root**k for k, c in enumerate(coefficients)):
        root -= value / sum(k * c * root ** (k - 1) for k, c in enumerate(coefficients) if k)
    return root


class Approximation:
    r"""
    A ``place`` of a field, refined modulo a power of its prime.

    The first transcendental gets a value of ``bits`` bits, and each further one a value that leaves room for
    polynomials of degree about ``bits/16`` in the one before.

    EXAMPLES::

        sage: from sage_affeq._algebra.residues import reduction
        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._shapes.algebraic.projective.lifting import Approximation
        sage: c = constant((pi^2 + sqrt(2))/(3*pi - 1))
        sage: near = Approximation(reduction(c.field), 32, 64)
        sage: near.guess(near(c.value)) == c.value
        True
    """

    def __init__(self, place: Reduction, exponent: int, bits: int) -> None:
        r"""
        Find the images of the field's generators.

        EXAMPLES::

            sage: from sage_affeq._algebra.residues import RATIONALS, reduction
            sage: from sage_affeq._shapes.algebraic.projective.lifting import Approximation
            sage: Approximation(reduction(RATIONALS), 2, 64).modulus.nbits()
            124
        """
        self.field, p = place.field, place.residues.order()
        self.modulus = p**exponent
        self.ring = Zmod(self.modulus)
        self.alpha = _newton_root([self.ring(c) for c in self.field.polynomial], place.alpha)
        self.values = []
        for k, residue in enumerate(place.images[: len(self.field.transcendentals)]):
            lifts = (residue.lift() + p * j for j in count(1 << bits * (bits // 16) ** k))
            self.values.append(next(n for n in lifts if n.trial_division(1000) == n))
        self.images = [self.ring(n) for n in self.values]
        if self.field.root:
            modulus = [self(self.field.ring(c)) for c in self.field.ring.modulus().list()]
            self.images.append(_newton_root(modulus, place.images[-1]))
        powers = self.field.ring.gen().powers(self.field.ring.degree()) if self.field.root else [1]
        self.basis = [self.field.ring(a) * b for a in self.field.base.gen().powers(self.field.size[2]) for b in powers]
        self.residues = [self(b).lift() for b in self.basis]

    def __call__(self, value: Any) -> Any:
        r"""
        Return the residue of an element.

        EXAMPLES::

            sage: from sage_affeq._algebra.residues import RATIONALS, reduction
            sage: from sage_affeq._shapes.algebraic.projective.lifting import Approximation
            sage: Approximation(reduction(RATIONALS), 2, 64)(5/3) * 3
            5
        """

        def scalar(x: Any) -> Any:
            if self.field.base is QQ:
                return self.ring(x)
            return sum((self.ring(c) * self.alpha**k for k, c in enumerate(x.list()) if c), self.ring.zero())

        return self.field.evaluate(value, scalar, self.images)

    def _expanded(self, number: Any, level: int) -> Any:
        r"""
        Return a polynomial in the first ``level`` transcendentals, with small coefficients, that has this rational
        value.

        An ``ArithmeticError`` says that none was found.

        EXAMPLES::

            sage: from sage_affeq._algebra.residues import reduction
            sage: from sage_affeq._numbers.reading import constant
            sage: from sage_affeq._shapes.algebraic.projective.lifting import Approximation
            sage: near = Approximation(reduction(constant(pi).field), 1, 64)
            sage: near._expanded(near.values[0]^2/3 - 5, 1)
            1/3*c^2 - 5
        """
        if not level:
            return self.field.ring(number)
        base, generator = self.values[level - 1], self.field.generator_values()[level - 1]
        total = self.field.ring.zero()
        for k in range(number.height().nbits() // base.nbits() + 2):
            digit = (number % base).rational_reconstruction(base)
            total += self._expanded(digit, level - 1) * generator**k
            number = (number - digit) / base
        if number:
            raise ArithmeticError
        return total

    def guess(self, residue: Any) -> Any:
        r"""
        Return an element of small height with this residue. An ``ArithmeticError`` says that none was found.

        EXAMPLES::

            sage: from sage_affeq._algebra.residues import RATIONALS, reduction
            sage: from sage_affeq._shapes.algebraic.projective.lifting import Approximation
            sage: near = Approximation(reduction(RATIONALS), 2, 64)
            sage: near.guess(near(-5/3))
            -5/3
        """
        size, residue = len(self.basis), ZZ(residue) % self.modulus
        if size == 1:
            fraction = residue.rational_reconstruction(self.modulus)
            vector = [fraction.numerator(), fraction.denominator()]
        else:
            firsts = [self.modulus, *(-r for r in self.residues[1:]), residue]
            rows = [[r, *(int(j == k) for j in range(1, size + 1))] for k, r in enumerate(firsts)]
            vector = short_vector(matrix(ZZ, rows))
        if not vector[-1] or sum(c.nbits() for c in vector) + _MARGIN > self.modulus.nbits():
            raise ArithmeticError
        total, level = self.field.ring.zero(), len(self.values)
        for c, b in zip(vector, self.basis):
            above, below = (self._expanded(QQ(n), level) for n in (c / vector[-1]).as_integer_ratio())
            total += b * above / below
        return total


def _substituted(polynomials: Sequence[Any], powers: Sequence[Any], unit: Any) -> list[Any]:
    r"""
    Return polynomials in the ordinate at the value that has these ``powers``, as multiples of a residue ``unit``.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.lifting import ABSCISSA as u, PARI_X as v, _substituted
        sage: _substituted([v^2 + u*v], [u^0, u, 2*u^0], pari(1).Mod(u^2 - 2))
        [Mod(4, y^2 - 2)]
    """
    return [sum(f.polcoef(k, PARI_X) * x for k, x in enumerate(powers)) * unit for f in polynomials]


def _refinements(place: Reduction, equations: Sequence[Bivariate], fibre: Fibre, bits: int) -> Iterator[Any]:
    r"""
    Yield a fibre to twice the precision each time, as an :class:`Approximation`, the polynomial and the ordinate.

    A Newton step on the first two equations moves the point `(u, Y)` to `(u - a, Y - b)`. To make its abscissa the
    variable again, `a\chi'` is added to the polynomial `\chi` and `aY'` to the ordinate. This is the method of Giusti,
    Lecerf and Salvy. It ends if the third equation fails.

    EXAMPLES::

        sage: from sage_affeq._algebra.residues import RATIONALS, reduction
        sage: from sage_affeq._shapes.algebraic.projective.lifting import ABSCISSA, Bivariate, Fibre, _refinements
        sage: R.<x, y> = QQ[]
        sage: equations = [Bivariate.read(f) for f in (y - x, x^2 - 2, y^2 - 2)]
        sage: fibre = Fibre(ABSCISSA^2 - 2, ABSCISSA, (0, 1, 2))
        sage: next(_refinements(reduction(RATIONALS), equations, fibre, 64))[2].liftall()
        y
    """
    polynomial, ordinate, inverse = fibre.polynomial.liftall(), fibre.ordinate.liftall(), None
    known, degree = place.residues.order(), max(f.degree for f in equations)
    for step in count(1):
        near = Approximation(place, 2**step, bits)
        first, second, third = (in_pari(f.terms, partial(_centred, near)) for f in equations)
        # The slopes are needed only to the precision that is known, and so is the quotient of the values by it.
        coarse, fine = (pari(1).Mod(m).Mod(polynomial.Mod(m)) for m in (known, near.modulus))
        powers = [x.liftall() for x in accumulate([ordinate * fine] * degree, mul, initial=fine)]
        slopes = [f.deriv(v) for f in (first, second) for v in (ABSCISSA, PARI_X)]
        a, b, c, d, rest = _substituted([*slopes, third], [x.Mod(known).liftall() for x in powers], coarse)
        if rest != 0:
            return
        determinant = a * d - b * c
        inverse = 1 / determinant if inverse is None else inverse.liftall() * (2 - determinant * inverse.liftall())
        e, f = (x.liftall() / known for x in _substituted([first, second], powers, fine))
        shift, rise = (d * e - b * f) * inverse, (a * f - c * e) * inverse
        ordinate += known * (shift * ordinate.deriv(ABSCISSA) - rise).liftall()
        polynomial += known * (shift * polynomial.deriv(ABSCISSA)).liftall()
        known = near.modulus
        yield near, polynomial, ordinate


def _centred(near: Approximation, value: Any) -> Any:
    r"""
    Return the smallest integer with the residue of an element.

    EXAMPLES::

        sage: from sage_affeq._algebra.residues import RATIONALS, reduction
        sage: from sage_affeq._shapes.algebraic.projective.lifting import Approximation, _centred
        sage: _centred(Approximation(reduction(RATIONALS), 2, 64), -3)
        -3
    """
    return near(value).lift_centered()


def _guessed(place: Reduction, near: Approximation, polynomial: Any) -> Any:
    r"""
    Return a polynomial over the field that agrees with one of PARI's modulo the prime, or raise an ``ArithmeticError``.

    EXAMPLES::

        sage: from sage_affeq._algebra.residues import RATIONALS, reduction
        sage: from sage_affeq._shapes.algebraic.projective.lifting import ABSCISSA, Approximation, _guessed
        sage: place = reduction(RATIONALS)
        sage: _guessed(place, Approximation(place, 1, 64), ABSCISSA + place(2/3).lift())
        z + 2/3
    """
    residues = [ZZ(c) for c in polynomial.liftall().Vecrev()]
    coefficients = [near.guess(r) for r in residues]
    if any(place(c) != r for c, r in zip(coefficients, residues)):
        raise ArithmeticError
    return near.field.polynomials(coefficients)


def _small_factors(place: Reduction, near: Approximation, polynomial: Any) -> list[Any]:
    r"""
    Return irreducible rational polynomials whose product is a given one modulo a prime power, or raise an
    ``ArithmeticError``.

    Each is a short multiple of a `p`-adic factor, which shows at a far lower precision than the product does.

    EXAMPLES::

        sage: from sage_affeq._algebra.residues import RATIONALS, reduction
        sage: from sage_affeq._shapes.algebraic.projective.lifting import ABSCISSA as u, Approximation, _small_factors
        sage: place = reduction(RATIONALS)
        sage: sorted(_small_factors(place, Approximation(place, 4, 64), (u^3 - 2)*(u^2 - 3)))
        [z^2 - 3, z^3 - 2]
    """
    p, m, found = place.residues.order(), near.modulus, []
    parts = [f.liftall() for f in polynomial.Mod(p).factor()[0]]
    parts = list(polynomial.polhensellift(parts, p, m.exact_log(p))) if len(parts) > 1 else [polynomial]
    while parts:
        part = [ZZ(c) for c in max(parts, key=lambda f: int(f.poldegree())).Vecrev()]
        low = len(part) - 1
        size = max(low + 1, min(_MAX_LATTICE, isqrt(m.nbits() * low // 8)))
        rows = [[m * (j == k) for j in range(size)] for k in range(low)]
        rows += [[0] * k + part + [0] * (size - low - k - 1) for k in range(size - low)]
        multiple = short_vector(matrix(ZZ, rows))
        if size * max(c.nbits() for c in multiple) + _MARGIN > low * m.nbits():
            raise ArithmeticError
        before = len(parts)
        for factor in irreducible_factors(RATIONALS, RATIONALS.polynomials(multiple)):
            residue = pari([near(c) for c in factor]).Polrev("y")
            if polynomial % residue == 0 and factor not in found:
                found.append(factor)
                parts = [f for f in parts if residue % f != 0]
        if len(parts) == before:
            raise ArithmeticError
    return found


def _factors(place: Reduction, near: Approximation, polynomial: Any) -> list[Any]:
    r"""
    Return the irreducible factors of a guess for a polynomial, or raise an ``ArithmeticError``.

    EXAMPLES::

        sage: from sage_affeq._algebra.residues import RATIONALS, reduction
        sage: from sage_affeq._shapes.algebraic.projective.lifting import ABSCISSA, Approximation, _factors
        sage: place = reduction(RATIONALS)
        sage: _factors(place, Approximation(place, 1, 64), ABSCISSA^2 - 1)
        [z + 1, z - 1]
    """
    try:
        return irreducible_factors(near.field, _guessed(place, near, polynomial))
    except ArithmeticError:
        if near.field is not RATIONALS or polynomial.poldegree() < 2 * _MAX_LATTICE:
            raise
    return _small_factors(place, near, polynomial)


def guesses(
    place: Reduction, equations: Sequence[Bivariate], fibre: Fibre, bits: int, most: int
) -> Iterator[list[tuple[Any, Any]]]:
    r"""
    Yield lists of pairs `(\chi, Y)` over the field of a place, with irreducible `\chi`, such that the points `(u,
    Y(u))` with `\chi(u) = 0` reduce to those of a fibre.

    INPUT:

    - ``equations`` -- three polynomials that vanish on the fibre modulo the prime; the first two cross there
    - ``bits`` -- as for :class:`Approximation`
    - ``most`` -- the precision, in bits, at which to give up

    EXAMPLES::

        sage: from sage_affeq._algebra.residues import RATIONALS, reduction
        sage: from sage_affeq._shapes.algebraic.projective.lifting import ABSCISSA, Bivariate, Fibre, guesses
        sage: R.<x, y> = QQ[]
        sage: place, equations = reduction(RATIONALS), [Bivariate.read(f) for f in (y - x, 3*x^2 - 2, 3*y^2 - 2)]
        sage: fibre = Fibre(ABSCISSA^2 - place(2/3).lift(), ABSCISSA, (0, 1, 2))
        sage: next(guesses(place, equations, fibre, 64, 1000))
        [(z^2 - 2/3, z)]
    """
    for near, polynomial, ordinate in _refinements(place, equations, fibre, bits):
        with suppress(ArithmeticError):
            found = []
            for factor in _factors(place, near, polynomial):
                check_roots(near.field, factor, MAX_FIELD_DEGREE)
                residue = pari([near(c) for c in factor]).Polrev("y")
                # Times the derivative, the ordinate has coefficients no larger than the factor's.
                weighted = _guessed(place, near, ordinate * residue.deriv(ABSCISSA) % residue)
                found.append((factor, weighted * factor.derivative().inverse_mod(factor) % factor))
            yield found
        if near.modulus.nbits() > most:
            return
