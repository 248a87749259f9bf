from __future__ import annotations

from typing import Any

from ._shape import Shape


class PiecewiseCurve(Shape):
    pass


def read_pieces(given: Any, parameter: Any) -> Shape | None:
    return None
