"""One column's cells, packed so that millions of them take no more room than they do on disk."""

from collections.abc import Iterator, Sequence

JOINT = "\0"


class BadCell(Exception):
    """The cell in this row cannot be read. The table adds the file, the line and the value."""

    def __init__(self, row: int, why: str) -> None:
        super().__init__(why)
        self.row = row


class Cells:
    def __init__(self) -> None:
        self.blocks: list[str] = []

    def add(self, cells: Sequence[str]) -> None:
        block = JOINT.join(cells)
        if block.count(JOINT) >= len(cells):  # a power cut leaves zero bytes in a logger's file
            block = JOINT.join(cell.replace(JOINT, "") for cell in cells)
        self.blocks.append(block)

    def split(self) -> Iterator[tuple[int, list[str]]]:
        """Each block's first row, and its cells."""
        row = 0
        for block in self.blocks:
            cells = block.split(JOINT)
            yield row, cells
            row += len(cells)

    def without(self, text: str) -> "Cells":
        shorter = Cells()
        shorter.blocks = [block.replace(text, "") for block in self.blocks]
        return shorter

    def at(self, row: int) -> str:
        return next(cells[row - first] for first, cells in self.split() if row < first + len(cells))
