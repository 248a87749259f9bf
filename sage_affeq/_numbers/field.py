r"""
Finitely generated subfields of the complex numbers

Every field has the shape `F(\tau_1, \ldots, \tau_s)[\theta]`: an embedded
number field `F`, transcendental generators `\tau_i`, and at most one further
algebraic generator `\theta`. Its elements belong to an ordinary Sage ring, so
their arithmetic and zero test are Sage's own.

In place of `\theta` a field may have many square roots of integers, its *surds*; see :mod:`.towers`. So a field is one
of Sage's number fields only if it has no ``generators``, and its ``root`` says whether any of them is algebraic.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache, partial
from math import prod
from typing import Any

from sage.all import QQ, ComplexBallField, NumberField, PolynomialRing, euler_phi, pari
from sage.rings.polynomial.polynomial_quotient_ring import PolynomialQuotientRing_field

from .._support.errors import MAX_FIELD_DEGREE, UnsupportedCurveError
from .._support.types import Ball, Polynomial, Ring, Value
from .balls import Enclosure, horner, is_real_root
from .fractions import checked_functions, rational_functions
from .inverses import is_unwieldy
from .surds import SurdField

QQx = PolynomialRing(QQ, "x")
_OPAQUE_PRECISION = 1 << 13


@dataclass(eq=False)
class Generator:
    r"""
    A generator of a field over its number field.

    ``kind`` and ``data`` say what it is:

    - ``"named"``, ``"symbol"``, ``"opaque"`` -- the real symbolic expression ``data``: `\pi`, a
      symbolic constant, or a value of a special function
    - ``"exp"``, ``"cis"`` -- `e^x` or `e^{ix}` for the real constant `x` = ``data``
    - ``"log"``, ``"arg"`` -- a real `x` with `e^x` or `e^{ix}` equal to the constant ``data``
    - ``"root"`` -- algebraic; ``data`` is a :class:`~.extensions.Radical`
    - ``"surd"`` -- the principal square root of the integer ``data``

    ``realize`` finds the same number in another field, extending it if need be. Two generators of the first three
    kinds are the same number if they have equal ``key``. An exponential is ``tied`` if it has a relation with the other
    generators that is too long to compute with; its field then shows by balls that what it takes for nonzero is so.
    An ``eager`` one is tied to another as soon as their relation is costly, long before it is past the limits.

    EXAMPLES::

        sage: from sage_affeq._numbers.reading import constant
        sage: (generator,) = constant(exp(2 * I)).field.generators
        sage: generator.kind, generator.data, generator.symbolic
        ('cis', 2, False)
    """

    kind: str
    data: Any
    enclosure: Enclosure
    realize: Callable[[Field], Any]
    symbolic: bool = False
    key: Any = None
    tied: bool = False
    eager: bool = False


class _Quotient(PolynomialQuotientRing_field):
    r"""
    A quotient by a polynomial that is known to be irreducible.

    EXAMPLES::

        sage: from sage_affeq._numbers.field import _Quotient
        sage: z = polygen(QQ, "z")
        sage: ~_Quotient(z.parent(), z^2 - 2, ("r",)).gen()
        1/2*r
    """

    def is_field(self, proof: bool = True) -> bool:
        r"""
        Return ``True`` without factoring the modulus again.

        EXAMPLES::

            sage: from sage_affeq._numbers.reading import constant
            sage: constant(sqrt(pi)).field.ring.is_field()
            True
        """
        return True


class Field:
    r"""
    A subfield of the complex numbers, with a Sage ring for its elements.

    INPUT:

    - ``base`` -- ``QQ``, or an absolute number field with a monic integral polynomial
    - ``enclosure`` -- where the generator of ``base`` lies
    - ``order`` -- `N` if that generator is `e^{2\pi i/N}`, otherwise 0

    EXAMPLES::

        sage: from sage_affeq._numbers.field import Field, number_field
        sage: field = Field(number_field(polygen(QQ)^2 - 2), lambda p: -ComplexBallField(p)(2).sqrt())
        sage: field.ball(field.base.gen(), 64).real() < 0
        True
    """

    def __init__(self, base: Ring, enclosure: Enclosure, order: int = 0) -> None:
        r"""
        Set up a number field; :meth:`over` adds further generators.

        EXAMPLES::

            sage: from sage_affeq._numbers.field import Field
            sage: field = Field(QQ, lambda p: ComplexBallField(p).one())
            sage: field.ring, field.generators, field.numbers is field
            (Rational Field, (), True)
        """
        self.base = self.fractions = self.ring = base
        self.enclosure = lru_cache(maxsize=8)(enclosure)
        self.order = order
        self.is_unwieldy = is_unwieldy(base)
        self.numbers = self
        self.transcendentals: tuple[Generator, ...] = ()
        self.root: Generator | None = None
        self.surds: tuple[Generator, ...] = ()
        # Whether a generator is tied, and whether one is either that or a value of a special function.
        self.is_tied = self.is_opaque = False
        self.parent: Field | None = None
        # For a number field that extends another: its generator, as an extensions.Radical.
        self.step: Any = None
        # For a cyclotomic field under another embedding: the usual one, and the way to it.
        self.twist: tuple[Field, Callable[[Any], Any]] | None = None
        self.subfields: dict[Field, tuple[Any, ...]] = {}

    def over(
        self, transcendentals: Sequence[Generator], root: Generator | None = None, modulus: Polynomial = None
    ) -> Field:
        r"""
        Return the field with the same number field and these further generators.

        EXAMPLES::

            sage: from sage_affeq._numbers.field import quadratic
            sage: from sage_affeq._numbers.reading import constant
            sage: field = quadratic(2).over(constant(pi).field.generators)
            sage: field.size, field.numbers is quadratic(2)
            ((1, 1, 2), True)
        """
        if not transcendentals:
            return self.numbers
        field = Field(self.base, self.enclosure)
        field.numbers, field.is_unwieldy = self.numbers, False
        field.transcendentals = tuple(transcendentals)
        field.is_tied = any(g.tied for g in transcendentals)
        field.is_opaque = field.is_tied or any(g.kind == "opaque" for g in transcendentals)
        if field.is_opaque:
            field.fractions = field.ring = _opaque_functions(self.numbers, field.transcendentals)
        else:
            field.fractions = field.ring = rational_functions(self.base, len(transcendentals))
        if root is not None:
            field.root = root
            field.ring = _Quotient(modulus.parent(), modulus, ("r",))
        return field

    def with_surds(self, surds: tuple[Generator, ...]) -> Field:
        r"""
        Return the field with the same number field and transcendentals, and these independent square roots.

        EXAMPLES::

            sage: from sage_affeq._numbers.field import RATIONALS
            sage: from sage_affeq._numbers.towers import _surd
            sage: RATIONALS.with_surds((_surd(2), _surd(3))).size
            (0, 4, 1)
        """
        field = Field(self.base, self.enclosure)
        field.numbers, field.transcendentals = self.numbers, self.transcendentals
        field.fractions, field.is_tied, field.is_opaque = self.fractions, self.is_tied, self.is_opaque
        field.surds, field.root, field.is_unwieldy = surds, surds[-1], False
        field.ring = SurdField(self.fractions, [g.data for g in surds])
        return field

    @property
    def generators(self) -> tuple[Generator, ...]:
        r"""
        The generators over the number field, `\theta` last.

        EXAMPLES::

            sage: from sage_affeq._numbers.reading import constant
            sage: [g.kind for g in constant(sqrt(e + 1)).field.generators]
            ['exp', 'root']
        """
        return self.transcendentals + (self.surds or ((self.root,) if self.root else ()))

    def generator_values(self) -> list[Value]:
        r"""
        Return the ring elements of :attr:`generators`.

        EXAMPLES::

            sage: from sage_affeq._numbers.reading import constant
            sage: constant(sqrt(pi)).field.generator_values()
            [c, r]
        """
        values = [self.ring(x) for x in self.fractions.gens()] if self.transcendentals else []
        return values + (list(self.ring.gens()) if self.root else [])

    @cached_property
    def polynomial(self) -> Polynomial:
        r"""
        The minimal polynomial of the number field's generator.

        EXAMPLES::

            sage: from sage_affeq._numbers.field import RATIONALS, cyclotomic
            sage: cyclotomic(8).polynomial, RATIONALS.polynomial
            (x^4 + 1, x - 1)
        """
        return QQx.gen() - 1 if self.base is QQ else QQx(self.base.polynomial().list())

    @cached_property
    def polynomials(self) -> Ring:
        r"""
        The ring of polynomials in one variable over this field.

        EXAMPLES::

            sage: from sage_affeq._numbers.field import RATIONALS
            sage: RATIONALS.polynomials
            Univariate Polynomial Ring in z over Rational Field
        """
        return PolynomialRing(self.ring, "z")

    @cached_property
    def size(self) -> tuple[int, int, int]:
        r"""
        A measure by which larger fields come later.

        EXAMPLES::

            sage: from sage_affeq._numbers.reading import constant
            sage: constant(I + pi^(1/3)).field.size
            (1, 3, 2)
        """
        return len(self.transcendentals), self.ring.degree() if self.root else 1, self.base.degree()

    @cached_property
    def has_real_numbers(self) -> bool:
        r"""
        Whether the number field lies in the reals.

        EXAMPLES::

            sage: from sage_affeq._numbers.field import cyclotomic, quadratic
            sage: quadratic(2).has_real_numbers, quadratic(-2).has_real_numbers, cyclotomic(5).has_real_numbers
            (True, False, False)
        """
        if self.numbers.order:
            return self.base is QQ
        return self.enclosure(128).imag().contains_zero() and is_real_root(self.polynomial, self.enclosure)

    def evaluate(self, value: Value, scalar: Callable[[Any], Any], images: Sequence[Any]) -> Any:
        r"""
        Return the image of an element under a ring homomorphism.

        INPUT:

        - ``scalar`` -- the homomorphism on the number field
        - ``images`` -- the images of :attr:`generators`

        EXAMPLES::

            sage: from sage_affeq._numbers.reading import constant
            sage: x = constant(sqrt(pi) / (pi + 1))
            sage: x.field.evaluate(x.value, QQ, [4, 2])
            2/5
        """
        if not self.transcendentals and not self.root:
            return scalar(value)

        def polynomial(f: Any) -> Any:
            total = scalar(self.base.zero())
            for exponents, coefficient in f.dict().items():
                term = scalar(coefficient)
                for i, k in exponents.sparse_iter():
                    term *= images[i] ** k
                total += term
            return total

        def fraction(f: Any) -> Any:
            if not self.transcendentals:
                return scalar(f)
            below = f.denominator()
            return polynomial(f.numerator()) if below.is_one() else polynomial(f.numerator()) / polynomial(below)

        if not self.root:
            return fraction(value)
        roots = images[len(self.transcendentals) :]
        terms = (prod((x**k for x, k in zip(roots, key) if k), start=fraction(c)) for key, c in self.terms(value))
        return sum(terms, scalar(self.base.zero()))

    def terms(self, value: Value) -> list[tuple[tuple[int, ...], Value]]:
        r"""
        Return an element's nonzero coefficients in ``fractions``, each after its exponents of the algebraic generators.

        EXAMPLES::

            sage: from sage_affeq._numbers.reading import constant
            sage: x = constant(3 * sqrt(pi) + pi)
            sage: x.field.terms(x.value)
            [((0,), c), ((1,), 3)]
        """
        if self.surds:
            return [(tuple(mask >> k & 1 for k in range(len(self.surds))), c) for mask, c in value.terms.items()]
        if self.root:
            return [((k,), c) for k, c in enumerate(value.list()) if c]
        return [((), value)] if value else []

    def ball(self, value: Value, precision: int) -> Ball:
        r"""
        Return a ball around an element.

        EXAMPLES::

            sage: from sage_affeq._numbers.reading import constant
            sage: x = constant(I * pi)
            sage: x.field.ball(x.value^2, 64).overlaps(-CBF.pi()^2)
            True
        """
        balls = ComplexBallField(precision)
        if self.ring is QQ or not value:
            return balls(value or 0)

        def scalar(x: Any) -> Any:
            return balls(x) if self.base is QQ else horner(x.list(), self.enclosure(precision))

        return self.evaluate(value, scalar, [g.enclosure(precision) for g in self.generators])

    def require_nonzero(self, value: Value) -> None:
        r"""
        Refuse unless a ball shows that an element is not zero. Only a field with special values has need of this.

        EXAMPLES::

            sage: from sage_affeq._numbers.reading import constant
            sage: x = constant(erf(1) + erfc(1))
            sage: x.field.require_nonzero(x.value - 1)
            Traceback (most recent call last):
            ...
            UnsupportedCurveError: a combination of erf...(1), erf...(1) cannot be told from zero;
            write these constants in fewer functions, or put symbols in their place
        """
        precision = 128
        while self.ball(value, precision).contains_zero():
            precision *= 2
            if precision > _OPAQUE_PRECISION:
                self.require_untied()
                names = ", ".join(str(g.data) for g in self.transcendentals if g.kind == "opaque")
                raise UnsupportedCurveError(
                    f"a combination of {names} cannot be told from zero; "
                    "write these constants in fewer functions, or put symbols in their place"
                )

    def vanishes(self, fraction: Value) -> bool:
        r"""
        Decide whether a formula in the transcendentals is zero, or refuse as :meth:`require_nonzero` does.

        It is zero if its terms cancel once the exponentials of rational numbers in each are multiplied out.

        EXAMPLES::

            sage: from sage_affeq._numbers.reading import constant
            sage: x, y = constant(exp(1)), constant(exp(112345/10^5))
            sage: (x + y).field.is_tied, (x + y - y)^22469 == (x + y - x)^20000  # indirect doctest
            (True, True)
        """
        if self.is_tied:
            rates = [g.data.rational() if g.kind in ("exp", "cis") else None for g in self.transcendentals]
            sums: dict[tuple[Any, ...], Value] = {}
            for exponents, c in fraction.numerator().dict().items():
                rows = list(zip(self.transcendentals, rates, exponents))
                joint = (sum(r * k for g, r, k in rows if r and g.kind == kind) for kind in ("exp", "cis"))
                key = (*joint, *(k for _, r, k in rows if not r))
                sums[key] = sums.get(key, 0) + c
            if not any(sums.values()):
                return True
        self.require_nonzero(fraction)
        return False

    def require_untied(self) -> None:
        r"""
        Refuse a field with a tied generator. A method must, if it takes the generators to be independent unchecked.

        EXAMPLES::

            sage: from sage_affeq._numbers.reading import constant
            sage: constant(exp(1) + exp(112345/10^5)).field.require_untied()
            Traceback (most recent call last):
            ...
            UnsupportedCurveError: exponentials of constants, such as that of ..., have a relation of too high a degree;
            round the phases to fewer digits
        """
        if self.is_tied:
            x = next(g.data for g in self.transcendentals if g.tied)
            raise UnsupportedCurveError(
                f"exponentials of constants, such as that of {float(x.ball(64).real()):.10g}, have a relation of too "
                "high a degree; round the phases to fewer digits"
            )

    def fraction(self, value: Value) -> Value:
        r"""
        Return the element as one of ``fractions``, or ``None`` if it involves `\theta`.

        EXAMPLES::

            sage: from sage_affeq._numbers.reading import constant
            sage: root = constant(sqrt(pi))
            sage: root.field.fraction(root.value^2), root.field.fraction(root.value)
            (c, None)
        """
        if not self.root:
            return value
        if self.surds:
            return None if any(value.terms) else value.terms.get(0, self.fractions.zero())
        return None if value.lift().degree() > 0 else value.lift()[0]

    def number(self, value: Value) -> Value:
        r"""
        Return the element as one of the number field, or ``None`` if it is not in it.

        EXAMPLES::

            sage: from sage_affeq._numbers.reading import constant
            sage: x = constant(pi)
            sage: x.field.number(x.value), x.field.number((2 * x.value + 2) / (3 * x.value + 3))
            (None, 2/3)
        """
        if (self.root and (value := self.fraction(value)) is None) or not self.transcendentals:
            return value
        above, below = value.numerator(), value.denominator()
        if not above:
            return self.base.zero()
        return above.lc() / below.lc() if above * below.lc() == below * above.lc() else None


RATIONALS = Field(QQ, lambda precision: ComplexBallField(precision).one(), 1)


@cache
def _opaque_functions(numbers: Field, transcendentals: tuple[Generator, ...]) -> Ring:
    r"""
    Return the one ring of rational functions in these generators, among which are values of special functions.

    EXAMPLES::

        sage: from sage_affeq._numbers.field import _opaque_functions
        sage: from sage_affeq._numbers.reading import constant
        sage: field = constant(zeta(3)).field
        sage: _opaque_functions(field.numbers, field.transcendentals) is field.ring
        True
    """
    plain = cache(lambda: numbers.over(transcendentals))
    return checked_functions(numbers.base, len(transcendentals), lambda value: plain().vanishes(value))


def number_field(polynomial: Polynomial) -> Ring:
    r"""
    Return the abstract number field of a monic, integral, irreducible polynomial.

    EXAMPLES::

        sage: from sage_affeq._numbers.field import number_field
        sage: number_field(polygen(QQ)^3 - 2)
        Number Field in a with defining polynomial x^3 - 2
    """
    check_field_degree(polynomial.degree())
    return NumberField(QQx(polynomial), "a", check=False)


def check_field_degree(degree: int, limit: int = MAX_FIELD_DEGREE) -> None:
    r"""
    Refuse a number field whose degree is past the limit.

    EXAMPLES::

        sage: from sage_affeq._numbers.field import check_field_degree
        sage: check_field_degree(4001)
        Traceback (most recent call last):
        ...
        UnsupportedCurveError: the constants need a number field of degree 4001, past the limit of 4000;
        use roots and angles with smaller denominators
    """
    if degree > limit:
        raise UnsupportedCurveError(
            f"the constants need a number field of degree {degree}, past the limit of {limit}; "
            + ("use fewer roots and angles, or ones" if limit < MAX_FIELD_DEGREE else "use roots and angles")
            + " with smaller denominators"
        )


@cache
def cyclotomic(order: int) -> Field:
    r"""
    Return the field generated by `e^{2\pi i/N}` for `N` = ``order``, which is not twice an odd number.

    EXAMPLES::

        sage: from sage_affeq._numbers.field import cyclotomic
        sage: cyclotomic(12).polynomial
        x^4 - x^2 + 1
    """
    if not isinstance(order, int):
        # The cache tells Sage's integers from Python's, and there must be one field of each order.
        return cyclotomic(int(order))
    if order == 1:
        return RATIONALS
    # A huge order would take long to factor, and its field has a huge degree too.
    check_field_degree(euler_phi(order) if order < 2**64 else order)
    base = number_field(QQx(pari.polcyclo(order)))
    return Field(base, lambda precision: (ComplexBallField(precision)(2) / order).exppii(), order)


def galois(field: Field, k: int, value: Value) -> Value:
    r"""
    Return the image of an element of a cyclotomic field when its generator is raised to the power `k`.

    EXAMPLES::

        sage: from sage_affeq._numbers.field import cyclotomic, galois
        sage: field = cyclotomic(5); a = field.base.gen()
        sage: galois(field, -1, 2*a^2 + 1)
        2*a^3 + 1
    """
    return field.base(QQx({j * k % field.order: c for j, c in enumerate(value.list()) if c}) % field.polynomial)


def twisted(field: Field, k: int) -> Field:
    r"""
    Return a cyclotomic field under the embedding that raises its generator to the power `k`.

    EXAMPLES::

        sage: from sage_affeq._numbers.constant import Constant, root_of_unity
        sage: from sage_affeq._numbers.field import cyclotomic, twisted
        sage: field = twisted(cyclotomic(5), 2)
        sage: Constant(field, field.base.gen()).shrunk().value
        a^2
    """
    other = Field(field.base, lambda precision: field.enclosure(precision) ** k)
    other.twist = field, partial(galois, field, k)
    return other


@lru_cache(maxsize=256)
def quadratic(square: int) -> Field:
    r"""
    Return the field generated by the principal square root of an integer that is no square.

    EXAMPLES::

        sage: from sage_affeq._numbers.field import quadratic
        sage: quadratic(-2).polynomial, quadratic(-2).enclosure(64).imag() > 0
        (x^2 + 2, True)
    """
    return Field(number_field(QQx([-square, 0, 1])), lambda precision: ComplexBallField(precision)(square).sqrt())
