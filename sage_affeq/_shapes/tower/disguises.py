r"""
Formulas whose real points lie on several analytic curves

A germ is one curve. But `\log t^2` is `2 \log |t|`, and `\arcsin \sin t` is a zigzag. Sample points look for such
absolute values in disguise, so that the germ is not taken for all that the formula traces.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator, Sequence
from math import inf, lcm
from typing import Any

from sage.all import QQ

from ..._numbers.reading import constant, function_name
from ..._support.errors import UnsupportedCurveError
from ..expressions.spellings import INVERSE_FUNCTIONS
from .branches import Ends, around, base_point, changes_sign, differ, parts, sign_places
from .element import Element
from .field import Tower
from .polynomials import variables

# The element of a tower that an expression in the parameter stands for.
Reader = Callable[[Any], Element]


class SeveralCurvesError(UnsupportedCurveError):
    r"""
    The refusal of a function ``call`` whose real values lie on several curves.

    If those are known to be finitely many, ``places`` has for each a range of the parameter that lies on it, and
    ``curves`` may hold their normal forms. If only roots and inverse functions are at fault, as in ``arctanh(sin(t))``,
    the germ stands for the formula all the same, and ``base`` is a range at its base point.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.disguises import SeveralCurvesError
        sage: SeveralCurvesError.of(log(x^2)).places
        ()
    """

    places: Sequence[Ends] = ()
    curves: Sequence[Any] = ()
    base: Ends | None = None

    @staticmethod
    def of(call: Any, places: Sequence[Ends] = ()) -> SeveralCurvesError:
        r"""
        Return the error for a call.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.disguises import SeveralCurvesError
            sage: print(SeveralCurvesError.of(log(x^2)))
            log(x^2) is not supported here, since it is an absolute value or a jump in disguise, ...
        """
        error = SeveralCurvesError(
            f"{call} is not supported here, since it is an absolute value or a jump in disguise, and its real values "
            "lie on several curves; give a bounded range of the parameter, or type one of those curves, such as "
            "2*log(u) for log(u^2)"
        )
        error.places = places
        return error


def _require_one_piece(tower: Tower, calls: Sequence[Any], t: Any, read: Reader) -> bool:
    r"""
    Refuse a call of a logarithm or an inverse function that cancels against its argument only on some intervals.

    Also refuse a squared factor that changes sign, if another logarithm holds the other factors, whose branches could
    otherwise make up for it. Return whether any call cancels.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.reading import read
        sage: read([arcsin(sin(x))], x)  # indirect doctest
        Traceback (most recent call last):
        ...
        SeveralCurvesError: arcsin(sin(x)) is not supported here, ...
    """
    found = [(read(x), [row for y in x.operands() for row in read(y).rows]) for x in calls]
    own = [set(tower.positions("log")) & set(x.variables) - set(tower.support(rows)) for x, rows in found]
    for call, (x, _), steps in zip(calls, found, own):
        pieces = not steps and differ(call, x.expression(t), t)
        if function_name(call) == "log":
            even = {j for j in steps if (k := x.partial(j).constant()) and (q := (k / 2).rational()) and q.is_integer()}
            shared = steps - even <= set().union(*(other for other in own if other != steps))
            pieces |= (
                shared and steps != even and any(changes_sign(tower.steps[j].argument.expression(t), t) for j in even)
            )
        if pieces:
            raise SeveralCurvesError.of(call)
    return not all(own)


def radicand(name: str, u: Element) -> Element:
    r"""
    Return the element at whose zeros and poles a function of ``u`` branches; the empty name is that of a power.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.disguises import radicand
        sage: from sage_affeq._shapes.tower.field import Tower
        sage: [radicand(name, Tower.at(1/2).parameter) for name in ("log", "arcsin", "arcsinh")]
        [z, z^2 - 1, z^2 + 1]
    """
    if name not in INVERSE_FUNCTIONS:
        return u
    if name in ("arcsec", "arccsc", "arccot", "arcsech", "arccsch", "arccoth"):
        u = u**-1
    return u * u + (1 if name in ("arcsinh", "arccsch", "arctan", "arccot") else -1)


def _squares(tower: Tower, call: Any, t: Any, read: Reader) -> Iterator[Element]:
    r"""
    Yield, up to constant factors, the exact square roots of what stands under a call's logarithm or root.

    A fourth power gives two of them, unless it stands under a square root alone, and so on.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.disguises import _squares
        sage: from sage_affeq._shapes.tower.field import Tower
        sage: from sage_affeq._shapes.tower.reading import evaluated
        sage: tower = Tower.at(1/2)
        sage: list(_squares(tower, arcsin(2*x/(1 + x^2)), x, lambda y: evaluated(tower, y, x, tower.parameter)))
        [(z^2 - 1)/(z^2 + 1)]
    """
    name = function_name(call)
    u = radicand(name, read(call.operands()[0]))
    count: float = inf if name == "log" else int(name not in ("arctan", "arccot", "arctan2"))
    if not name:
        count = constant(call.operands()[1]).rational().denominator().valuation(2)
    elif name == "log" and u:
        # An odd root of a square is a square, which shows in its power.
        powers = (x.operands()[1] for x, _ in parts([call], t) if x.operator() is operator.pow)
        u **= lcm(*(int(QQ(k).denominator().odd_part()) for k in powers if k.is_numeric() and k.pyobject() in QQ))
    # An exponential is a square without end, and has no zero.
    exponentials = set(tower.positions("exp"))
    while count and u and any(len(row) > 1 or set(variables([row])) - exponentials for row in u.rows):
        if (root := tower.exact_square_root(u)) is None:
            return
        u, count = root, count - 1
        yield root


def require_one_curve(tower: Tower, components: Sequence[Any], t: Any, read: Reader, between: Ends | None) -> None:
    r"""
    Refuse components that are seen to have real points off their germ in a tower, ``between`` two ends if given.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.disguises import SeveralCurvesError
        sage: from sage_affeq._shapes.tower.reading import read
        sage: try:
        ....:     read([log(1 - cos(x))], x)  # indirect doctest
        ....: except SeveralCurvesError as error:
        ....:     len(error.places)
        2
    """
    calls = [x for x, _ in parts(components, t) if function_name(x) in ("log", "arctan2", *INVERSE_FUNCTIONS)]
    roots = []
    for x in (x for x, _ in parts(components, t) if x.operator() is operator.pow and x.operands()[0].has(t)):
        base, exponent = x.operands()
        if exponent.has(t) or constant(exponent).rational() is None:
            calls.append(base.log(hold=True))
        else:
            roots.append(x)
    cancelling = _require_one_piece(tower, calls, t, read) if between is None else True
    logarithms = [x for x in calls if function_name(x) == "log"]
    others = [x for x in calls if function_name(x) != "log"] + roots if between is None else []
    changing: list[tuple[Any, Element]] = []
    for call, root in ((x, y) for x in logarithms + others for y in _squares(tower, x, t, read)):
        if all((root / x).constant() is None for _, x in changing) and changes_sign(root.expression(t), t, between):
            changing.append((call, root))
    if changing:
        # A function that cancels has no branches that could join infinitely many pieces into a few curves.
        places = [] if cancelling else sign_places([x.expression(t) for _, x in changing], components, t)
        error = SeveralCurvesError.of(changing[0][0], places)
        if function_name(changing[0][0]) != "log":
            error.base = around(base_point(components, t))
        raise error
