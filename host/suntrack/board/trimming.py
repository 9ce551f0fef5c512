"""Source as a board's compiler should see it.

The firmware also runs on CPython, so it cannot say `const`, and it has blocks that only mypy reads.
A board would keep every name in both in its RAM.
"""

import ast
from collections import Counter


def trimmed(source: str) -> str:
    """Without `TYPE_CHECKING` blocks or `__all__`, with private literals marked `const`. No line moves."""
    module, lines = ast.parse(source), source.split("\n")
    names = [node for node in ast.walk(module) if isinstance(node, ast.Name)]
    assignments = Counter(name.id for name in names if isinstance(name.ctx, ast.Store))

    def constant(target: ast.expr, value: ast.expr) -> str | None:
        if not (isinstance(target, ast.Name) and target.id.startswith("_") and target.id.isupper()):
            return None
        used_earlier = any(name.id == target.id and name.lineno < target.lineno for name in names)
        if used_earlier or assignments[target.id] > 1 or not _is_literal(value):
            return None
        return f"{target.id} = const({ast.unparse(value)})"

    for node in module.body:
        text = None
        if _only_for_mypy(node):
            text = ""
        elif isinstance(node, ast.Assign) and len(node.targets) == 1:
            target, value = node.targets[0], node.value
            pairs = [(target, value)]
            if isinstance(target, ast.Tuple) and isinstance(value, ast.Tuple):
                pairs = list(zip(target.elts, value.elts, strict=True))
            constants = [constant(*pair) for pair in pairs]
            text = "; ".join(filter(None, constants)) if all(constants) else None
        if text is not None and node.end_lineno:
            lines[node.lineno - 1 : node.end_lineno] = [text] + [""] * (node.end_lineno - node.lineno)
    return "\n".join(lines)


def _only_for_mypy(node: ast.stmt) -> bool:
    if isinstance(node, ast.Assign):
        return ast.unparse(node.targets[0]) in ("TYPE_CHECKING", "__all__")
    return isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING" and not node.orelse


def _is_literal(value: ast.expr) -> bool:
    if isinstance(value, ast.Tuple):
        return all(map(_is_literal, value.elts))
    return isinstance(value, ast.Constant) and type(value.value) in (int, float, str, bytes)
