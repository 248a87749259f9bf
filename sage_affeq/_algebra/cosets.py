r"""
The changes of variable whose characters satisfy a binomial system

The solutions are a finite union of cosets of subgroups, of the maps
`z \mapsto az + s` (:func:`dilations`) or of the translations (:func:`translations`).
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from dataclasses import field as default
from functools import cached_property
from math import gcd

from sage.all import QQ, ComplexBallField

from .._numbers.constant import ONE, ZERO, Constant, I, root_of_unity
from .._numbers.elementary import any_root, exp, log, pi
from .._numbers.roots import turns
from .._support.types import Ball, Rational
from .binomials import Binomial, Character, halves, mirrored, triangular
from .lattices import ClosedCoset, combination
from .parameters import Domain, Parameter, Term


@dataclass
class Coset:
    r"""
    Changes of variable that depend on ``parameters``, perhaps none.

    The shift is ``start`` plus the parameters times ``steps``.

    EXAMPLES::

        sage: from sage_affeq._algebra.cosets import Coset, dilations
        sage: from sage_affeq._numbers.constant import ONE
        sage: [coset.steps for coset in dilations([((0, 0, 2), ONE)], [ONE], real=True)]
        [[1], [1]]
        sage: Coset()
        Coset(parameters=[], steps=[], start=0)
    """

    parameters: list[Parameter] = default(default_factory=list)
    steps: list[Constant] = default(default_factory=list)
    start: Constant = default(default_factory=lambda: ZERO)

    def value(self, character: Character) -> Term:
        r"""
        Return a character as a function of the parameters.

        EXAMPLES::

            sage: from sage_affeq._algebra.cosets import Coset
            sage: Coset().value((0, 0, 1))
            Traceback (most recent call last):
            ...
            NotImplementedError
        """
        raise NotImplementedError

    def ball(self, character: Character, precision: int) -> Ball:
        r"""
        Return a ball around a holomorphic character, for a coset with no parameters.

        EXAMPLES::

            sage: from sage_affeq._algebra.cosets import Coset, Translation
            sage: from sage_affeq._numbers.constant import ONE
            sage: Translation([ONE], ONE, Coset()).ball((0, 0, 2), 64).overlaps(CBF(2).exp())
            True
        """
        return self.value(character).coefficient.ball(precision)


class Dilation(Coset):
    r"""
    The maps `az + s` where `a` is ``base`` times `e^{2\pi i x}` for `x` = ``turn``, times what the parameters add.

    EXAMPLES::

        sage: from sage_affeq._algebra.cosets import Coset, Dilation
        sage: from sage_affeq._numbers.constant import rational
        sage: Dilation(rational(2), 1/2, [], Coset()).slope
        -2
    """

    def __init__(self, base: Constant, turn: Rational, scalings: Sequence[Parameter], shifts: Coset) -> None:
        r"""
        Combine the parameters that scale or turn with those of the shift.

        EXAMPLES::

            sage: from sage_affeq._algebra.cosets import dilations
            sage: from sage_affeq._numbers.constant import ONE
            sage: turning = dilations([((0, 1, 1), ONE)], [ONE], real=True)[0]
            sage: [x.name for x in turning.parameters], turning.steps
            (['theta', 's'], [0, 1])
        """
        super().__init__([*scalings, *shifts.parameters], [ZERO] * len(scalings) + shifts.steps)
        self.base, self.turn = base, turn

    @cached_property
    def slope(self) -> Constant:
        r"""
        The slope `a` when the parameters have their starting values.

        EXAMPLES::

            sage: from sage_affeq._algebra.cosets import Coset, Dilation
            sage: from sage_affeq._numbers.constant import rational
            sage: Dilation(rational(2), 1/4, [], Coset()).slope
            ~(0+2i)
        """
        return self.base * root_of_unity(self.turn)

    def value(self, character: Character) -> Term:
        r"""
        Return `\bar a^j a^k` as a function of the parameters.

        EXAMPLES::

            sage: from sage_affeq._algebra.cosets import dilations
            sage: similarities = dilations([], [], real=True)[0]
            sage: similarities.value((0, 1, 3))
            Term(coefficient=1, powers=(4, 0), rates=(0, ~(0+2i)))
        """
        _, j, k = character
        coefficient = self.slope**k * self.slope.conjugate() ** j if j else self.slope**k
        powers = tuple(QQ(j + k if x.domain.excludes_zero() else 0) for x in self.parameters)
        return Term(coefficient, powers, tuple(I * (k - j) if x.angle else ZERO for x in self.parameters))

    def ball(self, character: Character, precision: int) -> Ball:
        r"""
        Return a ball around `a^k` without building the number field of `a`.

        EXAMPLES::

            sage: from sage_affeq._algebra.cosets import Coset, Dilation
            sage: from sage_affeq._numbers.constant import rational
            sage: Dilation(rational(2), 1/6, [], Coset()).ball((0, 0, 3), 64).overlaps(CBF(-8))
            True
        """
        k = character[2]
        return self.base.ball(precision) ** k * ComplexBallField(precision)(2 * k * self.turn).exppii()


def _shifts(directions: Sequence[Constant], real: bool) -> Coset:
    r"""
    Return the shifts along the real span of ``directions``.

    EXAMPLES::

        sage: from sage_affeq._algebra.cosets import _shifts
        sage: from sage_affeq._numbers.constant import I, ONE
        sage: [[x.name for x in _shifts([ONE, I], real).parameters] for real in (True, False)]
        [['s', 'u'], ['s']]
    """
    if directions and not real:
        return Coset([Parameter("s", Domain.COMPLEXES)], [ONE])
    return Coset([Parameter(name, Domain.REALS) for name in "su"[: len(directions)]], list(directions))


def dilations(equations: Sequence[Binomial], directions: Sequence[Constant], real: bool) -> list[Dilation]:
    r"""
    Return the maps `az + s` with `s` along ``directions`` and `a` a solution of the equations in `\bar a` and `a`.

    An equation says `\bar a^j a^k = c`. If `\bar a` occurs, the conjugate of an equation is added. The echelon form of
    the system then has one of four shapes.

    - There is no equation, and `a` is any nonzero number.
    - The last equation is `a^n = c`. Its `n` solutions differ by roots of unity, and an equation with `\bar a` before
      it is a congruence for their exponent.
    - The one equation is `|a|^{2j} = c`, a circle if `c` is positive.
    - The one equation is `(\bar a/a)^j = c`, which holds on `j` lines through zero.

    INPUT:

    - ``equations`` -- binomials in a free scale, `\bar a` and `a`
    - ``directions`` -- a real basis of the allowed shifts `s`: none, one or two constants
    - ``real`` -- whether the parameters must be real; if not, `\bar a` must not occur

    OUTPUT: disjoint cosets, whose union is the set of solutions

    EXAMPLES::

        sage: from sage_affeq._algebra.cosets import dilations
        sage: from sage_affeq._numbers.constant import rational
        sage: [coset.slope for coset in dilations([((0, 0, 4), rational(16))], [], real=False)]
        [2, ~(0+2i), -2, ~(0-2i)]
    """
    system = triangular(equations)
    if system and system[0][0][1]:
        system = triangular([*system, (mirrored(system[0][0]), system[0][1].conjugate())])
    if system is None:
        return []
    shifts = _shifts(directions, real)
    if not system:
        turning = [Parameter("r", Domain.POSITIVE_REALS, 1), Parameter("theta", Domain.REALS, angle=True)]
        return [Dilation(ONE, QQ(0), turning if real else [Parameter("a", Domain.NONZERO_COMPLEXES, 1)], shifts)]
    (_, j, k), c = system[0]
    if not system[-1][0][1]:
        order = system[-1][0][2]
        base = any_root(system[-1][1], order)
        solutions = range(order)
        if j:
            # For a = base * exp(2 pi i n / order), the mixed equation is a congruence in n.
            angle = turns(c / (base**k * base.conjugate() ** j), order)
            common = gcd(k - j, order)
            if angle is None or int(angle * order) % common:
                return []
            step = order // common
            solutions = range(int(angle * order) // common * pow((k - j) // common, -1, step) % step, order, step)
        return [Dilation(base, QQ((n, order)), [], shifts) for n in solutions]
    if j == k:
        if c.sign() < 0:
            return []
        return [Dilation(any_root(c, 2 * j), QQ(0), [Parameter("theta", Domain.REALS, angle=True)], shifts)]
    scalings = [Parameter("a", Domain.NONZERO_REALS, 1)]
    # The equation fixes the direction of a: (conj(a)/a)^j = c. Any root w of w^j = c has modulus 1, and
    # a = 1 + conj(w) has that direction without a further square root.
    root = any_root(c, j)
    units = [root * root_of_unity(QQ((n, j))) for n in range(j)]
    bases = [ONE if w == 1 else I if w == -1 else w.conjugate() + 1 for w in units]
    return [Dilation(base, QQ(0), scalings, shifts) for base in bases]


def _exponent(frequencies: Sequence[Constant], character: Character, b: Constant) -> Constant:
    r"""
    Return the logarithm of a character at the translation by ``b``, where `\chi_j = e^{\lambda_j b}`.

    EXAMPLES::

        sage: from sage_affeq._algebra.cosets import _exponent
        sage: from sage_affeq._numbers.constant import I, ONE
        sage: _exponent([I], (0, 1, 3), ONE + I)
        ~(-4+2i)
    """
    conjugates, plain = (combination(half, frequencies) * b for half in halves(character))
    return plain + conjugates.conjugate() if conjugates else plain


class Translation(Coset):
    r"""
    The maps `z + b` where `b` is ``offset`` plus the shift.

    EXAMPLES::

        sage: from sage_affeq._algebra.cosets import Coset, Translation
        sage: from sage_affeq._numbers.constant import ONE
        sage: Translation([ONE], ONE, Coset()).value((0, 0, 1)).coefficient
        ~(2.71828+0i)
    """

    def __init__(self, frequencies: Sequence[Constant], offset: Constant, shifts: Coset) -> None:
        r"""
        Record the frequencies `\lambda_j` of the characters `e^{\lambda_j b}`.

        EXAMPLES::

            sage: from sage_affeq._algebra.cosets import Coset, Translation
            sage: from sage_affeq._numbers.constant import I, ONE
            sage: coset = Translation([I], ONE, Coset())
            sage: coset.frequencies, coset.offset, coset.start
            ([~(0+1i)], 1, 0)
        """
        super().__init__(shifts.parameters, shifts.steps, shifts.start)
        self.frequencies, self.offset = frequencies, offset

    def value(self, character: Character) -> Term:
        r"""
        Return a character as a function of the parameters.

        EXAMPLES::

            sage: from sage_affeq._algebra.cosets import translations
            sage: from sage_affeq._numbers.constant import I, ONE, ZERO
            sage: translations([], [I], ZERO, [ONE], real=True)[0].value((0, 0, 2))
            Term(coefficient=1, powers=(0,), rates=(~(0+2i),))
        """
        coefficient = exp(_exponent(self.frequencies, character, self.offset + self.start))
        rates = tuple(_exponent(self.frequencies, character, step) for step in self.steps)
        return Term(coefficient, (QQ(0),) * len(rates), rates)


def translations(
    equations: Sequence[Binomial],
    frequencies: Sequence[Constant],
    offset: Constant,
    directions: Sequence[Constant],
    real: bool,
) -> list[Translation]:
    r"""
    Return the translations by ``offset`` plus a shift along ``directions`` whose characters solve the equations.

    At the translation by `b`, a character is `e^{\mu b + \overline{\nu b}}` for some integer combinations `\mu` and
    `\nu` of the frequencies. It has the value `c` exactly if

    .. MATH::

        \operatorname{Re}(\mu b + \overline{\nu b}) = \log |c|, \qquad
        \operatorname{Im}(\mu b + \overline{\nu b}) \equiv \arg c \pmod{2\pi}.

    Each of these real linear conditions cuts a closed coset down to a smaller one. Whether two periods are
    commensurable is decided exactly, which rests on Schanuel's conjecture.

    INPUT:

    - ``equations`` -- binomials in a free scale, the conjugates of the `e^{\lambda_j b}`, and the `e^{\lambda_j b}`
    - ``frequencies`` -- the `\lambda_j`, independent over ``QQ``
    - ``offset``, ``directions`` -- the allowed `b` are ``offset`` plus the real span of none, one or two directions
    - ``real`` -- whether the parameters must be real

    OUTPUT: a list of one coset, or none if there is no solution

    EXAMPLES::

        sage: from sage_affeq._algebra.cosets import translations
        sage: from sage_affeq._numbers.constant import I, ONE, ZERO
        sage: (coset,) = translations([((0, 0, 2), -ONE)], [I], ZERO, [ONE, I], real=False)
        sage: coset.start, coset.steps, coset.parameters[0].domain.value
        (~(1.5708+0i), [~(3.14159+0i)], 'integers')
        sage: translations([((0, 0, 2), -ONE)], [ONE], ZERO, [ONE], real=True)
        []
    """
    system = triangular(equations)
    if system is None:
        return []
    if not system:
        return [Translation(frequencies, offset, _shifts(directions, real))]
    coset = ClosedCoset(offset, directions)
    for character, c in system:

        def exponent(b: Constant, character: Character = character) -> Constant:
            return _exponent(frequencies, character, b)

        if not coset.lines and not coset.periods:
            # A near miss could need a huge field, and balls usually show that it misses.
            x = exponent(coset.point)
            solvable = x.ball(128).exp().overlaps(c.ball(128)) and exp(x) == c
        else:
            logarithm = log(c)
            solvable = coset.restrict(lambda b: exponent(b).real(), logarithm.real()) and coset.restrict(
                lambda b: exponent(b).imag(), logarithm.imag(), pi() * 2
            )
        if not solvable:
            return []
    coset.tidy()
    shifts = _shifts(coset.lines, real)
    parameters = shifts.parameters + [Parameter(name, Domain.INTEGERS) for name in "kl"[: len(coset.periods)]]
    return [Translation(frequencies, offset, Coset(parameters, shifts.steps + coset.periods, coset.point - offset))]
