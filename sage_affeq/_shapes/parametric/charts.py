r"""
The way from the user's parameter to that of the normal form, and back

A chart is a list of steps, applied from first to last.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from sage.all import arctan, exp, log, tan

from ..._algebra.matrices import Matrix
from ..._algebra.polynomials import evaluate_form, from_constants, to_constants
from ..._numbers import elementary
from ..._numbers.constant import ONE, ZERO, Constant
from ..._numbers.extensions import compositum, moved
from ..._numbers.field import Field
from ..._numbers.showing import expression
from ..expressions.parsing import polynomial_expression


@dataclass
class Ratio:
    r"""
    The step `x \mapsto` ``above`` `(x)` / ``below`` `(x)`, for coprime polynomials over ``field``.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.charts import Ratio
        sage: from sage_affeq._numbers.field import RATIONALS
        sage: Ratio(RATIONALS, polygen(QQ, "z")^2, polygen(QQ, "z") + 1).coefficients()
        [{2: 1}, {0: 1, 1: 1}]
    """

    field: Field
    above: Any
    below: Any

    @staticmethod
    def of(above: Sequence[Constant], below: Sequence[Constant] = (ONE,)) -> Ratio:
        r"""
        Return the step with these coefficients, lowest first.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.charts import Ratio
            sage: from sage_affeq._numbers.constant import ONE, ZERO
            sage: step = Ratio.of([ONE, ZERO, ONE], [ZERO, ONE]); step.above, step.below
            (z^2 + 1, z)
        """
        field, polynomials = from_constants([dict(enumerate(above)), dict(enumerate(below))])
        return Ratio(field, *polynomials)

    @staticmethod
    def from_matrix(phi: Matrix) -> Ratio:
        r"""
        Return a Möbius map as a step.

        EXAMPLES::

            sage: from sage_affeq._algebra.polynomials import moebius
            sage: from sage_affeq._shapes.parametric.charts import Ratio, written
            sage: from sage_affeq._numbers.constant import ONE
            sage: written([Ratio.from_matrix(moebius(ONE, ONE * 2, ONE, ONE * 3))], x)
            (x + 2)/(x + 3)
        """
        return Ratio.of(*(row[::-1] for row in phi.rows()))

    def coefficients(self) -> list[dict[int, Constant]]:
        r"""
        Return the coefficients of the numerator and of the denominator, which is made monic.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.charts import Ratio
            sage: from sage_affeq._numbers.constant import ONE
            sage: Ratio.of([ONE], [ONE, ONE * 2]).coefficients()
            [{0: 1/2}, {0: 1/2, 1: 1}]
        """
        return [to_constants(self.field, f * ~self.below.leading_coefficient()) for f in (self.above, self.below)]

    def is_real(self) -> bool:
        r"""
        Return whether the coefficients are real.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.charts import Ratio
            sage: from sage_affeq._numbers.constant import ONE, ZERO, I
            sage: Ratio.of([ZERO, I], [I]).is_real(), Ratio.of([I, ONE]).is_real()
            (True, False)
        """
        return all(c.is_real() for part in self.coefficients() for c in part.values())

    def then(self, outer: Ratio) -> Ratio:
        r"""
        Return this step followed by another.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.charts import Ratio
            sage: from sage_affeq._numbers.constant import ONE, ZERO
            sage: Ratio.of([ONE, ONE]).then(Ratio.of([ZERO, ZERO, ONE])).above
            z^2 + 2*z + 1
        """
        field = compositum(self.field, outer.field)
        inner = moved([self.above, self.below], self.field, field)
        forms = moved([outer.above, outer.below], outer.field, field)
        degree = max(f.degree() for f in forms)
        return Ratio(field, *(evaluate_form(f, degree, *inner) for f in forms))


@dataclass
class Elementary:
    r"""
    The step `e^{cx}`, `\log(x)/c`, `x^c`, `\tan(cx)` or `\arctan(x)/c`, as ``kind`` says.

    A square root may have a ``spelling``, which returns ratios `h` and `f` such that it stands for `h(x) \sqrt{f(x)}`.
    The two agree at the base point, and the second has the principal values of the root that the user typed.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.charts import Elementary, written
        sage: from sage_affeq._numbers.constant import ONE
        sage: [written([Elementary(kind, ONE / 2)], x) for kind in ("exp", "log", "power")]
        [e^(1/2*x), 2*log(x), sqrt(x)]
    """

    kind: str
    c: Constant
    spelling: Callable[[], tuple[Ratio, Ratio]] | None = dataclasses.field(default=None, repr=False)


@dataclass
class Formula:
    r"""
    A step that is given by a function that can ``write`` it in a symbolic variable.

    It has no inverse, unless ``undo`` returns one.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.charts import Formula, inverse, written
        sage: written([Formula(lambda t: t + sin(t))], x)
        x + sin(x)
        sage: inverse([Formula(lambda t: t + sin(t))]) is None
        True
    """

    write: Callable[[Any], Any]
    undo: Callable[[], Ratio | None] | None = dataclasses.field(default=None, repr=False)


Step = Ratio | Elementary | Formula

_INVERSES = {"exp": "log", "log": "exp", "tan": "arctan", "arctan": "tan"}


def inverse(chart: Sequence[Step]) -> list[Step] | None:
    r"""
    Return the steps that undo a chart, or ``None`` if they have no closed form.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.charts import Elementary, Ratio, inverse, written
        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: written(inverse([Ratio.of([ONE, ONE]), Elementary("exp", ONE)]), x)
        log(x) - 1
        sage: inverse([Ratio.of([ZERO, ZERO, ONE])]) is None
        True
    """
    steps: list[Step] = []
    for step in reversed(chart):
        if isinstance(step, Formula):
            if (back := step.undo and step.undo()) is None:
                return None
            steps.append(back)
        elif isinstance(step, Ratio):
            if max(step.above.degree(), step.below.degree()) > 1:
                return None
            ring, (b, a), (d, c) = step.field.polynomials, step.above.padded_list(2), step.below.padded_list(2)
            steps.append(Ratio(step.field, ring([-b, d]), ring([a, -c])))
        elif step.kind == "power":
            steps.append(_power(ONE / step.c))
        else:
            steps.append(Elementary(_INVERSES[step.kind], step.c))
    return steps


def _power(exponent: Constant) -> Step:
    r"""
    Return the step that raises to a power.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.charts import _power
        sage: from sage_affeq._numbers.constant import ONE
        sage: _power(ONE * -2).below, _power(ONE / 2)
        (z^2, Elementary(kind='power', c=1/2))
    """
    k = exponent.rational()
    if k is None or not k.is_integer():
        return Elementary("power", exponent)
    monomial = [ZERO] * int(k.abs()) + [ONE]
    return Ratio.of(monomial) if k > 0 else Ratio.of([ONE], monomial)


def value(chart: Sequence[Step], x: Constant) -> Constant:
    r"""
    Return the image of a constant, with principal branches, under a chart without tangents and arctangents.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.charts import Elementary, Ratio, value
        sage: from sage_affeq._numbers.constant import ONE
        sage: value([Ratio.of([ONE, ONE]), Elementary("power", ONE / 2)], ONE * 8)
        3
    """
    for step in chart:
        if isinstance(step, Formula):
            raise ZeroDivisionError
        if isinstance(step, Ratio):
            above, below = (sum((c * x**k for k, c in part.items()), ZERO) for part in step.coefficients())
            x = above / below
        elif step.kind == "exp":
            x = elementary.exp(step.c * x)
        elif not x:
            raise ZeroDivisionError
        else:
            x = elementary.log(x) / step.c if step.kind == "log" else elementary.power(x, step.c)
    return x


def _collapse(first: Step, middle: Step, last: Step) -> list[Step] | None:
    r"""
    Return simpler steps for an exponential and a logarithm around a monomial or an affine map, if these are such.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.charts import Elementary, Ratio, _collapse, written
        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: written(_collapse(Elementary("exp", ONE), Ratio.of([ONE], [ZERO, ONE]), Elementary("log", ONE)), x)
        -x
    """
    if not (isinstance(first, Elementary) and isinstance(middle, Ratio) and isinstance(last, Elementary)):
        return None
    above, below = middle.coefficients()
    if (first.kind, last.kind) == ("exp", "log") and len(above) == len(below) == 1:
        ((k, c),), (j,) = above.items(), below
        return [Ratio.of([elementary.log(c) / last.c, first.c * (k - j) / last.c])]
    if (first.kind, last.kind) == ("log", "exp") and max(above) == 1 and max(below) == 0:
        exponent = last.c * above[1] / first.c
        if exponent.is_real():
            return [_power(exponent), Ratio.of([ZERO, elementary.exp(last.c * above.get(0, ZERO))])]
    return None


def _without_root(root: Step, step: Step) -> Ratio | None:
    r"""
    Return one step for a `k`-th root followed by a rational function of the `k`-th power, if these are such.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.charts import Elementary, Ratio, _without_root
        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: _without_root(Elementary("power", ONE / 2), Ratio.of([ONE, ZERO, ONE])).above
        z + 1
    """
    exponent = root.c.rational() if isinstance(root, Elementary) and root.kind == "power" else None
    if exponent is None or exponent.numerator() != 1 or not isinstance(step, Ratio):
        return None
    k, parts = int(exponent.denominator()), [step.above.dict(), step.below.dict()]
    if any(j % k for part in parts for j in part):
        return None
    return Ratio(step.field, *(step.field.polynomials({j // k: c for j, c in part.items()}) for part in parts))


def simplified(chart: Sequence[Step]) -> list[Step]:
    r"""
    Return the same map with ratios merged and inverse functions cancelled; it starts and ends with a ratio.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.charts import Elementary, Ratio, simplified
        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: (step,) = simplified([Elementary("log", ONE), Ratio.of([ZERO, ONE * 3]), Elementary("exp", ONE)])
        sage: step.above
        z^3
    """
    identity = Ratio.of([ZERO, ONE])
    steps: list[Step] = [identity]
    pending = list(chart)
    while pending:
        step, previous = pending.pop(0), steps[-1]
        if isinstance(step, Ratio) and isinstance(previous, Ratio):
            steps[-1] = previous.then(step)
            if len(steps) > 2 and (ratio := _without_root(*steps[-2:])):
                del steps[-2:]
                pending.insert(0, ratio)
        elif len(steps) > 2 and (simpler := _collapse(steps[-2], previous, step)):
            del steps[-2:]
            pending[:0] = simpler
        else:
            steps += [step, identity]
    return steps


def written(chart: Sequence[Step], x: Any) -> Any:
    r"""
    Return the image of a symbolic expression.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.charts import Elementary, Ratio, written
        sage: from sage_affeq._numbers.constant import ONE
        sage: written([Ratio.of([ONE, ONE * 2]), Elementary("log", ONE)], x)
        log(2*x + 1)
    """
    for step in chart:
        if isinstance(step, Formula):
            x = step.write(x)
        elif isinstance(step, Ratio):
            above, below = step.coefficients()
            x = polynomial_expression(above, x) / polynomial_expression(below, x)
        elif step.kind in ("log", "arctan"):
            x = (log(x) if step.kind == "log" else arctan(x)) * expression(ONE / step.c)
        else:
            c = expression(step.c)
            x = x**c if step.kind == "power" else exp(c * x) if step.kind == "exp" else tan(c * x)
    return x
