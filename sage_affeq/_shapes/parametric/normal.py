r"""
From components to a normal form
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

from sage.all import QQ, SR, prod

from ..._algebra.polynomials import from_constants
from ..._algebra.subspaces import Row
from ..._geometry.forms import Normal
from ..._geometry.hull import Hull, coefficient_matrix
from ..._numbers import flat
from ..._numbers.constant import ONE, ZERO, Constant
from ..._numbers.field import RATIONALS, Field
from ..._numbers.reading import constant, field_generator
from ..._support.errors import UnsupportedCurveError, check_degree, logger
from ..exponential.exponents import centred_exponents
from ..exponential.form import ExponentialForm
from ..expressions.expansion import Expansion
from ..expressions.parsing import unsupported
from ..rational.form import RationalForm
from ..rational.luroth import make_proper
from ..special.form import SpecialForm
from . import charts
from .obstacles import obstacles, replaced, with_joined_logarithms, with_joined_roots, with_logarithms
from .substitution import NoSubstitutionError, remove_innermost

_MAX_SUBSTITUTIONS = 6


@dataclass
class Charted(Normal):
    r"""
    The normal form of a parametrization, with the ``chart`` that gives the form's parameter in terms of the user's.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.charts import written
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: normal = normal_form([x, sqrt(x)], x)
        sage: normal.form, written(normal.chart, x)
        (RationalForm([1, z^2, z]), sqrt(x))
    """

    chart: list[charts.Step]

    def is_rational(self) -> bool:
        r"""
        Return whether the curve is rational, or refuse where special functions leave that open.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: normal_form([erf(x), erf(x)^2], x).is_rational(), normal_form([x, erf(x)], x).is_rational()
            (True, False)
        """
        if isinstance(self.form, SpecialForm) and not self.form.transcendental:
            raise UnsupportedCurveError(
                f"with {', '.join(dict.fromkeys(self.doubts(self)))} in the curve it is not known whether it is "
                "rational; use identities to leave one special function"
            )
        return isinstance(self.form, RationalForm)


def _constant_error() -> ValueError:
    r"""
    Return the error for components that trace a point.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import _constant_error
        sage: _constant_error()
        ValueError('all components are constant, so this is a point; a curve needs one that varies')
    """
    return ValueError("all components are constant, so this is a point; a curve needs one that varies")


def _proper(form: RationalForm, chart: Sequence[charts.Step], fields: list[Field]) -> Charted:
    r"""
    Return the normal form of a rational curve.

    EXAMPLES::

        sage: from sage_affeq._shapes.expressions.expansion import Expansion
        sage: from sage_affeq._shapes.parametric.normal import _proper
        sage: normal = _proper(Expansion([x^2, x^6], x).rational_form(0), [], [])
        sage: normal.form, normal.chart[0].above
        (RationalForm([1, z, z^3]), z^2)
    """
    if not form.degree:
        raise _constant_error()
    check_degree(form.degree)
    form, fractions = make_proper(form)
    return Charted(form, fields, [*chart, *(charts.Ratio(form.field, *fraction) for fraction in fractions)])


def _from_fractions(components: Sequence[Any]) -> Charted:
    r"""
    Return the normal form of elements of one fraction field over ``QQ``, a number field, ``AA`` or ``QQbar``.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import _from_fractions
        sage: u = polygen(QQ, "u")
        sage: _from_fractions([1/u, u^2/(u + 1)]).form
        RationalForm([z^2 + z, z + 1, z^3])
    """
    parts = [f for x in components for f in (x.numerator(), x.denominator())]
    base = parts[0].base_ring()
    field = RATIONALS
    if hasattr(base, "absolute_field") and base is not QQ and base.is_absolute():
        field = field_generator(base).field
    if field.ring is base:
        parts = [f.change_variable_name("z") if base is not QQ else _renamed(f) for f in parts]
    else:
        field, parts = from_constants([{k: constant(c) for k, c in f.dict().items()} for f in parts])
    return _proper(RationalForm.from_fractions(field, list(zip(parts[::2], parts[1::2]))), [], [field])


def _renamed(polynomial: Any) -> Any:
    r"""
    Return a rational polynomial in the variable of the normal forms.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import _renamed
        sage: _renamed(polygen(QQ, "u")^2 + 1/2)
        z^2 + 1/2
    """
    # The element class copies FLINT's data; the ring would convert term by term.
    return type(polynomial)(RATIONALS.polynomials, polynomial)


def _inverse_formula(expansion: Expansion, form: RationalForm, t: Any) -> Any:
    r"""
    Return the parameter of a proper form as a symbolic function of ``t``, the parameter of the same curve's expansion.

    EXAMPLES::

        sage: from sage_affeq._shapes.expressions.expansion import Expansion
        sage: from sage_affeq._shapes.parametric.normal import _inverse_formula, normal_form
        sage: expansion = Expansion([x*exp(x), x^2*exp(2*x)], x)
        sage: _inverse_formula(expansion, normal_form([x, x^2], x).form, x)
        x*e^x
    """
    ring = flat.FlatRing(expansion.field, expansion.flat.count + 1)
    given = ring.clear([{(0, *key): c.value for key, c in row.items()} for row in expansion.rows])
    proper = ring.flatten(form.polynomials)
    line = ring.collect(flat.gcd(f * proper[0] - g * given[0] for f, g in zip(given[1:], proper[1:])))
    parts = expansion.flat.clear([{key[1:]: c for key, c in line.items() if key[0] == k} for k in (0, 1)])
    return (-expansion.symbolic(parts[0]) / expansion.symbolic(parts[1])).subs({expansion.t: t})


def _algebraic(expansion: Expansion, chart: list[charts.Step], fields: list[Field]) -> Charted:
    r"""
    Return the normal form of a curve of transcendence degree one.

    EXAMPLES::

        sage: from sage_affeq._shapes.expressions.expansion import Expansion
        sage: from sage_affeq._shapes.parametric.normal import _algebraic
        sage: normal = _algebraic(Expansion([exp(2*x), exp(3*x)], x), [], [])
        sage: normal.form, normal.chart
        (RationalForm([1, z^2, z^3]), [Elementary(kind='exp', c=1)])
    """
    position = expansion.used[0]
    if len(expansion.used) > 1 or position > len(expansion.basis):
        form, _ = make_proper(expansion.rational_form(position))
        return Charted(form, fields, [*chart, charts.Formula(partial(_inverse_formula, expansion, form))])
    form = expansion.rational_form(position)
    if not position:
        return _proper(form, chart, fields)
    exponent = expansion.basis[position - 1]
    normal = _proper(form, [], fields)
    scale, first = ONE, normal.chart[0] if normal.chart else None
    if isinstance(first, charts.Ratio) and first.above.is_term() and first.below.is_one():
        scale = scale * first.above.degree()
        del normal.chart[0]
    if any(exponent[1:]):
        normal.chart[:0] = [*chart, charts.Ratio.of([ZERO, *exponent]), charts.Elementary("exp", scale)]
    else:
        normal.chart[:0] = [*chart, charts.Elementary("exp", scale * exponent[0])]
    return normal


def _in_proper_argument(expansion: Expansion, chart: list[charts.Step]) -> Charted | None:
    r"""
    If the arguments of a transcendental curve's functions, and their coefficients, are all polynomials in one
    polynomial of degree 2 or more, return the normal form with that as the parameter.

    EXAMPLES::

        sage: from sage_affeq._shapes.expressions.expansion import Expansion
        sage: from sage_affeq._shapes.parametric.normal import _in_proper_argument
        sage: normal = _in_proper_argument(Expansion([x^2, exp(-x^2)], x), [])
        sage: normal.form.is_linear, normal.chart[0].above
        (True, z^2)
        sage: _in_proper_argument(Expansion([x^3 + x, erf(x^3 + x)], x), []).chart[0].above
        z^3 + z
        sage: _in_proper_argument(Expansion([x, erf(x^2)], x), []) is None
        True
    """
    size, rows = 1 + len(expansion.basis), expansion.rows
    exponents = centred_exponents(expansion.basis, [{key[:size]: c for key, c in row.items()} for row in rows])
    calls = {j: expansion.calls[j - size] for j in expansion.used if j >= size}
    blocks: dict[tuple[int, tuple[int, ...]], dict[int, Constant]] = {}
    for i, row in enumerate(rows):
        for key, c in row.items():
            blocks.setdefault((i, key[1:]), {})[key[0]] = c
    arguments = [*(dict(enumerate(g, 1)) for g in exponents.values()), *(dict(enumerate(g)) for _, g in calls.values())]
    field, polynomials = from_constants([{0: ONE}, *arguments, *blocks.values()])
    proper, fractions = make_proper(RationalForm(field, polynomials))
    if not fractions:
        return None
    s = SR.symbol()
    written = (charts.written([charts.Ratio(field, f, proper.polynomials[0])], s) for f in proper.polynomials[1:])
    factors = {vector: next(written).exp() for vector in exponents}
    values = {j: call.function(next(written)) for j, (call, _) in calls.items()}
    forms = [SR(0)] * len(rows)
    for (i, key), coefficient in zip(blocks, written):
        forms[i] += coefficient * factors[key[: size - 1]] * prod(x ** key[j - 1] for j, x in values.items())
    steps = [charts.Ratio(field, *fraction) for fraction in fractions]
    return _classified([f / forms[0] for f in forms[1:]], s, [*chart, *steps])


def _special(expansion: Expansion, components: Sequence[Any]) -> SpecialForm:
    r"""
    Return the form of a curve in which special functions remain.

    EXAMPLES::

        sage: from sage_affeq._shapes.expressions.expansion import Expansion
        sage: from sage_affeq._shapes.parametric.normal import _special
        sage: form = _special(Expansion([x^3, erf(x)], x), [x^3, erf(x)])
        sage: form.degree, form.transcendental
        (3, True)
    """
    first = 1 + len(expansion.basis)
    calls = [expansion.calls[j - first] for j in expansion.used if j >= first]
    call, argument = calls[0]
    alone = all(other.kind.name == call.kind.name and x == argument for other, x in calls)
    exponentials = any(0 < j < first for j in expansion.used)
    transcendental = alone and call.kind.independent and len(calls) < 4 and not exponentials
    if not transcendental:
        # The components without special functions may settle it.
        plain = [x for x in components if not Expansion([x], expansion.t).calls]
        transcendental = len(plain) > 1 and not Expansion(plain, expansion.t).is_algebraic()
    rows: Sequence[Row] = expansion.rows
    degree = max(key[0] for row in rows for key in row)
    return SpecialForm(components, expansion.t, calls, degree, Hull.of(coefficient_matrix(rows)), transcendental)


def _classified(components: Sequence[Any], t: Any, chart: list[charts.Step]) -> Charted:
    r"""
    Return the normal form of symbolic components without obstacles.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import _classified
        sage: [type(_classified([x, y], x, []).form).__name__ for y in (x^2, cos(x), erf(x))]
        ['RationalForm', 'ExponentialForm', 'SpecialForm']
    """
    expansion = Expansion(components, t)
    if not expansion.used:
        raise _constant_error()
    fields = [expansion.field, *(c.field for g in expansion.basis for c in g)]
    if expansion.is_algebraic():
        return _algebraic(expansion, chart, fields)
    size = 1 + len(expansion.basis)
    if expansion.used[-1] >= size:
        return _in_proper_argument(expansion, chart) or Charted(_special(expansion, components), fields, chart)
    expansion.require_coprime()
    form = ExponentialForm(expansion.basis, [{key[:size]: c for key, c in row.items()} for row in expansion.rows])
    # In a proper argument, every equivalence comes from an affine change of parameter.
    return (None if form.is_linear else _in_proper_argument(expansion, chart)) or Charted(form, fields, chart)


def _in_inner_parameter(components: Sequence[Any], t: Any, chart: list[charts.Step]) -> tuple[list[Any], Any, Any]:
    r"""
    If the largest subexpressions free of obstacles are rational in one function, make that the parameter.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import _in_inner_parameter
        sage: components, s, chart = _in_inner_parameter([exp(x), exp(exp(x))], x, [])
        sage: [y.subs({s: x}) for y in components], chart
        ([x, e^x], [Elementary(kind='exp', c=1)])
    """
    leaves: list[Any] = []

    def note(x: Any) -> Any:
        if obstacles(x, t):
            return None
        leaves.append(x)
        return x

    for x in components:
        replaced(x, t, note)
    inner = _classified(leaves, t, [])
    if not isinstance(inner.form, RationalForm) or not inner.chart:
        return list(components), t, chart
    s, (below, *numerators) = SR.symbol(), inner.form.polynomials
    values = (charts.written([charts.Ratio(inner.form.field, f, below)], s) for f in numerators)
    rewritten = [replaced(x, t, lambda y: None if obstacles(y, t) else next(values)) for x in components]
    return rewritten, s, chart + inner.chart


def _substituted(components: Sequence[Any], t: Any) -> Charted:
    r"""
    Return the normal form of symbolic components, after changes of parameter that remove their obstacles.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import _substituted
        sage: _substituted([x, sqrt(x)], x).form
        RationalForm([1, z^2, z])
    """
    chart: list[charts.Step] = []
    for _ in range(_MAX_SUBSTITUTIONS):
        components, t, chart = _in_inner_parameter(components, t, chart)
        if any(obstacles(x, t) for x in components):
            components, t, chart = remove_innermost(components, t, chart)
        if not any(obstacles(x, t) for x in components):
            return _classified(components, t, chart)
    raise NoSubstitutionError


def _from_expressions(components: Sequence[Any], t: Any) -> Charted:
    r"""
    Return the normal form of symbolic components.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import _from_expressions
        sage: _from_expressions([x, log(x)], x).chart[-1]
        Elementary(kind='log', c=1)
        sage: _from_expressions([x, x^(3/2)], x).form
        RationalForm([1, z^2, z^3])
    """
    found = [x for component in components for x in obstacles(component, t)]
    if not found:
        return _classified(components, t, [])
    logger.info("changing the parameter to remove %s", found[0])
    plain = [with_logarithms(x, t) for x in components]
    try:
        with suppress(NoSubstitutionError):
            return _substituted(plain, t)
        with suppress(NoSubstitutionError):
            return _substituted([with_joined_logarithms(x, t) for x in plain], t)
        raise unsupported(" beside ".join(dict.fromkeys(map(str, found))))
    except UnsupportedCurveError:
        with suppress(NoSubstitutionError, UnsupportedCurveError):
            if joined := with_joined_roots(plain, t):
                return _substituted(joined, t)
        raise


def normal_form(components: Sequence[Any], parameter: Any) -> Charted:
    r"""
    Return the normal form of components as :mod:`sage_affeq._input` delivers them.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: normal_form([cosh(x), sinh(x)], x).form
        RationalForm([z, 1/2*z^2 + 1/2, 1/2*z^2 - 1/2])
        sage: normal_form([x, sqrt(x) + sqrt(x + 1)], x).form.degree
        4
        sage: normal_form([x, log(x) - log(1 - x)], x).form.hull.dimension
        2
        sage: n = SR.var("n")
        sage: len(normal_form([x, x^n], x).form.basis)
        2
        sage: assume(n, "integer")
        sage: normal_form([x, x^n], x)
        Traceback (most recent call last):
        ...
        UnsupportedCurveError: the degree or frequency n is an unknown integer, not a generic real; give its value
        sage: forget()
    """
    if parameter.parent() is not SR:
        return _from_fractions(components)
    try:
        return _from_expressions(components, parameter)
    except ZeroDivisionError:
        for k, x in enumerate(components, 1):
            try:
                _from_expressions([parameter, x], parameter)
            except ZeroDivisionError:
                raise ValueError(f"component {k}, {x}, has a zero denominator; correct it") from None
        raise
