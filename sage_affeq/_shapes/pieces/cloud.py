r"""
Candidates from finitely many points that every affine map must permute

Write the points as `v_i = (1, x_i)` in their hull, and put `C = \sum v_i v_i^T`. The *products* `v_i^T C^{-1} v_j` are
kept by every such map. They colour the points, and a frame of rare colours has few possible images. So the time is
linear in the number of points, times the number of maps.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Container, Hashable, Iterable, Iterator, Sequence
from functools import cache, cached_property, partial
from itertools import pairwise
from operator import mul
from typing import Any

from sage.all import GF, ComplexBallField, matrix

from ..._algebra.matrices import Matrix, matrix_space
from ..._geometry.hull import Hull
from ..._geometry.sheets import Goal
from ..._numbers.constant import Constant
from .rounding import address, rounded

Product = Callable[[int, int], int]
# A label that every map keeps, and the positions of some points that it takes along, in order or reversed.
Link = tuple[Hashable, Sequence[int]]


def modular_products(rows: Sequence[Sequence[Any]], prime: int) -> Product:
    r"""
    Return the products of rational points modulo a prime, or raise ``ZeroDivisionError`` if they are not defined.

    EXAMPLES::

        sage: from sage_affeq._shapes.pieces.cloud import modular_products
        sage: product = modular_products([(QQ(1), QQ(k)) for k in (0, 1, 2)], 101)
        sage: product(0, 0), product(1, 1), product(2, 2)
        (85, 34, 85)
    """
    vectors = [[int(x % prime) for x in row] for row in rows]
    columns = list(zip(*vectors))
    moments = matrix(GF(prime), [[sum(map(mul, x, y)) for x in columns] for y in columns])
    inverse = [[int(x) for x in row] for row in moments.inverse()]
    duals = [[sum(map(mul, row, v)) % prime for row in inverse] for v in vectors]
    return lambda i, j: sum(map(mul, vectors[i], duals[j])) % prime


def enclosed_products(rows: Sequence[Sequence[Constant]]) -> Callable[[int, int, int], Any]:
    r"""
    Return a function that gives a ball around the product of two points, from their positions and a precision.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._shapes.pieces.cloud import enclosed_products
        sage: PI = constant(pi)
        sage: enclosed_products([(ONE, PI*k) for k in (0, 1, 2)])(1, 1, 30).overlaps(CBF(1/3))
        True
    """

    @cache
    def tables(precision: int) -> tuple[Any, Any]:
        vectors = matrix(ComplexBallField(precision), [[x.ball(precision) for x in row] for row in rows])
        moments = vectors.transpose() * vectors
        # Elimination without pivoting suits a positive definite matrix, and gives wide balls where it fails.
        table = [list(row) for row in moments.augment(moments.parent().one())]
        for k in range(len(table)):
            unit = [x / table[k][k] for x in table[k]]
            table = [unit if i == k else [x - row[k] * y for x, y in zip(row, unit)] for i, row in enumerate(table)]
        duals = vectors * moments.parent()([row[len(table) :] for row in table])
        return [list(row) for row in vectors], [list(row) for row in duals]

    return lambda i, j, precision: sum(map(mul, tables(precision)[0][i], tables(precision)[1][j]))


def spread(rows: Sequence[Sequence[Constant]], hull: Hull, goal: Goal) -> tuple[int, ...]:
    r"""
    Return a few rounded numbers that the wanted affine maps keep, for some points that span a hull.

    EXAMPLES::

        sage: from sage_affeq._geometry.hull import Hull
        sage: from sage_affeq._geometry.sheets import Goal
        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._shapes.pieces.cloud import spread
        sage: PI = constant(pi)
        sage: line, goal = Hull.whole(2), Goal("similarity", True)
        sage: len({spread([(ONE, c*k) for k in (0, 1, 3)], line, goal) for c in (ONE, -PI)}) == 1
        True
    """
    product, size = enclosed_products(rows), len(rows)

    def moment(k: int, precision: int) -> Any:
        return sum((product(i, i, precision) * size) ** k for i in range(size))

    def inertia(precision: int) -> Any:
        points = matrix([[x.ball(precision) for x in row] for row in rows]) * hull.basis.balls(precision).transpose()
        centre = sum(points.rows()) / size
        squares = [(x - centre) * (x - centre) for x in points.rows()]
        first, second = (sum((x**k for x in squares), squares[0] * 0).log() for k in (1, 2))
        return second - first * 2 if goal.kind == "similarity" else second

    return size, rounded(partial(moment, 2)), rounded(partial(moment, 3)), rounded(inertia) if goal.metric else 0


def evident_frame(vectors: Iterable[Sequence[Constant]]) -> list[int] | None:
    r"""
    Return the positions of real vectors that balls show to be a basis, the earliest they can; or ``None``.

    That spares elimination in a field that holds them all.

    EXAMPLES::

        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._shapes.pieces.cloud import evident_frame
        sage: vectors = [[constant(x) for x in v] for v in [(1, pi), (pi, pi^2), (1, e)]]
        sage: evident_frame(vectors), evident_frame(vectors[:2])
        ([0, 2], None)
    """
    normals: dict[int, list[Any]] = {}
    for k, vector in enumerate(vectors):
        rest = [x.ball(128).real() for x in vector]
        for normal in normals.values():
            share = sum(map(mul, rest, normal)) / sum(map(mul, normal, normal))
            rest = [x - share * y for x, y in zip(rest, normal)]
        if sum(map(mul, rest, rest)) > 0:
            normals[k] = rest
            if len(normals) == len(rest):
                return list(normals)
    return None


class Cloud:
    r"""
    Distinct points that span a hull.

    INPUT:

    - ``size`` -- their number
    - ``point`` -- gives the homogeneous coordinates in the hull, the first of them 1, of the point at a position
    - ``links`` -- how arcs join them
    - ``product`` -- gives the residue or the rounding of the product of two points
    - ``costly`` -- the positions of the points that are not rational

    EXAMPLES::

        sage: from sage_affeq import PiecewiseCurve
        sage: square = PiecewiseCurve.polygon([(0, 0), (1, 0), (1, 1), (0, 1)])._normal().form
        sage: square.cloud(101).size
        4
    """

    def __init__(
        self,
        size: int,
        point: Callable[[int], Sequence[Constant]],
        links: Sequence[Link],
        product: Product,
        costly: Container[int] = (),
    ) -> None:
        r"""
        Record the data.

        TESTS::

            sage: from sage_affeq import PiecewiseCurve
            sage: square = PiecewiseCurve.polygon([(0, 0), (1, 0), (1, 1), (0, 1)])._normal().form
            sage: square.cloud(101).point(0)
            [1, 0, 0]
        """
        self.size, self.point, self.links, self.product, self.costly = size, point, links, product, costly

    @cached_property
    def colours(self) -> list[int]:
        r"""
        For each point, a hash of the products along the arcs at it.

        EXAMPLES::

            sage: from sage_affeq import PiecewiseCurve
            sage: square = PiecewiseCurve.polygon([(0, 0), (1, 0), (1, 1), (0, 1)])._normal().form
            sage: kite = PiecewiseCurve.polygon([(0, 0), (1, 1), (0, 3), (-1, 1)])._normal().form
            sage: len(set(square.cloud(101).colours)), len(set(kite.cloud(101).colours))
            (1, 3)
        """
        product = self.product
        own = [product(i, i) for i in range(self.size)]
        colours = own[:]
        for label, path in self.links:
            steps = [(own[i], product(i, j), own[j]) for i, j in pairwise(path)]
            colour = hash((label, *min(steps, [step[::-1] for step in reversed(steps)])))
            for k, i in enumerate(path):
                colours[i] += hash((colour, min(k, len(path) - 1 - k)))
        return colours

    def _frame(self) -> list[int]:
        r"""
        Return the positions of independent points, as many as there can be: rational if possible, and of rare colours.

        EXAMPLES::

            sage: from sage_affeq import PiecewiseCurve
            sage: kite = PiecewiseCurve.polygon([(0, 0), (1, 1), (0, 3), (-1, 1)])._normal().form
            sage: kite.cloud(101)._frame()
            [0, 2, 1]
        """
        counts = Counter(self.colours)
        order = sorted(range(self.size), key=lambda i: (i in self.costly, counts[self.colours[i]]))
        if self.costly and (found := evident_frame(map(self.point, order))):
            return [order[k] for k in found]
        rest = iter(order)
        frame = [next(rest)]
        while (equations := Matrix.of([self.point(i) for i in frame]).kernel()).width:
            frame.append(next(i for i in rest if Matrix.of([self.point(i)]) * equations))
        return frame

    def candidates(self, other: Cloud) -> Iterator[Matrix]:
        r"""
        Yield distinct hull maps, among which are all that take the points and links to those of another cloud.

        EXAMPLES::

            sage: from sage_affeq import PiecewiseCurve
            sage: square = PiecewiseCurve.polygon([(0, 0), (1, 0), (1, 1), (0, 1)])._normal().form
            sage: len(list(square.cloud(101).candidates(square.cloud(101))))
            8
        """
        if self.size != other.size or Counter(self.colours) != Counter(other.colours):
            return
        frame = self._frame()
        images: list[tuple[int, ...]] = [()]
        for k, i in enumerate(frame):
            alike = [j for j, colour in enumerate(other.colours) if colour == self.colours[i]]
            wanted = [self.product(i, earlier) for earlier in frame[:k]]
            images = [
                (*chosen, j)
                for chosen in images
                for j in alike
                if j not in chosen and all(other.product(j, earlier) == x for earlier, x in zip(chosen, wanted))
            ]
        for chosen in images:
            if (found := through([self.point(i) for i in frame], [other.point(j) for j in chosen])) is not None:
                yield found


def through(frame: Sequence[Sequence[Constant]], images: Sequence[Sequence[Constant]]) -> Matrix | None:
    r"""
    Return the affine hull map that takes some independent points to others, or ``None`` if those are dependent.

    Transcendentals such as `e^{i/1000}` occur to high powers. So no fraction in them is formed before the last step,
    where the division is often exact.

    EXAMPLES::

        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._shapes.pieces.cloud import through
        sage: PI = constant(pi)
        sage: through([[ONE, ZERO], [ONE, ONE/PI]], [[ONE, ONE], [ONE, ZERO]]) == Matrix.of([[ONE, ZERO], [ONE, -PI]])
        True
    """
    both, size = Matrix.of([*frame, *images]), len(frame)
    field = both.field
    if field.root or not field.transcendentals:
        source, target = (both.part(range(k, k + size)) for k in (0, size))
        found = source.solve(target) if len(target.pivots()) == size else None
        return found and found.transpose().shrunk()
    ring, rows = field.ring.ring(), []
    for u, v in zip(both.raw.rows(), both.raw.rows()[size:]):
        row = [*u, *v]
        while (below := max((x.denominator() for x in row), key=lambda f: (f.number_of_terms() > 1, f.degree()))) != 1:
            row = [x * below for x in row]
        rows.append([x.numerator() for x in row])
    source, target = (matrix(ring, [row[k : k + size] for row in rows]) for k in (0, size))
    if not target.charpoly(algorithm="df")[0]:
        return None
    # By Cayley and Hamilton, this is the adjugate up to its sign.
    entries = (source.charpoly(algorithm="df").shift(-1)(source) * target).transpose().list()
    unit = ring.monomial(*map(min, zip(*entries[0].exponents())))
    divisions = ((x, *x.quo_rem(entries[0] // unit)) for x in entries)
    quotients = [field.ring(x) / entries[0] if rest else field.ring(y) / unit for x, y, rest in divisions]
    return Matrix(field, matrix_space(field.ring, size)(quotients)).shrunk()


def finite_coset(candidates: Iterable[Matrix], judge: Callable[[Matrix], bool]) -> list[Matrix]:
    r"""
    Return the real affine candidates that pass a test, given that all maps that do are a coset of a finite group.

    With `f`, `g` and `h` it holds `f g^{-1} h`, so only a few are put to the test.

    EXAMPLES::

        sage: from sage_affeq import PiecewiseCurve
        sage: from sage_affeq._shapes.pieces.cloud import finite_coset
        sage: square = PiecewiseCurve.polygon([(0, 0), (1, 0), (1, 1), (0, 1)])._normal().form
        sage: cloud, judged = square.cloud(101), []
        sage: len(finite_coset(cloud.candidates(cloud), lambda y: judged.append(y) is None)), len(judged) < 5
        (8, True)
    """
    found: list[Matrix] = []
    generators: list[Matrix] = []
    filed: dict[Hashable, list[Matrix]] = {}

    def shelf(x: Matrix) -> list[Matrix]:
        return filed.setdefault(address(x.entries()), [])

    for candidate in candidates:
        if candidate in shelf(candidate) or not judge(candidate):
            continue
        generators += [candidate * x.inverse() for x in found[:1]]
        found.append(candidate)
        shelf(candidate).append(candidate)
        for x in found:
            for product in ((g * x).shrunk() for g in generators):
                if product not in (near := shelf(product)):
                    near.append(product)
                    found.append(product)
    return found


def hull_map_of(source: Hull, target: Hull, whole: Matrix) -> Matrix | None:
    r"""
    Return the hull map of a homogeneous matrix, or ``None`` if that does not take one hull to the other.

    EXAMPLES::

        sage: from sage_affeq import PiecewiseCurve
        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._shapes.pieces.cloud import hull_map_of
        sage: square = PiecewiseCurve.polygon([(0, 0), (1, 0), (1, 1), (0, 1)])._normal().form
        sage: hull_map_of(square.hull, square.hull, Matrix.identity(3))
        [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
    """
    image = whole * source.basis
    found = image.part(target.pivots)
    return found.shrunk() if target.basis * found == image else None
