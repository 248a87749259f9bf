r"""
Rational curves as binary forms
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from typing import Any

from ..._algebra.matrices import Matrix, matrix_space
from ..._algebra.polynomials import from_constants, substitute, to_constants
from ..._algebra.residues import echelon_basis, reduction
from ..._geometry.forms import Form
from ..._geometry.hull import Hull
from ..._geometry.phases import in_phase
from ..._geometry.sheets import Goal, Sheet
from ..._numbers.extensions import compositum, moved
from ..._numbers.factoring import gcd
from ..._numbers.field import Field
from ..._support.errors import check_degree
from . import keys, search


class RationalForm(Form):
    r"""
    The curve `(P_1, \ldots, P_n)/P_0`, where ``polynomials`` are the coprime `P_i` over ``field``.

    They count as binary forms of the largest degree among them.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: form = normal_form([1/x, x^2], x).form
        sage: form.polynomials, form.degree
        ([z, 1, z^3], 3)
    """

    projective = True

    def __init__(self, field: Field, polynomials: Sequence[Any]) -> None:
        r"""
        Record the polynomials.

        EXAMPLES::

            sage: from sage_affeq._shapes.rational.form import RationalForm
            sage: from sage_affeq._numbers.field import RATIONALS
            sage: z = polygen(QQ, "z")
            sage: RationalForm(RATIONALS, [z^3 + 1, z, z^2]).degree
            3
        """
        self.field = field
        self.polynomials = polynomials
        self.degree = max(int(f.degree()) for f in polynomials)

    def __repr__(self) -> str:
        r"""
        Return the polynomials.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: normal_form([x, x^2], x).form
            RationalForm([1, z, z^2])
        """
        return f"RationalForm({list(self.polynomials)})"

    @staticmethod
    def from_fractions(field: Field, fractions: Sequence[tuple[Any, Any]]) -> RationalForm:
        r"""
        Return the form of some fractions in lowest terms, given as pairs of polynomials.

        EXAMPLES::

            sage: from sage_affeq._shapes.rational.form import RationalForm
            sage: from sage_affeq._numbers.field import RATIONALS
            sage: z = polygen(QQ, "z")
            sage: RationalForm.from_fractions(RATIONALS, [(z^0, z), (z + 1, z^2)])
            RationalForm([z^2, z, z + 1])
        """
        common = fractions[0][1]
        # Sage subtracts polynomials much faster than it compares them.
        for _, below in fractions:
            if below - common:
                common *= below // gcd(field, common, below)
                check_degree(common.degree())
        numerators = [above * (common // below) if below - common else above for above, below in fractions]
        return RationalForm(field, [common, *numerators])

    def over(self, field: Field) -> RationalForm:
        r"""
        Return the form over a larger field.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: from sage_affeq._numbers.field import quadratic
            sage: normal_form([x, x^2], x).form.over(quadratic(2)).polynomials[1].base_ring().degree()
            2
        """
        return self if field is self.field else RationalForm(field, moved(self.polynomials, self.field, field))

    def composed(self, phi: Matrix) -> RationalForm:
        r"""
        Return the form with a Möbius map substituted for the parameter.

        EXAMPLES::

            sage: from sage_affeq._algebra.polynomials import moebius
            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: from sage_affeq._numbers.constant import ONE, ZERO
            sage: normal_form([x, x^3], x).form.composed(moebius(ZERO, ONE, ONE, ZERO))
            RationalForm([z^3, z^2, 1])
        """
        return RationalForm(*substitute(self.field, self.polynomials, self.degree, phi))

    def transformed(self, matrix: Matrix) -> RationalForm:
        r"""
        Return the image under a homogeneous matrix, with the extra coordinate first.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: normal_form([x, x^2], x).form.transformed(Matrix.identity(3).part([0, 2, 1]))
            RationalForm([1, z^2, z])
        """
        field = compositum(self.field, matrix.field)
        polynomials, zero = self.over(field).polynomials, field.polynomials.zero()
        rows = matrix.into(field).rows()
        return RationalForm(field, [sum((c * f for c, f in zip(row, polynomials) if c), zero) for row in rows])

    def conjugate(self) -> RationalForm:
        r"""
        Return the form with conjugate coefficients.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: form = normal_form([x, x^2 + I], x).form
            sage: form.polynomials[2], form.conjugate().polynomials[2]
            (z^2 + a, z^2 - a)
        """
        rows = [to_constants(self.field, f) for f in self.polynomials]
        return RationalForm(*from_constants([{k: c.conjugate() for k, c in row.items()} for row in rows]))

    @cached_property
    def coefficients(self) -> Matrix:
        r"""
        The matrix whose columns are the coefficients of the `P_i`.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: normal_form([2*x, x^2 + 3], x).form.coefficients
            [[1, 0, 3], [0, 2, 0], [0, 0, 1]]
        """
        size = self.degree + 1
        space = matrix_space(self.field.ring, len(self.polynomials), size)
        return Matrix(self.field, space([c for f in self.polynomials for c in f.padded_list(size)]).transpose())

    @cached_property
    def reduced(self) -> list[Any] | None:
        r"""
        The `P_i` modulo a prime, or ``None`` if the prime divides a denominator or lowers the degree.

        It is ``None`` too with values of special functions, since a prime does not see their relations.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: normal_form([x, x^2/2], x).form.reduced[2] * 2
            z^2
        """
        if self.field.is_opaque:
            return None
        try:
            residues = [reduction(self.field).polynomial(f) for f in self.polynomials]
        except ZeroDivisionError:
            return None
        return residues if max(f.degree() for f in residues) == self.degree else None

    @cached_property
    def reduced_leaders(self) -> list[int] | None:
        r"""
        The degrees in an echelon basis of the `P_i` modulo the prime, or ``None`` if they are dependent there.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: [normal_form([x, y], x).form.reduced_leaders for y in (x^3, 2*x)]
            [[0, 1, 3], None]
        """
        found = list(echelon_basis(self.reduced or ()))
        return found if len(found) == len(self.polynomials) else None

    @cached_property
    def leaders(self) -> list[int]:
        r"""
        Degrees whose coefficients determine a combination of the `P_i`: one for each that is independent.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: sorted(normal_form([x^3 + x, x^3, 2*x], x).form.leaders)
            [0, 1, 3]
        """
        return self.reduced_leaders or list(self.coefficients.transpose().pivots())

    @cached_property
    def hull(self) -> Hull:
        r"""
        The affine hull.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: normal_form([cos(x), sin(x), cos(x - pi/3)], x).form.hull.dimension
            2
        """
        size = len(self.polynomials)
        return Hull.whole(size) if len(self.leaders) == size else Hull.of(self.coefficients)

    @property
    def independent(self) -> list[Any]:
        r"""
        The `P_i` at the pivots of the hull.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: normal_form([x, 2*x + 1, x^2], x).form.independent
            [1, z, z^2]
        """
        return [self.polynomials[i] for i in self.hull.pivots]

    def sheets(self, other: RationalForm, goal: Goal, algorithm: str | None) -> list[Sheet]:
        r"""
        Return the wanted hull maps onto another curve.

        EXAMPLES::

            sage: from sage_affeq._geometry.sheets import Goal
            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: p = normal_form([x, x^2], x).form
            sage: len(p.sheets(p, Goal("congruence", True), None))
            2
        """
        found = search.sheets(self, other, goal, algorithm)
        return [in_phase(self.hull, sheet) for sheet in found] if goal.projective and goal.real else found

    def witnesses(self, other: RationalForm, matrix: Matrix) -> Iterator[Matrix]:
        r"""
        Yield the changes of parameter that go with a map onto another curve.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: p = normal_form([x, x^2], x).form
            sage: list(p.witnesses(p, Matrix.identity(3)))
            [[[1, 0], [0, 1]]]
        """
        if (phi := search.coincidence(self.transformed(matrix), other)) is not None:
            yield phi

    def misses(self, other: Form, matrix: Matrix) -> bool:
        r"""
        Return whether the image of some point is proved not to lie on another rational curve.

        The proof is a nonzero resultant of two equations for the point's parameter. It takes no gcd, which would treat
        the values of special functions as independent.

        EXAMPLES::

            sage: from sage_affeq import affine_equivalences
            sage: diagonal_matrix([1, 2, 1]) in affine_equivalences([x, zeta(3)*x^2], [x, x^2])  # indirect doctest
            False
        """
        if not isinstance(other, RationalForm):
            return False
        image = self.transformed(matrix)
        field, d = compositum(image.field, other.field), other.degree
        base, *others = other.over(field).polynomials
        for z in (2, -3, 5):
            first, *point = (f(z) for f in image.over(field).polynomials)
            equations = [f * first - base * x for f, x in zip(others, point)]
            sums: list[Any] = [sum(f * (z + j) ** k for k, f in enumerate(equations)) for j in (0, 1)]
            rows = [[0] * k + f.padded_list(2 * d - k) for f in sums for k in range(d)]
            if len(Matrix(field, matrix_space(field.ring, 2 * d)(rows)).pivots()) == 2 * d:
                return True
        return False

    def key(self, goal: Goal) -> Hashable:
        r"""
        Return invariants of the curve.

        EXAMPLES::

            sage: from sage_affeq._geometry.sheets import Goal
            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: normal_form([x, x^3], x).form.key(Goal("affine", True))
            (3, (2,), (2, 1))
        """
        return keys.key(self, goal)
