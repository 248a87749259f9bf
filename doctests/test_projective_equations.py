"""Projective maps between plane curves with equations."""

import random

import pytest
from planting import array, check_group, invertible, rational_curve, read, same_map, size
from sage.all import QQ, SR, Curve, PolynomialRing, matrix, pi, prod, sage_eval, sqrt, vector

from sage_affeq import ImplicitCurve, ParametricCurve, UnsupportedCurveError, classify, projective_equivalences

x, y = SR.var("x y")
TILT = matrix([[1, 2, -1], [0, 1, 3], [2, -1, 1]])


def equation(text):
    return SR(sage_eval(text, locals={"x": x, "y": y, "a": read("a")}))


def pulled_back(g, M):
    """The equation of the curve that M takes onto that of g."""
    X, Y, W = M * vector([x, y, 1])
    terms = [(c, int(i), int(j)) for row, i in g.expand().coefficients(x) for c, j in row.coefficients(y)]
    degree = max(i + j for _, i, j in terms)
    return sum(c * X**i * Y**j * W ** (degree - i - j) for c, i, j in terms).expand()


def dense(rng, degree):
    return sum(
        rng.choice((-1, 1)) * rng.randint(1, 9) * x**i * y**j for i in range(degree + 1) for j in range(degree + 1 - i)
    )


def lists(answer, M):
    return any(same_map(array(f.matrix()), array(M)) for f in answer)


# Each with its complex and its real maps.
KNOWN = {
    "x*y": ("dim 4", "dim 4"),
    "x^2 + y^2": ("dim 4", "dim 4"),
    "y^3 - y": ("dim 3", "dim 3"),
    "x*y*(x + y)*(x - 1)": ("dim 1", "dim 1"),
    "x*y*(x + y - 1)": ("dim 2", "dim 2"),
    "x^3 + y^3 - 3*x*y + 1": ("dim 2", "dim 2"),
    "x*y*(x + y - 1)*(x - y + 3)": (24, 24),
    "x^2 + y^2 - 1": ("dim 3", "dim 3"),
    "x^2 + y^2 + 1": ("dim 3", "dim 3"),
    "y*(y - x^2)": ("dim 2", "dim 2"),
    "x*(x^2 + y^2 - 1)": ("dim 1", "dim 1"),
    "(y - x^2)*(y - x^2 - 1)": ("dim 1", "dim 1"),
    "(x^2 + y^2 - 1)*(x^2 + y^2 - 4)": ("dim 1", "dim 1"),
    "(x^2 + 4*y^2 - 1)*(4*x^2 + y^2 - 1)": (8, 8),
    "y^2 - x^5": ("dim 1", "dim 1"),
    "x*(x + I*y + 1)": ("dim 4", "dim 2"),
    "x^2 + y^2 + I": ("dim 3", "dim 1"),
    "x^2 + I*y^2 + 2 + I": ("dim 3", 4),
    "y^2 - x^3 - x^2": (6, 2),
    "y^2 - x^3 - x - 1": (18, 6),
    "x^3 + y^3 + 1": (54, 6),
    "x^4 + y^4 + 1": (96, 24),
    "x^5 + y^5 + 1": (150, 6),
    "(x^2 + y^2)^2 - x^2 + y^2": (24, 4),
    "(x^2 + y^2 - x)^2 - x^2 - y^2": (6, 2),
    "y^2 - x^5 - 1": (10, 2),
}


@pytest.mark.parametrize("text", KNOWN)
def test_known_groups_in_other_coordinates(text):
    g = equation(text)
    f = pulled_back(g, TILT)
    for real, expected in zip((False, True), KNOWN[text]):
        answer = projective_equivalences(f, g, real=real)
        assert size(answer) == expected
        assert all(h.verify() for h in answer.some_elements()[-2:])
    assert TILT in answer
    assert not answer.is_finite() or lists(answer, TILT)


@pytest.mark.parametrize("degree", [4, 5, 6])
def test_planted_map_and_near_miss(degree):
    rng = random.Random(degree)
    g, M = dense(rng, degree), invertible(rng, 3)
    f = pulled_back(g, M)
    answer = projective_equivalences(f, g, real=False)
    assert len(answer) == 1 and lists(answer, M)
    assert not projective_equivalences(f + x / 10**30, g, real=False)


@pytest.mark.parametrize("c", [sqrt(SR(2)), pi])
def test_planted_map_with_a_constant(c):
    g, M = dense(random.Random(0), 4), matrix([[1, c, 0], [0, 1, 3], [1, 0, 1]])
    answer = projective_equivalences(pulled_back(g, M), g)
    assert len(answer) == 1 and lists(answer, M)


def test_the_prime_neither_hides_a_map_nor_adds_one():
    g, p = equation("x^4 + y^4 + x*y + x + 2"), 2**29 - 3
    assert len(projective_equivalences(g.subs(x=p * x), g)) == 1
    assert not projective_equivalences(g + p * y, g, real=False)


def test_klein():
    f = equation("x^3*y + y^3 + x")
    assert projective_equivalences(f, f, real=False).group().structure_description() == "PSL(3,2)"


@pytest.mark.parametrize(
    "text", ["x^4 + y^4 + 1 + 3*(sqrt(-7) - 1)/2*(x^2*y^2 + x^2 + y^2)", "(x + sqrt(2))^3*y + y^3 + x + sqrt(2)"]
)
def test_other_models_of_klein(text):
    answer = projective_equivalences(equation(text), equation("x^3*y + y^3 + x"), real=False)
    assert len(answer) == 168 and all(h.verify() for h in answer.list()[::21])


def test_klein_in_large_coordinates():
    g = equation("x^3*y + y^3 + x")
    M = matrix([[10**6 + 3, 2, 0], [0, 999983, 3], [0, 0, 1]])
    answer = projective_equivalences(pulled_back(g, M), g)
    assert len(answer) == 6 and M in [h.matrix() for h in answer]


def test_a_map_of_degree_eight_prints():
    f = equation("y^2 + y - x^3 + x")
    assert "?*I" in repr(projective_equivalences(f, f, real=False)[1])


def test_real_maps_among_products():
    f = equation("x^3*y + y^3 + x")
    answer = projective_equivalences(f, f)
    assert len(answer) == 6
    check_group(answer)


def test_maps_that_share_no_small_field():
    f, g = equation("y^2 - x^3 + x"), equation("y^2 - x^3 - x")
    assert (len(projective_equivalences(f, g, real=False)), len(projective_equivalences(f, g))) == (36, 0)
    f = equation("y^2 - x^3 - I*x - 1")
    assert (len(projective_equivalences(f, f, real=False)), len(projective_equivalences(f, f))) == (18, 2)


def test_maps_without_formulas_are_counted():
    f = equation("y^2 - x^3 - pi*x - 1")
    answer = projective_equivalences(f, f)
    assert answer.group().structure_description() == "S3"
    with pytest.raises(UnsupportedCurveError, match="degree 8"):
        [h.matrix() for h in answer]
    f = equation("y^2 - x^3 - a*x - 1")
    assert len(projective_equivalences(f, f, real=False)) == 18


def test_self_maps_form_a_group():
    f = equation("y^2 - x^3 - x - 1")
    check_group(projective_equivalences(f, f))


def test_real_forms_differ():
    for f, g in [("x^2 + y^2 + 1", "x^2 + y^2 - 1"), ("x^4 + y^4 + 1", "x^4 + y^4 - 1"), ("x*y", "x^2 + y^2")]:
        assert projective_equivalences(equation(f), equation(g), real=False)
        assert not projective_equivalences(equation(f), equation(g))


@pytest.mark.parametrize("degree", [3, 4, 5])
def test_an_equation_has_the_maps_of_its_parametrization(degree):
    p = ParametricCurve(rational_curve(random.Random(degree), 2, degree))
    f = p.implicitization()
    ours, theirs = (projective_equivalences(c, c, real=False) for c in (f, p))
    assert size(ours) == size(theirs)
    assert all(lists(ours, h.matrix()) for h in theirs)


@pytest.mark.parametrize("degree", [3, 4, 5, 6])
def test_projective_classes(degree):
    rng = random.Random(degree)
    curves = [dense(rng, degree) for _ in range(2)] + [x * dense(rng, degree - 1)]
    root = matrix([[1, sqrt(SR(2)), 0], [0, 1, 3], [1, 0, 1]])
    # The last map takes the line x = 0 to infinity.
    images = [pulled_back(curves[0], invertible(rng, 3)), pulled_back(curves[1], root)]
    X, Y, Z = PolynomialRing(QQ, "X,Y,Z").gens()
    images.append(Curve(curves[2].polynomial(ring=QQ["x,y"]).homogenize()(Z, X, Y)))
    shapes = [ImplicitCurve(f) for f in curves + images]
    assert classify(shapes, "projective") == [[0, 3], [1, 4], [2, 5]]


def test_limit_on_the_degree():
    X, Y = PolynomialRing(QQ, "x,y").gens()
    f = prod(X + k * Y + k * k for k in range(13))
    with pytest.raises(UnsupportedCurveError, match="limit of 12"):
        projective_equivalences(f, f)
