from typing import Annotated, NamedTuple

import typer
from typer import Option

from suntrack.commands.groups import GroupedHelp, given, grouped


class Size(NamedTuple):
    """How big it is.

    Not part of the heading.
    """

    panel_watts: Annotated[float | None, Option(help="Its rating.")] = None
    is_double: Annotated[bool, Option("--double")] = False


def run(*arguments):
    seen = []

    @grouped
    def build(size: Size, name: Annotated[str, Option()] = "roof") -> None:
        seen.append((size, name))

    app = typer.Typer(add_completion=False, rich_markup_mode=None)
    app.command(cls=GroupedHelp)(build)
    app(arguments, standalone_mode=False)
    return seen


def test_a_command_gets_its_options_gathered():
    assert run() == [(Size(), "roof")]
    assert run("--panel-watts", "20", "--name", "shed", "--double") == [(Size(20, True), "shed")]


def test_help_has_a_heading_for_each_group(capsys):
    run("--help")
    group, rest = capsys.readouterr().out.split("How big it is:\n")[1].split("Options:\n")
    assert [line.split()[0] for line in group.strip().splitlines()] == ["--panel-watts", "--double"]
    assert "--name" in rest


def test_given_names_the_flags_as_they_are_typed():
    assert given(Size()) == []
    assert given(Size(0, True)) == ["--panel-watts", "--double"]
