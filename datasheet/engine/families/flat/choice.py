"""What the search tries for a flat job, and how it ranks what passes."""

import math
from collections.abc import Iterator

from datasheet.catalog.reader import Catalog
from datasheet.engine import drive
from datasheet.engine.calculation import Calculation
from datasheet.engine.duty import Duty
from datasheet.engine.families.flat.job import FlatJob, types_for
from datasheet.engine.families.flat.procedure import narrowest_crowned, oversize_ratio, relative_grip, reserve_ratio
from datasheet.engine.family import FEWEST_WARNINGS, Criterion, Pins, lowest


def candidates(job: FlatJob, catalog: Catalog) -> Iterator[list[Pins]]:
    """Table 1, the selection chart, is lost, so every transmission type is tried."""
    belts = [job.belt] if job.belt else types_for(catalog, ("transmission",))
    if not job.pulleys_open:
        yield [{"belt": belt} for belt in belts]
        return
    assert job.driven_rpm
    assert job.wanted_center_mm
    ratio = max(job.driver_rpm / job.driven_rpm, job.driven_rpm / job.driver_rpm)
    diameters = catalog.column("general_pulley_diameters", "diameter_mm")
    properties = {name: catalog.across_editions("flat_properties", belt=name) for name in belts}
    preferred = {
        name for name, belt in properties.items() if not belt["made_to_order"] and relative_grip(catalog, belt) == 1
    }
    rounds: tuple[list[Pins], list[Pins]] = ([], [])
    for diameter, pulley in zip(diameters, drive.pulley_options(job, diameters), strict=True):
        large = math.floor(diameter * ratio + 0.5)
        speed = math.pi * (diameter if "driver_pulley_mm" in pulley else large) * job.driver_rpm / 60000
        room = job.wanted_center_mm / (diameter + large)
        roomy = room >= 1 and speed <= _any_material_speed(catalog)
        slow = speed <= catalog.constants("flat_constants")["conveying_speed"]
        for name, belt in properties.items():
            least = (slow and belt["min_pulley_conveying_mm"]) or belt["min_pulley_power_mm"] or 0
            # Pulleys that are too small or overlap would fail; the first is kept so that a miss can be shown.
            if diameter == diameters[0] or (diameter >= least and room > 0.5):
                rounds[0 if roomy and name in preferred else 1].append({"belt": name, **pulley})
    yield from rounds


def neighbours(job: FlatJob, calc: Calculation) -> list[Pins]:
    if job.width_mm:
        return []
    step, width = calc.const["width_step"], calc.values["width_mm"]
    return [{"width_mm": other} for other in (width - step, width + step) if other > 0]


def _any_material_speed(catalog: Catalog) -> float:
    speed: float = catalog.rows("flat_pulley_materials")[0]["speed_to_m_s"]
    return speed


def _cramped_or_fast(calc: Calculation) -> float:
    values = calc.values
    cramped = values["center_mm"] < values["small_pulley_mm"] + values["large_pulley_mm"]
    return float(cramped or values["belt_speed_m_s"] > _any_material_speed(calc.catalog))


def _load_beyond_reserve(calc: Calculation) -> float:
    """The load in per cent of the capacity; all designs that keep the reserve score alike."""
    share: float = calc.values["power_kw"] / calc.values["capacity_kw"]
    return 100 * max(share, 1 / reserve_ratio(calc.const))


def _oversized(calc: Calculation) -> float:
    share: float = calc.values["power_kw"] / calc.values["capacity_kw"]
    return -100 * min(share, 1 / oversize_ratio(calc.const))


def _too_narrow(calc: Calculation) -> float:
    return -min(float(calc.values["width_mm"]), narrowest_crowned(calc))


def criteria(job: FlatJob) -> list[Criterion]:
    def unsuited_cover(calc: Calculation) -> float:
        suited = ["L"] if calc.values["belt_speed_m_s"] > _any_material_speed(calc.catalog) else ["M"]
        if job.load == "heavy" or job.environment == "oily-dusty":
            suited = ["H", "MH"]
        return 0 if calc.facts["series"] in suited else 1 if calc.facts["series"] == "M" else 2

    rule = [] if job.belt else [Criterion("grip", lambda calc: -calc.facts["grip"])]
    rule.append(FEWEST_WARNINGS)
    if job.pulleys_open:
        rule.append(Criterion("roomy", _cramped_or_fast))
    rule.append(Criterion("reserve", _load_beyond_reserve))
    if not job.width_mm and job.pulley_width_mm:
        rule.append(Criterion("fills_pulley", lambda calc: -calc.values["width_mm"]))
    rule.append(Criterion("not_oversized", _oversized))
    if not job.width_mm and not job.pulley_width_mm:
        rule += [Criterion("not_too_narrow", _too_narrow), lowest("narrowest", "width_mm")]
    if job.pulleys_open:
        rule.append(lowest("smallest_pulley", "small_pulley_mm"))
    if not job.belt:
        rule += [lowest("lightest", "rated_load_n_mm"), Criterion("cover", unsuited_cover)]
    return rule


def from_duty(duty: Duty) -> Pins:
    """Table 3 has no medium load and no wet column; each takes the next more severe."""
    return duty.drive_keys() | {
        "load": "heavy" if duty.load == "medium" else duty.load,
        "environment": "normal" if duty.environment == "normal" else "oily-dusty",
    }
