r"""
Sets that only whole turns of a screw or a spiral keep

The carrier of a helix has a continuous group. A line beside it leaves of that the multiples of one turn. Each map is
then found once within the first turn, and stands for itself times all those multiples.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import permutations

from sage.all import QQ, gcd

from ..._algebra.matrices import Matrix
from ..._algebra.parameters import Domain, Parameter, Term
from ..._geometry.lift import stretch
from ..._geometry.sheets import Goal, Series, Sheet
from ..._numbers import elementary
from ..._numbers.constant import ONE, ZERO, Constant
from .orbits import as_series, next_member, on_integers


def full_turn(sheet: Sheet) -> Constant | None:
    r"""
    Return the least step of a sheet's one real parameter that ends all its rotations, or ``None`` if there is none.

    EXAMPLES::

        sage: from sage_affeq import symmetries
        sage: from sage_affeq._shapes.pieces.turns import full_turn
        sage: full_turn(symmetries([cos(x), sin(x), x])._ordered[0].sheet)
        ~(6.28318+0i)
    """
    if [x.domain for x in sheet.parameters] != [Domain.REALS]:
        return None
    speeds = [y for x in as_series(sheet).terms if (y := x.rates[0].imag())]
    ratios = [(x / speeds[0]).rational() for x in speeds]
    if not speeds or None in ratios:
        return None
    return elementary.pi() * 2 / (speeds[0] * speeds[0].sample_sign() * gcd(ratios))


def whole_turns(sheet: Sheet, turn: Constant, goal: Goal) -> Sheet:
    r"""
    Return the group of the hull maps by which multiples of a ``turn`` move a sheet of self-maps.

    EXAMPLES::

        sage: from sage_affeq import symmetries
        sage: from sage_affeq._shapes.pieces.turns import full_turn, whole_turns
        sage: maps = symmetries([cos(x), sin(x), x])
        sage: screw = maps._ordered[0].sheet
        sage: len(whole_turns(screw, full_turn(screw), maps._goal).factors[0].terms)
        2
    """
    back, integers = sheet.start.inverse(), [Parameter("k", Domain.INTEGERS)]
    terms = [
        Term(back * x.coefficient * turn ** x.powers[0], x.powers, (x.rates[0] * turn,)) for x in as_series(sheet).terms
    ]
    growth = (
        Term(ONE, (QQ(0),), (sheet.growth.rates[0] * turn,)) if goal.kind == "similarity" and sheet.growth else None
    )
    return Sheet(integers, lambda: [Series(integers, on_integers(terms))], growth)


def angles(functions: Sequence[Term], scale: Matrix, turn: Constant) -> list[Constant] | None:
    r"""
    Return the values within one ``turn`` that are left to a parameter, or ``None`` if its functions do not show them.

    They come from two of the :func:`.orbits.functions_of` that grow alike and are proportional as linear forms. The
    form ``scale`` stands for the function 1.

    EXAMPLES::

        sage: from sage_affeq import *
        sage: symmetries(PiecewiseCurve([[cos(x), sin(x), x], [1, 0, x]]))  # indirect doctest
        infinitely many real symmetries, a discrete set:
          (x, y, z) |--> (x, y, z ... 2*pi*k) for k in the integers
          (x, y, z) |--> (x, -y, -z ... 2*pi*k) for k in the integers
    """
    waves = [(ZERO, scale), *((x.rates[0], x.coefficient) for x in functions if not x.powers[0])]
    for (ours, first), (theirs, second) in permutations(waves, 2):
        speed = (theirs - ours).imag()
        if first and speed.sample_sign() > 0 and not (theirs - ours).real() and (ratio := stretch(first, second)):
            start, circle = elementary.arg(ratio), elementary.pi() * 2
            return [(start + circle * k) / speed for k in range((speed * turn / circle).rational())]
    return None


def repeated(hull_maps: Sequence[Matrix], turns: Sheet) -> list[Sheet]:
    r"""
    Return the different sheets of some hull maps after :func:`whole_turns`. No two maps are more than one turn apart.

    EXAMPLES::

        sage: from sage_affeq import *
        sage: spiral = PiecewiseCurve([[exp(x)*cos(x), exp(x)*sin(x)], [x, 0]])
        sage: len(similarities(spiral, spiral).families())  # indirect doctest
        2
    """
    step = next_member(turns)
    kept: list[Matrix] = []
    for x in hull_maps:
        kept += [] if any(x * step == y or y * step == x for y in kept) else [x]
    return [Sheet(turns.parameters, [Series([], [Term(x)]), *turns.factors].copy, turns.growth) for x in kept]
