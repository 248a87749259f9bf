r"""
The invariants of Alcázar, Çoban and Gözütok in closed form

The `I_i` solve `p^{(n+1)} = \sum I_i p^{(i)}`. Put `I_{n+1} = -1` and
`g = I_n / (n(n+1))`, and let `L` be the Lah numbers. Then for `i = n + 1 - k`,

.. MATH::

    W_k = \sum_{m=i}^{n+1} L(m, i) g^{m-i} I_m

has weight `k`: a Möbius change of parameter `\varphi` multiplies it by `\varphi'^k`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from math import comb, factorial, lcm
from operator import pos
from typing import Any

from sage.all import QQ

Fraction = tuple[Any, Any]


def lah(m: int, i: int) -> int:
    r"""
    Return the unsigned Lah number `L(m, i)`.

    EXAMPLES::

        sage: from sage_affeq._paper.formulas import lah
        sage: [lah(4, i) for i in range(1, 5)]
        [24, 36, 12, 1]
    """
    return comb(m - 1, i - 1) * factorial(m) // factorial(i)


def weighted(k: int, numerators: Sequence[Any], below: Any) -> Any:
    r"""
    Return `W_k \Delta^k`, where ``numerators`` are `I_1 \Delta, \ldots, I_n \Delta` and ``below`` is `\Delta`.

    EXAMPLES::

        sage: from sage_affeq._paper.formulas import weighted
        sage: R.<I1, I2> = QQ[]
        sage: weighted(2, [I1, I2], 1)
        1/6*I2^2 + I1
    """
    n = len(numerators)
    i = n + 1 - k
    g = numerators[-1] * QQ((1, n * (n + 1)))
    total, power = -lah(n + 1, i) * g, 1
    for m in range(n, i - 1, -1):
        total = total * (g if m < n else 1) + lah(m, i) * numerators[m - 1] * power
        power = power * below if m > i else power
    return total


def commuting(
    numerators: Sequence[Any], below: Any, zeroth: Any, by_degree: bool = False, tidy: Callable[[Any], Any] = pos
) -> Iterator[Fraction]:
    r"""
    Yield `F_1, \ldots, F_{n-1}` as fractions, in that order or ``by_degree``.

    Here ``zeroth`` is `I_0 \Delta^2`, ``tidy`` may rewrite each `W_k`, and the rest is as in :func:`weighted`.

    EXAMPLES::

        sage: from sage_affeq._paper.formulas import commuting
        sage: R.<I0, I1, I2> = QQ[]
        sage: list(commuting([I1, I2], 1, I0))
        [(-I2^2 + I0, 1/6*I2^2 + I1)]
    """
    n = len(numerators)
    second = tidy(weighted(2, numerators, below))
    yield zeroth - QQ((n + 2, 2 * n)) * numerators[-1] ** 2, second
    for k in sorted(range(3, n + 1), key=lambda k: lcm(2, k) if by_degree else k):
        yield tidy(weighted(k, numerators, below)) ** (lcm(2, k) // k), second ** (lcm(2, k) // 2)


def zeroth(numerators: Sequence[Any], below: Any, derive: Callable[[Any], Any]) -> Any:
    r"""
    Return `I_0 \Delta^2`, by the paper's lemma that `I_0 = I_n' + I_{n-1} + I_n^2`.

    EXAMPLES:

    For `I_1 = 0` and `I_2 = 2/z` it is `z^2 (-2/z^2 + 4/z^2)`::

        sage: from sage_affeq._paper.formulas import zeroth
        sage: z = polygen(QQ, "z")
        sage: zeroth([0*z, 2*z^0], z, lambda f: f.derivative())
        2
    """
    last = numerators[-1]
    return (derive(last) + numerators[-2]) * below + last * (last - derive(below))
