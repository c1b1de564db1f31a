"""Tuples of subspaces, and their native JSON form.

`written` checks the shape of what a user wrote, `base` is what exact and floating-point tuples share,
`exact` is `SubspaceTuple`, and `reduced` is its image mod p.
"""

from exactiso.subspaces.exact import SubspaceTuple

__all__ = ["SubspaceTuple"]
