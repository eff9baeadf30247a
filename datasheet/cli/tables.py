"""Columns of text that line up when some of it is Japanese."""

import re
import shutil
from collections.abc import Sequence

from wcwidth import wcswidth

from datasheet.cli.console import as_shown
from datasheet.text import printable

# A line may break between words, or between Japanese characters but not before their punctuation.
_PIECE = re.compile(r"[^ \u3000-\u9fff\uff00-\uffef]+[、。）]* *|.[、。）]* *")


def width_of(text: str) -> int:
    return max(0, wcswidth(text))


def align(rows: Sequence[Sequence[str]], indent: str = "  ") -> list[str]:
    cells = [[as_shown(printable(cell)) for cell in row] for row in rows]
    widths = [max(map(width_of, column)) for column in zip(*cells, strict=True)]
    padded = (
        (cell + " " * (width - width_of(cell)) for cell, width in zip(row, widths, strict=True) if width)
        for row in cells
    )
    return [(indent + "  ".join(row)).rstrip() for row in padded]


def wrap(text: str, first: str = "  ", rest: str | None = None) -> list[str]:
    room = min(110, max(40, shutil.get_terminal_size((110, 24)).columns - 1))
    lines = [first]
    for piece in _PIECE.findall(printable(text)):
        if width_of(lines[-1] + piece.rstrip()) > room and lines[-1].strip():
            lines.append(" " * width_of(first) if rest is None else rest)
        lines[-1] += piece
    return [line.rstrip() for line in lines]
