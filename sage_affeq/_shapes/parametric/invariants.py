r"""
The invariants of a curve in the user's own ring and variable
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import reduce
from typing import Any

from sage.all import SR, matrix

from ..._algebra.polynomials import wronskians
from ..._geometry.hull import Hull, coefficient_matrix
from ..._paper import formulas
from ..._paper.differential import DifferentialRing, Invariants, lowest_terms
from ..._support.errors import UnsupportedCurveError
from ..expressions.expansion import Expansion
from ..expressions.parsing import unsupported
from .obstacles import obstacles
from .writing import quotient_expression

_HYPERPLANE = "the curve lies in a hyperplane, where its invariants are not defined; give it in fewer coordinates"

_NOT_ANALYTIC = {
    *("abs", "arg", "sgn", "floor", "ceil", "frac", "max", "min"),
    *("heaviside", "unit_step", "dirac_delta", "kronecker_delta", "prime_pi"),
}


def _require_analytic(x: Any, t: Any) -> None:
    r"""
    Refuse an expression in which ``t`` stands under a function that has no complex derivative.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.invariants import _require_analytic
        sage: _require_analytic(abs(var('a'))*exp(cos(x)), x)
        sage: _require_analytic(sin(floor(x)) + 1, x)
        Traceback (most recent call last):
        ...
        UnsupportedCurveError: floor(x) is not supported; ...
    """
    if x.has(t):
        if str(x.operator()) in _NOT_ANALYTIC:
            raise unsupported(x)
        for operand in x.operands():
            _require_analytic(operand, t)


class WrittenInvariants:
    r"""
    The invariants of components as :mod:`sage_affeq._input` delivers them.

    Rational and exponential curves get them in lowest terms. For others they are quotients of
    symbolic determinants, simplified as rational functions only.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.invariants import WrittenInvariants
        sage: WrittenInvariants([cos(x), sin(x)], x).initial()
        (-1, -1, 0)
    """

    def __init__(self, components: Sequence[Any], parameter: Any, span: Callable[[], Any] | None = None) -> None:
        r"""
        Compute the numerators of the `I_i` and their common denominator.

        ``span`` returns the dimension of the hull. It is asked where symbolic determinants cannot show that.

        TESTS::

            sage: from sage_affeq._shapes.parametric.invariants import WrittenInvariants
            sage: WrittenInvariants([x, x^3], x).initial()
            (0, 0, 1/x)
        """
        if len(components) < 2:
            raise ValueError("the invariants need dimension 2 or more")
        self.scale: Any = 1
        self.quotient: Callable[[Any, Any], Any] = lambda above, below: above / below
        if parameter.parent() is not SR:
            common = reduce(lambda f, g: f.lcm(g), (x.denominator() for x in components))
            polynomials = [common, *(x.numerator() * (common // x.denominator()) for x in components)]
            self._from_polynomials(polynomials, lambda f: f.derivative())
        elif not self._from_exponentials(components, parameter):
            with suppress(UnsupportedCurveError):
                if span and span() < len(components):
                    raise ValueError(_HYPERPLANE)
            self._from_determinants(components, parameter)

    def _from_polynomials(self, polynomials: Sequence[Any], derive: Callable[[Any], Any]) -> None:
        r"""
        Take the invariants of `(P_1, \ldots, P_n)/P_0`.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.invariants import WrittenInvariants
            sage: z, found = polygen(QQ, "z"), WrittenInvariants([x, x^2], x)
            sage: found._from_polynomials([z^0, z, z^4], lambda f: f.derivative())
            sage: [f / found.below for f in found.numerators]
            [0, 2/z]
        """
        if not wronskians(polynomials, derive)[-1]:
            raise ValueError(_HYPERPLANE)
        found = Invariants(polynomials, derive)
        self.numerators, self.below, self.zeroth = found.numerators, found.below, found.zeroth()

    def _from_exponentials(self, components: Sequence[Any], t: Any) -> bool:
        r"""
        Take the invariants of a curve that is rational in ``t`` and in exponentials; return whether it is one.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.invariants import WrittenInvariants
            sage: found = WrittenInvariants([x, x^2], x)
            sage: found._from_exponentials([x, erf(x)], x)
            False
            sage: found._from_exponentials([exp(x), exp(2*x)], x), found.initial()
            (True, (7, -2, 3))
        """
        try:
            if any(obstacles(x, t) for x in components):
                return False
        except UnsupportedCurveError:
            return False
        expansion = Expansion(components, t)
        if Hull.of(coefficient_matrix(expansion.rows)).dimension < len(components):
            raise ValueError(_HYPERPLANE)
        found = None if expansion.calls else DifferentialRing.of(expansion.basis, expansion.rows)
        if found is None:
            return False
        ring, polynomials = found
        self._from_polynomials(polynomials, ring.derive)
        self.scale = ring.scale

        def quotient(above: Any, below: Any) -> Any:
            above, below = map(ring.row, lowest_terms((above, below)))
            return quotient_expression(expansion.basis, above, below, t)

        self.quotient = quotient
        return True

    def _from_determinants(self, components: Sequence[Any], t: Any) -> None:
        r"""
        Take the invariants of any symbolic curve, by Cramer's rule.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.invariants import WrittenInvariants
            sage: found = WrittenInvariants([x, x^2], x)
            sage: found._from_determinants([x, log(x)], x)
            sage: found.initial()
            (6/x^2, 0, -2/x)
        """
        for x in components:
            _require_analytic(x, t)
        n = len(components)
        rows = [[x.derivative(t, k) for x in components] for k in range(1, n + 2)]
        minors = [matrix(SR, rows[:k] + rows[k + 1 :]).det().normalize() for k in range(n + 1)]
        if minors[n].is_trivial_zero():
            raise ValueError(_HYPERPLANE)
        self.numerators, self.below = [(-1) ** (n - 1 - k) * minors[k] for k in range(n)], minors[n]
        self.zeroth = formulas.zeroth(self.numerators, self.below, lambda x: x.derivative(t))
        self.quotient = lambda above, below: (above / below).normalize()

    def initial(self) -> tuple[Any, ...]:
        r"""
        Return `(I_0, \ldots, I_n)`.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.invariants import WrittenInvariants
            sage: WrittenInvariants([cos(x), sin(x), x], x).initial()
            (-1, 0, -1, 0)
        """
        n = len(self.numerators)
        others = (self.quotient(x, self.below * self.scale ** (n - k)) for k, x in enumerate(self.numerators))
        return (self.quotient(self.zeroth, (self.below * self.scale) ** 2), *others)

    def commuting(self) -> tuple[Any, ...]:
        r"""
        Return `(F_1, \ldots, F_{n-1})`.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.invariants import WrittenInvariants
            sage: WrittenInvariants([x, cosh(x)], x).commuting()
            (12/(cosh(2*x) - 1),)
        """
        second = formulas.weighted(2, self.numerators, self.below)
        if second.normalize().is_trivial_zero() if second.parent() is SR else not second:
            raise ValueError(
                "the denominator of F_1 vanishes on this curve, so the F_j are not defined; "
                "initial_invariants() still is"
            )
        return tuple(self.quotient(*pair) for pair in formulas.commuting(self.numerators, self.below, self.zeroth))
