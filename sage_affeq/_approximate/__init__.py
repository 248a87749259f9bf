r"""
Maps within a tolerance, in floating point

Every shape becomes an *outline*: cubic pieces, with a bound on their distance from the shape (:mod:`.cubics`,
:mod:`.intervals`, :mod:`.poles`, :mod:`.outline`). Its convex hull puts it in a standard position, in which only an
orthogonal map is left to find (:mod:`.standard`). Matching one or two points proposes those (:mod:`.starts`), least
squares improves each (:mod:`.fitting`), and a bound on the Hausdorff distance is the judge (:mod:`.distance`,
:mod:`.search`).
The maps are then multiplied (:mod:`.groups`) and named (:mod:`.motions`); :mod:`.index` looks shapes up by invariants.

Points are the *columns* of NumPy arrays, and a homogeneous matrix has its extra coordinate *last*.
"""
