"""Galois conjugates of a tuple. Start at `traces`, which finds the field that the traces of its words generate.

`embeddings` says which embeddings of that field give a tuple again, and `search` whether one tuple is a conjugate of
another, up to relabelling. No two fields are ever joined.
"""
