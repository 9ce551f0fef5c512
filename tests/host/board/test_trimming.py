from suntrack.board.trimming import trimmed

SOURCE = """\
TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any
__all__ = ("PUBLIC",)
PUBLIC, _BOTH = 1, 2
_LOW, _NAMES = 0.5, ("a", "b")
_TWICE = 1
_TWICE = 2
_SUM = 1 + _LOW
"""


def test_only_what_cannot_change_the_meaning_is_trimmed_and_no_line_moves():
    lines = SOURCE.split("\n")
    constants = "_LOW = const(0.5); _NAMES = const(('a', 'b'))"
    assert trimmed(SOURCE).split("\n") == ["", "", "", "", lines[4], constants, *lines[6:]]
