r"""
Complex conjugation on a field
"""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache, partial
from operator import methodcaller

from sage.all import QQ, SR, PolynomialRing

from .._support.errors import UnsupportedCurveError
from .._support.types import Polynomial, Value
from . import singular
from .balls import precisions
from .extensions import Element, adjoin_root, embedding, extend, number_generator
from .field import Field, galois
from .homomorphisms import homomorphism
from .symbols import keeps_sign


def conjugate(field: Field, value: Value) -> Element:
    r"""
    Return the complex conjugate of an element, in an extension of its field.

    EXAMPLES::

        sage: from sage_affeq._numbers.conjugation import conjugate
        sage: from sage_affeq._numbers.field import cyclotomic
        sage: field = cyclotomic(5)
        sage: conjugate(field, field.base.gen()^2)[1]
        a^3
    """
    target, conjugation = _conjugation(field, field.fraction(value) is None)
    return target, conjugation(value)


@lru_cache(maxsize=256)
def _conjugation(field: Field, with_root: bool) -> tuple[Field, Callable[[Value], Value]]:
    r"""
    Return conjugation as a map into an extension; it covers `\theta` only if ``with_root`` is set.

    EXAMPLES::

        sage: from sage_affeq._numbers.conjugation import _conjugation
        sage: from sage_affeq._numbers.reading import constant
        sage: x = constant((-2)^(1/3))
        sage: target, conjugation = _conjugation(x.field, False)
        sage: target.base.degree(), (conjugation(x.value) * x.into(target))^3
        (6, 4)
    """
    if field.order > 1:
        return field, partial(galois, field, -1)
    image = number_generator(field.numbers, field.numbers, conjugated=True)
    target = extend(field, image[0])
    move = embedding(field, target)
    images = [embedding(image[0], target)(image[1])]
    images += [move(~x if g.kind == "cis" else x) for g, x in zip(field.transcendentals, field.generator_values())]
    images += [move(field.ring({1 << k: 1 if g.data > 0 else -1})) for k, g in enumerate(field.surds)]
    root = field.root
    if with_root and root and not field.surds:
        modulus = field.ring.modulus()
        _require_one_branch(field)
        plain = homomorphism(field, target, images)
        mirrored = target.polynomials([plain(field.ring(c)) for c in modulus.list()])
        larger, theta = adjoin_root(target, mirrored, lambda precision: root.enclosure(precision).conjugate())
        target, images = larger, [*map(embedding(target, larger), images), theta]
    return target, homomorphism(field, target, images)


def _require_one_branch(field: Field, connected: bool = False) -> None:
    r"""
    Refuse unless the assumptions keep the symbols away from the branch points of each radical in a field.

    A plain radical of a rational function has one formula wherever the factors under it keep their signs. Any other, or
    all if ``connected`` is set, must be free of branch points between the admissible values too.

    EXAMPLES::

        sage: from sage_affeq._numbers.conjugation import _require_one_branch
        sage: from sage_affeq._numbers.reading import constant
        sage: a = var("a")
        sage: _require_one_branch(constant((a^2 + 1)^(1/2) + (a^4 + 1/2)^(1/2)).field)
        sage: _require_one_branch(constant(a^(1/2)*(a^2 + 1)^(1/2)).field)
        Traceback (most recent call last):
        ...
        UnsupportedCurveError: the answer turns on the sign of a; say assume(a > 0) or assume(a < 0)
    """
    while field.root and field.root.symbolic:
        field, polynomial = field.root.data.field, field.root.data.polynomial
        value = polynomial.sylvester_matrix(polynomial.derivative()).det()
        fraction = field.fraction(value)
        # Going round the zeros of two conjugate factors at once brings a plain radical back to itself.
        plain = polynomial.number_of_terms() == 2 or polynomial.degree() == 2
        in_pairs = plain and fraction is not None
        connected = connected or not in_pairs
        radicand = field.fraction(polynomial[0]) if polynomial.number_of_terms() == 2 else fraction
        if not connected and radicand is not None and _keeps_sign_as_a_whole(field, radicand):
            continue
        norm = value.matrix().det() if fraction is None else fraction
        require_constant_sign(field, norm, in_pairs=in_pairs, connected=connected)


def require_radical_sign(field: Field, value: Value) -> None:
    r"""
    Refuse unless a real element that involves `\theta` has one sign for all admissible values of the symbols.

    It can change sign only where its norm has a zero or a pole, or in a gap between admissible values. A gap does no
    harm to a multiple of a power of a plain radical, whose sign is fixed by definition.

    EXAMPLES::

        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._numbers.symbols import assuming
        sage: a = var("a")
        sage: assuming([a - 2], lambda: constant(a + sqrt(a^2 - 2)).sign())  # indirect doctest
        1
        sage: assuming([a^2 - 4], lambda: constant(a + sqrt(a^2 - 2)).sign())
        Traceback (most recent call last):
        ...
        UnsupportedCurveError: the answer turns on the sign of a^2 - 2 between the assumed values;
        assume that a lies in one interval
    """
    terms = [c for _, c in field.terms(value)]
    if len(terms) == 1 and (field.surds or field.ring.modulus().number_of_terms() == 2):
        require_constant_sign(field, terms[0], odd_only=True)
        _require_one_branch(field)
    else:
        require_constant_sign(field, value.norm() if field.surds else value.matrix().det(), False, False, True)
        _require_one_branch(field, connected=True)


def _unpaired(field: Field, polynomial: Polynomial) -> list[tuple[Polynomial, int]]:
    r"""
    Return a polynomial's factors with their multiplicities, less the pairs of conjugates, whose products are positive.

    EXAMPLES::

        sage: from sage_affeq._numbers.conjugation import _unpaired
        sage: from sage_affeq._numbers.reading import constant
        sage: a, b = var("a b")
        sage: x = constant((a^2 + b^2)*(a + 2*I*b))
        sage: len(_unpaired(x.field, x.value.numerator()))
        1
    """
    factors = [(f / f.lc(), k) for f, k in singular.factor(polynomial)]
    if field.numbers.order < 2:
        return factors

    def is_paired(f: Polynomial, k: int) -> bool:
        kinds = {g.kind for g, degree in zip(field.transcendentals, f.degrees()) if degree}
        mirrored = f.map_coefficients(partial(galois, field.numbers, -1))
        return kinds <= {"symbol", "named"} and mirrored != f and (mirrored, k) in factors

    return [pair for pair in factors if not is_paired(*pair)]


def _keeps_sign_as_a_whole(field: Field, fraction: Value) -> bool:
    r"""
    Return whether a rational function with rational coefficients is shown to keep its sign, though its factors may not.

    EXAMPLES::

        sage: from sage_affeq._numbers.conjugation import _keeps_sign_as_a_whole
        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._numbers.symbols import assuming
        sage: a = var("a"); x = constant(a^2 - 1)
        sage: [assuming([fact], _keeps_sign_as_a_whole, x.field, x.value) for fact in (a^2 - 4, a)]
        [True, False]
    """
    product = fraction.numerator() * fraction.denominator()
    used = [g for g, degree in zip(field.transcendentals, product.degrees()) if degree]
    if not used or any(g.kind == "cis" for g in used) or not all(c in QQ for c in product.coefficients()):
        return False
    return keeps_sign(_real_parts(field, product)[0])


def require_constant_sign(
    field: Field, fraction: Value, odd_only: bool = False, in_pairs: bool = True, connected: bool = False
) -> None:
    r"""
    Refuse unless no factor of a rational function of the transcendentals can change sign.

    With ``odd_only``, factors of even multiplicity may. With ``in_pairs``, conjugate factors count as one. With
    ``connected``, no factor may change sign between admissible values either.

    EXAMPLES::

        sage: from sage_affeq._numbers.conjugation import require_constant_sign
        sage: from sage_affeq._numbers.reading import constant
        sage: x = constant(SR.var("a") - 1)
        sage: require_constant_sign(x.field, x.value^2 + 1)
        sage: require_constant_sign(x.field, x.value)
        Traceback (most recent call last):
        ...
        UnsupportedCurveError: the answer turns on the sign of a - 1; say assume(a - 1 > 0) or assume(a - 1 < 0)
    """
    # The bounds are read as constants, which are built on this module.
    from .bounds import is_bounded_away

    if odd_only and not connected and _keeps_sign_as_a_whole(field, fraction):
        return
    generators = field.transcendentals
    for polynomial in (fraction.numerator(), fraction.denominator()):
        for factor, k in _unpaired(field, polynomial) if in_pairs else singular.factor(polynomial):
            used = [g for g, degree in zip(generators, factor.degrees()) if degree]
            if not any(g.symbolic for g in used) or (odd_only and k % 2 == 0):
                continue
            parts = _real_parts(field, factor / factor.lc())
            if not any(g.kind == "cis" for g in used) and any(keeps_sign(part, connected) for part in parts if part):
                continue
            if (factor.number_of_terms() == 1 and used[0].kind == "cis") or is_bounded_away(field, factor):
                continue
            if all(g.kind in ("symbol", "named") for g in used) and len(parts) == 1:
                shown = parts[0](*(g.data if g in used else SR(1) for g in generators))
                if keeps_sign(parts[0]):
                    raise UnsupportedCurveError(
                        f"the answer turns on the sign of {shown} between the assumed values; "
                        f"assume that {shown.variables()[0]} lies in one interval"
                    )
                raise UnsupportedCurveError(
                    f"the answer turns on the sign of {shown}; say assume({shown} > 0) or assume({shown} < 0)"
                )
            names = ", ".join(str(g.data) for g in generators if g.kind == "symbol")
            raise UnsupportedCurveError(f"the answer turns on the size of {names}; substitute exact values")


def _real_parts(field: Field, polynomial: Polynomial) -> list[Polynomial]:
    r"""
    Return the real and imaginary part of a polynomial in transcendentals, as :func:`.keeps_sign` takes them.

    An irrational coefficient is replaced by one of the same sign, times a positive unknown.

    EXAMPLES::

        sage: from sage_affeq._numbers.conjugation import _real_parts
        sage: from sage_affeq._numbers.reading import constant
        sage: x = constant(SR.var("a") - 3 * I)
        sage: _real_parts(x.field, x.value.numerator())
        [a*size__positive, -size__positive]
    """
    names = [
        str(g.data) if g.kind == "symbol" else f"c{k}__positive" if g.kind in ("exp", "named") else f"c{k}__real"
        for k, g in enumerate(field.transcendentals)
    ]
    terms = polynomial.dict()
    if all(c in QQ for c in terms.values()):
        return [PolynomialRing(QQ, len(names), names)({key: QQ(c) for key, c in terms.items()})]
    ring = PolynomialRing(QQ, len(names) + 1, [*names, "size__positive"])
    signs = {key: _signs(field.numbers, c) for key, c in terms.items()}
    return [ring({(*key, 1): pair[k] for key, pair in signs.items()}) for k in (0, 1)]


def _signs(numbers: Field, value: Value) -> list[int]:
    r"""
    Return the exact signs of the real and the imaginary part of an element of a number field.

    EXAMPLES::

        sage: from sage_affeq._numbers.conjugation import _signs
        sage: from sage_affeq._numbers.reading import constant
        sage: x = constant(sqrt(2) - I / 2^2000)
        sage: _signs(x.field, x.value), _signs(x.field, x.value^0)
        ([1, -1], [1, 0])
    """
    larger, mirrored = conjugate(numbers, value)
    own, signs = embedding(numbers, larger)(value), []
    for double, part in ((own + mirrored, methodcaller("real")), (own - mirrored, methodcaller("imag"))):
        balls = (part(numbers.ball(value, precision)) for precision in precisions())
        signs.append(int(next(x for x in balls if not x.contains_zero()).mid().sign()) if double else 0)
    return signs
