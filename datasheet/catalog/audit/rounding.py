"""How coarsely a table was rounded, read from its values."""

import math
from collections import Counter
from collections.abc import Collection, Sequence
from itertools import pairwise

# Less than all, because misprints fall off the grid.
_MOST = 0.8
_FEWEST_FOR_A_STEP = 5
_FEWEST_FOR_A_QUANTUM = 10
_MOST_DECIMALS = 9


def printed_steps(values: Sequence[float]) -> list[float]:
    """The last printed place of each positive value. It varies by decade in a table of significant digits."""
    decades: dict[int, set[float]] = {}
    for value in values:
        decades.setdefault(math.floor(math.log10(value)), set()).add(value)
    overall = _step(set(values))
    steps = {decade: _step(held) if len(held) >= _FEWEST_FOR_A_STEP else overall for decade, held in decades.items()}
    return [steps[math.floor(math.log10(value))] for value in values]


def _step(values: Collection[float]) -> float:
    for decimals in range(_MOST_DECIMALS):
        if sum(round(value, decimals) == value for value in values) >= _MOST * len(values):
            return 10.0**-decimals
    return 10.0**-_MOST_DECIMALS


def hidden_quantum(values: Sequence[float]) -> float | None:
    """A coarser grid that the values lie on, as when a table rounded to 0.01 PS is printed in watts."""
    distinct = sorted(set(values))
    if len(distinct) < _FEWEST_FOR_A_QUANTUM:
        return None
    step = _step(distinct)
    gaps = Counter(round((high - low) / step) for low, high in pairwise(distinct))
    for gap in sorted((gap for gap, _ in gaps.most_common(4) if gap > 1), reverse=True):
        # A grid only a few steps wide holds any value to within a step, so it must be met exactly.
        quantum, tolerance, hits = gap * step, step * (1.01 if gap >= 10 else 0.01), 0
        for value in distinct:
            multiple = round(value / quantum)
            if multiple and abs(value - multiple * quantum) <= tolerance:
                # Each larger multiple fixes the quantum more closely.
                quantum, hits = value / multiple, hits + 1
        if hits >= _MOST * len(distinct):
            return quantum
    return None
