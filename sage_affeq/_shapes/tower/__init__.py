r"""
Fields of nested functions, with an exact zero test

A *tower* starts from the rational functions of the parameter. Each *step* adds an exponential, a logarithm, a root or a
special function of what is there. By Risch's structure theorem a new exponential or logarithm is independent of the
earlier ones unless a rational linear relation ties it to them, so an element is zero exactly when its numerator is.
The branches are those of one *germ*: every step has a value at a base point, held in balls.
"""
