"""Find a change that makes a failed job pass, and prove it by designing the changed job."""

from collections.abc import Iterator
from itertools import combinations
from typing import Any, NamedTuple

from datasheet.catalog.reader import Catalog
from datasheet.engine.calculation import Calculation
from datasheet.engine.family import Family
from datasheet.engine.job import Job
from datasheet.engine.record import MEASUREMENTS
from datasheet.engine.search import pins_of, search
from datasheet.engine.validation import is_sound

_MOST_DUTY_CHANGES = 6


class Mended(NamedTuple):
    changes: dict[str, Any]
    calc: Calculation


def mend(family: Family[Any], job: Job, miss: Calculation, catalog: Catalog) -> Mended | None:
    """Release as few pins as will do. Only where no belt serves does the duty itself change."""
    duty = job
    for _ in range(_MOST_DUTY_CHANGES):
        pinned = [group for group in family.choosable if duty.model_fields_set.intersection(group)]
        if all(check.id in MEASUREMENTS for check in miss.checks_with("fail")):
            pinned = []
        freest = None
        for released in _subsets(pinned):
            # Single pins are quick to try. Before all their combinations, see whether any belt serves at all.
            if len(released) > 1:
                freest = freest or _best_without(family, duty, pinned, miss, catalog)
                if freest.status == "fail":
                    break
            found = _best_without(family, duty, released, miss, catalog)
            if found.status != "fail" and (mended := _verify(family, job, duty, found, catalog)):
                return mended
        change = next(
            (c.change for calc in (freest or found, miss) for c in calc.checks_with("fail") if c.change), None
        )
        if change is None:
            return None
        duty = duty.model_copy(update=change)
        miss = search(family, duty, catalog)[0]
    return None


def _subsets(groups: list[tuple[str, ...]]) -> Iterator[list[tuple[str, ...]]]:
    for size in range(len(groups) + 1):
        yield from map(list, combinations(groups, size))


def _best_without(
    family: Family[Any], job: Job, groups: list[tuple[str, ...]], miss: Calculation, catalog: Catalog
) -> Calculation:
    if not groups:
        return miss
    return search(family, job.without({key for group in groups for key in group}, miss.values), catalog)[0]


def _verify(family: Family[Any], job: Job, duty: Job, found: Calculation, catalog: Catalog) -> Mended | None:
    stated = job.model_dump(exclude_unset=True)
    pins = pins_of(family, found)
    # Rewriting only what the user wrote is usually enough; failing that, the whole design is pinned.
    for kept in ({key: value for key, value in pins.items() if key in stated}, pins):
        changed = duty.model_dump(exclude_unset=True) | kept
        if is_sound(family.job_model, changed, catalog):
            proof = search(family, family.job_model.model_validate(changed), catalog)[0]
            if proof.status != "fail":
                return Mended({key: value for key, value in changed.items() if stated.get(key) != value}, proof)
    return None
