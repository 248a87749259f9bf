r"""
The set of all maps of one kind from a curve onto another
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import count, islice, product
from typing import TYPE_CHECKING, Any

from sage.all import ZZ, Infinity, SageObject, latex
from sage.categories.sets_cat import EmptySetError

from ._algebra.matrices import Matrix
from ._geometry import motions, ordering
from ._geometry.ambient import MapFamily
from ._geometry.groups import group_name
from ._geometry.lift import is_affine
from ._geometry.search import search
from ._geometry.sheets import Goal
from ._numbers.constant import rational
from ._numbers.symbols import assuming, with_own_assumptions
from ._pair import Pair
from ._support.errors import UnsupportedCurveError
from ._support.progress import as_question
from .equivalence import Equivalence, matrix_of, member
from .family import Family

if TYPE_CHECKING:
    from ._display.sampling import Array
    from ._shape import Shape

_NOUNS = {
    "affine": ("affine equivalence", "affine equivalences"),
    "similarity": ("similarity", "similarities"),
    "congruence": ("congruence", "congruences"),
    "projective": ("projective equivalence", "projective equivalences"),
}
# A longer list of families, or one of larger matrices, is left to families().
_SHOWN = 8
_CONTINUOUS = "a continuous set of maps cannot be listed; see families() and some_elements()"


def _of_size(length: int, reach: int) -> Iterator[tuple[int, ...]]:
    r"""
    Yield the tuples of integers whose largest absolute value is ``reach``, in falling order.

    EXAMPLES::

        sage: from sage_affeq.equivalences import _of_size
        sage: list(_of_size(1, 5)), len(list(_of_size(2, 1)))
        ([(5,), (-5,)], 8)
    """
    if not length or not reach:
        yield from [] if reach else [(0,) * length]
        return
    span = range(reach, -reach - 1, -1)
    for head in product(span if length > 1 else (), repeat=length - 1):
        yield from ((*head, k) for k in (span if reach in map(abs, head) else (reach, -reach)))


class Equivalences(SageObject):
    r"""
    All maps of one kind from a curve onto another: a finite set, or a finite union of families.

    :func:`affine_equivalences` and its kin return these.

    INPUT:

    - ``source``, ``target`` -- each a :class:`ParametricCurve` or another of the shapes
    - ``kind`` -- ``"affine"``, ``"similarity"``, ``"congruence"`` or ``"projective"``
    - ``real``, ``algorithm`` -- as for :func:`affine_equivalences`
    - ``positive`` -- expressions in symbolic constants that count as positive; by default, what Sage assumes

    EXAMPLES::

        sage: from sage_affeq import symmetries
        sage: t = var('t')
        sage: E = symmetries([2*cos(t), sin(t)]); E
        4 real symmetries
        sage: list(E)
        [(x, y) |--> (x, y),
         (x, y) |--> (x, -y),
         (x, y) |--> (-x, y),
         (x, y) |--> (-x, -y)]
        sage: F = symmetries([cos(t), sin(t)]); F
        infinitely many real symmetries, of dimension 1:
          (x, y) |--> (cos(theta)*x - sin(theta)*y, sin(theta)*x + cos(theta)*y) for theta in the reals
          (x, y) |--> (cos(theta)*x - sin(theta)*y, -sin(theta)*x - cos(theta)*y) for theta in the reals

    TESTS::

        sage: TestSuite(E).run()
        sage: TestSuite(F).run()
    """

    def __init__(
        self,
        source: Shape,
        target: Shape,
        kind: str = "affine",
        real: bool = True,
        algorithm: str | None = None,
        positive: Sequence[Any] | None = None,
    ) -> None:
        r"""
        Search for the maps.

        TESTS::

            sage: from sage_affeq import Equivalences, ParametricCurve
            sage: p = ParametricCurve([x, x^2])
            sage: Equivalences(p, p, "similarity")
            2 real similarities
            sage: Equivalences(p, p, algorithm="maple")
            Traceback (most recent call last):
            ...
            ValueError: unknown algorithm 'maple'; use None or 'factor'
            sage: Equivalences(p, ParametricCurve([x, x^2, 0]))
            Traceback (most recent call last):
            ...
            ValueError: the curves have the dimensions 2 and 3; pad the shorter one with zeros
        """
        self._goal, self._algorithm = Goal.of(kind, real), algorithm
        if algorithm not in (None, "factor"):
            raise ValueError(f"unknown algorithm {algorithm!r}; use None or 'factor'")
        self._pair = pair = Pair.of(source, target, positive)
        sizes = source.ambient_dimension(), target.ambient_dimension()
        if sizes[0] != sizes[1]:
            raise ValueError(
                f"the curves have the dimensions {sizes[0]} and {sizes[1]}; pad the shorter one with zeros"
            )
        self._found, self._doubts = assuming(
            pair.positive, as_question, lambda: search(*pair.normals(), self._goal, algorithm)
        )

    @cached_property
    @with_own_assumptions
    def _ordered(self) -> list[MapFamily]:
        r"""
        The maps or families in their fixed order.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: [family.sign for family in symmetries([x, x^2, 0])._ordered]
            [1, -1, 1, -1]
        """
        return ordering.ordered(self._found)

    @cached_property
    def _members(self) -> list[Equivalence]:
        r"""
        The simplest map of each family; for a finite set, its maps.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([cos(x), sin(x)])._members
            [(x, y) |--> (x, y), (x, y) |--> (x, -y)]
        """
        return [member(self._pair, maps) for maps in self._ordered]

    def __reduce__(self) -> Any:
        r"""
        Pickle the question; loading answers it again.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: loads(dumps(symmetries([cos(x)^3, sin(x)^3])))
            8 real symmetries
        """
        goal, pair = self._goal, self._pair
        return Equivalences, (pair.source, pair.target, goal.kind, goal.real, self._algorithm, pair.positive)

    def __eq__(self, other: object) -> bool:
        r"""
        Compare finite sets by their maps, and infinite ones by the question that they answer.

        EXAMPLES::

            sage: from sage_affeq import similarities, symmetries
            sage: symmetries([x, x^2]) == similarities([x, x^4 + x^2], [x, x^4 + x^2])
            True
            sage: symmetries([cos(x), sin(x)]) == symmetries([cos(x), sin(x)], algorithm="factor")
            True
        """
        if not isinstance(other, Equivalences):
            return False
        ours, theirs = ((x._goal, *x._pair[:2], set(map(str, x._pair.positive))) for x in (self, other))
        if ours == theirs:
            return True
        finite = self.is_finite() and other.is_finite()
        return finite and self.is_complete() == other.is_complete() and self._members == other._members

    def __hash__(self) -> int:
        r"""
        Return a hash.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: len({symmetries([x, x^2]), symmetries([x, 2*x^2])})
            1
        """
        return hash((len(self._found), self.is_finite()))

    def _headline(self) -> str:
        r"""
        Return how many maps there are, and of what kind.

        EXAMPLES::

            sage: from sage_affeq import affine_equivalences
            sage: affine_equivalences([x, cosh(x)], [x, sinh(x)], real=False)._headline()
            'infinitely many complex affine equivalences, a discrete set'
        """
        size, selves = self.cardinality(), self._goal.kind == "congruence" and self._pair.source is self._pair.target
        noun = (("symmetry", "symmetries") if selves else _NOUNS[self._goal.kind])[size != 1]
        number = size if self.is_finite() else "infinitely many"
        text = f"{number} {'real' if self._goal.real else 'complex'} {noun}"
        if not self.is_finite():
            text += f", of dimension {self.dimension()}" if self.dimension() else ", a discrete set"
        if notes := self._pair.notes():
            text += f" (the points were read as {' and '.join(notes)})"
        return text if self.is_complete() else f"{text} (the search is not complete: more may exist)"

    def _is_small(self) -> bool:
        r"""
        Return whether the families are few and small enough to be shown.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([x, x^2])._is_small(), symmetries([x] + [0]*9)._is_small()
            (True, False)
        """
        return (
            len(self._found) <= _SHOWN
            and all(len(x.parameters) <= 4 * _SHOWN for x in self._found)
            # A product of more rotations fills pages.
            and all(sum(y.angle for y in x.ambient.parameters) <= 3 for x in self._found)
            and (self._pair.source.ambient_dimension() <= _SHOWN)
        )

    def _repr_(self) -> str:
        r"""
        Return the number of maps and, if it is infinite, their families.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([x - sin(x), 1 - cos(x)])
            infinitely many real symmetries, a discrete set:
              (x, y) |--> (x + 2*pi*k, y) for k in the integers
              (x, y) |--> (-x - 2*pi*k, y) for k in the integers
            sage: symmetries([x, erf(x)])
            2 real symmetries (the search is not complete: more may exist)
        """
        if not self._found and self._pair.has_long_decimals():
            return f"{self._headline()} (long decimals were read exactly; if they are rounded, give a tolerance)"
        if self.is_finite():
            return self._headline()
        if not self._is_small():
            return f"{self._headline()}; see families()"
        try:
            return "\n  ".join([f"{self._headline()}:", *map(repr, self.families())])
        except UnsupportedCurveError as error:
            return f"{self._headline()}; no formula is shown, since {error}"

    def _latex_(self) -> str:
        r"""
        Return the number of maps and, if they are few, the maps or families.

        EXAMPLES::

            sage: from sage_affeq import congruences
            sage: latex(congruences([x, x^2], [x, x^3]))
            \begin{array}{l}\text{0 real congruences}\end{array}
        """
        lines = [rf"\text{{{self._headline()}}}"]
        with suppress(UnsupportedCurveError):
            lines += [latex(family) for family in self.families()] if self._is_small() else []
        return r"\begin{array}{l}" + r" \\[1ex] ".join(lines) + r"\end{array}"

    def __bool__(self) -> bool:
        r"""
        Return whether there is a map; refuse if none was found and the search is not complete.

        EXAMPLES::

            sage: from sage_affeq import affine_equivalences
            sage: bool(affine_equivalences([x, x^2], [x, cosh(x)]))
            False
            sage: bool(affine_equivalences([x, erf(x)], [x, gamma(x)]))
            Traceback (most recent call last):
            ...
            UnsupportedCurveError: no map was found, but with erf, gamma in the curves that does not prove that
            there is none; len() counts the maps found
        """
        if not self._found and self._doubts:
            raise UnsupportedCurveError(
                f"no map was found, but with {', '.join(self._doubts)} in the curves that does not prove that there "
                "is none; len() counts the maps found"
            )
        return bool(self._found)

    def is_complete(self) -> bool:
        r"""
        Return whether it is proved that no other map exists. Special functions and some nested ones leave that open.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([x, exp(-x^2)]).is_complete(), symmetries([x, gamma(x)]).is_complete()
            (True, False)
        """
        return not self._doubts

    def is_finite(self) -> bool:
        r"""
        Return whether the set is finite.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([x, cosh(x)]).is_finite(), symmetries([x, cos(x)]).is_finite()
            (True, False)
        """
        return not any(family.parameters for family in self._found)

    def cardinality(self) -> Any:
        r"""
        Return the number of maps, an ``Integer`` or ``+Infinity``. No map is built for this.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([cos(x) + cos(99*x)/2, sin(x) - sin(99*x)/2]).cardinality()
            200
            sage: symmetries([cos(x), sin(x)]).cardinality()
            +Infinity
        """
        return ZZ(len(self._found)) if self.is_finite() else Infinity

    def dimension(self) -> Any:
        r"""
        Return the number of continuous parameters, real ones if the maps are real; 0 for a finite or discrete set.

        EXAMPLES::

            sage: from sage_affeq import affine_equivalences
            sage: [affine_equivalences(p, p).dimension() for p in ([x, cos(x)], [x, x^3], [x, x^2], [x, x])]
            [0, 1, 2, 4]
        """
        return ZZ(max((family.dimension for family in self._found), default=0))

    def __len__(self) -> int:
        r"""
        Return the number of maps in a finite set.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: len(symmetries([x, x^2]))
            2
            sage: len(symmetries([x, cos(x)]))
            Traceback (most recent call last):
            ...
            ValueError: there are infinitely many maps; see families() and some_elements()
        """
        if not self.is_finite():
            # Not a TypeError, which list() would ignore before it iterates for ever.
            raise ValueError("there are infinitely many maps; see families() and some_elements()")
        return len(self._found)

    def __iter__(self) -> Iterator[Equivalence]:
        r"""
        Return an iterator over a finite or countable set, in a fixed order that starts with the identity if it can.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: from itertools import islice
            sage: [f.b() for f in islice(symmetries([x - sin(x), 1 - cos(x)]), int(4))]
            [(0, 0), (0, 0), (2*pi, 0), (-2*pi, 0)]
            sage: iter(symmetries([cos(x), sin(x)]))
            Traceback (most recent call last):
            ...
            ValueError: a continuous set of maps cannot be listed; see families() and some_elements()
        """
        if self.dimension():
            raise ValueError(_CONTINUOUS)
        return iter(self._members) if self.is_finite() else self._counted(0)

    def _counted(self, start: int) -> Iterator[Equivalence]:
        r"""
        Return the maps of a discrete set from a position on, by the growing size of their largest parameter.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: next(symmetries([x - sin(x), 1 - cos(x)])._counted(10^9))
            (x, y) |--> (-x - 500000000*pi, y)
        """

        def before(reach: int) -> int:
            return sum((2 * reach - 1) ** len(family.parameters) for family in self._found) if reach else 0

        first = bisect_right(range(start + 1), start, key=before) - 1
        found = (
            member(self._pair, family, [rational(k) for k in values])
            for reach in count(first)
            for family in self._ordered
            for values in _of_size(len(family.parameters), reach)
        )
        return islice(found, start - before(first), None)

    def __getitem__(self, index: Any) -> Any:
        r"""
        Return the map at a position of the iteration, or a list of them for a slice.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([x, x^2])[-1], symmetries([x - sin(x), 1 - cos(x)])[2]
            ((x, y) |--> (-x, y), (x, y) |--> (x + 2*pi, y))

        TESTS::

            sage: E = symmetries([x, sin(x)])
            sage: first = list(E[:9])
            sage: all(E[s] == first[s] for s in (slice(5, 1, -1), slice(5, None, -2), slice(1, 8, 3), slice(4, 2)))
            True
        """
        if not isinstance(index, slice) and not (hasattr(index, "__index__") and index in ZZ):
            raise TypeError(f"the position of a map is an integer or a slice, not {index!r}")
        if self.is_finite():
            if not isinstance(index, slice) and not -len(self) <= index < len(self):
                raise IndexError(f"there is no map at position {index} among {self._headline()}")
            return self._members[index]
        span = index if isinstance(index, slice) else slice(index, index + 1)
        far = span.start if (span.step or 1) < 0 else span.stop
        if far is None or min(span.start or 0, span.stop or 0) < 0:
            raise IndexError("there are infinitely many maps, so there is no last one")
        if self.dimension():
            raise ValueError(_CONTINUOUS)
        places = range(far + 1)[span]
        starts = [(places.start, len(places))] if places.step == 1 else [(k, 1) for k in places]
        found = [f for k, length in starts for f in islice(self._counted(k), length)]
        return found if isinstance(index, slice) else found[0]

    @with_own_assumptions
    def __contains__(self, candidate: Any) -> bool:
        r"""
        Decide exactly whether a map belongs: an :class:`Equivalence`, a pair `(A, b)` or a homogeneous matrix.

        If the search is not complete and the map is shown neither to fit nor to fail, this refuses.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: helix, quarter = symmetries([cos(x), sin(x), x]), matrix([[0, -1, 0], [1, 0, 0], [0, 0, 1]])
            sage: (quarter, vector([0, 0, pi/2])) in helix, (quarter, vector([0, 0, 0])) in helix
            (True, False)
            sage: helix.an_element() in helix, 3 in helix
            (True, False)
        """
        goal, matrix = self._goal, matrix_of(candidate, self._pair.source.ambient_dimension(), self._pair.reader())
        if matrix is None or not (self._found or self._doubts) or not (goal.projective or is_affine(matrix)):
            return False
        if goal.metric:
            square = motions.squared_ratio(matrix)
            if square is None or (goal.kind == "congruence" and square != 1):
                return False
        return (not goal.real or matrix.is_real()) and self._pair.holds(matrix)

    def families(self) -> tuple[Family, ...]:
        r"""
        Return the set as a finite union of families. In a finite set, each map is a family with no parameters.

        EXAMPLES::

            sage: from sage_affeq import affine_equivalences
            sage: (F,) = affine_equivalences([x, x^3 - 3*x], [x, x^3]).families()
            sage: F.parameters(), F.ranges()
            ((a,), {a: 'nonzero reals'})
            sage: F.A()
            [    a     0]
            [3*a^3   a^3]
            sage: F(1)
            (x, y) |--> (x, 3*x + y)
        """
        return tuple(Family(self, k, self._pair, maps) for k, maps in enumerate(self._ordered))

    def an_element(self) -> Equivalence:
        r"""
        Return one map.

        EXAMPLES::

            sage: from sage_affeq import affine_equivalences
            sage: affine_equivalences([cos(x), sin(x)], [2*cos(x), 3*sin(x) + 1]).an_element()
            (x, y) |--> (2*x, 3*y + 1)
        """
        if not self:
            raise EmptySetError(f"there are {self._headline()}")
        return self._members[0]

    def some_elements(self) -> list[Equivalence]:
        r"""
        Return a few maps: the first hundred of a finite set, and otherwise up to three of each family.

        EXAMPLES::

            sage: from sage_affeq import affine_equivalences
            sage: affine_equivalences([x, x^3], [x, x^3]).some_elements()
            [(x, y) |--> (x, y), (x, y) |--> (2*x, 8*y), (x, y) |--> (3*x, 27*y)]
        """
        found = self._members[:100]
        for step, family in product((1, 2), self._ordered[:100]):
            if parameters := family.parameters:
                found.append(member(self._pair, family, [x.sample(step) for x in parameters]))
        return found

    @with_own_assumptions
    def group(self) -> Any:
        r"""
        Return a finite set of self-maps as a permutation group.

        A map permutes the positions of all the maps, counted from 1, by multiplication from the left.
        So the permutation ``g`` stands for the map at the index ``g(1) - 1``.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([2*cos(x) + cos(2*x), 2*sin(x) - sin(2*x), 0]).group().structure_description()
            'D6'
        """
        if not self.is_finite():
            raise ValueError("there are infinitely many maps, so they are no permutation group; see families()")
        if not self._found or self._ordered[0].at() != Matrix.identity(self._found[0].ambient.size):
            raise ValueError("only the maps of a curve onto itself form a group; compare one curve with itself")
        return ordering.permutation_group(self._ordered)

    @with_own_assumptions
    def group_name(self) -> str:
        r"""
        Return the name of the group of real symmetries of one shape.

        In the plane that is ``'C3'``, ``'D4'`` and so on, ``'O(2)'``, or a frieze group: ``'p1'``, ``'p11g'``,
        ``'p1m1'``, ``'p2'``, ``'p2mg'``, ``'p11m'`` and ``'p2mm'``. In space it is Schoenflies' symbol, such as
        ``'Cs'``, ``'C2v'``, ``'Td'`` or ``'Dinfh'``. Any other group is a ``ValueError``. If the search is not
        complete, this names the group of the maps found.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: curves = [cos(x)^3, sin(x)^3], [x, sin(x)], [cos(x), sin(x), cos(2*x)]
            sage: [symmetries(p).group_name() for p in curves]
            ['D4', 'p2mg', 'D2d']
        """

        def is_found(matrix: Matrix) -> bool:
            return next(self._pair.witnesses(matrix), None) is not None

        identity = Matrix.identity(self._pair.source.ambient_dimension() + 1)
        if self._goal != Goal("congruence", True) or not self._found or not is_found(identity):
            raise ValueError("only the real symmetries of one shape have a group name; ask symmetries() for them")
        return group_name(self._ordered, is_found)

    def _real_maps(self, most: int | None) -> list[tuple[int, Array]]:
        r"""
        Return the real maps that a picture shows, with their numbers, as matrices of floats.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: [k for k, _ in symmetries([x, x^2])._real_maps(None)]
            [0, 1]
        """
        from ._display.members import real_maps

        pair, shown = self._pair, self
        if not self._goal.real and not self.is_finite():
            shown = Equivalences(pair.source, pair.target, self._goal.kind, True, self._algorithm, pair.positive)
        return real_maps(shown._ordered, most)

    @with_own_assumptions
    def plot(self, **options: Any) -> Any:
        r"""
        Return a picture of both curves with corresponding points; for symmetries, of the mirrors, centres and axes.

        The first curve is blue and the second orange, and `P_k` is the image of `P` under the map at the position `k`.
        For self-maps, mirrors are amber, axes and centres red, and the images of one point green.
        Only real maps are shown, and only a few where there are very many. The ``options`` are as for Sage's ``show``.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([cos(x)^3, sin(x)^3]).plot()
            Graphics object consisting of ... graphics primitives
        """
        from ._display.maps import maps_picture  # only pictures need NumPy and Sage's graphics

        return maps_picture(*self._pair.traces(), self._real_maps, options)

    def list(self) -> list[Equivalence]:
        r"""
        Return a new list of the maps of a finite set. As elsewhere in Sage, an infinite set is not listed.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([x, x^2]).list()
            [(x, y) |--> (x, y), (x, y) |--> (-x, y)]
            sage: symmetries([x, sin(x)]).list()
            Traceback (most recent call last):
            ...
            NotImplementedError: cannot list an infinite set; see families() and some_elements()
        """
        if not self.is_finite():
            raise NotImplementedError("cannot list an infinite set; see families() and some_elements()")
        return [*self]
