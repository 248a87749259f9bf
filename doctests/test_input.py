"""Every spelling of a curve is read into one of the two shapes, and bad input gets a clear error."""

import math
import random
import subprocess
import sys
import time
from copy import copy
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy
import pytest
import sympy
from sage.all import (
    AA,
    CC,
    CDF,
    GF,
    QQ,
    RDF,
    RIF,
    RR,
    SR,
    ZZ,
    AffineSpace,
    Conic,
    Curve,
    CyclotomicField,
    EuclideanSpace,
    FunctionField,
    I,
    LaurentPolynomialRing,
    NaN,
    NumberField,
    PolynomialRing,
    PowerSeriesRing,
    ProjectiveSpace,
    Qp,
    QQbar,
    QuadraticField,
    RealField,
    assuming,
    assumptions,
    conjugate,
    cos,
    cosh,
    dumps,
    exp,
    function,
    gamma,
    hypergeometric,
    identity_matrix,
    imag,
    latex,
    loads,
    log,
    matrix,
    oo,
    pi,
    real,
    sin,
    sqrt,
    vector,
)  # fmt: skip

from sage_affeq import ParametricCurve
from sage_affeq._input import read_components, read_expression, read_number
from sage_affeq._support.errors import UnsupportedCurveError

a, s, t = (SR.symbol(name) for name in "ast")
R = QQ["u"]
u = R.gen()
HALF = QQ((1, 2))
S = sympy.Symbol("t", real=True)


def assert_symbolic(curve, expected, parameter=t):
    components, found = curve
    assert found.is_trivially_equal(parameter)
    assert type(components) is tuple and len(components) == len(expected)
    for f, g in zip(components, expected):
        assert f.parent() is SR and f.is_trivially_equal(g), (f, g)


@pytest.mark.parametrize(
    "variable",
    [
        u,
        R.fraction_field().gen(),
        ZZ["u"].gen(),
        ZZ["u"].fraction_field().gen(),
        PolynomialRing(ZZ, "u", implementation="NTL").gen(),
        PolynomialRing(QQ, "u", sparse=True).gen(),
        LaurentPolynomialRing(QQ, "u").gen(),
        LaurentPolynomialRing(QQ, "u,v").gen(0),
        FunctionField(QQ, "u").gen(),
        QQ["v,u"].gen(1),
        PolynomialRing(QQ, "u", 1).gen(),
    ],
)
@pytest.mark.parametrize("name", [None, "u", u, SR.symbol("u"), sympy.Symbol("u")])
def test_rings(variable, name):
    curve = [variable**2 + 1, variable**-3 + variable, 0 * variable]
    for extra, read in [([], []), ([0.5, SR(2)], [HALF, 2])]:
        components, parameter = read_components(curve + extra, name)
        assert components == (u**2 + 1, u**-3 + u, 0, *read)
        assert parameter == u and parameter.parent() is R
        assert all(f.parent() is R.fraction_field() for f in components)


def test_coefficient_fields():
    K, L = QuadraticField(5, "w"), NumberField(u**3 - 2, "c")
    M = L.extension(u**2 + 1, "j")
    for curve, field in [
        ([u, K.gen()], K),
        ([u, L["u"].gen()], L),
        ([L["u"].gen(), M["u"].gen()], M),
        ([K.maximal_order()["u"].gen()], K),
        ([u, 1j], I.parent()),
        ([K["u"].gen(), AA(2).sqrt()], AA),
        ([K["u"].gen(), I], QQbar),
    ]:
        components, parameter = read_components(curve)
        assert parameter.base_ring() is field
        assert all(f.parent() is parameter.parent().fraction_field() for f in components)
    with pytest.raises(ValueError, match="unrelated"):
        read_components([K["u"].gen(), L.gen()])
    with pytest.raises(ValueError, match="embedding"):
        read_components([t, L.gen()])
    assert_symbolic(read_components([t, K["t"]([0, -K.gen()])]), [t, -sqrt(5) * t])
    assert_symbolic(read_components([t, CyclotomicField(3).gen()]), [t, sqrt(SR(-3) / 4) - HALF])
    root = NumberField(u**3 - 2, "c", embedding=RR(1.26)).gen()
    assert read_components([t, root])[0][1].pyobject() ** 3 == 2


@pytest.mark.parametrize("space", [AffineSpace(QQ, 2, "x,y"), ProjectiveSpace(QQ, 2, "x,y,z")])
def test_rational_parameterization(space):
    x, y, z = (*space.gens(), 1)[:3]
    (p, q), parameter = read_components(Curve(x**3 + y**3 - 3 * x * y * z).rational_parameterization())
    assert p**3 + q**3 == 3 * p * q and p.parent() is parameter.parent().fraction_field()


@pytest.mark.parametrize(
    "curve",
    [
        [cos(t), t / 2],
        vector([cos(t), 0.5 * t]),
        matrix([cos(t), t / 2]),
        vector([cos(t), t / 2]).function(t),
        [cos(t).function(t), (s / 2).function(s)],
        [cos, t / 2],
        [cos, lambda t: t / 2.0],
        lambda t: (cos(t), t / 2),
        lambda t: vector([cos(t), t / 2]),
        lambda t: sympy.Matrix([sympy.cos(t), sympy.sympify(t) / 2]),
        ["cos(t)", "0.5t"],
        "(cos(t), t/2)",
        " [cos(t), t/2,] ",
        "cos(t), t/2",
        (sympy.cos(S), 0.5 * S),
        [sympy.cos, sympy.Lambda(S, S / 2)],
        sympy.Matrix([sympy.cos(S), S / 2]),
        sympy.Curve((sympy.cos(S), S / 2), (S, 0, 1)),
        numpy.array([cos(t), t / 2], dtype=object),
        [real(exp(I * t)), imag(I * t / 2)],
        [cos(t), RR["t"].gen() / 2],
        [cos(t), FunctionField(QQ, "t").gen() / 2],
    ],
)
def test_spellings(curve):
    assert_symbolic(read_components(curve), [cos(t), t / 2])
    assert_symbolic(read_components(curve, "t"), [cos(t), t / 2])


def test_rounding_is_not_taken_for_a_branch():
    assert_symbolic(read_components([lambda t: cos(0.1 * t**20 * 3)]), [cos(3 * t**20 / 10)])


@pytest.fixture
def forget_new_assumptions():
    before = set(assumptions())
    yield
    for fact in set(assumptions()) - before:
        fact.forget()


@pytest.mark.usefixtures("forget_new_assumptions")
def test_manifold_curves():
    plane, v = EuclideanSpace(2), SR.symbol("manifold_parameter")
    assert_symbolic(read_components(plane.curve([a * v, v**2], v)), [a * v, v**2], v)
    assert_symbolic(read_components(plane.curve({plane.polar_coordinates(): [2, v]}, v)), [2 * cos(v), 2 * sin(v)], v)


def test_symbolic_constants():
    for curve in ([a * t, t**2], "(a*t, t^2)", [QQ["a"]["t"]([0, QQ["a"].gen()]), t**2], [SR["t"]([0, a]), t**2]):
        assert_symbolic(read_components(curve, t), [a * t, t**2])
        assert_symbolic(read_components(curve), [a * t, t**2])
    with pytest.raises(ValueError, match="parameter=t"):
        read_components([s * t, t**2])
    assert_symbolic(read_components(lambda t: (a * t, a)), [a * t, a])
    assert_symbolic(read_components([(t * s).function(s), (t**2).function(t)]), [t * s, s**2], s)


@pytest.mark.parametrize("name", ["e", "i", "I", "x", "pi", "gamma"])
def test_names_of_constants(name):
    v = SR.symbol(name)
    assert_symbolic(read_components([QQ[name].gen() ** 2, pi + I]), [v**2, pi + I], v)
    assert_symbolic(read_components([sympy.Symbol(name) * sympy.E]), [v * exp(1)], v)
    assert_symbolic(read_components(f"[exp({name})]", name), [exp(v)], v)


@pytest.mark.parametrize("fact", [("integer",), ("real",), ()])
def test_assumptions_do_not_change_the_curve(fact):
    n, N = SR.symbol("n"), sympy.Symbol("n")
    with assuming(*((n, *fact) if fact else (n > 0,))):
        before = list(map(str, assumptions()))
        for curve in (lambda n: (sin(pi * n), abs(n)), "(sin(pi*n), abs(n))", [sympy.sin(sympy.pi * N), abs(N)]):
            (p, q), v = read_components(curve)
            assert (str(p), str(q)) == (f"sin(pi*{v})", f"abs({v})")
        assert_symbolic(read_components(lambda n: (n, cos(n))), [n, cos(n)], n)
        assert list(map(str, assumptions())) == before


@pytest.mark.parametrize(
    "f",
    [
        real((t + I) ** 3),
        imag(1 / (t + I)),
        real(gamma(t + I)),
        imag(exp(I * t) * (a + I)),
        conjugate(exp(I * t) * log(t)),
        abs(t + I) ** 2,
        abs(t) ** -4,
        abs(t + sqrt(SR(-3)) + SR(-1) ** QQ((1, 3))) ** 2,
        abs(t + log(SR(-2)) + exp(I) + cosh(1 + I)) ** 2,
        abs((-2) ** t + t) ** 2,
        abs(t * SR(QQbar.zeta(5)) + 1) ** 2,
        abs(t * (1 - sqrt(2)) ** HALF + 1) ** 2,
    ],
)
def test_real_parts(f):
    g = read_expression(f, t)[0]
    assert not any(word in str(g) for word in ("real_part(t", "imag_part(t", "conjugate(t", "abs"))
    point = {t: QQ((3, 7)), a: 2}
    assert abs(CDF(f.subs(point)) - CDF(g.subs(point))) < 1e-10


def test_floats_in_exponents_and_lists_of_arguments():
    assert_symbolic(read_components([t**1.5, 2.0**t]), [t ** (3 * HALF), 2**t])
    assert str(read_expression(hypergeometric([0.5, 1], [2.5], t))[0]) == "hypergeometric((1/2, 1), (5/2,), t)"


def test_unchanged_expressions_are_not_rebuilt():
    horner = SR(1)
    for k in range(1500):
        horner = horner * t + k
    for f in (horner, (t + 1) ** 10**9, abs(t), function("unknown")(t)):
        assert read_components([f])[0][0].is_trivially_equal(f)


@pytest.mark.parametrize(
    "x, expected",
    [
        (0.2, "1/5"), (1 / 3, "1/3"), ((88 - 0.05) / 0.05, "1759"), (0.1 + 0.2, "3/10"), (1e-9, "1/1000000000"),
        (2.5e20, "250000000000000000000"), (-123.456, "-15432/125"), (-0.0, "0"), (355 / 113, "355/113"),
        (RDF(0.7), "7/10"), (RealField(200)(1) / 7, "1/7"), (CC(2), "2"), (numpy.float32(0.1), "1/10"),
        (numpy.float64(0.3), "3/10"), (numpy.int8(3), "3"), (Fraction(2, 3), "2/3"), (Decimal("0.25"), "1/4"),
        (sympy.Float(1 / 9.7), "10/97"), (sympy.Rational(1, 3), "1/3"), ("1/3.", "1/3"), (SR(0.5), "1/2"), (R(3), "3"),
        ("0.30000000000000004", "3/10"), (True, "1"), ("010", "10"), ("3!", "6"),
    ],
)  # fmt: skip
def test_rationals(x, expected):
    assert read_number(x) == QQ(expected) and read_number(x).parent() is QQ


@pytest.mark.parametrize("x", [math.sqrt(2), math.pi, math.sqrt(3) / 2, math.e * 1e-9, 3.14159265358979])
def test_rounded_irrationals(x):
    for curve in ([t, x * t], [t, t**x], [u, x], f"(t, {x!r}*t)", [S, x * S], [t, CDF(1, x) * t], [u, RDF(x) * u]):
        with pytest.raises(ValueError, match=f"component 2: the float {x!r} .* exactly"):
            read_components(curve)


def test_random_doubles_are_refused():
    generator, accepted = random.Random(0), 0
    for _ in range(5000):
        try:
            read_number(math.exp(generator.uniform(-20, 20)))
            accepted += 1
        except ValueError:
            pass
    assert accepted <= 1


@pytest.mark.parametrize(
    "curve, error, words",
    [
        (None, TypeError, "not a curve"),
        ({t, t**2}, TypeError, "not a curve"),
        (matrix([[t, 1], [1, t]]), TypeError, "not a curve"),
        (Curve(QQ["x,y"]("x^2 - y")), TypeError, "rational_parameterization"),
        ([t, [t]], TypeError, "component 2"),
        ([t, t == 1], TypeError, "component 2: an equation"),
        ([t, RIF(1)], TypeError, "component 2"),
        ([], ValueError, "no components"),
        ("()", ValueError, "no components"),
        ([1, 2], ValueError, "constant"),
        ([R(1), R(2)], ValueError, "constant"),
        ([imag(t), pi], ValueError, "constant"),
        ([u, QQ["v"].gen()], ValueError, "parameter"),
        ([t, t * NaN], ValueError, "component 2: NaN"),
        ([u, math.nan], ValueError, "component 2: NaN"),
        ([u, math.inf], ValueError, "component 2: infinity"),
        ([t, oo], ValueError, "infinity"),
        ([t, t + oo], ValueError, "infinity"),
        ([S, sympy.zoo], ValueError, "infinity"),
        ([t, t + log(imag(t))], ValueError, "infinity"),
        ([t, 1 / imag(t)], ValueError, "component 2: .*zero"),
        ("(t, 1/(t-t))", ValueError, "component 2: .*zero"),
        ([GF(7)["u"].gen()], ValueError, "characteristic"),
        ([1 / GF(7)["u"].gen()], ValueError, "characteristic"),
        ([u, GF(4, "g").gen()], ValueError, "characteristic"),
        ([Qp(5)["u"].gen()], TypeError, "p-adic"),
        ([SR(Qp(5)(3)) * t], TypeError, "p-adic"),
        ([PowerSeriesRing(QQ, "z").gen()], TypeError, "power series"),
        ([PowerSeriesRing(QQ, "z")["u"].gen()], TypeError, "power series"),
        ([sin(t).series(t, 4)], TypeError, "power series"),
        ([t, lambda v: math.cos(v)], TypeError, "component 2: .*symbol"),
        ([t, lambda v, w: v], TypeError, "one argument"),
        ([t, lambda v: v if v > 0 else -v], UnsupportedCurveError, "piecewise"),
        (["t", "t)("], ValueError, "component 2: cannot parse"),
        (["t", "exit(1)"], ValueError, "unknown function"),
        (["t", "cos t"], ValueError, "parentheses"),
    ],
)
def test_bad_input(curve, error, words):
    with pytest.raises(error, match=words):
        read_components(curve)


@pytest.mark.parametrize(
    "curve",
    [
        [u] * 201,
        range(10**9),
        iter(lambda: t, None),
        [u**10001],
        [u**-10001],
        [PolynomialRing(QQ, "u", sparse=True).gen() ** 10**9],
        [PolynomialRing(QQ, "t", sparse=True).gen() ** 10**9, sin(t)],
        [LaurentPolynomialRing(QQ, "u").gen() ** -(10**9)],
        ["9^9^9^9*t"],
        ["(2*t)^(10^9)"],
        ["(9^9)!*t"],
        ["gamma(9^9)*t"],
    ],
    ids=lambda curve: "",
)
def test_limits(curve):
    start = time.process_time()
    with pytest.raises(UnsupportedCurveError, match="limit"):
        read_components(curve)
    assert time.process_time() - start < 1


def test_read_expression():
    assert read_expression(2 * u + 1) == (2 * u + 1, u)
    assert str(read_expression(R(2))) == "(2, t)"
    assert str(read_expression(a, s)) == "(a, s)"
    assert str(read_expression("cos(2*theta)")) == "(cos(2*theta), theta)"


def test_no_side_effects():
    script = """
import sys
from sage.all import *
from sage_affeq._input import read_components
t, u = SR.symbol("t"), polygen(QQ, "t")
root = NumberField(u**3 - 2, "c", embedding=RR(1.26)).gen()
for curve in ([real(gamma(t + I)), abs(t + I*sqrt(2))**2, 0.5*t], "(sqrt(t), 2^t)", (sin, lambda v: sqrt(v)/3.),
              [t, root*u, QuadraticField(5).gen()*u, CyclotomicField(7).gen()*u]):
    read_components(curve)
assert not assumptions() and not t.is_real()
assert "sage.interfaces.maxima_lib" not in sys.modules and "sympy" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", script], check=True, cwd=Path(__file__).parents[1])


def test_the_parametrization_of_a_conic():
    (x, y), _ = read_components(Conic(QQ, [1, 1, -1]).parametrization())
    assert x**2 + y**2 == 1


def test_usual_names_graphs_and_solved_equations():
    theta, m = SR.symbol("theta"), SR.symbol("m")
    assert_symbolic(read_components([a * cos(theta), sin(theta)]), [a * cos(theta), sin(theta)], theta)
    with pytest.raises(ValueError, match="any of a, m"):
        read_components([a * m, m**2])
    for graph in (a * sin(t), "a*sin(t)", (a * sin(t)).function(t), lambda t: a * sin(t)):
        assert_symbolic(read_components(graph), [t, a * sin(t)])
    assert read_components(u**2) == ((u, u**2), u)
    with pytest.raises(ValueError, match="constant in m"):
        read_components(t**2, m)
    X, Y = function("X"), function("Y")
    solved = [X(m) == X(0) * cos(m), Y(m) == t * sin(m)]
    assert_symbolic(read_components(solved), [SR.symbol("X_0") * cos(m), t * sin(m)], m)


@pytest.mark.parametrize(
    "f",
    [
        lambda v: v**3 if v > 10**6 else v**2,
        lambda v: v if sin(v / 1000) < HALF else 0,
        lambda v: v if abs(v + 99) == v + 99 else 0,
        lambda v: max(v, -99),
        eval("lambda v: v**3 if v > 20 else v**2", {"__name__": "sage.all"}),
        lambda v: sorted([v, 99])[0],
        lambda v: float(numpy.where(v > 99, v, v * v)),
    ],
)
def test_a_branch_is_found_wherever_it_is(f):
    C = ParametricCurve([t, f])
    assert [C(x)[1] for x in (-4000, 2, 2 * 10**6)] == [float(f(float(x))) for x in (-4000, 2, 2 * 10**6)]
    with pytest.raises(UnsupportedCurveError, match=r"piecewise.*tolerance"):
        C.symmetries()


def test_conditions_that_are_no_branches():
    assert_symbolic(read_components([lambda t: 1 if t == 0 else sin(t) / t]), [sin(t) / t])
    assert_symbolic(read_components([lambda t: sum(t**k for k in range(4) if k % 2 and pi > 3)]), [t + t**3])
    assert_symbolic(read_components([lambda t: sin(t).derivative(t)]), [cos(t)])


@pytest.mark.parametrize(
    "components, value",
    [
        ([t, math.sqrt(2) * t**2], math.sqrt(2) * 9),
        ([u, RDF(math.pi) * u], math.pi * 3),
        (f"(t, {math.e!r}*t)", math.e * 3),
        ([S, math.e * S], math.e * 3),
        ([t, math.cos], math.cos(3)),
        (math.cos, math.cos(3)),
    ],
)
def test_what_is_not_exact_is_refused_only_by_exact_questions(components, value):
    C = ParametricCurve(components)
    assert loads(dumps(C)) == C and hash(loads(dumps(C))) == hash(C) and str(C) and latex(C)
    moved = C.transform([[1, 1], [0, 2]], [5, 0]).reparametrize(2 * s + 1)
    assert (vector(RDF, moved(1)) - vector([8 + value, 2 * value])).norm() < 1e-12
    for question in (C.symmetries, C.degree, C.initial_invariants, moved.is_proper):
        with pytest.raises((TypeError, ValueError), match="tolerance"):
            question()


def test_long_decimals_are_remembered():
    C = ParametricCurve([t, 0.866025 * t**2])
    assert all(
        D._has_long_decimals for D in (C, loads(dumps(C)), C.reparametrize(2 * t), ParametricCurve.polar(1.0001))
    )
    assert not ParametricCurve([t / 3.0, 0.25 * t**2, 866025 * t**3 / 10**6])._has_long_decimals


def test_deep_expressions():
    horner, fraction, expected = SR(1), SR(1), [R(1), R(1)]
    for k in range(400):
        horner, expected[0] = horner * t + k % 7, expected[0] * u + k % 7
    for k in range(100):
        fraction, expected[1] = k % 7 + 1 + t / fraction, k % 7 + 1 + u / expected[1]
    for deep, plain in zip((horner, fraction), expected):
        assert identity_matrix(3) in ParametricCurve([t, deep]).congruences([u, plain])


def test_huge_coefficients_are_refused():
    huge = ZZ(2) ** 10**7
    power = (3**1000 * t + 1) ** 5000
    for curve in ([t, huge * t**3 + t], [t, huge * sin(t)], [u, huge * u], [u, int(huge)], [t, power]):
        with pytest.raises(UnsupportedCurveError, match=r"bits .* limit"):
            ParametricCurve(curve).symmetries()


def test_subclasses_survive():
    class Named(ParametricCurve):
        pass

    C = Named.polar(1 + cos(t))
    assert {type(D) for D in (C, copy(C), C.transform([[1, 2], [0, 1]]), C.reparametrize(2 * t))} == {Named}
