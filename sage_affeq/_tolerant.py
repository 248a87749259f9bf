r"""
Comparing shapes within a tolerance

The work is done in :mod:`sage_affeq._approximate`. This module checks the question, and gives the answer the interface
of an exact one.
"""

from __future__ import annotations

from contextlib import suppress
from functools import cached_property, partial
from math import inf, isfinite
from operator import getitem, methodcaller
from typing import TYPE_CHECKING, Any

import numpy as np
from sage.all import PermutationGroup

from ._approximate.families import spreads
from ._approximate.fitting import of_kind
from ._approximate.groups import multiplication, straightened
from ._approximate.index import Classes
from ._approximate.outline import Array
from ._approximate.search import Drawing, Matching
from ._geometry.groups import finite_group_name, round_group_name
from ._geometry.sheets import Goal
from ._pair import Pair
from ._support.errors import UnsupportedCurveError
from ._tolerant_family import ApproximateFamily, Maps
from ._tolerant_map import ApproximateMap, Setting, read_map
from ._tolerant_parts import outline
from .equivalence import Equivalence
from .equivalences import Equivalences
from .family import Family

if TYPE_CHECKING:
    from ._shape import Shape

_METHODS = {"affine": "affine_equivalences", "similarity": "similarities", "congruence": "congruences"}


def _read_tolerance(given: Any, real: bool) -> float:
    r"""
    Return a tolerance as a float, or refuse it.

    EXAMPLES::

        sage: from sage_affeq._tolerant import _read_tolerance
        sage: _read_tolerance(1/4, True)
        0.25
        sage: _read_tolerance(0, True)
        Traceback (most recent call last):
        ...
        ValueError: the tolerance must be a positive distance, not 0; leave it out for an exact answer
    """
    try:
        if isinstance(given, (bool, str)):
            raise TypeError
        tolerance = float(given)
    except (TypeError, ValueError):
        raise TypeError(f"the tolerance must be a positive real number, not {given!r}") from None
    if not (tolerance > 0 and isfinite(tolerance)):
        raise ValueError(f"the tolerance must be a positive distance, not {given!r}; leave it out for an exact answer")
    if not real:
        raise ValueError("a tolerance is a distance between real shapes; leave out either it or real=False")
    return tolerance


def _drawing(shape: Shape) -> Drawing:
    r"""
    Return the function that gives the outlines of a shape, or refuse its dimension.

    EXAMPLES::

        sage: from sage_affeq import symmetries
        sage: symmetries([cos(x), sin(x), cos(2*x), sin(2*x)], tolerance=0.1)  # indirect doctest
        Traceback (most recent call last):
        ...
        sage_affeq._support.errors.UnsupportedCurveError: a tolerance works up to dimension 3, not in dimension 4;
        ask an exact question, or project the shapes with transform()
    """
    if (dimension := shape.ambient_dimension()) > 3:
        raise UnsupportedCurveError(
            f"a tolerance works up to dimension 3, not in dimension {dimension}; "
            "ask an exact question, or project the shapes with transform()"
        )
    return partial(outline, shape._parts())


class ApproximateMaps(Equivalences):
    r"""
    All maps of one kind that take a shape to within a tolerance of another; near ones count once, by the best fit.

    EXAMPLES::

        sage: from sage_affeq import symmetries
        sage: symmetries([2*cos(x) + cos(2*x) + 1e-5*sin(5*x), 2*sin(x) - sin(2*x)], tolerance=1e-3)
        6 real symmetries within a tolerance of 0.001
    """

    _found: list[Any]
    _matching: Any

    def __init__(self, source: Shape, target: Shape, kind: str, tolerance: float) -> None:
        r"""
        Search for the maps.

        EXAMPLES::

            sage: from sage_affeq import congruences
            sage: congruences([cos(x), sin(x)], [cos(x), 2*sin(x)], tolerance=0.1)
            0 real congruences within a tolerance of 0.1
        """
        self._pair, self._goal, self._tolerance = Pair(source, target, ()), Goal(kind, True), tolerance
        first = _drawing(source)
        second = first if source is target or source == target else _drawing(target)
        self._matching = Matching.between(first, second, kind, tolerance)
        is_steady = self._matching is None or self._matching.is_steady
        self._doubts = () if is_steady else ("a width of less than four tolerances",)
        self._found = [] if self._matching is None else [Maps.of(x) for x in spreads(self._matching)]

    @cached_property
    def _setting(self) -> Setting:
        r"""
        What the maps need to know of the shapes.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([cos(x), 2*sin(x)], tolerance=0.01)._setting.source.dimension
            2
        """
        return Setting(self._matching.source.outline, self._matching.target.outline, self._tolerance)

    @cached_property
    def _members(self) -> list[Equivalence]:
        r"""
        The best fit of each family; for a finite set, its maps.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([cos(x), sin(x)], tolerance=0.01)._members
            [(x, y) |--> (x, y), (x, y) |--> (x, -y)]
        """
        if self.is_finite():
            recipes = [(getitem, (self, k)) for k in range(len(self._found))]
        else:
            recipes = [(F, tuple(x.spread.simplest)) for F, x in zip(self.families(), self._found)]  # type: ignore[misc]
        fits = (x.spread.fit for x in self._found)
        return [ApproximateMap(self._setting, fit.matrix, recipe, fit.error) for fit, recipe in zip(fits, recipes)]

    def __reduce__(self) -> Any:
        r"""
        Pickle the question; loading answers it again.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: loads(dumps(symmetries([cos(x), 2*sin(x)], tolerance=0.01)))
            4 real symmetries within a tolerance of 0.01
        """
        call = methodcaller(_METHODS[self._goal.kind], self._pair.target, tolerance=self._tolerance)
        return call, (self._pair.source,)

    def __eq__(self, other: object) -> bool:
        r"""
        Compare finite sets by their maps, and infinite ones by the question; the tolerances must be the same.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: S, T = (symmetries([cos(x), a*sin(x)], tolerance=0.01) for a in (2, 3))
            sage: S == T, S == symmetries([cos(x), 2*sin(x)])
            (True, False)
        """
        return isinstance(other, ApproximateMaps) and self._tolerance == other._tolerance and super().__eq__(other)

    __hash__ = Equivalences.__hash__

    def _headline(self) -> str:
        r"""
        Return how many maps there are, of what kind, and within which tolerance.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([cos(x), sin(x)], tolerance=0.01)._headline()
            'infinitely many real symmetries, of dimension 1, within a tolerance of 0.01'
        """
        return f"{super()._headline()}{'' if self.is_finite() else ','} within a tolerance of {self._tolerance:g}"

    def _is_small(self) -> bool:
        r"""
        Return whether the families are few enough to be shown.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([cos(x), sin(x)], tolerance=0.01)._is_small()
            True
        """
        return len(self._found) <= 8

    def _repr_(self) -> str:
        r"""
        Return the number of maps with the tolerance and, if it is infinite, their families.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([cos(x), sin(x)], tolerance=0.01)
            infinitely many real symmetries, of dimension 1, within a tolerance of 0.01:
              (x, y) |--> (cos(theta)*x - sin(theta)*y, sin(theta)*x + cos(theta)*y) for theta in the reals
              (x, y) |--> (cos(theta)*x - sin(theta)*y, -sin(theta)*x - cos(theta)*y) for theta in the reals
        """
        return super()._repr_() if self._found else self._headline()

    def _bound(self, entries: Array) -> float:
        r"""
        Return a bound on the error of a homogeneous matrix if that is within the tolerance, and otherwise infinity.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: import numpy
            sage: symmetries([cos(x), sin(x)], tolerance=0.01)._bound(numpy.diag([2.0, 1, 1]))
            inf
        """
        return self._matching.bound(entries, self._tolerance, self._tolerance)

    def __contains__(self, candidate: Any) -> bool:
        r"""
        Return whether a map's error is within the tolerance, and the map is of the right kind as far as that tells.

        It may be an :class:`Equivalence`, a pair `(A, b)` or a homogeneous matrix, and need not be a best fit.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: S = symmetries([cos(x), 2*sin(x)], tolerance=0.01)
            sage: [(A, [0, 0]) in S for A in ([[-1.001, 0], [0, 1]], [[0, 1/2], [2, 0]], [[0, 1], [1, 0]])]
            [True, False, False]
        """
        entries = read_map(candidate, self._pair.source.ambient_dimension())
        if entries is None or self._matching is None:
            return False
        reach = self._setting.reach()
        return reach.agree(entries, of_kind(entries, self._goal.kind, reach.centre)) and self._bound(entries) < inf

    def families(self) -> tuple[Family, ...]:
        r"""
        Return the set as a finite union of families. In a finite set, each map is a family with no parameters.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: [F.dimension() for F in symmetries([cos(x), sin(x), 0], tolerance=0.01).families()]
            [1, 1, 1, 1]
        """
        return tuple(ApproximateFamily(self, k, self._pair, maps) for k, maps in enumerate(self._found))

    def some_elements(self) -> list[Equivalence]:
        r"""
        Return a few maps: the first hundred of a finite set, and otherwise up to three of each family.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: len(symmetries([cos(x), sin(x)], tolerance=0.01).some_elements())
            6
        """
        found = self._members[:100]
        for step in () if self.is_finite() else (1, 2):
            for family, (spread, *_) in zip(self.families(), self._found[:100]):
                values = [x / (1 + step) for x in spread.simplest]
                values[: spread.fit.spin is not None] = [2 * np.pi * step / 3] * (spread.fit.spin is not None)
                with suppress(ValueError):
                    found += [family(*values)] if values else []
        return found

    def _matrices(self) -> Array:
        r"""
        Return the stack of the homogeneous matrices of the best fits.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([cos(x), 2*sin(x)], tolerance=0.01)._matrices().shape
            (4, 3, 3)
        """
        return np.array([x.spread.fit.matrix for x in self._found])

    def _are_self_maps(self) -> bool:
        r"""
        Return whether the first map is near the identity.

        EXAMPLES::

            sage: from sage_affeq import congruences
            sage: congruences([cos(x), 2*sin(x)], [cos(x) + 1, 2*sin(x)], tolerance=0.01)._are_self_maps()
            False
        """
        unit = np.eye(self._pair.source.ambient_dimension() + 1)
        return bool(self._found) and self._setting.reach().agree(self._found[0].spread.fit.matrix, unit)

    def _multiplication(self) -> tuple[Array, list[int]]:
        r"""
        Return the table of a finite set of self-maps and the positions of generators, or refuse a set that is no group.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([cos(x), 2*sin(x)], tolerance=0.01)._multiplication()[1]
            [1, 2]
        """
        found = multiplication(self._matching, self._matrices())
        if found is None:
            raise ValueError(
                f"the {len(self)} maps form no group at the tolerance {self._tolerance:g}: the errors of two add up, "
                "so that their product is not among them; choose a larger or a smaller tolerance"
            )
        return found

    def group(self) -> Any:
        r"""
        Return a finite set of self-maps as a permutation group, as for an exact one; or say that they are no group.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([2*cos(x) + cos(2*x), 2*sin(x) - sin(2*x)], tolerance=1e-3).group().order()
            6
        """
        if not self.is_finite():
            raise ValueError("there are infinitely many maps, so they are no permutation group; see families()")
        if not self._are_self_maps():
            raise ValueError("only the maps of a shape onto itself form a group; compare one shape with itself")
        table, generators = self._multiplication()
        return PermutationGroup((table[generators] + 1).tolist() or [[1]])

    def group_name(self) -> str:
        r"""
        Return the name of the group of symmetries of one shape, as for an exact one; or say that they are no group.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: [symmetries(p, tolerance=0.01).group_name() for p in ([cos(x), sin(x)], [cos(x), sin(x), cos(2*x)])]
            ['O(2)', 'D2d']
        """
        if self._goal.kind != "congruence" or not self._are_self_maps():
            raise ValueError("only the symmetries of one shape have a group name; ask symmetries() for them")
        matrices = self._matrices()[:, :-1, :-1]
        if self.is_finite():
            return finite_group_name(straightened(matrices, self._multiplication()[0]).tolist())
        if not all(x.dimension for x in self._found):
            raise ValueError(f"the maps form no group at the tolerance {self._tolerance:g}; choose another")
        return round_group_name(matrices.shape[1], matrices.tolist())

    def _real_maps(self, most: int | None) -> list[tuple[int, Array]]:
        r"""
        Return the maps that a picture shows, with their numbers, and with the extra coordinate first.

        A picture finds mirrors and axes as what maps keep. So a group is made exact, and so is any other involution.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([cos(x), 2*sin(x)], tolerance=0.01).plot()  # indirect doctest
            Graphics object consisting of ... graphics primitives
        """
        maps: list[Any] = (self._members if self.is_finite() else self.some_elements())[:most]
        matrices = np.array([f._entries for f in maps])
        if most is None and self._are_self_maps():
            found = multiplication(self._matching, matrices) if self.is_finite() else None
            if found:
                matrices = straightened(matrices, found[0])
            for k in (k for k, f in enumerate(maps) if not found and f.order() == 2):
                matrices[k] = straightened(matrices[[0, k]], np.array([[0, 1], [1, 0]]))[1]
        return [(k, np.roll(x, 1, (0, 1))) for k, x in enumerate(matrices)]


def compare(source: Shape, target: Shape, kind: str, real: bool, algorithm: str | None, tolerance: Any) -> Equivalences:
    r"""
    Return the maps of one kind that take a shape to within a tolerance of another.

    EXAMPLES::

        sage: from sage_affeq import affine_equivalences
        sage: affine_equivalences([cos(x)^3, sin(x)^3], [cos(x)^3 + 0.33333*sin(x)^3, sin(x)^3], tolerance=1e-4)
        8 real affine equivalences within a tolerance of 0.0001
    """
    distance = _read_tolerance(tolerance, Goal.of(kind, real).real)
    if algorithm is not None:
        raise ValueError(f"algorithm={algorithm!r} is not for a tolerance; leave out one of the two")
    ours, theirs = source.ambient_dimension(), target.ambient_dimension()
    if ours != theirs:
        raise ValueError(f"the shapes have the dimensions {ours} and {theirs}; pad the shorter one with zeros")
    return ApproximateMaps(source, target, kind, distance)


class Sorter:
    r"""
    Sorts shapes into classes, each member being within a tolerance of an image of the first.

    EXAMPLES::

        sage: from sage_affeq import classify
        sage: classify([[cos(x), sin(x)], [cos(x)^3, sin(x)^3], [cos(x), 2*sin(x) + 1e-4*sin(2*x)]], tolerance=1e-3)
        [[0, 2], [1]]
    """

    def __init__(self, kind: str, real: bool, tolerance: Any) -> None:
        r"""
        Start with no class.

        EXAMPLES::

            sage: from sage_affeq._tolerant import Sorter
            sage: Sorter("affine", False, 0.1)
            Traceback (most recent call last):
            ...
            ValueError: a tolerance is a distance between real shapes; leave out either it or real=False
        """
        self._classes = Classes(kind, _read_tolerance(tolerance, real))

    def place(self, shape: Shape) -> int:
        r"""
        Return the number of the class that a shape joins, or of the one that it opens.

        EXAMPLES::

            sage: from sage_affeq import ParametricCurve
            sage: from sage_affeq._tolerant import Sorter
            sage: sorter = Sorter("similarity", True, 0.01)
            sage: [sorter.place(ParametricCurve([a*cos(x), 2*sin(x)])) for a in (1, 2, 4)]
            [0, 1, 0]
        """
        return self._classes.place(_drawing(shape))
