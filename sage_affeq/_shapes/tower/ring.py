r"""
The steps of a tower, and the arithmetic of polynomials in them

Every root is a power of the argument `u` of a logarithm, with an exponent between 0 and 1, and stands for
`e^{q \log u}`. So a product has only to carry whole powers of `u`, and roots and logarithms share their branches.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from sage.all import QQ, ZZ, exp, log

from ..._algebra.subspaces import Row, add_multiple
from ..._numbers.balls import Enclosure
from ..._numbers.constant import ONE, root_of_unity
from .element import Element, formal_partial
from .polynomials import (
    cancelled,
    denominator,
    entry,
    joined,
    key_of,
    leading,
    product,
    scaled,
    single,
    variables,
)


@dataclass(eq=False)
class Step:
    r"""
    One variable of a tower.

    INPUT:

    - ``kind`` -- ``"parameter"``, ``"exp"``, ``"log"``, ``"root"`` or ``"special"``; each root follows its logarithm
    - ``argument`` -- an element in the earlier variables; for a logarithm or a root, a polynomial
    - ``value`` -- balls around the variable at the base point, or around its logarithm if it :attr:`is_power`
    - ``call`` -- for a special function, which one
    - ``suspected`` -- for a root, a number whose prime factors `p` are those for which the argument may be
    a `p`-th power
    - ``gradient`` -- for an exponential or a logarithm, the partial derivatives of its `\lambda`, once they are known

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.reading import read
        sage: [step.kind for step in read([log(1 + exp(x))], x)[0].tower.steps]
        ['parameter', 'exp', 'log', 'root']
    """

    kind: str
    argument: Any
    value: Enclosure
    call: Any = None
    suspected: int = 1
    gradient: dict[int, Element] | None = None

    @property
    def is_power(self) -> bool:
        r"""
        Whether the variable is an exponential or a root, and so has rational exponents.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.reading import read
            sage: [step.is_power for step in read([log(x)], x)[0].tower.steps]
            [False, False, True]
        """
        return self.kind in ("exp", "root")

    def written(self, argument: Any, exponent: Any) -> Any:
        r"""
        Return a power of the variable as a symbolic expression, given one for its argument.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.ring import Step
            sage: Step("exp", None, None).written(x, 2)
            e^(2*x)
        """
        if self.kind == "exp":
            return exp(argument * exponent)
        if self.kind == "special":
            return self.call.function(argument) ** exponent
        return (log(argument) if self.kind == "log" else argument) ** exponent


class Ring:
    r"""
    The polynomials in some ``steps``, of which the first is the parameter.

    EXAMPLES::

        sage: from sage_affeq._shapes.tower.field import Tower
        sage: from sage_affeq._shapes.tower.ring import Ring
        sage: isinstance(Tower.at(1/2), Ring)
        True
    """

    def __init__(self, steps: Sequence[Step]) -> None:
        r"""
        Record the steps.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.ring import Ring
            sage: Ring([]).steps
            []
        """
        self.steps = list(steps)

    def positions(self, *kinds: str) -> list[int]:
        r"""
        Return the positions of the steps of some kinds.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.reading import read
            sage: read([log(1 + exp(x))], x)[0].tower.positions("exp", "log")
            [1, 2]
        """
        return [j for j, step in enumerate(self.steps) if step.kind in kinds]

    def roots(self, row: Row) -> list[int]:
        r"""
        Return the positions of the roots that occur in a polynomial.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.reading import read
            sage: f, = read([sqrt(x)], x); f.tower.roots(f.above)
            [2]
        """
        return [j for j in self.positions("root") if any(entry(key, j) for key in row)]

    def times(self, first: Row, second: Row) -> Row:
        r"""
        Return a product, with the exponents of roots below 1.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.reading import read
            sage: f, = read([sqrt(x)], x); f.tower.times(f.above, f.above)
            {(1,): 1}
        """
        row = product(first, second)
        for j in reversed(self.positions("root")):
            while whole := {joined(key, single(j, -1)): row.pop(key) for key in list(row) if entry(key, j) >= 1}:
                add_multiple(row, ONE, product(whole, self.steps[j].argument.above))
        return row

    def raised(self, row: Row, k: int) -> Row:
        r"""
        Return a power of a polynomial.

        EXAMPLES::

            sage: from sage_affeq._numbers.constant import ONE
            sage: from sage_affeq._shapes.tower.field import Tower
            sage: Tower.at(1/2).raised({(1,): -ONE}, 3)
            {(3,): -1}
        """
        if len(row) == 1 and not self.roots(row):
            return {key_of(x * k for x in key): c**k for key, c in row.items()}
        if k < 2:
            return row if k else {(): ONE}
        half = self.raised(row, k // 2)
        return self.times(self.times(half, half), row) if k % 2 else self.times(half, half)

    def without_roots(self, rows: Sequence[Row]) -> list[Row]:
        r"""
        Return polynomials times one factor, made of conjugates of the first, that leaves no root in the first.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.reading import read
            sage: f, = read([1 + sqrt(x)], x); f.tower.without_roots([f.above])
            [{(): 1, (1,): -1}]
        """
        rows = list(rows)
        while roots := self.roots(rows[0]):
            j = roots[-1]
            exponents = {entry(key, j) for key in rows[0]}
            if 0 not in exponents:
                factors = [{single(j, 1 - max(exponents)): ONE}]
            else:
                order = denominator(exponents)
                prime = ZZ(order).prime_divisors()[0]
                factors = [
                    {key: c * root_of_unity(QQ(entry(key, j) * order * k) / prime) for key, c in rows[0].items()}
                    for k in range(1, prime)
                ]
            for factor in factors:
                rows = [self.times(row, factor) for row in rows]
        if not rows[0]:
            raise ZeroDivisionError
        return rows

    def normalized(self, rows: Sequence[Row]) -> list[Row]:
        r"""
        Return polynomials divided by the coefficient and the exponentials of the leading term of the first.

        EXAMPLES::

            sage: from sage_affeq._numbers.constant import ONE
            sage: from sage_affeq._shapes.tower.field import Tower
            sage: Tower.at(1/2).normalized([{(1,): ONE + ONE}, {(): ONE}])
            [{(1,): 1}, {(): 1/2}]
        """
        first = leading(rows[0])
        unit = key_of(-k if step.kind == "exp" else 0 for step, k in zip(self.steps, first))
        c = ONE if rows[0][first] == 1 else ONE / rows[0][first]
        return [scaled(row, c, unit) for row in rows]

    def reduced(self, rows: Sequence[Row]) -> list[Row]:
        r"""
        Return the :meth:`normalized` coprime polynomials proportional to some, with no root in the first.

        EXAMPLES::

            sage: from sage_affeq._numbers.constant import ONE
            sage: from sage_affeq._shapes.tower.field import Tower
            sage: Tower.at(1/2).reduced([{(1,): ONE}, {(3,): ONE}])
            [{(): 1}, {(2,): 1}]
        """
        return self.normalized(cancelled(self.without_roots(rows))[1])

    def partial(self, row: Row, position: int) -> Element:
        r"""
        Return :meth:`~.element.Element.partial` for a polynomial.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.reading import read
            sage: f, = read([sqrt(x)], x); f.tower.partial(f.above, 0)
            1/2/sqrt(z)
        """
        total = formal_partial(self, row, position)
        for j in self.roots(row):
            argument = self.steps[j].argument
            if j > position and (slope := argument.partial(position)):
                total += formal_partial(self, row, j) * slope / argument
        return total

    def support(self, rows: Sequence[Row]) -> list[int]:
        r"""
        Return the positions of the parameter, of the variables in some polynomials, and of all that those depend on.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.reading import read
            sage: f, g = read([exp(x), log(log(x))], x); f.tower.support(g.rows)
            [0, 2, 4]
        """
        found = {0, *variables(rows)}
        for j in range(max(found), 0, -1):
            if j in found:
                found.update(self.steps[j].argument.variables)
        return sorted(found)

    def level(self, positions: Sequence[int]) -> int:
        r"""
        Return how many functions are nested in the deepest of some variables.

        EXAMPLES::

            sage: from sage_affeq._shapes.tower.reading import read
            sage: f, = read([exp(cos(x))], x); f.tower.level(f.variables)
            2
        """
        levels = [0]
        for step in self.steps[1 : max(positions, default=0) + 1]:
            levels.append(1 + max((levels[j] for j in variables(step.argument.rows)), default=0))
        return max((levels[j] for j in positions), default=0)
