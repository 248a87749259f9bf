r"""
Algebraic curves whose parametrization holds roots that no change of parameter removes

Elimination gives the curve's equations in its hull (:mod:`.normal`, :mod:`.ideals`). A rational curve in disguise gets
a rational parametrization (:mod:`.genus`, :mod:`.orders`). Any other has finitely many maps (:mod:`.form`): those of
its equation if it is flat, and otherwise those that match its series at infinity (:mod:`.places`, :mod:`.search`).
"""
