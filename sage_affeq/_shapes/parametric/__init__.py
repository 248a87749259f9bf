r"""
From a parametrization to its form, and back

:mod:`.normal` changes the parameter until the components fit one of the classes. It records the changes as a *chart*
(:mod:`.charts`), through which answers are written in the user's own terms (:mod:`.parameter_change`).
"""
