"""What plain and guided conveyor belts share: keys, the wrap factor, power, ranking and summary."""

import math
from collections.abc import Iterator, Sequence
from typing import Annotated

from pydantic import Field

from datasheet.catalog.reader import Catalog
from datasheet.catalog.table import Row
from datasheet.engine.calculation import Calculation
from datasheet.engine.expression import Expression, Symbol, atan, exp, magnitude, radians
from datasheet.engine.family import FEWEST_WARNINGS, Criterion, Pins, lowest
from datasheet.engine.figures import figures, stated, texts
from datasheet.engine.job import Job, Width
from datasheet.engine.record import FROM_US, Status
from datasheet.engine.summary import Chart, ConveyorLayout, Curve, Summary
from datasheet.engine.surroundings import check_ordinary_temperature
from datasheet.glossary import term
from datasheet.text import INPUT_DIGITS, Text, format_number

STANDARD_GRAVITY = 9.80665
BeltSpeed = Annotated[float, Field(ge=0.001, le=1_000)]
FORMULA = Text("公式 {number}", "Formula {number}")


class ConveyingJob(Job):
    width_mm: Width | None = None
    length_m: Annotated[float, Field(ge=0.01, le=1_000)]
    lift_m: Annotated[float, Field(ge=-500, le=500)] = 0.0
    lagged: bool = False
    wet: bool = False
    wrap_angle_deg: Annotated[float, Field(ge=30, le=330)] = 180.0
    efficiency: Annotated[float, Field(ge=0.01, le=1)] = 0.5


def begin(job: ConveyingJob, calc: Calculation, belt: Row, use: str | None) -> tuple[Symbol, Symbol]:
    """Record the belt and the path. Returns the horizontal length and the lift."""
    calc.values |= {"belt": job.belt, "order_code": job.belt}
    calc.facts |= {"type": belt, "wanted_use": use or "general"}
    calc.heading("pull")
    length, lift = calc.given("length_m", "L"), calc.given("lift_m", "H")
    if job.lift_m:
        calc.derive("incline_deg", "α", atan(lift / length), "incline")
    if use:
        found, wanted = (term(f"use.{name}").label for name in (belt["use"], use))
        # An engineer may pin a belt made for another use; the search may not choose one.
        verdict: Status = "warning" if "belt" in calc.stated else "fail"
        calc.require("use", belt["use"] == use, found, wanted, belt.source, otherwise=verdict, wanted=wanted)
    check_ordinary_temperature(calc)
    return length, lift


def sized_pull(calc: Calculation, signed: Symbol, empty: Expression) -> Symbol:
    """The pull to size the belt on, in the unit of `signed`. Downhill the load may drive the belt."""
    if abs(signed.value) < empty.value and calc.values["lift_m"] < 0:
        ratio = empty.value / max(abs(signed.value), empty.value / 1000)
        calc.check("empty_run", ratio, FROM_US, maximum=1, otherwise="warning")
    if signed.value >= 0:
        return signed
    said = texts(calc, "limit", "runs_away", "driven")
    calc.require("brake", False, said[0], said[1], FROM_US, otherwise="warning")
    return calc.derive(f"{calc.steps[-1].id}_size", "|F|", magnitude(signed), "downhill")


def wrap_factor(calc: Calculation, listed: Sequence[Row], friction: Symbol) -> Symbol:
    """From the table at a listed angle, else by the formula that the table rounds."""
    angle = calc.given("wrap_angle_deg", "θ")
    for row in listed:
        if row["wrap_angle_deg"] == angle.value:
            return calc.read("wrap_factor", "K", row, "wrap_factor")
    grip = exp(friction * radians(angle))
    return calc.step("wrap_factor", "K", grip / (grip - 1), FORMULA.fill(number=4))


def belt_width(job: ConveyingJob, calc: Calculation, needed_mm: float) -> Symbol:
    """The job's width, or the first step that is wide enough."""
    step, most = calc.rules["conveyor_width_step"], calc.rules["conveyor_width_most"]
    if job.width_mm:
        width = calc.given("width_mm", "B")
    else:
        width = calc.chosen("width_mm", "B", step * max(1, math.ceil(min(needed_mm, most) / step)))
    calc.values["order_code"] = f"{job.belt} {format_number(width.value, INPUT_DIGITS)} mm"
    return width


def motor(calc: Calculation, pull_kgf: Expression) -> None:
    const = calc.const
    calc.heading("power")
    power = pull_kgf * calc.given("speed_m_min", "V") / const["power_divisor"]
    required = calc.step("required_power_kw", "P", power, FORMULA.fill(number=2))
    output = calc.step("motor_power_kw", "P_m", required / calc.given("efficiency", "η"), FORMULA.fill(number=3))
    source = calc.stated_at("small_motor")
    calc.check("small_motor", output.value, source, minimum=const["small_motor"], strict=True, otherwise="warning")


def finish(calc: Calculation, greatest: Symbol, pull: Symbol, width: Symbol, allowable: Symbol) -> None:
    calc.derive("shaft_load_n", "F_s", 2 * greatest - pull, "shaft_load")
    calc.values["capacity_n"] = allowable.value * width.value


def candidates(job: ConveyingJob, catalog: Catalog, table: str) -> Iterator[list[Pins]]:
    yield [{"belt": belt} for belt in ([job.belt] if job.belt else catalog.column(table, "belt"))]


def criteria(job: ConveyingJob) -> list[Criterion]:
    rule = [FEWEST_WARNINGS]
    if not job.belt:
        rule.append(Criterion("use", lambda calc: calc.facts["type"]["use"] != calc.facts["wanted_use"]))
    if not job.width_mm:
        rule.append(lowest("narrowest", "width_mm"))
    return rule if job.belt else [*rule, lowest("lightest", "allowable_tension_n_mm")]


def summarise(job: ConveyingJob, calc: Calculation, on_rollers: bool, load_key: str, curve: Curve) -> Summary:
    """`curve` is the tension per width against the load."""
    belt, values = calc.facts["type"], calc.values
    allowed = values["allowable_tension_n_mm"]
    limit = Curve(term("allowable_tension_n_mm").label, [(0.0, allowed), (curve.points[-1][0], allowed)], governs=True)
    point = (values[load_key], values["tension_n_mm"])
    named = {"use": term(f"use.{belt['use']}").label, "material": belt.text("material"), "colour": belt.text("colour")}
    keys = (
        "effective_tension_n",
        "max_tension_n",
        "shaft_load_n",
        "motor_power_kw",
        "initial_tension_n",
        "incline_deg",
    )
    return Summary(
        order=[stated("belt", calc.text("figure.belt", **named)), stated("length_mm", calc.text("figure.length"))],
        figures=figures(calc, *keys),
        layout=ConveyorLayout(job.length_m, job.lift_m, on_rollers, values.get("speed_m_min")),
        chart=Chart(calc.text("chart.tension"), load_key, "tension_n_mm", [limit, curve], point),
        tensioning=texts(calc, "tension", "initial" if "initial_tension_n" in values else "grip", "run"),
        fitting=texts(calc, "fitting", *([] if "width_mm" in calc.stated else ["width"])),
        safety=texts(calc, "safety", "isolate", "nips"),
    )


def load_steps(load: float) -> list[Symbol]:
    """Loads from none to twice this one, for the chart."""
    return [Symbol("W", (load or 1) * index / 10) for index in range(21)]
