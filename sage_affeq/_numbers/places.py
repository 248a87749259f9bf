r"""
Places of a field, and what they prove

A *place* here is a ring homomorphism to a prime field, defined on the elements whose denominators it does not send to
zero. An identity in the field holds at every place, so one place at which it fails disproves it, with no rounding.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import count, islice
from math import lcm
from typing import Any

from sage.all import QQ, ZZ, PariError, kronecker, next_prime, pari

from .._support.types import Polynomial, Value
from .field import Field

_START = 2**29


@dataclass
class Place:
    r"""
    The place of ``field`` modulo ``prime`` that sends the generator of its number field to ``alpha``.

    The further generators go to ``images``. All residues are PARI's, which need no ring to be built.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import I
        sage: from sage_affeq._numbers.places import Place
        sage: Place(I.field, 13, pari(5).Mod(13), [])(I.value + 1)
        Mod(6, 13)
    """

    field: Field
    prime: int
    alpha: Any
    images: list[Any]

    def __call__(self, value: Value) -> Any:
        r"""
        Return the residue of an element, or raise a ``ZeroDivisionError`` if it has none.

        EXAMPLES::

            sage: from sage_affeq._numbers.field import RATIONALS
            sage: from sage_affeq._numbers.places import Place
            sage: Place(RATIONALS, 13, pari(1).Mod(13), [])(1/26)
            Traceback (most recent call last):
            ...
            ZeroDivisionError
        """

        def scalar(x: Value) -> Any:
            return pari([x] if self.field.base is QQ else x.list()).Polrev("y").Mod(self.prime).subst("y", self.alpha)

        try:
            return self.field.evaluate(value, scalar, self.images) + 0 * self.alpha
        except PariError:
            raise ZeroDivisionError from None

    def polynomial(self, polynomial: Polynomial) -> Any:
        r"""
        Return the residue of a polynomial, or ``None`` if it has none of the same degree.

        EXAMPLES::

            sage: from sage_affeq._numbers.field import RATIONALS
            sage: from sage_affeq._numbers.places import Place
            sage: place = Place(RATIONALS, 13, pari(1).Mod(13), [])
            sage: place.polynomial(polygen(QQ) / 2), place.polynomial(13 * polygen(QQ))
            (Mod(7, 13)*x, None)
        """
        try:
            residues = [self(self.field.ring(c)) for c in polynomial.list()]
        except ZeroDivisionError:
            return None
        return pari(residues).Polrev("x") if residues[-1] else None


def simple_root(polynomial: Any, prime: int) -> Any:
    r"""
    Return a root modulo a prime of one of PARI's polynomials; ``None`` if it has none, or a repeated factor.

    EXAMPLES::

        sage: from sage_affeq._numbers.places import simple_root
        sage: [simple_root(pari(f), 13) for f in (x^2 + 1, x^2 - 2, (x - 1)^2, 2*x - 1)]
        [Mod(5, 13), None, None, Mod(7, 13)]
    """
    roots = polynomial.polrootsmod(prime)
    return roots[0] if len(roots) and polynomial.Mod(prime).issquarefree() else None


def places(field: Field, modulus: int = 2) -> Iterator[Place]:
    r"""
    Yield places of a field without end, one for each suitable prime that is 1 modulo ``modulus``.

    The transcendentals go to unremarkable residues, which differ from place to place.

    EXAMPLES::

        sage: from sage_affeq._numbers.places import places
        sage: from sage_affeq._numbers.reading import constant
        sage: x = constant(sqrt(pi + sqrt(2)))
        sage: place = next(places(x.field, 7))
        sage: place.prime % 7, ((place(x.value)^2 - place.images[0])^2).lift()
        (1, 2)
    """
    step, own = lcm(2, int(modulus), field.numbers.order or 1), pari(field.polynomial)
    for p in count(_START - _START % step + 1, step):
        if any(kronecker(g.data, p) != 1 for g in field.surds) or not ZZ(p).is_pseudoprime():
            continue
        if field.numbers.order:
            alpha = pari(p).znprimroot() ** ((p - 1) // field.numbers.order)
        elif (alpha := simple_root(own, p)) is None:
            continue
        images = [pari(7 + 4 * k).Mod(p) ** 101 + 3 for k in range(len(field.transcendentals))]
        place = Place(field, p, alpha, images + [pari(g.data).Mod(p).sqrt() for g in field.surds])
        if field.root and not field.surds:
            residue = place.polynomial(field.ring.modulus())
            if residue is None or (theta := simple_root(residue, p)) is None:
                continue
            place.images.append(theta)
        yield place


@lru_cache(maxsize=64)
def first_places(field: Field) -> list[Place]:
    r"""
    Return the first few :func:`places` of a field.

    EXAMPLES::

        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._numbers.places import first_places
        sage: first_places(RATIONALS)[0].prime == next_prime(2^29)
        True
    """
    return list(islice(places(field), 1 if field.surds else 6))


def least_degree(field: Field, polynomial: Polynomial) -> int:
    r"""
    Return a lower bound for the degrees of the factors of a polynomial: at each place, they have smaller factors still.

    EXAMPLES::

        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._numbers.places import least_degree
        sage: z = polygen(QQ); least_degree(RATIONALS, z^3 - 2), least_degree(RATIONALS, z^3 - 8)
        (3, 1)
    """
    residues = ((place.polynomial(polynomial), place.prime) for place in first_places(field))
    return max((int(min(f.factormod(p, 1)[0])) for f, p in residues if f is not None), default=1)


def are_independent(field: Field, values: Sequence[Value], attempt: int) -> bool:
    r"""
    Return ``True`` only if no product of powers of some nonzero elements is 1, but for the empty one.

    If there is such a product, there is one with coprime exponents `k_j` that is a root of unity. Let `\ell` be a prime
    so large that the field has no `\ell`-th root of unity but 1. Then that product is an `\ell`-th power, so

    .. MATH::

        \sum_j k_j \log x_j \equiv 0 \pmod \ell

    for the discrete logarithm at any place whose prime is 1 modulo `\ell`. If these logarithms have full rank modulo
    `\ell`, there is no product. For independent elements they do, for almost every `\ell` and enough places; each
    ``attempt`` takes another `\ell`.

    EXAMPLES::

        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._numbers.places import are_independent
        sage: c = 1 + 1/2^7000
        sage: [are_independent(RATIONALS, values, 0) for values in ([c, c + 1/2^14000], [c^2, c^3], [-1/1])]
        [True, False, False]
    """
    ell = next_prime(field.size[1] * field.size[2] + 100 * (attempt + 1))
    rows = []
    for place in islice(places(field, ell), len(values) + 3 + attempt):
        try:
            residues = [place(x) for x in values]
        except ZeroDivisionError:
            continue
        if all(residues):
            cofactor = (place.prime - 1) // ell
            unit = pari(place.prime).znprimroot() ** cofactor
            rows += [(x**cofactor).znlog(unit, ell) for x in residues]
            if pari.matrix(len(rows) // len(values), len(values), rows).Mod(ell).matrank() == len(values):
                return True
    return False
