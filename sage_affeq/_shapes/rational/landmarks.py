r"""
Parameters that every equivalence must match

They are the poles for affine maps, and the roots of the Wronskian for projective ones.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from sage.all import QQ

from ..._algebra.matrices import Matrix
from ..._algebra.polynomials import moebius, substitute, wronskians
from ..._algebra.residues import reduction
from ..._numbers.constant import ONE, ZERO, Constant
from ..._numbers.extensions import moved
from ..._numbers.factoring import radical
from ..._numbers.field import Field
from ..._numbers.flat import FlatRing
from ..._numbers.splitting import conjugate_roots
from ..._paper.covariants import derivatives

if TYPE_CHECKING:
    from .form import RationalForm


def reduced_derivatives(field: Field, polynomial: Any, count: int) -> list[Any]:
    r"""
    Return a polynomial and its next derivatives, ``count`` in all, modulo the field's prime.

    EXAMPLES::

        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._shapes.rational.landmarks import reduced_derivatives
        sage: z = polygen(QQ, "z")
        sage: [2 * f for f in reduced_derivatives(RATIONALS, z^3/2, 3)]
        [z^3, 3*z^2, 6*z]
    """
    place = reduction(field)
    return [place.polynomial(f) for f in derivatives(place.lifted(polynomial), count)]


class Landmarks:
    r"""
    The ``count`` roots of a squarefree ``polynomial`` over ``field``, with infinity if its degree is one less.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._shapes.rational.landmarks import Landmarks
        sage: marks = Landmarks.poles(normal_form([x, 1/(x^2 + 1)], x).form)
        sage: marks.polynomial, marks.count
        (z^2 + 1, 3)
    """

    def __init__(self, field: Field, polynomial: Any, infinite: bool) -> None:
        r"""
        Record the data.

        TESTS::

            sage: from sage_affeq._numbers.field import RATIONALS
            sage: from sage_affeq._shapes.rational.landmarks import Landmarks
            sage: z = polygen(QQ, "z")
            sage: Landmarks(RATIONALS, z^2 + 1, False).count, Landmarks(RATIONALS, z^2 + 1, True).count
            (2, 3)
        """
        self.field, self.polynomial = field, polynomial
        self.count = int(polynomial.degree()) + infinite

    @staticmethod
    def of(field: Field, form: Any, degree: int) -> Landmarks:
        r"""
        Return the distinct roots of a binary form of the given degree.

        EXAMPLES::

            sage: from sage_affeq._numbers.field import RATIONALS
            sage: from sage_affeq._shapes.rational.landmarks import Landmarks
            sage: z = polygen(QQ, "z")
            sage: marks = Landmarks.of(RATIONALS, z^3 * (z - 1), 5)
            sage: marks.polynomial.monic(), marks.count
            (z^2 - z, 3)
        """
        infinite = bool(form.degree() < degree)
        marks = Landmarks(field, form, infinite)
        if form.degree() > 2 and form.valuation() < 2 and marks.residues:
            return marks
        return Landmarks(field, radical(field, form), infinite)

    @staticmethod
    def poles(form: RationalForm) -> Landmarks:
        r"""
        Return the parameters at which a curve is at infinity.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: from sage_affeq._shapes.rational.landmarks import Landmarks
            sage: [Landmarks.poles(normal_form(p, x).form).count for p in ([x, x^3], [cos(x), sin(x)])]
            [1, 2]
        """
        return Landmarks.of(form.field, form.polynomials[0], form.degree)

    @staticmethod
    def inflections(field: Field, forms: Sequence[Any], degree: int) -> Landmarks:
        r"""
        Return the roots of the Wronskian of independent binary forms.

        EXAMPLES::

            sage: from sage_affeq._numbers.field import RATIONALS
            sage: from sage_affeq._shapes.rational.landmarks import Landmarks
            sage: z = polygen(QQ, "z")
            sage: Landmarks.inflections(RATIONALS, [z^0, z, z^4 - 6*z^2], 4).polynomial.monic()
            z^2 - 1
        """
        if field.ring is QQ or field.root:
            wronskian = wronskians(forms, lambda f: f.derivative())[-1]
        else:
            ring = FlatRing(field, 1)
            wronskian = ring.univariate(wronskians(ring.flatten(forms), lambda f: f.derivative(ring.variables[0]))[-1])
        return Landmarks.of(field, wronskian, len(forms) * (degree + 1 - len(forms)))

    def over(self, field: Field) -> Landmarks:
        r"""
        Return the landmarks over a larger field.

        EXAMPLES::

            sage: from sage_affeq._numbers.field import RATIONALS, quadratic
            sage: from sage_affeq._shapes.rational.landmarks import Landmarks
            sage: z = polygen(QQ, "z")
            sage: marks = Landmarks(RATIONALS, z^2 - 2, True).over(quadratic(2))
            sage: marks.count, len(marks.polynomial.roots())
            (3, 2)
        """
        return Landmarks(field, moved([self.polynomial], self.field, field)[0], self.count > self.polynomial.degree())

    @cached_property
    def residues(self) -> list[Any] | None:
        r"""
        The polynomial and four derivatives modulo a prime, or ``None`` if two landmarks meet there.

        EXAMPLES::

            sage: from sage_affeq._algebra.residues import reduction
            sage: from sage_affeq._numbers.field import RATIONALS
            sage: from sage_affeq._shapes.rational.landmarks import Landmarks
            sage: z = polygen(QQ, "z")
            sage: Landmarks(RATIONALS, z^3 + z, False).residues
            [z^3 + z, 3*z^2 + 1, 6*z, 6, 0]
            sage: Landmarks(RATIONALS, z^3 + z * reduction(RATIONALS).residues.order(), False).residues is None
            True
        """
        try:
            jets = reduced_derivatives(self.field, self.polynomial, 5)
        except ZeroDivisionError:
            return None
        distinct = jets[0].degree() == self.polynomial.degree() and jets[0].gcd(jets[1]).degree() == 0
        return jets if distinct else None

    def are_matched(self, other: Landmarks, phi: Matrix) -> bool:
        r"""
        Return whether a Möbius map over the field takes these landmarks to as many others.

        EXAMPLES::

            sage: from sage_affeq._algebra.polynomials import moebius
            sage: from sage_affeq._numbers.constant import ONE
            sage: from sage_affeq._numbers.field import RATIONALS
            sage: from sage_affeq._shapes.rational.landmarks import Landmarks
            sage: z = polygen(QQ, "z")
            sage: first, second = Landmarks(RATIONALS, z^2 - 1, True), Landmarks(RATIONALS, z^2 - 4, True)
            sage: first.are_matched(second, moebius(ONE * 2)), first.are_matched(second, moebius(ONE))
            (True, False)
        """
        _, (image,) = substitute(self.field, [other.polynomial], other.count, phi)
        return not image.monic() - self.polynomial.monic()

    def standard_position(self) -> Matrix:
        r"""
        Return a Möbius map that takes infinity to the only landmark, or zero and infinity to the two.

        EXAMPLES::

            sage: from sage_affeq._numbers.field import RATIONALS
            sage: from sage_affeq._shapes.rational.landmarks import Landmarks
            sage: z = polygen(QQ, "z")
            sage: Landmarks(RATIONALS, z - 3, False).standard_position()
            [[3, 1], [1, 0]]
            sage: Landmarks(RATIONALS, z - 3, True).standard_position()
            [[1, 3], [0, 1]]
        """
        roots = [x for group in conjugate_roots(self.field, self.polynomial) for x in group]
        if len(roots) == 2:
            # The second root is written in the field of the first.
            return moebius(roots[0], -roots[0] - Constant(self.field, self.polynomial.monic()[1]), ONE, ONE)
        if len(roots) == self.count:
            return moebius(roots[0], ONE, ONE, ZERO)
        return moebius(ONE, *roots)
