r"""
Sage's numbers as constants
"""

from __future__ import annotations

import operator
from cmath import phase
from collections.abc import Callable, Sequence
from functools import cache, cmp_to_key, lru_cache, partial, reduce
from math import tau
from typing import Any

from sage.all import AA, QQ, SR, ZZ, ComplexBallField, ComplexIntervalField, QQbar
from sage.rings.abc import NumberField_cyclotomic
from sage.rings.qqbar import ANBinaryExpr, ANRational, ANUnaryExpr
from sage.symbolic.operators import add_vararg, mul_vararg

from .._support.errors import UnsupportedCurveError, check_degree, check_size
from .._support.types import Ball, Expression, Rational, Ring
from .algebraic import origin
from .balls import narrow, vanishing
from .constant import ONE, ZERO, Constant, I, rational, root_of_unity, together, unify
from .elementary import arg, exp, log, named, pi, power
from .field import Field, QQx
from .opaque import opaque, unsupported
from .roots import principal_root, root_near
from .splitting import conjugate_roots
from .symbols import real_roots, sample, sample_centre

# Each function as a quotient of polynomials in w = exp(frequency * x): (imaginary frequency?, above, below),
# where above and below give the coefficients of 1/w, 1, w and "i" is the imaginary unit.
_HALF = QQ((1, 2))
_EVEN, _ODD, _UNIT = (ONE * _HALF, None, ONE * _HALF), (ONE * -_HALF, None, ONE * _HALF), (None, ONE, None)
_SINE = (I * _HALF, None, I * -_HALF)
CIRCULAR = {
    "cos": (I, _EVEN, _UNIT),
    "sin": (I, _SINE, _UNIT),
    "tan": (I, _SINE, _EVEN),
    "cot": (I, _EVEN, _SINE),
    "sec": (I, _UNIT, _EVEN),
    "csc": (I, _UNIT, _SINE),
    "cosh": (ONE, _EVEN, _UNIT),
    "sinh": (ONE, _ODD, _UNIT),
    "tanh": (ONE, _ODD, _EVEN),
    "coth": (ONE, _EVEN, _ODD),
    "sech": (ONE, _UNIT, _EVEN),
    "csch": (ONE, _UNIT, _ODD),
}
# The operations in Sage's formulas for algebraic numbers, and the most steps that recursion can follow.
_UNARY: dict[str, Callable[[Constant], Constant]] = {
    "-": operator.neg,
    "~": lambda x: ONE / x,
    "conjugate": Constant.conjugate,
    "real": Constant.real,
    "imag": Constant.imag,
}
_MOST_STEPS = 300


def function_name(expression: Expression) -> str:
    r"""
    Return the name of the function at the top of a symbolic expression, or ``""`` if there is none.

    EXAMPLES::

        sage: from sage_affeq._numbers.reading import function_name
        sage: [function_name(y) for y in (cos(x), x + 1, x)]
        ['cos', '', '']
    """
    function = expression.operator()
    return function.name() if hasattr(function, "name") else ""


def _ball(x: Any, precision: int) -> Ball:
    r"""
    Return a ball around an element of ``AA`` or ``QQbar``.

    EXAMPLES::

        sage: from sage_affeq._numbers.reading import _ball
        sage: (_ball(AA(2).sqrt(), 200)^2 - 2).contains_zero()
        True
    """
    return ComplexBallField(precision)(x.interval_diameter(QQ(2) ** -precision))


def _highest(numbers: Sequence[Any], balls: Sequence[Ball]) -> list[Any]:
    r"""
    Return the numbers whose balls allow that they have the largest imaginary part.

    EXAMPLES::

        sage: from sage_affeq._numbers.reading import _highest
        sage: _highest("abc", [CBF(I), CBF(2), CBF(I + 1)])
        ['a', 'c']
    """
    return [x for x, own in zip(numbers, balls) if not any(z.imag() > own.imag() for z in balls)]


def _preferred(roots: Sequence[Constant]) -> Constant:
    r"""
    Return the largest real one of some distinct numbers; or else that of largest imaginary part, and then real part.

    EXAMPLES::

        sage: from sage_affeq._numbers.reading import _preferred, constant
        sage: _preferred([constant(y) for y in (I - 1, I + 1, 2 - I)]), _preferred([constant(y) for y in (I, -1)])
        (~(1+1i), -1)
    """
    roots = [x for x in roots if x.is_real()] or roots
    roots = _highest(roots, [x.ball(128) for x in roots])

    def compare(x: Constant, y: Constant) -> int:
        # Balls nearly always decide, and then the two need no common field.
        for part in map(operator.methodcaller, ("imag", "real")):
            gap = part(x.ball(128) - y.ball(128))
            if sign := (part(x) - part(y)).sample_sign() if gap.contains_zero() else gap.mid().sign():
                return int(sign)
        return 0

    return max(roots, key=cmp_to_key(compare))


def _taken_apart(x: Any) -> Constant | None:
    r"""
    Return an element of ``AA`` or ``QQbar`` that Sage still holds as a formula in many roots; for any other, ``None``.

    Sage would need minutes for the minimal polynomial of a sum of seven square roots. The formula is in its pickle.

    EXAMPLES::

        sage: from sage_affeq._numbers.reading import _taken_apart
        sage: [_taken_apart(-sum(AA(p).sqrt() for p in primes(n))) for n in (6, 30)]
        [None, ~(-33.6133+0i)]
    """
    steps: dict[int, tuple[Any, Any, Sequence[Any]]] = {}

    def visit(y: Any) -> None:
        if id(y) not in steps and len(steps) < _MOST_STEPS:
            kind, data = y.__reduce__()[1][0].__reduce__()[:2] if origin(y) is None else (None, [""])
            operation = data[-1] if kind is ANBinaryExpr else _UNARY.get(data[-1]) if kind is ANUnaryExpr else None
            steps[id(y)] = y, operation or kind is ANRational, data[:-1] if operation else ()
            for operand in steps[id(y)][2]:
                visit(operand)

    @cache
    def value(key: int) -> Constant:
        y, operation, operands = steps[key]
        return operation(*(value(id(z)) for z in operands)) if operands else algebraic(y)

    visit(x)
    roots = sum(not operation for _, operation, _ in steps.values())
    return value(id(x)) if roots > 5 and len(steps) < _MOST_STEPS else None


def algebraic(x: Any) -> Constant:
    r"""
    Return an element of ``AA`` or ``QQbar`` as a constant.

    EXAMPLES::

        sage: from sage_affeq._numbers.reading import algebraic
        sage: algebraic(1 - AA(2).sqrt()), algebraic(QQbar(-2)^(1/3))
        (~(-0.414214+0i), ~(0.629961+1.09112i))
    """
    if (known := origin(x)) is not None:
        return known
    if (parts := _taken_apart(x)) is not None:
        return parts
    polynomial, enclosure = x.minpoly(), partial(_ball, x)
    if polynomial.degree() == 2:
        mean = -polynomial[1] / 2
        root = principal_root(rational(mean**2 - polynomial[0]), 2)
        gaps = [lambda p, y=y: y.ball(p) + mean - enclosure(p) for y in (root, -root)]
        return (root, -root)[vanishing(gaps)] + mean
    return root_near([rational(c) for c in polynomial.list()], enclosure)


@lru_cache(maxsize=64)
def field_generator(ring: Ring) -> Constant:
    r"""
    Return the generator of an absolute number field.

    A field without an embedding gets the largest real root, or else the root of largest imaginary part;
    a cyclotomic one gets `e^{2\pi i/N}`.

    EXAMPLES::

        sage: from sage_affeq._numbers.reading import field_generator
        sage: field_generator(NumberField(x^3 - 2, "b")), field_generator(QuadraticField(2, embedding=-1.4))
        (~(1.25992+0i), ~(-1.41421+0i))
    """
    if isinstance(ring, NumberField_cyclotomic):
        order = ring.gen().multiplicative_order()
        angle = tau / int(order) if ring.coerce_embedding() is None else phase(complex(ring.gen()))
        return root_of_unity(QQ((round(angle * int(order) / tau), order)))
    polynomial = QQx(ring.polynomial().list()).monic()
    if ring.coerce_embedding() is not None:
        roots = polynomial.roots(QQbar, multiplicities=False)
        image = cache(lambda precision: ComplexBallField(precision)(ComplexIntervalField(precision)(ring.gen())))
        root = roots[vanishing([lambda p, x=x: _ball(x, p) - image(p) for x in roots])]  # type: ignore[misc]
    elif real := real_roots(polynomial):
        root = max(real)
    else:
        roots = polynomial.roots(QQbar, multiplicities=False)
        root = max(_highest(roots, [_ball(x, 128) for x in roots]), key=lambda x: (x.imag(), x.real()))
    if polynomial.degree() == 1 or polynomial.denominator() != 1 or polynomial != QQx(ring.polynomial().list()):
        return algebraic(root)
    field = Field(ring, partial(_ball, root))
    return Constant(field, ring.gen())


@lru_cache(maxsize=64)
def _relative_generator(ring: Ring) -> Constant:
    r"""
    Return the generator of a relative number field, chosen as by :func:`field_generator` but keeping the base in place.

    EXAMPLES::

        sage: from sage_affeq._numbers.reading import _relative_generator, constant
        sage: K.<u> = QuadraticField(2); L.<v> = K.extension(polygen(K)^2 - 3)
        sage: _relative_generator(L), constant(u * v) == constant(sqrt(6))
        (~(1.73205+0i), True)
    """
    field, values = unify(constant(c) for c in ring.relative_polynomial().list())
    return _preferred([x for group in conjugate_roots(field, field.polynomials(values)) for x in group])


def constant(x: Any) -> Constant:
    r"""
    Return an exact Sage number, or a symbolic expression in real symbols, as a constant.

    EXAMPLES::

        sage: from sage_affeq._numbers.reading import constant
        sage: constant(cos(1)^2 + sin(1)^2), constant(log(8) / log(4)), constant(CyclotomicField(6).gen())
        (1, 3/2, ~(0.5+0.866025i))
    """
    ring = x.parent() if hasattr(x, "parent") else ZZ
    if ring is QQ or ring is ZZ:
        check_size(x)
        return rational(x)
    if ring is SR:
        return _expression(x)
    if ring is AA or ring is QQbar:
        return algebraic(x)
    if not hasattr(ring, "absolute_field"):
        return algebraic(QQbar(x))
    if not ring.is_absolute():
        return sum((constant(c) * _relative_generator(ring) ** k for k, c in enumerate(x.list()) if c), ZERO)
    if x.is_rational():
        return rational(x)
    generator = I if x.parent() is SR(-1).sqrt().pyobject().parent() else field_generator(x.parent())
    return Constant(generator.field, generator.field.ring(x.polynomial()(generator.value)))


def _circular(name: str, x: Constant) -> Constant:
    r"""
    Return the value of a trigonometric or hyperbolic function.

    EXAMPLES::

        sage: from sage_affeq._numbers.reading import _circular, constant
        sage: _circular("tan", constant(pi / 4)), _circular("cosh", constant(log(2)))
        (1, 5/4)
    """
    frequency, above, below = CIRCULAR[name]
    w = exp(frequency * x)
    top, bottom = (sum((c * w**k for k, c in zip((-1, 0, 1), part) if c), ZERO) for part in (above, below))
    return top / bottom


def _sqrt(x: Constant) -> Constant:
    r"""
    Return the principal square root, or refuse if which one that is turns on an unknown sign.

    EXAMPLES::

        sage: from sage_affeq._numbers.reading import _sqrt, constant
        sage: _sqrt(constant(-3 - 4 * I))
        ~(1-2i)
    """
    return power(x, rational(_HALF))


def _floor(x: Constant) -> Constant:
    r"""
    Return the largest integer that is at most a real constant.

    EXAMPLES::

        sage: from sage_affeq._numbers.reading import _floor, constant
        sage: _floor(constant(-pi)), _floor(constant(2))
        (-4, 2)
    """
    if x.is_symbolic() or not x.is_real():
        raise UnsupportedCurveError("floor and ceil need a real number without symbols; give their value")
    near = narrow(x.ball, 8).real().mid().round()
    return rational(near - ((x - near).sign() < 0))


_FUNCTIONS: dict[str, Callable[..., Constant]] = {
    **{name: partial(_circular, name) for name in CIRCULAR},
    "exp": exp,
    "log": lambda x, base=None: log(x) if base is None else log(x) / log(base),
    "abs": lambda x: x * x.sign() if x.is_real() else _sqrt(x * x.conjugate()),
    "sgn": lambda x: rational(x.sign()),
    "conjugate": Constant.conjugate,
    "real_part": Constant.real,
    "imag_part": Constant.imag,
    "arg": arg,
    "arctan2": lambda y, x: arg(x + I * y),
    "arctan": lambda x: arg(I * x + 1) if x.is_real() else (log(I * x + 1) - log(-I * x + 1)) / I / 2,
    "arccot": lambda x: _FUNCTIONS["arctan"](ONE / x),
    "arcsin": lambda x: -I * log(I * x + _sqrt(ONE - x * x)),
    "arccos": lambda x: pi() / 2 - _FUNCTIONS["arcsin"](x),
    "arcsinh": lambda x: log(x + _sqrt(x * x + 1)),
    "arccosh": lambda x: log(x + _sqrt(x + 1) * _sqrt(x - 1)),
    "arctanh": lambda x: (log(x + 1) - log(ONE - x)) / 2,
    "floor": _floor,
    "ceil": lambda x: -_floor(-x),
    "frac": lambda x: x - _floor(x),
    "max": lambda *xs: reduce(lambda x, y: x if (x - y).sign() > 0 else y, xs),
    "min": lambda *xs: reduce(lambda x, y: x if (x - y).sign() < 0 else y, xs),
    "real_nth_root": lambda x, n: power(x * x.sign(), ONE / n) * x.sign() if n.rational() % 2 else power(x, ONE / n),
}
for _name, _inverse in (("sec", "cos"), ("csc", "sin"), ("coth", "tanh"), ("sech", "cosh"), ("csch", "sinh")):
    _FUNCTIONS["arc" + _name] = partial(lambda name, x: _FUNCTIONS[name](ONE / x), "arc" + _inverse)


@lru_cache(maxsize=256)
def _symbol(name: str, centre: Rational) -> Constant:
    r"""
    Return a symbolic constant whose sample value is next to ``centre``.

    EXAMPLES::

        sage: from sage_affeq._numbers.reading import _symbol
        sage: _symbol("a", -2).sample_sign(), _symbol("a", -2).is_symbolic()
        (-1, True)
    """
    return named("symbol", SR.symbol(name), partial(sample, name, centre), True)


def _expression(x: Expression) -> Constant:
    r"""
    Return a symbolic expression as a constant.

    EXAMPLES::

        sage: from sage_affeq._numbers.reading import _expression
        sage: _expression(4 * arctan(1/5) - arctan(1/239)) / _expression(SR(pi))
        1/4
    """
    if x.is_numeric():
        return constant(x.pyobject())
    if x.is_symbol():
        return _symbol(str(x), sample_centre(str(x)))
    function = x.operator()
    if function is None:
        if str(x) == "pi":
            return pi()
        return (_sqrt(rational(5)) + 1) / 2 if str(x) == "golden_ratio" else opaque(x, str(x), [])
    name = function_name(x)
    if name and name not in _FUNCTIONS:
        if x.variables():
            raise unsupported(x)
        return opaque(x, name, [_argument(y) for y in x.operands()])
    operands = [_expression(y) for y in x.operands()]
    if function is add_vararg or function is mul_vararg:
        # Many square roots are best put into one field at once.
        operands = together(operands) if len(operands) > 5 else operands
        return reduce(operator.add if function is add_vararg else operator.mul, operands)
    if function is operator.pow:
        if operands[1].rational() is not None:
            check_degree(operands[1].rational().numerator().abs())
        return power(*operands)
    if not name:
        raise unsupported(x)
    if name == "log" and not operands[0]:
        raise ZeroDivisionError
    return _FUNCTIONS[name](*operands)


def _argument(x: Expression) -> Constant | list[Constant]:
    r"""
    Return an argument of a special function as a constant, or a tuple of them as a list.

    EXAMPLES::

        sage: from sage_affeq._numbers.reading import _argument
        sage: [_argument(y) for y in hypergeometric([1, 2], [3], 1/2).operands()]
        [[1, 2], [3], 1/2]
    """
    return [_expression(y) for y in x.operands()] if x.operator() is tuple else _expression(x)
