"""Imports run one way, and the private names of Sage stay in one module."""

import ast
from importlib.util import resolve_name
from pathlib import Path

import pytest

import sage_affeq

ROOT = Path(sage_affeq.__file__).parent
# Each part may import from those before it. The public modules, and the private ones beside them, come last.
LAYERS = [
    "_support",
    "_input",
    "_numbers",
    "_algebra",
    "_geometry",
    "_paper",
    "_shapes.rational",
    "_shapes.expressions",
    "_shapes.exponential",
    "_shapes.tower",
    "_shapes.elementary",
    "_shapes.algebraic",
    "_shapes.radical",
    "_shapes.parametric",
    "_shapes.real",
    "_shapes.pieces",
    "_approximate",
    "_display",
]
MODULES = {".".join(path.relative_to(ROOT).with_suffix("").parts): path for path in sorted(ROOT.rglob("*.py"))}


def layer(name):
    return next((k for k, part in enumerate(LAYERS) if f"{name}.".startswith(f"{part}.")), len(LAYERS))


def test_every_folder_has_its_layer():
    assert [name for name in MODULES if "." in name and layer(name) == len(LAYERS)] == ["_shapes.__init__"]


@pytest.mark.parametrize("name", [name for name in MODULES if layer(name) < len(LAYERS)])
def test_imports_run_one_way(name):
    package = f"sage_affeq.{name}".rpartition(".")[0]
    for node in ast.walk(ast.parse(MODULES[name].read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and (node.level or node.module.startswith("sage_affeq")):
            module = resolve_name("." * node.level + (node.module or ""), package)
            for imported in node.names:
                assert layer(f"{module}.{imported.name}".removeprefix("sage_affeq.")) <= layer(name), module


def test_private_names_of_others_stay_in_one_module():
    trees = {name: ast.parse(path.read_text(encoding="utf-8")) for name, path in MODULES.items()}
    nodes = [(name, node) for name, tree in trees.items() if name != "_support.compat" for node in ast.walk(tree)]
    own = {getattr(node, "name", None) or getattr(node, "id", None) for _, node in nodes}
    used = [(name, node) for name, node in nodes if isinstance(node, ast.Attribute)]
    own |= {node.attr for _, node in used if isinstance(node.ctx, ast.Store)} | {"_replace", "_asdict"}
    foreign = {(name, x.attr) for name, x in used if x.attr[0] == "_" and x.attr[:2] != "__" and x.attr not in own}
    assert not foreign
