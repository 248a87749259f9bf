r"""
The ways to move along a curve that only shift some variables of its tower and scale others

These are a period of the parameter, and the loops round branch points that add `2\pi i` to one logarithm. They commute,
and each acts on polynomials by a unipotent part and a diagonal part.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

from sage.all import QQ, ZZ, identity_matrix, matrix

from ..._algebra.binomials import Character, halves, holomorphic
from ..._algebra.subspaces import Action, Row
from ..._numbers.constant import ONE, ZERO, Constant, I, together
from ..._numbers.elementary import exp, log, pi
from ..tower.element import Element, relations
from ..tower.field import Tower
from ..tower.polynomials import Key, denominator, entry, joined, padded, single
from .germ import Germ, hermite, integer_kernel


@dataclass(frozen=True)
class Motion:
    r"""
    The map that adds ``amounts[j]`` to the variable at `j`, or to its logarithm if it is an exponential or a root.

    It is defined on the variables of the ``tower`` that have an amount.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: from sage_affeq._shapes.elementary.motions import Motion
        sage: from sage_affeq._shapes.tower.reading import read
        sage: f, = read([x*exp(x)], x); Motion(f.tower, {0: ONE, 1: ZERO})(f)
        z*e^z + e^z
    """

    tower: Tower
    amounts: dict[int, Constant]

    def exponent(self, character: Character) -> Constant:
        r"""
        Return the logarithm of the factor by which a monomial, and a conjugate one, are scaled.

        EXAMPLES::

            sage: from sage_affeq._numbers.constant import I
            sage: from sage_affeq._shapes.elementary.motions import Motion
            sage: from sage_affeq._shapes.tower.reading import read
            sage: f, = read([exp(x)], x); Motion(f.tower, {0: I, 1: I}).exponent((0, 0, 1, 0, 3))
            ~(0+2i)
        """
        rates = [(j, c) for j, c in self.amounts.items() if c and self.tower.steps[j].is_power]
        conjugates, plain = (sum((c * half[j] for j, c in rates if half[j]), ZERO) for half in halves(character))
        return plain + conjugates.conjugate() if conjugates else plain

    @cached_property
    def action(self) -> Action:
        r"""
        How the multiples of the motion act on monomials.

        EXAMPLES::

            sage: from sage_affeq._numbers.constant import I
            sage: from sage_affeq._shapes.elementary.motions import Motion
            sage: from sage_affeq._shapes.tower.reading import read
            sage: f, = read([exp(x)], x); Motion(f.tower, {0: I, 1: I}).action.shift((2, 1))
            {(1, 1): ~(0+2i)}
        """
        width = max(self.amounts) + 1
        plain = [j for j in self.amounts if self.tower.steps[j].kind in ("parameter", "log")]

        @cache
        def shift(key: Key) -> Row:
            return {
                joined(key, single(j, -1)): self.amounts[j] * key[j] for j in plain if entry(key, j) and self.amounts[j]
            }

        return Action(
            lambda key: int(sum(entry(key, j) for j in plain)), lambda key: holomorphic(padded(key, width)), shift
        )

    def rows(self, rows: Sequence[Row]) -> list[Row]:
        r"""
        Return the images of some polynomials.

        EXAMPLES::

            sage: from sage_affeq._numbers.constant import ONE
            sage: from sage_affeq._shapes.elementary.motions import Motion
            sage: from sage_affeq._shapes.tower.field import Tower
            sage: Motion(Tower.at(1), {0: ONE}).rows([{(2,): ONE}])
            [{(): 1, (1,): 2, (2,): 1}]
        """
        action = self.action
        rows = [action.shifted(row, ONE) for row in rows]
        for j, c in self.amounts.items():
            if c and self.tower.steps[j].is_power:
                order = denominator(entry(key, j) for row in rows for key in row)
                factor = exp(c / order) if any(entry(key, j) for row in rows for key in row) else ZERO
                rows = [{key: x * factor ** (entry(key, j) * order) for key, x in row.items()} for row in rows]
        return rows

    def __call__(self, x: Element) -> Element:
        r"""
        Return the image of an element.

        EXAMPLES::

            sage: from sage_affeq._numbers.constant import ONE
            sage: from sage_affeq._shapes.elementary.motions import Motion
            sage: from sage_affeq._shapes.tower.field import Tower
            sage: tower = Tower.at(1); Motion(tower, {0: ONE})(tower.parameter^-1)
            1/(z + 1)
        """
        return Element(x.tower, *reversed(x.tower.normalized(self.rows(x.rows))))

    def holds(self, x: Element) -> bool:
        r"""
        Return whether the motion is defined on an element.

        EXAMPLES::

            sage: from sage_affeq._numbers.constant import ONE
            sage: from sage_affeq._shapes.elementary.motions import Motion
            sage: from sage_affeq._shapes.tower.reading import read
            sage: f, = read([exp(x)], x); Motion(f.tower, {0: ONE}).holds(f)
            False
        """
        return all(j in self.amounts for j in x.variables)


def combined(motions: Sequence[Motion], weights: Sequence[int]) -> Motion:
    r"""
    Return the product of some powers of motions with one domain.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._shapes.elementary.motions import Motion, combined
        sage: from sage_affeq._shapes.tower.field import Tower
        sage: motion = Motion(Tower.at(1), {0: ONE}); combined([motion, motion], [2, 3]).amounts
        {0: 5}
    """
    amounts = {j: sum((x.amounts[j] * k for x, k in zip(motions, weights) if k), ZERO) for j in motions[0].amounts}
    return Motion(motions[0].tower, amounts)


def in_one_field(motions: Sequence[Motion], *curves: Sequence[Row]) -> tuple[list[Motion], list[list[Row]]]:
    r"""
    Return motions and the rows of some curves with all their constants in one field, where arithmetic is quick.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import I, ONE
        sage: from sage_affeq._shapes.elementary.motions import Motion, in_one_field
        sage: from sage_affeq._shapes.tower.field import Tower
        sage: in_one_field([Motion(Tower.at(1), {0: I})], [{(): ONE}])[1][0][0][()].field is I.field
        True
    """
    tables = [*(x.amounts for x in motions), *(row for rows in curves for row in rows)]
    entries = iter(together(c for table in tables for c in table.values()))
    motions = [Motion(x.tower, {j: next(entries) for j in x.amounts}) for x in motions]
    return motions, [[{key: next(entries) for key in row} for row in rows] for rows in curves]


def extended(germ: Germ, shifts: Mapping[int, Constant]) -> Motion:
    r"""
    Return the motion that shifts the parameter or some logarithms, on all the used steps that can follow it.

    An exponential follows if its exponent changes by a constant, a logarithm or a root if its argument changes by a
    constant factor, and a special function if its argument stays.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.germ import Germ
        sage: from sage_affeq._shapes.elementary.motions import extended
        sage: from sage_affeq._shapes.tower.reading import read
        sage: from sage_affeq._numbers.elementary import pi as pi_constant
        sage: germ = Germ.of(read([x, exp(cos(x))], x))
        sage: [sorted(extended(germ, {0: pi_constant()*k}).amounts) for k in (1, 2)]
        [[0, 1], [0, 1, 2]]
    """
    motion = Motion(germ.tower, {0: shifts.get(0, ZERO)})
    for j in germ.used[1:]:
        step = germ.tower.steps[j]
        if not motion.holds(step.argument):
            continue
        change: Constant | None = ZERO
        if any(motion.amounts[k] for k in step.argument.variables):
            image = motion(step.argument)
            if step.kind in ("log", "root"):
                change = log(c) if (c := (image / step.argument).constant()) is not None else None
            else:
                change = (image - step.argument).constant()
        if change is not None and not (change and step.kind == "special"):
            motion = Motion(germ.tower, motion.amounts | {j: change + shifts.get(j - (step.kind == "root"), ZERO)})
    return motion


def _steady_turns(germ: Germ, positions: Sequence[int], loosely: bool) -> Any:
    r"""
    Return a basis of the numbers of turns of some logarithms that together change no argument of a step.

    The shifts of the logarithms must cancel, and each product of roots must come back to itself. If ``loosely`` is set,
    an argument may change by a constant.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.germ import Germ
        sage: from sage_affeq._shapes.elementary.motions import _steady_turns
        sage: from sage_affeq._shapes.tower.reading import read
        sage: _steady_turns(Germ.of(read([log(x), exp(sqrt(x))], x)), [1], False)
        [2]
    """
    arguments = [germ.tower.steps[k].argument for k in germ.used[1:]]
    slopes = relations([[x.partial(j) for x in arguments] for j in positions], modulo_constants=loosely)
    radicals = sorted({tuple(entry(key, j + 1) for j in positions) for x in arguments for key in x.above})
    size = len(radicals)
    rows = slopes.augment(matrix(QQ, radicals).transpose())
    whole = matrix(QQ, size, slopes.ncols()).augment(identity_matrix(QQ, size))
    return hermite([row[: len(positions)] for row in integer_kernel(rows.stack(whole))], len(positions)).change_ring(ZZ)


def loops(germ: Germ) -> tuple[list[Motion], list[int], Any]:
    r"""
    Return loops that are motions of a whole germ, and the positions of the logarithms whose own loops are not.

    A product of the latter is a motion if it changes no argument, as a period of `\sin t` does for `\log \sin t`. The
    third entry is the lattice of their numbers of turns that give these motions.

    EXAMPLES::

        sage: from sage_affeq._shapes.elementary.germ import Germ
        sage: from sage_affeq._shapes.elementary.motions import loops
        sage: from sage_affeq._shapes.tower.reading import read
        sage: motions, others, _ = loops(Germ.of(read([log(log(x))], x))); len(motions), others
        (1, [1])
    """
    turn = pi() * I * 2
    singles = {j: extended(germ, {j: turn}) for j in sorted({*germ.steps("log"), *(j - 1 for j in germ.steps("root"))})}
    others = [j for j, x in singles.items() if len(x.amounts) < len(germ.used)]
    motions = [x for j, x in singles.items() if j not in others]
    rows: list[Any] = []
    # An exponent may change by a constant, unless the exponential stands inside a further function.
    for loosely in (True, False) if others else ():
        for row in _steady_turns(germ, others, loosely):
            if row not in (ZZ ** len(others)).span(rows):
                motion = extended(germ, {j: turn * k for j, k in zip(others, row)})
                if len(motion.amounts) == len(germ.used):
                    motions.append(motion)
                    rows.append(row)
    return motions, others, (ZZ ** len(others)).span(rows)
