r"""
Matrices of constants
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from copy import copy
from functools import lru_cache
from itertools import cycle

from sage.all import QQ, ComplexBallField, MatrixSpace

from .._numbers.constant import Constant, I, unify
from .._numbers.extensions import compositum, embedding
from .._numbers.field import RATIONALS, Field
from .._numbers.inverses import inverse, is_unwieldy
from .._support.types import SageMatrix

# Sage takes longer to look up a space than to do most things with a small matrix.
matrix_space = lru_cache(maxsize=256)(MatrixSpace)


def echelon_form(raw: SageMatrix) -> SageMatrix:
    r"""
    Return the reduced row echelon form of a Sage matrix, by a method that uses no random numbers.

    EXAMPLES::

        sage: from sage_affeq._algebra.matrices import echelon_form
        sage: echelon_form(matrix(QQ, [[2, 4, 1], [1, 2, 1]]))
        [1 2 0]
        [0 0 1]
    """
    if raw.base_ring() is QQ:
        return raw.echelon_form(algorithm="flint")
    if not is_unwieldy(raw.base_ring()):
        return raw.echelon_form(algorithm="classical")
    # Sage then finds pivots of 1, and inverts nothing.
    reduced, top = copy(raw), 0
    for j in range(raw.ncols()):
        if (pivot := next((i for i in range(top, raw.nrows()) if reduced[i, j]), None)) is not None:
            reduced.swap_rows(top, pivot)
            reduced.rescale_row(top, inverse(reduced[top, j]))
            for i in range(top + 1, raw.nrows()):
                reduced.add_multiple_of_row(i, top, -reduced[i, j])
            top += 1
    return reduced.echelon_form(algorithm="classical")


class Matrix:
    r"""
    The Sage matrix ``raw`` over the ring of ``field``, as a matrix of complex numbers.

    EXAMPLES::

        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._numbers.reading import constant
        sage: M = Matrix.of([[constant(sqrt(2)), constant(pi)]])
        sage: M * M.transpose() == Matrix.of([[constant(2 + pi^2)]])
        True
    """

    __slots__ = ("field", "raw")
    __hash__ = None  # type: ignore[assignment]

    def __init__(self, field: Field, raw: SageMatrix) -> None:
        r"""
        Wrap the matrix.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._numbers.field import RATIONALS
            sage: Matrix(RATIONALS, matrix(QQ, [[1, 2]]))
            [[1, 2]]
        """
        self.field = field
        self.raw = raw

    def __repr__(self) -> str:
        r"""
        Return the list of rows.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: repr(Matrix.identity(2))
            '[[1, 0], [0, 1]]'
        """
        return repr(self.rows())

    @staticmethod
    def of(rows: Sequence[Sequence[Constant]]) -> Matrix:
        r"""
        Return the matrix with these rows, of which there is at least one.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._numbers.reading import constant
            sage: M = Matrix.of([[constant(sqrt(2)), constant(I)]]); M, M.field.base.degree()
            ([[~(1.41421+0i), ~(0+1i)]], 4)
        """
        field, values = unify(c for row in rows for c in row)
        return Matrix(field, matrix_space(field.ring, len(rows), len(rows[0]))(values))

    @staticmethod
    def identity(size: int) -> Matrix:
        r"""
        Return an identity matrix.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: Matrix.identity(2)
            [[1, 0], [0, 1]]
        """
        return Matrix(RATIONALS, matrix_space(QQ, size).one())

    @property
    def height(self) -> int:
        r"""
        The number of rows.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: Matrix.identity(3).part([0, 2]).height
            2
        """
        return int(self.raw.nrows())

    @property
    def width(self) -> int:
        r"""
        The number of columns.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: Matrix.identity(3).part([0, 2]).width
            3
        """
        return int(self.raw.ncols())

    def entries(self) -> list[Constant]:
        r"""
        Return the entries, row after row.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: Matrix.identity(3).part([2, 0]).entries()
            [0, 0, 1, 1, 0, 0]
        """
        return [Constant(self.field, x) for x in self.raw.list()]

    def rows(self) -> list[list[Constant]]:
        r"""
        Return the rows.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: Matrix.identity(3).part([2, 0]).rows()
            [[0, 0, 1], [1, 0, 0]]
        """
        entries, width = self.entries(), self.width
        return [entries[i * width : (i + 1) * width] for i in range(self.height)]

    def __getitem__(self, position: tuple[int, int]) -> Constant:
        r"""
        Return one entry.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._numbers.constant import I, ONE
            sage: Matrix.of([[ONE, I]])[0, 1]
            ~(0+1i)
        """
        return Constant(self.field, self.raw[position])

    def part(self, rows: Iterable[int] | None = None, columns: Iterable[int] | None = None) -> Matrix:
        r"""
        Return the submatrix of the given rows and columns, by default all.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: Matrix.identity(3).part([0, 1], [1, 2])
            [[0, 0], [1, 0]]
        """
        rows = range(self.height) if rows is None else rows
        columns = range(self.width) if columns is None else columns
        return Matrix(self.field, self.raw.matrix_from_rows_and_columns(list(rows), list(columns)))

    def into(self, field: Field) -> SageMatrix:
        r"""
        Return the Sage matrix over the ring of a field that contains this one's.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._numbers.field import quadratic
            sage: Matrix.identity(2).into(quadratic(2)).base_ring() is quadratic(2).ring
            True
        """
        if field is self.field:
            return self.raw
        move, zero = embedding(self.field, field), field.ring.zero()
        return matrix_space(field.ring, self.height, self.width)([move(x) if x else zero for x in self.raw.list()])

    def _beside(self, other: Matrix) -> tuple[Field, SageMatrix, SageMatrix]:
        r"""
        Return a common field and both Sage matrices over it.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._numbers.constant import I
            sage: field, x, y = Matrix.identity(1)._beside(Matrix.of([[I]]))
            sage: field is I.field, x, y
            (True, [1], [a])
        """
        field = compositum(self.field, other.field)
        return field, self.into(field), other.into(field)

    def __add__(self, other: Matrix) -> Matrix:
        r"""
        Return the sum.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._numbers.constant import I, ONE
            sage: Matrix.of([[ONE, I]]) + Matrix.of([[ONE, ONE]])
            [[2, ~(1+1i)]]
        """
        field, x, y = self._beside(other)
        return Matrix(field, x + y)

    def __sub__(self, other: Matrix) -> Matrix:
        r"""
        Return the difference.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._numbers.constant import I, ONE
            sage: Matrix.of([[ONE, I]]) - Matrix.of([[ONE, ONE]])
            [[0, ~(-1+1i)]]
        """
        field, x, y = self._beside(other)
        return Matrix(field, x - y)

    def __mul__(self, other: Matrix | Constant) -> Matrix:
        r"""
        Return the product with a matrix or a constant.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._numbers.constant import I, ONE
            sage: M = Matrix.of([[ONE, I]])
            sage: M * M.transpose(), M * I
            ([[0]], [[~(0+1i), -1]])
        """
        if isinstance(other, Matrix):
            field, x, y = self._beside(other)
            return Matrix(field, x * y)
        other = other.shrunk()
        field = compositum(self.field, other.field)
        return Matrix(field, self.into(field) * other.into(field))

    def __eq__(self, other: object) -> bool:
        r"""
        Compare exactly.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._numbers.constant import I, ONE
            sage: Matrix.identity(2) * I * I * -ONE == Matrix.identity(2), Matrix.identity(2) == Matrix.identity(3)
            (True, False)
        """
        if not isinstance(other, Matrix) or self.raw.dimensions() != other.raw.dimensions():
            return False
        plain = self.field is other.field and not self.field.is_opaque
        return bool(self.raw == other.raw) if plain else self.entries() == other.entries()

    def __bool__(self) -> bool:
        r"""
        Return whether some entry is not zero.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: M = Matrix.identity(2)
            sage: bool(M), bool(M - M)
            (True, False)
        """
        return any(self.entries()) if self.field.is_opaque else not self.raw.is_zero()

    def scaled(self, factors: Sequence[Constant]) -> Matrix:
        r"""
        Return the matrix with each column multiplied by its factor.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._numbers.constant import rational
            sage: Matrix.identity(2).scaled([rational(2), rational(3)])
            [[2, 0], [0, 3]]
        """
        own, values = unify(factors)
        field = compositum(self.field, own)
        weights = cycle([Constant(own, x).into(field) for x in values])
        entries = [x * c for x, c in zip(self.into(field).list(), weights)]
        return Matrix(field, matrix_space(field.ring, self.height, self.width)(entries))

    def transpose(self) -> Matrix:
        r"""
        Return the transpose.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._numbers.constant import ONE, ZERO
            sage: Matrix.of([[ONE, ZERO]]).transpose()
            [[1], [0]]
        """
        return Matrix(self.field, self.raw.transpose())

    def augment(self, other: Matrix) -> Matrix:
        r"""
        Return this matrix with the columns of another on its right.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._numbers.constant import I
            sage: Matrix.identity(1).augment(Matrix.of([[I]]))
            [[1, ~(0+1i)]]
        """
        field, x, y = self._beside(other)
        return Matrix(field, x.augment(y))

    def echelon(self) -> Matrix:
        r"""
        Return the nonzero rows of the reduced echelon form.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._numbers.constant import I, ONE
            sage: Matrix.of([[I, ONE], [-ONE, I]]).echelon()
            [[1, ~(0-1i)]]
        """
        reduced = echelon_form(self.raw)
        return Matrix(self.field, reduced.matrix_from_rows(range(len(reduced.pivots()))))

    def pivots(self) -> tuple[int, ...]:
        r"""
        Return the positions of the first columns that span the column space.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._numbers.constant import I, ONE
            sage: Matrix.of([[I, ONE, ONE], [-ONE, I, ONE]]).pivots()
            (0, 2)
        """
        return tuple(echelon_form(self.raw).pivots())

    def solve(self, right: Matrix) -> Matrix | None:
        r"""
        Return `X` with `MX` = ``right`` for this matrix `M` of independent columns, or ``None`` if there is none.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._numbers.constant import I, ONE
            sage: M = Matrix.of([[ONE], [I]])
            sage: M.solve(Matrix.of([[I], [-ONE]])), M.solve(Matrix.of([[I], [ONE]]))
            ([[~(0+1i)]], None)
        """
        field, x, y = self._beside(right)
        reduced = echelon_form(x.augment(y))
        if tuple(reduced.pivots()) != tuple(range(self.width)):
            return None
        return Matrix(field, reduced.submatrix(0, self.width, self.width))

    def inverse(self) -> Matrix:
        r"""
        Return the inverse.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._numbers.constant import I, ONE, ZERO
            sage: Matrix.of([[ONE, I], [ZERO, ONE * 2]]).inverse()
            [[1, ~(0-0.5i)], [0, 1/2]]
        """
        found = self.solve(Matrix.identity(self.height))
        if found is None:
            raise ZeroDivisionError("the matrix is singular")
        return found

    def kernel(self) -> Matrix:
        r"""
        Return a matrix whose columns are a basis of the right kernel.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._numbers.constant import I, ONE
            sage: Matrix.of([[I, ONE], [-ONE, I]]).kernel()
            [[~(0+1i)], [1]]
        """
        reduced = echelon_form(self.raw)
        pivots = list(reduced.pivots())
        free = [j for j in range(self.width) if j not in pivots]
        basis = matrix_space(self.field.ring, self.width, len(free))()
        for k, j in enumerate(free):
            basis[j, k] = 1
            for i, pivot in enumerate(pivots):
                basis[pivot, k] = -reduced[i, j]
        return Matrix(self.field, basis)

    def shrunk(self) -> Matrix:
        r"""
        Return the same matrix, over ``QQ`` or a number field if its entries allow.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._numbers.constant import I
            sage: (Matrix.of([[I]]) * I).shrunk().field.ring
            Rational Field
        """
        return self if self.field is RATIONALS or not self.height else Matrix.of(self.rows())

    def is_real(self) -> bool:
        r"""
        Return whether all entries are real.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._numbers.constant import I
            sage: Matrix.of([[I]]).is_real(), (Matrix.of([[I]]) * I).is_real()
            (False, True)
        """
        if not self.field.generators and self.field.has_real_numbers:
            return True
        entries = self.entries()
        symbolic = any(g.symbolic for g in self.field.generators)
        if not symbolic and not all(c.looks_real() for c in entries):
            return False
        return all(c.is_real() for c in entries)

    def conjugate(self) -> Matrix:
        r"""
        Return the matrix of complex conjugates.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._numbers.constant import I, ONE
            sage: Matrix.of([[ONE, I + 2]]).conjugate()
            [[1, ~(2-1i)]]
        """
        return Matrix.of([[c.conjugate() for c in row] for row in self.rows()]) if self.height else self

    def real_and_imaginary(self) -> Matrix:
        r"""
        Return the real part with the imaginary part on its right.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._numbers.constant import I, ONE
            sage: Matrix.of([[ONE, I * 3 + 2]]).real_and_imaginary()
            [[1, 2, 0, 3]]
        """
        mirrored = self.conjugate()
        return ((self + mirrored).augment((mirrored - self) * I) * Constant(RATIONALS, QQ((1, 2)))).shrunk()

    def balls(self, precision: int) -> SageMatrix:
        r"""
        Return a Sage matrix of balls around the entries.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._numbers.reading import constant
            sage: Matrix.of([[constant(pi)]]).balls(64)[0, 0].overlaps(CBF.pi())
            True
        """
        space = matrix_space(ComplexBallField(precision), self.height, self.width)
        return space([self.field.ball(x, precision) for x in self.raw.list()])
