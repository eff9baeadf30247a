"""What the search tries for a timing job, and how it ranks what passes."""

from collections.abc import Iterator

from datasheet.catalog.reader import Catalog
from datasheet.engine import drive
from datasheet.engine.calculation import Calculation
from datasheet.engine.duty import Duty
from datasheet.engine.families.timing.job import TimingJob
from datasheet.engine.families.timing.procedure import least_teeth
from datasheet.engine.family import FEWEST_WARNINGS, Criterion, Pins, lowest
from datasheet.engine.job import (
    PULLEY_KEYS,
)

# Without ratings nothing tells profiles apart but their size, so the common ones are tried, in this order.
UNRATED_PROFILES = ("T10", "T5", "T20")


def candidates(job: TimingJob, catalog: Catalog) -> Iterator[list[Pins]]:
    rated = [
        (row["belt"], row["width_mm"])
        for row in catalog.rows("timing_belts")
        if job.belt in (None, row["belt"]) and job.width_mm in (None, row["width_mm"])
    ]
    if job.allowable_tension_n or job.mass_kg_m:
        rated = []
    belts = rated or [(belt, job.width_mm) for belt in ([job.belt] if job.belt else UNRATED_PROFILES)]
    yield [
        {"belt": belt, **({"width_mm": width} if width else {}), **teeth}
        for belt, width in belts
        for teeth in _teeth_options(job, catalog, belt, loaded=bool(rated or job.allowable_tension_n))
    ]


def _teeth_options(job: TimingJob, catalog: Catalog, belt: str, loaded: bool) -> list[Pins]:
    """Enough counts to meet the ratio and, where strength is known, larger ones that lower the pull."""
    if not job.teeth_open:
        return [{}]
    assert job.driver_rpm
    assert job.driven_rpm
    column = catalog.row("timing_profiles", belt=belt)["column"]
    least, advised = map(int, least_teeth(catalog, column, max(job.driver_rpm, job.driven_rpm)))
    counts = list(range(least, advised + 10))
    if loaded:
        counts += range(advised + 10, int(catalog.constants("general_constants")["most_pulley_teeth"]) + 1, 4)
    return [{"driver_teeth" if job.driven_rpm <= job.driver_rpm else "driven_teeth": count} for count in counts]


def neighbours(job: TimingJob, calc: Calculation) -> list[Pins]:
    if job.belt_teeth or job.measured_hz:
        return []
    keys = ("shorter_belt_teeth", "longer_belt_teeth")
    return [{"belt_teeth": int(calc.values[key])} for key in keys if key in calc.values]


def criteria(job: TimingJob) -> list[Criterion]:
    def profile(calc: Calculation) -> float:
        rated = "allowable_tension_n" in calc.values
        return float(calc.values["pitch_mm"] if rated else UNRATED_PROFILES.index(calc.values["belt"]))

    rule = [FEWEST_WARNINGS]
    if not job.belt:
        rule.append(Criterion("profile", profile))
    if job.teeth_open:
        rule.append(lowest("fewest_teeth", "small_teeth"))
    if not job.width_mm:
        rule.append(Criterion("narrowest", lambda calc: calc.values.get("width_mm", 0)))
    return rule if job.belt_teeth else [*rule, drive.NEAREST_LENGTH]


def from_duty(duty: Duty) -> Pins:
    """Teeth fix the diameters, so given pulleys only set the ratio."""
    keys = duty.drive_keys()
    keys["environment"] = duty.environment
    driver, driven = (keys.pop(key, None) for key in PULLEY_KEYS)
    if driver and driven:
        keys.setdefault("driven_rpm", duty.driver_rpm * driver / driven)
    return keys
