"""Polyurethane timing belts: exact geometry, pretension, and three ways to check it.

The source rates no belt. Allowable tension, mass and tooth force come from the job or the user's own catalogue.
"""

import math
from collections.abc import Collection, Iterator, Mapping
from typing import Annotated, Any, Literal, NamedTuple, Self

from pydantic import Field

from datasheet.catalog.reader import Catalog
from datasheet.catalog.table import Row, band
from datasheet.engine import drive
from datasheet.engine.calculation import Calculation
from datasheet.engine.drive import Run
from datasheet.engine.duty import Duty, Environment
from datasheet.engine.expression import PI, Number, Symbol, cos, floor, rounded, sin, smaller, sqrt
from datasheet.engine.family import FEWEST_WARNINGS, Criterion, Family, Pins, lowest
from datasheet.engine.figures import drive_layout, figure, figures, stated, takeup_figure, texts
from datasheet.engine.geometry import Pulleys
from datasheet.engine.interpolation import read_curve
from datasheet.engine.job import (
    PULLEY_KEYS,
    CenteredJob,
    Conflict,
    Diameter,
    Power,
    Speed,
    Width,
    center_conflicts,
    overlap_conflicts,
    ratio_conflicts,
)
from datasheet.engine.record import FROM_US
from datasheet.engine.summary import Chart, Curve, Summary
from datasheet.engine.surroundings import check_environment, check_ordinary_temperature
from datasheet.text import Text, format_number

Teeth = Annotated[int, Field(ge=3, le=2_000)]
Force = Annotated[float, Field(ge=0.01, le=10_000_000)]
TEETH_KEYS = ("driver_teeth", "driven_teeth")
PULL, RANGE, CHECKING = (Text(f"初張力 {number}", f"Pretension {number}") for number in (1, 2, 3))
# Without ratings nothing tells profiles apart but their size, so the common ones are tried, in this order.
UNRATED_PROFILES = ("T10", "T5", "T20")


class TimingJob(CenteredJob):
    power_kw: Power | None = None
    torque_nm: Annotated[float, Field(ge=0.0001, le=1_000_000)] | None = None
    driver_rpm: Speed | None = None
    driven_rpm: Speed | None = None
    driver_teeth: Teeth | None = None
    driven_teeth: Teeth | None = None
    belt_teeth: Annotated[int, Field(ge=3, le=200_000)] | None = None
    width_mm: Width | None = None
    use: Literal["power", "linear", "conveying"] = "power"
    environment: Environment = "normal"
    allowable_tension_n: Force | None = None
    mass_kg_m: Annotated[float, Field(ge=0.0001, le=100)] | None = None
    pretension_n: Force | None = None
    measured_hz: Annotated[float, Field(ge=0.1, le=20_000)] | None = None
    idler_mm: Diameter | None = None
    idler_side: Literal["outside", "inside"] = "outside"

    @property
    def teeth_open(self) -> bool:
        return self.driver_teeth is None and self.driven_teeth is None

    @classmethod
    def choices(cls, catalog: Catalog) -> dict[str, dict[str, Text]]:
        return {"belt": {belt: Text.same(belt) for belt in catalog.column("timing_profiles", "belt")}}

    @classmethod
    def conflicts(cls, given: Mapping[str, Any], catalog: Catalog) -> Iterator[Conflict]:
        def say(name: str) -> Text:
            return catalog.texts["pu-timing", f"input.{name}"]

        if "power_kw" in given and "torque_nm" in given:
            yield Conflict("torque_nm", say("both_loads"))
        elif "power_kw" not in given and "torque_nm" not in given:
            yield Conflict("power_kw", say("no_load"), ("torque_nm",))
        if "driver_rpm" not in given and ("power_kw" in given or "driven_rpm" in given):
            yield Conflict("driver_rpm", say("no_speed"))
        yield from ratio_conflicts(given, *TEETH_KEYS)
        yield from center_conflicts(given, "belt_teeth")
        if "belt" in given:
            per_tooth = catalog.row("timing_profiles", belt=given["belt"])["pitch_mm"] / math.pi
            yield from overlap_conflicts(given, *TEETH_KEYS, per_tooth)
        else:
            own = ("allowable_tension_n", "mass_kg_m", "belt_teeth")
            yield from (Conflict(key, say("needs_belt"), ("belt",)) for key in own if key in given)
        rated = "belt" in given and "width_mm" in given and _rated_belt(catalog, given["belt"], given["width_mm"])
        if "measured_hz" in given and "mass_kg_m" not in given and not rated:
            yield Conflict("measured_hz", say("needs_mass"), ("mass_kg_m",))

    def unused_keys(self) -> Collection[str]:
        return () if self.idler_mm else ("idler_side",)

    def without(self, keys: Collection[str], values: Mapping[str, Any]) -> Self:
        keys, kept = set(keys), {}
        if self.allowable_tension_n or self.mass_kg_m:
            # These figures belong to one belt.
            keys -= {"belt", "width_mm"}
        if "belt" in keys:
            keys |= {"belt_teeth"}
        if "driver_teeth" in keys and self.driven_rpm is None:
            if self.driver_rpm:
                kept["driven_rpm"] = values["driven_rpm"]
            else:
                keys -= set(TEETH_KEYS)
        if "belt_teeth" in keys and self.wanted_center_mm is None:
            kept["center_mm"] = values.get("center_mm", values["driver_pulley_mm"] + values["driven_pulley_mm"])
        return super().without(keys, values).model_copy(update=kept)


class Toothed(NamedTuple):
    driver: Symbol
    small_teeth: Symbol
    pulleys: Pulleys
    driver_rpm: Symbol | None


def _rated_belt(catalog: Catalog, belt: str | None, width: float | None) -> Row | None:
    return next(iter(catalog.rows("timing_belts", belt=belt, width_mm=width)), None)


def calculate(job: TimingJob, calc: Calculation) -> None:
    const = calc.const
    profile = calc.catalog.row("timing_profiles", belt=job.belt)
    calc.values |= {"belt": job.belt, "order_code": job.belt}
    calc.facts["column"] = profile["column"]

    calc.heading("geometry")
    pitch = calc.derive("pitch_mm", "p", profile["pitch_mm"], "pitch")
    if job.width_mm:
        calc.values["belt_width_mm"] = calc.given("width_mm", "b").value
    shafts = _pulleys(job, calc, pitch)
    _check_teeth(job, calc, shafts.small_teeth.value)
    run = _belt(job, calc, pitch, shafts.pulleys)
    in_mesh = calc.derive("teeth_in_mesh", "z_m", floor(shafts.small_teeth * run.wrap / Number(360, "°")), "in_mesh")
    calc.check("teeth_in_mesh", in_mesh.value, FROM_US, minimum=calc.rules["teeth_in_mesh"], otherwise="warning")
    span = calc.derive("span_mm", "L_s", run.center * cos(run.span_angle), "geometry")

    calc.heading("pretension")
    if job.torque_nm:
        pull = 2000 * calc.given("torque_nm", "M") / shafts.driver
    else:
        assert shafts.driver_rpm
        pull = const["power_constant"] * calc.given("power_kw", "P") / (shafts.driver_rpm * shafts.driver)
    pull = calc.step("effective_tension_n", "U", pull, PULL)
    _check_tooth_strength(job, calc, pull, in_mesh)
    allowable, mass = (_own_figure(job, calc, *named) for named in (("allowable_tension_n", "F"), ("mass_kg_m", "m")))
    pretension = _pretension(job, calc, pull, allowable)
    shaft_load = 2 * (pretension or Symbol("F_vmin", calc.values["pretension_min_n"])) * sin(run.wrap / 2)
    calc.derive("shaft_load_n", "F_s", shaft_load, "shaft_load")

    calc.heading("checking")
    if pretension:
        _ways_to_check(calc, pretension, span, allowable, mass)
    if job.measured_hz and mass:
        _judge_frequency(calc, span, mass)

    calc.heading("fitting")
    _fitting(job, calc, pitch, run)
    check_ordinary_temperature(calc)
    check_environment(
        calc, job.environment, Text("その他の注意", "Other notes"), {"oily-dusty": "warning", "wet": "warning"}
    )


def _pulleys(job: TimingJob, calc: Calculation, pitch: Symbol) -> Toothed:
    n1 = calc.given("driver_rpm", "n_1") if job.driver_rpm else None
    wanted = calc.given("driven_rpm", "n_w", "wanted_rpm") if job.driven_rpm else None
    z1 = calc.given("driver_teeth", "z_1") if job.driver_teeth else None
    z2 = calc.given("driven_teeth", "z_2") if job.driven_teeth else None
    if n1 and wanted and z1 and not z2:
        z2 = calc.derive("driven_teeth", "z_2", rounded(z1 * n1 / wanted), "teeth")
    elif n1 and wanted and z2 and not z1:
        z1 = calc.derive("driver_teeth", "z_1", rounded(z2 * wanted / n1), "teeth")
    assert z1
    assert z2
    d1 = calc.derive("driver_pulley_mm", "d_1", z1 * pitch / PI, "teeth")
    d2 = calc.derive("driven_pulley_mm", "d_2", z2 * pitch / PI, "teeth")
    small_teeth, small, large = (z1, d1, d2) if z1.value <= z2.value else (z2, d2, d1)
    calc.values |= {"small_pulley_mm": small.value, "large_pulley_mm": large.value, "small_teeth": small_teeth.value}
    drive.stop_if_absurd(calc, "driver_teeth", "pulley_teeth", small_teeth.value, max(z1.value, z2.value))
    if n1:
        n2 = calc.derive("driven_rpm", "n_2", n1 * z1 / z2, "teeth")
        calc.derive("belt_speed_m_s", "v", z1 * pitch * n1 / 60000, "teeth")
        calc.values["small_pulley_rpm"] = max(n1.value, n2.value)
        drive.check_ratio_and_size(job, calc, n2, wanted)
    else:
        drive.check_ratio_and_size(job, calc, None, None)
    return Toothed(d1, small_teeth, Pulleys(small, large), n1)


def _least_teeth(catalog: Catalog, column: str, rpm: float) -> tuple[float, float]:
    """The first row's figure, and the highest up to the row that covers this speed."""
    rows = catalog.rows("timing_min_teeth", column=column)
    covering = next((index for index, row in enumerate(rows) if rpm <= row["up_to_rpm"]), len(rows))
    return rows[0]["teeth"], max(row["teeth"] or 0 for row in rows[: covering + 1])


def _check_teeth(job: TimingJob, calc: Calculation, teeth: float) -> None:
    rpm = calc.values.get("small_pulley_rpm", 0.0)
    last = calc.catalog.rows("timing_min_teeth", column=calc.facts["column"])[-1]
    least, advised = _least_teeth(calc.catalog, calc.facts["column"], rpm)
    calc.facts["advised_teeth"] = advised
    if calc.check("min_teeth", teeth, last.source, minimum=least) and advised > least:
        calc.check("teeth_at_speed", teeth, last.source, minimum=advised, otherwise="warning")
    if rpm:
        slower = drive.speed_change(job, min(1, last["up_to_rpm"] / rpm))
        calc.check("listed_speed", rpm, last.source, maximum=last["up_to_rpm"], change=slower)


def _belt(job: TimingJob, calc: Calculation, pitch: Symbol, pulleys: Pulleys) -> Run:
    shortest = math.floor(pulleys.length_at(pulleys.touching) / pitch.value) + 1
    if "belt_teeth" in calc.stated:
        teeth = calc.given("belt_teeth", "z_b")
    else:
        near = drive.provisional_length(job, calc, pulleys)
        nearest = rounded(near / pitch)
        around = [max(shortest, nearest.value + step) for step in (0, -1, 1)]
        fitting = [count for count in around if job.allows_center(pulleys.center_for(count * pitch.value))]
        count = job.belt_teeth or (fitting or around)[0]
        if count == nearest.value:
            teeth = calc.derive("belt_teeth", "z_b", nearest, "teeth")
        else:
            teeth = calc.chosen("belt_teeth", "z_b", count)
    length = calc.derive("length_mm", "L", teeth * pitch, "teeth")
    width = f"{format_number(job.width_mm)} " if job.width_mm else ""
    calc.values["order_code"] = f"{width}{job.belt}/{format_number(length.value, 5)}"
    run = drive.run_of(calc, pulleys, length)
    drive.check_center(job, calc, run.center.value)
    for name, count in (("shorter", teeth.value - 1), ("longer", teeth.value + 1)):
        if count >= shortest:
            calc.values[f"{name}_belt_teeth"] = count
            center, remark = pulleys.center_for(count * pitch.value), calc.text("remark.teeth", teeth=float(count))
            calc.derive(f"{name}_center_mm", "C_−" if name == "shorter" else "C_+", center, "geometry", remark)
    return run


def _own_figure(job: TimingJob, calc: Calculation, key: str, symbol: str) -> Symbol | None:
    """From the job, or else from the user's catalogue."""
    if getattr(job, key):
        return calc.given(key, symbol)
    row = _rated_belt(calc.catalog, job.belt, job.width_mm)
    return calc.read(key, symbol, row, key) if row else None


def _check_tooth_strength(job: TimingJob, calc: Calculation, pull: Symbol, in_mesh: Symbol) -> None:
    rows = calc.catalog.rows("timing_tooth_forces", belt=job.belt, width_mm=job.width_mm)
    if not rows or not job.driver_rpm:
        said = texts(calc, "limit", "not_rated", "rated")
        remedy = "strength" if "belt" in calc.stated or rows else "strength_and_profile"
        calc.require("strength", False, said[0], said[1], FROM_US, otherwise="warning", remedy=remedy)
        return
    speed, speeds = Symbol("n", calc.values["small_pulley_rpm"], digits=4), [row["rpm"] for row in rows]
    if calc.check("rated_speed", speed.value, rows[0].source, minimum=min(speeds), maximum=max(speeds)):
        each = read_curve(calc, "tooth_force_n", "F_t", rows, "rpm", "tooth_force_n", speed)
        carried = each * smaller(in_mesh, calc.rules["teeth_that_carry"])
        most = calc.derive("tooth_capacity_n", "U_max", carried, "teeth_that_carry").value
        calc.check("tooth_load", pull.value, rows[0].source, maximum=most, change=_load_change(job, most / pull.value))


def _load_change(job: TimingJob, factor: float) -> dict[str, float]:
    key = "torque_nm" if job.torque_nm else "power_kw"
    return {key: drive.round_figure(0.999 * factor * getattr(job, key))} if factor > 0 else {}


def _pretension(job: TimingJob, calc: Calculation, pull: Symbol, allowable: Symbol | None) -> Symbol | None:
    """The pretension to set: the job's, or else the middle of the range, if there is a range."""
    const, use = calc.const, calc.catalog.row("timing_uses", use=job.use)
    lower = calc.step("pretension_min_n", "F_vmin", use["lower_share"] * pull, RANGE, use.text())
    needed = calc.derive("required_allowable_tension_n", "F_req", lower / const["cap_share"], "required")
    upper = None
    if allowable is None:
        said = texts(calc, "limit", "not_given", "given")
        calc.require("allowable", False, said[0], said[1], RANGE, otherwise="warning")
    else:
        cap = const["cap_share"] * allowable
        share = min(allowable.value / needed.value, calc.values.get("tooth_capacity_n", math.inf) / pull.value)
        if job.power_kw:
            calc.values["capacity_kw"] = job.power_kw * share
        if calc.check("belt_size", lower.value, RANGE, maximum=cap.value, strict=True, change=_load_change(job, share)):
            upper = calc.step(
                "pretension_max_n", "F_vmax", smaller(lower + const["range_share"] * allowable, cap), RANGE
            )
    if job.pretension_n:
        middle = drive.round_figure((lower.value + (upper or lower).value) / 2, math.ceil)
        calc.check(
            "pretension",
            job.pretension_n,
            RANGE,
            minimum=lower.value,
            maximum=upper.value if upper else None,
            change={"pretension_n": middle},
            middle=middle,
        )
        return calc.given("pretension_n", "F_v")
    if upper:
        return calc.derive("pretension_n", "F_v", (lower + upper) / 2, "mid_range")
    return None if allowable else calc.derive("pretension_n", "F_v", lower, "lower_only")


def _ways_to_check(
    calc: Calculation, pretension: Symbol, span: Symbol, allowable: Symbol | None, mass: Symbol | None
) -> None:
    const = calc.const
    if mass:
        calc.step("frequency_hz", "f", 1000 / (2 * span) * sqrt(pretension / mass), CHECKING)
        for bound in ("min", "max"):
            if tension := calc.values.get(f"pretension_{bound}_n"):
                frequency = 1000 / (2 * span) * sqrt(Symbol(f"F_v{bound}", tension, digits=4) / mass)
                calc.step(f"frequency_{bound}_hz", f"f_{bound}", frequency, CHECKING)
    calc.step("deflection_force_n", "P_k", pretension / const["tension_per_force"], CHECKING)
    calc.step("deflection_mm", "δ", span / const["span_per_deflection"], CHECKING)
    if allowable:
        calc.step("elongation_mm_m", "Δl", const["full_elongation"] * pretension / allowable, CHECKING)


def _judge_frequency(calc: Calculation, span: Symbol, mass: Symbol) -> None:
    values = calc.values
    heard = calc.given("measured_hz", "f_m")
    tension = calc.step("measured_tension_n", "F_m", 4 * heard**2 * mass * (span / 1000) ** 2, CHECKING).value
    low, high = values["pretension_min_n"], values.get("pretension_max_n")
    target = values.get("frequency_hz")
    change = {"measured_hz": drive.round_figure(target, math.ceil)} if target else {}
    remedy = "too_slack" if tension < low else "too_tight"
    least_hz = heard.value * math.sqrt(low / tension)
    calc.check(
        "measured_tension",
        tension,
        CHECKING,
        minimum=low,
        maximum=high,
        remedy=remedy,
        change=change,
        least_hz=least_hz,
    )


def _fitting(job: TimingJob, calc: Calculation, pitch: Symbol, run: Run) -> None:
    catalog, column = calc.catalog, calc.facts["column"]
    calc.read("takeup_in_mm", "ΔC_in", catalog.row("timing_takeup_in", column=column), "in_mm")
    row = band(catalog.rows("timing_takeup_out"), run.center.value, "center")
    assert row
    outward = row["out_mm"] or run.center * row["out_pct"] / 100
    calc.correct("takeup_out_mm", "ΔC_out", outward, row.source, "takeup")
    alignments = catalog.rows("timing_alignments")
    strictest = min(alignments, key=lambda row: row["slope_per_mille"])
    row = band(alignments, job.width_mm, "width") if job.width_mm else strictest
    assert row
    if job.width_mm == strictest["width_from_mm"]:
        row = strictest
    slope = calc.read("slope_per_mille", "s", row, "slope_per_mille")
    calc.derive("offset_mm", "e", run.center * slope / 1000, "offset")
    outside = catalog.row("timing_idlers", column=column)
    calc.facts["outside_idler_mm"] = outside["idler_mm"]
    if job.idler_mm:
        least = (
            outside["idler_mm"] if job.idler_side == "outside" else calc.facts["advised_teeth"] * pitch.value / math.pi
        )
        calc.check("idler", job.idler_mm, outside.source, minimum=least, change={"idler_mm": float(math.ceil(least))})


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
    least, advised = map(int, _least_teeth(catalog, column, max(job.driver_rpm, job.driven_rpm)))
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


def summarise(job: TimingJob, calc: Calculation) -> Summary:
    values = calc.values
    ranged = "pretension_max_n" in values
    layout = drive_layout(calc)
    summary = Summary(
        order=[
            *figure(calc, "toothed_belt", "belt_teeth"),
            *figure(calc, "toothed_pulleys", "driver_teeth", "driven_teeth"),
        ],
        figures=[
            *figures(calc, "driven_rpm"),
            *takeup_figure(calc),
            *figures(calc, "shaft_load_n"),
            *(figure(calc, "pretension", "pretension_n", "pretension_max_n") or figures(calc, "pretension_min_n")),
            *([] if ranged else figures(calc, "required_allowable_tension_n")),
            *figure(calc, "frequency", "frequency_hz"),
            *figure(calc, "push", "deflection_force_n", "deflection_mm"),
            *figures(calc, "measured_tension_n"),
        ],
        layout=layout and layout._replace(plucked_span_mm=values.get("span_mm")),
        safety=texts(calc, "safety", "isolate", "guard", "flange_screws", "machining"),
    )
    if not calc.complete:
        return summary
    summary.chart = _chart(job, calc)
    summary.dimensions = [
        *figures(calc, "teeth_in_mesh", "shorter_center_mm", "longer_center_mm"),
        *figure(calc, "alignment", "slope_per_mille", "offset_mm"),
        stated("idlers", calc.text("figure.idlers")),
    ]
    ways = {"frequency_hz": "pluck", "deflection_force_n": "push", "elongation_mm_m": "measure"}
    summary.tensioning = texts(calc, "tension", "mount", *(name for key, name in ways.items() if key in values), "run")
    summary.fitting = texts(calc, "fitting", "flanges", "idler", "sets", "reversing")
    return summary


def _chart(job: TimingJob, calc: Calculation) -> Chart | None:
    values, const = calc.values, calc.const
    if "pretension_n" not in values:
        return None
    share, allowable = calc.catalog.row("timing_uses", use=job.use)["lower_share"], values.get("allowable_tension_n")
    most = allowable * const["cap_share"] / share if allowable else 2 * values["effective_tension_n"]
    curves = [Curve(calc.text("chart.lower"), [(0.0, 0.0), (most, most * share)], governs=True)]
    if allowable:
        cap, width = const["cap_share"] * allowable, const["range_share"] * allowable
        curves.insert(0, Curve(calc.text("chart.upper"), [(0.0, width), ((cap - width) / share, cap), (most, cap)]))
    caption = calc.text("chart.window" if allowable else "chart.lower_only")
    return Chart(
        caption, "effective_tension_n", "pretension_n", curves, (values["effective_tension_n"], values["pretension_n"])
    )


def from_duty(duty: Duty) -> Pins:
    """Teeth fix the diameters, so given pulleys only set the ratio."""
    keys = duty.drive_keys()
    keys["environment"] = duty.environment
    driver, driven = (keys.pop(key, None) for key in PULLEY_KEYS)
    if driver and driven:
        keys.setdefault("driven_rpm", duty.driver_rpm * driver / driven)
    return keys


FAMILY = Family(
    name="timing",
    books=("pu-timing",),
    constants="timing_constants",
    job_model=TimingJob,
    starter={
        "belt": "T10",
        "width_mm": 25,
        "power_kw": 1.5,
        "driver_rpm": 1450,
        "driver_teeth": 25,
        "driven_teeth": 60,
        "center_mm": 410,
        "use": "power",
    },
    choosable=(("width_mm",), ("belt_teeth",), TEETH_KEYS, ("belt",)),
    candidates=candidates,
    calculate=calculate,
    criteria=criteria,
    neighbours=neighbours,
    summarise=summarise,
    compared=("small_teeth", "belt_teeth", "center_mm"),
    from_duty=from_duty,
)
