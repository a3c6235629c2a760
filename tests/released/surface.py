"""Describe the public surface of the installed Mustanad as JSON, and compare two such descriptions.

To freeze a release, run this file with that release installed:

    python tests/released/surface.py > tests/released/surface-COMMIT.json
"""

import ast
import enum
import importlib
import inspect
import json
import pkgutil
import typing
from pathlib import Path

import typer.main

PUBLIC_PACKAGES = ("text", "marc", "formats", "names", "cataloguing", "filing", "dewey", "aldoc", "contracts")
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")
PLAIN = (str, int, float, bool, type(None))


def describe():
    return {"python": python_surface(), "commands": command_surface(), "routes": route_surface()}


def python_surface():
    """Each public name, as `module:name` or `module:Class.member`, with its parameters if it can be called."""
    found = {}
    for package in (importlib.import_module(f"mustanad_{name}") for name in PUBLIC_PACKAGES):
        below = [module.name for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}.")]
        for module in [package, *(importlib.import_module(name) for name in below if "._" not in name)]:
            for name in _public_names(module):
                value = getattr(module, name)
                found[f"{module.__name__}:{name}"] = _parameters(value)
                if inspect.isclass(value) and value.__module__.startswith("mustanad"):
                    for member in _members(value):
                        found[f"{module.__name__}:{name}.{member}"] = _parameters(getattr(value, member, None))
    return found


def _public_names(module):
    """What the module defines or re-exports, and not what it merely imports."""
    names = set(getattr(module, "__all__", ()))
    for node in ast.parse(Path(module.__file__).read_text(encoding="utf-8")).body:
        if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
            names.add(node.name)
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            stored = (one for one in ast.walk(node) if isinstance(one, ast.Name) and isinstance(one.ctx, ast.Store))
            names.update(one.id for one in stored if hasattr(module, one.id))
        elif isinstance(node, ast.ImportFrom):
            names.update(alias.asname for alias in node.names if alias.asname == alias.name)
    return sorted(name for name in names if not name.startswith("_"))


def _members(kind):
    ours = [base for base in kind.__mro__ if base.__module__.startswith("mustanad")]
    names = {name for base in ours for name in (*vars(base), *vars(base).get("__annotations__", ()))}
    return sorted(name for name in names if not name.startswith(("_", "model_")))


def _parameters(value):
    """`name kind`, then `=` and the default, which is shown if it is a plain value."""
    if not (callable(value) and getattr(value, "__module__", "").startswith("mustanad")):
        return None
    try:
        parameters = inspect.signature(value).parameters.values()
    except (TypeError, ValueError):
        return None
    return [f"{one.name} {one.kind.name}{_default(one)}" for one in parameters]


def _default(parameter):
    if parameter.default is parameter.empty:
        return ""
    return f" ={parameter.default!r}" if isinstance(parameter.default, PLAIN) else " =..."


def command_surface():
    """Each command with its options and arguments: whether each is required, takes a value, and its choices."""
    from mustanad.cli import build

    found = {}

    def walk(path, command):
        options, position = {}, 0
        for one in command.params:
            is_argument = one.param_type_name == "argument"
            position += is_argument
            for name in [f"argument {position}"] if is_argument else [*one.opts, *one.secondary_opts]:
                options[name] = {
                    "required": one.required,
                    "flag": getattr(one, "is_flag", False),
                    "repeats": one.multiple or one.nargs == -1,
                    "choices": sorted(_listed_values(one.type_descriptor.annotation)),
                }
        found[path] = options
        for name, below in getattr(command, "commands", {}).items():
            walk(f"{path} {name}", below)

    walk("mustanad", typer.main.get_command(build()))
    return found


def _listed_values(annotation):
    if isinstance(annotation, enum.EnumType):
        return [str(member.value) for member in annotation]
    if typing.get_origin(annotation) is typing.Literal:
        return list(map(str, typing.get_args(annotation)))
    return [value for inner in typing.get_args(annotation) for value in _listed_values(inner)]


def route_surface():
    """Each route with its parameters and the members of its request, and the members of its answers."""
    from mustanad import SERVICES
    from mustanad.wiring import services_app
    from mustanad_runtime.settings import Settings

    document = services_app(SERVICES, Settings()).openapi()
    schemas, found = document["components"]["schemas"], {}
    for path, operations in document["paths"].items():
        for method, operation in operations.items():
            takes = {
                f"{one['in']} {one['name']}": {"required": one.get("required", False), "choices": _choices(one)}
                for one in operation.get("parameters", ())
            }
            for content in operation.get("requestBody", {}).get("content", {}).values():
                for name, required in _properties(content.get("schema", {}), schemas):
                    takes[f"body {name}"] = {"required": required, "choices": []}
            gives = {
                f"{status} {name}"
                for status, response in operation["responses"].items()
                if status.startswith("2")
                for media_type, content in response.get("content", {}).items()
                for name in (media_type, *(name for name, _ in _properties(content.get("schema", {}), schemas)))
            }
            found[f"{method.upper()} {path}"] = {
                "takes": takes,
                "gives": sorted({*gives, f"id {operation['operationId']}"}),
            }
    return found


def _choices(parameter):
    schema = parameter.get("schema", {})
    return sorted(value for one in (schema, *schema.get("anyOf", ())) for value in one.get("enum", ()))


def _properties(schema, schemas, within=()):
    """The dotted path of every member, and whether a request must have it."""
    if reference := schema.get("$ref", "").rpartition("/")[2]:
        if reference not in within:
            yield from _properties(schemas[reference], schemas, (*within, reference))
        return
    for inner in (*schema.get("anyOf", ()), schema.get("items"), schema.get("additionalProperties")):
        if isinstance(inner, dict):
            yield from _properties(inner, schemas, within)
    for name, inner in schema.get("properties", {}).items():
        yield name, name in schema.get("required", ())
        yield from ((f"{name}.{below}", required) for below, required in _properties(inner, schemas, within))


def breaks(released, current):
    """What a program written against `released` can no longer do with `current`."""
    for section in released:
        yield from (f"{name} is gone" for name in released[section] if name not in current[section])
    for name, old in released["python"].items():
        if old is not None and name in current["python"]:
            yield from (f"{name}: {fault}" for fault in _broken_call(old, current["python"][name] or []))
    for name, old in released["commands"].items():
        yield from (f"{name}: {fault}" for fault in _broken_inputs(old, current["commands"].get(name, old)))
    for name, old in released["routes"].items():
        new = current["routes"].get(name, old)
        yield from (f"{name}: {fault}" for fault in _broken_inputs(old["takes"], new["takes"]))
        yield from (f"{name}: the answer has lost {member}" for member in old["gives"] if member not in new["gives"])


def _broken_call(old, new):
    """Every old parameter keeps its place, its name and its default, and every new one has a default."""
    old, new = ([(*one.split(" ", 2), "")[:3] for one in parameters] for parameters in (old, new))
    by_name = {name: (kind, default) for name, kind, default in new}
    places = [name for name, kind, _ in new if kind in POSITIONAL]
    for place, (name, kind, default) in enumerate(old):
        if name not in by_name:
            yield f"the parameter {name} is gone"
        elif kind in POSITIONAL and places[place : place + 1] != [name]:
            yield f"the parameter {name} has moved"
        elif default and by_name[name][1] != default:
            yield f"the default of {name} has changed"
    for name, kind, default in new:
        if not default and not kind.startswith("VAR_") and all(name != known for known, *_ in old):
            yield f"the new parameter {name} has no default"


def _broken_inputs(old, new):
    for name, was in old.items():
        if (now := new.get(name)) is None:
            yield f"{name} is gone"
        elif now["required"] > was["required"]:
            yield f"{name} is now required"
        elif now.get("flag") != was.get("flag") or now.get("repeats", False) < was.get("repeats", False):
            yield f"{name} takes other values"
        elif now["choices"] and not (was["choices"] and set(was["choices"]) <= set(now["choices"])):
            yield f"{name} has lost a choice"
    for name, now in new.items():
        parent = name.rpartition(".")[0]
        if now["required"] and name not in old and (not parent or parent in old):
            yield f"the new {name} is required"


if __name__ == "__main__":
    sections = (
        f'"{section}": {{\n'
        + ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in sorted(entries.items()))
        + "\n}"
        for section, entries in describe().items()
    )
    print("{\n" + ",\n".join(sections) + "\n}")
