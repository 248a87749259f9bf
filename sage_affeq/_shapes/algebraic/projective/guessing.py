r"""
From residues modulo a prime power to guesses of exact numbers

Short vectors give small numbers with the same residues. A transcendental is given a huge integer value, in whose powers
the numbers are then expanded. Nothing here is trusted: the caller checks each guess exactly.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count
from math import isqrt
from typing import Any

from sage.all import QQ, ZZ, Zmod, matrix

from ...._algebra.residues import Reduction
from ...._numbers.factoring import short_vector
from ...._numbers.field import RATIONALS
from ...._support.types import Polynomial

# A guess must be this many bits smaller than chance would make it.
_MARGIN = 16
# The dimensions of the lattices in which a polynomial is looked for, and the most for dimension times bits.
_LATTICES = (7, 13, 25)
_WORK = 200000


def _newton_root(coefficients: Sequence[Any], residue: Any) -> Any:
    r"""
    Return the root of a polynomial modulo a prime power that lies above a simple root modulo the prime.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.guessing import _newton_root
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
        sage: from sage_affeq._shapes.algebraic.projective.guessing import Approximation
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
            sage: from sage_affeq._shapes.algebraic.projective.guessing import Approximation
            sage: Approximation(reduction(RATIONALS), 2, 64).modulus.nbits()
            124
        """
        self.place, self.field, p = place, place.field, place.residues.order()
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
            sage: from sage_affeq._shapes.algebraic.projective.guessing import Approximation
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
            sage: from sage_affeq._shapes.algebraic.projective.guessing import Approximation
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
            sage: from sage_affeq._shapes.algebraic.projective.guessing import Approximation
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

    def polynomial(self, residues: Any) -> Polynomial:
        r"""
        Return a guess for one of PARI's polynomials that agrees with it modulo the prime.

        An ``ArithmeticError`` says that none was found.

        EXAMPLES::

            sage: from sage_affeq._algebra.residues import RATIONALS, reduction
            sage: from sage_affeq._shapes.algebraic.projective.guessing import Approximation
            sage: near = Approximation(reduction(RATIONALS), 1, 64)
            sage: near.polynomial(pari([near(2/3).lift(), 1]).Polrev())
            z + 2/3
        """
        integers = [ZZ(c) for c in residues.liftall().Vecrev()]
        coefficients = [self.guess(r) for r in integers]
        if any(self.place(c) != r for c, r in zip(coefficients, integers)):
            raise ArithmeticError
        return self.field.polynomials(coefficients)


def short_multiple(polynomial: Any, modulus: Any) -> Polynomial | None:
    r"""
    Return an integer polynomial that is a multiple of a monic one of PARI's modulo a number, if there is a strikingly
    small one.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.projective.guessing import short_multiple
        sage: root = Zp(7, 60)(2).sqrt().lift()
        sage: short_multiple(pari([-root, 1]).Polrev(), 7^60) % QQ["z"]([-2, 0, 1])
        0
        sage: short_multiple(pari([-root, 1]).Polrev(), 7^5) is None
        True
    """
    part = [ZZ(c) for c in polynomial.Vecrev()]
    low = len(part) - 1
    bits = low * modulus.nbits()
    # A small lattice is quick, and leaves more bits for each coefficient.
    for size in sorted({max(low + 1, min(size, isqrt(bits // 8))) for size in _LATTICES if size * bits <= _WORK}):
        rows = [[modulus * (j == k) for j in range(size)] for k in range(low)]
        rows += [[0] * k + part + [0] * (size - low - k - 1) for k in range(size - low)]
        multiple = short_vector(matrix(ZZ, rows))
        # By chance alone, each coefficient may be a bit or two short.
        if size * (max(c.nbits() for c in multiple) + 4) + _MARGIN <= bits:
            return RATIONALS.polynomials(multiple)
    return None
