from __future__ import annotations

from typing import Any

from ._shape import Shape


class ImplicitCurve(Shape):
    pass


def read_equation(given: Any, parameter: Any) -> Shape | None:
    return None
