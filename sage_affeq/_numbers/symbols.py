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
from itertools import islice, pairwise, product
from typing import Any, TypeVar, cast
from zlib import crc32

from sage.all import QQ, SR, ComplexBallField, PolynomialRing, QQbar, assumptions, prod
from sage.misc.decorators import sage_wraps

from .._support.errors import UnsupportedCurveError
from .._support.types import Ball, Expression, Polynomial, Rational, Ring

Method = TypeVar("Method", bound=Callable[..., Any])
Result = TypeVar("Result")

_SIDES = {operator.gt: 1, operator.ge: 1, operator.lt: -1, operator.le: -1}
_recorded: ContextVar[tuple[Expression, ...] | None] = ContextVar("recorded", default=None)


def inequalities() -> tuple[Expression, ...]:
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


def assuming(positive: Sequence[Expression], function: Callable[..., Result], *arguments: Any) -> Result:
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


def _linked(name: str) -> tuple[list[Expression], list[str]]:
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


def sample(name: str, centre: Rational, precision: int) -> Ball:
    r"""
    Return a ball around the symbol's sample value: an unremarkable irrational next to ``centre``.

    EXAMPLES::

        sage: from sage_affeq._numbers.symbols import sample
        sage: abs(sample("a", 3, 64) - 3) < 1/1000, sample("a", 3, 64).overlaps(sample("b", 3, 64))
        (True, False)
    """
    field = ComplexBallField(precision)
    return centre * (1 + (field(crc32(name.encode()) + 2).log() * field.pi().sqrt()).sin() / 4096)


def real_roots(polynomial: Polynomial) -> list[Any]:
    r"""
    Return the distinct real roots of a rational polynomial in ``AA``, in increasing order.

    Asking Sage 9.5 for the roots in ``AA`` sets off a deprecation warning under Python 3.10 and later.

    EXAMPLES::

        sage: from sage_affeq._numbers.symbols import real_roots
        sage: [root.n(20) for root in real_roots(polygen(QQ)^4 - 4)]
        [-1.4142, 1.4142]
    """
    return sorted(root.real() for root in polynomial.roots(QQbar, multiplicities=False) if not root.imag())


def sample_centre(name: str) -> Rational:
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
    # Signs are proved from the polynomial inequalities alone, so only those must be shown to hold.
    polynomials = _positive_polynomials(PolynomialRing(QQ, len(names), names))
    for values in islice(product(trials, repeat=len(names)), 20000):
        balls = [sample(x, value, 128).real() for x, value in zip(names, values)]
        point = {SR.symbol(x): ball.mid() for x, ball in zip(names, balls)}
        if all(fact.subs(point).n().real() > 0 for fact in facts) and all(f(*balls) > 0 for f in polynomials):
            return values[names.index(name)]
    raise UnsupportedCurveError(f"found no value of {name} that meets the assumptions; simplify them with forget()")


def _positive_polynomials(ring: Ring) -> list[Polynomial]:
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


def _known_sign(polynomial: Polynomial, positive: Sequence[Polynomial], connected: bool = False) -> int:
    r"""
    Return the one sign of a polynomial in one variable where the inequalities in that variable hold, or 0.

    The roots of all these polynomials cut the line into intervals, on each of which every sign is constant. With
    ``connected``, the intervals between two admissible ones count too.

    EXAMPLES::

        sage: from sage_affeq._numbers.symbols import _known_sign
        sage: R.<a, b> = QQ[]
        sage: _known_sign(2 - a^3, [a - 2]), _known_sign(a^3 - 2, [a - 1]), _known_sign(a, [a^2 - 1])
        (-1, 0, 0)
        sage: _known_sign(a^2 - 2, [a^2 - 4]), _known_sign(a^2 - 2, [a^2 - 4], connected=True)
        (1, 0)
    """
    own = polynomial.univariate_polynomial()
    bounds = [f.univariate_polynomial() for f in positive if f.variables() == polynomial.variables()]
    cuts = real_roots(prod(bounds, own))
    points = [cuts[0] - 1, *((x + y) / 2 for x, y in pairwise(cuts)), cuts[-1] + 1] if cuts else [QQ(0)]
    admissible = [k for k, x in enumerate(points) if all(f(x) > 0 for f in bounds)]
    if connected and admissible:
        admissible = list(range(admissible[0], admissible[-1] + 1))
    signs = {int(own(points[k]).sign()) for k in admissible}
    return signs.pop() if len(signs) == 1 else 0


def keeps_sign(polynomial: Polynomial, connected: bool = False) -> bool:
    r"""
    Return whether the assumptions show that a real polynomial in symbols keeps its sign.

    INPUT:

    - ``polynomial`` -- over ``QQ``; its variables are named as the symbols, and those
      whose names end in ``"__positive"`` are positive constants
    - ``connected`` -- whether it must do so on a convex set that holds all the admissible values. An algebraic function
      is continued from the sample along paths, and a path between admissible values may have to leave them.

    EXAMPLES::

        sage: from sage_affeq._numbers.symbols import assuming, keeps_sign
        sage: R.<a, b> = QQ[]
        sage: assuming([SR.var("a")], lambda: (keeps_sign(a + b^2), keeps_sign(a + b)))
        (True, False)
    """
    ring = polynomial.parent()
    positive = _positive_polynomials(ring) + [x for x in ring.gens() if str(x).endswith("__positive")]
    if any(f * polynomial.lc() == polynomial * f.lc() for f in positive if f.degree() == 1 or not connected):
        return True
    if len(polynomial.variables()) == 1:
        return bool(_known_sign(polynomial, positive, connected))
    signs = [_known_sign(x, positive) for x in ring.gens()]
    terms = set()
    for exponents, coefficient in polynomial.dict().items():
        sign = coefficient.sign()
        for known, k in zip(signs, exponents):
            sign *= known if k % 2 else 1
        terms.add(sign)
    return terms in ({1}, {-1})
