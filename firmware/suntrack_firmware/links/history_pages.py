"""The `history` command: the history's files, in pieces small enough that the loop hardly notices."""

import os
from binascii import b2a_base64

from ..store.journal import PREFIX, numbers

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .station import Answer

PAGE_BYTES = 600


def answer(name: str = "", start: str = "0") -> "Answer":
    """Without a name, [name, bytes] for each file, oldest first."""
    names = [kind + str(number) for kind in "dq" for number in numbers(kind)]
    try:
        if not name:
            return {"files": [[name, os.stat(PREFIX + name)[6]] for name in names]}
        if name not in names or not start.isdigit() or len(start) > 8:
            raise ValueError("no such page; suntrack history --log FILE fetches them all")
        with open(PREFIX + name, "rb") as file:
            file.seek(int(start))
            return {"page": b2a_base64(file.read(PAGE_BYTES)).decode().strip()}
    except OSError as error:
        raise ValueError("could not read the flash: %s" % error)
