"""Vectors as papers list them. Each text holds the same three, or may hold others and is refused."""

import numpy as np
import pytest
from helpers import seeds

from exactiso import InputError, load

MEANT = np.array([[1, 0, 0], [0, 1, -1], [1, 1j, 2]])


def rows(path, **options):
    return np.asarray(load(path, **options).synthesis).T


@pytest.mark.parametrize(
    "text",
    [
        r"$\{(1,0,0), (0,1,-1), (1,i,2)\}$",
        r"\[ \mathcal{K} = \left\{ (1,0,0), \; (0,1,-1), \quad (1,i,2) \right\}. \]",
        r"\begin{align} S = \left\{ (1,0,0), (0,1,-1), \right. \nonumber \\ & \left. (1,i,2) \right\} \end{align}",
        r"\[ \left\{\begin{aligned} &(1,0,0), (0,1,-1), \\ &(1,i,2) \end{aligned}\right\} \]",
        r"Take the rays $(1,0,0)$, $(0,1,-1)$, and $(1,i,2)$ in $\mathbb{C}^3$.",
        r"Take the rays (1,0,0), (0,1,-1) and $(1,i,2)$, as in [1,2].",
        r"For all $(j,k)$, the $(3,7)$-frame has $(1,0,0)$, $(0,1,-1)$ and $(1,w^2,2)$, where $w = e^{i\pi/4}$.",
        r"$v_1 = (1,0,0)$, $v_2 = (0,1,-1)$. We also need $v_3 = (1,i,2) \in \mathbb{C}^3$.",
        r"v_1 = (1,0,0)^T, v_2 = (0,1,-1)^{\mathsf T}, v_3 = (1,-i,2)^\dagger",
        r"$a = [1,0,0],\ b = [0,+1,-1] \quad\text{and}\quad c = [1,i,2]$",
        r"$y_1^- = (+,0,0)$, $y_1^+ = (0,+,-)$, $h_0 = (1,i,2)$",
        r"\begin{align*} |v_1\rangle &= (1,0,0)^T & |v_2\rangle &= (0,1,-1)^T \\ |v_3\rangle &= (1,i,2)^T \end{align*}",
        r"$\ket{0} = (1,0,0), \left|+\right\rangle = (0,1,-1), \vert a,b\rangle = (1,i,2)$",
        r"$|1> = (1,0,0), |2> = (0,1,-1), |3> = |1> + i|2> + (0,0,2+i)$",
        r"$\frac12(2,0,0), -(0,-1,1), 1/\sqrt{4}\,(2,2i,4)$",
        r"$\frac{(2,0,0)}{2}$, $(0,3,-3)/3$, $i(-i,1,-2i)$",
        r"$\frac{1}{2}\{(2,0,0), (0,2,-2), (2,2i,4)\}$",
        r"\[ \begin{array}{ll} u_1 = (1,0,0) & u_3 = (1,i,2) \\ u_2 = (0,1,-1) \end{array} \]",
        r"\[ \begin{array}{cc} (1,0,0), & (0,1,-1), \\ \hline (1,i,2) \end{array} \]",
        r"$\{v_1 = (1,0,0), v_2 = (0,1,-1), v_3 = (1,i,2)\}$",
        r"$S = \{a, b, c\}$, where $a = (1,0,0)$, $b = (0,1,-1)$ and $c = (1,i,2)$.",
        r"$\{\begin{pmatrix}1\\0\\0\end{pmatrix}, (0,1,-1)^T, \begin{bmatrix}1,i,2\end{bmatrix}\}$",
        r"$\begin{pmatrix}1\\0\\0\end{pmatrix} \quad \begin{pmatrix}0\\1\\-1\end{pmatrix}, (1,i,2)^\top$",
    ],
    ids=lambda text: text[:50],
)
def test_what_is_read(file, text):
    for kind in (None, "rows", "columns"):
        assert np.allclose(rows(file("a.tex", text), kind=kind), MEANT)


def test_two_members_may_be_equal(file):
    text = r"$v_0 = v_2 = (1,0)$, $v_1 = e_2 = (0,1)$, $v_3 = v_1$. Note that $v_0 = v_2$."
    assert rows(file("a.tex", text)).tolist() == [[1, 0], [0, 1], [1, 0], [0, 1]]


def test_the_name_of_the_file_does_not_matter(file):
    assert np.allclose(rows(file("a.txt", "The rays $(1,0,0)$, $(0,1,-1)$ and $(1,i,2)$.")), MEANT)
    assert np.allclose(rows(file("b.txt", r"\{(1,0,0), (0,1,-1), (1,\sqrt{-1},2)\}")), MEANT)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (r"$(1,0,0), (0,1,0), \ldots$", "more members|shortened"),
        (r"$\{(1,0,0), \dots, (0,1,0)\}$", "shortened"),
        (r"$(1,0,0)$, $(1,1,0)$ and their permutations", "more members"),
        (r"$(1,0,0)$, $(1,\pm 1,0)$, $(0,0,1)$", "two values"),
        (r"$(1,0,0)$, $(0,1,0)$, $e_3$", "may be a member"),
        (r"$(1,0,0)$, $(0,1,0)$, $(0 0 1)$", "no operator"),
        (r"$(1,0,0)$, $(0,1,0)$, $(1,1)$", "has 2 entries"),
        (r"$(1,0,0)$, $(0,1,0)$, (1,$\sqrt2$,0)", "partly text"),
        (r"$(1,0,0)$, $(0,1,0)$. We measure them on the state $(1,1,1)$.", "may belong"),
        (r"$v_1 = (1,0)$, $v_2 = (0,1)$, and finally $v_3 = R v_1$", "unknown name"),
        (r"$v_1 = (1,0)$, $v_2 = (0,1)$, $v_1 = (1,1)$", "more than one"),
        (r"$e_1 = (1,0)$, $e_2 = (0,1)$, $v_1 = e_1 + e_2$, $v_2 = e_1 - e_2$", "pick one"),
        (r"$(d,n) = (2,3)$, $(1,0)$, $(0,1)$, $(1,1)$", "may be the vector|unknown name"),
        (r"$\langle u| = (1,i)$, $\langle v| = (1,-i)$", "may be the vector"),
        (r"$v_1^\dagger = (1,i)$, $v_2^\dagger = (1,2i)$", "may be the vector"),
        (r"$v_k = (1, k)$, $k = 0, 1, 2$", "more than one value"),
        (r"$|a\rangle = |0\rangle + |1\rangle$, $|b\rangle = |0\rangle$", "no coordinates"),
        (r"\begin{align} (1,0) \\ -(0,1) \\ (1,1) \end{align}", "one vector or two"),
        (r"$(1,0,\bar{1}), (1,1,0)$", "may mean its negative"),
        (r"$(0,05, 1), (1,1,0)$", "decimal"),
        (r"$\begin{pmatrix} 0,5 \\ 0,7 \end{pmatrix}$", "decimal"),
        (r"$\begin{pmatrix} 0,5 & 1 & 2 \end{pmatrix}$", "decimal"),
        (r"$[[1,0],[1,1]]$", "rows of a matrix"),
        (r"$(1,0), (0,1), (1,1)$ are moved by $\begin{pmatrix}1&2\\3&4\end{pmatrix}$", "pick one"),
    ],
    ids=lambda text: text[:50],
)
def test_what_is_refused(file, text, cause):
    with pytest.raises(InputError, match=cause):
        load(file("a.tex", text))


@pytest.mark.parametrize(
    "text", [r"$B_1 = \{(1,0),(0,1)\}$, $B_2 = \{(1,i),(1,-i)\}$", r"$\{\{(1,0),(0,1)\}, \{(1,i),(1,-i)\}\}$"]
)
def test_sets_as_bases(file, text):
    t = load(file("a.tex", text), kind="bases")
    assert list(t.blocks) == [0, 0, 1, 1] and np.array_equal(np.asarray(t.synthesis), [[1, 0, 1, 1], [0, 1, 1j, -1j]])


def test_a_name_is_printed_as_it_must_be_typed(file, run):
    path = file("a.tex", r"$\ \Phi = \{(1,0),(0,1)\}$, $\mathcal{S}_2 = \{(1,0),(0,1),(1,1)\}$")
    assert r"'\Phi' (2x2)" in run("info", path)[2]
    for name, count in ((r"\Phi", 2), ("Phi", 2), (r"\mathcal{S}_{2}", 3), (r"\mathcalS_2", 3)):
        assert run("info", path, "--variable", name, "--json")[1]["count"] == count


def test_one_vector_may_still_be_picked_from_a_doubtful_list(file):
    path = file("a.tex", r"$u = \begin{pmatrix}1\\2\end{pmatrix}, v = \begin{pmatrix}1\\3\end{pmatrix}, \ldots$")
    assert rows(path, variable="v", kind="columns").tolist() == [[1, 3]]


def test_random_lists_in_random_styles(file):
    styles = "(%s)", "(%s)^T", r"\left[%s\right]^\top", r"\begin{pmatrix}%s\end{pmatrix}"
    for draw in seeds(60):
        d, n = draw.randint(2, 4), draw.randint(2, 6)
        vectors = [[draw.randint(1, 3)] + [draw.randint(-2, 2) for _ in range(d - 1)] for _ in range(n)]
        name = draw.choice(["", "v_{%d} = ", r"|\psi_%d\rangle = "])
        items = [(name and name % k) + draw.choice(styles) % ",".join(map(str, v)) for k, v in enumerate(vectors)]
        frame, separator = draw.choice([("$%s$.", "$, $"), (r"$\{%s\}$", ", "), (r"\[%s\]", r",\quad ")])
        assert rows(file("a.tex", frame % separator.join(items))).tolist() == vectors
