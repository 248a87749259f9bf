r"""
Growing a field, and moving elements between fields

All fields are subfields of the complex numbers, so there is at most one
embedding of one in another, and any two have a compositum.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from math import lcm

from sage.all import QQ, ZZ

from .._support.errors import MAX_COMPOSITE_DEGREE, MAX_DEGREE_BESIDE_RADICAL, MAX_FIELD_DEGREE, MAX_KUMMER_DEGREE
from .._support.types import Ball, Polynomial, Value
from .abelian import quadratic_in_cyclotomic
from .balls import Enclosure, horner, vanishing
from .factoring import irreducible_factors, pari_modulus, primitive_element, to_pari
from .field import RATIONALS, Field, Generator, QQx, check_field_degree, cyclotomic, number_field, quadratic
from .homomorphisms import homomorphism
from .places import least_degree

Element = tuple[Field, Value]


@dataclass(eq=False)
class Radical:
    r"""
    The number ``scale`` `x` + ``shift`` `\theta`, for a root `x` of ``polynomial`` and the last generator of ``field``.

    If `x` generates a number field that is known by itself, that is its ``origin``.

    EXAMPLES::

        sage: from sage_affeq._numbers.extensions import Radical
        sage: from sage_affeq._numbers.reading import constant
        sage: data = constant(sqrt(pi)).field.root.data
        sage: isinstance(data, Radical), data.polynomial, data.shift
        (True, z^2 - c, 0)
    """

    field: Field
    polynomial: Polynomial
    enclosure: Enclosure
    shift: int
    scale: int = 1
    origin: Field | None = None


@lru_cache(maxsize=512)
def embedding(source: Field, target: Field) -> Callable[[Value], Value]:
    r"""
    Return the inclusion of a field in one that contains it.

    EXAMPLES::

        sage: from sage_affeq._numbers.extensions import embedding
        sage: from sage_affeq._numbers.field import cyclotomic, quadratic
        sage: embedding(quadratic(2), cyclotomic(8))(quadratic(2).base.gen())
        -a^3 + a
    """
    if source is target or source.ring is QQ:
        return target.ring
    images = _known_images(source, target)
    if images is None:
        larger, images = _absorb(target, source)
        if larger is not target:
            raise ArithmeticError("a field is not contained in its compositum")
    return homomorphism(source, target, images)


def moved(polynomials: Sequence[Polynomial], source: Field, target: Field) -> list[Polynomial]:
    r"""
    Return polynomials over a field as polynomials over a larger one.

    EXAMPLES::

        sage: from sage_affeq._numbers.extensions import moved
        sage: from sage_affeq._numbers.constant import I, root_of_unity
        sage: (f,) = moved([I.field.polynomials([I.value, 1])], I.field, root_of_unity(1/8).field); f
        z + a^2
    """
    if source is target:
        return list(polynomials)
    move = embedding(source, target)
    return [target.polynomials({k: move(c) for k, c in f.dict().items()}) for f in polynomials]


def _known_images(source: Field, target: Field) -> tuple[Value, ...] | None:
    r"""
    Return the images of a field's generators, if ``target`` was built from a field that is known to contain it.

    EXAMPLES::

        sage: from sage_affeq._numbers.extensions import _known_images
        sage: from sage_affeq._numbers.reading import constant
        sage: field = constant(sqrt(pi)).field
        sage: _known_images(constant(pi).field, field), _known_images(constant(e).field, field)
        ((1, c), None)
    """
    if source in target.subfields:
        return target.subfields[source]
    if source.order and target.order and source.ring is not QQ and target.order % source.order == 0:
        return (target.base.gen() ** (target.order // source.order),)
    images = target.parent and _known_images(source, target.parent)
    return tuple(map(embedding(target.parent, target), images)) if images else None


def compositum(first: Field, second: Field) -> Field:
    r"""
    Return a field that contains both.

    EXAMPLES::

        sage: from sage_affeq._numbers.extensions import compositum
        sage: from sage_affeq._numbers.field import cyclotomic, quadratic
        sage: compositum(cyclotomic(3), cyclotomic(4)).order, compositum(quadratic(2), cyclotomic(8)).order
        (12, 8)
    """
    if first is second or second.ring is QQ:
        return first
    if first.ring is QQ:
        return second
    first, second = (first, second) if first.size >= second.size else (second, first)
    ours, theirs = first.numbers, second.numbers
    if theirs.order and theirs.base.degree() > 2 and not ours.order and not _known_images(theirs, ours):
        # Starting from the roots of unity, square roots may stay within a cyclotomic field.
        first = _absorb(first, _absorb(theirs, ours)[0])[0]
    return _absorb(first, second)[0]


@lru_cache(maxsize=512)
def _absorb(field: Field, other: Field) -> tuple[Field, tuple[Value, ...]]:
    r"""
    Extend ``field`` until it holds ``other``, and return it with the images of the generators of ``other``.

    EXAMPLES::

        sage: from sage_affeq._numbers.extensions import _absorb
        sage: from sage_affeq._numbers.reading import constant
        sage: field, images = _absorb(constant(e).field, constant(e^2).field)
        sage: field.size, images
        ((1, 1, 1), (1, c^2))
    """
    if known := _known_images(other, field):
        return field, known
    found = [_adjoin_numbers(field, other.numbers)]
    for generator in other.generators:
        field = found[-1][0]
        if generator in field.generators:
            found.append((field, field.generator_values()[field.generators.index(generator)]))
        elif generator.kind == "surd" and field.root and not field.surds:
            found.append(_adjoin_numbers(field, quadratic(generator.data)))
        else:
            found.append(generator.realize(field))
    field = found[-1][0]
    images = tuple(embedding(source, field)(value) for source, value in found)
    if other.transcendentals:
        field.subfields[other] = images
    return field, images


def _adjoin_numbers(field: Field, other: Field) -> Element:
    r"""
    Return the generator of the number field ``other`` in an extension of ``field``.

    EXAMPLES::

        sage: from sage_affeq._numbers.extensions import _adjoin_numbers
        sage: from sage_affeq._numbers.field import cyclotomic
        sage: field, value = _adjoin_numbers(cyclotomic(3), cyclotomic(4))
        sage: field.order, value
        (12, a^3)
    """
    # Towers are built with this module's functions.
    from .towers import generator_in_tower

    if known := _known_images(other, field) if field.surds else None:
        return field, known[0]
    related = other.ring is QQ or other is field.numbers or _known_images(other, field.numbers)
    found = None if related else generator_in_tower(field, other)
    return found or _over_numbers(field, *number_generator(field.numbers, other))


def number_generator(numbers: Field, other: Field, conjugated: bool = False) -> Element:
    r"""
    Return the generator of one number field, ``other``, or its conjugate, in an extension of another.

    This retraces the steps by which ``other`` was built, so that only small polynomials are factored.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import Constant
        sage: from sage_affeq._numbers.extensions import number_generator
        sage: from sage_affeq._numbers.reading import constant
        sage: field = constant(2^(1/3) + I).field
        sage: Constant(field, field.base.gen()), Constant(*number_generator(field, field, True))
        (~(-1.25992+1i), ~(-1.25992-1i))
    """
    if other.ring is QQ:
        return numbers, numbers.ring.one()
    if conjugated and (other.order or other.base.degree() == 2 or other.has_real_numbers):
        larger, x = number_generator(numbers, other)
        if other.has_real_numbers:
            return larger, x
        return larger, x ** (other.order - 1) if other.order else -x - other.polynomial[1]
    if not conjugated:
        if known := _known_images(other, numbers):
            return numbers, known[0]
        # A field that is equal to ``numbers`` is no extension of it.
        inside = numbers.base.degree() < other.base.degree() and _known_images(numbers, other)
        if numbers is other or numbers.ring is QQ or inside:
            return other, other.base.gen()
    if numbers.order and other.order:
        larger = cyclotomic(lcm(numbers.order, other.order))
        return larger, larger.base.gen() ** (larger.order // other.order)
    found = quadratic_in_cyclotomic(numbers, other) if numbers.order and other.base.degree() == 2 else None
    larger, x = found or _by_steps(numbers, other, conjugated)
    if not conjugated:
        larger.subfields[other] = (x,)
    return larger, x


def _by_steps(numbers: Field, other: Field, conjugated: bool) -> Element:
    r"""
    Do :func:`number_generator` where no shortcut applies.

    EXAMPLES::

        sage: from sage_affeq._numbers.extensions import _by_steps
        sage: from sage_affeq._numbers.field import cyclotomic, quadratic
        sage: field, x = _by_steps(quadratic(3), cyclotomic(12), False)
        sage: field.size, x^6
        ((0, 1, 4), -1)
    """
    if other.order and not ZZ(other.order).is_prime_power():
        p, k = ZZ(other.order).factor()[0]
        m, n = int(p**k), other.order // int(p**k)
        middle, x = number_generator(numbers, cyclotomic(m))
        larger, y = number_generator(middle, cyclotomic(n))
        return larger, embedding(middle, larger)(x) ** pow(n, -1, m) * y ** pow(m, -1, n)
    step: Radical = other.step or Radical(RATIONALS, other.polynomial, other.enclosure, 0)
    middle, x = number_generator(numbers, step.field, conjugated)
    if step.origin:
        larger, y = number_generator(middle, step.origin, conjugated)
    else:
        polynomial = middle.polynomials(list(map(homomorphism(step.field, middle, [x]), step.polynomial.list())))
        root = (lambda precision: step.enclosure(precision).conjugate()) if conjugated else step.enclosure
        larger, y = adjoin_root(middle, polynomial, root)
        if larger is not middle and not (other.step or conjugated):
            larger.step.origin = other
    return larger, step.scale * y + step.shift * embedding(middle, larger)(x)


def _over_numbers(field: Field, numbers: Field, value: Value) -> Element:
    r"""
    Return an element of a larger number field as one of ``field`` rebuilt over that number field.

    EXAMPLES::

        sage: from sage_affeq._numbers.extensions import _over_numbers
        sage: from sage_affeq._numbers.field import quadratic
        sage: from sage_affeq._numbers.reading import constant
        sage: field, value = _over_numbers(constant(pi).field, quadratic(2), quadratic(2).base.gen())
        sage: field.size, value^2
        ((1, 1, 2), 2)
    """
    if not field.generators:
        return numbers, value
    if numbers is not field.numbers:
        if field.root and not field.surds and not numbers.order:
            check_field_degree(numbers.base.degree(), MAX_DEGREE_BESIDE_RADICAL)
        field = rebuild(field, numbers.over(field.transcendentals))
    return field, field.ring(value) if numbers is field.numbers else embedding(numbers, field)(value)


def rebuild(field: Field, plain: Field, powers: Sequence[int] = ()) -> Field:
    r"""
    Return an extension of ``field`` that has the number field and the transcendentals of ``plain``.

    Each transcendental of ``field`` is the corresponding one of ``plain``, raised to its entry in ``powers``.

    EXAMPLES::

        sage: from sage_affeq._numbers.extensions import rebuild
        sage: from sage_affeq._numbers.reading import constant
        sage: small, plain = constant(e).field, constant(exp(1/3)).field
        sage: rebuild(small, plain.over(plain.transcendentals), [3]).subfields[small]
        (1, c^3)
    """
    count = len(field.transcendentals)
    images = [plain.ring(embedding(field.numbers, plain.numbers)(field.base.gen()))]
    images += [x**k for x, k in zip(plain.generator_values(), powers or [1] * count)]
    result = plain
    if field.surds:
        for surd in field.surds:
            result = surd.realize(result)[0]
        result.subfields[field] = (*map(embedding(plain, result), images), *(g.realize(result)[1] for g in field.surds))
        return result
    if field.root:
        move = homomorphism(field.over(field.transcendentals), plain, images)
        modulus = plain.polynomials([move(c) for c in field.ring.modulus().list()])
        modulus = _vanishing_factor(plain, modulus, field.root.enclosure)
        if modulus.degree() > 1:
            result = plain.over(plain.transcendentals, field.root, modulus)
        images = [*map(result.ring, images), result.ring.gen() if result.root else -modulus[0]]
    result.parent, result.subfields[field] = field, tuple(images)
    return result


def adjoin_transcendental(field: Field, generator: Generator) -> Element:
    r"""
    Return a new transcendental generator in an extension of ``field``.

    EXAMPLES::

        sage: from sage_affeq._numbers.extensions import adjoin_transcendental
        sage: from sage_affeq._numbers.reading import constant
        sage: field, value = adjoin_transcendental(constant(e).field, constant(pi).field.generators[0])
        sage: [g.kind for g in field.generators], value
        (['exp', 'named'], c1)
    """
    larger = rebuild(field, field.over((*field.transcendentals, generator)))
    return larger, larger.generator_values()[len(field.transcendentals)]


def _vanishing_factor(field: Field, polynomial: Polynomial, root: Enclosure) -> Polynomial:
    r"""
    Return the irreducible factor of a polynomial that has the given root.

    EXAMPLES::

        sage: from sage_affeq._numbers.extensions import _vanishing_factor
        sage: from sage_affeq._numbers.field import RATIONALS
        sage: z = RATIONALS.polynomials.gen()
        sage: _vanishing_factor(RATIONALS, z^4 - 4, lambda p: ComplexBallField(p)(-2).sqrt())
        z^2 + 2
    """

    def value(f: Polynomial, precision: int) -> Ball:
        return horner([field.ball(c, precision) for c in f.list()], root(precision))

    # Factoring over theta is slow, and the root is often theta itself or its negative.
    for guess in (field.ring.gen(), -field.ring.gen()) if field.root and not field.surds else ():
        linear, rest = field.polynomials([-guess, 1]), polynomial
        while not rest(guess):
            rest //= linear
        if rest.degree() < polynomial.degree() and vanishing([partial(value, linear), partial(value, rest)]) == 0:
            return linear
        polynomial = rest
    factors = irreducible_factors(field, polynomial)
    return factors[vanishing([partial(value, f) for f in factors])]


def _degree_limit(field: Field, polynomial: Polynomial) -> int:
    r"""
    Return the largest degree that a number field may reach by a root of this polynomial.

    An `n`-th root over roots of unity of degree at most `n`, which maps between trinomials need, is cheaper than most.

    EXAMPLES::

        sage: from sage_affeq._numbers.extensions import _degree_limit
        sage: from sage_affeq._numbers.field import cyclotomic
        sage: z = cyclotomic(13).polynomials.gen()
        sage: _degree_limit(cyclotomic(13), z^13 - 2), _degree_limit(cyclotomic(13), z^13 - z - 2)
        (300, 150)
    """
    if field.ring is QQ:
        return MAX_FIELD_DEGREE
    is_pure = field.order and field.base.degree() <= polynomial.degree() and polynomial.number_of_terms() == 2
    return MAX_KUMMER_DEGREE if is_pure else MAX_COMPOSITE_DEGREE


def adjoin_root(field: Field, polynomial: Polynomial, root: Enclosure) -> Element:
    r"""
    Return the given root of a polynomial over ``field``, in an extension of it.

    EXAMPLES::

        sage: from sage_affeq._numbers.extensions import adjoin_root
        sage: from sage_affeq._numbers.field import quadratic
        sage: z = quadratic(2).polynomials.gen()
        sage: adjoin_root(quadratic(2), z^2 - 8, lambda p: -ComplexBallField(p)(8).sqrt())[1]
        -2*a
    """
    if not field.generators and field.ring is not QQ and field.size[2] * polynomial.degree() > MAX_COMPOSITE_DEGREE:
        # Factoring could take far longer than this refusal.
        degree = least_degree(field, polynomial)
        check_field_degree(field.size[2] * degree if degree > 1 else 1, _degree_limit(field, polynomial))
    factor = _vanishing_factor(field, polynomial, root)
    return adjoin_roots(field, factor, [root])[0]


def adjoin_roots(field: Field, polynomial: Polynomial, roots: Sequence[Enclosure]) -> list[Element]:
    r"""
    Return the given roots of a monic irreducible polynomial, each in an extension of ``field``.

    Over a number field the results share their Sage ring and element, and differ only in the embedding.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import Constant
        sage: from sage_affeq._numbers.extensions import adjoin_roots
        sage: from sage_affeq._numbers.field import RATIONALS
        sage: roots = [lambda p, s=s: s * ComplexBallField(p)(1/2).sqrt() for s in (1, -1)]
        sage: [Constant(*x) for x in adjoin_roots(RATIONALS, RATIONALS.polynomials([-1/2, 0, 1]), roots)]
        [~(0.707107+0i), ~(-0.707107+0i)]
    """
    if polynomial.degree() == 1:
        return [(field, -polynomial[0])]
    if field.surds:
        from .towers import flattened

        return adjoin_roots(flattened(field), moved([polynomial], field, flattened(field))[0], roots)
    if not field.transcendentals:
        return _extend_numbers(field, polynomial, roots)
    numbers = [field.number(c) for c in polynomial.list()]
    if None in numbers:
        return [_extend_functions(field, polynomial, root) for root in roots]
    found = _extend_numbers(field.numbers, field.numbers.polynomials(numbers), roots)
    return [_over_numbers(field, *root) for root in found]


def _extend_numbers(field: Field, polynomial: Polynomial, roots: Sequence[Enclosure]) -> list[Element]:
    r"""
    Do :func:`adjoin_roots` over a number field.

    EXAMPLES::

        sage: from sage_affeq._numbers.extensions import _extend_numbers
        sage: from sage_affeq._numbers.field import quadratic
        sage: z = quadratic(2).polynomials.gen()
        sage: ((field, value),) = _extend_numbers(quadratic(2), z^2 - 3, [lambda p: ComplexBallField(p)(3).sqrt()])
        sage: field.polynomial, value^2
        (x^4 - 10*x^2 + 1, 3)
    """
    check_field_degree(polynomial.degree() * field.base.degree(), _degree_limit(field, polynomial))
    scale = ZZ(lcm(*(int(x.denominator()) for c in polynomial.list() for x in ([c] if field.ring is QQ else c.list()))))
    integral = polynomial.parent()([c * scale ** (polynomial.degree() - k) for k, c in enumerate(polynomial.list())])
    if field.ring is QQ:
        base, shift = number_field(QQx(integral.list())), ZZ(0)
        alpha = base.one()
    else:
        absolute, image, k = pari_modulus(field).rnfequation(to_pari(field, integral), 1)
        base, shift = number_field(QQx(absolute)), ZZ(k)
        alpha = base(QQx(image.lift()))

    def generator(root: Enclosure, precision: int) -> Ball:
        return scale * root(precision) + shift * field.enclosure(precision)

    fields = [Field(base, partial(generator, root)) for root in roots]
    for larger, root in zip(fields, roots):
        larger.parent, larger.subfields[field] = field, (alpha,)
        larger.step = Radical(field, polynomial, root, shift, scale)
    return [(larger, (base.gen() - shift * alpha) * ~scale) for larger in fields]


def _extend_functions(field: Field, polynomial: Polynomial, root: Enclosure) -> Element:
    r"""
    Adjoin one root of an irreducible polynomial whose coefficients involve transcendentals.

    EXAMPLES::

        sage: from sage_affeq._numbers.extensions import _extend_functions
        sage: from sage_affeq._numbers.reading import constant
        sage: x = constant(pi); z = x.field.polynomials.gen()
        sage: field, value = _extend_functions(x.field, z^2 - x.value, lambda p: x.ball(p).sqrt())
        sage: field.size, value^2
        ((1, 2, 1), c)
    """
    old = field.root
    is_square_root = polynomial.degree() == 2 and not polynomial[1]
    if old and is_square_root and (ratio := field.number(polynomial[0] / field.ring.gen() ** 2)) is not None:
        # A number times theta needs only more numbers. A primitive element would write real numbers with i.
        plain = field.polynomials([field.ring(ratio), 0, 1])
        ((larger, value),) = adjoin_roots(field, plain, [lambda n: root(n) / old.enclosure(n)])
        return larger, value * embedding(field, larger)(field.ring.gen())
    shift, modulus, theta = primitive_element(field, polynomial) if old else (0, polynomial, [])

    def enclosure(precision: int) -> Ball:
        return root(precision) + (shift * old.enclosure(precision) if old else 0)

    def realize(target: Field) -> Element:
        target = _absorb(target, field)[0]
        larger, value = adjoin_root(target, moved([polynomial], field, target)[0], root)
        return larger, value + (shift * embedding(field, larger)(field.ring.gen()) if old else 0)

    symbolic = any(g.symbolic for g in field.generators)
    generator = Generator("root", Radical(field, polynomial, root, shift), enclosure, realize, symbolic)
    larger = field.over(field.transcendentals, generator, modulus)
    images = [larger.ring(field.base.gen()), *larger.generator_values()[:-1]]
    larger.parent = field
    larger.subfields[field] = (*images, larger.ring(theta)) if old else tuple(images)
    return larger, larger.ring.gen() - (shift * larger.ring(theta) if old else 0)


def extend(field: Field, other: Field) -> Field:
    r"""
    Return a field that contains both, which is ``field`` itself if that will do.

    EXAMPLES::

        sage: from sage_affeq._numbers.extensions import extend
        sage: from sage_affeq._numbers.field import cyclotomic, quadratic
        sage: extend(cyclotomic(8), quadratic(2)) is cyclotomic(8)
        True
    """
    return field if other is field or other.ring is QQ else _absorb(field, other)[0]
