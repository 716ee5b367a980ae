"""Finds the finding codes that the source can give, by following each `code` back to where it is written."""

import ast
from collections import defaultdict
from functools import cache
from importlib import import_module
from pathlib import Path

from engine.applying.row_findings import RowFinding
from engine.comparing import timing_findings  # noqa: F401  (defines a RowFinding)

ROOT = Path(__file__).parents[2]
PACKAGES = ("extract", "normalize", "engine", "eurex_notices")

# Codes that are computed. Any other expression that cannot be followed fails the scan.
COMPUTED = {
    "notice.event_status": ("cancelled", "postponed"),
    "state": ("cancelled", "postponed"),
    "'_'.join(['catching_up', *(str(release.id) for release in releases)])": ("catching_up",),
    # Passed on from a Doubt or a Remark, which are counted where they are made.
    "doubt.code": (),
    "remark.code": (),
    "STRUCK if code == UNREPLACED else code": (),
    "UNREPLACED": ("struck_text",),
}


@cache
def emitted():
    """Each code, with whether it can be graver than a remark."""
    codes = defaultdict(bool)
    for remark in (each for kind in RowFinding.__subclasses__() for each in kind):
        codes[remark.code] |= remark.severity != "info"
    sources = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts): path.read_text(encoding="utf-8")
        for package in PACKAGES
        for path in (ROOT / package).rglob("*.py")
    }
    for code, is_grave in codes_in(sources):
        codes[code] |= is_grave
    return dict(codes)


def codes_in(sources):
    """A function that passes a parameter on as a code makes findings too, so its own callers are searched next."""
    trees = {}
    makers, seen = [("Finding", None, "code", None), ("Doubt", None, "code", 0), ("{}", None, "code", None)], set()
    while makers:
        maker = makers.pop()
        if maker in seen:
            continue
        seen.add(maker)
        name, home, keyword, position = maker
        for module, source in sources.items():
            if home not in (None, module) or ('"severity":' if name == "{}" else f"{name}(") not in source:
                continue
            if module not in trees:
                trees[module] = list(_with_functions(ast.parse(source)))
            for node, function in trees[module]:
                if (argument := _code_argument(node, name, keyword, position)) is None:
                    continue
                parameters = [each.arg for each in function.args.args if each.arg != "self"] if function else []
                if isinstance(argument, ast.Name) and argument.id in parameters:
                    own = module if function.name.startswith("_") else None
                    makers.append((function.name, own, argument.id, parameters.index(argument.id)))
                else:
                    yield from ((code, _is_grave(node, name)) for code in _values(argument, function, module))


def _with_functions(node, function=None):
    for child in ast.iter_child_nodes(node):
        if isinstance(child, ast.Call | ast.Dict):
            yield child, function
        yield from _with_functions(child, child if isinstance(child, ast.FunctionDef) else function)


def _code_argument(node, name, keyword, position):
    if isinstance(node, ast.Dict):
        fields = {getattr(key, "value", None): value for key, value in zip(node.keys, node.values, strict=True)}
        return fields.get("code") if name == "{}" and "severity" in fields else None
    if getattr(node.func, "id", getattr(node.func, "attr", None)) != name:
        return None
    named = next((each.value for each in node.keywords if each.arg == keyword), None)
    return named or (node.args[position] if position is not None and position < len(node.args) else None)


def _values(node, function, module):
    text = ast.unparse(node)
    if text in COMPUTED:
        return COMPUTED[text]
    if isinstance(node, ast.Constant):
        return (node.value,)
    if isinstance(node, ast.IfExp):
        return (*_values(node.body, function, module), *_values(node.orelse, function, module))
    if isinstance(node, ast.Name):
        assignments = (each for each in (ast.walk(function) if function else ()) if isinstance(each, ast.Assign))
        if values := [each.value for each in assignments if ast.unparse(each.targets[0]) == text]:
            return tuple(code for value in values for code in _values(value, function, module))
        if text.isupper():
            return (getattr(import_module(module), text),)
    raise AssertionError(f"{module}, line {node.lineno}: write the code {text} as a literal, or add it to COMPUTED")


def _is_grave(node, name):
    words = {each.value for each in ast.walk(node) if isinstance(each, ast.Constant)}
    return bool(words & {"warning", "error"}) or not ("info" in words or name == "remark")
