r"""
Curves that are rational in the parameter and in exponentials of polynomials

The change of parameter is `az + b`. The :mod:`.exponents` leave finitely many slopes `a`, and for each of them the
shifts `b` solve binomial equations.
"""
