r"""
From components to a normal form
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from sage.all import QQ, SR

from ..._algebra.matrices import Matrix
from ..._algebra.polynomials import from_constants
from ..._geometry.forms import Normal
from ..._geometry.search import witnesses
from ..._numbers.constant import ONE, ZERO, Constant
from ..._numbers.field import RATIONALS, Field
from ..._numbers.reading import constant, field_generator
from ..._support.errors import UnsupportedCurveError, check_degree, logger
from ..elementary.completeness import is_algebraic
from ..elementary.form import ElementaryForm
from ..elementary.germ import Germ
from ..elementary.rooting import rooted
from ..exponential.exponents import centred_exponents
from ..exponential.form import ExponentialForm
from ..expressions.expansion import Expansion
from ..rational.form import RationalForm
from ..rational.luroth import make_proper
from ..tower.branches import Ends, differ
from ..tower.disguises import SeveralCurvesError
from ..tower.reading import check_nesting, read
from ..tower.squares import square_places
from . import charts
from .disguised import parameter_step
from .nested import chart_of, needs_tower, special_names
from .obstacles import obstacles, replaced, with_joined_logarithms, with_joined_roots, with_logarithms
from .powers import without_perfect_powers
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
    # Whether a root of a perfect square changes sign, so that some real points of the formula may be left out.
    is_part: bool = False

    def doubts(self, other: Normal) -> list[str]:
        r"""
        Return what may hide a map, the choice of a sign for the root of a perfect square included.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: p = normal_form([x, x*sqrt(1 - cos(x)^2)], x)
            sage: p.doubts(p)
            ['an absolute value in disguise']
        """
        return [*super().doubts(other), *["an absolute value in disguise"] * self.is_part]

    def is_rational(self) -> bool:
        r"""
        Return whether the curve is rational, or refuse where special functions leave that open.

        EXAMPLES::

            sage: from sage_affeq._shapes.parametric.normal import normal_form
            sage: normal_form([erf(x), erf(x)^2], x).is_rational(), normal_form([x, erf(x)], x).is_rational()
            (True, False)
        """
        if isinstance(self.form, ElementaryForm) and not self.form.transcendental:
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
    above, below = map(expansion.symbolic, expansion.parameter_of(form))
    return (above / below).subs({expansion.t: t})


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
    if len(expansion.used) > 1:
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
    If the exponents of a transcendental curve, and their coefficients, are all polynomials in one
    polynomial of degree 2 or more, return the normal form with that as the parameter.

    EXAMPLES::

        sage: from sage_affeq._shapes.expressions.expansion import Expansion
        sage: from sage_affeq._shapes.parametric.normal import _in_proper_argument
        sage: normal = _in_proper_argument(Expansion([x^2, exp(-x^2)], x), [])
        sage: normal.form.is_linear, normal.chart[0].above
        (True, z^2)
        sage: _in_proper_argument(Expansion([x, exp(x^2)], x), []) is None
        True
    """
    exponents = centred_exponents(expansion.basis, expansion.rows)
    blocks: dict[tuple[int, tuple[int, ...]], dict[int, Constant]] = {}
    for i, row in enumerate(expansion.rows):
        for key, c in row.items():
            blocks.setdefault((i, key[1:]), {})[key[0]] = c
    field, polynomials = from_constants(
        [{0: ONE}, *(dict(enumerate(g, 1)) for g in exponents.values()), *blocks.values()]
    )
    proper, fractions = make_proper(RationalForm(field, polynomials))
    if not fractions:
        return None
    s = SR.symbol()
    written = (charts.written([charts.Ratio(field, f, proper.polynomials[0])], s) for f in proper.polynomials[1:])
    factors = {vector: next(written).exp() for vector in exponents}
    forms = [SR(0)] * len(expansion.rows)
    for (i, key), coefficient in zip(blocks, written):
        forms[i] += coefficient * factors[key]
    steps = [charts.Ratio(field, *fraction) for fraction in fractions]
    return _classified([f / forms[0] for f in forms[1:]], s, [*chart, *steps])


def _classified(components: Sequence[Any], t: Any, chart: list[charts.Step]) -> Charted:
    r"""
    Return the normal form of symbolic components without obstacles or special functions.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import _classified
        sage: [type(_classified([x, y], x, []).form).__name__ for y in (x^2, cos(x))]
        ['RationalForm', 'ExponentialForm']
    """
    expansion = Expansion(components, t)
    if not expansion.used:
        raise _constant_error()
    fields = [expansion.field, *(c.field for g in expansion.basis for c in g)]
    if expansion.is_algebraic():
        return _algebraic(expansion, chart, fields)
    expansion.require_coprime()
    form = ExponentialForm(expansion.basis, expansion.rows)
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


def _without_obstacles(components: Sequence[Any], t: Any) -> Charted | None:
    r"""
    Return the rational or exponential form of symbolic components, if plain changes of parameter lead to one.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import _without_obstacles
        sage: _without_obstacles([x, x^(3/2)], x).form, _without_obstacles([x, log(cos(x))], x)
        (RationalForm([1, z^2, z^3]), None)
    """
    plain = [with_logarithms(x, t) for x in components]
    try:
        with suppress(NoSubstitutionError):
            return _substituted(plain, t)
        with suppress(NoSubstitutionError):
            return _substituted([with_joined_logarithms(x, t) for x in plain], t)
        refusal = None
    except UnsupportedCurveError as error:
        refusal = error
    with suppress(NoSubstitutionError, UnsupportedCurveError):
        if joined := with_joined_roots(plain, t):
            return _substituted(joined, t)
    if refusal:
        raise refusal
    return None


def _in_tower(components: Sequence[Any], t: Any, between: Ends | None = None) -> Charted:
    r"""
    Return the normal form of symbolic components of any kind, by way of a tower.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import _in_tower
        sage: curves = [x, exp(cos(x))], [cos(x), exp(cos(x))], [erf(x), erf(-x)^2]
        sage: [type(_in_tower(p, x).form).__name__ for p in curves]
        ['ElementaryForm', 'ExponentialForm', 'RationalForm']
    """
    logger.info("building a tower of the nested functions")
    germ = Germ.of(read(components, t, between))
    if all(x.constant() is not None for x in germ.components):
        raise _constant_error()
    germ = rooted(germ)
    chart, s = chart_of(germ.moves), SR.symbol()
    constants = [c for x in germ.data for row in x.rows for c in row.values()]
    constants += [c for j in germ.steps("special") for c in germ.tower.steps[j].call.orders]
    fields = list(dict.fromkeys(c.field for c in constants))
    if germ.used[1:] == germ.innermost("exp") and all(x.is_polynomial for x in germ.data[len(components) :]):
        return _classified([x.expression(s) for x in germ.components], s, chart)
    if germ.used[1:] == germ.steps("root"):
        from ..radical.normal import radical_form  # which would slow the import of the package

        form, parameter = radical_form(germ.components)
        return Charted(
            form, fields, chart if parameter is None else [*chart, parameter_step(germ.components, form, parameter)]
        )
    if germ.steps("root") and is_algebraic(germ.components):
        raise UnsupportedCurveError(
            "the components are algebraic functions of one expression that holds roots, which is not supported; "
            "make that expression the parameter"
        )
    return Charted(ElementaryForm(germ, special_names(components, t)), fields, chart)


def _from_expressions(components: Sequence[Any], t: Any, between: Ends | None = None) -> Charted:
    r"""
    Return the normal form of symbolic components.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import _from_expressions
        sage: _from_expressions([x, log(x)], x).chart[-1]
        Elementary(kind='log', c=1)
        sage: _from_expressions([x, x^(3/2)], x).form
        RationalForm([1, z^2, z^3])
    """
    check_nesting(components, t)
    if needs_tower(components, t):
        return _in_tower(components, t, between)
    found = [x for component in components for x in obstacles(component, t)]
    if not found:
        return _classified(components, t, [])
    if between is not None:
        return _in_tower(components, t, between)
    logger.info("changing the parameter to remove %s", found[0])
    if (normal := _without_obstacles(components, t)) is not None:
        return normal
    simpler = without_perfect_powers(components, t)
    if simpler is None:
        return _in_tower(components, t)
    normal = _from_expressions(simpler, t)
    normal.is_part |= any(differ(x, y, t) for x, y in zip(components, simpler))
    return normal


def _curves_at(components: Sequence[Any], t: Any, places: Sequence[Ends]) -> list[Charted]:
    r"""
    Return the different curves on which a formula lies in some short ranges of its parameter.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import _curves_at
        sage: [len(_curves_at([x, f], x, [(1, 2), (-2, -1)])) for f in (log(x^2), log(x^2 + 1))]
        [2, 1]
    """
    found: list[Charted] = []
    identity = Matrix.identity(len(components) + 1)
    for normal in (_from_expressions(components, t, ends) for ends in dict.fromkeys(places)):
        if not any(type(x.form) is type(normal.form) and any(witnesses(normal.form, x.form, identity)) for x in found):
            found.append(normal)
    return found


def _unless_several(components: Sequence[Any], t: Any, normal: Charted) -> Charted:
    r"""
    Return the ``normal`` form of a formula, or refuse if a squared factor leads its real points onto another curve.

    If the curves can be neither matched nor told apart, the form is marked as a part of the formula.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: normal_form([x, log(x^4 + x^2)], x).is_part  # indirect doctest
        False
        sage: normal_form([x, arccosh(1 + x^2)], x)
        Traceback (most recent call last):
        ...
        SeveralCurvesError: (x, arccosh(x^2 + 1)) is not supported here, ...
    """
    if normal.is_part or len(places := square_places(components, t)) < 2:
        return normal
    try:
        found = _curves_at(components, t, places)
    except UnsupportedCurveError:
        return replace(normal, is_part=True)
    if len(found) == 1:
        return normal
    if any(x.doubts(x) for x in found):
        return replace(normal, is_part=True)
    error = SeveralCurvesError.of(tuple(components), places)
    error.curves = found
    raise error


def _one_of_several(components: Sequence[Any], t: Any, error: SeveralCurvesError) -> Charted:
    r"""
    Return the curve that stands for a formula whose real points may lie on several, or raise ``error`` with those.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: [normal_form([f, arctanh(sin(x)) + log(2 + sin(x))], x).is_part for f in (x, sin(x))]  # indirect doctest
        [True, False]
    """
    found = _curves_at(components, t, [*error.places, *square_places(components, t)]) if error.places else []
    if len(found) == 1:
        return found[0]
    if error.base is None:
        error.curves = found
        raise error
    return replace(_from_expressions(components, t, error.base), is_part=True)


def normal_form(components: Sequence[Any], parameter: Any, between: Ends | None = None) -> Charted:
    r"""
    Return the normal form of components as :mod:`sage_affeq._input` delivers them.

    Roots and logarithms have their principal values ``between`` two real parameters, if those are given.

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
        normal = _from_expressions(components, parameter, between)
    except SeveralCurvesError as error:
        return _one_of_several(components, parameter, error)
    except ZeroDivisionError:
        for k, x in enumerate(components, 1):
            try:
                with suppress(SeveralCurvesError):
                    _from_expressions([parameter, x], parameter, between)
            except ZeroDivisionError:
                raise ValueError(f"component {k}, {x}, has a zero denominator; correct it") from None
        raise
    return normal if between is not None else _unless_several(components, parameter, normal)
