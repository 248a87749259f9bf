r"""
Reduction of a field modulo a large prime, and the way back
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any

from sage.all import GF, QQ, ZZ, PolynomialRing, kronecker, matrix, pari

from .._numbers.factoring import short_vector
from .._numbers.field import RATIONALS, Field
from .._support.types import Polynomial, Ring, Value
from .polynomials import rational_parts

_TOP = 2**62
# Every numerator() asks for this ring, and Sage would build it again each time unless someone held on to it.
_INTEGRAL = PolynomialRing(ZZ, "z")
_Integral = type(_INTEGRAL.gen())


class Reduction:
    r"""
    A place of a field with residue field `\GF{p}`.

    It is defined on the elements whose denominators do not vanish; on others, a ``ZeroDivisionError`` is raised.

    INPUT:

    - ``residues`` -- the prime field
    - ``alpha`` -- a simple root in it of the number field's polynomial

    EXAMPLES::

        sage: from sage_affeq._algebra.residues import Reduction
        sage: from sage_affeq._numbers.constant import I
        sage: Reduction(I.field, GF(13), GF(13)(5))(I.value + 1)
        6
    """

    def __init__(self, field: Field, residues: Ring, alpha: Any) -> None:
        r"""
        Send the transcendentals to fixed, unremarkable residues.

        EXAMPLES::

            sage: from sage_affeq._algebra.residues import Reduction
            sage: from sage_affeq._numbers.elementary import pi
            sage: place = Reduction(pi().field, GF(13), GF(13)(1))
            sage: place.images, place(pi().value + 1)
            ([1], 2)
        """
        field.require_untied()
        self.field = field
        self.residues = residues
        self.alpha = alpha
        self.polynomials = PolynomialRing(residues, "z")
        self.images = [residues(7 + 4 * k) ** 101 + 3 for k in range(len(field.transcendentals))]

    def _number(self, value: Value) -> Any:
        r"""
        Reduce an element of the number field.

        EXAMPLES::

            sage: from sage_affeq._algebra.residues import Reduction
            sage: from sage_affeq._numbers.constant import I
            sage: Reduction(I.field, GF(13), GF(13)(5))._number(I.value / 2)
            9
        """
        if self.field.base is QQ:
            return self.residues(value)
        total = self.residues.zero()
        for c in reversed(value.list()):
            total = total * self.alpha + c.numerator() / self.residues(c.denominator())
        return total

    def __call__(self, value: Value) -> Any:
        r"""
        Reduce an element.

        EXAMPLES::

            sage: from sage_affeq._algebra.residues import Reduction
            sage: from sage_affeq._numbers.field import RATIONALS
            sage: place = Reduction(RATIONALS, GF(13), GF(13)(1))
            sage: place(1/2)
            7
        """
        return self.field.evaluate(value, self._number, self.images)

    def lifted(self, polynomial: Polynomial) -> Polynomial:
        r"""
        Return a rational polynomial with the same reduction as one over the field.

        Sage is slow to build or derive a polynomial modulo a prime term by term, and can crash if interrupted there.

        EXAMPLES::

            sage: from sage_affeq._algebra.residues import Reduction
            sage: from sage_affeq._numbers.constant import I
            sage: Reduction(I.field, GF(13), GF(13)(5)).lifted(I.field.polynomials([1/2, I.value]))
            5*z + 1/2
        """
        if polynomial.base_ring() is QQ:
            return polynomial
        if not self.field.generators and self.field.base.degree() <= 4:
            return sum(f * (self.alpha**k).lift() for k, f in enumerate(rational_parts(self.field, polynomial)))
        return RATIONALS.polynomials([self(c).lift() if c else 0 for c in polynomial.list()])

    def polynomial(self, polynomial: Polynomial) -> Polynomial:
        r"""
        Reduce a polynomial over the field or over ``QQ``.

        EXAMPLES::

            sage: from sage_affeq._algebra.residues import Reduction
            sage: from sage_affeq._numbers.constant import I
            sage: Reduction(I.field, GF(13), GF(13)(5)).polynomial(I.field.polynomials([1/2, I.value]))
            5*z + 7
        """
        polynomial = self.lifted(polynomial)
        # The element class takes FLINT's integer polynomials directly; the ring would convert term by term.
        below = polynomial.denominator()
        # For a short polynomial, numerator() spends most of its time on finding its ring.
        short = polynomial.degree() < 40
        above = _Integral(_INTEGRAL, (polynomial * below).list()) if short else polynomial.numerator()
        return type(self.polynomials.gen())(self.polynomials, above) * ~self.residues(below)

    def guess(self, residue: Any) -> Value:
        r"""
        Return an element of small height of the number field with this residue, or ``None``.

        EXAMPLES::

            sage: from sage_affeq._algebra.residues import reduction
            sage: from sage_affeq._numbers.constant import I
            sage: place = reduction(I.field)
            sage: place.guess(place(I.value / 7 - 3))
            1/7*a - 3
        """
        field, p = self.field, self.residues.order()
        size = field.base.degree()
        # In a large field a residue is too short to give all the coordinates, but rational numbers are still common.
        if size == 1 or size > 4:
            try:
                return field.ring(residue.lift().rational_reconstruction(p))
            except (ArithmeticError, ValueError):
                return None
        rows = [[p] + [0] * size]
        rows += [[-(self.alpha**k).lift()] + [int(j == k) for j in range(1, size + 1)] for k in range(1, size)]
        rows += [[residue.lift()] + [0] * (size - 1) + [1]]
        *above, below = short_vector(matrix(ZZ, rows))
        return field.ring(field.base(above) / below) if below else None


@lru_cache(maxsize=128)
def reduction(field: Field) -> Reduction:
    r"""
    Return a reduction of the field modulo the largest suitable prime below `2^{62}`.

    EXAMPLES::

        sage: from sage_affeq._algebra.residues import reduction
        sage: from sage_affeq._numbers.field import quadratic
        sage: place = reduction(quadratic(2))
        sage: place.alpha^2, place.residues.order().nbits()
        (2, 62)
    """
    return next(reductions(field))


def reductions(field: Field, top: int = _TOP) -> Iterator[Reduction]:
    r"""
    Yield a reduction of the field modulo each suitable prime below ``top``, the largest first.

    EXAMPLES::

        sage: from sage_affeq._algebra.residues import reductions
        sage: from sage_affeq._numbers.field import quadratic
        sage: [place.residues.order() for place in reductions(quadratic(2), 40)]
        [31, 23, 17, 7]
    """
    step = ZZ(max(field.numbers.order, 1)).lcm(2)
    p = top - top % step + 1
    while (p := p - step) > 2:
        if any(kronecker(g.data, p) != 1 for g in field.surds) or not p.is_pseudoprime():
            continue
        residues = GF(p)
        alpha = _simple_root(PolynomialRing(residues, "z")(field.polynomial.list()))
        if alpha is None:
            continue
        place = Reduction(field, residues, alpha)
        place.images += [residues(pari(g.data).Mod(p).sqrt().lift()) for g in field.surds]
        if field.root and not field.surds:
            try:
                theta = _simple_root(place.polynomials([place(field.ring(c)) for c in field.ring.modulus().list()]))
            except ZeroDivisionError:
                continue
            if theta is None:
                continue
            place.images.append(theta)
        yield place


def _simple_root(polynomial: Polynomial) -> Any:
    r"""
    Return the least root of a polynomial over a prime field, or ``None`` if it has no root or a repeated factor.

    EXAMPLES::

        sage: from sage_affeq._algebra.residues import _simple_root
        sage: z = polygen(GF(13))
        sage: [_simple_root(f) for f in (z^2 + 1, z^2 - 2, (z - 1)^2)]
        [5, None, None]
    """
    z = polynomial.parent().gen()
    if polynomial.gcd(polynomial.derivative()).degree() > 0:
        return None
    split = polynomial.gcd(pow(z, polynomial.base_ring().order(), polynomial) - z)
    return min((-f[0] for f, _ in split.factor()), key=ZZ) if split.degree() > 0 else None


def echelon_basis(polynomials: Iterable[Polynomial]) -> dict[int, Polynomial]:
    r"""
    Return a basis of the span of some polynomials over a field: monic ones, by their distinct degrees.

    EXAMPLES::

        sage: from sage_affeq._algebra.residues import echelon_basis
        sage: z = polygen(GF(13), "z")
        sage: sorted(echelon_basis([z + 1, z - 1, z]).items())
        [(0, 1), (1, z + 1)]
    """
    leaders: dict[int, Polynomial] = {}
    for f in polynomials:
        while (degree := int(f.degree())) in leaders:
            f -= leaders[degree] * f[degree]
        if f:
            leaders[degree] = f * ~f[degree]
    return leaders
