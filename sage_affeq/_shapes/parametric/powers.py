r"""
Roots of perfect powers, and roots that cancel

The norm of a vector leaves roots such as `\sqrt{\cos^2 t + \sin^2 t}` in unit tangents, evolutes and involutes. To
remove them, an expression is written as a *sum of roots*: a linear combination of products of independent square roots.
A new root is independent unless its radicand, divided by a product of the earlier ones, is a perfect square.

The root of a perfect square has two signs. The one that is meant agrees with the principal value at one real *base
point*, which is the same for all components, and is continued analytically from there. The base point is `t = 1/2`,
unless a radicand or the argument of a logarithm is not positive there. So `\sqrt{t^2}` is `t`.
"""

from __future__ import annotations

import operator
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import reduce
from itertools import combinations

from sage.all import QQ, SR, prod
from sage.symbolic.operators import add_vararg, mul_vararg

from ..._numbers import singular
from ..._numbers.balls import vanishing
from ..._numbers.constant import Constant, root_of_unity
from ..._numbers.reading import constant, function_name
from ..._numbers.roots import logarithm_enclosure, some_root
from ..._numbers.showing import expression
from ..._support.errors import UnsupportedCurveError
from ..._support.types import Ball, Expression
from ..expressions.expansion import Expansion
from ..expressions.parsing import integer_exponent
from .base_points import is_positive, trials
from .obstacles import obstacles, replaced
from .substitution import Divisor, NoSubstitutionError
from .writing import quotient_expression

# The coefficient of each product of independent square roots, by the set of their positions.
RootSum = dict[frozenset[int], Expression]

_NO_ROOT: frozenset[int] = frozenset()
# A new root is compared with all products of the first few. With more, a relation may go unused, which is harmless.
_COMPARED = 4


def _is_plain(x: Expression, t: Expression) -> bool:
    r"""
    Return whether an expression is rational in ``t`` and in known functions of polynomials.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.powers import _is_plain
        sage: [_is_plain(f, x) for f in (cos(x)/x, log(x), abs(x))]
        [True, False, False]
    """
    try:
        return not obstacles(x, t)
    except UnsupportedCurveError:
        return False


def _is_arithmetic(x: Expression) -> bool:
    r"""
    Return whether an expression is a sum, a product or an integer power.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.powers import _is_arithmetic
        sage: [_is_arithmetic(f) for f in (x + 1, 1/x, sqrt(x))]
        [True, True, False]
    """
    head = x.operator()
    return head is add_vararg or head is mul_vararg or (head is operator.pow and integer_exponent(x) is not None)


def _vanishes(x: Expression, t: Expression) -> bool:
    r"""
    Return ``True`` only if an expression is zero. Roots, logarithms and unknown functions count as further variables.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.powers import _vanishes
        sage: _vanishes(log(x)*cos(x)^2 + log(x)*sin(x)^2 - log(x), x), _vanishes(log(x) - 1, x)
        (True, False)
    """
    names: dict[str, Expression] = {}

    def hidden(y: Expression) -> Expression:
        if _is_arithmetic(y) or _is_plain(y, t):
            return None
        return names.setdefault(str(y), SR.symbol(f"_unknown_{len(names)}"))

    return not Expansion([replaced(x, t, hidden)], t).rows[1]


def _exact_root(x: Expression, t: Expression, order: int) -> Expression | None:
    r"""
    Return some root of a nonzero expression that is rational in ``t`` and in exponentials, if it has such a root.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.powers import _exact_root
        sage: _exact_root(2 - 2*cos(x), x, 2)^2, _exact_root(x^2 + 1, x, 2)
        (4*sin(1/2*x)^2, None)
    """
    expansion = Expansion([x], t)
    if expansion.calls or not expansion.rows[1]:
        return None
    flat, field = expansion.flat, expansion.field
    rows, scales = [], []
    for row in expansion.rows:
        # An exponential has a root of every order, so such a factor is set aside.
        shift = [0, *map(min, list(zip(*row))[1:])]
        (f,) = flat.clear([{tuple(map(operator.sub, key, shift)): c.value for key, c in row.items()}])
        factors = [(g, k) for g, k in singular.factor(f) if any(g.degree(v) for v in flat.variables)]
        if any(k % order for _, k in factors):
            return None
        root = flat.collect(prod((g ** (k // order) for g, k in factors), flat.ring.one()))
        lead = root[max(root)]
        keys = {key: (key[0], *(order * k + j for k, j in zip(key[1:], shift[1:]))) for key in root}
        rows.append({keys[key]: Constant(field, c / lead) for key, c in root.items()})
        scales.append(row[max(row)])
    scale = some_root(scales[1] / scales[0], order)
    basis = [tuple(c / order for c in exponent) for exponent in expansion.basis]
    return quotient_expression(basis, {key: c * scale for key, c in rows[1].items()}, rows[0], t)


class _RootSums:
    r"""
    Writes expressions in ``t`` as sums of roots, with the signs that principal values have at the real ``point``.

    The independent square roots met so far have the ``radicands``, and ``met`` holds every root by its text.
    A radicand that is zero or undefined at the point raises a ``ZeroDivisionError``.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.powers import _RootSums
        sage: sums = _RootSums(x, SR(1))
        sage: sums.written(sums.of(sqrt(4*x^3 + 4)/sqrt(x^3 + 1)))
        2
    """

    def __init__(self, t: Expression, point: Expression) -> None:
        r"""
        Start with no roots.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.powers import _RootSums
            sage: _RootSums(x, SR(1)).radicands
            []
        """
        self.t, self.point = t, point
        self.radicands: list[Expression] = []
        self.met: dict[tuple[str, int], RootSum] = {}

    def written(self, total: RootSum) -> Expression:
        r"""
        Return a sum of roots as an expression, without the roots that cancel.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.powers import _RootSums
            sage: sums = _RootSums(x, SR(1))
            sage: sums.written(sums.of((sqrt(x) + cos(x)^2)*(1 - sqrt(x)) - sqrt(x)*sin(x)^2))
            cos(x)^2 - x
        """
        kept = [key for key in sorted(total, key=sorted) if not key or not _vanishes(total[key], self.t)]
        return sum((total[key] * prod(self.radicands[k] ** QQ((1, 2)) for k in key) for key in kept), SR(0))

    def _product(self, first: RootSum, second: RootSum) -> RootSum:
        r"""
        Return the product of two sums of roots.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.powers import _RootSums
            sage: sums = _RootSums(x, SR(1)); root = sums.of(sqrt(x))
            sage: sums._product(root, root)
            {frozenset(): x}
        """
        total: RootSum = {}
        for left, a in first.items():
            for right, b in second.items():
                total[left ^ right] = total.get(left ^ right, 0) + a * b * prod(self.radicands[k] for k in left & right)
        return total

    def _power(self, base: RootSum, n: int) -> RootSum:
        r"""
        Return an integer power of a sum of roots. Conjugates take the roots out of a denominator.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.powers import _RootSums
            sage: sums = _RootSums(x, SR(1))
            sage: sums.written(sums._power(sums.of(sqrt(x + 1) + sqrt(x)), -1))
            sqrt(x + 1) - sqrt(x)
        """
        if len(base) == 1:
            ((key, c),) = base.items()
            return {key if n % 2 else _NO_ROOT: c**n * prod(self.radicands[k] for k in key) ** QQ(n // 2)}
        if n < 0:
            k = max(k for key in base for k in key)
            conjugate = {key: -c if k in key else c for key, c in base.items()}
            norm = {key: c for key, c in self._product(base, conjugate).items() if k not in key}
            if all(_vanishes(c, self.t) for c in norm.values()):
                return {_NO_ROOT: self.written(base) ** n}
            base, n = self._product(conjugate, self._power(norm, -1)), -n
        half = self._power(base, n // 2) if n > 1 else {_NO_ROOT: SR(1)}
        square = self._product(half, half)
        return self._product(square, base) if n % 2 else square

    def _value(self, x: Expression) -> Constant:
        r"""
        Return the value of an expression at the base point, which must not be zero.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.powers import _RootSums
            sage: _RootSums(x, SR(3))._value(x^2)
            9
        """
        return _nonzero_value(x, self.t, self.point)

    def _principal(
        self, root: Expression, order: int, radicand: Expression, others: Sequence[Expression]
    ) -> Expression:
        r"""
        Return the principal root of ``radicand`` over the square roots of ``others``, given it up to a root of unity.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.powers import _RootSums
            sage: [_RootSums(x, SR(k))._principal(x, 2, x^2, []) for k in (1, -1)]
            [x, -x]
        """
        here = self._value(root)
        if here.is_symbolic():
            # This refuses a sign that the assumptions leave open, as that of sqrt(a^2*t^2).
            (here.real() or here.imag()).sign()
        above, *below = (logarithm_enclosure(self._value(f)) for f in (radicand, *others))
        units = [root_of_unity(QQ((k, order))) for k in range(order)]

        def wanted(precision: int) -> Ball:
            return ((above(precision) - sum(f(precision) for f in below)) / order).exp()

        gaps = [lambda p, unit=unit: here.ball(p) * unit.ball(p) - wanted(p) for unit in units]
        return root * expression(units[vanishing(gaps)])

    def _root(self, radicand: Expression, order: int) -> RootSum:
        r"""
        Return the principal root of an expression as a sum of roots.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.powers import _RootSums
            sage: sums = _RootSums(x, SR(1))
            sage: sums._root(x^3, 3), sums._root(x, 2), sums._root(x^3, 2)
            ({frozenset(): x}, {frozenset({0}): 1}, {frozenset({0}): x})
        """
        if _is_plain(radicand, self.t):
            if _vanishes(radicand, self.t):
                return {_NO_ROOT: SR(0)}
            known = [k for k, f in enumerate(self.radicands) if order == 2 and _is_plain(f, self.t)][:_COMPARED]
            for key in (key for size in range(len(known) + 1) for key in combinations(known, size)):
                others = [self.radicands[k] for k in key]
                root = _exact_root(radicand / prod(others), self.t, order)
                if root is not None:
                    return {frozenset(key): self._principal(root, order, radicand, others)}
        if order > 2:
            return {_NO_ROOT: radicand ** QQ((1, order))}
        self.radicands.append(radicand)
        return {frozenset([len(self.radicands) - 1]): SR(1)}

    def of(self, x: Expression) -> RootSum:
        r"""
        Return an expression as a sum of roots.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.powers import _RootSums
            sage: _RootSums(x, SR(1)).of(log(sqrt(x^2)) * x^(3/2))
            {frozenset({0}): x*log(x)}
        """
        head, operands = x.operator(), x.operands()
        if not any(_roots_in(x, self.t)):
            return {_NO_ROOT: x}
        if head is add_vararg:
            total: RootSum = {}
            for key, c in (term for y in operands for term in self.of(y).items()):
                total[key] = total.get(key, 0) + c
            return total
        if head is mul_vararg:
            return reduce(self._product, map(self.of, operands))
        exponent = _rational_exponent(x)
        if exponent is None:
            return {_NO_ROOT: head(*(self.written(self.of(y)) if y.has(self.t) else y for y in operands))}
        if exponent.is_integer():
            return self._power(self.of(operands[0]), int(exponent))
        name = str(operands[0]), int(exponent.denominator())
        if name not in self.met:
            self.met[name] = self._root(self.written(self.of(operands[0])), name[1])
        return self._power(self.met[name], int(exponent.numerator()))


def _rational_exponent(x: Expression) -> Expression | None:
    r"""
    Return the exponent of a power if it is a rational number, and ``None`` for any other expression.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.powers import _rational_exponent
        sage: [_rational_exponent(f) for f in (sqrt(x), x^pi, x)]
        [1/2, None, None]
    """
    if x.operator() is not operator.pow or not x.operands()[1].is_numeric():
        return None
    return constant(x.operands()[1]).rational()


def _roots_in(x: Expression, t: Expression, logarithms: bool = False) -> Iterator[list[Expression]]:
    r"""
    Yield the operands of the roots of functions of ``t`` in an expression, and on request of such logarithms.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.powers import _roots_in
        sage: list(_roots_in(sqrt(2)*log(sqrt(x) + 1), x, logarithms=True))
        [[sqrt(x) + 1], [x, 1/2]]
    """
    if x.has(t):
        exponent = _rational_exponent(x)
        if (exponent is not None and not exponent.is_integer()) or (logarithms and function_name(x) == "log"):
            yield x.operands()
        for y in x.operands():
            yield from _roots_in(y, t, logarithms)


def _nonzero_value(x: Expression, t: Expression, point: Expression) -> Constant:
    r"""
    Return the value of an expression at a point, or raise a ``ZeroDivisionError`` if that is zero or undefined.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.powers import _nonzero_value
        sage: _nonzero_value(tan(x), x, pi/2)
        Traceback (most recent call last):
        ...
        ZeroDivisionError
    """
    with suppress(ValueError, RuntimeError):
        value = x.subs({t: point})
        if not value.is_infinity() and (found := constant(value)):
            return found
    raise ZeroDivisionError


def _base_points(components: Sequence[Expression], t: Expression) -> Iterator[Expression]:
    r"""
    Yield real points at which the innermost radicands and arguments of logarithms are positive.

    If they are rational functions, and so it is known that there is no such point, any other points follow.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.powers import _base_points
        sage: next(_base_points([sqrt(x^2)], x)), next(_base_points([sqrt(x^2), log(-x)], x))
        (1/2, -1/2)
    """
    found = {str(f): f for x in components for f, *_ in _roots_in(x, t, logarithms=True)}
    arguments = [f for f in found.values() if _is_plain(f, t) and Expansion([f], t).used]
    ratios, others = [], []
    for f in arguments:
        with suppress(NoSubstitutionError):
            ratios.append(Divisor.of(f, t).ratio)
    for point in map(expression, trials([], ratios)):
        with suppress(ZeroDivisionError):
            if all(is_positive(_nonzero_value(f, t, point)) for f in arguments):
                yield point
            else:
                others.append(point)
    if len(ratios) == len(arguments):
        yield from others


def without_perfect_powers(
    components: Sequence[Expression], t: Expression, at: Expression | None = None
) -> list[Expression] | None:
    r"""
    Return components without the roots of perfect powers and the roots that cancel; ``None`` if there are none.

    Near the base point the new components have the principal values of the old ones. That is the exact real number
    ``at``, if one is given; a radicand that vanishes there may raise a ``ZeroDivisionError``.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.powers import without_perfect_powers
        sage: without_perfect_powers([x/sqrt(cos(x)^2 + sin(x)^2), sqrt(2 - 2*cos(x))], x)
        [x, 2*sin(1/2*x)]
        sage: without_perfect_powers([x, sqrt(x^2)], x, at=-1), without_perfect_powers([x, sqrt(x^3 + 1)], x)
        ([x, -x], None)
    """
    before = _count(components, t)
    if not before:
        return None
    for point in _base_points(components, t) if at is None else [at]:
        sums = _RootSums(t, SR(point))
        try:
            simpler = [sums.written(sums.of(x)) for x in components]
        except ZeroDivisionError:
            if at is not None:
                raise
        else:
            return simpler if _count(simpler, t) < before else None
    return None


def _count(components: Sequence[Expression], t: Expression) -> int:
    r"""
    Return the number of different radicands in some components.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.powers import _count
        sage: _count([sqrt(x), x^(3/2) + sqrt(x + 1)], x)
        2
    """
    return len({str(f) for x in components for f, _ in _roots_in(x, t)})
