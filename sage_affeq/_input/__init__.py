r"""
Reading curves as people type them

Whatever comes in leaves as ``(components, parameter)`` in one of two shapes:

- *algebraic*: the components lie in one field ``Frac(K[t])``, with ``K[t]``
  dense and ``K`` one of ``QQ``, a number field, ``AA`` and ``QQbar``; the
  parameter is the generator of ``K[t]``;

- *symbolic*: the components lie in ``SR`` and the parameter is a symbol. They
  hold no floats, NaN or infinity, and no real part, imaginary part or
  conjugate of anything with a symbol in it.

Inside ``deferral.deferring()``, what is not exact is accepted too, in the
symbolic shape: expressions keep their rounded floats, and a Python function
that has no formula becomes a ``numeric.NumericFunction``.

EXAMPLES::

    sage: from sage_affeq._input import read_components
    sage: read_components("(cos(s), 0.5*sin(s))")
    ((cos(s), 1/2*sin(s)), s)
"""

from .reader import read_components, read_expression, read_number

__all__ = ["read_components", "read_expression", "read_number"]
