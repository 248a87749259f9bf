r"""
Maps between fields, given by the images of their generators
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from operator import sub

from sage.all import QQ

from .._support.types import Ring, Value
from .field import Field

# For each variable, the position of another and an exponent.
Places = Sequence[tuple[int, int]]


def homomorphism(source: Field, target: Field, images: Sequence[Value]) -> Callable[[Value], Value]:
    r"""
    Return the map with these images of the number field's generator and of the further generators.

    EXAMPLES::

        sage: from sage_affeq._numbers.homomorphisms import homomorphism
        sage: from sage_affeq._numbers.field import quadratic
        sage: field = quadratic(2); a = field.base.gen()
        sage: homomorphism(field, field, [-a])(a + 1)
        -a + 1
    """
    alpha = target.number(images[0])
    if alpha is None or source.surds:
        # In a tower, the generator of a number field may be a sum of surds.
        powers = cache(lambda k: images[0] ** k)

        def number(x: Value) -> Value:
            if source.base is QQ:
                return target.ring(x)
            return sum((powers(k) * c for k, c in enumerate(x.list()) if c), target.ring.zero())

        return lambda value: source.evaluate(value, number, images[1:])
    kept = source.base is QQ or (source.base is target.base and alpha == source.base.gen())
    power, zero = cache(lambda k: alpha**k), target.base.zero()

    @lru_cache(maxsize=32)
    def scalar(x: Value) -> Value:
        return target.base(x if kept else sum((power(k) * c for k, c in enumerate(x.list()) if c), zero))

    count = len(source.transcendentals)
    places = [place for x in images[1 : 1 + count] if (place := _as_power(target, x))]
    if not count or len({place[0] for place in places}) < count:
        return lambda value: source.evaluate(value, lambda x: target.ring(scalar(x)), images[1:])

    def fraction(f: Value) -> Value:
        return target.ring(_renamed(f, target.fractions, scalar, places))

    if not source.root:
        return fraction
    return lambda value: sum((fraction(c) * images[-1] ** k for k, c in enumerate(value.list()) if c), target.ring(0))


def _as_power(field: Field, value: Value) -> tuple[int, int] | None:
    r"""
    Return `(j, k)` if an element is the `k`-th power of the `j`-th transcendental, and otherwise ``None``.

    EXAMPLES::

        sage: from sage_affeq._numbers.homomorphisms import _as_power
        sage: from sage_affeq._numbers.elementary import pi
        sage: _as_power(pi().field, pi().value^-2), _as_power(pi().field, 2*pi().value)
        ((0, -2), None)
    """
    if not field.transcendentals or (value := field.fraction(value)) is None:
        return None
    above, below = value.numerator(), value.denominator()
    product = above * below
    if product.number_of_terms() > 1 or product.nvariables() != 1 or above.lc() != below.lc():
        return None
    return next((j, int(x - y)) for j, (x, y) in enumerate(zip(above.degrees(), below.degrees())) if x or y)


def _renamed(fraction: Value, fractions: Ring, scalar: Callable[[Value], Value], places: Places) -> Value:
    r"""
    Return a fraction with its variables replaced by powers of distinct ones, as :func:`_as_power` gives them.

    It stays in lowest terms, so this spares the gcds of arithmetic in the field ``fractions``.

    EXAMPLES::

        sage: from sage_affeq._numbers.homomorphisms import _renamed
        sage: R.<a, b> = QQ[]
        sage: _renamed((a + 3)/b, R.fraction_field(), QQ, [(1, -1), (0, 2)])
        (3*b + 1)/(a^2*b)
    """
    ring, parts = fractions.ring(), []
    for part in (fraction.numerator(), fraction.denominator()):
        terms = {}
        for exponents, c in part.dict().items():
            key = [0] * ring.ngens()
            for (j, k), n in zip(places, exponents):
                key[j] = k * n
            terms[tuple(key)] = scalar(c)
        parts.append(terms)
    lowest = [min(column) for column in zip(*parts[0], *parts[1])]
    above, below = (ring({tuple(map(sub, key, lowest)): c for key, c in terms.items()}) for terms in parts)
    return type(fractions.one())(fractions, above, below, coerce=False, reduce=False)
