r"""
Linear spaces of real square matrices

That a hull map takes a point to a point, a line to a line, or a curve to a curve in a given way is a linear condition
on its homogeneous matrix. So is that a vector field keeps them.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from sage.all import PolynomialRing, matrix

from ..._algebra.matrices import Matrix, matrix_space
from ..._numbers.extensions import compositum


def tensor(first: Matrix, second: Matrix) -> Matrix:
    r"""
    Return the matrix that takes the entries of `H`, in a row, to those of ``first`` `{}^T H` ``second``.

    EXAMPLES::

        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: from sage_affeq._shapes.pieces.spaces import tensor
        sage: tensor(Matrix.of([[ONE], [ZERO]]), Matrix.identity(2))
        [[1, 0], [0, 1], [0, 0], [0, 0]]
    """
    field = compositum(first.field, second.field)
    ours, theirs = first.into(field).rows(), second.into(field).rows()
    entries = [x * y for a in ours for b in theirs for x in a for y in b]
    return Matrix(field, matrix_space(field.ring, len(ours) * len(theirs), first.width * second.width)(entries))


def flattened(matrices: Sequence[Matrix]) -> Matrix:
    r"""
    Return the matrix that has the entries of each of some matrices in a row.

    EXAMPLES::

        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._shapes.pieces.spaces import flattened
        sage: flattened([Matrix.identity(2)])
        [[1, 0, 0, 1]]
    """
    return Matrix.of([x.entries() for x in matrices])


def annihilator(vectors: Matrix) -> Matrix:
    r"""
    Return a basis, in columns, of the linear forms that vanish on some columns.

    EXAMPLES::

        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.pieces.spaces import annihilator
        sage: annihilator(Matrix.of([[ONE], [ONE]]))
        [[-1], [1]]
    """
    return vectors.transpose().kernel() if vectors.width else Matrix.identity(vectors.height)


class Space:
    r"""
    The span of some independent real matrices of one ``size``, whose entries are the rows of ``basis``.

    EXAMPLES::

        sage: from sage_affeq._shapes.pieces.spaces import Space
        sage: Space.whole(3, True).dimension, Space.whole(3, False).dimension
        (9, 7)
    """

    def __init__(self, size: int, basis: Matrix) -> None:
        r"""
        Record the data.

        TESTS::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._shapes.pieces.spaces import Space
            sage: Space(1, Matrix.identity(1)).dimension
            1
        """
        self.size, self.basis, self.dimension = size, basis, basis.height

    @staticmethod
    def whole(size: int, projective: bool) -> Space:
        r"""
        Return all matrices, or those that keep the hyperplane at infinity.

        EXAMPLES::

            sage: from sage_affeq._shapes.pieces.spaces import Space
            sage: Space.whole(2, False).members
            [[[1, 0], [0, 0]], [[0, 0], [1, 0]], [[0, 0], [0, 1]]]
        """
        kept = [k for k in range(size * size) if projective or not 0 < k < size]
        return Space(size, Matrix.identity(size * size).part(kept))

    @cached_property
    def members(self) -> list[Matrix]:
        r"""
        The basis as square matrices.

        EXAMPLES::

            sage: from sage_affeq._shapes.pieces.spaces import Space
            sage: len(Space.whole(2, True).members)
            4
        """
        square = matrix_space(self.basis.field.ring, self.size)
        return [Matrix(self.basis.field, square(row.list())) for row in self.basis.raw.rows()]

    def satisfying(self, equations: Matrix) -> Space:
        r"""
        Return the matrices whose entries are annihilated by the columns of a matrix, which may be complex.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._numbers.constant import I as J, ONE, ZERO
            sage: from sage_affeq._shapes.pieces.spaces import Space
            sage: Space.whole(2, True).satisfying(Matrix.of([[ONE], [J], [ZERO], [ZERO]])).dimension
            2
        """
        if not self.dimension or not equations.width or not (values := self.basis * equations):
            return self
        values = values.shrunk()
        weights = annihilator(values if values.is_real() else values.real_and_imaginary()).transpose()
        return Space(self.size, (weights * self.basis).echelon().shrunk() if weights.height else self.basis.part([]))

    def taking(self, source: Matrix, target: Matrix) -> Space:
        r"""
        Return the matrices that take some columns into the span of others.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._numbers.constant import ONE, ZERO
            sage: from sage_affeq._shapes.pieces.spaces import Space
            sage: Space.whole(2, True).taking(Matrix.of([[ONE], [ZERO]]), Matrix.of([[ONE], [ONE]])).members
            [[[1, 0], [1, 0]], [[0, 1], [0, 0]], [[0, 0], [0, 1]]]
        """
        return self.satisfying(tensor(annihilator(target), source))

    def flagged(self, source: Matrix, target: Matrix) -> Space:
        r"""
        Return the matrices that take each of some columns into the span of the others up to the same position.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._shapes.pieces.spaces import Space
            sage: Space.whole(3, True).flagged(Matrix.identity(3), Matrix.identity(3)).dimension
            6
        """
        found = self
        for k in range(min(source.width, self.size - 1)):
            found = found.taking(source.part(columns=[k]), target.part(columns=range(k + 1)))
        return found

    def acting(self, source: Matrix, targets: Sequence[Matrix]) -> Space:
        r"""
        Return the matrices whose product with one matrix is a combination of some others.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._shapes.pieces.spaces import Space
            sage: Space.whole(2, True).acting(Matrix.identity(2), [Matrix.identity(2)]).members
            [[[1, 0], [0, 1]]]
        """
        products = tensor(Matrix.identity(self.size), source)
        return self.satisfying(products * flattened(targets).kernel() if targets else products)

    def images(self, source: Matrix) -> Matrix:
        r"""
        Return a basis, in columns of their entries, of the products of the matrices with another.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._numbers.constant import ONE, ZERO
            sage: from sage_affeq._shapes.pieces.spaces import Space
            sage: Space.whole(2, False).images(Matrix.of([[ZERO], [ONE]]))
            [[0], [1]]
        """
        return (self.basis * tensor(Matrix.identity(self.size), source)).echelon().transpose()

    def is_degenerate(self) -> bool:
        r"""
        Return whether the matrices all kill one vector, or all map into one hyperplane.

        EXAMPLES::

            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._numbers.constant import ONE
            sage: from sage_affeq._shapes.pieces.spaces import Space
            sage: space = Space.whole(2, True)
            sage: space.is_degenerate(), space.acting(Matrix.of([[ONE], [ONE]]), []).is_degenerate()
            (False, True)
        """
        sides = (self.members, [x.transpose() for x in self.members])
        stacks = (Matrix.of([row for x in side for row in x.rows()]) for side in sides)
        return not self.dimension or any(len(stack.pivots()) < self.size for stack in stacks)

    def is_singular(self) -> bool:
        r"""
        Return whether no matrix is invertible.

        EXAMPLES::

            sage: from sage_affeq._shapes.pieces.spaces import Space
            sage: Space.whole(2, False).is_singular()
            False
        """
        ring = PolynomialRing(self.basis.field.ring, self.dimension, "x")
        entries = [sum(x * c for x, c in zip(ring.gens(), column)) for column in self.basis.raw.columns()]
        return not matrix(ring, self.size, entries).charpoly(algorithm="df")[0]
