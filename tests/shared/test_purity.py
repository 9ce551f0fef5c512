import ast

import pytest

from tests.support.unix_board import ROOT


def imports_of(source):
    """The top-level names that a source imports, anywhere in it."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module.split(".")[0]
        elif isinstance(node, ast.Name) and node.id == "__import__":
            yield "__import__"


def modules_in(folder):
    return {path: set(imports_of(path.read_text(encoding="utf-8"))) for path in (ROOT / folder).rglob("*.py")}


def test_sunmath_imports_math_and_nothing_else():
    assert set().union(*modules_in("shared/sunmath").values()) == {"math"}


def test_only_hardware_and_start_up_touch_machine_and_nothing_imports_the_host():
    for path, names in modules_in("firmware").items():
        assert "suntrack" not in names, path
        assert "machine" not in names or "hardware" in path.parts or path.name == "startup.py", path


@pytest.mark.parametrize("source", ["import os.path", "from os import path", "def f():\n    import os"])
def test_the_search_finds_an_import(source):
    assert list(imports_of(source)) == ["os"]
