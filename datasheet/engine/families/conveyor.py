"""Flat conveyor belts without a guide: Misumi's formulas 1 to 6, which work in kgf and cm."""

import math
from typing import Annotated, Literal

from pydantic import Field

from datasheet.catalog.reader import Catalog
from datasheet.engine import conveying, drive
from datasheet.engine.calculation import Calculation
from datasheet.engine.conveying import FORMULA, STANDARD_GRAVITY, BeltSpeed, ConveyingJob
from datasheet.engine.expression import Expression, Symbol, larger
from datasheet.engine.family import Family
from datasheet.engine.figures import texts
from datasheet.engine.summary import Curve, Summary
from datasheet.text import Text

MassPerMetre = Annotated[float, Field(ge=0, le=10_000)]


class ConveyorJob(ConveyingJob):
    speed_m_min: BeltSpeed
    load_kg_m: MassPerMetre
    belt_kg_m: Annotated[float, Field(ge=0.001, le=1_000)]
    carry_rollers_kg_m: MassPerMetre = 0.0
    return_rollers_kg_m: MassPerMetre = 0.0
    support: Literal["rollers", "rollers-and-plate", "steel-plate", "plywood"]
    belt_back: Literal["smooth", "fabric"] = "fabric"
    knife_edge: bool = False
    plies: Annotated[int, Field(ge=1, le=100)] = 1
    use: Literal["general", "sliding", "incline", "electronics", "food", "heat", "oil", "non-stick"] | None = None

    @classmethod
    def choices(cls, catalog: Catalog) -> dict[str, dict[str, Text]]:
        return {"belt": {belt: Text.same(belt) for belt in catalog.column("conveyor_types", "belt")}}


def calculate(job: ConveyorJob, calc: Calculation) -> None:
    catalog, const = calc.catalog, calc.const
    belt = catalog.row("conveyor_types", belt=job.belt)
    length, lift = conveying.begin(job, calc, belt, job.use)

    support = catalog.row("conveyor_frictions", support=job.support)
    if job.knife_edge:
        listed = Symbol("f_0", support[job.belt_back]) + const["knife_edge"]
        friction = calc.step("support_friction", "f", listed, support.source, calc.text("remark.knife_edge"))
    else:
        friction = calc.read("support_friction", "f", support, job.belt_back)
    keys = (("load_kg_m", "W_G"), ("belt_kg_m", "W_1"), ("carry_rollers_kg_m", "W_2"), ("return_rollers_kg_m", "W_3"))
    load, own, carrying, returning = (calc.given(key, symbol) for key, symbol in keys)

    def pull_at(load: Symbol) -> Expression:
        return friction * (load + own + carrying) * length + friction * (own + returning) * length + load * lift

    signed = calc.step("pull_kgf", "F", pull_at(load), FORMULA.fill(number=1))
    pull = conveying.sized_pull(calc, signed, pull_at(Symbol("W_G", 0)))
    pull_n = calc.derive("effective_tension_n", "F_N", STANDARD_GRAVITY * pull, "newtons")
    conveying.motor(calc, pull)

    calc.heading("tension")
    surface = catalog.row("conveyor_pulley_frictions", lagged=job.lagged, wet=job.wet)
    grip = calc.read("friction", "μ", surface, job.belt_back)
    factor = conveying.wrap_factor(calc, catalog.rows("conveyor_wrap_factors", friction=grip.value), grip)
    by_grip = calc.step("grip_tension_kgf", "F_M1", pull * factor, FORMULA.fill(number=4))
    plies = catalog.rows("conveyor_initial_tensions")
    most = int(plies[-1]["plies"])
    if not calc.check(
        "plies", job.plies, plies[0].source, minimum=plies[0]["plies"], maximum=most, change={"plies": most}
    ):
        calc.stop()
    initial = calc.read(
        "initial_kgf_cm", "T_c", catalog.row("conveyor_initial_tensions", plies=job.plies), "initial_kg_cm"
    )
    spare = belt["allowable_kg_cm"] - initial.value
    needed = 10 * max(by_grip.value / belt["allowable_kg_cm"], pull.value / spare) if spare > 0 else None
    width = conveying.belt_width(job, calc, math.inf if needed is None else needed)
    by_initial = calc.step("preset_tension_kgf", "F_M2", pull + width / 10 * initial, FORMULA.fill(number=5))
    greatest = calc.step("max_tension_n", "F_M", STANDARD_GRAVITY * larger(by_grip, by_initial), 5)
    calc.derive("initial_tension_n", "T_o", STANDARD_GRAVITY * (width / 10) * initial, "newtons")
    tension = calc.step("tension_n_mm", "t", greatest / width, FORMULA.fill(number=6))
    listed = STANDARD_GRAVITY * Symbol("C", belt["allowable_kg_cm"]) / 10
    allowable = calc.from_cells("allowable_tension_n_mm", "t_a", listed, [belt], ["allowable_kg_cm"])

    def tension_at(load: Symbol) -> float:
        size = abs(pull_at(load).value)
        return STANDARD_GRAVITY * max(size * factor.value / width.value, size / width.value + initial.value / 10)

    calc.facts["tension_at"] = tension_at
    change = (
        {"load_kg_m": drive.round_figure(0.9 * job.load_kg_m * width.value / needed)}
        if job.load_kg_m and needed
        else {}
    )
    calc.check(
        "belt_tension",
        tension.value,
        FORMULA.fill(number=6),
        maximum=allowable.value,
        remedy="belt_tension" if needed is not None else "too_many_plies",
        change=change if needed is not None else {"plies": job.plies - 1},
        needed=needed and drive.round_figure(needed, math.ceil),
    )
    conveying.finish(calc, greatest, pull_n, width, allowable)


def summarise(job: ConveyorJob, calc: Calculation) -> Summary:
    if not calc.complete:
        return Summary(safety=texts(calc, "safety", "isolate", "nips"))
    points = [(load.value, calc.facts["tension_at"](load)) for load in conveying.load_steps(job.load_kg_m)]
    curve = Curve(calc.text("chart.needed"), points)
    summary = conveying.summarise(job, calc, job.support.startswith("rollers"), "load_kg_m", curve)
    on_plate = job.support in ("steel-plate", "plywood") and job.belt_back == "fabric"
    summary.fitting += texts(calc, "fitting", *(["plate"] if on_plate else []), "return_side", "tracking")
    return summary


FAMILY = Family(
    name="conveyor",
    books=("misumi-conveyor",),
    constants="conveyor_constants",
    job_model=ConveyorJob,
    starter={
        "width_mm": 300,
        "length_m": 6,
        "lift_m": 0,
        "speed_m_min": 30,
        "load_kg_m": 10,
        "belt_kg_m": 0.4,
        "carry_rollers_kg_m": 1,
        "return_rollers_kg_m": 0.4,
        "support": "rollers-and-plate",
    },
    choosable=(("width_mm",), ("belt",)),
    candidates=lambda job, catalog: conveying.candidates(job, catalog, "conveyor_types"),
    calculate=calculate,
    criteria=conveying.criteria,
    neighbours=lambda job, calc: [],
    summarise=summarise,
    compared=("tension_n_mm", "allowable_tension_n_mm"),
)
