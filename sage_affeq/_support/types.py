r"""
Names for Sage's types in annotations

Sage ships no types that mypy can follow, so each is ``Any`` to the checker. The names are for the reader.
"""

from __future__ import annotations

from typing import Any, TypeAlias

# A real or complex ball of Arb's.
Ball: TypeAlias = Any
# An element of the symbolic ring.
Expression: TypeAlias = Any
# A polynomial in one or several variables.
Polynomial: TypeAlias = Any
# An element of ZZ or QQ.
Rational: TypeAlias = Any
# One of Sage's rings or fields.
Ring: TypeAlias = Any
# One of Sage's matrices, as opposed to a Matrix of constants.
SageMatrix: TypeAlias = Any
# An element of the Sage ring of a Field. It is a complex number only together with that field.
Value: TypeAlias = Any
