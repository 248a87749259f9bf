r"""
The plane with all the values of some roots above each point

Such a *cover* is irreducible if its branches are continuations of one another. Only then is it clear what the roots in
an equation mean, and resultants remove them.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd, lcm, prod
from random import Random
from typing import Any

from sage.all import ZZ, pari

from ..._numbers import flat
from ..._numbers.constant import ONE, Constant, unify
from ..._numbers.flat import FlatRing
from ..._numbers.places import Place, places
from ..tower.element import Element
from ..tower.polynomials import denominator, entry, variables
from .bivariate import Bivariate, common_divisor

# A numerator and a denominator in a flat ring.
Fraction = tuple[Any, Any]
# An irreducible cover fails its test, and is refused, about once in two to this power.
_TRIALS = 40


def roots_of(elements: Sequence[Element]) -> tuple[dict[int, Element], dict[int, int]]:
    r"""
    Return the radicands that some elements of a tower need, and the denominator of the exponents of each variable.

    Both are listed by their positions in the tower, the last first.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.covers import roots_of
        sage: from sage_affeq._shapes.tower.reading import read
        sage: roots_of(read([(x^3 + 1)^(2/3)], x))
        ({2: z^3 + 1}, {0: 1, 2: 3})
    """
    tower = max((x.tower for x in elements), key=lambda x: len(x.steps))
    rows, roots = [row for x in elements for row in x.rows], {}
    for j, step in reversed(list(enumerate(tower.steps))):
        if step.kind == "root" and j in variables(rows):
            roots[j] = step.argument
            rows += step.argument.rows
    return roots, {j: denominator(entry(key, j) for row in rows for key in row) for j in variables(rows)[::-1]}


class Cover:
    r"""
    The roots with some ``orders`` of some ``radicands``, each of which may hold the roots before it.

    The variables of the flat ``ring`` are `x`, `y`, a spare one, and the roots.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.covers import Cover, FlatRing
        sage: from sage_affeq._numbers.field import RATIONALS
        sage: ring = FlatRing(RATIONALS, 4)
        sage: x, y, _, r = ring.variables
        sage: Cover(ring, [(x, y)], [3]).norm(r - 2)
        -x0 + 8*x1
    """

    def __init__(self, ring: FlatRing, radicands: Sequence[Fraction], orders: Sequence[int]) -> None:
        r"""
        Record the roots.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.covers import Cover, FlatRing
            sage: from sage_affeq._numbers.field import RATIONALS
            sage: Cover(FlatRing(RATIONALS, 3), [], []).branches
            1
        """
        self.ring, self.radicands, self.orders, self.branches = ring, radicands, orders, prod(orders)

    @staticmethod
    def of(elements: Sequence[Element]) -> tuple[Cover, list[Fraction]]:
        r"""
        Return the cover of some elements that are algebraic over two variables of a tower or fewer, and them on it.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.covers import Cover
            sage: from sage_affeq._shapes.tower.reading import read
            sage: cover, fractions = Cover.of(read([sqrt(x^3 + 1)/x], x))
            sage: cover.radicands, fractions
            ([(x0^3 + 1, 1)], [(x3, x0)])
        """
        roots, orders = roots_of(elements)
        free, inner = sorted(orders.keys() - roots.keys()), sorted(roots)
        # The tower's first two variables keep their places, even if only the second occurs.
        positions = [*(free if max(free, default=0) > 1 else [0, 1]), None, None][:3]
        given = [*elements, *(roots[j] for j in inner)]
        field, values = unify(c for x in given for row in (x.above, x.below) for c in row.values())
        ring, entries = FlatRing(field, 3 + len(roots)), iter(values)

        def exponents(key: tuple[Any, ...]) -> tuple[int, ...]:
            return tuple(int(entry(key, j) * orders[j]) if j in orders else 0 for j in (*positions, *inner))

        rows = ([{exponents(key): next(entries) for key in row} for row in (x.above, x.below)] for x in given)
        fractions = [(above, below) for above, below in map(ring.clear, rows)]
        return Cover(ring, fractions[len(elements) :], [orders[j] for j in inner]), fractions[: len(elements)]

    def is_irreducible(self) -> bool:
        r"""
        Return ``True`` only if all branches are continuations of one another, over the complex numbers.

        It is enough that this holds modulo a prime `p`. There, by Kummer's theory, no radicand may be a constant times
        an `\ell`-th power on the cover of the roots before it, for a prime `\ell` that divides the root's order. Two
        points prove that, if the quotient of the radicand's values at them is no `\ell`-th power modulo `p`.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.covers import Cover, FlatRing
            sage: from sage_affeq._numbers.field import RATIONALS
            sage: ring = FlatRing(RATIONALS, 5)
            sage: x, y, _, r, _ = ring.variables
            sage: [Cover(ring, [(x, x^0), (f, x^0)], [2, 2]).is_irreducible() for f in (x + r, 2*x + 4*r + 2)]
            [True, False]
        """
        if not self.orders:
            return True
        for place in places(self.ring.field, lcm(*self.orders)):
            try:
                tables = [self._residues(fraction, place) for fraction in self.radicands]
            except ZeroDivisionError:
                continue
            break
        return all(self._is_no_power(tables[: k + 1], place.prime) for k in range(len(tables)))

    def _residues(self, fraction: Fraction, place: Place) -> list[dict[tuple[int, ...], int]]:
        r"""
        Return the terms of a numerator and a denominator at a place of the field.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.covers import Cover, FlatRing, places
            sage: from sage_affeq._numbers.field import RATIONALS
            sage: ring = FlatRing(RATIONALS, 3)
            sage: x, y, _ = ring.variables
            sage: Cover(ring, [], [])._residues((x, 2*y), next(places(RATIONALS)))
            [{(1, 0, 0): 1}, {(0, 1, 0): 2}]
        """
        return [{key: int(place(c).lift()) for key, c in self.ring.collect(f).items()} for f in fraction]

    def _is_no_power(self, tables: Sequence[Any], p: int) -> bool:
        r"""
        Return whether points modulo a prime show that the last of the first few radicands is no power.

        The ``tables`` have the :meth:`_residues` of those radicands.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.covers import Cover
            sage: [Cover(None, [], [2])._is_no_power([[{(k,): 3}, {(0,): 1}]], 101) for k in (1, 2)]
            [True, False]
        """
        *earlier, order = self.orders[: len(tables)]
        symbols: dict[int, set[int]] = {int(ell): set() for ell in ZZ(order).prime_divisors()}
        unit, choices = int(pari(p).znprimroot()), Random(0)
        for _ in range(_TRIALS * prod(earlier)):
            point = [choices.randrange(p) for _ in range(3)]
            for table, k in zip(tables, (*earlier, 0)):
                above, below = (
                    sum(c * prod(pow(x, e, p) for x, e in zip(point, key)) for key, c in f.items()) % p for f in table
                )
                if not above or not below:
                    break
                value = above * pow(below, -1, p) % p
                if not k:
                    for ell, seen in symbols.items():
                        seen.add(pow(value, (p - 1) // ell, p))
                elif pow(value, (p - 1) // k, p) == 1:
                    turn = pow(unit, (p - 1) // k * choices.randrange(k), p)
                    point.append(int(pari(value).Mod(p).sqrtn(k)[0]) * turn % p)
                else:
                    break
            if all(len(seen) > 1 for seen in symbols.values()):
                return True
        return False

    def _reduced(self, f: Any) -> Any:
        r"""
        Return a polynomial times powers of the radicands' denominators, with each root's exponents below its order.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.covers import Cover
            sage: from sage_affeq._shapes.tower.reading import read
            sage: cover, [(root, _)] = Cover.of(read([sqrt(x^3 + 1)], x))
            sage: cover._reduced(root^3 + 1)
            x0^3*x3 + x3 + 1
        """
        for root, (above, below), k in reversed(list(zip(self.ring.variables[3:], self.radicands, self.orders))):
            while high := f // root**k:
                f = high * above + (f - high * root**k) * below
        return f

    def norm(self, f: Any) -> Any:
        r"""
        Return a product of the branches of a polynomial that is free of roots, times powers of their denominators.

        Where only powers of `r^m` occur, for a root `r`, the values of `r^m` are multiplied over. That saves repeats.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.covers import Cover
            sage: from sage_affeq._shapes.tower.reading import read
            sage: cover, [(above, _)] = Cover.of(read([sqrt(x^3 + 1) - x], x))
            sage: cover.norm(above)
            -x0^3 + x0^2 - 1
        """
        for j, ((above, below), k) in reversed(list(enumerate(zip(self.radicands, self.orders), 3))):
            root, f = self.ring.variables[j], self._reduced(f)
            terms = {tuple(key): c for key, c in f.dict().items()}
            if (m := gcd(k, *(key[j] for key in terms))) == k:
                continue
            if m > 1:
                f = f.parent()({(*key[:j], key[j] // m, *key[j + 1 :]): c for key, c in terms.items()})
            f = f.resultant(below * root ** (k // m) - above, root)
        return f

    def edges(self) -> Bivariate:
        r"""
        Return a polynomial that vanishes wherever a branch of a radicand has a zero or a pole. It may be zero.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.covers import Cover
            sage: from sage_affeq._shapes.tower.reading import read
            sage: Cover.of(read([sqrt(x + sqrt(x))], x))[0].edges().squarefree().degree
            2
        """
        total = prod((self.norm(f) for fraction in self.radicands for f in fraction), start=self.ring.ring.one())
        return Bivariate.of({key[:2]: Constant(self.ring.field, c) for key, c in self.ring.collect(total).items()})

    def zeros(self, fraction: Fraction) -> Bivariate:
        r"""
        Return a polynomial whose zeros are the curve along which some branch of a fraction vanishes.

        For the fraction `N/D`, the norm of `N - wD` is a polynomial in `w` with the branches as roots. Its coefficients
        are made coprime, and the constant one is returned.

        EXAMPLES::

            sage: from sage_affeq._shapes.algebraic.covers import Cover
            sage: from sage_affeq._shapes.tower.reading import read
            sage: cover, [fraction] = Cover.of(read([x/(1 + sqrt(x^3 + 1))], x))
            sage: cover.zeros(fraction).degree
            1
        """
        ring, (above, below) = self.ring, fraction
        poles = any(any(f.degrees()[: ring.count]) for f in (below, *(f for _, f in self.radicands)))
        if ring.field.root and not poles and not self.orders and not ring.is_zero(above):
            # A factor that is typed as a power shows here, where Singular takes the field's radicals for variables.
            above //= flat.gcd([above, *map(above.derivative, ring.variables[:2])])
        rows: dict[int, dict[tuple[int, int], Any]] = {0: {}}
        for key, c in ring.collect(self.norm(above - ring.variables[2] * below if poles else above)).items():
            rows.setdefault(key[2], {})[key[0], key[1]] = c
        found = [Bivariate(ring.field, row) for row in rows.values()]
        if poles and found[0].terms:
            found[0] = found[0].quotient(common_divisor(found))
        terms = found[0].constants()
        unit = terms[max(terms, key=lambda key: (sum(key), key))] if terms and self.orders else ONE
        return Bivariate.of({key: c / unit for key, c in terms.items()})
