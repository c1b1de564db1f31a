"""Isomorphism up to relabelling, by individualising and refining, for either group and either arithmetic.

`path` singles out subspaces of one tuple, `tree` tries to follow it in another, and `chain` finds symmetry groups.
`comparison`, `symmetry` and `classification` are the exact functions that users call.
"""
