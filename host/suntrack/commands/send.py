"""`suntrack send`: one console command."""

from typing import Annotated

from typer import Argument

from suntrack.commands.options import AsJson, Port
from suntrack.errors import SuntrackError
from suntrack.terminal import plain, print_json, say, warn


def send(
    words: Annotated[list[str], Argument(metavar="WORDS...", help="A console command; help lists them.")],
    port: Port = None,
    as_json: AsJson = False,
) -> None:
    """Send a command to the board's console, and print its answer.

    \b
    suntrack send status
    suntrack send jog pan -2.5
    suntrack send time now        sets the board to this PC's time, in UTC
    """
    for word in words:
        if word.startswith("--"):
            raise SuntrackError(f"send has no option {word}: see `suntrack send --help`")

    from suntrack.board.clock import set_to_now
    from suntrack.board.connection import open_link
    from suntrack.board.link import answer_in
    from suntrack_firmware.links.words import as_text

    command = " ".join(words).strip()
    with open_link(port) as link:
        if command.lower().split() == ["time", "now"]:
            reply = set_to_now(link, warn)
        else:
            reply = link.request(command)
    answer = answer_in(reply)
    if as_json:
        print_json(answer)
        return
    for line in "\r\n".join(as_text(answer)).split("\r\n"):
        print(plain(line))
    if "restart" in answer:
        then = ", then `suntrack send reboot` to use it" if answer["restart"] else ""
        say(f"Run `suntrack send save` to keep it{then}.")
