r"""
Changes of parameter in the user's own terms
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any

from sage.all import SR, PolynomialRing

from ..._algebra.matrices import Matrix
from ..._algebra.polynomials import from_constants
from ..._geometry.forms import Form
from ..._numbers.constant import ONE, distinct, rational
from ..._numbers.showing import expression, to_sage
from ..._support.errors import UnsupportedCurveError
from ..elementary.form import ElementaryForm
from ..exponential.form import ExponentialForm
from ..radical.graph import Graph
from ..rational import search as rational_search
from ..rational.form import RationalForm
from ..rational.normal_curves import real_parameter
from . import charts, real_charts
from .normal import Charted
from .writing import quotient_expression


def written_ratios(ratios: Sequence[charts.Ratio], parameter: Any) -> list[Any]:
    r"""
    Return rational functions in the user's variable: in a fraction field if that was typed and can hold them.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.charts import Ratio
        sage: from sage_affeq._shapes.parametric.parameter_change import written_ratios
        sage: from sage_affeq._numbers.constant import ONE, ZERO
        sage: from sage_affeq._numbers.reading import constant
        sage: t = polygen(QQ, "t")
        sage: written_ratios([Ratio.of([ONE, ONE * 2], [ZERO, ONE])], t)
        [(2*t + 1)/t]
        sage: written_ratios([Ratio.of([ZERO, constant(pi)])], t)
        [pi*t]
    """
    parts = [part for ratio in ratios for part in ratio.coefficients()]
    if parameter.parent() is not SR:
        base, values = to_sage([c for part in parts for c in part.values()])
        if base is not SR:
            ring, entries = PolynomialRing(base, str(parameter)), iter(values)
            polynomials = [ring({k: next(entries) for k in part}) for part in parts]
            return [above / below for above, below in zip(polynomials[::2], polynomials[1::2])]
    t = parameter if parameter.parent() is SR else SR.symbol(str(parameter))
    return [charts.written([ratio], t) for ratio in ratios]


def between(p: Charted, q: Charted, maps: Iterable[Matrix], parameter: Any) -> Any:
    r"""
    Return the second curve's parameter in terms of the first's, given the Möbius maps between their normal forms.

    EXAMPLES::

        sage: from sage_affeq._algebra.polynomials import moebius
        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._shapes.parametric.parameter_change import between
        sage: from sage_affeq._numbers.constant import ONE
        sage: p, q = normal_form([x^3, x^6], x), normal_form([x, x^2], x)
        sage: between(p, q, [moebius(ONE, ONE)], x)
        x^3 + 1
    """
    t = parameter if parameter.parent() is SR else SR.symbol(str(parameter))
    maps = sorted(maps, key=lambda x: (not all(c.looks_real() for c in x.entries()), x[0, 0].ball(64).real().mid() < 0))
    # A witness may know more than its Möbius map does, such as the period that a logarithm counts.
    for phi in maps:
        if (origin := getattr(phi, "origin", None)) and (x := origin(t)) is not None:
            return x
    step, back = _step(p.form, q.form, maps[0]), charts.inverse(q.chart)
    if step is None or back is None:
        raise ValueError(
            "the change of parameter has no single-valued closed form, since the second curve is traced several times; "
            "use its proper_reparametrization() in its place"
            if step is not None or _graph(q.form)
            else "no closed form of the change of parameter was found; apply the map to points"
        )
    chart = charts.simplified([*p.chart, step, *back])
    if len(chart) == 1 and isinstance(chart[0], charts.Ratio):
        return written_ratios([chart[0]], parameter)[0]
    return real_charts.written(chart, t)


def has_branches(normal: Charted) -> bool:
    r"""
    Return whether a curve may hold roots or logarithms: in its chart, or in a form of a wider class.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._shapes.parametric.parameter_change import has_branches
        sage: [has_branches(normal_form([cos(x), f], x)) for f in (sin(x), log(cos(x)))]
        [False, True]
    """
    is_plain = all(isinstance(step, charts.Ratio) or getattr(step, "kind", "") == "exp" for step in normal.chart)
    return not (is_plain and isinstance(normal.form, (RationalForm, ExponentialForm)))


def _graph(form: Form) -> Graph | None:
    r"""
    Return the graph of an algebraic curve that is not rational, whose form has no parameter of its own.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._shapes.parametric.parameter_change import _graph
        sage: [_graph(normal_form([x, sqrt(f)], x).form) is None for f in (x, x^3 + 1)]
        [True, False]
    """
    return getattr(form, "graph", None)


def _step(p: Form, q: Form, witness: Matrix) -> charts.Step | None:
    r"""
    Return the step between the parameters of two forms that goes with a witness, or ``None`` if it has several values.

    EXAMPLES::

        sage: from sage_affeq import congruences
        sage: congruences([x, sqrt(x^3 + 1)], [x + 1, sqrt((x + 1)^3 + 1)])[0].reparametrization()  # indirect doctest
        x - 1
    """
    ours, theirs = _graph(p), _graph(q)
    if ours is None or theirs is None:
        return charts.Ratio.from_matrix(witness) if witness.width == 2 else None
    change = ours.parameter_change(theirs, witness)
    if change is not None and change.variables == [0]:
        # As a ratio it cancels against the charts, so that a turn of a circle is written t + pi.
        field, parts = from_constants([{sum(key): c for key, c in row.items()} for row in (change.above, change.below)])
        return charts.Ratio(field, *parts)
    return None if change is None else charts.Formula(change.expression)


def _retracings(normal: Charted) -> list[Matrix]:
    r"""
    Return the changes of the normal form's parameter that leave every point of the curve where it is.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._shapes.parametric.parameter_change import _retracings
        sage: sorted(_retracings(normal_form([x^2, cos(x)], x)), key=str)
        [[[-1, 0], [0, 1]], [[1, 0], [0, 1]]]
    """
    form = normal.form
    if isinstance(form, RationalForm):
        return [Matrix.identity(2)]
    return distinct(form.witnesses(form, Matrix.identity(form.hull.basis.height)))


def is_proper(normal: Charted) -> bool:
    r"""
    Return whether almost every point of a curve has one value of the user's parameter.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._shapes.parametric.parameter_change import is_proper
        sage: [is_proper(normal_form(p, x)) for p in ([x^2, x^3], [x^2, x^4], [x^2, cos(x)])]
        [True, False, False]
    """
    form, graph = normal.form, _graph(normal.form)
    keeps_parameter = getattr(form, "keeps_parameter", False)
    for step in charts.simplified(normal.chart):
        if isinstance(step, charts.Ratio):
            is_injective = charts.inverse([step]) is not None
        elif isinstance(step, charts.Formula):
            is_injective = keeps_parameter or charts.inverse([step]) is not None
        else:
            is_injective = keeps_parameter or step.kind != "exp"
        if not is_injective:
            return False
    if graph is not None:
        return graph.parameter is not None
    turns = _retracings(normal)
    return len(turns) == 1 or all(_keeps(normal, phi) for phi in turns)


def _keeps(normal: Charted, phi: Matrix) -> bool:
    r"""
    Return whether a change of the form's parameter leaves the user's as it is, as negating its square root does.

    EXAMPLES::

        sage: from sage_affeq import ParametricCurve
        sage: [ParametricCurve([x^k, cos(x^(k/2))]).is_proper() for k in (1, 2)]  # indirect doctest
        [True, False]
    """
    t = SR.symbol()
    with suppress(ValueError):
        return bool((between(normal, normal, [phi], t) - t).is_trivial_zero())
    return False


def degree(normal: Charted) -> int | None:
    r"""
    Return the degree of an algebraic curve, and ``None`` for a transcendental one; or refuse if that is not known.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._shapes.parametric.parameter_change import degree
        sage: [degree(normal_form([x, f], x)) for f in (x^2, sqrt(x^3 + 1), exp(x))]
        [2, 3, None]
    """
    form: Any = normal.form
    return int(form.degree) if normal.is_rational() or _graph(form) else None


def real_form(form: RationalForm) -> RationalForm:
    r"""
    Return a proper form with real coefficients if the curve has one, and otherwise the form as it is.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._shapes.parametric.parameter_change import real_form
        sage: form = real_form(normal_form([x + I, (x + I)^3], x).form)
        sage: [f / form.polynomials[0] for f in form.polynomials[1:]]
        [z, z^3]
    """
    conjugation = None if form.coefficients.is_real() else rational_search.coincidence(form, form.conjugate())
    if conjugation is None:
        return form
    phi, split = real_parameter(conjugation)
    return form.composed(phi) if split else form


def _no_proper_form() -> UnsupportedCurveError:
    r"""
    Return the refusal of a curve that is traced several times in a way that cannot be undone.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.parameter_change import _no_proper_form
        sage: _no_proper_form()
        UnsupportedCurveError('no proper parametrization was found; ...')
    """
    return UnsupportedCurveError("no proper parametrization was found; curves are compared without one")


def proper_components(normal: Charted, parameter: Any) -> list[Any]:
    r"""
    Return the components of a proper parametrization, in the user's variable.

    EXAMPLES::

        sage: from sage_affeq._shapes.parametric.normal import normal_form
        sage: from sage_affeq._shapes.parametric.parameter_change import proper_components
        sage: proper_components(normal_form([x^2, x^4], x), x)
        [x, x^2]
        sage: proper_components(normal_form([x^2, cos(x)], x), x)
        [x, cos(sqrt(x))]
    """
    form: Any = normal.form
    if isinstance(form, RationalForm):
        form = real_form(form)
        return written_ratios(
            [charts.Ratio(form.field, f, form.polynomials[0]) for f in form.polynomials[1:]], parameter
        )
    if (graph := _graph(form)) is not None:
        if graph.parameter is None:
            raise _no_proper_form()
        point = [1, *(x.expression(parameter) for x in graph.coordinates)]
        rows = graph.hull.basis.rows()
        scale, *components = (sum((expression(c) * x for c, x in zip(row, point)), SR(0)) for row in rows)
        return [x / scale for x in components]
    if isinstance(form, ExponentialForm):
        components = [quotient_expression(form.basis, row, form.rows[0], parameter) for row in form.rows[1:]]
    elif isinstance(form, ElementaryForm):
        components = [x.subs({form.parameter: parameter}) for x in form.components]
    else:
        raise _no_proper_form()
    turns = _retracings(normal)
    if len(turns) == 1:
        return components
    if any(x[1, 0] or (x[0, 1] and x[0, 0] == x[1, 1]) for x in turns):
        raise _no_proper_form()
    # The retracings are the rotations about one parameter, so the components depend on a power of the distance to it.
    phi = next(x for x in turns if x[0, 0] != x[1, 1])
    root = expression(phi[0, 1] / (phi[1, 1] - phi[0, 0])) + parameter ** expression(ONE / rational(len(turns)))
    return [x.subs({parameter: root}) for x in components]
