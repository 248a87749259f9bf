r"""
A family of maps that depend on parameters
"""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from operator import getitem, methodcaller
from typing import TYPE_CHECKING, Any

from sage.all import SR, ZZ, SageObject, latex, matrix

from ._algebra.matrices import Matrix
from ._algebra.parameters import Domain
from ._display import words
from ._geometry.ambient import MapFamily
from ._geometry.conversion import extra_last
from ._geometry.scalars import Symbolic
from ._input import read_number
from ._input.symbols import free_symbol
from ._numbers.reading import constant
from ._numbers.symbols import with_own_assumptions
from ._pair import Pair
from .equivalence import Equivalence, matrix_of, member

if TYPE_CHECKING:
    from .equivalences import Equivalences

# Screw motions whose formula is longer than this are shown in words.
_LONG = 150
_SETS = {
    Domain.INTEGERS: r"\mathbb{Z}",
    Domain.REALS: r"\mathbb{R}",
    Domain.NONZERO_REALS: r"\mathbb{R} \setminus \{0\}",
    Domain.POSITIVE_REALS: r"\mathbb{R}_{>0}",
    Domain.COMPLEXES: r"\mathbb{C}",
    Domain.NONZERO_COMPLEXES: r"\mathbb{C} \setminus \{0\}",
}


@dataclass
class _AllFamilies:
    r"""
    What unpickles as ``owner.families()``.

    EXAMPLES::

        sage: from sage_affeq import symmetries
        sage: from sage_affeq.family import _AllFamilies
        sage: loads(dumps(_AllFamilies(symmetries([x, x^2]))))
        ((x, y) |--> (x, y), (x, y) |--> (-x, y))
    """

    owner: Equivalences

    def __reduce__(self) -> Any:
        r"""
        Pickle the call.

        EXAMPLES::

            sage: from sage_affeq.family import _AllFamilies
            sage: _AllFamilies(None).__reduce__()
            (operator.methodcaller('families'), (None,))
        """
        return methodcaller("families"), (self.owner,)


class Family(SageObject):
    r"""
    One of the families whose union is a set of :class:`~sage_affeq.Equivalences`.

    Called with values of its parameters, it gives a map.

    EXAMPLES::

        sage: from sage_affeq import affine_equivalences
        sage: (F,) = affine_equivalences([x, x^2], [x, x^2]).families(); F
        (x, y) |--> (a*x + s, 2*a*s*x + a^2*y + s^2) for a in the nonzero reals, s in the reals
        sage: F(2, 1)
        (x, y) |--> (2*x + 1, 4*x + 4*y + 1)

    TESTS::

        sage: TestSuite(F).run()
    """

    def __init__(self, owner: Equivalences, position: int, pair: Pair, maps: MapFamily) -> None:
        r"""
        Record the set and the family's position in it. Families come from :meth:`Equivalences.families` alone.

        TESTS::

            sage: from sage_affeq import symmetries
            sage: symmetries([x, x^2]).families()[1]
            (x, y) |--> (-x, y)
        """
        self._owner, self._position, self._pair, self._maps = owner, position, pair, maps
        self._projective = maps.ambient.goal.projective

    def __reduce__(self) -> Any:
        r"""
        Pickle the family as an item of its set's ``families()``, so that no private name is stored.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: loads(dumps(symmetries([cos(x), sin(x)]).families()[0])).parameters()
            (theta,)
        """
        return getitem, (_AllFamilies(self._owner), self._position)

    def __copy__(self) -> Family:
        r"""
        Return the family itself, which is immutable.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: copy(symmetries([x, x^2]).families()[1])
            (x, y) |--> (-x, y)
        """
        return self

    def __eq__(self, other: object) -> bool:
        r"""
        Return whether two families have the same position in equal sets.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: F, G = symmetries([cos(x), sin(x)]).families()
            sage: F == F, F == G
            (True, False)
        """
        return isinstance(other, Family) and (self._position, self._owner) == (other._position, other._owner)

    def __hash__(self) -> int:
        r"""
        Return a hash.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: len(set(symmetries([cos(x), sin(x)]).families()))
            2
        """
        return hash((self._position, self._owner))

    @cached_property
    def _symbols(self) -> tuple[Any, ...]:
        r"""
        What :meth:`parameters` returns.

        EXAMPLES::

            sage: from sage_affeq import affine_equivalences
            sage: affine_equivalences([x, 0], [x, 0]).families()[0]._symbols
            (a, s, c1, c2)
        """
        taken = self._pair.constants()
        total, seen, symbols = Counter(x.name for x in self._maps.parameters), Counter[str](), []
        for name in (x.name for x in self._maps.parameters):
            seen[name] += 1
            spelling, suffix = (f"{name}{seen[name]}", "_0") if total[name] > 1 else (name, "0")
            symbols.append(free_symbol(spelling, taken, suffix))
        return tuple(symbols)

    def parameters(self) -> tuple[Any, ...]:
        r"""
        Return the parameters, as symbols that are no constants of the curves and about which nothing is assumed.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([x - sin(x), 1 - cos(x)]).families()[0].parameters()
            (k,)
            sage: with assuming(var('k'), 'even'):
            ....:     symmetries([x, sin(x)]).families()[0]
            (x, y) |--> (x + pi*k0, (-1)^k0*y) for k0 in the integers
        """
        return self._symbols

    def ranges(self) -> dict[Any, str]:
        r"""
        Return what each parameter ranges over.

        The ranges are ``"integers"``, ``"reals"``, ``"nonzero reals"``, ``"positive reals"``,
        ``"complex numbers"`` and ``"nonzero complex numbers"``. For a curve of codimension 2 or more,
        values that make the map singular are left out too.

        EXAMPLES::

            sage: from sage_affeq import affine_equivalences
            sage: affine_equivalences([x, x^3], [x, x^3]).families()[0].ranges()
            {a: 'nonzero reals'}
        """
        return {symbol: x.domain.value for symbol, x in zip(self.parameters(), self._maps.parameters)}

    def dimension(self) -> Any:
        r"""
        Return the number of independent continuous parameters.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([cos(x), sin(x), x]).families()[0].dimension()
            1
        """
        return ZZ(self._maps.dimension)

    @cached_property
    @with_own_assumptions
    def _symbolic(self) -> Any:
        r"""
        What :meth:`matrix` returns.

        EXAMPLES::

            sage: from sage_affeq import affine_equivalences
            sage: affine_equivalences([x, x^3], [x, x^3]).families()[0]._symbolic.diagonal()
            [a, a^3, 1]
        """
        raw = extra_last(self._maps.evaluate(Symbolic(), self.parameters()))
        result = matrix(SR, [[x.expand() for x in row] for row in raw])
        result.set_immutable()
        return result

    def matrix(self) -> Any:
        r"""
        Return the homogeneous matrix in the parameters, with the extra coordinate last.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([x - sin(x), 1 - cos(x)]).families()[0].matrix()
            [     1      0 2*pi*k]
            [     0      1      0]
            [     0      0      1]
        """
        return self._symbolic

    def _affine(self) -> Any:
        r"""
        Return :meth:`matrix`, or refuse a family of projective maps.

        EXAMPLES::

            sage: from sage_affeq import projective_equivalences
            sage: projective_equivalences([x, x^2], [x, x^2]).families()[0]._affine()
            Traceback (most recent call last):
            ...
            ValueError: projective maps have no A and b; use matrix()
        """
        if self._projective:
            raise ValueError("projective maps have no A and b; use matrix()")
        return self._symbolic

    def A(self) -> Any:
        r"""
        Return the linear part in the parameters.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([cos(x), sin(x)]).families()[0].A()
            [ cos(theta) -sin(theta)]
            [ sin(theta)  cos(theta)]
        """
        return self._affine()[:-1, :-1]

    def b(self) -> Any:
        r"""
        Return the translation in the parameters.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([cos(x), sin(x), 2*x]).families()[0].b()
            (0, 0, 2*s)
        """
        return self._affine().column(-1)[:-1]

    @with_own_assumptions
    def __call__(self, *values: Any, **named: Any) -> Equivalence:
        r"""
        Return the map at these values of the parameters, given in order or by name.

        EXAMPLES::

            sage: from sage_affeq import affine_equivalences, symmetries
            sage: symmetries([cos(x), sin(x)]).families()[0](theta=pi/3)
            (x, y) |--> (1/2*x - 1/2*sqrt(3)*y, 1/2*sqrt(3)*x + 1/2*y)
            sage: affine_equivalences([x, x^3], [x, x^3]).families()[0](0)
            Traceback (most recent call last):
            ...
            ValueError: a ranges over the nonzero reals, and 0 is not among them
        """
        names = [str(x) for x in self.parameters()]
        if len(values) > len(names) or sorted(named) != sorted(names[len(values) :]):
            raise TypeError(f"give one value for each parameter: {', '.join(names) or 'this family has none'}")
        given = [*values, *(named[name] for name in names[len(values) :])]
        exact = [constant(read_number(x)) for x in given]
        for name, parameter, x, shown in zip(names, self._maps.parameters, exact, given):
            if not parameter.domain.holds(x):
                raise ValueError(f"{name} ranges over the {parameter.domain.value}, and {shown} is not among them")
        block = self._maps.ambient.invertible_block(exact)
        if block and len(Matrix.of(block).pivots()) < len(block):
            raise ValueError(f"these values make the map singular; choose them with {self._condition()}")
        return member(self._pair, self._maps, exact)

    @with_own_assumptions
    def __contains__(self, candidate: Any) -> bool:
        r"""
        Decide exactly whether a map belongs: an :class:`Equivalence`, a pair `(A, b)` or a homogeneous matrix.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: [identity_matrix(3) in family for family in symmetries([cos(x), sin(x)]).families()]
            [True, False]
        """
        matrix = matrix_of(candidate, self._pair.source.ambient_dimension(), self._pair.reader())
        if matrix is None or candidate not in self._owner:
            return False
        if not self._maps.parameters:
            return matrix == self._maps.at()
        from ._membership import is_member  # which would slow the import of the package

        return is_member(self._maps, [family._maps for family in self._owner.families()], matrix)

    def _condition(self) -> str:
        r"""
        Return what the parameters must satisfy together, if anything.

        EXAMPLES::

            sage: from sage_affeq import affine_equivalences
            sage: affine_equivalences([x, 0, 0], [x, 0, 0]).families()[0]._condition()
            'det([[c3, c4], [c5, c6]]) != 0'
        """
        block = self._maps.ambient.invertible_block(self.parameters())
        return f"det({[list(row) for row in block]}) != 0" if block else ""

    def _by_range(self) -> dict[Domain, list[Any]]:
        r"""
        Return the parameters, grouped by their ranges.

        EXAMPLES::

            sage: from sage_affeq import affine_equivalences
            sage: list(affine_equivalences([x, 0], [x, 0]).families()[0]._by_range().values())
            [[a, c2], [s, c1]]
        """
        groups: dict[Domain, list[Any]] = {}
        for symbol, parameter in zip(self.parameters(), self._maps.parameters):
            groups.setdefault(parameter.domain, []).append(symbol)
        return groups

    @with_own_assumptions
    def _repr_(self) -> str:
        r"""
        Return the formula and the ranges; for screw motions with a long formula, their axis, angle and slide.

        EXAMPLES::

            sage: from sage_affeq import symmetries
            sage: symmetries([x - sin(x), 1 - cos(x)]).families()[1]
            (x, y) |--> (-x - 2*pi*k, y) for k in the integers
            sage: tilt = matrix([[1, 2, 2], [2, 1, -2], [2, -2, 1]])/3
            sage: symmetries(tilt*vector([cos(x), sin(x), x])).families()[0]
            screw motion by -s about the line through (0, 0, 0) along (1, -1, 1/2), sliding by (2/3*s, -2/3*s, 1/3*s),
            for s in the reals
        """
        ranges = [f"{', '.join(map(str, symbols))} in the {x.value}" for x, symbols in self._by_range().items()]
        text = words.formula(self._symbolic, self._projective)
        if len(text) > _LONG and (turn := self._maps.screw()):
            first, text = member(self._pair, self._maps), words.description(turn, *self.parameters()) + ","
            text = text if first.order() == 1 else f"{first}, and then the {text}"
        return text + (" for " if ranges else "") + ", ".join(filter(None, [*ranges, self._condition()]))

    def _latex_(self) -> str:
        r"""
        Return the map in matrix form, with the ranges.

        EXAMPLES::

            sage: from sage_affeq import affine_equivalences
            sage: latex(affine_equivalences([x, x^3], [x, x^3]).families()[0])
            \mathbf{x} \mapsto \left(\begin{array}{rr}
            a & 0 \\
            0 & a^{3}
            \end{array}\right) \mathbf{x},\quad a \in \mathbb{R} \setminus \{0\}
        """
        parts = [words.typeset(self._symbolic, self._projective)]
        parts += [rf"{', '.join(map(latex, symbols))} \in {_SETS[x]}" for x, symbols in self._by_range().items()]
        if block := self._maps.ambient.invertible_block(self.parameters()):
            parts.append(rf"\det {latex(matrix(SR, block))} \neq 0")
        return r",\quad ".join(parts)
