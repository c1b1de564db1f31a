"""Number fields inside C, their reductions mod p, and matrices over them.

`tower` is the arithmetic, `roots` and `embeddings` extend fields, `numbers` is the face that users see,
and `expressions` reads numbers from text.
"""
