"""One map: its words, its algebra, its entries and its action."""

import random

import numpy
import pytest
from planting import (
    affine_map,
    agrees_with,
    approximate,
    array,
    close,
    curve,
    homogeneous,
    image,
    moebius,
    plant,
    points_of,
    rational_curve,
    read,
    same_map,
    t,
    u,
)
from sage.all import AA, QQ, SR, ZZ, AffineGroup, I, Infinity, QQbar, QuadraticField, latex, matrix, pi, sqrt, vector

from sage_affeq import Equivalence, ParametricCurve, affine_equivalences, congruences, symmetries

DELTOID = "2*cos(t) + cos(2*t), 2*sin(t) - sin(2*t)"
oo = Infinity


def map_of(text):
    """The map with this A and b, from the moment curve onto its image."""
    A, b = read(text)
    M = homogeneous(matrix(A), b)
    planted = plant([t ** (k + 1) for k in range(len(b))], M)
    return Equivalence(planted.p, planted.q, (matrix(A), vector(b)))


@pytest.mark.parametrize(
    ("text", "order", "ratio", "words"),
    [
        ("[[1, 0], [0, 1]], [0, 0]", 1, "1", "identity"),
        ("[[1, 0], [0, 1]], [1, pi]", oo, "1", "translation by (1, pi)"),
        ("[[0, -1], [1, 0]], [2, 0]", 4, "1", "rotation by 1/2*pi about (1, 1)"),
        ("[[-1, 0], [0, -1]], [2, 4]", 2, "1", "rotation by pi about (1, 2)"),
        ("[[1/2, sqrt(3)/2], [-sqrt(3)/2, 1/2]], [0, 0]", 6, "1", "rotation by -1/3*pi about (0, 0)"),
        ("[[cos(2*pi/7), -sin(2*pi/7)], [sin(2*pi/7), cos(2*pi/7)]], [0, 0]", 7, "1", "rotation by 2/7*pi about"),
        ("[[3/5, -4/5], [4/5, 3/5]], [0, 0]", oo, "1", "rotation by arccos(3/5) about (0, 0)"),
        ("[[cos(1), -sin(1)], [sin(1), cos(1)]], [0, 0]", oo, "1", "rotation by 1 about (0, 0)"),
        ("[[0, 1], [1, 0]], [1, -1]", 2, "1", "reflection in the line y = x - 1"),
        ("[[1, 0], [0, -1]], [3, 2]", oo, "1", "glide reflection in the line y = 1, sliding by (3, 0)"),
        ("[[-2, 0], [0, -2]], [3, 0]", oo, "2", "homothety with centre (1, 0), of ratio -2"),
        ("[[1, -1], [1, 1]], [0, 1]", oo, "sqrt(2)", "spiral similarity by 1/4*pi about (-1, 0), of ratio sqrt(2)"),
        ("[[2, 0], [0, -2]], [1, 3]", oo, "2", "dilative reflection in the line y = 1, with centre (-1, 1)"),
        ("[[1, 1], [0, 1]], [0, 0]", oo, None, "shear fixing the line y = 0"),
        ("[[1, 0], [0, 3]], [0, 2]", oo, None, "stretch fixing the line y = -1, of ratio 3"),
        ("[[0, a], [1/a, 0]], [0, 0]", 2, None, "oblique reflection in the line y = 1/a*x"),
        ("[[0, -1], [1, -1]], [1, 0]", 3, None, "affine map with centre (2/3, 1/3)"),
        ("[[I, 0], [0, -1]], [0, 0]", 4, None, "complex affine map"),
        ("[[5/3, 4*I/3], [-4*I/3, 5/3]], [0, 0]", oo, "1", "complex isometry"),
        (
            "[[0, 0, 1], [1, 0, 0], [0, 1, 0]], [0, 0, 0]",
            3,
            "1",
            "rotation by 2/3*pi about the line through (0, 0, 0) along (1, 1, 1)",
        ),
        (
            "[[0, -1, 0], [1, 0, 0], [0, 0, 1]], [2, 0, 3]",
            oo,
            "1",
            "screw motion by 1/2*pi about the line through (1, 1, 0) along (0, 0, 1), sliding by (0, 0, 3)",
        ),
        (
            "[[0, -1, 0], [1, 0, 0], [0, 0, -1]], [0, 0, 2]",
            4,
            "1",
            "rotary reflection by 1/2*pi about the line through (0, 0, 1) along (0, 0, 1)",
        ),
        ("[[1, 0, 0], [0, 1, 0], [0, 0, -1]], [0, 0, 2]", 2, "1", "reflection in the plane z = 1"),
        ("[[-1, 0, 0], [0, -1, 0], [0, 0, -1]], [2, 0, 0]", 2, "1", "point reflection in (1, 0, 0)"),
        ("[[0, -1, 0, 0], [1, 0, 0, 0], [0, 0, 0, -1], [0, 0, 1, -1]], [0, 0, 0, 0]", 12, None, "affine map"),
    ],
)
def test_words_order_and_ratio(text, order, ratio, words):
    f = map_of(text)
    assert f.describe().startswith(words)
    assert f.order() == order == (~f).order()
    assert f.is_similarity() == (ratio is not None) and f.is_isometry() == (ratio == "1")
    if ratio is None:
        with pytest.raises(ValueError, match="similarity"):
            f.ratio()
    else:
        assert abs(approximate(f.ratio()) - approximate(read(ratio))) < 1e-30


@pytest.mark.parametrize(
    ("text", "ring"),
    [
        ("[[1, 2], [3, 4]], [1/2, 0]", QQ),
        ("[[sqrt(2)*sqrt(8), 0], [0, cos(1)^2 + sin(1)^2]], [log(4) - 2*log(2), 0]", QQ),
        ("[[1, 0], [0, 1]], [sqrt(2), 0]", AA),
        ("[[exp(I*pi/5) + exp(-I*pi/5), 0], [0, 1]], [0, 0]", AA),
        ("[[I, 0], [0, sqrt(2)]], [0, 0]", QQbar),
        ("[[1, 0], [0, 1]], [0, pi]", SR),
        ("[[a, 0], [0, 1]], [0, 0]", SR),
    ],
)
def test_smallest_ring(text, ring):
    f, (A, b) = map_of(text), read(text)
    assert f.matrix().base_ring() is ring and f.A().base_ring() is ring and f.b().base_ring() is ring
    assert same_map(array(f.matrix()), array(homogeneous(matrix(A), b)))
    assert (f * ~f).matrix().base_ring() is QQ
    g = f.as_affine_group_element()
    assert g.parent() is AffineGroup(2, ring) and close(array(g.matrix()), array(f.matrix()))


def test_each_map_of_an_answer_has_its_own_ring():
    answer = symmetries(curve(DELTOID))
    assert [f.matrix().base_ring() for f in answer].count(QQ) == 2
    shown = [text for f in answer if f.matrix().base_ring() is AA for text in (repr(f), latex(f))]
    assert len(shown) == 8 and all("sqrt" in text and "?" not in text for text in shown)


def test_changing_a_result_does_not_change_the_map():
    f = map_of("[[1, 2], [3, 4]], [5, 6]")
    for result, index in ((f.A(), (0, 0)), (f.b(), 0), (f.matrix(), (0, 0))):
        if result.is_mutable():
            result[index] = 9
    assert f.matrix() == matrix([[1, 2, 5], [3, 4, 6], [0, 0, 1]])


def test_composition_and_inverse():
    rng = random.Random(0)
    first = plant(rational_curve(rng, 2, 5), affine_map(rng, 2), moebius(rng))
    second = plant(list(first.q.parametrization()), affine_map(rng, 2), moebius(rng))
    (f,), (g,) = first.solve(), second.solve()
    assert (g * f).matrix() == second.matrix * first.matrix and (~f).matrix() == ~first.matrix
    assert [g * f] == list(affine_equivalences(first.p, second.q)) and ~(g * f) == ~f * ~g
    assert (g * f).verify() and (~f).verify() and (f * g).verify()
    assert agrees_with((g * f).reparametrization(), (g * f).matrix(), first.p, second.q)
    assert (~f).reparametrization()(f.reparametrization()) == u
    assert (g * f).as_affine_group_element() == g.as_affine_group_element() * f.as_affine_group_element()


@pytest.mark.parametrize("k", [-3, -1, 0, 1, 2, ZZ(5)])
def test_powers(k):
    f = map_of("[[1, sqrt(2)], [0, 2]], [1, 0]")
    assert (f**k).matrix() == f.matrix() ** k and (f**k).verify()


def test_what_cannot_be_composed():
    f = map_of("[[1, 1], [0, 1]], [0, 0]")
    with pytest.raises(ValueError, match="dimension"):
        f * symmetries(curve("t, t^2, t^3"))[0]
    with pytest.raises(TypeError):
        f * "f"
    with pytest.raises(TypeError):
        f ** QQ((1, 2))


def test_equal_maps_from_different_curves():
    turn = map_of("[[-1/2, -sqrt(3)/2], [sqrt(3)/2, -1/2]], [0, 0]")
    rose, circle = symmetries(curve("cos(6*t)*cos(t), cos(6*t)*sin(t)")), symmetries(curve("cos(t), sin(t)"))
    deltoid = set(symmetries(curve(DELTOID)))
    assert len(deltoid) == 6 and turn in deltoid and deltoid < set(rose)
    assert len({turn, circle.families()[0](2 * pi / 3), circle.families()[0](pi / 6) ** 4, turn**-2}) == 1
    assert turn != ~turn and turn != turn.matrix() and turn != 1
    assert map_of("[[1, 0], [0, 1]], [log(4), 0]") in {map_of("[[1, 0], [0, 1]], [log(2), 0]") ** 2}
    assert map_of("[[1, 0], [0, 1]], [1, 0]") != map_of("[[1, 0], [0, 1]], [1 + 10^-60, 0]")


@pytest.mark.parametrize(
    "text", ["[[1, 2], [3, 4]], [5, 6]", "[[sqrt(3), 1], [0, 1]], [0, 1]", "[[I, 0], [0, 1]], [pi, 0]"]
)
@pytest.mark.parametrize("x", [ZZ(2), I, pi, sqrt(SR(2)), AA(2).sqrt(), QQbar(I), QuadraticField(5).gen()], ids=str)
def test_points_in_any_ring(text, x):
    f = map_of(text)
    expected = image(array(f.matrix()), [complex(approximate(x)), 1])
    for point in ([x, 1], vector([x, 1])):
        assert close(numpy.array([complex(approximate(y)) for y in f(point)]), expected)


def test_points_stay_exact():
    f = map_of("[[1/3, 2], [3, 4]], [5, 6]")
    assert f((1, 2)) == vector(QQ, [QQ((28, 3)), 17]) and f((1, 2)).base_ring() is QQ
    with pytest.raises(ValueError, match="dimension"):
        f((1, 2, 3))


@pytest.mark.parametrize(
    "text", ["[[1, 2], [3, 4]], [5, 6]", "[[sqrt(3), I], [0, 1]], [0, 1]", "[[1, 0], [0, e]], [pi, 0]"]
)
@pytest.mark.parametrize("components", [[u**2, 1 / (u**3 + 2)], read("[t, cosh(t)]")], ids=["fractions", "symbolic"])
def test_curves(text, components):
    f, p = map_of(text), ParametricCurve(components)
    assert isinstance(f(p), ParametricCurve) and f in affine_equivalences(p, f(p), real=False)
    assert close(points_of(f(p))(0.3), image(array(f.matrix()), points_of(p)(0.3)))
    assert close(points_of(f(p))(0.3), points_of(p.transform(f.A(), f.b()))(0.3))


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("2*t - 1, cosh(2*t - 1)", "t, cosh(t)", "2*t - 1"),
        ("cos(t + pi/3), sin(t + pi/3)", "cos(t), sin(t)", "1/3*pi + t"),
        ("(1 - t^2)/(1 + t^2), 2*t/(1 + t^2)", "cos(t), sin(t)", "2*arctan(t)"),
        ("t, log(t)", "exp(t), t", "log(t)"),
        ("t^3 + t, (t^3 + t)^2", "t, t^2", "t^3 + t"),
    ],
)
def test_changes_of_parameter(first, second, expected):
    f = Equivalence(curve(first), curve(second), ([[1, 0], [0, 1]], [0, 0]))
    assert (f.reparametrization() - read(expected)).is_trivial_zero()


def test_a_change_of_parameter_without_a_closed_form():
    p, q = curve("t, t^2"), curve("t^5 + t, (t^5 + t)^2")
    with pytest.raises(ValueError, match="proper_reparametrization"):
        congruences(p, q)[0].reparametrization()
    f = congruences(p, q.proper_reparametrization())[0]
    assert agrees_with(f.reparametrization(), f.matrix(), p, q.proper_reparametrization())


@pytest.mark.parametrize(
    "text", ["t, t^2", "t/(1 + t^3), t^2/(1 + t^3)", DELTOID, "t, cos(t)", "t, exp(t^2)", "t, erf(t)"]
)
@pytest.mark.parametrize(
    "wrong", ["[[1, 0], [0, 1]], [0, 10^-40]", "[[1, 0], [0, 2]], [0, 0]", "[[1, 0], [0, 0]], [0, 0]"]
)
def test_false_maps_are_rejected(text, wrong):
    p, (A, b) = curve(text), read(wrong)
    assert (A, b) not in affine_equivalences(p, p, real=False)
    with pytest.raises(ValueError):
        Equivalence(p, p, (A, b))


@pytest.mark.parametrize(
    ("text", "structure"),
    [
        ("t, exp(t)", "1"),
        ("t, cosh(t)", "C2"),
        ("2*cos(t), sin(t)", "C2 x C2"),
        ("cos(t) + cos(6*t)/2 + sin(14*t)/3, sin(t) + sin(6*t)/2 + cos(14*t)/3", "C5"),
        ("cos(t)^3, sin(t)^3", "D4"),
        (DELTOID + ", 0", "D6"),
    ],
)
def test_groups(text, structure):
    answer = symmetries(curve(text))
    group = answer.group()
    assert group.structure_description() == structure
    for g in group.gens():
        f = answer[g(1) - 1]
        assert f.order() == g.order()
        assert [f * h for h in answer] == [answer[g(k + 1) - 1] for k in range(len(answer))]


def test_maps_between_different_curves_are_no_group():
    with pytest.raises(ValueError, match="itself"):
        congruences(curve("t, t^2"), curve("t^2, t")).group()


def test_maps_with_tiny_entries_have_one_order():
    """All their entries round to zero at first."""
    p = curve("2*cos(t) + cos(2*t), 2*sin(t) - sin(2*t)").parametrization()
    small = [x / ZZ(10) ** 60 for x in p]
    orders = [[f.A() for f in affine_equivalences(p, small, algorithm=name)] for name in (None, "factor")]
    assert orders[0] == orders[1] == [f.A() / ZZ(10) ** 60 for f in sorted(symmetries(p), key=by_entries)]


def by_entries(f):
    return [-x for x in f.A().list()]
