r"""
Components typed in polynomial rings and their kin
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from sage.rings.fraction_field import FractionField_generic
from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.function_field.element import FunctionFieldElement
from sage.rings.polynomial.laurent_polynomial import LaurentPolynomial
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.structure.element import get_coercion_model, parent

from .._support.errors import MAX_DEGREE, check_degree, check_size
from .constants import exact_field

RING_ELEMENTS = (Polynomial, FractionFieldElement, MPolynomial, LaurentPolynomial, FunctionFieldElement)


class Quotient(NamedTuple):
    r"""
    A rational function, as two dictionaries from tuples of exponents to coefficients in ``base``.

    EXAMPLES::

        sage: from sage_affeq._input.rings import Quotient
        sage: Quotient(("t",), QQ, {(2,): 1}, {(0,): 3}).names
        ('t',)
    """

    names: tuple[str, ...]
    base: Any
    numerator: dict[tuple[int, ...], Any]
    denominator: dict[tuple[int, ...], Any]


def read_uniform(items: Sequence[Any]) -> tuple[tuple[Any, ...], Any] | None:
    r"""
    Return the algebraic shape of a curve typed in one ring ``K[t]`` or ``Frac(K[t])``.

    This is the shortcut for the common case. It gives ``None`` for all other
    input, the faulty included.

    EXAMPLES::

        sage: from sage_affeq._input.rings import read_uniform
        sage: R.<t> = QQ[]
        sage: read_uniform([1/t, t^2])
        ((1/t, t^2), t)
        sage: read_uniform([R(1), R(2)]) is None
        True
    """
    field = generator = None
    components = []
    degree = 0
    for x in items:
        if not isinstance(x, (FractionFieldElement, Polynomial)):
            return None
        ring = parent(x)
        if ring is not field:
            target = _fraction_field(ring)
            if target is None or (field is not None and target[0] is not field):
                return None
            field, generator = target
            if ring is not field:
                if x.degree() > MAX_DEGREE:
                    return None
                check_size(x)
                x = field(x)
        if ring is field:
            check_size(x.numerator())
            check_size(x.denominator())
        degree = max(degree, x.numerator().degree(), x.denominator().degree())
        components.append(x)
    return (tuple(components), generator) if 0 < degree <= MAX_DEGREE else None


@lru_cache(maxsize=32)
def _fraction_field(ring: Any) -> tuple[Any, Any] | None:
    r"""
    Return ``(Frac(K[t]), t)`` if ``ring`` is that field, a dense ``K[t]`` or ``ZZ[t]``, and otherwise ``None``.

    EXAMPLES::

        sage: from sage_affeq._input.rings import _fraction_field
        sage: _fraction_field(ZZ["t"])
        (Fraction Field of Univariate Polynomial Ring in t over Rational Field, t)
        sage: _fraction_field(RR["t"]) is None
        True
    """
    is_field = isinstance(ring, FractionField_generic)
    polynomials = ring.ring() if is_field else ring
    base = exact_field(polynomials.base_ring())
    if base is None or not isinstance(polynomials.gen(), Polynomial) or polynomials.is_sparse():
        return None
    dense = PolynomialRing(base, polynomials.variable_name())
    field = dense.fraction_field()
    return None if is_field and ring is not field else (field, dense.gen())


def as_quotient(x: Any) -> Quotient:
    r"""
    Take apart an element of one of the ``RING_ELEMENTS`` types, refusing a degree past the limit.

    EXAMPLES::

        sage: from sage_affeq._input.rings import as_quotient
        sage: L.<z> = LaurentPolynomialRing(QQ)
        sage: as_quotient(3/z)
        Quotient(names=('z',), base=Rational Field, numerator={(0,): 3}, denominator={(1,): 1})
    """
    if isinstance(x, FunctionFieldElement):
        if x.parent().base_field() is not x.parent():
            raise TypeError("an algebraic function field has no parameter; give elements of a rational one")
        x = x.element()
    parts = (x.numerator(), x.denominator()) if isinstance(x, FractionFieldElement) else (x, x.parent().one())
    ring = parts[0].parent()
    terms = []
    for part in parts:
        if isinstance(part, Polynomial):
            check_degree(part.degree())
        check_size(part)
        terms.append({tuple(map(int, e)) if hasattr(e, "__len__") else (int(e),): c for e, c in part.dict().items()})
    lowest = [min(column) for column in zip(*terms[0], *terms[1])]
    numerator, denominator = ({tuple(a - b for a, b in zip(e, lowest)): c for e, c in part.items()} for part in terms)
    check_degree(max(max(e, default=0) for e in (*numerator, *denominator)))
    return Quotient(ring.variable_names(), ring.base_ring(), numerator, denominator)


def variables_of(quotients: Sequence[Quotient]) -> set[str]:
    r"""
    Return the names of the variables that occur.

    EXAMPLES::

        sage: from sage_affeq._input.rings import as_quotient, variables_of
        sage: R.<u, v> = QQ[]
        sage: variables_of([as_quotient(1/v)])
        {'v'}
    """
    return {name for q in quotients for e in (*q.numerator, *q.denominator) for name, k in zip(q.names, e) if k}


def in_one_field(quotients: Sequence[Quotient], name: str) -> tuple[tuple[Any, ...], Any]:
    r"""
    Return the algebraic shape of quotients with algebraic coefficients, in which only ``name`` occurs.

    EXAMPLES::

        sage: from sage_affeq._input.rings import as_quotient, in_one_field
        sage: R.<u, v> = ZZ[]
        sage: components, _ = in_one_field([as_quotient(1/v), as_quotient(AA["v"].gen())], "v")
        sage: components[0].parent()
        Fraction Field of Univariate Polynomial Ring in v over Algebraic Real Field
    """
    base = _common_field({exact_field(q.base) for q in quotients})
    ring = PolynomialRing(base, name)
    field = ring.fraction_field()
    components = tuple(
        field(*(ring({sum(e): base(c) for e, c in part.items()}) for part in (q.numerator, q.denominator)))
        for q in quotients
    )
    return components, ring.gen()


def _common_field(fields: set[Any]) -> Any:
    r"""
    Return a field of algebraic numbers into which all of ``fields`` coerce.

    EXAMPLES::

        sage: from sage_affeq._input.rings import _common_field
        sage: _common_field({QQ, QuadraticField(2), QuadraticField(-3)})
        Algebraic Field
    """
    ordered = sorted(fields - {QQ}, key=str) or [QQ]
    try:
        common = exact_field(get_coercion_model().common_parent(*ordered))
    except TypeError:
        common = None
    for field in (common, QQbar):
        if field is not None and all(field.has_coerce_map_from(other) for other in ordered):
            return field
    raise ValueError("the components lie over unrelated number fields; use one field, or give each an embedding")
