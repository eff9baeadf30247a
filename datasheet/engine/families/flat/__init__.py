"""Flat belts: Nitta PolyBelt, by the twelve steps of its two-shaft design method."""

from collections.abc import Mapping
from typing import Any

from datasheet.engine.families.flat.choice import candidates, criteria, from_duty, neighbours
from datasheet.engine.families.flat.job import FlatJob
from datasheet.engine.families.flat.procedure import calculate
from datasheet.engine.families.flat.summary import summarise
from datasheet.engine.family import Family
from datasheet.engine.job import PULLEY_KEYS

STARTER: Mapping[str, Any] = {
    "power_kw": 7.5,
    "driver_rpm": 1450,
    "driver_pulley_mm": 200,
    "driven_rpm": 725,
    "center_mm": 1200,
    "load": "light",
    "environment": "normal",
}

FAMILY = Family(
    name="flat",
    books=("nitta-polybelt",),
    constants="flat_constants",
    job_model=FlatJob,
    starter=STARTER,
    choosable=(("width_mm",), ("belt",), PULLEY_KEYS),
    candidates=candidates,
    calculate=calculate,
    criteria=criteria,
    neighbours=neighbours,
    summarise=summarise,
    compared=("small_pulley_mm", "elongation_pct", "shaft_load_n"),
    from_duty=from_duty,
)
