r"""
Squared factors under roots, logarithms and inverse functions

Where `g` changes sign, `\sqrt{g^2 h} = |g| \sqrt h` passes from one germ to another. The two may be branches of one
curve, as for the nodal cubic, or not, as for `\operatorname{arccosh}(1 + t^2)`. This module finds a place on each germ.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from sage.all import ZZ

from ..._algebra.subspaces import Row
from ..._numbers.constant import ONE
from ..._numbers.reading import constant, function_name
from ..._support.errors import UnsupportedCurveError
from ..expressions.spellings import INVERSE_FUNCTIONS
from .branches import Ends, base_point, branching_calls, real_places
from .disguises import radicand
from .element import Element
from .field import Tower
from .polynomials import cancelled, entry, single, variables, weighted
from .reading import evaluated


def _repeated_factors(tower: Tower, row: Row) -> Iterator[Element]:
    r"""
    Yield the repeated variables of a polynomial's norm, and the products of its other factors of order `\geq 2, 3, ...`

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.reading import read
        sage: from sage_affeq._shapes.tower.squares import _repeated_factors
        sage: (f,) = read([x^2*(x - 1)^2*(x + 1)], x)
        sage: list(_repeated_factors(f.tower, f.above))
        [z, z - 1]
    """
    if len(row) > 1 and tower.roots(row):
        row = tower.without_roots([row])[0]
    for j in variables([row]):
        if not tower.steps[j].is_power and all(entry(key, j) > 1 for key in row):
            yield Element(tower, {single(j): ONE})
    row = cancelled([row, *(weighted(row, j) for j in variables([row]))])[0]
    while len(row) > 1:
        row, (factor, *_) = cancelled([row, *(weighted(row, j) for j in variables([row]))])
        yield tower.balanced(factor)


def _has_two_signs(call: Any, t: Any) -> bool:
    r"""
    Return whether a call is a logarithm, an inverse function or a power other than an odd root.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.squares import _has_two_signs
        sage: [_has_two_signs(f, x) for f in (sqrt(x), x^(1/3), x^pi, arcsin(x))]
        [True, False, True, True]
    """
    if name := function_name(call):
        return name in ("log", *INVERSE_FUNCTIONS)
    exponent = call.operands()[1]
    return exponent.has(t) or (q := constant(exponent).rational()) is None or q.denominator() % 2 == 0


def square_places(components: Sequence[Any], t: Any) -> list[Ends]:
    r"""
    Return a short range for each choice of signs that the squared factors in some components make where those are real.

    The list is empty for a lone square root, whose two signs are branches of one curve unless the root is exact. So it
    is for a lone inverse function with simple branch points, since the loops round those join all its branches.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.squares import square_places
        sage: [len(square_places([x, f], x)) for f in (arccosh(1 + x^2), sqrt(x^3 + x^2), arcsec(x))]
        [2, 0, 0]
    """
    every = branching_calls(components, t)
    calls = list({str(x): x for x in every if _has_two_signs(x, t)}.values())
    halves = all(not function_name(x) and (k := 2 * x.operands()[1]).is_numeric() and k.pyobject() in ZZ for x in every)
    if not calls or (halves and len({str(x.operands()[0]) for x in every}) == 1):
        return []
    point = base_point(components, t)
    factors: dict[str, Any] = {}
    for call in calls:
        # A change of parameter may serve a curve that is past the limits of a tower.
        with suppress(UnsupportedCurveError):
            tower = Tower.at(point)
            u = radicand(function_name(call), evaluated(tower, call.operands()[0], t, tower.parameter))
            below, above = (list(_repeated_factors(tower, row)) if row else [] for row in u.rows)
            if len(set(map(str, every))) == 1 and function_name(call) in INVERSE_FUNCTIONS and u and not above:
                return []
            factors.update((str(g), g) for g in (x.expression(t) for x in above + below))
    return real_places(list(factors.values()), every, t) if factors else []
