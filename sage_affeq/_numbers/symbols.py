r"""
Symbolic constants and what is assumed about them

A symbol stands for a generic real number. It gets a sample value that meets
the assumptions, used only to name branches of algebraic functions. A branch
is the same for all admissible values when its branch locus keeps its sign,
which :func:`keeps_sign` checks.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from contextvars import ContextVar, copy_context
from itertools import islice, product
from typing import Any, TypeVar, cast
from zlib import crc32

from sage.all import QQ, SR, ComplexBallField, PolynomialRing, QQbar, assumptions
from sage.misc.decorators import sage_wraps

from .._support.errors import UnsupportedCurveError

Method = TypeVar("Method", bound=Callable[..., Any])
Result = TypeVar("Result")

_SIDES = {operator.gt: 1, operator.ge: 1, operator.lt: -1, operator.le: -1}
_recorded: ContextVar[tuple[Any, ...] | None] = ContextVar("recorded", default=None)


def inequalities() -> tuple[Any, ...]:
    r"""
    Return the assumed inequalities, each as an expression that is positive.

    EXAMPLES::

        sage: from sage_affeq._numbers.symbols import inequalities
        sage: assume(x < 2); inequalities()
        (-x + 2,)
        sage: forget()
    """
    recorded = _recorded.get()
    if recorded is not None:
        return recorded
    relations = [fact for fact in assumptions() if hasattr(fact, "operator") and fact.operator() in _SIDES]
    return tuple(_SIDES[fact.operator()] * (fact.lhs() - fact.rhs()) for fact in relations)


def assuming(positive: Sequence[Any], function: Callable[..., Result], *arguments: Any) -> Result:
    r"""
    Call a function with these expressions as positive, in place of Sage's assumptions, which are left alone.

    EXAMPLES::

        sage: from sage_affeq._numbers.symbols import assuming, inequalities
        sage: assuming([x - 1], lambda: (inequalities(), assumptions()))
        ((x - 1,), [])
    """
    # In a copy of the context there is nothing to restore, which an interrupt could prevent.
    context = copy_context()
    context.run(_recorded.set, tuple(positive))
    return context.run(function, *arguments)


def with_own_assumptions(method: Method) -> Method:
    r"""
    Make a method run under the inequalities that its object recorded in ``_pair.positive``.

    EXAMPLES::

        sage: from sage_affeq._numbers.symbols import inequalities, with_own_assumptions
        sage: from types import SimpleNamespace
        sage: class Holder:
        ....:     _pair = SimpleNamespace(positive=(x - 1,))
        ....:     facts = with_own_assumptions(lambda self: inequalities())
        sage: Holder().facts()
        (x - 1,)
    """

    @sage_wraps(method)
    def wrapped(self: Any, *arguments: Any, **options: Any) -> Any:
        return assuming(self._pair.positive, lambda: method(self, *arguments, **options))

    return cast(Method, wrapped)


def _linked(name: str) -> tuple[list[Any], list[str]]:
    r"""
    Return the inequalities that bear on a symbol, and the names of all the symbols in them.

    EXAMPLES::

        sage: from sage_affeq._numbers.symbols import _linked, assuming
        sage: a, b, c = SR.var("a b c")
        sage: assuming([b - 1, a - b, c], _linked, "a")
        ([b - 1, a - b], ['a', 'b'])
    """
    names, facts = {name}, inequalities()
    for _ in range(len(facts) + 1):
        bearing = [fact for fact in facts if names & set(map(str, fact.variables()))]
        names.update(str(x) for fact in bearing for x in fact.variables())
    return bearing, sorted(names)


def sample(name: str, centre: Any, precision: int) -> Any:
    r"""
    Return a ball around the symbol's sample value: an unremarkable irrational next to ``centre``.

    EXAMPLES::

        sage: from sage_affeq._numbers.symbols import sample
        sage: abs(sample("a", 3, 64) - 3) < 1/1000, sample("a", 3, 64).overlaps(sample("b", 3, 64))
        (True, False)
    """
    field = ComplexBallField(precision)
    return centre * (1 + (field(crc32(name.encode()) + 2).log() * field.pi().sqrt()).sin() / 4096)


def real_roots(polynomial: Any) -> list[Any]:
    r"""
    Return the distinct real roots of a rational polynomial in ``AA``, in increasing order.

    Asking Sage 9.5 for the roots in ``AA`` sets off a deprecation warning under Python 3.10 and later.

    EXAMPLES::

        sage: from sage_affeq._numbers.symbols import real_roots
        sage: [root.n(20) for root in real_roots(polygen(QQ)^4 - 4)]
        [-1.4142, 1.4142]
    """
    return sorted(root.real() for root in polynomial.roots(QQbar, multiplicities=False) if not root.imag())


def sample_centre(name: str) -> Any:
    r"""
    Return a rational value of the symbol that meets the assumptions.

    EXAMPLES::

        sage: from sage_affeq._numbers.symbols import assuming, sample_centre
        sage: 100 < assuming([x - 100, 103 - x], sample_centre, "x") < 103
        True
    """
    facts, names = _linked(name)
    trials = [QQ(x) for x in ("17/10", "27/10", "7/10", "37/10", "3/10")]
    if not facts:
        return trials[crc32(name.encode()) % 4]
    for fact in facts:
        if len(fact.variables()) == 1 and fact.is_polynomial(fact.variables()[0]):
            terms = {int(k): QQ(c.n()) for c, k in fact.coefficients(fact.variables()[0])}
            roots = real_roots(PolynomialRing(QQ, "x")(terms))
            trials += [QQ(root.n()) * QQ(step) for root in roots if root for step in ("63/64", "65/64", "2", "1/2")]
    trials += [-x for x in trials] + [QQ(10) ** k for k in (1, -1, 2, -2, 4, -4)]
    for values in islice(product(trials, repeat=len(names)), 20000):
        point = {SR.symbol(x): sample(x, value, 64).real().mid() for x, value in zip(names, values)}
        if all(fact.subs(point).n().real() > 0 for fact in facts):
            return values[names.index(name)]
    raise UnsupportedCurveError(f"found no value of {name} that meets the assumptions; simplify them with forget()")


def _positive_polynomials(ring: Any) -> list[Any]:
    r"""
    Return the assumed inequalities that are polynomials of this ring over the rationals.

    EXAMPLES::

        sage: from sage_affeq._numbers.symbols import _positive_polynomials, assuming
        sage: assuming([x - 1, exp(x) - 5, SR.var("y")], _positive_polynomials, PolynomialRing(QQ, 1, "x"))
        [x - 1]
    """
    found = []
    for fact in inequalities():
        if set(map(str, fact.variables())) <= set(ring.variable_names()):
            try:
                found.append(ring(fact.polynomial(QQ)))
            except (TypeError, ValueError):
                continue
    return found


def _has_no_admissible_root(polynomial: Any, positive: Sequence[Any]) -> bool:
    r"""
    Return whether the inequalities in its one variable exclude every real root of the polynomial.

    EXAMPLES::

        sage: from sage_affeq._numbers.symbols import _has_no_admissible_root
        sage: R.<a, b> = QQ[]
        sage: _has_no_admissible_root(a^3 - 2, [a - 2]), _has_no_admissible_root(a^3 - 2, [a - 1])
        (True, False)
    """
    bounds = [f.univariate_polynomial() for f in positive if f.variables() == polynomial.variables()]
    roots = real_roots(polynomial.univariate_polynomial())
    return all(any(bound(root) <= 0 for bound in bounds) for root in roots)


def keeps_sign(polynomial: Any) -> bool:
    r"""
    Return whether the assumptions show that an irreducible real polynomial in symbols keeps its sign.

    INPUT:

    - ``polynomial`` -- over ``QQ``; its variables are named as the symbols, and those
      whose names end in ``"__positive"`` are positive constants

    EXAMPLES::

        sage: from sage_affeq._numbers.symbols import assuming, keeps_sign
        sage: R.<a, b> = QQ[]
        sage: assuming([SR.var("a")], lambda: (keeps_sign(a + b^2), keeps_sign(a + b)))
        (True, False)
    """
    ring = polynomial.parent()
    positive = _positive_polynomials(ring) + [x for x in ring.gens() if str(x).endswith("__positive")]
    if any(f * polynomial.lc() == polynomial * f.lc() for f in positive):
        return True
    if len(polynomial.variables()) == 1:
        return _has_no_admissible_root(polynomial, positive)
    signs = [
        sample_centre(str(x)).sign() if _has_no_admissible_root(x, positive) else 0
        for x in ring.gens()
    ]
    terms = set()
    for exponents, coefficient in polynomial.dict().items():
        sign = coefficient.sign()
        for known, k in zip(signs, exponents):
            sign *= known if k % 2 else 1
        terms.add(sign)
    return terms in ({1}, {-1})
