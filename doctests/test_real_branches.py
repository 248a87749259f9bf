"""Roots mean their principal values on a real interval, and changes of parameter are real where they can be."""

import pytest
from sage.all import (
    CDF,
    QQ,
    SR,
    arccos,
    arcsin,
    arcsinh,
    arctan,
    cos,
    cosh,
    exp,
    identity_matrix,
    log,
    pi,
    sech,
    sin,
    sinh,
    sqrt,
    tan,
    tanh,
    vector,
)

from sage_affeq import ParametricCurve, UnsupportedCurveError, congruences
from sage_affeq._shapes.parametric.powers import without_perfect_powers

t, a = SR.symbol("t"), SR.symbol("a")
CURVES = [
    (2 * cos(t), sin(t)),
    (t - sin(t), 1 - cos(t)),
    (cos(t) ** 3, sin(t) ** 3),
    (t, cosh(t)),
    (t**2, t**3),
    (exp(t) * cos(t), exp(t) * sin(t)),
    (t, t**2, t**3),
]


def evolute(curve):
    velocity = vector(curve).diff(t)
    turn = (velocity / velocity.norm()).diff(t)
    return vector(curve) + turn / turn.norm() / (turn.norm() / velocity.norm())


def at(components, x):
    return vector(CDF, [SR(f).subs({t: x}) for f in components])


@pytest.mark.parametrize("curve", CURVES, ids=str)
def test_an_evolute_from_the_frenet_frame(curve):
    v, w = vector(curve).diff(t), vector(curve).diff(t, 2)
    normal = (v * v) * w - (v * w) * v
    rational = vector(curve) + normal * (v * v) ** 2 / (normal * normal)
    assert identity_matrix(len(curve) + 1) in congruences(evolute(curve), rational)


def test_an_evolute_from_the_squared_length_of_the_curvature_vector():
    ellipse = vector([2 * cos(t), sin(t)])
    speed = ellipse.diff(t).norm()
    curvature = (ellipse.diff(t) / speed).diff(t) / speed
    centres = ellipse + curvature / curvature.norm() ** 2
    assert identity_matrix(3) in congruences(centres, [3 * cos(t) ** 3 / 2, -3 * sin(t) ** 3])


@pytest.mark.parametrize("point", [QQ((1, 2)), -2, 4, 7])
def test_perfect_powers_keep_their_values_near_the_base_point(point):
    typed = [sqrt(t**2) + sqrt(2 - 2 * cos(t)), sqrt(4 * t**3 + 4) * sqrt(t**3 + 1), (sin(t) ** 3) ** QQ((1, 3))]
    simpler = without_perfect_powers(typed, t, at=point)
    assert (at(typed, point + 0.01) - at(simpler, point + 0.01)).norm() < 1e-9
    assert "sqrt(t" not in str(simpler) and "sqrt(-2" not in str(simpler)


def test_all_components_share_one_base_point():
    x, y, _ = without_perfect_powers([sqrt(t**2), sqrt((t + 1) ** 2), log(-5 - t)], t)
    assert (x + t).is_trivial_zero() and (y + t + 1).is_trivial_zero()


def test_a_sign_that_a_symbol_leaves_open():
    with pytest.raises(UnsupportedCurveError, match="assume"):
        without_perfect_powers([t, sqrt(a**2 * cos(t) ** 2 + a**2 * sin(t) ** 2)], t)


@pytest.mark.parametrize("digits", [0, 19, 200])
@pytest.mark.parametrize("inner", [t, t - 7, exp(t) - 3], ids=str)
def test_a_short_interval_of_positive_radicands(digits, inner):
    def curve(x, width):
        return [sqrt(x / (width - x)), sqrt(x * (width - x)) / width + sqrt(x / (width - x))]

    assert len(congruences(curve(t, 1), curve(inner, QQ(10) ** -digits))) == 2


@pytest.mark.parametrize(
    "p, q",
    [
        ((arcsinh(t), sqrt(1 + t**2)), (t, cosh(t))),
        ((t, cosh(t)), (arcsinh(t), sqrt(1 + t**2))),
        ((arcsinh(1 / t), sqrt(1 + 1 / t**2)), (log(t), (t + 1 / t) / 2)),
        ((log(sqrt(t**2 + 4) - t), sqrt(t**2 + 4) / 2), (t, cosh(t))),
        ((t, sqrt(1 - t**2) / 2), (cos(t), sin(t) / 2)),
        ((1 / sqrt(1 + t**2), t / sqrt(1 + t**2) / 2), (cos(t), sin(t) / 2)),
        ((sech(t), tanh(t) / 2), (cos(t), sin(t) / 2)),
        ((cos(log(t**2 + 1)), sin(log(t**2 + 1)) / 2), (cos(t), sin(t) / 2)),
        ((arcsin(t), t / sqrt(1 - t**2)), (t, tan(t))),
        ((arccos(t), sqrt(1 - t**2)), (t, sin(t))),
        ((t, sin(t)), (2 * arctan(t), 2 * t / (1 + t**2))),
        ((t - tanh(t), sech(t)), (cos(t) + log(tan(t / 2)), sin(t))),
        ((arcsinh(t), arctan(t)), (t, arctan(sinh(t)))),
        ((arctan(t), -log(1 + t**2) / 2), (2 * t + 1, log(cos(2 * t + 1)))),
        ((arcsinh(tan(t)), 1 / cos(t)), (t, cosh(t))),
        ((sinh(t), exp(t)), (t, t + sqrt(1 + t**2))),
    ],
    ids=str,
)
def test_a_change_of_parameter_is_real_and_right(p, q):
    f = next(iter(congruences(p, q)))
    phi = f.reparametrization()
    assert "I" not in str(phi)
    for x in (-0.9, -0.3, 0.4, 0.8):
        image = f.A().change_ring(CDF) * at(p, x) + f.b().change_ring(CDF)
        assert (image - at(q, float(phi.subs({t: x})))).norm() < 1e-9


@pytest.mark.parametrize(
    "curve, degree, is_proper",
    [
        ((t, sqrt(t**3 - t)), 3, True),
        ((t**2, sqrt(t**6 - t**2)), 3, False),
        ((t, t**2, sqrt(t**3 - t)), 4, True),
        ((cos(t), sqrt(cos(t) ** 3 + 2)), 3, False),
    ],
    ids=str,
)
def test_curves_whose_roots_remain(curve, degree, is_proper):
    C = ParametricCurve(curve)
    assert (C.is_rational(), C.degree(), C.is_proper()) == (False, degree, is_proper)
    if is_proper:
        changes = [f.reparametrization() for f in C.congruences(C.reparametrize(2 * t + 1))]
        assert changes and all((2 * phi + 1 - t).expand().is_trivial_zero() for phi in changes)


def test_a_root_that_the_curve_does_not_see_is_no_retracing():
    assert ParametricCurve([t, cos(sqrt(t))]).is_proper()
    assert ParametricCurve([t**2, cos(t)]).proper_reparametrization().is_proper()


def test_a_parameter_that_is_a_function_of_the_point():
    assert ParametricCurve([t + log(cos(t)), t - log(cos(t))]).is_proper()
    lemniscate = ParametricCurve([t, sqrt(sqrt(8 * t**2 + 1) / 2 - t**2 - QQ((1, 2)))])
    assert lemniscate.is_rational() and lemniscate.is_proper()
    changes = [f.reparametrization().subs({t: 0.3}) for f in lemniscate.symmetries()]
    assert sorted(round(float(CDF(x).real()), 9) for x in changes) == [-0.3, -0.3, 0.3, 0.3]


def test_a_root_that_changes_sign_never_proves_that_there_is_no_map():
    p = [t, t.exp() + t * sqrt(1 - cos(t) ** 2)]
    with pytest.raises(UnsupportedCurveError, match="absolute value"):
        bool(congruences(p, [x.subs(t=t + pi) for x in p]))
