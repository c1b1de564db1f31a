"""The little that the constructions need of finite fields."""

from itertools import product
from typing import Any

from flint import fmpz, fq_default_ctx


class FiniteField:
    def __init__(self, q: int) -> None:
        [(p, degree)] = fmpz(int(q)).factor()
        self.q, self.p, self.degree = int(q), int(p), degree
        context: Any = fq_default_ctx(self.p, degree)
        self.context = context
        self.vectors = list(product(range(self.p), repeat=degree))  # the additive group, as tuples
        self.elements = [context(list(v)) for v in self.vectors]

    def squares(self) -> set[Any]:
        return {x * x for x in self.elements[1:]}

    def primitive_element(self) -> Any:
        exponents = [(self.q - 1) // int(r) for r, _ in fmpz(self.q - 1).factor()]
        return next(x for x in self.elements[1:] if not any((x**e).is_one() for e in exponents))
