r"""
Sorting shapes into exact classes, one shape at a time

Only the first shape of each class is kept. A new shape is compared with those that share its key. Keys can be compared
only within one class of forms, so for each sort of shape that arrives, the kept shapes are filed by the key that they
have beside that sort.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from typing import TYPE_CHECKING

from ._geometry.forms import Form
from ._geometry.search import require_projective
from ._geometry.sheets import Goal
from ._pair import Pair
from ._support.errors import UnsupportedCurveError
from .equivalences import Equivalences

if TYPE_CHECKING:
    from ._shape import Shape

# A class of forms with a key in it. The key None matches any, and so does a missing class.
Label = tuple[type | None, Hashable]
_ANY: Label = (None, None)


class _Shelf:
    r"""
    The numbers of the kept shapes of one sort, filed by their labels beside another sort; ``size`` are filed so far.

    EXAMPLES::

        sage: from sage_affeq._sorting import _Shelf
        sage: _Shelf().size
        0
    """

    def __init__(self) -> None:
        r"""
        Start empty.

        TESTS::

            sage: from sage_affeq._sorting import _Shelf
            sage: list(_Shelf().matches([(int, 1)]))
            []
        """
        self.size = 0
        self.numbers: dict[Label, list[int]] = defaultdict(list)

    def matches(self, labels: list[Label]) -> Iterator[int]:
        r"""
        Yield the numbers that are filed under a label that matches one of these.

        EXAMPLES::

            sage: from sage_affeq._sorting import _Shelf
            sage: shelf = _Shelf(); shelf.numbers.update({(int, 1): [0], (int, 2): [1], (int, None): [2]})
            sage: list(shelf.matches([(int, 2)])), list(shelf.matches([(int, None)]))
            ([1, 2], [0, 1, 2])
        """
        for kind, key in labels:
            for label in list(self.numbers) if key is None else [(kind, key), (kind, None), _ANY]:
                yield from self.numbers.get(label, ())


class Sorter:
    r"""
    The classes found so far, under the maps of a ``goal``. For errors, ``named`` names the first shape of a class.

    EXAMPLES::

        sage: from sage_affeq import ParametricCurve
        sage: from sage_affeq._geometry.sheets import Goal
        sage: from sage_affeq._sorting import Sorter
        sage: sorter = Sorter(Goal("affine", True))
        sage: [sorter.place(ParametricCurve([x, y])) for y in (x^2, x^3, 2*x^2)]
        [0, 1, 0]
    """

    def __init__(self, goal: Goal, named: Callable[[int], str] = str) -> None:
        r"""
        Start with no class.

        TESTS::

            sage: from sage_affeq._sorting import Sorter
            sage: Sorter(None).firsts
            []
        """
        self.goal, self.named = goal, named
        self.firsts: list[Shape] = []
        self._sorts: dict[Hashable, list[int]] = defaultdict(list)
        self._shelves: dict[tuple[Hashable, Hashable], _Shelf] = defaultdict(_Shelf)

    def _key(self, form: Form) -> Label:
        r"""
        Return the label of a form in its own class. It is kept on the form, which may be asked again.

        EXAMPLES::

            sage: from sage_affeq import classify
            sage: classify([[x, x^2], [x, x^3]])  # indirect doctest
            [[0], [1]]
        """
        known = vars(form).setdefault("known_keys", {})
        if self.goal not in known:
            try:
                key = form.key(self.goal)
            except UnsupportedCurveError:
                key = None
            known[self.goal] = None if key is None else (form.hull.dimension, key)
        return type(form), known[self.goal]

    def _labels(self, shape: Shape, other: Shape) -> list[Label]:
        r"""
        Return the labels of a shape in each class in which it may meet a shape of the sort of another.

        EXAMPLES::

            sage: from sage_affeq import classify
            sage: classify([[x, x^2], [x, exp(x)], [log(x), x]])  # indirect doctest
            [[0], [1, 2]]
        """
        ours, theirs = Pair(shape, other, ()).normals()
        # Among many square roots, the quotients in a key cost more than a search. A tied number has no one formula.
        if ours.doubts(ours) or any(field.surds or field.is_tied for field in ours.fields):
            return [_ANY]
        adopted = None if type(ours.form) is type(theirs.form) else theirs.form.adopted(ours.form)
        return [self._key(form) for form in (ours.form, adopted) if form is not None]

    def _candidates(self, shape: Shape, sort: Hashable) -> list[int]:
        r"""
        Return the numbers of the classes that a shape of some sort may belong to.

        EXAMPLES::

            sage: from sage_affeq import classify
            sage: classify([[x, x^2], [x, erf(x)], [x, 2*erf(x)]])  # indirect doctest
            [[0], [1, 2]]
        """
        found: set[int] = set()
        for kept, numbers in self._sorts.items():
            shelf = self._shelves[kept, sort]
            for number in numbers[shelf.size :]:
                for label in self._labels(self.firsts[number], shape):
                    shelf.numbers[label].append(number)
                shelf.size += 1
            found.update(shelf.matches(self._labels(shape, self.firsts[numbers[0]])))
        return sorted(found)

    def place(self, shape: Shape) -> int:
        r"""
        Return the number of the class that a shape joins or opens; refuse if it joins none and one is left open.

        EXAMPLES::

            sage: from sage_affeq import classify
            sage: classify([[x, erf(x)], [x, gamma(x)]])  # indirect doctest
            Traceback (most recent call last):
            ...
            UnsupportedCurveError: the shape at position 1: it cannot be compared with the shape at position 0: ...
        """
        normal, _ = Pair(shape, shape, ()).normals()
        if self.goal.projective:
            require_projective(normal, "shape")
        sort: Hashable = f"{type(shape)} {type(normal.form)}"
        refusal = None
        for number in self._candidates(shape, sort):
            try:
                if Equivalences(self.firsts[number], shape, self.goal.kind, self.goal.real):
                    return number
            except UnsupportedCurveError as error:
                refusal = refusal or f"it cannot be compared with {self.named(number)}: {error}"
        if refusal:
            raise UnsupportedCurveError(refusal)
        self._sorts[sort].append(len(self.firsts))
        self.firsts.append(shape)
        return len(self.firsts) - 1
