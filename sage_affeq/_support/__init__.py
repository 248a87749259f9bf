r"""
What every other part leans on

:mod:`.errors` has the exception, the limits and the logger. :mod:`.compat` has every use of a private name of Sage's,
so that a new version of Sage can break only that file.
"""
