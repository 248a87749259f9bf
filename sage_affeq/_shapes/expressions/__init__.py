r"""
Symbolic expressions as quotients of polynomials over an exact field

The variables are the parameter, independent exponentials and special functions. In this form a zero test is exact,
which the symbolic ring's is not.
"""
