"""LaTeX, as copied from a paper: its matrices, and its lists of vectors.

`latex_clauses` cuts the text into formulas, `latex_page` gives them their values, and `latex_lists` says which vectors
belong together. This module decides which formulas are data.
"""

import re
from typing import Any

import numpy as np

from exactiso.core.runtime import InputError, LimitError, quoted
from exactiso.core.runtime.errors import at
from exactiso.io.languages import arrays
from exactiso.io.languages.latex_clauses import has_a_break, tuple_lengths
from exactiso.io.languages.latex_formulas import KET, SYMBOL, is_vector, key_of
from exactiso.io.languages.latex_lists import ListedVector, in_words, lists_among, require_written_out, stem
from exactiso.io.languages.latex_page import SPACES, LatexPage

# A superscript may be an index or a transpose. A star, a bar or a dagger would name the conjugate of the vector.
_VECTOR_NAME = (
    rf"{SPACES}({KET}|{SYMBOL}(?: *\^ *(?:[-+\d]|\{{[-+\d, ]+\}})(?: *_ *(?:\w|\{{\w+\}}))?)?)"
    rf"(?: *\^ *\{{? *(?:T|\\top|\\intercal) *\}}?)?{SPACES}"
)
_ONLY_LETTERS = rf"\((?:\s*{SYMBOL}\s*[,)])+"
_FEWEST_BESIDE_A_MATRIX = 3  # two vectors are taken for a remark on the matrix


class Latex(LatexPage):
    def program(self) -> None:
        self._cut_into_clauses()
        values = {k: self._value(k) for k, clause in enumerate(self._clauses) if self._has_matrix(clause.span)}
        for k, value in values.items():
            if not _is_set_of_vectors(value):
                self._keep(k, value)
        has_matrix = not all(is_vector(value) or _is_set_of_vectors(value) for value in values.values())
        before = self._state()
        try:
            self._keep_lists(values, _FEWEST_BESIDE_A_MATRIX if has_matrix else 2)
        except LimitError:
            raise
        except InputError as error:
            self.doubt = None if has_matrix else error
        if self.doubt or (has_matrix and not self.vector_lists):
            self._restore(before)
        self._account_for_the_rest()

    def _keep_lists(self, matrices: dict[int, Any], fewest: int) -> None:
        values, failures = self._other_values(matrices)
        vectors = [v for k in sorted(values) if is_vector(values[k]) for v in self._listed(k, values)]
        groups = lists_among(vectors)
        sets = [(k, values[k]) for k in sorted(values) if _is_set_of_vectors(values[k])]
        lists = [some for some in groups if len(some) >= fewest]
        if not sets and not lists and len(vectors) == len(matrices) == 1:
            return  # one column, such as a fiducial
        lengths = {v.entries.size for some in lists for v in some} | {value.shape[-1] for _, value in sets}
        self._require_no_unread_member(failures, values, lengths, {stem(v.name) for v in vectors if v.name})
        if not sets and not lists:
            for k in sorted(values.keys() - matrices.keys()) if not matrices else ():
                self._keep(k, values[k])
            return
        require_written_out(self._prose())
        for v in (v for some in groups if len(some) < fewest for v in some):
            if v.entries.size in lengths and v.name not in self._meanings:
                raise InputError(f"{v.place}: this vector may belong to the list or not; put all of it in \\{{...\\}}")
        for k, value in sets:
            parts = value.reshape(-1, value.shape[-3], value.shape[-1])
            for part in (part for part in parts if len(part) >= fewest):
                self._keep_list(self._name(self._clauses[k].sides[0]) if len(parts) == 1 else None, part, "")
        for some in lists:
            self._keep_list(None, arrays.array([v.entries for v in some]), in_words(some))

    def _other_values(self, matrices: dict[int, Any]) -> tuple[dict[int, Any], dict[int, InputError]]:
        """The value of each clause that may hold vectors, or else why it has none."""
        values, failures = dict(matrices), dict[int, InputError]()
        for k, clause in enumerate(self._clauses):
            if k in values:
                continue
            before = self._state()
            try:
                value = self._value(k) if clause.relations or not self._name(clause.span) else None
            except LimitError:
                raise
            except InputError as error:
                value, failures[k] = None, at(self.place(self.position), error)
            if isinstance(value, np.ndarray):
                values[k] = value
            else:  # a number counts as read only if a vector needs it
                self._restore(before)
        return values, failures

    def _vector_names(self, k: int) -> list[str]:
        """v_0 = v_6 = (1, 0) gives two members of a list. v_0 = e_1 = (1, 0) gives one member two names."""
        clause = self._clauses[k]
        sides = clause.sides if clause.relations and clause.relations[0] != r"\in" else []
        names = [key_of(found[1]) for side in sides if (found := re.fullmatch(_VECTOR_NAME, self._source(side)))]
        return [name for name in names if stem(name) == stem(names[0])] or [""]

    def _listed(self, k: int, values: dict[int, Any]) -> list[ListedVector]:
        clause, names = self._clauses[k], self._vector_names(k)
        place, first = self.place(clause.span[0]), clause.sides[0]
        if not names[0] and self._if_known(first) is None:
            what = quoted(self._source(first).strip())
            raise InputError(f"{place}: {what} may be the vector that is meant, or be made from it; write v = ...")
        if not names[0] and has_a_break(self._source_text, clause.span):
            raise InputError(f"{place}: this may be one vector or two; write a comma between two")
        follows = clause.follows_in_a_list and is_vector(values.get(k - 1))
        uses = {key_of(found[0]) for found in re.finditer(f"{KET}|{SYMBOL}", self._source(clause.span))}
        return [ListedVector(values[k].ravel(), name, follows, uses - {name}, place) for name in names]

    def _require_no_unread_member(
        self, failures: dict[int, InputError], values: dict[int, Any], lengths: set[int], stems: set[str]
    ) -> None:
        """A formula that has no value is prose, unless its shape, its name or its place is that of a member."""
        for k, clause in enumerate(self._clauses):
            if k in values or k in self._read:
                continue
            source, name = self._source(clause.span), self._vector_names(k)[0]
            own = tuple_lengths(re.sub(_ONLY_LETTERS, "", source))
            has_the_shape = own and (not lengths or lengths.intersection(own) or "dots" in source)
            has_the_name = name and (stem(name) in stems or name.startswith("|")) and "=" in clause.relations[0]
            is_after = k - 1 in values and clause.follows_in_a_list and not clause.gap.strip("$ \n").startswith(".")
            is_before = k + 1 in values and self._clauses[k + 1].follows_in_a_list
            if has_the_shape or has_the_name or ((is_after or is_before) and (k in failures or not clause.relations)):
                cause = f"{quoted(source.strip())} may be a member of the list, but is no vector"
                raise failures.get(k, InputError(f"{self.place(clause.span[0])}: {cause}"))
        if broken := re.search(r"\([-\s$\d]*,", self._prose()):
            raise InputError(f"a vector that begins {quoted(broken[0])} is partly text; put all of it within $...$")

    def _keep_list(self, name: str | None, rows: np.ndarray, note: str) -> None:
        """The same list may be given twice: by its members' names, and one by one."""
        if any(str(rows.tolist()) == str(self.variables[other].tolist()) for other in self.vector_lists):
            return
        if name is None or name in self.variables:
            name = f"vectors{len(self.vector_lists) + 1 if 'vectors' in self.variables else ''}"
        self.variables[name] = rows
        self.vector_lists[name] = note or f"a list of {len(rows)} vectors was read"


def _is_set_of_vectors(value: Any) -> bool:
    """Or a set of such sets."""
    return np.ndim(value) > 2 and value.shape[-2] == 1
