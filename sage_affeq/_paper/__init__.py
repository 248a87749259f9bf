r"""
The differential invariants of Alcázar, Çoban and Gözütok, and the covariants of a binary form

They are functions of the parameter that affine maps leave alone and that commute with Möbius changes of it. Equating
those of two curves gives equations for the change of parameter, which is how ``algorithm="factor"`` finds it.
"""
