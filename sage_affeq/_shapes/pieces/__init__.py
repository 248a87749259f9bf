r"""
Finite unions of real arcs

Only the set of points counts, so the arcs that lie on one whole curve, their *carrier*, are merged into maximal ones,
which every map must permute. Polynomial arcs over the rationals do that on their control polygons (:mod:`.polygons`,
:mod:`.outline`). Other arcs of rational curves become intervals of a proper real parameter (:mod:`.tracing`,
:mod:`.arcs`), and those of any other curve stay formulas (:mod:`.tracks`, :mod:`.strands`).

Where the control points span the hull, a few of them give every candidate (:mod:`.cloud`). Otherwise each way of
matching the arcs is a set of linear conditions on the matrix (:mod:`.spaces`, :mod:`.matching`), and the families come
from the vector fields that keep the set (:mod:`.flows`) or from whole turns (:mod:`.turns`). The entry is
:func:`.normal.normal_form`.
"""
