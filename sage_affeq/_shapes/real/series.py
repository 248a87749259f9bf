r"""
Truncated expansions in a variable `s` that falls to 0

With `L = -\log s`, a *monomial* is the exponential of a real combination of `\log L` and of the unbounded functions
`s^{-a} L^b`. So `s^{1/2}`, `1/L` and `e^{-1/s^2}` are monomials, and of any two one outgrows the other. A monomial is
kept as that combination, by the pairs `(a, b)`, where `(0, 0)` stands for `\log L`.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cmp_to_key
from typing import Any

from ..._numbers.constant import ONE, ZERO, Constant

Monomial = dict[tuple[Any, Any], Constant]
Term = tuple[Constant, Monomial]


class TooShort(ArithmeticError):
    r"""
    All the known terms of an expansion have cancelled.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.series import Series
        sage: Series([], {}, 4).leading()
        Traceback (most recent call last):
        ...
        TooShort
    """


def times(m: Monomial, n: Monomial, power: Constant = ONE) -> Monomial:
    r"""
    Return a monomial times a real power of another.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.series import ONE, times
        sage: times({(0, 1): ONE}, {(0, 1): ONE}, -ONE)
        {}
    """
    return {key: c for key in {*m, *n} if (c := m.get(key, ZERO) + power * n.get(key, ZERO))}


def growth(m: Monomial, n: Monomial | None = None) -> int:
    r"""
    Return 1, 0 or -1 as a monomial outgrows, equals or is outgrown by another, which by default is 1.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.series import ONE, growth
        sage: growth({(1, 0): -ONE, (0, 1): ONE*9})
        -1
    """
    quotient = times(m, n, -ONE) if n else m
    return quotient[max(quotient)].sign() if quotient else 0


@dataclass
class Series:
    r"""
    A sum of at most ``length`` falling ``terms``, up to a bounded multiple of the monomial ``error`` if there is one.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.series import ONE, Series
        sage: s = Series([(ONE, {(0, 1): -ONE})], None, 3)
        sage: [c for c, _ in s.taylor([ONE, ONE, ONE/2]).terms]
        [1, 1, 1/2]
    """

    terms: list[Term]
    error: Monomial | None
    length: int

    def like(self, terms: Iterable[Term], errors: Iterable[Monomial | None] = ()) -> Series:
        r"""
        Return the expansion, of this length, of a sum of terms in any order and of some errors.

        EXAMPLES::

            sage: from sage_affeq._shapes.real.series import ONE, Series
            sage: Series([], None, 2).like([(ONE, {}), (ONE, {})])
            Series(terms=[(2, {})], error=None, length=2)
        """
        by_growth = cmp_to_key(growth)
        error = max((m for m in errors if m is not None), key=by_growth, default=None)
        found: list[Term] = []
        for c, m in sorted(terms, key=lambda term: by_growth(term[1]), reverse=True):
            if error is not None and growth(m, error) <= 0:
                break
            total = c + found.pop()[0] if found and not growth(found[-1][1], m) else c
            found += [(total, m)] if total else []
        return Series(found[: self.length], found[self.length][1] if len(found) > self.length else error, self.length)

    def size(self) -> Monomial | None:
        r"""
        Return a monomial of which the function is a bounded multiple, or ``None`` if it is zero.

        EXAMPLES::

            sage: from sage_affeq._shapes.real.series import Series
            sage: Series([], {}, 4).size()
            {}
        """
        return self.terms[0][1] if self.terms else self.error

    def __add__(self, other: Series) -> Series:
        r"""
        Return the sum.

        EXAMPLES::

            sage: from sage_affeq._shapes.real.series import ONE, Series
            sage: (Series([(ONE, {})], None, 4) + Series([], {}, 4)).terms
            []
        """
        return self.like(self.terms + other.terms, [self.error, other.error])

    def __mul__(self, other: Series) -> Series:
        r"""
        Return the product.

        EXAMPLES::

            sage: from sage_affeq._shapes.real.series import ONE, Series
            sage: (Series([(ONE, {(0, 1): ONE})], None, 4) * Series([], {}, 4)).error
            {(0, 1): 1}
        """
        pairs = ((self.error, other.size()), (other.error, self.size()))
        errors = [times(m, n) for m, n in pairs if m is not None and n is not None]
        return self.like(((c * d, times(m, n)) for c, m in self.terms for d, n in other.terms), errors)

    def leading(self) -> tuple[Constant, Monomial, Series]:
        r"""
        Return `c`, `m` and a small `\epsilon` for which the function is `cm(1 + \epsilon)`.

        EXAMPLES::

            sage: from sage_affeq._shapes.real.series import ONE, Series
            sage: Series([(ONE*2, {(0, 1): ONE}), (ONE, {})], None, 4).leading()[2].terms
            [(1/2, {(0, 1): -1})]
        """
        if not self.terms:
            raise TooShort
        (c, m), *rest = self.terms
        return c, m, Series(rest, self.error, self.length) * self.like([(ONE / c, times({}, m, -ONE))])

    def parts(self) -> tuple[list[Term], Constant, Series]:
        r"""
        Return the unbounded terms, the constant term, and the rest, which tends to 0.

        EXAMPLES::

            sage: from sage_affeq._shapes.real.series import ONE, Series
            sage: Series([(ONE*2, {(0, 1): ONE}), (ONE, {})], None, 4).parts()[:2]
            ([(2, {(0, 1): 1})], 1)
        """
        if self.error is not None and growth(self.error) >= 0:
            raise TooShort
        large, small = ([term for term in self.terms if growth(term[1]) == side] for side in (1, -1))
        return large, next((c for c, m in self.terms if not m), ZERO), Series(small, self.error, self.length)

    def taylor(self, coefficients: Sequence[Constant]) -> Series:
        r"""
        Return a convergent power series of this small function, given its first coefficients.

        EXAMPLES::

            sage: from sage_affeq._shapes.real.series import ONE, Series
            sage: Series([(ONE, {(0, 1): -ONE})], None, 3).taylor([ONE, ONE]).error
            {(0, 1): -2}
        """
        total = self.like([], [{}])
        for c in reversed(coefficients):
            total = total * self + self.like([(c, {})])
        return total
