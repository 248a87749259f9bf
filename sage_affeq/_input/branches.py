r"""
Finding out whether a Python function tests its argument

A test such as ``s > 20`` is silently false for a symbol, so the function's value there may show only one of its pieces,
and no samples can rule that out. But Sage decides such a test by putting intervals for the symbols, or by asking
Maxima. So the function is applied to a *probe*, a symbolic function that notices when either happens to it.

A test of the argument itself for one value, as in ``sin(s)/s if s != 0 else 1``, changes one point and is no branch.
"""

from __future__ import annotations

import dis
import inspect
import os
from collections.abc import Callable
from functools import cache
from types import CodeType
from typing import Any

import sage
import sage.rings.abc as ring_types
from sage.misc.randstate import seed
from sage.rings.complex_double import CDF
from sage.rings.real_mpfr import RealField
from sage.structure.element import Vector, parent
from sage.symbolic.expression import Expression
from sage.symbolic.function import BuiltinFunction
from sage.symbolic.ring import SR

SAMPLES = ("-7.31", "-0.43", "0.29", "0.83", "1.87", "4.13", "11.3")
# Parts of the names of the instructions at which Python asks for a truth value.
_TRUTH_TESTS = ("JUMP", "BOOL", "NOT", "COMPARE", "CONTAINS")


class _ProbedError(Exception):
    r"""
    Ends a call at the probe, once that has shown what it can.

    EXAMPLES::

        sage: from sage_affeq._input.branches import _ProbedError
        sage: issubclass(_ProbedError, ValueError)
        False
    """


def is_sages(code: CodeType) -> bool:
    r"""
    Return whether some code is Sage's own, which knows what it does with a symbol.

    The file tells, and not the module: what a user has evaluated in a copy of Sage's names belongs to ``sage.all``.

    EXAMPLES::

        sage: import sage.all
        sage: from sage_affeq._input.branches import is_sages
        sage: is_sages(log.__code__), is_sages(eval("lambda s: s", dict(vars(sage.all))).__code__)
        (True, False)
    """
    return code.co_filename.startswith(tuple(os.path.join(folder, "") for folder in ("sage", *sage.__path__)))


class _Probe(BuiltinFunction):
    r"""
    The identity function, which stays unevaluated at a symbol and notes whether it was ``tested``.

    EXAMPLES::

        sage: from sage_affeq._input.branches import _probe
        sage: _probe()(x), _probe()(2)
        (_curve_probe(x), 2)
    """

    tested = False

    def _eval_(self, x: Any) -> Any:
        r"""
        Return a number as it is, unless it is an interval by which the user's code is deciding a relation.

        Real intervals mean an inequality. Complex ones mean an equation, which counts unless it is inside a call, as
        when a matrix looks for a pivot.

        EXAMPLES::

            sage: from sage_affeq._input.branches import _probe
            sage: bool(_probe()(x) > 0)
            Traceback (most recent call last):
            ...
            _ProbedError
        """
        caller = inspect.currentframe().f_back  # type: ignore[union-attr]
        if caller and not is_sages(caller.f_code):
            instruction = dis.opname[caller.f_code.co_code[caller.f_lasti]]
            is_equation = isinstance(parent(x), ring_types.ComplexIntervalField)
            is_test = is_equation and any(word in instruction for word in _TRUTH_TESTS)
            if is_test or isinstance(parent(x), ring_types.RealIntervalField):
                self.tested = True
                raise _ProbedError
        return None if isinstance(x, Expression) else x

    def _maxima_init_evaled_(self, *arguments: Any) -> str:
        r"""
        Refuse to go to Maxima, and note if that was to decide a relation.

        EXAMPLES::

            sage: from sage_affeq._input.branches import _probe
            sage: _probe()._maxima_init_evaled_(x)
            Traceback (most recent call last):
            ...
            _ProbedError
        """
        frame = inspect.currentframe()
        while frame := frame and frame.f_back:
            self.tested |= "relation_maxima" in frame.f_code.co_name
        raise _ProbedError

    _maxima_init_ = _maxima_init_evaled_


@cache
def _probe() -> _Probe:
    r"""
    Return the one probe. It is made on demand, since Sage keeps every symbolic function for good.

    EXAMPLES::

        sage: from sage_affeq._input.branches import _probe
        sage: _probe() is _probe()
        True
    """
    return _Probe("_curve_probe", nargs=1)


class _Argument(Expression):
    r"""
    An expression that equals no constant, without a test.

    EXAMPLES::

        sage: from sage_affeq._input.branches import _Argument
        sage: s = _Argument(SR, x)
        sage: s == 0, s != pi, s == abs(x)
        (False, True, x == abs(x))
    """

    __hash__ = Expression.__hash__

    def __eq__(self, other: Any) -> Any:
        r"""
        Return ``False`` for a constant, and otherwise the equation.

        EXAMPLES::

            sage: from sage_affeq._input.branches import _Argument
            sage: _Argument(SR, x) == 1
            False
        """
        return isinstance(other, Expression) and other.has(self) and Expression.__eq__(self, other)

    def __ne__(self, other: Any) -> Any:
        r"""
        Return ``True`` for a constant, and otherwise the relation.

        EXAMPLES::

            sage: from sage_affeq._input.branches import _Argument
            sage: _Argument(SR, x) != 1
            True
        """
        return not (isinstance(other, Expression) and other.has(self)) or Expression.__ne__(self, other)

    def __bool__(self) -> bool:
        r"""
        Return ``True``: the argument is not zero.

        EXAMPLES::

            sage: from sage_affeq._input.branches import _Argument
            sage: bool(_Argument(SR, x))
            True
        """
        return True


def tests_its_argument(function: Callable[[Any], Any], symbol: Any) -> bool:
    r"""
    Return whether a function compares something that depends on its argument, or asks if that is true.

    A function that needs a true symbol, as for a derivative, fails at the probe. Then any condition in its code counts.

    EXAMPLES::

        sage: from sage_affeq._input.branches import tests_its_argument
        sage: [tests_its_argument(f, x) for f in (lambda s: s^3 if s > 10^9 else s, lambda s: max(s, 0))]
        [True, True]
        sage: [tests_its_argument(f, x) for f in (lambda s: s if pi > 3 else 0, lambda s: sin(s)/s if s else 1)]
        [False, False]
    """
    probe = _probe()
    probe.tested = False
    try:
        with seed(0):
            function(_Argument(SR, probe(symbol)))
    except Exception:
        code = getattr(function, "__code__", None)
        if code and not probe.tested:
            conditions = any("JUMP" in x.opname and "IF" in x.opname for x in dis.get_instructions(code))
            return conditions or not {"min", "max"}.isdisjoint(code.co_names)
    return probe.tested


def departs(function: Callable[[Any], Any], symbol: Any, value: Any) -> bool:
    r"""
    Return whether ``function`` departs at some sample point from the ``value`` that it has at a ``symbol``.

    This finds branches that make no comparison, such as ``s.is_positive()`` or a caught exception.

    EXAMPLES::

        sage: from sage_affeq._input.branches import departs
        sage: departs(lambda u: u if u.is_positive() else -u, x, -x), departs(lambda u: -u, x, -x)
        (True, False)
    """
    several = isinstance(value, (list, tuple, Vector))
    for sample in SAMPLES:
        point = RealField(200)(sample)
        try:
            # A plain number goes first, since some of Sage's functions crash at a symbolic float.
            try:
                actual = function(point)
            except AttributeError:
                actual = function(SR(point))
            for a, b in zip(actual, value) if several else [(actual, value)]:
                left, right = _evaluate(a, symbol, point), _evaluate(b, symbol, point)
                tolerance = 1e-6 * (1 + abs(right))
                # Rounding explains a difference where the value is sensitive to the point.
                is_steady = abs(_evaluate(b, symbol, point * (1 + 1e-14)) - right) < tolerance / 10
                if abs(left - right) > tolerance and is_steady:
                    return True
        except Exception:
            continue  # the point is outside the domain, or the function takes only symbols
    return False


def _evaluate(value: Any, symbol: Any, point: Any) -> Any:
    r"""
    Return ``value`` as a complex double, with ``point`` for a ``symbol`` and one fixed number for other symbols.

    EXAMPLES::

        sage: from sage_affeq._input.branches import _evaluate
        sage: _evaluate(x^2 + var("a"), x, 2)
        4.625
    """
    value = SR(value).subs({symbol: point})
    return CDF(value.subs(dict.fromkeys(value.variables(), RealField(200)("0.625"))))
