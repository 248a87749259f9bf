"""Curves with equations: planted maps, near misses, and agreement with the engine for parametrizations."""

import pickle
from itertools import pairwise
from random import Random

import pytest
from sage.all import (
    AA,
    GF,
    QQ,
    SR,
    AffineSpace,
    Curve,
    EllipticCurve,
    HyperellipticCurve,
    I,
    ProjectiveSpace,
    QQbar,
    assuming,
    cos,
    exp,
    matrix,
    pi,
    sin,
    sqrt,
    vector,
)

from sage_affeq import (
    ImplicitCurve,
    ParametricCurve,
    UnsupportedCurveError,
    affine_equivalences,
    classify,
    congruences,
    projective_equivalences,
    similarities,
    symmetries,
)

R = QQ["x, y"]
X, Y = R.gens()
T = QQ["t"].gen()
a, b, t, x, y, z = SR.var("a b t x y z")
FINDERS = affine_equivalences, similarities, congruences
GOALS = [(finder, real) for finder in FINDERS for real in (True, False)]


def size(maps):
    """The number of maps; for families, their dimension and their number."""
    return len(maps) if maps.is_finite() else (maps.dimension(), len(maps.families()))


def entries(f):
    return [QQbar(c) for c in f.matrix().list()]


def planted(rng, finder):
    """A random real map of the finder's kind."""
    shift = vector(QQ, [rng.randint(-3, 3), rng.randint(-3, 3)])
    if finder is affine_equivalences:
        return matrix(QQ, [[2, rng.randint(1, 3)], [rng.randint(-3, 0), rng.randint(1, 2)]]), shift
    p, q, r = rng.choice([(3, 4, 5), (-5, 12, 13), (0, 1, 1)])
    return matrix(QQ, [[p, -q], [q, p]]) * matrix.diagonal([1, rng.choice([1, -1])]) / (
        r if finder is congruences else 2
    ), shift


def pulled(g, A, shift):
    return g(*(A * vector(g.parent().gens()) + shift))


def random_polynomial(rng, monomials):
    return R({key: rng.choice([-3, -2, -1, 1, 2, 5]) for key in monomials})


def lower(degree):
    return [(i, j) for i in range(degree) for j in range(degree - i)]


# One for each way to fix a frame.
SUPPORTS = {
    "dense": lower(6),
    "even": [key for key in lower(5) if sum(key) % 2 == 0],
    "two at infinity": [(3, 2), *lower(5)],
    "level from the first coefficient": [(0, 4), *lower(3), (2, 1)],
    "level from the second coefficient": [(0, 5), (2, 0), (1, 3), (1, 2), *lower(2)],
    "level along parabolas": [(0, 4), (2, 0), (1, 2), (0, 3), *lower(2)],
    "hyperelliptic": [(2, 0), *((0, j) for j in range(6))],
    "graph": [(1, 0), *((0, j) for j in range(5))],
}


@pytest.mark.parametrize("name", SUPPORTS)
@pytest.mark.parametrize("finder", FINDERS)
def test_planted_maps_are_found_and_near_misses_are_not(name, finder):
    rng = Random(f"{name} {finder.__name__}")
    g = pulled(random_polynomial(rng, SUPPORTS[name]), *planted(rng, affine_equivalences))
    A, shift = planted(rng, finder)
    f = pulled(g, A, shift) * 7
    for real in (True, False):
        maps = finder(f, g, real=real)
        assert (A, shift) in [(h.A(), h.b()) for h in maps]
        assert all(h.verify() for h in maps)
        assert len(maps) == len(finder(f, f, real=real).group())
    missed = finder(f + X / 1000, g)
    assert all(h.verify() and (h.A(), h.b()) != (A, shift) for h in missed)
    assert classify([f, X**7 - Y, g], {0: "affine", 1: "similarity", 2: "congruence"}[FINDERS.index(finder)]) == [
        [0, 2],
        [1],
    ]


def rational_curves():
    rng = Random(1)
    for below in (1, T, T**2 + 1, T**2 - 2, T**3 - T, T**3 + 2, T**2 * (T**2 + 1)):
        yield [sum(rng.randint(-4, 4) * T**k for k in range(5)) / (below + 0 * T) for _ in "xy"]
    yield from ([T, T**2], [T**2, T**3], [T, 1 / T], [T**2, T**-3], [T, T**3 - T], [T, 2 * T + 1])
    yield from ([cos(t), sin(t)], [2 * cos(t), sin(t)], [cos(t) ** 3, sin(t) ** 3], [cos(t), sin(2 * t)])
    yield [2 * cos(t) + cos(2 * t), 2 * sin(t) - sin(2 * t)]
    # Curves that are not real.
    yield from ([t, I * t], [t, I * t + 1], [t, I * t**2], [t, t**2 + I], [t + I, t**2], [t + t**2, I * (t - t**2)])
    yield from ([t + t**2, I * t**2], [t, I / t], [t + I, 1 / t], [t**2 + t**3, I * (t**2 - t**3)], [t, I * t + 1 / t])


@pytest.mark.parametrize("p", list(rational_curves()), ids=str)
def test_a_parametrization_and_its_equation_have_the_same_maps(p):
    p = ParametricCurve(p)
    for finder, real in GOALS:
        q = p.transform(*planted(Random(f"{p} {finder.__name__}"), finder))
        expected, found = finder(p, q, real=real), finder(p.implicitization(), q.implicitization(), real=real)
        assert size(found) == size(expected) == size(finder(p, q.implicitization(), real=real))
        assert found
        if found.is_finite():
            assert list(map(entries, found)) == list(map(entries, expected))
        else:
            assert all(h.matrix() in expected for h in found.some_elements()[-2:])


# Real and complex affine maps, similarities and congruences; each count follows from the equation.
UNIONS = [
    (x * y, [(2, 2), (2, 2), (1, 4), (1, 4), 8, 8]),
    (x**2 + y**2, [(2, 2), (2, 2), (2, 2), (2, 2), (1, 2), (1, 2)]),
    (x**2 + 4 * y**2, [(2, 2), (2, 2), (1, 2), (1, 2), 4, 4]),
    (x * (x + y), [(2, 2), (2, 2), (1, 2), (1, 2), 4, 4]),
    (x * y * (x - y), [(1, 6), (1, 6), (1, 2), (1, 2), 4, 4]),
    (y * (x - I), [(1, 1), (2, 2), 2, (1, 4), 2, 8]),
    (y * (x + I * y), [(1, 1), (2, 2), (1, 1), (1, 1), 2, 2]),
    (y**2 - 1, [(3, 2), (3, 2), (1, 4), (1, 4), (1, 4), (1, 4)]),
    (y**3 - 1, [(3, 1), (3, 3), (1, 2), (1, 6), (1, 2), (1, 2)]),
    (y * (y - 1) * (y - 3), [(3, 1), (3, 1), (1, 2), (1, 2), (1, 2), (1, 2)]),
    ((x + I * y) ** 3 - 1, [3, (3, 3), 3, (2, 3), 3, (1, 3)]),
    ((x + 2 * I * y) ** 2 - 1, [2, (3, 2), 2, (1, 4), 2, (1, 4)]),
    (x * (y**2 - 1), [(1, 2), (1, 2), 4, 4, 4, 4]),
    ((y - x**2) ** 2 - 1, [(1, 2), (1, 4), 2, 2, 2, 2]),
    ((y - x**2) * (y + x**2), [(1, 2), (1, 2), 4, 4, 4, 4]),
    (x**2 + y**2 + 1, [(1, 2), (1, 2), (1, 2), (1, 2), (1, 2), (1, 2)]),
    (x**4 + y**4 + 1, [8, 32, 8, 16, 8, 8]),
    (x * y * (x * y - 1), [(1, 2), (1, 2), 4, 8, 4, 4]),
]


@pytest.mark.parametrize(("f", "counts"), UNIONS, ids=[str(f) for f, _ in UNIONS])
def test_unions_and_curves_without_real_points(f, counts):
    f = ImplicitCurve(f)
    for (finder, real), count in zip(GOALS, counts):
        maps = finder(f, f.transform(*planted(Random(str(f)), finder)), real=real)
        assert size(maps) == count
        assert all(h in maps for h in maps.some_elements()[-3:])


def test_real_maps_tell_twists_apart():
    for f, g in [
        (x**2 + y**2 - 1, x**2 + y**2 + 1),
        (x * y, x**2 + y**2),
        (y**2 - 1, y**2 + 1),
        (x**4 + y**4 - 1, x**4 - y**4 - 1),
    ]:
        assert affine_equivalences(f, g, real=False)
        assert not affine_equivalences(f, g)


def test_similarities_with_a_fourth_root_of_transcendentals():
    assert size(similarities(x**4 + y**4 == pi, x**4 + y**4 == a**4 + 1)) == 8


def test_constants():
    assert size(symmetries(x**2 / a**2 + y**2 / b**2 == 1)) == size(symmetries(x**4 + a * y**4 == 1)) == 4
    assert size(congruences(x**3 + y**3 == 3 * pi * x * y, x**3 - y**3 == -3 * pi * x * y)) == 2
    assert not congruences(x**3 + y**3 == 3 * pi * x * y, x**3 + y**3 == 3 * exp(1) * x * y)
    assert [h.A()[0, 0] for h in similarities(x**3 + y**3 == x * y, x**3 + y**3 == sqrt(2) * x * y)] == [
        AA(2).sqrt(),
        0,
    ]
    with pytest.raises(UnsupportedCurveError, match="assume"):
        affine_equivalences(x**4 + a * y**4 == 1, x**4 + y**4 == 1)
    with assuming(a > 0):
        assert size(affine_equivalences(x**4 + a * y**4 == 1, x**4 + y**4 == 1)) == 8
    # The factor is repeated only since the root's square is pi + 1.
    assert ImplicitCurve((x**2 - (pi + 1) * y**2) * (x - sqrt(pi + 1) * y)).degree() == 2


def test_ways_to_give_one_curve():
    u, v = AffineSpace(QQ, 2, "u, v").gens()
    U, V, W = ProjectiveSpace(QQ, 2, "U, V, W").gens()
    expected = list(map(entries, affine_equivalences(Y**2 - X**3 + X, Y**2 - X**3 + 4 * X)))
    assert len(expected) == 2
    for given in [
        y**2 == x**3 - x,
        "y^2 = x^3 - x",
        (y**2 - x**3 + x) ** 3,
        y == sqrt(x**3 - x),
        y**2 / x == x**2 - 1,
        0.5 * y**2 == 0.5 * (x**3 - x),
        (y**2 - x**3 + x).function(x, y),
        (y**2 - x**3 + x)._sympy_(),
        lambda p, q: q**2 - p**3 + p,
        Curve(v**2 - u**3 + u),
        Curve(V**2 * W - U**3 + U * W**2),
        EllipticCurve([-1, 0]),
        HyperellipticCurve(T**3 - T),
        ((Y**2 - X**3 + X) ** 2).factor(),
        R.ideal(Y**2 - X**3 + X),
        QQbar["x, y"](Y**2 - X**3 + X),
        ImplicitCurve(a**2 == b**3 - b, variables=(b, a)),
    ]:
        assert list(map(entries, affine_equivalences(given, Y**2 - X**3 + 4 * X))) == expected


def test_dependent_roots_add_no_components():
    root = sqrt(x**2 + 1)
    cardano = (x + root) ** QQ("1/3") - (root - x) ** QQ("1/3")
    assert size(congruences([x, cardano], y**3 + 3 * y == 2 * x)) == 2
    assert ImplicitCurve(y**2 == sqrt(x + sqrt(x))).degree() == 8
    assert size(congruences(y == cardano, y**3 + 3 * y == 2 * x)) == 2


def cbrt(f):
    return f ** QQ("1/3")


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        # The product of all branches of these two is irreducible over the rationals, but not over the reals.
        (y - sqrt(2 * x + 2 + 4 * sqrt(x)), (y - sqrt(2)) ** 2 - 2 * x),
        (y - sqrt(x + sqrt(x)) - sqrt(2 * x + 2 * sqrt(x)), (y**2 / (1 + sqrt(2)) ** 2 - x) ** 2 - x),
        (y - sqrt(x) - sqrt(x**3), y**2 - x * (x + 1) ** 2),
        (y - sqrt(-x) - sqrt(-(x**3)), y**2 + x * (x - 1) ** 2),
        (sqrt(x * y) + sqrt(x) + sqrt(y) - 1, (sqrt(x) + 1) * (sqrt(y) + 1) - 2),
        (sqrt((x**2 + 1) ** 2) - y**3, x**2 + 1 - y**3),
        (cbrt(x + sqrt(x**2 + y**3)) + cbrt(x - sqrt(x**2 + y**3)) - 1, 2 * x - 3 * y - 1),
        (x * sqrt(1 + sqrt(y)) - x * y, x * ((y**2 - 1) ** 2 - y)),
    ],
    ids=str,
)
def test_dependent_roots_take_their_principal_values(given, expected):
    assert matrix.identity(3) in congruences(given == 0, expected == 0)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        (y == sqrt(x**2) + x**3, "absolute value"),
        (sqrt(x * y) + sqrt(x / y) == 1, "absolute value"),
        (y == sqrt(x + 2 * sqrt(x - 1)) + sqrt(x - 2 * sqrt(x - 1)), "absolute value"),
        # The sign changes only inside a tiny circle.
        (y == sqrt(((x - 5) ** 2 + y**2 - QQ(10) ** -30) ** 2), "absolute value"),
        (y == cbrt(x + sqrt(x**2 + 1)) + cbrt(x - sqrt(x**2 + 1)), "nowhere all positive"),
        (y == sqrt(x) + sqrt(x * (x + a) ** 2), "symbolic constant"),
        (y == cbrt(((1 + sqrt(x)) ** 3).expand()), "take the powers out"),
    ],
    ids=str,
)
def test_dependent_roots_without_one_meaning_are_refused(given, words):
    with pytest.raises(UnsupportedCurveError, match=words):
        symmetries(given)


def test_roots_and_graphs():
    assert size(congruences(x ** QQ("2/3") + y ** QQ("2/3") == 1, [cos(t) ** 3, sin(t) ** 3])) == 8
    assert size(congruences(sqrt((x - 3) ** 2 + y**2) + sqrt((x + 3) ** 2 + y**2) == 10, [5 * cos(t), 4 * sin(t)])) == 4
    assert ImplicitCurve(1 / sqrt(x) + (x + sqrt(x)) / sqrt(x) == y).degree() == 3
    assert size(congruences(x == exp(y), y - exp(x))) == 1
    assert size(symmetries(y == x**1001)) == size(symmetries(y == x**2, (x, -1, 1))) == 2
    assert size(congruences(y == x ** QQ("1/100"), y == x**100)) == 2
    assert not affine_equivalences(y == sin(x), y == x**3)


@pytest.mark.parametrize(
    ("given", "error", "words"),
    [
        (x**2 + y**2 == x**2 + y**2 + 1, ValueError, "no curve"),
        ((x + 1) ** 2 + y == x**2 + 2 * x + y, ValueError, "no curve"),
        ([x**2 + y**2 == 1, x * y == 0], TypeError, "give one equation"),
        (R.ideal(X, Y), TypeError, "give one equation"),
        (R(3), ValueError, "no curve"),
        (x**2 + y**2 < 1, ValueError, "inequality"),
        (X**2 + Y**2 == 1, TypeError, "difference"),
        (x**2 + y**2 + z**2 == 1, ValueError, "surfaces"),
        (sum(QQ["x, y, z"].gens()), ValueError, "surfaces"),
        (sum(QQ["X, Y, Z"].gens()), ValueError, "projective curve as Curve"),
        (GF(7)["x, y"](X**2 + Y**2 - 1), ValueError, "characteristic 7"),
        (EllipticCurve(GF(7), [1, 1]), ValueError, "characteristic 7"),
        (sin(x * y) == x, UnsupportedCurveError, "neither algebraic nor a graph"),
        (abs(x) + abs(y) == 1, UnsupportedCurveError, "PiecewiseCurve"),
        (sqrt(x**2) + sqrt(y**2) == 1, UnsupportedCurveError, "simplify the roots"),
        ((x + y) ** 10**6 + x * y == 1, UnsupportedCurveError, "limit of 200"),
        (X**201 + Y**2, UnsupportedCurveError, "limit of 200"),
        (x**2 == a**2, ValueError, "variables="),
        (x**2 + 1.4142135623730951 * y**2 == 1, ValueError, "give it exactly"),
    ],
    ids=str,
)
def test_bad_input_names_the_way_out(given, error, words):
    with pytest.raises(error, match=words):
        symmetries(given)


def test_an_equation_is_no_set_of_arcs():
    with pytest.raises(TypeError, match="parametrization"):
        symmetries(x**4 + y**4 == 1, tolerance=0.01)
    with pytest.raises(TypeError, match="arcs"):
        congruences(ParametricCurve([t, t**2], (t, 0, 1)), y == x**2)


def test_answers_are_saved_and_applied():
    maps = congruences(x**4 + y**4 == 1, (x - 1) ** 4 + y**4 == 1)
    assert pickle.loads(pickle.dumps(maps)) == maps
    assert all(pickle.loads(pickle.dumps(h)).verify() for h in maps)
    assert maps[1](ImplicitCurve(x**4 + y**4 == 1)).equation() == (X - 1) ** 4 + Y**4 - 1
    assert symmetries(x**4 + y**4 == 1).group().structure_description() == "D4"
    with pytest.raises(ValueError, match="no one parameter"):
        maps[0].reparametrization()


@pytest.mark.parametrize(
    ("f", "length"),
    [
        (X**2 + Y**2 - 1, 2),
        ((X**2 + Y**2 - 10**4) * ((X - 30) ** 2 + Y**2 - 1), 202),
        ((X**2 + Y**2 - 4) * ((X - 2) ** 2 + Y**2 - 4), 8),
    ],
    ids=str,
)
def test_pictures_show_every_oval_once(f, length):
    lines = [[vector(point) for point in zip(line.xdata, line.ydata)] for line in ImplicitCurve(f).plot()]
    drawn = sum((p - q).norm() for line in lines for p, q in pairwise(line))
    assert abs(drawn / (length * float(pi)) - 1) < 0.003


@pytest.mark.parametrize("f", [X * Y * (X - 1), X * Y * (X + Y - 1), X * (X - 1) * Y * (Y - 1)], ids=str)
def test_pictures_of_lines_show_every_crossing(f):
    box = ImplicitCurve(f).plot().get_minmax_data()
    assert -20 < box["xmin"] < 0 and 1 < box["xmax"] < 20


@pytest.mark.parametrize(
    "f", [X * Y * (X**2 + Y**2 - 1), Y * (Y - X**2 + 1), (X**2 + Y**2 - 1) * (Y - 3), Y - X - 5], ids=str
)
def test_windows_fit_the_features(f):
    box = ImplicitCurve(f).plot().get_minmax_data()
    assert 1 < box["xmax"] - box["xmin"] < 10 and 2 < box["ymax"] < 10


def test_equations_and_parametrizations_share_classes():
    shapes = [[cos(t), sin(t)], [t, t**2], x**2 + 4 * y**2 == 1, y**2 == x, x * y, [t, t**3 - t], y == x**3 - 4 * x]
    assert classify(shapes) == [[0, 2], [1, 3], [4], [5, 6]]


@pytest.mark.parametrize(
    "g", [X**3 + Y**3 + X * Y**2 + X - 1, X**4 + Y**4 + X * Y**3 + X * Y, X**3 * Y + X * Y**3 + X**3]
)
def test_maps_too_large_to_be_guessed_from_their_residues(g):
    A = matrix(QQ, [[10**30 + 1, 0], [0, 7**31]])
    assert A in [h.A() for h in affine_equivalences(pulled(g, A, vector([1, 2])), g)]


def test_the_line_at_infinity_counts_for_projective_maps():
    U, V, W = ProjectiveSpace(QQ, 2, "U, V, W").gens()
    triangle = ImplicitCurve(Curve(U * V * W))
    maps = projective_equivalences(triangle, x * y * (x + y - 1))
    assert size(maps) == (2, 6)
    assert all(h.verify() and (~h)(ImplicitCurve(x * y * (x + y - 1))).degree() == 3 for h in maps.some_elements())
    assert not projective_equivalences(triangle, x * y)
    assert size(affine_equivalences(triangle, x * y)) == (2, 2)
    assert pickle.loads(pickle.dumps(triangle)) == triangle != ImplicitCurve(Curve(U * V))
    four = Curve(U * V * W * (U + V + W))
    assert projective_equivalences(four, four).group().structure_description() == "S4"


def test_a_line_with_the_line_at_infinity():
    U, V, W = ProjectiveSpace(QQ, 2, "U, V, W").gens()
    maps = projective_equivalences(x * y, Curve(U * W))
    assert size(maps) == (4, 2)
    assert all(h.verify() and h(ImplicitCurve(x * y)).degree() == 2 for h in maps.some_elements())
    shapes = [Curve(U * W), x * y, x == y, Curve(V * W)]
    assert (classify(shapes, "projective"), classify(shapes)) == ([[0, 1, 3], [2]], [[0, 2, 3], [1]])


def test_the_note_on_long_decimals_is_saved():
    curve = pickle.loads(pickle.dumps(ImplicitCurve(x**2 + 1.414213562 * y**2 == 1)))
    assert "long decimals" in repr(congruences(ImplicitCurve(curve), x**2 + sqrt(2) * y**2 == 1))


@pytest.mark.parametrize("top", [(X + 2 * Y) ** 12, X**5 * (X - Y) ** 7, (X**2 + Y**2) ** 6, X**12 + Y**12], ids=str)
def test_a_map_of_the_heads_is_tested_on_the_whole(top):
    rng = Random(str(top))
    g = top + random_polynomial(rng, lower(12))
    for finder in FINDERS:
        A, shift = planted(rng, finder)
        assert [(h.A(), h.b()) for h in finder(pulled(g, A, shift), g)] == [(A, shift)]
        assert not finder(pulled(g, A, shift) + 1, g, real=False)


def test_repeated_factors_with_many_square_roots():
    f = sum(sqrt(p) * m for p, m in zip([2, 3, 5, 7, 11, 13], [x * y, y**2, x, y, 1, x**3])) + x**2
    once = f * (x + sqrt(2) * y) * (y + sqrt(3))
    assert matrix.identity(3) in congruences((once * f * (y + sqrt(3))).expand(), once)


def test_affine_maps_of_a_curve_with_many_rotations():
    f = R(((x + I * y) ** 13 + (x - I * y) ** 13).expand()) - 2
    assert size(affine_equivalences(f, f(2 * X + Y, Y - 1))) == 26


def test_many_square_roots():
    assert size(symmetries(y**2 == sum(sqrt(p) * x**k for k, p in enumerate([3, 5, 7, 11, 13, 17, 19])))) == 2
