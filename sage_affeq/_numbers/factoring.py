r"""
Greatest common divisors and factors of univariate polynomials over a field

FLINT serves the rationals, PARI number fields, and Singular fields with
transcendentals. Over `\theta`, factoring goes through a norm, as Trager's does.
"""

from __future__ import annotations

from contextlib import suppress
from itertools import accumulate, count
from operator import mul

from sage.all import QQ, ZZ, PariError, PolynomialRing, matrix, pari

from .._support.types import Polynomial, Rational, SageMatrix, Value
from . import flat, singular
from .field import Field, QQx
from .places import first_places, least_degree
from .surd_gcd import surd_gcd

# Built once: after an interrupt, PARI's interpreter may refuse to look up the name.
PARI_X = pari([0, 1]).Polrev("x")
_PRIME = 2**61 - 1


def pari_modulus(field: Field) -> Polynomial:
    r"""
    Return the polynomial of a number field as PARI's, in ``y``.

    EXAMPLES::

        sage: from sage_affeq._numbers.factoring import pari_modulus
        sage: from sage_affeq._numbers.field import quadratic
        sage: pari_modulus(quadratic(2))
        y^2 - 2
    """
    return pari(field.polynomial.list()).Polrev("y")


def to_pari(field: Field, polynomial: Polynomial) -> Polynomial:
    r"""
    Return a polynomial over a number field as PARI's, in ``x`` over ``y``.

    EXAMPLES::

        sage: from sage_affeq._numbers.factoring import to_pari
        sage: from sage_affeq._numbers.field import quadratic
        sage: field = quadratic(2)
        sage: to_pari(field, field.polynomials([field.base.gen(), 3]))
        Mod(3, y^2 - 2)*x + Mod(y, y^2 - 2)
    """
    modulus = pari_modulus(field)
    return pari([pari(c.list()).Polrev("y") for c in polynomial.list()]).Polrev("x").Mod(modulus)


def from_pari(field: Field, polynomial: Polynomial) -> Polynomial:
    r"""
    Undo :func:`to_pari`.

    EXAMPLES::

        sage: from sage_affeq._numbers.factoring import from_pari
        sage: from sage_affeq._numbers.field import quadratic
        sage: from_pari(quadratic(2), pari("Mod(y, y^2 - 2)*x^2 + 1/2"))
        a*z^2 + 1/2
    """
    size = field.base.degree()
    rows = polynomial.liftall().Vecrev() if polynomial.variable() == PARI_X else [polynomial.liftall()]
    return field.polynomials([field.base([QQ(x) for x in c.Vecrev(size)]) for c in rows])


def _are_coprime(field: Field, first: Polynomial, second: Polynomial) -> bool:
    r"""
    Return ``True`` if a place shows that two polynomials are coprime.

    EXAMPLES::

        sage: from sage_affeq._numbers.factoring import _are_coprime
        sage: from sage_affeq._numbers.field import RATIONALS
        sage: z = polygen(QQ); _are_coprime(RATIONALS, z^2 - 1, z - 2), _are_coprime(RATIONALS, z^2 - 1, z - 1)
        (True, False)
    """
    f, g = map(first_places(field)[0].polynomial, (first, second))
    return f is not None and g is not None and bool(f.gcd(g).poldegree() == 0)


def gcd(field: Field, first: Polynomial, second: Polynomial) -> Polynomial:
    r"""
    Return the monic greatest common divisor of two polynomials, not both zero.

    EXAMPLES::

        sage: from sage_affeq._numbers.factoring import gcd
        sage: from sage_affeq._numbers.reading import constant
        sage: x = constant(pi); z = x.field.polynomials.gen()
        sage: gcd(x.field, z^2 - x.value^2, z^3 - x.value^3)
        z - c
    """
    if field.ring is QQ:
        return first.gcd(second)
    if not first or not second:
        return (first or second).monic()
    if first.is_constant() or second.is_constant():
        return field.polynomials.one()
    if first.is_term() or second.is_term():
        return field.polynomials.gen() ** min(first.valuation(), second.valuation())
    if first == second:
        return first.monic()
    if field.root and not field.is_tied and _are_coprime(field, first, second):
        return field.polynomials.one()
    if field.root or field.is_tied:
        while second:
            if field.surds and field.fractions is QQ and len(second.leading_coefficient().terms) > 2:
                return surd_gcd(field, first, second)
            first, second = second, first % second.monic()
        return first.monic()
    ring = flat.FlatRing(field, 1)
    return ring.univariate(flat.gcd(ring.flatten([first]) + ring.flatten([second]))).monic()


def radical(field: Field, polynomial: Polynomial) -> Polynomial:
    r"""
    Return the monic polynomial with the same roots, each once.

    EXAMPLES::

        sage: from sage_affeq._numbers.factoring import radical
        sage: from sage_affeq._numbers.field import quadratic
        sage: z = quadratic(2).polynomials.gen()
        sage: radical(quadratic(2), 5 * z^3 * (z - 1)^2)
        z^2 - z
    """
    return (polynomial // gcd(field, polynomial, polynomial.derivative())).monic()


def _pari_factors(field: Field, polynomial: Polynomial) -> list[Polynomial]:
    r"""
    Return the distinct irreducible factors of one of PARI's polynomials over a number field.

    Over a large field ``nffactor`` spends minutes on the discriminant, so there this factors a norm.

    EXAMPLES::

        sage: from sage_affeq._numbers.factoring import _pari_factors, to_pari
        sage: from sage_affeq._numbers.field import cyclotomic
        sage: field = cyclotomic(56); z = field.polynomials.gen()
        sage: sorted(f.poldegree() for f in _pari_factors(field, to_pari(field, (z^2 - 2)*(z^2 - 3)^2)))
        [1, 1, 2]
    """
    modulus = pari_modulus(field)
    if field.base.degree() <= 8:
        # With large coefficients nffactor can fail, and the norm cannot.
        with suppress(PariError):
            return list(modulus.nffactor(polynomial)[0])
    polynomial /= polynomial.gcd(polynomial.deriv())
    generator = pari([0, 1]).Polrev("y").Mod(modulus)
    for shift in count(1):
        moved = polynomial.subst(PARI_X, PARI_X - shift * generator)
        norm = modulus.polresultant(moved.liftall(), "y")
        if norm.issquarefree():
            break
    parts = QQx(norm).factor()
    if len(parts) == 1:
        return [polynomial]
    factors = (moved.gcd(pari(f.list()).Polrev("x").Mod(modulus) % moved) for f, _ in parts)
    return [f.subst(PARI_X, PARI_X + shift * generator) for f in factors]


def _norm_factors(field: Field, polynomial: Polynomial) -> tuple[int, list[Polynomial]]:
    r"""
    Return `s` such that the norm of `f(z - s\theta)` is squarefree, and its factors over the field without `\theta`.

    The polynomial `f` is squarefree, and the field has transcendentals.

    EXAMPLES::

        sage: from sage_affeq._numbers.factoring import _norm_factors
        sage: from sage_affeq._numbers.reading import constant
        sage: field = constant(sqrt(pi)).field
        sage: shift, parts = _norm_factors(field, field.polynomials([-2, 0, 1]))
        sage: shift, [f.monic() for f in parts]
        (1, [z^4 + (-2*c - 4)*z^2 + c^2 - 4*c + 4])
    """
    ring = flat.FlatRing(field, 1)
    (z,), theta = ring.variables, ring.ring.gens()[-1]
    (f,), modulus = ring.flatten([polynomial]), ring.modulus()
    for shift in count(0 if f.degree(theta) > 0 else 1):
        singular.refresh(field.base)
        norm = f.subs({z: z - shift * theta}).resultant(modulus, theta)
        parts = [(g, k) for g, k in singular.factor(norm) if g.degree(z) > 0]
        if all(k == 1 for _, k in parts):
            break
    return shift, [ring.univariate(g) for g, _ in parts]


def irreducible_factors(field: Field, polynomial: Polynomial) -> list[Polynomial]:
    r"""
    Return the distinct monic irreducible factors, those of lowest degree first.

    EXAMPLES::

        sage: from sage_affeq._numbers.factoring import irreducible_factors
        sage: from sage_affeq._numbers.reading import constant
        sage: x = constant(sqrt(pi)); z = x.field.polynomials.gen()
        sage: irreducible_factors(x.field, z^4 - x.value^4)
        [z + r, z - r, z^2 + c]
    """
    if polynomial.degree() < 2:
        return [polynomial.monic()] if polynomial.degree() == 1 else []
    if field.ring is QQ:
        factors = [f for f, _ in polynomial.factor()]
    elif field.surds:
        # Towers are built with this module's functions.
        from .towers import tower_factors

        factors = tower_factors(field, polynomial)
    elif field.is_unwieldy and least_degree(field, polynomial) == polynomial.degree():
        factors = [polynomial]
    elif not field.transcendentals:
        factors = [from_pari(field, f) for f in _pari_factors(field, to_pari(field, polynomial))]
    elif not field.root:
        # A factor that only a long relation splits still has the right roots.
        ring = flat.FlatRing(field, 1, tied=True)
        factors = [ring.univariate(f) for f, _ in singular.factor(ring.flatten([polynomial])[0])]
    else:
        polynomial = radical(field, polynomial)
        shift, parts = _norm_factors(field, polynomial)
        moved = field.polynomials([shift * field.ring.gen(), 1])
        factors = [gcd(field, polynomial, f(moved)) for f in parts] if len(parts) > 1 else [polynomial]
    return sorted((f.monic() for f in factors if f.degree() > 0), key=lambda f: (f.degree(), str(f)))


def primitive_element(field: Field, polynomial: Polynomial) -> tuple[int, Polynomial, list[Value]]:
    r"""
    Return one generator `z + s\theta` for the algebra `K[z]/(f)` of a squarefree `f` over a field with `\theta`.

    OUTPUT: `s`, the generator's minimal polynomial, and the coefficients of `\theta` in its powers

    EXAMPLES::

        sage: from sage_affeq._numbers.factoring import primitive_element
        sage: from sage_affeq._numbers.reading import constant
        sage: field = constant(sqrt(pi)).field
        sage: primitive_element(field, field.polynomials([-2, 0, 1]))[:2]
        (1, z^4 + (-2*c - 4)*z^2 + c^2 - 4*c + 4)
    """
    size = polynomial.degree() * field.ring.degree()

    def coordinates(f: Polynomial) -> list[Value]:
        return [x for c in f.padded_list(polynomial.degree()) for x in c.list()]

    theta = field.polynomials(field.ring.gen())
    for shift in count(1):
        powers = [field.polynomials.one()]
        for _ in range(size):
            powers.append(powers[-1] * (field.polynomials.gen() + shift * theta) % polynomial)
        system = matrix(field.fractions, [coordinates(f) for f in [*powers, theta]]).T.echelon_form()
        if system.pivots() == tuple(range(size)):
            break
    norm = PolynomialRing(field.fractions, "z")([*(-system.column(size)), 1])
    return shift, norm, list(system.column(size + 1))


def minimal_polynomial(field: Field, value: Value) -> Polynomial:
    r"""
    Return the minimal polynomial over ``QQ`` of an element of a number field.

    EXAMPLES::

        sage: from sage_affeq._numbers.factoring import minimal_polynomial
        sage: from sage_affeq._numbers.field import cyclotomic
        sage: a = cyclotomic(5).base.gen()
        sage: minimal_polynomial(cyclotomic(5), a + 1/a)
        x^2 + x - 1
    """
    if field.surds:
        from .towers import without_surds

        field, (value,) = without_surds(field, [value])
    if field.ring is QQ:
        return QQx([-value, 1])
    element, modulus = pari(value.list()).Polrev("y"), pari_modulus(field)
    size = field.base.degree()
    if size > 32 and value.polynomial().denominator() % _PRIME:
        # PARI's cost grows with the field's degree. A prime suggests the element's own, which is often far lower.
        degree = int(element.Mod(_PRIME).Mod(modulus.Mod(_PRIME)).minpoly().poldegree())
        if 2 * degree < size:
            powers = accumulate([value] * degree, mul, initial=field.base.one())
            reduced = matrix(QQ, [x.list() for x in powers]).transpose().echelon_form(algorithm="flint")
            if reduced.pivots() == tuple(range(degree)):
                return QQx([*(-reduced.column(degree)[:degree]), 1])
    return QQx(element.Mod(modulus).minpoly()).monic()


def short_vector(rows: SageMatrix) -> list[Rational]:
    r"""
    Return the first vector of an LLL-reduced basis for the independent rows of an integer matrix.

    EXAMPLES::

        sage: from sage_affeq._numbers.factoring import short_vector
        sage: [abs(k) for k in short_vector(matrix(ZZ, [[1, 0, 200], [0, 1, 300]]))]
        [3, 2, 0]
    """
    columns = pari(rows.transpose())
    return [ZZ(k) for k in columns * columns.qflll()[0]]
