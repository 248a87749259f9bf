r"""
Parameters of a family, and functions of them
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum
from typing import Any

from sage.all import QQ

from .._numbers.constant import ONE, ZERO, Constant, rational
from .._numbers.elementary import exp, pi, power


class Domain(Enum):
    r"""
    What a parameter ranges over.

    EXAMPLES::

        sage: from sage_affeq._algebra.parameters import Domain
        sage: Domain.NONZERO_REALS.value
        'nonzero reals'
    """

    INTEGERS = "integers"
    REALS = "reals"
    NONZERO_REALS = "nonzero reals"
    POSITIVE_REALS = "positive reals"
    COMPLEXES = "complex numbers"
    NONZERO_COMPLEXES = "nonzero complex numbers"

    @staticmethod
    def continuum(real: bool, nonzero: bool = False) -> Domain:
        r"""
        Return the real or the complex numbers, with or without zero.

        EXAMPLES::

            sage: from sage_affeq._algebra.parameters import Domain
            sage: Domain.continuum(True).name, Domain.continuum(False, nonzero=True).name
            ('REALS', 'NONZERO_COMPLEXES')
        """
        return Domain(("nonzero " if nonzero else "") + ("reals" if real else "complex numbers"))

    def excludes_zero(self) -> bool:
        r"""
        Return whether zero is outside the range.

        EXAMPLES::

            sage: from sage_affeq._algebra.parameters import Domain
            sage: [domain.name for domain in Domain if domain.excludes_zero()]
            ['NONZERO_REALS', 'POSITIVE_REALS', 'NONZERO_COMPLEXES']
        """
        return self.value.startswith(("nonzero", "positive"))

    def is_real_continuum(self) -> bool:
        r"""
        Return whether the domain is made of intervals of real numbers.

        EXAMPLES::

            sage: from sage_affeq._algebra.parameters import Domain
            sage: [x.value for x in Domain if x.is_real_continuum()]
            ['reals', 'nonzero reals', 'positive reals']
        """
        return self in (Domain.REALS, Domain.NONZERO_REALS, Domain.POSITIVE_REALS)

    def holds(self, x: Constant) -> bool:
        r"""
        Return whether a constant is in the range.

        EXAMPLES::

            sage: from sage_affeq._algebra.parameters import Domain
            sage: from sage_affeq._numbers.constant import rational
            sage: [domain.name for domain in Domain if not domain.holds(rational(-1/2))]
            ['INTEGERS', 'POSITIVE_REALS']
        """
        if self is Domain.INTEGERS:
            return x.rational() is not None and bool(x.rational().is_integer())
        if (self.excludes_zero() and not x) or (self.is_real_continuum() and not x.is_real()):
            return False
        return self is not Domain.POSITIVE_REALS or x.sign() > 0


@dataclass(frozen=True)
class Parameter:
    r"""
    A parameter with the name it prefers, its range, its value at the simplest member, and whether it is an angle.

    EXAMPLES::

        sage: from sage_affeq._algebra.parameters import Domain, Parameter
        sage: Parameter("r", Domain.POSITIVE_REALS, 1)
        Parameter(name='r', domain=<Domain.POSITIVE_REALS: 'positive reals'>, start=1, angle=False)
    """

    name: str
    domain: Domain
    start: int = 0
    angle: bool = False

    def sample(self, step: int) -> Constant:
        r"""
        Return a simple value for each positive integer ``step``. With these, an identity matrix stays invertible.

        EXAMPLES::

            sage: from sage_affeq._algebra.parameters import Domain, Parameter
            sage: Parameter("a", Domain.NONZERO_REALS, 1).sample(2), Parameter("b", Domain.REALS, 0, True).sample(1)
            (3, ~(1.0472+0i))
        """
        return pi() / (step + 2) if self.angle else rational(self.start + step)


@dataclass
class Term:
    r"""
    The function `c \prod x_i^{p_i} \exp(\sum r_i x_i)` of the parameters `x_i`.

    Here `c` is ``coefficient``, a constant or a matrix, the `p_i` are ``powers``, and the `r_i` are ``rates``.

    EXAMPLES::

        sage: from sage_affeq._algebra.parameters import Term
        sage: from sage_affeq._numbers.constant import ONE
        sage: from sage_affeq._numbers.elementary import exp
        sage: Term(ONE, (2,), (ONE,))([ONE * 3]) == exp(ONE * 3) * 9
        True
    """

    coefficient: Any
    powers: tuple[Any, ...] = ()
    rates: tuple[Constant, ...] = ()

    @staticmethod
    def monomial(coefficient: Any, powers: Sequence[Any]) -> Term:
        r"""
        Return a term with no exponential factor.

        EXAMPLES::

            sage: from sage_affeq._algebra.parameters import Term
            sage: from sage_affeq._numbers.constant import ONE
            sage: Term.monomial(ONE, [2, -1])
            Term(coefficient=1, powers=(2, -1), rates=(0, 0))
        """
        return Term(coefficient, tuple(QQ(k) for k in powers), (ZERO,) * len(powers))

    def with_coefficient(self, coefficient: Any) -> Term:
        r"""
        Return the same function of the parameters with another coefficient.

        EXAMPLES::

            sage: from sage_affeq._algebra.parameters import Term
            sage: from sage_affeq._numbers.constant import ONE
            sage: Term.monomial(ONE, [2]).with_coefficient(-ONE)
            Term(coefficient=-1, powers=(2,), rates=(0,))
        """
        return Term(coefficient, self.powers, self.rates)

    def __mul__(self, other: Term) -> Term:
        r"""
        Return the product; a matrix coefficient must stand on the left of a constant one.

        EXAMPLES::

            sage: from sage_affeq._algebra.parameters import Term
            sage: from sage_affeq._numbers.constant import ONE
            sage: Term(-ONE, (2,), (ONE,)) * Term(ONE * 3, (1,), (ONE,))
            Term(coefficient=-3, powers=(3,), rates=(2,))
        """
        powers = tuple(x + y for x, y in zip(self.powers, other.powers))
        return Term(self.coefficient * other.coefficient, powers, tuple(x + y for x, y in zip(self.rates, other.rates)))

    def __call__(self, values: Sequence[Constant]) -> Any:
        r"""
        Return the value at these values of the parameters.

        EXAMPLES::

            sage: from sage_affeq._algebra.parameters import Term
            sage: from sage_affeq._numbers.constant import rational
            sage: Term.monomial(rational(5), [1/2, -1])([rational(9), rational(2)])
            15/2
        """
        factor = ONE
        for x, k, rate in zip(values, self.powers, self.rates):
            if k:
                factor *= power(x, rational(k))
            if rate and x:
                factor *= exp(rate * x)
        return self.coefficient * factor
