r"""
The smallest affine subspace that holds a curve
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property

from .._algebra.matrices import Matrix
from .._algebra.subspaces import Row
from .._numbers.constant import ZERO


@dataclass
class Hull:
    r"""
    The linear relations among `P_0, \ldots, P_n`.

    The `P_i` with `i` in ``pivots`` are the first independent ones, and ``basis`` gives every `P_i` in terms
    of them. So its first column is a point of the hull and the others are directions, in homogeneous
    coordinates with the extra coordinate first.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: hull = normal_form([x, x^2, 2*x + 1], x).form.hull
        sage: hull.pivots, hull.basis
        ((0, 1, 2), [[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 2, 0]])
    """

    pivots: tuple[int, ...]
    basis: Matrix

    @staticmethod
    @cache
    def whole(size: int) -> Hull:
        r"""
        Return the hull of ``size`` independent polynomials.

        EXAMPLES::

            sage: from sage_affeq._geometry.hull import Hull
            sage: Hull.whole(2)
            Hull(pivots=(0, 1), basis=[[1, 0], [0, 1]])
        """
        return Hull(tuple(range(size)), Matrix.identity(size))

    @staticmethod
    def of(coefficients: Matrix) -> Hull:
        r"""
        Return the hull of the polynomials whose coefficients are the columns of a matrix.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._geometry.hull import Hull
            sage: from sage_affeq._numbers.constant import ONE, ZERO
            sage: Hull.of(Matrix.of([[ONE, ZERO, ONE], [ZERO, ONE, ONE * 2]]))
            Hull(pivots=(0, 1), basis=[[1, 0], [0, 1], [1, 2]])
        """
        reduced = coefficients.echelon()
        if reduced.height == reduced.width:
            return Hull.whole(reduced.width)
        return Hull(reduced.pivots(), reduced.transpose().shrunk())

    @property
    def dimension(self) -> int:
        r"""
        The dimension of the affine subspace.

        EXAMPLES::

            sage: from sage_affeq._geometry.hull import Hull
            sage: Hull.whole(4).dimension
            3
        """
        return len(self.pivots) - 1

    @cached_property
    def is_real(self) -> bool:
        r"""
        Whether the subspace is its own conjugate.

        EXAMPLES::

            sage: from sage_affeq._geometry.hull import Hull
            sage: Hull.whole(3).is_real
            True
        """
        return self.basis.is_real()

    @cached_property
    def real_points(self) -> Matrix:
        r"""
        A matrix whose columns, taken as weights of ``basis``, give a basis of the real points, infinite ones included.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: normal_form([x, I*x - 2*I], x).form.hull.real_points
            [[1/2], [1]]
        """
        # The weights are coordinates of the point, so they are real too.
        width = self.basis.width
        return self.basis.real_and_imaginary().part(columns=range(width, 2 * width)).kernel()


def coefficient_matrix(rows: Sequence[Row]) -> Matrix:
    r"""
    Return the matrix whose columns are some sparse polynomials, over the monomials that occur.

    EXAMPLES::

        sage: from sage_affeq._geometry.hull import coefficient_matrix
        sage: from sage_affeq._numbers.constant import ONE
        sage: coefficient_matrix([{0: ONE}, {0: ONE * 2, 5: ONE * 3}])
        [[1, 2], [0, 3]]
    """
    monomials = sorted({key for row in rows for key in row})
    return Matrix.of([[row.get(key, ZERO) for row in rows] for key in monomials])
