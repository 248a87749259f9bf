r"""
Extending a similarity from a subspace to the whole space

The directions normal to a subspace `V` are `N \oplus R`, where the metric is nondegenerate
on `N`, and `R` is the part inside `V`. A similarity takes `N` to `N` by a multiple of an orthogonal matrix.
For a real subspace that is all, since `R` is zero. Otherwise it may add anything in `R`, and the images
of some *partners*, the directions dual to `R`, are fixed up to a skew matrix.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from typing import Any

from sage.all import QQ

from .._algebra.lattices import combination
from .._algebra.matrices import Matrix
from .._algebra.parameters import Domain, Parameter
from .._numbers.constant import ZERO, Constant, rational
from .._numbers.roots import principal_root
from .hull import Hull
from .lift import gram
from .scalars import Exact
from .sheets import Goal


def _orthogonalized(left: list[list[Constant]]) -> list[list[Constant]]:
    r"""
    Return as many orthogonal vectors of nonzero length as the span of some vectors holds.

    EXAMPLES::

        sage: from sage_affeq._geometry.normals import _orthogonalized
        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: from sage_affeq._numbers.reading import constant
        sage: _orthogonalized([[ONE, ONE], [ONE, ZERO]])
        [[1, 1], [1/2, -1/2]]
        sage: _orthogonalized([[ONE, constant(I)]])
        []
    """
    found: list[list[Constant]] = []
    while True:
        sums = ((i, [x + y for x, y in zip(left[i], left[j])]) for i, j in combinations(range(len(left)), 2))
        position, vector = next(
            (x for part in (enumerate(left), sums) for x in part if combination(x[1], x[1])), (0, [])
        )
        if not vector:
            return found
        del left[position]
        shares = [combination(other, vector) / combination(vector, vector) for other in left]
        left = [[x - share * y for x, y in zip(other, vector)] for other, share in zip(left, shares)]
        found.append(vector)


class NormalFrame:
    r"""
    A homogeneous ``frame`` of the whole space: the basis of a subspace, orthogonal ``normals``, and ``partners``.

    The columns of ``isotropic`` are the basis of `R` to which the partners are dual; ``weights`` gives
    them in terms of the subspace's basis.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._geometry.normals import NormalFrame
        sage: frame = NormalFrame(normal_form([x, 2*x], x).form.hull)
        sage: frame.normals, frame.lengths
        ([[0], [-2], [1]], [5])
    """

    def __init__(self, span: Hull) -> None:
        r"""
        Complete the basis of a subspace.

        TESTS::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: from sage_affeq._geometry.normals import NormalFrame
            sage: frame = NormalFrame(normal_form([x, I*x], x).form.hull)
            sage: frame.lengths, frame.isotropic.transpose() * frame.partners
            ([], [[1]])
        """
        whole, width = Matrix.identity(span.basis.height), span.basis.width
        across = whole.part(columns=[0]).augment(span.basis.part(columns=range(1, width)))
        vectors = _orthogonalized(across.transpose().kernel().transpose().rows())
        self.lengths = [combination(vector, vector) for vector in vectors]
        self.normals = Matrix.of(vectors).transpose() if vectors else whole.part(columns=[])
        self.weights = Matrix.identity(width).part(columns=range(1, width)) * gram(span.basis).kernel()
        self.isotropic = span.basis * self.weights
        self.partners = self.isotropic
        if self.isotropic.width:
            conditions = self.isotropic.augment(self.normals).transpose()
            chosen = conditions.pivots()
            duals = whole.part(columns=chosen) * conditions.part(columns=chosen).inverse()
            self.partners = duals.part(columns=range(self.isotropic.width))
        self.frame = span.basis.augment(self.normals).augment(self.partners)


class NormalMaps:
    r"""
    The ways to extend a similarity between two subspaces that are not the whole space.

    The ``parameters`` are angles in `N`; then the ratio, if the subspaces leave it open; then what is added from `R`.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._geometry.normals import NormalMaps
        sage: from sage_affeq._geometry.sheets import Goal
        sage: line = normal_form([x, 0*x, 0*x, 0*x], x).form.hull
        sage: maps = NormalMaps(line, line, Goal("congruence", True))
        sage: maps.dimension, maps.signs
        (3, (1, -1))
    """

    def __init__(self, source: Hull, target: Hull, goal: Goal) -> None:
        r"""
        Choose the frames and the parameters.

        TESTS::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: from sage_affeq._geometry.normals import NormalMaps
            sage: from sage_affeq._geometry.sheets import Goal
            sage: line = normal_form([x, I*x], x).form.hull
            sage: [a.name for a in NormalMaps(line, line, Goal("similarity", False)).parameters]
            ['ratio']
        """
        self.source, self.target, self.real = NormalFrame(source), NormalFrame(target), goal.real
        k, r = len(self.source.lengths), self.source.isotropic.width
        # Rotations in these planes (j, j + 1) multiply to all rotations. Over the complex numbers
        # one round of them misses a closed subset, and two rounds miss nothing.
        self.planes = [j for top in range(1, k) for j in reversed(range(top))] * (1 if goal.real or k < 3 else 2)
        self.free_ratio = goal.kind == "similarity" and r == source.dimension
        others = [Parameter("ratio", Domain.NONZERO_COMPLEXES, 1)] * self.free_ratio
        others += [Parameter("c", Domain.COMPLEXES)] * (r * k + r * (r - 1) // 2)
        self.parameters = [Parameter("psi", Domain.continuum(goal.real), angle=True)] * len(self.planes) + others
        self.dimension = k * (k - 1) // 2 + len(others)
        self.signs = (1, -1) if k else (1,)

    def _turned(self, scalars: Exact, angles: Sequence[Any], sign: int, square: Constant) -> Any:
        r"""
        Return the images in `N` of the normals, under a map that multiplies squared lengths by ``square``.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: from sage_affeq._geometry.scalars import Symbolic
            sage: from sage_affeq._numbers.constant import ONE
            sage: maps = symmetries([x, 0, 0])._ordered[0].ambient.normals
            sage: maps._turned(Symbolic(), [var("psi")], 1, ONE * 4)
            [          0           0]
            [          0           0]
            [ 2*cos(psi) -2*sin(psi)]
            [ 2*sin(psi)  2*cos(psi)]
        """
        before, after = self.source.lengths, self.target.lengths
        k = len(before)
        diagonal = [rational(sign if i == k - 1 else 1) for i in range(k)]
        rows = [[scalars.number(x if i == j else ZERO) for j in range(k)] for i, x in enumerate(diagonal)]
        turned = {(i, i) for i in range(k)}
        for i, angle in zip(self.planes, angles):
            if not isinstance(angle, Constant) or angle:
                c, s = scalars.circle(angle)
                pairs = list(zip(rows[i], rows[i + 1]))
                rows[i : i + 2] = [c * x - s * y for x, y in pairs], [s * x + c * y for x, y in pairs]
                turned |= {(other, j) for row, j in turned if row in (i, i + 1) for other in (i, i + 1)}

        def length(i: int, j: int) -> Constant:
            return principal_root((square * before[j] / after[i]).shrunk(), 2)

        for i, j in sorted(turned):
            # Roots of positive numbers agree in sign; others are tied to the first row and column.
            rows[i][j] *= scalars.number(length(i, j) if self.real else length(i, 0) * length(0, j) / length(0, 0))
        return scalars.constant(self.target.normals) * scalars.matrix(rows)

    def images(
        self, scalars: Exact, known: Any, values: Sequence[Any], sign: int, square: Constant, growth: Any
    ) -> Any:
        r"""
        Return the image of the first frame.

        INPUT:

        - ``known`` -- the image of the subspace's basis, which multiplies squared lengths by ``square * growth^2``
        - ``values`` -- those of the parameters
        - ``sign`` -- the determinant of the orthogonal matrix

        EXAMPLES:

        Doubling on the `x`-axis extends to `(2x, -2y)`::

            sage: from sage_affeq import similarities
            sage: from sage_affeq._algebra.matrices import Matrix
            sage: from sage_affeq._geometry.scalars import Exact
            sage: from sage_affeq._numbers.constant import ONE
            sage: from sage_affeq._numbers.field import RATIONALS
            sage: maps = similarities([x, 0], [x, 0])._ordered[0].ambient.normals
            sage: maps.images(Exact(), Matrix(RATIONALS, matrix(QQ, [[1, 0], [0, 2], [0, 0]])), [], -1, ONE * 4, ONE)
            [[1, 0, 0], [0, 2, 0], [0, 0, -2]]
        """
        rest = iter(values[len(self.planes) :])
        growth = next(rest) if self.free_ratio else growth
        k, r = len(self.source.lengths), self.source.isotropic.width
        isotropic = known * scalars.constant(self.source.weights) if r else None
        if k:
            normals = self._turned(scalars, values, sign, square) * growth
            if r:
                normals += isotropic * scalars.matrix([[next(rest) for _ in range(k)] for _ in range(r)])
            known = known.augment(normals)
        if not r:
            return known
        skew = [[scalars.number(ZERO)] * r for _ in range(r)]
        for i, j in combinations(range(r), 2):
            skew[i][j] = next(rest)
            skew[j][i] = -skew[i][j]
        partners = self._partners(scalars, known, isotropic, scalars.number(square) * growth**2)
        return known.augment(partners + isotropic * scalars.matrix(skew))

    def _partners(self, scalars: Exact, known: Any, isotropic: Any, square: Any) -> Any:
        r"""
        Return images of the partners that have the right products with the ``known`` images and with each other.

        EXAMPLES:

        An isometry that doubles `(1, i)` takes its partner `(1, 0)` to `(5/4, 3i/4)`::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: from sage_affeq._geometry.normals import NormalMaps
            sage: from sage_affeq._geometry.scalars import Exact
            sage: from sage_affeq._numbers.constant import ONE
            sage: from sage_affeq._geometry.sheets import Goal
            sage: line = normal_form([x, I*x], x).form.hull
            sage: maps, known = NormalMaps(line, line, Goal("congruence", False)), line.basis.scaled([ONE, ONE * 2])
            sage: maps._partners(Exact(), known, known * maps.source.weights, ONE)
            [[0], [5/4], [~(0+0.75i)]]
        """
        partners, whole = self.source.partners, Matrix.identity(self.source.frame.height)
        count = whole.height - partners.width
        # The point gives way to the unit vector whose product with every direction is zero.
        directions = whole.part(columns=range(1, count)) * whole.part(range(1, count), range(count))
        fixed = whole.part(columns=[0]) * whole.part([0], range(count))
        system = known * scalars.constant(directions.part(range(count))) + scalars.constant(fixed)
        system = system.augment(scalars.constant(self.target.partners)).transpose()
        products = directions * (self.source.frame.part(columns=range(count)).transpose() * partners)
        found = scalars.inverse(system) * scalars.constant(products)
        excess = scalars.constant(partners.transpose() * partners) - found.transpose() * found * square
        return found * square + isotropic * excess * scalars.number(rational(QQ((1, 2))))
