"""Named groups of options: a command takes each as one parameter, and `--help` gives it a heading.

A group is a NamedTuple whose fields are typer options with defaults. Its docstring's first line is
the heading.
"""

from collections.abc import Callable
from copy import copy
from functools import wraps
from inspect import Parameter, Signature, signature
from typing import Annotated, Any, get_args

from typer.core import TyperCommand


def grouped(command: Callable[..., None]) -> Callable[..., None]:
    """The command as typer needs it, with each group's fields as parameters of their own."""
    own = signature(command).parameters
    groups = {name: p.annotation for name, p in own.items() if hasattr(p.annotation, "_fields")}
    flat = [field for name, p in own.items() for field in (_fields(groups[name]) if name in groups else [p])]

    @wraps(command)
    def gather(**options: Any) -> None:
        gathered = {
            name: group(**{field: options.pop(field) for field in group._fields if field in options})
            for name, group in groups.items()
        }
        command(**options, **gathered)

    gather.__annotations__ = {p.name: p.annotation for p in flat}
    gather.__signature__ = Signature([p.replace(kind=p.KEYWORD_ONLY) for p in flat])  # type: ignore[attr-defined]
    return gather


def given(*groups: Any) -> list[str]:
    """The flags in these groups that are not at their defaults."""
    return [
        _flag(field)
        for group in groups
        for field, value in zip(_fields(type(group)), group, strict=True)
        if value != field.default
    ]


class GroupedHelp(TyperCommand):
    """Headings in plain help. Typer's own need rich, which would double the start-up time."""

    def format_options(self, ctx: Any, formatter: Any) -> None:
        sections: dict[str, list[tuple[str, str]]] = {}
        for parameter in self.get_params(ctx):
            if record := parameter.get_help_record(ctx):
                heading = getattr(parameter, "rich_help_panel", None)
                sections.setdefault(heading or f"{parameter.param_type_name.title()}s", []).append(record)
        for heading in sorted(sections, key=lambda heading: heading == "Options"):
            with formatter.section(heading):
                formatter.write_dl(sections[heading])


def _fields(group: type) -> list[Parameter]:
    fields = []
    for field in signature(group).parameters.values():
        kind, option = get_args(field.annotation)
        option = copy(option)  # other commands use the same one
        option.rich_help_panel = (group.__doc__ or "").partition("\n")[0].rstrip(".")
        fields.append(field.replace(annotation=Annotated[kind, option]))
    return fields


def _flag(field: Parameter) -> str:
    named = get_args(field.annotation)[1].default  # inside Annotated, this is the option's name
    return named if isinstance(named, str) else "--" + field.name.replace("_", "-")
