"""Certificates and their checker, which imports nothing of the code that searches.

Read in this order: `checker` (claims), `witnesses` (yes), `reasons` with `homomorphisms` (no, in order),
`trees` (no, under every relabelling), and `colours` with its two palettes (the invariants that trees name).
"""
