"""How many seeded errors the audit finds in each rating table.

python benchmarks/audit.py [TRIALS [SEED]]
"""

import math
import random
import sys
import time

from datasheet.catalog.audit import Axis, audit_catalog, audit_numbers
from datasheet.catalog.audit.layout import Key
from datasheet.catalog.audit.ratings import ratings_of, sisterhoods, stack
from datasheet.catalog.reader import open_catalog

SMALLEST = 0.15


def misprint(value: float, decimals: int, chance: random.Random) -> float:
    """A third each: 15 % rounded outwards to the printed place, 15 to 60 %, and a slip of the digits."""
    scale = 10**decimals
    units = round(value * scale)
    kind = chance.randrange(3)
    if kind < 2:
        share = SMALLEST if kind == 0 else chance.uniform(SMALLEST, 0.6)
        return (units + chance.choice((-1, 1)) * math.ceil(units * share - 1e-9)) / scale
    digits = str(units)
    changed = [digits[:at] + digit + digits[at + 1 :] for at in range(len(digits)) for digit in "0123456789"]
    swapped = [digits[:at] + digits[at + 1] + digits[at] + digits[at + 2 :] for at in range(len(digits) - 1)]
    slips = [*map(int, changed + swapped), units * 10, units // 10]
    return chance.choice([slip for slip in slips if slip and abs(slip - units) >= SMALLEST * units]) / scale


def measure(axes: tuple[Axis, ...], cells: dict[Key, float], name: str, trials: int, seed: int) -> list[int]:
    """Found and seeded, one at a time and then several at once, and the sound cells that were flagged with them."""
    chance = random.Random(f"{seed} {name}")
    own = {key: value for key, value in cells.items() if key[-1] == name}
    decimals = max(len(f"{value:g}".partition(".")[2]) for value in own.values())
    # A cell that is flagged already would count as found whatever was done to it.
    before = {suspect.key for suspect in audit_numbers(axes, cells).suspects if suspect.kind != "label"}
    targets = [key for key, value in own.items() if value > max(own.values()) / 10 and key not in before]
    counts, astray = [], 0
    for at_once in (1, 3 if len(own) >= 20 else 2):
        found = seeded = 0
        while seeded < trials:
            wrong = {key: misprint(own[key], decimals, chance) for key in chance.sample(targets, at_once)}
            flagged = {s.key for s in audit_numbers(axes, cells | wrong).suspects if s.kind != "label"}
            found, seeded = found + len(flagged & wrong.keys()), seeded + at_once
            astray += len(flagged - wrong.keys() - before)
        counts += [found, seeded]
    return [*counts, astray]


def show(name: str, found: int, seeded: int, found_together: int, seeded_together: int, astray: int) -> None:
    alone, together = 100 * found / seeded, 100 * found_together / seeded_together
    print(f"{name:26}{alone:8.1f} %{together:8.1f} %{100 * astray / (seeded + seeded_together):16.1f}", flush=True)


def main(trials: int = 100, seed: int = 2026) -> None:
    catalog = open_catalog()
    ratings = [rating for row in catalog.select("catalog_tables") for rating in ratings_of(catalog, row["name"])]
    start = time.process_time()
    small = audit_catalog(catalog).too_small
    print(f"whole audit: {time.process_time() - start:.2f} s")
    print("too small to audit:", ", ".join(small))
    print(f"{'table':26}{'alone':>10}{'several':>10}{'astray per 100':>16}")
    results = []
    for sisters in sisterhoods(rating for rating in ratings if rating.rows and rating.table.name not in small):
        for sister in sisters:
            results.append(measure(*stack(sisters), sister.table.name, trials, seed))
            show(sister.table.name, *results[-1])
    show("all", *map(sum, zip(*results, strict=True)))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
