r"""
Arithmetic with many square roots

Ten square roots generate a number field of degree 1024, and in the powers of one generator each of them has a
thousand enormous coordinates. Here the basis is the products of the roots, so a number is as short as it is typed.
A product is named by a *mask*, whose binary digits say which roots are in it.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import Any

from sage.all import Fields, Parent, prod
from sage.rings.ring import Field as SageField
from sage.structure.element import FieldElement
from sage.structure.richcmp import op_EQ, op_NE, richcmp

from .._support.types import Ring, Value


class Surd(FieldElement):
    r"""
    A combination of products of square roots; ``terms`` has its nonzero coefficients by mask.

    EXAMPLES::

        sage: from sage_affeq._numbers.surds import SurdField
        sage: r, s = SurdField(QQ, [2, 3]).gens()
        sage: (r + s)^2
        5 + 2*r0*r1
    """

    def __init__(self, parent: SurdField, terms: dict[int, Value]) -> None:
        r"""
        Keep the terms that are not zero.

        TESTS::

            sage: from sage_affeq._numbers.surds import Surd, SurdField
            sage: Surd(SurdField(QQ, [2]), {0: 0, 1: 1/2}).terms
            {1: 1/2}
        """
        super().__init__(parent)
        self.terms = {mask: c for mask, c in terms.items() if c}

    def _repr_(self) -> str:
        r"""
        Return the sum of the terms.

        TESTS::

            sage: from sage_affeq._numbers.surds import SurdField
            sage: SurdField(QQ, [2]).zero()
            0
        """
        roots = range(len(self.parent().radicands))
        terms = (str(c) + "".join(f"*r{k}" for k in roots if mask >> k & 1) for mask, c in sorted(self.terms.items()))
        return " + ".join(terms) or "0"

    def __bool__(self) -> bool:
        r"""
        Return whether the number is not zero.

        TESTS::

            sage: from sage_affeq._numbers.surds import SurdField
            sage: (r,) = SurdField(QQ, [2]).gens(); bool(r), bool(r^2 - 2)
            (True, False)
        """
        return bool(self.terms)

    def __hash__(self) -> int:
        r"""
        Return a hash, which is the coefficient's if there is no root.

        TESTS::

            sage: from sage_affeq._numbers.surds import SurdField
            sage: hash(SurdField(QQ, [2]).gens()[0]^2)
            2
        """
        return hash(frozenset(self.terms.items())) if any(self.terms) else hash(self.terms.get(0, 0))

    def _richcmp_(self, other: Surd, op: int) -> bool:
        r"""
        Test for equality. The order is that of the terms, and serves only to sort.

        TESTS::

            sage: from sage_affeq._numbers.surds import SurdField
            sage: r, s = SurdField(QQ, [2, 3]).gens(); r == s, r * s == s * r
            (False, True)
        """
        if op in (op_EQ, op_NE):
            return (self.terms == other.terms) == (op == op_EQ)
        return bool(richcmp(sorted(self.terms.items()), sorted(other.terms.items()), op))

    def _add_(self, other: Surd) -> Surd:
        r"""
        Return the sum.

        TESTS::

            sage: from sage_affeq._numbers.surds import SurdField
            sage: (r,) = SurdField(QQ, [2]).gens(); r + 1 + r
            1 + 2*r0
        """
        terms = dict(self.terms)
        for mask, c in other.terms.items():
            terms[mask] = terms[mask] + c if mask in terms else c
        return type(self)(self.parent(), terms)

    def _neg_(self) -> Surd:
        r"""
        Return the negative. Sage subtracts by adding it.

        TESTS::

            sage: from sage_affeq._numbers.surds import SurdField
            sage: (r,) = SurdField(QQ, [2]).gens(); -r, r - r
            (-1*r0, 0)
        """
        return type(self)(self.parent(), {mask: -c for mask, c in self.terms.items()})

    def _mul_(self, other: Surd) -> Surd:
        r"""
        Return the product. The roots that two terms share become their radicands.

        TESTS::

            sage: from sage_affeq._numbers.surds import SurdField
            sage: r, s = SurdField(QQ, [2, -3]).gens(); (r * s) * s
            -3*r0
        """
        square = self.parent().square
        terms: dict[int, Value] = {}
        for j, x in self.terms.items():
            for k, y in other.terms.items():
                c = x * y * square(j & k) if j & k else x * y
                terms[j ^ k] = terms[j ^ k] + c if j ^ k in terms else c
        return type(self)(self.parent(), terms)

    def _div_(self, other: Surd) -> Surd:
        r"""
        Return the quotient.

        TESTS::

            sage: from sage_affeq._numbers.surds import SurdField
            sage: r, s = SurdField(QQ, [2, 3]).gens(); r / s
            1/3*r0*r1
        """
        if len(other.terms) > 1 and self.terms.keys() == other.terms.keys():
            # The inverse of a long sum is far longer, and the quotient is often a mere coefficient.
            mask = min(other.terms)
            ratio = self.parent()(self.terms[mask] / other.terms[mask])
            if ratio * other == self:
                return ratio
        return self * ~other

    def _conjugates(self) -> tuple[list[Surd], Value]:
        r"""
        Return some conjugates whose product with this number has no roots, and that product.

        TESTS::

            sage: from sage_affeq._numbers.surds import SurdField
            sage: r, s = SurdField(QQ, [2, 3]).gens(); (r + s + 1)._conjugates()
            ([1 + 1*r0 + -1*r1, -2*r0], -8)
        """
        factors, rest = [], self
        while any(rest.terms):
            bit = 1 << max(rest.terms).bit_length() - 1
            factors.append(type(self)(self.parent(), {k: -c if k & bit else c for k, c in rest.terms.items()}))
            rest *= factors[-1]
        return factors, rest.terms.get(0, self.parent().base_ring().zero())

    def __invert__(self) -> Surd:
        r"""
        Return the inverse: `1/(a + b\sqrt r) = (a - b\sqrt r)/(a^2 - rb^2)`, for one root after another.

        TESTS::

            sage: from sage_affeq._numbers.surds import SurdField
            sage: x = sum(SurdField(QQ, list(primes(20))).gens()); x * ~x
            1
        """
        factors, norm = self._conjugates()
        return prod(factors, self.parent().one()) * self.parent()(~norm)

    def norm(self) -> Value:
        r"""
        Return a product of this number and conjugates of it that has no roots.

        EXAMPLES::

            sage: from sage_affeq._numbers.surds import SurdField
            sage: r, s = SurdField(QQ, [2, 3]).gens(); (s + 1).norm()
            -2
        """
        return self._conjugates()[1]


class SurdField(SageField):
    r"""
    The field ``base`` with the square roots of some integers, no product of which is a square in it.

    EXAMPLES::

        sage: from sage_affeq._numbers.surds import SurdField
        sage: K = SurdField(QQ, [2, 3]); r, s = K.gens()
        sage: (polygen(K)^2 - 2) // (polygen(K) - r) == polygen(K) + r, matrix(K, [[r, s], [s, r]]).det()
        (True, -1)
    """

    Element = Surd

    def __init__(self, base: Ring, radicands: Sequence[int]) -> None:
        r"""
        Set up the field. Then ``square`` gives the square of the product with a given mask.

        TESTS::

            sage: from sage_affeq._numbers.surds import SurdField
            sage: SurdField(QQ, [2, 3, 5]).square(5)
            10
        """
        Parent.__init__(self, base=base, category=Fields())
        self.radicands = radicands
        self.square = cache(lambda mask: prod(r for k, r in enumerate(radicands) if mask >> k & 1))

    def _element_constructor_(self, x: Any) -> Surd:
        r"""
        Return an element of the base as one of this field, or the element with some terms by mask.

        TESTS::

            sage: from sage_affeq._numbers.surds import SurdField
            sage: SurdField(QQ, [2])(3), SurdField(QQ, [2])({1: 3})
            (3, 3*r0)
        """
        base = self.base_ring()
        return Surd(self, {k: base(c) for k, c in x.items()} if isinstance(x, dict) else {0: base(x)})

    def _coerce_map_from_(self, other: Any) -> bool:
        r"""
        Return whether the base has a coercion from another ring.

        TESTS::

            sage: from sage_affeq._numbers.surds import SurdField
            sage: SurdField(QQ, [2]).has_coerce_map_from(ZZ)
            True
        """
        return bool(self.base_ring().has_coerce_map_from(other))

    def gens(self) -> tuple[Surd, ...]:
        r"""
        Return the square roots.

        EXAMPLES::

            sage: from sage_affeq._numbers.surds import SurdField
            sage: SurdField(QQ, [2, 3]).gens()
            (1*r0, 1*r1)
        """
        return tuple(self({1 << k: 1}) for k in range(len(self.radicands)))

    def characteristic(self) -> Any:
        r"""
        Return zero.

        EXAMPLES::

            sage: from sage_affeq._numbers.surds import SurdField
            sage: SurdField(QQ, [2]).characteristic()
            0
        """
        return self.base_ring().characteristic()

    def degree(self) -> int:
        r"""
        Return the degree over the base.

        EXAMPLES::

            sage: from sage_affeq._numbers.surds import SurdField
            sage: SurdField(QQ, [2, 3, 5]).degree()
            8
        """
        return 1 << len(self.radicands)
