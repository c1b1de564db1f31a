"""Number fields inside C, their reductions mod p, and matrices over them.

`tower` is the arithmetic, `roots` extends a field, `numbers` is the face that users see,
and `expressions` reads numbers from text.
"""
