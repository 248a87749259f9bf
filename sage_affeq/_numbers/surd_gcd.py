r"""
Greatest common divisors of polynomials with many square roots

Euclid's algorithm inverts long sums of roots, and its remainders grow enormous, however short the result. So the gcd is
found modulo a prime for each choice of the roots' signs, read back as rational numbers, and checked by division.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count
from math import prod

from sage.all import ZZ, pari

from .._support.types import Polynomial
from .field import Field


def _with_all_signs(values: Sequence[int], p: int) -> list[int]:
    r"""
    Return the Walsh-Hadamard transform modulo a prime: the sums of some terms, by mask, under each change of signs.

    EXAMPLES::

        sage: from sage_affeq._numbers.surd_gcd import _with_all_signs
        sage: _with_all_signs([10, 2, 1, 0], 101)
        [13, 9, 11, 7]
    """
    for _ in range(len(values).bit_length() - 1):
        pairs = list(zip(values[::2], values[1::2]))
        values = [(x + y) % p for x, y in pairs] + [(x - y) % p for x, y in pairs]
    return list(values)


def _guess(tower: Field, first: Polynomial, second: Polynomial, p: int) -> Polynomial | None:
    r"""
    Return a monic polynomial whose degree is at least that of the gcd, and which is the gcd for most large primes.

    Every radicand must be a square modulo ``p``. The answer is ``None`` if the prime does not serve.

    EXAMPLES::

        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._numbers.surd_gcd import _guess
        sage: from sage_affeq._numbers.towers import adjoin_surd
        sage: tower, r = adjoin_surd(RATIONALS, 2)
        sage: z = tower.polynomials.gen()
        sage: _guess(tower, z^2 - 2, (z - r)^2, 10007) == z - r
        True
    """
    units = [1]
    for g in tower.surds:
        root = int(pari(g.data).Mod(p).sqrt())
        units += [x * root % p for x in units]
    images = []
    for f in (first, second):
        rows = [[0] * len(units) for _ in range(f.degree() + 1)]
        for row, c in zip(rows, f.list()):
            for mask, x in c.terms.items():
                if not x.denominator() % p:
                    return None
                row[mask] = int(x % p) * units[mask]
        images.append(list(zip(*(_with_all_signs(row, p) for row in rows))))
    if not all(f[-1] for f in images[0]):
        return None
    divisors = [pari(f).Polrev().Mod(p).gcd(pari(g).Polrev().Mod(p)) for f, g in zip(*images)]
    monic = [[int(c) for c in (f / f.pollead()).liftall().Vecrev()] for f in divisors]
    if len({len(f) for f in monic}) > 1:
        return None
    inverses = [pow(x * len(units), -1, p) for x in units]
    try:
        return tower.polynomials([
            tower.ring({
                mask: ZZ(x * inverses[mask]).rational_reconstruction(ZZ(p))
                for mask, x in enumerate(_with_all_signs(column, p))
                if x
            })
            for column in zip(*monic)
        ])
    except (ArithmeticError, ValueError):
        return None


def surd_gcd(tower: Field, first: Polynomial, second: Polynomial) -> Polynomial:
    r"""
    Return the monic gcd of two nonzero polynomials over the rationals with some surds.

    By quadratic reciprocity, the radicands are squares modulo a prime that is 1 modulo 8 times their product.

    EXAMPLES::

        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._numbers.surd_gcd import surd_gcd
        sage: from sage_affeq._numbers.towers import adjoin_surd
        sage: tower = adjoin_surd(adjoin_surd(RATIONALS, 2)[0], -3)[0]
        sage: (r, s), z = tower.ring.gens(), tower.polynomials.gen()
        sage: f = z - r*s/10^50 + r
        sage: surd_gcd(tower, f*(z + r + s), f*(s*z + 1)) == f
        True
    """
    step = 8 * abs(prod(int(g.data) for g in tower.surds))
    for bits in (64 << k for k in count()):
        p = next(n for n in count(1 + (step << bits), step) if ZZ(n).is_pseudoprime())
        found = _guess(tower, first, second, p)
        if found is not None and not first % found and not second % found:
            break
    return found
