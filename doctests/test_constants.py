"""No fixed precision decides anything about a constant, and many square roots are quick."""

import random
from functools import reduce
from operator import add, mul, sub, truediv

import pytest
from planting import t
from sage.all import (
    AA,
    CC,
    QQ,
    SR,
    ZZ,
    NumberField,
    PolynomialRing,
    QuadraticField,
    assuming,
    cos,
    dumps,
    erf,
    erfc,
    loads,
    log,
    matrix,
    ntl,
    pi,
    polygen,
    prime_range,
    sage_eval,
    sin,
    sqrt,
    zeta,
)

from sage_affeq import ParametricCurve, UnsupportedCurveError, affine_equivalences, congruences, symmetries
from sage_affeq._numbers.constant import Constant, rational, unify
from sage_affeq._numbers.factoring import irreducible_factors
from sage_affeq._numbers.fractions import rational_functions
from sage_affeq._numbers.reading import constant
from sage_affeq._numbers.showing import expression
from sage_affeq._numbers.symbols import assuming as assuming_positive

a = SR.symbol("a")
TEN = prime_range(3, 32)


def read(text):
    return SR(sage_eval(text, locals={"a": a}))


def close(x, y):
    return abs(CC(x.ball(256).mid()) - CC(SR(y).n(200))) < 1e-11 * (1 + abs(CC(SR(y).n(200))))


@pytest.mark.parametrize("digits", [10, 40, 400])
def test_close_conjugates_stay_apart(digits):
    gap = AA(2).sqrt() / ZZ(10) ** digits
    assert (constant(1 + gap) - constant(1 - gap)).sign() == 1
    assert len(congruences([t, t**3 + (1 - gap) * t**2], [t, t**3 + (1 + gap) * t**2])) == 0


@pytest.mark.parametrize("sign", [1, -1])
def test_the_embedding_of_a_field_with_close_roots(sign):
    z = polygen(QQ)
    field = NumberField((z - ZZ(10) ** 60) ** 2 - 2, "b", embedding=ZZ(10) ** 60 + sign * AA(2).sqrt())
    assert constant(field.gen() - ZZ(10) ** 60) == constant(sign * sqrt(2))


def test_maps_far_from_the_origin_are_saved():
    u = polygen(QQ, "u")
    far = [(u**k / (u**3 - 2))(u - ZZ(10) ** 45) for k in range(3)]
    maps = affine_equivalences([u**k / (u**3 - 1) for k in range(3)], far, real=False)
    assert len(maps) == 6 and all(loads(dumps(f)) == f for f in maps)


@pytest.mark.parametrize("bits", [10, 700, 9000])
def test_logarithms_near_one(bits):
    c = 1 + QQ(2) ** -bits
    square, single, other = (constant(log(SR(x), hold=True)) for x in (c**2, c, 2 * c - 1))
    assert square == single * 2 and (other / single).rational() is None


def test_logarithms_with_a_large_ratio():
    assert constant(log(SR(ZZ(6) ** 50000))) == (constant(log(2)) + constant(log(3))) * 50000


@pytest.mark.parametrize("text", ["a", "a^3 - a", "a*sqrt(a^2 - 1)", "a + sqrt(a^2 - 2)", "arcsin(2*a/(1 + a^2)) + a"])
def test_a_sign_that_differs_between_two_intervals_is_refused(text):
    with pytest.raises(UnsupportedCurveError):
        assuming_positive([a**2 - 4], lambda: constant(read(text)).sign())


@pytest.mark.parametrize(("text", "sign"), [("a^2 - 1", 1), ("3 - a^2", -1), ("sqrt(a^2 - 2)", 1)])
def test_a_sign_that_two_intervals_share(text, sign):
    assert assuming_positive([a**2 - 4], lambda: constant(read(text)).sign()) == sign


def test_two_intervals_through_the_interface():
    conic = ParametricCurve([1 / (t**2 + a), t / (t**2 + a)], t)
    with assuming(a**2 > 1), pytest.raises(UnsupportedCurveError, match="assume"):
        conic.is_affinely_equivalent([cos(t), sin(t)])


def test_a_branch_of_an_inverse_function_needs_its_sign():
    with pytest.raises(UnsupportedCurveError, match="sign"):
        constant(read("arcsin(2*a/(1 + a^2))"))


@pytest.mark.parametrize("sign", [1, -1])
def test_a_shift_by_a_logarithm_needs_the_sign_of_its_factor(sign):
    growth, logistic = [t, a * t.exp()], [t, 1 / (1 + a * t.exp())]
    with pytest.raises(UnsupportedCurveError, match="assume"):
        congruences(growth, [t, t.exp()])[0].matrix()
    with pytest.raises(UnsupportedCurveError, match="assume"):
        bool(affine_equivalences(logistic, [t, t.tanh()]))
    assert assuming_positive([sign * a], congruences, growth, [t, t.exp()])[0].matrix()[1, 1] == sign
    assert bool(assuming_positive([sign * a], affine_equivalences, logistic, [t, t.tanh()])) == (sign > 0)


def test_a_bound_that_holds_pi():
    assert assuming_positive([a, pi - a], lambda: constant(2 * pi - a).sign()) == 1
    with pytest.raises(UnsupportedCurveError, match="sign"):
        assuming_positive([a, pi - a], lambda: constant(pi / 2 - a).sign())


SPECIAL = """
Ei(1) airy_ai(1) airy_ai_prime(1) airy_bi(-1) airy_bi_prime(1) Ci(2) Chi(2) Si(-2) Shi(2) erf(-1) erfc(1) erfi(1)
log_gamma(1/3) li(3) Li(3) zeta(3) bessel_I(1,2) bessel_J(1/3,2) bessel_K(1,2) bessel_Y(0,2) beta(1/3,1/5) dilog(1/3)
elliptic_e(1,1/3) elliptic_ec(1/3) elliptic_f(1,1/3) elliptic_kc(1/3) elliptic_pi(1/5,1,1/3)
exp_integral_e(2,3) exp_integral_e1(2) fresnel_cos(1) fresnel_sin(-2) gamma(1/3) gamma(1/3,2)
gamma_inc_lower(1/3,2) gen_laguerre(1/2,1/3,2) harmonic_number(pi) hurwitz_zeta(3,1/5) hypergeometric([1,1/3],[1/5],1/2)
hypergeometric_M(1/3,1/5,2) hypergeometric_U(1/3,1/5,2) laguerre(1/2,3) lambert_w(1) lambert_w(-1,-1/5) polylog(3,1/3)
legendre_P(1/3,1/2) psi(1/5) psi(2,1/5) spherical_bessel_J(1/3,2) spherical_bessel_Y(1/3,2) struve_H(1,2) struve_L(1,2)
zetaderiv(2,3) catalan euler_gamma glaisher jacobi_sn(1,1/3) jacobi_cd(1,3) jacobi_ds(1,-2) jacobi_nc(3,1/2)
arcsec(3) arccsc(-3) arccoth(3) arcsech(1/3) arccsch(-3) max_symbolic(pi,e) khinchin mertens twinprime
erfinv(1/2) erfinv(-999/1000) stieltjes(1) stieltjes(4) inverse_jacobi_sn(-1/2,1/3) inverse_jacobi_cn(-1/2,1/3)
inverse_jacobi_dn(9/10,1/3)"""


@pytest.mark.parametrize("text", SPECIAL.split())
def test_special_values_agree_with_sage(text):
    assert close(constant(read(text)), read(text))


def test_special_values_are_known_by_their_exact_arguments():
    r = AA(2).sqrt()
    assert len(congruences([t, zeta(r + 1) * t**2], [t, zeta(r + 1 + QQ(10) ** -20) * t**2])) == 0
    assert constant(zeta(r + 1)) == constant(zeta(1 / (sqrt(2) - 1)))


@pytest.mark.parametrize(
    "other", [[t, (erf(1) + erfc(1) - 1) * t**2], [t + erf(1) * t**2, t + (1 - erfc(1)) * t**2]], ids=["zero", "rank"]
)
def test_a_hidden_zero_maps_no_parabola_onto_a_line(other):
    with pytest.raises(UnsupportedCurveError, match="told from zero"):
        affine_equivalences([t, t**2], other)


def test_fractions_survive_a_modulus_left_behind():
    functions = rational_functions(QuadraticField(2), 1)
    c, root = functions.gen(), functions.base_ring().gen()
    y = PolynomialRing(QuadraticField(2), 1, "y").gen()
    above, below = c**3 - 2 * ZZ(7) ** 60 * root, c**2 - 2 * ZZ(7) ** 40
    for work in (lambda: above / below, lambda: above * ~below, lambda: (above + 1) / below - 1 / below):
        assert (y**3 + root * y + 1).gcd(y**2 - root) == 1 and (ntl.zz_pX([1, 2], 1000003) ** 2).degree() == 2
        assert work().denominator().degree() == 1


@pytest.mark.parametrize("seed", range(6))
def test_arithmetic_with_many_square_roots(seed):
    rng = random.Random(seed)
    extra = [[], [pi], [SR(2) ** QQ((1, 3))], [cos(pi / 7)], [SR(-1).sqrt()], [sin(1)]][seed]
    roots = [sqrt(SR(d)) for d in (2, 3, 5, 7, 11, 13, -17, 6, 35)]
    parts = [sum(rng.randint(1, 5) * x for x in roots), *(sum(rng.sample(roots, 2)) + x for x in [1, *extra])]
    values = [constant(x) for x in parts]
    assert values[0].field.surds
    for operation in (add, sub, mul, truediv):
        x = reduce(operation, values)
        assert close(x, reduce(operation, parts)) and close(
            x.conjugate(), SR(reduce(operation, parts).n(200).conjugate())
        )
    assert close(values[0] * values[-1], expression(values[0] * values[-1])) and not values[0].is_real()
    assert values[0] / values[-1] * values[-1] == values[0]


def test_a_long_formula_in_sages_algebraic_numbers():
    typed = sum(sqrt(p) for p in TEN) / (1 + sqrt(2)) - QQ((1, 3))
    assert constant(sum(AA(p).sqrt() for p in TEN) / (1 + AA(2).sqrt()) - QQ((1, 3))) == constant(typed)


def test_factors_over_many_square_roots():
    field, roots = unify(constant(sqrt(p)) for p in TEN)
    z = field.polynomials.gen()
    factors = irreducible_factors(field, (z**4 - 16 * z**2 + 4) * (z**2 - roots[0]) * (z**3 - 2))
    assert [f.degree() for f in factors] == [1, 1, 1, 1, 2, 3]
    assert any(Constant(field, -f[0]) == constant(sqrt(3) + sqrt(5)) for f in factors)


@pytest.mark.parametrize(
    "term", [lambda p: sqrt(p) * t**p, lambda p: sin(sqrt(p) * t)], ids=["coefficient", "frequency"]
)
def test_ten_square_roots(term):
    wave = sum(map(term, TEN))
    maps = symmetries([t, wave])
    assert len(maps) == 2 and all(f.verify() for f in maps)
    assert len(congruences([t, wave], [t, wave + term(ZZ(31)) / ZZ(10) ** 50])) == 0


def test_a_planted_map_with_ten_square_roots():
    A, b = matrix([[sqrt(3), sqrt(5) + sqrt(7)], [sqrt(11), 1]]), [sum(sqrt(p) for p in TEN), sqrt(31)]
    p = ParametricCurve([t / (t**4 + t + 1), t**2 / (t**4 + t + 1) + t])
    (f,) = affine_equivalences(p, p.transform(A, b))
    assert (A, b) in affine_equivalences(p, f(p)) and loads(dumps(f)) == f and "?" not in repr(f)


@pytest.mark.parametrize(
    "text",
    [
        "sum(sqrt(p) for p in primes(175))",
        "sum(p^(1/3) for p in primes(30))",
        "cos(pi/61) + 2^(1/3)",
        "2^(1/(10^80 + 7))",
        "sqrt(pi) + sum(sqrt(p) for p in primes(30))",
        "SR(2)^(10^7)",
    ],
)
def test_past_a_limit(text):
    with pytest.raises(UnsupportedCurveError, match="limit"):
        constant(read(text))


def test_all_thirteenth_roots_of_a_number():
    maps = affine_equivalences([t, t**15 + t**2], [t, 2 * t**15 + 3 * t**2], real=False)
    scale = CC(maps[7].matrix()[0, 0])
    assert len(maps) == 13 and scale.imag() and abs(scale**13 - QQ((3, 2))) < 1e-12


def test_a_power_is_refused_before_it_is_formed():
    with pytest.raises(UnsupportedCurveError, match="limit"):
        (rational(3) + constant(sqrt(2))) ** ZZ(10) ** 12


@pytest.mark.parametrize("seed", range(12))
def test_an_exact_form_is_the_same_number(seed):
    rng = random.Random(seed)
    atoms = [
        [cos(pi / 7), sin(2 * pi / 7), cos(3 * pi / 7)],
        [sqrt(2), sqrt(-3), sqrt(10), sqrt(7)],
        [SR(2) ** QQ((1, 3)), sqrt(3)],
        [cos(2 * pi / 5), sin(2 * pi / 5)],
        [SR(-3) ** QQ((1, 5)), SR(-3) ** QQ((2, 5))],
        [sqrt(1 + sqrt(2)), sqrt(3)],
    ][seed % 6]
    x = constant(sum(rng.randint(1, 4) * rng.choice((1, -1)) * y for y in atoms) + rng.randint(0, 3))
    assert "?" not in str(expression(x)) and close(x, expression(x))
