"""Column widths from what the columns hold. The browser's automatic layout would double the time of a PDF."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from wcwidth import wcwidth

from datasheet.sheets.blocks import Beside, Block, Cell, Grid
from datasheet.text import Languages, Text

PAGE_MM = 178.0
_GAP_MM = 5.0
# These follow sheet.css: the type size of tables, the padding of a cell, and the smaller English.
_EM_MM = 2.6
_PADDING_MM = 2.1
_SECOND_LANGUAGE = 0.88
_LONGEST_WORD_MM = 26.0
_SHORT_LABEL_MM = 22.0
_WORD = re.compile(r"[!-~\u00a0-\u2bff]+|\S{1,3}")


class Fit(NamedTuple):
    """Each column's CSS width, and whether its two languages need a line each. A phone scrolls to `least`."""

    widths: list[str]
    stacked: list[bool]
    least: str


@lru_cache(maxsize=4096)
def _mm(text: str) -> float:
    return _EM_MM * sum(
        1 if wcwidth(sign) == 2 or sign in "○△●◆—" else 0.64 if sign.isupper() else 0.54 for sign in text
    )


def _parts(text: Text, lang: Languages) -> list[tuple[str, float]]:
    if lang != "both" or text.ja == text.en:
        return [(text.pick(lang), 1)]
    return [(text.ja, 1), (text.en, _SECOND_LANGUAGE)]


def _needs(cell: Cell, lang: Languages) -> tuple[float, float, float]:
    """The width of its longest word, of its longer language, and of both on one line."""
    parts = _parts(cell.text, lang)
    extra = _PADDING_MM + 0.7 * _mm(cell.mark)
    word = max((_mm(word) * scale for text, scale in parts for word in _WORD.findall(text)), default=0)
    lines = [_mm(text) * scale for text, scale in parts]
    return min(word, _LONGEST_WORD_MM) + extra, max(lines) + extra, sum(lines) + len(lines) - 1 + extra


def fit(grid: Grid, room_mm: float, lang: Languages) -> Fit:
    least, stacked, inline, headed = [], [], [], []
    for index, head in enumerate(grid.heads):
        cells = [_needs(line.cells[index], lang) for line in grid.lines] or [(0, 0, 0)]
        word, line, both = (max(needs) for needs in zip(*cells, strict=True))
        head_word, head_line, _ = _needs(Cell(head.label), lang)
        least.append(max(line if line < _SHORT_LABEL_MM else word, head_word, _mm(head.unit) + _PADDING_MM))
        stacked.append(max(least[-1], line))
        inline.append(max(stacked[-1], both))
        headed.append(max(inline[-1], head_line))
    widths = _share([least, stacked, inline, headed], room_mm)
    if grid.over:
        # The columns of a matrix are alike, whatever they hold.
        body = widths[grid.stub :]
        if body and max(least[grid.stub :]) <= sum(body) / len(body):
            widths[grid.stub :] = [sum(body) / len(body)] * len(body)
    return Fit(
        [f"{width / room_mm:.2%}" for width in widths],
        [width < need - 0.01 for width, need in zip(widths, inline, strict=True)],
        f"{min(room_mm, sum(stacked)):.0f}mm",
    )


def _share(wishes: Sequence[list[float]], room: float) -> list[float]:
    """Grant the wishes round by round, and what is left in proportion."""
    widths = wishes[0]
    for round_, wish in enumerate(wishes[1:]):
        spare = room - sum(widths)
        if spare <= 0:
            break
        if sum(wish) <= room:
            widths = wish
        elif round_ == 0:
            # Long sentences wrap anyway, so they must not starve the shorter columns.
            lacks = [(more - width) ** 0.7 for more, width in zip(wish, widths, strict=True)]
            grown = (width + spare * lack / sum(lacks) for width, lack in zip(widths, lacks, strict=True))
            widths = list(map(min, grown, wish))
            break
    return [width * room / sum(widths) for width in widths]


def columns_of(row: Beside, room_mm: float) -> Iterator[tuple[Sequence[Block], float, str]]:
    """Each column with its width, in millimetres and for CSS."""
    usable = room_mm - _GAP_MM * (len(row.columns) - 1)
    for blocks, weight in zip(row.columns, row.weights, strict=True):
        width = usable * weight / sum(row.weights)
        yield blocks, width, f"{(width - 0.05) / room_mm:.2%}"
