r"""
Which products of some commuting motions take given subspaces to others

Let the `i`-th motion act as `D_i e^{N_i}`, diagonal times unipotent. As in :mod:`sage_affeq._algebra.subspaces`, the
complex span of the `N_i` brings both sides to a canonical position, which gives linear equations in the exponents
`k_i`. The reduced echelon bases then give binomials, whose logarithms are linear too. All are solved over the integers.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from sage.all import ZZ, identity_matrix, vector

from ..._algebra.lattices import combination
from ..._algebra.matrices import Matrix
from ..._algebra.subspaces import Action, Row, Subspace, add_multiple, apply, binomials
from ..._geometry.comparison import Stacked
from ..._numbers.constant import ONE, ZERO, Constant, I, coordinates
from ..._numbers.elementary import exp, log, pi
from .germ import hermite, integer_kernel
from .motions import Motion, in_one_field

Vector = Sequence[Constant]


@dataclass
class Solutions:
    r"""
    The integer vectors ``start`` plus integer combinations of the rows of ``basis``.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.orbits import Solutions
        sage: Solutions.all(2).basis
        [1 0]
        [0 1]
    """

    start: Any
    basis: Any

    @staticmethod
    def all(size: int) -> Solutions:
        r"""
        Return all the integer vectors of one size.

        EXAMPLES::

            sage: from sage_affeq._shapes.elementary.orbits import Solutions
            sage: Solutions.all(2).start
            (0, 0)
        """
        return Solutions(vector(ZZ, size), identity_matrix(ZZ, size))

    def restricted(self, weights: Vector, value: Constant, modulus: Constant = ZERO) -> Solutions | None:
        r"""
        Return the vectors whose combination with some constants has a value modulo ``modulus``; ``None`` if none has.

        EXAMPLES::

            sage: from sage_affeq._numbers.constant import ONE
            sage: from sage_affeq._shapes.elementary.orbits import Solutions
            sage: Solutions.all(1).restricted([ONE*2], ONE, ONE*5)
            Solutions(start=(3), basis=[5])
        """
        terms = [combination(self.start, weights) - value, *(combination(row, weights) for row in self.basis)]
        kernel = integer_kernel(coordinates([[x] for x in (*terms, modulus)]))
        kernel = hermite([row[:-1] for row in kernel], len(terms)).change_ring(ZZ)
        if not kernel.nrows() or kernel[0, 0] != 1:
            return None
        return Solutions(self.start + kernel[0][1:] * self.basis, kernel[1:, 1:] * self.basis)

    def with_exponential(self, rates: Vector, value: Constant) -> Solutions | None:
        r"""
        Return the vectors whose combination with some ``rates`` has a given exponential; ``None`` if none has.

        EXAMPLES::

            sage: from sage_affeq._numbers.constant import I, ONE
            sage: from sage_affeq._shapes.elementary.orbits import Solutions
            sage: from sage_affeq._numbers.elementary import pi as pi_constant
            sage: Solutions.all(1).with_exponential([I*pi_constant()], -ONE)
            Solutions(start=(1), basis=[2])
        """
        turn = pi() * I * 2
        turns = [(combination(row, rates) / turn).rational() for row in self.basis]
        if all(x is not None and x.is_integer() for x in turns):
            x = combination(self.start, rates)
            return self if x.ball(128).exp().overlaps(value.ball(128)) and exp(x) == value else None
        if None not in turns and not (combination(self.start, rates).ball(128).exp() / value.ball(128)).abs().overlaps(
            ONE.ball(128).abs()
        ):
            return None
        return self.restricted(rates, log(value), turn)


def _along(actions: Sequence[Action], direction: Vector, column: Any) -> Row:
    r"""
    Return the image of a column under a combination of the nilpotent parts of some actions, conjugates included.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import I, ONE
        sage: from sage_affeq._shapes.elementary.motions import Motion, in_one_field
        sage: from sage_affeq._shapes.elementary.orbits import _along
        sage: from sage_affeq._shapes.tower.field import Tower
        sage: _along([Motion(Tower.at(1), {0: ONE}).action], [I*I], (2,))
        {(1,): -2}
    """
    image: Row = {}
    for action, c in zip(actions, direction):
        for shift in (action.shift, action.conjugate_shift) if c else ():
            add_multiple(image, c, shift(column))
    return image


def _first_moving(
    space: Subspace, actions: Sequence[Action], directions: Sequence[Vector]
) -> tuple[Constant, Vector] | None:
    r"""
    Return the entry closest to its pivot that some of the directions change, and the speed at which each does so.

    EXAMPLES::

        sage: from sage_affeq._algebra.subspaces import Subspace
        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.elementary.motions import Motion, in_one_field
        sage: from sage_affeq._shapes.elementary.orbits import _first_moving
        sage: from sage_affeq._shapes.tower.field import Tower
        sage: action = Motion(Tower.at(1), {0: ONE}).action
        sage: _first_moving(Subspace([{(2,): ONE, (1,): ONE}], action), [action], [[ONE]])
        (1, [2])
    """
    moving, level = [], space.action.level
    for pivot, row in space.rows.items():
        slopes = [space.reduce(apply(partial(_along, actions, d), row)) for d in directions]
        if columns := {column for slope in slopes for column in slope}:
            column = max(columns, key=space.rank)
            entry = row.get(column, ZERO), [slope.get(column, ZERO) for slope in slopes]
            moving.append(((level(pivot) - level(column), pivot), entry))
    return min(moving, key=lambda pair: pair[0])[1] if moving else None


def _centred(spaces: Sequence[Sequence[Subspace]]) -> tuple[Vector, list[Subspace], list[Vector]]:
    r"""
    Shift some subspaces to their canonical position under the complex combinations of several shifts.

    INPUT:

    - ``spaces`` -- for each motion, the same subspaces with that motion's action

    OUTPUT: the weights of the shift, the shifted subspaces, and a basis of the weights that leave them as they are

    EXAMPLES::

        sage: from sage_affeq._algebra.subspaces import Subspace
        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.elementary.motions import Motion, in_one_field
        sage: from sage_affeq._shapes.elementary.orbits import _centred
        sage: from sage_affeq._shapes.tower.field import Tower
        sage: action = Motion(Tower.at(1), {0: ONE}).action
        sage: _centred([[Subspace([{(2,): ONE, (1,): ONE}], action)]])[::2]
        ([-1/2], [])
    """
    size, shifted = len(spaces), list(spaces[0])
    actions = [[own[k].action for own in spaces] for k in range(len(shifted))]
    offset: Vector = [ZERO] * size
    directions: list[Vector] = [[ONE if i == j else ZERO for j in range(size)] for i in range(size)]
    for k in range(len(shifted)):
        while directions and (found := _first_moving(shifted[k], actions[k], directions)):
            u, speeds = found
            i = next(i for i, speed in enumerate(speeds) if speed)
            unit = [x / speeds[i] for x in directions[i]]
            directions = [
                [x - y * c for x, y in zip(d, unit)] for j, (d, c) in enumerate(zip(directions, speeds)) if j != i
            ]
            offset = [x - y * u for x, y in zip(offset, unit)]
            shifted = [
                Subspace(
                    space.rows.values(), Action(own[0].level, own[0].character, partial(_along, own, unit))
                ).shifted(-u)
                for space, own in zip(shifted, actions)
            ]
    return offset, shifted, directions


def solve(
    motions: Sequence[Motion], first: Sequence[Sequence[Subspace]], second: Sequence[Sequence[Subspace]]
) -> Solutions | None:
    r"""
    Return the exponents of the products of one or more motions that take some subspaces to others; ``None``
    if none does.

    The subspaces are given as for :func:`_centred`.

    EXAMPLES::

        sage: from sage_affeq._algebra.subspaces import Subspace
        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.elementary.motions import Motion, in_one_field
        sage: from sage_affeq._shapes.elementary.orbits import solve
        sage: from sage_affeq._shapes.tower.field import Tower
        sage: motion = Motion(Tower.at(1), {0: ONE})
        sage: line = lambda c: [[Subspace([{(1,): ONE, (): c}], motion.action)]]
        sage: solve([motion], line(ONE), line(ONE*4)), solve([motion], line(ONE), line(ONE/2))
        (Solutions(start=(3), basis=[]), None)
    """
    (ours, sources, free), (theirs, targets, others) = _centred(first), _centred(second)
    equations = binomials(targets, sources)
    if equations is None or len(free) != len(others):
        return None
    found: Solutions | None = Solutions.all(len(motions))
    forms = Matrix.of([[ZERO] * len(motions), *free]).kernel()
    for form in forms.transpose().rows() if forms.width else ():
        found = found and found.restricted(form, combination(form, [x - y for x, y in zip(ours, theirs)]))
    for character, value in equations:
        found = found and found.with_exponential([x.exponent(character) for x in motions], value)
    return found


def _may_coincide(motion: Motion, first: Sequence[Row], second: Sequence[Row]) -> bool:
    r"""
    Return ``False`` if the terms of the highest level, which no shift changes, tell two lists of polynomials apart.

    Those with the same exponentials and roots must be proportional.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.elementary.motions import Motion
        sage: from sage_affeq._shapes.elementary.orbits import _may_coincide
        sage: from sage_affeq._shapes.tower.field import Tower
        sage: _may_coincide(Motion(Tower.at(1), {0: ONE}), [{(): ONE}, {(1,): ONE}], [{(): ONE}, {(1,): -ONE}])
        False
    """
    ratios: dict[Any, Constant] = {}
    level, steps = motion.action.level, motion.tower.steps
    for ours, theirs in zip(first, second):
        top = max(map(level, [*ours, *theirs]), default=0)
        for key in (key for key in {*ours, *theirs} if level(key) == top):
            if key not in ours or key not in theirs:
                return False
            ratio = theirs[key] / ours[key]
            if ratios.setdefault(tuple((j, k) for j, k in enumerate(key) if k and steps[j].is_power), ratio) != ratio:
                return False
    return True


def coinciding(motions: Sequence[Motion], first: Sequence[Row], second: Sequence[Row]) -> Solutions | None:
    r"""
    Return the exponents of the products of motions that take some polynomials to a common multiple of others.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.elementary.motions import Motion, in_one_field
        sage: from sage_affeq._shapes.elementary.orbits import coinciding
        sage: from sage_affeq._shapes.tower.field import Tower
        sage: coinciding([Motion(Tower.at(1), {0: ONE})], [{(): ONE}, {(1,): ONE}], [{(): ONE}, {(1,): ONE, (): ONE*2}])
        Solutions(start=(2), basis=[])
    """

    def lines(rows: Sequence[Row]) -> list[list[Subspace]]:
        long = {(i, key): c for i, row in enumerate(rows) for key, c in row.items()}
        return [[Subspace([long], Stacked(motion.action))] for motion in motions]

    if not _may_coincide(motions[0], first, second):
        return None
    motions, curves = in_one_field(motions, first, second)
    return solve(motions, *map(lines, curves))
