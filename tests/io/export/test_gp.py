"""Scripts are run by the real PARI/GP: the one on the PATH, and any others that EXACTISO_GP lists."""

import json
import os
import pty
import re
import shutil
import subprocess

import pytest
from helpers import ROOT, all_seeds, as_gram, invertible, moved, near_pair, shuffled, tuple_of

from exactiso import SubspaceTuple, catalog, compare, load, locate, symmetry_group
from exactiso.io.export import plan
from exactiso.tuples.initial_colouring import InitialColouring

FROZEN = sorted((ROOT / "tests" / "frozen" / "certificates").glob("*.json"))
LONG = "no-tree-neighbourhoods", "symmetry-thin"
VERSIONS = [gp for gp in ("gp", *os.environ.get("EXACTISO_GP", "").split(os.pathsep)) if gp and shutil.which(gp)]
needs_gp = pytest.mark.skipif(not VERSIONS, reason="PARI/GP is not installed")


def gp(script, text=None):
    if text is not None:
        (script := script.with_name("edited.gp")).write_text(text)
    options = {"capture_output": True, "text": True, "stdin": subprocess.DEVNULL, "timeout": 120, "cwd": script.parent}
    first, *others = (subprocess.run([gp, "-q", "-f", script], **options) for gp in VERSIONS)
    assert all(other.returncode == first.returncode for other in others), [done.stdout for done in (first, *others)]
    return first


def proves(script, text=None):
    done = gp(script, text)
    assert (done.returncode == 0) == ("PROVED: " in done.stdout), done
    return done.returncode == 0


def with_a_for_b(text):
    """B becomes A, in the script's own words."""
    if "total1 = traceSum" in text:  # each tuple is A in its own tower
        return re.sub(r"(?m)^total1 = .*$", "total1 = total0;", text)
    [definition] = re.findall(r"(?m)^B = concat.*$", text)
    return text.replace(definition, "B = A;")


def with_another_order(text, order):
    return re.sub(r"need\(found == \d+", f"need(found == {order}", text)


@needs_gp
@pytest.mark.parametrize("path", [path for path in FROZEN if path.stem not in LONG], ids=lambda path: path.stem)
@pytest.mark.slow
def test_each_kind_is_proved_and_fails_once_it_is_false(exported, path):
    text, claim = (script := exported(path, "gp")).read_text(), json.loads(path.read_text())["claim"]
    assert proves(script)
    if "order" in claim:
        assert not proves(script, with_another_order(text, 2 * claim["order"]))
    elif claim["verdict"] == "not isomorphic":
        assert not proves(script, with_a_for_b(text))
    else:
        assert not proves(script, re.sub(r"(Bentries = \[\n.*, )(?=.*\],\n)", r"\g<1>7 + ", text, count=1))


def random_pair(draw):
    *spans, d = near_pair(draw, lines=draw.random() < 0.5, complex_entries=draw.random() < 0.4)
    colours = InitialColouring(
        *([draw.randrange(2) for _ in spans[0]] if draw.random() < 0.25 else None for _ in range(2))
    )
    a, b = (tuple_of(some, d) for some in spans)
    group, permute = draw.choice(["unitary", "linear"]), draw.random() < 0.8
    b = moved(b, draw, invertible(draw, d) if group == "linear" else None)
    a, b = (as_gram(t) if draw.random() < 0.3 else t for t in (a, b))
    a, b = (t.coloured(InitialColouring.of(colours.labels, colours.blocks, len(t))) for t in (a, b))
    return a, shuffled(b, draw) if permute else b, group, permute, draw.random() < 0.3


@needs_gp
@pytest.mark.parametrize("with_counts", [True, False])
@pytest.mark.slow
def test_random_comparisons(exported, monkeypatch, with_counts):
    if not with_counts:
        monkeypatch.setattr(plan.Part, "simplest", lambda part: None)
    verdicts = set()
    for draw in all_seeds(35):
        a, b, *question = random_pair(draw)
        verdicts.add(same := bool(result := compare(a, b, *question)))
        text = (script := exported(result.certificate, "gp")).read_text()
        assert proves(script)
        relabelled = re.sub(r"(?m)^(B = concat.*)$", r'\1 B[4][1] = "another label";', text)
        assert not proves(script, relabelled if same else with_a_for_b(text))
        if same and sum(a.dims) and not compare(a, other := random_like(draw, b), *question):
            entries = re.search(
                r"(?s)(B_.*?)?Bentries.*?\nB = [^\n]*", exported(compare(a, other).certificate, "gp").read_text()
            )
            assert not proves(script, text.replace("\\\\ The argument.", entries[0]))
    assert verdicts == {True, False}


def random_like(draw, t):
    spans = [[[draw.randint(-9, 9) for _ in range(t.ambient)] for _ in range(r)] for r in t.dims]
    return tuple_of(spans, t.ambient).coloured(t.colours)


@needs_gp
@pytest.mark.slow
def test_random_groups(exported):
    """A claim of too small a group is made by dropping the symmetries, so that only the upper bound can catch it."""
    orders = set()
    for draw in all_seeds(70):
        a, _, group, _, antiunitary = random_pair(draw)
        orders.add(order := (found := symmetry_group(a, group, antiunitary)).order)
        text = (script := exported(found.certificate, "gp")).read_text()
        assert proves(script) and not proves(script, with_another_order(text, order + 1))
        if "listput(G, by" in text:
            without = re.sub(r"(?s)listput\(G, .*?\);\n", "", text)
            assert not proves(script, re.sub(r"need\(found == \d+", "need(1", without))
    assert len(orders) > 4


@needs_gp
@pytest.mark.parametrize(
    ("name", "group", "order"),
    [
        ("hoggar", "unitary", 64 * 6048),
        ("roots:E8", "linear", 696729600 // 2),
        ("radon-hurwitz:4:6", "unitary", 360),
        ("paley-hadamard:23", "unitary", 6072),
        ("conference:25", "unitary", 15600),
    ],
)
def test_known_groups(exported, name, group, order):
    text = (script := exported(symmetry_group(load(f"catalog:{name}"), group).certificate, "gp")).read_text()
    assert f"found == {order}," in text and proves(script)


@needs_gp
@pytest.mark.parametrize("group", ["unitary", "linear"])
def test_trees_for_points_in_general_position(exported, monkeypatch, group):
    monkeypatch.setattr(plan.Part, "simplest", lambda part: None)
    a, b = (SubspaceTuple.from_vectors([[1, k, k * k] for k in (0, 1, 2, 3, 4, last)]) for last in (5, 7))
    for t, u in ((a, b), tuple(map(catalog.orthogonal_complement, (a, b)))):
        text = (script := exported(compare(t, u, group, permute=True).certificate, "gp")).read_text()
        assert proves(script) and not proves(script, with_a_for_b(text))
        assert proves(exported(symmetry_group(t, group).certificate, "gp"))


@needs_gp
@pytest.mark.parametrize("name", LONG)
def test_what_would_take_too_long_is_named(run, tmp_path, monkeypatch, name):
    monkeypatch.setattr(plan, "LONGEST", 2)
    status, out, _ = run("export", FROZEN[0].with_stem(name), script := tmp_path / "out.gp")
    assert status == 0 and "will end with status 3" in out and "too long" in out
    done = gp(script)
    assert done.returncode == 3 and "NOT CHECKED" in done.stdout and "PROVED" not in done.stdout


@needs_gp
def test_arithmetic_that_would_take_too_long_is_done_only_on_request(run, tmp_path, monkeypatch):
    monkeypatch.setattr("exactiso.io.export.gp.LONGEST", 0)
    run(
        "compare", "catalog:paley:7", "catalog:singer:2", "--permute", "--certificate", proof := tmp_path / "proof.json"
    )
    assert "status 3" in run("export", proof, script := tmp_path / "out.gp")[1]
    assert gp(script).returncode == 3 and proves(script, script.read_text().replace("patient = 0", "patient = 1"))


def four_points(z):
    return SubspaceTuple.from_vectors([[1, 0], [0, 1], [1, 1], [1, z]])


@needs_gp
@pytest.mark.parametrize("entry", ["0.5", "1/2 + 0.0*1", "Sqrt(0.25)", "Mod(1, 7)/2", "unknown", "I", "Cos(pi/3.0)"])
def test_only_numbers_of_the_field_are_entries(exported, entry):
    script = exported(compare(four_points("1/2"), four_points(3), permute=True).certificate, "gp")
    edited = script.read_text().replace("[1, 3]]", f"[1, {entry}]]")
    assert edited != script.read_text() and not proves(script, edited)


@needs_gp
def test_the_field_is_not_taken_on_trust(exported):
    text = (script := exported(compare(four_points("sqrt(2)"), four_points("E(3)")).certificate, "gp")).read_text()
    for old, new, complaint in [
        ("adjoin(x^2 - 2,", "adjoin(x^2 - 4,", "reducible"),
        ("adjoin(x^2 - 2, (", "adjoin(x^2 - 2, (-", "not among those listed"),
        ("Sqrt(2)", "Sqrt(3)", "not among those listed"),
    ]:
        assert old in text and complaint in gp(script, text.replace(old, new)).stdout


@needs_gp
def test_a_field_of_degree_60(exported):
    group = symmetry_group(four_points("2^(1/5) + 3^(1/3) + sqrt(5) + I"))
    assert len(group.certificate["proof"]["field"]) == 4 and proves(exported(group.certificate, "gp"))


@needs_gp
def test_under_read_and_on_a_terminal(exported):
    text = (script := exported(FROZEN[0].with_stem("order"), "gp")).read_text()
    (broken := script.with_name("broken.gp")).write_text(text.replace("R = A;", "R = A; 1/0;"))
    (garbled := script.with_name("garbled.gp")).write_text(text.replace("R = A;", "R = = A;"))
    for path, status in ((script, 0), (broken, 1), (garbled, 1)):
        done = subprocess.run(["gp", "-q", "-f"], input=f'read("{path}")', capture_output=True, text=True, timeout=60)
        assert (done.returncode, "PROVED" in done.stdout) == (status, not status)
        ours, theirs = pty.openpty()
        assert subprocess.run(["gp", "-q", "-f", path], stdin=theirs, stdout=theirs, timeout=60).returncode == status
        os.close(ours), os.close(theirs)


@needs_gp
def test_a_truncated_script_never_says_proved(exported):
    text = (script := exported(FROZEN[0].with_stem("order"), "gp")).read_text()
    end = text.index("iferr(proof()")
    assert not any("PROVED" in gp(script, text[: end * k // 12]).stdout for k in range(1, 13))


def test_the_fixed_part_is_short_and_has_no_hash():
    library = (ROOT / "exactiso" / "io" / "export" / "checks.gp").read_text()
    assert library.count("\n") < 400 and not re.search(r"hash|random|Mod\(\w+, *\d", library)


@needs_gp
@pytest.mark.parametrize(
    "entry",
    [
        "-2^2 + 2**-1 - -3",
        "(-8)^(1/3)",
        "cos(pi/5) + I*sin(2*pi/3)",
        "exp(2*pi*I/7)",
        "abs(1 + 2*I) + re(E(5)) + im(E(3))",
        "conj(root(x^3 - 2, -0.6 + 1.1*I))",
        "sqrt(1 - sqrt(2))",
        "sqrt(I)/(1 − 2×3)",
        "α^2",
    ],
)
def test_gp_reads_an_entry_as_we_do(exported, entry):
    a = SubspaceTuple.from_document({"let": {"α": "1 + sqrt(2)"}, "vectors": [[1, 0], [0, 1], [1, 1], [1, entry]]})
    result = compare(a, SubspaceTuple.from_vectors([[1, 0], [0, 1], [1, 1], [1, 9]]), "linear")
    assert "cross ratio" in result.reason and gp(exported(result.certificate, "gp")).returncode == 0


@needs_gp
def test_gp_reads_projections_and_empty_subspaces(exported):
    a = SubspaceTuple.from_document(
        {"projections": [[[1, 0], [0, 0]], [[0, 0], [0, 0]], [["1/2", "I/2"], ["-I/2", "1/2"]]]}
    )
    b = SubspaceTuple.from_gram([[1, 1], [1, 2]], [1, 0, 1])
    assert gp(exported(compare(a, b).certificate, "gp")).returncode == 0


@needs_gp
def test_an_error_of_gp_is_a_failure(exported):
    script = exported(FROZEN[0], "gp")
    script.write_text(script.read_text().replace("withRoots([]);", "withRoots([]); 1/0;"))
    assert gp(script).returncode not in (0, 3)


@needs_gp
def test_names_stay_text(exported, awkward, tmp_path):
    assert proves(exported(awkward, "gp")) and not (tmp_path / "owned").exists()


@pytest.mark.parametrize("suffix", ["gp", "tex"])
def test_an_invalid_certificate_is_never_exported(run, file, tmp_path, suffix):
    certificate = json.loads((ROOT / "tests" / "frozen" / "certificates" / "order.json").read_text())
    certificate["claim"]["order"] += 1
    assert run("export", file("proof.json", certificate), out := tmp_path / f"out.{suffix}")[0] == 1
    assert not out.exists()


@needs_gp
@pytest.mark.parametrize("name", ["jumps", "located", "identifications"])
def test_each_member_of_a_family_is_proved(exported, name):
    text = (script := exported(ROOT / "tests" / "frozen" / "members" / f"{name}.json", "gp")).read_text()
    before, value, after = re.split(r"(?m)^([AB]value0 = .*;).*$(?![\s\S]*^[AB]value0 = )", text)
    assert proves(script) and not proves(script, f"{before}{value.partition(' = ')[0]} = 3;{after}")


def line_with(last, **keys):
    return SubspaceTuple.from_document({"vectors": [[1, 0], [0, 1], [1, 1], [1, last]]} | keys)


@needs_gp
def test_division_in_a_tower_of_three_storeys(exported):
    deep = "I/2 + sqrt(2) + I*sqrt(3)"
    text = (script := exported(compare(line_with(deep), line_with(9), "linear").certificate, "gp")).read_text()
    assert proves(script)
    # B becomes A with a vector rescaled, and both stated values become the one that they now have.
    text = text.replace("[1, 9]];", "[Sqrt(3), (i_()/2 + Sqrt(2) + i_()*Sqrt(3))*Sqrt(3)]];")
    assert not proves(script, re.sub(r"(given\d+ = \[)(.*), 1/9\]", r"\1\2, \2]", text))
    checks = """
    {my(terms = [1, g1/2, g2, g1*g2, g3, g1*g3, g2*g3, g1*g2*g3]);
     for(k = 1, 255, my(b = sum(j = 1, 8, bittest(k, j - 1) * terms[j]));
       foreach([-1, -g3^0, g1*g3^0, g2*g3 + 1], a, need(a / b * b == a && same(a / b, a * b^-1), "division")));
     print("PROVED: division"); quit(0)}
    """
    field = "\n".join(re.findall(r"(?m)^(?:tower\(3|g\d = adjoin|\[g1, g2, g3\] =|withRoots\(\[).*", text))
    assert proves(script, text.partition("proof() = {")[0] + field + checks)


@needs_gp
def test_the_script_puts_the_values_into_the_family_by_itself(exported):
    family = line_with("w", parameters={"z": "real"}, let={"w": "z", "z": "-1"})
    text = (script := exported(locate(line_with(5), family, "linear").certificate, "gp")).read_text()
    assert proves(script) and "B_w = Bvalue0;" in text
    assert not proves(script, text.replace("Bvalue0 = 5;", "Bvalue0 = -1;"))
    assert not proves(script, text.replace("B_w = Bvalue0;", "B_w = -Bvalue0;"))
