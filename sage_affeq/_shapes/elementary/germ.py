r"""
A curve as elements of a tower, with the changes of parameter that led there
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from sage.all import QQ, ZZ, diagonal_matrix, gcd, matrix, vector

from ..._algebra.polynomials import from_constants
from ..._algebra.subspaces import Row
from ..._numbers.balls import Enclosure
from ..._numbers.constant import ONE
from ..._numbers.factoring import irreducible_factors
from ..._numbers.field import Field
from ..rational.landmarks import Landmarks
from ..tower.element import Element, common_rows, relations
from ..tower.field import Tower
from ..tower.polynomials import denominator, entry, key_of, padded
from ..tower.substitution import Substitution


@dataclass
class Move:
    r"""
    A change of parameter from `x`, whose base point is in the balls ``point``.

    By its ``kind``, the new parameter is the ``"element"`` ``data`` of a tower over `x`, the ``"log"`` of `x`, or the
    ``"root"`` of `x` of the order ``data``.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.germ import Move
        sage: from sage_affeq._shapes.tower.field import Tower
        sage: Move("log", None, Tower.at(1).point).kind
        'log'
    """

    kind: str
    data: Any
    point: Enclosure


def univariate(rows: Sequence[Row]) -> tuple[Field, list[Any]]:
    r"""
    Return a field and, over it, some polynomials in the parameter alone as Sage's.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.germ import univariate
        sage: from sage_affeq._shapes.tower.reading import read
        sage: univariate(read([1/(x + 1)], x)[0].rows)[1]
        [z + 1, 1]
    """
    return from_constants([{int(entry(key, 0)): c for key, c in row.items()} for row in rows])


def integer_kernel(rows: Any) -> Any:
    r"""
    Return the Hermite basis of the integer vectors that combine the rows of a rational matrix to zero.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.germ import integer_kernel
        sage: integer_kernel(matrix(QQ, [[1/2], [1/3]]))
        [ 2 -3]
    """
    diagonal, left, _ = (rows * rows.denominator()).change_ring(ZZ).smith_form()
    return hermite([row for row, image in zip(left, diagonal) if not image], rows.nrows())


def hermite(vectors: Sequence[Sequence[Any]], width: int) -> Any:
    r"""
    Return the Hermite basis of the group that some rational vectors generate.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.germ import hermite
        sage: hermite([[1/2, 1], [1/3, 1]], 2)
        [1/6   0]
        [  0   1]
    """
    rows = matrix(QQ, len(vectors), width, [list(x) for x in vectors])
    if not rows:
        return matrix(QQ, 0, width)
    integral = (rows * rows.denominator()).change_ring(ZZ)
    return integral.hermite_form(algorithm="pari", include_zero_rows=False) / rows.denominator()


class Germ:
    r"""
    The ``components`` of a curve in a ``tower``, whose parameter the ``moves`` give in terms of the user's.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.germ import Germ
        sage: from sage_affeq._shapes.tower.reading import read
        sage: Germ.of(read([x, exp(cos(x))], x)).used
        [0, 1, 2]
    """

    def __init__(self, tower: Tower, components: Sequence[Element], moves: Sequence[Move] = ()) -> None:
        r"""
        Record the data.

        EXAMPLES::

            sage: from sage_affeq._shapes.elementary.germ import Germ
            sage: from sage_affeq._shapes.tower.field import Tower
            sage: tower = Tower.at(1); Germ(tower, [tower.parameter]).moves
            []
        """
        self.tower, self.components, self.moves = tower, list(components), list(moves)

    @staticmethod
    def of(components: Sequence[Element]) -> Germ:
        r"""
        Return the germ of some elements of one tower, as it is read.

        EXAMPLES::

            sage: from sage_affeq._shapes.elementary.germ import Germ
            sage: from sage_affeq._shapes.tower.reading import read
            sage: Germ.of(read([x, x^x], x)).components
            [z, z^z]
        """
        return Germ(components[0].tower, components)

    @cached_property
    def rows(self) -> list[Row]:
        r"""
        The coprime polynomials `P_i` of the curve `(P_1, \ldots, P_n)/P_0`.

        EXAMPLES::

            sage: from sage_affeq._shapes.elementary.germ import Germ
            sage: from sage_affeq._shapes.tower.reading import read
            sage: Germ.of(read([x, 1/x], x)).rows
            [{(1,): 1}, {(2,): 1}, {(): 1}]
        """
        return common_rows(self.components)

    @cached_property
    def used(self) -> list[int]:
        r"""
        The positions of the parameter and of the steps on which the components depend.

        EXAMPLES::

            sage: from sage_affeq._shapes.elementary.germ import Germ
            sage: from sage_affeq._shapes.tower.reading import read
            sage: Germ.of(read([sqrt(x)], x)).used
            [0, 2]
        """
        return self.tower.support(self.rows)

    def steps(self, *kinds: str) -> list[int]:
        r"""
        Return the positions of the used steps of some kinds.

        EXAMPLES::

            sage: from sage_affeq._shapes.elementary.germ import Germ
            sage: from sage_affeq._shapes.tower.reading import read
            sage: Germ.of(read([exp(cos(x))], x)).steps("exp")
            [1, 2]
        """
        return [j for j in self.used if self.tower.steps[j].kind in kinds]

    def innermost(self, *kinds: str) -> list[int]:
        r"""
        Return those of the :meth:`steps` whose argument is a rational function of the parameter.

        EXAMPLES::

            sage: from sage_affeq._shapes.elementary.germ import Germ
            sage: from sage_affeq._shapes.tower.reading import read
            sage: Germ.of(read([exp(cos(x))], x)).innermost("exp")
            [1]
        """
        return [j for j in self.steps(*kinds) if self.tower.steps[j].argument.variables == [0]]

    @cached_property
    def data(self) -> list[Element]:
        r"""
        The components and the arguments of the used steps.

        EXAMPLES::

            sage: from sage_affeq._shapes.elementary.germ import Germ
            sage: from sage_affeq._shapes.tower.reading import read
            sage: Germ.of(read([exp(exp(x))], x)).data
            [e^(e^z), z, e^z]
        """
        return [*self.components, *(self.tower.steps[j].argument for j in self.used[1:])]

    def substituted(self, tower: Tower, parameter: Element, *moves: Move) -> Germ:
        r"""
        Return the same germ in another tower, given the old parameter as an element of that.

        EXAMPLES::

            sage: from sage_affeq._shapes.elementary.germ import Germ
            sage: from sage_affeq._shapes.tower.field import Tower
            sage: from sage_affeq._shapes.tower.reading import read
            sage: tower = Tower.at(0); Germ.of(read([x^2], x)).substituted(tower, tower.parameter + 1).components
            [z^2 + 2*z + 1]
        """
        substitution = Substitution(self.tower, tower, parameter)
        return Germ(tower, [substitution(x) for x in self.components], [*self.moves, *moves])

    def refreshed(self) -> Germ:
        r"""
        Return the same germ in a new tower, made for it alone.

        EXAMPLES::

            sage: from sage_affeq._shapes.elementary.germ import Germ
            sage: from sage_affeq._shapes.tower.reading import read
            sage: f, g = read([exp(x), exp(x^2)], x); len(Germ.of([g]).refreshed().tower.steps)
            2
        """
        tower = Tower(self.tower.point)
        return self.substituted(tower, tower.parameter)

    def _exponents(self) -> Any:
        r"""
        Return a basis of the exponents that the curve needs, in terms of those of the steps, taken from last to first.

        It is a reduced echelon basis over ``QQ``, scaled, so that no exponent is mixed with an earlier one
        without need.

        EXAMPLES::

            sage: from sage_affeq._shapes.elementary.germ import Germ
            sage: from sage_affeq._shapes.tower.reading import read
            sage: Germ.of(read([exp(x)^2 + cosh(x)^2], x))._exponents()
            [2]
        """
        positions, steps = self.tower.positions("exp")[::-1], self.tower.steps
        elements = [*self.components, *(steps[j].argument for j in self.steps("log", "root", "special"))]
        basis = hermite([], len(positions))
        while True:
            keys = {tuple(entry(key, j) for j in positions) for x in elements for row in x.rows for key in row}
            if (larger := hermite([*basis, *keys], len(positions))) == basis:
                break
            basis = larger
            elements = [self.tower.combination(dict(zip(positions, row))) for row in basis]
        reduced = basis.echelon_form(algorithm="flint")
        return diagonal_matrix(QQ, [gcd(basis.column(j)) for j in reduced.pivots()]) * reduced

    def tidied(self) -> Germ:
        r"""
        Return the germ in a tower whose exponentials span just those that the curve needs.

        Those up to each level span all that lie at that level or below.

        EXAMPLES::

            sage: from sage_affeq._shapes.elementary.germ import Germ
            sage: from sage_affeq._shapes.tower.reading import read
            sage: germ = Germ.of(read([cosh(x)*cosh(x^2) + sinh(x)*sinh(x^2)], x))
            sage: germ.steps("exp"), germ.tidied().steps("exp")
            ([1, 2], [1])
        """
        basis = self._exponents()
        plain = basis.nrows() == len(self.steps("exp")) and all(sum(map(abs, row)) == max(row) == 1 for row in basis)
        germ = self if plain else self._rebased(basis)
        hidden = germ._hidden_exponent()
        return germ if hidden is None else germ._rebased(hidden).tidied()

    def _hidden_exponent(self) -> Any:
        r"""
        Return a basis like :meth:`_exponents` with a combination of lower level than its terms, if there is one.

        EXAMPLES::

            sage: from sage_affeq._shapes.elementary.germ import Germ
            sage: from sage_affeq._shapes.tower.reading import read
            sage: Germ.of(read([exp(cos(x) + x^2), exp(cos(x))], x))._hidden_exponent()
            [ 1 -1  0]
            [ 0  1  0]
            [ 0  0  1]
        """
        tower, positions = self.tower, self.tower.positions("exp")[::-1]
        levels = {j: tower.level([j]) for j in self.used}
        for level in range(1, max(levels.values())):
            outer = [j for j in self.steps("exp")[::-1] if levels[j] > level]
            deep = [j for j in self.used if levels[j] >= level and tower.steps[j].kind != "root"]
            if len(outer) < 2 or not deep or self.steps("root"):
                continue
            for row in integer_kernel(relations([[tower.steps[j].argument.partial(k) for k in deep] for j in outer])):
                weights = {j: q for j, q in zip(outer, row) if q}
                rows = [weights if j == max(weights) else {j: 1} for j in self.steps("exp")[::-1]]
                return matrix(QQ, [[x.get(j, 0) for j in positions] for x in rows])
        return None

    def _rebased(self, basis: Any) -> Germ:
        r"""
        Return the germ in a new tower whose exponents are the rows of an echelon basis like :meth:`_exponents`.

        EXAMPLES::

            sage: from sage_affeq._shapes.elementary.germ import Germ
            sage: from sage_affeq._shapes.tower.reading import read
            sage: Germ.of(read([exp(x)], x))._rebased(matrix(QQ, [[1/2]])).components
            [e^z]
        """
        positions = self.tower.positions("exp")[::-1]
        places = [positions[j] for j in basis.pivots()]
        inverse, tower = basis[:, list(basis.pivots())].inverse(), self.tower.copy()

        def rewritten(x: Element) -> Element:
            rows: list[Row] = [{}, {}]
            for image, row in zip(rows, x.rows):
                for key, c in row.items():
                    new = dict.fromkeys(positions, 0) | dict(
                        zip(places, vector(QQ, [entry(key, j) for j in places]) * inverse)
                    )
                    image[key_of(new.get(j, k) for j, k in enumerate(padded(key, len(tower.steps))))] = c
            return Element(tower, rows[1], rows[0])

        for j in self.steps("log", "root", "special"):
            tower.replace(j, rewritten(tower.steps[j].argument))
        for j, row in zip(places, basis):
            exponent = self.tower.combination(dict(zip(positions, row)))
            tower.replace(j, rewritten(exponent), exponent.ball)
        return Germ(tower, [rewritten(x) for x in self.components], self.moves).refreshed()

    @cached_property
    def logarithms(self) -> list[dict[int, Any]]:
        r"""
        A reduced echelon basis of the rational combinations of the innermost logarithms that the curve needs.

        They annihilate the rational directions in which no element of :attr:`data` varies.

        EXAMPLES::

            sage: from sage_affeq._shapes.elementary.germ import Germ
            sage: from sage_affeq._shapes.tower.reading import read
            sage: Germ.of(read([x, log(x^2 + x)], x)).logarithms
            [{1: 1, 3: 1}]
        """
        positions = self.innermost("log")
        if len(positions) < 2:
            return [{j: QQ(1)} for j in positions]
        reduced = relations([[x.partial(j) for x in self.data] for j in positions]).transpose()
        return [{j: q for j, q in zip(positions, row) if q} for row in reduced.echelon_form(algorithm="flint") if row]

    @property
    def rank(self) -> int:
        r"""
        The number of exponentials and logarithms that the curve needs.

        EXAMPLES::

            sage: from sage_affeq._shapes.elementary.germ import Germ
            sage: from sage_affeq._shapes.tower.reading import read
            sage: Germ.of(read([exp(x), log(x^2 + x)], x)).rank
            2
        """
        return len(self.steps("exp", "log")) - len(self.innermost("log")) + len(self.logarithms)

    @cached_property
    def radicals(self) -> list[dict[int, Any]]:
        r"""
        The products of innermost roots that occur in :attr:`data`, each by its exponents.

        EXAMPLES::

            sage: from sage_affeq._shapes.elementary.germ import Germ
            sage: from sage_affeq._shapes.tower.reading import read
            sage: Germ.of(read([x, sqrt(x^2 + x)], x)).radicals
            [{2: 1/2, 4: 1/2}]
        """
        positions = self.innermost("root")
        found = {tuple(entry(key, j) for j in positions) for x in self.data for key in x.above}
        return [{j: q for j, q in zip(positions, key) if q} for key in sorted(found) if any(key)]

    def branch_points(
        self, logarithms: Sequence[Mapping[int, Any]], radicals: Sequence[Mapping[int, Any]]
    ) -> Landmarks:
        r"""
        Return the parameters at which some :attr:`logarithms` and :attr:`radicals` branch.

        EXAMPLES::

            sage: from sage_affeq._shapes.elementary.germ import Germ
            sage: from sage_affeq._shapes.tower.reading import read
            sage: germ = Germ.of(read([x, sqrt(x^2 + x)], x))
            sage: germ.branch_points([], germ.radicals).polynomial
            z^2 + z
        """
        positions = sorted({j for weights in (*logarithms, *radicals) for j in weights})
        field, (total, *atoms) = univariate([{(): ONE}, *(self.tower.steps[j].argument.above for j in positions)])

        def branches(orders: Sequence[Any]) -> bool:
            order = dict(zip(positions, orders))
            sums = [sum(order[j] * q for j, q in weights.items()) for weights in (*logarithms, *radicals)]
            return any(sums[: len(logarithms)]) or denominator(sums[len(logarithms) :]) > 1

        for factor in (f for atom in atoms for f in irreducible_factors(field, atom)):
            if total % factor and branches([not atom % factor for atom in atoms]):
                total *= factor
        return Landmarks(field, total, branches([atom.degree() for atom in atoms]))

    @cached_property
    def branching(self) -> Landmarks:
        r"""
        The parameters at which the innermost logarithms and roots branch.

        EXAMPLES::

            sage: from sage_affeq._shapes.elementary.germ import Germ
            sage: from sage_affeq._shapes.tower.reading import read
            sage: Germ.of(read([x, log(1 + x^2)], x)).branching.count
            3
        """
        return self.branch_points(self.logarithms, self.radicals)
