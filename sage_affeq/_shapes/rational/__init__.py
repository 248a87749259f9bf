r"""
Rational curves

Once both parametrizations are proper (:mod:`.luroth`), the change of parameter is a Möbius map, and it must match the
curves' :mod:`.landmarks`. Three or more leave finitely many candidates (:mod:`.fibre`, or the paper's :mod:`.factor`),
one or two leave a group (:mod:`.few_landmarks`), and only rational normal curves have none (:mod:`.normal_curves`).
"""
