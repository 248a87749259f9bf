r"""
Fields with many square roots

Up to five square roots share one number field. With more, a field keeps them apart as its ``surds``, in place of
`\theta`, and is a *tower*. Arithmetic, linear algebra and balls are then quick. To factor a polynomial, the few surds
that its coefficients need are put back into one number field.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache, lru_cache, reduce
from itertools import islice
from math import lcm, prod

from sage.all import QQ, ComplexBallField, euler_phi, kronecker

from .._support.errors import MAX_FIELD_DEGREE, MAX_SQUARE_ROOTS, UnsupportedCurveError
from .._support.types import Polynomial, Value
from .balls import vanishing
from .extensions import Element, Radical, adjoin_roots, compositum, embedding, extend, moved, number_generator
from .factoring import irreducible_factors
from .field import RATIONALS, Field, Generator
from .places import places, simple_root
from .squares import generator_roots, split_square, square_root

# Past these degrees a number field gives way to a tower: one of square roots alone, and any other.
_FEW_ROOTS, _SMALL = 32, 50
_MAX_FLAT_DEGREE = 128
# Each further prime halves the chance that a number is taken for a square, which would only cost time.
_SPARE_PRIMES = 20


@cache
def _surd(radicand: int) -> Generator:
    r"""
    Return the principal square root of an integer as a generator.

    EXAMPLES::

        sage: from sage_affeq._numbers.towers import _surd
        sage: _surd(-4).enclosure(53)
        2.000000000000000*I
    """
    return Generator(
        "surd", radicand, cache(lambda p: ComplexBallField(p)(radicand).sqrt()), lambda K: adjoin_surd(K, radicand)
    )


def _possible_squares(radicands: Sequence[int], factor: int, primes: Iterable[int]) -> list[int]:
    r"""
    Return the masks whose product of radicands, times ``factor``, is a square modulo each of the first few primes.

    EXAMPLES::

        sage: from sage_affeq._numbers.towers import _possible_squares
        sage: _possible_squares([2, 3, 5], 10, primes(7, 1000)), _possible_squares([2, 3, 5], 7, primes(7, 1000))
        ([5], [])
    """
    masks = list(range(1 << len(radicands)))
    for p in islice((p for p in primes if prod(radicands) * factor % p), len(radicands) + _SPARE_PRIMES):
        odd = sum(1 << k for k, r in enumerate(radicands) if kronecker(r, p) < 0)
        parity = kronecker(factor, p) < 0
        if not (masks := [mask for mask in masks if (mask & odd).bit_count() % 2 == parity]):
            break
    return masks


def _located(field: Field, radicand: int) -> Value | None:
    r"""
    Return the principal square root of an integer in a field without `\theta`, or ``None`` if it is not there.

    It is there exactly if the integer times some of the radicands is a square in the number field.

    EXAMPLES::

        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._numbers.towers import _located, _with_roots
        sage: [_located(_with_roots(RATIONALS, [-2, -3]), d) for d in (6, -6)]
        [-1*r0*r1, None]
    """
    numbers, radicands = field.numbers, [g.data for g in field.surds]
    if radicand in radicands:
        return field.ring.gens()[radicands.index(radicand)]
    for mask in _possible_squares(radicands, radicand, (place.prime for place in places(numbers))):
        square = field.ring.square(mask) if mask else 1
        own, root = square_root(QQ(radicand) / square)
        if number_generator(numbers, own)[0] is numbers:
            x = field.ring(embedding(own, numbers)(root)) * (field.ring({mask: 1}) if mask else 1)
            gaps = [lambda p, y=y: field.ball(y, p) - _surd(radicand).enclosure(p) for y in (x, -x)]
            return -x if vanishing(gaps) else x
    return None


@lru_cache(maxsize=2048)
def adjoin_surd(field: Field, radicand: int) -> Element:
    r"""
    Return the principal square root of an integer in a field without `\theta`, or else in a tower that extends it.

    EXAMPLES::

        sage: from sage_affeq._numbers.field import quadratic
        sage: from sage_affeq._numbers.towers import adjoin_surd
        sage: field, x = adjoin_surd(quadratic(2), 3); [g.data for g in field.surds], field.base, x
        ([2, 3], Rational Field, 1*r1)
    """
    if (found := field.ring.one() if radicand == 1 else _located(field, radicand)) is not None:
        return field, found
    if field.base is not QQ and (terms := generator_roots(field.numbers)):
        field = _with_roots(RATIONALS.over(field.transcendentals), [d for _, d in terms])
    if len(field.surds) >= MAX_SQUARE_ROOTS:
        raise UnsupportedCurveError(
            f"the constants have more independent square roots than the limit of {MAX_SQUARE_ROOTS}; use fewer"
        )
    larger = field.with_surds((*field.surds, _surd(radicand)))
    return larger, larger.ring.gens()[-1]


def _with_roots(field: Field, radicands: Iterable[int]) -> Field:
    r"""
    Return an extension that holds the square roots of some integers.

    EXAMPLES::

        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._numbers.towers import _with_roots
        sage: _with_roots(RATIONALS, [2, 3, 6, 1]).size
        (0, 4, 1)
    """
    return reduce(lambda larger, d: adjoin_surd(larger, d)[0], radicands, field)


def generator_in_tower(field: Field, other: Field) -> Element | None:
    r"""
    Return the generator of a number field of square roots in a tower that extends ``field``.

    Another number field is taken apart, if it was put together from two. The answer is ``None`` if that is not so, or
    if one number field will do for both.

    EXAMPLES::

        sage: from sage_affeq._numbers.field import quadratic
        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._numbers.towers import generator_in_tower
        sage: five = constant(sum(sqrt(p) for p in primes(12))).field
        sage: generator_in_tower(five, quadratic(13))[1], generator_in_tower(five, quadratic(6))
        (1*r5, None)
    """
    numbers, size = field.numbers, field.base.degree() * other.base.degree()
    if not field.surds:
        if field.root or field.base is QQ or (numbers.order and other.order) or size <= _FEW_ROOTS:
            return None
        bound = max(field.base.degree(), other.base.degree(), _FEW_ROOTS if generator_roots(numbers) else _SMALL)
        if size <= bound:
            return None
    if (terms := generator_roots(other)) is None:
        return _step_by_step(field, other.step) if other.step and other.step.origin else None
    if not field.surds and numbers.order and numbers.base.degree() > 8:
        # A slightly larger cyclotomic field is better still.
        order = lcm(numbers.order, *(abs(d) * (1 if d % 4 == 1 else 4) for _, d in terms))
        if order < 2**40 and euler_phi(order) <= min(3 * size, MAX_FIELD_DEGREE):
            return None
    tower = _with_roots(field, [d for _, d in terms])
    if not field.surds and tower.size[1] * tower.size[2] <= bound:
        return None
    return tower, sum(adjoin_surd(tower, d)[1] * c for c, d in terms)


def _step_by_step(field: Field, step: Radical) -> Element:
    r"""
    Return the generator of a compositum in an extension of ``field``, adjoining its two parts one after the other.

    EXAMPLES::

        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._numbers.reading import constant
        sage: from sage_affeq._numbers.towers import _step_by_step, _with_roots
        sage: _step_by_step(_with_roots(RATIONALS, [2, 3]), constant(2^(1/3) + sqrt(5)).field.step)[0].size
        (0, 8, 3)
    """
    origin = step.origin or RATIONALS
    larger = extend(extend(field, step.field), origin)
    x, y = (embedding(part, larger)(part.base.gen()) for part in (step.field, origin))
    return larger, x * step.shift + y * step.scale


def common_field(fields: Sequence[Field]) -> Field:
    r"""
    Return a field that contains all of some fields. If that will be a tower, no large number field is built on the way.

    EXAMPLES::

        sage: from sage_affeq._numbers.field import quadratic
        sage: from sage_affeq._numbers.towers import common_field
        sage: [common_field([quadratic(int(p)) for p in primes(n)]).size for n in (6, 30)]
        [(0, 1, 8), (0, 1024, 1)]
    """
    start = RATIONALS
    if len(fields) > 2 and not any(f.root for f in fields):
        small = [numbers for numbers in dict.fromkeys(f.numbers for f in fields) if numbers.base.degree() <= 8]
        if prod(numbers.base.degree() for numbers in small) > _FEW_ROOTS:
            tower = _with_roots(start, [d for numbers in small for _, d in generator_roots(numbers) or ()])
            start = tower if tower.size[1] > _FEW_ROOTS else start
    return reduce(compositum, fields, start)


def square_terms(tower: Field, value: Value) -> list[tuple[Value, int]]:
    r"""
    Return the `(c, d)` with `x = \sum c\sqrt d` for an element of a tower; the `c` are free of surds.

    EXAMPLES::

        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._numbers.towers import _with_roots, square_terms
        sage: tower = _with_roots(RATIONALS, [-2, -6]); r, s = tower.ring.gens()
        sage: square_terms(tower, r * s + r)
        [(1, -2), (-2, 3)]
    """
    terms = []
    for mask, c in sorted(value.terms.items()):
        outside, inside = split_square(tower.ring.square(mask))
        imaginary = sum(g.data < 0 for k, g in enumerate(tower.surds) if mask >> k & 1)
        terms.append((c * outside * (-1) ** (imaginary // 2), inside))
    return terms


def shrunk(tower: Field, value: Value) -> Element:
    r"""
    Return an element of a tower in a field without transcendentals, or even in a small number field, if it lies there.

    EXAMPLES::

        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._numbers.towers import _with_roots, shrunk
        sage: tower = _with_roots(RATIONALS, [2, 3]); r, s = tower.ring.gens()
        sage: [shrunk(tower, x)[0].size for x in (r * r, r * s + 1, r + s)]
        [(0, 1, 1), (0, 1, 2), (0, 4, 1)]
    """
    terms = value.terms
    if tower.transcendentals:
        terms = {mask: tower.number(tower.ring(c)) for mask, c in terms.items()}
        if any(c is None for c in terms.values()):
            return tower, value
        tower = _with_roots(tower.numbers, [g.data for g in tower.surds])
        value = tower.ring(terms)
    if not any(terms):
        return tower.numbers, terms.get(0, tower.base.zero())
    if tower.base is not QQ or len(terms.keys() - {0}) > 1:
        return tower, value
    c, d = square_terms(tower, value)[-1]
    field, root = square_root(d)
    return field, root * c + terms.get(0, 0)


@lru_cache(maxsize=64)
def flattened(tower: Field) -> Field:
    r"""
    Return a tower with its surds put into its number field. Each of the two fields contains the other.

    EXAMPLES::

        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._numbers.towers import _with_roots, flattened
        sage: flattened(_with_roots(RATIONALS, [2, 3])).polynomial
        x^4 - 10*x^2 + 1
        sage: flattened(_with_roots(RATIONALS, map(int, primes(30))))
        Traceback (most recent call last):
        ...
        UnsupportedCurveError: an equation must be solved over 10 square roots, in a field of degree 1024,
        past the limit of 128; use fewer square roots
    """
    if not tower.surds:
        return tower
    if (degree := tower.size[1] * tower.size[2]) > _MAX_FLAT_DEGREE:
        raise UnsupportedCurveError(
            f"an equation must be solved over {len(tower.surds)} square roots, in a field of degree {degree}, "
            f"past the limit of {_MAX_FLAT_DEGREE}; use fewer square roots"
        )
    numbers, images, generator = tower.numbers, [tower.base.gen()], tower.ring(tower.base.gen())
    for g, root in zip(tower.surds, tower.ring.gens()):
        ((larger, y),) = adjoin_roots(numbers, numbers.polynomials([-g.data, 0, 1]), [g.enclosure])
        images = [*map(embedding(numbers, larger), images), y]
        numbers, generator = larger, root * larger.step.scale + generator * larger.step.shift
    flat = numbers.over(tower.transcendentals)
    flat.subfields[tower] = (flat.ring(images[0]), *flat.generator_values(), *map(flat.ring, images[1:]))
    tower.subfields[flat] = (generator, *tower.generator_values()[: len(tower.transcendentals)])
    return flat


def _narrowed(tower: Field, values: Sequence[Value], masks: Iterable[int] = ()) -> tuple[Field, list[Value]]:
    r"""
    Return the least tower that holds some algebraic elements and the products with some masks, and the elements in it.

    If an element is transcendental, the whole tower is kept, since its generators may be defined by any of its surds.

    EXAMPLES::

        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._numbers.towers import _narrowed, _with_roots
        sage: tower = _with_roots(RATIONALS, [2, 3, 5]); r, s, u = tower.ring.gens()
        sage: small, values = _narrowed(tower, [r * u + 1]); [g.data for g in small.surds], values
        ([10], [1 + 1*r0])
    """
    rows = [[(tower.number(tower.ring(c)), d) for c, d in square_terms(tower, x)] for x in values]
    basis: list[int] = []
    for mask in sorted({*masks, *(mask for x in values for mask in x.terms)}):
        if rest := reduce(lambda k, b: min(k, k ^ b), basis, mask):
            basis.append(rest)
    if len(basis) == len(tower.surds) or any(c is None for row in rows for c, _ in row):
        return tower, list(values)
    small = _with_roots(tower.numbers, [split_square(tower.ring.square(mask))[1] for mask in basis])
    # This refuses a large tower before its elements are rewritten.
    flattened(small)
    return small, [sum((adjoin_surd(small, d)[1] * small.ring(c) for c, d in row), small.ring.zero()) for row in rows]


def without_surds(field: Field, values: Sequence[Value]) -> tuple[Field, list[Value]]:
    r"""
    Return a field that is no tower and holds some elements, and them in it.

    EXAMPLES::

        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._numbers.towers import _with_roots, without_surds
        sage: tower = _with_roots(RATIONALS, [2, 3, 5]); r, s, u = tower.ring.gens()
        sage: without_surds(tower, [r + u])[0].size
        (0, 1, 4)
    """
    if not field.surds:
        return field, list(values)
    small, values = _narrowed(field, values)
    return flattened(small), list(map(embedding(small, flattened(small)), values))


def tower_factors(tower: Field, polynomial: Polynomial, masks: Sequence[int] | None = None) -> list[Polynomial]:
    r"""
    Return the irreducible factors of a polynomial over a tower.

    It is factored over the surds of its coefficients. A factor splits further only by a square root that lies in the
    field of one of its roots, and so is a residue wherever the factor has a simple root. Those square roots, given by
    ``masks``, are added for a second and last round.

    EXAMPLES::

        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._numbers.towers import _with_roots, tower_factors
        sage: tower = _with_roots(RATIONALS, map(int, primes(30))); z = tower.polynomials.gen()
        sage: sorted(f.degree() for f in tower_factors(tower, (z^2 - 6*29) * (z^2 - 31)))
        [1, 1, 2]
    """
    small, values = _narrowed(tower, polynomial.monic().list(), masks or ())
    flat = flattened(small)
    factors = irreducible_factors(flat, moved([small.polynomials(values)], small, flat)[0])
    even = [f for f in factors if f.degree() % 2 == 0]
    if masks is not None or small is tower or not even:
        return moved(moved(factors, flat, small), small, tower)
    masks = []
    for f in even:
        residues = ((place.polynomial(f), place.prime) for place in places(flat))
        primes = (p for g, p in residues if g is not None and simple_root(g, p) is not None)
        masks += _possible_squares([g.data for g in tower.surds], 1, primes)
    return tower_factors(tower, polynomial, masks)
