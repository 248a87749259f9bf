"""Curves with nested exponentials, logarithms, roots and special functions."""

import random
from functools import reduce

import pytest
from planting import (
    affine_map,
    agrees_with,
    array,
    check_group,
    check_map,
    curve,
    holds,
    linear,
    plant,
    read,
    similarity,
    size,
    t,
)
from sage.all import CC, QQ, SR, I, cos, cosh, exp, identity_matrix, log, matrix, pi, sin, sqrt, tanh, vector

from sage_affeq import (
    ParametricCurve,
    UnsupportedCurveError,
    affine_equivalences,
    classify,
    congruences,
    similarities,
    symmetries,
)
from sage_affeq._shapes.expressions.spellings import in_tower_functions
from sage_affeq._shapes.parametric.normal import normal_form
from sage_affeq._shapes.tower import reading
from sage_affeq._shapes.tower.disguises import SeveralCurvesError

DISCRETE = "dim 0"


def nested(rng, depth, functions):
    """A random function of t with this many levels."""
    if not depth:
        return rng.choice((1, QQ(1) / 2, -1)) * t
    inner = nested(rng, depth - 1, functions)
    return (
        rng.choice((1, QQ(1) / 2, -1)) * rng.choice(functions)(inner + rng.choice((0, 0, t)) * (depth > 1))
        + rng.randint(0, 1) * t
    )


def positive_logarithm(x):
    return log(x**2 + 1)


@pytest.mark.parametrize("seed", range(8))
def test_a_tower_has_the_principal_values(seed):
    rng = random.Random(seed)
    functions = (exp, cos, tanh, positive_logarithm, lambda x: sqrt(x**2 + 2), lambda x: x.arctan())
    f, g = nested(rng, 2, functions), nested(rng, 1, functions)
    components = [f, f * g, f / (g**2 + 1)]
    elements = reading.read(components, t)
    point = CC(elements[0].tower.point(64).mid())
    for x, element in zip(components, elements):
        expected = CC(x.subs({t: point}))
        assert abs(CC(element.ball(128).mid()) - expected) < 1e-9 * abs(expected)
        assert abs(CC(element.expression(t).subs({t: point})) - expected) < 1e-9 * abs(expected)


@pytest.mark.parametrize(
    ("text", "vanishes"),
    [
        ("exp(log(t + 1)/2)^2 - t - 1", True),
        ("log(cosh(t) + sinh(t)) - t", True),
        ("log(t^2 - 1) - log(t - 1) - log(t + 1)", True),
        ("arctan(sinh(t)) - arcsin(tanh(t))", True),
        ("cos(2*arccos(t*exp(t)/2)) + 1 - t^2*exp(2*t)/2", True),
        ("t^(t + 1) - t*exp(t*log(t))", True),
        ("sqrt(t + 2 + 2*sqrt(t + 1)) - sqrt(t + 1) - 1", True),
        ("log(cos(t) - 2) - log(2 - cos(t)) - I*pi", True),
        ("log(cos(t) - 2 - I/2^3000) - log(2 - cos(t) + I/2^3000) + I*pi", True),
        ("arctan(t) + arctan(1/t) + pi/2", False),
        ("sin(sin(t))^2 + cos(sin(t + 1/10^40))^2 - 1", False),
    ],
)
def test_the_zero_test(text, vanishes):
    assert bool(reading.read([SR(read(text))], t)[0]) != vanishes


@pytest.mark.parametrize("seed", range(6))
def test_maps_planted_on_nested_exponentials(seed):
    rng = random.Random(seed)
    p = [t, nested(rng, 2 + seed % 2, (exp, cos, sin, cosh))]
    psi = rng.choice([linear(rng), 1 / (t + 2), t**2 + t, exp(t) / 2, log(t)])
    planted = plant(p, affine_map(rng, 2), psi).reversed()
    answer = planted.check()
    assert answer.is_complete() and size(answer) == size(affine_equivalences(p, p))
    near = affine_equivalences([t, p[1] + t**2 / 1000], planted.p, real=False)
    assert not near and near.is_complete()


@pytest.mark.parametrize("seed", range(4))
def test_maps_planted_on_logarithms(seed):
    rng = random.Random(seed)
    first, second = (log(t**2 + rng.randint(1, 3)), log(t + rng.randint(1, 3)))
    p = [rng.choice([t, second]), first + rng.choice([t, second, t * second, second**2])]
    planted = plant(p, similarity(rng, 2, 2), rng.choice([2 * t + 1, exp(t), 1 / t, t**3]), "similarity").reversed()
    answer = planted.solve()
    assert answer.is_complete() and holds(answer, planted.matrix) and planted.matrix in answer
    assert size(answer) == size(similarities(p, p))
    assert not affine_equivalences([p[0], p[1] + t**2 / 1000], planted.p, real=False)


@pytest.mark.parametrize(
    ("text", "expected", "families", "complete"),
    [
        ("t, exp(cos(t))", DISCRETE, 2, True),
        ("t, sin(sin(t))", DISCRETE, 4, True),
        ("t, exp(t + sin(t))", DISCRETE, 1, True),
        ("t, exp(cos(t)) + exp(cos(sqrt(2)*t))", 2, 2, True),
        ("t, exp(cos(t)) + exp(sin(t/3))", DISCRETE, 1, True),
        ("t - 1/t, exp(t + 1/t)", 2, 2, True),
        ("t, t^t", 1, 1, True),
        ("t, log(t^2 + pi)", 2, 2, True),
        ("t, log(t^2 + a^2)", 2, 2, True),
        ("t, sin(t)^cos(t)", DISCRETE, 1, False),
        ("exp(t) + 1/t, tanh(t + cos(1/t))", 1, 1, True),
        ("t, exp(cos(t) + t^2) + exp(cos(t))", 2, 2, True),
        ("t, log(cos(t))", DISCRETE, 2, True),
        ("t, log(1 + exp(t))", 2, 2, True),
        ("t, log(t)*log(1 - t)", 2, 2, True),
        ("arctan(t), arctan(2*t)", DISCRETE, 4, True),
        ("t, sqrt(2 + cos(t))", DISCRETE, 4, False),
        ("t, exp(t) + log(1 + t^2)", 1, 1, False),
        ("t, erf(cos(t))", DISCRETE, 4, False),
        ("t, (2 + sin(t))^(1/3)", DISCRETE, 2, False),
        ("t, log(log(3 + cos(t)))", DISCRETE, 2, False),
    ],
)
def test_affine_self_maps(text, expected, families, complete):
    p = curve(text)
    answer = affine_equivalences(p, p)
    assert (size(answer), len(answer.families()), answer.is_complete()) == (expected, families, complete)
    assert answer.some_elements()[-1].verify()
    if answer.is_finite():
        check_group(answer)


@pytest.mark.parametrize(
    ("radius", "order"),
    [
        ("exp(cos(t)) - 2*cos(4*t) + sin(t/12)^5", 2),
        ("exp(cos(2*t))", 4),
        ("exp(cos(3*t))", 6),
        ("exp(cos(5*t)) + sin(5*t)", 5),
    ],
)
def test_polar_curves(radius, order):
    answer = symmetries(ParametricCurve.polar(read(radius)))
    assert len(answer) == order and answer.is_complete()
    check_group(answer)


def test_a_wavy_spiral_is_similar_to_itself():
    p = ParametricCurve.polar(exp(t / 5 + cos(3 * t)))
    (family,) = similarities(p, p).families()
    assert {(family(k).ratio() / exp(2 * pi / 15)).n(40) for k in (1, -1)} >= {1}
    check_map(family(2), p, p, "similarity")


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("cos(t), exp(cos(t))", "t, exp(t)"),
        ("t + sin(t), exp(cos(t + sin(t)))", "t, exp(cos(t))"),
        ("exp(t), exp(t + cosh(t))", "t, t*exp((t + 1/t)/2)"),
        ("exp(exp(t)), log(exp(exp(t))/(1 + exp(exp(t))))", "t, log(t/(1 + t))"),
        ("t, log(log(t))", "exp(exp(t)), t"),
        ("t, t^t", "exp(t), exp(t*exp(t))"),
        ("t, exp(cosh(t))", "arccosh(log(t)), t"),
        ("t, sqrt(1 + exp(t))", "log(t^2 - 1), t"),
        ("t, arctan(sinh(t))", "log(tan(t/2 + pi/4)), t"),
        ("t, log(1 + exp(t))", "log(exp(t) - 1), t"),
        ("cos(t), log(2 + cos(t))", "exp(t) - 2, t"),
        ("erf(t), exp(erf(t))", "t, exp(t)"),
        ("t, sqrt(sin(t))", "arcsin(t^2), t"),
        ("sqrt(exp(t^2) - 1), t", "t, sqrt(log(1 + t^2))"),
        ("t, log(1 + sqrt(1 + t^3))", "((exp(t) - 1)^2 - 1)^(1/3), t"),
        ("t, sin_integral(t)", "t, I*(Ei(-I*t) - Ei(I*t))/2 - pi/2"),
        ("t^2, erf(t)", "t, 1 - gamma(1/2, t)/sqrt(pi)"),
        ("t, bessel_J(1/2, t)", "t, sqrt(2/pi)*sin(t)/sqrt(t)"),
        ("t, hurwitz_zeta(t, log(4))", "t, hurwitz_zeta(t, log(6) - log(3/2))"),
        ("t, erf(exp(t)*sqrt(pi)*(1 - I)/2)*(1 + I)/2", "t, fresnel_cos(exp(t)) + I*fresnel_sin(exp(t))"),
        ("t, fresnel_cos(t) + I*fresnel_sin(t)", "t, (1 + I)/2*erf((1 - I)/2*sqrt(pi)*t)"),
    ],
)
def test_two_spellings_of_one_curve(first, second):
    answer = congruences(curve(first), curve(second))
    assert answer and identity_matrix(3) in answer


@pytest.mark.parametrize(
    "text",
    [
        *("Ei(t)", "cosh_integral(t)", "exp_integral_e1(t)", "log_integral(t)"),
        *("gamma(-3/2, t)", "exp_integral_e(2, t)", "bessel_J(5/2, t)", "bessel_J(-3/2, t)"),
        *("beta(t, 1/3)", "jacobi_ds(t, 1/3)", "jacobi_nc(t, 1/3)"),
    ],
)
def test_the_spellings_of_special_functions_are_true(text):
    f = read(text)
    for point in (0.7, 2.3):
        assert abs(CC(f.subs({t: point}).n()) - CC(in_tower_functions(f).subs({t: point}).n())) < 1e-10


def test_only_the_branches_of_the_curve_count():
    # Both logarithms turn at 0, so that 2 pi i cannot be added to one of them alone.
    p = curve("log(t^2 + t), log(t/(t + 1)), t")
    answer, turn = congruences(p, p, real=False), 2 * pi * I
    assert (identity_matrix(3), vector([turn, turn, 0])) in answer
    assert (identity_matrix(3), vector([turn, 0, 0])) not in answer
    # The root changes its sign as the logarithm turns.
    q, other = (curve(f"t, log(t) + log(t + 1) {sign} sqrt(t)*log(t + 2)") for sign in "+-")
    assert len(congruences(q, other)) == 1
    assert not congruences(curve("t, log(t) + sqrt(t), log(t + 2)"), curve("t, log(t) - sqrt(t), log(t + 2)"))


def test_the_change_of_parameter_counts_periods():
    p = curve("t - sin(t), log(2 + cos(t))")
    for f in symmetries(p).some_elements():
        phi = f.reparametrization()
        assert phi.is_polynomial(t) and agrees_with(phi, f.matrix(), p, p)
    assert p.is_proper() and not curve("cos(t), exp(sin(t))").is_proper()


def test_softplus_is_the_mirror_image_of_its_inverse():
    p, q = curve("t, log(1 + exp(t))"), curve("t, log(exp(t) - 1)")
    (f,) = congruences(p, q)
    assert f.A() == matrix([[0, 1], [1, 0]]) and array(f.matrix())[0, 2] == 0
    check_map(f, p, q, "congruence")


def test_balls_refute_a_map_where_the_search_is_not_complete():
    answer = symmetries([t, read("erf(t)")])
    assert (identity_matrix(2), vector([QQ(1), 0])) not in answer and (-identity_matrix(2), vector([0, 0])) in answer


def test_classes_of_transcendental_curves():
    texts = ["sin(t) + sin(2*t)", "exp(cos(t))", "sin(t) + 2*sin(2*t)", "3*sin(2*t) + 3*sin(4*t)", "t + exp(sin(3*t))"]
    assert classify([curve(f"t, {text}") for text in texts]) == [[0, 3], [1, 4], [2]]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("t, log(t^2 - 2*t + 1)", "D1"),
        ("t, log(t^2/(1 + t^2))*log(1 + t^2)", "D1"),
        ("t, arccosh(cosh(t))", "D1"),
        ("t, (t^2)^pi", "D1"),
        ("t, log((t^2)^(1/3))", "D1"),
        ("t, log(t^4)", "D1"),
        ("t, log(1 - cos(t))", "p1m1"),
        ("t, log((1 + sin(t))/(1 - sin(t)))", "p2mg"),
    ],
)
def test_an_absolute_value_in_disguise_has_all_its_real_points(text, name):
    assert symmetries(curve(text)).group_name() == name


@pytest.mark.parametrize("text", ["arccosh(1 + t^2)", "arccos(2*t^2 - 1)", "arctanh(1/sqrt(1 + t^2))"])
def test_a_squared_factor_that_changes_sign_keeps_the_mirror(text):
    answer = symmetries([t, read(text)])
    assert answer.is_complete() and answer.group_name() == "D1"


def test_a_squared_factor_does_not_part_a_curve_from_itself():
    assert congruences(curve("t, arccosh(1 + t^2) + t"), curve("t - 1, arccosh(1 + (t - 1)^2) + t - 1"))


@pytest.mark.parametrize(
    "text",
    [
        "arccos(1 - t^2)",
        "arcsin(1 - t^2)",
        "arccosh(2*cosh(t) - 1)",
        "log(t^2 + 1 + sqrt(t^4 + 2*t^2))",
        "arccosh(t^2 - 1)",
        "arctan(2*t/(1 - t^2))",
        "sqrt(t^3 + t^2) + sqrt(t + 1)",
    ],
)
def test_a_squared_factor_may_lead_onto_another_curve(text):
    with pytest.raises(SeveralCurvesError):
        normal_form([t, read(text)], t)


@pytest.mark.parametrize(
    "text", ["sqrt(t^3 + t^2)", "sqrt(t^4 + t^2) + sqrt(t^2 + 2)", "log(t^4 + t^2)", "arcsec(t)", "arctan(a/t)"]
)
def test_a_squared_factor_may_only_swap_branches(text):
    assert not normal_form([t, SR(text)], t).is_part


def test_an_inverse_function_that_leaves_out_real_points_is_not_complete():
    answer = congruences(curve("t, arctanh(sin(t))"), curve("t, log(tan(t/2 + pi/4))"))
    assert answer and not answer.is_complete() and not symmetries(curve("t, (t^2)^(1/4)")).is_complete()


def test_an_incomplete_answer_names_the_group_found():
    assert symmetries(curve("t, cos(t) + sqrt(4 - sin(t)^2)")).group_name() == "p2mg"


def test_two_curves_are_not_one_of_them():
    assert congruences([t, log(t**2)], [t, 2 * log(abs(t))]) and not affine_equivalences([t, log(t)], [t, log(t**2)])
    assert not affine_equivalences([t, log(sin(t))], [t, log(sin(t) ** 2)])


@pytest.mark.parametrize("text", ["t^2*arctan(tan(t))", "arcsin(sin(t))", "arctan2(sin(t/999), cos(t/999))"])
def test_endless_pieces_in_disguise_are_refused(text):
    with pytest.raises(UnsupportedCurveError, match="several curves"):
        symmetries([t, read(text)])


def test_the_limit_on_nesting():
    def graph(depth):
        return [t, reduce(lambda f, _: exp(f), range(depth), t)]

    assert len(symmetries(graph(reading.MAX_NESTING))) == 1
    with pytest.raises(UnsupportedCurveError, match="limit"):
        symmetries(graph(reading.MAX_NESTING + 1))
