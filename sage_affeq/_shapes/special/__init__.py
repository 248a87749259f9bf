r"""
Curves with special functions

Candidates come from matching arguments up to known identities. Every map found is right, but others may exist.
"""
