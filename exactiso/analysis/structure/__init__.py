"""What a tuple is made of. Start at `report`, which gathers the facts.

Every tuple has `summands`, `triples` and `flexes`, which `following` follows. For lines there are also the `orbits`
that they may be under `regular` groups, and their `simplices`.
Whatever is recovered is built again, and confirmed by `compare`.
"""
