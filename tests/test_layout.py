"""Imports run one way, and the checker stands alone."""

import ast
import subprocess
import sys

from helpers import ROOT

PACKAGE = ROOT / "exactiso"
LAYERS = (
    "runtime fields subspaces certificates invariants gadgets decide search numeric catalog formats plots testing cli"
)
INDEXES = [
    PACKAGE / "__init__.py",
    PACKAGE / "__main__.py",
    PACKAGE / "numeric" / "__init__.py",
]  # which only name things


def imported_layers(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}".split(".") for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)


def test_imports_run_down_the_layers():
    order = LAYERS.split()
    for path in set(PACKAGE.rglob("*.py")) - set(INDEXES):
        own = order.index(path.relative_to(PACKAGE).parts[0].removesuffix(".py"))
        for top, *rest in imported_layers(path):
            if top == "exactiso" and rest != ["__version__"]:
                assert order.index(rest[0] if rest else "testing") <= own, (path, rest)


def test_verifying_loads_only_the_fields_and_the_tuple_type():
    script = "import exactiso, sys; assert all(map(exactiso.verify, sys.argv[1:])); print(*sys.modules)"
    certificates = (ROOT / "tests" / "frozen" / "certificates").glob("*.json")
    loaded = subprocess.run([sys.executable, "-c", script, *certificates], capture_output=True, text=True, check=True)
    layers = {name.split(".")[1] for name in loaded.stdout.split() if name.startswith("exactiso.")}
    assert layers == {"runtime", "fields", "subspaces", "certificates"}


def test_no_text_is_ever_executed():
    for path in PACKAGE.rglob("*.py"):
        called = {
            ast.unparse(node.func) for node in ast.walk(ast.parse(path.read_text())) if isinstance(node, ast.Call)
        }
        assert not {name.rpartition(".")[2] for name in called} & {"eval", "exec", "sympify", "parse_expr"}, path
