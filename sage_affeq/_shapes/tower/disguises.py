r"""
Formulas whose real points lie on several analytic curves

A germ is one curve. But `\log t^2` is `2 \log |t|`, and `\arcsin \sin t` is a zigzag. Sample points look for such
absolute values in disguise, so that the germ is not taken for all that the formula traces.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from ..._numbers.reading import function_name
from ..._support.errors import UnsupportedCurveError
from ..expressions.spellings import INVERSE_FUNCTIONS
from .branches import Ends, around, base_point, changes_sign, differ, parts, sign_places
from .element import Element
from .field import Tower

# The element of a tower that an expression in the parameter stands for.
Reader = Callable[[Any], Element]


class SeveralCurvesError(UnsupportedCurveError):
    r"""
    The refusal of a function ``call`` whose real values lie on several curves.

    If those are known to be finitely many, ``places`` has for each a range of the parameter that lies on it, and
    ``curves`` may hold their normal forms. If only inverse functions are at fault, as in ``arctanh(sin(t))``,
    the germ stands for the formula, as the root of a perfect square does; then ``base`` is a range at its base point.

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
    found = [(read(x), read(x.operands()[0])) for x in calls]
    own = [set(tower.positions("log")) & set(x.variables) - set(tower.support(u.rows)) for x, u in found]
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


def _squares(tower: Tower, call: Any, read: Reader) -> Iterator[Element]:
    r"""
    Yield, up to constant factors, the square roots of those arguments of a call's logarithm and root that are squares.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.disguises import _squares
        sage: from sage_affeq._shapes.tower.field import Tower
        sage: from sage_affeq._shapes.tower.reading import evaluated
        sage: tower = Tower.at(1/2)
        sage: list(_squares(tower, arcsin(2*x/(1 + x^2)), lambda y: evaluated(tower, y, x, tower.parameter)))
        [(z^2 - 1)/(z^2 + 1)]
    """
    name, u = function_name(call), read(call.operands()[0])
    if name in ("arcsec", "arccsc", "arcsech", "arccsch", "arccoth"):
        u = u**-1
    if name not in ("arctan", "arccot"):
        square = u if name == "log" else u * u + (1 if name in ("arcsinh", "arccsch") else -1)
        if square and (root := tower.exact_square_root(square)) is not None:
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
    calls = [x for x, _ in parts(components, t) if function_name(x) in ("log", *INVERSE_FUNCTIONS)]
    cancelling = _require_one_piece(tower, calls, t, read) if between is None else True
    calls.sort(key=lambda x: function_name(x) != "log")
    changing: list[tuple[Any, Element]] = []
    for call, root in ((x, y) for x in calls for y in _squares(tower, x, read)):
        if between is not None and function_name(call) != "log":
            continue
        if all((root / x).constant() is None for _, x in changing) and changes_sign(root.expression(t), t, between):
            changing.append((call, root))
    if changing:
        # A function that cancels has no branches that could join infinitely many pieces into a few curves.
        places = [] if cancelling else sign_places([x.expression(t) for _, x in changing], components, t)
        error = SeveralCurvesError.of(changing[0][0], places)
        if function_name(changing[0][0]) != "log":
            error.base = around(base_point(components, t))
        raise error
