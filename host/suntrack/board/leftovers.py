"""What an earlier flash left on a board: telling it from the user's own files."""

from collections.abc import Collection
from pathlib import PurePosixPath

from suntrack.board import bundle
from suntrack.board.repl import sha256

_EARLIER_MAINS = (b"# Starts suntrack at power-up.\nfrom suntrack_firmware.startup import run\n\nrun()\n",)


def is_our_main(its_hash: str | None) -> bool:
    """Whether some release of suntrack wrote this `main.py`, from a checkout with either line ending."""
    mains = (main.replace(b"\r\n", b"\n") for main in (bundle.main_py(), *_EARLIER_MAINS))
    return any(its_hash == sha256(main.replace(b"\n", end)) for main in mains for end in (b"\n", b"\r\n"))


def stale_paths(on_board: dict[str, bool], code: Collection[str]) -> list[str]:
    """The files that must go, and the folders that nothing is left in, each after its contents.

    `on_board` says of each path whether it is a folder. An empty one would hide a module of its name.
    """
    stale = {path for path, is_folder in on_board.items() if not is_folder and _is_stale(path, code)}
    staying = {path for path, is_folder in on_board.items() if not is_folder} - stale | set(code)
    in_use = {str(folder) for path in staying for folder in PurePosixPath(path).parents}
    empty = {path for path, is_folder in on_board.items() if is_folder} - in_use
    return sorted(stale | empty, reverse=True)


def _is_stale(path: str, code: Collection[str]) -> bool:
    """Bytecode that is no longer used, or source that would be loaded instead of ours."""
    return path not in code if path.endswith(".mpy") else path.removesuffix(".py") + ".mpy" in code
