r"""
Binary forms that the linear part of every affine map must match

They are made of the terms of each degree in a curve's equation. A form of degree `n` is held as a polynomial in `x/y`.
"""

from __future__ import annotations

from functools import partial, reduce
from math import comb, lcm
from typing import Any

from ..._algebra.matrices import Matrix
from ..._algebra.residues import echelon_basis
from ..._numbers.factoring import gcd
from ..._numbers.field import Field
from ..rational.form import RationalForm
from .bivariate import Bivariate
from .frames import Framed, slopes

# Larger powers of forms cost more than they save.
_PENCIL_DEGREE = 60


def paired(first: Any, second: Any, degree: int) -> Any:
    r"""
    Return the invariant bilinear form `\sum (-1)^i a_i b_{n-i}/\binom{n}{i}` of two binary forms of one degree.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.covariants import paired
        sage: z = polygen(QQ)
        sage: paired(z^2 + 1, z^2 + 1, 2)
        2
    """
    return sum(first[i] * second[degree - i] / ((-1) ** i * comb(degree, i)) for i in range(degree + 1))


def pairings(form: Any, degree: int, *others: Any) -> list[list[Any]]:
    r"""
    Return the pairings of the two derivatives of a binary form with themselves, and with some ``others``.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.covariants import pairings
        sage: pairings(polygen(QQ)^3 + 1, 3)
        [[0, 9], [9, 0]]
    """
    both = slopes(form, degree)
    return [[paired(f, g, degree - 1) for g in (*both, *others)] for f in both]


def balanced(f: Bivariate) -> Bivariate | None:
    r"""
    Return a polynomial about the origin at which its second form pairs to zero with the derivatives of its first.

    Every affine map matches that point. The answer is ``None`` if there is not exactly one.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.covariants import Bivariate, balanced
        sage: R.<x, y> = QQ[]
        sage: balanced(Bivariate.read((x - 1)^3 + (y + 2)^3))
        x^3 + y^3
    """
    (a, b, u), (c, d, v) = pairings(f.part(f.degree), f.degree, f.part(f.degree - 1))
    if not (determinant := a * d - b * c):
        return None
    shift = ((b * v - d * u) / determinant, 1, 0), ((c * u - a * v) / determinant, 0, 1)
    return Framed(Matrix.identity(3), f).moved(*shift).equation


def line(field: Field) -> RationalForm:
    r"""
    Return the forms `y` and `x`, whose span every linear map keeps.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.covariants import line
        sage: from sage_affeq._numbers.field import RATIONALS
        sage: line(RATIONALS)
        RationalForm([1, z])
    """
    return RationalForm(field, [field.polynomials.one(), field.polynomials.gen()])


def _pencil(centred: Bivariate) -> list[Any]:
    r"""
    Return powers of one degree of the first form of a polynomial and of its lowest that is not constant, if it has two.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.covariants import Bivariate, _pencil
        sage: R.<x, y> = QQ[]
        sage: _pencil(Bivariate.read(x^4 + y^4 + x*y + 1))
        [z^4 + 1, z^2]
    """
    d, k = centred.degree, min(i + j for i, j in centred.terms if i + j)
    common = lcm(d, k)
    return [centred.part(n) ** (common // n) for n in (d, k)] if common <= _PENCIL_DEGREE else []


def covariant(f: Bivariate) -> RationalForm:
    r"""
    Return independent, coprime forms whose span every map must match, given three points at infinity or more.

    With `F` the form of highest degree, they are `F_x`, `F_y` and the next form, which translations change only by
    the first two. If it is their combination, or if the degree is 3, the curve has a centre, and powers of two forms
    about the centre serve. Failing that, the :func:`line` rules out nothing.

    EXAMPLES::

        sage: from sage_affeq._shapes.algebraic.covariants import Bivariate, covariant
        sage: R.<x, y> = QQ[]
        sage: [covariant(Bivariate.read(x^4 + y^4 + g)) for g in (x^2*y, x*y, 1)]
        [RationalForm([4*z^3, 4, z^2]), RationalForm([z^4 + 1, z^2]), RationalForm([1, z])]
    """
    field, d = f.field, f.degree
    forms = [*slopes(f.part(d), d), f.part(d - 1)]
    if d == 3 or len(echelon_basis(forms)) < 3:
        forms = _pencil((balanced(f) if d == 3 else None) or Framed(Matrix.identity(3), f).centred().equation)
        if len(echelon_basis(forms)) < 2:
            return line(field)
    elif f.landmarks.count == d:
        return RationalForm(field, forms)
    common = reduce(partial(gcd, field), forms)
    return RationalForm(field, [form // common for form in forms])
