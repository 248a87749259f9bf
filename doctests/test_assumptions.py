"""What is assumed about a variable, and when, changes no curve and no answer."""

import pytest
from planting import assert_same, curve, t
from sage.all import QQ, SR, assuming, cos, dumps, loads, pi, polygen, prime_pi, sin

from sage_affeq import ParametricCurve, UnsupportedCurveError, affine_equivalences, symmetries

FACTS = {"integer": (t, "integer"), "even": (t, "even"), "positive": (t > 0,), "negative": (t < 0,)}
CURVES = [
    "cos(pi*t), sin(2*pi*t)",
    "t, sin(pi*t)",
    "arctan(t), t^3 + t",
    "sqrt(t), sin(pi*t)",
    "t, erf(t) + sin(pi*t)",
    "(t + sin(pi*t))^2, (t + sin(pi*t))^3 - t - sin(pi*t)",
]


def results(p):
    """What the methods of a curve give, as text, with the usual name for the parameter."""
    answer = p.symmetries()
    f = answer.some_elements()[-1]
    found = [p, answer, p.proper_reparametrization(), f(p), f.verify()]
    for x in (*p.initial_invariants(), *p.commuting_invariants()):
        found.append(x.subs(dict.fromkeys(x.variables(), QQ((2, 7)))).n(200).n(30))
    found += [p.transform([[1, 1], [0, 2]]), p.reparametrize(t + 2), loads(dumps(p)), loads(dumps(answer))]
    found.append(affine_equivalences(p, p.proper_reparametrization()).an_element().reparametrization())
    return [str(x).replace("t_", "t") for x in found]


@pytest.mark.parametrize("fact", FACTS)
@pytest.mark.parametrize("text", CURVES)
def test_an_assumption_made_after_the_curve(text, fact):
    used, unused = curve(text), curve(text)
    expected = results(used)
    with assuming(*FACTS[fact]):
        assert results(used) == expected and results(unused) == expected


def test_an_assumption_made_before_loading():
    p = curve("cos(pi*t), sin(2*pi*t)")
    answer = p.symmetries()
    saved = dumps((p, answer, answer[1]))
    with assuming(t, "integer"):
        again, maps, f = loads(saved)
        assert again(QQ((1, 4))) == p(QQ((1, 4))) and len(maps) == 4 and f == answer[1]
    assert_same(maps, answer)


def test_a_denominator_that_the_assumption_would_make_zero():
    with assuming(t, "integer"):
        assert ParametricCurve("t, 1/sin(pi*t)").is_congruent("t, 1/cos(pi*t)")


@pytest.mark.parametrize("phi", [t, "t", polygen(QQ, "t"), lambda t: t], ids=["symbol", "text", "polynomial", "lambda"])
def test_an_assumption_on_the_new_parameter(phi):
    s = SR.symbol("s")
    with assuming(t, "integer"):
        assert len(ParametricCurve([cos(pi * s), sin(2 * pi * s)]).reparametrize(phi).symmetries()) == 4


@pytest.mark.parametrize(
    ("text", "name", "fact", "value"),
    [("cos(pi*t), sin(pi*t), t", "s", "integer", QQ((1, 2))), ("t, sin(t)", "k", "even", 1)],
)
def test_an_assumption_on_the_name_of_a_familys_parameter(text, name, fact, value):
    with assuming(SR.symbol(name), fact):
        for family in symmetries(curve(text)).families():
            (symbol,) = family.parameters()
            assert (family.matrix().subs({symbol: value}) - family(value).matrix()).n().norm() < 1e-12


def test_a_refusal_keeps_the_parameters_name():
    with assuming(t > 0), pytest.raises(UnsupportedCurveError, match=r"prime_pi\(t\) is not"):
        symmetries([t, prime_pi(t)])
