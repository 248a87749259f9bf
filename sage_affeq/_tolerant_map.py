r"""
One map from a shape onto another within a tolerance
"""

from __future__ import annotations

import operator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from math import inf
from typing import Any, NamedTuple

import numpy as np
from sage.all import RDF, SR, ZZ, AffineGroup, Infinity, MatrixSpace, matrix, vector
from sage.structure.element import Matrix as SageMatrix
from sage.structure.element import Vector
from sage.symbolic.expression import Expression

from ._approximate.distance import hausdorff
from ._approximate.groups import order
from ._approximate.motions import Reach, motion
from ._approximate.outline import Array, Outline, homogeneous, moved, norms
from ._display import words
from ._pair import is_shape
from .equivalence import Equivalence


class Setting(NamedTuple):
    r"""
    The outlines of a ``source`` and a ``target``, and a ``tolerance`` in the units of the second.

    EXAMPLES::

        sage: from sage_affeq import symmetries
        sage: symmetries([cos(x), 2*sin(x)], tolerance=0.01)[0]._setting.tolerance
        0.01
    """

    source: Outline
    target: Outline
    tolerance: float

    def reach(self) -> Reach:
        r"""
        Return a ball around the source, with the tolerance.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: round(symmetries([cos(x), 2*sin(x)], tolerance=0.01)[0]._setting.reach().radius, 1)
            2.0
        """
        points = self.source.cells.middles
        centre = (points.max(1) + points.min(1)) / 2
        return Reach(centre, float(norms(points - centre[:, None]).max()), self.tolerance)


def shown(x: Any) -> Any:
    r"""
    Return a rounded float as an expression that prints without needless digits.

    EXAMPLES::

        sage: from sage_affeq._tolerant_map import shown
        sage: shown(1.0r), shown(0.866r), shown(pi)
        (1, 0.866, pi)
    """
    return x if isinstance(x, Expression) else SR(int(x) if x == int(x) and abs(x) < 1e15 else float(x))


def written(entries: Array, reach: Reach) -> Any:
    r"""
    Return a homogeneous matrix over the symbolic ring, with the digits that a tolerance leaves meaningful.

    EXAMPLES::

        sage: from sage_affeq._tolerant_map import Reach, np, written
        sage: written(np.array([[1/3.0r, 1e-9], [0, 1]], float), Reach(np.zeros(1), 1r, 0.001r)).list()
        [0.333, 0, 0, 1]
    """
    rows = np.concatenate([reach.rounded(entries[:-1, :-1], False), reach.rounded(entries[:-1, -1:], True)], 1)
    return matrix(SR, [[shown(x) for x in row] for row in [*rows.tolist(), entries[-1].tolist()]])


def read_map(candidate: Any, dimension: int) -> Array | None:
    r"""
    Return a map, a pair `(A, b)` or a homogeneous matrix as floats; ``None`` if it is no real invertible affine map.

    EXAMPLES::

        sage: from sage_affeq._tolerant_map import read_map
        sage: read_map(([[sqrt(4)]], [1/2]), 1).tolist(), read_map("no map", 1), read_map(matrix([[I, 0], [0, 1]]), 1)
        ([[2.0, 0.5], [0.0, 1.0]], None, None)
    """
    if isinstance(candidate, Equivalence) or (hasattr(candidate, "A") and hasattr(candidate, "b")):
        candidate = candidate.matrix()

    def floats(given: Any, shape: tuple[int, ...]) -> Array:
        found = np.array([list(row) for row in given] if len(shape) == 2 else list(given), object)
        if found.shape != shape:
            raise ValueError("another size")
        values = np.array([complex(x) for x in found.ravel()]).reshape(shape)
        return np.where(values.imag == 0, values.real, np.nan)

    try:
        if isinstance(candidate, SageMatrix) or len(candidate) != 2 or np.ndim(candidate[0][0]) == 0 == dimension - 1:
            found = floats(candidate, (dimension + 1, dimension + 1))
        else:
            shift = candidate[1] if hasattr(candidate[1], "__len__") or candidate[1] != 0 else [0] * dimension
            found = homogeneous(floats(candidate[0], (dimension, dimension)), floats(shift, (dimension,)))
    except (TypeError, ValueError, IndexError, KeyError):
        return None
    if not np.isfinite(found).all() or found[-1, :-1].any() or not np.linalg.slogdet(found)[0]:
        return None
    return found / found[-1, -1]


def _rows(given: Any) -> Array | None:
    r"""
    Return an array or a list of points as floats, with a row for each; or ``None`` for what may be one point.

    EXAMPLES::

        sage: from sage_affeq._tolerant_map import _rows
        sage: _rows([(1, 2), vector([1/2, 3])]).tolist(), _rows((1, x))
        ([[1.0, 2.0], [0.5, 3.0]], None)
        sage: _rows([(1, 2), (3,)])
        Traceback (most recent call last):
        ...
        TypeError: give the points as the rows of an array, or as a list, each with as many real numbers
    """
    if isinstance(given, np.ndarray) and given.ndim == 2 and given.dtype.kind in "iuf":
        return np.asarray(given, float)
    if not any(isinstance(x, (list, tuple, np.ndarray, Vector)) for x in given):
        return None
    with suppress(TypeError, ValueError):
        if len(set(map(len, given))) == 1 and not any(isinstance(c, complex) for x in given for c in x):
            return np.array([[float(c) for c in x] for x in given])
    raise TypeError("give the points as the rows of an array, or as a list, each with as many real numbers")


class ApproximateMap(Equivalence):
    r"""
    An affine map, with entries in ``RDF``, that takes one shape to within a tolerance of another.

    Two are equal if they move the first shape alike within the tolerance.

    INPUT:

    - ``entries`` -- the homogeneous matrix, as an array with the extra coordinate last
    - ``recipe`` -- a public function and its arguments, which give the map again
    - ``bound`` -- what is known of the error already

    EXAMPLES::

        sage: from sage_affeq import symmetries
        sage: f = symmetries([2*cos(x) + cos(2*x), 2*sin(x) - sin(2*x)], tolerance=1e-3)[2]
        sage: f, f.A().base_ring()
        ((x, y) |--> (-0.5*x + 0.866*y, 0.866*x + 0.5*y), Real Double Field)
    """

    _projective = False

    def __init__(self, setting: Setting, entries: Array, recipe: tuple[Any, Any], bound: float = inf) -> None:
        r"""
        Record the map.

        EXAMPLES::

            sage: from sage_affeq import Equivalence, symmetries
            sage: isinstance(symmetries([cos(x), 2*sin(x)], tolerance=0.01)[0], Equivalence)
            True
        """
        self._setting, self._entries, self._recipe, self._bound = setting, entries, recipe, bound

    @property
    def _matrix(self) -> Any:  # type: ignore[override]
        r"""
        Refuse to stand for an exact map.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([cos(x), 2*sin(x)], tolerance=0.01)[0] in symmetries([cos(x), 2*sin(x)])
            False
        """
        raise TypeError("this map was found with a tolerance, and an exact one is needed")

    @cached_property
    def _shown(self) -> Any:
        r"""
        What :meth:`matrix` returns.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([cos(x), 2*sin(x)], tolerance=0.01)[0].matrix().diagonal()
            [1.0, 1.0, 1.0]
        """
        found = matrix(RDF, self._entries.tolist())
        found.set_immutable()
        return found

    @cached_property
    def _reach(self) -> Reach:
        r"""
        The ball on which the map is told from others.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([cos(x), 2*sin(x)], tolerance=0.01)[0]._reach.tolerance
            0.01
        """
        return self._setting.reach()

    def __reduce__(self) -> Any:
        r"""
        Pickle the public calls that gave the map.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: S = symmetries([cos(x), 2*sin(x)], tolerance=0.01)
            sage: loads(dumps(S[1] * ~S[2]))
            (x, y) |--> (-x, -y)
        """
        return self._recipe

    def __copy__(self) -> ApproximateMap:
        r"""
        Return the map itself, which is immutable.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: f = symmetries([cos(x), 2*sin(x)], tolerance=0.01)[0]
            sage: copy(f) is f
            True
        """
        return self

    def _repr_(self) -> str:
        r"""
        Return the map's formula, with the digits that the tolerance leaves meaningful.

        EXAMPLES::

            sage: from sage_affeq import similarities
            sage: similarities([cos(x), 2*sin(x)], [pi*cos(x) + 1, 2*pi*sin(x)], tolerance=0.002)[0]
            (x, y) |--> (3.142*x + 1, 3.142*y)
        """
        return words.formula(written(self._entries, self._reach), False)

    def _latex_(self) -> str:
        r"""
        Return the map in matrix form.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: latex(symmetries([cos(x), 2*sin(x)], tolerance=0.01)[1]).splitlines()[1:3]
            ['1 & 0 \\\\', '0 & -1']
        """
        return words.typeset(written(self._entries, self._reach), False)

    def __eq__(self, other: object) -> bool:
        r"""
        Return whether another map, also found with a tolerance, moves the shapes as this one does within that.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: S = symmetries([cos(x), 2*sin(x)], tolerance=0.01)
            sage: S[1] * S[2] == S[3], S[1] == S[3]
            (True, False)
        """
        if not isinstance(other, ApproximateMap) or hash(self) != hash(other):
            return False
        return all(f._reach.agree(self._entries, other._entries) for f in (self, other))

    def __hash__(self) -> int:
        r"""
        Return a hash of what no small change alters: the dimension and the orientation.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: S = symmetries([cos(x), 2*sin(x)], tolerance=0.01)
            sage: len({f * g for f in S for g in S})
            4
        """
        return 2 * len(self._entries) + int(np.linalg.slogdet(self._entries)[0] > 0)

    def A(self) -> Any:
        r"""
        Return the linear part.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([cos(x), 2*sin(x)], tolerance=0.01)[0].A().list()
            [1.0, 0.0, 0.0, 1.0]
        """
        return MatrixSpace(RDF, len(self._entries) - 1)(self._entries[:-1, :-1].ravel().tolist())

    def b(self) -> Any:
        r"""
        Return the translation.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([cos(x), 2*sin(x)], tolerance=0.01)[0].b()
            (0.0, 0.0)
        """
        return (RDF ** (len(self._entries) - 1))(self._entries[:-1, -1].tolist())

    def as_affine_group_element(self) -> Any:
        r"""
        Return the map as an element of Sage's ``AffineGroup``.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([cos(x), 2*sin(x)], tolerance=0.01)[0].as_affine_group_element().parent()
            Affine Group of degree 2 over Real Double Field
        """
        return AffineGroup(len(self._entries) - 1, RDF)(self.A(), self.b())

    def __call__(self, x: Any, *more: Any) -> Any:
        r"""
        Return the image of a point, of a shape, or of an array or a list of points, as an array with a row for each.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([cos(x), 2*sin(x)], tolerance=0.01)[1]((1, 2))  # abs tol 1e-3
            (1.0, -2.0)
            sage: import numpy
            sage: symmetries([cos(x), 2*sin(x)], tolerance=0.01)[1](numpy.array([[1, 2], [3, 4]])).round(2).tolist()
            [[1.0, -2.0], [3.0, -4.0]]
        """
        n, shape = len(self._entries) - 1, is_shape(x)
        if more or not (shape or hasattr(x, "__len__")) or isinstance(x, str):
            raise TypeError("a map takes a point, as in f((1, 2)), an array of points or a shape")
        rows = None if shape else _rows(x)
        if (size := x.ambient_dimension() if shape else len(x if rows is None else rows.T)) != n:
            raise ValueError(f"the map acts in dimension {n}, and its argument has dimension {size}")
        if shape:
            return x.transform(self.A(), self.b())
        if rows is not None:
            return moved(self._entries, rows.T).T
        try:
            return vector(RDF, moved(self._entries, np.array([[float(c)] for c in x])).ravel().tolist())
        except TypeError:
            return self.A() * vector(SR, list(x)) + self.b()

    def __mul__(self, other: Any) -> Equivalence:
        r"""
        Return this map after another, with this one's tolerance; which the product's error may exceed.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: S = symmetries([cos(x), 2*sin(x)], tolerance=0.01)
            sage: S[1] * S[2]
            (x, y) |--> (-x, -y)
        """
        if not isinstance(other, ApproximateMap):
            return self.__rmul__(other)
        if len(self._entries) != len(other._entries):
            raise ValueError("maps in different dimensions cannot be composed")
        setting = self._setting._replace(source=other._setting.source)
        return ApproximateMap(setting, self._entries @ other._entries, (operator.mul, (self, other)))

    def __rmul__(self, other: Any) -> Equivalence:
        r"""
        Refuse a product with an exact map.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([x, x^2])[1] * symmetries([cos(x), 2*sin(x)], tolerance=0.01)[1]
            Traceback (most recent call last):
            ...
            TypeError: an exact map and one with a tolerance cannot be composed; multiply their matrix()
        """
        if isinstance(other, Equivalence):
            raise TypeError("an exact map and one with a tolerance cannot be composed; multiply their matrix()")
        return NotImplemented

    def __invert__(self) -> Equivalence:
        r"""
        Return the inverse. Its tolerance is this map's, in the units of the first shape.

        EXAMPLES::

            sage: from sage_affeq import similarities
            sage: ~similarities([cos(x), 2*sin(x)], [2*cos(x), 4*sin(x)], tolerance=0.01)[0]
            (x, y) |--> (0.5*x, 0.5*y)
        """
        (source, target, tolerance), linear = self._setting, np.linalg.inv(self._entries[:-1, :-1])
        growth = float(np.linalg.norm(linear, 2))
        entries, recipe = homogeneous(linear, -linear @ self._entries[:-1, -1]), (operator.invert, (self,))
        return ApproximateMap(Setting(target, source, tolerance * growth), entries, recipe, self._bound * growth)

    def order(self) -> Any:
        r"""
        Return the least number of repetitions that give the identity, as far as the tolerance tells; or ``+Infinity``.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: sorted(f.order() for f in symmetries([2*cos(x) + cos(2*x), 2*sin(x) - sin(2*x)], tolerance=1e-3))
            [1, 2, 2, 2, 3, 3]
        """
        found = order(self._entries, self._reach.marks, self._setting.tolerance)
        return Infinity if found == inf else ZZ(found)

    def is_similarity(self) -> bool:
        r"""
        Return whether the map is a similarity, within the tolerance on the first shape.

        EXAMPLES::

            sage: from sage_affeq import affine_equivalences
            sage: p = [cos(x)^3, 2*sin(x)^3]
            sage: sum(f.is_similarity() for f in affine_equivalences(p, p, tolerance=1e-3))
            4
        """
        return self._reach.ratio(self._entries) is not None

    def is_isometry(self) -> bool:
        r"""
        Return whether the map is an isometry, within the tolerance on the first shape.

        EXAMPLES::

            sage: from sage_affeq import similarities
            sage: similarities([cos(x), 2*sin(x)], [2*cos(x), 4*sin(x)], tolerance=0.01)[0].is_isometry()
            False
        """
        return self.is_similarity() and abs(self.ratio() - 1) <= self._reach.blur

    def ratio(self) -> Any:
        r"""
        Return the factor by which a similarity scales lengths.

        EXAMPLES::

            sage: from sage_affeq import similarities
            sage: similarities([cos(x), 2*sin(x)], [2*cos(x), 4*sin(x)], tolerance=0.01)[0].ratio()  # abs tol 1e-3
            2.0
        """
        found = self._reach.ratio(self._entries)
        if found is None:
            raise ValueError("this map is not a similarity, so it has no ratio")
        return RDF(found)

    def describe(self) -> str:
        r"""
        Return the map in words. What moves the first shape by less than the tolerance counts as zero.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: [f.describe() for f in symmetries([cos(x) + 1, 2*sin(x)], tolerance=0.01)]
            ['identity', 'reflection in the line y = 0', 'reflection in the line x = 1', 'rotation by pi about (1, 0)']
        """
        reach = self._reach
        unit = reach._replace(tolerance=min(reach.tolerance, reach.blur))

        def show(x: Any) -> Any:
            return shown(x if isinstance(x, Expression) else unit.rounded(x, True))

        found = motion(self._entries, reach)
        point, slide = (x and reach.rounded(np.array(x), True).tolist() for x in (found.point, found.slide))
        return words.description(replace(found, point=point, slide=slide), show=show)

    @cached_property
    def _error(self) -> float:
        r"""
        What :meth:`error` returns.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([cos(x), 2*sin(x)], tolerance=0.01)[0]._error
            0.0
        """
        source, target, tolerance = self._setting
        floor = max(tolerance / 100, 16 * target.rounding)
        return self._bound and min(self._bound, hausdorff(source.image(self._entries), target, inf, floor).bound)

    def error(self) -> Any:
        r"""
        Return an upper bound on the Hausdorff distance between the image of the first shape and the second.

        It exceeds that distance by a few hundredths of the tolerance at most. For a Python function it rests on
        samples.

        EXAMPLES::

            sage: from sage_affeq import congruences
            sage: 0.004 < congruences([cos(x), 2*sin(x)], [cos(x), 2.004*sin(x)], tolerance=0.01)[0].error() < 0.0046
            True
        """
        return RDF(self._error)

    def verify(self) -> bool:
        r"""
        Check, without the search that found it, that the map's error is within its tolerance.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: all(f.verify() for f in symmetries([cos(x), 2*sin(x)], tolerance=0.01))
            True
        """
        source, target, tolerance = self._setting
        return hausdorff(source.image(self._entries), target, tolerance, tolerance).bound < inf

    def reparametrization(self) -> Any:
        r"""
        Refuse: the image is only near the second shape, so no change of parameter leads to it.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([cos(x), 2*sin(x)], tolerance=0.01)[1].reparametrization()
            Traceback (most recent call last):
            ...
            ValueError: a map with a tolerance has no change of parameter; apply the map to points
        """
        raise ValueError("a map with a tolerance has no change of parameter; apply the map to points")
