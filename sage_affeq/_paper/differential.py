r"""
The invariants of one curve, computed on numerators in a differential ring
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from math import comb
from typing import Any

from sage.all import QQ

from .._algebra.polynomials import annihilator
from .._algebra.subspaces import Row
from .._numbers import flat
from .._numbers.constant import ONE, Constant, unify
from . import formulas
from .formulas import Fraction


def common_divisor(polynomials: Sequence[Any]) -> Any:
    r"""
    Return a greatest common divisor of univariate polynomials, or of Singular's, not all zero.

    EXAMPLES::

        sage: from sage_affeq._paper.differential import common_divisor
        sage: z = polygen(QQ, "z")
        sage: common_divisor([z^2 - 1, z^3 - 1, 0*z])
        z - 1
    """
    if polynomials[0].parent().ngens() == 1 and not hasattr(polynomials[0], "degrees"):
        return reduce(lambda f, g: f.gcd(g), polynomials)
    return flat.gcd(polynomials)


def lowest_terms(fraction: Fraction) -> Fraction:
    r"""
    Return a fraction of polynomials with their common factor cancelled.

    EXAMPLES::

        sage: from sage_affeq._paper.differential import lowest_terms
        sage: z = polygen(QQ, "z")
        sage: lowest_terms((z^2 - 1, z^2 + z))
        (z - 1, z)
    """
    if not any(fraction):
        return fraction
    common = common_divisor(fraction)
    return fraction[0] // common, fraction[1] // common


class Invariants:
    r"""
    The invariants of the curve `(P_1, \ldots, P_n)/P_0`, for `n \geq 2` and independent ``polynomials`` `P_i`.

    Then ``numerators`` over ``below`` are `I_1, \ldots, I_n`, with respect to the derivation ``derive``.

    EXAMPLES:

    The curve `(z, z^3)` has `p''' = p''/z`::

        sage: from sage_affeq._paper.differential import Invariants
        sage: z = polygen(QQ, "z")
        sage: found = Invariants([z^0, z, z^3], lambda f: f.derivative())
        sage: [f / found.below for f in found.numerators]
        [0, 1/z]
    """

    def __init__(self, polynomials: Sequence[Any], derive: Callable[[Any], Any]) -> None:
        r"""
        Find the differential equation of the `P_i`, and from it that of the `P_i/P_0`.

        TESTS::

            sage: from sage_affeq._paper.differential import Invariants
            sage: z = polygen(QQ, "z")
            sage: found = Invariants([z, z^0, z^2], lambda f: f.derivative())
            sage: [f / found.below for f in found.numerators]
            [0, -3/z]
        """
        operator = annihilator(polynomials, derive)
        jets = [polynomials[0]]
        for _ in polynomials[1:]:
            jets.append(derive(jets[-1]))
        size = len(operator)
        equation = [sum(comb(i, j) * operator[i] * jets[i - j] for i in range(j, size)) for j in range(1, size)]
        common = common_divisor(equation)
        self.numerators = [-(e // common) for e in equation[:-1]]
        self.below = equation[-1] // common
        self.derive = derive

    def zeroth(self) -> Any:
        r"""
        Return `I_0` times the square of ``below``.

        EXAMPLES::

            sage: from sage_affeq._paper.differential import Invariants
            sage: z = polygen(QQ, "z")
            sage: found = Invariants([z^0, z, z^4], lambda f: f.derivative())
            sage: found.zeroth() / found.below^2
            2/z^2
        """
        return formulas.zeroth(self.numerators, self.below, self.derive)

    def commuting(self) -> Iterator[Fraction]:
        r"""
        Yield the paper's `F_j`, those of lowest degree first.

        EXAMPLES::

            sage: from sage_affeq._paper.differential import Invariants
            sage: z = polygen(QQ, "z")
            sage: [above / below for above, below in Invariants([z^0, z, z^3], lambda f: f.derivative()).commuting()]
            [-6]
        """
        return formulas.commuting(self.numerators, self.below, self.zeroth(), by_degree=True)

    def further(self) -> Iterator[Fraction]:
        r"""
        Yield `(\nabla W)^k / W^{k+1}` for each `W` of weight `k` among `S` and the `W_k`.

        Here `\nabla W = W' - k \Gamma W` and `S = \Gamma' - \Gamma^2/2`, for the connection `\Gamma = 2g`.
        They commute with Möbius maps too, and serve where the `F_j` are constant.

        EXAMPLES::

            sage: from sage_affeq._paper.differential import Invariants
            sage: z = polygen(QQ, "z")
            sage: [above / below for above, below in Invariants([z^0, z, z^3], lambda f: f.derivative()).further()]
            [128/3, -128/7]
        """
        n, below, derive = len(self.numerators), self.below, self.derive
        connection = self.numerators[-1] * QQ((2, n * (n + 1)))
        curvature = derive(connection) * below - connection * (derive(below) + connection * QQ((1, 2)))
        for k in (2, 0, *range(3, n + 1)):
            weight, w = (k, formulas.weighted(k, self.numerators, below)) if k else (2, curvature)
            slope = derive(w) * below - weight * w * (derive(below) + connection)
            yield slope**weight, w ** (weight + 1)


@dataclass
class DifferentialRing:
    r"""
    Polynomials in `z` and in exponentials, as Singular's, with ``scale`` times `d/dz` as the derivation.

    The derivation takes each variable to its entry in ``slopes``.

    EXAMPLES::

        sage: from sage_affeq._paper.differential import DifferentialRing
        sage: from sage_affeq._numbers.field import RATIONALS
        sage: from sage_affeq._numbers.flat import FlatRing
        sage: flat = FlatRing(RATIONALS, 2)
        sage: z, E = flat.variables
        sage: DifferentialRing(flat, [1, 2*E]).derive(z*E) == E + 2*z*E
        True
    """

    flat: flat.FlatRing
    slopes: Sequence[Any]

    @staticmethod
    def of(basis: Sequence[Sequence[Constant]], rows: Sequence[Row]) -> tuple[DifferentialRing, list[Any]] | None:
        r"""
        Return the ring and, in it, the rows of an exponential form; ``None`` if Singular cannot hold their constants.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: from sage_affeq._paper.differential import DifferentialRing
            sage: form = normal_form([x, exp(x^2)], x).form
            sage: ring, polynomials = DifferentialRing.of(form.basis, form.rows)
            sage: ring.slopes, polynomials
            ([1, 2*x0*x1], [1, x0, x1])
        """
        size = len(basis)
        slopes: list[Row] = [{(0,) * (size + 1): ONE}]
        for j, exponent in enumerate(basis):
            slopes.append({(k, *(int(i == j) for i in range(size))): c * (k + 1) for k, c in enumerate(exponent) if c})
        field, values = unify(c for row in (*slopes, *rows) for c in row.values())
        if field.root:
            return None
        ring, entries = flat.FlatRing(field, size + 1), iter(values)
        derivation, polynomials = ([{key: next(entries) for key in row} for row in part] for part in (slopes, rows))
        return DifferentialRing(ring, ring.clear(derivation)), ring.clear(polynomials)

    @property
    def scale(self) -> Any:
        r"""
        The derivative of `z`, a constant.

        EXAMPLES:

        Here the denominator of the frequency `1/\pi` is cleared::

            sage: from sage_affeq._paper.differential import DifferentialRing
            sage: from sage_affeq._numbers.reading import constant
            sage: ring, _ = DifferentialRing.of([(constant(1/pi),)], [])
            sage: ring.row(ring.scale)
            {(0, 0): ~(3.14159+0i)}
        """
        return self.slopes[0]

    def derive(self, polynomial: Any) -> Any:
        r"""
        Return the derivative.

        EXAMPLES::

            sage: from sage_affeq._paper.differential import DifferentialRing
            sage: from sage_affeq._numbers.constant import ONE
            sage: ring, (f,) = DifferentialRing.of([(ONE * 3,)], [{(2, 1): ONE}])
            sage: f, ring.derive(f)
            (x0^2*x1, 3*x0^2*x1 + 2*x0*x1)
        """
        return sum(polynomial.derivative(x) * slope for x, slope in zip(self.flat.variables, self.slopes))

    def row(self, polynomial: Any) -> Row:
        r"""
        Return a polynomial as a dictionary from exponents to constants.

        EXAMPLES::

            sage: from sage_affeq._paper.differential import DifferentialRing
            sage: from sage_affeq._numbers.constant import ONE
            sage: ring, (f,) = DifferentialRing.of([(ONE,)], [{(2, 1): ONE}])
            sage: ring.row(3*f - 1)
            {(0, 0): -1, (2, 1): 3}
        """
        return {key: Constant(self.flat.field, c) for key, c in self.flat.collect(polynomial).items()}
