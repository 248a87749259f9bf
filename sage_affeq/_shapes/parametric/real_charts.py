r"""
Writing a chart with real functions

A chart may pass through complex numbers between real ends. For `\sqrt{1 + t^2}` it takes the root of `(t - i)/(t + i)`,
whose principal value jumps at `t = 0` although the user's root does not. So such a step is written with the user's own
root, and exponentials and logarithms on the unit circle become trigonometric functions and their inverses.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from sage.all import QQ, arcsin, arcsinh

from ..._numbers import elementary, factoring
from ..._numbers.constant import ONE, ZERO, Constant, I
from ..._numbers.extensions import compositum, moved
from ..._numbers.field import Field
from ..._support.errors import UnsupportedCurveError
from ..._support.types import Expression, Polynomial
from . import charts
from .charts import Elementary, Formula, Ratio, Step
from .writing import quotient_expression

_IDENTITY = Ratio.of([ZERO, ONE])
# These take tan(x) to exp(2ix), and back.
_TO_CIRCLE, _FROM_CIRCLE = Ratio.of([ONE, I], [ONE, -I]), Ratio.of([I, -I], [ONE, ONE])


def _lowest(field: Field, above: Polynomial, below: Polynomial) -> Ratio:
    r"""
    Return a quotient of polynomials as a step.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.real_charts import _lowest
        sage: from sage_affeq._numbers.field import RATIONALS
        sage: z = RATIONALS.polynomials.gen()
        sage: _lowest(RATIONALS, z^2, z).above
        z
    """
    common = factoring.gcd(field, above, below)
    return Ratio(field, above // common, below // common)


def _constant(ratio: Ratio) -> Constant | None:
    r"""
    Return the value of a step if it is constant.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.real_charts import ONE, Ratio, _constant
        sage: _constant(Ratio.of([ONE * 2])), _constant(Ratio.of([ONE, ONE]))
        (2, None)
    """
    return charts.value([ratio], ZERO) if max(ratio.above.degree(), ratio.below.degree()) < 1 else None


def _leading(ratio: Ratio) -> Constant:
    r"""
    Return the quotient of the leading coefficients of a step.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.real_charts import ONE, Ratio, _leading
        sage: _leading(Ratio.of([ONE, -ONE], [ONE * 2]))
        -1/2
    """
    return Constant(ratio.field, ratio.above.leading_coefficient() / ratio.below.leading_coefficient())


@dataclass
class _Surd:
    r"""
    The steps ``before``, a square root and ``after``, where the ``root`` of `y` means `h(y) \sqrt{f(y)}` for `(h, f)`.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.real_charts import ONE, Ratio, _IDENTITY, _Surd
        sage: _Surd(_IDENTITY, (Ratio.of([-ONE]), _IDENTITY), Ratio.of([ONE, ONE])).written(x)
        -sqrt(x) + 1
    """

    before: Ratio
    root: tuple[Ratio, Ratio]
    after: Ratio

    @cached_property
    def parts(self) -> tuple[Ratio, Ratio, Ratio, Ratio]:
        r"""
        The rational functions `A`, `B`, `f` and `N` for which the value is `A + B \sqrt{f}`, and `N = A^2 - B^2 f`.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.real_charts import ONE, Ratio, _IDENTITY, _Surd, charts
            sage: surd = _Surd(_IDENTITY, (Ratio.of([ONE]), _IDENTITY), Ratio.of([ONE * 2, ONE]))
            sage: [charts.written([f], x) for f in surd.parts]
            [2, 1, x, -x + 4]
        """
        cofactor, radicand = self.root
        field = compositum(self.after.field, cofactor.field)
        p, q = moved([self.after.above, self.after.below], self.after.field, field)
        u, v = moved([cofactor.above, cofactor.below], cofactor.field, field)
        ring, minus = field.polynomials, -field.polynomials.gen()
        top, bottom, norm = ((f * g(minus)).list() for f, g in ((p, q), (q, q), (p, p)))
        below = ring(bottom[::2])
        a, b = _lowest(field, ring(top[::2]), below), _lowest(field, ring(top[1::2]) * u, below * v)
        n = _lowest(field, ring(norm[::2]), below)
        return self.before.then(a), self.before.then(b), self.before.then(radicand), self.before.then(n)

    def is_real(self) -> bool:
        r"""
        Return whether the coefficients are real.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.real_charts import I, ONE, Ratio, _IDENTITY, _Surd
            sage: _Surd(_IDENTITY, (Ratio.of([ONE]), _IDENTITY), Ratio.of([I, ONE])).is_real()
            False
        """
        return all(f.is_real() for f in self.parts[:3])

    def written(self, x: Expression) -> Expression:
        r"""
        Return the image of an expression. It is written as `N/(A - B \sqrt{f})` if that avoids a quotient `0/0`.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.real_charts import ONE, ZERO, Ratio, _IDENTITY, _Surd
            sage: after = Ratio.of([ONE], [ONE, ONE])
            sage: _Surd(_IDENTITY, (Ratio.of([ONE]), _IDENTITY), after).written(x)
            1/(sqrt(x) + 1)
        """
        a, b, f, _ = self.parts
        rational, factor, radicand, norm = (charts.written([g], x) for g in self.parts)
        if a.below.degree() == b.below.degree() == 1:
            (top, bottom), (other, _) = a.coefficients(), b.coefficients()
            pole = -bottom.get(0, ZERO)
            sizes = [sum((c * pole**k for k, c in part.items()), ZERO) for part in (top, other)]
            with suppress(ZeroDivisionError):
                if (sizes[0] * sizes[1]).ball(128).real() < 0 < charts.value([f], pole).ball(128).real():
                    scale = charts.written([Ratio.of([-pole, ONE])], x)
                    return norm * scale / (rational * scale - factor * scale * radicand ** QQ((1, 2)))
        return rational + factor * radicand ** QQ((1, 2))


def _joined(first: Ratio | _Surd, second: Ratio | _Surd) -> Ratio | _Surd:
    r"""
    Return one step for two, of which at least one is a ratio.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.real_charts import _FROM_CIRCLE, _TO_CIRCLE, _joined, charts
        sage: charts.written([_joined(_TO_CIRCLE, _FROM_CIRCLE)], x)
        x
    """
    if isinstance(first, _Surd):
        return replace(first, after=first.after.then(second))  # type: ignore[arg-type]
    return replace(second, before=first.then(second.before)) if isinstance(second, _Surd) else first.then(second)


def _inverse_sine(surd: _Surd) -> list[Step] | None:
    r"""
    Return steps for the logarithm of `r(y + \sqrt{y^2 + 1})`, for a constant `r` and a real or imaginary `y`.

    That is `\log r + \operatorname{arcsinh} y`. Any other surd gives ``None``.

    EXAMPLES::

        sage: from sage_affeq import congruences
        sage: congruences([arcsinh(x), sqrt(1 + x^2)], [x, cosh(x)])[0].reparametrization()  # indirect doctest
        arcsinh(x)
    """
    a, b, f, n = surd.parts
    factor, norm = _constant(b), _constant(n)
    if not (factor and norm and f.is_real() and (square := -norm / factor**2).is_real()):
        return None
    with suppress(UnsupportedCurveError):
        if square.sign() > 0:
            r = factor * elementary.power(square, ONE / 2)
            for unit, function in ((ONE, arcsinh), (I, arcsin)):
                if (y := a.then(Ratio.of([ZERO, ONE / (r * unit)]))).is_real():
                    sign = -1 if _leading(y).sample_sign() < 0 else 1
                    y = y.then(Ratio.of([ZERO, ONE * sign]))
                    return [y, Formula(function), Ratio.of([elementary.log(r), unit * sign])]
    return None


def _rewritten(before: Ratio | _Surd, step: Elementary, after: Ratio | _Surd) -> list[Step | _Surd] | None:
    r"""
    Return real steps for an elementary one and its neighbours, or ``None`` if there is nothing to gain.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.real_charts import Elementary, ONE, _IDENTITY, _TO_CIRCLE, _rewritten
        sage: _rewritten(_TO_CIRCLE, Elementary("log", ONE), _IDENTITY)[1].kind
        'arctan'
    """
    if step.kind == "exp" and not step.c.real():
        return [before, Elementary("tan", step.c.imag() / 2), _joined(_TO_CIRCLE, after)]
    if step.kind == "log" and isinstance(before, _Surd) and (steps := _inverse_sine(before)):
        return [*steps[:2], _joined(_joined(steps[2], Ratio.of([ZERO, ONE / step.c])), after)]  # type: ignore[arg-type]
    if step.kind in ("log", "power") and not before.is_real() and (real := _joined(before, _FROM_CIRCLE)).is_real():
        if step.kind == "power":
            return [real, Elementary("arctan", ONE), _IDENTITY, Elementary("exp", I * 2 * step.c), after]
        return [real, Elementary("arctan", ONE), _joined(Ratio.of([ZERO, I * 2 / step.c]), after)]
    return None


def _with_surds(chart: Sequence[Step]) -> list[Step | _Surd]:
    r"""
    Return a simplified chart in which each square root that the user spelled otherwise is joined to its neighbours.

    EXAMPLES::

        sage: from sage_affeq import ParametricCurve
        sage: from sage_affeq._shapes.parametric.real_charts import _with_surds
        sage: [type(step).__name__ for step in _with_surds(ParametricCurve([x, sqrt(1 + x^2)])._normal().chart)]
        ['_Surd']
    """
    steps: list[Step | _Surd] = list(charts.simplified(chart))
    k = 1
    while k < len(steps):
        before, step, after = steps[k - 1 : k + 2]
        if isinstance(step, Elementary) and step.spelling and isinstance(after, Ratio):
            if isinstance(before, Ratio):
                steps[k - 1 : k + 2] = [_Surd(before, step.spelling(), after)]
                continue
            steps[k : k + 2] = [Formula(lambda x: x), _Surd(_IDENTITY, step.spelling(), after)]
        k += 2
    return steps


def _centred(before: Step | _Surd, step: Step | _Surd, after: Step | _Surd) -> list[Step | _Surd]:
    r"""
    Return three steps again; if they hold `e^{c(ax + b)}`, with `a` moved into `c` and `b` into the last step.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.real_charts import Elementary, I, ONE, ZERO, Ratio, _IDENTITY, _centred
        sage: _centred(Ratio.of([ZERO, I]), Elementary("exp", ONE), _IDENTITY)[1].c
        ~(0+1i)
    """
    if isinstance(before, Ratio) and isinstance(step, Elementary) and isinstance(after, (Ratio, _Surd)):
        is_plain = isinstance(after, Ratio) and after.above.is_term() and after.below.is_term()
        if step.kind == "exp" and before.below.is_constant() and not (is_plain and before.is_real()):
            a, b = _leading(before), charts.value([before], ZERO)
            last = _joined(Ratio.of([ZERO, elementary.exp(step.c * b)]), after)
            return [before.then(Ratio.of([-b / a, ONE / a])), Elementary("exp", step.c * a), last]
    return [before, step, after]


def _waves(step: Step | _Surd, after: Step | _Surd) -> Formula | None:
    r"""
    Return one step for an exponential and a Laurent polynomial in it, which writes sines and cosines.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.real_charts import Elementary, I, ONE, ZERO, Ratio, _waves
        sage: _waves(Elementary("exp", I), Ratio.of([ONE, ZERO, ONE], [ZERO, ONE])).write(x)
        2*cos(x)
    """
    if not (isinstance(step, Elementary) and step.kind == "exp" and isinstance(after, Ratio)):
        return None
    if not after.below.is_term() or after.below.is_constant() or after.above.is_term():
        return None
    above, below = ({(0, k): c for k, c in part.items()} for part in after.coefficients())
    return Formula(lambda x: quotient_expression([(step.c,)], above, below, x))


def written(chart: Sequence[Step], x: Expression) -> Expression:
    r"""
    Return the image of a symbolic expression under a chart, in few steps and with real functions where that can be.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.real_charts import Elementary, I, _FROM_CIRCLE, written
        sage: written([Elementary("exp", I), _FROM_CIRCLE], x)
        tan(1/2*x)
    """
    steps = _with_surds(chart)
    k = 1
    while k < len(steps):
        before, step, after = steps[k - 1 : k + 2] = _centred(*steps[k - 1 : k + 2])
        if len(steps) == k + 2 and (waves := _waves(step, after)):
            steps[k : k + 2] = [waves, _IDENTITY]
        elif isinstance(step, Elementary):
            real = _rewritten(before, step, after)  # type: ignore[arg-type]
            if real and _gains(real, steps[k + 2 :]):
                steps[k - 1 : k + 2] = real
        k += 2
    for step in steps:
        x = step.written(x) if isinstance(step, _Surd) else charts.written([step], x)
    return x


def _gains(rewritten: Sequence[Step | _Surd], rest: Sequence[Step | _Surd]) -> bool:
    r"""
    Return whether some rewritten steps are to be used: a tangent only if what follows it is real, or soon will be.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.real_charts import Elementary, ONE, _IDENTITY, _TO_CIRCLE, _gains
        sage: steps = [_IDENTITY, Elementary("tan", ONE), _TO_CIRCLE]
        sage: _gains(steps, []), _gains(steps, [Elementary("log", ONE), _IDENTITY])
        (False, True)
    """
    after = rewritten[-1]
    if getattr(rewritten[1], "kind", "") != "tan" or not isinstance(after, (Ratio, _Surd)) or after.is_real():
        return True
    return bool(rest) and _joined(after, _FROM_CIRCLE).is_real()
