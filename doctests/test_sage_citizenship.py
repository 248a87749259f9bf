"""The package behaves as a part of Sage should."""

import copy
import logging
import math
from itertools import chain, repeat

import pytest
from planting import SOLVERS, assert_same, curve, in_new_process, over, t, u
from sage.all import (
    AA,
    SR,
    ZZ,
    SageObject,
    assuming,
    assumptions,
    cos,
    dumps,
    latex,
    load,
    loads,
    sin,
)
from sage.all import TestSuite as Suite

from sage_affeq import ParametricCurve, UnsupportedCurveError, affine_equivalences, symmetries
from sage_affeq._support import progress

w = over(AA)
QUESTIONS = {
    "fractions": ("affine", [u**2, u**3 - u], [u**2, u**3 - 2 * u], True),
    "algebraic numbers": ("affine", [w**2, w**3 - AA(2).sqrt() * w], [u**2, u**3 + u], False),
    "trigonometric": ("congruence", "2*cos(t) + cos(2*t), 2*sin(t) - sin(2*t)", None, True),
    "empty": ("affine", "t, t^2", "t, t^3", True),
    "continuous": ("similarity", "exp(t)*cos(t), exp(t)*sin(t)", None, True),
    "discrete": ("affine", "t, cosh(t)", "t, sinh(t + 1)", False),
    "subspace": ("affine", "t, t^2, 0", None, True),
    "projective": ("projective", "t^2, t^3", "t, t^3", True),
    "symbolic constant": ("affine", "t, cosh(a*t)", "t + pi, cosh(t)", True),
    "incomplete": ("congruence", "t, erf(t)", None, True),
}


def objects(name):
    """The first curve of a question, its answer, and a family and a map of that."""
    kind, p, q, real = QUESTIONS[name]
    p, q = (curve(x) if isinstance(x, str) else ParametricCurve(x) for x in (p, q or p))
    answer = SOLVERS[kind](p, q, real=real)
    return [p, answer, *answer.families()[-1:], *answer.some_elements()[-1:]]


@pytest.mark.parametrize("name", QUESTIONS)
def test_suite_and_pickles(name):
    for x in objects(name):
        assert isinstance(x, SageObject) and latex(x) == x._latex_()
        Suite(x).run(raise_on_failure=True)
        for twin in (loads(dumps(x)), copy.copy(x), copy.deepcopy(x)):
            assert twin == x and not twin != x and hash(twin) == hash(x)  # noqa: SIM202
            assert repr(twin) == repr(x)


def test_saved_maps_still_work(tmp_path):
    _, answer, family, f = objects("continuous")
    for k, x in enumerate((answer, family, f)):
        x.save(str(tmp_path / f"{k}.sobj"))
    loaded = [load(str(tmp_path / f"{k}.sobj")) for k in range(3)]
    assert_same(loaded[0], answer)
    assert loaded[1](1) == family(1) and loaded[2] in answer and loaded[2].verify()


def test_a_pickle_keeps_its_assumptions():
    before = assumptions()
    with assuming(SR.symbol("a") > 0):
        answer = affine_equivalences(curve("t^2, t^3 - a*t"), curve("t^2, t^3 - t"))
        saved = dumps((answer, answer[0]))
    again, f = loads(saved)
    assert list(again) == list(answer) and f == answer[0] and f.verify()
    assert assumptions() == before


UNTOUCHED = """
import logging, random as stdlib, sys
import sage.all
from sage.all import *
from sage.misc.randstate import current_randstate
from sage.repl.user_globals import set_globals

def draws():
    return ZZ.random_element(10**9), sage.all.random(), current_randstate().c_random(), stdlib.random()

def seed():
    set_random_seed(1)
    stdlib.seed(1)

def maxima_started():
    return "sage.interfaces.maxima_lib" in sys.modules

scope = {}
set_globals(scope)
t, a = SR.symbol("t"), SR.symbol("a")
u = QQ["u"].gen()
seed()
expected = draws()
seed()
from sage_affeq import *

names = set(vars(sage.all))
for p in (
    [u / (u**5 + u + 3), (u**3 + 1) / (u**5 + u + 3)],
    [(u**2 + u) ** 2, (u**2 + u) ** 3 - 2 * (u**2 + u)],
    [2 * cos(t) + cos(2 * t), 2 * sin(t) - sin(2 * t)],
    [cos(t + 1), sqrt(2) * sin(t), 0],
    [t - sin(t), 1 - cos(t)],
    [exp(t) * cos(t), exp(t) * sin(t)],
    [t, t * log(t) + pi],
    [t, erf(t)],
    ParametricCurve([t, a * cosh(t)], t),
):
    p = ParametricCurve(p)
    p.proper_reparametrization()
    if p.span_dimension() == p.ambient_dimension():
        p.commuting_invariants()
    for answer in (symmetries(p), affine_equivalences(p, p, real=False, algorithm="factor")):
        f = answer.some_elements()[-1]
        repr(answer), latex(answer), f.describe(), f.matrix(), f.order(), hash(f), f(p), f.verify()
        assert f in answer and loads(dumps(f)) == f
        if p.is_proper():
            f.reparametrization()
    assert not maxima_started(), f"Maxima was started for {p}"
invariant_formulas(3)
assert draws() == expected, "a random generator was used"
assert not scope and set(vars(sage.all)) == names, "a global name was set"
assert not assumptions() and not t.is_real() and not a.is_real() and not SR.symbol("theta").is_real()
assert not logging.getLogger().handlers
"""


def test_nothing_global_is_touched():
    done = in_new_process(UNTOUCHED)
    assert done.stdout == "" and done.stderr == ""


def test_assumptions_on_the_parameter_are_kept_and_ignored():
    with assuming(t > 0):
        before = assumptions()
        assert len(symmetries([t, t**2])) == 2 and len(symmetries(curve("t, cosh(t)"))) == 2
        assert assumptions() == before


def test_stages_are_logged(caplog, capsys):
    with caplog.at_level(logging.INFO, "sage_affeq"):
        symmetries([u / (1 + u**4), u**3 / (1 + u**4)])
    assert len(caplog.records) > 1 and "degree 4" in caplog.text
    assert all(x.name.startswith("sage_affeq") and x.levelno <= logging.INFO for x in caplog.records)
    assert capsys.readouterr().out == ""


def test_only_long_questions_are_logged_at_the_prompt(caplog, monkeypatch):
    """SageMath's prompt sets the level of the root logger."""
    with caplog.at_level(logging.INFO):
        monkeypatch.setattr(progress, "monotonic", lambda: 0)
        symmetries([u / (1 + u**4), u**3 / (1 + u**4)])
        assert not caplog.records
        # The first stage is held back, and shown with the second.
        monkeypatch.setattr(progress, "monotonic", chain([0, 0], repeat(5)).__next__)
        symmetries([u / (1 + u**4), u**3 / (1 + u**4)])
    assert "degree 4" in caplog.records[0].message and "found 4" in caplog.records[-1].message


@pytest.mark.parametrize(
    ("components", "words"),
    [
        ([t ** (ZZ(10) ** 9) + t**2, t**3 + t], "degree 1000000000"),
        ([cos(ZZ(10) ** 9 * t), cos(t)], "degree"),
        ([(t + 1) ** (ZZ(10) ** 7), t], "degree"),
        ([t ** (1 / ZZ(10) ** 9), t], "degree"),
        ([t] * 1000, "dimension"),
    ],
    ids=["power", "frequency", "binomial", "root", "dimension"],
)
def test_limits(components, words):
    with pytest.raises(UnsupportedCurveError, match="limit") as caught:
        symmetries(components)
    assert words in str(caught.value)


def test_many_symmetries_are_within_the_limits():
    assert symmetries([cos(t) + cos(499 * t) / 2, sin(t) - sin(499 * t) / 2]).cardinality() == 1000


def test_an_error_in_a_function_shows_no_traceback_from_sage():
    with pytest.raises(TypeError, match="float") as caught:
        ParametricCurve([math.cos, math.sin]).symmetries()
    assert caught.value.__cause__ is None and caught.value.__context__ is None


def test_a_superscript_is_no_symbolic_constant():
    with pytest.raises(ValueError, match=r"t\^2"):
        ParametricCurve(["t", "t²"], "t")


def test_the_same_question_is_compared_without_its_maps():
    first, second = (symmetries([cos(t) + cos(99 * t) / 2, sin(t) - sin(99 * t) / 2]) for _ in range(2))
    assert first == second and "_members" not in vars(first)


def test_bad_options():
    with pytest.raises(ValueError, match="algorithm"):
        symmetries([t, t**2], algorithm="groebner")
    with pytest.raises(TypeError):
        symmetries([t, t**2], False)
    with pytest.raises(ValueError, match="dimension"):
        affine_equivalences([t, t**2], [t, t**2, t**3])


def test_exports():
    scope = {}
    exec("from sage_affeq import *", scope)
    assert set(scope) - {"__builtins__"} == {
        *("Arc", "ImplicitCurve", "PiecewiseCurve", "classify"),
        *("ParametricCurve", "Equivalence", "Equivalences", "Family", "UnsupportedCurveError", "invariant_formulas"),
        *("affine_equivalences", "similarities", "congruences", "symmetries", "projective_equivalences"),
    }
    assert issubclass(UnsupportedCurveError, NotImplementedError)


def test_counts_are_sage_integers():
    p = curve("t^2, t^3 - t")
    answer = p.symmetries()
    counts = p.degree(), p.ambient_dimension(), p.span_dimension(), answer.cardinality(), answer.dimension()
    assert counts == (3, 2, 2, 2, 0) and all(x.parent() is ZZ for x in (*counts, answer[1].order()))
