r"""
Symbolic expressions as trees of rational operations on a few variables

A node is a tuple that starts with its kind: ``("constant", c)``,
``("parameter",)``, ``("polynomial", terms)`` for rational coefficients by degree,
``("exp", k)`` and ``("special", k)`` for the `k`-th
exponential and special function, ``("sum", nodes)``, ``("product", nodes)``,
and ``("power", node, n)``.
"""

from __future__ import annotations

import operator
from itertools import zip_longest
from typing import Any

from sage.all import SR, ZZ, Integer
from sage.symbolic.operators import add_vararg, mul_vararg

from ..._input.monomials import rational_terms
from ..._numbers.constant import ONE, ZERO, Constant, rational
from ..._numbers.elementary import exp, log
from ..._numbers.reading import CIRCULAR, constant, function_name
from ..._numbers.showing import expression
from ..._support.errors import UnsupportedCurveError, check_degree
from .functions import Call, in_basic_functions, special_call

Node = tuple[Any, ...]

_PARAMETER = ("parameter",)


def unsupported(part: Any) -> UnsupportedCurveError:
    r"""
    Return the refusal of a subexpression.

    EXAMPLES::

        sage: from sage_affeq._shapes.expressions.parsing import unsupported
        sage: raise unsupported(abs(x))
        Traceback (most recent call last):
        ...
        UnsupportedCurveError: abs(x) is not supported; write the curve as one analytic piece, ...
    """
    return UnsupportedCurveError(
        f"{part} is not supported; write the curve as one analytic piece, with arithmetic, powers, exp, log, "
        "trigonometric and hyperbolic functions and their inverses, and special functions such as gamma or erf"
    )


def require_generic(argument: Any, t: Any) -> None:
    r"""
    Refuse the argument of an exponential if its derivative holds a symbol that is assumed to be an integer.

    EXAMPLES::

        sage: from sage_affeq._shapes.expressions.parsing import require_generic
        sage: require_generic(2*x, x)
    """
    for symbol in argument.derivative(t).variables() if any(x.is_integer() for x in argument.variables()) else ():
        if symbol.is_integer() and not symbol.is_trivially_equal(t):
            raise UnsupportedCurveError(
                f"the degree or frequency {symbol} is an unknown integer, not a generic real; give its value"
            )


def integer_exponent(power: Any) -> int | None:
    r"""
    Return the exponent of a symbolic power if it is an integer.

    EXAMPLES::

        sage: from sage_affeq._shapes.expressions.parsing import integer_exponent
        sage: integer_exponent(x^-3), integer_exponent(sqrt(x)), integer_exponent(x^pi)
        (-3, None, None)
    """
    exponent = power.operands()[1]
    value = exponent.pyobject() if exponent.is_numeric() else None
    return int(value) if isinstance(value, Integer) or (value is not None and value in ZZ) else None


def polynomial_expression(coefficients: Any, t: Any) -> Any:
    r"""
    Return the symbolic polynomial with these constants as coefficients, listed from the lowest or by degree.

    EXAMPLES::

        sage: from sage_affeq._shapes.expressions.parsing import polynomial_expression
        sage: from sage_affeq._numbers.constant import ONE
        sage: polynomial_expression([ONE, ONE * 2], x), polynomial_expression({5: ONE}, x)
        (2*x + 1, x^5)
    """
    terms = coefficients.items() if isinstance(coefficients, dict) else enumerate(coefficients)
    return sum((expression(c) * t**k for k, c in terms), SR(0))


def _multiply(first: list[Constant], second: list[Constant]) -> list[Constant]:
    r"""
    Return the product of two polynomials given by their coefficients.

    EXAMPLES::

        sage: from sage_affeq._shapes.expressions.parsing import _multiply
        sage: from sage_affeq._numbers.constant import ONE
        sage: _multiply([ONE, ONE], [-ONE, ONE])
        [-1, 0, 1]
    """
    check_degree(len(first) + len(second) - 2)
    product = [ZERO] * (len(first) + len(second) - 1)
    terms = [(j, y) for j, y in enumerate(second) if y]
    for i, x in enumerate(first):
        for j, y in terms if x else ():
            product[i + j] += x * y
    return product


def _coefficients(node: Node) -> list[Constant]:
    r"""
    Return the coefficients of a tree that is a polynomial in the parameter.

    EXAMPLES::

        sage: from sage_affeq._shapes.expressions.parsing import Parser, _coefficients
        sage: _coefficients(Parser(x).parse((x + 1)^3))
        [1, 3, 3, 1]
    """
    if node[0] == "constant":
        return [node[1]]
    if node[0] == "parameter":
        return [ZERO, ONE]
    if node[0] == "polynomial":
        return [rational(node[1].get(k, 0)) for k in range(max(node[1]) + 1)]
    if node[0] == "sum":
        return [sum(column, ZERO) for column in zip_longest(*map(_coefficients, node[1]), fillvalue=ZERO)]
    if node[0] == "power":
        check_degree(node[2])
    product = [ONE]
    for factor in map(_coefficients, node[1]) if node[0] == "product" else [_coefficients(node[1])] * node[2]:
        product = _multiply(product, factor)
    return product


class Parser:
    r"""
    Builds the trees of expressions in the parameter ``t``, which share their variables.

    Afterwards ``constants`` lists the constants met, ``exponents`` the polynomials in the exponentials by their
    coefficients of `t, t^2, \ldots`, and ``calls`` the special functions with the coefficients of their arguments.

    EXAMPLES::

        sage: from sage_affeq._shapes.expressions.parsing import Parser
        sage: parser = Parser(x)
        sage: trees = [parser.parse(y) for y in (cosh(2*x), exp(2*x + 1), exp(-x^2))]
        sage: parser.exponents
        [[2], [0, -1]]
    """

    def __init__(self, t: Any) -> None:
        r"""
        Start with no variables but the parameter.

        EXAMPLES::

            sage: from sage_affeq._shapes.expressions.parsing import Parser
            sage: Parser(x).exponents
            []
        """
        self.t = t
        self.constants: list[Constant] = []
        self.exponents: list[list[Constant]] = []
        self.calls: list[tuple[Call, list[Constant]]] = []

    def _constant(self, value: Constant) -> Node:
        r"""
        Return the node of a constant.

        EXAMPLES::

            sage: from sage_affeq._shapes.expressions.parsing import Parser
            sage: from sage_affeq._numbers.constant import ONE
            sage: Parser(x)._constant(ONE / 2)
            ('constant', 1/2)
        """
        self.constants.append(value)
        return ("constant", value)

    def polynomial(self, x: Any) -> list[Constant]:
        r"""
        Return the coefficients of a symbolic polynomial in the parameter, up to the last nonzero one.

        EXAMPLES::

            sage: from sage_affeq._shapes.expressions.parsing import Parser
            sage: Parser(x).polynomial((x + 1)^2 - x^2)
            [1, 2]
        """
        coefficients = _coefficients(Parser(self.t).parse(x))
        while len(coefficients) > 1 and not coefficients[-1]:
            coefficients.pop()
        return coefficients

    def parse(self, x: Any) -> Node:
        r"""
        Return the tree of an expression whose functions all have polynomial arguments.

        EXAMPLES::

            sage: from sage_affeq._shapes.expressions.parsing import Parser
            sage: Parser(x).parse(1/x), Parser(x).parse(erf(x))
            (('power', ('parameter',), -1), ('special', 0))
        """
        if not x.has(self.t):
            return self._constant(constant(x))
        function = x.operator()
        if function is None:
            return _PARAMETER
        if function is add_vararg and (terms := rational_terms(x)):
            check_degree(max(terms))
            return ("polynomial", terms)
        operands = x.operands()
        if function is add_vararg or function is mul_vararg:
            return ("sum" if function is add_vararg else "product", [self.parse(y) for y in operands])
        if function is operator.pow:
            if operands[1].has(self.t):
                base = constant(operands[0])
                if not base:
                    raise unsupported(x)
                return self._exponential(log(base), operands[1], (None, None, ONE))
            return ("power", self.parse(operands[0]), integer_exponent(x))
        name = function_name(x)
        if name == "exp":
            return self._exponential(ONE, operands[0], (None, None, ONE))
        if name in CIRCULAR:
            frequency, above, below = CIRCULAR[name]
            top, bottom = (self._exponential(frequency, operands[0], part) for part in (above, below))
            return ("product", [top, ("power", bottom, -1)])
        basic = in_basic_functions(x)
        return self._special(x) if basic is None else self.parse(basic)

    def _exponential(self, frequency: Constant, argument: Any, weights: tuple[Any, ...]) -> Node:
        r"""
        Return the tree of `c_{-1}/w + c_0 + c_1 w`, where `w` is the exponential of a multiple of ``argument``.

        EXAMPLES::

            sage: from sage_affeq._shapes.expressions.parsing import Parser
            sage: from sage_affeq._numbers.constant import ONE
            sage: parser = Parser(x)
            sage: parser._exponential(ONE * 2, x^2, (None, None, ONE)), parser.exponents
            (('sum', [('product', [('constant', 1), ('power', ('exp', 0), 1)])]), [[0, 2]])
        """
        require_generic(argument, self.t)
        terms = [self._constant(weights[1])] if weights[1] else []
        if weights[2]:
            start, *exponent = (frequency * c for c in self.polynomial(argument))
            factor, variable = exp(start), self._constant(ONE)
            if any(exponent):
                if exponent not in self.exponents:
                    self.exponents.append(exponent)
                variable = ("exp", self.exponents.index(exponent))
            for k, c in zip((-1, 1), weights[::2]):
                if c:
                    terms.append(("product", [self._constant(c * factor**k), ("power", variable, k)]))
        return ("sum", terms)

    def _special(self, x: Any) -> Node:
        r"""
        Return the tree of a special function, as a variable. The identities among them are the tower's job.

        EXAMPLES::

            sage: from sage_affeq._shapes.expressions.parsing import Parser
            sage: parser = Parser(x)
            sage: trees = [parser._special(y) for y in (gamma(x), gamma((x + 1)^2 - x^2 - 1), gamma(2*x))]
            sage: [argument for _, argument in parser.calls]
            [[0, 1], [0, 2]]
        """
        call = special_call(x)
        if call is None:
            raise unsupported(x)
        argument = self.polynomial(call.argument)
        if len(argument) == 1:
            return self._constant(constant(call.function(expression(argument[0]))))
        for k, (other, known) in enumerate(self.calls):
            if other.is_same(call) and known == argument:
                return ("special", k)
        self.calls.append((call, argument))
        return ("special", len(self.calls) - 1)
