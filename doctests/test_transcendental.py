"""Maps planted on curves that are not algebraic, and on curves that need a change of parameter."""

import random
from itertools import islice

import pytest
from planting import (
    ALGORITHMS,
    SOLVERS,
    affine_map,
    agrees_with,
    assert_same,
    check_map,
    curve,
    exponential_curve,
    holds,
    linear,
    moebius,
    plant,
    read,
    similarity,
    size,
    t,
)
from sage.all import SR, I, Infinity, assuming, exp, floor, identity_matrix, lambert_w, log, pi, sin, sqrt

from sage_affeq import (
    ParametricCurve,
    UnsupportedCurveError,
    affine_equivalences,
    congruences,
    similarities,
    symmetries,
)

a = SR.symbol("a")
# Each with the size of its set of real affine maps.
CURVES = {
    "t, cosh(t)": 2,
    "t, exp(t)": "dim 1",
    "t, sin(t) + sin(3*t)": "dim 0",
    "t - 2*sin(t), 1 - 2*cos(t)": "dim 0",
    "t^2, cos(t)": 1,
    "t, exp(-t)*cos(2*t)": "dim 0",
    "cos(t)/t, sin(t)/t": 2,
    "exp(t/2)*cos(t), exp(t/2)*sin(t)": "dim 1",
    "cos(t), sin(t), t": "dim 1",
    "exp(t), exp(sqrt(2)*t)": "dim 1",
    "t, cos(t) + cos(sqrt(2)*t)": 2,
    "t, cosh(t), 0": "dim 3",
    "t, exp(-t^2)": 2,
    "t, exp(-t^2) + exp(-(t - 1)^2)": 2,
    "t, exp(t^3 - t)": 1,
    "t, sin(1/t)": 2,
}
SPECIAL = {
    "t, gamma(t)": 1,
    "t, erf(t)": 2,
    "t, airy_ai(t)": 1,
    "t, bessel_J(2, t)": 2,
    "t, erf(t), exp(-t^2)": 2,
    "fresnel_cos(t), fresnel_sin(t)": 2,
}


def start(text, seed):
    components = list(curve(text).parametrization())
    return random.Random(f"{text} {seed}"), components, len(components)


@pytest.mark.parametrize("text", CURVES | SPECIAL)
def test_affine_maps(text):
    rng, p, n = start(text, "affine")
    planted = plant(p, affine_map(rng, n), linear(rng))
    answer = planted.check()
    assert size(answer) == (CURVES | SPECIAL)[text]
    assert answer.is_complete() == (text in CURVES) == ("not complete" not in repr(answer))


@pytest.mark.parametrize("text", ["t, cosh(t)", "exp(t), exp(pi*t)", "t, erf(t)", "t, erf(t), exp(-t^2)"])
def test_transcendental_curves_are_not_rational(text):
    assert not curve(text).is_rational()


@pytest.mark.parametrize(
    ("text", "psi"), [("t, bessel_J(0, t)", "t^2"), ("t, erf(t)", "t^3 + t"), ("t, erf(t)", "1/t")]
)
def test_special_functions_of_other_arguments(text, psi):
    rng, p, n = start(text, psi)
    assert len(plant(p, affine_map(rng, n), read(psi)).reversed().check()) == 2


@pytest.mark.parametrize("text", CURVES)
def test_similarities_and_congruences(text):
    rng, p, n = start(text, "metric")
    kind, ratio = rng.choice([("congruence", 1), ("similarity", 2)])
    planted = plant(p, similarity(rng, n, ratio), linear(rng), kind).reversed()
    planted.check(algorithms=[None])
    planted.check_subsets()


@pytest.mark.parametrize("text", list(CURVES)[::2])
def test_complex_maps_and_moebius_arguments(text):
    rng, p, n = start(text, "complex")
    plant(p, affine_map(rng, n, SR(I)), moebius(rng)).check(real=False, algorithms=[None])


@pytest.mark.parametrize("text", ["t, cosh(t)", "t - 2*sin(t), 1 - 2*cos(t)", "t, exp(-t^2)"])
@pytest.mark.parametrize("psi", ["t + pi/3", "2*pi*t", "sqrt(2)*t + log(2)", "I*t + 1", "t + a", "t^3 + t", "exp(t)"])
def test_the_parametrization_does_not_matter(text, psi):
    rng, p, n = start(text, psi)
    planted = plant(p, affine_map(rng, n), read(psi)).reversed()
    answer = planted.solve()
    assert size(answer) == CURVES[text] and holds(answer, planted.matrix)
    check_map(answer.some_elements()[-1], planted.p, planted.q)


@pytest.mark.parametrize("frequencies", ["1, -2", "1, sqrt(2)", "1, pi, -1", "log(2), log(3)"])
@pytest.mark.parametrize("extra", ["sqrt(3)", "e"])
def test_random_exponential_curves(frequencies, extra):
    rng = random.Random(frequencies + extra)
    p = exponential_curve(rng, 2, read(frequencies), 2)
    planted = plant(p, affine_map(rng, 2, SR(read(extra))), linear(rng))
    assert len(planted.check()) == 1
    assert not affine_equivalences([p[0] + t / 1000, p[1]], planted.q, real=False)


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("t, t*log(t)", "exp(t), t*exp(t)"),
        ("t, log((1 + t)/(1 - t))", "tanh(t/2), t"),
        ("t, t^(1/3) + t^2", "t^3, t + t^6"),
        ("t, t^sqrt(2)", "exp(t), exp(sqrt(2)*t)"),
        ("sqrt(t), exp(t)", "t, exp(t^2)"),
        ("sqrt(t)*cos(t), sqrt(t)*sin(t)", "t*cos(t^2), t*sin(t^2)"),
        ("t*cos(log(t)), t*sin(log(t))", "exp(t)*cos(t), exp(t)*sin(t)"),
        ("t, arcsinh(t)", "sinh(t), t"),
        ("t, arctan(t)", "tan(t), t"),
        ("t, (1 - t^(2/3))^(3/2)", "cos(t)^3, sin(t)^3"),
        ("cos(t) + log(tan(t/2)), sin(t)", "t - tanh(t), sech(t)"),
    ],
)
def test_functions_with_branches_stand_for_the_whole_curve(typed, plain):
    rng, p, n = start(typed, "branches")
    plain, planted = curve(plain), plant(p, affine_map(rng, n), 2 * t + 1)
    assert holds(congruences(planted.p, plain), identity_matrix(n + 1))
    answer = affine_equivalences(plain, planted.q)
    assert size(answer) == size(affine_equivalences(plain, plain)) and holds(answer, planted.matrix)
    assert_same(answer, affine_equivalences(plain, planted.q, algorithm="factor"))


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("t, cosh(t)", "t, cosh(t) + t^2/1000"),
        ("t, cos(t) + cos(2*t)", "t, cos(t) + cos(2*t + 1/1000)"),
        ("t, cos(t) + cos(sqrt(2)*t)", "t, cos(t) + cos(sqrt(3)*t)"),
        ("t, exp(-t^2)", "t, exp(-t^4)"),
        ("t, t^pi", "t, t^e"),
        ("t, exp(t)", "t, t^3"),
    ],
)
def test_curves_that_differ(first, second, algorithm):
    answer = affine_equivalences(curve(first), curve(second), real=False, algorithm=algorithm)
    assert not answer and answer.is_complete()


def test_a_discrete_set_is_enumerated():
    p = curve("t, sin(t)")
    answer = symmetries(p)
    assert answer.cardinality() == Infinity and answer.dimension() == 0
    maps = list(islice(answer, 24))
    assert len(set(maps)) == 24 and maps[0].matrix().is_one() and answer[5] == maps[5] and answer[2:6] == maps[2:6]
    found = {(*f.A().diagonal(), f.b()[0] / pi) for f in maps}
    assert {(1, 1, 2), (1, 1, -2), (1, -1, 1), (-1, 1, 1), (-1, -1, 0)} <= found
    assert all(agrees_with(f.reparametrization(), f.matrix(), p, p) for f in maps[::5])


def test_an_undecided_search_is_not_an_empty_set():
    p, q = curve("t, erf(t)"), curve("t, gamma(t)")
    assert not affine_equivalences(p, q).is_complete()
    for ask in (lambda q: bool(affine_equivalences(p, q)), p.is_affinely_equivalent, p.is_similar, p.is_congruent):
        with pytest.raises(UnsupportedCurveError, match="erf"):
            ask(q)
    assert p.is_congruent(curve("t, erfc(t)"))
    assert not p.is_affinely_equivalent(curve("t, t^2"))


@pytest.mark.parametrize(("f", "word"), [(lambert_w(t), "lambert_w"), (floor(t), "range"), (sin(t).arcsin(), "arcsin")])
def test_other_functions_are_refused_by_name(f, word):
    with pytest.raises(UnsupportedCurveError) as caught:
        symmetries([t, f])
    assert word in str(caught.value)


@pytest.mark.parametrize(
    ("first", "second", "kind", "expected"),
    [
        ("t, a*cosh(t/a)", "t, cosh(t)", "similarity", 2),
        ("t, a*cosh(t/a)", "t, cosh(t)", "congruence", 0),
        ("a*cos(t), a*sin(t), c*t", "a*cos(t), a*sin(t), -c*t", "congruence", "dim 1"),
        ("t, exp(a^2*t)", "t, exp(t)", "similarity", 1),
        ("exp(a*t)*cos(t), exp(a*t)*sin(t)", "exp(t)*cos(t), exp(t)*sin(t)", "affine", 0),
        ("t^2, t^3 - a^2*t", "t^2, t^3 - t", "affine", 2),
    ],
)
def test_symbolic_constants_are_generic(first, second, kind, expected):
    p, q = curve(first), curve(second)
    answer = SOLVERS[kind](p, q)
    assert size(answer) == expected
    for f in answer.some_elements()[:2]:
        check_map(f, p, q, kind)


def test_the_sign_of_a_constant():
    p, q = curve("t^2, t^3 - a*t"), curve("t^2, t^3 - t")
    with pytest.raises(UnsupportedCurveError, match="assume"):
        affine_equivalences(p, q)
    with assuming(a < 0):
        assert not affine_equivalences(p, q)
    with assuming(a > 0):
        answer = affine_equivalences(p, q)
    # The answer keeps the assumption under which it was found.
    assert len(answer) == 2
    check_map(answer[1], p, q)


def test_complex_maps_need_no_sign():
    p, q = curve("t^2, t^3 - a*t"), curve("t^2, t^3 - t")
    answer = affine_equivalences(p, q, real=False)
    assert len(answer) == 2
    check_map(answer[0], p, q, real=False)


def test_relations_between_constants():
    assert len(congruences([t, 4**t], [t, exp(2 * log(SR(2)) * t)])) == 1
    (f,) = similarities([t, 4**t], [t, 2**t])
    assert f.ratio() == 2
    assert not congruences([t, exp(sqrt(SR(2)) * t)], [t, exp(t)])


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("t, log((t - 3)^3/(4 - t)^3)", "t, 3*log(t/(1 - t))", 2),
        ("log((t - 3)/(4 - t)), t*log((4 - t)/(t - 3))", "log(t/(1 - t)), -(t + 3)*log(t/(1 - t))", 2),
        ("t, ((t - 3)^3/(4 - t)^3)^pi", "t, (t/(1 - t))^(3*pi)", 1),
        ("sqrt(t - 50), log((sqrt(t - 50) - 3)^3/(4 - sqrt(t - 50))^3)", "t, 3*log(t/(1 - t))", 2),
        ("exp(t), log((exp(t) - 30)^3/(31 - exp(t))^3)", "t, 3*log(t/(1 - t))", 2),
    ],
)
def test_principal_branches_are_taken_where_the_curve_is_real(first, second, expected):
    assert len(affine_equivalences(curve(first), curve(second))) == expected


@pytest.mark.parametrize(
    ("typed", "plain", "expected"),
    [
        ("t, (a^(2/3) - t^(2/3))^(3/2)", "a*cos(t)^3, a*sin(t)^3", 8),
        ("t, (a^2 - (t - 5)^(2/3))^(3/2)", "a^3*cos(t)^3, a^3*sin(t)^3", 8),
        ("t, (pi^(2/3) - t^(2/3))^(3/2)", "pi*cos(t)^3, pi*sin(t)^3", 8),
        ("t, t^(3/2)/sqrt(2*a - t)", "2*a*t^2/(1 + t^2), 2*a*t^3/(1 + t^2)", 2),
        ("t, t^(1/3)*(1 - t)^(2/3)", "t^3/(1 + t^3), t/(1 + t^3)", 1),
        ("t, t^(1/3)/(1 - t)^(1/3)", "t^3/(1 + t^3), t", 1),
    ],
)
def test_nested_and_multiplied_roots(typed, plain, expected):
    with assuming(a > 0):
        assert len(congruences(curve(typed), curve(plain))) == expected


@pytest.mark.parametrize(
    "wave",
    ["a*sin(t) + cos(t)", "a*sin(t) + b*cos(t)", "(a + 2*b)*sin(t) + (a*b - 1)*cos(t)"],
)
@pytest.mark.parametrize("real", [True, False])
def test_a_phase_is_right_for_all_values_of_the_constants(wave, real):
    p = ParametricCurve(["t", wave], t)
    answer = affine_equivalences(p, curve("t, sin(t)"), real=real)
    assert "arctan2" in repr(answer)
    for f in answer.some_elements():
        assert f.verify() and f in answer
        for first, second in ((2, 3), (-2, 3), (-3, -2), (1, -5), (4, 1)):
            x, y = (f.A() * p(1) + f.b()).subs(a=first, b=second)
            assert abs((y - sin(x)).n()) < 1e-9


@pytest.mark.parametrize("real", [True, False])
def test_a_phase_with_no_single_formula_is_refused(real):
    answer = affine_equivalences(curve("t, sin(t) + 2*sin(t + a)"), curve("t, sin(t)"), real=real)
    assert answer and "no formula is shown" in repr(answer) and "discrete" in answer._latex_()
    with pytest.raises(UnsupportedCurveError, match="size of a"):
        answer.an_element().A()


def test_a_symbolic_base_in_either_curve():
    p, q = curve("t, exp(t)"), curve("t, a^t")
    with assuming(a > 1):
        assert size(similarities(p, q)) == size(similarities(q, p)) == 1
