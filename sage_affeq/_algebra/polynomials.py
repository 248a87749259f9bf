r"""
Univariate polynomials as binary forms, and Möbius maps
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from sage.all import QQ, ZZ

from .._numbers.constant import ONE, ZERO, Constant, unify
from .._numbers.extensions import compositum, moved
from .._numbers.factoring import PARI_X, from_pari, to_pari
from .._numbers.field import RATIONALS, Field
from .._support.types import Polynomial, Value
from .matrices import Matrix


def moebius(a: Constant, b: Constant = ZERO, c: Constant = ZERO, d: Constant = ONE) -> Matrix:
    r"""
    Return the matrix of `z \mapsto (az + b)/(cz + d)`.

    EXAMPLES::

        sage: from sage_affeq._algebra.polynomials import moebius
        sage: from sage_affeq._numbers.constant import rational
        sage: moebius(rational(2), rational(3))
        [[2, 3], [0, 1]]
    """
    return Matrix.of([[a, b], [c, d]])


def from_constants(rows: Sequence[dict[int, Constant]]) -> tuple[Field, list[Polynomial]]:
    r"""
    Return a field and, over it, the polynomials with these coefficients by degree.

    EXAMPLES::

        sage: from sage_affeq._algebra.polynomials import from_constants
        sage: from sage_affeq._numbers.constant import I, ONE
        sage: from_constants([{2: ONE, 0: I}, {1: -ONE}])[1]
        [z^2 + a, -z]
    """
    field, values = unify(c for row in rows for c in row.values())
    entries = iter(values)
    return field, [field.polynomials({k: next(entries) for k in row}) for row in rows]


def to_constants(field: Field, polynomial: Polynomial) -> dict[int, Constant]:
    r"""
    Return the nonzero coefficients of a polynomial by degree.

    EXAMPLES::

        sage: from sage_affeq._algebra.polynomials import to_constants
        sage: from sage_affeq._numbers.constant import I
        sage: sorted(to_constants(I.field, I.field.polynomials([I.value, 0, 3])).items())
        [(0, ~(0+1i)), (2, 3)]
    """
    return {int(k): Constant(field, c) for k, c in polynomial.dict().items()}


def rational_parts(field: Field, polynomial: Polynomial) -> list[Polynomial]:
    r"""
    Return the polynomials over ``QQ`` that multiply the powers of a number field's generator; FLINT is quick on these.

    EXAMPLES::

        sage: from sage_affeq._algebra.polynomials import rational_parts
        sage: from sage_affeq._numbers.constant import I
        sage: rational_parts(I.field, I.field.polynomials([1, 2*I.value, 3 + I.value]))
        [3*z^2 + 1, z^2 + 2*z]
    """
    columns = zip(*(c.list() for c in polynomial.list() or [field.ring.zero()]))
    return [RATIONALS.polynomials(list(column)) for column in columns]


def _scaled(polynomial: Polynomial, a: Value) -> Polynomial:
    r"""
    Return `f(az)`.

    EXAMPLES::

        sage: from sage_affeq._algebra.polynomials import _scaled
        sage: _scaled(polygen(QQ)^2 + 1, 3)
        9*x^2 + 1
    """
    terms = polynomial.list()
    return polynomial.parent()([c * x for c, x in zip(terms, a.powers(len(terms)))])


def compose_linear(field: Field, polynomial: Polynomial, a: Value, b: Value) -> Polynomial:
    r"""
    Return `f(az + b)`.

    EXAMPLES::

        sage: from sage_affeq._algebra.polynomials import compose_linear
        sage: from sage_affeq._numbers.constant import I
        sage: z = I.field.polynomials.gen()
        sage: compose_linear(I.field, z^2 + 1, I.field.ring(2), I.value)
        4*z^2 + 4*a*z
    """
    ring = field.polynomials
    if field.ring is QQ:
        return polynomial(ring([b, a]))
    if not b:
        return polynomial if a == 1 else ring({k: c * a**k for k, c in polynomial.dict().items()})
    if field.generators or polynomial.degree() < 1:
        return ring(polynomial(ring([b, a])))
    if polynomial.degree() <= 16:
        # Horner's rule on the list costs less than the way to FLINT or PARI and back.
        terms = polynomial.list()
        for start in range(len(terms) - 1):
            for k in reversed(range(start, len(terms) - 1)):
                terms[k] += b * terms[k + 1]
        return ring(terms if a == 1 else [c * x for c, x in zip(terms, a.powers(len(terms)))])
    if a.is_rational() and b.is_rational():
        line = RATIONALS.polynomials([QQ(b), QQ(a)])
        parts = [f(line).padded_list(polynomial.degree() + 1) for f in rational_parts(field, polynomial)]
        return ring([field.ring(list(coordinates)) for coordinates in zip(*parts)])
    if field.base.degree() == 2:
        # In the variable z/b the shift is by 1, which FLINT does on the two rational parts.
        one = field.ring.one()
        shifted = compose_linear(field, _scaled(polynomial, b), one, one)
        return _scaled(shifted, a / b)
    # A Taylor shift is one product of polynomials.
    weights = [ZZ(k).factorial() for k in range(polynomial.degree() + 1)]
    first = ring([c * w for c, w in zip(polynomial.list(), weights)][::-1])
    second = ring([x / w for x, w in zip(b.powers(len(weights)), weights)])
    shifted = from_pari(field, (to_pari(field, first) * to_pari(field, second)) % PARI_X ** len(weights))
    return ring(
        [c * x / w for c, x, w in zip(shifted.padded_list(len(weights))[::-1], a.powers(len(weights)), weights)]
    )


def substitute(field: Field, forms: Sequence[Polynomial], degree: int, phi: Matrix) -> tuple[Field, list[Polynomial]]:
    r"""
    Return a field and the forms `(cz + d)^n f((az + b)/(cz + d))` over it, up to a common scalar.

    EXAMPLES::

        sage: from sage_affeq._algebra.matrices import Matrix
        sage: from sage_affeq._algebra.polynomials import substitute
        sage: from sage_affeq._numbers.field import RATIONALS
        sage: z = RATIONALS.polynomials.gen()
        sage: phi = Matrix(RATIONALS, matrix(QQ, [[1, -1], [1, 1]]))
        sage: substitute(RATIONALS, [z, z^2 + 1], 2, phi)[1]
        [z^2 - 1, 2*z^2 + 2]
    """
    target = compositum(field, phi.field)
    forms = moved(forms, field, target)
    a, b, c, d = phi.into(target).list()
    if not c:
        return target, [compose_linear(target, f, a / d, b / d) for f in forms]
    # The map is a/c + k/(z + d/c): a shift, an inversion and another shift.
    k = (b * c - a * d) / c**2
    inverted = [compose_linear(target, f, k, a / c).reverse(degree) for f in forms]
    return target, [compose_linear(target, f, target.ring.one(), d / c) for f in inverted]


def evaluate_form(form: Polynomial, degree: int, above: Polynomial, below: Polynomial) -> Polynomial:
    r"""
    Return the value of a binary form of the given degree at a pair of ring elements.

    EXAMPLES::

        sage: from sage_affeq._algebra.polynomials import evaluate_form
        sage: z = polygen(QQ, "z"); R.<u, v> = QQ[]
        sage: evaluate_form(z^2 + 5, 3, u, v)
        u^2*v + 5*v^3
    """
    terms = [c * above**k * below ** (degree - k) for k, c in form.dict().items()]
    return sum(terms, 0 * above)


def without_roots(
    polynomial: Polynomial, other: Polynomial, common_divisor: Callable[[Polynomial, Polynomial], Polynomial]
) -> Polynomial:
    r"""
    Return the largest factor of a polynomial that shares no root with another.

    EXAMPLES::

        sage: from sage_affeq._algebra.polynomials import without_roots
        sage: z = polygen(QQ, "z")
        sage: without_roots(z^3*(z + 1), z^2 - z, gcd)
        z + 1
    """
    while (common := common_divisor(polynomial, other % polynomial)).degree() > 0:
        polynomial //= common
    return polynomial


def wronskians(functions: Sequence[Polynomial], derive: Callable[[Polynomial], Polynomial]) -> list[Polynomial]:
    r"""
    Return the Wronskians of the first one, two, three ... of some polynomials, up to the first that is zero.

    Each comes from the two before it by Sylvester's identity, with exact divisions only.

    EXAMPLES::

        sage: from sage_affeq._algebra.polynomials import wronskians
        sage: z = polygen(QQ, "z")
        sage: wronskians([z, z^2, z^4], derivative)
        [z, z^2, 6*z^4]
        sage: wronskians([z, 2*z, z^2, z^3], derivative)
        [z, 0]
    """
    found: list[Polynomial] = []
    while functions and all(found[-1:]):
        first, slope = functions[0], derive(functions[0])
        functions = [first * derive(f) - slope * f for f in functions[1:]]
        if found:
            functions = [f // found[-1] for f in functions]
        found.append(first)
    return found


def annihilator(functions: Sequence[Polynomial], derive: Callable[[Polynomial], Polynomial]) -> list[Polynomial]:
    r"""
    Return `c_0, c_1, \ldots` such that the Wronskian of the independent polynomials and `y` is `\sum c_i y^{(i)}`.

    EXAMPLES::

        sage: from sage_affeq._algebra.polynomials import annihilator
        sage: z = polygen(QQ, "z")
        sage: annihilator([z, z^2], derivative)
        [2, -2*z, z^2]
    """
    previous = functions[0].parent().one()
    operator = [previous]
    for w in wronskians(functions, derive):
        slope = derive(w)
        derived = [derive(c) + lower for c, lower in zip(operator, [0, *operator])] + [operator[-1]]
        operator = [(w * high - slope * c) // previous for high, c in zip(derived, [*operator, 0])]
        previous = w
    return operator


def affine_matches(first: Sequence[Constant], second: Sequence[Constant], slopes: Sequence[Constant]) -> list[Matrix]:
    r"""
    Return for each slope `a` the map `az + b` that makes the two top coefficients of two polynomials proportional.

    The polynomials have one degree and are given by their coefficients; the map is substituted into the second.

    EXAMPLES::

        sage: from sage_affeq._algebra.polynomials import affine_matches
        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: affine_matches([ZERO, ONE * -2, ONE], [ZERO, ONE * -6, ONE], [ONE, -ONE])
        [[[1, 2], [0, 1]], [[-1, 4], [0, 1]]]
    """
    degree = len(first) - 1
    mean_first, mean_second = (-f[-2] / f[-1] / degree for f in (first, second))
    return [moebius(a, mean_second - a * mean_first) for a in slopes]
