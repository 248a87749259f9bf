r"""
The families of maps that a round or a flat shape has within a tolerance
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from math import inf, isfinite
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from sage.all import SR, cos, latex, sin

from ._algebra.parameters import Domain
from ._approximate.families import Spread
from ._approximate.outline import Array
from ._display import words
from ._tolerant_map import ApproximateMap, read_map, written
from .equivalence import Equivalence
from .family import Family

if TYPE_CHECKING:
    from ._tolerant import ApproximateMaps


class _Parameter(NamedTuple):
    r"""
    A real parameter with a ``name``.

    EXAMPLES::

        sage: from sage_affeq._tolerant_family import _Parameter
        sage: _Parameter("theta").domain.value
        'reals'
    """

    name: str
    domain: Domain = Domain.REALS


class Maps(NamedTuple):
    r"""
    The ``spread`` of a family, with the ``parameters`` and the ``dimension`` that the public classes ask for.

    EXAMPLES::

        sage: from sage_affeq import symmetries
        sage: symmetries([cos(x), sin(x)], tolerance=0.01).families()[0]._maps.dimension
        1
    """

    spread: Spread
    parameters: list[_Parameter]
    dimension: int

    @staticmethod
    def of(spread: Spread) -> Maps:
        r"""
        Name the parameters of a spread.

        EXAMPLES::

            sage: from sage_affeq import affine_equivalences
            sage: p = [cos(x), sin(x), 0]
            sage: affine_equivalences(p, p, tolerance=0.01).families()[0].parameters()  # indirect doctest
            (theta, a1, a2, a3)
        """
        count, turns = len(spread.simplest), spread.fit.spin is not None
        return Maps(spread, [_Parameter("theta")] * turns + [_Parameter("a")] * (count - turns), count)


class ApproximateFamily(Family):
    r"""
    One of the families whose union is a set of maps within a tolerance.

    Its angle turns a round shape. Its other parameters say where the directions off a flat shape go.

    EXAMPLES::

        sage: from sage_affeq import symmetries
        sage: symmetries([cos(x), 1.001*sin(x)], tolerance=0.01).families()[0]
        (x, y) |--> (cos(theta)*x - sin(theta)*y, sin(theta)*x + cos(theta)*y) for theta in the reals
    """

    _maps: Any
    _owner: ApproximateMaps

    def __init__(self, owner: ApproximateMaps, position: int, pair: Any, maps: Maps) -> None:
        r"""
        Record the set and the family's position in it.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: F = symmetries([cos(x), sin(x)], tolerance=0.01).families()[1]
            sage: loads(dumps(F)) == F
            True
        """
        self._owner, self._position, self._pair, self._maps, self._projective = owner, position, pair, maps, False

    @cached_property
    def _symbolic(self) -> Any:
        r"""
        What :meth:`matrix` returns; its floats have the digits that the tolerance leaves meaningful.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([cos(x) + 1, sin(x)], tolerance=0.01).families()[0].b()
            (-cos(theta) + 1, -sin(theta))
        """
        factors, symbols = [SR(1)], list(self.parameters())
        if self._maps.spread.fit.spin is not None:
            factors += [cos(symbols[0]), sin(symbols.pop(0))]
        reach = self._owner._setting.reach()
        found: Any = sum(x * written(term, reach) for x, term in zip(factors + symbols, self._maps.spread.terms))
        found.set_immutable()
        return found

    def __call__(self, *values: Any, **named: Any) -> Equivalence:
        r"""
        Return the map at these values of the parameters, given in order or by name; its error is bounded anew.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([cos(x), sin(x)], tolerance=0.01).families()[0](theta=pi/2)
            (x, y) |--> (-y, x)
        """
        names = [str(x) for x in self.parameters()]
        if sorted(named) != sorted(names[len(values) :]) or len(values) > len(names):
            raise TypeError(f"give one value for each parameter: {', '.join(names) or 'this family has none'}")
        try:
            given = [float(x) for x in (*values, *(named[name] for name in names[len(values) :]))]
        except (TypeError, ValueError):
            given = [inf]
        if not all(map(isfinite, given)):
            raise ValueError("the parameters range over the reals; give a real number for each")
        return self._member(given) if given else self._owner._members[self._position]

    def _member(self, values: Sequence[float]) -> ApproximateMap:
        r"""
        Return the map at some floats, or refuse one that is singular or not within the tolerance.

        EXAMPLES::

            sage: from sage_affeq import affine_equivalences
            sage: affine_equivalences([cos(x), 0], [sin(x), 0], tolerance=0.01).families()[0]._member([1.0r, 0.0r])
            Traceback (most recent call last):
            ...
            ValueError: these values make the map singular; choose them with det(A) != 0
        """
        entries, owner = self._maps.spread.at(values), self._owner
        if np.linalg.cond(entries[:-1, :-1]) > 1e14:
            raise ValueError(f"these values make the map singular; choose them with {self._condition()}")
        bound = owner._bound(entries)
        if bound == inf:
            raise ValueError(
                "at these values the map's error is above the tolerance, since the shapes are only nearly round or "
                "flat; choose others, or a larger tolerance"
            )
        return ApproximateMap(owner._setting, entries, (self, tuple(values)), bound)

    def __contains__(self, candidate: Any) -> bool:
        r"""
        Return whether a map is within the tolerance and near a member of this family.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: [([[0, 1], [1, 0]], [0, 0]) in F for F in symmetries([cos(x), sin(x)], tolerance=0.01).families()]
            [False, True]
        """
        if candidate not in self._owner:
            return False
        entries: Array = read_map(candidate, self._owner._setting.source.dimension)
        return self._owner._matching.holds(self._maps.spread.fit, entries)

    def _condition(self) -> str:
        r"""
        Return what the parameters must satisfy together, if anything.

        EXAMPLES::

            sage: from sage_affeq import affine_equivalences
            sage: affine_equivalences([cos(x), 0], [sin(x), 0], tolerance=0.01).families()[0]._condition()
            'det(A) != 0'
        """
        return "" if self._maps.spread.fit.normals is None else "det(A) != 0"

    def _repr_(self) -> str:
        r"""
        Return the formula and the ranges.

        EXAMPLES::

            sage: from sage_affeq import affine_equivalences
            sage: affine_equivalences([cos(x), 0], [sin(x), 0], tolerance=0.01).families()[0]
            (x, y) |--> (x + a1*y, a2*y) for a1, a2 in the reals, det(A) != 0
        """
        text, names = words.formula(self._symbolic, False), ", ".join(map(str, self.parameters()))
        return ", ".join(filter(None, [f"{text} for {names} in the reals", self._condition()])) if names else text

    def _latex_(self) -> str:
        r"""
        Return the map in matrix form, with the ranges.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: latex(symmetries([cos(x), sin(x)], tolerance=0.01).families()[0]).split("quad ")[-1]
            '\\theta \\in \\mathbb{R}'
        """
        names = ", ".join(map(latex, self.parameters()))
        parts = [names and names + r" \in \mathbb{R}", self._condition() and r"\det A \neq 0"]
        return r",\quad ".join(filter(None, [words.typeset(self._symbolic, False), *parts]))
