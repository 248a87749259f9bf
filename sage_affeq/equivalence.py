r"""
One map from a curve onto another
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from sage.all import ZZ, AffineGroup, SageObject

from ._algebra.matrices import Matrix
from ._display import words
from ._geometry import motions
from ._geometry.ambient import MapFamily
from ._geometry.conversion import from_user, point_image, to_store, to_user
from ._geometry.lift import is_affine, normalized
from ._geometry.order import order
from ._numbers.algebraic import as_algebraic
from ._numbers.balls import narrow
from ._numbers.constant import Constant
from ._numbers.reading import constant
from ._numbers.showing import number
from ._numbers.symbols import assuming, inequalities, with_own_assumptions
from ._pair import Pair, is_shape

if TYPE_CHECKING:
    from ._shape import Shape


class Equivalence(SageObject):
    r"""
    An affine or projective map that takes one curve onto another.

    Maps usually come from :func:`affine_equivalences` and its kin. Two are equal if they move every point alike.

    INPUT:

    - ``source``, ``target`` -- each a :class:`ParametricCurve` or another of the shapes
    - ``matrix`` -- a pair `(A, b)`, or a homogeneous matrix with the extra coordinate last; it is verified
    - ``projective`` -- whether to show the map in homogeneous coordinates even if it is affine
    - ``positive`` -- expressions in symbolic constants that count as positive; by default, what Sage assumes

    EXAMPLES::

        sage: from sage_affeq import Equivalence, ParametricCurve
        sage: p, q = ParametricCurve([x, x^2]), ParametricCurve([x, 3*x^2 + 1])
        sage: f = Equivalence(p, q, ([[1, 0], [0, 3]], [0, 1])); f
        (x, y) |--> (x, 3*y + 1)
        sage: Equivalence(p, q, ([[1, 0], [0, 2]], [0, 1]))
        Traceback (most recent call last):
        ...
        ValueError: the matrix does not take the first curve onto the second

    TESTS::

        sage: TestSuite(f).run()
    """

    # The change of parameter between the normal forms, if the search had it at hand.
    _phi: Matrix | None = None

    def __init__(
        self,
        source: Shape,
        target: Shape,
        matrix: Any,
        projective: bool = False,
        positive: Sequence[Any] | None = None,
    ) -> None:
        r"""
        Read and verify the map.

        TESTS::

            sage: from sage_affeq import Equivalence, ParametricCurve
            sage: p = ParametricCurve([x, 1/x])
            sage: Equivalence(p, ParametricCurve([x, x^2]), matrix([[0, 0, 1], [1, 0, 0], [0, 1, 0]]))
            (x : y : z) |--> (z : x : y)
        """
        self._pair = Pair.of(source, target, inequalities() if positive is None else positive)
        found = assuming(self._pair.positive, from_user, matrix, source.ambient_dimension(), self._pair.reader())
        alike = source.ambient_dimension() == target.ambient_dimension()
        if found is None or not alike or not assuming(self._pair.positive, self._pair.holds, found):
            raise ValueError("the matrix does not take the first curve onto the second")
        self._build, self._projective = lambda: found, projective or not is_affine(found)

    @cached_property
    @with_own_assumptions
    def _matrix(self) -> Matrix:
        r"""
        The normalized homogeneous matrix, with the extra coordinate first.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([x, x^2])[1]._matrix
            [[1, 0, 0], [0, -1, 0], [0, 0, 1]]
        """
        return self._build()

    @cached_property
    @with_own_assumptions
    def _shown(self) -> Any:
        r"""
        What :meth:`matrix` returns.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([x, x^2])[1]._shown.diagonal()
            [-1, 1, 1]
        """
        return to_user(self._matrix)

    @with_own_assumptions
    def __reduce__(self) -> Any:
        r"""
        Pickle the curves and the matrix.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: f = symmetries([cos(x)*cos(3*x), sin(x)*cos(3*x)])[2]
            sage: loads(dumps(f)) == f
            True
        """
        pair = self._pair
        return Equivalence, (pair.source, pair.target, to_store(self._matrix), self._projective, pair.positive)

    @with_own_assumptions
    def _repr_(self) -> str:
        r"""
        Return the map's formula, with radicals where they are short.

        EXAMPLES::

            sage: from sage_affeq import affine_equivalences
            sage: affine_equivalences([x^2, x^3 - x], [x^2, x^3 - 2*x])[0]
            (x, y) |--> (2*x, 2*sqrt(2)*y)
        """
        return words.formula(to_user(self._matrix, True), self._projective)

    @with_own_assumptions
    def _latex_(self) -> str:
        r"""
        Return the map in matrix form.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: latex(symmetries([x, x^2])[1])
            \mathbf{x} \mapsto \left(\begin{array}{rr}
            -1 & 0 \\
            0 & 1
            \end{array}\right) \mathbf{x}
        """
        return words.typeset(to_user(self._matrix, True), self._projective)

    def __eq__(self, other: object) -> bool:
        r"""
        Return whether two maps move every point alike.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: f, g = symmetries([x, x^2])
            sage: f == g, f == g*g, f != g
            (False, True, True)
        """
        return isinstance(other, Equivalence) and self._matrix == other._matrix

    def __hash__(self) -> int:
        r"""
        Return a hash of the algebraic entries.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: E = symmetries([cos(x)^3, sin(x)^3])
            sage: len({f*g for f in E for g in E})
            8
        """
        entries = map(as_algebraic, self._matrix.entries())
        centres = (0j if x is None else complex(narrow(x.ball, 128).mid()) for x in entries)
        return hash(tuple((round(z.real + 0.1234567891, 6), round(z.imag + 0.1234567891, 6)) for z in centres))

    def matrix(self) -> Any:
        r"""
        Return the homogeneous matrix, with the extra coordinate last.

        Its ring is the smallest of ``QQ``, ``AA``, ``QQbar`` and ``SR`` that holds the entries.

        EXAMPLES::

            sage: from sage_affeq import congruences
            sage: congruences([x, x^2], [x + 3, x^2])[0].matrix()
            [1 0 3]
            [0 1 0]
            [0 0 1]
        """
        return self._shown

    def _affine(self) -> Any:
        r"""
        Return :meth:`matrix`, or refuse a map that is not affine.

        EXAMPLES::

            sage: from sage_affeq import projective_equivalences
            sage: projective_equivalences([x, 1/x], [x, x^2]).an_element()._affine()
            Traceback (most recent call last):
            ...
            ValueError: this projective map is not affine; use matrix()
        """
        if self._projective and not is_affine(self._matrix):
            raise ValueError("this projective map is not affine; use matrix()")
        return self._shown

    def A(self) -> Any:
        r"""
        Return the linear part.

        EXAMPLES::

            sage: from sage_affeq import affine_equivalences
            sage: A = affine_equivalences([x^2, x^3 - x], [x^2, x^3 - 2*x])[0].A(); A
            [                 2                  0]
            [                 0 2.828427124746190?]
            sage: A.base_ring()
            Algebraic Real Field
        """
        n = self._matrix.height - 1
        return self._affine().submatrix(0, 0, n, n)

    def b(self) -> Any:
        r"""
        Return the translation.

        EXAMPLES::

            sage: from sage_affeq import congruences
            sage: congruences([x, x^2], [x + pi, x^2])[0].b()
            (pi, 0)
        """
        return self._affine().column(-1)[:-1]

    def as_affine_group_element(self) -> Any:
        r"""
        Return the map as an element of Sage's ``AffineGroup``.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([x, x^2])[1].as_affine_group_element()
                  [-1  0]     [0]
            x |-> [ 0  1] x + [0]
        """
        group = AffineGroup(self._matrix.height - 1, self._shown.base_ring())
        return group.element_class(group, self.A(), self.b(), convert=False, check=False)

    @with_own_assumptions
    def __call__(self, x: Any, *more: Any) -> Any:
        r"""
        Return the image of a point or of a shape.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve, symmetries
            sage: f = symmetries([x, x^2])[1]
            sage: f((2, 5))
            (-2, 5)
            sage: f((pi, sqrt(2))), f((0.25, 1.4142))
            ((-pi, sqrt(2)), (-0.250000000000000, 1.41420000000000))
            sage: f(ParametricCurve([cos(x), x]))
            Parametric curve x |--> (-cos(x), x)

        TESTS::

            sage: f(1, 2)
            Traceback (most recent call last):
            ...
            TypeError: a map takes a point, as in f((1, 2)), or a ParametricCurve or other shape
        """
        n, curve = self._matrix.height - 1, is_shape(x)
        if more or (not curve and (isinstance(x, str) or not hasattr(x, "__len__"))):
            raise TypeError("a map takes a point, as in f((1, 2)), or a ParametricCurve or other shape")
        size = x.ambient_dimension() if curve else len(x)
        if size != n:
            raise ValueError(f"this is a map in dimension {n}, and its argument has dimension {size}")
        return Pair.image(x, self._matrix) if curve else point_image(self._matrix, list(x))

    @with_own_assumptions
    def __mul__(self, other: Any) -> Equivalence:
        r"""
        Return this map after another.

        EXAMPLES::

            sage: from sage_affeq import congruences, symmetries
            sage: f, g = congruences([x, x^2], [x + 1, x^2])[0], symmetries([x, x^2])[1]
            sage: f*g, (f*g).verify()
            ((x, y) |--> (-x + 1, y), True)
            sage: g*f, (g*f).verify()
            ((x, y) |--> (-x - 1, y), True)
        """
        if not isinstance(other, Equivalence):
            return NotImplemented
        if self._matrix.height != other._matrix.height:
            raise ValueError("maps in different dimensions cannot be composed")
        matrix, projective = normalized(self._matrix * other._matrix).shrunk(), self._projective or other._projective
        product = known_map(self._pair._replace(source=other._pair.source), lambda: matrix, projective)
        if other._pair.target != self._pair.source and not product.verify():
            product._pair = product._pair._replace(target=Pair.image(other._pair.source, matrix))
        return product

    def __invert__(self) -> Equivalence:
        r"""
        Return the inverse, from the second curve onto the first.

        EXAMPLES::

            sage: from sage_affeq import similarities
            sage: ~similarities([x, x^2], [x + 1, 3*x^2])[0]
            (x, y) |--> (3*x - 3, 3*y)
        """
        inverse, pair = normalized(self._matrix.inverse()), self._pair
        return known_map(Pair(pair.target, pair.source, pair.positive), lambda: inverse, self._projective)

    def __pow__(self, exponent: Any) -> Equivalence:
        r"""
        Return an integer power.

        EXAMPLES::

            sage: from sage_affeq import similarities
            sage: f = similarities([x, x^2], [x, 3*x^2])[0]
            sage: f^-2, f^0
            ((x, y) |--> (9*x, 9*y), (x, y) |--> (x, y))
        """
        if exponent not in ZZ:
            raise TypeError(f"a map has integer powers only, and {exponent!r} is no integer")
        k = int(ZZ(exponent))
        if k < 0:
            return (~self) ** -k
        if k < 2:
            return self if k else ~self * self
        half = self ** (k // 2)
        return self * (half * half) if k % 2 else half * half

    def order(self) -> Any:
        r"""
        Return the least number of repetitions that give the identity, or ``+Infinity``.

        EXAMPLES::

            sage: from sage_affeq import congruences, symmetries
            sage: sorted(f.order() for f in symmetries([cos(x)^3, sin(x)^3]))
            [1, 2, 2, 2, 2, 2, 4, 4]
            sage: congruences([x, x^2], [x + 1, x^2])[0].order()
            +Infinity
        """
        return order(self._matrix)

    def is_similarity(self) -> bool:
        r"""
        Return whether the map is affine with `A^T A = cI`.

        EXAMPLES::

            sage: from sage_affeq import affine_equivalences
            sage: [affine_equivalences([x^2, x^3 - x], [2*x^2, k*(x^3 - x)])[0].is_similarity() for k in (2, 1)]
            [True, False]
        """
        return is_affine(self._matrix) and motions.squared_ratio(self._matrix) is not None

    def is_isometry(self) -> bool:
        r"""
        Return whether the map is affine with `A^T A = I`.

        EXAMPLES::

            sage: from sage_affeq import similarities
            sage: [similarities([x, x^2], [x, k*x^2])[0].is_isometry() for k in (-1, 2)]
            [True, False]
        """
        return is_affine(self._matrix) and motions.squared_ratio(self._matrix) == 1

    @with_own_assumptions
    def ratio(self) -> Any:
        r"""
        Return the factor by which a similarity scales lengths: the principal square root of `c` in `A^T A = cI`.

        EXAMPLES::

            sage: from sage_affeq import similarities
            sage: similarities([x, x^2], [x, 3*x^2])[0].ratio()
            1/3
        """
        square = motions.squared_ratio(self._matrix) if is_affine(self._matrix) else None
        if square is None:
            raise ValueError("this map is not a similarity, so it has no ratio")
        return number(motions.ratio_of(square))

    @with_own_assumptions
    def describe(self) -> str:
        r"""
        Return the map in words.

        An angle is counterclockwise; in space, as seen from the tip of the axis.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: for f in symmetries([2*cos(x) + cos(2*x), 2*sin(x) - sin(2*x)]): print(f.describe())
            identity
            reflection in the line y = 0
            reflection in the line y = sqrt(3)*x
            rotation by -2/3*pi about (0, 0)
            rotation by 2/3*pi about (0, 0)
            reflection in the line y = -sqrt(3)*x
        """
        if is_affine(self._matrix):
            return words.description(motions.motion(self._matrix))
        k = self.order()
        return f"projective map of order {k}" if k in ZZ else "projective map of infinite order"

    @with_own_assumptions
    def verify(self) -> bool:
        r"""
        Check exactly, and without the search that found it, that the map takes the first curve onto the second.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: all(f.verify() for f in symmetries([x - tanh(x), sech(x)]))
            True
        """
        return next(self._pair.witnesses(self._matrix), None) is not None

    def error(self) -> Any:
        r"""
        Return an upper bound on the Hausdorff distance between the image of the first shape and the second.

        For an exact map it is 0. For one found with a ``tolerance`` it is at most that; where a shape holds a Python
        function, it rests on samples.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([x, x^2])[1].error()
            0
        """
        return ZZ(0)

    @with_own_assumptions
    def reparametrization(self) -> Any:
        r"""
        Return `\varphi` with `Ap(t) + b = q(\varphi(t))`, in the first curve's variable.

        Where the curves hold roots or logarithms, the equation may need other branches than the principal ones.
        Where the shapes have no one parameter, as an equation or a polygon has none, this raises a ``ValueError``.

        EXAMPLES::

            sage: from sage_affeq import affine_equivalences, congruences
            sage: t = var('t')
            sage: affine_equivalences([2*t - 1, cosh(2*t - 1)], [t, cosh(t)])[0].reparametrization()
            2*t - 1
            sage: circle = [(1 - t^2)/(1 + t^2), 2*t/(1 + t^2)]
            sage: congruences(circle, [cos(t), sin(t)]).an_element().reparametrization()
            2*arctan(t)

        There may be no closed form if the second curve is traced several times::

            sage: congruences([t, t^2], [t^3 + t, (t^3 + t)^2])[0].reparametrization()
            Traceback (most recent call last):
            ...
            ValueError: the change of parameter has no single-valued closed form, since the second curve is traced
            several times; use its proper_reparametrization() in its place
        """
        return self._pair.change_of_parameter(self._matrix, self._phi)


def known_map(pair: Pair, build: Callable[[], Matrix], projective: bool, phi: Matrix | None = None) -> Equivalence:
    r"""
    Return a map that is known to be right, whose normalized matrix is built when first needed.

    EXAMPLES::

        sage: from sage_affeq import symmetries
        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq.equivalence import known_map
        sage: known_map(symmetries([x, x^2])._pair, lambda: Matrix.identity(3), False)
        (x, y) |--> (x, y)
    """
    f = Equivalence.__new__(Equivalence)
    f._pair, f._build, f._projective, f._phi = pair, build, projective, phi
    return f


def member(pair: Pair, maps: MapFamily, values: Sequence[Constant] | None = None) -> Equivalence:
    r"""
    Return the map of a family at admissible exact values, by default the simplest.

    EXAMPLES::

        sage: from sage_affeq import symmetries
        sage: from sage_affeq.equivalence import member
        sage: E = symmetries([cos(x), sin(x)])
        sage: member(E._pair, E._ordered[0])
        (x, y) |--> (x, y)
    """
    return known_map(pair, partial(maps.at, values), maps.ambient.goal.projective, maps.sheet.phi)


def matrix_of(candidate: Any, dimension: int, read: Callable[[Any], Constant] = constant) -> Matrix | None:
    r"""
    Return the normalized homogeneous matrix of anything that is read as a map in a dimension, and otherwise ``None``.

    EXAMPLES::

        sage: from sage_affeq.equivalence import matrix_of
        sage: matrix_of(([[2]], [3]), 1), matrix_of("junk", 1)
        ([[1, 0], [3, 2]], None)
    """
    try:
        matrix = candidate._matrix if isinstance(candidate, Equivalence) else from_user(candidate, dimension, read)
    except TypeError:
        return None
    return matrix if matrix is not None and matrix.height == dimension + 1 else None
