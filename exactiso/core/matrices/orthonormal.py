"""Orthonormal bases in ball arithmetic.

This is Gram-Schmidt. Each ball holds the true entry, however nearly dependent the columns are.
"""

from flint import acb_mat


def gram_schmidt(vectors: acb_mat) -> list[acb_mat]:
    """Columns that are not finite show that the working precision is too low."""
    units: list[acb_mat] = []
    adjoints: list[acb_mat] = []
    for column in vectors.transpose().tolist():
        v = acb_mat([column]).transpose()
        for u, adjoint in zip(units, adjoints, strict=True):
            v -= u * (adjoint * v)[0, 0]
        units.append(v / (v.conjugate().transpose() * v)[0, 0].sqrt())
        adjoints.append(units[-1].conjugate().transpose())
    return units
