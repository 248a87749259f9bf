r"""
The real zeros of a real analytic expression, in closed form

A product is taken apart. A polynomial in one kernel is solved for that, and then the kernel's function is undone. A
polynomial in the trigonometric or the hyperbolic functions of multiples of the parameter is one in a single
exponential. Sums of logarithms are gathered, and roots are eliminated. What is left goes to
:func:`.intervals.isolated_zeros`.
"""

from __future__ import annotations

import operator
from collections.abc import Sequence
from typing import Any

from sage.all import QQ, SR, Expression, Infinity, exp, gcd, log, pari, pi, prod
from sage.symbolic.operators import mul_vararg

from ..._algebra.polynomials import from_constants
from ..._numbers import elementary
from ..._numbers.constant import ONE, ZERO, Constant, I
from ..._numbers.factoring import irreducible_factors
from ..._numbers.reading import CIRCULAR, constant, function_name
from ..._numbers.showing import expression
from ..._numbers.singular import factor
from ..._numbers.splitting import conjugate_roots
from ..._support.errors import UnsupportedCurveError
from .atoms import Atoms, fraction_of, is_arithmetic, rewritten
from .intervals import enclosure, has_constants, isolated_zeros, sign_at, span, vanishes
from .points import End, end, inside, is_symbolic

# How often a formula may pass through a period in one range.
MAX_TURNS = 2000
_EXPONENTIALS = {**CIRCULAR, "exp": (ONE, (None, None, ONE), (None, ONE, None))}
# For each increasing or decreasing function, the name of its inverse and the ends of the range of its values.
_INVERSES = {
    "log": ("exp", -Infinity, Infinity),
    "arctan": ("tan", -pi / 2, pi / 2),
    "arcsin": ("sin", -pi / 2, pi / 2),
    "arccos": ("cos", 0, pi),
    "arcsinh": ("sinh", -Infinity, Infinity),
    "arccosh": ("cosh", 0, Infinity),
    "arctanh": ("tanh", -Infinity, Infinity),
}
_UNKNOWN = SR.symbol("_real_unknown")


def zeros(f: Any, t: Expression, start: Any, stop: Any) -> list[Constant]:
    r"""
    Return the zeros of an expression strictly between two ends, in increasing order.

    Every part of ``f`` must be real and analytic there, as on a stretch, and ``f`` must not be zero throughout. Refuse
    if there are infinitely many zeros, or if one has no closed form.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.points import shown
        sage: from sage_affeq._shapes.real.zeros import zeros
        sage: [shown(z) for z in zeros((x^2 - 2)*(sin(x) - cos(x)), x, 0, 4)]
        [1/4*pi, sqrt(2), 5/4*pi]
        sage: zeros(sqrt(x) + x - 6, x, 0, oo)
        [4]
    """
    a, b = end(start), end(stop)
    return inside(_zeros(SR(f), t, a, b), a, b)


def _zeros(f: Expression, t: Expression, a: End, b: End) -> list[Constant]:
    r"""
    Return the :func:`zeros` in any order, perhaps repeated and with real points outside the range among them.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.zeros import _zeros, end
        sage: _zeros(x*exp(x) - 2*exp(x), x, end(0), end(1))
        [2]
    """
    if not f.has(t):
        return []
    if f.operator() is mul_vararg:
        return [x for g in f.operands() for x in _zeros(g, t, a, b)]
    if f.operator() is operator.pow:
        base, exponent = f.operands()
        # The base of any other power has no zero, since the power is analytic.
        return _zeros(base, t, a, b) if (k := fraction_of(exponent)) and k > 0 and k.is_integer() else []
    atoms = Atoms(f, t)
    if len(atoms.kernels) == 1 and function_name(atoms.kernels[0]) not in _EXPONENTIALS:
        found = [_level(atoms.kernels[0], c, t, a, b) for c in real_roots(atoms.coefficients())]
        if all(x is not None for x in found):
            return [x for some in found for x in some or ()]
    elif (solved := _exponential_zeros(f, atoms.kernels, t, a, b)) is not None:
        return solved
    elif len(parts := [g for g, _ in factor(atoms.fraction.numerator())]) > 1:
        return [x for g in parts for x in _zeros(atoms.expression(g), t, a, b)]
    elif (simpler := _by_logarithms(atoms, t)) is not None:
        return _zeros(simpler, t, a, b)
    elif (norm := _without_a_root(atoms, t)) is not None and not vanishes(norm, t, a, b):
        return [x for x in zeros(norm, t, a, b) if is_zero_at(f, t, x)]
    return isolated_zeros(f, t, a, b)


def is_zero_at(f: Expression, t: Expression, point: Constant) -> bool:
    r"""
    Return whether an expression is zero at a point, for generic values of the symbolic constants.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.zeros import is_zero_at, end
        sage: is_zero_at(sqrt(x) - 2, x, end(4))
        True
    """
    if has_constants(f, t) or point.is_symbolic():
        return not constant(f.subs({t: expression(point)}))
    return not sign_at(f, t, point)


def _roots(coefficients: dict[int, Constant], real: bool) -> list[Constant]:
    r"""
    Return the roots of a polynomial with these coefficients. If only ``real`` ones are wanted, others may be left out.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.zeros import ONE, _roots
        sage: len(_roots({0: ONE, 2: ONE}, False)), _roots({0: ONE, 2: ONE}, True)
        (2, [])
    """
    if not coefficients:
        raise UnsupportedCurveError("a part of the formula is zero throughout; write it in a simpler form")
    field, (polynomial,) = from_constants([coefficients])
    parts = irreducible_factors(field, polynomial) if polynomial.degree() > 0 else []
    wanted = [f for f in parts if not real or field.ring is not QQ or pari(f).polsturm()]
    for f in wanted:
        plain = f.degree() <= 2 or f.number_of_terms() == 2 or (f.degree() == 4 and not f[1] and not f[3])
        if not plain and any(Constant(field, c).is_symbolic() for c in f.list()):
            raise UnsupportedCurveError(
                f"the formula changes at a root of degree {f.degree()}; put numbers in place of the symbolic constants"
            )
    return [x for f in wanted for group in conjugate_roots(field, f) for x in group]


def real_roots(coefficients: dict[int, Constant]) -> list[Constant]:
    r"""
    Return the different real roots of the polynomial with these coefficients, by degree.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.zeros import ONE, real_roots
        sage: real_roots({0: ONE, 3: ONE})
        [-1]
    """
    roots = _roots(coefficients, True)
    if any(c.is_symbolic() or not c.is_real() for c in coefficients.values()):
        return [x for x in roots if x.is_real()]
    # The conjugate of a root is a root, so it is the same one if it is near no other.
    balls = [x.ball(128) for x in roots]
    near = [[ball.conjugate().overlaps(other) for other in balls] for ball in balls]
    return [x for k, x in enumerate(roots) if near[k][k] and (sum(near[k]) == 1 or x.is_real())]


def _level(kernel: Expression, value: Constant, t: Expression, a: End, b: End) -> list[Constant] | None:
    r"""
    Return where a kernel takes a real value, or ``None`` if its function has no known inverse.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.zeros import _level, end
        sage: _level(sqrt(x + 1), end(3), x, end(0), oo), _level(arctan(x), end(2), x, end(0), oo)
        ([8], [])
    """
    if kernel.is_symbol():
        return [value]
    c, name = expression(value), function_name(kernel)
    if kernel.operator() is operator.pow:
        base, exponent = kernel.operands()
        if value.sign() <= 0:
            return []
        if not exponent.has(t):
            return _zeros(base - c ** (1 / exponent), t, a, b)
        return _zeros(exponent * log(base) - log(c), t, a, b)
    if name not in _INVERSES:
        return None
    inverse, low, high = _INVERSES[name]
    if not inside([value], end(low), end(high)):
        return []
    return _zeros(kernel.operands()[0] - getattr(c, inverse)(), t, a, b)


def common_step(arguments: Sequence[Expression], t: Expression) -> Constant | None:
    r"""
    Return the largest `c > 0` such that each argument is a constant plus an integer times `ct`; ``None`` if there is
    none.

    If the sign of a symbolic slope is open, `c` may have either sign.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.zeros import common_step
        sage: common_step([x/2 + 1, -3*x], x), common_step([x, pi*x], x), common_step([x^2], x)
        (1/2, None, None)
    """
    slopes = [u.derivative(t) for u in arguments]
    if not slopes or any(slope.has(t) for slope in slopes) or not (first := constant(slopes[0])) or not first.is_real():
        return None
    ratios = [(constant(slope) / first).rational() for slope in slopes]
    return None if None in ratios else first * gcd(ratios) * first.sample_sign()


def _name_and_argument(kernel: Expression, t: Expression) -> tuple[str, Expression]:
    r"""
    Return the name of a kernel's function and its last argument. A power of a constant counts as an exponential.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.zeros import _name_and_argument
        sage: _name_and_argument(2^x, x), _name_and_argument(x, x)
        (('exp', x*log(2)), ('', x))
    """
    if kernel.operator() is operator.pow and not kernel.operands()[0].has(t):
        return "exp", kernel.operands()[1] * log(kernel.operands()[0])
    return function_name(kernel), (kernel.operands() or [kernel])[-1]


def _by_logarithms(atoms: Atoms, t: Expression) -> Expression | None:
    r"""
    Return a simpler function with the zeros of a sum of logarithms, or of two products of exponentials; else ``None``.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.zeros import Atoms, _by_logarithms
        sage: _by_logarithms(Atoms(log(x) + log(x + 1), x), x), _by_logarithms(Atoms(exp(x^2) - 3*exp(x), x), x)
        ((x + 1)*x - 1, -x^2 + x + log(3))
    """
    names, arguments = zip(*(_name_and_argument(x, t) for x in atoms.kernels))
    terms = atoms.terms()
    if set(names) == {"exp"} and len(terms) == 2:
        (m, c), (n, d) = sorted(terms.items(), reverse=True)
        gap = sum((j - k) * u for j, k, u in zip(m, n, arguments))
        return gap + log(expression(-c / d)) if (c * d).sign() < 0 else SR(1)
    slopes = {m.index(1): c for m, c in terms.items() if any(m) and sum(m) == 1}
    if set(names) != {"log"} or not slopes or any(sum(m) > 1 for m in terms):
        return None
    first = slopes[min(slopes)]
    if None in (ratios := [(c / first).rational() for c in slopes.values()]):
        return None
    step, rest = gcd(ratios), terms.get((0,) * len(names), ZERO)
    return prod(arguments[k] ** (r / step) for k, r in zip(slopes, ratios)) - exp(expression(-rest / first / step))


def _exponential_zeros(
    f: Expression, kernels: Sequence[Expression], t: Expression, a: End, b: End
) -> list[Constant] | None:
    r"""
    Return the zeros of a rational function of `w = e^u` or of `w = e^{iu}`, or ``None`` if ``f`` is none.

    The ``kernels`` must be functions of one and the same `u`, or of multiples of `u = ct` plus constants.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.zeros import _exponential_zeros
        sage: _exponential_zeros(cosh(x) - exp(-x), [cosh(x), exp(-x)], x, -oo, oo)
        [0]
    """
    names, arguments = zip(*(_name_and_argument(x, t) for x in kernels))
    if any(name not in _EXPONENTIALS for name in names):
        return None
    frequency, *others = (_EXPONENTIALS[name][0] for name in names)
    step = common_step(arguments, t)
    if any(x is not frequency for x in others) or not (
        step or all(u.is_trivially_equal(arguments[0]) for u in arguments)
    ):
        return None
    u, powers = expression(step) * t if step else arguments[0], {}
    for kernel, name, argument in zip(kernels, names, arguments):
        w = _UNKNOWN
        if step:
            w = w ** (constant(argument.derivative(t)) / step).rational()
            w *= exp(expression(frequency) * argument.subs({t: 0}))
        above, below = (
            sum(expression(c) * w**k for k, c in zip((-1, 0, 1), part) if c) for part in _EXPONENTIALS[name][1:]
        )
        powers[str(kernel)] = above / below
    g = rewritten(f, lambda x: None if is_arithmetic(x) else powers.get(str(x)))
    coefficients = Atoms(g, _UNKNOWN).coefficients() if g.has(_UNKNOWN) else {0: ONE}
    if frequency is not I:
        values = [elementary.log(w) for w in real_roots(coefficients) if w.sign() > 0]
        return [x for value in values for x in _zeros(u - expression(value), t, a, b)]
    units = [w for w in _roots(coefficients, False) if _is_unit(w)]
    return [x for w in units for x in passes(u, expression(elementary.arg(w)), 2 * pi, t, a, b)]


def _is_unit(w: Constant) -> bool:
    r"""
    Return whether a number has the modulus 1.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.zeros import I, _is_unit
        sage: _is_unit(I), _is_unit(I + 1)
        (True, False)
    """
    return (w.is_symbolic() or bool((w.ball(128).abs() - 1).contains_zero())) and w * w.conjugate() == 1


def passes(u: Expression, offset: Any, step: Any, t: Expression, a: End, b: End, top: Any = None) -> list[Constant]:
    r"""
    Return where between two ends an analytic function `u` is ``offset`` plus a multiple of a positive ``step``.

    Multiples greater than ``top`` are left out. Refuse if there may be infinitely many such points.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.zeros import end, passes
        sage: passes(2*x, 1, 2, x, end(0), end(2))
        [1/2, 3/2]
        sage: passes(x, 0, 1, x, end(0), oo)
        Traceback (most recent call last):
        ...
        UnsupportedCurveError: the formula changes or breaks off infinitely often, as x runs on; give a bounded range
        without such a place, as in (x, 1, 2)
    """
    if (has_constants(u, t) or is_symbolic(a) or is_symbolic(b)) and u.derivative(t).has(t):
        raise UnsupportedCurveError(f"cannot bound the values of {u}; put numbers in place of the symbolic constants")
    low, high = enclosure((u - offset) / step, t, span(a, b)).endpoints()
    high = high if top is None else min(high, high.parent()(top - 1))
    if low.is_infinity() or high.is_infinity() or high - low > MAX_TURNS:
        often = "infinitely often" if (high - low).is_infinity() else f"more than {MAX_TURNS} times"
        raise UnsupportedCurveError(
            f"the formula changes or breaks off {often}, as {u} runs on; "
            f"give a bounded range without such a place, as in ({t}, 1, 2)"
        )
    # The range is that for sample values of symbolic constants. Its neighbours are then shown to lie outside for all.
    multiples = range(min(low.ceil() - 1, high.floor() + 1), high.floor() + 2)
    return inside((x for k in multiples for x in _zeros(u - offset - k * step, t, a, b)), a, b)


def _without_a_root(atoms: Atoms, t: Expression) -> Expression | None:
    r"""
    Return the norm of an expression's numerator with respect to its outermost root; ``None`` if no kernel is a root.

    EXAMPLES::

        sage: from sage_affeq._shapes.real.zeros import Atoms, _without_a_root
        sage: _without_a_root(Atoms(sqrt(x + 1) - x, x), x).expand()
        x^2 - x - 1
    """
    powers = [x.operands() if x.operator() is operator.pow else (x, x) for x in atoms.kernels]
    roots = [(str(base), base, r, k) for k, (base, e) in enumerate(powers) if (r := fraction_of(e)) is not None]
    if not roots:
        return None
    name, base, _, _ = max(roots, key=lambda root: (len(root[0]), root[0]))
    alike = {atoms.ring.gen(k): r for other, _, r, k in roots if other == name}
    order = gcd([*alike.values(), QQ(1)]).denominator()
    root, power = atoms.ring.gens()[-2:]
    above = atoms.fraction.numerator()
    above = atoms.ring.fraction_field()(
        above(*(root ** int(alike[x] * order) if x in alike else x for x in atoms.ring.gens()))
    )
    norm = above.numerator().resultant(root**order - power, root)
    return sum((atoms.expression(norm.coefficient({power: k})) * base**k for k in range(norm.degree(power) + 1)), SR(0))
