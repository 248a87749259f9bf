r"""
All the roots of a polynomial, each in a field that is quick to work in
"""

from __future__ import annotations

from math import gcd

from sage.all import QQ, pari

from .._support.types import Polynomial
from .balls import isolate
from .constant import Constant, root_of_unity
from .extensions import adjoin_roots, compositum, moved
from .factoring import irreducible_factors, pari_modulus, to_pari
from .field import RATIONALS, Field, QQx, twisted
from .roots import all_roots
from .towers import without_surds


def _scaled_roots_of_unity(field: Field, polynomial: Polynomial) -> list[Constant]:
    r"""
    Return the roots of a monic irreducible polynomial if they are a rational number times roots of unity.

    They come as one group of :func:`conjugate_roots`, in a cyclotomic field, which is much the quickest to work in.

    EXAMPLES::

        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._numbers.splitting import _scaled_roots_of_unity
        sage: z = RATIONALS.polynomials.gen()
        sage: [x.shrunk().value for x in _scaled_roots_of_unity(RATIONALS, z^4 + 16)]
        [2*a, 2*a^3, -2*a, -2*a^3]
        sage: _scaled_roots_of_unity(RATIONALS, z^4 + 2)
        []
    """
    degree, last = polynomial.degree(), Constant(field, polynomial[0])
    size = (last * last.conjugate()).rational() if field.order else None
    if size is None or not size.is_nth_power(2 * degree):
        return []
    radius = size.nth_root(2 * degree)
    unit = field.polynomials([c * radius ** (k - degree) for k, c in enumerate(polynomial.list())])
    modulus = pari_modulus(field)
    norm = unit if field is RATIONALS else QQx(modulus.polresultant(to_pari(field, unit).liftall(), "y"))
    order = int(pari(norm.radical().monic()).poliscyclo())
    if not order:
        return []
    larger = compositum(field, root_of_unity(QQ((1, order))).field)
    (unit,) = moved([unit], field, larger)
    angles = (QQ((j, order)) for j in range(order) if gcd(j, order) == 1)
    root = next(x for x in (root_of_unity(angle).into(larger) for angle in angles) if not unit(x))
    powers = [k for k in range(1, larger.order, field.order) if gcd(k, larger.order) == 1]
    return [Constant(twisted(larger, k) if k > 1 else larger, root * radius) for k in powers]


def _roots_over_more_numbers(field: Field, polynomial: Polynomial) -> list[Constant]:
    r"""
    Return the roots of an irreducible polynomial over transcendentals if a larger number field is all that they need.

    That field shows when the transcendentals are given values. Working in it is far quicker than adjoining a `\theta`.

    EXAMPLES::

        sage: from sage_affeq._numbers.elementary import pi
        sage: from sage_affeq._numbers.splitting import _roots_over_more_numbers
        sage: field, c = pi().field, pi().value; z = field.polynomials.gen()
        sage: [x.field.size for x in _roots_over_more_numbers(field, (z - c)^3 + c^2*(z - c) + c^3)]
        [(1, 1, 3), (1, 1, 3), (1, 1, 3)]
        sage: _roots_over_more_numbers(field, z^3 + z + c)
        []
    """
    if field.root or not field.transcendentals:
        return []
    numbers, values = field.numbers, [field.base(5 + 6 * k) for k in range(len(field.transcendentals))]
    try:
        special = numbers.polynomials([field.evaluate(c, field.base, values) for c in polynomial.list()])
    except ZeroDivisionError:
        return []
    found: list[Constant] = []
    for number in (x for group in conjugate_roots(numbers, special) for x in group):
        larger = compositum(field, number.shrunk().field)
        factors = irreducible_factors(larger, moved([polynomial], field, larger)[0])
        roots = [Constant(larger, -f[0]) for f in factors if f.degree() == 1]
        found += [x for x in roots if not any(x.ball(128).overlaps(y.ball(128)) for y in found)]
        if not roots or len(found) == polynomial.degree():
            break
    return found if len(found) == polynomial.degree() else []


def conjugate_roots(field: Field, polynomial: Polynomial) -> list[list[Constant]]:
    r"""
    Return the distinct roots of a polynomial, in groups.

    The members of a group share their Sage ring and element, and that ring
    holds ``field`` in the same way for all. Algebra done for one holds for the group.

    EXAMPLES::

        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._numbers.splitting import conjugate_roots
        sage: z = RATIONALS.polynomials.gen()
        sage: [[x^3 for x in group] for group in conjugate_roots(RATIONALS, (z - 2)^2 * (z^3 - 2))]
        [[8], [2, 2, 2]]
    """
    groups = []
    for f in irreducible_factors(field, polynomial):
        coefficients = [Constant(field, c) for c in f.list()]
        if f.degree() == 1:
            groups.append([-coefficients[0]])
            continue
        if field.surds:
            small, values = without_surds(field, f.list())
            groups += [[x] for group in conjugate_roots(small, small.polynomials(values)) for x in group]
            continue
        if field.transcendentals and all(field.number(c) is not None for c in f.list()):
            numbers = field.numbers.polynomials([field.number(c) for c in f.list()])
            groups += [[x] for group in conjugate_roots(field.numbers, numbers) for x in group]
            continue
        mean = -coefficients[-2] / f.degree()
        centred = f(field.polynomials([mean.value, 1]))
        if (field.transcendentals or (f.degree() == 2 and field is RATIONALS)) and centred.number_of_terms() == 2:
            groups += [[mean + x] for x in all_roots(Constant(field, -centred[0]), f.degree())]
            continue
        if field.transcendentals and f.degree() == 4 and not centred[1] and not centred[3]:
            # Two square roots have a symbolic form, and no branch points beyond the true ones.
            squares = [x for group in conjugate_roots(field, field.polynomials(centred.list()[::2])) for x in group]
            groups += [[mean + x] for square in squares for x in all_roots(square, 2)]
            continue
        if group := _scaled_roots_of_unity(field, f):
            groups.append(group)
            continue
        if plain := _roots_over_more_numbers(field, f):
            groups += [[x] for x in plain]
            continue
        places = isolate(lambda precision, cs=coefficients: [c.ball(precision) for c in cs])  # type: ignore[misc]
        found = [Constant(*x) for x in adjoin_roots(field, f, places)]
        groups += [[x] for x in found] if field.transcendentals else [found]
    return groups
