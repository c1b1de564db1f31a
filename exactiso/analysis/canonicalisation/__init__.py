"""Canonical forms under the unitary group: one Gram matrix, and one key, for each isomorphism class.

Start at `keys`. `gauge` chooses bases that depend only on the class, `exact_gauge` computes them, and `gramian` is
their Gram matrix. Under relabelling, `orders` finds the orders that compete, by the colours of `invariants`, and
`grid_group` decides which version of key a tuple gets. People store keys, so nothing here may change one.
"""
