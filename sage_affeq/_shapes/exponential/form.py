r"""
Curves that are rational in the parameter and in exponentials of polynomials
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property

from ..._algebra.matrices import Matrix
from ..._algebra.subspaces import Row, add_multiple
from ..._geometry.forms import Form
from ..._geometry.hull import Hull, coefficient_matrix
from ..._geometry.sheets import Goal, Sheet
from . import keys, search
from .exponents import Exponent, centred_exponents


class ExponentialForm(Form):
    r"""
    A transcendental curve `(P_1, \ldots, P_n)/P_0` with coprime `P_i` in `z, e^{g_1(z)}, \ldots, e^{g_r(z)}`.

    INPUT:

    - ``basis`` -- the polynomials `g_j`, independent over ``QQ``, each by its coefficients of `z, z^2, \ldots`
    - ``rows`` -- the `P_i`, each a dictionary from the exponents of `z` and of the `e^{g_j}` to a coefficient

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: form = normal_form([x, 3*exp(2*x)], x).form
        sage: form.basis, form.rows
        ([(2,)], [{(0, 0): 1}, {(1, 0): 1}, {(0, 1): 3}])
    """

    def __init__(self, basis: Sequence[Exponent], rows: Sequence[Row]) -> None:
        r"""
        Record the data.

        EXAMPLES::

            sage: from sage_affeq._shapes.exponential.form import ExponentialForm
            sage: from sage_affeq._numbers.constant import ONE
            sage: ExponentialForm([(ONE,)], [{(0, 0): ONE}, {(1, 0): ONE}, {(0, 1): ONE}]).hull.dimension
            2
        """
        self.basis = basis
        self.rows = rows

    @cached_property
    def hull(self) -> Hull:
        r"""
        The affine hull.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: normal_form([x, exp(x), x + exp(x)], x).form.hull.dimension
            2
        """
        return Hull.of(coefficient_matrix(self.rows))

    @cached_property
    def exponents(self) -> dict[tuple[int, ...], Exponent]:
        r"""
        The centred exponents; see :func:`centred_exponents`.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: normal_form([x, cosh(x)], x).form.exponents
            {(0,): (-1,), (1,): (0,), (2,): (1,)}
        """
        return centred_exponents(self.basis, self.rows)

    @cached_property
    def is_linear(self) -> bool:
        r"""
        Whether all exponents are linear in the parameter.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: normal_form([x, cosh(x)], x).form.is_linear, normal_form([x, exp(-x^2)], x).form.is_linear
            (True, False)
        """
        return not any(c for exponent in self.exponents.values() for c in exponent[1:])

    def transformed(self, matrix: Matrix) -> ExponentialForm:
        r"""
        Return the image under an invertible homogeneous matrix, with the extra coordinate first.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: normal_form([x, exp(x)], x).form.transformed(Matrix.identity(3).part([0, 2, 1])).rows
            [{(0, 0): 1}, {(0, 1): 1}, {(1, 0): 1}]
        """
        images: list[Row] = [{} for _ in self.rows]
        for image, weights in zip(images, matrix.rows()):
            for c, row in zip(weights, self.rows):
                add_multiple(image, c, row)
        return ExponentialForm(self.basis, images)

    def sheets(self, other: ExponentialForm, goal: Goal, algorithm: str | None) -> list[Sheet]:
        r"""
        Return the wanted hull maps onto another curve.

        EXAMPLES::

            sage: from sage_affeq._geometry.sheets import Goal
            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: p = normal_form([x, cosh(x)], x).form
            sage: len(p.sheets(p, Goal("congruence", True), None))
            2
        """
        return search.sheets(self, other, goal, algorithm)

    def key(self, goal: Goal) -> Hashable:
        r"""
        Return a value that equivalent curves share; see :mod:`.keys`.

        EXAMPLES::

            sage: from sage_affeq._geometry.sheets import Goal
            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: normal_form([x, exp(x^2)], x).form.key(Goal("affine", True))
            (2, 2, 1)
        """
        return keys.key(self, goal)

    def witnesses(self, other: ExponentialForm, matrix: Matrix) -> Iterator[Matrix]:
        r"""
        Yield the changes of parameter that go with a map onto another curve.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: p = normal_form([x, cosh(x)], x).form
            sage: list(p.witnesses(p, Matrix.identity(3)))
            [[[1, 0], [0, 1]]]
        """
        return search.coincidences(self.transformed(matrix), other)
