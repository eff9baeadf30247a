"""Cells that break the order that physics demands. This needs no fit, so it serves the smallest tables too."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from datasheet.catalog.audit.layout import Axis, Cells, Key, lines


class Break(NamedTuple):
    axis: int
    line: Sequence[Key]
    # The two neighbours that are out of order.
    pair: tuple[Key, Key]


def breaks(axes: Sequence[Axis], cells: Cells, steps: Mapping[Key, float]) -> Iterator[Break]:
    """Steps the wrong way that are larger than rounding can explain."""
    for index, axis in enumerate(axes):
        if not axis.trend:
            continue
        for line in lines(cells, index):
            pairs = list(pairwise(line))
            moves = [axis.trend * (cells[b] - cells[a]) / max(steps[a], steps[b]) for a, b in pairs]
            for at, move in enumerate(moves):
                if move < -1.5 and (not axis.may_peak or any(later > 1.5 for later in moves[at:])):
                    yield Break(index, line, pairs[at])


def culprit(found: Break, trend: int, cells: Cells) -> Key:
    """The one of the pair without which the line is in order; the first if they are equally likely."""

    def disorder(without: Key) -> tuple[int, float]:
        rest = [key for key in found.line if key != without]
        wrong = sum(trend * (cells[b] - cells[a]) < 0 for a, b in pairwise(rest))
        # Of two that both mend the order, the one between sound neighbours can be estimated.
        return wrong, between(without, found.line, found.axis, cells) is None

    return min(found.pair, key=disorder)


def between(key: Key, line: Sequence[Key], along: int, cells: Cells) -> float | None:
    """The straight line between a cell's nearest positive neighbours; None at an end."""
    at = line.index(key)
    low = next((other for other in reversed(line[:at]) if cells[other] > 0), None)
    high = next((other for other in line[at + 1 :] if cells[other] > 0), None)
    if low is None or high is None:
        return None
    share = (float(key[along]) - float(low[along])) / (float(high[along]) - float(low[along]))
    return cells[low] + share * (cells[high] - cells[low])
